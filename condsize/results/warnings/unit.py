"""Gather all the warnings of a solved batch, and give those about its size, its U and the fluid's pressure drop."""

from __future__ import annotations

import numpy as np

from condsize.correlations import hei
from condsize.notices import Notice
from condsize.results.failures import heat_balance_differences
from condsize.results.limits import exceeded_limits
from condsize.results.solved_unit import UNDERSIZE_TOLERANCE, SolvedUnit
from condsize.results.supports import support_warnings
from condsize.results.warnings.coolant import coolant_warnings
from condsize.results.warnings.service import service_warnings
from condsize.results.warnings.stream import stream_warnings
from condsize.solver.sizing import MIN_F_FACTOR

_CLOSE_APPROACH = 0.5  # K between the streams
_LONGEST_USUAL_TUBE = 18.0  # m

# The fractions of the mean temperature difference from which the fluid's pressure drop is worth a warning.
_NOTABLE_LOSS_IF_INCLUDED = 0.05
_NOTABLE_LOSS_IF_LEFT_OUT = 0.02


def unit_warnings(unit: SolvedUnit) -> list[Notice]:
    """Return every warning that a solved unit could have, in the order in which a result lists them.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    list of Notice
        Each marks the points to which it applies, and many apply to none.
    """
    limits = [] if unit.case.is_design else exceeded_limits(unit)  # a design that exceeds one has failed instead
    return [
        *_model_ranges(unit),
        *_of_the_condensing_side(unit),
        *coolant_warnings(unit),
        *limits,
        *heat_balance_differences(unit.case, unit.heat_balance),
        _low_correction_factor(unit),
        *stream_warnings(unit),
        *_fluid_pressure_drop(unit),
        *_overall_coefficient(unit),
        *support_warnings(unit),
        *service_warnings(unit),
        _undersized(unit),
        _partial_condensation(unit),
        _close_approach(unit),
        _long_tubes(unit),
    ]


def _model_ranges(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings that a film's model or a property is outside its range, unless U was not built from them."""
    case, film = unit.case, unit.film
    if case.methods.bypasses_films:
        return []
    notices = unit.condensing_side.check_film_model_range(unit.problem.surface, film, unit.wall_to_coolant_coefficient)
    if case.methods.condensing_coefficient is None:
        dew_point = unit.heat_balance.curve.saturated_inlet.dew_point
        notices += case.fluid_stream.fluid.reliability_notices(dew_point, film.delta_t)
    return notices + unit.coolant_side.check_model_range(unit.hydraulics)


def _of_the_condensing_side(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings that belong to this kind of condensing side."""
    solution = unit.solution
    has_dry_wall = solution.dry_wall_duty > 0 if solution.desuperheating else None
    flooded_area_fraction = solution.subcooling.area / solution.area if solution.subcooling else None
    return unit.condensing_side.warnings(has_dry_wall, flooded_area_fraction)


def _low_correction_factor(unit: SolvedUnit) -> Notice:
    """Return the warning of the points whose correction factor F is below 0.8."""
    factor = unit.solution.correction_factor
    message = (
        "The mean temperature difference is only F = {factor:.2f} times that of counterflow. Below 0.8, a small error "
        "in a temperature changes the size a lot."
    )
    advice = unit.equipment.advice.avoid_temperature_cross()
    return Notice("low-correction-factor", factor < MIN_F_FACTOR, message, {"factor": factor}, advice=advice)


def _fluid_pressure_drop(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings that the fluid's pressure drop takes much of the temperature difference, or is unknown."""
    case = unit.case
    # On average along its path, the fluid has lost half of the fall in its saturation temperature.
    fraction = unit.saturation_loss / 2 / unit.mean_temperature_difference
    values = {"drop": unit.fluid_pressure_drop, "loss": unit.saturation_loss, "fraction": fraction}
    effect = (
        "The fluid's pressure drop of {drop:pressure_drop} lowers its saturation temperature by {loss:difference}. "
    )

    if case.includes_pressure_drop:
        uncertainty = (
            "The area allows for that. But the drop is uncertain by a factor of two, and twice as much would take "
            "about {fraction:.0%} more of the mean temperature difference."
        )
        return [Notice("fluid-pressure-drop", fraction > _NOTABLE_LOSS_IF_INCLUDED, effect + uncertainty, values)]

    if case.fluid_path_is_known:  # so the drop is left out only because the fluid has no pressure
        advice = "To include it, give fluid.pressure."
        too_large = "The fluid's pressure drop may be large, and the area does not allow for it."
        advice_if_too_large = advice
    else:
        advice = "To include it, give shell.type."
        too_large = (
            "The vapour cannot cross a solid bundle of this size without losing much of its pressure. The area is "
            "enough only if the bundle has vapour lanes."
        )
        advice_if_too_large = "Otherwise describe the shell, with shell.type and shell.in_parallel."
    left_out = "The area does not allow for that, which takes about {fraction:.0%} of the mean temperature difference."
    return [
        Notice("fluid-pressure-drop", unit.needs_vapour_lanes, too_large, advice=advice_if_too_large),
        *_drop_limit_not_checked(unit),
        Notice("fluid-pressure-drop", fraction > _NOTABLE_LOSS_IF_LEFT_OUT, effect + left_out, values, advice=advice),
    ]


def _drop_limit_not_checked(unit: SolvedUnit) -> list[Notice]:
    """Return the warning of the power plants' condensers for which the spec limits the steam's pressure drop."""
    has_limit = np.isfinite(unit.case.fluid_stream.max_pressure_drop)
    if not has_limit.any():
        return []
    message = (
        "fluid.max_pressure_drop is not checked, since the maker's steam lanes set the pressure drop of a power "
        "plant's condenser."
    )
    return [Notice("fluid-pressure-drop", has_limit & unit.has_steam_lanes, message)]


def _overall_coefficient(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings that a given U is optimistic, that HEI's is out of range, or that ours is above HEI's."""
    case, tube = unit.case, unit.case.tube
    if (given := case.methods.overall_coefficient) is not None:
        calculated = tube.root_area / tube.outside_area / unit.clean_resistance  # on the outside area, as the given is
        message = (
            "model.overall_coefficient = {given:coefficient} is above the U calculated for clean tubes, "
            "{calculated:coefficient}."
        )
        advice = "Check it, or remove it."
        return [
            Notice(
                "optimistic-u", given > calculated, message, {"given": given, "calculated": calculated}, advice=advice
            )
        ]

    if case.methods.uses_hei:
        return hei.check_range(
            tube, unit.hydraulics.velocity, case.coolant_stream.inlet_temperature, unit.saturation.inlet_pressure
        )

    if not unit.is_in_hei_scope.any():
        return []
    calculated = 1 / unit.clean_resistance
    by_hei = unit.coolant_side.hei_clean_coefficient(unit.heat_balance.coolant_flow)
    message = (
        "The calculated clean U of {calculated:coefficient} is above HEI's {hei:coefficient}, which rests "
        "on real surface condensers."
    )
    advice = 'To size by HEI\'s, set model.overall = "hei".'
    is_above = (calculated > by_hei) & unit.is_in_hei_scope
    return [Notice("above-hei", is_above, message, {"calculated": calculated, "hei": by_hei}, advice=advice)]


def _undersized(unit: SolvedUnit) -> Notice:
    """Return the warning of the points that have less area than their duty needs."""
    return Notice(
        "undersized",
        unit.overdesign < -UNDERSIZE_TOLERANCE,
        "The unit is too small for this duty: it lacks {lacking:.1%} of the area needed.",
        {"lacking": -unit.overdesign},
    )


def _partial_condensation(unit: SolvedUnit) -> Notice:
    """Return the warning of the ratings in which vapour leaves the tubes that was meant to condense."""
    return Notice(
        "partial-condensation",
        unit.uses_all_area & (unit.case.unknown == "exit quality"),
        "The tubes are too short to condense the whole flow: the exit quality is {quality:.3f}.",
        {"quality": unit.heat_balance.outlet_quality},
    )


def _close_approach(unit: SolvedUnit) -> Notice:
    """Return the warning of the points at which the streams come within half a kelvin, at either end."""
    balance = unit.heat_balance
    # A subcooler has a fixed number of tubes, so a close approach in it does not move the size.
    liquid = balance.condensate_temperature if unit.case.layout.subcooler else balance.liquid_outlet_temperature
    at_hot_end = balance.max_wet_wall_temperature - balance.coolant_outlet
    at_cold_end = np.minimum(balance.outlet_dew_point, liquid) - balance.coolant_inlet
    approach = np.minimum(at_hot_end, at_cold_end)
    return Notice(
        "close-approach",
        approach < _CLOSE_APPROACH,
        "The streams come within {approach:difference} of each other, so a small error in either temperature changes "
        "the size a lot.",
        {"approach": approach},
    )


def _long_tubes(unit: SolvedUnit) -> Notice:
    """Return the warning of the designs whose tubes are too long to buy or to ship easily."""
    case, length = unit.case, unit.size.tube_length
    more_passes_would_help = case.layout.passes is not None and case.unknown != "length"
    remedy = "more passes" if more_passes_would_help else "more tubes"
    message = "Tubes of {length:length} are hard to buy and to ship."
    advice = f"Set bundle.max_length, or use {remedy}."
    return Notice(
        "long-tubes", (length > _LONGEST_USUAL_TUBE) & case.is_design, message, {"length": length}, advice=advice
    )
