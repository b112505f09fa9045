"""The warnings about the condensing stream: freezing, its equilibrium, its gas phase and its vent."""

from __future__ import annotations

import numpy as np

from condsize.notices import Notice
from condsize.results.solved_unit import SolvedUnit
from condsize.streams.heat_release import MAX_VENT_LOSS

#: Below this wall temperature, that of melting ice, an unknown freezing point is worth a warning [K].
ICE_POINT = 273.15

#: Two equilibrium curves differ notably if they are apart by this fraction of the mean temperature difference [-],
#: since the area then moves by about as much.
NOTABLE_CURVE_SHIFT = 0.03

#: The highest partial pressure at which the gas is taken as ideal without a warning [Pa].
MAX_IDEAL_GAS_PRESSURE = 1e6

#: Mist is worth a warning if it is over this fraction of the vent's vapour [-], and over ``MAX_VENT_LOSS`` of all.
NOTABLE_MIST_FRACTION = 0.1

_NOTABLE_GAS_SHARE = 0.05  # of the whole resistance
_NOTABLE_GLIDE = 1.0  # K
_NEGLIGIBLE_GLIDE = 1e-6  # K
_NOTABLE_DEFAULT_VENT_LOSS = 1.5 * MAX_VENT_LOSS  # of the vapour: well over what the default vent aims at
_NOTABLE_GIVEN_VENT_LOSS = 0.5  # of the vapour
_COOLING_TO_DRY_THE_GAS = np.full(1, 150.0)  # K: enough to condense practically all the vapour out of a vent


def stream_warnings(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings about the condensing stream.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    list of Notice
        Each marks the points to which it applies. A fluid that condenses at one temperature can only freeze.
    """
    stream = unit.case.fluid_stream
    notices = _freezing(unit)
    if stream.is_isothermal:
        return notices
    notices += [equilibrium_warning(unit), _two_liquids(unit), *_gas_phase(unit)]
    if stream.has_noncondensable_gas:
        notices += [*_vent_loss(unit), *_default_vent_missed(unit), _dense_gas(unit), _fog(unit)]
    return notices


def equilibrium_warning(unit: SolvedUnit) -> Notice:
    """Return the warning of the points at which a second model of the equilibrium gives a notably different curve."""
    fluid = unit.case.fluid_stream.fluid
    other_model, shift = fluid.alternative_equilibrium(unit.heat_balance.dew_point)
    message = (
        f"The condensing curves by {fluid.equilibrium_model} and by {other_model} differ by "
        "{shift:difference}, which is {fraction:.0%} of the mean temperature difference."
    )
    advice = "Choose one with model.equilibrium, or give your own as fluid.curve."
    fraction = shift / unit.mean_temperature_difference
    values = {"shift": shift, "fraction": fraction}
    return Notice("equilibrium-uncertain", fraction > NOTABLE_CURVE_SHIFT, message, values, advice=advice)


def _freezing(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings that the condensate may freeze, for a known freezing point and for an unknown one.

    The wall is colder than the film's surface and the vent, so it is the only place to check.
    """
    freezing_point = unit.case.fluid_stream.fluid.freezing_point
    wall = unit.coldest_wall_temperature
    advice = "Raise tube.wall_temperature." if unit.case.coolant_stream.is_fixed_wall else "Use warmer coolant."
    may_freeze = (
        "The coldest wall is at {wall:temperature}, and the condensate may freeze below {freezing:temperature}. "
        "Frost is not modelled, and would block the unit."
    )
    cannot_tell = "The coldest wall is at {wall:temperature}, and the condensate's freezing point is not known."
    ask_for_point = "Give it as fluid.properties.freezing_point."
    return [
        Notice(
            "freezing", wall < freezing_point, may_freeze, {"wall": wall, "freezing": freezing_point}, advice=advice
        ),
        Notice(
            "freezing", np.isnan(freezing_point) & (wall < ICE_POINT), cannot_tell, {"wall": wall}, advice=ask_for_point
        ),
    ]


def _two_liquids(unit: SolvedUnit) -> Notice:
    """Return the warning of the points at which a fin model is applied to water and another liquid together."""
    case = unit.case
    uses_fin_model = (
        case.tube.has_low_fins and case.methods.condensing_coefficient is None and not case.methods.bypasses_films
    )
    condensed_fraction = 1 - unit.heat_balance.outlet_vapour_remaining
    free_water = case.fluid_stream.fluid.free_water(unit.outlet_state.dew_point, condensed_fraction)
    message = (
        "Water and another liquid condense together, and no data were found for that on fins. The film is "
        "taken as one liquid with their mean properties, but water may be held between the fins."
    )
    advice = "Add margin."
    return Notice("two-liquids", uses_fin_model & (free_water > 0), message, advice=advice)


def _gas_phase(unit: SolvedUnit) -> list[Notice]:
    """Return the warning that the gas phase's resistance is left out, or is uncertain in an undescribed shell."""
    case, glide = unit.case, unit.heat_balance.glide
    if not case.has_vapour_film:
        message = (
            "The mixture's gas-phase resistance is left out because the vapour's properties are not known, so "
            "the area needed is underestimated."
        )
        advice = "Under [fluid.properties] give vapour_heat_capacity, vapour_conductivity and vapour_viscosity."
        is_omitted = (glide > _NEGLIGIBLE_GLIDE) & (not case.methods.bypasses_films)
        return [Notice("gas-resistance-omitted", is_omitted, message, advice=advice)]

    if not unit.equipment.thermal.vapour_path_is_undescribed or case.fluid_stream.fluid.has("gas_coefficient"):
        return []
    share = unit.gas_resistance / unit.total_resistance
    advice = "Give shell.type or shell.baffle_spacing."
    if case.fluid_stream.vents_gas:
        message = (
            "With this gas, {share:.0%} of the resistance is in the gas phase. The shell is not described, so that "
            "share is uncertain, and gas may gather in pockets."
        )
        return [Notice("gas-path", share > _NOTABLE_GAS_SHARE, message, {"share": share}, advice=advice)]
    message = (
        "The fluid glides by {glide:difference}, and {share:.0%} of the resistance is in the gas phase. The shell is "
        "not described, so that share is uncertain, and the lighter vapours may gather in pockets."
    )
    return [Notice("glide", glide > _NOTABLE_GLIDE, message, {"glide": glide, "share": share}, advice=advice)]


def _vent_loss(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings that much of the vapour leaves with the gas, by the default vent and by a given one."""
    stream, balance = unit.case.fluid_stream, unit.heat_balance
    lost = unit.outlet_state.condensable_quality / balance.curve.saturated_inlet.condensable_quality
    values = {"vent": balance.vent_temperature, "lost": lost}
    by_default_vent = (
        "The vent leaves at {vent:temperature} with {lost:.1%} of the vapour. A colder vent recovers more, and needs "
        "more area."
    )
    by_given_vent = "The vent carries off {lost:.0%} of the vapour, so the duty is small."
    advice = "Check fluid.outlet_temperature."
    vent_is_given = stream.outlet_temperature is not None and stream.vents_gas
    return [
        Notice(
            "vent-loss",
            unit.has_default_vent & (lost > _NOTABLE_DEFAULT_VENT_LOSS),
            by_default_vent,
            values,
            advice="To choose the vent, give fluid.outlet_temperature.",
        ),
        Notice("vent-loss", vent_is_given & (lost > _NOTABLE_GIVEN_VENT_LOSS), by_given_vent, values, advice=advice),
    ]


def _default_vent_missed(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings that a rated unit misses the default vent temperature, by some area or at any length."""
    overdesign = unit.default_vent_overdesign
    values = {"vent": unit.heat_balance.vent_temperature, "lacking": -overdesign}
    rated_as_is = " It is rated as it is, with its vent at {vent:temperature}."
    by_some_area = "The unit lacks {lacking:.1%} of the area needed to cool its vent to the default temperature."
    at_any_length = "The unit cannot cool its vent to the default temperature, however long its tubes."
    return [
        Notice("undersized", overdesign > -1, by_some_area + rated_as_is, values),
        Notice("undersized", overdesign == -1, at_any_length + rated_as_is, values),
    ]


def _dense_gas(unit: SolvedUnit) -> Notice:
    """Return the warning of the points at which the vented gas is at too high a pressure to be ideal."""
    # The moles that would be left if all the vapour were condensed out are the gas's.
    gas_mole_fraction = np.exp(-unit.outlet_state.log_mole_ratio(_COOLING_TO_DRY_THE_GAS))
    gas_pressure = unit.saturation.inlet_pressure * gas_mole_fraction
    message = (
        "The gas is taken as ideal, but its partial pressure at the vent is {pressure:pressure}. A real "
        "gas carries more vapour there, by about 1 % for each bar."
    )
    advice = "To allow for that, give a simulator's table as fluid.curve."
    is_dense = (gas_pressure > MAX_IDEAL_GAS_PRESSURE) & unit.case.fluid_stream.vents_gas
    return Notice("gas-pressure", is_dense, message, {"pressure": gas_pressure}, advice=advice)


def _fog(unit: SolvedUnit) -> Notice:
    """Return the warning of the points at which enough mist forms to add notably to the vent's loss."""
    mist = unit.solution.mist_flow
    vented_fraction = unit.outlet_state.condensable_quality
    notable_mist = unit.heat_balance.fluid_flow * np.maximum(NOTABLE_MIST_FRACTION * vented_fraction, MAX_VENT_LOSS)
    message = (
        "{mist:mass_flow} condenses as mist in the gas, and is counted as condensate. Any mist that is not "
        "caught leaves by the vent."
    )
    advice = "Fit a demister."
    return Notice("fog", (mist > notable_mist) & (vented_fraction > 0), message, {"mist": mist}, advice=advice)
