"""This module reads the table ``[log.columns]``, which says what each heading of a plant's log stands for.

A spec holds the whole table as one value, a line of TOML. What the headings stand for is checked only
when a log is read, in ``tables/log_headings.py``.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import Any

from condsize.errors import InputError
from condsize.names import quote
from condsize.spec.numbers import Unreadable
from condsize.spec.toml import entries_under, parse_toml, with_table_entry

LOG_COLUMNS_KEY = "log.columns"
MAX_COLUMNS = 2000
_MAX_DOTS_IN_HEADING = 10
_FIX = 'Under [log.columns] write, say, TCI = "coolant.inlet_temperature [degF]".'


def _flattened(table: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yield each whole heading with its meaning. TOML takes an unquoted tag such as CH1.FLOW for nested tables."""
    for heading, meaning in table.items():
        if isinstance(meaning, Mapping) and prefix.count(".") < _MAX_DOTS_IN_HEADING:
            yield from _flattened(meaning, f"{prefix}{heading}.")
        else:
            yield f"{prefix}{heading}", meaning


def parse_log_columns(raw: object) -> dict[str, Any]:
    """Return the meaning of each heading, from a table or from the line that ``read_log_columns`` gives.

    Raises
    ------
    Unreadable
        If ``raw`` is not a table.
    """
    if isinstance(raw, str) and raw.lstrip().startswith("{"):
        try:
            raw = parse_toml(f"columns = {raw}", LOG_COLUMNS_KEY)["columns"]
        except InputError:
            raise Unreadable("is not a table.", _FIX) from None
    if not isinstance(raw, Mapping):
        raise Unreadable("is not a table.", _FIX)
    return dict(_flattened(raw))


def read_log_columns(raw: object, floats_are_si: bool) -> str:
    """Return the table as one line of TOML, which is how a spec holds it.

    This is the parser of the key ``log.columns``. It has no use for ``floats_are_si``, which every parser is given.

    Raises
    ------
    Unreadable
        If ``raw`` is not a table of texts, or has more than ``MAX_COLUMNS`` of them.
    """
    meanings = parse_log_columns(raw)
    if len(meanings) > MAX_COLUMNS:
        raise Unreadable(f"has over {MAX_COLUMNS} headings.", "Keep those that are used.")
    for heading, meaning in meanings.items():
        if not isinstance(meaning, str):
            raise Unreadable(f"gives {quote(heading)} no key and unit.", _FIX)
    items = (f"{_toml_string(heading)} = {_toml_string(meaning)}" for heading, meaning in meanings.items())
    return "{ " + ", ".join(items) + " }"


def _toml_string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", " ")  # JSON allows a bare DEL, but TOML does not


def merge_log_columns(entries: Mapping[Any, Any], base: object) -> Mapping[Any, Any]:
    """Return the entries with every ``log.columns.HEADING`` merged into one ``log.columns``.

    Parameters
    ----------
    entries : mapping
        Raw values by dotted key. None removes a heading.
    base : object
        The table to start from, unless the entries have a whole one of their own.
    """
    headings = entries_under(LOG_COLUMNS_KEY, entries)
    if not headings:
        return entries
    try:
        table = parse_log_columns(entries.get(LOG_COLUMNS_KEY, base))
    except Unreadable:
        table = {}
    table |= {heading: entries[key] for key, heading in headings.items()}
    return with_table_entry(LOG_COLUMNS_KEY, table, entries)
