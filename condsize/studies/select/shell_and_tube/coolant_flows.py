"""Allow for operating cases that each imply a different flow of coolant, when a new unit is chosen."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from condsize.arrays import single_value
from condsize.case.model import DEFAULT_COOLANT_VELOCITY
from condsize.equipment import equipment_of
from condsize.errors import InputError
from condsize.notices import Notice
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.keys.duty import SATURATION_KEYS
from condsize.spec.quantities import SI
from condsize.spec.spec import with_values
from condsize.studies.select.checks import VELOCITY_LOW
from condsize.studies.select.problem import SelectionProblem
from condsize.studies.select.shell_and_tube.reading import read_selection_problem

# The fraction by which a case's coolant flow must differ from the design case's, to count as another flow [-].
_DISTINCT_FLOW_FRACTION = 0.1


def allow_for_coolant_flows(problems: list[SelectionProblem]) -> list[SelectionProblem]:
    """Return the operating cases with two allowances, each of which is added to the design case's assumptions.

    The default minimum velocity is waived in a case whose flow is so small that, if it were met, the largest flow
    would be faster than the usual design velocity. And since a pump may hold its flow and let the condensing pressure
    float, a hypothetical case of that state is added for each pure vapour whose flow differs from the design case's.
    """
    design_case = problems[0]
    if len(problems) == 1 or design_case.case.coolant_stream.is_isothermal:
        return problems
    flows = {
        problem.name: single_value(problem.heat_balance.coolant_flow) for problem in problems if problem.heat_balance
    }
    return _waive_min_velocity(problems, flows) + _floating_pressure_cases(problems, flows)


def _waive_min_velocity(problems: list[SelectionProblem], flows: dict[str, float]) -> list[SelectionProblem]:
    """Return the cases, with the minimum velocity waived in those whose flow [kg/s] is small beside the largest."""
    design_case = problems[0]
    min_velocity = equipment_of(design_case.case).sizing.min_coolant_velocity
    largest_flow = max(flows.values())
    slow_cases = [name for name, flow in flows.items() if flow * DEFAULT_COOLANT_VELOCITY < largest_flow * min_velocity]
    if slow_cases:
        design_case.reader.assumptions.append(
            f"The default minimum coolant velocity is not checked in {', '.join(slow_cases)}, where the flow is below "
            f"{100 * min_velocity / DEFAULT_COOLANT_VELOCITY:.0f} % of the largest."
        )
    return [
        replace(problem, waived_checks=frozenset({VELOCITY_LOW})) if problem.name in slow_cases else problem
        for problem in problems
    ]


def _floating_pressure_cases(problems: list[SelectionProblem], flows: dict[str, float]) -> list[SelectionProblem]:
    """Return a hypothetical case at the design case's coolant flow [kg/s] for each case that implies another."""
    design_case, *others = problems
    design_flow = flows[design_case.name]
    held_flow = dict.fromkeys((*SATURATION_KEYS, *COOLANT_OUTLET_KEYS)) | {"coolant.flow": design_flow}
    hypothetical = []
    for problem in others:
        flow_is_implied = problem.heat_balance and problem.case.coolant_stream.flow is None
        if not (flow_is_implied and problem.case.fluid_stream.is_isothermal):
            continue
        if abs(flows[problem.name] / design_flow - 1) > _DISTINCT_FLOW_FRACTION:
            with suppress(InputError):  # a fluid of the user's own may have data at only one pressure
                floating = read_selection_problem(with_values(problem.spec, held_flow), pressure_may_float=True)
                name = f"{problem.name}, with the pressure floating"
                hypothetical.append(replace(floating, name=name, is_hypothetical=True))
    if hypothetical:
        message = (
            "Each case has the coolant flow that its temperatures imply, from {least:mass_flow} to {most:mass_flow}; "
            "give coolant.flow to hold it. Vibration is also screened at {first:mass_flow}, with the pressure floating."
        )
        values = {"least": min(flows.values()), "most": max(flows.values()), "first": design_flow}
        design_case.reader.assumptions.append(Notice("", True, message, values).text(0, SI))
    return hypothetical
