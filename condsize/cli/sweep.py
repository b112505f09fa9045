"""The sweep command."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Callable
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import condsize
from condsize.cli.options import (
    Exact,
    Json,
    Plot,
    Set,
    SpecFile,
    Strict,
    System,
    UnitSystem,
    check_outputs,
    spec_from,
)
from condsize.cli.output import fail_strict, finish, print_blocks
from condsize.errors import InputError
from condsize.names import quote

if TYPE_CHECKING:
    from condsize.studies.sweep.plan import SweepPlan, Tally

MOST_ROWS_SHOWN, MOST_ROWS_IN_JSON = 500, 100_000


class Mode(StrEnum):
    design = "design"
    rate = "rate"


def _stream(
    plan: SweepPlan,
    task: Callable[[int], tuple[Any, Tally]],
    take: Callable[[Any], object],
    workers: int,
    scheduler: str | None,
) -> Tally:
    from condsize.report.progress import progress_of
    from condsize.studies.sweep.plan import Tally
    from condsize.studies.sweep.workers import run_chunks

    tally = Tally()
    with (
        progress_of(plan.point_count, sys.stderr.isatty()) as progress,
        closing(run_chunks(task, range(plan.chunk_count), workers, scheduler)) as chunks,
    ):
        for data, part in chunks:
            take(data)
            tally.add(part)
            progress(tally.statuses.total())
    return tally


def _check_settings(plan: SweepPlan, settings: list[str] | None) -> None:
    """A value that the sweep replaces at every point was surely meant to do something."""
    from condsize.spec.spec import keys_replaced_by

    for key in spec_from(None, settings)._values:
        for other in (axis.key for axis in plan.axes):
            if key == other or key in keys_replaced_by({other: None}, plan.spec._values):
                raise InputError(
                    f"--set {key} has no effect, since [sweep] varies {other}. To hold it, add --set sweep.{other}="
                )


def _excel_note(plan: SweepPlan) -> list[str]:
    texts = (text for _, column in plan.text_columns() for text in column.tolist() if not str(text).isascii())
    if (text := next(texts, None)) is None:
        return []
    return [f"The CSV is plain UTF-8, in which Excel will garble {quote(text)}. For Excel add --bom, or write .xlsx."]


def sweep(
    spec: SpecFile,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="FILE", help=".csv, .jsonl, .parquet or .xlsx; - for CSV on standard output."),
    ] = None,
    cases: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="A table with a column for each key and a row for each case."),
    ] = None,
    mode: Annotated[
        Mode | None,
        typer.Option(case_sensitive=False, help="Default: rate if both tubes and length are given."),
    ] = None,
    settings: Set = None,
    as_json: Json = False,
    units: UnitSystem = System.si,
    out_units: Annotated[
        System, typer.Option(case_sensitive=False, help="Units of --out. US columns have the unit in their names.")
    ] = System.si,
    bom: Annotated[bool, typer.Option("--bom", help="Mark the CSV as UTF-8, for Excel.")] = False,
    plot: Plot = None,
    y: Annotated[str | None, typer.Option("--y", metavar="COLUMN", help="The column to plot and show.")] = None,
    workers: Annotated[int | None, typer.Option(min=1, help="Processes. Default: one for each core.")] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this dask.distributed scheduler.")
    ] = None,
    strict: Strict = False,
    exact: Exact = False,
) -> None:
    """Solve a grid or a table of cases.

    An interrupted sweep resumes when the same command is run again.
    """
    import numpy as np

    from condsize.report.figures.plant import has_trend, trend_figure
    from condsize.report.figures.sweep import check_column, sweep_figure
    from condsize.report.progress import progress_of
    from condsize.report.sweep import summary as report
    from condsize.report.sweep.file import Encoder, write_sweep
    from condsize.report.sweep.rows import format_for
    from condsize.spec.quantities import Units
    from condsize.spec.tables.case_columns import read_cases
    from condsize.spec.unused_tables import unused_table_notes
    from condsize.studies.sweep.plan import make_plan
    from condsize.studies.sweep.workers import available_cores

    to_stdout = str(out) == "-"
    if to_stdout and (as_json or plot):
        raise InputError(
            "--out - fills standard output with CSV, and goes with neither --json nor --plot. Write to a file."
        )
    us = out_units is System.us
    if out is None and (us or bom):
        raise InputError(f"{'--out-units' if us else '--bom'} applies to a file. Add --out FILE, or leave it out.")
    check_outputs([spec, cases], out=None if to_stdout else out, plot=plot)
    check_column(y)
    read = spec_from(spec, settings)
    plan = make_plan(read, read_cases(cases, read) if cases else None, mode and mode.value, exact)
    _check_settings(plan, settings)
    workers, resumed, parts = workers or available_cores(), 0, list[dict[str, Any]]()
    keep = out is None and plan.point_count <= (MOST_ROWS_IN_JSON if as_json else MOST_ROWS_SHOWN)
    if out and to_stdout:
        encoder = Encoder(plan, format_for(out, plan.point_count, bom), us)
        tally = _stream(plan, encoder, sys.stdout.buffer.write, workers, scheduler)
        sys.stdout.flush()
    elif out:
        with progress_of(plan.point_count, sys.stderr.isatty()) as progress:
            tally, resumed = write_sweep(plan, out, workers, scheduler, progress, us, bom)
    elif keep or plot:
        tally = _stream(plan, plan.solve_chunk, parts.append if keep else len, workers, scheduler)
    else:
        raise InputError(f"{plan.point_count:,} points are too many to print. Add --out FILE, such as --out sweep.csv.")

    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]} if parts else {}
    notes = [*plan.notes, *unused_table_notes(plan.spec, "sweep", *["log"] * bool(cases))]
    if out and not bom and (to_stdout or out.suffix.lower() == ".csv"):
        notes += _excel_note(plan)
    if out and units is System.us and not us and not as_json:
        notes.append("The rows are in SI, as their headings say. For US columns add --out-units us.")
    result = condsize.Result(
        {
            "command": "sweep",
            "mode": plan.command,
            "points": plan.point_count,
            "file": None if to_stdout or not out else str(out),
            "resumed": resumed,
            "assumptions": notes,
        }
        | {
            "statuses": tally.statuses,
            "messages": {status: tally.messages[status] for status in tally.statuses if status != "ok"},
        }
        | {
            "warnings": [
                {"code": code, "message": tally.messages[code], "points": count}
                for code, count in tally.warnings.items()
            ]
        }
        | ({"columns": columns} if columns and as_json else {})
    )
    failed = bool(result["messages"])
    if to_stdout:
        print_blocks(report.summary(result, Units(units)), to_stderr=True)
        if strict and (failed or result["warnings"]):
            fail_strict()
        return
    finish(
        result,
        lambda result, u: [
            *(report.rows_tables(plan, columns, tally, u, y, shutil.get_terminal_size().columns) if columns else []),
            *report.summary(result, u),
        ],
        units,
        as_json,
        strict,
        plot,
        lambda _, u: (trend_figure if has_trend(plan) else sweep_figure)(plan, y, u),
        warned=failed,
    )
