"""This module finds what the text of a value says beyond the value: its rounding, and whether it is ambiguous."""

from __future__ import annotations

import re
from collections.abc import Iterable

from condsize.names import quote
from condsize.spec import numbers
from condsize.spec.keys import KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.values import read_value

# A number whose point could group thousands, and its unit: "45.000 kg/h", but not "45.0001" or "1.250e3".
_AMBIGUOUS_POINT = re.compile(
    r"\s*(?P<digits>[1-9]\d{0,2}\.\d{3})(?![\d.,]|[eE][+-]?\d| ?[x×*] ?10)\s*(?P<unit>.*)", re.ASCII
)
# Nobody has thousands of these units, so "2.778 kg/s" is a number to three places. "2.500 kg/s" is still ambiguous.
_LARGE_UNIT = re.compile(r"(?i)kg/s|t/h|m\^?3/s|MW|GW|Gcal|GJ|bar|MPa|at|kgf?/cm|kJ/kg.|mPa|cP|W/m ?K")
# Everybody has thousands of these units, so "66.638 kg/h" is ambiguous however the other numbers are written.
_SMALL_UNIT = re.compile(r"(?i)(kg|l|kcal|kJ)/h|W$|Pa$")
_NUMBER_WITH_ONE_POINT = r"\s*-?(\d*\.\d+)(?![\d.,])"  # the start of "1.5 m/s"

# The rounding is converted to SI by reading the number again, moved by this fraction of it. The step is small, so
# that the number stays within its key's bounds on at least one side.
_STEP_FRACTION = 1e-3


def rounding_error(key: str, text: str) -> float:
    """Return half a unit of the last digit of a written value, in the key's SI unit.

    It is 0 for a value that is exact, such as a count, a fraction of an inch or a wall's gauge, and for
    one that is not a number.

    Examples
    --------
    >>> round(rounding_error("duty.heat", "1.5 MW"))
    50000
    """
    if not KEYS[key].is_numeric or KEYS[key].kind == "count":
        return 0.0
    try:
        written_number, unit = numbers.split_number_and_unit(numbers.normalise_text(text))
        value = float(read_value(key, text, floats_are_si=False)[1])
        for decimal in (".", ","):  # the true decimal mark is the one that gives the value again
            number = numbers.number_value(written_number, decimal)
            half_digit = numbers.half_last_digit(written_number, decimal)
            if half_digit and _value_or_none(key, number, unit) == value:
                step = half_digit * _STEP_FRACTION
                moved_value = _value_or_none(key, number + step, unit) or _value_or_none(key, number - step, unit)
                return abs(moved_value - value) * (1 / _STEP_FRACTION) if moved_value else 0.0
    except Unreadable:
        pass
    return 0.0


def _value_or_none(key: str, number: float | str, unit: str) -> float | None:
    """Return the SI value of a number in this unit, or None if the key would refuse it."""
    try:
        return float(read_value(key, f"{number} {unit}", floats_are_si=False)[1])
    except Unreadable:
        return None


def _has_plainly_decimal_point(text: str) -> bool:
    number = re.match(_NUMBER_WITH_ONE_POINT, text)
    return bool(number and not numbers.could_be_grouped(number[1], "."))


def ambiguous_point_warning(key: str, raw: object, other_numbers: Iterable[str] = ()) -> str | None:
    """Return the warning for a text such as "45.000 kg/h", whose point could group thousands, or else None.

    Parameters
    ----------
    key : str
        The key that was given the value.
    raw : object
        The value as the user gave it. Its point is always read as a decimal mark.
    other_numbers : iterable of str
        Other values by the same author, which may show that the point is meant as a decimal mark.
    """
    ambiguous = _AMBIGUOUS_POINT.fullmatch(raw) if isinstance(raw, str) else None
    if not ambiguous or not KEYS[key].is_numeric or KEYS[key].kind in ("number", "fraction"):
        return None
    digits, unit = ambiguous.group("digits", "unit")
    if _is_probably_decimal(digits, numbers.normalise_text(unit), other_numbers):
        return None
    # A comma in the point's place is accepted only with a US unit, and with those a point is always decimal.
    if unit and _value_or_none(key, digits.replace(".", ","), unit) is not None:
        return None
    in_thousands = digits.replace(".", "")
    if _value_or_none(key, in_thousands, unit) is None:
        return None  # only the decimal reading is within the key's bounds
    as_decimal = quote(f"{numbers.unambiguous_decimal(digits)} {unit}".strip())
    as_grouped = quote(f"{in_thousands} {unit}".strip())
    return (
        f"{key} = {quote(raw)} is read as {as_decimal}, but the point could group thousands. "
        f"Write {as_decimal} or {as_grouped}."
    )


def _is_probably_decimal(digits: str, unit: str, other_numbers: Iterable[str]) -> bool:
    if digits.endswith("0") or _SMALL_UNIT.match(unit):
        return False
    return bool(_LARGE_UNIT.match(unit)) or any(map(_has_plainly_decimal_point, other_numbers))
