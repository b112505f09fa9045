"""This module supplies the properties of a non-condensable gas, such as the air that leaks into a condenser."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.properties.cache import load
from condsize.properties.table import Table

# The gases that are taken not to dissolve in a condensate, by CoolProp's names. They are the permanent gases except for
# methane, which dissolves in hydrocarbons.
INERT_GASES = {
    "Air",
    "Nitrogen",
    "Oxygen",
    "Argon",
    "Helium",
    "Neon",
    "CarbonMonoxide",
    "Fluorine",
    "Hydrogen",
    "OrthoHydrogen",
    "ParaHydrogen",
    "Deuterium",
    "OrthoDeuterium",
    "ParaDeuterium",
}


@dataclass(frozen=True)
class Gas:
    """An ideal gas, whose properties are those at low pressure and depend only on its temperature.

    Attributes
    ----------
    name : str
        Its name as a report gives it, such as "carbon dioxide".
    molar_mass : float
        Its molar mass [kg/mol].
    diffusion_volume : float
        Its diffusion volume, as the pure number that Fuller's method takes [-].
    source : str
        Where its properties come from, for the report.
    table : Table
        Its viscosity, conductivity and heat capacity, by temperature.
    """

    shared: ClassVar[bool] = True  # one object serves all the points of a batch; see arrays.map_arrays

    name: str
    molar_mass: float
    diffusion_volume: float
    source: str
    table: Table

    def get(self, temperature: Array, *keys: str) -> list[Array]:
        """Return properties of the gas at a temperature.

        Parameters
        ----------
        temperature : Array
            The gas's temperature [K].
        *keys : str
            Any of ``"viscosity"`` [Pa s], ``"conductivity"`` [W/mK] and ``"heat_capacity"`` [J/kgK].

        Returns
        -------
        list of Array
            One array for each key, with the shape of ``temperature``.
        """
        location = self.table.locate(temperature)
        return [np.asarray(self.table.at(key, location)) for key in keys]


@cache
def gas_named(name: str) -> Gas:
    """Return the gas of this name, from its stored table.

    Parameters
    ----------
    name : str
        A name that ``naming.resolve_fluid`` returned.

    Returns
    -------
    Gas
        The same object at every call.

    Raises
    ------
    LookupError
        If the substance may condense, or its properties are not known. The text is a clause that gives the reason, for
        the caller to put in a sentence.

    Notes
    -----
    The table ``fluid:gas/NAME`` has the arrays ``viscosity`` [Pa s], ``conductivity`` [W/mK] and ``heat_capacity``
    [J/kgK], at temperatures that are evenly spaced between the facts ``low`` and ``high`` [K]. Its other facts include
    ``molar_mass`` [kg/mol], ``diffusion_volume`` (None if Fuller's method gives none) and ``source``.
    """
    stored = load(f"fluid:gas/{name}")
    facts = stored.facts
    if "failure" in facts:
        raise LookupError(facts["failure"])
    if not facts["diffusion_volume"]:
        raise LookupError("Fuller's method has no diffusion volume for one of its atoms")
    return Gas(
        name=_in_plain_words(name),
        molar_mass=facts["molar_mass"],
        diffusion_volume=facts["diffusion_volume"],
        source=facts["source"],
        table=Table(facts["low"], facts["high"], stored.arrays),
    )


def _in_plain_words(name: str) -> str:
    """Return "carbon dioxide" for CoolProp's "CarbonDioxide". A name with more than letters, such as "R14", is kept."""
    if not name.isalpha():
        return name
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()
