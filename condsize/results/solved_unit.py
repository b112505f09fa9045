"""A solved batch, and the quantities that its figures, checks and reports share."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.case.model import Case, Size
from condsize.correlations import hei
from condsize.correlations.shell.baffles import BaffledBank
from condsize.equipment.base import Equipment
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide, wall_resistance
from condsize.equipment.shell_bundle import BundleInShell
from condsize.fields import COLUMNS as COLUMNS
from condsize.fields import INTEGER_COLUMNS as INTEGER_COLUMNS
from condsize.geometry.baffle_spaces import BaffleSpaces
from condsize.geometry.standards import length_taken_by_nozzle
from condsize.properties.film import Film
from condsize.solver.candidates import Candidate
from condsize.solver.march import Solution
from condsize.solver.problem import SizingProblem
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance
from condsize.streams.saturation import SaturationLine

MAX_SOLID_BUNDLE_DROP_RATIO = (
    0.1  # of the pressure: beyond it a solid bundle's drop says nothing of a bundle with lanes
)


@dataclass(frozen=True)
class SolvedUnit:
    problem: SizingProblem
    solution: Solution
    uses_all_area: Mask  # the duty was solved to use all the area, so there is no overdesign
    tubes_added: Mask = field(default_factory=lambda: np.zeros(1, bool))
    candidates: list[tuple[Candidate, Array]] = field(default_factory=list)
    # Where the outlet was found because the usual vent is out of reach: the overdesign for that vent, or -1.
    default_vent_overdesign: Array = field(default_factory=lambda: np.full(1, np.nan))

    @property
    def case(self) -> Case:
        return self.problem.case

    @cached_property
    def equipment(self) -> Equipment:
        return self.problem.equipment

    @property
    def size(self) -> Size:
        return self.solution.size

    @property
    def heat_balance(self) -> HeatBalance:
        return self.solution.heat_balance

    @cached_property
    def condensing_side(self) -> CondensingSide:
        return self.equipment.condensing_side(self.heat_balance, self.size)

    @cached_property
    def coolant_side(self) -> CoolantSide:
        return self.equipment.coolant_side(self.size)

    @cached_property
    def in_shell(self) -> BundleInShell | None:
        return self.equipment.bundle_in_shell(self.condensing_side, self.coolant_side)

    @cached_property
    def saturation(self) -> SaturationLine:
        return self.heat_balance.curve.saturation

    @cached_property
    def root_area(self) -> Array:
        return self.case.root_area(self.size)

    @cached_property
    def required_area(self) -> Array:
        return np.asarray(self.root_area / (1 + self.overdesign))

    @cached_property
    def overdesign(self) -> Array:
        spare, margin = self.root_area / self.solution.area - 1, self.case.layout.area_margin
        if self.case.unknown in ("length", "count and length"):  # unless the vapour's drop set the length
            return np.where(np.abs(spare - margin) > 1e-3, spare, margin)
        return np.where(self.uses_all_area, 0, spare)

    @cached_property
    def conductance(self) -> Array:
        return self.solution.conductance

    @cached_property
    def overall_coefficient(self) -> Array:
        """U on the root area."""
        return self.conductance / self.solution.area

    @cached_property
    def mean_temperature_difference(self) -> Array:
        return np.asarray(self.heat_balance.duty / (self.overall_coefficient * self.required_area))

    @cached_property
    def _condensing_zone_weights(self) -> Array:
        conductance = self.solution.condensing.nodes.conductance
        return np.asarray(conductance / conductance.sum(axis=0))

    def condensing_zone_mean(self, values: Real) -> Array:
        """Weighted so that resistances add up to 1/U."""
        return np.asarray((self._condensing_zone_weights * values).sum(axis=0))

    @cached_property
    def film_resistance(self) -> Array:
        return self.condensing_zone_mean(self.solution.condensing.film_resistance)

    @cached_property
    def gas_resistance(self) -> Array:
        return self.condensing_zone_mean(self.solution.condensing.gas_resistance)

    @cached_property
    def resistances(self) -> dict[str, Array]:
        """From the vapour to the coolant, on the root area, averaged over the wet wall.

        The first includes the gas phase. What a cleanliness, a given U or HEI's adds to the rest counts as fouling.
        """
        case, (hot_fouling, fouling) = self.case, self.coolant_side.fouling_resistances
        hot, wall = self.film_resistance + self.gas_resistance, wall_resistance(case)
        coolant = self.condensing_zone_mean(self.solution.condensing.coolant_resistance)
        if case.methods.bypasses_films or case.layout.cleanliness is not None:
            fouling = (
                self.condensing_zone_mean(self.solution.condensing.total_resistance)
                - hot
                - hot_fouling
                - wall
                - coolant
            )
        return {
            "condensing": hot,
            "condensing_fouling": hot_fouling,
            "wall": wall,
            "coolant_fouling": fouling,
            "coolant": coolant,
        }

    @cached_property
    def clean_resistance(self) -> Array:
        """1/U by our own films, with no fouling."""
        return np.asarray(sum(value for name, value in self.resistances.items() if "fouling" not in name))

    @cached_property
    def condensing_heat_flux(self) -> Array:
        return (
            self.heat_balance.condensing_duty + self.heat_balance.desuperheating_duty - self.solution.dry_wall_duty
        ) / self.solution.condensing.area

    @cached_property
    def layer_temperatures(self) -> list[Array]:
        """Means of the wet wall: the vapour, then after each resistance."""
        steps = [self.condensing_zone_mean(self.solution.condensing.nodes.fluid_temperature)]
        for resistance in self.resistances.values():
            steps.append(steps[-1] - self.condensing_heat_flux * resistance)
        return steps

    @cached_property
    def film(self) -> Film:
        """With a given U, the film takes its share of our own resistances."""
        flux = self.condensing_heat_flux
        if self.case.methods.bypasses_films:
            flux = flux * np.minimum(
                self.condensing_zone_mean(self.solution.condensing.total_resistance) / self.clean_resistance, 1
            )
        return self.case.fluid_stream.fluid.film(
            self.heat_balance.curve.saturated_inlet.dew_point, flux * self.film_resistance
        )

    @cached_property
    def outlet_state(self) -> LocalState:
        edges = self.solution.edges
        return self.heat_balance.outlet_state(
            edges.pressure[-1, -1] if edges and self.case.includes_pressure_drop else None
        )

    @property
    def has_default_vent(self) -> Mask:
        """Where the vent's temperature is ours, and neither the spec's nor the unit's own."""
        return np.asarray(self.heat_balance.uses_default_vent & np.isnan(self.default_vent_overdesign))

    @property
    def coldest_wall_temperature(self) -> Array:
        """Under the condensate, where the fluid's last stretch meets the coolant's inlet."""
        wall, cold = self.solution.condensing, self.heat_balance.coolant_inlet
        coldest = cold + (wall.nodes.fluid_temperature[-1] - cold) * (
            1 - (wall.film_resistance + wall.gas_resistance) / wall.total_resistance
        )[-1].clip(0, 1)
        if pool := self.solution.subcooling:
            share = (1 - pool.film_resistance / pool.total_resistance)[-1].clip(0, 1)
            pooled = cold + (self.heat_balance.liquid_outlet_temperature - cold) * share
            coldest = np.where(self.heat_balance.subcooling_duty > 0, np.fmin(coldest, pooled), coldest)
        return np.asarray(coldest)

    @property
    def wall_to_coolant_coefficient(self) -> Array:
        """The conductance from the film to the coolant."""
        return np.asarray(1 / (self.coolant_side.wall_and_fouling_resistance + self.resistances["coolant"]))

    @cached_property
    def hydraulics(self) -> Hydraulics:
        return self.problem.coolant_hydraulics(self.size, self.heat_balance)

    @cached_property
    def end_nozzle_bores(self) -> tuple[Array, Array]:
        return self.equipment.end_nozzle_bores(self.condensing_side, self.coolant_side, self.outlet_state.phases)

    @cached_property
    def baffle_spaces(self) -> BaffleSpaces | None:
        """As they would be built: the march takes the number of baffles as smooth, and the outlet's bore roughly."""
        shell = self.case.layout.shell
        if self.in_shell is None or not isinstance(bank := self.in_shell.bank, BaffledBank):
            return None
        outlet, held = bank.outlet_space, (shell.inlet_spacing is not None, shell.outlet_spacing is not None)
        outlet = outlet if held[1] else np.fmax(outlet, length_taken_by_nozzle(self.end_nozzle_bores[1]))
        return BaffleSpaces.fitted(bank.length, bank.inlet_space, bank.span, outlet, held)

    @cached_property
    def is_in_hei_scope(self) -> Mask:
        """Where it is of the kind for which HEI's method was made: under vacuum, on cooling water, with little gas."""
        if not self.case.is_steam_surface_condenser:
            return np.zeros(1, bool)
        load = self.heat_balance
        suits = (self.saturation.inlet_pressure <= hei.MAX_PRESSURE) & (load.coolant_inlet <= hei.MAX_INLET_TEMPERATURE)
        return np.asarray(suits & (load.gas_flow <= hei.MAX_GAS_FRACTION * load.fluid_flow))

    @cached_property
    def has_steam_lanes(self) -> Mask:
        """Where the bundle is a power plant's, whose pressure drop is not known."""
        return (
            self.equipment.is_power_plant_condenser(self.heat_balance)
            if self.equipment.vapour_path_is_undescribed
            else np.zeros(1, bool)
        )

    @cached_property
    def shell_diameter(self) -> Array:
        return np.full(1, np.nan) if self.in_shell is None else self.in_shell.bundle.shell_diameter

    @cached_property
    def estimated_pressure_drop(self) -> Array:
        """The fluid's, however large."""
        return self.problem.fluid_pressure_drop(self.solution, self.condensing_side)

    @cached_property
    def _estimated_saturation_loss(self) -> Array:
        saturation = self.saturation
        return self.heat_balance.dew_point - saturation.dew_point_at(
            saturation.inlet_pressure - self.estimated_pressure_drop
        )

    @cached_property
    def needs_vapour_lanes(self) -> Mask:
        """Where a drop that is not charged is too large to stand for the real one."""
        large = (self.estimated_pressure_drop > MAX_SOLID_BUNDLE_DROP_RATIO * self.saturation.inlet_pressure) | (
            self._estimated_saturation_loss > self.mean_temperature_difference / 2
        )
        return np.asarray(large & (not self.case.includes_pressure_drop))

    @cached_property
    def fluid_pressure_drop(self) -> Array:
        return np.where(self.needs_vapour_lanes, np.nan, self.estimated_pressure_drop)

    @property
    def saturation_loss(self) -> Array:
        """The fall in saturation temperature over that pressure drop."""
        return np.where(self.needs_vapour_lanes, np.nan, self._estimated_saturation_loss)
