"""Select an air cooler.

An *arrangement* is a number of rows, a number of passes and a stock length. Each is designed for the fewest tubes that
do the duty in every case. All are then rated, and those that meet the spec's limits are ranked.
"""

from __future__ import annotations

from itertools import product
from typing import Any, NamedTuple

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.assemble import read_case
from condsize.case.kinds.air_cooled import FACE_VELOCITY_KEY, default_face_velocity
from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.notices import Notice
from condsize.results.batch import OK
from condsize.results.run import reader_with_changes
from condsize.spec.keys.coolant import COOLANT_FLOW_KEYS, COOLANT_OUTLET_KEYS
from condsize.spec.spec import Spec, with_values
from condsize.studies.select import listing
from condsize.studies.select.candidates import Candidate, Candidates
from condsize.studies.select.cases import SpecsByCase, read_problems
from condsize.studies.select.checks import requested_checks
from condsize.studies.select.family import Family
from condsize.studies.select.problem import (
    Overrides,
    SelectionProblem,
    TubeOption,
    pressure_floats,
    read_goal,
    read_list,
)
from condsize.studies.select.ranking import NEAR_MISSES_LISTED, find_near_misses
from condsize.studies.sweep.points import select_rows, solve_points

MAX_ARRANGEMENTS = 5000
MIN_WIDTH_OVER_LENGTH = 0.2  # a narrower face would need too many fans, and so ranks last (our rule) [-]

# The rows, and the finned lengths [m], that are tried by default. The longer are API 661's usual ones (recalled).
_HIGH_FIN_ROWS = (3, 4, 5, 6, 8)
_HIGH_FIN_LENGTHS = (3.0, 4.5, 6.0, 7.5, 9.0, 12.0)
_PLATE_FIN_ROWS = (1, 2, 3, 4, 6)
_PLATE_FIN_LENGTHS = (0.5, 0.75, 1.0, 1.5, 2.0, 3.0)
_PLATE_FIN_PASSES_PER_ROW = (1, 2, 4, 6, 8, 12, 16)

_SHELL_AND_TUBE_LISTS = [
    "select.tubes",
    "select.shell_types",
    "select.shell_diameters",
    "select.in_series",
    "select.in_parallel",
    "select.baffle_types",
]
_PRESSURE_DROP_LIMITS = ("coolant.max_pressure_drop", "fluid.max_pressure_drop")
_AIR_FLOW_KEYS = (FACE_VELOCITY_KEY, *COOLANT_FLOW_KEYS, *COOLANT_OUTLET_KEYS, "coolant.molar_flow")
_FREE_TUBE_COUNT: Overrides = {"bundle.tubes": None, "bundle.circuits": None, "bundle.max_length": None}
_ADVICE = "Relax a limit, or widen [select]."


class _Designs(NamedTuple):
    """Every arrangement as designed for one case: its tube count (NaN if it has none), and why any failed."""

    case_name: str
    tube_counts: Array
    messages: list[str]


def select_air_cooler(specs: SpecsByCase) -> dict[str, Any]:
    """Return the result of ``select`` for an air cooler that must meet all these cases.

    Raises
    ------
    InputError
        If the input is wrong, or lists too many arrangements.
    NoUnitFits
        If no arrangement meets the duty and the limits.
    """
    problems = read_problems(specs, _read_problem)
    design_case = problems[0]
    assumptions = design_case.reader.assumptions
    arrangements = _arrangements(design_case.reader)
    if FACE_VELOCITY_KEY in arrangements:
        assumptions.append(
            f"Each unit has the usual face velocity for its rows, since {FACE_VELOCITY_KEY} is not given."
        )

    batch = Candidates.for_cases(problems, _size_arrangements(problems, arrangements), requested_checks)
    batch.rate(np.arange(len(batch.family)), even_if_failing=True)
    best = _rank(batch)
    misses = find_near_misses([batch], best[:1], NEAR_MISSES_LISTED)
    findings = listing.search_counts([batch]) | {"near_misses": [listing.summarise_unit(unit) for unit in misses]}
    if not best:
        raise _nearest_miss_error(misses[0], findings)

    assumptions.append("A face narrower than a fifth of its length ranks last. The lengths are finned lengths.")
    units = listing.describe_units(best[: design_case.units_to_list])
    return listing.selection_result(design_case, units, **findings, retubing=None)


def _read_problem(spec: Spec, pressure_may_float: bool) -> SelectionProblem:
    """Read one case, and check its input with the first arrangement standing for them all."""
    reader = Reader(spec)
    reader.warnings.clear()  # each unit's own rating repeats the warnings about the spec
    reader.allow_only_one("select.minimize", "select.maximize")
    reader.refuse(_SHELL_AND_TUBE_LISTS, "has no place with air. Remove it.")
    reader.warn_unused(["bundle.tubes", "bundle.circuits"], "since each unit has its own")

    placeholders = _FREE_TUBE_COUNT | {key: float(values[0]) for key, values in _arrangements(reader).items()}
    command = "design"
    if pressure_may_float and pressure_floats(reader):
        # Such a case can only be rated, so it needs a tube count. Any that fills the rows and the passes will do.
        command = "check"
        fills_rows_and_passes = np.lcm(int(placeholders["bundle.rows"]), int(placeholders["bundle.passes"])).item()
        placeholders["bundle.tubes"] = 10 * fills_rows_and_passes
    probe = reader_with_changes(spec, placeholders)
    probe.problems += reader.problems
    tube = TubeOption(name=None, overrides={}, case=read_case(probe, command, 1), reader=probe)
    return SelectionProblem(spec=spec, reader=reader, tubes=[tube], goal=read_goal(reader, [tube]))


def _arrangements(reader: Reader) -> dict[str, Array]:
    """Return the rows, passes and length [m] of each arrangement, and its face velocity [m/s] if no flow is given."""
    has_plate_fins = reader.text("tube.type") == "plate-fin"

    def values_to_try(list_key: str, fixing_key: str, defaults: tuple[float, ...]) -> list[float]:
        if listed := read_list(reader, list_key):
            return listed
        return [single_value(reader.number(fixing_key))] if reader.has(fixing_key) else list(defaults)

    row_counts = values_to_try("select.rows", "bundle.rows", _PLATE_FIN_ROWS if has_plate_fins else _HIGH_FIN_ROWS)
    lengths = values_to_try(
        "select.lengths", "bundle.length", _PLATE_FIN_LENGTHS if has_plate_fins else _HIGH_FIN_LENGTHS
    )
    max_length = single_value(reader.number("bundle.max_length", np.inf))
    lengths = [length for length in lengths if length <= max_length]

    combinations = []
    for rows, length in product(row_counts, lengths):
        pass_counts = values_to_try("select.passes", "bundle.passes", _default_passes(rows, has_plate_fins))
        combinations += [(rows, passes, length) for passes in pass_counts]
        if len(combinations) > MAX_ARRANGEMENTS:
            raise InputError(f"[select] lists over {MAX_ARRANGEMENTS:,} rows, passes and lengths together. List fewer.")
    if not combinations:
        raise InputError("No length of select.lengths is within bundle.max_length. List a shorter one.")

    keys = ("bundle.rows", "bundle.passes", "bundle.length")
    arrangements = dict(zip(keys, np.array(combinations, float).T, strict=True))
    if not reader.has(*_AIR_FLOW_KEYS):
        arrangements[FACE_VELOCITY_KEY] = default_face_velocity(has_plate_fins, arrangements["bundle.rows"])
    return arrangements


def _default_passes(rows: float, has_plate_fins: bool) -> tuple[float, ...]:
    """Return the passes to try: multiples of the rows in a coil, and those that share the rows evenly in a bay."""
    if has_plate_fins:
        return tuple(rows * passes_per_row for passes_per_row in _PLATE_FIN_PASSES_PER_ROW)
    return tuple(passes for passes in range(1, int(rows) + 1) if rows % passes == 0)


def _size_arrangements(problems: list[SelectionProblem], arrangements: dict[str, Array]) -> Family:
    """Return the arrangements that can do every duty, each with the tube count of the case that needs the most."""
    designs = [_design_arrangements(problem, arrangements) for problem in problems if problem.case.is_design]
    tube_counts = np.max([design.tube_counts for design in designs], axis=0)
    count = len(tube_counts)
    if not np.isfinite(tube_counts).any():
        raise _no_design_error(designs, count)
    design_case = problems[0]
    family = Family(
        tube=design_case.tubes[0],
        shared={"bundle.circuits": None} if design_case.reader.has("bundle.circuits") else {},
        varying=arrangements | {"bundle.tubes": tube_counts},
        overall_length=np.full(count, np.nan),
        bundle_ids=np.arange(count),
    )
    return family.subset(np.isfinite(tube_counts))


def _design_arrangements(problem: SelectionProblem, arrangements: dict[str, Array]) -> _Designs:
    """Design every arrangement for one case.

    One that no tube count keeps within the limits on pressure drop is designed for the duty alone, so that it can be
    shown as a near miss.
    """
    spec = with_values(problem.spec, _FREE_TUBE_COUNT)
    count = len(arrangements["bundle.rows"])
    columns, tally = solve_points(spec, "design", arrangements, {}, count, with_warnings=False)
    tube_counts = columns["tube_count"]
    if len(failed := np.flatnonzero(columns["status"] != OK)):
        unlimited = with_values(spec, dict.fromkeys(_PRESSURE_DROP_LIMITS))
        retried = select_rows(arrangements, failed)
        columns, _ = solve_points(unlimited, "design", retried, {}, len(failed), with_warnings=False)
        tube_counts[failed] = columns["tube_count"]
    return _Designs(problem.name, tube_counts, list(tally.messages.values()))


def _rank(batch: Candidates) -> list[Candidate]:
    """Return the units that fit, by the measure and then by fan power, with those of a narrow face last."""
    trial, score, fits = batch.design_trial, batch.score, batch.fits
    if fits.any() and not np.isfinite(score[fits]).any():
        raise InputError(trial.problem.goal.no_value_message())
    is_narrow = trial.column("face_area_m2") < MIN_WIDTH_OVER_LENGTH * trial.column("tube_length_m") ** 2
    order = np.lexsort((trial.column("fan_power_W"), score, is_narrow))
    return [Candidate(batch, int(index)) for index in order if fits[index]]


def _no_design_error(designs: list[_Designs], count: int) -> listing.NoUnitFits:
    """Return the error for arrangements of which none can do every duty, with two reasons from the worst case."""
    worst = max(designs, key=lambda design: np.isnan(design.tube_counts).sum())
    prefix = f"in {worst.case_name}, " if worst.case_name else ""
    phrases = [Notice("", True, prefix + message) for message in worst.messages[:2]]
    opening = Notice("", True, "No air-cooled unit fits, of {count:d} tried:", {"count": count})
    details = listing.search_counts([]) | {"tried": count, "near_misses": []}
    return listing.no_unit_fits(opening, phrases, _ADVICE, details)


def _nearest_miss_error(nearest: Candidate, findings: dict[str, Any]) -> listing.NoUnitFits:
    """Return the error for units that all break a limit, which describes the nearest."""
    sizes = nearest.overrides
    rows = listing.plural(sizes["bundle.rows"], "row", "rows")
    passes = listing.plural(sizes["bundle.passes"], "pass", "passes")
    template = (
        f"No air-cooled unit fits, of {findings['tried']} tried. The nearest has {sizes['bundle.tubes']} tubes of "
        f"{{length:length}} in {rows} and {passes}, and misses by:"
    )
    opening = Notice("", True, template, {"length": sizes["bundle.length"]})
    return listing.no_unit_fits(opening, listing.reasons(nearest), _ADVICE, findings)
