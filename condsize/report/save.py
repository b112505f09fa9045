"""This module writes any result to a file, or turns it into HTML for a notebook."""

from __future__ import annotations

import importlib
import os
from pathlib import Path
from typing import Any, NamedTuple

from condsize.errors import InputError
from condsize.extras import import_extra
from condsize.files import write_bytes, write_text
from condsize.report.blocks import Block, Data, Table
from condsize.results.record import Record
from condsize.spec.quantities import SI, Units

DATASHEET_ENDINGS = (".html", ".htm", ".xlsx")
FIGURE_ENDINGS = (".png", ".svg", ".pdf")


class _Outputs(NamedTuple):
    """How a command's result is shown. Functions are named, so that only the one in use is imported.

    Attributes
    ----------
    report : str
        The function that makes the text report, as "module.function" under ``condsize.report``.
    figure : str
        The function that makes the figure. If it is empty, the figure is that of the best unit.
    required_key : str
        A key that the report needs, and that a result stored by an earlier release may lack.
    """

    report: str
    figure: str = ""
    required_key: str = "command"


_OUTPUTS = {
    "design": _Outputs("text.condenser.report", "figures.condenser.overview"),
    "rate": _Outputs("text.condenser.report", "figures.condenser.overview"),
    "select": _Outputs("text.select.selection"),
    "calibrate": _Outputs("text.plant.calibration", "figures.plant.residuals"),
    "optimize": _Outputs("text.studies.optimum", "figures.studies.optimum"),
    "compare": _Outputs("text.studies.comparison", "figures.studies.comparison"),
    "inserts": _Outputs("text.studies.insert_ranking", "figures.studies.insert_curves", required_key="ribbed_tube"),
    "reduce": _Outputs("text.measurements.reduction", "figures.studies.reduction"),
    "wilson": _Outputs("text.measurements.wilson_plot", "figures.studies.wilson_plot"),
    "validate": _Outputs("text.measurements.validation", "figures.studies.parity", required_key="by_laboratory"),
}


def check_sheet_path(path: Path, option: str) -> None:
    """Check, before any work is done, that a datasheet can be written in the format that a file's name asks for.

    Parameters
    ----------
    path : Path
        The file to be written.
    option : str
        The command-line option that gave the path, for the message.

    Raises
    ------
    InputError
        If the ending is not that of a datasheet, or a workbook is asked for and openpyxl is not installed.
    """
    ending = path.suffix.lower()
    if ending not in DATASHEET_ENDINGS:
        raise InputError(
            f"{option} {path}: a datasheet is HTML or a workbook. End its name in .html or .xlsx; "
            "a browser can print the HTML to PDF."
        )
    if ending == ".xlsx":
        import_extra("openpyxl", "tables", "Writing xlsx")


def save(result: Data, path: str | os.PathLike[str], units: str = "si") -> list[str]:
    """Write a result as a datasheet, a figure or JSON. The file is written whole or not at all.

    Parameters
    ----------
    result : Data
        The result of any command.
    path : str or path-like
        The file, whose ending chooses the format.
    units : {"si", "us"}
        The units of a datasheet or a figure. JSON is always in SI.

    Returns
    -------
    list of str
        Notes for the user, such as that a workbook has no drawings because matplotlib is missing.

    Raises
    ------
    InputError
        If the path or the units are not valid, the result cannot be shown in that format, or the writing fails.
    """
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError('Give the name of a file to write, such as "sheet.html".')
    system = str(units).lower()
    if system not in ("si", "us"):
        raise InputError('The units are "si" or "us". Choose one, or leave them out.')

    path = Path(path)
    ending = path.suffix.lower()
    if ending == ".json":
        write_text(path, Record(result).to_json() + "\n")
        return []
    if ending not in DATASHEET_ENDINGS + FIGURE_ENDINGS:
        raise InputError(
            f"{path}: its ending names no format. Use .html or .xlsx for a datasheet, .png, .svg or .pdf for a "
            "figure, or .json."
        )
    if not _can_be_reported(result):
        raise InputError(f"{path}: this result lacks what that file shows. Solve its spec again, or save it as .json.")

    command = result["command"]
    figure_function = _OUTPUTS[command].figure
    if ending in FIGURE_ENDINGS and figure_function:
        from condsize.report.figures import canvas

        return canvas.save(_import_function(figure_function)(result, Units(system)), path)

    condenser = _condenser_in(result)
    if condenser is None:
        raise InputError(
            f"{path}: a result of `{command}` has no datasheet. Save a figure (.png, .svg or .pdf) or .json."
        )
    if ending in FIGURE_ENDINGS:
        return save(condenser, path, system)
    return _save_datasheet(condenser, path, Units(system))


def html(result: Data) -> str:
    """Return a result's report, in SI units, as an HTML fragment that takes on a notebook's own style."""
    from condsize.report.render.markup import fragment

    if not _can_be_reported(result):
        return fragment([_table_of_plain_values(result)])
    report = _import_function(_OUTPUTS[result["command"]].report)
    blocks: list[Block] = list(report(result, SI))
    return fragment(blocks)


def _import_function(name: str) -> Any:
    """Return the function that "module.function" names under ``condsize.report``."""
    module, _, function = name.rpartition(".")
    return getattr(importlib.import_module(f"condsize.report.{module}"), function)


def _condenser_in(result: Data) -> Data | None:
    """Return the design or rating that a result is, or the best one that it chose, or None if it holds none."""
    command = result.get("command")
    if command in ("design", "rate"):
        return result
    condenser: Data | None = None
    if command == "select":
        condenser = next(iter(result["units"]), None)
    elif command == "optimize":
        condenser = result["best"]
    return condenser


def _can_be_reported(result: Data) -> bool:
    """Return whether a result has the keys that its report needs, which one from an early release may not."""
    outputs = _OUTPUTS.get(result.get("command", ""))
    if outputs is None or outputs.required_key not in result:
        return False
    condenser = _condenser_in(result)
    return condenser is None or "profile" in condenser


def _save_datasheet(condenser: Data, path: Path, units: Units) -> list[str]:
    """Write the datasheet as HTML or as a workbook, and return any notes for the user."""
    from condsize.report.datasheet import datasheet, workbook

    if path.suffix.lower() != ".xlsx":
        write_text(path, datasheet(condenser, units))
        return []
    data, notes = workbook(condenser, units)
    write_bytes(path, data)
    return notes


def _table_of_plain_values(result: Data) -> Table:
    """Return a table of the top-level numbers, texts and warnings of a result that cannot be reported in full."""
    rows = []
    for key, value in result.items():
        if isinstance(value, float):
            rows.append([key, f"{value:.6g}"])
        elif isinstance(value, int | str):
            rows.append([key, str(value)])
    rows += [["warning", warning["message"]] for warning in result.get("warnings", ())]
    return Table("Result", rows)
