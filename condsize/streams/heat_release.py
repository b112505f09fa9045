"""The heat that a stream releases between its inlet and its outlet, zone by zone.

This module decides where the outlet lies on the condensing curve, how warm the vent is, and how warm the condensate
leaves. ``isothermal_heat_release`` does so for a pure vapour, and ``gliding_heat_release`` for a stream whose dew point
falls as it condenses.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import TINY, Array, Mask
from condsize.case.model import Case
from condsize.streams.curve import ZERO, CondensingCurve, LocalState, liquid_sensible_heat
from condsize.streams.vapour_gas import VapourGasCurve

# How far a vent is cooled below the inlet's dew point, as a fraction of the difference between that and the coolant's
# inlet temperature [-]. This is HEI's practice (recalled).
VENT_COOLING_FRACTION = 0.25
# The fraction of the entering vapour that a default vent may carry off before it is cooled further [-].
MAX_VENT_LOSS = 0.01

_MIN_GAS_RATIO = 1e-10  # the least mass of added gas per kilogram of fluid, so that its curve has a tail [kg/kg]
_FILM_SUBCOOLING_FRACTION = 0.68  # Rohsenow's mean subcooling of a film, over the temperature difference across it [-]


@dataclass(frozen=True)
class OutletDeparture:
    """How the outlet of a real unit differs from equilibrium. The march finds these values by iteration.

    Attributes
    ----------
    log_approach_factor : Array
        The log of the factor by which the outlet's distance along the curve from ``min_vapour_remaining`` is multiplied
        [-]. It is negative where a warm vent must go further down the curve to reach its target temperature.
    extra_superheat : Array
        The superheat that the vent has beyond what equilibrium would leave it [K].
    condensate_excess_temperature : Array
        How far above the outlet's dew point the condensate would leave if none of it cooled after it formed [K].
    film_cooling_fraction : Array
        The fraction of that excess which the condensate can lose while it runs over the condensing surface [-].
    """

    log_approach_factor: Array
    extra_superheat: Array
    condensate_excess_temperature: Array
    film_cooling_fraction: Array


IN_EQUILIBRIUM = OutletDeparture(
    log_approach_factor=ZERO,
    extra_superheat=ZERO,
    condensate_excess_temperature=ZERO,
    film_cooling_fraction=np.ones(1),
)


@dataclass(frozen=True)
class HeatRelease:
    """The fluid's side of the heat balance, for the whole unit.

    Attributes
    ----------
    curve : CondensingCurve
        The stream's condensing curve.
    fluid_flow : Array
        The flow of the fluid, without any added gas [kg/s].
    superheat : Array
        How far the inlet is above its dew point [K].
    desuperheating_duty : Array
        The heat of the superheat that the stream loses, on a dry wall or a wet one [W].
    condensing_duty : Array
        The heat released along the condensing curve, which includes the sensible heat of any glide [W].
    subcooling_duty : Array
        The heat taken from the condensate after it has left the condensing zone [W].
    outlet_vapour_remaining : Array
        The outlet's place on the curve [-].
    outlet_quality : Array
        The mass fraction of the fluid that leaves uncondensed [-].
    inlet_dew_point, outlet_dew_point : Array
        The stream's equilibrium temperatures at the two ends of the condensing zone [K].
    max_wet_wall_temperature : Array
        The highest temperature that a wet wall could have at the inlet [K]. It is the wet-bulb temperature if the
        vapour's own temperature is tracked, and otherwise the dew point.
    vent_temperature : Array
        The temperature of the vapour or gas that leaves [K].
    condensate_temperature : Array
        The temperature at which the liquid leaves the condensing zone [K].
    condensate_cooling : Array
        The cooling by which flooded tubes bring the liquid to the outlet's temperature [K].
    subcooling : Array
        The liquid's further cooling, below the outlet's temperature [K].
    outlet_position : Array
        The position of the equilibrium state that holds about as much heat as the outlet does [-].
    min_vapour_remaining : Array
        The place on the curve that is in equilibrium with the entering coolant, and that no outlet can pass [-]. It is
        left at zero where the march does not need it.
    uses_default_vent : Mask
        True where the vent's temperature is that of ``default_vent_temperature``.
    """

    curve: CondensingCurve
    fluid_flow: Array
    superheat: Array
    desuperheating_duty: Array
    condensing_duty: Array
    subcooling_duty: Array
    outlet_vapour_remaining: Array
    outlet_quality: Array
    inlet_dew_point: Array
    outlet_dew_point: Array
    max_wet_wall_temperature: Array
    vent_temperature: Array
    condensate_temperature: Array
    condensate_cooling: Array
    subcooling: Array
    outlet_position: Array
    min_vapour_remaining: Array
    uses_default_vent: Mask

    @property
    def duty(self) -> Array:
        """Return the total heat that the stream releases in all three zones [W]."""
        return self.desuperheating_duty + self.condensing_duty + self.subcooling_duty

    @property
    def condensable_duty(self) -> Array:
        """Return the condensing duty [W], plus the desuperheating duty if the stream has a gas.

        It is positive wherever there is something to condense: a hot gas can condense vapour on a cold wall before its
        bulk is saturated.
        """
        if self.curve.fluid_stream.has_noncondensable_gas:
            return np.asarray(self.condensing_duty + self.desuperheating_duty)
        return self.condensing_duty

    def superheat_ratio(self, dry_wall_duty: Array) -> Array:
        """Return the heat of superheat that reaches a wet wall, divided by the condensing duty [-].

        ``dry_wall_duty`` [W] is the part of the superheat that a dry wall has already removed. For a stream with a gas
        the ratio is at most 1.
        """
        wet_wall_superheat = self.desuperheating_duty - dry_wall_duty
        if self.curve.fluid_stream.has_noncondensable_gas:
            return np.asarray(wet_wall_superheat / np.maximum(self.condensing_duty, wet_wall_superheat))
        return np.asarray(wet_wall_superheat / self.condensing_duty)

    @property
    def liquid_outlet_temperature(self) -> Array:
        """Return the temperature at which the condensate leaves the unit, after any subcooling [K]."""
        return self.condensate_temperature - self.condensate_cooling - self.subcooling

    @property
    def total_flow(self) -> Array:
        """Return the flow of the whole stream, fluid and added gas together [kg/s]."""
        return self.fluid_flow * self.curve.total_mass_ratio

    @property
    def gas_flow(self) -> Array:
        """Return the flow of non-condensable gas [kg/s]."""
        return self.fluid_flow * self.curve.gas_mass_ratio

    @property
    def vent_flow(self) -> Array:
        """Return the flow of vapour and gas that leaves uncondensed [kg/s]."""
        added_gas_ratio = self.curve.total_mass_ratio - 1
        return np.asarray(self.fluid_flow * (self.outlet_quality + added_gas_ratio))

    @property
    def inlet_position(self) -> Array:
        """Return the inlet's position on the curve [-], which is its ``vapour_remaining`` raised by any superheat.

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.
        """
        return _position_of_inlet(self.curve, self.superheat)

    def saturated_state(self, progress: Array, pressure: Array | None = None) -> LocalState:
        """Return the saturated local state part of the way along the condensing zone.

        ``progress`` [-] runs from 0 at the inlet to 1 at the outlet. The ``pressure`` [Pa] is by default the inlet's.
        """
        outlet = self.outlet_vapour_remaining
        inlet = self.curve.saturated_inlet.vapour_remaining
        return self.curve.state_at(outlet + (1 - progress) * (inlet - outlet), pressure)

    def outlet_state(self, pressure: Array | None) -> LocalState:
        """Return the local state at the outlet, with the vent's superheat, at this pressure [Pa] or the inlet's."""
        vent_superheat = self.vent_temperature - self.outlet_dew_point
        return self.curve.state_at(self.outlet_vapour_remaining, pressure, vent_superheat)

    def scaled_to_flow(self, flow: Array) -> HeatRelease:
        """Return this heat release, which is for 1 kg/s of fluid, with its duties scaled to another flow [kg/s]."""
        return replace(
            self,
            fluid_flow=flow * self.fluid_flow,
            desuperheating_duty=flow * self.desuperheating_duty,
            condensing_duty=flow * self.condensing_duty,
            subcooling_duty=flow * self.subcooling_duty,
        )


def make_condensing_curve(case: Case, dew_point: Array, fluid_flow: Array) -> CondensingCurve:
    """Return the condensing curve of a case's stream, with or without an added gas.

    Parameters
    ----------
    case : Case
        Gives the fluid and any gas.
    dew_point : Array
        The dew point of the fluid alone at the inlet's total pressure [K].
    fluid_flow : Array
        The fluid's flow [kg/s], which matters only if the gas is given as a flow of its own.

    Returns
    -------
    CondensingCurve
        A ``VapourGasCurve`` if a gas is added.
    """
    added_gas = case.fluid_stream.added_gas
    if added_gas is None:
        return CondensingCurve(case.fluid_stream, dew_point)
    gas_ratio = np.maximum(added_gas.mass_flow_with(fluid_flow) / fluid_flow, _MIN_GAS_RATIO)
    return VapourGasCurve(case.fluid_stream, dew_point, added_gas.properties, gas_ratio)


def continues_past_bubble_point(case: Case) -> bool:
    """Return True if the condensing zone may carry on below a bubble point, along the continuation of the curve.

    It may for a stream with a gas whose condensate runs on with the vapour, since no flooded tubes take over.
    """
    return case.fluid_stream.has_noncondensable_gas and not case.layout.condensate_separates


def _inlet_superheat(case: Case, dew_point: Array) -> Array:
    """Return how far the inlet is above this dew point [K], from the spec's superheat or its inlet temperature."""
    stream = case.fluid_stream
    if stream.inlet_temperature is None:
        return stream.superheat
    return np.asarray(np.maximum(stream.inlet_temperature - dew_point, 0))


def _position_of_inlet(curve: CondensingCurve, superheat: Array) -> Array:
    """Return the position on the curve [-] of the entering stream when it has this superheat [K]."""
    inlet = curve.saturated_inlet
    if not superheat.any():
        return inlet.vapour_remaining
    return np.asarray(inlet.vapour_remaining + superheat * inlet.smoothed_slopes.position_per_kelvin)


def equilibrium_state(curve: CondensingCurve, position: Array, pressure: Array | None) -> LocalState:
    """Return the stream's temperature [K], pressure [Pa], quality [-] and properties, in equilibrium at a position.

    Parameters
    ----------
    curve : CondensingCurve
        The stream's curve.
    position : Array
        The place on the condensing curve [-], which falls from 1 at the dew point to 0 at the curve's end. A value
        above the saturated inlet's stands for superheat: the excess, divided by the inlet's ``position_per_kelvin``.
    pressure : Array or None
        The local pressure [Pa], or None for the inlet's.

    Returns
    -------
    LocalState
        It is superheated only where nothing has condensed.
    """
    inlet = curve.saturated_inlet
    beyond_inlet = position - inlet.vapour_remaining
    is_superheated = beyond_inlet > 0
    superheat = ZERO
    if is_superheated.any():
        superheat = np.where(is_superheated, beyond_inlet / inlet.smoothed_slopes.position_per_kelvin, 0)
    return curve.state_at(np.minimum(position, inlet.vapour_remaining), pressure, superheat)


def with_extra_superheat(local_state: LocalState, extra_superheat: Array, min_vapour_remaining: Array) -> LocalState:
    r"""Return a local state with more superheat, and with enough more condensed that its heat is about the same.

    .. math::
        \xi' = \xi - \frac{a b}{a + b}, \qquad a = \max(\xi - \xi_{min}, 0), \qquad b = s\, \frac{d\xi}{ds}

    ξ and ξ' are ``vapour_remaining`` before and after [-], s is the extra superheat [K], and dξ/ds is
    ``position_per_kelvin`` [1/K]. A small superheat moves the state by b, and none moves it past :math:`\xi_{min}`.
    The heat need not be kept exactly, because the march takes the heat from the state.

    Parameters
    ----------
    local_state : LocalState
        The state in equilibrium.
    extra_superheat : Array
        The superheat to add [K].
    min_vapour_remaining : Array
        The place on the curve that is in equilibrium with the entering coolant [-].

    Returns
    -------
    LocalState
        The warmer and drier state, at the same pressure.
    """
    if not extra_superheat.any():
        return local_state
    room = np.maximum(local_state.vapour_remaining - min_vapour_remaining, 0)
    equal_heat_shift = extra_superheat * local_state.smoothed_slopes.position_per_kelvin
    remaining = local_state.vapour_remaining - room * equal_heat_shift / (room + equal_heat_shift + TINY)
    return local_state.curve.state_at(remaining, local_state.local_pressure, local_state.superheat + extra_superheat)


def isothermal_heat_release(
    case: Case, curve: CondensingCurve, outlet_pressure: Array | None, subcooling: Array
) -> HeatRelease:
    """Return the duties and outlet temperatures for 1 kg/s of a vapour that condenses at one temperature.

    Parameters
    ----------
    case : Case
        Gives the inlet and the outlet that the spec asks for.
    curve : CondensingCurve
        The curve of a pure fluid or a near-azeotrope.
    outlet_pressure : Array or None
        The pressure at the outlet [Pa], or None for no pressure drop.
    subcooling : Array
        The condensate's subcooling [K]. A stated outlet temperature replaces it.

    Returns
    -------
    HeatRelease
        Its duties [W] are for a flow of 1 kg/s.
    """
    stream = case.fluid_stream
    fluid = stream.fluid
    outlet_quality = stream.outlet_quality
    outlet = curve.state_at(outlet_quality, outlet_pressure)
    if stream.outlet_temperature is not None:
        subcooling = np.where(outlet_quality > 0, 0, np.maximum(outlet.temperature - stream.outlet_temperature, 0))

    condensing_heat = outlet.heat_released
    condensate_temperature = outlet.temperature
    if case.coolant_stream.is_fixed_wall:
        # On a wall of given temperature the film leaves subcooled, as the textbooks have it.
        film_difference = outlet.temperature - case.coolant_stream.inlet_temperature
        condensate_temperature = outlet.temperature - _FILM_SUBCOOLING_FRACTION * film_difference
        film_heat = liquid_sensible_heat(fluid, outlet.temperature, outlet.temperature - condensate_temperature)
        condensing_heat = condensing_heat + (stream.inlet_quality - outlet_quality) * np.nan_to_num(film_heat)

    superheat = _inlet_superheat(case, curve.dew_point)
    desuperheating_heat = ZERO
    if superheat.any():
        desuperheating_heat = superheat * fluid.vapour_heat_capacity(curve.dew_point, superheat)
        if not case.layout.condensate_separates:  # vapour that leaves a tube uncondensed keeps its superheat
            desuperheating_heat = desuperheating_heat * (1 - outlet_quality)

    inlet_dew_point = curve.saturated_inlet.temperature
    return HeatRelease(
        curve=curve,
        fluid_flow=np.ones(1),
        superheat=superheat,
        desuperheating_duty=desuperheating_heat,
        condensing_duty=condensing_heat,
        subcooling_duty=(1 - outlet_quality) * liquid_sensible_heat(fluid, condensate_temperature, subcooling),
        outlet_vapour_remaining=outlet_quality,
        outlet_quality=outlet_quality,
        inlet_dew_point=inlet_dew_point,
        outlet_dew_point=outlet.temperature,
        max_wet_wall_temperature=inlet_dew_point,
        vent_temperature=outlet.temperature,
        condensate_temperature=condensate_temperature,
        condensate_cooling=ZERO,
        subcooling=subcooling,
        outlet_position=outlet_quality,
        min_vapour_remaining=ZERO,
        uses_default_vent=np.zeros(1, bool),
    )


def default_vent_temperature(
    case: Case, curve: CondensingCurve, outlet_pressure: Array | None, coolant_at_vent: Array
) -> Array:
    r"""Return the temperature to which the vent is cooled where the spec gives none [K].

    .. math::
        T_{vent} = \max\left[\min\left(T_d - f (T_d - T_{c,in}),\ T_{loss}\right),\ T_{c,v} + f (T_d - T_{c,v})\right]

    :math:`T_d` is the entering stream's dew point at the outlet's pressure [K], :math:`T_{c,in}` is the coolant's inlet
    temperature [K], and f = 0.25 [-]. The first term is HEI's practice (recalled). The others are our rules:
    :math:`T_{loss}` [K] is the temperature at which the vent carries off 1 % of the vapour, and the last term keeps the
    vent a quarter of the way above the coolant that it meets, at :math:`T_{c,v}` [K].

    Parameters
    ----------
    case : Case
        Gives the coolant's inlet temperature.
    curve : CondensingCurve
        The stream's curve.
    outlet_pressure : Array or None
        The pressure at the vent [Pa], or None for the inlet's.
    coolant_at_vent : Array
        The temperature of the warmest coolant that the vent meets [K].

    Returns
    -------
    Array
        The vent's temperature [K].
    """
    dew_point = curve.state_at(curve.saturated_inlet.vapour_remaining, outlet_pressure).temperature
    by_hei = dew_point - VENT_COOLING_FRACTION * (dew_point - case.coolant_stream.inlet_temperature)
    remaining_at_max_loss = curve.remaining_at_uncondensed_fraction(MAX_VENT_LOSS, outlet_pressure)
    at_max_loss = curve.state_at(remaining_at_max_loss, outlet_pressure).temperature
    coldest_practical = coolant_at_vent + VENT_COOLING_FRACTION * (dew_point - coolant_at_vent)
    return np.asarray(np.maximum(np.minimum(by_hei, at_max_loss), coldest_practical))


def _requested_outlet(
    case: Case, curve: CondensingCurve, outlet_pressure: Array | None, superheat: Array, coolant_at_vent: Array
) -> tuple[Array, Mask]:
    """Return the position [-] at which the stream in equilibrium has the spec's outlet, and where the vent is default.

    A stated outlet temperature comes first, then the default vent, and then the outlet quality.
    """
    stream = case.fluid_stream
    past_bubble_point = continues_past_bubble_point(case)
    position = curve.remaining_at_quality(stream.outlet_quality, outlet_pressure)

    uses_default_vent = stream.uses_default_vent
    if uses_default_vent.any():
        uses_default_vent = uses_default_vent & ~curve.condenses_completely(case.coolant_stream.inlet_temperature)
        vent_temperature = default_vent_temperature(case, curve, outlet_pressure, coolant_at_vent)
        at_default_vent = curve.remaining_at_temperature(vent_temperature, outlet_pressure, past_bubble_point)
        position = np.where(uses_default_vent, at_default_vent, position)

    if stream.outlet_temperature is not None:
        inlet_remaining = curve.saturated_inlet.vapour_remaining
        dew_point = curve.state_at(inlet_remaining, outlet_pressure).temperature
        outlet_superheat = np.clip(stream.outlet_temperature - dew_point, 0, superheat)
        on_curve = curve.remaining_at_temperature(stream.outlet_temperature, outlet_pressure, past_bubble_point)
        position = on_curve + (_position_of_inlet(curve, outlet_superheat) - inlet_remaining)
    return position, uses_default_vent


def _corrected_outlet_position(
    case: Case,
    curve: CondensingCurve,
    requested_position: Array,
    superheat: Array,
    min_vapour_remaining: Array,
    departure: OutletDeparture,
) -> Array:
    r"""Return the outlet's position on the curve [-], after the march's correction to it.

    .. math::
        z = z_0 + \max(z_0 - \xi_{min}, 0)\,(e^D - 1)

    :math:`z_0` is the requested position, :math:`\xi_{min}` is ``min_vapour_remaining``, and D is the departure's
    ``log_approach_factor``, all [-]. The outlet stays at or below the inlet. Where a rating is trying an outlet of its
    own, that is returned instead.
    """
    position = requested_position
    if departure.log_approach_factor.any():
        approach = np.maximum(position - min_vapour_remaining, 0)
        position = position + approach * np.expm1(departure.log_approach_factor)
        position = np.minimum(position, _position_of_inlet(curve, superheat))
    trial_outlet = case.fluid_stream.trial_outlet_position
    return position if trial_outlet is None else np.where(np.isnan(trial_outlet), position, trial_outlet)


def _condensate_leaving_film(outlet: LocalState, departure: OutletDeparture) -> tuple[Array, Array]:
    r"""Return the condensate's temperature as it leaves the condensing zone [K], and the cooling still due to it [K].

    Most of the condensate forms near the inlet, where the stream is warmest. It has cooled only in part by the time it
    leaves the condensing surface, and it need be no colder than the vent:

    .. math::
        T_l = T_d + w + \Delta T_p, \qquad w = \min(s, \Delta T_f), \qquad
        \Delta T_p = \max\left[(1 - f) \Delta T_f - w,\ 0\right]

    :math:`T_d` and s are the outlet's dew point and superheat [K], :math:`\Delta T_f` is the
    ``condensate_excess_temperature`` [K], and f is the ``film_cooling_fraction`` [-]. The values returned are
    :math:`T_l` and :math:`\Delta T_p`, which is left for flooded tubes to remove. This rule is ours.
    """
    excess = departure.condensate_excess_temperature
    allowed_warmth = np.minimum(outlet.superheat, excess)
    cooling_due = np.maximum((1 - departure.film_cooling_fraction) * excess - allowed_warmth, 0)
    return outlet.temperature + allowed_warmth + cooling_due, cooling_due


def _max_wet_wall_temperature(case: Case, curve: CondensingCurve, superheat: Array) -> Array:
    """Return the inlet's wet-bulb temperature [K], or its dew point if the vapour's own temperature is not tracked."""
    inlet = curve.saturated_inlet
    if not case.tracks_vapour_temperature:
        return inlet.temperature
    beyond_inlet = _position_of_inlet(curve, superheat) - inlet.vapour_remaining
    return np.asarray(inlet.temperature + beyond_inlet * inlet.smoothed_slopes.temperature)


def gliding_heat_release(
    case: Case,
    curve: CondensingCurve,
    outlet_pressure: Array | None,
    subcooling: Array,
    coolant_at_vent: Array,
    departure: OutletDeparture = IN_EQUILIBRIUM,
) -> HeatRelease:
    r"""Return the duties and outlet temperatures for 1 kg/s of a stream whose dew point falls as it condenses.

    The duty is the enthalpy that enters less the enthalpy that leaves. Per kilogram of fluid [J/kg], the three zones
    have

    .. math::
        q_{desuperheating} &= \max(H_{in} - H_{out},\ 0) \\
        q_{condensing} &= q_{curve} - (1 - x) c_l (T_l - T_d) + \min(H_{in} - H_{out},\ 0) \\
        q_{subcooling} &= (1 - x) c_l (\Delta T_p + \Delta T_{sub})

    H is the ``superheat_enthalpy`` at the inlet or the outlet, and :math:`q_{curve}` is the ``heat_released`` up to the
    outlet [J/kg]. The outlet has the quality x [-] and the dew point :math:`T_d` [K]. The condensate, of heat capacity
    :math:`c_l` [J/kg K], leaves the condensing zone at :math:`T_l` [K]. Flooded tubes then cool it by
    :math:`\Delta T_p`, the ``condensate_cooling``, and by the subcooling :math:`\Delta T_{sub}` [K].

    Parameters
    ----------
    case : Case
        Gives the inlet and the outlet that the spec asks for.
    curve : CondensingCurve
        The curve of a mixture, or of a vapour with a gas.
    outlet_pressure : Array or None
        The pressure at the outlet [Pa], or None for no pressure drop.
    subcooling : Array
        The condensate's subcooling [K]. A stated outlet temperature replaces it, unless there is an added gas or a
        subcooler.
    coolant_at_vent : Array
        The temperature of the warmest coolant that the vent meets [K].
    departure : OutletDeparture, optional
        How the outlet differs from equilibrium; by default not at all.

    Returns
    -------
    HeatRelease
        Its duties [W] are for a flow of 1 kg/s.
    """
    stream = case.fluid_stream
    inlet = curve.saturated_inlet
    superheat = _inlet_superheat(case, inlet.temperature)
    has_subcooler = case.layout.subcooler is not None

    # Place the outlet on the curve.
    position, uses_default_vent = _requested_outlet(case, curve, outlet_pressure, superheat, coolant_at_vent)
    min_vapour_remaining = ZERO
    if case.tracks_vapour_temperature or uses_default_vent.any():
        min_vapour_remaining = curve.remaining_at_temperature(
            case.coolant_stream.inlet_temperature, outlet_pressure, continues_past_bubble_point(case)
        )
    position = _corrected_outlet_position(case, curve, position, superheat, min_vapour_remaining, departure)
    has_vent = position > 0
    outlet = with_extra_superheat(
        equilibrium_state(curve, position, outlet_pressure),
        np.where(has_vent, departure.extra_superheat, 0),
        min_vapour_remaining,
    )

    # Find how warm the condensate is. No cooling is due with the default vent, and a subcooler sets its own.
    condensate_temperature, cooling_due = _condensate_leaving_film(outlet, departure)
    condensate_cooling = np.where(uses_default_vent | has_subcooler, 0, cooling_due)
    if stream.outlet_temperature is not None and stream.added_gas is None and not has_subcooler:
        below_end_of_curve = np.maximum(outlet.temperature - stream.outlet_temperature, 0)
        subcooling = np.where(outlet.vapour_remaining == 0, below_end_of_curve, 0)

    # Share the heat among the zones.
    liquid_fraction = 1 - outlet.quality
    heat_kept_by_condensate = liquid_fraction * np.nan_to_num(
        liquid_sensible_heat(stream.fluid, condensate_temperature, condensate_temperature - outlet.temperature)
    )
    superheated_inlet = curve.state_at(inlet.vapour_remaining, None, superheat)
    superheat_lost = superheated_inlet.superheat_enthalpy - outlet.superheat_enthalpy
    subcooling_heat = liquid_sensible_heat(stream.fluid, condensate_temperature, condensate_cooling + subcooling)
    return HeatRelease(
        curve=curve,
        fluid_flow=np.ones(1),
        superheat=superheat,
        desuperheating_duty=np.maximum(superheat_lost, 0),
        condensing_duty=outlet.heat_released - heat_kept_by_condensate + np.minimum(superheat_lost, 0),
        subcooling_duty=liquid_fraction * subcooling_heat,
        outlet_vapour_remaining=outlet.vapour_remaining,
        outlet_quality=outlet.quality,
        inlet_dew_point=inlet.temperature,
        outlet_dew_point=outlet.temperature,
        max_wet_wall_temperature=_max_wet_wall_temperature(case, curve, superheat),
        vent_temperature=outlet.temperature + outlet.superheat,
        condensate_temperature=condensate_temperature,
        condensate_cooling=condensate_cooling,
        subcooling=subcooling,
        outlet_position=position,
        min_vapour_remaining=min_vapour_remaining,
        uses_default_vent=uses_default_vent,
    )
