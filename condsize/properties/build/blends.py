"""This module describes the named refrigerant blends, such as R454B, that CoolProp computes as true mixtures.

It gives a blend's equation of state and critical point, and mixes its transport properties from its components'.
"""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any, NamedTuple

import CoolProp
import numpy as np
from CoolProp.CoolProp import apply_simple_mixing_rule, get_fluid_param_string, set_mixture_binary_pair_data

from condsize.arrays import Array
from condsize.properties.build.column import Column
from condsize.properties.build.transport import fluid_identity, transport_column


class _MixingRule(NamedTuple):
    """A weighted mean of the components' values: by ``"mole"`` or by ``"mass"``, and its power [-]."""

    basis: str
    power: int


_ARITHMETIC, _GEOMETRIC, _HARMONIC = 1, 0, -1
_MEAN_NAMES = {_ARITHMETIC: "mean", _GEOMETRIC: "geometric mean", _HARMONIC: "harmonic mean"}
_MIXING_RULES = {
    "liquid_viscosity": _MixingRule("mole", _GEOMETRIC),
    "liquid_conductivity": _MixingRule("mass", _GEOMETRIC),
    "surface_tension": _MixingRule("mass", _ARITHMETIC),
    "vapour_viscosity": _MixingRule("mass", _ARITHMETIC),
    "vapour_conductivity": _MixingRule("mass", _HARMONIC),
}
_CONDUCTIVITY_ESTIMATORS = ("SATO_RIEDEL", "NICOLA")  # thermo's, for a component that has no data

_ALKANES = ("n-Butane", "IsoButane", "n-Pentane", "Isopentane")
# The parameter γ_T [-] of CoolProp's fits for each halocarbon with an alkane. It differs by under 0.02 from one alkane
# to the next. R124 and R142b have no such fit, and take R22's value.
_GAMMA_T_WITH_ALKANE = {
    "R32": 0.865,
    "R125": 0.903,
    "R134a": 0.895,
    "R227EA": 0.908,
    "R1234ze(E)": 0.931,
    "R22": 0.951,
    "R124": 0.951,
    "R142b": 0.951,
}
_FAR_FROM_IDEAL = ("R218", "RC318", "DimethylEther", "CarbonDioxide", "n-Propane", *_ALKANES)
# The pairs of CAS numbers whose parameters we have estimated. CoolProp keeps them for the life of the process.
_estimated_pairs: set[frozenset[str]] = set()
# CoolProp's search for a critical point can fail at one composition and succeed beside it. These are the relative
# changes [-] to the mole fractions that are tried in turn.
_COMPOSITION_NUDGES = (0, 1e-3, -1e-3, 3e-3)


def blend_state(name: str) -> Any:
    """Return CoolProp's state of a fluid or a blend, with estimates for each pair that has no fitted parameters.

    Parameters
    ----------
    name : str
        CoolProp's name, such as ``"R438A.mix"``.

    Returns
    -------
    CoolProp.AbstractState

    Raises
    ------
    ValueError
        If CoolProp does not know the name, or a pair of components is too far from ideal to estimate.
    """
    while True:
        try:
            return CoolProp.AbstractState("HEOS", name)
        except ValueError as error:
            # CoolProp names one missing pair at a time, and only in the text of its error.
            missing = re.search(r"binary pair \[([\d-]+),([\d-]+)\]", str(error))
            if not missing or frozenset(missing.groups()) in _estimated_pairs:
                raise
            _estimate_pair(*missing.groups())
            _estimated_pairs.add(frozenset(missing.groups()))


def _estimate_pair(first_cas: str, second_cas: str) -> None:
    """Give CoolProp our estimate of a pair's mixing parameters, or raise ValueError if we have no fair one."""
    names = [get_fluid_param_string(cas, "name") for cas in (first_cas, second_cas)]
    names.sort(key=lambda name: name in _ALKANES)  # an alkane goes last
    if names[0] in _GAMMA_T_WITH_ALKANE and names[1] in _ALKANES:
        apply_simple_mixing_rule(first_cas, second_cas, "Lorentz-Berthelot")
        set_mixture_binary_pair_data(*sorted((first_cas, second_cas)), "gammaT", _GAMMA_T_WITH_ALKANE[names[0]])
    elif set(names).isdisjoint(_FAR_FROM_IDEAL):
        apply_simple_mixing_rule(first_cas, second_cas, "linear")
    else:
        raise ValueError(f"CoolProp has no mixing parameters for {' with '.join(names)}, which are far from ideal")


def blend_identity(state: Any) -> dict[str, Any]:
    """Return a blend's ``cas`` number (None), ``molar_mass`` [kg/mol] and mole-weighted ``diffusion_volume`` [-]."""
    volumes = [fluid_identity(name)["diffusion_volume"] for name in state.fluid_names()]
    mean_volume = None if None in volumes else float(np.dot(state.get_mole_fractions(), volumes))
    return {"cas": None, "molar_mass": state.molar_mass(), "diffusion_volume": mean_volume}


def estimated_pairs(state: Any) -> list[str]:
    """Return the pairs in a blend whose mixing parameters are our estimates, each written as ``"R124/R22"``."""
    names = {get_fluid_param_string(name, "CAS"): name for name in state.fluid_names()}
    pairs = (pair for pair in _estimated_pairs if pair <= names.keys())
    return sorted("/".join(sorted(names[cas] for cas in pair)) for pair in pairs)


def critical_point(name: str) -> tuple[float, float]:
    """Return the critical temperature [K] and pressure [Pa] of a blend, or raise ValueError if none is found."""
    state = blend_state(name)
    mole_fractions = np.array(state.get_mole_fractions())
    for nudge in _COMPOSITION_NUDGES:
        nudged = mole_fractions * (1 + nudge * np.arange(len(mole_fractions)))
        state.set_mole_fractions(list(nudged / nudged.sum()))
        with suppress(ValueError, RuntimeError):
            return max((point.T, point.p) for point in state.all_critical_points() if point.stable and point.p > 0)
    raise ValueError("CoolProp finds no critical point")


def blend_transport_column(state: Any, key: str, reduced_temperatures: Array) -> Column | None:
    r"""Return a blend's transport property, mixed from its components' at the same reduced temperature.

    .. math::
        \ln \mu_l = \sum_i x_i \ln \mu_{l,i}, \qquad \ln k_l = \sum_i w_i \ln k_{l,i}, \qquad
        \sigma = \sum_i w_i \sigma_i

    .. math::
        \mu_v = \sum_i w_i \mu_{v,i}, \qquad 1 / k_v = \sum_i w_i / k_{v,i}

    Here x and w are the mole and mass fractions [-], and each component is saturated at the blend's T/T_c.

    Parameters
    ----------
    state : CoolProp.AbstractState
        The blend.
    key : str
        The property, as a key of ``transport.TRANSPORT``.
    reduced_temperatures : Array
        The saturation temperatures over the blend's critical temperature [-].

    Returns
    -------
    Column or None
        The viscosity μ [Pa s], conductivity k [W/mK] or surface tension σ [N/m]. None if a component lacks it.

    Notes
    -----
    The choice of means is ours. It was checked on blends of fluorinated methanes and ethanes, up to 0.95 of the
    critical temperature. CoolProp's own rule takes each component at the blend's density, which puts the viscosity of
    liquid R454B above that of both its components.
    """
    columns = []
    for name in state.fluid_names():
        temperatures = reduced_temperatures * CoolProp.AbstractState("HEOS", name).T_critical()
        column = transport_column(name, key, temperatures, _CONDUCTIVITY_ESTIMATORS)
        if column is None:
            return None
        columns.append(column)

    basis, power = _MIXING_RULES[key]
    weights = np.array(state.get_mole_fractions() if basis == "mole" else state.get_mass_fractions())
    values = np.array([column.values for column in columns])
    mixed = np.exp(weights @ np.log(values)) if power == _GEOMETRIC else (weights @ values**power) ** power

    sources = " and ".join(dict.fromkeys(column.source for column in columns))
    source = f"{basis}-weighted {_MEAN_NAMES[power]} of the components at equal T/T_c, from {sources}"
    return Column(mixed, source, is_estimated=any(column.is_estimated for column in columns))
