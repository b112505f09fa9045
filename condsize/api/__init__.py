"""The public functions.

A `spec` is the path of a TOML file, a dict of the same shape, or a `Spec`. In a dict, and in `overrides`
(by dotted key), a float means SI and a text carries its unit; None removes a key.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing, suppress
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from condsize.api.result import Result as Result
from condsize.api.types.condenser import CondenserResult as CondenserResult
from condsize.api.types.evidence import ReduceResult, ValidateResult, WilsonResult
from condsize.api.types.plant import CalibrateResult
from condsize.api.types.selection import SelectResult
from condsize.api.types.studies import CompareResult, InsertsResult, OptimizeResult
from condsize.case.assemble import default_command, read_case
from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.files import read_bytes, reading_from_memory
from condsize.results.record import Deferred
from condsize.results.single import solve_single
from condsize.spec.keys import KEYS
from condsize.spec.spec import Spec as Spec
from condsize.spec.spec import SpecSource, read_spec
from condsize.spec.unused_tables import unused_table_notes

Overrides = Mapping[str, Any] | None
FilePath = str | os.PathLike[str]
Table = FilePath | Mapping[str, Any] | Sequence[Mapping[str, Any]]


def load_spec(source: SpecSource, overrides: Overrides = None) -> Spec:
    """Read and check a spec. Whether it holds all that a command needs is left to that command."""
    spec = read_spec(source, overrides)
    reader = Reader(spec, complete=False)
    reader.raises_common_faults = not any(spec._studies.get(table) for table in ("sweep", "optimize.vary"))
    read_case(reader, default_command(reader), 1)
    return spec


def _solve(spec: Spec, command: str, exact: bool, uncertainty: bool, seed: int) -> CondenserResult:
    """The parts that are worked out later see the spec's files as they are now, though a script may rewrite them."""
    files = {}
    for key, path in spec._values.items():
        if isinstance(path, str) and KEYS[key].kind == "file" and path != "-":
            from condsize.spec.tables.cells import MAX_MEGABYTES

            with suppress(InputError):  # the reader reports it, with its key
                files[path] = read_bytes(path, MAX_MEGABYTES)
    with reading_from_memory(files):
        found = CondenserResult(solve_single(spec, command, exact))
        if ignored := unused_table_notes(spec, command, *["uncertainty"] * uncertainty):
            found = found._with(assumptions=Deferred(partial(_and_assumptions, found, ignored)))
    if not uncertainty:
        return found
    from condsize.studies.uncertainty import size_with_confidence, spread_of_rating

    study = size_with_confidence if command == "design" else spread_of_rating
    return found._with(uncertainty=study(spec, found["condensation_model"], seed))


def _and_assumptions(result: Result, more: list[str]) -> list[str]:
    return [*result["assumptions"], *more]


def design(
    spec: SpecSource,
    overrides: Overrides = None,
    *,
    exact: bool = False,
    uncertainty: bool = False,
    seed: int = 0,
) -> CondenserResult:
    """Find the tube length, the tube count, or both.

    `exact` solves Honda and Nozu's film equation in full, in place of its fit. `uncertainty` adds the size
    at 50 and 90 % confidence, sampled with `seed`.
    """
    return _solve(read_spec(spec, overrides), "design", exact, uncertainty, seed)


def rate(
    spec: SpecSource,
    overrides: Overrides = None,
    *,
    exact: bool = False,
    uncertainty: bool = False,
    seed: int = 0,
) -> CondenserResult:
    """For given tubes, find the duty, temperature, coolant flow or overdesign: whichever the spec leaves open.

    `uncertainty` adds the chance that the unit meets its duty and the spread of what is found, sampled with `seed`.
    """
    return _solve(read_spec(spec, overrides), "rate", exact, uncertainty, seed)


def compare(
    spec: SpecSource, delta_t: float | str = 5.0, overrides: Overrides = None, *, exact: bool = False
) -> CompareResult:
    """One tube by every model, with its wall `delta_t` below saturation. Needs only [fluid] and [tube]."""
    from condsize.studies.compare import compare_models

    return CompareResult(compare_models(read_spec(spec, overrides), delta_t, exact))


def sweep(
    spec: SpecSource,
    vary: Mapping[str, Any] | None = None,
    *,
    cases: Table | None = None,
    mode: Literal["design", "rate"] | None = None,
    exact: bool = False,
    workers: int = 1,
    scheduler: str | None = None,
    progress: bool = False,
    units: Literal["si", "us"] = "si",
) -> dict[str, NDArray[Any]]:
    """Solve a grid of points, and return columns that `pandas.DataFrame` takes as they are.

    `vary` replaces the spec's [sweep]: for each key an array, a list or a range. `cases` is a file, columns of
    one length or a list of dicts, whose rows are points. A point with no solution has NaN and a `status` other
    than "ok".

    `progress` shows on standard error how far it has got. With `units="us"` the columns are in US units and are
    named for them, as `tube_length_ft` and `duty.heat [MBH]` are; numbers that you pass in are still SI.
    """
    from condsize.report.progress import progress_of
    from condsize.report.sweep.us_columns import in_us_units
    from condsize.spec.tables.case_columns import read_cases
    from condsize.studies.sweep.plan import make_plan
    from condsize.studies.sweep.workers import run_chunks

    if (system := str(units).lower()) not in ("si", "us"):
        raise InputError('The units of a sweep are "si" or "us". Choose one, or leave them out.')
    read = read_spec(spec)
    if vary is not None:
        read = read_spec(read_spec(read, {"sweep": None}), {"sweep": vary})
    plan = make_plan(read, None if cases is None else read_cases(cases, read), mode, exact)
    for note in plan.notes:
        warnings.warn(note, stacklevel=2)
    parts = []
    with (
        progress_of(plan.point_count, progress) as show,
        closing(run_chunks(plan.solve_chunk, range(plan.chunk_count), workers, scheduler)) as chunks,
    ):
        for columns, _ in chunks:
            parts.append(in_us_units(columns) if system == "us" else columns)
            show(min(len(parts) * plan.chunk_size, plan.point_count))
    return {name: np.concatenate([part.pop(name) for part in parts]) for name in list(parts[0])}


def optimize(spec: SpecSource, overrides: Overrides = None, *, exact: bool = False) -> OptimizeResult:
    """Find the best fin density, or whatever the spec's [optimize] table asks for."""
    from condsize.studies.optimize.optimum import optimise

    read = read_spec(spec, overrides)
    found = optimise(read, exact)
    return OptimizeResult(found | {"assumptions": [*found["assumptions"], *unused_table_notes(read, "optimize")]})


def select(spec: SpecSource, overrides: Overrides = None, *, cases: Table | None = None) -> SelectResult:
    """Choose the best standard units for a duty; or, for given tubes in their shell, the best tubes to replace them.

    Each of `units` is a rating, with the `overrides` by which `rate` gives it. With `cases`, a table as `sweep`
    takes, a unit must meet every row, and its rating is that of the first. If none fits, the `NoSolutionError` has the
    `near_misses`.
    """
    from condsize.spec.tables.case_columns import read_cases
    from condsize.studies.select import select_units

    return SelectResult(select_units(read_spec(spec, overrides), None if cases is None else read_cases(cases)))


def calibrate(
    spec: SpecSource, readings: Table, fit: str | Sequence[str] | None = None, overrides: Overrides = None
) -> CalibrateResult:
    """Fit keys of a unit's spec to a plant's log, so that it predicts the condensing temperature.

    `readings` is a table as `sweep` takes. With no keys to `fit`, the cleanliness is fitted, and trapped gas too if the
    readings show some. The result's `overrides` give the calibrated unit to `rate` and `sweep`.
    """
    from condsize.spec.tables.case_columns import read_cases
    from condsize.studies.plant.calibrate import calibrate_to_log

    read = read_spec(spec, overrides)
    keys = None if fit is None else list(fit) if isinstance(fit, Iterable) and not isinstance(fit, str) else [fit]
    return CalibrateResult(calibrate_to_log(read, read_cases(readings, read, log=True), keys))


def inserts(
    spec: SpecSource | None = None,
    *,
    reynolds: float | None = None,
    prandtl: float | None = None,
    twist_ratio: float | None = None,
    pitch_ratio: float | None = None,
    clearance_ratio: float | None = None,
) -> InsertsResult:
    """Rank the coolant-side inserts, for a spec or at a Reynolds and Prandtl number (default 10 000 and 5)."""
    from condsize.studies.inserts import rank_inserts

    proportions = {"twist_ratio": twist_ratio, "pitch_ratio": pitch_ratio, "clearance_ratio": clearance_ratio}
    return InsertsResult(rank_inserts(None if spec is None else read_spec(spec), reynolds, prandtl, proportions))


def validate(
    measurements: FilePath | None = None, spec: SpecSource | None = None, *, exact: bool = False
) -> ValidateResult:
    """Judge every model against the data that ship with condsize, or against a file of your own."""
    from condsize.studies.validation.models import validate_models

    return ValidateResult(validate_models(measurements, None if spec is None else read_spec(spec), exact))


def reduce(rig: SpecSource, runs: FilePath) -> ReduceResult:
    """Turn measured runs into duty, flux, h and a fit, each with its uncertainty."""
    from condsize.studies.rig.reduce import reduce_runs

    return ReduceResult(reduce_runs(read_spec(rig), runs))


def wilson(rig: SpecSource, runs: FilePath, *, method: Literal["modified", "classic"] = "modified") -> WilsonResult:
    """Find the coolant's and the condensing constant from runs at several coolant flows."""
    from condsize.studies.rig.wilson import wilson_plot

    return WilsonResult(wilson_plot(read_spec(rig), runs, method))
