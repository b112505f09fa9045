"""Rating at a known condensing temperature: the area needed, or the duty, coolant flow or exit quality of a given unit.

``temperature_rating`` finds the condensing temperature, and ``outlet_rating`` a free outlet.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from condsize.arrays import Array, Mask, repeat_points, take_points
from condsize.case.model import Case, Size
from condsize.equipment.surface import make_surface
from condsize.solver.area_match import SearchRange, log_area_ratio, match_area
from condsize.solver.problem import SizingProblem
from condsize.solver.solution import Solution
from condsize.streams.heat_balance import pinch_duty, solve_heat_balance

MAX_TRANSFER_UNITS = 20.0  # beyond this the coolant is within 2e-9 of its limit [-]
_MIN_TRANSFER_UNITS = 1e-9
# A coolant at one temperature is modelled as an enormous flow, so its transfer units are tiny [-].
_ISOTHERMAL_MIN_TRANSFER_UNITS = 1e-18
_ISOTHERMAL_GUESSED_TRANSFER_UNITS = 1e-9

# The searches in which the coolant's flow varies.
_MAX_COOLANT_VELOCITY = 15.0  # a faster coolant is no answer [m/s]
_GUESSED_COOLANT_VELOCITY = 3.0  # [m/s]
_LOG_DUTY_RANGE_BELOW_GUESS = 6  # how far ln(duty) is searched below the duty at that velocity [-]
_GUESSED_EFFECTIVENESS = 0.5  # the coolant's rise over the largest possible [-]
_SLOPE_WITH_VARYING_FLOW = 0.6  # about the slope of ln(area) in the log of the unknown, since U changes too [-]

_LOWER_DUTY_FRACTIONS = np.geomspace(0.5, 0.97, 14)[:, None]  # at which a rated duty is checked from below [-]
_COMPLETE_CONDENSATION = 1 - 1e-12  # a fraction of the duty above this counts as all of it [-]


def _effectiveness(log_transfer_units: Array) -> Array:
    """Return the effectiveness 1 - exp(-N) [-] against a stream at one temperature, from ln N."""
    return np.asarray(-np.expm1(-np.exp(log_transfer_units)))


def _transfer_units(effectiveness: Array) -> Array:
    """Return the transfer units N = -ln(1 - ε) [-] that give this effectiveness against a stream at one temperature."""
    return np.asarray(-np.log1p(-effectiveness))


def _match_effectiveness(
    problem: SizingProblem, size: Size, case_at: Callable[[Array], Case], max_transfer_units: Array | float
) -> tuple[SizingProblem, Solution]:
    """Return the problem and the solution at the fraction of some limiting duty for which the unit's area is used.

    ``case_at`` takes that fraction, ε [-], and returns the case. The search varies ln N, where ε = 1 - exp(-N), because
    the area is nearly proportional to N. It goes no higher than ``max_transfer_units``.
    """
    if problem.case.coolant_stream.is_isothermal:
        guess, low = np.log(_ISOTHERMAL_GUESSED_TRANSFER_UNITS), np.log(_ISOTHERMAL_MIN_TRANSFER_UNITS)
    else:
        guess, low = 0.0, np.log(_MIN_TRANSFER_UNITS)
    search_range = SearchRange(
        guess=problem.per_point(guess),
        low=problem.per_point(low),
        high=problem.per_point(np.log(max_transfer_units)),
        slope=np.ones(1),
    )

    def problem_at(log_transfer_units: Array) -> SizingProblem:
        """Return the problem at this ln N."""
        return problem.with_case(case_at(_effectiveness(log_transfer_units)))

    return match_area(problem.case, size, problem_at, log_area_ratio, search_range)


def rate_area(problem: SizingProblem, size: Size) -> Solution:
    """Return the solution of a given unit at a given duty, from which its overdesign follows.

    Close to choking, the march may fail from a cold start. It is then started again from the pressures of a design with
    the same tubes. A search among units does without that, since a unit so near choking is not one to recommend.

    Parameters
    ----------
    problem : SizingProblem
        The case, with its duty and its dew point.
    size : Size
        The unit.

    Returns
    -------
    Solution
        Its ``area`` is the root area that the duty needs [m²].
    """
    solution = problem.solve(size)
    if not (problem.case.includes_pressure_drop and problem.case.may_find_outlet and solution.failed.any()):
        return solution

    assert solution.state is not None
    failed = np.flatnonzero(solution.failed)
    failed_problem, failed_size = take_points((problem, size), failed)
    state = solution.state.copy()
    state[:, failed] = failed_problem.solve_length(failed_size.tube_count, failed_size.passes).state
    if not np.isfinite(state[:, failed]).any():
        return solution
    return problem.solve(size, replace(solution, state=state))


def rate_duty(case: Case, dew_point: Array, size: Size) -> tuple[SizingProblem, Solution]:
    """Return the problem and the solution at the duty that exactly uses a given unit's area.

    Parameters
    ----------
    case : Case
        It gives either the coolant's flow or its outlet temperature.
    dew_point : Array
        The dew point of the fluid alone at the inlet's total pressure [K].
    size : Size
        The unit.

    Returns
    -------
    problem : SizingProblem
        Its case has the duty that was found [W].
    solution : Solution
        The march at that duty.
    """
    if case.coolant_stream.flow is not None:
        return _rate_duty_at_given_flow(case, dew_point, size)
    return _rate_duty_at_given_outlet(case, dew_point, size)


def _rate_duty_at_given_flow(case: Case, dew_point: Array, size: Size) -> tuple[SizingProblem, Solution]:
    """Return the problem and the solution at the duty that uses the unit's area, for a given flow of coolant.

    Where more flow can need less area, several duties may match. A rating must hold for every load up to its duty, so
    the search is then repeated below any lower duty that the unit cannot do.
    """
    max_duty = pinch_duty(case, dew_point)

    def case_at(effectiveness: Array) -> Case:
        """Return the case with this fraction of the largest duty."""
        return replace(case, duty=max_duty * effectiveness)

    first_problem = SizingProblem.at_dew_point(replace(case, duty=max_duty / 2), dew_point)
    problem, solution = _match_effectiveness(first_problem, size, case_at, MAX_TRANSFER_UNITS)
    if not first_problem.equipment.thermal.may_have_several_duties:
        return problem, solution

    missed_fraction = _lowest_missed_duty(problem, size) / max_duty
    misses_a_lower_duty = missed_fraction < 1
    if not misses_a_lower_duty.any():
        return problem, solution
    max_transfer_units = np.where(misses_a_lower_duty, _transfer_units(missed_fraction), MAX_TRANSFER_UNITS)
    return _match_effectiveness(first_problem, size, case_at, max_transfer_units)


def _lowest_missed_duty(problem: SizingProblem, size: Size) -> Array:
    """Return the lowest of some duties below the problem's for which the unit is too small [W]; infinity if none."""
    assert problem.case.duty is not None
    duties = _LOWER_DUTY_FRACTIONS * problem.per_point(problem.case.duty)
    points = repeat_points(problem.point_count, len(duties))
    trials = problem.at_points(points)
    trials = trials.with_case(replace(trials.case, duty=duties.ravel()))
    solution = trials.solve(take_points(size, points))
    is_too_small = (trials.required_area_ratio(solution) > 1) & ~solution.failed
    return np.asarray(np.where(is_too_small.reshape(duties.shape), duties, np.inf).min(axis=0))


def _rate_duty_at_given_outlet(case: Case, dew_point: Array, size: Size) -> tuple[SizingProblem, Solution]:
    """Return the problem and the solution at the duty that uses the unit's area, for a given coolant outlet.

    The coolant's flow is then in proportion to the duty. The search varies ln(duty), starting from a brisk flow.
    """
    assert case.coolant_stream.outlet_temperature is not None
    at_one_watt = SizingProblem.at_dew_point(replace(case, duty=np.ones(1)), dew_point)
    velocity_per_watt = at_one_watt.coolant_hydraulics(size).velocity
    guess = at_one_watt.per_point(np.log(_GUESSED_COOLANT_VELOCITY / velocity_per_watt))
    search_range = SearchRange(
        guess=guess,
        low=guess - _LOG_DUTY_RANGE_BELOW_GUESS,
        high=guess + np.log(_MAX_COOLANT_VELOCITY / _GUESSED_COOLANT_VELOCITY),
        slope=np.full(1, _SLOPE_WITH_VARYING_FLOW),
    )

    def problem_at(log_duty: Array) -> SizingProblem:
        """Return the problem at this ln(duty in W)."""
        return at_one_watt.with_case(replace(case, duty=np.exp(log_duty)))

    return match_area(case, size, problem_at, log_area_ratio, search_range)


def rate_coolant_flow(case: Case, dew_point: Array, size: Size) -> tuple[SizingProblem, Solution]:
    """Return the problem and the solution at the coolant flow with which a given unit just does its duty.

    The search varies the coolant's outlet temperature, through ln N, where 1 - exp(-N) is the coolant's rise over the
    largest possible. It stops at about 15 m/s.

    Parameters
    ----------
    case : Case
        It gives the duty or the fluid's flow, and neither the coolant's flow nor its outlet temperature.
    dew_point : Array
        The dew point of the fluid alone at the inlet's total pressure [K].
    size : Size
        The unit.

    Returns
    -------
    problem : SizingProblem
        Its heat balance has the coolant's flow [kg/s].
    solution : Solution
        The march at that flow.
    """
    coolant_inlet = case.coolant_stream.inlet_temperature

    def case_at(effectiveness: Array) -> Case:
        """Return the case whose coolant rises by this fraction of the way to the dew point."""
        outlet = coolant_inlet + effectiveness * (dew_point - coolant_inlet)
        return replace(case, coolant_stream=replace(case.coolant_stream, outlet_temperature=outlet))

    problem = SizingProblem.at_dew_point(case_at(np.full(1, _GUESSED_EFFECTIVENESS)), dew_point)
    # The velocity is inversely proportional to the effectiveness, and a small effectiveness is about equal to N.
    at_max_velocity = problem.coolant_hydraulics(size).velocity / (_MAX_COOLANT_VELOCITY / _GUESSED_EFFECTIVENESS)
    search_range = SearchRange(
        guess=problem.per_point(0),
        low=problem.per_point(np.log(np.minimum(at_max_velocity, _GUESSED_EFFECTIVENESS))),
        high=problem.per_point(np.log(MAX_TRANSFER_UNITS)),
        slope=np.full(1, _SLOPE_WITH_VARYING_FLOW),
    )

    def problem_at(log_transfer_units: Array) -> SizingProblem:
        """Return the problem at this ln N."""
        return problem.with_case(case_at(_effectiveness(log_transfer_units)))

    return match_area(case, size, problem_at, log_area_ratio, search_range)


def rate_exit_quality(case: Case, dew_point: Array, size: Size) -> tuple[SizingProblem, Solution, Mask]:
    """Return the problem and the solution in which a given unit condenses as much of a given flow as it can.

    Parameters
    ----------
    case : Case
        It gives the flows of the fluid and of the coolant.
    dew_point : Array
        The dew point of the fluid alone at the inlet's total pressure [K].
    size : Size
        The unit.

    Returns
    -------
    problem : SizingProblem
        It has the case as given, and the heat balance to the exit quality that was found.
    solution : Solution
        The march to that quality.
    is_complete : Mask
        True where the unit reaches the outlet that the spec asks for, and so may have area to spare.
    """
    stream = case.fluid_stream
    complete = solve_heat_balance(case, dew_point)
    max_duty_fraction = pinch_duty(case, dew_point, complete) / complete.duty

    def case_at(effectiveness: Array) -> Case:
        """Return the case whose outlet quality gives about this fraction of the largest duty the coolant can take."""
        condensed = effectiveness * max_duty_fraction
        uncondensed = np.where(condensed > _COMPLETE_CONDENSATION, 0, 1 - condensed)
        partial_quality = complete.outlet_quality + uncondensed * (stream.inlet_quality - complete.outlet_quality)
        quality = np.where(uncondensed > 0, partial_quality, stream.outlet_quality)
        return replace(case, fluid_stream=replace(stream, outlet_quality=quality))

    units_to_complete = _transfer_units(np.minimum(1 / max_duty_fraction, 1))
    problem, solution = _match_effectiveness(
        SizingProblem(case, complete, make_surface(case, dew_point)),
        size,
        case_at,
        np.minimum(units_to_complete, MAX_TRANSFER_UNITS),
    )
    is_complete = problem.case.fluid_stream.outlet_quality == stream.outlet_quality
    return replace(problem, case=case), solution, is_complete
