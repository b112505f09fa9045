"""A batch of units put to the checks of one case: screened without a march, and rated with one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from condsize.arrays import Array, Mask, single_value, take_points, value_at_point
from condsize.case.assemble import read_case
from condsize.case.model import Case
from condsize.notices import Notice, where_any_applies
from condsize.results.batch import OK, SolvedBatch, solve_batch
from condsize.results.run import reader_with_changes
from condsize.solver.problem import SizingProblem
from condsize.spec.keys import ONE_PER_BATCH_KEYS
from condsize.spec.spec import keys_replaced_by
from condsize.spec.units import ATMOSPHERE
from condsize.studies.select.checks import CHOKED, CROSSED, Check
from condsize.studies.select.family import Family
from condsize.studies.select.outputs import SIZES, figures_of, load_bracket, unmarched_figures
from condsize.studies.select.problem import SelectionProblem

_SCREENED_AT_ONCE = 20_000
SLACK = 0.01  # by which the screen lets a figure pass that the march may still move
UNWORKABLE = 3.0  # the miss of a unit that cannot work at all, on the scale of `Check.excess`


@dataclass
class Trial:
    """`excess` has a row for each check, and NaN where it has not been made."""

    enquiry: SelectionProblem
    family: Family
    checks: list[Check]
    failures: dict[str, Notice] = field(default_factory=dict)  # by status, as the first unit with it has it

    def __post_init__(self) -> None:
        count = len(self.family)
        self.status = np.full(count, OK, object)
        self.excess = np.full((len(self.checks), count), np.nan)
        self.area = np.full(count, np.nan)
        self._figures: list[tuple[Array, dict[str, Array]]] = []  # of the few that were marched, with their places
        self._listed: dict[int, dict[str, Any]] = {}
        self.near_choking = False  # whether it is worth a step to find the units that are bound to choke
        self.is_rated = np.zeros(count, bool)
        self.score = np.full(count, -np.inf)  # to be minimised; until a unit is marched, no more than its real one

    @property
    def violation(self) -> Array:
        """Nought where a unit passes every check that has been made."""
        return np.asarray(np.fmax(self.excess, 0).sum(axis=0) + UNWORKABLE * self.unworkable)

    @property
    def unworkable(self) -> Mask:
        """A case that we only supposed may have no solution."""
        return np.asarray((self.status != OK) & (not self.enquiry.supposed))

    def column(self, name: str) -> Array:
        """NaN for a unit that has no rating."""
        values = np.full(len(self.family), np.nan)
        for places, columns in self._figures:
            values[places] = columns[name]
        return values

    def fails(self, *columns: str) -> tuple[Mask, Mask]:
        """Where a unit is known to fail a check on one of these figures, and where it fails otherwise."""
        failed, rows = self.excess > 0, np.array([check.column in columns for check in self.checks], bool)
        return np.asarray(failed[rows].any(axis=0)), np.asarray(failed[~rows].any(axis=0) | self.unworkable)

    def _read(self, index: Array, service: Mapping[str, Array] | None = None) -> tuple[Case, list[Notice]]:
        reader = reader_with_changes(self.enquiry.spec, {**self.family.part(index).changes, **(service or {})})
        reader.raises_common_faults = False
        return read_case(reader, "check", len(index)), reader.faults

    def screen(self, index: Array) -> None:
        """Rule out only what a march would rule out too. A case whose pressure floats has no known flows."""
        if len(index) and self.enquiry.load:
            for some in np.array_split(index, len(index) // _SCREENED_AT_ONCE + 1):
                self._screen(some)

    def _screen(self, index: Array) -> None:
        case, faults = self._read(index)
        for fault in reversed(faults):
            if len(hit := np.flatnonzero(np.broadcast_to(fault.where, index.shape))):
                self.status[index[hit]], self.failures[fault.code] = fault.code, take_points(fault, hit[:1])
        if not len(sound := np.flatnonzero(~np.broadcast_to(where_any_applies(faults), index.shape))):
            return
        case, objective, good = take_points(case, sound), self.enquiry.objective, index[sound]
        assert case.fluid_stream.dew_point is not None
        job = SizingProblem.at_dew_point(case, case.fluid_stream.dew_point)
        ends = [unmarched_figures(self.enquiry, job, load) for load in load_bracket(job)]
        self.area[good] = ends[0]["area_root_m2"]
        self.near_choking = case.includes_pressure_drop and bool(
            (job.heat_balance.curve.saturation.inlet_pressure < ATMOSPHERE).any()
        )
        for row, check in zip(self.excess, self.checks, strict=True):
            if check.column in SIZES:
                row[good] = check.excess(ends[0])
            elif case.unknown == "overdesign":
                row[good] = np.min([job.per_point(check.excess(end)) for end in ends], axis=0) - SLACK
        if objective.column in SIZES:
            self.score[good] = objective.sign * ends[0][objective.column]
        elif objective.column in ends[0] and case.unknown == "overdesign":
            least = np.min([job.per_point(objective.sign * end[objective.column]) for end in ends], axis=0)
            self.score[good] = np.where(np.isnan(least), -np.inf, least - SLACK * np.abs(least))
        left = np.flatnonzero(self.violation[good] == 0)
        if len(left) and job.equipment.is_prone_to_temperature_cross:
            some, size = take_points((job, case.given_size), left)
            self.status[good[left[some.per_point(some.has_temperature_cross(size)) > 0]]] = CROSSED

    def _without_hopeless(self, index: Array) -> Array:
        case = self._read(index)[0]
        if case.unknown != "overdesign" or case.fluid_stream.dew_point is None:
            return index
        job = SizingProblem.at_dew_point(case, case.fluid_stream.dew_point)
        lost = job.per_point(job.march(case.given_size).is_certain_to_choke()) > 0
        self.is_rated[index[lost]], self.status[index[lost]] = True, CHOKED
        return index[~lost]

    def rate(self, index: Array) -> None:
        """Rate these units as `rate` does. Those that are bound to choke need only one step."""
        if self.near_choking:
            index = self._without_hopeless(index)
        if not len(index):
            return
        self.record(index, solve_batch(*self._read(index), []))

    def differences(self, other: Trial) -> set[str] | None:
        """The numbers in which two cases differ; None if they differ in more, and so cannot be one batch."""
        own, others = self.enquiry.spec._values, other.enquiry.spec._values
        keys = {key for key in own if own[key] != others.get(key)}
        plain = own.keys() == others.keys() and not keys_replaced_by(dict.fromkeys(keys), own)
        numbers = all(
            isinstance(each[key], float) and key not in ONE_PER_BATCH_KEYS
            for key in keys
            for each in (own, others)
            if plain
        )
        return keys if plain and numbers and self.enquiry.supposed == other.enquiry.supposed else None

    def march_with(self, others: list[Trial], index: Array) -> None:
        """These units in this case and in others like it, as the points of one batch."""
        trials, count = [self, *others], len(index)
        keys = {key for other in others for key in self.differences(other) or ()}
        service = {
            key: np.repeat([trial.enquiry.reader.number(key, np.nan) for trial in trials], count) for key in keys
        }
        solved = solve_batch(*self._read(np.tile(index, len(trials)), service), [])
        figures = figures_of(self.enquiry, solved.unit) if solved.unit else {}
        for place, trial in enumerate(trials):
            trial.record(index, solved, figures, place * count)

    def record(
        self, index: Array, solved: SolvedBatch, figures: dict[str, Array] | None = None, start: int = 0
    ) -> None:
        """The units are the batch's points from `start` on."""
        self.is_rated[index], self.status[index] = True, solved.status[start : start + len(index)]
        for failure in solved.failures:
            self.failures.setdefault(failure.notice.code, failure.notice)
        if solved.unit is None:
            return
        points = solved.unit.case.point_indices
        ok = np.flatnonzero((solved.status[points] == OK) & (points >= start) & (points < start + len(index)))
        places, columns = index[points[ok] - start], take_points(figures or figures_of(self.enquiry, solved.unit), ok)
        self._figures.append((places, columns))
        for row, check in zip(self.excess, self.checks, strict=True):
            row[places] = check.excess(columns)
        objective = self.enquiry.objective
        self.score[places] = np.nan_to_num(objective.sign * columns[objective.column], nan=np.inf)

    def _figures_of(self, index: int) -> dict[str, Any]:
        for places, columns in reversed(self._figures):
            if len(row := np.flatnonzero(places == index)):
                return {name: value_at_point(values, int(row[0])) for name, values in columns.items()}
        return {name: single_value(values) for name, values in self._unmarched(index).items()}

    def figure(self, name: str, index: int) -> Any:
        if index not in self._listed:
            self._listed[index] = self._figures_of(index)
        return self._listed[index].get(name, np.nan)

    def _unmarched(self, index: int) -> dict[str, Array]:
        """What the screen knew of a unit that has no rating."""
        case, faults = self._read(np.array([index]))
        if self.enquiry.retubing or case.fluid_stream.dew_point is None or where_any_applies(faults).any():
            return {}
        return unmarched_figures(self.enquiry, SizingProblem.at_dew_point(case, case.fluid_stream.dew_point))
