"""From the rows of a user's heat-release table to curves."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.properties.curves import (
    BEYOND,
    COLUMNS,
    LIQUID,
    NODES,
    VAPOUR,
    Curves,
    continued,
    even_places,
    sorted_unique,
    uncondensed_share,
)
from condsize.properties.fluid import Fluid
from condsize.properties.gas import Gas
from condsize.properties.mixture import Mixture
from condsize.properties.table import Stored, Table
from condsize.properties.table_gas import vapour_phase

SOURCE = "fluid.curve"
BULK = (*LIQUID, "liquid_expansion", "surface_tension")
_MOLECULE = ("molar_mass", "diffusion_volume")
MOST_EXTENSION = 30.0  # K, from a wet first row back to the dew point
MOST_NODES = 400
LEAST_SPAN, MOST_COLDER = 3.0, 40.0  # K over which the liquid must be given, and by which it is then continued
LOWEST, HIGHEST = 0.4, 1.25  # how far beyond the given pressures the nearest curve is shifted


@dataclass(frozen=True)
class ZonedCurve:
    """One curve of the table, parted into its superheated, condensing and subcooled rows. Heat is per kilogram."""

    superheated_rows: dict[str, Array]  # down to the dew point; one row if there is no superheat
    condensing_rows: dict[str, Array]  # from the dew point
    subcooled_rows: dict[str, Array]  # from the curve's end
    inlet_quality: float

    @classmethod
    def from_columns(cls, curve: dict[str, Array]) -> ZonedCurve:
        quality = curve["vapour_fraction"]
        inlet = float(quality[0])
        if inlet < 1:
            back = (1 - inlet) / (inlet - quality[(second := int((quality < inlet).argmax()))])
            dew = {key: column[0] for key, column in curve.items()} | {"vapour_fraction": 1.0}
            dew["heat"] -= back * (curve["heat"][second] - dew["heat"])
            dew["temperature"] += min(back * (dew["temperature"] - curve["temperature"][second]), MOST_EXTENSION)
            curve = {key: np.r_[dew[key], column] for key, column in curve.items()}
            quality = curve["vapour_fraction"]
        first, last = int((quality == 1).sum()) - 1, min(int((quality > 0).sum()), len(quality) - 1)
        parts = (slice(first + 1), slice(first, last + 1), slice(last, None))
        hot, wet, cold = ({key: column[part] for key, column in curve.items()} for part in parts)
        return cls(hot, wet, cold, inlet)

    @property
    def dew(self) -> float:
        return float(self.condensing_rows["temperature"][0])

    @property
    def pressure(self) -> float:
        return float(self.superheated_rows["pressure"][0]) if "pressure" in self.superheated_rows else np.nan

    @property
    def heat(self) -> float:
        return float(np.ptp(self.condensing_rows["heat"]))

    @property
    def released(self) -> Array:
        return np.asarray((self.condensing_rows["heat"] - self.condensing_rows["heat"][0]) / self.heat)

    @property
    def superheat(self) -> float:
        return float(np.ptp(self.superheated_rows["temperature"]))

    @property
    def subcooling(self) -> float:
        return float(np.ptp(self.subcooled_rows["temperature"]))

    @property
    def outlet_quality(self) -> float:
        return float(self.condensing_rows["vapour_fraction"][-1])

    def local(self, key: str, released: Array) -> Array | None:
        """A column at these places, bridging its blank cells."""
        known = np.isfinite(self.condensing_rows[key]) if key in self.condensing_rows else np.zeros(1, bool)
        if known.any():
            return np.asarray(np.interp(released, self.released[known], self.condensing_rows[key][known]))
        beside = (self.superheated_rows if key.startswith("vapour") else self.subcooled_rows).get(key, np.zeros(0))
        beside = beside[np.isfinite(beside)]
        return np.full(len(released), beside[-key.startswith("vapour")]) if len(beside) else None


def tabulate(stretches: list[ZonedCurve], known: Fluid | None, constants: dict[str, float], gas: Gas | None) -> Curves:
    """`known` supplies the properties that the table lacks. `constants` and `gas` are the spec's own."""
    stretches = [_at_one_pressure(stretch, known, constants) for stretch in stretches]
    sources: dict[str, str] = {}
    facts: dict[str, Any] = {"balanced": ["latent_heat"], "warnings": [], "gas": 0.0}
    states = [_states(stretch, known, constants, gas, facts) for stretch in stretches]
    places = [even_places(state["drop"], state["quality"], state["moles"]) for state in states]
    nodes = sorted_unique(np.concatenate([NODES, *places]).round(9))
    if len(nodes) > MOST_NODES:
        nodes = (1 - np.cos(np.linspace(0, np.pi, MOST_NODES))) / 2
    rows = []
    for stretch, state, own in zip(stretches, states, places, strict=True):
        row = {key: np.interp(nodes, own, column) for key, column in state.items()}
        row = _row(stretch, row["released"], known, constants, sources) | row
        lasting = uncondensed_share(stretch.condensing_rows["temperature"], state["moles"])
        row = continued(row, stretch.dew, stretch.heat, lasting, row | constants)
        if "vapour_heat_capacity" in constants:
            row["vapour_heat_capacity"] = np.full(len(row["drop"]), constants["vapour_heat_capacity"])
        if "gas" not in row:  # it is what would still be vapour far below the end
            row["gas"] = np.full(len(row["drop"]), row["quality"][-1] * ("lewis_number" in row))
            facts["gas"] = max(float(row["gas"][0]), 1e-12 * bool(gas))
        rows.append(row)
    nodes = np.r_[nodes, BEYOND]
    arrays = {key: np.array([row[key] for row in rows]) for key in rows[0] if all(key in row for row in rows)}
    sources = {key: source for key, source in sources.items() if key in arrays} | {"latent_heat": SOURCE}
    rises = sorted_unique(
        np.concatenate([[0.0, 400.0], *(s.superheated_rows["temperature"] - s.dew for s in stretches)])
    )
    arrays["superheat"] = np.array(
        [_superheat(s, rises, row, known) for s, row in zip(stretches, rows, strict=True)],
    )
    arrays |= {
        "dews": np.array([stretch.dew for stretch in stretches]),
        "pressures": np.array([stretch.pressure for stretch in stretches]),
        "heats": np.array([stretch.heat for stretch in stretches]),
    }
    facts["sources"] = sources
    if "water" in arrays:  # at the last row without any
        arrays["water_drops"] = np.array([s["drop"][max(int((s["water"] > 0).argmax()) - 1, 0)] for s in states])
    if gas:
        facts |= {"gas_names": [gas.name], "gas_molar_mass": gas.molar_mass, "inert": True}
    if all(stretch.superheat for stretch in stretches):
        facts["balanced"].append("vapour_heat_capacity")
        sources.setdefault("vapour_heat_capacity", SOURCE)
    temperatures = np.linspace(max(stretches[0].dew - 250, 1), stretches[-1].dew + 50, 1024)
    drift = {key: known.get(temperatures, key)[0] for key in BULK if known.has(key)} if known else {}
    bulk = _bulk(stretches, temperatures, drift, facts)
    drift = drift or _own_drift(stretches, temperatures)
    if known:
        sources |= {key: str(known.source(key)) for key in ("critical_pressure", *bulk) if known.has(key)} | sources
        facts |= {"critical_pressure": float(known.critical_pressure), "freezing_point": float(known.freezing_point)}
    if (critical := stretches[0].local("critical_pressure", NODES)) is not None:
        facts["critical_pressure"], sources["critical_pressure"] = float(critical.mean()), SOURCE
    if len(stretches) > 1:
        facts["given_range"] = [stretches[0].dew, stretches[-1].dew]
        arrays = _across_pressures(arrays)
    facts["liquid_range"] = [temperatures[0], temperatures[-1]]
    arrays |= {"nodes": nodes, "rises": rises} | {f"bulk:{key}": column for key, column in bulk.items()}
    return Curves(Stored(facts, arrays), Table(temperatures[0], temperatures[-1], drift) if drift else None)


def _states(
    stretch: ZonedCurve, known: Fluid | None, constants: dict[str, float], gas: Gas | None, facts: dict[str, Any]
) -> dict[str, Array]:
    """At the curve's own rows. A composition knows the vapour phase better than the table does."""
    temperature, quality = stretch.condensing_rows["temperature"], stretch.condensing_rows["vapour_fraction"]
    state = {"drop": stretch.dew - temperature, "released": stretch.released, "quality": quality}
    if "water" in stretch.condensing_rows and stretch.condensing_rows["water"].any():
        state["water"] = np.maximum.accumulate(stretch.condensing_rows["water"])
    if isinstance(known, Mixture):
        keys = ("moles", "gas", "lewis_number")
        facts |= {key: known.curves.facts[key] for key in ("gas", "gas_names", "gas_molar_mass", "inert")}
        return state | dict(zip(keys, known.curves.grid.at(*_same_place(known, stretch, quality), *keys), strict=True))
    values: dict[str, Any] = {key: getattr(known, key) for key in _MOLECULE if known and known.has(key)}
    values |= _row(stretch, stretch.released, known, constants, {}) | constants
    if (density := stretch.local("vapour_density", stretch.released)) is not None and np.isfinite(stretch.pressure):
        values["work"] = stretch.condensing_rows["pressure"] / density
    found = vapour_phase(temperature, quality, values, gas)
    if "lewis_number" in values or found.lewis is None:
        return state | {"moles": found.moles}
    facts["gas_guessed"] = found.guessed
    return state | {"moles": found.moles, "lewis_number": found.lewis}


def _row(
    stretch: ZonedCurve, nodes: Array, known: Fluid | None, constants: dict[str, float], sources: dict[str, str]
) -> dict[str, Array]:
    """The properties after these shares of the heat."""
    temperature, quality = (
        np.interp(nodes, stretch.released, stretch.condensing_rows[key]) for key in ("temperature", "vapour_fraction")
    )
    row = {key: column for key in COLUMNS if (column := stretch.local(key, nodes)) is not None}
    sources |= dict.fromkeys(row, SOURCE)
    for key, column in (_borrowed(known, stretch, temperature, quality) if known else {}).items():
        if key not in row and known and known.has(key):
            row[key], sources[key] = column, str(known.source(key))
    for key, rows in (
        ("vapour_heat_capacity", stretch.superheated_rows),
        ("liquid_heat_capacity", stretch.subcooled_rows),
    ):
        if key not in row and np.ptp(rows["temperature"]):
            row[key], sources[key] = np.full(len(nodes), np.ptp(rows["heat"]) / np.ptp(rows["temperature"])), SOURCE
    if "latent_heat" not in row:
        row["latent_heat"] = np.full(len(nodes), _latent_heat(stretch, temperature, quality, row | constants))
    return row


def _same_place(known: Fluid, stretch: ZonedCurve, quality: Array) -> tuple[Array, Array]:
    """The known fluid's dew point, and its places with the same vapour fractions."""
    dew = np.clip(np.full(1, stretch.dew), *known.dew_point_range)
    if isinstance(known, Mixture) and np.isfinite(stretch.pressure):
        dew = known.dew_point_at(np.full(1, stretch.pressure))
    return dew, np.minimum(known.progress_at_quality(dew, quality), 1)


def _borrowed(known: Fluid, stretch: ZonedCurve, temperature: Array, quality: Array) -> dict[str, Array]:
    """The known fluid's properties at the same vapour fraction; a pure fluid's liquid at the same temperature."""
    dew, place = _same_place(known, stretch, quality)
    phases, film = known.phases(dew, place), known.film(dew, 0.0, place)
    values = {key: getattr(phases, key) for key in VAPOUR} | {"surface_tension": film.surface_tension}
    if isinstance(known, Mixture):
        values |= {key: getattr(film, key.removeprefix("liquid_")) for key in (*LIQUID, "latent_heat")}
    else:
        values |= dict(zip(LIQUID, known.get(temperature, *LIQUID), strict=True))
    return {key: np.broadcast_to(value, quality.shape) for key, value in values.items()}


def _latent_heat(stretch: ZonedCurve, temperature: Array, quality: Array, values: dict[str, Any]) -> float:
    """The heat of each kilogram condensed, less what cools the two phases."""
    liquid = values.get("liquid_heat_capacity", 0.0)
    capacity = quality * values.get("vapour_heat_capacity", 0.7 * liquid) + (1 - quality) * liquid
    sensible = -np.trapezoid(capacity, temperature)
    return float(max(stretch.heat - sensible, 0.3 * stretch.heat) / (1 - quality[-1]))


def _at_one_pressure(stretch: ZonedCurve, known: Fluid | None, constants: dict[str, float]) -> ZonedCurve:
    """Take the pressure drop out of a curve, by Clapeyron's equation: the solver adds the drop that it finds."""
    wet = stretch.condensing_rows
    if not np.ptp(wet.get("pressure", 0)):
        return stretch
    values: dict[str, Any] = _row(stretch, stretch.released, known, constants, {}) | constants
    if "vapour_density" not in values:
        return stretch
    volume = np.ravel(1 / values["vapour_density"] - 1 / values.get("liquid_density", np.inf))[0]
    pressure, latent = wet["pressure"], stretch.heat / (1 - stretch.outlet_quality)
    rise = stretch.dew * volume / latent * pressure[0] * np.log(pressure[0] / pressure)
    heat = wet["heat"] - rise * values.get("liquid_heat_capacity", 0)
    wet = wet | {"temperature": np.minimum.accumulate(wet["temperature"] + rise)}
    return replace(stretch, condensing_rows=wet | ({"heat": heat} if (np.diff(heat) > 0).all() else {}))


def _superheat(stretch: ZonedCurve, rises: Array, row: dict[str, Array], known: Fluid | None) -> Array:
    """The mean heat capacity from the dew point."""
    if stretch.superheat:
        above = stretch.superheated_rows["temperature"] > stretch.dew
        rise = stretch.superheated_rows["temperature"][above] - stretch.dew
        heat = stretch.superheated_rows["heat"][-1] - stretch.superheated_rows["heat"][above]
        return np.asarray(np.interp(rises, rise[::-1], (heat / rise)[::-1]))
    if known and "vapour_heat_capacity" not in stretch.condensing_rows and known.has("vapour_heat_capacity"):
        return known.vapour_heat_capacity(np.full(1, stretch.dew), np.minimum(rises, 50))
    return np.full(len(rises), row.get("vapour_heat_capacity", [np.nan])[0])


def _condensate(stretches: list[ZonedCurve], key: str) -> Array:
    """Temperatures and values, from each curve's end and its subcooled rows."""
    points = set()
    for stretch in stretches:
        if (end := stretch.local(key, np.ones(1))) is not None:
            rows = zip(stretch.subcooled_rows["temperature"], [end[0], *stretch.subcooled_rows[key][1:]], strict=True)
            points |= {point for point in rows if np.isfinite(point[1])}
    return np.array(sorted(points)).reshape(-1, 2).T


def _own_drift(stretches: list[ZonedCurve], grid: Array) -> dict[str, Array]:
    """Bubble points and subcooled rows are all of one liquid, so they show how it changes with temperature."""
    drift = {}
    for key in (*LIQUID, "surface_tension") if not any(stretch.outlet_quality for stretch in stretches) else ():
        temperatures, values = _condensate(stretches, key)
        if len(values) > 1 and np.ptp(temperatures) > LEAST_SPAN:
            logs = np.log(values)
            second = int((temperatures > temperatures[0] + LEAST_SPAN).argmax())
            slope = (logs[second] - logs[0]) / (temperatures[second] - temperatures[0])
            colder = np.clip(slope * np.clip(grid - temperatures[0], -MOST_COLDER, 0), -0.2, 2.0)
            drift[key] = np.exp(np.interp(grid, temperatures, logs) + colder)
    return drift


def _bulk(stretches: list[ZonedCurve], grid: Array, drift: dict[str, Array], facts: dict[str, Any]) -> dict[str, Array]:
    """The condensate by its temperature: the table's own, else the known fluid's."""
    bulk = dict(drift)
    for key in BULK:
        temperatures, values = _condensate(stretches, key)
        if len(values):
            bulk[key] = np.interp(grid, temperatures, values)
            facts["sources"].setdefault(key, SOURCE)
    if all(stretch.subcooling for stretch in stretches):
        means = [
            (s.subcooled_rows["temperature"].mean(), np.ptp(s.subcooled_rows["heat"]) / s.subcooling) for s in stretches
        ]
        bulk["liquid_heat_capacity"] = np.interp(grid, *np.array(sorted(means)).T)
        facts["balanced"].append("liquid_heat_capacity")
        density = stretches[0].subcooled_rows.get("liquid_density", np.full(1, np.nan))
        if "liquid_expansion" not in bulk and density[-1] > density[0]:
            bulk["liquid_expansion"] = np.full(len(grid), np.log(density[-1] / density[0]) / stretches[0].subcooling)
            facts["sources"]["liquid_expansion"] = SOURCE
    return bulk


def _across_pressures(arrays: dict[str, Array]) -> dict[str, Array]:
    """Rows between the given curves, and beyond them. The vapour's density goes nearly as the pressure."""
    logs, coldness = np.log(arrays["pressures"]), -1 / arrays["dews"]
    edges = [logs[0] + np.log(LOWEST), *logs, logs[-1] + np.log(HIGHEST)]
    wanted = sorted_unique(np.concatenate([np.linspace(a, b, 2 + int((b - a) / 0.08)) for a, b in pairwise(edges)]))
    row = np.clip(np.searchsorted(logs, wanted) - 1, 0, len(logs) - 2)
    share = (wanted - logs[row]) / np.diff(logs)[row]
    held = np.clip(share, 0, 1)

    def between(values: Array) -> Array:
        return np.asarray((values[row].T + held * (values[row + 1] - values[row]).T).T)

    result = {key: between(values) for key, values in arrays.items()}
    if "vapour_density" in arrays:
        by_pressure = between(arrays["vapour_density"] / arrays["pressures"][:, None])
        result["vapour_density"] = by_pressure * np.exp(wanted)[:, None]
    return result | {"pressures": np.exp(wanted), "dews": -1 / (coldness[row] + share * np.diff(coldness)[row])}
