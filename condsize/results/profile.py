"""Both streams along the fluid's path through one solved unit."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.equipment.arrangement import log_mean
from condsize.results.solved_unit import SolvedUnit
from condsize.results.zones import CONDENSING, SUBCOOLING, WET_WALL, Zone, metal_share, zones_of

_ROWS = 16  # for the condensing zone of a straight curve; the others have a quarter


def _straight(outcome: SolvedUnit, zone: Zone) -> dict[str, Array]:
    condensing, path = zone.name == CONDENSING, outcome.solution
    done = np.linspace(0, 1, (_ROWS if condensing else _ROWS // 4) + 1)
    hot, coolant = np.interp(done, (0, 1), zone.hot), np.interp(done, (0, 1), zone.coolant)
    areas = zone.along(zone.wall.total_resistance, (done[1:] + done[:-1]) / 2) / log_mean(
        *np.abs([(hot - coolant)[:-1], (hot - coolant)[1:]])
    )
    lost = (
        single_value(outcome.estimated_pressure_drop)
        if zone.name == SUBCOOLING and outcome.case.includes_pressure_drop
        else 0
    )
    return {
        "done": done,
        "area": np.concatenate([[0], np.cumsum(areas)]) * zone.total(zone.wall.total_resistance) / areas.sum(),
        "hot": hot,
        "coolant": coolant,
        "left": outcome.heat_balance.saturated_state(
            done if condensing else np.full_like(done, zone.wall is path.subcooling)
        ).vapour_remaining,
        "superheat": np.zeros_like(done),
        "pressure": np.full_like(done, single_value(outcome.saturation.inlet_pressure) - lost),
    }


def _segmented(outcome: SolvedUnit, zone: Zone) -> dict[str, Array]:
    """The whole wet wall. The nozzles' loss shows in the first step."""
    edges, wall, load = outcome.solution.edges, zone.wall, outcome.heat_balance
    assert edges

    def in_a_row(values: Array) -> Array:
        return np.concatenate([values[0, :1, 0], values[:, 1:, 0].ravel()])

    heat, hot, pressure = in_a_row(edges.cumulative_heat), in_a_row(edges.fluid_temperature), in_a_row(edges.pressure)
    means = np.diff(edges.cumulative_heat[..., 0]).ravel() / wall.nodes.conductance[:, 0]
    known = np.isfinite(means)
    coolant = hot - np.exp(np.interp(heat, wall.nodes.cumulative_heat[known, 0], np.log(means[known])))
    if single_value(outcome.size.passes) == 1 and outcome.equipment.equivalent_shell_type == "E":
        passed = heat + single_value(outcome.solution.dry_wall_duty)
        coolant = load.coolant_temperature_at(passed if outcome.case.layout.is_counterflow else load.duty - passed)
    left, superheat, pressure[0] = (
        in_a_row(edges.vapour_remaining),
        in_a_row(edges.superheat),
        single_value(outcome.saturation.inlet_pressure),
    )
    place = load.curve.state_at(left, pressure if outcome.case.includes_pressure_drop else None)
    return {
        "done": heat / zone.heat,
        "area": np.concatenate([[0], np.cumsum(wall.node_areas[:, 0])]),
        "hot": place.temperature + superheat,
        "driving": hot,
        "coolant": coolant,
        "left": left,
        "superheat": superheat,
        "pressure": pressure,
    }


def describe_profile(outcome: SolvedUnit) -> dict[str, Array]:
    """Columns, with a row for each place. The area runs up to that which the duty needs."""
    case, path, zones = outcome.case, outcome.solution, zones_of(outcome)
    if path.edges:
        wet = [zone for zone in zones if zone.name in (WET_WALL, CONDENSING)]
        whole = Zone(
            CONDENSING,
            path.condensing,
            np.ones(len(wet[0].weights)),
            wet[0].before,
            0,
            sum(z.heat for z in wet),
            (0, 0),
            (0, 0),
        )
        zones = sorted(
            [whole, *(zone for zone in zones if zone.wall is not path.condensing)], key=lambda zone: zone.before
        )
    tube, scale, area = case.tube, single_value(outcome.required_area / path.area), 0.0
    parts: list[dict[str, Array]] = []
    inlet = (
        outcome.heat_balance.fluid_flow
        * outcome.heat_balance.curve.state_at(
            outcome.heat_balance.curve.saturated_inlet.vapour_remaining, None, outcome.heat_balance.superheat
        ).superheat_enthalpy
    )
    cooled = np.nan if case.coolant_stream.is_isothermal else 1
    for zone in zones:
        rows = (_segmented if path.edges and zone.wall is path.condensing else _straight)(outcome, zone)
        wall, done, hot, coolant = zone.wall, rows["done"], rows["hot"], rows["coolant"]
        place = outcome.heat_balance.curve.state_at(
            rows["left"], rows["pressure"] if case.includes_pressure_drop else None
        )
        total, gas = zone.along(wall.total_resistance, done), zone.along(wall.gas_resistance, done)
        part = {
            "heat_W": zone.before + done * zone.heat,
            "area_root_m2": (area + rows["area"]) * scale,
            "area_outside_m2": (area + rows["area"]) * scale * tube.outside_area / tube.root_area,
            "fluid_temperature_K": hot,
            "wall_temperature_K": coolant
            + zone.along(metal_share(outcome, zone), done) * (rows.get("driving", hot) - coolant),
            "coolant_temperature_K": coolant * cooled,
            "pressure_Pa": case.fluid_stream.total_pressure(rows["pressure"])
            + 0 * outcome.saturation.known_inlet_pressure,
            "vapour_fraction": (place.phases.quality + 0 * done).clip(0, 1),
            "h_condensing_W_m2K": 1 / (zone.along(wall.film_resistance, done) + gas),
            "h_film_W_m2K": 1 / zone.along(wall.film_resistance, done),
            "h_coolant_W_m2K": cooled
            * tube.root_diameter
            / tube.inner_diameter
            / zone.along(wall.coolant_resistance, done),
            "U_W_m2K": 1 / total,
            "gas_share": gas / total,
            "dew_point_K": hot - rows["superheat"],
            "curve_heat_W": zone.before + done * zone.heat
            if "driving" not in rows or case.fluid_stream.is_isothermal
            else inlet + outcome.heat_balance.fluid_flow * place.heat_released,
        }
        parts.append({name: values[bool(parts) :] for name, values in part.items()})
        area += rows["area"][-1]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    load, heat, hot = outcome.heat_balance, columns["heat_W"], columns["fluid_temperature_K"]
    if (
        single_value(load.desuperheating_duty) > 0
        and case.fluid_stream.is_isothermal
        and not outcome.condensing_side.film_grows_along_tube
    ):
        # The vapour's own, though the dew point drives.
        hot[:] = np.where(
            heat < load.desuperheating_duty,
            load.inlet_dew_point + load.superheat * (1 - heat / load.desuperheating_duty),
            hot,
        )
    hot[0] = single_value(load.inlet_dew_point + load.superheat)
    if (
        not case.fluid_stream.is_isothermal
    ):  # a pool that cools the condensate to the vent goes over the curve's ground again
        columns["dew_point_K"] = np.minimum.accumulate(columns["dew_point_K"])
        columns["curve_heat_W"] = np.maximum.accumulate(columns["curve_heat_W"])
    return columns


def describe_pass_profiles(outcome: SolvedUnit) -> list[dict[str, Any]]:
    """The coolant of each pass, in its own order, against the area along the fluid's path.

    These follow from the solved profile. A J shell's halves lie over each other; an X shell's passes lie one after
    another. Flooded tubes come first, as pass 0.
    """
    case, load, rows = outcome.case, outcome.heat_balance, describe_profile(outcome)
    if case.coolant_stream.is_isothermal:
        return []
    area, hot, heat = rows["area_root_m2"], rows["fluid_temperature_K"], rows["heat_W"]
    count, shells, kind = (
        int(single_value(outcome.equipment.coolant_passes(outcome.size))),
        case.layout.shell.in_series,
        outcome.equipment.equivalent_shell_type,
    )
    above = single_value(load.duty - load.subcooling_duty)
    end, lines = float(np.interp(above, heat, area)), []
    if above < heat[-1] * (1 - 1e-9):
        ends = [single_value(load.coolant_inlet), single_value(load.coolant_after_subcooling)]
        lines.append({"shell": shells, "pass": 0, "area_root_m2": [area[-1], end], "temperature_K": ends})
    if case.fluid_stream.is_isothermal:
        hot = np.where(heat <= single_value(load.desuperheating_duty), single_value(load.inlet_dew_point), hot)
    else:  # the wet-bulb temperature, to which U refers
        hot = np.interp(
            heat,
            outcome.solution.condensing.nodes.cumulative_heat[:, 0],
            outcome.solution.condensing.nodes.fluid_temperature[:, 0],
        )
    for shell in range(shells, 0, -1):
        places = end * (shell - 1 + np.linspace(0, 1, 25)) / shells
        bounds = places[-1] + (places[0] - places[-1]) * np.arange(count + 1) / count
        between = load.coolant_temperature_at(np.interp(bounds, area, heat))
        if not case.layout.is_counterflow:
            between = np.array([single_value(load.coolant_inlet), single_value(load.coolant_outlet)])
        drawn, temperature = [], float(between[0])
        for number in range(1, count + 1):
            if kind == "X":
                drawn.append((bounds[number - 1 : number + 1], between[number - 1 : number + 1]))
                continue
            backward = (count - number) % 2 == 0 if case.layout.is_counterflow else False
            route = np.concatenate([places[:0:-1], places]) if kind == "J" else places[::-1] if backward else places
            units = (
                np.abs(np.diff(route))
                * np.interp(route[1:], area, rows["U_W_m2K"])
                * single_value(load.coolant_rise / load.duty)
            )
            units = (
                units
                * single_value(outcome.solution.area / outcome.required_area)
                / (count * (2 if kind == "J" else 1))
            )
            warmed = [temperature]
            for fluid, step in zip(np.interp((route[1:] + route[:-1]) / 2, area, hot), units, strict=True):
                warmed.append(temperature := fluid + (temperature - fluid) * np.exp(-step))
            drawn.append((route, np.array(warmed)))
        stretch = (between[-1] - between[0]) / (drawn[-1][1][-1] - between[0])  # so that the last ends at the outlet
        lines += [
            {
                "shell": shell,
                "pass": number,
                "area_root_m2": route,
                "temperature_K": between[0] + stretch * (warmed - between[0]),
            }
            for number, (route, warmed) in enumerate(drawn, 1)
        ]
    return lines
