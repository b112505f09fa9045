"""The Heat Exchange Institute's (HEI's) overall coefficient for steam surface condensers, read second-hand."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.geometry.materials import Material
from condsize.geometry.standards import INCH
from condsize.geometry.tube import Tube
from condsize.notices import Notice, ValidityRange

_FOOT = 0.3048  # [m]
_US_COEFFICIENT = 5.678263  # 1 Btu/h ft² °F [W/m²K]

# HEI's factor for the water's inlet temperature [-], at temperatures that it lists in °F and that are held here in K.
_INLET_TEMPERATURES = (np.array([30, 40, 50, 60, 65, 70, 75, 80, 90, 100, 110, 120]) + 459.67) / 1.8
_INLET_FACTORS = (0.650, 0.743, 0.834, 0.923, 0.968, 1.000, 1.025, 1.045, 1.075, 1.100, 1.123, 1.143)
# The factor [-] by which the coefficient falls short of the square root of a high velocity [ft/s].
_HIGH_VELOCITIES = (8, 10, 12, 20)
_HIGH_VELOCITY_FACTORS = (1, 0.985, 0.968, 0.9)

ERROR_BAND = 0.1  # relative error in the overall coefficient [-]; our estimate
MAX_PRESSURE = 1.02e5  # of the steam [Pa]
MAX_INLET_TEMPERATURE = _INLET_TEMPERATURES[-1]  # of the water [K]
MAX_GAS_FRACTION = 0.003  # of the steam by mass [-]; our bound, at several times what HEI sizes its vents for
MIN_TERMINAL_DIFFERENCE = 2.8  # from the steam to the coolant's outlet [K]; recalled


def clean_coefficient(tube: Tube, velocity: Array, inlet_temperature: Array) -> Array:
    r"""Return HEI's overall coefficient of a clean steam condenser, on the tubes' outside area [W/m²K].

    .. math::
        U = C \sqrt{V} \, F_V F_w F_m, \qquad F_m = \frac{1}{0.945 + 4750 \, w/k_w}

    where

    - :math:`U` is the overall coefficient [Btu/h ft² °F], which is converted to SI;
    - :math:`C` is 267 for tubes up to ¾ in, and 4 less for each further ¼ in or part of it
      [Btu/h ft² °F per √(ft/s)];
    - :math:`V` is the water's velocity [ft/s];
    - :math:`F_V` is 1 up to 8 ft/s, and is interpolated through 0.985, 0.968 and 0.9 at 10, 12 and 20 ft/s [-];
    - :math:`F_w` is interpolated in HEI's table of inlet temperatures, from 0.650 at 30 °F through 1 at 70 °F to
      1.143 at 120 °F [-];
    - :math:`F_m` is the factor for the tube's metal and gauge [-];
    - :math:`w` is the wall's thickness [m];
    - :math:`k_w` is the metal's conductivity [W/mK].

    Parameters
    ----------
    tube : Tube
        A plain tube. Its diameters [m] and conductivity [W/mK] are used.
    velocity : Array
        The water's velocity in the tubes [m/s].
    inlet_temperature : Array
        The water's inlet temperature [K].

    Returns
    -------
    Array
        The overall coefficient on the outside area, before the cleanliness factor [W/m²K].

    Notes
    -----
    The range is 3 to 12 ft/s, inlets of 30 to 120 °F, tubes of ⅝ to 2 in and steam at 1 to 102 kPa. The formula for
    :math:`F_m` is our fit to HEI's table of metals and gauges, which it follows within 2.3 %.

    Examples
    --------
    For ⅞ in admiralty tubes of 18 BWG at 7 ft/s and 70 °F, HEI's tables give 263 × √7 × 0.998 = 694 Btu/h ft² °F. Our
    fit for the metal adds 0.4 %:

    >>> tube = Tube.plain(0.022225, 0.019736, conductivity=111)
    >>> round(float(clean_coefficient(tube, velocity=2.1336, inlet_temperature=294.26)) / 5.678)
    697

    References
    ----------
    - Heat Exchange Institute, standards for steam surface condensers. Second-hand.
    """
    diameter_inches = tube.root_diameter / INCH
    # 0.76 rather than 0.75, so that a size that was rounded up in metres stays in its own class.
    sizes_above_smallest = np.maximum(np.ceil((diameter_inches - 0.76) / 0.25), 0)
    constant = 267 - 4 * sizes_above_smallest
    feet_per_second = velocity / _FOOT
    velocity_factor = np.interp(feet_per_second, _HIGH_VELOCITIES, _HIGH_VELOCITY_FACTORS)
    metal_factor = 1 / (0.945 + 4750 * (tube.root_diameter - tube.inner_diameter) / 2 / tube.conductivity)
    inlet_factor = np.interp(inlet_temperature, _INLET_TEMPERATURES, _INLET_FACTORS)
    uncorrected = _US_COEFFICIENT * constant * np.sqrt(feet_per_second)
    return np.asarray(uncorrected * velocity_factor * inlet_factor * metal_factor)


def default_cleanliness(material: Material | None) -> float:
    """Return the usual cleanliness factor [-]: 0.90 for titanium and stainless steel, and 0.85 for any other metal."""
    return 0.9 if material and material.name.startswith(("titanium", "stainless")) else 0.85


def check_range(tube: Tube, velocity: Array, inlet_temperature: Array, pressure: Array) -> list[Notice]:
    """Return the warnings for use outside the range of HEI's method.

    Parameters
    ----------
    tube : Tube
        The tube, whose diameter is checked.
    velocity : Array
        The water's velocity in the tubes [m/s].
    inlet_temperature : Array
        The water's inlet temperature [K].
    pressure : Array
        The steam's pressure [Pa].

    Returns
    -------
    list of Notice
        One notice for each of the four quantities, which marks the points that are out of range.
    """
    inlet_range = ValidityRange("The coolant's inlet", _INLET_TEMPERATURES[0], MAX_INLET_TEMPERATURE, "temperature")
    checks = (
        (ValidityRange("The coolant's velocity", 3 * _FOOT, 12 * _FOOT, "velocity"), velocity),
        (inlet_range, inlet_temperature),
        (ValidityRange("The tube's diameter", 0.0158, 0.0509, "size"), tube.root_diameter),
        (ValidityRange("The steam's pressure", 1e3, MAX_PRESSURE, "pressure"), pressure),
    )
    return [valid.check(value, "HEI's method", "model-range") for valid, value in checks]
