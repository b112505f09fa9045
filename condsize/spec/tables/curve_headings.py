"""This module says what a heading of a heat-release table means: which quantity, of which phase, on which basis.

A heading is read as one word for a quantity, with qualifiers before and after it, as in "Liquid Mass
Density". Together with its unit, those give the name of one of ``COLUMNS``. Most names start with a part
of the stream:

- ``total``, the whole stream;
- ``vapour``;
- ``liquid``, which may or may not include any free water;
- ``light``, the liquid without its free water;
- ``water``, the free water, which is a second liquid phase.

After the part, ``flow`` is a mass flow and ``moles`` a molar flow. A ``fraction`` is by mass, a
``mole_fraction`` is by mole, and a ``plain_fraction`` does not say which.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from condsize.names import fold_name
from condsize.spec.keys import KEYS, Key
from condsize.spec.tables.cells import is_unit, is_unit_of
from condsize.spec.tables.headings import split_heading, tidy_heading

PHASES = ("vapour", "liquid", "light", "water")
PARTS = ("total", *PHASES)


def _column(kind: str, example: str, low: float, high: float) -> Key:
    """Return the definition of a column: its kind of quantity, an example, and its bounds in SI."""
    return Key(kind=kind, example=example, help="", low=low, high=high)


# The properties that a curve may have at each of its rows.
PROPERTIES = {
    name: KEYS[f"fluid.properties.{name}"]
    for name in (
        *("liquid_density", "liquid_viscosity", "liquid_conductivity", "liquid_heat_capacity", "liquid_expansion"),
        *("vapour_density", "vapour_viscosity", "vapour_conductivity", "vapour_heat_capacity"),
        *("surface_tension", "latent_heat", "critical_pressure"),
    )
} | {
    "gas_coefficient": _column("coefficient", "150 W/m2K", low=0.01, high=1e9),
    "lewis_number": _column("number", "1.2", low=0.01, high=100),
}
# The columns from which a property is taken where the table lacks it: that of the light liquid, or one by mole.
SUBSTITUTE_PROPERTIES = {
    **{name.replace("liquid", "light"): key for name, key in PROPERTIES.items() if name.startswith("liquid")},
    **{
        f"{phase}_{kind}": _column(kind, example, low=0, high=1e7)
        for phase in ("vapour", "liquid", "light")
        for kind, example in (("molar_density", "9 kmol/m3"), ("molar_heat_capacity", "150 kJ/kmol K"))
    },
}
_FRACTION_BY_BASIS = {"mass": "fraction", "mole": "mole_fraction", "": "plain_fraction"}
# Every column that a table may have, by its name.
COLUMNS = {
    "temperature": _column("temperature", "60 degC", low=1, high=1500),
    "dew_point": _column("temperature", "60 degC", low=1, high=1500),
    "curve_heat": _column("power", "500 kW", low=-1e13, high=1e13),
    "heat": _column("power", "500 kW", low=-1e13, high=1e13),
    "enthalpy": _column("latent_heat", "350 kJ/kg", low=-1e9, high=1e9),
    "molar_enthalpy": _column("molar_enthalpy", "20 kJ/mol", low=-1e9, high=1e9),
    "pressure": _column("pressure", "5 bar", low=1, high=1e8),
    **{
        f"{phase}_{fraction}": _column("fraction", "0.5 %", low=-1e-6, high=1 + 1e-6)
        for phase in ("vapour", "water")
        for fraction in _FRACTION_BY_BASIS.values()
    },
    **{f"{part}_flow": _column("mass_flow", "3 kg/s", low=0, high=1e5) for part in PARTS},
    **{f"{part}_moles": _column("molar_flow", "100 kmol/h", low=0, high=1e7) for part in PARTS},
    **{f"{part}_molar_mass": KEYS["fluid.properties.molar_mass"] for part in PARTS},
    **PROPERTIES,
    **SUBSTITUTE_PROPERTIES,
}

# The two tables below hold patterns for a heading that has been folded, so that it has no case, spaces or punctuation.
# Aspen Plus's names for properties are among them. Of two patterns that start alike, the longer comes first.
_QUALIFIER_WORDS = {
    # "Free water", "Aqueous", "Liquid phase 2"
    "water": "(free|decant(ed)?)?(water|h2o)|aqueous|aq|heavy|second|2nd|liq(uid)?(phase)?2",
    "light": "light|hydrocarbons?|hc|oil|organic|first|1st|liq(uid)?(phase)?1",  # "HC liquid", "1st liquid"
    "liquid": "liq(uid)?|condensate",  # "Liq."
    "vapour": "vapou?r(i[sz]ed)?|vap",  # "Vapor", "vaporized"
    "mass": "mass|weight|wt|kgkg|lblb",  # "wt", "kg/kg"
    "mole": "mol(ar|es?)?",  # "Molar"
    "share": "percent(age)?|pct",  # "%"
    "total": "total|overall|mixture|mixed|combined|bulk|stream|fluid|process",  # "Overall"
    "other": "phase|basis|by|of|cumulative|specific|equilibrium",  # words that add nothing
}
_QUANTITY_WORDS = {
    "molar_mass": "mol(e|ar|ec|ecular)?(weight|wt|mass)|mw(mx)?",  # "Mol. Weight", "MWMX"
    "temperature": "t|temp|temperature",  # "Temp"
    "pressure": "p|pres|press|pressure",  # "Pres"
    # "Heat duty", "Enthalpy flow", "Heat removed"
    "heat": "(q|heat|duty|heatduty|heatflow|heatload|load|enthalpy(flow|rate))(released?|removed)?",
    "enthalpy": "h|hmx|enth|enthalpy",  # "HMX"
    "quality": "quality|massvfra",  # a vapour fraction by mass: "MASSVFRA"
    "vapour_share": "x|vf|vfrac",  # a vapour fraction that implies no basis: "VFRAC"
    "fraction": "frac|fract|fraction",  # "Frac"
    "flow": "flows?|flowrate|rate|flmx",  # "Flow rate"
    "density": "dens|density|rho(mx)?",  # "RHOMX"
    "viscosity": "(dynamic)?visc(osity)?|mumx",  # "Dynamic viscosity"
    "conductivity": "(th|therm|thermal)?cond(uctivity)?|kmx",  # "Therm. cond."
    "heat_capacity": "(specific)?heatcap(acity)?|(specific|spec|sp)heat|cp(mx)?",  # "Specific heat"
    "expansion": "expansion",
    "surface_tension": "surf(ace)?tens(ion)?|sigma(mx)?",  # "Surf. tens."
    "latent_heat": "latentheat|heatofvap(ou?r[a-z]*)?",  # "Heat of vaporization"
    "critical_pressure": "(pseudo)?crit(ical)?pres(s|sure)?|pseudopc",  # "Pseudo Pc"
    "gas_coefficient": "hg|gas(phase)?coefficient",  # "h_g"
    "lewis_number": "lewis(number)?",  # "Lewis number"
    "dew_point": "dewpoint",  # in a result's own profile
    "curve_heat": "curveheat",  # in a result's own profile
}
_ANY_QUALIFIER = "(?:" + "|".join(_QUALIFIER_WORDS.values()) + ")"
# One qualifier, in a group that is named for its meaning: "wt" is in the group "mass".
_NAMED_QUALIFIER = re.compile("|".join(f"(?P<{meaning}>{words})" for meaning, words in _QUALIFIER_WORDS.items()))
# A whole heading, with its quantity in a group that is named for it: "liquidmassdensity", "flowofvapour".
_QUALIFIED_QUANTITY = re.compile(
    f"(?P<before>{_ANY_QUALIFIER}{{0,5}}?)(?:"
    + "|".join(f"(?P<{quantity}>{words})" for quantity, words in _QUANTITY_WORDS.items())
    + f")(?P<after>{_ANY_QUALIFIER}{{0,5}})"
)
_ONLY_QUALIFIERS = re.compile(f"(?:{_ANY_QUALIFIER}|frac|fraction){{1,6}}")  # "liquidphase", "molefraction"
_FRACTION_TWICE = r"(frac(?:tion)?)(.*)frac(?:tion)?$"  # "Vapor fraction [mass frac]", once it is folded
_PERCENT_WORD = "percent|pct"  # "Wt % vapor", once it is folded
# The patterns below are for a heading as it is written.
_OUR_FRACTION_NAME = "(?i)(vapou?r|water)_fraction"  # "vapour_fraction", which in our own tables is by mass
_TWO_BRACKETS = r"(.*?\([^()]*\)) ?\((.*)\)"  # "Density (liquid) (kg/m3)"
_WORD_GAP = "[ _]"  # before the unit in "Duty kW" or "duty_kW"
_BY_VOLUME = "(?i)vol|v/v"  # the unit "vol %"
_MAX_WORDS_BEFORE_UNIT = 8

# The unit that each ending of a result's key stands for, as in "liquid_density_kg_m3".
_UNIT_OF_ENDING = {
    **{"W_m2K": "W/m2K", "W_mK": "W/mK", "J_kgK": "J/kgK", "kJ_kg": "kJ/kg", "J_kg": "J/kg", "kg_m3": "kg/m3"},
    **{"kg_s": "kg/s", "Pa_s": "Pa s", "N_m": "N/m"},
    **{unit: unit for unit in ("K", "C", "F", "degC", "degF", "W", "kW", "MW", "Pa", "kPa", "bar", "psia")},
}


def _folded(text: str) -> str:
    return fold_name(text.replace("%", " percent "))


def _qualifiers_in(folded: str) -> set[str]:
    """Return the meanings of the qualifiers in a folded text, which are keys of ``_QUALIFIER_WORDS``."""
    return {str(qualifier.lastgroup) for qualifier in _NAMED_QUALIFIER.finditer(folded)}


def is_qualifier(text: str) -> bool:
    """Return whether a text says only of which phase, or on which basis, as "Liquid" and "wt%" do."""
    return bool(_ONLY_QUALIFIERS.fullmatch(_folded(text)))


def names_a_phase(text: str) -> bool:
    """Return whether a text names a phase and no quantity, as "Vapor phase" does."""
    return is_qualifier(text) and not _qualifiers_in(_folded(text)).isdisjoint(PHASES)


def tidy_unit(unit: str) -> str:
    """Return a unit with round brackets, where DWSIM writes kJ/[kg.K], or "" for a dash or a word such as "none"."""
    unit = unit.replace("[", "(").replace("]", ")").strip()
    is_no_unit = fold_name(unit) in ("none", "unitless", "dimensionless") or not unit.strip("-–—")
    return "" if is_no_unit else unit


@lru_cache(maxsize=4096)
def interpret_heading(heading: str, unit_below: str = "") -> tuple[str | None, str]:
    """Return the name of a column among ``COLUMNS`` and its unit, or None and "" if the heading is not understood.

    ``unit_below`` is the column's cell in a row of units, if the table has one.

    Examples
    --------
    >>> interpret_heading("Vapor Mass Flow", "lb/hr"), interpret_heading("VFRAC")
    (('vapour_flow', 'lb/hr'), ('vapour_plain_fraction', ''))
    """
    for words, own_unit in _ways_to_split(heading):
        # What stands in a unit's place may be a qualifier instead, as in "Vapour fraction [mass]".
        in_place_of_unit = [tidy_unit(own_unit), tidy_unit(unit_below)]
        description = " ".join([words, *filter(is_qualifier, in_place_of_unit)])
        unit = next((text for text in in_place_of_unit if text and not is_qualifier(text)), "")
        if name := _column_name(description, unit):
            if name.endswith("fraction") and re.fullmatch(_OUR_FRACTION_NAME, words):
                name = name.replace("plain_", "")
            return name, _implied_unit(name, unit, description)
    return None, ""


def _ways_to_split(heading: str) -> Iterator[tuple[str, str]]:
    """Yield each way in which a heading may be some words and a unit, with the likeliest first."""
    text = tidy_heading(heading)
    for ending, unit in _UNIT_OF_ENDING.items():
        if text.endswith("_" + ending):
            yield text.removesuffix("_" + ending), unit
    if two_brackets := re.fullmatch(_TWO_BRACKETS, text):
        yield two_brackets[1], two_brackets[2]
    yield split_heading(text)
    for gap in list(re.finditer(_WORD_GAP, text))[:_MAX_WORDS_BEFORE_UNIT]:
        if is_unit(text[gap.end() :]):
            yield text[: gap.start()], text[gap.end() :]


def _implied_unit(name: str, unit: str, description: str) -> str:
    """Return the unit of a column, with what its heading leaves unsaid or abbreviates put in."""
    if not unit and name.endswith("fraction") and re.search(_PERCENT_WORD, _folded(description)):
        return "%"
    if not unit and name.endswith("molar_mass"):
        return "kg/kmol"
    if unit == "P" and name.endswith("viscosity"):
        return "poise"
    return unit


def _column_name(description: str, unit: str) -> str | None:
    """Return the name of the column that some words and a unit describe, or None."""
    quantity, qualifiers = _quantity_and_qualifiers(description, unit)
    if quantity is None:
        return None
    phases = qualifiers.intersection(PHASES)
    if qualifiers & {"water", "light"}:
        phases.discard("liquid")  # as in "light liquid"
    bases = qualifiers & {"mass", "mole"}
    if len(phases) > 1 or len(bases) > 1:
        return None
    part = phases.pop() if phases else "total"
    basis = bases.pop() if bases else ""

    if quantity in ("quality", "vapour_share") and part in ("total", "vapour"):
        if quantity == "quality" and not basis:
            basis = "mass"
        return _fraction_name("vapour", basis, unit)
    if quantity == "fraction":
        return _fraction_name(part, basis, unit)
    if "share" in qualifiers or (quantity == "flow" and not qualifiers):
        return None
    return _name_by_unit(quantity, part, basis, unit)


def _quantity_and_qualifiers(description: str, unit: str) -> tuple[str | None, set[str]]:
    folded = re.sub(_FRACTION_TWICE, r"\1\2", _folded(description))
    if heading := _QUALIFIED_QUANTITY.fullmatch(folded):
        quantity = next(name for name in _QUANTITY_WORDS if heading[name])
        return quantity, _qualifiers_in(heading["before"]) | _qualifiers_in(heading["after"])
    if is_qualifier(description):  # "Vapour [kg/h]" is a flow, and "Vapour wt%" a fraction
        qualifiers = _qualifiers_in(folded)
        if unit or not qualifiers.isdisjoint(PHASES):
            return ("fraction" if "share" in qualifiers else "flow"), qualifiers
    return None, set()


def _fraction_name(part: str, basis: str, unit: str) -> str | None:
    if "mol" in unit.lower():
        basis = "mole"
    name = f"{part}_{_FRACTION_BY_BASIS[basis]}"
    return name if name in COLUMNS and not re.search(_BY_VOLUME, unit) else None


def _name_by_unit(quantity: str, part: str, basis: str, unit: str) -> str | None:
    """Return a column's name. Whatever the words say, its unit tells a heat from an enthalpy and mass from moles."""
    names = _possible_names(quantity, part)
    for name in names:
        if unit and is_unit_of(unit, COLUMNS[name].kind):
            return name
    if not names or _can_be_passed_over(quantity, part, basis, unit):
        return None
    return names[0]  # its cells will then be refused, unless they have units of their own


def _possible_names(quantity: str, part: str) -> list[str]:
    if quantity in ("heat", "enthalpy"):
        return [quantity, "heat", "enthalpy", "molar_enthalpy"] if part == "total" else []
    if quantity == "flow":
        return [f"{part}_flow", f"{part}_moles"]
    if quantity in COLUMNS:  # one that belongs to no phase, though a simulator may list it under the liquid
        is_listed_under_liquid = quantity in ("surface_tension", "critical_pressure") and part in ("liquid", "light")
        return [quantity] if part == "total" or is_listed_under_liquid else []
    return [name for name in (f"{part}_{quantity}", f"{part}_molar_{quantity}") if name in COLUMNS]


def _can_be_passed_over(quantity: str, part: str, basis: str, unit: str) -> bool:
    """Return whether a table can do without a column whose unit is missing or does not suit it."""
    if quantity == "molar_mass":
        return bool(unit)  # without one, it is in kg/kmol
    if basis == "mole" or part == "light" or (quantity == "flow" and part == "total"):
        return True
    return is_unit(unit) and (quantity == "flow" or "mol" in unit.lower())  # such as a flow by volume
