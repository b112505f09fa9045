"""Solve several separate specs at once, by stacking those that differ only in their numbers into one batch.

A step of the march costs about the same for a hundred points as for one. A study that rates many units, each with a
spec of its own, therefore reads each spec alone and then solves the cases together.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from condsize.arrays import Array, take_points
from condsize.case.assemble import read_case
from condsize.case.model import Case
from condsize.case.reader import Reader
from condsize.errors import CondsizeError
from condsize.results.batch import OK, SolvedBatch, solve_batch
from condsize.results.run import Changes, reader_with_changes
from condsize.spec.spec import Spec

#: The most cases that are stacked into one batch.
MAX_BATCH_POINTS = 200


def run_together(
    runs: Sequence[tuple[Spec, Changes]], command: str
) -> list[tuple[SolvedBatch, Reader] | CondsizeError]:
    """Return, for each of several specs, what ``run_one`` would return or the error that it would raise.

    Parameters
    ----------
    runs : sequence of (Spec, Changes)
        Each spec, with the values in SI that replace its own.
    command : {"design", "rate"}
        What to do with every one of them.

    Returns
    -------
    list
        In the order of ``runs``, a solved batch of one point with its reader, or else the error.
    """
    answers: dict[int, tuple[SolvedBatch, Reader] | CondsizeError] = {}
    readable: dict[int, tuple[Case, Reader]] = {}
    for index, (spec, changes) in enumerate(runs):
        try:
            reader = reader_with_changes(spec, changes)
            readable[index] = read_case(reader, command, 1), reader
        except CondsizeError as error:
            answers[index] = error

    batches = solve_together(list(readable.values()))
    for (index, (_, reader)), batch in zip(readable.items(), batches, strict=True):
        answers[index] = batch.error() or (batch, reader)
    return [answers[index] for index in range(len(runs))]


def solve_together(cases: Sequence[tuple[Case, Reader]]) -> list[SolvedBatch]:
    """Return what ``solve_batch`` gives for each of several cases of one point, solving them in few batches.

    Parameters
    ----------
    cases : sequence of (Case, Reader)
        Each case, with the reader that holds its faults and warnings.

    Returns
    -------
    list of SolvedBatch
        A batch of one point for each case, in order. A case that fails is solved again alone, to get its own message.
    """
    faultless = {index: case for index, (case, reader) in enumerate(cases) if not reader.faults}
    solved: dict[int, SolvedBatch] = {}
    for indices, stacked_case in _stack_into_batches(faultless):
        if len(indices) == 1:
            continue
        whole = solve_batch(stacked_case, [], [])
        if whole.unit is None:
            continue
        for row, point in enumerate(whole.unit.case.point_indices):
            if whole.status[point] == OK:
                _, reader = cases[indices[point]]
                solved[indices[point]] = _extract_point(whole, row, point, reader)
    return [
        solved.get(index) or solve_batch(case, reader.faults, reader.warnings)
        for index, (case, reader) in enumerate(cases)
    ]


@dataclasses.dataclass
class _PointOfBatch(SolvedBatch):
    """One point of a larger batch, whose costly columns are worked out for all that batch's points at once.

    Attributes
    ----------
    whole : SolvedBatch
        The larger batch.
    row : int
        This point's index among the points of ``whole.unit``.
    """

    whole: SolvedBatch | None = None
    row: int = 0

    def _compute_outputs(self) -> dict[str, Array]:
        """Return every column of this point by its result key, in SI, taken from the larger batch's columns."""
        assert self.whole is not None
        return take_points(self.whole.outputs, np.array([self.row]))


def _extract_point(whole: SolvedBatch, row: int, point: int, reader: Reader) -> SolvedBatch:
    """Return one solved point of a batch as a batch of its own, with the warnings of its reader.

    ``point`` is its index in the whole batch, and ``row`` its index among the points of ``whole.unit``.
    """
    assert whole.unit is not None
    unit = take_points(whole.unit, np.array([row]))
    renumbered_case = replace(unit.case, point_indices=np.zeros(1, int))
    return _PointOfBatch(
        status=whole.status[point : point + 1],
        unit=replace(unit, problem=replace(unit.problem, case=renumbered_case)),
        setup_warnings=tuple(reader.warnings),
        whole=whole,
        row=row,
    )


def _stack_into_batches(cases: dict[int, Case]) -> Iterator[tuple[list[int], Case]]:
    """Yield each group of cases that can share a batch: their keys in ``cases``, and the one case that stacks them."""
    groups: list[list[int]] = []
    for index, case in cases.items():
        for group in groups:
            if len(group) < MAX_BATCH_POINTS and _can_stack(cases[group[0]], case):
                group.append(index)
                break
        else:
            groups.append([index])
    for group in groups:
        stacked_case = _stack([cases[index] for index in group])
        yield group, replace(stacked_case, point_indices=np.arange(len(group)))


class _CannotStack(Exception):
    """Raised when records differ in more than the values of their arrays."""


def _can_stack(first: Case, second: Case) -> bool:
    """Return whether two cases differ only in their numbers, so that they can be points of one batch."""
    try:
        _stack([first, second])
    except _CannotStack:
        return False
    return True


def _stack(items: Sequence[Any]) -> Any:
    """Return one record that has a point for each of these records of one point.

    The records may be dataclasses, dicts, tuples or arrays, nested to any depth. What is equal in all of them is kept
    as one value. ``_CannotStack`` is raised if they differ in anything but arrays of one value.
    """
    first = items[0]
    if all(item is first for item in items):
        return first
    if any(type(item) is not type(first) for item in items):
        raise _CannotStack
    if isinstance(first, np.ndarray):
        if all(np.array_equal(item, first, equal_nan=True) for item in items):
            return first
        if any(item.shape != (1,) for item in items):
            raise _CannotStack
        return np.concatenate(items)
    if dataclasses.is_dataclass(first) and not hasattr(first, "shared"):  # a shared record holds tables, not points
        record = object.__new__(type(first))
        names = (field.name for field in dataclasses.fields(first))
        vars(record).update({name: _stack([getattr(item, name) for item in items]) for name in names})
        return record
    if isinstance(first, dict) and all(item.keys() == first.keys() for item in items):
        return {key: _stack([item[key] for item in items]) for key in first}
    if isinstance(first, tuple) and all(len(item) == len(first) for item in items):
        return tuple(_stack(members) for members in zip(*items, strict=True))
    if isinstance(first, str | float | int) and all(item == first for item in items):
        return first
    raise _CannotStack
