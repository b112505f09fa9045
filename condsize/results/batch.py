"""Solve a batch of cases, setting aside each point that has no solution."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from condsize.arrays import Array, take_points
from condsize.case.model import Case
from condsize.equipment.surface import make_surface
from condsize.errors import CondsizeError, InputError, NoSolutionError
from condsize.notices import Notice, where_any_applies
from condsize.results.columns import all_columns
from condsize.results.failures import coolant_faults, explain_failures, fluid_faults, heat_balance_disagreements
from condsize.results.solved_unit import COLUMNS, SolvedUnit
from condsize.results.warnings.unit import unit_warnings
from condsize.solver import rating
from condsize.solver.outlet_rating import rate_outlet, rate_outlet_where_vent_missed
from condsize.solver.problem import SizingProblem
from condsize.solver.sizing import choose_size
from condsize.spec.quantities import SI
from condsize.streams.heat_balance import pinch_notices, solve_heat_balance

T = TypeVar("T")
OK = "ok"


@dataclass(frozen=True)
class Failure:
    """Why some points were set aside. The notice's values are those of the first of them."""

    notice: Notice
    is_bad_input: bool


class _NoneLeft(Exception):
    pass


@dataclass
class SolvedBatch:
    status: Array  # for each point, OK or the code of its first failure
    failures: list[Failure] = field(default_factory=list)
    unit: SolvedUnit | None = None
    setup_warnings: tuple[Notice, ...] = ()  # the warnings from setting up, over the outcome's points
    sizing_problem: SizingProblem | None = None  # of a design, before its size fixed anything

    @cached_property
    def warnings(self) -> list[Notice]:
        """Over the outcome's points."""
        with np.errstate(all="ignore"):
            found = unit_warnings(self.unit) if self.unit else []
        return [notice for notice in (*self.setup_warnings, *found) if np.any(notice.where)]

    @cached_property
    def outputs(self) -> dict[str, Array]:
        """Every column, over the outcome's points."""
        return self._compute_outputs()

    def _compute_outputs(self) -> dict[str, Array]:
        assert self.unit is not None
        return all_columns(self.unit)

    def error(self) -> CondsizeError | None:
        """Of a batch of one that failed."""
        if not self.failures:
            return None
        kind = InputError if self.failures[0].is_bad_input else NoSolutionError
        return kind(failure.notice.text(0, SI) for failure in self.failures)

    def record_failures(self, case: Case, faults: list[Notice], bad_input: bool = False) -> None:
        alive = self.status[case.point_indices] == OK
        for fault in reversed(faults):
            if len(hit := np.flatnonzero(alive & fault.where)):
                self.status[case.point_indices[hit]] = fault.code
        for fault in faults:
            if len(hit := np.flatnonzero(alive & fault.where)):
                self.failures.append(Failure(take_points(fault, hit[:1]), bad_input))

    def drop_failed_points(
        self, case: Case, faults: list[Notice], others: T, bad_input: bool = False
    ) -> tuple[Case, T]:
        """Mark the faults, and go on without their points."""
        faulty = where_any_applies(faults)
        if not faulty.any():
            return case, others
        self.record_failures(case, faults, bad_input)
        if faulty.all():
            raise _NoneLeft
        return take_points((case, others), np.flatnonzero(~faulty))

    def columns(self) -> dict[str, Array]:
        """Every column over the whole batch, NaN where a point failed."""
        block = np.full((len(COLUMNS), len(self.status)), np.nan)
        if self.unit:
            points = self.unit.case.point_indices
            for row, name in zip(block, COLUMNS, strict=True):
                row[points if len(points) < len(row) else slice(None)] = self.outputs[name]
            block[:, self.status != OK] = np.nan
        return dict(zip(COLUMNS, block, strict=True))

    def warning_codes(self) -> Array:
        """For each point, its warnings' codes joined by semicolons."""
        codes = sorted({notice.code for notice in self.warnings})
        bits = np.zeros(len(self.status), np.int64 if len(codes) < 63 else object)
        if self.unit:
            for notice in self.warnings:
                bits[self.unit.case.point_indices] |= np.asarray(notice.where).astype(bits.dtype) << codes.index(
                    notice.code
                )
        kinds, which = np.unique(np.where(self.status == OK, bits, 0), return_inverse=True)
        texts = [";".join(code for place, code in enumerate(codes) if kind >> place & 1) for kind in kinds]
        return np.array(texts, dtype=object)[which]


def solve_batch(case: Case, faults: list[Notice], warnings: list[Notice]) -> SolvedBatch:
    """`faults` and `warnings` are those found while the case was set up."""
    solved = SolvedBatch(np.full(len(case.point_indices), OK, dtype=object))
    with np.errstate(all="ignore"):  # a point that fails is NaN, and is reported by its status
        try:
            case, early = solved.drop_failed_points(case, faults, tuple(warnings), bad_input=True)
            outcome, early = _solve(solved, case, early)
        except _NoneLeft:
            return solved
        case = outcome.case
        faults = [
            *coolant_faults(case, outcome.heat_balance),
            *fluid_faults(case, outcome.heat_balance),
            *heat_balance_disagreements(case, outcome.heat_balance),
        ]
        solved.record_failures(
            case, [fault.restricted_to(~outcome.solution.failed) for fault in faults], bad_input=True
        )
        solved.record_failures(case, explain_failures(outcome))
        solved.unit, solved.setup_warnings = outcome, early
    return solved


def _rate_temperature(solved: SolvedBatch, case: Case, carried: T) -> tuple[SolvedUnit, T]:
    bracket = rating.bracket_temperature(case, case.given_size)
    message = (
        "The condensing temperature binds: up to {top:temperature}, where the fluid's data or its superheat end, "
        + (
            "this unit cannot do the duty. Raise coolant.flow or the area, or lower the duty."
            if case.fluid_stream.outlet_temperature is None
            else "there is none at which this unit just reaches fluid.outlet_temperature. Change or remove that."
        )
    )
    too_small = Notice("temperature-limit", np.isnan(bracket[1]), message, {"top": rating.highest_dew_point(case)})
    case, (bracket, carried) = solved.drop_failed_points(case, [too_small], (bracket, carried))
    job, path = rating.rate_temperature(case, case.given_size, bracket)
    lowest = case.fluid_stream.fluid.dew_point_range[0]
    message = (
        "The fluid's range binds: it would condense below {low:temperature}, where its data end. Use warmer coolant."
    )
    solved.record_failures(
        case, [Notice("temperature-limit", job.heat_balance.dew_point <= lowest + 1e-6, message, {"low": lowest})]
    )
    # A unit so large that it works at the very pinch has area to spare.
    return SolvedUnit(job, path, np.abs(job.required_area_ratio(path) - 1) < rating.AREA_MATCH_TOLERANCE), carried


def _rate_outlet(solved: SolvedBatch, case: Case, carried: T) -> tuple[SolvedUnit, T]:
    """Where the spec asks for it, and where the unit cannot reach the usual vent."""
    assert case.fluid_stream.dew_point is not None
    job = SizingProblem.at_dew_point(case, case.fluid_stream.dew_point)
    case, (job, carried) = solved.drop_failed_points(
        case, fluid_faults(case, job.heat_balance), (job, carried), bad_input=True
    )
    size, usual = case.given_size, np.full(1, np.nan)
    if case.unknown == "outlet":
        short, (job, path) = np.ones(1, bool), rate_outlet(job, size)
    else:
        path = rating.rate_area(job, size)
        usual = 1 / job.required_area_ratio(path) - 1
        if (short := job.heat_balance.uses_default_vent & (usual < -1e-4)).any():
            job, path = rate_outlet_where_vent_missed(job, path, short)
    miss = np.where(short & ~path.failed, job.required_area_ratio(path) - 1, np.nan)
    message = "The area binds: the unit is too small to condense any of this flow. Check its size, and fluid.flow."
    solved.record_failures(case, [Notice("too-small", miss > rating.AREA_MATCH_TOLERANCE, message)])
    return SolvedUnit(
        job, path, np.abs(miss) < rating.AREA_MATCH_TOLERANCE, default_vent_overdesign=np.where(short, usual, np.nan)
    ), carried


def _solve(solved: SolvedBatch, case: Case, carried: T) -> tuple[SolvedUnit, T]:
    no, yes = np.zeros(1, bool), np.ones(1, bool)
    if case.unknown == "temperature":
        return _rate_temperature(solved, case, carried)

    assert case.fluid_stream.dew_point is not None
    open_vent = (
        case.may_find_outlet
        and case.duty is None
        and not case.is_from_readings
        and case.fluid_stream.uses_default_vent.any()
    )
    if case.unknown == "outlet" or (open_vent and case.unknown in ("overdesign", "exit quality")):
        return _rate_outlet(solved, case, carried)
    # Where the duty or the coolant's flow is to be found, what a trickle of heat cannot pass rules the unit out.
    trial = case
    if case.unknown == "duty":
        trial = replace(case, duty=np.full(1, 1e-6), fluid_stream=replace(case.fluid_stream, added_gas=None))
        trial = (
            replace(trial, fluid_stream=replace(trial.fluid_stream, outlet_temperature=None))
            if case.fluid_stream.added_gas
            else trial
        )
    elif case.unknown in ("coolant flow", "exit quality"):
        trial = replace(case, coolant_stream=replace(case.coolant_stream, flow=np.full(1, 1e12)))
    load = solve_heat_balance(trial, case.fluid_stream.dew_point)
    faults = fluid_faults(trial, load) + heat_balance_disagreements(
        case, load, 0.05 * case.includes_pressure_drop + 0.2 * bool(case.layout.subcooler)
    )
    case, (trial, load, carried) = solved.drop_failed_points(case, faults, (trial, load, carried), bad_input=True)
    if case.unknown != "exit quality":
        case, (load, carried) = solved.drop_failed_points(case, pinch_notices(trial, load), (load, carried))
    dew = case.fluid_stream.dew_point
    assert dew is not None
    if case.unknown == "exit quality":
        job, path, complete = rating.rate_exit_quality(case, dew, case.given_size)
        return SolvedUnit(job, path, ~complete), carried
    if case.unknown in ("duty", "coolant flow"):
        job, path = (rating.rate_duty if case.unknown == "duty" else rating.rate_coolant_flow)(
            case, dew, case.given_size
        )
        if case.coolant_stream.flow is None:
            message = "The coolant's flow binds: no flow up to 15 m/s gives this " + (
                "coolant.outlet_temperature. Give coolant.flow instead."
                if case.unknown == "duty"
                else "duty. Lower it, or add area."
            )
            short = job.required_area_ratio(path)
            stuck = (
                np.abs(short - 1) > rating.AREA_MATCH_TOLERANCE
                if case.unknown == "duty"
                else short > 1 + rating.AREA_MATCH_TOLERANCE
            )
            solved.record_failures(case, [Notice("coolant-flow-limit", stuck & ~path.failed, message)])
        return SolvedUnit(job, path, yes), carried

    job = SizingProblem(case, load, make_surface(case, dew))
    if case.unknown == "overdesign":
        return SolvedUnit(job, rating.rate_area(job, case.given_size), no), carried
    solved.sizing_problem = job
    if job.equipment.vapour_path_is_undescribed and np.isfinite(limit := case.fluid_stream.max_pressure_drop).any():
        limit = np.where(job.equipment.is_power_plant_condenser(load), np.inf, limit)  # its lanes set its drop
        solved.sizing_problem = replace(
            job, case=replace(case, fluid_stream=replace(case.fluid_stream, max_pressure_drop=limit))
        )
    sized = choose_size(solved.sizing_problem)
    return SolvedUnit(
        job.with_coolant_for(sized.solution.size), sized.solution, no, sized.tubes_added, sized.candidates
    ), carried
