"""The pattern of tubes, its pass lanes, and the room that they and an impingement plate take.

Rows are horizontal and the vapour comes from the top. Lengths are in pitches unless a name says otherwise.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from itertools import accumulate

import numpy as np

from condsize.arrays import Array, Real

MAX_PASSES = 64
SMALL_BUNDLE = 900  # tubes
TOUCH = 1e-9  # pitches: a tube that just touches a limit is within it
LEAST_BEND = 1.5  # a U-tube's radius, in tube diameters (recalled)
PLATE_THICKNESS = 0.006  # m
PLATE_WIDTH_RATIO = 1.1  # nozzle bores
MAX_INLET_BORE_RATIO = 0.6  # of the shell's bore: a wider nozzle needs a dome, and is given no more room than this


@dataclass(frozen=True)
class Lattice:
    step: float  # between the tubes of a row
    rise: float  # between rows
    stagger: float  # of every other row
    beside_lane: float  # from an upright lane's middle to the nearest centres

    @property
    def cell_area(self) -> float:
        return self.step * self.rise


LATTICES = {
    "triangular": Lattice(1.0, 3**0.5 / 2, 0.5, 1.0),
    "square": Lattice(1.0, 1.0, 0.0, 1.0),
    "rotated-square": Lattice(2**0.5, 0.5**0.5, 0.5**0.5, 0.5**0.5),
}


@dataclass(frozen=True)
class Partition:
    """Passes as bands from the bottom up, between level lanes. An upright lane may split a band into two passes."""

    bands: tuple[int, ...]  # the passes in each
    lane_rows: tuple[int, ...]  # the rows that each level lane takes
    detuned: bool = False  # a detuning plate needs the upright lane, whatever the passes

    @classmethod
    def of(cls, passes: int, layout: str, u_tubes: bool, detuned: bool = False) -> Partition:
        """Phadke's lanes for 2, 4, 6 and 8 passes, and the like for others. U-tubes bend across the upright lane."""
        split = passes > 3 or (u_tubes and passes == 2)
        bands = (1,) * (passes % 2) + (2,) * (passes // 2) if split else (1,) * passes
        wide = layout == "rotated-square" and passes > 5
        lane_rows = tuple(2 if wide and 2 * lane != len(bands) else 1 for lane in range(1, len(bands)))
        return cls(bands, lane_rows, detuned)

    @property
    def split(self) -> bool:
        return self.bands[-1] == 2

    @property
    def has_upright_lane(self) -> bool:
        return self.split or self.detuned


def beside_lane(layout: str, u_tubes: bool, tube_diameter: Real, pitch: Real) -> Array:
    """From the upright lane's middle to the nearest centres."""
    return np.asarray(np.maximum(LATTICES[layout].beside_lane, u_tubes * LEAST_BEND * tube_diameter / pitch))


def plate_underside_height(shell_diameter: Real, nozzle: Real) -> Array:
    """Height in m over the shell's axis of the underside of an impingement plate; with no nozzle, of the shell's top.

    The plate lies a quarter of a bore under the nozzle's mouth, on average, so that the vapour leaves round its edge
    no faster than it came.
    """
    bore = np.minimum(nozzle, MAX_INLET_BORE_RATIO * shell_diameter)
    mouth = (shell_diameter + np.sqrt(np.square(shell_diameter) - bore**2)) / 4
    return np.asarray(mouth - bore / 4 - PLATE_THICKNESS * (bore > 0))


def window_edge_height(shell_diameter: Real, window: Real | None) -> Array:
    """Height in m over the shell's axis to which tubes may reach, where this share of the bore is an empty window."""
    return np.asarray(np.multiply(shell_diameter, 0.5 if window is None else 0.5 - window))


@dataclass(frozen=True)
class Rows:
    """The rows of some bundles, in pitches. Each has a right and a left half, which run outwards from the middle."""

    height: Array  # (row,)
    first: Array  # (half, bundle, row): from the middle to the half's first centre
    tubes: Array  # (half, bundle, row); none at all in a bundle with an empty pass
    band: Array  # (bundle, row), from 0 at the bottom
    lanes: Array  # (bundle, lane): the height of each level lane's middle


def along(radius: Real, height: Array, first: Array, step: float) -> Array:
    """How many centres of a half row lie within a radius."""
    square = np.square(radius + TOUCH) - height**2
    inside = (square >= 0) & (radius + TOUCH >= 0)
    return np.where(inside, np.maximum(np.floor((np.sqrt(np.abs(square)) - first) / step) + 1, 0), 0)


def lay_rows(radius: Array, top: Array, depth: Array, beside: Array, partition: Partition, layout: str) -> Rows:
    """Fill circles of centres from `depth` below the axis to `top` above it. Level lanes share the tubes evenly."""
    lattice = LATTICES[layout]
    radius, top, beside = radius[:, None], top[:, None], beside[:, None]
    reach = int(max(radius.max(), 0) / lattice.rise + 2 * TOUCH)
    index = np.arange(-reach, reach + 1)
    height, shift = index * lattice.rise, index % 2 * lattice.stagger
    within = (height <= top + TOUCH) & (-height <= depth[:, None] + TOUCH)

    whole = np.stack([shift, lattice.step - shift])[:, None]
    parted = beside + (lattice.stagger - shift if layout == "rotated-square" else shift)
    first = np.broadcast_to(parted if partition.has_upright_lane else whole, (2, *within.shape))
    tubes = along(radius, height, first, lattice.step) * within

    in_row = tubes.sum(0)
    so_far = in_row.cumsum(1)
    lane_tubes = 0.9 * in_row.max(1, keepdims=True) * np.array(partition.lane_rows)
    in_pass = (so_far[:, -1:] - lane_tubes.sum(1, keepdims=True)) / sum(partition.bands)
    targets = in_pass * np.cumsum(partition.bands[:-1]) + lane_tubes.cumsum(1) - lane_tubes / 2
    band, clear, lanes = np.zeros(within.shape, int), within.copy(), np.zeros(targets.shape)
    for lane, rows in enumerate(partition.lane_rows):
        last = (so_far - (rows - 1) * in_row / 2 < targets[:, lane, None]).sum(1, keepdims=True) - reach
        band += index > last
        clear &= (index > last) | (index <= last - rows)
        lanes[:, lane] = (last[:, 0] - (rows - 1) / 2) * lattice.rise

    if partition.split and partition.bands[0] == 1 and not partition.detuned:
        first = np.where(band == 0, whole, first)
        tubes = along(radius, height, first, lattice.step)
    tubes = tubes * clear
    filled = [(tubes[0] * (band == each)).any(1) for each in range(len(partition.bands))]
    return Rows(height, first, (tubes * np.all(filled, axis=0)[:, None]).astype(int), band, lanes)


@cache
def least_radii(layout: str, passes: int) -> Array:
    """For 0 to `SMALL_BUNDLE` straight tubes, the radius from which every circle of centres holds them."""
    radius = np.sqrt(np.arange((18 + passes // 2) ** 2))  # every centre lies at the root of a whole number
    beside = np.full_like(radius, LATTICES[layout].beside_lane)
    held = lay_rows(radius, radius, radius, beside, Partition.of(passes, layout, False), layout).tubes.sum((0, 2))
    return np.asarray(radius[np.minimum.accumulate(held[::-1])[::-1].searchsorted(np.arange(SMALL_BUNDLE + 1))])


@cache
def lane_widths(layout: str, u_tubes: bool, detuned: bool = False) -> Array:
    """By passes, the lanes' area over the diameter of the circle that they cross, without the room for bends."""
    lattice, widths = LATTICES[layout], np.zeros(MAX_PASSES + 1)
    for passes in range(1, MAX_PASSES + 1):
        partition = Partition.of(passes, layout, u_tubes, detuned)
        below = accumulate(each / passes for each in partition.bands)
        # The chord that cuts off a share s of a circle is close to (4 s (1 - s))^⅓ diameters.
        chords = (rows * (4 * s * (1 - s)) ** (1 / 3) for rows, s in zip(partition.lane_rows, below, strict=False))
        upright = 2 * lattice.beside_lane - lattice.step + lattice.stagger
        widths[passes] = lattice.rise * sum(chords) + partition.has_upright_lane * upright
    return widths
