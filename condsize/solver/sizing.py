"""Design: the length for a count, the count for a length, or both; and the choice among numbers of passes."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, Mask, put, take
from condsize.case.model import Case, Size
from condsize.geometry.materials import LEAST_VELOCITY
from condsize.geometry.standards import disproportion, squat
from condsize.solver.candidates import (
    Candidate,
    at_velocity,
    count_for_velocity,
    fluid_drop_counts,
    for_length,
    limited,
    with_more_tubes,
    within_length,
)
from condsize.solver.job import Job, Memory
from condsize.solver.march import Path, in_segments, iterates, segment_count
from condsize.streams.saturation import Saturation

PASSES = (1, 2, 4, 6, 8)
PREFERRED_LENGTH = 6.1  # m, a stock 20 ft tube; guides the choice of passes where no limit is set
LEAST_FACTOR = 0.8  # of F
PUMPING_WEIGHT = 0.06  # three times the coolant's drop must save 6.4 % of the area
MOST_EXTRA_AREA = 1.1  # that a slowed candidate may have over one that is not
LEAST_SAVING = 2.5  # the factor by which it must then cut the coolant's drop, to be worth leaving the target velocity
STAGNANT = LEAST_VELOCITY / 3
BEST, LONG, POOR, BEYOND = range(4)  # LONG is out of the usual proportions; or, for a given length, slow enough to foul


@dataclass(frozen=True)
class Sized:
    path: Path
    tubes_added: Mask
    candidates: list[tuple[Candidate, Array]]  # for each number of passes with its tier, where they were asked for


def most_points(case: Case) -> int:
    """In one batch, so that its march takes about 100 MB."""
    nodes = segment_count(case) * case.layout.shell.in_series if in_segments(case) else 1
    return max(131_072 // (nodes * (len(PASSES) if case.layout.passes is None else 1)), 1)


def _awkwardness(job: Job, size: Size) -> Array:
    """The factor by which a unit is over stock length or out of proportion. A limit on the length replaces both."""
    unusual = np.fmax(size.length / PREFERRED_LENGTH, disproportion(size.length, job.shell_diameter(size)))
    return np.where(np.isinf(job.case.layout.max_length), unusual, 0)


def _tier(job: Job, found: Candidate) -> Array:
    layout, size = job.case.layout, found.size
    awkward = _awkwardness(job, size) > 1 if layout.length is None else found.velocity < LEAST_VELOCITY
    poor = (found.correction_factor < LEAST_FACTOR) | squat(size.length, job.shell_diameter(size))
    if layout.length is None and layout.shell.baffle_spacing is not None:
        poor = poor | (size.length < 2 * layout.shell.baffle_spacing)  # there is no room for a baffle
    poor = poor | (size.length < layout.shell.given_ends)
    if layout.length is not None and in_segments(job.case):
        poor |= found.velocity < STAGNANT
    return np.where(found.passing, np.where(poor, POOR, np.where(awkward, LONG, BEST)), BEYOND)


def _cost(job: Job, found: Candidate) -> Array:
    """ln(area), with allowances for pumping, for more passes, and for a drop in the fluid, which is uncertain."""
    pumping = PUMPING_WEIGHT * np.nan_to_num(np.log(found.coolant_drop))
    lost = found.fluid_drop / Saturation(job.case.vapour, job.load.dew).pressure if fluid_drop_counts(job) else 0
    return np.asarray(np.log(job.case.root_area(found.size)) + pumping + 0.01 * np.log2(found.size.passes) + lost / 2)


def _choose(tiers: Array, scores: Array) -> Array:
    """For (candidate, point) arrays: the lowest score of the lowest tier."""
    scores = np.nan_to_num(scores, nan=1e300, posinf=1e300)
    return np.asarray(np.argmin(np.where(tiers == tiers.min(axis=0), scores, np.inf), axis=0))


def size_job(job: Job, every_candidate: bool = False) -> Sized:
    case, layout = job.case, job.case.layout
    if len(case.points) == 1 and iterates(case):
        job = replace(job, memory=Memory())
    if layout.tubes is not None:
        assert layout.passes is not None
        return Sized(job.length_for(job.full(layout.tubes), job.full(layout.passes)), np.zeros(1, bool), [])
    if layout.passes is not None:
        passes = job.full(layout.passes)
        if layout.length is not None:
            found, path = for_length(job, passes)
            return Sized(path, found.tubes_added, [])
        if not job.equipment.count_sets_velocity or case.cooling.wall_only:
            return Sized(within_length(job, passes), np.zeros(1, bool), [])
        if not limited(job):
            return Sized(job.length_for(count_for_velocity(job, passes) * passes, passes), np.zeros(1, bool), [])
        found, path = at_velocity(job, passes)
        if len(points := np.flatnonzero(~found.passing)):
            found = put(found, points, with_more_tubes(*take((job, found), points), np.full(len(points), np.inf)))
        # A point's path must be found in the same way, whether or not a neighbour was slowed.
        return Sized(_path_of(job, found) if len(points) or not iterates(job.case) else path, found.tubes_added, [])

    # Every number of passes for every point, as one batch.
    options = [passes for passes in PASSES if passes > 1 or layout.shell.head != "u-tube"]
    count, shape = len(case.points), (len(options), len(case.points))
    passes, rows = np.repeat(np.array(options, float), count), np.tile(np.arange(count), len(options))
    jobs = job.at_points(rows)
    every_candidate = every_candidate or layout.length is not None or fluid_drop_counts(job)
    if layout.length is None:
        found, tiers, best = _with_free_length(jobs, passes, shape, every_candidate)
    else:
        found = for_length(jobs, passes)[0]
        tiers = _tier(jobs, found)
        scores = np.where(tiers == BEYOND, found.excess, _cost(jobs, found))
        # A coolant that all but stands still is no way round a cross: the cross is what the user must hear of.
        crossed = np.isinf(found.excess).reshape(shape).any(axis=0) & in_segments(case)
        stagnant = found.passing & (found.velocity < STAGNANT) & np.tile(crossed, shape[0])
        tiers = np.where(stagnant, BEYOND + 1, tiers)
        best = _choose(tiers.reshape(shape), scores.reshape(shape))
    chosen = take(found, best * count + np.arange(count))
    each = [
        take((found, tiers), np.arange(count) + count * index)
        for index in range(len(options) * (every_candidate and count == 1))
    ]
    return Sized(_path_of(job, chosen), chosen.tubes_added, each)


def _path_of(job: Job, found: Candidate) -> Path:
    if job.case.layout.length is None and iterates(job.case):
        return job.length_for(found.size.tubes, found.size.passes)
    return job.path(found.size)


def _with_free_length(jobs: Job, passes: Array, shape: tuple[int, int], every: bool) -> tuple[Candidate, Array, Array]:
    """The candidates, their tiers, and each point's choice.

    Of those that fit at the target velocity the fewest passes win; or, where the fluid's drop counts, the least cost.
    One that had to be slowed wins only if it costs less, or if it is of more usual proportions.
    """
    count, weighed, columns = shape[1], fluid_drop_counts(jobs), np.arange(shape[1])
    if every or count == 1:
        found = at_velocity(jobs, passes)[0]
        tiers = _tier(jobs, found)
    else:  # the fewest passes that fit cannot be beaten, so the others need not be tried
        points, first = columns, at_velocity(*take((jobs, passes), columns))[0]
        found, tiers = take(first, np.tile(columns, shape[0])), np.full(len(passes), BEYOND)
        tiers[columns] = _tier(take(jobs, columns), first)
        for index in range(1, shape[0]):
            if not len(points := points[tiers[points + (index - 1) * count] != BEST]):
                break
            some, some_passes = take((jobs, passes), rows := points + index * count)
            trial = at_velocity(some, some_passes)[0]
            found, tiers[rows] = put(found, rows, trial), _tier(some, trial)

    cost = _cost(jobs, found)
    scores = cost if weighed else passes
    held = (
        _choose(tiers.reshape(shape), np.where(tiers == LONG, _awkwardness(jobs, found.size), scores).reshape(shape))
        * count
        + columns
    )
    rival = np.tile(held, shape[0])
    eligible = weighed | (tiers[rival] != BEST) | (passes < passes[rival])
    most_area = np.where(tiers[rival] == BEST, MOST_EXTRA_AREA * jobs.case.root_area(found.size)[rival], np.inf)
    if len(rows := np.flatnonzero((tiers == BEYOND) & (eligible | every))):
        some = take(jobs, rows)
        trial = with_more_tubes(some, take(found, rows), np.full(len(rows), np.inf) if every else most_area[rows])
        found, tiers[rows], cost[rows] = put(found, rows, trial), _tier(some, trial), _cost(some, trial)

    area = jobs.case.root_area(found.size)
    worthwhile = (area <= area[rival]) | (found.coolant_drop * LEAST_SAVING <= found.coolant_drop[rival]) | weighed
    worthwhile = np.isinf(most_area) | (worthwhile & (area <= most_area))
    contends = (np.arange(len(passes)) == rival) | (found.tubes_added & eligible & worthwhile)
    ranks = np.where(contends, tiers, BEYOND)
    scores = np.where(ranks == BEYOND, found.excess, np.where(ranks == LONG, _awkwardness(jobs, found.size), cost))
    return found, tiers, _choose(ranks.reshape(shape), scores.reshape(shape))
