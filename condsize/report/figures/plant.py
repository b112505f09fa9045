"""This module plots a plant's log against its dates: the trend of a sweep, and the residuals of a calibration."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from condsize.arrays import Array
from condsize.report.blocks import Data
from condsize.report.columns import column_for
from condsize.report.figures.canvas import BLUE, GREY, RED, Drawing, axis_label, in_units
from condsize.report.sweep.summary import default_plot_column
from condsize.spec.quantities import Units
from condsize.studies.sweep.error_bands import ERROR_BAND_COLUMNS
from condsize.studies.sweep.plan import UNSTEADY, SweepPlan

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MAX_ROWS_DRAWN = 5000

#: A longer log is drawn with small marks and faint error bars, which merge into a band.
_MAX_SHORT_LOG_ROWS = 100

#: A log that has times of day but no dates is stored on the first day of 1970.
_END_OF_UNDATED_DAY = np.datetime64("1970-01-02")


def has_trend(plan: SweepPlan) -> bool:
    """Return whether a sweep is a plant's log: a table of cases with times or error bands, and nothing else varied."""
    return bool(plan.cases and not plan.axes and (plan.cases.times is not None or plan.has_error_bands))


def trend_figure(plan: SweepPlan, column: str | None, units: Units) -> Drawing:
    """Return the figure of one result of a plant's log against the time, or against the row if there are no times.

    Parameters
    ----------
    plan : SweepPlan
        A sweep for which ``has_trend`` holds. The rows that are drawn are solved here.
    column : str or None
        The result's column to plot. By default it is the sweep's main answer.
    units : Units
        The reader's units.

    Returns
    -------
    Drawing
        The figure, with the instruments' error bars, and with unsteady rows as crosses.
    """
    times = plan.cases.times if plan.cases else None
    drawable_rows = np.arange(plan.point_count) if times is None else np.flatnonzero(np.isfinite(times))
    rows = drawable_rows[_sample_indices(len(drawable_rows))]
    when = rows + 1 if times is None else times[rows].astype("datetime64[s]")

    columns, tally = plan.solve(rows)
    key, label, kind = column_for(column or default_plot_column(plan, columns, tally))
    values = in_units(columns[key], kind, units)
    error_keys = [band for band, banded in ERROR_BAND_COLUMNS.items() if banded == key and band in columns]
    errors = in_units(columns[error_keys[0]], kind, units) if error_keys else None
    is_unsteady = np.array([UNSTEADY in codes for codes in columns["warnings"]], bool)

    def draw(figure: Figure) -> None:
        figure.set_size_inches(7.5, 4.2)
        ax = figure.add_subplot()
        _draw_readings(ax, when, values, errors, is_unsteady, excluded_label=UNSTEADY)
        _label_time_axis(ax, when)
        ax.set_ylabel(axis_label(label, kind, units))
        if errors is not None or is_unsteady.any():
            figure.legend(loc="outside upper right", ncols=2)

    return draw


def residuals(result: Data, units: Units) -> Drawing:
    """Return the figure of ``calibrate``: the saturation temperature's residuals against the duty and the time."""
    rated = [reading for reading in result["readings"] if reading["residual_K"] is not None]
    readings = [rated[index] for index in _sample_indices(len(rated))]

    def column(key: str, kind: str) -> Array:
        return in_units([reading[key] for reading in readings], kind, units)

    duty = column("duty_W", "power")
    residual = column("residual_K", "difference")
    error = column("error_K", "difference")
    is_not_fitted = np.array([reading["status"] != "ok" for reading in readings])
    if any(reading["time"] for reading in readings):
        when = np.array([reading["time"] for reading in readings], "datetime64[s]")
    else:
        when = np.array([reading["row"] for reading in readings])

    def draw(figure: Figure) -> None:
        figure.set_size_inches(9.5, 3.9)
        by_duty = figure.add_subplot(1, 2, 1)
        by_time = figure.add_subplot(1, 2, 2, sharey=by_duty)
        for ax, x in ((by_duty, duty), (by_time, when)):
            _draw_readings(ax, x, residual, error, is_not_fitted, excluded_label="not fitted")
            ax.axhline(0, color=GREY, linewidth=0.8)
        by_duty.set(
            xlabel=axis_label("Duty", "power", units),
            ylabel=axis_label("Saturation, measured less predicted", "difference", units),
        )
        _label_time_axis(by_time, when)
        figure.legend(*by_duty.get_legend_handles_labels(), loc="outside upper right", ncols=2)

    return draw


def _sample_indices(count: int) -> Array:
    """Return the rows to draw, in order. They are picked at random, since even steps could always fall at one hour."""
    return np.sort(np.random.default_rng(0).permutation(count)[:_MAX_ROWS_DRAWN])


def _label_time_axis(ax: Axes, when: Array) -> None:
    """Label the x axis with dates, with times of day, or with the rows' numbers, whichever ``when`` holds."""
    from matplotlib import dates

    if when.dtype.kind != "M":
        ax.set_xlabel("Row")
        return
    has_dates = not np.nanmax(when) < _END_OF_UNDATED_DAY
    locator = dates.AutoDateLocator()  # type: ignore[no-untyped-call]
    formatter = dates.ConciseDateFormatter(locator, show_offset=has_dates)  # type: ignore[no-untyped-call]
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(formatter)
    ax.set_xlabel("Date" if has_dates else "Time")


def _draw_readings(ax: Axes, x: Array, y: Array, errors: Array | None, is_excluded: Array, excluded_label: str) -> None:
    """Draw readings as dots with error bars, and excluded ones as crosses. In a long log, crosses may be cut off."""
    is_long = len(x) > _MAX_SHORT_LOG_ROWS
    is_dot = ~is_excluded & np.isfinite(y)
    is_cross = is_excluded & np.isfinite(y)
    if errors is not None:
        ax.errorbar(
            x[is_dot],
            y[is_dot],
            errors[is_dot],
            fmt="none",
            ecolor=BLUE,
            alpha=0.06 if is_long else 0.5,
            elinewidth=1,
            rasterized=is_long,
        )
    label = None if errors is None else "with the instruments' error"
    ax.plot(x[is_dot], y[is_dot], "o", color=BLUE, markersize=1.5 if is_long else 4, label=label, rasterized=is_long)
    limits_of_dots = ax.get_ylim()
    if is_cross.any():
        ax.plot(
            x[is_cross],
            y[is_cross],
            "x",
            color=RED,
            markersize=2 if is_long else 4,
            alpha=0.6,
            label=excluded_label,
            rasterized=is_long,
        )
    if is_long and is_dot.any():
        ax.set_ylim(*limits_of_dots)
    ax.grid()
