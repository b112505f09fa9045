"""Kumar's measured gain of spined fins over the circular fins from which they were cut (1998, section 5.6)."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.film import Film

# tube type: factor for steam; factor and power of ΔT for R-134a
SPINE_FACTORS = {"sift": (1.28, 1.55, -0.16), "pcift-upper": (1.05, 1.014, 0.0), "pcift-lower": (1.19, 1.11, 0.0)}


def spine_factor(tube_type: str, surface_tension: Array, delta_t: Array) -> Array:
    """The R-134a factor up to 25 mN/m, the steam factor from 50 mN/m, and a straight line between.

    >>> float(spine_factor("sift", np.array(0.058), np.array(10.0)))
    1.28
    """
    if tube_type not in SPINE_FACTORS:
        return np.ones(())
    steam, refrigerant, power = SPINE_FACTORS[tube_type]
    weight = np.clip((surface_tension - 0.025) / 0.025, 0, 1)
    return np.asarray(weight * steam + (1 - weight) * refrigerant * np.clip(delta_t, 4.5, 7.5) ** power)


def check_spines(tube: Tube, film: Film) -> list[Notice]:
    other = tube.type in SPINE_FACTORS and film.fluid not in ("Water", "R134a")
    return [Notice("spine-range", other, "The gain of spined fins was measured for steam and R-134a only.")]
