"""The thickness of a shell's pressure parts, and its weight. This is an estimate, and not a mechanical design.

The formulas for the shell and the tubesheet were read second-hand, from section 4.3 of the Heat Exchanger Design
Handbook (HEDH). That for a head is recalled. Everything but the tubes is taken to be of carbon steel.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Real
from condsize.geometry.bundle import Bundle
from condsize.geometry.standards import INCH

# These four are as in HEDH's example 4.3.6.
ALLOWABLE_STRESS = 121e6  # [Pa]
JOINT_EFFICIENCY = 0.85  # [-]
CORROSION_ALLOWANCE = 0.003  # [m]
GASKET_ALLOWANCE = 0.043  # [m] the gasket's diameter less the shell's bore

STEEL_DENSITY = 7850.0  # [kg/m³]
WATER_DENSITY = 1000.0  # [kg/m³]
FITTINGS_FRACTION = 0.3  # [-] of the pressure parts' weight, for flanges, nozzles and saddles: our allowance

# [m] TEMA's least wall for class R (recalled), and the bores at which it steps up.
_MIN_WALL_THICKNESSES = np.array([9.5e-3, 11.1e-3, 12.7e-3])
_MIN_WALL_BORE_STEPS = (0.737, 0.991)

_HEAD_AREA_RATIO = 1.09  # [-] the surface of a 2:1 ellipsoidal head, over the square of its bore
_HEAD_VOLUME_RATIO = np.pi / 24  # [-] its volume, over the cube of its bore
_CHANNEL_LENGTH_RATIO = 0.5  # [-] the length of a channel's cylinder, over its bore: our allowance


def shell_wall_thickness(pressure: Real, bore: Real) -> Array:
    r"""Return the thickness [m] that a cylindrical shell needs for internal pressure, by ASME VIII UG-27.

    .. math::
        t = \frac{P R}{S E - 0.6 P} + c, \qquad R = \frac{D}{2} + c

    where :math:`S` is the allowable stress [Pa], :math:`E` the joint efficiency [-] and :math:`c` the corrosion
    allowance [m]. External pressure under vacuum is not covered.

    Parameters
    ----------
    pressure : Array or float
        The design pressure P [Pa gauge].
    bore : Array or float
        The inside diameter D [m].

    Returns
    -------
    Array
        The thickness t [m], with the corrosion allowance.

    Examples
    --------
    This is HEDH's example 4.3.6, in millimetres.

    >>> round(1000 * float(shell_wall_thickness(2e6, 0.635)), 2)
    9.31
    """
    corroded_radius = np.divide(bore, 2) + CORROSION_ALLOWANCE
    for_pressure = pressure * corroded_radius / (ALLOWABLE_STRESS * JOINT_EFFICIENCY - 0.6 * pressure)
    return np.asarray(for_pressure + CORROSION_ALLOWANCE)


def head_wall_thickness(pressure: Real, bore: Real) -> Array:
    r"""Return the thickness [m] that a 2:1 ellipsoidal head needs for internal pressure (recalled).

    .. math::
        t = \frac{P (D + 2c)}{2 S E - 0.2 P} + c

    The symbols are those of ``shell_wall_thickness``.

    Parameters
    ----------
    pressure : Array or float
        The design pressure P [Pa gauge].
    bore : Array or float
        The inside diameter D [m].

    Returns
    -------
    Array
        The thickness t [m], with the corrosion allowance.

    Examples
    --------
    >>> round(1000 * float(head_wall_thickness(2e6, 0.635)), 2)
    9.24
    """
    corroded_bore = bore + 2 * CORROSION_ALLOWANCE
    for_pressure = pressure * corroded_bore / (2 * ALLOWABLE_STRESS * JOINT_EFFICIENCY - 0.2 * pressure)
    return np.asarray(for_pressure + CORROSION_ALLOWANCE)


def min_wall_thickness(bore: Real) -> Array:
    """Return TEMA's least wall thickness [m] for a steel shell of this bore [m], in class R (recalled)."""
    return np.asarray(_MIN_WALL_THICKNESSES[np.searchsorted(_MIN_WALL_BORE_STEPS, bore)])


def tubesheet_thickness(
    pressure: Real, gasket_diameter: Real, bundle_diameter: Real, ligament_efficiency: Real, has_u_tubes: bool
) -> Array:
    r"""Return the thickness [m] that a tubesheet needs by TEMA's formulas, in bending or in shear.

    .. math::
        t = \max\left(\frac{F G}{2} \sqrt{\frac{P}{S}},\; \frac{0.31\, D_L P}{S (1 - d/p)}\right)

    where :math:`S` is the allowable stress [Pa], and :math:`F` is 1.25 for U-tubes and otherwise 1.

    Parameters
    ----------
    pressure : Array or float
        The design pressure P [Pa gauge].
    gasket_diameter : Array or float
        The gasket's diameter G [m].
    bundle_diameter : Array or float
        The bundle's diameter D_L [m].
    ligament_efficiency : Array or float
        1 - d/p, for tubes of diameter d at a pitch p [-].
    has_u_tubes : bool
        Whether the tubes are U-tubes.

    Returns
    -------
    Array
        The thickness t [m], without any corrosion allowance.

    Examples
    --------
    This is HEDH's example 4.3.6, in millimetres.

    >>> round(1000 * float(tubesheet_thickness(2e6, 0.67828, 0.62, 0.2, False)), 1)
    43.6
    """
    support_factor = 1.25 if has_u_tubes else 1
    in_bending = support_factor * gasket_diameter / 2 * np.sqrt(pressure / ALLOWABLE_STRESS)
    in_shear = 0.31 * bundle_diameter * pressure / (ALLOWABLE_STRESS * ligament_efficiency)
    return np.asarray(np.maximum(in_bending, in_shear))


@dataclass(frozen=True)
class Vessel:
    """One shell with its bundle and its two ends, as far as its weight depends on them.

    Attributes
    ----------
    bundle : Bundle
        The tubes, the shell's bore and the rear head.
    length : Array
        The cooled length of the tubes [m].
    shell_pressure, tube_pressure : Array
        The design pressures of the two sides [Pa gauge].
    tube_mass_per_length : Array
        The mass of one metre of one tube [kg/m].
    tube_metal_volume_per_length : Array
        The volume of the metal in one metre of one tube [m³/m].
    total_baffle_thickness : Array
        The thickness of all the baffles and supports together, as if they were whole discs [m].
    """

    bundle: Bundle
    length: Array
    shell_pressure: Array
    tube_pressure: Array
    tube_mass_per_length: Array
    tube_metal_volume_per_length: Array
    total_baffle_thickness: Array

    def masses(self) -> tuple[Array, Array]:
        """Return the mass of the vessel when it is empty, and when both sides are full of water [kg]."""
        bundle = self.bundle
        bore = bundle.shell_diameter
        shell_section = np.pi / 4 * bore**2
        drilled_section = np.maximum(shell_section - bundle.tubes * np.pi / 4 * bundle.tube_diameter**2, 0)
        channel_length = _CHANNEL_LENGTH_RATIO * bore
        tubesheets = self._total_tubesheet_thickness()

        shell_volume, channel_volume = self._shell_and_channel_steel(channel_length)
        pressure_part_volume = shell_volume + tubesheets * drilled_section + channel_volume
        baffle_volume = self.total_baffle_thickness * drilled_section
        steel_mass = STEEL_DENSITY * ((1 + FITTINGS_FRACTION) * pressure_part_volume + baffle_volume)

        length_of_a_tube = self.length + tubesheets
        if bundle.head == "u-tube":
            length_of_a_tube = length_of_a_tube + bundle.diameter / 3  # a leg's mean share of its bend
        empty = steel_mass + bundle.tubes * length_of_a_tube * self.tube_mass_per_length

        inside_volume = shell_section * (self.length + 2 * channel_length) + 2 * _HEAD_VOLUME_RATIO * bore**3
        tube_volume = bundle.tubes * self.length * self.tube_metal_volume_per_length
        return empty, empty + WATER_DENSITY * (inside_volume - tube_volume - baffle_volume)

    def _total_tubesheet_thickness(self) -> Array:
        """Return the thickness of the tubesheets together [m], each with corrosion on both faces and at least 1 in."""
        bundle = self.bundle
        has_u_tubes = bundle.head == "u-tube"
        for_pressure = tubesheet_thickness(
            pressure=np.maximum(self.shell_pressure, self.tube_pressure),
            gasket_diameter=bundle.shell_diameter + GASKET_ALLOWANCE,
            bundle_diameter=bundle.diameter,
            ligament_efficiency=bundle.gap_fraction,
            has_u_tubes=has_u_tubes,
        )
        tubesheet_count = 1 if has_u_tubes else 2
        return np.asarray(tubesheet_count * np.maximum(for_pressure + 2 * CORROSION_ALLOWANCE, INCH))

    def _shell_and_channel_steel(self, channel_length: Array) -> tuple[Array, Array]:
        """Return the volumes of steel [m³] that hold the shell side's pressure and the tube side's.

        Fixed tubesheets have a channel at each end. With any other rear head the shell is longer and has a cover of
        its own, and there is one channel. A floating head adds a second cover on the tube side.
        """
        head = self.bundle.head
        if head == "fixed":
            return (
                self._cylinder_steel(self.shell_pressure, self.length, head_count=0),
                self._cylinder_steel(self.tube_pressure, 2 * channel_length, head_count=2),
            )
        return (
            self._cylinder_steel(self.shell_pressure, self.length + channel_length, head_count=1),
            self._cylinder_steel(self.tube_pressure, channel_length, head_count=1 if head == "u-tube" else 2),
        )

    def _cylinder_steel(self, pressure: Array, length: Array, head_count: int) -> Array:
        """Return the volume of steel [m³] in a cylinder of the shell's bore and this length [m], with dished heads."""
        bore = self.bundle.shell_diameter
        min_thickness = min_wall_thickness(bore)
        wall = np.maximum(shell_wall_thickness(pressure, bore), min_thickness)
        head_wall = np.maximum(head_wall_thickness(pressure, bore), min_thickness)
        return np.asarray(np.pi * (bore + wall) * wall * length + head_count * _HEAD_AREA_RATIO * bore**2 * head_wall)
