"""The model of Webb, Rudy and Kedzierski for low fins, in which the grooves carry away what condenses on the fins."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.areas import area_ratios, uniform_fin_efficiency
from condsize.correlations.fins.flooding import flooded_fraction
from condsize.correlations.fins.model import HALF_FLOODED_RANGE, HorizontalTubeModel, low_fin_checks
from condsize.geometry.tube import Tube
from condsize.properties.film import Film

ZETA = -0.8  # Adamek's parameter of the film's profile [-]; the authors chose -0.77 to -0.85
_GROOVE_ITERATIONS = 12  # each cuts the error at least threefold


def webb_rudy_kedzierski(tube: Tube, film: Film) -> Array:
    r"""Return the coefficient of a low-finned tube by Webb, Rudy and Kedzierski, on the root area [W/m²K].

    .. math::
        h = (1 - C_b) \left[h_r a_r + \eta \, h_f (a_f + a_t)\right] + C_b \frac{k_l}{e}

        h_f = 2.149 \frac{k_l}{S} \left[\frac{\sigma h_{fg} \rho_l (\pi/2 - \theta) S}{\mu_l k_l \Delta T}
        \frac{\zeta + 1}{(\zeta + 2)^3}\right]^{1/4}, \qquad
        S = \frac{t}{2} + \frac{e}{\cos\theta}

        h_r = 1.514 \left(\frac{k_l^3 \rho_l^2 g}{\mu_l^2 \mathit{Re}}\right)^{1/3}, \qquad
        \mathit{Re} = \frac{4 \pi d_r \Delta T}{\mu_l h_{fg} a_r} \left[h_r a_r + \eta \, h_f (a_f + a_t)\right]

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`h_f, h_r` are the coefficients of the fin and of the groove, each on its own area [W/m²K];
    - :math:`S` is the length of the film from the middle of the tip to the root [m];
    - :math:`\zeta` is Adamek's parameter of the film's profile, which we set to -0.8 [-];
    - :math:`C_b` is the flooded fraction of the circumference, by ``flooded_fraction`` [-];
    - :math:`a_r, a_f, a_t` are the areas of the bare root, the flanks and the tips over the root area, by
      ``area_ratios`` [-];
    - :math:`\eta` is the fin efficiency at the fin's coefficient, by ``uniform_fin_efficiency`` [-];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`\rho_l` is the liquid's density [kg/m³];
    - :math:`\mu_l` is the liquid's viscosity [Pa s];
    - :math:`\sigma` is the surface tension [N/m];
    - :math:`h_{fg}` is the latent heat [J/kg];
    - :math:`\Delta T` is the saturation temperature less the wall's at the root diameter [K];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`d_r` is the root diameter [m];
    - :math:`e` is the fin height [m];
    - :math:`t` is the fin's thickness at its tip [m];
    - :math:`\theta` is the fin's half-angle, by which a flank leans from the radial direction [rad].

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
    The range is ours: fins 0.3 to 3 mm high at a pitch of 0.4 to 10 mm, on a root of 10 to 35 mm that is at most half
    flooded.

    These are equations (2.16) and (2.18) to (2.20) of Kumar's account. His (2.17) is misprinted, so we use
    ``flooded_fraction``. The last term is ours: the flooded zone conducts straight through the liquid, which leaves
    out the authors' two-dimensional factor and is a lower bound.

    Examples
    --------
    As an illustration, R-134a on Kumar's tube CIFT-4:

    >>> from condsize.correlations.fins.check_cases import CIFT_4, R134A_FILM
    >>> round(float(webb_rudy_kedzierski(CIFT_4, R134A_FILM)))
    15527

    References
    ----------
    - Webb, Rudy and Kedzierski (1985). Second-hand, through Kumar (1998).
    - Kumar (1998), Augmentation of Heat Transfer During Condensation over Finned Tubes, PhD thesis, University of
      Roorkee.
    """
    root_area, flank_area, tip_area = area_ratios(tube)
    k = film.conductivity
    turning_angle = np.pi / 2 - tube.fin_half_angle
    film_length = tube.tip_thickness / 2 + tube.fin_height / np.cos(tube.fin_half_angle)
    tension_group = film.surface_tension * film.latent_heat * film.density / (film.viscosity * k * film.delta_t)
    adamek_group = tension_group * turning_angle * film_length * (ZETA + 1) / (ZETA + 2) ** 3
    h_fin = 2.149 * k / film_length * adamek_group**0.25
    from_fins = uniform_fin_efficiency(tube, h_fin) * h_fin * (flank_area + tip_area)

    # The groove carries the fins' condensate and its own, so its coefficient is found by substitution.
    reynolds_per_h = 4 * tube.root_area * film.delta_t / (film.latent_heat * film.viscosity * root_area)
    groove_scale = 1.514 * k / film.length_scale * root_area
    from_groove = 0 * from_fins
    for _ in range(_GROOVE_ITERATIONS):
        from_groove = groove_scale / np.cbrt(reynolds_per_h * (from_fins + from_groove))

    flooded = flooded_fraction(tube, film)
    return np.asarray((1 - flooded) * (from_groove + from_fins) + flooded * k / tube.fin_height)


MODEL = HorizontalTubeModel(
    name="webb-rudy-kedzierski",
    title="Webb-Rudy-Kedzierski",
    is_for_fins=True,
    source="Webb, Rudy and Kedzierski 1985",
    validity=HALF_FLOODED_RANGE,
    error_band=0.2,
    error_basis="the authors' ±20 % for R-11",
    coefficient=webb_rudy_kedzierski,
    check=low_fin_checks("webb-rudy-kedzierski", max_flooded=0.5),
)
