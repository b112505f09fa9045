"""This module turns properties that were sampled along the saturation line into a fluid's table.

A builder samples each property at 160 temperatures, as a ``Column``. ``tabulate`` drops the estimates that are
implausible, interpolates the rest on to a fine, even grid, and records where each came from.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from condsize.arrays import Array
from condsize.properties.table import Stored

SAMPLE_COUNT = 160  # temperatures at which a library is asked for each property
MIN_SAMPLES = 4  # with fewer valid samples than this, a property is left out
GRID_ROWS = 4096  # temperatures in the stored table
SUPERHEAT_ROWS = 64  # dew points in the table of superheated vapour
MAX_SUPERHEAT = 400.0  # [K]
# The superheat [K] of each column of that table. They are even in its square root; the first is just above zero.
SUPERHEATS = np.maximum(MAX_SUPERHEAT * np.linspace(0, 1, 33) ** 2, 0.05)
_MAX_LOG_EXTRAPOLATION = 5  # a property changes by no more than a factor of e⁵ beyond its last sample

# An estimate must lie within these bounds between two reduced temperatures. No ordinary fluid is outside them.
_MIN_CHECKED_REDUCED_TEMPERATURE = 0.6
_MAX_CHECKED_REDUCED_TEMPERATURE = 0.9
_PLAUSIBLE_RANGES = {
    "liquid_density": (200, 5000),  # [kg/m³]
    "liquid_viscosity": (1e-5, 0.1),  # [Pa s]
    "liquid_conductivity": (0.02, 0.8),  # [W/mK]
    "liquid_heat_capacity": (200, 2e4),  # [J/kgK]
    "surface_tension": (2e-4, 0.1),  # [N/m]
    "latent_heat": (1e4, 3e6),  # [J/kg]
    "vapour_viscosity": (2e-6, 6e-5),  # [Pa s]
    "vapour_conductivity": (2e-3, 0.2),  # [W/mK]
}


@dataclass(frozen=True)
class Column:
    """One property of a fluid, sampled at a series of temperatures.

    Attributes
    ----------
    values : Array
        The property at each temperature, in its SI unit. It is NaN where the source has no value.
    source : str
        The library and the method, as a result cites them.
    is_estimated : bool
        Whether the values are estimated from the fluid's constants or groups, and not fitted to its data.
    in_range : Array or None
        A mask of the samples that are not extrapolated. None means all those that are finite.
    method : str
        thermo's name for the method that gives the middle of the range, if the column is from thermo.
    """

    values: Array
    source: str
    is_estimated: bool = False
    in_range: Array | None = None
    method: str = ""


def sample_temperatures(lowest: float, highest: float, critical: float) -> Array:
    """Return the temperatures [K] at which to sample a fluid, from the lowest to the highest [K].

    They are evenly spaced in (1 - T/T_c)^½, in which properties are smooth up to the ``critical`` temperature [K].
    """
    roots = np.linspace(np.sqrt(1 - lowest / critical), np.sqrt(1 - highest / critical), SAMPLE_COUNT)
    return np.asarray(critical * (1 - roots**2))


def positive_or_nan(values: Array) -> Array:
    """Return the values, with NaN in place of each that is not a finite, positive number."""
    return np.where(np.isfinite(values) & (values > 0), values, np.nan)


def tabulate(temperatures: Array, columns: dict[str, Column], facts: dict[str, Any]) -> Stored:
    """Return a fluid's table of saturated properties, without the estimates that are implausible.

    Parameters
    ----------
    temperatures : Array
        The rising temperatures at which the columns were sampled [K].
    columns : dict of str to Column
        The sampled properties. The vapour pressure, ``pressure``, must be among them.
    facts : dict
        The fluid's constants, with ``critical_temperature``, ``library`` and ``diffusion_volume`` among them.

    Returns
    -------
    Stored
        Each property on an even grid of temperature, and the liquid's coefficient of expansion [1/K]. The facts
        gain the grid's ends, the ``origins`` of the properties, and the sources of those that were ``refused``.
        The caller adds the arrays ``glide`` and ``superheat``.
    """
    critical = facts["critical_temperature"]
    refused = _implausible_estimates(temperatures, columns, critical)
    kept = {
        key: column
        for key, column in columns.items()
        if key not in refused and np.isfinite(column.values).sum() >= MIN_SAMPLES
    }

    grid = np.linspace(temperatures[0], temperatures[-1], GRID_ROWS)
    arrays = {key: _interpolate(temperatures, column.values, grid, critical) for key, column in kept.items()}
    origins = {key: _origin(temperatures, column) for key, column in kept.items()}
    if "liquid_density" in kept:
        arrays["liquid_expansion"] = np.abs(np.gradient(np.log(arrays["liquid_density"]), grid))
        origins["liquid_expansion"] = origins["liquid_density"]
    for key in ("vapour_heat_capacity", "critical_pressure", "molar_mass"):
        origins[key] = origins["pressure"] | {"source": facts["library"], "estimated": False}
    if facts["diffusion_volume"]:
        origins["diffusion_volume"] = origins["molar_mass"] | {"source": "Fuller's method"}

    table_facts = {
        "low": grid[0],
        "high": grid[-1],
        "most_superheat": MAX_SUPERHEAT,
        "origins": origins,
        "refused": {key: columns[key].source for key in sorted(refused)},
    }
    return Stored(facts | table_facts, arrays)


def superheat_rows(table: Stored) -> tuple[Array, Array]:
    """Return the dew point [K] and the pressure [Pa] of each row of a fluid's table of superheated vapour."""
    rows = np.linspace(0, GRID_ROWS - 1, SUPERHEAT_ROWS).round().astype(int)
    grid = np.linspace(table.facts["low"], table.facts["high"], GRID_ROWS)
    return grid[rows], table.arrays["pressure"][rows]


def fill_gaps(table: Array) -> Array:
    """Fill the gaps that failed flashes left in a two-dimensional table, in place, and return it.

    A gap is any entry that is not positive. It is interpolated down its column if possible, else along its row.
    """
    for line in (*table.T, *table):
        known = line > 0
        if known.any():
            line[:] = np.interp(np.arange(len(line)), np.flatnonzero(known), line[known])
    return table


def _implausible_estimates(temperatures: Array, columns: dict[str, Column], critical: float) -> set[str]:
    """Return the keys of the estimated properties that no ordinary fluid could have."""
    reduced = temperatures / critical
    refused = {key for key, column in columns.items() if not _is_plausible(key, column, reduced)}

    # Away from the critical point a liquid conducts better than its vapour. If it does not, one estimate is wrong.
    liquid = columns.get("liquid_conductivity")
    vapour = columns.get("vapour_conductivity")
    is_checked = temperatures < _MAX_CHECKED_REDUCED_TEMPERATURE * critical
    if liquid and vapour and ((liquid.values < vapour.values) & is_checked).any():
        if liquid.is_estimated:
            refused.add("liquid_conductivity")
        elif vapour.is_estimated:
            refused.add("vapour_conductivity")
    return refused


def _is_plausible(key: str, column: Column, reduced: Array) -> bool:
    """Return False if the column is an estimate that leaves the plausible range of its property."""
    if not column.is_estimated or key not in _PLAUSIBLE_RANGES:
        return True
    low, high = _PLAUSIBLE_RANGES[key]
    is_checked = (reduced >= _MIN_CHECKED_REDUCED_TEMPERATURE) & (reduced <= _MAX_CHECKED_REDUCED_TEMPERATURE)
    values = column.values[is_checked]
    return not ((values < low) | (values > high)).any()


def _origin(temperatures: Array, column: Column) -> dict[str, Any]:
    """Return a column's source, whether it is estimated, and the range [K] in which it is not extrapolated."""
    in_range = np.isfinite(column.values) if column.in_range is None else column.in_range
    return {
        "source": column.source,
        "estimated": column.is_estimated,
        "range": temperatures[in_range][[0, -1]].tolist(),
    }


def _interpolate(temperatures: Array, values: Array, grid: Array, critical: float) -> Array:
    """Return the values on the grid, by a spline of their logarithm in -ln(1 - T/T_c).

    Beyond the valid samples the spline is continued as a straight line.
    """
    known = np.isfinite(values)
    sampled_at = -np.log(1 - temperatures[known] / critical)
    wanted_at = -np.log(1 - grid / critical)
    spline = CubicSpline(sampled_at, np.log(values[known]))
    inside = np.clip(wanted_at, sampled_at[0], sampled_at[-1])
    extrapolation = np.clip(spline(inside, 1) * (wanted_at - inside), -_MAX_LOG_EXTRAPOLATION, _MAX_LOG_EXTRAPOLATION)
    return np.asarray(np.exp(spline(inside) + extrapolation))
