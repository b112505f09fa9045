"""The stretches of one solved unit, in the fluid's order."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from condsize.arrays import Array, Real, single_value
from condsize.results.solved_unit import SolvedUnit
from condsize.solver.wall import SolvedWall

SUBCOOLING, CONDENSING, WET_WALL, DRY_WALL = (
    "subcooling",
    "condensing",
    "desuperheating, wet wall",
    "desuperheating, dry wall",
)


@dataclass(frozen=True)
class Zone:
    name: str
    wall: SolvedWall
    weights: Array  # how much of each of the wall's nodes belongs to it
    before: float  # W that the fluid gives up before the zone
    offset: float  # and that it gives up on this wall before the zone
    heat: float
    hot: tuple[float, float]
    coolant: tuple[float, float]  # as if in one pass

    def flat(self, values: Real) -> Array:
        return np.asarray(np.broadcast_to(values, self.wall.nodes.conductance.shape)[:, 0])

    def total(self, values: Real) -> float:
        """Over its nodes, weighted by their UA."""
        return float((self.flat(values * self.wall.nodes.conductance) * self.weights).sum())

    def along(self, values: Real, shares: Array) -> Array:
        """The nodes' values at these shares of its heat."""
        own = self.weights > 0
        return np.asarray(
            np.interp(
                shares * self.heat + self.offset,
                self.flat(self.wall.nodes.cumulative_heat)[own],
                self.flat(values)[own],
            )
        )


def zones_of(outcome: SolvedUnit) -> list[Zone]:
    path, load = outcome.solution, outcome.heat_balance
    dry, cold = single_value(path.dry_wall_duty), single_value(load.subcooling_duty) * (path.subcooling is not None)
    spread = (
        outcome.condensing_side.film_grows_along_tube or not outcome.case.fluid_stream.is_isothermal
    )  # the superheat goes as the vapour condenses
    hot = 0.0 if spread else single_value(load.desuperheating_duty) - dry
    latent, start = (
        single_value(load.desuperheating_duty + load.condensing_duty) - dry - hot,
        single_value(load.inlet_dew_point),
    )
    if path.edges is None:
        superheated = 1.0 * (path.condensing.nodes.cumulative_heat[:, 0] < hot)
    else:
        edges = path.edges.cumulative_heat[..., 0]
        superheated = ((hot - edges[:, :-1]) / np.maximum(np.diff(edges), 1e-300)).clip(0, 1).round(9).ravel()
    inlet = start + single_value(load.superheat)
    parts = [
        (
            DRY_WALL,
            path.desuperheating,
            None,
            0.0,
            dry,
            (inlet, inlet - single_value(load.superheat) * dry / max(single_value(load.desuperheating_duty), 1e-300)),
        ),
        (WET_WALL, path.condensing, superheated, 0.0, hot, (start, start)),
        (
            CONDENSING,
            path.condensing,
            1 - superheated,
            hot,
            latent,
            (start if outcome.case.fluid_stream.is_isothermal else inlet, single_value(load.vent_temperature)),
        ),
        (
            SUBCOOLING,
            path.subcooling,
            None,
            0.0,
            cold,
            (single_value(load.condensate_temperature), single_value(load.liquid_outlet_temperature)),
        ),
    ]
    zones, before = [], 0.0
    for name, wall, weights, offset, heat, ends in parts:
        if wall and heat > 0:
            first, last = (
                single_value(load.coolant_temperature_at(np.asarray(done))) for done in (before, before + heat)
            )
            coolant = (first, last) if outcome.case.layout.is_counterflow else (last, first)
            weights = np.ones(len(wall.nodes.conductance)) if weights is None else weights
            if weights.any():
                zones.append(Zone(name, wall, weights, before, offset, heat, ends, coolant))
            before += heat
    return zones


def metal_share(outcome: SolvedUnit, zone: Zone) -> Array:
    """The outside of the metal at each node, as a share of the way from the coolant to the fluid."""
    resistances = outcome.resistances
    beyond = resistances["coolant_fouling"] + (resistances["wall"] if outcome.coolant_side.is_inside_tubes else 0)
    return np.asarray((zone.wall.coolant_resistance + beyond) / zone.wall.total_resistance).clip(0, 1)


def describe_zones(outcome: SolvedUnit) -> list[dict[str, Any]]:
    """Their areas add up to the area that the duty needs."""
    scale, described = single_value(outcome.required_area / outcome.solution.area), []
    for zone in zones_of(outcome):
        conductance, area = zone.total(1.0), zone.total(zone.wall.total_resistance)
        done = np.concatenate(
            [[0], (zone.flat(zone.wall.nodes.cumulative_heat)[zone.weights > 0] - zone.offset) / zone.heat, [1]]
        ).clip(0, 1)
        bulk, fluid = np.interp(done, (0, 1), zone.coolant), np.interp(done, (0, 1), zone.hot)
        described.append(
            {
                "name": zone.name,
                "wet": zone.name in (CONDENSING, WET_WALL),
                "duty_W": zone.heat,
                "area_root_m2": area * scale,
                "tubes": area / single_value(outcome.solution.area / outcome.case.open_tube_count(outcome.size)),
                "h_fluid_W_m2K": conductance / zone.total(zone.wall.film_resistance + zone.wall.gas_resistance),
                "U_W_m2K": conductance / area,
                "mean_temperature_difference_K": zone.heat / conductance / scale,
                "fluid_temperatures_K": zone.hot,
                "coolant_temperatures_K": zone.coolant,
                "wall_profile": {
                    "duty_share": done,
                    "temperature_K": bulk + zone.along(metal_share(outcome, zone), done) * (fluid - bulk),
                },
            }
        )
    return described
