"""Any result as a file, or as HTML for a notebook."""

from __future__ import annotations

import importlib
import os
from pathlib import Path
from typing import Any

from condsize.errors import InputError
from condsize.extras import import_extra
from condsize.files import write_bytes, write_text
from condsize.report.blocks import Block, Data, Table
from condsize.results.record import Record
from condsize.spec.quantities import SI, Units

SHEETS, FIGURES = (".html", ".htm", ".xlsx"), (".png", ".svg", ".pdf")

# By command: its report and its figure, as module.function under condsize.report.
_OUTPUTS = {
    "design": ("text.condenser.report", "figures.condenser.overview"),
    "rate": ("text.condenser.report", "figures.condenser.overview"),
    "select": ("text.select.selection", ""),
    "calibrate": ("text.plant.calibration", "figures.plant.residuals"),
    "optimize": ("text.studies.optimum", "figures.studies.optimum"),
    "compare": ("text.studies.comparison", "figures.studies.comparison"),
    "inserts": ("text.studies.insert_ranking", "figures.studies.insert_curves"),
    "reduce": ("text.measurements.reduction", "figures.studies.reduction"),
    "wilson": ("text.measurements.wilson_plot", "figures.studies.wilson_plot"),
    "validate": ("text.measurements.validation", "figures.studies.parity"),
}


def _function(name: str) -> Any:
    module, _, function = name.rpartition(".")
    return getattr(importlib.import_module(f"condsize.report.{module}"), function)


def _unit_of(result: Data) -> Data | None:
    """The one condenser that a result describes, or chooses."""
    command = result.get("command")
    if command == "select":
        return next(iter(result["units"]), None)
    return result["best"] if command == "optimize" else result if command in ("design", "rate") else None


def _is_drawable(result: Data) -> bool:
    """Not so a result that an earlier version stored, or one made of other data."""
    unit = _unit_of(result)
    added = {"validate": "by_laboratory", "inserts": "ribbed_tube"}.get(result.get("command", ""), "command")
    return result.get("command") in _OUTPUTS and added in result and (unit is None or "profile" in unit)


def check_sheet_path(path: Path, option: str) -> None:
    """Before the work is done."""
    if path.suffix.lower() not in SHEETS:
        raise InputError(
            f"{option} {path}: a datasheet is HTML or a workbook. End its name in .html or .xlsx; "
            "a browser prints the first to PDF."
        )
    if path.suffix.lower() == ".xlsx":
        import_extra("openpyxl", "tables", "Writing xlsx")


def _save_sheet(unit: Data, path: Path, u: Units) -> list[str]:
    from condsize.report.datasheet import datasheet, workbook

    if path.suffix.lower() != ".xlsx":
        write_text(path, datasheet(unit, u))
        return []
    data, notes = workbook(unit, u)
    write_bytes(path, data)
    return notes


def save(result: Data, path: str | os.PathLike[str], units: str = "si") -> list[str]:
    """Write a datasheet, a figure or JSON by the file's ending, whole or not at all. Returns notes for the user."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError('Give the name of a file to write, such as "sheet.html".')
    if (system := str(units).lower()) not in ("si", "us"):
        raise InputError('The units are "si" or "us". Choose one, or leave them out.')
    path, u = Path(path), Units(system)
    if (ending := path.suffix.lower()) == ".json":
        write_text(path, Record(result).to_json() + "\n")
        return []
    if ending not in SHEETS + FIGURES:
        raise InputError(
            f"{path}: its ending names no format. Use .html or .xlsx for a datasheet, .png, .svg or .pdf for a "
            "figure, or .json."
        )
    if not _is_drawable(result):
        raise InputError(f"{path}: this result lacks what that file shows. Solve its spec again, or save it as .json.")
    command, unit = result["command"], _unit_of(result)
    if ending in FIGURES:
        from condsize.report.figures import canvas

        if figure := _OUTPUTS[command][1]:
            return canvas.save(_function(figure)(result, u), path)
    if unit is None:
        raise InputError(
            f"{path}: a result of `{command}` has no datasheet. Save a figure (.png, .svg or .pdf) or .json."
        )
    return _save_sheet(unit, path, u) if ending in SHEETS else save(unit, path, system)


def _blocks(result: Data) -> list[Block]:
    if _is_drawable(result):
        return list(_function(_OUTPUTS[result["command"]][0])(result, SI))
    rows = [
        [key, f"{value:.6g}" if isinstance(value, float) else str(value)]
        for key, value in result.items()
        if isinstance(value, int | float | str)
    ]
    rows += [["warning", warning["message"]] for warning in result.get("warnings", ())]
    return [Table("Result", rows)]


def html(result: Data) -> str:
    """The report, in SI, as a fragment that takes a notebook's own style."""
    from condsize.report.render.markup import fragment

    return fragment(_blocks(result))
