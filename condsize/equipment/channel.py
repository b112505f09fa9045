"""The coolant's side: a bore, smooth, ribbed or with an insert, or the jacket of an in-tube condenser."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from condsize.arrays import Array, at
from condsize.case.model import Case, Methods, Size
from condsize.correlations.coolant import friction
from condsize.correlations.coolant.convection import (
    AL_ARABI_RANGES,
    TURBULENT,
    Convection,
    al_arabi,
    all_regimes,
    annulus_reynolds,
)
from condsize.correlations.coolant.ribbed_bore import RibbedBore, check_smooth_friction
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.coolant import Coolant

INSERT_BAND = 0.2
DROPS = ("friction", "entry", "exit", "returns", "nozzles")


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
    starts = None if ribs.starts is None else int(at(ribs.starts, 0))
    return {"starts": starts} | {name: None if value is None else at(value, 0) for name, value in values.items()}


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
        return cls(case.cooling.coolant, case.tube, case.methods, case.layout.jacket_diameter)

    @cached_property
    def ribbed(self) -> RibbedBore | None:
        return None if self.tube.ribs is None else RibbedBore.of(self.tube.ribs, self.tube.inner_diameter)

    @property
    def _heat_by_ribs(self) -> RibbedBore | None:
        """A constant of the user's own sets the heat transfer, and leaves the ribs only the friction."""
        return self.ribbed if self.methods.coolant_constant is None else None

    @property
    def name(self) -> str:
        """Of the model that gives the coolant's coefficient."""
        if self.methods.insert and self.jacket is None:
            return self.methods.insert.name
        return (self._heat_by_ribs or self.methods.coolant).name

    @property
    def error_band(self) -> float:
        """The relative error of that coefficient that holds about 95 % of the data."""
        if self.methods.insert and self.jacket is None:
            return INSERT_BAND
        return (self._heat_by_ribs or self.methods.coolant).error_band

    @property
    def diameter(self) -> Array:
        """Hydraulic."""
        return self.tube.inner_diameter if self.jacket is None else self.jacket - self.tube.root_diameter

    @property
    def flow_area(self) -> Array:
        return self.tube.flow_area if self.jacket is None else np.pi / 4 * (self.jacket**2 - self.tube.root_diameter**2)

    @property
    def area_ratio(self) -> Array:
        """The coolant's surface over the root area."""
        return self.tube.inner_diameter / self.tube.root_diameter if self.jacket is None else np.ones(1)

    def convection(self, flow: Array, temperature: Array, length: Array) -> tuple[Convection, Array]:
        """h on the root area for this flow in one channel, and the bulk viscosity."""
        viscosity, conductivity, heat_capacity = self.coolant.get(
            temperature, "viscosity", "conductivity", "heat_capacity"
        )
        methods, diameter = self.methods, self.diameter
        reynolds, prandtl = (
            flow * diameter / self.flow_area / viscosity,
            viscosity * heat_capacity / conductivity,
        )
        scale, slenderness = (
            conductivity * (methods.coolant_scale * self.area_ratio / diameter),
            length / diameter,
        )
        if methods.insert and self.jacket is None:
            swirl = np.maximum(methods.insert.nusselt(reynolds, prandtl, methods.insert_shape), 3.66)
            return Convection(scale * swirl, methods.insert.viscosity_exponent), viscosity
        if ribbed := self._heat_by_ribs:
            return all_regimes(
                lambda re: ribbed.nusselt(re, prandtl), ribbed.viscosity_exponent, reynolds, prandtl, slenderness, scale
            ), viscosity

        def turbulent(reynolds: Array) -> Array:
            if self.jacket is not None:
                entrance = 1 + slenderness ** (-2 / 3) if methods.entrance_correction else 1
                return methods.coolant.nusselt(reynolds, prandtl, self.tube.root_diameter / self.jacket) * entrance
            constant = () if methods.coolant_constant is None else (methods.coolant_constant,)
            nusselt = methods.coolant.nusselt(reynolds, prandtl, *constant)
            return nusselt * al_arabi(reynolds, prandtl, slenderness) if methods.entrance_correction else nusselt

        # Gnielinski's developed laminar value at an annulus's inner wall (recalled).
        developed = 3.66 if self.jacket is None else 3.66 + 1.2 * (self.tube.root_diameter / self.jacket) ** -0.8
        return all_regimes(
            turbulent, methods.coolant.viscosity_exponent, reynolds, prandtl, slenderness, scale, developed
        ), viscosity

    def hydraulics(self, total_flow: Array, temperature: Array, size: Size) -> Hydraulics:
        density, viscosity, conductivity, heat_capacity = self.coolant.get(
            temperature, "density", "viscosity", "conductivity", "heat_capacity"
        )
        velocity = total_flow * size.passes / (size.tubes * self.flow_area * density)
        reynolds = density * velocity * self.diameter / viscosity
        equivalent = (
            reynolds if self.jacket is None else annulus_reynolds(reynolds, self.tube.root_diameter / self.jacket)
        )
        factor = friction.darcy_friction(equivalent, friction.ROUGHNESS / self.diameter)
        if self.methods.insert and self.jacket is None:
            factor = np.maximum(factor, self.methods.insert.friction(reynolds, self.methods.insert_shape))
        if self.ribbed:
            factor = self.ribbed.friction(reynolds)
        head = density * velocity**2 / 2
        return Hydraulics(
            velocity,
            reynolds,
            viscosity * heat_capacity / conductivity,
            density,
            factor * size.length * size.passes / self.diameter * head,
            friction.ENTRY_LOSS * size.passes * head,
            friction.EXIT_LOSS * size.passes * head,
            friction.RETURN_LOSS * (size.passes - 1) * head,
        )

    def check(self, reynolds: Array, prandtl: Array, length: Array) -> list[Notice]:
        methods = self.methods
        if methods.insert and self.jacket is None:
            return methods.insert.check(reynolds, prandtl, methods.insert_shape)
        model, turbulent = methods.coolant, np.maximum(reynolds, TURBULENT)
        notices = [
            Notice(
                "coolant-not-turbulent",
                reynolds < TURBULENT,
                "The coolant's Reynolds number is {reynolds:,.0f}. Below 10,000 its coefficient is laminar, or "
                "interpolated from laminar, and less certain.",
                {"reynolds": reynolds},
            ),
            *(self.ribbed.check(reynolds, prandtl) if self.ribbed else ()),
        ]
        if self._heat_by_ribs:
            return notices
        notices += [
            model.reynolds.check(turbulent, model.name, "coolant-model-range"),
            model.prandtl.check(prandtl, model.name, "coolant-model-range"),
        ]
        if methods.coolant_constant is not None and model.has_constant and not self.ribbed:
            notices.append(check_smooth_friction(model, methods.coolant_constant, reynolds, self.diameter, length))
        if methods.entrance_correction and self.jacket is None:
            short = length < 50 * self.diameter  # beyond that the correction is under 3 %
            for span, value in zip(AL_ARABI_RANGES, (turbulent, prandtl), strict=True):
                notices.append(span.check(value, "Al-Arabi's entrance correction", "coolant-model-range").only(short))
        return notices
