"""This module reads a liquid coolant: water, one of its solutions, a neat chemical, or a liquid of the user's own."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array
from condsize.case.coolant.names import split_name_and_concentration
from condsize.case.pressure import note_if_taken_as_absolute
from condsize.case.reader import Reader
from condsize.names import fold_name, quote
from condsize.properties.coolant import (
    COOLANT_PROPERTIES,
    COOLANTS,
    Coolant,
    CoolantKind,
    LiquidData,
    concentration_range,
    coolant_data,
    liquid_data,
    resolve_coolant,
)
from condsize.properties.fluid import Fluid
from condsize.properties.naming import resolve_fluid
from condsize.spec.numbers import Unreadable
from condsize.spec.units import WATER_MOLAR_MASS
from condsize.spec.values import read_value
from condsize.spec.words import unknown_choice_error

DEFAULT_COOLANT_PRESSURE = 3e5  # Pa, absolute
MIN_LIQUID_DENSITY = 200  # kg/m³
_ROUND_OFF = 1e-9  # of a concentration, so that one at the end of its table is accepted

_BY_MASS_KEY = "coolant.concentration"
_BY_VOLUME_KEY = "coolant.volume_concentration"
CONCENTRATION_KEYS = (_BY_MASS_KEY, _BY_VOLUME_KEY)

AIR_NAMES = ("air", "ambientair", "dryair")  # as ``fold_name`` writes them

# Names that are understood but are not those of one liquid, with the rest of the message for each.
_NOT_ONE_LIQUID = {
    **dict.fromkeys(AIR_NAMES, 'needs an air-cooled unit. Under [condenser] write type = "air-cooled".'),
    "glycol": 'does not say which glycol. Write "ethylene glycol" or "propylene glycol".',
    "brackish": 'has no one salinity. Write "seawater", with a concentration such as "10 g/kg".',
}

# The molar mass of the solute [kg/mol] in each of CoolProp's solutions by mass. That of sea salt is the mean of its
# ions', as TEOS-10 has it.
_SOLUTE_MOLAR_MASSES = {"MITSW": 0.0314038, "MEG": 0.062068, "MPG": 0.076094, "MCA": 0.110984, "MNA": 0.058443}


class _Concentration(NamedTuple):
    """CoolProp's name for a solution's table, and the solute's fraction [-] by mass or volume, as that table has it."""

    table: str
    fraction: float


def read_property_overrides(reader: Reader) -> dict[str, Array]:
    """Return the constant properties that ``[coolant.properties]`` gives, in SI units, by their undotted names."""
    return {key.rpartition(".")[2]: reader.number(key, np.nan) for key in reader.keys_under("coolant.properties")}


def read_liquid_coolant(reader: Reader) -> Coolant:
    """Return the liquid that the spec names, or water by default. After a mistake its properties are NaN."""
    overrides = read_property_overrides(reader)
    given_pressure = reader.number("coolant.pressure", DEFAULT_COOLANT_PRESSURE)[0]
    pressure = float(np.nan_to_num(given_pressure, nan=DEFAULT_COOLANT_PRESSURE))
    note_if_taken_as_absolute(reader, "coolant.pressure")
    if (density := overrides.get("density")) is not None:
        message = "coolant.properties.density = {density:density} is too low for a liquid. Check its unit."
        reader.add_fault("out-of-range", density < MIN_LIQUID_DENSITY, message, density=density)

    if all(key in overrides for key in COOLANT_PROPERTIES):
        label = reader.text("coolant.name") or "user-defined coolant"
        return Coolant(name="", label=label, data=None, overrides=overrides, pressure=pressure)
    if coolant := _read_named_liquid(reader, overrides, pressure):
        return coolant
    unknown = {key: np.full(1, np.nan) for key in COOLANT_PROPERTIES}
    return Coolant(name="", label="", data=None, overrides=unknown, pressure=pressure)


def _read_named_liquid(reader: Reader, overrides: dict[str, Array], pressure: float) -> Coolant | None:
    """Return the tabulated liquid that ``coolant.name`` names, at this pressure [Pa]; None after a mistake."""
    if reader.is_unreadable("coolant.name", *CONCENTRATION_KEYS):
        return None
    written = reader.text("coolant.name")
    if not written:
        reader.assumptions.append("The coolant is water, since coolant.name is not given.")
    name, concentration_in_name = split_name_and_concentration(written or "water")
    liquid = resolve_coolant(name)
    if liquid is None:
        return _read_neat_chemical(reader, name, overrides, pressure)
    if _is_neat_glycol(reader, liquid, concentration_in_name):
        return _read_neat_chemical(reader, liquid.name, overrides, pressure)

    if liquid.is_solution:
        concentration = _read_concentration(reader, liquid, name, concentration_in_name)
        if concentration is None:
            return None
        basis = "mass" if concentration.table == liquid.by_mass else "volume"
        label = f"{liquid.name}, {100 * concentration.fraction:.4g} % by {basis}"
        data = coolant_data(concentration.table, concentration.fraction)
    else:
        keys = [*CONCENTRATION_KEYS, "coolant.name"] if concentration_in_name else list(CONCENTRATION_KEYS)
        reader.refuse(keys, "gives a concentration, but the coolant is water. Name the solution.")
        label = liquid.name
        data = coolant_data("Water", pressure)
    return Coolant(name=liquid.name, label=label, data=data, overrides=overrides, pressure=pressure)


def _is_neat_glycol(reader: Reader, liquid: CoolantKind, concentration_in_name: str | None) -> bool:
    """Return whether the coolant is a glycol at 100 %, which lies beyond the tables of its solutions."""
    if "glycol" not in liquid.name:
        return False
    key_says_neat = any(np.all(reader.number(key, 0) == 1) for key in CONCENTRATION_KEYS)
    return key_says_neat or bool(concentration_in_name and re.match(r"100(?![\d.,])", concentration_in_name))


def _read_neat_chemical(reader: Reader, name: str, overrides: dict[str, Array], pressure: float) -> Coolant | None:
    """Return a liquid that is not water or one of its solutions, at this pressure [Pa]; None after a mistake.

    ``name`` is ``coolant.name`` without any concentration.
    """
    written = reader.text("coolant.name")
    if why := _NOT_ONE_LIQUID.get(fold_name(name)):
        reader.problems.append(f"coolant.name = {quote(written)} {why}")
        return None
    is_neat_glycol = "glycol" in name and resolve_coolant(name) is not None
    chemical = resolve_fluid(name if is_neat_glycol else written)
    if chemical is None:
        remedy = (
            f"Give {', '.join(COOLANT_PROPERTIES)} under [coolant.properties], name a liquid chemical, or choose from"
        )
        error = unknown_choice_error(name, [liquid.name for liquid in COOLANTS], remedy)
        reader.problems.append(f"coolant.name = {quote(written)} {error}")
        return None
    if not is_neat_glycol:
        why = "is not known for this liquid. Remove it if the liquid is neat; otherwise give [coolant.properties]."
        reader.refuse(list(CONCENTRATION_KEYS), why)
    try:
        label = Fluid.named(chemical).label.replace("steam", "water")
        data = liquid_data(chemical)
    except LookupError as error_in_tables:
        reader.problems.append(
            f"coolant.name = {quote(written)}: {error_in_tables}. Give all four [coolant.properties]."
        )
        return None
    reader.assumptions.append(f"The coolant is neat {label}, and stays liquid.")
    return Coolant(name=f"neat {label}", label=label, data=data, overrides=overrides, pressure=pressure)


def _read_concentration(
    reader: Reader, solution: CoolantKind, name: str, concentration_in_name: str | None
) -> _Concentration | None:
    """Return a solution's table and its concentration in that table; None after a mistake."""
    stated = _stated_concentration(reader, solution, name, concentration_in_name)
    if stated is None:
        return None
    key, fraction = stated
    table = solution.by_mass if key == _BY_MASS_KEY else solution.by_volume
    if table is None:
        reader.problems.append(
            f'coolant.concentration of {solution.name} is known only by mass. Write it as "20 %mass".'
        )
        return None
    low, high = concentration_range(table)
    if not low - _ROUND_OFF <= fraction <= high + _ROUND_OFF:
        or_neat = ", and there is the neat liquid at 100%" if "glycol" in solution.name else ""
        reader.problems.append(
            f"coolant.concentration = {100 * fraction:g} % is beyond the data of {solution.name}. "
            f"They run from {low:.0%} to {high:.0%}{or_neat}. For any other, give all four [coolant.properties]."
        )
        return None
    return _Concentration(table, fraction)


def _stated_concentration(
    reader: Reader, solution: CoolantKind, name: str, concentration_in_name: str | None
) -> tuple[str, float] | None:
    """Return the key that shows a concentration's basis, and its fraction [-]: from the name, a key or the default."""
    reader.allow_only_one(*CONCENTRATION_KEYS)
    if concentration_in_name:
        reader.refuse(list(CONCENTRATION_KEYS), "repeats the concentration in coolant.name. Keep one.")
        text = _with_basis(reader, solution, name, concentration_in_name)
        try:
            key, value = read_value(_BY_MASS_KEY, text, floats_are_si=False)
        except Unreadable as error:
            reader.problems.append(f"coolant.name holds a concentration: {error}")
            return None
        return key, float(value)
    for key in filter(reader.has, CONCENTRATION_KEYS):
        return key, float(reader.number(key, np.nan)[0])
    if solution.default_concentration:
        return _BY_MASS_KEY, solution.default_concentration
    or_neat = '; or "100 %mass" if it is neat' if "glycol" in solution.name else ""
    reader.report_missing(_BY_MASS_KEY, f'or by volume, as "30 %vol"{or_neat}')
    return None


def _with_basis(reader: Reader, solution: CoolantKind, name: str, concentration: str) -> str:
    """Return the text of a concentration from the coolant's name, with a basis added if it is a bare per cent.

    A salt's is by mass. So is a glycol's under CoolProp's name for its table by mass, and any other is by volume.
    """
    if not re.fullmatch(r"(?i)[\d.,]+ ?(%|per ?cent|pct)", concentration):
        return concentration
    if not solution.by_volume or fold_name(name) == fold_name(solution.by_mass):
        return f"{concentration} mass"
    if fold_name(name) != fold_name(solution.by_volume):
        reader.assumptions.append(
            f"The {concentration} of {solution.name} is taken by volume, which is the stronger solution and the poorer "
            'coolant. Write "%mass" if it is by mass: that freezes sooner.'
        )
    return f"{concentration} vol"


def liquid_molar_mass(reader: Reader) -> float:
    """Return the liquid coolant's molar mass [kg/mol]; NaN for one of the user's own or a solution given by volume."""
    coolant = read_liquid_coolant(reader)
    if isinstance(coolant.data, LiquidData):
        return coolant.data.molar_mass
    name, concentration_in_name = split_name_and_concentration(reader.text("coolant.name") or "water")
    liquid = resolve_coolant(name)
    if liquid is None or not (coolant.data or reader.has("coolant.name")):
        return np.nan
    if not liquid.is_solution:
        return WATER_MOLAR_MASS
    concentration = _read_concentration(reader, liquid, name, concentration_in_name)
    if concentration is None:
        return np.nan
    solute_molar_mass = _SOLUTE_MOLAR_MASSES.get(concentration.table, np.nan)
    return 1 / (concentration.fraction / solute_molar_mass + (1 - concentration.fraction) / WATER_MOLAR_MASS)


def check_molar_flow_is_of_liquid(reader: Reader) -> None:
    """Record a problem if the coolant's molar flow is written as a standard volume, which only a gas has."""
    written = reader.written.get("coolant.molar_flow", "")
    if written and not reader.is_unreadable("coolant.molar_flow") and not re.search("(?i)mol", written):
        reader.problems.append(
            f"coolant.flow = {quote(written)} is a standard volume of gas, and the coolant is a liquid. "
            'Write its own volume, as in "100 m3/h", or its mass or moles.'
        )
