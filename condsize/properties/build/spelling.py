"""This module suggests the chemical's name that an unknown name is a typing error for."""

from __future__ import annotations

import re

from condsize.names import fold_name
from condsize.properties.build.chemical_lists import CURATED_LISTS, read_entries
from condsize.properties.build.synonyms import find_chemical

_SUGGESTED_NAME_COUNT = 6  # only a chemical's first names are suggested
_MIN_LENGTH = 5  # a shorter name is too near to too many others
_ENDING_LENGTH = 3  # the last letters tell an alkane from an alkene, and an alcohol from an aldehyde


def suggest_spelling(text: str, other_names: dict[str, str]) -> str | None:
    """Return the name that the text is one typing error away from, if only one substance is that near.

    Parameters
    ----------
    text : str
        A name that is not known.
    other_names : dict of str to str
        The CAS numbers of further names that may be suggested, beside those of the curated lists.

    Returns
    -------
    str or None
        A name that would be accepted, or None.
    """
    folded = fold_name(text)
    if len(folded) < _MIN_LENGTH:
        return None
    listed = {name: entry.cas for entry in read_entries(CURATED_LISTS) for name in entry.names[:_SUGGESTED_NAME_COUNT]}
    near_by_cas = {cas: name for name, cas in (listed | other_names).items() if _is_one_typo(folded, fold_name(name))}
    if len(near_by_cas) != 1:
        return None
    (name,) = near_by_cas.values()
    return name if name in other_names or find_chemical(name).entry else None


def _is_one_typo(typed: str, name: str) -> bool:
    """Return whether one letter was dropped, added, swapped with the next, or changed in the stem of the name.

    The digits must agree, and a changed letter may be neither the first nor in the ending.

    >>> _is_one_typo("tolune", "toluene"), _is_one_typo("hexene", "hexane")
    (True, False)
    """
    if abs(len(typed) - len(name)) > 1 or re.sub(r"\D", "", typed) != re.sub(r"\D", "", name):
        return False
    if len(typed) != len(name):
        shorter, longer = sorted((typed, name), key=len)
        return any(longer[:i] + longer[i + 1 :] == shorter for i in range(1, len(longer)))
    if any(typed[:i] + typed[i + 1] + typed[i] + typed[i + 2 :] == name for i in range(len(typed) - 1)):
        return True
    changed_letters = sum(a != b for a, b in zip(typed, name, strict=True))
    return changed_letters == 1 and typed[0] == name[0] and typed[-_ENDING_LENGTH:] == name[-_ENDING_LENGTH:]
