"""Vapour inside the tubes, with the coolant in jackets or across a shell."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import Size
from condsize.correlations.in_tube.models import in_tube_models_for
from condsize.equipment.arrangement import ShellTemperatures
from condsize.equipment.base import Equipment
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.in_tube.coolant import CoolantPath, OutsideCoolant, ShellCoolant
from condsize.equipment.in_tube.side import InTubeSide, RefluxSide
from condsize.equipment.shell_bundle import BundleInShell, FlowAcrossTubes
from condsize.geometry.materials import MIN_WATER_VELOCITY
from condsize.properties.film import Film
from condsize.properties.phases import Phases
from condsize.streams.heat_balance import HeatBalance

_LIQUID_SOUND = np.full(1, 1400.0)  # m/s


@dataclass(frozen=True)
class JacketedTubes(Equipment):
    has_shell: ClassVar[bool] = False
    segments_per_shell: ClassVar[int] = 32
    tube_count_sets_fluid_pressure_drop: ClassVar[bool] = True

    @property
    def can_flood(self) -> bool:
        return self.case.layout.condenser_type == "reflux"

    def condensing_side(self, load: HeatBalance, size: Size) -> CondensingSide:
        return (RefluxSide if self.can_flood else InTubeSide)(self.case, load, size)

    def coolant_side(self, size: Size) -> CoolantSide:
        return OutsideCoolant(self.case, size)

    def condensation_models(self) -> list[str]:
        return in_tube_models_for(self.case.layout.condenser_type)

    @property
    def may_have_several_duties(self) -> bool:
        """Shah's h nearly doubles where shear joins gravity."""
        return self.case.methods.condensation_model == "shah-2009"

    def coolant_passes(self, size: Size) -> Array:
        """The jackets follow the tubes, and a shell has one pass."""
        return np.ones(1)

    @property
    def inapplicable_limits(self) -> set[str]:
        return super().inapplicable_limits | ({"fluid.max_pressure_drop"} if self.can_flood else set())

    def reduce_fluid_pressure_drop(self) -> str:
        return "use more or wider tubes."

    def pass_counts_to_try(self, offered: tuple[int, ...]) -> tuple[int, ...]:
        if self.case.layout.shell.rear_head == "u-tube":
            return (2, 4)
        return (1,)

    @property
    def orientation(self) -> str:
        return "horizontal" if self.case.layout.condenser_type == "in-tube-horizontal" else "vertical"

    @property
    def flow_direction(self) -> str | None:
        return "counter" if self.case.layout.is_counterflow else "parallel"

    def assumptions(self, load: HeatBalance, size: Size, fluid_drop: float) -> list[str]:
        side = self.condensing_side(load, size)
        assert isinstance(side, InTubeSide)
        said = {
            "Vapour inside the tubes is not credited with any pressure above its inlet's.": fluid_drop < 0,
            "By Shah's 2009 method a smaller flow can need more area, so rate the unit at turndown too.": (
                self.may_have_several_duties
            ),
            "A header may feed the next pass evenly or drain its liquid; the lower coefficient is taken.": (
                side.has_headers.any()
            ),
        }
        return [text for text, holds in said.items() if holds]


@dataclass(frozen=True)
class TubesInShell(JacketedTubes):
    has_shell: ClassVar[bool] = True
    tube_count_sets_coolant_velocity: ClassVar[bool] = False
    min_coolant_velocity: ClassVar[float] = MIN_WATER_VELOCITY / 3

    def coolant_side(self, size: Size) -> CoolantSide:
        return ShellCoolant(self.case, size)

    def mean_temperature_differences(
        self, exchange: ShellTemperatures, load: HeatBalance, size: Size, resistance: Array
    ) -> Array:
        """Several passes lie between counterflow and parallel flow. The latter is exact for one temperature."""
        found = super().mean_temperature_differences(exchange, load, size, resistance)
        return np.where(size.passes > 1, exchange.parallel_flow(), found) if (size.passes > 1).any() else found

    def assumptions(self, load: HeatBalance, size: Size, fluid_drop: float) -> list[str]:
        bound = "Several passes are given the temperature difference of parallel flow, which is the safe side."
        return super().assumptions(load, size, fluid_drop) + [bound] * bool(single_value(size.passes) > 1)

    def bundle_in_shell(self, side: CondensingSide, coolant: CoolantSide) -> BundleInShell:
        assert isinstance(coolant, ShellCoolant)
        return CoolantPath(coolant.bank(side.heat_balance.coolant_flow))

    def end_nozzle_bores(self, side: CondensingSide, coolant: CoolantSide, left: Phases) -> tuple[Array, Array]:
        bore = coolant.nozzle_bore(side.heat_balance.coolant_flow * (not self.case.coolant_stream.is_isothermal))
        return bore, bore

    def flow_across_tubes(self, side: CondensingSide, coolant: Hydraulics, film: Film) -> FlowAcrossTubes:
        load = side.heat_balance
        (viscosity,) = self.case.coolant_stream.coolant.get(load.coolant_inlet + load.coolant_rise / 2, "viscosity")
        return FlowAcrossTubes(coolant.density, coolant.velocity, _LIQUID_SOUND, film.vapour_density, viscosity)
