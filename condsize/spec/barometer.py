"""Gauge and vacuum pressures, which are not absolute until the barometer is known."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from condsize.spec.units import ATMOSPHERE

BAROMETER_KEY = "fluid.barometer"
ALTITUDE_KEY = "coolant.altitude"
MAX_BAROMETER = 115e3
SEA_LEVEL_ASSUMPTION = f"taken from a sea-level barometer, 101.325 kPa. Give {BAROMETER_KEY} for the site's."
BAROMETER_VARIED_APART = (
    f"is varied in gauge or vacuum pressures while {BAROMETER_KEY} is varied apart from it. "
    "Make both of them columns of one table of cases."
)


class Gauge(float):
    """A pressure that was written as gauge or vacuum. Its value is the absolute pressure at sea level."""

    __slots__ = ()


def barometer_offset(values: Mapping[str, Any]) -> Any:
    """What the barometer among `values` adds to a `Gauge`. Without one, it is the standard atmosphere's at the site."""
    standard = ATMOSPHERE * (1 - 2.25577e-5 * values.get(ALTITUDE_KEY, 0.0)) ** 5.25588
    return values.get(BAROMETER_KEY, standard) - ATMOSPHERE
