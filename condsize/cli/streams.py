"""Standard streams that take every byte or say that they could not."""

from __future__ import annotations

import errno
import io
import sys
import time
from typing import Any, TextIO

from condsize.files import unwritable_error


class ReaderGone(BaseException):
    """The other end of the pipe was closed, as by `head`. No OSError, since click and rich would catch that."""


class _Checked(io.RawIOBase):
    """The first write that fails raises, if the stream is `essential`. What follows it is dropped."""

    def __init__(self, raw: Any, essential: bool) -> None:
        self._raw, self._essential, self._failed = raw, essential, False

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return bool(self._raw and self._raw.isatty())

    def fileno(self) -> int:
        return int(self._raw.fileno()) if self._raw else super().fileno()

    def write(self, data: Any) -> int:
        if self._failed:
            return len(data)
        try:
            if self._raw is None:
                raise OSError(errno.EBADF, "it is closed")
            while (written := self._raw.write(data)) is None:  # a full pipe that does not block
                time.sleep(0.002)
            return int(written)
        except OSError as error:
            self._failed = True
            if not self._essential:
                return len(data)
            if isinstance(error, BrokenPipeError):
                raise ReaderGone from None
            raise unwritable_error("Standard output", error) from None


def _checked(stream: TextIO | None, essential: bool) -> TextIO:
    if stream is not None and not isinstance(stream, io.TextIOWrapper):
        return stream
    raw = None if stream is None else getattr(stream.buffer, "raw", stream.buffer)
    # The buffer repeats a short write. Under PYTHONUNBUFFERED there is none, and the rest would be lost unseen.
    return io.TextIOWrapper(
        io.BufferedWriter(_Checked(raw, essential)),
        encoding="utf-8" if stream is None else stream.encoding,
        errors="replace",
        line_buffering=stream is not None and (stream.line_buffering or stream.write_through),
    )


def check_streams() -> None:
    sys.stdout, sys.stderr = _checked(sys.stdout, True), _checked(sys.stderr, False)
