"""Beatty-Katz above the flooding angle, conduction below it: Owen, Sardesai, Smith and Lee 1983, recalled."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.beatty_katz import beatty_katz
from condsize.correlations.fins.flooding import flooded_fraction
from condsize.correlations.fins.model import LOW_FIN_RANGE, HorizontalTubeModel, low_fin_checks
from condsize.geometry.tube import Tube
from condsize.properties.film import Film


def owen(tube: Tube, film: Film) -> Array:
    """h = (1 - C_b) h_BK + C_b/(1/h_c + 1/h_plain) on the root area; h_c conducts through fins and liquid."""
    liquid = tube.root_gap / tube.fin_pitch
    layer = ((1 - liquid) * tube.conductivity + liquid * film.conductivity) / tube.fin_height
    plain = 0.728 * film.gravity_group / tube.root_diameter**0.25
    flooded = flooded_fraction(tube, film)
    return np.asarray((1 - flooded) * beatty_katz(tube, film) + flooded / (1 / layer + 1 / plain))


MODEL = HorizontalTubeModel(
    name="owen",
    title="Owen et al.",
    is_for_fins=True,
    source="Owen, Sardesai, Smith and Lee 1983; recalled",
    validity=LOW_FIN_RANGE,
    error_band=0.4,
    error_basis="our estimate",
    coefficient=owen,
    check=low_fin_checks("owen"),
)
