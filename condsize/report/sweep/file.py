"""This module writes a sweep's output file, which appears whole at the end and can be resumed before that.

Rows gather in FILE.partial. After each chunk of points, the checkpoint FILE.partial.json records how many bytes are
good, their checksum, the tally so far, and a digest of the sweep that made them.
"""

from __future__ import annotations

import json
import os
import sys
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from condsize.errors import InputError
from condsize.files import move_file, unwritable_error, write_text, writing_atomically
from condsize.notices import message_from_json, message_to_json
from condsize.report.sweep.rows import Format, format_for
from condsize.report.sweep.us_columns import in_us_units
from condsize.studies.sweep.plan import SweepPlan
from condsize.studies.sweep.points import Tally
from condsize.studies.sweep.workers import run_chunks

_READ_BLOCK_BYTES = 4 * 1024 * 1024
_NEW_FILE_MODE = 0o666  # before the user's umask is applied


@dataclass(frozen=True)
class Encoder:
    """The task that a worker runs for each chunk of a sweep.

    Attributes
    ----------
    plan : SweepPlan
        The sweep.
    format : Format
        The format of the output file.
    us : bool
        Whether the columns are in US units.
    """

    plan: SweepPlan
    format: Format
    us: bool = False

    def __call__(self, number: int) -> tuple[bytes, Tally]:
        """Solve the chunk with this number, and return its rows as bytes and the tally of its points."""
        columns, tally = self.plan.solve_chunk(number)
        if self.us:
            columns = in_us_units(columns)
        return self.format.encode(columns, number == 0), tally


@dataclass
class _Checkpoint:
    """How far a sweep has got: the chunks that are written, the CRC-32 of their bytes, and their tally."""

    chunks_done: int = 0
    checksum: int = 0
    tally: Tally = field(default_factory=Tally)

    def add_chunk(self, data: bytes, tally: Tally) -> None:
        self.chunks_done += 1
        self.checksum = zlib.crc32(data, self.checksum)
        self.tally.add(tally)

    def points_done(self, plan: SweepPlan) -> int:
        return min(self.chunks_done * plan.chunk_size, plan.point_count)

    def to_json(self, digest: str, byte_count: int) -> str:
        return json.dumps(
            {
                "digest": digest,
                "chunks": self.chunks_done,
                "bytes": byte_count,
                "checksum": self.checksum,
                "statuses": self.tally.statuses,
                "warnings": self.tally.warnings,
                "unknowns": self.tally.unknowns,
                "messages": {code: message_to_json(message) for code, message in self.tally.messages.items()},
            }
        )


def working_files(out: Path) -> tuple[Path, Path]:
    """Return the paths of the partial file and of its checkpoint, for a sweep that is written to ``out``."""
    return Path(f"{out}.partial"), Path(f"{out}.partial.json")


def write_sweep(
    plan: SweepPlan,
    out: Path,
    workers: int,
    scheduler: str | None,
    progress: Callable[[int], None],
    us: bool = False,
    bom: bool = False,
) -> tuple[Tally, int]:
    """Run a sweep and write its rows to a file, resuming an interrupted run of the same sweep if there is one.

    Parameters
    ----------
    plan : SweepPlan
        The sweep.
    out : Path
        The file to write, whose ending chooses the format.
    workers : int
        The number of worker processes.
    scheduler : str or None
        The address of a Dask scheduler to use in their place.
    progress : callable
        A function that is called with the number of points done, at the start and after each chunk.
    us : bool
        Whether to write US units.
    bom : bool
        Whether to start a CSV file with a byte-order mark, for Excel.

    Returns
    -------
    tally : Tally
        The statuses and warnings of all the points.
    resumed : int
        The number of points that an earlier run had already done.

    Raises
    ------
    InputError
        If the file has no known format, cannot be written, or is being written by another sweep.
    """
    file_format = format_for(out, plan.point_count, bom)
    digest = plan.digest() + repr((out.suffix, us, bom))
    out = Path(os.path.realpath(out))
    partial_path, checkpoint_path = working_files(out)
    try:
        if out.exists() and not out.is_file():
            raise InputError(f"--out {out} is not an ordinary file. Give the name of a file to write.")
        with _open_locked(partial_path, out) as partial:
            checkpoint = _resume(partial, checkpoint_path, digest)
            resumed = checkpoint.points_done(plan)
            progress(resumed)
            remaining = range(checkpoint.chunks_done, plan.chunk_count)
            with closing(run_chunks(Encoder(plan, file_format, us), remaining, workers, scheduler)) as chunks:
                for data, tally in chunks:
                    partial.write(data)
                    partial.flush()
                    checkpoint.add_chunk(data, tally)
                    write_text(checkpoint_path, checkpoint.to_json(digest, partial.tell()))
                    progress(checkpoint.points_done(plan))
            if file_format.convert:
                with writing_atomically(out) as scratch:
                    file_format.convert(partial, scratch)
        if file_format.convert:
            partial_path.unlink()
        else:
            move_file(partial_path, out)
        checkpoint_path.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable_error(out, error) from None
    return checkpoint.tally, resumed


@contextmanager
def _open_locked(path: Path, out: Path) -> Iterator[IO[bytes]]:
    """Open or create the partial file, locked against other sweeps. If the sweep fails, an empty one is removed."""
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0), _NEW_FILE_MODE)
    with os.fdopen(descriptor, "r+b") as file:
        try:
            _lock(file)
        except (BlockingIOError, PermissionError):
            raise InputError(
                f"--out {out} is being written by another sweep. Wait for it, or choose another name."
            ) from None
        try:
            yield file
        except BaseException:
            if os.fstat(file.fileno()).st_size == 0:
                with suppress(OSError):
                    file.close()
                path.unlink()
            raise


def _lock(file: IO[bytes]) -> None:
    """Take an exclusive lock on an open file without waiting. It lasts until the file is closed."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _resume(partial: IO[bytes], checkpoint_path: Path, digest: str) -> _Checkpoint:
    """Return the checkpoint to go on from, and cut the partial file back to it.

    The sweep starts again if the checkpoint is missing or damaged, is of another sweep, or does not match the file.
    """
    with suppress(OSError, ValueError, KeyError, TypeError):
        saved = json.loads(checkpoint_path.read_bytes())
        if saved["digest"] == digest:
            checksum = _checksum_of_start(partial, saved["bytes"])
            if checksum is not None and checksum == saved["checksum"]:
                partial.truncate(partial.seek(saved["bytes"]))
                tally = Tally(
                    statuses=Counter(saved["statuses"]),
                    warnings=Counter(saved["warnings"]),
                    unknowns=Counter(saved["unknowns"]),
                    messages={code: message_from_json(entry) for code, entry in dict(saved["messages"]).items()},
                )
                return _Checkpoint(int(saved["chunks"]), checksum, tally)
    partial.truncate(partial.seek(0))
    return _Checkpoint()


def _checksum_of_start(file: IO[bytes], byte_count: int) -> int | None:
    """Return the CRC-32 of the first bytes of a file that has just been opened, or None if it has too few."""
    checksum = 0
    remaining = byte_count
    while remaining > 0 and (block := file.read(min(remaining, _READ_BLOCK_BYTES))):
        remaining -= len(block)
        checksum = zlib.crc32(block, checksum)
    return checksum if remaining == 0 else None
