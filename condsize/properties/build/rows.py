"""This module turns the flashed states of one condensing curve into a row of a mixture's table.

It adds the properties of both phases and the heat released at each state. Then it interpolates them on to nodes, which
are the same at every pressure. A node's position is its *progress* along the curve, from 0 at the dew point to 1 at the
end.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from condsize.arrays import Array, Mask
from condsize.properties.build.components import Component
from condsize.properties.build.dalton import DaltonModel
from condsize.properties.build.equilibria import EquilibriumModel, Helmholtz, Phase
from condsize.properties.build.flash import Isobar, State
from condsize.properties.build.mixing import lewis_numbers, liquid_properties, vapour_properties, with_free_water
from condsize.properties.curves import PROGRESS_NODES, continue_below_end, gas_fraction_of_last_vapour, progress_of_rows

SUPERHEATS = 400.0 * np.linspace(0, 1, 33) ** 2  # [K] at which the vapour's mean heat capacity is tabulated
_MIN_DENSITY_RATIO = 2.5  # [-] of liquid to vapour. A curve with less is too near the critical point
_HEAT_CAPACITY_STEP = 0.05  # [K] over which a phase's heat capacity is differenced
_SUPERHEAT_STEP = 40.0  # [K] see `_vapour_phase`
_COMPRESSION = 1.01  # [-] liquid water is taken at this multiple of its vapour pressure, to be sure of its phase
_FIRST_DROP = 1e-12  # [-] the moles given to the first liquid, so that it has a composition at the dew point
_MAX_ENTHALPY_RISE = 1e-7  # [-] from one state to the next, as a share of the heat. More is not put down to rounding
_MIN_TEMPERATURE_STEP = 1e-9  # [K] between two states that count as distinct


@dataclass(frozen=True)
class Row:
    """A mixture's condensing curve at one pressure.

    Attributes
    ----------
    pressure : float
        [Pa]
    dew_point : float
        [K]
    heat : float
        The heat released from the dew point to the end of the curve [J/kg].
    columns : dict of str to Array
        Values at each node, and then on the curve's continuation beyond its end. The properties are in SI units. The
        state is given by ``drop``, the dew point less the temperature [K]; ``released``, the share of ``heat`` [-];
        and, for a kilogram of the stream, the vapour's mass (``quality``) [-], its ``moles`` [mol/kg], its mass of
        ``gas`` [-], and the mass of any free ``water`` [-].
    superheat : Array
        The vapour's mean heat capacity from the dew point over each of ``SUPERHEATS`` [J/kgK].
    """

    pressure: float
    dew_point: float
    heat: float
    columns: dict[str, Array]
    superheat: Array


class _PhaseColumns(NamedTuple):
    """One phase at each state of a curve.

    Attributes
    ----------
    residual_enthalpy : Array
        [J/mol]
    molar_density : Array
        [mol/m³]
    molar_heat_capacity : Array
        At constant composition [J/mol K].
    molar_mass : Array
        [kg/mol]
    """

    residual_enthalpy: Array
    molar_density: Array
    molar_heat_capacity: Array
    molar_mass: Array


def nodes_of(model: EquilibriumModel) -> Array:
    """Return the progress [-] at each node of a row, up to the end of the curve.

    With free water each of the two sections has half the nodes. The corner between them is then at 0.5 in every row, so
    it stays sharp when rows are interpolated.
    """
    if isinstance(model, DaltonModel) and model.water_model:
        return np.asarray(np.r_[PROGRESS_NODES[:-1:2] / 2, 0.5 + PROGRESS_NODES[::2] / 2])
    return PROGRESS_NODES


def build_row(isobar: Isobar, sections: list[list[State]], is_gas: Mask) -> Row | None:
    """Return the row of a flashed curve.

    Parameters
    ----------
    isobar : Isobar
        The feed, the pressure and the model.
    sections : list of list of State
        The states of each smooth section of the curve, from hot to cold.
    is_gas : Mask
        Which components count as non-condensable gas.

    Returns
    -------
    Row or None
        None if the curve is too near the critical point.

    Raises
    ------
    ValueError
        If a property is not positive, or the enthalpy rises along the curve.
    """
    columns = _columns_at_states(isobar, [state for section in sections for state in section], is_gas)
    if columns is None:
        return None
    temperatures = columns.pop("temperature")
    enthalpies = columns.pop("enthalpy")
    dew_point = temperatures[0]
    heat = enthalpies[0] - enthalpies[-1]
    if (np.diff(enthalpies) > _MAX_ENTHALPY_RISE * heat).any():
        raise ValueError("the flashes are not physical")
    columns["drop"] = np.maximum.accumulate(dew_point - temperatures)
    columns["released"] = (enthalpies[0] - enthalpies) / heat

    at_nodes = _interpolate_to_nodes(columns, [len(section) for section in sections], nodes_of(isobar.model))
    never_condensing = _never_condensing_share(temperatures, columns["moles"])
    at_nodes = continue_below_end(at_nodes, dew_point, heat, never_condensing, at_nodes)

    mean_heat_capacities = (_superheated_enthalpies(isobar, dew_point) - enthalpies[0])[1:] / SUPERHEATS[1:]
    return Row(
        pressure=isobar.pressure,
        dew_point=dew_point,
        heat=heat,
        columns=at_nodes,
        superheat=np.r_[at_nodes["vapour_heat_capacity"][0], mean_heat_capacities],
    )


def _columns_at_states(isobar: Isobar, states: list[State], is_gas: Mask) -> dict[str, Array] | None:
    """Return the properties and the amounts at each state, or None if any is too near the critical point.

    They are those of ``Row.columns``, but with the ``temperature`` [K] and the ``enthalpy`` [J/kg] in place of ``drop``
    and ``released``.
    """
    model = isobar.model
    components = model.components
    temperatures, vapour_moles, water_moles = np.array(
        [(state.temperature, state.vapour_fraction, state.free_water) for state in states]
    ).T
    solution_moles = np.maximum(1 - vapour_moles - water_moles, 0)  # all three are for a mole of feed
    x = np.array([state.x for state in states])
    y = np.array([state.y for state in states])
    only_water = np.array([state.only_water_condenses for state in states])
    molar_masses = _molar_masses(components)
    feed_molar_mass = float(isobar.feed @ molar_masses)

    vapour = _vapour_phase(isobar, temperatures, y)
    # A liquid that has yet to appear is taken at the temperature where it will, or else at the curve's end.
    appears_at = min(only_water.sum(), len(states) - 1)
    liquid_temperatures = np.where(only_water, temperatures[appears_at], temperatures)
    liquid = _phase_columns(isobar, Phase.LIQUID, liquid_temperatures, x, -_HEAT_CAPACITY_STEP)
    columns = liquid_properties(components, liquid_temperatures, x)
    liquid_density = liquid.molar_density * liquid.molar_mass
    if (liquid_density < _MIN_DENSITY_RATIO * vapour.molar_density * vapour.molar_mass).any():
        return None
    if model.has_accurate_liquid:
        columns["liquid_density"] = liquid_density
        columns["liquid_heat_capacity"] = liquid.molar_heat_capacity / liquid.molar_mass
    columns |= vapour_properties(components, temperatures, y, vapour.molar_density, isinstance(model, DaltonModel))
    columns["vapour_density"] = vapour.molar_density * vapour.molar_mass
    columns["vapour_heat_capacity"] = vapour.molar_heat_capacity / vapour.molar_mass
    columns["latent_heat"] = vapour.residual_enthalpy / vapour.molar_mass - liquid.residual_enthalpy / liquid.molar_mass

    enthalpy = (
        _ideal_gas_enthalpies(components, temperatures) @ isobar.feed
        + vapour_moles * vapour.residual_enthalpy
        + solution_moles * liquid.residual_enthalpy
    )
    condensing = x * ~is_gas
    if isinstance(model, DaltonModel) and model.water_model:
        water = model.water_model.components[0]
        enthalpy = enthalpy + water_moles * _liquid_water_enthalpies(model.water_model, temperatures)
        aqueous = water_moles + np.where(only_water, _FIRST_DROP, 0)
        organic = solution_moles + np.where(only_water, 0, _FIRST_DROP)
        water_mass_fraction = aqueous * water.molar_mass / (aqueous * water.molar_mass + organic * liquid.molar_mass)
        columns |= with_free_water(columns, water, temperatures, water_mass_fraction)
        columns["water"] = water_moles * water.molar_mass / feed_molar_mass
        condensing = aqueous[:, None] * model.is_water + organic[:, None] * condensing

    remaining = y[-1] * is_gas if is_gas.any() else y[-1]
    thermal_diffusion = columns["vapour_conductivity"] / vapour.molar_heat_capacity
    columns["lewis_number"] = lewis_numbers(components, temperatures, condensing, remaining, thermal_diffusion)
    if not all((column > 0).all() for key, column in columns.items() if key != "water"):
        raise ValueError("the flashes are not physical")
    return columns | {
        "quality": vapour_moles * vapour.molar_mass / feed_molar_mass,
        "moles": vapour_moles / feed_molar_mass,
        "gas": vapour_moles * (y @ (molar_masses * is_gas)) / feed_molar_mass,
        "enthalpy": enthalpy / feed_molar_mass,
        "temperature": temperatures,
    }


def _molar_masses(components: list[Component]) -> Array:
    """Return each component's molar mass [kg/mol]."""
    return np.array([component.molar_mass for component in components])


def _ideal_gas_enthalpies(components: list[Component], temperatures: Array) -> Array:
    """Return the enthalpies of the ideal gases [J/mol], of shape (temperature, component)."""
    return np.array([component.ideal_gas_enthalpy(temperatures) for component in components]).T


def _phase_columns(isobar: Isobar, phase: Phase, temperatures: Array, fractions: Array, step: float) -> _PhaseColumns:
    """Return one phase at each state. Its heat capacity is the mean over a ``step`` [K] away from the other phase."""
    model = isobar.model

    def enthalpy_and_density(at: Array) -> Array:
        states = zip(at, fractions, strict=True)
        return np.array([model.phase_properties(phase, t, isobar.pressure, each) for t, each in states]).T

    enthalpy, density = enthalpy_and_density(temperatures)
    stepped_enthalpy, _ = enthalpy_and_density(temperatures + step)
    ideal = _ideal_gas_enthalpies(model.components, temperatures)
    stepped_ideal = _ideal_gas_enthalpies(model.components, temperatures + step)
    return _PhaseColumns(
        residual_enthalpy=enthalpy,
        molar_density=density,
        molar_heat_capacity=(stepped_enthalpy - enthalpy + (fractions * (stepped_ideal - ideal)).sum(1)) / step,
        molar_mass=fractions @ _molar_masses(model.components),
    )


def _vapour_phase(isobar: Isobar, temperatures: Array, y: Array) -> _PhaseColumns:
    """Return the vapour at each state.

    With an inert gas or free water, its heat capacity leaves out the peak near saturation, as it does for a gas given
    under ``[fluid.gas]``. It is then no more than the mean from 40 to 80 K of superheat.
    """
    vapour = _phase_columns(isobar, Phase.VAPOUR, temperatures, y, _HEAT_CAPACITY_STEP)
    if not isinstance(isobar.model, DaltonModel):
        return vapour
    over_two_steps = _phase_columns(isobar, Phase.VAPOUR, temperatures, y, 2 * _SUPERHEAT_STEP).molar_heat_capacity
    over_first_step = _phase_columns(isobar, Phase.VAPOUR, temperatures, y, _SUPERHEAT_STEP).molar_heat_capacity
    over_second_step = 2 * over_two_steps - over_first_step
    return vapour._replace(molar_heat_capacity=np.minimum(vapour.molar_heat_capacity, over_second_step))


def _liquid_water_enthalpies(water_model: Helmholtz, temperatures: Array) -> Array:
    """Return the residual enthalpy [J/mol] of nearly saturated liquid water at each temperature [K]."""
    water = water_model.components[0]
    liquids = (
        water_model.phase_properties(Phase.LIQUID, t, _COMPRESSION * water.vapour_pressure(t), np.ones(1))
        for t in temperatures
    )
    return np.array([liquid.residual_enthalpy for liquid in liquids])


def _interpolate_to_nodes(columns: dict[str, Array], section_lengths: list[int], nodes: Array) -> dict[str, Array]:
    """Return the columns at the nodes. Each section has an equal part of the progress, and its own interpolation."""
    positions = nodes * len(section_lengths)  # section i runs from i to i + 1
    blocks = []
    start = 0
    for index, length in enumerate(section_lengths):
        section = {key: column[start : start + length] for key, column in columns.items()}
        is_inside = (positions <= index + 1) & ((positions > index) | (index == 0))
        wanted = positions[is_inside] - index
        values = list(section.values())
        if length == 1:
            blocks.append(np.tile(values, len(wanted)))
        else:
            progress = progress_of_rows(section["drop"], section["quality"], section["moles"])
            blocks.append(PchipInterpolator(progress, values, axis=1)(wanted))
        start += length
    return dict(zip(columns, np.hstack(blocks), strict=True))


def _never_condensing_share(temperatures: Array, vapour_moles: Array) -> float:
    """Return the share [-] of the vapour at the curve's end that no cooling would condense; 1 if none is left."""
    if not vapour_moles[-1]:
        return 1.0
    is_distinct = np.r_[True, np.diff(temperatures) < -_MIN_TEMPERATURE_STEP]
    is_distinct[1:2] = True  # the estimate needs two states
    return gas_fraction_of_last_vapour(temperatures[is_distinct], vapour_moles[is_distinct])


def _superheated_enthalpies(isobar: Isobar, dew_point: float) -> Array:
    """Return the enthalpy of the whole stream as a vapour [J/kg], at each of ``SUPERHEATS`` above its dew point [K]."""
    model, feed = isobar.model, isobar.feed
    temperatures = dew_point + SUPERHEATS
    residual = np.array(
        [model.phase_properties(Phase.VAPOUR, t, isobar.pressure, feed).residual_enthalpy for t in temperatures]
    )
    ideal = feed @ [component.ideal_gas_enthalpy(temperatures) for component in model.components]
    return np.asarray((ideal + residual) / (feed @ _molar_masses(model.components)))
