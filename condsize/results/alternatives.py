"""What one result shows beside itself: the other models, the other numbers of passes, no gas, and another vent."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from condsize.arrays import one
from condsize.errors import CondsizeError
from condsize.geometry.standards import SLENDERNESS, squat
from condsize.results.batch import Solved
from condsize.results.columns import plain_columns
from condsize.results.outcome import WHOLE_COLUMNS, Outcome
from condsize.results.run import Changes, listed, run_one
from condsize.results.together import run_together
from condsize.results.warnings.stream import equilibrium_in_doubt
from condsize.solver.candidates import Candidate, widest_shell
from condsize.solver.job import Job
from condsize.solver.sizing import BEYOND, LEAST_FACTOR, LONG, POOR, PREFERRED_LENGTH, size_job
from condsize.spec.spec import Spec
from condsize.spec.values import FREE_WORD
from condsize.streams.release import VENT_APPROACH

_COMPARED = (
    "tube_count",
    "tube_length_m",
    "area_root_m2",
    "duty_W",
    "saturation_temperature_K",
    "overdesign",
    "outlet_quality",
    "h_condensing_W_m2K",
    "coolant_flow_kg_s",
)


def as_figures(columns: Mapping[str, Any]) -> dict[str, Any]:
    return {name: int(one(value)) if name in WHOLE_COLUMNS else one(value) for name, value in columns.items()}


def same_arrangement(outcome: Outcome) -> dict[str, Any]:
    """Changes that hold a design's passes, and its count unless that is what was found, free of its limits."""
    case = outcome.case
    if not case.designing:
        return {}
    limits = ("bundle.max_length", "coolant.max_pressure_drop", "fluid.max_pressure_drop", "bundle.max_shell_diameter")
    held = {key: one(value) for key, value in outcome.equipment.same_passes(outcome.size).items()} | dict.fromkeys(
        limits
    )
    return held | ({"bundle.tubes": one(outcome.size.tubes)} if case.unknown == "count and length" else {})


def _other_names(outcome: Outcome, used: str) -> list[str]:
    names = outcome.equipment.condensation_models()
    return [] if used == "fixed" or outcome.case.methods.overall else [name for name in names if name != used]


def other_models(spec: Spec, command: str, outcome: Outcome, used: str, changes: Changes) -> dict[str, Any]:
    names = _other_names(outcome, used)
    return {name: _with(spec, command, outcome, {**changes, "model.condensation": name}) for name in names}


def other_models_of_ratings(ratings: list[tuple[Spec, Outcome, str]]) -> list[dict[str, Any]]:
    """The same for each spec, its outcome and the model that it used, with a batch for each model."""
    names = [_other_names(outcome, used) for _, outcome, used in ratings]
    runs = [(each[0], {"model.condensation": name}) for each, own in zip(ratings, names, strict=True) for name in own]
    found = (_compared(run if isinstance(run, CondsizeError) else run[0]) for run in run_together(runs, "rate"))
    return [{name: next(found) for name in own} for own in names]


def _with(spec: Spec, command: str, outcome: Outcome, changes: Changes) -> dict[str, Any]:
    """The same arrangement with these changes."""
    try:
        return _compared(
            run_one(spec, command, {**changes, **same_arrangement(outcome)}, outcome.case.methods.exact)[0]
        )
    except CondsizeError as error:
        return _compared(error)


def _compared(solved: Solved | CondsizeError) -> dict[str, Any]:
    if isinstance(solved, CondsizeError):
        return dict.fromkeys(_COMPARED) | {"warnings": [{"code": solved.code, "message": solved.messages[0]}]}
    assert solved.outcome is not None
    found = as_figures(plain_columns(solved.outcome))
    return {key: found[key] for key in _COMPARED} | {
        "warnings": listed([notice for notice in solved.warnings if notice.code == "model-range"])
    }


def other_coolant_models(spec: Spec, command: str, outcome: Outcome, changes: Changes) -> dict[str, Any]:
    used = outcome.coolant.name
    names = [] if used == "fixed" or outcome.case.methods.overall else outcome.equipment.coolant_models()
    found = {}
    for name in (name for name in names if name != used):
        with suppress(CondsizeError):
            other = run_one(spec, command, {**changes, **same_arrangement(outcome), "model.coolant": name})[0]
            own = listed([notice for notice in other.warnings if notice.code == "coolant-model-range"])
            more = {key: one(other.figures[key]) for key in ("h_coolant_W_m2K", "coolant_pressure_drop_Pa")}
            found[name] = _compared(other) | more | {"warnings": own}
    return found


def other_equilibria(spec: Spec, command: str, outcome: Outcome, changes: Changes) -> dict[str, Any]:
    """The second credible model, where it differs enough to move the size."""
    name = outcome.case.vapour.fluid.second_opinion(outcome.load.dew)[0]
    if name is None or not equilibrium_in_doubt(outcome).applies():
        return {}
    return {name: _with(spec, command, outcome, {**changes, "model.equilibrium": name})}


def without_gas(spec: Spec, command: str, outcome: Outcome, changes: Changes) -> dict[str, Any] | None:
    """The same unit with no gas, and its condensate as cold as the spec asks."""
    if outcome.case.vapour.inert is None and outcome.case.vapour.trapped is None:
        return None
    gas = dict.fromkeys([*(name for name in (*spec._values, *changes) if name.startswith("fluid.gas."))])
    if outcome.case.vapour.inert and (outlet := one(outcome.case.vapour.outlet_temperature)) is not None:
        cools = outlet < one(outcome.load.dew) and outcome.case.layout.subcools and not outcome.case.layout.subcooler
        gas |= {} if cools and not outcome.case.vapour.subcooling.any() else {"fluid.outlet_temperature": None}
    elif one(outcome.usual_overdesign) < 0 and outcome.case.unknown == "overdesign":
        gas |= {"fluid.outlet_temperature": FREE_WORD}
    # The inlet may lie below the pure vapour's dew point.
    if outcome.case.vapour.inert and outcome.case.vapour.inlet_temperature is not None:
        gas |= {"fluid.superheat": one(outcome.load.superheat)}
    try:
        solved, _ = run_one(spec, command, {**changes, **same_arrangement(outcome), **gas}, outcome.case.methods.exact)
    except CondsizeError:
        return None
    assert solved.outcome is not None
    pure, own = as_figures(plain_columns(solved.outcome)), as_figures(plain_columns(outcome))
    return {key: pure[key] for key in (*_COMPARED, "saturation_pressure_Pa")} | {
        "extra_area": one(outcome.needed_area / solved.outcome.needed_area) - 1,
        "extra_pressure_Pa": own["saturation_pressure_Pa"] - pure["saturation_pressure_Pa"],
    }


def other_vent(spec: Spec, command: str, outcome: Outcome, changes: Changes) -> dict[str, Any] | None:
    """Where the vent is our choice, the same unit with one a quarter nearer the coolant; or further, if it must be."""
    load = outcome.load
    if not one(outcome.vent_chosen):
        return None
    for sign in (-1, 1):
        vent = one(load.vent + sign * VENT_APPROACH * (load.vent - load.coolant_inlet))
        stated = {**changes, **same_arrangement(outcome), "fluid.outlet_temperature": vent}
        with suppress(CondsizeError):
            other = run_one(spec, command, stated, outcome.case.methods.exact)[0].outcome
            assert other is not None
            found = as_figures(plain_columns(other))
            keys = (*_COMPARED, "fluid_outlet_temperature_K", "vent_vapour_flow_kg_s")
            return {key: found[key] for key in keys} | {"extra_area": one(other.needed_area / outcome.needed_area) - 1}
    return None


def _verdict(job: Job, found: Candidate, tier: int, outcome: Outcome) -> str:
    case, size = job.case, found.size
    if one(size.passes) == one(outcome.size.passes):
        return "chosen"
    if np.isinf(one(found.excess)):
        return "temperature cross" if one(job.crossed(size)) else "the vapour chokes"
    if tier == BEYOND:
        over = {
            "max_length": size.length > case.layout.max_length,
            "max_pressure_drop": found.coolant_drop > case.cooling.max_pressure_drop,
            "fluid.max_pressure_drop": found.fluid_drop > case.vapour.max_pressure_drop,
            "the shell's diameter": job.shell_diameter(size, given=False) > widest_shell(job),
        }
        broken = [name for name, where in over.items() if one(where)] or ["the shell's diameter"]
        return "over both limits" if broken == list(over)[:2] else "over " + " and ".join(broken)
    if tier >= POOR:
        if one(squat(size.length, job.shell_diameter(size))):
            return "wider than it is long"
        if one(found.correction_factor) < LEAST_FACTOR:
            return "F below 0.8"
        return "too short for a baffle" if case.layout.length is None else "coolant too slow"
    if tier == LONG:
        if case.layout.length is not None:
            return "coolant too slow"
        if one(size.length) > PREFERRED_LENGTH:
            return "longer than stock tubes"
        return (
            "slender for its shell"
            if one(size.length / job.shell_diameter(size)) > SLENDERNESS[0]
            else "short for its shell"
        )
    larger = one(case.root_area(size) / outcome.area) > 1 + 1e-6
    if case.layout.length is None and one(found.tubes_added) and larger:
        return "slowed to fit: more area"
    if case.layout.length is None and one(size.passes) > one(outcome.size.passes):
        return "more passes than needed"
    if larger or one(found.coolant_drop / outcome.hydraulics.pressure_drop) <= 1:
        return (
            ("more area" if larger else "more pressure drop in the fluid")
            if case.layout.length is None
            else "no fewer tubes"
        )
    return "not worth the pumping"


def candidates(job: Job, outcome: Outcome) -> list[dict[str, Any]]:
    """`job` is the one that was sized."""
    layout = job.case.layout
    if not job.case.designing or layout.passes is not None:
        return []
    rows = []
    for found, tier in outcome.candidates or size_job(job, every_candidate=True).candidates:
        works = 1 if np.isfinite(one(found.excess)) else np.nan
        rows.append(
            {
                "passes": int(one(found.size.passes)),
                "tube_count": int(one(found.size.tubes)),
                "tube_length_m": one(found.size.length) * works,
                "area_root_m2": one(job.case.root_area(found.size)) * works,
                "coolant_velocity_m_s": one(found.velocity),
                "coolant_pressure_drop_Pa": one(found.coolant_drop) * works,
                "fluid_pressure_drop_Pa": one(found.fluid_drop) * works if job.case.path_known else None,
                "correction_factor": one(found.correction_factor) * works,
                "verdict": _verdict(job, found, one(tier), outcome),
            }
        )
    return rows
