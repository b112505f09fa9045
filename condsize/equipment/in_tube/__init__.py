"""Vapour inside the tubes, with the coolant in jackets or across a shell."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, one
from condsize.case.model import Size
from condsize.correlations.in_tube.models import models_for
from condsize.equipment.arrangement import Exchange
from condsize.equipment.bank import InShell, ShellFlow
from condsize.equipment.base import Equipment
from condsize.equipment.channel import Hydraulics
from condsize.equipment.coolant import CoolantSide
from condsize.equipment.in_tube.coolant import CoolantPath, OutsideCoolant, ShellCoolant
from condsize.equipment.in_tube.side import RefluxSide, TubeSide
from condsize.equipment.side import Side
from condsize.geometry.materials import LEAST_VELOCITY
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.load import Load

_LIQUID_SOUND = np.full(1, 1400.0)  # m/s


@dataclass(frozen=True)
class JacketedTubes(Equipment):
    has_shell: ClassVar[bool] = False
    segments: ClassVar[int] = 32
    count_sets_fluid_drop: ClassVar[bool] = True

    @property
    def may_flood(self) -> bool:
        return self.case.layout.condenser == "reflux"

    def side(self, load: Load, size: Size) -> Side:
        return (RefluxSide if self.may_flood else TubeSide)(self.case, load, size)

    def coolant_side(self, size: Size) -> CoolantSide:
        return OutsideCoolant(self.case, size)

    def condensation_models(self) -> list[str]:
        return models_for(self.case.layout.condenser)

    @property
    def several_duties(self) -> bool:
        """Shah's h nearly doubles where shear joins gravity."""
        return self.case.methods.condensation == "shah-2009"

    def coolant_passes(self, size: Size) -> Array:
        """The jackets follow the tubes, and a shell has one pass."""
        return np.ones(1)

    @property
    def idle_limits(self) -> set[str]:
        return super().idle_limits | ({"fluid.max_pressure_drop"} if self.may_flood else set())

    def less_drop(self) -> str:
        return "use more or wider tubes."

    def usual_passes(self, offered: tuple[int, ...]) -> tuple[int, ...]:
        if self.case.layout.shell.head == "u-tube":
            return (2, 4)
        return (1,)

    @property
    def orientation(self) -> str:
        return "horizontal" if self.case.layout.condenser == "in-tube-horizontal" else "vertical"

    @property
    def flow_direction(self) -> str | None:
        return "counter" if self.case.layout.counterflow else "parallel"

    def assumptions(self, load: Load, size: Size, fluid_drop: float) -> list[str]:
        side = self.side(load, size)
        assert isinstance(side, TubeSide)
        said = {
            "Vapour inside the tubes is not credited with any pressure above its inlet's.": fluid_drop < 0,
            "By Shah's 2009 method a smaller flow can need more area, so rate the unit at turndown too.": (
                self.several_duties
            ),
            "A header may feed the next pass evenly or drain its liquid; the lower coefficient is taken.": (
                side.has_headers.any()
            ),
        }
        return [text for text, holds in said.items() if holds]


@dataclass(frozen=True)
class TubesInShell(JacketedTubes):
    has_shell: ClassVar[bool] = True
    count_sets_velocity: ClassVar[bool] = False
    least_velocity: ClassVar[float] = LEAST_VELOCITY / 3

    def coolant_side(self, size: Size) -> CoolantSide:
        return ShellCoolant(self.case, size)

    def mean_differences(self, exchange: Exchange, load: Load, size: Size, resistance: Array) -> Array:
        """Several passes lie between counterflow and parallel flow. The latter is exact for one temperature."""
        found = super().mean_differences(exchange, load, size, resistance)
        return np.where(size.passes > 1, exchange.parallel(), found) if (size.passes > 1).any() else found

    def assumptions(self, load: Load, size: Size, fluid_drop: float) -> list[str]:
        bound = "Several passes are given the temperature difference of parallel flow, which is the safe side."
        return super().assumptions(load, size, fluid_drop) + [bound] * bool(one(size.passes) > 1)

    def in_shell(self, side: Side, coolant: CoolantSide) -> InShell:
        assert isinstance(coolant, ShellCoolant)
        return CoolantPath(coolant.bank(side.load.coolant_flow))

    def end_bores(self, side: Side, coolant: CoolantSide, left: Phases) -> tuple[Array, Array]:
        bore = coolant.nozzle(side.load.coolant_flow * (not self.case.cooling.wall_only))
        return bore, bore

    def shell_flow(self, side: Side, coolant: Hydraulics, film: Film) -> ShellFlow:
        load = side.load
        (viscosity,) = self.case.cooling.coolant.get(load.coolant_inlet + load.coolant_rise / 2, "viscosity")
        return ShellFlow(coolant.density, coolant.velocity, _LIQUID_SOUND, film.vapour_density, viscosity)
