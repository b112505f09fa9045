"""The tubes that a spec can name: those built in, and those of its library."""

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


@cache
def _built_in() -> dict[str, CatalogTube]:
    return {fold_name(name): tube for name, tube in catalog().items()}


def _loosely(name: str) -> str:
    """With brackets, points and strokes taken as spaces too."""
    return normalise_name(re.sub(r"[.,:;/\\()\[\]\"®™]", " ", name))


def is_built_in(tube: CatalogTube) -> bool:
    return tube is catalog().get(tube.name)


@dataclass(frozen=True)
class TubeList:
    own: tuple[CatalogTube, ...] = ()
    unusable: dict[str, str] = field(default_factory=dict)  # by a bad row's name, what is wrong with it

    @classmethod
    def of(cls, reader: Reader) -> TubeList:
        if not (path := reader.text("tube.library")):
            return cls()
        from condsize.spec.tables.library import read_library

        try:
            library = read_library(path)
        except InputError as error:
            raise InputError(f"tube.library: {message}" for message in error.messages) from None
        reader.assumptions += [note for note in library.notes if note not in reader.assumptions]
        return cls(library.tubes, library.unusable_rows)

    @cached_property
    def tubes(self) -> list[CatalogTube]:
        """A library's row replaces a built-in tube of its name, even if it is a bad one."""
        taken = {normalise_name(name) for name in (*(tube.name for tube in self.own), *self.unusable)}
        return [*(tube for tube in catalog().values() if normalise_name(tube.name) not in taken), *self.own]

    def named(self, name: str) -> CatalogTube | None:
        """By its very name, or else by one that differs only in what parts its words. Raises for a bad row."""
        rows: dict[str, CatalogTube | str] = {**{tube.name: tube for tube in self.own}, **self.unusable}
        for key in (lambda text: " ".join(text.casefold().split()), normalise_name, _loosely):
            found = [own for own in rows if key(own) == key(name)]
            if len(found) > 1 and key in (normalise_name, _loosely):
                raise InputError(
                    f"{quote(name)} could be {' or '.join(map(quote, found))} of tube.library. Write it as listed."
                )
            if found:
                if isinstance(row := rows[found[-1]], str):
                    raise InputError(f"tube.library: {row}")
                return row
        tube = None if re.search(r"[+*#?]", name) else _built_in().get(fold_name(name))
        return (
            self.named(tube.name)
            if tube and any(normalise_name(own) == normalise_name(tube.name) for own in rows)
            else tube
        )

    def hint(self, name: str) -> str:
        own = [tube.name for tube in self.own]
        library = f"The library has {', '.join(own[:8])}{', …' * (len(own) > 8)}; for the rest see" if own else "See"
        return did_you_mean(name, (tube.name for tube in self.tubes), f"{library} `condsize list tubes`.")


def available_tubes(reader: Reader, patterns: Iterable[str] = ("*",)) -> list[CatalogTube]:
    """A pattern is a name, or has * and ?. Raises InputError for a bad library, and for one that matches nothing."""
    listed, found = TubeList.of(reader), dict[str, CatalogTube]()
    for pattern in patterns:
        if not set("*?") & set(pattern) and (tube := listed.named(pattern)):
            matches = [tube]
        else:
            wanted = pattern.strip().casefold().replace("[", "[[]")
            matches = [tube for tube in listed.tubes if fnmatchcase(tube.name.casefold(), wanted)]
        if not matches:
            raise InputError(f"No tube's name matches {quote(pattern)}. {listed.hint(pattern)}")
        found |= {tube.name: tube for tube in matches}
    return list(found.values())
