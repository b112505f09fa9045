"""The bundle and its shell."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.geometry.lattice import (
    LATTICES,
    MAX_PASSES,
    SMALL_BUNDLE,
    beside_lane,
    lane_widths,
    least_radii,
    plate_underside_height,
    window_edge_height,
)

LAYOUT_ANGLES = {"triangular": 30, "square": 90, "rotated-square": 45}
MIN_PITCH_RATIO = 1.25  # TEMA's least pitch over the tube's outside diameter
# Shell less bundle: a gap in m, and a share of the bundle's diameter (Sinnott's chart as straight lines, second-hand;
# for fixed tubesheets and U-tubes, Taborek's wider 12 mm + 0.5 %, recalled).
HEAD_CLEARANCES = {
    "fixed": (0.012, 0.005),
    "u-tube": (0.012, 0.005),
    "split-ring": (0.0444, 0.028),
    "pull-through": (0.0858, 0.011),
}
# By the number of passes: VDI's room for lanes in mm, and the pitches that we add to its estimate.
_VDI_LANES = np.array([0, 0, 22, 70, 70, 90, 90] + [105] * (MAX_PASSES - 6), float)
_PASSES = np.arange(MAX_PASSES + 1)
_VDI_EXTRA = np.where(_PASSES < 5, 1.0, 1.5)
_FOR_PASSES = np.where(_PASSES % 2, 0.8 * _PASSES - 0.4, 0.68 * _PASSES - 0.8)  # a radius that leaves no pass empty
# Pitches of radius by which a circle of centres can need more than its area says: any circle, and a large one.
_RAGGED, _RAGGED_LARGE = 0.35, 0.2


def outer_tube_limit(shell_diameter: Real, head: str) -> Array:
    """The diameter within which a shell's tubes lie."""
    gap, share = HEAD_CLEARANCES[head]
    return np.asarray((shell_diameter - gap) / (1 + share))


def _up_to(height: Array) -> Array:
    """The share of a circle's area between its middle and a level chord at this share of its radius."""
    height = np.clip(height, 0.01, 1)
    return np.asarray((np.arcsin(height) + height * np.sqrt(1 - height**2)) / np.pi)


@lru_cache(32)
def _least_radii(layout: str, passes: tuple[int, ...]) -> Array:
    """By passes and tubes. Only the rows that are asked for are worked out."""
    table = np.zeros((max(passes, default=0) + 1, SMALL_BUNDLE + 1))
    for each in passes:
        table[each] = least_radii(layout, max(each, 1))
    return table


@dataclass(frozen=True)
class Bundle:
    tubes: Array
    passes: Array
    tube_diameter: Array  # over the fins
    pitch: Array
    layout: str
    head: str = "fixed"
    given_shell_diameter: Array | None = None  # the bore of an existing shell
    inlet_nozzle_bore: Array | None = None  # the bore of the inlet, under which an impingement plate needs room
    empty_window_cut: Array | None = None  # the cut of baffles that have no tubes in their windows
    has_detuning_plate: bool = False  # a detuning plate takes an upright lane

    @cached_property
    def diameter(self) -> Array:
        """Outer tube limit. In a given shell the tubes keep their pitch, so a loose bundle leaves a wider gap.

        With a nozzle, one that needs 95 % of the diameter is taken to fill it; under 90 % its plate lies in the gap.
        """
        if self.given_shell_diameter is None:
            return self.required_diameter
        limit = outer_tube_limit(self.given_shell_diameter, self.head)
        loose = np.minimum(self._bare_diameter, limit)
        if self.inlet_nozzle_bore is None:
            return np.asarray(loose)
        filled = np.clip((self.required_diameter / np.maximum(limit, 1e-9) - 0.9) / 0.05, 0, 1)
        return np.asarray(limit - (1 - filled) * (limit - loose))

    @property
    def is_overfull(self) -> Mask:
        """Where the tubes cannot fit in the given shell, even with no lanes, no plate and no gap at its wall.

        A convex figure holds at most its area in cells, and half its perimeter in pitches, and one (Oler; Nosarzewska).
        """
        if self.given_shell_diameter is None:
            return np.zeros(np.shape(self.tubes), bool)
        radius = (self.given_shell_diameter - self.tube_diameter) / (2 * self.pitch)
        edge = (
            window_edge_height(self.given_shell_diameter, self.empty_window_cut) - self.tube_diameter / 2
        ) / self.pitch
        kept = 1 if self.empty_window_cut is None else 2 * _up_to(edge / radius)
        most = np.pi * radius * (kept * radius / LATTICES[self.layout].cell_area + 1) + 1
        return np.asarray((edge < 0) | (self.tubes > most))

    @cached_property
    def required_diameter(self) -> Array:
        """An outer tube limit that holds the tubes, their lanes and the plate, so that `tube_count` is no less."""
        if self.inlet_nozzle_bore is None:
            return self._bare_diameter
        if self.empty_window_cut is not None:
            radius = self._between_windows(self.inlet_nozzle_bore)
            return np.asarray(np.maximum(2 * radius * self.pitch + self.tube_diameter, self._bare_diameter))
        radius = self._sure_radius()
        for _ in range(3):
            shell = self._shell_round(radius)
            top = (plate_underside_height(shell, self.inlet_nozzle_bore) - self.tube_diameter / 2) / self.pitch
            depth = np.maximum(radius - top + LATTICES[self.layout].rise / 2, 0)  # rows go whole
            radius = self._sure_radius(_RAGGED, 4 / 3 * depth * np.sqrt(2 * radius * depth), depth)
        return np.asarray(np.maximum(2 * radius * self.pitch + self.tube_diameter, self._bare_diameter))

    def _shell_round(self, radius: Array) -> Array:
        gap, share = HEAD_CLEARANCES[self.head]
        return np.asarray((1 + share) * (2 * radius * self.pitch + self.tube_diameter) + gap)

    def _between_windows(self, nozzle: Real) -> Array:
        """The radius that holds the tubes between two empty windows. The rounds fall on either side of it in turn."""
        assert self.empty_window_cut is not None
        least = (_FOR_PASSES.take(self._passes) + 1) / (1 - 2 * self.empty_window_cut)
        radius = np.maximum(self._sure_radius(), least)
        for _ in range(3):
            shell = self._shell_round(radius)
            edge = window_edge_height(shell, self.empty_window_cut)
            heights = np.array([edge, np.minimum(edge, plate_underside_height(shell, nozzle))])
            rows = (heights - self.tube_diameter / 2) / self.pitch - LATTICES[self.layout].rise / 2  # rows go whole
            radius = np.maximum(self._sure_radius(kept=_up_to(rows / radius).sum(axis=0)), least)
        return np.asarray(radius)

    @cached_property
    def _bare_diameter(self) -> Array:
        """With no plate: VDI's estimate and a pitch (one and a half from five passes), or more where that is short."""
        cell = 1.1 if self.layout == "triangular" else 1.3
        lanes = _VDI_LANES.take(self._passes) / 1000 * np.sqrt(self.tubes) / self.pitch
        radius = (np.sqrt(cell * self.tubes + lanes) + _VDI_EXTRA.take(self._passes)) / 2
        smooth = self.head == "u-tube" or self.inlet_nozzle_bore is not None or self.has_detuning_plate
        radius = np.maximum(radius, self._sure_radius() if smooth else self._least_radius())
        if self.empty_window_cut is not None:
            radius = np.maximum(radius, self._between_windows(0.0))
        return np.asarray(2 * radius * (self.tubes > 1) * self.pitch + self.tube_diameter)

    @cached_property
    def _passes(self) -> Array:
        return np.asarray(np.fmin(self.passes, MAX_PASSES).astype(int))

    def _least_radius(self) -> Array:
        """Of the circle of centres, in pitches: exact for a small bundle, and barely over for a large one."""
        table = _least_radii(self.layout, tuple(np.bincount(self._passes.ravel()).nonzero()[0].tolist()))
        tubes = np.fmax(np.fmin(np.ceil(self.tubes), SMALL_BUNDLE), 0).astype(int)
        radius = table.take(self._passes * (SMALL_BUNDLE + 1) + tubes)
        large = np.asarray(self.tubes > SMALL_BUNDLE)
        return np.asarray(np.maximum(radius, large * self._sure_radius(_RAGGED_LARGE)) if large.any() else radius)

    def _sure_radius(self, ragged: float = _RAGGED, lost: Real = 0.0, depth: Real = 0.0, kept: Real = 1.0) -> Array:
        """Of a circle with the area of the tubes' cells, the lanes and `lost` square pitches, and a row for each pass
        under a plate that takes `depth` from its top. Only the share `kept` of the circle has tubes."""
        lattice, u_tubes = LATTICES[self.layout], self.head == "u-tube"
        lanes = lane_widths(self.layout, u_tubes, self.has_detuning_plate).take(self._passes) / np.pi
        if u_tubes:
            bends = beside_lane(self.layout, True, self.tube_diameter, self.pitch) - lattice.beside_lane
            lanes = lanes + 2 * bends / np.pi
        by_area = (lanes + np.sqrt(lanes**2 + kept * (self.tubes * lattice.cell_area + lost) / np.pi)) / kept + ragged
        return np.asarray(np.maximum(by_area, _FOR_PASSES.take(self._passes) + depth))

    @cached_property
    def shell_diameter(self) -> Array:
        """The shell's bore."""
        gap, share = HEAD_CLEARANCES[self.head]
        return (1 + share) * self.diameter + gap if self.given_shell_diameter is None else self.given_shell_diameter

    @cached_property
    def rows(self) -> Array:
        """Mean tubes in a vertical column: two thirds of the centre row (Sinnott's rule, recalled)."""
        return np.asarray(np.clip(2 / 3 * self.diameter / self.pitch, 1, np.maximum(np.sqrt(self.tubes), 1)))

    @property
    def gap_fraction(self) -> Array:
        """The gaps' share of a row's width."""
        return 1 - self.tube_diameter / self.pitch

    @property
    def equivalent_diameter(self) -> Array:
        """Kern's D_e: four times the free area of a cell, over the tube's perimeter."""
        cell = self.pitch**2 * LATTICES[self.layout].cell_area
        return np.asarray(4 * cell / (np.pi * self.tube_diameter) - self.tube_diameter)
