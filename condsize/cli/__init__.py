"""The command line, which only parses arguments and prints results.

Each command imports what it needs when it runs, so that ``--help`` starts quickly and loads no numpy.
"""

from __future__ import annotations

import gc
import json
import os
import signal
import sys
from contextlib import suppress
from contextvars import copy_context
from typing import NamedTuple, NoReturn

from condsize.errors import CondsizeError

# The exit code for each code of error. Any other error exits with 1.
EXIT_CODES = {"bad-input": 2, "no-solution": 3, "interrupted": 130}
_EXIT_BROKEN_PIPE = 141  # what a shell reports for a program that SIGPIPE ends
# New objects between garbage collections. Importing makes many objects and no garbage, so collect seldom.
_GC_THRESHOLD = 200_000


class _Failure(NamedTuple):
    """Why a command failed: the code and any further keys of the JSON error, and the messages for the user."""

    code: str
    messages: list[str]
    details: dict[str, object] | None = None


def run(arguments: list[str]) -> int:
    """Run one command, print its result or its error, and return its exit code.

    Parameters
    ----------
    arguments : list of str
        The command line without the program's name. If it is empty, the help is printed.

    Returns
    -------
    int
        0 for success, 4 for warnings under ``--strict``, a value of ``EXIT_CODES``, or 1 for any other error.
    """
    import typer

    from condsize.cli.app import app

    try:
        invoke = typer.main.get_command(app).main
        # In a copy of the context, so that what one command declares, such as its output files, ends with it.
        exit_code = copy_context().run(invoke, arguments or ["--help"], "condsize", standalone_mode=False)
        sys.stdout.flush()
        if exit_code != EXIT_CODES["interrupted"]:  # typer turns Ctrl-C into this code
            return int(exit_code or 0)
        message = "Interrupted. Run the same command to resume." if arguments[0] == "sweep" else "Interrupted."
        failure = _Failure("interrupted", [message])
    except Exception as error:
        if (explained := _explain(error, arguments)) is None:
            raise
        failure = explained
    _print_failure(failure, as_json="--json" in arguments)
    return EXIT_CODES.get(failure.code, 1)


def _explain(error: Exception, arguments: list[str]) -> _Failure | None:
    """Return what to tell the user about an error, or None if it is a bug, whose traceback should be shown."""
    from condsize.cli.output import in_requested_units

    if isinstance(error, CondsizeError):
        return _Failure(error.code, in_requested_units(error.messages, arguments), getattr(error, "details", None))
    if isinstance(error, MemoryError):
        return _Failure("error", ["The command ran out of memory. Close other programs, or solve fewer points."])
    if isinstance(error, OSError):
        return _Failure("error", [f"The system refused an operation ({error})."])
    if hasattr(error, "format_message"):  # one of click's usage errors, whose class typer moves between versions
        command = getattr(getattr(error, "ctx", None), "command_path", "condsize")
        return _Failure("bad-input", [f"{error.format_message()} See `{command} --help`."])
    return None


def _print_failure(failure: _Failure, as_json: bool) -> None:
    """Print the messages on standard error, and with ``--json`` the error's object on standard output too."""
    from condsize.cli.output import print_errors

    with suppress(CondsizeError):  # if standard output fails as well, the first error is the one to report
        if as_json:
            error = {"code": failure.code, "message": "\n".join(failure.messages), **(failure.details or {})}
            print(json.dumps({"error": error}, indent=2))
        sys.stdout.flush()
    print_errors("No solution" if failure.code == "no-solution" else "Error", failure.messages)


def main() -> NoReturn:
    """Prepare the process, run the command in ``sys.argv``, and exit with its code."""
    from condsize.cli.streams import PipeClosed, install_checked_streams

    # The matrices are small, and a sweep has a process on each core, so BLAS threads only get in the way.
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    # Figures go to files, and a backend that is not installed would stop matplotlib from loading.
    os.environ.pop("MPLBACKEND", None)
    gc.set_threshold(_GC_THRESHOLD)
    install_checked_streams()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # stop as cleanly as on Ctrl-C
    try:
        exit_code = run(sys.argv[1:])
    except PipeClosed:
        exit_code = _EXIT_BROKEN_PIPE
    sys.exit(exit_code)
