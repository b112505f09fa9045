"""The cases that one unit must meet: each row of a table, as a spec of its own."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias, TypeVar

import numpy as np

from condsize.arrays import single_value
from condsize.case.known_quantities import COOLANT_OUTLET_KEYS, SATURATION_KEYS
from condsize.case.model import DEFAULT_COOLANT_VELOCITY
from condsize.equipment import equipment_of
from condsize.errors import CondsizeError, InputError
from condsize.notices import Notice, prefix_message
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec, read_spec, with_values
from condsize.spec.tables.cases import CaseTable
from condsize.studies.select.problem import SelectionProblem, read_selection_problem

T = TypeVar("T")
Named: TypeAlias = dict[str, Spec]

MOST_CASES = 50
OTHER_FLOW = 0.1  # by which a case's coolant flow must differ from the first's, for a pump not to give it of itself
_OF_SERVICE = ("duty.", "fluid.", "coolant.", "model.", "bundle.margin", "bundle.cleanliness", "bundle.plugged_tubes")


def case_specs(spec: Spec, cases: CaseTable | None) -> Named:
    """By name. With no table there is one case, which has none."""
    if cases is None:
        return {"": spec}
    cases = cases.resolved_for(read_spec(spec, {"sweep": None}))
    problems = [
        f"The cases give {key}, which belongs to the one unit that meets them all. Move it to the spec."
        for key in cases.values
        if not key.startswith(_OF_SERVICE)
    ]
    problems += [f"{message} Every case needs its values: fill it in." for message in cases.unusable_rows.values()]
    if cases.count > MOST_CASES:
        problems = [f"`select` takes up to {MOST_CASES} cases, and there are {cases.count:,}. Keep the extremes."]
    if problems:
        raise InputError(problems)
    labels, specs = next(iter(cases.labels.values()), np.full(cases.count, "")), Named()
    for row, label in enumerate(labels.tolist()):
        name = " ".join(label.split()) or f"case {row + 1}"
        values = {key: column[row].item() for key, column in cases.values.items() if not cases.is_blank[key][row]}
        specs[f"{name} ({row + 1})" if name in specs else name] = with_values(spec, values)
    return specs


def in_case(name: str, work: Callable[[], T]) -> T:
    """An error names its case."""
    try:
        return work()
    except CondsizeError as error:
        if not name:
            raise
        raise type(error)(prefix_message(f"In {name}: ", message) for message in error.messages) from None


def read_enquiries(
    specs: Named, read: Callable[[Spec, bool], SelectionProblem] = read_selection_problem
) -> list[SelectionProblem]:
    """The first is that of the search, and only a later one may leave its condensing temperature open."""
    found: list[SelectionProblem] = []
    for name, spec in specs.items():
        found.append(replace(in_case(name, lambda spec=spec: read(spec, bool(found))), name=name))  # type: ignore[misc]
    first = found[0]
    for other in found[1:]:
        first.left_out.update(other.left_out)
        first.tubes[:] = [choice for choice in first.tubes if other.choice(choice.name)] or first.tubes
    return found


def with_running_cases(enquiries: list[SelectionProblem]) -> list[SelectionProblem]:
    """For a new shell, whose cases may each imply another flow of coolant.

    Our least velocity is not asked of a flow so small that the largest could not have a usual one. And since a pump may
    hold its flow and let the pressure float, a pure vapour's tubes are screened for vibration in that state too.
    """
    flows = {each.name: single_value(each.load.coolant_flow) for each in enquiries if each.load}
    first, most = enquiries[0], max(flows.values())
    if len(enquiries) == 1 or first.case.coolant_stream.is_isothermal:
        return enquiries
    said, least = first.reader.assumptions, equipment_of(first.case).min_coolant_velocity
    if slow := [name for name, flow in flows.items() if flow * DEFAULT_COOLANT_VELOCITY < most * least]:
        said.append(
            f"Our least velocity is not asked in {', '.join(slow)}: the coolant's flow is too small beside the largest."
        )
    supposed = []
    for each in enquiries[1:]:
        implied = each.load and each.case.coolant_stream.flow is None and each.case.fluid_stream.is_isothermal
        if implied and abs(flows[each.name] / flows[first.name] - 1) > OTHER_FLOW:
            held = dict.fromkeys((*SATURATION_KEYS, *COOLANT_OUTLET_KEYS)) | {"coolant.flow": flows[first.name]}
            with suppress(InputError):  # a fluid of the user's own may have no other pressure
                floating = read_selection_problem(with_values(each.spec, held), True)
                supposed.append(replace(floating, name=f"{each.name}, with the pressure floating", supposed=True))
    if supposed:
        message = (
            "Each case has the coolant flow that its temperatures imply, from {least:mass_flow} to {most:mass_flow}; "
            "give coolant.flow to hold it. Vibration is also screened at {first:mass_flow}, with the pressure floating."
        )
        values = {"least": min(flows.values()), "most": most, "first": flows[first.name]}
        said.append(Notice("", True, message, values).text(0, SI))
    waived = frozenset({"velocity-low"})
    return [replace(each, waived=waived) if each.name in slow else each for each in enquiries] + supposed
