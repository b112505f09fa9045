"""The arguments and options that several commands share, and the checks of the files that they name."""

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


class UnitSystem(StrEnum):
    """The systems of units in which results can be shown."""

    si = "si"
    us = "us"


TABLE_FORMATS = "It may be CSV, TSV, xlsx, xls or ods, or - for standard input."  # ends the help of each data file

SpecArgument = Annotated[
    str,
    typer.Argument(
        metavar="SPEC", help="The TOML file that describes the problem, or - for standard input.", show_default=False
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help='Change a key of the spec for this run, as in --set "bundle.length=3 m". With no value, remove the key. '
        "Repeat the option for more keys.",
    ),
]
JsonOption = Annotated[
    bool, typer.Option("--json", help="Print the result as one JSON object, which is always in SI units.")
]
UnitsOption = Annotated[
    UnitSystem,
    typer.Option("--units", case_sensitive=False, help="Show tables, messages and figures in SI or US units."),
]
PlotOption = Annotated[
    Path | None, typer.Option("--plot", metavar="FILE", help="Save the figures to a .png, .svg or .pdf file.")
]
DatasheetOption = Annotated[
    Path | None, typer.Option("--report", metavar="FILE", help="Save the unit's datasheet to an .html or .xlsx file.")
]
AllOption = Annotated[bool, typer.Option("--all", help="Show each ranked list beyond its best five entries.")]
SeedOption = Annotated[int, typer.Option(min=0, help="Seed the random samples that --uncertainty draws.")]
StrictOption = Annotated[bool, typer.Option("--strict", help="Exit with code 4 if the result has any warnings.")]
ExactOption = Annotated[
    bool,
    typer.Option(
        "--exact", help="Solve Honda and Nozu's film equation for low fins in full, which is slower than its usual fit."
    ),
]


def read_spec_with_settings(path: str | None, settings: list[str] | None) -> Spec:
    """Return the spec in a file, with each ``--set`` applied.

    As in the file, a quantity that is set needs its unit.

    Parameters
    ----------
    path : str or None
        The file, "-" for standard input, or None to start from an empty spec.
    settings : list of str or None
        The KEY=VALUE texts, in the order in which they were given.

    Returns
    -------
    Spec
        The changed spec.

    Raises
    ------
    InputError
        If the spec or a setting cannot be read, or the spec names a file that this command will write.
    """
    from condsize.spec.spec import named_files, read_spec

    changes = dict(_parse_setting(setting) for setting in settings or [])
    as_written = read_spec({} if path is None else path)
    spec = read_spec(as_written, changes, floats_are_si=False)
    for name in (*named_files(as_written), *named_files(spec)):
        check_not_an_output(name)
    return spec


def _parse_setting(setting: str) -> tuple[str, Any]:
    """Return the key and the value of one ``--set``. The value is None if the key is to be removed."""
    from condsize.spec.toml import parse_toml

    key, equals, text = (part.strip() for part in setting.partition("="))
    if not key or not equals:
        raise InputError(f'--set {quote(setting)} is not KEY=VALUE. Write, say, --set "tube.fin_density=26 fpi".')
    is_toml = text.startswith(('"', "'", "[", "{"))
    if is_toml:
        return key, parse_toml(f"value = {text}", f"--set {key}")["value"]
    return key, text or None


def check_outputs(inputs: list[str | None], **outputs: Path | None) -> None:
    """Check, before any work is done, that each output has a folder and would overwrite no other file in use.

    The outputs are then declared, so that a spec which names one of them as a data file is refused too.

    Parameters
    ----------
    inputs : list of str or None
        The files that the command reads. "-" is standard input, and None is a file that was not given.
    **outputs : Path or None
        The files that it writes, each under the name of its option.

    Raises
    ------
    InputError
        If an output fails a check, or standard input is named twice.
    """
    if inputs.count("-") > 1:
        raise InputError("Standard input (-) can stand for only one file. Give the other by its name.")
    claimed: dict[Path, str] = {}  # each file that will be written, and its option as the user typed it
    for option, path in outputs.items():
        if path is None:
            continue
        as_typed = f"--{option} {path}"
        real_path = Path(os.path.realpath(path))
        files_in_use = (*filter(None, inputs), *map(str, claimed))
        if any(is_same_file(other, real_path) for other in files_in_use):
            raise overwrite_error(as_typed)
        if not os.path.isdir(real_path.parent):  # noqa: PTH112, as Path.is_dir raises for a name that is too long
            raise InputError(f"{as_typed}: its folder does not exist. Make it, or choose another.")
        claimed[real_path] = as_typed
        if option == "out":
            from condsize.report.sweep.file import working_files

            claimed |= dict.fromkeys(working_files(real_path), as_typed)
        if option == "plot":
            from condsize.report.figures.canvas import check_plot_path

            check_plot_path(path)
    declare_outputs(claimed)


def check_plot_and_datasheet(spec: str, plot: Path | None, datasheet: Path | None) -> None:
    """Make the checks of ``check_outputs`` on ``--plot`` and ``--report``, and check the datasheet's format."""
    check_outputs([spec], plot=plot, report=datasheet)
    if datasheet:
        from condsize.report.save import check_sheet_path

        check_sheet_path(datasheet, "--report")
