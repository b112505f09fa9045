"""The tubes between their supports: the vibration screen, TEMA's rules for spans, and room for the nozzles."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.vibration import VibrationScreen, screen_span
from condsize.geometry import standards
from condsize.geometry.materials import DEFAULT_MODULUS
from condsize.notices import Notice
from condsize.results.solved_unit import SolvedUnit

DEFAULT_METAL_DENSITY = 8900.0  # kg/m³, of a metal that is not named


def _longest(outcome: SolvedUnit) -> tuple[Array, Array] | None:
    """The span, and its share of a central space's velocity. None where the spec has no baffles and no supports."""
    shell = outcome.case.layout.shell
    if spaces := outcome.baffle_spaces:
        return spaces.longest_span(shell.empty_window_cut is None, shell.support_spacing)
    if outcome.in_shell is None or shell.support_spacing is None:
        return None
    return np.minimum(shell.support_spacing, outcome.size.tube_length), np.ones(1)


def longest_unsupported_span(outcome: SolvedUnit) -> Array | None:
    return found[0] if (found := _longest(outcome)) else None


def end_spaces(outcome: SolvedUnit) -> tuple[Array, Array]:
    """Of a baffled shell. The space under a J shell's inlet is shared by its two halves."""
    assert outcome.baffle_spaces
    return outcome.baffle_spaces.inlet * outcome.case.layout.shell.flow_paths, outcome.baffle_spaces.outlet


def end_space_ratio(outcome: SolvedUnit) -> Array:
    """The tighter end space of a baffled shell, over what its nozzle needs."""
    inlet, outlet = (
        space / standards.length_taken_by_nozzle(bore)
        for space, bore in zip(end_spaces(outcome), outcome.end_nozzle_bores, strict=True)
    )
    return np.asarray(np.fmin(inlet, outlet))


def screen_vibration(outcome: SolvedUnit) -> VibrationScreen | None:
    """Of the longest span, taken as simply supported, with all the flow that enters."""
    case, tube, material, spaces = (
        outcome.case,
        outcome.case.tube,
        outcome.case.tube_metal.material,
        outcome.baffle_spaces,
    )
    if (longest := _longest(outcome)) is None:
        return None
    span, share = longest
    if (flow := outcome.equipment.flow_across_tubes(outcome.condensing_side, outcome.hydraulics, outcome.film)) is None:
        return None
    assert outcome.in_shell
    velocity = flow.velocity * (outcome.in_shell.bank.span / spaces.central if spaces else 1)
    return screen_span(
        outer_diameter=tube.outer_diameter,
        root_diameter=tube.root_diameter,
        inner_diameter=tube.inner_diameter,
        metal_mass=tube.metal_volume * np.nan_to_num(case.tube_metal.density, nan=DEFAULT_METAL_DENSITY),
        modulus=material.modulus if material else DEFAULT_MODULUS,
        contents_density=flow.tube_contents_density,
        density=flow.density,
        sound_speed=flow.sound_speed,
        velocity=velocity,
        span=span,
        spans=np.ceil(outcome.size.tube_length / span - 1e-9),
        baffle_thickness=standards.baffle_thickness(outcome.shell_diameter, span),
        pitch=case.layout.pitch,
        layout=case.layout.tube_pattern,
        shell_diameter=outcome.shell_diameter,
        liquid_viscosity=flow.liquid_viscosity,
        span_share=share,
        inlet_share=spaces.central / spaces.inlet if spaces else 1.0,
        detuned=case.layout.shell.has_detuning_plate,
    )


def _of_baffles(outcome: SolvedUnit) -> list[Notice]:
    if not (spaces := outcome.baffle_spaces):
        return []
    least, shell = standards.min_baffle_spacing(outcome.shell_diameter), outcome.case.layout.shell
    close = "The baffles are {spacing:size} apart, and TEMA's least for this shell is {least:size}."
    values = {"spacing": spaces.central, "least": least}
    notices = [Notice("close-baffles", spaces.central < least * (1 - 1e-6), close, values)]
    given = {"inlet": shell.inlet_spacing, "outlet": shell.outlet_spacing}
    for end, space, bore in zip(given, end_spaces(outcome), outcome.end_nozzle_bores, strict=True):
        message = f"The {end} nozzle of {{bore:size}} needs a space of {{room:size}}, and has {{space:size}}. "
        message += "Use longer tubes." if given[end] is None else f"Raise shell.{end}_spacing, or remove it."
        room = standards.length_taken_by_nozzle(bore)
        values = {"bore": bore, "room": room, "space": space}
        notices.append(Notice("nozzle-on-baffle", space < room * (1 - 1e-6), message, values))
    return notices


def support_warnings(outcome: SolvedUnit) -> list[Notice]:
    case, found = outcome.case, screen_vibration(outcome)
    if found is None:
        return []
    limit, plain = (
        standards.max_unsupported_span(case.tube.root_diameter, case.tube_metal.material),
        case.layout.shell.empty_window_cut is None,
    )
    message = "The tubes are unsupported over {span:size}, and TEMA allows {limit:size}. "
    if outcome.baffle_spaces and plain:
        message += 'Set the baffles closer; or, under a wide nozzle, set shell.baffle_type = "no-tubes-in-window".'
    else:
        message += "Give a closer shell.support_spacing."
    return [
        *found.notices(
            "vapour" if outcome.coolant_side.is_inside_tubes else "coolant", outcome.equipment.reduce_vibration()
        ),
        Notice("long-span", found.span > limit * (1 + 1e-6), message, {"span": found.span, "limit": limit}),
        *_of_baffles(outcome),
    ]
