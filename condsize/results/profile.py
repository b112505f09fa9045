"""Tabulate both streams along the fluid's path through one solved unit.

The profile is drawn from the solution afterwards, and has no effect on the size. A wet wall that was solved in
segments gives a row at each edge of them. Any other zone was solved at a few nodes only, so its rows are evenly spaced
in the heat and are interpolated.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, single_value
from condsize.equipment.arrangement import log_mean
from condsize.results.solved_unit import SolvedUnit
from condsize.results.zones import (
    CONDENSING,
    SUBCOOLING,
    Zone,
    area_scale,
    wall_temperature_fraction,
    zones_of,
)

# The number of steps in which a zone is tabulated, if it was not solved in segments.
_CONDENSING_STEPS = 16
_OTHER_STEPS = 4


@dataclass(frozen=True)
class _Rows:
    """The state of both streams at places along one zone. Each array has one value for each place.

    Attributes
    ----------
    duty_fraction : Array
        The fraction of the zone's duty that has been passed [-].
    area : Array
        The root area that has been passed in the zone, as the march found it [m²].
    fluid_temperature : Array
        The fluid's temperature, with any ``superheat`` [K].
    driving_temperature : Array
        The temperature on the fluid's side from which U is measured [K]. With a hot gas it is the wet-bulb temperature.
    coolant_temperature : Array
        The coolant's temperature [K].
    vapour_remaining : Array
        The place on the condensing curve, from 1 at its start to 0 at its end [-].
    superheat : Array
        How far the vapour is above its local dew point [K].
    pressure : Array
        The fluid's pressure, without any trapped gas [Pa].
    """

    duty_fraction: Array
    area: Array
    fluid_temperature: Array
    driving_temperature: Array
    coolant_temperature: Array
    vapour_remaining: Array
    superheat: Array
    pressure: Array


def describe_profile(unit: SolvedUnit) -> dict[str, Array]:
    """Return the ``profile`` of a result: the state of both streams at places along the fluid's path.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict of Array
        The columns of ``fields.parts.Profile``, in SI, each with one value for each place. The first place is the
        inlet, and the last is at the area that the duty needs.
    """
    tables: list[dict[str, Array]] = []
    area_before = 0.0
    for zone in _zones_to_tabulate(unit):
        rows = _rows_of_segments(unit, zone) if _is_segmented(unit, zone) else _evenly_spaced_rows(unit, zone)
        table = _tabulate_zone(unit, zone, rows, area_before)
        if tables:  # its first row is at the same place as the last row of the zone before
            table = {name: column[1:] for name, column in table.items()}
        tables.append(table)
        area_before += rows.area[-1]

    columns = {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}
    columns["fluid_temperature_K"] = _with_inlet_superheat(unit, columns["fluid_temperature_K"], columns["heat_W"])
    if not unit.case.fluid_stream.is_isothermal:
        # Flooded tubes that cool the condensate to the vent's temperature cover part of the curve a second time.
        columns["dew_point_K"] = np.minimum.accumulate(columns["dew_point_K"])
        columns["curve_heat_W"] = np.maximum.accumulate(columns["curve_heat_W"])
    return columns


def _is_segmented(unit: SolvedUnit, zone: Zone) -> bool:
    """Return whether the zone is a wet wall that the march solved in segments."""
    return unit.solution.edges is not None and zone.wall is unit.solution.condensing


def _zones_to_tabulate(unit: SolvedUnit) -> list[Zone]:
    """Return the unit's zones in the fluid's order, with those of a wet wall in segments joined into one."""
    zones = zones_of(unit)
    segmented = [zone for zone in zones if _is_segmented(unit, zone)]
    if not segmented:
        return zones
    # Its temperatures at the ends are not used: the edges of the segments have their own.
    whole_wet_wall = replace(
        segmented[0],
        name=CONDENSING,
        weights=np.ones(len(segmented[0].weights)),
        duty=sum(zone.duty for zone in segmented),
        wall_duty_before=0.0,
    )
    others = [zone for zone in zones if not _is_segmented(unit, zone)]
    return sorted([whole_wet_wall, *others], key=lambda zone: zone.duty_before)


def _evenly_spaced_rows(unit: SolvedUnit, zone: Zone) -> _Rows:
    """Return the streams' states, in SI, at even steps of the duty in a zone whose temperatures are linear in it."""
    step_count = _CONDENSING_STEPS if zone.name == CONDENSING else _OTHER_STEPS
    duty_fraction = np.linspace(0, 1, step_count + 1)
    fluid_temperature = np.interp(duty_fraction, (0, 1), zone.fluid_temperatures)
    coolant_temperature = np.interp(duty_fraction, (0, 1), zone.coolant_temperatures)

    # The steps pass equal heat, so each takes an area in proportion to its 1/U over its log-mean difference.
    difference = np.abs(fluid_temperature - coolant_temperature)
    resistance = zone.interpolate(zone.wall.total_resistance, (duty_fraction[1:] + duty_fraction[:-1]) / 2)
    relative_areas = resistance / log_mean(difference[:-1], difference[1:])
    area = np.concatenate([[0], np.cumsum(relative_areas)]) * zone.root_area / relative_areas.sum()

    pressure = single_value(unit.saturation.inlet_pressure)
    if zone.name == CONDENSING:
        condensed_fraction = duty_fraction
    elif zone.name == SUBCOOLING:
        condensed_fraction = np.ones_like(duty_fraction)
        if unit.case.includes_pressure_drop:
            pressure -= single_value(unit.estimated_pressure_drop)
    else:
        condensed_fraction = np.zeros_like(duty_fraction)
    return _Rows(
        duty_fraction=duty_fraction,
        area=area,
        fluid_temperature=fluid_temperature,
        driving_temperature=fluid_temperature,
        coolant_temperature=coolant_temperature,
        vapour_remaining=unit.heat_balance.saturated_state(condensed_fraction).vapour_remaining,
        superheat=np.zeros_like(duty_fraction),
        pressure=np.full_like(duty_fraction, pressure),
    )


def _rows_of_segments(unit: SolvedUnit, zone: Zone) -> _Rows:
    """Return the streams' states, in SI, at the edges of the wet wall's segments, through all the shells in series."""
    edges = unit.solution.edges
    assert edges
    heat = _join_shells(edges.cumulative_heat)
    driving_temperature = _join_shells(edges.fluid_temperature)
    vapour_remaining = _join_shells(edges.vapour_remaining)
    superheat = _join_shells(edges.superheat)

    # The march takes the nozzles' loss before the first edge. Here it shows in the first step.
    pressure = _join_shells(edges.pressure)
    pressure[0] = single_value(unit.saturation.inlet_pressure)
    saturated = unit.heat_balance.curve.state_at(
        vapour_remaining, pressure if unit.case.includes_pressure_drop else None
    )
    return _Rows(
        duty_fraction=heat / zone.duty,
        area=np.concatenate([[0], np.cumsum(zone.wall.node_areas[:, 0])]),
        fluid_temperature=saturated.temperature + superheat,
        driving_temperature=driving_temperature,
        coolant_temperature=_coolant_at_edges(unit, heat, driving_temperature),
        vapour_remaining=vapour_remaining,
        superheat=superheat,
        pressure=pressure,
    )


def _join_shells(edge_values: Array) -> Array:
    """Return the first point's values at the edges as one flat array, in their own unit.

    ``edge_values`` has shape (shell, edge, point). An edge that two shells share is given once.
    """
    return np.concatenate([edge_values[0, :1, 0], edge_values[:, 1:, 0].ravel()])


def _coolant_at_edges(unit: SolvedUnit, heat: Array, driving_temperature: Array) -> Array:
    """Return the coolant's temperature [K] at the edges, where the wet wall has passed this heat [W].

    With one pass in an E shell it follows from the heat balance. Otherwise several passes meet the fluid at each place,
    and it is their effective temperature: the fluid's ``driving_temperature`` [K] less the mean difference there.
    """
    balance, solution = unit.heat_balance, unit.solution
    if single_value(unit.size.passes) == 1 and unit.equipment.thermal.equivalent_shell_type == "E":
        heat_passed = heat + single_value(solution.dry_wall_duty)
        is_counterflow = unit.case.layout.is_counterflow
        return balance.coolant_temperature_at(heat_passed if is_counterflow else balance.duty - heat_passed)

    assert solution.edges
    nodes = solution.condensing.nodes
    mean_differences = np.diff(solution.edges.cumulative_heat[..., 0]).ravel() / nodes.conductance[:, 0]
    known = np.isfinite(mean_differences)  # a segment that passes no heat has none
    log_difference = np.interp(heat, nodes.cumulative_heat[known, 0], np.log(mean_differences[known]))
    return np.asarray(driving_temperature - np.exp(log_difference))


def _tabulate_zone(unit: SolvedUnit, zone: Zone, rows: _Rows, area_before: float) -> dict[str, Array]:
    """Return the profile's columns in one zone by result key, in SI. The zones before it take ``area_before`` [m²]."""
    case, tube, wall = unit.case, unit.case.tube, zone.wall
    fraction = rows.duty_fraction
    missing = np.full_like(fraction, np.nan)
    heat = zone.duty_before + fraction * zone.duty
    root_area = (area_before + rows.area) * area_scale(unit)
    state = unit.heat_balance.curve.state_at(
        rows.vapour_remaining, rows.pressure if case.includes_pressure_drop else None
    )

    film_resistance = zone.interpolate(wall.film_resistance, fraction)
    gas_resistance = zone.interpolate(wall.gas_resistance, fraction)
    coolant_resistance = zone.interpolate(wall.coolant_resistance, fraction)
    total_resistance = zone.interpolate(wall.total_resistance, fraction)
    wall_fraction = zone.interpolate(wall_temperature_fraction(unit, zone), fraction)
    driving_difference = rows.driving_temperature - rows.coolant_temperature

    equilibrium_heat = heat
    if _is_segmented(unit, zone) and not case.fluid_stream.is_isothermal:
        equilibrium_heat = _inlet_superheat_duty(unit) + unit.heat_balance.fluid_flow * state.heat_released

    coolant_flows = not case.coolant_stream.is_isothermal
    pressure_is_known = np.isfinite(single_value(unit.saturation.known_inlet_pressure))
    return {
        "heat_W": heat,
        "area_root_m2": root_area,
        "area_outside_m2": root_area * tube.outside_area / tube.root_area,
        "fluid_temperature_K": rows.fluid_temperature,
        "wall_temperature_K": rows.coolant_temperature + wall_fraction * driving_difference,
        "coolant_temperature_K": rows.coolant_temperature if coolant_flows else missing,
        "pressure_Pa": case.fluid_stream.total_pressure(rows.pressure) if pressure_is_known else missing,
        "vapour_fraction": np.broadcast_to(state.phases.quality, fraction.shape).clip(0, 1),
        "h_condensing_W_m2K": 1 / (film_resistance + gas_resistance),
        "h_film_W_m2K": 1 / film_resistance,
        "h_coolant_W_m2K": tube.root_diameter / tube.inner_diameter / coolant_resistance if coolant_flows else missing,
        "U_W_m2K": 1 / total_resistance,
        "gas_share": gas_resistance / total_resistance,
        "dew_point_K": rows.fluid_temperature - rows.superheat,
        "curve_heat_W": equilibrium_heat,
    }


def _inlet_superheat_duty(unit: SolvedUnit) -> Array:
    """Return the heat that would cool the entering stream to its dew point [W]."""
    balance = unit.heat_balance
    inlet = balance.curve.state_at(balance.curve.saturated_inlet.vapour_remaining, None, balance.superheat)
    return np.asarray(balance.fluid_flow * inlet.superheat_enthalpy)


def _with_inlet_superheat(unit: SolvedUnit, fluid_temperature: Array, heat: Array) -> Array:
    """Return the profile's fluid temperatures [K], with the vapour's own temperature shown while it is superheated.

    The zones give the dew point on a wet wall, since that drives the heat. ``heat`` is that passed at each place [W].
    """
    balance = unit.heat_balance
    has_desuperheating_zone = (
        single_value(balance.desuperheating_duty) > 0
        and unit.case.fluid_stream.is_isothermal
        and not unit.condensing_side.film_grows_along_tube
    )
    temperature = fluid_temperature.copy()
    if has_desuperheating_zone:
        vapour_temperature = balance.inlet_dew_point + balance.superheat * (1 - heat / balance.desuperheating_duty)
        temperature = np.where(heat < balance.desuperheating_duty, vapour_temperature, temperature)
    temperature[0] = single_value(balance.inlet_dew_point + balance.superheat)
    return temperature
