"""The report of a sweep."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from condsize.arrays import Array
from condsize.case.duty import HEAT_KEY, REFRIGERATION_KEYS
from condsize.case.known_quantities import COOLANT_FLOW_KEYS, COOLANT_OUTLET_KEYS
from condsize.notices import in_other_units
from condsize.report.blocks import ANSWERS, Block, Data, Notes, Table, table_of
from condsize.results.run import reader_with_changes
from condsize.results.solved_unit import COLUMNS
from condsize.spec.keys import KEYS
from condsize.spec.quantities import Units
from condsize.studies.sweep.error_bands import ERROR_BAND_COLUMNS
from condsize.studies.sweep.plan import SweepPlan, Tally

_SLACK = 4  # columns: rich breaks a word before a table is quite full
_SIZE = ("tube_count", "passes", "tube_length_m", "U_W_m2K")
_FOULING = ("apparent_fouling_m2K_W", "cleanliness")
_SHOWN = {  # by what was solved for, the headline first
    "count and length": _SIZE,
    "length": _SIZE,
    "count": (*_SIZE, "overdesign"),
    "duty": ("duty_W", "coolant_outlet_temperature_K"),
    "coolant flow": ("coolant_flow_kg_s", "coolant_outlet_temperature_K", "coolant_velocity_m_s"),
    "exit quality": ("duty_W", "outlet_quality"),
    "outlet": ("duty_W", "fluid_outlet_temperature_K"),
    "temperature": ("saturation_temperature_K", "saturation_pressure_Pa", "coolant_outlet_temperature_K"),
    "overdesign": ("overdesign", *_FOULING, "duty_W"),
}
_DUTIES = (HEAT_KEY, *REFRIGERATION_KEYS, "fluid.flow", "fluid.molar_flow")
_RESTATED = {"passes": "bundle.passes", "duty_W": "duty.heat", "tube_count": "bundle.tubes"}


def answers(plan: SweepPlan, columns: dict[str, Array], tally: Tally) -> list[str]:
    """The result columns that answer the sweep's question, the headline first."""

    def found(name: str) -> bool:
        return name in columns and bool(np.isfinite(columns[name]).any())

    shown = dict(_SHOWN)
    given = reader_with_changes(plan.spec, {name: np.nan for name in columns if name in KEYS})
    measured = given.has(*COOLANT_OUTLET_KEYS) and (
        given.has(*COOLANT_FLOW_KEYS, "coolant.molar_flow") or not given.has(*_DUTIES)
    )
    if found(_FOULING[0]) and measured:  # a plant's readings, and no duty that is demanded
        shown["overdesign"] = (_FOULING[0], next(iter(ERROR_BAND_COLUMNS)), _FOULING[1], "duty_W")
    names = [name for unknown in sorted(tally.unknowns) for name in shown.get(unknown, [ANSWERS.get(unknown, "")])]
    if given.has("subcooler.tubes"):
        names.append("subcooling_K")
    if found("vent_vapour_flow_kg_s") and np.nanmax(columns["vent_vapour_flow_kg_s"]) > 0:
        names.append("vent_vapour_flow_kg_s")
    return list(filter(found, dict.fromkeys(names))) or ["duty_W" if plan.command == "rate" else "tube_length_m"]


def _fitted(table: Table, width: int) -> tuple[Table, bool]:
    """With its keys broken between their words if need be, and whether it then fits with no word broken."""

    def fits(table: Table) -> bool:
        columns = zip(table.header, *table.rows, strict=True)
        return sum(max(map(len, " ".join(column).split())) + 2 for column in columns) + 1 <= width

    if not fits(table):
        table = replace(table, header=[re.sub(r"(?<=[a-z][._])(?=[a-z])", "\n", text) for text in table.header])
    return table, fits(table)


def rows_tables(
    plan: SweepPlan, columns: dict[str, Array], tally: Tally, u: Units, also: str | None, width: int
) -> list[Table]:
    """What was varied, what was solved for, and `also`: in one table, or in two if one is too wide."""

    def repeats(name: str) -> bool:
        key, solved = _RESTATED.get(name, ""), columns["status"] == "ok"
        if key in columns:
            return bool(solved.any()) and np.array_equal(columns[key][solved], columns[name][solved])
        return name == "passes" and key in plan.spec._values

    varied = [name for name in columns if name not in (*COLUMNS, *ERROR_BAND_COLUMNS, "status", "warnings")]
    solved_for = [name for name in answers(plan, columns, tally) if not repeats(name)]
    results = list(dict.fromkeys([*solved_for, *filter(None, [also]), "status"]))
    results += ["warnings"] * bool(plan.cases and tally.warnings)
    cells = {name: columns[name].tolist() for name in (*varied, *results)}
    cells |= {"warnings": [codes.replace(";", ", ") for codes in cells["warnings"]]} if "warnings" in cells else {}
    records = [{"row": row + 1} | {name: cells[name][row] for name in cells} for row in range(plan.point_count)]
    notes = ["--out FILE writes every column." + " ± is what the instruments' accuracy allows." * plan.has_error_bands]
    whole, fits = _fitted(table_of("Sweep", records, [*varied, *results], u, notes), width)
    if fits:
        return [whole]
    label = list(plan.cases.labels)[:1] if plan.cases else []
    ways = [
        _fitted(table_of("Sweep", records, [*names, *results], u, notes), width - _SLACK)
        for names in (["row", *label], label or ["row"], ["row"])
    ]
    points = _fitted(table_of("Points", records, ["row", *varied], u), width)[0]
    return [points, next((table for table, fits in ways if fits), ways[0][0])]


def summary(result: Data, u: Units) -> list[Block]:
    counts, messages = result["statuses"], result["messages"]
    lines = [
        f"{counts.get('ok', 0):,} of {result['points']:,} points solved"
        + (f"; written to {result['file']}." if result["file"] else ".")
    ]
    lines += result["assumptions"]
    if result["resumed"]:
        lines.append(f"Resumed after {result['resumed']:,} points.")
    lines += [
        f"{count:,} × {status}, such as: {in_other_units(messages[status], u)}"
        for status, count in counts.items()
        if status != "ok"
    ]
    warnings = [
        f"{warning['points']:,} × {warning['code']}, such as: {in_other_units(warning['message'], u)}"
        for warning in result["warnings"]
    ]
    return [
        Notes(f"Sweep of {result['mode']}", lines),
        *([Notes("Warnings", warnings, warning=True)] if warnings else []),
    ]
