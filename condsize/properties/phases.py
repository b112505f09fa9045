"""Vapour and liquid in equilibrium, at one place on a fluid's condensing curve."""

from __future__ import annotations

from dataclasses import dataclass

from condsize.arrays import Array

# h_fg ρ_v/p, where nothing tells it. Trouton's rule gives 10.5 at 1 atm; more gives a lower pressure.
TROUTON_RATIO = 13.0


@dataclass(frozen=True)
class Phases:
    """SI arrays that broadcast together. A property that nothing supplies is NaN."""

    temperature: Array
    quality: Array  # the vapour's share by mass
    vapour_density: Array
    vapour_viscosity: Array
    vapour_conductivity: Array
    vapour_heat_capacity: Array
    liquid_density: Array
    liquid_viscosity: Array
    gas_coefficient: Array | None = None  # h of the vapour flowing alone, where a user's table gives it
