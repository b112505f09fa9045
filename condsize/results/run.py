"""From a spec to a solved batch, or to one solved condenser."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array, take_points
from condsize.case.assemble import read_case
from condsize.case.reader import Reader
from condsize.notices import Notice
from condsize.results.batch import SolvedBatch, solve_batch
from condsize.solver.sizing import max_batch_points
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec, keys_replaced_by
from condsize.spec.values import Value

Changes: TypeAlias = Mapping[str, Value | Array | None]  # SI values by key; None removes a key


def reader_with_changes(spec: Spec, changes: Changes) -> Reader:
    """Each change also replaces the keys that say the same thing another way."""
    given = {name: value for name, value in changes.items() if value is not None}
    return Reader(spec, {**dict.fromkeys(keys_replaced_by(given, spec._values)), **changes})


def run_in_parts(
    spec: Spec, command: str, changes: Changes, count: int, exact: bool
) -> Iterator[tuple[Array, SolvedBatch]]:
    """A batch, in as many parts as keep the memory small, each with its points.

    A fault gives its points a status, even if they all have it.
    """
    reader = reader_with_changes(spec, changes)
    reader.raises_common_faults = False
    case = read_case(reader, command, count, exact)
    whole = (case, tuple(reader.faults), tuple(reader.warnings))
    for points in np.array_split(case.point_indices, -(-count // max_batch_points(case))):
        part, faults, warnings = whole if len(points) == count else take_points(whole, points)
        yield points, solve_batch(replace(part, point_indices=np.arange(len(points))), list(faults), list(warnings))


def run_one(spec: Spec, command: str, changes: Changes, exact: bool = False) -> tuple[SolvedBatch, Reader]:
    """A batch of one, whose failure is an error."""
    reader = reader_with_changes(spec, changes)
    solved = solve_batch(read_case(reader, command, 1, exact), reader.faults, reader.warnings)
    if error := solved.error():
        raise error
    return solved, reader


def list_warnings(notices: list[Notice], index: int = 0) -> list[dict[str, str]]:
    """The warnings of one point, as JSON has them."""
    texts = {notice.text(index, SI): notice.code for notice in notices if notice.applies_at(index)}
    return [{"code": code, "message": text} for text, code in texts.items()]
