"""Printing. Results go to standard output, and everything else to standard error."""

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
    from condsize.report.blocks import Block
    from condsize.report.figures.canvas import Drawing
    from condsize.spec.quantities import Units

# For a terminal or pipe that cannot show these, as on Windows with a legacy code page.
_PLAIN = str.maketrans({"Δ": "d", "η": "eta", "■": "#", "μ": "mu", "Γ": "Gamma"})


def print_blocks(blocks: Iterable[Block], to_stderr: bool = False) -> None:
    from rich.console import Console, Group

    from condsize.report.render.terminal import renderables

    console = Console(stderr=to_stderr, markup=False, highlight=False, emoji=False)
    parts = Group(*renderables(blocks, console.width))
    if console.is_terminal:
        console.print(parts, crop=False)
        return
    with console.capture() as captured:
        console.print(parts, crop=False)
    text = "".join(line.rstrip() + "\n" for line in captured.get().splitlines())
    console.file.write(text if console.encoding.startswith("utf") else text.translate(_PLAIN))


def print_errors(title: str, messages: list[str]) -> None:
    """Unwrapped, so that a key or a suggested line can be searched for and copied."""
    lines = (
        [f"{title}: {messages[0]}"]
        if len(messages) == 1
        else [f"{title}: {len(messages)} things need attention.", *(f"  - {m}" for m in messages)]
    )
    print("\n".join(map(printable, lines)), file=sys.stderr)


def reworded(messages: list[str], arguments: list[str]) -> list[str]:
    """An error's messages in US units, if the command asked for them."""
    words = " ".join(arguments).lower().replace("=", " ")
    if "--units us" not in words or "--json" in arguments:
        return messages
    from condsize.notices import in_other_units
    from condsize.spec.quantities import Units

    return [in_other_units(message, Units("us")) for message in messages]


def finish(
    result: Result,
    report: Callable[[Result, Units], list[Block]],
    system: str,
    as_json: bool,
    strict: bool = False,
    plot: Path | None = None,
    figure: Callable[[Result, Units], Drawing] | None = None,
    warned: bool = False,
) -> None:
    """Save the figure, print the result, and fail on warnings if asked."""
    from condsize.spec.quantities import Units

    units = Units(system)
    if plot and figure:
        from condsize.report.figures.canvas import save

        wrote(plot, save(figure(result, units), plot))
    with waiting():  # some parts of a result are worked out only now
        shown = result.to_json() if as_json else report(result, units)
    if isinstance(shown, str):
        print(shown)
    else:
        print_blocks(shown)
    if strict and (warned or result["warnings"]):
        fail_strict()


def fail_strict() -> None:
    sys.stdout.flush()
    print("Failed under --strict: there are warnings.", file=sys.stderr)
    raise typer.Exit(4)


def wrote(path: Path, notes: Iterable[str] = ()) -> None:
    print(printable(f"Wrote {path}"), *notes, sep="\n", file=sys.stderr)
