"""Give the properties of both streams where they enter and where they leave, which the datasheet shows."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.properties.coolant import COOLANT_PROPERTIES
from condsize.results.solved_unit import SolvedUnit
from condsize.streams.curve import LocalState

_MIN_PHASE_FRACTION = 1e-9  # by mass: a phase with less than this is taken to be absent


def fluid_ends(unit: SolvedUnit) -> dict[str, Any]:
    """Return the fluid's state at its two ends, as keys of a result's ``inputs.fluid``.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict
        The properties of the phases at the ``inlet`` and the ``outlet``, in SI; the ``inlet_velocity_m_s``; and the
        ``molar_mass_kg_mol``.
    """
    balance = unit.heat_balance
    return {
        "inlet": _phase_properties(balance.curve.saturated_inlet, balance.inlet_dew_point),
        "outlet": _phase_properties(unit.outlet_state, balance.liquid_outlet_temperature),
        "inlet_velocity_m_s": single_value(unit.condensing_side.inlet_velocity),
        "molar_mass_kg_mol": single_value(unit.case.fluid_stream.fluid.molar_mass),
    }


def coolant_ends(unit: SolvedUnit) -> dict[str, Any]:
    """Return the coolant's properties at its two ends, as keys of a result's ``inputs.coolant``.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict
        For the ``inlet`` and the ``outlet``, the density [kg/m³], viscosity [Pa s], conductivity [W/mK] and heat
        capacity [J/kgK] by name. Both are empty for a boiling coolant or a given wall temperature.
    """
    stream, balance = unit.case.coolant_stream, unit.heat_balance
    if stream.is_isothermal:
        return {"inlet": {}, "outlet": {}}
    ends = {}
    for end, temperature in (("inlet", balance.coolant_inlet), ("outlet", balance.coolant_outlet)):
        values = stream.coolant.get(temperature, *COOLANT_PROPERTIES)
        ends[end] = {name: single_value(value) for name, value in zip(COOLANT_PROPERTIES, values, strict=True)}
    return ends


def _phase_properties(state: LocalState, liquid_temperature: Array) -> dict[str, float]:
    """Return the density, viscosity, conductivity and heat capacity of each phase that is present, in SI.

    The keys begin with "vapour" or "liquid". The vapour is saturated and includes any gas, and the liquid is at
    ``liquid_temperature`` [K].
    """
    phases = state.saturated_phases
    quality = single_value(phases.quality)
    properties: dict[str, float] = {}
    if quality > _MIN_PHASE_FRACTION:
        properties |= {f"vapour_{name}": single_value(getattr(phases, f"vapour_{name}")) for name in COOLANT_PROPERTIES}
    if quality < 1 - _MIN_PHASE_FRACTION:
        # A film's properties are those halfway through it, so a film with twice the subcooling has the liquid's.
        subcooling = np.maximum(state.temperature - liquid_temperature, 0)
        liquid = state.fluid.film(state.dew_point, 2 * subcooling, 1 - state.vapour_remaining)
        properties |= {f"liquid_{name}": single_value(getattr(liquid, name)) for name in COOLANT_PROPERTIES}
    return properties
