"""This module reads the dates and times of a log, however they are headed and written.

A time is held as seconds since the start of 1970. One with a UTC offset is converted to UTC, and any
other is taken as it stands.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import partial

import numpy as np

from condsize.arrays import Array

# A word for a time in a heading, in English, German, Spanish or French: "Date/Time", "Zeitstempel", "scan_time".
_TIME_WORD = re.compile(
    r"(?i)(?<![a-z])(date|time|timestamp|datetime|day|zeit|datum|zeitstempel|fecha|hora|heure|utc)(?![a-z])"
)
# A time of day at the end of a text, with any name of a time zone: " 14:05", "T14:05:30.250Z", ", 2:05 p.m. EST".
_TIME_OF_DAY = re.compile(
    r"(?i)[T ,]*(?<!\d)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r" ?(?:(?P<half_day>[ap])\.?m\.?)?(?: ?[A-Z]{1,4})?$"
)
_WEEKDAY = re.compile(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")  # the start of "Monday, 3 June 2024"
_ORDINAL_ENDING = re.compile(r"(?<=\d)(st|nd|rd|th)\b")  # the end of "3rd"
_WORD_OR_NUMBER = re.compile(r"[^\W\d]+|\d+")  # each of the three parts of "03-Jun-24"
_PLAIN_NUMBER = re.compile(r"[-+]?\d*[.,]?\d*")  # "45446.5"
_DAY_AND_MONTH_IN_DIGITS = re.compile(r"\D*\d{1,2}\D+\d{1,2}\D+\d{2,4}")  # the start of "03/06/2024"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_UNIX_EPOCH = datetime(1970, 1, 1)
_SECONDS_PER_DAY = 86400
# A plain number is a time only within these spans.
_MIN_SERIAL_DAY = 25_000  # in 1968
_MAX_SERIAL_DAY = 75_000  # in 2105
_MIN_UNIX_SECONDS = 5e8  # in 1985
_MAX_UNIX_SECONDS = 4e9  # in 2096
_MIN_UNIX_MILLISECONDS = 1e11  # a larger number is in milliseconds

_SAMPLE_ROWS = 200  # from which the way of writing a column is judged
_MAX_TIME_LENGTH = 60  # characters


def names_a_time(heading: str) -> bool:
    """Return whether a heading has a word for a date or a time."""
    return bool(_TIME_WORD.search(heading))


def holds_times(texts: Sequence[str]) -> bool:
    """Return whether most of the filled cells at the top of a column are dates or times. Plain numbers do not count."""
    sample = [text for text in texts[:_SAMPLE_ROWS] if text]
    not_numbers = [text for text in sample if not _PLAIN_NUMBER.fullmatch(text)]
    return any(
        np.isfinite(_parse_each(not_numbers, partial(_parse_written_time, day_first=day_first))).sum() > len(sample) / 2
        for day_first in (True, False)
    )


def read_times(texts: Sequence[str]) -> tuple[Array | None, str]:
    """Return the times in a column, and a remark on anything that had to be guessed.

    Whether the day or the month comes first is decided for the whole column. The order that reads more
    of the dates is taken; then that which keeps them in sequence; and then, as a guess, that which
    gives the shorter log.

    Returns
    -------
    times : array or None
        The time of each row [s since 1970], with NaN where a text is not one. It is None if most are not.
    remark : str
        A sentence for the user, which is empty if nothing was guessed.
    """
    if not holds_times(texts):
        times = _parse_each(texts, _parse_serial_time)
        mostly_read = np.isfinite(times).mean() > 0.5
        return (times if mostly_read else None), ""
    day_first = _parse_each(texts, partial(_parse_written_time, day_first=True))
    if not any(map(_could_have_month_first, texts[:_SAMPLE_ROWS])):
        return day_first, ""
    month_first = _parse_each(texts, partial(_parse_written_time, day_first=False))
    if _plausibility(day_first) != _plausibility(month_first) or np.array_equal(day_first, month_first, equal_nan=True):
        return max(day_first, month_first, key=_plausibility), ""
    if _duration(day_first) <= _duration(month_first):
        return day_first, "The dates could have the day or the month first, and the day is taken."
    return month_first, "The dates could have the day or the month first, and the month is taken."


def _could_have_month_first(text: str) -> bool:
    starts_with_time_of_day = ":" in text[:6]
    return bool(_DAY_AND_MONTH_IN_DIGITS.match(text)) and not starts_with_time_of_day


def _plausibility(times: Array) -> tuple[int, int]:
    """Return a rank for one reading of a column: the times that it reads, and minus its steps out of sequence."""
    is_read = np.isfinite(times)
    steps = np.diff(times[is_read])
    steps_out_of_sequence = min((steps < 0).sum(), (steps > 0).sum())  # a log may run either way
    return int(is_read.sum()), -int(steps_out_of_sequence)


def _duration(times: Array) -> float:
    return float(np.nanmax(times) - np.nanmin(times))


def _parse_each(texts: Sequence[str], parse: Callable[[str], datetime]) -> Array:
    """Return the time of each text [s since 1970], with NaN where ``parse`` refuses it."""
    times = np.full(len(texts), np.nan)
    for row, text in enumerate(texts):
        with suppress(ValueError, OverflowError):
            times[row] = (parse(text.strip()[:_MAX_TIME_LENGTH]) - _UNIX_EPOCH).total_seconds()
    return times


def _parse_serial_time(text: str) -> datetime:
    """Return the time of a spreadsheet's serial day, or of Unix time in seconds or milliseconds."""
    number = float(text.replace(",", "."))
    if _MIN_SERIAL_DAY < number < _MAX_SERIAL_DAY:
        return _SPREADSHEET_EPOCH + timedelta(seconds=round(_SECONDS_PER_DAY * number))
    seconds = number / 1000 if number > _MIN_UNIX_MILLISECONDS else number
    if not _MIN_UNIX_SECONDS < seconds < _MAX_UNIX_SECONDS:
        raise ValueError(text)
    return _UNIX_EPOCH + timedelta(seconds=seconds)


def _parse_written_time(text: str, day_first: bool) -> datetime:
    """Return the time of a written date, a time of day, or both. A time of day alone falls on 1 January 1970."""
    with suppress(ValueError):
        iso_time = datetime.fromisoformat(text)
        return iso_time.astimezone(UTC).replace(tzinfo=None) if iso_time.tzinfo else iso_time
    time_of_day = _TIME_OF_DAY.search(text)
    if not time_of_day:
        return _parse_date(text, day_first)
    date_text = text[: time_of_day.start()]
    midnight = _parse_date(date_text, day_first) if date_text else _UNIX_EPOCH
    return midnight + _time_since_midnight(time_of_day)


def _time_since_midnight(time_of_day: re.Match[str]) -> timedelta:
    hour = int(time_of_day["hour"])
    if half_day := time_of_day["half_day"]:
        hour = hour % 12 + (12 if half_day.lower() == "p" else 0)
    return timedelta(hours=hour, minutes=int(time_of_day["minute"]), seconds=int(time_of_day["second"] or 0))


def _parse_date(text: str, day_first: bool) -> datetime:
    """Return the date in a text of three parts, such as "03/06/24", "2024.06.03" or "June 3rd, 2024"."""
    parts = _WORD_OR_NUMBER.findall(_ORDINAL_ENDING.sub("", _WEEKDAY.sub("", text)))
    numbers = [int(part) for part in parts if part.isdigit()]
    if len(parts) != 3 or len(numbers) < 2:
        raise ValueError(text)
    year_comes_first = len(parts[0]) == 4 and parts[0].isdigit()
    year = numbers.pop(0 if year_comes_first else -1)
    if year < 100:
        year += 2000
    if len(numbers) == 1:
        month_name = next(part for part in parts if not part.isdigit())
        month = 1 + _MONTHS.index(month_name[:3].lower())
        day = numbers[0]
    elif day_first and not year_comes_first:
        day, month = numbers
    else:
        month, day = numbers
    return datetime(year, month, day)
