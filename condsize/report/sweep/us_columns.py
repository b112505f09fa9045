"""A sweep's columns in US units, under names that say so."""

from __future__ import annotations

import re

from condsize.arrays import Array
from condsize.report.blocks import QUANTITIES, label_and_kind
from condsize.spec.quantities import UNITLESS_KINDS, Units, scale_of

_SI_ENDING = re.compile(r"(_(m|m2|m2K|m3|kg|s|W|K|Pa|Hz))+$")


def _name(name: str, unit: str) -> str:
    """In ASCII. A result's unit ends its name, as in SI; a spec key has it in brackets, as a table of cases does."""
    unit = unit.translate(str.maketrans("²³·", "23 ", "°"))
    return f"{_SI_ENDING.sub('', name)}_{re.sub('[ /]', '_', unit)}" if name in QUANTITIES else f"{name} [{unit}]"


def in_us_units(columns: dict[str, Array]) -> dict[str, Array]:
    """Texts, counts and fractions stay as they are."""
    converted = {}
    for name, column in columns.items():
        kind = label_and_kind(name)[1]
        if kind in ("text", *UNITLESS_KINDS):
            converted[name] = column
        else:
            unit = Units("us").unit(kind)
            scale = scale_of(unit, kind)
            converted[_name(name, unit)] = (column - scale.offset) / scale.factor
    return converted
