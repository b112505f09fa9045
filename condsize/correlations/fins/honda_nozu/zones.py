"""From the film on one fin to the coefficient of the whole tube."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.correlations.fins.areas import fin_efficiency, mean_fin_length
from condsize.correlations.fins.honda_nozu.films import Films
from condsize.correlations.fins.honda_nozu.groove import Groove
from condsize.geometry.tube import Tube
from condsize.properties.film import Film

GROOVE_FRICTION = 29.0  # f Re / 2 of laminar flow in a corner or channel, Darcy's f


@dataclass(frozen=True)
class SolutionMethod:
    """Where the film solutions come from, and how finely they are averaged round the tube."""

    films: Films
    # Gauss points in each stretch over which the meniscus keeps its kind. The unflooded zone takes several
    # passes, since its groove carries the condensate that the pass before has made.
    passes: tuple[int, ...]
    flooded_points: int


@dataclass(frozen=True)
class ZoneCoefficients:
    """Mean coefficients on the root area above and below the flooding angle."""

    unflooded: Array
    flooded: Array
    flooding_angle: Array


@cache
def _gauss(points: int, dimensions: int) -> tuple[Array, Array]:
    """Nodes and weights on 0 to 1, along a new leading axis."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    shape = (points,) + (1,) * dimensions
    return ((nodes + 1) / 2).reshape(shape), (weights / 2).reshape(shape)


def _blend(a: Array, b: Array) -> Array:
    a, b = a * a, b * b
    return np.asarray(np.sqrt(np.sqrt(a * a + b * b)))


class _HalfPitch:
    """Half a fin pitch at any angle φ from the top. Conductances are in units of k."""

    def __init__(self, tube: Tube, film: Film, films: Films) -> None:
        self.tube, self.film, self.films, self.groove = tube, film, films, Groove(tube)
        k, d_r, d_o = film.conductivity, tube.root_diameter, tube.tip_diameter
        self.corner = tube.corner_radius / tube.tip_thickness
        self.capillary = 2 * film.surface_tension / (film.density * GRAVITY * d_o)  # r (1 + cos φ)
        self.tension = film.surface_tension * film.latent_heat * film.density / (k * film.viscosity * film.delta_t)
        self.fin_tension = self.tension * tube.tip_thickness
        self.tip_scale, self.flank_scale = d_o / d_r, (d_o + d_r) / (2 * d_r)
        self.to_coefficient = 2 * k / tube.fin_pitch
        group = film.gravity_group / k
        self.tip_gravity = group * (0.728 / d_o**0.25 * tube.tip_thickness / 2)
        self.flank_gravity = group * (0.943 / mean_fin_length(tube) ** 0.25)
        self.root_gravity = group * (0.728 / d_r**0.25)
        # A³/P² that carries the condensate formed down to φ, per h φ/sin φ
        formed = film.delta_t * d_r * tube.fin_pitch / (4 * film.latent_heat)
        self.load = GROOVE_FRICTION / 16 * film.viscosity * formed / (film.density**2 * GRAVITY)

    def angle_of(self, radius: Array) -> Array:
        """φ at which the static meniscus has this radius; zero if it is wider everywhere."""
        return np.asarray(np.arccos(np.minimum(self.capillary / radius - 1, 1.0)))

    def spanning_angle(self, h: Array) -> Array:
        """φ at which the condensate formed so far fills the wedges until they meet."""
        sinc = np.clip(self.load * h / self.groove.wedge_capacity(self.groove.half_root_gap), 0, 1)
        return np.asarray(np.sqrt(1 - sinc) * (np.pi - sinc * (1.1 - 0.408 * sinc)))  # inverts sin φ/φ within 2 %

    def unflooded(self, angle: Array, h: Array, spanning: bool = True) -> Array:
        """The local coefficient, where `h` has made the condensate that the groove carries."""
        tube, groove, t = self.tube, self.groove, self.tube.tip_thickness
        angle = angle + 1e-12
        half_sine = np.sin(angle / 2)
        half_cosine_squared = 1 - half_sine * half_sine
        static = groove.static_level(self.capillary / 2 / half_cosine_squared)
        capacity = self.load * h / 2 * angle / (half_sine * np.sqrt(half_cosine_squared))
        level = np.maximum(static, groove.carrying_level(capacity, spanning))
        radius, bare = groove.meniscus_radius(level), groove.top_level - level
        tip, flank = self.films.open_fin(tube.fin_half_angle, self.corner, bare / t, radius / t, self.fin_tension)
        fin = self._fin(_blend(tip, self.tip_gravity), _blend(flank, self.flank_gravity * bare))
        depth = groove.pool_depth(level, radius) if spanning else None
        return (fin + self._root(np.maximum(groove.half_root_gap - level, 0), radius, depth)) * self.to_coefficient

    def flooded(self, angle: Array) -> Array:
        t = self.tube.tip_thickness
        # r has no bound at the very bottom, where rounding would swamp the curvature. The cap acts within 3° of it.
        flattest = np.minimum(2000 * self.groove.corner_to_midline, 1e4 * t)
        radius = np.clip(self.capillary / (1 + np.cos(angle)), self.groove.flooding_radius, flattest)
        touch, bare, depth = self.groove.hanging_meniscus(radius)
        tip = self.films.flooded_fin(self.tube.fin_half_angle, self.corner, touch, radius / t, self.fin_tension)
        return (self._fin(tip, None) + self._root(bare, radius, depth)) * self.to_coefficient

    def _fin(self, tip: Array, flank: Array | None) -> Array:
        """Since the flux goes as ΔT^¾, the one-dimensional fin's efficiency enters to the power ¾."""
        k, tube = self.film.conductivity, self.tube
        tip = tip * self.tip_scale
        if flank is None:
            total = tip
            efficiency = 1 / (1 + tip * (2 * k * tube.fin_height / (tube.conductivity * tube.mean_fin_thickness)))
        else:
            flank = flank * self.flank_scale
            total, efficiency = tip + flank, fin_efficiency(tube, flank * k, tip * k)
        root = np.sqrt(efficiency)
        return np.asarray(total * root * np.sqrt(root))

    def _root(self, bare: Array, radius: Array, depth: Array | None) -> Array:
        """The film on the bare root, in series with conduction through the pool that covers it."""
        # Under a pool far flatter than it is wide the film hardly counts; the cap keeps it in the fit's domain.
        capped = np.minimum(radius, 100 * self.tube.fin_pitch)
        film = _blend(self.films.root(bare / capped, self.tension * capped), self.root_gravity * bare)
        if depth is None:
            return film
        spread = np.sqrt(2 * radius * depth)
        pool_resistance = spread / (2 * radius * np.arctan2(self.groove.half_root_gap, spread))
        return np.asarray(1 / (1 / film + pool_resistance))


def _unflooded_mean(section: _HalfPitch, flooding: Array, method: SolutionMethod, dimensions: int) -> Array:
    groove, tube = section.groove, section.tube
    static_span = np.minimum(section.angle_of(groove.spanning_radius), flooding)

    def mean(carried: Array, points: int) -> Array:
        nodes, weights = _gauss(points, dimensions)
        span = np.minimum(static_span, section.spanning_angle(carried))
        share = np.where(groove.top_level > groove.half_root_gap, span / np.maximum(flooding, 1e-12), 1.0)
        total = np.zeros(())
        for start, width, spanning in ((0, share, False), (share, 1 - share, True)):  # wedges come first
            if width.any():
                local = section.unflooded(flooding * (start + width * nodes), carried, spanning)
                total = total + width * (weights * local).sum(axis=0)
        return np.asarray(np.log(total))

    # In logarithms. More condensate raises the level and lowers h, so plain substitution would oscillate:
    # each pass is damped by the slope seen between it and the one before.
    guess = np.log(2 * section.root_gravity * section.film.conductivity * tube.outside_area / tube.root_area)
    before, slope = None, np.full((), -0.15)
    for points in method.passes:
        found = mean(np.exp(guess), points)
        if before is not None:
            moved = guess - before[0]
            trust = 0.1**2  # a smaller move than this says more about the quadrature than about the slope
            slope = np.clip(((found - before[1]) * moved + trust * slope) / (moved * moved + trust), -2, 0)
        before, guess = (guess, found), (found - slope * guess) / (1 - slope)
    return np.asarray(np.exp(guess))


def zone_coefficients(tube: Tube, film: Film, method: SolutionMethod) -> ZoneCoefficients:
    """Average round the tube, splitting the quadrature wherever the meniscus changes kind."""
    section = _HalfPitch(tube, film, method.films)
    groove = section.groove
    flooding = section.angle_of(groove.flooding_radius)
    dimensions = np.broadcast(section.load, section.fin_tension, flooding, tube.conductivity).ndim
    h = _unflooded_mean(section, flooding, method, dimensions)

    # In a shallow groove part of the root stays bare below the flooding angle, until the pools meet.
    meeting = (groove.corner_to_midline**2 + groove.height**2) / (2 * groove.height) - groove.corner_radius
    covered = np.where(
        groove.top_level < groove.half_root_gap, np.maximum(section.angle_of(meeting), flooding), flooding
    )
    share = (covered - flooding) / (np.pi - flooding)
    # The coefficient has a square-root edge at both ends of this zone: hence nodes spaced by a cosine.
    nodes, weights = _gauss(method.flooded_points, dimensions)
    nodes, weights = np.sin(np.pi / 2 * nodes) ** 2, np.pi / 2 * np.sin(np.pi * nodes) * weights
    h_flooded = (1 - share) * (weights * section.flooded(covered + (np.pi - covered) * nodes)).sum(axis=0)
    if share.any():
        bare = section.flooded(flooding + (covered - flooding) * nodes)
        h_flooded = h_flooded + share * (weights * bare).sum(axis=0)
    return ZoneCoefficients(np.asarray(h), np.asarray(h_flooded), flooding)


def _tanh(x: Array) -> Array:
    """For x ≥ 0, in half the time that numpy's takes."""
    decay = np.exp(-2 * x)
    return np.asarray((1 - decay) / (1 + decay))


def combine_zones(zones: ZoneCoefficients, tube: Tube, to_coolant: Array) -> Array:
    """The tube's coefficient, with conduction round the wall between the zones: Kumar's eq. (2.23).

    `to_coolant` is the conductance from the root surface to the coolant, in W/m²K on the root area. Each
    zone's weight is its angle times its mean (T_sat - T_wall)/(T_sat - T_coolant).
    """
    d_r, d_i = tube.root_diameter, tube.inner_diameter
    ring = 4 * tube.conductivity * (d_r - d_i) / ((d_r + d_i) * d_r)
    angle_u, angle_f = zones.flooding_angle, np.pi - zones.flooding_angle
    sum_u, sum_f = to_coolant + zones.unflooded, to_coolant + zones.flooded
    m_u, m_f = np.sqrt(sum_u / ring), np.sqrt(sum_f / ring)
    g_u, g_f = m_u * _tanh(m_u * angle_u), m_f * _tanh(m_f * angle_f)
    exchange = ring * (1 / sum_f - 1 / sum_u) * g_u * g_f / (g_u + g_f)
    weight_u, weight_f = (angle_u + exchange) / sum_u, (angle_f - exchange) / sum_f
    return np.asarray((zones.unflooded * weight_u + zones.flooded * weight_f) / (weight_u + weight_f))
