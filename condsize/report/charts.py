"""This module decides what the charts of a design or a rating show, in the reader's units.

It draws nothing. ``condsize.report.drawings.chart`` draws a ``Chart`` as SVG for the datasheet, and
``condsize.report.figures.condenser`` draws it with matplotlib.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.report.blocks import Data
from condsize.report.figures.canvas import (
    COOLANT_COLOUR,
    FLUID_COLOUR,
    GREY,
    METAL_COLOUR,
    axis_label,
    in_units,
)
from condsize.report.queries import shell_count
from condsize.spec.quantities import Units

#: With more passes than this, the coolant's lines lie too close together to be numbered.
_MAX_NUMBERED_PASSES = 8

#: The share of the subcooling duty by which its start is moved on, so that rounding cannot place it a row too early.
_DUTY_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Line:
    """One line of a chart.

    Attributes
    ----------
    label : str
        Its entry in the legend. It is empty if the line needs none.
    x, y : Array
        Its points, in the reader's units.
    colour : str
        A hexadecimal colour.
    is_dashed : bool
        Whether the line is dashed.
    tag : str
        A letter or a number that is written on the middle of the line.
    """

    label: str
    x: Array
    y: Array
    colour: str
    is_dashed: bool = False
    tag: str = ""

    @property
    def middle(self) -> tuple[float, float]:
        """Return the middle point (x, y), or the mean of the two middle points, in the reader's units."""
        middle_indices = [(self.x.size - 1) // 2, self.x.size // 2]
        return float(self.x[middle_indices].mean()), float(self.y[middle_indices].mean())


@dataclass(frozen=True)
class Chart:
    """Lines on one pair of axes, whose labels include their units."""

    title: str
    x_label: str
    y_label: str
    lines: list[Line]


def charts(result: Data, units: Units) -> list[Chart]:
    """Return the charts of a design or a rating.

    Parameters
    ----------
    result : Data
        A design or a rating.
    units : Units
        The reader's units.

    Returns
    -------
    list of Chart
        The temperatures along the area; the fluid's pressure, if its drop is included in the size; and for a mixture
        or a vapour with gas, the condensing curve and the vapour fraction. A line with an unknown value is left out,
        and so is a chart that has no line left.
    """
    profile = result["profile"]
    area = in_units(profile["area_outside_m2"], "area", units)
    area_name = "Outside area of all shells" if shell_count(result) > 1 else "Outside area"
    area_label = axis_label(f"{area_name} from the inlet", "area", units)

    found = _temperature_chart(result, area, area_label, units)
    if result["pressure_drop_charged"]:
        pressure = Line("", area, in_units(profile["pressure_Pa"], "pressure", units), FLUID_COLOUR)
        pressure_label = axis_label("Pressure", "pressure", units)
        if units.system == "si":
            pressure_label += " abs"
        found += _chart_of_known_lines("Fluid's pressure", area_label, pressure_label, [pressure])
    if result["curve"] or result["inputs"]["fluid"]["gas"]:
        found += _condensing_curve_charts(result, units)
    return found


def _chart_of_known_lines(title: str, x_label: str, y_label: str, lines: list[Line]) -> list[Chart]:
    """Return a list with one chart of the lines whose values are all finite, or an empty list if none are."""
    known = [line for line in lines if np.isfinite(line.y).all() and np.isfinite(line.x).all()]
    return [Chart(title, x_label, y_label, known)] if known else []


def _first_condensate_row(result: Data) -> int | None:
    """Return the row of the profile at which the fluid's temperature jumps up, or None if it does not.

    The profile follows the vapour to the vent, and then the condensate through the subcooling zone. It jumps where the
    condensate is warmer than the vent, and the two parts are then drawn as separate lines.
    """
    profile = result["profile"]
    last_zone = result["zones"][-1]
    if last_zone["name"] != "subcooling":
        return None
    temperature = np.array(profile["fluid_temperature_K"], float)
    heat_before_subcooling = result["duty_W"] - last_zone["duty_W"] * (1 - _DUTY_TOLERANCE)
    row = int(np.searchsorted(profile["heat_W"], heat_before_subcooling))
    if 0 < row < len(temperature) - 1 and temperature[row] > temperature[row - 1]:
        return row
    return None


def _temperature_chart(result: Data, area: Array, area_label: str, units: Units) -> list[Chart]:
    """Return the chart of the fluid's, the wall's and the coolant's temperatures against the outside area."""
    profile = result["profile"]
    fluid = in_units(profile["fluid_temperature_K"], "temperature", units)
    wall = in_units(profile["wall_temperature_K"], "temperature", units)
    jump = _first_condensate_row(result)

    lines = [Line("fluid", area[:jump], fluid[:jump], FLUID_COLOUR)]
    if jump:
        lines.append(Line("condensate", area[jump:], fluid[jump:], FLUID_COLOUR, is_dashed=True))
    lines.append(Line("wall", area, wall, METAL_COLOUR, is_dashed=True))
    lines += _coolant_lines(result, units)
    return _chart_of_known_lines("Temperatures", area_label, axis_label("Temperature", "temperature", units), lines)


def _coolant_lines(result: Data, units: Units) -> list[Line]:
    """Return a line of the coolant's temperature for each pass, tagged with its number or with S for a subcooler."""
    passes = result["pass_profiles"]
    outside_per_root_area = result["inputs"]["tube"]["area_ratio"]
    is_numbered = 1 < len(passes) <= _MAX_NUMBERED_PASSES
    label = "coolant, each pass" if len(passes) > 1 else "coolant"
    return [
        Line(
            label=label if index == 0 else "",
            x=outside_per_root_area * in_units(one_pass["area_root_m2"], "area", units),
            y=in_units(one_pass["temperature_K"], "temperature", units),
            colour=COOLANT_COLOUR,
            tag=str(one_pass["pass"] or "S") if is_numbered else "",
        )
        for index, one_pass in enumerate(passes)
    ]


def _condensing_curve_charts(result: Data, units: Units) -> list[Chart]:
    """Return the charts of the fluid's temperature and of its vapour fraction against the heat released."""
    profile = result["profile"]
    heat = in_units(profile["heat_W"], "power", units)
    heat_label = axis_label("Heat released", "power", units)
    temperature = in_units(profile["fluid_temperature_K"], "temperature", units)
    temperature_label = axis_label("Temperature", "temperature", units)
    jump = _first_condensate_row(result)

    curve = Line("", heat[:jump], temperature[:jump], FLUID_COLOUR)
    shares = [Line("vapour, by mass", heat, in_units(profile["vapour_fraction"], "fraction", units), FLUID_COLOUR)]
    if result["gas_resistance_share"]:
        gas_share = in_units(profile["gas_share"], "fraction", units)
        shares.append(Line("gas's share of 1/U", heat, gas_share, GREY, is_dashed=True))
    return [
        *_chart_of_known_lines("Condensing curve", heat_label, temperature_label, [curve]),
        *_chart_of_known_lines("Vapour and gas phase", heat_label, "Share, %", shares),
    ]
