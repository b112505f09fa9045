"""Ratings that differ only in their numbers, as the points of one batch, though each was read by itself."""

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

MAX_BATCH_POINTS = 200


class _Unlike(Exception):
    pass


def _stacked(items: Sequence[Any]) -> Any:
    """One record for all these records of one point. Raises _Unlike if they differ in more than arrays."""
    first = items[0]
    if all(item is first for item in items):
        return first
    if any(type(item) is not type(first) for item in items):
        raise _Unlike
    if isinstance(first, np.ndarray):
        if all(np.array_equal(item, first, equal_nan=True) for item in items):
            return first
        if any(item.shape != (1,) for item in items):
            raise _Unlike
        return np.concatenate(items)
    if dataclasses.is_dataclass(first) and not hasattr(first, "shared"):
        record = object.__new__(type(first))
        names = (field.name for field in dataclasses.fields(first))
        vars(record).update({name: _stacked([getattr(item, name) for item in items]) for name in names})
        return record
    if isinstance(first, dict) and all(item.keys() == first.keys() for item in items):
        return {key: _stacked([item[key] for item in items]) for key in first}
    if isinstance(first, tuple) and all(len(item) == len(first) for item in items):
        return tuple(_stacked(parts) for parts in zip(*items, strict=True))
    if isinstance(first, str | float | int) and all(item == first for item in items):
        return first
    raise _Unlike


def _alike(first: Case, other: Case) -> bool:
    try:
        _stacked([first, other])
    except _Unlike:
        return False
    return True


def _batches(cases: dict[int, Case]) -> Iterator[tuple[list[int], Case]]:
    groups: list[list[int]] = []
    for place, case in cases.items():
        if home := next((g for g in groups if len(g) < MAX_BATCH_POINTS and _alike(cases[g[0]], case)), None):
            home.append(place)
        else:
            groups.append([place])
    for places in groups:
        yield places, replace(_stacked([cases[place] for place in places]), point_indices=np.arange(len(places)))


@dataclasses.dataclass
class _Point(SolvedBatch):
    """One point of a batch, whose costly figures are found for all the batch at once."""

    whole: SolvedBatch | None = None
    place: int = 0

    def _compute_outputs(self) -> dict[str, Array]:
        assert self.whole is not None
        return take_points(self.whole.outputs, np.array([self.place]))


def solve_together(cases: Sequence[tuple[Case, Reader]]) -> list[SolvedBatch]:
    """What `solve_batch` gives for each case of one point. One that fails is solved again alone, for its message."""
    found: dict[int, SolvedBatch] = {}
    for places, case in _batches({place: case for place, (case, reader) in enumerate(cases) if not reader.faults}):
        if len(places) == 1 or (whole := solve_batch(case, [], [])).unit is None:
            continue
        for row, point in enumerate(whole.unit.case.point_indices):
            if whole.status[point] == OK:
                own = take_points(whole.unit, np.array([row]))
                own = replace(own, problem=replace(own.problem, case=replace(own.case, point_indices=np.zeros(1, int))))
                early = tuple(cases[places[point]][1].warnings)
                found[places[point]] = _Point(whole.status[point : point + 1], [], own, early, None, whole, row)
    return [
        found.get(place) or solve_batch(case, reader.faults, reader.warnings)
        for place, (case, reader) in enumerate(cases)
    ]


def run_together(
    runs: Sequence[tuple[Spec, Changes]], command: str
) -> list[tuple[SolvedBatch, Reader] | CondsizeError]:
    """What `run_one` returns or raises for each."""
    found: dict[int, tuple[SolvedBatch, Reader] | CondsizeError] = {}
    cases = {}
    for place, (spec, changes) in enumerate(runs):
        try:
            reader = reader_with_changes(spec, changes)
            cases[place] = read_case(reader, command, 1), reader
        except CondsizeError as error:
            found[place] = error
    for (place, (_, reader)), solved in zip(cases.items(), solve_together(list(cases.values())), strict=True):
        found[place] = solved.error() or (solved, reader)
    return [found[place] for place in range(len(runs))]
