"""Kinds of quantity: reading a value of each into SI, and writing one back."""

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
    noun: str
    si: str  # the unit in which it is shown
    us: str


QUANTITY_KINDS = {
    "temperature": QuantityKind("a temperature", "°C", "°F"),
    "difference": QuantityKind("a temperature difference", "K", "°F"),
    "pressure": QuantityKind("a pressure", "bar", "psia"),
    "pressure_drop": QuantityKind("a pressure difference", "kPa", "psi"),
    "power": QuantityKind("a heat rate", "kW", "MBH"),
    "shaft_power": QuantityKind("a power", "kW", "hp"),
    "mass_flow": QuantityKind("a mass flow", "kg/s", "lb/h"),
    "volume_flow": QuantityKind("a volume flow", "m³/h", "gpm"),
    "velocity": QuantityKind("a velocity", "m/s", "ft/s"),
    "length": QuantityKind("a length", "m", "ft"),
    "size": QuantityKind("a length", "mm", "in"),
    "area": QuantityKind("an area", "m²", "ft²"),
    "mass": QuantityKind("a mass", "kg", "lb"),
    "fin_density": QuantityKind("a fin density", "fpm", "fpi"),
    "fouling": QuantityKind("a fouling resistance", "m²K/W", "h·ft²·°F/Btu"),
    "coefficient": QuantityKind("a heat transfer coefficient", "W/m²K", "Btu/h·ft²·°F"),
    "heat_flux": QuantityKind("a heat flux", "kW/m²", "Btu/h·ft²"),
    "conductivity": QuantityKind("a thermal conductivity", "W/mK", "Btu/h·ft·°F"),
    "density": QuantityKind("a density", "kg/m³", "lb/ft³"),
    "viscosity": QuantityKind("a dynamic viscosity", "mPa·s", "cP"),
    "heat_capacity": QuantityKind("a heat capacity", "kJ/kgK", "Btu/lb·°F"),
    "surface_tension": QuantityKind("a surface tension", "mN/m", "dyn/cm"),
    "latent_heat": QuantityKind("a latent heat", "kJ/kg", "Btu/lb"),
    "expansion": QuantityKind("an expansion coefficient", "1/K", "1/°F"),
    "molar_mass": QuantityKind("a molar mass", "kg/kmol", "lb/lbmol"),
    "molar_flow": QuantityKind("a molar flow", "kmol/h", "lbmol/h"),
    "molar_enthalpy": QuantityKind("a molar enthalpy", "kJ/kmol", "Btu/lbmol"),
    "molar_heat_capacity": QuantityKind("a molar heat capacity", "kJ/kmol·K", "Btu/lbmol·°F"),
    "molar_density": QuantityKind("a molar density", "kmol/m³", "lbmol/ft³"),
    "momentum_flux": QuantityKind("a momentum flux", "kg/m·s²", "lb/ft·s²"),
    "area_per_length": QuantityKind("an area per length", "m²/m", "ft²/ft"),
    "fraction": QuantityKind("a fraction", "%", "%"),
    "angle": QuantityKind("an angle", "deg", "deg"),
    "frequency": QuantityKind("a frequency", "Hz", "Hz"),
    "number": QuantityKind("a plain number", "", ""),
    "count": QuantityKind("a whole number", "", ""),
}
UNITLESS_KINDS = ("fraction", "number", "count")  # need no unit
_FEET_AND_INCHES = re.compile(r"""(?i)(\d+) ?(?:'|ft\.?|feet|foot)[ ,-]*(\d[\d ./-]*?) ?(?:"|''|in\.?|inch(?:es)?)""")
_OWN_UNITS = {
    "angle": dict.fromkeys(("deg", "degree", "degrees", "°"), math.pi / 180) | {"rad": 1.0},
    "frequency": {"hz": 1.0},
}


@dataclass(frozen=True)
class Scale:
    """SI = number × factor + offset."""

    factor: float
    offset: float = 0.0
    is_us_customary: bool = False
    reference: str = ""  # of a pressure: "a", "g", "v" or "d", if it says


class WrongDimension(Unreadable):
    """A good unit, of another dimension."""


@lru_cache(maxsize=512)
def scale_of(unit: str, kind: str) -> Scale:
    """How a number in this unit becomes SI."""
    unit = numbers.normalise_text(unit)
    lower = unit.lower()
    if kind in UNITLESS_KINDS:
        if unit in ("", "-") or (kind == "fraction" and lower in ("%", "percent", "per cent")):
            return Scale(0.01 if unit.strip("-") else 1)
        raise WrongDimension(f"is not {QUANTITY_KINDS[kind].noun}.")
    if kind in _OWN_UNITS:
        if lower not in _OWN_UNITS[kind]:
            raise WrongDimension(f"is not {QUANTITY_KINDS[kind].noun}.")
        return Scale(_OWN_UNITS[kind][lower])
    if kind == "fin_density":
        if lower in ("fpm", "fpi"):
            return Scale(1) if lower == "fpm" else Scale(1 / INCH, is_us_customary=True)
        unit = re.sub(r"(?i)^fins?", "", unit)
    if kind in ("size", "length"):
        unit = re.sub(r"(?i)^-| long$", "", unit)
    if kind == "power" and re.fullmatch(r"(us )?(refrigeration )?tons?( \(?(of )?(refrigeration|ref\.?|r)\)?)?", lower):
        unit = "TR"
    if kind == "velocity" and lower == "fpm":
        unit = "ft/min"
    reference = ""
    if kind in ("pressure", "pressure_drop"):
        unit, reference = _pressure_reference(unit)
        if kind == "pressure_drop" and reference not in ("", "d"):
            raise WrongDimension("is a pressure level, not a difference.")
    parsed = parse_unit(unit)
    if (
        parsed.dimension
        != parse_unit("1/m" if kind == "fin_density" else numbers.normalise_text(QUANTITY_KINDS[kind].si)).dimension
    ):
        raise WrongDimension(f"is not {QUANTITY_KINDS[kind].noun}.")
    if kind == "temperature":
        return Scale(parsed.factor, _zero(lower), parsed.is_us_customary)
    if reference in ("g", "v"):
        return Scale(parsed.factor * (1 if reference == "g" else -1), ATMOSPHERE, parsed.is_us_customary, reference)
    return Scale(parsed.factor, 0, parsed.is_us_customary, reference)


def _zero(unit: str) -> float:
    name = re.sub(r"°|^o|deg(rees?)?|[ ._]", "", unit)
    zeros = {"c": 273.15, "f": 459.67 * 5 / 9, "k": 0.0, "r": 0.0}
    if name[:1] not in zeros or parse_unit(name).dimension != KELVIN:
        raise WrongDimension("is not a temperature.")
    return zeros[name[0]]


def _pressure_reference(unit: str) -> tuple[str, str]:
    """Split off "absolute" (a), "gauge" (g), "vacuum" (v) or "differential" (d)."""
    unit = re.sub(r"(?i)^(at|bar) ?\(?(?:[üu]|e|eff\.?|rel\.?)\)?$", r"\1g", unit)
    unit = re.sub(
        r"(?i)^(kg|lb)s?\.?(?= ?(/|per\b))", r"\1f", re.sub("(?i)^pounds?", "lb", unit)
    )  # a weight on an area
    word = r"(a|abs|absolute|g|(?<= )ga|gauge|gage|d|diff|v|vac|vacuum)\.?"
    match = re.fullmatch(rf"(?i)(.+?)(?: of)?[ ,_-]*(?:{word}|[(\[]{word}[)\]])", unit)
    for bare, reference in [(unit, ""), *([(match[1], (match[2] or match[3])[0].lower())] if match else [])]:
        try:
            dimension = parse_unit(bare).dimension
        except Unreadable:
            continue
        if dimension == PRESSURE:
            return bare, reference
        if dimension == LENGTH:
            height = f"{bare.strip(' .')}".replace('"', "in").replace("'", "ft")
            after = {"v": " vacuum", "g": " gauge", "a": " abs"}.get(reference, "")
            raise WrongDimension(f'does not say of which liquid. Write "{height} Hg{after}" or "{height} H2O{after}".')
    return unit, ""


def says_absolute_or_gauge(text: str) -> bool:
    unit, reference = _pressure_reference(numbers.split_number_and_unit(numbers.normalise_text(text))[1])
    return bool(reference) or unit.lower().startswith("atm")


def read_quantity(text: str, kind: str, decimal: str | None = None) -> float:
    """A number with its unit, in SI. A gauge or vacuum pressure is a `Gauge`."""
    text = numbers.normalise_text(text)
    if kind in ("length", "size") and (both := _FEET_AND_INCHES.fullmatch(text)):
        inches = read_quantity(both[2] + " in", kind, decimal)
        if inches >= FOOT * (1 - 1e-9):
            raise Unreadable("has twelve inches or more after its feet. Write it in one unit.")
        return int(both[1]) * FOOT + inches
    match, unit = numbers.split_number_and_unit(text)
    if not unit and kind not in UNITLESS_KINDS:
        raise MissingUnit(match[0])
    scale = scale_of(unit, kind)
    number = numbers.number_value(match, decimal or ("." if scale.is_us_customary or kind == "count" else None))
    if scale.reference == "v":
        number = abs(number)  # a dial shows a vacuum with a minus sign
    value = number * scale.factor + scale.offset
    if not math.isfinite(value):
        raise Unreadable("is not a finite number. Write the actual value.")
    return Gauge(value) if scale.reference in ("g", "v") else value


class MissingUnit(Unreadable):
    """A bare number, which is the argument, where a unit is needed."""


def format_significant(value: float, digits: int = 4) -> str:
    """A number to `digits` significant figures, without an exponent where that is short."""
    if value == 0 or not math.isfinite(value):
        return f"{value + 0:g}"
    if not 1e-3 <= abs(value) < 1e9:
        return f"{value:.{digits - 1}g}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")
    text = f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


@dataclass(frozen=True)
class Units:
    """Writes SI values in "si" or "us" units."""

    system: str = "si"

    def unit(self, kind: str) -> str:
        return QUANTITY_KINDS[kind].us if self.system == "us" else QUANTITY_KINDS[kind].si

    def convert(self, value: float, kind: str) -> float:
        scale = scale_of(self.unit(kind), kind)
        return (value - scale.offset) / scale.factor

    def number(self, value: float | None, kind: str) -> str:
        if value is None or math.isnan(value):
            return "n/a"
        shown = self.convert(value, kind)
        if kind == "temperature" and abs(shown) < 1e6:
            return format_significant(round(shown, 2), 6)
        return format_significant(shown, 3 if kind == "fraction" else 4)

    def __call__(self, value: float | None, kind: str) -> str:
        """The value with its unit. `kind` may also be an ordinary format, such as ".2f"."""
        if kind not in QUANTITY_KINDS:
            return format(value, kind)
        number = self.number(value, kind)
        return number if number == "n/a" else f"{number} {self.unit(kind)}".rstrip()


SI = Units()
