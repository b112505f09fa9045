"""This module reads the composition of a mixture: its components, each with a share or a flow.

A spec holds the whole composition as one value, a line of TOML.
"""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from numbers import Real
from typing import Any

from condsize.errors import InputError
from condsize.names import fold_name, printable, quote
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import read_quantity
from condsize.spec.shares import read_share
from condsize.spec.toml import entries_under, parse_toml, with_table_entry

COMPOSITION_KEY = "fluid.composition"
MAX_COMPONENTS = 30
_SUM_TOLERANCE = 0.005  # by which rounded shares may miss a sum of 1
_MAX_NAME_LENGTH = 100  # characters
_MAX_AMOUNT = 1e9  # kg/s or mol/s
# Each basis of a composition, as messages name it.
_BASIS_NAMES = {"mol": "%mol", "mass": "%mass", "mass_flow": "a mass flow", "molar_flow": "a molar flow"}
_AMOUNT_FIX = 'Write it as "40 %mol", "40 %mass", "500 kg/h" or "8 kmol/h".'


@dataclass(frozen=True)
class Composition:
    """This record holds the components of a mixture, as the user named and measured them.

    Attributes
    ----------
    basis : {"mol", "mass", "mass_flow", "molar_flow"}
        What the amounts are: mole fractions [-], mass fractions [-], mass flows [kg/s] or molar flows [mol/s].
    amounts : tuple of (str, float)
        The name and the amount of each component. One whose amount is zero is left out.
    """

    basis: str
    amounts: tuple[tuple[str, float], ...]

    @property
    def total(self) -> float:
        """Return the sum of the amounts: about 1 for fractions [-], and otherwise the flow [kg/s or mol/s]."""
        return math.fsum(amount for _, amount in self.amounts)


def read_composition(raw: object, floats_are_si: bool) -> str:
    """Return a table of components as one line of TOML, which is how a spec holds it.

    This is the parser of the key ``fluid.composition``. It has no use for ``floats_are_si``, which every
    parser is given.

    Raises
    ------
    Unreadable
        If an amount cannot be read, the bases are mixed, or the shares do not add up to 100 %.
    """
    table = _as_table(raw)
    _composition_of(table)  # only to check it
    return "{ " + ", ".join(f"{_toml_string(name)} = {_toml_string(text)}" for name, text in table.items()) + " }"


@lru_cache(maxsize=64)
def parse_composition(text: str) -> Composition:
    """Return the composition in a line that ``read_composition`` gave."""
    return _composition_of(_as_table(text))


def _toml_string(text: object) -> str:
    return json.dumps(printable(" ".join(str(text).split())), ensure_ascii=False)


def _as_table(raw: object) -> Mapping[Any, Any]:
    if isinstance(raw, str) and raw.lstrip().startswith("{"):
        try:
            raw = parse_toml(f"value = {raw}", COMPOSITION_KEY)["value"]
        except InputError:
            raise Unreadable("is not a table in TOML.") from None
    if not isinstance(raw, Mapping) or not raw:
        raise Unreadable("is not a table of components.")
    if len(raw) > MAX_COMPONENTS:
        raise Unreadable(f"has over {MAX_COMPONENTS} components.", "Lump the smallest, or give fluid.curve.")
    return raw


def _composition_of(table: Mapping[Any, Any]) -> Composition:
    components = {str(name): _read_amount(str(name), raw) for name, raw in table.items()}
    bases = list(dict.fromkeys(basis for amount, basis in components.values() if amount))
    if not bases:
        raise Unreadable("has nothing in it.", "Give each component's share or flow.")
    if len(bases) > 1:
        raise Unreadable(
            f"mixes {_BASIS_NAMES[bases[0]]} with {_BASIS_NAMES[bases[1]]}.", "Give every component in the same way."
        )
    amounts = tuple((name, amount) for name, (amount, _) in components.items() if amount)
    composition = Composition(basis=bases[0], amounts=amounts)
    if composition.basis in ("mol", "mass") and abs(composition.total - 1) > _SUM_TOLERANCE + 1e-12:
        raise Unreadable(
            f"adds up to {100 * composition.total:.5g} %, not 100 %.",
            "Correct the shares, or give each component's flow.",
        )
    return composition


def _read_amount(name: str, raw: object) -> tuple[float, str]:
    """Return the amount of one component in SI, and its basis."""
    opening = f"has {quote(name, 40)} = {quote(raw, 40)}, which"
    if not fold_name(name) or len(name) > _MAX_NAME_LENGTH:
        raise Unreadable(f"{opening} has no usable name.", "See `condsize list fluids`.")
    if isinstance(raw, bool) or not isinstance(raw, str | Real):
        raise Unreadable(f"{opening} is not a share or a flow.", _AMOUNT_FIX)
    try:
        amount, basis = read_share(str(raw)) or _read_flow(str(raw))
    except Unreadable as error:
        raise Unreadable(f"{opening} {error.reason}", f"{error.fix} {_AMOUNT_FIX}".lstrip()) from None
    if amount and not basis:
        raise Unreadable(f"{opening} does not say whether it is by mole or by mass.", _AMOUNT_FIX)
    if not 0 <= amount < _MAX_AMOUNT:
        raise Unreadable(f"{opening} is {'negative' if amount < 0 else 'too large'}.", _AMOUNT_FIX)
    return amount, "mol" if basis == "vol" else basis  # in a vapour, a share by volume is one by mole


def _read_flow(text: str) -> tuple[float, str]:
    """Return a mass flow [kg/s] or a molar flow [mol/s], and which of the two it is."""
    try:
        return read_quantity(text, "mass_flow"), "mass_flow"
    except Unreadable as not_a_mass_flow:
        try:
            return read_quantity(text, "molar_flow"), "molar_flow"
        except Unreadable:
            raise not_a_mass_flow from None


def merge_components(entries: Mapping[Any, Any], base: object) -> Mapping[Any, Any]:
    """Return the entries with every ``fluid.composition.NAME`` merged into one ``fluid.composition``.

    Parameters
    ----------
    entries : mapping
        Raw values by dotted key. None removes a component.
    base : object
        The composition to start from, unless the entries have a whole one of their own.
    """
    component_names = entries_under(COMPOSITION_KEY, entries)
    if not component_names:
        return entries
    try:
        table = dict(_as_table(entries.get(COMPOSITION_KEY, base)))
    except Unreadable:
        table = {}
    for key, name in component_names.items():
        name_in_table = next((listed for listed in table if fold_name(str(listed)) == fold_name(name)), name)
        table[name_in_table] = entries[key]
    return with_table_entry(COMPOSITION_KEY, table, entries)
