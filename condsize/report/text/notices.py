"""This module shows a result's assumptions and warnings, which open and close every report."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from condsize.notices import in_other_units, statement_of
from condsize.report.blocks import Block, Data, Notes
from condsize.spec.quantities import Units


def opening_blocks(result: Data) -> list[Block]:
    """Return the warning that a typical tube was assumed, which must be read before any answer, or an empty list."""
    messages = [warning["message"] for warning in result["warnings"] if warning["code"] == "typical-tube"]
    return [Notes("A typical tube is assumed", messages, is_warning=True)] if messages else []


def closing_blocks(result: Data, units: Units, more_assumptions: Sequence[str] = ()) -> list[Block]:
    """Return the assumptions and the warnings, which come last so that a terminal leaves them in view.

    Parameters
    ----------
    result : Data
        The result of any command.
    units : Units
        The reader's units.
    more_assumptions : sequence of str
        Sentences to list after the result's own assumptions.

    Returns
    -------
    list of Block
        A list of assumptions and a list of warnings. Either is left out if it is empty.
    """
    warnings = [in_other_units(warning["message"], units) for warning in result["warnings"]]
    assumptions = [in_other_units(line, units) for line in (*result.get("assumptions", ()), *more_assumptions)]
    # An assumption that is also the statement of a warning is shown only once.
    statements = {statement_of(warning["message"], units) for warning in result["warnings"]}
    assumptions = [line for line in assumptions if line not in statements]

    blocks: list[Block] = []
    if assumptions:
        blocks.append(Notes("Assumed", assumptions))
    if warnings:
        blocks.append(Notes("Warnings", warnings, is_warning=True))
    return blocks


def marked_if_out_of_range(name: str, entry: Data) -> str:
    """Return the name of a model or an insert, followed by " !" if it has warnings."""
    return f"{name} !" if entry["warnings"] else name


def out_of_range_blocks(entries: Mapping[str, Data], units: Units) -> list[Block]:
    """Return one list of the warnings of several named models or inserts, or an empty list if they have none."""
    lines = []
    for name, entry in entries.items():
        if name == "lowest":  # Its warnings repeat those of the models that it chooses from.
            continue
        for warning in entry["warnings"]:
            message = in_other_units(warning["message"], units)
            lines.append(message if name in message else f"{name}: {message}")
    return [Notes("Out of range (marked !)", lines, is_warning=True)] if lines else []
