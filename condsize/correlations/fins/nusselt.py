"""A plain horizontal tube: Nusselt's film, vapour shear and the row effect."""

from __future__ import annotations

import numpy as np

from condsize.arrays import GRAVITY, Array, Real
from condsize.correlations.fins.model import HorizontalTubeModel
from condsize.geometry.tube import Tube
from condsize.notices import Notice, ValidityRange
from condsize.properties.film import Film

PLAIN_ROW_EXPONENT = 1 / 6  # Kern
FINNED_ROW_EXPONENT = 0.06  # Katz and Geist: six rows average 10 % below the top one


def nusselt(tube: Tube, film: Film) -> Array:
    """h = 0.728 B/d^¼ on a plain tube of the root diameter, with h_fg + 0.68 c_p ΔT (Rohsenow)."""
    subcooled = 1 + 0.68 * film.heat_capacity * film.delta_t / film.latent_heat
    return np.asarray(0.728 * film.gravity_group * np.sqrt(np.sqrt(subcooled / tube.root_diameter)))


def nusselt_kumar(tube: Tube, film: Film) -> Array:
    """Nusselt's form with the constants that Kumar measured: 0.80 for steam, 0.65 for refrigerants."""
    return np.asarray((0.80 if film.fluid == "Water" else 0.65) * film.gravity_group / tube.root_diameter**0.25)


def shear_factor(gravity_over_shear: Array) -> Array:
    """h in moving vapour over h in still vapour, for F = g d μ h_fg / (U² k ΔT) (Rose 1984, recalled).

    Nu Re^-½ = (0.9 + 0.728 F^½)/(1 + 3.44 F^½ + F)^¼, divided by its still-vapour limit 0.728 F^¼.

    >>> round(float(shear_factor(np.array(1e12))), 4)
    1.0
    """
    u = 1 / np.sqrt(gravity_over_shear)
    return np.asarray((1 + 0.9 / 0.728 * u) / np.sqrt(np.sqrt(1 + u * (3.44 + u))))


def shear_group(tube: Tube, film: Film, velocity: Array) -> Array:
    """F, for the vapour's approach velocity."""
    film_part = film.viscosity * film.latent_heat / (film.conductivity * film.delta_t)
    return np.asarray(GRAVITY * tube.root_diameter * film_part / np.maximum(velocity, 1e-9) ** 2)


def row_factor(rows: Real, exponent: Real) -> Array:
    """Mean h of a column of tubes over that of the top one.

    >>> round(float(row_factor(6, FINNED_ROW_EXPONENT)), 2)
    0.9
    """
    return np.asarray(np.power(rows, np.negative(exponent)))


def flooded_row_exponent(flooded: Array) -> Array:
    """Flooded fins shed their condensate as a plain tube does. From 30 to 100 % flooded we move to its exponent."""
    return np.asarray(np.interp(flooded, (0.3, 1), (FINNED_ROW_EXPONENT, PLAIN_ROW_EXPONENT)))


def _check(tube: Tube, film: Film) -> list[Notice]:
    jakob = film.heat_capacity * film.delta_t / film.latent_heat
    return [ValidityRange("The film's Jakob number", 0, 1).check(jakob, "nusselt", "model-range")]


def _check_kumar(tube: Tube, film: Film) -> list[Notice]:
    other = film.fluid not in ("Water", "R134a")
    return [Notice("model-range", other, "The constants of nusselt-kumar were measured for steam and R-134a only.")]


MODEL = HorizontalTubeModel(
    name="nusselt",
    title="Nusselt",
    is_for_fins=False,
    source="Nusselt 1916, with Rohsenow's latent heat",
    validity="laminar film, c_p ΔT/h_fg below 1",
    error_band=0.15,
    error_basis="our estimate",
    coefficient=nusselt,
    check=_check,
)
KUMAR_MODEL = HorizontalTubeModel(
    name="nusselt-kumar",
    title="Nusselt-Kumar",
    is_for_fins=False,
    source="Kumar 1998",
    validity="steam and R-134a",
    error_band=0.15,
    error_basis="our estimate",
    coefficient=nusselt_kumar,
    check=_check_kumar,
)
