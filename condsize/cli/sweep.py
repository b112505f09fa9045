"""The sweep command, which designs or rates every point of a grid or every row of a table."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import condsize
from condsize.cli.options import (
    TABLE_FORMATS,
    ExactOption,
    JsonOption,
    PlotOption,
    SetOption,
    SpecArgument,
    UnitsOption,
    UnitSystem,
    check_outputs,
    read_spec_with_settings,
)
from condsize.cli.output import exit_for_warnings, print_blocks, show_result
from condsize.errors import InputError
from condsize.names import quote

if TYPE_CHECKING:
    from condsize.report.blocks import Block
    from condsize.report.figures.canvas import Drawing
    from condsize.spec.quantities import Units
    from condsize.studies.sweep.plan import SweepPlan
    from condsize.studies.sweep.points import Tally

# Without --out, the rows are printed only up to these numbers of points.
MAX_ROWS_IN_TABLE = 500
MAX_ROWS_IN_JSON = 100_000


class SweepMode(StrEnum):
    """The commands that a sweep can run at each point."""

    design = "design"
    rate = "rate"


@dataclass(frozen=True)
class _Destination:
    """Where a sweep's rows go and in what form: the values of ``--out``, ``--out-units`` and ``--bom``."""

    path: Path | None
    in_us_units: bool
    has_byte_order_mark: bool

    @property
    def is_stdout(self) -> bool:
        return str(self.path) == "-"

    @property
    def file(self) -> Path | None:
        """Return the file to write, or None if the rows go to standard output or are only printed."""
        return None if self.is_stdout else self.path

    @property
    def is_csv(self) -> bool:
        return self.path is not None and (self.is_stdout or self.path.suffix.lower() == ".csv")


def sweep(
    spec: SpecArgument,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            metavar="FILE",
            help="Write a row for each point to a .csv, .jsonl, .parquet or .xlsx file, or with - as CSV on standard "
            "output.",
        ),
    ] = None,
    cases: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            help=f"Solve each row of this table of cases or plant log, whose columns are keys. {TABLE_FORMATS}",
        ),
    ] = None,
    mode: Annotated[
        SweepMode | None,
        typer.Option(
            case_sensitive=False,
            help="Design or rate each point. By default they are rated if the number of tubes and their length are "
            "both given.",
        ),
    ] = None,
    settings: SetOption = None,
    as_json: JsonOption = False,
    units: UnitsOption = UnitSystem.si,
    out_units: Annotated[
        UnitSystem,
        typer.Option(
            case_sensitive=False, help="Write the rows of --out in SI or US units. A column's name gives its unit."
        ),
    ] = UnitSystem.si,
    bom: Annotated[
        bool, typer.Option("--bom", help="Start the CSV with a byte-order mark, so that Excel reads it as UTF-8.")
    ] = False,
    plot: PlotOption = None,
    y: Annotated[
        str | None,
        typer.Option("--y", metavar="COLUMN", help="Plot this column, such as U_W_m2K, and add it to the table."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Use this many processes. The default is one for each core.")
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Run on the dask.distributed cluster whose scheduler is at this address."),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with code 4 if any point has a warning or cannot be solved.")
    ] = False,
    exact: ExactOption = False,
) -> None:
    """Design or rate many points: a grid of values, or a table of cases.

    The spec's [sweep] table gives the values of each key to vary, and --cases gives a table. A small sweep is
    printed, and a large one needs --out. If a sweep to a file is interrupted, run the same command again to resume
    it.
    """
    from condsize.report.figures.plant import has_trend, trend_figure
    from condsize.report.figures.sweep import check_column, sweep_figure
    from condsize.report.sweep import summary as report
    from condsize.spec.quantities import Units
    from condsize.spec.tables.case_columns import read_cases
    from condsize.studies.sweep.plan import make_plan
    from condsize.studies.sweep.workers import available_cores

    destination = _Destination(out, in_us_units=out_units is UnitSystem.us, has_byte_order_mark=bom)
    _check_destination(destination, as_json, plot)
    check_outputs([spec, cases], out=destination.file, plot=plot)
    check_column(y)
    given_spec = read_spec_with_settings(spec, settings)
    plan = make_plan(given_spec, read_cases(cases, given_spec) if cases else None, mode and mode.value, exact)
    _check_settings(plan, settings)

    workers = workers or available_cores()
    columns: dict[str, Any] = {}
    resumed = 0
    if out:
        tally, resumed = _solve_and_write(plan, destination, workers, scheduler)
    elif plan.point_count <= (MAX_ROWS_IN_JSON if as_json else MAX_ROWS_IN_TABLE):
        tally, columns = _solve_and_keep(plan, workers, scheduler)
    elif plot:  # the figure solves its own points, so only the tally is needed
        tally = _solve_in_chunks(plan, plan.solve_chunk, lambda _: None, workers, scheduler)
    else:
        raise InputError(f"{plan.point_count:,} points are too many to print. Add --out FILE, such as --out sweep.csv.")

    notes = _notes(
        plan, destination, has_cases=bool(cases), report_is_in_us_units=units is UnitSystem.us and not as_json
    )
    result = _result(plan, tally, destination, resumed=resumed, notes=notes, columns=columns if as_json else {})
    has_failed_points = bool(result["messages"])
    if destination.is_stdout:
        print_blocks(report.summary(result, Units(units)), to_stderr=True)
        if strict and (has_failed_points or result["warnings"]):
            exit_for_warnings()
        return

    def text_report(result: condsize.Result, shown_in: Units) -> list[Block]:
        width = shutil.get_terminal_size().columns
        tables = report.rows_tables(plan, columns, tally, shown_in, y, width) if columns else []
        return [*tables, *report.summary(result, shown_in)]

    def figure(_: condsize.Result, shown_in: Units) -> Drawing:
        draw = trend_figure if has_trend(plan) else sweep_figure
        return draw(plan, y, shown_in)

    show_result(
        result,
        text_report,
        system=units,
        as_json=as_json,
        strict=strict,
        plot=plot,
        figure=figure,
        has_other_warnings=has_failed_points,
    )


def _check_destination(destination: _Destination, as_json: bool, plot: Path | None) -> None:
    """Refuse options that conflict with ``--out``, or that mean nothing without it."""
    if destination.is_stdout and (as_json or plot):
        raise InputError(
            "--out - fills standard output with CSV, and goes with neither --json nor --plot. Write to a file."
        )
    if destination.path is None and (destination.in_us_units or destination.has_byte_order_mark):
        option = "--out-units" if destination.in_us_units else "--bom"
        raise InputError(f"{option} applies to a file. Add --out FILE, or leave it out.")


def _check_settings(plan: SweepPlan, settings: list[str] | None) -> None:
    """Refuse a ``--set`` whose value the sweep would replace at every point, since it was meant to have an effect."""
    from condsize.spec.alternatives import keys_replaced_by

    for key in read_spec_with_settings(None, settings)._values:
        for varied in (axis.key for axis in plan.axes):
            if key == varied or key in keys_replaced_by({varied: None}, plan.spec._values):
                raise InputError(
                    f"--set {key} has no effect, since [sweep] varies {varied}. To hold it, add --set sweep.{varied}="
                )


def _solve_in_chunks(
    plan: SweepPlan,
    solve: Callable[[int], tuple[Any, Tally]],
    receive: Callable[[Any], object],
    workers: int,
    scheduler: str | None,
) -> Tally:
    """Solve every chunk under a progress bar, hand each one's rows to ``receive``, and return the whole tally."""
    from condsize.report.progress import progress_of
    from condsize.studies.sweep.points import Tally
    from condsize.studies.sweep.workers import run_chunks

    tally = Tally()
    with (
        progress_of(plan.point_count, sys.stderr.isatty()) as progress,
        closing(run_chunks(solve, range(plan.chunk_count), workers, scheduler)) as chunks,
    ):
        for rows, chunk_tally in chunks:
            receive(rows)
            tally.add(chunk_tally)
            progress(tally.statuses.total())
    return tally


def _solve_and_keep(plan: SweepPlan, workers: int, scheduler: str | None) -> tuple[Tally, dict[str, Any]]:
    """Solve the sweep in memory, and return its tally and its columns in SI."""
    import numpy as np

    chunks: list[dict[str, Any]] = []
    tally = _solve_in_chunks(plan, plan.solve_chunk, chunks.append, workers, scheduler)
    columns = {name: np.concatenate([chunk[name] for chunk in chunks]) for name in chunks[0]} if chunks else {}
    return tally, columns


def _solve_and_write(
    plan: SweepPlan, destination: _Destination, workers: int, scheduler: str | None
) -> tuple[Tally, int]:
    """Solve the sweep into ``--out``, and return its tally and how many points were kept from an interrupted run."""
    from condsize.report.progress import progress_of
    from condsize.report.sweep.file import Encoder, write_sweep
    from condsize.report.sweep.rows import format_for

    path, in_us_units, bom = destination.path, destination.in_us_units, destination.has_byte_order_mark
    assert path is not None
    if destination.is_stdout:
        encoder = Encoder(plan, format_for(path, plan.point_count, bom), in_us_units)
        tally = _solve_in_chunks(plan, encoder, sys.stdout.buffer.write, workers, scheduler)
        sys.stdout.flush()
        return tally, 0
    with progress_of(plan.point_count, sys.stderr.isatty()) as progress:
        return write_sweep(plan, path, workers, scheduler, progress, in_us_units, bom)


def _notes(plan: SweepPlan, destination: _Destination, has_cases: bool, report_is_in_us_units: bool) -> list[str]:
    """Return the sweep's assumptions, with notes on unused tables and on what may surprise a reader of its file."""
    from condsize.spec.unused_tables import unused_table_notes

    other_tables_in_use = ["log"] if has_cases else []
    notes = [*plan.notes, *unused_table_notes(plan.spec, "sweep", *other_tables_in_use)]
    if destination.is_csv and not destination.has_byte_order_mark and (text := _first_non_ascii_text(plan)):
        notes.append(
            f"The CSV is plain UTF-8, in which Excel will garble {quote(text)}. For Excel add --bom, or write .xlsx."
        )
    if destination.path and report_is_in_us_units and not destination.in_us_units:
        notes.append("The rows are in SI, as their headings say. For US columns add --out-units us.")
    return notes


def _first_non_ascii_text(plan: SweepPlan) -> str | None:
    """Return the first label or value in the sweep's rows that is not plain ASCII, if there is one."""
    texts = (text for _, column in plan.text_columns() for text in column.tolist())
    return next((text for text in texts if not str(text).isascii()), None)


def _result(
    plan: SweepPlan, tally: Tally, destination: _Destination, *, resumed: int, notes: list[str], columns: dict[str, Any]
) -> condsize.Result:
    """Return the summary of a solved sweep, which is what ``--json`` prints. It holds the columns if there are any."""
    summary: dict[str, Any] = {
        "command": "sweep",
        "mode": plan.command,
        "points": plan.point_count,
        "file": str(destination.file) if destination.file else None,
        "resumed": resumed,
        "assumptions": notes,
        "statuses": tally.statuses,
        "messages": {status: tally.messages[status] for status in tally.statuses if status != "ok"},
        "warnings": [
            {"code": code, "message": tally.messages[code], "points": count} for code, count in tally.warnings.items()
        ],
    }
    if columns:
        summary["columns"] = columns
    return condsize.Result(summary)
