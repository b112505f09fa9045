"""A non-condensable gas."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.properties.cache import load
from condsize.properties.table import Table

# The permanent gases but methane, which hydrocarbons take up.
INERT_GASES = {
    *("Air", "Nitrogen", "Oxygen", "Argon", "Helium", "Neon", "CarbonMonoxide", "Fluorine"),
    *("Hydrogen", "OrthoHydrogen", "ParaHydrogen", "Deuterium", "OrthoDeuterium", "ParaDeuterium"),
}


@dataclass(frozen=True)
class Gas:
    """An ideal gas, with its viscosity, conductivity and heat capacity tabulated by temperature."""

    shared: ClassVar[bool] = True

    name: str
    molar_mass: float  # kg/mol
    diffusion_volume: float  # Fuller's
    source: str
    table: Table

    def get(self, temperature: Array, *keys: str) -> list[Array]:
        """Any of "viscosity", "conductivity" and "heat_capacity"."""
        place = self.table.locate(temperature)
        return [np.asarray(self.table.at(key, place)) for key in keys]


@cache
def gas_named(name: str) -> Gas:
    """From a name that `resolve_fluid` returned. Raises LookupError where no library has its properties."""
    stored = load(f"fluid:gas/{name}")
    facts = stored.facts
    if "failure" in facts or not facts["diffusion_volume"]:
        raise LookupError(facts.get("failure", "Fuller's method lacks one of its atoms"))
    label = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower() if name.isalpha() else name
    table = Table(facts["low"], facts["high"], stored.arrays)
    return Gas(label, facts["molar_mass"], facts["diffusion_volume"], facts["source"], table)
