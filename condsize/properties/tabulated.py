"""This module turns the rows of a user's heat-release table into the ``Curves`` that a ``Mixture`` follows.

The result has the same layout as a flashed composition's, which the docstring of ``Curves`` gives. ``tabulate`` lists
the steps. Three modules help it: ``tabulated_properties`` finds the properties along a curve, ``tabulated_gas`` the
moles and the Lewis number of the vapour phase, and ``tabulated_condensate`` the properties of the whole condensate.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.properties.curves import (
    CONTINUATION_NODES,
    PROGRESS_NODES,
    Curves,
    continue_below_end,
    cosine_nodes,
    gas_fraction_of_last_vapour,
    progress_of_rows,
    sorted_unique,
)
from condsize.properties.fluid import Fluid
from condsize.properties.gas import Gas
from condsize.properties.mixture import Mixture
from condsize.properties.table import Stored
from condsize.properties.tabulated_condensate import Condensate, tabulate_condensate
from condsize.properties.tabulated_gas import infer_vapour_phase
from condsize.properties.tabulated_properties import (
    TABLE_SOURCE,
    matching_states,
    mean_vapour_heat_capacities,
    properties_along,
)
from condsize.properties.zoned_curve import ZonedCurve

MAX_NODES = 400  # along a curve, from its dew point to its end
_NODE_DECIMALS = 9  # nodes that agree to this many decimals are merged
_MAX_SUPERHEAT = 400.0  # the vapour's heat capacity is tabulated to at least this superheat [K]
_TRACE_OF_GAS = 1e-12  # the mass fraction that marks a named gas as present, where the table leaves none [-]

# The nearest curve is shifted to these multiples of the lowest and the highest pressure that the table gives [-].
MIN_PRESSURE_RATIO = 0.4
MAX_PRESSURE_RATIO = 1.25
_MAX_LOG_PRESSURE_STEP = 0.08  # between the curves that are interpolated [-]


@dataclass(frozen=True)
class _CurveColumns:
    """The columns of one curve, with what was learnt in finding them.

    Attributes
    ----------
    columns : dict of str to Array
        The values in SI units, by the names that ``Curves`` lists.
    gas_facts : dict
        The facts about the gas that this curve shows, by the names that ``Curves`` lists.
    sources : dict of str to str
        Where each property among the columns comes from, in words.
    """

    columns: dict[str, Array]
    gas_facts: dict[str, Any]
    sources: dict[str, str]


def tabulate(
    curves: list[ZonedCurve], backing_fluid: Fluid | None, constants: dict[str, float], gas: Gas | None
) -> Curves:
    """Return the condensing curves of a heat-release table, with the properties of both phases along them.

    Parameters
    ----------
    curves : list of ZonedCurve
        The table's curves, from the lowest pressure up, with their heat for each kilogram of the stream.
    backing_fluid : Fluid or None
        The composition or the named fluid that supplies the properties which the table lacks.
    constants : dict of str to float
        The constants of ``[fluid.properties]``, in SI units.
    gas : Gas or None
        The gas that the spec names as the one in the table, if any.

    Returns
    -------
    Curves
        A single curve if the table has one. Otherwise there are curves between the table's pressures, and somewhat
        beyond them.
    """
    curves = [_without_pressure_drop(curve, backing_fluid, constants) for curve in curves]

    # Find the state at the table's own rows, and then put every curve on the same nodes.
    states = [_states_at_rows(curve, backing_fluid, constants, gas) for curve in curves]
    row_progress = [
        progress_of_rows(state.columns["drop"], state.columns["quality"], state.columns["moles"]) for state in states
    ]
    nodes = _common_nodes(row_progress)
    resampled = [
        _resample(curve, state, progress, nodes, backing_fluid, constants, gas)
        for curve, state, progress in zip(curves, states, row_progress, strict=True)
    ]

    arrays = _stack(curves, resampled)
    superheats = _common_superheats(curves)
    arrays["superheat"] = np.array(
        [
            mean_vapour_heat_capacities(curve, superheats, at_nodes.columns, backing_fluid)
            for curve, at_nodes in zip(curves, resampled, strict=True)
        ]
    )
    if "water" in arrays:
        arrays["water_drops"] = np.array([_water_dew_point_depression(state.columns) for state in states])

    condensate = tabulate_condensate(curves, backing_fluid)
    facts = _facts(curves, resampled, condensate, backing_fluid, gas)

    if len(curves) > 1:
        arrays = _interpolate_across_pressures(arrays)
    arrays["nodes"] = np.r_[nodes, CONTINUATION_NODES]
    arrays["rises"] = superheats
    arrays |= {f"bulk:{key}": column for key, column in condensate.columns.items()}
    return Curves(Stored(facts, arrays), condensate.trend)


def _without_pressure_drop(curve: ZonedCurve, backing_fluid: Fluid | None, constants: dict[str, float]) -> ZonedCurve:
    r"""Return a curve as it would be at the pressure of its dew point, since the solver adds its own pressure drop.

    Each condensing row is warmed by Clapeyron's equation, with the change of volume inversely as the pressure:

    .. math::
        \Delta T = \frac{T_{dew} \, (1/\rho_v - 1/\rho_l)}{h_{fg}} \, p_0 \ln\frac{p_0}{p}

    Here :math:`p` is the row's pressure, and :math:`p_0` and the densities are those at the dew point. A curve is
    returned unchanged if its pressure is constant, or its vapour's density is not known.
    """
    rows = curve.condensing_rows
    if "pressure" not in rows or not np.ptp(rows["pressure"]):
        return curve
    properties: dict[str, Any] = (
        properties_along(curve, curve.released_fractions, backing_fluid, constants).columns | constants
    )
    if "vapour_density" not in properties:
        return curve

    volume_change = np.ravel(1 / properties["vapour_density"] - 1 / properties.get("liquid_density", np.inf))[0]
    latent_heat = curve.heat / (1 - curve.outlet_quality)
    pressure = rows["pressure"]
    warming = curve.dew_point * volume_change / latent_heat * pressure[0] * np.log(pressure[0] / pressure)
    corrected = {"temperature": np.minimum.accumulate(rows["temperature"] + warming)}

    # A warmer stream has released less heat. That is allowed for only if the heat still rises from row to row.
    heat = rows["heat"] - warming * properties.get("liquid_heat_capacity", 0)
    if (np.diff(heat) > 0).all():
        corrected["heat"] = heat
    return replace(curve, condensing_rows=rows | corrected)


def _states_at_rows(
    curve: ZonedCurve, backing_fluid: Fluid | None, constants: dict[str, float], gas: Gas | None
) -> _CurveColumns:
    """Return the columns of the stream's state at a curve's own condensing rows, with the Lewis number if inferred."""
    rows = curve.condensing_rows
    temperature = rows["temperature"]
    quality = rows["vapour_fraction"]
    columns = {"drop": curve.dew_point - temperature, "released": curve.released_fractions, "quality": quality}
    if "water" in rows and rows["water"].any():
        columns["water"] = np.maximum.accumulate(rows["water"])

    if isinstance(backing_fluid, Mixture):  # a composition knows its vapour phase better than the table does
        flashed = backing_fluid.curves
        dew_point, progress = matching_states(backing_fluid, curve, quality)
        keys = ("moles", "gas", "lewis_number")
        columns |= dict(zip(keys, flashed.grid.at(dew_point, progress, *keys), strict=True))
        gas_facts = {key: flashed.facts[key] for key in ("gas", "gas_names", "gas_molar_mass", "inert")}
        return _CurveColumns(columns, gas_facts, sources={})

    properties = _properties_for_diffusion(curve, backing_fluid, constants)
    vapour_phase = infer_vapour_phase(temperature, quality, properties, gas)
    columns["moles"] = vapour_phase.moles
    gas_facts = {}
    if "lewis_number" not in properties and vapour_phase.lewis_number is not None:
        columns["lewis_number"] = vapour_phase.lewis_number
        gas_facts["gas_guessed"] = vapour_phase.gas_is_guessed
    return _CurveColumns(columns, gas_facts, sources={})


def _properties_for_diffusion(
    curve: ZonedCurve, backing_fluid: Fluid | None, constants: dict[str, float]
) -> dict[str, Any]:
    """Return the properties that ``infer_vapour_phase`` takes, in SI units, at a curve's own condensing rows."""
    properties: dict[str, Any] = {}
    for key in ("molar_mass", "diffusion_volume"):
        if backing_fluid and backing_fluid.has(key):
            properties[key] = getattr(backing_fluid, key)
    properties |= properties_along(curve, curve.released_fractions, backing_fluid, constants).columns | constants
    vapour_density = curve.column_at("vapour_density", curve.released_fractions)  # only the table's own shows its gas
    if vapour_density is not None and np.isfinite(curve.pressure):
        properties["pressure_over_density"] = curve.condensing_rows["pressure"] / vapour_density
    return properties


def _common_nodes(row_progress: list[Array]) -> Array:
    """Return the progress [-] at the nodes that all the curves share: the usual ones, and every row's if few enough."""
    nodes = sorted_unique(np.concatenate([PROGRESS_NODES, *row_progress]).round(_NODE_DECIMALS))
    return nodes if len(nodes) <= MAX_NODES else cosine_nodes(MAX_NODES)


def _resample(
    curve: ZonedCurve,
    states: _CurveColumns,
    row_progress: Array,
    nodes: Array,
    backing_fluid: Fluid | None,
    constants: dict[str, float],
    gas: Gas | None,
) -> _CurveColumns:
    """Return one curve's state and properties at the common nodes, and on through its continuation.

    ``states`` is at the curve's own rows, whose progress [-] is ``row_progress``.
    """
    at_nodes = {key: np.interp(nodes, row_progress, column) for key, column in states.columns.items()}
    properties = properties_along(curve, at_nodes["released"], backing_fluid, constants)
    columns = properties.columns | at_nodes

    gas_fraction_at_end = gas_fraction_of_last_vapour(curve.condensing_rows["temperature"], states.columns["moles"])
    columns = continue_below_end(columns, curve.dew_point, curve.heat, gas_fraction_at_end, columns | constants)
    node_count = len(columns["drop"])
    if "vapour_heat_capacity" in constants:
        columns["vapour_heat_capacity"] = np.full(node_count, constants["vapour_heat_capacity"])

    gas_facts = dict(states.gas_facts)
    if "gas" not in columns:
        # The gas is what would still be vapour far below the curve's end. Without a Lewis number it is not modelled.
        gas_mass_fraction = float(columns["quality"][-1]) if "lewis_number" in columns else 0.0
        columns["gas"] = np.full(node_count, gas_mass_fraction)
        gas_facts["gas"] = max(gas_mass_fraction, _TRACE_OF_GAS if gas else 0.0)
    return _CurveColumns(columns, gas_facts, properties.sources)


def _common_keys(resampled: list[_CurveColumns]) -> list[str]:
    """Return the names of the columns that every curve has."""
    return [key for key in resampled[0].columns if all(key in curve.columns for curve in resampled)]


def _stack(curves: list[ZonedCurve], resampled: list[_CurveColumns]) -> dict[str, Array]:
    """Return the common columns with the shape (curve, node), and each curve's dew point, pressure and total heat."""
    arrays = {key: np.array([curve.columns[key] for curve in resampled]) for key in _common_keys(resampled)}
    arrays["dews"] = np.array([curve.dew_point for curve in curves])
    arrays["pressures"] = np.array([curve.pressure for curve in curves])
    arrays["heats"] = np.array([curve.heat for curve in curves])
    return arrays


def _common_superheats(curves: list[ZonedCurve]) -> Array:
    """Return the rising superheats [K] at which the vapour's heat capacity is tabulated, including every row's."""
    given = [curve.superheated_rows["temperature"] - curve.dew_point for curve in curves]
    return sorted_unique(np.concatenate([[0.0, _MAX_SUPERHEAT], *given]))


def _water_dew_point_depression(states: dict[str, Array]) -> float:
    """Return the dew point less the temperature of the last row before free water appears [K]."""
    first_row_with_water = int((states["water"] > 0).argmax())
    return float(states["drop"][max(first_row_with_water - 1, 0)])


def _facts(
    curves: list[ZonedCurve],
    resampled: list[_CurveColumns],
    condensate: Condensate,
    backing_fluid: Fluid | None,
    gas: Gas | None,
) -> dict[str, Any]:
    """Return the facts of the table, which the docstring of ``Curves`` lists."""
    facts: dict[str, Any] = {
        "warnings": [],
        "gas": 0.0,
        "balanced": ["latent_heat"],
        "liquid_range": [condensate.temperatures[0], condensate.temperatures[-1]],
        "sources": _sources(curves, resampled, condensate, backing_fluid),
    }
    for curve in resampled:  # where the curves differ, that at the highest pressure decides
        facts |= curve.gas_facts
    if gas:
        facts |= {"gas_names": [gas.name], "gas_molar_mass": gas.molar_mass, "inert": True}

    if all(curve.superheat for curve in curves):
        facts["balanced"].append("vapour_heat_capacity")
    if condensate.heat_is_from_table:
        facts["balanced"].append("liquid_heat_capacity")

    if backing_fluid:
        facts["critical_pressure"] = float(backing_fluid.critical_pressure)
        facts["freezing_point"] = float(backing_fluid.freezing_point)
    if (critical_pressures := curves[0].column_at("critical_pressure", PROGRESS_NODES)) is not None:
        facts["critical_pressure"] = float(critical_pressures.mean())
        facts["sources"]["critical_pressure"] = TABLE_SOURCE

    if len(curves) > 1:
        facts["given_range"] = [curves[0].dew_point, curves[-1].dew_point]
    return facts


def _sources(
    curves: list[ZonedCurve], resampled: list[_CurveColumns], condensate: Condensate, backing_fluid: Fluid | None
) -> dict[str, str]:
    """Return where each property comes from, in words. Its source along the curves counts before the condensate's."""
    common_keys = _common_keys(resampled)
    sources = {key: source for curve in resampled for key, source in curve.sources.items() if key in common_keys}
    sources["latent_heat"] = TABLE_SOURCE
    if all(curve.superheat for curve in curves):
        sources.setdefault("vapour_heat_capacity", TABLE_SOURCE)
    for key in condensate.keys_from_table:
        sources.setdefault(key, TABLE_SOURCE)
    for key in ("critical_pressure", *condensate.columns):
        if backing_fluid and backing_fluid.has(key):
            sources.setdefault(key, str(backing_fluid.source(key)))
    return sources


def _interpolate_across_pressures(arrays: dict[str, Array]) -> dict[str, Array]:
    """Return the arrays, whose first axis runs over the given curves, with more curves between and beyond those.

    Everything is linear in the logarithm of the pressure between the given curves, and constant beyond them, with two
    exceptions. The reciprocal of the dew point stays linear beyond them, as Clausius and Clapeyron have it. For the
    vapour's density the rule is applied to its ratio to the pressure, which is nearly constant.
    """
    given_logs = np.log(arrays["pressures"])
    boundaries = [given_logs[0] + np.log(MIN_PRESSURE_RATIO), *given_logs, given_logs[-1] + np.log(MAX_PRESSURE_RATIO)]
    intervals = [
        np.linspace(start, end, 2 + int((end - start) / _MAX_LOG_PRESSURE_STEP)) for start, end in pairwise(boundaries)
    ]
    log_pressures = sorted_unique(np.concatenate(intervals))
    pressures = np.exp(log_pressures)

    lower = np.clip(np.searchsorted(given_logs, log_pressures) - 1, 0, len(given_logs) - 2)  # the given curve below
    fraction = (log_pressures - given_logs[lower]) / np.diff(given_logs)[lower]
    limited_fraction = np.clip(fraction, 0, 1)

    def interpolate(values: Array) -> Array:
        """Return an array at the new pressures, along its first axis."""
        return np.asarray((values[lower].T + limited_fraction * (values[lower + 1] - values[lower]).T).T)

    result = {key: interpolate(values) for key, values in arrays.items()}
    if "vapour_density" in arrays:
        density_over_pressure = interpolate(arrays["vapour_density"] / arrays["pressures"][:, None])
        result["vapour_density"] = density_over_pressure * pressures[:, None]
    minus_inverse_dew_points = -1 / arrays["dews"]
    result["dews"] = -1 / (minus_inverse_dew_points[lower] + fraction * np.diff(minus_inverse_dew_points)[lower])
    result["pressures"] = pressures
    return result
