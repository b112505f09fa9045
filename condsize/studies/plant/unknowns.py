"""The keys that a calibration fits: where each starts, its bounds, and the size of a change in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from condsize.case.known_quantities import COOLANT_OUTLET_KEYS, SATURATION_KEYS
from condsize.case.reader import Reader
from condsize.case.tube import read_tube
from condsize.errors import InputError
from condsize.names import quote
from condsize.spec.axes import check_can_be_varied
from condsize.spec.keys import ALTERNATIVE_KEYS, EQUIVALENT_KEYS, KEYS, ONE_PER_BATCH_KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.spec.numbers import Unreadable
from condsize.spec.spec import keys_replaced_by
from condsize.spec.values import normalise_key, read_value
from condsize.studies.plant.log import Log

CLEANLINESS = "bundle.cleanliness"
MOST_KEYS = 6
_STEP = 3e-3  # of a key's size, for its slope
_ARRANGEMENT = ("bundle.passes", "bundle.circuits", "shell.in_parallel")


@dataclass(frozen=True)
class Unknown:
    key: str
    start: float
    size: float
    low: float
    high: float

    @property
    def whole(self) -> bool:
        return KEYS[self.key].kind == "count"

    def near(self, value: float, reach: float) -> tuple[float, float]:
        """How far one step may go. The gas is not rated, so it may go anywhere."""
        if self.key == TRAPPED_GAS_KEY:
            return self.low, self.high
        scale = abs(value) if self.low > 0 and not self.whole else max(abs(value), self.size)
        span = reach * (self.size if KEYS[self.key].kind == "temperature" else scale)
        return max(value - 0.4 * span, self.low), min(value + span, self.high)

    def pair(self, value: float) -> tuple[float, float]:
        """Where the unit is rated, to have its line through this value. A count lies between two whole ones."""
        base, step = (float(np.floor(value)), 1.0) if self.whole else (value, _STEP * self.size)
        return base, base + step if base + step <= self.high else base - step


def _example(key: str) -> float:
    text = {"fluid.fouling": "1e-4 m2K/W", "coolant.fouling": "1e-4 m2K/W"}.get(key, KEYS[key].example)
    return float(read_value(key, text, floats_are_si=False)[1])


def unknown(log: Log, key: str) -> Unknown:
    """It starts from the spec's value, or its listed tube's, or else from the key's example."""
    reader, limits = Reader(log.spec, complete=False), KEYS[key]
    if key.startswith("tube.") and reader.has("tube.catalog"):
        read_tube(reader)
    if key == TRAPPED_GAS_KEY:
        return Unknown(key, float(log.trapped[0]), 0.02 * float(np.nanmedian(log.pressure)), 0.0, limits.high)
    start = float(reader.number(key, _example(key))[0])
    size = 10.0 if limits.kind == "temperature" else abs(start) or _example(key)
    return Unknown(key, start, max(size, 1.0) if limits.kind == "count" else size, limits.low, limits.high)


def _problem(log: Log, key: str) -> str:
    try:
        check_can_be_varied(key)
    except Unreadable as error:
        return str(error)
    logged = log.cases.values.keys()
    if not KEYS[key].is_numeric or key in (*ONE_PER_BATCH_KEYS, *_ARRANGEMENT):
        return (
            f"{key} is no quantity that can be varied smoothly. Run `calibrate` with each of its values, and compare."
        )
    if key in (*SATURATION_KEYS, *logged) or not logged.isdisjoint(
        {*EQUIVALENT_KEYS.get(key, ()), *keys_replaced_by({key: None}, log.values)}
    ):
        return f"{key} is a reading of the log. Fit a key of the unit, such as {CLEANLINESS}."
    if key in COOLANT_OUTLET_KEYS or (
        key.startswith("duty.") and not log.values.keys().isdisjoint(COOLANT_OUTLET_KEYS)
    ):
        return f"{key} follows from the log's readings. Fit a key of the unit, such as {CLEANLINESS}."
    if key == TRAPPED_GAS_KEY and not log.takes_gas:
        return f"{key} needs a fluid with a vapour-pressure curve and no other gas. Fit another key."
    return ""


def read_unknowns(log: Log, names: Sequence[str]) -> list[Unknown]:
    if not all(isinstance(name, str) for name in names) or not 0 < len(names) <= MOST_KEYS:
        raise InputError(f'Give from 1 to {MOST_KEYS} dotted keys to fit, such as "{CLEANLINESS}".')
    keys = list(dict.fromkeys(map(normalise_key, names)))
    keys = [next((own for own in EQUIVALENT_KEYS.get(key, ()) if own in log.spec._values), key) for key in keys]
    problems = [f"--fit {quote(key)}: {why}" for key in keys if (why := _problem(log, key))]
    for group in ALTERNATIVE_KEYS:
        if len(same := [key for key in keys if key in group]) > 1:
            problems.append(f"--fit: no readings can tell {' from '.join(same)}, which say the same thing. Fit one.")
    if problems:
        raise InputError(problems)
    return [unknown(log, key) for key in keys]
