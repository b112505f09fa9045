"""This module reads a table as a spreadsheet saves it: with units in its header, and with remarks and gaps."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from typing import TypeAlias, TypeVar

from condsize.errors import InputError
from condsize.names import fold_name, printable, quote
from condsize.spec import numbers
from condsize.spec.keys import KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.tables.cells import (
    MAX_REMEMBERED_CELLS,
    MAX_ROWS,
    Cell,
    Row,
    UnstoredFormula,
    is_quantity,
    is_unit,
    size_limit_error,
    unbracket,
)
from condsize.spec.tables.finder import HeaderMatch, TableFinder
from condsize.spec.tables.headings import Column, split_heading, with_unit
from condsize.spec.tables.log_headings import units_differ

T = TypeVar("T")
# A function from the text of a cell with its unit, and the file's decimal mark if that is known, to a value.
CellReader: TypeAlias = Callable[[str, str | None], T]

MAX_BAD_CELLS = 20  # at which the reading stops
_MAX_LEFT_OUT_LISTED = 20  # rows that get a note of their own
MAX_HEADER_COLUMNS = 1000  # that are looked at in the search for the header
# An array of labels gives each the room of the longest, so long ones are cut to keep a column within this size.
_MAX_COLUMN_CHARACTERS = 30_000_000
_MIN_LABEL_CHARACTERS = 60  # to which a label may be cut

# The names of columns that hold words, whatever the file is for.
_TEXT_COLUMNS = (
    *("case", "name", "label", "id"),
    *("note", "notes", "remarks", "comment", "description", "source", "assumed"),
)
# The first words of a row of statistics, folded. In a column of labels, a word for a mean may name a case.
_MEAN_WORDS = ("mean", "average", "avg")
_SUMMARY_WORDS = ("total", "totals", "sum", "stdev", "stddev", "grandtotal")
# A number whose point could group thousands, with anything after it: "1.250" or "-45.000 kg/h", but not "1.2500".
_AMBIGUOUS_POINT = re.compile(r"(?P<sign>[+-]?)(?P<digits>[1-9]\d{0,2}\.\d{3})(?![\d.,]|[eE][+-]?\d)(?P<rest>.*)")
_DIGITS_WITH_MARKS = re.compile(r"[+-]?(\d[\d.,]*[.,]\d+)")  # the start of "1,5" or "1.250,75 kW"
_NOT_A_COMMENT = re.compile(r"#(\d.*|N/A|[A-Z/0]{3,}[!?])")  # the label "#1", or a spreadsheet's error: "#DIV/0!"
# East Asian full-width digits and signs, such as "１２．５", become those of ASCII.
_FULL_WIDTH_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


class DataFile:
    """A data file is a table in a text file or a workbook, which is read column by column.

    Making one finds the header, names the columns, and leaves out the rows that are not data. The
    caller then reads the columns that it wants, and ends with ``raise_problems``.

    Parameters
    ----------
    path : path
        The file. The path "-" is standard input.
    recognise : callable
        A function from a heading without its unit to the column's proper name, or to None.
    example : str
        A good header, for the message about a file that has none.
    remarks : bool
        Whether a row that holds only words is a remark, to be left out.
    labels : tuple of str
        The names of columns of labels. In those, "average" or "#1" names a row of data, and "1.1" is
        no evidence of the decimal mark.
    max_rows : int
        The most rows of data that the file may have.
    mapped : callable
        A function from a whole heading to its name and unit, or to None. It is tried before ``recognise``.
    repeats : tuple of str
        The names that may head more than one column.
    ragged : bool
        Whether rows that are longer than the header are left to the caller, who has them from ``overlong_rows``.

    Attributes
    ----------
    name : str
        What messages call the file.
    columns : list of Column
        Every column of the header, whether it is recognised or not.
    rows : list of Row
        The rows of data.
    problems : list of str
        The mistakes that have been found and not yet raised.
    notes : list of str
        What was left out, or had to be guessed.

    Raises
    ------
    InputError
        If the file cannot be read, has no header or no rows, or has a mistake in its header.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        recognise: Callable[[str], str | None],
        example: str,
        remarks: bool = False,
        labels: tuple[str, ...] = (),
        max_rows: int = MAX_ROWS,
        mapped: Callable[[str], tuple[str, str] | None] = lambda heading: None,
        repeats: tuple[str, ...] = (),
        ragged: bool = False,
    ) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"A data file is given by its path, not as a {type(path).__name__}. Save it as CSV first.")
        self.name = "standard input" if path == "-" else str(path)
        self.problems: list[str] = []
        self.notes: list[str] = []
        self._recognise = recognise
        self._mapped = mapped
        self._label_names = labels
        self._repeatable_names = repeats
        self._may_have_remarks = remarks
        self._may_be_ragged = ragged
        self._left_out_count = 0

        table = TableFinder(self.name, self._best_header, example, max_rows, self.notes).find_table(path)
        (_, header), *rows_below = table.rows
        self.columns, rows_below = self._read_header(header, rows_below)
        self.rows = [row for row in rows_below if self._accept_row(row, header)]
        if self._left_out_count > _MAX_LEFT_OUT_LISTED:
            self.notes.append(f"{self.name}: {self._left_out_count} rows in all were left out.")
        if len(self.rows) > max_rows:
            raise size_limit_error(self.name, max_rows, "rows")

        marks = self._decimal_marks_shown()
        self._decimal = min(marks) if len(marks) == 1 else None
        # Semicolons part the cells where the decimal mark is a comma, and there a point may group thousands.
        self._may_use_decimal_commas = len(marks) > 1 or (not marks and table.delimiter == ";")

        if table.encoding == "cp1252" and not all(str(cell).isascii() for _, cells in self.rows for cell in cells):
            self.notes.append(f"{self.name}: was read as Windows-1252. If a name looks wrong, save the file as UTF-8.")
        if not self.rows:
            self.problems.append(f"{self.name}: has a header and no rows. Add the data under it.")
        self.raise_problems()

    # The header

    def _name_and_unit(self, cell: Cell) -> tuple[str | None, str]:
        heading = str(cell or "")
        if mapped := self._mapped(heading):
            return mapped
        name, unit = split_heading(heading)
        return (self._recognise(name) if name else None), unit

    def _best_header(self, rows: Iterable[Row]) -> HeaderMatch:
        """Return the first of the rows that have the most known headings."""
        best = HeaderMatch(known_headings=0, row_number=0)
        for number, cells in rows:
            known_headings = sum(self._name_and_unit(cell)[0] is not None for cell in cells[:MAX_HEADER_COLUMNS])
            if known_headings > best.known_headings:
                best = HeaderMatch(known_headings, number)
        return best

    def _read_header(self, header: list[Cell], rows: list[Row]) -> tuple[list[Column], list[Row]]:
        """Return the columns, and the rows that are left once any row of units under the header is taken up."""
        meanings = [self._name_and_unit(cell) for cell in header]
        next_row = [*rows[0][1], *[None] * len(header)] if rows else []  # padded to at least the header's width
        under_known = [cell for cell, (name, _) in zip(next_row, meanings, strict=False) if name and cell is not None]
        has_row_of_units = bool(under_known) and all(isinstance(cell, str) and is_unit(cell) for cell in under_known)
        columns = []
        for index, (name, unit) in enumerate(meanings):
            unit_below = unbracket(str(next_row[index] or "")).strip("-") if has_row_of_units else ""
            column = Column(index=index, heading=str(header[index] or ""), name=name, unit=unit or unit_below)
            if self._contradicts_heading(column, unit_below):
                self.problems.append(f"{self.name}: {column.label} has {quote(unit_below)} under it. Keep one unit.")
            columns.append(column)
        self._check_no_name_repeats(columns)
        return columns, rows[1:] if has_row_of_units else rows

    def _contradicts_heading(self, column: Column, unit_below: str) -> bool:
        if not column.name or not unit_below or fold_name(column.unit) == fold_name(unit_below):
            return False
        if column.name in KEYS and self._mapped(column.heading):  # the spec may spell the file's unit in another way
            return units_differ(column.name, column.unit, unit_below)
        return True

    def _check_no_name_repeats(self, columns: list[Column]) -> None:
        first_with_name: dict[str, Column] = {}
        for column in columns:
            if column.name and column.name not in self._repeatable_names:
                first = first_with_name.setdefault(column.name, column)
                if first is not column:
                    self.problems.append(
                        f"{self.name}: {first.label} and {column.label} are both {column.name}. Keep one."
                    )

    def _holds_words(self, column: Column) -> bool:
        """Return whether a column is not known to hold numbers."""
        name = column.name
        if not name or name in self._label_names or name in self._repeatable_names or name in _TEXT_COLUMNS:
            return True
        return name in KEYS and not KEYS[name].is_numeric

    # The rows

    def _accept_row(self, row: Row, header: list[Cell]) -> bool:
        """Return whether a row is data. A comment or a summary gets a note, and a row that is too long a problem."""
        _, cells = row
        if cells == header:  # as at the top of each page of an export
            return False
        first = _first_filled(cells)
        if isinstance(first, str) and not isinstance(first, UnstoredFormula):
            if first.startswith("#") and self._is_comment(first, cells):
                self._note_left_out(row, "a comment")
                return False
            is_remark = self._may_have_remarks and all(cell is None or str(cell)[0].isalpha() for cell in cells)
            if is_remark or (first[0].isalpha() and self._is_summary(first, cells.index(first))):
                self._note_left_out(row, "a summary or a remark")
                return False
        if len(cells) > len(header) and not self._may_be_ragged:
            self._add_problem(self._overlong_message(row))
        return True

    def _is_comment(self, first: str, cells: list[Cell]) -> bool:
        """Return whether a row that starts with "#" is a comment. "# 3" or "#A" is a label if data follow it."""
        if _NOT_A_COMMENT.fullmatch(first):
            return False
        index = cells.index(first)
        if index >= len(self.columns) or not self._holds_words(self.columns[index]):
            return True
        later_columns = [column for column in self.columns[index + 1 : len(cells)] if cells[column.index] is not None]
        in_numeric_columns = [cells[column.index] for column in later_columns if not self._holds_words(column)]
        if any(is_quantity(cell) or isinstance(cell, UnstoredFormula) for cell in in_numeric_columns):
            return False
        is_sentence_with_commas = bool(in_numeric_columns) and first.startswith("# ")
        return not later_columns or is_sentence_with_commas or len(cells) > len(self.columns)

    def _is_summary(self, word: str, column_index: int) -> bool:
        folded = fold_name(word)
        if folded in _MEAN_WORDS:
            is_label = column_index < len(self.columns) and self.columns[column_index].name in self._label_names
            return not is_label
        return folded in _SUMMARY_WORDS

    def _note_left_out(self, row: Row, what: str) -> None:
        self._left_out_count += 1
        if self._left_out_count <= _MAX_LEFT_OUT_LISTED:
            number, cells = row
            first = quote(str(_first_filled(cells)), 30)
            self.notes.append(f"{self.name}: row {number} ({first}) is {what}, and was left out.")

    def leave_out(self, is_summary: list[bool]) -> None:
        """Remove the rows that the caller has found to be summaries or remarks, given a flag for each row."""
        kept_rows = []
        for row, is_left_out in zip(self.rows, is_summary, strict=True):
            if is_left_out:
                self._note_left_out(row, "a summary or a remark")
            else:
                kept_rows.append(row)
        self.rows = kept_rows

    def _overlong_message(self, row: Row) -> str:
        number, cells = row
        return (
            f"{self.name}: row {number} has {len(cells)} cells under a header of {len(self.columns)}. "
            "Name the extra column, or quote numbers that have a decimal comma."
        )

    def overlong_rows(self) -> dict[int, str]:
        """Return the message for each row that has more cells than the header, by its index in ``rows``."""
        width = len(self.columns)
        return {index: self._overlong_message(row) for index, row in enumerate(self.rows) if len(row[1]) > width}

    def _decimal_marks_shown(self) -> set[str]:
        """Return the decimal marks that the file's numbers show beyond doubt: none, one or both."""
        marks = set()
        for column in self.columns:
            if self._holds_words(column):
                continue
            for cell in set(self.cells(column)):
                mark = _evident_decimal_mark(cell) if isinstance(cell, str) else None
                if mark and mark not in marks and is_quantity(cell):
                    marks.add(mark)
        return marks

    # The columns

    def cells(self, column: Column) -> list[Cell]:
        """Return the cells of a column as they stand, one for each row of data, with None for an empty one."""
        return [cells[column.index] if column.index < len(cells) else None for _, cells in self.rows]

    def cell_location(self, column: Column, index: int) -> str:
        """Return the words by which messages name a cell, given the index of its row in ``rows``."""
        return f"{self.name}: row {self.rows[index][0]}, {column.label}"

    def texts(self, column: Column) -> list[str]:
        """Return a column of labels or remarks as texts that are safe to print. Any change to them gets a note."""
        cells = self.cells(column)
        given = ["" if cell is None or isinstance(cell, UnstoredFormula) else str(cell) for cell in cells]
        max_length = max(_MAX_COLUMN_CHARACTERS // len(given), _MIN_LABEL_CHARACTERS)
        texts = [printable(text[:max_length]) for text in given]

        is_unstored = (isinstance(cell, UnstoredFormula) for cell in cells)
        self._note_change(column, is_unstored, "is a formula with no stored value, and is left blank")
        is_cut = (len(text) > max_length for text in given)
        self._note_change(column, is_cut, f"is cut to {max_length} characters")
        is_altered = (original[:max_length] != text for original, text in zip(given, texts, strict=True))
        self._note_change(column, is_altered, "has its line breaks or control characters replaced")
        return texts

    def _note_change(self, column: Column, is_changed: Iterable[bool], change: str) -> None:
        indices = [index for index, changed in enumerate(is_changed) if changed]
        if indices:
            others = f", as in {len(indices) - 1} more rows" if len(indices) > 1 else ""
            self.notes.append(f"{self.cell_location(column, indices[0])} {change}{others}.")

    def read_column(
        self,
        column: Column,
        convert: CellReader[T],
        optional: bool = False,
        strict: CellReader[object] | None = None,
    ) -> list[T | None]:
        """Return the value of each cell of a column, with None for one that is empty or bad.

        Each bad cell is added to ``problems``.

        Parameters
        ----------
        column : Column
            The column.
        convert : callable
            The reader of one cell. It is given the text with its unit and the file's decimal mark, which
            may be None, and raises ``Unreadable`` for a bad cell.
        optional : bool
            Whether a cell may be empty.
        strict : callable, optional
            If ``convert`` lets impossible numbers pass, a reader that refuses them. It is used to find
            whether a cell such as 1.250 makes sense with its point grouping thousands.

        Raises
        ------
        InputError
            If the file has ``MAX_BAD_CELLS`` problems, after which it is read no further.
        """
        values: list[T | None] = []
        converted: dict[Cell, T] = {}  # a log repeats its readings, so each is converted only once
        must_check_points = not self._decimal and not self._holds_words(column)
        for index, cell in enumerate(self.cells(column)):
            if len(converted) > MAX_REMEMBERED_CELLS:
                converted.clear()
            try:
                if cell is None and not optional:
                    raise Unreadable("is empty.", "Fill it in, or delete the row.")
                if isinstance(cell, UnstoredFormula):
                    raise Unreadable(
                        "is a formula with no stored value.",
                        "Open the file in a spreadsheet, recalculate and save it; or write the value.",
                    )
                if cell is not None and cell not in converted:
                    if must_check_points and (note := self._check_point(cell, column, strict or convert)):
                        self.notes.append(f"{self.cell_location(column, index)}: {note}")
                        must_check_points = False  # one note serves the whole column
                    converted[cell] = convert(*self._text_and_decimal_mark(cell, column.unit))
            except Unreadable as error:
                self._add_problem(f"{self.cell_location(column, index)}: {error}")
            values.append(converted.get(cell))
        return values

    def _check_point(self, cell: str | float, column: Column, convert: CellReader[object]) -> str | None:
        """Return a note on a cell such as 1.250 that makes sense both ways, or raise if commas may be decimal here."""
        ambiguous = _AMBIGUOUS_POINT.fullmatch(cell.translate(_FULL_WIDTH_TO_ASCII)) if isinstance(cell, str) else None
        if not ambiguous:
            return None
        as_decimal = ambiguous["sign"] + numbers.unambiguous_decimal(ambiguous["digits"])
        as_grouped = ambiguous["sign"] + ambiguous["digits"].replace(".", "")
        try:
            convert(with_unit(as_grouped + ambiguous["rest"], column.unit), None)
        except Unreadable:
            return None  # only the decimal reading makes sense
        reason = "the point could be a decimal mark or group thousands."
        fix = f"Write {as_decimal} or {as_grouped}."
        if self._may_use_decimal_commas:
            raise Unreadable(f"{quote(ambiguous[0])} is ambiguous: {reason}", fix)
        return f"{quote(ambiguous[0])} is read as {as_decimal}, but {reason} {fix}"

    def _text_and_decimal_mark(self, cell: str | float, unit: str) -> tuple[str, str | None]:
        if not isinstance(cell, str):  # a number in a workbook
            return f"{cell!r} {unit}".strip(), "."
        return with_unit(cell.translate(_FULL_WIDTH_TO_ASCII), unit), self._decimal

    def _add_problem(self, problem: str) -> None:
        self.problems.append(problem)
        if len(self.problems) >= MAX_BAD_CELLS:
            raise InputError([*self.problems, "There may be more."])

    def raise_problems(self) -> None:
        """Raise an ``InputError`` with all the problems that have been found, if there are any."""
        if self.problems:
            raise InputError(self.problems)


def _first_filled(cells: list[Cell]) -> Cell:
    return next(cell for cell in cells if cell is not None)


def _evident_decimal_mark(text: str) -> str | None:
    """Return the decimal mark that a number shows: "," for "1,5" and for "1.250.000", but None for "1,250"."""
    number = _DIGITS_WITH_MARKS.match(text)
    if not number:
        return None
    digits = number[1]
    last_mark = digits.rstrip("0123456789")[-1]
    if not numbers.could_be_grouped(digits, last_mark):
        return last_mark
    if digits.count(last_mark) > 1:  # this mark groups thousands, so the other is decimal
        return "," if last_mark == "." else "."
    return None
