"""A composition: components, each with its share or its flow."""

from __future__ import annotations

import json
import math
import numbers as abstract
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from condsize.errors import InputError
from condsize.names import fold_name, printable, quote
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import read_quantity
from condsize.spec.shares import read_share
from condsize.spec.toml import parse_toml

COMPOSITION_KEY = "fluid.composition"
MAX_COMPONENTS = 30
ROUNDING = 0.005  # by which shares may miss 100 %
_BASES = {"mol": "%mol", "mass": "%mass", "mass_flow": "a mass flow", "molar_flow": "a molar flow"}
_EXAMPLE = 'Write it as "40 %mol", "40 %mass", "500 kg/h" or "8 kmol/h".'


@dataclass(frozen=True)
class Composition:
    basis: str  # a key of _BASES
    amounts: tuple[tuple[str, float], ...]  # SI, and above nought

    @property
    def total(self) -> float:
        return math.fsum(amount for _, amount in self.amounts)


def read_composition(raw: object, floats_are_si: bool) -> str:
    """The table as one line of TOML, which is how a spec keeps it."""
    table = _table(raw)
    _amounts(table)
    return "{ " + ", ".join(f"{_quoted(name)} = {_quoted(text)}" for name, text in table.items()) + " }"


@lru_cache(maxsize=64)
def parse_composition(text: str) -> Composition:
    return _amounts(_table(text))


def _quoted(text: object) -> str:
    return json.dumps(printable(" ".join(str(text).split())), ensure_ascii=False)


def _table(raw: object) -> Mapping[Any, Any]:
    if isinstance(raw, str) and raw.lstrip().startswith("{"):
        try:
            raw = parse_toml(f"value = {raw}", COMPOSITION_KEY)["value"]
        except InputError:
            raise Unreadable("is not a table in TOML.") from None
    if not isinstance(raw, Mapping) or not raw:
        raise Unreadable("is not a table of components.")
    if len(raw) > MAX_COMPONENTS:
        raise Unreadable(f"has over {MAX_COMPONENTS} components. Lump the smallest, or give fluid.curve.")
    return raw


def _amounts(table: Mapping[Any, Any]) -> Composition:
    read = {str(name): _amount(str(name), raw) for name, raw in table.items()}
    amounts = tuple((name, value) for name, (value, _) in read.items() if value)
    bases = list(dict.fromkeys(basis for value, basis in read.values() if value))
    if not bases:
        raise Unreadable("has nothing in it. Give each component's share or flow.")
    if len(bases) > 1:
        raise Unreadable(f"mixes {_BASES[bases[0]]} with {_BASES[bases[1]]}. Give every component in the same way.")
    composition = Composition(bases[0], amounts)
    if bases[0] in ("mol", "mass") and abs(composition.total - 1) > ROUNDING + 1e-12:
        raise Unreadable(
            f"adds up to {100 * composition.total:.5g} %, not 100 %. Correct the shares, or give each component's flow."
        )
    return composition


def _amount(name: str, raw: object) -> tuple[float, str]:
    has = f"has {quote(name, 40)} = {quote(raw, 40)}, which"
    if not fold_name(name) or len(name) > 100:
        raise Unreadable(f"{has} has no usable name. See `condsize list fluids`.")
    if isinstance(raw, bool) or not isinstance(raw, str | abstract.Real):
        raise Unreadable(f"{has} is not a share or a flow. {_EXAMPLE}")
    try:
        value, basis = read_share(str(raw)) or _flow(str(raw))
    except Unreadable as error:
        raise Unreadable(f"{has} {error} {_EXAMPLE}") from None
    if value and not basis:
        raise Unreadable(f"{has} does not say whether it is by mole or by mass. {_EXAMPLE}")
    if not 0 <= value < 1e9:
        raise Unreadable(f"{has} is {'negative' if value < 0 else 'too large'}. {_EXAMPLE}")
    return value, "mol" if basis == "vol" else basis  # of the vapour


def _flow(text: str) -> tuple[float, str]:
    try:
        return read_quantity(text, "mass_flow"), "mass_flow"
    except Unreadable as error:
        try:
            return read_quantity(text, "molar_flow"), "molar_flow"
        except Unreadable:
            raise error from None


def merge_components(entries: Mapping[Any, Any], base: object) -> Mapping[Any, Any]:
    """Fold each `fluid.composition.NAME` into one `fluid.composition`, which starts as `base`. None removes it."""
    paths = {key: str(key).split(".", 2) for key in entries}
    parts = {
        key: path[2]
        for key, path in paths.items()
        if len(path) == 3 and fold_name(path[0] + path[1]) == fold_name(COMPOSITION_KEY)
    }
    if not parts:
        return entries
    try:
        table = dict(_table(entries.get(COMPOSITION_KEY, base)))
    except Unreadable:
        table = {}
    for key, name in parts.items():
        name = name.strip().strip("\"'")
        table[next((old for old in table if fold_name(str(old)) == fold_name(name)), name)] = entries[key]
    rest = {key: raw for key, raw in entries.items() if key not in parts}
    return rest | {COMPOSITION_KEY: {name: raw for name, raw in table.items() if raw is not None} or None}
