"""The rows of a data file as they stand, before any has a meaning; and how many there may be."""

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

Cell: TypeAlias = str | float | None
Row: TypeAlias = tuple[int, list[Cell]]  # with its number, as a spreadsheet counts

MAX_MEGABYTES, MAX_ROWS, MAX_CELLS = 100, 1_048_576, 6_000_000  # as many rows as a sheet of Excel has
_LONGEST_LINE = 1_000_000


class UnstoredFormula(str):
    """In place of a formula whose value the file does not hold."""

    __slots__ = ()


def size_limit_error(name: str, most: int, what: str) -> InputError:
    return InputError(f"{name}: has more than the limit of {most:,} {what}. Split it, or leave out what is not needed.")


def check_row_count(text: str, name: str, most_rows: int) -> None:
    """Refuse a text of too many rows before any is parsed."""
    lines = text.count("\n")
    if lines > most_rows:
        filled = re.finditer(r'(?m)^[,;\t| "]*+[^\n]', text)
        if lines > 3 * MAX_ROWS or next(islice(filled, most_rows + 100, None), None):
            raise size_limit_error(name, most_rows, "rows")


def text_rows(text: str, name: str, delimiter: str) -> Iterator[Row]:
    def lines() -> Iterator[str]:
        for line in re.finditer(r"[^\n]*\n|[^\n]+", text):
            if line.end() - line.start() > _LONGEST_LINE:
                raise size_limit_error(name, _LONGEST_LINE, "characters in a line")
            yield line[0]

    return filled_rows(csv.reader(lines(), delimiter=delimiter, skipinitialspace=True), name)


def filled_rows(rows: Iterable[list[Any] | tuple[Any, ...]], name: str) -> Iterator[Row]:
    """Rows that hold something, without their trailing empty cells."""
    kept = met = 0
    known: dict[Any, Cell] = {}  # a log repeats its readings: each is tidied and stored once
    for number, raw in enumerate(rows, 1):
        met += len(raw)
        if number > 3 * MAX_ROWS:
            raise size_limit_error(name, MAX_ROWS, "rows")
        if kept > MAX_CELLS or met > 10 * MAX_CELLS:
            raise size_limit_error(name, MAX_CELLS, "cells")
        if raw.count("") + raw.count(None) == len(raw):
            continue
        if len(known) > 100_000:
            known.clear()
        cells = [known.get(v) or known.setdefault(v, _cell(v)) if type(v) is str else _cell(v) for v in raw]
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            kept += len(cells)
            yield number, cells


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float | UnstoredFormula) and not isinstance(value, bool):
        return value
    text = "" if value is None else str(value).strip().strip("\u200b")
    return (re.sub(r'^="(.*)"$|^\'(?=[\d+-])', r"\1", text) if text[:1] in "='" else text) or None


def unbracket(text: str) -> str:
    return text[1:-1].strip() if text[:1] + text[-1:] in ("[]", "()") else text


@lru_cache(maxsize=512)
def is_unit(text: str) -> bool:
    """Of any kind of quantity."""
    for kind in ("", *QUANTITY_KINDS):
        try:
            bare = unbracket(numbers.normalise_text(text))
            if not bare or (bare[0].isdigit() and not bare.startswith("1/")):
                return False
            return bool(scale_of(bare, kind) if kind else read_share(f"1 {bare}") or parse_unit(bare))
        except Unreadable:
            continue
    return False


def is_quantity(cell: Cell) -> bool:
    """A number, with or without a unit; not a name, a date or a remark that starts with one."""
    if not isinstance(cell, str):
        return cell is not None
    try:
        match, unit = numbers.split_number_and_unit(numbers.normalise_text(cell))
        numbers.number_value(match, ".")
    except Unreadable:
        return False
    return not unit or is_unit(unit)
