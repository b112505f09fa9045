"""Units as the result lists them: those that fit as whole ratings, and the rest in short."""

from __future__ import annotations

from collections import Counter
from typing import Any, TypeAlias

import numpy as np

from condsize.arrays import single_value
from condsize.errors import NoSolutionError
from condsize.notices import Notice, prefix_message
from condsize.results.record import Record
from condsize.results.run import list_warnings
from condsize.results.single import rate_together
from condsize.spec.quantities import SI
from condsize.spec.spec import read_spec
from condsize.stage import report_stage
from condsize.studies.optimize.objective import Objective
from condsize.studies.select.candidates import Candidates
from condsize.studies.select.checks import CHOKED, CROSSED, PROPORTIONS
from condsize.studies.select.problem import SelectionProblem
from condsize.studies.select.trial import Trial

Unit: TypeAlias = tuple[Candidates, int]

NEAR_MISSES = 5
SHORT = (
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
OF_A_CASE = (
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
_ALONE = "design"  # the name of the case, where there is but one
_ANY_CASE = (PROPORTIONS, "long-span", "close-baffles", "max-length", "max-shell-diameter")
_UNWORKABLE = {
    CROSSED: "a temperature cross: no area is enough with these passes",
    CHOKED: "the vapour would choke, or lose its temperature difference to the pressure drop",
    "too-few-tubes": "too few tubes for the passes, the plugged tubes or the subcooler",
}


class NoUnitFits(NoSolutionError):
    """`details` has `tried` and the `near_misses`, which are attributes too."""

    details: dict[str, Any]

    @property
    def near_misses(self) -> list[dict[str, Any]]:
        return list(self.details["near_misses"])

    @property
    def tried(self) -> int:
        return int(self.details["tried"])


def failings(trial: Trial, index: int) -> list[Notice]:
    """Why a unit does not meet one case, worst first."""
    if trial.unworkable[index]:
        status = trial.status[index]
        return [Notice(status, True, _UNWORKABLE[status]) if status in _UNWORKABLE else trial.failures[status]]
    broken = [(excess, check) for excess, check in zip(trial.excess[:, index], trial.checks, strict=True) if excess > 0]
    return [check.notice(trial.figure(check.column, index)) for _, check in sorted(broken, key=lambda each: -each[0])]


def reasons(batch: Candidates, index: int) -> list[tuple[str, Notice]]:
    """Each limit that a unit fails, once, with the case in which it is missed by most."""
    found: dict[str, tuple[str, Notice]] = {}
    for trial in sorted(batch.trials, key=lambda trial: -trial.violation[index]):
        name = trial.enquiry.name
        for notice in failings(trial, index):
            found.setdefault(
                notice.template,
                (name, notice.with_prefix(f"in {name}, ") if name and notice.code not in _ANY_CASE else notice),
            )
    return list(found.values())


def _own(batch: Candidates, index: int) -> dict[str, Any]:
    """A measure that differs among the cases is given at its worst."""
    objective = batch.trials[0].enquiry.objective

    def worst(column: str, sign: int) -> float:
        return float(sign * np.fmax.reduce([sign * trial.figure(column, index) for trial in batch.asked]))

    return {
        "tube": batch.family.tube.name,
        "overall_length_m": batch.family.overall_length[index],
        "objective": worst(objective.column, objective.sign),
        "cost": worst("cost", 1) if objective.priced else None,
        "overrides": batch.family.overrides(index),
    }


def in_short(batch: Candidates, index: int, trial: Trial | None = None) -> dict[str, Any]:
    """With the figures of one case: by default, that which it misses by most."""
    trial = trial or batch.worst(index)
    figures = {name: trial.figure(name, index) for name in SHORT}
    figures |= {name: int(figures[name]) for name in ("tube_count", "passes") if figures[name] > 0}
    why = [
        each | {"case": name or _ALONE} for name, notice in reasons(batch, index) for each in list_warnings([notice])
    ]
    return _own(batch, index) | figures | {"case": trial.enquiry.name or _ALONE, "reasons": why}


def _in_one_case(trial: Trial, index: int, rating: Record) -> dict[str, Any]:
    figures, shell = {key: trial.figure(key, index) for key in OF_A_CASE}, rating["shell"]
    return {
        "case": trial.enquiry.name or _ALONE,
        **figures,
        "coolant_inlet_temperature_K": single_value(trial.enquiry.case.coolant_stream.inlet_temperature),
        "solved_for": rating["solved_for"],
        "nozzles": shell and shell["nozzles"],
        "warnings": rating["warnings"],
    }


def _governing(rows: list[dict[str, Any]]) -> str:
    """The case with the least area to spare; where each uses it all, that which condenses hottest."""
    stated = [row for row in rows if row["solved_for"] != "temperature"]
    worst = min(stated or rows, key=lambda row: (row["overdesign"], -row["saturation_temperature_K"]))
    return str(worst["case"])


def in_full(units: list[Unit]) -> list[dict[str, Any]]:
    """As `rate` gives them in the first case, with a row for each case."""
    report_stage("Rating the units that are listed")
    owns, cases = [_own(*unit) for unit in units], [trial.enquiry for trial in units[0][0].asked]
    specs = [read_spec(case.spec, own["overrides"]) for case in cases for own in owns]
    ratings = rate_together(specs[: len(owns)]) + rate_together(specs[len(owns) :], compare=False)
    found = []
    for place, own in enumerate(owns):
        batch, index = units[place]
        each = zip(batch.asked, ratings[place :: len(owns)], strict=True)
        rows = [_in_one_case(trial, index, rating) for trial, rating in each]
        found.append({**ratings[place], **own, "cases": rows, "governing_case": _governing(rows)})
    return found


def tally(batches: list[Candidates]) -> dict[str, Any]:
    """A unit counts under each check that it is known to fail, in any case."""
    lost, counts = Counter[str](), dict.fromkeys(("marched", "screened_out", "outranked", "fit"), 0)
    for batch in batches:
        failed, marched = batch.miss > 0, np.any([trial.is_rated for trial in batch.trials], axis=0)
        for name, where in zip(counts, (marched, ~marched & failed, ~marched & ~failed, batch.fits), strict=True):
            counts[name] += int(where.sum())
        codes: dict[str, Any] = {}
        for trial in batch.trials:
            broken = [(code, trial.status == code) for code in set(trial.status[trial.unworkable].tolist())]
            for code, where in [
                *sorted(broken, key=lambda each: each[0]),
                *zip((c.code for c in trial.checks), trial.excess > 0, strict=True),
            ]:
                codes[code] = codes.get(code, False) | where
        lost.update({code: int(where.sum()) for code, where in codes.items()})
    tried = sum(len(batch.family) for batch in batches)
    return {"tried": tried, "search": {**counts, "failed": dict((+lost).most_common())}}


def heading(objective: Objective) -> dict[str, Any]:
    sense = "minimize" if objective.sign > 0 else "maximize"
    return {"command": "select", "objective": {"name": objective.name, "sense": sense}}


def closing(enquiry: SelectionProblem, best: dict[str, Any]) -> dict[str, Any]:
    """The warnings are those of the search and of its best unit. One that several cases have is given once."""
    by_code: dict[str, tuple[list[str], str]] = {}
    for row in best["cases"]:
        for warning in row["warnings"]:
            if row["case"] not in (names := by_code.setdefault(warning["code"], ([], warning["message"]))[0]):
                names.append(row["case"])
    of_cases = [
        {"code": code, "message": prefix_message(f"In {', '.join(names)}: ", message)}
        for code, (names, message) in by_code.items()
    ]
    return {
        "tubes_left_out": enquiry.left_out,
        "assumptions": list(dict.fromkeys(enquiry.reader.assumptions)),
        "warnings": [
            *list_warnings(enquiry.reader.warnings),
            *(of_cases if len(best["cases"]) > 1 else best["warnings"]),
        ],
    }


def nothing_fits(opening: Notice, nearest: list[Notice], fix: str, details: dict[str, Any]) -> NoUnitFits:
    """One message, which can still be put into other units."""
    templates, values = [], dict(opening.values)
    for place, notice in enumerate(nearest):
        template = notice.template if notice.values else notice.template.replace("{", "{{").replace("}", "}}")
        for name, value in notice.values.items():
            template, values[f"{name}{place}"] = template.replace(f"{{{name}:", f"{{{name}{place}:"), value
        templates.append(template.rstrip("."))
    error = NoUnitFits(Notice("", True, f"{opening.template} {'; '.join(templates)}. {fix}", values).text(0, SI))
    error.details = {key: value for key, value in Record(details).items() if key != "schema_version"}
    return error
