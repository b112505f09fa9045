"""This module reads users' files and writes new ones, without ever harming a file that is there.

An output appears whole or not at all, and no command overwrites one of its own inputs. A failure is
raised as an ``InputError`` that names the file. As a path to read, "-" is standard input.
"""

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

BYTES_PER_MEGABYTE = 1_000_000
_RETRY_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8)  # s
_WINDOWS_SHARING_ERRORS = (32, 33)  # ERROR_SHARING_VIOLATION and ERROR_LOCK_VIOLATION
# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 400  # from which UTF-16 is recognised where it has no byte order mark
_END_PADDING = "\x00\x1a"  # nulls, and the end-of-file character of DOS
_FOREIGN_LINE_END = r"\r{1,2}\n|\r"  # that of Windows, the same converted twice, and that of the old Mac OS
_CODE_FENCE = r"(?m)^```\w*[ \t]*$"  # a line such as ```toml, pasted from Markdown with what it encloses

_files_in_memory: ContextVar[Mapping[str, bytes]] = ContextVar("files_in_memory")
_declared_outputs: ContextVar[Mapping[Path, str]] = ContextVar("declared_outputs")


@contextmanager
def reading_from_memory(files: Mapping[str, bytes]) -> Iterator[None]:
    """Read these files from memory within the block, as a worker must on a machine that does not have them.

    ``files`` gives the contents of each by its path.
    """
    token = _files_in_memory.set(files)
    try:
        yield
    finally:
        _files_in_memory.reset(token)


def _contents_in_memory(path: str | os.PathLike[str]) -> bytes | None:
    return _files_in_memory.get({}).get(os.fspath(path))


def file_version(path: str | os.PathLike[str]) -> Hashable:
    """Return a value that changes when the file does, as a key under which to cache what was read from it."""
    if (data := _contents_in_memory(path)) is not None:
        return data
    status = _file_status(path)
    if status is None:
        return None
    return (status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def declare_outputs(outputs: Mapping[Path, str]) -> None:
    """Record the files that a command will write, so that none of them is accepted as an input.

    ``outputs`` gives, for each path, the option that named it as the user typed it.
    """
    _declared_outputs.set(outputs)


def check_not_an_output(path: str | os.PathLike[str]) -> None:
    """Raise ``InputError`` if the command would overwrite this file, under this name or another."""
    for output, option in _declared_outputs.get({}).items():
        if is_same_file(path, output):
            raise overwrite_error(option)


def _check_not_piped_from_an_output(data: bytes) -> None:
    """Raise if an output holds just the bytes that came through a pipe, since it is then presumably their source."""
    for output, option in _declared_outputs.get({}).items():
        status = _file_status(output)
        if data and status and stat.S_ISREG(status.st_mode) and status.st_size == len(data):
            with suppress(OSError):
                if output.read_bytes() == data:
                    raise overwrite_error(option)


def is_same_file(one: str | os.PathLike[str], other: str | os.PathLike[str]) -> bool:
    """Return whether two paths lead to one file, through hard or symbolic links too. The file need not exist yet."""
    one_status = _file_status(one)
    other_status = _file_status(other)
    if one_status and other_status:
        return os.path.samestat(one_status, other_status)
    with suppress(ValueError):  # raised for a name with a null in it
        return one != "-" and os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))
    return False


def overwrite_error(option: str) -> InputError:
    """Return the error for an option whose output would overwrite another of the command's files."""
    return InputError(f"{option} would overwrite another file of this command. Choose another name.")


def _file_status(path: str | os.PathLike[str]) -> os.stat_result | None:
    try:
        return os.fstat(sys.stdin.fileno()) if path == "-" else Path(path).stat()
    except (OSError, ValueError, AttributeError):
        return None


def read_bytes(path: str | os.PathLike[str], max_megabytes: int) -> bytes:
    """Return the contents of a file, or of standard input for "-".

    Raises
    ------
    InputError
        If it cannot be read, is larger than ``max_megabytes``, or is one of the command's outputs.
    """
    max_bytes = max_megabytes * BYTES_PER_MEGABYTE
    data = _contents_in_memory(path)
    if data is None:
        data = _read_start(path, max_bytes + 1)
    if len(data) > max_bytes:
        raise InputError(f"{path}: is larger than the limit of {max_megabytes} MB. Check that it is the right file.")
    return data


def _read_start(path: str | os.PathLike[str], byte_count: int) -> bytes:
    check_not_an_output(path)
    if path == "-" and sys.stdin is None:
        raise InputError("Standard input is closed. Give the name of a file.")
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else _with_retries(lambda: Path(path).open("rb")) as file:
            data = file.read(byte_count)
            is_pipe = not file.seekable()
    except (OSError, ValueError) as error:
        message = _locked_file_message(Path(path), error) or f"cannot be read ({_reason(error)}). Check the path."
        raise InputError(f"{path}: {message}") from None
    if is_pipe:
        _check_not_piped_from_an_output(data)
    return data


def decode_text(data: bytes, name: object) -> tuple[str, str]:
    """Return the text of a file, and the encoding that it was in.

    Parameters
    ----------
    data : bytes
        The contents of the file.
    name : object
        What messages call the file.

    Returns
    -------
    text : str
        The text, with Unix line ends and without any Markdown code fence.
    encoding : str
        Python's name for UTF-8, UTF-16 or UTF-32; or ``"cp1252"``, for Windows-1252, which is a last guess.

    Raises
    ------
    InputError
        If the data are not text in any of those encodings.
    """
    for encoding in _possible_encodings(data):
        try:
            text = data.decode(encoding).rstrip(_END_PADDING)
        except UnicodeError:
            continue
        if "\x00" not in text:
            text = re.sub(_FOREIGN_LINE_END, "\n", text.replace("\ufeff", ""))
            return re.sub(_CODE_FENCE, "", text), encoding
    raise InputError(f"{name}: is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8 text.")


def _possible_encodings(data: bytes) -> list[str]:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return [encoding]
    sample = data[:_SAMPLE_BYTES]
    if sample.count(0) > len(sample) // 4:  # in UTF-16, every other byte of Latin text is zero
        zeros_come_first = sample[::2].count(0) > sample[1::2].count(0)
        return ["utf-16-be" if zeros_come_first else "utf-16-le"]
    return ["utf-8", "cp1252"]


def _with_retries(action: Callable[[], T]) -> T:
    """Return what an action gives, trying again while it is denied. On Windows a virus scanner may hold a file."""
    for pause in _RETRY_PAUSES:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def move_file(source: Path, target: Path) -> None:
    """Put a file in the place of another, waiting a moment if some program has either of them open."""
    _with_retries(lambda: source.replace(target))


def _locked_file_message(path: Path, error: Exception) -> str:
    """Return what to say of a file that another program may have open, or "" if that is not the trouble."""
    if not isinstance(error, PermissionError) or not os.path.isfile(path):  # noqa: PTH113 (Path.is_file may raise)
        return ""
    lock_files = {"Excel": f"~${path.name}", "LibreOffice": f".~lock.{path.name}#"}
    program = next((name for name, lock_file in lock_files.items() if os.path.lexists(path.with_name(lock_file))), None)
    if program or getattr(error, "winerror", None) in _WINDOWS_SHARING_ERRORS:
        return f"is open in {program or 'Excel or another program'}. Close it there, and run the command again."
    return f"is locked ({_reason(error)}). If it is open in Excel or elsewhere, close it; or check its permissions."


@contextmanager
def writing_atomically(path: Path) -> Iterator[Path]:
    """Yield a scratch path to write to, whose file takes the place of ``path`` only if the block succeeds.

    Raises
    ------
    InputError
        If ``path`` is not an ordinary file, or the writing fails.
    """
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
    """Write a text file in UTF-8, whole or not at all."""
    with writing_atomically(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def write_bytes(path: Path, data: bytes) -> None:
    """Write a binary file, whole or not at all.

    Some libraries clean up badly after a failed write. Have such a library write to memory, and pass that here.
    """
    with writing_atomically(path) as scratch:
        scratch.write_bytes(data)


def unwritable_error(path: Path | str, error: OSError) -> InputError:
    """Return the error to report for a failed write, with the fix that suits its cause."""
    if message := _locked_file_message(Path(path), error):
        return InputError(f"{path}: {message}")
    is_out_of_space = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    fix = "Make room, or write elsewhere." if is_out_of_space else "Check the folder, or choose another."
    return InputError(f"{path}: cannot be written ({_reason(error)}). {fix}")


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)
