"""Condensate that surface tension holds between the fins on the underside of a tube."""

from __future__ import annotations

import numpy as np

from condsize.arrays import GRAVITY, Array
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.film import Film

HEAVY_FLOODING_FRACTION = 0.5  # of the circumference


def flooding_angle(tube: Tube, film: Film) -> Array:
    """φ_f, from the top, below which a groove between sharp, deep fins is full.

    cos φ_f = 4σ cos θ / (ρ g b d_o) - 1, and φ_f = 0 where that exceeds 1
    (Honda, Nozu and Mitsumori 1983; Rudy and Webb 1985).
    """
    hold = 4 * film.surface_tension * np.cos(tube.fin_half_angle)
    weight = film.density * GRAVITY * tube.tip_gap * tube.tip_diameter
    return np.asarray(np.arccos(np.minimum(hold / weight - 1, 1.0)))


def flooded_fraction(tube: Tube, film: Film) -> Array:
    """C_b = 1 - φ_f/π, the flooded share of the circumference."""
    return 1 - flooding_angle(tube, film) / np.pi


def check_flooding(flooded: Array) -> Notice:
    """The models differ most in what they credit to the flooded zone, so this warns long before their range ends."""
    message = (
        "Condensate held between the fins floods {flooded:.0%} of the tube. Those fins do little, and the models "
        "disagree on how little. Fins with a wider gap at the tip would be more certain."
    )
    return Notice("heavy-flooding", flooded > HEAVY_FLOODING_FRACTION, message, {"flooded": flooded})
