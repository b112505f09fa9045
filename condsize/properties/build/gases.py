"""This module tabulates the properties of a non-condensable gas, in the limit of low pressure."""

from __future__ import annotations

from typing import Any, NamedTuple

import CoolProp
import numpy as np
from scipy.constants import atm, zero_Celsius

from condsize.properties.build.column import Column
from condsize.properties.build.diffusion import diffusion_volume
from condsize.properties.build.methods import best_column
from condsize.properties.build.transport import (
    COOLPROP,
    SATURATED_VAPOUR,
    fluid_identity,
    sample_dilute,
    thermo_model,
)
from condsize.properties.table import Stored

TEMPERATURES = np.linspace(60.0, 1200.0, 229)  # [K]
MAX_GAS_BOILING_POINT = 215.0  # [K] at 1 atm. It lets in hydrogen sulphide, and keeps out R32 and propane
_MAX_TRIPLE_POINT = 225  # [K] lets in carbon dioxide and sulphur hexafluoride, which sublime
_TYPICAL_TEMPERATURE = 300  # [K] where thermo's methods are compared
_MIN_EXTRAPOLATION = 0.8  # [-] CoolProp is used down to this fraction of the lowest temperature of its equation
_MAY_CONDENSE = f"it boils above {MAX_GAS_BOILING_POINT - zero_Celsius:.0f} °C, so it may condense"


class _GasProperty(NamedTuple):
    """Where the two libraries keep one property of a dilute gas."""

    coolprop_method: str
    thermo_class: str


_PROPERTIES = {
    "viscosity": _GasProperty("viscosity", "ViscosityGas"),
    "conductivity": _GasProperty("conductivity", "ThermalConductivityGas"),
    "heat_capacity": _GasProperty("cp0mass", "HeatCapacityGas"),
}


def build_coolprop_gas(name: str) -> Stored:
    """Return the table of a gas that CoolProp has.

    Parameters
    ----------
    name : str
        CoolProp's name for the gas.

    Returns
    -------
    Stored
        The ``viscosity`` [Pa s], ``conductivity`` [W/mK] and ``heat_capacity`` [J/kgK] at ``TEMPERATURES``.

    Raises
    ------
    ValueError
        If the fluid may condense, or no library has one of its properties. The text is a clause that says why.
    """
    if name.endswith(".mix"):
        raise ValueError("it is a refrigerant blend")
    state = CoolProp.AbstractState("HEOS", name)
    # The vapour pressure is tested at the highest boiling point allowed, or as near as the saturation line reaches.
    test_temperature = min(max(MAX_GAS_BOILING_POINT, state.Tmin()), 0.9 * state.T_critical())
    state.update(CoolProp.QT_INPUTS, SATURATED_VAPOUR, test_temperature)
    if state.p() < atm or state.Tmin() > _MAX_TRIPLE_POINT:
        raise ValueError(_MAY_CONDENSE)

    in_range = _MIN_EXTRAPOLATION * state.Tmin() <= TEMPERATURES
    columns: dict[str, Column | None] = {}
    for key, wanted in _PROPERTIES.items():
        values = np.where(in_range, sample_dilute(name, TEMPERATURES, wanted.coolprop_method), np.nan)
        if np.isfinite(values).any():
            columns[key] = Column(values, COOLPROP)
        else:
            columns[key] = best_column(thermo_model(name, f"vapour_{key}"), TEMPERATURES, _TYPICAL_TEMPERATURE)
    return _tabulate_gas(columns, fluid_identity(name))


def build_thermo_gas(cas: str) -> Stored:
    """Return the table of a gas that only thermo has, by its CAS number. It is as ``build_coolprop_gas`` describes."""
    from condsize.properties.build.other_fluids import load_chemical

    chemical = load_chemical(cas)
    if chemical.Tb > MAX_GAS_BOILING_POINT:
        raise ValueError(_MAY_CONDENSE)
    columns = {
        key: best_column(getattr(chemical, wanted.thermo_class), TEMPERATURES, _TYPICAL_TEMPERATURE)
        for key, wanted in _PROPERTIES.items()
    }
    # thermo's heat capacity is by the mole, and its molar mass is in g/mol.
    if molar := columns["heat_capacity"]:
        columns["heat_capacity"] = Column(molar.values * 1000 / chemical.MW, molar.source)
    identity = {
        "cas": cas,
        "molar_mass": chemical.MW / 1000,
        "diffusion_volume": diffusion_volume(cas, chemical.formula, chemical.smiles or ""),
    }
    return _tabulate_gas(columns, identity)


def _tabulate_gas(columns: dict[str, Column | None], identity: dict[str, Any]) -> Stored:
    """Return the table of these columns, each held constant beyond its range."""
    arrays = {}
    sources = []
    for key, column in columns.items():
        if column is None:
            raise ValueError(f"no library has its {key.replace('_', ' ')}")
        known = np.isfinite(column.values)
        arrays[key] = np.interp(TEMPERATURES, TEMPERATURES[known], column.values[known])
        sources.append(column.source)
    facts = {"low": TEMPERATURES[0], "high": TEMPERATURES[-1], "source": " and ".join(dict.fromkeys(sources))}
    return Stored(identity | facts, arrays)
