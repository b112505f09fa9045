"""This module finds the keys that an unknown name could mean.

A name is reduced to the set of its words, each in one canonical form, so ``water.t_in`` and
``coolant.inlet_temperature`` agree. Two names match only if their sets do. Spelling is compared only
to correct a typing mistake within one word, since keys that look alike often mean different things.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from condsize.names import correct_typo
from condsize.spec.keys import KEYS
from condsize.spec.keys.coolant import BOILING_COOLANT_KEY
from condsize.spec.synonyms import ABBREVIATIONS, FILLER_WORDS, KEY_SYNONYMS, WORD_SYNONYMS

Words: TypeAlias = frozenset[str]

_STREAMS = frozenset(("fluid", "coolant"))
# The words that say what a key is about. A name may have more of them than its key does, or fewer.
_SUBJECTS = _STREAMS | {"tube", "bundle", "shell", "duty", "model", "datasheet"}
# The tables that only some commands read. A name is matched with their keys only if it names the table.
_COMMAND_TABLES = ("optimize", "select", "instruments")
# The last parts of keys that say too little without their table, such as the "diameter" of "shell.diameter".
_VAGUE_NAMES = ("type", "diameter", "density", "conductivity", "velocity", "flow", "head")
# What a shell has as well as a tube, so that "shell.material" must not lead to "tube.material".
_PROPERTIES_OF_A_SHELL = {"diameter", "thickness", "material", "length", "wall", "temperature", "conductivity"}
_CANONICAL_WORD = {synonym: word for word, synonyms in WORD_SYNONYMS.items() for synonym in synonyms.split()}
# Words that are in none of the tables of synonyms, but must not be corrected as typing mistakes.
_OTHER_KNOWN_WORDS = (
    "condensable",
    "condensables",
    "condensible",
    "condensibles",
    "circulating",
    "chilled",
    "limits",
)
# Patterns of two words that count as one, each with that word.
_COMPOUND_WORDS = (
    (r"\b(non|in) condens", "noncondens"),  # "non condensables"
    (r"\b(sub|super) (cool|heat)", r"\1\2"),  # "sub cooling"
    (r"\b(cooling|circulating|sea|tower|chilled|condenser) water\b", "coolant"),  # "cooling water"
    (r"\bdelta p\b", "dp"),
    (r"\bm dot\b", "flow"),
)
_WORD = r"[^\W_]+"  # a run of letters and digits
_FLUID_AS_A_WORD = r"\.fluid(_|$)"  # in "coolant.fluid_type", where "fluid" means only a substance
_COOLANT_AS_A_WORD = r"\.cool(ant|ing)"  # in "fluid.cooling_water_flow"
_MIN_JOINED_WORD = 3  # letters in each of the words that are parted where they ran together


def plain_words(name: str) -> str:
    """Return the words of a name in lower case, with single spaces between them."""
    return " ".join(re.findall(_WORD, name[:200].lower().replace("δ", "delta ")))


def canonical_words(name: str, correct_typos: bool = False) -> Words:
    """Return the set of a name's words, each in its canonical form and with none that adds nothing.

    Examples
    --------
    >>> sorted(canonical_words("cooling_water.T_in"))
    ['coolant', 'inlet', 'temperature']
    """
    text = plain_words(name)
    if correct_typos:
        text = " ".join(corrected for word in text.split() for corrected in _corrected_words(word))
    for pattern, compound in _COMPOUND_WORDS:
        text = re.sub(pattern, compound, text)
    spelled_out = " ".join(ABBREVIATIONS.get(word, word) for word in text.split())
    return frozenset(_CANONICAL_WORD.get(word, word) for word in spelled_out.split()) - FILLER_WORDS


@cache
def _vocabulary() -> Words:
    """Return every word that is in a key or in a table of synonyms."""
    words_of_names = (word for name in (*KEYS, *KEY_SYNONYMS.values()) for word in re.findall(_WORD, name))
    return frozenset(
        (*words_of_names, *_CANONICAL_WORD, *WORD_SYNONYMS, *ABBREVIATIONS, *FILLER_WORDS, *_OTHER_KNOWN_WORDS)
    )


def _corrected_words(word: str) -> list[str]:
    """Return a word with a typing mistake corrected, or parted into the known words that ran together in it."""
    vocabulary = _vocabulary()
    if word in vocabulary:
        return [word]
    if corrected := correct_typo(word, sorted(known for known in vocabulary if len(known) > 3)):
        return [corrected]
    for cut in range(_MIN_JOINED_WORD, len(word) - _MIN_JOINED_WORD + 1):
        if word[:cut] in vocabulary:
            rest = _corrected_words(word[cut:])
            if vocabulary.issuperset(rest):
                return [word[:cut], *rest]
    return [word]


@cache
def _names_of_key(key: str) -> list[Words]:
    """Return the canonical words of a key's own name, and those of each of its synonyms."""
    table, _, rest = key.partition(".")
    if table in _COMMAND_TABLES or not rest:
        return [canonical_words(key), canonical_words(key) - {"limits", "prices"}]
    own_name = canonical_words(rest)
    if table == "subcooler" or (table not in _STREAMS and rest in _VAGUE_NAMES):
        own_name |= {table}
    synonyms = KEY_SYNONYMS[key].split(", ") if key in KEY_SYNONYMS else []
    return [own_name, *map(canonical_words, synonyms)]


def stream_of_key(key: str) -> str | None:
    """Return the stream that a key is about, "coolant" or "fluid", or None if it is about neither."""
    words = canonical_words(key)
    if "coolant" in words or key == "bundle.passes":
        return "coolant"
    return "fluid" if "fluid" in words or "condensing" in words else None


def matching_keys(name: str, tube_side: str = "coolant", fits: Callable[[str], object] = bool) -> list[str]:
    """Return the known keys that mean the same as a name, in the order of the table of keys.

    Parameters
    ----------
    name : str
        The unknown name, in the spelling that ``normalise_key`` gives.
    tube_side : {"coolant", "fluid"}
        The stream that flows inside the tubes, which is what "tube side" and "inside" then mean.
    fits : callable
        A test of a key, such as whether it could take the user's value. If some of the matching keys
        pass it, the others are left out.

    Examples
    --------
    >>> matching_keys("tube_side.max_dp")
    ['coolant.max_pressure_drop']
    """
    words = _without_second_stream(name, canonical_words(name, correct_typos=True))
    if words is None:
        return []
    words, stream = _identify_stream(words, tube_side)
    command_table = next((table for table in _COMMAND_TABLES if table in words), None)
    if not command_table and words & {"limits", "constraints"}:
        words = (words - {"limits", "constraints"}) | {"min" if "min" in words else "max"}

    keys = _keys_with_words(words, stream, command_table)
    table = name.partition(".")[0]
    if not keys and "." in name and not command_table and _is_invented_table(table):
        keys = _keys_with_words(words - canonical_words(table), stream, command_table)
    if stream != "coolant":  # few coolants boil, so a saturation temperature is taken to be the fluid's
        keys = [key for key in keys if key != BOILING_COOLANT_KEY]
    keys = list(filter(fits, keys)) or keys
    if "pitch" in words:  # "tube.pitch" may be that of the fins or of the bundle
        return keys
    in_named_table = [key for key in keys if key.partition(".")[0] in words]
    return in_named_table or keys


def _is_invented_table(table: str) -> bool:
    return _vocabulary().isdisjoint(canonical_words(table, correct_typos=True))


def _without_second_stream(name: str, words: Words) -> Words | None:
    """Return a name's words with only the stream that it is about, or None if it has both and that cannot be told."""
    if not words >= _STREAMS:
        return words
    if name.startswith("coolant.") and re.search(_FLUID_AS_A_WORD, name):
        return words - {"fluid"}
    if re.search(_COOLANT_AS_A_WORD, name):
        last_part = canonical_words(name.rpartition(".")[2], correct_typos=True)
        return (words - _STREAMS) | (last_part & _STREAMS)
    return None


def _identify_stream(words: Words, tube_side: str) -> tuple[Words, str | None]:
    """Return a name's words with "inner" or "outer" put as a stream where they mean one, and the name's stream."""
    outside_tubes = "fluid" if tube_side == "coolant" else "coolant"
    if named_streams := words & _STREAMS:
        return words, min(named_streams)
    sides = words & {"inner", "outer"}
    if sides and words & {"fouling", "coefficient"}:
        stream = tube_side if "inner" in sides else outside_tubes
        return (words - sides) | {stream}, stream
    if "shell" in words:
        return words, outside_tubes
    if "tube" in words:
        return words, tube_side
    return words, None


def _keys_with_words(words: Words, stream: str | None, command_table: str | None) -> list[str]:
    """Return the keys that have a name of these words, within a command's table or else outside all of those."""
    keys = []
    for key in KEYS:
        table = key.partition(".")[0]
        if command_table:
            is_eligible = table == command_table
        else:
            is_of_other_stream = stream is not None and stream_of_key(key) not in (None, stream)
            is_eligible = table not in _COMMAND_TABLES and not is_of_other_stream
        if is_eligible and any(_names_agree(words, stream, key_words, table) for key_words in _names_of_key(key)):
            keys.append(key)
    return keys


def _names_agree(words: Words, stream: str | None, key_words: Words, key_table: str) -> bool:
    """Return whether the user's words describe what a key's do, and name every subject that the key's name does."""
    is_about_the_shell = "shell" in words and not words.isdisjoint(_PROPERTIES_OF_A_SHELL)
    if is_about_the_shell and key_table in ("tube", "bundle") and "shell" not in key_words:
        return False
    description = words - _SUBJECTS
    subjects = words & _SUBJECTS
    if stream and description:
        subjects |= {stream}
    return bool(key_words) and key_words - _SUBJECTS == description and key_words & _SUBJECTS <= subjects
