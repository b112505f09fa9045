"""Where the table is in a file: its format, its delimiter or sheet, and its header under any title."""

from __future__ import annotations

import csv
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from condsize.errors import InputError
from condsize.files import decode_text, read_bytes
from condsize.spec.tables.cells import MAX_MEGABYTES, Row, check_row_count, is_quantity, is_unit, text_rows
from condsize.spec.tables.other_workbooks import OLD_EXCEL, PlainSheet, is_xls_or_ods, read_plain_sheets
from condsize.spec.tables.workbook import Sheet, read_sheets

HEADER_WITHIN = 100  # rows


@dataclass(frozen=True)
class TableFinder:
    name: str
    best_header: Callable[[Iterable[Row]], tuple[int, int]]  # how many known headings it has, and its row
    example: str
    most_rows: int
    notes: list[str]  # to which it adds what it left out

    def table_in(self, path: str | os.PathLike[str]) -> tuple[str, str, list[Row]]:
        """The encoding and the delimiter, which are empty for a workbook; and the rows from the header on."""
        data = read_bytes(path, MAX_MEGABYTES)
        if data.startswith((OLD_EXCEL, b"PK\x03\x04")):
            return "", "", self._from_workbook(data)
        text, encoding = decode_text(data, self.name)
        del data
        return encoding, *self._from_text(text)

    def _no_header(self) -> InputError:
        return InputError(f"{self.name}: has no header that names a known column. It needs one such as: {self.example}")

    def _from_text(self, text: str) -> tuple[str, list[Row]]:
        """The delimiter under which a row has the most known headings, and the rows from that one on."""
        check_row_count(text, self.name, self.most_rows)
        try:
            scores = {d: self.best_header(islice(text_rows(text, self.name, d), HEADER_WITHIN)) for d in ",;\t|"}
            delimiter = max(scores, key=lambda d: scores[d][0])
            known, header = scores[delimiter]
            if not known:
                raise self._no_header()
            return delimiter, [row for row in text_rows(text, self.name, delimiter) if row[0] >= header]
        except csv.Error as error:
            raise InputError(f"{self.name}: is not a table ({error}). Look for a quote that is not closed.") from None

    def _from_workbook(self, data: bytes) -> list[Row]:
        """The visible sheet with the most known headings; among equals, the active one."""
        read = read_plain_sheets if is_xls_or_ods(data) else read_sheets
        sheets: Sequence[Sheet | PlainSheet] = read(data, self.name, self.most_rows)
        scored = [(*self.best_header(sheet.head(HEADER_WITHIN)), sheet) for sheet in sheets]
        if not (fit := [entry for entry in scored if entry[0]]):
            raise self._no_header()
        _, header, sheet = max(fit, key=lambda entry: (not entry[2].hidden, entry[0]))
        if sheet.hidden:
            raise InputError(
                f"{self.name}: only the hidden {sheet.label} has a known header. Unhide it, if it is meant."
            )
        if len(sheets) > 1:
            self.notes.append(f"{self.name}: only {sheet.label} was read.")
        return sheet.rows(header, lambda cell: is_quantity(cell) or is_unit(str(cell)), self.notes)
