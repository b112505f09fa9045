"""A rig's runs, and the checks on them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.equipment.channel import Channel
from condsize.errors import InputError
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.fluid import Fluid
from condsize.spec.quantities import SI


@dataclass(frozen=True)
class Runs:
    """Arrays with one value per run."""

    rows: Array  # in the file
    fluid: Fluid
    channel: Channel
    length: Array
    fouling: Array  # both sides, on the root area
    flow: Array
    inlet: Array
    outlet: Array
    dew: Array
    walls: Array  # (thermocouple, run)
    wall_weights: tuple[float, ...]

    @property
    def tube(self) -> Tube:
        return self.channel.tube

    @property
    def saturation(self) -> Array:
        """The middle of a blend's glide."""
        return self.dew - self.fluid.glide(self.dew) / 2

    @cached_property
    def duty(self) -> Array:
        coolant = self.channel.coolant
        return np.asarray(self.flow * (coolant.enthalpy(self.outlet) - coolant.enthalpy(self.inlet)))

    @cached_property
    def flux(self) -> Array:
        return np.asarray(self.duty / (self.tube.root_area * self.length))

    @cached_property
    def mean_difference(self) -> Array:
        return np.asarray(
            (self.outlet - self.inlet) / np.log((self.saturation - self.inlet) / (self.saturation - self.outlet))
        )

    @property
    def bulk(self) -> Array:
        """The coolant's mean temperature along the tube."""
        return self.saturation - self.mean_difference

    @property
    def solid(self) -> Array:
        return self.tube.wall_resistance + self.fouling

    @cached_property
    def reynolds(self) -> Array:
        return (
            self.flow
            * self.channel.hydraulic_diameter
            / self.channel.flow_area
            / self.channel.coolant.get(self.bulk, "viscosity")[0]
        )

    @cached_property
    def prandtl(self) -> Array:
        viscosity, heat_capacity, conductivity = self.channel.coolant.get(
            self.bulk, "viscosity", "heat_capacity", "conductivity"
        )
        return viscosity * heat_capacity / conductivity


def impossible_runs(runs: Runs) -> list[Notice]:
    (coldest, hottest), (low, high) = runs.channel.coolant.temperature_range, runs.fluid.dew_point_range
    values = {"inlet": runs.inlet, "outlet": runs.outlet, "saturation": runs.saturation}
    checks = [
        (
            runs.outlet <= runs.inlet,
            "coolant_outlet_temperature, {outlet:temperature}, is not above the inlet's {inlet:temperature}.",
        ),
        (
            runs.outlet >= runs.saturation,
            "coolant_outlet_temperature, {outlet:temperature}, is not below saturation, {saturation:temperature}.",
        ),
        (
            (runs.inlet < coldest) | (runs.outlet > hottest),
            "the coolant would freeze or boil between {inlet:temperature} and {outlet:temperature}.",
        ),
        (
            ~((runs.dew > low) & (runs.dew < high)),
            "the saturation state, {saturation:temperature}, is outside the fluid's liquid range.",
        ),
        (
            ((runs.walls >= runs.saturation) | (runs.walls <= runs.inlet)).any(axis=0),
            "a wall_temperature is not between the coolant's {inlet:temperature} and saturation, "
            "{saturation:temperature}.",
        ),
    ]
    return [
        Notice("bad-input", np.asarray(where), message + " Correct the run, or delete it.", values)
        for where, message in checks
    ]


def doubtful_runs(runs: Runs, values: dict[str, Array], walls: set[str]) -> list[Notice]:
    velocity = runs.flow / (runs.channel.flow_area * runs.channel.coolant.get(runs.inlet, "density")[0])
    fast = "The coolant would run at {velocity:velocity}. Check the unit of coolant_flow."
    one_side = "The wall is read at its top or its bottom but not both, so its mean temperature is biased."
    notices = [
        Notice("doubtful-run", velocity > 10, fast, {"velocity": velocity}),
        Notice("doubtful-run", ("top" in walls) != ("bottom" in walls), one_side),
    ]
    if "saturation_pressure" in values and runs.fluid.data:
        gap = np.abs(runs.fluid.dew_point_at(values["saturation_pressure"]) - runs.dew)
        message = (
            "saturation_pressure is {gap:difference} from saturation_temperature, which is used. "
            "Look for air, or a gauge pressure."
        )
        notices.append(Notice("doubtful-run", gap > 0.5, message, {"gap": gap}))
    return notices


def refuse_runs(runs: Runs, faults: list[Notice], name: str) -> None:
    problems = [
        f"{name}: row {runs.rows[i]}: {fault.text(i, SI)}"
        for fault in faults
        for i in np.flatnonzero(fault.where)[:10].tolist()
    ]
    if problems:
        raise InputError(problems)


def run_warnings(runs: Runs, notices: list[Notice]) -> list[dict[str, str]]:
    """Each warning once, worded for the first run that has it."""
    found = []
    for notice in notices:
        if len(hit := np.flatnonzero(np.broadcast_to(notice.where, runs.rows.shape))):
            where = (
                ""
                if np.size(notice.where) == 1
                else f"In {len(hit)} of {len(runs.rows)} runs, as in row {runs.rows[hit[0]]}: "
            )
            found.append(
                {
                    "code": notice.code,
                    "message": replace(notice, template=where + notice.template).text(int(hit[0]), SI),
                }
            )
    return found
