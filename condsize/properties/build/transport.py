"""This module samples the viscosity, conductivity and surface tension of CoolProp's fluids at saturation.

The values are CoolProp's own where it has a current model, and otherwise thermo's.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

import CoolProp
import numpy as np
from CoolProp.CoolProp import get_fluid_param_string
from scipy.constants import atm

from condsize.arrays import Array
from condsize.properties.build.column import Column, positive_or_nan
from condsize.properties.build.diffusion import diffusion_volume
from condsize.properties.build.methods import best_column, evaluate_method, make_thermo_model

COOLPROP = f"CoolProp {CoolProp.__version__}"  # as a result cites it
SATURATED_LIQUID, SATURATED_VAPOUR = 0, 1  # the quality [-]
_DILUTE_DENSITY = 1.0  # [mol/m³]
_MIN_COVERAGE = 0.4  # [-] CoolProp's model is used only if it has values at more than this share of the samples
_TYPICAL_REDUCED_TEMPERATURE = 0.7  # [-] where thermo's methods are compared


class TransportProperty(NamedTuple):
    """Where the two libraries keep one transport property.

    Attributes
    ----------
    quality : int
        0 for a property of the saturated liquid, and 1 for one of the saturated vapour [-].
    coolprop_method : str
        The method of CoolProp's ``AbstractState`` that gives it.
    thermo_class : str
        The class of thermo that gives it.
    """

    quality: int
    coolprop_method: str
    thermo_class: str


TRANSPORT = {
    "liquid_viscosity": TransportProperty(SATURATED_LIQUID, "viscosity", "ViscosityLiquid"),
    "liquid_conductivity": TransportProperty(SATURATED_LIQUID, "conductivity", "ThermalConductivityLiquid"),
    "surface_tension": TransportProperty(SATURATED_LIQUID, "surface_tension", "SurfaceTension"),
    "vapour_viscosity": TransportProperty(SATURATED_VAPOUR, "viscosity", "ViscosityGas"),
    "vapour_conductivity": TransportProperty(SATURATED_VAPOUR, "conductivity", "ThermalConductivityGas"),
}
# For these fluids CoolProp's model is older than REFPROP's, and is more than 6 % from thermo's fit to REFPROP
# between 0.7 and 0.85 of the critical temperature.
SUPERSEDED = {
    "liquid_viscosity": ("R11", "R22", "R143a", "R1233zd(E)", "n-Pentane", "Isopentane", "Cyclopentane"),
    "liquid_conductivity": ("R32", "R218"),
    "vapour_viscosity": ("R22", "R124", "R152A"),
    "vapour_conductivity": ("R22", "R116"),
}


def sample_saturated(state: Any, temperatures: Array, quality: int, method: str) -> Array:
    """Return one of CoolProp's properties at saturation, in its SI unit, with NaN where CoolProp fails.

    Parameters
    ----------
    state : CoolProp.AbstractState
        The fluid. Its state is changed.
    temperatures : Array
        The saturation temperatures [K].
    quality : int
        ``SATURATED_LIQUID`` or ``SATURATED_VAPOUR``.
    method : str
        The method of ``state`` that gives the property, such as ``"rhomass"``.
    """
    return _sample(state, CoolProp.QT_INPUTS, quality, temperatures, method)


def sample_dilute(name: str, temperatures: Array, method: str) -> Array:
    """Return CoolProp's property ``method`` of a gas at 1 mol/m³ and each temperature [K], in SI; NaN if it fails."""
    state = CoolProp.AbstractState("HEOS", name)
    state.specify_phase(CoolProp.iphase_gas)
    return _sample(state, CoolProp.DmolarT_INPUTS, _DILUTE_DENSITY, temperatures, method)


def _sample(state: Any, input_pair: int, first_input: float, temperatures: Array, method: str) -> Array:
    """Return a property at each temperature, with the other of CoolProp's pair of inputs held constant."""
    values = np.full(len(temperatures), np.nan)
    for index, temperature in enumerate(temperatures):
        with suppress(ValueError, RuntimeError):
            state.update(input_pair, first_input, temperature)
            values[index] = getattr(state, method)()
    return positive_or_nan(values)


def fluid_identity(name: str) -> dict[str, Any]:
    """Return the ``cas`` number, ``molar_mass`` [kg/mol] and ``diffusion_volume`` [-] of one of CoolProp's fluids.

    The first is None for a fluid that has no CAS number, and the last for one that Fuller's method does not cover.
    """
    # CoolProp marks ortho and para forms by a letter after the CAS number; thermo has the normal form.
    cas = get_fluid_param_string(name, "CAS").rstrip("op")
    formula = get_fluid_param_string(name, "formula").replace("N/A", "")
    smiles = get_fluid_param_string(name, "SMILES").replace("N/A", "")
    return {
        "cas": cas if cas[0].isdigit() else None,
        "molar_mass": CoolProp.AbstractState("HEOS", name).molar_mass(),
        "diffusion_volume": diffusion_volume(cas, formula, smiles),
    }


def transport_column(name: str, key: str, temperatures: Array, estimators: tuple[str, ...] = ()) -> Column | None:
    """Return a transport property of one of CoolProp's fluids at saturation, from the best source.

    Parameters
    ----------
    name : str
        CoolProp's name for the fluid.
    key : str
        The property, as a key of ``TRANSPORT``.
    temperatures : Array
        The saturation temperatures [K].
    estimators : tuple of str
        thermo's estimates to prefer, if neither library has a fit to data.

    Returns
    -------
    Column or None
        The viscosity [Pa s], conductivity [W/mK] or surface tension [N/m]. None if neither library has it.
    """
    wanted = TRANSPORT[key]
    state = CoolProp.AbstractState("HEOS", name)
    values = sample_saturated(state, temperatures, wanted.quality, wanted.coolprop_method)
    if np.isfinite(values).mean() <= _MIN_COVERAGE:
        typical_temperature = _TYPICAL_REDUCED_TEMPERATURE * state.T_critical()
        return best_column(thermo_model(name, key), temperatures, typical_temperature, estimators=estimators)
    if name in SUPERSEDED.get(key, ()):
        return _scale_to_refprop(name, key, temperatures, values)
    return Column(values, COOLPROP)


def _scale_to_refprop(name: str, key: str, temperatures: Array, coolprop_values: Array) -> Column:
    """Return CoolProp's values, scaled to the level of thermo's fit to REFPROP.

    CoolProp supplies what the fit lacks: the effect of the vapour's density, and the approach to the critical point.
    """
    import thermo

    is_vapour = TRANSPORT[key].quality == SATURATED_VAPOUR
    fit = evaluate_method(thermo_model(name, key), "REFPROP_FIT", temperatures)
    # A vapour's fit is of the dilute gas.
    comparable = sample_dilute(name, temperatures, TRANSPORT[key].coolprop_method) if is_vapour else coolprop_values
    ratio = fit / comparable
    known = np.isfinite(ratio)
    if not known.any():
        return Column(coolprop_values, COOLPROP)
    scaled = coolprop_values * np.interp(temperatures, temperatures[known], ratio[known])
    values = scaled if is_vapour else np.where(np.isfinite(fit), fit, scaled)
    return Column(values, f"thermo {thermo.__version__} (REFPROP_FIT)")


def thermo_model(name: str, key: str) -> Any:
    """Return thermo's object for the property ``key`` of one of CoolProp's fluids, made from CoolProp's constants."""
    import thermo

    state = CoolProp.AbstractState("HEOS", name)
    try:
        state.update(CoolProp.PQ_INPUTS, atm, SATURATED_LIQUID)
        boiling_point = state.T()
    except ValueError:
        boiling_point = None
    constants = {
        "CASRN": fluid_identity(name)["cas"] or "",
        "MW": state.molar_mass() * 1000,  # [g/mol]
        "Tb": boiling_point,
        "Tc": state.T_critical(),
        "Pc": state.p_critical(),
        "Vc": 1 / state.rhomolar_critical(),
        "omega": state.acentric_factor(),
    }
    return make_thermo_model(getattr(thermo, TRANSPORT[key].thermo_class), constants)
