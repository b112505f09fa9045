"""Where the meniscus lies in the groove between two fins.

As the level rises the meniscus is first a wedge in the corner between flank and root, then spans the
groove, and at last hangs on the fins' corners. In a groove wider than twice its depth it reaches the
corners before it spans.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.geometry.tube import Tube


def _cube_root(x: Array) -> Array:
    """Faster than numpy's."""
    return np.asarray(np.exp(np.log(np.maximum(x, 1e-300)) / 3))


class Groove:
    """Half a groove. A `level` is the distance up the flank at which the meniscus touches it."""

    def __init__(self, tube: Tube) -> None:
        self.height, self.corner_radius = tube.fin_height, tube.corner_radius
        self.sin, self.cos = np.sin(tube.fin_half_angle), np.cos(tube.fin_half_angle)
        self.flank_angle = np.pi / 2 - tube.fin_half_angle
        self.level_per_radius = (1 - self.sin) / self.cos  # level/radius of a wedge: tan(turn/2)
        self.half_root_gap = tube.root_gap / 2
        self.top_level = (
            self.height / self.cos - self.corner_radius * self.level_per_radius
        )  # where the flank meets the corner
        self.corner_to_midline = (
            tube.tip_gap / 2 + self.corner_radius * self.level_per_radius
        )  # from the corner's centre to the groove's
        self.spanning_radius = self.half_root_gap / self.level_per_radius
        self.flooding_radius = self.meniscus_radius(self.top_level)
        self._wedge_area = (self.level_per_radius - self.flank_angle / 2) / self.level_per_radius**2  # per level²
        segment = (self.flank_angle - self.sin * self.cos) / (2 * self.cos**2)
        a0, a1 = -segment * self.half_root_gap**2, self.half_root_gap * (self.cos - 2 * segment * self.sin)
        self._span_area = (
            a0,
            a1,
            np.maximum(self.sin * (self.cos / 2 - segment * self.sin), 0),
        )  # by powers of the level
        self._least_y, self._most_y = (
            np.cbrt(self.half_root_gap - a0 / a1),
            np.cbrt(self.top_level + self.half_root_gap),
        )

    def meniscus_radius(self, level: Array) -> Array:
        return np.asarray(np.minimum(level / self.level_per_radius, (self.half_root_gap + level * self.sin) / self.cos))

    def static_level(self, radius: Array) -> Array:
        """The inverse of `radius`. Between parallel flanks a spanning meniscus rises at once to the top."""
        rise = np.maximum(radius - self.spanning_radius, 0) * self.cos / np.maximum(self.sin, 1e-9)
        return np.asarray(
            np.minimum(np.minimum(radius, self.spanning_radius) * self.level_per_radius + rise, self.top_level)
        )

    def wedge_capacity(self, level: Array) -> Array:
        """A³/P² of a wedge: liquid area and wetted length, to which laminar flow is proportional."""
        return np.asarray(self._wedge_area**3 * (level * level) ** 2 / 4)

    def carrying_level(self, capacity: Array, spanning: bool = True) -> Array:
        """The level at which A³/P² reaches `capacity`, or the top of a groove that overflows.

        Without `spanning`, the wedges are known not to meet.
        """
        wedge = np.sqrt(np.sqrt(capacity * (4 / self._wedge_area**3)))
        level = np.minimum(wedge, self.top_level)
        spans = (wedge > self.half_root_gap) & (self.top_level > self.half_root_gap)
        if not (spanning and spans.any()):
            return np.asarray(level)

        # Spanning, A is quadratic in the level, and A - capacity^⅓ y² is convex in y = P^⅓: Newton's steps
        # fall on to the root from above. They start from two upper bounds, the first without A's square term.
        a0, a1, a2 = self._span_area
        half, scale = self.half_root_gap, _cube_root(capacity)
        y = np.minimum(scale / a1 + self._least_y, self._most_y)
        area = scale * y * y - a0
        y = np.minimum(_cube_root(half + 2 * area / (a1 + np.sqrt(a1 * a1 + 4 * a2 * area))), self._most_y)
        for _ in range(5):
            square = y * y
            u = square * y - half
            excess = np.maximum(a0 + u * (a1 + u * a2) - scale * square, 0)
            y = y - excess / np.maximum(y * (3 * y * (a1 + 2 * u * a2) - 2 * scale), 1e-300)
        return np.where(spans, np.minimum(y * y * y - half, self.top_level), level)

    def pool_depth(self, level: Array, radius: Array) -> Array:
        """Depth at the middle of the groove; zero for a wedge."""
        return np.asarray(np.maximum(level * self.cos - radius * (1 - self.sin), 0))

    def hanging_meniscus(self, radius: Array) -> tuple[Array, Array, Array]:
        """For a meniscus on the corner: its angle from the vertical there, the bare root, the pool's depth."""
        both = radius + self.corner_radius
        to_root = np.sqrt(np.clip(self.height * (2 * both - self.height), 0, None))
        to_root = np.where(both > self.height, to_root, both)
        across = np.minimum(np.minimum(self.corner_to_midline, to_root), both * self.cos)
        depth = self.height - across * across / (both + np.sqrt(both * both - across * across))
        return np.arcsin(across / both), np.maximum(self.corner_to_midline - to_root, 0), np.maximum(depth, 0)
