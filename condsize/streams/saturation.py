"""The dew point at a pressure below the inlet's, and the other way round."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.case.model import FluidStream
from condsize.properties.phases import TROUTON_RATIO


@dataclass(frozen=True)
class SaturationLine:
    """By the fluid's tables. Below their end, or without any, ln p is straight in 1/T (Clausius and Clapeyron)."""

    vapour: FluidStream
    inlet_dew_point: Array  # at the inlet

    @cached_property
    def known_inlet_pressure(self) -> Array:
        """The inlet's; NaN for a fluid that has no table and states none."""
        stated = self.vapour.stated_pressure
        return self.vapour.fluid.pressure(self.inlet_dew_point) if stated is None else stated

    @cached_property
    def inlet_pressure(self) -> Array:
        """The same, estimated where it is not known."""
        if self.vapour.fluid.has_vapour_pressure or self.vapour.stated_pressure is not None:
            return self.known_inlet_pressure
        return np.asarray(
            np.multiply(*self.vapour.fluid.get(self.inlet_dew_point, "vapour_density", "latent_heat")) / TROUTON_RATIO
        )

    @cached_property
    def _anchor(self) -> tuple[Array, Array, Array]:
        """A dew point, its pressure, and -d(1/T)/d(ln p) there."""
        fluid = self.vapour.fluid
        if fluid.has_vapour_pressure:
            dew = np.array([fluid.dew_point_range[0]])
            pressure, above = fluid.pressure(dew), dew + 0.5
            return dew, pressure, (1 / dew - 1 / above) / np.log(fluid.pressure(above) / pressure)
        gas, liquid, latent_heat = fluid.get(self.inlet_dew_point, "vapour_density", "liquid_density", "latent_heat")
        return (
            self.inlet_dew_point,
            self.inlet_pressure,
            self.inlet_pressure * (1 / gas - np.nan_to_num(1 / liquid)) / (latent_heat * self.inlet_dew_point),
        )

    def dew_point_at(self, pressure: Array) -> Array:
        """No credit is taken for a pressure above the inlet's."""
        fluid, (dew, least, slope) = self.vapour.fluid, self._anchor
        pressure = np.minimum(pressure, self.inlet_pressure)
        if fluid.has_vapour_pressure and not (pressure < least).any():
            return fluid.dew_point_at(pressure)
        beyond = 1 / (1 / dew - slope * np.log(pressure / least))
        return np.asarray(
            np.where(pressure < least, beyond, fluid.dew_point_at(pressure)) if fluid.has_vapour_pressure else beyond
        )

    def pressure_at(self, temperature: Array) -> Array:
        fluid, (dew, least, slope) = self.vapour.fluid, self._anchor
        if fluid.has_vapour_pressure and not (temperature < dew).any():
            return fluid.pressure(temperature)
        beyond = least * np.exp((1 / dew - 1 / temperature) / slope)
        return np.asarray(
            np.where(temperature < dew, beyond, fluid.pressure(temperature)) if fluid.has_vapour_pressure else beyond
        )
