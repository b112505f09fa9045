"""The warnings about a unit in service: expansion, scale, HEI's least terminal difference, and the type of shell."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations import hei
from condsize.notices import Notice
from condsize.results.solved_unit import SolvedUnit

# Both are rules of the trade, recalled.
MOST_METAL_DIFFERENCE = 50.0  # K between the shell and the tubes, with fixed tubesheets and no expansion joint
SCALING = 333.15  # K, above which cooling water lays down scale


def metal_temperatures(outcome: SolvedUnit) -> tuple[Array, Array]:
    """Of the shell and of the tubes, as means over the area. The shell is at the temperature of its stream."""
    resistances, load, area = outcome.resistances, outcome.heat_balance, outcome.solution.area
    behind = resistances["coolant_fouling"] + resistances["wall"] / 2
    hot = tube = np.zeros(1)
    for wall in outcome.solution.zones:
        nodes, share = wall.nodes, np.clip((wall.coolant_resistance + behind) / wall.total_resistance, 0, 1)
        hot = hot + np.nansum(wall.node_areas * nodes.fluid_temperature, axis=0) / area
        tube = (
            tube
            + np.nansum(
                wall.node_areas * (nodes.fluid_temperature - (1 - share) * nodes.temperature_difference), axis=0
            )
            / area
        )
    return hot if outcome.coolant_side.is_inside_tubes else load.coolant_inlet + load.coolant_rise / 2, tube


def _expansion(outcome: SolvedUnit) -> list[Notice]:
    load, case = outcome.heat_balance, outcome.case
    could = (load.inlet_dew_point + load.superheat - load.coolant_inlet > MOST_METAL_DIFFERENCE).any()
    if not (could and outcome.in_shell and case.layout.shell.rear_head == "fixed") or case.coolant_stream.is_fixed_wall:
        return []
    shell, tube = metal_temperatures(outcome)
    message = (
        "With fixed tubesheets, a shell at {shell:temperature} and tubes at {tube:temperature} need an expansion "
        'joint. Or set shell.head = "u-tube" or "split-ring".'
    )
    apart = np.abs(shell - tube) > MOST_METAL_DIFFERENCE
    return [Notice("differential-expansion", apart, message, {"shell": shell, "tube": tube})]


def scaling_warning(outcome: SolvedUnit, skin: Array) -> Notice:
    """Water that enters hotter than it scales is in a closed circuit, and has been treated for that."""
    cooling = outcome.case.coolant_stream
    message = (
        "The water's skin reaches {skin:temperature}, and cooling water lays down scale above {limit:temperature}. "
        "Use softened water, or allow more fouling."
    )
    scales = (skin > SCALING) & (cooling.inlet_temperature < SCALING) & (cooling.coolant.name in ("water", "seawater"))
    return Notice("skin-temperature", scales, message, {"skin": skin, "limit": SCALING})


def service_warnings(outcome: SolvedUnit) -> list[Notice]:
    load, notices = outcome.heat_balance, _expansion(outcome)
    if outcome.is_in_hei_scope.any():
        message = (
            "The water leaves {difference:difference} under the steam, and HEI rates no condenser at less than "
            "{least:difference}. Use more water, or a higher steam pressure."
        )
        difference, least = load.dew_point - load.coolant_outlet, hei.MIN_TERMINAL_DIFFERENCE
        values = {"difference": difference, "least": np.full(1, least)}
        notices.append(Notice("terminal-difference", outcome.is_in_hei_scope & (difference < least), message, values))
    if outcome.case.layout.shell.tema_type == "X":
        message = (
            "With so wide a condensing range or so much gas, the phases part in an X shell, and it may be too small. "
            'Drive the vapour along one path, with shell.type = "E".'
        )
        notices.append(Notice("phases-part", outcome.equipment.phases_must_stay_together(load), message))
    return notices
