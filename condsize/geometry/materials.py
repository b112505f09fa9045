"""The metals of which tubes are made, and the water velocities and fouling allowances that go with their service."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar, TypeAlias

MIN_WATER_VELOCITY = 0.9  # [m/s] below this, water fouls faster than the allowances assume
DEFAULT_MODULUS = 105e9  # [Pa] for a tube whose metal is not named: the lowest of any metal here but aluminium
_GIGAPASCAL = 1e9  # [Pa]


@dataclass(frozen=True)
class Material:
    """A metal for tubes. Its density and its modulus are recalled, and so is whatever else ``recalled`` names.

    Attributes
    ----------
    name : str
        The name by which ``tube.material`` chooses it.
    conductivity : float
        Its thermal conductivity [W/mK].
    density : float
        Its density [kg/m³].
    fresh_water_limit, seawater_limit : float
        The highest velocity of fresh water and of seawater in the tubes that avoids erosion [m/s].
    recalled : str
        Which of those values are written from memory, in words for a listing.
    aliases : tuple of str
        Its other names, in lower case.
    copper_alloy : bool
        Whether it is copper or one of its alloys, which ammonia attacks.
    modulus : float
        Young's modulus [Pa].
    steel_or_nickel : bool
        Whether it is a steel or a nickel alloy, which TEMA allows longer spans.
    """

    shared: ClassVar[bool] = True  # it is the same for every point of a batch

    name: str
    conductivity: float
    density: float
    fresh_water_limit: float
    seawater_limit: float
    recalled: str
    aliases: tuple[str, ...] = ()
    copper_alloy: bool = True
    modulus: float = DEFAULT_MODULUS
    steel_or_nickel: bool = False


# A row holds the conductivity, the density, Young's modulus, the velocity limits in fresh water and in seawater, and
# which of the conductivity and the limits are recalled.
_Table: TypeAlias = dict[str, tuple[float, float, float, float, float, str]]
_LIMITS = "velocity limits"
_BOTH = "conductivity, velocity limits"

# fmt: off
_COPPER_ALLOYS: _Table = {
    #                     k        density  E       fresh   sea     recalled
    #                     [W/mK]   [kg/m³]  [GPa]   [m/s]   [m/s]
    "copper":            (390,     8940,    117,    3.7,    0.9,    "seawater limit"),
    "copper-c12200":     (339,     8940,    117,    3.7,    0.9,    "conductivity, seawater limit"),
    "arsenical-copper":  (194,     8940,    117,    2.5,    0.9,    _BOTH),
    "copper-iron":       (260,     8910,    121,    2.5,    1.5,    _BOTH),
    "admiralty":         (111,     8530,    107,    2.5,    1.5,    _LIMITS),
    "aluminium-brass":   (100,     8330,    110,    2.5,    2.2,    _LIMITS),
    "aluminium-bronze":  (79,      8170,    121,    2.7,    2.2,    _BOTH),
    "red-brass":         (159,     8750,    117,    2.5,    0.9,    _BOTH),
    "muntz":             (123,     8390,    105,    1.8,    0.9,    _BOTH),
    "cu-ni-90-10":       (44.9,    8940,    124,    3.7,    2.5,    "fresh-water limit"),
    "cu-ni-70-30":       (29.4,    8940,    152,    4.5,    3.0,    "fresh-water limit"),
}
_LIGHT_METALS: _Table = {
    #                     k        density  E       fresh   sea     recalled
    #                     [W/mK]   [kg/m³]  [GPa]   [m/s]   [m/s]
    "titanium":          (21.6,    4510,    107,    6.0,    6.0,    _LIMITS),
    "titanium-grade-7":  (21.6,    4510,    107,    6.0,    6.0,    _BOTH),
    "titanium-grade-12": (19,      4510,    107,    6.0,    6.0,    _BOTH),
    "titanium-grade-9":  (8.3,     4480,    107,    6.0,    6.0,    _BOTH),
    "titanium-grade-5":  (6.7,     4430,    114,    6.0,    6.0,    _BOTH),
    "aluminium":         (159,     2730,    69,     1.8,    0.9,    _BOTH),
}
_STEELS_AND_NICKEL_ALLOYS: _Table = {
    #                     k        density  E       fresh   sea     recalled
    #                     [W/mK]   [kg/m³]  [GPa]   [m/s]   [m/s]
    "carbon-steel":      (50,      7850,    202,    3.0,    3.0,    _BOTH),
    "stainless-304":     (15.0,    8000,    195,    4.5,    4.5,    _LIMITS),
    "stainless-316":     (14.0,    8000,    195,    4.5,    4.5,    _BOTH),
    "stainless-317":     (14.0,    8000,    195,    4.5,    4.5,    _BOTH),
    "stainless-321":     (15.0,    8000,    195,    4.5,    4.5,    _BOTH),
    "stainless-347":     (15.0,    8000,    195,    4.5,    4.5,    _BOTH),
    "stainless-439":     (24,      7700,    200,    4.5,    4.5,    _BOTH),
    "stainless-904l":    (12,      8000,    195,    4.5,    4.5,    _BOTH),
    "duplex-2205":       (15,      7800,    200,    4.5,    4.5,    _BOTH),
    "duplex-2507":       (14,      7800,    200,    4.5,    4.5,    _BOTH),
    "254-smo":           (13,      8000,    195,    4.5,    4.5,    _BOTH),
    "al-6xn":            (11.8,    8060,    195,    4.5,    4.5,    _BOTH),
    "sea-cure":          (15.9,    7700,    214,    4.5,    4.5,    _BOTH),
    "monel-400":         (21.8,    8800,    179,    4.5,    4.5,    _BOTH),
    "nickel-200":        (70,      8890,    205,    4.5,    3.0,    _BOTH),
    "inconel-600":       (14.9,    8470,    214,    4.5,    4.5,    _BOTH),
    "inconel-625":       (9.8,     8440,    207,    4.5,    4.5,    _BOTH),
    "incoloy-800":       (11.5,    7940,    196,    4.5,    4.5,    _BOTH),
    "incoloy-825":       (11.1,    8140,    193,    4.5,    4.5,    _BOTH),
    "hastelloy-c276":    (10.2,    8890,    205,    4.5,    4.5,    _BOTH),
}
# fmt: on

# The other names of each metal: trade names, and its numbers in the UNS and EN systems.
_ALIASES = {
    "copper": "cu, c11000, c10200, etp copper, cu-etp, pure copper",
    "copper-c12200": "c12200, dhp copper, cu-dhp, cw024a, phosphorus deoxidised copper, phosphorus deoxidized copper",
    "arsenical-copper": "c14200, dpa copper",
    "copper-iron": "c19400",
    "admiralty": (
        "admiralty brass, admiralty metal, inhibited admiralty, arsenical admiralty, c44300, c44400, c44500, "
        "cuzn28sn1, cw706r"
    ),
    "aluminium-brass": "aluminum brass, al brass, c68700, cuzn20al2, cw702r",
    "aluminium-bronze": "aluminum bronze, al bronze, c60800",
    "red-brass": "c23000, 85/15 brass, cuzn15",
    "muntz": "muntz metal, c28000, 60/40 brass, cuzn40",
    "cu-ni-90-10": (
        "90/10 cu-ni, cupronickel 90/10, 90/10 cupronickel, 90/10 copper-nickel, copper-nickel 90/10, 90/10, c70600, "
        "cuni10, cuni10fe1mn, cw352h"
    ),
    "cu-ni-70-30": (
        "70/30 cu-ni, cupronickel 70/30, 70/30 cupronickel, 70/30 copper-nickel, copper-nickel 70/30, 70/30, c71500, "
        "cuni30, cuni30mn1fe, cw354h"
    ),
    "titanium": (
        "ti, cp titanium, titanium grade 1, titanium grade 2, titanium grade 3, r50250, r50400, r50550, 3.7035, "
        "b338 1, b338 2, b338 3"
    ),
    "titanium-grade-7": "r52400, b338 7",
    "titanium-grade-12": "r53400, b338 12",
    "titanium-grade-9": "r56320, b338 9, ti-3al-2.5v",
    "titanium-grade-5": "r56400, ti-6al-4v",
    "aluminium": "aluminum, al, aluminium 3003, 3003, a93003",
    "carbon-steel": "steel, mild steel, low-carbon steel, cs, a179, a214, a192, k01200, k01807",
    "stainless-304": (
        "304 stainless, 304 stainless steel, stainless steel 304, ss304, 304 ss, 304, stainless, stainless steel, "
        "304l, s30400, s30403, 1.4301, 1.4306, 1.4307, 18/8 stainless, 304h, s30409"
    ),
    "stainless-316": (
        "316, 316l, 316 stainless, 316 stainless steel, ss316, 316 ss, s31600, s31603, 1.4401, 1.4404, 316h, 316ti, "
        "1.4571"
    ),
    "stainless-317": "317, 317l, s31700, s31703, 1.4438",
    "stainless-321": "321, s32100, 1.4541",
    "stainless-347": "347, s34700, 1.4550",
    "stainless-439": "439, s43035, xm-8, 1.4510",
    "stainless-904l": "904l, n08904, 1.4539",
    "duplex-2205": "2205, duplex, saf 2205, s32205, s31803, 1.4462",
    "duplex-2507": "2507, super duplex, super duplex 2507, saf 2507, s32750, 1.4410",
    "254-smo": "smo 254, s31254, 1.4547",
    "al-6xn": "n08367",
    "sea-cure": "s44660",
    "monel-400": "monel, monel alloy 400, n04400, 2.4360",
    "nickel-200": "nickel, n02200",
    "inconel-600": "alloy 600, n06600, 2.4816",
    "inconel-625": "alloy 625, n06625, 2.4856",
    "incoloy-800": "alloy 800, n08800",
    "incoloy-825": "alloy 825, n08825, 2.4858",
    "hastelloy-c276": "hastelloy, c-276, alloy c-276, n10276, 2.4819",
}

# ASTM's standards for tubes, and the grades that each group of them covers. Alone, a standard names no one metal.
_GRADES_BY_STANDARDS = {
    "b111 sb111 b359 sb359": "c10200 c12200 c14200 c19400 c23000 c44300 c44400 c44500 c60800 c68700 c70600 c71500",
    "b75 sb75": "c10200 c12200",
    "b111 sb111": "c28000",
    "a213 a249 a269": "304 304l 316 316l 317 317l 321 347",
    "a789": "2205 2507 s31803 s32205 s32750",
    "a268 a803": "439 s44660",
    "b163 sb163": "n02200 n04400 n06600 n08800 n08825",
}
_STANDARDS_AND_GRADES = [(standards.split(), set(grades.split())) for standards, grades in _GRADES_BY_STANDARDS.items()]


def _all_aliases(names: list[str]) -> tuple[str, ...]:
    """Return a metal's other names, with the further forms in which a data sheet may write them."""
    after_a_standard = [
        f"{standard} {name}"
        for standards, grades in _STANDARDS_AND_GRADES
        for name in names
        if name in grades
        for standard in standards
    ]
    as_asme = ["s" + name for name in names if name.startswith("b338")]  # ASME's SB-338 is ASTM's B338
    # A copper alloy's UNS number, such as C70600, is also written with only its first three digits.
    short_numbers = [name[1:4] for name in names if name[0] == "c" and name[1:].isdigit()]
    older_forms = [prefix + number for number in short_numbers for prefix in ("c", "cda ", "copper ")]
    return (*names, *after_a_standard, *as_asme, *older_forms)


def _materials(table: _Table, copper_alloy: bool = False, steel_or_nickel: bool = False) -> dict[str, Material]:
    """Return the metals of one table, by name."""
    return {
        name: Material(
            name=name,
            conductivity=conductivity,
            density=density,
            fresh_water_limit=fresh_water_limit,
            seawater_limit=seawater_limit,
            recalled=recalled,
            aliases=_all_aliases(_ALIASES[name].split(", ")),
            copper_alloy=copper_alloy,
            modulus=modulus * _GIGAPASCAL,
            steel_or_nickel=steel_or_nickel,
        )
        for name, (conductivity, density, modulus, fresh_water_limit, seawater_limit, recalled) in table.items()
    }


MATERIALS = (
    _materials(_COPPER_ALLOYS, copper_alloy=True)
    | _materials(_LIGHT_METALS)
    | _materials(_STEELS_AND_NICKEL_ALLOYS, steel_or_nickel=True)
)

# [m²K/W] The fouling resistance of each named service, on the coolant's own surface. The values are TEMA's for water
# below 50 °C and above 0.9 m/s, except that for a chiller, which is AHRI's.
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
