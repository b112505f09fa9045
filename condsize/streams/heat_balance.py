"""The heat balance: the heat that the fluid releases, how far it warms the coolant, and where the two would pinch."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case
from condsize.notices import Notice
from condsize.roots import solve_increasing
from condsize.streams.curve import ZERO
from condsize.streams.heat_release import (
    IN_EQUILIBRIUM,
    HeatRelease,
    OutletDeparture,
    gliding_heat_release,
    isothermal_heat_release,
    make_condensing_curve,
)

_DUTY_TOLERANCE = 1e-10  # the relative error allowed where the balance is solved by iteration [-]
_LOG_FLOW_RANGE = 12  # how far ln(fluid flow) is searched on each side of its first guess [-]


@dataclass(frozen=True)
class HeatBalance(HeatRelease):
    """The flows, duties and end temperatures of both streams. It adds the coolant's side to a ``HeatRelease``.

    Attributes
    ----------
    dew_point : Array
        The dew point of the fluid alone at the inlet's total pressure [K]. With an added gas, or a mixture that enters
        wet, the stream begins to condense at the lower ``inlet_dew_point``.
    glide : Array
        The fall in the fluid's temperature over its whole curve at the inlet's pressure [K].
    coolant_flow : Array
        The coolant's flow through the whole unit [kg/s].
    coolant_inlet : Array
        The coolant's inlet temperature [K].
    coolant_after_subcooling : Array
        The coolant's mixed temperature once it has taken up the subcooling duty [K].
    coolant_outlet : Array
        The coolant's outlet temperature [K].
    """

    dew_point: Array
    glide: Array
    coolant_flow: Array
    coolant_inlet: Array
    coolant_after_subcooling: Array
    coolant_outlet: Array

    @property
    def coolant_rise(self) -> Array:
        """Return the rise in the coolant's temperature from its inlet to its outlet [K]."""
        return self.coolant_outlet - self.coolant_inlet

    def coolant_temperature_at(self, heat: Array) -> Array:
        """Return the coolant's temperature in counterflow [K] where the fluid has released this heat [W]."""
        return self.coolant_outlet - self.coolant_rise * (heat / self.duty)


def _coolant_outlet_temperature(case: Case, duty: Array) -> Array:
    """Return the coolant's outlet temperature [K]: that which this duty [W] gives its flow, or else the spec's."""
    stream = case.coolant_stream
    if stream.flow is None:
        assert stream.outlet_temperature is not None
        return stream.outlet_temperature
    return stream.coolant.temperature_after_heating(stream.inlet_temperature, duty / stream.flow)


def coolant_temperature_at_vent(case: Case, duty: Array) -> Array:
    """Return the temperature of the warmest coolant that the vent meets [K], at this duty [W].

    It is the coolant's outlet or its inlet temperature, according to the arrangement of the flows.
    """
    if case.layout.vent_meets_warm_coolant:
        return _coolant_outlet_temperature(case, duty)
    return case.coolant_stream.inlet_temperature


@dataclass(frozen=True)
class _FluidSide:
    """The fluid's side of a heat balance, whose flow or duty is yet to be found.

    The attributes are the arguments of ``solve_heat_balance``.
    """

    case: Case
    dew_point: Array
    outlet_pressure: Array | None
    subcooling: Array
    departure: OutletDeparture

    def per_unit_flow(self, fluid_flow: Array, duty: Array) -> HeatRelease:
        """Return the heat release of 1 kg/s of fluid.

        The real ``fluid_flow`` [kg/s] sets the proportion of any added gas, and the ``duty`` [W] sets the temperature
        of the coolant at the vent.
        """
        case = self.case
        curve = make_condensing_curve(case, self.dew_point, fluid_flow)
        if case.fluid_stream.is_isothermal:
            return isothermal_heat_release(case, curve, self.outlet_pressure, self.subcooling)
        coolant_at_vent = coolant_temperature_at_vent(case, duty)
        return gliding_heat_release(case, curve, self.outlet_pressure, self.subcooling, coolant_at_vent, self.departure)

    def for_flow(self, fluid_flow: Array, duty_estimate: Array | None) -> HeatRelease:
        """Return the heat release of a given flow of fluid [kg/s].

        The default vent is kept above the coolant's outlet, which itself follows from the duty. That loop is solved
        here, unless a ``duty_estimate`` [W] is given from which to place the vent.
        """
        if duty_estimate is not None:
            return self.per_unit_flow(fluid_flow, duty_estimate).scaled_to_flow(fluid_flow)
        with_coldest_vent = self.per_unit_flow(fluid_flow, ZERO).scaled_to_flow(fluid_flow)
        if not with_coldest_vent.uses_default_vent.any() or self.case.coolant_stream.flow is None:
            return with_coldest_vent
        max_duty = with_coldest_vent.duty

        def assumed_less_found(duty_fraction: Array) -> tuple[Array, HeatRelease]:
            """Return (assumed duty - resulting duty) / largest duty [-], and the record of that trial's duties [W]."""
            release = self.per_unit_flow(fluid_flow, duty_fraction * max_duty).scaled_to_flow(fluid_flow)
            return duty_fraction - release.duty / max_duty, release

        return solve_increasing(assumed_less_found, np.ones(1), 0.0, 1.0, _DUTY_TOLERANCE)[1]

    def for_duty(self, duty: Array) -> HeatRelease:
        """Return the heat release of the flow of fluid that gives this duty [W].

        If a gas has a flow of its own, the curve changes with the fluid's flow, which is then found by iteration.
        """
        stream = self.case.fluid_stream
        if stream.added_gas is None or stream.added_gas.flow is None:
            release = self.per_unit_flow(np.ones(1), duty)
            return release.scaled_to_flow(duty / release.duty)

        def duty_error(log_flow: Array) -> tuple[Array, HeatRelease]:
            """Return the relative excess of the duty [-] at this ln(flow in kg/s), and the heat release."""
            fluid_flow = np.exp(log_flow)
            release = self.per_unit_flow(fluid_flow, duty).scaled_to_flow(fluid_flow)
            return release.duty / duty - 1, release

        (latent_heat,) = stream.fluid.get(self.dew_point, "latent_heat")
        guess = np.log(duty / latent_heat)
        return solve_increasing(duty_error, guess, guess - _LOG_FLOW_RANGE, guess + _LOG_FLOW_RANGE, _DUTY_TOLERANCE)[1]


def solve_heat_balance(
    case: Case,
    dew_point: Array,
    outlet_pressure: Array | None = None,
    subcooling: Array | None = None,
    departure: OutletDeparture = IN_EQUILIBRIUM,
    duty_estimate: Array | None = None,
) -> HeatBalance:
    """Return the flows, duties and end temperatures of both streams at a given dew point.

    The case gives either the duty or the fluid's flow, and either the coolant's flow or its outlet temperature. The
    other of each pair is found. The size of the unit plays no part.

    Parameters
    ----------
    case : Case
        The two streams.
    dew_point : Array
        The dew point of the fluid alone at the inlet's total pressure [K].
    outlet_pressure : Array, optional
        The fluid's pressure at the outlet [Pa]. By default there is no pressure drop.
    subcooling : Array, optional
        The condensate's subcooling [K], in place of the case's.
    departure : OutletDeparture, optional
        How the outlet differs from equilibrium; by default not at all.
    duty_estimate : Array, optional
        A duty [W] from which the default vent is placed without iteration. The march gives one, because its
        ``departure`` corrects the vent.

    Returns
    -------
    HeatBalance
        It is not checked for a pinch: see ``pinch_notices``.
    """
    fluid_stream, coolant_stream = case.fluid_stream, case.coolant_stream
    if subcooling is None:
        subcooling = fluid_stream.subcooling

    fluid_side = _FluidSide(case, dew_point, outlet_pressure, subcooling, departure)
    if case.duty is None:
        assert fluid_stream.flow is not None
        release = fluid_side.for_flow(fluid_stream.flow, duty_estimate)
        duty = release.duty
    else:
        release = fluid_side.for_duty(case.duty)
        duty = case.duty

    coolant_inlet = coolant_stream.inlet_temperature
    coolant_outlet = _coolant_outlet_temperature(case, duty)
    coolant_flow = coolant_stream.flow
    if coolant_flow is None:
        coolant = coolant_stream.coolant
        coolant_flow = duty / (coolant.enthalpy(coolant_outlet) - coolant.enthalpy(coolant_inlet))
    return HeatBalance(
        **vars(release),
        dew_point=dew_point,
        glide=fluid_stream.fluid.glide(dew_point),
        coolant_flow=coolant_flow,
        coolant_inlet=coolant_inlet,
        coolant_after_subcooling=coolant_inlet + (coolant_outlet - coolant_inlet) * (release.subcooling_duty / duty),
        coolant_outlet=coolant_outlet,
    )


_RAISE_COOLANT_FLOW = "Raise coolant.flow or the condensing temperature, or lower the duty."


def _warm_end_message(balance: HeatBalance) -> str:
    """Return the message template for a coolant that would have to leave warmer than the fluid condenses."""
    message = (
        "The coolant flow is too low: {flow:mass_flow} would have to leave at {coolant:temperature}, and the fluid "
        "condenses at {fluid:temperature}. " + _RAISE_COOLANT_FLOW
    )
    if balance.superheat.any():
        message += " A separate desuperheating zone, which could heat it further, is not modelled."
    return message


def _cold_end_message(case: Case, balance: HeatBalance) -> str:
    """Return the message template for a coolant that enters warmer than the fluid is to leave."""
    advice = "Raise the condensing temperature, or use colder coolant."
    if case.fluid_stream.outlet_temperature is not None:
        origin = "as fluid.outlet_temperature asks"
    elif balance.subcooling_duty.any():
        origin = "as fluid.subcooling asks"
    else:
        origin = "where the glide ends"
        advice += " To condense only a part, give fluid.outlet_temperature."
    return (
        "coolant.inlet_temperature is too high: coolant at {coolant:temperature} cannot cool the condensate to "
        f"{{fluid:temperature}}, {origin}. {advice}"
    )


def pinch_notices(case: Case, balance: HeatBalance) -> list[Notice]:
    """Return the notices for places where the coolant would be as warm as the fluid, whatever the area.

    Parameters
    ----------
    case : Case
        Gives the direction of the flows, and the keys that the messages name.
    balance : HeatBalance
        The temperatures to check.

    Returns
    -------
    list of Notice
        One each for the warm end, the cold end, and the end of condensation. Each marks the points that pinch there.
    """
    coldest_fluid = np.minimum(balance.liquid_outlet_temperature, balance.outlet_dew_point)
    coolant_at_end_of_condensation = (
        balance.coolant_after_subcooling if case.layout.is_counterflow else balance.coolant_outlet
    )
    pinches_at_warm_end = balance.coolant_outlet >= balance.max_wet_wall_temperature
    pinches_at_cold_end = coldest_fluid <= balance.coolant_inlet
    pinches_at_end_of_condensation = coolant_at_end_of_condensation >= balance.outlet_dew_point
    return [
        Notice(
            "pinch",
            pinches_at_warm_end,
            _warm_end_message(balance),
            {"flow": balance.coolant_flow, "coolant": balance.coolant_outlet, "fluid": balance.inlet_dew_point},
        ),
        Notice(
            "pinch",
            pinches_at_cold_end,
            _cold_end_message(case, balance),
            {"coolant": balance.coolant_inlet, "fluid": coldest_fluid},
        ),
        Notice(
            "pinch",
            pinches_at_end_of_condensation & ~pinches_at_warm_end & ~pinches_at_cold_end,
            "The temperatures pinch: the coolant would be at {coolant:temperature} where condensation ends at "
            "{fluid:temperature}. " + _RAISE_COOLANT_FLOW,
            {"coolant": coolant_at_end_of_condensation, "fluid": balance.outlet_dew_point},
        ),
    ]


def pinch_duty(case: Case, dew_point: Array, full_condensation: HeatBalance | None = None) -> Array:
    """Return the duty [W] at which a given flow of coolant first reaches the fluid's temperature at either end.

    No area can exceed this duty, so it bounds the search of a rating.

    Parameters
    ----------
    case : Case
        It must give the coolant's flow.
    dew_point : Array
        The dew point of the fluid alone at the inlet's total pressure [K].
    full_condensation : HeatBalance, optional
        The balance for condensing all of a given flow of fluid. With it, the fluid's flow is held, and a smaller duty
        covers less of the glide. Without it, the outlet is held and the fluid's flow follows the duty.

    Returns
    -------
    Array
        The limiting duty [W]. With a gas and a free flow of fluid it is only an upper bound, since the stream's
        temperatures then change with the duty.
    """
    stream = case.coolant_stream
    coolant_flow = stream.flow
    assert coolant_flow is not None

    def heat_to_reach(temperature: Array) -> Array:
        """Return the heat [W] that warms the coolant from its inlet to this temperature [K]."""
        enthalpy_rise = stream.coolant.enthalpy(temperature) - stream.coolant.enthalpy(stream.inlet_temperature)
        return np.asarray(coolant_flow * enthalpy_rise)

    if full_condensation is not None:
        at_inlet = heat_to_reach(full_condensation.inlet_dew_point)
        # The coolant's heat capacity rate over the fluid's, taking the glide as straight.
        capacity_ratio = (at_inlet - heat_to_reach(full_condensation.outlet_dew_point)) / full_condensation.duty
        if case.layout.is_counterflow:
            return np.asarray(at_inlet / np.maximum(capacity_ratio, 1))
        return np.asarray(at_inlet / (1 + capacity_ratio))

    if case.fluid_stream.has_noncondensable_gas:
        return heat_to_reach(dew_point)

    per_watt = solve_heat_balance(replace(case, duty=np.ones(1)), dew_point)
    # The fraction of the duty that the coolant has taken up where it meets the end of condensation.
    fraction_taken_up = per_watt.subcooling_duty if case.layout.is_counterflow else 1
    at_warm_end = heat_to_reach(per_watt.inlet_dew_point)
    at_end_of_condensation = heat_to_reach(per_watt.outlet_dew_point) / fraction_taken_up
    return np.asarray(np.minimum(at_warm_end, at_end_of_condensation))
