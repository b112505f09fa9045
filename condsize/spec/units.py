"""This module parses the spelling of a unit into its size in SI and its dimension.

The units are a closed list, and are read as the trade writes them: everything after the first slash
divides, "mK" is metre kelvin, and "C" is never a coulomb. The tests check every factor against pint.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

from condsize.spec.numbers import Unreadable

Dimension: TypeAlias = tuple[int, ...]  # the powers of kg, m, s, K and mol

MASS = (1, 0, 0, 0, 0)
LENGTH = (0, 1, 0, 0, 0)
TIME = (0, 0, 1, 0, 0)
KELVIN = (0, 0, 0, 1, 0)
AMOUNT = (0, 0, 0, 0, 1)
VOLUME = (0, 3, 0, 0, 0)
VELOCITY = (0, 1, -1, 0, 0)
FORCE = (1, 1, -2, 0, 0)
ENERGY = (1, 2, -2, 0, 0)
POWER = (1, 2, -3, 0, 0)
PRESSURE = (1, -1, -2, 0, 0)
VISCOSITY = (1, -1, -1, 0, 0)
MASS_FLOW = (1, 0, -1, 0, 0)
VOLUME_FLOW = (0, 3, -1, 0, 0)
MOLAR_FLOW = (0, 0, -1, 0, 1)

_GRAVITY = 9.80665  # m/s², standard
_GAS_CONSTANT = 8.314462618  # J/mol K
WATER_MOLAR_MASS = 0.018015268  # kg/mol

INCH = 0.0254  # m
FOOT = 0.3048  # m
POUND = 0.45359237  # kg
BTU = 1055.05585262  # J, that of the International Table
KCAL = 4186.8  # J, that of the International Table
GALLON = 231 * INCH**3  # m³, the US liquid gallon
IMPERIAL_GALLON = 4.54609e-3  # m³
PSI = POUND * _GRAVITY / INCH**2  # Pa
KGF_CM2 = 98066.5  # Pa, the technical atmosphere
ATMOSPHERE = 101325.0  # Pa, the standard atmosphere
METRE_OF_MERCURY = 133322.387415  # Pa
METRE_OF_WATER = 9806.65  # Pa


def _moles_of_gas(volume: float, temperature: float) -> float:
    """Return the amount of ideal gas [mol] in a volume [m³] at one atmosphere and this temperature [K]."""
    return ATMOSPHERE * volume / (_GAS_CONSTANT * temperature)


NORMAL_M3 = _moles_of_gas(1, 273.15)  # mol in a cubic metre at 0 °C
STANDARD_M3 = _moles_of_gas(1, 288.15)  # mol in a cubic metre at 15 °C
STANDARD_FT3 = _moles_of_gas(FOOT**3, 519.67 / 1.8)  # mol in a cubic foot at 60 °F


@dataclass(frozen=True)
class Unit:
    """This record holds the size and the dimension of a unit.

    Attributes
    ----------
    factor : float
        The size of the unit in SI. For a temperature it is the size of one degree.
    dimension : tuple of int
        The powers of kg, m, s, K and mol.
    is_us_customary : bool
        Whether any part of it is a US customary unit. In a number with such a unit, a comma groups thousands.
    """

    factor: float
    dimension: Dimension
    is_us_customary: bool = False


def _units_of(dimension: Dimension, metric: dict[str, float], us_customary: dict[str, float]) -> dict[str, Unit]:
    """Return the units of one dimension by name. Each table gives sizes in SI, under names with spaces between them."""
    return {
        name: Unit(factor, dimension, is_us_customary)
        for table, is_us_customary in ((metric, False), (us_customary, True))
        for names, factor in table.items()
        for name in names.split()
    }


# The units that have a name of one word. All others are products and quotients of these.
NAMED_UNITS: dict[str, Unit] = {
    **_units_of(
        LENGTH,
        metric={
            "m metre metres meter meters": 1,
            "cm centimetre centimetres centimeter centimeters": 0.01,
            "dm": 0.1,
            "mm millimetre millimetres millimeter millimeters": 1e-3,
            "um μm micron microns": 1e-6,
        },
        us_customary={"in inch inches": INCH, "ft foot feet": FOOT, "mil mils thou": INCH / 1000},
    ),
    **_units_of(
        MASS,
        metric={"kg kgs kilogram kilograms": 1, "g": 1e-3, "t te tonne tonnes": 1000},
        us_customary={
            "lb lbm lbs pound pounds": POUND,
            "klb": 1000 * POUND,
            "MMlb": 1e6 * POUND,
            "shortton": 2000 * POUND,
            "longton": 2240 * POUND,
        },
    ),
    **_units_of(
        TIME, metric={"s sec second": 1, "min mins minute": 60, "h hr hrs hour": 3600, "day": 86400}, us_customary={}
    ),
    **_units_of(KELVIN, metric={"K kelvin C celsius centigrade": 1}, us_customary={"F fahrenheit R rankine": 5 / 9}),
    **_units_of(
        VOLUME,
        metric={"l L litre litres liter liters": 1e-3, "ml": 1e-6, "cc": 1e-6},
        us_customary={"gal gallon gallons usgal": GALLON, "impgal": IMPERIAL_GALLON, "bbl": 42 * GALLON},
    ),
    **_units_of(
        ENERGY,
        metric={
            "J": 1,
            "kJ": 1e3,
            "MJ": 1e6,
            "GJ": 1e9,
            "cal": KCAL / 1000,
            "kcal": KCAL,
            "Mcal": 1e3 * KCAL,
            "Gcal": 1e6 * KCAL,
        },
        us_customary={"Btu": BTU, "kBtu": 1e3 * BTU, "MMBtu": 1e6 * BTU},
    ),
    **_units_of(
        POWER,
        metric={"W watt watts": 1, "mW": 1e-3, "kW kilowatt kilowatts": 1e3, "MW megawatt megawatts": 1e6, "GW": 1e9},
        us_customary={
            "TR RT USRT": 12000 * BTU / 3600,
            "MBH": 1000 * BTU / 3600,
            "Btuh": BTU / 3600,
            "MMBtuh": 1e6 * BTU / 3600,
            "hp": 550 * FOOT * POUND * _GRAVITY,
        },
    ),
    **_units_of(
        PRESSURE,
        metric={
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
            "mHg": METRE_OF_MERCURY,
            "cmHg": METRE_OF_MERCURY * 0.01,
            "mmHg": METRE_OF_MERCURY * 1e-3,
            "umHg": METRE_OF_MERCURY * 1e-6,
            "mH2O": METRE_OF_WATER,
            "cmH2O": METRE_OF_WATER * 0.01,
            "mmH2O": METRE_OF_WATER * 1e-3,
        },
        us_customary={
            "psi": PSI,
            "ksi": 1e3 * PSI,
            "psf": PSI / 144,
            "inHg": METRE_OF_MERCURY * INCH,
            "ftH2O": METRE_OF_WATER * FOOT,
            "inH2O": METRE_OF_WATER * INCH,
        },
    ),
    **_units_of(
        VOLUME_FLOW,
        metric={
            "lpm": 1e-3 / 60,
            "lps": 1e-3,
            "lph": 1e-3 / 3600,
            "cmh": 1 / 3600,
            "cumec cumecs": 1,
            "mld": 1e3 / 86400,
        },
        us_customary={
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
    **_units_of(
        AMOUNT,
        metric={"mol mole gmol": 1, "kmol kmole kgmol kgmole": 1e3, "ncm": NORMAL_M3, "scm": STANDARD_M3},
        us_customary={"lbmol lbmole": 1e3 * POUND, "scf": STANDARD_FT3, "MMscf": 1e6 * STANDARD_FT3},
    ),
    **_units_of(MOLAR_FLOW, metric={}, us_customary={"scfm": STANDARD_FT3 / 60, "scfh": STANDARD_FT3 / 3600}),
    **_units_of(VISCOSITY, metric={"cP centipoise": 1e-3, "poise": 0.1}, us_customary={}),
    **_units_of(
        FORCE,
        metric={"N": 1, "mN": 1e-3, "kN": 1e3, "dyn dyne dynes": 1e-5, "kgf kp": _GRAVITY},
        us_customary={"lbf": POUND * _GRAVITY},
    ),
    **_units_of(
        MASS_FLOW,
        metric={"tph": 1000 / 3600, "tpd": 1000 / 86400, "kgph": 1 / 3600},
        us_customary={"pph": POUND / 3600, "kpph": POUND / 3.6},
    ),
    **_units_of(VELOCITY, metric={}, us_customary={"fps": FOOT}),
}
# The names by their lower case. Some share one, as "mW" and "MW" do.
_NAMES_BY_LOWER_CASE: dict[str, list[str]] = {}
for _name in NAMED_UNITS:
    _NAMES_BY_LOWER_CASE.setdefault(_name.lower(), []).append(_name)

# The patterns below are not always needed, so they are compiled on first use. Most ignore letter case.

# Spellings that are refused, each with the reason and the fix.
_AMBIGUOUS_UNITS = {
    # "MBtu/h"
    r"\bm ?btu": ("MBtu is a thousand Btu to some and a million to others.", 'Write "kBtu/h" or "MMBtu/h".'),
    # "Mlb/h"
    r"\bm ?lb": ("Mlb is a thousand pounds to some and a million to others.", 'Write "klb/h" or "MMlb/h".'),
    # "tons/h"
    r"\btons? ?/": ("a ton is 907, 1000 or 1016 kg.", 'Write "t/h" for tonnes, or "short ton/h" or "long ton/h".'),
}
# The stem of each spelled-out length, with its symbol.
_LENGTH_WORDS = {
    "millimet": "mm",
    "centimet": "cm",
    "met": "m",
    "inch": "in",
    "feet": "ft",
    "foot": "ft",
    "micron": "um",
}
_HEIGHT_OF = r"\b(mm|cm|um|m|ft|in)[ .-]*(?:of )?\(?"  # what comes before the liquid in "mm of water" or "in (Hg)"
# Other spellings, each with what stands for it among the named units. They are replaced in this order.
_RESPELLINGS = (
    ("\"|''", " in "),  # 3/4"
    ("'", " ft "),  # 12'
    ("#", "lb"),  # "#/h"
    (r"\bper\b", "/"),  # "kg per hour"
    (r"\bμm", "um"),  # "μmHg"
    *((rf"\b{stem}(?:re|er|e)?s?\b", symbol) for stem, symbol in _LENGTH_WORDS.items()),  # "millimetres", "inches"
    # "in W.C.", "mm Aq", "ft of water", "m head"
    (_HEIGHT_OF + r"(?:H2O|W\.?[CGS]|Aq|CE|water(?: column| gauge)?|head(?: of water)?)\b\)?", r"\1H2O"),
    (_HEIGHT_OF + r"(?:Hg|mercury)\b\)?", r"\1Hg"),  # "in. Hg", "mm of mercury"
    (r"\b(lb|kg)[ -]mol", r"\1mol"),  # "lb-mol"
    (r"\bgm?[ -]?mole?\b(?<!gmol)", "mol"),  # "g-mole"
    (r"\b(?:gm|grams?)\b", "g"),  # "gm/cc"
    (r"\b(?:MM|million) ?scf", "MMscf"),  # "million scf"
    (r"\bMMscfh\b", "MMscf/h"),
    (r"scfd\b", "scf/day"),  # "MMscfd"
    (r"\b([NS])m\^?3", r"\1cm"),  # "Nm3" and "Sm3", the normal and the standard cubic metre
    (r"\b(?:MM|million) ?(Btu|lb)", r"MM\1"),  # "million Btu"
    (r"\b(?:MM|million) ?kcal", "Gcal"),  # "MM kcal"
    (r"\b(?:metric ton(?:ne)?s?|mt(?= ?/))", "t"),  # "metric tons", "MT/h"
    (r"\b(short|long) tons?", r"\1ton"),  # "short tons"
    (r"\bU\.?S\.? ?(?=g|RT)", ""),  # "U.S. gpm"
    (r"\b(?:imp(?:erial)?|UK)\.? ?gpm", "igpm"),  # "UK gpm"
    (r"\b(?:imp(?:erial)?|UK)\.? ?gal(?:lons?)?", "impgal"),  # "imperial gallons"
    (r"/ ?d\b", "/day"),  # "t/d"
    (r"(?-i:\bM[Ll]) ?/ ?day", "mld"),  # "ML/day" is in megalitres, but "ml/day" is not
    (r"(?-i:\bMN) ?/ ?m\^?2", "MPa"),  # "MN/m2" is in meganewtons, but "mN/m2" is not
    (r"\b([kM]W) ?\(?th?\)?$", r"\1"),  # "MWth", "kW(t)"
    (r"°|(?<![a-z])(?:delta[ _]?)?deg(?:rees?)?[ ._]?|\bo(?=[CF]\b)|Δ", " "),  # "°F", "delta_degC", "oC", "ΔK"
    (r"\( *([CFK]) ?/ ?(ft|in|m) *\)$", r" \1 \2-1"),  # the gradient in a conductivity: "Btu/h ft2 (F/ft)"
    (r"\b(?:sq|square)\.? ?(ft|mm|cm|m|in)\b", r"\g<1>2"),  # "sq. ft"
    (r"\b(?:cu|cubic)\.? ?(ft|cm|m|in)\b", r"\g<1>3"),  # "cu ft"
)
_PLAIN_ENDING = "[23]K?$"  # what follows the name in "m3" or "m2K"
_MULTIPLICATION = r"[()·⋅*×.]|-(?!\d)"  # the signs in "(h·ft2)" and "h-ft2-F", but not the minus of "m-2"
_WORD_AND_POWER = r"(?i)(?P<word>(?:mm|cm|m|ft|in)H2O|[a-zμ]+)(?:\^?(?P<power>-?[1-4]))? *"  # "kgK", "ft2", "s^-1"

_MAX_JOINED_UNITS = 3  # in one word, such as "hftF"
_MAX_JOINED_NAME = 5  # letters in the name of a unit that another is joined to


@lru_cache(maxsize=512)
def parse_unit(text: str) -> Unit:
    """Return the size and the dimension of a unit.

    Parameters
    ----------
    text : str
        The unit, such as "W/m2K" or "h ft2 F/Btu", after it has been through ``numbers.normalise_text``.

    Raises
    ------
    Unreadable
        If the unit is unknown or ambiguous.

    Examples
    --------
    >>> parse_unit("kJ/kgK")
    Unit(factor=1000.0, dimension=(0, 2, -2, -1, 0), is_us_customary=False)
    """
    if text in NAMED_UNITS:
        return NAMED_UNITS[text]
    factor = 1.0
    dimension = [0, 0, 0, 0, 0]
    is_us_customary = False
    for unit, power in _units_and_powers(_respelled(text)):
        factor *= unit.factor**power
        dimension = [total + power * own for total, own in zip(dimension, unit.dimension, strict=True)]
        is_us_customary |= unit.is_us_customary
    return Unit(factor, tuple(dimension), is_us_customary)


def _respelled(text: str) -> str:
    """Return a unit in the names of ``NAMED_UNITS``, or raise ``Unreadable`` if it is ambiguous."""
    is_plain = all(re.sub(_PLAIN_ENDING, "", part) in NAMED_UNITS for part in text.split("/"))
    if is_plain:  # as most are, which saves compiling the patterns
        return text
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text, flags=re.IGNORECASE)
    for pattern, (reason, fix) in _AMBIGUOUS_UNITS.items():
        if re.search(pattern, text, re.IGNORECASE):
            raise Unreadable(f"is ambiguous: {reason}", fix)
    return text


def _units_and_powers(text: str) -> Iterator[tuple[Unit, int]]:
    """Yield each named unit in a compound one with its power, which is negative after a slash."""
    numerator, *denominators = text.replace("**", "^").split("/")
    yield from _product_of_units(numerator.removeprefix("1"))
    for denominator in denominators:
        yield from ((unit, -power) for unit, power in _product_of_units(denominator))


def _product_of_units(text: str) -> Iterator[tuple[Unit, int]]:
    """Yield each named unit in a product such as "h ft2 F", with its power."""
    text = re.sub(_MULTIPLICATION, " ", text).strip()
    position = 0
    while position < len(text):
        term = re.compile(_WORD_AND_POWER).match(text, position)
        units = _split_joined_units(term["word"]) if term else None
        if not term or not units:
            raise Unreadable("has a unit that is not known.")
        position = term.end()
        for unit in units:  # in "hft2" the power belongs to the last unit alone
            yield unit, int(term["power"] or 1) if unit is units[-1] else 1


def _split_joined_units(word: str, max_count: int = _MAX_JOINED_UNITS) -> list[Unit] | None:
    """Return the named units that are written together in a word such as "kgK", or None if it is not made of them."""
    if unit := _named_unit(word):
        return [unit]
    if max_count > 1:
        for cut in range(min(len(word) - 1, _MAX_JOINED_NAME), 0, -1):
            if (first := _named_unit(word[:cut])) and (rest := _split_joined_units(word[cut:], max_count - 1)):
                return [first, *rest]
    return None


def _named_unit(name: str) -> Unit | None:
    """Return the unit of this name in any letter case. Between "mW" and "MW" and the like, the first letter decides."""
    candidates = _NAMES_BY_LOWER_CASE.get(name.lower())
    if not candidates:
        return None
    same_first_letter = (candidate for candidate in candidates if candidate[0] == name[0])
    return NAMED_UNITS[next(same_first_letter, candidates[0])]
