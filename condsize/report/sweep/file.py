"""A sweep's output file, which appears whole at the end and can be resumed before that.

Rows gather in FILE.partial. After each chunk FILE.partial.json records how many bytes are good, their
checksum, and the digest of the sweep that made them.
"""

from __future__ import annotations

import json
import os
import sys
import zlib
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from condsize.errors import InputError
from condsize.files import move_file, unwritable_error, write_text, writing_atomically
from condsize.notices import message_from_json, message_to_json
from condsize.report.sweep.rows import Format, format_for
from condsize.report.sweep.us_columns import in_us_units
from condsize.studies.sweep.plan import SweepPlan, Tally
from condsize.studies.sweep.workers import run_chunks


@dataclass(frozen=True)
class Encoder:
    """The task of a worker: solve a chunk, and write it as bytes."""

    plan: SweepPlan
    format: Format
    us: bool = False

    def __call__(self, number: int) -> tuple[bytes, Tally]:
        columns, tally = self.plan.solve_chunk(number)
        return self.format.encode(in_us_units(columns) if self.us else columns, number == 0), tally


def working_files(out: Path) -> tuple[Path, Path]:
    """The rows so far, and their record."""
    return Path(f"{out}.partial"), Path(f"{out}.partial.json")


@contextmanager
def _locked(path: Path, out: Path) -> Iterator[IO[bytes]]:
    with os.fdopen(os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0), 0o666), "r+b") as file:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise InputError(
                f"--out {out} is being written by another sweep. Wait for it, or choose another name."
            ) from None
        try:
            yield file
        except BaseException:
            if not os.fstat(file.fileno()).st_size:  # nothing to resume from
                with suppress(OSError):
                    file.close()
                path.unlink()
            raise


def _resume(file: IO[bytes], record: Path, digest: str) -> tuple[int, int, Tally]:
    """Chunks done, their checksum and their tally; the file is left at their end."""
    try:
        state = json.loads(record.read_bytes())
        left, checksum = state["bytes"] if state["digest"] == digest else -1, 0
        while left > 0 and (block := file.read(min(left, 1 << 22))):
            left, checksum = left - len(block), zlib.crc32(block, checksum)
        if left == 0 and checksum == state["checksum"]:
            file.truncate(file.seek(state["bytes"]))
            counts = {name: Counter(state[name]) for name in ("statuses", "warnings", "unknowns")}
            messages = {code: message_from_json(entry) for code, entry in dict(state["messages"]).items()}
            return int(state["chunks"]), checksum, Tally(**counts, messages=messages)
    except (OSError, ValueError, KeyError, TypeError):
        pass  # no record, or a damaged one: start again
    file.truncate(file.seek(0))
    return 0, 0, Tally()


def write_sweep(
    plan: SweepPlan,
    out: Path,
    workers: int,
    scheduler: str | None,
    progress: Callable[[int], None],
    us: bool = False,
    bom: bool = False,
) -> tuple[Tally, int]:
    """Returns the tally, and how many points an earlier run had done. `progress` is told the points done."""
    format, digest = format_for(out, plan.point_count, bom), plan.digest() + repr((out.suffix, us, bom))
    out = Path(os.path.realpath(out))
    partial, record = working_files(out)
    try:
        if out.exists() and not out.is_file():
            raise InputError(f"--out {out} is not an ordinary file. Give the name of a file to write.")
        with _locked(partial, out) as file:
            done, checksum, tally = _resume(file, record, digest)
            resumed = min(done * plan.chunk_size, plan.point_count)
            progress(resumed)
            with closing(
                run_chunks(Encoder(plan, format, us), range(done, plan.chunk_count), workers, scheduler)
            ) as chunks:
                for data, part in chunks:
                    file.write(data)
                    file.flush()
                    tally.add(part)
                    done, checksum = done + 1, zlib.crc32(data, checksum)
                    write_text(
                        record,
                        json.dumps(
                            {
                                "digest": digest,
                                "chunks": done,
                                "bytes": file.tell(),
                                "checksum": checksum,
                                **vars(tally),
                                "messages": {code: message_to_json(text) for code, text in tally.messages.items()},
                            }
                        ),
                    )
                    progress(min(done * plan.chunk_size, plan.point_count))
            if format.convert:
                with writing_atomically(out) as scratch:
                    format.convert(file, scratch)
        if format.convert:
            partial.unlink()
        else:
            move_file(partial, out)
        record.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable_error(out, error) from None
    return tally, resumed
