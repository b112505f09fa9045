"""What a heading of a heat-release table means: a quantity, of a phase, by mass or by mole."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from condsize.names import fold_name
from condsize.spec.keys import KEYS, Key
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import scale_of
from condsize.spec.tables.cells import is_unit
from condsize.spec.tables.headings import split_heading

PROPERTIES = {
    name: KEYS[f"fluid.properties.{name}"]
    for name in (
        *("liquid_density", "liquid_viscosity", "liquid_conductivity", "liquid_heat_capacity", "liquid_expansion"),
        *("vapour_density", "vapour_viscosity", "vapour_conductivity", "vapour_heat_capacity"),
        *("surface_tension", "latent_heat", "critical_pressure"),
    )
} | {
    "gas_coefficient": Key("coefficient", "150 W/m2K", "", 0.01, 1e9),
    "lewis_number": Key("number", "1.2", "", 0.01, 100),
}
PARTS = ("total", "vapour", "liquid", "light", "water")  # "light" is the liquid without its free water
# Columns that stand for a property where the table lacks it.
STAND_INS = {name.replace("liquid", "light"): key for name, key in PROPERTIES.items() if name.startswith("liquid")} | {
    f"{part}_molar_{name}": Key(f"molar_{name}", example, "", 0, 1e7)
    for part in ("vapour", "liquid", "light")
    for name, example in (("density", "9 kmol/m3"), ("heat_capacity", "150 kJ/kmol K"))
}
_BASES = {"mass": "fraction", "mole": "mole_fraction", "": "plain_fraction"}
COLUMNS = {
    "temperature": Key("temperature", "60 degC", "", 1, 1500),
    "dew_point": Key("temperature", "60 degC", "", 1, 1500),
    "curve_heat": Key("power", "500 kW", "", -1e13, 1e13),
    "heat": Key("power", "500 kW", "", -1e13, 1e13),
    "enthalpy": Key("latent_heat", "350 kJ/kg", "", -1e9, 1e9),
    "molar_enthalpy": Key("molar_enthalpy", "20 kJ/mol", "", -1e9, 1e9),
    "pressure": Key("pressure", "5 bar", "", 1, 1e8),
    **{
        f"{part}_{name}": Key("fraction", "0.5 %", "", -1e-6, 1 + 1e-6)
        for part in ("vapour", "water")
        for name in _BASES.values()
    },
    **{f"{part}_flow": Key("mass_flow", "3 kg/s", "", 0, 1e5) for part in PARTS},
    **{f"{part}_moles": Key("molar_flow", "100 kmol/h", "", 0, 1e7) for part in PARTS},
    **{f"{part}_molar_mass": KEYS["fluid.properties.molar_mass"] for part in PARTS},
    **PROPERTIES,
    **STAND_INS,
}

# Patterns of folded words, with Aspen Plus's property names among them. Of two that start alike, the longer is first.
_QUALIFIERS = {
    "water": "(free|decant(ed)?)?(water|h2o)|aqueous|aq|heavy|second|2nd|liq(uid)?(phase)?2",
    "light": "light|hydrocarbons?|hc|oil|organic|first|1st|liq(uid)?(phase)?1",
    "liquid": "liq(uid)?|condensate",
    "vapour": "vapou?r(i[sz]ed)?|vap",
    "mass": "mass|weight|wt|kgkg|lblb",
    "mole": "mol(ar|es?)?",
    "share": "percent(age)?|pct",
    "total": "total|overall|mixture|mixed|combined|bulk|stream|fluid|process",
    "other": "phase|basis|by|of|cumulative|specific|equilibrium",
}
_QUANTITIES = {
    "molar_mass": "mol(e|ar|ec|ecular)?(weight|wt|mass)|mw(mx)?",
    "temperature": "t|temp|temperature",
    "pressure": "p|pres|press|pressure",
    "heat": "(q|heat|duty|heatduty|heatflow|heatload|load|enthalpy(flow|rate))(released?|removed)?",
    "enthalpy": "h|hmx|enth|enthalpy",
    "quality": "quality|massvfra",
    "vapour_share": "x|vf|vfrac",
    "fraction": "frac|fract|fraction",
    "flow": "flows?|flowrate|rate|flmx",
    "density": "dens|density|rho(mx)?",
    "viscosity": "(dynamic)?visc(osity)?|mumx",
    "conductivity": "(th|therm|thermal)?cond(uctivity)?|kmx",
    "heat_capacity": "(specific)?heatcap(acity)?|(specific|spec|sp)heat|cp(mx)?",
    "expansion": "expansion",
    "surface_tension": "surf(ace)?tens(ion)?|sigma(mx)?",
    "latent_heat": "latentheat|heatofvap(ou?r[a-z]*)?",
    "critical_pressure": "(pseudo)?crit(ical)?pres(s|sure)?|pseudopc",
    "gas_coefficient": "hg|gas(phase)?coefficient",
    "lewis_number": "lewis(number)?",
    "dew_point": "dewpoint",
    "curve_heat": "curveheat",
}
_ANY = "(?:" + "|".join(_QUALIFIERS.values()) + ")"
_QUALIFIER = re.compile("|".join(f"(?P<{tag}>{words})" for tag, words in _QUALIFIERS.items()))
_HEADING = re.compile(
    f"(?P<before>{_ANY}{{0,5}}?)(?:"
    + "|".join(f"(?P<{name}>{words})" for name, words in _QUANTITIES.items())
    + f")(?P<after>{_ANY}{{0,5}})"
)
_ONLY_QUALIFIERS = re.compile(f"(?:{_ANY}|frac|fraction){{1,6}}")
# The endings of a result's keys.
_ENDINGS = {
    **{"W_m2K": "W/m2K", "W_mK": "W/mK", "J_kgK": "J/kgK", "kJ_kg": "kJ/kg", "J_kg": "J/kg", "kg_m3": "kg/m3"},
    **{"kg_s": "kg/s", "Pa_s": "Pa s", "N_m": "N/m"},
    **{unit: unit for unit in ("K", "C", "F", "degC", "degF", "W", "kW", "MW", "Pa", "kPa", "bar", "psia")},
}


def _folded(text: str) -> str:
    return fold_name(text.replace("%", " percent "))


def _tags(word: str) -> set[str]:
    return {str(match.lastgroup) for match in _QUALIFIER.finditer(word)}


def is_qualifier(text: str) -> bool:
    """Whether a text only says of what phase, or on what basis: "Liquid", "wt%", "mole fraction"."""
    return bool(_ONLY_QUALIFIERS.fullmatch(_folded(text)))


def names_a_phase(text: str) -> bool:
    return is_qualifier(text) and not _tags(_folded(text)).isdisjoint(PARTS[1:])


def tidy_unit(unit: str) -> str:
    """DWSIM writes kJ/[kg.K]; a plain number may have a dash or a word for its unit."""
    unit = unit.replace("[", "(").replace("]", ")").strip()
    return "" if fold_name(unit) in ("none", "unitless", "dimensionless") or not unit.strip("-–—") else unit


def _fits(unit: str, name: str) -> bool:
    try:
        return name in COLUMNS and bool(scale_of(unit, COLUMNS[name].kind))
    except Unreadable:
        return False


def _splits(heading: str) -> Iterator[tuple[str, str]]:
    """The ways in which a heading may be a name and a unit."""
    text = " ".join(heading.split()).lstrip("#").strip()[:200]
    yield from ((text[: -len(end) - 1], unit) for end, unit in _ENDINGS.items() if text.endswith("_" + end))
    if two := re.fullmatch(r"(.*?\([^()]*\)) ?\((.*)\)", text):
        yield two[1], two[2]
    yield split_heading(text)
    for gap in list(re.finditer("[ _]", text))[:8]:
        if is_unit(text[gap.end() :]):
            yield text[: gap.start()], text[gap.end() :]


@lru_cache(maxsize=4096)
def interpret_heading(heading: str, below: str = "") -> tuple[str | None, str]:
    """The name of a column among COLUMNS, and its unit. `below` is its cell in a row of units."""
    for words, own in _splits(heading):
        units = [tidy_unit(own), tidy_unit(below)]
        said = " ".join([words, *filter(is_qualifier, units)])
        unit = next((unit for unit in units if unit and not is_qualifier(unit)), "")
        if name := _name(said, unit):
            if name.endswith("fraction"):
                canonical = re.fullmatch("(?i)(vapou?r|water)_fraction", words)
                unit = unit or "%" * bool(re.search("percent|pct", _folded(said)))
                return name.replace("plain_", "") if canonical else name, unit
            if name.endswith("viscosity") and unit == "P":
                unit = "poise"
            return name, unit or "kg/kmol" * name.endswith("molar_mass")
    return None, ""


def _name(words: str, unit: str) -> str | None:
    word = re.sub("(frac(?:tion)?)(.*)frac(?:tion)?$", r"\1\2", _folded(words))  # "Vapor fraction [mass frac]"
    if match := _HEADING.fullmatch(word):
        quantity = next(name for name in _QUANTITIES if match[name])
        tags = _tags(match["before"]) | _tags(match["after"])
    elif is_qualifier(words):
        tags = _tags(word)
        quantity = "fraction" if "share" in tags else "flow"
        if tags.isdisjoint(PARTS[1:]) and not unit:
            return None
    else:
        return None
    phases = tags.intersection(PARTS[1:]) - ({"liquid"} if tags & {"water", "light"} else set())
    if len(phases) > 1 or {"mass", "mole"} <= tags:
        return None
    part, basis = min(phases, default="total"), min(tags & {"mass", "mole"}, default="")
    if quantity in ("quality", "vapour_share") and part in ("total", "vapour"):
        part, basis, quantity = "vapour", basis or "mass" * (quantity == "quality"), "fraction"
    if quantity == "fraction":
        name = f"{part}_{_BASES['mole' if 'mol' in unit.lower() else basis]}"
        return name if name in COLUMNS and not re.search("(?i)vol|v/v", unit) else None
    if "share" in tags or (quantity == "flow" and not tags):
        return None
    return _by_unit(quantity, part, basis, unit)


def _by_unit(quantity: str, part: str, basis: str, unit: str) -> str | None:
    """The unit tells a stream's heat from a kilogram's, and a mass from moles, whatever the words say."""
    if quantity in ("heat", "enthalpy"):
        names = [quantity, "heat", "enthalpy", "molar_enthalpy"] * (part == "total")
    elif quantity == "flow":
        names = [f"{part}_flow", f"{part}_moles"]
    elif quantity in COLUMNS:
        of_liquid = quantity in ("surface_tension", "critical_pressure") and part in ("liquid", "light")
        names = [quantity] * (part == "total" or of_liquid)
    else:
        names = [name for name in (f"{part}_{quantity}", f"{part}_molar_{quantity}") if name in COLUMNS]
    if unit and (fitting := [name for name in names if _fits(unit, name)]):
        return fitting[0]
    # A column that a table can do without is left aside if its unit is missing or strange. Any other is refused.
    if quantity == "molar_mass":
        spare = bool(unit)
    else:
        spare = basis == "mole" or part == "light" or (quantity, part) == ("flow", "total")
        spare |= is_unit(unit) and (quantity == "flow" or "mol" in unit.lower())
    return names[0] if names and not spare else None
