"""One design or rating, with everything that its report shows."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from condsize.arrays import one
from condsize.case.reader import Reader
from condsize.equipment.channel import DROPS
from condsize.errors import CondsizeError
from condsize.notices import Notice
from condsize.results import alternatives, describe, hardware, profile
from condsize.results.alternatives import as_figures
from condsize.results.batch import Solved
from condsize.results.columns import all_columns, main_columns
from condsize.results.curve import curve_table
from condsize.results.outcome import COLUMNS, Outcome
from condsize.results.record import Later, Record
from condsize.results.run import Changes, listed, run_one
from condsize.results.together import run_together
from condsize.results.zones import describe_zones
from condsize.spec.keys import MEASURES
from condsize.spec.spec import Spec

_STEPS = ("vapour", "under_film", "wall_fluid_side", "wall_coolant_side", "coolant_surface", "coolant")


def figures(outcome: Outcome) -> dict[str, Any]:
    with np.errstate(all="ignore"):
        return as_figures(all_columns(outcome))


def _later(work: Callable[..., Any], *arguments: Any) -> Later:
    def quietly() -> Any:
        with np.errstate(all="ignore"):
            return work(*arguments)

    return Later(quietly)


def solve_single(spec: Spec, command: str, exact: bool = False, changes: Changes | None = None) -> Record:
    """What a script seldom reads is worked out when it is first read."""
    return _record(spec, command, changes or {}, *run_one(spec, command, changes or {}, exact))


def rate_together(specs: list[Spec], compare: bool = True) -> list[Record]:
    """What `solve_single` gives for each, in a few batches. To `compare` the other models at once is quicker."""
    records, ratings = [], []
    for spec, run in zip(specs, run_together([(spec, {}) for spec in specs], "rate"), strict=True):
        if isinstance(run, CondsizeError):
            raise run
        assert run[0].outcome is not None
        records.append(_record(spec, "rate", {}, *run))
        ratings.append((spec, run[0].outcome, records[-1]["condensation_model"]))
    if not compare:
        return records
    others = alternatives.other_models_of_ratings(ratings)
    return [record._with(other_models=other) for record, other in zip(records, others, strict=True)]


def _record(spec: Spec, command: str, changes: Changes, solved: Solved, reader: Reader) -> Record:
    outcome = solved.outcome
    assert outcome is not None
    with np.errstate(all="ignore"):
        main = as_figures(main_columns(outcome))
        details = _details(outcome, main)
    model = details["condensation_model"]
    return Record(
        {
            **{name: main[name] if name in main else _later(_column, solved, name) for name in COLUMNS},
            "command": command,
            **details,
            "shell": _later(hardware.shell, outcome),
            "vibration": _later(hardware.vibration, outcome),
            "hei": _later(hardware.hei, outcome),
            "zones": _later(describe_zones, outcome),
            "profile": _later(profile.profile, outcome),
            "pass_profiles": _later(profile.passes, outcome),
            "curve": _later(curve_table, outcome),
            "without_gas": _later(alternatives.without_gas, spec, command, outcome, changes),
            "other_vent": _later(alternatives.other_vent, spec, command, outcome, changes),
            "other_models": _later(alternatives.other_models, spec, command, outcome, model, changes),
            "other_coolant_models": _later(alternatives.other_coolant_models, spec, command, outcome, changes),
            "other_equilibria": _later(alternatives.other_equilibria, spec, command, outcome, changes),
            "candidates": _later(alternatives.candidates, solved.sized or outcome.job, outcome),
            "inputs": _later(describe.inputs, outcome, reader.values),
            "properties": _later(describe.properties, outcome),
            "assumptions": _later(_assumptions, reader, outcome),
            "warnings": _later(_warnings, solved, None if changes else reader),
        }
    )


def _column(solved: Solved, name: str) -> Any:
    return one(solved.figures[name])


def _details(outcome: Outcome, main: dict[str, Any]) -> dict[str, Any]:
    case, flow, side, tube, delta_t = (
        outcome.case,
        outcome.hydraulics,
        outcome.side,
        outcome.case.tube,
        outcome.film.delta_t,
    )
    resistances = {name: one(value) for name, value in outcome.resistances.items()}
    own = side.figures(delta_t, main["h_condensing_W_m2K"], main["h_coolant_W_m2K"])
    ratio, total = one(tube.outside_area / tube.root_area), one(outcome.wet_mean(outcome.path.wet.total))
    return {
        **{name: _later(lambda find=find: one(find())) for name, find in own.items()},
        **outcome.coolant.figures(
            outcome.load.coolant_flow, outcome.load.coolant_inlet + outcome.load.coolant_rise / 2
        ),
        "solved_for": "outlet" if case.unknown == "overdesign" and one(outcome.usual_overdesign) < 0 else case.unknown,
        "from_readings": case.readings and case.unknown == "overdesign",
        "condensation_model": next(
            name for name, where in outcome.job.surface.governing(delta_t, outcome.to_coolant).items() if where[0]
        ),
        "equilibrium_model": "dalton" if case.vapour.inert else case.vapour.fluid.equilibrium_model,
        "coolant_model": outcome.coolant.name,
        "overall_model": "hei" if case.methods.hei else "fixed" if case.methods.overall else "films",
        "pressure_drop_charged": case.charges_pressure,
        "U_outside_W_m2K": main["U_W_m2K"] / ratio,
        "U_clean_W_m2K": _later(lambda: one(1 / (1 / outcome.overall - total + outcome.clean_resistance))),
        "h_film_W_m2K": one(1 / outcome.film_resistance),
        "gas_resistance_share": one(outcome.gas_resistance) / total,
        "vent_chosen": one(outcome.vent_chosen),
        "coldest_wall_temperature_K": _later(lambda: one(outcome.coldest_wall)),
        "heat_flux_W_m2": one(outcome.load.duty / outcome.needed_area),
        "film_delta_t_K": one(delta_t),
        "saturation_loss_K": _later(lambda: one(outcome.saturation_loss)),
        "coolant_reynolds": one(flow.reynolds),
        "coolant_prandtl": one(flow.prandtl),
        "coolant_pressure_drops_Pa": {part: one(getattr(flow, part)) for part in DROPS},
        "resistances_m2K_W": resistances,
        "temperatures_K": dict(zip(_STEPS, map(one, outcome.temperatures), strict=True)),
        "limiting_side": _limiting_side(resistances),
    }


def _limiting_side(resistances: dict[str, float]) -> str:
    parts = dict(resistances)
    parts["fouling"] = parts.pop("condensing_fouling") + parts.pop("coolant_fouling")
    return max(parts, key=lambda name: parts[name])


def _assumptions(reader: Reader, outcome: Outcome) -> list[str]:
    case, vapour, shell = outcome.case, outcome.case.vapour, outcome.equipment.arrangement
    passes, target, velocity = (
        one(outcome.equipment.coolant_passes(outcome.size)),
        one(case.cooling.velocity),
        one(outcome.hydraulics.velocity),
    )
    loose = outcome.equipment.path_left_open
    matters = not vapour.straight or case.path_known
    own = outcome.equipment.assumptions(outcome.load, outcome.size, one(outcome.estimated_drop))
    said = {
        "Tubes were added, and the coolant slowed, to meet a limit on length, pressure drop or velocity.": one(
            outcome.tubes_added
        ),
        "coolant.velocity is not used, since the tubes and the flow fix a lower one.": (
            target and case.unknown not in ("count", "count and length") and velocity < 0.9 * target
        ),
        "The tubes do not divide evenly among the passes: each pass is given the mean number.": one(outcome.size.tubes)
        % one(outcome.size.passes),
        "bundle.margin is for sizing: a rating uses all the area.": not case.designing and reader.has("bundle.margin"),
        "There is no non-condensable gas; [fluid.gas] adds one.": not vapour.gassy and vapour.trapped is None,
        "The vent is cooled a quarter of the way to the coolant's inlet, or further if it would lose over 1 % of "
        "the vapour, since fluid.outlet_temperature is not given.": one(outcome.vent_chosen),
        "Part of the condensate's cooling is in flooded tubes, since the gas's tail has too little area for it.": one(
            outcome.load.lag
        ),
        "The condensate's freezing point is not known; check it against the coldest wall.": np.isnan(
            one(vapour.fluid.freezing_point)
        ),
        "The given U is taken to include the gas phase's resistance.": (
            case.methods.overall and not vapour.straight and not one(outcome.gas_resistance)
        ),
        "A higher pressure also condenses more, so another pressure may fit this unit too. Check the vent's flow.": (
            case.unknown == "temperature"
            and not vapour.straight
            and (vapour.gassy or vapour.outlet_temperature is not None)
        ),
        "The gas is taken to be swept to the vent, with no stagnant pockets.": vapour.vents,
        "The vapour's path is not described, so its pressure drop is taken as small and not charged.": loose,
        f"The passes are taken as those of an {shell} shell, since shell.type is not given.": (
            loose and not vapour.straight and passes > 1
        ),
        "The vapour enters at the channel's end, which is the safe side.": matters and shell == "E" and passes == 2,
        "An odd number of passes is taken as the next even number for F, which is the safe side.": (
            matters and not outcome.equipment.crossflow and passes > 1 and passes % 2
        ),
        "The fluid's pressure drop is charged, and is uncertain by a factor of two.": case.charges_pressure,
        "The fluid's pressure is estimated by Trouton's rule, since fluid.pressure is not given.": (
            case.charges_pressure and np.isnan(one(outcome.saturation.known_pressure))
        ),
        "The superheat is given up at the dew point.": not (vapour.straight or case.two_temperatures)
        and one(outcome.load.superheat) > 0.5,
    }
    return [*reader.assumptions, *(text for text, holds in said.items() if holds), *own, *_uneven_spaces(outcome)]


def _uneven_spaces(outcome: Outcome) -> list[str]:
    if not (outcome.in_shell and outcome.spaces):
        return []
    real, rated = outcome.spaces.central, outcome.in_shell.bank.span
    message = "The baffles that fit between the given end spaces are {real:size} apart, and are rated as {rated:size}."
    notice = Notice("", np.abs(real / rated - 1) > 0.01, message, {"real": real, "rated": rated})
    return [each["message"] for each in listed([notice])]


def _warnings(solved: Solved, reader: Reader | None) -> list[dict[str, str]]:
    """With a `reader`, also of the limits under [optimize] that this unit breaks."""
    broken = []
    for name in reader.under("optimize.limits") if reader else ():
        side, _, measure = name.rpartition(".")[2].partition("_")
        value = one(solved.figures.get(MEASURES[measure][0], np.nan))
        if reader and (value > one(reader.number(name)) if side == "max" else value < one(reader.number(name))):
            broken.append(name)
    message = (
        f"This unit breaks {', '.join(broken)}, which only `optimize` uses. The limits of `design` are "
        "bundle.max_length, "
        "bundle.max_shell_diameter, coolant.max_pressure_drop and fluid.max_pressure_drop."
    )
    return listed([*solved.warnings, Notice("unused-key", bool(broken), message)])
