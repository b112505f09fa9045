"""Rudy and Webb's model of low fins: surface tension drains the fins, and the flooded zone transfers no heat."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.areas import area_ratios, uniform_fin_efficiency
from condsize.correlations.fins.flooding import flooded_fraction
from condsize.correlations.fins.model import HALF_FLOODED_RANGE, HorizontalTubeModel, low_fin_checks
from condsize.geometry.tube import Tube
from condsize.properties.film import Film


def rudy_webb(tube: Tube, film: Film) -> Array:
    r"""Return the condensing coefficient of a low-finned tube by Rudy and Webb, on the root area [W/m²K].

    .. math::
        h = (1 - C_b) \left[\frac{0.725 \, B}{d_r^{1/4}} a_r + \eta \, h_f (a_f + a_t)\right], \qquad
        h_f = 0.943 \left[\frac{k_l^3 \rho_l h_{fg} \sigma (2/t + 2/s)}{\mu_l e^2 \Delta T}\right]^{1/4}

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`h_f` is the coefficient on the fin's own area [W/m²K];
    - :math:`C_b` is the flooded fraction of the circumference, by ``flooded_fraction`` [-];
    - :math:`B = [k_l^3 \rho_l (\rho_l - \rho_v) g h_{fg}/(\mu_l \Delta T)]^{1/4}` is Nusselt's group,
      ``Film.gravity_group`` [W/(m^1.75 K)];
    - :math:`d_r` is the root diameter [m];
    - :math:`a_r, a_f, a_t` are the areas of the bare root, the flanks and the tips over the root area, by
      ``area_ratios`` [-];
    - :math:`\eta` is the fin efficiency at the fin's coefficient, by ``uniform_fin_efficiency`` [-];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\rho_l` is the liquid's density [kg/m³];
    - :math:`h_{fg}` is the latent heat [J/kg];
    - :math:`\sigma` is the surface tension [N/m];
    - :math:`t` is the fin's thickness at its tip [m];
    - :math:`s` is the gap between fins at the root [m];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`e` is the fin height [m];
    - :math:`\Delta T` is the saturation temperature less the wall's at the root diameter [K].

    Parameters
    ----------
    tube : Tube
        The tube and its fins.
    film : Film
        The condensate's properties, and the temperature difference across the film [K].

    Returns
    -------
    Array
        The mean coefficient on the root area [W/m²K]. It is zero for a wholly flooded tube.

    Notes
    -----
    The range is ours: fins 0.3 to 3 mm high at a pitch of 0.4 to 10 mm, on a root of 10 to 35 mm that is at most half
    flooded. In Kumar's account, (2.10) has the surface tension in the gravity term, and the wrong area on the fin
    term.

    Examples
    --------
    As an illustration, R-134a on Kumar's tube CIFT-4:

    >>> from condsize.correlations.fins.check_cases import CIFT_4, R134A_FILM
    >>> round(float(rudy_webb(CIFT_4, R134A_FILM)))
    27022

    References
    ----------
    - Rudy and Webb (1983). Recalled.
    - Kumar (1998), Augmentation of Heat Transfer During Condensation over Finned Tubes, PhD thesis, University of
      Roorkee.
    """
    root_area, flank_area, tip_area = area_ratios(tube)
    # The capillary pressure gradient along the flank, over the flank's length [Pa/m²].
    drainage = film.surface_tension * (2 / tube.tip_thickness + 2 / tube.root_gap) / tube.fin_height**2
    group = film.conductivity**3 * film.density * film.latent_heat * drainage / (film.viscosity * film.delta_t)
    h_fin = 0.943 * group**0.25
    h_root = 0.725 * film.gravity_group / tube.root_diameter**0.25
    from_fins = uniform_fin_efficiency(tube, h_fin) * h_fin * (flank_area + tip_area)
    return np.asarray((1 - flooded_fraction(tube, film)) * (h_root * root_area + from_fins))


MODEL = HorizontalTubeModel(
    name="rudy-webb",
    title="Rudy-Webb",
    is_for_fins=True,
    source="Rudy and Webb 1983; recalled",
    validity=HALF_FLOODED_RANGE,
    error_band=0.4,
    error_basis="our estimate",
    coefficient=rudy_webb,
    check=low_fin_checks("rudy-webb", max_flooded=0.5),
)
