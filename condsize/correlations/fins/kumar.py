"""Kumar's condensation number: R. Kumar, PhD thesis, University of Roorkee, 1998, eq. (5.19)."""

from __future__ import annotations

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.correlations.fins.areas import area_ratios
from condsize.correlations.fins.flooding import check_flooding, flooded_fraction
from condsize.correlations.fins.model import HorizontalTubeModel
from condsize.geometry.tube import Tube
from condsize.notices import Notice, ValidityRange
from condsize.properties.film import Film

_DENSITY = {
    "Water": ValidityRange("The fin density", 350, 430, "fin_density"),
    "R134a": ValidityRange("The fin density", 900, 1600, "fin_density"),
}


def kumar(tube: Tube, film: Film) -> Array:
    """h on the root area from CN = h (μ²/(k³ρ²g))^⅓ = 0.024 Re^-⅓ We^0.3 Y^1.4.

    As printed, We (5.17) lacks the 1/e that makes it dimensionless and Re lacks its 4; both are restored.
    The condensate in Re is formed on the root area, so Re is proportional to h and h is explicit.
    """
    area = 4 * np.pi * sum(area_ratios(tube))  # Y = 4 AF/(d_r p)
    curvature = 2 / tube.tip_thickness + 2 / tube.root_gap
    weber = 2 * film.surface_tension * curvature / (film.density * GRAVITY * tube.fin_height)
    reynolds_per_h = 4 * tube.root_area * film.delta_t / (film.viscosity * film.latent_heat)
    scale = film.conductivity / film.length_scale
    return np.asarray((0.024 * scale * weber**0.3 * area**1.4 / np.cbrt(reynolds_per_h)) ** 0.75)


def _check(tube: Tube, film: Film) -> list[Notice]:
    flooded = flooded_fraction(tube, film)
    notices = [
        check_flooding(flooded),
        Notice("model-range", film.fluid not in _DENSITY, "kumar was fitted to steam and R-134a only."),
        Notice(
            "model-range",
            tube.conductivity < 330,
            "kumar was fitted to copper and knows no fin conduction: it overrates a metal of {k:conductivity}.",
            {"k": tube.conductivity},
        ),
        Notice(
            "model-range",
            flooded > 0.5,
            "{flooded:.0%} of the tube is flooded, which kumar does not see: it overrates this tube.",
            {"flooded": flooded},
        ),
    ]
    if film.fluid in _DENSITY:
        notices.append(_DENSITY[film.fluid].check(1 / tube.fin_pitch, "kumar", "model-range"))
    return notices


MODEL = HorizontalTubeModel(
    name="kumar",
    title="Kumar",
    is_for_fins=True,
    source="Kumar 1998, eq. (5.19), corrected",
    validity="copper; steam at 350 to 430 fins/m, R-134a at 900 to 1600; at most half flooded",
    error_band=0.35,
    error_basis="the author's, against other laboratories' refrigerant data",
    coefficient=kumar,
    check=_check,
)
