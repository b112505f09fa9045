"""The curve of one vapour in an insoluble gas, by Dalton's law. What is `left` is the share of the vapour."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask
from condsize.properties.diffusion import GAS_CONSTANT, fuller_diffusivity, wilke_weights
from condsize.properties.gas import Gas
from condsize.properties.phases import Phases
from condsize.streams.curve import ZERO, CondensingCurve, CurveSlopes, LocalState, liquid_sensible_heat

_STEP = 0.1  # K, over which the slope of the vapour pressure is taken


@dataclass(frozen=True)
class VapourGasCurve(CondensingCurve):
    gas_properties: Gas
    gas_ratio: Array  # by mass

    def state_at(self, left: Array, pressure: Array | None = None, superheat: Array = ZERO) -> VapourGasState:
        return VapourGasState(self, left, pressure, superheat)

    @cached_property
    def saturated_inlet(self) -> VapourGasState:
        return self.state_at(self.vapour.inlet_quality)

    @property
    def total_mass_ratio(self) -> Array:
        return 1 + self.gas_ratio

    @property
    def gas_mass_ratio(self) -> Array:
        return self.gas_ratio

    @cached_property
    def equimolar_remaining(self) -> Array:
        """What is left where there are as many moles of vapour as of gas."""
        return self.gas_ratio * self.vapour.fluid.molar_mass / self.gas_properties.molar_mass

    @cached_property
    def glide(self) -> Array:
        """A near-azeotrope's, all of which is taken off everywhere."""
        return self.vapour.fluid.glide(self.dew_point)

    def capped_pressure(self, pressure: Array | None) -> Array:
        return (
            self.saturation.inlet_pressure if pressure is None else np.minimum(pressure, self.saturation.inlet_pressure)
        )

    def remaining_at_quality(self, quality: Array, pressure: Array | None) -> Array:
        return quality

    def remaining_at_uncondensed_fraction(self, share: float, pressure: Array | None) -> Array:
        return share * self.vapour.inlet_quality

    def remaining_at_temperature(self, temperature: Array, pressure: Array | None, running: bool) -> Array:
        partial = self.saturation.pressure_at(temperature + self.glide)
        ratio = partial / np.maximum(self.capped_pressure(pressure) - partial, 1e-200)
        return np.asarray(np.minimum(ratio * self.equimolar_remaining, self.saturated_inlet.vapour_remaining))

    def condenses_completely(self, coolant: Array) -> Mask:
        return np.zeros(1, bool)

    def graded_positions(self, even: Array, first: Array, last: Array, thin_start: bool) -> Array:
        """The vapour falls by equal steps at first, and by equal factors towards the vent."""
        left = np.clip(last / first, 1e-200, 1 - 1e-9)
        knee = 1 / np.maximum(-np.log(left), 1)
        start, end = (share / knee + np.log(-np.expm1(-share / knee)) for share in (1.0, left))
        if thin_start:
            even = even**2 * 1.15 / (even + 0.15)
        share = knee * np.logaddexp(0, start + (end - start) * even * (1.5 - 0.5 * even))
        return np.asarray(last + (first - last) * ((share - left) / (1 - left)).clip(0, 1))


@dataclass(frozen=True)
class VapourGasState(LocalState):
    curve: VapourGasCurve

    @cached_property
    def _ratio(self) -> Array:
        """Moles of vapour for each of gas."""
        return self.vapour_remaining / self.curve.equimolar_remaining

    @cached_property
    def dew_point(self) -> Array:
        """At the vapour's partial pressure."""
        return self.curve.saturation.dew_point_at(
            self.curve.capped_pressure(self.local_pressure) / (1 + 1 / self._ratio)
        )

    @cached_property
    def temperature(self) -> Array:
        return self.dew_point - self.curve.glide

    @cached_property
    def quality(self) -> Array:
        return self.vapour_remaining

    @property
    def condensable_quality(self) -> Array:
        return self.vapour_remaining

    def _gas_capacity(self, temperature: Array) -> Array:
        return self.curve.gas_ratio * self.curve.gas_properties.get(temperature, "heat_capacity")[0]

    @cached_property
    def heat_released(self) -> Array:
        top, fall = self.curve.saturated_inlet.temperature, self.curve.saturated_inlet.temperature - self.temperature
        first, here = (self.fluid.get(at, "latent_heat")[0] for at in (top, self.temperature))
        sensible = liquid_sensible_heat(self.fluid, top, fall) + self._gas_capacity(top - fall / 2) * fall
        return np.asarray(self.curve.saturated_inlet.vapour_remaining * first - self.vapour_remaining * here + sensible)

    def _mean_vapour_capacity(self) -> Array:
        own = self.vapour_remaining * self.fluid.vapour_heat_capacity(self.dew_point, self.superheat)
        return own + self._gas_capacity(self.temperature + self.superheat / 2)

    @cached_property
    def saturated_phases(self) -> Phases:
        own, curve, share = self._phases_of_fluid_alone(), self.curve, self._ratio / (1 + self._ratio)
        viscosity, conductivity = curve.gas_properties.get(self.temperature, "viscosity", "conductivity")
        masses = (self.fluid.molar_mass, curve.gas_properties.molar_mass)
        first, second = wilke_weights(share, (own.vapour_viscosity, viscosity), masses)
        density = self.pressure / (1 + self._ratio) * masses[1] / (GAS_CONSTANT * self.temperature)
        return replace(
            own,
            quality=(self.vapour_remaining + curve.gas_ratio) / curve.total_mass_ratio,
            vapour_density=own.vapour_density + density,
            vapour_viscosity=first * own.vapour_viscosity + second * viscosity,
            vapour_conductivity=first * own.vapour_conductivity + second * conductivity,
            vapour_heat_capacity=self.slopes.vapour_capacity / (self.vapour_remaining + curve.gas_ratio),
        )

    @cached_property
    def _own_capacity(self) -> Array:
        """Frozen. Near saturation that of a vapour which associates, as methanol's does, is mostly heat of reaction."""
        near, middle, far = (
            self.fluid.vapour_heat_capacity(self.dew_point, np.full(1, rise)) for rise in (0.0, 40.0, 80.0)
        )
        return np.asarray(np.minimum(near, 2 * far - middle))

    @cached_property
    def _partial(self) -> Array:
        return self.curve.saturation.pressure_at(self.dew_point)

    def _log_pressure_per_kelvin(self, cooling: Array) -> Array:
        step = np.maximum(cooling, _STEP)
        return np.asarray(np.log(self._partial / self.curve.saturation.pressure_at(self.dew_point - step)) / step)

    @cached_property
    def slopes(self) -> CurveSlopes:
        latent_heat, liquid = self.fluid.get(self.temperature, "latent_heat", "liquid_heat_capacity")
        return CurveSlopes(
            1 / (self._log_pressure_per_kelvin(ZERO) * self.vapour_remaining * (1 + self._ratio)),
            np.ones(1),
            1 / (self.vapour_remaining + self.curve.equimolar_remaining),
            latent_heat,
            self.vapour_remaining * self._own_capacity + self._gas_capacity(self.temperature),
            (1 - self.vapour_remaining) * liquid,
            liquid,
        )

    @cached_property
    def smoothed_slopes(self) -> CurveSlopes:
        return self.slopes

    def log_mole_ratio(self, cooling: Array) -> Array:
        return np.asarray(np.log1p(-self._ratio * np.expm1(-cooling * self._log_pressure_per_kelvin(cooling))))

    @property
    def diffusion_properties(self) -> tuple[Array, Array]:
        fluid, inert = self.fluid, self.curve.gas_properties
        masses, volumes = (fluid.molar_mass, inert.molar_mass), (fluid.diffusion_volume, inert.diffusion_volume)
        molar_heat = self.slopes.vapour_capacity * masses[0] / (self.vapour_remaining + self.curve.equimolar_remaining)
        lewis = self.saturated_phases.vapour_conductivity / (
            molar_heat * fuller_diffusivity(self.temperature, masses, volumes)
        )
        return lewis, self._own_capacity
