"""This module finds the example specs that ship with condsize, and the data files that each of them needs."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from condsize.errors import InputError
from condsize.names import did_you_mean, fold_name, printable, quote

_PACKAGE = Path(__file__).parents[1]
IN_WHEEL = _PACKAGE / "data" / "examples"  # pyproject.toml puts the examples here when the package is built
IN_CHECKOUT = _PACKAGE.parent / "examples"

_FILE_NAME = r"[\w.-]*\w"  # "runs.csv", without the full stop of a sentence after it
_PATH_IN_REPOSITORY = rf"\bexamples/(?:[\w-]+/)*({_FILE_NAME})"  # "examples/rig/steam.toml"
_NEEDS_NO_QUOTES = r"[\w.-]+"  # on a command line: "my-spec.toml", but not "my spec.toml"


@dataclass(frozen=True)
class Example:
    """This record holds one example spec.

    Attributes
    ----------
    name : str
        Its name on the command line, such as "rig-steam" for the file ``rig/steam.toml``.
    path : Path
        Its file.
    """

    name: str
    path: Path

    @property
    def text(self) -> str:
        """Return the text of its file."""
        return self.path.read_text(encoding="utf-8")

    @property
    def summary(self) -> str:
        """Return its first comment line, which says what it shows."""
        return next((line.lstrip("# ") for line in self.text.splitlines() if line.startswith("#")), "")

    @property
    def data_files(self) -> list[Path]:
        """Return the data files in its folder that it names, in a key or in the commands of its comments."""
        named = set(re.findall(_FILE_NAME, self.text))
        in_folder = sorted(path for path in self.path.parent.iterdir() if path.is_file())
        return [path for path in in_folder if path.name in named and path.suffix not in (".toml", ".py")]

    def text_for_copy(self, file_name: str) -> str:
        """Return the text for a copy with this name. The commands in its comments then work in the copy's folder."""
        file_name = printable(file_name.encode(errors="replace").decode())
        as_typed = file_name if re.fullmatch(_NEEDS_NO_QUOTES, file_name) else f'"{file_name}"'

        def local_name(path: re.Match[str]) -> str:
            return as_typed if path[1] == self.path.name else path[1]

        return re.sub(_PATH_IN_REPOSITORY, local_name, self.text)


def list_examples() -> dict[str, Example]:
    """Return every example by its name, in alphabetical order."""
    folder = IN_WHEEL if IN_WHEEL.is_dir() else IN_CHECKOUT
    paths = {"-".join(path.relative_to(folder).with_suffix("").parts): path for path in folder.rglob("*.toml")}
    return {name: Example(name, paths[name]) for name in sorted(paths)}


def find_example(name: str) -> Example:
    """Return the example with this name, or with this path in the repository, such as "examples/rig/steam.toml".

    Raises
    ------
    InputError
        If there is no such example.
    """
    examples = list_examples()
    wanted = fold_name(name).removeprefix("examples").removesuffix("toml")
    for example in examples.values():
        if fold_name(example.name) == wanted:
            return example
    fix = did_you_mean(name, examples, "`condsize list examples` lists them.")
    raise InputError(f"There is no example {quote(name)}. {fix}")
