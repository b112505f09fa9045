"""A mixture of the user's own: a composition, a heat-release table, or two end points."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.moles import GIVE_MOLAR_MASS, in_moles, scratch_reader, weigh
from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.properties.fluid import Fluid

COMPOSITION, CURVE, DEW, BUBBLE = SOURCES = (
    "fluid.composition",
    "fluid.curve",
    "fluid.dew_point",
    "fluid.bubble_point",
)


def read_mixture(reader: Reader, overrides: dict[str, Array]) -> Fluid | None:
    """None where the spec describes no mixture. What the mixture itself fixes is added to the reader's values."""
    if not reader.has(CURVE):
        reader.refuse(
            ["fluid.curve_flow", "fluid.curve_molar_flow"], "belongs to a table. Give fluid.curve, or remove it."
        )
    if not reader.has(COMPOSITION):
        reader.warn_unused(["model.equilibrium"], f"without {COMPOSITION}")
    if not reader.has(*SOURCES):
        return None
    from condsize.case.fluid.composition import composed, read_flashed
    from condsize.case.fluid.table import read_tabulated

    try:
        if not reader.has(COMPOSITION, CURVE):
            return _end_points(reader, overrides)
        reader.refuse([DEW, BUBBLE], f"follows from {CURVE if reader.has(CURVE) else COMPOSITION}. Remove it.")
        if not reader.is_unreadable(COMPOSITION, CURVE):
            if reader.has(CURVE):
                return read_tabulated(reader, overrides)
            if in_moles(reader, "fluid.flow"):  # first, so that it is held to the components' own flows
                weigh(reader, "fluid.flow", composed(scratch_reader(reader), {})[0].molar_mass, GIVE_MOLAR_MASS)
            return read_flashed(reader, overrides)
    except InputError as error:
        reader.problems += error.messages
    # The mixture might have supplied these, so do not ask for them too.
    for names in (
        ("fluid.saturation_temperature", "fluid.pressure"),
        ("fluid.flow", "fluid.molar_flow", "duty.heat", "coolant.flow"),
    ):
        if not reader.has(*names):
            reader.values[names[0]] = np.nan
    return Fluid("", None, overrides)


def _end_points(reader: Reader, overrides: dict[str, Array]) -> Fluid:
    from condsize.case.fluid.table import settle_dew_point
    from condsize.properties.mixture import LinearGlideMixture

    instead = "for a pure fluid give fluid.saturation_temperature alone"
    dew, bubble = reader.required_number(DEW, instead), reader.required_number(BUBBLE, instead)
    message = f"{BUBBLE} = {{bubble:temperature}} is above {DEW} = {{dew:temperature}}. Swap or correct them."
    reader.add_fault("bad-input", bubble > dew, message, bubble=bubble, dew=dew)
    settle_dew_point(reader, dew, DEW)
    reader.assumptions.append(
        "The mixture's temperature and vapour fraction fall in proportion to the heat, its properties are constant, "
        "and fluid.properties.latent_heat is all the heat from its dew point to its bubble point."
    )
    return LinearGlideMixture(reader.text("fluid.name", "mixture"), None, overrides, span=np.maximum(dew - bubble, 0))
