"""What the march, the search, the results and the studies ask of a kind of condenser."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import Case, Size
from condsize.equipment.arrangement import Exchange
from condsize.equipment.bank import InShell, ShellFlow
from condsize.equipment.channel import Hydraulics
from condsize.equipment.coolant import CoolantSide
from condsize.equipment.side import Side
from condsize.equipment.state import Feedback
from condsize.geometry.materials import LEAST_VELOCITY
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.load import Load


@dataclass(frozen=True)
class Equipment(ABC):
    """A kind of condenser as a case has it, before it has a size."""

    has_shell: ClassVar[bool] = True
    upright: ClassVar[bool] = False
    segments: ClassVar[int] = 16  # that the march needs in each shell; a film that grows along the tube needs more
    count_sets_velocity: ClassVar[bool] = True  # the coolant is shared among the tubes, so more tubes slow it
    count_sets_fluid_drop: ClassVar[bool] = False  # the fluid is, so more tubes always ease its drop
    least_velocity: ClassVar[float] = LEAST_VELOCITY  # of the coolant, below which it fouls
    takes_fins: ClassVar[bool] = False  # the fin models apply, and so do `select`'s retubing and `enhancement`
    takes_coolant_inserts: ClassVar[bool] = False

    usual_length: ClassVar[float] = 6.1  # m, where neither the spec nor the coolant's velocity fixes the proportions
    takes_shells_in_series: ClassVar[bool] = True
    against_a_cross: ClassVar[str] = "Use more coolant, or set shell.in_series."
    less_coolant_drop: ClassVar[str] = "Allow more, or use fewer passes or a wider bore."
    usual_goal: ClassVar[str | None] = None  # of `optimize`, where it is not the least tube

    case: Case

    # Its two sides

    @abstractmethod
    def side(self, load: Load, size: Size) -> Side:
        """Where the fluid condenses."""

    @abstractmethod
    def coolant_side(self, size: Size) -> CoolantSide: ...

    @abstractmethod
    def condensation_models(self) -> list[str]:
        """Those that a result compares."""

    def coolant_models(self) -> list[str]:
        """Likewise."""
        return []

    def supplied(self, size: Size) -> Case:
        """With the coolant's flow that this size takes, where a velocity is what is held."""
        case = self.case
        if not case.cooling.flow_follows_count:
            return case
        return replace(case, cooling=replace(case.cooling, flow=self._flow_for(size), flow_follows_count=False))

    def _flow_for(self, size: Size) -> Array:
        assert self.case.cooling.velocity is not None
        return self.case.flow_at(self.case.cooling.velocity, size.tubes, size.passes)

    def feedbacks(self, size: Size) -> list[Feedback]:
        """Its own rows of the march's state, which its side reads and renews."""
        return []

    # How the streams pass each other

    def passes_of(self, size: Size) -> Array:
        """Through the tubes."""
        return size.passes

    def coolant_passes(self, size: Size) -> Array:
        """How often the coolant meets the fluid's path."""
        return size.passes

    @property
    def arrangement(self) -> str:
        """TEMA's letter for the shell whose passes it has."""
        return self.case.layout.shell.type or "E"

    @property
    def several_duties(self) -> bool:
        """Whether more flow can need less area, so that a unit just suffices at more than one duty."""
        return False

    @property
    def needs_segments(self) -> bool:
        """Even for a pure vapour."""
        return self.case.path_known

    @property
    def path_left_open(self) -> bool:
        """Whether the spec could describe the vapour's path, and does not."""
        return False

    @property
    def crossflow(self) -> bool:
        """Whether each row warms its own coolant, so that the temperature differences depend on U."""
        return self.arrangement == "X"

    def mean_differences(self, exchange: Exchange, load: Load, size: Size, resistance: Array) -> Array:
        """Of each segment, whose 1/U is about `resistance`."""
        if not self.case.layout.counterflow:
            return exchange.parallel()
        return exchange.differences(self.arrangement, self.coolant_passes(size), resistance)

    def spread(self, whole: Array, size: Size) -> Array:
        """The part of a shell's range of ln ΔT that the fluid meets at one place."""
        passes = self.coolant_passes(size)
        if self.crossflow:
            return whole / passes
        return np.where((passes > 1) | (self.arrangement == "J"), whole, 1e-300)

    def shelter(self, size: Size) -> Array:
        """The share of a pool's warming of the coolant that the vapour's tail is spared, by lying beside it.

        Where the tail meets the first pass and the last at once, the last has had all that heat.
        """
        mixed = ((self.coolant_passes(size) > 1) | (self.arrangement == "J")) & (not self.crossflow)
        return np.where(mixed, 0.5, 1.0)

    # Its sizes and limits

    def first_length(self, load: Load, tubes: Array) -> Array | float:
        """From which the march starts."""
        return 3.0

    def buildable(self, count: Array, passes: Array) -> Array:
        """The least number of tubes in a pass, from this one up, that can be built."""
        return count

    def same_passes(self, size: Size) -> dict[str, Array]:
        """The keys that hold a design's passes."""
        return {"bundle.passes": size.passes}

    @property
    def fin_densities(self) -> tuple[float, float] | None:
        """Those that `optimize` tries, unless its fins are low ones."""
        return None

    @property
    def length_eases_drop(self) -> bool:
        """Whether the vapour may need longer tubes than the heat does."""
        return False

    @property
    def may_cross(self) -> bool:
        """Whether its passes often make a temperature cross, so that it pays to look for one before a march."""
        return False

    @property
    def may_flood(self) -> bool:
        """Whether its vapour can hold up its condensate."""
        return False

    @property
    def idle_limits(self) -> set[str]:
        """The spec's limits on figures that it does not have."""
        return set() if self.has_shell else {"bundle.max_shell_diameter"}

    @abstractmethod
    def less_drop(self) -> str:
        """How to lessen the fluid's pressure drop, as the end of a sentence."""

    def less_vibration(self) -> str:
        """What this unit does not have yet, and would help."""
        shell = self.case.layout.shell
        if not shell.baffled or shell.window is not None:
            return "a closer shell.support_spacing, or a wider bundle.pitch"
        others = '"double" or ' * (shell.baffle_type == "single") + '"no-tubes-in-window"'
        return f"shell.baffle_type = {others}, or a wider bundle.pitch"

    def usual_passes(self, offered: tuple[int, ...]) -> tuple[int, ...]:
        """Those that `select` tries."""
        return offered

    def usual_shells(self, load: Load) -> str:
        """The letters of the shells that `select` tries."""
        return "E"

    def wants_one_path(self, load: Load) -> Mask:
        """Where the phases must not be let part, as they do in an X shell."""
        return np.zeros(1, bool)

    def power_plant(self, load: Load) -> Mask:
        """Where it is a steam condenser too large for any standard shell, and so is built with lanes."""
        return np.zeros(1, bool)

    def inlets(self, bores: Array, series: int, parallel: int) -> tuple[Array | None, Array]:
        """For each shell's bore, the inlet that takes room from the tubes; and the bore of each, if it has several."""
        return None, bores * np.nan

    # Its hardware

    def in_shell(self, side: Side, coolant: CoolantSide) -> InShell | None:
        """The side that lies outside the tubes, where it has a shell."""
        return None

    def end_bores(self, side: Side, coolant: CoolantSide, left: Phases) -> tuple[Array, Array]:
        """Of the widest nozzle at each end of a baffled shell, where the fluid leaves in this state."""
        raise NotImplementedError

    def shell_flow(self, side: Side, coolant: Hydraulics, film: Film) -> ShellFlow | None:
        """What shakes the tubes."""
        return None

    @property
    def orientation(self) -> str:
        return "vertical" if self.upright else "horizontal"

    @property
    def flow_direction(self) -> str | None:
        """Of the coolant against the fluid, where the spec may choose it."""
        return None

    def assumptions(self, load: Load, size: Size, fluid_drop: float) -> list[str]:
        return []
