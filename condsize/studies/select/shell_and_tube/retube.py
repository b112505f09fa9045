"""Select new tubes for an existing shell: what each would gain, and what it would cost in pumping.

There is no search here. The unit is rated with its present tube and with each other one, in every case. So each tube
is a family of one unit, whose index is 0.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.notices import Notice
from condsize.results.batch import OK
from condsize.results.run import run_one
from condsize.results.together import MAX_BATCH_POINTS, solve_together
from condsize.stage import report_stage
from condsize.studies.select import listing
from condsize.studies.select.candidates import Candidate, Candidates
from condsize.studies.select.cases import errors_named_for_case
from condsize.studies.select.checks import HEAVY_FLOODING, checks_for
from condsize.studies.select.family import Family
from condsize.studies.select.problem import SelectionProblem, TubeOption
from condsize.studies.select.shell_and_tube.tubes import SAME_GAUGE_RATIO, wall_under_fins
from condsize.studies.select.trial import Trial

# By what the rating is solved for: the output in which a better tube shows its gain, and the sign of a gain.
_GAINS = {
    "duty": ("duty_W", 1),
    "temperature": ("saturation_temperature_K", -1),
    "overdesign": ("overdesign", 1),
    "coolant flow": ("coolant_flow_kg_s", -1),
    "exit quality": ("duty_W", 1),
    "outlet": ("duty_W", 1),
}


def select_new_tubes(problems: list[SelectionProblem]) -> dict[str, Any]:
    """Return the result of ``select`` for retubing a unit that must meet these cases.

    The gains, and the order of the tubes, are those of the first case.

    Raises
    ------
    CondsizeError
        If the unit cannot be rated with its present tubes.
    NoUnitFits
        If no other tube meets the spec's limits.
    """
    design_case = problems[0]
    gain_column, _ = _GAINS[design_case.case.unknown]
    present, *tubes = _rate_in_every_case(problems)
    _waive_good_practice_if_nothing_fits(design_case, tubes)
    tubes.sort(key=lambda tube: _rank(tube, gain_column))
    fitting = [tube for tube in tubes if tube.batch.fits[0]]

    def summary(tube: Candidate) -> dict[str, Any]:
        return listing.summarise_unit(tube, tube.batch.design_trial) | _changes_from(present, tube)

    present_summary = summary(present)
    summaries = [summary(tube) for tube in tubes]
    findings = {
        "near_misses": summaries[len(fitting) :],
        **listing.search_counts([tube.batch for tube in tubes]),
        "retubing": {"gain_in": gain_column, "present": present_summary, "tubes": summaries},
    }
    if not fitting:
        raise _no_tube_fits(tubes, findings)

    listed = fitting[: design_case.units_to_list]
    units = [
        unit | _changes_from(present, tube) for unit, tube in zip(listing.describe_units(listed), listed, strict=True)
    ]
    design_case.reader.assumptions += _assumptions(design_case)
    design_case.reader.warnings += _warnings(design_case, present_summary, units[0])
    return listing.selection_result(design_case, units, **findings)


def _rate_in_every_case(problems: list[SelectionProblem]) -> list[Candidate]:
    """Return the unit with its present tube, and then with each of the design case's tubes."""
    names = [tube.name for tube in problems[0].tubes]
    trials_by_case = []
    for problem in problems:
        with errors_named_for_case(problem.name):
            trials_by_case.append(_rate_in_one_case(problem, names))
    return [Candidate(Candidates(list(trials)), 0) for trials in zip(*trials_by_case, strict=True)]


def _rate_in_one_case(problem: SelectionProblem, names: list[str | None]) -> list[Trial]:
    """Return the trial of the present tube, and then that of each tube with one of these names."""
    assert problem.present_tube
    new_tubes = [tube for name in names if (tube := problem.tube_named(name))]
    present, *others = _rate_tubes(problem, [problem.present_tube, *new_tubes])
    gain_column, _ = _GAINS[problem.case.unknown]
    if np.isnan(present.output(gain_column, 0)):
        run_one(problem.spec, "rate", {})  # which raises, and says why there is nothing to compare with
    # What the shell does to its present tubes is no fault of the new ones. Their own ratings still warn of it.
    inherited_faults = {notice.code for notice in listing.reasons_in_case(present, 0)} - {HEAVY_FLOODING}
    _waive(others, inherited_faults)
    return [present, *others]


def _rate_tubes(problem: SelectionProblem, tubes: list[TubeOption]) -> list[Trial]:
    """Rate the unit with each tube, many at a time, and return their trials."""
    trials = []
    for start in range(0, len(tubes), MAX_BATCH_POINTS):
        report_stage(f"Rating tube {start + 1:,} of {len(tubes):,}")
        chunk = tubes[start : start + MAX_BATCH_POINTS]
        batches = solve_together([(tube.case, tube.reader) for tube in chunk])
        for tube, batch in zip(chunk, batches, strict=True):
            family = Family(tube=tube, shared={}, varying={}, overall_length=np.full(1, np.nan))
            trial = Trial(problem, family, checks_for(problem, tube.case))
            trial.record(np.zeros(1, int), batch)
            trials.append(trial)
    return trials


def _waive(trials: list[Trial], codes: set[str]) -> None:
    """Forget the results of the checks of good practice that have these codes."""
    for trial in trials:
        for check, excess in zip(trial.checks, trial.excess, strict=True):
            if check.is_good_practice and check.code in codes:
                excess[:] = np.nan


def _meets_spec(trial: Trial) -> bool:
    """Return whether a tube has a solution and passes every check but those of good practice."""
    breaks_a_limit = any(
        excess[0] > 0 for check, excess in zip(trial.checks, trial.excess, strict=True) if not check.is_good_practice
    )
    return trial.status[0] == OK and not breaks_a_limit


def _waive_good_practice_if_nothing_fits(design_case: SelectionProblem, tubes: list[Candidate]) -> None:
    """Waive every rule of good practice, with a warning, if they are all that stops some tube and no other fits."""
    some_fit = any(tube.batch.fits[0] for tube in tubes)
    if some_fit or not any(all(map(_meets_spec, tube.batch.trials)) for tube in tubes):
        return
    trials = [trial for tube in tubes for trial in tube.batch.trials]
    _waive(trials, {check.code for trial in trials for check in trial.checks})
    message = "Each tube that would do breaks a rule of good practice that the present one keeps. See its warnings."
    design_case.reader.warnings.append(Notice("no-sound-tube", True, message))


def _rank(tube: Candidate, gain_column: str) -> tuple[bool, bool, float]:
    """Return a sort key that puts the tubes that fit first and those with no solution last, each by their score."""
    trial = tube.batch.design_trial
    return not tube.batch.fits[0], np.isnan(trial.output(gain_column, 0)), trial.score[0]


def _changes_from(present: Candidate, tube: Candidate) -> dict[str, Any]:
    """Return a tube's wall, and its gain and extra pumping over the present one in the design case, in SI."""
    before, after = present.batch.design_trial, tube.batch.design_trial
    gain_column, gain_sign = _GAINS[before.problem.case.unknown]

    def increase(column: str) -> float:
        return float(after.output(column, 0) - before.output(column, 0))

    return {
        "wall_thickness_m": wall_under_fins(after.family.tube.case.tube),
        "gain": gain_sign * increase(gain_column),
        "extra_pumping_power_W": increase("pumping_power_W"),
        "extra_pressure_drop_Pa": increase("coolant_pressure_drop_Pa"),
    }


def _no_tube_fits(tubes: list[Candidate], findings: dict[str, Any]) -> listing.NoUnitFits:
    """Return the error for tubes that all fail, which names the nearest."""
    nearest = min(tubes, key=lambda tube: tube.violation)
    name = str(nearest.batch.family.tube.name).replace("{", "(").replace("}", ")")  # it goes into a template
    template = f"None of the {{count:d}} tubes tried will do. The nearest, {name}, misses by:"
    opening = Notice("", True, template, {"count": len(tubes)})
    return listing.no_unit_fits(opening, listing.reasons(nearest), "Relax a limit, or list other tubes.", findings)


def _assumptions(problem: SelectionProblem) -> list[str]:
    assumptions = [
        "The new tubes keep the count, length, pitch, passes, baffles and fouling of the present ones.",
        "They are of the present metal, unless a library lists another. Not every tube is made in every metal.",
    ]
    if problem.reader.has("bundle.plugged_tubes"):
        assumptions.append("No new tube is plugged, which is part of the gain.")
    if problem.reader.has("coolant.flow", "coolant.volume_flow", "coolant.molar_flow"):
        assumptions.append("The coolant's flow is held, though a real pump gives less against a greater pressure drop.")
    return assumptions


def _warnings(problem: SelectionProblem, present: dict[str, Any], best: dict[str, Any]) -> list[Notice]:
    """Return the warnings for a best tube that is thinner than the present one, or no better."""
    warnings = []
    walls = {"new": best["wall_thickness_m"], "old": present["wall_thickness_m"]}
    if walls["new"] < SAME_GAUGE_RATIO * walls["old"]:
        message = (
            "The best tube's wall is {new:size} under its fins, and the present one is {old:size}. Pressure and "
            "corrosion are not checked: list the gauges that you accept in select.tubes."
        )
        warnings.append(Notice("thinner-wall", True, message, walls))
    gain_column, _ = _GAINS[problem.case.unknown]
    if best["gain"] <= 0 and problem.goal.column == gain_column:
        warnings.append(Notice("no-gain", True, "No tube that was tried does better than the present one."))
    return warnings
