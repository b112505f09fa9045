"""The sentences that tell a user which defaults and simplifications one design or rating rests on."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from condsize.arrays import single_value
from condsize.case.reader import Reader
from condsize.notices import Notice
from condsize.results.solved_unit import SolvedUnit
from condsize.spec.quantities import SI

_NOTABLY_SLOWER = 0.9  # of coolant.velocity: below this the user is told that the target was not used
_NOTABLE_SUPERHEAT = 0.5  # K
_NOTABLE_SPACING_ERROR = 0.01  # the fraction by which the real baffle spacing may differ from the rated one unremarked


def list_assumptions(reader: Reader, unit: SolvedUnit) -> list[str]:
    """Return the ``assumptions`` of a result: a sentence for each default or simplification that matters to it.

    Parameters
    ----------
    reader : Reader
        The reader of the spec, whose own assumptions come first.
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    list of str
        The sentences, with any quantity in them worded in SI.
    """
    pressure_drop = single_value(unit.estimated_pressure_drop)
    return [
        *reader.assumptions,
        *_about_the_size(reader, unit),
        *_about_the_fluid(unit),
        *_about_the_flow_arrangement(unit),
        *_about_the_pressure_and_superheat(unit),
        *unit.equipment.advice.assumptions(unit.heat_balance, unit.size, pressure_drop),
        *_about_the_baffles(unit),
    ]


def _about_the_size(reader: Reader, unit: SolvedUnit) -> Iterator[str]:
    """Yield the sentences about the tube count, the coolant's velocity and the margin."""
    case = unit.case
    if single_value(unit.tubes_added):
        if unit.equipment.sizing.tube_count_sets_coolant_velocity:
            yield "Tubes were added, and the coolant slowed, to meet a limit on length, pressure drop or velocity."
        else:
            yield "Tubes were added to meet a limit on length or pressure drop."

    target_velocity = single_value(case.coolant_stream.velocity)
    count_is_given = case.unknown not in ("count", "count and length")
    velocity = single_value(unit.hydraulics.velocity)
    if target_velocity and count_is_given and velocity < _NOTABLY_SLOWER * target_velocity:
        yield "coolant.velocity is not used, since the tube count and the flow give a lower velocity."

    if single_value(unit.size.tube_count) % single_value(unit.size.passes):
        yield "The tubes do not divide evenly among the passes: each pass is given the mean number."
    if not case.is_design and reader.has("bundle.margin"):
        yield "bundle.margin is for sizing: a rating uses all the area."


def _about_the_fluid(unit: SolvedUnit) -> Iterator[str]:
    """Yield the sentences about any gas, the vent, the condensate and the gas phase's resistance."""
    case, stream = unit.case, unit.case.fluid_stream
    if not stream.has_noncondensable_gas and stream.trapped_gas_pressure is None:
        yield "There is no non-condensable gas; [fluid.gas] adds one."
    if single_value(unit.has_default_vent):
        yield (
            "fluid.outlet_temperature is not given, so the vent is cooled a quarter of the way from the dew point to "
            "the coolant's inlet, or further if it would lose over 1 % of the vapour."
        )
    if single_value(unit.heat_balance.condensate_cooling):
        yield (
            "Flooded tubes do part of the condensate's cooling, since the tubes that cool the gas have too little "
            "area to do it all."
        )
    if np.isnan(single_value(stream.fluid.freezing_point)):
        yield "The condensate's freezing point is not known; check it against the coldest wall."
    if case.methods.bypasses_films and not stream.is_isothermal and not single_value(unit.gas_resistance):
        yield "The given U is taken to include the gas phase's resistance."

    duty_grows_with_pressure = not stream.is_isothermal and (
        stream.has_noncondensable_gas or stream.outlet_temperature is not None
    )
    if case.unknown == "temperature" and duty_grows_with_pressure:
        yield (
            "A higher pressure also condenses more, so another pressure may fit this unit too. "
            "Check how much leaves uncondensed."
        )
    if stream.vents_gas:
        yield "The gas is taken to be swept to the vent, with no stagnant pockets."


def _about_the_flow_arrangement(unit: SolvedUnit) -> Iterator[str]:
    """Yield the sentences about the vapour's path and the way in which the passes meet it."""
    case, thermal = unit.case, unit.equipment.thermal
    shell_type = thermal.equivalent_shell_type
    passes = single_value(thermal.coolant_passes(unit.size))
    fluid_glides = not case.fluid_stream.is_isothermal

    if thermal.vapour_path_is_undescribed:
        yield "The vapour's path is not described, so its pressure drop is taken as small and is not included."
        if fluid_glides and passes > 1:
            yield f"The passes are taken as those of an {shell_type} shell, since shell.type is not given."

    # The order of the passes matters only if the fluid's temperature changes along its path.
    if fluid_glides or case.fluid_path_is_known:
        if shell_type == "E" and passes == 2:
            yield "The vapour is taken to enter at the channel end of the shell, which is the conservative choice."
        if not thermal.is_crossflow and passes > 1 and passes % 2:
            yield "For the correction factor F, the odd number of passes is rounded up, which is conservative."


def _about_the_pressure_and_superheat(unit: SolvedUnit) -> Iterator[str]:
    """Yield the sentences about the fluid's pressure, its pressure drop and its superheat."""
    case = unit.case
    if case.includes_pressure_drop:
        yield "The area allows for the fluid's pressure drop, which is uncertain by a factor of two."
        if np.isnan(single_value(unit.saturation.known_inlet_pressure)):
            yield "The fluid's pressure is estimated by Trouton's rule, since fluid.pressure is not given."

    superheat_is_modelled = case.fluid_stream.is_isothermal or case.tracks_vapour_temperature
    if not superheat_is_modelled and single_value(unit.heat_balance.superheat) > _NOTABLE_SUPERHEAT:
        yield "The superheat is taken to be given up at the dew point."


def _about_the_baffles(unit: SolvedUnit) -> Iterator[str]:
    """Yield a sentence if the baffles that fit between two given end spaces are not at the spacing that was rated."""
    if not (unit.in_shell and unit.baffle_spaces):
        return
    real, rated = unit.baffle_spaces.central, unit.in_shell.bank.span
    message = "The baffles that fit between the given end spaces are {real:size} apart, and are rated as {rated:size}."
    notice = Notice("", np.abs(real / rated - 1) > _NOTABLE_SPACING_ERROR, message, {"real": real, "rated": rated})
    if notice.applies_at(0):
        yield notice.text(0, SI)
