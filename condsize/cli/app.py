"""The ``condsize`` program and its commands.

A command's docstring is its help, so it is written for the terminal and has no markup.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Annotated

import typer

from condsize._version import __version__
from condsize.cli import evidence, plant, reference, select, sizing, sweep

# In the order in which the help lists them.
COMMANDS: dict[str, Callable[..., None]] = {
    "design": sizing.design,
    "rate": sizing.rate,
    "select": select.select,
    "calibrate": plant.calibrate,
    "compare": sizing.compare,
    "sweep": sweep.sweep,
    "optimize": sizing.optimize,
    "inserts": sizing.inserts,
    "reduce": evidence.reduce,
    "wilson": evidence.wilson,
    "validate": evidence.validate,
    "init": reference.init,
    "list": reference.list_,
    "schema": reference.schema,
}
_EPILOG = (
    "`condsize COMMAND --help` describes a command and its options.\n\n"
    "The exit code is 0 for success, 2 for bad input, 3 if there is no solution, 4 for warnings under --strict, "
    "130 if the command is interrupted, and 1 for any other failure."
)

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"condsize {__version__}")
        raise typer.Exit


@app.callback(epilog=_EPILOG)
def condsize(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    """Design, rate and select shell-and-tube and air-cooled condensers.

    The vapour may condense on plain or finned tubes in a shell, inside horizontal or vertical tubes, under reflux, or
    in an air-cooled bay or coil. It may be a pure fluid, a refrigerant blend or a mixture, with or without
    non-condensable gas.

    You describe the duty and the unit in a TOML file, called a spec. To start, run `condsize init my.toml`, edit that
    file, and run `condsize design my.toml`.
    """


for name, command in COMMANDS.items():
    # Without a short help of its own, the list of commands would cut each summary to fit one line.
    summary = (inspect.getdoc(command) or "").partition("\n\n")[0]
    app.command(name, short_help=summary)(command)
