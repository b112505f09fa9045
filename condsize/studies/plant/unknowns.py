"""The keys that a calibration fits: where each starts, its bounds, and the size of a typical change in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from condsize.case.reader import Reader
from condsize.case.tube import read_tube
from condsize.errors import InputError
from condsize.names import quote
from condsize.spec.alternatives import keys_replaced_by
from condsize.spec.axes import check_can_be_varied
from condsize.spec.keys import ALTERNATIVE_KEYS, EQUIVALENT_KEYS, KEYS, ONE_PER_BATCH_KEYS
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.keys.duty import SATURATION_KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.spec.numbers import Unreadable
from condsize.spec.values import normalise_key, read_value
from condsize.studies.plant.log import Log

CLEANLINESS_KEY = "bundle.cleanliness"
MAX_FITTED_KEYS = 6

_SLOPE_STEP = 3e-3  # the fraction of its scale by which a key is moved for a finite difference [-]
_DOWNWARD_STEP_FRACTION = 0.4  # of the longest step upwards, so that a positive key stays well above zero [-]
_GAS_SCALE_FRACTION = 0.02  # the scale of the trapped gas, as a fraction of the log's median pressure [-]
_TEMPERATURE_SCALE = 10.0  # [K]

_ARRANGEMENT_KEYS = ("bundle.passes", "bundle.circuits", "shell.in_parallel")
_TYPICAL_VALUES = {"fluid.fouling": "1e-4 m2K/W", "coolant.fouling": "1e-4 m2K/W"}  # in place of these keys' examples


@dataclass(frozen=True)
class Unknown:
    """A key of the spec that is fitted. Its numbers are in the key's SI unit.

    Attributes
    ----------
    key : str
        The dotted key.
    start : float
        The value from which the fit starts.
    scale : float
        The size of a typical change. The least squares work on the value over this.
    low, high : float
        The bounds of the key.
    """

    key: str
    start: float
    scale: float
    low: float
    high: float

    @property
    def is_count(self) -> bool:
        """Return whether the key takes only whole numbers."""
        return KEYS[self.key].kind == "count"

    @property
    def is_gas(self) -> bool:
        """Return whether the key is the trapped gas, which only adds to the pressure and so needs no rating."""
        return self.key == TRAPPED_GAS_KEY

    def trust_region(self, value: float, step_limit: float) -> tuple[float, float]:
        """Return the lowest and highest values that one step may reach from this one.

        With a ``step_limit`` of 1, the key may rise by about its own size. The gas may go anywhere.
        """
        if self.is_gas:
            return self.low, self.high
        if KEYS[self.key].kind == "temperature":
            size = self.scale
        elif self.low > 0 and not self.is_count:
            size = abs(value)
        else:
            size = max(abs(value), self.scale)
        max_rise = step_limit * size
        return max(value - _DOWNWARD_STEP_FRACTION * max_rise, self.low), min(value + max_rise, self.high)

    def secant_points(self, value: float) -> tuple[float, float]:
        """Return the two values at which the unit is rated for its slope here. Those of a count are whole numbers."""
        if self.is_count:
            base, step = float(np.floor(value)), 1.0
        else:
            base, step = value, _SLOPE_STEP * self.scale
        return base, (base + step if base + step <= self.high else base - step)


def make_unknown(log: Log, key: str) -> Unknown:
    """Return a key to fit, which starts from the spec's value, or its listed tube's, or else a typical one."""
    declared = KEYS[key]
    if key == TRAPPED_GAS_KEY:
        scale = _GAS_SCALE_FRACTION * float(np.nanmedian(log.measured_pressure))
        return Unknown(key, start=float(log.trapped_gas_pressure[0]), scale=scale, low=0.0, high=declared.high)

    reader = Reader(log.spec, complete=False)
    if key.startswith("tube.") and reader.has("tube.catalog"):
        read_tube(reader)  # which puts the listed tube's sizes among the reader's values
    typical = float(read_value(key, _TYPICAL_VALUES.get(key, declared.example), floats_are_si=False)[1])
    start = float(reader.number(key, typical)[0])
    scale = _TEMPERATURE_SCALE if declared.kind == "temperature" else abs(start) or typical
    if declared.kind == "count":
        scale = max(scale, 1.0)
    return Unknown(key, start=start, scale=scale, low=declared.low, high=declared.high)


def read_unknowns(log: Log, names: Sequence[str]) -> list[Unknown]:
    """Return the keys to fit.

    Parameters
    ----------
    log : Log
        The log and its spec. If the spec gives a quantity by an equivalent key, that key is the one fitted.
    names : sequence of str
        The dotted keys, as the user wrote them.

    Raises
    ------
    InputError
        If there are none or too many, or if one cannot be fitted to this log.
    """
    if not all(isinstance(name, str) for name in names) or not 0 < len(names) <= MAX_FITTED_KEYS:
        raise InputError(f'Give from 1 to {MAX_FITTED_KEYS} dotted keys to fit, such as "{CLEANLINESS_KEY}".')
    keys = [_key_used_by_spec(log, key) for key in dict.fromkeys(map(normalise_key, names))]
    problems = [f"--fit {quote(key)}: {reason}" for key in keys if (reason := _reason_not_to_fit(log, key))]
    for alternatives in ALTERNATIVE_KEYS:
        if len(same := [key for key in keys if key in alternatives]) > 1:
            problems.append(f"--fit: no readings can tell {' from '.join(same)}, which say the same thing. Fit one.")
    if problems:
        raise InputError(problems)
    return [make_unknown(log, key) for key in keys]


def _key_used_by_spec(log: Log, key: str) -> str:
    return next((equivalent for equivalent in EQUIVALENT_KEYS.get(key, ()) if equivalent in log.spec._values), key)


def _reason_not_to_fit(log: Log, key: str) -> str | None:
    """Return the sentences that say why a key cannot be fitted to this log, or None if it can."""
    try:
        check_can_be_varied(key)
    except Unreadable as error:
        return str(error)
    if not KEYS[key].is_numeric or key in (*ONE_PER_BATCH_KEYS, *_ARRANGEMENT_KEYS):
        return f"{key} cannot be varied smoothly. Run `calibrate` with each of its values, and compare."

    same_quantity = {key, *EQUIVALENT_KEYS.get(key, ()), *keys_replaced_by({key: None}, log.conditions)}
    if key in SATURATION_KEYS or not same_quantity.isdisjoint(log.cases.values):
        return f"{key} is a reading of the log. Fit a key of the unit, such as {CLEANLINESS_KEY}."
    logs_outlet = not log.conditions.keys().isdisjoint(COOLANT_OUTLET_KEYS)
    if key in COOLANT_OUTLET_KEYS or (key.startswith("duty.") and logs_outlet):
        return f"{key} follows from the log's readings. Fit a key of the unit, such as {CLEANLINESS_KEY}."
    if key == TRAPPED_GAS_KEY and not log.can_fit_gas:
        return f"{key} needs a fluid with a vapour-pressure curve and no other gas. Fit another key."
    return None
