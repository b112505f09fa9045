"""Vapour in finned tubes, cooled by air in crossflow: a process plant's bay, or a refrigeration coil."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import AirCoolerLayout, Size
from condsize.correlations.air_cooled import air_models_for, last_row_factor
from condsize.equipment.air_cooled.air import AirSide
from condsize.equipment.air_cooled.side import AirCooledTubeSide
from condsize.equipment.arrangement import ShellTemperatures
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.feedback import FeedbackVariable
from condsize.equipment.in_tube import JacketedTubes
from condsize.streams.heat_balance import HeatBalance
from condsize.streams.heat_release import MAX_VENT_LOSS


@dataclass(frozen=True)
class AirCooled(JacketedTubes):
    """On high fins."""

    tube_count_sets_coolant_velocity: ClassVar[bool] = False
    min_coolant_velocity: ClassVar[float] = 0.0
    usual_tube_length: ClassVar[float] = 9.0
    allows_shells_in_series: ClassVar[bool] = False
    avoid_temperature_cross: ClassVar[str] = "Use more air or more passes."
    reduce_coolant_pressure_drop: ClassVar[str] = "Allow more, or use a lower face velocity, fewer rows or fewer fins."
    default_objective: ClassVar[str | None] = "fan_power"

    @property
    def plan(self) -> AirCoolerLayout:
        assert self.case.layout.air
        return self.case.layout.air

    def condensing_side(self, load: HeatBalance, size: Size) -> CondensingSide:
        return AirCooledTubeSide(self.case, load, size)

    def coolant_side(self, size: Size) -> CoolantSide:
        return AirSide(self.case, size)

    def condensation_models(self) -> list[str]:
        """Those for any fluid."""
        return ["shah-2009", "shah", "akers", "chen"]

    def coolant_models(self) -> list[str]:
        return air_models_for(self.case.tube.type)

    @property
    def _face_flux(self) -> Array:
        assert self.plan.face_velocity is not None
        cooling = self.case.coolant_stream
        return np.asarray(self.plan.face_velocity * cooling.coolant.get(cooling.inlet_temperature, "density")[0])

    def _coolant_flow_at_held_velocity(self, size: Size) -> Array:
        return self._face_flux * self.plan.bank.face_area(size.tube_count, size.tube_length)

    def initial_tube_length(self, load: HeatBalance, tubes: Array) -> Array | float:
        """With a face velocity, that at which the air warms a third of the way to the fluid's outlet."""
        if not self.case.coolant_stream.flow_follows_size:
            return 3.0
        cooling = self.case.coolant_stream
        gain = (
            cooling.coolant.get(cooling.inlet_temperature, "heat_capacity")[0]
            * (load.outlet_dew_point - cooling.inlet_temperature)
            / 3
        )
        return np.asarray(load.duty / (gain * self._face_flux * self.plan.bank.face_area(tubes, np.ones(1))))

    def feedback_variables(self, size: Size) -> list[FeedbackVariable]:
        """Only a dry or a flooded stretch needs them."""
        vapour = self.case.fluid_stream
        ends = vapour.inlet_temperature is not None or vapour.outlet_temperature is not None
        rows = int(ends or bool(vapour.superheat.any() or vapour.subcooling.any()))
        return [
            FeedbackVariable("area", rows, np.log(self.case.root_area(size)) / 10),
            FeedbackVariable("wet_share", rows, 1.0),
        ]

    def tube_passes(self, size: Size) -> Array:
        return self.plan.passes_of(size)

    def overrides_to_hold_passes(self, size: Size) -> dict[str, Array]:
        return {"bundle.passes": size.passes} if self.plan.circuits is None else {}

    def coolant_passes(self, size: Size) -> Array:
        """Passes that lie one behind another. For a fluid at one temperature their order does not matter."""
        layers = np.floor(np.clip(self.tube_passes(size), 1, self.plan.bank.rows))
        return np.ones(1) if self.case.fluid_stream.is_isothermal else layers

    @property
    def equivalent_shell_type(self) -> str:
        return "X"

    def mean_temperature_differences(
        self, exchange: ShellTemperatures, load: HeatBalance, size: Size, resistance: Array
    ) -> Array:
        means = exchange.crossflow(self.coolant_passes(size), resistance)
        hot = (
            (exchange.fluid_temperature[1:] + exchange.fluid_temperature[:-1]) / 2 * exchange.segment_coolant_rises
        ).sum(axis=0) / exchange.segment_coolant_rises.sum(axis=0)
        return means / self._last_row(exchange.coolant_rise / (hot - exchange.coolant_inlet), load, size)

    def _last_row(self, effectiveness: Array, load: HeatBalance, size: Size) -> Array:
        """The factor on the area by which the last row of the last pass finishes too.

        A unit that leaves vapour has no need of that, and we phase it out as the vapour left rises to a vent's.
        """
        passes = np.clip(self.tube_passes(size), 1, self.plan.bank.rows)
        own = -np.expm1(np.log1p(-np.clip(effectiveness, 1e-9, 1 - 1e-9)) / passes)
        return np.asarray(1 + self._totality(load) * (last_row_factor(own, self.plan.bank.rows / passes) - 1) / passes)

    def _totality(self, load: HeatBalance) -> Array:
        return np.asarray(np.clip(1 - load.outlet_quality / MAX_VENT_LOSS, 0, 1))

    def buildable_tubes_per_pass(self, count: Array, passes: Array) -> Array:
        """Every row is full, and every circuit as long as the next."""
        rows, circuits = np.nan_to_num(self.plan.bank.rows, nan=1).astype(int), self.plan.circuits
        shared = np.nan_to_num(passes if circuits is None else circuits, nan=1).astype(int)
        step = np.lcm(rows, shared) / passes
        return np.asarray(np.ceil(count / step) * step)

    @property
    def fin_density_range(self) -> tuple[float, float]:
        least, most = self.plan.correlation.fin_pitch_range
        return 1 / most, 1 / least

    def reduce_fluid_pressure_drop(self) -> str:
        return "use fewer passes, more circuits or wider tubes."

    @property
    def orientation(self) -> str:
        return "horizontal"

    @property
    def flow_direction(self) -> str:
        return "cross"

    def assumptions(self, load: HeatBalance, size: Size, fluid_drop: float) -> list[str]:
        rows_share_a_pass = single_value(self.plan.bank.rows > self.tube_passes(size))
        said = {
            "The air is even over the face, none of it returns to the fans, and the fins are in perfect contact.": True,
            "The fans are in forced draught and cover 40 % of the face.": True,
            "The last row of a pass meets the warmest air, and the area lets it finish condensing too; F shows it.": (
                rows_share_a_pass and single_value(self._totality(load)) > 0
            ),
            "The vapour that leaves is the mean of the rows': the last row condenses least.": (
                rows_share_a_pass and single_value(self._totality(load)) < 1
            ),
            "The first pass lies where the air leaves, and the air mixes between passes.": (
                single_value(self.coolant_passes(size)) > 1
            ),
            "The tubes do not divide evenly among the circuits: each is given the mean number.": (
                single_value(self.tube_passes(size)) % 1 > 0
            ),
            "The given coefficient is on the whole outside area. The air's drop is that of plain fins.": (
                self.case.methods.coolant_coefficient is not None
            ),
        }
        return super().assumptions(load, size, fluid_drop) + [text for text, holds in said.items() if holds]


@dataclass(frozen=True)
class AirCooledCoil(AirCooled):
    """On plate fins."""

    usual_tube_length: ClassVar[float] = 2.0
    segments_per_shell: ClassVar[int] = 16  # within 0.1 % of 256, where a bay's wide tubes would be 0.7 % off
