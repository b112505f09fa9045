"""This module words the message for an unknown key: which key may be meant, and the line to write for it."""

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
from condsize.spec.preferred_units import PreferredUnits, line_with_texts, texts_with_likely_units
from condsize.spec.quantities import QUANTITY_KINDS, UNITLESS_KINDS, scale_of
from condsize.spec.shares import KEY_BY_BASIS, as_percentage, read_share, with_each_basis
from condsize.spec.synonyms import ADVICE_WITHOUT_A_KEY
from condsize.spec.values import read_value

_MAX_GUESSES_SHOWN = 4
_MAX_UNIT_WORDS = 4  # at the end of a name, as in "fouling_h_ft2_f_btu"
_MAX_VALUE_LENGTH = 80  # characters; a longer value is not repeated in a hint

# The gases that a name such as "fluid.nitrogen" may hold.
_GAS_NAMES = ("nitrogen", "hydrogen", "helium", "argon", "oxygen", "co2", "n2")
# Units as they appear in a name, which has lost its letter case. No duty is in milliwatts, and no pressure in
# millipascals.
_UNITS_IN_NAMES = {"pct": "%", "percent": "%", "c": "C", "f": "F", "k": "K", "kw": "kW", "mw": "MW", "mpa": "MPa"}
# Units that serve as a name on their own, as in "tube.fpi = 26", each with the key that is meant.
_KEY_OF_UNIT = {"fpi": "tube.fin_density", "fpm": "tube.fin_density", "gpm": "coolant.flow"}
_DESIGN_LIMITS = (
    "bundle.max_length",
    "bundle.max_shell_diameter",
    "coolant.max_pressure_drop",
    "fluid.max_pressure_drop",
)

# The patterns below are seldom needed, so they are compiled on first use.
_GAUGE_NAME = r"(^|[._])(bwg|gauge|gage)$"  # "tube.bwg", "tube.wall_gauge"
_UNIT_AS_NAME = rf"(?:^|\.)({'|'.join(_KEY_OF_UNIT)})$"  # "tube.fpi", "gpm"
_BARE_NUMBER = r"\s*-?\d[\d.,]{0,30}(e[+-]?\d{1,2})?\s*"  # "500", "1,5", "4.4e-05"
_AMOUNT = r"[\d.]+\s*(\w* ?%|\w+/|ppm|$)"  # "30", "2 mol%", "7 kg/h" or "500 ppm", none of which is a name
_LEADING_DIGITS = r"^\s*([\d.]+)\s*"  # the start of "45.000kg/h"
_LIMITS_TABLE = r"(optimize|select)\.limits\."  # the start of "select.limits.max_weight"


@dataclass(frozen=True)
class KeyGuess:
    """This record holds one key that an unknown name may mean.

    Attributes
    ----------
    key : str
        The known key.
    line : str or None
        The line of a spec that gives the user's value to this key, or None if the value does not suit it.
    """

    key: str
    line: str | None


def guess_keys(
    name: str, raw: object = None, preferred_units: PreferredUnits | None = None, tube_side: str = "coolant"
) -> list[KeyGuess]:
    """Return the keys that an unknown name may mean. If its value suits some of them, the others are left out.

    Parameters
    ----------
    name : str
        The unknown name, in the spelling that ``normalise_key`` gives.
    raw : object, optional
        The value that the user gave it.
    preferred_units : PreferredUnits, optional
        The units that the rest of the spec is in, which are offered for a bare number.
    tube_side : {"coolant", "fluid"}
        The stream that flows inside the tubes.
    """
    units = preferred_units or PreferredUnits()
    bare_number = _bare_number_text(raw)
    if bare_number and re.search(_GAUGE_NAME, name):
        raw = f"{bare_number} BWG"

    def guess(key: str, unit: str | None = None) -> KeyGuess:
        value = f"{bare_number} {unit}" if bare_number and unit else raw
        return KeyGuess(key, _corrected_line(key, value, units))

    # The whole name is tried first, and then with more and more of its last words taken as a unit: "flow_kg_h".
    words = name[:200].split("_")
    for unit_word_count in range(min(_MAX_UNIT_WORDS + 1, len(words))):
        stem_length = len(words) - unit_word_count
        stem = "_".join(words[:stem_length])
        keys = [stem] if stem in KEYS else matching_keys(stem, tube_side, fits=lambda key: guess(key).line)
        if unit_word_count == 0:
            guesses = [guess(key) for key in keys]
        else:
            guesses = [guess(key, unit) for key in keys if (unit := _unit_in_name(key, words[stem_length:]))]
        if guesses:
            return [each for each in guesses if each.line] or guesses

    if unit_as_name := re.search(_UNIT_AS_NAME, name):
        key = _KEY_OF_UNIT[unit_as_name[1]]
        if "." not in name or name.partition(".")[0] == key.partition(".")[0]:
            return [guess(key, unit_as_name[1])]
    return []


def _bare_number_text(raw: object) -> str | None:
    """Return the text of a value that is a number without a unit, or None for any other value."""
    if isinstance(raw, bool) or not isinstance(raw, int | float | str):
        return None
    if isinstance(raw, int) and abs(raw) > 1e30:  # Python refuses to print a very long integer
        return None
    return str(raw).strip() if re.fullmatch(_BARE_NUMBER, str(raw)) else None


def _unit_in_name(key: str, words: list[str]) -> str | None:
    """Return the unit of this key that the last words of a name spell, such as "kg/h" for "kg" and "h", or None."""
    spellings = [" ".join(words)]
    if len(words) > 1:  # a slash may have stood after the first word, or before the last
        spellings += [f"{words[0]}/{' '.join(words[1:])}", f"{' '.join(words[:-1])}/{words[-1]}"]
    kinds = [KEYS[stored_key].kind for stored_key in (key, *EQUIVALENT_KEYS.get(key, ()))]
    for kind in kinds:
        if kind not in QUANTITY_KINDS:
            continue
        for spelling in spellings:
            unit = _UNITS_IN_NAMES.get(spelling, spelling)
            try:
                scale_of(unit, kind)
            except Unreadable:
                continue
            return unit
    return None


def _corrected_line(key: str, raw: object, preferred_units: PreferredUnits) -> str | None:
    """Return the line of a spec that gives the user's value to this key, or None if the value does not suit it."""
    kind = KEYS[key].kind
    bare_number = _bare_number_text(raw)
    if not isinstance(raw, str | int | float) or (isinstance(raw, str) and len(raw) > _MAX_VALUE_LENGTH):
        return None
    takes_a_name = kind in ("text", "file") and not key.startswith("datasheet.")
    if takes_a_name and re.match(_AMOUNT, str(raw)):
        return None
    if bare_number and kind in QUANTITY_KINDS and kind not in UNITLESS_KINDS:
        texts = texts_with_likely_units(key, bare_number, preferred_units)
        return line_with_texts(key, texts) if texts else None
    try:
        read_value(key, raw, floats_are_si=False)
    except Unreadable:
        return _line_with_each_basis(key, bare_number or str(raw)) if key in KEY_BY_BASIS else None
    if isinstance(raw, str) and ambiguous_point_warning(key, raw):
        digits, _, unit = re.sub(_LEADING_DIGITS, r"\1 ", raw).partition(" ")
        readings = (numbers.unambiguous_decimal(digits), digits.replace(".", ""))
        return line_with_texts(key, [f"{reading} {unit}" for reading in readings])
    return f"{key.rpartition('.')[2]} = {printable(json.dumps(raw, ensure_ascii=False))}"


def _line_with_each_basis(key: str, text: str) -> str | None:
    """Return the line for a share that only lacks its basis, with each that it may have; otherwise None."""
    try:
        share = read_share(text)
    except Unreadable:
        return None
    if share is None:
        return None
    fraction, basis = share
    return None if basis else f"{key.rpartition('.')[2]} = {with_each_basis(key, as_percentage(fraction))}"


def unknown_key_message(name: str, guesses: list[KeyGuess] | None = None) -> str:
    """Return the whole message for an unknown key.

    ``guesses`` are from ``guess_keys``. By default they are made from the name alone.
    """
    if guesses is None:
        guesses = guess_keys(name)
    fix = _suggest_keys(name, guesses[:_MAX_GUESSES_SHOWN]) if guesses else _advice_without_a_key(name)
    return f"{printable(name[:80])} is not a known key. {fix}"


def _suggest_keys(name: str, guesses: list[KeyGuess]) -> str:
    question = f"Did you mean {' or '.join(guess.key for guess in guesses)}?"
    instructions = [f"[{guess.key.rpartition('.')[0]}] write {guess.line}" for guess in guesses if guess.line]
    likeliest_key = guesses[0].key
    if not instructions or "." not in likeliest_key:
        return question
    if likeliest_key in ("fluid.gas.flow", "fluid.gas.fraction"):
        gas = next((word for word in plain_words(name).split() if word in _GAS_NAMES), None)
        instructions[-1] += f' and name = "{gas}"' if gas else "; the gas is air unless you name another"
    return f"{question} Under {'; or under '.join(instructions)}"


def _advice_without_a_key(name: str) -> str:
    if limits_table := re.match(_LIMITS_TABLE, name):
        measures = sorted({key.partition(".max_")[2] for key in KEYS if key.startswith(limits_table[0] + "max_")})
        return f"A limit is min_ or max_ and one of {', '.join(measures)}."
    words = plain_words(name)
    for pattern, advice in ADVICE_WITHOUT_A_KEY.items():
        if re.search(pattern, words):
            return advice
    if canonical_words(name) & {"max", "min", "limits"} and not name.startswith(("optimize.", "select.")):
        return (
            f"A design has no such limit, only {', '.join(_DESIGN_LIMITS)}. Remove it, and check the result against it."
        )
    return "Nothing of that name is modelled. Remove it, or see `condsize schema` for the keys."
