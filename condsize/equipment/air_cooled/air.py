"""The air side of an air cooler: heat transfer and pressure drop across the finned tubes, and the fans' power."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.kinds.air_cooled import AirCoolerLayout, air_cooler_of
from condsize.correlations.air_cooled import coefficient_on_bare_area, fin_efficiency
from condsize.equipment.channel import Hydraulics
from condsize.equipment.coolant_side import CoolantCoefficient
from condsize.equipment.in_tube.coolant import OutsideCoolant
from condsize.notices import Notice

FAN_COVERAGE = 0.4  # [-] of the face that the fans' rings cover: the least that API 661 allows (recalled)

# [W/m²K] The fins' efficiency for the fouling is taken at this coefficient. It is above any usual one, so the
# efficiency is low and the fouling's effect is on the safe side.
_COEFFICIENT_FOR_FOULING = np.full(1, 100.0)


class AirSide(OutsideCoolant):
    """The fouling, the wall, the fins and the air of an air cooler.

    The velocity in its ``Hydraulics`` is the face velocity, and the density is that of the entering air.
    """

    @property
    def layout(self) -> AirCoolerLayout:
        """Return the bank of tubes with its correlation, its circuits and its fans."""
        return air_cooler_of(self.case)

    @cached_property
    def face_area(self) -> Array:
        """Return the area of the bank's face, through which the air enters [m²]."""
        return self.layout.bank.face_area(self.size.tube_count, self.size.tube_length)

    @property
    def _correlation_name(self) -> str:
        """Return the name of the correlation for the air across the fins."""
        return self.layout.correlation.name

    @property
    def _correlation_error_band(self) -> float:
        """Return the relative error [-] within which the air's correlation holds about 95 % of the data."""
        return self.layout.correlation.error_band

    @cached_property
    def wetted_area_ratio(self) -> Array:
        """Return the finned area times its surface efficiency, over the root area [-]. The air's fouling is on it."""
        on_root_area = coefficient_on_bare_area(self.layout.bank, _COEFFICIENT_FOR_FOULING)
        return np.asarray(on_root_area / _COEFFICIENT_FOR_FOULING)

    @property
    def fouling_resistances(self) -> tuple[Array, Array]:
        """Return the fouling resistances of the fluid (inside) and the air (outside), on the root area [m²K/W]."""
        fluid_fouling, air_fouling = super().fouling_resistances
        if air_fouling.any():  # otherwise the fins' efficiency need not be worked out
            air_fouling = air_fouling / self.wetted_area_ratio
        return fluid_fouling, air_fouling

    def _max_mass_flux(self, flow: Array) -> Array:
        """Return the air's mass flux in the narrowest section between the tubes [kg/m²s]."""
        return np.asarray(flow / (self.face_area * self.layout.bank.free_flow_fraction))

    def _reynolds(self, flow: Array, viscosity: Array) -> Array:
        """Return the air's Reynolds number [-], on the narrowest section and the diameter at the base of the fins."""
        return np.asarray(self._max_mass_flux(flow) * self.layout.bank.fin_base_diameter / viscosity)

    def _coefficient_on_finned_area(self, flow: Array, temperature: Array) -> Array:
        """Return the air's coefficient on the whole outside area [W/m²K], before the fins' efficiency."""
        methods = self.case.methods
        if methods.coolant_coefficient is not None:
            return methods.coolant_coefficient
        bank = self.layout.bank
        viscosity, conductivity, heat_capacity = self.case.coolant_stream.coolant.get(
            temperature, "viscosity", "conductivity", "heat_capacity"
        )
        prandtl = viscosity * heat_capacity / conductivity
        nusselt = self.layout.correlation.nusselt(bank, self._reynolds(flow, viscosity), prandtl)
        return np.asarray(nusselt * conductivity / bank.fin_base_diameter * methods.coolant_scale)

    def coefficient(self, flow: Array, bulk_temperature: Array) -> CoolantCoefficient:
        """Return a function that gives the air's coefficient on the root area [W/m²K], with the fins' efficiency.

        The coefficient hardly changes with temperature, so one value at the mean of the nodes serves a whole zone.
        """
        mean_temperature = bulk_temperature.mean(axis=0) if bulk_temperature.ndim > 1 else bulk_temperature
        h = coefficient_on_bare_area(self.layout.bank, self._coefficient_on_finned_area(flow, mean_temperature))
        return lambda _: h

    def _hydraulics_of_one_shell(self, flow: Array, temperature: Array) -> Hydraulics:
        """Return the air's face velocity [m/s] and its pressure drop across the bank [Pa]."""
        mean_density, viscosity, conductivity, heat_capacity = self.case.coolant_stream.coolant.get(
            temperature, "density", "viscosity", "conductivity", "heat_capacity"
        )
        inlet_density = self._inlet_density()
        reynolds = self._reynolds(flow, viscosity)
        velocity_heads = self.layout.correlation.loss_coefficient(self.layout.bank, reynolds)
        return Hydraulics(
            velocity=flow / (inlet_density * self.face_area),
            reynolds=reynolds,
            prandtl=viscosity * heat_capacity / conductivity,
            density=inlet_density,
            friction=velocity_heads * self._max_mass_flux(flow) ** 2 / (2 * mean_density),
        )

    def check_model_range(self, hydraulics: Hydraulics) -> list[Notice]:
        """Return warnings for the points whose bank or flow is outside the range of the air's correlation."""
        return self.layout.correlation.check(self.layout.bank, hydraulics.reynolds)

    def result_columns(self, flow: Array, hydraulics: Hydraulics) -> dict[str, Array]:
        r"""Return a batch's columns for the face area [m²] and for the power that the fans absorb [W].

        The fans are in forced draught, and work against the bank's pressure drop and one velocity head at their rings:

        .. math::
            P = \frac{\dot m}{\rho \eta} \left(\Delta p + \frac{\rho v_{ring}^2}{2}\right)

        where :math:`\dot m` is the air's ``flow`` [kg/s], :math:`\rho` its inlet density [kg/m³] and :math:`\eta`
        the fans' efficiency [-].
        """
        ring_velocity = hydraulics.velocity / FAN_COVERAGE
        total_pressure = hydraulics.pressure_drop + hydraulics.density * ring_velocity**2 / 2
        volume_flow = flow / hydraulics.density
        return {
            "face_area_m2": self.face_area,
            "fan_power_W": volume_flow * total_pressure / self.layout.fan_efficiency,
        }

    def result_outputs(self, flow: Array, temperature: Array) -> dict[str, Any]:
        """Return the key "air" of a single result, which describes the bank and its fins in the units of its keys."""
        layout = self.layout
        bank = layout.bank
        tubes_per_row = self.size.tube_count / bank.rows
        circuits = self.size.tube_count / self.size.passes if layout.circuits is None else layout.circuits
        h = self._coefficient_on_finned_area(flow, temperature)
        return {
            "air": {
                "rows": int(single_value(bank.rows)),
                "tubes_per_row": single_value(tubes_per_row),
                "circuits": single_value(circuits),
                "pitch_m": single_value(bank.pitch),
                "row_pitch_m": single_value(bank.row_pitch),
                "face_width_m": single_value(tubes_per_row * bank.pitch),
                "h_outside_W_m2K": single_value(h),
                "fin_efficiency": single_value(fin_efficiency(bank, h)),
                "fin_conductivity_W_mK": single_value(bank.fin_conductivity),
                "fan_efficiency": single_value(layout.fan_efficiency),
            }
        }
