"""The tubes between their supports: the vibration screen, TEMA's rules for spans, and room for the nozzles."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.vibration import Vibration, screen
from condsize.geometry import standards
from condsize.geometry.materials import LEAST_MODULUS
from condsize.notices import Notice
from condsize.results.outcome import Outcome

UNNAMED_DENSITY = 8900.0  # kg/m³, of a metal that is not named


def _longest(outcome: Outcome) -> tuple[Array, Array] | None:
    """The span, and its share of a central space's velocity. None where the spec has no baffles and no supports."""
    shell = outcome.case.layout.shell
    if spaces := outcome.spaces:
        return spaces.longest_span(shell.window is None, shell.support_spacing)
    if outcome.in_shell is None or shell.support_spacing is None:
        return None
    return np.minimum(shell.support_spacing, outcome.size.length), np.ones(1)


def longest_span(outcome: Outcome) -> Array | None:
    return found[0] if (found := _longest(outcome)) else None


def end_spaces(outcome: Outcome) -> tuple[Array, Array]:
    """Of a baffled shell. The space under a J shell's inlet is shared by its two halves."""
    assert outcome.spaces
    return outcome.spaces.inlet * outcome.case.layout.shell.paths, outcome.spaces.outlet


def end_room(outcome: Outcome) -> Array:
    """The tighter end space of a baffled shell, over what its nozzle needs."""
    inlet, outlet = (
        space / standards.nozzle_room(bore) for space, bore in zip(end_spaces(outcome), outcome.end_bores, strict=True)
    )
    return np.asarray(np.fmin(inlet, outlet))


def vibration(outcome: Outcome) -> Vibration | None:
    """Of the longest span, taken as simply supported, with all the flow that enters."""
    case, tube, material, spaces = outcome.case, outcome.case.tube, outcome.case.metal.material, outcome.spaces
    if (longest := _longest(outcome)) is None:
        return None
    span, share = longest
    if (flow := outcome.equipment.shell_flow(outcome.side, outcome.hydraulics, outcome.film)) is None:
        return None
    assert outcome.in_shell
    velocity = flow.velocity * (outcome.in_shell.bank.span / spaces.central if spaces else 1)
    return screen(
        outer_diameter=tube.outer_diameter,
        root_diameter=tube.root_diameter,
        inner_diameter=tube.inner_diameter,
        metal_mass=tube.metal_volume * np.nan_to_num(case.metal.density, nan=UNNAMED_DENSITY),
        modulus=material.modulus if material else LEAST_MODULUS,
        contents_density=flow.contents_density,
        density=flow.density,
        sound_speed=flow.sound_speed,
        velocity=velocity,
        span=span,
        spans=np.ceil(outcome.size.length / span - 1e-9),
        baffle_thickness=standards.baffle_thickness(outcome.shell_diameter, span),
        pitch=case.layout.pitch,
        layout=case.layout.pattern,
        shell_diameter=outcome.shell_diameter,
        liquid_viscosity=flow.liquid_viscosity,
        span_share=share,
        inlet_share=spaces.central / spaces.inlet if spaces else 1.0,
        detuned=case.layout.shell.detuned,
    )


def _of_baffles(outcome: Outcome) -> list[Notice]:
    if not (spaces := outcome.spaces):
        return []
    least, shell = standards.least_baffle_spacing(outcome.shell_diameter), outcome.case.layout.shell
    close = "The baffles are {spacing:size} apart, and TEMA's least for this shell is {least:size}."
    values = {"spacing": spaces.central, "least": least}
    notices = [Notice("close-baffles", spaces.central < least * (1 - 1e-6), close, values)]
    given = {"inlet": shell.inlet_spacing, "outlet": shell.outlet_spacing}
    for end, space, bore in zip(given, end_spaces(outcome), outcome.end_bores, strict=True):
        message = f"The {end} nozzle of {{bore:size}} needs a space of {{room:size}}, and has {{space:size}}. "
        message += "Use longer tubes." if given[end] is None else f"Raise shell.{end}_spacing, or remove it."
        room = standards.nozzle_room(bore)
        values = {"bore": bore, "room": room, "space": space}
        notices.append(Notice("nozzle-on-baffle", space < room * (1 - 1e-6), message, values))
    return notices


def warnings(outcome: Outcome) -> list[Notice]:
    case, found = outcome.case, vibration(outcome)
    if found is None:
        return []
    limit, plain = (
        standards.longest_span(case.tube.root_diameter, case.metal.material),
        case.layout.shell.window is None,
    )
    message = "The tubes are unsupported over {span:size}, and TEMA allows {limit:size}. "
    if outcome.spaces and plain:
        message += 'Set the baffles closer; or, under a wide nozzle, set shell.baffle_type = "no-tubes-in-window".'
    else:
        message += "Give a closer shell.support_spacing."
    return [
        *found.notices("vapour" if outcome.coolant.wets_bore else "coolant", outcome.equipment.less_vibration()),
        Notice("long-span", found.span > limit * (1 + 1e-6), message, {"span": found.span, "limit": limit}),
        *_of_baffles(outcome),
    ]
