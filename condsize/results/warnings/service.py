"""The warnings about a unit in service: expansion, scale, HEI's least terminal difference, and the type of shell."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations import hei
from condsize.notices import Notice
from condsize.results.outcome import Outcome

# Both are rules of the trade, recalled.
MOST_METAL_DIFFERENCE = 50.0  # K between the shell and the tubes, with fixed tubesheets and no expansion joint
SCALING = 333.15  # K, above which cooling water lays down scale


def metal_temperatures(outcome: Outcome) -> tuple[Array, Array]:
    """Of the shell and of the tubes, as means over the area. The shell is at the temperature of its stream."""
    resistances, load, area = outcome.resistances, outcome.load, outcome.path.area
    behind = resistances["coolant_fouling"] + resistances["wall"] / 2
    hot = tube = np.zeros(1)
    for wall in outcome.path.walls:
        nodes, share = wall.nodes, np.clip((wall.coolant + behind) / wall.total, 0, 1)
        hot = hot + np.nansum(wall.areas * nodes.hot, axis=0) / area
        tube = tube + np.nansum(wall.areas * (nodes.hot - (1 - share) * nodes.difference), axis=0) / area
    return hot if outcome.coolant.wets_bore else load.coolant_inlet + load.coolant_rise / 2, tube


def _expansion(outcome: Outcome) -> list[Notice]:
    load, case = outcome.load, outcome.case
    could = (load.wet_start + load.superheat - load.coolant_inlet > MOST_METAL_DIFFERENCE).any()
    if not (could and outcome.in_shell and case.layout.shell.head == "fixed") or case.cooling.bare_wall:
        return []
    shell, tube = metal_temperatures(outcome)
    message = (
        "With fixed tubesheets, a shell at {shell:temperature} and tubes at {tube:temperature} need an expansion "
        'joint. Or set shell.head = "u-tube" or "split-ring".'
    )
    apart = np.abs(shell - tube) > MOST_METAL_DIFFERENCE
    return [Notice("differential-expansion", apart, message, {"shell": shell, "tube": tube})]


def scale(outcome: Outcome, skin: Array) -> Notice:
    """Water that enters hotter than it scales is in a closed circuit, and has been treated for that."""
    cooling = outcome.case.cooling
    message = (
        "The water's skin reaches {skin:temperature}, and cooling water lays down scale above {limit:temperature}. "
        "Use softened water, or allow more fouling."
    )
    scales = (skin > SCALING) & (cooling.inlet < SCALING) & (cooling.coolant.name in ("water", "seawater"))
    return Notice("skin-temperature", scales, message, {"skin": skin, "limit": SCALING})


def warnings(outcome: Outcome) -> list[Notice]:
    load, notices = outcome.load, _expansion(outcome)
    if outcome.suits_hei.any():
        message = (
            "The water leaves {difference:difference} under the steam, and HEI rates no condenser at less than "
            "{least:difference}. Use more water, or a higher steam pressure."
        )
        difference, least = load.dew - load.coolant_outlet, hei.LEAST_TERMINAL_DIFFERENCE
        values = {"difference": difference, "least": np.full(1, least)}
        notices.append(Notice("terminal-difference", outcome.suits_hei & (difference < least), message, values))
    if outcome.case.layout.shell.type == "X":
        message = (
            "With so wide a condensing range or so much gas, the phases part in an X shell, and it may be too small. "
            'Drive the vapour along one path, with shell.type = "E".'
        )
        notices.append(Notice("phases-part", outcome.equipment.wants_one_path(load), message))
    return notices
