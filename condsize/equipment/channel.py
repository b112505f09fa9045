"""The coolant's side: a bore, smooth, ribbed or with an insert, or the jacket of an in-tube condenser."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from condsize.arrays import Array, value_at_point
from condsize.case.model import Case, Methods, Size
from condsize.correlations.coolant import friction
from condsize.correlations.coolant.convection import (
    AL_ARABI_RANGES,
    MIN_TURBULENT_REYNOLDS,
    Convection,
    al_arabi,
    annulus_reynolds,
    blend_flow_regimes,
)
from condsize.correlations.coolant.ribbed_bore import RibbedBore, check_smooth_friction
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.coolant import Coolant

INSERT_ERROR_BAND = 0.2
PRESSURE_DROP_PARTS = ("friction", "entry", "exit", "returns", "nozzles")


def describe_ribs(tube: Tube) -> dict[str, Any] | None:
    """The ribs of a batch of one, as a result's inputs hold them. What was not given is None."""
    if (ribs := tube.ribs) is None:
        return None
    values = {
        "height_m": ribs.height,
        "helix_angle_rad": ribs.helix_angle,
        "constant": ribs.constant,
        "friction_constant": ribs.friction_constant,
        "friction_exponent": ribs.friction_exponent,
    }
    starts = None if ribs.starts is None else int(value_at_point(ribs.starts, 0))
    return {"starts": starts} | {
        name: None if value is None else value_at_point(value, 0) for name, value in values.items()
    }


@dataclass(frozen=True)
class Hydraulics:
    """At the coolant's mean temperature. Pressure drops are in Pa, for all passes."""

    velocity: Array
    reynolds: Array
    prandtl: Array
    density: Array
    friction: Array
    entry: Array
    exit: Array
    returns: Array
    nozzles: Array = field(default_factory=lambda: np.zeros(1))

    @property
    def pressure_drop(self) -> Array:
        return self.friction + self.entry + self.exit + self.returns + self.nozzles


@dataclass(frozen=True)
class Channel:
    coolant: Coolant
    tube: Tube
    methods: Methods
    jacket: Array | None = None

    @classmethod
    def of(cls, case: Case) -> Channel:
        return cls(case.coolant_stream.coolant, case.tube, case.methods, case.layout.jacket_diameter)

    @cached_property
    def ribbed_bore(self) -> RibbedBore | None:
        return None if self.tube.ribs is None else RibbedBore.from_ribs(self.tube.ribs, self.tube.inner_diameter)

    @property
    def _heat_by_ribs(self) -> RibbedBore | None:
        """A constant of the user's own sets the heat transfer, and leaves the ribs only the friction."""
        return self.ribbed_bore if self.methods.coolant_constant is None else None

    @property
    def model_name(self) -> str:
        """Of the model that gives the coolant's coefficient."""
        if self.methods.insert and self.jacket is None:
            return self.methods.insert.name
        return (self._heat_by_ribs or self.methods.coolant_correlation).name

    @property
    def error_band(self) -> float:
        """The relative error of that coefficient that holds about 95 % of the data."""
        if self.methods.insert and self.jacket is None:
            return INSERT_ERROR_BAND
        return (self._heat_by_ribs or self.methods.coolant_correlation).error_band

    @property
    def hydraulic_diameter(self) -> Array:
        """Hydraulic."""
        return self.tube.inner_diameter if self.jacket is None else self.jacket - self.tube.root_diameter

    @property
    def flow_area(self) -> Array:
        return self.tube.flow_area if self.jacket is None else np.pi / 4 * (self.jacket**2 - self.tube.root_diameter**2)

    @property
    def wetted_area_ratio(self) -> Array:
        """The coolant's surface over the root area."""
        return self.tube.inner_diameter / self.tube.root_diameter if self.jacket is None else np.ones(1)

    def convection(self, flow: Array, temperature: Array, length: Array) -> tuple[Convection, Array]:
        """h on the root area for this flow in one channel, and the bulk viscosity."""
        viscosity, conductivity, heat_capacity = self.coolant.get(
            temperature, "viscosity", "conductivity", "heat_capacity"
        )
        methods, diameter = self.methods, self.hydraulic_diameter
        reynolds, prandtl = (
            flow * diameter / self.flow_area / viscosity,
            viscosity * heat_capacity / conductivity,
        )
        scale, slenderness = (
            conductivity * (methods.coolant_scale * self.wetted_area_ratio / diameter),
            length / diameter,
        )
        if methods.insert and self.jacket is None:
            swirl = np.maximum(methods.insert.nusselt(reynolds, prandtl, methods.insert_proportions), 3.66)
            return Convection(scale * swirl, methods.insert.viscosity_exponent), viscosity
        if ribbed := self._heat_by_ribs:
            return blend_flow_regimes(
                lambda re: ribbed.nusselt(re, prandtl), ribbed.viscosity_exponent, reynolds, prandtl, slenderness, scale
            ), viscosity

        def turbulent(reynolds: Array) -> Array:
            if self.jacket is not None:
                entrance = 1 + slenderness ** (-2 / 3) if methods.corrects_for_entrance else 1
                return (
                    methods.coolant_correlation.nusselt(reynolds, prandtl, self.tube.root_diameter / self.jacket)
                    * entrance
                )
            constant = () if methods.coolant_constant is None else (methods.coolant_constant,)
            nusselt = methods.coolant_correlation.nusselt(reynolds, prandtl, *constant)
            return nusselt * al_arabi(reynolds, prandtl, slenderness) if methods.corrects_for_entrance else nusselt

        # Gnielinski's developed laminar value at an annulus's inner wall (recalled).
        developed = 3.66 if self.jacket is None else 3.66 + 1.2 * (self.tube.root_diameter / self.jacket) ** -0.8
        return blend_flow_regimes(
            turbulent, methods.coolant_correlation.viscosity_exponent, reynolds, prandtl, slenderness, scale, developed
        ), viscosity

    def hydraulics(self, total_flow: Array, temperature: Array, size: Size) -> Hydraulics:
        density, viscosity, conductivity, heat_capacity = self.coolant.get(
            temperature, "density", "viscosity", "conductivity", "heat_capacity"
        )
        velocity = total_flow * size.passes / (size.tube_count * self.flow_area * density)
        reynolds = density * velocity * self.hydraulic_diameter / viscosity
        equivalent = (
            reynolds if self.jacket is None else annulus_reynolds(reynolds, self.tube.root_diameter / self.jacket)
        )
        factor = friction.darcy_friction(equivalent, friction.DRAWN_TUBE_ROUGHNESS / self.hydraulic_diameter)
        if self.methods.insert and self.jacket is None:
            factor = np.maximum(factor, self.methods.insert.friction(reynolds, self.methods.insert_proportions))
        if self.ribbed_bore:
            factor = self.ribbed_bore.friction(reynolds)
        head = density * velocity**2 / 2
        return Hydraulics(
            velocity,
            reynolds,
            viscosity * heat_capacity / conductivity,
            density,
            factor * size.tube_length * size.passes / self.hydraulic_diameter * head,
            friction.ENTRY_LOSS * size.passes * head,
            friction.EXIT_LOSS * size.passes * head,
            friction.RETURN_LOSS * (size.passes - 1) * head,
        )

    def check_model_range(self, reynolds: Array, prandtl: Array, length: Array) -> list[Notice]:
        methods = self.methods
        if methods.insert and self.jacket is None:
            return methods.insert.check(reynolds, prandtl, methods.insert_proportions)
        model, turbulent = methods.coolant_correlation, np.maximum(reynolds, MIN_TURBULENT_REYNOLDS)
        notices = [
            Notice(
                "coolant-not-turbulent",
                reynolds < MIN_TURBULENT_REYNOLDS,
                "The coolant's Reynolds number is {reynolds:,.0f}. Below 10,000 its coefficient is laminar, or "
                "interpolated from laminar, and less certain.",
                {"reynolds": reynolds},
            ),
            *(self.ribbed_bore.check(reynolds, prandtl) if self.ribbed_bore else ()),
        ]
        if self._heat_by_ribs:
            return notices
        notices += [
            model.reynolds_range.check(turbulent, model.name, "coolant-model-range"),
            model.prandtl_range.check(prandtl, model.name, "coolant-model-range"),
        ]
        if methods.coolant_constant is not None and model.has_constant and not self.ribbed_bore:
            notices.append(
                check_smooth_friction(model, methods.coolant_constant, reynolds, self.hydraulic_diameter, length)
            )
        if methods.corrects_for_entrance and self.jacket is None:
            short = length < 50 * self.hydraulic_diameter  # beyond that the correction is under 3 %
            for span, value in zip(AL_ARABI_RANGES, (turbulent, prandtl), strict=True):
                notices.append(
                    span.check(value, "Al-Arabi's entrance correction", "coolant-model-range").restricted_to(short)
                )
        return notices
