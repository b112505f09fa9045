"""Unit spellings, and their size in SI.

A closed list, read as the trade writes it: everything after the first slash divides, "mK" is metre
kelvin, and "C" is never a coulomb. The tests check every factor against pint.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

from condsize.spec.numbers import Unreadable

Dimension = tuple[int, ...]  # powers of kg, m, s, K and mol

INCH, FOOT, POUND, BTU, KCAL = 0.0254, 0.3048, 0.45359237, 1055.05585262, 4186.8
GALLON, PSI, KGF_CM2, ATMOSPHERE = 231 * INCH**3, POUND * 9.80665 / INCH**2, 98066.5, 101325.0
IMPERIAL_GALLON, MERCURY, WATER = 4.54609e-3, 133322.387415, 9806.65  # the last two in Pa for a metre

MASS, LENGTH, TIME, KELVIN = (1, 0, 0, 0, 0), (0, 1, 0, 0, 0), (0, 0, 1, 0, 0), (0, 0, 0, 1, 0)
VOLUME, ENERGY, POWER, PRESSURE = (0, 3, 0, 0, 0), (1, 2, -2, 0, 0), (1, 2, -3, 0, 0), (1, -1, -2, 0, 0)
VOLUME_FLOW, VISCOSITY, FORCE = (0, 3, -1, 0, 0), (1, -1, -1, 0, 0), (1, 1, -2, 0, 0)
AMOUNT, MOLAR_FLOW = (0, 0, 0, 0, 1), (0, 0, -1, 0, 1)
# Moles of ideal gas at one atmosphere: in a cubic metre at 0 °C and at 15 °C, and in a cubic foot at 60 °F.
NORMAL_M3, STANDARD_M3, STANDARD_FT3 = (
    ATMOSPHERE * volume / (8.314462618 * kelvin)
    for volume, kelvin in ((1, 273.15), (1, 288.15), (FOOT**3, 519.67 / 1.8))
)
WATER_MOLAR_MASS = 0.018015268  # kg/mol


@dataclass(frozen=True)
class Unit:
    factor: float
    dimension: Dimension
    is_us_customary: bool = False  # US customary, with which a comma groups thousands


def _atoms(dimension: Dimension, metric: dict[str, float], us: dict[str, float]) -> dict[str, Unit]:
    return {
        name: Unit(factor, dimension, table is us)
        for table in (metric, us)
        for names, factor in table.items()
        for name in names.split()
    }


NAMED_UNITS: dict[str, Unit] = {
    **_atoms(
        LENGTH,
        {
            "m metre metres meter meters": 1,
            "cm centimetre centimetres centimeter centimeters": 0.01,
            "dm": 0.1,
            "mm millimetre millimetres millimeter millimeters": 1e-3,
            "um μm micron microns": 1e-6,
        },
        {"in inch inches": INCH, "ft foot feet": FOOT, "mil mils thou": INCH / 1000},
    ),
    **_atoms(
        MASS,
        {"kg kgs kilogram kilograms": 1, "g": 1e-3, "t te tonne tonnes": 1000},
        {
            "lb lbm lbs pound pounds": POUND,
            "klb": 1000 * POUND,
            "MMlb": 1e6 * POUND,
            "shortton": 2000 * POUND,
            "longton": 2240 * POUND,
        },
    ),
    **_atoms(TIME, {"s sec second": 1, "min mins minute": 60, "h hr hrs hour": 3600, "day": 86400}, {}),
    **_atoms(KELVIN, {"K kelvin C celsius centigrade": 1}, {"F fahrenheit R rankine": 5 / 9}),
    **_atoms(
        VOLUME,
        {"l L litre litres liter liters": 1e-3, "ml": 1e-6, "cc": 1e-6},
        {"gal gallon gallons usgal": GALLON, "impgal": IMPERIAL_GALLON, "bbl": 42 * GALLON},
    ),
    **_atoms(
        ENERGY,
        {
            "J": 1,
            "kJ": 1e3,
            "MJ": 1e6,
            "GJ": 1e9,
            "cal": KCAL / 1000,
            "kcal": KCAL,
            "Mcal": 1e3 * KCAL,
            "Gcal": 1e6 * KCAL,
        },
        {"Btu": BTU, "kBtu": 1e3 * BTU, "MMBtu": 1e6 * BTU},
    ),
    **_atoms(
        POWER,
        {"W watt watts": 1, "mW": 1e-3, "kW kilowatt kilowatts": 1e3, "MW megawatt megawatts": 1e6, "GW": 1e9},
        {
            "TR RT USRT": 12000 * BTU / 3600,
            "MBH": 1000 * BTU / 3600,
            "Btuh": BTU / 3600,
            "MMBtuh": 1e6 * BTU / 3600,
            "hp": 550 * FOOT * POUND * 9.80665,
        },
    ),
    **_atoms(
        PRESSURE,
        {
            "Pa pascal pascals": 1,
            "mPa": 1e-3,
            "uPa μPa": 1e-6,
            "hPa mbar millibar millibars": 100,
            "kPa kilopascal kilopascals": 1e3,
            "MPa": 1e6,
            "GPa": 1e9,
            "bar bars": 1e5,
            "atm atmosphere atmospheres": ATMOSPHERE,
            "at ksc": KGF_CM2,
            "torr": ATMOSPHERE / 760,
            "mtorr": ATMOSPHERE / 760e3,
            **{f"{name}Hg": MERCURY * size for name, size in (("m", 1), ("cm", 0.01), ("mm", 1e-3), ("um", 1e-6))},
            **{f"{name}H2O": WATER * size for name, size in (("m", 1), ("cm", 0.01), ("mm", 1e-3))},
        },
        {
            "psi": PSI,
            "ksi": 1e3 * PSI,
            "psf": PSI / 144,
            "inHg": MERCURY * INCH,
            "ftH2O": WATER * FOOT,
            "inH2O": WATER * INCH,
        },
    ),
    **_atoms(
        VOLUME_FLOW,
        {"lpm": 1e-3 / 60, "lps": 1e-3, "lph": 1e-3 / 3600, "cmh": 1 / 3600, "cumec cumecs": 1, "mld": 1e3 / 86400},
        {
            "gpm usgpm": GALLON / 60,
            "igpm": IMPERIAL_GALLON / 60,
            "gph": GALLON / 3600,
            "gpd": GALLON / 86400,
            "mgd": 1e6 * GALLON / 86400,
            "bpd": 42 * GALLON / 86400,
            "cfs cusec cusecs": FOOT**3,
            "cfm": FOOT**3 / 60,
            "cfh": FOOT**3 / 3600,
        },
    ),
    **_atoms(
        AMOUNT,
        {"mol mole gmol": 1, "kmol kmole kgmol kgmole": 1e3, "ncm": NORMAL_M3, "scm": STANDARD_M3},
        {"lbmol lbmole": 1e3 * POUND, "scf": STANDARD_FT3, "MMscf": 1e6 * STANDARD_FT3},
    ),
    **_atoms(MOLAR_FLOW, {}, {"scfm": STANDARD_FT3 / 60, "scfh": STANDARD_FT3 / 3600}),
    **_atoms(VISCOSITY, {"cP centipoise": 1e-3, "poise": 0.1}, {}),
    **_atoms(
        FORCE, {"N": 1, "mN": 1e-3, "kN": 1e3, "dyn dyne dynes": 1e-5, "kgf kp": 9.80665}, {"lbf": POUND * 9.80665}
    ),
    **_atoms(
        (1, 0, -1, 0, 0),
        {"tph": 1000 / 3600, "tpd": 1000 / 86400, "kgph": 1 / 3600},
        {"pph": POUND / 3600, "kpph": POUND / 3.6},
    ),
    **_atoms((0, 1, -1, 0, 0), {}, {"fps": FOOT}),
}
_FOLDED: dict[str, list[str]] = {}
for _name in NAMED_UNITS:
    _FOLDED.setdefault(_name.lower(), []).append(_name)

_AMBIGUOUS = {
    r"\bm ?btu": 'MBtu is a thousand Btu to some and a million to others. Write "kBtu/h" or "MMBtu/h".',
    r"\bm ?lb": 'Mlb is a thousand pounds to some and a million to others. Write "klb/h" or "MMlb/h".',
    r"\btons? ?/": 'a ton is 907, 1000 or 1016 kg. Write "t/h" for tonnes, or "short ton/h" or "long ton/h".',
}
_HEIGHTS = {"millimet": "mm", "centimet": "cm", "met": "m", "inch": "in", "feet": "ft", "foot": "ft", "micron": "um"}
_HEIGHT = r"\b(mm|cm|um|m|ft|in)[ .-]*(?:of )?\(?"
# Phrases, and the atoms that they stand for, in the order in which they are replaced.
_PHRASES = (
    ("\"|''", " in "),
    ("'", " ft "),
    ("#", "lb"),
    (r"\bper\b", "/"),
    (r"\bμm", "um"),
    *((rf"\b{word}(?:re|er|e)?s?\b", short) for word, short in _HEIGHTS.items()),
    (_HEIGHT + r"(?:H2O|W\.?[CGS]|Aq|CE|water(?: column| gauge)?|head(?: of water)?)\b\)?", r"\1H2O"),
    (_HEIGHT + r"(?:Hg|mercury)\b\)?", r"\1Hg"),
    (r"\b(lb|kg)[ -]mol", r"\1mol"),
    (r"\bgm?[ -]?mole?\b(?<!gmol)", "mol"),
    (r"\b(?:gm|grams?)\b", "g"),
    (r"\b(?:MM|million) ?scf", "MMscf"),
    (r"\bMMscfh\b", "MMscf/h"),
    (r"scfd\b", "scf/day"),
    (r"\b([NS])m\^?3", r"\1cm"),
    (r"\b(?:MM|million) ?(Btu|lb)", r"MM\1"),
    (r"\b(?:MM|million) ?kcal", "Gcal"),
    (r"\b(?:metric ton(?:ne)?s?|mt(?= ?/))", "t"),
    (r"\b(short|long) tons?", r"\1ton"),
    (r"\bU\.?S\.? ?(?=g|RT)", ""),
    (r"\b(?:imp(?:erial)?|UK)\.? ?gpm", "igpm"),
    (r"\b(?:imp(?:erial)?|UK)\.? ?gal(?:lons?)?", "impgal"),
    (r"/ ?d\b", "/day"),
    (r"(?-i:\bM[Ll]) ?/ ?day", "mld"),
    (r"(?-i:\bMN) ?/ ?m\^?2", "MPa"),
    (r"\b([kM]W) ?\(?th?\)?$", r"\1"),
    (r"°|(?<![a-z])(?:delta[ _]?)?deg(?:rees?)?[ ._]?|\bo(?=[CF]\b)|Δ", " "),
    (r"\( *([CFK]) ?/ ?(ft|in|m) *\)$", r" \1 \2-1"),  # a gradient, in a conductivity
    (r"\b(?:sq|square)\.? ?(ft|mm|cm|m|in)\b", r"\g<1>2"),
    (r"\b(?:cu|cubic)\.? ?(ft|cm|m|in)\b", r"\g<1>3"),
)


def _atom(name: str) -> Unit | None:
    """Any letter case will do; where two units differ only by it, the first letter decides."""
    options = _FOLDED.get(name.lower(), [])
    return NAMED_UNITS[min(options, key=lambda option: option[0] != name[0])] if options else None


def _unglue(word: str, depth: int = 0) -> list[Unit] | None:
    """Split a word such as "kgK" into units."""
    if unit := _atom(word):
        return [unit]
    for cut in range(min(len(word) - 1, 5), 0, -1):
        if depth < 2 and (head := _atom(word[:cut])) and (tail := _unglue(word[cut:], depth + 1)):
            return [head, *tail]
    return None


@lru_cache(maxsize=512)
def parse_unit(text: str) -> Unit:
    """The unit that a tidied spelling such as "W/m2K" or "h ft2 F/Btu" stands for."""
    if text in NAMED_UNITS:
        return NAMED_UNITS[text]
    spelled = text
    if not all(
        re.sub("[23]K?$", "", part) in NAMED_UNITS for part in text.split("/")
    ):  # the plain ones need none of this
        for pattern, atoms in _PHRASES:
            spelled = re.sub(pattern, atoms, spelled, flags=re.IGNORECASE)
        for pattern, why in _AMBIGUOUS.items():
            if re.search(pattern, spelled, re.IGNORECASE):
                raise Unreadable(f"is ambiguous: {why}")
    factor, dimension, us = 1.0, [0, 0, 0, 0, 0], False
    for side, part in enumerate(spelled.replace("**", "^").split("/")):
        position = 0
        part = re.sub(r"[()·⋅*×.]|-(?!\d)", " ", part.removeprefix("1") if side == 0 else part).strip()
        while position < len(part):
            match = re.compile(r"(?i)((?:mm|cm|m|ft|in)H2O|[a-zμ]+)(?:\^?(-?[1-4]))? *").match(part, position)
            units = _unglue(match[1]) if match else None
            if not match or not units:
                raise Unreadable("has a unit that is not known.")
            position = match.end()
            for unit in units:
                power = (int(match[2] or 1) if unit is units[-1] else 1) * (-1 if side else 1)
                factor, us = factor * unit.factor**power, us or unit.is_us_customary
                dimension = [have + power * add for have, add in zip(dimension, unit.dimension, strict=True)]
    return Unit(factor, tuple(dimension), us)
