"""Other tubes in an existing shell: what each would gain, and what it would cost in pumping."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from condsize.arrays import single_value
from condsize.notices import Notice
from condsize.results.batch import OK
from condsize.results.run import run_one
from condsize.results.together import MAX_BATCH_POINTS, solve_together
from condsize.spec.keys import MEASURES
from condsize.stage import report_stage
from condsize.studies.select import listing
from condsize.studies.select.candidates import Candidates
from condsize.studies.select.cases import in_case
from condsize.studies.select.checks import checks_for
from condsize.studies.select.family import Family
from condsize.studies.select.problem import SAME_GAUGE, SelectionProblem, TubeOption
from condsize.studies.select.trial import Trial

# What a rating finds, and which way is better.
GAINS = {
    "duty": ("duty_W", 1),
    "temperature": ("saturation_temperature_K", -1),
    "overdesign": ("overdesign", 1),
    "coolant flow": ("coolant_flow_kg_s", -1),
    "exit quality": ("duty_W", 1),
    "outlet": ("duty_W", 1),
}


def _rated(enquiry: SelectionProblem, choices: list[TubeOption]) -> list[Trial]:
    trials = []
    for start in range(0, len(choices), MAX_BATCH_POINTS):
        report_stage(f"Rating tube {start + 1:,} of {len(choices):,}")
        some = choices[start : start + MAX_BATCH_POINTS]
        for choice, solved in zip(some, solve_together([(each.case, each.reader) for each in some]), strict=True):
            trial = Trial(enquiry, Family(choice, {}, {}, np.full(1, np.nan)), checks_for(enquiry, choice.case))
            trial.record(np.zeros(1, int), solved)
            trials.append(trial)
    return trials


def _waive(trials: list[Trial], codes: set[str]) -> None:
    for trial in trials:
        trial.excess[[check.own and check.code in codes for check in trial.checks]] = np.nan


def _meets_spec(trial: Trial) -> bool:
    return trial.status[0] == OK and not (trial.excess[[not check.own for check in trial.checks]] > 0).any()


def _in_one_case(enquiry: SelectionProblem, names: list[str | None]) -> list[Trial]:
    """The present tube, and then each of these."""
    assert enquiry.present
    trials = _rated(enquiry, [enquiry.present, *filter(None, map(enquiry.choice, names))])
    if np.isnan(trials[0].figure(GAINS[enquiry.case.unknown][0], 0)):
        run_one(enquiry.spec, "rate", {})  # which says why there is nothing to compare with
    # What the shell does to its present tubes is no fault of the new ones; their own ratings still warn of it.
    _waive(trials[1:], {notice.code for notice in listing.failings(trials[0], 0)} - {"heavy-flooding"})
    return trials


def retube(enquiries: list[SelectionProblem]) -> dict[str, Any]:
    """The gain is that of the first case."""
    enquiry, names = enquiries[0], [choice.name for choice in enquiries[0].tubes]
    column, sense = GAINS[enquiry.case.unknown]
    by_case = [in_case(each.name, partial(_in_one_case, each, names)) for each in enquiries]
    present, *tubes = (Candidates(list(trials)) for trials in zip(*by_case, strict=True))
    if not any(tube.fits[0] for tube in tubes) and any(all(map(_meets_spec, tube.trials)) for tube in tubes):
        trials = [trial for tube in tubes for trial in tube.trials]
        _waive(trials, {check.code for trial in trials for check in trial.checks})
        message = "Each tube that would do breaks a rule of good practice that the present one keeps. See its warnings."
        enquiry.reader.warnings.append(Notice("no-sound-tube", True, message))
    tubes.sort(key=lambda tube: (not tube.fits[0], np.isnan(tube.trials[0].figure(column, 0)), tube.trials[0].score[0]))

    def beside(batch: Candidates) -> dict[str, Any]:
        tube = batch.family.tube.case.tube

        def more(name: str) -> float:
            return float(batch.trials[0].figure(name, 0) - present.trials[0].figure(name, 0))

        return {
            "wall_thickness_m": single_value(tube.root_diameter - tube.inner_diameter) / 2,
            "gain": sense * more(column),
            "extra_pumping_power_W": more("pumping_power_W"),
            "extra_pressure_drop_Pa": more("coolant_pressure_drop_Pa"),
        }

    fitting = [tube for tube in tubes if tube.fits[0]]
    before, *rows = (listing.in_short(tube, 0, tube.trials[0]) | beside(tube) for tube in (present, *tubes))
    found = {
        "near_misses": rows[len(fitting) :],
        **listing.tally(tubes),
        "retubing": {"gain_in": column, "present": before, "tubes": rows},
    }
    if not fitting:
        nearest = min(tubes, key=lambda tube: tube.miss[0])
        name = str(nearest.family.tube.name).replace("{", "(").replace("}", ")")
        opening = Notice(
            "",
            True,
            f"None of the {{count:d}} tubes tried will do. The nearest, {name}, misses by:",
            {"count": len(tubes)},
        )
        why = [notice for _, notice in listing.reasons(nearest, 0)]
        raise listing.nothing_fits(opening, why, "Relax a limit, or list other tubes.", found)
    shown = fitting[: enquiry.show]
    units = [unit | beside(trial) for unit, trial in zip(listing.in_full([(t, 0) for t in shown]), shown, strict=True)]
    said = enquiry.reader.assumptions
    said.append("The new tubes keep the count, length, pitch, passes, baffles and fouling of the present ones.")
    said.append("They are of the present metal, unless a library lists another. Not every tube is made in every metal.")
    walls = {"new": units[0]["wall_thickness_m"], "old": before["wall_thickness_m"]}
    if walls["new"] < SAME_GAUGE * walls["old"]:
        message = (
            "The best tube's wall is {new:size} under its fins, and the present one is {old:size}. Pressure and "
            "corrosion are not checked: list the gauges that you accept in select.tubes."
        )
        enquiry.reader.warnings.append(Notice("thinner-wall", True, message, walls))
    if enquiry.reader.has("bundle.plugged_tubes"):
        said.append("No new tube is plugged, which is part of the gain.")
    if enquiry.reader.has("coolant.flow", "coolant.volume_flow", "coolant.molar_flow"):
        said.append("The coolant's flow is held, though a real pump gives less against a greater drop.")
    if units[0]["gain"] <= 0 and MEASURES[enquiry.objective.name][0] == column:
        enquiry.reader.warnings.append(
            Notice("no-gain", True, "No tube that was tried does better than the present one.")
        )
    return {**listing.heading(enquiry.objective), "units": units, **found, **listing.closing(enquiry, units[0])}
