"""What the givens fix, what they say twice, and what they leave to be found.

Three relations tie them together: the duty to the fluid's flow, the duty to the coolant's flow and rise, and that
flow to its velocity and the tube count. The area then fixes one more unknown.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Real
from condsize.case.air_cooled import FACE_VELOCITY_KEY, with_air_flow
from condsize.case.duty import REFRIGERATION_KEYS, Stated, ask_for_duty, rounding, spare_keys, stated
from condsize.case.model import Case, CoolantStream, RedundantValue, Unknown
from condsize.case.moles import as_given
from condsize.case.reader import Reader
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS as COOLANT_OUTLET_KEYS

COOLANT_FLOW_KEYS = ("coolant.flow", "coolant.volume_flow")
SATURATION_KEYS = ("fluid.saturation_temperature", "fluid.pressure")
INLET = "coolant.inlet_temperature"
_FREE = 'fluid.outlet_temperature = "free"'
PROPERTY_SLACK = 0.003  # by which a handbook's properties may differ from ours
MOST_ROUNDING = 0.04  # of a duty: "30 C" to "35 C" is not taken to mean anything from 4 to 6 K


def _coolant_flow(reader: Reader, case: Case, duty_given: bool) -> Case:
    """From the velocity, where nothing else fixes it."""
    cooling, layout = case.coolant_stream, case.layout
    if layout.air:
        reader.allow_only_one(FACE_VELOCITY_KEY, *COOLANT_FLOW_KEYS)
        for key in COOLANT_OUTLET_KEYS if case.is_design else ():
            reader.allow_only_one(FACE_VELOCITY_KEY, key)
        return with_air_flow(reader, case, duty_given)
    if cooling.flow is not None or cooling.velocity is None or (cooling.outlet_temperature is not None and duty_given):
        # A spec's velocity may be left from its design, and the result says so; one that is varied is meant to act.
        if layout.tube_count is not None and isinstance(reader.values.get("coolant.velocity"), np.ndarray):
            reader.warn_unused(
                ["coolant.velocity"], "since the tubes and the coolant's flow or outlet fix the velocity"
            )
        return case
    if case.coolant_in_shell:
        reader.warn_unused(["coolant.velocity"], "across a shell, where it fixes no flow")
    elif layout.tube_count is not None and layout.passes is not None:
        reader.assumptions.append("The coolant's flow follows from coolant.velocity at the inlet.")
        cooling = replace(cooling, flow=case.coolant_flow_at(cooling.velocity, layout.tube_count, layout.passes))
    elif layout.tube_length is not None and cooling.outlet_temperature is None:
        reader.assumptions.append("The coolant's flow follows from coolant.velocity at the inlet and the tube count.")
        cooling = replace(cooling, flow=np.full(1, 1e9), flow_follows_size=True)
    return replace(case, coolant_stream=cooling)


def _by_coolant(reader: Reader, cooling: CoolantStream) -> Stated | None:
    """The duty that the coolant's flow and temperatures state."""
    flow, outlet = cooling.flow, cooling.outlet_temperature
    if flow is None or outlet is None:
        return None
    flow_key = as_given(
        reader, next(name for name in (*COOLANT_FLOW_KEYS, "coolant.velocity", FACE_VELOCITY_KEY) if reader.has(name))
    )
    ends = (
        (COOLANT_OUTLET_KEYS[0], INLET)
        if reader.has(COOLANT_OUTLET_KEYS[0]) and reader.has(INLET)
        else (COOLANT_OUTLET_KEYS[1],)
    )

    def spread() -> Real:
        return stated(reader, flow_key).rounding() + sum(rounding(reader, end) for end in ends) / (
            outlet - cooling.inlet_temperature
        )

    heat = flow * (cooling.coolant.enthalpy(outlet) - cooling.coolant.enthalpy(cooling.inlet_temperature))
    return Stated(f"{flow_key} with {ends[0]}", heat, spread)


def _balance(reader: Reader, case: Case, duties: list[Stated]) -> Case:
    """Take the duty from the first that states it, and hold the others to it."""
    flow = case.fluid_stream.flow
    by_fluid = None if flow is None else replace(stated(reader, as_given(reader, "fluid.flow")), value=flow)
    first = duties[0] if duties else by_fluid
    case = _coolant_flow(reader, case, first is not None)
    cooling, by_coolant = case.coolant_stream, _by_coolant(reader, case.coolant_stream)
    readings = by_coolant is not None and not case.is_design
    if first or by_coolant:
        reader.warn_unused(spare_keys(reader, duties), "since the duty is given another way")
    if first is None:
        if by_coolant is None:
            return case
        return replace(
            case, duty=by_coolant.value, coolant_stream=replace(cooling, flow=None), is_from_readings=readings
        )

    def claim(other: Stated, quantity: str, kind: str) -> RedundantValue:
        tolerance = np.minimum(other.rounding() + first.rounding(), MOST_ROUNDING) + PROPERTY_SLACK
        return RedundantValue(other.keys, quantity, kind, other.value, tolerance, first.keys)

    claims = [claim(other, "duty", "power") for other in (*duties[1:], by_coolant) if other]
    if duties and by_fluid:
        claims.append(claim(by_fluid, "fluid_flow", "mass_flow"))
    if claims:
        reader.assumptions.append(
            f"The duty is that of {first.keys}; it agrees with that of {', and of '.join(c.keys for c in claims)}."
        )
    return replace(
        case,
        duty=duties[0].value if duties else None,
        coolant_stream=replace(cooling, outlet_temperature=None) if by_coolant else cooling,
        redundant_values=tuple(claims),
        is_from_readings=readings,
    )


def _ask_for_state(reader: Reader) -> None:
    ends = [name for name in ("fluid.inlet_temperature", "fluid.outlet_temperature") if reader.has(name)]
    hint = f". If the fluid is saturated at {ends[0]}, write that value here" if ends else ""
    reader.report_missing(SATURATION_KEYS[0], "or give fluid.pressure" + hint)


def _design_unknown(reader: Reader, case: Case, duty: bool, cooled: bool) -> Unknown:
    layout = case.layout
    if case.fluid_stream.has_free_outlet:
        reader.report_incomplete(
            f"{_FREE} is for rating a unit that exists. To size one, give a temperature, or remove it."
        )
    if not cooled:
        speed = "coolant.velocity with bundle.tubes or bundle.length"
        if case.coolant_stream.velocity is not None:
            speed = "bundle.tubes or bundle.length, with which coolant.velocity fixes the flow"
        speed = "" if case.coolant_in_shell else f", or {speed}"
        reader.report_missing(COOLANT_OUTLET_KEYS[0], f"or give coolant.temperature_rise, or coolant.flow{speed}")
    if not duty:
        ask_for_duty(reader)
    if case.fluid_stream.dew_point is None:
        _ask_for_state(reader)
    if layout.tube_length is None:
        return "count and length" if layout.tube_count is None else "length"
    if layout.tube_count is not None:
        reader.report_incomplete(
            "bundle.tubes and bundle.length are both given, so there is nothing to size. "
            "Remove one, or run `condsize rate`."
        )
    message = "bundle.length = {length:length} contradicts bundle.max_length = {limit:length}. Remove one."
    reader.add_fault(
        "max-length",
        (layout.tube_length > layout.max_tube_length) & reader.requires_all_keys,
        message,
        length=layout.tube_length,
        limit=layout.max_tube_length,
    )
    return "count"


def _rating_unknown(reader: Reader, case: Case, duty: bool, cooled: bool) -> Unknown:
    for name, given in (("bundle.length", case.layout.tube_length), ("bundle.tubes", case.layout.tube_count)):
        if given is None:
            reader.report_missing(name, "or run `condsize design` to find it")
    state = case.fluid_stream.dew_point is not None
    if not duty and reader.has(*REFRIGERATION_KEYS):
        ask_for_duty(reader)
    elif not duty and not state:
        reader.report_incomplete(
            "A rating needs fluid.saturation_temperature (or fluid.pressure), duty.heat (or fluid.flow), or "
            "both. Add one."
        )
    sized = (
        case.layout.tube_count is not None or case.coolant_stream.velocity is None
    )  # with the count, the velocity will do
    if not cooled and not (duty and state) and sized:
        ways = "or give coolant.temperature_rise, " + (
            "or coolant.flow" if case.coolant_in_shell else "coolant.flow or coolant.velocity"
        )
        if duty or state:
            ways += f"; or give {SATURATION_KEYS[0] if duty else 'duty.heat'} too, and the coolant's flow is found"
        reader.report_missing(COOLANT_OUTLET_KEYS[0], ways)
    if case.fluid_stream.has_free_outlet:
        if not (case.fluid_stream.flow is not None and case.duty is None and state and cooled) or case.is_from_readings:
            reader.report_incomplete(
                f"With {_FREE} the duty is a result. Give fluid.flow, the fluid's pressure or saturation temperature, "
                "and the coolant's flow or its outlet; and nothing that fixes the duty."
            )
        reader.refuse(["fluid.subcooling", "fluid.outlet_quality"], f"is a result with {_FREE}. Remove one of the two.")
        return "outlet"
    if not (duty and state):
        return "temperature" if duty else "duty"
    if not cooled:
        return "coolant flow"
    open_ended = (
        case.duty is None and case.coolant_stream.flow is not None and case.fluid_stream.outlet_temperature is None
    )
    open_ended &= case.may_find_outlet or not case.fluid_stream.uses_default_vent.any()
    open_ended &= not (case.layout.air or case.fluid_stream.subcooling.any())
    return "exit quality" if case.layout.in_tube and open_ended and not case.is_from_readings else "overdesign"


def settle_givens(reader: Reader, case: Case, duties: list[Stated]) -> Case:
    """`case.unknown` says only whether this is a design; the case that comes back says what is to be found."""
    layout = case.layout if case.is_design else replace(case.layout, area_margin=np.zeros(1))
    if layout.tube_count is None and (layout.tube_length is None or not case.is_design):
        if layout.equipment_name == "jacketed tubes" and not (case.coolant_stream.is_boiling and case.is_design):
            layout = replace(layout, tube_count=layout.passes)
        elif case.coolant_stream.is_fixed_wall:
            reader.assumptions.append("There is one tube, since bundle.tubes is not given.")
            layout = replace(layout, tube_count=np.ones(1))
    case = replace(case, layout=layout)
    case = _balance(reader, case, duties)
    duty = case.duty is not None or case.fluid_stream.flow is not None
    cooled = case.coolant_stream.flow is not None or case.coolant_stream.outlet_temperature is not None
    return replace(case, unknown=(_design_unknown if case.is_design else _rating_unknown)(reader, case, duty, cooled))
