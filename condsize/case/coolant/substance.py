"""What the coolant is: its name, concentration and properties."""

from __future__ import annotations

import re

import numpy as np

from condsize.arrays import Array
from condsize.case.fluid.state import note_absolute
from condsize.case.moles import MOLAR, in_moles, scratch_reader, weigh
from condsize.case.reader import Reader
from condsize.names import fold_name, quote
from condsize.properties.coolant import (
    COOLANT_PROPERTIES,
    COOLANTS,
    Coolant,
    CoolantKind,
    LiquidData,
    air_data,
    concentration_range,
    coolant_data,
    liquid_data,
    resolve_coolant,
)
from condsize.properties.fluid import Fluid
from condsize.properties.gas import gas_named
from condsize.properties.naming import resolve_fluid
from condsize.spec.barometer import ALTITUDE_KEY, BAROMETER_KEY, barometer_offset
from condsize.spec.numbers import Unreadable
from condsize.spec.units import ATMOSPHERE, WATER_MOLAR_MASS
from condsize.spec.values import read_value
from condsize.spec.words import unknown_choice_error

_AIR = ("air", "ambientair", "dryair")
_CONCENTRATIONS = ("coolant.concentration", "coolant.volume_concentration")
# In kg/mol. Sea salt's is the mean of its ions', as TEOS-10 has it.
_SOLUTES = {"MITSW": 0.0314038, "MEG": 0.062068, "MPG": 0.076094, "MCA": 0.110984, "MNA": 0.058443}
_BASIS = r"(?:mass|weight|wt\.?|volume|vol\.?|w/w|v/v|m/m)"
_SHARE = re.compile(
    rf"(?i)(?<![\d.,])(?<!cacl)\d+(?:[.,]\d+)? ?(?:(?:{_BASIS}[ -]?)?(?:%|per ?cent|pct)"
    rf"(?: ?\(?(?:by )?{_BASIS}(?![a-z])\)?)?|g/kg|ppt|ppm|psu|‰)"
)


def read_coolant(reader: Reader) -> Coolant:
    overrides = {
        name.rpartition(".")[2]: reader.number(name, np.nan) for name in reader.keys_under("coolant.properties")
    }
    pressure = float(np.nan_to_num(reader.number("coolant.pressure", 3e5)[0], nan=3e5))
    note_absolute(reader, "coolant.pressure")
    given = reader.text("coolant.name")
    if is_air_cooled(reader):
        return _air(reader, given, overrides)
    message = "coolant.properties.density = {density:density} is too low for a liquid. Check its unit."
    reader.add_fault(
        "out-of-range", overrides.get("density", np.inf) < 200, message, density=overrides.get("density", 0.0)
    )
    if all(key in overrides for key in COOLANT_PROPERTIES):
        return Coolant("", given or "user-defined coolant", None, overrides, pressure)
    unknown = Coolant("", "", None, {key: np.full(1, np.nan) for key in COOLANT_PROPERTIES}, pressure)
    if reader.is_unreadable("coolant.name", *_CONCENTRATIONS):
        return unknown
    if not given:
        reader.assumptions.append("The coolant is water, since coolant.name is not given.")
    name, share = _name_and_share(given or "water")
    kind = resolve_coolant(name)
    if kind is None or _is_neat(reader, kind, share):
        return _chemical(reader, given, kind.name if kind else name, overrides, pressure) or unknown
    if not kind.is_solution:
        reader.refuse(
            [*_CONCENTRATIONS, *["coolant.name"] * bool(share)],
            "gives a concentration, but the coolant is water. Name the solution.",
        )
        return Coolant(kind.name, kind.name, coolant_data("Water", pressure), overrides, pressure)
    chosen = _solution(reader, kind, name, share)
    if chosen is None:
        return unknown
    table, fraction = chosen
    label = f"{kind.name}, {100 * fraction:.4g} % by {'mass' if table == kind.by_mass else 'volume'}"
    return Coolant(kind.name, label, coolant_data(table, fraction), overrides, pressure)


def is_air_cooled(reader: Reader) -> bool:
    return reader.text("condenser.type") == "air-cooled"


def _air(reader: Reader, given: str, overrides: dict[str, Array]) -> Coolant:
    if given and fold_name(given) not in _AIR:
        reader.problems.append(f'coolant.name = {quote(given)} contradicts condenser.type = "air-cooled". Remove one.')
    reader.refuse(list(_CONCENTRATIONS), "has no place with air. Remove it.")
    reader.allow_only_one("coolant.pressure", ALTITUDE_KEY)
    site = ATMOSPHERE + np.ravel(barometer_offset(reader.values))[0]
    pressure = float(np.nan_to_num(reader.number("coolant.pressure", site)[0], nan=ATMOSPHERE))
    if not reader.has("coolant.pressure", ALTITUDE_KEY, BAROMETER_KEY):
        reader.assumptions.append("The air is dry and at sea level, since coolant.altitude is not given.")
    return Coolant("air", "air", air_data(pressure), overrides, pressure)


def _is_neat(reader: Reader, kind: CoolantKind, in_name: str | None) -> bool:
    stated = any(np.all(reader.number(key, 0) == 1) for key in _CONCENTRATIONS)
    return "glycol" in kind.name and (stated or bool(in_name and re.match(r"100(?![\d.,])", in_name)))


def _chemical(reader: Reader, given: str, name: str, overrides: dict[str, Array], pressure: float) -> Coolant | None:
    """Any liquid that is not water or one of its solutions."""
    neat = "glycol" in name and resolve_coolant(name)
    found = None if fold_name(name) in (*_AIR, "glycol", "brackish") else resolve_fluid(name if neat else given)
    if found is None:
        reader.problems.append(f"coolant.name = {quote(given)} {_not_known(name)}")
        return None
    if not neat:
        why = "is not known for this liquid. Remove it if the liquid is neat; otherwise give [coolant.properties]."
        reader.refuse(list(_CONCENTRATIONS), why)
    try:
        label = Fluid.named(found).label.replace("steam", "water")
        coolant = Coolant(f"neat {label}", label, liquid_data(found), overrides, pressure)
    except LookupError as error:
        reader.problems.append(f"coolant.name = {quote(given)}: {error}. Give all four [coolant.properties].")
        return None
    reader.assumptions.append(f"The coolant is neat {label}, and stays liquid.")
    return coolant


def coolant_molar_mass(reader: Reader) -> float:
    """NaN for a coolant of the user's own, and for a solution that is given by volume."""
    coolant = read_coolant(reader)
    if not coolant.is_liquid:
        return gas_named("Air").molar_mass
    if isinstance(coolant.data, LiquidData):
        return coolant.data.molar_mass
    name, share = _name_and_share(reader.text("coolant.name") or "water")
    kind = resolve_coolant(name)
    if kind is None or not (coolant.data or reader.has("coolant.name")):
        return np.nan
    if not kind.is_solution:
        return WATER_MOLAR_MASS
    table, fraction = _solution(reader, kind, name, share) or ("", np.nan)
    return 1 / (fraction / _SOLUTES.get(table, np.nan) + (1 - fraction) / WATER_MOLAR_MASS)


def _name_and_share(given: str) -> tuple[str, str | None]:
    """ "30 wt% aqueous ethylene glycol" is ("ethylene glycol", "30 wt%")."""
    if resolve_coolant(given):
        return given, None
    text = re.sub(
        r"(?i)^INCOMP::(\w+)(?:\[(0?\.\d+)\])?", lambda m: m[1] + (f" {100 * float(m[2]):g}%" if m[2] else ""), given
    )
    text = _with_per_cent(text)
    shares = list(_SHARE.finditer(text))
    if len(shares) > 1:  # "30 % glycol, 70 % water"
        text = re.sub(rf"(?i)(?:{_SHARE.pattern.removeprefix('(?i)')}) ?water\b", "", text, count=1)
        shares = list(_SHARE.finditer(text))
    share = shares[0][0] if len(shares) == 1 else None
    text = text.replace(share, " ") if share else text
    if (
        share
        and not re.search(_BASIS, re.sub("(?i)per ?cent", "", share))
        and (basis := re.search(rf"(?i)\b(by )?{_BASIS}$", text.strip(" )")))
    ):
        share, text = f"{share} {basis[0]}", text.replace(basis[0], " ")
    if resolve_coolant(text):
        return text, share
    return re.sub(r"(?i)\b(aqueous|aq|solution|mixture|mix|brine|in|and|with|of|at|water|h2o)\b", " ", text), share


def _with_per_cent(text: str) -> str:
    """For "MEG 30", and for parts of a hundred whose order is plain, as in "water/MEG 70/30" or "50:50 EG"."""
    if parts := re.search(r"(?<![\d.,])(\d\d?) ?%? ?[/:] ?(\d\d?)(?![\d.,])( ?%)?", text):
        before, water, after = re.sub("(?i)h2o", "water", text.replace(parts[0], " ")).lower().partition("water")
        if int(parts[1]) + int(parts[2]) == 100 and (water or parts[1] == parts[2]):
            solute_first = re.search("[a-z]", before) and not re.search(r"(?i)\bin\b", before)
            if solute_first or parts[1] == parts[2] or re.search("[a-z]", after):
                return text.replace(parts[0], f" {parts[1 if solute_first else 2]}% ")
    return re.sub(r"(?i)(?:(?<=\w)[ -]|(?<=[ep]g))(\d\d)$", r" \1%", text)


def _not_known(name: str) -> str:
    if fold_name(name) in _AIR:
        return 'needs an air-cooled unit. Under [condenser] write type = "air-cooled".'
    if fold_name(name) == "glycol":
        return 'does not say which glycol. Write "ethylene glycol" or "propylene glycol".'
    if fold_name(name) == "brackish":
        return 'has no one salinity. Write "seawater", with a concentration such as "10 g/kg".'
    own = f"Give {', '.join(COOLANT_PROPERTIES)} under [coolant.properties], name a liquid chemical, or choose from"
    return str(unknown_choice_error(name, [kind.name for kind in COOLANTS], own))


def _solution(reader: Reader, kind: CoolantKind, name: str, in_name: str | None) -> tuple[str, float] | None:
    """CoolProp's table and the fraction in it."""
    reader.allow_only_one(*_CONCENTRATIONS)
    key = next((key for key in _CONCENTRATIONS if reader.has(key)), None)
    if in_name:
        reader.refuse(list(_CONCENTRATIONS), "repeats the concentration in coolant.name. Keep one.")
        if re.fullmatch(r"(?i)[\d.,]+ ?(%|per ?cent|pct)", in_name):
            by_mass = not kind.by_volume or fold_name(name) == fold_name(kind.by_mass)  # as in CoolProp's own notation
            if not by_mass and fold_name(name) != fold_name(kind.by_volume or ""):
                reader.assumptions.append(
                    f"The {in_name} of {kind.name} is taken by volume, which is the stronger solution and the poorer "
                    'coolant. Write "%mass" if it is by mass: that freezes sooner.'
                )
            in_name += " mass" if by_mass else " vol"
        try:
            key, value = read_value(_CONCENTRATIONS[0], in_name, floats_are_si=False)
        except Unreadable as error:
            reader.problems.append(f"coolant.name holds a concentration: {error}")
            return None
        fraction = float(value)
    elif key:
        fraction = float(reader.number(key, np.nan)[0])
    elif kind.default_concentration:
        key, fraction = _CONCENTRATIONS[0], kind.default_concentration
    else:
        reader.report_missing(
            _CONCENTRATIONS[0],
            'or by volume, as "30 %vol"' + '; or "100 %mass" if it is neat' * ("glycol" in kind.name),
        )
        return None
    table = kind.by_mass if key == _CONCENTRATIONS[0] else kind.by_volume
    if table is None:
        reader.problems.append(f'coolant.concentration of {kind.name} is known only by mass. Write it as "20 %mass".')
        return None
    low, high = concentration_range(table)
    if not low - 1e-9 <= fraction <= high + 1e-9:
        reader.problems.append(
            f"coolant.concentration = {100 * fraction:g} % is beyond the data of {kind.name}. "
            f"They run from {low:.0%} to {high:.0%}"
            f"{', and there is the neat liquid at 100%' * ('glycol' in kind.name)}. "
            "For any other, give all four [coolant.properties]."
        )
        return None
    return table, fraction


def weigh_coolant(reader: Reader) -> None:
    """Before the fluid is read, which asks whether the coolant's flow is given."""
    name = "coolant.flow"
    if not in_moles(reader, name):
        return
    written = reader.written.get(MOLAR[name], "")
    if (
        written
        and not reader.is_unreadable(MOLAR[name])
        and not re.search("(?i)mol", written)
        and not is_air_cooled(reader)
    ):
        reader.problems.append(
            f"{name} = {quote(written)} is a standard volume of gas, and the coolant is a liquid. "
            'Write its own volume, as in "100 m3/h", or its mass or moles.'
        )
    look = scratch_reader(reader)
    mass = coolant_molar_mass(look)
    weigh(reader, name, mass, "" if look.problems else "name water, or a solution with its concentration by mass.")
