"""A table as a spreadsheet saves it, read by its columns: with units in the header, remarks and gaps."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from condsize.errors import InputError
from condsize.names import fold_name, printable, quote
from condsize.spec import numbers
from condsize.spec.keys import KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.tables.cells import MAX_ROWS, UnstoredFormula, is_quantity, is_unit, size_limit_error, unbracket
from condsize.spec.tables.cells import Cell as Cell
from condsize.spec.tables.cells import Row as Row
from condsize.spec.tables.finder import TableFinder
from condsize.spec.tables.headings import Column as Column
from condsize.spec.tables.headings import split_heading as split_heading
from condsize.spec.tables.headings import with_unit as with_unit
from condsize.spec.tables.log_headings import units_differ

T = TypeVar("T")

MAX_BAD_CELLS = 20
_MOST_LABEL_CHARACTERS = 30_000_000  # of a column, with each label as long as the longest
# Columns that hold words whatever the file is for.
_WORDS = ("case", "name", "label", "id", "note", "notes", "remarks", "comment", "description", "source", "assumed")
_GROUPED_OR_NOT = re.compile(r"([+-]?)([1-9]\d{0,2}\.\d{3})(?![\d.,]|[eE][+-]?\d)(.*)")
_MEANS = ("mean", "average", "avg")
_SUMMARIES = ("total", "totals", "sum", "stdev", "stddev", "grandtotal")
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # full-width digits and signs


class DataFile:
    """`recognise` gives the proper name of a heading, or None. Bad cells gather in `problems`.

    With `remarks`, a row that holds only words is no data. In a column of `labels`, "average" or "#1" names a row
    of data, and "1.1" is no evidence of the decimal mark.
    `mapped` gives the name and the unit of a whole heading, ahead of `recognise`. The names of `repeats` may head
    several columns. A `ragged` file may have rows longer than its header, which `overlong` lists.
    What is left out or guessed is listed in `notes`.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        recognise: Callable[[str], str | None],
        example: str,
        remarks: bool = False,
        labels: tuple[str, ...] = (),
        most_rows: int = MAX_ROWS,
        mapped: Callable[[str], tuple[str, str] | None] = lambda heading: None,
        repeats: tuple[str, ...] = (),
        ragged: bool = False,
    ) -> None:
        self._mapped, self._repeats, self._ragged = mapped, repeats, ragged
        self._remarks, self._labels = remarks, labels
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"A data file is given by its path, not as a {type(path).__name__}. Save it as CSV first.")
        self.name, self._recognise = "standard input" if path == "-" else str(path), recognise
        self.problems: list[str] = []
        self.notes: list[str] = []
        finder = TableFinder(self.name, self._best_header, example, most_rows, self.notes)
        encoding, delimiter, (header, *rest) = finder.table_in(path)
        self.columns, rest = self._columns(header[1], rest)
        self._left_out = 0
        self.rows = [row for row in rest if self._is_data(row, header[1])]
        if self._left_out > MAX_BAD_CELLS:
            self.notes.append(f"{self.name}: {self._left_out} rows in all were left out.")
        if len(self.rows) > most_rows:
            raise size_limit_error(self.name, most_rows, "rows")
        shown = self._marks_shown()
        self._decimal = min(shown) if len(shown) == 1 else None
        self._dot_is_doubtful = not self._decimal and (delimiter == ";" or bool(shown))
        if encoding == "cp1252" and not all(str(cell).isascii() for _, cells in self.rows for cell in cells):
            self.notes.append(f"{self.name}: was read as Windows-1252. If a name looks wrong, save the file as UTF-8.")
        if not self.rows:
            self.problems.append(f"{self.name}: has a header and no rows. Add the data under it.")
        self.raise_problems()

    def _heading(self, cell: Cell) -> tuple[str | None, str]:
        if found := self._mapped(str(cell or "")):
            return found
        name, unit = split_heading(str(cell or ""))
        return self._recognise(name) if name else None, unit

    def _best_header(self, rows: Iterable[Row]) -> tuple[int, int]:
        """The most known headings in one row, and the first row that has them."""
        found = [(sum(self._heading(cell)[0] is not None for cell in cells[:1000]), number) for number, cells in rows]
        return max(found, key=lambda pair: pair[0], default=(0, 0))

    def _columns(self, header: list[Cell], rows: list[Row]) -> tuple[list[Column], list[Row]]:
        headings = [self._heading(cell) for cell in header]
        below = [*rows[0][1], *[None] * len(header)] if rows else []
        known = [cell for cell, (name, _) in zip(below, headings, strict=False) if name and cell is not None]
        units_below = bool(known) and all(isinstance(cell, str) and is_unit(cell) for cell in known)
        columns = []
        for index, (cell, (name, unit)) in enumerate(zip(header, headings, strict=True)):
            second = unbracket(str(below[index] or "")).strip("-") if units_below else ""
            columns.append(Column(index, str(cell or ""), name, unit or second))
            if (
                name
                and unit
                and second
                and fold_name(unit) != fold_name(second)
                and (name not in KEYS or units_differ(name, unit, second) or not self._mapped(str(cell)))
            ):
                self.problems.append(f"{self.name}: {columns[-1].label} has {quote(second)} under it. Keep one unit.")
        for column in columns:
            if (
                column.name
                and column.name not in self._repeats
                and (first := next(c for c in columns if c.name == column.name)) is not column
            ):
                self.problems.append(f"{self.name}: {first.label} and {column.label} are both {column.name}. Keep one.")
        return columns, rows[1:] if units_below else rows

    def _is_data(self, row: Row, header: list[Cell]) -> bool:
        number, cells = row
        first = next(cell for cell in cells if cell is not None)
        if cells == header:
            return False
        if isinstance(first, str) and not isinstance(first, UnstoredFormula):
            if first.startswith("#") and self._is_comment(first, cells):
                return self._leave_out(number, first, "a comment")
            remark = self._remarks and all(cell is None or str(cell)[0].isalpha() for cell in cells)
            if remark or (first[0].isalpha() and self._is_summary(first, cells.index(first))):
                return self._leave_out(number, first, "a summary or a remark")
        if len(cells) > len(header) and not self._ragged:
            self._add(self._too_long(row))
        return True

    def _too_long(self, row: Row) -> str:
        return (
            f"{self.name}: row {row[0]} has {len(row[1])} cells under a header of {len(self.columns)}. "
            "Name the extra column, or quote numbers that have a decimal comma."
        )

    def overlong_rows(self) -> dict[int, str]:
        """By their index among the data."""
        return {index: self._too_long(row) for index, row in enumerate(self.rows) if len(row[1]) > len(self.columns)}

    def leave_out(self, summaries: list[bool]) -> None:
        """These rows, which the caller has found to be no data."""
        for (number, cells), summary in zip(self.rows, summaries, strict=True):
            if summary:
                self._leave_out(number, str(next(cell for cell in cells if cell is not None)), "a summary or a remark")
        self.rows = [row for row, summary in zip(self.rows, summaries, strict=True) if not summary]

    def _leave_out(self, number: int, first: str, what: str) -> bool:
        self._left_out += 1
        if self._left_out <= MAX_BAD_CELLS:
            self.notes.append(f"{self.name}: row {number} ({quote(first, 30)}) is {what}, and was left out.")
        return False

    def _holds_words(self, column: Column) -> bool:
        name = column.name
        return (
            not name
            or name in self._labels
            or name in self._repeats
            or name in _WORDS
            or (name in KEYS and not KEYS[name].is_numeric)
        )

    def _is_comment(self, first: str, cells: list[Cell]) -> bool:
        """Whether a row that starts with "#" is one. Among labels, "# 3" or "#A" is a label if data follow it."""
        index = cells.index(first)
        if re.fullmatch(r"#(\d.*|N/A|[A-Z/0]{3,}[!?])", first):
            return False  # a number, or a spreadsheet's error
        if index >= len(self.columns) or not self._holds_words(self.columns[index]):
            return True
        after = [
            (column, cell)
            for column, cell in zip(self.columns, cells, strict=False)
            if column.index > index and cell is not None
        ]
        numeric = [cell for column, cell in after if not self._holds_words(column)]
        if any(is_quantity(cell) or isinstance(cell, UnstoredFormula) for cell in numeric):
            return False
        return not after or bool(numeric and first[1:2] == " ") or len(cells) > len(self.columns)

    def _is_summary(self, word: str, index: int) -> bool:
        if fold_name(word) in _MEANS:
            return not any(column.index == index and column.name in self._labels for column in self.columns)
        return fold_name(word) in _SUMMARIES

    def _marks_shown(self) -> set[str]:
        """The decimal marks that the file's numbers show beyond doubt."""
        shown = set()
        for column in self.columns:
            for cell in () if self._holds_words(column) else set(self.cells(column)):
                if isinstance(cell, str) and (match := re.match(r"[+-]?(\d[\d.,]*[.,]\d+)", cell)):
                    digits = match[1]
                    last = digits.rstrip("0123456789")[-1]
                    if not numbers.could_be_grouped(digits, last):
                        mark = last
                    elif digits.count(last) > 1:
                        mark = "," if last == "." else "."
                    else:
                        continue
                    if mark not in shown and is_quantity(cell):
                        shown.add(mark)
        return shown

    def cells(self, column: Column) -> list[Cell]:
        return [cells[column.index] if column.index < len(cells) else None for _, cells in self.rows]

    def cell_location(self, column: Column, index: int) -> str:
        """Of a cell, by the index of its row among the data."""
        return f"{self.name}: row {self.rows[index][0]}, {column.label}"

    def texts(self, column: Column) -> list[str]:
        """A column of labels or remarks. Where one is changed, the notes say so."""
        cells = self.cells(column)
        given = ["" if cell is None or isinstance(cell, UnstoredFormula) else str(cell) for cell in cells]
        longest = max(_MOST_LABEL_CHARACTERS // len(given), 60)
        texts = [printable(text[:longest]) for text in given]
        changes = {
            "is a formula with no stored value, and is left blank": (
                isinstance(cell, UnstoredFormula) for cell in cells
            ),
            f"is cut to {longest} characters": (len(text) > longest for text in given),
            "has its line breaks or control characters replaced": (
                old[:longest] != new for old, new in zip(given, texts, strict=True)
            ),
        }
        for change, where in changes.items():
            if hit := [row[0] for row, changed in zip(self.rows, where, strict=True) if changed]:
                more = f", as in {len(hit) - 1} more rows" * (len(hit) > 1)
                self.notes.append(f"{self.name}: row {hit[0]}, {column.label} {change}{more}.")
        return texts

    def read_column(
        self,
        column: Column,
        convert: Callable[[str, str | None], T],
        optional: bool = False,
        strict: Callable[[str, str | None], object] | None = None,
    ) -> list[T | None]:
        """Each cell of a column through `convert(text with its unit, decimal mark)`; None where empty or bad.

        If `convert` lets impossible numbers pass, `strict` is one that refuses them.
        """
        values: list[T | None] = []
        seen: dict[Cell, T] = {}
        settled = self._holds_words(column) or bool(self._decimal)
        for (number, _), cell in zip(self.rows, self.cells(column), strict=True):
            if len(seen) > 100_000:
                seen.clear()
            try:
                if cell is None and not optional:
                    raise Unreadable("is empty. Fill it in, or delete the row.")
                if isinstance(cell, UnstoredFormula):
                    raise Unreadable(
                        "is a formula with no stored value. Open the file in a spreadsheet, recalculate and save it; "
                        "or write the value."
                    )
                if cell is not None and cell not in seen:
                    if not settled and isinstance(cell, str):
                        settled = self._doubt_point(cell.translate(_NARROW), number, column, strict or convert)
                    seen[cell] = convert(*self._with_unit(cell, column.unit))
            except Unreadable as error:
                self._add(f"{self.name}: row {number}, {column.label}: {error}")
            values.append(seen.get(cell))
        return values

    def _doubt_point(
        self, cell: str, number: int, column: Column, convert: Callable[[str, str | None], object]
    ) -> bool:
        """Refuse a cell such as 1.250 where the file may be in decimal commas. Elsewhere note it, and return True."""
        if not (match := _GROUPED_OR_NOT.fullmatch(cell)):
            return False
        small, large = (
            match[1] + digits for digits in (numbers.unambiguous_decimal(match[2]), match[2].replace(".", ""))
        )
        why = f"the point could be a decimal mark or group thousands. Write {small} or {large}."
        try:
            convert(with_unit(large + match[3], column.unit), None)
        except Unreadable:
            return False  # only the one reading makes sense
        if self._dot_is_doubtful:
            raise Unreadable(f"{quote(cell)} is ambiguous: {why}")
        self.notes.append(f"{self.name}: row {number}, {column.label}: {quote(cell)} is read as {small}, but {why}")
        return True

    def _with_unit(self, cell: str | float, unit: str) -> tuple[str, str | None]:
        if not isinstance(cell, str):
            return f"{cell!r} {unit}".strip(), "."
        return with_unit(cell.translate(_NARROW), unit), self._decimal

    def _add(self, problem: str) -> None:
        self.problems.append(problem)
        if len(self.problems) >= MAX_BAD_CELLS:
            raise InputError([*self.problems, "There may be more."])

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(self.problems)
