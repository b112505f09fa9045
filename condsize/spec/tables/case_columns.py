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
from condsize.spec.as_written import ambiguous_point_warning
from condsize.spec.axes import as_list, as_numeric_array, check_can_be_varied, read_axis
from condsize.spec.keys import KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.spec import Spec
from condsize.spec.tables.case_file import (
    empty_column_messages,
    misspelt_heading_message,
    read_cases_file,
    unused_column_notes,
)
from condsize.spec.tables.cases import CaseTable
from condsize.spec.tables.headings import split_heading, with_unit
from condsize.spec.tables.log_headings import IGNORED, ColumnMap, looks_like_a_key
from condsize.spec.tables.readings import (
    LABEL_HEADINGS,
    TIME_HEADINGS,
    KeyedValue,
    SuspectCell,
    read_or_suspect,
    set_aside_bad_readings,
)
from condsize.spec.tables.times import holds_times, names_a_time, read_times
from condsize.spec.values import normalise_key, read_value

CaseSource: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | Sequence[Mapping[str, Any]]
Named: TypeAlias = tuple[str, str, Any]  # a key or a label, its unit, and the column
_SOURCE = "The table"


def read_cases(source: CaseSource, spec: Spec | None = None, log: bool = False) -> CaseTable:
    """`spec` may have [log.columns]."""
    headings = ColumnMap.from_spec(spec)
    if isinstance(source, str | os.PathLike):
        return read_cases_file(source, headings, log)
    try:
        return _from_columns(*_named(_as_columns(source), headings, log))
    except Unreadable as error:
        raise InputError(str(error)) from None


def _as_columns(source: Any) -> list[tuple[str, Any]]:
    if hasattr(source, "items"):
        columns = [(str(heading), column) for heading, column in source.items()]
        dated = getattr(getattr(getattr(source, "index", None), "dtype", None), "kind", "") == "M"  # pandas' index
        return [(TIME_HEADINGS[2], source.index.astype(str).tolist())] * dated + columns if dated else columns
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
    return ["" if _is_blank(item) else str(item) for item in as_list(column)]


def _named(columns: list[tuple[str, Any]], headings: ColumnMap, log: bool) -> tuple[list[Named], bool, list[str]]:
    """Those that are used; whether they are a log; and the headings of the rest."""
    meanings = [headings.meaning(heading) or split_heading(heading) for heading, _ in columns]
    names = [normalise_key(name) for name, _ in meanings]
    log |= headings.check((heading for heading, _ in columns), names, _SOURCE.lower())
    for place, (heading, column) in enumerate(columns):
        unknown = (
            names[place] not in (*LABEL_HEADINGS, IGNORED)
            and names[place] not in KEYS
            and not looks_like_a_key(heading)
        )
        if unknown and not set(TIME_HEADINGS) & set(names) and (names_a_time(heading) or holds_times(_texts(column))):
            names[place] = TIME_HEADINGS[1]
    log |= bool(set(TIME_HEADINGS) & set(names))
    used, unused = list[Named](), []
    for (heading, column), (_, unit), name in zip(columns, meanings, names, strict=True):
        if name in KEYS or name in LABEL_HEADINGS or not log:
            used.append((name, unit, column))
        elif name != IGNORED and looks_like_a_key(heading):
            raise Unreadable(misspelt_heading_message(heading, log))
        else:
            unused.append(heading)
    return used, log, unused


def _item(name: str, item: Any, unit: str, log: bool) -> KeyedValue | SuspectCell | None:
    if _is_blank(item):
        return None
    return read_or_suspect(
        name, unit, log, partial(read_value, name, floats_are_si=True), with_unit(str(item), unit) if unit else item
    )


def _place(name: str, row: int) -> str:
    return f"Case {row + 1}, {name}"


def _add_numbers(cases: CaseTable, name: str, column: Any) -> int:
    """An array in SI, or a range. Returns its length."""
    axis = read_axis(name, column, floats_are_si=True, stepped=True)
    cases.values[axis.key] = axis.values_at(np.arange(len(axis)))
    cases.is_blank[axis.key] = np.isnan(cases.values[axis.key])
    if len(axis.gauge) == 1:
        raise Unreadable(f"{name} has one end absolute and one not. Write both alike.")
    if axis.gauge:
        cases.is_gauge[axis.key] = ~cases.is_blank[axis.key]
    return len(axis)


def _from_columns(columns: list[Named], log: bool, unused: list[str]) -> CaseTable:
    cases, counts, notes = CaseTable(0, {}, {}, {}, is_log=log), dict[str, int](), unused_column_notes(_SOURCE, unused)
    for name, unit, column in columns:
        if name in counts:
            raise Unreadable(f"Two columns of `cases` are {printable(name)}. Keep one.")
        if name in LABEL_HEADINGS:
            cases.labels[name] = np.array(_texts(column))
            counts[name] = len(cases.labels[name])
            continue
        check_can_be_varied(name)
        if unit and isinstance(column, Mapping):
            raise Unreadable(f"{name} is a range. Write its unit in from and to, not in the heading.")
        if isinstance(column, Mapping) or (not unit and as_numeric_array(name, column) is not None):
            counts[name] = _add_numbers(cases, name, column)
            empty = name in cases.is_blank and bool(cases.is_blank[name].all())
        else:
            items = as_list(column)
            cells = set_aside_bad_readings(
                name, [_item(name, item, unit, log) for item in items], cases.unusable_rows, partial(_place, name)
            )
            doubts = (ambiguous_point_warning(name, with_unit(item, unit)) for item in items if isinstance(item, str))
            notes += islice(filter(None, doubts), 1)
            counts[name], empty = len(cells), bool(cells) and not any(cells)
            cases.add_column(cells)
        problems, said = empty_column_messages(name, f"The column {name}", log) if empty else ([], [])
        if problems:
            raise InputError(problems)
        notes += said
    if len(set(counts.values())) != 1 or 0 in counts.values():
        raise InputError("The columns of `cases` must be of one length, and there must be at least one row.")
    times, remark = next(
        (read_times(cases.labels[name].tolist()) for name in TIME_HEADINGS if name in cases.labels), (None, "")
    )
    return replace(cases, count=max(counts.values()), notes=(*notes, *filter(None, [remark])), times=times)
