"""Commands on one condenser or one tube."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import condsize
from condsize.cli.options import (
    All,
    Exact,
    Json,
    Plot,
    Report,
    Seed,
    Set,
    SpecFile,
    Strict,
    System,
    UnitSystem,
    check_outputs,
    spec_from,
)
from condsize.cli.output import finish, wrote
from condsize.cli.waiting import waiting

if TYPE_CHECKING:
    from condsize.report.blocks import Data


def _check(spec: str, plot: Path | None, report: Path | None) -> None:
    check_outputs([spec], plot=plot, report=report)
    if report:
        from condsize.report.save import check_sheet_path

        check_sheet_path(report, "--report")


def _write_datasheet(result: Data, path: Path | None, system: str) -> None:
    if path:
        from condsize.report.save import save

        wrote(path, save(result, path, system))


def _show(
    result: condsize.Result, units: str, as_json: bool, strict: bool, plot: Path | None, report: Path | None
) -> None:
    from condsize.report.text import condenser

    _write_datasheet(result, report, units)
    if plot:
        from condsize.report.save import save

        wrote(plot, save(result, plot, units))
    finish(result, condenser.report, units, as_json, strict)


def design(
    spec: SpecFile,
    settings: Set = None,
    as_json: Json = False,
    units: UnitSystem = System.si,
    plot: Plot = None,
    report: Report = None,
    strict: Strict = False,
    exact: Exact = False,
    uncertainty: Annotated[bool, typer.Option("--uncertainty", help="Add the size at 50 and 90 % confidence.")] = False,
    seed: Seed = 0,
) -> None:
    """Find the tube length, the tube count, or both."""
    _check(spec, plot, report)
    with waiting():
        result = condsize.design(spec_from(spec, settings), exact=exact, uncertainty=uncertainty, seed=seed)
    _show(result, units, as_json, strict, plot, report)


def rate(
    spec: SpecFile,
    settings: Set = None,
    as_json: Json = False,
    units: UnitSystem = System.si,
    plot: Plot = None,
    report: Report = None,
    strict: Strict = False,
    exact: Exact = False,
    uncertainty: Annotated[
        bool, typer.Option("--uncertainty", help="Add the chance of meeting the duty, and the spread of the answer.")
    ] = False,
    seed: Seed = 0,
) -> None:
    """Find a given unit's duty, temperature, coolant flow, overdesign or fouling."""
    _check(spec, plot, report)
    with waiting():
        result = condsize.rate(spec_from(spec, settings), exact=exact, uncertainty=uncertainty, seed=seed)
    _show(result, units, as_json, strict, plot, report)


def compare(
    spec: SpecFile,
    delta_t: Annotated[str, typer.Option("--delta-t", help="Saturation minus wall temperature.")] = "5 K",
    settings: Set = None,
    as_json: Json = False,
    units: UnitSystem = System.si,
    plot: Plot = None,
    strict: Strict = False,
    exact: Exact = False,
) -> None:
    """Show one tube by every model."""
    from condsize.report.figures import studies as figures
    from condsize.report.text import studies

    check_outputs([spec], plot=plot)
    with waiting():
        result = condsize.compare(spec_from(spec, settings), delta_t, exact=exact)
    warned = any(model["warnings"] for model in result["models"].values())
    finish(result, studies.comparison, units, as_json, strict, plot, figures.comparison, warned)


def optimize(
    spec: SpecFile,
    settings: Set = None,
    as_json: Json = False,
    units: UnitSystem = System.si,
    plot: Plot = None,
    report: Report = None,
    strict: Strict = False,
    exact: Annotated[bool, typer.Option("--exact", help="Solve the best point's film equation in full.")] = False,
    everything: All = False,
) -> None:
    """Find the best fin density, or what [optimize] asks."""
    from condsize.report.figures import studies as figures
    from condsize.report.text import studies

    _check(spec, plot, report)
    with waiting():
        result = condsize.optimize(spec_from(spec, settings), exact=exact)
    _write_datasheet(result["best"], report, units)
    finish(result, partial(studies.optimum, everything=everything), units, as_json, strict, plot, figures.optimum)


def inserts(
    spec: Annotated[str | None, typer.Argument(metavar="[SPEC]", help="A spec whose coolant flow to use.")] = None,
    reynolds: Annotated[float | None, typer.Option("--reynolds", "--re", help="Without a spec; default 10000.")] = None,
    prandtl: Annotated[float | None, typer.Option("--prandtl", "--pr", help="Without a spec; default 5.")] = None,
    twist_ratio: Annotated[float | None, typer.Option(help="For every insert that has one.")] = None,
    pitch_ratio: Annotated[float | None, typer.Option(help="For every insert that has one.")] = None,
    clearance_ratio: Annotated[float | None, typer.Option(help="For every insert that has one.")] = None,
    settings: Set = None,
    as_json: Json = False,
    units: UnitSystem = System.si,
    plot: Plot = None,
) -> None:
    """Rank the coolant-side inserts."""
    from condsize.report.figures import studies as figures
    from condsize.report.text import studies

    check_outputs([spec], plot=plot)
    source = spec_from(spec, settings) if spec or settings else None
    result = condsize.inserts(
        source,
        reynolds=reynolds,
        prandtl=prandtl,
        twist_ratio=twist_ratio,
        pitch_ratio=pitch_ratio,
        clearance_ratio=clearance_ratio,
    )
    finish(result, studies.insert_ranking, units, as_json, plot=plot, figure=figures.insert_curves)
