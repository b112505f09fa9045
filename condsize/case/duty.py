"""This module reads the ways in which ``[duty]`` can state the duty, and how much rounding each statement carries."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from condsize.arrays import Array, Real
from condsize.case.reader import Reader
from condsize.spec.keys import KEYS

HEAT_KEY = "duty.heat"
CAPACITY_KEY = "duty.refrigeration_capacity"
REJECTION_RATIO_KEY = "duty.heat_rejection_ratio"
COMPRESSOR_POWER_KEY = "duty.compressor_power"
COP_KEY = "duty.cop"
REFRIGERATION_KEYS = (CAPACITY_KEY, REJECTION_RATIO_KEY, COMPRESSOR_POWER_KEY, COP_KEY)

# The digits of a cell in a table of cases are lost. It is taken as good to three figures, or to a tenth of a kelvin.
CELL_RELATIVE_ROUNDING = 0.005
CELL_TEMPERATURE_ROUNDING = 0.05  # K

# The most that rounding may excuse, as a fraction of a duty or of the coolant's rise. Without this limit, a coolant
# that goes from "30 C" to "35 C" could have any rise from 4 to 6 K.
MAX_RELATIVE_ROUNDING = 0.04

# The duty [W] from each group of keys, in order of preference. The condenser of a refrigeration machine rejects the
# evaporator's load and the compressor's power.
_DUTY_FORMULAS: dict[tuple[str, ...], Callable[..., Array]] = {
    (HEAT_KEY,): lambda heat: heat,
    (CAPACITY_KEY, COMPRESSOR_POWER_KEY): lambda capacity, power: capacity + power,
    (CAPACITY_KEY, REJECTION_RATIO_KEY): lambda capacity, ratio: capacity * ratio,
    (CAPACITY_KEY, COP_KEY): lambda capacity, cop: capacity * (1 + 1 / cop),
    (COMPRESSOR_POWER_KEY, COP_KEY): lambda power, cop: power * (1 + cop),
    (COMPRESSOR_POWER_KEY, REJECTION_RATIO_KEY): lambda power, ratio: power * ratio / (ratio - 1),
}


def rounding_of(reader: Reader, name: str) -> Real:
    """Return the error that rounding may have left in a key's value, in the key's own SI unit.

    It is half the last digit of a value that was written as text, and zero for a float from Python. For a key that
    varies over a batch it is the rounding assumed for a table's cells.
    """
    value = reader.values.get(name)
    if not isinstance(value, np.ndarray):
        return reader.written_rounding(name)
    if KEYS[name].kind in ("temperature", "difference"):
        return CELL_TEMPERATURE_ROUNDING
    return CELL_RELATIVE_ROUNDING * np.abs(value)


@dataclass(frozen=True)
class StatedValue:
    """A duty or a flow, with the keys that state it.

    Attributes
    ----------
    keys : tuple of str
        The dotted keys from which the value is calculated.
    value : Array
        The duty [W] or the flow, in SI units.
    relative_rounding : callable
        Returns the fraction of the value by which the rounding of those keys may move it [-]. It is a function
        because it is needed only where the spec states the duty twice.
    """

    keys: tuple[str, ...]
    value: Array
    relative_rounding: Callable[[], Real]

    @property
    def label(self) -> str:
        """Return the keys as a message names them, such as "duty.compressor_power with duty.cop"."""
        return " with ".join(self.keys)


def stated_value(reader: Reader, *names: str, formula: Callable[..., Array] = lambda value: value) -> StatedValue:
    """Return the quantity that ``formula`` makes of these keys' SI values; by default, the value of a single key."""
    value = formula(*(reader.number(name, np.nan) for name in names))
    return StatedValue(names, value, partial(_relative_rounding, reader, names, formula))


def _relative_rounding(reader: Reader, names: tuple[str, ...], formula: Callable[..., Array]) -> Real:
    """Return the sum of the relative changes [-] in a formula's result as each key in turn moves by its rounding."""
    values = [reader.number(name, np.nan) for name in names]
    total: Real = 0.0
    for index, name in enumerate(names):
        moved = list(values)
        moved[index] = values[index] + rounding_of(reader, name)
        total = total + np.abs(formula(*moved) / formula(*values) - 1)
    return total


def read_stated_duties(reader: Reader) -> list[StatedValue]:
    """Return every duty [W] that the keys of ``[duty]`` state, with the preferred one first. There may be none."""
    groups = [names for names in _DUTY_FORMULAS if all(name in reader.values for name in names)]
    if reader.has(CAPACITY_KEY):  # the groups without the capacity then add nothing to those with it
        groups = [names for names in groups if names[0] != COMPRESSOR_POWER_KEY]
    duties = [stated_value(reader, *names, formula=_DUTY_FORMULAS[names]) for names in groups]
    if reader.has(HEAT_KEY):
        _check_parts_are_below_heat(reader, duties[0].value)
    return duties


def _check_parts_are_below_heat(reader: Reader, heat: Array) -> None:
    """Record a fault where the capacity or the compressor's power alone is as large as the duty ``heat`` [W]."""
    for name in (CAPACITY_KEY, COMPRESSOR_POWER_KEY):
        if (part := reader.number(name)) is not None:
            message = (
                f"{name} = {{part:power}} is not below duty.heat = {{heat:power}}, which is the capacity and the "
                "compressor's power together. Check both."
            )
            reader.add_fault("givens-disagree", part >= heat, message, part=part, heat=heat)


def unused_refrigeration_keys(reader: Reader, duties: list[StatedValue]) -> list[str]:
    """Return the given keys of the refrigeration machine that play no part in any of these duties."""
    used = {name for duty in duties for name in duty.keys}
    return [name for name in REFRIGERATION_KEYS if reader.has(name) and name not in used]


def report_missing_duty(reader: Reader) -> None:
    """Record that the spec fixes no duty, and say which keys would complete those that it has."""
    if reader.has(CAPACITY_KEY):
        reader.report_incomplete(
            f"{CAPACITY_KEY} is the evaporator's load, and the condenser rejects the compressor's power too. Under "
            '[duty] add one of heat_rejection_ratio = 1.25, cop = 4 or compressor_power = "20 kW".'
        )
    elif given := [name for name in REFRIGERATION_KEYS if reader.has(name)]:
        others = ", cop or heat_rejection_ratio" if reader.has(COMPRESSOR_POWER_KEY) else " or compressor_power"
        reader.report_incomplete(
            f"{' with '.join(given)} fixes no duty. Under [duty] add refrigeration_capacity{others}; or give "
            "duty.heat instead."
        )
    else:
        reader.report_missing(
            HEAT_KEY,
            f"or give fluid.flow; or {CAPACITY_KEY} with its heat_rejection_ratio, compressor_power or cop; or both "
            "coolant.flow and coolant.outlet_temperature",
        )
