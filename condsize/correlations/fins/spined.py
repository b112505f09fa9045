"""The gain that Kumar measured for spined fins, over the circular fins from which they were cut."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from condsize.arrays import Array
from condsize.geometry.tube import Tube
from condsize.notices import Notice
from condsize.properties.film import Film


class _SpineGain(NamedTuple):
    """The factors on the coefficient for steam and for R-134a, and the power of ΔT in the second [-]."""

    steam: float
    refrigerant: float
    delta_t_exponent: float = 0.0


# By the type of tube: spined all round, on its upper half, or on its lower half.
SPINE_FACTORS = {
    "sift": _SpineGain(steam=1.28, refrigerant=1.55, delta_t_exponent=-0.16),
    "pcift-upper": _SpineGain(steam=1.05, refrigerant=1.014),
    "pcift-lower": _SpineGain(steam=1.19, refrigerant=1.11),
}
_TESTED_DELTA_T = (4.5, 7.5)  # with R-134a [K]
# The factor moves from R-134a's to steam's over this span of the surface tension [N/m].
_BLEND_START = 0.025
_BLEND_WIDTH = 0.025


def spine_factor(tube_type: str, surface_tension: Array, delta_t: Array) -> Array:
    r"""Return the coefficient of spined fins over that of the circular fins from which they were cut [-].

    .. math::
        F = w F_s + (1 - w) F_r \Delta T^m, \qquad w = \frac{\sigma - 0.025}{0.025} \text{, held between 0 and 1}

    where

    - :math:`F` is the factor on the coefficient [-];
    - :math:`F_s` is the factor for steam: 1.28 for "sift", 1.05 for "pcift-upper" and 1.19 for "pcift-lower" [-];
    - :math:`F_r, m` are the factor and power for R-134a: 1.55 and -0.16, 1.014 and 0, and 1.11 and 0, in the same
      order [-];
    - :math:`\Delta T` is the temperature difference across the film, held between 4.5 and 7.5 K [K];
    - :math:`\sigma` is the surface tension [N/m].

    Parameters
    ----------
    tube_type : str
        The value of ``tube.type``.
    surface_tension : Array
        The condensate's surface tension [N/m].
    delta_t : Array
        The temperature difference across the film [K].

    Returns
    -------
    Array
        The factor on the coefficient [-]. It is 1 for a tube without spines.

    Notes
    -----
    The range is steam and R-134a, for which section 5.6 of the thesis gives the factors. The interpolation in the
    surface tension is ours.

    Examples
    --------
    Kumar's published factor for steam on a tube that is spined all round is 1.28:

    >>> float(spine_factor("sift", 0.058, 10.0))
    1.28

    References
    ----------
    - Kumar (1998), Augmentation of Heat Transfer During Condensation over Finned Tubes, PhD thesis, University of
      Roorkee.
    """
    if tube_type not in SPINE_FACTORS:
        return np.ones(())
    gain = SPINE_FACTORS[tube_type]
    steam_weight = np.clip((surface_tension - _BLEND_START) / _BLEND_WIDTH, 0, 1)
    delta_t_factor = np.clip(delta_t, *_TESTED_DELTA_T) ** gain.delta_t_exponent
    return np.asarray(steam_weight * gain.steam + (1 - steam_weight) * gain.refrigerant * delta_t_factor)


def check_spines(tube: Tube, film: Film) -> list[Notice]:
    """Return the warning for spined fins with a fluid for which their gain was not measured."""
    is_untested = tube.type in SPINE_FACTORS and film.fluid not in ("Water", "R134a")
    return [Notice("spine-range", is_untested, "The gain of spined fins was measured for steam and R-134a only.")]
