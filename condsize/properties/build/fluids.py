"""Tables of a condensing fluid.

Liquid columns are by the liquid's own (bubble) temperature. Pressure, glide, latent heat and the vapour's
columns are by the dew temperature.
"""

from __future__ import annotations

import re
from functools import cache
from typing import Any

import CoolProp
import numpy as np
from CoolProp.CoolProp import get_fluid_param_string, get_global_param_string

from condsize.arrays import Array
from condsize.names import fold_name
from condsize.properties.build import blends, synonyms
from condsize.properties.build.column import RISES, ROWS, Column, bridged, sample_temperatures, superheat_rows, tabulate
from condsize.properties.build.gases import build_gas, build_other_gas
from condsize.properties.build.transport import COOLPROP, TRANSPORT, identity, pure_column, sample
from condsize.properties.table import Stored

HIGHEST = 0.995  # of the critical temperature


@cache
def build_names() -> Stored:
    """Every spelling that CoolProp knows, with its proper name. A pseudo-pure blend wins over its `.mix`."""
    mixtures = get_global_param_string("predefined_mixtures").split(",")
    named = {name.removesuffix(".mix"): name for name in mixtures if re.fullmatch(r"R\d{3}[A-Z]?\.mix", name)}
    fluids = get_global_param_string("FluidsList").split(",")
    aliases = {
        alias: name
        for name in fluids
        for alias in re.split(r"(?<!\d),|,(?!\d)", get_fluid_param_string(name, "aliases"))
        if alias
    }
    shared = {fold_name(alias) for alias in aliases if synonyms.has_isomers(alias)}  # C2H6O is dimethyl ether too
    aliases = {alias: name for alias, name in aliases.items() if fold_name(alias) not in shared}
    pure = sorted(name for name in fluids if get_fluid_param_string(name, "pure") == "true")
    return Stored({"names": named | aliases | {name: name for name in fluids}, "pure": pure}, {})


def build_fluid(request: str) -> Stored:
    """The table of NAME, that of "gas/NAME", or the answer to "name/TEXT"."""
    kind, name = request.split("/", 1) if request.startswith(("gas/", "name/")) else ("", request)
    if kind == "name":
        return Stored(_look_up(name), {})
    try:
        if name in build_names().facts["names"].values() or name.endswith(".mix"):
            return build_gas(name) if kind else _build(name)
        if (entry := synonyms.find(name).entry) is None:
            raise ValueError("it is not known")
        from condsize.properties.build.other_fluids import build_chemical

        return build_other_gas(entry.cas) if kind else build_chemical(entry.cas)
    except (ValueError, RuntimeError, IndexError, ArithmeticError) as error:
        return Stored({"failure": str(error)[:200]}, {})


def _look_up(text: str) -> dict[str, Any]:
    names = build_names().facts["names"]
    numbers = {name: get_fluid_param_string(name, "CAS") for name in build_names().facts["pure"]}
    listed = {cas: name for name, cas in numbers.items()}
    if text in listed:
        return {"name": listed[text], "cas": text}
    entry, why_not = synonyms.find(text)
    if entry is None:
        spellings = {alias: numbers[name] for alias, name in names.items() if name in numbers and not alias.isupper()}
        return {"why_not": why_not, "hint": None if why_not else synonyms.misspelt(text, spellings | numbers)}
    # A table goes by the common name only if that leads back to it.
    own = entry.name.isascii() and len(entry.name) <= 60 and fold_name(entry.name) not in map(fold_name, names)
    name = listed.get(entry.cas) or (entry.name if own and synonyms.find(entry.name).entry == entry else entry.cas)
    return {"name": name, "cas": entry.cas, "formula": entry.formula}


def _build(name: str) -> Stored:
    state, mixture = blends.blend_state(name), name.endswith(".mix")
    parts = [CoolProp.AbstractState("HEOS", part) for part in state.fluid_names()]
    critical, critical_pressure = blends.critical_point(name) if mixture else (state.T_critical(), state.p_critical())
    lowest = max(*(part.Tmin() for part in parts), (0.55 if mixture else 0.35) * critical) + 1e-3
    temperatures = sample_temperatures(lowest, HIGHEST * critical, critical)

    dew = np.array([_dew_point(state, temperature) for temperature in temperatures])
    good = _smooth(np.log(dew[:, 0]), 1 / temperatures) & _smooth(np.log(dew[:, 1]), 1 / temperatures)
    if mixture:  # the flash to the bubble point has wrong roots of its own
        good &= _smooth(np.log(np.where(good, dew[:, 2], np.nan)), np.sqrt(1 - temperatures / critical))
    first, last = np.flatnonzero(good)[[0, -1]]
    temperatures, dew = temperatures[first : last + 1], np.where(good[:, None], dew, np.nan)[first : last + 1]
    columns = {key: Column(dew[:, i], COOLPROP) for i, key in enumerate(("pressure", "vapour_density", "latent_heat"))}
    density = sample(state, temperatures, 0, "rhomass")
    liquid = _smooth(np.log(density), np.sqrt(1 - temperatures / critical))
    for key, values in (
        ("liquid_density", density),
        ("liquid_heat_capacity", sample(state, temperatures, 0, "cpmass")),
    ):
        columns[key] = Column(np.where(liquid, values, np.nan), COOLPROP)
    for key in TRANSPORT:
        reduced = temperatures / critical
        if column := blends.blend_column(state, key, reduced) if mixture else pure_column(name, key, temperatures):
            columns[key] = column

    blend = mixture or get_fluid_param_string(name, "pure") != "true"
    composed = mixture or (blend and name.startswith("R"))
    facts = (
        blends.blend_identity(blends.blend_state(name.removesuffix(".mix") + ".mix")) if composed else identity(name)
    )
    facts |= {"blend": blend, "library": COOLPROP, "triple_temperature": max(part.Ttriple() for part in parts)}
    facts |= {"critical_temperature": critical, "critical_pressure": critical_pressure}
    if mixture:
        facts |= {"components": state.fluid_names(), "estimated_pairs": blends.estimated_pairs(state)}
    table = tabulate(temperatures, columns, facts)
    known, grid = np.isfinite(dew[:, 3]), np.linspace(temperatures[0], temperatures[-1], ROWS)
    table.arrays["glide"] = np.interp(grid, temperatures[known], np.maximum(dew[known, 3], 0)) * blend
    table.arrays["superheat"] = _superheat(state, *superheat_rows(table))
    return table


def _dew_point(state: Any, temperature: float) -> list[float]:
    """Pressure, vapour density, latent heat down to the bubble point, and glide."""
    try:
        state.update(CoolProp.QT_INPUTS, 1, temperature)
        pressure, density, enthalpy = state.p(), state.rhomass(), state.hmass()
        if len(state.fluid_names()) == 1 and state.fluid_param_string("pure") == "true":
            state.update(CoolProp.QT_INPUTS, 0, temperature)
        else:
            state.update(CoolProp.PQ_INPUTS, pressure, 0)
        if pressure > 0 and state.rhomass() > 1.2 * density and enthalpy > state.hmass():
            return [pressure, density, enthalpy - state.hmass(), temperature - state.T()]
    except (ValueError, RuntimeError):
        pass
    return [np.nan] * 4


def _smooth(values: Array, x: Array) -> Array:
    """Drop failed flashes, and those that landed on a wrong root: far from the line through their neighbours."""
    good = np.isfinite(values)
    while good.sum() > 8:
        index = np.flatnonzero(good)
        v, at = values[index], x[index]
        miss = np.abs(v[1:-1] - v[:-2] - (v[2:] - v[:-2]) * (at[1:-1] - at[:-2]) / (at[2:] - at[:-2]))
        if miss.max() < 0.02:
            break
        worst = int(miss.argmax()) + 1
        good[index[worst + (worst == len(index) - 2) - (worst == 1)]] = False
    return good


def _superheat(state: Any, temperatures: Array, pressures: Array) -> Array:
    """Mean c_p of the vapour from its dew point: a row for each dew point, columns even in √superheat."""
    table = np.full((len(temperatures), len(RISES)), np.nan)
    state.specify_phase(CoolProp.iphase_gas)
    for row, temperature, pressure in zip(table, temperatures, pressures, strict=True):
        try:
            state.update(CoolProp.PT_INPUTS, pressure, temperature)
            start = state.hmass()
            for index, rise in enumerate(RISES):
                state.update(CoolProp.PT_INPUTS, pressure, temperature + rise)
                row[index] = (state.hmass() - start) / rise
        except (ValueError, RuntimeError):
            continue
    return bridged(table)
