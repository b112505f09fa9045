"""This module lets pickles from earlier releases open, although the classes that they name have moved.

A pickle records the module of each class in it. For every module that has moved, a stand-in is put in ``sys.modules``
under the old name, and it fetches each class from its present home. Never remove an entry from ``MOVED``: the files
that users have saved would stop opening.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# The name that a pickle may hold, and the module's present name. Both are relative to the package.
MOVED = {
    "result": "api.result",
    "typed": "api.types",
    "typed.condenser": "api.types.condenser",
    "typed.evidence": "api.types.evidence",
    "typed.selection": "api.types.selection",
    "typed.studies": "api.types.studies",
}


class _ForwardingModule(ModuleType):
    """A stand-in for a module that has moved. It imports the real one only when an attribute is asked for."""

    def __getattr__(self, name: str) -> Any:
        """Return the attribute of this name from the module's present home."""
        if name.startswith("__"):  # tools that look through every module must not load the API
            raise AttributeError(name)
        present_name = MOVED[self.__name__.removeprefix("condsize.")]
        return getattr(import_module(f"condsize.{present_name}"), name)


def register() -> None:
    """Put a stand-in for each moved module in ``sys.modules``, under its old name."""
    for old_name in MOVED:
        stand_in = _ForwardingModule(f"condsize.{old_name}")
        stand_in.__path__ = []  # makes it a package, so that the names below it can be imported
        sys.modules[stand_in.__name__] = stand_in
