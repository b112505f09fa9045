"""Reading the name and the value of one key."""

from __future__ import annotations

import json
import math
import numbers as abstract
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache, partial
from typing import TypeAlias

from condsize.geometry.catalog import BWG
from condsize.names import fold_name, quote
from condsize.spec import numbers
from condsize.spec.barometer import BAROMETER_KEY, MAX_BAROMETER, Gauge
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.spec.keys.select import MAX_LIST_ENTRIES
from condsize.spec.numbers import Unreadable
from condsize.spec.preferred_units import Hinted, PreferredUnits, example_line_in, line_with_likely_units
from condsize.spec.quantities import QUANTITY_KINDS, SI, UNITLESS_KINDS, MissingUnit, WrongDimension, read_quantity
from condsize.spec.shares import KEY_BY_BASIS, MAIN_KEY_OF, read_with_basis
from condsize.spec.units import ATMOSPHERE, INCH
from condsize.spec.words import MEASURE_ALIASES, read_fouling_service, read_word

Value: TypeAlias = float | str | bool
FREE_OUTLET = "free"  # of fluid.outlet_temperature

_SPELLINGS = {
    r"vapor(?=_|$|\.)": "vapour",
    "imise": "imize",
    "catalogue": "catalog",
    "per_meter": "per_metre",
}
_GAUGE_WORD = r"(?:[bs]\.?w\.?g\.?|ga\.?|gauge|gage)"
_GAUGE = re.compile(rf"(?i)(?:no\.? ?|#)?(\d+)[ -]?{_GAUGE_WORD}|{_GAUGE_WORD}[ -]?(?:no\.? ?|#)?(\d+)", re.ASCII)
# The British Standard Wire Gauge, in inches.
SWG = dict(enumerate((0.128, 0.116, 0.104, 0.092, 0.08, 0.072, 0.064, 0.056, 0.048, 0.04, 0.036, 0.032, 0.028), 10))


class OutOfRange(Unreadable):
    """A value that is well written, and outside its key's bounds."""


@lru_cache(maxsize=1024)
def normalise_key(text: str) -> str:
    """The one spelling of a dotted key."""
    name = ".".join(re.sub(r"[\s-]+", "_", part.strip()) for part in text.lower().replace('"', "").split("."))
    for pattern, proper in _SPELLINGS.items():
        name = re.sub(pattern, proper, name)
    if limit := re.fullmatch(r"((?:optimize|select)\.limits\.(?:min|max)_)(.*)", name):
        return limit[1] + (MEASURE_ALIASES | {"length": "tube_length"}).get(limit[2], limit[2])
    return name


def is_free_outlet(name: str, raw: object) -> bool:
    return name == "fluid.outlet_temperature" and isinstance(raw, str) and raw.strip().lower() == FREE_OUTLET


def read_value(name: str, raw: object, floats_are_si: bool, decimal: str | None = None) -> tuple[str, Value]:
    """The key under which a value is stored, and the value in SI. Raises Unreadable with the whole message."""
    key = KEYS[name]
    try:
        if key.entry_key:
            return name, _read_list(key.entry_key, raw, floats_are_si)
        if key.parser:
            return name, key.parser(raw, floats_are_si)
        if not key.is_numeric:
            return name, read_word(name, raw)
        if is_free_outlet(name, raw):
            raise Unreadable("holds for all the points or for none. Write it under [fluid].")
        stored, value = (
            _read_text(name, raw, decimal) if isinstance(raw, str) else _read_number(name, raw, floats_are_si)
        )
        check_bounds(stored, value)
        return stored, float(round(value)) if key.kind == "count" else value
    except Unreadable as error:
        raise Hinted(partial(_refusal, name, raw, error)) from error


def _read_list(each: str, raw: object, floats_are_si: bool) -> str:
    """As JSON, in SI. Its entries are read as the key `each` is; one text may hold several, between commas."""
    if isinstance(raw, str):
        # A comma between digits may be a decimal mark, but not in a count.
        raw = re.split(r"[;,]" if KEYS[each].kind == "count" else r";|(?<!\d),|,(?!\d)", raw)
    raw = raw.tolist() if hasattr(raw, "tolist") else raw
    if isinstance(raw, Mapping):
        raise Unreadable("is not a list.")
    items = list(raw) if isinstance(raw, Iterable) else [raw]
    if not 0 < len(items) <= MAX_LIST_ENTRIES:
        raise Unreadable(f"must list from 1 to {MAX_LIST_ENTRIES} values.")
    try:
        return json.dumps(list(dict.fromkeys(read_value(each, item, floats_are_si)[1] for item in items)))
    except Unreadable as error:
        why = re.split(r" Write it\b", str(error).replace(f"{each} = ", "", 1))[0]
        raise Unreadable(f"has an entry that cannot be used: {why}") from None


def _refusal(name: str, raw: object, error: Unreadable, habits: PreferredUnits) -> str:
    why = str(error)
    if isinstance(error, MissingUnit):
        line = line_with_likely_units(name, why, habits)
        which = "the one that you mean" if " or " in (line or "") else "one"
        why = f"has no unit. Write it with {which}, as in {line or example_line_in(name, habits)}"
    elif ". " not in why and "?" not in why:
        why += f" Write it as in {example_line_in(name, habits)}"
    return f"{name} = {quote(raw)} {why}"


def check_bounds(name: str, value: float) -> None:
    key = KEYS[name]
    if key.kind == "count" and abs(value - round(value)) > 1e-9:
        raise Unreadable("is not a whole number.")
    if isinstance(value, Gauge) and name == BAROMETER_KEY:
        raise Unreadable("is not an absolute pressure. Write the barometer's own reading.")
    if isinstance(value, Gauge) and ATMOSPHERE - MAX_BAROMETER < value < key.low and name.startswith("fluid."):
        return  # a high barometer may yet lift it
    if not key.low * (1 - 1e-12) <= value <= key.high * (1 + 1e-12):
        raise OutOfRange(f"reads as {SI(value, key.kind)}, {bounds_text(name)}. Check the number and its unit.")


def bounds_text(name: str) -> str:
    key = KEYS[name]
    if math.isinf(key.high):
        return f"and must be at least {SI(key.low, key.kind)}"
    return f"outside {SI(key.low, key.kind)} to {SI(key.high, key.kind)}"


def _read_number(name: str, raw: object, floats_are_si: bool) -> tuple[str, float]:
    kind = KEYS[name].kind
    if isinstance(raw, abstract.Real) and not isinstance(raw, bool):
        if (isinstance(raw, int) and abs(raw) > 1e300) or not math.isfinite(raw):
            raise Unreadable("is not a finite number. Write the actual value.")
        value = float(raw)
        if not floats_are_si:
            if name in KEY_BY_BASIS:
                return read_with_basis(name, repr(value), ".")
            if kind not in UNITLESS_KINDS and (value or kind == "temperature"):  # nought is nought in any other unit
                raise MissingUnit(raw)
        return name, _not_a_percentage(kind, value)
    raise Unreadable(f"is not {QUANTITY_KINDS[kind].noun}.")


@lru_cache(maxsize=512)
def _read_text(name: str, raw: str, decimal: str | None) -> tuple[str, float]:
    kind, text = KEYS[name].kind, numbers.normalise_text(raw)
    if name in MAIN_KEY_OF:
        return read_with_basis(name, text, decimal)
    if name == "tube.wall_thickness" and (gauge := _GAUGE.fullmatch(text)):
        listed = SWG if "s" in text.lower() else BWG
        if int(gauge[1] or gauge[2]) not in listed:
            raise Unreadable(f"is not a listed gauge. Use {min(listed)} to {max(listed)}, or give the thickness.")
        return name, listed[int(gauge[1] or gauge[2])] * INCH
    if name.endswith(("outer_diameter", "inner_diameter")):
        text = re.sub(rf"(?i) {name.rpartition('.')[2][0]}\.?d\.?$", "", text)
    if name == "coolant.fouling" and text[:1].isalpha() and fold_name(text) not in ("nan", "inf"):
        return name, read_fouling_service(text)
    if name == TRAPPED_GAS_KEY:  # a partial pressure is an absolute one, and a difference too
        text = re.sub(r"(?i)(?<=psi|bar|kpa)a$|[ (]+(abs|absolute|a)\.?\)?$", "", text)
    if text == "0" and kind != "temperature":
        return name, 0.0
    if kind == "fouling":
        return name, _read_fouling(text, decimal)
    stored, value = read_among((name, *EQUIVALENT_KEYS.get(name, ())), text, decimal)
    return stored, value if re.search("%|cent", text) else _not_a_percentage(KEYS[stored].kind, value)


def _read_fouling(text: str, decimal: str | None) -> float:
    """A resistance, or its reciprocal, the dirt coefficient."""
    try:
        return read_quantity(text, "fouling", decimal)
    except WrongDimension as error:
        try:
            coefficient = read_quantity(text, "coefficient", decimal)
        except WrongDimension:
            raise error from None
    if coefficient < 100:
        raise Unreadable("is too low for a dirt coefficient. If it is a resistance, turn its unit over.")
    return 1 / coefficient


def read_among(names: tuple[str, ...], text: str, decimal: str | None) -> tuple[str, float]:
    for name in names:
        try:
            return name, read_quantity(text, KEYS[name].kind, decimal)
        except WrongDimension:
            if len(names) == 1:
                raise
    raise Unreadable(f"is not {' or '.join(QUANTITY_KINDS[KEYS[name].kind].noun for name in names)}.")


def _not_a_percentage(kind: str, value: float) -> float:
    if kind == "fraction" and value > 1:
        raise Unreadable('is a fraction above 1. Write a percentage with its sign, such as "10 %".')
    return value


def read_option(name: str, raw: float | str, kind: str, example: str, low: float, high: float) -> float:
    """A quantity that is not a spec key: a text with its unit, or a number in SI."""
    try:
        value = read_quantity(raw, kind) if isinstance(raw, str) else float(raw)
    except MissingUnit:
        raise Unreadable(f'{name} = {quote(raw)} has no unit. Write it as in "{example}".') from None
    except (TypeError, ValueError) as error:
        why = error if isinstance(error, Unreadable) else "is not a number."
        raise Unreadable(f'{name} = {quote(raw)} {why} Write it as in "{example}".') from None
    if not low <= value <= high:
        raise Unreadable(
            f"{name} = {quote(raw)} is outside {SI(low, kind)} to {SI(high, kind)}. Check the number and its unit."
        )
    return value
