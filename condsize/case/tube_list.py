"""This module finds, by name or by pattern, the tubes that a spec can name: the built-in ones and its library's."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cache, cached_property

from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.geometry.catalog import CatalogTube, catalog
from condsize.names import did_you_mean, fold_name, normalise_name, quote

_MAX_NAMES_SUGGESTED = 8


@cache
def _built_in_by_folded_name() -> dict[str, CatalogTube]:
    return {fold_name(name): tube for name, tube in catalog().items()}


def _ignoring_case(name: str) -> str:
    """Return a name in lower case, with single spaces between its words."""
    return " ".join(name.casefold().split())


def _ignoring_punctuation(name: str) -> str:
    """Return a normalised name in which brackets, points and strokes count as spaces too."""
    return normalise_name(re.sub(r"[.,:;/\\()\[\]\"®™]", " ", name))


def is_built_in(tube: CatalogTube) -> bool:
    """Return whether a tube is from the built-in catalogue, and not from the user's library."""
    return tube is catalog().get(tube.name)


@dataclass(frozen=True)
class TubeList:
    """The built-in catalogue together with the user's library of tubes.

    Attributes
    ----------
    library_tubes : tuple of CatalogTube
        The tubes of the library that could be read.
    unusable_rows : dict of str to str
        For the name in each row of the library that could not be read, what is wrong with that row.
    """

    library_tubes: tuple[CatalogTube, ...] = ()
    unusable_rows: dict[str, str] = field(default_factory=dict)

    @classmethod
    def from_reader(cls, reader: Reader) -> TubeList:
        """Return the list for a spec, with its ``tube.library`` if it has one. Raise ``InputError`` for a bad file."""
        path = reader.text("tube.library")
        if not path:
            return cls()
        from condsize.spec.tables.library import read_library

        try:
            library = read_library(path)
        except InputError as error:
            raise InputError([f"tube.library: {message}" for message in error.messages], key="tube.library") from None
        reader.assumptions += [note for note in library.notes if note not in reader.assumptions]
        return cls(library.tubes, library.unusable_rows)

    @cached_property
    def tubes(self) -> list[CatalogTube]:
        """Return all the tubes. A row of the library hides a built-in tube of its name, even if the row is unusable."""
        library_names = {normalise_name(name) for name in self._library_rows}
        built_in = [tube for tube in catalog().values() if normalise_name(tube.name) not in library_names]
        return [*built_in, *self.library_tubes]

    @cached_property
    def _library_rows(self) -> dict[str, CatalogTube | str]:
        """Return, for each name in the library, its tube or else what is wrong with its row."""
        return {**{tube.name: tube for tube in self.library_tubes}, **self.unusable_rows}

    def find(self, name: str) -> CatalogTube | None:
        """Return the tube of this name, from the library or else from the catalogue; None if there is none.

        Letter case is ignored. If no name then matches, so are the marks that separate its words.

        Raises
        ------
        InputError
            If the name is that of an unusable row, or could be that of several rows.
        """
        if tube := self._find_in_library(name):
            return tube
        if re.search(r"[+*#?]", name):  # folding would drop these marks, which may tell one tube from another
            return None
        tube = _built_in_by_folded_name().get(fold_name(name))
        if tube and any(normalise_name(row) == normalise_name(tube.name) for row in self._library_rows):
            return self._find_in_library(tube.name)
        return tube

    def _find_in_library(self, name: str) -> CatalogTube | None:
        """Return the library's tube of this name, trying the strictest comparison first; None if there is none."""
        for simplify in (_ignoring_case, normalise_name, _ignoring_punctuation):
            matches = [row for row in self._library_rows if simplify(row) == simplify(name)]
            if len(matches) > 1 and simplify is not _ignoring_case:
                raise InputError(
                    f"{quote(name)} could be {' or '.join(map(quote, matches))} of tube.library. Write it as listed.",
                    key="tube.library",
                )
            if matches:
                row = self._library_rows[matches[-1]]
                if isinstance(row, str):
                    raise InputError(f"tube.library: {row}", key="tube.library")
                return row
        return None

    def suggestion_for(self, name: str) -> str:
        """Return a sentence that offers the nearest name to an unknown one, or else says where the tubes are listed."""
        where_to_look = "See `condsize list tubes`."
        if self.library_tubes:
            names = [tube.name for tube in self.library_tubes[:_MAX_NAMES_SUGGESTED]]
            if len(self.library_tubes) > _MAX_NAMES_SUGGESTED:
                names.append("…")
            where_to_look = f"The library has {', '.join(names)}; for the rest see `condsize list tubes`."
        return did_you_mean(name, (tube.name for tube in self.tubes), where_to_look)


def available_tubes(reader: Reader, patterns: Iterable[str] = ("*",)) -> list[CatalogTube]:
    """Return the built-in tubes and those of the spec's library whose names match any of these patterns.

    Parameters
    ----------
    reader : Reader
        The spec's values, for its ``tube.library``.
    patterns : iterable of str
        Names of tubes, in which ``*`` stands for any text and ``?`` for any one character.

    Returns
    -------
    list of CatalogTube
        Each matching tube once, in the order of the patterns.

    Raises
    ------
    InputError
        If the library cannot be read, or if a pattern matches no tube.
    """
    tube_list = TubeList.from_reader(reader)
    found: dict[str, CatalogTube] = {}
    for pattern in patterns:
        has_wildcard = "*" in pattern or "?" in pattern
        if not has_wildcard and (tube := tube_list.find(pattern)):
            matches = [tube]
        else:
            glob = pattern.strip().casefold().replace("[", "[[]")  # a bracket in a name stands for itself
            matches = [tube for tube in tube_list.tubes if fnmatchcase(tube.name.casefold(), glob)]
        if not matches:
            raise InputError(f"No tube's name matches {quote(pattern)}. {tube_list.suggestion_for(pattern)}")
        found |= {tube.name: tube for tube in matches}
    return list(found.values())
