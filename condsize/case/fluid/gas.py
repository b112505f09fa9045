"""The gas that [fluid.gas] names: one that flows, or one that is trapped."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.reader import Reader
from condsize.names import quote
from condsize.properties.fluid import Fluid
from condsize.properties.gas import Gas, gas_named
from condsize.properties.naming import listed_fluid, look_up_chemical, resolve_fluid
from condsize.spec.keys.fluid import GAS_AMOUNTS, TRAPPED_GAS_KEY

GASES = "air, nitrogen, oxygen, argon, helium, hydrogen, methane, CO or CO2"


def read_gas(reader: Reader) -> Gas | None:
    """None where the spec has no [fluid.gas], or where its name is a problem."""
    reader.allow_only_one(*GAS_AMOUNTS, TRAPPED_GAS_KEY)
    if not reader.has_flowing_gas:
        return None
    if reader.has("fluid.curve"):
        reader.refuse(
            list(GAS_AMOUNTS), "cannot add gas to fluid.curve, which has its own. Remove it; the name may stay."
        )
    elif not reader.has(*GAS_AMOUNTS):
        reader.report_missing(
            "fluid.gas.fraction", f"or give fluid.gas.flow; or, in a sealed machine, {TRAPPED_GAS_KEY}"
        )
    given = reader.text("fluid.gas.name", "air")
    name, start = resolve_fluid(given), f"fluid.gas.name = {quote(given)}"
    if name is None:
        reader.problems.append(
            f"{start} {look_up_chemical(given).get('why_not') or 'is not known'}. Name a gas such as {GASES}."
        )
        return None
    try:
        gas = gas_named(name)
    except LookupError as error:
        reader.problems.append(
            f"{start} cannot be taken as a non-condensable gas: {error}. "
            f"Name a gas such as {GASES}; a vapour that condenses belongs in fluid.composition."
        )
        return None
    if name == listed_fluid(reader.text("fluid.name")):
        reader.problems.append(f"{start} is the condensing fluid itself. Name another gas, or remove [fluid.gas].")
        return None
    if not reader.has("fluid.gas.name"):
        reader.assumptions.append("The gas is air, since fluid.gas.name is not given.")
    return gas


def read_trapped_gas(reader: Reader, fluid: Fluid, dew: Array | None) -> tuple[Array | None, Array | None]:
    """Its partial pressure; and the dew point of the vapour, which has only what that leaves of the stated pressure."""
    if (trapped := reader.number(TRAPPED_GAS_KEY)) is None:
        return None, dew
    if reader.has("fluid.curve") or fluid.gas_mass_fraction > 0 or not fluid.has_vapour_pressure:
        if fluid.label:
            why = "has gas of its own" if fluid.gas_mass_fraction > 0 else "has no vapour-pressure curve"
            reader.problems.append(f"{TRAPPED_GAS_KEY} cannot be added to {fluid.label}, which {why}. Remove it.")
        return None, dew
    reader.assumptions.append(
        "The trapped gas adds to the pressure by Dalton's law, and takes none of the area. In one measured chiller it "
        "also cost a tenth of U, so a design should allow for that in bundle.cleanliness."
    )
    if dew is None:
        return trapped, None
    whole, least = fluid.pressure(dew), fluid.pressure(np.array([fluid.dew_point_range[0]]))
    message = (
        f"{TRAPPED_GAS_KEY} = {{gas:pressure_drop}} leaves the vapour next to none of {{whole:pressure}}. Lower it."
    )
    reader.add_fault("fluid-range", whole - trapped < least, message, gas=trapped, whole=whole)
    own = np.where(trapped > 0, fluid.dew_point_at(whole - trapped), dew)
    return trapped, np.where(whole - trapped < least, np.nan, own)
