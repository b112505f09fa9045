"""The heat balance across the tube's wall, which gives the overall coefficient at each node along the fluid's path."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array, Real
from condsize.equipment.condensing_side import FilmCoefficient
from condsize.equipment.coolant_side import CoolantSide
from condsize.roots import solve_increasing

_MIN_LOG_RATIO = 1e-9  # stands for ln(θ_last/θ_first) where the two ends have the same temperature difference [-]
_MIN_FILM_COEFFICIENT = 1e-3  # keeps the resistance finite where a model gives no coefficient at all [W/m²K]
_MIN_FILM_FRACTION = 1e-12  # of the temperature difference, at which the fluid's film is evaluated [-]
_GUESSED_FILM_FRACTION = 0.4  # of the temperature difference, across the fluid's film at the first guess [-]


@dataclass(frozen=True)
class WallNodes:
    """The places in one zone at which the wall is solved, in the fluid's order. Arrays are (node, point).

    Attributes
    ----------
    cumulative_heat : Array
        The heat released between the start of the zone and the node [W].
    fluid_temperature : Array
        The fluid's temperature that drives the heat [K].
    temperature_difference : Array
        That temperature less the coolant's [K].
    conductance : Array
        The UA that the node stands for: its part of the duty over its mean temperature difference [W/K].
    """

    cumulative_heat: Array
    fluid_temperature: Array
    temperature_difference: Array
    conductance: Array

    @property
    def coolant_temperature(self) -> Array:
        """Return the coolant's bulk temperature at each node [K]."""
        return self.fluid_temperature - self.temperature_difference

    def followed_by(self, other: WallNodes) -> WallNodes:
        """Return these nodes and then those of ``other``, as one set."""
        return WallNodes(
            cumulative_heat=_stack_nodes(self.cumulative_heat, other.cumulative_heat),
            fluid_temperature=_stack_nodes(self.fluid_temperature, other.fluid_temperature),
            temperature_difference=_stack_nodes(self.temperature_difference, other.temperature_difference),
            conductance=_stack_nodes(self.conductance, other.conductance),
        )


def _stack_nodes(first: Array, second: Array) -> Array:
    """Return two arrays of (node, point) as one, in their own unit. Either may have one column for all the points."""
    both = np.empty((len(first) + len(second), max(first.shape[1], second.shape[1])))
    both[: len(first)] = first
    both[len(first) :] = second
    return both


@dataclass(frozen=True)
class SolvedWall:
    """The resistances at the nodes of one zone. All are on the root area, and arrays are (node, point).

    Attributes
    ----------
    nodes : WallNodes
        The places that were solved.
    coolant_film_fraction : Array
        The fraction of the temperature difference that lies across the coolant's film [-].
    film_resistance : Array
        The resistance of the film on the fluid's side: the condensate, the dry vapour or the still liquid [m²K/W].
    gas_resistance : Array or float
        The resistance of the vapour phase, ahead of the condensate [m²K/W].
    coolant_resistance : Array
        The resistance of the coolant's film [m²K/W].
    total_resistance : Array
        1/U in service [m²K/W]. Besides those three it has the wall, the fouling and any cleanliness factor. A given U,
        or HEI's, replaces the sum.
    """

    nodes: WallNodes
    coolant_film_fraction: Array
    film_resistance: Array
    gas_resistance: Real
    coolant_resistance: Array
    total_resistance: Array

    @cached_property
    def node_areas(self) -> Array:
        """Return the root area that each node needs, as (node, point) [m²]."""
        return self.nodes.conductance * self.total_resistance

    @cached_property
    def area(self) -> Array:
        """Return the root area that the whole zone needs [m²]."""
        return np.asarray(self.node_areas.sum(axis=0))


@cache
def gauss_legendre_rule(node_count: int) -> tuple[Array, Array]:
    """Return the abscissae and the weights [-] of the Gauss-Legendre rule from 0 to 1, each as a column."""
    abscissae, weights = np.polynomial.legendre.leggauss(node_count)
    return (abscissae[:, None] + 1) / 2, weights[:, None] / 2


def linear_zone_nodes(
    duty: Array, fluid_temperatures: tuple[Array, Array], coolant_temperatures: tuple[Array, Array], node_count: int
) -> WallNodes:
    r"""Return the nodes of a zone in which both streams' temperatures are linear in the heat.

    The area is integrated by Gauss's rule in ln θ, which gives the log-mean result exactly where U is constant:

    .. math::
        A = \int \frac{dQ}{U \theta} \approx \sum_i \frac{(UA)_i}{U_i}, \qquad
        (UA)_i = w_i\, Q\, \frac{\ln(\theta_2/\theta_1)}{\theta_2 - \theta_1}, \qquad
        \theta_i = \theta_1 \left(\frac{\theta_2}{\theta_1}\right)^{u_i}

    A is the area [m²], Q the duty [W] and U the overall coefficient [W/m²K]. θ is the temperature difference [K], which
    runs from :math:`\theta_1` to :math:`\theta_2`, and :math:`u_i` and :math:`w_i` are the rule's abscissae and
    weights [-].

    Parameters
    ----------
    duty : Array
        The heat of the zone [W].
    fluid_temperatures : tuple of Array
        The fluid's temperatures where it enters and leaves the zone [K].
    coolant_temperatures : tuple of Array
        The coolant's temperatures at those same two places [K].
    node_count : int
        The number of Gauss points.

    Returns
    -------
    WallNodes
        Their conductances are NaN where the temperatures cross.
    """
    fluid_in, fluid_out = fluid_temperatures
    first_difference = fluid_in - coolant_temperatures[0]
    last_difference = fluid_out - coolant_temperatures[1]
    log_ratio = np.log(last_difference) - np.log(first_difference)
    log_ratio = np.where(np.abs(log_ratio) < _MIN_LOG_RATIO, _MIN_LOG_RATIO, log_ratio)

    abscissae, weights = gauss_legendre_rule(node_count)
    change_at_node = np.expm1(log_ratio * abscissae)  # θ/θ_1 - 1
    change_at_end = np.expm1(log_ratio)
    heat_fraction = change_at_node / change_at_end
    return WallNodes(
        cumulative_heat=duty * heat_fraction,
        fluid_temperature=fluid_in + heat_fraction * (fluid_out - fluid_in),
        temperature_difference=first_difference * (1 + change_at_node),
        conductance=weights * (duty * log_ratio / (first_difference * change_at_end)),
    )


class _Films(NamedTuple):
    """The two films at one trial temperature of the wall.

    Attributes
    ----------
    fluid_coefficient, coolant_coefficient : Array
        Their coefficients on the root area [W/m²K].
    fluid_film_difference : Array
        The temperature difference across the fluid's film [K].
    """

    fluid_coefficient: Array
    coolant_coefficient: Array
    fluid_film_difference: Array


def solve_wall(
    nodes: WallNodes,
    film_coefficient: FilmCoefficient,
    gas_resistance: Real,
    coolant_side: CoolantSide,
    coolant_flow: Array,
    start_fractions: Array | None,
    tolerance: Real,
    film_exponent: float,
) -> SolvedWall:
    r"""Return the resistances at each node [m²K/W], with both films evaluated at the wall's own temperature.

    The same heat flux q [W/m²] passes through the coolant's film and the fluid's:

    .. math::
        q = h_c(T_c + \sigma\theta)\, \sigma\theta = h_f(\Delta T)\, \Delta T, \qquad
        \Delta T = (1 - \sigma)\theta - q (R_w + R_g)

    θ is the difference between the fluid's temperature and the coolant's, :math:`T_c` [K]. The fraction σ [-] of it
    lies across the coolant's film, and ΔT [K] across the fluid's. :math:`h_c` and :math:`h_f` are the two films'
    coefficients [W/m²K], :math:`R_w` is the resistance of the wall and the fouling, and :math:`R_g` is that of the
    vapour phase [m²K/W]. All are on the root area. The unknown is σ, which lies between 0 and 1, so the search cannot
    diverge.

    Parameters
    ----------
    nodes : WallNodes
        The places to solve.
    film_coefficient : FilmCoefficient
        Gives :math:`h_f` from ΔT and from the coefficient between the fluid's film and the coolant.
    gas_resistance : Array or float
        The resistance of the vapour phase, ahead of the fluid's film [m²K/W].
    coolant_side : CoolantSide
        Gives :math:`h_c` and :math:`R_w`.
    coolant_flow : Array
        The coolant's flow through the whole unit [kg/s].
    start_fractions : Array or None
        The values of σ on a similar wall, from which to start. They are ignored where they are NaN, or if they are for
        another number of nodes.
    tolerance : Array or float
        The error allowed in ΔT, as a fraction of θ [-].
    film_exponent : float
        About the n in :math:`h_f \propto \Delta T^n` [-]. It only speeds up the search.

    Returns
    -------
    SolvedWall
        The resistances, and from them the area that each node needs.
    """
    difference = nodes.temperature_difference
    coolant_temperature = nodes.coolant_temperature
    wall_resistance = coolant_side.wall_and_fouling_resistance
    resistance_between_films = wall_resistance + gas_resistance
    coolant_coefficient_at = coolant_side.coefficient(coolant_flow, coolant_temperature)

    def imbalance(coolant_film_fraction: Array) -> tuple[Array, _Films]:
        """Return the ΔT that the fluid's film needs less the ΔT left for it, over θ [-], and the two films."""
        coolant_film_difference = coolant_film_fraction * difference
        h_coolant = coolant_coefficient_at(coolant_temperature + coolant_film_difference)
        heat_flux = h_coolant * coolant_film_difference
        available = difference - coolant_film_difference - heat_flux * resistance_between_films
        delta_t = np.maximum(available, _MIN_FILM_FRACTION * difference)
        h_fluid = np.maximum(film_coefficient(delta_t, 1 / (wall_resistance + 1 / h_coolant)), _MIN_FILM_COEFFICIENT)
        needed = delta_t * _difference_ratio(heat_flux / (h_fluid * delta_t), film_exponent)
        return (needed - available) / difference, _Films(h_fluid, h_coolant, delta_t)

    def first_guess() -> Array:
        """Return an estimate of σ [-], from the fluid's coefficient at a guessed ΔT and its power law."""
        coolant_film = 1 / coolant_coefficient_at(coolant_temperature)
        h_fluid = film_coefficient(_GUESSED_FILM_FRACTION * difference, 1 / (wall_resistance + coolant_film))
        fluid_film = 1 / np.maximum(h_fluid, _MIN_FILM_COEFFICIENT)
        other_resistances = coolant_film + resistance_between_films
        found_over_guessed = fluid_film / (_GUESSED_FILM_FRACTION * (other_resistances + fluid_film))
        fluid_film = fluid_film * found_over_guessed**-film_exponent
        return np.asarray(coolant_film / (other_resistances + fluid_film))

    if start_fractions is None or len(start_fractions) != len(difference):
        start = first_guess()
    elif np.isnan(start_fractions).any():
        start = np.where(np.isnan(start_fractions), first_guess(), start_fractions)
    else:
        start = start_fractions

    def first_slope(films: _Films) -> Array:
        """Return an estimate of the imbalance's slope in σ at the start [-], which is about 1/σ."""
        return np.asarray((1.02 - film_exponent * films.fluid_film_difference / difference) / start)

    fractions, films = solve_increasing(imbalance, start, 0.0, 1.0, tolerance, first_slope)
    film_resistance = 1 / films.fluid_coefficient
    coolant_resistance = 1 / films.coolant_coefficient
    films_and_wall = film_resistance + wall_resistance + coolant_resistance
    return SolvedWall(
        nodes=nodes,
        coolant_film_fraction=fractions,
        film_resistance=film_resistance,
        gas_resistance=gas_resistance,
        coolant_resistance=coolant_resistance,
        total_resistance=coolant_side.service_resistance(films_and_wall, gas_resistance, coolant_flow),
    )


def _difference_ratio(flux_ratio: Array, film_exponent: float) -> Array:
    """Return about the factor [-] by which a film's ΔT must grow for its heat flux to grow by ``flux_ratio``.

    It inverts q ∝ ΔT^(1 + n), which makes the wall's balance nearly linear. For a condensate film the power 5/4 stands
    in for 4/3, because two square roots are faster than a power. The root of the balance is the same for any power.
    """
    if film_exponent < 0:
        return np.asarray(flux_ratio * np.sqrt(np.sqrt(flux_ratio)))
    return np.asarray(flux_ratio ** (1 / (1 + film_exponent)))
