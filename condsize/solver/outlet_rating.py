r"""Rating for the outlet: how far a given unit cools and condenses a given flow of the fluid.

The possible outlets lie along one line. It runs through any superheat, down the condensing curve to the place that is
in equilibrium with the entering coolant, and on into subcooling if the unit can subcool. The search varies ln N, where

.. math::
    d = d_0\, e^{-N}

is the outlet's distance from the far end of that line and :math:`d_0` is the inlet's, both as positions on the curve
[-]. N [-] acts as a number of transfer units, so the area is roughly proportional to it.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from condsize.arrays import Array, Mask, repeat_points, take_points
from condsize.case.model import Size
from condsize.solver.area_match import SearchRange, log_area_ratio, match_area
from condsize.solver.problem import SizingProblem
from condsize.solver.solution import Solution
from condsize.streams.curve import NEGLIGIBLE_QUALITY
from condsize.streams.heat_release import continues_past_bubble_point

_LOG_UNITS_GRID = np.log(np.geomspace(0.004, 36, 12))  # the values of ln N tried first; a trace of gas needs a high N
_UNITS_TO_COMPLETE = 25  # beyond this N, a stream that can condense completely is taken to have done so [-]
_MAX_TRIALS_PER_MARCH = 1200  # points in one batch, which bounds its memory
_MIN_RESIDUAL_RISE = 1e-9  # keeps the first guess finite where the residual does not rise between two grid values [-]


def _problem_with_outlet(problem: SizingProblem, log_transfer_units: Array) -> SizingProblem:
    """Return the problem whose outlet goes all but exp(-N) of the way to the coolant's inlet temperature, from ln N."""
    case, balance = problem.case, problem.heat_balance
    stream, layout, curve = case.fluid_stream, case.layout, balance.curve
    coolant_inlet = case.coolant_stream.inlet_temperature

    # The part of the line that lies on the curve.
    inlet_position = curve.saturated_inlet.vapour_remaining if stream.is_isothermal else balance.inlet_position
    min_remaining = curve.remaining_at_temperature(coolant_inlet, None, continues_past_bubble_point(case))
    coldest_state = curve.state_at(min_remaining)
    condenses_completely = coldest_state.quality <= NEGLIGIBLE_QUALITY

    # The part beyond it: the heat of the most subcooling, as a fraction of the heat along the curve.
    subcools = condenses_completely & (stream.has_free_outlet and layout.can_subcool and layout.subcooler is None)
    max_subcooling = np.where(subcools, np.maximum(coldest_state.temperature - coolant_inlet, 0), 0)
    (liquid_heat_capacity,) = stream.fluid.get(coldest_state.temperature, "liquid_heat_capacity")
    subcooling_length = np.nan_to_num(max_subcooling * liquid_heat_capacity / coldest_state.heat_released)

    distance = np.exp(-np.exp(log_transfer_units)) * (inlet_position - min_remaining + subcooling_length)
    is_complete = condenses_completely & ~subcools & (log_transfer_units > np.log(_UNITS_TO_COMPLETE))
    distance = np.where(is_complete, 0, distance)
    outlet_position = min_remaining + np.maximum(distance - subcooling_length, 0)

    if stream.has_free_outlet:
        subcooling = np.where(distance < subcooling_length, max_subcooling * (1 - distance / subcooling_length), 0)
        stream = replace(stream, subcooling=subcooling, uses_default_vent=np.zeros(1, bool))
    if stream.is_isothermal:
        stream = replace(stream, outlet_quality=outlet_position)
    else:
        stream = replace(stream, trial_outlet_position=outlet_position)
    return problem.with_case(replace(case, fluid_stream=stream))


def _residuals_on_grid(problem: SizingProblem, size: Size) -> Array:
    """Return ln(area needed/area of the unit) [-] for the outlet at each ln N of the grid, as (trial, point)."""
    point_count = problem.point_count
    march_count = min(math.ceil(point_count * len(_LOG_UNITS_GRID) / _MAX_TRIALS_PER_MARCH), len(_LOG_UNITS_GRID))
    residuals = []
    for log_units in np.array_split(_LOG_UNITS_GRID, march_count):
        points = repeat_points(point_count, len(log_units))
        trials = _problem_with_outlet(problem.at_points(points), np.repeat(log_units, point_count))
        ratios = trials.required_area_ratio(trials.solve(take_points(size, points)))
        residuals.append(log_area_ratio(ratios).reshape(len(log_units), point_count))
    return np.concatenate(residuals)


def rate_outlet(problem: SizingProblem, size: Size) -> tuple[SizingProblem, Solution]:
    """Return the problem and the solution at the furthest outlet for which a given unit's area is enough.

    A unit that condenses too little may choke on the vapour that is left, so the area needed does not always rise along
    the line of outlets. The whole grid is therefore tried first, and the search is held between the last value that
    suffices and the next.

    Parameters
    ----------
    problem : SizingProblem
        The case, with the fluid's flow and its dew point.
    size : Size
        The unit.

    Returns
    -------
    problem : SizingProblem
        Its case has the outlet that was found.
    solution : Solution
        The march to that outlet. If no outlet suffices, it is that of the outlet nearest to the inlet.
    """
    residuals = _residuals_on_grid(problem, size)
    suffices = residuals <= 0
    last_index = len(_LOG_UNITS_GRID) - 1
    low_index = np.where(suffices.any(axis=0), last_index - np.argmax(suffices[::-1], axis=0), 0)
    high_index = np.minimum(low_index + 1, last_index)

    points = np.arange(problem.point_count)
    low_residual = residuals[low_index, points]
    residual_rise = np.maximum(residuals[high_index, points] - low_residual, _MIN_RESIDUAL_RISE)
    grid_step = _LOG_UNITS_GRID[1] - _LOG_UNITS_GRID[0]
    search_range = SearchRange(
        guess=_LOG_UNITS_GRID[low_index] - grid_step * low_residual / residual_rise,
        low=_LOG_UNITS_GRID[low_index],
        high=_LOG_UNITS_GRID[high_index],
        slope=residual_rise / grid_step,
    )
    return match_area(
        problem.case, size, lambda log_units: _problem_with_outlet(problem, log_units), log_area_ratio, search_range
    )


def rate_outlet_where_vent_missed(
    problem: SizingProblem, solution: Solution, misses_vent: Mask
) -> tuple[SizingProblem, Solution]:
    """Return a rating's problem and solution again, with the outlet found where the unit misses the default vent.

    Parameters
    ----------
    problem : SizingProblem
        The rating to the default vent.
    solution : Solution
        Its march.
    misses_vent : Mask
        True at the points where the unit is too small to reach that vent.

    Returns
    -------
    problem : SizingProblem
        Its case has the outlet that the unit does reach at those points. The other points keep theirs.
    solution : Solution
        The march of all the points.
    """
    points = np.flatnonzero(misses_vent)
    missing_problem, missing_size = take_points((problem, solution.size), points)
    reached_problem, reached_solution = rate_outlet(missing_problem, missing_size)
    if misses_vent.all():
        return reached_problem, reached_solution

    assert solution.state is not None and reached_solution.state is not None
    outlet_position = problem.per_point(np.nan)
    outlet_position[points] = reached_problem.case.fluid_stream.trial_outlet_position
    state = solution.state.copy()
    state[:, points] = reached_solution.state
    stream = replace(problem.case.fluid_stream, trial_outlet_position=outlet_position)
    problem = problem.with_case(replace(problem.case, fluid_stream=stream))
    return problem, problem.solve(solution.size, replace(solution, state=state))
