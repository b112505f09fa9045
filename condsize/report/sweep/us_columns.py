"""This module converts a sweep's columns to US units, and renames them to say so."""

from __future__ import annotations

import re

from condsize.arrays import Array
from condsize.fields import SWEEP_FIELDS
from condsize.report.columns import kind_of
from condsize.spec.quantities import UNITLESS_KINDS, Units, scale_of

#: The SI unit that ends a result's key, such as "_W_m2K".
_SI_SUFFIX = re.compile(r"(_(m|m2|m2K|m3|kg|s|W|K|Pa|Hz))+$")
_TO_ASCII = str.maketrans({"²": "2", "³": "3", "·": " ", "°": None})


def in_us_units(columns: dict[str, Array]) -> dict[str, Array]:
    """Return a sweep's columns in US units, under names that give the unit. Texts, counts and fractions are kept."""
    converted = {}
    for name, column in columns.items():
        kind = kind_of(name)
        if kind == "text" or kind in UNITLESS_KINDS:
            converted[name] = column
        else:
            unit = Units("us").unit(kind)
            scale = scale_of(unit, kind)
            converted[_name_with_unit(name, unit)] = (column - scale.offset) / scale.factor
    return converted


def _name_with_unit(name: str, unit: str) -> str:
    """Return a column's name with its unit, in ASCII.

    A result's key ends in its unit, as it does in SI. A spec's key has it in brackets, as in a table of cases.
    """
    unit = unit.translate(_TO_ASCII)
    if name in SWEEP_FIELDS:
        return f"{_SI_SUFFIX.sub('', name)}_{re.sub('[ /]', '_', unit)}"
    return f"{name} [{unit}]"
