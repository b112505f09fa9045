"""A stream's curve as a table that `fluid.curve` reads."""

from __future__ import annotations

import numpy as np

from condsize.arrays import single_value
from condsize.properties.curves import sorted_unique
from condsize.results.solved_unit import SolvedUnit
from condsize.streams.curve import CondensingCurve, LocalState

_ROWS = 65


def curve_table(outcome: SolvedUnit) -> dict[str, list[float]] | None:
    """None for a pure vapour. A kilogram is of the whole stream, gas included."""
    if outcome.case.fluid_stream.is_isothermal:
        return None
    curve, last = outcome.heat_balance.curve, np.zeros(1)
    if outcome.case.fluid_stream.added_gas:  # whose curve has no end of its own
        last = curve.remaining_at_temperature(outcome.heat_balance.coolant_inlet, None, True)
    return tabulate_curve(curve, last)


def tabulate_curve(curve: CondensingCurve, last: np.ndarray) -> dict[str, list[float]]:
    """Where the fluid has pressures, there is a curve at the inlet's and at two lower ones, to cover the drop."""
    fluid, pressure = curve.vapour.fluid, single_value(curve.saturation.known_inlet_pressure)
    pressures = None
    if fluid.has_vapour_pressure:
        pressures = sorted_unique(
            np.maximum(pressure * np.array([1, 0.85, 0.6]), fluid.pressure(fluid.dew_point_range[0]))
        )[::-1]
    even = np.linspace(0, 1, _ROWS)[:, None]
    if not curve.vapour.added_gas:  # a gas turns its corner halfway, where the grading would be coarse
        even = np.arccos(1 - 2 * even) / np.pi if curve.vapour.has_noncondensable_gas else even
    left = curve.graded_positions(even, np.ones(1), last, False)
    place: LocalState = curve.state_at(left, pressures)
    phases, film = place.saturated_phases, place.film(np.zeros(1))
    columns = {
        "pressure [Pa]": pressure if pressures is None else pressures,
        "temperature [K]": place.temperature,
        "enthalpy [J/kg]": (place.heat_released[-1] - place.heat_released) / curve.total_mass_ratio,
        "vapour_fraction": phases.quality,
        "water_fraction": fluid.free_water(place.dew_point, 1 - left) if fluid.has("water") else None,
        "liquid_density [kg/m3]": film.density,
        "liquid_viscosity [Pa s]": film.viscosity,
        "liquid_conductivity [W/mK]": film.conductivity,
        "liquid_heat_capacity [J/kgK]": film.heat_capacity,
        "liquid_expansion [1/K]": fluid.get(place.temperature, "liquid_expansion")[0],
        "surface_tension [N/m]": film.surface_tension,
        "latent_heat [J/kg]": film.latent_heat,
        "vapour_density [kg/m3]": phases.vapour_density,
        "vapour_viscosity [Pa s]": phases.vapour_viscosity,
        "vapour_conductivity [W/mK]": phases.vapour_conductivity,
        "vapour_heat_capacity [J/kgK]": phases.vapour_heat_capacity,
        "critical_pressure [Pa]": fluid.critical_pressure,
        "gas_coefficient [W/m2K]": phases.gas_coefficient,
        "lewis_number": place.diffusion_properties[0]
        if curve.vapour.has_noncondensable_gas or fluid.has("lewis_number")
        else None,
    }
    return {
        heading: np.broadcast_to(column, place.temperature.shape).T.ravel().tolist()
        for heading, column in columns.items()
        if column is not None and np.isfinite(column).all()
    }
