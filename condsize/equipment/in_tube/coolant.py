"""The coolant outside tubes that hold the vapour."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.correlations.coolant.friction import SHELL_NOZZLE_LOSS
from condsize.correlations.shell import single_phase
from condsize.correlations.shell.baffles import BaffledBank
from condsize.correlations.shell.bell_delaware import CUT_RANGE, TubeBank
from condsize.equipment.channel import Hydraulics
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.shell_bundle import BundleInShell, make_baffled_bank, make_bundle
from condsize.geometry import standards
from condsize.geometry.bundle import Bundle
from condsize.notices import Notice, ValidityRange


@dataclass(frozen=True)
class JacketCoolant(CoolantSide):
    """In a jacket round each tube."""

    is_inside_tubes: ClassVar[bool] = False
    nozzle_velocity_heads: ClassVar[float] = 0.0

    @property
    def wetted_area_ratio(self) -> Array:
        return np.ones(1)

    @property
    def fouling_resistances(self) -> tuple[Array, Array]:
        case, tube = self.case, self.case.tube
        return case.fluid_stream.fouling * (tube.root_diameter / tube.inner_diameter), case.coolant_stream.fouling


@dataclass(frozen=True)
class CoolantPath(BundleInShell):
    """A coolant's way through its shell, at a known flow."""

    baffles: BaffledBank

    @property
    def bundle(self) -> Bundle:
        return self.baffles.bundle

    @property
    def bank(self) -> TubeBank:
        return self.baffles


@dataclass(frozen=True)
class ShellCoolant(JacketCoolant):
    """Across a baffled shell, round tubes with the vapour inside.

    Kern's method and Bell-Delaware disagree by a third on h and twofold on the drop, so each takes the worse.
    """

    nozzle_velocity_heads: ClassVar[float] = SHELL_NOZZLE_LOSS

    @property
    def _model(self) -> str:
        return "kern or bell-delaware"

    @property
    def error_band(self) -> float:
        return 0.0 if self.model_name == "fixed" else 0.3

    @cached_property
    def bundle(self) -> Bundle:
        return make_bundle(self.case, self.size)

    def _usual_nozzle(self, flow: Array, density: Array) -> Array:
        return standards.standard_nozzle_bore(flow, density, standards.MAX_UNPROTECTED_INLET_MOMENTUM)

    def bank(self, flow: Array) -> BaffledBank:
        """Its end spaces clear the nozzles that this flow needs."""
        shell, cooling = self.case.layout.shell, self.case.coolant_stream
        if (bore := shell.coolant_nozzle) is None:
            (density,) = cooling.coolant.get(cooling.inlet_temperature, "density")
            exact = standards.bore_for_momentum_flux(
                flow / shell.in_parallel, density, standards.MAX_UNPROTECTED_INLET_MOMENTUM
            )
            bore = standards.ramp_up_to_standard_bore(exact * (not cooling.is_isothermal))
        return make_baffled_bank(self.case, self.bundle, self.size.tube_length, bore, bore)

    def _kern_flux(self, flow: Array, bank: BaffledBank) -> Array:
        return np.asarray(flow / (bank.approach_area * self.bundle.gap_fraction))

    def _modelled(self, flow: Array, bulk: Array) -> Callable[[Array], Array]:
        coolant, diameter = self.case.coolant_stream.coolant, self.bundle.equivalent_diameter
        viscosity, conductivity, heat_capacity = coolant.get(bulk, "viscosity", "conductivity", "heat_capacity")
        flow, bank = flow / self.case.layout.shell.in_parallel, self.bank(flow)
        kern = single_phase.kern_nusselt(
            self._kern_flux(flow, bank) * diameter / viscosity, viscosity * heat_capacity / conductivity
        )
        h = np.minimum(
            kern * bank.end_space_factor * conductivity / diameter,
            bank.coefficient(flow, viscosity, conductivity, heat_capacity),
        )
        h = h * self.case.methods.coolant_scale
        return lambda wall: h * (viscosity / coolant.get(wall, "viscosity")[0]) ** 0.14

    def _one_shell(self, flow: Array, temperature: Array) -> Hydraulics:
        density, viscosity, conductivity, heat_capacity = self.case.coolant_stream.coolant.get(
            temperature, "density", "viscosity", "conductivity", "heat_capacity"
        )
        flow, bank = flow / self.case.layout.shell.in_parallel, self.bank(flow)
        kern = single_phase.kern_pressure_drop(
            self.bundle, self._kern_flux(flow, bank), bank.equivalent_crossings / bank.stream_count, density, viscosity
        )
        drop, none = np.maximum(kern, np.add(*bank.pressure_drops(flow, density, viscosity))), np.zeros(1)
        prandtl = viscosity * heat_capacity / conductivity
        return Hydraulics(
            flow / (density * bank.crossflow_area),
            bank.reynolds(flow, viscosity),
            prandtl,
            density,
            drop,
            none,
            none,
            none,
        )

    def check_model_range(self, flow: Hydraulics) -> list[Notice]:
        span = ValidityRange("The coolant's Reynolds number", 2000, 1e6, ",.0f")
        return [
            span.check(flow.reynolds, "Kern's correlation", "coolant-model-range"),
            CUT_RANGE.check(self.case.layout.shell.baffle_cut, "Bell-Delaware", "coolant-model-range"),
        ]
