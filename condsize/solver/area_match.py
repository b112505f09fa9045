"""The search that every rating shares: vary one unknown until the area needed equals the area of the unit."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case, Size
from condsize.roots import AREA_TOLERANCE, solve_increasing
from condsize.solver.march import march_iterates, uses_segments
from condsize.solver.problem import SizingProblem
from condsize.solver.solution import Solution

# A rating whose required area ratio is further than this from 1 has not matched the area [-].
AREA_MATCH_TOLERANCE = 1e-3

_ITERATION_NOISE_FACTOR = 10  # on the tolerance of a match, where the march has an error of its own from iterating [-]
_MAX_AREA_RATIO = 20  # stands for any larger ratio, so that a unit that cannot work has a finite residual [-]

# The relative widths of the bracket [-] at which a search stops, where the area jumps instead of matching. The costlier
# and the noisier the march, the sooner it stops.
_JUMP_WIDTH_IF_NOT_MONOTONIC = 1e-6
_JUMP_WIDTH_WITH_SEGMENTS = 1e-8
_JUMP_WIDTH = 1e-14


@dataclass(frozen=True)
class SearchRange:
    """Where the search for a rating's unknown starts, and how far it may go.

    Attributes
    ----------
    guess, low, high : Array
        The first value to try, and the bounds, in the unit of the unknown.
    slope : Array
        An estimate of the residual's slope, per unit of the unknown.
    """

    guess: Array
    low: Array
    high: Array
    slope: Array


def match_tolerance(case: Case) -> float:
    """Return the relative error in the area [-] at which a search for this case stops."""
    return AREA_TOLERANCE * _ITERATION_NOISE_FACTOR if march_iterates(case) else AREA_TOLERANCE


def area_may_rise_with_pressure(case: Case) -> bool:
    """Return True if a higher condensing pressure may need more area as well as less.

    With a gas or a stated outlet temperature, a higher pressure also takes more heat from the fluid.
    """
    stream = case.fluid_stream
    return stream.outlet_temperature is not None or stream.has_noncondensable_gas


def log_area_ratio(required_area_ratio: Array) -> Array:
    """Return ln(area needed/area of the unit) [-], capped so that it is finite for a unit that cannot work."""
    return np.asarray(np.log(np.minimum(required_area_ratio, _MAX_AREA_RATIO)))


def _jump_width(case: Case) -> float:
    """Return the relative width of the bracket [-] to which a search closes in on a jump in the area."""
    if area_may_rise_with_pressure(case):
        return _JUMP_WIDTH_IF_NOT_MONOTONIC
    return _JUMP_WIDTH_WITH_SEGMENTS if uses_segments(case) else _JUMP_WIDTH


def match_area(
    case: Case,
    size: Size,
    problem_at: Callable[[Array], SizingProblem],
    residual_of_ratio: Callable[[Array], Array],
    search_range: SearchRange,
) -> tuple[SizingProblem, Solution]:
    """Return the problem and the solution at the value of an unknown for which a unit's area is exactly used.

    Each march starts from the last one that worked. If the search ends without a match, at a bound or at the edge of
    where the unit can work, the answer is taken on the side that works. It is then solved again from a cold start, so
    that a rating at that very point finds the same.

    Parameters
    ----------
    case : Case
        The case that is rated.
    size : Size
        The unit.
    problem_at : callable
        Takes a value of the unknown, and returns the problem with that value.
    residual_of_ratio : callable
        Takes the required area ratio, and returns a residual that is zero at 1 and rises with the unknown.
    search_range : SearchRange
        The first guess and the bounds.

    Returns
    -------
    problem : SizingProblem
        The problem at the value that was found.
    solution : Solution
        Its march. The caller must check the required area ratio, which is 1 only if there was a match.
    """
    latest: Solution | None = None
    last_working_value = np.full(case.point_indices.shape, np.nan)

    def residual(value: Array) -> tuple[Array, tuple[SizingProblem, Solution]]:
        """Return the residual [-] at this value of the unknown, and the problem and the solution there."""
        nonlocal latest, last_working_value
        problem = problem_at(value)
        latest = _with_fallback_state(problem.solve(size, latest), latest)
        last_working_value = np.where(latest.failed, last_working_value, value)
        return residual_of_ratio(problem.required_area_ratio(latest)), (problem, latest)

    value, (problem, solution) = solve_increasing(
        residual,
        search_range.guess,
        search_range.low,
        search_range.high,
        match_tolerance(case),
        search_range.slope,
        _jump_width(case),
    )
    if not (np.abs(problem.required_area_ratio(solution) - 1) > AREA_MATCH_TOLERANCE).any():
        return problem, solution

    problem = problem_at(np.where(solution.failed & np.isfinite(last_working_value), last_working_value, value))
    solution = problem.solve(size)
    can_restart = solution.state is not None and latest is not None and latest.state is not None
    if can_restart and solution.failed.any():
        solution = problem.solve(size, _with_fallback_state(solution, latest))
    return problem, solution


def _with_fallback_state(solution: Solution, earlier: Solution | None) -> Solution:
    """Return a solution whose failed points have the march's state of an earlier one, for use as a warm start."""
    if earlier is None or earlier.state is None or solution.state is None:
        return solution
    return replace(solution, state=np.where(solution.failed, earlier.state, solution.state))
