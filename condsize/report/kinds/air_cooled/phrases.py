"""These functions describe an air-cooled bank in the words that its view and its selection share."""

from __future__ import annotations

from condsize.report.blocks import Data
from condsize.report.formatting import plural
from condsize.spec.quantities import Units, format_significant

#: The pressure of one inch of water [Pa].
INCH_OF_WATER = 249.089


def air_pressure_drop_text(pressure_drop: float, units: Units) -> str:
    """Return the air's pressure drop [Pa] in the units in which fans are sold: pascals, or inches of water."""
    if units.system == "us":
        return f"{format_significant(pressure_drop / INCH_OF_WATER, 3)} inH2O"
    return f"{format_significant(pressure_drop, 3)} Pa"


def bank_line(result: Data, units: Units) -> str:
    """Return a line with the bank's rows, the width and area of its face, and the fan's power."""
    air = result["air"]
    return (
        f"{plural(air['rows'], 'row')}; face {units(air['face_width_m'], 'length')} wide, "
        f"{units(result['face_area_m2'], 'area')}; fan power {units(result['fan_power_W'], 'shaft_power')}"
    )
