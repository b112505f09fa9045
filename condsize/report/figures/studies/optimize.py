"""This module draws the figure of ``optimize``: the objective along each variable, and the Pareto front."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from condsize.report.blocks import Data
from condsize.report.columns import column_for, kind_of, objective_column
from condsize.report.figures.canvas import BLUE, GREY, PALETTE, RED, Drawing, axis_label, in_units
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Sizes in inches
_PANEL_WIDTH = 4.4
_PANEL_HEIGHT = 3.3
_MIN_FIGURE_WIDTH = 7
_SINGLE_ROW_HEIGHT = 4.3

#: With more panels than this, they stand three to a row and not two.
_MAX_PANELS_IN_TWO_COLUMNS = 4

#: A curve with fewer points than this is drawn as separate dots.
_MIN_POINTS_FOR_LINE = 20


def optimum(result: Data, units: Units) -> Drawing:
    """Return the figure of ``optimize``, with a panel for each variable and one for any Pareto front."""

    def draw(figure: Figure) -> None:
        has_front = len(result["pareto"]) > 1
        panel_count = len(result["curves"]) + (1 if has_front else 0)
        column_count = min(panel_count, 2 if panel_count <= _MAX_PANELS_IN_TWO_COLUMNS else 3)
        row_count = math.ceil(panel_count / column_count)
        height = _SINGLE_ROW_HEIGHT if row_count == 1 else _PANEL_HEIGHT * row_count
        figure.set_size_inches(max(_PANEL_WIDTH * column_count, _MIN_FIGURE_WIDTH), height)

        for number, key in enumerate(result["curves"], 1):
            ax = figure.add_subplot(row_count, column_count, number)
            if result["robust"] and key in result["robust"]["curves"]:
                _draw_curves_of_all_models(ax, result, key, units)
            else:
                _draw_curve(ax, result, key, units)
            ax.grid()
            ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0)
        if has_front:
            _draw_pareto_front(figure.add_subplot(row_count, column_count, panel_count), result, units)

    return draw


def _curve_style(point_count: int) -> str:
    return "o" if point_count < _MIN_POINTS_FOR_LINE else "-"


def _draw_curve(ax: Axes, result: Data, key: str, units: Units) -> None:
    """Draw the objective along one variable by the spec's model, with its optimum and the range within 1 % of it."""
    curve = result["curves"][key]
    objective = objective_column(result["objective"]["name"])
    kind = kind_of(key)
    x: Any
    best_x: Any
    if kind == "text":
        x = [str(value) for value in curve["values"]]
        best_x = str(result["variables"][key])
    else:
        x = in_units(curve["values"], kind, units)
        best_x = units.convert(result["variables"][key], kind)

    ax.plot(x, in_units(curve["objective"], objective.kind, units), _curve_style(len(x)), color=BLUE)
    best_y = units.convert(result["objective"]["value"], objective.kind)
    label = f"best by {result['best']['condensation_model']}"
    ax.plot([best_x], [best_y], "*", color=RED, markersize=12, label=label, clip_on=False)
    if key in result["near_best"]:
        low, high = in_units(result["near_best"][key], kind, units)
        ax.axvspan(low, high, color=RED, alpha=0.1, linewidth=0, label="within 1 %")
    if key.startswith("tube.fin_") and result["best"]["flooded_fraction"] is not None:
        _draw_flooding(ax, x, curve, units)
    if kind == "count":
        ax.locator_params(axis="x", integer=True)
    ax.set(xlabel=axis_label(key, kind, units), ylabel=axis_label(objective.label, objective.kind, units))


def _draw_curves_of_all_models(ax: Axes, result: Data, key: str, units: Units) -> None:
    """Draw the objective along one variable by each model, with each one's optimum and the recommended value."""
    robust = result["robust"]
    curve = robust["curves"][key]
    objective = objective_column(result["objective"]["name"])
    kind = kind_of(key)
    x = in_units(curve["values"], kind, units)
    for (model, values), colour in zip(curve["objective_by_model"].items(), PALETTE, strict=False):
        y = in_units(values, objective.kind, units)
        ax.plot(x, y, _curve_style(len(x)), color=colour, label=model)
        best = np.nanargmin(y if result["objective"]["sense"] == "minimize" else -y)
        ax.plot(x[best], y[best], "*", color=colour, markersize=11, clip_on=False, zorder=3)
    label = f"recommended, regret {robust['regret_percent']:.1f} %"
    ax.axvline(units.convert(robust["variables"][key], kind), color="black", linewidth=0.9, linestyle=":", label=label)
    _draw_flooding(ax, x, curve, units)
    ax.set(
        xlabel=f"{axis_label(key, kind, units)}  (★ each curve's best)",
        ylabel=axis_label(objective.label, objective.kind, units),
    )


def _draw_flooding(ax: Axes, x: Any, curve: Data, units: Units) -> None:
    """Draw the flooded fraction against a second y axis, on the right."""
    right_axis = ax.twinx()
    right_axis.plot(x, in_units(curve["flooded_fraction"], "fraction", units), "--", color=GREY, linewidth=1)
    right_axis.set(ylabel="Flooded, % (dashed)", ylim=(0, 102))  # A line at 100 % stays clear of the frame.
    right_axis.spines["right"].set_visible(True)


def _draw_pareto_front(ax: Axes, result: Data, units: Units) -> None:
    size = column_for(result["pareto_size"])
    front = result["pareto"]
    best = result["best"]
    powers = in_units([point["pumping_power_W"] for point in front], "shaft_power", units)
    sizes = in_units([point[size.key] for point in front], size.kind, units)
    ax.plot(powers, sizes, ".-")
    best_power = units.convert(best["pumping_power_W"], "shaft_power")
    ax.plot(best_power, units.convert(best[size.key], size.kind), "*", color=RED, markersize=12)
    ax.set(
        title="Pareto front",
        xlabel=axis_label("Pumping power", "shaft_power", units),
        ylabel=axis_label(size.label, size.kind, units),
    )
    ax.grid()
