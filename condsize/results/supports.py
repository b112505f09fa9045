"""Check the tubes between their supports: for vibration, against TEMA's spans, and for room under the nozzles."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case
from condsize.correlations.vibration import VibrationScreen, screen_span
from condsize.geometry import standards
from condsize.geometry.materials import DEFAULT_MODULUS
from condsize.notices import Notice
from condsize.results.solved_unit import SolvedUnit

#: The density of a tube metal that the spec does not name, which is about copper's [kg/m³].
DEFAULT_METAL_DENSITY = 8900.0

_LIMIT_TOLERANCE = 1e-6  # the fraction by which a length may miss its limit, since many are set right at it
_COUNT_TOLERANCE = 1e-9  # keeps rounding from adding a span to a tube that holds a whole number of them


def tube_mass_per_length(case: Case) -> Array:
    """Return the mass of one metre of one tube [kg/m], taking ``DEFAULT_METAL_DENSITY`` if the metal is not named."""
    return np.asarray(case.tube.metal_volume * np.nan_to_num(case.tube_metal.density, nan=DEFAULT_METAL_DENSITY))


def longest_unsupported_span(unit: SolvedUnit) -> Array | None:
    """Return the longest span of a tube between its supports [m], or None if there are neither baffles nor supports."""
    longest = _longest_span(unit)
    return None if longest is None else longest[0]


def end_spaces(unit: SolvedUnit) -> tuple[Array, Array]:
    """Return the lengths of a baffled shell's inlet space and outlet space [m].

    The inlet space of a J shell is the whole space under its central nozzle, which its two halves share.
    """
    spaces = unit.baffle_spaces
    assert spaces
    return spaces.inlet * unit.case.layout.shell.flow_paths, spaces.outlet


def end_space_ratio(unit: SolvedUnit) -> Array:
    """Return the length of a baffled shell's tighter end space over the length that its nozzle needs [-]."""
    inlet_ratio, outlet_ratio = (
        space / standards.length_taken_by_nozzle(bore)
        for space, bore in zip(end_spaces(unit), unit.end_nozzle_bores, strict=True)
    )
    return np.asarray(np.fmin(inlet_ratio, outlet_ratio))


def screen_vibration(unit: SolvedUnit) -> VibrationScreen | None:
    """Return the screen of the longest span for flow-induced vibration.

    The span is taken as simply supported, and as crossed by all the flow that enters the shell.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    VibrationScreen or None
        Its frequencies [Hz], critical velocity [m/s], amplitude [m] and verdicts. It is None if the unit has neither
        baffles nor supports, or if no stream crosses its tubes in a shell.
    """
    if (longest := _longest_span(unit)) is None:
        return None
    span, span_velocity_ratio = longest
    flow = unit.equipment.hardware.flow_across_tubes(unit.condensing_side, unit.hydraulics, unit.film)
    if flow is None:
        return None

    velocity = flow.velocity
    inlet_velocity_ratio: Array | float = 1.0
    if spaces := unit.baffle_spaces:
        assert unit.in_shell
        velocity = velocity * (unit.in_shell.bank.span / spaces.central)  # from the rated spacing to the built one
        inlet_velocity_ratio = spaces.central / spaces.inlet

    case, tube, material = unit.case, unit.case.tube, unit.case.tube_metal.material
    return screen_span(
        outer_diameter=tube.outer_diameter,
        root_diameter=tube.root_diameter,
        inner_diameter=tube.inner_diameter,
        metal_mass=tube_mass_per_length(case),
        modulus=material.modulus if material else DEFAULT_MODULUS,
        contents_density=flow.tube_contents_density,
        density=flow.density,
        sound_speed=flow.sound_speed,
        velocity=velocity,
        span=span,
        spans=np.ceil(unit.size.tube_length / span - _COUNT_TOLERANCE),
        baffle_thickness=standards.baffle_thickness(unit.shell_diameter, span),
        pitch=case.layout.pitch,
        layout=case.layout.tube_pattern,
        shell_diameter=unit.shell_diameter,
        liquid_viscosity=flow.liquid_viscosity,
        span_share=span_velocity_ratio,
        inlet_share=inlet_velocity_ratio,
        detuned=case.layout.shell.has_detuning_plate,
    )


def support_warnings(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings about vibration, long spans, close baffles and nozzles that lack room.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    list of Notice
        Each marks the points to which it applies. The list is empty if there are neither baffles nor supports.
    """
    screen = screen_vibration(unit)
    if screen is None:
        return []
    crossing_stream = "vapour" if unit.coolant_side.is_inside_tubes else "coolant"
    notices = [
        *screen.notices(crossing_stream, unit.equipment.advice.reduce_vibration()),
        _long_span(unit, screen.span),
    ]
    if unit.baffle_spaces:
        notices += [_close_baffles(unit), *_nozzles_without_room(unit)]
    return notices


def _longest_span(unit: SolvedUnit) -> tuple[Array, Array] | None:
    """Return the longest span [m] and the velocity across it over that in a central baffle space [-].

    It is None if the unit has neither baffles nor supports.
    """
    shell = unit.case.layout.shell
    if spaces := unit.baffle_spaces:
        has_tubes_in_windows = shell.empty_window_cut is None  # such tubes rest only on every other baffle
        return spaces.longest_span(has_tubes_in_windows, shell.support_spacing)
    if unit.in_shell is None or shell.support_spacing is None:
        return None
    return np.minimum(shell.support_spacing, unit.size.tube_length), np.ones(1)


def _long_span(unit: SolvedUnit, span: Array) -> Notice:
    """Return the warning of the points whose longest span [m] is more than TEMA allows."""
    case = unit.case
    limit = standards.max_unsupported_span(case.tube.root_diameter, case.tube_metal.material)
    message = "The tubes are unsupported over {span:size}, and TEMA allows {limit:size}."
    if unit.baffle_spaces and case.layout.shell.empty_window_cut is None:
        advice = 'Set the baffles closer; or, under a wide nozzle, set shell.baffle_type = "no-tubes-in-window".'
    else:
        advice = "Give a closer shell.support_spacing."
    return Notice(
        "long-span", span > limit * (1 + _LIMIT_TOLERANCE), message, {"span": span, "limit": limit}, advice=advice
    )


def _close_baffles(unit: SolvedUnit) -> Notice:
    """Return the warning of the points whose central baffles are closer together than TEMA allows."""
    assert unit.baffle_spaces
    spacing = unit.baffle_spaces.central
    minimum = standards.min_baffle_spacing(unit.shell_diameter)
    message = "The baffles are {spacing:size} apart, and TEMA's minimum for this shell is {minimum:size}."
    advice = "Set them further apart."
    is_too_close = spacing < minimum * (1 - _LIMIT_TOLERANCE)
    return Notice("close-baffles", is_too_close, message, {"spacing": spacing, "minimum": minimum}, advice=advice)


def _nozzles_without_room(unit: SolvedUnit) -> list[Notice]:
    """Return, for each end of a baffled shell, the warning of the points whose nozzle would overlap a baffle."""
    shell = unit.case.layout.shell
    given_spacings = {"inlet": shell.inlet_spacing, "outlet": shell.outlet_spacing}
    notices = []
    for end, space, bore in zip(given_spacings, end_spaces(unit), unit.end_nozzle_bores, strict=True):
        needed = standards.length_taken_by_nozzle(bore)
        advice = "Use longer tubes." if given_spacings[end] is None else f"Raise shell.{end}_spacing, or remove it."
        message = f"The {end} nozzle of {{bore:size}} needs a space of {{needed:size}}, and has {{space:size}}."
        values = {"bore": bore, "needed": needed, "space": space}
        notices.append(
            Notice("nozzle-on-baffle", space < needed * (1 - _LIMIT_TOLERANCE), message, values, advice=advice)
        )
    return notices
