"""Two-phase flow in a tube: pressure drop, and flooding in counterflow."""

from __future__ import annotations

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.correlations.coolant.friction import darcy_friction
from condsize.correlations.in_tube.coefficients import TubeFlow
from condsize.properties.film import Film

WALLIS_LIMIT = 0.725


def wallis_number(film: Film, diameter: Array, vapour_flow: Array, liquid_flow: Array) -> Array:
    """√j_v* + √j_l*; counter-current flow floods above WALLIS_LIMIT."""
    scale = np.pi / 4 * diameter**2 * np.sqrt(GRAVITY * diameter * (film.density - film.vapour_density))
    return np.asarray(
        np.sqrt(vapour_flow / (scale * np.sqrt(film.vapour_density)))
        + np.sqrt(liquid_flow / (scale * np.sqrt(film.density)))
    )


def friction_gradient(s: TubeFlow) -> Array:
    """Two-phase friction in Pa/m (Müller-Steinhagen and Heck 1986)."""

    def alone(density: Array, viscosity: Array) -> Array:
        friction = darcy_friction(s.mass_flux * s.diameter / viscosity, np.zeros(()))
        return np.asarray(friction * s.mass_flux**2 / (2 * density * s.diameter))

    liquid, vapour, x = (
        alone(s.film.density, s.film.viscosity),
        alone(s.film.vapour_density, s.vapour_viscosity),
        s.quality,
    )
    return np.asarray((liquid + 2 * (vapour - liquid) * x) * np.cbrt(1 - x) + vapour * x**3)


def momentum_flux(film: Film, mass_flux: Array, quality: Array) -> Array:
    """Pa, for separated flow with Zivi's slip ratio (ρ_l/ρ_v)^⅓."""
    slip = np.cbrt(film.density / film.vapour_density)
    volume = quality / film.vapour_density + slip * (1 - quality) / film.density
    return np.asarray(mass_flux**2 * volume * (quality + (1 - quality) / slip))
