"""Size and rate condensers: shell-and-tube with plain or finned tubes, in-tube, reflux and air-cooled.

A *spec* describes a condenser and its duty. It is a TOML file or a nested dict, in which a string carries its unit and
a bare number is in SI. ``design`` finds the size that a spec needs, and ``rate`` finds what a given size does. Each
returns a read-only mapping whose keys are also attributes, in SI:

>>> import condsize
>>> result = condsize.design("examples/chiller.toml")
>>> result.tube_count, result.passes, round(result.tube_length_m, 1)
(92, 2, 2.7)

``sweep``, ``optimize`` and ``select`` search over many units. ``compare`` and ``inserts`` study one tube. ``calibrate``
fits a unit to a plant's log, and ``reduce``, ``wilson`` and ``validate`` work on test data. A mistake in a spec raises
``InputError``, and a duty that no condenser meets raises ``NoSolutionError``.

The names in ``__all__`` are the whole public API; every submodule is private.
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
