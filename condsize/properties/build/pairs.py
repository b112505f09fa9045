"""This module gives the binary interaction parameters of the Peng-Robinson equation."""

from __future__ import annotations

from collections import Counter

from thermo.group_contribution.ppr78 import EPPR78_INTERACTIONS_BY_STR, PPR78_kij
from thermo.interaction_parameters import IPDB

from condsize.properties.build.components import Component, Family

# The small molecules that E-PPR78 treats as one group each, by CoolProp's names.
_GROUP_OF_MOLECULE = {
    "Methane": "CH4",
    "Ethane": "C2H6",
    "Ethylene": "C2H4",
    "CarbonDioxide": "CO2",
    "HydrogenSulfide": "H2S",
    "Nitrogen": "N2",
    "Hydrogen": "H2",
    "CarbonMonoxide": "CO",
    "Helium": "He",
    "Argon": "Ar",
    "Oxygen": "O2",
    "CarbonylSulfide": "COS",
    "NitrousOxide": "N2O",
}
# The groups of E-PPR78 that make up each of modified UNIFAC's subgroups of a hydrocarbon.
_GROUPS_OF_SUBGROUP = {
    1: ("CH3",),
    2: ("CH2",),
    3: ("CH",),
    4: ("C",),
    5: ("CH2CHalkenic", "CH2CHalkenic"),
    6: ("CH2CHalkenic", "CH2CHalkenic"),
    7: ("CH2CHalkenic", "Calkenic"),
    8: ("CH2CHalkenic", "Calkenic"),
    9: ("CHaro",),
    10: ("Caro",),
    11: ("Caro", "CH3"),
    12: ("Caro", "CH2"),
    13: ("Caro", "CH"),
    70: ("Calkenic", "Calkenic"),
    78: ("CH2cyclic",),
    79: ("CHcyclic",),
    80: ("CHcyclic",),
}


def interaction_parameter(first: Component, second: Component, temperature: float) -> float | None:
    r"""Return the binary interaction parameter :math:`k_{ij}` [-] of the Peng-Robinson equation.

    It corrects the attraction between unlike molecules, :math:`a_{ij} = (1 - k_{ij}) \sqrt{a_i a_j}`. It is predicted
    from the molecules' groups by E-PPR78 if possible, and otherwise read from ChemSep's table. The prediction comes
    first because the table has misprints, such as -0.4 for nitrogen with octane.

    Parameters
    ----------
    first, second : Component
        The pair. The prediction covers hydrocarbons and the common small gases.
    temperature : float
        The temperature for the prediction [K]. The table's values are constant.

    Returns
    -------
    float or None
        The parameter [-], or None if neither source has the pair.

    References
    ----------
    Jaubert and Mutelet's E-PPR78, and ChemSep's table, both as thermo has them.
    """
    first_groups = _eppr78_groups(first)
    second_groups = _eppr78_groups(second)
    if first_groups and second_groups and _has_group_parameters(first_groups, second_groups):
        constants = (*_critical_constants(first), *_critical_constants(second))
        return float(PPR78_kij(temperature, first_groups, second_groups, *constants, version="extended"))
    cas_numbers = [first.cas, second.cas]
    if all(cas_numbers) and IPDB.has_ip_specific("ChemSep PR", cas_numbers, "kij"):
        return float(IPDB.get_ip_specific("ChemSep PR", cas_numbers, "kij"))
    return None


def _critical_constants(component: Component) -> tuple[float, float, float]:
    """Return the critical temperature [K], the critical pressure [Pa] and the acentric factor [-]."""
    return component.critical_temperature, component.critical_pressure, component.acentric_factor


def _eppr78_groups(component: Component) -> dict[str, int]:
    """Return the count of each of E-PPR78's groups in a molecule. It is empty if the method does not cover it."""
    if component.name in _GROUP_OF_MOLECULE:
        return {_GROUP_OF_MOLECULE[component.name]: 1}
    if component.family is not Family.HYDROCARBON or not component.unifac_groups.keys() <= _GROUPS_OF_SUBGROUP.keys():
        return {}
    groups: Counter[str] = Counter()
    for subgroup, count in component.unifac_groups.items():
        groups.update(_GROUPS_OF_SUBGROUP[subgroup] * count)
    return dict(groups)


def _has_group_parameters(first_groups: dict[str, int], second_groups: dict[str, int]) -> bool:
    """Return whether E-PPR78 has parameters, not all zero, between each group of one molecule and each of the other."""
    pairs = ((first, second) for first in first_groups for second in second_groups if first != second)
    return all(any(EPPR78_INTERACTIONS_BY_STR.get(pair, ())) for pair in pairs)
