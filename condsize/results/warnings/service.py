"""The warnings about a unit in service: expansion, scale, HEI's minimum terminal difference, and the type of shell."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations import hei
from condsize.notices import Notice
from condsize.results.hardware import metal_temperatures
from condsize.results.solved_unit import SolvedUnit

# Both are rules of the trade, recalled.
MAX_METAL_DIFFERENCE = 50.0  # K between the shell and the tubes, with fixed tubesheets and no expansion joint
SCALING_TEMPERATURE = 333.15  # K, above which cooling water lays down scale


def service_warnings(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings about differential expansion, HEI's terminal difference and phases that separate.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    list of Notice
        Each marks the points to which it applies.
    """
    return [*_differential_expansion(unit), *_terminal_difference(unit), *_phases_separate(unit)]


def scaling_warning(unit: SolvedUnit, surface_temperature: Array) -> Notice:
    """Return the warning of the points at which cooling water would lay down scale.

    Water that enters above the scaling temperature is taken to be in a closed circuit, and to have been treated.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.
    surface_temperature : Array
        The highest temperature of the surface that the coolant wets [K].

    Returns
    -------
    Notice
        The warning "skin-temperature".
    """
    stream = unit.case.coolant_stream
    is_untreated_water = (stream.inlet_temperature < SCALING_TEMPERATURE) & (
        stream.coolant.name in ("water", "seawater")
    )
    message = (
        "The wall reaches {wall:temperature} on the water's side, and cooling water lays down scale above "
        "{limit:temperature}."
    )
    advice = "Use softened water, or allow more fouling."
    scales = (surface_temperature > SCALING_TEMPERATURE) & is_untreated_water
    return Notice(
        "skin-temperature", scales, message, {"wall": surface_temperature, "limit": SCALING_TEMPERATURE}, advice=advice
    )


def _differential_expansion(unit: SolvedUnit) -> list[Notice]:
    """Return the warning of the points at which a shell with fixed tubesheets needs an expansion joint."""
    case, balance = unit.case, unit.heat_balance
    # The metals cannot be further apart than the two inlets are, and that is much cheaper to check.
    inlet_difference = balance.inlet_dew_point + balance.superheat - balance.coolant_inlet
    if not (inlet_difference > MAX_METAL_DIFFERENCE).any():
        return []
    has_fixed_tubesheets = unit.in_shell and case.layout.shell.rear_head == "fixed"
    if not has_fixed_tubesheets or case.coolant_stream.is_fixed_wall:
        return []

    shell, tubes = metal_temperatures(unit)
    message = (
        "With fixed tubesheets, a shell at {shell:temperature} and tubes at {tubes:temperature} need an "
        "expansion joint."
    )
    advice = 'Or set shell.head = "u-tube" or "split-ring".'
    needs_joint = np.abs(shell - tubes) > MAX_METAL_DIFFERENCE
    return [Notice("differential-expansion", needs_joint, message, {"shell": shell, "tubes": tubes}, advice=advice)]


def _terminal_difference(unit: SolvedUnit) -> list[Notice]:
    """Return the warning of the surface condensers whose water leaves closer to the steam than HEI allows."""
    if not unit.is_in_hei_scope.any():
        return []
    difference = unit.heat_balance.dew_point - unit.heat_balance.coolant_outlet
    message = (
        "The water leaves only {difference:difference} colder than the steam, and HEI rates no condenser "
        "at less than {minimum:difference}."
    )
    advice = "Use more water, or a higher steam pressure."
    is_too_close = unit.is_in_hei_scope & (difference < hei.MIN_TERMINAL_DIFFERENCE)
    values = {"difference": difference, "minimum": np.full(1, hei.MIN_TERMINAL_DIFFERENCE)}
    return [Notice("terminal-difference", is_too_close, message, values, advice=advice)]


def _phases_separate(unit: SolvedUnit) -> list[Notice]:
    """Return the warning of the points at which an X shell would part phases that the curve takes to stay together."""
    if unit.case.layout.shell.tema_type != "X":
        return []
    message = (
        "With so wide a condensing range or so much gas, the vapour and the condensate separate in an X "
        "shell, so the unit may be too small."
    )
    advice = 'Drive the vapour along one path, with shell.type = "E".'
    return [
        Notice(
            "phases-part", unit.equipment.sizing.phases_must_stay_together(unit.heat_balance), message, advice=advice
        )
    ]
