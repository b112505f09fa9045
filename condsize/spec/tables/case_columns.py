"""A table of cases or a plant's log, from a file or from columns in Python."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from condsize.errors import InputError
from condsize.names import printable
from condsize.spec.axes import check_variable, items_of, numeric_array, read_axis
from condsize.spec.keys import KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.spec import Spec
from condsize.spec.tables.case_file import empty_column, from_file, misspelt, unused_columns
from condsize.spec.tables.cases import Cases
from condsize.spec.tables.headings import split_heading, with_unit
from condsize.spec.tables.log_headings import IGNORED, ColumnMap, looks_like_a_key
from condsize.spec.tables.readings import LABELS, TIMES, Cell, Doubt, or_doubt, set_aside
from condsize.spec.tables.times import holds_times, names_a_time, read_times
from condsize.spec.values import key_name, read_value
from condsize.spec.written import point_in_doubt

CaseSource: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | Sequence[Mapping[str, Any]]
Named: TypeAlias = tuple[str, str, Any]  # a key or a label, its unit, and the column
_SOURCE = "The table"


def read_cases(source: CaseSource, spec: Spec | None = None, log: bool = False) -> Cases:
    """`spec` may have [log.columns]."""
    headings = ColumnMap.of(spec)
    if isinstance(source, str | os.PathLike):
        return from_file(source, headings, log)
    try:
        return _from_columns(*_named(_as_columns(source), headings, log))
    except Unreadable as error:
        raise InputError(str(error)) from None


def _as_columns(source: Any) -> list[tuple[str, Any]]:
    if hasattr(source, "items"):
        columns = [(str(heading), column) for heading, column in source.items()]
        dated = getattr(getattr(getattr(source, "index", None), "dtype", None), "kind", "") == "M"  # pandas' index
        return [(TIMES[2], source.index.astype(str).tolist())] * dated + columns if dated else columns
    if not isinstance(source, Sequence) or not all(isinstance(row, Mapping) for row in source):
        raise InputError(
            "`cases` is a file's path, a DataFrame, a dict of columns or a list of dicts. Give one of those."
        )
    headings = dict.fromkeys(heading for row in source for heading in row)
    return [(str(heading), [row.get(heading) for row in source]) for heading in headings]


def _is_blank(item: object) -> bool:
    """None, NaN, pandas' NA or an empty text."""
    return item is None or (isinstance(item, Real) and item != item) or str(item).strip() in ("", "<NA>")


def _texts(column: Any) -> list[str]:
    if getattr(getattr(column, "dtype", None), "kind", "") == "M":
        column = column.astype(str)
    return ["" if _is_blank(item) else str(item) for item in items_of(column)]


def _named(columns: list[tuple[str, Any]], headings: ColumnMap, log: bool) -> tuple[list[Named], bool, list[str]]:
    """Those that are used; whether they are a log; and the headings of the rest."""
    meanings = [headings.meaning(heading) or split_heading(heading) for heading, _ in columns]
    names = [key_name(name) for name, _ in meanings]
    log |= headings.check((heading for heading, _ in columns), names, _SOURCE.lower())
    for place, (heading, column) in enumerate(columns):
        unknown = names[place] not in (*LABELS, IGNORED) and names[place] not in KEYS and not looks_like_a_key(heading)
        if unknown and not set(TIMES) & set(names) and (names_a_time(heading) or holds_times(_texts(column))):
            names[place] = TIMES[1]
    log |= bool(set(TIMES) & set(names))
    used, unused = list[Named](), []
    for (heading, column), (_, unit), name in zip(columns, meanings, names, strict=True):
        if name in KEYS or name in LABELS or not log:
            used.append((name, unit, column))
        elif name != IGNORED and looks_like_a_key(heading):
            raise Unreadable(misspelt(heading, log))
        else:
            unused.append(heading)
    return used, log, unused


def _item(name: str, item: Any, unit: str, log: bool) -> Cell | Doubt | None:
    if _is_blank(item):
        return None
    return or_doubt(
        name, unit, log, partial(read_value, name, floats_are_si=True), with_unit(str(item), unit) if unit else item
    )


def _place(name: str, row: int) -> str:
    return f"Case {row + 1}, {name}"


def _add_numbers(cases: Cases, name: str, column: Any) -> int:
    """An array in SI, or a range. Returns its length."""
    axis = read_axis(name, column, floats_are_si=True, stepped=True)
    cases.values[axis.key] = axis.at(np.arange(len(axis)))
    cases.blank[axis.key] = np.isnan(cases.values[axis.key])
    if len(axis.gauge) == 1:
        raise Unreadable(f"{name} has one end absolute and one not. Write both alike.")
    if axis.gauge:
        cases.gauge[axis.key] = ~cases.blank[axis.key]
    return len(axis)


def _from_columns(columns: list[Named], log: bool, unused: list[str]) -> Cases:
    cases, counts, notes = Cases(0, {}, {}, {}, log=log), dict[str, int](), unused_columns(_SOURCE, unused)
    for name, unit, column in columns:
        if name in counts:
            raise Unreadable(f"Two columns of `cases` are {printable(name)}. Keep one.")
        if name in LABELS:
            cases.labels[name] = np.array(_texts(column))
            counts[name] = len(cases.labels[name])
            continue
        check_variable(name)
        if unit and isinstance(column, Mapping):
            raise Unreadable(f"{name} is a range. Write its unit in from and to, not in the heading.")
        if isinstance(column, Mapping) or (not unit and numeric_array(name, column) is not None):
            counts[name] = _add_numbers(cases, name, column)
            empty = name in cases.blank and bool(cases.blank[name].all())
        else:
            items = items_of(column)
            cells = set_aside(
                name, [_item(name, item, unit, log) for item in items], cases.unread, partial(_place, name)
            )
            doubts = (point_in_doubt(name, with_unit(item, unit)) for item in items if isinstance(item, str))
            notes += islice(filter(None, doubts), 1)
            counts[name], empty = len(cells), bool(cells) and not any(cells)
            cases.add(cells)
        problems, said = empty_column(name, f"The column {name}", log) if empty else ([], [])
        if problems:
            raise InputError(problems)
        notes += said
    if len(set(counts.values())) != 1 or 0 in counts.values():
        raise InputError("The columns of `cases` must be of one length, and there must be at least one row.")
    times, remark = next(
        (read_times(cases.labels[name].tolist()) for name in TIMES if name in cases.labels), (None, "")
    )
    return replace(cases, count=max(counts.values()), notes=(*notes, *filter(None, [remark])), times=times)
