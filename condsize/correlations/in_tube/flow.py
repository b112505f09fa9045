"""The state of a condensing flow in a tube, which every in-tube correlation takes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.properties.film import Film


@dataclass(frozen=True)
class TubeFlow:
    """The two-phase flow in one tube at one place.

    Attributes
    ----------
    film : Film
        The properties of the condensate, and the vapour's density.
    mass_flow : Array
        The flow of both phases together in this tube [kg/s].
    quality : Array
        The vapour's fraction of that flow [-].
    diameter : Array
        The diameter of the wetted wall, which inside a tube is the bore [m].
    vapour_viscosity : Array
        The vapour's viscosity [Pa s].
    pressure, critical_pressure : Array
        The local pressure, and the fluid's critical pressure [Pa].
    twist_ratio : Array or None
        The pitch of a twisted tape over the bore [-], or None if there is no tape.
    is_downflow : bool
        Whether the tube is vertical with the flow downwards, rather than horizontal.
    """

    film: Film
    mass_flow: Array
    quality: Array
    diameter: Array
    vapour_viscosity: Array
    pressure: Array
    critical_pressure: Array
    twist_ratio: Array | None = None
    is_downflow: bool = False

    @property
    def mass_flux(self) -> Array:
        """Return the flow of both phases per unit of the bore's cross-section [kg/m²s]."""
        return self.mass_flow / (np.pi / 4 * self.diameter**2)

    @property
    def liquid_reynolds(self) -> Array:
        """Return the Reynolds number of the liquid flowing alone in the bore, which is also the film's 4Γ/μ [-]."""
        return np.asarray(self.mass_flux * (1 - self.quality) * self.diameter / self.film.viscosity)

    @property
    def vapour_reynolds(self) -> Array:
        """Return the Reynolds number of the vapour flowing alone in the bore [-]."""
        return self.mass_flux * self.quality * self.diameter / self.vapour_viscosity

    @property
    def reduced_pressure(self) -> Array:
        """Return the pressure over the critical pressure [-]."""
        return np.asarray(self.pressure / self.critical_pressure)

    @property
    def liquid_prandtl(self) -> Array:
        """Return the condensate's Prandtl number [-]."""
        return self.film.prandtl

    def coefficient_from_nusselt(self, nusselt: Array) -> Array:
        """Return the coefficient on the inside area [W/m²K], for a Nusselt number on the bore and the liquid."""
        return nusselt * self.film.conductivity / self.diameter
