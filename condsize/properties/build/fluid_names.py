"""This module lists the names that CoolProp knows, and finds the table that any other name of a chemical means."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from CoolProp.CoolProp import get_fluid_param_string, get_global_param_string

from condsize.names import fold_name
from condsize.properties.build.chemical_lists import Entry, has_isomers
from condsize.properties.build.spelling import suggest_spelling
from condsize.properties.build.synonyms import find_chemical
from condsize.properties.table import Stored

_MAX_TABLE_NAME_LENGTH = 60  # a chemical with a longer name goes by its CAS number
_ALIAS_SEPARATOR = r"(?<!\d),|,(?!\d)"  # a comma, unless it is between digits as in "1,2-dichloroethane"


@cache
def build_names() -> Stored:
    """Return the table of CoolProp's names.

    Its fact ``names`` maps every spelling to the proper name, and ``pure`` lists the pure fluids. A blend that CoolProp
    has both as a pseudo-pure fluid and as a mixture (``.mix``) maps to the pseudo-pure fluid.
    """
    mixtures = get_global_param_string("predefined_mixtures").split(",")
    blends = {name.removesuffix(".mix"): name for name in mixtures if re.fullmatch(r"R\d{3}[A-Z]?\.mix", name)}
    fluids = get_global_param_string("FluidsList").split(",")
    aliases = {
        alias: name
        for name in fluids
        for alias in re.split(_ALIAS_SEPARATOR, get_fluid_param_string(name, "aliases"))
        if alias
    }
    # A formula is no name if it has isomers: C2H6O is both ethanol and dimethyl ether.
    ambiguous = {fold_name(alias) for alias in aliases if has_isomers(alias)}
    aliases = {alias: name for alias, name in aliases.items() if fold_name(alias) not in ambiguous}
    pure = sorted(name for name in fluids if get_fluid_param_string(name, "pure") == "true")
    return Stored({"names": blends | aliases | {name: name for name in fluids}, "pure": pure}, {})


def look_up_name(text: str) -> dict[str, Any]:
    """Return what a name, formula or CAS number means.

    Parameters
    ----------
    text : str
        What the user wrote, in ASCII.

    Returns
    -------
    dict
        For a chemical that is found: the ``name`` of its table, its ``cas`` number and, unless the text was the CAS
        number of one of CoolProp's fluids, its ``formula``. Otherwise: ``why_not``, a clause that is empty if the name
        is simply unknown, and ``hint``, the name that was probably meant or None.
    """
    coolprop_names = build_names().facts["names"]
    cas_by_name = {name: get_fluid_param_string(name, "CAS") for name in build_names().facts["pure"]}
    name_by_cas = {cas: name for name, cas in cas_by_name.items()}
    if text in name_by_cas:
        return {"name": name_by_cas[text], "cas": text}

    entry, why_not = find_chemical(text)
    if entry is not None:
        table_name = name_by_cas.get(entry.cas) or _table_name(entry, coolprop_names)
        return {"name": table_name, "cas": entry.cas, "formula": entry.formula}
    if why_not:
        return {"why_not": why_not, "hint": None}
    cas_by_alias = {
        alias: cas_by_name[name]
        for alias, name in coolprop_names.items()
        if name in cas_by_name and not alias.isupper()
    }
    return {"why_not": "", "hint": suggest_spelling(text, cas_by_alias | cas_by_name)}


def _table_name(entry: Entry, coolprop_names: dict[str, str]) -> str:
    """Return the chemical's common name if that leads back to it alone, and otherwise its CAS number."""
    is_usable = (
        entry.name.isascii()
        and len(entry.name) <= _MAX_TABLE_NAME_LENGTH
        and fold_name(entry.name) not in map(fold_name, coolprop_names)
        and find_chemical(entry.name).entry == entry
    )
    return entry.name if is_usable else entry.cas
