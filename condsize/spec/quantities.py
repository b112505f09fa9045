"""This module lists the kinds of quantity, reads a value of each into SI, and writes one back for a report.

A kind of quantity, such as ``"temperature"`` or ``"size"``, fixes both a dimension and the units in
which a value is shown. It has nothing to do with a kind of condenser.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from condsize.spec import numbers
from condsize.spec.barometer import Gauge
from condsize.spec.numbers import Unreadable
from condsize.spec.units import ATMOSPHERE, FOOT, INCH, KELVIN, LENGTH, PRESSURE, parse_unit


@dataclass(frozen=True)
class QuantityKind:
    """This record says how one kind of quantity is named in messages and shown in reports.

    Attributes
    ----------
    noun : str
        The name of the quantity with its article, to complete "is not ...".
    si : str
        The unit in which a metric report shows it. This need not be the base unit in which it is held.
    us : str
        The unit in which a report in US customary units shows it.
    """

    noun: str
    si: str
    us: str


QUANTITY_KINDS = {
    "temperature": QuantityKind("a temperature", si="°C", us="°F"),
    "difference": QuantityKind("a temperature difference", si="K", us="°F"),
    "pressure": QuantityKind("a pressure", si="bar", us="psia"),
    "pressure_drop": QuantityKind("a pressure difference", si="kPa", us="psi"),
    "power": QuantityKind("a heat rate", si="kW", us="MBH"),
    "shaft_power": QuantityKind("a power", si="kW", us="hp"),
    "mass_flow": QuantityKind("a mass flow", si="kg/s", us="lb/h"),
    "volume_flow": QuantityKind("a volume flow", si="m³/h", us="gpm"),
    "velocity": QuantityKind("a velocity", si="m/s", us="ft/s"),
    "length": QuantityKind("a length", si="m", us="ft"),
    "size": QuantityKind("a length", si="mm", us="in"),  # a small one, such as a diameter
    "area": QuantityKind("an area", si="m²", us="ft²"),
    "mass": QuantityKind("a mass", si="kg", us="lb"),
    "fin_density": QuantityKind("a fin density", si="fpm", us="fpi"),
    "fouling": QuantityKind("a fouling resistance", si="m²K/W", us="h·ft²·°F/Btu"),
    "coefficient": QuantityKind("a heat transfer coefficient", si="W/m²K", us="Btu/h·ft²·°F"),
    "heat_flux": QuantityKind("a heat flux", si="kW/m²", us="Btu/h·ft²"),
    "conductivity": QuantityKind("a thermal conductivity", si="W/mK", us="Btu/h·ft·°F"),
    "density": QuantityKind("a density", si="kg/m³", us="lb/ft³"),
    "viscosity": QuantityKind("a dynamic viscosity", si="mPa·s", us="cP"),
    "heat_capacity": QuantityKind("a heat capacity", si="kJ/kgK", us="Btu/lb·°F"),
    "surface_tension": QuantityKind("a surface tension", si="mN/m", us="dyn/cm"),
    "latent_heat": QuantityKind("a latent heat", si="kJ/kg", us="Btu/lb"),
    "expansion": QuantityKind("an expansion coefficient", si="1/K", us="1/°F"),
    "molar_mass": QuantityKind("a molar mass", si="kg/kmol", us="lb/lbmol"),
    "molar_flow": QuantityKind("a molar flow", si="kmol/h", us="lbmol/h"),
    "molar_enthalpy": QuantityKind("a molar enthalpy", si="kJ/kmol", us="Btu/lbmol"),
    "molar_heat_capacity": QuantityKind("a molar heat capacity", si="kJ/kmol·K", us="Btu/lbmol·°F"),
    "molar_density": QuantityKind("a molar density", si="kmol/m³", us="lbmol/ft³"),
    "momentum_flux": QuantityKind("a momentum flux", si="kg/m·s²", us="lb/ft·s²"),
    "area_per_length": QuantityKind("an area per length", si="m²/m", us="ft²/ft"),
    "fraction": QuantityKind("a fraction", si="%", us="%"),
    "angle": QuantityKind("an angle", si="deg", us="deg"),
    "frequency": QuantityKind("a frequency", si="Hz", us="Hz"),
    "number": QuantityKind("a plain number", si="", us=""),
    "count": QuantityKind("a whole number", si="", us=""),
}
UNITLESS_KINDS = ("fraction", "number", "count")  # may be written without a unit
# For each kind of quantity whose units have an offset, the kind of a difference between two of its values.
DIFFERENCE_KINDS = {"temperature": "difference", "pressure": "pressure_drop"}

# What a pressure is measured from. Each is the first letter of the word that marks it.
ABSOLUTE = "a"
GAUGE = "g"
VACUUM = "v"
DIFFERENTIAL = "d"

# The units of the kinds that have no dimension of their own in `parse_unit`, each with its size in SI.
_UNITS_WITHOUT_DIMENSION = {
    "angle": dict.fromkeys(("deg", "degree", "degrees", "°"), math.pi / 180) | {"rad": 1.0},
    "frequency": {"hz": 1.0},
}
# The zero of each temperature scale [K], by the scale's first letter.
_TEMPERATURE_ZEROS = {"c": 273.15, "f": 459.67 * 5 / 9, "k": 0.0, "r": 0.0}

# A length in feet and inches: 12' 6", "12 ft 6 in" or "5 ft-3 1/2 in".
_FEET_AND_INCHES = re.compile(
    r"""(?i)(?P<feet>\d+) ?(?:'|ft\.?|feet|foot)[ ,-]*(?P<inches>\d[\d ./-]*?) ?(?:"|''|in\.?|inch(?:es)?)"""
)
# The patterns below are not always needed, so they are compiled on first use.
_FINS_WORD = r"(?i)^fins?"  # in "fins/in"
_AROUND_A_LENGTH_UNIT = r"(?i)^-| long$"  # the hyphen of "12-ft", and the last word of "4 m long"
_TON_OF_REFRIGERATION = (  # "tons", "refrigeration tons", "tons of refrigeration", "ton (ref)"
    r"(us )?(refrigeration )?tons?( \(?(of )?(refrigeration|ref\.?|r)\)?)?"
)
_DEGREE_WORD = r"°|^o|deg(rees?)?|[ ._]"  # all but the scale's name in "°c", "oc", "deg. f" or "degrees celsius"
_EUROPEAN_GAUGE = r"(?i)^(at|bar) ?\(?(?:[üu]|e|eff\.?|rel\.?)\)?$"  # "atü", "bar(e)", "bar rel."
_POUNDS_WORD = r"(?i)^pounds?"  # in "pounds per square inch"
_WEIGHT_ON_AN_AREA = r"(?i)^(kg|lb)s?\.?(?= ?(/|per\b))"  # the "kg" of "kg/cm2", which is a force
_REFERENCE_WORD = r"(a|abs|absolute|g|(?<= )ga|gauge|gage|d|diff|v|vac|vacuum)\.?"
# A unit and then its reference, bare or in brackets: "psig", "bar (abs)", "inHg of vacuum".
_UNIT_AND_REFERENCE = rf"(?i)(.+?)(?: of)?[ ,_-]*(?:{_REFERENCE_WORD}|[(\[]{_REFERENCE_WORD}[)\]])"


@dataclass(frozen=True)
class Scale:
    """This record converts a number in some unit to SI, as ``number * factor + offset``.

    Attributes
    ----------
    factor : float
        The size of the unit in SI. It is negative for a vacuum.
    offset : float
        The zero of the unit in SI: that of a temperature scale [K], or one standard atmosphere [Pa]
        for a gauge or vacuum pressure.
    is_us_customary : bool
        Whether it is a US customary unit.
    reference : str
        For a pressure whose unit says so, ``ABSOLUTE``, ``GAUGE``, ``VACUUM`` or ``DIFFERENTIAL``.
        Otherwise it is empty.
    """

    factor: float
    offset: float = 0.0
    is_us_customary: bool = False
    reference: str = ""


class WrongDimension(Unreadable):
    """The unit does not measure the kind of quantity that is wanted."""


class MissingUnit(Unreadable):
    """The value is a bare number, where a unit is needed."""

    def __init__(self, reason: str = "has no unit.", fix: str = "") -> None:
        super().__init__(reason, fix)


def _wrong_dimension_error(kind: str) -> WrongDimension:
    return WrongDimension(f"is not {QUANTITY_KINDS[kind].noun}.")


@lru_cache(maxsize=512)
def scale_of(unit: str, kind: str) -> Scale:
    """Return the factor and the offset that convert a number in this unit to SI.

    Parameters
    ----------
    unit : str
        The unit as it was written, such as ``"psig"``.
    kind : str
        The kind of quantity, a key of ``QUANTITY_KINDS``. It decides between the meanings of a unit:
        "fpm" is fins per metre for a fin density, and feet per minute for a velocity.

    Raises
    ------
    WrongDimension
        If the unit is not one of this kind of quantity.
    Unreadable
        If the unit is unknown or ambiguous.
    """
    unit = numbers.normalise_text(unit)
    lower_case = unit.lower()
    if kind in UNITLESS_KINDS:
        return _unitless_scale(lower_case, kind)
    if kind in _UNITS_WITHOUT_DIMENSION:
        if lower_case not in _UNITS_WITHOUT_DIMENSION[kind]:
            raise _wrong_dimension_error(kind)
        return Scale(_UNITS_WITHOUT_DIMENSION[kind][lower_case])
    if kind == "fin_density" and lower_case == "fpm":
        return Scale(1)
    if kind == "fin_density" and lower_case == "fpi":
        return Scale(1 / INCH, is_us_customary=True)

    unit = _without_trade_spellings(unit, kind)
    reference = ""
    if kind in ("pressure", "pressure_drop"):
        unit, reference = _split_pressure_reference(unit)
        if kind == "pressure_drop" and reference not in ("", DIFFERENTIAL):
            raise WrongDimension("is a pressure level, not a difference.")
    parsed = parse_unit(unit)
    metric_unit = "1/m" if kind == "fin_density" else numbers.normalise_text(QUANTITY_KINDS[kind].si)
    if parsed.dimension != parse_unit(metric_unit).dimension:
        raise _wrong_dimension_error(kind)

    offset = 0.0
    if kind == "temperature":
        offset = _temperature_zero(lower_case)
    elif reference in (GAUGE, VACUUM):
        offset = ATMOSPHERE
    factor = -parsed.factor if reference == VACUUM else parsed.factor
    return Scale(factor=factor, offset=offset, is_us_customary=parsed.is_us_customary, reference=reference)


def _unitless_scale(unit: str, kind: str) -> Scale:
    if unit in ("", "-"):
        return Scale(1)
    if kind == "fraction" and unit in ("%", "percent", "per cent"):
        return Scale(0.01)
    raise _wrong_dimension_error(kind)


def _without_trade_spellings(unit: str, kind: str) -> str:
    """Return the unit with the spellings that only this kind of quantity has put as ``parse_unit`` knows them."""
    if kind == "fin_density":
        return re.sub(_FINS_WORD, "", unit)
    if kind in ("size", "length"):
        return re.sub(_AROUND_A_LENGTH_UNIT, "", unit)
    if kind == "power" and re.fullmatch(_TON_OF_REFRIGERATION, unit.lower()):
        return "TR"
    if kind == "velocity" and unit.lower() == "fpm":
        return "ft/min"
    return unit


def _temperature_zero(unit: str) -> float:
    """Return the zero of a temperature scale [K], from its unit in lower case."""
    scale_name = re.sub(_DEGREE_WORD, "", unit)
    if scale_name[:1] not in _TEMPERATURE_ZEROS or parse_unit(scale_name).dimension != KELVIN:
        raise _wrong_dimension_error("temperature")
    return _TEMPERATURE_ZEROS[scale_name[0]]


def _split_pressure_reference(unit: str) -> tuple[str, str]:
    """Return a unit of pressure without the mark of its reference, and that reference: "psi" and "g" for "psig"."""
    unit = re.sub(_EUROPEAN_GAUGE, r"\1g", unit)
    unit = re.sub(_POUNDS_WORD, "lb", unit)
    unit = re.sub(_WEIGHT_ON_AN_AREA, r"\1f", unit)
    # The whole text is tried first, since "kPa" and "mmHg" end in the letter of a reference too.
    readings = [(unit, "")]
    if marked := re.fullmatch(_UNIT_AND_REFERENCE, unit):
        reference_word = marked[2] or marked[3]
        readings.append((marked[1], reference_word[0].lower()))
    for bare_unit, reference in readings:
        try:
            dimension = parse_unit(bare_unit).dimension
        except Unreadable:
            continue
        if dimension == PRESSURE:
            return bare_unit, reference
        if dimension == LENGTH:
            raise _unnamed_liquid_error(bare_unit, reference)
    return unit, ""


def _unnamed_liquid_error(length_unit: str, reference: str) -> WrongDimension:
    """Return the error for a pressure that is written as a height alone, such as "28 in vacuum"."""
    height = length_unit.strip(" .").replace('"', "in").replace("'", "ft")
    ending = {VACUUM: " vacuum", GAUGE: " gauge", ABSOLUTE: " abs"}.get(reference, "")
    return WrongDimension(
        "is the height of a liquid that is not named.", f'Write "{height} Hg{ending}" or "{height} H2O{ending}".'
    )


def says_absolute_or_gauge(text: str) -> bool:
    """Return whether the text of a pressure says what it is measured from, as "9 barg" does and "9 bar" does not."""
    _, unit = numbers.split_number_and_unit(numbers.normalise_text(text))
    unit, reference = _split_pressure_reference(unit)
    return bool(reference) or unit.lower().startswith("atm")


def read_quantity(text: str, kind: str, decimal: str | None = None) -> float:
    """Return the value in SI of a number that is written with its unit.

    Parameters
    ----------
    text : str
        The quantity, such as ``"500 kW"``.
    kind : str
        The kind of quantity, a key of ``QUANTITY_KINDS``.
    decimal : {".", ",", None}
        The decimal mark, where the rest of the file shows which it is.

    Returns
    -------
    float
        The value in base SI units, so in kelvin for a temperature. A gauge or vacuum pressure is a
        ``Gauge``, which has yet to be corrected for the site's barometer.

    Raises
    ------
    MissingUnit
        If the text is a bare number, and the kind needs a unit.
    WrongDimension
        If the unit is of another kind of quantity.
    Unreadable
        If the number or the unit cannot be read.

    Examples
    --------
    >>> read_quantity("1,5 kW", "power")
    1500.0
    """
    text = numbers.normalise_text(text)
    if kind in ("length", "size") and (length := _FEET_AND_INCHES.fullmatch(text)):
        inch_part = read_quantity(length["inches"] + " in", kind, decimal)
        if inch_part >= FOOT * (1 - 1e-9):
            raise Unreadable("has twelve inches or more after its feet.", "Write it in one unit.")
        return int(length["feet"]) * FOOT + inch_part
    written_number, unit = numbers.split_number_and_unit(text)
    if not unit and kind not in UNITLESS_KINDS:
        raise MissingUnit
    scale = scale_of(unit, kind)
    if not decimal and (scale.is_us_customary or kind == "count"):
        decimal = "."  # in a US unit, and in a whole number, a comma groups thousands
    number = numbers.number_value(written_number, decimal)
    if scale.reference == VACUUM:
        number = abs(number)  # a dial shows a vacuum with a minus sign
    value = number * scale.factor + scale.offset
    if not math.isfinite(value):
        raise numbers.not_finite_error()
    return Gauge(value) if scale.reference in (GAUGE, VACUUM) else value


def format_significant(value: float, digits: int = 4) -> str:
    """Return a number as text, to ``digits`` significant figures and without trailing zeros.

    The whole part of a number is never rounded. A number below 0.001, or from 1e9 up, has an exponent
    and one figure fewer.

    Examples
    --------
    >>> format_significant(3.14159), format_significant(123456.7), format_significant(0.000044)
    ('3.142', '123457', '4.4e-5')
    """
    if value == 0 or not math.isfinite(value):
        return f"{value + 0:g}"  # adding zero turns -0.0 into 0.0
    if not 1e-3 <= abs(value) < 1e9:
        return f"{value:.{digits - 1}g}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")
    decimal_places = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:.{decimal_places}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


@dataclass(frozen=True)
class Units:
    """This class writes SI values in the units of a report. Call it to get a value with its unit.

    In each method, ``kind`` is a kind of quantity, a key of ``QUANTITY_KINDS``.

    Attributes
    ----------
    system : {"si", "us"}
        The system of units in which values are shown.

    Examples
    --------
    >>> Units("us")(313.15, "temperature")
    '104 °F'
    """

    system: str = "si"

    def unit(self, kind: str) -> str:
        """Return the unit in which this kind of quantity is shown, such as "kW"."""
        return QUANTITY_KINDS[kind].us if self.system == "us" else QUANTITY_KINDS[kind].si

    def convert(self, value: float, kind: str) -> float:
        """Return an SI value as a number in the unit in which it is shown."""
        scale = scale_of(self.unit(kind), kind)
        return (value - scale.offset) / scale.factor

    def number(self, value: float | None, kind: str) -> str:
        """Return an SI value converted and rounded, as text without its unit, or "n/a" for None or NaN."""
        if value is None or math.isnan(value):
            return "n/a"
        converted = self.convert(value, kind)
        if kind == "temperature" and abs(converted) < 1e6:
            return format_significant(round(converted, 2), digits=6)  # to a hundredth of a degree
        return format_significant(converted, digits=3 if kind == "fraction" else 4)

    def __call__(self, value: float | None, kind: str) -> str:
        """Return an SI value as text with its unit. ``kind`` may also be an ordinary format, such as ".2f"."""
        if kind not in QUANTITY_KINDS:
            return format(value, kind)
        number = self.number(value, kind)
        return number if number == "n/a" else f"{number} {self.unit(kind)}".rstrip()


SI = Units()  # writes values in metric units
