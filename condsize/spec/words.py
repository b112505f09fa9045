"""Reading the values that are words: flags, texts, choices and fouling services."""

from __future__ import annotations

import os
import re
from collections.abc import Collection
from functools import cache

from condsize.geometry.materials import FOULING_SERVICES, MATERIALS
from condsize.names import correct_typo, fold_name, printable, quote
from condsize.spec.keys import KEYS, MEASURES
from condsize.spec.numbers import Unreadable

MAX_CHARACTERS = 2000
MEASURE_ALIASES = {
    **{column.lower(): name for name, (column, _, _) in MEASURES.items()},
    **{"tube_mass": "mass", "coolant_pressure_drop": "pressure_drop", "coolant_velocity": "velocity"},
}
_OTHER_NAMES = {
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
_CHOICE_ALIASES = {
    **{fold_name(alias): name for alias, name in MEASURE_ALIASES.items()},
    **{fold_name(alias): name for name, aliases in _OTHER_NAMES.items() for alias in aliases.split(", ")},
}
_STAINLESS = "stainless|duplex|smo|6xn|sea-cure"
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_SERVICES = {
    "seawater": "salt water, ocean water",
    "treated tower water": "treated cooling tower water, cooling tower water treated, treated cooling water",
    "untreated tower water": "untreated cooling tower water, cooling tower water untreated, untreated cooling water",
    "city water": "town water, towns water, tap water, mains water, municipal water, potable water",
    "well water": "ground water, borehole water",
    "condensate": "distilled water, steam condensate",
    "glycol": "ethylene glycol, propylene glycol",
    "clean": "none",
}


def read_word(name: str, raw: object) -> str | bool:
    key = KEYS[name]
    if key.kind == "flag":
        if isinstance(raw, str | int) and quote(raw).strip('" ').lower() in _FLAGS:
            return _FLAGS[str(raw).strip().lower()]
        raise Unreadable("is not true or false.")
    if key.kind == "file" and isinstance(raw, os.PathLike):
        raw = os.fspath(raw)
    if key.choices and isinstance(raw, int | float) and _choice(quote(raw), key.choices):
        raw = str(raw)
    if not isinstance(raw, str) or not raw.strip():
        raise Unreadable("is not a text in quotes.")
    if len(raw) > MAX_CHARACTERS:
        raise Unreadable(f"is longer than {MAX_CHARACTERS} characters. Shorten it.")
    if key.kind == "file":
        return raw.strip()
    if key.kind == "text":
        lines = raw.strip().splitlines() if name == "datasheet.notes" else [raw]
        return "\n".join(printable(" ".join(line.split())) for line in lines)
    if choice := _choice(raw, key.choices):
        return choice
    if name == "condenser.type" and re.search("(?i)vert|upright|horiz", raw) and not correct_typo(raw, key.choices):
        raise Unreadable(
            "does not say where the vapour is. For vapour in the shell, remove it; if the tubes stand upright, write "
            f'shell.orientation = "vertical". Otherwise choose from {", ".join(key.choices)}.'
        )
    if name == "tube.type" and re.search("(?i)louv|wav|slit|lanc|serrat", raw):
        raise Unreadable(
            'is a fin that is not modelled. Write "plate-fin" or "high-fin", and give the maker\'s coefficient as '
            "model.coolant_coefficient."
        )
    if name == "tube.fin_material":
        raise unknown_choice_error(raw, key.choices, "Give its tube.fin_conductivity, or choose from")
    if name == "tube.material":
        raise unknown_choice_error(raw, key.choices, "Give its tube.conductivity, or choose from")
    if name.endswith((".type", ".layout", ".head", ".orientation")) and not correct_typo(raw, key.choices):
        raise Unreadable(f"is not modelled under that name. Choose from {', '.join(key.choices)}.")
    raise unknown_choice_error(raw, key.choices)


def unknown_choice_error(text: str, known: Collection[str], choose: str = "Choose from") -> Unreadable:
    """Only a slip of the finger is put right: a name that is merely like another is another thing."""
    slip = correct_typo(text, known)
    return Unreadable("is not known. " + f'Did you mean "{slip}"? ' * bool(slip) + f"{choose} {', '.join(known)}.")


def _choice(text: str, choices: tuple[str, ...]) -> str | None:
    if text in choices:
        return text
    choice = {fold_name(choice): choice for choice in choices}.get(fold_name(text)) or _CHOICE_ALIASES.get(
        fold_name(text)
    )
    if choice not in choices and "copper" in choices:
        choice = _metals().get(fold_name(text)) or _metals().get(_metal_words(text))
        if re.search(r"(?i)stainless|(?<![a-z])ss(?![a-z])", text) and not re.search(_STAINLESS, choice or ""):
            return None  # "stainless 400" is not alloy 400
    return choice if choice in choices else None


@cache
def _metals() -> dict[str, str]:
    names = {alias: metal.name for metal in MATERIALS.values() for alias in (metal.name, *metal.aliases)}
    return {spelling(alias): name for spelling in (_metal_words, fold_name) for alias, name in names.items()}


def _metal_words(text: str) -> str:
    """A metal's name without the words that only say what sort of name it is. The figures keep their order."""
    text = re.sub(r"\bcu[ -]?ni(?![a-z])|cupro[ -]?nickel|copper[ -]nickel", " cuni ", text.lower())
    text = re.sub(r"\b(uns|astm|asme|aisi|type|tp|sus|en|din|gr|grade|alloy|tubes?)(?![a-z])", " ", text)
    text = re.sub(r"\bsa[ -]?(?=\d)", "a", re.sub(r"\bti\b", "titanium", text.replace("aluminum", "aluminium")))
    if re.search(r"\d{3}", text):
        text = re.sub(r"(?<![a-z])(ss|stainless|steel)(?![a-z])|(?<=\dl)ss", " ", text)
    return " ".join([*sorted(re.findall("[a-z]+", text)), "".join(re.findall(r"\d", text))])


def read_fouling_service(text: str) -> float:
    """The fouling allowance of a named water."""
    for service, value in FOULING_SERVICES.items():
        if {fold_name(text), fold_name(text) + "water"} & set(
            map(fold_name, (service, *_SERVICES.get(service, service).split(", ")))
        ):
            return value
    if re.fullmatch("(cooling|tower|coolingtower)(water)?", fold_name(text)):
        raise Unreadable('does not say whether it is treated. Write "treated tower water" or "untreated tower water".')
    raise unknown_choice_error(text, FOULING_SERVICES, "Give a resistance, or choose from")
