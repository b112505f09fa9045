"""This module matches names as people type them, and makes what they typed safe to repeat in a message."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

# A character that would move a terminal's cursor or reverse its text, or cannot be encoded: an escape, a line
# separator, a right-to-left override, a lone surrogate.
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_NOT_ALPHANUMERIC = r"[\W_]+"  # the hyphen of "R-134a"
_WORD_GAP = r"[\s_\u2010-\u2015-]+(?=.)"  # spaces, underscores or dashes within a name, as in "low fin-26"
_DIGIT = r"\d"

_MAX_COMPARED_LENGTH = 100  # characters, which bounds the time spent on a very long name
_MIN_CORRECTED_LENGTH = 4  # characters; in a shorter name, one changed letter makes another name
_MAX_PRINTED_INTEGER = 1e30


def fold_name(name: str) -> str:
    """Return a name without its letter case, spaces and punctuation.

    Examples
    --------
    >>> fold_name("R-134a") == fold_name("r134A")
    True
    """
    return re.sub(_NOT_ALPHANUMERIC, "", unicodedata.normalize("NFKC", name).casefold())


@lru_cache(maxsize=8192)
def normalise_name(name: str) -> str:
    """Return a name without its letter case, and without the spaces and hyphens that only part its words.

    This keeps more than ``fold_name`` does: other punctuation, and a gap between two numbers.

    Examples
    --------
    >>> normalise_name("LF-C+"), normalise_name("Fin 19 26")
    ('lfc+', 'fin19-26')
    """
    name = unicodedata.normalize("NFKC", name).casefold().strip()

    def replacement(gap: re.Match[str]) -> str:
        neighbours = name[gap.start() - 1 : gap.start()] + name[gap.end()]
        return "-" if neighbours.isdigit() else ""

    return re.sub(_WORD_GAP, replacement, name)


def nearest_name(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the known name that is most like this one, or None if none is like it enough.

    ``cutoff`` is the least similarity that counts, from 0 to 1, as ``difflib`` measures it on the folded names.
    """
    known_by_folded = {fold_name(candidate): candidate for candidate in known}
    matches = difflib.get_close_matches(fold_name(name[:_MAX_COMPARED_LENGTH]), known_by_folded, n=1, cutoff=cutoff)
    return known_by_folded[matches[0]] if matches else None


def did_you_mean(name: str, known: Iterable[str], otherwise: str, cutoff: float = 0.6) -> str:
    """Return the advice for an unknown name: a question that offers the nearest known one, and then ``otherwise``.

    The question is left out if ``nearest_name`` finds none within ``cutoff``.
    """
    match = nearest_name(name, known, cutoff)
    return f'Did you mean "{match}"? {otherwise}' if match else otherwise


def correct_typo(name: str, known: Iterable[str]) -> str | None:
    """Return the known name that is one typing mistake away from this one, or None unless there is just one.

    A mistake is one letter lost, added or changed, or two swapped. It is never in the first character
    or in a digit, since "R-124" is no misspelling of "R-134". A word and its plural count as one name.

    Examples
    --------
    >>> correct_typo("triangluar", ["triangular", "square"])
    'triangular'
    """
    typed = fold_name(name[:_MAX_COMPARED_LENGTH])
    candidates = [candidate for candidate in known if _is_one_typo_apart(typed, fold_name(candidate))]
    distinct = {fold_name(candidate).removesuffix("s") for candidate in candidates}
    return candidates[0] if len(distinct) == 1 else None


def _is_one_typo_apart(typed: str, known: str) -> bool:
    if abs(len(typed) - len(known)) > 1 or typed[:1] != known[:1]:
        return False
    if max(len(typed), len(known)) < _MIN_CORRECTED_LENGTH:
        return False
    differences = (index for index, pair in enumerate(zip(typed, known, strict=False)) if pair[0] != pair[1])
    first_difference = next(differences, min(len(typed), len(known)))
    typed_rest = typed[first_difference:]
    known_rest = known[first_difference:]
    is_added = typed_rest[1:] == known_rest
    is_lost = typed_rest == known_rest[1:]
    is_changed = typed_rest[1:] == known_rest[1:]
    is_swapped = typed_rest[:2] == known_rest[:2][::-1] and typed_rest[2:] == known_rest[2:]
    if not (is_added or is_lost or is_changed or is_swapped):
        return False
    return re.findall(_DIGIT, typed) == re.findall(_DIGIT, known)


def quote(value: object, max_length: int = 60) -> str:
    """Return a user's value as a message repeats it: as in TOML, on one line, and cut to ``max_length`` characters.

    Examples
    --------
    >>> print(quote("500 kW"), quote(True), quote(1.5))
    "500 kW" true 1.5
    """
    if isinstance(value, int) and abs(value) > _MAX_PRINTED_INTEGER:
        return "a huge integer"
    text = str(value).lower() if isinstance(value, bool) else str(value)
    text = printable(text[:max_length]) + ("…" if len(text) > max_length else "")
    return f'"{text}"' if isinstance(value, str) else text


def printable(text: str) -> str:
    """Return a text with a space for each tab or line break, and "?" for any other control character.

    Characters that some scripts need, such as the zero-width joiner, are kept.
    """
    if text.isprintable():
        return text
    return _CONTROL_CHARACTER.sub(lambda control: " " if control[0].isspace() else "?", text)
