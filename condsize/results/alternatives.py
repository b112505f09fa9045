"""Solve one result's unit again with one thing changed: another model, no gas, or another vent temperature.

A design keeps its arrangement for these comparisons, so that only its length or only its tube count moves.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from condsize.arrays import single_value
from condsize.errors import CondsizeError
from condsize.fields import INTEGER_COLUMNS
from condsize.results.batch import SolvedBatch
from condsize.results.columns import columns_without_fouling
from condsize.results.limits import DESIGN_LIMIT_KEYS
from condsize.results.run import Changes, list_warnings, run_one
from condsize.results.solved_unit import SolvedUnit
from condsize.results.together import run_together
from condsize.results.warnings.stream import equilibrium_warning
from condsize.spec.spec import Spec
from condsize.spec.values import FREE_OUTLET
from condsize.streams.heat_release import VENT_COOLING_FRACTION

#: The columns that every alternative reports.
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
    """Return the columns of a batch of one point as Python numbers, in the same units. The counts become ``int``."""
    return {
        name: int(single_value(column)) if name in INTEGER_COLUMNS else single_value(column)
        for name, column in columns.items()
    }


def changes_fixing_arrangement(unit: SolvedUnit) -> dict[str, Any]:
    """Return the changes to a spec that keep a design's arrangement when it is solved again.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict
        Values by spec key, which hold the passes and remove the limits on size and pressure drop. They hold the tube
        count too if both the count and the length were found. For a rating the dict is empty.
    """
    if not unit.case.is_design:
        return {}
    held_passes = unit.equipment.sizing.overrides_to_hold_passes(unit.size)
    changes = {key: single_value(value) for key, value in held_passes.items()} | dict.fromkeys(DESIGN_LIMIT_KEYS)
    if unit.case.unknown == "count and length":
        changes["bundle.tubes"] = single_value(unit.size.tube_count)
    return changes


def other_models(spec: Spec, command: str, unit: SolvedUnit, model_used: str, changes: Changes) -> dict[str, Any]:
    """Return the ``other_models`` of a result: the same arrangement solved by each other condensation model.

    Parameters
    ----------
    spec, command, changes
        The spec, the command and the changes that gave the unit, as ``run_one`` takes them.
    unit : SolvedUnit
        The solved unit, of one point.
    model_used : str
        The name of the model that governed it, which is left out.

    Returns
    -------
    dict
        By model, the keys of ``fields.parts.OtherModel``, in SI. It is empty if the spec gives the coefficient.
    """
    return {
        model: _compare_with(spec, command, unit, {**changes, "model.condensation": model})
        for model in _other_model_names(unit, model_used)
    }


def other_models_of_ratings(ratings: list[tuple[Spec, SolvedUnit, str]]) -> list[dict[str, Any]]:
    """Return the ``other_models`` of several ratings at once, which takes about one batch for each model.

    Parameters
    ----------
    ratings : list of (Spec, SolvedUnit, str)
        Each rating's spec, its solved unit, and the name of the model that governed it.

    Returns
    -------
    list of dict
        What ``other_models`` returns for each rating, in order.
    """
    models_by_rating = [_other_model_names(unit, model_used) for _, unit, model_used in ratings]
    runs = [
        (spec, {"model.condensation": model})
        for (spec, _, _), models in zip(ratings, models_by_rating, strict=True)
        for model in models
    ]
    summaries = (
        _summarise_error(run) if isinstance(run, CondsizeError) else _summarise(run[0])
        for run in run_together(runs, "rate")
    )
    return [{model: next(summaries) for model in models} for models in models_by_rating]


def other_coolant_models(spec: Spec, command: str, unit: SolvedUnit, changes: Changes) -> dict[str, Any]:
    """Return the ``other_coolant_models`` of a result: the same arrangement by each other coolant correlation.

    Parameters
    ----------
    spec, command, changes
        The spec, the command and the changes that gave the unit, as ``run_one`` takes them.
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict
        By correlation, the keys of ``fields.parts.OtherCoolantModel``, in SI. One with no solution is left out.
    """
    model_used = unit.coolant_side.model_name
    if model_used == "fixed" or unit.case.methods.bypasses_films:
        return {}
    comparisons = {}
    for model in unit.equipment.thermal.coolant_models():
        if model == model_used:
            continue
        with suppress(CondsizeError):
            batch, _ = run_one(spec, command, {**changes, **changes_fixing_arrangement(unit), "model.coolant": model})
            comparisons[model] = _summarise(batch, range_code="coolant-model-range") | {
                key: single_value(batch.outputs[key]) for key in ("h_coolant_W_m2K", "coolant_pressure_drop_Pa")
            }
    return comparisons


def other_equilibria(spec: Spec, command: str, unit: SolvedUnit, changes: Changes) -> dict[str, Any]:
    """Return the ``other_equilibria`` of a result: the same arrangement by a second model of the equilibrium.

    Parameters
    ----------
    spec, command, changes
        The spec, the command and the changes that gave the unit, as ``run_one`` takes them.
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict
        By model, the keys of ``fields.parts.OtherModel``, in SI. It is empty unless the fluid has a second credible
        model whose curve differs enough to move the size.
    """
    model, _ = unit.case.fluid_stream.fluid.alternative_equilibrium(unit.heat_balance.dew_point)
    if model is None or not equilibrium_warning(unit).applies_at():
        return {}
    return {model: _compare_with(spec, command, unit, {**changes, "model.equilibrium": model})}


def without_gas(spec: Spec, command: str, unit: SolvedUnit, changes: Changes) -> dict[str, Any] | None:
    """Return the ``without_gas`` of a result: the same arrangement with no ``[fluid.gas]``, and what the gas costs.

    Parameters
    ----------
    spec, command, changes
        The spec, the command and the changes that gave the unit, as ``run_one`` takes them.
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict or None
        The keys of ``fields.parts.WithoutGas``, in SI. It is None if the spec adds no gas, or if there is no solution
        without it.
    """
    stream = unit.case.fluid_stream
    if stream.added_gas is None and stream.trapped_gas_pressure is None:
        return None
    gas_removed = _changes_removing_gas(spec, unit, changes)
    try:
        pure_unit = _solve_again(spec, command, unit, changes, gas_removed).unit
    except CondsizeError:
        return None
    assert pure_unit is not None
    pure = as_scalars(columns_without_fouling(pure_unit))
    with_gas = as_scalars(columns_without_fouling(unit))
    return {key: pure[key] for key in (*_COMPARED, "saturation_pressure_Pa")} | {
        "extra_area": single_value(unit.required_area / pure_unit.required_area) - 1,
        "extra_pressure_Pa": with_gas["saturation_pressure_Pa"] - pure["saturation_pressure_Pa"],
    }


def other_vent(spec: Spec, command: str, unit: SolvedUnit, changes: Changes) -> dict[str, Any] | None:
    """Return the ``other_vent`` of a result: the same arrangement with another vent temperature than the default.

    The other vent is a quarter of the way nearer to the coolant's inlet temperature. If that has no solution, it is
    warmer by as much.

    Parameters
    ----------
    spec, command, changes
        The spec, the command and the changes that gave the unit, as ``run_one`` takes them.
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict or None
        The keys of ``fields.parts.OtherVent``, in SI. It is None if the vent is not the default one, or if neither
        temperature has a solution.
    """
    if not single_value(unit.has_default_vent):
        return None
    balance = unit.heat_balance
    step = VENT_COOLING_FRACTION * (balance.vent_temperature - balance.coolant_inlet)
    for vent_temperature in (balance.vent_temperature - step, balance.vent_temperature + step):
        with suppress(CondsizeError):
            vent = {"fluid.outlet_temperature": single_value(vent_temperature)}
            other = _solve_again(spec, command, unit, changes, vent).unit
            assert other is not None
            outputs = as_scalars(columns_without_fouling(other))
            reported = (*_COMPARED, "fluid_outlet_temperature_K", "vent_vapour_flow_kg_s")
            extra_area = single_value(other.required_area / unit.required_area) - 1
            return {key: outputs[key] for key in reported} | {"extra_area": extra_area}
    return None


def _changes_removing_gas(spec: Spec, unit: SolvedUnit, changes: Changes) -> dict[str, Any]:
    """Return the changes, by spec key and in SI, that take the gas away and leave the rest of the duty as it is."""
    case, stream = unit.case, unit.case.fluid_stream
    removal: dict[str, Any] = dict.fromkeys(key for key in (*spec._values, *changes) if key.startswith("fluid.gas."))

    outlet_temperature = single_value(stream.outlet_temperature)
    if stream.added_gas and outlet_temperature is not None:
        # Without a vent, the outlet temperature can only be that of subcooled condensate.
        can_stand_for_subcooling = (
            outlet_temperature < single_value(unit.heat_balance.dew_point)
            and case.layout.can_subcool
            and not case.layout.subcooler
            and not stream.subcooling.any()
        )
        if not can_stand_for_subcooling:
            removal["fluid.outlet_temperature"] = None
    elif single_value(unit.default_vent_overdesign) < 0 and case.unknown == "overdesign":
        removal["fluid.outlet_temperature"] = FREE_OUTLET  # the rating found the outlet, so this one does too

    # The inlet may be colder than the pure vapour's dew point, so its superheat is held in place of its temperature.
    if stream.added_gas and stream.inlet_temperature is not None:
        removal["fluid.superheat"] = single_value(unit.heat_balance.superheat)
    return removal


def _other_model_names(unit: SolvedUnit, model_used: str) -> list[str]:
    """Return the names of the other condensation models for this kind of unit, or none if no model gave its U."""
    if model_used == "fixed" or unit.case.methods.bypasses_films:
        return []
    return [model for model in unit.equipment.thermal.condensation_models() if model != model_used]


def _solve_again(spec: Spec, command: str, unit: SolvedUnit, changes: Changes, further: Changes) -> SolvedBatch:
    """Return the batch of one point that the unit's arrangement gives with ``further`` changes, or raise its error."""
    all_changes = {**changes, **changes_fixing_arrangement(unit), **further}
    batch, _ = run_one(spec, command, all_changes, unit.case.methods.uses_exact_film)
    return batch


def _compare_with(spec: Spec, command: str, unit: SolvedUnit, changes: Changes) -> dict[str, Any]:
    """Return the compared columns, in SI, and the warnings of the unit's arrangement solved with these changes."""
    try:
        return _summarise(_solve_again(spec, command, unit, changes, {}))
    except CondsizeError as error:
        return _summarise_error(error)


def _summarise(batch: SolvedBatch, range_code: str = "model-range") -> dict[str, Any]:
    """Return the compared columns of a batch of one point, in SI, and its ``warnings`` that have this code."""
    assert batch.unit is not None
    outputs = as_scalars(columns_without_fouling(batch.unit))
    warnings = list_warnings([notice for notice in batch.warnings if notice.code == range_code])
    return {key: outputs[key] for key in _COMPARED} | {"warnings": warnings}


def _summarise_error(error: CondsizeError) -> dict[str, Any]:
    """Return None for each compared column, and the error's first message as the only entry in ``warnings``."""
    return dict.fromkeys(_COMPARED) | {"warnings": [{"code": error.code, "message": error.messages[0]}]}
