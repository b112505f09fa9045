"""A plant's log against its dates: the trend of a sweep, and the residuals of a calibration."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from condsize.arrays import Array
from condsize.report.blocks import QUANTITIES, Data
from condsize.report.figures.canvas import COLD, GREY, HOT, Drawing, axis_label, shown
from condsize.report.sweep.summary import answers
from condsize.spec.quantities import Units
from condsize.studies.sweep.error_bands import ERROR_BAND_COLUMNS
from condsize.studies.sweep.plan import UNSTEADY, SweepPlan

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_DRAWN = 5000  # rows
_FEW = 100  # rows, up to which each has a bar of its own weight


def _some(count: int) -> Array:
    """At random, since even steps could meet each day at the same hour."""
    return np.sort(np.random.default_rng(0).permutation(count)[:MOST_DRAWN])


def _time_axis(ax: Axes, times: Array) -> None:
    """Of dates, or of the rows' numbers."""
    from matplotlib import dates

    if times.dtype.kind != "M":
        ax.set_xlabel("Row")
        return
    locator = dates.AutoDateLocator()  # type: ignore[no-untyped-call]
    undated = bool(np.nanmax(times) < np.datetime64("1970-01-02"))
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, show_offset=not undated))  # type: ignore[no-untyped-call]
    ax.set_xlabel("Time" if undated else "Date")


def _points(ax: Axes, x: Array, y: Array, error: Array | None, apart: Array, name: str) -> None:
    """The rows that are set `apart` are crosses. In a long log they do not widen the axis."""
    few, kept = len(x) <= _FEW, ~apart & np.isfinite(y)
    if error is not None:
        ax.errorbar(
            x[kept],
            y[kept],
            error[kept],
            fmt="none",
            ecolor=COLD,
            alpha=0.5 if few else 0.06,
            elinewidth=1,
            rasterized=not few,
        )
    label = "with the instruments' error" if error is not None else None
    ax.plot(x[kept], y[kept], "o", color=COLD, markersize=4 if few else 1.5, label=label, rasterized=not few)
    limits = ax.get_ylim()
    if (apart := apart & np.isfinite(y)).any():
        ax.plot(
            x[apart], y[apart], "x", color=HOT, markersize=4 if few else 2, alpha=0.6, label=name, rasterized=not few
        )
    if kept.any() and not few:
        ax.set_ylim(*limits)
    ax.grid()


def has_trend(plan: SweepPlan) -> bool:
    return bool(plan.cases and not plan.axes and (plan.cases.times is not None or plan.has_error_bands))


def trend_figure(plan: SweepPlan, column: str | None, u: Units) -> Drawing:
    times = plan.cases.times if plan.cases else None
    dated = np.arange(plan.point_count) if times is None else np.flatnonzero(np.isfinite(times))
    rows = dated[_some(len(dated))]
    columns, tally = plan.solve(rows)
    column = column or ("total_length_m" if plan.command != "rate" else answers(plan, columns, tally)[0])
    (label, kind), when = QUANTITIES[column], rows + 1 if times is None else times[rows].astype("datetime64[s]")
    error = next(
        (
            shown(columns[band], kind, u)
            for band in ERROR_BAND_COLUMNS
            if ERROR_BAND_COLUMNS[band] == column and band in columns
        ),
        None,
    )

    def draw(figure: Figure) -> None:
        figure.set_size_inches(7.5, 4.2)
        ax = figure.add_subplot()
        unsteady = np.array([UNSTEADY in codes for codes in columns["warnings"]], bool)
        _points(ax, when, shown(columns[column], kind, u), error, unsteady, UNSTEADY)
        _time_axis(ax, when)
        ax.set_ylabel(axis_label(label, kind, u))
        if error is not None or unsteady.any():
            figure.legend(loc="outside upper right", ncols=2)

    return draw


def residuals(result: Data, u: Units) -> Drawing:
    """Measured less predicted, against the load and against the time or the row."""
    rated = [row for row in result["readings"] if row["residual_K"] is not None]
    rows = [rated[place] for place in _some(len(rated))]
    residual, error = (shown([row[key] for row in rows], "difference", u) for key in ("residual_K", "error_K"))
    apart, dated = np.array([row["status"] != "ok" for row in rows]), any(row["time"] for row in rows)
    when = np.array([row["time"] for row in rows], "datetime64[s]") if dated else np.array([row["row"] for row in rows])

    def draw(figure: Figure) -> None:
        figure.set_size_inches(9.5, 3.9)
        by_load = figure.add_subplot(1, 2, 1)
        by_time = figure.add_subplot(1, 2, 2, sharey=by_load)
        for ax, x in ((by_load, shown([row["duty_W"] for row in rows], "power", u)), (by_time, when)):
            _points(ax, x, residual, error, apart, "not fitted")
            ax.axhline(0, color=GREY, linewidth=0.8)
        by_load.set(
            xlabel=axis_label("Duty", "power", u),
            ylabel=axis_label("Saturation, measured less predicted", "difference", u),
        )
        _time_axis(by_time, when)
        figure.legend(*by_load.get_legend_handles_labels(), loc="outside upper right", ncols=2)

    return draw
