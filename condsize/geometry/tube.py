"""The geometry of one tube, of its fins and of any ribs in its bore."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Real

# The values of the spec's tube.type. "cift" is a circular integral-fin tube, "sift" a spined one, and "pcift" one that
# is spined on its upper or its lower half only.
TUBE_TYPES = ("plain", "cift", "sift", "pcift-upper", "pcift-lower", "enhanced")
AIR_TUBE_TYPES = ("high-fin", "plate-fin")

_COPPER_CONDUCTIVITY = 390.0  # [W/mK]
_MAX_DEFAULT_CORNER_RADIUS = 1e-4  # [m] at the tip of a fin
_MAX_CORNER_TO_HEIGHT = 0.9  # [-] a lowered fin keeps its corner radius below this fraction of its height
_NEWTON_STEPS = 6  # for the height of fins that have a listed area


@dataclass(frozen=True)
class Ribs:
    """Helical ribs in the bore, known by their shape, by a maker's constants, or both. What is not known is None.

    Attributes
    ----------
    starts : Array or None
        The number of ribs round the bore [-].
    height : Array or None
        The height of a rib [m].
    helix_angle : Array or None
        The ribs' angle from the tube's axis [rad].
    constant : Array or None
        The maker's leading constant for the correlation of Sieder and Tate (1936) [-].
    friction_constant, friction_exponent : Array or None
        The maker's C and m in Darcy's friction factor f = C Re⁻ᵐ [-].
    """

    starts: Array | None = None
    height: Array | None = None
    helix_angle: Array | None = None
    constant: Array | None = None
    friction_constant: Array | None = None
    friction_exponent: Array | None = None


@dataclass(frozen=True)
class Tube:
    r"""A tube with annular fins of trapezoidal section. Its dimensions are arrays that broadcast together.

    This is a cut along the wall::

              |<t>|<-- b -->|
               ___           ___       --- d_o, the tips
              /   \         /   \       e
        _____/     \_______/     \____ --- d_r, the root
             |<t_b>|<- s ->|
             |<---- p ---->|
        ______________________________ --- d_i, the bore

    A plain tube has fins of no height and no thickness, so the same formulas for the areas hold. So has an "enhanced"
    tube, whose three-dimensional surface is known only by its diameters, its area and its tests.

    Attributes
    ----------
    type : str
        One of ``TUBE_TYPES`` or ``AIR_TUBE_TYPES``.
    root_diameter : Array
        The diameter at the foot of the fins, d_r, which is a plain tube's outside diameter [m].
    inner_diameter : Array
        The bore, d_i [m].
    fin_height : Array
        The height of a fin, e [m].
    fin_pitch : Array
        The distance from one fin to the next, p [m].
    tip_thickness, base_thickness : Array
        The thickness of a fin at its tip, t, and at its base, t_b [m].
    corner_radius : Array
        The radius of the corner between a fin's tip and its flank [m].
    conductivity : Array
        The thermal conductivity of the metal [W/mK].
    ribs : Ribs or None
        The ribs in the bore, if it has any.
    tip_clearance : Array or float
        The radial distance from the tips of the fins that the models see, out to the nominal diameter [m].
    listed_area_ratio : Array or float
        The tube's stated outside area over that of the fins which the models see [-].

    Examples
    --------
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
    tip_clearance: Real = 0.0
    listed_area_ratio: Real = 1.0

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
        conductivity: Real = _COPPER_CONDUCTIVITY,
        type: str = "cift",
    ) -> Tube:
        """Return a finned tube from plain numbers or arrays.

        Parameters
        ----------
        root_diameter, inner_diameter, fin_height, fin_pitch, tip_thickness : Array or float
            The dimensions [m], as the class describes them.
        base_thickness : Array or float, optional
            The fin's thickness at its base [m]. By default the fin is rectangular.
        corner_radius : Array or float, optional
            The radius at the fin's tip [m]. By default it is a quarter of the tip's thickness, but at most 0.1 mm and
            at most half the fin's height.
        conductivity : Array or float, optional
            The metal's conductivity [W/mK]; by default, that of copper.
        type : str, optional
            The type of tube; by default, one with circular integral fins.

        Returns
        -------
        Tube
            The tube, with a smooth bore.
        """
        if base_thickness is None:
            base_thickness = tip_thickness
        if corner_radius is None:
            corner_radius = np.minimum(np.minimum(tip_thickness / 4, _MAX_DEFAULT_CORNER_RADIUS), fin_height / 2)
        return cls(
            type=type,
            root_diameter=np.asarray(root_diameter, dtype=float),
            inner_diameter=np.asarray(inner_diameter, dtype=float),
            fin_height=np.asarray(fin_height, dtype=float),
            fin_pitch=np.asarray(fin_pitch, dtype=float),
            tip_thickness=np.asarray(tip_thickness, dtype=float),
            base_thickness=np.asarray(base_thickness, dtype=float),
            corner_radius=np.asarray(corner_radius, dtype=float),
            conductivity=np.asarray(conductivity, dtype=float),
        )

    @classmethod
    def plain(cls, outer_diameter: Real, inner_diameter: Real, conductivity: Real = _COPPER_CONDUCTIVITY) -> Tube:
        """Return a plain tube of these diameters [m], whose metal has this conductivity [W/mK]."""
        return cls.with_fins(
            root_diameter=outer_diameter,
            inner_diameter=inner_diameter,
            fin_height=0,
            fin_pitch=1,  # any length will do
            tip_thickness=0,
            base_thickness=0,
            corner_radius=0,
            conductivity=conductivity,
            type="plain",
        )

    def with_listed_area(self, area: Real) -> Tube:
        """Return the tube with a maker's outside area, and with its nominal diameters unchanged.

        Real fins are rounded and fall short of the nominal diameter. So where square fins would have too much area
        they are lowered until they have the listed area, and every model sees the lower fins. A listed area that is
        larger than that of square fins earns no more heat transfer.

        Parameters
        ----------
        area : Array or float
            The listed outside area for each metre of tube [m²/m].

        Returns
        -------
        Tube
            A tube whose ``outside_area`` is the listed one.

        Examples
        --------
        >>> tube = Tube.with_fins(0.015875, 0.0141, 0.0015875, 0.001337, 0.00028).with_listed_area(0.151)
        >>> [round(float(x), 5) for x in (tube.outside_area, tube.fin_height, tube.outer_diameter)]
        [0.151, 0.00124, 0.01905]
        """
        height = self._fin_height_for_area(area) if self.has_low_fins else self.fin_height
        lowered = self.with_fins_lowered(self.fin_height - height)
        return replace(lowered, listed_area_ratio=lowered.listed_area_ratio * area / lowered.outside_area)

    def _fin_height_for_area(self, area: Real) -> Array:
        """Return the fin height [m] that gives this outside area [m²/m], between a tenth of the nominal and all of it.

        The area is convex in the height, so Newton's method converges from above.
        """
        root = self.root_diameter
        tip = self.tip_thickness
        flank_lean = (self.base_thickness - tip) / 2
        wanted = area * self.fin_pitch / np.pi - root * (tip + self.root_gap)  # the part that the height adds, over π
        height = self.fin_height
        for _ in range(_NEWTON_STEPS):
            flank_length = np.hypot(height, flank_lean)
            excess = 2 * (root + height) * flank_length + 2 * height * tip - wanted
            slope = 2 * (flank_length + (root + height) * height / flank_length + tip)
            height = np.clip(height - excess / slope, self.fin_height / 10, self.fin_height)
        return height

    def with_fins_lowered(self, lowering: Real) -> Tube:
        """Return the tube with its fins lower by this much [m], under the same nominal diameter."""
        height = self.fin_height - lowering
        corner_radius = np.minimum(self.corner_radius, _MAX_CORNER_TO_HEIGHT * height)
        return replace(
            self, fin_height=height, corner_radius=corner_radius, tip_clearance=self.tip_clearance + lowering
        )

    @property
    def has_fins(self) -> bool:
        """Return whether the tube has fins of any sort, low or high."""
        return self.type not in ("plain", "enhanced")

    @property
    def has_low_fins(self) -> bool:
        """Return whether the tube has low integral fins, on which the fin models can describe a condensate."""
        return self.has_fins and self.type not in AIR_TUBE_TYPES

    @cached_property
    def tip_diameter(self) -> Array:
        """Return the diameter over the fins that the models see, d_o [m]."""
        return np.asarray(self.root_diameter + 2 * self.fin_height)

    @cached_property
    def outer_diameter(self) -> Array:
        """Return the nominal outside diameter [m], which the tubesheet's holes and the pitch must allow for."""
        return np.asarray(self.tip_diameter + 2 * self.tip_clearance)

    @cached_property
    def fin_half_angle(self) -> Array:
        """Return the angle θ by which a fin's flank leans from the radial direction [rad]."""
        return np.asarray(np.arctan2(self.base_thickness - self.tip_thickness, 2 * self.fin_height))

    @cached_property
    def tip_gap(self) -> Array:
        """Return the gap between two fins at their tips, b [m]."""
        return self.fin_pitch - self.tip_thickness

    @cached_property
    def root_gap(self) -> Array:
        """Return the gap between two fins at their roots, s [m]."""
        return self.fin_pitch - self.base_thickness

    @cached_property
    def mean_fin_thickness(self) -> Array:
        """Return the mean of a fin's thickness at its tip and at its base [m]."""
        return (self.tip_thickness + self.base_thickness) / 2

    @cached_property
    def root_area(self) -> Array:
        """Return the root area π d_r for each metre of tube [m²/m], which is the basis of every outside coefficient."""
        return np.pi * self.root_diameter

    @cached_property
    def outside_area(self) -> Array:
        r"""Return the area of the flanks, the tips and the bare root together, for each metre of tube [m²/m].

        .. math::
            A_o = \frac{\pi}{p} \left(\frac{d_o^2 - d_r^2}{2 \cos\theta} + d_o t + d_r s\right)

        This is multiplied by ``listed_area_ratio``.
        """
        d_o = self.tip_diameter
        d_r = self.root_diameter
        flanks = (d_o**2 - d_r**2) / (2 * np.cos(self.fin_half_angle))
        per_pitch = np.pi * (flanks + d_o * self.tip_thickness + d_r * self.root_gap)
        return np.asarray(per_pitch / self.fin_pitch * self.listed_area_ratio)

    @cached_property
    def flow_area(self) -> Array:
        """Return the cross-section of the bore [m²]."""
        return np.pi / 4 * self.inner_diameter**2

    @cached_property
    def wall_resistance(self) -> Array:
        """Return the resistance of the wall from the bore to the root of the fins, on the root area [m²K/W]."""
        d_r = self.root_diameter
        return np.asarray(d_r * np.log(d_r / self.inner_diameter) / (2 * self.conductivity))

    @cached_property
    def metal_volume(self) -> Array:
        """Return the volume of metal in each metre of tube [m³/m].

        A fin's volume is by Pappus's theorem. The layer that holds an enhanced surface is taken to be half metal.
        """
        if self.type == "enhanced":
            mean_square_diameter = (self.root_diameter**2 + self.outer_diameter**2) / 2
            return np.asarray(np.pi / 4 * (mean_square_diameter - self.inner_diameter**2))
        wall = np.pi / 4 * (self.root_diameter**2 - self.inner_diameter**2)
        height = self.fin_height
        beyond_root = height * (2 * self.tip_thickness + self.base_thickness) / 3
        one_fin = np.pi * height * (self.root_diameter * self.mean_fin_thickness + beyond_root)
        return np.asarray(wall + one_fin / self.fin_pitch)
