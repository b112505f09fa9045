"""This module reads a table of cases, or a plant's log, from a file."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from condsize.arrays import Array, Mask
from condsize.names import quote
from condsize.spec.axes import check_can_be_varied
from condsize.spec.hints import unknown_key_message
from condsize.spec.keys import KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.preferred_units import PreferredUnits
from condsize.spec.quantities import MissingUnit
from condsize.spec.spec import Spec, path_beside
from condsize.spec.tables.cases import CaseTable, locate_each_path
from condsize.spec.tables.datafile import DataFile
from condsize.spec.tables.headings import Column, split_heading
from condsize.spec.tables.log_headings import IGNORED, ColumnMap, looks_like_a_key
from condsize.spec.tables.readings import (
    LABEL_HEADINGS,
    TIME_HEADINGS,
    KeyedValue,
    is_measured,
    is_summary,
    read_or_suspect,
    set_aside_bad_readings,
)
from condsize.spec.tables.times import holds_times, names_a_time, read_times
from condsize.spec.values import RefusedValue, normalise_key, read_value

_EXAMPLE_HEADER = "duty.heat [kW], coolant.inlet_temperature [degC]. Name a log's own headings under [log.columns]"
_MAX_OVERLONG_FRACTION = 0.05  # if more of a log's rows than this are longer than its header, the header is wrong
_MAX_OVERLONG_REPORTED = 10
_MAX_UNUSED_LISTED = 40


def read_cases_file(path: str | os.PathLike[str], column_map: ColumnMap, is_log: bool) -> CaseTable:
    """Return the table of cases or the log that a file holds.

    Parameters
    ----------
    path : path
        A delimited text file or a workbook. The path "-" is standard input.
    column_map : ColumnMap
        What the spec's ``[log.columns]`` says of the headings.
    is_log : bool
        Whether to read the table as a log in any event. It is also one if it has a column of times,
        or a heading that ``column_map`` names.

    Raises
    ------
    InputError
        If the file, its header or its cells cannot be read.
    """
    file = DataFile(
        path,
        _recognise_heading,
        _EXAMPLE_HEADER,
        labels=LABEL_HEADINGS,
        mapped=column_map.meaning,
        repeats=(*TIME_HEADINGS, IGNORED),
        ragged=True,
    )
    headings = [column.heading for column in file.columns]
    map_applies = column_map.check_applies(headings, [column.name for column in file.columns], file.name)
    time_columns = _find_time_columns(file)
    is_log = is_log or map_applies or bool(time_columns)
    if is_log:
        _leave_out_summaries(file, time_columns[0] if time_columns else None)

    labels = _read_labels(file, time_columns)
    unused_headings = _check_other_columns(file, time_columns, is_log)
    overlong_rows = _check_overlong_rows(file, is_log)
    cases = _read_values(file, may_lack_readings=True, is_log=is_log)
    if unused_headings and not cases.values and not file.problems:
        file.problems.append(f"{file.name}: has no column that is a key, such as {_EXAMPLE_HEADER}.")
    file.raise_problems()

    for key in cases.values:
        if KEYS[key].kind == "file":
            cases.values[key] = locate_each_path(cases.values[key], partial(_locate_near_table, path))
    times = _read_time_columns(file, time_columns) if time_columns else None
    return replace(
        cases,
        labels=labels,
        notes=(*file.notes, *unused_column_notes(file.name, unused_headings)),
        unusable_rows=cases.unusable_rows | overlong_rows,
        times=times,
    )


def read_key_columns(file: DataFile, spec: Spec | None = None) -> tuple[dict[str, Array], dict[str, Mask]]:
    """Return the columns of a data file that are spec keys. Bad cells are added to the file's problems.

    Parameters
    ----------
    file : DataFile
        The file, whose other columns are left to the caller.
    spec : Spec, optional
        A spec that may give the barometer, for gauge pressures.

    Returns
    -------
    values : dict of arrays
        The values of each key in SI, one for each row.
    is_blank : dict of masks
        For each key, the rows that give it no value.
    """
    cases = _read_values(file).resolved_for(spec or Spec())
    return cases.values, cases.is_blank


def empty_column_messages(key: str, location: str, is_log: bool) -> tuple[list[str], list[str]]:
    """Return the problems and the notes for a column with nothing in it, which ``location`` names.

    An empty column of readings in a log is a problem, since the spec's value must not pass for a
    reading. Any other gets a note.
    """
    if is_log and is_measured(key):
        problem = f"{location} has no reading at all. Fill it in; or, to use the spec's {key} in every row, remove it."
        return [problem], []
    return [], [f"{location} is empty, so the spec's {key} is used in every row."]


def unused_column_notes(source: str, headings: list[str]) -> list[str]:
    """Return the one note that lists the unused columns of the table named ``source``, or no note if it has none."""
    if not headings:
        return []
    listed = ", ".join(quote(heading, 30) for heading in headings[:_MAX_UNUSED_LISTED])
    if len(headings) > _MAX_UNUSED_LISTED:
        listed += f" and {len(headings) - _MAX_UNUSED_LISTED} more"
    return [f"{source}: these columns are not used: {listed}."]


def misspelt_heading_message(heading: str, is_log: bool) -> str:
    """Return the message for a heading that is not a key, but may be meant as one."""
    if is_log:
        other_fix = f'Or, to ignore the column, write {quote(heading)} = "{IGNORED}" under [log.columns].'
    else:
        other_fix = 'Head a column of labels "case".'
    name, _ = split_heading(heading)
    return f"{unknown_key_message(normalise_key(name))} {other_fix}"


def _recognise_heading(heading: str) -> str | None:
    name = normalise_key(heading)
    return name if name in KEYS or name in LABEL_HEADINGS else None


def _locate_near_table(table_path: str | os.PathLike[str], path: str) -> str:
    """Return the path of a file that a cell names: beside the table if it is there, and otherwise as written."""
    beside_table = path_beside(table_path, path)
    return beside_table if os.path.lexists(beside_table) else path


def _read_cell(key: str, text: str, decimal: str | None) -> KeyedValue:
    """Return the stored key and the SI value of a cell. A missing unit is asked for in the heading, not the cell."""
    try:
        return read_value(key, text, floats_are_si=False, decimal=decimal)
    except RefusedValue as error:
        if not isinstance(error.cause, MissingUnit):
            raise
        metric_unit, us_unit = (PreferredUnits((system,)).usual_units(KEYS[key].kind)[0] for system in ("si", "us"))
        fix = f"Put the one that you mean in the heading, as in {key} [{metric_unit}] or [{us_unit}]."
        raise RefusedValue(key, text, MissingUnit(fix=fix)) from None


def _read_values(file: DataFile, may_lack_readings: bool = False, is_log: bool = False) -> CaseTable:
    """Return a table of the columns that are spec keys. With ``may_lack_readings``, "n/a" spoils only its row."""
    cases = CaseTable(count=len(file.rows), values={}, is_blank={}, labels={}, is_log=is_log)
    for column in file.columns:
        key = column.name
        if key is None or key not in KEYS:
            continue
        try:
            check_can_be_varied(key)
        except Unreadable as error:
            file.problems.append(f"{file.name}: {column.label}: {error}")
        read_strictly: Callable[[str, str | None], KeyedValue] = partial(_read_cell, key)
        read = partial(read_or_suspect, key, column.unit, is_log, read_strictly) if may_lack_readings else read_strictly
        try:
            cells = file.read_column(column, read, optional=True, strict=read_strictly)
            location_of = partial(file.cell_location, column)
            cases.add_column(set_aside_bad_readings(key, cells, cases.unusable_rows, location_of))
        except Unreadable as error:
            file.problems.append(str(error))
        if may_lack_readings and all(cell is None for cell in file.cells(column)):
            problems, notes = empty_column_messages(key, f"{file.name}: {column.label}", is_log)
            file.problems += problems
            file.notes += notes
    return cases


def _read_labels(file: DataFile, time_columns: list[Column]) -> dict[str, Array]:
    """Return the texts of each column of labels or times, by its name."""
    labels: dict[str, Array] = {}
    for column in file.columns:
        if column in time_columns or column.name in LABEL_HEADINGS:
            default_name = "date" if "time" in labels else "time"  # for a column of times under the log's own heading
            labels.setdefault(column.name or default_name, np.array(file.texts(column)))
    return labels


def _check_other_columns(file: DataFile, time_columns: list[Column], is_log: bool) -> list[str]:
    """Return the headings of the columns that are not used, and add a problem for each that may be a misspelt key."""
    unused_headings = []
    for column in file.columns:
        if column in time_columns:
            continue
        is_unknown = column.name is None and bool(column.heading or any(file.cells(column)))
        if is_unknown and (not is_log or looks_like_a_key(column.heading)):
            file.problems.append(f"{file.name}: {column.label}: {misspelt_heading_message(column.heading, is_log)}")
        if is_unknown or column.name == IGNORED:
            unused_headings.append(column.heading or column.label)
    return unused_headings


def _check_overlong_rows(file: DataFile, is_log: bool) -> dict[int, str]:
    """Return the message of each row that is longer than the header. They are problems, unless a log has but a few."""
    overlong_rows = file.overlong_rows()
    max_tolerated = max(_MAX_OVERLONG_FRACTION * len(file.rows), 1)
    if not is_log or len(overlong_rows) > max_tolerated or len(overlong_rows) == len(file.rows):
        file.problems += list(overlong_rows.values())[:_MAX_OVERLONG_REPORTED]
    return overlong_rows


def _raw_texts(file: DataFile, column: Column) -> list[str]:
    return ["" if cell is None else str(cell) for cell in file.cells(column)]


def _find_time_columns(file: DataFile) -> list[Column]:
    """Return the columns with a known heading of time; or else up to two written as times; or else one headed so."""
    if known := [column for column in file.columns if column.name in TIME_HEADINGS]:
        return known
    unknown = [column for column in file.columns if column.name is None and not looks_like_a_key(column.heading)]
    written_as_times = [column for column in unknown if holds_times(_raw_texts(file, column))]
    return written_as_times[:2] or [column for column in unknown if names_a_time(column.heading)][:1]


def _read_time_columns(file: DataFile, time_columns: list[Column]) -> Array | None:
    """Return the time of each row [s since 1970], or None if the columns cannot be read as times."""
    first_column = _raw_texts(file, time_columns[0])
    attempts = [first_column]
    if len(time_columns) > 1:  # the date and the clock may have a column each
        second_column = _raw_texts(file, time_columns[1])
        attempts.insert(0, [f"{date} {clock}" for date, clock in zip(first_column, second_column, strict=True)])
    for texts in attempts:
        times, remark = read_times(texts)
        if times is not None:
            if remark:
                file.notes.append(f"{file.name}: {remark}")
            return times
    return None


def _leave_out_summaries(file: DataFile, time_column: Column | None) -> None:
    """Leave out the rows of a log that have a word where the time should be, or such as "Average" in the first cell."""
    column = time_column or file.columns[0]
    texts = _raw_texts(file, column)
    if time_column and holds_times(texts):
        file.leave_out([bool(text) and (is_summary(text) or not any(map(str.isdigit, text))) for text in texts])
    elif column.name in TIME_HEADINGS or column.name not in LABEL_HEADINGS:  # a row may be labelled "average"
        file.leave_out([is_summary(text) for text in texts])
    if not file.rows:
        file.problems.append(f"{file.name}: has no readings under its header. Add them.")
        file.raise_problems()
