"""The diameter of a bundle and of its shell for a given number of tubes.

``tube_count`` answers the opposite question exactly. The estimates here are quick enough for every step of a search,
and are made so that the shell which they give always holds the tubes.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.geometry.lattice import (
    LATTICES,
    MAX_PASSES,
    SMALL_BUNDLE_TUBES,
    min_radii,
    plate_underside_height,
    total_lane_widths,
    vertical_lane_half_width,
    window_edge_height,
)

LAYOUT_ANGLES = {"triangular": 30, "square": 90, "rotated-square": 45}  # [degrees] as TEMA names the patterns
MIN_PITCH_RATIO = 1.25  # [-] TEMA's least pitch, over the tube's outside diameter

# For each rear head, the shell's bore less the bundle's diameter is a gap [m] plus a fraction of that diameter [-].
# Those of the floating heads are Sinnott's chart as straight lines (second-hand). Fixed tubesheets and U-tubes have
# Taborek's wider 12 mm + 0.5 % (recalled).
HEAD_CLEARANCES = {
    "fixed": (0.012, 0.005),
    "u-tube": (0.012, 0.005),
    "split-ring": (0.0444, 0.028),
    "pull-through": (0.0858, 0.011),
}

# These three tables are indexed by the number of passes.
_PASS_COUNTS = np.arange(MAX_PASSES + 1)
_VDI_LANE_ALLOWANCES = np.array([0, 0, 22, 70, 70, 90, 90] + [105] * (MAX_PASSES - 6), float) / 1000  # [m] VDI's f_2
_VDI_MARGINS = np.where(_PASS_COUNTS < 5, 1.0, 1.5)  # [pitches] that we add to VDI's diameter
# [pitches] A radius of the circle of centres that leaves no pass empty, for odd and for even numbers of passes.
_RADII_TO_FILL_PASSES = np.where(_PASS_COUNTS % 2, 0.8 * _PASS_COUNTS - 0.4, 0.68 * _PASS_COUNTS - 0.8)

# [pitches] A circle of centres has a ragged edge, so its radius can need this much more than its area implies.
_EDGE_MARGIN = 0.35
_EDGE_MARGIN_OF_LARGE_BUNDLE = 0.2

# In a given shell with an inlet nozzle, a bundle that needs under 90 % of the outer tube limit has its impingement
# plate in the gap round it. One that needs 5 points more than that is taken to fill the shell.
_LOOSE_BUNDLE_RATIO = 0.9
_LOOSE_TO_FULL_RANGE = 0.05

_ITERATIONS = 3  # for the room that a plate or the windows take, which depends on the shell's own diameter
_MIN_DIAMETER = 1e-9  # [m] keeps a division finite for a shell that is smaller than its own clearance
_MIN_CHORD_HEIGHT = 0.01  # [radii] keeps some area for the tubes, however deep the windows


def outer_tube_limit(shell_diameter: Real, head: str) -> Array:
    r"""Return the outer tube limit of a shell [m], which is the diameter within which all its tubes lie.

    .. math::
        D_{otl} = \frac{D_s - a}{1 + b}

    The gap :math:`a` and the fraction :math:`b` are those of ``HEAD_CLEARANCES``, after Sinnott and Taborek.

    Parameters
    ----------
    shell_diameter : Array or float
        The shell's bore D_s [m].
    head : str
        The rear head.

    Returns
    -------
    Array
        The diameter [m].

    Examples
    --------
    >>> round(float(outer_tube_limit(0.635, "fixed")), 3)
    0.62
    """
    gap, fraction = HEAD_CLEARANCES[head]
    return np.asarray((shell_diameter - gap) / (1 + fraction))


def _area_fraction_to_chord(relative_height: Array) -> Array:
    """Return the fraction of a circle's area [-] between its middle and a chord at this fraction of its radius."""
    height = np.clip(relative_height, _MIN_CHORD_HEIGHT, 1)
    return np.asarray((np.arcsin(height) + height * np.sqrt(1 - height**2)) / np.pi)


@lru_cache(32)
def _min_radius_table(layout: str, pass_counts: tuple[int, ...]) -> Array:
    """Return ``min_radii`` as a table of shape (passes, tubes), with only the rows for these passes filled in."""
    table = np.zeros((max(pass_counts, default=0) + 1, SMALL_BUNDLE_TUBES + 1))
    for passes in pass_counts:
        table[passes] = min_radii(layout, max(passes, 1))
    return table


@dataclass(frozen=True)
class Bundle:
    """A bundle of tubes in one shell.

    Attributes
    ----------
    tubes : Array
        The number of tubes, counting each leg of a U-tube and any that are plugged [-].
    passes : Array
        The number of tube passes [-].
    tube_diameter : Array
        The tube's outside diameter, over any fins [m].
    pitch : Array
        The distance between the centres of neighbouring tubes [m].
    layout : str
        The pattern: "triangular", "square" or "rotated-square".
    head : str
        The rear head, as a key of ``HEAD_CLEARANCES``.
    given_shell_diameter : Array or None
        The bore of an existing shell [m], or None if the shell is sized to fit.
    inlet_nozzle_bore : Array or None
        The bore of an inlet under which an impingement plate needs room [m].
    empty_window_cut : Array or None
        The cut of baffles that have no tubes in their windows, as a fraction of the shell's bore [-].
    has_detuning_plate : bool
        Whether a vertical lane is left for a plate against acoustic resonance.
    """

    tubes: Array
    passes: Array
    tube_diameter: Array
    pitch: Array
    layout: str
    head: str = "fixed"
    given_shell_diameter: Array | None = None
    inlet_nozzle_bore: Array | None = None
    empty_window_cut: Array | None = None
    has_detuning_plate: bool = False

    @cached_property
    def diameter(self) -> Array:
        """Return the bundle's diameter, over its outermost tubes [m].

        In a given shell the tubes keep their pitch, so a loose bundle leaves a wider gap at the shell. Under an inlet
        nozzle, a bundle that nearly fills the shell is taken to fill it.
        """
        if self.given_shell_diameter is None:
            return self.required_diameter
        limit = outer_tube_limit(self.given_shell_diameter, self.head)
        loose_diameter = np.minimum(self._diameter_without_plate, limit)
        if self.inlet_nozzle_bore is None:
            return np.asarray(loose_diameter)
        needed_ratio = self.required_diameter / np.maximum(limit, _MIN_DIAMETER)
        fullness = np.clip((needed_ratio - _LOOSE_BUNDLE_RATIO) / _LOOSE_TO_FULL_RANGE, 0, 1)
        return np.asarray(limit - (1 - fullness) * (limit - loose_diameter))

    @cached_property
    def shell_diameter(self) -> Array:
        """Return the shell's bore [m]: the given one, or the bundle's diameter with the rear head's clearance."""
        if self.given_shell_diameter is not None:
            return self.given_shell_diameter
        return self._shell_round(self.diameter)

    @cached_property
    def rows(self) -> Array:
        """Return the mean number of tubes in a vertical column [-].

        It is two thirds of those in the centre row (Sinnott's rule, recalled), and at most the root of the count.
        """
        return np.asarray(np.clip(2 / 3 * self.diameter / self.pitch, 1, np.maximum(np.sqrt(self.tubes), 1)))

    @property
    def gap_fraction(self) -> Array:
        """Return the gap between neighbouring tubes over their pitch [-]."""
        return 1 - self.tube_diameter / self.pitch

    @property
    def equivalent_diameter(self) -> Array:
        r"""Return the equivalent diameter of Kern (1950) [m]: four times a cell's free area over the tube's perimeter.

        .. math::
            D_e = \frac{4 A_{cell}}{\pi d} - d

        where :math:`A_{cell}` is the tubesheet's area for each tube [m²] and :math:`d` is the tube's diameter [m].
        """
        cell_area = self.pitch**2 * LATTICES[self.layout].cell_area
        return np.asarray(4 * cell_area / (np.pi * self.tube_diameter) - self.tube_diameter)

    @property
    def is_overfull(self) -> Mask:
        r"""Return a mask of the points whose tubes cannot fit in the given shell, however they are laid out.

        The test allows no lanes, no plate and no gap at the shell. A convex figure of area :math:`A` and perimeter
        :math:`P`, in pitches, holds at most

        .. math::
            N = \frac{A}{A_{cell}} + \frac{P}{2} + 1

        points of a pattern whose cells have the area :math:`A_{cell}` (Oler; Nosarzewska).
        """
        if self.given_shell_diameter is None:
            return np.zeros(np.shape(self.tubes), bool)
        radius = (self.given_shell_diameter - self.tube_diameter) / (2 * self.pitch)
        window_edge = self._centre_height(window_edge_height(self.given_shell_diameter, self.empty_window_cut))
        usable_fraction = 1 if self.empty_window_cut is None else 2 * _area_fraction_to_chord(window_edge / radius)
        max_tubes = np.pi * radius * (usable_fraction * radius / LATTICES[self.layout].cell_area + 1) + 1
        return np.asarray((window_edge < 0) | (self.tubes > max_tubes))

    @cached_property
    def required_diameter(self) -> Array:
        """Return an outer tube limit [m] that holds the tubes with their lanes, any plate and any empty windows.

        ``count_tubes`` gives at least this many tubes for the shell that goes with it.
        """
        if self.inlet_nozzle_bore is None:
            return self._diameter_without_plate
        if self.empty_window_cut is None:
            radius = self._radius_under_plate(self.inlet_nozzle_bore)
        else:
            radius = self._radius_between_windows(self.inlet_nozzle_bore)
        return np.asarray(np.maximum(self._diameter_over_tubes(radius), self._diameter_without_plate))

    @cached_property
    def _diameter_without_plate(self) -> Array:
        """Return the outer tube limit [m] with no impingement plate: VDI's estimate, or more if that is too small."""
        has_exact_table = self.head != "u-tube" and self.inlet_nozzle_bore is None and not self.has_detuning_plate
        sufficient_radius = self._tabulated_radius() if has_exact_table else self._radius_by_area()
        radius = np.maximum(self._vdi_radius(), sufficient_radius)
        if self.empty_window_cut is not None:
            radius = np.maximum(radius, self._radius_between_windows(inlet_bore=0.0))
        return self._diameter_over_tubes(np.where(self.tubes > 1, radius, 0 * radius))  # one tube lies on the axis

    # Every radius below is that of the circle through the outermost tubes' centres, in pitches.

    def _vdi_radius(self) -> Array:
        r"""Return the radius of the circle of centres [pitches] by VDI's estimate, with our margin.

        .. math::
            2 r = \sqrt{f_1 N + f_2 \sqrt{N}/p} + m

        Here :math:`N` is the number of tubes and :math:`p` their pitch [m]; :math:`f_1` is 1.1 for a triangular pattern
        and 1.3 for a square one; :math:`f_2` allows for the pass lanes [m]; and our margin :math:`m` is one pitch, or
        one and a half from five passes.
        """
        f_1 = 1.1 if self.layout == "triangular" else 1.3
        for_lanes = _VDI_LANE_ALLOWANCES.take(self._pass_index) * np.sqrt(self.tubes) / self.pitch
        return np.asarray((np.sqrt(f_1 * self.tubes + for_lanes) + _VDI_MARGINS.take(self._pass_index)) / 2)

    def _tabulated_radius(self) -> Array:
        """Return the radius [pitches] that holds straight tubes: exact for a small bundle, close for a large one."""
        pass_counts = tuple(np.bincount(self._pass_index.ravel()).nonzero()[0].tolist())
        table = _min_radius_table(self.layout, pass_counts)
        tube_index = np.fmax(np.fmin(np.ceil(self.tubes), SMALL_BUNDLE_TUBES), 0).astype(int)
        radius = table.take(self._pass_index * (SMALL_BUNDLE_TUBES + 1) + tube_index)
        is_large = np.asarray(self.tubes > SMALL_BUNDLE_TUBES)
        if not is_large.any():
            return np.asarray(radius)
        by_area = self._radius_by_area(edge_margin=_EDGE_MARGIN_OF_LARGE_BUNDLE)
        return np.asarray(np.where(is_large, np.maximum(radius, by_area), radius))

    def _radius_by_area(
        self,
        edge_margin: float = _EDGE_MARGIN,
        lost_area: Real = 0.0,
        lost_depth: Real = 0.0,
        usable_fraction: Real = 1.0,
    ) -> Array:
        r"""Return a radius [pitches] that is sure to hold the tubes, from the area that they and their lanes take.

        It is the root of

        .. math::
            f \pi r^2 = N A_{cell} + 2 r w + A_{lost}

        plus ``edge_margin``, where :math:`f` is the circle's ``usable_fraction``, :math:`w` the total width of the
        lanes and :math:`A_{lost}` the ``lost_area``. It is also large enough to leave no pass empty, when a plate
        takes ``lost_depth`` from the top.
        """
        lattice = LATTICES[self.layout]
        has_u_tubes = self.head == "u-tube"
        lanes = total_lane_widths(self.layout, has_u_tubes, self.has_detuning_plate).take(self._pass_index) / np.pi
        if has_u_tubes:
            half_width = vertical_lane_half_width(self.layout, has_u_tubes, self.tube_diameter, self.pitch)
            lanes = lanes + 2 * (half_width - lattice.lane_half_width) / np.pi
        area = self.tubes * lattice.cell_area + lost_area
        radius = (lanes + np.sqrt(lanes**2 + usable_fraction * area / np.pi)) / usable_fraction + edge_margin
        return np.asarray(np.maximum(radius, _RADII_TO_FILL_PASSES.take(self._pass_index) + lost_depth))

    def _radius_under_plate(self, inlet_bore: Array) -> Array:
        """Return a radius [pitches] that holds the tubes below the impingement plate of an inlet of this bore [m]."""
        half_row = LATTICES[self.layout].row_spacing / 2  # rows are lost whole
        radius = self._radius_by_area()
        for _ in range(_ITERATIONS):
            shell_diameter = self._shell_round(self._diameter_over_tubes(radius))
            top = self._centre_height(plate_underside_height(shell_diameter, inlet_bore))
            depth = np.maximum(radius - top + half_row, 0)
            segment_area = 4 / 3 * depth * np.sqrt(2 * radius * depth)  # taken as a parabola, which is a little larger
            radius = self._radius_by_area(lost_area=segment_area, lost_depth=depth)
        return radius

    def _radius_between_windows(self, inlet_bore: Real) -> Array:
        """Return a radius [pitches] that holds the tubes between two empty windows, and below any inlet's plate.

        The iterations fall on either side of the answer in turn, and an odd number of them ends above it.
        """
        assert self.empty_window_cut is not None
        half_row = LATTICES[self.layout].row_spacing / 2  # rows are lost whole
        min_radius = (_RADII_TO_FILL_PASSES.take(self._pass_index) + 1) / (1 - 2 * self.empty_window_cut)
        radius = np.maximum(self._radius_by_area(), min_radius)
        for _ in range(_ITERATIONS):
            shell_diameter = self._shell_round(self._diameter_over_tubes(radius))
            below = window_edge_height(shell_diameter, self.empty_window_cut)
            above = np.minimum(below, plate_underside_height(shell_diameter, inlet_bore))
            chord_heights = self._centre_height(np.array([below, above])) - half_row
            usable_fraction = _area_fraction_to_chord(chord_heights / radius).sum(axis=0)
            radius = np.maximum(self._radius_by_area(usable_fraction=usable_fraction), min_radius)
        return np.asarray(radius)

    @cached_property
    def _pass_index(self) -> Array:
        """Return the number of passes as an index into the tables."""
        return np.asarray(np.fmin(self.passes, MAX_PASSES).astype(int))

    def _centre_height(self, limit: Array) -> Array:
        """Return the height [pitches] of the centre of a tube that just reaches this height above the axis [m]."""
        return np.asarray((limit - self.tube_diameter / 2) / self.pitch)

    def _diameter_over_tubes(self, radius: Array) -> Array:
        """Return the diameter over the tubes [m] whose centres lie within this radius [pitches]."""
        return np.asarray(2 * radius * self.pitch + self.tube_diameter)

    def _shell_round(self, bundle_diameter: Array) -> Array:
        """Return the bore [m] of the shell that has the rear head's clearance round a bundle of this diameter [m]."""
        gap, fraction = HEAD_CLEARANCES[self.head]
        return (1 + fraction) * bundle_diameter + gap
