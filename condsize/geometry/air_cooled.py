"""The geometry of an air cooler's bank: staggered rows of tubes with high fins or continuous plate fins."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.geometry.tube import Tube


def with_plate_fins(tube: Tube, fin_pitch: Array, thickness: Array, pitch: Array, row_pitch: Array) -> Tube:
    """Return a plain tube with its share of a coil's plate fins, which it holds as round fins of the same area.

    Each plate forms a collar round the tube. The tube keeps its own nominal diameter.

    Parameters
    ----------
    tube : Tube
        The bare tube.
    fin_pitch : Array
        The distance from one plate to the next [m].
    thickness : Array
        The thickness of a plate [m].
    pitch, row_pitch : Array
        The distances between tubes across the air's flow and along it [m].

    Returns
    -------
    Tube
        A tube of the type "plate-fin", whose ``outside_area`` is that of the plates and the collars.
    """
    collar_diameter = tube.root_diameter + 2 * thickness
    plate_face = pitch * row_pitch - np.pi / 4 * collar_diameter**2
    outside_area = (2 * plate_face + np.pi * collar_diameter * (fin_pitch - thickness)) / fin_pitch
    equivalent_height = np.sqrt(pitch * row_pitch / np.pi) - tube.root_diameter / 2
    finned = Tube.with_fins(
        root_diameter=tube.root_diameter,
        inner_diameter=tube.inner_diameter,
        fin_height=equivalent_height,
        fin_pitch=fin_pitch,
        tip_thickness=thickness,
        conductivity=tube.conductivity,
        type="plate-fin",
    )
    return replace(finned, tip_clearance=-equivalent_height, listed_area_ratio=outside_area / finned.outside_area)


@dataclass(frozen=True)
class AirCooledBank:
    """A bank of finned tubes in staggered rows, which air crosses.

    Seen along the tubes, they lie like this::

        O     O     O     O   ---
                               | row_pitch
           O     O     O      ---
           |<--->|
            pitch       ^ air

    Attributes
    ----------
    tube : Tube
        One tube with its fins.
    pitch : Array
        The distance between the tubes of a row, across the air's flow [m].
    row_pitch : Array
        The distance between rows, along the air's flow [m].
    rows : Array
        The number of rows that the air crosses [-].
    fin_conductivity : Array
        The thermal conductivity of the fins [W/mK].
    """

    tube: Tube
    pitch: Array
    row_pitch: Array
    rows: Array
    fin_conductivity: Array

    @property
    def has_plate_fins(self) -> bool:
        """Return whether the fins are continuous plates, and not round fins on each tube."""
        return self.tube.type == "plate-fin"

    @cached_property
    def fin_base_diameter(self) -> Array:
        """Return the diameter on which the fins stand [m]: that of the plates' collar, or else the root diameter."""
        tube = self.tube
        return np.asarray(tube.root_diameter + 2 * tube.tip_thickness if self.has_plate_fins else tube.root_diameter)

    @cached_property
    def diagonal_pitch(self) -> Array:
        """Return the distance from a tube to its nearest neighbour in the next row [m]."""
        return np.asarray(np.hypot(self.pitch / 2, self.row_pitch))

    @cached_property
    def free_flow_fraction(self) -> Array:
        """Return the narrowest section that is open to the air, over the face area [-]."""
        tube = self.tube
        if self.has_plate_fins:
            between_plates = 1 - tube.tip_thickness / tube.fin_pitch
            return np.asarray(self._narrowest_gap(self.fin_base_diameter) * between_plates / self.pitch)
        blocked_width = self.fin_base_diameter + 2 * tube.fin_height * tube.mean_fin_thickness / tube.fin_pitch
        return np.asarray(self._narrowest_gap(blocked_width) / self.pitch)

    def _narrowest_gap(self, tube_width: Array) -> Array:
        """Return the width open to the air in one pitch [m]: the gap in a row, or the two diagonal gaps if less."""
        return np.asarray(np.minimum(self.pitch - tube_width, 2 * (self.diagonal_pitch - tube_width)))

    @cached_property
    def area_ratio(self) -> Array:
        """Return the whole outside area over that of the bare tube [-]."""
        return self.tube.outside_area / self.tube.root_area

    @cached_property
    def fin_area_fraction(self) -> Array:
        """Return the fins' fraction of the whole outside area [-]."""
        tube = self.tube
        area_between_fins = np.pi * self.fin_base_diameter * tube.root_gap / tube.fin_pitch
        return np.asarray(1 - area_between_fins / tube.outside_area)

    @cached_property
    def hydraulic_diameter(self) -> Array:
        """Return four times the narrowest section times the bank's depth, over the whole outside area [m]."""
        return np.asarray(4 * self.free_flow_fraction * self.pitch * self.row_pitch / self.tube.outside_area)

    def face_area(self, tube_count: Array, tube_length: Array) -> Array:
        """Return the area of the face [m²] of a bank that has this many tubes in all its rows, of this length [m]."""
        return np.asarray(tube_count / self.rows * self.pitch * tube_length)
