"""This module splits a coolant's name, as a user writes it, into the substance and its concentration."""

from __future__ import annotations

import re

from condsize.properties.coolant import resolve_coolant

_BASIS = r"(?:mass|weight|wt\.?|volume|vol\.?|w/w|v/v|m/m)"
# A number with a per cent and perhaps its basis on either side, or with a unit of salinity. The 2 of CaCl2 is not one.
_CONCENTRATION = (
    rf"(?<![\d.,])(?<!cacl)\d+(?:[.,]\d+)? ?(?:(?:{_BASIS}[ -]?)?(?:%|per ?cent|pct)"
    rf"(?: ?\(?(?:by )?{_BASIS}(?![a-z])\)?)?|g/kg|ppt|ppm|psu|‰)"
)
_COOLPROP_NOTATION = r"(?i)^INCOMP::(\w+)(?:\[(0?\.\d+)\])?"  # INCOMP::MEG[0.3]
_TWO_PARTS = r"(?<![\d.,])(\d\d?) ?%? ?[/:] ?(\d\d?)(?![\d.,])( ?%)?"  # 70/30, or 50:50 %
_TRAILING_NUMBER = r"(?i)(?:(?<=\w)[ -]|(?<=[ep]g))(\d\d)$"  # MEG 30, or PG40
_FILLER_WORDS = r"(?i)\b(aqueous|aq|solution|mixture|mix|brine|in|and|with|of|at|water|h2o)\b"


def split_name_and_concentration(written: str) -> tuple[str, str | None]:
    """Return the substance in a coolant's name, and the text of its concentration or None.

    The substance may be left with spare spaces, which looking it up ignores.

    Examples
    --------
    >>> name, concentration = split_name_and_concentration("30 wt% aqueous ethylene glycol")
    >>> name.strip(), concentration
    ('ethylene glycol', '30 wt%')
    """
    if resolve_coolant(written):
        return written, None
    text = re.sub(_COOLPROP_NOTATION, _from_coolprop_notation, written)
    text = _with_per_cent_sign(text)
    text, concentration = _take_concentration(text)
    if resolve_coolant(text):
        return text, concentration
    return re.sub(_FILLER_WORDS, " ", text), concentration


def _from_coolprop_notation(match: re.Match[str]) -> str:
    """Return "MEG 30%" for a match of "INCOMP::MEG[0.3]"."""
    name, fraction = match.groups()
    return f"{name} {100 * float(fraction):g}%" if fraction else name


def _with_per_cent_sign(text: str) -> str:
    """Return a name with its bare numbers written as the solute's per cent, as in "MEG 30" or "water/MEG 70/30".

    Two parts of a hundred are rewritten only if it is plain which of them is the solute's.
    """
    if parts := re.search(_TWO_PARTS, text):
        first, second = parts[1], parts[2]
        words = re.sub("(?i)h2o", "water", text.replace(parts[0], " ")).lower()
        before_water, water, after_water = words.partition("water")
        are_equal = first == second
        if int(first) + int(second) == 100 and (water or are_equal):
            solute_is_first = re.search("[a-z]", before_water) and not re.search(r"(?i)\bin\b", before_water)
            if solute_is_first:
                return text.replace(parts[0], f" {first}% ")
            if are_equal or re.search("[a-z]", after_water):
                return text.replace(parts[0], f" {second}% ")
    return re.sub(_TRAILING_NUMBER, r" \1%", text)


def _take_concentration(text: str) -> tuple[str, str | None]:
    """Return a name without its concentration, and that concentration; None unless the name holds exactly one."""
    found = re.findall(f"(?i){_CONCENTRATION}", text)
    if len(found) > 1:  # as in "30 % glycol, 70 % water"
        text = re.sub(rf"(?i)(?:{_CONCENTRATION}) ?water\b", "", text, count=1)
        found = re.findall(f"(?i){_CONCENTRATION}", text)
    if len(found) != 1:
        return text, None
    concentration = found[0]
    text = text.replace(concentration, " ")

    states_basis = re.search(_BASIS, re.sub("(?i)per ?cent", "", concentration))
    trailing_basis = re.search(rf"(?i)\b(by )?{_BASIS}$", text.strip(" )"))  # as in "30 % glycol by volume"
    if trailing_basis and not states_basis:
        return text.replace(trailing_basis[0], " "), f"{concentration} {trailing_basis[0]}"
    return text, concentration
