"""The condensing curve of a stream, and the stream's local state at any place on it.

A place on the curve is given by ``vapour_remaining`` [-], written ξ in the equations. It falls from 1 at the dew point
to 0 at the end of the curve, and is negative where a curve is continued below its end. The fluid's own tables count
the other way, by ``progress`` = 1 - ξ. Heats and masses are per kilogram of fluid.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import TINY, Array, Mask, Real
from condsize.case.model import FluidStream
from condsize.properties.film import Film
from condsize.properties.fluid import Fluid
from condsize.properties.phases import Phases
from condsize.streams.saturation import SaturationLine

ZERO = np.zeros(1)  # zero at every point of a batch
NEGLIGIBLE_QUALITY = 1e-9  # a stream with no more vapour than this is fully condensed [-]

_SMOOTHING_HALF_WIDTH = 0.05  # of the interval of vapour_remaining over which smoothed slopes are taken [-]
_MID_GLIDE = 0.5  # the progress at which the film of a fluid with a negligible glide is evaluated [-]
_TRANSPORT_EXPONENT = 0.75  # a gas's viscosity and conductivity rise about as this power of its temperature [-]

# The factor [-] by which the latent heat that a curve implies may differ from the tabulated one. It is wider with free
# water, whose latent heat is several times that of a hydrocarbon.
_MAX_LATENT_HEAT_FACTOR = 2
_MAX_LATENT_HEAT_FACTOR_WITH_WATER = 8


def liquid_sensible_heat(fluid: Fluid, temperature: Array, cooling: Array) -> Array:
    """Return the heat that a kilogram of liquid releases as it cools [J/kg].

    Parameters
    ----------
    fluid : Fluid
        Its liquid's heat capacity is taken at the mean temperature.
    temperature : Array
        The temperature from which the liquid cools [K].
    cooling : Array
        The fall in its temperature [K].

    Returns
    -------
    Array
        The heat [J/kg]. It is zero where there is no cooling, even if the heat capacity is unknown.
    """
    if not cooling.any():
        return ZERO
    (heat_capacity,) = fluid.get(temperature - cooling / 2, "liquid_heat_capacity")
    return np.where(cooling != 0, cooling * heat_capacity, 0)


@dataclass(frozen=True)
class CurveSlopes:
    """How a stream changes along its condensing curve, for each unit of ``vapour_remaining``, ξ.

    Attributes
    ----------
    temperature : Array
        The slope of the dew point, dT/dξ [K].
    vapour_mass : Array
        The slope of the quality, dx/dξ [-].
    log_vapour_moles : Array
        d(ln V)/dξ, where V is the moles in the vapour phase, gas included [-].
    latent_heat : Array
        The latent heat released per unit of ξ [J/kg of fluid].
    vapour_capacity : Array
        The heat capacity of the whole vapour phase, gas included [J/K per kg of fluid].
    liquid_capacity : Array
        The heat capacity of all the condensate so far [J/K per kg of fluid].
    liquid_heat_capacity : Array
        The specific heat capacity of the condensate [J/kg K].
    """

    temperature: Array
    vapour_mass: Array
    log_vapour_moles: Array
    latent_heat: Array
    vapour_capacity: Array
    liquid_capacity: Array
    liquid_heat_capacity: Array

    @cached_property
    def vapour_phase_heat(self) -> Array:
        """Return the local slope dq/dξ of the heat that must cross the vapour phase [J/kg of entering fluid].

        q is the latent heat plus the vapour's sensible heat. ξ is the place on the condensing curve, which runs from 1
        at the dew point to 0 at the curve's end [-].
        """
        return np.asarray(self.latent_heat + self.vapour_capacity * self.temperature + TINY)

    @property
    def vapour_phase_heat_fraction(self) -> Array:
        """Return the fraction of the local heat release that comes from the vapour phase [-].

        The rest is the sensible heat of the condensate.
        """
        return np.asarray(self.vapour_phase_heat / (self.vapour_phase_heat + self.liquid_capacity * self.temperature))

    @property
    def position_per_kelvin(self) -> Array:
        """Return the interval of ``vapour_remaining`` that holds as much heat as one kelvin of superheat [1/K].

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.
        """
        return np.asarray(self.vapour_capacity / self.vapour_phase_heat)


@dataclass(frozen=True)
class CondensingCurve:
    """The equilibrium states of a fluid as it condenses: a pure fluid, a blend, a composition or a table.

    Wherever a method takes a ``pressure`` [Pa], None stands for the inlet's.

    Attributes
    ----------
    fluid_stream : FluidStream
        The fluid and its inlet conditions.
    dew_point : Array
        The dew point of the fluid alone at the inlet's total pressure [K].
    """

    fluid_stream: FluidStream
    dew_point: Array

    @cached_property
    def saturation(self) -> SaturationLine:
        """Return the fluid's saturation line, which relates its pressure to its dew point."""
        return SaturationLine(self.fluid_stream, self.dew_point)

    def state_at(self, vapour_remaining: Array, pressure: Array | None = None, superheat: Array = ZERO) -> LocalState:
        """Return the stream's local state at one or many places on the curve.

        Parameters
        ----------
        vapour_remaining : Array
            The place, from 1 at the dew point to 0 at the end of the curve [-].
        pressure : Array, optional
            The local pressure [Pa]; by default the inlet's.
        superheat : Array, optional
            How far the vapour phase is above its local dew point [K]; by default not at all.

        Returns
        -------
        LocalState
            Its properties have the shape to which the arguments broadcast.
        """
        return LocalState(self, vapour_remaining, pressure, superheat)

    def dew_point_at(self, pressure: Array | None) -> Array:
        """Return the dew point of the whole fluid [K] at a pressure [Pa], or at the inlet's pressure for None."""
        return self.dew_point if pressure is None else self.saturation.dew_point_at(pressure)

    @cached_property
    def saturated_inlet(self) -> LocalState:
        """Return the local state at the inlet's quality and pressure, without any superheat."""
        stream = self.fluid_stream
        return self.state_at(1 - stream.fluid.progress_at_quality(self.dew_point, stream.inlet_quality))

    @property
    def total_mass_ratio(self) -> Array:
        """Return the mass of the whole stream per kilogram of fluid [kg/kg], which is 1 unless a gas is added."""
        return np.ones(1)

    @property
    def gas_mass_ratio(self) -> Array:
        """Return the mass of non-condensable gas per kilogram of fluid [kg/kg]."""
        return np.full(1, self.fluid_stream.fluid.gas_mass_fraction)

    def remaining_at_quality(self, quality: Array, pressure: Array | None) -> Array:
        """Return the ``vapour_remaining`` [-] at which the fluid has this quality [-] at this pressure [Pa].

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.

        It is 0 if the curve ends at a higher quality.
        """
        progress = self.fluid_stream.fluid.progress_at_quality(self.dew_point_at(pressure), quality)
        return np.asarray(np.maximum(1 - progress, 0))

    def remaining_at_uncondensed_fraction(self, fraction: float, pressure: Array | None) -> Array:
        """Return the ``vapour_remaining`` [-] at which this fraction of the entering condensable vapour is left.

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.
        """
        condensable = self.fluid_stream.inlet_quality - self.gas_mass_ratio
        return self.remaining_at_quality(self.gas_mass_ratio + fraction * condensable, pressure)

    def remaining_at_temperature(self, temperature: Array, pressure: Array | None, past_bubble_point: bool) -> Array:
        """Return the ``vapour_remaining`` [-] at which the stream, in equilibrium, has cooled to a temperature.

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.

        Parameters
        ----------
        temperature : Array
            The stream's temperature [K].
        pressure : Array or None
            The local pressure [Pa].
        past_bubble_point : bool
            Whether a curve that ends fully condensed is continued below its end, as one that ends with vapour always
            is.

        Returns
        -------
        Array
            At most the inlet's value. It is negative on the continuation of the curve.
        """
        progress = self.fluid_stream.fluid.progress_at_temperature(self.dew_point_at(pressure), temperature)
        remaining = np.minimum(1 - progress, self.saturated_inlet.vapour_remaining)
        if past_bubble_point:
            return np.asarray(remaining)
        ends_with_vapour = self.state_at(ZERO, pressure).quality > NEGLIGIBLE_QUALITY
        return np.asarray(np.where(ends_with_vapour, remaining, remaining.clip(0)))

    def condenses_completely(self, coolant_temperature: Array) -> Mask:
        """Return True where the whole stream is meant to condense against a coolant at this temperature [K].

        That needs a bubble point above the coolant, and no gas of a kind that is vented even where it could dissolve.
        """
        end = self.state_at(ZERO)
        has_bubble_point_above_coolant = (end.quality <= NEGLIGIBLE_QUALITY) & (end.temperature > coolant_temperature)
        return np.asarray(has_bubble_point_above_coolant & (not self.fluid_stream.fluid.contains_inert_gas))

    def graded_positions(self, coordinates: Array, first: Array, last: Array, film_starts_thin: bool) -> Array:
        """Return positions on the curve [-] for the edges of segments, spaced most closely at both ends.

        Parameters
        ----------
        coordinates : Array
            Evenly spaced values from 0 at the inlet to 1 at the outlet [-].
        first, last : Array
            The positions of the inlet and the outlet [-].
        film_starts_thin : bool
            Whether the film grows from nothing at the inlet, and so needs short segments there. This cosine spacing
            has them in either case.

        Returns
        -------
        Array
            A position for each coordinate, falling from ``first`` to ``last``.
        """
        return np.asarray(last + (first - last) * (1 + np.cos(np.pi * coordinates)) / 2)


@dataclass(frozen=True)
class LocalState:
    """The state of the stream at one or many places on its condensing curve.

    Attributes
    ----------
    curve : CondensingCurve
        The curve on which the places lie.
    vapour_remaining : Array
        The place, from 1 at the dew point to 0 at the end of the curve [-].
    local_pressure : Array or None
        The pressure there [Pa], or None where it is the inlet's.
    superheat : Array
        How far the vapour phase is above its local dew point [K].
    """

    curve: CondensingCurve
    vapour_remaining: Array
    local_pressure: Array | None
    superheat: Array

    @property
    def fluid(self) -> Fluid:
        """Return the fluid that condenses, which supplies the properties."""
        return self.curve.fluid_stream.fluid

    @property
    def pressure(self) -> Array:
        """Return the total pressure of the stream here [Pa]."""
        return self.curve.saturation.inlet_pressure if self.local_pressure is None else self.local_pressure

    @property
    def _progress(self) -> Array:
        """Return the place as the fluid's tables count it, from 0 at the dew point to 1 at the curve's end [-]."""
        return 1 - self.vapour_remaining

    @cached_property
    def dew_point(self) -> Array:
        """Return the dew point of the whole fluid at the local pressure [K].

        The fluid's tables take this in place of a pressure. The stream's own temperature is ``temperature``.
        """
        return self.curve.dew_point_at(self.local_pressure)

    @cached_property
    def temperature(self) -> Array:
        """Return the equilibrium temperature here [K], which is the dew point of the vapour that is left."""
        return self.fluid.temperature(self.dew_point, self._progress)

    @cached_property
    def quality(self) -> Array:
        """Return the mass fraction of the fluid that is not liquid [-]."""
        return self.fluid.quality(self.dew_point, self._progress)

    @property
    def condensable_quality(self) -> Array:
        """Return the mass of vapour that is left, without any non-condensable gas, per kilogram of fluid [-]."""
        return np.asarray(np.maximum(self.quality - self.fluid.gas_in_vapour(self.dew_point, self._progress), 0))

    @cached_property
    def heat_released(self) -> Array:
        """Return the heat released from the saturated inlet to this place, both in equilibrium [J/kg of fluid].

        Superheat is not included. Below the inlet's pressure, the heat allows for the change in the latent heat of
        what has yet to condense, and for cooling the liquid to its lower bubble point.
        """
        fluid = self.fluid
        inlet = self.curve.saturated_inlet
        released_fraction = fluid.heat_released_fraction(self.dew_point, self._progress)
        released_before_inlet = fluid.heat_released_fraction(inlet.dew_point, inlet._progress)
        (inlet_latent_heat,) = fluid.get(inlet.dew_point, "latent_heat")
        heat = (released_fraction - released_before_inlet) * inlet_latent_heat
        if self.local_pressure is None:
            return np.asarray(heat)

        (local_latent_heat,) = fluid.get(self.dew_point, "latent_heat")
        heat = heat + (1 - released_fraction) * (inlet_latent_heat - local_latent_heat)
        inlet_bubble_point = inlet.dew_point - fluid.glide(inlet.dew_point)
        bubble_point_fall = inlet_bubble_point - self.dew_point + fluid.glide(self.dew_point)
        return np.asarray(heat + np.nan_to_num(liquid_sensible_heat(fluid, inlet_bubble_point, bubble_point_fall)))

    @cached_property
    def superheat_enthalpy(self) -> Array:
        """Return the heat that the vapour phase holds by being above its dew point [J/kg of fluid]."""
        if not self.superheat.any():
            return ZERO
        return np.where(self.superheat > 0, self.superheat * self._mean_vapour_capacity(), 0)

    def _mean_vapour_capacity(self) -> Array:
        """Return the heat capacity of the vapour phase, averaged over its superheat [J/K per kg of fluid]."""
        mean_of_whole_fluid = self.fluid.vapour_heat_capacity(self.dew_point, self.superheat)
        at_dew_point = self.fluid.phases(self.dew_point, ZERO).vapour_heat_capacity
        composition_factor = np.nan_to_num(self.saturated_phases.vapour_heat_capacity / at_dew_point, nan=1)
        return np.asarray(self.quality * mean_of_whole_fluid * composition_factor)

    @property
    def film_factor(self) -> Real:
        """Return the factor on the condensing coefficient for a film of two immiscible liquids [-]; 1 for one."""
        return self.fluid.film_factor(self.dew_point, self._progress)

    def film(self, delta_t: Array) -> Film:
        """Return the properties of the condensate film here, with this temperature difference across it [K]."""
        progress = _MID_GLIDE if self.fluid.has_negligible_glide else self._progress
        return self.fluid.film(self.dew_point, delta_t, progress)

    @cached_property
    def saturated_phases(self) -> Phases:
        """Return the properties of the vapour phase, gas included, and of the liquid, without any superheat."""
        return self._phases_of_fluid_alone()

    def _phases_of_fluid_alone(self) -> Phases:
        """Return the properties of the fluid's saturated vapour and liquid, without any added gas.

        A fluid with no table has one stated vapour density, which is scaled in proportion to the pressure.
        """
        phases = self.fluid.phases(self.dew_point, self._progress)
        saturation = self.curve.saturation
        if self.fluid.has_vapour_pressure or self.dew_point is saturation.inlet_dew_point:
            return phases
        pressure_ratio = saturation.pressure_at(self.dew_point) / saturation.inlet_pressure
        return replace(phases, vapour_density=phases.vapour_density * pressure_ratio)

    @cached_property
    def phases(self) -> Phases:
        """Return the properties of the vapour phase, gas included, at its superheat, and those of the liquid.

        The vapour's density falls as 1/T. Its viscosity and conductivity rise as T^¾, which keeps its Lewis number.
        """
        saturated = self.saturated_phases
        if not self.superheat.any():
            return saturated
        temperature_ratio = 1 + self.superheat / self.temperature
        transport_factor = temperature_ratio**_TRANSPORT_EXPONENT
        return replace(
            saturated,
            vapour_density=saturated.vapour_density / temperature_ratio,
            vapour_viscosity=saturated.vapour_viscosity * transport_factor,
            vapour_conductivity=saturated.vapour_conductivity * transport_factor,
        )

    @cached_property
    def slopes(self) -> CurveSlopes:
        """Return the local slopes of the curve, per unit of ``vapour_remaining``, and the phases' heat capacities.

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.

        The latent heat is the curve's heat release less the sensible heat of both phases. That can be a small
        difference of large numbers, so it is kept within a factor of the tabulated latent heat.
        """
        (
            temperature_slope,
            heat_slope,
            quality_slope,
            log_moles_slope,
            tabulated_latent_heat,
            vapour_heat_capacity,
            liquid_heat_capacity,
        ) = self.fluid.slopes(self.dew_point, self._progress)
        liquid_heat_capacity = np.nan_to_num(liquid_heat_capacity)
        vapour_capacity = self.quality * np.nan_to_num(vapour_heat_capacity)
        liquid_capacity = (1 - self.quality) * liquid_heat_capacity

        max_factor = _MAX_LATENT_HEAT_FACTOR_WITH_WATER if self.fluid.has("water") else _MAX_LATENT_HEAT_FACTOR
        latent_heat = np.clip(
            heat_slope - (vapour_capacity + liquid_capacity) * temperature_slope,
            tabulated_latent_heat * quality_slope / max_factor,
            max_factor * tabulated_latent_heat * quality_slope,
        )
        return CurveSlopes(
            temperature=temperature_slope,
            vapour_mass=quality_slope,
            log_vapour_moles=log_moles_slope,
            latent_heat=latent_heat,
            vapour_capacity=vapour_capacity,
            liquid_capacity=liquid_capacity,
            liquid_heat_capacity=liquid_heat_capacity,
        )

    @cached_property
    def smoothed_slopes(self) -> CurveSlopes:
        """Return the curve's slopes with those of temperature and latent heat averaged over a tenth of the curve.

        Unlike ``slopes``, these two do not jump at the rows of a table.
        """
        width = 2 * _SMOOTHING_HALF_WIDTH
        upper_end = np.minimum(self.vapour_remaining + _SMOOTHING_HALF_WIDTH, 1)
        upstream = self.curve.state_at(upper_end, self.local_pressure)
        downstream = self.curve.state_at(upper_end - width, self.local_pressure)
        *_, tabulated_latent_heat, _, _ = self.fluid.slopes(self.dew_point, self._progress)
        return replace(
            self.slopes,
            temperature=(upstream.temperature - downstream.temperature) / width,
            latent_heat=tabulated_latent_heat * (upstream.quality - downstream.quality) / width,
        )

    def log_mole_ratio(self, cooling: Array) -> Array:
        """Return ln[V(T)/V(T - cooling)] [-], the driving force for diffusion to a surface ``cooling`` [K] colder.

        V is the moles in the vapour phase in equilibrium, and T the local temperature. The value is infinite where no
        vapour would be left.
        """
        return self.fluid.log_mole_ratio(self.dew_point, self.dew_point - self.temperature, cooling)

    @property
    def diffusion_properties(self) -> tuple[Array, Array]:
        """Return the vapour phase's Lewis number [-], and the heat capacity of the vapour that condenses [J/kg K].

        A fluid without a gas gives a heat capacity of zero, which leaves out Ackermann's correction.
        """
        return self.fluid.diffusion_properties(self.dew_point, self._progress)
