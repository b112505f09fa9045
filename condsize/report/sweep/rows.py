"""This module turns a sweep's rows into the bytes of each file format.

CSV and JSON Lines are written chunk by chunk in their final form. Parquet and xlsx cannot be appended to, so their
chunks are held as numpy arrays and converted when the sweep ends.
"""

from __future__ import annotations

import codecs
import io
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import IO, Any, TypeAlias

import numpy as np
import orjson

from condsize.arrays import Array
from condsize.errors import InputError
from condsize.extras import import_extra
from condsize.fields import INTEGER_COLUMNS
from condsize.files import unwritable_error

#: The columns of one chunk, by name. Each has a value for every point.
Columns: TypeAlias = dict[str, Array]

#: The rows that a worksheet holds below its header.
XLSX_ROWS = 1_048_575

#: The columns whose floats are written without a decimal point.
_WHOLE_NUMBER_COLUMNS = frozenset((*INTEGER_COLUMNS, "bundle.tubes", "bundle.passes"))


@dataclass(frozen=True)
class Format:
    """A format of a sweep's file.

    Attributes
    ----------
    encode : callable
        A function that returns the bytes of a chunk, given its columns and whether it is the first chunk.
    convert : callable or None
        A function that makes the final file from all those bytes, or None if they are the final file.
    library : str
        The optional library that ``convert`` needs.
    """

    encode: Callable[[Columns, bool], bytes]
    convert: Callable[[IO[bytes], Path], None] | None = None
    library: str = ""


def _holds_floats(column: Array) -> bool:
    return bool(column.dtype.kind == "f")


def _json_array(numbers: Array, are_whole: bool) -> bytes:
    """Return an array as JSON, with null for NaN. orjson writes the shortest exact digits, far faster than repr."""
    text = orjson.dumps(np.ascontiguousarray(numbers), option=orjson.OPT_SERIALIZE_NUMPY)
    return text.replace(b".0,", b",").replace(b".0]", b"]") if are_whole else text


def _encode_each(column: Array, encode: Callable[[Any], bytes]) -> list[bytes]:
    """Return the bytes of each value of a column, encoding each distinct value only once."""
    values = column.tolist()
    encoded = {value: encode(value) for value in set(values)}
    return list(map(encoded.__getitem__, values))


def _csv_text(value: str | bool) -> bytes:
    text = str(value).lower() if isinstance(value, bool) else value
    if text.startswith(("=", "+", "-", "@")):  # A spreadsheet would run it as a formula.
        text = "'" + text
    if any(character in text for character in ',"\n\r'):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode()


def _encode_csv(columns: Columns, is_first: bool) -> bytes:
    """Return a chunk as CSV. Neighbouring columns of numbers are encoded together, for speed."""

    def encoding_of(name: str) -> tuple[bool, bool]:
        return _holds_floats(columns[name]), name in _WHOLE_NUMBER_COLUMNS

    pieces = []  # Each holds one piece of every row.
    for (are_floats, are_whole), names in groupby(columns, encoding_of):
        neighbours = [columns[name] for name in names]
        if are_floats:
            # Without its outer brackets, the JSON [[1,2],[3,4]] is rows of CSV with "],[" between them.
            json_rows = _json_array(np.column_stack(neighbours), are_whole)[2:-2]
            pieces.append(json_rows.replace(b"null", b"").split(b"],["))
        else:
            pieces += [_encode_each(column, _csv_text) for column in neighbours]
    header = [",".join(columns).encode()] if is_first else []
    rows = map(b",".join, zip(*pieces, strict=True))
    return b"\n".join([*header, *rows, b""])


def _encode_csv_with_bom(columns: Columns, is_first: bool) -> bytes:
    """Return a chunk as CSV, with a byte-order mark before the first.

    Without the mark, Excel takes UTF-8 for the local code page. With it, many scripts misread the first heading.
    """
    data = _encode_csv(columns, is_first)
    return codecs.BOM_UTF8 + data if is_first else data


def _encode_json_lines(columns: Columns, is_first: bool) -> bytes:
    line_template = b"{" + b",".join(orjson.dumps(name) + b":%b" for name in columns) + b"}\n"
    encoded_columns = []
    for name, column in columns.items():
        if _holds_floats(column):
            encoded_columns.append(_json_array(column, name in _WHOLE_NUMBER_COLUMNS)[1:-1].split(b","))
        else:
            encoded_columns.append(_encode_each(column, orjson.dumps))
    return b"".join(map(line_template.__mod__, zip(*encoded_columns, strict=True)))


def _encode_arrays(columns: Columns, is_first: bool) -> bytes:
    """Return a chunk as saved arrays: the names, and then each column. Text is saved as distinct values and indices."""
    buffer = io.BytesIO()
    np.save(buffer, np.array(list(columns)))
    for column in columns.values():
        if column.dtype.kind in "OU":
            distinct_texts, indices = np.unique(column.astype(str), return_inverse=True)
            np.save(buffer, distinct_texts)
            np.save(buffer, indices)
        else:
            np.save(buffer, column)
    return buffer.getvalue()


def _decode_arrays(partial: IO[bytes]) -> Iterator[Columns]:
    """Yield the columns of each chunk that ``_encode_arrays`` wrote to a file."""
    end = partial.seek(0, io.SEEK_END)
    partial.seek(0)
    while partial.tell() < end:
        columns = {}
        for name in np.load(partial).tolist():
            column = np.load(partial)
            if column.dtype.kind == "U":
                indices = np.load(partial)
                column = column[indices]
            columns[name] = column
        yield columns


def _convert_to_parquet(partial: IO[bytes], target: Path) -> None:
    arrow = import_extra("pyarrow", "tables", "Writing Parquet")
    parquet = import_extra("pyarrow.parquet", "tables", "Writing Parquet")

    def as_table(columns: Columns) -> Any:
        arrays = {}
        for name, column in columns.items():
            array = arrow.array(column, from_pandas=True)  # This makes NaN null.
            arrays[name] = array.cast(arrow.int64()) if name in INTEGER_COLUMNS else array
        return arrow.table(arrays)

    tables = map(as_table, _decode_arrays(partial))
    first_table = next(tables)
    with parquet.ParquetWriter(target, first_table.schema) as writer:
        writer.write_table(first_table)
        for table in tables:
            writer.write_table(table)


def _convert_to_xlsx(partial: IO[bytes], target: Path) -> None:
    openpyxl = import_extra("openpyxl", "tables", "Writing xlsx")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("sweep")
    sheet.freeze_panes = "A2"

    def as_cell(value: Any) -> Any:
        if isinstance(value, str) and value.startswith(("=", "#")):
            cell = openpyxl.cell.WriteOnlyCell(sheet, value)
            cell.data_type = "s"  # It is text, not a formula or an error.
            return cell
        is_nan = value != value
        return None if is_nan or value == "" else value

    try:
        for chunk_number, columns in enumerate(_decode_arrays(partial)):
            if chunk_number == 0:
                sheet.append(list(columns))
            for row in zip(*(column.tolist() for column in columns.values()), strict=True):
                sheet.append([as_cell(value) for value in row])
        sheet.close()
    except BaseException as error:
        # openpyxl gathers the sheet in a temporary file. If its writers are left open, they fail again when they are
        # collected, and print a traceback.
        for writer in (sheet._rows, sheet._writer):
            with suppress(Exception):
                writer.close()
        # If lxml is installed, a full disk raises its SerialisationError in place of an OSError.
        if isinstance(error, OSError) or type(error).__name__ == "SerialisationError":
            reason = error if isinstance(error, OSError) else OSError(str(error))
            raise unwritable_error(f"The worksheet's working copy in {tempfile.gettempdir()}", reason) from None
        raise
    # ``book.save`` would leave the archive open if the writing failed.
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        openpyxl.writer.excel.ExcelWriter(book, archive).write_data()


#: The format for each ending of a file's name.
FORMATS = {
    ".csv": Format(_encode_csv),
    ".jsonl": Format(_encode_json_lines),
    ".ndjson": Format(_encode_json_lines),
    ".parquet": Format(_encode_arrays, convert=_convert_to_parquet, library="pyarrow"),
    ".xlsx": Format(_encode_arrays, convert=_convert_to_xlsx, library="openpyxl"),
}


def format_for(path: Path, rows: int, bom: bool = False) -> Format:
    """Return the format in which to write a sweep.

    Parameters
    ----------
    path : Path
        The output file, whose ending chooses the format. "-" is CSV on standard output.
    rows : int
        The number of points in the sweep.
    bom : bool
        Whether a CSV file is to start with a byte-order mark.

    Returns
    -------
    Format
        The functions that write it.

    Raises
    ------
    InputError
        If the ending is unknown, the format cannot hold the rows or take the mark, or its library is missing.
    """
    ending = ".csv" if str(path) == "-" else path.suffix.lower()
    if bom:
        if ending != ".csv":
            raise InputError(f"--bom is for CSV, and {path} is not. Leave it out.")
        return Format(_encode_csv_with_bom)
    if ending not in FORMATS:
        raise InputError(
            f"--out {path}: its ending names no format. "
            "Use .csv, .jsonl, .parquet or .xlsx, or - for CSV on standard output."
        )
    if ending == ".xlsx" and rows > XLSX_ROWS:
        raise InputError(f"--out {path}: {rows:,} rows do not fit a worksheet's {XLSX_ROWS:,}. Use .parquet or .csv.")
    file_format = FORMATS[ending]
    if file_format.library:
        import importlib.util

        # The library must not be loaded until the workers have forked. It is imported here only to report its absence.
        if not importlib.util.find_spec(file_format.library):
            import_extra(file_format.library, "tables", f"Writing {ending}")
    return file_format
