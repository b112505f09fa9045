"""Warnings about where a fluid's tabulated properties come from."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from condsize.arrays import Array
from condsize.notices import Notice
from condsize.properties.film import FILM_PROPERTIES

MIXING_CHECKED_TO = 0.95  # of the critical temperature
# Components far from the fluorinated methanes and ethanes on which the rule for mixing was checked.
_UNLIKE = ("CarbonDioxide", "DimethylEther", "R13I1", "R14")
_MIXED = ("liquid_viscosity", "liquid_conductivity", "surface_tension")


def reliability_notices(
    label: str, facts: dict[str, Any], given: Collection[str], dew: Array, delta_t: Array
) -> list[Notice]:
    """For the film's properties, other than those `given`, and the vapour pressure."""
    notices = []
    for key in (*FILM_PROPERTIES, "pressure"):
        origin = facts["origins"].get(key)
        if key in given or origin is None:
            continue
        if key == "pressure":
            what, fix = f"The vapour pressure of {label}", "Check the saturation temperature against a measured one."
        else:
            what = f"The {key.replace('_', ' ')} of {label}"
            fix = f"Set fluid.properties.{key} if you have a measured value."
        if origin["estimated"]:
            notices.append(Notice("estimated-property", True, f"{what} is estimated, not fitted to data. {fix}"))
        low, high = origin["range"]
        used = dew - delta_t / 2 if key.startswith("liquid") else dew
        notices.append(Notice("property-range", (used < low - 1) | (used > high + 1), f"{what} is extrapolated. {fix}"))
    return notices + _blend_notices(label, facts, given, dew) + _chemical_notices(label, facts)


def _blend_notices(label: str, facts: dict[str, Any], given: Collection[str], dew: Array) -> list[Notice]:
    notices = []
    if pairs := facts.get("estimated_pairs"):
        message = (
            f"CoolProp has no mixing parameters for {', '.join(pairs)} in {label}, so ours are estimates. "
            "The dew point at a given pressure may be 2 K out: check it against the maker's table."
        )
        notices.append(Notice("estimated-property", True, message))
    if "components" in facts and (mixed := [key for key in _MIXED if key not in given]):
        unlike = [name for name in facts["components"] if name in _UNLIKE]
        where = f"with {unlike[0]}" if unlike else "this near the critical point"
        message = (
            f"The {', '.join(mixed).replace('_', ' ')} of {label} come from its components by a rule that is "
            f"unchecked {where}. Give the maker's values under [fluid.properties]."
        )
        near = dew > MIXING_CHECKED_TO * facts["critical_temperature"]
        notices.append(Notice("mixing-rule", near | bool(unlike), message))
    return notices


def _chemical_notices(label: str, facts: dict[str, Any]) -> list[Notice]:
    if not facts.get("associates"):
        return []
    message = (
        f"The vapour of {label} associates. Its density allows for that, but its heat capacity and molar mass do not: "
        "the heat of any superheat is too low unless you set fluid.properties.vapour_heat_capacity."
    )
    return [Notice("associating-vapour", True, message)]
