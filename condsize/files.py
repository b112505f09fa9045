"""Reading users' files, and writing files that appear whole or not at all."""

from __future__ import annotations

import codecs
import errno
import os
import re
import stat
import sys
import time
import uuid
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import TypeVar

from condsize.errors import InputError

T = TypeVar("T")

_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)  # s
_SHARING_ERRORS = (32, 33)  # of Windows
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_carried: ContextVar[Mapping[str, bytes]] = ContextVar("carried")
_outputs: ContextVar[Mapping[Path, str]] = ContextVar("outputs")


@contextmanager
def reading_from_memory(files: Mapping[str, bytes]) -> Iterator[None]:
    """Within the block these files are read from memory, as on a machine that does not have them."""
    token = _carried.set(files)
    try:
        yield
    finally:
        _carried.reset(token)


def file_version(path: str | os.PathLike[str]) -> Hashable:
    """Changes when the file does: the key under which to cache what was read from it."""
    if (data := _carried.get({}).get(os.fspath(path))) is not None:
        return data
    found = _status(path)
    return found and (found.st_dev, found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns)


def declare_outputs(outputs: Mapping[Path, str]) -> None:
    """Name a command's output files, each with its option as typed. From here on none is taken as an input."""
    _outputs.set(outputs)


def check_not_an_output(path: str | os.PathLike[str]) -> None:
    """Refuse a file that the command would overwrite, under this name or another."""
    for output, option in _outputs.get({}).items():
        if is_same_file(path, output):
            raise overwrite_error(option)


def is_same_file(one: str | os.PathLike[str], other: str | os.PathLike[str]) -> bool:
    """Through links of both kinds, and with "-" as standard input."""
    first, second = _status(one), _status(other)
    if first and second:
        return os.path.samestat(first, second)
    with suppress(ValueError):  # a name with a null in it
        return one != "-" and os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))
    return False


def overwrite_error(option: str) -> InputError:
    return InputError(f"{option} would overwrite another file of this command. Choose another name.")


def _status(path: str | os.PathLike[str]) -> os.stat_result | None:
    try:
        return os.fstat(sys.stdin.fileno()) if path == "-" else Path(path).stat()
    except (OSError, ValueError, AttributeError):
        return None


def _check_piped(data: bytes) -> None:
    """A pipe hides where its bytes came from, but an output that holds the very same ones is their source."""
    for output, option in _outputs.get({}).items():
        found = _status(output)
        if data and found and stat.S_ISREG(found.st_mode) and found.st_size == len(data):
            with suppress(OSError):
                if output.read_bytes() == data:
                    raise overwrite_error(option)


def read_bytes(path: str | os.PathLike[str], most_megabytes: int) -> bytes:
    """A file, or standard input for "-"."""
    most = most_megabytes * 1_000_000
    if (data := _carried.get({}).get(os.fspath(path))) is None:
        check_not_an_output(path)
        if path == "-" and sys.stdin is None:
            raise InputError("Standard input is closed. Give the name of a file.")
        try:
            with nullcontext(sys.stdin.buffer) if path == "-" else _patiently(lambda: Path(path).open("rb")) as file:
                data, piped = file.read(most + 1), not file.seekable()
        except (OSError, ValueError) as error:
            raise InputError(
                f"{path}: " + (_held(Path(path), error) or f"cannot be read ({_reason(error)}). Check the path.")
            ) from None
        if piped:
            _check_piped(data)
    if len(data) > most:
        raise InputError(f"{path}: is larger than the limit of {most_megabytes} MB. Check that it is the right file.")
    return data


def decode_text(data: bytes, name: object) -> tuple[str, str]:
    """Text with Unix line ends, and its encoding: UTF-8, UTF-16, UTF-32 or, as a last guess, Windows-1252."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if marked is None and head.count(0) > len(head) // 4:
        marked = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    for encoding in [marked] if marked else ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding).rstrip("\x00\x1a")
        except UnicodeError:
            continue
        if "\x00" not in text:
            text = re.sub(r"\r{1,2}\n|\r", "\n", text.replace("\ufeff", ""))
            return re.sub(r"(?m)^```\w*[ \t]*$", "", text), encoding  # a code fence, pasted with its contents
    raise InputError(f"{name}: is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8 text.")


def _patiently(work: Callable[[], T]) -> T:
    """On Windows a virus scanner or a backup may hold a file for a moment."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            return work()
        time.sleep(pause)
    return work()


def move_file(source: Path, target: Path) -> None:
    _patiently(lambda: source.replace(target))


def _held(path: Path, error: Exception) -> str:
    """What to say of a file that another program has open; empty if that is not the trouble."""
    if not isinstance(error, PermissionError) or not os.path.isfile(path):  # noqa: PTH113, as Path's may raise
        return ""
    owners = {f"~${path.name}": "Excel", f".~lock.{path.name}#": "LibreOffice"}
    program = next((name for owner, name in owners.items() if os.path.lexists(path.with_name(owner))), None)
    if program or getattr(error, "winerror", None) in _SHARING_ERRORS:
        return f"is open in {program or 'Excel or another program'}. Close it there, and run the command again."
    return f"is locked ({_reason(error)}). If it is open in Excel or elsewhere, close it; or check its permissions."


@contextmanager
def writing_atomically(path: Path) -> Iterator[Path]:
    """A scratch path beside `path`, which takes its place if the block succeeds."""
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".{uuid.uuid4().hex}{target.suffix}"
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: is not an ordinary file. Give the name of a file to write.")
        yield scratch
        move_file(scratch, target)
    except OSError as error:
        raise unwritable_error(path, error) from None
    finally:
        if os.path.lexists(scratch):
            scratch.unlink()


def write_text(path: Path, text: str) -> None:
    with writing_atomically(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def write_bytes(path: Path, data: bytes) -> None:
    """For libraries that clean up badly after a failed write: have them write to memory, and pass that here."""
    with writing_atomically(path) as scratch:
        scratch.write_bytes(data)


def unwritable_error(path: Path | str, error: OSError) -> InputError:
    if held := _held(Path(path), error):
        return InputError(f"{path}: {held}")
    full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    fix = "Make room, or write elsewhere." if full else "Check the folder, or choose another."
    return InputError(f"{path}: cannot be written ({_reason(error)}). {fix}")


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)
