"""A spec file as nested tables."""

from __future__ import annotations

import re
from typing import Any

import tomli

from condsize.errors import InputError
from condsize.names import quote

MAX_DEPTH = 32
TOO_DEEP = f"is nested more than {MAX_DEPTH} deep. A spec needs three levels at most."
_STRINGS_AND_COMMENTS = re.compile(
    r'""".*?(?:"""|\Z)|\'\'\'.*?(?:\'\'\'|\Z)|"(?:[^"\\\n]|\\.)*+"?|\'[^\'\n]*\'?|#[^\n]*', re.DOTALL
)


class Typed(float):
    """A number that keeps its spelling: 0.90 says more than 0.9."""

    text: str

    def __new__(cls, text: str) -> Typed:
        number = super().__new__(cls, text)
        number.text = str(text)
        return number


def parse_toml(text: str, name: object) -> dict[str, Any]:
    text = re.sub("[\u00a0\u2007\u202f]", " ", text)  # no-break spaces, from a web page or a word processor
    if _depth(text) > MAX_DEPTH:
        raise InputError(f"{name}: {TOO_DEEP}")
    try:
        return tomli.loads(text, parse_float=Typed)
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
        raise InputError(
            f"{name}: is not valid TOML: {str(error)[:200]}, at {quote(line.strip())}. {_fix(line, str(error))}"
        ) from None


def _depth(text: str) -> int:
    """Brackets or dotted parts, counted before the parser can spend time or stack on them."""
    bare = _STRINGS_AND_COMMENTS.sub("s", text)
    depth = deepest = 0
    for bracket in re.findall(r"[\[\]{}]", bare):
        depth = max(depth + (1 if bracket in "[{" else -1), 0)
        deepest = max(deepest, depth)
    return max(deepest, *(part.count(".") for part in re.split(r"[\n,=]", bare)))


def _fix(line: str, error: str) -> str:
    key, equals, value = (part.strip() for part in line.partition("#")[0].partition("="))
    if re.search("[“”„‘’]", line):
        return 'Replace the curly quotes by straight ones (").'
    if "\\" in line:
        return "A backslash must be doubled in quotes. If you typed none, save the file as UTF-8."
    if "overwrite" in error or "twice" in error:
        return "Give each key and each table once."
    if equals and value and not re.search("[\"'\\[{]", value) and len(line) < 100 and line.isprintable():
        return f'Put the value in quotes: {key} = "{value}"'
    return 'A line is a [table], or key = "value".'
