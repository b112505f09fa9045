"""This module converts flows that a spec gives in moles to flows by mass."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real
from condsize.case.reader import Reader
from condsize.names import quote
from condsize.spec.keys import example_line
from condsize.spec.quantities import SI

# For each key of a mass flow, the key that holds the flow if it is written in moles.
MOLAR_FLOW_KEYS = {
    "fluid.flow": "fluid.molar_flow",
    "fluid.curve_flow": "fluid.curve_molar_flow",
    "coolant.flow": "coolant.molar_flow",
}
MOLAR_MASS_KEY = "fluid.properties.molar_mass"
GIVE_MOLAR_MASS = f"give {MOLAR_MASS_KEY}, as in {example_line(MOLAR_MASS_KEY)}"


def needs_conversion_to_mass(reader: Reader, mass_flow_key: str) -> bool:
    """Return whether this flow is given in moles, and has not yet been converted to a mass flow."""
    return reader.has(MOLAR_FLOW_KEYS[mass_flow_key]) and mass_flow_key not in reader.implied_keys


def key_as_written(reader: Reader, flow_key: str) -> str:
    """Return the key that holds a flow as the spec wrote it: its molar key if that is given, or else ``flow_key``."""
    molar_key = MOLAR_FLOW_KEYS.get(flow_key)
    return molar_key if molar_key and reader.has(molar_key) else flow_key


def convert_to_mass_flow(reader: Reader, mass_flow_key: str, molar_mass: Real, remedy: str) -> None:
    """Add the mass flow [kg/s] to the reader's values, if the spec gives that flow in moles.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    mass_flow_key : str
        One of the keys of ``MOLAR_FLOW_KEYS``.
    molar_mass : Real
        The stream's molar mass [kg/mol], or NaN if it is not known.
    remedy : str
        The clause that tells the user how to supply an unknown molar mass. If it is empty, an unknown molar mass is
        not reported, because its cause is reported elsewhere.
    """
    if not needs_conversion_to_mass(reader, mass_flow_key):
        return
    molar_key = MOLAR_FLOW_KEYS[mass_flow_key]
    reader.allow_only_one(mass_flow_key, molar_key)

    molar_masses = np.ravel(molar_mass)
    molar_flow = reader.values[molar_key]
    mass_flow: Array = reader.number(molar_key, np.nan) * molar_masses
    if isinstance(molar_flow, float) and mass_flow.size == 1:
        reader.values[mass_flow_key] = single_flow = float(mass_flow[0])
        if molar_flow is reader.spec_values.get(molar_key):  # it is the spec's own flow, and not a study's
            reader.spec_values = reader.spec_values | {mass_flow_key: single_flow}
    else:
        reader.values[mass_flow_key] = mass_flow
    reader.implied_keys.add(mass_flow_key)

    if np.isnan(molar_masses).all():
        if remedy and not reader.is_unreadable(molar_key, MOLAR_MASS_KEY):
            written = reader.written.get(molar_key)
            given = mass_flow_key if written is None else f"{mass_flow_key} = {quote(written)}"
            reader.problems.append(
                f"{given} is in moles, but the molar mass is not known. Write it by mass, or {remedy}"
            )
    elif molar_masses.size == 1:
        shown = SI(float(molar_masses[0]), "molar_mass")
        reader.assumptions.append(f"{mass_flow_key} is in moles, and is converted with a molar mass of {shown}.")
