"""The molar mass of a heat-release table's stream, for its flows in moles."""

from __future__ import annotations

import numpy as np

from condsize.case.moles import GIVE_MOLAR_MASS, MOLAR, MOLAR_MASS, in_moles, weigh
from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.properties.fluid import Fluid
from condsize.properties.naming import resolve_fluid
from condsize.spec.tables.curve import CurveFile

_FLOWS = ("fluid.flow", "fluid.curve_flow")
_ADD_COLUMN = "give fluid.composition, or add a column molar_mass, of the whole stream, to fluid.curve"
ONE_VAPOUR = 1.0  # K: a table that ends with vapour, and falls by more than this, holds a gas or a mixture


def weigh_flows(reader: Reader, file: CurveFile, known: Fluid | None) -> None:
    """Also the spec's own flow where a study replaces it, since the table's heat belongs to that."""
    stated = reader.spec_values.get(MOLAR["fluid.flow"])
    if stated is None and not any(in_moles(reader, name) for name in _FLOWS):
        return
    gassy = reader.has("fluid.gas.name")  # a name and fluid.properties then speak only of what condenses
    mass = _molar_mass(reader, file, known, gassy)
    fix = f"{_ADD_COLUMN}." if gassy else f"{_ADD_COLUMN}; or {GIVE_MOLAR_MASS}"
    problems = len(reader.problems)
    for name in _FLOWS:
        weigh(reader, name, mass, fix)
    if isinstance(stated, float) and "fluid.flow" not in reader.spec_values:
        reader.spec_values = reader.spec_values | {"fluid.flow": stated * mass}
    if np.isnan(mass) and len(reader.problems) > problems:
        raise InputError([])  # what follows would only say that the flow is not known


def _molar_mass(reader: Reader, file: CurveFile, known: Fluid | None, gassy: bool) -> float:
    if file.molar_mass:
        return file.molar_mass
    if known and reader.has("fluid.composition"):
        return float(known.molar_mass.flat[0])
    if gassy:
        return np.nan
    if isinstance(own := reader.spec_values.get(MOLAR_MASS), float):
        return own
    curve = file.curves[-1]
    fraction = curve["vapour_fraction"]
    wet = curve["temperature"][max(int((fraction == 1).sum()) - 1, 0) :]
    if (fraction[-1] and np.ptp(wet) > ONE_VAPOUR) or not (given := reader.text("fluid.name")):
        return np.nan
    try:
        return float(Fluid.named(name).molar_mass.flat[0]) if (name := resolve_fluid(given)) else np.nan
    except LookupError:
        return np.nan
