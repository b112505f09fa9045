r"""The condensing curve of one vapour in an insoluble gas, as given under ``[fluid.gas]``.

Here ``vapour_remaining``, ξ [-], is the mass fraction of the fluid that is still vapour. By Dalton's law, the vapour's
partial pressure and the stream's temperature are

.. math::
    p_v = p \frac{n}{1 + n}, \qquad n = \frac{\xi}{r M_v / M_g}, \qquad T = T_{sat}(p_v)

where p is the total pressure [Pa], n the moles of vapour per mole of gas [-], r the mass of gas per kilogram of fluid
[-], and :math:`M_v` and :math:`M_g` the molar masses [kg/mol]. The temperature hardly falls until most of the vapour
has gone, and then falls steeply. That last part is the *tail* of the curve.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask
from condsize.properties.diffusion import GAS_CONSTANT, fuller_diffusivity, wilke_weights
from condsize.properties.gas import Gas
from condsize.properties.phases import Phases
from condsize.streams.curve import ZERO, CondensingCurve, CurveSlopes, LocalState, liquid_sensible_heat

_MIN_SLOPE_INTERVAL = 0.1  # the least interval over which the slope of the vapour pressure is taken [K]
_MIN_GAS_PRESSURE = 1e-200  # keeps the mole ratio finite where the vapour alone has the whole pressure [Pa]
_OUTLET_RATIO_RANGE = (1e-200, 1 - 1e-9)  # of the outlet's position over the inlet's, so that its log is usable [-]
_FAR_SUPERHEATS = (40.0, 80.0)  # between which a vapour's heat capacity is taken to be free of association [K]


@dataclass(frozen=True)
class VapourGasCurve(CondensingCurve):
    """The equilibrium states of one vapour in an insoluble ideal gas.

    Attributes
    ----------
    gas_properties : Gas
        The gas.
    gas_ratio : Array
        The mass of gas per kilogram of fluid [kg/kg].
    """

    gas_properties: Gas
    gas_ratio: Array

    def state_at(
        self, vapour_remaining: Array, pressure: Array | None = None, superheat: Array = ZERO
    ) -> VapourGasState:
        """Return the local state of the vapour and gas where this mass fraction of the fluid is still vapour [-].

        The total ``pressure`` [Pa] is by default the inlet's, and the ``superheat`` [K] is by default zero.
        """
        return VapourGasState(self, vapour_remaining, pressure, superheat)

    @cached_property
    def saturated_inlet(self) -> VapourGasState:
        """Return the local state at the inlet's quality and pressure, without any superheat."""
        return self.state_at(self.fluid_stream.inlet_quality)

    @property
    def total_mass_ratio(self) -> Array:
        """Return the mass of fluid and gas together per kilogram of fluid [kg/kg]."""
        return 1 + self.gas_ratio

    @property
    def gas_mass_ratio(self) -> Array:
        """Return the mass of non-condensable gas per kilogram of fluid [kg/kg]."""
        return self.gas_ratio

    @cached_property
    def equimolar_remaining(self) -> Array:
        """Return the ``vapour_remaining`` [-] at which there are as many moles of vapour as of gas.

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.
        """
        return self.gas_ratio * self.fluid_stream.fluid.molar_mass / self.gas_properties.molar_mass

    @cached_property
    def glide(self) -> Array:
        """Return the small glide of a near-azeotrope [K], all of which is taken off its temperature everywhere."""
        return self.fluid_stream.fluid.glide(self.dew_point)

    def capped_pressure(self, pressure: Array | None) -> Array:
        """Return the lower of this total pressure and the inlet's [Pa], or the inlet's for None."""
        inlet_pressure = self.saturation.inlet_pressure
        return inlet_pressure if pressure is None else np.minimum(pressure, inlet_pressure)

    def remaining_at_quality(self, quality: Array, pressure: Array | None) -> Array:
        """Return the ``vapour_remaining`` [-] at this quality, which on this curve is the quality itself.

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.
        """
        return quality

    def remaining_at_uncondensed_fraction(self, fraction: float, pressure: Array | None) -> Array:
        """Return the ``vapour_remaining`` [-] at which this fraction of the entering vapour is left.

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.
        """
        return fraction * self.fluid_stream.inlet_quality

    def remaining_at_temperature(self, temperature: Array, pressure: Array | None, past_bubble_point: bool) -> Array:
        """Return the ``vapour_remaining`` [-] that saturates the gas at this temperature [K] and pressure [Pa].

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.

        It is at most the inlet's. This curve has no bubble point, so ``past_bubble_point`` has no effect.
        """
        vapour_pressure = self.saturation.pressure_at(temperature + self.glide)
        gas_pressure = np.maximum(self.capped_pressure(pressure) - vapour_pressure, _MIN_GAS_PRESSURE)
        mole_ratio = vapour_pressure / gas_pressure
        return np.asarray(np.minimum(mole_ratio * self.equimolar_remaining, self.saturated_inlet.vapour_remaining))

    def condenses_completely(self, coolant_temperature: Array) -> Mask:
        """Return False for every point, since an insoluble gas always needs a vent."""
        return np.zeros(1, bool)

    def graded_positions(self, coordinates: Array, first: Array, last: Array, film_starts_thin: bool) -> Array:
        r"""Return positions on the curve [-] for the edges of segments, spaced so as to resolve the tail.

        The vapour falls by about equal steps at first, and by equal factors towards the vent. With u [-] the position
        over the inlet's, and :math:`u_e` its value at the outlet,

        .. math::
            u = \kappa \ln(1 + e^y), \qquad \kappa = \frac{1}{\max(-\ln u_e, 1)}, \qquad
            y = y_1 + (y_e - y_1)\, s\, (1.5 - 0.5 s)

        where s [-] is the coordinate, and :math:`y_1` and :math:`y_e` [-] give u = 1 and :math:`u = u_e`. The spacing
        changes from steps to factors near u = κ. This grading is ours.

        Parameters
        ----------
        coordinates : Array
            Evenly spaced values from 0 at the inlet to 1 at the outlet [-].
        first, last : Array
            The positions of the inlet and the outlet [-].
        film_starts_thin : bool
            Whether the film grows from nothing at the inlet. If so, s is replaced by 1.15 s²/(s + 0.15), which
            shortens the first segments.

        Returns
        -------
        Array
            A position for each coordinate, falling from ``first`` to ``last``.
        """
        u_outlet = np.clip(last / first, *_OUTLET_RATIO_RANGE)
        kappa = 1 / np.maximum(-np.log(u_outlet), 1)
        y_inlet, y_outlet = (u / kappa + np.log(-np.expm1(-u / kappa)) for u in (1.0, u_outlet))
        s = coordinates**2 * 1.15 / (coordinates + 0.15) if film_starts_thin else coordinates
        u = kappa * np.logaddexp(0, y_inlet + (y_outlet - y_inlet) * s * (1.5 - 0.5 * s))
        fraction_still_to_go = ((u - u_outlet) / (1 - u_outlet)).clip(0, 1)
        return np.asarray(last + (first - last) * fraction_still_to_go)


@dataclass(frozen=True)
class VapourGasState(LocalState):
    """The state of one vapour in an insoluble gas, at one or many places on its curve."""

    curve: VapourGasCurve

    @cached_property
    def _mole_ratio(self) -> Array:
        """Return the moles of vapour per mole of gas [-]."""
        return self.vapour_remaining / self.curve.equimolar_remaining

    @cached_property
    def dew_point(self) -> Array:
        """Return the fluid's dew point at the vapour's local partial pressure [K]."""
        partial_pressure = self.curve.capped_pressure(self.local_pressure) / (1 + 1 / self._mole_ratio)
        return self.curve.saturation.dew_point_at(partial_pressure)

    @cached_property
    def temperature(self) -> Array:
        """Return the temperature at which the gas here is saturated [K]: the dew point, less any small glide."""
        return self.dew_point - self.curve.glide

    @cached_property
    def quality(self) -> Array:
        """Return the mass fraction of the fluid that is still vapour [-]. The gas is not counted."""
        return self.vapour_remaining

    @property
    def condensable_quality(self) -> Array:
        """Return the mass of vapour that is left, without the gas, per kilogram of fluid [-]."""
        return self.vapour_remaining

    def _gas_capacity(self, temperature: Array) -> Array:
        """Return the heat capacity of the gas alone at this temperature [J/K per kg of fluid]."""
        (heat_capacity,) = self.curve.gas_properties.get(temperature, "heat_capacity")
        return self.curve.gas_ratio * heat_capacity

    @cached_property
    def heat_released(self) -> Array:
        """Return the heat released from the saturated inlet to this place, both in equilibrium [J/kg of fluid].

        It is the heat of condensing all the vapour at the inlet and cooling the liquid and the gas, less that of
        evaporating the vapour that is left here.
        """
        inlet = self.curve.saturated_inlet
        cooling = inlet.temperature - self.temperature
        (inlet_latent_heat,) = self.fluid.get(inlet.temperature, "latent_heat")
        (local_latent_heat,) = self.fluid.get(self.temperature, "latent_heat")
        latent_heat = inlet.vapour_remaining * inlet_latent_heat - self.vapour_remaining * local_latent_heat
        liquid_heat = liquid_sensible_heat(self.fluid, inlet.temperature, cooling)
        gas_heat = self._gas_capacity(inlet.temperature - cooling / 2) * cooling
        return np.asarray(latent_heat + (liquid_heat + gas_heat))

    def _mean_vapour_capacity(self) -> Array:
        """Return the heat capacity of the vapour and the gas, averaged over their superheat [J/K per kg of fluid]."""
        vapour_capacity = self.vapour_remaining * self.fluid.vapour_heat_capacity(self.dew_point, self.superheat)
        return vapour_capacity + self._gas_capacity(self.temperature + self.superheat / 2)

    @cached_property
    def saturated_phases(self) -> Phases:
        """Return the properties of the saturated mixture of vapour and gas, and those of the liquid.

        Viscosity and conductivity are mixed with the weights of Wilke (1950). The quality in the result counts the gas,
        and is a fraction of the whole stream.
        """
        curve = self.curve
        gas = curve.gas_properties
        fluid_alone = self._phases_of_fluid_alone()
        gas_viscosity, gas_conductivity = gas.get(self.temperature, "viscosity", "conductivity")
        gas_density = self.pressure / (1 + self._mole_ratio) * gas.molar_mass / (GAS_CONSTANT * self.temperature)
        vapour_mole_fraction = self._mole_ratio / (1 + self._mole_ratio)
        vapour_weight, gas_weight = wilke_weights(
            vapour_mole_fraction,
            (fluid_alone.vapour_viscosity, gas_viscosity),
            (self.fluid.molar_mass, gas.molar_mass),
        )
        vapour_phase_mass = self.vapour_remaining + curve.gas_ratio
        return replace(
            fluid_alone,
            quality=vapour_phase_mass / curve.total_mass_ratio,
            vapour_density=fluid_alone.vapour_density + gas_density,
            vapour_viscosity=vapour_weight * fluid_alone.vapour_viscosity + gas_weight * gas_viscosity,
            vapour_conductivity=vapour_weight * fluid_alone.vapour_conductivity + gas_weight * gas_conductivity,
            vapour_heat_capacity=self.slopes.vapour_capacity / vapour_phase_mass,
        )

    @cached_property
    def _frozen_heat_capacity(self) -> Array:
        """Return the specific heat capacity of the vapour alone, without any heat of association [J/kg K].

        Near saturation, the heat capacity of a vapour that associates, as methanol's does, is mostly heat of reaction.
        So the mean between 40 and 80 K of superheat is taken if it is lower.
        """
        at_saturation, mean_to_40, mean_to_80 = (
            self.fluid.vapour_heat_capacity(self.dew_point, np.full(1, superheat))
            for superheat in (0.0, *_FAR_SUPERHEATS)
        )
        return np.asarray(np.minimum(at_saturation, 2 * mean_to_80 - mean_to_40))

    @cached_property
    def _partial_pressure(self) -> Array:
        """Return the vapour's partial pressure [Pa]."""
        return self.curve.saturation.pressure_at(self.dew_point)

    def _log_pressure_per_kelvin(self, cooling: Array) -> Array:
        """Return the mean slope of ln(vapour pressure) [1/K], from the dew point down through ``cooling`` [K]."""
        interval = np.maximum(cooling, _MIN_SLOPE_INTERVAL)
        colder_pressure = self.curve.saturation.pressure_at(self.dew_point - interval)
        return np.asarray(np.log(self._partial_pressure / colder_pressure) / interval)

    @cached_property
    def slopes(self) -> CurveSlopes:
        """Return the local slopes of the curve, per unit of ``vapour_remaining``, and the phases' heat capacities.

        ``vapour_remaining`` is the place on the curve, which falls from 1 at the dew point to 0 at the curve's end.
        """
        remaining = self.vapour_remaining
        latent_heat, liquid_heat_capacity = self.fluid.get(self.temperature, "latent_heat", "liquid_heat_capacity")
        return CurveSlopes(
            temperature=1 / (self._log_pressure_per_kelvin(ZERO) * remaining * (1 + self._mole_ratio)),
            vapour_mass=np.ones(1),
            log_vapour_moles=1 / (remaining + self.curve.equimolar_remaining),
            latent_heat=latent_heat,
            vapour_capacity=remaining * self._frozen_heat_capacity + self._gas_capacity(self.temperature),
            liquid_capacity=(1 - remaining) * liquid_heat_capacity,
            liquid_heat_capacity=liquid_heat_capacity,
        )

    @cached_property
    def smoothed_slopes(self) -> CurveSlopes:
        """Return the local slopes of the curve unchanged, since this curve is already smooth."""
        return self.slopes

    def log_mole_ratio(self, cooling: Array) -> Array:
        """Return ln[V(T)/V(T - cooling)] [-], the driving force for diffusion to a surface ``cooling`` [K] colder.

        V is the moles in the vapour phase. Here the value is the log of the gas's partial pressure at the surface over
        that in the bulk, as Colburn and Hougen have it.
        """
        relative_pressure_change = np.expm1(-cooling * self._log_pressure_per_kelvin(cooling))
        return np.asarray(np.log1p(-self._mole_ratio * relative_pressure_change))

    @property
    def diffusion_properties(self) -> tuple[Array, Array]:
        """Return the Lewis number of the vapour in the gas [-], and the vapour's own heat capacity [J/kg K]."""
        fluid = self.fluid
        gas = self.curve.gas_properties
        molar_diffusivity = fuller_diffusivity(
            self.temperature, (fluid.molar_mass, gas.molar_mass), (fluid.diffusion_volume, gas.diffusion_volume)
        )
        molar_heat_capacity = (
            self.slopes.vapour_capacity * fluid.molar_mass / (self.vapour_remaining + self.curve.equimolar_remaining)
        )
        lewis = self.saturated_phases.vapour_conductivity / (molar_heat_capacity * molar_diffusivity)
        return lewis, self._frozen_heat_capacity
