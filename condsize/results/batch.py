"""Solve a batch of cases for their unknown, setting aside each point that has no solution.

``solve_batch`` is the one way into the solver. It checks the heat balance, calls the search that suits the unknown,
and then checks what the search found. A point that fails does not stop the others: it only gets a status.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case
from condsize.equipment.surface import make_surface
from condsize.notices import Notice
from condsize.results.failures import coolant_faults, explain_failures, fluid_faults, heat_balance_disagreements
from condsize.results.solved_batch import OK, NoPointsLeft, SolvedBatch
from condsize.results.solved_unit import UNDERSIZE_TOLERANCE, SolvedUnit
from condsize.solver import rating
from condsize.solver.area_match import AREA_MATCH_TOLERANCE
from condsize.solver.outlet_rating import rate_outlet, rate_outlet_where_vent_missed
from condsize.solver.problem import SizingProblem
from condsize.solver.sizing import choose_size
from condsize.solver.temperature_rating import bracket_temperature, highest_dew_point, rate_temperature
from condsize.streams.heat_balance import HeatBalance, pinch_notices, solve_heat_balance

__all__ = ["OK", "SolvedBatch", "solve_batch"]

#: The warnings from reading the case. They are passed along so that they lose the same points as the case does.
_Warnings: TypeAlias = tuple[Notice, ...]

_TINY_DUTY = 1e-6  # W: stands for an unknown duty, since what fails with this little heat fails with any
_HUGE_COOLANT_FLOW = 1e12  # kg/s: stands for an unknown flow, since what fails with this much fails with any

# Before the march, the heat balance lacks the fluid's pressure drop and a subcooler's duty. A quantity that the spec
# gives twice may therefore be off by these further fractions [-]. It is checked strictly after the march.
_SLACK_FOR_PRESSURE_DROP = 0.05
_SLACK_FOR_SUBCOOLER = 0.2

_DEW_POINT_TOLERANCE = 1e-6  # K: a dew point this near the end of the fluid's data is taken to be at it


def solve_batch(case: Case, faults: list[Notice], warnings: list[Notice]) -> SolvedBatch:
    """Return the status of every point of a case, with the solved condensers of those that have a solution.

    Parameters
    ----------
    case : Case
        The inputs of the batch, in SI. Its ``point_indices`` must run from 0.
    faults : list of Notice
        The mistakes that were found while the case was read. Their points are not solved.
    warnings : list of Notice
        The warnings that were found while the case was read.

    Returns
    -------
    SolvedBatch
        A failure raises nothing here. It is the point's status, and ``SolvedBatch.error`` makes an exception of it.
    """
    batch = SolvedBatch(np.full(len(case.point_indices), OK, dtype=object))
    with np.errstate(all="ignore"):  # a point that fails is NaN, and is reported by its status
        try:
            case, setup_warnings = batch.drop_failed_points(case, faults, tuple(warnings), is_bad_input=True)
            unit, setup_warnings = _solve_for_unknown(batch, case, setup_warnings)
        except NoPointsLeft:
            return batch
        _check_solution(batch, unit)
    batch.unit = unit
    batch.setup_warnings = setup_warnings
    return batch


def _solve_for_unknown(batch: SolvedBatch, case: Case, warnings: _Warnings) -> tuple[SolvedUnit, _Warnings]:
    """Return the unit from the search that suits the case's unknown, and the warnings of the points that remain."""
    if case.unknown == "temperature":
        return _rate_for_temperature(batch, case, warnings)
    if _may_rate_for_outlet(case):
        return _rate_for_outlet(batch, case, warnings)

    case, balance, warnings = _drop_impossible_balances(batch, case, warnings)
    dew_point = case.fluid_stream.dew_point
    assert dew_point is not None

    if case.unknown == "exit quality":
        problem, solution, condenses_all = rating.rate_exit_quality(case, dew_point, case.given_size)
        return SolvedUnit(problem, solution, uses_all_area=~condenses_all), warnings
    if case.unknown in ("duty", "coolant flow"):
        return _rate_for_duty_or_flow(batch, case, dew_point), warnings

    problem = SizingProblem(case, balance, make_surface(case, dew_point))
    if case.unknown == "overdesign":
        solution = rating.rate_area(problem, case.given_size)
        return SolvedUnit(problem, solution, uses_all_area=np.zeros(1, bool)), warnings
    return _design(batch, problem), warnings


def _check_solution(batch: SolvedBatch, unit: SolvedUnit) -> None:
    """Record in the batch the mistakes that the final heat balance shows, and why any point has no solution."""
    case, balance = unit.case, unit.heat_balance
    mistakes = [
        *coolant_faults(case, balance),
        *fluid_faults(case, balance),
        *heat_balance_disagreements(case, balance),
    ]
    was_solved = ~unit.solution.failed
    batch.record_failures(case, [mistake.restricted_to(was_solved) for mistake in mistakes], is_bad_input=True)
    batch.record_failures(case, explain_failures(unit))


def _drop_impossible_balances(
    batch: SolvedBatch, case: Case, warnings: _Warnings
) -> tuple[Case, HeatBalance, _Warnings]:
    """Return the case, its heat balance and its warnings, without the points that the balance alone rules out.

    Where the duty or the coolant's flow is unknown, the balance is that of ``_most_favourable_case``.
    """
    assert case.fluid_stream.dew_point is not None
    trial = _most_favourable_case(case)
    balance = solve_heat_balance(trial, case.fluid_stream.dew_point)

    slack = 0.0
    if case.includes_pressure_drop:
        slack += _SLACK_FOR_PRESSURE_DROP
    if case.layout.subcooler:
        slack += _SLACK_FOR_SUBCOOLER
    mistakes = fluid_faults(trial, balance) + heat_balance_disagreements(case, balance, slack)
    case, (trial, balance, warnings) = batch.drop_failed_points(
        case, mistakes, (trial, balance, warnings), is_bad_input=True
    )

    if case.unknown != "exit quality":  # such a rating avoids a pinch by condensing less
        case, (balance, warnings) = batch.drop_failed_points(case, pinch_notices(trial, balance), (balance, warnings))
    return case, balance, warnings


def _most_favourable_case(case: Case) -> Case:
    """Return the case with so little heat, or so much coolant, that its coolant hardly warms.

    That stands for an unknown duty, coolant flow or exit quality. A case with another unknown is returned as it is.
    """
    if case.unknown == "duty":
        fluid_stream = case.fluid_stream
        if fluid_stream.added_gas:  # a fixed flow of gas would swamp so little vapour
            fluid_stream = replace(fluid_stream, added_gas=None, outlet_temperature=None)
        return replace(case, duty=np.full(1, _TINY_DUTY), fluid_stream=fluid_stream)
    if case.unknown in ("coolant flow", "exit quality"):
        return replace(case, coolant_stream=replace(case.coolant_stream, flow=np.full(1, _HUGE_COOLANT_FLOW)))
    return case


def _design(batch: SolvedBatch, problem: SizingProblem) -> SolvedUnit:
    """Return the unit at the size that the search chooses, and keep in the batch the problem that it searched."""
    batch.sizing_problem = _without_drop_limit_for_power_plants(problem)
    choice = choose_size(batch.sizing_problem)
    return SolvedUnit(
        problem=problem.with_coolant_for(choice.solution.size),
        solution=choice.solution,
        uses_all_area=np.zeros(1, bool),
        tubes_added=choice.tubes_added,
        candidates=choice.candidates,
    )


def _without_drop_limit_for_power_plants(problem: SizingProblem) -> SizingProblem:
    """Return the problem with no limit on the fluid's pressure drop at the points where steam lanes set that drop."""
    case, equipment = problem.case, problem.equipment
    limit = case.fluid_stream.max_pressure_drop
    if not (equipment.thermal.vapour_path_is_undescribed and np.isfinite(limit).any()):
        return problem
    limit = np.where(equipment.sizing.is_power_plant_condenser(problem.heat_balance), np.inf, limit)
    return replace(problem, case=replace(case, fluid_stream=replace(case.fluid_stream, max_pressure_drop=limit)))


def _rate_for_duty_or_flow(batch: SolvedBatch, case: Case, dew_point: Array) -> SolvedUnit:
    """Return the unit at the duty, or at the coolant flow, that uses all its area at this dew point [K]."""
    rate = rating.rate_duty if case.unknown == "duty" else rating.rate_coolant_flow
    problem, solution = rate(case, dew_point, case.given_size)

    if case.coolant_stream.flow is None:  # the search varied the flow, and may have stopped at its upper bound
        area_ratio = problem.required_area_ratio(solution)
        if case.unknown == "duty":
            is_unmatched = np.abs(area_ratio - 1) > AREA_MATCH_TOLERANCE
            message = (
                "No coolant flow up to a velocity of 15 m/s gives this coolant.outlet_temperature. "
                "Give coolant.flow instead."
            )
        else:
            is_unmatched = area_ratio > 1 + AREA_MATCH_TOLERANCE
            message = "No coolant flow up to a velocity of 15 m/s gives this duty. Lower the duty, or add area."
        batch.record_failures(case, [Notice("coolant-flow-limit", is_unmatched & ~solution.failed, message)])
    return SolvedUnit(problem, solution, uses_all_area=np.ones(1, bool))


def _rate_for_temperature(batch: SolvedBatch, case: Case, warnings: _Warnings) -> tuple[SolvedUnit, _Warnings]:
    """Return the unit at the condensing temperature that uses all its area, and the remaining points' warnings."""
    bracket = bracket_temperature(case, case.given_size)
    never_matches = np.isnan(bracket.high)
    highest = {"highest": highest_dew_point(case)}
    no_temperature = Notice("temperature-limit", never_matches, _no_temperature_message(case), highest)
    case, (bracket, warnings) = batch.drop_failed_points(case, [no_temperature], (bracket, warnings))

    problem, solution = rate_temperature(case, case.given_size, bracket)

    lowest = case.fluid_stream.fluid.dew_point_range[0]
    message = (
        "The fluid would condense below {lowest:temperature}, where its property data end. "
        "Use warmer coolant, or raise the duty."
    )
    is_below_data = problem.heat_balance.dew_point <= lowest + _DEW_POINT_TOLERANCE
    batch.record_failures(case, [Notice("temperature-limit", is_below_data, message, {"lowest": lowest})])

    # A unit so large that it works at the very pinch has area to spare.
    uses_all_area = np.abs(problem.required_area_ratio(solution) - 1) < AREA_MATCH_TOLERANCE
    return SolvedUnit(problem, solution, uses_all_area), warnings


def _no_temperature_message(case: Case) -> str:
    """Return the template of the message that no condensing temperature up to the ``highest`` fits the unit."""
    opening = "No condensing temperature up to {highest:temperature}, where the fluid's data or its superheat end, "
    if case.fluid_stream.outlet_temperature is not None:
        return opening + "lets this unit just reach fluid.outlet_temperature. Change that temperature, or remove it."
    if case.coolant_stream.is_isothermal:
        return opening + "lets this unit do the duty. Add area, or lower the duty."
    return opening + "lets this unit do the duty. Raise coolant.flow or the area, or lower the duty."


def _may_rate_for_outlet(case: Case) -> bool:
    """Return whether the rating finds the outlet: because the spec asks, or in case the default vent is not reached."""
    if case.unknown == "outlet":
        return True
    return bool(
        case.unknown in ("overdesign", "exit quality")
        and case.may_find_outlet
        and case.duty is None
        and not case.is_from_readings
        and case.fluid_stream.uses_default_vent.any()
    )


def _rate_for_outlet(batch: SolvedBatch, case: Case, warnings: _Warnings) -> tuple[SolvedUnit, _Warnings]:
    """Return the unit with the outlet that its area reaches, and the warnings of the points that remain.

    If the spec does not ask for the outlet, it is found only at the points that cannot reach the default vent
    temperature. The other points keep that vent, and have an overdesign.
    """
    assert case.fluid_stream.dew_point is not None
    problem = SizingProblem.at_dew_point(case, case.fluid_stream.dew_point)
    mistakes = fluid_faults(case, problem.heat_balance)
    case, (problem, warnings) = batch.drop_failed_points(case, mistakes, (problem, warnings), is_bad_input=True)

    if case.unknown == "outlet":
        finds_outlet = np.ones(1, bool)
        default_vent_overdesign = np.full(1, np.nan)
        problem, solution = rate_outlet(problem, case.given_size)
    else:
        solution = rating.rate_area(problem, case.given_size)
        default_vent_overdesign = 1 / problem.required_area_ratio(solution) - 1
        finds_outlet = problem.heat_balance.uses_default_vent & (default_vent_overdesign < -UNDERSIZE_TOLERANCE)
        if finds_outlet.any():
            problem, solution = rate_outlet_where_vent_missed(problem, solution, finds_outlet)

    area_excess = np.where(finds_outlet & ~solution.failed, problem.required_area_ratio(solution) - 1, np.nan)
    message = "The unit is too small to condense any of this flow. Check its size, and fluid.flow."
    batch.record_failures(case, [Notice("too-small", area_excess > AREA_MATCH_TOLERANCE, message)])
    unit = SolvedUnit(
        problem=problem,
        solution=solution,
        uses_all_area=np.abs(area_excess) < AREA_MATCH_TOLERANCE,
        default_vent_overdesign=np.where(finds_outlet, default_vent_overdesign, np.nan),
    )
    return unit, warnings
