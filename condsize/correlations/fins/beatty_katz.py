"""Gravity drainage alone: K. O. Beatty and D. L. Katz, Chem. Eng. Prog. 44 (1948) 55-70."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.areas import area_ratios, mean_fin_length, uniform_fin_efficiency
from condsize.correlations.fins.flooding import check_flooding, flooded_fraction
from condsize.correlations.fins.model import HorizontalTubeModel
from condsize.geometry.tube import Tube
from condsize.notices import Notice, ValidityRange
from condsize.properties.film import Film


def coefficient_and_effective_area(tube: Tube, film: Film, tips: bool = True) -> tuple[Array, Array]:
    """hA = 0.689 B (A_r/d_r^¼ + 1.3 η A_f/L_f^¼), and the effective area A_r + η A_f; both over the root area."""
    root, flanks, tip = area_ratios(tube)
    h_root = 0.689 * film.gravity_group / tube.root_diameter**0.25
    h_fin = 0.689 * 1.3 * film.gravity_group / mean_fin_length(tube) ** 0.25
    fin = uniform_fin_efficiency(tube, h_fin, tips) * (flanks + tip if tips else flanks)
    return np.asarray(h_root * root + h_fin * fin), np.asarray(root + fin)


def beatty_katz(tube: Tube, film: Film) -> Array:
    """h on the root area."""
    return coefficient_and_effective_area(tube, film)[0]


def _check(tube: Tube, film: Film) -> list[Notice]:
    flooded = flooded_fraction(tube, film)
    return [
        check_flooding(flooded),
        ValidityRange("The surface tension", 0, 0.025, "surface_tension").check(
            film.surface_tension, "beatty-katz", "model-range"
        ),
        ValidityRange("The flooded share", 0, 0.25, ".0%").check(flooded, "beatty-katz", "model-range"),
    ]


MODEL = HorizontalTubeModel(
    name="beatty-katz",
    title="Beatty-Katz",
    is_for_fins=True,
    source="Beatty and Katz 1948",
    validity="surface tension to 25 mN/m, at most a quarter flooded (our bounds: it knows neither)",
    error_band=0.35,
    error_basis="our estimate; the authors' own data lie within 10 %",
    coefficient=beatty_katz,
    check=_check,
)
