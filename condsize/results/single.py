"""One design or rating, with everything that its report shows."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from condsize.arrays import single_value
from condsize.case.reader import Reader
from condsize.equipment.channel import PRESSURE_DROP_PARTS
from condsize.errors import CondsizeError
from condsize.notices import Notice
from condsize.results import alternatives, describe, hardware, profile
from condsize.results.alternatives import as_scalars
from condsize.results.batch import SolvedBatch
from condsize.results.columns import all_columns, main_columns
from condsize.results.curve import curve_table
from condsize.results.record import Deferred, Record
from condsize.results.run import Changes, list_warnings, run_one
from condsize.results.solved_unit import COLUMNS, SolvedUnit
from condsize.results.together import run_together
from condsize.results.zones import describe_zones
from condsize.spec.keys import MEASURES
from condsize.spec.spec import Spec

_STEPS = ("vapour", "under_film", "wall_fluid_side", "wall_coolant_side", "coolant_surface", "coolant")


def scalar_outputs(outcome: SolvedUnit) -> dict[str, Any]:
    with np.errstate(all="ignore"):
        return as_scalars(all_columns(outcome))


def _later(work: Callable[..., Any], *arguments: Any) -> Deferred:
    def quietly() -> Any:
        with np.errstate(all="ignore"):
            return work(*arguments)

    return Deferred(quietly)


def solve_single(spec: Spec, command: str, exact: bool = False, changes: Changes | None = None) -> Record:
    """What a script seldom reads is worked out when it is first read."""
    return _record(spec, command, changes or {}, *run_one(spec, command, changes or {}, exact))


def rate_together(specs: list[Spec], compare: bool = True) -> list[Record]:
    """What `solve_single` gives for each, in a few batches. To `compare` the other models at once is quicker."""
    records, ratings = [], []
    for spec, run in zip(specs, run_together([(spec, {}) for spec in specs], "rate"), strict=True):
        if isinstance(run, CondsizeError):
            raise run
        assert run[0].unit is not None
        records.append(_record(spec, "rate", {}, *run))
        ratings.append((spec, run[0].unit, records[-1]["condensation_model"]))
    if not compare:
        return records
    others = alternatives.other_models_of_ratings(ratings)
    return [record._with(other_models=other) for record, other in zip(records, others, strict=True)]


def _record(spec: Spec, command: str, changes: Changes, solved: SolvedBatch, reader: Reader) -> Record:
    outcome = solved.unit
    assert outcome is not None
    with np.errstate(all="ignore"):
        main = as_scalars(main_columns(outcome))
        details = _details(outcome, main)
    model = details["condensation_model"]
    return Record(
        {
            **{name: main[name] if name in main else _later(_column, solved, name) for name in COLUMNS},
            "command": command,
            **details,
            "shell": _later(hardware.describe_shell, outcome),
            "vibration": _later(hardware.describe_vibration, outcome),
            "hei": _later(hardware.describe_hei, outcome),
            "zones": _later(describe_zones, outcome),
            "profile": _later(profile.describe_profile, outcome),
            "pass_profiles": _later(profile.describe_pass_profiles, outcome),
            "curve": _later(curve_table, outcome),
            "without_gas": _later(alternatives.without_gas, spec, command, outcome, changes),
            "other_vent": _later(alternatives.other_vent, spec, command, outcome, changes),
            "other_models": _later(alternatives.other_models, spec, command, outcome, model, changes),
            "other_coolant_models": _later(alternatives.other_coolant_models, spec, command, outcome, changes),
            "other_equilibria": _later(alternatives.other_equilibria, spec, command, outcome, changes),
            "candidates": _later(alternatives.describe_candidates, solved.sizing_problem or outcome.problem, outcome),
            "inputs": _later(describe.describe_inputs, outcome, reader.values),
            "properties": _later(describe.describe_properties, outcome),
            "assumptions": _later(_assumptions, reader, outcome),
            "warnings": _later(_warnings, solved, None if changes else reader),
        }
    )


def _column(solved: SolvedBatch, name: str) -> Any:
    return single_value(solved.outputs[name])


def _details(outcome: SolvedUnit, main: dict[str, Any]) -> dict[str, Any]:
    case, flow, side, tube, delta_t = (
        outcome.case,
        outcome.hydraulics,
        outcome.condensing_side,
        outcome.case.tube,
        outcome.film.delta_t,
    )
    resistances = {name: single_value(value) for name, value in outcome.resistances.items()}
    own = side.result_outputs(delta_t, main["h_condensing_W_m2K"], main["h_coolant_W_m2K"])
    ratio, total = (
        single_value(tube.outside_area / tube.root_area),
        single_value(outcome.condensing_zone_mean(outcome.solution.condensing.total_resistance)),
    )
    return {
        **{name: _later(lambda find=find: single_value(find())) for name, find in own.items()},
        **outcome.coolant_side.result_outputs(
            outcome.heat_balance.coolant_flow,
            outcome.heat_balance.coolant_inlet + outcome.heat_balance.coolant_rise / 2,
        ),
        "solved_for": "outlet"
        if case.unknown == "overdesign" and single_value(outcome.default_vent_overdesign) < 0
        else case.unknown,
        "from_readings": case.is_from_readings and case.unknown == "overdesign",
        "condensation_model": next(
            name
            for name, where in outcome.problem.surface.governing_models(
                delta_t, outcome.wall_to_coolant_coefficient
            ).items()
            if where[0]
        ),
        "equilibrium_model": "dalton" if case.fluid_stream.added_gas else case.fluid_stream.fluid.equilibrium_model,
        "coolant_model": outcome.coolant_side.model_name,
        "overall_model": "hei" if case.methods.uses_hei else "fixed" if case.methods.bypasses_films else "films",
        "pressure_drop_charged": case.includes_pressure_drop,
        "U_outside_W_m2K": main["U_W_m2K"] / ratio,
        "U_clean_W_m2K": _later(
            lambda: single_value(1 / (1 / outcome.overall_coefficient - total + outcome.clean_resistance))
        ),
        "h_film_W_m2K": single_value(1 / outcome.film_resistance),
        "gas_resistance_share": single_value(outcome.gas_resistance) / total,
        "vent_chosen": single_value(outcome.has_default_vent),
        "coldest_wall_temperature_K": _later(lambda: single_value(outcome.coldest_wall_temperature)),
        "heat_flux_W_m2": single_value(outcome.heat_balance.duty / outcome.required_area),
        "film_delta_t_K": single_value(delta_t),
        "saturation_loss_K": _later(lambda: single_value(outcome.saturation_loss)),
        "coolant_reynolds": single_value(flow.reynolds),
        "coolant_prandtl": single_value(flow.prandtl),
        "coolant_pressure_drops_Pa": {part: single_value(getattr(flow, part)) for part in PRESSURE_DROP_PARTS},
        "resistances_m2K_W": resistances,
        "temperatures_K": dict(zip(_STEPS, map(single_value, outcome.layer_temperatures), strict=True)),
        "limiting_side": _limiting_side(resistances),
    }


def _limiting_side(resistances: dict[str, float]) -> str:
    parts = dict(resistances)
    parts["fouling"] = parts.pop("condensing_fouling") + parts.pop("coolant_fouling")
    return max(parts, key=lambda name: parts[name])


def _assumptions(reader: Reader, outcome: SolvedUnit) -> list[str]:
    case, vapour, shell = outcome.case, outcome.case.fluid_stream, outcome.equipment.equivalent_shell_type
    passes, target, velocity = (
        single_value(outcome.equipment.coolant_passes(outcome.size)),
        single_value(case.coolant_stream.velocity),
        single_value(outcome.hydraulics.velocity),
    )
    loose = outcome.equipment.vapour_path_is_undescribed
    matters = not vapour.is_isothermal or case.fluid_path_is_known
    own = outcome.equipment.assumptions(
        outcome.heat_balance, outcome.size, single_value(outcome.estimated_pressure_drop)
    )
    said = {
        "Tubes were added, and the coolant slowed, to meet a limit on length, pressure drop or velocity.": single_value(
            outcome.tubes_added
        ),
        "coolant.velocity is not used, since the tubes and the flow fix a lower one.": (
            target and case.unknown not in ("count", "count and length") and velocity < 0.9 * target
        ),
        "The tubes do not divide evenly among the passes: each pass is given the mean number.": single_value(
            outcome.size.tube_count
        )
        % single_value(outcome.size.passes),
        "bundle.margin is for sizing: a rating uses all the area.": not case.is_design and reader.has("bundle.margin"),
        "There is no non-condensable gas; [fluid.gas] adds one.": not vapour.has_noncondensable_gas
        and vapour.trapped_gas_pressure is None,
        "The vent is cooled a quarter of the way to the coolant's inlet, or further if it would lose over 1 % of "
        "the vapour, since fluid.outlet_temperature is not given.": single_value(outcome.has_default_vent),
        "Part of the condensate's cooling is in flooded tubes, since the gas's tail has too little area for it.": single_value(
            outcome.heat_balance.condensate_cooling
        ),
        "The condensate's freezing point is not known; check it against the coldest wall.": np.isnan(
            single_value(vapour.fluid.freezing_point)
        ),
        "The given U is taken to include the gas phase's resistance.": (
            case.methods.bypasses_films and not vapour.is_isothermal and not single_value(outcome.gas_resistance)
        ),
        "A higher pressure also condenses more, so another pressure may fit this unit too. Check the vent's flow.": (
            case.unknown == "temperature"
            and not vapour.is_isothermal
            and (vapour.has_noncondensable_gas or vapour.outlet_temperature is not None)
        ),
        "The gas is taken to be swept to the vent, with no stagnant pockets.": vapour.vents_gas,
        "The vapour's path is not described, so its pressure drop is taken as small and not charged.": loose,
        f"The passes are taken as those of an {shell} shell, since shell.type is not given.": (
            loose and not vapour.is_isothermal and passes > 1
        ),
        "The vapour enters at the channel's end, which is the safe side.": matters and shell == "E" and passes == 2,
        "An odd number of passes is taken as the next even number for F, which is the safe side.": (
            matters and not outcome.equipment.is_crossflow and passes > 1 and passes % 2
        ),
        "The fluid's pressure drop is charged, and is uncertain by a factor of two.": case.includes_pressure_drop,
        "The fluid's pressure is estimated by Trouton's rule, since fluid.pressure is not given.": (
            case.includes_pressure_drop and np.isnan(single_value(outcome.saturation.known_inlet_pressure))
        ),
        "The superheat is given up at the dew point.": not (vapour.is_isothermal or case.tracks_vapour_temperature)
        and single_value(outcome.heat_balance.superheat) > 0.5,
    }
    return [*reader.assumptions, *(text for text, holds in said.items() if holds), *own, *_uneven_spaces(outcome)]


def _uneven_spaces(outcome: SolvedUnit) -> list[str]:
    if not (outcome.in_shell and outcome.baffle_spaces):
        return []
    real, rated = outcome.baffle_spaces.central, outcome.in_shell.bank.span
    message = "The baffles that fit between the given end spaces are {real:size} apart, and are rated as {rated:size}."
    notice = Notice("", np.abs(real / rated - 1) > 0.01, message, {"real": real, "rated": rated})
    return [each["message"] for each in list_warnings([notice])]


def _warnings(solved: SolvedBatch, reader: Reader | None) -> list[dict[str, str]]:
    """With a `reader`, also of the limits under [optimize] that this unit breaks."""
    broken = []
    for name in reader.keys_under("optimize.limits") if reader else ():
        side, _, measure = name.rpartition(".")[2].partition("_")
        value = single_value(solved.outputs.get(MEASURES[measure][0], np.nan))
        if reader and (
            value > single_value(reader.number(name)) if side == "max" else value < single_value(reader.number(name))
        ):
            broken.append(name)
    message = (
        f"This unit breaks {', '.join(broken)}, which only `optimize` uses. The limits of `design` are "
        "bundle.max_length, "
        "bundle.max_shell_diameter, coolant.max_pressure_drop and fluid.max_pressure_drop."
    )
    return list_warnings([*solved.warnings, Notice("unused-key", bool(broken), message)])
