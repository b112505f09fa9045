"""This module draws a sweep as line plots or heat maps, from a thinned copy of its grid.

The dimension with the most values runs along the x axis. The next makes the lines, or the y axis of a heat map if it
has too many values for lines. Any others make a grid of panels.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from condsize.arrays import Array
from condsize.errors import InputError
from condsize.fields import COLUMNS
from condsize.names import did_you_mean, quote
from condsize.report.columns import cell, column_for, kind_of, spread_indices
from condsize.report.figures.canvas import Drawing, axis_label, in_units
from condsize.report.sweep.summary import default_plot_column
from condsize.spec.quantities import Units
from condsize.spec.tables.cases import CaseTable
from condsize.studies.sweep.plan import SweepPlan

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: The name of the dimension that a table of cases makes.
_CASE = "case"

# The most values of a dimension that are drawn
_MAX_POINTS_OF_SINGLE_LINE = 400
_MAX_POINTS_ALONG_AXIS = 80
_MAX_LINES = 8
_MAX_PANELS = 6
_MAX_PANELS_BY_TWO_DIMENSIONS = (3, 2)
_MAX_PANELS_PER_ROW = 3

#: A line with this many points or more has no markers.
_MIN_POINTS_WITHOUT_MARKERS = 30

_MAX_NAMED_CASES = 30
_MAX_LABEL_CHARACTERS = 80

#: The labels along the x axis are turned on end if together they have more characters than this.
_MAX_LEVEL_LABEL_CHARACTERS = 40

# Sizes in inches
_PANEL_WIDTH = 3.8
_PANEL_HEIGHT = 3.2
_LEGEND_WIDTH = 1.4
_MIN_FIGURE_WIDTH = 7.5
_MIN_FIGURE_HEIGHT = 4.6
_CHARACTER_WIDTH = 0.075

#: The figure grows to make room for a label that has more characters than this.
_USUAL_LABEL_CHARACTERS = 20


@dataclass(frozen=True)
class _Dimension:
    """One dimension of the thinned grid.

    Attributes
    ----------
    key : str
        The spec's key that it varies, or "case".
    title : str
        The title of its axis or legend, without a unit.
    values : Array
        The values that are drawn, in SI units, or the cases' labels or numbers.
    """

    key: str
    title: str
    values: Array

    @property
    def kind(self) -> str:
        return kind_of(self.key)

    @property
    def holds_strings(self) -> bool:
        return bool(self.values.dtype.kind == "U")

    @property
    def order(self) -> Array:
        """Return the indices that put numbers in ascending order. Texts keep the order in which they were given."""
        if self.kind == "text":
            return np.arange(len(self.values))
        return np.argsort(self.values, kind="stable")

    @property
    def room_for_labels(self) -> float:
        """Return the extra room [in] that its longest label needs."""
        if not self.holds_strings:
            return 0
        longest = max(len(line) for text in self.values.tolist() for line in text.split("\n"))
        return _CHARACTER_WIDTH * max(longest - _USUAL_LABEL_CHARACTERS, 0)

    def coordinates(self, units: Units) -> Array:
        """Return its values as an axis takes them, in ``order``: numbers in the reader's units, or categories."""
        if self.kind != "text":
            values = in_units(self.values, self.kind, units)
        elif self.key == _CASE:
            values = self.values
        else:
            values = self.values.astype(str)
        return values[self.order]

    def value_text(self, index: int, units: Units) -> str:
        value = self.values[index].item()
        return cell(value, "text", units) if self.kind == "text" else units(value, self.kind)


@dataclass(frozen=True)
class _SweepFigure:
    """The figure of a sweep whose points have been solved.

    Attributes
    ----------
    dimensions : list of _Dimension
        The x axis, then the lines or the y axis, then the panels.
    grid : Array
        The plotted result in the reader's units, with an axis for each dimension.
    result_label : str
        The result's label, with its unit.
    units : Units
        The reader's units.
    """

    dimensions: list[_Dimension]
    grid: Array
    result_label: str
    units: Units

    @property
    def _has_turned_labels(self) -> bool:
        x = self.dimensions[0]
        return x.holds_strings and sum(map(len, x.values)) > _MAX_LEVEL_LABEL_CHARACTERS

    def draw(self, figure: Figure) -> None:
        grid = self.grid if self.grid.ndim > 1 else self.grid[:, np.newaxis]
        panel_shape = grid.shape[2:]
        panel_count = math.prod(panel_shape)
        column_count = 2 if panel_count == 4 else min(panel_count, _MAX_PANELS_PER_ROW)
        row_count = math.ceil(panel_count / column_count)
        figure.set_size_inches(*self._size(column_count, row_count))

        for number, indices in enumerate(np.ndindex(*panel_shape), 1):
            ax = figure.add_subplot(row_count, column_count, number)
            settings = [
                f"{dimension.key} = {dimension.value_text(index, self.units)}"
                for dimension, index in zip(self.dimensions[2:], indices, strict=True)
            ]
            ax.set_title("\n".join(settings), fontsize=9)
            self._label_x_axis(ax)
            values = grid[:, :, *indices][self.dimensions[0].order]
            draw_panel = self._draw_heat_map if values.shape[1] > _MAX_LINES else self._draw_lines
            draw_panel(figure, ax, values, adds_key=number == panel_count)

    def _size(self, column_count: int, row_count: int) -> tuple[float, float]:
        width = max(_PANEL_WIDTH * column_count + _LEGEND_WIDTH, _MIN_FIGURE_WIDTH)
        height = max(_PANEL_HEIGHT * row_count, _MIN_FIGURE_HEIGHT)
        if len(self.dimensions) > 1:
            width += self.dimensions[1].room_for_labels
        if self._has_turned_labels:
            height += self.dimensions[0].room_for_labels * row_count
        return width, height

    def _label_x_axis(self, ax: Axes) -> None:
        x = self.dimensions[0]
        ax.set_xlabel(axis_label(x.title, x.kind, self.units))
        if self._has_turned_labels:
            ax.tick_params(axis="x", labelrotation=90)
        elif x.kind == "count" or x.values.dtype.kind == "i":
            ax.locator_params(axis="x", integer=True)

    def _draw_heat_map(self, figure: Figure, ax: Axes, values: Array, adds_key: bool) -> None:
        """Draw one panel as a heat map. All the panels share one scale of colours."""
        x, y = self.dimensions[:2]
        low, high = np.nanpercentile(self.grid, [0, 100]) if np.isfinite(self.grid).any() else (0, 1)
        mesh = ax.pcolormesh(
            x.coordinates(self.units),
            y.coordinates(self.units),
            values[:, y.order].T,
            vmin=low,
            vmax=high,
            shading="nearest",
            rasterized=True,
        )
        ax.set_ylabel(axis_label(y.title, y.kind, self.units))
        if adds_key:
            figure.colorbar(mesh, ax=figure.axes, label=f"{self.result_label} (blank: no solution)")

    def _draw_lines(self, figure: Figure, ax: Axes, values: Array, adds_key: bool) -> None:
        """Draw one panel with a line for each column of ``values``. Points of named categories are not joined."""
        x = self.dimensions[0]
        if x.kind == "text":
            style = "o"
        elif len(values) < _MIN_POINTS_WITHOUT_MARKERS:
            style = "o-"
        else:
            style = "-"
        lines = ax.plot(x.coordinates(self.units), values, style, markersize=3.5)
        ax.set_ylabel(self.result_label)
        ax.grid()
        if adds_key and len(self.dimensions) > 1:
            series = self.dimensions[1]
            # The labels are passed in, since matplotlib skips a line whose own label starts with an underscore.
            labels = [series.value_text(index, self.units) for index in range(len(lines))]
            figure.legend(lines, labels, title=series.title, loc="outside right upper")


def check_column(name: str | None) -> None:
    """Raise an ``InputError`` if ``--y`` was given a name that is not a column of a sweep."""
    if name is not None and name not in COLUMNS:
        hint = did_you_mean(name, COLUMNS, f"Choose from {', '.join(COLUMNS)}.")
        raise InputError(f"--y {quote(name)} is not a column. {hint}")


def sweep_figure(plan: SweepPlan, column: str | None, units: Units) -> Drawing:
    """Return the figure of one result over a sweep's grid.

    Parameters
    ----------
    plan : SweepPlan
        The sweep. The points that are drawn are solved here.
    column : str or None
        The result's column to plot. By default it is the sweep's main answer.
    units : Units
        The reader's units.

    Returns
    -------
    Drawing
        Line plots or heat maps.
    """
    keys = [axis.key for axis in plan.axes]
    if plan.cases:
        keys.insert(0, _CASE)
    drawing_order = _drawing_order(keys, plan.shape)
    max_counts = _max_counts([keys[position] for position in drawing_order])
    picks = [np.array(spread_indices(size, max_counts[key])) for key, size in zip(keys, plan.shape, strict=True)]

    points = np.ravel_multi_index(np.meshgrid(*picks, indexing="ij"), plan.shape)
    columns, tally = plan.solve(points.ravel())
    key, label, kind = column_for(column or default_plot_column(plan, columns, tally))
    grid = in_units(columns[key], kind, units).reshape(points.shape)

    dimensions = [_case_dimension(plan.cases, picks[0])] if plan.cases else []
    axis_picks = picks[len(dimensions) :]
    for axis, indices in zip(plan.axes, axis_picks, strict=True):
        dimensions.append(_Dimension(axis.key, title=axis.key, values=axis.values_at(indices)))
    return _SweepFigure(
        dimensions=[dimensions[position] for position in drawing_order],
        grid=grid.transpose(drawing_order),
        result_label=axis_label(label, kind, units),
        units=units,
    ).draw


def _drawing_order(keys: list[str], shape: tuple[int, ...]) -> list[int]:
    """Return the positions of the dimensions, longest first, but with keys that are not numbers last."""

    def rank(position: int) -> tuple[bool, int]:
        is_text_key = keys[position] != _CASE and kind_of(keys[position]) == "text"
        return is_text_key, -shape[position]

    return sorted(range(len(keys)), key=rank)


def _max_counts(keys: list[str]) -> dict[str, int]:
    """Return the most values to draw of each dimension, given their keys in drawing order."""
    if len(keys) == 1:
        return {keys[0]: _MAX_POINTS_OF_SINGLE_LINE}
    counts = [_MAX_POINTS_ALONG_AXIS, _MAX_LINES if kind_of(keys[1]) == "text" else _MAX_POINTS_ALONG_AXIS]
    counts += [_MAX_PANELS] if len(keys) == 3 else _MAX_PANELS_BY_TWO_DIMENSIONS
    # Any further dimension is held at its first value.
    return dict.fromkeys(keys, 1) | dict(zip(keys, counts, strict=False))


def _case_dimension(cases: CaseTable, rows: Array) -> _Dimension:
    """Return the cases by the first column of labels that tells them apart in full, or else by their numbers."""
    reason = ""
    for labels in cases.labels.values():
        if cases.count > _MAX_NAMED_CASES:
            reason = "too many to name"
        elif len(set(labels[rows]) - {""}) < len(rows):
            reason = reason or "their labels are blank or repeat"
        elif max(map(len, labels[rows])) > _MAX_LABEL_CHARACTERS:
            reason = f"a label has over {_MAX_LABEL_CHARACTERS} characters"
        else:
            return _Dimension(_CASE, title="case", values=labels[rows])
    return _Dimension(_CASE, title=f"case, by number ({reason})" if reason else "case", values=rows + 1)
