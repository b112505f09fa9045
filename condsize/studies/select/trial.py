"""A family of units put to the checks of one operating case.

A unit is first *screened*, which needs only its geometry and flows. It is *rated*, by a full march, only if it passes
the screen and could still be among the best.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from condsize.arrays import Array, Mask, single_value, take_points, value_at_point
from condsize.case.assemble import read_case
from condsize.case.model import Case
from condsize.notices import Notice, where_any_applies
from condsize.results.batch import OK, SolvedBatch, solve_batch
from condsize.results.run import reader_with_changes
from condsize.solver.problem import SizingProblem
from condsize.spec.alternatives import keys_replaced_by
from condsize.spec.keys import ONE_PER_BATCH_KEYS
from condsize.spec.units import ATMOSPHERE
from condsize.studies.select.checks import CHOKED, TEMPERATURE_CROSS, Check
from condsize.studies.select.family import Family
from condsize.studies.select.outputs import GEOMETRIC_COLUMNS, bracketing_balances, rated_outputs, screening_outputs
from condsize.studies.select.problem import SelectionProblem

SCREEN_TOLERANCE = 0.01  # the fraction by which the screen lets an output fail that a march may still change [-]
UNWORKABLE_VIOLATION = 3.0  # of a unit that has no solution at all, on the scale of ``Check.excess`` [-]
_SCREENED_AT_ONCE = 20_000  # units


class Trial:
    """What is known so far of each unit of a family, in one operating case.

    Attributes
    ----------
    problem : SelectionProblem
        The operating case.
    family : Family
        The units.
    checks : list of Check
        The limits that they must meet.
    status : Array
        For each unit, ``OK`` or the code of the reason that it has no solution.
    failures : dict of Notice
        The message for each such code, as one of the units had it.
    excess : Array
        ``Check.excess`` [-], of shape (check, unit). It is NaN where a check has not been made.
    score : Array
        The goal's measure times its sign, in the measure's SI unit, so that less is better. Until a unit is rated,
        this is a lower bound.
    root_area : Array
        The area at the fins' root [m²] of each unit that has been screened.
    is_rated : Mask
        Whether each unit has been through the march.
    """

    def __init__(self, problem: SelectionProblem, family: Family, checks: list[Check]) -> None:
        count = len(family)
        self.problem = problem
        self.family = family
        self.checks = checks
        self.status = np.full(count, OK, object)
        self.failures: dict[str, Notice] = {}
        self.excess = np.full((len(checks), count), np.nan)
        self.score = np.full(count, -np.inf)
        self.root_area = np.full(count, np.nan)
        self.is_rated = np.zeros(count, bool)
        self._may_choke = False  # whether it pays to look for the units that are certain to choke before rating
        self._rated_batches: list[tuple[Array, dict[str, Array]]] = []  # each one's unit indices and outputs
        self._outputs_by_unit: dict[int, dict[str, Any]] = {}  # of the few units that are listed

    # What is known

    @property
    def violation(self) -> Array:
        """Return the sum [-] of the excesses of the checks that each unit fails. It is 0 if it has failed none."""
        return np.asarray(np.fmax(self.excess, 0).sum(axis=0) + np.where(self.is_unworkable, UNWORKABLE_VIOLATION, 0))

    @property
    def is_unworkable(self) -> Mask:
        """Return where a unit has no solution. That is no failure in a hypothetical case."""
        if self.problem.is_hypothetical:
            return np.zeros(len(self.family), bool)
        return np.asarray(self.status != OK)

    def fails_check_on(self, *columns: str) -> Mask:
        """Return where a unit is known to fail a check on one of these outputs."""
        return np.asarray((self.excess[self._checks_on(columns)] > 0).any(axis=0))

    def fails_check_not_on(self, *columns: str) -> Mask:
        """Return where a unit is known to fail a check on any output but these."""
        return np.asarray((self.excess[~self._checks_on(columns)] > 0).any(axis=0))

    def _checks_on(self, columns: tuple[str, ...]) -> Mask:
        return np.array([check.column in columns for check in self.checks], bool)

    def column(self, name: str) -> Array:
        """Return one output of every unit in SI, with NaN for a unit that has no rating."""
        values = np.full(len(self.family), np.nan)
        for units, columns in self._rated_batches:
            values[units] = columns[name]
        return values

    def output(self, name: str, index: int) -> Any:
        """Return one output of one unit in SI: from its rating, or else from the screen, or else NaN."""
        if index not in self._outputs_by_unit:
            self._outputs_by_unit[index] = self._outputs_of(index)
        return self._outputs_by_unit[index].get(name, np.nan)

    def _outputs_of(self, index: int) -> dict[str, Any]:
        for units, columns in reversed(self._rated_batches):
            if len(matches := np.flatnonzero(units == index)):
                return {name: value_at_point(values, int(matches[0])) for name, values in columns.items()}
        case, faults = self._read_units(np.array([index]))
        dew_point = case.fluid_stream.dew_point
        if self.problem.is_retubing or dew_point is None or where_any_applies(faults).any():
            return {}
        columns = screening_outputs(self.problem.goal, SizingProblem.at_dew_point(case, dew_point))
        return {name: single_value(values) for name, values in columns.items()}

    def _read_units(self, index: Array, conditions: Mapping[str, Array] | None = None) -> tuple[Case, list[Notice]]:
        """Return these units as the points of a case, with the faults found in reading it."""
        changes = {**self.family.subset(index).batch_overrides, **(conditions or {})}
        reader = reader_with_changes(self.problem.spec, changes)
        reader.raises_common_faults = False
        return read_case(reader, "check", len(index)), reader.faults

    # Screening

    def screen(self, index: Array) -> None:
        """Make the checks that need no march on these units, failing only those that a rating would fail too.

        An output that depends on the flows is taken at its most favourable among ``bracketing_balances``, and is
        allowed ``SCREEN_TOLERANCE`` as well. A case whose pressure floats has no known flows, and is not screened.
        """
        if len(index) and self.problem.heat_balance:
            for chunk in np.array_split(index, len(index) // _SCREENED_AT_ONCE + 1):
                self._screen_chunk(chunk)

    def _screen_chunk(self, index: Array) -> None:
        case, faults = self._read_units(index)
        sound = self._record_faults(index, faults)
        if not len(sound):
            return
        case = take_points(case, sound)
        index = index[sound]
        assert case.fluid_stream.dew_point is not None
        sizing = SizingProblem.at_dew_point(case, case.fluid_stream.dew_point)

        extremes = [screening_outputs(self.problem.goal, sizing, balance) for balance in bracketing_balances(sizing)]
        self.root_area[index] = extremes[0]["area_root_m2"]
        self._may_choke = case.includes_pressure_drop and _is_under_vacuum(sizing)
        self._bound_excesses(index, sizing, extremes)
        self._bound_scores(index, sizing, extremes)
        self._find_temperature_crosses(index, sizing)

    def _record_faults(self, index: Array, faults: list[Notice]) -> Array:
        """Give each unit the code of its first fault, and return the places in ``index`` of those that have none."""
        for fault in reversed(faults):
            if len(faulty := np.flatnonzero(np.broadcast_to(fault.where, index.shape))):
                self.status[index[faulty]] = fault.code
                self.failures[fault.code] = take_points(fault, faulty[:1])
        return np.flatnonzero(~np.broadcast_to(where_any_applies(faults), index.shape))

    def _bound_excesses(self, index: Array, sizing: SizingProblem, extremes: list[dict[str, Array]]) -> None:
        """Store a lower bound on each check's excess, from the outputs at the extremes of the flows."""
        flows_are_known = sizing.case.unknown == "overdesign"
        for excess, check in zip(self.excess, self.checks, strict=True):
            if check.column in GEOMETRIC_COLUMNS:
                excess[index] = check.excess(extremes[0])
            elif flows_are_known:
                at_extremes = [sizing.per_point(check.excess(outputs)) for outputs in extremes]
                excess[index] = np.min(at_extremes, axis=0) - SCREEN_TOLERANCE

    def _bound_scores(self, index: Array, sizing: SizingProblem, extremes: list[dict[str, Array]]) -> None:
        """Store a lower bound on the score, if the measure is one that the screen knows."""
        goal = self.problem.goal
        if goal.column in GEOMETRIC_COLUMNS:
            self.score[index] = goal.sign * extremes[0][goal.column]
        elif goal.column in extremes[0] and sizing.case.unknown == "overdesign":
            best = np.min([sizing.per_point(goal.sign * outputs[goal.column]) for outputs in extremes], axis=0)
            self.score[index] = np.where(np.isnan(best), -np.inf, best - SCREEN_TOLERANCE * np.abs(best))

    def _find_temperature_crosses(self, index: Array, sizing: SizingProblem) -> None:
        """Mark each unit that has passed so far, but whose passes make a temperature cross."""
        passing = np.flatnonzero(self.violation[index] == 0)
        if len(passing) and sizing.equipment.sizing.is_prone_to_temperature_cross:
            remaining, size = take_points((sizing, sizing.case.given_size), passing)
            has_cross = remaining.per_point(remaining.has_temperature_cross(size)) > 0
            self.status[index[passing[has_cross]]] = TEMPERATURE_CROSS

    # Rating

    def rate(self, index: Array) -> None:
        """Rate these units as the command ``rate`` does, and make every check on them."""
        if self._may_choke:
            index = self._drop_choked_units(index)
        if len(index):
            self.record(index, solve_batch(*self._read_units(index), []))

    def _drop_choked_units(self, index: Array) -> Array:
        """Mark the units that one step of the march shows are certain to choke, and return the others' indices."""
        case = self._read_units(index)[0]
        if case.unknown != "overdesign" or case.fluid_stream.dew_point is None:
            return index
        sizing = SizingProblem.at_dew_point(case, case.fluid_stream.dew_point)
        chokes = sizing.per_point(sizing.march(case.given_size).is_certain_to_choke()) > 0
        self.is_rated[index[chokes]] = True
        self.status[index[chokes]] = CHOKED
        return index[~chokes]

    def differing_keys(self, other: Trial) -> set[str] | None:
        """Return the keys whose numbers differ in another case, or None if the two cases cannot share a batch."""
        own_values, other_values = self.problem.spec._values, other.problem.spec._values
        if own_values.keys() != other_values.keys() or self.problem.is_hypothetical != other.problem.is_hypothetical:
            return None
        keys = {key for key in own_values if own_values[key] != other_values[key]}
        if keys_replaced_by(dict.fromkeys(keys), own_values):
            return None
        can_be_arrays = all(
            isinstance(own_values[key], float) and isinstance(other_values[key], float) for key in keys
        ) and keys.isdisjoint(ONE_PER_BATCH_KEYS)
        return keys if can_be_arrays else None

    def rate_together_with(self, others: list[Trial], index: Array) -> None:
        """Rate these units in this case and in others as one batch. ``differing_keys`` must allow each of them."""
        trials = [self, *others]
        keys = {key for other in others for key in self.differing_keys(other) or ()}
        conditions = {
            key: np.repeat([trial.problem.reader.number(key, np.nan) for trial in trials], len(index)) for key in keys
        }
        batch = solve_batch(*self._read_units(np.tile(index, len(trials)), conditions), [])
        outputs = rated_outputs(self.problem.goal, batch.unit) if batch.unit else None
        for number, trial in enumerate(trials):
            trial.record(index, batch, outputs, first_point=number * len(index))

    def record(
        self, index: Array, batch: SolvedBatch, outputs: dict[str, Array] | None = None, first_point: int = 0
    ) -> None:
        """Store the ratings of some units, and make every check on them.

        Parameters
        ----------
        index : Array
            The units' indices in the family.
        batch : SolvedBatch
            Their ratings, perhaps among others.
        outputs : dict of Array, optional
            The batch's ``rated_outputs``, if they have been worked out already.
        first_point : int
            The point of the batch that is the first of these units.
        """
        end_point = first_point + len(index)
        self.is_rated[index] = True
        self.status[index] = batch.status[first_point:end_point]
        for failure in batch.failures:
            self.failures.setdefault(failure.notice.code, failure.notice)
        if batch.unit is None:
            return

        goal = self.problem.goal
        points = batch.unit.case.point_indices
        solved = np.flatnonzero((batch.status[points] == OK) & (points >= first_point) & (points < end_point))
        units = index[points[solved] - first_point]
        columns = take_points(outputs or rated_outputs(goal, batch.unit), solved)
        self._rated_batches.append((units, columns))
        for excess, check in zip(self.excess, self.checks, strict=True):
            excess[units] = check.excess(columns)
        self.score[units] = np.nan_to_num(goal.sign * columns[goal.column], nan=np.inf)


def _is_under_vacuum(sizing: SizingProblem) -> bool:
    """Return whether the fluid enters any of the units below one atmosphere."""
    return bool((sizing.heat_balance.curve.saturation.inlet_pressure < ATMOSPHERE).any())
