"""Beatty and Katz's model of low fins, in which gravity alone drains the condensate."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.areas import area_ratios, mean_fin_length, uniform_fin_efficiency
from condsize.correlations.fins.flooding import check_flooding, flooded_fraction
from condsize.correlations.fins.model import HorizontalTubeModel
from condsize.geometry.tube import Tube
from condsize.notices import Notice, ValidityRange
from condsize.properties.film import Film

# The model ignores surface tension and flooding, so we bound both.
_SURFACE_TENSION_RANGE = ValidityRange("The surface tension", 0, 0.025, "surface_tension")
_FLOODED_RANGE = ValidityRange("The flooded share", 0, 0.25, ".0%")


def beatty_katz(tube: Tube, film: Film) -> Array:
    r"""Return the condensing coefficient of a low-finned tube by Beatty and Katz, on the root area [W/m²K].

    .. math::
        h = 0.689 \, B \left[\frac{a_r}{d_r^{1/4}} + 1.3 \, \frac{\eta \, (a_f + a_t)}{L_f^{1/4}}\right]

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`B = [k_l^3 \rho_l (\rho_l - \rho_v) g h_{fg}/(\mu_l \Delta T)]^{1/4}` is Nusselt's group,
      ``Film.gravity_group`` [W/(m^1.75 K)];
    - :math:`a_r, a_f, a_t` are the areas of the bare root, the flanks and the tips over the root area, by
      ``area_ratios`` [-];
    - :math:`\eta` is the fin efficiency at the fin's coefficient, by ``uniform_fin_efficiency`` [-];
    - :math:`L_f = \pi (d_o^2 - d_r^2)/(4 d_o)` is the mean height down which the film on a flank falls [m];
    - :math:`d_r` is the root diameter [m];
    - :math:`d_o` is the diameter over the fins [m].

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
    The model ignores surface tension and flooding. Its range is ours: a surface tension of up to 25 mN/m, and at most
    a quarter of the tube flooded. Kumar's equation (2.2) for :math:`L_f` lacks its π.

    Examples
    --------
    The EES library publishes 7102 W/m²K for steam at 100 °C on this tube at 50 °C. It uses the effective area, leaves
    out the tips, and adds 0.68 c_p ΔT to the latent heat. With CoolProp's properties we are 1.4 % above that. The
    second value is on the root area.

    >>> tube = Tube.with_fins(0.05, 0.045, fin_height=0.035, fin_pitch=0.005, tip_thickness=0.003, conductivity=200)
    >>> film = Film(
    ...     delta_t=50.0, density=974.81, vapour_density=0.598, viscosity=377.4e-6, conductivity=0.6635,
    ...     heat_capacity=4193.0, surface_tension=0.0589, latent_heat=2.2564e6 + 0.68 * 4193 * 50,
    ... )
    >>> h, effective_area = coefficient_and_effective_area(tube, film, tips=False)
    >>> round(float(h / effective_area))
    7202
    >>> round(float(beatty_katz(tube, film)))
    26939

    References
    ----------
    - Beatty and Katz (1948), Chem. Eng. Prog. 44, 55-70. Second-hand, through Kumar (1998).
    """
    return coefficient_and_effective_area(tube, film)[0]


def coefficient_and_effective_area(tube: Tube, film: Film, tips: bool = True) -> tuple[Array, Array]:
    """Return the coefficient of ``beatty_katz`` on the root area [W/m²K], and the effective area over the root's [-].

    Parameters
    ----------
    tube : Tube
        The tube and its fins.
    film : Film
        The condensate's properties, and the temperature difference across the film [K].
    tips : bool, optional
        Whether the fins' tips count. Some accounts of the model leave them out.

    Returns
    -------
    h : Array
        The mean coefficient on the root area [W/m²K].
    effective_area : Array
        The bare root's area plus the fins' times their efficiency, over the root area [-].
    """
    root_area, flank_area, tip_area = area_ratios(tube)
    h_root = 0.689 * film.gravity_group / tube.root_diameter**0.25
    h_fin = 0.689 * 1.3 * film.gravity_group / mean_fin_length(tube) ** 0.25
    fin_area = flank_area + tip_area if tips else flank_area
    effective_fin_area = uniform_fin_efficiency(tube, h_fin, tips) * fin_area
    return np.asarray(h_root * root_area + h_fin * effective_fin_area), np.asarray(root_area + effective_fin_area)


def _check(tube: Tube, film: Film) -> list[Notice]:
    flooded = flooded_fraction(tube, film)
    return [
        check_flooding(flooded),
        _SURFACE_TENSION_RANGE.check(film.surface_tension, "beatty-katz", "model-range"),
        _FLOODED_RANGE.check(flooded, "beatty-katz", "model-range"),
    ]


MODEL = HorizontalTubeModel(
    name="beatty-katz",
    title="Beatty-Katz",
    is_for_fins=True,
    source="Beatty and Katz 1948",
    validity="surface tension to 25 mN/m, at most a quarter flooded (our bounds, since the model ignores both)",
    error_band=0.35,
    error_basis="our estimate; the authors' own data lie within 10 %",
    coefficient=beatty_katz,
    check=_check,
)
