"""Shares that say what they are shares of: "30 %mass", "2 mol%", "500 ppmv"."""

from __future__ import annotations

import re

from condsize.names import fold_name
from condsize.spec import numbers
from condsize.spec.numbers import Unreadable

_WORDS = {
    "mass": "mass wt weight ww wtwt w m mm gew",
    "mol": "mol mole moles molar molmol",
    "vol": "vol volume vv volvol v",
}
_BASES = {word: basis for basis, words in _WORDS.items() for word in words.split()}
_RATIOS = {
    **{"gkg": (1e-3, "mass"), "ppt": (1e-3, "mass"), "psu": (1e-3, "mass"), "mgkg": (1e-6, "mass")},
    **{"kgkg": (1.0, "mass"), "lblb": (1.0, "mass"), "molmol": (1.0, "mol"), "kmolkmol": (1.0, "mol")},
}
_PARTS = {"percent": 1e-2, "pct": 1e-2, "permille": 1e-3, "ppm": 1e-6, "fraction": 1.0}

# For a key that takes a basis, the key under which each basis is stored. In a gas, a share by volume is one by mole.
KEY_BY_BASIS = {
    "coolant.concentration": {"mass": "coolant.concentration", "vol": "coolant.volume_concentration"},
    "fluid.gas.fraction": {"mol": "fluid.gas.fraction", "vol": "fluid.gas.fraction", "mass": "fluid.gas.mass_fraction"},
}
_NO_BASIS = {
    "coolant.concentration": 'by mass or by volume. Write it as "{0} %mass" or "{0} %vol".',
    "fluid.gas.fraction": 'by mole or by mass. Write it as "{0} %mol" or "{0} %mass".',
}
MAIN_KEY_OF = {stored: name for name, keys in KEY_BY_BASIS.items() for stored in keys.values()}


def read_share(text: str, decimal: str | None = None) -> tuple[float, str] | None:
    """The fraction and its basis: "mass", "mol", "vol", or "" where none is stated. None for any other unit."""
    match, unit = numbers.split_number_and_unit(numbers.normalise_text(text))
    word = fold_name(unit.replace("%", "percent").replace("‰", "permille")).replace("by", "")
    part = re.search("|".join(_PARTS), word)
    if part:
        rest = word.replace(part[0], "", 1)
        size, basis = _PARTS[part[0]], _BASES.get(rest) if rest else ""
    else:
        size, basis = _RATIOS.get(word, (1.0, None if unit else ""))
    return None if basis is None else (numbers.number_value(match, decimal) * size, basis)


def read_with_basis(name: str, text: str, decimal: str | None) -> tuple[str, float]:
    """The key under which a share is stored, and its value."""
    family = MAIN_KEY_OF[name]
    share = read_share(text, decimal)
    if share is None:
        raise Unreadable("is not a share " + _NO_BASIS[family].format(2 if "gas" in family else 30))
    value, basis = share
    if not basis and family == "coolant.concentration" and re.search("(?i)ppm|‰", text):
        basis = "mass"  # as salinity always is
    if not basis and (name != family or not value):
        return name, value
    if basis not in KEY_BY_BASIS[family]:
        percent = f"{value if value > 1 else 100 * value:.6g}"
        raise Unreadable(("is not " if basis else "does not say whether it is ") + _NO_BASIS[family].format(percent))
    if name not in (family, KEY_BY_BASIS[family][basis]):
        raise Unreadable(f"is on another basis than its key. Give it as {family}.")
    return KEY_BY_BASIS[family][basis], value
