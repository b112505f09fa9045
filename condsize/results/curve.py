"""Write a stream's condensing curve as a table that ``fluid.curve`` can read back."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, single_value
from condsize.properties.curves import sorted_unique
from condsize.results.solved_unit import SolvedUnit
from condsize.streams.curve import CondensingCurve

_ROWS_PER_PRESSURE = 65

#: The pressures at which the curve is tabulated, over the inlet's [-]. The lower two cover the pressure drop.
_PRESSURE_RATIOS = np.array([1, 0.85, 0.6])


def curve_table(unit: SolvedUnit) -> dict[str, list[float]] | None:
    """Return the ``curve`` of a result: the stream's condensing curve as columns, in SI.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict or None
        The columns as ``tabulate_curve`` gives them, or None for a fluid that condenses at one temperature.
    """
    stream, balance = unit.case.fluid_stream, unit.heat_balance
    if stream.is_isothermal:
        return None
    end = np.zeros(1)
    if stream.added_gas:  # its curve has no end of its own, so it is cut off at the coolant's inlet temperature
        end = balance.curve.remaining_at_temperature(balance.coolant_inlet, None, True)
    return tabulate_curve(balance.curve, end)


def tabulate_curve(curve: CondensingCurve, end: Array) -> dict[str, list[float]]:
    """Return a condensing curve of one point as columns, in SI, under headings that state their units.

    Parameters
    ----------
    curve : CondensingCurve
        The curve to tabulate, from its dew point on.
    end : Array
        The vapour remaining at the last row [-]. Zero is the end of the curve.

    Returns
    -------
    dict of list
        The rows at the inlet's pressure, followed by those at up to two lower pressures if the fluid has a vapour
        pressure. The enthalpy is per kilogram of the whole stream, gas included, and is zero in the last row of each
        pressure. A property that is not known in every row is left out.
    """
    stream, fluid = curve.fluid_stream, curve.fluid_stream.fluid
    inlet_pressure = single_value(curve.saturation.known_inlet_pressure)
    pressures = None
    if fluid.has_vapour_pressure:
        lowest_pressure = fluid.pressure(fluid.dew_point_range[0])
        pressures = sorted_unique(np.maximum(inlet_pressure * _PRESSURE_RATIOS, lowest_pressure))[::-1]

    vapour_remaining = _row_positions(curve, end)
    state = curve.state_at(vapour_remaining, pressures)
    phases = state.saturated_phases
    liquid = state.film(np.zeros(1))
    has_lewis_number = stream.has_noncondensable_gas or fluid.has("lewis_number")
    columns = {
        "pressure [Pa]": inlet_pressure if pressures is None else pressures,
        "temperature [K]": state.temperature,
        "enthalpy [J/kg]": (state.heat_released[-1] - state.heat_released) / curve.total_mass_ratio,
        "vapour_fraction": phases.quality,
        "water_fraction": fluid.free_water(state.dew_point, 1 - vapour_remaining) if fluid.has("water") else None,
        "liquid_density [kg/m3]": liquid.density,
        "liquid_viscosity [Pa s]": liquid.viscosity,
        "liquid_conductivity [W/mK]": liquid.conductivity,
        "liquid_heat_capacity [J/kgK]": liquid.heat_capacity,
        "liquid_expansion [1/K]": fluid.get(state.temperature, "liquid_expansion")[0],
        "surface_tension [N/m]": liquid.surface_tension,
        "latent_heat [J/kg]": liquid.latent_heat,
        "vapour_density [kg/m3]": phases.vapour_density,
        "vapour_viscosity [Pa s]": phases.vapour_viscosity,
        "vapour_conductivity [W/mK]": phases.vapour_conductivity,
        "vapour_heat_capacity [J/kgK]": phases.vapour_heat_capacity,
        "critical_pressure [Pa]": fluid.critical_pressure,
        "gas_coefficient [W/m2K]": phases.gas_coefficient,
        "lewis_number": state.diffusion_properties[0] if has_lewis_number else None,
    }
    return {
        heading: np.broadcast_to(column, state.temperature.shape).T.ravel().tolist()
        for heading, column in columns.items()
        if column is not None and np.isfinite(column).all()
    }


def _row_positions(curve: CondensingCurve, end: Array) -> Array:
    """Return the vapour remaining [-] in each row of the table, from 1 down to ``end``, with shape (row, 1)."""
    stream = curve.fluid_stream
    coordinates = np.linspace(0, 1, _ROWS_PER_PRESSURE)[:, None]
    if stream.has_noncondensable_gas and not stream.added_gas:
        # The curve of a mixture that holds gas bends halfway along, where the usual cosine grading is coarsest.
        # This undoes that grading, and so spaces the rows evenly.
        coordinates = np.arccos(1 - 2 * coordinates) / np.pi
    return curve.graded_positions(coordinates, np.ones(1), end, False)
