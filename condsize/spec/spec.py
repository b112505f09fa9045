"""A spec: every key that was given, read into SI."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import numpy as np

from condsize.errors import InputError
from condsize.files import decode_text, read_bytes
from condsize.names import printable, quote
from condsize.spec.as_written import ambiguous_point_warning
from condsize.spec.axes import RANGE_WORDS, Axis, Tolerance, as_list, read_axis, read_tolerance
from condsize.spec.barometer import BAROMETER_KEY, BAROMETER_VARIED_APART, barometer_offset
from condsize.spec.composition import merge_components
from condsize.spec.keys import ALTERNATIVE_KEYS, EQUIVALENT_KEYS, KEYS, STUDY_TABLES, example_line
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.spec.log_columns import merge_log_columns
from condsize.spec.numbers import Unreadable
from condsize.spec.preferred_units import Hinted, infer_preferred_units
from condsize.spec.quantities import UNITLESS_KINDS
from condsize.spec.shares import KEY_BY_BASIS
from condsize.spec.toml import MAX_DEPTH, TOO_DEEP, Typed, parse_toml
from condsize.spec.values import FREE_OUTLET, Value, is_free_outlet, normalise_key, read_value

T = TypeVar("T")
MAX_PROBLEMS = 40
_TABLES = {key.rsplit(".", depth)[0] for key in KEYS for depth in (1, 2) if key.count(".") >= depth} | set(STUDY_TABLES)


@dataclass(frozen=True, repr=False)
class Spec:
    """A spec that has been read. Make one with `load_spec`; its attributes are not public.

    A key whose value could not be read is in `_problems`, and holds NaN so that other checks can go on.
    """

    _values: dict[str, Value] = field(default_factory=dict)
    _written: dict[str, str] = field(default_factory=dict)
    _studies: dict[str, dict[str, Any]] = field(default_factory=dict)
    _problems: dict[str, str] = field(default_factory=dict)
    _meant: dict[str, str] = field(default_factory=dict)  # for a problem, the key that it was probably meant to be
    _doubts: dict[str, tuple[str, str]] = field(default_factory=dict)  # a warning's code and text, by key
    _path: str = field(default="", compare=False)  # of its file

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A spec that an earlier release pickled lacks the later fields."""
        vars(self).update({"_meant": {}, "_doubts": {}} | state)

    def __repr__(self) -> str:
        return f"<Spec {self._values}>"


SpecSource: TypeAlias = Spec | Mapping[str, Any] | str | os.PathLike[str]


def axes_of(spec: Spec, table: str) -> list[Axis]:
    """Their pressures are absolute."""
    axes = spec._studies.get(table, {}).values()
    return [axis.with_gauge_offset(barometer_offset(spec._values)) if axis.gauge else axis for axis in axes]


def named_files(spec: Spec) -> list[str]:
    """In any of its keys, and in its studies."""
    files = [value for key, value in spec._values.items() if KEYS[key].kind == "file" and isinstance(value, str)]
    axes = (axis for axes in spec._studies.values() for key, axis in axes.items() if KEYS[key].kind == "file")
    return files + [path for axis in axes for path in axis.values.tolist()]


def tolerances_of(spec: Spec) -> list[Tolerance]:
    return list(spec._studies.get("uncertainty", {}).values())


def read_spec(source: SpecSource, overrides: Mapping[str, Any] | None = None, floats_are_si: bool = True) -> Spec:
    """Read without raising for the mistakes in single keys, so that later checks can add theirs."""
    if isinstance(source, Spec):
        spec = source
    elif isinstance(source, Mapping):
        spec = _read_tables(merge_log_columns(merge_components(source, None), None), floats_are_si=True)
    elif isinstance(source, str | os.PathLike):
        name = "standard input" if source == "-" else str(source)
        spec = _read_file(read_bytes(source, 1), name, Path(source).absolute())
    else:
        raise InputError(f"A spec is a path, a dict or a Spec, not {type(source).__name__}.")
    return _settled(_overridden(spec, overrides, floats_are_si) if overrides else spec)


@lru_cache(maxsize=8)
def _read_file(data: bytes, label: str, source: Path) -> Spec:
    """Kept for a script that reads one file again and again: nothing changes a spec once it is made."""
    text, encoding = decode_text(data, label)
    spec = _read_tables(parse_toml(text, label), floats_are_si=False)
    for name, value in spec._values.items():
        if encoding == "cp1252" and isinstance(value, str) and not value.isascii():
            doubt = f"{name} was read as Windows-1252. If it looks wrong, save the spec as UTF-8."
            spec._doubts[name] = "code-page", doubt
    _find_files(spec, partial(path_beside, source))
    return replace(spec, _path=str(source))


def _find_files(spec: Spec, find: Callable[[str], str]) -> None:
    for name, value in spec._values.items():
        if KEYS[name].kind == "file" and isinstance(value, str):
            spec._values[name] = find(value)
    for axes in spec._studies.values():
        for name, axis in axes.items():
            if KEYS[name].kind == "file":
                axes[name] = replace(axis, values=np.array([find(path) for path in axis.values.tolist()]))


def locate_near_spec(spec: Spec, path: str) -> str:
    """A file that is named outside the spec is in the working folder, or else beside the spec."""
    if spec._path and path and not os.path.lexists(path) and os.path.lexists(beside := path_beside(spec._path, path)):
        return beside
    return path


def path_beside(source: str | os.PathLike[str], path: str) -> str:
    """Where a file is that another file names."""
    return str((Path(source).parent / os.path.expanduser(path)).absolute())  # noqa: PTH111 (Path's raises for ~nobody)


def _overridden(spec: Spec, overrides: Mapping[str, Any], floats_are_si: bool) -> Spec:
    overrides = merge_components(overrides, spec._values.get("fluid.composition"))
    overrides = merge_log_columns(overrides, spec._values.get("log.columns"))
    changes = _read_tables(overrides, floats_are_si, spec)
    _find_files(changes, partial(locate_near_spec, spec))
    entries = list(_entries(overrides))
    named = {name for name, _ in entries if name}
    sisters = {
        sister for name in named for sister in (*EQUIVALENT_KEYS.get(name, ()), *KEY_BY_BASIS.get(name, {}).values())
    }
    tried = {name: None for name in changes._problems if name in KEYS}
    gone = (named | sisters | keys_replaced_by(changes._values | tried, spec._values)) - _TABLES
    under = tuple(f"{name}." for name in (*gone, *(name for name, raw in entries if raw is None)))

    def kept(mapping: dict[str, T], prefix: str = "") -> dict[str, T]:
        return {k: v for k, v in mapping.items() if not f"{prefix}{k}.".startswith(under)}

    return Spec(
        {k: v for k, v in kept(spec._values).items() if v == v} | changes._values,
        kept(spec._written) | changes._written,
        {t: kept(spec._studies.get(t, {}), f"{t}.") | changes._studies.get(t, {}) for t in STUDY_TABLES},
        kept(spec._problems) | changes._problems,
        kept(spec._meant) | changes._meant,
        kept(spec._doubts) | changes._doubts,
        spec._path,
    )


def with_values(spec: Spec, changes: Mapping[str, Value | None]) -> Spec:
    """With values that have been read already, as one row of a table of cases has them. None removes a key."""
    gone = {
        *changes,
        *keys_replaced_by({key: None for key, value in changes.items() if value is not None}, spec._values),
    }

    def kept(mapping: dict[str, T]) -> dict[str, T]:
        return {key: value for key, value in mapping.items() if key not in gone}

    values = kept(spec._values) | {key: value for key, value in changes.items() if value is not None}
    return replace(spec, _values=values, _written=kept(spec._written), _doubts=kept(spec._doubts))


def _settled(spec: Spec) -> Spec:
    """With what depends on the spec as a whole."""
    unread = {
        meant: math.nan
        for name, meant in spec._meant.items()
        if meant == name or not any(meant in group and set(group) & set(spec._values) for group in ALTERNATIVE_KEYS)
    }
    together = {
        f"{table}.{key}": f"[{table}] {key} {BAROMETER_VARIED_APART}"
        for table, axes in spec._studies.items()
        if table != "uncertainty" and BAROMETER_KEY in axes
        for key, axis in axes.items()
        if axis.gauge
    }
    if not unread and not together:
        return spec
    return replace(spec, _values={**unread, **spec._values}, _problems=spec._problems | together)


def keys_replaced_by(changes: Mapping[str, Any], values: Mapping[str, Any]) -> set[str]:
    """The keys of `values` that say the same thing as one of `changes`, and so give way to it."""
    gone = {other for group in ALTERNATIVE_KEYS if any(name in changes for name in group) for other in group}
    if "tube.root_diameter" not in values and "tube.root_diameter" not in changes:
        gone -= {"tube.fin_height", "tube.outer_diameter"}  # here they fix the root between them
    flows = {"coolant.flow", "coolant.volume_flow", "coolant.molar_flow"}
    ends = set(COOLANT_OUTLET_KEYS)
    duties = {"duty.heat", "fluid.flow", "fluid.molar_flow", "duty.refrigeration_capacity", "duty.compressor_power"}
    present = {*values, *changes}
    if not duties & present and not flows & set(changes):
        gone -= flows  # with no duty an outlet cannot stand for the flow: the two are a plant's readings
    if not (duties - {"duty.compressor_power"}) & present:  # the power fixes the duty with a COP or a ratio
        power, ratios = {"duty.compressor_power"}, {"duty.cop", "duty.heat_rejection_ratio"}
        gone -= power | (set() if ratios & set(changes) else ratios)
    # A vent's temperature is not the condensate's.
    if TRAPPED_GAS_KEY not in present and any(name.startswith("fluid.gas.") for name in present):
        pool = {"fluid.subcooling", "subcooler.tubes"}
        gone -= set() if pool & set(changes) else pool
        gone -= set() if "fluid.outlet_quality" in changes else {"fluid.outlet_temperature"}
    if ends & set(values) and flows & set(values) and not duties & set(values):
        for half in (ends, flows):  # here the two fix the duty between them
            gone -= set() if half & set(changes) else half
    if "tube.conductivity" in changes:
        gone.discard("tube.material")  # which still gives the density and the velocity limit
    if "fluid.properties.latent_heat" in values:
        gone -= {"fluid.pressure", "fluid.saturation_temperature"}  # a user's own fluid may need both
    return gone - set(changes)


def _entries(tables: Mapping[Any, Any], prefix: str = "", depth: int = 0) -> Iterator[tuple[str, Any]]:
    """Each dotted key with its value. A study's range counts as one value."""
    if depth > MAX_DEPTH:
        raise InputError(f"The spec {TOO_DEEP}")
    for part, raw in tables.items():
        name = normalise_key(prefix + str(part))
        is_range = isinstance(raw, Mapping) and any(str(word).lower() in RANGE_WORDS for word in raw)
        if (
            isinstance(raw, Mapping)
            and name not in KEYS
            and not (is_range and _study(name))
            and (raw or name in _TABLES)
        ):
            yield from _entries(raw, name + ".", depth + 1)
        else:
            yield name, raw


@lru_cache(maxsize=1024)
def _study(name: str) -> str | None:
    return next((table for table in STUDY_TABLES if name.startswith(table + ".")), None)


def _read_tables(tables: Mapping[Any, Any], floats_are_si: bool, base: Spec | None = None) -> Spec:
    """`base` is the spec that these tables override."""
    spec, seen, refused = Spec(), set(), dict[str, tuple[object, Unreadable | None]]()
    doubtful: dict[str, tuple[str, str]] = {}
    for name, raw in _entries(tables):
        if len(refused) >= MAX_PROBLEMS:
            _word_problems(spec, refused, base)
            raise InputError([*spec._problems.values(), "There are more mistakes. Check that this is a condsize spec."])
        if name.startswith("datasheet.") and isinstance(raw, str) and not raw.strip():
            raw = None
        if name == "$schema" or (raw is None and _can_be_removed(name, base)):
            continue
        try:
            if name in seen:
                raise Unreadable(f"{printable(name[:80])} is given twice, in two spellings. Keep one.")
            seen.add(name)
            if name in KEYS or _study(name) or (name in _TABLES and name != "fluid.gas"):
                _read_entry(spec, name, raw, floats_are_si)
                doubtful |= _doubtful(name, raw)
            else:
                refused[name] = raw, None
        except Unreadable as error:
            refused[name] = raw, error
    beside = [text for name, text in ((base or spec)._written | spec._written).items() if KEYS[name].is_numeric]
    for name, (key, text) in doubtful.items():
        if doubt := ambiguous_point_warning(key, text, beside):
            spec._doubts[name] = "ambiguous-number", f"[{table}] {doubt}" if (table := _study(name)) else doubt
    if refused:
        _word_problems(spec, refused, base)
    return spec


def _word_problems(spec: Spec, refused: dict[str, tuple[object, Unreadable | None]], base: Spec | None) -> None:
    """Once all else is read, so that each fix can be in the spec's own units. An unknown key has no error."""
    from condsize.spec.hints import guess_keys, unknown_key_message

    base = base or spec
    habits = infer_preferred_units(base._written | spec._written)
    in_shell = (base._values | spec._values).get("condenser.type", "shell-side") == "shell-side"
    for name, (raw, error) in refused.items():
        if error is None:
            found = guess_keys(name, raw, habits, "coolant" if in_shell else "fluid")
            spec._problems[name] = unknown_key_message(name, found)
            if found:
                spec._meant[name] = found[0].key
        else:
            message = error.worded(habits) if isinstance(error, Hinted) else str(error)
            spec._problems[name] = f"[{table}] {message}" if (table := _study(name)) else message
            if name in KEYS:
                spec._meant[name] = name


def _can_be_removed(name: str, base: Spec | None) -> bool:
    """An unknown key that is not there to remove is a slip in the name of one that is."""
    unknown = base._problems if base else ()
    return name in KEYS or name in _TABLES or bool(_study(name)) or any(f"{k}.".startswith(f"{name}.") for k in unknown)


def _read_entry(spec: Spec, name: str, raw: object, floats_are_si: bool) -> None:
    if table := _study(name):
        key = name.removeprefix(table + ".")
        read: Axis | Tolerance
        if table == "uncertainty":
            read = read_tolerance(key, raw, floats_are_si)
        else:
            read = read_axis(key, raw, floats_are_si, stepped=table == "sweep")
        spec._studies.setdefault(table, {})[key] = read
    elif name in _TABLES:
        inside = next((example_line(key) for key in KEYS if key.startswith(name + ".")), '"tube.fin_density" = …')
        raise Unreadable(f"{name} = {quote(raw)} must be a table. Write [{name}] and, under it, {inside}")
    elif is_free_outlet(name, raw):
        spec._values[name] = FREE_OUTLET
    else:
        stored, value = read_value(name, raw, floats_are_si)
        if stored in spec._values:
            raise Unreadable(f"{name} says the same as {stored}, which is given too. Keep one.")
        spec._values[stored] = value
        if isinstance(raw, str | Typed) or (KEYS[name].kind in UNITLESS_KINDS and isinstance(raw, int | float)):
            spec._written[stored] = raw.text if isinstance(raw, Typed) else str(raw)


def _doubtful(name: str, raw: Any) -> dict[str, tuple[str, str]]:
    """An entry that has been read, with its key and a text of it whose point may not be a decimal mark."""
    key, items = name, [raw]
    if table := _study(name):
        key = name.removeprefix(table + ".")
        items = [] if hasattr(raw, "dtype") else list(raw.values()) if isinstance(raw, Mapping) else as_list(raw)
    for item in items:
        if ambiguous_point_warning(key, text := item.text if isinstance(item, Typed) else item):
            return {name: (key, text)}
    return {}
