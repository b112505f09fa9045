"""The pattern of the tubes in a bundle, its pass lanes, and the room that an impingement plate and windows take.

The rows are horizontal, the vapour comes from the top, and one point of the pattern lies on the shell's axis. A pass
lane is a missing line of tubes. The "circle of centres" is the circle within which the tubes' centres lie. Lengths are
in tube pitches unless they are marked [m].
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from itertools import accumulate

import numpy as np

from condsize.arrays import Array, Real

MAX_PASSES = 64
SMALL_BUNDLE_TUBES = 900  # up to this count, the smallest circle that holds the tubes is tabulated exactly
MIN_BEND_RADIUS = 1.5  # [tube diameters] of a U-tube (recalled)
PLATE_THICKNESS = 0.006  # [m] of an impingement plate
PLATE_WIDTH_RATIO = 1.1  # [-] the plate's width over the bore of the nozzle above it
MAX_INLET_BORE_RATIO = 0.6  # [-] of the shell's bore; a wider inlet needs a dome, and is given no more room than this

_TOUCH_TOLERANCE = 1e-9  # [pitches] a tube that just touches a limit is within it
_LANE_TO_WIDEST_ROW = 0.9  # [-] about the tubes that a horizontal lane displaces, over those in the widest row


@dataclass(frozen=True)
class Lattice:
    """A pattern of tubes, with its dimensions in pitches.

    Attributes
    ----------
    spacing_in_row : float
        The distance between the tubes of a row.
    row_spacing : float
        The vertical distance between rows.
    stagger : float
        The distance by which every other row is shifted sideways.
    lane_half_width : float
        The distance from the middle of a vertical lane to the nearest centres.
    """

    spacing_in_row: float
    row_spacing: float
    stagger: float
    lane_half_width: float

    @property
    def cell_area(self) -> float:
        """Return the area of tubesheet that each tube takes [square pitches]."""
        return self.spacing_in_row * self.row_spacing


LATTICES = {
    "triangular": Lattice(spacing_in_row=1.0, row_spacing=3**0.5 / 2, stagger=0.5, lane_half_width=1.0),
    "square": Lattice(spacing_in_row=1.0, row_spacing=1.0, stagger=0.0, lane_half_width=1.0),
    "rotated-square": Lattice(spacing_in_row=2**0.5, row_spacing=0.5**0.5, stagger=0.5**0.5, lane_half_width=0.5**0.5),
}


@dataclass(frozen=True)
class PassPartition:
    """The division of a bundle into passes: bands between horizontal lanes, which a vertical lane may split in two.

    The passes are numbered from the bottom::

        2 passes     4 passes     5 passes
                                   4 | 5
           2          4 | 3       ---+---
        -------      ---+---       3 | 2
           1          1 | 2       -------
                                     1

    Attributes
    ----------
    passes_in_band : tuple of int
        The number of passes in each band, 1 or 2, from the bottom up.
    rows_in_lane : tuple of int
        The number of rows of tubes that each horizontal lane displaces.
    has_detuning_plate : bool
        Whether the shell has a plate against acoustic resonance, which needs the vertical lane whatever the passes.
    """

    passes_in_band: tuple[int, ...]
    rows_in_lane: tuple[int, ...]
    has_detuning_plate: bool = False

    @classmethod
    def for_passes(cls, passes: int, layout: str, has_u_tubes: bool, has_detuning_plate: bool = False) -> PassPartition:
        """Return Phadke's lanes for 2, 4, 6 or 8 passes, and the like for other numbers.

        U-tubes bend across the vertical lane, so they have one even with two passes.
        """
        if passes > 3 or (has_u_tubes and passes == 2):
            whole_bands = (1,) if passes % 2 else ()
            passes_in_band = whole_bands + (2,) * (passes // 2)
        else:
            passes_in_band = (1,) * passes

        band_count = len(passes_in_band)
        has_wide_lanes = layout == "rotated-square" and passes > 5  # but for one through the middle
        rows_in_lane = tuple(2 if has_wide_lanes and 2 * lane != band_count else 1 for lane in range(1, band_count))
        return cls(passes_in_band, rows_in_lane, has_detuning_plate)

    @property
    def splits_bands(self) -> bool:
        """Return whether a vertical lane divides the bands into two passes each."""
        return self.passes_in_band[-1] == 2

    @property
    def has_whole_bottom_band(self) -> bool:
        """Return whether the bottom band is a single pass."""
        return self.passes_in_band[0] == 1

    @property
    def has_vertical_lane(self) -> bool:
        """Return whether the bundle has a vertical lane, for its passes or for a detuning plate."""
        return self.splits_bands or self.has_detuning_plate


def vertical_lane_half_width(layout: str, has_u_tubes: bool, tube_diameter: Real, pitch: Real) -> Array:
    """Return the distance [pitches] from the middle of the vertical lane to the nearest centres.

    U-tubes may need more than the pattern does, for their tightest bend. The diameter and the pitch are in metres.
    """
    for_pattern = LATTICES[layout].lane_half_width
    if not has_u_tubes:
        return np.asarray(for_pattern)
    return np.asarray(np.maximum(for_pattern, MIN_BEND_RADIUS * tube_diameter / pitch))


def plate_underside_height(shell_diameter: Real, inlet_bore: Real) -> Array:
    r"""Return the height above the shell's axis [m] of the underside of an impingement plate.

    The plate lies on average a quarter of a bore under the nozzle's mouth, so that the vapour leaves round its edge no
    faster than it came:

    .. math::
        y = \frac{D_s + \sqrt{D_s^2 - d_n^2}}{4} - \frac{d_n}{4} - t_{plate}

    Parameters
    ----------
    shell_diameter : Array or float
        The shell's bore D_s [m].
    inlet_bore : Array or float
        The nozzle's bore d_n [m], or 0 if there is no plate.

    Returns
    -------
    Array
        The height y [m]. With no plate it is that of the top of the shell.
    """
    bore = np.minimum(inlet_bore, MAX_INLET_BORE_RATIO * shell_diameter)
    mean_mouth_height = (shell_diameter + np.sqrt(np.square(shell_diameter) - bore**2)) / 4
    return np.asarray(mean_mouth_height - bore / 4 - np.where(bore > 0, PLATE_THICKNESS, 0.0))


def window_edge_height(shell_diameter: Real, empty_window_cut: Real | None) -> Array:
    """Return the distance above and below the shell's axis [m] to which tubes may reach.

    ``empty_window_cut`` is the cut of baffles that have no tubes in their windows [-]. If it is None, the tubes may
    reach the shell.
    """
    return np.asarray(np.multiply(shell_diameter, 0.5 if empty_window_cut is None else 0.5 - empty_window_cut))


@dataclass(frozen=True)
class TubeRows:
    """The rows of several bundles. Each row has a right and a left half, which run outwards from the middle.

    Attributes
    ----------
    height : Array
        The height of each row above the axis [pitches], of shape (row,).
    first_centre : Array
        The distance from the middle to the first centre of each half [pitches], of shape (half, bundle, row).
    tube_count : Array
        The tubes in each half, of shape (half, bundle, row). A bundle in which a pass would be empty has none at all.
    band : Array
        The band to which each row belongs, from 0 at the bottom, of shape (bundle, row).
    lane_heights : Array
        The height of the middle of each horizontal lane [pitches], of shape (bundle, lane).
    """

    height: Array
    first_centre: Array
    tube_count: Array
    band: Array
    lane_heights: Array


def count_in_half_row(radius: Real, height: Array, first_centre: Array, spacing: float) -> Array:
    """Return how many centres of a half row lie within a radius. All the lengths are in one unit."""
    half_chord_squared = np.square(radius + _TOUCH_TOLERANCE) - height**2
    crosses_circle = (half_chord_squared >= 0) & (radius + _TOUCH_TOLERANCE >= 0)
    count = np.floor((np.sqrt(np.abs(half_chord_squared)) - first_centre) / spacing) + 1
    return np.where(crosses_circle, np.maximum(count, 0), 0)


def lay_out_rows(
    radius: Array, top: Array, bottom: Array, lane_half_width: Array, partition: PassPartition, layout: str
) -> TubeRows:
    """Return the rows of tubes that fill some circles of centres, with their lanes left empty.

    Parameters
    ----------
    radius : Array
        The radius of each bundle's circle of centres [pitches], of shape (bundle,) like the next three.
    top, bottom : Array
        How far above and below the axis a centre may lie [pitches].
    lane_half_width : Array
        The distance from the middle of any vertical lane to the nearest centres [pitches].
    partition : PassPartition
        The passes, which are the same in all the bundles.
    layout : str
        The pattern, as a key of ``LATTICES``.

    Returns
    -------
    TubeRows
        The rows, from the bottom up.
    """
    lattice = LATTICES[layout]
    radius = radius[:, None]
    rows_above_axis = int(max(radius.max(), 0) / lattice.row_spacing + 2 * _TOUCH_TOLERANCE)
    row_numbers = np.arange(-rows_above_axis, rows_above_axis + 1)
    height = row_numbers * lattice.row_spacing
    is_allowed = (height <= top[:, None] + _TOUCH_TOLERANCE) & (-height <= bottom[:, None] + _TOUCH_TOLERANCE)

    # Where each half row starts, in a whole row and in one that the vertical lane parts.
    shift = row_numbers % 2 * lattice.stagger
    in_whole_row = np.stack([shift, lattice.spacing_in_row - shift])[:, None]
    shift_from_lane = lattice.stagger - shift if layout == "rotated-square" else shift
    beside_lane = lane_half_width[:, None] + shift_from_lane
    first_centre = np.broadcast_to(beside_lane if partition.has_vertical_lane else in_whole_row, (2, *is_allowed.shape))
    tube_count = count_in_half_row(radius, height, first_centre, lattice.spacing_in_row) * is_allowed

    band, is_in_lane, lane_heights = _place_horizontal_lanes(tube_count.sum(0), row_numbers, partition, lattice)

    # With an odd number of passes the vertical lane stops above the bottom band, unless a plate needs all of it.
    if partition.splits_bands and partition.has_whole_bottom_band and not partition.has_detuning_plate:
        first_centre = np.where(band == 0, in_whole_row, first_centre)
        tube_count = count_in_half_row(radius, height, first_centre, lattice.spacing_in_row)
    tube_count = tube_count * (is_allowed & ~is_in_lane)

    band_has_tubes = [(tube_count[0] * (band == number)).any(1) for number in range(len(partition.passes_in_band))]
    fills_every_pass = np.all(band_has_tubes, axis=0)[:, None]
    return TubeRows(
        height=height,
        first_centre=first_centre,
        tube_count=(tube_count * fills_every_pass).astype(int),
        band=band,
        lane_heights=lane_heights,
    )


def _place_horizontal_lanes(
    tubes_in_row: Array, row_numbers: Array, partition: PassPartition, lattice: Lattice
) -> tuple[Array, Array, Array]:
    """Return each row's band, a mask of the rows that lanes displace, and the lanes' heights [pitches].

    Each lane takes the rows that share the tubes most evenly among the passes. ``tubes_in_row`` has the shape
    (bundle, row), and counts the tubes before any lane is taken out.
    """
    cumulative_tubes = tubes_in_row.cumsum(1)
    displaced = _LANE_TO_WIDEST_ROW * tubes_in_row.max(1, keepdims=True) * np.array(partition.rows_in_lane)
    tubes_per_pass = (cumulative_tubes[:, -1:] - displaced.sum(1, keepdims=True)) / sum(partition.passes_in_band)
    passes_below = np.cumsum(partition.passes_in_band[:-1])
    tubes_below_middle = tubes_per_pass * passes_below + displaced.cumsum(1) - displaced / 2

    band = np.zeros(tubes_in_row.shape, int)
    is_in_lane = np.zeros(tubes_in_row.shape, bool)
    lane_heights = np.zeros(tubes_below_middle.shape)
    for lane, lane_rows in enumerate(partition.rows_in_lane):
        is_below = cumulative_tubes - (lane_rows - 1) * tubes_in_row / 2 < tubes_below_middle[:, lane, None]
        top_row = is_below.sum(1, keepdims=True) + row_numbers[0]
        band += row_numbers > top_row
        is_in_lane |= (row_numbers <= top_row) & (row_numbers > top_row - lane_rows)
        lane_heights[:, lane] = (top_row[:, 0] - (lane_rows - 1) / 2) * lattice.row_spacing
    return band, is_in_lane, lane_heights


@cache
def min_radii(layout: str, passes: int) -> Array:
    """Return, by the number of straight tubes up to ``SMALL_BUNDLE_TUBES``, the radius [pitches] that holds them.

    Lanes move by whole rows, so a larger circle of centres can hold fewer tubes. This is the radius from which every
    larger circle holds at least that number.
    """
    max_radius = 18 + passes // 2  # [pitches] enough for that many tubes and their lanes
    radii = np.sqrt(np.arange(max_radius**2))  # every centre lies at the square root of a whole number
    lane_half_width = np.full_like(radii, LATTICES[layout].lane_half_width)
    partition = PassPartition.for_passes(passes, layout, has_u_tubes=False)
    counts = lay_out_rows(radii, radii, radii, lane_half_width, partition, layout).tube_count.sum((0, 2))
    fewest_from_here_on = np.minimum.accumulate(counts[::-1])[::-1]
    return np.asarray(radii[fewest_from_here_on.searchsorted(np.arange(SMALL_BUNDLE_TUBES + 1))])


@cache
def total_lane_widths(layout: str, has_u_tubes: bool, has_detuning_plate: bool = False) -> Array:
    """Return, by the number of passes, the lanes' total area over the diameter of the circle they cross [pitches].

    The extra room for the bends of U-tubes is not included.
    """
    lattice = LATTICES[layout]
    vertical_lane_width = 2 * lattice.lane_half_width - lattice.spacing_in_row + lattice.stagger
    widths = np.zeros(MAX_PASSES + 1)
    for passes in range(1, MAX_PASSES + 1):
        partition = PassPartition.for_passes(passes, layout, has_u_tubes, has_detuning_plate)
        fractions_below = accumulate(in_band / passes for in_band in partition.passes_in_band[:-1])
        rows_times_chords = (
            rows * _relative_chord(fraction)
            for rows, fraction in zip(partition.rows_in_lane, fractions_below, strict=True)
        )
        widths[passes] = lattice.row_spacing * sum(rows_times_chords)
        if partition.has_vertical_lane:
            widths[passes] += vertical_lane_width
    return widths


def _relative_chord(area_fraction: float) -> float:
    """Return, closely, the chord that cuts this fraction off a circle's area, over the circle's diameter [-]."""
    return float((4 * area_fraction * (1 - area_fraction)) ** (1 / 3))
