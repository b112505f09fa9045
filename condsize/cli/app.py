"""The commands, in the order in which help lists them."""

from __future__ import annotations

from typing import Annotated

import typer

from condsize._version import __version__
from condsize.cli import evidence, plant, reference, select, sizing, sweep

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"condsize {__version__}")
        raise typer.Exit


@app.callback(epilog="Exit codes: 0 done, 2 bad input, 3 no solution, 4 warnings under --strict.")
def condsize(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Size and rate finned-tube condensers. Start with `condsize init spec.toml`, then `condsize design spec.toml`."""


app.command()(sizing.design)
app.command()(sizing.rate)
app.command()(select.select)
app.command()(plant.calibrate)
app.command()(sizing.compare)
app.command()(sweep.sweep)
app.command()(sizing.optimize)
app.command()(sizing.inserts)
app.command()(evidence.reduce)
app.command()(evidence.wilson)
app.command()(evidence.validate)
app.command()(reference.init)
app.command("list")(reference.list_)
app.command()(reference.schema)
