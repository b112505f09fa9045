"""The air across the finned tubes, and its fan."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import AirCoolerLayout, Case
from condsize.correlations.air_cooled import coefficient_on_bare_area, fin_efficiency
from condsize.equipment.channel import Hydraulics
from condsize.equipment.in_tube.coolant import JacketCoolant
from condsize.notices import Notice

FAN_SHARE = 0.4  # of the face that the fans' rings cover: the least that API 661 allows (recalled)
_BRISK = np.full(1, 100.0)  # W/m²K: an h above any usual one, at which the fins' efficiency discounts fouled area


def air_cooler_layout(case: Case) -> AirCoolerLayout:
    assert case.layout.air
    return case.layout.air


@dataclass(frozen=True)
class AirSide(JacketCoolant):
    """Its velocity is that at the face, at the inlet's density."""

    @property
    def plan(self) -> AirCoolerLayout:
        assert self.case.layout.air
        return self.case.layout.air

    @cached_property
    def face_area(self) -> Array:
        return self.plan.bank.face_area(self.size.tube_count, self.size.tube_length)

    @property
    def _model(self) -> str:
        return self.plan.correlation.name

    @property
    def error_band(self) -> float:
        return 0.0 if self.model_name == "fixed" else self.plan.correlation.error_band

    @cached_property
    def wetted_area_ratio(self) -> Array:
        return np.asarray(coefficient_on_bare_area(self.plan.bank, _BRISK) / _BRISK)

    @property
    def fouling_resistances(self) -> tuple[Array, Array]:
        fluid, air = super().fouling_resistances
        return fluid, air / self.wetted_area_ratio if air.any() else air

    def _reynolds(self, flow: Array, viscosity: Array) -> Array:
        return np.asarray(
            flow / (self.face_area * self.plan.bank.free_flow_fraction) * self.plan.bank.fin_base_diameter / viscosity
        )

    def _on_whole_area(self, flow: Array, temperature: Array) -> Array:
        methods, plan = self.case.methods, self.plan
        if methods.coolant_coefficient is not None:
            return methods.coolant_coefficient
        air = self.case.coolant_stream.coolant
        viscosity, conductivity, heat_capacity = air.get(temperature, "viscosity", "conductivity", "heat_capacity")
        nusselt = plan.correlation.nusselt(
            plan.bank, self._reynolds(flow, viscosity), viscosity * heat_capacity / conductivity
        )
        return np.asarray(nusselt * conductivity / plan.bank.fin_base_diameter * methods.coolant_scale)

    def coefficient(self, flow: Array, bulk: Array) -> Callable[[Array], Array]:
        """Air's h hardly changes with its temperature, so one value serves a whole zone."""
        mean = bulk.mean(axis=0) if bulk.ndim > 1 else bulk
        h = coefficient_on_bare_area(self.plan.bank, self._on_whole_area(flow, mean))
        return lambda _: h

    def _one_shell(self, flow: Array, temperature: Array) -> Hydraulics:
        cooling, bank, none = self.case.coolant_stream, self.plan.bank, np.zeros(1)
        density, viscosity, conductivity, heat_capacity = cooling.coolant.get(
            temperature, "density", "viscosity", "conductivity", "heat_capacity"
        )
        (entering,), reynolds = (
            cooling.coolant.get(cooling.inlet_temperature, "density"),
            self._reynolds(flow, viscosity),
        )
        drop = (
            self.plan.correlation.loss_coefficient(bank, reynolds)
            * (flow / (self.face_area * bank.free_flow_fraction)) ** 2
            / (2 * density)
        )
        prandtl = viscosity * heat_capacity / conductivity
        return Hydraulics(flow / (entering * self.face_area), reynolds, prandtl, entering, drop, none, none, none)

    def result_columns(self, flow: Array, found: Hydraulics) -> dict[str, Array]:
        """The fan is in forced draught, and loses the velocity head at its ring."""
        pressure = found.pressure_drop + found.density * (found.velocity / FAN_SHARE) ** 2 / 2
        return {
            "face_area_m2": self.face_area,
            "fan_power_W": flow / found.density * pressure / self.plan.fan_efficiency,
        }

    def result_outputs(self, flow: Array, temperature: Array) -> dict[str, Any]:
        plan, bank, tubes = self.plan, self.plan.bank, self.size.tube_count
        h = self._on_whole_area(flow, temperature)
        found = {
            "rows": int(single_value(bank.rows)),
            "tubes_per_row": single_value(tubes / bank.rows),
            "circuits": single_value(tubes / self.size.passes if plan.circuits is None else plan.circuits),
            "pitch_m": single_value(bank.pitch),
            "row_pitch_m": single_value(bank.row_pitch),
            "face_width_m": single_value(tubes / bank.rows * bank.pitch),
            "h_outside_W_m2K": single_value(h),
            "fin_efficiency": single_value(fin_efficiency(bank, h)),
            "fin_conductivity_W_mK": single_value(bank.fin_conductivity),
            "fan_efficiency": single_value(plan.fan_efficiency),
        }
        return {"air": found}

    def check_model_range(self, flow: Hydraulics) -> list[Notice]:
        return self.plan.correlation.check(self.plan.bank, flow.reynolds)
