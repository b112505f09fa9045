"""The sheets of an xlsx file, as a person who opens it sees them."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from condsize.errors import InputError
from condsize.extras import import_extra
from condsize.names import quote
from condsize.spec.tables.cells import (
    MAX_CELLS,
    MAX_ROWS,
    Cell,
    Row,
    UnstoredFormula,
    filled_rows,
    is_unit,
    size_limit_error,
)

MAX_UNPACKED_MEGABYTES, MOST_BESIDE_SHEETS = 500, 100  # MB
_ROW, _CELL = re.compile(rb"<(?:\w+:)?row[ >/]"), re.compile(rb"<(?:\w+:)?c[ >/]")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell +ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^>]*\bhidden="(?:1|true)"')
_FORMULA = re.compile(
    rb"<(?:\w+:)?c ([^>]*)>\s*<(?:\w+:)?f\b[^>]*(?:/>|>[^<]*</[^>]*>)\s*(?:<(?:\w+:)?(v)\b[^>]*>([^<]*))?"
)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which do not matter here
            yield
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl lets through whatever zipfile and the XML parser raise
        raise InputError(f"{name}: is not a readable xlsx file. Save it again as xlsx or CSV.") from None


def _pieces(archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    """A part of the file, a few megabytes at a time, each ending with a whole row where there is one."""
    with archive.open(member) as part:
        rest = b""
        while piece := part.read(4_000_000):
            whole = rest + piece
            cut = whole.rfind(b"row>") + 4 if b"row>" in whole else whole.rfind(b">") + 1 or len(whole)
            yield whole[:cut]
            rest = whole[cut:]
        yield rest


@dataclass(frozen=True)
class Sheet:
    file: str
    archive: zipfile.ZipFile
    sheet: Any  # openpyxl's

    @property
    def label(self) -> str:
        return f"sheet {quote(self.sheet.title)}"

    @property
    def hidden(self) -> bool:
        return bool(self.sheet.sheet_state != "visible")

    def head(self, count: int) -> list[Row]:
        """The first rows that hold something."""
        with _reading(self.file):
            return [row for _, row in zip(range(count), self._rows({}), strict=False)]

    def rows(self, header: int, spreads: Callable[[Cell], bool], notes: list[str]) -> list[Row]:
        """From the header on. Under it a merged value fills its rows, and its columns too if it `spreads`."""
        from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

        with _reading(self.file):
            stale = b'fullCalcOnLoad="1"' in self.archive.read("xl/workbook.xml")  # its noughts are placeholders
            unstored, merged, hidden = dict[int, list[int]](), list[bytes](), 0
            for piece in _pieces(self.archive, self.sheet._worksheet_path):
                merged += _MERGED.findall(piece) if b"mergeCell" in piece else []
                hidden += len(_HIDDEN_ROW.findall(piece)) if b"hidden=" in piece else 0
                for marks, has_value, value in _FORMULA.findall(piece) if re.search(rb"[<:]f[ >/]", piece) else []:
                    empty_text = has_value and b't="str"' in marks
                    if ((not value and not empty_text) or (stale and value == b"0")) and (
                        place := re.search(rb'\br="(\w+)"', marks)
                    ):
                        row, column = coordinate_to_tuple(place[1].decode())
                        unstored.setdefault(row, []).append(column - 1)
            rows = [row for row in self._rows(unstored) if row[0] >= header]
            numbers = [number for number, _ in rows]
            for left, top, right, bottom in (range_boundaries(span.decode()) for span in merged):
                inside = rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
                if top > header and inside and inside[0][0] == top and left <= len(inside[0][1]):
                    first = inside[0][1][left - 1]
                    end = max(min(right, len(rows[0][1])), left) if spreads(first) else left
                    for _, cells in inside if first is not None else ():
                        cells += [None] * (end - len(cells))
                        cells[left - 1 : end] = [first] * (end - left + 1)
        if hidden:
            notes.append(f"{self.file}: {hidden} hidden or filtered rows were read with the rest.")
        return rows

    def _rows(self, unstored: dict[int, list[int]]) -> Iterator[Row]:
        def shown() -> Iterator[list[Any]]:
            for number, row in enumerate(self.sheet.iter_rows(), 1):
                cells = [cell.value if cell.value is None else _shown(cell) for cell in row]
                for column in unstored.get(number, ()):
                    cells[column] = UnstoredFormula("=")
                yield cells

        self.sheet.reset_dimensions()
        return filled_rows(shown(), self.file)


def read_sheets(data: bytes, name: str, most_rows: int) -> list[Sheet]:
    """The active sheet comes first."""
    openpyxl = import_extra("openpyxl", "tables", "Reading xlsx")
    with _reading(name):
        archive = zipfile.ZipFile(io.BytesIO(data))
        _check_size(archive, name, most_rows)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        return [Sheet(name, archive, sheet) for sheet in sorted(book.worksheets, key=lambda s: s is not book.active)]


def _check_size(archive: zipfile.ZipFile, name: str, most_rows: int) -> None:
    """By counting tags, which is some fifty times quicker than parsing them."""
    parts = [part for part in archive.infolist() if part.filename.endswith(".xml")]
    sheets = [part for part in parts if "worksheets/" in part.filename]
    cells = 0
    for part in sheets:
        rows = 0
        for piece in _pieces(archive, part.filename) if part.file_size < 1e6 * MAX_UNPACKED_MEGABYTES else ():
            rows, cells = rows + len(_ROW.findall(piece)), cells + len(_CELL.findall(piece))
            if rows > MAX_ROWS:
                raise size_limit_error(name, most_rows, "rows")
            if cells > MAX_CELLS:
                raise size_limit_error(name, MAX_CELLS, "cells")
    size, in_sheets = (sum(part.file_size for part in group) / 1e6 for group in (parts, sheets))
    if size > MAX_UNPACKED_MEGABYTES or size - in_sheets > MOST_BESIDE_SHEETS:
        raise InputError(
            f"{name}: unpacks to more than the limit of {MAX_UNPACKED_MEGABYTES} MB, or {MOST_BESIDE_SHEETS} MB beside its "
            "sheets. Save the data alone as CSV."
        )


def _shown(cell: Any) -> Any:
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return cell.value
    scale, unit = _shown_as(cell.number_format or "")
    return f"{scale * cell.value:.12e} {unit}" if unit else cell.value


@lru_cache(maxsize=256)
def _shown_as(number_format: str) -> tuple[int, str]:
    """The factor and the unit that a format shows. A per cent sign scales the number only if it is not quoted."""
    first = re.match(r'(?:"[^"]*"|\\.|[^;])*', number_format)
    parts = re.findall(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(.)', first[0] if first else "")
    code = "".join(part[2] for part in parts)
    digits = max((place for place, part in enumerate(parts) if part[2] and part[2] in "0#?l"), default=0)
    literal = "".join("".join(part) for part in parts[digits + 1 :]).strip()
    if "%" in code:
        return 100, literal if "%" in literal else "%"
    if literal.startswith(","):  # shown in thousands: the unit is not that of the stored number
        return 1, ""
    return 1, literal if is_unit(literal) else ""
