"""The heat balance: what the fluid gives up, and how far it warms the coolant."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case
from condsize.notices import Notice
from condsize.roots import solve_increasing
from condsize.streams.release import IN_EQUILIBRIUM, Departure, Release, curve_of, of_curve, of_pure_vapour


@dataclass(frozen=True)
class Load(Release):
    dew: Array
    glide: Array
    coolant_flow: Array
    coolant_inlet: Array
    coolant_subcooled: Array  # the coolant's temperature as it leaves the subcooling zone
    coolant_outlet: Array

    @property
    def coolant_rise(self) -> Array:
        return self.coolant_outlet - self.coolant_inlet

    def coolant_at(self, heat: Array) -> Array:
        """In counterflow, where the fluid has given up this heat."""
        return self.coolant_outlet - self.coolant_rise * (heat / self.duty)


def _coolant_outlet(case: Case, duty: Array) -> Array:
    cooling = case.cooling
    if cooling.flow is None:
        assert cooling.outlet is not None
        return cooling.outlet
    return cooling.coolant.heated(cooling.inlet, duty / cooling.flow)


def coolant_at_vent(case: Case, duty: Array) -> Array:
    """The warmest that a vent may meet."""
    return _coolant_outlet(case, duty) if case.layout.vent_meets_warm_coolant else case.cooling.inlet


def _release(
    case: Case, dew: Array, pressure: Array | None, subcooling: Array, departure: Departure, near: Array | None
) -> Release:
    vapour, duty = case.vapour, case.duty

    def per_kilogram(flow: Array, heat: Array) -> Release:
        curve = curve_of(case, dew, flow)
        if vapour.straight:
            return of_pure_vapour(case, curve, pressure, subcooling)
        return of_curve(case, curve, pressure, subcooling, coolant_at_vent(case, heat), departure)

    if duty is None:
        flow = vapour.flow
        assert flow is not None
        most = per_kilogram(flow, np.zeros(1) if near is None else near).times(flow)
        if near is not None or not most.usual.any() or case.cooling.flow is None:
            return most

        def spare(share: Array) -> tuple[Array, Release]:
            """The vent is held above the coolant's outlet, which follows from the duty."""
            found = per_kilogram(flow, share * most.duty).times(flow)
            return share - found.duty / most.duty, found

        return solve_increasing(spare, np.ones(1), 0.0, 1.0, 1e-10)[1]

    if vapour.inert is None or vapour.inert.flow is None:
        unit = per_kilogram(np.ones(1), duty)
        return unit.times(duty / unit.duty)

    def excess(log_flow: Array) -> tuple[Array, Release]:
        """The gas's flow is held, so the curve moves with the vapour's."""
        found = per_kilogram(np.exp(log_flow), duty).times(np.exp(log_flow))
        return found.duty / duty - 1, found

    guess = np.log(duty / vapour.fluid.get(dew, "latent_heat")[0])
    return solve_increasing(excess, guess, guess - 12, guess + 12, 1e-10)[1]


def heat_balance(
    case: Case,
    dew: Array,
    outlet_pressure: Array | None = None,
    subcooling: Array | None = None,
    departure: Departure = IN_EQUILIBRIUM,
    near: Array | None = None,
) -> Load:
    """For the case's duty or flow at this dew point; with no pressure drop unless the outlet's pressure is given.

    `near` is a duty from which the usual vent may be placed, where the `departure` will correct it.
    """
    vapour, cooling = case.vapour, case.cooling
    coolant, subcooling = cooling.coolant, vapour.subcooling if subcooling is None else subcooling
    release = _release(case, dew, outlet_pressure, subcooling, departure, near)
    duty = release.duty if case.duty is None else case.duty
    outlet, flow = _coolant_outlet(case, duty), cooling.flow
    if flow is None:
        flow = duty / (coolant.enthalpy(outlet) - coolant.enthalpy(cooling.inlet))
    subcooled = cooling.inlet + (outlet - cooling.inlet) * (release.subcooling_heat / duty)
    return Load(
        **vars(release),
        dew=dew,
        glide=vapour.fluid.glide(dew),
        coolant_flow=flow,
        coolant_inlet=cooling.inlet,
        coolant_subcooled=subcooled,
        coolant_outlet=outlet,
    )


def pinches(case: Case, load: Load) -> list[Notice]:
    """Places where the coolant would be as warm as the fluid that is to heat it, even in counterflow."""
    more = "Raise coolant.flow or the condensing temperature, or lower the duty."
    zone = " A separate desuperheating zone, which could heat it further, is not modelled." * bool(load.superheat.any())
    coldest = np.minimum(load.liquid_outlet, load.wet_end)
    hot_end, cold_end = load.coolant_outlet >= load.hottest, coldest <= load.coolant_inlet
    middle = load.coolant_subcooled if case.layout.counterflow else load.coolant_outlet
    fix = "Raise the condensing temperature, or use colder coolant."
    if case.vapour.outlet_temperature is not None:
        end = "fluid.outlet_temperature is"
    elif load.subcooling_heat.any():
        end = "fluid.subcooling ends"
    else:
        end, fix = "the glide ends", fix + " To condense only a part, give fluid.outlet_temperature."
    return [
        Notice(
            "pinch",
            hot_end,
            "The coolant flow binds: {flow:mass_flow} would have to leave at {coolant:temperature}, and the fluid "
            "condenses at {fluid:temperature}. " + more + zone,
            {"flow": load.coolant_flow, "coolant": load.coolant_outlet, "fluid": load.wet_start},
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
            (middle >= load.wet_end) & ~hot_end & ~cold_end,
            "A pinch binds: the coolant is at {coolant:temperature} where condensation ends at {fluid:temperature}. "
            + more,
            {"coolant": middle, "fluid": load.wet_end},
        ),
    ]


def most_duty(case: Case, dew: Array, whole: Load | None = None) -> Array:
    """The duty at which the coolant's path first touches an end of the fluid's, for a given coolant flow.

    `whole` is the load of condensing all of a given flow, where less duty means less of the glide.
    """
    coolant, flow = case.cooling.coolant, case.cooling.flow
    assert flow is not None

    def capacity(temperature: Array) -> Array:
        return np.asarray(flow * (coolant.enthalpy(temperature) - coolant.enthalpy(case.cooling.inlet)))

    if whole is not None:
        slide = (capacity(whole.wet_start) - capacity(whole.wet_end)) / whole.duty  # lost per watt, as the fluid cools
        start = capacity(whole.wet_start)
        return np.asarray(start / (np.maximum(slide, 1) if case.layout.counterflow else 1 + slide))
    if case.vapour.gassy:  # whose temperatures move with the duty
        return capacity(dew)
    unit = heat_balance(replace(case, duty=np.ones(1)), dew)
    share_before_end = unit.subcooling_heat if case.layout.counterflow else 1
    return np.asarray(np.minimum(capacity(unit.wet_start), capacity(unit.wet_end) / share_before_end))
