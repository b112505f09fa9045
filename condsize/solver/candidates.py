"""The size for one number of passes, within every limit of the spec."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, Mask, put_points, take_points
from condsize.case.model import DEFAULT_COOLANT_VELOCITY, Size
from condsize.correlations.coolant.convection import MIN_TURBULENT_REYNOLDS
from condsize.geometry.materials import MIN_WATER_VELOCITY
from condsize.solver.count_search import MAX_PASSING_FACTOR, bisect_integers, find_min_count
from condsize.solver.march import Solution
from condsize.solver.problem import SizingProblem
from condsize.spec.keys import MAX_TUBES

MAX_PREFERRED_VELOCITY = 3.0  # m/s: the most that the search takes of its own accord
_SLOWEST = 0.05  # m/s: where a search for less of the fluid's pressure drop gives up
_ONE = np.ones(1)


@dataclass(frozen=True)
class Candidate:
    """Every array is of full length."""

    size: Size
    growth_factor: Array  # over 1 where a limit is broken; infinite where the unit cannot work
    tubes_added: Mask  # tubes were added to meet a limit
    velocity: Array
    coolant_pressure_drop: Array
    fluid_pressure_drop: Array  # nought where it is neither charged nor limited
    correction_factor: Array

    @property
    def meets_limits(self) -> Mask:
        return np.asarray(self.growth_factor <= MAX_PASSING_FACTOR)


def fluid_pressure_drop_matters(job: SizingProblem) -> bool:
    """Whether the fluid's pressure drop bears on the size."""
    return job.case.fluid_path_is_known or bool(np.isfinite(job.case.fluid_stream.max_pressure_drop).any())


def max_shell_diameter(job: SizingProblem) -> Array:
    shell = job.case.layout.shell
    return shell.max_diameter if shell.diameter is None else np.minimum(shell.max_diameter, shell.diameter)


def _judge(job: SizingProblem, path: Solution, size: Size) -> Candidate:
    """The excess is a factor by which the count must at least grow: no drop falls faster than its cube."""
    case, flow = job.case, job.coolant_hydraulics(size, path.heat_balance)
    drop = np.nan_to_num(job.fluid_pressure_drop(path)) if fluid_pressure_drop_matters(job) else np.zeros(1)
    drops = np.fmax(
        flow.pressure_drop / case.coolant_stream.max_pressure_drop, drop / case.fluid_stream.max_pressure_drop
    )
    excess = np.maximum(size.tube_length / case.layout.max_tube_length, np.cbrt(drops))
    excess = np.where(
        path.failed, np.inf, np.where(excess > 1 + 1e-10, np.maximum(excess, MAX_PASSING_FACTOR + 1e-12), excess)
    )
    figures = (flow.velocity, flow.pressure_drop, drop, path.correction_factor)
    whole = Size(job.per_point(size.tube_count), job.per_point(size.passes), job.per_point(size.tube_length))
    return Candidate(
        whole, job.per_point(excess), np.zeros(case.point_indices.shape, bool), *map(job.per_point, figures)
    )


def _per_pass_at(job: SizingProblem, passes: Array, velocity: Array | float) -> Array:
    """Tubes in a pass, not rounded."""
    plugged = job.case.layout.plugged_tubes
    return job.per_point(job.velocity_in_one_tube / velocity + plugged / passes)


def max_turbulent_count(job: SizingProblem, passes: Array) -> Array:
    """The most tubes in a pass that keep the coolant turbulent."""
    if (
        job.case.coolant_stream.flow_follows_size
        or job.case.coolant_stream.is_isothermal
        or not job.equipment.tube_count_sets_coolant_velocity
    ):
        return job.per_point(MAX_TUBES)
    flow = job.coolant_hydraulics(Size(1 + job.case.layout.plugged_tubes, _ONE, _ONE))
    return np.floor(_per_pass_at(job, passes, flow.velocity * MIN_TURBULENT_REYNOLDS / flow.reynolds))


def _fewest(job: SizingProblem, passes: Array) -> Array:
    """In a pass: one open tube besides the subcooler's."""
    layout = job.case.layout
    return job.per_point(
        np.ceil(1 + layout.plugged_tubes / passes + (layout.subcooler.tube_count if layout.subcooler else 0))
    )


def _most_in_shell(job: SizingProblem, passes: Array) -> Array:
    """Tubes in a pass; nought where the shell holds none."""
    limit, most = job.per_point(max_shell_diameter(job)), np.ceil(MAX_TUBES / passes) + 1
    if np.isinf(limit).all() or not job.equipment.has_shell:
        return most

    def too_wide(among: Array, count: Array) -> Mask:
        some, some_passes = take_points((job, passes), among)
        return np.asarray(some.shell_diameter(Size(count * some_passes, some_passes, _ONE), given=False) > limit[among])

    return (
        bisect_integers(
            too_wide, job.per_point(0), np.minimum(np.ceil((limit / job.case.layout.pitch) ** 2 / passes) + 1, most + 1)
        )
        - 1
    )


def has_sizing_limits(job: SizingProblem) -> bool:
    """Whether anything but the coolant's velocity bears on a free count."""
    case = job.case
    limits = (case.layout.max_tube_length, case.coolant_stream.max_pressure_drop, max_shell_diameter(job))
    grows = case.layout.subcooler is not None or case.tracks_vapour_temperature  # the duty, and so the coolant's flow
    return fluid_pressure_drop_matters(job) or grows or any(np.isfinite(most).any() for most in limits)


def _target(job: SizingProblem) -> Array | float:
    return DEFAULT_COOLANT_VELOCITY if job.case.coolant_stream.velocity is None else job.case.coolant_stream.velocity


def count_for_velocity(job: SizingProblem, passes: Array) -> Array:
    """Tubes in a pass."""
    return np.asarray(np.maximum(np.ceil(_per_pass_at(job, passes, _target(job)) - 1e-9), _fewest(job, passes)))


def size_for_velocity(job: SizingProblem, passes: Array) -> tuple[Candidate, Solution]:
    """With the tubes for the target velocity; or fewer, up to a faster one, if the shell can hold no more."""
    case, target = job.case, _target(job)
    count, room = count_for_velocity(job, passes), _most_in_shell(job, passes)
    if (count > room).any():
        fastest = np.maximum(
            target,
            min(
                MAX_PREFERRED_VELOCITY,
                case.tube_metal.material.fresh_water_limit if case.tube_metal.material else np.inf,
            ),
        )
        count = np.maximum(
            np.minimum(count, room),
            np.maximum(np.ceil(_per_pass_at(job, passes, fastest) - 1e-9), _fewest(job, passes)),
        )
    path = job.solve_length(count * passes, passes)
    found = _judge(job, path, path.size)
    if (fast := (found.velocity > target * (1 + 1e-9)) & (count < room) & ~path.failed).any():
        # The duty, and so the coolant's flow, grew a little with the pressure drop or in the subcooler.
        count = np.where(fast, np.minimum(np.ceil(count * found.velocity / target), room), count)
        path = job.solve_length(count * passes, passes)
        found = _judge(job, path, path.size)
    return replace(
        found,
        growth_factor=np.where(
            count > room, np.maximum(found.growth_factor, count / np.maximum(room, 0.5)), found.growth_factor
        ),
    ), path


def add_tubes_to_meet_limits(job: SizingProblem, start: Candidate, most_area: Array) -> Candidate:
    """With just enough more tubes to meet the limits, down to the least velocity. It gives up beyond `most_area`."""
    passes, low = start.size.passes, start.size.tube_count / start.size.passes
    high = np.maximum(
        np.minimum(np.floor(_per_pass_at(job, passes, MIN_WATER_VELOCITY)), _most_in_shell(job, passes)), low
    )
    if np.isinf(start.growth_factor).any():
        high = np.where(
            np.isinf(start.growth_factor) & job.has_temperature_cross(replace(start.size, tube_length=_ONE)), low, high
        )

    case = job.case
    only_length_binds = (
        job.equipment.longer_tubes_reduce_pressure_drop
        and np.isfinite(case.layout.max_tube_length).all()
        and np.isinf(case.coolant_stream.max_pressure_drop).all()
        and np.isinf(case.fluid_stream.max_pressure_drop).all()
    )

    def excess(among: Array, count: Array) -> Array:
        some, size = job.at_points(among), take_points(start.size, among)
        if only_length_binds:  # one march tells, where finding the length would take five
            return np.where(some.fits_max_length(replace(size, tube_count=count * size.passes)), 1, np.inf)
        if fluid_pressure_drop_matters(job):
            path = some.solve_length(count * size.passes, size.passes)
            return _judge(some, path, path.size).growth_factor
        # One march at the longest tubes that the limits allow tells whether they are long enough.
        size = replace(size, tube_count=count * size.passes, tube_length=_ONE)
        flow = some.coolant_hydraulics(size)
        longest = (some.case.coolant_stream.max_pressure_drop - flow.pressure_drop) / flow.friction + 1
        path = some.solve(
            replace(size, tube_length=np.clip(longest, 0.01, np.minimum(some.case.layout.max_tube_length, 1e4)))
        )
        needed = replace(size, tube_length=path.size.tube_length * some.required_area_ratio(path))
        return np.where(
            some.case.root_area(needed) > 1.1 * most_area[among], np.nan, _judge(some, path, needed).growth_factor
        )

    first = np.where(
        job.case.root_area(start.size) * np.where(fluid_pressure_drop_matters(job), 0, 1) > most_area,
        np.nan,
        start.growth_factor,
    )
    count, found = find_min_count(excess, low, high, max_turbulent_count(job, passes), 1.15, first)
    # A size that was given up cannot win, and need not be known.
    if not len(again := np.flatnonzero((count > low) & (found | np.isinf(most_area)))):
        return start
    some, some_passes = take_points((job, passes), again)
    path = some.solve_length(count[again] * some_passes, some_passes)
    better = _judge(some, path, path.size)
    excesses = np.where(found[again] & ~path.failed, np.minimum(better.growth_factor, 1), better.growth_factor)
    return put_points(start, again, replace(better, growth_factor=excesses, tubes_added=np.ones(len(again), bool)))


def size_within_max_length(job: SizingProblem, passes: Array) -> Solution:
    """Where no velocity sets the count: the least that does the duty at the longest length, and then its own length."""
    layout = job.case.layout
    longest = np.where(np.isfinite(layout.max_tube_length), layout.max_tube_length, job.equipment.usual_tube_length)
    at_longest = replace(job, case=replace(job.case, layout=replace(layout, tube_length=longest)))
    full = size_for_length(at_longest, passes)[0]
    path = job.solve_length(full.size.tube_count, passes)
    # Shorter tubes may crowd a given flow of coolant beyond its limit. They then keep the length that was tried.
    if (crowded := full.meets_limits & ~_judge(job, path, path.size).meets_limits).any():
        return job.solve(
            replace(path.size, tube_length=np.where(crowded, full.size.tube_length, path.size.tube_length))
        )
    return path


def size_for_length(job: SizingProblem, passes: Array) -> tuple[Candidate, Solution]:
    """The least count, equal in each pass, that does the duty within the limits."""
    case, equipment = job.case, job.equipment
    given_flow = not (case.coolant_stream.flow_follows_size or case.coolant_stream.is_isothermal)
    assert case.layout.tube_length is not None
    length, low, high = job.per_point(case.layout.tube_length), _fewest(job, passes), _most_in_shell(job, passes)
    room, base = high, Size(job.per_point(1), passes, length)

    def gentle(among: Array, count: Array) -> Mask:
        some, size = take_points((job, base), among)
        drop = some.coolant_hydraulics(replace(size, tube_count=count * size.passes)).pressure_drop
        return np.asarray(drop <= some.case.coolant_stream.max_pressure_drop)

    if given_flow and equipment.tube_count_sets_coolant_velocity:
        if np.isfinite(case.coolant_stream.max_pressure_drop).any():
            low = bisect_integers(
                gentle, low - 1, np.maximum(np.floor(_per_pass_at(job, passes, MIN_WATER_VELOCITY)), low)
            )
        if case.layout.passes is None:  # otherwise the most passes would always win, at any speed
            fastest = MAX_PREFERRED_VELOCITY if case.coolant_stream.velocity is None else case.coolant_stream.velocity
            low = np.maximum(low, np.ceil(_per_pass_at(job, passes, fastest) - 1e-9))
    held = low > _fewest(job, passes)
    if fluid_pressure_drop_matters(job) and given_flow and not equipment.tube_count_sets_fluid_pressure_drop:
        high = np.minimum(high, np.maximum(np.ceil(_per_pass_at(job, passes, _SLOWEST)), 100 * low))
    if not case.coolant_stream.flow_follows_size and not case.layout.subcooler:
        high = np.where(job.has_temperature_cross(replace(base, tube_count=low * passes)), low, high)

    def judged(some: SizingProblem, size: Size) -> tuple[Candidate, Solution]:
        path = some.solve(size)
        found = _judge(some, path, size)
        return replace(found, growth_factor=np.maximum(found.growth_factor, some.required_area_ratio(path))), path

    def excess(among: Array, count: Array) -> Array:
        some, size = job.at_points(among), take_points(base, among)
        size = replace(size, tube_count=some.equipment.buildable_tubes_per_pass(count, size.passes) * size.passes)
        # `low` has seen to the coolant's drop, as far as more tubes may. At a held velocity they do not move it.
        if equipment.tube_count_sets_coolant_velocity or not given_flow:
            some = replace(
                some,
                case=replace(
                    some.case, coolant_stream=replace(some.case.coolant_stream, max_pressure_drop=np.full(1, np.inf))
                ),
            )
        found, path = judged(some, size)
        own = some.equipment.condensing_side(path.heat_balance, size).required_tube_count_ratio()
        return found.growth_factor if own is None else np.maximum(found.growth_factor, own)

    count = find_min_count(excess, low, np.maximum(high, low), max_turbulent_count(job, passes), 2.0)[0]
    count = equipment.buildable_tubes_per_pass(count, passes)
    found, path = judged(job, replace(base, tube_count=count * passes))
    beyond = np.maximum(count / np.maximum(room, 0.5), count * passes / MAX_TUBES)
    return replace(
        found,
        growth_factor=np.where(beyond > 1, np.maximum(found.growth_factor, beyond + 1e-5), found.growth_factor),
        tubes_added=held & (count == low),
    ), path
