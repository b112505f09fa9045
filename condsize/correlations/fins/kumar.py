"""Kumar's empirical correlation for low fins, in terms of the condensation number."""

from __future__ import annotations

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.correlations.fins.areas import area_ratios
from condsize.correlations.fins.flooding import check_flooding, flooded_fraction
from condsize.correlations.fins.model import HorizontalTubeModel
from condsize.geometry.tube import Tube
from condsize.notices import Notice, ValidityRange
from condsize.properties.film import Film

# The fluids that Kumar tested, and the fin densities for each [1/m].
_FIN_DENSITY_RANGES = {
    "Water": ValidityRange("The fin density", 350, 430, "fin_density"),
    "R134a": ValidityRange("The fin density", 900, 1600, "fin_density"),
}
_MIN_METAL_CONDUCTIVITY = 330  # which admits the grades of copper used for tubes [W/mK]
_MAX_FLOODED_FRACTION = 0.5


def kumar(tube: Tube, film: Film) -> Array:
    r"""Return the condensing coefficient of a low-finned tube by Kumar, on the root area [W/m²K].

    .. math::
        h \left(\frac{\mu_l^2}{k_l^3 \rho_l^2 g}\right)^{1/3} = 0.024 \, \mathit{Re}^{-1/3} \mathit{We}^{0.3} Y^{1.4}

        \mathit{Re} = \frac{4 \pi d_r h \Delta T}{\mu_l h_{fg}}, \qquad
        \mathit{We} = \frac{2 \sigma (2/t + 2/s)}{\rho_l g e}, \qquad
        Y = 4 \pi (a_r + a_f + a_t)

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\rho_l` is the liquid's density [kg/m³];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`d_r` is the root diameter [m];
    - :math:`\Delta T` is the saturation temperature less the wall's at the root diameter [K];
    - :math:`h_{fg}` is the latent heat [J/kg];
    - :math:`\sigma` is the surface tension [N/m];
    - :math:`t` is the fin's thickness at its tip [m];
    - :math:`s` is the gap between fins at the root [m];
    - :math:`e` is the fin height [m];
    - :math:`a_r, a_f, a_t` are the areas of the bare root, the flanks and the tips over the root area, by
      ``area_ratios`` [-].

    Since the Reynolds number is proportional to the coefficient, the equation is solved in closed form.

    Parameters
    ----------
    tube : Tube
        The tube and its fins.
    film : Film
        The condensate's properties, and the temperature difference across the film [K].

    Returns
    -------
    Array
        The mean coefficient on the root area [W/m²K].

    Notes
    -----
    The range is copper tubes that are at most half flooded, with steam at 350 to 430 fins per metre or R-134a at 900
    to 1600. The correlation ignores flooding and conduction along the fins.

    This is equation (5.19) of the thesis, corrected. As printed, the Weber number (5.17) lacks the 1/e that makes it
    dimensionless, and the Reynolds number lacks its 4. We form the condensate on the root area, which conserves
    energy, where (5.7) has the whole area.

    Examples
    --------
    A separate implementation of the corrected equations gives 8792 W/m²K for R-134a on Kumar's tube CIFT-4:

    >>> from condsize.correlations.fins.check_cases import CIFT_4, R134A_FILM
    >>> round(float(kumar(CIFT_4, R134A_FILM)))
    8792

    References
    ----------
    - Kumar (1998), Augmentation of Heat Transfer During Condensation over Finned Tubes, PhD thesis, University of
      Roorkee.
    """
    area_group = 4 * np.pi * sum(area_ratios(tube))
    curvature = 2 / tube.tip_thickness + 2 / tube.root_gap
    weber = 2 * film.surface_tension * curvature / (film.density * GRAVITY * tube.fin_height)
    reynolds_per_h = 4 * tube.root_area * film.delta_t / (film.viscosity * film.latent_heat)
    h_scale = film.conductivity / film.length_scale
    return np.asarray((0.024 * h_scale * weber**0.3 * area_group**1.4 / np.cbrt(reynolds_per_h)) ** 0.75)


def _check(tube: Tube, film: Film) -> list[Notice]:
    flooded = flooded_fraction(tube, film)
    notices = [
        check_flooding(flooded),
        Notice("model-range", film.fluid not in _FIN_DENSITY_RANGES, "kumar was fitted to steam and R-134a only."),
        Notice(
            "model-range",
            tube.conductivity < _MIN_METAL_CONDUCTIVITY,
            "kumar was fitted to copper and ignores conduction along the fins, so it overrates a metal of "
            "{k:conductivity}.",
            {"k": tube.conductivity},
        ),
        Notice(
            "model-range",
            flooded > _MAX_FLOODED_FRACTION,
            "{flooded:.0%} of the tube is flooded. kumar ignores flooding, so it overrates this tube.",
            {"flooded": flooded},
        ),
    ]
    if film.fluid in _FIN_DENSITY_RANGES:
        notices.append(_FIN_DENSITY_RANGES[film.fluid].check(1 / tube.fin_pitch, "kumar", "model-range"))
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
