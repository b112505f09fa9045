"""The warnings of a solved batch."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.correlations import hei
from condsize.notices import Notice
from condsize.results import supports
from condsize.results.failures import exceeded_limits, heat_balance_disagreements
from condsize.results.solved_unit import SolvedUnit
from condsize.results.warnings import coolant, service, stream
from condsize.solver.sizing import MIN_F_FACTOR


def unit_warnings(outcome: SolvedUnit) -> list[Notice]:
    case, load, side, path = outcome.case, outcome.heat_balance, outcome.condensing_side, outcome.solution
    notices = [] if case.methods.bypasses_films else _films(outcome)
    notices += side.warnings(
        path.dry_wall_duty > 0 if path.desuperheating else None,
        path.subcooling.area / path.area if path.subcooling else None,
    )
    notices += coolant.coolant_warnings(outcome)
    if not case.is_design:
        notices += [
            replace(n, template=n.template.replace(" binds:", " is exceeded:")) for n in exceeded_limits(outcome)
        ]
    near = replace(
        case, redundant_values=tuple(replace(claim, relative_tolerance=0.01) for claim in case.redundant_values)
    )
    for notice in heat_balance_disagreements(near, load):
        message = notice.template.replace(
            "Keep the one that you trust.", "That is within their rounding; the second is used."
        )
        notices.append(Notice("givens-differ", notice.where, message, notice.values))
    approach = np.minimum(
        load.max_wet_wall_temperature - load.coolant_outlet,
        np.minimum(
            load.outlet_dew_point,
            load.condensate_temperature if case.layout.subcooler else load.liquid_outlet_temperature,
        )
        - load.coolant_inlet,
    )
    return [
        *notices,
        _passes(outcome),
        *stream.stream_warnings(outcome),
        *_fluid_drop(outcome),
        *_overall(outcome),
        *supports.support_warnings(outcome),
        *service.service_warnings(outcome),
        Notice(
            "undersized",
            outcome.overdesign < -1e-4,
            "The unit is too small for this duty: it lacks {lack:.1%} of the area needed.",
            {"lack": -outcome.overdesign},
        ),
        Notice(
            "partial-condensation",
            outcome.uses_all_area & (case.unknown == "exit quality"),
            "The tube is too short to condense the whole flow: the exit quality is {quality:.3f}.",
            {"quality": load.outlet_quality},
        ),
        Notice(
            "close-approach",
            approach < 0.5,
            "The streams come within {approach:difference} of each other, so a small error in either "
            "temperature moves the size a lot.",
            {"approach": approach},
        ),
        Notice(
            "long-tubes",
            (outcome.size.tube_length > 18) & case.is_design,
            "Tubes of {length:length} are hard to buy and to ship. Set bundle.max_length"
            + (
                ", or use more passes."
                if case.layout.passes is not None and case.unknown != "length"
                else ", or use more tubes."
            ),
            {"length": outcome.size.tube_length},
        ),
    ]


def _films(outcome: SolvedUnit) -> list[Notice]:
    """The ranges of the models that gave U."""
    case, film, side = outcome.case, outcome.film, outcome.condensing_side
    notices = side.check_film_model_range(outcome.problem.surface, film, outcome.wall_to_coolant_coefficient)
    if case.methods.condensing_coefficient is None:
        notices += case.fluid_stream.fluid.reliability_notices(
            outcome.heat_balance.curve.saturated_inlet.dew_point, film.delta_t
        )
    return notices + outcome.coolant_side.check_model_range(outcome.hydraulics)


def _passes(outcome: SolvedUnit) -> Notice:
    factor = outcome.solution.correction_factor
    low = (
        "The passes leave only F = {factor:.2f} of counterflow's temperature difference. Below 0.8 a small error in a "
        "temperature moves the size a lot. " + outcome.equipment.avoid_temperature_cross
    )
    return Notice("low-correction-factor", factor < MIN_F_FACTOR, low, {"factor": factor})


def _fluid_drop(outcome: SolvedUnit) -> list[Notice]:
    lost = outcome.saturation_loss / 2 / outcome.mean_temperature_difference
    values = {"drop": outcome.fluid_pressure_drop, "loss": outcome.saturation_loss, "lost": lost}
    costs = "The fluid's pressure drop of {drop:pressure_drop} lowers its saturation temperature by {loss:difference}. "
    if outcome.case.includes_pressure_drop:
        doubt = (
            "That is in the area. But the drop is uncertain by a factor of two, and twice as much would take about "
            "{lost:.0%} more of the mean temperature difference."
        )
        return [Notice("fluid-pressure-drop", lost > 0.05, costs + doubt, values)]
    lanes = (
        "The vapour cannot cross a solid bundle of this size without losing much of its pressure. The area holds only "
        "with vapour lanes; otherwise describe the shell, with shell.type and shell.in_parallel."
    )
    unchecked = "fluid.max_pressure_drop is not checked, since the maker's steam lanes set a power plant's drop."
    limited = np.isfinite(outcome.case.fluid_stream.max_pressure_drop)
    free = "That is not in the area, and takes about {lost:.0%} of the mean temperature difference. To charge it, give "
    free += "fluid.pressure." if outcome.case.fluid_path_is_known else "shell.type."
    return [
        Notice("fluid-pressure-drop", outcome.needs_vapour_lanes, lanes),
        Notice("fluid-pressure-drop", limited & outcome.has_steam_lanes if limited.any() else False, unchecked),
        Notice("fluid-pressure-drop", lost > 0.02, costs + free, values),
    ]


def _overall(outcome: SolvedUnit) -> list[Notice]:
    """Our own clean U beside a given one, or beside HEI's."""
    case, tube = outcome.case, outcome.case.tube
    if (given := case.methods.overall_coefficient) is not None:
        ours = tube.root_area / tube.outside_area / outcome.clean_resistance
        message = (
            "model.overall_coefficient = {given:coefficient} is above our own U for clean tubes, {ours:coefficient}."
        )
        return [Notice("optimistic-u", given > ours, message, {"given": given, "ours": ours})]
    if case.methods.uses_hei:
        return hei.check_range(
            tube, outcome.hydraulics.velocity, case.coolant_stream.inlet_temperature, outcome.saturation.inlet_pressure
        )
    if not outcome.is_in_hei_scope.any():
        return []
    ours, theirs = (
        1 / outcome.clean_resistance,
        outcome.coolant_side.hei_clean_coefficient(outcome.heat_balance.coolant_flow),
    )
    message = (
        "Our clean U of {ours:coefficient} is above HEI's {theirs:coefficient}, which rests on real surface "
        "condensers. "
        'To size by theirs, set model.overall = "hei".'
    )
    return [Notice("above-hei", (ours > theirs) & outcome.is_in_hei_scope, message, {"ours": ours, "theirs": theirs})]
