"""Rows of finned tubes that air crosses, staggered."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.geometry.tube import Tube


def with_plate_fins(tube: Tube, fin_pitch: Array, thickness: Array, pitch: Array, row_pitch: Array) -> Tube:
    """A plain tube with its share of the plates, as a round fin of the same area. Each plate forms a collar on it."""
    collar = tube.root_diameter + 2 * thickness
    plate = pitch * row_pitch - np.pi / 4 * collar**2
    height = np.sqrt(pitch * row_pitch / np.pi) - tube.root_diameter / 2
    sizes = (tube.root_diameter, tube.inner_diameter, height, fin_pitch, thickness)
    finned = Tube.with_fins(*sizes, conductivity=tube.conductivity, type="plate-fin")
    area = (2 * plate + np.pi * collar * (fin_pitch - thickness)) / fin_pitch
    return replace(finned, tip_clearance=-height, listed_area_ratio=area / finned.outside_area)


@dataclass(frozen=True)
class AirCooledBank:
    """Areas are for one metre of one tube."""

    tube: Tube
    pitch: Array  # across the air
    row_pitch: Array  # along it
    rows: Array
    fin_conductivity: Array

    @property
    def has_plate_fins(self) -> bool:
        return self.tube.type == "plate-fin"

    @cached_property
    def fin_base_diameter(self) -> Array:
        """Where the fins stand: the root, or the plates' collar."""
        return np.asarray(self.tube.root_diameter + 2 * self.tube.tip_thickness * self.has_plate_fins)

    @cached_property
    def diagonal_pitch(self) -> Array:
        return np.asarray(np.hypot(self.pitch / 2, self.row_pitch))

    @cached_property
    def free_flow_fraction(self) -> Array:
        """The narrowest section over the face."""
        tube = self.tube
        gap = np.minimum(self.pitch - self.fin_base_diameter, 2 * (self.diagonal_pitch - self.fin_base_diameter))
        if self.has_plate_fins:
            return np.asarray(gap * (1 - tube.tip_thickness / tube.fin_pitch) / self.pitch)
        blocked = self.fin_base_diameter + 2 * tube.fin_height * tube.mean_fin_thickness / tube.fin_pitch
        return np.asarray(np.minimum(self.pitch - blocked, 2 * (self.diagonal_pitch - blocked)) / self.pitch)

    @cached_property
    def area_ratio(self) -> Array:
        """The whole outside area over the bare tube's."""
        return self.tube.outside_area / self.tube.root_area

    @cached_property
    def fin_area_fraction(self) -> Array:
        return np.asarray(
            1 - np.pi * self.fin_base_diameter * self.tube.root_gap / self.tube.fin_pitch / self.tube.outside_area
        )

    @cached_property
    def hydraulic_diameter(self) -> Array:
        return np.asarray(4 * self.free_flow_fraction * self.pitch * self.row_pitch / self.tube.outside_area)

    def face_area(self, tubes: Array, length: Array) -> Array:
        return np.asarray(tubes / self.rows * self.pitch * length)
