"""The tables of a spec that a command passes over."""

from __future__ import annotations

from condsize.spec.spec import Spec

# Each table that only some commands read, and how to have it read.
_USERS = {
    "sweep": "`condsize sweep`",
    "optimize": "`condsize optimize`",
    "select": "`condsize select`",
    "uncertainty": "--uncertainty",
    "log": "`condsize calibrate`, and `condsize sweep` with --cases",
}


def unused_table_notes(spec: Spec, command: str, *also: str) -> list[str]:
    """A sentence for each. A command reads the table of its own name, and those of `also`."""
    given = {key.partition(".")[0] for key in (*spec._values, *(name for name, keys in spec._studies.items() if keys))}
    optimizing = [key for key in spec._values if key.startswith("optimize.")] + [
        *spec._studies.get("optimize.vary", ())
    ]
    if command == "select" and all(key.startswith("optimize.prices.") for key in optimizing):
        also += ("optimize",) * (not any(key.startswith("select.prices.") for key in spec._values))
    hints = {("select", "sweep"): " For one unit that meets several cases, give them with --cases."}
    return [
        f"[{table}] is not used by `{command}`; it is for {user}.{hints.get((command, table), '')}"
        for table, user in _USERS.items()
        if table in given and table not in (command, *also)
    ]
