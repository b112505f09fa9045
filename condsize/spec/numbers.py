"""Numbers as people type them: decimal commas, grouped thousands and fractions of an inch."""

from __future__ import annotations

import math
import re
import unicodedata

MAX_CHARACTERS = 200
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?:"
    r"(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>\d+)"
    r"|(?P<digits>(?:\d{1,3}(?:[ '_]\d{3}(?!\d))+|\d+|(?=[.,]\d))(?:[.,]\d+)*\.?)"
    r"(?:(?:[eE]| ?[x×*·] ?10\^)(?P<power>[+-]?\d+))?"
    r")",
    re.ASCII,
)


class Unreadable(ValueError):
    """A value that cannot be read. The message goes after the key and the value."""


def normalise_text(text: str) -> str:
    """One spelling for look-alike signs and spaces. Powers and fractions are spelled out first: 10² is not 102."""
    if len(text) > MAX_CHARACTERS:
        raise Unreadable(f"is longer than {MAX_CHARACTERS} characters. Write one number and its unit.")
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: "^" + m[0].translate(_SUPERSCRIPTS), text)
        text = re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text)
        text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text).replace("″", '"').replace("”", '"'))
        text = re.sub("[\u200b-\u200f\ufeff]", "", re.sub("[−–‐]", "-", re.sub("[⁄∕]", "/", text)))
        text = re.sub("[’′]", "'", text)
    return " ".join(text.split())


def split_number_and_unit(text: str) -> tuple[re.Match[str], str]:
    """The number at the head of a tidied text, and the unit after it."""
    match = _NUMBER.match(text)
    if not match:
        if re.match(r"[+-]?(nan|inf)", text, re.IGNORECASE):
            raise Unreadable("is not a finite number. Write the actual value.")
        raise Unreadable("does not start with a number.")
    rest = text[match.end() :].strip()
    if re.match(r"[-+*x×/^ ]*[\d(.,]", rest) and not re.match(r"1 ?/ ?[A-Za-z°]|\([A-Za-z]", rest):
        raise Unreadable("is an expression or more than one number. Work it out, and write one number and its unit.")
    return match, rest


def number_value(match: re.Match[str], decimal: str | None = None) -> float:
    """The number. `decimal` is the decimal mark, where the unit or the file settles it."""
    if match["under"]:
        if not int(match["under"]):
            raise Unreadable("divides by zero. Write a decimal number.")
        number = int(match["whole"] or 0) + int(match["over"]) / int(match["under"])
    else:
        number = float(f"{_plain(match, decimal)}e{match['power'] or 0}")
    if not math.isfinite(number):
        raise Unreadable("is not a finite number. Write the actual value.")
    return -number if match["sign"] == "-" else number


def half_last_digit(match: re.Match[str], decimal: str | None = None) -> float:
    """Half a unit of the last digit written. A vulgar fraction is exact."""
    if match["under"]:
        return 0.0
    return float(f"0.5e{int(match['power'] or 0) - len(_plain(match, decimal).partition('.')[2])}")


def unambiguous_decimal(digits: str) -> str:
    """A decimal number, spelled so that its point cannot be taken to group thousands."""
    if not could_be_grouped(digits, "."):
        return digits
    return digits.rstrip("0").rstrip(".") if digits.endswith("0") else digits + "0"


def could_be_grouped(digits: str, mark: str) -> bool:
    """Whether `mark` stands where a thousands separator would, as in 1,250."""
    return bool(re.fullmatch(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+", digits))


def _plain(match: re.Match[str], decimal: str | None) -> str:
    digits = re.sub("[ '_]", "", match["digits"])
    marks = re.findall("[.,]", digits)
    if not marks:
        return digits
    if len(set(marks)) == 2:
        head, _, tail = digits.rpartition(marks[-1])
        if could_be_grouped(head, marks[0]):
            return re.sub("[.,]", "", head) + "." + tail
    elif len(marks) > 1:
        if could_be_grouped(digits, marks[0]):
            return digits.replace(marks[0], "")
    else:
        mark = marks[0]
        if match["power"] or not could_be_grouped(digits, mark) or mark == (decimal or "."):
            return digits.replace(",", ".")
        if decimal:
            return digits.replace(mark, "")
        raise Unreadable(
            f"is ambiguous: the comma could be a decimal mark or group thousands. "
            f"Write {unambiguous_decimal(digits.replace(',', '.'))} or {digits.replace(',', '')}."
        )
    raise Unreadable("has its points or commas out of place. Write it with one decimal point.")
