"""The units that a spec is written in, so that a message can offer the same."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from condsize.spec import numbers
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS, example_line
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import QUANTITY_KINDS, UNITLESS_KINDS, format_significant, read_quantity, scale_of

# What a bare number may be in: metric units, then US ones. Other kinds have only the two in which they are shown.
_USUAL = {
    "temperature": ("degC, K", "F"),
    "difference": ("K", "F"),
    "pressure": ("bara, barg, kPa, mbar", "psia, psig, inHg abs"),
    "pressure_drop": ("kPa, bar", "psi, ft H2O"),
    "power": ("kW, MW, W", "TR, MBH, Btu/h, MMBtu/h"),
    "mass_flow": ("kg/s, kg/h, t/h", "lb/h"),
    "volume_flow": ("m3/h, l/min", "gpm"),
    "length": ("m, mm", "ft, in"),
    "size": ("mm, m", "in"),
    "fouling": ("m2K/W, m2K/kW", "h ft2 F/Btu"),
    "coefficient": ("W/m2K, kW/m2K", "Btu/h ft2 F"),
    "viscosity": ("mPa s, Pa s", "cP, lb/ft h"),
    "heat_capacity": ("kJ/kgK, J/kgK", "Btu/lb F"),
    "surface_tension": ("mN/m, N/m", "dyn/cm, lbf/ft"),
}
_RIVAL = math.log(100)  # a unit is offered too unless it makes the value this much stranger than the likeliest does
_FAMILIAR = math.log(8)  # what it counts for that the spec has the unit already


@dataclass(frozen=True)
class PreferredUnits:
    """`systems` holds True for US units and False for metric: both where the spec leans neither way."""

    systems: tuple[bool, ...] = (False, True)
    used: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # units, by kind

    def usual_units(self, kind: str) -> list[str]:
        usual = _USUAL.get(kind, (QUANTITY_KINDS[kind].si, QUANTITY_KINDS[kind].us))
        return [unit for us in self.systems for unit in usual[us].split(", ")]


class Hinted(Unreadable):
    """A refusal whose fix depends on the rest of the spec. Its plain text is for a spec of which nothing is known."""

    def __init__(self, worded: Callable[[PreferredUnits], str]) -> None:
        super().__init__()
        self.worded = worded

    def __str__(self) -> str:
        return self.worded(PreferredUnits())


def infer_preferred_units(written: Mapping[str, str]) -> PreferredUnits:
    used: dict[str, tuple[str, ...]] = {}
    lean = 0
    for name, text in written.items():
        if (kind := KEYS[name].kind) in QUANTITY_KINDS and kind not in (*UNITLESS_KINDS, "angle"):
            try:
                unit = numbers.split_number_and_unit(numbers.normalise_text(text))[1]
                us = scale_of(unit, kind).is_us_customary
            except Unreadable:
                continue
            used[kind] = (*used.get(kind, ()), unit.replace('"', "in"))
            lean += (1 if us else -1) * (0 if kind in ("size", "fin_density") else 1)  # inch tubes are sold everywhere
    return PreferredUnits((lean > 0,) if lean else (False, True), used)


def likely_units(name: str, number: float, habits: PreferredUnits) -> list[str]:
    """The units in which a bare number would make sense for this key, the likeliest first."""
    found: dict[tuple[str, float, float], tuple[float, str]] = {}
    for stored in (name, *EQUIVALENT_KEYS.get(name, ())):
        key = KEYS[stored]
        if key.kind in UNITLESS_KINDS:
            continue
        typical = read_quantity(key.example, key.kind)
        used = habits.used.get(key.kind, ())
        for unit in (*used, *habits.usual_units(key.kind)):
            scale = scale_of(unit, key.kind)
            value = number * scale.factor + scale.offset
            if value > 0 and key.low <= value <= key.high and not (scale.offset and name == "fluid.barometer"):
                strange = abs(value - typical) / 30 if key.kind == "temperature" else abs(math.log(value / typical))
                found.setdefault((stored, scale.factor, scale.offset), (strange - _FAMILIAR * (unit in used), unit))
    ranked = sorted(found.values(), key=lambda pair: pair[0])
    return [unit for strange, unit in ranked[:4] if strange < ranked[0][0] + _RIVAL]


def line_with_likely_units(name: str, bare: str, habits: PreferredUnits) -> str | None:
    """The key's line for a bare number, with each unit that it may be in. None if there is none."""
    try:
        match = numbers.split_number_and_unit(numbers.normalise_text(bare))[0]
        number, shown = numbers.number_value(match, "." if habits.systems == (True,) else None), match[0]
    except Unreadable:
        return None
    texts = [f'"{numbers.unambiguous_decimal(shown)} {unit}"' for unit in likely_units(name, number, habits)]
    return f"{name.rpartition('.')[2]} = {' or '.join(texts)}" if texts else None


def example_line_in(name: str, habits: PreferredUnits) -> str:
    """The key's example line, in US units for a spec that is in them."""
    key = KEYS[name]
    if habits.systems != (True,) or key.kind not in QUANTITY_KINDS or key.kind in UNITLESS_KINDS:
        return example_line(name)
    unit = habits.usual_units(key.kind)[0]
    scale = scale_of(unit, key.kind)
    number = (read_quantity(key.example, key.kind) - scale.offset) / scale.factor
    return f'{name.rpartition(".")[2]} = "{format_significant(number, 3)} {unit}"'
