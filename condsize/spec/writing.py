"""A spec as the text of a file."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from pathlib import Path

from condsize.names import printable
from condsize.spec.axes import Axis
from condsize.spec.keys import KEYS
from condsize.spec.log_columns import LOG_COLUMNS_KEY as COLUMNS
from condsize.spec.log_columns import parse_log_columns
from condsize.spec.quantities import SI, UNITLESS_KINDS, Units
from condsize.spec.spec import Spec, axes_of, tolerances_of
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
    if key.entry_key:
        return f"[{', '.join(_value(key.entry_key, item, None, folder, units) for item in json.loads(str(value)))}]"
    if isinstance(value, str):
        if key.parser and value.startswith("{"):
            return value
        return _quoted(_seen_from(folder, value) if key.kind == "file" else value)
    if key.kind == "count":
        return str(int(value))
    if written is not None:
        with suppress(ValueError):
            if key.kind in UNITLESS_KINDS and json.loads(written) == value:
                return written
        return _quoted(written)
    if key.kind == "number":
        return repr(value)
    # In US units only where that is as exact.
    us = units.convert(value, key.kind)
    units = units if abs(us - round(us, 4)) < 1e-9 else Units("si")
    absolute = " abs" * (key.kind == "pressure" and units.system == "si")
    basis = "mol" * (name == "fluid.gas.fraction")
    return _quoted(f"{units.convert(value, key.kind):.13g} {units.unit(key.kind)}{absolute}{basis}")


def _axis(axis: Axis, folder: str, units: Units) -> str:
    def one(value: Value) -> str:
        return _value(axis.key, value, None, folder, units)

    if axis.values is not None:
        return f"[{', '.join(map(one, axis.values.tolist()))}]"
    steps, scale = f", steps = {axis.steps}" * bool(axis.steps), ', scale = "log"' * axis.logarithmic
    return f"{{ from = {one(axis.start)}, to = {one(axis.stop)}{steps}{scale} }}"


def _studies(spec: Spec, folder: str, units: Units) -> dict[str, list[str]]:
    tables = {
        table: [f"{_quoted(axis.key)} = {_axis(axis, folder, units)}" for axis in axes_of(spec, table)]
        for table in ("sweep", "optimize.vary")
    }
    tables["uncertainty"] = []
    for each in tolerances_of(spec):
        kind = {"temperature": "difference", "pressure": "pressure_drop"}.get(KEYS[each.key].kind, KEYS[each.key].kind)
        own = f"{each.size:.13g}" if kind == "fraction" else f"{SI.convert(each.size, kind):.13g} {SI.unit(kind)}"
        size = f"{100 * each.size:.13g} %" if each.relative else own
        tables["uncertainty"].append(f"{_quoted(each.key)} = {_quoted(size.strip())}")
    return {table: lines for table, lines in tables.items() if lines}


def spec_text(spec: Spec, heading: str, path: Path, units: Units, studies: bool = False) -> str:
    """With or without the tables of its `studies`. Each value stays as it was written."""
    folder = os.path.realpath(path.parent)
    tables: dict[str, list[str]] = {"": []}
    for name, value in spec._values.items():
        if name == COLUMNS:
            tables[name] = [
                f"{_quoted(heading)} = {_quoted(text)}" for heading, text in parse_log_columns(value).items()
            ]
        elif studies or not name.startswith(_STUDIES):
            table, _, leaf = name.rpartition(".")
            text = _value(name, value, spec._written.get(name), folder, units)
            tables.setdefault(table, []).append(f"{leaf} = {text}")
    order = list(dict.fromkeys(name.rpartition(".")[0] for name in KEYS))
    tables |= _studies(spec, folder, units) if studies else {}
    order += [table for table in tables if table not in order]
    lines = [*(f"# {printable(line)}" for line in heading.splitlines()), *tables.pop("")]
    for table in sorted(tables, key=order.index):
        lines += ["", f"[{table}]", *tables[table]]
    return "\n".join(lines) + "\n"
