"""Webb, Rudy and Kedzierski 1985, as Kumar's thesis gives it in eqs. (2.16) to (2.20)."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.areas import area_ratios, uniform_fin_efficiency
from condsize.correlations.fins.flooding import flooded_fraction
from condsize.correlations.fins.model import LOW_FIN_RANGE, HorizontalTubeModel, low_fin_checks
from condsize.geometry.tube import Tube
from condsize.properties.film import Film

ZETA = -0.8  # Adamek's profile parameter; the authors chose -0.77 to -0.85


def webb_rudy_kedzierski(tube: Tube, film: Film) -> Array:
    """h on the root area. The flooded zone conducts straight through the liquid, k/e, a lower bound of ours."""
    root, flanks, tip = area_ratios(tube)
    k, turn = film.conductivity, np.pi / 2 - tube.fin_half_angle
    arc = tube.tip_thickness / 2 + tube.fin_height / np.cos(tube.fin_half_angle)
    tension = film.surface_tension * film.latent_heat * film.density / (film.viscosity * k * film.delta_t)
    h_fin = 2.149 * k / arc * (tension * turn * arc * (ZETA + 1) / (ZETA + 2) ** 3) ** 0.25  # (2.20)
    fins = uniform_fin_efficiency(tube, h_fin) * h_fin * (flanks + tip)

    # The channel carries the fins' condensate and its own: (2.18), (2.19).
    reynolds_per_h = 4 * tube.root_area * film.delta_t / (film.latent_heat * film.viscosity * root)
    scale = 1.514 * k / film.length_scale * root
    channel = 0 * fins
    for _ in range(12):  # each pass cuts the error at least threefold
        channel = scale / np.cbrt(reynolds_per_h * (fins + channel))
    flooded = flooded_fraction(tube, film)
    return np.asarray((1 - flooded) * (channel + fins) + flooded * k / tube.fin_height)


MODEL = HorizontalTubeModel(
    name="webb-rudy-kedzierski",
    title="Webb-Rudy-Kedzierski",
    is_for_fins=True,
    source="Webb, Rudy and Kedzierski 1985",
    validity=LOW_FIN_RANGE.replace("not wholly", "at most half"),
    error_band=0.2,
    error_basis="the authors' ±20 % for R-11",
    coefficient=webb_rudy_kedzierski,
    check=low_fin_checks("webb-rudy-kedzierski", most_flooded=0.5),
)
