"""This module reads shares that state their basis, such as "30 %mass", "2 mol%" and "500 ppmv".

A basis is ``"mass"``, ``"mol"`` or ``"vol"``. A spec holds a share under a different key for each basis.
"""

from __future__ import annotations

import re

from condsize.names import fold_name
from condsize.spec import numbers
from condsize.spec.numbers import Unreadable

# The words for each basis, without their punctuation: "ww" is from "% w/w", and "gew" from the German "Gew.-%".
_BASIS_WORDS = {
    "mass": "mass wt weight ww wtwt w m mm gew",
    "mol": "mol mole moles molar molmol",
    "vol": "vol volume vv volvol v",
}
_BASIS_OF_WORD = {word: basis for basis, words in _BASIS_WORDS.items() for word in words.split()}
# Units that imply their basis, each with its size as a fraction: "gkg" is from "35 g/kg".
_RATIO_UNITS = {
    "gkg": (1e-3, "mass"),
    "ppt": (1e-3, "mass"),
    "psu": (1e-3, "mass"),
    "mgkg": (1e-6, "mass"),
    "kgkg": (1.0, "mass"),
    "lblb": (1.0, "mass"),
    "molmol": (1.0, "mol"),
    "kmolkmol": (1.0, "mol"),
}
# Units that take a word for their basis, each with its size as a fraction: the "ppm" of "500 ppmv".
_PROPORTION_UNITS = {"percent": 1e-2, "pct": 1e-2, "permille": 1e-3, "ppm": 1e-6, "fraction": 1.0}
_SALINITY_UNIT = "(?i)ppm|‰"  # "35000 ppm", "35 ‰"

# For each key that takes a basis, the key under which each basis is stored. In a gas, a share by volume is one by mole.
KEY_BY_BASIS = {
    "coolant.concentration": {"mass": "coolant.concentration", "vol": "coolant.volume_concentration"},
    "fluid.gas.fraction": {"mol": "fluid.gas.fraction", "vol": "fluid.gas.fraction", "mass": "fluid.gas.mass_fraction"},
}
# For each key under which a share is stored, the key under which users write it.
MAIN_KEY_OF = {stored_key: main_key for main_key, keys in KEY_BY_BASIS.items() for stored_key in keys.values()}
# For each key that takes a basis, the two that a message offers, and a typical share [%].
_OFFERED_BASES = {"coolant.concentration": ("mass", "vol"), "fluid.gas.fraction": ("mol", "mass")}
_TYPICAL_PERCENT = {"coolant.concentration": 30, "fluid.gas.fraction": 2}
_BASIS_NAMES = {"mass": "mass", "mol": "mole", "vol": "volume"}


def read_share(text: str, decimal: str | None = None) -> tuple[float, str] | None:
    """Return a share as a fraction [-] with its basis, or None if its unit is not that of a share.

    The basis is empty if the text states none. ``decimal`` is the decimal mark, where that is known.

    Raises
    ------
    Unreadable
        If the number cannot be read.

    Examples
    --------
    >>> read_share("30 % by weight"), read_share("50 %"), read_share("3 kg/s")
    ((0.3, 'mass'), (0.5, ''), None)
    """
    number, unit = numbers.split_number_and_unit(numbers.normalise_text(text))
    unit_word = fold_name(unit.replace("%", "percent").replace("‰", "permille")).replace("by", "")
    if proportion := re.search("|".join(_PROPORTION_UNITS), unit_word):
        basis_word = unit_word.replace(proportion[0], "", 1)
        if basis_word and basis_word not in _BASIS_OF_WORD:
            return None
        size = _PROPORTION_UNITS[proportion[0]]
        basis = _BASIS_OF_WORD.get(basis_word, "")
    elif unit_word in _RATIO_UNITS:
        size, basis = _RATIO_UNITS[unit_word]
    elif unit:
        return None
    else:
        size, basis = 1.0, ""
    return numbers.number_value(number, decimal) * size, basis


def read_with_basis(key: str, text: str, decimal: str | None) -> tuple[str, float]:
    """Return the key under which a share is stored, and the share as a fraction [-].

    Parameters
    ----------
    key : str
        The key under which the share was written, one of ``MAIN_KEY_OF``.
    text : str
        The share, such as ``"30 %vol"``.
    decimal : {".", ",", None}
        The decimal mark, where that is known.

    Raises
    ------
    Unreadable
        If the text is not a share, or its basis is missing or does not suit the key.
    """
    main_key = MAIN_KEY_OF[key]
    share = read_share(text, decimal)
    if share is None:
        raise _basis_error("is not a share", main_key, _TYPICAL_PERCENT[main_key])
    fraction, basis = share
    if not basis and main_key == "coolant.concentration" and re.search(_SALINITY_UNIT, text):
        basis = "mass"  # as salinity always is
    key_states_the_basis = key != main_key
    if not basis and (key_states_the_basis or fraction == 0):
        return key, fraction
    if basis not in KEY_BY_BASIS[main_key]:
        raise _basis_error("is not" if basis else "does not say whether it is", main_key, as_percentage(fraction))
    stored_key = KEY_BY_BASIS[main_key][basis]
    if key not in (main_key, stored_key):
        raise Unreadable("is not on the basis that its key names.", f"Give it as {main_key}.")
    return stored_key, fraction


def as_percentage(share: float) -> float:
    """Return a share in per cent. A share above 1 is taken to be a percentage that was written without its sign."""
    return share if share > 1 else 100 * share


def with_each_basis(main_key: str, percent: float) -> str:
    """Return a percentage as it could be written on each basis that the key takes: ``"2 %mol" or "2 %mass"``."""
    return " or ".join(f'"{percent:g} %{basis}"' for basis in _OFFERED_BASES[main_key])


def _basis_error(opening: str, main_key: str, percent: float) -> Unreadable:
    first, second = (_BASIS_NAMES[basis] for basis in _OFFERED_BASES[main_key])
    return Unreadable(f"{opening} by {first} or by {second}.", f"Write it as {with_each_basis(main_key, percent)}.")
