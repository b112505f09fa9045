"""This module draws the figure of a design or a rating, as a grid of panels."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from condsize.report.blocks import Data
from condsize.report.charts import Chart, charts
from condsize.report.drawings import tubesheet
from condsize.report.drawings.unit import shape_of
from condsize.report.figures.canvas import COOLANT_COLOUR, FLUID_COLOUR, GREY, METAL_COLOUR, Drawing
from condsize.report.figures.traced import trace
from condsize.report.figures.tube import draw_fins, draw_tube_section
from condsize.report.formatting import percent
from condsize.report.text.resistances import resistance_label, series_resistances, shows_resistances
from condsize.spec.quantities import Units

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PANELS_PER_ROW = 2
_FIGURE_WIDTH = 9
_ROW_HEIGHT = 3.4

#: A chart's y axis is extended by this share of its range, to make room for the legend.
_LEGEND_HEADROOM = 0.15

#: The size in points at which one of the drawings' units comes out in a panel.
_TUBESHEET_POINTS_PER_UNIT = 0.72

#: The colours of the resistances' bars. Fouling is grey.
_RESISTANCE_COLOURS = {"gas": "#e39a7b", "condensing": FLUID_COLOUR, "wall": METAL_COLOUR, "coolant": COOLANT_COLOUR}


def overview(result: Data, units: Units) -> Drawing:
    """Return the figure of a design or a rating: its charts, its resistances, its tubesheet and its tube."""

    def draw(figure: Figure) -> None:
        panels = _panels(result, units)
        row_count = math.ceil(len(panels) / _PANELS_PER_ROW)
        figure.set_size_inches(_FIGURE_WIDTH, _ROW_HEIGHT * row_count)
        for number, draw_panel in enumerate(panels, 1):
            draw_panel(figure.add_subplot(row_count, _PANELS_PER_ROW, number))

    return draw


def _panels(result: Data, units: Units) -> list[Callable[[Axes], None]]:
    """Return a function for each panel that the result has the data for."""
    panels: list[Callable[[Axes], None]] = [partial(_draw_chart, chart=chart) for chart in charts(result, units)]
    if shows_resistances(result):
        panels.append(partial(_draw_resistances, result=result))
    if result["shell_diameter_m"]:
        panels.append(partial(_draw_tubesheet, result=result, units=units))

    tube = result["inputs"]["tube"]
    if "fin_pitch_m" in tube and result["flooded_fraction"] is not None:
        properties = result["properties"]["fluid"]
        if properties["surface_tension"]["value"] and properties["liquid_density"]["value"]:
            panels.append(partial(draw_fins, result=result, units=units))
    elif tube["type"] == "plain" and len(panels) % _PANELS_PER_ROW:  # A plain tube is drawn only to fill a gap.
        panels.append(partial(draw_tube_section, result=result, units=units))
    return panels


def _draw_chart(ax: Axes, chart: Chart) -> None:
    for line in chart.lines:
        ax.plot(line.x, line.y, "--" if line.is_dashed else "-", color=line.colour, label=line.label or None)
        if line.tag:
            disc = {"boxstyle": "circle,pad=0.05", "color": "white"}
            ax.text(*line.middle, line.tag, color=line.colour, ha="center", va="center", size=8, bbox=disc)
    ax.set(title=chart.title, xlabel=chart.x_label, ylabel=chart.y_label)
    ax.margins(x=0)
    ax.ticklabel_format(useOffset=False, style="plain")
    ax.grid(axis="y")
    if any(line.label for line in chart.lines):
        low, high = ax.get_ylim()
        ax.set_ylim(low, high + _LEGEND_HEADROOM * (high - low))
        ax.legend(loc="upper right", ncols=3)


def _draw_resistances(ax: Axes, result: Data) -> None:
    resistances = series_resistances(result)
    shares = np.array(list(resistances.values())) / sum(resistances.values())
    labels = [resistance_label(name, result).replace(", ", ",\n") for name in resistances]
    colours = [_RESISTANCE_COLOURS.get(name, GREY) for name in resistances]
    bars = ax.barh(labels, 100 * shares, color=colours, height=0.6)
    ax.bar_label(bars, [percent(share) for share in shares], padding=3)
    ax.set(title="Resistances over the wet wall", xlabel="Share, %")
    ax.margins(x=0.18)
    ax.invert_yaxis()


def _draw_tubesheet(ax: Axes, result: Data, units: Units) -> None:
    trace(ax, tubesheet(shape_of(result), units), _TUBESHEET_POINTS_PER_UNIT)
    ax.set_title(f"Tube layout, shell {units(result['shell_diameter_m'], 'size')}")
