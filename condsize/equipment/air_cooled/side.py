"""Vapour in tubes that air crosses.

The dry, the wet and the flooded stretch lie side by side, and each has the air of its own part of the face.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from condsize.arrays import Array, Mask
from condsize.equipment.feedback import FeedbackState
from condsize.equipment.in_tube.side import InTubeSide
from condsize.notices import Notice

TOTAL_AREA_ROW = "area"
CONDENSING_FRACTION_ROW = "wet_share"
LOG_AREA_SCALE = 10


@dataclass(frozen=True)
class AirCooledTubeSide(InTubeSide):
    wet_share: Array = field(default_factory=lambda: np.ones(1))  # of the face
    whole_area: Array = field(default_factory=lambda: np.full(1, 1e-9))  # that the duty needs

    @property
    def passes(self) -> Array:
        plan = self.case.layout.air
        assert plan
        return plan.passes_of(self.size)

    @property
    def has_headers(self) -> Mask:
        return np.asarray((self.passes > 1) & (self.case.tube.type == "high-fin"))

    @property
    def horizontal(self) -> bool:
        return True

    def with_feedback(self, state: FeedbackState) -> Self:
        if "wet_share" not in state:
            return self
        return replace(self, wet_share=state["wet_share"][0].clip(1e-3, 1), whole_area=np.exp(10 * state["area"][0]))

    def next_feedback(self, wet_area: Array, area: Array) -> FeedbackState:
        """The wet part's area and its share of the face imply the whole, of which the other parts take theirs."""
        whole = wet_area / self.wet_share
        return {"area": np.log(whole) / 10, "wet_share": np.maximum(1 - (area - wet_area) / whole, self.wet_share / 2)}

    def desuperheating_coefficient(self) -> Array:
        load, phases = self.heat_balance, self.heat_balance.curve.saturated_inlet.phases
        heat_capacity = self.case.fluid_stream.fluid.vapour_heat_capacity(load.dew_point, load.superheat)
        return self.one_phase(phases.vapour_viscosity, phases.vapour_conductivity, heat_capacity)

    def desuperheating_zone(self, heat: Array) -> tuple[Array, tuple[Array, Array]]:
        """All the superheat is taken as dry. A wet wall passes more heat, so that is the safe side."""
        return self.heat_balance.desuperheating_duty, self.coolant_across_subcooling_zone()

    def coolant_across_condensing_zone(self, dry_heat: Array) -> tuple[Array, Array]:
        load = self.heat_balance
        share = 1 - (dry_heat + load.subcooling_duty) / load.duty
        return load.coolant_inlet, load.coolant_inlet + load.coolant_rise * share / self.wet_share

    def coolant_across_subcooling_zone(self) -> tuple[Array, Array]:
        return self.heat_balance.coolant_inlet, self.heat_balance.coolant_inlet

    def single_phase_conductance_factor(self, resistance: Array) -> Array:
        """The air warms as it crosses the rows, so that its mean difference is (1 - exp(-NTU))/NTU of the inlet's."""
        units = self.whole_area * self.heat_balance.coolant_rise / (self.heat_balance.duty * resistance)
        return np.asarray(units / -np.expm1(-units))

    def failure_reasons(self, crossed: Mask) -> list[Notice]:
        load = self.heat_balance
        message = (
            "The air binds: {flow:mass_flow} of it would have to leave at {air:temperature}, which crossflow cannot "
            "reach with this fluid. Raise coolant.face_velocity or the air's flow, widen the face, or condense warmer."
        )
        share = load.coolant_rise / (load.outlet_dew_point - load.coolant_inlet)
        # Where the air is all but spent, the zones beside the wet one leave it too little.
        spent = crossed | (share > 0.8)
        return [Notice("pinch", spent, message, {"flow": load.coolant_flow, "air": load.coolant_outlet})]
