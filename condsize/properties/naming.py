"""This module finds the fluid that a user means by a name, and suggests another name if there is none.

CoolProp's fluids and blends are tried first, and then thermo's chemicals. Names are compared in their *folded* form,
which ``names.fold_name`` gives, so that case and punctuation do not matter.
"""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from typing import Any

from condsize.names import fold_name
from condsize.properties.cache import load, preload

# Common names that CoolProp lacks, with its own name for each.
_ALIASES = {
    "steam": "Water",
    "water vapour": "Water",
    "water vapor": "Water",
    "R1234ze": "R1234ze(E)",
    "R1233zd": "R1233zd(E)",
    "R1336mzz": "R1336mzz(Z)",
    "R1224yd": "R1224YDZ",
    "R507": "R507A",
    "R1270": "Propylene",
    "R601": "n-Pentane",
}
# A process simulator's short names, in which "=" marks an olefin. "C4" is left out, since it does not name one isomer.
_SIMULATOR_NAMES = {
    "c1": "Methane",
    "c2": "Ethane",
    "c2=": "Ethylene",
    "c3": "n-Propane",
    "c3=": "Propylene",
    "ic4": "IsoButane",
    "ic5": "Isopentane",
    "nc4": "n-Butane",
    "nc5": "n-Pentane",
    "nc6": "n-Hexane",
    "nc7": "n-Heptane",
    "nc8": "n-Octane",
    "nc9": "n-Nonane",
    "nc10": "n-Decane",
}
# The folded aliases that do not say which isomer is meant. Each is taken as the usual one.
ISOMER_ALIASES = tuple(fold_name(name) for name in ("R1234ze", "R1233zd", "R1336mzz", "R1224yd"))
# CoolProp's fluids that cannot be calculated unless the spec gives a property, with the key of that property.
INCOMPLETE_FLUIDS = {"R1132(E)": "liquid_conductivity"}
# Blends with a pair of components for which CoolProp has no mixing parameters, and none can fairly be estimated.
UNMIXABLE_BLENDS = tuple(
    f"R{number}.mix" for number in ("403A", "403B", "405A", "412A", "413A", "429A", "435A", "473A")
)

# What may stand in place of the "R" of a refrigerant's number, in a folded name such as "hfc134a" or "freon22".
_REFRIGERANT_PREFIX = re.compile(r"^(?:refrigerant|freon|hfc|hcfc|hfo|hcfo|cfc|hc)r?(?=c?\d)")
# Spells out Greek letters, and turns every sort of dash into a hyphen.
_TO_ASCII = str.maketrans(
    {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon"} | dict.fromkeys("‐‑‒–—−", "-")
)
_MAX_NAME_LENGTH = 300  # characters; longer text is not looked up


@cache
def fluid_names() -> dict[str, str]:
    """Return CoolProp's name of a fluid or a blend for each folded spelling of it.

    The stored table ``names`` has no arrays. Its fact ``names`` maps each of CoolProp's spellings to the proper name,
    which ends in ".mix" for a blend that is flashed from its components. Its fact ``pure`` lists the pure fluids.
    """
    preload(["names", "coolant:Water"])  # nearly every case needs water, so on a first run one process builds both
    coolprop_names: dict[str, str] = load("names").facts["names"]
    return {
        fold_name(spelling): name
        for spelling, name in (coolprop_names | _ALIASES).items()
        if name in coolprop_names.values()
    }


def listed_fluid(name: str) -> str | None:
    """Return CoolProp's name for the fluid or blend that the user named, or None if CoolProp does not list it."""
    short_name = re.sub("[ -]", "", name).lower()  # not folded, which would lose an olefin's "="
    folded = fold_name(_SIMULATOR_NAMES.get(short_name, name).removesuffix(".mix"))
    return fluid_names().get(folded) or fluid_names().get(_with_r_prefix(folded))


def look_up_chemical(name: str) -> dict[str, Any]:
    """Return what thermo's lists of chemicals have for a name. The answer is cached as a table is.

    Parameters
    ----------
    name : str
        A name, formula or CAS number, as the user typed it.

    Returns
    -------
    dict
        If a chemical is found: ``"name"``, by which its table is loaded, ``"cas"`` and usually ``"formula"``.
        If none is: ``"why_not"``, the reason for refusing a name that is known, and ``"hint"``, a likely correction of
        the spelling. Either may be empty. The dict itself is empty for text that could not be a name.
    """
    text = unicodedata.normalize("NFKC", name).translate(_TO_ASCII).strip()
    if _REFRIGERANT_PREFIX.match(fold_name(text)):
        text = _with_r_prefix(fold_name(text))
    text = re.sub("(?i)sulph", "sulf", text)
    could_be_a_name = text.isascii() and text.isprintable() and 1 < len(text) <= _MAX_NAME_LENGTH
    if not could_be_a_name:
        return {}
    return load(f"fluid:name/{text}").facts


def resolve_fluid(name: str) -> str | None:
    """Return the name by which a fluid's table is loaded, or None if neither CoolProp nor thermo knows this name."""
    return listed_fluid(name) or look_up_chemical(name).get("name")


def suggest_fluid(name: str) -> str:
    """Return a question that offers corrections of an unknown name, for an error message.

    A refrigerant's number is offered only the refrigerants of that same number, and another name only a correction of
    its spelling. A name that merely looks alike is never offered, since it would be a different substance.

    Parameters
    ----------
    name : str
        The name, as the user typed it.

    Returns
    -------
    str
        A question such as ``'Did you mean "R134a"? '``, ending in a space so that another sentence can follow. It is
        empty if there is nothing to offer.
    """
    if refrigerant := re.fullmatch(r"r?(?P<number>\d+)[a-z]{0,4}", _with_r_prefix(fold_name(name))):
        suggestions = _refrigerants_numbered(refrigerant["number"])
    else:
        hint = look_up_chemical(name).get("hint")
        suggestions = [hint] if hint else []
    if not suggestions:
        return ""
    alternatives = " or ".join(f'"{suggestion}"' for suggestion in suggestions)
    return f"Did you mean {alternatives}? "


def _with_r_prefix(folded_name: str) -> str:
    """Return a folded name with any refrigerant's prefix written as "r", so that "hfc134a" gives "r134a"."""
    return _REFRIGERANT_PREFIX.sub("r", folded_name)


def _refrigerants_numbered(number: str) -> list[str]:
    """Return the sorted names of the usable refrigerants with this number, such as R407A and R407C for "407"."""
    usable = {name.removesuffix(".mix") for name in fluid_names().values() if name not in UNMIXABLE_BLENDS}
    return sorted(name for name in usable if re.fullmatch(rf"R{number}\D*", name))
