"""This module defines ``Spec``, which holds every key that a user gave, and reads one from a file or a dict.

Reading does not stop at a mistake in a single key. The mistake is recorded in the spec, so that one
run can report it together with those that later checks find.
"""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from condsize.errors import InputError
from condsize.files import decode_text, read_bytes
from condsize.names import printable, quote
from condsize.spec.alternatives import keys_replaced_by
from condsize.spec.as_written import ambiguous_point_warning
from condsize.spec.axes import RANGE_WORDS, Axis, Tolerance, as_list, read_axis, read_tolerance
from condsize.spec.barometer import BAROMETER_KEY, BAROMETER_VARIED_APART, barometer_offset
from condsize.spec.composition import COMPOSITION_KEY, merge_components
from condsize.spec.hints import guess_keys, unknown_key_message
from condsize.spec.keys import ALTERNATIVE_KEYS, EQUIVALENT_KEYS, KEYS, STUDY_TABLES, example_line
from condsize.spec.kinds import tube_side_stream
from condsize.spec.log_columns import LOG_COLUMNS_KEY, merge_log_columns
from condsize.spec.numbers import Unreadable
from condsize.spec.preferred_units import infer_preferred_units
from condsize.spec.quantities import UNITLESS_KINDS
from condsize.spec.shares import KEY_BY_BASIS
from condsize.spec.toml import MAX_DEPTH, TOO_DEEP, Typed, parse_toml
from condsize.spec.values import FREE_OUTLET, RefusedValue, Value, is_free_outlet, normalise_key, read_value

T = TypeVar("T")

MAX_PROBLEMS = 40  # a file with more mistakes than this is probably not a spec at all
_MAX_SPEC_MEGABYTES = 1
# The name of every table of a spec, such as "fluid" and "fluid.gas".
_TABLES = {key.rsplit(".", depth)[0] for key in KEYS for depth in (1, 2) if key.count(".") >= depth} | set(STUDY_TABLES)


@dataclass(frozen=True, repr=False)
class Spec:
    """A spec is the description of a condenser and its duty, read into SI.

    Make one with ``load_spec``, and pass it to any function that takes a spec. Its attributes are not public.
    """

    # The value of each key, in SI. A key that could not be read holds NaN, so that other checks can go on.
    _values: dict[str, Value] = field(default_factory=dict)
    # The text of each value as it was written, by key. A number in SI from Python has none.
    _written: dict[str, str] = field(default_factory=dict)
    # For each of the STUDY_TABLES, the Axis or the Tolerance of each key in it.
    _studies: dict[str, dict[str, Any]] = field(default_factory=dict)
    # The message for each mistake, by the name of the entry that has it.
    _problems: dict[str, str] = field(default_factory=dict)
    # For an entry with a mistake, the key that it was probably meant to be.
    _meant: dict[str, str] = field(default_factory=dict)
    # The code and the message of a warning about how a value was read, by the name of its entry.
    _doubts: dict[str, tuple[str, str]] = field(default_factory=dict)
    # The absolute path of the spec's file, if it has one.
    _path: str = field(default="", compare=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Restore a pickled spec, which lacks some of the fields if an earlier release wrote it."""
        vars(self).update({"_meant": {}, "_doubts": {}} | state)

    def __repr__(self) -> str:
        return f"<Spec {self._values}>"


SpecSource: TypeAlias = Spec | Mapping[str, Any] | str | os.PathLike[str]


def axes_of(spec: Spec, table: str) -> list[Axis]:
    """Return the axes of a spec's "sweep" or "optimize.vary" table, with their gauge pressures made absolute."""
    axes = spec._studies.get(table, {}).values()
    return [axis.with_gauge_offset(barometer_offset(spec._values)) if axis.gauge else axis for axis in axes]


def tolerances_of(spec: Spec) -> list[Tolerance]:
    """Return the tolerances of a spec's "uncertainty" table."""
    return list(spec._studies.get("uncertainty", {}).values())


def named_files(spec: Spec) -> list[str]:
    """Return the path of every file that a spec names, in its keys or in its studies."""
    paths = [value for key, value in spec._values.items() if KEYS[key].kind == "file" and isinstance(value, str)]
    for axes in spec._studies.values():
        for key, axis in axes.items():
            if KEYS[key].kind == "file":
                paths += axis.values.tolist()
    return paths


def read_spec(source: SpecSource, overrides: Mapping[str, Any] | None = None, floats_are_si: bool = True) -> Spec:
    """Return the spec that a file or a dict describes, with any overrides applied.

    Parameters
    ----------
    source : Spec, mapping or path
        A spec that has been read, its tables as a dict, or a TOML file. The path "-" is standard input.
    overrides : mapping, optional
        Values by dotted key. Each replaces the spec's value, and any other key that says the same
        thing. None removes a key or a table.
    floats_are_si : bool
        Whether a bare number among the overrides is in SI. In a dict given as ``source`` it always
        is, and in a file it never is.

    Returns
    -------
    Spec
        The spec. Mistakes in single keys are recorded in it, and are raised when a case is set up from it.

    Raises
    ------
    InputError
        If the source as a whole cannot be read, or has more than ``MAX_PROBLEMS`` mistakes.
    """
    if isinstance(source, Spec):
        spec = source
    elif isinstance(source, Mapping):
        tables = merge_log_columns(merge_components(source, None), None)
        spec = _read_tables(tables, floats_are_si=True)
    elif isinstance(source, str | os.PathLike):
        label = "standard input" if source == "-" else str(source)
        spec = _read_file(read_bytes(source, _MAX_SPEC_MEGABYTES), label, Path(source).absolute())
    else:
        raise InputError(f"A spec is a path, a dict or a Spec, not {type(source).__name__}.")
    if overrides:
        spec = _with_overrides(spec, overrides, floats_are_si)
    return _with_whole_spec_checks(spec)


@lru_cache(maxsize=8)
def _read_file(data: bytes, label: str, path: Path) -> Spec:
    """Return the spec in a file's bytes. It is safe to cache, because nothing changes a spec once it is made."""
    text, encoding = decode_text(data, label)
    spec = _read_tables(parse_toml(text, label), floats_are_si=False)
    for key, value in spec._values.items():
        if encoding == "cp1252" and isinstance(value, str) and not value.isascii():
            warning = f"{key} was read as Windows-1252. If it looks wrong, save the spec as UTF-8."
            spec._doubts[key] = ("code-page", warning)
    _locate_files(spec, partial(path_beside, path))
    return replace(spec, _path=str(path))


def _locate_files(spec: Spec, locate: Callable[[str], str]) -> None:
    """Replace each path in a spec that is still being made by ``locate(path)``."""
    for key, value in spec._values.items():
        if KEYS[key].kind == "file" and isinstance(value, str):
            spec._values[key] = locate(value)
    for axes in spec._studies.values():
        for key, axis in axes.items():
            if KEYS[key].kind == "file":
                axes[key] = replace(axis, values=np.array([locate(path) for path in axis.values.tolist()]))


def locate_near_spec(spec: Spec, path: str) -> str:
    """Return the path of a file that is named outside the spec: in the working folder, or else beside the spec."""
    if spec._path and path and not os.path.lexists(path):
        beside_spec = path_beside(spec._path, path)
        if os.path.lexists(beside_spec):
            return beside_spec
    return path


def path_beside(naming_file: str | os.PathLike[str], path: str) -> str:
    """Return the absolute form of a path that is written in another file, and is relative to that file's folder."""
    expanded = os.path.expanduser(path)  # noqa: PTH111 (Path.expanduser raises for an unknown user)
    return str((Path(naming_file).parent / expanded).absolute())


def _with_overrides(spec: Spec, overrides: Mapping[str, Any], floats_are_si: bool) -> Spec:
    """Return a new spec that has the overrides in place of whatever they replace."""
    overrides = merge_components(overrides, spec._values.get(COMPOSITION_KEY))
    overrides = merge_log_columns(overrides, spec._values.get(LOG_COLUMNS_KEY))
    changes = _read_tables(overrides, floats_are_si, base=spec)
    _locate_files(changes, partial(locate_near_spec, spec))
    removed_prefixes = tuple(f"{name}." for name in _names_overridden(spec, overrides, changes))

    def kept(by_name: dict[str, T], table_prefix: str = "") -> dict[str, T]:
        return {
            name: item for name, item in by_name.items() if not f"{table_prefix}{name}.".startswith(removed_prefixes)
        }

    # NaN, which is not equal to itself, stands for a mistake. It is put back later if the mistake is still there.
    readable_values = {key: value for key, value in kept(spec._values).items() if value == value}
    return Spec(
        _values=readable_values | changes._values,
        _written=kept(spec._written) | changes._written,
        _studies={
            table: kept(spec._studies.get(table, {}), f"{table}.") | changes._studies.get(table, {})
            for table in STUDY_TABLES
        },
        _problems=kept(spec._problems) | changes._problems,
        _meant=kept(spec._meant) | changes._meant,
        _doubts=kept(spec._doubts) | changes._doubts,
        _path=spec._path,
    )


def _names_overridden(spec: Spec, overrides: Mapping[str, Any], changes: Spec) -> set[str]:
    """Return the keys and the tables of a spec that give way to the overrides, which were read as ``changes``."""
    entries = list(_dotted_entries(overrides))
    names = {name for name, _ in entries if name}
    equivalents = {key for name in names for key in EQUIVALENT_KEYS.get(name, ())}
    on_other_bases = {key for name in names for key in KEY_BY_BASIS.get(name, {}).values()}
    unreadable = {name: None for name in changes._problems if name in KEYS}
    alternatives = keys_replaced_by(changes._values | unreadable, spec._values)
    set_to_none = {name for name, raw in entries if raw is None}  # only this removes a whole table
    return ((names | equivalents | on_other_bases | alternatives) - _TABLES) | set_to_none


def with_values(spec: Spec, changes: Mapping[str, Value | None]) -> Spec:
    """Return a new spec with values that have been read already, such as those of one row of a table of cases.

    Parameters
    ----------
    spec : Spec
        The spec to start from.
    changes : mapping
        Values in SI, by key. Each also replaces any other key that says the same thing. None removes a key.
    """
    new_values = {key: value for key, value in changes.items() if value is not None}
    removed = {*changes, *keys_replaced_by(new_values, spec._values)}

    def kept(by_key: dict[str, T]) -> dict[str, T]:
        return {key: item for key, item in by_key.items() if key not in removed}

    return replace(
        spec, _values=kept(spec._values) | new_values, _written=kept(spec._written), _doubts=kept(spec._doubts)
    )


def _with_whole_spec_checks(spec: Spec) -> Spec:
    """Return the spec with the placeholders and the problems that depend on all its keys together."""
    # NaN stands in for each key that has a mistake, so that it is not reported as missing as well.
    placeholders = {
        meant_key: math.nan
        for name, meant_key in spec._meant.items()
        if meant_key == name or not _is_given_in_any_form(meant_key, spec)
    }
    barometer_problems = {
        f"{table}.{key}": f"[{table}] {key} {BAROMETER_VARIED_APART}"
        for table, axes in spec._studies.items()
        if table != "uncertainty" and BAROMETER_KEY in axes
        for key, axis in axes.items()
        if axis.gauge
    }
    if not placeholders and not barometer_problems:
        return spec
    return replace(spec, _values={**placeholders, **spec._values}, _problems=spec._problems | barometer_problems)


def _is_given_in_any_form(key: str, spec: Spec) -> bool:
    """Return whether the spec has a member of a group of alternatives to which this key belongs."""
    return any(key in group and not spec._values.keys().isdisjoint(group) for group in ALTERNATIVE_KEYS)


def _dotted_entries(tables: Mapping[Any, Any], prefix: str = "", depth: int = 0) -> Iterator[tuple[str, Any]]:
    """Yield the dotted name and the raw value of each entry in nested tables."""
    if depth > MAX_DEPTH:
        raise InputError(f"The spec {TOO_DEEP}")
    for part, raw in tables.items():
        name = normalise_key(prefix + str(part))
        if isinstance(raw, Mapping) and _is_table_of_entries(name, raw):
            yield from _dotted_entries(raw, name + ".", depth + 1)
        else:
            yield name, raw


def _is_table_of_entries(name: str, table: Mapping[Any, Any]) -> bool:
    """Return whether a table holds further entries, and is not one value such as a composition or a study's range."""
    is_study_range = _study_table_of(name) and any(str(word).lower() in RANGE_WORDS for word in table)
    is_empty_and_unknown = not table and name not in _TABLES
    return not (name in KEYS or is_study_range or is_empty_and_unknown)


@lru_cache(maxsize=1024)
def _study_table_of(name: str) -> str | None:
    """Return the study table that holds an entry, such as "sweep" for "sweep.duty.heat", or None."""
    return next((table for table in STUDY_TABLES if name.startswith(table + ".")), None)


def _with_study_heading(name: str, message: str) -> str:
    table = _study_table_of(name)
    return f"[{table}] {message}" if table else message


class _RefusedEntry(NamedTuple):
    """This record holds an entry that could not be read, until its message can be worded."""

    raw: object
    error: Unreadable | None  # None if it is the key that is unknown


def _read_tables(tables: Mapping[Any, Any], floats_are_si: bool, base: Spec | None = None) -> Spec:
    """Return a spec of these tables alone. ``base`` is the spec that they are to override, if there is one."""
    spec = Spec()
    names_seen: set[str] = set()
    refused: dict[str, _RefusedEntry] = {}
    maybe_ambiguous: dict[str, tuple[str, str]] = {}
    for name, raw in _dotted_entries(tables):
        if len(refused) >= MAX_PROBLEMS:
            _record_problems(spec, refused, base)
            raise InputError([*spec._problems.values(), "There are more mistakes. Check that this is a condsize spec."])
        if name.startswith("datasheet.") and isinstance(raw, str) and not raw.strip():
            raw = None  # a field of the form that is left blank
        if name == "$schema" or (raw is None and _can_be_removed(name, base)):
            continue
        try:
            if name in names_seen:
                raise Unreadable(f"{printable(name[:80])} is given twice, in two spellings.", "Keep one.")
            names_seen.add(name)
            if _is_known_name(name):
                _read_entry(spec, name, raw, floats_are_si)
                if key_and_text := _first_ambiguous_text(name, raw):
                    maybe_ambiguous[name] = key_and_text
            else:
                refused[name] = _RefusedEntry(raw, error=None)
        except Unreadable as error:
            refused[name] = _RefusedEntry(raw, error)
    if maybe_ambiguous:
        _record_ambiguous_numbers(spec, maybe_ambiguous, base)
    if refused:
        _record_problems(spec, refused, base)
    return spec


def _is_known_name(name: str) -> bool:
    # A value given to the table "fluid.gas" itself is treated as an unknown key, for which the hints are better.
    return name in KEYS or bool(_study_table_of(name)) or (name in _TABLES and name != "fluid.gas")


def _can_be_removed(name: str, base: Spec | None) -> bool:
    """Return whether None may be given for a name. An unknown one is a mistake, unless ``base`` has it to remove."""
    if name in KEYS or name in _TABLES or _study_table_of(name):
        return True
    return base is not None and any(f"{mistaken}.".startswith(f"{name}.") for mistaken in base._problems)


def _read_entry(spec: Spec, name: str, raw: object, floats_are_si: bool) -> None:
    """Read one entry with a known name into a spec that is still being made, or raise ``Unreadable``."""
    if table := _study_table_of(name):
        key = name.removeprefix(table + ".")
        study_entry: Axis | Tolerance
        if table == "uncertainty":
            study_entry = read_tolerance(key, raw, floats_are_si)
        else:
            study_entry = read_axis(key, raw, floats_are_si, stepped=table == "sweep")
        spec._studies.setdefault(table, {})[key] = study_entry
    elif name in _TABLES:
        example = next((example_line(key) for key in KEYS if key.startswith(name + ".")), '"tube.fin_density" = …')
        raise Unreadable(f"{name} = {quote(raw)} must be a table.", f"Write [{name}] and, under it, {example}")
    elif is_free_outlet(name, raw):
        spec._values[name] = FREE_OUTLET
    else:
        stored_key, value = read_value(name, raw, floats_are_si)
        if stored_key in spec._values:
            raise Unreadable(f"{name} says the same as {stored_key}, which is given too.", "Keep one.")
        spec._values[stored_key] = value
        if isinstance(raw, Typed):
            spec._written[stored_key] = raw.text
        elif isinstance(raw, str) or (KEYS[name].kind in UNITLESS_KINDS and isinstance(raw, int | float)):
            spec._written[stored_key] = str(raw)


def _first_ambiguous_text(name: str, raw: Any) -> tuple[str, str] | None:
    """Return the key of an entry and the first of its texts whose point could group thousands, or None."""
    table = _study_table_of(name)
    key = name.removeprefix(f"{table}.") if table else name
    if not table:
        items = [raw]
    elif hasattr(raw, "dtype"):
        items = []  # an array from Python was not typed by hand
    elif isinstance(raw, Mapping):
        items = list(raw.values())
    else:
        items = as_list(raw)
    for item in items:
        text = item.text if isinstance(item, Typed) else item
        if ambiguous_point_warning(key, text):
            return key, text
    return None


def _record_ambiguous_numbers(spec: Spec, maybe_ambiguous: dict[str, tuple[str, str]], base: Spec | None) -> None:
    """Record a warning for each of these texts, unless the spec's other numbers show that its point is decimal."""
    written = (base or spec)._written | spec._written
    other_numbers = [text for key, text in written.items() if KEYS[key].is_numeric]
    for name, (key, text) in maybe_ambiguous.items():
        if warning := ambiguous_point_warning(key, text, other_numbers):
            spec._doubts[name] = ("ambiguous-number", _with_study_heading(name, warning))


def _record_problems(spec: Spec, refused: dict[str, _RefusedEntry], base: Spec | None) -> None:
    """Record the message of each refused entry. This comes last, so that each fix can be in the spec's own units."""
    base = base or spec
    preferred_units = infer_preferred_units(base._written | spec._written)
    tube_side = tube_side_stream(base._values | spec._values)
    for name, (raw, error) in refused.items():
        if error is None:
            guesses = guess_keys(name, raw, preferred_units, tube_side)
            spec._problems[name] = unknown_key_message(name, guesses)
            if guesses:
                spec._meant[name] = guesses[0].key
        else:
            message = error.message(preferred_units) if isinstance(error, RefusedValue) else str(error)
            spec._problems[name] = _with_study_heading(name, message)
            if name in KEYS:
                spec._meant[name] = name
