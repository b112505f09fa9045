"""Options that several commands share."""

from __future__ import annotations

import os
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from condsize.errors import InputError
from condsize.files import check_not_an_output, declare_outputs, is_same_file, overwrite_error
from condsize.names import quote

if TYPE_CHECKING:
    from condsize.spec.spec import Spec


class System(StrEnum):
    si = "si"
    us = "us"


SpecFile = Annotated[
    str, typer.Argument(metavar="SPEC", help="A TOML spec, or - for standard input.", show_default=False)
]
Set = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key; with no value, remove it. Repeatable."),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object, in SI.")]
UnitSystem = Annotated[System, typer.Option("--units", case_sensitive=False, help="Units of tables and figures.")]
Plot = Annotated[Path | None, typer.Option("--plot", metavar="FILE", help="Save the figures as PNG, SVG or PDF.")]
Report = Annotated[Path | None, typer.Option("--report", metavar="FILE", help="Save the datasheet as HTML or xlsx.")]
All = Annotated[bool, typer.Option("--all", help="Show the whole of each list, not its best five.")]
Seed = Annotated[int, typer.Option(min=0, help="Seed of the uncertainty samples.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 4 if there are warnings, or failed points.")]
Exact = Annotated[bool, typer.Option("--exact", help="Solve Honda-Nozu's film equation in full, not by its fit.")]


def spec_from(path: str | None, settings: list[str] | None) -> Spec:
    """The file with each --set applied. A bare number is no more allowed there than in the file."""
    from condsize.spec.spec import named_files, read_spec
    from condsize.spec.toml import parse_toml

    changes: dict[str, Any] = {}
    for setting in settings or []:
        key, equals, text = (part.strip() for part in setting.partition("="))
        if not key or not equals:
            raise InputError(f'--set {quote(setting)} is not KEY=VALUE. Write, say, --set "tube.fin_density=26 fpi".')
        as_toml = text.startswith(('"', "'", "[", "{"))
        changes[key] = parse_toml(f"value = {text}", f"--set {key}")["value"] if as_toml else text or None
    written = read_spec({} if path is None else path)
    spec = read_spec(written, changes, floats_are_si=False)
    for name in (*named_files(written), *named_files(spec)):
        check_not_an_output(name)
    return spec


def check_outputs(inputs: list[str | None], **outputs: Path | None) -> None:
    """Before any work: each file can be written, and is no other file that this command reads or writes."""
    if inputs.count("-") > 1:
        raise InputError("Standard input (-) can stand for only one file. Give the other by its name.")
    taken: dict[Path, str] = {}
    for option, path in outputs.items():
        if path is None:
            continue
        typed, real = f"--{option} {path}", Path(os.path.realpath(path))
        if any(is_same_file(other, real) for other in (*filter(None, inputs), *map(str, taken))):
            raise overwrite_error(typed)
        if not os.path.isdir(real.parent):  # noqa: PTH112, as Path.is_dir raises for a name that is too long
            raise InputError(f"{typed}: its folder does not exist. Make it, or choose another.")
        taken[real] = typed
        if option == "out":
            from condsize.report.sweep.file import working_files

            taken |= dict.fromkeys(working_files(real), typed)
        if option == "plot":
            from condsize.report.figures.canvas import check_plot_path

            check_plot_path(path)
    declare_outputs(taken)
