"""This module reads the temperatures and the flow of the coolant, or the constant temperature that replaces them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array
from condsize.case.duty import MAX_RELATIVE_ROUNDING, rounding_of
from condsize.case.kinds import kind_of
from condsize.case.model import UNLIMITED_COOLANT_FLOW, CoolantStream
from condsize.case.reader import Reader
from condsize.properties.coolant import Coolant
from condsize.spec.keys.coolant import (
    BOILING_COOLANT_KEY,
    COOLANT_FLOW_KEYS,
    COOLANT_INLET_KEY,
    COOLANT_OUTLET_KEY,
    COOLANT_OUTLET_KEYS,
    COOLANT_RISE_KEY,
)

MIN_TEMPERATURE_RISE = 1e-6  # K
_RISE_TOLERANCE = 1e-3  # K by which a given rise may differ from the given temperatures, beyond their rounding
_INLET_ITERATIONS = 4  # the density changes so little with temperature that these few are enough

# Water-like properties in SI for the placeholder that stands for a cold side at one temperature.
_PLACEHOLDER_PROPERTIES = {"density": 1e3, "viscosity": 1e-3, "conductivity": 0.6, "heat_capacity": 4e3}


def read_coolant_stream(reader: Reader, condensing_temperature: Array | None, duty: Array | None) -> CoolantStream:
    """Return the coolant with its temperatures, flow and limits, as the spec gives them.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    condensing_temperature : Array or None
        The highest temperature at which the fluid condenses [K], if it is known. The coolant must stay below it.
    duty : Array or None
        The duty that ``[duty]`` states [W], from which an inlet temperature that is not given can follow.

    Returns
    -------
    CoolantStream
        The stream. It may have both a flow and an outlet temperature, or neither.
    """
    if (wall_temperature := reader.number("tube.wall_temperature")) is not None:
        return _read_fixed_wall(reader, wall_temperature, condensing_temperature)
    if (boiling_temperature := reader.number(BOILING_COOLANT_KEY)) is not None:
        return _read_boiling_coolant(reader, boiling_temperature, condensing_temperature)

    coolant = kind_of(reader).read_coolant(reader)
    inlet, outlet = _read_inlet_and_outlet(reader, coolant, duty)
    _check_inlet_and_outlet(reader, coolant, inlet, outlet, condensing_temperature)

    allows_for_fouling = reader.has(
        "coolant.fouling", "fluid.fouling", "bundle.cleanliness", "model.overall_coefficient"
    )
    if not allows_for_fouling and reader.text("model.overall") != "hei":
        reader.assumptions.append("Fouling is zero, since coolant.fouling is not given: these are clean tubes.")
    return CoolantStream(
        coolant=coolant,
        inlet_temperature=inlet,
        outlet_temperature=outlet,
        flow=_read_mass_flow(reader, coolant, inlet),
        velocity=reader.number("coolant.velocity"),
        fouling=reader.number("coolant.fouling", 0),
        max_pressure_drop=reader.number("coolant.max_pressure_drop", np.inf),
    )


def _read_mass_flow(reader: Reader, coolant: Coolant, inlet: Array) -> Array | None:
    """Return the coolant's mass flow [kg/s], or None. A flow by volume is taken at the inlet temperature [K]."""
    reader.allow_only_one(*COOLANT_FLOW_KEYS)
    volume_flow = reader.number("coolant.volume_flow")
    if volume_flow is None:
        return reader.number("coolant.flow")
    return volume_flow * coolant.get(inlet, "density")[0]


def _read_inlet_and_outlet(reader: Reader, coolant: Coolant, duty: Array | None) -> tuple[Array, Array | None]:
    """Return the coolant's inlet temperature [K], and its outlet temperature [K] or None if the flow is to give it."""
    outlet = reader.number(COOLANT_OUTLET_KEY)
    rise = reader.number(COOLANT_RISE_KEY)
    if outlet is not None and not reader.has(COOLANT_INLET_KEY):
        if rise is not None:
            return outlet - rise, outlet
        if duty is not None and reader.has(*COOLANT_FLOW_KEYS):
            return _inlet_from_outlet(reader, coolant, outlet, duty), None

    if outlet is not None:
        other_remedy = "or give coolant.temperature_rise, or both duty.heat and coolant.flow"
    elif rise is not None:
        other_remedy = "or give coolant.outlet_temperature"
    else:
        other_remedy = ""
    inlet = reader.required_number(COOLANT_INLET_KEY, other_remedy)
    if rise is None:
        return inlet, outlet
    if outlet is None:
        return inlet, inlet + rise
    _check_rise_agrees(reader, inlet, outlet, rise)
    return inlet, np.maximum(outlet, inlet + rise)


def _inlet_from_outlet(reader: Reader, coolant: Coolant, outlet: Array, duty: Array) -> Array:
    """Return the inlet temperature [K] from which the duty [W] warms the given flow to this outlet temperature [K]."""
    inlet = outlet
    for _ in range(_INLET_ITERATIONS):  # a flow by volume depends on the density at the inlet
        mass_flow = np.asarray(_read_mass_flow(reader, coolant, inlet))
        inlet = coolant.temperature_after_heating(outlet, -duty / mass_flow)
    reader.assumptions.append("The coolant's inlet follows from its outlet, its flow and the duty.")
    return inlet


def _check_rise_agrees(reader: Reader, inlet: Array, outlet: Array, rise: Array) -> None:
    """Record a fault where the given rise [K] differs from the given temperatures by more than their rounding."""
    discrepancy = np.abs(outlet - inlet - rise)
    rounding = sum(rounding_of(reader, name) for name in (COOLANT_INLET_KEY, *COOLANT_OUTLET_KEYS))
    tolerance = np.minimum(rounding, MAX_RELATIVE_ROUNDING * rise) + _RISE_TOLERANCE
    reader.add_fault(
        "givens-disagree",
        discrepancy > tolerance,
        "coolant.temperature_rise and coolant.outlet_temperature disagree by {discrepancy:difference}: the outlet is "
        "{rise:difference} above the inlet. Keep the one that you trust.",
        discrepancy=discrepancy,
        rise=outlet - inlet,
    )


def _check_inlet_and_outlet(
    reader: Reader, coolant: Coolant, inlet: Array, outlet: Array | None, condensing_temperature: Array | None
) -> None:
    """Record a fault where the coolant is outside its data, is as hot as the fluid, or does not warm up."""
    has_inlet_key = reader.has(COOLANT_INLET_KEY)
    inlet_label = COOLANT_INLET_KEY if has_inlet_key else f"The inlet that follows from {COOLANT_OUTLET_KEY}"
    _check_within_data(reader, coolant, inlet_label, inlet)
    _check_below_saturation(reader, inlet_label, inlet, condensing_temperature)
    if outlet is None:
        return

    outlet_label = COOLANT_OUTLET_KEY if reader.has(COOLANT_OUTLET_KEY) else f"With {COOLANT_RISE_KEY}, the outlet"
    _check_within_data(reader, coolant, outlet_label, outlet)
    remark = ""
    if reader.has("fluid.inlet_temperature", "fluid.superheat"):
        remark = " A separate desuperheating zone, which could heat it further, is not modelled."
    _check_below_saturation(reader, outlet_label, outlet, condensing_temperature, remark)
    reader.add_fault(
        "coolant-not-heated",
        outlet <= inlet + MIN_TEMPERATURE_RISE,
        "coolant.outlet_temperature = {outlet:temperature} is not above the inlet's {inlet:temperature}. Raise it.",
        outlet=outlet,
        inlet=inlet,
    )


def _check_within_data(reader: Reader, coolant: Coolant, label: str, temperature: Array) -> None:
    """Record a fault where the coolant at this temperature [K] would freeze, boil or be outside its tables."""
    low, high = coolant.temperature_range
    given = f"{label} = {{value:temperature}}"

    if not coolant.is_aqueous:
        too_cold = "the coolant has no data below {low:temperature}. Check its unit."
    else:
        what_happens = "is near freezing, and its data end" if coolant.name == "seawater" else "would freeze"
        too_cold = (
            f"the coolant {what_happens} at {{low:temperature}}. Check the unit, or use a stronger glycol or brine."
        )
    reader.add_fault("coolant-range", temperature < low, f"{given} is too cold: {too_cold}", value=temperature, low=low)

    if high == coolant.boiling_point:
        too_hot = "is too hot: the coolant would boil at {high:temperature}. Raise coolant.pressure."
        if not coolant.is_aqueous:
            too_hot += f" If it is meant to boil, give {BOILING_COOLANT_KEY}."
    else:
        too_hot = "is beyond the coolant's data, which end at {high:temperature}. Give all four [coolant.properties]."
    reader.add_fault("coolant-range", temperature >= high, f"{given} {too_hot}", value=temperature, high=high)


def _check_below_saturation(
    reader: Reader, label: str, temperature: Array, condensing_temperature: Array | None, remark: str = ""
) -> None:
    """Record a fault where a temperature of the coolant [K] is not below the condensing temperature [K]."""
    if condensing_temperature is None:
        return
    reader.add_fault(
        "coolant-above-saturation",
        temperature >= condensing_temperature,
        f"{label} = {{value:temperature}} is at or above the saturation temperature of {{limit:temperature}}. "
        f"Lower it, or raise the condensing temperature.{remark}",
        value=temperature,
        limit=condensing_temperature,
    )


def _read_fixed_wall(reader: Reader, wall_temperature: Array, condensing_temperature: Array | None) -> CoolantStream:
    """Return the placeholder stream for a surface at a given temperature [K], and refuse the keys of a coolant."""
    refused = [
        key for table in ("coolant", "subcooler", "tube.insert", "tube.ribs") for key in reader.keys_under(table)
    ]
    refused += ["model.overall_coefficient", "model.overall", "model.coolant_coefficient"]
    reader.refuse(
        refused, "has no place beside tube.wall_temperature, which stands in for the coolant. Remove one of the two."
    )
    if condensing_temperature is not None:
        reader.add_fault(
            "coolant-above-saturation",
            wall_temperature >= condensing_temperature,
            "tube.wall_temperature = {wall:temperature} is not below the saturation temperature of "
            "{limit:temperature}. Lower it.",
            wall=wall_temperature,
            limit=condensing_temperature,
        )
    return _isothermal_stream("a wall at a given temperature", wall_temperature)


def _read_boiling_coolant(
    reader: Reader, boiling_temperature: Array, condensing_temperature: Array | None
) -> CoolantStream:
    """Return a coolant that boils at this temperature [K]. It needs a given coefficient, but no properties or flow."""
    allowed = (BOILING_COOLANT_KEY, "coolant.name", "coolant.fouling", "coolant.altitude")
    refused = [key for key in reader.keys_under("coolant") if key not in allowed]
    refused += [key for table in ("subcooler", "tube.ribs", "tube.insert") for key in reader.keys_under(table)]
    reader.refuse(
        [*refused, "model.overall"],
        f"has no place beside {BOILING_COOLANT_KEY}, which is for a coolant that boils. Remove one of the two.",
    )
    kind_of(reader).check_boiling_coolant(reader)
    if not reader.has("model.coolant_coefficient", "model.overall_coefficient"):
        reader.report_missing("model.coolant_coefficient", "boiling is not modelled, so its coefficient must be given")
    if condensing_temperature is not None:
        reader.add_fault(
            "coolant-above-saturation",
            boiling_temperature >= condensing_temperature,
            f"{BOILING_COOLANT_KEY} = {{boiling:temperature}} is not below the fluid's {{limit:temperature}}. "
            "Lower it.",
            boiling=boiling_temperature,
            limit=condensing_temperature,
        )
    reader.assumptions.append("The coolant boils at one temperature all along, with no pressure drop and no dry-out.")
    stream = _isothermal_stream(f"boiling {reader.text('coolant.name', 'coolant')}", boiling_temperature)
    return replace(stream, fouling=reader.number("coolant.fouling", 0), is_boiling=True)


def _isothermal_stream(label: str, temperature: Array) -> CoolantStream:
    """Return a clean stream whose flow is so large that it stays at this temperature [K]."""
    properties = {key: np.full(1, value) for key, value in _PLACEHOLDER_PROPERTIES.items()}
    return CoolantStream(
        coolant=Coolant(name="", label=label, data=None, overrides=properties, pressure=np.nan),
        inlet_temperature=temperature,
        outlet_temperature=None,
        flow=np.full(1, UNLIMITED_COOLANT_FLOW),
        velocity=None,
        fouling=np.zeros(1),
        max_pressure_drop=np.full(1, np.inf),
        is_isothermal=True,
    )
