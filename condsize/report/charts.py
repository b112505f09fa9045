"""What the charts of one unit show, in the units on show, for any way of drawing them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.report.blocks import Data
from condsize.report.figures.canvas import COLD, GREY, HOT, METAL, axis_label, shown
from condsize.report.text.inputs import shell_count
from condsize.spec.quantities import Units

_MOST_NUMBERED = 8  # lines of coolant


@dataclass(frozen=True)
class Line:
    label: str  # empty for one that the key has already
    x: Array
    y: Array
    colour: str
    dashed: bool = False
    tag: str = ""  # written at its middle

    @property
    def middle(self) -> tuple[float, float]:
        both = [(self.x.size - 1) // 2, self.x.size // 2]
        return float(self.x[both].mean()), float(self.y[both].mean())


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    lines: list[Line]


def _chart(title: str, x_label: str, y_label: str, lines: list[Line]) -> list[Chart]:
    """Without what is not known, and so perhaps none."""
    known = [line for line in lines if np.isfinite(line.y).all() and np.isfinite(line.x).all()]
    return [Chart(title, x_label, y_label, known)] if known else []


def _pool_start(result: Data) -> int | None:
    """The row from which the profile follows a condensate that is warmer than the vent; None if there is none."""
    profile = result["profile"]
    fluid, pool = np.array(profile["fluid_temperature_K"], float), result["zones"][-1]
    if pool["name"] != "subcooling":
        return None
    row = int(np.searchsorted(profile["heat_W"], result["duty_W"] - pool["duty_W"] * (1 - 1e-6)))
    return row if 0 < row < len(fluid) - 1 and fluid[row] > fluid[row - 1] else None


def _temperatures(result: Data, area: Array, x_label: str, u: Units) -> list[Chart]:
    def degrees(values: Any) -> Array:
        return shown(values, "temperature", u)

    profile, passes = result["profile"], result["pass_profiles"]
    ratio, numbered = result["inputs"]["tube"]["area_ratio"], 1 < len(passes) <= _MOST_NUMBERED
    fluid, pool = degrees(profile["fluid_temperature_K"]), _pool_start(result)
    lines = [
        Line("fluid", area[:pool], fluid[:pool], HOT),
        *([Line("condensate", area[pool:], fluid[pool:], HOT, dashed=True)] if pool else []),
        Line("wall", area, degrees(profile["wall_temperature_K"]), METAL, dashed=True),
    ]
    for index, each in enumerate(passes):
        label = "" if index else "coolant, each pass" if len(passes) > 1 else "coolant"
        along = ratio * shown(each["area_root_m2"], "area", u)
        tag = str(each["pass"] or "S") * numbered
        lines.append(Line(label, along, degrees(each["temperature_K"]), COLD, tag=tag))
    return _chart("Temperatures", x_label, axis_label("Temperature", "temperature", u), lines)


def _curve(result: Data, u: Units) -> list[Chart]:
    profile, x_label = result["profile"], axis_label("Heat released", "power", u)
    heat = shown(profile["heat_W"], "power", u)
    pool = _pool_start(result)
    temperature = Line("", heat[:pool], shown(profile["fluid_temperature_K"], "temperature", u)[:pool], HOT)
    shares = [Line("vapour, by mass", heat, shown(profile["vapour_fraction"], "fraction", u), HOT)]
    if result["gas_resistance_share"]:
        shares.append(Line("gas's share of 1/U", heat, shown(profile["gas_share"], "fraction", u), GREY, dashed=True))
    return [
        *_chart("Condensing curve", x_label, axis_label("Temperature", "temperature", u), [temperature]),
        *_chart("Vapour and gas phase", x_label, "Share, %", shares),
    ]


def charts(result: Data, u: Units) -> list[Chart]:
    """The temperatures; the pressure where its fall is charged; the curve of a mixture or with a gas."""
    profile = result["profile"]
    area = shown(profile["area_outside_m2"], "area", u)
    x_label = axis_label(f"Outside area{' of all shells' * (shell_count(result) > 1)} from the inlet", "area", u)
    found = _temperatures(result, area, x_label, u)
    if result["pressure_drop_charged"]:
        pressure = Line("", area, shown(profile["pressure_Pa"], "pressure", u), HOT)
        y_label = axis_label("Pressure", "pressure", u) + " abs" * (u.system == "si")
        found += _chart("Fluid's pressure", x_label, y_label, [pressure])
    return found + (_curve(result, u) if result["curve"] or result["inputs"]["fluid"]["gas"] else [])
