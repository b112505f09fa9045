"""Surface tension drains the flanks and the flooded zone is idle: Rudy and Webb 1983, recalled."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.areas import area_ratios, uniform_fin_efficiency
from condsize.correlations.fins.flooding import flooded_fraction
from condsize.correlations.fins.model import LOW_FIN_RANGE, HorizontalTubeModel, low_fin_checks
from condsize.geometry.tube import Tube
from condsize.properties.film import Film


def rudy_webb(tube: Tube, film: Film) -> Array:
    """hA = (1 - C_b)(0.725 B A_r/d_r^¼ + η h_f A_f), on the root area; zero for a wholly flooded tube."""
    root, flanks, tip = area_ratios(tube)
    suction = film.surface_tension * (2 / tube.tip_thickness + 2 / tube.root_gap) / tube.fin_height**2
    h_fin = (
        0.943
        * (film.conductivity**3 * film.density * film.latent_heat * suction / (film.viscosity * film.delta_t)) ** 0.25
    )
    h_root = 0.725 * film.gravity_group / tube.root_diameter**0.25
    fins = uniform_fin_efficiency(tube, h_fin) * h_fin * (flanks + tip)
    return np.asarray((1 - flooded_fraction(tube, film)) * (h_root * root + fins))


MODEL = HorizontalTubeModel(
    name="rudy-webb",
    title="Rudy-Webb",
    is_for_fins=True,
    source="Rudy and Webb 1983; recalled",
    validity=LOW_FIN_RANGE.replace("not wholly", "at most half"),
    error_band=0.4,
    error_basis="our estimate",
    coefficient=rudy_webb,
    check=low_fin_checks("rudy-webb", most_flooded=0.5),
)
