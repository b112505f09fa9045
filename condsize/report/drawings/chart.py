"""This module draws a chart of lines as SVG. Lengths are in the drawings' units."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array, Real
from condsize.report.charts import Chart, Line
from condsize.report.drawings import svg

_LEFT_MARGIN = 56.0
_RIGHT_MARGIN = 12.0
_TOP_MARGIN = 22.0
_BOTTOM_MARGIN = 34.0

_TITLE_X = 4
_TITLE_Y = 9  # The legend is on the same line.
_Y_LABEL_X = 9
_Y_LABEL_BOTTOM_GAP = 14  # The label is centred between the top margin and this far above the bottom edge.
_X_LABEL_BOTTOM_GAP = 10
_TICK_LENGTH = 3
_X_TICK_LABEL_GAP = 10
_Y_TICK_LABEL_GAP = 4
_GRID_COLOUR = "#ddd"
_SMALL_FONT_SIZE = 10

#: A chart that is no taller than this has fewer ticks and a smaller label on its y axis.
_MAX_LOW_CHART_HEIGHT = 150
_MAX_TICK_INTERVALS = 6
_MAX_LOW_CHART_TICK_INTERVALS = 4

#: An axis spans at least this share of its values, so that a flat line does not magnify rounding errors.
_MIN_RELATIVE_SPAN = 1e-4
_TINY = 1e-9
_STEP_TOLERANCE = 1e-6  # A value within this share of a step from a tick is taken to lie on it.

# An entry of the legend is a sample of the line and then its label. These distances are from the entry's left.
_SAMPLE_START = 6
_SAMPLE_END = 20
_LABEL_START = 23
_ENTRY_WIDTH_WITHOUT_LABEL = 26
_LEGEND_LETTER_WIDTH = 5.04  # on average

_TAG_RADIUS = 4.5
_TAG_RISE = 0.6  # The tag's small letters need raising to sit in the middle of their disc.


class _Ticks(NamedTuple):
    """The values of an axis's ticks, in the reader's units, and their labels."""

    values: Array
    labels: list[str]


@dataclass(frozen=True)
class _PlotArea:
    """The rectangle within the axes, and the range of values that each of its sides spans."""

    right: float
    bottom: float
    x_range: tuple[float, float]
    y_range: tuple[float, float]

    def x_at(self, values: Real) -> Array:
        return np.asarray(np.interp(values, self.x_range, (_LEFT_MARGIN, self.right)))

    def y_at(self, values: Real) -> Array:
        return np.asarray(np.interp(values, self.y_range, (self.bottom, _TOP_MARGIN)))


def draw_chart(chart: Chart, width: int, height: int) -> str:
    """Return a chart as SVG, of the given width and height in the drawings' units."""
    is_low = height <= _MAX_LOW_CHART_HEIGHT
    all_x = np.concatenate([line.x for line in chart.lines])
    all_y = np.concatenate([line.y for line in chart.lines])
    x_ticks = _round_ticks(all_x.min(), all_x.max(), _MAX_TICK_INTERVALS)
    y_ticks = _round_ticks(all_y.min(), all_y.max(), _MAX_LOW_CHART_TICK_INTERVALS if is_low else _MAX_TICK_INTERVALS)
    area = _PlotArea(
        right=width - _RIGHT_MARGIN,
        bottom=height - _BOTTOM_MARGIN,
        x_range=(x_ticks.values[0], all_x.max()),  # The x axis ends at the outlet, not at the next tick.
        y_range=(y_ticks.values[0], y_ticks.values[-1]),
    )

    y_label_y = (_TOP_MARGIN + height - _Y_LABEL_BOTTOM_GAP) / 2
    parts = [
        svg.text(_TITLE_X, _TITLE_Y, chart.title, font_weight="bold"),
        *_axes(area, x_ticks, y_ticks),
        svg.text((_LEFT_MARGIN + area.right) / 2, height - _X_LABEL_BOTTOM_GAP, chart.x_label, "middle"),
        svg.text(
            _Y_LABEL_X,
            y_label_y,
            chart.y_label,
            "middle",
            transform=f"rotate(-90 {_Y_LABEL_X} {y_label_y:g})",
            font_size=_SMALL_FONT_SIZE if is_low else svg.FONT_SIZE,
        ),
        *_lines_and_legend(area, chart.lines),
        *(_tag(area, line) for line in chart.lines if line.tag),
    ]
    return svg.document(width, height, chart.title, parts)


def _round_ticks(low: float, high: float, max_intervals: int) -> _Ticks:
    """Return ticks that span the values, in steps of 1, 2 or 5 times a power of ten."""
    span = max(high - low, _MIN_RELATIVE_SPAN * abs(high), _TINY)
    power_of_ten = 10.0 ** math.floor(math.log10(span / max_intervals))
    steps = (power_of_ten * factor for factor in (1, 2, 5, 10))
    step = next(step for step in steps if span / step <= max_intervals)
    first = math.floor(low / step + _STEP_TOLERANCE)
    last = max(math.ceil(high / step - _STEP_TOLERANCE), first + 1)
    values = step * np.arange(first, last + 1)
    decimals = max(-math.floor(math.log10(step) + _TINY), 0)
    return _Ticks(values, [f"{value:.{decimals}f}" for value in values])


def _axes(area: _PlotArea, x_ticks: _Ticks, y_ticks: _Ticks) -> list[str]:
    """Return the horizontal grid, the ticks with their labels, and both axes."""
    parts = []
    for y, label in zip(area.y_at(y_ticks.values), y_ticks.labels, strict=True):
        parts.append(svg.line((_LEFT_MARGIN, y), (area.right, y), stroke=_GRID_COLOUR))
        parts.append(svg.text(_LEFT_MARGIN - _Y_TICK_LABEL_GAP, y, label, "end"))
    for value, x, label in zip(x_ticks.values, area.x_at(x_ticks.values), x_ticks.labels, strict=True):
        if value <= area.x_range[1] * (1 + _TINY):
            parts.append(svg.line((x, area.bottom), (x, area.bottom + _TICK_LENGTH)))
            parts.append(svg.text(x, area.bottom + _X_TICK_LABEL_GAP, label, "middle"))
    parts.append(svg.line((_LEFT_MARGIN, _TOP_MARGIN), (_LEFT_MARGIN, area.bottom), (area.right, area.bottom)))
    return parts


def _lines_and_legend(area: _PlotArea, lines: list[Line]) -> list[str]:
    """Return the lines, last first so that the first lies on top. The legend is filled from the right."""
    parts = []
    entry_x = area.right
    for line in reversed(lines):
        style: dict[str, object] = {"stroke": line.colour, "stroke_width": 1.6}
        if line.is_dashed:
            style["stroke_dasharray"] = "5 3"
        parts.append(svg.line(*zip(area.x_at(line.x), area.y_at(line.y), strict=True), **style))
        if line.label:
            entry_x -= len(line.label) * _LEGEND_LETTER_WIDTH + _ENTRY_WIDTH_WITHOUT_LABEL
            parts.append(svg.line((entry_x + _SAMPLE_START, _TITLE_Y), (entry_x + _SAMPLE_END, _TITLE_Y), **style))
            parts.append(svg.text(entry_x + _LABEL_START, _TITLE_Y, line.label, font_size=_SMALL_FONT_SIZE))
    return parts


def _tag(area: _PlotArea, line: Line) -> str:
    """Return a line's tag on a white disc at its middle."""
    middle_x, middle_y = line.middle
    x = float(area.x_at(middle_x))
    y = float(area.y_at(middle_y))
    disc = svg.circle(x, y, _TAG_RADIUS, fill=svg.WHITE)
    return disc + svg.text(x, y - _TAG_RISE, line.tag, "middle", fill=line.colour, font_size=9, font_weight="bold")
