"""A stream's condensing curve: its state in equilibrium at each place and pressure, for a kilogram of `fluid.flow`.

A place is given by what is `left` of the curve, which falls from 1 at the dew point to 0 at its end.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.case.model import FluidStream
from condsize.properties.film import Film
from condsize.properties.fluid import Fluid
from condsize.properties.phases import Phases
from condsize.streams.saturation import SaturationLine

ZERO = np.zeros(1)
_STRETCH = 0.05  # of a curve


def liquid_sensible_heat(fluid: Fluid, temperature: Array, fall: Array) -> Array:
    """J/kg that the liquid gives up as it cools."""
    if not fall.any():
        return ZERO
    return np.where(fall != 0, fall * fluid.get(temperature - fall / 2, "liquid_heat_capacity")[0], 0)


@dataclass(frozen=True)
class CurveSlopes:
    """How a stream changes along its curve, for each unit of `left`."""

    temperature: Array
    vapour_mass: Array
    log_vapour_moles: Array  # of the vapour phase
    latent_heat: Array
    vapour_capacity: Array  # J/K, as the next
    liquid_capacity: Array
    liquid_heat_capacity: Array  # J/kg K

    @cached_property
    def vapour_phase_heat(self) -> Array:
        """What must cross the vapour phase: the latent heat, and the vapour's own."""
        return np.asarray(self.latent_heat + self.vapour_capacity * self.temperature + 1e-300)

    @property
    def vapour_phase_heat_fraction(self) -> Array:
        """Of the heat. The rest is the condensate's own."""
        return np.asarray(self.vapour_phase_heat / (self.vapour_phase_heat + self.liquid_capacity * self.temperature))

    @property
    def position_per_kelvin(self) -> Array:
        """The stretch of the curve that holds as much heat as a kelvin of superheat."""
        return np.asarray(self.vapour_capacity / self.vapour_phase_heat)


@dataclass(frozen=True)
class CondensingCurve:
    """Of a fluid that has its own: a pure one, a blend, a composition or a table."""

    vapour: FluidStream
    dew_point: Array  # of the fluid at the inlet's whole pressure

    @cached_property
    def saturation(self) -> SaturationLine:
        return SaturationLine(self.vapour, self.dew_point)

    def state_at(self, left: Array, pressure: Array | None = None, superheat: Array = ZERO) -> LocalState:
        """At the inlet's pressure, unless another is given."""
        return LocalState(self, left, pressure, superheat)

    def dew_point_at(self, pressure: Array | None) -> Array:
        return self.dew_point if pressure is None else self.saturation.dew_point_at(pressure)

    @cached_property
    def saturated_inlet(self) -> LocalState:
        """Saturated."""
        return self.state_at(1 - self.vapour.fluid.progress_at_quality(self.dew_point, self.vapour.inlet_quality))

    @property
    def total_mass_ratio(self) -> Array:
        """Of the whole stream."""
        return np.ones(1)

    @property
    def gas_mass_ratio(self) -> Array:
        return np.full(1, self.vapour.fluid.gas_mass_fraction)

    def remaining_at_quality(self, quality: Array, pressure: Array | None) -> Array:
        return np.asarray(
            np.maximum(1 - self.vapour.fluid.progress_at_quality(self.dew_point_at(pressure), quality), 0)
        )

    def remaining_at_uncondensed_fraction(self, share: float, pressure: Array | None) -> Array:
        """Where this share of what can condense has yet to."""
        return self.remaining_at_quality(
            self.gas_mass_ratio + share * (self.vapour.inlet_quality - self.gas_mass_ratio), pressure
        )

    def remaining_at_temperature(self, temperature: Array, pressure: Array | None, running: bool) -> Array:
        """Negative where the curve is continued. Past a bubble point it is so only for condensate that is `running`."""
        fluid, dew = self.vapour.fluid, self.dew_point_at(pressure)
        left = np.minimum(1 - fluid.progress_at_temperature(dew, temperature), self.saturated_inlet.vapour_remaining)
        return np.asarray(
            left if running else np.where(self.state_at(ZERO, pressure).quality > 1e-9, left, left.clip(0))
        )

    def condenses_completely(self, coolant: Array) -> Mask:
        """Where all of it, gas too, is meant to condense against this coolant."""
        end = self.state_at(ZERO)
        return np.asarray(
            (end.quality <= 1e-9) & (end.temperature > coolant) & (not self.vapour.fluid.contains_inert_gas)
        )

    def graded_positions(self, even: Array, first: Array, last: Array, thin_start: bool) -> Array:
        """From `first` to `last` as `even` goes from 0 to 1, closer together where the curve bends."""
        return np.asarray(last + (first - last) * (1 + np.cos(np.pi * even)) / 2)


@dataclass(frozen=True)
class LocalState:
    """One or many places on a curve. The vapour phase may be warmer than its dew point by a `superheat`."""

    curve: CondensingCurve
    vapour_remaining: Array
    local_pressure: Array | None
    superheat: Array

    @property
    def fluid(self) -> Fluid:
        return self.curve.vapour.fluid

    @property
    def pressure(self) -> Array:
        return self.curve.saturation.inlet_pressure if self.local_pressure is None else self.local_pressure

    @cached_property
    def dew_point(self) -> Array:
        """By which the fluid's tables are read here."""
        return self.curve.dew_point_at(self.local_pressure)

    @cached_property
    def temperature(self) -> Array:
        """The dew point of the vapour that is left."""
        return self.fluid.temperature(self.dew_point, 1 - self.vapour_remaining)

    @cached_property
    def quality(self) -> Array:
        """The share of `fluid.flow` that is not liquid."""
        return self.fluid.quality(self.dew_point, 1 - self.vapour_remaining)

    @property
    def condensable_quality(self) -> Array:
        """The same without any gas."""
        return np.asarray(
            np.maximum(self.quality - self.fluid.gas_in_vapour(self.dew_point, 1 - self.vapour_remaining), 0)
        )

    @cached_property
    def heat_released(self) -> Array:
        """Given up from the inlet's dew point to this one."""
        fluid, first = self.fluid, self.curve.saturated_inlet
        released, (whole,) = (
            fluid.heat_released_fraction(self.dew_point, 1 - self.vapour_remaining),
            fluid.get(first.dew_point, "latent_heat"),
        )
        heat = (released - fluid.heat_released_fraction(first.dew_point, 1 - first.vapour_remaining)) * whole
        if self.local_pressure is None:
            return np.asarray(heat)
        bubble = first.dew_point - fluid.glide(
            first.dew_point
        )  # which falls with the pressure, and takes the whole curve with it
        heat = heat + (1 - released) * (whole - fluid.get(self.dew_point, "latent_heat")[0])
        return np.asarray(
            heat
            + np.nan_to_num(liquid_sensible_heat(fluid, bubble, bubble - self.dew_point + fluid.glide(self.dew_point)))
        )

    @cached_property
    def superheat_enthalpy(self) -> Array:
        """The heat of the superheat."""
        return (
            np.where(self.superheat > 0, self.superheat * self._mean_vapour_capacity(), 0)
            if self.superheat.any()
            else ZERO
        )

    def _mean_vapour_capacity(self) -> Array:
        mean = self.fluid.vapour_heat_capacity(self.dew_point, self.superheat)
        inlet = self.fluid.phases(self.dew_point, ZERO).vapour_heat_capacity
        return np.asarray(
            self.quality * mean * np.nan_to_num(self.saturated_phases.vapour_heat_capacity / inlet, nan=1)
        )

    @property
    def film_factor(self) -> Real:
        return self.fluid.film_factor(self.dew_point, 1 - self.vapour_remaining)

    def film(self, delta_t: Array) -> Film:
        return self.fluid.film(
            self.dew_point, delta_t, 0.5 if self.fluid.has_negligible_glide else 1 - self.vapour_remaining
        )

    @cached_property
    def saturated_phases(self) -> Phases:
        """Any gas is part of the vapour phase."""
        return self._phases_of_fluid_alone()

    def _phases_of_fluid_alone(self) -> Phases:
        phases, saturation = self.fluid.phases(self.dew_point, 1 - self.vapour_remaining), self.curve.saturation
        if self.fluid.has_vapour_pressure or self.dew_point is saturation.inlet_dew_point:
            return phases
        expansion = saturation.pressure_at(self.dew_point) / saturation.inlet_pressure
        return replace(phases, vapour_density=phases.vapour_density * expansion)

    @cached_property
    def phases(self) -> Phases:
        """With the superheat. A gas's viscosity and conductivity rise about as T^¾, which keeps its Lewis number."""
        phases = self.saturated_phases
        if not self.superheat.any():
            return phases
        swell = 1 + self.superheat / self.temperature
        return replace(
            phases,
            vapour_density=phases.vapour_density / swell,
            vapour_viscosity=phases.vapour_viscosity * swell**0.75,
            vapour_conductivity=phases.vapour_conductivity * swell**0.75,
        )

    @cached_property
    def slopes(self) -> CurveSlopes:
        """The latent heat is what the curve has beyond its sensible heat, unless that is a small difference."""
        cooling, heat, drying, thinning, latent, vapour, liquid = self.fluid.slopes(
            self.dew_point, 1 - self.vapour_remaining
        )
        vapour, specific = self.quality * np.nan_to_num(vapour), np.nan_to_num(liquid)
        liquid, spread = (1 - self.quality) * specific, 8 if self.fluid.has("water") else 2  # water's is so much more
        latent = np.clip(heat - (vapour + liquid) * cooling, latent * drying / spread, spread * latent * drying)
        return CurveSlopes(cooling, drying, thinning, latent, vapour, liquid, specific)

    @cached_property
    def smoothed_slopes(self) -> CurveSlopes:
        """Over a stretch round this place, so that they do not leap at a table's rows."""
        rates, above = self.slopes, np.minimum(self.vapour_remaining + _STRETCH, 1)
        first, last = (self.curve.state_at(left, self.local_pressure) for left in (above, above - 2 * _STRETCH))
        latent = (
            self.fluid.slopes(self.dew_point, 1 - self.vapour_remaining)[4]
            * (first.quality - last.quality)
            / (2 * _STRETCH)
        )
        return replace(rates, temperature=(first.temperature - last.temperature) / (2 * _STRETCH), latent_heat=latent)

    def log_mole_ratio(self, cooling: Array) -> Array:
        """ln(V here/V at a dew point this much lower), for V the moles of the vapour phase."""
        return self.fluid.log_mole_ratio(self.dew_point, self.dew_point - self.temperature, cooling)

    @property
    def diffusion_properties(self) -> tuple[Array, Array]:
        """The Lewis number, and the heat capacity by mass of the vapour that condenses."""
        return self.fluid.diffusion_properties(self.dew_point, 1 - self.vapour_remaining)
