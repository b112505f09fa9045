"""Flows that are given in moles, as flows by mass."""

from __future__ import annotations

from copy import copy

import numpy as np

from condsize.arrays import Array, Real
from condsize.case.reader import Reader
from condsize.names import quote
from condsize.spec.keys import example_line
from condsize.spec.quantities import SI

MOLAR = {
    "fluid.flow": "fluid.molar_flow",
    "fluid.curve_flow": "fluid.curve_molar_flow",
    "coolant.flow": "coolant.molar_flow",
}
MOLAR_MASS = "fluid.properties.molar_mass"
GIVE_MOLAR_MASS = f"give {MOLAR_MASS}, as in {example_line(MOLAR_MASS)}"


def scratch_reader(reader: Reader) -> Reader:
    """A copy for a first look at a table, so that its problems are reported once."""
    other = copy(reader)
    other.problems, other.faults, other.warnings, other.assumptions = [], [], [], []
    return other


def in_moles(reader: Reader, name: str) -> bool:
    """Whether this flow is given in moles, and has yet to be weighed."""
    return reader.has(MOLAR[name]) and name not in reader.implied_keys


def as_given(reader: Reader, name: str) -> str:
    """The key that holds a flow as it was written."""
    return MOLAR[name] if name in MOLAR and reader.has(MOLAR[name]) else name


def weigh(reader: Reader, name: str, molar_mass: Real, fix: str) -> None:
    """Put a flow in moles under its key by mass too. `molar_mass` is NaN where it is not known.

    An empty `fix` says that the cause of that is reported elsewhere.
    """
    if not in_moles(reader, name):
        return
    key, mass = MOLAR[name], np.ravel(molar_mass)
    reader.allow_only_one(name, key)
    moles = reader.values[key]
    flow: Array = reader.number(key, np.nan) * mass
    reader.values[name] = float(flow[0]) if isinstance(moles, float) and flow.size == 1 else flow
    reader.implied_keys.add(name)
    if moles is reader.spec_values.get(key) and isinstance(own := reader.values[name], float):
        reader.spec_values = reader.spec_values | {name: own}
    if np.isnan(mass).all():
        given = f"{name} = {quote(reader.written[key])}" if key in reader.written else name
        if fix and not reader.is_unreadable(key, MOLAR_MASS):
            reader.problems.append(f"{given} is in moles, but the molar mass is not known. Write it by mass, or {fix}")
    elif mass.size == 1:
        reader.assumptions.append(f"{name} is in moles, of {SI(float(mass[0]), 'molar_mass')}.")
