"""Condensation inside a tube. Coefficients are on the inside area.

Equation numbers are those of P. K. Sarma et al., on steam in a horizontal tube with twisted tapes.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.properties.film import Film


@dataclass(frozen=True)
class TubeFlow:
    """The flow in one tube at one place."""

    film: Film
    mass_flow: Array  # kg/s, both phases
    quality: Array
    diameter: Array
    vapour_viscosity: Array
    pressure: Array
    critical_pressure: Array
    twist_ratio: Array | None = None  # H/D of a twisted tape
    is_downflow: bool = False

    @property
    def mass_flux(self) -> Array:
        return self.mass_flow / (np.pi / 4 * self.diameter**2)

    @property
    def liquid_reynolds(self) -> Array:
        """Re_L, which is also the film's 4Γ/μ."""
        return np.asarray(self.mass_flux * (1 - self.quality) * self.diameter / self.film.viscosity)

    @property
    def vapour_reynolds(self) -> Array:
        return self.mass_flux * self.quality * self.diameter / self.vapour_viscosity

    @property
    def reduced_pressure(self) -> Array:
        return np.asarray(self.pressure / self.critical_pressure)

    @property
    def liquid_prandtl(self) -> Array:
        return self.film.prandtl

    def coefficient_from_nusselt(self, nusselt: Array) -> Array:
        return nusselt * self.film.conductivity / self.diameter


def friction_multiplier(s: TubeFlow) -> Array:
    """Lockhart and Martinelli's φ_L for a viscous liquid and a turbulent vapour: eq. (5)."""
    frictions = (16 / s.liquid_reynolds) / (0.046 * s.vapour_reynolds**-0.2)
    chi = np.sqrt(frictions * s.film.vapour_density / s.film.density) * (1 - s.quality) / s.quality
    return np.asarray(np.sqrt(1 + 12 / chi + 1 / chi**2))


def tape_gain(liquid_reynolds: Array, twist_ratio: Array) -> Array:
    """Nu with a twisted tape over Nu without: eq. (9).

    >>> round(float(tape_gain(np.array(800.0), np.array(2.0))), 2)
    1.64
    """
    return np.asarray(1 + 0.016 * (liquid_reynolds / twist_ratio) ** 0.6164)


def sarma(s: TubeFlow) -> Array:
    """Eq. (6), or eq. (8) with a tape."""
    base = np.sqrt(s.liquid_reynolds) * np.cbrt(s.film.prandtl)
    if s.twist_ratio is None:
        return s.coefficient_from_nusselt(4.175 * base * friction_multiplier(s) ** 0.1078)
    return s.coefficient_from_nusselt(
        7.175 * base * friction_multiplier(s) ** 0.016 * (1 + 1 / s.twist_ratio) ** 0.5681
    )


def sarma_2002(s: TubeFlow) -> Array:
    return s.coefficient_from_nusselt(0.023 * friction_multiplier(s) * s.liquid_reynolds**0.8 * s.film.prandtl**0.4)


def kutateladze(s: TubeFlow) -> Array:
    """Sarma et al. print the viscosity ratio's power as -0.1; their own data fit only +0.1."""
    f = s.film
    ratios = np.sqrt(f.density / f.vapour_density) * (s.vapour_viscosity / f.viscosity) ** 0.1
    return s.coefficient_from_nusselt(0.0387 * s.liquid_reynolds**0.8 * f.prandtl**0.4 * ratios)


def shah(s: TubeFlow) -> Array:
    import ht

    f = s.film
    liquid = (f.density, f.viscosity, f.conductivity, f.heat_capacity)
    return np.asarray(ht.Shah(s.mass_flow, s.quality, s.diameter, *liquid, s.pressure, s.critical_pressure))


def shah_2009(s: TubeFlow) -> Array:
    """Shah's (2009, 2013) h_I where shear rules, h_Nu where gravity does, and their sum between; read second-hand.

    As published, h jumps by up to 1.8 times at each boundary. We phase each term in over the first quarter beyond its
    boundary, inside the middle regime, so h is never above his.
    """
    f, x, reduced = s.film, s.quality, s.reduced_pressure
    z = (1 / x - 1) ** 0.8 * reduced**0.4
    speed = x * s.mass_flux / np.sqrt(GRAVITY * s.diameter * f.vapour_density * (f.density - f.vapour_density))
    liquid = s.coefficient_from_nusselt(0.023 * s.liquid_reynolds**0.8 * f.prandtl**0.4)
    shear = liquid * (1 + 3.8 / z**0.95) * (f.viscosity / (14 * s.vapour_viscosity)) ** (0.0058 + 0.557 * reduced)
    gravity = 1.32 / np.cbrt(s.liquid_reynolds) * _gravity_scale(f)
    if s.is_downflow:
        high, low = 1 / (2.4 * z + 0.73), np.maximum(0.89 - 0.93 * np.exp(-0.087 * z**-1.17), 1e-30)
    else:
        high, low = 0.98 * (z + 0.263) ** -0.62, 0.95 / (1.254 + 2.27 * z**1.249)
    width = np.minimum(np.log(1.25), np.log(high / low) / 2)
    weights = np.clip(np.log(speed / low) / width, 0, 1), np.clip(np.log(high / speed) / width, 0, 1)
    return np.asarray(weights[0] * shear + weights[1] * gravity)


def chen(s: TubeFlow) -> Array:
    """Chen, Gerner and Tien's (1987) annular film, recalled. In a horizontal tube only its shear term is left."""
    f, reynolds, prandtl = s.film, s.liquid_reynolds, s.film.prandtl
    whole = s.mass_flux * s.diameter / f.viscosity
    drag = 0.252 * f.viscosity**1.177 * s.vapour_viscosity**0.156 / (s.diameter**2 * GRAVITY ** (2 / 3))
    drag = drag / (f.density**0.553 * f.vapour_density**0.78)
    shear = drag * prandtl**1.3 * np.maximum(whole - reynolds, 0) ** 1.4 * reynolds**0.4 / 771.6
    gravity = np.cbrt(0.31 * reynolds**-1.32 + reynolds**2.4 * prandtl**3.9 / 2.37e14) if s.is_downflow else 0
    return np.asarray(np.sqrt(gravity + shear) * f.conductivity / f.length_scale)


def akers(s: TubeFlow) -> Array:
    """Akers, Deans and Crosser's two branches, on the Reynolds number of the equivalent all-liquid flow.

    As published, h drops by 18 % at Re 50 000, and a solver can find no root in the step. We blend the branches from
    40 000 to 50 000, so h is never above theirs.
    """
    f = s.film
    flux = s.mass_flux * (1 - s.quality + s.quality * np.sqrt(f.density / f.vapour_density))
    reynolds = flux * s.diameter / f.viscosity
    weight = np.clip((reynolds - 4e4) / 1e4, 0, 1)
    return s.coefficient_from_nusselt(
        ((1 - weight) * 5.03 * np.cbrt(reynolds) + weight * 0.0265 * reynolds**0.8) * np.cbrt(f.prandtl)
    )


def ananiev(s: TubeFlow) -> Array:
    import ht

    f = s.film
    liquid = (f.density, f.conductivity, f.viscosity, f.heat_capacity)
    return np.asarray(ht.Boyko_Kruzhilin(s.mass_flow, f.vapour_density, *liquid, s.diameter, s.quality))


def falling_film(s: TubeFlow) -> Array:
    """The local h of a film running down under gravity alone, by its Re = 4Γ/μ.

    Smooth (Nusselt) until Kutateladze's wavy film overtakes it near Re 30; then turbulent (Labuntsov),
    blended in from Re 1600 to 2000. These are the local forms of the textbook means.
    """
    reynolds = s.liquid_reynolds
    laminar = np.maximum(np.cbrt(4 / (3 * reynolds)), 0.756 * reynolds**-0.22)
    turbulent = 0.023 * reynolds**0.25 * np.sqrt(np.minimum(s.film.prandtl, 10))
    weight = np.clip((reynolds - 1600) / 400, 0, 1)
    return np.asarray(((1 - weight) * laminar + weight * turbulent) * _gravity_scale(s.film))


def smooth_film(s: TubeFlow) -> Array:
    """Nusselt's local h, whose mean on an isothermal wall is 0.943 B/L^¼."""
    return np.asarray(np.cbrt(4 / (3 * s.liquid_reynolds)) * _gravity_scale(s.film))


def _gravity_scale(film: Film) -> Array:
    return np.asarray(film.conductivity / film.length_scale * np.cbrt(1 - film.vapour_density / film.density))


def nusselt_uehara(s: TubeFlow) -> Array:
    """The mean h for Re_f = Γ/μ at the foot: Nusselt's 0.925 Re_f^-⅓, then Uehara's 0.884 Re_f^-¼.

    We change over where the two meet, at Re_f 1.7, where the source says 2; that moves h by at most 1.2 %.
    """
    reynolds = s.liquid_reynolds / 4
    nusselt = np.maximum(0.925 / np.cbrt(reynolds), 0.884 * reynolds**-0.25)
    return np.asarray(nusselt * s.film.conductivity / s.film.length_scale)
