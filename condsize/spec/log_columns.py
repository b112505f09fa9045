"""[log.columns] as a spec holds it: each of a log's own headings, with what it stands for."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from typing import Any

from condsize.errors import InputError
from condsize.names import fold_name, quote
from condsize.spec.numbers import Unreadable
from condsize.spec.toml import parse_toml

LOG_COLUMNS_KEY = "log.columns"
MAX_COLUMNS = 2000
EXAMPLE = 'Under [log.columns] write, say, TCI = "coolant.inlet_temperature [degF]".'


def _flat(table: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """TOML takes an unquoted tag such as CH1.FLOW for a table within a table."""
    for heading, meaning in table.items():
        if isinstance(meaning, Mapping) and prefix.count(".") < 10:
            yield from _flat(meaning, f"{prefix}{heading}.")
        else:
            yield f"{prefix}{heading}", meaning


def parse_log_columns(raw: object) -> dict[str, Any]:
    """From a table, or from the text that `read_columns` gives."""
    if isinstance(raw, str) and raw.lstrip().startswith("{"):
        try:
            raw = parse_toml(f"columns = {raw}", LOG_COLUMNS_KEY)["columns"]
        except InputError:
            raise Unreadable(f"is not a table. {EXAMPLE}") from None
    if not isinstance(raw, Mapping):
        raise Unreadable(f"is not a table. {EXAMPLE}")
    return dict(_flat(raw))


def read_log_columns(raw: object, floats_are_si: bool) -> str:
    """As an inline table of TOML. The meanings are checked when a log is read."""
    columns = parse_log_columns(raw)
    if len(columns) > MAX_COLUMNS:
        raise Unreadable(f"has over {MAX_COLUMNS} headings. Keep those that are used.")
    for heading, meaning in columns.items():
        if not isinstance(meaning, str):
            raise Unreadable(f"gives {quote(heading)} no key and unit. {EXAMPLE}")
    texts = ((json.dumps(text, ensure_ascii=False).replace("\x7f", " ") for text in pair) for pair in columns.items())
    return "{ " + ", ".join(" = ".join(pair) for pair in texts) + " }"


def merge_log_columns(entries: Mapping[Any, Any], base: object) -> Mapping[Any, Any]:
    """Fold each `log.columns.HEADING` into one `log.columns`, which starts as `base`. None removes it."""
    paths = {key: str(key).split(".", 2) for key in entries}
    parts = {
        key: path[2]
        for key, path in paths.items()
        if len(path) == 3 and fold_name(path[0] + path[1]) == fold_name(LOG_COLUMNS_KEY)
    }
    if not parts:
        return entries
    try:
        table = parse_log_columns(entries.get(LOG_COLUMNS_KEY, base))
    except Unreadable:
        table = {}
    table |= {heading.strip().strip("\"'"): entries[key] for key, heading in parts.items()}
    rest = {key: raw for key, raw in entries.items() if key not in parts}
    return rest | {LOG_COLUMNS_KEY: {heading: raw for heading, raw in table.items() if raw is not None} or None}
