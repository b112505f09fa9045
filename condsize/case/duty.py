"""The ways of stating a duty, and how finely each given is known."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from condsize.arrays import Array, Real
from condsize.case.reader import Reader
from condsize.spec.keys import KEYS

HEAT_KEY, CAPACITY, RATIO, POWER, COP = (
    f"duty.{name}" for name in ("heat", "refrigeration_capacity", "heat_rejection_ratio", "compressor_power", "cop")
)
REFRIGERATION_KEYS = (CAPACITY, RATIO, POWER, COP)
CELL_SHARE, CELL_KELVIN = 0.005, 0.05  # a table's numbers are taken as good to three figures, or a tenth of a kelvin

# A machine rejects its capacity and its compressor's power. The first that is given is used.
_WAYS: dict[tuple[str, ...], Callable[..., Array]] = {
    (HEAT_KEY,): lambda heat: heat,
    (CAPACITY, POWER): lambda capacity, power: capacity + power,
    (CAPACITY, RATIO): lambda capacity, ratio: capacity * ratio,
    (CAPACITY, COP): lambda capacity, cop: capacity * (1 + 1 / cop),
    (POWER, COP): lambda power, cop: power * (1 + cop),
    (POWER, RATIO): lambda power, ratio: power * ratio / (ratio - 1),
}


def rounding(reader: Reader, name: str) -> Real:
    """Half the last digit, in SI. The digits of a table's cell are not kept, and a float in Python is exact."""
    if not isinstance(value := reader.values.get(name), np.ndarray):
        return reader.written_rounding(name)
    return CELL_KELVIN if KEYS[name].kind in ("temperature", "difference") else CELL_SHARE * np.abs(value)


@dataclass(frozen=True)
class Stated:
    """A duty or a flow, and the keys that state it. Its relative rounding is seldom needed."""

    keys: str
    value: Array
    rounding: Callable[[], Real]


def _spread(reader: Reader, names: tuple[str, ...], formula: Callable[..., Array]) -> Real:
    values = [reader.number(name, np.nan) for name in names]
    moved = (
        formula(*(value + rounding(reader, name) * (name == nudged) for name, value in zip(names, values, strict=True)))
        for nudged in names
    )
    return sum((np.abs(other / formula(*values) - 1) for other in moved), 0.0)


def stated(reader: Reader, *names: str, formula: Callable[..., Array] = lambda value: value) -> Stated:
    value = formula(*(reader.number(name, np.nan) for name in names))
    return Stated(" with ".join(names), value, partial(_spread, reader, names, formula))


def stated_duties(reader: Reader) -> list[Stated]:
    """Those of [duty]."""
    usable = [names for names in _WAYS if all(name in reader.values for name in names)]
    if reader.has(CAPACITY):  # the others then follow from those with the capacity
        usable = [names for names in usable if names[0] != POWER]
    duties = [stated(reader, *names, formula=_WAYS[names]) for names in usable]
    for part in (CAPACITY, POWER):
        if reader.has(HEAT_KEY) and (value := reader.number(part)) is not None:
            message = (
                f"{part} = {{part:power}} is not below duty.heat = {{heat:power}}, which is the capacity and the "
                "compressor's power together. Check both."
            )
            reader.add_fault("givens-disagree", value >= duties[0].value, message, part=value, heat=duties[0].value)
    return duties


def spare_keys(reader: Reader, duties: list[Stated]) -> list[str]:
    """The machine's figures that state no duty."""
    return [name for name in REFRIGERATION_KEYS if reader.has(name) and not any(name in duty.keys for duty in duties)]


def ask_for_duty(reader: Reader) -> None:
    if reader.has(CAPACITY):
        reader.report_incomplete(
            f"{CAPACITY} is the evaporator's load, and the condenser rejects the compressor's power too. Under [duty] "
            'add one of heat_rejection_ratio = 1.25, cop = 4 or compressor_power = "20 kW".'
        )
    elif given := [name for name in REFRIGERATION_KEYS if reader.has(name)]:
        other = ", cop or heat_rejection_ratio" if reader.has(POWER) else " or compressor_power"
        reader.report_incomplete(
            f"{' with '.join(given)} fixes no duty. Under [duty] add refrigeration_capacity{other}; or give "
            "duty.heat instead."
        )
    else:
        reader.report_missing(
            HEAT_KEY,
            f"or give fluid.flow; or {CAPACITY} with its heat_rejection_ratio, compressor_power or cop; or both "
            "coolant.flow and coolant.outlet_temperature",
        )
