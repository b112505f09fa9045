"""This module recognises what a plant's log holds where an instrument gave no reading, or the plant stood still.

One such cell costs only its own row. A column that is mostly such cells is refused, because then the
column or its unit is wrong.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from statistics import median
from typing import Any, NamedTuple, TypeAlias

from condsize.names import fold_name, quote
from condsize.spec import numbers
from condsize.spec.keys import KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.values import OutOfRange, RefusedValue, Value

KeyedValue: TypeAlias = tuple[str, Value]  # the key under which a cell is stored, and its value in SI

TIME_HEADINGS = ("date", "time", "timestamp", "datetime")  # a column with one of these makes a table a log
# The headings of columns that only label their rows.
LABEL_HEADINGS = (
    *("case", "name", "label", "id"),
    *("note", "notes", "remarks", "comment", "comments", "description", "remark", "tag"),
    *TIME_HEADINGS,
)
# What spreadsheets, historians such as PI and IP.21, and people write in place of a number: "n/a", "Bad Input",
# "I/O Timeout", "pump off". It is matched with the folded text, so the empty alternative matches "--" and "?".
_NO_READING_MARK = re.compile(
    r"|na|nan|nv|nd|null|nil|none|x+|missing|invalid|unknown|err(or)?\d*|fault|over(range)?|under(range)?|offline|"
    r"(pump|unit|scan)?(off|down|stop(ped)?|trip(ped)?)|shutdown|standby|maintenance|(out|not)(of|in)serv(ice)?|oos|"
    r"bad(input|data|value|quality|pv)?|no(data|value|result|reading|sample)|(io|intf)(timeout|shut)|timeout|"
    r"(comm|calc|sensor)?fail(ed|ure)?|notconnect(ed)?|ptcreated|configure|(\d+)?nogooddata.*"
)
# A word that heads a row of statistics: "Daily average", "Max", "Std. dev."
_SUMMARY_WORD = re.compile(
    r"(?i)\b(average|avg|mean|median|(max|min)(imum)?|totals?|sum|st(an)?d(ard)?\.? ?(dev\w*)?|stdev|count)\b"
)
# A number that a logger writes for a failed reading: "-9999", "999.9", "32767", "65535.0".
_SENTINEL = re.compile(r"-?(9{3,}([.,]9+)?|3276[78]|6553[56])([.,]0+)?")
# A key of the operating conditions, such as "coolant.flow", but not "fluid.gas.flow" or "bundle.tubes".
_OPERATING_KEY = re.compile(r"(duty|fluid|coolant)\.\w+")
_UNMEASURED_KINDS = ("fouling", "fraction", "number", "pressure_drop")
_SENTINEL_RATIO = 2  # a number that looks like a sentinel is a true reading if it is within this factor of the median


def is_summary(text: str) -> bool:
    """Return whether a text heads a row of values that were worked out from the other rows."""
    return bool(_SUMMARY_WORD.search(text))


def is_measured(key: str) -> bool:
    """Return whether an instrument of a running plant could have given the value of this key."""
    return bool(_OPERATING_KEY.fullmatch(key)) and KEYS[key].is_numeric and KEYS[key].kind not in _UNMEASURED_KINDS


def _is_no_reading_mark(key: str, text: str) -> bool:
    is_spreadsheet_error = text.startswith("#")
    return KEYS[key].is_numeric and (is_spreadsheet_error or bool(_NO_READING_MARK.fullmatch(fold_name(text))))


def _is_idle_reading(key: str, text: str, error: Unreadable) -> bool:
    """Return whether a reading was refused for being zero or less, as from a meter at rest or a logger's -9999."""
    is_out_of_range = isinstance(error, RefusedValue) and isinstance(error.cause, OutOfRange)
    if not (is_measured(key) and is_out_of_range):
        return False
    text = numbers.normalise_text(text)
    if text.startswith("-"):
        return True
    written_number, _ = numbers.split_number_and_unit(text)
    return set(written_number[0]).isdisjoint("123456789")


class SuspectCell(NamedTuple):
    """This record holds a cell that has no reading, or may have none.

    Attributes
    ----------
    text : str
        The cell as it was written, without its column's unit.
    error : str
        The message of a cell that cannot be read. It is empty for a known way of saying "no reading".
    reading : KeyedValue or None
        The value of a cell that can be read, but looks like a logger's sentinel.
    """

    text: str
    error: str = ""
    reading: KeyedValue | None = None


def read_or_suspect(
    key: str, unit: str, in_log: bool, read: Callable[..., KeyedValue], raw: Any, *read_arguments: Any
) -> KeyedValue | SuspectCell:
    """Return the value of a cell, or a ``SuspectCell`` if it seems to hold no reading.

    Parameters
    ----------
    key : str
        The key of the cell's column.
    unit : str
        The unit of the column.
    in_log : bool
        Whether the table is a log. Nothing that an instrument's column holds is then an error.
    read : callable
        The reader of a cell, which is called as ``read(raw, *read_arguments)``.
    raw : object
        The cell, with the column's unit after it.

    Raises
    ------
    Unreadable
        If the cell cannot be read, and is neither a mark for "no reading" nor an instrument's in a log.
    """
    is_logged_reading = in_log and is_measured(key)
    text = str(raw).removesuffix(unit).strip()
    try:
        reading = read(raw, *read_arguments)
    except Unreadable as error:
        if _is_no_reading_mark(key, text) or _is_idle_reading(key, str(raw), error):
            return SuspectCell(text)
        if is_logged_reading:
            return SuspectCell(text, error=str(error))
        raise
    if is_logged_reading and _SENTINEL.fullmatch(text):
        return SuspectCell(text, reading=reading)
    return reading


def set_aside_bad_readings(
    key: str,
    cells: list[KeyedValue | SuspectCell | None],
    unusable_rows: dict[int, str],
    location_of: Callable[[int], str],
) -> list[KeyedValue | None]:
    """Return a column with NaN in each cell that has no reading, and record those rows as unusable.

    Parameters
    ----------
    key : str
        The key of the column.
    cells : list
        The column, from ``read_or_suspect``, with None for an empty cell.
    unusable_rows : dict
        The message of each unusable row, by its index. This function adds to it.
    location_of : callable
        A function from the index of a row to the words that locate its cell in a message.

    Raises
    ------
    Unreadable
        If the column has no reading at all, or most of its numbers cannot be read.
    """
    suspects = {row: cell for row, cell in enumerate(cells) if isinstance(cell, SuspectCell)}
    column = [None if isinstance(cell, SuspectCell) else cell for cell in cells]
    if not suspects:
        return column
    readings = [cell for cell in column if cell] or [cell.reading for cell in suspects.values() if cell.reading]

    # Each different text counts once, so that one sentinel cannot condemn a column however often it comes.
    refused_numbers = {cell.text: row for row, cell in suspects.items() if cell.error and cell.text[:1].isdigit()}
    if len(refused_numbers) > len(readings):
        row = min(refused_numbers.values())
        raise Unreadable(f"{location_of(row)}: {suspects[row].error}")

    median_reading = median(float(value) for _, value in readings) if readings else 0
    for row, cell in suspects.items():
        if cell.reading and _is_near(float(cell.reading[1]), median_reading):
            column[row] = cell.reading
            continue
        message = f"{location_of(row)}: {quote(cell.text)} is not a reading from a running condenser."
        if not readings:
            raise Unreadable(f"{message} Nor is any other cell of {key}: correct the column, or remove it.")
        unusable_rows.setdefault(row, message)
        stored_key, _ = readings[0]
        column[row] = (stored_key, float("nan"))
    return column


def _is_near(value: float, median_reading: float) -> bool:
    return median_reading / _SENTINEL_RATIO <= value <= _SENTINEL_RATIO * median_reading
