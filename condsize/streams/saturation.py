"""The saturation line of the fluid: its dew point at a pressure below the inlet's, and the reverse."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array
from condsize.case.model import FluidStream
from condsize.properties.phases import TROUTON_RATIO

_SLOPE_INTERVAL = 0.5  # the interval at the cold end of a table over which its slope is taken [K]


class _ReferencePoint(NamedTuple):
    """The point of the saturation line from which it is extrapolated.

    Attributes
    ----------
    dew_point : Array
        The temperature there [K].
    pressure : Array
        The pressure there [Pa].
    slope : Array
        -d(1/T)/d(ln p) there [1/K].
    """

    dew_point: Array
    pressure: Array
    slope: Array


@dataclass(frozen=True)
class SaturationLine:
    r"""The relation between the fluid's pressure and its dew point.

    It is read from the fluid's table. Below the cold end of the table, or for a fluid that has none, it follows the
    equation of Clausius and Clapeyron:

    .. math::
        \frac{1}{T} = \frac{1}{T_0} - b \ln\frac{p}{p_0}

    T is the dew point [K] at the pressure p [Pa]. The reference point :math:`(T_0, p_0)` is the cold end of the table,
    and b [1/K] is the table's slope there. Without a table the reference is the inlet, and
    :math:`b = p_0 (1/\rho_v - 1/\rho_l)/(h_{fg} T_0)`, with the densities ρ [kg/m³] and the latent heat
    :math:`h_{fg}` [J/kg].

    Attributes
    ----------
    fluid_stream : FluidStream
        The fluid, and its pressure if the spec states one.
    inlet_dew_point : Array
        The dew point of the fluid alone at the inlet's total pressure [K].
    """

    fluid_stream: FluidStream
    inlet_dew_point: Array

    @cached_property
    def known_inlet_pressure(self) -> Array:
        """Return the inlet's pressure [Pa], or NaN for a fluid that has no table and no stated pressure."""
        stated = self.fluid_stream.stated_pressure
        return self.fluid_stream.fluid.pressure(self.inlet_dew_point) if stated is None else stated

    @cached_property
    def inlet_pressure(self) -> Array:
        """Return the inlet's pressure [Pa], which is estimated by Trouton's rule where it is not known."""
        fluid = self.fluid_stream.fluid
        if fluid.has_vapour_pressure or self.fluid_stream.stated_pressure is not None:
            return self.known_inlet_pressure
        vapour_density, latent_heat = fluid.get(self.inlet_dew_point, "vapour_density", "latent_heat")
        return np.asarray(vapour_density * latent_heat / TROUTON_RATIO)

    @cached_property
    def _reference(self) -> _ReferencePoint:
        """Return the dew point [K], pressure [Pa] and slope [1/K] from which the saturation line is extrapolated."""
        fluid = self.fluid_stream.fluid
        if fluid.has_vapour_pressure:
            coldest = np.array([fluid.dew_point_range[0]])
            warmer = coldest + _SLOPE_INTERVAL
            pressure = fluid.pressure(coldest)
            slope = (1 / coldest - 1 / warmer) / np.log(fluid.pressure(warmer) / pressure)
            return _ReferencePoint(coldest, pressure, slope)

        dew_point = self.inlet_dew_point
        vapour_density, liquid_density, latent_heat = fluid.get(
            dew_point, "vapour_density", "liquid_density", "latent_heat"
        )
        volume_change = 1 / vapour_density - np.nan_to_num(1 / liquid_density)
        slope = self.inlet_pressure * volume_change / (latent_heat * dew_point)
        return _ReferencePoint(dew_point, self.inlet_pressure, slope)

    def dew_point_at(self, pressure: Array) -> Array:
        """Return the dew point [K] at a pressure [Pa]. A pressure above the inlet's is taken as the inlet's."""
        fluid = self.fluid_stream.fluid
        reference = self._reference
        pressure = np.minimum(pressure, self.inlet_pressure)
        if fluid.has_vapour_pressure and not (pressure < reference.pressure).any():
            return fluid.dew_point_at(pressure)
        extrapolated = 1 / (1 / reference.dew_point - reference.slope * np.log(pressure / reference.pressure))
        if not fluid.has_vapour_pressure:
            return np.asarray(extrapolated)
        return np.where(pressure < reference.pressure, extrapolated, fluid.dew_point_at(pressure))

    def pressure_at(self, temperature: Array) -> Array:
        """Return the pressure [Pa] at which the fluid's dew point is this temperature [K]."""
        fluid = self.fluid_stream.fluid
        reference = self._reference
        if fluid.has_vapour_pressure and not (temperature < reference.dew_point).any():
            return fluid.pressure(temperature)
        extrapolated = reference.pressure * np.exp((1 / reference.dew_point - 1 / temperature) / reference.slope)
        if not fluid.has_vapour_pressure:
            return np.asarray(extrapolated)
        return np.where(temperature < reference.dew_point, extrapolated, fluid.pressure(temperature))
