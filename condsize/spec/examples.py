"""The examples that ship with condsize, and the data files that each needs."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from condsize.errors import InputError
from condsize.names import did_you_mean, fold_name, printable, quote

_PACKAGE = Path(__file__).parents[1]
IN_WHEEL = _PACKAGE / "data" / "examples"  # pyproject.toml puts them here
IN_CHECKOUT = _PACKAGE.parent / "examples"


@dataclass(frozen=True)
class Example:
    name: str
    path: Path

    @property
    def text(self) -> str:
        return self.path.read_text(encoding="utf-8")

    @property
    def summary(self) -> str:
        """Its first comment line."""
        return next((line.lstrip("# ") for line in self.text.splitlines() if line.startswith("#")), "")

    @property
    def data_files(self) -> list[Path]:
        """The files beside it that it names, in a key or in the commands of its comments."""
        named = set(re.findall(r"[\w.-]*\w", self.text))
        beside = sorted(path for path in self.path.parent.iterdir() if path.is_file())
        return [path for path in beside if path.name in named and path.suffix not in (".toml", ".py")]

    def text_for_copy(self, name: str) -> str:
        """The spec, with the commands in its comments as they are typed in the folder of the copy."""
        name = printable(name.encode(errors="replace").decode())
        typed = name if re.fullmatch(r"[\w.-]+", name) else f'"{name}"'
        return re.sub(
            r"\bexamples/(?:[\w-]+/)*([\w.-]*\w)",
            lambda found: typed if found[1] == self.path.name else found[1],
            self.text,
        )


def list_examples() -> dict[str, Example]:
    """Every spec in the folder, by name. That of rig/steam.toml is rig-steam."""
    folder = IN_WHEEL if IN_WHEEL.is_dir() else IN_CHECKOUT
    paths = {"-".join(path.relative_to(folder).with_suffix("").parts): path for path in folder.rglob("*.toml")}
    return {name: Example(name, paths[name]) for name in sorted(paths)}


def find_example(name: str) -> Example:
    """By its name, or by its path as the repository has it."""
    known = list_examples()
    wanted = fold_name(name).removeprefix("examples").removesuffix("toml")
    for found in known.values():
        if fold_name(found.name) == wanted:
            return found
    raise InputError(
        f"There is no example {quote(name)}. " + did_you_mean(name, known, "`condsize list examples` lists them.")
    )
