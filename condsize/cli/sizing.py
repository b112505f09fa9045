"""The commands that work on one condenser or one tube: design, rate, compare, optimize and inserts."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

import condsize
from condsize.cli.options import (
    AllOption,
    DatasheetOption,
    ExactOption,
    JsonOption,
    PlotOption,
    SeedOption,
    SetOption,
    SpecArgument,
    StrictOption,
    UnitsOption,
    UnitSystem,
    check_outputs,
    check_plot_and_datasheet,
    read_spec_with_settings,
)
from condsize.cli.output import save_unit, show_result
from condsize.cli.waiting import waiting


def _show_condenser(
    result: condsize.Result, *, system: str, as_json: bool, strict: bool, plot: Path | None, datasheet: Path | None
) -> None:
    """Save the datasheet and the figures of a design or a rating, if they were asked for, and print it."""
    from condsize.report.text import condenser

    save_unit(result, datasheet, system)
    save_unit(result, plot, system)
    show_result(result, condenser.report, system=system, as_json=as_json, strict=strict)


def design(
    spec: SpecArgument,
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    plot: PlotOption = None,
    report: DatasheetOption = None,
    strict: StrictOption = False,
    exact: ExactOption = False,
    uncertainty: Annotated[
        bool, typer.Option("--uncertainty", help="Also find the sizes that suffice with 50 and 90 % confidence.")
    ] = False,
    seed: SeedOption = 0,
) -> None:
    """Find the size of condenser that a duty needs.

    It finds the tube length, the number of tubes, or both: whichever the spec leaves out. The unit may be
    shell-and-tube, in-tube, reflux or air-cooled, and the vapour may be a pure fluid or a mixture. To choose among
    standard sizes, use `condsize select`.
    """
    check_plot_and_datasheet(spec, plot, report)
    with waiting():
        result = condsize.design(
            read_spec_with_settings(spec, settings), exact=exact, uncertainty=uncertainty, seed=seed
        )
    _show_condenser(result, system=units, as_json=as_json, strict=strict, plot=plot, datasheet=report)


def rate(
    spec: SpecArgument,
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    plot: PlotOption = None,
    report: DatasheetOption = None,
    strict: StrictOption = False,
    exact: ExactOption = False,
    uncertainty: Annotated[
        bool,
        typer.Option(
            "--uncertainty", help="Also find the chance that the unit meets its duty, and the spread of the answer."
        ),
    ] = False,
    seed: SeedOption = 0,
) -> None:
    """Find how a condenser of a given size performs.

    The spec gives the number of tubes and their length. The command finds what the spec leaves open: the duty, the
    condensing temperature or the coolant's flow. If nothing is left open, it finds the overdesign, which is the area
    to spare. From a plant's readings it finds the fouling.
    """
    check_plot_and_datasheet(spec, plot, report)
    with waiting():
        result = condsize.rate(read_spec_with_settings(spec, settings), exact=exact, uncertainty=uncertainty, seed=seed)
    _show_condenser(result, system=units, as_json=as_json, strict=strict, plot=plot, datasheet=report)


def compare(
    spec: SpecArgument,
    delta_t: Annotated[
        str, typer.Option("--delta-t", help="Hold the tube's wall this far below the saturation temperature.")
    ] = "5 K",
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    plot: PlotOption = None,
    strict: StrictOption = False,
    exact: ExactOption = False,
) -> None:
    """Compare the condensation models on one horizontal tube.

    It shows the coefficient on the outside of the tube by each model, and warns where a model is outside its range.
    The spec needs only its [fluid] and [tube] tables.
    """
    from condsize.report.figures import studies as figures
    from condsize.report.text import studies

    check_outputs([spec], plot=plot)
    with waiting():
        result = condsize.compare(read_spec_with_settings(spec, settings), delta_t, exact=exact)
    a_model_warns = any(model["warnings"] for model in result["models"].values())
    show_result(
        result,
        studies.comparison,
        system=units,
        as_json=as_json,
        strict=strict,
        plot=plot,
        figure=figures.comparison,
        has_other_warnings=a_model_warns,
    )


def optimize(
    spec: SpecArgument,
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    plot: PlotOption = None,
    report: DatasheetOption = None,
    strict: StrictOption = False,
    exact: Annotated[
        bool,
        typer.Option("--exact", help="Solve Honda and Nozu's film equation in full for the best point."),
    ] = False,
    everything: AllOption = False,
) -> None:
    """Find the best fin density, or the best values of other keys.

    By default it varies the fin density over fins that can be made. The spec's [optimize] table can name other keys
    to vary, limits to keep, and what to minimise or maximise, such as the tube length, the weight or the cost.
    """
    from condsize.report.figures import studies as figures
    from condsize.report.text import studies

    check_plot_and_datasheet(spec, plot, report)
    with waiting():
        result = condsize.optimize(read_spec_with_settings(spec, settings), exact=exact)
    save_unit(result["best"], report, units)
    text_report = partial(studies.optimum, everything=everything)
    show_result(result, text_report, system=units, as_json=as_json, strict=strict, plot=plot, figure=figures.optimum)


def inserts(
    spec: Annotated[
        str | None, typer.Argument(metavar="[SPEC]", help="The spec of a condenser in which to try each insert.")
    ] = None,
    reynolds: Annotated[
        float | None,
        typer.Option(
            "--reynolds", "--re", help="Without a spec, compare at this Reynolds number. The default is 10000."
        ),
    ] = None,
    prandtl: Annotated[
        float | None,
        typer.Option("--prandtl", "--pr", help="Without a spec, compare at this Prandtl number. The default is 5."),
    ] = None,
    twist_ratio: Annotated[
        float | None,
        typer.Option(
            help="Give this twist ratio, a half turn's length over the tape's width, to each insert with one."
        ),
    ] = None,
    pitch_ratio: Annotated[
        float | None,
        typer.Option(help="Give this pitch ratio, the pitch over the tube's bore, to each insert with one."),
    ] = None,
    clearance_ratio: Annotated[
        float | None,
        typer.Option(help="Give this clearance ratio, the gap to the wall over the bore, to each insert with one."),
    ] = None,
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    plot: PlotOption = None,
) -> None:
    """Rank the twisted tapes and wire coils for the coolant's side.

    It shows how much each insert raises the heat transfer and the friction over an empty tube's. With a spec, it also
    shows what each would do to that condenser. An insert has its typical proportions unless you give others.
    """
    from condsize.report.figures import studies as figures
    from condsize.report.text import studies

    check_outputs([spec], plot=plot)
    result = condsize.inserts(
        read_spec_with_settings(spec, settings) if spec or settings else None,
        reynolds=reynolds,
        prandtl=prandtl,
        twist_ratio=twist_ratio,
        pitch_ratio=pitch_ratio,
        clearance_ratio=clearance_ratio,
    )
    show_result(result, studies.insert_ranking, system=units, as_json=as_json, plot=plot, figure=figures.insert_curves)
