"""Work out the numbers that a design, a rating and a sweep all give, for every point of a solved batch.

They come in three groups of rising cost, so that a search can take only those that it needs. Each key's unit and
meaning are declared in ``condsize.fields.columns``.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Mask
from condsize.correlations.fins.nusselt import nusselt
from condsize.fields import COLUMNS
from condsize.results.solved_unit import SolvedUnit
from condsize.results.supports import screen_vibration
from condsize.results.weight import mass_columns
from condsize.solver.fouling import spare_fouling, without_fouling

_MISSING = np.full(1, np.nan)
_MIN_VENT_FRACTION = 1e-9  # of the stream's flow: any less that is left uncondensed is only rounding
_MAX_BUBBLE_POINT_QUALITY = 1e-6  # a curve that ends with more vapour than this has no bubble point


def all_columns(unit: SolvedUnit) -> dict[str, Array]:
    """Return every column of a solved unit by its result key, in SI.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points. The columns about fouling may march through them again.

    Returns
    -------
    dict of Array
        The columns in the order of ``COLUMNS``. Each has a value for each point, or one for all, and is NaN where it
        does not apply.
    """
    with np.errstate(all="ignore"):
        columns = columns_without_fouling(unit) | _fouling_columns(unit)
    return {name: columns[name] for name in COLUMNS}


def columns_without_fouling(unit: SolvedUnit) -> dict[str, Array]:
    """Return the columns that need no further march, by result key, in SI.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    dict of Array
        All the columns except the fouling margin, the apparent fouling and the cleanliness.
    """
    vibration = screen_vibration(unit)
    outlet_pressure = unit.case.fluid_stream.total_pressure(unit.saturation.known_inlet_pressure)
    if unit.case.includes_pressure_drop:
        outlet_pressure = outlet_pressure - unit.estimated_pressure_drop
    return main_columns(unit) | {
        **_single_tube_columns(unit),
        "shell_diameter_m": unit.shell_diameter,
        "fluid_pressure_drop_Pa": unit.fluid_pressure_drop,
        "fluid_outlet_pressure_Pa": outlet_pressure,
        "vibration_ratio": vibration.velocity_ratio if vibration else _MISSING,
        **mass_columns(unit),
    }


def main_columns(unit: SolvedUnit) -> dict[str, Array]:
    """Return the cheap columns, which follow directly from the solution, by result key, in SI.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    dict of Array
        The size, the duty, the coefficients, and the flows and end states of both streams.
    """
    return {
        **_size_columns(unit),
        **_heat_transfer_columns(unit),
        **_coolant_columns(unit),
        **_fluid_inlet_columns(unit),
        **_fluid_outlet_columns(unit),
    }


def _size_columns(unit: SolvedUnit) -> dict[str, Array]:
    """Return the counts [-], lengths [m], areas [m²], overdesign [-] and tube mass [kg], by result key."""
    case, size, tube = unit.case, unit.size, unit.case.tube
    total_length = size.tube_count * size.tube_length * case.layout.shell.count

    # A unit that misses the default vent temperature reports its overdesign for that vent, if any length reaches it.
    vent_overdesign = unit.default_vent_overdesign if case.unknown == "overdesign" else _MISSING
    return {
        "tube_count": size.tube_count,
        "passes": unit.equipment.thermal.tube_passes(size).round(),
        "tube_length_m": size.tube_length,
        "total_length_m": total_length,
        "area_root_m2": unit.root_area,
        "area_outside_m2": unit.root_area * tube.outside_area / tube.root_area,
        "overdesign": np.where(vent_overdesign > -1, vent_overdesign, unit.overdesign),
        "tube_mass_kg": total_length * tube.metal_volume * case.tube_metal.density,
    }


def _heat_transfer_columns(unit: SolvedUnit) -> dict[str, Array]:
    """Return the duty [W], coefficients [W/m²K], wall temperature [K], mean difference [K] and F [-], by result key.

    The coolant's coefficient is on the inside area, and the others are on the root area.
    """
    case, tube = unit.case, unit.case.tube
    if case.coolant_stream.is_fixed_wall:
        wall_temperature = case.coolant_stream.inlet_temperature
        coolant_coefficient = _MISSING
    else:
        outside_of_metal = "wall_fluid_side" if unit.coolant_side.is_inside_tubes else "wall_coolant_side"
        wall_temperature = unit.layer_temperatures[outside_of_metal]
        coolant_coefficient = tube.root_diameter / tube.inner_diameter / unit.resistances["coolant"]
    return {
        "duty_W": unit.heat_balance.duty if case.duty is None else case.duty,
        "wall_temperature_K": wall_temperature,
        "h_condensing_W_m2K": 1 / unit.resistances["condensing"],
        "h_coolant_W_m2K": coolant_coefficient,
        "U_W_m2K": unit.overall_coefficient,
        "mean_temperature_difference_K": unit.mean_temperature_difference,
        "correction_factor": unit.solution.correction_factor,
    }


def _coolant_columns(unit: SolvedUnit) -> dict[str, Array]:
    """Return the coolant's outlet [K], flow [kg/s], velocity [m/s], pressure drop [Pa] and power [W], by result key.

    They are NaN for a boiling coolant or a given wall temperature. The coolant's side adds any columns of its own.
    """
    balance, hydraulics = unit.heat_balance, unit.hydraulics
    coolant_flows = not unit.case.coolant_stream.is_isothermal
    return {
        "coolant_outlet_temperature_K": balance.coolant_outlet if coolant_flows else _MISSING,
        "coolant_flow_kg_s": balance.coolant_flow if coolant_flows else _MISSING,
        "coolant_velocity_m_s": hydraulics.velocity,
        "coolant_pressure_drop_Pa": hydraulics.pressure_drop,
        "pumping_power_W": hydraulics.pressure_drop * balance.coolant_flow / hydraulics.density,
        **unit.coolant_side.result_columns(balance.coolant_flow, hydraulics),
    }


def _fluid_inlet_columns(unit: SolvedUnit) -> dict[str, Array]:
    """Return the fluid's flows [kg/s], and its pressure [Pa] and saturation temperatures [K] at the inlet, by key."""
    balance, stream = unit.heat_balance, unit.case.fluid_stream
    fluid = stream.fluid
    has_bubble_point = stream.added_gas is None and (
        fluid.has_negligible_glide or fluid.quality(balance.dew_point, np.ones(1)) < _MAX_BUBBLE_POINT_QUALITY
    )
    return {
        "fluid_flow_kg_s": balance.fluid_flow,
        "gas_flow_kg_s": balance.gas_flow,
        "saturation_temperature_K": stream.saturation_temperature(balance.dew_point),
        "saturation_pressure_Pa": stream.total_pressure(unit.saturation.known_inlet_pressure),
        "dew_point_K": balance.inlet_dew_point if stream.added_gas else balance.dew_point,
        "bubble_point_K": np.where(has_bubble_point, balance.dew_point - balance.glide, np.nan),
    }


def _fluid_outlet_columns(unit: SolvedUnit) -> dict[str, Array]:
    """Return the quality [-], temperatures [K] and flows [kg/s] of the condensate and the vent, by result key."""
    balance, stream = unit.heat_balance, unit.case.fluid_stream
    fluid = stream.fluid
    has_vent = (balance.vent_flow > _MIN_VENT_FRACTION * balance.total_flow) | (stream.added_gas is not None)
    vapour_fraction = balance.outlet_quality if stream.is_isothermal else unit.outlet_state.condensable_quality
    free_water_fraction = np.zeros(1)
    if fluid.has("water"):
        free_water_fraction = fluid.free_water(unit.outlet_state.dew_point, 1 - balance.outlet_vapour_remaining)
    return {
        "outlet_quality": balance.outlet_quality,
        "fluid_outlet_temperature_K": np.where(has_vent, balance.vent_temperature, balance.liquid_outlet_temperature),
        "condensate_temperature_K": balance.liquid_outlet_temperature,
        "subcooling_K": balance.subcooling,
        "vent_flow_kg_s": balance.vent_flow,
        "vent_vapour_flow_kg_s": balance.fluid_flow * vapour_fraction,
        "vent_dew_point_K": np.where(has_vent, balance.outlet_dew_point, np.nan),
        "mist_flow_kg_s": unit.solution.mist_flow,
        "water_dew_point_K": np.where(free_water_fraction > 0, fluid.water_dew_point(balance.dew_point), np.nan),
        "free_water_flow_kg_s": balance.fluid_flow * free_water_fraction,
    }


def _single_tube_columns(unit: SolvedUnit) -> dict[str, Array]:
    """Return one tube's flooded fraction [-] and enhancement [-] by result key, or NaN where no fin model applies."""
    if not unit.equipment.hardware.accepts_low_fins:
        return {"flooded_fraction": _MISSING, "enhancement": _MISSING}
    surface, film = unit.problem.surface, unit.film
    coefficient = surface.coefficient(film.delta_t, unit.wall_to_coolant_coefficient)
    return {
        "flooded_fraction": surface.flooded_fraction(film),
        "enhancement": coefficient / nusselt(unit.case.tube, film),
    }


def _fouling_columns(unit: SolvedUnit) -> dict[str, Array]:
    """Return the fouling margin and apparent fouling [m²K/W] and the cleanliness [-], by result key.

    Both resistances are on the coolant's surface. The apparent fouling is NaN unless a rating has everything given, so
    that its inputs imply how fouled the unit is.
    """
    case = unit.case
    has_coolant_surface = not case.coolant_stream.is_fixed_wall
    implies_fouling = case.unknown == "overdesign" and case.methods.overall_coefficient is None and has_coolant_surface
    outlet_is_fixed = np.isnan(unit.default_vent_overdesign)  # by the spec, or as the default vent

    has_spare_area = unit.overdesign > 0
    is_needed = ~unit.solution.failed & (has_spare_area | implies_fouling) & outlet_is_fixed & has_coolant_surface
    further_fouling = spare_fouling(unit.problem, unit.solution, is_needed)

    if implies_fouling and outlet_is_fixed.any():
        apparent_fouling, cleanliness = _implied_fouling(unit, further_fouling, outlet_is_fixed)
    else:
        apparent_fouling = _MISSING
        cleanliness = _MISSING if case.layout.cleanliness is None else case.layout.cleanliness
    return {
        "fouling_margin_m2K_W": np.where(has_spare_area, further_fouling, 0),
        "apparent_fouling_m2K_W": apparent_fouling,
        "cleanliness": cleanliness,
    }


def _implied_fouling(unit: SolvedUnit, further_fouling: Array, where: Mask) -> tuple[Array, Array]:
    """Return the fouling on the coolant's surface [m²K/W] and the cleanliness [-] at which the area just suffices.

    ``further_fouling`` is what must be added to the spec's own fouling for that [m²K/W]. Both values are NaN at the
    points outside ``where``.
    """
    case, solution = unit.case, unit.solution
    clean_problem = without_fouling(unit.problem)
    clean_solution = clean_problem.solve(solution.size, solution)
    cleanliness = clean_solution.area / unit.root_area
    if case.methods.uses_hei or case.layout.cleanliness is not None:
        # The spec's allowance is then a factor on U and not a resistance, so count up from clean tubes.
        fouling = spare_fouling(clean_problem, clean_solution, ~solution.failed)
    else:
        fouling = case.coolant_stream.fouling + further_fouling
    return np.where(where, fouling, np.nan), np.where(where, cleanliness, np.nan)
