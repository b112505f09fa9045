"""Where a log shows a condenser that is idle, or between two steady states."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from condsize.arrays import Array, Mask
from condsize.spec.instruments import COOLANT_FLOW_KEYS, LOAD_KEYS, Instruments

# All of these are ours.
LEAST_RISE = 3.0  # times its error, below which the duty is not known to a third
LEAST_FLOW = 0.05  # of the log's usual flow, below which the pump is off
SETTLING = 120.0  # s before and after a row, over which the readings must hold
CLOSEST_STEADY = 300.0  # s: rows further apart than this say nothing of each other
UNTIMED_ROWS = 12  # in place of `SETTLING`, where a log has no times
STEADY_KELVIN, STEADY_SHARE, STEADY_PRESSURE = 0.3, 0.05, 0.01
_CLOSE_ROWS = 0.02  # of the load: without times, rows are close if they usually differ by less


def rise_of(values: Mapping[str, Array], inlet: float) -> Array | None:
    """Of the coolant, where the table has it as a reading. `inlet` is the spec's."""
    if "coolant.outlet_temperature" not in values:
        return values.get("coolant.temperature_rise")
    return np.asarray(values["coolant.outlet_temperature"] - values.get("coolant.inlet_temperature", inlet))


def idle_rows(values: Mapping[str, Array], rise: Array, instruments: Instruments) -> Mask:
    idle = rise < LEAST_RISE * instruments.rise_accuracy
    for flow in (values[key] for key in COOLANT_FLOW_KEYS if key in values):
        idle |= flow < LEAST_FLOW * np.nanpercentile(flow, 90)
    return np.asarray(idle)


def _reach(times: Array | None, load: Array) -> int:
    """The rows on each side that a row is compared with; nought where the rows are far apart."""
    if times is not None:
        step = np.nanmedian(np.abs(np.diff(times[np.isfinite(times)]))) if np.isfinite(times).sum() > 1 else np.inf
        if step > 0:
            return max(round(SETTLING / step), 1) if step <= CLOSEST_STEADY else 0
    known = load[np.isfinite(load)]
    close = len(known) > 10 * UNTIMED_ROWS and np.median(np.abs(np.diff(known))) < _CLOSE_ROWS * np.median(known)
    return UNTIMED_ROWS * bool(close)


def _sides(values: Array, reach: int) -> tuple[Array, Array]:
    """The sums over the rows up to each row, and over those from it on."""
    sums, rows = np.concatenate([[0], np.cumsum(values)]), np.arange(len(values))
    return sums[rows + 1] - sums[np.maximum(rows - reach, 0)], sums[np.minimum(rows + reach + 1, len(values))] - sums[
        rows
    ]


def unsteady_rows(values: Mapping[str, Array], rise: Array | None, idle: Mask, times: Array | None) -> Mask:
    """In a log of close rows: those near a start or a stop, and those across which a reading moves.

    The move is that between the means before and after the row, and must also stand out from the reading's noise.
    """
    load = rise if rise is not None else next((values[key] for key in LOAD_KEYS if key in values), None)
    if load is None or not (reach := _reach(times, np.where(idle, np.nan, load))):
        return np.zeros(len(idle), bool)
    allowed = {"coolant.inlet_temperature": (STEADY_KELVIN, 0.0), "fluid.saturation_temperature": (STEADY_KELVIN, 0.0)}
    allowed |= {"fluid.pressure": (0.0, STEADY_PRESSURE)} | dict.fromkeys(COOLANT_FLOW_KEYS, (0.0, STEADY_SHARE))
    watched = [(load, (0.0, STEADY_SHARE)), *((values[key], allowed[key]) for key in allowed if key in values)]
    unsteady = np.add(*_sides(idle, reach)) > 0
    for readings, (absolute, share) in watched:
        if (known := np.isfinite(readings) & ~idle).sum() < 3:
            continue
        sums, counts = _sides(np.where(known, readings, 0), reach), _sides(known, reach)
        before, after = (total / np.maximum(count, 1) for total, count in zip(sums, counts, strict=True))
        noise = 1.05 * np.median(np.abs(np.diff(readings[known])))  # the deviation of normal noise, from its steps
        unsteady |= known & (
            np.abs(after - before) > np.maximum(absolute + share * before, 4 * noise * (2 / (reach + 1)) ** 0.5)
        )
    return np.asarray(unsteady & ~idle)
