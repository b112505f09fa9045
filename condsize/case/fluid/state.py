"""This module reads the stream that condenses: its flow, and the states in which it enters and leaves."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.duty import rounding_of
from condsize.case.fluid.dew_point import TABLE_TOLERANCE, dew_point_rounding, read_dew_point
from condsize.case.fluid.gas import read_added_gas, read_trapped_gas
from condsize.case.fluid.substance import read_fluid
from condsize.case.model import GLIDE_FRACTIONS, FluidStream, NoncondensableGas
from condsize.case.reader import FREE_OUTLET_KEY, Reader
from condsize.properties.fluid import Fluid
from condsize.spec.keys.duty import PRESSURE_KEY, SATURATION_TEMPERATURE_KEY

MAX_SUPERHEAT = 400  # K, beyond which the inlet temperature is taken to have the wrong unit
MAX_WET_INLET_SUPERHEAT = 0.5  # K by which the given temperature of a wet inlet may exceed the dew point


def read_fluid_stream(reader: Reader) -> FluidStream:
    """Return the condensing stream that ``[fluid]`` describes, and record whatever in it is missing or contradictory.

    Parameters
    ----------
    reader : Reader
        The spec's values. A mixture adds to them whatever it fixes itself, such as its flow or its dew point.

    Returns
    -------
    FluidStream
        The stream, in SI units.
    """
    fluid = read_fluid(reader)
    saturation_point = reader.text("fluid.saturation_point", "dew")
    if fluid.is_blend:
        reader.assumptions.append(
            f"{fluid.label} is a blend: its saturation temperature is the {saturation_point} point "
            "(fluid.saturation_point)."
        )
    dew_point = read_dew_point(reader, fluid, GLIDE_FRACTIONS[saturation_point])
    added_gas = read_added_gas(reader, fluid)
    trapped_gas_pressure, dew_point = read_trapped_gas(reader, fluid, dew_point)

    stream = FluidStream(
        fluid=fluid,
        dew_point=dew_point,
        saturation_point=saturation_point,
        stated_pressure=None if fluid.has_vapour_pressure else reader.number(PRESSURE_KEY),
        flow=reader.number("fluid.flow"),
        inlet_temperature=reader.number("fluid.inlet_temperature"),
        superheat=reader.number("fluid.superheat", 0),
        inlet_quality=reader.number("fluid.inlet_quality", 1),
        outlet_quality=reader.number("fluid.outlet_quality", 0),
        subcooling=reader.number("fluid.subcooling", 0),
        fouling=reader.number("fluid.fouling", 0),
        approach_velocity=reader.number("fluid.velocity"),
        outlet_temperature=reader.number("fluid.outlet_temperature"),
        added_gas=added_gas,
        max_pressure_drop=reader.number("fluid.max_pressure_drop", np.inf),
        uses_default_vent=_uses_default_vent(reader, fluid, added_gas),
        has_free_outlet=reader.has(FREE_OUTLET_KEY),
        has_saturated_vent=reader.has("fluid.curve") and "fluid.outlet_quality" in reader.implied_keys,
        trapped_gas_pressure=trapped_gas_pressure,
    )

    _check_qualities(reader, stream)
    if dew_point is not None:
        _check_densities(reader, fluid, dew_point)
        _check_inlet_temperature(reader, stream, dew_point)
        _check_outlet_temperature(reader, stream, dew_point)
    return stream


def _uses_default_vent(reader: Reader, fluid: Fluid, added_gas: NoncondensableGas | None) -> Mask:
    """Return True at the points where the stream has a gas, and the spec does not say how far it is cooled."""
    has_gas = added_gas is not None or fluid.gas_mass_fraction > 0
    outlet_keys = ["fluid.outlet_temperature"]
    if added_gas is None:  # a gas that is part of a mixture leaves wherever the mixture's curve is ended
        outlet_keys += ["fluid.outlet_quality", "fluid.subcooling", "fluid.curve"]
    outlet_is_open = reader.has(FREE_OUTLET_KEY) or not reader.has(*outlet_keys)
    no_quality_is_asked: Mask = reader.number("fluid.outlet_quality", 0) == 0
    return no_quality_is_asked & (has_gas and outlet_is_open)


def _check_qualities(reader: Reader, stream: FluidStream) -> None:
    """Record a mistake where the given qualities contradict each other, or the given temperatures."""
    if not stream.is_isothermal:
        reader.allow_only_one("fluid.outlet_temperature", "fluid.outlet_quality")
    reader.add_fault(
        "bad-quality",
        stream.outlet_quality >= stream.inlet_quality,
        "fluid.outlet_quality = {outlet:.3g} is not below the inlet's {inlet:.3g}, so nothing condenses. Lower it.",
        outlet=stream.outlet_quality,
        inlet=stream.inlet_quality,
    )
    is_superheated = stream.superheat > 0
    if stream.inlet_temperature is not None:
        if stream.dew_point is None:  # the temperature can only have been given to state a superheat
            is_superheated = np.ones_like(is_superheated)
        else:
            is_superheated = is_superheated | (stream.inlet_temperature > stream.dew_point + MAX_WET_INLET_SUPERHEAT)
    message = "fluid.inlet_quality is below 1, which contradicts fluid.superheat or fluid.inlet_temperature. Keep one."
    reader.add_fault("bad-quality", is_superheated & (stream.inlet_quality < 1), message)


def _check_densities(reader: Reader, fluid: Fluid, dew_point: Array) -> None:
    """Record a fault where the user's properties make the saturated vapour as dense as the liquid."""
    liquid_density, vapour_density = fluid.get(dew_point, "liquid_density", "vapour_density")
    reader.add_fault(
        "bad-properties",
        vapour_density >= liquid_density,
        "fluid.properties: vapour_density ({vapour:density}) is not below liquid_density ({liquid:density}). "
        "Check both.",
        vapour=vapour_density,
        liquid=liquid_density,
    )


def _check_inlet_temperature(reader: Reader, stream: FluidStream, dew_point: Array) -> None:
    """Record a fault where the inlet is far above the dew point [K], or where a dry inlet is below it."""
    inlet = stream.inlet_temperature
    if inlet is None:
        return
    superheat = inlet - dew_point
    reader.add_fault(
        "fluid-range",
        superheat > MAX_SUPERHEAT,
        f"fluid.inlet_temperature = {{inlet:temperature}} is over {MAX_SUPERHEAT} K above the dew point. "
        "Check its unit.",
        inlet=inlet,
    )
    if stream.added_gas is None:  # a gas lowers the stream's real dew point below this one
        reader.add_fault(
            "inlet-below-dew",
            (superheat < -TABLE_TOLERANCE) & (stream.inlet_quality == 1),
            "fluid.inlet_temperature = {inlet:temperature} is below the dew point of {dew:temperature}. "
            "Raise it; for a wet inlet, give fluid.inlet_quality instead.",
            inlet=inlet,
            dew=dew_point,
        )


def _check_outlet_temperature(reader: Reader, stream: FluidStream, dew_point: Array) -> None:
    """Record a fault where the given outlet temperature is above the dew point [K], or contradicts another key."""
    outlet = stream.outlet_temperature
    if outlet is None:
        return
    tolerance = TABLE_TOLERANCE + rounding_of(reader, "fluid.outlet_temperature")
    if stream.fluid.has_vapour_pressure and reader.has(PRESSURE_KEY) and not reader.has(SATURATION_TEMPERATURE_KEY):
        tolerance = tolerance + dew_point_rounding(reader, stream.fluid, (PRESSURE_KEY,))
    if not stream.has_noncondensable_gas:  # a hot gas can lose vapour to a cold wall, and still leave hot
        reader.add_fault(
            "nothing-condenses",
            outlet > dew_point + tolerance,
            "fluid.outlet_temperature = {outlet:temperature} is above the dew point of {dew:temperature}, so nothing "
            "condenses. Lower it.",
            outlet=outlet,
            dew=dew_point,
        )
    if not stream.is_isothermal:
        return

    is_subcooled = outlet < dew_point - tolerance
    below_dew_point = "fluid.outlet_temperature = {outlet:temperature} is below the dew point of {dew:temperature}"
    reader.add_fault(
        "bad-quality",
        is_subcooled & (stream.outlet_quality > 0),
        f"{below_dew_point}, at which the vapour of fluid.outlet_quality leaves. "
        "For the condensate alone, give fluid.subcooling instead.",
        outlet=outlet,
        dew=dew_point,
    )
    if reader.has("tube.wall_temperature"):
        reader.add_fault(
            "bad-input",
            is_subcooled,
            f"{below_dew_point}, but tube.wall_temperature fixes how cold the condensate leaves. "
            "Remove one of the two.",
            outlet=outlet,
            dew=dew_point,
        )
