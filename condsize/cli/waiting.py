"""A line on the terminal while a command takes long. A sweep has a bar of its own."""

from __future__ import annotations

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from condsize.stage import CURRENT_STAGE

PATIENCE, TICK = 2.0, 0.25  # s


@contextmanager
def waiting() -> Iterator[None]:
    """Round work that prints nothing. The line is wiped at the end."""
    if not sys.stderr.isatty():
        yield
        return
    latest, done, start = ["Working"], threading.Event(), time.monotonic()

    def show() -> None:
        width, pause = 0, PATIENCE
        while not done.wait(pause):
            line = f"{latest[0]} ({time.monotonic() - start:.0f} s)"[: shutil.get_terminal_size().columns - 1]
            width, pause = max(width, len(line)), TICK
            print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)

    token, thread = CURRENT_STAGE.set(latest), threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        CURRENT_STAGE.reset(token)
