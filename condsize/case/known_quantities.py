"""This module works out what a spec fixes, what it states twice, and what it leaves to be found.

Three relations tie the known quantities together:

1. The duty is the fluid's flow times the heat that each kilogram gives up.
2. The duty is also the coolant's flow times its rise in enthalpy.
3. The coolant's flow is its velocity times its density and the flow area of the tubes.

The equation of heat transfer then fixes one more unknown: the size in a design, and a condition of service in a rating.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Real
from condsize.case.duty import (
    MAX_RELATIVE_ROUNDING,
    REFRIGERATION_KEYS,
    StatedValue,
    report_missing_duty,
    rounding_of,
    stated_value,
    unused_refrigeration_keys,
)
from condsize.case.kinds import CondenserKind
from condsize.case.model import Case, CoolantStream, RedundantValue, Unknown
from condsize.case.moles import key_as_written
from condsize.case.reader import Reader
from condsize.spec.keys.coolant import (
    COOLANT_FLOW_KEYS,
    COOLANT_INLET_KEY,
    COOLANT_OUTLET_KEY,
    COOLANT_RISE_KEY,
)
from condsize.spec.keys.duty import SATURATION_TEMPERATURE_KEY

PROPERTY_TOLERANCE = 0.003  # the fraction of a duty by which a handbook's properties may differ from ours
_FREE_OUTLET_LINE = 'fluid.outlet_temperature = "free"'


def resolve_known_quantities(reader: Reader, kind: CondenserKind, case: Case, duties: list[StatedValue]) -> Case:
    """Return the case with its duty, its coolant's flow and its unknown worked out from what the spec gives.

    Parameters
    ----------
    reader : Reader
        The spec's values. Whatever is missing or contradictory is recorded here.
    kind : CondenserKind
        The kind of condenser.
    case : Case
        The case as it was read. It has no duty yet, and its ``unknown`` says only whether it is a design.
    duties : list of StatedValue
        The duties [W] that ``[duty]`` states, with the preferred one first.

    Returns
    -------
    Case
        The case that the solver takes. A quantity that the spec fixes twice is kept once, and the other statement of
        it is among the ``redundant_values``.
    """
    case = _complete_layout(reader, kind, case)
    case = _resolve_duty(reader, kind, case, duties)
    unknown = _design_unknown(reader, case) if case.is_design else _rating_unknown(reader, kind, case)
    return replace(case, unknown=unknown)


def _complete_layout(reader: Reader, kind: CondenserKind, case: Case) -> Case:
    """Return the case with no margin if it is a rating, and with the default tube count if one applies."""
    layout = case.layout
    if not case.is_design:
        layout = replace(layout, area_margin=np.zeros(1))
    count_is_sought = case.is_design and layout.tube_length is not None
    if layout.tube_count is None and not count_is_sought:
        layout = replace(layout, tube_count=kind.default_tube_count(reader, case))
    return replace(case, layout=layout)


def _resolve_duty(reader: Reader, kind: CondenserKind, case: Case, duties: list[StatedValue]) -> Case:
    """Return the case with its duty taken from ``[duty]``, else from the fluid's flow, else from the coolant."""
    fluid_flow = _stated_fluid_flow(reader, case)
    reference = duties[0] if duties else fluid_flow
    case = kind.derive_coolant_flow(reader, case, duty_is_given=reference is not None)

    coolant_stream = case.coolant_stream
    coolant_duty = _duty_from_coolant(reader, kind, coolant_stream)
    is_from_readings = coolant_duty is not None and not case.is_design
    if reference or coolant_duty:
        reader.warn_unused(unused_refrigeration_keys(reader, duties), "since the duty is given another way")

    if reference is None:
        if coolant_duty is None:
            return case
        return replace(
            case,
            duty=coolant_duty.value,
            coolant_stream=replace(coolant_stream, flow=None),
            is_from_readings=is_from_readings,
        )

    redundant = [_redundant(duty, reference, "duty", "power") for duty in (*duties[1:], coolant_duty) if duty]
    if duties and fluid_flow:
        redundant.append(_redundant(fluid_flow, reference, "fluid_flow", "mass_flow"))
    if redundant:
        others = ", and of ".join(value.keys for value in redundant)
        reader.assumptions.append(f"The duty is that of {reference.label}; it agrees with that of {others}.")
    return replace(
        case,
        duty=duties[0].value if duties else None,
        coolant_stream=replace(coolant_stream, outlet_temperature=None) if coolant_duty else coolant_stream,
        redundant_values=tuple(redundant),
        is_from_readings=is_from_readings,
    )


def _stated_fluid_flow(reader: Reader, case: Case) -> StatedValue | None:
    """Return the fluid's mass flow [kg/s], with the key and the rounding with which it was written; None if none."""
    flow = case.fluid_stream.flow
    if flow is None:
        return None
    return replace(stated_value(reader, key_as_written(reader, "fluid.flow")), value=flow)


def _duty_from_coolant(reader: Reader, kind: CondenserKind, stream: CoolantStream) -> StatedValue | None:
    """Return the duty [W] that the coolant's flow and temperatures state, or None unless all of them are known."""
    flow, inlet, outlet = stream.flow, stream.inlet_temperature, stream.outlet_temperature
    if flow is None or outlet is None:
        return None
    given_flow_keys = filter(reader.has, (*COOLANT_FLOW_KEYS, kind.coolant_velocity_key))
    flow_key = key_as_written(reader, next(given_flow_keys))
    has_both_ends = reader.has(COOLANT_OUTLET_KEY) and reader.has(COOLANT_INLET_KEY)
    rise_keys = (COOLANT_OUTLET_KEY, COOLANT_INLET_KEY) if has_both_ends else (COOLANT_RISE_KEY,)

    def relative_rounding() -> Real:
        rise_rounding = sum(rounding_of(reader, name) for name in rise_keys)
        return stated_value(reader, flow_key).relative_rounding() + rise_rounding / (outlet - inlet)

    duty = flow * (stream.coolant.enthalpy(outlet) - stream.coolant.enthalpy(inlet))
    return StatedValue((flow_key, rise_keys[0]), duty, relative_rounding)


def _redundant(
    stated: StatedValue, reference: StatedValue, balance_attribute: str, quantity_kind: str
) -> RedundantValue:
    """Return a second statement of the duty, with the tolerance that its rounding and the reference's allow it."""
    rounding = np.minimum(stated.relative_rounding() + reference.relative_rounding(), MAX_RELATIVE_ROUNDING)
    return RedundantValue(
        keys=stated.label,
        balance_attribute=balance_attribute,
        quantity_kind=quantity_kind,
        value=stated.value,
        relative_tolerance=rounding + PROPERTY_TOLERANCE,
        reference_keys=reference.label,
    )


def _duty_is_known(case: Case) -> bool:
    """Return whether the case has a duty, or a flow of the fluid from which one follows."""
    return case.duty is not None or case.fluid_stream.flow is not None


def _coolant_flow_is_known(case: Case) -> bool:
    """Return whether the case has the coolant's flow, or an outlet temperature from which it follows."""
    return case.coolant_stream.flow is not None or case.coolant_stream.outlet_temperature is not None


def _design_unknown(reader: Reader, case: Case) -> Unknown:
    """Return which sizes a design is to find, and record whatever it needs that the spec lacks."""
    layout = case.layout
    if case.fluid_stream.has_free_outlet:
        reader.report_incomplete(
            f"{_FREE_OUTLET_LINE} is for rating a unit that exists. To size one, give a temperature, or remove it."
        )
    if not _coolant_flow_is_known(case):
        _report_missing_coolant_flow_in_design(reader, case)
    if not _duty_is_known(case):
        report_missing_duty(reader)
    if case.fluid_stream.dew_point is None:
        _report_missing_saturation_state(reader)

    if layout.tube_length is None:
        return "count and length" if layout.tube_count is None else "length"
    if layout.tube_count is not None:
        reader.report_incomplete(
            "bundle.tubes and bundle.length are both given, so there is nothing to size. "
            "Remove one, or run `condsize rate`."
        )
    reader.add_fault(
        "max-length",
        (layout.tube_length > layout.max_tube_length) & reader.requires_all_keys,
        "bundle.length = {length:length} contradicts bundle.max_length = {limit:length}. Remove one.",
        length=layout.tube_length,
        limit=layout.max_tube_length,
    )
    return "count"


def _report_missing_coolant_flow_in_design(reader: Reader, case: Case) -> None:
    remedies = "or give coolant.temperature_rise, or coolant.flow"
    if case.layout.coolant_has_passage_per_tube:
        if case.coolant_stream.velocity is None:
            remedies += ", or coolant.velocity with bundle.tubes or bundle.length"
        else:
            remedies += ", or bundle.tubes or bundle.length, with which coolant.velocity fixes the flow"
    reader.report_missing(COOLANT_OUTLET_KEY, remedies)


def _report_missing_saturation_state(reader: Reader) -> None:
    remedies = "or give fluid.pressure"
    if end := next(filter(reader.has, ("fluid.inlet_temperature", "fluid.outlet_temperature")), None):
        remedies += f". If the fluid is saturated at {end}, write that value here"
    reader.report_missing(SATURATION_TEMPERATURE_KEY, remedies)


def _rating_unknown(reader: Reader, kind: CondenserKind, case: Case) -> Unknown:
    """Return what a rating is to find, and record whatever it needs that the spec lacks."""
    _check_rating_is_complete(reader, case)
    if case.fluid_stream.has_free_outlet:
        _check_free_outlet(reader, case)
        return "outlet"
    if not _duty_is_known(case):
        return "duty"
    if case.fluid_stream.dew_point is None:
        return "temperature"
    if not _coolant_flow_is_known(case):
        return "coolant flow"
    if kind.can_find_exit_quality and _outlet_is_left_open(case):
        return "exit quality"
    return "overdesign"


def _check_rating_is_complete(reader: Reader, case: Case) -> None:
    """Record a problem unless a rating has its size, and two of the duty, the saturation state and the coolant flow."""
    layout = case.layout
    for name, size in (("bundle.length", layout.tube_length), ("bundle.tubes", layout.tube_count)):
        if size is None:
            reader.report_missing(name, "or run `condsize design` to find it")

    has_duty = _duty_is_known(case)
    has_state = case.fluid_stream.dew_point is not None
    if not has_duty and reader.has(*REFRIGERATION_KEYS):
        report_missing_duty(reader)
    elif not has_duty and not has_state:
        reader.report_incomplete(
            "A rating needs fluid.saturation_temperature (or fluid.pressure), duty.heat (or fluid.flow), or "
            "both. Add one."
        )

    # The missing count has been asked for, and once it is given the velocity will fix the flow.
    velocity_awaits_count = layout.tube_count is None and case.coolant_stream.velocity is not None
    if _coolant_flow_is_known(case) or (has_duty and has_state) or velocity_awaits_count:
        return
    remedies = "or give coolant.temperature_rise, "
    remedies += "coolant.flow or coolant.velocity" if layout.coolant_has_passage_per_tube else "or coolant.flow"
    if has_duty or has_state:
        other_key = SATURATION_TEMPERATURE_KEY if has_duty else "duty.heat"
        remedies += f"; or give {other_key} too, and the coolant's flow is found"
    reader.report_missing(COOLANT_OUTLET_KEY, remedies)


def _check_free_outlet(reader: Reader, case: Case) -> None:
    """Record a problem unless a rating for the outlet has both flows and the saturation state, and no duty."""
    stream = case.fluid_stream
    has_inlets = stream.flow is not None and stream.dew_point is not None and _coolant_flow_is_known(case)
    fixes_duty = case.duty is not None or case.is_from_readings
    if fixes_duty or not has_inlets:
        reader.report_incomplete(
            f"With {_FREE_OUTLET_LINE} the duty is a result. Give fluid.flow, the fluid's pressure or saturation "
            "temperature, and the coolant's flow or its outlet; and nothing that fixes the duty."
        )
    reader.refuse(
        ["fluid.subcooling", "fluid.outlet_quality"], f"is a result with {_FREE_OUTLET_LINE}. Remove one of the two."
    )


def _outlet_is_left_open(case: Case) -> bool:
    """Return whether a rating is given both flows and nothing that holds the fluid to its outlet state."""
    stream = case.fluid_stream
    has_only_flows = case.duty is None and case.coolant_stream.flow is not None and not case.is_from_readings
    must_reach_default_vent = stream.uses_default_vent.any() and not case.may_find_outlet
    outlet_is_fixed = stream.outlet_temperature is not None or stream.subcooling.any() or must_reach_default_vent
    return has_only_flows and not outlet_is_fixed
