"""Both streams along the fluid's path through one solved unit."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array, one
from condsize.equipment.arrangement import log_mean
from condsize.results.outcome import Outcome
from condsize.results.zones import CONDENSING, SUBCOOLING, WET_WALL, Zone, metal_share, zones_of

_ROWS = 16  # for the condensing zone of a straight curve; the others have a quarter


def _straight(outcome: Outcome, zone: Zone) -> dict[str, Array]:
    condensing, path = zone.name == CONDENSING, outcome.path
    done = np.linspace(0, 1, (_ROWS if condensing else _ROWS // 4) + 1)
    hot, coolant = np.interp(done, (0, 1), zone.hot), np.interp(done, (0, 1), zone.coolant)
    areas = zone.along(zone.wall.total, (done[1:] + done[:-1]) / 2) / log_mean(
        *np.abs([(hot - coolant)[:-1], (hot - coolant)[1:]])
    )
    lost = one(outcome.estimated_drop) if zone.name == SUBCOOLING and outcome.case.charges_pressure else 0
    return {
        "done": done,
        "area": np.concatenate([[0], np.cumsum(areas)]) * zone.total(zone.wall.total) / areas.sum(),
        "hot": hot,
        "coolant": coolant,
        "left": outcome.load.place(done if condensing else np.full_like(done, zone.wall is path.pool)).left,
        "superheat": np.zeros_like(done),
        "pressure": np.full_like(done, one(outcome.saturation.pressure) - lost),
    }


def _segmented(outcome: Outcome, zone: Zone) -> dict[str, Array]:
    """The whole wet wall. The nozzles' loss shows in the first step."""
    edges, wall, load = outcome.path.edges, zone.wall, outcome.load
    assert edges

    def in_a_row(values: Array) -> Array:
        return np.concatenate([values[0, :1, 0], values[:, 1:, 0].ravel()])

    heat, hot, pressure = in_a_row(edges.heat), in_a_row(edges.hot), in_a_row(edges.pressure)
    means = np.diff(edges.heat[..., 0]).ravel() / wall.nodes.conductance[:, 0]
    known = np.isfinite(means)
    coolant = hot - np.exp(np.interp(heat, wall.nodes.heat[known, 0], np.log(means[known])))
    if one(outcome.size.passes) == 1 and outcome.equipment.arrangement == "E":
        passed = heat + one(outcome.path.dry_heat)
        coolant = load.coolant_at(passed if outcome.case.layout.counterflow else load.duty - passed)
    left, superheat, pressure[0] = in_a_row(edges.left), in_a_row(edges.superheat), one(outcome.saturation.pressure)
    place = load.curve.place(left, pressure if outcome.case.charges_pressure else None)
    return {
        "done": heat / zone.heat,
        "area": np.concatenate([[0], np.cumsum(wall.areas[:, 0])]),
        "hot": place.temperature + superheat,
        "driving": hot,
        "coolant": coolant,
        "left": left,
        "superheat": superheat,
        "pressure": pressure,
    }


def profile(outcome: Outcome) -> dict[str, Array]:
    """Columns, with a row for each place. The area runs up to that which the duty needs."""
    case, path, zones = outcome.case, outcome.path, zones_of(outcome)
    if path.edges:
        wet = [zone for zone in zones if zone.name in (WET_WALL, CONDENSING)]
        whole = Zone(
            CONDENSING,
            path.wet,
            np.ones(len(wet[0].weights)),
            wet[0].before,
            0,
            sum(z.heat for z in wet),
            (0, 0),
            (0, 0),
        )
        zones = sorted([whole, *(zone for zone in zones if zone.wall is not path.wet)], key=lambda zone: zone.before)
    tube, scale, area = case.tube, one(outcome.needed_area / path.area), 0.0
    parts: list[dict[str, Array]] = []
    inlet = (
        outcome.load.fluid_flow
        * outcome.load.curve.place(outcome.load.curve.inlet.left, None, outcome.load.superheat).held
    )
    cooled = np.nan if case.cooling.wall_only else 1
    for zone in zones:
        rows = (_segmented if path.edges and zone.wall is path.wet else _straight)(outcome, zone)
        wall, done, hot, coolant = zone.wall, rows["done"], rows["hot"], rows["coolant"]
        place = outcome.load.curve.place(rows["left"], rows["pressure"] if case.charges_pressure else None)
        total, gas = zone.along(wall.total, done), zone.along(wall.gas, done)
        part = {
            "heat_W": zone.before + done * zone.heat,
            "area_root_m2": (area + rows["area"]) * scale,
            "area_outside_m2": (area + rows["area"]) * scale * tube.outside_area / tube.root_area,
            "fluid_temperature_K": hot,
            "wall_temperature_K": coolant
            + zone.along(metal_share(outcome, zone), done) * (rows.get("driving", hot) - coolant),
            "coolant_temperature_K": coolant * cooled,
            "pressure_Pa": case.vapour.with_trapped(rows["pressure"]) + 0 * outcome.saturation.known_pressure,
            "vapour_fraction": (place.phases.quality + 0 * done).clip(0, 1),
            "h_condensing_W_m2K": 1 / (zone.along(wall.film, done) + gas),
            "h_film_W_m2K": 1 / zone.along(wall.film, done),
            "h_coolant_W_m2K": cooled * tube.root_diameter / tube.inner_diameter / zone.along(wall.coolant, done),
            "U_W_m2K": 1 / total,
            "gas_share": gas / total,
            "dew_point_K": hot - rows["superheat"],
            "curve_heat_W": zone.before + done * zone.heat
            if "driving" not in rows or case.vapour.straight
            else inlet + outcome.load.fluid_flow * place.heat,
        }
        parts.append({name: values[bool(parts) :] for name, values in part.items()})
        area += rows["area"][-1]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    load, heat, hot = outcome.load, columns["heat_W"], columns["fluid_temperature_K"]
    if one(load.superheat_heat) > 0 and case.vapour.straight and not outcome.side.lengthwise:
        # The vapour's own, though the dew point drives.
        hot[:] = np.where(
            heat < load.superheat_heat, load.wet_start + load.superheat * (1 - heat / load.superheat_heat), hot
        )
    hot[0] = one(load.wet_start + load.superheat)
    if not case.vapour.straight:  # a pool that cools the condensate to the vent goes over the curve's ground again
        columns["dew_point_K"] = np.minimum.accumulate(columns["dew_point_K"])
        columns["curve_heat_W"] = np.maximum.accumulate(columns["curve_heat_W"])
    return columns


def passes(outcome: Outcome) -> list[dict[str, Any]]:
    """The coolant of each pass, in its own order, against the area along the fluid's path.

    These follow from the solved profile. A J shell's halves lie over each other; an X shell's passes lie one after
    another. Flooded tubes come first, as pass 0.
    """
    case, load, rows = outcome.case, outcome.load, profile(outcome)
    if case.cooling.wall_only:
        return []
    area, hot, heat = rows["area_root_m2"], rows["fluid_temperature_K"], rows["heat_W"]
    count, shells, kind = (
        int(one(outcome.equipment.coolant_passes(outcome.size))),
        case.layout.shell.in_series,
        outcome.equipment.arrangement,
    )
    above = one(load.duty - load.subcooling_heat)
    end, lines = float(np.interp(above, heat, area)), []
    if above < heat[-1] * (1 - 1e-9):
        ends = [one(load.coolant_inlet), one(load.coolant_subcooled)]
        lines.append({"shell": shells, "pass": 0, "area_root_m2": [area[-1], end], "temperature_K": ends})
    if case.vapour.straight:
        hot = np.where(heat <= one(load.superheat_heat), one(load.wet_start), hot)
    else:  # the wet-bulb temperature, to which U refers
        hot = np.interp(heat, outcome.path.wet.nodes.heat[:, 0], outcome.path.wet.nodes.hot[:, 0])
    for shell in range(shells, 0, -1):
        places = end * (shell - 1 + np.linspace(0, 1, 25)) / shells
        bounds = places[-1] + (places[0] - places[-1]) * np.arange(count + 1) / count
        between = load.coolant_at(np.interp(bounds, area, heat))
        if not case.layout.counterflow:
            between = np.array([one(load.coolant_inlet), one(load.coolant_outlet)])
        drawn, temperature = [], float(between[0])
        for number in range(1, count + 1):
            if kind == "X":
                drawn.append((bounds[number - 1 : number + 1], between[number - 1 : number + 1]))
                continue
            backward = (count - number) % 2 == 0 if case.layout.counterflow else False
            route = np.concatenate([places[:0:-1], places]) if kind == "J" else places[::-1] if backward else places
            units = (
                np.abs(np.diff(route))
                * np.interp(route[1:], area, rows["U_W_m2K"])
                * one(load.coolant_rise / load.duty)
            )
            units = units * one(outcome.path.area / outcome.needed_area) / (count * (2 if kind == "J" else 1))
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
