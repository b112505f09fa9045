"""This module warns where the tabulated properties of a pure fluid or a blend may not be reliable."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from condsize.arrays import Array
from condsize.notices import Notice
from condsize.properties.film import FILM_PROPERTIES

MAX_REDUCED_TEMPERATURE = 0.97  # the dew point over the critical temperature, above which film theory is untested [-]
MAX_MIXING_REDUCED_TEMPERATURE = 0.95  # the same ratio, up to which the mixing rule for a blend was checked [-]
RANGE_TOLERANCE = 1  # by which a temperature may lie outside a property's data without a warning [K]

# The properties that a blend takes from its components by the mixing rule.
_MIXED_PROPERTIES = ("liquid_viscosity", "liquid_conductivity", "surface_tension")
# Components that are unlike the fluorinated methanes and ethanes on which the mixing rule was checked.
_UNCHECKED_COMPONENTS = ("CarbonDioxide", "DimethylEther", "R13I1", "R14")


def reliability_notices(
    label: str, facts: dict[str, Any], given_keys: Collection[str], dew_point: Array, delta_t: Array
) -> list[Notice]:
    """Return the warnings about a fluid's film properties, its vapour pressure, and the state in which it is used.

    Parameters
    ----------
    label : str
        The fluid's name in messages.
    facts : dict
        The facts of its stored table, which ``fluid.FluidData`` describes.
    given_keys : collection of str
        The properties that the spec gives. The table's values of those are not used, and raise no warning.
    dew_point : Array
        The dew point [K].
    delta_t : Array
        The temperature difference across the condensate film [K].

    Returns
    -------
    list of Notice
        Each says at which points of the batch it applies, which may be none.
    """
    notices = []
    for key in (*FILM_PROPERTIES, "pressure"):
        origin = facts["origins"].get(key)
        if key not in given_keys and origin is not None:
            temperature = dew_point - delta_t / 2 if key.startswith("liquid") else dew_point
            notices += _origin_notices(label, key, origin, temperature)
    notices += _blend_notices(label, facts, given_keys, dew_point)
    notices += _association_notices(label, facts)
    notices += _state_notices(facts, dew_point, delta_t)
    return notices


def _origin_notices(label: str, key: str, origin: dict[str, Any], temperature: Array) -> list[Notice]:
    """Return the warnings that one property is an estimate, or is used at a temperature [K] outside its data."""
    if key == "pressure":
        subject = f"The vapour pressure of {label}"
        remedy = "Check the saturation temperature against a measured one."
    else:
        subject = f"The {key.replace('_', ' ')} of {label}"
        remedy = f"Set fluid.properties.{key} if you have a measured value."

    notices = []
    if origin["estimated"]:
        notices.append(
            Notice("estimated-property", True, f"{subject} is estimated, not fitted to data.", advice=remedy)
        )
    low, high = origin["range"]
    is_extrapolated = (temperature < low - RANGE_TOLERANCE) | (temperature > high + RANGE_TOLERANCE)
    notices.append(Notice("property-range", is_extrapolated, f"{subject} is extrapolated.", advice=remedy))
    return notices


def _blend_notices(label: str, facts: dict[str, Any], given_keys: Collection[str], dew_point: Array) -> list[Notice]:
    """Return the warnings that a blend's mixing parameters are estimates, or that its mixing rule is unchecked."""
    notices = []
    if pairs := facts.get("estimated_pairs"):
        message = (
            f"CoolProp has no mixing parameters for {', '.join(pairs)} in {label}, so they are estimated. The dew "
            "point at a given pressure may be 2 K out."
        )
        advice = "Check it against the maker's table."
        notices.append(Notice("estimated-property", True, message, advice=advice))

    mixed_properties = [key.replace("_", " ") for key in _MIXED_PROPERTIES if key not in given_keys]
    if "components" in facts and mixed_properties:
        unchecked = [name for name in facts["components"] if name in _UNCHECKED_COMPONENTS]
        circumstance = f"with {unchecked[0]}" if unchecked else "this near the critical point"
        message = (
            f"The mixing rule that gives {label} its {', '.join(mixed_properties)} has not been checked {circumstance}."
        )
        advice = "Give the maker's values under [fluid.properties]."
        is_near_critical = dew_point > MAX_MIXING_REDUCED_TEMPERATURE * facts["critical_temperature"]
        notices.append(Notice("mixing-rule", is_near_critical | bool(unchecked), message, advice=advice))
    return notices


def _association_notices(label: str, facts: dict[str, Any]) -> list[Notice]:
    """Return a warning if the vapour's molecules cling together, as those of acetic acid do."""
    if not facts.get("associates"):
        return []
    message = (
        f"The vapour of {label} associates. Its density allows for that, but its heat capacity and molar "
        "mass do not: the heat of any superheat is too low."
    )
    advice = "To correct it, set fluid.properties.vapour_heat_capacity."
    return [Notice("associating-vapour", True, message, advice=advice)]


def _state_notices(facts: dict[str, Any], dew_point: Array, delta_t: Array) -> list[Notice]:
    """Return the warnings that the fluid is near its critical point, or that its condensate may freeze on the wall."""
    is_near_critical = dew_point > MAX_REDUCED_TEMPERATURE * facts["critical_temperature"]
    may_freeze = dew_point - delta_t < facts["triple_temperature"]
    return [
        Notice(
            "near-critical",
            is_near_critical,
            "The fluid is within 3 % of its critical temperature, where film theory is untested.",
        ),
        Notice("condensate-freezes", may_freeze, "The wall is below the fluid's triple point: condensate may freeze."),
    ]
