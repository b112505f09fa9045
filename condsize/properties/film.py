"""This module defines the state of a condensate film, which every condensing correlation takes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import GRAVITY, Array

# The properties from which a film is made, by their keys in [fluid.properties].
FILM_PROPERTIES = (
    "liquid_density",
    "vapour_density",
    "liquid_viscosity",
    "liquid_conductivity",
    "liquid_heat_capacity",
    "surface_tension",
    "latent_heat",
)


@dataclass(frozen=True)
class Film:
    """The properties of a condensate film, and the temperature difference across it.

    The arrays broadcast together and with the tube's. The liquid's density, viscosity, conductivity and heat capacity
    are at the film's mean temperature, which is ``delta_t / 2`` below that of its surface. The other properties are at
    saturation.

    Attributes
    ----------
    delta_t : Array
        The temperature of the film's surface less that of the wall, which on a finned tube is at the fin root [K]. For
        a pure vapour the surface is at the saturation temperature.
    density : Array
        The liquid's density [kg/m³].
    vapour_density : Array
        The saturated vapour's density [kg/m³].
    viscosity : Array
        The liquid's dynamic viscosity [Pa s].
    conductivity : Array
        The liquid's thermal conductivity [W/mK].
    heat_capacity : Array
        The liquid's heat capacity [J/kgK].
    surface_tension : Array
        The liquid's surface tension [N/m].
    latent_heat : Array
        The heat that each kilogram gives up in condensing, with nothing added for the cooling of the film [J/kg].
    fluid : str
        The fluid's name, which is CoolProp's if it has one, such as "Water" or "R134a". Correlations that were fitted
        to particular fluids read it.
    """

    delta_t: Array
    density: Array
    vapour_density: Array
    viscosity: Array
    conductivity: Array
    heat_capacity: Array
    surface_tension: Array
    latent_heat: Array
    fluid: str = ""

    @cached_property
    def gravity_group(self) -> Array:
        r"""Return Nusselt's group B of a film that drains by gravity [W/(m^1.75 K)].

        .. math::
            B = \left[\frac{k_l^3 \rho_l (\rho_l - \rho_v) g h_{fg}}{\mu_l \Delta T}\right]^{1/4}

        A laminar film that runs over a length :math:`L` has the coefficient :math:`h = C B / L^{1/4}`, in which the
        constant :math:`C` depends only on the shape of the surface.
        """
        k = self.conductivity
        gravity_term = self.density * (self.density - self.vapour_density) * GRAVITY
        fourth_power = k * k * k * gravity_term * self.latent_heat / (self.viscosity * self.delta_t)
        return np.asarray(np.sqrt(np.sqrt(fourth_power)))  # quicker than a power

    @property
    def length_scale(self) -> Array:
        r"""Return the viscous length of a falling film, :math:`(\nu_l^2/g)^{1/3}` [m]."""
        return np.asarray(np.cbrt((self.viscosity / self.density) ** 2 / GRAVITY))

    @property
    def prandtl(self) -> Array:
        """Return the liquid's Prandtl number [-]."""
        return self.viscosity * self.heat_capacity / self.conductivity
