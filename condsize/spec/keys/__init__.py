"""This package declares every key of a spec. The reader, the studies, the JSON Schema and the reference page use it.

Each module has the ``KEYS`` of one subject. It may also define ``EQUIVALENT_KEYS``, ``ALTERNATIVE_KEYS`` and
``ONE_PER_BATCH_KEYS``, which are merged into the tables of those names below. To add a key, declare it in its module,
read it in ``condsize.case``, and run ``make docs``.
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

# In the order in which the reference page and the schema list their keys.
_SUBJECTS = (duty, mixture, fluid, coolant, tube, unit, model, datasheet, optimize, select, instruments)

# The declaration of each key, by its dotted name.
KEYS: dict[str, Key] = {
    "schema_version": Key(
        "count",
        "1",
        "The version of the spec's format. It is optional, and the only version is 1.",
        low=1,
        high=SCHEMA_VERSION,
    ),
    **{name: key for subject in _SUBJECTS for name, key in subject.KEYS.items()},
}

# For a key that accepts units of several dimensions, the keys that hold its value in the other dimensions. For example,
# coolant.flow = "380 gpm" is stored as coolant.volume_flow.
EQUIVALENT_KEYS: dict[str, tuple[str, ...]] = {
    name: equivalents for subject in _SUBJECTS for name, equivalents in getattr(subject, "EQUIVALENT_KEYS", {}).items()
}

# Groups of keys that fix the same thing. An override or a sweep of one of them removes the others from the spec.
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = tuple(
    group for subject in _SUBJECTS for group in getattr(subject, "ALTERNATIVE_KEYS", ())
)

# Numbers that select a table of properties or an arrangement, so that all the points of a batch must share their value.
ONE_PER_BATCH_KEYS: tuple[str, ...] = tuple(
    name for subject in _SUBJECTS for name in getattr(subject, "ONE_PER_BATCH_KEYS", ())
)

# The tables of studies, whose entries are named after the keys that they vary.
STUDY_TABLES = ("sweep", "optimize.vary", "uncertainty")

# The tables that describe the condenser and its service, whose keys a study may vary.
VARIABLE_TABLES = ("duty", "fluid", "coolant", "tube", "bundle", "shell", "subcooler", "model", "condenser")


def example_line(name: str) -> str:
    """Return the line of TOML that sets a key to its example, as it would stand under its table's heading.

    Examples
    --------
    >>> example_line("duty.heat"), example_line("bundle.passes")
    ('heat = "500 kW"', 'passes = 2')
    """
    key = KEYS[name]
    is_list_or_table = key.example[0] in "[{"
    is_bare_number = key.example.replace(".", "").isdigit()
    needs_no_quotes = key.kind in ("flag", "count", "number") or is_list_or_table or is_bare_number
    value = key.example if needs_no_quotes else f'"{key.example}"'
    return f"{name.rpartition('.')[2]} = {value}"
