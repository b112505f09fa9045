"""A table of cases or a plant's log, from a file."""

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
from condsize.spec.spec import Spec, path_beside
from condsize.spec.tables.cases import CaseTable, locate_each_path
from condsize.spec.tables.datafile import Column, DataFile, split_heading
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
from condsize.spec.values import normalise_key, read_value

_EXAMPLE = "duty.heat [kW], coolant.inlet_temperature [degC]. Name a log's own headings under [log.columns]"
_MOST_OVERLONG = 0.05  # of a log's rows: more than this, and its header is what is wrong


def _beside_table(table: str | os.PathLike[str], path: str) -> str:
    return beside if os.path.lexists(beside := path_beside(table, path)) else path


def _heading(text: str) -> str | None:
    name = normalise_key(text)
    return name if name in KEYS or name in LABEL_HEADINGS else None


def _cell(name: str, text: str, decimal: str | None) -> KeyedValue:
    try:
        return read_value(name, text, floats_are_si=False, decimal=decimal)
    except Unreadable as error:
        if " has no unit. " not in str(error):
            raise
        units = (
            PreferredUnits(systems=(False,)).usual_units(KEYS[name].kind)[0],
            PreferredUnits(systems=(True,)).usual_units(KEYS[name].kind)[0],
        )
        raise Unreadable(
            f"{name} = {quote(text)} has no unit. Put the one that you mean in the heading, "
            f"as in {name} [{units[0]}] or [{units[1]}]."
        ) from None


def empty_column(name: str, place: str, log: bool) -> tuple[list[str], list[str]]:
    """Its problem, in a log, whose rows must not take the spec's value for a reading; otherwise its note."""
    if log and is_measured(name):
        return [f"{place} has no reading at all. Fill it in; or, to use the spec's {name} in every row, remove it."], []
    return [], [f"{place} is empty, so the spec's {name} holds in every row."]


def unused_column_notes(source: str, headings: list[str]) -> list[str]:
    listed = ", ".join(quote(heading, 30) for heading in headings[:40]) + f" and {len(headings) - 40} more" * (
        len(headings) > 40
    )
    return [f"{source}: these columns are not used: {listed}."] * bool(headings)


def misspelt_heading_message(heading: str, log: bool) -> str:
    fix = (
        f'Or, to pass it over, write {quote(heading)} = "{IGNORED}" under [log.columns].'
        if log
        else 'Head a column of labels "case".'
    )
    return f"{unknown_key_message(normalise_key(split_heading(heading)[0]))} {fix}"


def _key_columns(file: DataFile, may_lack: bool = False, log: bool = False) -> CaseTable:
    cases = CaseTable(len(file.rows), {}, {}, {}, is_log=log)
    for column in file.columns:
        if (name := column.name) is None or name not in KEYS:
            continue
        try:
            check_can_be_varied(name)
        except Unreadable as error:
            file.problems.append(f"{file.name}: {column.label}: {error}")
        strict: Callable[[str, str | None], KeyedValue] = partial(_cell, name)
        read = partial(read_or_suspect, name, column.unit, log, strict) if may_lack else strict
        try:
            cells = file.read_column(column, read, optional=True, strict=strict)
            cases.add_column(
                set_aside_bad_readings(name, cells, cases.unusable_rows, partial(file.cell_location, column))
            )
        except Unreadable as error:
            file.problems.append(str(error))
        if may_lack and not any(file.cells(column)) and 0 not in file.cells(column):
            problems, notes = empty_column(name, f"{file.name}: {column.label}", log)
            file.problems += problems
            file.notes += notes
    return cases


def read_key_columns(file: DataFile, spec: Spec | None = None) -> tuple[dict[str, Array], dict[str, Mask]]:
    """The columns that are spec keys, and where each is blank. `spec` may hold the barometer."""
    cases = _key_columns(file).resolved_for(spec or Spec())
    return cases.values, cases.is_blank


def _texts(file: DataFile, column: Column) -> list[str]:
    return ["" if cell is None else str(cell) for cell in file.cells(column)]


def _time_columns(file: DataFile) -> list[Column]:
    """Those that we know by their heading; or else the first that is headed or written like a time, and its clock."""
    if known := [column for column in file.columns if column.name in TIME_HEADINGS]:
        return known
    others = [column for column in file.columns if column.name is None and not looks_like_a_key(column.heading)]
    written = [column for column in others if holds_times(_texts(file, column))]
    return written[:2] or [column for column in others if names_a_time(column.heading)][:1]


def _times(file: DataFile, columns: list[Column]) -> Array | None:
    """A date and a clock may have a column each."""
    texts = [_texts(file, column) for column in columns[:2]]
    for joined in ([" ".join(cells) for cells in zip(*texts, strict=True)], texts[0])[len(texts) < 2 :]:
        seconds, remark = read_times(joined)
        if seconds is not None:
            file.notes += [f"{file.name}: {remark}"] * bool(remark)
            return seconds
    return None


def _leave_out_summaries(file: DataFile, clock: Column | None) -> None:
    """By a word where the time should be; or, with no times, where the first reading should."""
    if clock and holds_times(texts := _texts(file, clock)):
        file.leave_out([bool(text) and (is_summary(text) or not any(map(str.isdigit, text))) for text in texts])
    elif (first := clock or file.columns[0]).name not in set(LABEL_HEADINGS) - set(TIME_HEADINGS):
        file.leave_out([is_summary(text) for text in _texts(file, first)])
    if not file.rows:
        file.problems.append(f"{file.name}: has no readings under its header. Add them.")
        file.raise_problems()


def read_cases_file(source: str | os.PathLike[str], headings: ColumnMap, log: bool) -> CaseTable:
    """It is a log if it is asked to be, if `headings` are for it, or if it has a column of times."""
    file = DataFile(
        source,
        _heading,
        _EXAMPLE,
        labels=LABEL_HEADINGS,
        mapped=headings.meaning,
        repeats=(*TIME_HEADINGS, IGNORED),
        ragged=True,
    )
    mapped = headings.check((c.heading for c in file.columns), (c.name for c in file.columns), file.name)
    clocks = _time_columns(file)
    if log := log or mapped or bool(clocks):
        _leave_out_summaries(file, clocks[0] if clocks else None)
    labels, unused = dict[str, Array](), []
    for column in file.columns:
        if column in clocks or column.name in LABEL_HEADINGS:
            name = column.name or TIME_HEADINGS[TIME_HEADINGS[1] not in labels]
            labels.setdefault(name, np.array(file.texts(column)))
        elif column.name == IGNORED or (column.name is None and (column.heading or any(file.cells(column)))):
            if column.name is None and (not log or looks_like_a_key(column.heading)):
                file.problems.append(f"{file.name}: {column.label}: {misspelt_heading_message(column.heading, log)}")
            unused.append(column.heading or column.label)
    overlong = file.overlong_rows()
    if not log or len(overlong) > max(_MOST_OVERLONG * len(file.rows), 1) or len(overlong) == len(file.rows):
        file.problems += list(overlong.values())[:10]
    cases = _key_columns(file, may_lack=True, log=log)
    if not (cases.values or file.problems) and unused:
        file.problems.append(f"{file.name}: has no column that is a key, such as {_EXAMPLE}.")
    file.raise_problems()
    for key in [key for key in cases.values if KEYS[key].kind == "file"]:
        cases.values[key] = locate_each_path(cases.values[key], partial(_beside_table, source))
    times, notes = _times(file, clocks) if clocks else None, unused_column_notes(file.name, unused)
    return replace(
        cases, labels=labels, notes=(*file.notes, *notes), unusable_rows=cases.unusable_rows | overlong, times=times
    )
