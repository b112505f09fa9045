"""Everything behind the condensate film in a unit of a given size: the fouling, the wall and the coolant."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

import numpy as np

from condsize.arrays import Array, Real
from condsize.case.model import Case, Size
from condsize.correlations import hei
from condsize.correlations.coolant.friction import TUBE_NOZZLE_LOSS
from condsize.equipment.channel import PRESSURE_DROP_PARTS, Channel, Hydraulics
from condsize.geometry import standards
from condsize.notices import Notice

# A function that returns the coolant's film coefficient on the root area [W/m²K]. Its argument is the temperature of
# the surface that the coolant wets [K].
CoolantCoefficient: TypeAlias = Callable[[Array], Array]

_NO_RESISTANCE_COEFFICIENT = 1e10  # [W/m²K] stands for the coolant behind a wall whose temperature is given


def wall_resistance(case: Case) -> Array:
    """Return the resistance of the tube's wall on the root area [m²K/W].

    It is 0 if the spec gives the wall's temperature, and also if it gives U and names no metal.
    """
    if case.coolant_stream.is_fixed_wall:
        return np.zeros(1)
    return np.nan_to_num(case.tube.wall_resistance) if case.methods.bypasses_films else case.tube.wall_resistance


@dataclass(frozen=True)
class CoolantSide:
    """The fouling, the wall and a coolant that flows inside the tubes. Subclasses put the coolant outside them.

    Every ``flow`` that a method takes is the coolant's mass flow through the whole unit [kg/s], unless it says
    otherwise.

    Attributes
    ----------
    case : Case
        The batch of condensers.
    size : Size
        The number of tubes, their passes and their length.
    is_inside_tubes : bool
        Whether the coolant flows inside the tubes.
    nozzle_velocity_heads : float
        The velocity heads that the coolant loses in its two nozzles together [-]. It is 0 if there are none.
    """

    is_inside_tubes: ClassVar[bool] = True
    nozzle_velocity_heads: ClassVar[float] = TUBE_NOZZLE_LOSS

    case: Case
    size: Size

    @cached_property
    def channel(self) -> Channel:
        """Return the model of one of the channels that carry the coolant; by default, the bore of a tube."""
        return Channel(self.case.coolant_stream.coolant, self.case.tube, self.case.methods)

    @cached_property
    def _parallel_channel_count(self) -> Array:
        """Return the number of channels [-] that share the coolant's flow, in all the shells that run in parallel."""
        return self.case.open_tube_count(self.size) / self.size.passes * self.case.layout.shell.in_parallel

    def _inlet_density(self) -> Array:
        """Return the coolant's density at its inlet temperature [kg/m³]."""
        stream = self.case.coolant_stream
        return stream.coolant.get(stream.inlet_temperature, "density")[0]

    # The wall and the fouling

    @property
    def wetted_area_ratio(self) -> Array:
        """Return the area to which the coolant's fouling resistance refers, over the root area [-]."""
        return self.case.tube.inner_diameter / self.case.tube.root_diameter

    @property
    def fouling_resistances(self) -> tuple[Array, Array]:
        """Return the fouling resistances of the fluid and of the coolant, both on the root area [m²K/W]."""
        case = self.case
        tube = case.tube
        outside = case.fluid_stream.fouling * tube.root_area / tube.outside_area
        inside = case.coolant_stream.fouling * (tube.root_diameter / tube.inner_diameter)
        return outside, inside

    @cached_property
    def wall_and_fouling_resistance(self) -> Array:
        """Return the sum of the wall's resistance and both fouling resistances, on the root area [m²K/W]."""
        return np.asarray(wall_resistance(self.case) + sum(self.fouling_resistances))

    # The coolant's film

    @property
    def _has_fixed_coefficient(self) -> bool:
        """Return whether no correlation is used, because the spec gives the coefficient or a wall's temperature."""
        return self.case.coolant_stream.is_isothermal or self.case.methods.coolant_coefficient is not None

    @property
    def model_name(self) -> str:
        """Return the name of the model that gives the coolant's coefficient, or "fixed" if none is used."""
        return "fixed" if self._has_fixed_coefficient else self._correlation_name

    @property
    def _correlation_name(self) -> str:
        """Return the name of the correlation for the coolant in its channel."""
        return self.channel.model_name

    @property
    def error_band(self) -> float:
        """Return the relative error [-] of the coolant's coefficient that holds about 95 % of the data; 0 if fixed."""
        return 0.0 if self._has_fixed_coefficient else self._correlation_error_band

    @property
    def _correlation_error_band(self) -> float:
        """Return the relative error [-] within which the channel's correlation holds about 95 % of the data."""
        return self.channel.error_band

    def coefficient(self, flow: Array, bulk_temperature: Array) -> CoolantCoefficient:
        """Return a function that gives the coolant's film coefficient on the root area [W/m²K].

        Parameters
        ----------
        flow : Array
            The coolant's mass flow through the whole unit [kg/s].
        bulk_temperature : Array
            The coolant's temperature at each node [K].

        Returns
        -------
        CoolantCoefficient
            A function of the temperature of the surface that the coolant wets [K], which sets its viscosity there.
        """
        if not self._has_fixed_coefficient:
            return self._coefficient_by_correlation(flow, bulk_temperature)
        given = self.case.methods.coolant_coefficient
        fixed = np.full(1, _NO_RESISTANCE_COEFFICIENT) if given is None else given
        return lambda _: fixed * self.channel.wetted_area_ratio

    def _coefficient_by_correlation(self, flow: Array, bulk_temperature: Array) -> CoolantCoefficient:
        """Return a function of the wall's temperature [K] that gives the channel's h on the root area [W/m²K]."""
        flow_per_channel = flow / self._parallel_channel_count
        convection, viscosity = self.channel.convection(flow_per_channel, bulk_temperature, self.size.tube_length)
        coolant = self.case.coolant_stream.coolant
        return lambda wall_temperature: convection.coefficient(
            viscosity / coolant.get(wall_temperature, "viscosity")[0]
        )

    def check_model_range(self, hydraulics: Hydraulics) -> list[Notice]:
        """Return warnings for the points at which this flow is outside the range of the coolant's correlation."""
        if self._has_fixed_coefficient:
            return []
        return self.channel.check_model_range(hydraulics.reynolds, hydraulics.prandtl, self.size.tube_length)

    # The overall coefficient

    def service_resistance(self, film_to_coolant: Array, gas_resistance: Real, flow: Array) -> Array:
        """Return the overall resistance 1/U in service, on the root area [m²K/W].

        Parameters
        ----------
        film_to_coolant : Array
            The sum of the resistances of both films, the wall and the fouling, on the root area [m²K/W].
        gas_resistance : Array or float
            The resistance of the vapour phase ahead of the film, on the root area [m²K/W].
        flow : Array
            The coolant's mass flow through the whole unit [kg/s], which HEI's method needs.

        Returns
        -------
        Array
            The sum of the two, divided by any cleanliness factor [m²K/W]. A U that the spec gives replaces the first
            of them, and HEI's replaces both.
        """
        case = self.case
        if case.methods.overall_coefficient is not None:
            return np.asarray(case.given_overall_resistance + gas_resistance)
        if case.methods.uses_hei:
            return self.hei_service_resistance(flow)
        total = film_to_coolant + gas_resistance
        return total if case.layout.cleanliness is None else total / case.layout.cleanliness

    def hei_clean_coefficient(self, flow: Array) -> Array:
        """Return HEI's clean overall coefficient on the outside area [W/m²K], for the unit's flow of water [kg/s]."""
        case = self.case
        velocity = flow / (self._parallel_channel_count * case.coolant_flow_area * self._inlet_density())
        clean = hei.clean_coefficient(case.tube, velocity, case.coolant_stream.inlet_temperature)
        return clean * case.methods.hei_scale

    def hei_service_resistance(self, flow: Array) -> Array:
        """Return HEI's 1/U in service on the outside area [m²K/W], for the unit's flow of water [kg/s].

        The clean value is corrected by the cleanliness factor or by the fouling resistances, whichever costs more.
        """
        clean_resistance = 1 / self.hei_clean_coefficient(flow)
        given = self.case.layout.cleanliness
        cleanliness = hei.default_cleanliness(self.case.tube_metal.material) if given is None else given
        return np.asarray(np.maximum(clean_resistance / cleanliness, clean_resistance + sum(self.fouling_resistances)))

    # The pressure drop and the nozzles

    def hydraulics(self, flow: Array, temperature: Array) -> Hydraulics:
        """Return the coolant's velocity [m/s] and its pressure drops [Pa] from flange to flange of the whole unit.

        Parameters
        ----------
        flow : Array
            The coolant's mass flow through the whole unit [kg/s].
        temperature : Array
            The coolant's mean temperature [K].

        Returns
        -------
        Hydraulics
            The flow, with the drops summed over the shells in series. The velocity and the friction are NaN if the
            spec gives a wall's or a boiling coolant's temperature, since there is then no flow to follow.
        """
        shell = self.case.layout.shell
        if self.case.coolant_stream.is_isothermal:
            flow = flow * np.nan
        one_shell = self._hydraulics_of_one_shell(flow, temperature)
        if self.nozzle_velocity_heads:
            momentum = standards.momentum_flux(flow / shell.in_parallel, one_shell.density, self.nozzle_bore(flow))
            one_shell = replace(one_shell, nozzles=self.nozzle_velocity_heads * momentum / 2)
        if shell.in_series == 1:
            return one_shell
        in_series = {part: shell.in_series * getattr(one_shell, part) for part in PRESSURE_DROP_PARTS}
        return replace(one_shell, **in_series)

    def _hydraulics_of_one_shell(self, flow: Array, temperature: Array) -> Hydraulics:
        """Return the coolant's velocity [m/s] and pressure drops [Pa] in the channels of one shell, without nozzles."""
        size = self.size
        open_channels = Size(self._parallel_channel_count * size.passes, size.passes, size.tube_length)
        return self.channel.hydraulics(flow, temperature, open_channels)

    def nozzle_bore(self, flow: Array) -> Array:
        """Return the bore [m] of the coolant's inlet and outlet nozzles on each shell, for the unit's flow [kg/s]."""
        shell = self.case.layout.shell
        if shell.coolant_nozzle is not None:
            return shell.coolant_nozzle
        return self._default_nozzle_bore(flow / shell.in_parallel, self._inlet_density())

    def _default_nozzle_bore(self, flow_per_shell: Array, density: Array) -> Array:
        """Return the smallest standard bore [m] that has the flow area of a pass and is within TEMA's tube-side ρv².

        The first condition lets a unit keep the same nozzles at every usual flow.
        """
        bore_of_a_pass = self.case.tube.inner_diameter * np.sqrt(self.size.tube_count / self.size.passes)
        bore_at_limit = standards.bore_for_momentum_flux(flow_per_shell, density, standards.MAX_TUBE_SIDE_MOMENTUM)
        return standards.round_up_to_standard_bore(np.fmax(bore_of_a_pass, bore_at_limit))

    # Outputs

    def result_outputs(self, flow: Array, temperature: Array) -> dict[str, Any]:
        """Return the values that only this kind of coolant side adds to a result, in SI, by result key.

        The coolant has this mass flow [kg/s] and this mean temperature [K]. By default there are no such values.
        """
        return {}

    def result_columns(self, flow: Array, hydraulics: Hydraulics) -> dict[str, Array]:
        """Return a batch's columns for the face area [m²] and the fans' power [W], which are NaN without fans."""
        return {"face_area_m2": np.full(1, np.nan), "fan_power_W": np.full(1, np.nan)}
