"""This module defines the form that a datasheet fills: sections of cells on one grid of seven columns.

A row of both sides' values has a label, a unit, two columns for the side outside the tubes, and three for the tube
side. A row of fields has two fields side by side, each with its label, unit and value.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal, TypeAlias

from condsize.report.blocks import Notes, Table
from condsize.report.charts import Chart
from condsize.report.kinds.view import DatasheetField
from condsize.spec.quantities import Units

#: The width of each column, as a percentage of the form's.
COLUMN_WIDTHS = (22.5, 11.5, 16, 16, 6.5, 11.5, 16)

#: The number of characters that fit across the form, on the safe side.
CHARACTERS_PER_LINE = 140

#: The height of a chart when the second page has room, in the drawings' units.
MAX_CHART_HEIGHT = 200

#: A value in SI units, a text, or None where it is not known.
Value: TypeAlias = float | str | None

_BLANK_FIELD: DatasheetField = ("", "", "")


@dataclass(frozen=True)
class Cell:
    """One cell of the form.

    Attributes
    ----------
    text : str
        What is printed.
    role : str
        What the cell holds, which sets its style. "words" is running text.
    span : int
        The number of columns that it covers.
    number : float or None
        The unrounded value in the reader's units, which a workbook stores in place of the text.
    """

    text: str
    role: Literal["label", "unit", "value", "head", "words"]
    span: int = 1
    number: float | None = None


Row: TypeAlias = list[Cell]


@dataclass(frozen=True)
class Section:
    """Rows of the form under a title."""

    title: str
    rows: list[Row]


@dataclass(frozen=True)
class Sheet:
    """Everything that a datasheet shows, whatever the format of its file.

    Attributes
    ----------
    title, subtitle : str
        The first two lines of the header.
    headlines : list of str
        The bold lines under them, such as the size and the duty.
    stamp : list of str
        The lines at the right of the header: the item, the customer, the date and the count of warnings.
    first_page, second_page : list
        The sections and lists of each page.
    drawings : list of str
        The drawings of the unit, as SVG.
    charts : list of Chart
        The charts that end the second page.
    tables : list of Table
        The tables that open the second page.
    chart_height : int
        The height of a row of charts, in the drawings' units.
    """

    title: str
    subtitle: str
    headlines: list[str]
    stamp: list[str]
    first_page: list[Section | Notes]
    second_page: list[Section | Notes]
    drawings: list[str]
    charts: list[Chart]
    tables: list[Table]
    chart_height: int = MAX_CHART_HEIGHT


@dataclass(frozen=True)
class Form:
    """A maker of rows in the reader's units."""

    units: Units

    def sides(
        self, label: str, kind: str, outside: Sequence[Value], inside: Sequence[Value], unit: str = ""
    ) -> list[Row]:
        """Return a list with a row of both sides' values, or an empty list if none is known.

        Parameters
        ----------
        label : str
            The row's label.
        kind : str
            The kind of quantity, or "" for text.
        outside, inside : sequence
            One value or two, in SI units, for the side outside the tubes and for the tube side.
        unit : str, optional
            The unit to print, if it is not the usual one for that kind.
        """
        values = (*outside, *inside)
        if all(value is None for value in values):
            return []
        outside_spans = [2] if len(outside) == 1 else [1, 1]
        inside_spans = [3] if len(inside) == 1 else [2, 1]
        if kind and not unit:
            unit = self.units.unit(kind)
        row = [Cell(label, "label"), Cell(unit, "unit")]
        for value, span in zip(values, outside_spans + inside_spans, strict=True):
            row.append(self._value_cell(value, kind, span))
        return [row]

    def fields(self, fields: Sequence[DatasheetField]) -> list[Row]:
        """Return rows that list the fields down the left half and then the right. Those with no value are left out."""
        known = [(label, value, kind) for label, value, kind in fields if value is not None and value != ""]
        left_count = math.ceil(len(known) / 2)
        return [
            self._field_cells(left, label_span=1) + self._field_cells(right, label_span=2)
            for left, right in zip_longest(known[:left_count], known[left_count:], fillvalue=_BLANK_FIELD)
        ]

    def _field_cells(self, field: DatasheetField, label_span: int) -> Row:
        label, value, kind = field
        label_cell = Cell(label, "label", label_span)
        if not kind or isinstance(value, str):  # A text takes the unit's column too.
            return [label_cell, self._value_cell(value, kind, span=2)]
        return [label_cell, Cell(self.units.unit(kind), "unit"), self._value_cell(value, kind, span=1)]

    def _value_cell(self, value: Value, kind: str, span: int) -> Cell:
        if value is None:
            return Cell("–", "value", span)
        if isinstance(value, str):
            return Cell(value, "value", span)
        return Cell(self.units.number(value, kind), "value", span, number=self.units.convert(value, kind))


def side_headings_row(outside_heading: str, label: str = "") -> Row:
    """Return the row that heads the columns of the side outside the tubes, and those of the tube side."""
    return [Cell(label, "label", 2), Cell(outside_heading, "head", 2), Cell("Tube side", "head", 3)]


def in_and_out_row() -> Row:
    """Return the row that heads the inlet's and the outlet's column of each side."""
    return [Cell("", "label", 2), Cell("In", "head"), Cell("Out", "head"), Cell("In", "head", 2), Cell("Out", "head")]


def text_rows(label: str, text: str) -> list[Row]:
    """Return a list with a row of running text across the form, or an empty list if there is no text."""
    if not text:
        return []
    return [[Cell(label, "label"), Cell(text, "words", len(COLUMN_WIDTHS) - 1)]]


def lines_for_text(text: str, width_percent: float = 100) -> int:
    """Return the most lines that a text may need in a given percentage of the form's width."""
    characters_per_line = CHARACTERS_PER_LINE * width_percent / 100
    return sum(math.ceil(max(len(line), 1) / characters_per_line) for line in text.split("\n"))


def lines_for_row(row: Row) -> int:
    """Return the most lines that a row may need. Labels, units and headings are never wrapped."""
    lines = 1
    column = 0
    for cell in row:
        if cell.role in ("value", "words"):
            lines = max(lines, lines_for_text(cell.text, sum(COLUMN_WIDTHS[column : column + cell.span])))
        column += cell.span
    return lines
