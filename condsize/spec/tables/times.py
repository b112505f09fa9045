"""The dates and times of a log, however they are headed and written."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import partial

import numpy as np

from condsize.arrays import Array

_HEADING = re.compile(
    r"(?i)(?<![a-z])(date|time|timestamp|datetime|day|zeit|datum|zeitstempel|fecha|hora|heure|utc)(?![a-z])"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(r"(?i)[T ,]*(?<!\d)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)?(?: ?[A-Z]{1,4})?$")
_WEEKDAY = re.compile(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_EXCEL, _UNIX = datetime(1899, 12, 30), datetime(1970, 1, 1)
_SAMPLE = 200


def names_a_time(heading: str) -> bool:
    return bool(_HEADING.search(heading))


def _from_number(text: str) -> datetime:
    """A spreadsheet's serial day, or seconds or milliseconds of Unix time."""
    number = float(text.replace(",", "."))
    if 25_000 < number < 75_000:
        return _EXCEL + timedelta(seconds=round(86400 * number))
    if not 5e8 < (seconds := number / 1000 if number > 1e11 else number) < 4e9:
        raise ValueError
    return _UNIX + timedelta(seconds=seconds)


def _from_words(text: str, day_first: bool) -> datetime:
    with suppress(ValueError):
        when = datetime.fromisoformat(text)
        return when.astimezone(UTC).replace(tzinfo=None) if when.tzinfo else when
    since = timedelta()
    if clock := _CLOCK.search(text):
        hours = int(clock[1]) % 12 + 12 * (clock[4].lower() == "p") if clock[4] else int(clock[1])
        text, since = text[: clock.start()], timedelta(hours=hours, minutes=int(clock[2]), seconds=int(clock[3] or 0))
        if not text:
            return _UNIX + since
    parts = re.findall(r"[^\W\d]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", _WEEKDAY.sub("", text)))
    numbers = [int(part) for part in parts if part.isdigit()]
    if len(parts) != 3 or len(numbers) < 2:
        raise ValueError
    year = numbers.pop(0 if len(parts[0]) == 4 and parts[0].isdigit() else -1)
    if len(numbers) == 1:
        month, day = 1 + _MONTHS.index(next(part for part in parts if not part.isdigit())[:3].lower()), numbers[0]
    else:
        month, day = numbers[::-1] if day_first and len(parts[0]) != 4 else numbers
    return datetime(year + 2000 * (year < 100), month, day) + since


def _each(texts: Sequence[str], read: Callable[[str], datetime]) -> Array:
    """Seconds since 1970; NaN where a text is no time."""
    seconds = np.full(len(texts), np.nan)
    for place, text in enumerate(texts):
        with suppress(ValueError, OverflowError):
            seconds[place] = (read(text.strip()[:60]) - _UNIX).total_seconds()
    return seconds


def holds_times(texts: Sequence[str]) -> bool:
    """Whether most of a column is written as dates or times. Plain numbers are not."""
    some = [text for text in texts[:_SAMPLE] if text]
    worded = [text for text in some if not re.fullmatch(r"[-+]?\d*[.,]?\d*", text)]
    ways = (partial(_from_words, day_first=first) for first in (True, False))
    return any(np.isfinite(_each(worded, way)).sum() > len(some) / 2 for way in ways)


def read_times(texts: Sequence[str]) -> tuple[Array | None, str]:
    """Seconds since 1970, or None if most are no times; and a remark on what was guessed.

    Of day first and month first, that is taken which reads more of them, and then that which keeps them in order.
    """
    if not holds_times(texts):
        seconds = _each(texts, _from_number)
        return seconds if np.isfinite(seconds).mean() > 0.5 else None, ""
    by_day = _each(texts, lambda text: _from_words(text, True))
    if not any(re.match(r"\D*\d{1,2}\D+\d{1,2}\D+\d{2,4}", text) and ":" not in text[:6] for text in texts[:_SAMPLE]):
        return by_day, ""
    by_month = _each(texts, lambda text: _from_words(text, False))

    def merit(seconds: Array) -> tuple[int, int]:
        steps = np.diff(seconds[np.isfinite(seconds)])
        return int(np.isfinite(seconds).sum()), -int(min((steps < 0).sum(), (steps > 0).sum()))

    if merit(by_day) != merit(by_month) or np.array_equal(by_day, by_month, equal_nan=True):
        return max(by_day, by_month, key=merit), ""
    if np.nanmax(by_day) - np.nanmin(by_day) <= np.nanmax(by_month) - np.nanmin(by_month):
        return by_day, "The dates could have the day or the month first, and the day is taken."
    return by_month, "The dates could have the day or the month first, and the month is taken."
