"""This module reads a table of cases, or a plant's log, from columns in Python. It passes a path to ``case_file``."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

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
_SOURCE_NAME = "The table"  # what messages call columns that have no file


class _NamedColumn(NamedTuple):
    """This record holds one column, once its heading has been read."""

    heading: str
    name: str  # a key, a label, or something unknown
    unit: str
    data: Any  # a list, an array, a pandas Series, or a range as a mapping


def read_cases(source: CaseSource, spec: Spec | None = None, log: bool = False) -> CaseTable:
    """Return a table of cases or a log, from a file or from data in Python.

    Parameters
    ----------
    source : path, DataFrame, dict of columns or list of dicts
        The table. Each heading is a key or a label. From Python, a number is in SI unless its
        heading has a unit.
    spec : Spec, optional
        A spec whose ``[log.columns]`` may say what the headings stand for.
    log : bool
        Whether to read the table as a log in any event. It is also one if it has a column of times,
        or a heading that ``[log.columns]`` names.

    Returns
    -------
    CaseTable
        The table, whose gauge pressures are not absolute until ``CaseTable.resolved_for`` is called.

    Raises
    ------
    InputError
        If the table cannot be read.
    """
    column_map = ColumnMap.from_spec(spec)
    if isinstance(source, str | os.PathLike):
        return read_cases_file(source, column_map, log)
    try:
        columns = [_named_column(heading, data, column_map) for heading, data in _headings_and_data(source)]
        headings = [column.heading for column in columns]
        map_applies = column_map.check_applies(headings, [column.name for column in columns], _SOURCE_NAME.lower())
        columns = _with_time_column(columns)
        is_log = log or map_applies or _has_time_column(columns)
        used_columns, unused_headings = _split_off_unused(columns, is_log)
        return _read_columns(used_columns, is_log, unused_column_notes(_SOURCE_NAME, unused_headings))
    except Unreadable as error:
        raise InputError(str(error)) from None


def _holds_datetimes(data: Any) -> bool:
    """Return whether this is an array, or an index or a Series of pandas, whose elements are dates and times."""
    return bool(getattr(getattr(data, "dtype", None), "kind", "") == "M")


def _headings_and_data(source: Any) -> list[tuple[str, Any]]:
    if hasattr(source, "items"):
        columns = [(str(heading), data) for heading, data in source.items()]
        if _holds_datetimes(getattr(source, "index", None)):  # a DataFrame that is indexed by time
            columns.insert(0, ("timestamp", source.index.astype(str).tolist()))
        return columns
    if not isinstance(source, Sequence) or not all(isinstance(row, Mapping) for row in source):
        raise InputError(
            "`cases` is a file's path, a DataFrame, a dict of columns or a list of dicts. Give one of those."
        )
    headings = dict.fromkeys(heading for row in source for heading in row)
    return [(str(heading), [row.get(heading) for row in source]) for heading in headings]


def _is_blank(item: object) -> bool:
    """Return whether an item is None, NaN, pandas' NA or an empty text."""
    return item is None or (isinstance(item, Real) and item != item) or str(item).strip() in ("", "<NA>")


def _as_texts(data: Any) -> list[str]:
    if _holds_datetimes(data):
        data = data.astype(str)
    return ["" if _is_blank(item) else str(item) for item in as_list(data)]


def _named_column(heading: str, data: Any, column_map: ColumnMap) -> _NamedColumn:
    name, unit = column_map.meaning(heading) or split_heading(heading)
    return _NamedColumn(heading=heading, name=normalise_key(name), unit=unit, data=data)


def _has_time_column(columns: list[_NamedColumn]) -> bool:
    return any(column.name in TIME_HEADINGS for column in columns)


def _with_time_column(columns: list[_NamedColumn]) -> list[_NamedColumn]:
    """Return the columns with the first unknown one that is headed or written like a time named so, if none is yet."""
    if _has_time_column(columns):
        return columns
    for index, column in enumerate(columns):
        if column.name in KEYS or column.name in (*LABEL_HEADINGS, IGNORED) or looks_like_a_key(column.heading):
            continue
        if names_a_time(column.heading) or holds_times(_as_texts(column.data)):
            return [*columns[:index], column._replace(name="time"), *columns[index + 1 :]]
    return columns


def _split_off_unused(columns: list[_NamedColumn], is_log: bool) -> tuple[list[_NamedColumn], list[str]]:
    """Return the columns to read, and the headings of the others. Only a log may have columns that are not used."""
    used_columns = []
    unused_headings = []
    for column in columns:
        if column.name in KEYS or column.name in LABEL_HEADINGS or not is_log:
            used_columns.append(column)
        elif column.name != IGNORED and looks_like_a_key(column.heading):
            raise Unreadable(misspelt_heading_message(column.heading, is_log))
        else:
            unused_headings.append(column.heading)
    return used_columns, unused_headings


def _read_columns(columns: list[_NamedColumn], is_log: bool, notes: list[str]) -> CaseTable:
    """Return the table of these columns. Its notes start with ``notes``, to which this function adds."""
    cases = CaseTable(count=0, values={}, is_blank={}, labels={}, is_log=is_log)
    lengths: dict[str, int] = {}
    for column in columns:
        if column.name in lengths:
            raise Unreadable(f"Two columns of `cases` are {printable(column.name)}.", "Keep one.")
        if column.name in LABEL_HEADINGS:
            cases.labels[column.name] = np.array(_as_texts(column.data))
            lengths[column.name] = len(cases.labels[column.name])
        else:
            lengths[column.name] = _add_key_column(cases, column, notes)
    if len(set(lengths.values())) != 1 or 0 in lengths.values():
        raise InputError("The columns of `cases` must be of one length, and there must be at least one row.")

    times = None
    if time_name := next((name for name in TIME_HEADINGS if name in cases.labels), None):
        times, remark = read_times(cases.labels[time_name].tolist())
        if remark:
            notes.append(remark)
    return replace(cases, count=max(lengths.values()), notes=tuple(notes), times=times)


def _add_key_column(cases: CaseTable, column: _NamedColumn, notes: list[str]) -> int:
    """Add the column of a key to the table, and any notes on it to ``notes``, and return its length."""
    key = column.name
    check_can_be_varied(key)
    is_range = isinstance(column.data, Mapping)
    if is_range and column.unit:
        raise Unreadable(f"{key} is a range.", "Write its unit in from and to, not in the heading.")
    if is_range or (not column.unit and as_numeric_array(key, column.data) is not None):
        length = _add_array_or_range(cases, key, column.data)
        is_empty = key in cases.is_blank and bool(cases.is_blank[key].all())
    else:
        items = as_list(column.data)
        read_items = [_read_item(key, item, column.unit, cases.is_log) for item in items]
        cells = set_aside_bad_readings(key, read_items, cases.unusable_rows, lambda row: f"Case {row + 1}, {key}")
        warnings = (
            ambiguous_point_warning(key, with_unit(item, column.unit)) for item in items if isinstance(item, str)
        )
        if first_warning := next(filter(None, warnings), None):
            notes.append(first_warning)
        cases.add_column(cells)
        length = len(cells)
        is_empty = bool(cells) and not any(cells)
    if is_empty:
        problems, empty_notes = empty_column_messages(key, f"The column {key}", cases.is_log)
        if problems:
            raise InputError(problems)
        notes += empty_notes
    return length


def _add_array_or_range(cases: CaseTable, key: str, data: Any) -> int:
    """Add an array in SI, or a range, to the table as a column, and return its length."""
    axis = read_axis(key, data, floats_are_si=True, stepped=True)
    cases.values[axis.key] = axis.values_at(np.arange(len(axis)))
    cases.is_blank[axis.key] = np.isnan(cases.values[axis.key])
    if len(axis.gauge) == 1:
        raise Unreadable(f"{key} has an absolute pressure at only one end of its range.", "Write both ends alike.")
    if axis.gauge:
        cases.is_gauge[axis.key] = ~cases.is_blank[axis.key]
    return len(axis)


def _read_item(key: str, item: Any, unit: str, is_log: bool) -> KeyedValue | SuspectCell | None:
    if _is_blank(item):
        return None
    raw = with_unit(str(item), unit) if unit else item
    return read_or_suspect(key, unit, is_log, partial(read_value, key, floats_are_si=True), raw)
