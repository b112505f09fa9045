"""The calibrate command, which fits a unit's spec to a plant's log."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

import condsize
from condsize.cli.options import (
    TABLE_FORMATS,
    JsonOption,
    PlotOption,
    SetOption,
    SpecArgument,
    StrictOption,
    UnitsOption,
    UnitSystem,
    check_outputs,
    read_spec_with_settings,
)
from condsize.cli.output import announce_file, show_result
from condsize.cli.waiting import waiting
from condsize.files import write_text


def calibrate(
    spec: SpecArgument,
    log: Annotated[
        str,
        typer.Argument(metavar="LOG", help=f"The table of the plant's readings. {TABLE_FORMATS}", show_default=False),
    ],
    fit: Annotated[
        list[str] | None,
        typer.Option(
            "--fit",
            metavar="KEY",
            help="Fit this key of the spec, such as coolant.fouling. Repeat the option for more keys. By default the "
            "cleanliness is fitted, and trapped gas too if the readings show some.",
        ),
    ] = None,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE.toml", help="Save the spec with the fitted values in it.")
    ] = None,
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    plot: PlotOption = None,
    strict: StrictOption = False,
) -> None:
    """Fit a unit's fouling, trapped gas or other keys to a plant's log.

    The spec describes a unit that exists. The command adjusts it until it predicts the condensing temperatures in the
    log. The log needs the condensing pressure or temperature, and either the coolant's outlet temperature or the
    duty.
    """
    from condsize.report.figures.plant import residuals
    from condsize.report.text.plant import calibration, saved_heading
    from condsize.spec.quantities import Units
    from condsize.spec.writing import spec_text
    from condsize.studies.plant.calibrate import calibrated_spec

    check_outputs([spec, log], save=save, plot=plot)
    given_spec = read_spec_with_settings(spec, settings)
    keys = [key.strip() for option in fit or () for key in option.split(",")]
    with waiting():
        result = condsize.calibrate(given_spec, log, keys or None)
    if save:
        calibrated = calibrated_spec(given_spec, result["overrides"], result["typical_row"])
        write_text(save, spec_text(calibrated, saved_heading(result, Units(units)), save, Units(units), studies=True))
        announce_file(save)
    show_result(result, calibration, system=units, as_json=as_json, strict=strict, plot=plot, figure=residuals)
