"""From what the user typed to the name of a fluid's table."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from typing import Any

from condsize.names import fold_name
from condsize.properties.cache import load, preload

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
# A simulator's short names, in which "=" marks an olefin. "C4" alone leaves the isomer open.
_BY_CARBONS = {
    **{"c1": "Methane", "c2": "Ethane", "c2=": "Ethylene", "c3": "n-Propane", "c3=": "Propylene"},
    **{"ic4": "IsoButane", "ic5": "Isopentane", "nc4": "n-Butane", "nc5": "n-Pentane", "nc6": "n-Hexane"},
    **{"nc7": "n-Heptane", "nc8": "n-Octane", "nc9": "n-Nonane", "nc10": "n-Decane"},
}
ISOMER_ALIASES = tuple(fold_name(name) for name in ("R1234ze", "R1233zd", "R1336mzz", "R1224yd"))
# CoolProp's fluids that cannot be computed as they stand, and what each lacks.
INCOMPLETE_FLUIDS = {"R1132(E)": "liquid_conductivity"}
# Blends with a pair of components for which CoolProp has no parameters, and we have no fair estimate.
UNMIXABLE_BLENDS = tuple(
    f"R{number}.mix" for number in ("403A", "403B", "405A", "412A", "413A", "429A", "435A", "473A")
)
_PREFIX = re.compile(r"^(?:refrigerant|freon|hfc|hcfc|hfo|hcfo|cfc|hc)r?(?=c?\d)")
_PLAIN = str.maketrans(
    {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon"} | dict.fromkeys("‐‑‒–—−", "-")
)


@cache
def fluid_names() -> dict[str, str]:
    """CoolProp's name for each folded spelling."""
    preload(["names", "coolant:Water"])  # on a first run, one process builds both
    known: dict[str, str] = load("names").facts["names"]
    return {fold_name(alias): name for alias, name in (known | _ALIASES).items() if name in known.values()}


def listed_fluid(name: str) -> str | None:
    """CoolProp's name for a fluid or a blend."""
    folded = fold_name(_BY_CARBONS.get(re.sub("[ -]", "", name).lower(), name).removesuffix(".mix"))
    return fluid_names().get(folded) or fluid_names().get(_PREFIX.sub("r", folded))


def look_up_chemical(name: str) -> dict[str, Any]:
    """What thermo's lists make of a name. The answer is cached like a table.

    It has the table's "name" with "cas" and "formula"; or else "why_not" and "hint".
    """
    text = unicodedata.normalize("NFKC", name).translate(_PLAIN).strip()
    if _PREFIX.match(fold_name(text)):
        text = _PREFIX.sub("r", fold_name(text))
    text = re.sub("(?i)sulph", "sulf", text)
    if not (text.isascii() and text.isprintable() and 1 < len(text) <= 300):
        return {}
    return load(f"fluid:name/{text}").facts


def resolve_fluid(name: str) -> str | None:
    """The name of the table of one of CoolProp's fluids, or else of one of thermo's chemicals."""
    return listed_fluid(name) or look_up_chemical(name).get("name")


def suggest_fluid(name: str) -> str:
    """A question to put after an unknown name, or nothing. A mere likeness never leads to another substance."""
    guesses = []
    if number := re.fullmatch(r"r?(\d+)[a-z]{0,4}", _PREFIX.sub("r", fold_name(name))):
        names = {known.removesuffix(".mix") for known in fluid_names().values() if known not in UNMIXABLE_BLENDS}
        guesses = sorted(known for known in names if re.fullmatch(rf"R{number[1]}\D*", known))
    elif guess := look_up_chemical(name).get("hint"):
        guesses = [guess]
    return "Did you mean " + " or ".join(f'"{guess}"' for guess in guesses) + "? " if guesses else ""
