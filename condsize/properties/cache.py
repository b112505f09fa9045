"""Tables from memory, from disk, or from a new process.

CoolProp runs only in that process. So its slow start and its notice on standard output stay out of
ours, and a program's own CoolProp settings neither change our tables nor are changed by us.
"""

from __future__ import annotations

import hashlib
import io
import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

from condsize.errors import CondsizeError
from condsize.files import writing_atomically
from condsize.properties.table import Stored

# What the builder imports, at first or second hand: libraries, and the package's own files and folders.
LIBRARIES = ("CoolProp", "thermo", "chemicals", "fluids", "numpy", "scipy", "pandas")
SOURCES = (
    "properties",
    *("__init__.py", "_moved.py", "_version.py", "arrays.py", "errors.py", "files.py", "names.py", "notices.py"),
)
_PACKAGE = Path(__file__).parents[1]
_loaded: dict[str, Stored] = {}


def directory() -> Path:
    if chosen := os.environ.get("CONDSIZE_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("condsize", appauthor=False)


@cache
def fingerprint() -> str:
    """Changes with the libraries and the code that make the tables."""
    digest = hashlib.sha256(" ".join(map(_version, LIBRARIES)).encode())
    for name in sources():
        content = (_PACKAGE / name).read_bytes()
        digest.update(f"\0{name!a} {len(content)}\0".encode() + content)
    return digest.hexdigest()[:16]


def sources() -> list[str]:
    """Every file of code or data in `SOURCES`, by its path within the package."""
    return sorted(file for name in SOURCES for file in _files(name))


def _files(name: str) -> Iterator[str]:
    path = _PACKAGE / name
    if path.is_file():
        yield name
    elif path.is_dir():
        for child in path.iterdir():
            if child.name != "__pycache__" and not child.name.startswith("."):
                yield from _files(f"{name}/{child.name}")


def _version(library: str) -> str:
    """Found without importing the library, or parsing the pages of description that follow in its metadata."""
    from importlib.metadata import distribution

    found = distribution(library)
    line = re.search(r"\nVersion: (.+)", found.read_text("METADATA") or "")
    return line[1] if line else found.version


def load(request: str) -> Stored:
    """The table for "names", "fluid:NAME" or "coolant:NAME"."""
    if request not in _loaded:
        preload([request])
    return _loaded[request]


def preload(requests: list[str]) -> None:
    """Fetch several tables, building those that the disk lacks in one process."""
    missing = []
    for request in dict.fromkeys(requests):
        if request not in _loaded:
            try:
                _loaded.update(unpack(_path(request).read_bytes(), [request]))
            except Exception:  # absent, unreadable, stale or damaged in any way: build it again
                missing.append(request)
    if not missing:
        return
    _loaded.update(unpack(_build(missing), missing))
    for request in missing:
        with suppress(OSError, CondsizeError):  # a cache that cannot be written only costs time
            directory().mkdir(parents=True, exist_ok=True)
            with writing_atomically(_path(request)) as scratch:
                scratch.write_bytes(pack({request: _loaded[request]}))


def pack(tables: dict[str, Stored]) -> bytes:
    """A checksum over the fingerprint and the rest, a line of JSON, then the arrays as doubles."""
    header = {
        request: {"facts": table.facts, "shapes": {name: a.shape for name, a in table.arrays.items()}}
        for request, table in tables.items()
    }
    arrays = (a.astype("<f8").tobytes() for table in tables.values() for a in table.arrays.values())
    body = b"".join([json.dumps(header).encode(), b"\n", *arrays])
    return _checksum(body) + body


def unpack(data: bytes, requests: list[str]) -> dict[str, Stored]:
    body = io.BytesIO(data[32:])
    if data[:32] != _checksum(body.getvalue()):
        raise ValueError("stale or damaged table")
    tables = {}
    for request, entry in json.loads(body.readline()).items():
        arrays = {
            name: np.frombuffer(body.read(8 * int(np.prod(shape))), "<f8").reshape(shape)
            for name, shape in entry["shapes"].items()
        }
        tables[request] = Stored(entry["facts"], arrays)
    return {request: tables[request] for request in requests}


def _checksum(body: bytes) -> bytes:
    return hashlib.sha256(fingerprint().encode() + body).digest()


def _path(request: str) -> Path:
    """The digest parts requests that differ only in punctuation or case, or beyond the name's length."""
    name = "".join(c if c.isascii() and c.isalnum() else "-" for c in request[:40])
    digest = hashlib.sha256((fingerprint() + ascii(request)).encode()).hexdigest()[:16]
    return directory() / f"{name}-{digest}.table"


def _build(requests: list[str]) -> bytes:
    import subprocess

    environment = {name: value for name, value in os.environ.items() if not name.startswith("COOLPROP_")}
    environment["COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"] = "1"  # starts ten times sooner
    environment["PYTHONPATH"] = os.pathsep.join(filter(None, map(str, [*sys.path, Path(__file__).parents[2]])))
    command = [sys.executable, "-P", "-m", "condsize.properties.build", *requests]
    done = subprocess.run(command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise CondsizeError(f"Could not build the property table for {', '.join(requests)}: {reason}")
    return done.stdout
