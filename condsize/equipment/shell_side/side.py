"""Vapour in the shell: its film on horizontal tubes, its flow across them, and its pool."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from condsize.arrays import GRAVITY, Array, Mask, single_value
from condsize.correlations.fins.areas import area_ratios, uniform_fin_efficiency
from condsize.correlations.fins.nusselt import row_factor, shear_factor, shear_group
from condsize.correlations.shell import single_phase
from condsize.correlations.shell.bell_delaware import CUT_RANGE, REYNOLDS_RANGE, TubeBank
from condsize.equipment.condensing_side import MAX_NOZZLE_LOSS_FRACTION, CondensingSide, FilmCoefficient, InletNozzles
from condsize.equipment.shell_bundle import BundleInShell, make_baffled_bank, make_bundle
from condsize.equipment.surface import CondensingSurface
from condsize.geometry import standards
from condsize.geometry.bundle import Bundle
from condsize.notices import Notice, ValidityRange
from condsize.properties.phases import Phases
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance

ROUNDING_TOLERANCE = 1e-9
LEAST_EXPANSION = 2e-4  # 1/K, of water at 20 °C: for the pool of a mixture whose own is not given
MAX_NOZZLE_TO_SHELL_RATIO = 0.75  # of the shell's bore


@dataclass(frozen=True)
class ShellSide(CondensingSide, BundleInShell):
    """Horizontal tubes."""

    @property
    def gauss_node_count(self) -> int:
        return 8 if self.includes_vapour_shear else 3

    @property
    def described(self) -> bool:
        return self.case.layout.shell.tema_type is not None

    def with_length(self, length: Array) -> Self:
        other = super().with_length(length)
        vars(other).update({name: kept for name, kept in vars(self).items() if name in _WHATEVER_THE_LENGTH})
        return other

    @cached_property
    def inlet(self) -> LocalState:
        return self.heat_balance.curve.saturated_inlet

    @cached_property
    def inlet_density(self) -> Array:
        """Of both phases together, with the superheat."""
        load, phases = self.heat_balance, self.inlet.phases
        return np.asarray(
            phases.vapour_density / phases.quality * load.inlet_dew_point / (load.inlet_dew_point + load.superheat)
        )

    @cached_property
    def _usual_momentum(self) -> Array:
        return np.asarray(
            np.minimum(
                standards.MAX_UNPROTECTED_INLET_MOMENTUM,
                MAX_NOZZLE_LOSS_FRACTION * self.heat_balance.curve.saturation.inlet_pressure,
            )
        )

    @cached_property
    def inlet_bore(self) -> Array:
        """The inlet's bore: as given, or the least for the usual ρv² that the shell can take. It is not rounded.

        An X shell can have any number along its length, and this is then the bore of their area.
        """
        shell = self.case.layout.shell
        if shell.inlet_nozzle is not None:
            return shell.inlet_nozzle
        bore = standards.bore_for_momentum_flux(self.flow_per_shell, self.inlet_density, self._usual_momentum)
        return np.asarray(bore if shell.tema_type == "X" else np.minimum(bore, self.widest_nozzle))

    @cached_property
    def widest_nozzle(self) -> Array:
        return MAX_NOZZLE_TO_SHELL_RATIO * make_bundle(self.case, self.size).shell_diameter

    def momentum_in(self, bore: Array) -> Array:
        """ρv² of the inlet in a nozzle."""
        return standards.momentum_flux(self.flow_per_shell, self.inlet_density, bore)

    @property
    def nozzle_pressure_drop(self) -> Array:
        """1.5 velocity heads in and 0.5 out (recalled). The outlet is taken as sized for no more than the usual ρv²."""
        momentum = self.momentum_in(self.inlet_bore)
        return np.asarray(0.75 * momentum + 0.25 * np.minimum(momentum, self._usual_momentum))

    @cached_property
    def bundle(self) -> Bundle:
        if not self.described:
            return make_bundle(self.case, self.size)
        given = self.case.layout.shell.inlet_nozzle
        return make_bundle(
            self.case, self.size, np.fmin(self.inlet_bore, self.widest_nozzle) if given is None else given
        )

    @cached_property
    def bank(self) -> TubeBank:
        """A path that is not described is taken as an X shell's."""
        case, shell = self.case, self.case.layout.shell
        if not shell.has_baffles:
            return TubeBank(self.bundle, case.tube, self.size.tube_length, area=shell.crossflow_area)
        return make_baffled_bank(case, self.bundle, self.size.tube_length, *self._end_bores)

    @cached_property
    def _end_bores(self) -> tuple[Array, Array]:
        """Of the inlet as it would be bought, and roughly of the wider of the drain and the vent."""
        given, load = self.case.layout.shell.inlet_nozzle, self.heat_balance
        drain = standards.bore_for_momentum_flux(
            self.flow_per_shell, self.inlet.phases.liquid_density, standards.MAX_DRAIN_MOMENTUM
        )
        outlet = np.fmax(drain, self.inlet_bore * np.sqrt(load.vent_flow / load.total_flow))
        return standards.ramp_up_to_standard_bore(self.inlet_bore) if given is None else given, outlet

    @property
    def rows(self) -> Array:
        return self.bundle.rows if self.case.layout.tubes_per_column is None else self.case.layout.tubes_per_column

    @property
    def _flow(self) -> Array:
        """Through the bank."""
        return self.flow_per_shell / 2 if self.case.layout.shell.tema_type == "J" else self.flow_per_shell

    @property
    def mass_flux(self) -> Array:
        return self._flow / self.bank.crossflow_area

    @cached_property
    def approach_velocity(self) -> Array:
        """Of the entering vapour over the shell's whole width, as if saturated."""
        if self.case.fluid_stream.approach_velocity is not None:
            return self.case.fluid_stream.approach_velocity
        phases = self.inlet.phases
        return np.asarray(self._flow * phases.quality / (phases.vapour_density * self.bank.approach_area))

    @property
    def includes_vapour_shear(self) -> bool:
        """Only on plain tubes, and only where the spec fixes the vapour's path."""
        case = self.case
        fixed_path = case.fluid_stream.approach_velocity is not None or self.described
        return fixed_path and case.tube.type == "plain" and case.methods.condensation_model not in ("fixed", "measured")

    def condensing_coefficient(
        self, place: LocalState, surface: CondensingSurface, superheat_share: Array
    ) -> FilmCoefficient:
        """The bundle's mean h. Superheat given up to a wet wall joins the latent heat, and h goes as its ¼ power."""
        case = self.case
        if case.methods.condensing_coefficient is not None:
            return surface.coefficient
        factor = (
            row_factor(self.rows, surface.row_exponent) * (1 + superheat_share) ** 0.25 * case.methods.condensing_scale
        )
        if (
            place.local_pressure is not None or not case.fluid_stream.is_isothermal
        ):  # the surface knows one state of the fluid
            typical = 0.3 * (surface.dew_point - case.coolant_stream.inlet_temperature)
            factor = (
                factor
                * place.film_factor
                * place.film(typical).gravity_group
                / surface.fluid.film(surface.dew_point, typical).gravity_group
            )
        if not self.includes_vapour_shear:
            return lambda delta_t, to_coolant: factor * surface.coefficient(delta_t, to_coolant)
        here, inlet = place.phases, self.inlet.phases
        velocity = self.approach_velocity * here.quality / here.vapour_density * (inlet.vapour_density / inlet.quality)
        velocity = velocity * self.bank.crossflow_fraction if case.fluid_stream.approach_velocity is None else velocity
        # F goes as 1/ΔT but for the film's properties, which move the gain by under 1 %.
        typical = 0.3 * (place.temperature - case.coolant_stream.inlet_temperature)
        group = shear_group(case.tube, place.film(typical), velocity) * typical
        return lambda delta_t, to_coolant: (
            factor * surface.coefficient(delta_t, to_coolant) * shear_factor(group / delta_t)
        )

    def _on_root(self, h: Array) -> Array:
        """One h over the whole outside area."""
        tube = self.case.tube
        if not tube.has_low_fins:
            return h
        root, flanks, tip = area_ratios(tube)
        return np.asarray(h * (root + uniform_fin_efficiency(tube, h) * (flanks + tip)))

    def _still_gas(self, place: LocalState, difference: Array) -> Array:
        """Free convection on the cylinder over the fins, driven by half the temperature difference."""
        phases = place.phases
        properties = (
            phases.vapour_density,
            phases.vapour_viscosity,
            phases.vapour_conductivity,
            phases.vapour_heat_capacity,
        )
        return self._free_convection(*properties, difference / (2 * phases.temperature))

    def _free_convection(
        self, density: Array, viscosity: Array, conductivity: Array, heat_capacity: Array, swell: Array
    ) -> Array:
        tube, prandtl = self.case.tube, viscosity * heat_capacity / conductivity
        rayleigh = GRAVITY * swell * tube.outer_diameter**3 * (density / viscosity) ** 2 * prandtl
        return single_phase.churchill_chu(rayleigh, prandtl) * conductivity / tube.root_diameter

    def vapour_phase_coefficient(self, place: LocalState, difference: Array) -> Array:
        phases = place.phases
        if phases.gas_coefficient is not None:
            return self._on_root(phases.gas_coefficient)
        properties = (phases.vapour_viscosity, phases.vapour_conductivity, phases.vapour_heat_capacity)
        forced = self._on_root(self.bank.coefficient(self._flow * phases.quality, *properties))
        return np.asarray(np.cbrt(forced**3 + self._still_gas(place, difference) ** 3))

    def friction_pressure_drop(self, place: LocalState) -> Array:
        phases = place.phases
        liquid, vapour = (
            (phases.liquid_density, phases.liquid_viscosity),
            (phases.vapour_density, phases.vapour_viscosity),
        )
        return self.bank.two_phase_pressure_drop(self._flow, phases.quality, liquid, vapour)

    @cached_property
    def _kern_flux(self) -> Array:
        """Of the entering vapour, between the tubes of the centre row."""
        return self.inlet.phases.vapour_density * self.approach_velocity / self.bundle.gap_fraction

    @property
    def _kern_reynolds(self) -> Array:
        return np.asarray(
            np.maximum(self._kern_flux * self.bundle.equivalent_diameter / self.inlet.phases.vapour_viscosity, 1e-6)
        )

    def estimate_pressure_drop(self) -> Array:
        """Of a solid bundle that is crossed once, without nozzles. Kern's rule: the mean of the two ends' drops."""
        phases, load = self.inlet.phases, self.heat_balance
        left = load.vent_flow / load.total_flow / phases.quality
        whole = single_phase.kern_pressure_drop(
            self.bundle, self._kern_flux, 1.0, phases.vapour_density, phases.vapour_viscosity
        )
        return np.asarray(whole * (1 + left**2) / 2 * self.case.layout.shell.in_series)

    def desuperheating_coefficient(self) -> Array | None:
        """Superheated vapour alone across the tubes, with the saturated vapour's viscosity and conductivity."""
        load, phases = self.heat_balance, self.inlet.phases
        viscosity, conductivity = phases.vapour_viscosity, phases.vapour_conductivity
        heat_capacity = self.case.fluid_stream.fluid.vapour_heat_capacity(load.dew_point, load.superheat)
        if self.described:
            return self._on_root(self.bank.coefficient(self._flow, viscosity, conductivity, heat_capacity))
        nusselt = single_phase.kern_nusselt(self._kern_reynolds, viscosity * heat_capacity / conductivity)
        return self._on_root(nusselt * conductivity / self.bundle.equivalent_diameter)

    def subcooling_coefficient(self, load: HeatBalance) -> FilmCoefficient:
        """Condensate round flooded tubes. When still, it sees the cylinder over the fins: the gaps are too narrow."""
        case = self.case
        if (fixed := case.methods.subcooling_coefficient) is not None:
            return lambda *_: fixed
        names = ("density", "viscosity", "conductivity", "heat_capacity", "expansion")
        density, viscosity, conductivity, heat_capacity, expansion = case.fluid_stream.fluid.get(
            load.condensate_temperature - (load.condensate_cooling + load.subcooling) / 2,
            *(f"liquid_{name}" for name in names),
        )
        expansion = np.nan_to_num(expansion, nan=LEAST_EXPANSION)
        if case.layout.subcooler and (velocity := case.layout.subcooler.velocity) is not None:
            bank = TubeBank(self.bundle, case.tube, self.size.tube_length)
            h = self._on_root(
                bank.coefficient(density * velocity * bank.crossflow_area, viscosity, conductivity, heat_capacity)
            )
            return lambda *_: h
        return lambda delta_t, _: self._free_convection(
            density, viscosity, conductivity, heat_capacity, expansion * delta_t
        )

    def warnings(self, dry: Mask | None, flooded_share: Array | None) -> list[Notice]:
        case, size, notices = self.case, self.size, list[Notice]()
        if self.described:
            reynolds = self.bank.reynolds(self._flow, self.inlet.phases.vapour_viscosity)
            notices.append(CUT_RANGE.check(case.layout.shell.baffle_cut, "Bell-Delaware", "shell-model-range"))
            notices.append(REYNOLDS_RANGE.check(reynolds, "Bell-Delaware", "shell-model-range"))
        elif dry is not None:
            span = ValidityRange("The dry vapour's Reynolds number", 2000, 1e6, ",.0f")
            notices.append(span.check(self._kern_reynolds, "Kern's correlation", "model-range").restricted_to(dry))
        if flooded_share is not None and not case.layout.subcooler:
            message = (
                "Subcooling floods {share:.0%} of the tubes, more than the first pass or a third of the bundle. "
                "A separate, baffled subcooler would be smaller; for one of fixed tubes, give [subcooler]."
            )
            large = flooded_share > np.minimum(1 / size.passes, 1 / 3)
            notices.append(Notice("subcooling-area", large, message, {"share": flooded_share}))
        if self.described:
            momentum = self.momentum_in(self.inlet_bore)
            message = (
                "The vapour enters with a ρv² of {momentum:momentum_flux}, and TEMA allows {limit:momentum_flux} "
                "into a bundle. "
                "Use a larger shell.inlet_nozzle, a vapour belt or a wider shell."
            )
            limit = standards.MAX_ENTRANCE_MOMENTUM
            notices.append(Notice("nozzle-momentum", momentum > limit, message, {"momentum": momentum, "limit": limit}))
        wide = "The shell's bore of {bore:size} is more than its length. "
        wide += "Use fewer passes, or set shell.in_parallel." if (size.passes > 1).all() else "Set shell.in_parallel."
        deep = "bundle.rows is more than the number of tubes; it is the mean count in one vertical column."
        material = case.tube_metal.material
        attacked = bool(material and material.copper_alloy) and case.fluid_stream.fluid.contains("Ammonia")
        return [
            *notices,
            Notice(
                "squat-bundle",
                standards.is_wider_than_long(size.tube_length, self.bundle.shell_diameter) & case.is_design,
                wide,
                {"bore": self.bundle.shell_diameter},
            ),
            Notice("too-many-rows", self.rows > size.tube_count, deep),
            Notice("material", attacked, "Ammonia attacks copper and its alloys. Choose steel or titanium."),
        ]

    def outlet_nozzle_bores(self, left: Phases) -> tuple[Array, Array]:
        return self._outlet_bores(
            left, np.minimum(standards.MAX_UNPROTECTED_INLET_MOMENTUM, self.momentum_in(self.inlet_bore))
        )

    def flow_outputs(self) -> dict[str, Array]:
        return {"momentum": self.momentum_in(self.inlet_bore)} if self.described else {}

    def result_outputs(
        self, delta_t: Array, h_fluid: Array, h_coolant: Array
    ) -> dict[str, Callable[[], Array | bool | None]]:
        return {
            "bundle_diameter_m": lambda: self.bundle.diameter,
            "rows": lambda: self.rows,
            "vapour_velocity_m_s": lambda: self.approach_velocity,
            "vapour_shear": lambda: self.includes_vapour_shear,
        }

    @property
    def inlet_velocity(self) -> Array:
        return self.mass_flux / self.inlet_density if self.described else self.approach_velocity

    @property
    def included_nozzle_pressure_drop(self) -> Array | None:
        return self.nozzle_pressure_drop if self.described else None

    def inlet_nozzles(self) -> InletNozzles:
        """In standard bores. The pressure drop is charged for the exact bore, which is no larger."""
        sized = self.case.layout.shell.inlet_nozzle is None
        count = int(np.ceil(single_value(np.fmax(self.inlet_bore / self.widest_nozzle, 1)) ** 2 - 1e-9)) if sized else 1
        exact, flow, density = self.inlet_bore / np.sqrt(count), self.flow_per_shell / count, self.inlet_density
        entering = self.momentum_in(self.inlet_bore)
        bore = standards.standard_nozzle_bore(flow, density, entering * (1 + 1e-9)) if sized else exact
        return InletNozzles(flow, density, np.where(bore > self.bundle.shell_diameter, exact, bore), count)


_WHATEVER_THE_LENGTH = {
    "inlet",
    "inlet_density",
    "_usual_momentum",
    "inlet_bore",
    "widest_nozzle",
    "bundle",
    "_end_bores",
}
