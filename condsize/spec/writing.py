"""A spec as the text of a file."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from pathlib import Path

from condsize.names import printable
from condsize.spec.keys import KEYS
from condsize.spec.quantities import BARE_KINDS, Units
from condsize.spec.spec import Spec
from condsize.spec.values import Value

_STUDIES = ("select.", "optimize.")


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _seen_from(folder: str, path: str) -> str:
    """A file that a spec names is looked for beside the spec."""
    path = os.path.realpath(path)
    with suppress(ValueError):  # another drive
        if Path(os.path.commonpath([folder, path])) != Path(Path(path).anchor):
            path = os.path.relpath(path, folder)
    return Path(path).as_posix()


def _value(name: str, value: Value, written: str | None, folder: str, units: Units) -> str:
    key = KEYS[name]
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        if key.read and value.startswith("{"):
            return value
        return _quoted(_seen_from(folder, value) if key.kind == "file" else value)
    if key.kind == "count":
        return str(int(value))
    if written is not None:
        with suppress(ValueError):
            if key.kind in BARE_KINDS and json.loads(written) == value:
                return written
        return _quoted(written)
    if key.kind == "number":
        return repr(value)
    # In US units only where that is as exact.
    us = units.convert(value, key.kind)
    units = units if abs(us - round(us, 4)) < 1e-9 else Units("si")
    return _quoted(f"{units.convert(value, key.kind):.13g} {units.unit(key.kind)}")


def spec_text(spec: Spec, heading: str, path: Path, units: Units) -> str:
    """Without the tables of studies. Each value stays as it was written."""
    folder = os.path.realpath(path.parent)
    tables: dict[str, list[str]] = {"": []}
    for name, value in spec._values.items():
        if not name.startswith(_STUDIES):
            table, _, leaf = name.rpartition(".")
            text = _value(name, value, spec._written.get(name), folder, units)
            tables.setdefault(table, []).append(f"{leaf} = {text}")
    order = list(dict.fromkeys(name.rpartition(".")[0] for name in KEYS))
    lines = [*(f"# {printable(line)}" for line in heading.splitlines()), *tables.pop("")]
    for table in sorted(tables, key=order.index):
        lines += ["", f"[{table}]", *tables[table]]
    return "\n".join(lines) + "\n"
