"""A status line on the terminal while a command takes long. A sweep has a progress bar of its own."""

from __future__ import annotations

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from condsize.stage import CURRENT_STAGE

QUIET_PERIOD = 2.0  # before the line first appears [s]
REFRESH_INTERVAL = 0.25  # [s]


@contextmanager
def waiting() -> Iterator[None]:
    """Show the current stage of the enclosed work and the time that it has taken, and wipe the line at the end.

    The work itself must print nothing. If standard error is not a terminal, nothing is shown.
    """
    if not sys.stderr.isatty():
        yield
        return
    stage = ["Working"]  # a list of one, so that the work can replace the text that the thread reads
    finished = threading.Event()
    start = time.monotonic()

    def show() -> None:
        longest_line = 0
        pause = QUIET_PERIOD
        while not finished.wait(pause):
            line = f"{stage[0]} ({time.monotonic() - start:.0f} s)"[: shutil.get_terminal_size().columns - 1]
            longest_line = max(longest_line, len(line))
            print("\r" + line.ljust(longest_line), end="", file=sys.stderr, flush=True)
            pause = REFRESH_INTERVAL
        if longest_line:
            print("\r" + " " * longest_line + "\r", end="", file=sys.stderr, flush=True)

    token = CURRENT_STAGE.set(stage)
    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
        CURRENT_STAGE.reset(token)
