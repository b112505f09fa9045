"""Size and rate finned-tube condensers.

The names in `__all__` are the whole public API; every submodule is private.
"""

from typing import TYPE_CHECKING, Any

from condsize import _moved
from condsize._version import __version__
from condsize.errors import CondsizeError, InputError, NoSolutionError

if TYPE_CHECKING:
    from condsize.api import (
        CondenserResult,
        Result,
        Spec,
        calibrate,
        compare,
        design,
        inserts,
        load_spec,
        optimize,
        rate,
        reduce,
        select,
        sweep,
        validate,
        wilson,
    )

__all__ = [
    "CondenserResult",
    "CondsizeError",
    "InputError",
    "NoSolutionError",
    "Result",
    "Spec",
    "__version__",
    "calibrate",
    "compare",
    "design",
    "inserts",
    "load_spec",
    "optimize",
    "rate",
    "reduce",
    "select",
    "sweep",
    "validate",
    "wilson",
]

_moved.register()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """Load the API, and numpy with it, on first use: `condsize --help` needs neither."""
        if name in __all__:
            from condsize import api

            return getattr(api, name)
        raise AttributeError(f"module 'condsize' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
