"""This module tabulates the liquid coolants: water, and CoolProp's aqueous solutions.

A table has one row for each level, which is a pressure for water and a concentration for a solution. Each row runs
over even steps of temperature, from the freezing point upwards.
"""

from __future__ import annotations

import CoolProp
import numpy as np

from condsize.arrays import Array
from condsize.properties.table import Stored

# The method of CoolProp's state that gives each property.
_COOLPROP_METHODS = {
    "density": "rhomass",
    "viscosity": "viscosity",
    "conductivity": "conductivity",
    "heat_capacity": "cpmass",
}
WATER_TEMPERATURE_RANGE = (273.16, 573.15)  # [K]
WATER_PRESSURES = (3e5, 53e5)  # [Pa]
_WATER_SAMPLES = 601
_SOLUTION_SAMPLES = 241
_SOLUTION_PRESSURE = 5e5  # [Pa]
_CONCENTRATION_STEP = 0.005  # [-] by mass or by volume
_RANGE_MARGIN = 1e-6  # [K] keeps the samples inside CoolProp's range
_SOLUTIONS_BY_VOLUME = ("AEG", "APG")
_SEAWATER = "MITSW"

_Row = list[list[float]]  # the four properties at each temperature


def build_coolant(name: str) -> Stored:
    """Return the table of a coolant.

    Parameters
    ----------
    name : str
        ``"Water"``, or CoolProp's name for an incompressible solution, such as ``"MEG"``.

    Returns
    -------
    Stored
        The arrays are the ``levels`` ([Pa] for water, [-] for a solution); the ``ranges`` of temperature of their
        rows [K]; the ``density`` [kg/m³], ``viscosity`` [Pa s], ``conductivity`` [W/mK] and ``heat_capacity``
        [J/kgK], each of shape (level, temperature); and water's ``boiling_temperature`` [K] against its
        ``boiling_pressure`` [Pa], which serves for the solutions too.
    """
    water = CoolProp.AbstractState("HEOS", "Water")
    temperatures = np.linspace(*WATER_TEMPERATURE_RANGE, _WATER_SAMPLES)
    vapour_pressures = np.empty(_WATER_SAMPLES)
    for index, temperature in enumerate(temperatures):
        water.update(CoolProp.QT_INPUTS, 0, temperature)
        vapour_pressures[index] = water.p()

    arrays = _water_arrays(water, temperatures, vapour_pressures) if name == "Water" else _solution_arrays(name)
    arrays |= {"boiling_temperature": temperatures, "boiling_pressure": vapour_pressures}
    return Stored({"source": f"CoolProp {CoolProp.__version__}"}, arrays)


def _water_arrays(water: CoolProp.AbstractState, temperatures: Array, vapour_pressures: Array) -> dict[str, Array]:
    """Return the properties of liquid water, with a row for each pressure."""
    # Above its boiling point the water is taken as saturated liquid: a hot wall needs the liquid's viscosity.
    water.specify_phase(CoolProp.iphase_liquid)
    rows = [_sample_row(water, temperatures, np.maximum(pressure, vapour_pressures)) for pressure in WATER_PRESSURES]
    return _stack_rows(list(WATER_PRESSURES), [WATER_TEMPERATURE_RANGE] * len(rows), rows)


def _solution_arrays(name: str) -> dict[str, Array]:
    """Return the properties of an aqueous solution, with a row for each concentration."""
    state = CoolProp.AbstractState("INCOMP", name)
    set_fractions = state.set_volu_fractions if name in _SOLUTIONS_BY_VOLUME else state.set_mass_fractions
    weakest = state.keyed_output(CoolProp.ifraction_min)
    strongest = state.keyed_output(CoolProp.ifraction_max)
    row_count = round((strongest - weakest) / _CONCENTRATION_STEP) + 1
    fractions = np.linspace(weakest, strongest, row_count).clip(weakest, strongest).tolist()

    ranges = []
    rows = []
    for fraction in fractions:
        set_fractions([fraction])
        lowest = state.Tmin() if name == _SEAWATER else max(state.keyed_output(CoolProp.iT_freeze), state.Tmin())
        ranges.append((lowest, state.Tmax()))
        temperatures = np.linspace(lowest + _RANGE_MARGIN, state.Tmax() - _RANGE_MARGIN, _SOLUTION_SAMPLES)
        rows.append(_sample_row(state, temperatures, np.full(_SOLUTION_SAMPLES, _SOLUTION_PRESSURE)))
    return _stack_rows(fractions, ranges, rows)


def _sample_row(state: CoolProp.AbstractState, temperatures: Array, pressures: Array) -> _Row:
    """Return the four properties, in SI units, at each pair of temperature [K] and pressure [Pa]."""
    row = []
    for temperature, pressure in zip(temperatures, pressures, strict=True):
        state.update(CoolProp.PT_INPUTS, pressure, temperature)
        row.append([getattr(state, method)() for method in _COOLPROP_METHODS.values()])
    return row


def _stack_rows(levels: list[float], ranges: list[tuple[float, float]], rows: list[_Row]) -> dict[str, Array]:
    """Return the levels, their ranges, and one array of shape (level, temperature) for each property."""
    properties = dict(zip(_COOLPROP_METHODS, np.moveaxis(np.array(rows), -1, 0), strict=True))
    return {"levels": np.array(levels), "ranges": np.array(ranges), **properties}
