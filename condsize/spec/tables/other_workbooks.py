"""This module reads the sheets of an .xls or .ods file, with python-calamine.

That library gives only the values of the cells, and not their number formats or which of them are merged.
"""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from condsize.errors import InputError
from condsize.extras import import_extra
from condsize.files import BYTES_PER_MEGABYTE
from condsize.names import quote
from condsize.spec.tables.cells import MAX_CELLS, MAX_ROWS, Cell, Row, filled_rows, size_limit_error
from condsize.spec.tables.workbook import MAX_UNPACKED_MEGABYTES

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"  # the first bytes of an .xls file, and of an encrypted .xlsx
_ODS_MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"  # the format puts this near the start of the file
_MAX_EXACT_INTEGER = 1e15  # a spreadsheet keeps 15 digits


def is_xls_or_ods(data: bytes) -> bool:
    """Return whether these are the contents of an .xls or an .ods file."""
    return data.startswith(XLS_SIGNATURE) or _ODS_MEDIA_TYPE in data[:200]


@contextmanager
def _reporting_damage(file_name: str) -> Iterator[None]:
    """Raise any failure of the library within the block as an ``InputError`` about the file."""
    try:
        yield
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException:  # a panic in the library's Rust code is not an Exception
        raise InputError(f"{file_name}: is an encrypted or damaged workbook. Save it again as xlsx or CSV.") from None


@dataclass(frozen=True)
class PlainSheet:
    """This is one sheet of an .xls or .ods file. It has the same interface as ``workbook.Sheet``.

    Attributes
    ----------
    file_name : str
        What messages call the file.
    book : python_calamine.CalamineWorkbook
        The open workbook.
    title : str
        The name of the sheet.
    is_hidden : bool
        Whether the sheet is hidden.
    """

    file_name: str
    book: Any
    title: str
    is_hidden: bool

    @property
    def label(self) -> str:
        """Return the words by which messages name the sheet."""
        return f"sheet {quote(self.title)}"

    @cached_property
    def _all_rows(self) -> list[Row]:
        with _reporting_damage(self.file_name):
            sheet = self.book.get_sheet_by_name(self.title)
        last_row, last_column = sheet.end or (0, 0)
        if last_row >= MAX_ROWS or (last_row + 1) * (last_column + 1) > MAX_CELLS:
            raise size_limit_error(self.file_name, MAX_CELLS, "cells")
        with _reporting_damage(self.file_name):
            rows = sheet.to_python(skip_empty_area=False)
        return list(filled_rows(([_as_shown(value) for value in row] for row in rows), self.file_name))

    def first_rows(self, count: int) -> list[Row]:
        """Return the first ``count`` rows that hold something."""
        return self._all_rows[:count]

    def table_rows(self, header_row: int, fills_columns: Callable[[Cell], bool], notes: list[str]) -> list[Row]:
        """Return the rows that hold something, from the one numbered ``header_row`` on.

        The other arguments serve only ``workbook.Sheet``, which can see merged cells and hidden rows.

        Raises
        ------
        InputError
            If a key's column is headed in per cent and has no number above 1. A cell that shows 85 % holds
            0.85, and without its format that cannot be told from 0.85 %.
        """
        rows = [(number, cells) for number, cells in self._all_rows if number >= header_row]
        _, headings = rows[0]
        for index, heading in enumerate(headings):
            is_key_in_per_cent = "%" in str(heading) and "." in str(heading)
            if not is_key_in_per_cent:
                continue
            column = (cells[index] for _, cells in rows[1:] if index < len(cells))
            numbers = [cell for cell in column if isinstance(cell, int | float)]
            if numbers and max(numbers) <= 1:
                raise InputError(
                    f"{self.file_name}: under {quote(heading)}, it cannot be told whether {max(numbers):g} is shown "
                    "as a percentage. Save the file as xlsx or CSV."
                )
        return rows


def _as_shown(value: Any) -> Any:
    """Return a whole number as an integer, so that the label 12 does not become "12.0"."""
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < _MAX_EXACT_INTEGER
    return int(value) if is_whole else value


def read_plain_sheets(data: bytes, file_name: str) -> list[PlainSheet]:
    """Return the worksheets in the contents of an .xls or .ods file.

    Raises
    ------
    InputError
        If the file is encrypted, damaged or too large, or python-calamine is not installed.
    """
    calamine = import_extra("python_calamine", "tables", "Reading .xls and .ods")
    with _reporting_damage(file_name):
        if not data.startswith(XLS_SIGNATURE):
            _check_unpacked_size(data, file_name)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        PlainSheet(file_name, book, title=sheet.name, is_hidden=sheet.visible != calamine.SheetVisibleEnum.Visible)
        for sheet in book.sheets_metadata
        if sheet.typ == calamine.SheetTypeEnum.WorkSheet
    ]


def _check_unpacked_size(data: bytes, file_name: str) -> None:
    unpacked_bytes = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
    if unpacked_bytes > MAX_UNPACKED_MEGABYTES * BYTES_PER_MEGABYTE:
        raise InputError(
            f"{file_name}: unpacks to more than the limit of {MAX_UNPACKED_MEGABYTES} MB. Save the data alone as CSV."
        )
