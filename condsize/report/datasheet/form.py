"""The form that a datasheet fills: sections of cells on one grid of seven columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from condsize.report.blocks import Notes, Table
from condsize.report.charts import Chart
from condsize.spec.quantities import Units

WIDTHS = (22.5, 11.5, 16, 16, 6.5, 11.5, 16)  # per cent
LINE_LENGTH = 140  # letters across the form, on the safe side

Value: TypeAlias = float | str | None


@dataclass(frozen=True)
class Cell:
    text: str
    role: Literal["label", "unit", "value", "head", "words"]
    span: int = 1
    number: float | None = None  # what the text rounds, in the units on show


Row: TypeAlias = list[Cell]
Field: TypeAlias = tuple[str, Value, str]  # label, value in SI, and kind of quantity ("" for a text)


@dataclass(frozen=True)
class Section:
    title: str
    rows: list[Row]


@dataclass(frozen=True)
class Sheet:
    title: str
    subtitle: str
    headlines: list[str]
    stamp: list[str]
    front: list[Section | Notes]  # the first page
    back: list[Section | Notes]
    drawings: list[str]  # as SVG
    charts: list[Chart]
    tables: list[Table]
    chart_height: int = 200  # in the drawings' units


def lines_in(text: str, share: float = 100) -> int:
    """How many lines a text takes in this per cent of the form's width, at most."""
    return sum(-int(-max(len(line), 1) // (LINE_LENGTH * share / 100)) for line in text.split("\n"))


def lines_of(row: Row) -> int:
    most, column = 1, 0
    for cell in row:
        if cell.role in ("value", "words"):
            most = max(most, lines_in(cell.text, sum(WIDTHS[column : column + cell.span])))
        column += cell.span
    return most


@dataclass(frozen=True)
class Form:
    """Makes rows in one system of units."""

    u: Units

    def _value(self, value: Value, kind: str, span: int) -> Cell:
        if value is None or isinstance(value, str):
            return Cell("–" if value is None else value, "value", span)
        return Cell(self.u.number(value, kind), "value", span, self.u.convert(value, kind))

    def sides(self, label: str, kind: str, shell: Sequence[Value], tubes: Sequence[Value], unit: str = "") -> list[Row]:
        """One or two values for each side; no row if there are none."""
        if all(value is None for value in (*shell, *tubes)):
            return []
        spans = [*([2] if len(shell) == 1 else [1, 1]), *([3] if len(tubes) == 1 else [2, 1])]
        values = (self._value(value, kind, span) for value, span in zip((*shell, *tubes), spans, strict=True))
        return [[Cell(label, "label"), Cell(unit or (kind and self.u.unit(kind)), "unit"), *values]]

    def fields(self, fields: Sequence[Field]) -> list[Row]:
        """Down two columns, without those that have no value."""

        def cells(field: Field, span: int) -> Row:
            label, value, kind = field
            if not kind or isinstance(value, str):
                return [Cell(label, "label", span), self._value(value, kind, 2)]
            return [Cell(label, "label", span), Cell(self.u.unit(kind), "unit"), self._value(value, kind, 1)]

        known = [field for field in fields if field[1] is not None and field[1] != ""]
        half = -(-len(known) // 2)
        pairs = zip(known[:half], [*known[half:], ("", "", "")], strict=False)
        return [cells(left, 1) + cells(right, 2) for left, right in pairs]


def heads(shell: str, tubes: str, label: str = "") -> Row:
    return [Cell(label, "label", 2), Cell(shell, "head", 2), Cell(tubes, "head", 3)]


def words(label: str, text: str) -> list[Row]:
    return [[Cell(label, "label"), Cell(text, "words", len(WIDTHS) - 1)]] if text else []
