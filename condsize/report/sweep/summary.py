"""This module writes what the terminal shows of a sweep: a table of its answers, and a count of its outcomes."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from condsize.arrays import Array
from condsize.case.duty import HEAT_KEY, REFRIGERATION_KEYS
from condsize.fields import COLUMNS
from condsize.notices import in_other_units
from condsize.report.blocks import Block, Data, Notes, Table
from condsize.report.columns import table_of
from condsize.results.run import reader_with_changes
from condsize.spec.keys import KEYS
from condsize.spec.keys.coolant import COOLANT_FLOW_KEYS, COOLANT_OUTLET_KEYS
from condsize.spec.quantities import Units
from condsize.studies.sweep.error_bands import ERROR_BAND_COLUMNS
from condsize.studies.sweep.plan import SweepPlan
from condsize.studies.sweep.points import Tally

_SIZE_COLUMNS = ("tube_count", "passes", "tube_length_m", "U_W_m2K")

#: The columns to show for each value of ``solved_for``, the most important first.
_ANSWER_COLUMNS = {
    "count and length": _SIZE_COLUMNS,
    "length": _SIZE_COLUMNS,
    "count": (*_SIZE_COLUMNS, "overdesign"),
    "duty": ("duty_W", "coolant_outlet_temperature_K"),
    "coolant flow": ("coolant_flow_kg_s", "coolant_outlet_temperature_K", "coolant_velocity_m_s"),
    "exit quality": ("duty_W", "outlet_quality"),
    "outlet": ("duty_W", "fluid_outlet_temperature_K"),
    "temperature": ("saturation_temperature_K", "saturation_pressure_Pa", "coolant_outlet_temperature_K"),
    "overdesign": ("overdesign", "apparent_fouling_m2K_W", "cleanliness", "duty_W"),
}

#: The columns to show in place of the overdesign's when the points are a plant's readings.
_READINGS_COLUMNS = ("apparent_fouling_m2K_W", "apparent_fouling_error_m2K_W", "cleanliness", "duty_W")

#: The keys by which a spec can demand a duty.
_DUTY_KEYS = (HEAT_KEY, *REFRIGERATION_KEYS, "fluid.flow", "fluid.molar_flow")

#: The spec's key that each of these result columns may merely repeat.
_REPEATED_KEYS = {"passes": "bundle.passes", "duty_W": "duty.heat", "tube_count": "bundle.tubes"}

# Widths on the terminal, in characters
_COLUMN_GAP = 2
_LEFT_MARGIN = 1
_SPARE_WIDTH = 4  # rich starts to break words a little before a table is full.

#: The place after a dot or an underscore within a key, at which a heading may be broken.
_KEY_WORD_BOUNDARY = re.compile(r"(?<=[a-z][._])(?=[a-z])")


def answers(plan: SweepPlan, columns: dict[str, Array], tally: Tally) -> list[str]:
    """Return the names of the result columns that answer a sweep's question, the most important first.

    Parameters
    ----------
    plan : SweepPlan
        The sweep.
    columns : dict
        The columns of some or all of its points, by name.
    tally : Tally
        The tally of those points, which says what they were solved for.

    Returns
    -------
    list of str
        At least one name. A column that has no value at any point is left out.
    """

    def has_values(name: str) -> bool:
        return name in columns and bool(np.isfinite(columns[name]).any())

    # A varied key counts as given, whatever its values are.
    given = reader_with_changes(plan.spec, {name: np.nan for name in columns if name in KEYS})
    duty_is_measured = given.has(*COOLANT_OUTLET_KEYS) and (
        given.has(*COOLANT_FLOW_KEYS, "coolant.molar_flow") or not given.has(*_DUTY_KEYS)
    )
    answer_columns = dict(_ANSWER_COLUMNS)
    if duty_is_measured and has_values("apparent_fouling_m2K_W"):
        answer_columns["overdesign"] = _READINGS_COLUMNS

    names = [name for solved_for in sorted(tally.unknowns) for name in answer_columns.get(solved_for, ())]
    if given.has("subcooler.tubes"):
        names.append("subcooling_K")
    if has_values("vent_vapour_flow_kg_s") and np.nanmax(columns["vent_vapour_flow_kg_s"]) > 0:
        names.append("vent_vapour_flow_kg_s")
    names = [name for name in dict.fromkeys(names) if has_values(name)]
    return names or ["duty_W" if plan.command == "rate" else "tube_length_m"]


def default_plot_column(plan: SweepPlan, columns: dict[str, Array], tally: Tally) -> str:
    """Return the column to plot without ``--y``: the total tube length of designs, or the main answer of ratings."""
    return answers(plan, columns, tally)[0] if plan.command == "rate" else "total_length_m"


def rows_tables(
    plan: SweepPlan, columns: dict[str, Array], tally: Tally, units: Units, also: str | None, width: int
) -> list[Table]:
    """Return the table of a small sweep's points, with what was varied and what was solved for.

    Parameters
    ----------
    plan : SweepPlan
        The sweep.
    columns : dict
        The columns of all its points, by name.
    tally : Tally
        The tally of those points.
    units : Units
        The reader's units.
    also : str or None
        One more column to show.
    width : int
        The terminal's width, in characters.

    Returns
    -------
    list of Table
        One table; or, if that would be too wide, a table of what was varied and a table of the results.
    """
    varied = [name for name in columns if name not in (*COLUMNS, *ERROR_BAND_COLUMNS, "status", "warnings")]
    results = _result_columns(plan, columns, tally, also)
    records = _records(columns, [*varied, *results], plan.point_count)
    note = "--out FILE writes every column."
    if plan.has_error_bands:
        note += " ± is what the instruments' accuracy allows."

    def results_table(leading_columns: list[str], max_width: int) -> Table:
        table = table_of("Sweep", records, [*leading_columns, *results], units, notes=[note])
        return _narrowed(table, max_width)

    single_table = results_table(varied, width)
    if _fits(single_table, width):
        return [single_table]

    # The results are tied to the points by the row's number and the case's label, or by whichever of them fits.
    label = list(plan.cases.labels)[:1] if plan.cases else []
    max_width = width - _SPARE_WIDTH
    options = [results_table(leading, max_width) for leading in (["row", *label], label or ["row"], ["row"])]
    points_table = _narrowed(table_of("Points", records, ["row", *varied], units), width)
    return [points_table, next((table for table in options if _fits(table, max_width)), options[0])]


def summary(result: Data, units: Units) -> list[Block]:
    """Return how many of a sweep's points were solved, with a count and an example of each failure and warning."""
    statuses = result["statuses"]
    solved = f"{statuses.get('ok', 0):,} of {result['points']:,} points solved"
    lines = [f"{solved}; written to {result['file']}." if result["file"] else f"{solved}."]
    lines += result["assumptions"]
    if result["resumed"]:
        lines.append(f"Resumed after {result['resumed']:,} points.")
    for status, count in statuses.items():
        if status != "ok":
            lines.append(f"{count:,} × {status}, such as: {in_other_units(result['messages'][status], units)}")

    blocks: list[Block] = [Notes(f"Sweep of {result['mode']}", lines)]
    if result["warnings"]:
        warnings = [
            f"{warning['points']:,} × {warning['code']}, such as: {in_other_units(warning['message'], units)}"
            for warning in result["warnings"]
        ]
        blocks.append(Notes("Warnings", warnings, is_warning=True))
    return blocks


def _result_columns(plan: SweepPlan, columns: dict[str, Array], tally: Tally, also: str | None) -> list[str]:
    """Return the names of the columns that follow what was varied."""
    names = [name for name in answers(plan, columns, tally) if not _repeats_an_input(name, plan, columns)]
    if also:
        names.append(also)
    names = list(dict.fromkeys([*names, "status"]))
    if plan.cases and tally.warnings:
        names.append("warnings")
    return names


def _repeats_an_input(name: str, plan: SweepPlan, columns: dict[str, Array]) -> bool:
    """Return whether a result column says only what a varied key, or the spec's number of passes, already does."""
    key = _REPEATED_KEYS.get(name, "")
    if key in columns:
        is_solved = columns["status"] == "ok"
        return bool(is_solved.any()) and np.array_equal(columns[key][is_solved], columns[name][is_solved])
    return name == "passes" and key in plan.spec._values


def _records(columns: dict[str, Array], names: list[str], count: int) -> list[Data]:
    """Return a record of the named columns for each point, with its number from 1 under "row"."""
    values = {name: columns[name].tolist() for name in names}
    if "warnings" in values:
        values["warnings"] = [codes.replace(";", ", ") for codes in values["warnings"]]
    return [{"row": index + 1} | {name: column[index] for name, column in values.items()} for index in range(count)]


def _fits(table: Table, width: int) -> bool:
    """Return whether a table fits in ``width`` characters without any word being broken."""
    needed = _LEFT_MARGIN
    for column in zip(table.header, *table.rows, strict=True):
        needed += max(len(word) for word in " ".join(column).split()) + _COLUMN_GAP
    return needed <= width


def _narrowed(table: Table, width: int) -> Table:
    """Return the table, with the keys in its header broken between their words if it does not fit as it is."""
    if _fits(table, width):
        return table
    return replace(table, header=[_KEY_WORD_BOUNDARY.sub("\n", text) for text in table.header])
