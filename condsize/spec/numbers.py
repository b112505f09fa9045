"""This module reads numbers as people type them: with decimal commas, grouped thousands and fractions of an inch."""

from __future__ import annotations

import math
import re
import unicodedata

MAX_CHARACTERS = 200  # in one number with its unit

# A number at the start of a text: "-1.5", "1,250.5", "12 500", "4.4e-5", "2 x 10^3", "3/4" or "1-1/4".
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?:"
    r"(?:(?P<whole>\d+)[ -])?(?P<numerator>\d+)/(?P<denominator>\d+)"
    r"|(?P<digits>(?:\d{1,3}(?:[ '_]\d{3}(?!\d))+|\d+|(?=[.,]\d))(?:[.,]\d+)*\.?)"
    r"(?:(?:[eE]| ?[x×*·] ?10\^)(?P<exponent>[+-]?\d+))?"
    r")",
    re.ASCII,
)
# The patterns below are not always needed, so they are compiled on first use.
_NOT_FINITE = r"(?i)[+-]?(nan|inf)"  # "NaN", "-inf"
_ANOTHER_NUMBER = r"[-+*x×/^ ]*[\d(.,]"  # what follows the first number of "2 x 500 kW" or "30-35 degC"
_UNIT_LIKE_A_NUMBER = r"1 ?/ ?[A-Za-z°]|\([A-Za-z]"  # "1/K", "(kW)"
_SUPERSCRIPT_RUN = "[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+"  # the power in "10⁻⁵"
_BEFORE_VULGAR_FRACTION = "(?<=[0-9])(?=[¼-¾⅐-⅞])"  # the place between the two characters of "1¼"
_GROUPING_SPACES = "[ '_]"  # as in "12 500", "12'500" and "12_500"

_SUPERSCRIPT_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
# Unicode normalisation would turn º into a letter and ″ into two primes, so these are replaced before it.
_DEGREE_AND_INCH_SIGNS = str.maketrans({"º": "°", "˚": "°", "″": '"', "”": '"'})
# Slashes, dashes and primes become those of ASCII, and characters of no width are removed.
_LOOK_ALIKE_SIGNS = str.maketrans("⁄∕−–‐’′", "//---''", "\u200b\u200c\u200d\u200e\u200f\ufeff")


class Unreadable(ValueError):
    """Something that a user wrote cannot be read.

    This error stays inside condsize. Whoever knows where the text came from catches it, and
    reports it with its key or its cell in an ``InputError``. Its text is the reason and then the fix.

    Attributes
    ----------
    reason : str
        What is wrong. A function that is given only a value words this to follow the value, as in
        "is not a whole number."
    fix : str
        What to do about it, in whole sentences. It is empty if there is no particular advice.
    """

    def __init__(self, reason: str, fix: str = "") -> None:
        super().__init__(reason, fix)
        self.reason = reason
        self.fix = fix

    def __str__(self) -> str:
        return f"{self.reason} {self.fix}" if self.fix else self.reason


def not_finite_error() -> Unreadable:
    """Return the error for a value that is infinite or NaN."""
    return Unreadable("is not a finite number.", "Write the actual value.")


def normalise_text(text: str) -> str:
    """Return the text of a quantity with one spelling for signs that look alike, and with single spaces.

    Raises
    ------
    Unreadable
        If the text is longer than ``MAX_CHARACTERS``.

    Examples
    --------
    >>> normalise_text("4.4×10⁻⁵  m²K/W")
    '4.4×10^-5 m^2K/W'
    """
    if len(text) > MAX_CHARACTERS:
        raise Unreadable(f"is longer than {MAX_CHARACTERS} characters.", "Write one number and its unit.")
    if not text.isascii():
        # Powers and fractions come first, because Unicode normalisation would make 102 of 10² and 11/4 of 1¼.
        text = re.sub(_SUPERSCRIPT_RUN, lambda power: "^" + power[0].translate(_SUPERSCRIPT_DIGITS), text)
        text = re.sub(_BEFORE_VULGAR_FRACTION, " ", text)
        text = unicodedata.normalize("NFKC", text.translate(_DEGREE_AND_INCH_SIGNS))
        text = text.translate(_LOOK_ALIKE_SIGNS)
    return " ".join(text.split())


def split_number_and_unit(text: str) -> tuple[re.Match[str], str]:
    """Return the number at the start of a text, and the unit after it.

    Parameters
    ----------
    text : str
        A quantity that has been through ``normalise_text``.

    Returns
    -------
    number : re.Match
        The number as it was written. ``number_value`` gives its value.
    unit : str
        The rest of the text, which may be empty. It is not checked.

    Raises
    ------
    Unreadable
        If the text does not start with a number, or has a second one.
    """
    number = _NUMBER.match(text)
    if not number:
        if re.match(_NOT_FINITE, text):
            raise not_finite_error()
        raise Unreadable("does not start with a number.")
    unit = text[number.end() :].strip()
    if re.match(_ANOTHER_NUMBER, unit) and not re.match(_UNIT_LIKE_A_NUMBER, unit):
        raise Unreadable("is an expression or more than one number.", "Work it out, and write one number and its unit.")
    return number, unit


def number_value(number: re.Match[str], decimal: str | None = None) -> float:
    """Return the value of a written number, in whatever unit it was written.

    Parameters
    ----------
    number : re.Match
        The number, from ``split_number_and_unit``.
    decimal : {".", ",", None}
        The decimal mark, where the unit or the rest of the file shows which it is.

    Raises
    ------
    Unreadable
        If the number is malformed or not finite, or is ambiguous, as "1,250" is without ``decimal``.
    """
    if number["denominator"]:
        if not int(number["denominator"]):
            raise Unreadable("divides by zero.", "Write a decimal number.")
        magnitude = int(number["whole"] or 0) + int(number["numerator"]) / int(number["denominator"])
    else:
        magnitude = float(f"{_plain_digits(number, decimal)}e{number['exponent'] or 0}")
    if not math.isfinite(magnitude):
        raise not_finite_error()
    return -magnitude if number["sign"] == "-" else magnitude


def half_last_digit(number: re.Match[str], decimal: str | None = None) -> float:
    """Return half a unit of the last digit of a written number: 0.005 for "1.25", and 0 for the exact "3/4".

    The arguments are those of ``number_value``.
    """
    if number["denominator"]:
        return 0.0
    decimal_places = len(_plain_digits(number, decimal).partition(".")[2])
    return float(f"0.5e{int(number['exponent'] or 0) - decimal_places}")


def unambiguous_decimal(digits: str) -> str:
    """Return a decimal number spelled so that its point cannot be taken to group thousands.

    Examples
    --------
    >>> unambiguous_decimal("45.000"), unambiguous_decimal("1.234")
    ('45', '1.2340')
    """
    if not could_be_grouped(digits, "."):
        return digits
    return digits.rstrip("0").rstrip(".") if digits.endswith("0") else digits + "0"


def could_be_grouped(digits: str, mark: str) -> bool:
    """Return whether ``mark`` stands just where thousands separators would, as the comma does in "1,250"."""
    return bool(re.fullmatch(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+", digits))


def _plain_digits(number: re.Match[str], decimal: str | None) -> str:
    """Return the digits of a number as Python reads them: with a decimal point and no thousands separators."""
    digits = re.sub(_GROUPING_SPACES, "", number["digits"])
    marks = [character for character in digits if character in ".,"]
    if not marks:
        return digits
    if len(marks) == 1:
        return _resolve_single_mark(digits, marks[0], decimal, has_exponent=bool(number["exponent"]))
    first_mark = marks[0]
    if len(set(marks)) == 2:  # "1,250.5" or "1.250,5": the last mark is the decimal one
        whole_part, _, decimals = digits.rpartition(marks[-1])
        if could_be_grouped(whole_part, first_mark):
            return whole_part.replace(first_mark, "") + "." + decimals
    elif could_be_grouped(digits, first_mark):  # "1,250,000"
        return digits.replace(first_mark, "")
    raise Unreadable("has its points or commas out of place.", "Write it with one decimal point.")


def _resolve_single_mark(digits: str, mark: str, decimal: str | None, has_exponent: bool) -> str:
    """Return plain digits for a number with one point or comma, which may be decimal or may group thousands."""
    mark_is_decimal = has_exponent or not could_be_grouped(digits, mark) or mark == (decimal or ".")
    if mark_is_decimal:
        return digits.replace(",", ".")
    if decimal:
        return digits.replace(mark, "")
    raise Unreadable(
        "is ambiguous: the comma could be a decimal mark or group thousands.",
        f"Write {unambiguous_decimal(digits.replace(',', '.'))} or {digits.replace(',', '')}.",
    )
