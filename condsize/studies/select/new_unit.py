"""The answer of `select` for a new shell: the best units, or why there are none."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from condsize.arrays import single_value
from condsize.correlations import hei
from condsize.equipment import equipment_of
from condsize.errors import InputError, NoSolutionError
from condsize.notices import Notice
from condsize.results.batch import OK
from condsize.results.failures import fluid_faults, heat_balance_disagreements
from condsize.spec.quantities import SI
from condsize.streams.heat_balance import pinch_notices
from condsize.studies.select import listing
from condsize.studies.select.cases import in_case, with_running_cases
from condsize.studies.select.checks import PROPORTIONS
from condsize.studies.select.family import MOST_UNITS, TooMany
from condsize.studies.select.listing import NEAR_MISSES, Unit
from condsize.studies.select.problem import SelectionProblem
from condsize.studies.select.search import SIZE_LIMITS, Search, near_misses

_BAD_INPUT = ("bad-input", "givens-disagree", "coolant-range")
_WITH_LANES = "A power plant's condenser is built with steam lanes: size it with `condsize design`, and no shell.type."


def _check_duty(enquiry: SelectionProblem) -> None:
    """Raise for what no unit can mend."""
    case, load = enquiry.case, enquiry.load
    if load is None:
        return
    faults = fluid_faults(case, load) + heat_balance_disagreements(case, load, 0.25)
    for error, notices in ((InputError, faults), (NoSolutionError, pinch_notices(case, load))):
        if messages := [notice.text(0, SI) for notice in notices if notice.applies_at()]:
            raise error(messages)


def _check_size(enquiry: SelectionProblem) -> None:
    """A search for a power plant's condenser is long, and ends in many shells or none."""
    assert enquiry.load
    insists = enquiry.listed("select.in_parallel") or enquiry.listed("select.shell_types")
    if not insists and single_value(equipment_of(enquiry.case).is_power_plant_condenser(enquiry.load)):
        why = Notice("", True, "this duty needs more tubes than the largest holds")
        fix = f"{_WITH_LANES} To search among several shells all the same, list select.in_parallel."
        details = listing.tally([]) | {"near_misses": []}
        raise listing.nothing_fits(Notice("", True, "No standard shell will do:"), [why], fix, details)


def _steam_under_vacuum(enquiry: SelectionProblem) -> bool:
    assert enquiry.load
    return (
        enquiry.case.is_steam_surface_condenser
        and single_value(enquiry.load.curve.saturation.inlet_pressure) < hei.MAX_PRESSURE
    )


def _nothing_fits(search: Search, misses: list[Unit]) -> Exception:
    enquiry = search.enquiry
    details = listing.tally(search.batches) | {"near_misses": [listing.in_short(*unit) for unit in misses]}
    if not misses:
        why = Notice("", True, "its shells hold no tubes in these passes, or have no room for baffles and nozzles")
        fix = "Check the shell's diameter, the passes, shell.head and the lengths."
        return listing.nothing_fits(Notice("", True, "No unit can be built as the spec asks:"), [why], fix, details)
    batch, index = misses[0]
    trial = batch.worst(index)
    alike = (each for other in search.batches for each in other.trials if each.enquiry is trial.enquiry)
    if trial.status[index] in _BAD_INPUT and not any((each.is_rated & (each.status == OK)).any() for each in alike):
        return InputError(listing.reasons(batch, index)[0][1].text(0, SI))
    sizes, shells = batch.family.overrides(index), batch.family.shells
    opening = Notice(
        "",
        True,
        f"No standard unit fits, of {details['tried']} tried. The nearest is {f'{shells} × ' * (shells > 1)}"
        f"{sizes['shell.type']} {{bore:size}} with {sizes['bundle.tubes']} tubes of {{cooled:length}} in "
        f"{sizes['bundle.passes']} pass(es), and misses by:",
        {"bore": sizes["shell.diameter"], "cooled": sizes["bundle.length"]},
    )
    capped = enquiry.reader.has(*SIZE_LIMITS) and not enquiry.listed("select.in_parallel")
    fix = "Relax a limit, or widen [select]" + "; for several smaller shells, list select.in_parallel" * capped + "."
    fix += f" {_WITH_LANES}" * _steam_under_vacuum(enquiry)
    return listing.nothing_fits(opening, [notice for _, notice in listing.reasons(batch, index)], fix, details)


def _searched(enquiries: list[SelectionProblem]) -> tuple[Search, list[Unit], list[Unit]]:
    """With its best units and its near misses."""
    search = Search(enquiries)
    try:
        search.run()
    except TooMany:
        raise InputError(
            f"[select] leads to more than {MOST_UNITS:,} units, which is the limit of one search"
            f"{f', and none of the first {search.tried:,} fits' * (search.tried > 0 and not search.best())}. List "
            "fewer of select.tubes, lengths, shell_diameters, passes, shell_types, in_series or in_parallel."
        ) from None
    best = search.best()
    if best and not np.isfinite(best[0][0].score[best[0][1]]):
        raise InputError(f"{search.enquiry.objective.name} has no value for this condenser. Choose another measure.")
    return search, best, near_misses(search.batches, best, NEAR_MISSES)


def _only_proportions_bind(search: Search) -> bool:
    for batch in search.batches:
        batch.march(np.flatnonzero(batch.fails_only("slenderness")), whatever_they_miss=True)
        own = any(check.code == PROPORTIONS for check in batch.trials[0].checks)
        if own and batch.fails_only("slenderness").any():
            return True
    return False


def _assumptions(enquiries: list[SelectionProblem], best: dict[str, Any]) -> list[str]:
    first, reader, shell = enquiries[0], enquiries[0].reader, best["shell"]
    wide = any(
        single_value(equipment_of(each.case).phases_must_stay_together(each.load)) for each in enquiries if each.load
    )
    said = {
        "The cooled length is the overall length less our estimate of the tubesheets.": best["overall_length_m"] > 0,
        "No margin is asked of the area, since bundle.margin is not given.": not reader.has(
            "bundle.margin", "select.limits.min_overdesign"
        ),
        "An X shell is taken to spread the vapour evenly over its length, which needs a dome or several inlets. "
        'To leave it out, set select.shell_types = ["E", "J"].': shell["type"] == "X",
        "Only E shells are tried, since the condensing range is wide or there is much gas.": (
            wide and not first.listed("select.shell_types") and shell["type"] == "E"
        ),
        "Its baffles are rated by our own extension of Bell-Delaware, which is untested.": (
            shell["baffle_type"] == "double"
        ),
        _WITH_LANES: shell["in_parallel"] > 1 and _steam_under_vacuum(first),
        "The fluid's pressure drop has no limit, since fluid.max_pressure_drop is not given.": not reader.has(
            "fluid.max_pressure_drop"
        ),
        "The coolant's pressure drop has no limit, since coolant.max_pressure_drop is not given.": not reader.has(
            "coolant.max_pressure_drop", "select.limits.max_pressure_drop"
        ),
    }
    return [text for text, holds in said.items() if holds]


def choose_unit(enquiries: list[SelectionProblem]) -> dict[str, Any]:
    for each in enquiries:
        in_case(each.name, partial(_check_duty, each))
    _check_size(first := enquiries[0])
    enquiries = with_running_cases(enquiries)
    search, best, misses = _searched(enquiries)
    if not best and _only_proportions_bind(search):
        search, best, misses = _searched([replace(each, waived=each.waived | {PROPORTIONS}) for each in enquiries])
        message = "No unit of the usual proportions fits. Those listed are under 3 or over 15 bores long."
        first.reader.warnings.append(Notice(PROPORTIONS, True, message))
    if not best:
        raise _nothing_fits(search, misses)
    units = listing.in_full(best)
    first.reader.assumptions += _assumptions(enquiries, units[0])
    return {
        **listing.heading(first.objective),
        "units": units,
        "near_misses": [listing.in_short(*unit) for unit in misses],
        **listing.tally(search.batches),
        "retubing": None,
        **listing.closing(first, units[0]),
    }
