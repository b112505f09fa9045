"""This module finds the units that a spec is written in, so that a message can offer its fix in the same ones."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from condsize.spec import numbers
from condsize.spec.barometer import BAROMETER_KEY
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS, example_line
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import QUANTITY_KINDS, UNITLESS_KINDS, format_significant, read_quantity, scale_of

# The units that a bare number may be meant in, by kind of quantity and system, with the commonest first.
# A kind that is not listed has only the two units in which reports show it.
_USUAL_UNITS = {
    "temperature": {"si": "degC, K", "us": "F"},
    "difference": {"si": "K", "us": "F"},
    "pressure": {"si": "bara, barg, kPa, mbar", "us": "psia, psig, inHg abs"},
    "pressure_drop": {"si": "kPa, bar", "us": "psi, ft H2O"},
    "power": {"si": "kW, MW, W", "us": "TR, MBH, Btu/h, MMBtu/h"},
    "mass_flow": {"si": "kg/s, kg/h, t/h", "us": "lb/h"},
    "volume_flow": {"si": "m3/h, l/min", "us": "gpm"},
    "length": {"si": "m, mm", "us": "ft, in"},
    "size": {"si": "mm, m", "us": "in"},
    "fouling": {"si": "m2K/W, m2K/kW", "us": "h ft2 F/Btu"},
    "coefficient": {"si": "W/m2K, kW/m2K", "us": "Btu/h ft2 F"},
    "viscosity": {"si": "mPa s, Pa s", "us": "cP, lb/ft h"},
    "heat_capacity": {"si": "kJ/kgK, J/kgK", "us": "Btu/lb F"},
    "surface_tension": {"si": "mN/m, N/m", "us": "dyn/cm, lbf/ft"},
}
# Inch tubes are sold everywhere, so the units of these kinds do not show which system a spec is in.
_KINDS_OF_TUBE_SIZES = ("size", "fin_density")

# Units are ranked by how far they put a bare number from the key's example: |ln(value / example)|.
_TEMPERATURE_DISTANCE = 30  # K; a temperature this far from the example counts as a factor of e
_USED_UNIT_BONUS = math.log(8)  # a unit that the spec already has counts as this much nearer
_MAX_EXTRA_DISTANCE = math.log(100)  # a unit is not offered if it is this much further off than the likeliest
_MAX_UNITS_OFFERED = 4


@dataclass(frozen=True)
class PreferredUnits:
    """This record holds the units that a spec is written in. The default is for a spec that shows no preference.

    Attributes
    ----------
    systems : tuple of str
        The system that most of the spec is in, ``"si"`` or ``"us"``, or both if neither has a majority.
    used : mapping
        The units that the spec has, by kind of quantity.
    """

    systems: tuple[str, ...] = ("si", "us")
    used: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def is_us_customary(self) -> bool:
        """Return whether the spec is mostly in US customary units."""
        return self.systems == ("us",)

    def usual_units(self, kind: str) -> list[str]:
        """Return the usual units of a kind of quantity in the preferred systems, with the commonest first."""
        usual = _USUAL_UNITS.get(kind, {"si": QUANTITY_KINDS[kind].si, "us": QUANTITY_KINDS[kind].us})
        return [unit for system in self.systems for unit in usual[system].split(", ")]


def infer_preferred_units(written: Mapping[str, str]) -> PreferredUnits:
    """Return the units that a spec prefers, given the text of each of its values by key."""
    used: dict[str, tuple[str, ...]] = {}
    votes = {"si": 0, "us": 0}
    for key, text in written.items():
        kind = KEYS[key].kind
        if kind not in QUANTITY_KINDS or kind in (*UNITLESS_KINDS, "angle"):
            continue
        try:
            _, unit = numbers.split_number_and_unit(numbers.normalise_text(text))
            system = "us" if scale_of(unit, kind).is_us_customary else "si"
        except Unreadable:
            continue
        used[kind] = (*used.get(kind, ()), unit.replace('"', "in"))
        if kind not in _KINDS_OF_TUBE_SIZES:
            votes[system] += 1
    most_votes = max(votes.values())
    return PreferredUnits(systems=tuple(system for system in votes if votes[system] == most_votes), used=used)


def _likely_units(key: str, number: float, preferred_units: PreferredUnits) -> list[str]:
    """Return the units in which a bare number would make sense for this key, with the likeliest first."""
    # Two spellings of one unit have the same factor and offset, and only the first is kept.
    candidates: dict[tuple[str, float, float], tuple[float, str]] = {}
    for stored_key in (key, *EQUIVALENT_KEYS.get(key, ())):
        definition = KEYS[stored_key]
        kind = definition.kind
        if kind in UNITLESS_KINDS:
            continue
        typical_value = read_quantity(definition.example, kind)
        used_units = preferred_units.used.get(kind, ())
        for unit in (*used_units, *preferred_units.usual_units(kind)):
            scale = scale_of(unit, kind)
            value = number * scale.factor + scale.offset
            is_possible = value > 0 and definition.low <= value <= definition.high
            is_gauge_barometer = key == BAROMETER_KEY and scale.offset != 0
            if not is_possible or is_gauge_barometer:
                continue
            distance = _distance_from_typical(value, typical_value, kind)
            if unit in used_units:
                distance -= _USED_UNIT_BONUS
            candidates.setdefault((stored_key, scale.factor, scale.offset), (distance, unit))
    ranked = sorted(candidates.values(), key=lambda candidate: candidate[0])[:_MAX_UNITS_OFFERED]
    return [unit for distance, unit in ranked if distance < ranked[0][0] + _MAX_EXTRA_DISTANCE]


def _distance_from_typical(value: float, typical_value: float, kind: str) -> float:
    if kind == "temperature":
        return abs(value - typical_value) / _TEMPERATURE_DISTANCE
    return abs(math.log(value / typical_value))


def texts_with_likely_units(key: str, bare_number: str, preferred_units: PreferredUnits) -> list[str]:
    """Return a bare number with each unit that it may be meant in, or an empty list if it makes sense in none.

    Examples
    --------
    >>> texts_with_likely_units("coolant.inlet_temperature", "30", PreferredUnits(systems=("us",)))
    ['30 F']
    """
    try:
        written_number, _ = numbers.split_number_and_unit(numbers.normalise_text(bare_number))
        number = numbers.number_value(written_number, "." if preferred_units.is_us_customary else None)
    except Unreadable:
        return []
    digits = numbers.unambiguous_decimal(written_number[0])
    return [f"{digits} {unit}" for unit in _likely_units(key, number, preferred_units)]


def line_with_texts(key: str, texts: list[str]) -> str:
    """Return the line that sets a key under its table, with a choice of values: ``heat = "5 MW" or "5 kW"``."""
    return f"{key.rpartition('.')[2]} = " + " or ".join(f'"{text}"' for text in texts)


def example_line_in(key: str, preferred_units: PreferredUnits) -> str:
    """Return the example line of a key, converted to US customary units if the spec prefers them."""
    definition = KEYS[key]
    kind = definition.kind
    if not preferred_units.is_us_customary or kind not in QUANTITY_KINDS or kind in UNITLESS_KINDS:
        return example_line(key)
    unit = preferred_units.usual_units(kind)[0]
    scale = scale_of(unit, kind)
    number = (read_quantity(definition.example, kind) - scale.offset) / scale.factor
    return line_with_texts(key, [f"{format_significant(number, 3)} {unit}"])
