"""What a plant's log holds where an instrument gave no reading, or the plant stood still."""

from __future__ import annotations

import re
from collections.abc import Callable
from statistics import median
from typing import Any, NamedTuple, TypeAlias

from condsize.names import fold_name, quote
from condsize.spec import numbers
from condsize.spec.keys import KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.values import OutOfRange, Value

TIME_HEADINGS = ("date", "time", "timestamp", "datetime")  # the labels that make a table a log
LABEL_HEADINGS = (
    "case",
    "name",
    "label",
    "id",
    "note",
    "notes",
    "remarks",
    "comment",
    "comments",
    "description",
    "remark",
    "tag",
    *TIME_HEADINGS,
)
KeyedValue: TypeAlias = tuple[str, Value]  # with the key under which it is stored
# Of spreadsheets, of historians such as PI and IP.21, and of people. Folded, so that "--" and "?" are empty.
_MARKS = re.compile(
    r"|na|nan|nv|nd|null|nil|none|x+|missing|invalid|unknown|err(or)?\d*|fault|over(range)?|under(range)?|offline|"
    r"(pump|unit|scan)?(off|down|stop(ped)?|trip(ped)?)|shutdown|standby|maintenance|(out|not)(of|in)serv(ice)?|oos|"
    r"bad(input|data|value|quality|pv)?|no(data|value|result|reading|sample)|(io|intf)(timeout|shut)|timeout|"
    r"(comm|calc|sensor)?fail(ed|ure)?|notconnect(ed)?|ptcreated|configure|(\d+)?nogooddata.*"
)
_SUMMARY = re.compile(
    r"(?i)\b(average|avg|mean|median|(max|min)(imum)?|totals?|sum|st(an)?d(ard)?\.? ?(dev\w*)?|stdev|count)\b"
)
_SENTINEL = re.compile(r"-?(9{3,}([.,]9+)?|3276[78]|6553[56])([.,]0+)?")
_MEASURED = re.compile(r"(duty|fluid|coolant)\.\w+")
_NOT_READINGS = ("fouling", "fraction", "number", "pressure_drop")


def is_summary(text: str) -> bool:
    """Whether this word heads a row of figures that were worked out from the others."""
    return bool(_SUMMARY.search(text))


def is_measured(name: str) -> bool:
    """Whether an instrument of a running plant could have given this key."""
    return bool(_MEASURED.fullmatch(name)) and KEYS[name].is_numeric and KEYS[name].kind not in _NOT_READINGS


def is_mark(name: str, cell: str) -> bool:
    """Whether a cell says that there is no number."""
    return KEYS[name].is_numeric and (cell.startswith("#") or bool(_MARKS.fullmatch(fold_name(cell))))


def is_idle(name: str, text: str, error: Unreadable) -> bool:
    """Whether a refused reading is nought or less: a meter at rest, or a logger's -9999. Too large a one is a slip."""
    if not (is_measured(name) and isinstance(error.__cause__, OutOfRange)):
        return False
    return numbers.normalise_text(text).startswith("-") or not re.search(
        "[1-9]", numbers.split_number_and_unit(numbers.normalise_text(text))[0][0]
    )


class SuspectCell(NamedTuple):
    """A cell that holds no reading, or may not."""

    text: str
    error: str = ""  # why it cannot be read, where it is no mark that we know
    cell: KeyedValue | None = None  # of a number that may be a logger's sentinel


def read_or_suspect(
    name: str, unit: str, in_log: bool, read: Callable[..., KeyedValue], text: Any, *more: Any
) -> KeyedValue | SuspectCell:
    """In a log, whatever an instrument's column holds costs no more than its row."""
    lenient, bare = in_log and is_measured(name), str(text).removesuffix(unit).strip()
    try:
        cell = read(text, *more)
    except Unreadable as error:
        if is_mark(name, bare) or is_idle(name, str(text), error):
            return SuspectCell(bare)
        if lenient:
            return SuspectCell(bare, str(error))
        raise
    return SuspectCell(bare, cell=cell) if lenient and _SENTINEL.fullmatch(bare) else cell


def set_aside_bad_readings(
    name: str, cells: list[KeyedValue | SuspectCell | None], unread: dict[int, str], place: Callable[[int], str]
) -> list[KeyedValue | None]:
    """A column with NaN where it has no reading, and those rows added to `unread`.

    Raises if it has none at all, or if most of its numbers cannot be read: then the column or its unit is wrong.
    """
    doubts = {row: cell for row, cell in enumerate(cells) if isinstance(cell, SuspectCell)}
    found = [None if isinstance(cell, SuspectCell) else cell for cell in cells]
    if not doubts:
        return found
    good = [cell for cell in found if cell] or [doubt.cell for doubt in doubts.values() if doubt.cell]
    refused = {doubt.text: row for row, doubt in doubts.items() if doubt.error and doubt.text[:1].isdigit()}
    if len(refused) > max(len(good), 1) or (refused and not good):  # a sentinel is one text, however often it comes
        raise Unreadable(f"{place(row := min(refused.values()))}: {doubts[row].error}")
    usual = median(float(cell[1]) for cell in good) if good else 0
    for row, doubt in doubts.items():
        if doubt.cell and usual / 2 <= float(doubt.cell[1]) <= 2 * usual:
            found[row] = doubt.cell
            continue
        message = f"{place(row)}: {quote(doubt.text)} is no reading of a running condenser."
        if not good:
            raise Unreadable(f"{message} Nor is any other cell of {name}: correct the column, or remove it.")
        unread.setdefault(row, message)
        found[row] = good[0][0], float("nan")
    return found
