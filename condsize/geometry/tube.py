"""One tube, its fins and the ribs in its bore."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Real

TUBE_TYPES = ("plain", "cift", "sift", "pcift-upper", "pcift-lower", "enhanced")
AIR_TUBE_TYPES = ("high-fin", "plate-fin")


@dataclass(frozen=True)
class Ribs:
    """Helical ribs in the bore: their shape, a maker's constants, or both. What is not known is None."""

    starts: Array | None = None
    height: Array | None = None
    helix_angle: Array | None = None  # radians from the axis
    constant: Array | None = None  # of Sieder and Tate
    friction_constant: Array | None = None  # Darcy's f = constant Re^-exponent
    friction_exponent: Array | None = None


@dataclass(frozen=True)
class Tube:
    """Dimensions in metres, as arrays that broadcast together.

    A plain tube has fins of no height and no thickness, so the same area formulas hold. So has an "enhanced"
    tube, whose three-dimensional surface is known only by its diameters, its area and its tests.

    >>> tube = Tube.with_fins(0.0124, 0.0104, 0.00135, 0.0012, 0.0004)
    >>> round(float(tube.outside_area), 3)
    0.139
    """

    type: str
    root_diameter: Array
    inner_diameter: Array
    fin_height: Array
    fin_pitch: Array
    tip_thickness: Array
    base_thickness: Array
    corner_radius: Array
    conductivity: Array
    ribs: Ribs | None = None
    tip_clearance: Real = 0.0  # from the tips of the fins that the models see, out to the tube's nominal diameter
    listed_area_ratio: Real = 1.0  # the listed area over that of those fins, where it is the larger

    @classmethod
    def with_fins(
        cls,
        root_diameter: Real,
        inner_diameter: Real,
        fin_height: Real,
        fin_pitch: Real,
        tip_thickness: Real,
        base_thickness: Real | None = None,
        corner_radius: Real | None = None,
        conductivity: Real = 390.0,
        type: str = "cift",
    ) -> Tube:
        if base_thickness is None:
            base_thickness = tip_thickness
        if corner_radius is None:
            corner_radius = np.minimum(np.minimum(tip_thickness / 4, 1e-4), fin_height / 2)
        sizes = (root_diameter, inner_diameter, fin_height, fin_pitch, tip_thickness, base_thickness)
        root, bore, height, pitch, tip, base, corner, metal = (
            np.asarray(x, dtype=float) for x in (*sizes, corner_radius, conductivity)
        )
        return cls(type, root, bore, height, pitch, tip, base, corner, metal)

    @classmethod
    def plain(cls, outer_diameter: Real, inner_diameter: Real, conductivity: Real = 390.0) -> Tube:
        return cls.with_fins(outer_diameter, inner_diameter, 0, 1, 0, 0, 0, conductivity, "plain")

    def with_listed_area(self, area: Real) -> Tube:
        """The tube with a maker's outside area per metre, and its nominal diameters.

        Real fins are rounded and fall short of the nominal diameter. So where square fins have too much area they are
        lowered until they have that area, and every model sees the lower fins. More area than theirs earns no heat.

        >>> tube = Tube.with_fins(0.015875, 0.0141, 0.0015875, 0.001337, 0.00028).with_area(0.151)
        >>> [round(float(x), 5) for x in (tube.outside_area, tube.fin_height, tube.outer_diameter)]
        [0.151, 0.00124, 0.01905]
        """
        height = self.fin_height
        if self.has_low_fins:
            root, lean = self.root_diameter, (self.base_thickness - self.tip_thickness) / 2
            wanted = area * self.fin_pitch / np.pi - root * (self.tip_thickness + self.root_gap)
            for _ in range(6):  # Newton's method on a convex function, from above
                flank = np.hypot(height, lean)
                excess = 2 * (root + height) * flank + 2 * height * self.tip_thickness - wanted
                slope = 2 * (flank + (root + height) * height / flank + self.tip_thickness)
                height = np.clip(height - excess / slope, self.fin_height / 10, self.fin_height)
        lowered = self.with_fins_lowered(self.fin_height - height)
        return replace(lowered, listed_area_ratio=lowered.listed_area_ratio * area / lowered.outside_area)

    def with_fins_lowered(self, by: Real) -> Tube:
        """With lower fins under the same nominal diameter."""
        height = self.fin_height - by
        corner = np.minimum(self.corner_radius, 0.9 * height)
        return replace(self, fin_height=height, corner_radius=corner, tip_clearance=self.tip_clearance + by)

    @property
    def has_low_fins(self) -> bool:
        """Whether it has fins on which a theory can describe a condensate."""
        return self.has_fins and self.type not in AIR_TUBE_TYPES

    @property
    def has_fins(self) -> bool:
        return self.type not in ("plain", "enhanced")

    @cached_property
    def tip_diameter(self) -> Array:
        """d_o of the fin models."""
        return np.asarray(self.root_diameter + 2 * self.fin_height)

    @cached_property
    def outer_diameter(self) -> Array:
        """The nominal diameter, which the tubesheet's holes and the pitch must allow for."""
        return np.asarray(self.tip_diameter + 2 * self.tip_clearance)

    @cached_property
    def fin_half_angle(self) -> Array:
        """θ, the lean of a flank, in radians."""
        return np.asarray(np.arctan2(self.base_thickness - self.tip_thickness, 2 * self.fin_height))

    @cached_property
    def tip_gap(self) -> Array:
        """b, the gap between fins at their tips."""
        return self.fin_pitch - self.tip_thickness

    @cached_property
    def root_gap(self) -> Array:
        """s, the gap between fins at their roots."""
        return self.fin_pitch - self.base_thickness

    @cached_property
    def mean_fin_thickness(self) -> Array:
        return (self.tip_thickness + self.base_thickness) / 2

    @cached_property
    def root_area(self) -> Array:
        """π d_r, per metre of tube: the basis of every outside coefficient."""
        return np.pi * self.root_diameter

    @cached_property
    def outside_area(self) -> Array:
        """Flanks (along their slope), tips and bare root, per metre of tube."""
        d_o, d_r = self.tip_diameter, self.root_diameter
        flanks = (d_o**2 - d_r**2) / (2 * np.cos(self.fin_half_angle))
        per_pitch = np.pi * (flanks + d_o * self.tip_thickness + d_r * self.root_gap)
        return np.asarray(per_pitch / self.fin_pitch * self.listed_area_ratio)

    @cached_property
    def flow_area(self) -> Array:
        return np.pi / 4 * self.inner_diameter**2

    @cached_property
    def wall_resistance(self) -> Array:
        """m²K/W on the root area."""
        d_r = self.root_diameter
        return np.asarray(d_r * np.log(d_r / self.inner_diameter) / (2 * self.conductivity))

    @cached_property
    def metal_volume(self) -> Array:
        """m³ per metre of tube; the fins by Pappus's theorem. An enhanced surface is taken as half metal."""
        if self.type == "enhanced":
            mean_square = (self.root_diameter**2 + self.outer_diameter**2) / 2
            return np.asarray(np.pi / 4 * (mean_square - self.inner_diameter**2))
        t, t_b, e = self.tip_thickness, self.base_thickness, self.fin_height
        fin = np.pi * e * (self.root_diameter * self.mean_fin_thickness + e * (2 * t + t_b) / 3)
        return np.asarray(np.pi / 4 * (self.root_diameter**2 - self.inner_diameter**2) + fin / self.fin_pitch)
