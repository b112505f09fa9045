"""This module reads a mixture of the user's own: a composition, a heat-release table, or a dew and a bubble point.

The readers of the three are imported only when they are needed, so that a pure fluid's design starts quickly.
"""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.moles import GIVE_MOLAR_MASS, convert_to_mass_flow, needs_conversion_to_mass
from condsize.case.reader import Reader, scratch_reader
from condsize.errors import InputError
from condsize.properties.fluid import Fluid
from condsize.spec.composition import COMPOSITION_KEY
from condsize.spec.keys.duty import SATURATION_KEYS
from condsize.spec.keys.mixture import CURVE_KEY

DEW_POINT_KEY = "fluid.dew_point"
BUBBLE_POINT_KEY = "fluid.bubble_point"


def read_mixture(reader: Reader, overrides: dict[str, Array]) -> Fluid | None:
    """Return the mixture that the spec describes, or None if it describes none.

    Parameters
    ----------
    reader : Reader
        The spec's values. Whatever the mixture itself fixes, such as its flow or its dew point, is added to them.
    overrides : dict of str to Array
        The constant properties of ``[fluid.properties]``, in SI units.

    Returns
    -------
    Fluid or None
        The mixture. If it could not be read, its ``label`` is empty and a problem has been recorded.
    """
    if not reader.has(CURVE_KEY):
        why = "belongs to a table. Give fluid.curve, or remove it."
        reader.refuse(["fluid.curve_flow", "fluid.curve_molar_flow"], why)
    if not reader.has(COMPOSITION_KEY):
        reader.warn_unused(["model.equilibrium"], f"without {COMPOSITION_KEY}")
    if not reader.has(COMPOSITION_KEY, CURVE_KEY, DEW_POINT_KEY, BUBBLE_POINT_KEY):
        return None

    try:
        if not reader.has(COMPOSITION_KEY, CURVE_KEY):
            return _read_linear_mixture(reader, overrides)
        source_key = CURVE_KEY if reader.has(CURVE_KEY) else COMPOSITION_KEY
        reader.refuse([DEW_POINT_KEY, BUBBLE_POINT_KEY], f"follows from {source_key}. Remove it.")
        if not reader.is_unreadable(COMPOSITION_KEY, CURVE_KEY):
            return _read_table_or_composition(reader, overrides)
    except InputError as error:
        reader.problems += error.messages
    return _unknown_mixture(reader, overrides)


def _read_table_or_composition(reader: Reader, overrides: dict[str, Array]) -> Fluid:
    """Return the mixture of the spec's heat-release table if it has one, and otherwise that of its composition."""
    from condsize.case.fluid.composition import fluid_from_composition, read_flashed_mixture
    from condsize.case.fluid.table import read_tabulated_mixture

    if reader.has(CURVE_KEY):
        return read_tabulated_mixture(reader, overrides)
    if needs_conversion_to_mass(reader, "fluid.flow"):  # first, so that it can be compared with the components' flows
        mixture, _ = fluid_from_composition(scratch_reader(reader), {})
        convert_to_mass_flow(reader, "fluid.flow", mixture.molar_mass, GIVE_MOLAR_MASS)
    return read_flashed_mixture(reader, overrides)


def _unknown_mixture(reader: Reader, overrides: dict[str, Array]) -> Fluid:
    """Return a placeholder for a faulty mixture. The state and flow that it might have fixed are not asked for too."""
    if not reader.has(*SATURATION_KEYS):
        reader.values["fluid.saturation_temperature"] = np.nan
    if not reader.has("fluid.flow", "fluid.molar_flow", "duty.heat", "coolant.flow"):
        reader.values["fluid.flow"] = np.nan
    return Fluid("", None, overrides)


def _read_linear_mixture(reader: Reader, overrides: dict[str, Array]) -> Fluid:
    """Return a mixture with constant properties, whose temperature falls linearly from its dew to its bubble point."""
    from condsize.case.fluid.table_state import adopt_dew_point
    from condsize.properties.mixture import LinearGlideMixture

    other_remedy = "for a pure fluid give fluid.saturation_temperature alone"
    dew_point = reader.required_number(DEW_POINT_KEY, other_remedy)
    bubble_point = reader.required_number(BUBBLE_POINT_KEY, other_remedy)
    reader.add_fault(
        "bad-input",
        bubble_point > dew_point,
        f"{BUBBLE_POINT_KEY} = {{bubble:temperature}} is above {DEW_POINT_KEY} = {{dew:temperature}}. "
        "Swap or correct them.",
        bubble=bubble_point,
        dew=dew_point,
    )
    adopt_dew_point(reader, dew_point, DEW_POINT_KEY)
    reader.assumptions.append(
        "The mixture's temperature and vapour fraction fall in proportion to the heat, its properties are constant, "
        "and fluid.properties.latent_heat is all the heat from its dew point to its bubble point."
    )
    glide = np.maximum(dew_point - bubble_point, 0)
    return LinearGlideMixture(reader.text("fluid.name", "mixture"), None, overrides, span=glide)
