"""This module answers a request for a fluid's table, and tabulates the fluids and named blends that CoolProp has.

The liquid's columns are tabulated against the liquid's own (bubble) temperature. The pressure, the glide, the latent
heat and the vapour's columns are tabulated against the dew point.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

import CoolProp
import numpy as np
from CoolProp.CoolProp import get_fluid_param_string

from condsize.arrays import Array, Mask
from condsize.properties.build import blends
from condsize.properties.build.column import (
    GRID_ROWS,
    SUPERHEATS,
    Column,
    fill_gaps,
    sample_temperatures,
    superheat_rows,
    tabulate,
)
from condsize.properties.build.fluid_names import build_names, look_up_name
from condsize.properties.build.gases import build_coolprop_gas, build_thermo_gas
from condsize.properties.build.synonyms import find_chemical
from condsize.properties.build.transport import (
    COOLPROP,
    SATURATED_LIQUID,
    SATURATED_VAPOUR,
    TRANSPORT,
    fluid_identity,
    sample_saturated,
    transport_column,
)
from condsize.properties.table import Stored

# The range of a table, as fractions of the critical temperature [-].
MAX_REDUCED_TEMPERATURE = 0.995
_MIN_REDUCED_TEMPERATURE = 0.35
_MIN_REDUCED_TEMPERATURE_OF_MIXTURE = 0.55
_RANGE_MARGIN = 1e-3  # [K] keeps the first sample inside CoolProp's range

_MIN_DENSITY_RATIO = 1.2  # [-] of liquid to vapour. Below it a flash is taken to have found one phase twice
_MAX_LOG_DEVIATION = 0.02  # [-] of a sample's logarithm from the line through its neighbours
_MIN_SMOOTHED_SAMPLES = 8  # no outlier is dropped once only this many samples are left
_MAX_FAILURE_LENGTH = 200  # characters of a library's error that are kept


class _DewLine(NamedTuple):
    """A fluid's saturated vapour at a series of dew points, with NaN where a flash failed.

    Attributes
    ----------
    pressure : Array
        The dew pressure [Pa].
    vapour_density : Array
        The density of the saturated vapour [kg/m³].
    latent_heat : Array
        The heat released from the dew point to the bubble point at that pressure [J/kg].
    glide : Array
        The dew point less the bubble point [K].
    """

    pressure: Array
    vapour_density: Array
    latent_heat: Array
    glide: Array


def build_fluid(request: str) -> Stored:
    """Return the table of a condensing fluid or a gas, or the meaning of a name.

    Parameters
    ----------
    request : str
        ``NAME`` for a condensing fluid, ``gas/NAME`` for a non-condensable gas, or ``name/TEXT`` to look up a name.

    Returns
    -------
    Stored
        The table. If it cannot be built, its only fact is ``failure``, a clause that says why.
    """
    if request.startswith("name/"):
        return Stored(look_up_name(request.removeprefix("name/")), {})
    is_gas = request.startswith("gas/")
    name = request.removeprefix("gas/")
    try:
        if name in build_names().facts["names"].values() or name.endswith(".mix"):
            return build_coolprop_gas(name) if is_gas else _build_coolprop_fluid(name)
        entry = find_chemical(name).entry
        if entry is None:
            raise ValueError("it is not known")
        from condsize.properties.build.other_fluids import build_chemical  # which loads thermo

        return build_thermo_gas(entry.cas) if is_gas else build_chemical(entry.cas)
    except (ValueError, RuntimeError, IndexError, ArithmeticError) as error:
        return Stored({"failure": str(error)[:_MAX_FAILURE_LENGTH]}, {})


def _build_coolprop_fluid(name: str) -> Stored:
    """Return the table of a pure fluid, a pseudo-pure blend such as R410A, or a true mixture (``.mix``)."""
    state = blends.blend_state(name)
    is_mixture = name.endswith(".mix")
    components = [CoolProp.AbstractState("HEOS", component) for component in state.fluid_names()]
    if is_mixture:
        critical, critical_pressure = blends.critical_point(name)
        lowest = _MIN_REDUCED_TEMPERATURE_OF_MIXTURE * critical
    else:
        critical, critical_pressure = state.T_critical(), state.p_critical()
        lowest = _MIN_REDUCED_TEMPERATURE * critical
    lowest = max(*(component.Tmin() for component in components), lowest) + _RANGE_MARGIN
    temperatures = sample_temperatures(lowest, MAX_REDUCED_TEMPERATURE * critical, critical)

    temperatures, dew_line = _sample_dew_line(state, temperatures, critical, is_mixture)
    columns = {
        "pressure": Column(dew_line.pressure, COOLPROP),
        "vapour_density": Column(dew_line.vapour_density, COOLPROP),
        "latent_heat": Column(dew_line.latent_heat, COOLPROP),
        **_liquid_columns(state, temperatures, critical),
    }
    for key in TRANSPORT:
        if is_mixture:
            column = blends.blend_transport_column(state, key, temperatures / critical)
        else:
            column = transport_column(name, key, temperatures)
        if column:
            columns[key] = column

    is_blend = is_mixture or get_fluid_param_string(name, "pure") != "true"
    facts = _identity(name, is_blend) | {
        "blend": is_blend,
        "library": COOLPROP,
        "triple_temperature": max(component.Ttriple() for component in components),
        "critical_temperature": critical,
        "critical_pressure": critical_pressure,
    }
    if is_mixture:
        facts |= {"components": state.fluid_names(), "estimated_pairs": blends.estimated_pairs(state)}

    table = tabulate(temperatures, columns, facts)
    table.arrays["glide"] = _glide_on_grid(temperatures, dew_line.glide) if is_blend else np.zeros(GRID_ROWS)
    table.arrays["superheat"] = _mean_vapour_heat_capacities(state, *superheat_rows(table))
    return table


def _identity(name: str, is_blend: bool) -> dict[str, Any]:
    """Return the CAS number, molar mass and diffusion volume. A refrigerant blend's come from its components."""
    if name.endswith(".mix") or (is_blend and name.startswith("R")):
        return blends.blend_identity(blends.blend_state(name.removesuffix(".mix") + ".mix"))
    return fluid_identity(name)


def _sample_dew_line(state: Any, temperatures: Array, critical: float, is_mixture: bool) -> tuple[Array, _DewLine]:
    """Return the temperatures [K] from the first sound flash to the last, and the saturated vapour at each."""
    samples = np.array([_flash_dew_point(state, temperature) for temperature in temperatures])
    line = _DewLine(*samples.T)
    is_sound = _lies_on_smooth_curve(np.log(line.pressure), 1 / temperatures)
    is_sound &= _lies_on_smooth_curve(np.log(line.vapour_density), 1 / temperatures)
    if is_mixture:  # the flash to the bubble point has wrong roots of its own
        latent_heat = np.where(is_sound, line.latent_heat, np.nan)
        is_sound &= _lies_on_smooth_curve(np.log(latent_heat), np.sqrt(1 - temperatures / critical))
    first, last = np.flatnonzero(is_sound)[[0, -1]]
    kept = slice(first, last + 1)
    return temperatures[kept], _DewLine(*np.where(is_sound[:, None], samples, np.nan)[kept].T)


def _flash_dew_point(state: Any, temperature: float) -> list[float]:
    """Return the four values of a ``_DewLine`` at one dew point [K], or four NaNs if a flash fails."""
    with suppress(ValueError, RuntimeError):
        state.update(CoolProp.QT_INPUTS, SATURATED_VAPOUR, temperature)
        pressure = state.p()
        vapour_density = state.rhomass()
        vapour_enthalpy = state.hmass()
        if len(state.fluid_names()) == 1 and state.fluid_param_string("pure") == "true":
            state.update(CoolProp.QT_INPUTS, SATURATED_LIQUID, temperature)
        else:
            state.update(CoolProp.PQ_INPUTS, pressure, SATURATED_LIQUID)
        if pressure > 0 and state.rhomass() > _MIN_DENSITY_RATIO * vapour_density and vapour_enthalpy > state.hmass():
            return [pressure, vapour_density, vapour_enthalpy - state.hmass(), temperature - state.T()]
    return [np.nan] * 4


def _liquid_columns(state: Any, temperatures: Array, critical: float) -> dict[str, Column]:
    """Return the saturated liquid's density [kg/m³] and heat capacity [J/kgK] at each bubble point [K]."""
    density = sample_saturated(state, temperatures, SATURATED_LIQUID, "rhomass")
    heat_capacity = sample_saturated(state, temperatures, SATURATED_LIQUID, "cpmass")
    is_sound = _lies_on_smooth_curve(np.log(density), np.sqrt(1 - temperatures / critical))
    return {
        "liquid_density": Column(np.where(is_sound, density, np.nan), COOLPROP),
        "liquid_heat_capacity": Column(np.where(is_sound, heat_capacity, np.nan), COOLPROP),
    }


def _lies_on_smooth_curve(log_values: Array, abscissae: Array) -> Mask:
    """Return a mask that is False for each flash that failed or landed on a wrong root.

    A wrong root shows as a sample far from the line through its neighbours. The worst is dropped until none is left.
    """
    is_sound = np.isfinite(log_values)
    while is_sound.sum() > _MIN_SMOOTHED_SAMPLES:
        indices = np.flatnonzero(is_sound)
        x, y = abscissae[indices], log_values[indices]
        deviations = np.abs(y[1:-1] - y[:-2] - (y[2:] - y[:-2]) * (x[1:-1] - x[:-2]) / (x[2:] - x[:-2]))
        if deviations.max() < _MAX_LOG_DEVIATION:
            break
        worst = int(deviations.argmax()) + 1
        # An end has no deviation of its own, so it takes the blame for its neighbour's.
        if worst == 1:
            worst = 0
        elif worst == len(indices) - 2:
            worst = -1
        is_sound[indices[worst]] = False
    return is_sound


def _glide_on_grid(temperatures: Array, glides: Array) -> Array:
    """Return a blend's glide [K] at each row of its table, from the samples at these dew points [K]."""
    known = np.isfinite(glides)
    grid = np.linspace(temperatures[0], temperatures[-1], GRID_ROWS)
    return np.asarray(np.interp(grid, temperatures[known], np.maximum(glides[known], 0)))


def _mean_vapour_heat_capacities(state: Any, dew_points: Array, pressures: Array) -> Array:
    """Return the vapour's mean heat capacity [J/kgK] from each dew point (row) over each of ``SUPERHEATS`` (column)."""
    table = np.full((len(dew_points), len(SUPERHEATS)), np.nan)
    state.specify_phase(CoolProp.iphase_gas)
    for row, dew_point, pressure in zip(table, dew_points, pressures, strict=True):
        with suppress(ValueError, RuntimeError):
            state.update(CoolProp.PT_INPUTS, pressure, dew_point)
            saturated_enthalpy = state.hmass()
            for index, superheat in enumerate(SUPERHEATS):
                state.update(CoolProp.PT_INPUTS, pressure, dew_point + superheat)
                row[index] = (state.hmass() - saturated_enthalpy) / superheat
    return fill_gaps(table)
