"""Read a spec into a case and solve it, either as a batch of many points or as one condenser."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import ceil
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array, take_points
from condsize.case.assemble import read_case
from condsize.case.reader import Reader
from condsize.notices import Notice
from condsize.results.batch import SolvedBatch, solve_batch
from condsize.solver.sizing import max_batch_points
from condsize.spec.alternatives import keys_replaced_by
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec
from condsize.spec.values import Value

#: Values that replace a spec's own, in SI, by dotted key. An array has one value for each point; None removes a key.
Changes: TypeAlias = Mapping[str, Value | Array | None]


def reader_with_changes(spec: Spec, changes: Changes) -> Reader:
    """Return a reader of the spec in which some keys have other values.

    Parameters
    ----------
    spec : Spec
        The spec to read.
    changes : Changes
        The new values, in SI. Each also removes the spec's keys that say the same thing in another way, as
        ``fluid.pressure`` removes ``fluid.saturation_temperature``.

    Returns
    -------
    Reader
        A reader from which no case has been read yet.
    """
    given = {name: value for name, value in changes.items() if value is not None}
    removed = dict.fromkeys(keys_replaced_by(given, spec._values))
    return Reader(spec, {**removed, **changes})


def run_in_parts(
    spec: Spec, command: str, changes: Changes, count: int, exact: bool
) -> Iterator[tuple[Array, SolvedBatch]]:
    """Solve a batch in parts that are small enough for the memory, and yield each part with its points' indices.

    A value that is out of range gives its points a status and raises nothing, even if every point has it.

    Parameters
    ----------
    spec : Spec
        The values that all points share.
    command : {"design", "rate"}
        What to do at each point.
    changes : Changes
        The values that differ from the spec's, in SI. Each array has ``count`` values.
    count : int
        The number of points.
    exact : bool
        Whether to solve Honda and Nozu's film equation in full.

    Yields
    ------
    points : Array
        The indices in the whole batch of this part's points.
    batch : SolvedBatch
        The solved part, whose own points are numbered from 0.

    Raises
    ------
    InputError
        If the spec cannot be read at all, as when it lacks a key.
    """
    reader = reader_with_changes(spec, changes)
    reader.raises_common_faults = False
    case = read_case(reader, command, count, exact)
    whole = (case, tuple(reader.faults), tuple(reader.warnings))
    part_count = ceil(count / max_batch_points(case))
    for points in np.array_split(case.point_indices, part_count):
        part, faults, warnings = whole if len(points) == count else take_points(whole, points)
        renumbered = replace(part, point_indices=np.arange(len(points)))
        yield points, solve_batch(renumbered, list(faults), list(warnings))


def run_one(spec: Spec, command: str, changes: Changes, exact: bool = False) -> tuple[SolvedBatch, Reader]:
    """Return one condenser solved as a batch of one point, with the reader that read its spec.

    Parameters
    ----------
    spec : Spec
        The condenser and its duty.
    command : {"design", "rate"}
        What to do with it.
    changes : Changes
        Values that replace the spec's, in SI.
    exact : bool, default False
        Whether to solve Honda and Nozu's film equation in full.

    Returns
    -------
    batch : SolvedBatch
        The solved point. Its ``unit`` is never None.
    reader : Reader
        The reader, which holds the values that were used and the assumptions that were made.

    Raises
    ------
    InputError
        If the spec has a mistake.
    NoSolutionError
        If no condenser satisfies it.
    """
    reader = reader_with_changes(spec, changes)
    case = read_case(reader, command, 1, exact)
    batch = solve_batch(case, reader.faults, reader.warnings)
    if error := batch.error():
        raise error
    return batch, reader


def list_warnings(notices: list[Notice], index: int = 0) -> list[dict[str, str]]:
    """Return the warnings of one point in the form that a result holds them.

    Parameters
    ----------
    notices : list of Notice
        The warnings of a batch.
    index : int, default 0
        The point.

    Returns
    -------
    list of dict
        The ``code`` and the ``message``, worded in SI, of each notice that applies there. No message is repeated.
    """
    code_by_message = {notice.text(index, SI): notice.code for notice in notices if notice.applies_at(index)}
    return [{"code": code, "message": message} for message, code in code_by_message.items()]
