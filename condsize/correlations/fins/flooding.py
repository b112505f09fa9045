"""Flooding of low fins: the condensate that surface tension holds between them on the underside of a tube."""

from __future__ import annotations

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.film import Film

HEAVY_FLOODING_FRACTION = 0.5  # of the circumference [-]


def flooding_angle(tube: Tube, film: Film) -> Array:
    r"""Return the angle from the top of a tube below which condensate fills the grooves between its fins [rad].

    .. math::
        \phi_f = \arccos \min\left(\frac{4 \sigma \cos\theta}{\rho_l g b d_o} - 1, \; 1\right)

    where

    - :math:`\phi_f` is the flooding angle [rad];
    - :math:`\sigma` is the surface tension [N/m];
    - :math:`\theta` is the fin's half-angle, by which a flank leans from the radial direction [rad];
    - :math:`\rho_l` is the liquid's density [kg/m³];
    - :math:`g` is the acceleration of gravity [m/s²];
    - :math:`b` is the gap between fins at the tip [m];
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
        The flooding angle [rad]. It is π for a tube with no flooding, and 0 for one that is wholly flooded.

    Notes
    -----
    This is a static balance of surface tension and weight, for deep fins with sharp corners. It has no empirical
    range.

    Examples
    --------
    The analytic limit without surface tension is 180°. The second value is an illustration, for steam.

    >>> from dataclasses import replace
    >>> from condsize.correlations.fins.check_cases import CIFT_1, STEAM_FILM
    >>> film = replace(STEAM_FILM, surface_tension=np.array([0.0, 0.056]))
    >>> np.degrees(flooding_angle(CIFT_1, film)).round().tolist()
    [180.0, 110.0]

    References
    ----------
    - Honda, Nozu and Mitsumori (1983).
    - Rudy and Webb (1985).
    """
    capillary_force = 4 * film.surface_tension * np.cos(tube.fin_half_angle)
    weight = film.density * GRAVITY * tube.tip_gap * tube.tip_diameter
    return np.asarray(np.arccos(np.minimum(capillary_force / weight - 1, 1.0)))


def flooded_fraction(tube: Tube, film: Film) -> Array:
    """Return the fraction of the tube's circumference that lies below the flooding angle [-]."""
    return 1 - flooding_angle(tube, film) / np.pi


def check_flooding(flooded: Array) -> Notice:
    """Return the warning for a flooded fraction [-] of more than half the circumference.

    The models differ most in what they credit to the flooded zone, so this warns long before most of their ranges end.
    """
    message = (
        "Condensate held between the fins floods {flooded:.0%} of the tube. Those fins do little, and the models "
        "disagree on how little. Fins with a wider gap at the tip would be more certain."
    )
    return Notice("heavy-flooding", flooded > HEAVY_FLOODING_FRACTION, message, {"flooded": flooded})
