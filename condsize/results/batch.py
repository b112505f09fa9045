"""Solve a batch of cases, setting aside each point that has no solution."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from condsize.arrays import Array, take
from condsize.case.model import Case
from condsize.equipment.surface import make_surface
from condsize.errors import CondsizeError, InputError, NoSolutionError
from condsize.notices import Notice, anywhere
from condsize.results.columns import all_columns
from condsize.results.failures import coolant_faults, disagreements, failures, fluid_faults
from condsize.results.outcome import COLUMNS, Outcome
from condsize.results.warnings.unit import unit_warnings
from condsize.solver import rating
from condsize.solver.job import Job
from condsize.solver.outlet import rate_outlet, short_of_the_vent
from condsize.solver.sizing import size_job
from condsize.spec.quantities import SI
from condsize.streams.load import heat_balance, pinches

T = TypeVar("T")
OK = "ok"


@dataclass(frozen=True)
class Failure:
    """Why some points were set aside. The notice's values are those of the first of them."""

    notice: Notice
    bad_input: bool


class _NoneLeft(Exception):
    pass


@dataclass
class Solved:
    status: Array  # for each point, OK or the code of its first failure
    failures: list[Failure] = field(default_factory=list)
    outcome: Outcome | None = None
    early: tuple[Notice, ...] = ()  # the warnings from setting up, over the outcome's points
    sized: Job | None = None  # of a design, before its size fixed anything

    @cached_property
    def warnings(self) -> list[Notice]:
        """Over the outcome's points."""
        with np.errstate(all="ignore"):
            found = unit_warnings(self.outcome) if self.outcome else []
        return [notice for notice in (*self.early, *found) if np.any(notice.where)]

    @cached_property
    def figures(self) -> dict[str, Array]:
        """Every column, over the outcome's points."""
        return self._figures()

    def _figures(self) -> dict[str, Array]:
        assert self.outcome is not None
        return all_columns(self.outcome)

    def error(self) -> CondsizeError | None:
        """Of a batch of one that failed."""
        if not self.failures:
            return None
        kind = InputError if self.failures[0].bad_input else NoSolutionError
        return kind(failure.notice.text(0, SI) for failure in self.failures)

    def mark(self, case: Case, faults: list[Notice], bad_input: bool = False) -> None:
        alive = self.status[case.points] == OK
        for fault in reversed(faults):
            if len(hit := np.flatnonzero(alive & fault.where)):
                self.status[case.points[hit]] = fault.code
        for fault in faults:
            if len(hit := np.flatnonzero(alive & fault.where)):
                self.failures.append(Failure(take(fault, hit[:1]), bad_input))

    def sift(self, case: Case, faults: list[Notice], others: T, bad_input: bool = False) -> tuple[Case, T]:
        """Mark the faults, and go on without their points."""
        faulty = anywhere(faults)
        if not faulty.any():
            return case, others
        self.mark(case, faults, bad_input)
        if faulty.all():
            raise _NoneLeft
        return take((case, others), np.flatnonzero(~faulty))

    def columns(self) -> dict[str, Array]:
        """Every column over the whole batch, NaN where a point failed."""
        block = np.full((len(COLUMNS), len(self.status)), np.nan)
        if self.outcome:
            points = self.outcome.case.points
            for row, name in zip(block, COLUMNS, strict=True):
                row[points if len(points) < len(row) else slice(None)] = self.figures[name]
            block[:, self.status != OK] = np.nan
        return dict(zip(COLUMNS, block, strict=True))

    def warning_codes(self) -> Array:
        """For each point, its warnings' codes joined by semicolons."""
        codes = sorted({notice.code for notice in self.warnings})
        bits = np.zeros(len(self.status), np.int64 if len(codes) < 63 else object)
        if self.outcome:
            for notice in self.warnings:
                bits[self.outcome.case.points] |= np.asarray(notice.where).astype(bits.dtype) << codes.index(
                    notice.code
                )
        kinds, which = np.unique(np.where(self.status == OK, bits, 0), return_inverse=True)
        texts = [";".join(code for place, code in enumerate(codes) if kind >> place & 1) for kind in kinds]
        return np.array(texts, dtype=object)[which]


def solve_batch(case: Case, faults: list[Notice], warnings: list[Notice]) -> Solved:
    """`faults` and `warnings` are those found while the case was set up."""
    solved = Solved(np.full(len(case.points), OK, dtype=object))
    with np.errstate(all="ignore"):  # a point that fails is NaN, and is reported by its status
        try:
            case, early = solved.sift(case, faults, tuple(warnings), bad_input=True)
            outcome, early = _solve(solved, case, early)
        except _NoneLeft:
            return solved
        case = outcome.case
        faults = [
            *coolant_faults(case, outcome.load),
            *fluid_faults(case, outcome.load),
            *disagreements(case, outcome.load),
        ]
        solved.mark(case, [fault.only(~outcome.path.failed) for fault in faults], bad_input=True)
        solved.mark(case, failures(outcome))
        solved.outcome, solved.early = outcome, early
    return solved


def _rate_temperature(solved: Solved, case: Case, carried: T) -> tuple[Outcome, T]:
    bracket = rating.bracket_temperature(case, case.given_size)
    message = (
        "The condensing temperature binds: up to {top:temperature}, where the fluid's data or its superheat end, "
        + (
            "this unit cannot do the duty. Raise coolant.flow or the area, or lower the duty."
            if case.vapour.outlet_temperature is None
            else "there is none at which this unit just reaches fluid.outlet_temperature. Change or remove that."
        )
    )
    too_small = Notice("temperature-limit", np.isnan(bracket[1]), message, {"top": rating.highest_dew_point(case)})
    case, (bracket, carried) = solved.sift(case, [too_small], (bracket, carried))
    job, path = rating.rate_temperature(case, case.given_size, bracket)
    lowest = case.vapour.fluid.limits[0]
    message = (
        "The fluid's range binds: it would condense below {low:temperature}, where its data end. Use warmer coolant."
    )
    solved.mark(case, [Notice("temperature-limit", job.load.dew <= lowest + 1e-6, message, {"low": lowest})])
    # A unit so large that it works at the very pinch has area to spare.
    return Outcome(job, path, np.abs(job.shortfall(path) - 1) < rating.MATCHED), carried


def _rate_outlet(solved: Solved, case: Case, carried: T) -> tuple[Outcome, T]:
    """Where the spec asks for it, and where the unit cannot reach the usual vent."""
    assert case.vapour.dew is not None
    job = Job.at(case, case.vapour.dew)
    case, (job, carried) = solved.sift(case, fluid_faults(case, job.load), (job, carried), bad_input=True)
    size, usual = case.given_size, np.full(1, np.nan)
    if case.unknown == "outlet":
        short, (job, path) = np.ones(1, bool), rate_outlet(job, size)
    else:
        path = rating.rate_area(job, size)
        usual = 1 / job.shortfall(path) - 1
        if (short := job.load.usual & (usual < -1e-4)).any():
            job, path = short_of_the_vent(job, path, short)
    miss = np.where(short & ~path.failed, job.shortfall(path) - 1, np.nan)
    message = "The area binds: the unit is too small to condense any of this flow. Check its size, and fluid.flow."
    solved.mark(case, [Notice("too-small", miss > rating.MATCHED, message)])
    return Outcome(job, path, np.abs(miss) < rating.MATCHED, usual_overdesign=np.where(short, usual, np.nan)), carried


def _solve(solved: Solved, case: Case, carried: T) -> tuple[Outcome, T]:
    no, yes = np.zeros(1, bool), np.ones(1, bool)
    if case.unknown == "temperature":
        return _rate_temperature(solved, case, carried)

    assert case.vapour.dew is not None
    open_vent = case.finds_outlet and case.duty is None and not case.readings and case.vapour.usual_vent.any()
    if case.unknown == "outlet" or (open_vent and case.unknown in ("overdesign", "exit quality")):
        return _rate_outlet(solved, case, carried)
    # Where the duty or the coolant's flow is to be found, what a trickle of heat cannot pass rules the unit out.
    trial = case
    if case.unknown == "duty":
        trial = replace(case, duty=np.full(1, 1e-6), vapour=replace(case.vapour, inert=None))
        trial = replace(trial, vapour=replace(trial.vapour, outlet_temperature=None)) if case.vapour.inert else trial
    elif case.unknown in ("coolant flow", "exit quality"):
        trial = replace(case, cooling=replace(case.cooling, flow=np.full(1, 1e12)))
    load = heat_balance(trial, case.vapour.dew)
    faults = fluid_faults(trial, load) + disagreements(
        case, load, 0.05 * case.charges_pressure + 0.2 * bool(case.layout.subcooler)
    )
    case, (trial, load, carried) = solved.sift(case, faults, (trial, load, carried), bad_input=True)
    if case.unknown != "exit quality":
        case, (load, carried) = solved.sift(case, pinches(trial, load), (load, carried))
    dew = case.vapour.dew
    assert dew is not None
    if case.unknown == "exit quality":
        job, path, complete = rating.rate_exit_quality(case, dew, case.given_size)
        return Outcome(job, path, ~complete), carried
    if case.unknown in ("duty", "coolant flow"):
        job, path = (rating.rate_duty if case.unknown == "duty" else rating.rate_coolant_flow)(
            case, dew, case.given_size
        )
        if case.cooling.flow is None:
            message = "The coolant's flow binds: no flow up to 15 m/s gives this " + (
                "coolant.outlet_temperature. Give coolant.flow instead."
                if case.unknown == "duty"
                else "duty. Lower it, or add area."
            )
            short = job.shortfall(path)
            stuck = np.abs(short - 1) > rating.MATCHED if case.unknown == "duty" else short > 1 + rating.MATCHED
            solved.mark(case, [Notice("coolant-flow-limit", stuck & ~path.failed, message)])
        return Outcome(job, path, yes), carried

    job = Job(case, load, make_surface(case, dew))
    if case.unknown == "overdesign":
        return Outcome(job, rating.rate_area(job, case.given_size), no), carried
    solved.sized = job
    if job.equipment.path_left_open and np.isfinite(limit := case.vapour.max_pressure_drop).any():
        limit = np.where(job.equipment.power_plant(load), np.inf, limit)  # its lanes set its drop
        solved.sized = replace(job, case=replace(case, vapour=replace(case.vapour, max_pressure_drop=limit)))
    sized = size_job(solved.sized)
    return Outcome(job.with_coolant_for(sized.path.size), sized.path, no, sized.tubes_added, sized.candidates), carried
