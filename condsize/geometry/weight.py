"""The thickness of a shell's pressure parts, and its weight. It is an estimate, and no mechanical design.

The formulas for the shell and the tubesheet are second-hand, from HEDH 4.3. That for a head is recalled.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Real
from condsize.geometry.bundle import Bundle
from condsize.geometry.standards import INCH

# Carbon steel, as in HEDH's example 4.3.6.
STRESS, JOINT_EFFICIENCY, CORROSION = 121e6, 0.85, 0.003
STEEL, WATER = 7850.0, 1000.0  # kg/m³
FITTINGS = 0.3  # of the pressure parts, for flanges, nozzles and saddles: our allowance
GASKET = 0.043  # m: its diameter less the shell's bore, as in that example
_WALL_BORES, _LEAST_WALLS = (0.737, 0.991), np.array([9.5e-3, 11.1e-3, 12.7e-3])  # TEMA's, class R (recalled)
_HEAD_AREA, _HEAD_VOLUME = 1.09, np.pi / 24  # of a 2:1 head, over the bore's square and its cube
_CHANNEL = 0.5  # bores: the length of a channel's cylinder (ours)


def shell_wall_thickness(pressure: Real, bore: Real) -> Array:
    """By ASME VIII UG-27, with the corrosion allowance. `pressure` is gauge.

    >>> round(1000 * float(shell_wall(2e6, 0.635)), 2)
    9.31
    """
    radius = np.divide(bore, 2) + CORROSION
    return np.asarray(pressure * radius / (STRESS * JOINT_EFFICIENCY - 0.6 * pressure) + CORROSION)


def head_wall_thickness(pressure: Real, bore: Real) -> Array:
    """Of a 2:1 ellipsoidal head."""
    return np.asarray(pressure * (bore + 2 * CORROSION) / (2 * STRESS * JOINT_EFFICIENCY - 0.2 * pressure) + CORROSION)


def min_wall_thickness(bore: Real) -> Array:
    return np.asarray(_LEAST_WALLS[np.searchsorted(_WALL_BORES, bore)])


def tubesheet_thickness(pressure: Real, gasket: Real, bundle_diameter: Real, ligament: Real, u_tubes: bool) -> Array:
    """TEMA's, in bending or in shear. `ligament` is 1 - d/p.

    >>> round(1000 * float(tubesheet_thickness(2e6, 0.67828, 0.62, 0.2, False)), 1)
    43.6
    """
    bending = (1.25 if u_tubes else 1) * gasket / 2 * np.sqrt(pressure / STRESS)
    return np.asarray(np.maximum(bending, 0.31 * bundle_diameter * pressure / (STRESS * ligament)))


@dataclass(frozen=True)
class Vessel:
    """One shell with its two ends. Pressures are gauge."""

    bundle: Bundle
    length: Array  # cooled
    shell_pressure: Array
    tube_pressure: Array
    tube_mass_per_length: Array  # for each metre of one tube
    tube_metal_volume_per_length: Array  # likewise, of its metal
    total_baffle_thickness: Array  # the thickness of all the baffles and supports together, as whole discs

    def masses(self) -> tuple[Array, Array]:
        """Empty, and with both sides full of water."""
        bundle, bore, head = self.bundle, self.bundle.shell_diameter, self.bundle.head
        u_tubes, disc = head == "u-tube", np.pi / 4 * bore**2
        drilled = np.maximum(disc - bundle.tubes * np.pi / 4 * bundle.tube_diameter**2, 0)
        pressure = np.maximum(self.shell_pressure, self.tube_pressure)
        sheet = tubesheet_thickness(pressure, bore + GASKET, bundle.diameter, bundle.gap_fraction, u_tubes)
        sheets = (1 if u_tubes else 2) * np.maximum(sheet + 2 * CORROSION, INCH)
        tubing = bundle.tubes * (self.length + sheets + u_tubes * bundle.diameter / 3)  # a leg's mean share of its bend

        def part(pressure: Array, length: Array, heads: int) -> Array:
            wall, dish = (
                np.maximum(each(pressure, bore), min_wall_thickness(bore))
                for each in (shell_wall_thickness, head_wall_thickness)
            )
            return np.asarray(np.pi * (bore + wall) * wall * length + heads * _HEAD_AREA * bore**2 * dish)

        ends, covered = _CHANNEL * bore, head != "fixed"  # the shell has a cover over U-bends or a floating head
        vessel = part(self.shell_pressure, self.length + covered * ends, covered) + sheets * drilled
        vessel = vessel + part(self.tube_pressure, (2 - covered) * ends, 2 - u_tubes)
        empty = (
            STEEL * ((1 + FITTINGS) * vessel + self.total_baffle_thickness * drilled)
            + tubing * self.tube_mass_per_length
        )
        inside = disc * (self.length + 2 * ends) + 2 * _HEAD_VOLUME * bore**3
        return empty, empty + WATER * (
            inside
            - bundle.tubes * self.length * self.tube_metal_volume_per_length
            - self.total_baffle_thickness * drilled
        )
