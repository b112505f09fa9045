"""Check a solved unit against the limits on its size and its pressure drops.

A limit that is exceeded makes a design fail. In a rating, where the unit is given, it is only a warning.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.notices import Notice, where_any_applies
from condsize.results.solved_unit import UNDERSIZE_TOLERANCE, SolvedUnit
from condsize.solver.candidates import max_shell_diameter
from condsize.spec.keys import KEYS, MAX_TUBES

#: The spec keys of the limits that ``design`` keeps within.
DESIGN_LIMIT_KEYS = (
    "bundle.max_length",
    "bundle.max_shell_diameter",
    "coolant.max_pressure_drop",
    "fluid.max_pressure_drop",
)

#: The longest tube that a spec may give, and so that a design may find [m].
MAX_TUBE_LENGTH = KEYS["bundle.length"].high

_LIMIT_TOLERANCE = 1e-5  # the fraction by which a value may pass its limit, since a search ends right at it


def unmet_design_limits(unit: SolvedUnit) -> list[Notice]:
    """Return the notices of every limit that makes a design fail.

    Parameters
    ----------
    unit : SolvedUnit
        The best size that the search found, which may exceed a limit.

    Returns
    -------
    list of Notice
        First the sizes that cannot be built, then the spec's own limits, and then a tube count that ran out.
    """
    notices = _impossible_sizes(unit) + exceeded_limits(unit)
    if unit.case.unknown == "count":
        notices.append(_count_runs_out(unit).restricted_to(~where_any_applies(notices)))
    return notices


def exceeded_limits(unit: SolvedUnit) -> list[Notice]:
    """Return a notice for each of the spec's limits, and for those of the condensing side, such as flooding.

    Parameters
    ----------
    unit : SolvedUnit
        The solved design or rating.

    Returns
    -------
    list of Notice
        Each marks the points that exceed its limit. They are worded as failures for a design, and as warnings for a
        rating.
    """
    return [
        _length_limit(unit),
        _coolant_pressure_drop_limit(unit),
        *_fluid_pressure_drop_limit(unit),
        *_shell_diameter_limit(unit),
        *unit.condensing_side.violated_limits(unit.film.delta_t),
    ]


def _searched_for_count(unit: SolvedUnit) -> bool:
    """Return whether the tube count was found by a search, and not given."""
    return unit.case.unknown in ("count", "count and length")


def _limit_notice(
    unit: SolvedUnit, *, code: str, key: str, quantity: str, kind: str, value: Array, limit: Array, advice: str
) -> Notice:
    """Return the notice of the points at which a value is over the limit that a spec key sets.

    ``value`` and ``limit`` are in SI, and ``kind`` is their kind of quantity. ``quantity`` names the value in words.
    """
    verdict = "cannot be met: {} would be" if unit.case.is_design else "is exceeded: {} is"
    message = f"{key} {verdict.format(quantity)} {{value:{kind}}} against a limit of {{limit:{kind}}}"
    if _searched_for_count(unit) and not unit.case.coolant_stream.is_isothermal:
        message += ", even with the coolant at {velocity:velocity} in a {passes:.0f}-pass unit"
    values = {
        "value": value,
        "limit": limit,
        "velocity": unit.hydraulics.velocity,
        "passes": unit.equipment.thermal.tube_passes(unit.size),
    }
    return Notice(code, value > limit * (1 + _LIMIT_TOLERANCE), f"{message}.", values, advice=advice)


def _length_limit(unit: SolvedUnit) -> Notice:
    """Return the notice of the points whose tubes are longer than ``bundle.max_length``."""
    advice = "Allow longer tubes, more tubes or more passes."
    if unit.case.unknown == "count and length" and unit.equipment.sizing.tube_count_sets_coolant_velocity:
        advice += " To allow a coolant slower than 0.9 m/s, which fouls, give the limit as bundle.length instead."
    return _limit_notice(
        unit,
        code="max-length",
        key="bundle.max_length",
        quantity="the tube length",
        kind="length",
        value=unit.size.tube_length,
        limit=unit.case.layout.max_tube_length,
        advice=advice,
    )


def _coolant_pressure_drop_limit(unit: SolvedUnit) -> Notice:
    """Return the notice of the points at which the coolant loses more than ``coolant.max_pressure_drop``."""
    return _limit_notice(
        unit,
        code="max-pressure-drop",
        key="coolant.max_pressure_drop",
        quantity="the drop",
        kind="pressure_drop",
        value=unit.hydraulics.pressure_drop,
        limit=unit.case.coolant_stream.max_pressure_drop,
        advice=unit.equipment.advice.reduce_coolant_pressure_drop(),
    )


def _fluid_pressure_drop_limit(unit: SolvedUnit) -> list[Notice]:
    """Return the notice of the points at which the fluid loses more than ``fluid.max_pressure_drop``, if that is set.

    A power plant's condenser is not checked, because its steam lanes set its pressure drop.
    """
    limit = unit.case.fluid_stream.max_pressure_drop
    if not np.isfinite(limit).any():
        return []
    pressure_drop = np.minimum(unit.estimated_pressure_drop, unit.saturation.inlet_pressure)
    notice = _limit_notice(
        unit,
        code="max-fluid-pressure-drop",
        key="fluid.max_pressure_drop",
        quantity="the drop",
        kind="pressure_drop",
        value=np.where(unit.has_steam_lanes, 0, pressure_drop),
        limit=limit,
        advice="Allow more, or " + unit.equipment.advice.reduce_fluid_pressure_drop(),
    )
    return [notice]


def _shell_diameter_limit(unit: SolvedUnit) -> list[Notice]:
    """Return the notice of the points whose tubes need a wider shell than the spec allows, if it limits the shell."""
    shell = unit.case.layout.shell
    fills_given_shell = _searched_for_count(unit) and shell.diameter is not None
    limit = max_shell_diameter(unit.problem) if fills_given_shell else shell.max_diameter
    if not np.isfinite(limit).any():
        return []
    notice = _limit_notice(
        unit,
        code="max-shell-diameter",
        key="shell.diameter" if fills_given_shell else "bundle.max_shell_diameter",
        quantity="the shell's bore",
        kind="size",
        value=unit.problem.shell_diameter(unit.size, given=False) if fills_given_shell else unit.shell_diameter,
        limit=limit,
        advice="Allow a wider shell or longer tubes, or set shell.in_parallel.",
    )
    return [notice]


def _impossible_sizes(unit: SolvedUnit) -> list[Notice]:
    """Return the notices of designs whose tubes are too long, too many, or shorter than the given end spaces."""
    size = unit.size
    end_spaces = unit.case.layout.shell.given_end_length
    return [
        Notice(
            "too-long",
            size.tube_length > MAX_TUBE_LENGTH,
            "The tubes would be too long: the duty needs {length:length}, and no tube may be over {limit:length}. "
            "Use more tubes or passes, or a larger temperature difference.",
            {"length": size.tube_length, "limit": MAX_TUBE_LENGTH},
        ),
        Notice(
            "too-many-tubes",
            size.tube_count > MAX_TUBES,
            "The duty would need over ten million tubes. Raise bundle.length, or use wider tubes.",
        ),
        Notice(
            "end-spaces",
            size.tube_length < end_spaces,
            "shell.inlet_spacing and shell.outlet_spacing do not fit: they take {ends:length}, and the duty needs "
            "tubes of only {length:length}. Shorten them, or use fewer tubes.",
            {"ends": end_spaces, "length": size.tube_length},
        ),
    ]


def _count_runs_out(unit: SolvedUnit) -> Notice:
    """Return the notice of the points at which even the most tubes of the given length have too little area."""
    area_ratio = unit.problem.required_area_ratio(unit.solution)
    if np.isfinite(max_shell_diameter(unit.problem)).any():
        message = (
            "bundle.length is too short for the limit on the shell's diameter: the most tubes that fit, {tubes:.0f}, "
            "lack {lacking:.0%} of the area needed. Allow longer tubes or a wider shell."
        )
    else:
        message = (
            "bundle.length is too short: even {tubes:.0f} tubes, the most that were tried, lack {lacking:.0%} of the "
            "area needed. Allow longer tubes."
        )
    values = {"tubes": unit.size.tube_count, "lacking": 1 - 1 / area_ratio}
    return Notice("too-many-tubes", area_ratio > 1 + UNDERSIZE_TOLERANCE, message, values)
