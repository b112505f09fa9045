"""The figures of a solved batch, under their JSON names."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.nusselt import nusselt
from condsize.results.solved_unit import COLUMNS, SolvedUnit
from condsize.results.supports import screen_vibration
from condsize.results.weight import mass_columns
from condsize.solver.rating import spare_fouling, without_fouling

_MISSING = np.full(1, np.nan)


def main_columns(outcome: SolvedUnit) -> dict[str, Array]:
    """Those that the march has all but found already."""
    case, load, size, flow = outcome.case, outcome.heat_balance, outcome.size, outcome.hydraulics
    tube, vapour = case.tube, case.fluid_stream
    total_length = size.tube_count * size.tube_length * case.layout.shell.count
    cooled = np.nan if case.coolant_stream.is_isothermal else 1
    pressure, vented = outcome.saturation.known_inlet_pressure, load.vent_flow > 1e-9 * load.total_flow
    vented |= vapour.added_gas is not None
    complete = vapour.added_gas is None and (
        vapour.fluid.has_negligible_glide or vapour.fluid.quality(load.dew_point, np.ones(1)) < 1e-6
    )
    vapour_left = load.outlet_quality if vapour.is_isothermal else outcome.outlet_state.condensable_quality
    water = (
        vapour.fluid.free_water(outcome.outlet_state.dew_point, 1 - load.outlet_vapour_remaining)
        if vapour.fluid.has("water")
        else np.zeros(1)
    )
    lacking = outcome.default_vent_overdesign if case.unknown == "overdesign" else _MISSING
    return {
        "tube_count": size.tube_count,
        "passes": outcome.equipment.tube_passes(size).round(),
        "tube_length_m": size.tube_length,
        "total_length_m": total_length,
        "duty_W": load.duty if case.duty is None else case.duty,
        "area_root_m2": outcome.root_area,
        "area_outside_m2": outcome.root_area * tube.outside_area / tube.root_area,
        "overdesign": np.where(lacking > -1, lacking, outcome.overdesign),
        "saturation_temperature_K": vapour.saturation_temperature(load.dew_point),
        "saturation_pressure_Pa": vapour.total_pressure(pressure),
        "fluid_flow_kg_s": load.fluid_flow,
        "outlet_quality": load.outlet_quality,
        "wall_temperature_K": case.coolant_stream.inlet_temperature
        if case.coolant_stream.is_fixed_wall
        else outcome.layer_temperatures[2 if outcome.coolant_side.is_inside_tubes else 3],
        "coolant_outlet_temperature_K": load.coolant_outlet * cooled,
        "coolant_flow_kg_s": load.coolant_flow * cooled,
        "coolant_velocity_m_s": flow.velocity,
        "coolant_pressure_drop_Pa": flow.pressure_drop,
        "h_condensing_W_m2K": 1 / outcome.resistances["condensing"],
        "h_coolant_W_m2K": (np.nan if case.coolant_stream.is_fixed_wall else 1)
        * tube.root_diameter
        / tube.inner_diameter
        / outcome.resistances["coolant"],
        "U_W_m2K": outcome.overall_coefficient,
        "mean_temperature_difference_K": outcome.mean_temperature_difference,
        "tube_mass_kg": total_length * tube.metal_volume * case.tube_metal.density,
        "pumping_power_W": flow.pressure_drop * load.coolant_flow / flow.density,
        "correction_factor": outcome.solution.correction_factor,
        "fluid_outlet_temperature_K": np.where(vented, load.vent_temperature, load.liquid_outlet_temperature),
        "subcooling_K": load.subcooling,
        "dew_point_K": load.inlet_dew_point if vapour.added_gas else load.dew_point,
        "bubble_point_K": np.where(complete, load.dew_point - load.glide, np.nan),
        "vent_flow_kg_s": load.vent_flow,
        "vent_vapour_flow_kg_s": load.fluid_flow * vapour_left,
        "gas_flow_kg_s": load.gas_flow,
        "condensate_temperature_K": load.liquid_outlet_temperature,
        "vent_dew_point_K": np.where(vented, load.outlet_dew_point, np.nan),
        "mist_flow_kg_s": outcome.solution.mist_flow,
        "water_dew_point_K": np.where(water > 0, vapour.fluid.water_dew_point(load.dew_point), np.nan),
        "free_water_flow_kg_s": load.fluid_flow * water,
        **outcome.coolant_side.result_columns(load.coolant_flow, flow),
    }


def columns_without_fouling(outcome: SolvedUnit) -> dict[str, Array]:
    """All that take no further march."""
    case, surface, film, screen = outcome.case, outcome.problem.surface, outcome.film, screen_vibration(outcome)
    finless, pressure = (
        not outcome.equipment.accepts_low_fins,
        case.fluid_stream.total_pressure(outcome.saturation.known_inlet_pressure),
    )
    return main_columns(outcome) | {
        "flooded_fraction": _MISSING if finless else surface.flooded_fraction(film),
        "enhancement": _MISSING
        if finless
        else surface.coefficient(film.delta_t, outcome.wall_to_coolant_coefficient) / nusselt(case.tube, film),
        "shell_diameter_m": outcome.shell_diameter,
        "fluid_pressure_drop_Pa": outcome.fluid_pressure_drop,
        "fluid_outlet_pressure_Pa": pressure - outcome.estimated_pressure_drop
        if case.includes_pressure_drop
        else pressure,
        "vibration_ratio": screen.velocity_ratio if screen else _MISSING,
        **mass_columns(outcome),
    }


def _fouling_columns(outcome: SolvedUnit) -> dict[str, Array]:
    case, job, path = outcome.case, outcome.problem, outcome.solution
    implied = (
        case.unknown == "overdesign"
        and case.methods.overall_coefficient is None
        and not case.coolant_stream.is_fixed_wall
    )
    held = np.isnan(outcome.default_vent_overdesign)  # the outlet is the spec's, or the usual vent
    wanted = ~path.failed & ((outcome.overdesign > 0) | implied) & held & (not case.coolant_stream.is_fixed_wall)
    spare = spare_fouling(job, path, wanted)
    apparent, cleanliness = _MISSING, _MISSING if case.layout.cleanliness is None else case.layout.cleanliness
    if implied and held.any():
        clean = without_fouling(job)
        clean_path = clean.solve(path.size, path)
        cleanliness, apparent = clean_path.area / outcome.root_area, case.coolant_stream.fouling + spare
        if case.methods.uses_hei or case.layout.cleanliness is not None:
            apparent = spare_fouling(clean, clean_path, ~path.failed)
        apparent, cleanliness = np.where(held, apparent, np.nan), np.where(held, cleanliness, np.nan)
    return {
        "fouling_margin_m2K_W": np.where(outcome.overdesign > 0, spare, 0),
        "apparent_fouling_m2K_W": apparent,
        "cleanliness": cleanliness,
    }


def all_columns(outcome: SolvedUnit) -> dict[str, Array]:
    with np.errstate(all="ignore"):
        found = columns_without_fouling(outcome) | _fouling_columns(outcome)
    return {name: found[name] for name in COLUMNS}
