"""This module imports the optional libraries, and tells the user how to install one that is missing."""

from __future__ import annotations

import importlib
from typing import Any

from condsize.errors import InputError


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """Return a module of an optional library.

    Parameters
    ----------
    module : str
        The dotted name of the module, such as ``"pyarrow.parquet"``.
    extra : str
        The extra of condsize that installs it, such as ``"tables"``.
    purpose : str
        What needs it, as the subject of a sentence, such as ``"Reading xlsx"``.

    Raises
    ------
    InputError
        If the library is not installed.
    """
    try:
        return importlib.import_module(module)
    except ImportError:
        library = module.partition(".")[0]
        raise InputError(
            f'{purpose} needs {library}. In condsize\'s source folder, run: pip install ".[{extra}]"'
        ) from None
