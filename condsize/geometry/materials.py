"""Tube metals, and the fouling allowances of named services."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

MIN_WATER_VELOCITY = 0.9  # m/s: below it water fouls faster than the allowances assume
DEFAULT_MODULUS = 105e9  # Pa: the least of any metal here but aluminium, for a tube whose metal is not named


@dataclass(frozen=True)
class Material:
    """Densities and moduli are recalled, and so is each figure that `recalled` names."""

    shared: ClassVar[bool] = True

    name: str
    conductivity: float  # W/mK
    density: float  # kg/m³
    fresh_water_limit: float  # m/s, against erosion
    seawater_limit: float
    recalled: str
    aliases: tuple[str, ...] = ()
    copper_alloy: bool = True
    modulus: float = DEFAULT_MODULUS  # Young's, Pa
    steel_or_nickel: bool = False  # TEMA allows these longer spans


# Name: conductivity, density, modulus in GPa, fresh-water and seawater limits, what is recalled, other names.
_Row = tuple[float, float, float, float, float, str, str]
_LIMITS = "velocity limits"
_ALL = "conductivity, velocity limits"
_COPPERS: dict[str, _Row] = {
    "copper": (390, 8940, 117, 3.7, 0.9, "seawater limit", "cu, c11000, c10200, etp copper, cu-etp, pure copper"),
    "copper-c12200": (
        339,
        8940,
        117,
        3.7,
        0.9,
        "conductivity, seawater limit",
        "c12200, dhp copper, cu-dhp, cw024a, phosphorus deoxidised copper, phosphorus deoxidized copper",
    ),
    "arsenical-copper": (194, 8940, 117, 2.5, 0.9, _ALL, "c14200, dpa copper"),
    "copper-iron": (260, 8910, 121, 2.5, 1.5, _ALL, "c19400"),
    "admiralty": (
        111,
        8530,
        107,
        2.5,
        1.5,
        _LIMITS,
        "admiralty brass, admiralty metal, inhibited admiralty, arsenical admiralty, "
        "c44300, c44400, c44500, cuzn28sn1, cw706r",
    ),
    "aluminium-brass": (100, 8330, 110, 2.5, 2.2, _LIMITS, "aluminum brass, al brass, c68700, cuzn20al2, cw702r"),
    "aluminium-bronze": (79, 8170, 121, 2.7, 2.2, _ALL, "aluminum bronze, al bronze, c60800"),
    "red-brass": (159, 8750, 117, 2.5, 0.9, _ALL, "c23000, 85/15 brass, cuzn15"),
    "muntz": (123, 8390, 105, 1.8, 0.9, _ALL, "muntz metal, c28000, 60/40 brass, cuzn40"),
    "cu-ni-90-10": (
        *(44.9, 8940, 124, 3.7, 2.5, "fresh-water limit"),
        "90/10 cu-ni, cupronickel 90/10, 90/10 cupronickel, 90/10 copper-nickel, copper-nickel 90/10, 90/10, c70600, "
        "cuni10, cuni10fe1mn, cw352h",
    ),
    "cu-ni-70-30": (
        *(29.4, 8940, 152, 4.5, 3.0, "fresh-water limit"),
        "70/30 cu-ni, cupronickel 70/30, 70/30 cupronickel, 70/30 copper-nickel, copper-nickel 70/30, 70/30, c71500, "
        "cuni30, cuni30mn1fe, cw354h",
    ),
}
_LIGHT_METALS: dict[str, _Row] = {
    "titanium": (
        *(21.6, 4510, 107, 6.0, 6.0, _LIMITS),
        "ti, cp titanium, titanium grade 1, titanium grade 2, titanium grade 3, r50250, r50400, r50550, 3.7035, "
        "b338 1, b338 2, b338 3",
    ),
    "titanium-grade-7": (21.6, 4510, 107, 6.0, 6.0, _ALL, "r52400, b338 7"),
    "titanium-grade-12": (19, 4510, 107, 6.0, 6.0, _ALL, "r53400, b338 12"),
    "titanium-grade-9": (8.3, 4480, 107, 6.0, 6.0, _ALL, "r56320, b338 9, ti-3al-2.5v"),
    "titanium-grade-5": (6.7, 4430, 114, 6.0, 6.0, _ALL, "r56400, ti-6al-4v"),
    "aluminium": (159, 2730, 69, 1.8, 0.9, _ALL, "aluminum, al, aluminium 3003, 3003, a93003"),
}
_STEELS_AND_NICKELS: dict[str, _Row] = {
    "carbon-steel": (
        50,
        7850,
        202,
        3.0,
        3.0,
        _ALL,
        "steel, mild steel, low-carbon steel, cs, a179, a214, a192, k01200, k01807",
    ),
    "stainless-304": (
        *(15.0, 8000, 195, 4.5, 4.5, _LIMITS),
        "304 stainless, 304 stainless steel, stainless steel 304, ss304, 304 ss, 304, stainless, stainless steel, "
        "304l, s30400, s30403, 1.4301, 1.4306, 1.4307, 18/8 stainless, 304h, s30409",
    ),
    "stainless-316": (
        *(14.0, 8000, 195, 4.5, 4.5, _ALL),
        "316, 316l, 316 stainless, 316 stainless steel, ss316, 316 ss, s31600, s31603, 1.4401, 1.4404, "
        "316h, 316ti, 1.4571",
    ),
    "stainless-317": (14.0, 8000, 195, 4.5, 4.5, _ALL, "317, 317l, s31700, s31703, 1.4438"),
    "stainless-321": (15.0, 8000, 195, 4.5, 4.5, _ALL, "321, s32100, 1.4541"),
    "stainless-347": (15.0, 8000, 195, 4.5, 4.5, _ALL, "347, s34700, 1.4550"),
    "stainless-439": (24, 7700, 200, 4.5, 4.5, _ALL, "439, s43035, xm-8, 1.4510"),
    "stainless-904l": (12, 8000, 195, 4.5, 4.5, _ALL, "904l, n08904, 1.4539"),
    "duplex-2205": (15, 7800, 200, 4.5, 4.5, _ALL, "2205, duplex, saf 2205, s32205, s31803, 1.4462"),
    "duplex-2507": (14, 7800, 200, 4.5, 4.5, _ALL, "2507, super duplex, super duplex 2507, saf 2507, s32750, 1.4410"),
    "254-smo": (13, 8000, 195, 4.5, 4.5, _ALL, "smo 254, s31254, 1.4547"),
    "al-6xn": (11.8, 8060, 195, 4.5, 4.5, _ALL, "n08367"),
    "sea-cure": (15.9, 7700, 214, 4.5, 4.5, _ALL, "s44660"),
    "monel-400": (21.8, 8800, 179, 4.5, 4.5, _ALL, "monel, monel alloy 400, n04400, 2.4360"),
    "nickel-200": (70, 8890, 205, 4.5, 3.0, _ALL, "nickel, n02200"),
    "inconel-600": (14.9, 8470, 214, 4.5, 4.5, _ALL, "alloy 600, n06600, 2.4816"),
    "inconel-625": (9.8, 8440, 207, 4.5, 4.5, _ALL, "alloy 625, n06625, 2.4856"),
    "incoloy-800": (11.5, 7940, 196, 4.5, 4.5, _ALL, "alloy 800, n08800"),
    "incoloy-825": (11.1, 8140, 193, 4.5, 4.5, _ALL, "alloy 825, n08825, 2.4858"),
    "hastelloy-c276": (10.2, 8890, 205, 4.5, 4.5, _ALL, "hastelloy, c-276, alloy c-276, n10276, 2.4819"),
}
# ASTM's standards for tubes, and the grades that each covers. Alone, these standards name no one metal.
_STANDARDS = {
    "b111 sb111 b359 sb359": "c10200 c12200 c14200 c19400 c23000 c44300 c44400 c44500 c60800 c68700 c70600 c71500",
    "b75 sb75": "c10200 c12200",
    "b111 sb111": "c28000",
    "a213 a249 a269": "304 304l 316 316l 317 317l 321 347",
    "a789": "2205 2507 s31803 s32205 s32750",
    "a268 a803": "439 s44660",
    "b163 sb163": "n02200 n04400 n06600 n08800 n08825",
}
_COVERED = [(standards.split(), set(grades.split())) for standards, grades in _STANDARDS.items()]


def _with_standards(names: list[str]) -> tuple[str, ...]:
    """The names, each grade also after its standards, and a copper alloy's number in its older forms."""
    more = [
        f"{each} {name}" for standards, grades in _COVERED for name in names if name in grades for each in standards
    ]
    more += ["s" + name for name in names if name.startswith("b338")]
    numbers = [name[1:4] for name in names if name[0] == "c" and name[1:].isdigit()]
    return (*names, *more, *(prefix + number for number in numbers for prefix in ("c", "cda ", "copper ")))


MATERIALS = {
    name: Material(
        *(name, k, density, fresh, sea, recalled, _with_standards(aliases.split(", "))),
        copper_alloy=family is _COPPERS,
        modulus=modulus * 1e9,
        steel_or_nickel=family is _STEELS_AND_NICKELS,
    )
    for family in (_COPPERS, _LIGHT_METALS, _STEELS_AND_NICKELS)
    for name, (k, density, modulus, fresh, sea, recalled, aliases) in family.items()
}

# m²K/W on the coolant's side, for water below 50 °C and above 0.9 m/s (TEMA; the chiller figure is AHRI's).
FOULING_SERVICES = {
    "clean": 0.0,
    "chiller condenser": 0.44e-4,
    "seawater": 0.88e-4,
    "condensate": 0.88e-4,
    "treated tower water": 1.76e-4,
    "city water": 1.76e-4,
    "well water": 1.76e-4,
    "river water": 3.52e-4,
    "untreated tower water": 5.28e-4,
    "glycol": 3.52e-4,
    "brine": 5.28e-4,
}
