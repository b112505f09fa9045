"""This module gives the rows of a data file as they stand, before any has a meaning, and limits how many there are."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import Any, TypeAlias

from condsize.errors import InputError
from condsize.spec import numbers
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import QUANTITY_KINDS, scale_of
from condsize.spec.shares import read_share
from condsize.spec.units import parse_unit

Cell: TypeAlias = str | float | None  # None for an empty cell
Row: TypeAlias = tuple[int, list[Cell]]  # the row's number, counted from 1 as in a spreadsheet, and its cells

MAX_MEGABYTES = 100
MAX_ROWS = 1_048_576  # as many as a sheet of Excel has
MAX_CELLS = 6_000_000
MAX_REMEMBERED_CELLS = 100_000  # in a cache of the cells that have been read
HEADER_SEARCH_ROWS = 100  # the header must be among this many of the first rows that hold something
# These two limits count the empty rows and cells too.
_MAX_ROWS_SCANNED = 3 * MAX_ROWS
_MAX_CELLS_SCANNED = 10 * MAX_CELLS
_MAX_LINE_LENGTH = 1_000_000  # characters

_LINE = r"[^\n]*\n|[^\n]+"  # with its line end, if it has one
_START_OF_FILLED_LINE = r'(?m)^[,;\t| "]*+[^\n]'  # a line with more in it than the delimiters of ",,,"
_KEEP_AS_TEXT = r'^="(.*)"$|^\'(?=[\d+-])'  # how an export keeps a spreadsheet from converting a cell: ="007" or '007


class UnstoredFormula(str):
    """This stands in a cell for a formula whose value the file does not hold."""

    __slots__ = ()


def size_limit_error(file_name: str, limit: int, things: str) -> InputError:
    """Return the error for a file that has more than ``limit`` of some ``things``, such as "rows"."""
    return InputError(
        f"{file_name}: has more than the limit of {limit:,} {things}. Split it, or leave out what is not needed."
    )


def check_row_count(text: str, file_name: str, max_rows: int) -> None:
    """Raise ``InputError`` if a text clearly has more than ``max_rows`` rows of data, before any is parsed."""
    line_count = text.count("\n")
    if line_count <= max_rows:
        return
    surplus_lines = islice(re.finditer(_START_OF_FILLED_LINE, text), max_rows + HEADER_SEARCH_ROWS, None)
    if line_count > _MAX_ROWS_SCANNED or next(surplus_lines, None):
        raise size_limit_error(file_name, max_rows, "rows")


def text_rows(text: str, file_name: str, delimiter: str) -> Iterator[Row]:
    """Return an iterator over the rows of a delimited text that hold something, as ``filled_rows`` gives them."""

    def lines() -> Iterator[str]:
        for line in re.finditer(_LINE, text):
            if line.end() - line.start() > _MAX_LINE_LENGTH:
                raise size_limit_error(file_name, _MAX_LINE_LENGTH, "characters in a line")
            yield line[0]

    return filled_rows(csv.reader(lines(), delimiter=delimiter, skipinitialspace=True), file_name)


def filled_rows(rows: Iterable[list[Any] | tuple[Any, ...]], file_name: str) -> Iterator[Row]:
    """Yield each row that holds something with its number, with its cells tidied and without empty ones at its end.

    Raises
    ------
    InputError
        If there are too many rows or cells.
    """
    cells_kept = cells_scanned = 0
    tidied: dict[Any, Cell] = {}  # a log repeats its readings, so each text is tidied and stored only once
    for number, values in enumerate(rows, 1):
        cells_scanned += len(values)
        if number > _MAX_ROWS_SCANNED:
            raise size_limit_error(file_name, MAX_ROWS, "rows")
        if cells_kept > MAX_CELLS or cells_scanned > _MAX_CELLS_SCANNED:
            raise size_limit_error(file_name, MAX_CELLS, "cells")
        if values.count("") + values.count(None) == len(values):
            continue
        if len(tidied) > MAX_REMEMBERED_CELLS:
            tidied.clear()
        cells = [
            (tidied.get(value) or tidied.setdefault(value, _tidy(value))) if type(value) is str else _tidy(value)
            for value in values
        ]
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            cells_kept += len(cells)
            yield number, cells


def _tidy(value: Any) -> Cell:
    """Return a value as a number, as a text without surrounding space, or as None if it is empty."""
    if isinstance(value, int | float | UnstoredFormula) and not isinstance(value, bool):
        return value
    text = "" if value is None else str(value).strip().strip("\u200b")
    if text.startswith(("=", "'")):
        text = re.sub(_KEEP_AS_TEXT, r"\1", text)
    return text or None


def unbracket(text: str) -> str:
    """Return a text without the round or square brackets that enclose it, if any do."""
    return text[1:-1].strip() if text[:1] + text[-1:] in ("[]", "()") else text


@lru_cache(maxsize=512)
def is_unit(text: str) -> bool:
    """Return whether a text, in brackets or not, is the unit of any kind of quantity."""
    try:
        unit = unbracket(numbers.normalise_text(text))
    except Unreadable:
        return False
    if not unit or (unit[0].isdigit() and not unit.startswith("1/")):
        return False
    try:
        return bool(read_share(f"1 {unit}") or parse_unit(unit))
    except Unreadable:
        return any(is_unit_of(unit, kind) for kind in QUANTITY_KINDS)  # such as "psig" or "fpi"


def is_unit_of(unit: str, kind: str) -> bool:
    """Return whether a text is a unit of this kind of quantity."""
    try:
        scale_of(unit, kind)
    except Unreadable:
        return False
    return True


def is_quantity(cell: Cell) -> bool:
    """Return whether a cell is a number, with or without a unit, and not a date or a text that starts with one."""
    if not isinstance(cell, str):
        return cell is not None
    try:
        number, unit = numbers.split_number_and_unit(numbers.normalise_text(cell))
        numbers.number_value(number, ".")
    except Unreadable:
        return False
    return not unit or is_unit(unit)
