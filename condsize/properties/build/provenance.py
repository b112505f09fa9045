"""This module records where a mixture's properties come from, and words the warnings about those that are doubtful."""

from __future__ import annotations

from typing import Any, NamedTuple

from condsize.arrays import Array
from condsize.properties.build.dalton import DaltonModel
from condsize.properties.build.equilibria import EquilibriumModel
from condsize.properties.build.lattice import noncondensable_gases
from condsize.properties.build.mixing import LIQUID_RULES, RULES

_MIN_WARNED_FRACTION = 0.1  # [-] by mole. An estimated property of a lesser component draws no warning
# Between these mole fractions [-] of dissolved water, the rules for mixing a liquid are poor.
_MIN_AQUEOUS_FRACTION, _MAX_AQUEOUS_FRACTION = 0.02, 0.99


class _StoredWarning(NamedTuple):
    """A warning that is kept with a table, where it is written as a list of its three fields.

    Attributes
    ----------
    code : str
        The warning's code.
    lifted_by : str
        The key of ``[fluid.properties]`` that removes it, or an empty string.
    message, advice : str
        The statement, and what the user should do about it.
    """

    code: str
    lifted_by: str
    message: str
    advice: str


def describe_provenance(model: EquilibriumModel, feed: Array, keys: list[str]) -> dict[str, Any]:
    """Return the facts that tell a user what a mixture's table rests on.

    Parameters
    ----------
    model : EquilibriumModel
        The model that gave the curves.
    feed : Array
        The stream's mole fractions [-].
    keys : list of str
        The properties that the table has.

    Returns
    -------
    dict
        The ``sources`` of the properties, the ``warnings``, and the mole fractions [-] by name as ``moles``. Also the
        mean ``molar_mass`` [kg/mol], ``critical_pressure`` [Pa] and ``diffusion_volume`` [-], each if every component
        has it.
    """
    from_model = ("liquid_density", "liquid_heat_capacity") if model.has_accurate_liquid else ()
    mixed_keys = [key for key in RULES if key in keys and key not in from_model]
    constants = _mean_constants(model, feed)

    sources = {key: f"{RULES[key]} of the components" if key in mixed_keys else model.source for key in keys}
    sources["liquid_expansion"] = sources["liquid_density"]
    sources |= dict.fromkeys(constants, "mole-weighted mean of the components")

    warnings = _estimated_property_warnings(model, feed, [key for key in mixed_keys if key in LIQUID_RULES])
    has_free_water_film = "film_factor" in keys
    if _is_aqueous_solution(model, feed) and not has_free_water_film:
        message = "Mixing rules do poorly with water: this condensate may be twice as viscous as they say."
        advice = "Set fluid.properties.liquid_viscosity, liquid_conductivity and surface_tension if you have values."
        warnings.append(_StoredWarning("mixing-rule", "liquid_viscosity", message, advice))
    if model.reliability_note:
        message = f"The curve is from {model.reliability_note}, and may be out by a few kelvin."
        warnings.append(_StoredWarning("estimated-equilibrium", "", message, "Give fluid.curve if you have one."))

    fractions = {component.label: z for component, z in zip(model.components, feed.tolist(), strict=True)}
    return {"sources": sources, "warnings": warnings, "moles": fractions, **constants}


def _mean_constants(model: EquilibriumModel, feed: Array) -> dict[str, float]:
    """Return the mole-weighted mean of each constant that all components have. That of p_c leaves out any inert gas."""
    constants = {}
    for key in ("molar_mass", "critical_pressure", "diffusion_volume"):
        values = [component.facts.get(key) for component in model.components]
        if all(values):
            constants[key] = float(feed @ values)
    if "critical_pressure" in constants and isinstance(model, DaltonModel):
        condensing = feed * ~model.is_gas
        critical_pressures = [component.critical_pressure for component in model.components]
        constants["critical_pressure"] = float(condensing @ critical_pressures / condensing.sum())
    return constants


def _estimated_property_warnings(model: EquilibriumModel, feed: Array, keys: list[str]) -> list[_StoredWarning]:
    """Return a warning for each of these liquid properties that is only estimated for a plentiful component."""
    plentiful = [
        component
        for component, fraction in zip(model.components, feed, strict=True)
        if fraction > _MIN_WARNED_FRACTION and not component.is_permanent_gas
    ]
    warnings = []
    for key in keys:
        if labels := [component.label for component in plentiful if component.facts["origins"][key]["estimated"]]:
            message = f"The {key.replace('_', ' ')} of {' and '.join(labels)} is estimated, not fitted to data."
            advice = f"Set fluid.properties.{key} if you have a value."
            warnings.append(_StoredWarning("estimated-property", key, message, advice))
    return warnings


def _is_aqueous_solution(model: EquilibriumModel, feed: Array) -> bool:
    """Return whether the condensate of the whole stream is neither nearly dry nor nearly pure water."""
    condensate = feed * ~noncondensable_gases(model, feed)
    fractions = zip(model.components, condensate / condensate.sum(), strict=True)
    water_fraction = sum(fraction for component, fraction in fractions if component.is_water)
    return bool(_MIN_AQUEOUS_FRACTION < water_fraction < _MAX_AQUEOUS_FRACTION)
