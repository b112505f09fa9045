"""The steps from the film on one fin to the coefficient of the whole tube.

The tube has two zones: the unflooded one above the flooding angle, and the flooded one below it. Angles are measured
from the top of the tube.
"""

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

GROOVE_FRICTION = 29.0  # half of Darcy's f times Re, for laminar flow in a corner or a channel [-]

_MIN_ANGLE = 1e-12  # keeps φ/sin φ defined at the top of the tube [rad]
# At the very bottom of the tube the meniscus is flat, and rounding would swamp its curvature. Its radius is capped at
# these multiples of the groove's half-width and of the tip's thickness, which act within 3° of the bottom.
_MAX_RADIUS_PER_HALF_WIDTH = 2000
_MAX_RADIUS_PER_THICKNESS = 1e4
# Under a pool that is far flatter than it is wide the root's film hardly counts. This cap on the meniscus's radius,
# in fin pitches, keeps that film within its fit's domain.
_MAX_ROOT_RADIUS_PER_PITCH = 100
# The slope of ln h against ln of the coefficient that loads the groove: its first guess, and its bounds [-].
_INITIAL_SLOPE = -0.15
_SLOPE_BOUNDS = (-2, 0)
_MIN_TRUSTED_MOVE = 0.1  # in ln h; a smaller move says more about the quadrature than about the slope


@dataclass(frozen=True)
class SolutionMethod:
    """Where the films' conductances come from, and how finely they are averaged round the tube.

    Attributes
    ----------
    films : Films
        Full solutions, or fits to them.
    passes : tuple of int
        For each iteration on the unflooded zone, the number of Gauss points on each arc over which the meniscus keeps
        its shape. It takes several, since the groove carries the condensate that the zone itself makes.
    flooded_points : int
        The number of Gauss points on each such arc of the flooded zone.
    """

    films: Films
    passes: tuple[int, ...]
    flooded_points: int


@dataclass(frozen=True)
class ZoneCoefficients:
    """The mean coefficients above and below the flooding angle.

    Attributes
    ----------
    unflooded, flooded : Array
        The mean coefficient of each zone, on the root area [W/m²K].
    flooding_angle : Array
        The angle from the top of the tube at which the zones meet [rad].
    """

    unflooded: Array
    flooded: Array
    flooding_angle: Array


@cache
def _gauss(points: int, dimensions: int) -> tuple[Array, Array]:
    """Return Gauss nodes and weights on 0 to 1, along a new axis ahead of this many others [-]."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    shape = (points,) + (1,) * dimensions
    return ((nodes + 1) / 2).reshape(shape), (weights / 2).reshape(shape)


def _blend(by_tension: Array, by_gravity: Array) -> Array:
    """Return the conductance of a film that both forces drain, as the fourth root of the sum of fourth powers [-]."""
    a, b = by_tension * by_tension, by_gravity * by_gravity
    return np.asarray(np.sqrt(np.sqrt(a * a + b * b)))


class _HalfPitch:
    """Half a fin and half a groove, at any angle round the tube.

    A conductance here is per length of the root's circumference and over the liquid's conductivity, and so is
    dimensionless.

    Attributes
    ----------
    relative_corner_radius : Array
        The radius of the fin's corner over the tip's thickness [-].
    capillary_radius : Array
        The static meniscus's radius half-way down the tube [m]. At the angle φ it is this over 1 + cos φ.
    tension_per_length, fin_tension_number : Array
        The film's tension number per reference length [1/m], and its value on the tip's thickness [-].
    tip_scale, flank_scale : Array
        The circumferences at the tip and half-way up the flank, over the root's [-].
    coefficient_per_conductance : Array
        The coefficient on the root area for a conductance of 1 [W/m²K].
    tip_by_gravity : Array
        The conductance of half the tip if gravity alone drained it [-].
    flank_by_gravity, root_by_gravity : Array
        The same for the flank and the root, per length that is bare [1/m].
    capacity_per_coefficient : Array
        The groove's capacity that carries the condensate formed down to φ, for h φ/sin φ = 1 [m⁴ per W/m²K].
    """

    def __init__(self, tube: Tube, film: Film, films: Films) -> None:
        self.tube = tube
        self.film = film
        self.films = films
        self.groove = Groove(tube)
        k, d_r, d_o = film.conductivity, tube.root_diameter, tube.tip_diameter

        self.relative_corner_radius = tube.corner_radius / tube.tip_thickness
        self.capillary_radius = 2 * film.surface_tension / (film.density * GRAVITY * d_o)
        self.tension_per_length = (
            film.surface_tension * film.latent_heat * film.density / (k * film.viscosity * film.delta_t)
        )
        self.fin_tension_number = self.tension_per_length * tube.tip_thickness
        self.tip_scale = d_o / d_r
        self.flank_scale = (d_o + d_r) / (2 * d_r)
        self.coefficient_per_conductance = 2 * k / tube.fin_pitch

        nusselt_group = film.gravity_group / k
        self.tip_by_gravity = nusselt_group * (0.728 / d_o**0.25 * tube.tip_thickness / 2)
        self.flank_by_gravity = nusselt_group * (0.943 / mean_fin_length(tube) ** 0.25)
        self.root_by_gravity = nusselt_group * (0.728 / d_r**0.25)

        condensate = film.delta_t * d_r * tube.fin_pitch / (4 * film.latent_heat)  # [kg/s] per radian and per W/m²K
        # The 16 is the square of the 4 in the hydraulic diameter.
        self.capacity_per_coefficient = GROOVE_FRICTION / 16 * film.viscosity * condensate / (film.density**2 * GRAVITY)

    def angle_of(self, radius: Array) -> Array:
        """Return the angle at which the static meniscus has this radius, or zero if it is wider everywhere [rad]."""
        return np.asarray(np.arccos(np.minimum(self.capillary_radius / radius - 1, 1.0)))

    def spanning_angle(self, h: Array) -> Array:
        """Return the angle at which the condensate that a mean coefficient ``h`` forms makes the wedges meet [rad]."""
        meeting_capacity = self.groove.wedge_capacity(self.groove.half_root_gap)
        sinc = np.clip(self.capacity_per_coefficient * h / meeting_capacity, 0, 1)
        return np.asarray(np.sqrt(1 - sinc) * (np.pi - sinc * (1.1 - 0.408 * sinc)))  # inverts sin φ/φ within 2 %

    def unflooded(self, angle: Array, h: Array, may_span: bool = True) -> Array:
        """Return the local coefficient at an angle [rad] in the unflooded zone, on the root area [W/m²K].

        ``h`` is the zone's mean coefficient, which sets how much condensate the groove carries. ``may_span`` can be
        set to False where the wedges are known not to meet.
        """
        groove = self.groove
        thickness = self.tube.tip_thickness
        level = self._liquid_level(angle + _MIN_ANGLE, h, may_span)
        radius = groove.meniscus_radius(level)
        bare_flank = groove.top_level - level
        tip, flank = self.films.open_fin(
            self.tube.fin_half_angle,
            self.relative_corner_radius,
            bare_flank / thickness,
            radius / thickness,
            self.fin_tension_number,
        )
        fin = self._fin_conductance(_blend(tip, self.tip_by_gravity), _blend(flank, self.flank_by_gravity * bare_flank))

        bare_width = np.maximum(groove.half_root_gap - level, 0)
        pool_depth = groove.pool_depth(level, radius) if may_span else None
        return (fin + self._root_conductance(bare_width, radius, pool_depth)) * self.coefficient_per_conductance

    def _liquid_level(self, angle: Array, h: Array, may_span: bool) -> Array:
        """Return the higher of the static level and the level that carries the condensate formed so far [m]."""
        half_sine = np.sin(angle / 2)
        half_cosine_squared = 1 - half_sine * half_sine
        static_level = self.groove.static_level(self.capillary_radius / 2 / half_cosine_squared)
        capacity = self.capacity_per_coefficient * h / 2 * angle / (half_sine * np.sqrt(half_cosine_squared))
        return np.asarray(np.maximum(static_level, self.groove.carrying_level(capacity, may_span)))

    def flooded(self, angle: Array) -> Array:
        """Return the local coefficient at an angle [rad] in the flooded zone, on the root area [W/m²K]."""
        groove = self.groove
        thickness = self.tube.tip_thickness
        max_radius = np.minimum(
            _MAX_RADIUS_PER_HALF_WIDTH * groove.corner_to_midline, _MAX_RADIUS_PER_THICKNESS * thickness
        )
        radius = np.clip(self.capillary_radius / (1 + np.cos(angle)), groove.flooding_radius, max_radius)
        touch_angle, bare_width, pool_depth = groove.hanging_meniscus(radius)
        tip = self.films.flooded_fin(
            self.tube.fin_half_angle,
            self.relative_corner_radius,
            touch_angle,
            radius / thickness,
            self.fin_tension_number,
        )
        fin = self._fin_conductance(tip, flank=None)
        return (fin + self._root_conductance(bare_width, radius, pool_depth)) * self.coefficient_per_conductance

    def _fin_conductance(self, tip: Array, flank: Array | None) -> Array:
        """Return the conductance of half a fin from those of its films, with conduction along the fin [-].

        A ``flank`` of None is flooded, and so insulated. Since the flux goes as ΔT^¾, the fin efficiency enters to
        the power ¾.
        """
        tube = self.tube
        k = self.film.conductivity
        tip = tip * self.tip_scale
        if flank is None:
            isothermal = tip
            efficiency = 1 / (1 + tip * (2 * k * tube.fin_height / (tube.conductivity * tube.mean_fin_thickness)))
        else:
            flank = flank * self.flank_scale
            isothermal = tip + flank
            efficiency = fin_efficiency(tube, flank * k, tip * k)
        square_root = np.sqrt(efficiency)
        return np.asarray(isothermal * square_root * np.sqrt(square_root))

    def _root_conductance(self, bare_width: Array, radius: Array, pool_depth: Array | None) -> Array:
        """Return the conductance of the film on half the root, in series with any pool that covers it [-]."""
        capped_radius = np.minimum(radius, _MAX_ROOT_RADIUS_PER_PITCH * self.tube.fin_pitch)
        by_tension = self.films.root(bare_width / capped_radius, self.tension_per_length * capped_radius)
        film = _blend(by_tension, self.root_by_gravity * bare_width)
        if pool_depth is None:
            return film
        thin_width = np.sqrt(2 * radius * pool_depth)  # over which the pool's depth doubles
        pool_resistance = thin_width / (2 * radius * np.arctan2(self.groove.half_root_gap, thin_width))
        return np.asarray(1 / (1 / film + pool_resistance))


def _unflooded_mean(section: _HalfPitch, flooding_angle: Array, method: SolutionMethod, dimensions: int) -> Array:
    """Return the mean coefficient of the unflooded zone, on the root area [W/m²K].

    More condensate raises the level in the groove and lowers the coefficient, so plain substitution would oscillate.
    The iteration is in logarithms, and each pass is damped by the slope seen between it and the pass before.
    """
    groove = section.groove
    static_spanning_angle = np.minimum(section.angle_of(groove.spanning_radius), flooding_angle)

    def log_mean(assumed: Array, points: int) -> Array:
        """Return the logarithm of the zone's mean, if the groove carries the condensate of an ``assumed`` mean."""
        nodes, weights = _gauss(points, dimensions)
        spanning_angle = np.minimum(static_spanning_angle, section.spanning_angle(assumed))
        is_deep = groove.top_level > groove.half_root_gap
        wedge_fraction = np.where(is_deep, spanning_angle / np.maximum(flooding_angle, _MIN_ANGLE), 1.0)
        mean = np.zeros(())
        for start, width, may_span in ((0, wedge_fraction, False), (wedge_fraction, 1 - wedge_fraction, True)):
            if width.any():
                local = section.unflooded(flooding_angle * (start + width * nodes), assumed, may_span)
                mean = mean + width * (weights * local).sum(axis=0)
        return np.asarray(np.log(mean))

    # The first guess is twice a plain tube's coefficient, over the whole outside area.
    tube = section.tube
    guess = np.log(2 * section.root_by_gravity * section.film.conductivity * tube.outside_area / tube.root_area)
    slope = np.full((), _INITIAL_SLOPE)
    previous: tuple[Array, Array] | None = None
    for points in method.passes:
        found = log_mean(np.exp(guess), points)
        if previous is not None:
            previous_guess, previous_found = previous
            move = guess - previous_guess
            prior_weight = _MIN_TRUSTED_MOVE**2
            slope = ((found - previous_found) * move + prior_weight * slope) / (move * move + prior_weight)
            slope = np.clip(slope, *_SLOPE_BOUNDS)
        previous = (guess, found)
        guess = (found - slope * guess) / (1 - slope)
    return np.asarray(np.exp(guess))


def _flooded_mean(section: _HalfPitch, flooding_angle: Array, method: SolutionMethod, dimensions: int) -> Array:
    """Return the mean coefficient of the flooded zone, on the root area [W/m²K].

    In a shallow groove, part of the root stays bare below the flooding angle until the two pools meet.
    """
    groove = section.groove
    meeting_radius = (groove.corner_to_midline**2 + groove.height**2) / (2 * groove.height) - groove.corner_radius
    is_shallow = groove.top_level < groove.half_root_gap
    covered_angle = np.where(is_shallow, np.maximum(section.angle_of(meeting_radius), flooding_angle), flooding_angle)
    bare_fraction = (covered_angle - flooding_angle) / (np.pi - flooding_angle)

    # The coefficient has a square-root edge at both ends of an arc, so the nodes are spaced by a cosine.
    gauss_nodes, gauss_weights = _gauss(method.flooded_points, dimensions)
    nodes = np.sin(np.pi / 2 * gauss_nodes) ** 2
    weights = np.pi / 2 * np.sin(np.pi * gauss_nodes) * gauss_weights

    where_covered = section.flooded(covered_angle + (np.pi - covered_angle) * nodes)
    mean = (1 - bare_fraction) * (weights * where_covered).sum(axis=0)
    if bare_fraction.any():
        where_bare = section.flooded(flooding_angle + (covered_angle - flooding_angle) * nodes)
        mean = mean + bare_fraction * (weights * where_bare).sum(axis=0)
    return np.asarray(mean)


def zone_coefficients(tube: Tube, film: Film, method: SolutionMethod) -> ZoneCoefficients:
    r"""Return the mean coefficients above and below the flooding angle, on the root area [W/m²K].

    At the angle :math:`\phi` from the top, the local coefficient and the radius of a static meniscus are

    .. math::
        h(\phi) = \frac{2 k_l}{p} \left[\eta^{3/4} \left(\frac{d_o}{d_r} C_t + \frac{d_o + d_r}{2 d_r} C_f\right)
        + C_r\right], \qquad
        r = \frac{2 \sigma}{\rho_l g d_o (1 + \cos\phi)}

    The tube floods where that meniscus reaches the top of the flank. Above there, the liquid stands at the higher of
    its static level and the level that carries the condensate formed so far:

    .. math::
        \frac{\rho_l^2 g \sin\phi}{29 \mu_l} A \left(\frac{4 A}{P}\right)^2
        = \frac{h_u \Delta T \, d_r \, p \, \phi}{4 h_{fg}}

    where

    - :math:`h, h_u` are the local coefficient and its mean over the unflooded zone, on the root area [W/m²K];
    - :math:`C_t, C_f, C_r` are the integrals of :math:`dx/\delta` over half the tip, one flank and half the root,
      from the film equation of ``honda_nozu`` [-];
    - :math:`\eta` is the fin efficiency, by ``fin_efficiency`` [-];
    - :math:`A` is the liquid's cross-section in half a groove [m²];
    - :math:`P` is its wetted length [m];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\rho_l` is the liquid's density [kg/m³];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`\sigma` is the surface tension [N/m];
    - :math:`h_{fg}` is the latent heat [J/kg];
    - :math:`\Delta T` is the saturation temperature less the wall's at the root diameter [K];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`p` is the fin pitch [m];
    - :math:`d_r` is the root diameter [m];
    - :math:`d_o` is the diameter over the fins [m].

    On the root, and on an unflooded fin, each :math:`C` is blended by fourth powers with Nusselt's value for drainage
    by gravity. A pool of depth :math:`D` [m] over the root adds the conductance
    :math:`\sqrt{2 r/D} \arctan[s/(2 \sqrt{2 r D})]` in series with :math:`C_r`, where :math:`s` is the gap at the
    root [m]. A flooded flank is insulated.

    Parameters
    ----------
    tube : Tube
        The tube and its fins.
    film : Film
        The condensate's properties, and the temperature difference across the film [K].
    method : SolutionMethod
        The source of the films' conductances, and the numbers of Gauss points.

    Returns
    -------
    ZoneCoefficients
        The mean coefficient of each zone on the root area [W/m²K], and the flooding angle [rad].

    Notes
    -----
    The range is that of ``honda_nozu``. The flow along the groove, the film on the root and the blend with gravity
    are closures of our own. The quadrature is split wherever the meniscus changes shape, so that the result is smooth
    in the fin pitch.

    Examples
    --------
    As an illustration, R-134a on Kumar's tube CIFT-4:

    >>> from condsize.correlations.fins.check_cases import CIFT_4, R134A_FILM
    >>> from condsize.correlations.fins.honda_nozu import FAST
    >>> zones = zone_coefficients(CIFT_4, R134A_FILM, FAST)
    >>> round(float(zones.unflooded), -1), round(float(zones.flooded), -1), round(float(zones.flooding_angle), 2)
    (17350.0, 4620.0, 2.56)

    References
    ----------
    - Honda and Nozu (1987), J. Heat Transfer 109, 218-225. Second-hand, in outline, through Kumar (1998).
    """
    section = _HalfPitch(tube, film, method.films)
    flooding_angle = section.angle_of(section.groove.flooding_radius)
    per_point = (section.capacity_per_coefficient, section.fin_tension_number, flooding_angle, tube.conductivity)
    dimensions = np.broadcast(*per_point).ndim
    return ZoneCoefficients(
        unflooded=_unflooded_mean(section, flooding_angle, method, dimensions),
        flooded=_flooded_mean(section, flooding_angle, method, dimensions),
        flooding_angle=flooding_angle,
    )


def _tanh(x: Array) -> Array:
    """Return tanh x for x ≥ 0, in half the time that numpy takes."""
    decay = np.exp(-2 * x)
    return np.asarray((1 - decay) / (1 + decay))


def combine_zones(zones: ZoneCoefficients, tube: Tube, to_coolant: Array) -> Array:
    r"""Return a tube's coefficient from those of its two zones, with conduction round the wall [W/m²K].

    .. math::
        h = \frac{h_u w_u + h_f w_f}{w_u + w_f}, \qquad
        w_u = \frac{\psi_u + X}{U + h_u}, \qquad
        w_f = \frac{\psi_f - X}{U + h_f}

        X = \Lambda \left(\frac{1}{U + h_f} - \frac{1}{U + h_u}\right) \frac{g_u g_f}{g_u + g_f}, \qquad
        g_j = m_j \tanh(m_j \psi_j), \qquad
        m_j = \sqrt{\frac{U + h_j}{\Lambda}}

        \Lambda = \frac{4 k_w (d_r - d_i)}{(d_r + d_i) \, d_r}

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`h_u, h_f` are the coefficients of the unflooded and the flooded zone, on the root area [W/m²K];
    - :math:`\psi_u, \psi_f` are the arcs of the two zones, which add up to π [rad];
    - :math:`w_u, w_f` are their weights, each proportional to the arc times the zone's mean temperature difference
      across the film [m²K/W];
    - :math:`U` is the conductance from the root surface to the coolant, on the root area [W/m²K];
    - :math:`\Lambda` is the wall's conductance round the tube, on the root area [W/m²K];
    - :math:`k_w` is the metal's conductivity [W/mK];
    - :math:`d_r` is the root diameter [m];
    - :math:`d_i` is the bore [m].

    Parameters
    ----------
    zones : ZoneCoefficients
        The two zones' coefficients, and the flooding angle.
    tube : Tube
        The tube, whose wall conducts heat from one zone to the other.
    to_coolant : Array
        The conductance from the root surface to the coolant, on the root area [W/m²K].

    Returns
    -------
    Array
        The mean heat flux on the root area over the mean temperature difference across the film [W/m²K].

    Notes
    -----
    This is the exact solution for a thin ring with two zones, and gives equation (2.23) of Kumar's account. It has no
    empirical range.

    Examples
    --------
    The analytic limit for a perfectly conducting wall is the mean by arc, 0.6 × 60 000 + 0.4 × 12 000 = 40 800 W/m²K.
    The lower value for a wall of 45 W/mK is an illustration.

    >>> zones = ZoneCoefficients(unflooded=60e3, flooded=12e3, flooding_angle=0.6 * np.pi)
    >>> tube = Tube.plain(0.02, 0.017, conductivity=np.array([1e9, 45.0]))
    >>> combine_zones(zones, tube, to_coolant=6000.0).round(-1).tolist()
    [40800.0, 27250.0]

    References
    ----------
    - Honda and Nozu (1987), J. Heat Transfer 109, 218-225. Second-hand, in outline, through Kumar (1998).
    - Kumar (1998), Augmentation of Heat Transfer During Condensation over Finned Tubes, PhD thesis, University of
      Roorkee.
    """
    d_r, d_i = tube.root_diameter, tube.inner_diameter
    round_wall = 4 * tube.conductivity * (d_r - d_i) / ((d_r + d_i) * d_r)
    arc_u = zones.flooding_angle
    arc_f = np.pi - zones.flooding_angle
    both_sides_u = to_coolant + zones.unflooded
    both_sides_f = to_coolant + zones.flooded
    m_u = np.sqrt(both_sides_u / round_wall)
    m_f = np.sqrt(both_sides_f / round_wall)
    g_u = m_u * _tanh(m_u * arc_u)
    g_f = m_f * _tanh(m_f * arc_f)
    exchange = round_wall * (1 / both_sides_f - 1 / both_sides_u) * g_u * g_f / (g_u + g_f)
    weight_u = (arc_u + exchange) / both_sides_u
    weight_f = (arc_f - exchange) / both_sides_f
    return np.asarray((zones.unflooded * weight_u + zones.flooded * weight_f) / (weight_u + weight_f))
