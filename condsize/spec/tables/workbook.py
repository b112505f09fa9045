"""This module reads the sheets of an .xlsx file as a person who opens it sees them.

openpyxl gives the values and the number formats. In its read-only mode it does not tell of merged cells,
hidden rows, or formulas that have no stored value, so those are found by searching the sheet's XML.
"""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from typing import Any

from condsize.errors import InputError
from condsize.extras import import_extra
from condsize.files import BYTES_PER_MEGABYTE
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

MAX_UNPACKED_MEGABYTES = 500
_MAX_MEGABYTES_BESIDE_SHEETS = 100  # of styles and shared texts, which openpyxl loads whole
_CHUNK_BYTES = 4_000_000

# Tags in the XML of a sheet. Each may have a namespace, as in <x:row>.
_ROW_TAG = re.compile(rb"<(?:\w+:)?row[ >/]")  # <row r="5">
_CELL_TAG = re.compile(rb"<(?:\w+:)?c[ >/]")  # <c r="B5">
_FORMULA_TAG = re.compile(rb"[<:]f[ >/]")  # <f>
_MERGED_RANGE = re.compile(rb'<(?:\w+:)?mergeCell +ref="([A-Z]+\d+:[A-Z]+\d+)"')  # <mergeCell ref="A2:A5"/>
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^>]*\bhidden="(?:1|true)"')  # <row r="5" hidden="1">
# A cell with a formula: <c r="B5"><f>A5*2</f><v>10</v>. The groups are its attributes, any "v" tag, and the value.
_FORMULA_CELL = re.compile(
    rb"<(?:\w+:)?c ([^>]*)>\s*<(?:\w+:)?f\b[^>]*(?:/>|>[^<]*</[^>]*>)\s*(?:<(?:\w+:)?(v)\b[^>]*>([^<]*))?"
)
_CELL_REFERENCE = re.compile(rb'\br="(\w+)"')  # the attribute r="B5"

# The part of a number format for positive numbers: all of 0.0 "kW";-0.0 "kW" before its semicolon.
_POSITIVE_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])*')
# One item of a format. The groups are a quoted text, an escaped character, and a character of the code itself.
# Padding such as _) and a colour such as [Red] are in none of them.
_FORMAT_ITEM = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(.)')
_DIGIT_PLACEHOLDERS = ("0", "#", "?", "l")  # the last is the end of "General"


@contextmanager
def _reporting_damage(file_name: str) -> Iterator[None]:
    """Raise any failure of the library within the block as an ``InputError`` about the file."""
    try:
        with warnings.catch_warnings(action="ignore"):  # they are about styles and extensions, which do not matter here
            yield
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl lets through whatever zipfile and the XML parser raise
        raise InputError(f"{file_name}: is not a readable xlsx file. Save it again as xlsx or CSV.") from None


def _xml_chunks(archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    """Yield one part of the file a few megabytes at a time, each ending with a whole row, or else a whole tag."""
    with archive.open(member) as part:
        left_over = b""
        while data := part.read(_CHUNK_BYTES):
            chunk = left_over + data
            ending = b"row>" if b"row>" in chunk else b">"
            cut = chunk.rfind(ending) + len(ending) if ending in chunk else len(chunk)
            yield chunk[:cut]
            left_over = chunk[cut:]
        yield left_over


@dataclass
class _Markup:
    """This record holds what the XML of a sheet says beyond the values of its cells."""

    merged_ranges: list[str] = field(default_factory=list)  # such as "A2:A5"
    hidden_row_count: int = 0
    unstored_formulas: dict[int, list[int]] = field(default_factory=dict)  # indices of columns, by the row's number


@dataclass(frozen=True)
class Sheet:
    """This is one sheet of an .xlsx file.

    Attributes
    ----------
    file_name : str
        What messages call the file.
    archive : zipfile.ZipFile
        The file, opened as the archive that it is.
    worksheet : openpyxl.worksheet._read_only.ReadOnlyWorksheet
        The sheet as openpyxl reads it.
    """

    file_name: str
    archive: zipfile.ZipFile
    worksheet: Any

    @property
    def label(self) -> str:
        """Return the words by which messages name the sheet."""
        return f"sheet {quote(self.worksheet.title)}"

    @property
    def is_hidden(self) -> bool:
        """Return whether the sheet is hidden."""
        return bool(self.worksheet.sheet_state != "visible")

    def first_rows(self, count: int) -> list[Row]:
        """Return the first ``count`` rows that hold something."""
        with _reporting_damage(self.file_name):
            return list(islice(self._filled_rows(unstored_formulas={}), count))

    def table_rows(self, header_row: int, fills_columns: Callable[[Cell], bool], notes: list[str]) -> list[Row]:
        """Return the rows that hold something, from the header on.

        Parameters
        ----------
        header_row : int
            The number of the header's row. Below it, a merged cell gives its value to each row that it spans.
        fills_columns : callable
            A test of whether the value of a merged cell belongs to each column that it spans as well.
        notes : list of str
            The notes on the file, to which one is added if the sheet has hidden rows.
        """
        from openpyxl.utils.cell import range_boundaries

        with _reporting_damage(self.file_name):
            markup = self._read_markup()
            rows = [row for row in self._filled_rows(markup.unstored_formulas) if row[0] >= header_row]
            row_numbers = [number for number, _ in rows]
            for left, top, right, bottom in map(range_boundaries, markup.merged_ranges):
                spanned = rows[bisect_left(row_numbers, top) : bisect_right(row_numbers, bottom)]
                if top > header_row and spanned and spanned[0][0] == top:
                    header_width = len(rows[0][1])
                    _fill_merged_cells([cells for _, cells in spanned], left, min(right, header_width), fills_columns)
        if markup.hidden_row_count:
            notes.append(
                f"{self.file_name}: {markup.hidden_row_count} hidden or filtered rows were read with the rest."
            )
        return rows

    def _read_markup(self) -> _Markup:
        # A program that writes formulas without working them out asks for a recalculation, and stores 0 for each.
        zeros_are_placeholders = b'fullCalcOnLoad="1"' in self.archive.read("xl/workbook.xml")
        markup = _Markup()
        for chunk in _xml_chunks(self.archive, self.worksheet._worksheet_path):
            # Each quick search spares most chunks a slower one.
            if b"mergeCell" in chunk:
                markup.merged_ranges += [reference.decode() for reference in _MERGED_RANGE.findall(chunk)]
            if b"hidden=" in chunk:
                markup.hidden_row_count += len(_HIDDEN_ROW.findall(chunk))
            if _FORMULA_TAG.search(chunk):
                for row_number, column_number in _unstored_formulas(chunk, zeros_are_placeholders):
                    markup.unstored_formulas.setdefault(row_number, []).append(column_number - 1)
        return markup

    def _filled_rows(self, unstored_formulas: dict[int, list[int]]) -> Iterator[Row]:
        def shown_rows() -> Iterator[list[Any]]:
            for number, row in enumerate(self.worksheet.iter_rows(), 1):
                cells = [None if cell.value is None else _shown_value(cell) for cell in row]
                for index in unstored_formulas.get(number, ()):
                    cells[index] = UnstoredFormula("=")
                yield cells

        self.worksheet.reset_dimensions()  # the size that a file states for a sheet may be wrong
        return filled_rows(shown_rows(), self.file_name)


def _unstored_formulas(xml: bytes, zeros_are_placeholders: bool) -> Iterator[tuple[int, int]]:
    """Yield the row and the column, each counted from 1, of every formula in this XML that has no stored value."""
    from openpyxl.utils.cell import coordinate_to_tuple

    for attributes, value_tag, value in _FORMULA_CELL.findall(xml):
        gives_text = bool(value_tag) and b't="str"' in attributes  # an empty value is then the empty text
        is_missing = not value and not gives_text
        is_placeholder = zeros_are_placeholders and value == b"0"
        if (is_missing or is_placeholder) and (reference := _CELL_REFERENCE.search(attributes)):
            yield coordinate_to_tuple(reference[1].decode())


def _fill_merged_cells(rows: list[list[Cell]], left: int, right: int, fills_columns: Callable[[Cell], bool]) -> None:
    """Copy the first value of a merged range into its other cells. ``left`` and ``right`` are counted from 1."""
    value = rows[0][left - 1] if left <= len(rows[0]) else None
    if value is None:
        return
    last = max(right, left) if fills_columns(value) else left
    for cells in rows:
        cells += [None] * (last - len(cells))
        cells[left - 1 : last] = [value] * (last - left + 1)


def read_sheets(data: bytes, file_name: str, max_rows: int) -> list[Sheet]:
    """Return the worksheets in the contents of an .xlsx file, with the active one first.

    ``max_rows`` is the limit that the message for too many rows states.

    Raises
    ------
    InputError
        If the file is damaged or too large, or openpyxl is not installed.
    """
    openpyxl = import_extra("openpyxl", "tables", "Reading xlsx")
    with _reporting_damage(file_name):
        archive = zipfile.ZipFile(io.BytesIO(data))
        _check_size(archive, file_name, max_rows)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        worksheets = sorted(book.worksheets, key=lambda worksheet: worksheet is not book.active)
        return [Sheet(file_name, archive, worksheet) for worksheet in worksheets]


def _check_size(archive: zipfile.ZipFile, file_name: str, max_rows: int) -> None:
    """Raise if a workbook is too large. Its tags are counted, which is some fifty times quicker than parsing them."""
    max_bytes = MAX_UNPACKED_MEGABYTES * BYTES_PER_MEGABYTE
    xml_parts = [part for part in archive.infolist() if part.filename.endswith(".xml")]
    sheet_parts = [part for part in xml_parts if "worksheets/" in part.filename]
    cell_count = 0
    for part in sheet_parts:
        if part.file_size >= max_bytes:
            continue  # it is refused below for its size, without being unpacked
        row_count = 0
        for chunk in _xml_chunks(archive, part.filename):
            row_count += len(_ROW_TAG.findall(chunk))
            cell_count += len(_CELL_TAG.findall(chunk))
            if row_count > MAX_ROWS:
                raise size_limit_error(file_name, max_rows, "rows")
            if cell_count > MAX_CELLS:
                raise size_limit_error(file_name, MAX_CELLS, "cells")
    total_bytes = sum(part.file_size for part in xml_parts)
    bytes_beside_sheets = total_bytes - sum(part.file_size for part in sheet_parts)
    if total_bytes > max_bytes or bytes_beside_sheets > _MAX_MEGABYTES_BESIDE_SHEETS * BYTES_PER_MEGABYTE:
        raise InputError(
            f"{file_name}: unpacks to more than the limit of {MAX_UNPACKED_MEGABYTES} MB, or "
            f"{_MAX_MEGABYTES_BESIDE_SHEETS} MB beside its sheets. Save the data alone as CSV."
        )


def _shown_value(cell: Any) -> Any:
    """Return the value of a cell. A number whose format shows a unit becomes a text with that unit."""
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return cell.value
    factor, unit = _factor_and_unit(cell.number_format or "")
    return f"{factor * cell.value:.12e} {unit}" if unit else cell.value  # with an exponent, no point is ambiguous


@lru_cache(maxsize=256)
def _factor_and_unit(number_format: str) -> tuple[int, str]:
    """Return the factor by which a number format multiplies a value, and the unit that it shows after it, if any."""
    section = _POSITIVE_SECTION.match(number_format)
    items = _FORMAT_ITEM.findall(section[0] if section else "")
    codes = [code for _, _, code in items]
    last_digit = max((index for index, code in enumerate(codes) if code in _DIGIT_PLACEHOLDERS), default=0)
    suffix = "".join("".join(item) for item in items[last_digit + 1 :]).strip()
    if "%" in codes:  # a per cent sign multiplies the number only if it is not quoted
        return 100, suffix if "%" in suffix else "%"
    if suffix.startswith(","):  # the number is shown in thousands, so the unit is not that of the stored one
        return 1, ""
    return 1, suffix if is_unit(suffix) else ""
