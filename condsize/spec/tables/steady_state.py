"""This module finds the rows of a log in which the condenser is idle, or is between two steady states.

All the limits here are our own. The functions take a log's columns as arrays in SI by key, with one
element for each row and NaN where there is no reading.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array, Mask
from condsize.spec.instruments import COOLANT_FLOW_KEYS, LOAD_KEYS, Instruments

_MIN_RISE_TO_ACCURACY = 3.0  # with a smaller rise than this many times its accuracy, the duty is not known to a third
_MIN_FLOW_FRACTION = 0.05  # of the usual flow, below which the pump is taken to be off
_USUAL_FLOW_PERCENTILE = 90

_STEADY_PERIOD = 120.0  # s before and after a row, over which the readings must hold
_MAX_TIME_STEP = 300.0  # s; rows that are further apart say nothing about each other
_UNTIMED_WINDOW = 12  # rows before and after, in place of the steady period, where a log has no times
_MIN_UNTIMED_ROWS = 10 * _UNTIMED_WINDOW
_MAX_UNTIMED_STEP = 0.02  # of the load; without times, rows are close if they usually differ by less than this

_DEVIATION_PER_MEDIAN_STEP = 1.05  # of independent normal noise, whose steps have a median size of 0.954 deviations
_NOISE_MARGIN = 4  # standard deviations by which a change must stand out from the noise
_MIN_READINGS = 3  # from which the noise of a column can be judged


class _AllowedChange(NamedTuple):
    """This record holds how far a reading may move across a steady row: the sum of these two parts."""

    absolute: float = 0.0  # in the reading's SI unit
    relative: float = 0.0  # as a fraction of the reading


_ALLOWED_LOAD_CHANGE = _AllowedChange(relative=0.05)
_ALLOWED_CHANGES = {
    "coolant.inlet_temperature": _AllowedChange(absolute=0.3),
    "fluid.saturation_temperature": _AllowedChange(absolute=0.3),
    "fluid.pressure": _AllowedChange(relative=0.01),
    **dict.fromkeys(COOLANT_FLOW_KEYS, _AllowedChange(relative=0.05)),
}


def coolant_rise(columns: Mapping[str, Array], spec_inlet_temperature: float) -> Array | None:
    """Return the coolant's temperature rise in each row [K], or None if the log has neither that nor the outlet.

    ``spec_inlet_temperature`` [K] is used if the log has no column of the inlet.
    """
    if "coolant.outlet_temperature" not in columns:
        return columns.get("coolant.temperature_rise")
    inlet_temperature = columns.get("coolant.inlet_temperature", spec_inlet_temperature)
    return np.asarray(columns["coolant.outlet_temperature"] - inlet_temperature)


def idle_rows(columns: Mapping[str, Array], rise: Array, instruments: Instruments) -> Mask:
    """Return the mask of the rows in which the coolant's ``rise`` [K] is too small to measure, or it hardly flows."""
    is_idle = rise < _MIN_RISE_TO_ACCURACY * instruments.rise_accuracy
    for key in COOLANT_FLOW_KEYS:
        if key in columns:
            usual_flow = np.nanpercentile(columns[key], _USUAL_FLOW_PERCENTILE)
            is_idle |= columns[key] < _MIN_FLOW_FRACTION * usual_flow
    return np.asarray(is_idle)


def unsteady_rows(columns: Mapping[str, Array], rise: Array | None, is_idle: Mask, times: Array | None) -> Mask:
    """Return the mask of the rows that are near a start or a stop, or across which a reading moves.

    In a log whose rows are far apart, every row is taken to be steady. No idle row counts as unsteady.

    Parameters
    ----------
    columns : mapping of arrays
        The log's readings in SI, by key.
    rise : array or None
        The coolant's temperature rise [K], which stands for the load. Without it, a column of the load is used.
    is_idle : mask
        The rows in which the condenser is idle.
    times : array or None
        The time of each row [s], if the log has times.
    """
    load = rise if rise is not None else next((columns[key] for key in LOAD_KEYS if key in columns), None)
    window = 0 if load is None else _window_rows(times, np.where(is_idle, np.nan, load))
    if load is None or window == 0:
        return np.zeros(len(is_idle), bool)
    idle_before, idle_after = _window_sums(is_idle, window)
    is_unsteady = idle_before + idle_after > 0
    is_unsteady |= _is_moving(load, is_idle, window, _ALLOWED_LOAD_CHANGE)
    for key, allowed in _ALLOWED_CHANGES.items():
        if key in columns:
            is_unsteady |= _is_moving(columns[key], is_idle, window, allowed)
    return np.asarray(is_unsteady & ~is_idle)


def _window_rows(times: Array | None, load: Array) -> int:
    """Return how many rows on each side a row is compared with. It is 0 where the rows are far apart."""
    if times is not None:
        known_times = times[np.isfinite(times)]
        time_step = _median_step(known_times) if len(known_times) > 1 else np.inf
        if time_step > _MAX_TIME_STEP:
            return 0
        if time_step > 0:  # it is 0 for many rows that have only a date
            return max(round(_STEADY_PERIOD / time_step), 1)
    known_loads = load[np.isfinite(load)]
    if len(known_loads) > _MIN_UNTIMED_ROWS and _median_step(known_loads) < _MAX_UNTIMED_STEP * np.median(known_loads):
        return _UNTIMED_WINDOW
    return 0


def _median_step(values: Array) -> float:
    return float(np.median(np.abs(np.diff(values))))


def _window_sums(values: Array, window: int) -> tuple[Array, Array]:
    """Return, for each row, the sum over it and the ``window`` rows before it, and that over it and those after."""
    cumulative = np.concatenate([[0], np.cumsum(values)])
    rows = np.arange(len(values))
    sum_before = cumulative[rows + 1] - cumulative[np.maximum(rows - window, 0)]
    sum_after = cumulative[np.minimum(rows + window + 1, len(values))] - cumulative[rows]
    return sum_before, sum_after


def _is_moving(readings: Array, is_idle: Mask, window: int, allowed: _AllowedChange) -> Mask:
    """Return where the means before and after a row differ by more than is allowed, and by more than noise would."""
    is_known = np.isfinite(readings) & ~is_idle
    if is_known.sum() < _MIN_READINGS:
        return np.zeros(len(readings), bool)
    sum_before, sum_after = _window_sums(np.where(is_known, readings, 0), window)
    count_before, count_after = _window_sums(is_known, window)
    mean_before = sum_before / np.maximum(count_before, 1)
    mean_after = sum_after / np.maximum(count_after, 1)

    noise = _DEVIATION_PER_MEDIAN_STEP * _median_step(readings[is_known])
    noise_limit = _NOISE_MARGIN * noise * (2 / (window + 1)) ** 0.5  # for the difference of two means
    limit = np.maximum(allowed.absolute + allowed.relative * mean_before, noise_limit)
    return np.asarray(is_known & (np.abs(mean_after - mean_before) > limit))
