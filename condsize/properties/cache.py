"""This module fetches property tables: from memory, else from disk, else from a new process that builds them.

CoolProp runs only in that process. So its slow start and its notice on standard output stay out of this one, and a
program's own CoolProp settings neither change the tables nor are changed by them.

A table is asked for by a *request*, which is one of these strings:

=====================  ======================================================  ================================
Request                The table                                               Its layout is described in
=====================  ======================================================  ================================
``names``              Every spelling of CoolProp's fluids                     ``naming.fluid_names``
``fluid:name/TEXT``    The chemical that thermo finds for a name               ``naming.look_up_chemical``
``fluid:NAME``         A pure fluid or a blend, along its saturation line      ``fluid.FluidData``
``fluid:gas/NAME``     A non-condensable gas                                   ``gas.gas_named``
``coolant:NAME``       Water or an aqueous solution                            ``coolant.CoolantData``
``mixture:JSON``       The condensing curves of a composition                  ``curves.Curves``
=====================  ======================================================  ================================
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

# Everything that the builder imports, directly or not. A change to any of it makes the cached tables stale.
LIBRARIES = ("CoolProp", "thermo", "chemicals", "fluids", "numpy", "scipy", "pandas")
SOURCES = (  # files and folders of this package
    "properties",
    "__init__.py",
    "_moved.py",
    "_version.py",
    "arrays.py",
    "errors.py",
    "files.py",
    "names.py",
    "notices.py",
)

_PACKAGE = Path(__file__).parents[1]
_DOUBLE = np.dtype("<f8")  # how arrays are stored: little-endian, whatever the machine
_CHECKSUM_BYTES = 32  # the length of a SHA-256 digest
_DIGEST_CHARACTERS = 16  # of a hexadecimal digest, kept in a fingerprint or a file's name
_MAX_NAME_CHARACTERS = 40  # of a request, kept in its file's name

_loaded: dict[str, Stored] = {}  # the tables in memory, by request


def directory() -> Path:
    """Return the folder of the cached tables: ``CONDSIZE_CACHE`` if that is set, or else the user's cache folder."""
    if chosen := os.environ.get("CONDSIZE_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("condsize", appauthor=False)


@cache
def fingerprint() -> str:
    """Return a hexadecimal digest that changes with the libraries' versions and with the code that makes the tables."""
    versions = " ".join(_installed_version(library) for library in LIBRARIES)
    digest = hashlib.sha256(versions.encode())
    for name in sources():
        content = (_PACKAGE / name).read_bytes()
        digest.update(f"\0{name!a} {len(content)}\0".encode() + content)
    return digest.hexdigest()[:_DIGEST_CHARACTERS]


def sources() -> list[str]:
    """Return the sorted paths, relative to the package, of all the files of code or data that ``SOURCES`` covers."""
    return sorted(file for name in SOURCES for file in _files_under(name))


def _files_under(name: str) -> Iterator[str]:
    """Yield this path if it is a file, or every file below it, except for compiled and hidden ones."""
    path = _PACKAGE / name
    if path.is_file():
        yield name
    elif path.is_dir():
        for child in path.iterdir():
            if child.name != "__pycache__" and not child.name.startswith("."):
                yield from _files_under(f"{name}/{child.name}")


def _installed_version(library: str) -> str:
    """Return a library's version, without the cost of importing it or of parsing all of its long metadata."""
    from importlib.metadata import distribution

    installed = distribution(library)
    version_line = re.search(r"\nVersion: (.+)", installed.read_text("METADATA") or "")
    return version_line[1] if version_line else installed.version


def load(request: str) -> Stored:
    """Return one table, and build it first if it is not cached.

    Parameters
    ----------
    request : str
        One of the forms that this module's docstring lists, such as ``"fluid:R134a"``.

    Returns
    -------
    Stored
        The table, which all callers share and none may change. If the fluid cannot be calculated, its only fact is
        ``"failure"``, which says why.

    Raises
    ------
    CondsizeError
        If the building process itself fails.
    """
    if request not in _loaded:
        preload([request])
    return _loaded[request]


def preload(requests: list[str]) -> None:
    """Bring several tables into memory, building all those that are not on disk in a single process.

    Parameters
    ----------
    requests : list of str
        Each is as for ``load``.

    Raises
    ------
    CondsizeError
        If the building process fails.
    """
    missing = []
    for request in dict.fromkeys(requests):  # without repeats
        if request not in _loaded:
            try:
                _loaded.update(unpack(_path(request).read_bytes(), [request]))
            except Exception:  # absent, unreadable, stale or damaged in any way: build it again
                missing.append(request)
    if not missing:
        return
    _loaded.update(unpack(_build(missing), missing))
    for request in missing:
        _save(request)


def _save(request: str) -> None:
    """Write a table from memory to disk if possible. A cache that cannot be written only costs time."""
    with suppress(OSError, CondsizeError):
        directory().mkdir(parents=True, exist_ok=True)
        with writing_atomically(_path(request)) as temporary_file:
            temporary_file.write_bytes(pack({request: _loaded[request]}))


def pack(tables: dict[str, Stored]) -> bytes:
    """Return tables as the bytes of a cache file, which is also the form in which the builder hands them over.

    Parameters
    ----------
    tables : dict of str to Stored
        The tables, by request.

    Returns
    -------
    bytes
        Three parts, in this order:

        1. The SHA-256 checksum of the fingerprint and of the other two parts, in 32 bytes.
        2. One line of JSON: ``{request: {"facts": {...}, "shapes": {array name: shape}}}``.
        3. The arrays, in the order of that line, as little-endian doubles with the last index running fastest.
    """
    header = {
        request: {"facts": table.facts, "shapes": {name: array.shape for name, array in table.arrays.items()}}
        for request, table in tables.items()
    }
    arrays = (array.astype(_DOUBLE).tobytes() for table in tables.values() for array in table.arrays.values())
    body = b"".join([json.dumps(header).encode(), b"\n", *arrays])
    return _checksum(body) + body


def unpack(data: bytes, requests: list[str]) -> dict[str, Stored]:
    """Return tables from the bytes that ``pack`` made.

    Parameters
    ----------
    data : bytes
        A cache file's content, or the builder's output.
    requests : list of str
        The tables that are wanted.

    Returns
    -------
    dict of str to Stored
        The tables, by request. Their arrays are read-only.

    Raises
    ------
    ValueError
        If the bytes are damaged, or were made by other versions of the code or the libraries.
    KeyError
        If a wanted table is not among them.
    """
    checksum, body = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
    if checksum != _checksum(body):
        raise ValueError("The property table is stale or damaged.")
    stream = io.BytesIO(body)
    header = json.loads(stream.readline())
    tables = {}
    for request, entry in header.items():
        arrays = {}
        for name, shape in entry["shapes"].items():
            byte_count = _DOUBLE.itemsize * int(np.prod(shape))
            arrays[name] = np.frombuffer(stream.read(byte_count), _DOUBLE).reshape(shape)
        tables[request] = Stored(entry["facts"], arrays)
    return {request: tables[request] for request in requests}


def _checksum(body: bytes) -> bytes:
    """Return a digest of the fingerprint and a file's body, so that one check finds both staleness and damage."""
    return hashlib.sha256(fingerprint().encode() + body).digest()


def _path(request: str) -> Path:
    """Return the path of a table's cache file.

    The name begins with the request, for people to read. It ends with a digest, which tells apart requests that differ
    only in punctuation, in case, or beyond the part that is kept.
    """
    readable = re.sub("[^A-Za-z0-9]", "-", request[:_MAX_NAME_CHARACTERS])
    digest = hashlib.sha256((fingerprint() + ascii(request)).encode()).hexdigest()[:_DIGEST_CHARACTERS]
    return directory() / f"{readable}-{digest}.table"


def _build(requests: list[str]) -> bytes:
    """Run the builder in a new process, and return the tables as ``pack`` gives them."""
    import subprocess

    environment = {name: value for name, value in os.environ.items() if not name.startswith("COOLPROP_")}
    environment["COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"] = "1"  # CoolProp then starts ten times sooner
    # The builder must import the same code as this process. The flag -P keeps the working folder off its path.
    search_path = [str(folder) for folder in (*sys.path, Path(__file__).parents[2])]
    environment["PYTHONPATH"] = os.pathsep.join(folder for folder in search_path if folder)
    command = [sys.executable, "-P", "-m", "condsize.properties.build", *requests]

    process = subprocess.run(command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if process.returncode:
        last_error_line = process.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise CondsizeError(f"Could not build the property table for {', '.join(requests)}: {last_error_line}")
    return process.stdout
