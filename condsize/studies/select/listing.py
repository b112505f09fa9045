"""Describe units for the result of ``select``: those that fit as whole ratings, and the others in summary."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np

from condsize.arrays import Mask, single_value
from condsize.errors import NoSolutionError
from condsize.notices import Notice, prefix_message
from condsize.results.record import Record
from condsize.results.run import list_warnings
from condsize.results.single import rate_together
from condsize.spec.quantities import SI
from condsize.spec.spec import read_spec
from condsize.stage import report_stage
from condsize.studies.goal import MINIMISE
from condsize.studies.select.candidates import Candidate, Candidates
from condsize.studies.select.checks import CHOKED, PROPORTIONS, TEMPERATURE_CROSS
from condsize.studies.select.problem import SelectionProblem
from condsize.studies.select.trial import Trial

# The outputs in the summary of a unit.
SUMMARY_COLUMNS = (
    "shell_diameter_m",
    "tube_count",
    "passes",
    "tube_length_m",
    "area_outside_m2",
    "area_root_m2",
    "tube_mass_kg",
    "duty_W",
    "saturation_temperature_K",
    "overdesign",
    "coolant_flow_kg_s",
    "coolant_velocity_m_s",
    "coolant_pressure_drop_Pa",
    "pumping_power_W",
    "fluid_pressure_drop_Pa",
    "flooded_fraction",
    "vibration_ratio",
    "empty_mass_kg",
)

# The outputs in a unit's row for one operating case.
CASE_COLUMNS = (
    "overdesign",
    "vibration_ratio",
    "duty_W",
    "fluid_flow_kg_s",
    "saturation_temperature_K",
    "saturation_pressure_Pa",
    "coolant_flow_kg_s",
    "coolant_outlet_temperature_K",
    "coolant_velocity_m_s",
    "coolant_pressure_drop_Pa",
    "fluid_pressure_drop_Pa",
    "empty_mass_kg",
    "flooded_mass_kg",
)

_ONLY_CASE_NAME = "design"  # what the result calls the case, where there is only one

# The checks that fail alike in every case, so that a reason need not name one.
_GEOMETRIC_CODES = (PROPORTIONS, "long-span", "close-baffles", "max-length", "max-shell-diameter")

# Short reasons for the commonest statuses. The others keep the solver's own message.
_STATUS_REASONS = {
    TEMPERATURE_CROSS: "a temperature cross: no area is enough with these passes",
    CHOKED: "the vapour would choke, or lose its temperature difference to the pressure drop",
    "too-few-tubes": "too few tubes for the passes, the plugged tubes or the subcooler",
}


class NoUnitFits(NoSolutionError):
    """No unit that was tried meets the duty and every limit.

    Attributes
    ----------
    details : dict
        The keys that the JSON of the error has, with ``tried``, ``search`` and ``near_misses`` among them.
    """

    details: dict[str, Any]

    @property
    def near_misses(self) -> list[dict[str, Any]]:
        """Return the summary of each unit that came nearest, in SI, with the reasons that it fails."""
        return list(self.details["near_misses"])

    @property
    def tried(self) -> int:
        """Return the number of units that were tried."""
        return int(self.details["tried"])


# Why a unit fails


def reasons_in_case(trial: Trial, index: int) -> list[Notice]:
    """Return the reasons that the unit at this index fails one case, with the worst first."""
    if trial.is_unworkable[index]:
        status = trial.status[index]
        if status in _STATUS_REASONS:
            return [Notice(status, True, _STATUS_REASONS[status])]
        return [trial.failures[status]]
    excess = trial.excess[:, index]
    worst_first = sorted(np.flatnonzero(excess > 0), key=lambda row: -excess[row])
    failed_checks = [trial.checks[row] for row in worst_first]
    return [check.notice(trial.output(check.column, index)) for check in failed_checks]


def reasons_with_cases(unit: Candidate) -> list[tuple[str, Notice]]:
    """Return each reason that a unit fails, once, with the name of the worst case that has that reason."""
    by_template: dict[str, tuple[str, Notice]] = {}
    for trial in sorted(unit.batch.trials, key=lambda trial: -trial.violation[unit.index]):
        case_name = trial.problem.name
        for notice in reasons_in_case(trial, unit.index):
            names_case = case_name and notice.code not in _GEOMETRIC_CODES
            worded = notice.with_prefix(f"in {case_name}, ") if names_case else notice
            by_template.setdefault(notice.template, (case_name, worded))
    return list(by_template.values())


def reasons(unit: Candidate) -> list[Notice]:
    """Return each reason that a unit fails in any case, once."""
    return [notice for _, notice in reasons_with_cases(unit)]


def plural(count: float, singular: str, several: str) -> str:
    """Return a count with its noun, such as "1 pass" or "4 passes"."""
    return f"{count:.0f} {singular if count == 1 else several}"


def no_unit_fits(opening: Notice, phrases: list[Notice], advice: str, details: dict[str, Any]) -> NoUnitFits:
    """Return the error for a search that found nothing.

    Its parts are joined into one template, so that the message can still be shown in other units.

    Parameters
    ----------
    opening : Notice
        The start of the message, which ends with a colon.
    phrases : list of Notice
        The reasons, which follow with semicolons between them.
    advice : str
        The sentences that say what to do.
    details : dict
        The keys for the JSON of the error.
    """
    templates = []
    values = dict(opening.values)
    for number, phrase in enumerate(phrases):
        template = phrase.template
        if not phrase.values:  # it is plain text, whose braces must not be taken for fields
            template = template.replace("{", "{{").replace("}", "}}")
        for name, value in phrase.values.items():  # the phrases' fields have the same names, so each is numbered
            template = template.replace(f"{{{name}:", f"{{{name}{number}:")
            values[f"{name}{number}"] = value
        templates.append(template.rstrip("."))
    message = Notice("", True, f"{opening.template} {'; '.join(templates)}. {advice}", values)
    error = NoUnitFits(message.text(0, SI))
    error.details = {key: value for key, value in Record(details).items() if key != "schema_version"}
    return error


# The units


def summarise_unit(unit: Candidate, trial: Trial | None = None) -> dict[str, Any]:
    """Return a unit's main outputs in SI and the reasons that it fails, for a list such as ``near_misses``.

    The outputs are those of one case: that of ``trial``, or by default the one that the unit misses by most.
    """
    trial = trial or unit.worst_trial
    outputs = {name: trial.output(name, unit.index) for name in SUMMARY_COLUMNS}
    for name in ("tube_count", "passes"):
        if outputs[name] > 0:  # and so not NaN
            outputs[name] = int(outputs[name])
    listed_reasons = [
        entry | {"case": case_name or _ONLY_CASE_NAME}
        for case_name, notice in reasons_with_cases(unit)
        for entry in list_warnings([notice])
    ]
    return _selection_keys(unit) | outputs | {"case": _case_name(trial), "reasons": listed_reasons}


def describe_units(units: list[Candidate]) -> list[dict[str, Any]]:
    """Return the result's ``units``: each as ``rate`` gives it in the design case, with a row for every case."""
    report_stage("Rating the units that are listed")
    selection_keys = [_selection_keys(unit) for unit in units]
    problems = [trial.problem for trial in units[0].batch.requested_trials]
    specs = [read_spec(problem.spec, keys["overrides"]) for problem in problems for keys in selection_keys]
    count = len(units)
    ratings = rate_together(specs[:count]) + rate_together(specs[count:], compare=False)

    described = []
    for number, unit in enumerate(units):
        ratings_by_case = ratings[number::count]
        rows = [
            _case_row(trial, unit.index, rating)
            for trial, rating in zip(unit.batch.requested_trials, ratings_by_case, strict=True)
        ]
        described.append(
            {**ratings_by_case[0], **selection_keys[number], "cases": rows, "governing_case": _governing_case(rows)}
        )
    return described


def _case_name(trial: Trial) -> str:
    return trial.problem.name or _ONLY_CASE_NAME


def _selection_keys(unit: Candidate) -> dict[str, Any]:
    """Return the keys that a selected unit has and a rating lacks. A measure is given at its worst in any case."""
    family = unit.batch.family
    goal = unit.batch.design_trial.problem.goal

    def worst(column: str, sign: int) -> float:
        signed = [sign * trial.output(column, unit.index) for trial in unit.batch.requested_trials]
        return float(sign * np.fmax.reduce(signed))

    return {
        "tube": family.tube.name,
        "overall_length_m": family.overall_length[unit.index],
        "objective": worst(goal.column, goal.sign),
        "cost": worst("cost", MINIMISE) if goal.prices.are_given else None,
        "overrides": unit.overrides,
    }


def _case_row(trial: Trial, index: int, rating: Record) -> dict[str, Any]:
    """Return one entry of a unit's ``cases``."""
    shell = rating["shell"]
    return {
        "case": _case_name(trial),
        **{name: trial.output(name, index) for name in CASE_COLUMNS},
        "coolant_inlet_temperature_K": single_value(trial.problem.case.coolant_stream.inlet_temperature),
        "solved_for": rating["solved_for"],
        "nozzles": shell and shell["nozzles"],
        "warnings": rating["warnings"],
    }


def _governing_case(rows: list[dict[str, Any]]) -> str:
    """Return the name of the case with the least area to spare or, if each uses it all, of that which is hottest."""
    at_given_pressure = [row for row in rows if row["solved_for"] != "temperature"]
    governing = min(at_given_pressure or rows, key=lambda row: (row["overdesign"], -row["saturation_temperature_K"]))
    return str(governing["case"])


# The search as a whole


def search_counts(batches: list[Candidates]) -> dict[str, Any]:
    """Return the result's ``tried`` and ``search``. A unit counts under each check that it is known to fail."""
    counts = {"marched": 0, "screened_out": 0, "outranked": 0, "fit": 0}
    failed: Counter[str] = Counter()
    for batch in batches:
        fails = batch.violation > 0
        is_rated = np.any([trial.is_rated for trial in batch.trials], axis=0)
        counts["marched"] += int(is_rated.sum())
        counts["screened_out"] += int((~is_rated & fails).sum())
        counts["outranked"] += int((~is_rated & ~fails).sum())
        counts["fit"] += int(batch.fits.sum())
        failed.update({code: int(where.sum()) for code, where in _failures_by_code(batch).items()})
    return {
        "tried": sum(len(batch.family) for batch in batches),
        "search": {**counts, "failed": {code: count for code, count in failed.most_common() if count}},
    }


def _failures_by_code(batch: Candidates) -> dict[str, Mask]:
    """Return the units that have each status or fail each check, in any case."""
    failures: dict[str, Any] = {}
    for trial in batch.trials:
        for status in sorted(set(trial.status[trial.is_unworkable].tolist())):
            failures[status] = failures.get(status, False) | (trial.status == status)
        for check, excess in zip(trial.checks, trial.excess, strict=True):
            failures[check.code] = failures.get(check.code, False) | (excess > 0)
    return failures


def selection_result(problem: SelectionProblem, units: list[dict[str, Any]], **findings: Any) -> dict[str, Any]:
    """Return the result of ``select``.

    Parameters
    ----------
    problem : SelectionProblem
        The design case, whose reader holds the assumptions and warnings of the search.
    units : list of dict
        The units from ``describe_units``. The warnings of the first follow those of the search.
    **findings
        ``near_misses``, ``tried``, ``search`` and ``retubing``, in the order of the output.
    """
    return {
        "command": "select",
        "objective": problem.goal.describe(),
        "units": units,
        **findings,
        "tubes_left_out": problem.tubes_left_out,
        "assumptions": list(dict.fromkeys(problem.reader.assumptions)),
        "warnings": [*list_warnings(problem.reader.warnings), *_warnings_in_all_cases(units[0])],
    }


def _warnings_in_all_cases(unit: dict[str, Any]) -> list[dict[str, str]]:
    """Return a unit's warnings. With several cases, each code is given once and names the cases that have it."""
    if len(unit["cases"]) == 1:
        return list(unit["warnings"])
    first_messages: dict[str, str] = {}
    case_names: dict[str, list[str]] = {}
    for row in unit["cases"]:
        for warning in row["warnings"]:
            first_messages.setdefault(warning["code"], warning["message"])
            names = case_names.setdefault(warning["code"], [])
            if row["case"] not in names:
                names.append(row["case"])
    return [
        {"code": code, "message": prefix_message(f"In {', '.join(case_names[code])}: ", message)}
        for code, message in first_messages.items()
    ]
