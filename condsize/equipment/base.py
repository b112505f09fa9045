"""The base class of every kind of condenser, through which the solver, the results and the studies reach its roles."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from condsize.arrays import Array, Mask
from condsize.case.model import Case, Size
from condsize.equipment.arrangement import ShellTemperatures
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.feedback import FeedbackVariable
from condsize.equipment.roles.advice import Advice
from condsize.equipment.roles.hardware import Hardware
from condsize.equipment.roles.sizing import Sizing
from condsize.equipment.roles.thermal import Thermal
from condsize.equipment.shell_bundle import BundleInShell, FlowAcrossTubes
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.heat_balance import HeatBalance


@dataclass(frozen=True)
class Equipment:
    """One kind of condenser as a case describes it, before it has a size.

    It is made of four parts, one for each role. A subclass names the class of each part, and has no behaviour of its
    own. A part is built when it is first used, so an ``Equipment`` costs almost nothing to make.

    Attributes
    ----------
    case : Case
        The batch of condensers.
    thermal_class, sizing_class, hardware_class, advice_class : type
        The classes that fill the four roles for this kind.
    """

    thermal_class: ClassVar[type[Thermal]]
    sizing_class: ClassVar[type[Sizing]]
    hardware_class: ClassVar[type[Hardware]]
    advice_class: ClassVar[type[Advice]]

    case: Case

    @cached_property
    def thermal(self) -> Thermal:
        """Return the part that models the heat transfer and the flow arrangement."""
        return self.thermal_class(self.case)

    @cached_property
    def sizing(self) -> Sizing:
        """Return the part that knows which sizes can be built and what limits them."""
        return self.sizing_class(self.case)

    @cached_property
    def hardware(self) -> Hardware:
        """Return the part that describes the shell, the nozzles and what may be fitted to the tubes."""
        return self.hardware_class(self.case)

    @cached_property
    def advice(self) -> Advice:
        """Return the part that words this kind's remedies and assumptions for messages."""
        return self.advice_class(self.case, self.thermal)

    # ---- TEMPORARY FORWARDERS: begin. Each goes once no caller uses the flat name. ----

    @property
    def has_shell(self) -> bool:
        return self.hardware.has_shell

    @property
    def segments_per_shell(self) -> int:
        return self.thermal.segments_per_shell

    @property
    def tube_count_sets_coolant_velocity(self) -> bool:
        return self.sizing.tube_count_sets_coolant_velocity

    @property
    def tube_count_sets_fluid_pressure_drop(self) -> bool:
        return self.sizing.tube_count_sets_fluid_pressure_drop

    @property
    def min_coolant_velocity(self) -> float:
        return self.sizing.min_coolant_velocity

    @property
    def accepts_low_fins(self) -> bool:
        return self.hardware.accepts_low_fins

    @property
    def accepts_coolant_inserts(self) -> bool:
        return self.hardware.accepts_coolant_inserts

    @property
    def usual_tube_length(self) -> float:
        return self.sizing.usual_tube_length

    @property
    def allows_shells_in_series(self) -> bool:
        return self.sizing.allows_shells_in_series

    @property
    def avoid_temperature_cross(self) -> str:
        return self.advice.avoid_temperature_cross()

    @property
    def reduce_coolant_pressure_drop(self) -> str:
        return self.advice.reduce_coolant_pressure_drop()

    @property
    def default_objective(self) -> str | None:
        return self.sizing.default_objective

    def condensing_side(self, load: HeatBalance, size: Size) -> CondensingSide:
        return self.thermal.condensing_side(load, size)

    def coolant_side(self, size: Size) -> CoolantSide:
        return self.thermal.coolant_side(size)

    def condensation_models(self) -> list[str]:
        return self.thermal.condensation_models()

    def coolant_models(self) -> list[str]:
        return self.thermal.coolant_models()

    def case_with_coolant_flow(self, size: Size) -> Case:
        return self.thermal.case_with_coolant_flow(size)

    def feedback_variables(self, size: Size) -> list[FeedbackVariable]:
        return self.thermal.feedback_variables(size)

    def tube_passes(self, size: Size) -> Array:
        return self.thermal.tube_passes(size)

    def coolant_passes(self, size: Size) -> Array:
        return self.thermal.coolant_passes(size)

    @property
    def equivalent_shell_type(self) -> str:
        return self.thermal.equivalent_shell_type

    @property
    def may_have_several_duties(self) -> bool:
        return self.thermal.may_have_several_duties

    @property
    def needs_segments(self) -> bool:
        return self.thermal.needs_segments

    @property
    def vapour_path_is_undescribed(self) -> bool:
        return self.thermal.vapour_path_is_undescribed

    @property
    def is_crossflow(self) -> bool:
        return self.thermal.is_crossflow

    def mean_temperature_differences(
        self, exchange: ShellTemperatures, load: HeatBalance, size: Size, resistance: Array
    ) -> Array:
        return self.thermal.mean_temperature_differences(exchange, load, size, resistance)

    def local_log_difference_range(self, whole: Array, size: Size) -> Array:
        return self.thermal.local_log_difference_range(whole, size)

    def subcooling_bypass_fraction(self, size: Size) -> Array:
        return self.thermal.subcooling_bypass_fraction(size)

    def initial_tube_length(self, load: HeatBalance, tubes: Array) -> Array | float:
        return self.sizing.initial_tube_length(load, tubes)

    def buildable_tubes_per_pass(self, count: Array, passes: Array) -> Array:
        return self.sizing.buildable_tubes_per_pass(count, passes)

    def overrides_to_hold_passes(self, size: Size) -> dict[str, Array]:
        return self.sizing.overrides_to_hold_passes(size)

    @property
    def fin_density_range(self) -> tuple[float, float] | None:
        return self.sizing.fin_density_range

    @property
    def longer_tubes_reduce_pressure_drop(self) -> bool:
        return self.sizing.longer_tubes_reduce_pressure_drop

    @property
    def is_prone_to_temperature_cross(self) -> bool:
        return self.sizing.is_prone_to_temperature_cross

    @property
    def can_flood(self) -> bool:
        return self.sizing.max_wallis_number is not None

    @property
    def inapplicable_limits(self) -> set[str]:
        return self.sizing.inapplicable_limits

    def reduce_fluid_pressure_drop(self) -> str:
        return self.advice.reduce_fluid_pressure_drop()

    def reduce_vibration(self) -> str:
        return self.advice.reduce_vibration()

    def pass_counts_to_try(self, offered: tuple[int, ...]) -> tuple[int, ...]:
        return self.sizing.pass_counts_to_try(offered)

    def shell_types_to_try(self, load: HeatBalance) -> str:
        return self.sizing.shell_types_to_try(load)

    def phases_must_stay_together(self, load: HeatBalance) -> Mask:
        return self.sizing.phases_must_stay_together(load)

    def is_power_plant_condenser(self, load: HeatBalance) -> Mask:
        return self.sizing.is_power_plant_condenser(load)

    def inlet_nozzle_bores(self, bores: Array, series: int, parallel: int) -> tuple[Array | None, Array]:
        return self.hardware.inlet_nozzle_bores(bores, series, parallel)

    def bundle_in_shell(self, side: CondensingSide, coolant: CoolantSide) -> BundleInShell | None:
        return self.hardware.bundle_in_shell(side, coolant)

    def end_nozzle_bores(self, side: CondensingSide, coolant: CoolantSide, left: Phases) -> tuple[Array, Array]:
        return self.hardware.end_nozzle_bores(side, coolant, left)

    def flow_across_tubes(self, side: CondensingSide, coolant: Hydraulics, film: Film) -> FlowAcrossTubes | None:
        return self.hardware.flow_across_tubes(side, coolant, film)

    @property
    def orientation(self) -> str:
        return self.hardware.orientation

    @property
    def flow_direction(self) -> str | None:
        return self.thermal.flow_direction

    def assumptions(self, load: HeatBalance, size: Size, fluid_drop: float) -> list[str]:
        return self.advice.assumptions(load, size, fluid_drop)

    # ---- TEMPORARY FORWARDERS: end ----
