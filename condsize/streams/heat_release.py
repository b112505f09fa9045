"""What a flow of the stream gives up between its inlet and its outlet."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import Case
from condsize.streams.curve import ZERO, CondensingCurve, LocalState, liquid_sensible_heat
from condsize.streams.vapour_gas import VapourGasCurve

VENT_COOLING_FRACTION = 0.25  # of the temperature difference: how far HEI cools a vent below saturation (recalled)
MAX_VENT_LOSS = 0.01  # of the vapour: what a vent may carry off before it is cooled further, or warned of
_LEAST_GAS = 1e-10  # by mass, so that its curve has a tail


@dataclass(frozen=True)
class OutletDeparture:
    """How the outlet of a real unit differs from equilibrium. The march finds these."""

    log_approach_factor: Array  # ln of the factor by which the outlet is further from the coolant, along the curve
    extra_superheat: Array  # K that the vent has beyond what equilibrium would leave it
    condensate_excess_temperature: Array  # K above the vent's dew point at which the condensate forms, on the mean
    film_cooling_fraction: Array  # the share of that by which it can cool on the wet wall


IN_EQUILIBRIUM = OutletDeparture(ZERO, ZERO, ZERO, np.ones(1))


@dataclass(frozen=True)
class HeatRelease:
    """Heats are in W, for the whole unit."""

    curve: CondensingCurve
    fluid_flow: Array
    superheat: Array
    desuperheating_duty: Array
    condensing_duty: Array
    subcooling_duty: Array
    outlet_vapour_remaining: Array  # what is left of the curve at the outlet
    outlet_quality: Array
    inlet_dew_point: Array  # the dew points at both ends
    outlet_dew_point: Array
    max_wet_wall_temperature: Array  # the most that a wet wall could be at the inlet
    vent_temperature: Array  # the temperature of the vapour or gas that leaves
    condensate_temperature: Array  # the temperature at which the liquid leaves the wet wall
    condensate_cooling: Array  # K by which a pool cools it to the outlet's temperature
    subcooling: Array  # and K by which it is then cooled further
    outlet_position: Array  # the outlet, as `equivalent` has it
    min_vapour_remaining: Array  # what would be left at the coolant's inlet
    uses_default_vent: Mask  # where the vent's temperature is our choice

    @property
    def duty(self) -> Array:
        return self.desuperheating_duty + self.condensing_duty + self.subcooling_duty

    @property
    def condensable_duty(self) -> Array:
        """Positive where there is something to condense. A hot gas may condense vapour before it is saturated."""
        return np.asarray(self.condensing_duty + self.desuperheating_duty * self.curve.vapour.has_noncondensable_gas)

    def superheat_ratio(self, dry_heat: Array) -> Array:
        """The superheat that reaches a wet wall, over the latent heat. A hot gas earns no more than all of it."""
        hot = self.desuperheating_duty - dry_heat
        return np.asarray(
            hot
            / (
                np.maximum(self.condensing_duty, hot)
                if self.curve.vapour.has_noncondensable_gas
                else self.condensing_duty
            )
        )

    @property
    def liquid_outlet_temperature(self) -> Array:
        return self.condensate_temperature - self.condensate_cooling - self.subcooling

    @property
    def total_flow(self) -> Array:
        """Of the whole stream."""
        return self.fluid_flow * self.curve.total_mass_ratio

    @property
    def gas_flow(self) -> Array:
        return self.fluid_flow * self.curve.gas_mass_ratio

    @property
    def vent_flow(self) -> Array:
        return np.asarray(self.fluid_flow * (self.outlet_quality + (self.curve.total_mass_ratio - 1)))

    @property
    def inlet_position(self) -> Array:
        """The inlet, as `equivalent` has it."""
        return _start(self.curve, self.superheat)

    def saturated_state(self, progress: Array, pressure: Array | None = None) -> LocalState:
        """Saturated, after this share of the way from the inlet's dew point to the outlet's."""
        return self.curve.state_at(
            self.outlet_vapour_remaining
            + (1 - progress) * (self.curve.saturated_inlet.vapour_remaining - self.outlet_vapour_remaining),
            pressure,
        )

    def outlet_state(self, pressure: Array | None) -> LocalState:
        return self.curve.state_at(
            self.outlet_vapour_remaining, pressure, self.vent_temperature - self.outlet_dew_point
        )

    def scaled_to_flow(self, flow: Array) -> HeatRelease:
        scaled = ("fluid_flow", "desuperheating_duty", "condensing_duty", "subcooling_duty")
        return replace(self, **{name: flow * getattr(self, name) for name in scaled})


def make_condensing_curve(case: Case, dew: Array, flow: Array) -> CondensingCurve:
    """The one place that asks how the stream was given."""
    if (inert := case.fluid_stream.added_gas) is None:
        return CondensingCurve(case.fluid_stream, dew)
    return VapourGasCurve(
        case.fluid_stream, dew, inert.properties, np.maximum(inert.mass_flow_with(flow) / flow, _LEAST_GAS)
    )


def _superheat(case: Case, dew: Array) -> Array:
    given = case.fluid_stream.inlet_temperature
    return case.fluid_stream.superheat if given is None else np.maximum(given - dew, 0)


def _start(curve: CondensingCurve, superheat: Array) -> Array:
    inlet = curve.saturated_inlet
    return (
        inlet.vapour_remaining + superheat * inlet.smoothed_slopes.position_per_kelvin
        if superheat.any()
        else inlet.vapour_remaining
    )


def equilibrium_state(curve: CondensingCurve, reach: Array, pressure: Array | None) -> LocalState:
    """The state in equilibrium. A `reach` is what is left of the curve, with any superheat as a further stretch."""
    above = reach - curve.saturated_inlet.vapour_remaining
    superheat = (
        np.where(above > 0, above / curve.saturated_inlet.smoothed_slopes.position_per_kelvin, 0)
        if (above > 0).any()
        else ZERO
    )
    return curve.state_at(np.minimum(reach, curve.saturated_inlet.vapour_remaining), pressure, superheat)


def with_extra_superheat(place: LocalState, superheat: Array, floor: Array) -> LocalState:
    """With this much more superheat, and so much more condensed that the heat is about the same.

    The march takes the heat from the state, so this need not be exact. It never passes the `floor`.
    """
    if not superheat.any():
        return place
    room, step = np.maximum(place.vapour_remaining - floor, 0), superheat * place.smoothed_slopes.position_per_kelvin
    left = place.vapour_remaining - room * step / (room + step + 1e-300)
    return place.curve.state_at(left, place.local_pressure, place.superheat + superheat)


def isothermal_heat_release(
    case: Case, curve: CondensingCurve, pressure: Array | None, subcooling: Array
) -> HeatRelease:
    """For a flow of 1. Without an outlet `pressure` there is no drop."""
    vapour, dew = case.fluid_stream, curve.dew_point
    fluid, left = vapour.fluid, vapour.outlet_quality
    end = curve.state_at(left, pressure)
    if vapour.outlet_temperature is not None:
        subcooling = np.where(left > 0, 0, np.maximum(end.temperature - vapour.outlet_temperature, 0))
    latent, condensate = end.heat_released, end.temperature
    if case.coolant_stream.is_fixed_wall:  # as the textbooks have it: the film leaves subcooled (Rohsenow)
        condensate = end.temperature - 0.68 * (end.temperature - case.coolant_stream.inlet_temperature)
        cooled = np.nan_to_num(liquid_sensible_heat(fluid, end.temperature, end.temperature - condensate))
        latent = latent + (vapour.inlet_quality - left) * cooled
    superheat, hot = _superheat(case, dew), ZERO
    if superheat.any():
        hot = superheat * fluid.vapour_heat_capacity(dew, superheat)
        if not case.layout.condensate_separates:  # vapour that leaves a tube uncondensed keeps its superheat
            hot = hot * (1 - left)
    heats = (hot, latent, (1 - left) * liquid_sensible_heat(fluid, condensate, subcooling))
    top = curve.saturated_inlet.temperature
    temperatures = (top, end.temperature, top, end.temperature, condensate, ZERO, subcooling)
    return HeatRelease(curve, np.ones(1), superheat, *heats, left, left, *temperatures, left, ZERO, np.zeros(1, bool))


def default_vent_temperature(case: Case, curve: CondensingCurve, pressure: Array | None, coolant: Array) -> Array:
    """HEI's approach, or colder to keep the vapour; but a quarter of the way up from the `coolant` that it meets."""
    top = curve.state_at(curve.saturated_inlet.vapour_remaining, pressure).temperature
    usual = top - VENT_COOLING_FRACTION * (top - case.coolant_stream.inlet_temperature)
    thrifty = curve.state_at(curve.remaining_at_uncondensed_fraction(MAX_VENT_LOSS, pressure), pressure).temperature
    return np.asarray(np.maximum(np.minimum(usual, thrifty), coolant + VENT_COOLING_FRACTION * (top - coolant)))


def gliding_heat_release(
    case: Case,
    curve: CondensingCurve,
    pressure: Array | None,
    subcooling: Array,
    coolant: Array,
    departure: OutletDeparture = IN_EQUILIBRIUM,
) -> HeatRelease:
    """For a flow of 1, of a stream whose dew point falls as it condenses. Its vent meets this `coolant`."""
    vapour, inlet, running = (
        case.fluid_stream,
        curve.saturated_inlet,
        case.fluid_stream.has_noncondensable_gas and not case.layout.condensate_separates,
    )
    superheat, usual = _superheat(case, inlet.temperature), vapour.uses_default_vent
    reach = curve.remaining_at_quality(vapour.outlet_quality, pressure)
    if usual.any():
        usual = usual & ~curve.condenses_completely(case.coolant_stream.inlet_temperature)
        reach = np.where(
            usual,
            curve.remaining_at_temperature(default_vent_temperature(case, curve, pressure, coolant), pressure, running),
            reach,
        )
    if (stated := vapour.outlet_temperature) is not None:
        above = np.clip(stated - curve.state_at(inlet.vapour_remaining, pressure).temperature, 0, superheat)
        reach = curve.remaining_at_temperature(stated, pressure, running) + (
            _start(curve, above) - inlet.vapour_remaining
        )
    floor = (
        curve.remaining_at_temperature(case.coolant_stream.inlet_temperature, pressure, running)
        if case.tracks_vapour_temperature or usual.any()
        else ZERO
    )
    if departure.log_approach_factor.any():
        reach = np.minimum(
            reach + np.maximum(reach - floor, 0) * np.expm1(departure.log_approach_factor), _start(curve, superheat)
        )
    if vapour.trial_outlet is not None:
        reach = np.where(np.isnan(vapour.trial_outlet), reach, vapour.trial_outlet)
    end = with_extra_superheat(
        equilibrium_state(curve, reach, pressure), departure.extra_superheat * (reach > 0), floor
    )  # 0: no vent

    warmth = np.minimum(
        end.superheat, departure.condensate_excess_temperature
    )  # the condensate need be no colder than the vent
    lag = np.maximum((1 - departure.film_cooling_fraction) * departure.condensate_excess_temperature - warmth, 0)
    liquid, condensate = 1 - end.quality, end.temperature + warmth + lag
    lag = np.where(usual | (case.layout.subcooler is not None), 0, lag)
    if stated is not None and not (vapour.added_gas or case.layout.subcooler):
        subcooling = np.where(end.vapour_remaining == 0, np.maximum(end.temperature - stated, 0), 0)
    kept = liquid * np.nan_to_num(liquid_sensible_heat(vapour.fluid, condensate, condensate - end.temperature))
    hot = curve.state_at(inlet.vapour_remaining, None, superheat).superheat_enthalpy - end.superheat_enthalpy
    pool = liquid * liquid_sensible_heat(vapour.fluid, condensate, lag + subcooling)
    return HeatRelease(
        curve,
        np.ones(1),
        superheat,
        np.maximum(hot, 0),
        end.heat_released - kept + np.minimum(hot, 0),
        pool,
        end.vapour_remaining,
        end.quality,
        inlet.temperature,
        end.temperature,
        inlet.temperature
        + (_start(curve, superheat) - inlet.vapour_remaining)
        * inlet.smoothed_slopes.temperature
        * case.tracks_vapour_temperature,
        end.temperature + end.superheat,
        condensate,
        lag,
        subcooling,
        reach,
        floor,
        usual,
    )
