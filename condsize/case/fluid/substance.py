"""This module reads what the fluid is: a named fluid, a mixture, or a fluid with the user's own properties."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.case.fluid.mixture import read_mixture
from condsize.case.fluid.required_properties import SMOOTH_FILM_PROPERTIES, film_properties_in_use, require_properties
from condsize.case.moles import GIVE_MOLAR_MASS, convert_to_mass_flow
from condsize.case.reader import Reader
from condsize.names import fold_name, quote
from condsize.properties.film import FILM_PROPERTIES
from condsize.properties.fluid import Fluid
from condsize.properties.naming import ISOMER_ALIASES, listed_fluid, look_up_chemical, suggest_fluid


def read_fluid(reader: Reader) -> Fluid:
    """Return the fluid that the spec names or describes, with any properties that the spec overrides.

    Parameters
    ----------
    reader : Reader
        The spec's values. A flow in moles is added to them as a mass flow.

    Returns
    -------
    Fluid
        The fluid. If it could not be identified, its ``label`` is empty and a problem has been recorded.
    """
    overrides = {key.rpartition(".")[2]: reader.number(key, np.nan) for key in reader.keys_under("fluid.properties")}
    fluid = read_mixture(reader, overrides) or _read_single_fluid(reader, overrides)
    convert_to_mass_flow(reader, "fluid.flow", fluid.molar_mass, GIVE_MOLAR_MASS if fluid.label else "")
    if fluid.label and not all(map(fluid.has, FILM_PROPERTIES)):
        for name, purpose in film_properties_in_use(reader, is_mixture=fluid.is_mixture).items():
            require_properties(reader, fluid, (name,), purpose)
    return fluid


def _read_single_fluid(reader: Reader, overrides: dict[str, Array]) -> Fluid:
    """Return the fluid that ``fluid.name`` names, or else one with only the spec's own properties."""
    written = reader.text("fluid.name")
    users_fluid = Fluid(written or "user-defined fluid", None, overrides)
    if all(key in overrides for key in FILM_PROPERTIES):
        return users_fluid
    name = listed_fluid(written) if written else None
    if not name and _is_fully_described(reader, overrides):
        return users_fluid  # its name is then only a label, even if some chemical goes by it

    chemical = look_up_chemical(written) if written and not name else {}
    name = name or chemical.get("name")
    why_not = chemical.get("why_not") or "is not known"
    if name:
        try:
            fluid = Fluid.named(name, overrides)
        except LookupError as error:
            why_not = f"cannot be computed: {error}"
        else:
            _note_identity(reader, written, fluid, chemical)
            return fluid

    lacking = [key for key in film_properties_in_use(reader) if key not in overrides]
    suggestion = suggest_fluid(written) if written and not name else ""
    may_rely_on_name = lacking and (suggestion or name)
    if "latent_heat" in overrides and not may_rely_on_name:
        return users_fluid  # each property that it still lacks is then asked for by itself
    if written:
        reader.problems.append(
            f"fluid.name = {quote(written)} {why_not}. {suggestion}"
            "See `condsize list fluids`, or give a CAS number; for a mixture, give fluid.composition; "
            f"or, for a fluid of your own, give under [fluid.properties]: {', '.join(lacking)}."
        )
    elif not reader.has("fluid.name"):
        reader.report_missing("fluid.name")
    return Fluid("", None, overrides)


def _is_fully_described(reader: Reader, overrides: dict[str, Array]) -> bool:
    """Return whether the spec gives the saturation temperature and every property of the film that its models use."""
    return (
        reader.has("fluid.saturation_temperature")
        and all(key in overrides for key in SMOOTH_FILM_PROPERTIES)
        and film_properties_in_use(reader).keys() <= overrides.keys()
    )


def _note_identity(reader: Reader, written: str, fluid: Fluid, chemical: dict[str, Any]) -> None:
    """Record which isomer or which chemical a name was taken to mean, where the name alone leaves a doubt."""
    if fold_name(written) in ISOMER_ALIASES:
        reader.assumptions.append(f"{written} is taken as the isomer {fluid.label}.")
    if chemical:
        formula = f"{chemical['formula']}, " if "formula" in chemical else ""
        reader.assumptions.append(
            f"fluid.name = {quote(written)} is taken as {fluid.label} ({formula}CAS {chemical['cas']})."
        )
