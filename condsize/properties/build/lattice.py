"""This module flashes a mixture's condensing curve at each pressure of a fixed lattice.

The lattice runs from 1 kPa to 25 MPa, in steps that grow finer towards the critical points of ordinary mixtures.
"""

from __future__ import annotations

from enum import StrEnum
from itertools import groupby

import numpy as np

from condsize.arrays import Array, Mask
from condsize.properties.build.components import Component, Family
from condsize.properties.build.dalton import DaltonModel, make_isobar, solution_components
from condsize.properties.build.equilibria import FLASH_ERRORS, EquilibriumModel
from condsize.properties.build.flash import Isobar, State
from condsize.properties.build.rows import Row, build_row

PRESSURES = np.exp(  # [Pa]
    np.r_[
        np.arange(np.log(1e3), np.log(5e5), 0.45),
        np.arange(np.log(5e5), np.log(1.5e6), 0.22),
        np.arange(np.log(1.5e6), np.log(2.5e7), 0.11),
    ]
)
MIN_TEMPERATURE = 173.15  # [K] a curve with no gas or free water ends here, if its bubble point is lower
_MIN_DEW_POINT_MARGIN = 10  # [K] above the temperature at which the curve must end
_MIN_DEW_POINT_RISE = 0.5  # [K] from one pressure to the next. Less shows that the critical region is reached
_CRITICAL_REGION_PRESSURE = 0.6  # [-] above this share of the mean critical pressure, a failure is put down to that
# The lattice stops after this many pressures in succession are near-critical, or fail above some that did not.
_MAX_CRITICAL_IN_SUCCESSION = 2
_MAX_FAILED_IN_SUCCESSION = 4
_SPLIT_SEARCH_FRACTIONS = np.linspace(0.95, 0, 20)  # [-] the vapour fractions at which a failed curve is tested
# Carbon dioxide and its like count as non-condensable if they boil this far below the main component [K].
_GAS_BOILING_POINT_GAP = 100.0
_GAS_WEIGHT = 1e-9  # [-] so that a gas is the main component only if there is nothing else


class NoCurve(StrEnum):
    """Why there is no curve at a pressure. The values are stored in a table's facts ``below`` and ``above``."""

    TWO_LIQUIDS = "two liquids"  # the condensate splits into two solutions
    FAILED = "failed"  # a flash does not converge
    NEAR_CRITICAL = "critical"
    TOO_COLD = "cold"  # the dew point is too near to the lowest temperature, or below it
    BEYOND_MODEL = "beyond"  # the pressure is above the model's range, or the lattice's


def flash_lattice(model: EquilibriumModel, feed: Array, min_temperature: float) -> list[Row | NoCurve]:
    """Return the curve at each of ``PRESSURES``, or the reason why there is none.

    Parameters
    ----------
    model : EquilibriumModel
        The model of the whole stream.
    feed : Array
        The stream's mole fractions [-].
    min_temperature : float
        The temperature at which a curve ends if vapour is still left [K].

    Returns
    -------
    list of Row or NoCurve
        From the lowest pressure upwards. The list stops where higher pressures are hopeless.
    """
    outcomes: list[Row | NoCurve] = []
    mean_critical_pressure = float(feed @ [component.critical_pressure for component in model.components])
    dew: State | None = None  # the last dew state that was found
    dew_pressure = 1.0  # and its pressure
    for pressure in PRESSURES:
        if pressure > model.max_pressure:
            return [*outcomes, NoCurve.BEYOND_MODEL]
        isobar = make_isobar(model, feed, pressure)
        previous_dew = dew
        try:
            if isobar.prepare() < min_temperature:
                outcomes.append(NoCurve.TOO_COLD)
                continue
            dew = isobar.dew_state(previous_dew, pressure / dew_pressure)
            dew_pressure = pressure
            if previous_dew and dew.temperature < previous_dew.temperature + _MIN_DEW_POINT_RISE:
                return [*outcomes, NoCurve.NEAR_CRITICAL]
            outcomes.append(_flash_curve(isobar, dew, min_temperature))
        except FLASH_ERRORS:
            is_far_from_critical = pressure < _CRITICAL_REGION_PRESSURE * mean_critical_pressure
            outcomes.append(NoCurve.FAILED if is_far_from_critical else NoCurve.NEAR_CRITICAL)
        if _is_exhausted(outcomes):
            break
    return outcomes


def longest_run(outcomes: list[Row | NoCurve]) -> list[Row]:
    """Return the longest run of curves at successive pressures. One failure between two curves does not break a run."""
    is_row = [isinstance(outcome, Row) for outcome in outcomes]

    def is_lone_failure(index: int) -> bool:
        is_inside = 0 < index < len(outcomes) - 1
        return outcomes[index] is NoCurve.FAILED and is_inside and is_row[index - 1] and is_row[index + 1]

    kept = [outcome for index, outcome in enumerate(outcomes) if not is_lone_failure(index)]
    groups = groupby(kept, lambda outcome: isinstance(outcome, Row))
    runs = [[outcome for outcome in group if isinstance(outcome, Row)] for _, group in groups]
    return max(runs, key=len, default=[])


def main_component(components: list[Component], feed: Array) -> Component:
    """Return the most plentiful of the components that condense, by the mole fractions ``feed`` [-]."""
    weights = [_GAS_WEIGHT if component.family is Family.GAS else 1 for component in components]
    return components[int(np.argmax(feed * weights))]


def noncondensable_gases(model: EquilibriumModel, feed: Array) -> Mask:
    """Return a mask of the components that count as non-condensable gas, whether or not the model dissolves them."""
    max_boiling_point = main_component(model.components, feed).boiling_point - _GAS_BOILING_POINT_GAP
    is_gas = np.array(
        [
            component.is_permanent_gas
            or (component.family is Family.GAS and component.boiling_point < max_boiling_point)
            for component in model.components
        ]
    )
    return is_gas | model.is_gas if isinstance(model, DaltonModel) else is_gas


def _is_exhausted(outcomes: list[Row | NoCurve]) -> bool:
    """Return whether the latest outcomes show that no higher pressure will have a curve."""

    def ends_with(reason: NoCurve, count: int) -> bool:
        return outcomes[-count:] == [reason] * count

    if ends_with(NoCurve.NEAR_CRITICAL, _MAX_CRITICAL_IN_SUCCESSION):
        return True
    has_curve = any(isinstance(outcome, Row) for outcome in outcomes)
    return has_curve and ends_with(NoCurve.FAILED, _MAX_FAILED_IN_SUCCESSION)


def _flash_curve(isobar: Isobar, dew: State, min_temperature: float) -> Row | NoCurve:
    """Return the curve from a dew state down, or why there is none. Raise one of ``FLASH_ERRORS`` if a flash fails."""
    if dew.temperature < min_temperature + _MIN_DEW_POINT_MARGIN:
        return NoCurve.TOO_COLD
    may_split = _may_form_two_liquids(isobar.model)
    if may_split and isobar.has_second_liquid(dew):
        return NoCurve.TWO_LIQUIDS
    try:
        sections = isobar.sections(dew, isobar.end_state(dew, min_temperature))
    except FLASH_ERRORS:
        # A flash often fails because the liquid has split.
        if may_split and not isinstance(isobar.model, DaltonModel) and _splits_on_cooling(isobar, dew, min_temperature):
            return NoCurve.TWO_LIQUIDS
        raise
    # Every second state is tested, from the cold end, where a split is most likely.
    if may_split and any(isobar.has_second_liquid(state) for section in sections for state in section[::-2]):
        return NoCurve.TWO_LIQUIDS
    return build_row(isobar, sections, noncondensable_gases(isobar.model, isobar.feed)) or NoCurve.NEAR_CRITICAL


def _may_form_two_liquids(model: EquilibriumModel) -> bool:
    """Return whether the solution needs testing for a split. Hydrocarbons alone, or halocarbons alone, always mix."""
    components = solution_components(model)
    families = {component.family for component in components} - {Family.GAS}
    return len(components) > 1 and families not in ({Family.HYDROCARBON}, {Family.HALOCARBON})


def _splits_on_cooling(isobar: Isobar, dew: State, min_temperature: float) -> bool:
    """Return whether small steps down from the dew point reach a liquid that splits, above ``min_temperature`` [K]."""
    state = dew
    for vapour_fraction in _SPLIT_SEARCH_FRACTIONS:
        state = isobar.flash(state.temperature, state.log_k, vapour_fraction)
        if state.temperature > min_temperature and isobar.has_second_liquid(state):
            return True
    return False
