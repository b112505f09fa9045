"""Say why a point has no answer.

There are three kinds of reason. This module finds the mistakes in a spec that show only once the heat balance is
known. ``unworkable`` explains a unit that the march could not solve, and ``limits`` finds the limits that a solved
design exceeds.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Real
from condsize.case.model import Case, RedundantValue
from condsize.correlations import hei
from condsize.notices import Notice
from condsize.results.limits import unmet_design_limits
from condsize.results.solved_unit import SolvedUnit
from condsize.results.unworkable import explain_unworkable
from condsize.streams.heat_balance import HeatBalance

_NOTABLE_DIFFERENCE = 0.01  # two values of one quantity that differ by a larger fraction than this give a warning
_MAX_INLET_BELOW_DEW_POINT = 1.0  # K: an inlet that is no further below its dew point is taken as saturated
_TEMPERATURE_TOLERANCE = 0.05  # K: the rounding of a temperature that is written to one decimal
_QUALITY_TOLERANCE = 1e-3  # the vapour fraction by which a curve may end short of fluid.outlet_quality
_NEGLIGIBLE_QUALITY = 1e-6  # a smaller vapour fraction than this counts as all liquid
_NEGLIGIBLE_ENTHALPY = 1e-9  # J/kg
_NEGLIGIBLE_PROGRESS = 1e-9  # a fraction of the condensing curve


def explain_failures(unit: SolvedUnit) -> list[Notice]:
    """Return the notices that say why points of a solved unit have no answer although their spec is valid.

    Parameters
    ----------
    unit : SolvedUnit
        What the search found, including the points at which it failed.

    Returns
    -------
    list of Notice
        The reasons why the march failed and then, for a design, the limits that it cannot meet.
    """
    failed = unit.solution.failed
    notices = explain_unworkable(unit, failed) if failed.any() else []
    if unit.case.is_design:
        notices += [notice.restricted_to(~failed) for notice in unmet_design_limits(unit)]
    return notices


def heat_balance_disagreements(case: Case, balance: HeatBalance, slack: float = 0.0) -> list[Notice]:
    """Return a fault for each quantity that the spec gives twice, at the points where the two values disagree.

    Parameters
    ----------
    case : Case
        The case, whose ``redundant_values`` are checked.
    balance : HeatBalance
        The heat balance, which holds the other value of each.
    slack : float, default 0
        A further relative difference to allow [-], beyond the rounding of the values as they were written.

    Returns
    -------
    list of Notice
        One notice with the code "givens-disagree" for each redundant value.
    """
    advice = "Keep the one that you trust."
    return [
        _compare_with_balance(
            "givens-disagree", redundant, balance, np.maximum(redundant.relative_tolerance + slack, 0), advice
        )
        for redundant in case.redundant_values
    ]


def heat_balance_differences(case: Case, balance: HeatBalance) -> list[Notice]:
    """Return a warning for each quantity that the spec gives twice, at the points where the values are over 1 % apart.

    Parameters
    ----------
    case : Case
        A case that has passed ``heat_balance_disagreements``, so that the values agree within their rounding.
    balance : HeatBalance
        The heat balance, which holds the value that was used.

    Returns
    -------
    list of Notice
        One notice with the code "givens-differ" for each redundant value.
    """
    remark = "That is within their rounding; the second is used."
    return [
        _compare_with_balance("givens-differ", redundant, balance, _NOTABLE_DIFFERENCE, remark)
        for redundant in case.redundant_values
    ]


def _compare_with_balance(
    code: str, redundant: RedundantValue, balance: HeatBalance, tolerance: Real, last_sentence: str
) -> Notice:
    """Return a notice of the points where a redundant value is off the balance's by over a relative tolerance [-]."""
    from_balance = getattr(balance, redundant.balance_attribute)
    difference = np.abs(redundant.value / from_balance - 1)
    kind = redundant.quantity_kind
    message = (
        f"{redundant.keys} and {redundant.reference_keys} disagree by {{difference:.1%}}: "
        f"they give {{given:{kind}}} and {{from_balance:{kind}}}. {last_sentence}"
    )
    values = {"difference": difference, "given": redundant.value, "from_balance": from_balance}
    return Notice(code, difference > tolerance, message, values)


def coolant_faults(case: Case, balance: HeatBalance) -> list[Notice]:
    """Return the fault of the points at which the coolant would boil, or leave warmer than its data reach.

    Parameters
    ----------
    case : Case
        The case, which names the coolant.
    balance : HeatBalance
        Its heat balance, which has the coolant's outlet temperature.

    Returns
    -------
    list of Notice
        One notice with the code "coolant-range".
    """
    coolant = case.coolant_stream.coolant
    _, highest = coolant.temperature_range
    if highest == coolant.boiling_point:
        message = (
            "The coolant would leave at {outlet:temperature}, and it boils at {highest:temperature}. "
            "Raise coolant.flow or coolant.pressure."
        )
    else:
        message = (
            "The coolant would leave at {outlet:temperature}, and it has no data above {highest:temperature}. "
            "Raise coolant.flow, or give [coolant.properties]."
        )
    values: dict[str, Real] = {"outlet": balance.coolant_outlet, "highest": highest}
    return [Notice("coolant-range", balance.coolant_outlet >= highest, message, values)]


def fluid_faults(case: Case, balance: HeatBalance) -> list[Notice]:
    """Return the mistakes in the fluid's inlet and outlet that show only once the heat balance is known.

    Parameters
    ----------
    case : Case
        The case to check.
    balance : HeatBalance
        Its heat balance.

    Returns
    -------
    list of Notice
        The faults, the most important first. Each marks the points that have it.
    """
    stream = case.fluid_stream
    if stream.is_isothermal and stream.outlet_temperature is None:
        return []
    faults = [_nothing_condenses(case, balance)]
    if stream.added_gas:
        faults += _added_gas_faults(case, balance)
    else:
        faults.append(_curve_too_short(case, balance))
    return faults + _impossible_subcooling(case, balance)


def _nothing_condenses(case: Case, balance: HeatBalance) -> Notice:
    """Return the fault of the points at which the fluid would leave with all the vapour that it entered with."""
    inlet_remaining = balance.curve.saturated_inlet.vapour_remaining
    stays_vapour = balance.outlet_vapour_remaining >= inlet_remaining - _NEGLIGIBLE_PROGRESS
    if case.tracks_vapour_temperature and case.fluid_stream.has_noncondensable_gas:
        # A hot gas that is cooled at all may lose vapour to a cold wall before it reaches its dew point.
        cools_hot_gas = balance.desuperheating_duty > _NEGLIGIBLE_ENTHALPY * balance.total_flow
        stays_vapour = stays_vapour & ~cools_hot_gas
    advice = ", or use less gas." if case.fluid_stream.has_noncondensable_gas else "."
    message = "Nothing condenses: the dew point is {dew_point:temperature}. Lower fluid.outlet_temperature" + advice
    return Notice("nothing-condenses", stays_vapour, message, {"dew_point": balance.inlet_dew_point})


def _added_gas_faults(case: Case, balance: HeatBalance) -> list[Notice]:
    """Return the faults of a stream with ``[fluid.gas]``: too much gas for HEI, or an inlet below the dew point."""
    faults = []
    if case.methods.uses_hei:
        message = (
            'model.overall = "hei" allows for no more air than leaks into a power condenser, and this gas is '
            "{fraction:.1%} of the steam by mass. Remove model.overall."
        )
        gas_fraction = balance.gas_flow / balance.fluid_flow
        faults.append(Notice("bad-input", gas_fraction > hei.MAX_GAS_FRACTION, message, {"fraction": gas_fraction}))

    if (inlet_temperature := case.fluid_stream.inlet_temperature) is not None:
        message = (
            "fluid.inlet_temperature = {inlet:temperature} is below the dew point, which with this gas is "
            "{dew_point:temperature}. Raise it; for a wet inlet, give fluid.inlet_quality instead."
        )
        is_too_cold = inlet_temperature < balance.inlet_dew_point - _MAX_INLET_BELOW_DEW_POINT
        values = {"inlet": inlet_temperature, "dew_point": balance.inlet_dew_point}
        faults.append(Notice("inlet-below-dew", is_too_cold, message, values))
    return faults


def _curve_too_short(case: Case, balance: HeatBalance) -> Notice:
    """Return a failure for the points whose outlet lies beyond the end of an incomplete condensing curve."""
    stream = case.fluid_stream
    curve_end = balance.curve.state_at(np.zeros(1))
    reaches_end = balance.outlet_vapour_remaining <= 0
    asks_for_subcooling = balance.subcooling > _TEMPERATURE_TOLERANCE
    asks_for_less_vapour = (stream.outlet_quality > 0) & (
        curve_end.quality > stream.outlet_quality + _QUALITY_TOLERANCE
    )
    is_beyond_end = reaches_end & (asks_for_subcooling | asks_for_less_vapour)
    if stream.outlet_temperature is not None:
        is_beyond_end = is_beyond_end | (stream.outlet_temperature < curve_end.temperature - _TEMPERATURE_TOLERANCE)
    message = (
        "The fluid's curve ends at {end:temperature} with {quality:.1%} of vapour left, short of the outlet. Raise "
        "fluid.outlet_temperature or fluid.outlet_quality, or give a longer curve."
    )
    values = {"end": curve_end.temperature, "quality": curve_end.quality}
    return Notice("curve-too-short", (curve_end.quality > _NEGLIGIBLE_QUALITY) & is_beyond_end, message, values)


def _impossible_subcooling(case: Case, balance: HeatBalance) -> list[Notice]:
    """Return the fault of the points whose outlet is subcooled, if the unit cannot subcool or lacks data for it."""
    opening = "fluid.outlet_temperature is below the bubble point of {bubble_point:temperature}, "
    if not case.layout.can_subcool:
        allowed_subcooling = _TEMPERATURE_TOLERANCE
        message = opening + (
            "and subcooling is not possible where the condensate drains back through the entering vapour. "
            "Raise that temperature."
        )
    elif _lacks_data_for_flooded_tubes(case):
        allowed_subcooling = 0.0
        message = opening + (
            "and subcooling needs fluid.properties.liquid_expansion. Give that property, or raise the temperature."
        )
    else:
        return []
    is_subcooled = (balance.subcooling > allowed_subcooling) & (balance.outlet_quality < _NEGLIGIBLE_QUALITY)
    return [Notice("bad-input", is_subcooled, message, {"bubble_point": balance.outlet_dew_point})]


def _lacks_data_for_flooded_tubes(case: Case) -> bool:
    """Return whether any subcooling would be by free convection round flooded tubes, with no expansion coefficient."""
    layout, methods, stream = case.layout, case.methods, case.fluid_stream
    would_flood_tubes = layout.condensate_separates and not layout.subcooler and not stream.has_free_outlet
    has_coefficient = (
        stream.fluid.has("liquid_expansion") or methods.bypasses_films or methods.subcooling_coefficient is not None
    )
    return would_flood_tubes and not has_coefficient
