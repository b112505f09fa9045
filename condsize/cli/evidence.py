"""The commands that work on laboratory measurements: reduce, wilson and validate."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import condsize
from condsize.cli.options import (
    TABLE_FORMATS,
    ExactOption,
    JsonOption,
    PlotOption,
    SetOption,
    StrictOption,
    UnitsOption,
    UnitSystem,
    check_outputs,
    read_spec_with_settings,
)
from condsize.cli.output import announce_file, show_result
from condsize.cli.waiting import waiting
from condsize.errors import InputError

RigArgument = Annotated[
    str,
    typer.Argument(
        metavar="RIG",
        help="The TOML spec of the test rig: its fluid, coolant, tube and tube length.",
        show_default=False,
    ),
]
RunsArgument = Annotated[
    str,
    typer.Argument(
        metavar="RUNS", help=f"The table of test runs, one in each row. {TABLE_FORMATS}", show_default=False
    ),
]


class WilsonMethod(StrEnum):
    """The two forms of the Wilson plot."""

    modified = "modified"
    classic = "classic"


def reduce(
    rig: RigArgument,
    runs: RunsArgument,
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    plot: PlotOption = None,
    strict: StrictOption = False,
) -> None:
    """Turn a test rig's runs into condensing coefficients.

    The rig is one tube, with vapour outside and coolant inside. For each run the command finds the duty, the heat
    flux and the coefficient on the fin-root area, with their uncertainties. With enough runs it also gives a fit that
    a design can use.
    """
    from condsize.report.figures import studies as figures
    from condsize.report.text import measurements

    check_outputs([rig, runs], plot=plot)
    result = condsize.reduce(read_spec_with_settings(rig, settings), runs)
    show_result(
        result,
        measurements.reduction,
        system=units,
        as_json=as_json,
        strict=strict,
        plot=plot,
        figure=figures.reduction,
    )


def wilson(
    rig: RigArgument,
    runs: RunsArgument,
    method: Annotated[
        WilsonMethod,
        typer.Option(
            case_sensitive=False,
            help="Use Briggs and Young's modified plot, in which the condensing coefficient varies with the heat flux, "
            "or Wilson's classic plot, which takes it to be constant.",
        ),
    ] = WilsonMethod.modified,
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    plot: PlotOption = None,
    strict: StrictOption = False,
) -> None:
    """Separate the coolant's and the condensing coefficient by a Wilson plot.

    From runs of a test rig at several coolant flows, it finds the constant of each coefficient. It needs at least
    four runs, and no wall temperatures.
    """
    from condsize.report.figures import studies as figures
    from condsize.report.text import measurements

    check_outputs([rig, runs], plot=plot)
    rig_spec = read_spec_with_settings(rig, settings)
    result = condsize.wilson(rig_spec, runs, method="classic" if method is WilsonMethod.classic else "modified")
    show_result(
        result,
        measurements.wilson_plot,
        system=units,
        as_json=as_json,
        strict=strict,
        plot=plot,
        figure=figures.wilson_plot,
    )


def validate(
    file: Annotated[
        str | None, typer.Argument(metavar="[FILE]", help=f"A table of your own measurements. {TABLE_FORMATS}")
    ] = None,
    spec: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Take from this spec whatever the table omits about the fluid and the tube."),
    ] = None,
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    plot: PlotOption = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE.md", help="Save the tables to a Markdown file.")] = None,
    exact: ExactOption = False,
) -> None:
    """Test the condensation models against measurements.

    It shows how far each model for the outside of a tube lies from the measured coefficients. Without a file, it uses
    the published measurements and worked examples that come with condsize.
    """
    from condsize.files import write_text
    from condsize.report.figures import studies as figures
    from condsize.report.text import measurements
    from condsize.spec.quantities import Units

    check_outputs([file, spec], plot=plot, report=report)
    if report and report.suffix.lower() != ".md":
        raise InputError(f"--report {report}: this report is Markdown. End its name in .md.")
    with waiting():
        given_spec = read_spec_with_settings(spec, settings) if spec or settings else None
        result = condsize.validate(file, given_spec, exact=exact)
    if report:
        write_text(report, measurements.validation_page(result, Units(units)))
        announce_file(report)
    show_result(result, measurements.validation, system=units, as_json=as_json, plot=plot, figure=figures.parity)
