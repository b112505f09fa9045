"""The state and the flow of the fluid."""

from __future__ import annotations

import re

import numpy as np

from condsize.arrays import Array, Mask, Real
from condsize.case.duty import rounding
from condsize.case.fluid.gas import read_gas, read_trapped_gas
from condsize.case.fluid.substance import read_fluid
from condsize.case.known_quantities import SATURATION_KEYS
from condsize.case.model import GLIDE_FRACTIONS, FluidStream, NoncondensableGas
from condsize.case.reader import FREE_OUTLET_KEY, Reader
from condsize.names import quote
from condsize.notices import Notice
from condsize.properties.fluid import Fluid
from condsize.spec.quantities import says_absolute_or_gauge
from condsize.spec.units import ATMOSPHERE

TABLE_SLACK = 0.05  # K: a datasheet rounds to a tenth, and its tables are not ours
NOMINAL_ROUNDING = 0.15  # K, for a single figure: "1 atm" does not mean anything from a half to one and a half
NOTABLE_GAP = 0.55  # K: more than a temperature in whole degrees explains
_ENDS = (("fluid.inlet_temperature", "fluid.superheat", -1), ("fluid.outlet_temperature", "fluid.subcooling", 1))


def note_absolute(reader: Reader, name: str) -> None:
    if name in reader.written and not says_absolute_or_gauge(reader.written[name]):
        reader.assumptions.append(
            f"{name} = {quote(reader.written[name])} is taken as absolute; write barg or psig for gauge."
        )
        if name == SATURATION_KEYS[1] and (mark := _dial_reading(reader.written[name], reader.number(name, np.nan))):
            text = reader.written[name]
            message = (
                f"{name} = {quote(text)} is taken as absolute, but looks like a dial's reading. "
                f"Write {quote(f'{text} {mark}')} or {quote(f'{text} abs')}."
            )
            reader.warnings.append(Notice("ambiguous-number", True, message))


def _dial_reading(text: str, pressure: Array) -> str:
    """The mark that a column of liquid probably lacks: 28 inHg is a usual vacuum, and "WG" is water gauge."""
    if re.search(r"(?i)hg|mercury", text):
        return "vacuum" * bool(0.8 < pressure[0] / ATMOSPHERE < 0.975)
    return "gauge" * bool(re.search(r"(?i)w\.?g|water gauge", text))


def _in_range(reader: Reader, fluid: Fluid, name: str, dew: Array) -> Array:
    """NaN where the value under this key lies beyond the fluid's tables."""
    value, (low, high) = reader.number(name, np.nan), fluid.dew_point_range
    kind, below, above = "temperature", dew < low - 0.01, dew > high
    if name == SATURATION_KEYS[1]:
        low, high = fluid.pressure(np.array(fluid.dew_point_range))
        kind, below, above = "pressure", value < low, value > high
    if not (below | above).any():
        return dew
    given, critical = f"{name} = {{value:{kind}}}", fluid.data.facts.get(f"critical_{kind}") if fluid.data else None
    top = (
        f"above, or too near, the critical point of {fluid.label} ({{critical:{kind}}})"
        if critical
        else f"above the data of {fluid.label}"
    )
    message = f"{given} is {top}. Keep it below {{high:{kind}}}."
    reader.add_fault("supercritical", above, message, value=value, critical=critical or np.nan, high=high)
    message = (
        f"{given} is below the triple point or the data of {fluid.label}. "
        f"Keep it above {{low:{kind}}}, and check its unit; or give all seven [fluid.properties]."
    )
    reader.add_fault("fluid-range", below, message, value=value, low=low)
    return np.where(above | below, np.nan, dew)


def _slack(reader: Reader, fluid: Fluid, names: tuple[str, ...]) -> Real:
    """By how much the rounding of these keys may move the dew point."""
    first, *steps = (rounding(reader, name) for name in names)
    if names[0] != SATURATION_KEYS[1]:
        return first + sum(np.minimum(step, NOMINAL_ROUNDING) for step in steps)
    pressure = reader.number(names[0], np.nan)
    kelvin = fluid.dew_point_at(pressure) - fluid.dew_point_at(pressure - np.minimum(first, pressure / 2))
    return np.where(first > 0.0501 * pressure, np.minimum(kelvin, NOMINAL_ROUNDING), kelvin)


def _stated_dew_points(reader: Reader, fluid: Fluid, share_of_glide: float) -> dict[tuple[str, ...], Array]:
    found: dict[tuple[str, ...], Array] = {}
    if (temperature := reader.number(SATURATION_KEYS[0])) is not None:
        found[SATURATION_KEYS[:1]] = fluid.dew_point_from_glide(temperature, share_of_glide)
    if (pressure := reader.number(SATURATION_KEYS[1])) is not None and fluid.has_vapour_pressure:
        found[SATURATION_KEYS[1:]] = fluid.dew_point_at(pressure)
    for end, step, sign in _ENDS:
        if reader.has_flowing_gas:  # the vent's temperature says nothing of the condensate's
            reader.allow_only_one(*(end, step) * (sign < 0))
        elif reader.has(end) and reader.has(step):
            saturated = reader.number(end, np.nan) + sign * reader.number(step, np.nan)
            found[end, step] = fluid.dew_point_from_glide(saturated, max(sign, 0))
    if not fluid.has_vapour_pressure:
        return found
    return {names: _in_range(reader, fluid, names[0], dew) for names, dew in found.items()}


def _dew_point(reader: Reader, fluid: Fluid, share_of_glide: float) -> Array | None:
    """The lowest of those that the givens state, which must agree within their rounding."""
    note_absolute(reader, "fluid.pressure")
    found = _stated_dew_points(reader, fluid, share_of_glide)
    if not found:
        own = fluid.label and not fluid.has_vapour_pressure
        if own:
            reader.report_missing(
                SATURATION_KEYS[0], "a fluid of your own has no vapour-pressure curve from which to find it"
            )
        return np.full(1, np.nan) if own or reader.has(SATURATION_KEYS[1]) else None
    (first, dew), *others = found.items()
    lowest = dew
    for names, other in others:
        both, gap = f"{' with '.join(first)} and {' with '.join(names)}", np.abs(other - dew)
        apart = "by {gap:difference}: they put the dew point at {one:temperature} and at {other:temperature}."
        fix = "Keep the one that you trust."
        if names == SATURATION_KEYS[1:]:
            fix += (
                " Check whether the pressure is gauge or absolute. A superheated vapour has a fluid.inlet_temperature."
            )
            fix += " For a blend's bubble point or mean, set fluid.saturation_point." * fluid.is_blend
        values = {"gap": gap, "one": dew, "other": other}
        slack = _slack(reader, fluid, first) + _slack(reader, fluid, names) + TABLE_SLACK
        reader.add_fault("givens-disagree", gap > slack, f"{both} disagree {apart} {fix}", **values)
        message = f"{both} differ {apart} That is within their rounding; the lower is used."
        reader.warnings.append(Notice("givens-differ", gap > NOTABLE_GAP, message, values))
        reader.assumptions.append(f"{both} agree within their rounding, and the lower temperature is used.")
        lowest = np.minimum(lowest, other)
    return _saturated_inlet(reader, fluid, first, lowest)


def _saturated_inlet(reader: Reader, fluid: Fluid, state: tuple[str, ...], dew: Array) -> Array:
    """An inlet that rounding alone puts below the dew point, as with steam at "2 bar" and "120 C", is on it."""
    inlet = reader.number(_ENDS[0][0])
    if inlet is None or reader.has_flowing_gas or reader.has("fluid.inlet_quality"):
        return dew
    if not (below := dew - inlet > TABLE_SLACK).any():
        return dew
    near = below & (dew - inlet <= rounding(reader, _ENDS[0][0]) + _slack(reader, fluid, state) + TABLE_SLACK)
    if near.any():
        reader.assumptions.append(
            "fluid.inlet_temperature is below the dew point by no more than its rounding: it is taken as the dew point."
        )
    return np.where(near, inlet, dew)


def _inert(reader: Reader, fluid: Fluid) -> NoncondensableGas | None:
    if reader.has("fluid.curve") or (gas := read_gas(reader)) is None:
        return None
    if not fluid.has_negligible_glide:
        reader.problems.append(
            f"[fluid.gas] is for a single vapour, and {fluid.label} condenses over a range. "
            "Make the gas one component of fluid.composition."
        )
    flow, by_mass = reader.number("fluid.gas.flow"), reader.has("fluid.gas.mass_fraction")
    if (moles := reader.number("fluid.gas.molar_flow")) is not None:
        flow = moles * gas.molar_mass
    share = reader.number("fluid.gas.mass_fraction" if by_mass else "fluid.gas.fraction", np.nan)
    amount = share if flow is None else flow
    if amount.size == 1 and amount[0] == 0:
        return None
    if flow is not None:
        return NoncondensableGas(gas, flow, None)
    reader.assumptions.append("The gas's fraction is of the whole inlet; fluid.flow is that of the rest.")
    return NoncondensableGas(gas, None, share / (1 - share) * (1 if by_mass else gas.molar_mass / fluid.molar_mass))


def read_fluid_stream(reader: Reader) -> FluidStream:
    fluid = read_fluid(reader)
    point = reader.text("fluid.saturation_point", "dew")
    if fluid.is_blend:
        reader.assumptions.append(
            f"{fluid.label} is a blend: its saturation temperature is the {point} point (fluid.saturation_point)."
        )
    dew, inert = _dew_point(reader, fluid, GLIDE_FRACTIONS[point]), _inert(reader, fluid)
    trapped, dew = read_trapped_gas(reader, fluid, dew)
    ends = ["fluid.outlet_temperature"]
    ends += [] if inert else ["fluid.outlet_quality", "fluid.subcooling", "fluid.curve"]
    usual = (inert is not None or fluid.gas_mass_fraction > 0) and (
        reader.has(FREE_OUTLET_KEY) or not reader.has(*ends)
    )
    vapour = FluidStream(
        fluid,
        dew,
        point,
        None if fluid.has_vapour_pressure else reader.number("fluid.pressure"),
        reader.number("fluid.flow"),
        reader.number("fluid.inlet_temperature"),
        reader.number("fluid.superheat", 0),
        reader.number("fluid.inlet_quality", 1),
        reader.number("fluid.outlet_quality", 0),
        reader.number("fluid.subcooling", 0),
        reader.number("fluid.fouling", 0),
        reader.number("fluid.velocity"),
        reader.number("fluid.outlet_temperature"),
        inert,
        reader.number("fluid.max_pressure_drop", np.inf),
        usual & (reader.number("fluid.outlet_quality", 0) == 0),
        reader.has(FREE_OUTLET_KEY),
        reader.has("fluid.curve") and "fluid.outlet_quality" in reader.implied_keys,
        trapped_gas_pressure=trapped,
    )
    if not vapour.is_isothermal:
        reader.allow_only_one("fluid.outlet_temperature", "fluid.outlet_quality")
    reader.add_fault(
        "bad-quality",
        vapour.outlet_quality >= vapour.inlet_quality,
        "fluid.outlet_quality = {outlet:.3g} is not below the inlet's {inlet:.3g}, so nothing condenses. Lower it.",
        outlet=vapour.outlet_quality,
        inlet=vapour.inlet_quality,
    )
    hot = vapour.superheat > 0
    if vapour.inlet_temperature is not None:
        hot = hot | (True if vapour.dew_point is None else vapour.inlet_temperature > vapour.dew_point + 0.5)
    message = "fluid.inlet_quality is below 1, which contradicts fluid.superheat or fluid.inlet_temperature. Keep one."
    reader.add_fault("bad-quality", hot & (vapour.inlet_quality < 1), message)
    if vapour.dew_point is not None:
        _check_state(reader, vapour, vapour.dew_point)
    return vapour


def _check_state(reader: Reader, vapour: FluidStream, dew: Array) -> None:
    liquid, gas = vapour.fluid.get(dew, "liquid_density", "vapour_density")
    message = (
        "fluid.properties: vapour_density ({gas:density}) is not below liquid_density ({liquid:density}). Check both."
    )
    reader.add_fault("bad-properties", gas >= liquid, message, gas=gas, liquid=liquid)
    if vapour.inlet_temperature is not None:
        rise = vapour.inlet_temperature - dew
        message = "fluid.inlet_temperature = {inlet:temperature} is over 400 K above the dew point. Check its unit."
        reader.add_fault("fluid-range", rise > 400, message, inlet=vapour.inlet_temperature)
        message = (
            "fluid.inlet_temperature = {inlet:temperature} is below the dew point of {dew:temperature}. "
            "Raise it; for a wet inlet, give fluid.inlet_quality instead."
        )
        wet = (rise < -TABLE_SLACK) & (vapour.added_gas is None) & (vapour.inlet_quality == 1)
        reader.add_fault("inlet-below-dew", wet, message, inlet=vapour.inlet_temperature, dew=dew)
    if vapour.outlet_temperature is not None:
        message = (
            "fluid.outlet_temperature = {outlet:temperature} is above the dew point of {dew:temperature}, so nothing "
            "condenses. Lower it."
        )
        slack = TABLE_SLACK + rounding(reader, "fluid.outlet_temperature")
        slack = slack + (_slack(reader, vapour.fluid, SATURATION_KEYS[1:]) if _by_pressure(reader, vapour) else 0)
        values = {"outlet": vapour.outlet_temperature, "dew": dew}
        warm = (vapour.outlet_temperature > dew + slack) & (
            not vapour.has_noncondensable_gas
        )  # a hot gas condenses on a cold wall
        reader.add_fault("nothing-condenses", warm, message, **values)
        if vapour.is_isothermal:
            _check_condensate(reader, vapour, vapour.outlet_temperature < dew - slack, values)


def _by_pressure(reader: Reader, vapour: FluidStream) -> bool:
    return vapour.fluid.has_vapour_pressure and reader.has(SATURATION_KEYS[1]) and not reader.has(SATURATION_KEYS[0])


def _check_condensate(reader: Reader, vapour: FluidStream, cold: Mask, values: dict[str, Array]) -> None:
    """Where the temperature of a single vapour's condensate cannot be honoured."""
    start = "fluid.outlet_temperature = {outlet:temperature} is below the dew point of {dew:temperature}, "
    message = start + (
        "at which the vapour of fluid.outlet_quality leaves. For the condensate alone, give fluid.subcooling instead."
    )
    reader.add_fault("bad-quality", cold & (vapour.outlet_quality > 0), message, **values)
    message = start + "but tube.wall_temperature fixes how cold the condensate leaves. Remove one of the two."
    reader.add_fault("bad-input", cold & reader.has("tube.wall_temperature"), message, **values)
