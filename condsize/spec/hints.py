"""What to say of a key that is not known."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass

from condsize.names import printable
from condsize.spec import numbers
from condsize.spec.as_written import ambiguous_point_warning
from condsize.spec.key_matching import canonical_words, matching_keys, plain_words
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.preferred_units import PreferredUnits, line_with_likely_units
from condsize.spec.quantities import QUANTITY_KINDS, UNITLESS_KINDS, scale_of
from condsize.spec.shares import KEY_BY_BASIS, read_share
from condsize.spec.synonyms import ELSEWHERE
from condsize.spec.values import read_value

_GASES = ("nitrogen", "hydrogen", "helium", "argon", "oxygen", "co2", "n2")
_UNITS_IN_NAMES = {"pct": "%", "percent": "%", "c": "C", "f": "F", "k": "K", "kw": "kW", "mw": "MW", "mpa": "MPa"}
_LIMITS = ("bundle.max_length", "bundle.max_shell_diameter", "coolant.max_pressure_drop", "fluid.max_pressure_drop")


@dataclass(frozen=True)
class KeyGuess:
    key: str
    line: str | None  # that gives the user's value to this key


def guess_keys(
    name: str, raw: object = None, habits: PreferredUnits | None = None, in_tubes: str = "coolant"
) -> list[KeyGuess]:
    """The keys that an unknown one could be. Its value rules out those that could not take it."""
    words, habits = name[:200].split("_"), habits or PreferredUnits()
    bare = _bare(raw)
    if bare and re.search(r"(^|[._])(bwg|gauge|gage)$", name):
        raw = f"{bare} BWG"
    for cut in range(len(words), max(len(words) - 5, 0), -1):  # the last words may be a unit: flow_kg_h
        stem = "_".join(words[:cut])
        keys = [stem] if stem in KEYS else matching_keys(stem, in_tubes, lambda key: _line(key, raw, habits))
        if cut == len(words):
            found = [KeyGuess(key, _line(key, raw, habits)) for key in keys]
        else:
            units = {key: unit for key in keys if (unit := _unit_in_name(key, words[cut:]))}
            found = [
                KeyGuess(key, _line(key, f"{bare} {unit}" if bare else raw, habits)) for key, unit in units.items()
            ]
        if found:
            return [guess for guess in found if guess.line] or found
    if short := re.search(r"(?:^|\.)(fpi|fpm|gpm)$", name):
        key = "coolant.flow" if short[1] == "gpm" else "tube.fin_density"
        if name.partition(".")[0] in (key.partition(".")[0], name):
            return [KeyGuess(key, _line(key, f"{bare} {short[1]}" if bare else raw, habits))]
    return []


def _bare(raw: object) -> str | None:
    """The text of a number that has no unit."""
    if isinstance(raw, bool) or not isinstance(raw, int | float | str) or (isinstance(raw, int) and abs(raw) > 1e30):
        return None
    return str(raw).strip() if re.fullmatch(r"\s*-?\d[\d.,]{0,30}(e[+-]?\d{1,2})?\s*", str(raw)) else None


def _unit_in_name(key: str, words: list[str]) -> str | None:
    """A key has lost its letter case: no duty is in milliwatts, and no pressure in millipascals."""
    spellings = [" ".join(words), f"{words[0]}/{' '.join(words[1:])}", f"{' '.join(words[:-1])}/{words[-1]}"]
    for stored in (key, *EQUIVALENT_KEYS.get(key, ())):
        for unit in spellings[: 1 if len(words) == 1 else 3] if KEYS[stored].kind in QUANTITY_KINDS else ():
            try:
                scale_of(_UNITS_IN_NAMES.get(unit, unit), KEYS[stored].kind)
            except Unreadable:
                continue
            return _UNITS_IN_NAMES.get(unit, unit)
    return None


def _line(key: str, raw: object, habits: PreferredUnits) -> str | None:
    leaf, bare, kind = key.rpartition(".")[2], _bare(raw), KEYS[key].kind
    if not isinstance(raw, str | int | float) or len(str(raw) if bare or isinstance(raw, str) else "") > 80:
        return None
    if (
        kind in ("text", "file")
        and not key.startswith("datasheet.")
        and re.match(r"[\d.]+\s*(\w* ?%|\w+/|ppm|$)", str(raw))
    ):
        return None
    if bare and kind in QUANTITY_KINDS and kind not in UNITLESS_KINDS:
        return line_with_likely_units(key, bare, habits)
    try:
        read_value(key, raw, floats_are_si=False)
    except Unreadable:
        return _with_basis(key, bare or str(raw)) if key in KEY_BY_BASIS else None
    if isinstance(raw, str) and ambiguous_point_warning(key, raw):
        digits, _, unit = re.sub(r"^\s*([\d.]+)\s*", r"\1 ", raw).partition(" ")
        return f'{leaf} = "{numbers.unambiguous_decimal(digits)} {unit}" or "{digits.replace(".", "")} {unit}"'
    return f"{leaf} = {printable(json.dumps(raw, ensure_ascii=False))}"


def _with_basis(key: str, text: str) -> str | None:
    try:
        value, basis = read_share(text) or (0.0, "none")
    except Unreadable:
        return None
    percent, (first, second) = (
        value if value > 1 else 100 * value,
        list(KEY_BY_BASIS[key])[:: len(KEY_BY_BASIS[key]) - 1],
    )
    return None if basis else f'{key.rpartition(".")[2]} = "{percent:g} %{first}" or "{percent:g} %{second}"'


def _elsewhere(name: str) -> str | None:
    words = plain_words(name)
    return next((advice for pattern, advice in ELSEWHERE.items() if re.search(pattern, words)), None)


def unknown_key_message(name: str, found: list[KeyGuess] | None = None) -> str:
    """The message for an unknown key. `found` are its `guesses`."""
    found = guess_keys(name) if found is None else found
    return f"{printable(name[:80])} is not a known key. {_fix(name, found)}"


def _fix(name: str, found: list[KeyGuess]) -> str:
    if found:
        lines = [f"[{guess.key.rpartition('.')[0]}] write {guess.line}" for guess in found[:4] if guess.line]
        gas = next((word for word in plain_words(name).split() if word in _GASES), None)
        if lines and found[0].key in ("fluid.gas.flow", "fluid.gas.fraction"):
            lines[-1] += f' and name = "{gas}"' if gas else "; the gas is air unless you name another"
        ask = f"Did you mean {' or '.join(guess.key for guess in found[:4])}?"
        return f"{ask} Under {'; or under '.join(lines)}" if lines and "." in found[0].key else ask
    if limits := re.match(r"(optimize|select)\.limits\.", name):
        measures = sorted({key.partition(".max_")[2] for key in KEYS if key.startswith(limits[0] + "max_")})
        return f"A limit is min_ or max_ and one of {', '.join(measures)}."
    if advice := _elsewhere(name):
        return advice
    if canonical_words(name) & {"max", "min", "limits"} and not name.startswith(("optimize.", "select.")):
        known = ", ".join(key for key in _LIMITS if key in KEYS)
        return f"A design keeps to no such limit, only to {known}. Remove it, and check the result against it."
    return "Nothing of that name is modelled. Remove it, or see `condsize schema` for the keys."
