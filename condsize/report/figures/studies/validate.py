"""This module draws the figure of ``validate``: each model's predictions against the measurements."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from condsize.arrays import Array
from condsize.report.blocks import Data
from condsize.report.figures.canvas import GREY, MARKERS, PALETTE, Drawing, in_units, use_plain_log_ticks
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: The style of the marks of each data set, by its source and its fluid.
_Styles: TypeAlias = dict[tuple[str, str], dict[str, Any]]

_MAX_PANELS_PER_ROW = 4

# Sizes in inches
_PANEL_WIDTH = 2.8
_PANEL_HEIGHT = 2.7
_MIN_FIGURE_WIDTH = 7
_TITLE_AND_LEGEND_HEIGHT = 1.3

#: The axes count coefficients in this many of the reader's units.
_AXIS_UNIT = 1000

# The axes reach this far below the lowest measurement and above the highest, as factors.
_ROOM_BELOW = 1.6
_ROOM_ABOVE = 1.8

#: The shaded band of ±20 %, as factors on the measurement.
_BAND = (0.8, 1.2)


def parity(result: Data, units: Units) -> Drawing:
    """Return the figure with a parity plot for each model, on logarithmic axes."""

    def draw(figure: Figure) -> None:
        from matplotlib.lines import Line2D

        points = result["points"]
        models = list(dict.fromkeys(model for point in points for model in point["models"]))
        styles = _styles_of_data_sets(points)
        measured = _on_axis([point["h_W_m2K"] for point in points], units)
        limits = np.array([measured.min() / _ROOM_BELOW, measured.max() * _ROOM_ABOVE])

        column_count = min(len(models), _MAX_PANELS_PER_ROW)
        row_count = math.ceil(len(models) / column_count)
        figure.set_size_inches(
            max(_PANEL_WIDTH * column_count, _MIN_FIGURE_WIDTH), _PANEL_HEIGHT * row_count + _TITLE_AND_LEGEND_HEIGHT
        )
        for number, model in enumerate(models, 1):
            ax = figure.add_subplot(row_count, column_count, number, xscale="log", yscale="log")
            ax.set(xlim=limits, ylim=limits, aspect="equal", title=model)
            ax.fill_between(limits, _BAND[0] * limits, _BAND[1] * limits, color="#e8e8e8", linewidth=0)
            ax.plot(limits, limits, color=GREY, linewidth=0.6)
            _draw_points(ax, points, model, styles, units)
            use_plain_log_ticks(ax.xaxis)
            use_plain_log_ticks(ax.yaxis)

        figure.suptitle(
            f"Predicted (up) against measured (across) h on the root area, {_AXIS_UNIT} {units.unit('coefficient')}\n"
            "Band: ±20 %. Open marks: the model was fitted to them"
        )
        samples = [Line2D([], [], **style) for style in styles.values()]
        figure.legend(samples, [f"{source}, {fluid}" for source, fluid in styles], loc="outside lower center", ncols=3)

    return draw


def _on_axis(h: Any, units: Units) -> Array:
    """Return coefficients [W/m²K] in the unit of the axes."""
    return in_units(h, "coefficient", units) / _AXIS_UNIT


def _styles_of_data_sets(points: list[Data]) -> _Styles:
    """Return a style for each source and fluid. When the colours run out, they are paired with other markers."""
    styles: _Styles = {}
    for index, data_set in enumerate(dict.fromkeys((point["source"], point["fluid"]) for point in points)):
        cycle, position = divmod(index, len(PALETTE))
        marker = MARKERS[(position + cycle) % len(MARKERS)]
        styles[data_set] = {"color": PALETTE[position], "marker": marker, "linestyle": "", "markersize": 4}
    return styles


def _draw_points(ax: Axes, points: list[Data], model: str, styles: _Styles, units: Units) -> None:
    for point in points:
        if prediction := point["models"].get(model):
            ax.plot(
                _on_axis(point["h_W_m2K"], units),
                _on_axis(prediction["h_W_m2K"], units),
                fillstyle="none" if prediction["fitted"] else "full",
                **styles[point["source"], point["fluid"]],
            )
