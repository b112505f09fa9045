"""Design: the length for a count, the count for a length, or both; and the choice among numbers of passes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, Mask, put_points, take_points
from condsize.case.model import Case, Size
from condsize.geometry.materials import MIN_WATER_VELOCITY
from condsize.geometry.standards import disproportion_factor, is_wider_than_long
from condsize.solver.candidates import (
    Candidate,
    add_tubes_to_meet_limits,
    count_for_velocity,
    fluid_pressure_drop_matters,
    has_sizing_limits,
    size_for_length,
    size_for_velocity,
    size_within_max_length,
)
from condsize.solver.march import Solution, march_iterates, segment_count, uses_segments
from condsize.solver.problem import SizingProblem, SolutionCache
from condsize.streams.saturation import SaturationLine

PASS_OPTIONS = (1, 2, 4, 6, 8)
PREFERRED_LENGTH = 6.1  # m, a stock 20 ft tube; guides the choice of passes where no limit is set
MIN_F_FACTOR = 0.8  # of F
PUMPING_WEIGHT = 0.06  # three times the coolant's drop must save 6.4 % of the area
MAX_SLOWED_AREA_RATIO = 1.1  # that a slowed candidate may have over one that is not
MIN_PRESSURE_DROP_SAVING = (
    2.5  # the factor by which it must then cut the coolant's drop, to be worth leaving the target velocity
)
STAGNANT_VELOCITY = MIN_WATER_VELOCITY / 3
RANK_PREFERRED, RANK_UNUSUAL, RANK_POOR, RANK_INFEASIBLE = range(
    4
)  # LONG is out of the usual proportions; or, for a given length, slow enough to foul


@dataclass(frozen=True)
class SizeChoice:
    solution: Solution
    tubes_added: Mask
    candidates: list[tuple[Candidate, Array]]  # for each number of passes with its tier, where they were asked for


def max_batch_points(case: Case) -> int:
    """In one batch, so that its march takes about 100 MB."""
    nodes = segment_count(case) * case.layout.shell.in_series if uses_segments(case) else 1
    return max(131_072 // (nodes * (len(PASS_OPTIONS) if case.layout.passes is None else 1)), 1)


def _awkwardness(job: SizingProblem, size: Size) -> Array:
    """The factor by which a unit is over stock length or out of proportion. A limit on the length replaces both."""
    unusual = np.fmax(
        size.tube_length / PREFERRED_LENGTH, disproportion_factor(size.tube_length, job.shell_diameter(size))
    )
    return np.where(np.isinf(job.case.layout.max_tube_length), unusual, 0)


def _tier(job: SizingProblem, found: Candidate) -> Array:
    layout, size = job.case.layout, found.size
    awkward = _awkwardness(job, size) > 1 if layout.tube_length is None else found.velocity < MIN_WATER_VELOCITY
    poor = (found.correction_factor < MIN_F_FACTOR) | is_wider_than_long(size.tube_length, job.shell_diameter(size))
    if layout.tube_length is None and layout.shell.baffle_spacing is not None:
        poor = poor | (size.tube_length < 2 * layout.shell.baffle_spacing)  # there is no room for a baffle
    poor = poor | (size.tube_length < layout.shell.given_end_length)
    if layout.tube_length is not None and uses_segments(job.case):
        poor |= found.velocity < STAGNANT_VELOCITY
    return np.where(
        found.meets_limits, np.where(poor, RANK_POOR, np.where(awkward, RANK_UNUSUAL, RANK_PREFERRED)), RANK_INFEASIBLE
    )


def _cost(job: SizingProblem, found: Candidate) -> Array:
    """ln(area), with allowances for pumping, for more passes, and for a drop in the fluid, which is uncertain."""
    pumping = PUMPING_WEIGHT * np.nan_to_num(np.log(found.coolant_pressure_drop))
    lost = (
        found.fluid_pressure_drop / SaturationLine(job.case.fluid_stream, job.heat_balance.dew_point).inlet_pressure
        if fluid_pressure_drop_matters(job)
        else 0
    )
    return np.asarray(np.log(job.case.root_area(found.size)) + pumping + 0.01 * np.log2(found.size.passes) + lost / 2)


def _choose(tiers: Array, scores: Array) -> Array:
    """For (candidate, point) arrays: the lowest score of the lowest tier."""
    scores = np.nan_to_num(scores, nan=1e300, posinf=1e300)
    return np.asarray(np.argmin(np.where(tiers == tiers.min(axis=0), scores, np.inf), axis=0))


def choose_size(job: SizingProblem, every_candidate: bool = False) -> SizeChoice:
    case, layout = job.case, job.case.layout
    if len(case.point_indices) == 1 and march_iterates(case):
        job = replace(job, cache=SolutionCache())
    if layout.tube_count is not None:
        assert layout.passes is not None
        return SizeChoice(
            job.solve_length(job.per_point(layout.tube_count), job.per_point(layout.passes)), np.zeros(1, bool), []
        )
    if layout.passes is not None:
        passes = job.per_point(layout.passes)
        if layout.tube_length is not None:
            found, path = size_for_length(job, passes)
            return SizeChoice(path, found.tubes_added, [])
        if not job.equipment.tube_count_sets_coolant_velocity or case.coolant_stream.is_isothermal:
            return SizeChoice(size_within_max_length(job, passes), np.zeros(1, bool), [])
        if not has_sizing_limits(job):
            return SizeChoice(job.solve_length(count_for_velocity(job, passes) * passes, passes), np.zeros(1, bool), [])
        found, path = size_for_velocity(job, passes)
        if len(points := np.flatnonzero(~found.meets_limits)):
            found = put_points(
                found,
                points,
                add_tubes_to_meet_limits(*take_points((job, found), points), np.full(len(points), np.inf)),
            )
        # A point's path must be found in the same way, whether or not a neighbour was slowed.
        return SizeChoice(
            _path_of(job, found) if len(points) or not march_iterates(job.case) else path, found.tubes_added, []
        )

    # Every number of passes for every point, as one batch.
    options = [passes for passes in PASS_OPTIONS if passes > 1 or layout.shell.rear_head != "u-tube"]
    count, shape = len(case.point_indices), (len(options), len(case.point_indices))
    passes, rows = np.repeat(np.array(options, float), count), np.tile(np.arange(count), len(options))
    jobs = job.at_points(rows)
    every_candidate = every_candidate or layout.tube_length is not None or fluid_pressure_drop_matters(job)
    if layout.tube_length is None:
        found, tiers, best = _with_free_length(jobs, passes, shape, every_candidate)
    else:
        found = size_for_length(jobs, passes)[0]
        tiers = _tier(jobs, found)
        scores = np.where(tiers == RANK_INFEASIBLE, found.growth_factor, _cost(jobs, found))
        # A coolant that all but stands still is no way round a cross: the cross is what the user must hear of.
        crossed = np.isinf(found.growth_factor).reshape(shape).any(axis=0) & uses_segments(case)
        stagnant = found.meets_limits & (found.velocity < STAGNANT_VELOCITY) & np.tile(crossed, shape[0])
        tiers = np.where(stagnant, RANK_INFEASIBLE + 1, tiers)
        best = _choose(tiers.reshape(shape), scores.reshape(shape))
    chosen = take_points(found, best * count + np.arange(count))
    each = [
        take_points((found, tiers), np.arange(count) + count * index)
        for index in range(len(options) * (every_candidate and count == 1))
    ]
    return SizeChoice(_path_of(job, chosen), chosen.tubes_added, each)


def _path_of(job: SizingProblem, found: Candidate) -> Solution:
    if job.case.layout.tube_length is None and march_iterates(job.case):
        return job.solve_length(found.size.tube_count, found.size.passes)
    return job.solve(found.size)


def _with_free_length(
    jobs: SizingProblem, passes: Array, shape: tuple[int, int], every: bool
) -> tuple[Candidate, Array, Array]:
    """The candidates, their tiers, and each point's choice.

    Of those that fit at the target velocity the fewest passes win; or, where the fluid's drop counts, the least cost.
    One that had to be slowed wins only if it costs less, or if it is of more usual proportions.
    """
    count, weighed, columns = shape[1], fluid_pressure_drop_matters(jobs), np.arange(shape[1])
    if every or count == 1:
        found = size_for_velocity(jobs, passes)[0]
        tiers = _tier(jobs, found)
    else:  # the fewest passes that fit cannot be beaten, so the others need not be tried
        points, first = columns, size_for_velocity(*take_points((jobs, passes), columns))[0]
        found, tiers = take_points(first, np.tile(columns, shape[0])), np.full(len(passes), RANK_INFEASIBLE)
        tiers[columns] = _tier(take_points(jobs, columns), first)
        for index in range(1, shape[0]):
            if not len(points := points[tiers[points + (index - 1) * count] != RANK_PREFERRED]):
                break
            some, some_passes = take_points((jobs, passes), rows := points + index * count)
            trial = size_for_velocity(some, some_passes)[0]
            found, tiers[rows] = put_points(found, rows, trial), _tier(some, trial)

    cost = _cost(jobs, found)
    scores = cost if weighed else passes
    held = (
        _choose(
            tiers.reshape(shape), np.where(tiers == RANK_UNUSUAL, _awkwardness(jobs, found.size), scores).reshape(shape)
        )
        * count
        + columns
    )
    rival = np.tile(held, shape[0])
    eligible = weighed | (tiers[rival] != RANK_PREFERRED) | (passes < passes[rival])
    most_area = np.where(
        tiers[rival] == RANK_PREFERRED, MAX_SLOWED_AREA_RATIO * jobs.case.root_area(found.size)[rival], np.inf
    )
    if len(rows := np.flatnonzero((tiers == RANK_INFEASIBLE) & (eligible | every))):
        some = take_points(jobs, rows)
        trial = add_tubes_to_meet_limits(
            some, take_points(found, rows), np.full(len(rows), np.inf) if every else most_area[rows]
        )
        found, tiers[rows], cost[rows] = put_points(found, rows, trial), _tier(some, trial), _cost(some, trial)

    area = jobs.case.root_area(found.size)
    worthwhile = (
        (area <= area[rival])
        | (found.coolant_pressure_drop * MIN_PRESSURE_DROP_SAVING <= found.coolant_pressure_drop[rival])
        | weighed
    )
    worthwhile = np.isinf(most_area) | (worthwhile & (area <= most_area))
    contends = (np.arange(len(passes)) == rival) | (found.tubes_added & eligible & worthwhile)
    ranks = np.where(contends, tiers, RANK_INFEASIBLE)
    scores = np.where(
        ranks == RANK_INFEASIBLE,
        found.growth_factor,
        np.where(ranks == RANK_UNUSUAL, _awkwardness(jobs, found.size), cost),
    )
    return found, tiers, _choose(ranks.reshape(shape), scores.reshape(shape))
