"""This module finds the fluid's dew point from the ways in which a spec can state it, and checks that they agree.

A spec may give the saturation temperature, the pressure, the inlet temperature with the superheat, or the outlet
temperature with the subcooling. Datasheets often give several, each rounded.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real
from condsize.case.duty import rounding_of
from condsize.case.pressure import note_if_taken_as_absolute
from condsize.case.reader import Reader
from condsize.notices import Notice
from condsize.properties.fluid import Fluid
from condsize.spec.keys.duty import PRESSURE_KEY, SATURATION_TEMPERATURE_KEY

TABLE_TOLERANCE = 0.05  # K: a datasheet rounds to a tenth, and its tables of properties are not ours
NOMINAL_ROUNDING = 0.15  # K allowed to a nominal value: "1 atm" does not mean anything from a half to one and a half
NOTABLE_DISCREPANCY = 0.55  # K: more than a temperature in whole degrees explains
_ONE_FIGURE_ROUNDING = 0.0501  # of a pressure: only a value with one significant figure has more rounding than this
_RANGE_TOLERANCE = 0.01  # K by which a dew point may lie below the fluid's tables

_BY_TEMPERATURE = (SATURATION_TEMPERATURE_KEY,)
_BY_PRESSURE = (PRESSURE_KEY,)
_BY_INLET = ("fluid.inlet_temperature", "fluid.superheat")
_BY_OUTLET = ("fluid.outlet_temperature", "fluid.subcooling")


def read_dew_point(reader: Reader, fluid: Fluid, glide_fraction: float) -> Array | None:
    """Return the lowest of the dew points [K] that the spec states, which must agree within their rounding.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    fluid : Fluid
        The condensing fluid.
    glide_fraction : float
        How far ``fluid.saturation_temperature`` lies below the dew point, as a fraction of the glide [-].

    Returns
    -------
    Array or None
        The dew point [K], which is NaN after a mistake. It is None if the spec leaves it for a rating to find.
    """
    note_if_taken_as_absolute(reader, PRESSURE_KEY)
    stated = _stated_dew_points(reader, fluid, glide_fraction)
    if not stated:
        is_users_own_fluid = fluid.label and not fluid.has_vapour_pressure
        if is_users_own_fluid:
            why = "a fluid of your own has no vapour-pressure curve from which to find it"
            reader.report_missing(SATURATION_TEMPERATURE_KEY, why)
        return np.full(1, np.nan) if is_users_own_fluid or reader.has(PRESSURE_KEY) else None

    (first_keys, first), *others = stated.items()
    lowest = first
    for other_keys, other in others:
        _check_agreement(reader, fluid, first_keys, first, other_keys, other)
        lowest = np.minimum(lowest, other)
    return _moved_to_saturated_inlet(reader, fluid, first_keys, lowest)


def dew_point_rounding(reader: Reader, fluid: Fluid, keys: tuple[str, ...]) -> Real:
    """Return how far the rounding of a group of keys may move the dew point that they state [K].

    Parameters
    ----------
    reader : Reader
        The spec's values.
    fluid : Fluid
        The condensing fluid.
    keys : tuple of str
        The key of the pressure alone; or that of a temperature, and after it that of any superheat or subcooling.

    Returns
    -------
    Real
        The possible error in the dew point [K].
    """
    main_rounding, *difference_roundings = (rounding_of(reader, name) for name in keys)
    if keys != _BY_PRESSURE:
        return main_rounding + sum(np.minimum(rounding, NOMINAL_ROUNDING) for rounding in difference_roundings)
    pressure = reader.number(PRESSURE_KEY, np.nan)
    lowest_pressure = pressure - np.minimum(main_rounding, pressure / 2)
    error = fluid.dew_point_at(pressure) - fluid.dew_point_at(lowest_pressure)
    is_nominal = main_rounding > _ONE_FIGURE_ROUNDING * pressure
    return np.where(is_nominal, np.minimum(error, NOMINAL_ROUNDING), error)


def _stated_dew_points(reader: Reader, fluid: Fluid, glide_fraction: float) -> dict[tuple[str, ...], Array]:
    """Return each dew point [K] that the spec states, by the keys that state it; NaN outside the fluid's tables."""
    stated: dict[tuple[str, ...], Array] = {}
    if (temperature := reader.number(SATURATION_TEMPERATURE_KEY)) is not None:
        stated[_BY_TEMPERATURE] = fluid.dew_point_from_glide(temperature, glide_fraction)
    if (pressure := reader.number(PRESSURE_KEY)) is not None and fluid.has_vapour_pressure:
        stated[_BY_PRESSURE] = fluid.dew_point_at(pressure)

    if reader.has_flowing_gas:  # the temperatures of a stream with a gas do not tell its pressure
        reader.allow_only_one(*_BY_INLET)
    else:
        inlet, superheat = map(reader.number, _BY_INLET)
        if inlet is not None and superheat is not None:
            stated[_BY_INLET] = inlet - superheat
        outlet, subcooling = map(reader.number, _BY_OUTLET)
        if outlet is not None and subcooling is not None:
            bubble_point = outlet + subcooling
            stated[_BY_OUTLET] = fluid.dew_point_from_glide(bubble_point, 1)

    if not fluid.has_vapour_pressure:
        return stated
    return {keys: _within_tables(reader, fluid, keys[0], dew_point) for keys, dew_point in stated.items()}


def _within_tables(reader: Reader, fluid: Fluid, name: str, dew_point: Array) -> Array:
    """Return the dew point [K] that a key states, with NaN and a fault where it lies beyond the fluid's tables."""
    value = reader.number(name, np.nan)
    if name == PRESSURE_KEY:
        quantity = "pressure"
        low, high = fluid.pressure(np.array(fluid.dew_point_range))
        is_below, is_above = value < low, value > high
    else:
        quantity = "temperature"
        low, high = fluid.dew_point_range
        is_below, is_above = dew_point < low - _RANGE_TOLERANCE, dew_point > high
    if not (is_below | is_above).any():
        return dew_point

    given = f"{name} = {{value:{quantity}}}"
    critical = fluid.data.facts.get(f"critical_{quantity}") if fluid.data else None
    if critical:
        too_high = f"above, or too near, the critical point of {fluid.label} ({{critical:{quantity}}})"
    else:
        too_high = f"above the data of {fluid.label}"
    message = f"{given} is {too_high}. Keep it below {{high:{quantity}}}."
    reader.add_fault("supercritical", is_above, message, value=value, critical=critical or np.nan, high=high)
    message = (
        f"{given} is below the triple point or the data of {fluid.label}. "
        f"Keep it above {{low:{quantity}}}, and check its unit; or give all seven [fluid.properties]."
    )
    reader.add_fault("fluid-range", is_below, message, value=value, low=low)
    return np.where(is_above | is_below, np.nan, dew_point)


def _check_agreement(
    reader: Reader, fluid: Fluid, first_keys: tuple[str, ...], first: Array, other_keys: tuple[str, ...], other: Array
) -> None:
    """Record a fault where two stated dew points [K] differ by more than their rounding, and warn of a lesser gap."""
    discrepancy = np.abs(other - first)
    tolerance = (
        dew_point_rounding(reader, fluid, first_keys) + dew_point_rounding(reader, fluid, other_keys) + TABLE_TOLERANCE
    )
    both = f"{' with '.join(first_keys)} and {' with '.join(other_keys)}"
    by_how_much = "by {gap:difference}: they put the dew point at {first:temperature} and at {other:temperature}."
    values = {"gap": discrepancy, "first": first, "other": other}

    remedy = "Keep the one that you trust."
    if other_keys == _BY_PRESSURE:
        remedy += (
            " Check whether the pressure is gauge or absolute. A superheated vapour has a fluid.inlet_temperature."
        )
        if fluid.is_blend:
            remedy += " For a blend's bubble point or mean, set fluid.saturation_point."
    reader.add_fault("givens-disagree", discrepancy > tolerance, f"{both} disagree {by_how_much} {remedy}", **values)
    message = f"{both} differ {by_how_much} That is within their rounding; the lower is used."
    reader.warnings.append(Notice("givens-differ", discrepancy > NOTABLE_DISCREPANCY, message, values))
    reader.assumptions.append(f"{both} agree within their rounding, and the lower temperature is used.")


def _moved_to_saturated_inlet(reader: Reader, fluid: Fluid, keys: tuple[str, ...], dew_point: Array) -> Array:
    """Return the dew point [K] that these keys state, lowered to an inlet that only rounding puts below it.

    For example, steam at "2 bar" and "120 C" is taken as saturated, although its dew point is 120.2 °C.
    """
    inlet = reader.number("fluid.inlet_temperature")
    if inlet is None or reader.has_flowing_gas or reader.has("fluid.inlet_quality"):
        return dew_point
    shortfall = dew_point - inlet
    is_below = shortfall > TABLE_TOLERANCE
    if not is_below.any():
        return dew_point
    tolerance = (
        rounding_of(reader, "fluid.inlet_temperature") + dew_point_rounding(reader, fluid, keys) + TABLE_TOLERANCE
    )
    is_saturated = is_below & (shortfall <= tolerance)
    if is_saturated.any():
        reader.assumptions.append(
            "fluid.inlet_temperature is below the dew point by no more than its rounding: it is taken as the dew point."
        )
    return np.where(is_saturated, inlet, dew_point)
