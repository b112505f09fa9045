"""Printing and saving a command's result. Results go to standard output, and everything else to standard error."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from condsize.cli.waiting import waiting
from condsize.names import printable

if TYPE_CHECKING:
    from condsize.api.result import Result
    from condsize.report.blocks import Block, Data
    from condsize.report.figures.canvas import Drawing
    from condsize.spec.quantities import Units

_EXIT_WARNINGS = 4
# For a file or pipe whose encoding lacks these characters, as on Windows with a legacy code page.
_ASCII_SUBSTITUTES = str.maketrans({"Δ": "d", "η": "eta", "■": "#", "μ": "mu", "Γ": "Gamma"})


def print_blocks(blocks: Iterable[Block], to_stderr: bool = False) -> None:
    """Print the blocks of a report: styled on a terminal, and otherwise as plain text with no trailing spaces."""
    from rich.console import Console, Group

    from condsize.report.render.terminal import renderables

    console = Console(stderr=to_stderr, markup=False, highlight=False, emoji=False)
    report = Group(*renderables(blocks, console.width))
    if console.is_terminal:
        console.print(report, crop=False)
        return
    with console.capture() as captured:
        console.print(report, crop=False)
    text = "".join(line.rstrip() + "\n" for line in captured.get().splitlines())
    console.file.write(text if console.encoding.startswith("utf") else text.translate(_ASCII_SUBSTITUTES))


def print_errors(title: str, messages: list[str]) -> None:
    """Print an error's messages under a title on standard error.

    They are not wrapped, so that a key or a suggested line can be searched for and copied.
    """
    if len(messages) == 1:
        lines = [f"{title}: {messages[0]}"]
    else:
        lines = [f"{title}: {len(messages)} things need attention.", *(f"  - {message}" for message in messages)]
    print("\n".join(map(printable, lines)), file=sys.stderr)


def in_requested_units(messages: list[str], arguments: list[str]) -> list[str]:
    """Return an error's messages in US units if the command line asks for them, and otherwise unchanged.

    The arguments are searched as text, since an error ends the command before it can hand back its parsed options.
    """
    command_line = " ".join(arguments).lower().replace("=", " ")
    if "--units us" not in command_line or "--json" in arguments:
        return messages
    from condsize.notices import in_other_units
    from condsize.spec.quantities import Units

    return [in_other_units(message, Units("us")) for message in messages]


def show_result(
    result: Result,
    report: Callable[[Result, Units], list[Block]],
    *,
    system: str,
    as_json: bool,
    strict: bool = False,
    plot: Path | None = None,
    figure: Callable[[Result, Units], Drawing] | None = None,
    has_other_warnings: bool = False,
) -> None:
    """End a command: save its figure, print its result, and under ``--strict`` fail if there are warnings.

    Parameters
    ----------
    result : Result
        The command's result.
    report : callable
        Makes the text report from the result and the units.
    system : str
        The units of the report and the figure: "si" or "us".
    as_json : bool
        Whether to print the JSON in place of the report.
    strict : bool, optional
        Whether a warning makes the command fail.
    plot : Path, optional
        The file for the figure, if one is wanted.
    figure : callable, optional
        Makes the figure from the result and the units.
    has_other_warnings : bool, optional
        Whether something that is not in the result's ``warnings`` should also fail ``--strict``.

    Raises
    ------
    typer.Exit
        With the code 4, if ``strict`` is set and there are warnings.
    """
    from condsize.spec.quantities import Units

    units = Units(system)
    if plot and figure:
        from condsize.report.figures.canvas import save

        announce_file(plot, save(figure(result, units), plot))
    with waiting():  # some parts of a result are worked out only when they are first read
        output = result.to_json() if as_json else report(result, units)
    if isinstance(output, str):
        print(output)
    else:
        print_blocks(output)
    if strict and (has_other_warnings or result["warnings"]):
        exit_for_warnings()


def save_unit(result: Data, path: Path | None, system: str) -> None:
    """Save one unit's datasheet or its figures, as the file's extension says, if a path was given."""
    if path:
        from condsize.report.save import save

        announce_file(path, save(result, path, system))


def exit_for_warnings() -> None:
    """Say that the command failed under ``--strict``, and exit with the code 4."""
    sys.stdout.flush()
    print("Failed under --strict: there are warnings.", file=sys.stderr)
    raise typer.Exit(_EXIT_WARNINGS)


def announce_file(path: Path, notes: Iterable[str] = ()) -> None:
    """Say on standard error that a file was written, followed by any notes about it."""
    print(printable(f"Wrote {path}"), *notes, sep="\n", file=sys.stderr)
