"""Matching names as people type them."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def fold_name(name: str) -> str:
    """The name without case, spaces or punctuation, so that "R-134a" and "r134A" agree."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


@lru_cache(maxsize=8192)
def normalise_name(name: str) -> str:
    """Without case, and without the spaces and hyphens that only part its words. LF-C and LF-C+ stay two names."""
    name = unicodedata.normalize("NFKC", name).casefold().strip()
    return re.sub(
        r"[\s_\u2010-\u2015-]+(?=.)",
        lambda gap: "-" * (name[gap.start() - 1 : gap.start()] + name[gap.end()]).isdigit(),
        name,
    )


def nearest_name(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_fold = {fold_name(candidate): candidate for candidate in known}
    matches = difflib.get_close_matches(fold_name(name[:100]), by_fold, 1, cutoff)
    return by_fold[matches[0]] if matches else None


def did_you_mean(name: str, known: Iterable[str], otherwise: str, cutoff: float = 0.6) -> str:
    match = nearest_name(name, known, cutoff)
    return f'Did you mean "{match}"? {otherwise}' if match else otherwise


def correct_typo(name: str, known: Iterable[str]) -> str | None:
    """The one known name that is a slip of the finger away: a letter lost, added, changed or swapped, and no figure."""
    typed = fold_name(name[:100])
    near = [other for other in known if _one_slip(typed, fold_name(other))]
    return near[0] if len({fold_name(other).removesuffix("s") for other in near}) == 1 else None


def _one_slip(one: str, other: str) -> bool:
    if abs(len(one) - len(other)) > 1 or one[:1] != other[:1] or max(len(one), len(other)) < 4:
        return False
    at = next((i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))
    a, b = one[at:], other[at:]
    slipped = a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])
    return slipped and re.findall(r"\d", one) == re.findall(r"\d", other)


def quote(value: object, most: int = 60) -> str:
    """A user's value for a message: short, on one line, and free of control characters."""
    if isinstance(value, int) and abs(value) > 1e30:
        return "a huge integer"
    text = str(value).lower() if isinstance(value, bool) else str(value)
    text = printable(text[:most]) + ("…" if len(text) > most else "")
    return f'"{text}"' if isinstance(value, str) else text


def printable(text: str) -> str:
    """The text without what would move a terminal's cursor or turn its lines round. Joiners and the like stay."""
    return text if text.isprintable() else _CONTROLS.sub(lambda match: " " if match[0].isspace() else "?", text)
