"""Assemble the full result of one design or rating, with everything that its report shows.

The main numbers are worked out at once. The rest are deferred until they are first read, because a script seldom reads
them and some of them solve the unit again. The keys are declared in ``condsize.fields``.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import Case
from condsize.case.reader import Reader
from condsize.equipment.channel import PRESSURE_DROP_PARTS
from condsize.errors import CondsizeError
from condsize.fields import COLUMNS
from condsize.notices import Notice
from condsize.results import alternatives, describe, hardware
from condsize.results.alternatives import as_scalars
from condsize.results.assumptions import list_assumptions
from condsize.results.batch import SolvedBatch
from condsize.results.candidates import describe_candidates
from condsize.results.columns import all_columns, main_columns
from condsize.results.curve import curve_table
from condsize.results.limits import DESIGN_LIMIT_KEYS
from condsize.results.pass_profiles import describe_pass_profiles
from condsize.results.profile import describe_profile
from condsize.results.record import Deferred, Record
from condsize.results.run import Changes, list_warnings, run_one
from condsize.results.solved_unit import SolvedUnit
from condsize.results.together import run_together
from condsize.results.zones import describe_zones
from condsize.spec.keys import MEASURES
from condsize.spec.spec import Spec


def solve_single(spec: Spec, command: str, exact: bool = False, changes: Changes | None = None) -> Record:
    """Return the full result of one design or rating.

    Parameters
    ----------
    spec : Spec
        The condenser and its duty.
    command : {"design", "rate"}
        What to do with it.
    exact : bool, default False
        Whether to solve Honda and Nozu's film equation in full.
    changes : Changes, optional
        Values that replace the spec's, in SI.

    Returns
    -------
    Record
        Every key of the result, in SI.

    Raises
    ------
    InputError
        If the spec has a mistake.
    NoSolutionError
        If no condenser satisfies it.
    """
    changes = changes or {}
    batch, reader = run_one(spec, command, changes, exact)
    return _make_record(spec, command, changes, batch, reader)


def rate_together(specs: list[Spec], compare: bool = True) -> list[Record]:
    """Return the full result of rating each of several specs, which are solved in few batches.

    Parameters
    ----------
    specs : list of Spec
        The units to rate.
    compare : bool, default True
        Whether to work out every result's ``other_models`` now, in batches too. That is quicker if they will be read.

    Returns
    -------
    list of Record
        What ``solve_single`` gives for each spec, in order, in SI.

    Raises
    ------
    InputError, NoSolutionError
        For the first spec that cannot be rated.
    """
    records = []
    ratings = []
    for spec, run in zip(specs, run_together([(spec, {}) for spec in specs], "rate"), strict=True):
        if isinstance(run, CondsizeError):
            raise run
        batch, reader = run
        assert batch.unit is not None
        record = _make_record(spec, "rate", {}, batch, reader)
        records.append(record)
        ratings.append((spec, batch.unit, record["condensation_model"]))
    if not compare:
        return records
    comparisons = alternatives.other_models_of_ratings(ratings)
    return [record._with(other_models=others) for record, others in zip(records, comparisons, strict=True)]


def scalar_outputs(unit: SolvedUnit) -> dict[str, Any]:
    """Return every column of a unit of one point as a Python number, by result key, in SI. NaN is kept as NaN."""
    with np.errstate(all="ignore"):
        return as_scalars(all_columns(unit))


def _make_record(spec: Spec, command: str, changes: Changes, batch: SolvedBatch, reader: Reader) -> Record:
    """Return the result of a solved batch of one point, in SI, with its keys in the order of the JSON."""
    unit = batch.unit
    assert unit is not None
    with np.errstate(all="ignore"):
        main = as_scalars(main_columns(unit))
        details = {
            **_outputs_of_the_kind(unit, main),
            **_describe_methods(unit),
            **_heat_transfer_details(unit, main),
        }
    columns = {name: main[name] if name in main else _defer(_read_column, batch, name) for name in COLUMNS}
    model = details["condensation_model"]
    return Record(
        {
            **columns,
            "command": command,
            **details,
            "shell": _defer(hardware.describe_shell, unit),
            "vibration": _defer(hardware.describe_vibration, unit),
            "hei": _defer(hardware.describe_hei, unit),
            "zones": _defer(describe_zones, unit),
            "profile": _defer(describe_profile, unit),
            "pass_profiles": _defer(describe_pass_profiles, unit),
            "curve": _defer(curve_table, unit),
            "without_gas": _defer(alternatives.without_gas, spec, command, unit, changes),
            "other_vent": _defer(alternatives.other_vent, spec, command, unit, changes),
            "other_models": _defer(alternatives.other_models, spec, command, unit, model, changes),
            "other_coolant_models": _defer(alternatives.other_coolant_models, spec, command, unit, changes),
            "other_equilibria": _defer(alternatives.other_equilibria, spec, command, unit, changes),
            "candidates": _defer(describe_candidates, batch.sizing_problem or unit.problem, unit),
            "inputs": _defer(describe.describe_inputs, unit, reader.values),
            "properties": _defer(describe.describe_properties, unit),
            "assumptions": _defer(list_assumptions, reader, unit),
            "warnings": _defer(_all_warnings, batch, reader, bool(changes)),
        }
    )


def _defer(function: Callable[..., Any], *arguments: Any) -> Deferred:
    """Return a ``Deferred`` that calls the function with these arguments, with numpy's warnings about NaN off."""

    def call_quietly() -> Any:
        """Return what the function returns."""
        with np.errstate(all="ignore"):
            return function(*arguments)

    return Deferred(call_quietly)


def _defer_number(function: Callable[[], Any]) -> Deferred:
    """Return a ``Deferred`` that calls the function, and turns its array of one value into a Python number."""
    return _defer(lambda: single_value(function()))


def _read_column(batch: SolvedBatch, name: str) -> Any:
    """Return the value of one column of a batch of one point, in the SI unit that its key names."""
    return single_value(batch.outputs[name])


def _outputs_of_the_kind(unit: SolvedUnit, main: dict[str, Any]) -> dict[str, Any]:
    """Return the result keys that only this kind of condenser has, in SI. ``main`` holds its main columns."""
    balance = unit.heat_balance
    of_condensing_side = unit.condensing_side.result_outputs(
        unit.film.delta_t, main["h_condensing_W_m2K"], main["h_coolant_W_m2K"]
    )
    mean_coolant_temperature = balance.coolant_inlet + balance.coolant_rise / 2
    return {
        **{name: _defer_number(function) for name, function in of_condensing_side.items()},
        **unit.coolant_side.result_outputs(balance.coolant_flow, mean_coolant_temperature),
    }


def _describe_methods(unit: SolvedUnit) -> dict[str, Any]:
    """Return what was solved for and by which models, as a dict from result key to a name, a boolean or None."""
    case, stream = unit.case, unit.case.fluid_stream
    missed_default_vent = case.unknown == "overdesign" and single_value(unit.default_vent_overdesign) < 0
    governing = unit.problem.surface.governing_models(unit.film.delta_t, unit.wall_to_coolant_coefficient)
    return {
        "solved_for": "outlet" if missed_default_vent else case.unknown,
        "from_readings": case.is_from_readings and case.unknown == "overdesign",
        "condensation_model": next(name for name, governs in governing.items() if governs[0]),
        "equilibrium_model": "dalton" if stream.added_gas else stream.fluid.equilibrium_model,
        "coolant_model": unit.coolant_side.model_name,
        "overall_model": _overall_model(case),
        "pressure_drop_charged": case.includes_pressure_drop,
    }


def _overall_model(case: Case) -> str:
    """Return the word for where U comes from: "hei", "fixed" if the spec gives it, or "films"."""
    if case.methods.uses_hei:
        return "hei"
    return "fixed" if case.methods.bypasses_films else "films"


def _heat_transfer_details(unit: SolvedUnit, main: dict[str, Any]) -> dict[str, Any]:
    """Return the result keys that break the heat transfer and the coolant's pressure drop into parts, in SI.

    ``main`` holds the unit's main columns.
    """
    tube, hydraulics = unit.case.tube, unit.hydraulics
    outside_area_ratio = single_value(tube.outside_area / tube.root_area)
    resistances = {name: single_value(resistance) for name, resistance in unit.resistances.items()}
    return {
        "U_outside_W_m2K": main["U_W_m2K"] / outside_area_ratio,
        "U_clean_W_m2K": _defer_number(lambda: _clean_overall_coefficient(unit)),
        "h_film_W_m2K": single_value(1 / unit.film_resistance),
        "gas_resistance_share": single_value(unit.gas_resistance) / single_value(unit.total_resistance),
        "vent_chosen": single_value(unit.has_default_vent),
        "coldest_wall_temperature_K": _defer_number(lambda: unit.coldest_wall_temperature),
        "heat_flux_W_m2": single_value(unit.heat_balance.duty / unit.required_area),
        "film_delta_t_K": single_value(unit.film.delta_t),
        "saturation_loss_K": _defer_number(lambda: unit.saturation_loss),
        "coolant_reynolds": single_value(hydraulics.reynolds),
        "coolant_prandtl": single_value(hydraulics.prandtl),
        "coolant_pressure_drops_Pa": {part: single_value(getattr(hydraulics, part)) for part in PRESSURE_DROP_PARTS},
        "resistances_m2K_W": resistances,
        "temperatures_K": {layer: single_value(value) for layer, value in unit.layer_temperatures.items()},
        "limiting_side": _largest_resistance(resistances),
    }


def _clean_overall_coefficient(unit: SolvedUnit) -> Array:
    """Return the U of all zones with the wet wall's fouling taken out of it, on the root area [W/m²K]."""
    return np.asarray(1 / (1 / unit.overall_coefficient - unit.total_resistance + unit.clean_resistance))


def _largest_resistance(resistances: dict[str, float]) -> str:
    """Return the name of the largest resistance: "condensing", "wall", "coolant", or "fouling" for both sides'."""
    grouped = dict(resistances)
    grouped["fouling"] = grouped.pop("condensing_fouling") + grouped.pop("coolant_fouling")
    return max(grouped, key=lambda name: grouped[name])


def _all_warnings(batch: SolvedBatch, reader: Reader, is_part_of_study: bool) -> list[dict[str, str]]:
    """Return the code and the message of each warning of a batch of one point.

    A plain design or rating also warns of the limits under ``[optimize]`` that it breaks. One that a study has changed
    does not, since the study looks after those limits.
    """
    if is_part_of_study:
        return list_warnings(batch.warnings)
    return list_warnings([*batch.warnings, *_optimiser_limit_warnings(batch, reader)])


def _optimiser_limit_warnings(batch: SolvedBatch, reader: Reader) -> list[Notice]:
    """Return one warning that names the limits under ``[optimize.limits]`` which the unit breaks, if it breaks any."""
    broken = []
    for key in reader.keys_under("optimize.limits"):
        bound, _, measure = key.rpartition(".")[2].partition("_")  # such as "max" and "tube_length"
        column = MEASURES[measure][0]
        value = single_value(batch.outputs.get(column, np.nan))
        limit = single_value(reader.number(key))
        is_broken = value > limit if bound == "max" else value < limit
        if is_broken:
            broken.append(key)
    if not broken:
        return []

    assert batch.unit is not None
    inapplicable = batch.unit.equipment.sizing.inapplicable_limits
    *first_limits, last_limit = (key for key in DESIGN_LIMIT_KEYS if key not in inapplicable)
    message = (
        f"This unit breaks {', '.join(broken)}, which only `optimize` uses. "
        f"The limits of `design` are {', '.join(first_limits)} and {last_limit}."
    )
    return [Notice("unused-key", True, message)]
