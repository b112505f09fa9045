"""This module writes a spec as the text of a TOML file, from which the same spec can be read again."""

from __future__ import annotations

import json
import os
from contextlib import suppress
from pathlib import Path

from condsize.names import printable
from condsize.spec.axes import Axis, Tolerance
from condsize.spec.keys import KEYS
from condsize.spec.log_columns import LOG_COLUMNS_KEY, parse_log_columns
from condsize.spec.quantities import DIFFERENCE_KINDS, SI, UNITLESS_KINDS, Units
from condsize.spec.spec import Spec, axes_of, tolerances_of
from condsize.spec.values import Value

_STUDY_KEY_PREFIXES = ("select.", "optimize.")
_FULL_PRECISION = ".13g"  # all the figures of a float but those that the conversion of its unit disturbs
_MAX_US_DECIMALS = 4  # a value that needs more in US units was not written in them, and stays metric


def spec_text(spec: Spec, heading: str, path: Path, units: Units, studies: bool = False) -> str:
    """Return a spec as the text of a TOML file. Each value that the user wrote stays as it was written.

    Parameters
    ----------
    spec : Spec
        The spec.
    heading : str
        The comment at the top of the file, which may have several lines.
    path : Path
        Where the file is to be saved. Other files that the spec names are given relative to its folder.
    units : Units
        The units for values that the user did not write. US units are used only where they give a round number.
    studies : bool
        Whether to include the tables of ``sweep``, ``optimize``, ``select`` and ``uncertainty``.
    """
    folder = os.path.realpath(path.parent)
    lines_by_table = _value_tables(spec, folder, units, studies)
    if studies:
        lines_by_table |= _study_tables(spec, folder, units)

    lines = [f"# {printable(line)}" for line in heading.splitlines()]
    lines += lines_by_table.pop("", [])  # the keys that are in no table come first
    table_order = dict.fromkeys([*(key.rpartition(".")[0] for key in KEYS), *lines_by_table])
    for table in table_order:
        if table in lines_by_table:
            lines += ["", f"[{table}]", *lines_by_table[table]]
    return "\n".join(lines) + "\n"


def _value_tables(spec: Spec, folder: str, units: Units, with_studies: bool) -> dict[str, list[str]]:
    """Return the lines of each table that holds plain values."""
    tables: dict[str, list[str]] = {}
    for key, value in spec._values.items():
        if key == LOG_COLUMNS_KEY:
            meanings = parse_log_columns(value)
            tables[key] = [f"{_toml_string(heading)} = {_toml_string(text)}" for heading, text in meanings.items()]
        elif with_studies or not key.startswith(_STUDY_KEY_PREFIXES):
            table, _, name = key.rpartition(".")
            text = _value_text(key, value, folder, units, written=spec._written.get(key))
            tables.setdefault(table, []).append(f"{name} = {text}")
    return tables


def _study_tables(spec: Spec, folder: str, units: Units) -> dict[str, list[str]]:
    """Return the lines of each table that holds axes or tolerances."""
    tables = {
        table: [f"{_toml_string(axis.key)} = {_axis_text(axis, folder, units)}" for axis in axes_of(spec, table)]
        for table in ("sweep", "optimize.vary")
    }
    tables["uncertainty"] = [
        f"{_toml_string(tolerance.key)} = {_toml_string(_half_width(tolerance))}" for tolerance in tolerances_of(spec)
    ]
    return {table: lines for table, lines in tables.items() if lines}


def _toml_string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")  # JSON allows a bare DEL, but TOML does not


def _path_from(folder: str, path: str) -> str:
    """Return a path relative to a folder, or absolute if the two have only the root in common."""
    path = os.path.realpath(path)
    with suppress(ValueError):  # raised for a path on another drive
        if Path(os.path.commonpath([folder, path])) != Path(Path(path).anchor):
            path = os.path.relpath(path, folder)
    return Path(path).as_posix()


def _value_text(key: str, value: Value, folder: str, units: Units, written: str | None = None) -> str:
    """Return the TOML for the value of a key. ``written`` is the user's own text of it, if there is one."""
    definition = KEYS[key]
    if isinstance(value, bool):
        return str(value).lower()
    if definition.entry_key:
        entries = (_value_text(definition.entry_key, entry, folder, units) for entry in json.loads(str(value)))
        return f"[{', '.join(entries)}]"
    if isinstance(value, str):
        if definition.parser and value.startswith("{"):
            return value  # a table, which the spec holds as TOML already
        return _toml_string(_path_from(folder, value) if definition.kind == "file" else value)
    if definition.kind == "count":
        return str(int(value))
    if written is not None:
        with suppress(ValueError):
            if definition.kind in UNITLESS_KINDS and json.loads(written) == value:
                return written  # a plain number needs no quotes
        return _toml_string(written)
    if definition.kind == "number":
        return repr(value)
    return _toml_string(_quantity_text(key, value, units))


def _quantity_text(key: str, value: float, units: Units) -> str:
    """Return an SI value as a number with its unit, marked so that it is read again without any assumption."""
    kind = KEYS[key].kind
    converted = units.convert(value, kind)
    is_round = abs(converted - round(converted, _MAX_US_DECIMALS)) < 1e-9
    if not is_round:
        units = SI
    text = f"{units.convert(value, kind):{_FULL_PRECISION}} {units.unit(kind)}"
    if kind == "pressure" and units.system == "si":
        return f"{text} abs"
    if key == "fluid.gas.fraction":
        return f"{text}mol"
    return text


def _axis_text(axis: Axis, folder: str, units: Units) -> str:
    def text_of(value: Value) -> str:
        return _value_text(axis.key, value, folder, units)

    if axis.values is not None:
        return f"[{', '.join(map(text_of, axis.values.tolist()))}]"
    entries = [f"from = {text_of(axis.start)}", f"to = {text_of(axis.stop)}"]
    if axis.steps:
        entries.append(f"steps = {axis.steps}")
    if axis.logarithmic:
        entries.append('scale = "log"')
    return f"{{ {', '.join(entries)} }}"


def _half_width(tolerance: Tolerance) -> str:
    if tolerance.relative:
        return f"{100 * tolerance.size:{_FULL_PRECISION}} %"
    kind = KEYS[tolerance.key].kind
    if kind == "fraction":  # written with a per cent sign, it would be read as a relative tolerance
        return f"{tolerance.size:{_FULL_PRECISION}}"
    kind = DIFFERENCE_KINDS.get(kind, kind)
    return f"{SI.convert(tolerance.size, kind):{_FULL_PRECISION}} {SI.unit(kind)}".strip()
