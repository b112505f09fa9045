"""The calibration of a unit to its log."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import condsize
from condsize.cli.options import Json, Plot, Set, SpecFile, Strict, System, UnitSystem, check_outputs, spec_from
from condsize.cli.output import finish, wrote
from condsize.cli.waiting import waiting
from condsize.files import write_text


def calibrate(
    spec: SpecFile,
    log: Annotated[
        str,
        typer.Argument(metavar="LOG", help="CSV, TSV, xlsx, xls or ods; or - for standard input.", show_default=False),
    ],
    fit: Annotated[
        list[str] | None,
        typer.Option("--fit", metavar="KEY", help="A key to fit; repeatable. Default: the cleanliness, and any gas."),
    ] = None,
    save: Annotated[Path | None, typer.Option(metavar="FILE.toml", help="Save the calibrated spec.")] = None,
    settings: Set = None,
    as_json: Json = False,
    units: UnitSystem = System.si,
    plot: Plot = None,
    strict: Strict = False,
) -> None:
    """Fit a unit's cleanliness, trapped gas or other keys to a plant's log."""
    from condsize.report.figures.plant import residuals
    from condsize.report.text.plant import calibration, saved_heading
    from condsize.spec.quantities import Units
    from condsize.spec.writing import spec_text
    from condsize.studies.plant.calibrate import calibrated_spec

    check_outputs([spec, log], save=save, plot=plot)
    read, keys = spec_from(spec, settings), [key.strip() for each in fit or () for key in each.split(",")]
    with waiting():
        result = condsize.calibrate(read, log, keys or None)
    if save:
        calibrated = calibrated_spec(read, result["overrides"], result["typical_row"])
        write_text(save, spec_text(calibrated, saved_heading(result, Units(units)), save, Units(units), studies=True))
        wrote(save)
    finish(result, calibration, units, as_json, strict, plot, residuals)
