"""The model of Owen et al. for low fins: Beatty and Katz's above the flooding angle, and conduction below it."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.beatty_katz import beatty_katz
from condsize.correlations.fins.flooding import flooded_fraction
from condsize.correlations.fins.model import LOW_FIN_RANGE, HorizontalTubeModel, low_fin_checks
from condsize.geometry.tube import Tube
from condsize.properties.film import Film


def owen(tube: Tube, film: Film) -> Array:
    r"""Return the condensing coefficient of a low-finned tube by Owen et al., on the root area [W/m²K].

    .. math::
        h = (1 - C_b) \, h_{BK} + \frac{C_b}{1/h_c + 1/h_p}, \qquad
        h_c = \frac{(1 - s/p) \, k_w + (s/p) \, k_l}{e}, \qquad
        h_p = \frac{0.728 \, B}{d_r^{1/4}}

    where

    - :math:`h` is the mean coefficient on the root area [W/m²K];
    - :math:`C_b` is the flooded fraction of the circumference, by ``flooded_fraction`` [-];
    - :math:`h_{BK}` is the coefficient of ``beatty_katz`` on the root area [W/m²K];
    - :math:`h_c, h_p` are the conductances of the flooded fins and of the film outside them, on the root area
      [W/m²K];
    - :math:`s` is the gap between fins at the root [m];
    - :math:`p` is the fin pitch [m];
    - :math:`k_w` is the metal's conductivity [W/mK];
    - :math:`k_l` is the liquid's conductivity [W/mK];
    - :math:`e` is the fin height [m];
    - :math:`B = [k_l^3 \rho_l (\rho_l - \rho_v) g h_{fg}/(\mu_l \Delta T)]^{1/4}` is Nusselt's group,
      ``Film.gravity_group`` [W/(m^1.75 K)];
    - :math:`d_r` is the root diameter [m].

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
    The range is ours: fins 0.3 to 3 mm high at a pitch of 0.4 to 10 mm, on a root of 10 to 35 mm that is not wholly
    flooded. In Kumar's account, (2.14) has the root diameter for the diameter over the fins, and (2.15) lacks 1/e.

    Examples
    --------
    The analytic limit without surface tension is Beatty and Katz's model. The last value is an illustration.

    >>> from dataclasses import replace
    >>> from condsize.correlations.fins.check_cases import CIFT_4, R134A_FILM
    >>> film = replace(R134A_FILM, surface_tension=0.0)
    >>> round(float(owen(CIFT_4, film) / beatty_katz(CIFT_4, film)), 6)
    1.0
    >>> round(float(owen(CIFT_4, R134A_FILM)))
    9293

    References
    ----------
    - Owen, Sardesai, Smith and Lee (1983). Recalled.
    - Kumar (1998), Augmentation of Heat Transfer During Condensation over Finned Tubes, PhD thesis, University of
      Roorkee.
    """
    liquid_fraction = tube.root_gap / tube.fin_pitch
    mean_conductivity = (1 - liquid_fraction) * tube.conductivity + liquid_fraction * film.conductivity
    h_conduction = mean_conductivity / tube.fin_height
    h_plain = 0.728 * film.gravity_group / tube.root_diameter**0.25
    flooded = flooded_fraction(tube, film)
    return np.asarray((1 - flooded) * beatty_katz(tube, film) + flooded / (1 / h_conduction + 1 / h_plain))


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
