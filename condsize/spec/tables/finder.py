"""This module finds the table in a file: its format, its delimiter or its sheet, and its header under any title."""

from __future__ import annotations

import csv
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from condsize.errors import InputError
from condsize.files import decode_text, read_bytes
from condsize.spec.tables.cells import (
    HEADER_SEARCH_ROWS,
    MAX_MEGABYTES,
    Cell,
    Row,
    check_row_count,
    is_quantity,
    is_unit,
    text_rows,
)
from condsize.spec.tables.other_workbooks import XLS_SIGNATURE, PlainSheet, is_xls_or_ods, read_plain_sheets
from condsize.spec.tables.workbook import Sheet, read_sheets

_ZIP_SIGNATURE = b"PK\x03\x04"  # the first bytes of an .xlsx or an .ods file
_DELIMITERS = (",", ";", "\t", "|")  # among equally good ones, the first is taken


class HeaderMatch(NamedTuple):
    """This record holds the row that is most like a header.

    Attributes
    ----------
    known_headings : int
        How many of its headings are recognised. If none is, there is no header.
    row_number : int
        Its number, counted from 1.
    """

    known_headings: int
    row_number: int


class FoundTable(NamedTuple):
    """This record holds the table that was found in a file.

    Attributes
    ----------
    rows : list of Row
        The rows that hold something, from the header on.
    encoding, delimiter : str
        Those of a text file. They are empty for a workbook.
    """

    rows: list[Row]
    encoding: str = ""
    delimiter: str = ""


@dataclass(frozen=True)
class TableFinder:
    """This class finds the table in a file, by looking for the row with the most known headings.

    Attributes
    ----------
    file_name : str
        What messages call the file.
    best_header : callable
        A function that finds the likeliest header among some rows.
    example_header : str
        A good header, for the message about a file that has none.
    max_rows : int
        The most rows of data that the file may have.
    notes : list of str
        The notes on the file, to which the finder adds what it left out.
    """

    file_name: str
    best_header: Callable[[Iterable[Row]], HeaderMatch]
    example_header: str
    max_rows: int
    notes: list[str]

    def find_table(self, path: str | os.PathLike[str]) -> FoundTable:
        """Return the table in a file, whose format is told by its contents and not by its name.

        Raises
        ------
        InputError
            If the file cannot be read, is too large, or has no known heading.
        """
        data = read_bytes(path, MAX_MEGABYTES)
        if data.startswith((XLS_SIGNATURE, _ZIP_SIGNATURE)):
            return FoundTable(self._rows_of_workbook(data))
        text, encoding = decode_text(data, self.file_name)
        del data  # so that a large file is not held twice while its rows are made
        rows, delimiter = self._rows_of_text(text)
        return FoundTable(rows, encoding, delimiter)

    def _no_header_error(self) -> InputError:
        return InputError(
            f"{self.file_name}: has no header that names a known column. It needs one such as: {self.example_header}"
        )

    def _rows_of_text(self, text: str) -> tuple[list[Row], str]:
        """Return the rows from the header on, and the delimiter, which is the one that gives the best header."""
        check_row_count(text, self.file_name, self.max_rows)
        try:
            headers = {
                delimiter: self.best_header(islice(text_rows(text, self.file_name, delimiter), HEADER_SEARCH_ROWS))
                for delimiter in _DELIMITERS
            }
            delimiter, header = max(headers.items(), key=lambda item: item[1].known_headings)
            if not header.known_headings:
                raise self._no_header_error()
            return [row for row in text_rows(text, self.file_name, delimiter) if row[0] >= header.row_number], delimiter
        except csv.Error as error:
            raise InputError(
                f"{self.file_name}: is not a table ({error}). Look for a quote that is not closed."
            ) from None

    def _rows_of_workbook(self, data: bytes) -> list[Row]:
        """Return the rows of the visible sheet with the most known headings; among equals, of the active one."""
        sheets: Sequence[Sheet | PlainSheet]
        if is_xls_or_ods(data):
            sheets = read_plain_sheets(data, self.file_name)
        else:
            sheets = read_sheets(data, self.file_name, self.max_rows)
        headers = [(sheet, self.best_header(sheet.first_rows(HEADER_SEARCH_ROWS))) for sheet in sheets]
        candidates = [(sheet, header) for sheet, header in headers if header.known_headings]
        if not candidates:
            raise self._no_header_error()
        visible = [(sheet, header) for sheet, header in candidates if not sheet.is_hidden]
        sheet, header = max(visible or candidates, key=lambda candidate: candidate[1].known_headings)
        if sheet.is_hidden:
            raise InputError(
                f"{self.file_name}: only the hidden {sheet.label} has a known header. Unhide it, if it is meant."
            )
        if len(sheets) > 1:
            self.notes.append(f"{self.file_name}: only {sheet.label} was read.")
        return sheet.table_rows(header.row_number, _fills_merged_columns, self.notes)


def _fills_merged_columns(cell: Cell) -> bool:
    """Return whether a merged cell holds for each column that it spans, as a number or a unit does but no remark."""
    return is_quantity(cell) or is_unit(str(cell))
