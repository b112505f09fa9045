"""This module finds the properties of both phases along one curve of a user's heat-release table.

A table may list any of them, or none. What it lacks is taken from the *backing fluid*, which is the composition or the
named fluid that the spec gives beside the table. Failing that, the heat capacities and the latent heat are inferred
from the table's own heat.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from condsize.arrays import Array
from condsize.properties.curves import LIQUID_PROPERTIES, PROPERTY_COLUMNS, VAPOUR_PROPERTIES
from condsize.properties.fluid import Fluid
from condsize.properties.mixture import Mixture
from condsize.properties.zoned_curve import ZonedCurve

TABLE_SOURCE = "fluid.curve"  # how a report names the source of a property that the table gives

_TYPICAL_HEAT_CAPACITY_RATIO = 0.7  # the vapour's over the liquid's, where the vapour's is not known [-]
_MIN_LATENT_FRACTION = 0.3  # of a curve's heat, that is taken to be latent however long its glide [-]
_MAX_BORROWED_SUPERHEAT = 50  # beyond this, the backing fluid's mean heat capacity is held constant [K]


class LocalProperties(NamedTuple):
    """The properties at some points of one curve.

    Attributes
    ----------
    columns : dict of str to Array
        Each property that could be found, in its SI unit, with a value for each point.
    sources : dict of str to str
        Where each comes from, in words. A latent heat that was inferred has no entry.
    """

    columns: dict[str, Array]
    sources: dict[str, str]


def properties_along(
    curve: ZonedCurve, released_fractions: Array, backing_fluid: Fluid | None, constants: dict[str, float]
) -> LocalProperties:
    """Return the properties of the vapour and the liquid at points within a curve's condensing zone.

    Parameters
    ----------
    curve : ZonedCurve
        One curve of the table.
    released_fractions : Array
        For each point, the fraction of the condensing zone's heat that has been released [-]. They run from 0 to 1.
    backing_fluid : Fluid or None
        The fluid that supplies what the table lacks.
    constants : dict of str to float
        The spec's constant properties in SI units. They help to infer the latent heat, but are not in the result.

    Returns
    -------
    LocalProperties
        The properties, which always include the latent heat, and their sources.
    """
    rows = curve.condensing_rows
    temperature = np.interp(released_fractions, curve.released_fractions, rows["temperature"])
    quality = np.interp(released_fractions, curve.released_fractions, rows["vapour_fraction"])
    point_count = len(released_fractions)

    columns = {
        key: column for key in PROPERTY_COLUMNS if (column := curve.column_at(key, released_fractions)) is not None
    }
    sources = dict.fromkeys(columns, TABLE_SOURCE)

    if backing_fluid:
        for key, column in _backing_properties(backing_fluid, curve, temperature, quality).items():
            if key not in columns and backing_fluid.has(key):
                columns[key] = column
                sources[key] = str(backing_fluid.source(key))

    single_phase_zones = {"vapour_heat_capacity": curve.superheated_rows, "liquid_heat_capacity": curve.subcooled_rows}
    for key, zone in single_phase_zones.items():
        if key not in columns and (temperature_change := np.ptp(zone["temperature"])):
            columns[key] = np.full(point_count, np.ptp(zone["heat"]) / temperature_change)
            sources[key] = TABLE_SOURCE

    if "latent_heat" not in columns:
        latent_heat = _infer_latent_heat(curve, temperature, quality, columns | constants)
        columns["latent_heat"] = np.full(point_count, latent_heat)
    return LocalProperties(columns, sources)


def matching_states(backing_fluid: Fluid, curve: ZonedCurve, quality: Array) -> tuple[Array, Array]:
    """Return the states of the backing fluid that correspond to points on a curve of the table.

    Parameters
    ----------
    backing_fluid : Fluid
        The fluid that supplies what the table lacks.
    curve : ZonedCurve
        One curve of the table.
    quality : Array
        The vapour's mass fraction at each point [-].

    Returns
    -------
    dew_point : Array
        A composition's own dew point at the table's pressure, if that is given; or else the table's dew point [K].
    progress : Array
        The progress at which the backing fluid has each quality, and at most 1 [-].
    """
    if isinstance(backing_fluid, Mixture) and np.isfinite(curve.pressure):
        dew_point = backing_fluid.dew_point_at(np.full(1, curve.pressure))
    else:
        dew_point = np.clip(np.full(1, curve.dew_point), *backing_fluid.dew_point_range)
    return dew_point, np.minimum(backing_fluid.progress_at_quality(dew_point, quality), 1)


def _backing_properties(
    backing_fluid: Fluid, curve: ZonedCurve, temperature: Array, quality: Array
) -> dict[str, Array]:
    """Return the backing fluid's properties in SI units, at points with these temperatures [K] and qualities [-].

    They are taken at the same quality, except that the liquid of a pure fluid or a blend is at the same temperature.
    """
    dew_point, progress = matching_states(backing_fluid, curve, quality)
    phases = backing_fluid.phases(dew_point, progress)
    film = backing_fluid.film(dew_point, 0.0, progress)
    properties = {key: getattr(phases, key) for key in VAPOUR_PROPERTIES} | {"surface_tension": film.surface_tension}
    if isinstance(backing_fluid, Mixture):
        properties |= {key: getattr(film, key.removeprefix("liquid_")) for key in (*LIQUID_PROPERTIES, "latent_heat")}
    else:
        properties |= dict(zip(LIQUID_PROPERTIES, backing_fluid.get(temperature, *LIQUID_PROPERTIES), strict=True))
    return {key: np.broadcast_to(value, quality.shape) for key, value in properties.items()}


def _infer_latent_heat(curve: ZonedCurve, temperature: Array, quality: Array, properties: dict[str, Any]) -> float:
    """Return the mean latent heat [J/kg of condensate]: the curve's heat, less that which cools the two phases."""
    liquid_heat_capacity = properties.get("liquid_heat_capacity", 0.0)
    vapour_heat_capacity = properties.get("vapour_heat_capacity", _TYPICAL_HEAT_CAPACITY_RATIO * liquid_heat_capacity)
    stream_heat_capacity = quality * vapour_heat_capacity + (1 - quality) * liquid_heat_capacity
    sensible_heat = -np.trapezoid(stream_heat_capacity, temperature)
    condensed_fraction = 1 - quality[-1]
    return float(max(curve.heat - sensible_heat, _MIN_LATENT_FRACTION * curve.heat) / condensed_fraction)


def mean_vapour_heat_capacities(
    curve: ZonedCurve, superheats: Array, columns: dict[str, Array], backing_fluid: Fluid | None
) -> Array:
    """Return the vapour's mean heat capacity [J/kgK] from a curve's dew point up through each of several superheats.

    Parameters
    ----------
    curve : ZonedCurve
        One curve of the table. If it has superheated rows, their heat gives the answer.
    superheats : Array
        The superheats [K].
    columns : dict of str to Array
        The properties along that curve. Its vapour's heat capacity at the dew point is used if nothing better is known.
    backing_fluid : Fluid or None
        It is used if the table has neither superheated rows nor a column for the vapour's heat capacity.

    Returns
    -------
    Array
        A value for each superheat [J/kgK], or NaN if nothing supplies it.
    """
    if curve.superheat:
        rows = curve.superheated_rows
        is_superheated = rows["temperature"] > curve.dew_point
        given_superheats = rows["temperature"][is_superheated] - curve.dew_point
        desuperheating_heats = rows["heat"][-1] - rows["heat"][is_superheated]
        given_means = desuperheating_heats / given_superheats
        return np.asarray(np.interp(superheats, given_superheats[::-1], given_means[::-1]))

    table_has_column = "vapour_heat_capacity" in curve.condensing_rows
    if backing_fluid and not table_has_column and backing_fluid.has("vapour_heat_capacity"):
        limited_superheats = np.minimum(superheats, _MAX_BORROWED_SUPERHEAT)
        return backing_fluid.vapour_heat_capacity(np.full(1, curve.dew_point), limited_superheats)

    at_dew_point = columns["vapour_heat_capacity"][0] if "vapour_heat_capacity" in columns else np.nan
    return np.full(len(superheats), at_dew_point)
