"""This module joins a mixture's flashed curves into the table that is stored.

The curves are interpolated on to more closely spaced dew points. The table also gets the properties of the whole stream
as a liquid, for subcooling, and the difference from a second model, for the warning that the equilibrium is uncertain.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.constants import R
from scipy.interpolate import CubicSpline, PchipInterpolator

from condsize.arrays import Array, Mask
from condsize.properties.build.components import Component
from condsize.properties.build.dalton import DaltonModel, make_isobar, solution_components
from condsize.properties.build.equilibria import FLASH_ERRORS, EquilibriumModel
from condsize.properties.build.flash import TINY
from condsize.properties.build.lattice import MIN_TEMPERATURE, NoCurve, main_component, noncondensable_gases
from condsize.properties.build.mixing import liquid_properties
from condsize.properties.build.provenance import describe_provenance
from condsize.properties.build.rows import SUPERHEATS, Row, nodes_of
from condsize.properties.curves import CONTINUATION_NODES, PROGRESS_NODES, STATE_COLUMNS, progress_of_rows
from condsize.properties.table import Stored

FUSION_ENTROPY = 56.5  # [J/mol K] by Walden's rule
_ROWS_PER_FLASHED_CURVE = 5
_NEAR_CRITICAL_DENSITY_RATIO = 4.0  # [-] of liquid to vapour at the dew point. With less, a result warns
_NEAR_CRITICAL_MARGIN = 1e-6  # [K] so that the last row with more does not warn
_NEGLIGIBLE_VAPOUR = 1e-12  # [-] or [mol/kg]. Less is stored as zero
_NEGLIGIBLE_WATER = 1e-9  # [-] by mass

# The table of the whole stream as a liquid.
_BULK_LIQUID_ROWS = 1024
_MAX_SUBCOOLING = 100  # [K] below the coldest end of any curve
_MIN_BULK_TEMPERATURE = 100  # [K]
_MIN_EXPANSION = 1e-5  # [1/K]


def tabulate_mixture(
    model: EquilibriumModel,
    feed: Array,
    rows: list[Row],
    outcomes: list[Row | NoCurve],
    other_model: EquilibriumModel | None,
) -> Stored:
    """Return the stored table of a mixture, which ``condsize.properties.curves`` reads.

    Parameters
    ----------
    model : EquilibriumModel
        The model that gave the curves.
    feed : Array
        The stream's mole fractions [-].
    rows : list of Row
        The curves to store, at rising pressures.
    outcomes : list of Row or NoCurve
        The outcome at every pressure that was tried, which tells why the rows end where they do.
    other_model : EquilibriumModel or None
        A second model to compare with.

    Returns
    -------
    Stored
        Each of ``Row.columns`` is an array of shape (dew point, node). The ``dews`` [K], ``pressures`` [Pa], ``heats``
        [J/kg] and ``second_opinion`` [K] have one value for each dew point, and so has ``water_drops``, the fall [K]
        from there to where free water appears. ``superheat`` is the vapour's mean heat capacity [J/kgK] over each of
        the superheats ``rises`` [K]. The arrays named ``bulk:...`` are the properties of the whole stream as a liquid,
        on an even grid of temperature over the fact ``liquid_range`` [K].
    """
    flashed_dew_points = np.array([row.dew_point for row in rows])
    positions = np.arange(_ROWS_PER_FLASHED_CURVE * (len(rows) - 1) + 1) / _ROWS_PER_FLASHED_CURVE
    dew_points = np.interp(positions, np.arange(len(rows)), flashed_dew_points)

    arrays = _interpolate_columns(rows, flashed_dew_points, dew_points)
    nodes = nodes_of(model)
    water_arrays = {}
    if "water" in arrays:
        water_arrays = {"water_drops": _falls_to_water_dew_point(arrays, len(nodes))}
        arrays, nodes = _respace_nodes(arrays, len(nodes))
    at_end = {key: column[:, len(nodes) - 1] for key, column in arrays.items()}
    arrays |= water_arrays

    is_inert = model.is_gas if isinstance(model, DaltonModel) else np.zeros(len(feed), bool)
    bulk_liquid, liquid_range = _bulk_liquid(model, np.where(is_inert, 0, feed), dew_points, at_end)
    arrays |= {f"bulk:{key}": column for key, column in bulk_liquid.items()}
    log_pressure_curve = CubicSpline(-1 / flashed_dew_points, np.log([row.pressure for row in rows]))
    arrays |= {
        "dews": dew_points,
        "pressures": np.exp(log_pressure_curve(-1 / dew_points)),
        "heats": _interpolate_logarithm(flashed_dew_points, [row.heat for row in rows], dew_points),
        "superheat": _interpolate_logarithm(flashed_dew_points, [row.superheat for row in rows], dew_points),
        "nodes": np.r_[nodes, CONTINUATION_NODES],
        "rises": SUPERHEATS,
    }
    if other_model:
        differences = [_difference_from_model(other_model, feed, row) for row in rows]
        arrays["second_opinion"] = np.interp(dew_points, flashed_dew_points, differences)

    components = model.components
    is_gas = noncondensable_gases(model, feed)
    property_keys = [key for key in rows[0].columns if key not in STATE_COLUMNS]
    is_single_vapour = isinstance(model, DaltonModel) and len(solution_components(model)) == 1
    facts = {
        **describe_provenance(model, feed, [*property_keys, "liquid_expansion"]),
        "flashed": model.source,
        "liquid_range": liquid_range,
        **_reasons_for_limits(rows, outcomes),
        "near_critical": _near_critical_dew_point(arrays),
        "freezes": _triple_point(main_component(components, feed)),
        "freezing_point": _freezing_point(components, feed, is_gas),
        **_describe_gas(components, feed, is_gas),
        "inert": bool(is_inert.any()),
        "model": "dalton" if is_single_vapour else model.name,
        "other_model": other_model.name if other_model else None,
    }
    return Stored(facts, arrays)


def ideal_freezing_points(melting_points: Array, mole_fractions: Array) -> Array:
    r"""Return the temperature [K] at which each component would begin to freeze out of an ideal solution.

    .. math::
        T = \frac{T_m}{1 - R \ln x / \Delta s_m}

    The arguments are each pure component's melting point :math:`T_m` [K] and its mole fraction x [-]. The entropy of
    fusion :math:`\Delta s_m` is 56.5 J/mol K, by Walden's rule (recalled). Rigid molecules have less, and so freeze
    lower than this says.

    >>> ideal_freezing_points(np.array([278.7, 278.7]), np.array([1.0, 0.5])).round(1)
    array([278.7, 252.9])
    """
    return np.asarray(melting_points / (1 - R * np.log(mole_fractions) / FUSION_ENTROPY))


def _interpolate_logarithm(flashed_dew_points: Array, values: Any, dew_points: Array) -> Array:
    """Return positive values at the stored dew points, by a monotone cubic through their logarithms."""
    return np.asarray(np.exp(PchipInterpolator(flashed_dew_points, np.log(values))(dew_points)))


def _interpolate_columns(rows: list[Row], flashed_dew_points: Array, dew_points: Array) -> dict[str, Array]:
    """Return each of the rows' columns at the stored dew points, with the state kept monotone along every curve."""
    arrays = {}
    for key in rows[0].columns:
        values = np.array([row.columns[key] for row in rows])
        if key in STATE_COLUMNS:  # these may be zero
            arrays[key] = PchipInterpolator(flashed_dew_points, values)(dew_points)
        else:
            arrays[key] = _interpolate_logarithm(flashed_dew_points, values, dew_points)
    for key in {"drop", "released", "water"} & arrays.keys():
        arrays[key] = np.maximum.accumulate(arrays[key], 1)
    for key in ("quality", "moles", "gas"):
        falling = np.minimum.accumulate(arrays[key], 1)
        arrays[key] = np.where(falling < _NEGLIGIBLE_VAPOUR, 0, falling)
    arrays["quality"][:, 0] = 1
    return arrays


def _falls_to_water_dew_point(arrays: dict[str, Array], node_count: int) -> Array:
    """Return the fall in temperature [K] from each dew point to where free water appears.

    Water either condenses first, and so is there in the middle of the first section, or appears at the corner.
    """
    water_is_first = arrays["water"][:, node_count // 4] > _NEGLIGIBLE_WATER
    return np.where(water_is_first, arrays["drop"][:, 0], arrays["drop"][:, node_count // 2])


def _respace_nodes(arrays: dict[str, Array], node_count: int) -> tuple[dict[str, Array], Array]:
    """Return curves with free water on new nodes, and the progress [-] at those nodes.

    The new nodes are spread over the whole curve as those of any other mixture are, but are twice as close. What lies
    beyond the first ``node_count`` nodes is the curve's continuation, and is kept as it is.
    """
    new_nodes = (1 - np.cos(np.linspace(0, np.pi, 2 * len(PROGRESS_NODES) - 1))) / 2
    curves = zip(*(arrays[key][:, :node_count] for key in ("drop", "quality", "moles")), strict=True)
    progress_by_row = [progress_of_rows(*curve) for curve in curves]

    def respace(row: Array, progress: Array) -> Array:
        return np.asarray(np.r_[np.interp(new_nodes, progress, row[:node_count]), row[node_count:]])

    return {key: np.array(list(map(respace, rows, progress_by_row))) for key, rows in arrays.items()}, new_nodes


def _bulk_liquid(
    model: EquilibriumModel, fractions: Array, dew_points: Array, at_end: dict[str, Array]
) -> tuple[dict[str, Array], list[float]]:
    """Return the properties of the whole stream as a liquid, in SI units, and the range [K] of their even grid.

    ``fractions`` are the moles without any inert gas, and ``at_end`` has each column's value at the end of each curve.
    """
    end_temperatures = dew_points - at_end["drop"]
    coldest = max(end_temperatures.min() - _MAX_SUBCOOLING, _MIN_BULK_TEMPERATURE)
    temperatures = np.linspace(coldest, dew_points[-1], _BULK_LIQUID_ROWS)
    bulk = liquid_properties(model.components, temperatures, np.tile(fractions, (len(temperatures), 1)))

    # Where the model's own liquid is the better, the mixed values are scaled to meet it at the bubble points.
    is_bubble_point = (at_end["quality"] == 0) & (end_temperatures >= np.maximum.accumulate(end_temperatures))
    if model.has_accurate_liquid and is_bubble_point.any() and "water" not in at_end:
        bubble_points = end_temperatures[is_bubble_point]
        for key in {"liquid_density", "liquid_heat_capacity"} & bulk.keys():
            ratio = at_end[key][is_bubble_point] / np.interp(bubble_points, temperatures, bulk[key])
            bulk[key] = bulk[key] * np.interp(temperatures, bubble_points, ratio)
    bulk["liquid_expansion"] = np.maximum(-np.gradient(np.log(bulk["liquid_density"]), temperatures), _MIN_EXPANSION)
    return bulk, [temperatures[0], temperatures[-1]]


def _difference_from_model(other_model: EquilibriumModel, feed: Array, row: Row) -> float:
    """Return the mean difference [K] between a curve and another model's, or NaN if that model has none.

    The temperatures are compared at equal vapour fraction: at both ends and, with twice the weight, in the middle.
    """
    last_node = len(nodes_of(other_model)) - 1
    falls, vapour_moles = row.columns["drop"], row.columns["moles"]
    min_temperature = row.dew_point - falls[last_node] if vapour_moles[last_node] else MIN_TEMPERATURE
    isobar = make_isobar(other_model, feed, row.pressure)
    try:
        isobar.prepare()
        dew = isobar.dew_state()
        end = isobar.end_state(dew, min_temperature)
        states = (dew, isobar.state_between(dew, end, by_temperature=False), end)
    except FLASH_ERRORS:
        return np.nan
    if row.pressure >= other_model.max_pressure:
        return np.nan

    rising_vapour_fractions = (vapour_moles / vapour_moles[0])[last_node::-1]
    falls_at_states = np.interp([s.vapour_fraction for s in states], rising_vapour_fractions, falls[last_node::-1])
    differences = np.abs(row.dew_point - falls_at_states - [state.temperature for state in states])
    # Where vapour is left at the end, the temperature is too steep in the vapour fraction to compare.
    end_weight = 0 if end.vapour_fraction else 1
    return float(np.average(differences, weights=[1, 2, end_weight]))


def _reasons_for_limits(rows: list[Row], outcomes: list[Row | NoCurve]) -> dict[str, Row | NoCurve]:
    """Return why there is no curve ``below`` the lowest pressure of the rows, and none ``above`` the highest."""
    first = next(index for index, outcome in enumerate(outcomes) if outcome is rows[0])
    last = next(index for index, outcome in enumerate(outcomes) if outcome is rows[-1])
    return {
        "below": outcomes[first - 1] if first else NoCurve.TOO_COLD,
        "above": outcomes[last + 1] if last + 1 < len(outcomes) else NoCurve.BEYOND_MODEL,
    }


def _near_critical_dew_point(arrays: dict[str, Array]) -> float:
    """Return the dew point [K] above which the mixture counts as near its critical point."""
    density_ratios = arrays["liquid_density"][:, 0] / arrays["vapour_density"][:, 0]
    return float(arrays["dews"][density_ratios > _NEAR_CRITICAL_DENSITY_RATIO].max(initial=0)) + _NEAR_CRITICAL_MARGIN


def _triple_point(component: Component) -> float:
    """Return a component's triple point [K], or zero if that is not known."""
    return component.facts["triple_temperature"] or 0.0


def _freezing_point(components: list[Component], feed: Array, is_gas: Mask) -> float:
    """Return the temperature [K] at which the first solid appears in the condensate of the whole stream."""
    melting_points = np.array([_triple_point(component) for component in components])
    condensate = np.maximum(feed * ~is_gas / (feed @ ~is_gas), TINY)
    return float(ideal_freezing_points(melting_points, condensate).max())


def _describe_gas(components: list[Component], feed: Array, is_gas: Mask) -> dict[str, Any]:
    """Return the mass fraction [-], names and molar mass [kg/mol] of the gas, and the name of any sole vapour."""
    masses = feed * [component.molar_mass for component in components]
    return {
        "gas": float(masses @ is_gas / masses.sum()),
        "sole": components[int(is_gas.argmin())].name if (~is_gas).sum() == 1 else None,
        "gas_names": [components[index].label for index in np.flatnonzero(is_gas)],
        "gas_molar_mass": float(masses @ is_gas / max(feed @ is_gas, TINY)),
    }
