"""What one result shows beside itself: the other models, the other numbers of passes, no gas, and another vent."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from condsize.arrays import single_value
from condsize.errors import CondsizeError
from condsize.geometry.standards import USUAL_LENGTH_TO_BORE, is_wider_than_long
from condsize.results.batch import SolvedBatch
from condsize.results.columns import columns_without_fouling
from condsize.results.run import Changes, list_warnings, run_one
from condsize.results.solved_unit import INTEGER_COLUMNS, SolvedUnit
from condsize.results.together import run_together
from condsize.results.warnings.stream import equilibrium_warning
from condsize.solver.candidates import Candidate, max_shell_diameter
from condsize.solver.problem import SizingProblem
from condsize.solver.sizing import MIN_F_FACTOR, PREFERRED_LENGTH, RANK_INFEASIBLE, RANK_POOR, RANK_UNUSUAL, choose_size
from condsize.spec.spec import Spec
from condsize.spec.values import FREE_OUTLET
from condsize.streams.heat_release import VENT_COOLING_FRACTION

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


def as_scalars(columns: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: int(single_value(value)) if name in INTEGER_COLUMNS else single_value(value)
        for name, value in columns.items()
    }


def changes_fixing_arrangement(outcome: SolvedUnit) -> dict[str, Any]:
    """Changes that hold a design's passes, and its count unless that is what was found, free of its limits."""
    case = outcome.case
    if not case.is_design:
        return {}
    limits = ("bundle.max_length", "coolant.max_pressure_drop", "fluid.max_pressure_drop", "bundle.max_shell_diameter")
    held = {
        key: single_value(value) for key, value in outcome.equipment.overrides_to_hold_passes(outcome.size).items()
    } | dict.fromkeys(limits)
    return held | (
        {"bundle.tubes": single_value(outcome.size.tube_count)} if case.unknown == "count and length" else {}
    )


def _other_names(outcome: SolvedUnit, used: str) -> list[str]:
    names = outcome.equipment.condensation_models()
    return [] if used == "fixed" or outcome.case.methods.bypasses_films else [name for name in names if name != used]


def other_models(spec: Spec, command: str, outcome: SolvedUnit, used: str, changes: Changes) -> dict[str, Any]:
    names = _other_names(outcome, used)
    return {name: _with(spec, command, outcome, {**changes, "model.condensation": name}) for name in names}


def other_models_of_ratings(ratings: list[tuple[Spec, SolvedUnit, str]]) -> list[dict[str, Any]]:
    """The same for each spec, its outcome and the model that it used, with a batch for each model."""
    names = [_other_names(outcome, used) for _, outcome, used in ratings]
    runs = [(each[0], {"model.condensation": name}) for each, own in zip(ratings, names, strict=True) for name in own]
    found = (_compared(run if isinstance(run, CondsizeError) else run[0]) for run in run_together(runs, "rate"))
    return [{name: next(found) for name in own} for own in names]


def _with(spec: Spec, command: str, outcome: SolvedUnit, changes: Changes) -> dict[str, Any]:
    """The same arrangement with these changes."""
    try:
        return _compared(
            run_one(
                spec, command, {**changes, **changes_fixing_arrangement(outcome)}, outcome.case.methods.uses_exact_film
            )[0]
        )
    except CondsizeError as error:
        return _compared(error)


def _compared(solved: SolvedBatch | CondsizeError) -> dict[str, Any]:
    if isinstance(solved, CondsizeError):
        return dict.fromkeys(_COMPARED) | {"warnings": [{"code": solved.code, "message": solved.messages[0]}]}
    assert solved.unit is not None
    found = as_scalars(columns_without_fouling(solved.unit))
    return {key: found[key] for key in _COMPARED} | {
        "warnings": list_warnings([notice for notice in solved.warnings if notice.code == "model-range"])
    }


def other_coolant_models(spec: Spec, command: str, outcome: SolvedUnit, changes: Changes) -> dict[str, Any]:
    used = outcome.coolant_side.model_name
    names = [] if used == "fixed" or outcome.case.methods.bypasses_films else outcome.equipment.coolant_models()
    found = {}
    for name in (name for name in names if name != used):
        with suppress(CondsizeError):
            other = run_one(spec, command, {**changes, **changes_fixing_arrangement(outcome), "model.coolant": name})[0]
            own = list_warnings([notice for notice in other.warnings if notice.code == "coolant-model-range"])
            more = {key: single_value(other.outputs[key]) for key in ("h_coolant_W_m2K", "coolant_pressure_drop_Pa")}
            found[name] = _compared(other) | more | {"warnings": own}
    return found


def other_equilibria(spec: Spec, command: str, outcome: SolvedUnit, changes: Changes) -> dict[str, Any]:
    """The second credible model, where it differs enough to move the size."""
    name = outcome.case.fluid_stream.fluid.alternative_equilibrium(outcome.heat_balance.dew_point)[0]
    if name is None or not equilibrium_warning(outcome).applies_at():
        return {}
    return {name: _with(spec, command, outcome, {**changes, "model.equilibrium": name})}


def without_gas(spec: Spec, command: str, outcome: SolvedUnit, changes: Changes) -> dict[str, Any] | None:
    """The same unit with no gas, and its condensate as cold as the spec asks."""
    if outcome.case.fluid_stream.added_gas is None and outcome.case.fluid_stream.trapped_gas_pressure is None:
        return None
    gas = dict.fromkeys([*(name for name in (*spec._values, *changes) if name.startswith("fluid.gas."))])
    if (
        outcome.case.fluid_stream.added_gas
        and (outlet := single_value(outcome.case.fluid_stream.outlet_temperature)) is not None
    ):
        cools = (
            outlet < single_value(outcome.heat_balance.dew_point)
            and outcome.case.layout.can_subcool
            and not outcome.case.layout.subcooler
        )
        gas |= {} if cools and not outcome.case.fluid_stream.subcooling.any() else {"fluid.outlet_temperature": None}
    elif single_value(outcome.default_vent_overdesign) < 0 and outcome.case.unknown == "overdesign":
        gas |= {"fluid.outlet_temperature": FREE_OUTLET}
    # The inlet may lie below the pure vapour's dew point.
    if outcome.case.fluid_stream.added_gas and outcome.case.fluid_stream.inlet_temperature is not None:
        gas |= {"fluid.superheat": single_value(outcome.heat_balance.superheat)}
    try:
        solved, _ = run_one(
            spec,
            command,
            {**changes, **changes_fixing_arrangement(outcome), **gas},
            outcome.case.methods.uses_exact_film,
        )
    except CondsizeError:
        return None
    assert solved.unit is not None
    pure, own = as_scalars(columns_without_fouling(solved.unit)), as_scalars(columns_without_fouling(outcome))
    return {key: pure[key] for key in (*_COMPARED, "saturation_pressure_Pa")} | {
        "extra_area": single_value(outcome.required_area / solved.unit.required_area) - 1,
        "extra_pressure_Pa": own["saturation_pressure_Pa"] - pure["saturation_pressure_Pa"],
    }


def other_vent(spec: Spec, command: str, outcome: SolvedUnit, changes: Changes) -> dict[str, Any] | None:
    """Where the vent is our choice, the same unit with one a quarter nearer the coolant; or further, if it must be."""
    load = outcome.heat_balance
    if not single_value(outcome.has_default_vent):
        return None
    for sign in (-1, 1):
        vent = single_value(
            load.vent_temperature + sign * VENT_COOLING_FRACTION * (load.vent_temperature - load.coolant_inlet)
        )
        stated = {**changes, **changes_fixing_arrangement(outcome), "fluid.outlet_temperature": vent}
        with suppress(CondsizeError):
            other = run_one(spec, command, stated, outcome.case.methods.uses_exact_film)[0].unit
            assert other is not None
            found = as_scalars(columns_without_fouling(other))
            keys = (*_COMPARED, "fluid_outlet_temperature_K", "vent_vapour_flow_kg_s")
            return {key: found[key] for key in keys} | {
                "extra_area": single_value(other.required_area / outcome.required_area) - 1
            }
    return None


def _verdict(job: SizingProblem, found: Candidate, tier: int, outcome: SolvedUnit) -> str:
    case, size = job.case, found.size
    if single_value(size.passes) == single_value(outcome.size.passes):
        return "chosen"
    if np.isinf(single_value(found.growth_factor)):
        return "temperature cross" if single_value(job.has_temperature_cross(size)) else "the vapour chokes"
    if tier == RANK_INFEASIBLE:
        over = {
            "max_length": size.tube_length > case.layout.max_tube_length,
            "max_pressure_drop": found.coolant_pressure_drop > case.coolant_stream.max_pressure_drop,
            "fluid.max_pressure_drop": found.fluid_pressure_drop > case.fluid_stream.max_pressure_drop,
            "the shell's diameter": job.shell_diameter(size, given=False) > max_shell_diameter(job),
        }
        broken = [name for name, where in over.items() if single_value(where)] or ["the shell's diameter"]
        return "over both limits" if broken == list(over)[:2] else "over " + " and ".join(broken)
    if tier >= RANK_POOR:
        if single_value(is_wider_than_long(size.tube_length, job.shell_diameter(size))):
            return "wider than it is long"
        if single_value(found.correction_factor) < MIN_F_FACTOR:
            return "F below 0.8"
        return "too short for a baffle" if case.layout.tube_length is None else "coolant too slow"
    if tier == RANK_UNUSUAL:
        if case.layout.tube_length is not None:
            return "coolant too slow"
        if single_value(size.tube_length) > PREFERRED_LENGTH:
            return "longer than stock tubes"
        return (
            "slender for its shell"
            if single_value(size.tube_length / job.shell_diameter(size)) > USUAL_LENGTH_TO_BORE[0]
            else "short for its shell"
        )
    larger = single_value(case.root_area(size) / outcome.root_area) > 1 + 1e-6
    if case.layout.tube_length is None and single_value(found.tubes_added) and larger:
        return "slowed to fit: more area"
    if case.layout.tube_length is None and single_value(size.passes) > single_value(outcome.size.passes):
        return "more passes than needed"
    if larger or single_value(found.coolant_pressure_drop / outcome.hydraulics.pressure_drop) <= 1:
        return (
            ("more area" if larger else "more pressure drop in the fluid")
            if case.layout.tube_length is None
            else "no fewer tubes"
        )
    return "not worth the pumping"


def describe_candidates(job: SizingProblem, outcome: SolvedUnit) -> list[dict[str, Any]]:
    """`job` is the one that was sized."""
    layout = job.case.layout
    if not job.case.is_design or layout.passes is not None:
        return []
    rows = []
    for found, tier in outcome.candidates or choose_size(job, every_candidate=True).candidates:
        works = 1 if np.isfinite(single_value(found.growth_factor)) else np.nan
        rows.append(
            {
                "passes": int(single_value(found.size.passes)),
                "tube_count": int(single_value(found.size.tube_count)),
                "tube_length_m": single_value(found.size.tube_length) * works,
                "area_root_m2": single_value(job.case.root_area(found.size)) * works,
                "coolant_velocity_m_s": single_value(found.velocity),
                "coolant_pressure_drop_Pa": single_value(found.coolant_pressure_drop) * works,
                "fluid_pressure_drop_Pa": single_value(found.fluid_pressure_drop) * works
                if job.case.fluid_path_is_known
                else None,
                "correction_factor": single_value(found.correction_factor) * works,
                "verdict": _verdict(job, found, single_value(tier), outcome),
            }
        )
    return rows
