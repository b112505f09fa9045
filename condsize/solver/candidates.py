"""The size of a unit with a given number of passes, within every limit of the spec.

A *count* in this module is the number of tubes in one pass of one shell, so that all the passes are equal.
``size_for_velocity`` and ``add_tubes_to_meet_limits`` serve a design whose length is free, and ``size_for_length`` one
whose length is given.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, Mask, put_points, take_points
from condsize.case.model import DEFAULT_COOLANT_VELOCITY, Size
from condsize.correlations.coolant.convection import MIN_TURBULENT_REYNOLDS
from condsize.geometry.materials import MIN_WATER_VELOCITY
from condsize.solver.count_search import MAX_PASSING_FACTOR, bisect_integers, find_min_count
from condsize.solver.problem import SizingProblem
from condsize.solver.solution import Solution
from condsize.spec.keys import MAX_TUBES

MAX_PREFERRED_VELOCITY = 3.0  # the fastest coolant that a design takes unless the spec asks for more [m/s]

_MIN_SEARCH_VELOCITY = 0.05  # the coolant's velocity at which a search for a lower fluid pressure drop gives up [m/s]
_MIN_SEARCH_COUNT_RATIO = 100  # but that search may always go to this multiple of its smallest count [-]

# The factors by which a count is raised from a unit that cannot work [-].
_BLIND_STEP_WITH_FREE_LENGTH = 1.15
_BLIND_STEP_WITH_GIVEN_LENGTH = 2.0

_TRIAL_LENGTH_RANGE = (0.01, 1e4)  # of a march that only tests whether the limits allow long enough tubes [m]
_GIVE_UP_AREA_RATIO = 1.1  # such a march only estimates the area, so it must exceed the allowed one by this factor [-]

_ROUNDING = 1e-9  # a count or a velocity ratio that exceeds its target by less than this has met it [-]
_LIMIT_ROUNDING = 1e-10  # the same for a ratio to one of the spec's limits [-]
_JUST_FAILING_FACTOR = MAX_PASSING_FACTOR + 1e-12
_OVERFULL_PENALTY = 1e-5  # added to the growth factor of a count that is too large, so that it never passes [-]
_MIN_ROOM = 0.5  # stands for the room in a shell that holds no tubes, so that a ratio to it is finite [tubes]
_ONE = np.ones(1)


@dataclass(frozen=True)
class Candidate:
    """A size that a design considers, and how it stands against the limits. Every array has a value for each point.

    Attributes
    ----------
    size : Size
        The tube count, the passes and the length.
    growth_factor : Array
        A factor by which the count must at least grow to meet the limits [-]. It is over 1 where a limit is broken, and
        infinite where the unit cannot work.
    tubes_added : Mask
        True where the unit has more tubes than it otherwise would, in order to meet a limit.
    velocity : Array
        The coolant's velocity [m/s].
    coolant_pressure_drop : Array
        The coolant's pressure drop [Pa].
    fluid_pressure_drop : Array
        The condensing fluid's pressure drop [Pa]. It is zero where it has no bearing on the size.
    correction_factor : Array
        The factor F on the mean temperature difference [-].
    """

    size: Size
    growth_factor: Array
    tubes_added: Mask
    velocity: Array
    coolant_pressure_drop: Array
    fluid_pressure_drop: Array
    correction_factor: Array

    @property
    def meets_limits(self) -> Mask:
        """Return True where the unit works and keeps within every limit of the spec."""
        return np.asarray(self.growth_factor <= MAX_PASSING_FACTOR)


# The limits


def fluid_pressure_drop_matters(problem: SizingProblem) -> bool:
    """Return True if the fluid's pressure drop bears on the size: its path is known, or the spec limits the drop."""
    case = problem.case
    return case.fluid_path_is_known or bool(np.isfinite(case.fluid_stream.max_pressure_drop).any())


def max_shell_diameter(problem: SizingProblem) -> Array:
    """Return the largest inside diameter that the shell may have [m]; infinite if the spec gives no limit or size."""
    shell = problem.case.layout.shell
    return shell.max_diameter if shell.diameter is None else np.minimum(shell.max_diameter, shell.diameter)


def has_sizing_limits(problem: SizingProblem) -> bool:
    """Return True if anything besides the coolant's target velocity may bear on a tube count that is free."""
    case = problem.case
    limits = (case.layout.max_tube_length, case.coolant_stream.max_pressure_drop, max_shell_diameter(problem))
    has_limit = any(np.isfinite(limit).any() for limit in limits)
    # The march may then raise the duty, and with it the coolant's flow and velocity.
    duty_may_grow = case.layout.subcooler is not None or case.tracks_vapour_temperature
    return fluid_pressure_drop_matters(problem) or duty_may_grow or has_limit


def _check_limits(problem: SizingProblem, solution: Solution, size: Size) -> Candidate:
    """Return the candidate of this size, with the growth factor that its length and its pressure drops call for.

    The length falls no faster than in proportion to the count, and no pressure drop falls faster than its cube. So the
    factor is the larger of the length over its limit and the cube root of either drop over its limit. The area is not
    checked.
    """
    case = problem.case
    hydraulics = problem.coolant_hydraulics(size, solution.heat_balance)
    fluid_pressure_drop = np.zeros(1)
    if fluid_pressure_drop_matters(problem):
        fluid_pressure_drop = np.nan_to_num(problem.fluid_pressure_drop(solution))

    pressure_drop_ratio = np.fmax(
        hydraulics.pressure_drop / case.coolant_stream.max_pressure_drop,
        fluid_pressure_drop / case.fluid_stream.max_pressure_drop,
    )
    factor = np.maximum(size.tube_length / case.layout.max_tube_length, np.cbrt(pressure_drop_ratio))
    # The allowance for the march's error is for the area alone: a limit that is broken by less still fails.
    factor = np.where(factor > 1 + _LIMIT_ROUNDING, np.maximum(factor, _JUST_FAILING_FACTOR), factor)
    factor = np.where(solution.failed, np.inf, factor)

    per_point = problem.per_point
    return Candidate(
        size=Size(per_point(size.tube_count), per_point(size.passes), per_point(size.tube_length)),
        growth_factor=per_point(factor),
        tubes_added=np.zeros(problem.point_count, bool),
        velocity=per_point(hydraulics.velocity),
        coolant_pressure_drop=per_point(hydraulics.pressure_drop),
        fluid_pressure_drop=per_point(fluid_pressure_drop),
        correction_factor=per_point(solution.correction_factor),
    )


# Counts that need no march


def _has_fixed_coolant_flow(problem: SizingProblem) -> bool:
    """Return True if there is a flow of coolant that does not change with the size."""
    coolant_stream = problem.case.coolant_stream
    return not (coolant_stream.flow_follows_size or coolant_stream.is_isothermal)


def _exact_count_at(problem: SizingProblem, passes: Array, velocity: Array | float) -> Array:
    """Return the tubes per pass, plugged ones included and not rounded, that give the coolant this velocity [m/s]."""
    return problem.per_point(problem.velocity_in_one_tube / velocity + problem.case.layout.plugged_tubes / passes)


def _min_count_within(problem: SizingProblem, passes: Array, max_velocity: Array | float) -> Array:
    """Return the fewest tubes per pass that keep the coolant at or below this velocity [m/s]."""
    return np.asarray(np.ceil(_exact_count_at(problem, passes, max_velocity) - _ROUNDING))


def _max_unfouled_count(problem: SizingProblem, passes: Array) -> Array:
    """Return the most tubes per pass that keep the coolant at or above the velocity below which it fouls."""
    return np.asarray(np.floor(_exact_count_at(problem, passes, MIN_WATER_VELOCITY)))


def max_turbulent_count(problem: SizingProblem, passes: Array) -> Array:
    """Return the most tubes per pass that keep the coolant turbulent.

    Where the count does not set the coolant's velocity, it is the largest tube count that a spec may have.
    """
    if not (_has_fixed_coolant_flow(problem) and problem.equipment.sizing.tube_count_sets_coolant_velocity):
        return problem.per_point(MAX_TUBES)
    in_one_tube = problem.coolant_hydraulics(Size(1 + problem.case.layout.plugged_tubes, _ONE, _ONE))
    min_turbulent_velocity = in_one_tube.velocity * MIN_TURBULENT_REYNOLDS / in_one_tube.reynolds
    return np.floor(_exact_count_at(problem, passes, min_turbulent_velocity))


def _min_possible_count(problem: SizingProblem, passes: Array) -> Array:
    """Return the fewest tubes that a pass can have: one open tube, besides plugged ones and any subcooler's."""
    layout = problem.case.layout
    subcooler_tubes = 0 if layout.subcooler is None else layout.subcooler.tube_count
    return problem.per_point(np.ceil(1 + layout.plugged_tubes / passes + subcooler_tubes))


def _max_count_in_shell(problem: SizingProblem, passes: Array) -> Array:
    """Return the most tubes per pass that fit in the widest shell allowed; zero if it holds none.

    Without a limit on the shell, it is a count just beyond the largest that a spec may have.
    """
    max_diameter = problem.per_point(max_shell_diameter(problem))
    beyond_any_spec = np.ceil(MAX_TUBES / passes) + 1
    if np.isinf(max_diameter).all() or not problem.equipment.hardware.has_shell:
        return beyond_any_spec

    def is_too_wide(points: Array, count: Array) -> Mask:
        """Return True where this many tubes per pass need a wider shell than is allowed."""
        trial, trial_passes = take_points((problem, passes), points)
        diameter = trial.shell_diameter(Size(count * trial_passes, trial_passes, _ONE), given=False)
        return np.asarray(diameter > max_diameter[points])

    filling_a_square = np.ceil((max_diameter / problem.case.layout.pitch) ** 2 / passes) + 1
    surely_too_many = np.minimum(filling_a_square, beyond_any_spec + 1)
    return bisect_integers(is_too_wide, problem.per_point(0), surely_too_many) - 1


def _target_velocity(problem: SizingProblem) -> Array | float:
    """Return the coolant's velocity that a design aims for [m/s]: the spec's, or the default."""
    velocity = problem.case.coolant_stream.velocity
    return DEFAULT_COOLANT_VELOCITY if velocity is None else velocity


def count_for_velocity(problem: SizingProblem, passes: Array) -> Array:
    """Return the fewest tubes per pass that keep the coolant at or below its target velocity."""
    count = _min_count_within(problem, passes, _target_velocity(problem))
    return np.asarray(np.maximum(count, _min_possible_count(problem, passes)))


def _count_at_max_velocity(problem: SizingProblem, passes: Array) -> Array:
    """Return the fewest tubes per pass to which a narrow shell may reduce a design, at the cost of a faster coolant."""
    material = problem.case.tube_metal.material
    erosion_limit = np.inf if material is None else material.fresh_water_limit
    max_velocity = np.maximum(_target_velocity(problem), min(MAX_PREFERRED_VELOCITY, erosion_limit))
    return np.asarray(
        np.maximum(_min_count_within(problem, passes, max_velocity), _min_possible_count(problem, passes))
    )


# Designs whose length is free


def _solve_length_and_check(problem: SizingProblem, count: Array, passes: Array) -> tuple[Candidate, Solution]:
    """Return the candidate and the solution for this many tubes per pass, at the length that the duty needs."""
    solution = problem.solve_length(count * passes, passes)
    return _check_limits(problem, solution, solution.size), solution


def size_for_velocity(problem: SizingProblem, passes: Array) -> tuple[Candidate, Solution]:
    """Return the unit whose tube count gives the coolant its target velocity, at the length that the duty needs.

    If the shell cannot hold that many tubes, fewer are taken, until the coolant reaches 3 m/s or its metal's limit.

    Parameters
    ----------
    problem : SizingProblem
        A design whose count and length are both free.
    passes : Array
        The number of passes at each point.

    Returns
    -------
    candidate : Candidate
        The size, which may break the spec's limits.
    solution : Solution
        The march at that size.
    """
    count = count_for_velocity(problem, passes)
    room = _max_count_in_shell(problem, passes)
    if (count > room).any():
        count = np.maximum(np.minimum(count, room), _count_at_max_velocity(problem, passes))
    candidate, solution = _solve_length_and_check(problem, count, passes)

    # The pressure drop or a subcooler may have raised the duty a little, and with it the coolant's flow.
    target = _target_velocity(problem)
    needs_more_tubes = (candidate.velocity > target * (1 + _ROUNDING)) & (count < room) & ~solution.failed
    if needs_more_tubes.any():
        count = np.where(needs_more_tubes, np.minimum(np.ceil(count * candidate.velocity / target), room), count)
        candidate, solution = _solve_length_and_check(problem, count, passes)

    if_overfull = np.maximum(candidate.growth_factor, count / np.maximum(room, _MIN_ROOM))
    return replace(candidate, growth_factor=np.where(count > room, if_overfull, candidate.growth_factor)), solution


def add_tubes_to_meet_limits(problem: SizingProblem, start: Candidate, max_area: Array) -> Candidate:
    """Return the unit with just enough more tubes to meet the limits on its length and its pressure drops.

    Tubes are added until the coolant has slowed to the velocity below which it fouls, or the shell is full.

    Parameters
    ----------
    problem : SizingProblem
        A design whose count and length are both free.
    start : Candidate
        The unit at the target velocity, which breaks a limit.
    max_area : Array
        The root area beyond which a unit would not be chosen, so that the search may give up [m²]. It may be infinite.

    Returns
    -------
    Candidate
        Where no count meets the limits, it is the last that was tried if ``max_area`` is infinite, and otherwise
        ``start``.
    """
    passes = start.size.passes
    low = start.size.tube_count / passes
    high = np.maximum(np.minimum(_max_unfouled_count(problem, passes), _max_count_in_shell(problem, passes)), low)
    cannot_work = np.isinf(start.growth_factor)
    if cannot_work.any():  # more tubes may cure choking, but never a temperature cross
        is_crossed = cannot_work & problem.has_temperature_cross(replace(start.size, tube_length=_ONE))
        high = np.where(is_crossed, low, high)

    has_only_length_limit = _has_only_length_limit(problem)
    drop_matters = fluid_pressure_drop_matters(problem)

    def growth_factor(points: Array, count: Array) -> Array:
        """Return the growth factors [-] of these points at these counts, by the cheapest test that is valid."""
        trial = problem.at_points(points)
        size = take_points(start.size, points)
        size = replace(size, tube_count=count * size.passes)
        if has_only_length_limit:  # one march tells, where finding the length would take five
            return np.where(trial.fits_max_length(size), 1, np.inf)
        if drop_matters:
            return _solve_length_and_check(trial, count, size.passes)[0].growth_factor
        return _growth_factor_at_longest_length(trial, size, max_area[points])

    factor_at_low = start.growth_factor
    if not drop_matters:  # more tubes then only add area, so a unit that is too large already is given up
        factor_at_low = np.where(problem.case.root_area(start.size) > max_area, np.nan, factor_at_low)
    count, found = find_min_count(
        growth_factor, low, high, max_turbulent_count(problem, passes), _BLIND_STEP_WITH_FREE_LENGTH, factor_at_low
    )

    # A size that was given up cannot be chosen, so its length need not be found.
    changed = np.flatnonzero((count > low) & (found | np.isinf(max_area)))
    if not len(changed):
        return start
    changed_problem, changed_passes = take_points((problem, passes), changed)
    larger, solution = _solve_length_and_check(changed_problem, count[changed], changed_passes)
    # The search's verdict stands, although this march may differ from its own within the tolerance.
    factor = np.where(found[changed] & ~solution.failed, np.minimum(larger.growth_factor, 1), larger.growth_factor)
    return put_points(start, changed, replace(larger, growth_factor=factor, tubes_added=np.ones(len(changed), bool)))


def _has_only_length_limit(problem: SizingProblem) -> bool:
    """Return True if longer tubes ease the vapour's pressure drop, the length is limited, and neither drop is."""
    case = problem.case
    return bool(
        problem.equipment.sizing.longer_tubes_reduce_pressure_drop
        and np.isfinite(case.layout.max_tube_length).all()
        and np.isinf(case.coolant_stream.max_pressure_drop).all()
        and np.isinf(case.fluid_stream.max_pressure_drop).all()
    )


def _growth_factor_at_longest_length(problem: SizingProblem, size: Size, max_area: Array) -> Array:
    """Return the growth factor [-] of this tube count, from one march with the longest tubes that the limits allow.

    That march shows whether such tubes are long enough, without iterating on the length. The factor is NaN where the
    area needed is clearly more than ``max_area`` [m²].
    """
    case = problem.case
    one_metre = problem.coolant_hydraulics(replace(size, tube_length=_ONE))
    longest_for_coolant = (case.coolant_stream.max_pressure_drop - one_metre.pressure_drop) / one_metre.friction + 1
    shortest_trial, longest_trial = _TRIAL_LENGTH_RANGE
    longest = np.clip(longest_for_coolant, shortest_trial, np.minimum(case.layout.max_tube_length, longest_trial))

    solution = problem.solve(replace(size, tube_length=longest))
    size_needed = replace(size, tube_length=solution.size.tube_length * problem.required_area_ratio(solution))
    is_too_large = case.root_area(size_needed) > _GIVE_UP_AREA_RATIO * max_area
    return np.where(is_too_large, np.nan, _check_limits(problem, solution, size_needed).growth_factor)


def size_within_max_length(problem: SizingProblem, passes: Array) -> Solution:
    """Return the solution of a design whose count and length are free, where no velocity sets the count.

    The count is the smallest that does the duty with the longest tubes allowed, or with the equipment's usual length if
    there is no limit. The tubes are then shortened to the length that this count needs.

    Parameters
    ----------
    problem : SizingProblem
        The design.
    passes : Array
        The number of passes at each point.

    Returns
    -------
    Solution
        The march at the chosen size.
    """
    layout = problem.case.layout
    usual_length = problem.equipment.sizing.usual_tube_length
    longest = np.where(np.isfinite(layout.max_tube_length), layout.max_tube_length, usual_length)
    with_longest_tubes = replace(problem, case=replace(problem.case, layout=replace(layout, tube_length=longest)))
    at_longest, _ = size_for_length(with_longest_tubes, passes)
    solution = problem.solve_length(at_longest.size.tube_count, passes)

    # Shorter tubes may narrow the path of a given flow of coolant until it breaks a limit. They then stay long.
    must_stay_long = at_longest.meets_limits & ~_check_limits(problem, solution, solution.size).meets_limits
    if not must_stay_long.any():
        return solution
    length = np.where(must_stay_long, at_longest.size.tube_length, solution.size.tube_length)
    return problem.solve(replace(solution.size, tube_length=length))


# Designs whose length is given


def size_for_length(problem: SizingProblem, passes: Array) -> tuple[Candidate, Solution]:
    """Return the unit with the fewest tubes of the given length that does the duty within the limits.

    Parameters
    ----------
    problem : SizingProblem
        A design whose layout has a tube length.
    passes : Array
        The number of passes at each point.

    Returns
    -------
    candidate : Candidate
        The size. Where no count will do, it is the largest that was tried, and does not meet the limits.
    solution : Solution
        The march at that size.
    """
    case = problem.case
    assert case.layout.tube_length is not None
    one_tube = Size(problem.per_point(1), passes, problem.per_point(case.layout.tube_length))
    min_possible = _min_possible_count(problem, passes)
    room = _max_count_in_shell(problem, passes)
    low = _min_count_for_coolant(problem, one_tube, min_possible)
    high = _max_count_worth_trying(problem, one_tube, low, room)

    # ``low`` has met the limit on the coolant's drop as far as more tubes can. At a held velocity they do not move it.
    sizing = problem.equipment.sizing
    ignores_coolant_drop = sizing.tube_count_sets_coolant_velocity or not _has_fixed_coolant_flow(problem)

    def growth_factor(points: Array, count: Array) -> Array:
        """Return the growth factors [-] of these points at these counts, for the area and for every limit."""
        trial = problem.at_points(points)
        size = take_points(one_tube, points)
        buildable_count = trial.equipment.sizing.buildable_tubes_per_pass(count, size.passes)
        size = replace(size, tube_count=buildable_count * size.passes)
        if ignores_coolant_drop:
            trial = _without_coolant_pressure_limit(trial)
        candidate, solution = _solve_and_check(trial, size)
        for_side = trial.equipment.thermal.condensing_side(solution.heat_balance, size).required_tube_count_ratio()
        return candidate.growth_factor if for_side is None else np.maximum(candidate.growth_factor, for_side)

    count, _ = find_min_count(
        growth_factor, low, high, max_turbulent_count(problem, passes), _BLIND_STEP_WITH_GIVEN_LENGTH
    )
    count = sizing.buildable_tubes_per_pass(count, passes)
    candidate, solution = _solve_and_check(problem, replace(one_tube, tube_count=count * passes))

    fullness = np.maximum(count / np.maximum(room, _MIN_ROOM), count * passes / MAX_TUBES)
    if_overfull = np.maximum(candidate.growth_factor, fullness + _OVERFULL_PENALTY)
    candidate = replace(
        candidate,
        growth_factor=np.where(fullness > 1, if_overfull, candidate.growth_factor),
        tubes_added=(low > min_possible) & (count == low),
    )
    return candidate, solution


def _without_coolant_pressure_limit(problem: SizingProblem) -> SizingProblem:
    """Return the same problem with no limit on the coolant's pressure drop."""
    unlimited = replace(problem.case.coolant_stream, max_pressure_drop=np.full(1, np.inf))
    return replace(problem, case=replace(problem.case, coolant_stream=unlimited))


def _solve_and_check(problem: SizingProblem, size: Size) -> tuple[Candidate, Solution]:
    """Return the candidate and the solution for a given size, with a growth factor that covers its area too."""
    solution = problem.solve(size)
    candidate = _check_limits(problem, solution, size)
    factor = np.maximum(candidate.growth_factor, problem.required_area_ratio(solution))
    return replace(candidate, growth_factor=factor), solution


def _min_count_for_coolant(problem: SizingProblem, size: Size, min_possible: Array) -> Array:
    """Return the fewest tubes per pass that the coolant's pressure drop and velocity allow, at this size's length.

    To meet the limit on the drop, the coolant is slowed no further than to the velocity below which it fouls.
    """
    if not (_has_fixed_coolant_flow(problem) and problem.equipment.sizing.tube_count_sets_coolant_velocity):
        return min_possible
    coolant_stream = problem.case.coolant_stream

    def meets_pressure_limit(points: Array, count: Array) -> Mask:
        """Return True where this many tubes per pass keep the coolant's pressure drop within its limit."""
        trial, trial_size = take_points((problem, size), points)
        hydraulics = trial.coolant_hydraulics(replace(trial_size, tube_count=count * trial_size.passes))
        return np.asarray(hydraulics.pressure_drop <= trial.case.coolant_stream.max_pressure_drop)

    count = min_possible
    if np.isfinite(coolant_stream.max_pressure_drop).any():
        most = np.maximum(_max_unfouled_count(problem, size.passes), count)
        count = bisect_integers(meets_pressure_limit, count - 1, most)
    if problem.case.layout.passes is None:  # without a cap on the velocity, the most passes would always be chosen
        max_velocity = MAX_PREFERRED_VELOCITY if coolant_stream.velocity is None else coolant_stream.velocity
        count = np.maximum(count, _min_count_within(problem, size.passes, max_velocity))
    return count


def _max_count_worth_trying(problem: SizingProblem, size: Size, low: Array, room: Array) -> Array:
    """Return the most tubes per pass that the search should try, which is at least ``low``.

    It is the ``room`` in the shell, unless the coolant would all but stop before that. At a temperature cross no count
    can help, and it is ``low``.
    """
    case = problem.case
    high = room
    more_tubes_always_help = problem.equipment.sizing.tube_count_sets_fluid_pressure_drop
    if fluid_pressure_drop_matters(problem) and _has_fixed_coolant_flow(problem) and not more_tubes_always_help:
        at_min_velocity = np.ceil(_exact_count_at(problem, size.passes, _MIN_SEARCH_VELOCITY))
        high = np.minimum(high, np.maximum(at_min_velocity, _MIN_SEARCH_COUNT_RATIO * low))
    # With a held velocity or a subcooler, whether the temperatures cross does depend on the count.
    if not case.coolant_stream.flow_follows_size and case.layout.subcooler is None:
        high = np.where(problem.has_temperature_cross(replace(size, tube_count=low * size.passes)), low, high)
    return np.asarray(np.maximum(high, low))
