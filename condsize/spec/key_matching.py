"""Which keys an unknown name could mean. Words are compared by sense; only a slip within one word is forgiven."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

from condsize.names import correct_typo
from condsize.spec.keys import KEYS
from condsize.spec.keys.coolant import BOILING_COOLANT_KEY
from condsize.spec.synonyms import ABBREVIATIONS, FILLER_WORDS, KEY_SYNONYMS, WORD_SYNONYMS

STREAMS = frozenset(("fluid", "coolant"))
_HARDWARE = frozenset(("tube", "bundle", "shell"))
_SUBJECTS = STREAMS | _HARDWARE | {"duty", "model", "datasheet"}
# Tables that only some commands read. A hint leads into one only from within it.
_APART = ("optimize", "select", "instruments")
# Leaves that say too little without their table.
_VAGUE = ("type", "diameter", "density", "conductivity", "velocity", "flow", "head")
# What a shell has of its own, as the tubes have.
_SHELLS_OWN = {"diameter", "thickness", "material", "length", "wall", "temperature", "conductivity"}
_SENSE = {other: word for word, others in WORD_SYNONYMS.items() for other in others.split()}
_PARTS = ("condensable", "condensables", "condensible", "condensibles", "circulating", "chilled", "limits")
_JOINED = (
    (r"\b(non|in) condens", "noncondens"),
    (r"\b(sub|super) (cool|heat)", r"\1\2"),
    (r"\b(cooling|circulating|sea|tower|chilled|condenser) water\b", "coolant"),
    (r"\bdelta p\b", "dp"),
    (r"\bm dot\b", "flow"),
)


def plain_words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name[:200].lower().replace("δ", "delta ")))


def canonical_words(name: str, mend: bool = False) -> frozenset[str]:
    """The words of a name, each by its one spelling."""
    text = plain_words(name)
    if mend:
        text = " ".join(mended for word in text.split() for mended in _mended(word))
    for pattern, joined in _JOINED:
        text = re.sub(pattern, joined, text)
    words = text.split()
    spelled_out = " ".join(ABBREVIATIONS.get(word, word) for word in words).split()
    return frozenset(_SENSE.get(word, word) for word in spelled_out) - FILLER_WORDS


@cache
def _vocabulary() -> frozenset[str]:
    named = (
        word for name in (*KEYS, *", ".join(KEY_SYNONYMS.values()).split(", ")) for word in plain_words(name).split()
    )
    return frozenset((*named, *_SENSE, *WORD_SYNONYMS, *ABBREVIATIONS, *FILLER_WORDS, *_PARTS))


def _mended(word: str) -> list[str]:
    """A word with a slip of the finger put right, or two words that ran together parted."""
    known = _vocabulary()
    if word in known:
        return [word]
    if slip := correct_typo(word, sorted(other for other in known if len(other) > 3)):
        return [slip]
    cuts = (cut for cut in range(3, len(word) - 2) if word[:cut] in known)
    return next(([word[:cut], *rest] for cut in cuts if set(rest := _mended(word[cut:])) <= known), [word])


@cache
def _phrases(key: str) -> list[frozenset[str]]:
    table, _, rest = key.partition(".")
    if table in _APART or not rest:
        return [canonical_words(key), canonical_words(key) - {"limits", "prices"}]
    own = canonical_words(rest)
    if table == "subcooler" or (table not in STREAMS and rest in _VAGUE):
        own |= {table}
    return [own, *(canonical_words(name) for name in KEY_SYNONYMS.get(key, "").split(", ") if name)]


def stream_of_key(key: str) -> str | None:
    words = canonical_words(key)
    if "coolant" in words or key == "bundle.passes":
        return "coolant"
    return "fluid" if "fluid" in words or "condensing" in words else None


def matching_keys(name: str, in_tubes: str = "coolant", fits: Callable[[str], object] = bool) -> list[str]:
    """The keys that have this name's sense; of several, those that `fits`. `in_tubes` is the stream in the tubes."""
    words = canonical_words(name, mend=True)
    leaf = canonical_words(name.rpartition(".")[2], mend=True)
    streams = words & STREAMS
    if len(streams) > 1:  # one stream's name in the other's table
        if name.startswith("coolant.") and re.search(r"\.fluid(_|$)", name):
            streams = frozenset({"coolant"})
        elif re.search(r"\.cool(ant|ing)", name):
            streams = leaf & STREAMS
        else:
            return []
    outside = "fluid" if in_tubes == "coolant" else "coolant"
    if not streams and words & {"fouling", "coefficient"} and (side := words & {"inner", "outer"}):
        words, streams = words - side, frozenset({in_tubes if "inner" in side else outside})
    stream = min(streams) if streams else outside if "shell" in words else in_tubes if "tube" in words else None
    words = words - STREAMS | streams
    apart = next((table for table in _APART if table in words), None)
    if not apart and words & {"limits", "constraints"}:
        words = words - {"limits", "constraints"} | ({"max"} if "min" not in words else set())
    found = _matches(words, stream, apart)
    table = name.partition(".")[0]
    if not found and "." in name and not apart and not canonical_words(table, mend=True) & _vocabulary():
        found = _matches(words - canonical_words(table), stream, apart)  # a table of the user's own making
    if stream != "coolant":  # few coolants boil
        found = [key for key in found if key != BOILING_COOLANT_KEY]
    found = list(filter(fits, found)) or found
    if "pitch" in words:  # a tube has two
        return found
    return [key for key in found if key.partition(".")[0] in words] or found


def _matches(words: frozenset[str], stream: str | None, apart: str | None) -> list[str]:
    found = []
    for key in KEYS:
        table = key.partition(".")[0]
        if (table if table in _APART else None) != apart:
            continue
        if not apart and stream and stream_of_key(key) not in (None, stream):
            continue
        sided = words | {stream} if stream and words - _SUBJECTS else words
        for phrase in _phrases(key):
            if "shell" in words and table in ("tube", "bundle") and "shell" not in phrase and words & _SHELLS_OWN:
                continue
            own = phrase & _SUBJECTS
            if phrase - _SUBJECTS == words - _SUBJECTS and own <= sided and (phrase - _SUBJECTS or own):
                found.append(key)
                break
    return found
