"""Optional libraries."""

from __future__ import annotations

import importlib
from typing import Any

from condsize.errors import InputError


def import_extra(module: str, extra: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        library = module.partition(".")[0]
        raise InputError(
            f'{purpose} needs {library}. In condsize\'s source folder, run: pip install ".[{extra}]"'
        ) from None
