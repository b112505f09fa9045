"""This module deals with gauge and vacuum pressures, which are not absolute until the barometer is known.

Such a pressure is first read against one standard atmosphere, and is marked as a ``Gauge``. Whoever has
the whole spec then adds ``barometer_offset`` to it.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from condsize.spec.units import ATMOSPHERE

BAROMETER_KEY = "fluid.barometer"
ALTITUDE_KEY = "coolant.altitude"
MAX_BAROMETER = 115e3  # Pa

# The end of an assumption that starts "The gauge pressure is ...".
SEA_LEVEL_ASSUMPTION = f"taken from a sea-level barometer, 101.325 kPa. Give {BAROMETER_KEY} for the site's."
# The end of an error that starts with the key of a pressure.
BAROMETER_VARIED_APART = (
    f"is varied in gauge or vacuum pressures while {BAROMETER_KEY} is varied apart from it. "
    "Make both of them columns of one table of cases."
)

# The constants of the standard atmosphere below 11 km.
_RELATIVE_LAPSE_RATE = 2.25577e-5  # 1/m: the fall of 6.5 K/km, divided by the 288.15 K of sea level
_PRESSURE_EXPONENT = 5.25588


class Gauge(float):
    """This is a pressure that was written as gauge or vacuum. Its value is the absolute pressure at sea level [Pa]."""

    __slots__ = ()


def barometer_offset(values: Mapping[str, Any]) -> Any:
    r"""Return the site's barometer minus one standard atmosphere [Pa], which is what a ``Gauge`` lacks.

    If no barometer is given, it is that of the standard atmosphere at the site's altitude z [m]:

    .. math::
        p = 101325 \, (1 - 2.25577 \times 10^{-5} z)^{5.25588}

    Parameters
    ----------
    values : mapping
        Values in SI by key, of which ``fluid.barometer`` and ``coolant.altitude`` are used. Where they
        are arrays, the offset is an array too.
    """
    standard_barometer = ATMOSPHERE * (1 - _RELATIVE_LAPSE_RATE * values.get(ALTITUDE_KEY, 0.0)) ** _PRESSURE_EXPONENT
    return values.get(BAROMETER_KEY, standard_barometer) - ATMOSPHERE
