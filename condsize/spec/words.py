"""This module reads the values that are words: flags, texts, file names, choices and fouling services."""

from __future__ import annotations

import os
import re
from collections.abc import Collection
from functools import cache

from condsize.geometry.materials import FOULING_SERVICES, MATERIALS
from condsize.names import correct_typo, fold_name, printable, quote
from condsize.spec.keys import KEYS, MEASURES
from condsize.spec.numbers import Unreadable

MAX_CHARACTERS = 2000  # in one text

# Other names for the measures of `optimize` and `select`. The column that holds a measure is one of its names.
MEASURE_ALIASES = {
    **{column.lower(): measure for measure, (column, _, _) in MEASURES.items()},
    "tube_mass": "mass",
    "coolant_pressure_drop": "pressure_drop",
    "coolant_velocity": "velocity",
}
# Other names for the choices of all keys. So bundle.layout = "30 deg" is read as "triangular".
_CHOICE_SYNONYMS = {
    "total_length": "length",
    "area_root": "area",
    "duty": "heat",
    "counter": "counterflow, countercurrent",
    "parallel": "parallel flow, cocurrent",
    "triangular": "30, 30 deg, triangle",
    "square": "90, 90 deg, in-line",
    "rotated-square": "45, 45 deg, square rotated, diamond",
    "plain": "smooth, bare",
    "cift": "low fin, low finned, finned, integral fin",
    "air-cooled": "air, air cooler, fin fan",
    "X": "crossflow",
    "J": "divided flow",
    "fixed": "fixed tubesheet",
    "u-tube": "u",
}
_CHOICE_OF_ALIAS = {
    **{fold_name(alias): measure for alias, measure in MEASURE_ALIASES.items()},
    **{fold_name(alias): choice for choice, aliases in _CHOICE_SYNONYMS.items() for alias in aliases.split(", ")},
}
_FLAG_WORDS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
# Other names for the waters that have a fouling allowance. So coolant.fouling = "tap water" is read as "city water".
_SERVICE_SYNONYMS = {
    "seawater": "salt water, ocean water",
    "treated tower water": "treated cooling tower water, cooling tower water treated, treated cooling water",
    "untreated tower water": "untreated cooling tower water, cooling tower water untreated, untreated cooling water",
    "city water": "town water, towns water, tap water, mains water, municipal water, potable water",
    "well water": "ground water, borehole water",
    "condensate": "distilled water, steam condensate",
    "glycol": "ethylene glycol, propylene glycol",
    "clean": "none",
}
# For each key that names a metal, the key that can describe a metal which is not listed.
_CONDUCTIVITY_KEYS = {"tube.material": "tube.conductivity", "tube.fin_material": "tube.fin_conductivity"}

# The patterns below are seldom needed, so they are compiled on first use.
_ORIENTATION_WORD = "(?i)vert|upright|horiz"  # "vertical", "horizontal shell"
_INTERRUPTED_FIN = "(?i)louv|wav|slit|lanc|serrat"  # "louvred fin", "wavy", "serrated"
_TOWER_WATER = "(cooling|tower|coolingtower)(water)?"  # "cooling tower water", once it is folded
_SAYS_STAINLESS = r"(?i)stainless|(?<![a-z])ss(?![a-z])"  # "stainless 316", "316 SS"
_STAINLESS_METAL = "stainless|duplex|smo|6xn|sea-cure"  # the names of the stainless steels among the materials
_COPPER_NICKEL = r"\bcu[ -]?ni(?![a-z])|cupro[ -]?nickel|copper[ -]nickel"  # "cu-ni", "cupronickel"
# The words that only say what sort of name follows, in "uns c70600", "type 316" or "grade 2".
_DESIGNATION_WORD = r"\b(uns|astm|asme|aisi|type|tp|sus|en|din|gr|grade|alloy|tubes?)(?![a-z])"
_TITANIUM_SYMBOL = r"\bti\b"  # "ti gr 2"
_ASME_PREFIX = r"\bsa[ -]?(?=\d)"  # the start of "sa-179", which is the same steel as ASTM's "a179"
_GRADE_NUMBER = r"\d{3}"  # the "316" of "316l"
_STEEL_WORD = r"(?<![a-z])(ss|stainless|steel)(?![a-z])|(?<=\dl)ss"  # in "316 stainless steel" or "316lss"


def read_word(key: str, raw: object) -> str | bool:
    """Return the value of a key that is not numeric.

    Parameters
    ----------
    key : str
        A spec key whose kind is "flag", "text", "file" or "choice".
    raw : object
        The value as the user gave it.

    Returns
    -------
    str or bool
        A flag as a bool, a choice in its proper spelling, or the text.

    Raises
    ------
    Unreadable
        If the value does not suit the key.
    """
    definition = KEYS[key]
    if definition.kind == "flag":
        return _read_flag(raw)
    if definition.kind == "file" and isinstance(raw, os.PathLike):
        raw = os.fspath(raw)
    if definition.choices and isinstance(raw, int | float) and _match_choice(quote(raw), definition.choices):
        raw = str(raw)  # as in layout = 30, or material = 316
    if not isinstance(raw, str) or not raw.strip():
        raise Unreadable("is not a text in quotes.")
    if len(raw) > MAX_CHARACTERS:
        raise Unreadable(f"is longer than {MAX_CHARACTERS} characters.", "Shorten it.")
    if definition.kind == "file":
        return raw.strip()
    if definition.kind == "text":
        lines = raw.strip().splitlines() if key == "datasheet.notes" else [raw]
        return "\n".join(printable(" ".join(line.split())) for line in lines)
    if choice := _match_choice(raw, definition.choices):
        return choice
    raise _choice_error(key, raw)


def _read_flag(raw: object) -> bool:
    if isinstance(raw, str | int) and quote(raw).strip('" ').lower() in _FLAG_WORDS:
        return _FLAG_WORDS[str(raw).strip().lower()]
    raise Unreadable("is not true or false.")


def _choice_error(key: str, text: str) -> Unreadable:
    """Return the error for a text that is none of its key's choices, with the advice that suits the key."""
    choices = KEYS[key].choices
    is_typo = bool(correct_typo(text, choices))
    if key == "condenser.type" and re.search(_ORIENTATION_WORD, text) and not is_typo:
        return Unreadable(
            "does not say where the vapour is.",
            "For vapour in the shell, remove it; if the tubes are vertical, write "
            f'shell.orientation = "vertical". Otherwise choose from {", ".join(choices)}.',
        )
    if key == "tube.type" and re.search(_INTERRUPTED_FIN, text):
        return Unreadable(
            "is a fin that is not modelled.",
            'Write "plate-fin" or "high-fin", and give the maker\'s coefficient as model.coolant_coefficient.',
        )
    if key in _CONDUCTIVITY_KEYS:
        return unknown_choice_error(text, choices, f"Give its {_CONDUCTIVITY_KEYS[key]}, or choose from")
    if key.endswith((".type", ".layout", ".head", ".orientation")) and not is_typo:
        return Unreadable("is not modelled under that name.", f"Choose from {', '.join(choices)}.")
    return unknown_choice_error(text, choices)


def unknown_choice_error(text: str, known: Collection[str], choose: str = "Choose from") -> Unreadable:
    """Return the error for a name that is not among the known ones.

    A name is suggested only for a typing mistake, because a name that merely resembles another
    usually means another thing.

    Parameters
    ----------
    text : str
        The name as the user wrote it.
    known : collection of str
        The names that are accepted.
    choose : str
        The words that introduce the list of those names.
    """
    fix = f"{choose} {', '.join(known)}."
    if corrected := correct_typo(text, known):
        fix = f'Did you mean "{corrected}"? {fix}'
    return Unreadable("is not known.", fix)


def _match_choice(text: str, choices: tuple[str, ...]) -> str | None:
    """Return the choice that a text names in any of its spellings, or None."""
    if text in choices:
        return text
    folded = fold_name(text)
    choice = {fold_name(choice): choice for choice in choices}.get(folded) or _CHOICE_OF_ALIAS.get(folded)
    choices_are_metals = "copper" in choices
    if choice not in choices and choices_are_metals:
        choice = _match_metal(text)
    return choice if choice in choices else None


def _match_metal(text: str) -> str | None:
    metals = _metals_by_spelling()
    metal = metals.get(fold_name(text)) or metals.get(_essential_metal_name(text))
    if metal and re.search(_SAYS_STAINLESS, text) and not re.search(_STAINLESS_METAL, metal):
        return None  # "stainless 400" is not alloy 400
    return metal


@cache
def _metals_by_spelling() -> dict[str, str]:
    metal_of_alias = {alias: metal.name for metal in MATERIALS.values() for alias in (metal.name, *metal.aliases)}
    return {
        spell(alias): metal for spell in (_essential_metal_name, fold_name) for alias, metal in metal_of_alias.items()
    }


def _essential_metal_name(text: str) -> str:
    """Return the words that identify a metal in alphabetical order, and then its digits in their own order.

    So "90/10 Cu-Ni" and "cupronickel 90-10" both become "cuni 9010".
    """
    text = re.sub(_COPPER_NICKEL, " cuni ", text.lower())
    text = re.sub(_DESIGNATION_WORD, " ", text)
    text = re.sub(_TITANIUM_SYMBOL, "titanium", text.replace("aluminum", "aluminium"))
    text = re.sub(_ASME_PREFIX, "a", text)
    if re.search(_GRADE_NUMBER, text):
        text = re.sub(_STEEL_WORD, " ", text)
    words = sorted(re.findall("[a-z]+", text))
    digits = "".join(re.findall(r"\d", text))
    return " ".join([*words, digits])


def read_fouling_service(text: str) -> float:
    """Return the fouling resistance of a named water, on the surface that the water wets [m²K/W].

    Raises
    ------
    Unreadable
        If the name is not that of a listed water.
    """
    folded = fold_name(text)
    for service, resistance in FOULING_SERVICES.items():
        synonyms = _SERVICE_SYNONYMS.get(service, service).split(", ")
        names = {fold_name(name) for name in (service, *synonyms)}
        if folded in names or folded + "water" in names:
            return resistance
    if re.fullmatch(_TOWER_WATER, folded):
        raise Unreadable(
            "does not say whether it is treated.", 'Write "treated tower water" or "untreated tower water".'
        )
    raise unknown_choice_error(text, FOULING_SERVICES, "Give a resistance, or choose from")
