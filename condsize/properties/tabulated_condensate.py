"""This module finds the properties of the whole condensate, by its temperature, from a user's heat-release table.

The subcooling zone needs them, and so does the film, which is colder than the curve on which its liquid is tabulated.
The table shows that liquid at the end of each curve and in any subcooled rows.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.properties.curves import LIQUID_PROPERTIES
from condsize.properties.fluid import Fluid
from condsize.properties.table import Table
from condsize.properties.zoned_curve import ZonedCurve

CONDENSATE_PROPERTIES = (*LIQUID_PROPERTIES, "liquid_expansion", "surface_tension")

_RANGE_BELOW_DEW_POINTS = 250  # how far the condensate is tabulated below the lowest dew point [K]
_RANGE_ABOVE_DEW_POINTS = 50  # and above the highest [K]
_MIN_TEMPERATURE = 1  # [K]
_ROW_COUNT = 1024

MIN_TREND_SPAN = 3.0  # the table must give a property over more than this to show its trend with temperature [K]
MAX_TREND_EXTRAPOLATION = 40.0  # how far that trend is continued below the coldest row [K]
_LOG_EXTRAPOLATION_LIMITS = (-0.2, 2.0)  # on the change in a property's logarithm over that continuation [-]


@dataclass(frozen=True)
class Condensate:
    """The properties of the whole condensate, by its temperature.

    Attributes
    ----------
    temperatures : Array
        The evenly spaced temperatures of the rows [K].
    columns : dict of str to Array
        Each property that is known, in its SI unit: the table's own, or else the backing fluid's.
    keys_from_table : list of str
        The properties that come from a column of the table.
    heat_is_from_table : bool
        Whether every curve has subcooled rows, whose heat then gives the liquid's heat capacity.
    trend : Table or None
        How the properties of one liquid change with temperature, for ``Curves.liquid_trend``.
    """

    temperatures: Array
    columns: dict[str, Array]
    keys_from_table: list[str]
    heat_is_from_table: bool
    trend: Table | None


def tabulate_condensate(curves: list[ZonedCurve], backing_fluid: Fluid | None) -> Condensate:
    """Return the properties of the whole condensate over a wide range of temperature.

    Parameters
    ----------
    curves : list of ZonedCurve
        The table's curves, from the lowest pressure up.
    backing_fluid : Fluid or None
        The fluid that supplies the properties which the table lacks, and their trend with temperature.

    Returns
    -------
    Condensate
        A property from the table is held constant beyond the temperatures at which it is given.
    """
    lowest = max(curves[0].dew_point - _RANGE_BELOW_DEW_POINTS, _MIN_TEMPERATURE)
    temperatures = np.linspace(lowest, curves[-1].dew_point + _RANGE_ABOVE_DEW_POINTS, _ROW_COUNT)

    from_backing_fluid = {}
    if backing_fluid:
        keys = [key for key in CONDENSATE_PROPERTIES if backing_fluid.has(key)]
        from_backing_fluid = dict(zip(keys, backing_fluid.get(temperatures, *keys), strict=True))

    from_table = {}
    for key in CONDENSATE_PROPERTIES:
        given_temperatures, given_values = _given_points(curves, key)
        if len(given_values):
            from_table[key] = np.interp(temperatures, given_temperatures, given_values)
    columns = from_backing_fluid | from_table
    keys_from_table = list(from_table)

    all_are_subcooled = all(curve.subcooling for curve in curves)
    if all_are_subcooled:
        columns["liquid_heat_capacity"] = _heat_capacity_from_subcooling(curves, temperatures)
        if "liquid_expansion" not in columns and (expansion := _expansion_from_subcooling(curves[0])) is not None:
            columns["liquid_expansion"] = np.full(len(temperatures), expansion)
            keys_from_table.append("liquid_expansion")

    trend = from_backing_fluid or _trend_from_table(curves, temperatures)
    return Condensate(
        temperatures=temperatures,
        columns=columns,
        keys_from_table=keys_from_table,
        heat_is_from_table=all_are_subcooled,
        trend=Table(temperatures[0], temperatures[-1], trend) if trend else None,
    )


def _given_points(curves: list[ZonedCurve], key: str) -> tuple[Array, Array]:
    """Return the rising temperatures [K] at which the table gives a property of the condensate, and its SI values.

    They are those of each curve's end and of its subcooled rows. Both arrays are empty if there are none.
    """
    points = set()
    for curve in curves:
        at_end = curve.column_at(key, np.ones(1))
        if at_end is not None:
            values = [at_end[0], *curve.subcooled_rows[key][1:]]
            rows = zip(curve.subcooled_rows["temperature"], values, strict=True)
            points |= {(temperature, value) for temperature, value in rows if np.isfinite(value)}
    pairs = np.array(sorted(points)).reshape(-1, 2)
    return pairs[:, 0], pairs[:, 1]


def _heat_capacity_from_subcooling(curves: list[ZonedCurve], temperatures: Array) -> Array:
    """Return the liquid's heat capacity [J/kgK] at these temperatures [K], from each curve's heat of subcooling."""
    points = sorted(
        (curve.subcooled_rows["temperature"].mean(), np.ptp(curve.subcooled_rows["heat"]) / curve.subcooling)
        for curve in curves
    )
    mean_temperatures, heat_capacities = np.array(points).T
    return np.asarray(np.interp(temperatures, mean_temperatures, heat_capacities))


def _expansion_from_subcooling(curve: ZonedCurve) -> float | None:
    """Return the liquid's coefficient of expansion [1/K], or None unless its density rises over the subcooled rows."""
    density = curve.subcooled_rows.get("liquid_density")
    if density is not None and density[-1] > density[0]:
        return float(np.log(density[-1] / density[0]) / curve.subcooling)
    return None


def _trend_from_table(curves: list[ZonedCurve], temperatures: Array) -> dict[str, Array]:
    """Return, in SI units at these temperatures [K], each liquid property whose trend the table itself shows.

    If every curve condenses wholly, its bubble points and subcooled rows are all of one liquid, and so they show how
    that changes with temperature. The logarithm of each property is interpolated, and continued below the coldest row.
    """
    if any(curve.outlet_quality for curve in curves):
        return {}
    trend = {}
    for key in (*LIQUID_PROPERTIES, "surface_tension"):
        given_temperatures, given_values = _given_points(curves, key)
        if len(given_values) > 1 and np.ptp(given_temperatures) > MIN_TREND_SPAN:
            logs = np.log(given_values)
            coldest = given_temperatures[0]
            warmer_row = int((given_temperatures > coldest + MIN_TREND_SPAN).argmax())
            log_slope = (logs[warmer_row] - logs[0]) / (given_temperatures[warmer_row] - coldest)
            from_coldest = np.clip(temperatures - coldest, -MAX_TREND_EXTRAPOLATION, 0)
            extrapolation = np.clip(log_slope * from_coldest, *_LOG_EXTRAPOLATION_LIMITS)
            trend[key] = np.exp(np.interp(temperatures, given_temperatures, logs) + extrapolation)
    return trend
