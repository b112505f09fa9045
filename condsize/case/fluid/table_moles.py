"""This module finds the molar mass of a heat-release table's stream, so that its flows may be given in moles."""

from __future__ import annotations

import numpy as np

from condsize.case.moles import GIVE_MOLAR_MASS, MOLAR_MASS_KEY, convert_to_mass_flow, needs_conversion_to_mass
from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.properties.fluid import Fluid
from condsize.properties.naming import resolve_fluid
from condsize.spec.tables.curve import CurveFile

# K. A table that ends with vapour, and whose temperature falls by more than this as it condenses, is not of one vapour.
MAX_PURE_VAPOUR_GLIDE = 1.0

_FLOW_KEYS = ("fluid.flow", "fluid.curve_flow")


def convert_table_flows_to_mass(reader: Reader, file: CurveFile, backing_fluid: Fluid | None) -> None:
    """Add the mass flows [kg/s] of the fluid and of its table to the reader's values, if they are given in moles.

    The spec's own flow is converted even where a study replaces it, since the table's heat may belong to that flow.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    file : CurveFile
        The heat-release table.
    backing_fluid : Fluid or None
        The fluid that supplies the properties which the table lacks.

    Raises
    ------
    InputError
        With no message of its own, to stop reading the table once an unknown molar mass has been recorded.
    """
    spec_molar_flow = reader.spec_values.get("fluid.molar_flow")
    if spec_molar_flow is None and not any(needs_conversion_to_mass(reader, key) for key in _FLOW_KEYS):
        return
    molar_mass = _stream_molar_mass(reader, file, backing_fluid)
    remedy = "give fluid.composition, or add a column molar_mass, of the whole stream, to fluid.curve"
    remedy += "." if reader.has("fluid.gas.name") else f"; or {GIVE_MOLAR_MASS}"

    problems_before = len(reader.problems)
    for key in _FLOW_KEYS:
        convert_to_mass_flow(reader, key, molar_mass, remedy)
    if isinstance(spec_molar_flow, float) and "fluid.flow" not in reader.spec_values:
        reader.spec_values = reader.spec_values | {"fluid.flow": spec_molar_flow * molar_mass}
    if np.isnan(molar_mass) and len(reader.problems) > problems_before:
        raise InputError([])  # what follows would only say that the flow is not known


def _stream_molar_mass(reader: Reader, file: CurveFile, backing_fluid: Fluid | None) -> float:
    """Return the molar mass of the table's whole stream [kg/mol], or NaN if nothing tells it."""
    if file.molar_mass:
        return file.molar_mass
    if backing_fluid and reader.has("fluid.composition"):
        return float(backing_fluid.molar_mass.flat[0])
    if reader.has("fluid.gas.name"):  # fluid.name and [fluid.properties] then describe only the part that condenses
        return np.nan
    if isinstance(given := reader.spec_values.get(MOLAR_MASS_KEY), float):
        return given

    written = reader.text("fluid.name")
    if not written or not _may_be_one_vapour(file):
        return np.nan
    try:
        name = resolve_fluid(written)
        return float(Fluid.named(name).molar_mass.flat[0]) if name else np.nan
    except LookupError:
        return np.nan


def _may_be_one_vapour(file: CurveFile) -> bool:
    """Return whether the table may be of the named fluid alone: it condenses fully, or at nearly one temperature."""
    curve = file.curves[-1]
    vapour_fraction = curve["vapour_fraction"]
    dew_point_row = max(int((vapour_fraction == 1).sum()) - 1, 0)
    glide = np.ptp(curve["temperature"][dew_point_row:])
    return not (vapour_fraction[-1] and glide > MAX_PURE_VAPOUR_GLIDE)
