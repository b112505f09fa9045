"""Single-phase flow on the shell side: dry vapour across the bundle, and a pool of condensate."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real
from condsize.geometry.bundle import Bundle


def kern_nusselt(reynolds: Array, prandtl: Array) -> Array:
    """Nu = 0.36 Re^0.55 Pr^⅓ on the equivalent diameter (Kern 1950), for Re of 2000 to 10⁶."""
    return np.asarray(0.36 * reynolds**0.55 * np.cbrt(prandtl))


def kern_friction(reynolds: Array) -> Array:
    """f in Δp = f G² D_s (crossings)/(2 ρ D_e): Kakaç and Liu's fit to Kern's chart (recalled), Re 400 to 10⁶."""
    return np.asarray(np.exp(0.576) * reynolds**-0.19)


def kern_pressure_drop(bundle: Bundle, mass_flux: Array, crossings: Real, density: Array, viscosity: Array) -> Array:
    """Of one phase, for its flux between the tubes of the centre row."""
    friction = kern_friction(np.maximum(mass_flux * bundle.equivalent_diameter / viscosity, 1e-6))
    return np.asarray(
        friction * bundle.shell_diameter * crossings / bundle.equivalent_diameter * mass_flux**2 / (2 * density)
    )


def churchill_chu(rayleigh: Array, prandtl: Array) -> Array:
    """Nu of free convection round a horizontal cylinder (Churchill and Chu 1975), for Ra up to 10¹²."""
    return np.asarray((0.6 + 0.387 * rayleigh ** (1 / 6) / (1 + (0.559 / prandtl) ** (9 / 16)) ** (8 / 27)) ** 2)
