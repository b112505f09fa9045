"""This module shows how a unit that ``select`` chose for several cases performs in each of them.

The governing case is the one that leaves the unit the least overdesign.
"""

from __future__ import annotations

from collections.abc import Sequence

from condsize.report.blocks import Data, Table
from condsize.report.columns import Column, cells, column_for, headings
from condsize.spec.quantities import Units

_TERMINAL_COLUMNS = (
    column_for("duty_W"),
    column_for("saturation_temperature_K", "Sat.\ntemp."),
    Column("coolant_inlet_temperature_K", "Cool.\ninlet", "temperature"),
    column_for("coolant_velocity_m_s", "Cool.\nvel."),
    column_for("coolant_pressure_drop_Pa", "Cool.\nΔp"),
    column_for("fluid_pressure_drop_Pa", "Fluid\nΔp"),
    column_for("overdesign", "Over-\ndesign"),
)
_DATASHEET_COLUMNS = (
    column_for("duty_W"),
    column_for("saturation_temperature_K"),
    Column("coolant_inlet_temperature_K", "Coolant in", "temperature"),
    column_for("overdesign"),
)


def has_several_cases(unit: Data) -> bool:
    """Return whether the unit was selected for more than one case."""
    return len(unit.get("cases", ())) > 1


def case_table(unit: Data, units: Units) -> list[Table]:
    """Return a list with the text report's table of the cases, or an empty list for a single case."""
    if not has_several_cases(unit):
        return []
    note = "* marks the governing case, which has the least overdesign. Cool. is the coolant."
    return [_table(unit, _TERMINAL_COLUMNS, " *", note, units)]


def datasheet_case_table(unit: Data, units: Units) -> list[Table]:
    """Return a list with the datasheet's shorter table of the cases, or an empty list for a single case."""
    if not has_several_cases(unit):
        return []
    first_case = unit["cases"][0]["case"]
    note = f"The rest of this sheet is the case {first_case}, with the largest nozzles and weights of any."
    return [_table(unit, _DATASHEET_COLUMNS, " (governs)", note, units)]


def governing_case_lines(unit: Data, units: Units) -> list[str]:
    """Return a list with a line that names the governing case, or an empty list for a single case."""
    if not has_several_cases(unit):
        return []
    governing = _governing_case(unit)
    line = f"It meets all {len(unit['cases'])} cases; {governing['case']} governs"
    if governing["solved_for"] == "overdesign":
        line += f", with {units(governing['overdesign'], 'fraction')} overdesign"
    return [line]


def governing_overdesign(unit: Data) -> float:
    """Return the overdesign [-] in the governing case, or the unit's own if it lists no such case."""
    return float(_governing_case(unit)["overdesign"])


def _governing_case(unit: Data) -> Data:
    return next((case for case in unit.get("cases", ()) if case["case"] == unit["governing_case"]), unit)


def _table(unit: Data, columns: Sequence[Column], governing_mark: str, note: str, units: Units) -> Table:
    has_vibration_screen = unit["cases"][0]["vibration_ratio"] is not None
    header = ["Case", *headings(columns, units)]
    if has_vibration_screen:
        header.append("Vibration\nratio")
    rows = []
    for case in unit["cases"]:
        mark = governing_mark if case["case"] == unit["governing_case"] else ""
        row = [case["case"] + mark, *cells(case, columns, units)]
        if has_vibration_screen:
            row.append(f"{case['vibration_ratio']:.2f}")
        rows.append(row)
    return Table("The unit in each case", rows, header, notes=[note])
