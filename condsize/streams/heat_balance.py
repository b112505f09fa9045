"""The heat balance: what the fluid gives up, and how far it warms the coolant."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case
from condsize.notices import Notice
from condsize.roots import solve_increasing
from condsize.streams.heat_release import (
    IN_EQUILIBRIUM,
    HeatRelease,
    OutletDeparture,
    gliding_heat_release,
    isothermal_heat_release,
    make_condensing_curve,
)


@dataclass(frozen=True)
class HeatBalance(HeatRelease):
    dew_point: Array
    glide: Array
    coolant_flow: Array
    coolant_inlet: Array
    coolant_after_subcooling: Array  # the coolant's temperature as it leaves the subcooling zone
    coolant_outlet: Array

    @property
    def coolant_rise(self) -> Array:
        return self.coolant_outlet - self.coolant_inlet

    def coolant_temperature_at(self, heat: Array) -> Array:
        """In counterflow, where the fluid has given up this heat."""
        return self.coolant_outlet - self.coolant_rise * (heat / self.duty)


def _coolant_outlet(case: Case, duty: Array) -> Array:
    cooling = case.coolant_stream
    if cooling.flow is None:
        assert cooling.outlet_temperature is not None
        return cooling.outlet_temperature
    return cooling.coolant.temperature_after_heating(cooling.inlet_temperature, duty / cooling.flow)


def coolant_temperature_at_vent(case: Case, duty: Array) -> Array:
    """The warmest that a vent may meet."""
    return _coolant_outlet(case, duty) if case.layout.vent_meets_warm_coolant else case.coolant_stream.inlet_temperature


def _release(
    case: Case, dew: Array, pressure: Array | None, subcooling: Array, departure: OutletDeparture, near: Array | None
) -> HeatRelease:
    vapour, duty = case.fluid_stream, case.duty

    def per_kilogram(flow: Array, heat: Array) -> HeatRelease:
        curve = make_condensing_curve(case, dew, flow)
        if vapour.is_isothermal:
            return isothermal_heat_release(case, curve, pressure, subcooling)
        return gliding_heat_release(
            case, curve, pressure, subcooling, coolant_temperature_at_vent(case, heat), departure
        )

    if duty is None:
        flow = vapour.flow
        assert flow is not None
        most = per_kilogram(flow, np.zeros(1) if near is None else near).scaled_to_flow(flow)
        if near is not None or not most.uses_default_vent.any() or case.coolant_stream.flow is None:
            return most

        def spare(share: Array) -> tuple[Array, HeatRelease]:
            """The vent is held above the coolant's outlet, which follows from the duty."""
            found = per_kilogram(flow, share * most.duty).scaled_to_flow(flow)
            return share - found.duty / most.duty, found

        return solve_increasing(spare, np.ones(1), 0.0, 1.0, 1e-10)[1]

    if vapour.added_gas is None or vapour.added_gas.flow is None:
        unit = per_kilogram(np.ones(1), duty)
        return unit.scaled_to_flow(duty / unit.duty)

    def excess(log_flow: Array) -> tuple[Array, HeatRelease]:
        """The gas's flow is held, so the curve moves with the vapour's."""
        found = per_kilogram(np.exp(log_flow), duty).scaled_to_flow(np.exp(log_flow))
        return found.duty / duty - 1, found

    guess = np.log(duty / vapour.fluid.get(dew, "latent_heat")[0])
    return solve_increasing(excess, guess, guess - 12, guess + 12, 1e-10)[1]


def solve_heat_balance(
    case: Case,
    dew: Array,
    outlet_pressure: Array | None = None,
    subcooling: Array | None = None,
    departure: OutletDeparture = IN_EQUILIBRIUM,
    near: Array | None = None,
) -> HeatBalance:
    """For the case's duty or flow at this dew point; with no pressure drop unless the outlet's pressure is given.

    `near` is a duty from which the usual vent may be placed, where the `departure` will correct it.
    """
    vapour, cooling = case.fluid_stream, case.coolant_stream
    coolant, subcooling = cooling.coolant, vapour.subcooling if subcooling is None else subcooling
    release = _release(case, dew, outlet_pressure, subcooling, departure, near)
    duty = release.duty if case.duty is None else case.duty
    outlet, flow = _coolant_outlet(case, duty), cooling.flow
    if flow is None:
        flow = duty / (coolant.enthalpy(outlet) - coolant.enthalpy(cooling.inlet_temperature))
    subcooled = cooling.inlet_temperature + (outlet - cooling.inlet_temperature) * (release.subcooling_duty / duty)
    return HeatBalance(
        **vars(release),
        dew_point=dew,
        glide=vapour.fluid.glide(dew),
        coolant_flow=flow,
        coolant_inlet=cooling.inlet_temperature,
        coolant_after_subcooling=subcooled,
        coolant_outlet=outlet,
    )


def pinch_notices(case: Case, load: HeatBalance) -> list[Notice]:
    """Places where the coolant would be as warm as the fluid that is to heat it, even in counterflow."""
    more = "Raise coolant.flow or the condensing temperature, or lower the duty."
    zone = " A separate desuperheating zone, which could heat it further, is not modelled." * bool(load.superheat.any())
    coldest = np.minimum(load.liquid_outlet_temperature, load.outlet_dew_point)
    hot_end, cold_end = load.coolant_outlet >= load.max_wet_wall_temperature, coldest <= load.coolant_inlet
    middle = load.coolant_after_subcooling if case.layout.is_counterflow else load.coolant_outlet
    fix = "Raise the condensing temperature, or use colder coolant."
    if case.fluid_stream.outlet_temperature is not None:
        end = "fluid.outlet_temperature is"
    elif load.subcooling_duty.any():
        end = "fluid.subcooling ends"
    else:
        end, fix = "the glide ends", fix + " To condense only a part, give fluid.outlet_temperature."
    return [
        Notice(
            "pinch",
            hot_end,
            "The coolant flow binds: {flow:mass_flow} would have to leave at {coolant:temperature}, and the fluid "
            "condenses at {fluid:temperature}. " + more + zone,
            {"flow": load.coolant_flow, "coolant": load.coolant_outlet, "fluid": load.inlet_dew_point},
        ),
        Notice(
            "pinch",
            cold_end,
            "coolant.inlet_temperature binds: coolant at {coolant:temperature} cannot cool the condensate to "
            f"{{fluid:temperature}}, where {end}. {fix}",
            {"coolant": load.coolant_inlet, "fluid": coldest},
        ),
        Notice(
            "pinch",
            (middle >= load.outlet_dew_point) & ~hot_end & ~cold_end,
            "A pinch binds: the coolant is at {coolant:temperature} where condensation ends at {fluid:temperature}. "
            + more,
            {"coolant": middle, "fluid": load.outlet_dew_point},
        ),
    ]


def pinch_duty(case: Case, dew: Array, whole: HeatBalance | None = None) -> Array:
    """The duty at which the coolant's path first touches an end of the fluid's, for a given coolant flow.

    `whole` is the load of condensing all of a given flow, where less duty means less of the glide.
    """
    coolant, flow = case.coolant_stream.coolant, case.coolant_stream.flow
    assert flow is not None

    def capacity(temperature: Array) -> Array:
        return np.asarray(
            flow * (coolant.enthalpy(temperature) - coolant.enthalpy(case.coolant_stream.inlet_temperature))
        )

    if whole is not None:
        slide = (
            capacity(whole.inlet_dew_point) - capacity(whole.outlet_dew_point)
        ) / whole.duty  # lost per watt, as the fluid cools
        start = capacity(whole.inlet_dew_point)
        return np.asarray(start / (np.maximum(slide, 1) if case.layout.is_counterflow else 1 + slide))
    if case.fluid_stream.has_noncondensable_gas:  # whose temperatures move with the duty
        return capacity(dew)
    unit = solve_heat_balance(replace(case, duty=np.ones(1)), dew)
    share_before_end = unit.subcooling_duty if case.layout.is_counterflow else 1
    return np.asarray(np.minimum(capacity(unit.inlet_dew_point), capacity(unit.outlet_dew_point) / share_before_end))
