"""The kernel: the wall's temperature at each place along the fluid's path."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from condsize.arrays import Array, Real
from condsize.equipment.condensing_side import FilmCoefficient
from condsize.equipment.coolant_side import CoolantSide
from condsize.roots import solve_increasing


@dataclass(frozen=True)
class WallNodes:
    """Places at which to solve the wall, in the fluid's order. Arrays are (node, point)."""

    cumulative_heat: Array  # W passed before the node, from the start of its part of the unit
    fluid_temperature: Array
    temperature_difference: Array
    conductance: Array  # the UA that the node stands for

    def followed_by(self, other: WallNodes) -> WallNodes:
        def joined(first: Array, second: Array) -> Array:
            both = np.empty((len(first) + len(second), max(first.shape[1], second.shape[1])))
            both[: len(first)], both[len(first) :] = first, second
            return both

        return WallNodes(*map(joined, vars(self).values(), vars(other).values()))


@dataclass(frozen=True)
class SolvedWall:
    """Solved nodes. Resistances are on the root area."""

    nodes: WallNodes
    coolant_film_fraction: Array  # the coolant film's share of the temperature difference
    film_resistance: Array
    gas_resistance: Real
    coolant_resistance: Array
    total_resistance: Array  # 1/U in service

    @cached_property
    def node_areas(self) -> Array:
        return self.nodes.conductance * self.total_resistance

    @cached_property
    def area(self) -> Array:
        return np.asarray(self.node_areas.sum(axis=0))


@cache
def gauss_legendre_rule(nodes: int) -> tuple[Array, Array]:
    places, weights = np.polynomial.legendre.leggauss(nodes)
    return (places[:, None] + 1) / 2, weights[:, None] / 2


def linear_zone_nodes(heat: Array, hot: tuple[Array, Array], coolant: tuple[Array, Array], count: int) -> WallNodes:
    """For dA = dQ/(U θ) between two ends, by Gauss's rule in ln θ, in which it is exact for a constant U."""
    first, last = hot[0] - coolant[0], hot[1] - coolant[1]
    spread = np.log(last) - np.log(first)
    spread = np.where(np.abs(spread) < 1e-9, 1e-9, spread)
    places, weights = gauss_legendre_rule(count)
    growth, whole = np.expm1(spread * places), np.expm1(spread)
    done = growth / whole
    return WallNodes(
        heat * done,
        hot[0] + done * (hot[1] - hot[0]),
        first * (1 + growth),
        weights * (heat * spread / (first * whole)),
    )


def solve_wall(
    nodes: WallNodes,
    hot_side: FilmCoefficient,
    gas: Real,
    side: CoolantSide,
    flow: Array,
    near: Array | None,
    tolerance: Real,
    power: float,
) -> SolvedWall:
    """`gas` is a resistance ahead of the film, `flow` all the coolant, and `near` the shares of a similar wall.

    The hot side's h goes roughly as its ΔT to the `power`, which only speeds the search.
    """
    difference, solid = nodes.temperature_difference, side.wall_and_fouling_resistance
    bulk, fixed = nodes.fluid_temperature - difference, solid + gas
    coolant_h = side.coefficient(flow, bulk)

    def balance(share: Array) -> tuple[Array, tuple[Array, Array, Array]]:
        """The ΔT that the hot side needs for the flux that the coolant takes, less the ΔT left for it.

        The power about inverts q(ΔT), which makes this nearly straight. Its sign is right for any model.
        """
        rise = share * difference
        h_coolant = coolant_h(bulk + rise)
        flux = h_coolant * rise
        left = difference - rise - flux * fixed
        delta_t = np.maximum(left, 1e-12 * difference)
        h_hot = np.maximum(hot_side(delta_t, 1 / (solid + 1 / h_coolant)), 1e-3)
        ratio = flux / (h_hot * delta_t)
        ratio = ratio * np.sqrt(np.sqrt(ratio)) if power < 0 else ratio ** (1 / (1 + power))
        return (delta_t * ratio - left) / difference, (h_hot, h_coolant, delta_t)

    if near is not None and len(near) != len(difference):
        near = None
    if near is None or np.isnan(near).any():
        film = 1 / coolant_h(bulk)
        hot = 1 / np.maximum(hot_side(0.4 * difference, 1 / (solid + film)), 1e-3)
        hot = hot * (hot / (0.4 * (film + fixed + hot))) ** -power
        guess = film / (film + fixed + hot)
        near = guess if near is None else np.where(np.isnan(near), guess, near)
    start = near
    shares, (h_hot, h_coolant, _) = solve_increasing(
        balance, start, 0.0, 1.0, tolerance, lambda first: (1.02 - power * first[2] / difference) / start
    )
    film, coolant = 1 / h_hot, 1 / h_coolant
    return SolvedWall(nodes, shares, film, gas, coolant, side.service_resistance(film + solid + coolant, gas, flow))
