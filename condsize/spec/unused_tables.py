"""This module tells the user which tables of a spec a command does not read."""

from __future__ import annotations

from condsize.spec.spec import Spec

# Each table that only some commands read, and the command or the option that reads it.
_READ_BY = {
    "sweep": "`condsize sweep`",
    "optimize": "`condsize optimize`",
    "select": "`condsize select`",
    "uncertainty": "--uncertainty",
    "log": "`condsize calibrate`, and `condsize sweep` with --cases",
}


def unused_table_notes(spec: Spec, command: str, *also_read: str) -> list[str]:
    """Return a note for each table of a spec that a command does not read.

    Parameters
    ----------
    spec : Spec
        The spec.
    command : str
        The name of the command, which reads the table of the same name.
    *also_read : str
        Any other tables that it reads.
    """
    filled_studies = [table for table, entries in spec._studies.items() if entries]
    given_tables = {name.partition(".")[0] for name in (*spec._values, *filled_studies)}
    read_tables = {command, *also_read}
    if command == "select" and _select_reads_optimize_table(spec):
        read_tables.add("optimize")
    notes = []
    for table, reader in _READ_BY.items():
        if table in given_tables and table not in read_tables:
            note = f"[{table}] is not used by `{command}`; it is for {reader}."
            if command == "select" and table == "sweep":
                note += " For one unit that meets several cases, give them with --cases."
            notes.append(note)
    return notes


def _select_reads_optimize_table(spec: Spec) -> bool:
    """Return whether [optimize] holds only prices, which ``select`` borrows if it has none of its own."""
    optimize_keys = [key for key in spec._values if key.startswith("optimize.")]
    has_only_prices = all(key.startswith("optimize.prices.") for key in optimize_keys)
    has_own_prices = any(key.startswith("select.prices.") for key in spec._values)
    return has_only_prices and not spec._studies.get("optimize.vary") and not has_own_prices
