"""This module parses the TOML of a spec into nested tables, and explains any mistake in its syntax."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import tomli

from condsize.errors import InputError
from condsize.names import fold_name, quote

MAX_DEPTH = 32
TOO_DEEP = f"is nested more than {MAX_DEPTH} deep. A spec needs three levels at most."

# A string in any of TOML's four kinds of quotes, closed or not, or a comment: "a [b]", '''text''' or # remark.
_STRING_OR_COMMENT = re.compile(
    r'""".*?(?:"""|\Z)|\'\'\'.*?(?:\'\'\'|\Z)|"(?:[^"\\\n]|\\.)*+"?|\'[^\'\n]*\'?|#[^\n]*', re.DOTALL
)
_NO_BREAK_SPACE = "[\u00a0\u2007\u202f]"  # as in text that is pasted from a web page or a word processor
_BRACKET = r"[\[\]{}]"
_END_OF_KEY = r"[\n,=]"  # none of these can stand within a dotted key such as fluid.gas.flow
_LINE_NUMBER = r"line (\d+)"  # in tomli's "Invalid value (at line 3, column 8)"
_CURLY_QUOTE = "[“”„‘’]"
_QUOTE_OR_BRACKET = "[\"'\\[{]"  # what opens a string, a list or a table
_MAX_LINE_REPEATED = 100  # characters; a longer line is not written out again in its corrected form


class Typed(float):
    """This is a number from a TOML file that keeps its spelling, because 0.90 says more than 0.9 does.

    Attributes
    ----------
    text : str
        The number as it was typed.
    """

    text: str

    def __new__(cls, text: str) -> Typed:
        number = super().__new__(cls, text)
        number.text = str(text)
        return number


def parse_toml(text: str, name: object) -> dict[str, Any]:
    """Return the nested tables of a TOML text, with each float as a ``Typed``.

    Parameters
    ----------
    text : str
        The TOML.
    name : object
        What messages call the text, such as the path of its file.

    Raises
    ------
    InputError
        If the text is not valid TOML, or is nested more than ``MAX_DEPTH`` deep.
    """
    text = re.sub(_NO_BREAK_SPACE, " ", text)
    if _nesting_depth(text) > MAX_DEPTH:
        raise InputError(f"{name}: {TOO_DEEP}")
    try:
        return tomli.loads(text, parse_float=Typed)
    except ValueError as error:
        # tomli's own message is read here and in `_syntax_fix`. It has no field for the cause of an error, and a
        # plain ValueError, as for a very long integer, has none for the line either.
        parser_message = str(error)
        line_number = re.search(_LINE_NUMBER, parser_message)
        line = text.split("\n")[int(line_number[1]) - 1] if line_number else text.rstrip().rpartition("\n")[2]
        raise InputError(
            f"{name}: is not valid TOML: {parser_message[:200]}, at {quote(line.strip())}. "
            + _syntax_fix(line, parser_message)
        ) from None


def _nesting_depth(text: str) -> int:
    """Return the deepest nesting of brackets or dotted keys, found before the parser can spend time or stack on it."""
    structure = _STRING_OR_COMMENT.sub("s", text)
    depth = deepest = 0
    for bracket in re.findall(_BRACKET, structure):
        depth = depth + 1 if bracket in "[{" else max(depth - 1, 0)
        deepest = max(deepest, depth)
    return max(deepest, *(key.count(".") for key in re.split(_END_OF_KEY, structure)))


def _syntax_fix(line: str, parser_message: str) -> str:
    if re.search(_CURLY_QUOTE, line):
        return 'Replace the curly quotes by straight ones (").'
    if "\\" in line:
        return "A backslash must be doubled in quotes. If you typed none, save the file as UTF-8."
    if "overwrite" in parser_message or "twice" in parser_message:
        return "Give each key and each table once."
    key, _, value = (part.strip() for part in line.partition("#")[0].partition("="))
    lacks_quotes = value and not re.search(_QUOTE_OR_BRACKET, value)
    if lacks_quotes and len(line) < _MAX_LINE_REPEATED and line.isprintable():
        return f'Put the value in quotes: {key} = "{value}"'
    return 'A line is a [table], or key = "value".'


def entries_under(table_key: str, entries: Mapping[Any, Any]) -> dict[Any, str]:
    """Return the dotted keys that each set one item of a table-valued key, with the name of that item.

    Examples
    --------
    >>> entries_under("fluid.composition", {'fluid.composition."n-butane"': "40 %mol", "duty.heat": "1 MW"})
    {'fluid.composition."n-butane"': 'n-butane'}
    """
    item_names = {}
    for key in entries:
        parts = str(key).split(".", 2)
        if len(parts) == 3 and fold_name(parts[0] + parts[1]) == fold_name(table_key):
            item_names[key] = parts[2].strip().strip("\"'")
    return item_names


def with_table_entry(table_key: str, table: Mapping[Any, Any], entries: Mapping[Any, Any]) -> dict[Any, Any]:
    """Return the entries with one whole table in place of the dotted keys that set its items.

    An item whose value is None is left out. A table with no items left becomes None, which removes its key.
    """
    item_keys = entries_under(table_key, entries)
    other_entries = {key: raw for key, raw in entries.items() if key not in item_keys}
    items = {name: raw for name, raw in table.items() if raw is not None}
    return other_entries | {table_key: items or None}
