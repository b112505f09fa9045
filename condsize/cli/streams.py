"""Standard output and standard error that either take every byte or report that they could not.

Without these, a full disk or a closed pipe could cut a result short while the command still exits with 0.
"""

from __future__ import annotations

import errno
import io
import sys
import time
from typing import Any, TextIO

from condsize.files import unwritable_error

_RETRY_INTERVAL = 0.002  # between writes to a full pipe that does not block [s]


class PipeClosed(BaseException):
    """The program that reads standard output, such as ``head``, has closed its end of the pipe.

    It is not an ``OSError``, since click and rich would catch that.
    """


class _CheckedWriter(io.RawIOBase):
    """A raw stream that discards everything after its first failed write.

    That write raises an error if the stream is essential. ``raw`` is None for a stream that was closed from the start.
    """

    def __init__(self, raw: Any, is_essential: bool) -> None:
        self._raw = raw
        self._is_essential = is_essential
        self._has_failed = False

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return bool(self._raw and self._raw.isatty())

    def fileno(self) -> int:
        return int(self._raw.fileno()) if self._raw else super().fileno()

    def write(self, data: Any) -> int:
        """Write some of the bytes, and return how many were written or discarded."""
        if self._has_failed:
            return len(data)
        try:
            if self._raw is None:
                raise OSError(errno.EBADF, "it is closed")
            while (written := self._raw.write(data)) is None:
                time.sleep(_RETRY_INTERVAL)
            return int(written)
        except OSError as error:
            self._has_failed = True
            if not self._is_essential:
                return len(data)
            if isinstance(error, BrokenPipeError):
                raise PipeClosed from None
            raise unwritable_error("Standard output", error) from None


def _checked(stream: TextIO | None, is_essential: bool) -> TextIO:
    """Return a standard stream with its writes checked. One that a host program has replaced is returned as it is."""
    if stream is not None and not isinstance(stream, io.TextIOWrapper):
        return stream
    raw = None if stream is None else getattr(stream.buffer, "raw", stream.buffer)
    # The buffer repeats a short write. Under PYTHONUNBUFFERED there is none, and the rest would be lost unseen.
    return io.TextIOWrapper(
        io.BufferedWriter(_CheckedWriter(raw, is_essential)),
        encoding="utf-8" if stream is None else stream.encoding,
        errors="replace",
        line_buffering=stream is not None and (stream.line_buffering or stream.write_through),
    )


def install_checked_streams() -> None:
    """Replace both standard streams. A failure of standard output is an error; one of standard error is ignored."""
    sys.stdout = _checked(sys.stdout, is_essential=True)
    sys.stderr = _checked(sys.stderr, is_essential=False)
