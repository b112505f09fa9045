"""Vapour that condenses in a horizontal shell: its flow across the tubes, its film on them, and its pool."""

from __future__ import annotations

from functools import cached_property
from typing import Self

import numpy as np

from condsize.arrays import GRAVITY, Array, Mask, single_value
from condsize.correlations.fins.areas import area_ratios, uniform_fin_efficiency
from condsize.correlations.fins.nusselt import row_factor, shear_factor, shear_group
from condsize.correlations.shell import single_phase
from condsize.correlations.shell.bell_delaware import CUT_RANGE, REYNOLDS_RANGE, TubeBank
from condsize.equipment.condensing_side import (
    MAX_NOZZLE_LOSS_FRACTION,
    CondensingSide,
    FilmCoefficient,
    InletNozzles,
    LazyOutputs,
    mean_subcooling_temperature,
)
from condsize.equipment.shell_bundle import KERN_REYNOLDS_LIMITS, BundleInShell, make_baffled_bank, make_bundle
from condsize.equipment.shell_side.checks import (
    check_inlet_momentum,
    check_metal,
    check_pool_size,
    check_proportions,
    check_tubes_per_column,
)
from condsize.equipment.surface import CondensingSurface
from condsize.geometry import standards
from condsize.geometry.bundle import Bundle
from condsize.notices import Notice, ValidityRange
from condsize.properties.phases import Phases
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance

MAX_NOZZLE_TO_SHELL_RATIO = 0.75  # [-] the widest inlet that a shell can take, over the shell's bore
ROUNDING_TOLERANCE = 1e-9  # [-] keeps a value that is exactly at a step from being rounded up to the next

_INLET_VELOCITY_HEADS = 1.5  # [-] lost in the inlet nozzle (recalled)
_OUTLET_VELOCITY_HEADS = 0.5  # [-] lost in the outlet nozzle (recalled)
_TYPICAL_FILM_FRACTION = 0.3  # [-] the film's ΔT over that to the entering coolant, where only its properties matter
_DEFAULT_EXPANSION = 2e-4  # [1/K] that of water at 20 °C, for a condensate whose own is not known
_MIN_REYNOLDS = 1e-6  # [-] keeps Kern's correlation finite where there is no flow

# The cached properties of ShellSide that stay the same when the tubes' length changes.
_INDEPENDENT_OF_LENGTH = frozenset(
    {"inlet", "inlet_density", "_usual_inlet_momentum", "inlet_bore", "max_inlet_bore", "bundle", "_end_nozzle_bores"}
)


class ShellSide(CondensingSide, BundleInShell):
    r"""Vapour in the shell, outside horizontal tubes.

    The mean condensing coefficient of the bundle is

    .. math::
        h_o = h_1 N^{-n} (1 + s)^{1/4} f_{shear}

    where :math:`h_1` is the coefficient of one tube in still vapour, on its root area [W/m²K]; :math:`N` is the number
    of tubes in a column and :math:`n` the row exponent [-]; :math:`s` is the superheat that is given up to the wet
    wall, over the latent heat [-]; and :math:`f_{shear}` is the gain from the vapour's velocity by Rose (1984,
    recalled), which is 1 unless ``includes_vapour_shear`` [-].

    If the spec describes the shell, the flow across it follows the Bell-Delaware method. If not, the bundle is taken
    to be crossed once, and follows Kern (1950).
    """

    def with_length(self, length: Array) -> Self:
        """Return a copy of this side whose tubes have this length [m], keeping the cached values that still hold."""
        copy = super().with_length(length)
        vars(copy).update({name: value for name, value in vars(self).items() if name in _INDEPENDENT_OF_LENGTH})
        return copy

    @property
    def shell_is_described(self) -> bool:
        """Return whether the spec gives the shell's type or its baffles, so that the vapour's path is known."""
        return self.case.layout.shell.tema_type is not None

    # The inlet and the nozzles

    @cached_property
    def inlet(self) -> LocalState:
        """Return the state of the entering fluid at its dew point, without any superheat."""
        return self.heat_balance.curve.saturated_inlet

    @cached_property
    def inlet_density(self) -> Array:
        """Return the density of the entering stream [kg/m³], with any liquid that it carries and any superheat."""
        dew_point = self.heat_balance.inlet_dew_point
        phases = self.inlet.phases
        saturated_density = phases.vapour_density / phases.quality  # the liquid's volume is neglected
        return np.asarray(saturated_density * dew_point / (dew_point + self.heat_balance.superheat))

    @cached_property
    def _usual_inlet_momentum(self) -> Array:
        """Return the ρv² [kg/m s²] for which an inlet is sized: TEMA's limit, or 2 % of the pressure if less."""
        allowed_loss = MAX_NOZZLE_LOSS_FRACTION * self.heat_balance.curve.saturation.inlet_pressure
        return np.asarray(np.minimum(standards.MAX_UNPROTECTED_INLET_MOMENTUM, allowed_loss))

    @cached_property
    def max_inlet_bore(self) -> Array:
        """Return the bore of the widest inlet nozzle that this shell can take [m]."""
        return MAX_NOZZLE_TO_SHELL_RATIO * make_bundle(self.case, self.size).shell_diameter

    @cached_property
    def inlet_bore(self) -> Array:
        """Return the bore of the vapour's inlet [m], which is not rounded to a standard size.

        Unless the spec gives it, it is that for the usual ρv², or the widest that the shell can take. An X shell can
        have any number of inlets along its length, and this is then the bore that has their total area.
        """
        shell = self.case.layout.shell
        if shell.inlet_nozzle is not None:
            return shell.inlet_nozzle
        bore = standards.bore_for_momentum_flux(self.flow_per_shell, self.inlet_density, self._usual_inlet_momentum)
        return np.asarray(bore if shell.tema_type == "X" else np.minimum(bore, self.max_inlet_bore))

    @property
    def inlet_momentum(self) -> Array:
        """Return ρv² of the entering stream in its nozzle [kg/m s²]."""
        return standards.momentum_flux(self.flow_per_shell, self.inlet_density, self.inlet_bore)

    @property
    def nozzle_pressure_drop(self) -> Array:
        """Return the pressure that the vapour loses in the inlet and outlet nozzles of one shell [Pa].

        The outlet is taken to have the inlet's ρv², but no more than the usual value.
        """
        inlet_momentum = self.inlet_momentum
        outlet_momentum = np.minimum(inlet_momentum, self._usual_inlet_momentum)
        return np.asarray(_INLET_VELOCITY_HEADS / 2 * inlet_momentum + _OUTLET_VELOCITY_HEADS / 2 * outlet_momentum)

    @property
    def included_nozzle_pressure_drop(self) -> Array | None:
        """Return the pressure lost in one shell's nozzles [Pa], or None if the shell is not described."""
        return self.nozzle_pressure_drop if self.shell_is_described else None

    @property
    def _max_vent_momentum(self) -> Array:
        """Return the ρv² [kg/m s²] for which the vent is sized: the inlet's, or TEMA's limit if that is lower."""
        return np.asarray(np.minimum(standards.MAX_UNPROTECTED_INLET_MOMENTUM, self.inlet_momentum))

    def inlet_nozzles(self) -> InletNozzles:
        """Return the number of vapour inlets on one shell of a single unit, with the bore [m] and flow of each.

        Unless the spec gives the bore, it is a standard one where that fits the shell. The pressure drop is still that
        of the exact bore, which is no larger.
        """
        bore_is_given = self.case.layout.shell.inlet_nozzle is not None
        count = 1
        if not bore_is_given:
            bore_ratio = single_value(np.fmax(self.inlet_bore / self.max_inlet_bore, 1))
            count = int(np.ceil(bore_ratio**2 - ROUNDING_TOLERANCE))
        flow = self.flow_per_shell / count
        bore = self.inlet_bore / np.sqrt(count)
        if not bore_is_given:
            max_momentum = self.inlet_momentum * (1 + ROUNDING_TOLERANCE)
            standard_bore = standards.standard_nozzle_bore(flow, self.inlet_density, max_momentum)
            bore = np.where(standard_bore > self.bundle.shell_diameter, bore, standard_bore)
        return InletNozzles(flow_per_nozzle=flow, density=self.inlet_density, bore=bore, nozzle_count=count)

    @cached_property
    def _end_nozzle_bores(self) -> tuple[Array, Array]:
        """Return the bores [m] that the end spaces must clear: the inlet's, and roughly the drain's or the vent's."""
        balance = self.heat_balance
        inlet_bore = self.case.layout.shell.inlet_nozzle
        if inlet_bore is None:
            inlet_bore = standards.ramp_up_to_standard_bore(self.inlet_bore)
        drain_bore = standards.bore_for_momentum_flux(
            self.flow_per_shell, self.inlet.phases.liquid_density, standards.MAX_DRAIN_MOMENTUM
        )
        vent_bore = self.inlet_bore * np.sqrt(balance.vent_flow / balance.total_flow)
        return inlet_bore, np.fmax(drain_bore, vent_bore)

    # The bundle and the flow across it

    @cached_property
    def bundle(self) -> Bundle:
        """Return the geometry of the bundle and its shell, with room for an impingement plate if it is described."""
        if not self.shell_is_described:
            return make_bundle(self.case, self.size)
        inlet_bore = self.case.layout.shell.inlet_nozzle
        if inlet_bore is None:
            inlet_bore = np.fmin(self.inlet_bore, self.max_inlet_bore)
        return make_bundle(self.case, self.size, inlet_bore)

    @cached_property
    def bank(self) -> TubeBank:
        """Return the model of the vapour's flow across the bundle. A shell that is not described is taken as an X."""
        case = self.case
        shell = case.layout.shell
        if not shell.has_baffles:
            return TubeBank(self.bundle, case.tube, self.size.tube_length, area=shell.crossflow_area)
        return make_baffled_bank(case, self.bundle, self.size.tube_length, *self._end_nozzle_bores)

    @property
    def tubes_per_column(self) -> Array:
        """Return the mean number of tubes [-] in a vertical column, down which the condensate drains."""
        given = self.case.layout.tubes_per_column
        return self.bundle.rows if given is None else given

    @property
    def _flow_per_path(self) -> Array:
        """Return the mass flow across the bank [kg/s], which in a J shell is half of the shell's flow."""
        return self.flow_per_shell / 2 if self.case.layout.shell.tema_type == "J" else self.flow_per_shell

    @property
    def mass_flux(self) -> Array:
        """Return the mass flux of both phases together in the gaps between the tubes [kg/m²s]."""
        return self._flow_per_path / self.bank.crossflow_area

    @cached_property
    def approach_velocity(self) -> Array:
        """Return the velocity of the entering vapour over the shell's whole width [m/s], as if it were saturated."""
        if (given := self.case.fluid_stream.approach_velocity) is not None:
            return given
        phases = self.inlet.phases
        return np.asarray(self._flow_per_path * phases.quality / (phases.vapour_density * self.bank.approach_area))

    @property
    def inlet_velocity(self) -> Array:
        """Return the inlet vapour's velocity [m/s] between the tubes, or over the width of an undescribed shell."""
        return self.mass_flux / self.inlet_density if self.shell_is_described else self.approach_velocity

    @cached_property
    def _kern_mass_flux(self) -> Array:
        """Return Kern's mass flux of the entering vapour [kg/m²s], which is that between the centre row's tubes."""
        return self.inlet.phases.vapour_density * self.approach_velocity / self.bundle.gap_fraction

    @property
    def _kern_reynolds(self) -> Array:
        """Return Kern's Reynolds number of the entering vapour [-], on the bundle's equivalent diameter."""
        reynolds = self._kern_mass_flux * self.bundle.equivalent_diameter / self.inlet.phases.vapour_viscosity
        return np.asarray(np.maximum(reynolds, _MIN_REYNOLDS))

    # The condensate film

    @property
    def includes_vapour_shear(self) -> bool:
        """Return whether vapour shear is counted, as it is for a model of plain tubes at a known velocity."""
        case = self.case
        velocity_is_known = case.fluid_stream.approach_velocity is not None or self.shell_is_described
        uses_a_model = case.methods.condensation_model not in ("fixed", "measured")
        return velocity_is_known and case.tube.type == "plain" and uses_a_model

    @property
    def gauss_node_count(self) -> int:
        """Return the number of Gauss nodes for an isothermal condensing zone, which needs more with vapour shear."""
        return 8 if self.includes_vapour_shear else 3

    def condensing_coefficient(
        self, local_state: LocalState, surface: CondensingSurface, superheat_ratio: Array
    ) -> FilmCoefficient:
        """Return a function of the film's ΔT [K] that gives the bundle's mean condensing h on the root area [W/m²K].

        The equation is in the docstring of the class.
        """
        case = self.case
        if case.methods.condensing_coefficient is not None:
            return surface.coefficient

        superheat_factor = (1 + superheat_ratio) ** 0.25  # the superheat joins the latent heat
        factor = (
            row_factor(self.tubes_per_column, surface.row_exponent) * superheat_factor * case.methods.condensing_scale
        )
        if local_state.local_pressure is not None or not case.fluid_stream.is_isothermal:
            factor = self._with_local_properties(factor, local_state, surface)
        if not self.includes_vapour_shear:
            return lambda delta_t, to_coolant: factor * surface.coefficient(delta_t, to_coolant)

        group_times_delta_t = self._shear_group_times_delta_t(local_state)
        return lambda delta_t, to_coolant: (
            factor * surface.coefficient(delta_t, to_coolant) * shear_factor(group_times_delta_t / delta_t)
        )

    def _with_local_properties(self, factor: Array, local_state: LocalState, surface: CondensingSurface) -> Array:
        """Return this factor on the condensing coefficient [-], corrected for the condensate's local properties.

        The surface knows the fluid in one state only. Elsewhere the coefficient follows Nusselt's property group.
        """
        delta_t = _TYPICAL_FILM_FRACTION * (surface.dew_point - self.case.coolant_stream.inlet_temperature)
        local_group = local_state.film(delta_t).gravity_group
        surface_group = surface.fluid.film(surface.dew_point, delta_t).gravity_group
        return np.asarray(factor * local_state.film_factor * local_group / surface_group)

    def _shear_group_times_delta_t(self, local_state: LocalState) -> Array:
        """Return Rose's ratio of gravity to shear, F, times the film's temperature difference [K].

        F goes as 1/ΔT but for the film's properties, which move the gain by under 1 %. So this product is found once,
        at a typical ΔT.
        """
        local = local_state.phases
        inlet = self.inlet.phases
        velocity = (
            self.approach_velocity * local.quality / local.vapour_density * (inlet.vapour_density / inlet.quality)
        )
        if self.case.fluid_stream.approach_velocity is None:  # some of the flow leaks or bypasses the bundle
            velocity = velocity * self.bank.crossflow_fraction
        delta_t = _TYPICAL_FILM_FRACTION * (local_state.temperature - self.case.coolant_stream.inlet_temperature)
        return np.asarray(shear_group(self.case.tube, local_state.film(delta_t), velocity) * delta_t)

    # Heat transfer to one phase

    def _to_root_area(self, h_outside: Array) -> Array:
        """Return a coefficient on the root area [W/m²K], from one that is uniform over the whole outside area."""
        tube = self.case.tube
        if not tube.has_low_fins:
            return h_outside
        root, flanks, tip = area_ratios(tube)
        return np.asarray(h_outside * (root + uniform_fin_efficiency(tube, h_outside) * (flanks + tip)))

    def _free_convection(
        self, density: Array, viscosity: Array, conductivity: Array, heat_capacity: Array, relative_buoyancy: Array
    ) -> Array:
        """Return the coefficient of free convection on the root area [W/m²K], by Churchill and Chu (1975).

        The tube counts as the cylinder over its fins, since the gaps between them are too narrow for the flow.
        ``relative_buoyancy`` is βΔT [-], the relative change in density between the wall and the bulk.
        """
        tube = self.case.tube
        prandtl = viscosity * heat_capacity / conductivity
        rayleigh = GRAVITY * relative_buoyancy * tube.outer_diameter**3 * (density / viscosity) ** 2 * prandtl
        return single_phase.churchill_chu(rayleigh, prandtl) * conductivity / tube.root_diameter

    def _still_vapour_coefficient(self, phases: Phases, temperature_difference: Array) -> Array:
        """Return the vapour phase's coefficient in free convection, on the root area [W/m²K].

        The vapour is an ideal gas, and is driven by half its ``temperature_difference`` to the coolant [K].
        """
        return self._free_convection(
            density=phases.vapour_density,
            viscosity=phases.vapour_viscosity,
            conductivity=phases.vapour_conductivity,
            heat_capacity=phases.vapour_heat_capacity,
            relative_buoyancy=temperature_difference / (2 * phases.temperature),
        )

    def vapour_phase_coefficient(self, local_state: LocalState, temperature_difference: Array) -> Array:
        """Return the coefficient of the vapour phase alone across the tubes, on the root area [W/m²K].

        Unless the spec gives it, forced and free convection are combined as the cube root of the sum of their cubes.
        """
        phases = local_state.phases
        if phases.gas_coefficient is not None:
            return self._to_root_area(phases.gas_coefficient)
        vapour_flow = self._flow_per_path * phases.quality
        h_outside = self.bank.coefficient(
            vapour_flow, phases.vapour_viscosity, phases.vapour_conductivity, phases.vapour_heat_capacity
        )
        forced = self._to_root_area(h_outside)
        free = self._still_vapour_coefficient(phases, temperature_difference)
        return np.asarray(np.cbrt(forced**3 + free**3))

    def desuperheating_coefficient(self) -> Array | None:
        """Return the coefficient of superheated vapour across dry tubes, on the root area [W/m²K].

        It is Bell-Delaware's, or Kern's if the shell is not described. The viscosity and the conductivity are those
        of the saturated vapour.
        """
        balance = self.heat_balance
        viscosity = self.inlet.phases.vapour_viscosity
        conductivity = self.inlet.phases.vapour_conductivity
        heat_capacity = self.case.fluid_stream.fluid.vapour_heat_capacity(balance.dew_point, balance.superheat)
        if self.shell_is_described:
            h_outside = self.bank.coefficient(self._flow_per_path, viscosity, conductivity, heat_capacity)
        else:
            nusselt = single_phase.kern_nusselt(self._kern_reynolds, viscosity * heat_capacity / conductivity)
            h_outside = nusselt * conductivity / self.bundle.equivalent_diameter
        return self._to_root_area(h_outside)

    def subcooling_coefficient(self, balance: HeatBalance) -> FilmCoefficient:
        """Return a function of the ΔT to the wall [K] that gives the h of the pool on the root area [W/m²K].

        The condensate round the flooded tubes is in free convection, unless the spec gives its coefficient or its
        velocity across a subcooler.
        """
        case = self.case
        if (given := case.methods.subcooling_coefficient) is not None:
            return lambda *_: given
        density, viscosity, conductivity, heat_capacity, expansion = case.fluid_stream.fluid.get(
            mean_subcooling_temperature(balance),
            "liquid_density",
            "liquid_viscosity",
            "liquid_conductivity",
            "liquid_heat_capacity",
            "liquid_expansion",
        )
        if case.layout.subcooler and (velocity := case.layout.subcooler.velocity) is not None:
            ideal_bank = TubeBank(self.bundle, case.tube, self.size.tube_length)
            flow = density * velocity * ideal_bank.crossflow_area
            forced = self._to_root_area(ideal_bank.coefficient(flow, viscosity, conductivity, heat_capacity))
            return lambda *_: forced
        expansion = np.nan_to_num(expansion, nan=_DEFAULT_EXPANSION)
        return lambda delta_t, _: self._free_convection(
            density, viscosity, conductivity, heat_capacity, expansion * delta_t
        )

    # Pressure

    def friction_pressure_drop(self, local_state: LocalState) -> Array:
        """Return the two-phase pressure drop across one shell's bundle [Pa], if all of it were in this state."""
        phases = local_state.phases
        liquid = (phases.liquid_density, phases.liquid_viscosity)
        vapour = (phases.vapour_density, phases.vapour_viscosity)
        return self.bank.two_phase_pressure_drop(self._flow_per_path, phases.quality, liquid, vapour)

    def estimate_pressure_drop(self) -> Array:
        """Return the vapour's pressure drop [Pa] over all the shells in series, if each is a solid bundle crossed once.

        By Kern's rule it is the mean of the drops of the entering and of the leaving vapour. Nozzles are left out.
        """
        phases = self.inlet.phases
        balance = self.heat_balance
        crossings = 1.0
        at_inlet_flow = single_phase.kern_pressure_drop(
            self.bundle, self._kern_mass_flux, crossings, phases.vapour_density, phases.vapour_viscosity
        )
        uncondensed_fraction = balance.vent_flow / balance.total_flow / phases.quality
        return np.asarray(at_inlet_flow * (1 + uncondensed_fraction**2) / 2 * self.case.layout.shell.in_series)

    # Warnings and outputs

    def warnings(self, has_dry_wall: Mask | None, flooded_area_fraction: Array | None) -> list[Notice]:
        """Return warnings about the range of the shell's methods, and about its pool, inlet, proportions and metal."""
        case = self.case
        notices = self._check_shell_method_range(has_dry_wall)
        if flooded_area_fraction is not None and not case.layout.subcooler:
            notices.append(check_pool_size(flooded_area_fraction, self.size))
        if self.shell_is_described:
            notices.append(check_inlet_momentum(self.inlet_momentum))
        notices.append(check_proportions(case, self.size, self.bundle.shell_diameter))
        notices.append(check_tubes_per_column(self.tubes_per_column, self.size))
        notices.append(check_metal(case))
        return notices

    def _check_shell_method_range(self, has_dry_wall: Mask | None) -> list[Notice]:
        """Return warnings for the points outside the range of Bell-Delaware, or of Kern's method where it is used."""
        if self.shell_is_described:
            reynolds = self.bank.reynolds(self._flow_per_path, self.inlet.phases.vapour_viscosity)
            return [
                CUT_RANGE.check(self.case.layout.shell.baffle_cut, "Bell-Delaware", "shell-model-range"),
                REYNOLDS_RANGE.check(reynolds, "Bell-Delaware", "shell-model-range"),
            ]
        if has_dry_wall is None:
            return []
        kern_range = ValidityRange("The dry vapour's Reynolds number", *KERN_REYNOLDS_LIMITS, ",.0f")
        return [kern_range.check(self._kern_reynolds, "Kern's correlation", "model-range").restricted_to(has_dry_wall)]

    def flow_outputs(self) -> dict[str, Array]:
        """Return the inlet's ρv² [kg/m s²] under the name "momentum", or nothing if the shell is not described."""
        return {"momentum": self.inlet_momentum} if self.shell_is_described else {}

    def result_outputs(self, delta_t: Array, h_fluid: Array, h_coolant: Array) -> LazyOutputs:
        """Return functions, by result key, for the bundle's diameter [m] and rows, and the vapour's speed [m/s]."""
        return {
            "bundle_diameter_m": lambda: self.bundle.diameter,
            "rows": lambda: self.tubes_per_column,
            "vapour_velocity_m_s": lambda: self.approach_velocity,
            "vapour_shear": lambda: self.includes_vapour_shear,
        }
