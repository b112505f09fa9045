"""Select a new shell-and-tube unit: run the search, and give the best units or the reason that there are none."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from condsize.arrays import single_value
from condsize.correlations import hei
from condsize.equipment import equipment_of
from condsize.errors import CondsizeError, InputError, NoSolutionError
from condsize.notices import Notice
from condsize.results.batch import OK
from condsize.results.failures import fluid_faults, heat_balance_disagreements
from condsize.spec.quantities import SI
from condsize.streams.heat_balance import pinch_notices
from condsize.studies.select import listing
from condsize.studies.select.candidates import Candidate
from condsize.studies.select.cases import errors_named_for_case
from condsize.studies.select.checks import PROPORTIONS
from condsize.studies.select.problem import SelectionProblem
from condsize.studies.select.ranking import NEAR_MISSES_LISTED, find_near_misses
from condsize.studies.select.shell_and_tube.coolant_flows import allow_for_coolant_flows
from condsize.studies.select.shell_and_tube.grid import MAX_UNITS, TooManyUnits
from condsize.studies.select.shell_and_tube.search import SIZE_LIMIT_KEYS, Search

# The statuses that mean bad input, if no unit at all has a solution in the case.
_BAD_INPUT_STATUSES = ("bad-input", "givens-disagree", "coolant-range")

# The further disagreement that is allowed between redundant values of the spec [-], since the unit's pressure drop
# and subcooling are not known yet.
_BALANCE_TOLERANCE = 0.25

_STEAM_LANES_ADVICE = (
    "A power plant's condenser is built with steam lanes: size it with `condsize design`, and no shell.type."
)


def select_new_unit(problems: list[SelectionProblem]) -> dict[str, Any]:
    """Return the result of ``select`` for a new unit that must meet these cases, of which the first is the design case.

    If the usual proportions are all that rule out some unit, and nothing fits, the search is run again without them.

    Raises
    ------
    InputError
        If the input is wrong, or leads to too many units.
    NoSolutionError
        If no unit fits.
    """
    design_case = problems[0]
    for problem in problems:
        with errors_named_for_case(problem.name):
            _check_duty(problem)
    _refuse_power_plant(design_case)
    problems = allow_for_coolant_flows(problems)

    search, best, misses = _run_search(problems)
    if not best and _some_fail_only_on_proportions(search):
        relaxed = [replace(problem, waived_checks=problem.waived_checks | {PROPORTIONS}) for problem in problems]
        search, best, misses = _run_search(relaxed)
        message = "No unit of the usual proportions fits. Those listed are under 3 or over 15 bores long."
        design_case.reader.warnings.append(Notice(PROPORTIONS, True, message))
    if not best:
        raise _failure(search, misses)

    units = listing.describe_units(best)
    design_case.reader.assumptions += _assumptions(problems, units[0])
    return listing.selection_result(
        design_case,
        units,
        near_misses=[listing.summarise_unit(unit) for unit in misses],
        **listing.search_counts(search.batches),
        retubing=None,
    )


def _check_duty(problem: SelectionProblem) -> None:
    """Raise for a duty that no unit could do: a heat balance that does not close, or one that has a pinch."""
    case, balance = problem.case, problem.heat_balance
    if balance is None:
        return
    faults = fluid_faults(case, balance) + heat_balance_disagreements(case, balance, _BALANCE_TOLERANCE)
    for error_type, notices in ((InputError, faults), (NoSolutionError, pinch_notices(case, balance))):
        if messages := [notice.text(0, SI) for notice in notices if notice.applies_at()]:
            raise error_type(messages)


def _refuse_power_plant(problem: SelectionProblem) -> None:
    """Raise for a power plant's condenser unless the spec insists, since its search is long and ends in many shells."""
    assert problem.heat_balance
    if problem.requested_values("select.in_parallel") or problem.requested_values("select.shell_types"):
        return
    if single_value(equipment_of(problem.case).sizing.is_power_plant_condenser(problem.heat_balance)):
        raise listing.no_unit_fits(
            opening=Notice("", True, "No standard shell will do:"),
            phrases=[Notice("", True, "this duty needs more tubes than the largest holds")],
            advice=f"{_STEAM_LANES_ADVICE} To search among several shells all the same, list select.in_parallel.",
            details=listing.search_counts([]) | {"near_misses": []},
        )


def _run_search(problems: list[SelectionProblem]) -> tuple[Search, list[Candidate], list[Candidate]]:
    """Return a finished search, its best units and its near misses."""
    search = Search(problems)
    try:
        search.run()
    except TooManyUnits:
        message = f"[select] leads to more than {MAX_UNITS:,} units, which is the limit of one search"
        if search.units_tried and not search.best():
            message += f", and none of the first {search.units_tried:,} fits"
        raise InputError(
            f"{message}. List fewer of select.tubes, lengths, shell_diameters, passes, shell_types, in_series or "
            "in_parallel."
        ) from None
    best = search.best()
    if best and not np.isfinite(best[0].score):
        raise InputError(search.design_case.goal.no_value_message())
    return search, best, find_near_misses(search.batches, best, NEAR_MISSES_LISTED)


def _some_fail_only_on_proportions(search: Search) -> bool:
    """Rate the units that have failed only on their length over bore, and return whether one passes all else."""
    for batch in search.batches:
        batch.rate(np.flatnonzero(batch.fails_only("slenderness")), even_if_failing=True)
        has_default_proportions = any(check.code == PROPORTIONS for check in batch.design_trial.checks)
        if has_default_proportions and batch.fails_only("slenderness").any():
            return True
    return False


def _is_steam_under_vacuum(problem: SelectionProblem) -> bool:
    """Return whether the unit is a steam surface condenser within the pressures of the HEI method."""
    assert problem.heat_balance
    if not problem.case.is_steam_surface_condenser:
        return False
    return bool(single_value(problem.heat_balance.curve.saturation.inlet_pressure) < hei.MAX_PRESSURE)


def _failure(search: Search, misses: list[Candidate]) -> CondsizeError:
    """Return the error for a search in which nothing fits."""
    details = listing.search_counts(search.batches) | {"near_misses": [listing.summarise_unit(unit) for unit in misses]}
    if not misses:
        reason = "its shells hold no tubes in these passes, or have no room for baffles and nozzles"
        return listing.no_unit_fits(
            opening=Notice("", True, "No unit can be built as the spec asks:"),
            phrases=[Notice("", True, reason)],
            advice="Check the shell's diameter, the passes, shell.head and the lengths.",
            details=details,
        )
    nearest = misses[0]
    if _input_is_at_fault(search, nearest):
        return InputError(listing.reasons(nearest)[0].text(0, SI))
    opening = _introduce_nearest(nearest, details["tried"])
    return listing.no_unit_fits(opening, listing.reasons(nearest), _advice(search.design_case), details)


def _input_is_at_fault(search: Search, nearest: Candidate) -> bool:
    """Return whether the nearest miss failed for bad input, in a case in which no unit at all had a solution."""
    worst = nearest.worst_trial
    if worst.status[nearest.index] not in _BAD_INPUT_STATUSES:
        return False
    same_case = (trial for batch in search.batches for trial in batch.trials if trial.problem is worst.problem)
    return not any((trial.is_rated & (trial.status == OK)).any() for trial in same_case)


def _introduce_nearest(nearest: Candidate, units_tried: int) -> Notice:
    """Return the opening of the error, which describes the nearest miss."""
    sizes = nearest.overrides
    shell_count = nearest.batch.family.shell_count
    shells = f"{shell_count} × {sizes['shell.type']}" if shell_count > 1 else sizes["shell.type"]
    passes = listing.plural(sizes["bundle.passes"], "pass", "passes")
    template = (
        f"No standard unit fits, of {units_tried} tried. The nearest is {shells} {{bore:size}} with "
        f"{sizes['bundle.tubes']} tubes of {{cooled:length}} in {passes}, and misses by:"
    )
    return Notice("", True, template, {"bore": sizes["shell.diameter"], "cooled": sizes["bundle.length"]})


def _advice(problem: SelectionProblem) -> str:
    """Return what to do when every unit fails a check."""
    advice = "Relax a limit, or widen [select]."
    if problem.reader.has(*SIZE_LIMIT_KEYS) and not problem.requested_values("select.in_parallel"):
        advice = "Relax a limit, or widen [select]; for several smaller shells, list select.in_parallel."
    return f"{advice} {_STEAM_LANES_ADVICE}" if _is_steam_under_vacuum(problem) else advice


def _assumptions(problems: list[SelectionProblem], best: dict[str, Any]) -> list[str]:
    """Return the assumptions behind the choice of the best unit, which is given as the result lists it."""
    design_case = problems[0]
    reader, shell = design_case.reader, best["shell"]
    phases_must_stay_together = any(
        single_value(equipment_of(problem.case).sizing.phases_must_stay_together(problem.heat_balance))
        for problem in problems
        if problem.heat_balance
    )

    assumptions = []
    if best["overall_length_m"] > 0:  # and so not NaN
        assumptions.append("The cooled length is the overall length less our estimate of the tubesheets.")
    if not reader.has("bundle.margin", "select.limits.min_overdesign"):
        assumptions.append("No margin is asked of the area, since bundle.margin is not given.")
    if shell["type"] == "X":
        assumptions.append(
            "An X shell is taken to spread the vapour evenly over its length, which needs a dome or several inlets. "
            'To leave it out, set select.shell_types = ["E", "J"].'
        )
    if shell["type"] == "E" and phases_must_stay_together and not design_case.requested_values("select.shell_types"):
        assumptions.append("Only E shells are tried, since the condensing range is wide or there is much gas.")
    if shell["baffle_type"] == "double":
        assumptions.append("Its baffles are rated by our own extension of Bell-Delaware, which is untested.")
    if shell["in_parallel"] > 1 and _is_steam_under_vacuum(design_case):
        assumptions.append(_STEAM_LANES_ADVICE)
    if not reader.has("fluid.max_pressure_drop"):
        assumptions.append("The fluid's pressure drop has no limit, since fluid.max_pressure_drop is not given.")
    if not reader.has("coolant.max_pressure_drop", "select.limits.max_pressure_drop"):
        assumptions.append("The coolant's pressure drop has no limit, since coolant.max_pressure_drop is not given.")
    return assumptions
