"""The sheets of an .xls or .ods file. Only their values can be had, and not how they are shown."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from condsize.errors import InputError
from condsize.extras import import_extra
from condsize.names import quote
from condsize.spec.tables.cells import MAX_CELLS, MAX_ROWS, Cell, Row, filled_rows, size_limit_error
from condsize.spec.tables.workbook import MAX_UNPACKED_MEGABYTES

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument.spreadsheet"  # the format puts this at the start of the file


def is_xls_or_ods(data: bytes) -> bool:
    return data.startswith(OLD_EXCEL) or _OPEN_DOCUMENT in data[:200]


def _guarded(name: str, work: Callable[[], Any]) -> Any:
    try:
        return work()
    except (InputError, MemoryError, KeyboardInterrupt):
        raise
    except BaseException:  # a panic of the library's Rust is no Exception
        raise InputError(f"{name}: is an encrypted or damaged workbook. Save it again as xlsx or CSV.") from None


@dataclass(frozen=True)
class PlainSheet:
    file: str
    book: Any  # python-calamine's
    title: str
    hidden: bool

    @property
    def label(self) -> str:
        return f"sheet {quote(self.title)}"

    @cached_property
    def _rows(self) -> list[Row]:
        sheet = _guarded(self.file, lambda: self.book.get_sheet_by_name(self.title))
        last_row, last_column = sheet.end or (0, 0)
        if last_row >= MAX_ROWS or (last_row + 1) * (last_column + 1) > MAX_CELLS:
            raise size_limit_error(self.file, MAX_CELLS, "cells")
        rows = _guarded(self.file, lambda: sheet.to_python(skip_empty_area=False))
        whole = (
            [int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15 else cell for cell in row]
            for row in rows
        )
        return list(filled_rows(whole, self.file))

    def head(self, count: int) -> list[Row]:
        return self._rows[:count]

    def rows(self, header: int, spreads: Callable[[Cell], bool], notes: list[str]) -> list[Row]:
        """From the header on. A cell that shows 85 % holds 0.85, which a heading in per cent would misread."""
        rows = [row for row in self._rows if row[0] >= header]
        for index, heading in enumerate(rows[0][1]):
            numbers = [
                cell for _, cells in rows[1:] for cell in cells[index : index + 1] if isinstance(cell, int | float)
            ]
            if "%" in str(heading) and "." in str(heading) and numbers and max(numbers) <= 1:
                raise InputError(
                    f"{self.file}: under {quote(heading)}, it cannot be told whether {max(numbers):g} is shown as a "
                    "percentage. Save the file as xlsx or CSV."
                )
        return rows


def read_plain_sheets(data: bytes, name: str, most_rows: int) -> list[PlainSheet]:
    calamine = import_extra("python_calamine", "tables", "Reading .xls and .ods")
    if not data.startswith(OLD_EXCEL):
        size = _guarded(name, lambda: sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()))
        if size > 1e6 * MAX_UNPACKED_MEGABYTES:
            raise InputError(
                f"{name}: unpacks to more than the limit of {MAX_UNPACKED_MEGABYTES} MB. Save the data alone as CSV."
            )
    book = _guarded(name, lambda: calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet]
    return [PlainSheet(name, book, sheet.name, sheet.visible != calamine.SheetVisibleEnum.Visible) for sheet in sheets]
