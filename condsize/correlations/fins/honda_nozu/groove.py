"""The shape of the liquid that stands in the groove between two fins.

As the liquid rises, its meniscus is first a wedge in each corner between flank and root. Then the wedges meet and it
spans the groove, and at last it hangs on the fins' corners. In a groove that is wider than twice its depth, it
reaches the corners before it spans.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.geometry.tube import Tube

_TINY = 1e-300  # keeps a logarithm or a quotient finite
_NEWTON_STEPS = 5


def _cube_root(x: Array) -> Array:
    """Return the cube root of a number that is not negative, faster than numpy does."""
    return np.asarray(np.exp(np.log(np.maximum(x, _TINY)) / 3))


class Groove:
    """Half the groove between two fins.

    A *level* is the distance up the flank from the root to where the meniscus touches it [m]. A *capacity* is A³/P²,
    for the liquid's cross-section A and wetted length P in half the groove [m⁴]; laminar flow along the groove is
    proportional to it.

    Attributes
    ----------
    height, corner_radius : Array
        The fin's height, and the radius of the corner between its tip and its flank [m].
    sin, cos : Array
        The sine and cosine of the fin's half-angle [-].
    flank_angle : Array
        The angle between the flank and the tube's axis [rad].
    level_per_radius : Array
        The level of a wedge over its meniscus's radius [-].
    half_root_gap : Array
        Half the gap between the fins at the root [m]. It is also the level at which the wedges meet.
    top_level : Array
        The level at which the flank meets the corner [m].
    corner_to_midline : Array
        The axial distance from the corner's centre of curvature to the middle of the groove [m].
    spanning_radius, flooding_radius : Array
        The meniscus's radius when the wedges meet, and when it reaches the top of the flank [m].
    """

    def __init__(self, tube: Tube) -> None:
        self.height = tube.fin_height
        self.corner_radius = tube.corner_radius
        self.sin = np.sin(tube.fin_half_angle)
        self.cos = np.cos(tube.fin_half_angle)
        self.flank_angle = np.pi / 2 - tube.fin_half_angle
        self.level_per_radius = (1 - self.sin) / self.cos  # tan(flank_angle / 2)
        self.half_root_gap = tube.root_gap / 2
        self.top_level = self.height / self.cos - self.corner_radius * self.level_per_radius
        self.corner_to_midline = tube.tip_gap / 2 + self.corner_radius * self.level_per_radius
        self.spanning_radius = self.half_root_gap / self.level_per_radius
        self.flooding_radius = self.meniscus_radius(self.top_level)

        # A wedge's cross-section is this number times the level's square.
        self._wedge_area_ratio = (self.level_per_radius - self.flank_angle / 2) / self.level_per_radius**2
        # A spanning meniscus leaves a cross-section of a0 + a1 level + a2 level²: a trapezium less a circular segment.
        segment = (self.flank_angle - self.sin * self.cos) / (2 * self.cos**2)
        a0 = -segment * self.half_root_gap**2
        a1 = self.half_root_gap * (self.cos - 2 * segment * self.sin)
        a2 = np.maximum(self.sin * (self.cos / 2 - segment * self.sin), 0)
        self._spanning_area_terms = (a0, a1, a2)
        # The cube root of the wetted length where a0 + a1 level vanishes, and where the groove is full.
        self._y_when_empty = np.cbrt(self.half_root_gap - a0 / a1)
        self._y_when_full = np.cbrt(self.top_level + self.half_root_gap)

    def meniscus_radius(self, level: Array) -> Array:
        """Return the radius of a meniscus that touches the flank at this level [m]."""
        as_wedge = level / self.level_per_radius
        when_spanning = (self.half_root_gap + level * self.sin) / self.cos
        return np.asarray(np.minimum(as_wedge, when_spanning))

    def static_level(self, radius: Array) -> Array:
        """Return the level at which a meniscus of this radius touches the flank, which is at most its top [m].

        Between parallel flanks, a meniscus that spans the groove rises at once to the top.
        """
        as_wedge = np.minimum(radius, self.spanning_radius) * self.level_per_radius
        rise_when_spanning = np.maximum(radius - self.spanning_radius, 0) * self.cos / np.maximum(self.sin, 1e-9)
        return np.asarray(np.minimum(as_wedge + rise_when_spanning, self.top_level))

    def wedge_capacity(self, level: Array) -> Array:
        """Return the capacity A³/P² of a wedge of liquid that stands at this level [m⁴]."""
        return np.asarray(self._wedge_area_ratio**3 * (level * level) ** 2 / 4)

    def carrying_level(self, capacity: Array, may_span: bool = True) -> Array:
        """Return the level at which the liquid has this capacity [m⁴], or the top of a groove that overflows [m].

        ``may_span`` can be set to False, to save time, where the wedges are known not to meet.
        """
        wedge_level = np.sqrt(np.sqrt(capacity * (4 / self._wedge_area_ratio**3)))
        level = np.minimum(wedge_level, self.top_level)
        spans = (wedge_level > self.half_root_gap) & (self.top_level > self.half_root_gap)
        if not (may_span and spans.any()):
            return np.asarray(level)
        return np.where(spans, self._spanning_level(capacity), level)

    def _spanning_level(self, capacity: Array) -> Array:
        """Return the level at which a meniscus that spans the groove has this capacity, up to the top [m].

        With y = P^⅓, the function A - capacity^⅓ y² is convex, so Newton's steps fall on to its root from above. They
        start from an upper bound that leaves out the square term of A, which is then tightened once.
        """
        a0, a1, a2 = self._spanning_area_terms
        half_gap = self.half_root_gap
        scale = _cube_root(capacity)
        y = np.minimum(scale / a1 + self._y_when_empty, self._y_when_full)
        area = scale * y * y - a0
        y = np.minimum(_cube_root(half_gap + 2 * area / (a1 + np.sqrt(a1 * a1 + 4 * a2 * area))), self._y_when_full)
        for _ in range(_NEWTON_STEPS):
            y_squared = y * y
            level = y_squared * y - half_gap
            excess = np.maximum(a0 + level * (a1 + level * a2) - scale * y_squared, 0)
            slope = y * (3 * y * (a1 + 2 * level * a2) - 2 * scale)
            y = y - excess / np.maximum(slope, _TINY)
        return np.asarray(np.minimum(y * y * y - half_gap, self.top_level))

    def pool_depth(self, level: Array, radius: Array) -> Array:
        """Return the liquid's depth at the middle of the groove, which is zero while the wedges are apart [m]."""
        return np.asarray(np.maximum(level * self.cos - radius * (1 - self.sin), 0))

    def hanging_meniscus(self, radius: Array) -> tuple[Array, Array, Array]:
        """Return where a meniscus that hangs on the fin's corner lies.

        Parameters
        ----------
        radius : Array
            The meniscus's radius [m].

        Returns
        -------
        touch_angle : Array
            The angle round the corner, from the vertical, at which the meniscus touches it [rad].
        bare_width : Array
            The width of root that stays bare in half the groove [m].
        pool_depth : Array
            The liquid's depth at the middle of the groove [m].
        """
        both_radii = radius + self.corner_radius
        # The axial distance from the corner's centre to where the meniscus would come down to the root.
        to_root = np.sqrt(np.clip(self.height * (2 * both_radii - self.height), 0, None))
        to_root = np.where(both_radii > self.height, to_root, both_radii)
        to_lowest_point = np.minimum(np.minimum(self.corner_to_midline, to_root), both_radii * self.cos)
        squared = to_lowest_point * to_lowest_point
        sag = squared / (both_radii + np.sqrt(both_radii * both_radii - squared))
        return (
            np.arcsin(to_lowest_point / both_radii),
            np.maximum(self.corner_to_midline - to_root, 0),
            np.maximum(self.height - sag, 0),
        )
