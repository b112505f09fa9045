"""What the march, the search, the results and the studies ask of a kind of condenser."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import Case, Size
from condsize.equipment.arrangement import ShellTemperatures
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.feedback import FeedbackVariable
from condsize.equipment.shell_bundle import BundleInShell, FlowAcrossTubes
from condsize.geometry.materials import MIN_WATER_VELOCITY
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.heat_balance import HeatBalance


@dataclass(frozen=True)
class Equipment(ABC):
    """A kind of condenser as a case has it, before it has a size."""

    has_shell: ClassVar[bool] = True
    is_vertical: ClassVar[bool] = False
    segments_per_shell: ClassVar[int] = (
        16  # that the march needs in each shell; a film that grows along the tube needs more
    )
    tube_count_sets_coolant_velocity: ClassVar[bool] = (
        True  # the coolant is shared among the tubes, so more tubes slow it
    )
    tube_count_sets_fluid_pressure_drop: ClassVar[bool] = False  # the fluid is, so more tubes always ease its drop
    min_coolant_velocity: ClassVar[float] = MIN_WATER_VELOCITY  # of the coolant, below which it fouls
    accepts_low_fins: ClassVar[bool] = False  # the fin models apply, and so do `select`'s retubing and `enhancement`
    accepts_coolant_inserts: ClassVar[bool] = False

    usual_tube_length: ClassVar[float] = (
        6.1  # m, where neither the spec nor the coolant's velocity fixes the proportions
    )
    allows_shells_in_series: ClassVar[bool] = True
    avoid_temperature_cross: ClassVar[str] = "Use more coolant, or set shell.in_series."
    reduce_coolant_pressure_drop: ClassVar[str] = "Allow more, or use fewer passes or a wider bore."
    default_objective: ClassVar[str | None] = None  # of `optimize`, where it is not the least tube

    case: Case

    # Its two sides

    @abstractmethod
    def condensing_side(self, load: HeatBalance, size: Size) -> CondensingSide:
        """Where the fluid condenses."""

    @abstractmethod
    def coolant_side(self, size: Size) -> CoolantSide: ...

    @abstractmethod
    def condensation_models(self) -> list[str]:
        """Those that a result compares."""

    def coolant_models(self) -> list[str]:
        """Likewise."""
        return []

    def case_with_coolant_flow(self, size: Size) -> Case:
        """With the coolant's flow that this size takes, where a velocity is what is held."""
        case = self.case
        if not case.coolant_stream.flow_follows_size:
            return case
        return replace(
            case,
            coolant_stream=replace(
                case.coolant_stream, flow=self._coolant_flow_at_held_velocity(size), flow_follows_size=False
            ),
        )

    def _coolant_flow_at_held_velocity(self, size: Size) -> Array:
        assert self.case.coolant_stream.velocity is not None
        return self.case.coolant_flow_at(self.case.coolant_stream.velocity, size.tube_count, size.passes)

    def feedback_variables(self, size: Size) -> list[FeedbackVariable]:
        """Its own rows of the march's state, which its side reads and renews."""
        return []

    # How the streams pass each other

    def tube_passes(self, size: Size) -> Array:
        """Through the tubes."""
        return size.passes

    def coolant_passes(self, size: Size) -> Array:
        """How often the coolant meets the fluid's path."""
        return size.passes

    @property
    def equivalent_shell_type(self) -> str:
        """TEMA's letter for the shell whose passes it has."""
        return self.case.layout.shell.tema_type or "E"

    @property
    def may_have_several_duties(self) -> bool:
        """Whether more flow can need less area, so that a unit just suffices at more than one duty."""
        return False

    @property
    def needs_segments(self) -> bool:
        """Even for a pure vapour."""
        return self.case.fluid_path_is_known

    @property
    def vapour_path_is_undescribed(self) -> bool:
        """Whether the spec could describe the vapour's path, and does not."""
        return False

    @property
    def is_crossflow(self) -> bool:
        """Whether each row warms its own coolant, so that the temperature differences depend on U."""
        return self.equivalent_shell_type == "X"

    def mean_temperature_differences(
        self, exchange: ShellTemperatures, load: HeatBalance, size: Size, resistance: Array
    ) -> Array:
        """Of each segment, whose 1/U is about `resistance`."""
        if not self.case.layout.is_counterflow:
            return exchange.parallel_flow()
        return exchange.mean_differences(self.equivalent_shell_type, self.coolant_passes(size), resistance)

    def local_log_difference_range(self, whole: Array, size: Size) -> Array:
        """The part of a shell's range of ln ΔT that the fluid meets at one place."""
        passes = self.coolant_passes(size)
        if self.is_crossflow:
            return whole / passes
        return np.where((passes > 1) | (self.equivalent_shell_type == "J"), whole, 1e-300)

    def subcooling_bypass_fraction(self, size: Size) -> Array:
        """The share of a pool's warming of the coolant that the vapour's tail is spared, by lying beside it.

        Where the tail meets the first pass and the last at once, the last has had all that heat.
        """
        mixed = ((self.coolant_passes(size) > 1) | (self.equivalent_shell_type == "J")) & (not self.is_crossflow)
        return np.where(mixed, 0.5, 1.0)

    # Its sizes and limits

    def initial_tube_length(self, load: HeatBalance, tubes: Array) -> Array | float:
        """From which the march starts."""
        return 3.0

    def buildable_tubes_per_pass(self, count: Array, passes: Array) -> Array:
        """The least number of tubes in a pass, from this one up, that can be built."""
        return count

    def overrides_to_hold_passes(self, size: Size) -> dict[str, Array]:
        """The keys that hold a design's passes."""
        return {"bundle.passes": size.passes}

    @property
    def fin_density_range(self) -> tuple[float, float] | None:
        """Those that `optimize` tries, unless its fins are low ones."""
        return None

    @property
    def longer_tubes_reduce_pressure_drop(self) -> bool:
        """Whether the vapour may need longer tubes than the heat does."""
        return False

    @property
    def is_prone_to_temperature_cross(self) -> bool:
        """Whether its passes often make a temperature cross, so that it pays to look for one before a march."""
        return False

    @property
    def can_flood(self) -> bool:
        """Whether its vapour can hold up its condensate."""
        return False

    @property
    def inapplicable_limits(self) -> set[str]:
        """The spec's limits on figures that it does not have."""
        return set() if self.has_shell else {"bundle.max_shell_diameter"}

    @abstractmethod
    def reduce_fluid_pressure_drop(self) -> str:
        """How to lessen the fluid's pressure drop, as the end of a sentence."""

    def reduce_vibration(self) -> str:
        """What this unit does not have yet, and would help."""
        shell = self.case.layout.shell
        if not shell.has_baffles or shell.empty_window_cut is not None:
            return "a closer shell.support_spacing, or a wider bundle.pitch"
        others = '"double" or ' * (shell.baffle_type == "single") + '"no-tubes-in-window"'
        return f"shell.baffle_type = {others}, or a wider bundle.pitch"

    def pass_counts_to_try(self, offered: tuple[int, ...]) -> tuple[int, ...]:
        """Those that `select` tries."""
        return offered

    def shell_types_to_try(self, load: HeatBalance) -> str:
        """The letters of the shells that `select` tries."""
        return "E"

    def phases_must_stay_together(self, load: HeatBalance) -> Mask:
        """Where the phases must not be let part, as they do in an X shell."""
        return np.zeros(1, bool)

    def is_power_plant_condenser(self, load: HeatBalance) -> Mask:
        """Where it is a steam condenser too large for any standard shell, and so is built with lanes."""
        return np.zeros(1, bool)

    def inlet_nozzle_bores(self, bores: Array, series: int, parallel: int) -> tuple[Array | None, Array]:
        """For each shell's bore, the inlet that takes room from the tubes; and the bore of each, if it has several."""
        return None, bores * np.nan

    # Its hardware

    def bundle_in_shell(self, side: CondensingSide, coolant: CoolantSide) -> BundleInShell | None:
        """The side that lies outside the tubes, where it has a shell."""
        return None

    def end_nozzle_bores(self, side: CondensingSide, coolant: CoolantSide, left: Phases) -> tuple[Array, Array]:
        """Of the widest nozzle at each end of a baffled shell, where the fluid leaves in this state."""
        raise NotImplementedError

    def flow_across_tubes(self, side: CondensingSide, coolant: Hydraulics, film: Film) -> FlowAcrossTubes | None:
        """What shakes the tubes."""
        return None

    @property
    def orientation(self) -> str:
        return "vertical" if self.is_vertical else "horizontal"

    @property
    def flow_direction(self) -> str | None:
        """Of the coolant against the fluid, where the spec may choose it."""
        return None

    def assumptions(self, load: HeatBalance, size: Size, fluid_drop: float) -> list[str]:
        return []
