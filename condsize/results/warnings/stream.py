"""The warnings about the stream: its curve, its vapour phase, its vent, and freezing."""

from __future__ import annotations

import numpy as np

from condsize.notices import Notice
from condsize.results.solved_unit import SolvedUnit
from condsize.streams.heat_release import MAX_VENT_LOSS

ICE = 273.15
NOTABLE_SHIFT = 0.03  # of the mean temperature difference, and so about of the area
IDEAL_GAS = 1e6  # Pa
NOTABLE_MIST = 0.1  # of the vapour that the vent carries, and no less than `VENT_LOSS` of all of it


def stream_warnings(outcome: SolvedUnit) -> list[Notice]:
    notices = _freezing(outcome)
    if outcome.case.fluid_stream.is_isothermal:
        return notices
    return [*notices, equilibrium_warning(outcome), _two_liquids(outcome), *_vapour_phase(outcome), *_vent(outcome)]


def equilibrium_warning(outcome: SolvedUnit) -> Notice:
    fluid = outcome.case.fluid_stream.fluid
    other, gap = fluid.alternative_equilibrium(outcome.heat_balance.dew_point)
    message = (
        f"The curves by {fluid.equilibrium_model} and by {other} differ by {{gap:difference}}, which is {{share:.0%}} "
        "of the mean temperature difference. Choose with model.equilibrium, or give your own as fluid.curve."
    )
    share = gap / outcome.mean_temperature_difference
    return Notice("equilibrium-uncertain", share > NOTABLE_SHIFT, message, {"gap": gap, "share": share})


def _two_liquids(outcome: SolvedUnit) -> Notice:
    case, fluid = outcome.case, outcome.case.fluid_stream.fluid
    message = (
        "Water and another liquid condense together, and no data were found for that on fins. The film is that of "
        "one liquid with their mean properties, and water may hold between the fins. Add margin."
    )
    films = case.tube.has_low_fins and case.methods.condensing_coefficient is None and not case.methods.bypasses_films
    return Notice(
        "two-liquids",
        films
        & (fluid.free_water(outcome.outlet_state.dew_point, 1 - outcome.heat_balance.outlet_vapour_remaining) > 0),
        message,
    )


def _freezing(outcome: SolvedUnit) -> list[Notice]:
    """The wall is colder than the interface and the vent, so it stands for all three."""
    point, wall = outcome.case.fluid_stream.fluid.freezing_point, outcome.coldest_wall_temperature
    known = (
        "The coldest wall is at {wall:temperature}, and the condensate may freeze below {point:temperature}. Frost is "
        "not modelled, and would block the unit. Use warmer coolant."
    )
    unknown = (
        "The coldest wall is at {wall:temperature}, and the condensate's freezing point is not known. "
        "Give it as fluid.properties.freezing_point."
    )
    return [
        Notice("freezing", wall < point, known, {"wall": wall, "point": point}),
        Notice("freezing", np.isnan(point) & (wall < ICE), unknown, {"wall": wall}),
    ]


def _vapour_phase(outcome: SolvedUnit) -> list[Notice]:
    case, load = outcome.case, outcome.heat_balance
    if not case.has_vapour_film:
        message = (
            "The mixture's gas-phase resistance is left out for want of its properties, so the size is too small. "
            "Under [fluid.properties] give vapour_heat_capacity, vapour_conductivity and vapour_viscosity."
        )
        return [Notice("gas-resistance-omitted", (load.glide > 1e-6) & (not case.methods.bypasses_films), message)]
    if not outcome.equipment.vapour_path_is_undescribed or case.fluid_stream.fluid.has("gas_coefficient"):
        return []
    share = outcome.gas_resistance / outcome.condensing_zone_mean(outcome.solution.condensing.total_resistance)
    unsure = (
        "{share:.0%} of the resistance is in the gas phase. In a shell that is not described that is uncertain, and "
        "gas may gather in pockets. Give shell.type or shell.baffle_spacing."
    )
    if case.fluid_stream.vents_gas:
        return [Notice("gas-path", share > 0.05, "With this gas, " + unsure, {"share": share})]
    message = "The fluid glides by {glide:difference}, and " + unsure
    return [Notice("glide", load.glide > 1, message, {"glide": load.glide, "share": share})]


def _vent(outcome: SolvedUnit) -> list[Notice]:
    case, load, usual = outcome.case, outcome.heat_balance, outcome.default_vent_overdesign
    if not case.fluid_stream.has_noncondensable_gas:
        return []
    left, mist = outcome.outlet_state.condensable_quality, outcome.solution.mist_flow
    lost = left / load.curve.saturated_inlet.condensable_quality
    values = {"vent": load.vent_temperature, "lost": lost, "mist": mist, "lack": -usual}
    chosen = (
        "The vent leaves at {vent:temperature} with {lost:.1%} of the vapour, since fluid.outlet_temperature is not "
        "given. A colder vent recovers more, and needs more area."
    )
    stated = "The vent carries off {lost:.0%} of the vapour, so the duty is small. Check fluid.outlet_temperature."
    short = "The unit cannot reach the usual vent{}. It is rated as it is, with its vent at {{vent:temperature}}."
    fog = (
        "{mist:mass_flow} condenses as mist in the gas, and is counted as caught. What is not adds to the vent's "
        "vapour. Fit a demister."
    )
    dense = (
        "The gas is taken as ideal, and has {gas:pressure} at the vent. A real one carries more vapour there, by "
        "about 1 % for each bar; a simulator's table may allow for that."
    )
    gas_pressure = outcome.saturation.inlet_pressure * np.exp(-outcome.outlet_state.log_mole_ratio(np.full(1, 150.0)))
    asked = case.fluid_stream.outlet_temperature is not None and case.fluid_stream.vents_gas
    return [
        Notice("vent-loss", outcome.has_default_vent & (lost > 1.5 * MAX_VENT_LOSS), chosen, values),
        Notice("vent-loss", asked & (lost > 0.5), stated, values),
        Notice("undersized", usual > -1, short.format(", for which it lacks {lack:.1%} of the area"), values),
        Notice("undersized", usual == -1, short.format(" at any length"), values),
        Notice("gas-pressure", (gas_pressure > IDEAL_GAS) & case.fluid_stream.vents_gas, dense, {"gas": gas_pressure}),
        Notice(
            "fog", (mist > load.fluid_flow * np.maximum(NOTABLE_MIST * left, MAX_VENT_LOSS)) & (left > 0), fog, values
        ),
    ]
