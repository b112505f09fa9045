"""This module defines the record of a vapour and a liquid in equilibrium, at one point of a condensing curve."""

from __future__ import annotations

from dataclasses import dataclass

from condsize.arrays import Array

# The group h_fg ρ_v/p = M h_fg/(R T) = d(ln p)/d(ln T) [-], for a fluid whose own is not known. Trouton's rule gives
# 10.5 at 1 atm. A larger value gives a lower estimate of the pressure.
TROUTON_RATIO = 13.0


@dataclass(frozen=True)
class Phases:
    """The vapour and the liquid at one point of a condensing curve.

    The arrays broadcast together. A property that nothing supplies is NaN. The vapour phase includes any gas.

    Attributes
    ----------
    temperature : Array
        The equilibrium temperature [K].
    quality : Array
        The vapour phase's fraction of the stream, by mass [-].
    vapour_density : Array
        The density of the vapour phase [kg/m³].
    vapour_viscosity : Array
        Its dynamic viscosity [Pa s].
    vapour_conductivity : Array
        Its thermal conductivity [W/mK].
    vapour_heat_capacity : Array
        Its heat capacity at constant pressure [J/kgK].
    liquid_density : Array
        The density of the condensate [kg/m³].
    liquid_viscosity : Array
        Its dynamic viscosity [Pa s].
    gas_coefficient : Array or None
        The heat-transfer coefficient of the vapour phase flowing alone [W/m²K], if the user's heat-release table gives
        it. It is on the area that the vapour touches: the tube's whole outside area, or its bore if it is inside.
    """

    temperature: Array
    quality: Array
    vapour_density: Array
    vapour_viscosity: Array
    vapour_conductivity: Array
    vapour_heat_capacity: Array
    liquid_density: Array
    liquid_viscosity: Array
    gas_coefficient: Array | None = None
