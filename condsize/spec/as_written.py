"""What the text of a value says beyond the value: how it was rounded, and whether it could mean another."""

from __future__ import annotations

import re
from collections.abc import Iterable

from condsize.names import quote
from condsize.spec import numbers
from condsize.spec.keys import KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.values import read_value

# Nobody has thousands of these, so 2.778 kg/s is a figure to three places; 2.500 kg/s is still in doubt.
_LARGE_UNITS = re.compile(r"(?i)kg/s|t/h|m\^?3/s|MW|GW|Gcal|GJ|bar|MPa|at|kgf?/cm|kJ/kg.|mPa|cP|W/m ?K")
# Everybody has thousands of these, so 66.638 kg/h is in doubt however the rest is written.
_SMALL_UNITS = re.compile(r"(?i)(kg|l|kcal|kJ)/h|W$|Pa$")
_POINT_IN_DOUBT = re.compile(r"\s*([1-9]\d{0,2}\.\d{3})(?![\d.,]|[eE][+-]?\d| ?[x×*] ?10)\s*(.*)", re.ASCII)


def rounding_error(name: str, text: str) -> float:
    """Half a unit of the last digit, in SI. A count, a fraction of an inch and a gauge of wall are exact."""
    if not KEYS[name].is_numeric or KEYS[name].kind == "count":
        return 0.0
    try:
        match, unit = numbers.split_number_and_unit(numbers.normalise_text(text))
        value = float(read_value(name, text, floats_are_si=False)[1])
        for mark in (".", ","):  # whichever was the decimal mark reads back to the value
            number, half = numbers.number_value(match, mark), numbers.half_last_digit(match, mark)
            if half and _reads_as(name, number, unit) == value:
                nudge = half * 1e-3  # small, so that it stays within the key's bounds on one side
                near = _reads_as(name, number + nudge, unit) or _reads_as(name, number - nudge, unit)
                return abs(near - value) * 1e3 if near else 0.0
    except Unreadable:
        pass
    return 0.0


def _reads_as(name: str, number: float, unit: str) -> float | None:
    try:
        return float(read_value(name, f"{number!r} {unit}", floats_are_si=False)[1])
    except Unreadable:
        return None


def _plainly_decimal(text: str) -> bool:
    match = re.match(r"\s*-?(\d*\.\d+)(?![\d.,])", text)
    return bool(match and not numbers.could_be_grouped(match[1], "."))


def ambiguous_point_warning(name: str, raw: object, beside: Iterable[str] = ()) -> str | None:
    """The warning for a text such as "45.000 kg/h", where the point could as well group thousands.

    `beside` are other numbers by the same hand, which may show that its point is a decimal mark.
    """
    match = _POINT_IN_DOUBT.fullmatch(raw) if isinstance(raw, str) else None
    if not match or not KEYS[name].is_numeric or KEYS[name].kind in ("number", "fraction"):
        return None
    digits, unit = match.groups()
    plain = numbers.normalise_text(unit)
    if (
        not digits.endswith("0")
        and not _SMALL_UNITS.match(plain)
        and (_LARGE_UNITS.match(plain) or any(map(_plainly_decimal, beside)))
    ):
        return None
    try:
        read_value(name, f"{digits.replace('.', ',')} {unit}", floats_are_si=False)
    except Unreadable:
        pass
    else:
        if unit:
            return None  # a US unit, with which a point is always decimal
    whole = digits.replace(".", "")
    if _reads_as(name, int(whole), unit) is None:
        return None
    small, large = (quote(f"{number} {unit}".strip()) for number in (numbers.unambiguous_decimal(digits), whole))
    return f"{name} = {quote(raw)} is read as {small}, but the point could group thousands. Write {small} or {large}."
