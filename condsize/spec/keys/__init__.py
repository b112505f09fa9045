"""Every key of a spec. This table drives the reader, sweeps, the JSON Schema and the reference page.

Each module has the `KEYS` of one subject, and may add to `EQUIVALENT_KEYS`, `ALTERNATIVE_KEYS` and `ONE_PER_BATCH_KEYS`.
"""

from __future__ import annotations

from condsize.spec.keys import (
    coolant,
    datasheet,
    duty,
    fluid,
    instruments,
    mixture,
    model,
    optimize,
    select,
    tube,
    unit,
)
from condsize.spec.keys.key import Key as Key
from condsize.spec.keys.optimize import MEASURES as MEASURES
from condsize.spec.keys.unit import MAX_TUBES as MAX_TUBES

SCHEMA_VERSION = 1
_PARTS = (duty, mixture, fluid, coolant, tube, unit, model, datasheet, optimize, select, instruments)

KEYS: dict[str, Key] = {
    "schema_version": Key("count", "1", "The spec format. Optional; there is only 1.", 1, SCHEMA_VERSION),
    **{name: key for part in _PARTS for name, key in part.KEYS.items()},
}

# A value whose unit has another dimension belongs to a sister key.
EQUIVALENT_KEYS: dict[str, tuple[str, ...]] = {
    name: sisters for part in _PARTS for name, sisters in getattr(part, "EQUIVALENT_KEYS", {}).items()
}

# Ways of saying one thing. A file may hold one of each group; an override or a sweep replaces the others.
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = tuple(
    group for part in _PARTS for group in getattr(part, "ALTERNATIVE_KEYS", ())
)

# Numbers that select a property table or an arrangement, so a batch holds one value of each.
ONE_PER_BATCH_KEYS: tuple[str, ...] = tuple(name for part in _PARTS for name in getattr(part, "ONE_PER_BATCH_KEYS", ()))

# Tables whose own keys are spec keys.
STUDY_TABLES = ("sweep", "optimize.vary", "uncertainty")
# What a study may vary.
VARIABLE_TABLES = ("duty", "fluid", "coolant", "tube", "bundle", "shell", "subcooler", "model", "condenser")


def example_line(name: str) -> str:
    """The line that sets a key, as it stands under its table's heading."""
    key = KEYS[name]
    bare = key.kind in ("flag", "count", "number") or key.example[0] in "[{" or key.example.replace(".", "").isdigit()
    return f"{name.rpartition('.')[2]} = " + (key.example if bare else f'"{key.example}"')
