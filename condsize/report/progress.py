"""This module shows on standard error how far a sweep has got."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_of(total: int, shown: bool) -> Iterator[Callable[[int], None]]:
    """Show a sweep's progress while the context is open.

    A terminal gets a bar. A log or a notebook gets a line for each tenth of the points.

    Parameters
    ----------
    total : int
        The number of points in the sweep.
    shown : bool
        Whether to show anything.

    Yields
    ------
    callable
        A function to call with the number of points that are done so far.
    """
    if not shown:
        yield lambda done: None
    elif sys.stderr.isatty():
        with _progress_bar(total) as update_bar:
            yield update_bar
    else:
        print_line = _progress_printer(total)
        print_line(0)
        yield print_line


@contextmanager
def _progress_bar(total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that moves a bar to the number of points done. The bar is erased at the end."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = ("Sweeping", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    # Refreshing automatically would start a thread, which is unsafe while the workers are being forked.
    with Progress(
        *columns, console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda done: bar.update(task, completed=done, refresh=True)


def _progress_printer(total: int) -> Callable[[int], None]:
    """Return a function that prints the number of points done, once in each tenth of the total."""
    tenths_printed: set[int] = set()

    def print_line(done: int) -> None:
        tenth = 10 * done // total
        if tenth not in tenths_printed:
            tenths_printed.add(tenth)
            print(f"Sweeping: {done:,} of {total:,} points ({100 * done // total} %)", file=sys.stderr, flush=True)

    return print_line
