"""This module reads the non-condensable gas of ``[fluid.gas]``, which either flows with the fluid or is trapped."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.model import NoncondensableGas
from condsize.case.reader import Reader
from condsize.names import quote
from condsize.properties.fluid import Fluid
from condsize.properties.gas import Gas, gas_named
from condsize.properties.naming import listed_fluid, look_up_chemical, resolve_fluid
from condsize.spec.keys.fluid import GAS_AMOUNT_KEYS, TRAPPED_GAS_KEY

_USUAL_GASES = "air, nitrogen, oxygen, argon, helium, hydrogen, methane, CO or CO2"


def read_gas(reader: Reader) -> Gas | None:
    """Return the properties of the flowing gas that ``[fluid.gas]`` names, or None with no gas or after a mistake."""
    reader.allow_only_one(*GAS_AMOUNT_KEYS, TRAPPED_GAS_KEY)
    if not reader.has_flowing_gas:
        return None
    if reader.has("fluid.curve"):
        why = "cannot add gas to fluid.curve, which has its own. Remove it; the name may stay."
        reader.refuse(list(GAS_AMOUNT_KEYS), why)
    elif not reader.has(*GAS_AMOUNT_KEYS):
        remedies = f"or give fluid.gas.flow; or, in a sealed machine, {TRAPPED_GAS_KEY}"
        reader.report_missing("fluid.gas.fraction", remedies)

    written = reader.text("fluid.gas.name", "air")
    given = f"fluid.gas.name = {quote(written)}"
    name = resolve_fluid(written)
    if name is None:
        why_not = look_up_chemical(written).get("why_not") or "is not known"
        reader.problems.append(f"{given} {why_not}. Name a gas such as {_USUAL_GASES}.")
        return None
    try:
        gas = gas_named(name)
    except LookupError as error:
        reader.problems.append(
            f"{given} cannot be taken as a non-condensable gas: {error}. "
            f"Name a gas such as {_USUAL_GASES}; a vapour that condenses belongs in fluid.composition."
        )
        return None
    if name == listed_fluid(reader.text("fluid.name")):
        reader.problems.append(f"{given} is the condensing fluid itself. Name another gas, or remove [fluid.gas].")
        return None
    if not reader.has("fluid.gas.name"):
        reader.assumptions.append("The gas is air, since fluid.gas.name is not given.")
    return gas


def read_added_gas(reader: Reader, fluid: Fluid) -> NoncondensableGas | None:
    """Return the gas that flows with this fluid, and its amount by mass.

    There is none if the spec gives an amount of zero, or if the fluid is a heat-release table, which holds its own gas.
    """
    if reader.has("fluid.curve") or (gas := read_gas(reader)) is None:
        return None
    if not fluid.has_negligible_glide:
        reader.problems.append(
            f"[fluid.gas] is for a single vapour, and {fluid.label} condenses over a range. "
            "Make the gas one component of fluid.composition."
        )

    molar_flow = reader.number("fluid.gas.molar_flow")
    mass_flow = reader.number("fluid.gas.flow") if molar_flow is None else molar_flow * gas.molar_mass
    if mass_flow is not None:
        return None if _is_single_zero(mass_flow) else NoncondensableGas(gas, flow=mass_flow, mass_ratio=None)

    is_by_mass = reader.has("fluid.gas.mass_fraction")
    fraction = reader.number("fluid.gas.mass_fraction" if is_by_mass else "fluid.gas.fraction", np.nan)
    if _is_single_zero(fraction):
        return None
    reader.assumptions.append("The gas's fraction is of the whole inlet; fluid.flow is that of the rest.")
    gas_to_fluid = fraction / (1 - fraction)
    mass_ratio = gas_to_fluid if is_by_mass else gas_to_fluid * (gas.molar_mass / fluid.molar_mass)
    return NoncondensableGas(gas, flow=None, mass_ratio=mass_ratio)


def _is_single_zero(amount: Array) -> bool:
    """Return whether an amount of gas has one value for the whole batch, and that value is zero."""
    return amount.size == 1 and bool(amount[0] == 0)


def read_trapped_gas(reader: Reader, fluid: Fluid, dew_point: Array | None) -> tuple[Array | None, Array | None]:
    """Return the partial pressure of a trapped gas [Pa], and the dew point [K] of the vapour beside it.

    The pressure or saturation temperature in a spec is that of a gauge, which reads the vapour and the gas together.
    By Dalton's law the vapour has only the rest of that pressure, and so condenses at a lower temperature.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    fluid : Fluid
        The condensing fluid.
    dew_point : Array or None
        The dew point at the total pressure [K], or None if a rating is to find it.

    Returns
    -------
    gas_pressure : Array or None
        The partial pressure of the gas [Pa], or None if there is no trapped gas.
    dew_point : Array or None
        The dew point at the vapour's partial pressure [K]. It is NaN where that pressure is below the fluid's tables.
    """
    gas_pressure = reader.number(TRAPPED_GAS_KEY)
    if gas_pressure is None:
        return None, dew_point
    if reader.has("fluid.curve") or fluid.gas_mass_fraction > 0 or not fluid.has_vapour_pressure:
        if fluid.label:  # an unknown fluid has been reported already
            why = "has gas of its own" if fluid.gas_mass_fraction > 0 else "has no vapour-pressure curve"
            reader.problems.append(f"{TRAPPED_GAS_KEY} cannot be added to {fluid.label}, which {why}. Remove it.")
        return None, dew_point
    reader.assumptions.append(
        "The trapped gas adds to the pressure by Dalton's law, and takes none of the area. In one measured chiller it "
        "also cost a tenth of U, so a design should allow for that in bundle.cleanliness."
    )
    if dew_point is None:
        return gas_pressure, None

    total_pressure = fluid.pressure(dew_point)
    vapour_pressure = total_pressure - gas_pressure
    is_below_tables = vapour_pressure < fluid.pressure(np.array([fluid.dew_point_range[0]]))
    reader.add_fault(
        "fluid-range",
        is_below_tables,
        f"{TRAPPED_GAS_KEY} = {{gas:pressure_drop}} leaves the vapour next to none of the total pressure of "
        "{total:pressure}. Lower it.",
        gas=gas_pressure,
        total=total_pressure,
    )
    vapour_dew_point = np.where(gas_pressure > 0, fluid.dew_point_at(vapour_pressure), dew_point)
    return gas_pressure, np.where(is_below_tables, np.nan, vapour_dew_point)
