"""Both streams where they enter and where they leave, for the datasheet. Properties are in SI."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.properties.coolant import COOLANT_PROPERTIES
from condsize.results.solved_unit import SolvedUnit
from condsize.streams.curve import LocalState

_TRACE = 1e-9  # of a phase, by mass: less is none


def _phases(place: LocalState, liquid_temperature: Array) -> dict[str, float]:
    """Of the phases that are there. The vapour is saturated, and includes any gas."""
    phases, fluid, found = place.saturated_phases, place.fluid, dict[str, float]()
    if single_value(phases.quality) > _TRACE:
        found |= {f"vapour_{name}": single_value(getattr(phases, f"vapour_{name}")) for name in COOLANT_PROPERTIES}
    if single_value(phases.quality) < 1 - _TRACE:
        colder = np.maximum(place.temperature - liquid_temperature, 0)
        film = fluid.film(
            place.dew_point, 2 * colder, 1 - place.vapour_remaining
        )  # whose liquid is half that below the surface
        found |= {f"liquid_{name}": single_value(getattr(film, name)) for name in COOLANT_PROPERTIES}
    return found


def fluid_ends(outcome: SolvedUnit) -> dict[str, Any]:
    case, load, side = outcome.case, outcome.heat_balance, outcome.condensing_side
    inlet, outlet = load.curve.saturated_inlet, outcome.outlet_state
    return {
        "inlet": _phases(inlet, load.inlet_dew_point),
        "outlet": _phases(outlet, load.liquid_outlet_temperature),
        "inlet_velocity_m_s": single_value(side.inlet_velocity),
        "molar_mass_kg_mol": single_value(case.fluid_stream.fluid.molar_mass),
    }


def coolant_ends(outcome: SolvedUnit) -> dict[str, Any]:
    cooling, load = outcome.case.coolant_stream, outcome.heat_balance
    return {
        end: {}
        if cooling.is_isothermal
        else dict(zip(COOLANT_PROPERTIES, map(single_value, cooling.coolant.get(at, *COOLANT_PROPERTIES)), strict=True))
        for end, at in (("inlet", load.coolant_inlet), ("outlet", load.coolant_outlet))
    }
