"""This module reads the name and the value of one spec key."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from numbers import Real
from typing import TypeAlias

from condsize.geometry.catalog import BWG
from condsize.names import fold_name, quote
from condsize.spec import numbers
from condsize.spec.barometer import BAROMETER_KEY, MAX_BAROMETER, Gauge
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.spec.keys.select import MAX_LIST_ENTRIES
from condsize.spec.numbers import Unreadable
from condsize.spec.preferred_units import PreferredUnits, example_line_in, line_with_texts, texts_with_likely_units
from condsize.spec.quantities import QUANTITY_KINDS, SI, UNITLESS_KINDS, MissingUnit, WrongDimension, read_quantity
from condsize.spec.shares import KEY_BY_BASIS, MAIN_KEY_OF, read_with_basis
from condsize.spec.units import ATMOSPHERE, INCH
from condsize.spec.words import MEASURE_ALIASES, read_fouling_service, read_word

Value: TypeAlias = float | str | bool  # the value of a key once it is read; a float is in SI
FREE_OUTLET = "free"  # the value of fluid.outlet_temperature that leaves it to be calculated

# The British Standard Wire Gauge: the thickness [in] of each gauge number from 10 to 22.
SWG = dict(enumerate((0.128, 0.116, 0.104, 0.092, 0.08, 0.072, 0.064, 0.056, 0.048, 0.04, 0.036, 0.032, 0.028), 10))

_BOUND_TOLERANCE = 1e-12  # relative, so that a value on its bound survives the conversion of its unit
_COUNT_TOLERANCE = 1e-9  # by which a count may miss a whole number
_MAX_INTEGER = 1e300  # a much larger integer cannot be converted to a float
_MIN_DIRT_COEFFICIENT = 100  # W/m²K; a lower one is more likely a resistance with its unit upside down

# Patterns of other spellings in a key, each with our own: "vapor_density", "optimise", "tube.catalogue".
_KEY_SPELLINGS = {
    r"vapor(?=_|$|\.)": "vapour",
    "imise": "imize",
    "catalogue": "catalog",
    "per_meter": "per_metre",
}
_GAUGE_WORD = r"(?:[bs]\.?w\.?g\.?|ga\.?|gauge|gage)"
# A wall thickness by its gauge number, before or after the word: "18 BWG", "No. 16 S.W.G.", "gauge #20".
_WALL_GAUGE = re.compile(rf"(?i)(?:no\.? ?|#)?(\d+)[ -]?{_GAUGE_WORD}|{_GAUGE_WORD}[ -]?(?:no\.? ?|#)?(\d+)", re.ASCII)
# The patterns below are not always needed, so they are compiled on first use.
_WORD_GAP = r"[\s-]+"  # in "inlet temperature" or "inlet-temperature"
_LIMIT_KEY = r"(?P<prefix>(?:optimize|select)\.limits\.(?:min|max)_)(?P<measure>.*)"  # "select.limits.max_length"
_OUTER_DIAMETER_MARK = r"(?i) o\.?d\.?$"  # the end of "3/4 in O.D."
_INNER_DIAMETER_MARK = r"(?i) i\.?d\.?$"  # the end of "16 mm ID"
_ABSOLUTE_MARK = r"(?i)(?<=psi|bar|kpa)a$|[ (]+(abs|absolute|a)\.?\)?$"  # the end of "2 psia" or "5 kPa (abs)"
_PERCENT_MARK = "%|cent"  # in "10 %" or "10 per cent"
_COUNT_SEPARATOR = r"[;,]"  # in "1,2,4"
_QUANTITY_SEPARATOR = r";|(?<!\d),|,(?!\d)"  # in "2,5 m, 3 m", where a comma between digits may be a decimal mark


class OutOfRange(Unreadable):
    """The value is well written, but lies outside the bounds of its key."""


class RefusedValue(Unreadable):
    """The value of a spec key cannot be used. Its text is a whole message that names the key and the value.

    Attributes
    ----------
    key : str
        The spec key.
    written : object
        The value as the user gave it.
    cause : Unreadable
        The error that was met. Its class tells the sort of mistake, such as ``MissingUnit``,
        ``WrongDimension`` or ``OutOfRange``.
    reason : str
        What is wrong, worded to follow the value, as in "has no unit."
    fix : str
        The advice of the cause. If it is empty, the message shows an example line of a spec instead.
    """

    def __init__(self, key: str, written: object, cause: Unreadable) -> None:
        super().__init__(cause.reason, cause.fix)
        self.key = key
        self.written = written
        self.cause = cause
        self.args = (key, written, cause)  # from which pickle and copy make the error again

    def __str__(self) -> str:
        return self.message(PreferredUnits())

    def message(self, preferred_units: PreferredUnits) -> str:
        """Return the whole message, with any example in the units that the rest of the spec prefers."""
        return f"{self.key} = {quote(self.written)} {self.reason} {self.fix or self._example_fix(preferred_units)}"

    def _example_fix(self, preferred_units: PreferredUnits) -> str:
        if not isinstance(self.cause, MissingUnit):
            return f"Write it as in {example_line_in(self.key, preferred_units)}"
        texts = texts_with_likely_units(self.key, str(self.written), preferred_units)
        line = line_with_texts(self.key, texts) if texts else example_line_in(self.key, preferred_units)
        which_unit = "the one that you mean" if len(texts) > 1 else "one"
        return f"Write it with {which_unit}, as in {line}"


@lru_cache(maxsize=1024)
def normalise_key(text: str) -> str:
    """Return a dotted key in its proper spelling. The key need not be a known one.

    Examples
    --------
    >>> normalise_key("Fluid.Properties.Vapor Density")
    'fluid.properties.vapour_density'
    """
    parts = text.lower().replace('"', "").split(".")
    key = ".".join(re.sub(_WORD_GAP, "_", part.strip()) for part in parts)
    for pattern, proper_spelling in _KEY_SPELLINGS.items():
        key = re.sub(pattern, proper_spelling, key)
    if limit := re.fullmatch(_LIMIT_KEY, key):
        aliases = MEASURE_ALIASES | {"length": "tube_length"}
        return limit["prefix"] + aliases.get(limit["measure"], limit["measure"])
    return key


def is_free_outlet(key: str, raw: object) -> bool:
    """Return whether this entry of a spec is ``fluid.outlet_temperature = "free"``."""
    return key == "fluid.outlet_temperature" and isinstance(raw, str) and raw.strip().lower() == FREE_OUTLET


def read_value(key: str, raw: object, floats_are_si: bool, decimal: str | None = None) -> tuple[str, Value]:
    """Return the key under which a value is stored, and the value in SI.

    Parameters
    ----------
    key : str
        A known spec key.
    raw : object
        The value as the user gave it.
    floats_are_si : bool
        Whether a bare number is taken to be in SI, as it is from Python. In a file it needs a unit.
    decimal : {".", ",", None}
        The decimal mark, where the rest of the file shows which it is.

    Returns
    -------
    stored_key : str
        This is ``key``, unless the unit belongs to an equivalent key.
    value : float, str or bool
        The value. A list or a table is stored as one line of text.

    Raises
    ------
    RefusedValue
        If the value cannot be read, or is outside the bounds of its key.

    Examples
    --------
    >>> read_value("coolant.flow", "20 l/s", floats_are_si=False)
    ('coolant.volume_flow', 0.02)
    """
    definition = KEYS[key]
    try:
        if definition.entry_key:
            return key, _read_list(definition.entry_key, raw, floats_are_si)
        if definition.parser:
            return key, definition.parser(raw, floats_are_si)
        if not definition.is_numeric:
            return key, read_word(key, raw)
        if is_free_outlet(key, raw):
            raise Unreadable("applies to all the points of a study or to none.", "Write it under [fluid].")
        if isinstance(raw, str):
            stored_key, value = _read_text(key, raw, decimal)
        else:
            stored_key, value = _read_bare_number(key, raw, floats_are_si)
        _check_bounds(stored_key, value)
        return stored_key, float(round(value)) if definition.kind == "count" else value
    except Unreadable as error:
        raise RefusedValue(key, raw, error) from error


def _read_list(entry_key: str, raw: object, floats_are_si: bool) -> str:
    """Return the distinct entries of a list in SI, as JSON. Each is read as a value of ``entry_key``."""
    if isinstance(raw, str):
        raw = re.split(_COUNT_SEPARATOR if KEYS[entry_key].kind == "count" else _QUANTITY_SEPARATOR, raw)
    if hasattr(raw, "tolist"):
        raw = raw.tolist()
    if isinstance(raw, Mapping):
        raise Unreadable("is not a list.")
    entries = list(raw) if isinstance(raw, Iterable) else [raw]
    if not 0 < len(entries) <= MAX_LIST_ENTRIES:
        raise Unreadable(f"must list from 1 to {MAX_LIST_ENTRIES} values.")
    try:
        values = [read_value(entry_key, entry, floats_are_si)[1] for entry in entries]
    except RefusedValue as error:
        reason = f"has an entry that cannot be used: {quote(error.written)} {error.reason}"
        raise Unreadable(reason, error.fix) from None
    return json.dumps(list(dict.fromkeys(values)))


def _check_bounds(key: str, value: float) -> None:
    definition = KEYS[key]
    if definition.kind == "count" and abs(value - round(value)) > _COUNT_TOLERANCE:
        raise Unreadable("is not a whole number.")
    if isinstance(value, Gauge):
        if key == BAROMETER_KEY:
            raise Unreadable("is not an absolute pressure.", "Write the barometer's own reading.")
        if key.startswith("fluid.") and ATMOSPHERE - MAX_BAROMETER < value < definition.low:
            return  # so deep a vacuum is possible under a high barometer; it is checked when that is known
    if not definition.low * (1 - _BOUND_TOLERANCE) <= value <= definition.high * (1 + _BOUND_TOLERANCE):
        raise OutOfRange(
            f"reads as {SI(value, definition.kind)}, {bounds_text(key)}.", "Check the number and its unit."
        )


def bounds_text(key: str) -> str:
    """Return the words that give a key's bounds after a value beyond them, such as "outside 1 mm to 200 mm"."""
    definition = KEYS[key]
    low = SI(definition.low, definition.kind)
    if math.isinf(definition.high):
        return f"and must be at least {low}"
    return f"outside {low} to {SI(definition.high, definition.kind)}"


def _read_bare_number(key: str, raw: object, floats_are_si: bool) -> tuple[str, float]:
    """Return the stored key and the SI value of a numeric key that was not given as a text."""
    kind = KEYS[key].kind
    if not isinstance(raw, Real) or isinstance(raw, bool):
        raise Unreadable(f"is not {QUANTITY_KINDS[kind].noun}.")
    if (isinstance(raw, int) and abs(raw) > _MAX_INTEGER) or not math.isfinite(raw):
        raise numbers.not_finite_error()
    value = float(raw)
    if not floats_are_si:
        if key in KEY_BY_BASIS:
            return read_with_basis(key, repr(value), ".")
        is_zero_in_every_unit = value == 0 and kind != "temperature"
        if kind not in UNITLESS_KINDS and not is_zero_in_every_unit:
            raise MissingUnit
    _check_not_a_bare_percentage(kind, value)
    return key, value


@lru_cache(maxsize=512)
def _read_text(key: str, raw: str, decimal: str | None) -> tuple[str, float]:
    """Return the stored key and the SI value of a numeric key that was given as a text."""
    kind = KEYS[key].kind
    text = numbers.normalise_text(raw)
    if key in MAIN_KEY_OF:
        return read_with_basis(key, text, decimal)
    if key == "tube.wall_thickness" and (gauge := _WALL_GAUGE.fullmatch(text)):
        return key, _wall_thickness_of(gauge)
    if key == "coolant.fouling" and text[:1].isalpha() and fold_name(text) not in ("nan", "inf"):
        return key, read_fouling_service(text)
    text = _without_needless_mark(key, text)
    if text == "0" and kind != "temperature":
        return key, 0.0
    if kind == "fouling":
        return key, _read_fouling(text, decimal)
    stored_key, value = read_among_equivalents(key, text, decimal)
    if not re.search(_PERCENT_MARK, text):
        _check_not_a_bare_percentage(KEYS[stored_key].kind, value)
    return stored_key, value


def _wall_thickness_of(gauge: re.Match[str]) -> float:
    """Return the thickness [m] of a gauge number. It is in the Birmingham gauge unless it is marked SWG."""
    thicknesses = SWG if "s" in gauge[0].lower() else BWG
    gauge_number = int(gauge[1] or gauge[2])
    if gauge_number not in thicknesses:
        raise Unreadable(
            "is not a listed gauge.", f"Use {min(thicknesses)} to {max(thicknesses)}, or give the thickness."
        )
    return thicknesses[gauge_number] * INCH


def _without_needless_mark(key: str, text: str) -> str:
    """Return a quantity without an ending that only repeats what its key says."""
    if key.endswith("outer_diameter"):
        return re.sub(_OUTER_DIAMETER_MARK, "", text)
    if key.endswith("inner_diameter"):
        return re.sub(_INNER_DIAMETER_MARK, "", text)
    if key == TRAPPED_GAS_KEY:  # a partial pressure is read as a difference, but it is an absolute pressure too
        return re.sub(_ABSOLUTE_MARK, "", text)
    return text


def _read_fouling(text: str, decimal: str | None) -> float:
    """Return a fouling resistance [m²K/W], which may be written as its reciprocal, the dirt coefficient."""
    try:
        return read_quantity(text, "fouling", decimal)
    except WrongDimension as not_a_resistance:
        try:
            dirt_coefficient = read_quantity(text, "coefficient", decimal)
        except WrongDimension:
            raise not_a_resistance from None
    if dirt_coefficient < _MIN_DIRT_COEFFICIENT:
        raise Unreadable("is too low for a dirt coefficient.", "If it is a resistance, turn its unit over.")
    return 1 / dirt_coefficient


def read_among_equivalents(key: str, text: str, decimal: str | None) -> tuple[str, float]:
    """Return the first of a key and its equivalent keys that the text's unit suits, and the value in SI.

    Raises
    ------
    Unreadable
        If the text cannot be read, or its unit suits none of the keys.
    """
    candidates = (key, *EQUIVALENT_KEYS.get(key, ()))
    for candidate in candidates:
        try:
            return candidate, read_quantity(text, KEYS[candidate].kind, decimal)
        except WrongDimension:
            if len(candidates) == 1:
                raise
    nouns = (QUANTITY_KINDS[KEYS[candidate].kind].noun for candidate in candidates)
    raise WrongDimension(f"is not {' or '.join(nouns)}.")


def _check_not_a_bare_percentage(kind: str, value: float) -> None:
    if kind == "fraction" and value > 1:
        raise Unreadable("is a fraction above 1.", 'Write a percentage with its sign, such as "10 %".')


def read_option(name: str, raw: float | str, kind: str, example: str, low: float, high: float) -> float:
    """Return the value in SI of a quantity that is not a spec key, such as an option of a command.

    Parameters
    ----------
    name : str
        The name by which messages call the quantity.
    raw : float or str
        A text with its unit, or a number in SI.
    kind : str
        The kind of quantity, a key of ``QUANTITY_KINDS``.
    example : str
        A well-written value, for messages.
    low, high : float
        The bounds of the value, in SI.

    Raises
    ------
    Unreadable
        If the value cannot be read or is out of bounds. Its text is a whole message.
    """
    given = f"{name} = {quote(raw)}"
    try:
        value = read_quantity(raw, kind) if isinstance(raw, str) else float(raw)
    except (TypeError, ValueError) as error:
        reason = error if isinstance(error, Unreadable) else "is not a number."
        raise Unreadable(f"{given} {reason}", f'Write it as in "{example}".') from None
    if not low <= value <= high:
        raise OutOfRange(f"{given} is outside {SI(low, kind)} to {SI(high, kind)}.", "Check the number and its unit.")
    return value
