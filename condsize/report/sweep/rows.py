"""A sweep's rows as bytes in each file format."""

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
from typing import IO, Any

import numpy as np
import orjson

from condsize.arrays import Array
from condsize.errors import InputError
from condsize.extras import import_extra
from condsize.files import unwritable_error
from condsize.results.solved_unit import INTEGER_COLUMNS

Columns = dict[str, Array]
XLSX_ROWS = 1_048_575


def _whole(name: str) -> bool:
    return name in (*INTEGER_COLUMNS, "bundle.tubes", "bundle.passes")


def _numbers(block: Array, whole: bool) -> bytes:
    """JSON of an array, with null for NaN: orjson writes the shortest exact digits, many times faster than repr."""
    text = orjson.dumps(np.ascontiguousarray(block), option=orjson.OPT_SERIALIZE_NUMPY)
    return text.replace(b".0,", b",").replace(b".0]", b"]") if whole else text


def _each(column: Array, encode: Callable[[Any], bytes]) -> list[bytes]:
    values = column.tolist()
    return list(map({value: encode(value) for value in set(values)}.__getitem__, values))


def _csv_text(value: str | bool) -> bytes:
    text = str(value).lower() if isinstance(value, bool) else value
    if text.startswith(("=", "+", "-", "@")):  # a spreadsheet would run it
        text = "'" + text
    return ('"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',"\n\r') else text).encode()


def _csv(columns: Columns, first: bool) -> bytes:
    parts = []
    for (numeric, whole), group in groupby(columns, lambda name: (columns[name].dtype.kind == "f", _whole(name))):
        block = [columns[name] for name in group]
        if numeric:
            parts.append(_numbers(np.column_stack(block), whole)[2:-2].replace(b"null", b"").split(b"],["))
        else:
            parts += [_each(column, _csv_text) for column in block]
    header = [",".join(columns).encode()] if first else []
    return b"\n".join([*header, *map(b",".join, zip(*parts, strict=True)), b""])


def _marked_csv(columns: Columns, first: bool) -> bytes:
    """Without the mark Excel takes UTF-8 for the local code page; with it, many scripts misread the first heading."""
    return codecs.BOM_UTF8 * first + _csv(columns, first)


def _json_lines(columns: Columns, first: bool) -> bytes:
    template = b"{" + b",".join(orjson.dumps(name) + b":%b" for name in columns) + b"}\n"
    parts = [
        _numbers(c, _whole(name))[1:-1].split(b",") if c.dtype.kind == "f" else _each(c, orjson.dumps)
        for name, c in columns.items()
    ]
    return b"".join(map(template.__mod__, zip(*parts, strict=True)))


def _arrays(columns: Columns, first: bool) -> bytes:
    """For formats that cannot be appended to: held as arrays, and converted at the end."""
    buffer = io.BytesIO()
    np.save(buffer, np.array(list(columns)))
    for column in columns.values():
        if column.dtype.kind in "OU":
            for part in np.unique(column.astype(str), return_inverse=True):
                np.save(buffer, part)
        else:
            np.save(buffer, column)
    return buffer.getvalue()


def _read_arrays(held: IO[bytes]) -> Iterator[Columns]:
    end = held.seek(0, io.SEEK_END)
    held.seek(0)
    while held.tell() < end:
        columns = {}
        for name in np.load(held).tolist():
            column = np.load(held)
            columns[name] = column[np.load(held)] if column.dtype.kind == "U" else column
        yield columns


def _to_parquet(held: IO[bytes], target: Path) -> None:
    arrow, parquet = (import_extra(module, "tables", "Writing Parquet") for module in ("pyarrow", "pyarrow.parquet"))

    def tables() -> Iterator[Any]:
        for columns in _read_arrays(held):
            arrays = {name: arrow.array(column, from_pandas=True) for name, column in columns.items()}
            yield arrow.table(
                {
                    name: array.cast(arrow.int64()) if name in INTEGER_COLUMNS else array
                    for name, array in arrays.items()
                }
            )

    parts = tables()
    first = next(parts)
    with parquet.ParquetWriter(target, first.schema) as writer:
        writer.write_table(first)
        for table in parts:
            writer.write_table(table)


def _to_xlsx(held: IO[bytes], target: Path) -> None:
    openpyxl = import_extra("openpyxl", "tables", "Writing xlsx")
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("sweep")
    sheet.freeze_panes = "A2"

    def plain(value: Any) -> Any:
        if not (isinstance(value, str) and value.startswith(("=", "#"))):
            return None if value != value or value == "" else value
        cell = openpyxl.cell.WriteOnlyCell(sheet, value)
        cell.data_type = "s"  # text, not a formula or an error
        return cell

    try:
        for number, columns in enumerate(_read_arrays(held)):
            if not number:
                sheet.append(list(columns))
            for row in zip(*(column.tolist() for column in columns.values()), strict=True):
                sheet.append([plain(value) for value in row])
        sheet.close()
    except BaseException as error:
        # openpyxl gathers the sheet in a temporary file. Left open, its writers fail again, aloud, when collected.
        for writer in (sheet._rows, sheet._writer):
            with suppress(Exception):
                writer.close()
        if isinstance(error, OSError) or type(error).__name__ == "SerialisationError":  # lxml's, if it is installed
            reason = error if isinstance(error, OSError) else OSError(str(error))
            raise unwritable_error(f"The worksheet's working copy in {tempfile.gettempdir()}", reason) from None
        raise
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:  # `book.save` leaves it open on failure
        openpyxl.writer.excel.ExcelWriter(book, archive).write_data()


@dataclass(frozen=True)
class Format:
    encode: Callable[[Columns, bool], bytes]  # a chunk, and whether it is the first
    convert: Callable[[IO[bytes], Path], None] | None = None
    library: str = ""


FORMATS = {
    ".csv": Format(_csv),
    ".jsonl": Format(_json_lines),
    ".ndjson": Format(_json_lines),
    ".parquet": Format(_arrays, _to_parquet, "pyarrow"),
    ".xlsx": Format(_arrays, _to_xlsx, "openpyxl"),
}


def format_for(path: Path, rows: int, bom: bool = False) -> Format:
    suffix = ".csv" if str(path) == "-" else path.suffix.lower()
    if bom:
        if suffix != ".csv":
            raise InputError(f"--bom is for CSV, and {path} is not. Leave it out.")
        return Format(_marked_csv)
    if suffix not in FORMATS:
        raise InputError(
            f"--out {path}: its ending names no format. "
            "Use .csv, .jsonl, .parquet or .xlsx, or - for CSV on standard output."
        )
    if suffix == ".xlsx" and rows > XLSX_ROWS:
        raise InputError(f"--out {path}: {rows:,} rows do not fit a worksheet's {XLSX_ROWS:,}. Use .parquet or .csv.")
    if FORMATS[suffix].library:
        import importlib.util

        if not importlib.util.find_spec(FORMATS[suffix].library):  # loading it waits until the workers have forked
            import_extra(FORMATS[suffix].library, "tables", f"Writing {suffix}")
    return FORMATS[suffix]
