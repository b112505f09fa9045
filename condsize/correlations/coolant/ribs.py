"""Turbulent heat transfer and friction in a bore with helical ribs, from the ribs' shape.

The Reynolds and Nusselt numbers are on the bore at the ribs' root, and the coefficient is on the area of a smooth
bore of that diameter. Two published correlations are used. How they are joined, and what is done beyond their ranges,
is ours.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

import numpy as np

from condsize.arrays import Array, Mask
from condsize.notices import Notice, ValidityRange

# The range of Webb, Narayanamurthy and Thors's tests.
_WEBB_REYNOLDS = (15e3, 80e3)
_WEBB_STARTS = (18, 45)
_WEBB_RELATIVE_HEIGHT = (0.021, 0.036)
_WEBB_ANGLE = (25, 45)  # [degrees]
_WEBB_PRANDTL = ValidityRange("The coolant's Prandtl number", 2, 12)  # our range for "water"
_MIN_TESTED_ANGLE = _WEBB_ANGLE[0]  # [degrees]
_MIN_TESTED_PITCH = np.pi / 45  # the axial pitch over the bore of 45 starts at 45° [-]

# The range of Ravigururajan and Bergles's correlations.
_BERGLES_REYNOLDS = ValidityRange("The coolant's Reynolds number", 5e3, 2.5e5, ",.0f")
_BERGLES_PRANDTL = ValidityRange("The coolant's Prandtl number", 0.66, 37.6)
_BERGLES_HEIGHT = ValidityRange("The ribs' height over the bore", 0.01, 0.2)
_BERGLES_PITCH = ValidityRange("The ribs' axial pitch over the bore", 0.1, 7)
_BERGLES_ANGLE = ValidityRange("The ribs' helix angle in degrees", 27, 90)
MIN_REYNOLDS = _BERGLES_REYNOLDS.low

# The factor beyond Webb's range at which his value has wholly given way to Ravigururajan and Bergles's [-].
_BLEND_END_IF_OPTIMISTIC = 1.25
_BLEND_END_IF_CAUTIOUS = 2.0

FLANK_ANGLE = np.radians(70)  # between a rib's flank and the wall, which we assume [rad]


@dataclass(frozen=True)
class Helix:
    """The shape of helical ribs, in the terms that the correlations use.

    Attributes
    ----------
    starts : Array
        The number of ribs round the bore [-].
    relative_height : Array
        The ribs' height over the bore [-].
    angle_degrees : Array
        The helix angle from the tube's axis [degrees].
    """

    starts: Array
    relative_height: Array
    angle_degrees: Array

    @property
    def relative_pitch(self) -> Array:
        """Return the distance from rib to rib along the axis, over the bore [-]."""
        return np.asarray(np.pi / (self.starts * np.tan(np.radians(self.angle_degrees))))


def webb_nusselt(reynolds: Array, prandtl: Array, ribs: Helix) -> Array:
    r"""Return the Nusselt number of water in a helically ribbed bore, by Webb, Narayanamurthy and Thors [-].

    .. math::
        \mathit{Nu} = 0.00933 \, \mathit{Re}^{0.819} \mathit{Pr}^{1/3} N^{0.285} \epsilon^{0.323} \alpha^{0.505}

    where

    - :math:`\mathit{Nu} = h d_i/k` is the Nusselt number on the bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`N` is the number of starts of the ribs [-];
    - :math:`\epsilon` is the ribs' height over the bore [-];
    - :math:`\alpha` is the helix angle from the tube's axis [degrees].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore at the ribs' root [-].
    prandtl : Array
        The Prandtl number [-].
    ribs : Helix
        The shape of the ribs.

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the area of a smooth bore at the ribs' root.

    Notes
    -----
    The range is water at Re 15 000 to 80 000, with 18 to 45 starts, heights of 0.021 to 0.036 bores and angles of 25
    to 45°. The authors give it as a Colburn factor.

    Examples
    --------
    For one of the authors' tubes, our separate working of the published equation gives 409:

    >>> ribs = Helix(starts=45, relative_height=0.33 / 15.54, angle_degrees=45.0)
    >>> round(float(webb_nusselt(27e3, 5.5, ribs)))
    409

    References
    ----------
    - Webb, Narayanamurthy and Thors (2000), J. Heat Transfer 122, 134-142. Second-hand.
    """
    shape = ribs.starts**0.285 * ribs.relative_height**0.323 * ribs.angle_degrees**0.505
    return np.asarray(0.00933 * reynolds**0.819 * np.cbrt(prandtl) * shape)


def webb_friction(reynolds: Array, ribs: Helix) -> Array:
    r"""Return the Darcy friction factor of a helically ribbed bore, by Webb, Narayanamurthy and Thors [-].

    .. math::
        f = 4 \times 0.108 \, \mathit{Re}^{-0.283} N^{0.221} \epsilon^{0.785} \alpha^{0.78}

    where

    - :math:`f` is the Darcy friction factor [-];
    - :math:`\mathit{Re}` is the Reynolds number on the bore [-];
    - :math:`N` is the number of starts of the ribs [-];
    - :math:`\epsilon` is the ribs' height over the bore [-];
    - :math:`\alpha` is the helix angle from the tube's axis [degrees].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore at the ribs' root [-].
    ribs : Helix
        The shape of the ribs.

    Returns
    -------
    Array
        The Darcy friction factor, on the bore at the ribs' root [-].

    Notes
    -----
    The range is that of ``webb_nusselt``. The authors give Fanning's factor, which we multiply by 4.

    Examples
    --------
    For one of the authors' tubes, our separate working of the published equation gives a Fanning factor of 0.01321:

    >>> ribs = Helix(starts=45, relative_height=0.33 / 15.54, angle_degrees=45.0)
    >>> round(float(webb_friction(27e3, ribs)) / 4, 5)
    0.01321

    References
    ----------
    - Webb, Narayanamurthy and Thors (2000), J. Heat Transfer 122, 134-142. Second-hand.
    """
    return np.asarray(
        4 * 0.108 * reynolds**-0.283 * ribs.starts**0.221 * ribs.relative_height**0.785 * ribs.angle_degrees**0.78
    )


def _smooth_fanning(reynolds: Array) -> Array:
    """Return Petukhov's Fanning friction factor of a smooth tube [-]."""
    return np.asarray((1.58 * np.log(reynolds) - 3.28) ** -2)


def _smooth_nusselt(reynolds: Array, prandtl: Array) -> Array:
    """Return Petukhov's Nusselt number of a smooth tube [-]."""
    f_over_2 = _smooth_fanning(reynolds) / 2
    return np.asarray(f_over_2 * reynolds * prandtl / (1 + 12.7 * np.sqrt(f_over_2) * (prandtl ** (2 / 3) - 1)))


def bergles_nusselt(reynolds: Array, prandtl: Array, ribs: Helix) -> Array:
    r"""Return the Nusselt number in a ribbed bore, by Ravigururajan and Bergles [-].

    .. math::
        \frac{\mathit{Nu}}{\mathit{Nu}_0} = 1 + w \left[(1 + R^7)^{1/7} - 1\right], \qquad
        R = 2.64 \, \mathit{Re}^{0.036} \epsilon^{0.212} P^{-0.21} \left(\frac{\alpha}{90}\right)^{0.29}
        \mathit{Pr}^{-0.024}

        \mathit{Nu}_0 = \frac{(f_0/2) \, \mathit{Re} \, \mathit{Pr}}{1 + 12.7 \sqrt{f_0/2} \, (\mathit{Pr}^{2/3}
        - 1)}, \qquad
        f_0 = (1.58 \ln \mathit{Re} - 3.28)^{-2}

        w = \min\left(\frac{\epsilon}{0.01}, 1\right) \min\left(\frac{\alpha}{25}, 1\right)

    where

    - :math:`\mathit{Nu} = h d_i/k` is the Nusselt number on the bore [-];
    - :math:`\mathit{Nu}_0, f_0` are the Nusselt number and Fanning friction factor of a smooth tube [-];
    - :math:`\mathit{Re}` is the Reynolds number on the bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`\epsilon` is the ribs' height over the bore [-];
    - :math:`P = \pi/(N \tan\alpha)` is the axial pitch of :math:`N` ribs over the bore [-];
    - :math:`\alpha` is the helix angle from the tube's axis [degrees].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore at the ribs' root [-].
    prandtl : Array
        The Prandtl number [-].
    ribs : Helix
        The shape of the ribs.

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the area of a smooth bore at the ribs' root.

    Notes
    -----
    The range is Re 5000 to 250 000, Pr 0.66 to 37.6, heights of 0.01 to 0.2 bores, pitches of 0.1 to 7 bores and
    angles of 27 to 90°. Two powers of Pr are in print, and we take the lower.

    The weight :math:`w` is ours: ribs that are lower or straighter than any tested get only a proportional share of
    the gain. Ribs that are higher or closer get no further gain, since we hold :math:`\epsilon` to at most 0.2 and
    :math:`P` to at least π/45.

    Examples
    --------
    For one of Webb's tubes, our separate working of the published equation gives 420:

    >>> ribs = Helix(starts=45, relative_height=0.33 / 15.54, angle_degrees=45.0)
    >>> round(float(bergles_nusselt(27e3, 5.5, ribs)))
    420

    References
    ----------
    - Ravigururajan and Bergles (1996), Exp. Thermal Fluid Sci. 13, 55-70. Second-hand.
    """
    height = np.minimum(ribs.relative_height, _BERGLES_HEIGHT.high)
    pitch = np.maximum(ribs.relative_pitch, _MIN_TESTED_PITCH)
    angle = ribs.angle_degrees
    rib_term = 2.64 * reynolds**0.036 * height**0.212 * pitch**-0.21 * (angle / 90) ** 0.29 * prandtl**-0.024
    gain = (1 + rib_term**7) ** (1 / 7) - 1
    weight = np.minimum(height / _BERGLES_HEIGHT.low, 1) * np.minimum(angle / _MIN_TESTED_ANGLE, 1)
    return np.asarray(_smooth_nusselt(reynolds, prandtl) * (1 + weight * gain))


def bergles_friction(reynolds: Array, ribs: Helix) -> Array:
    r"""Return the Darcy friction factor of a bore with sharp ribs, by Ravigururajan and Bergles [-].

    .. math::
        f = 4 f_0 \left(1 + R^{15/16}\right)^{16/15}, \qquad f_0 = (1.58 \ln \mathit{Re} - 3.28)^{-2}

        R = 29.1 \, \mathit{Re}^{y_1} \epsilon^{y_2} P^{y_3} a^{y_4} (1 + 1.47 \sin 70^\circ)

        y_1 = 0.67 - 0.06 P - 0.49 a, \qquad y_2 = 1.37 - 0.157 P

        y_3 = -1.66 \times 10^{-6} \mathit{Re} - 0.33 a, \qquad y_4 = 4.59 + 4.11 \times 10^{-6} \mathit{Re} - 0.15 P

    where

    - :math:`f` is the Darcy friction factor [-];
    - :math:`f_0` is the Fanning friction factor of a smooth tube [-];
    - :math:`\mathit{Re}` is the Reynolds number on the bore [-];
    - :math:`\epsilon` is the ribs' height over the bore [-];
    - :math:`P = \pi/(N \tan\alpha)` is the axial pitch of :math:`N` ribs over the bore [-];
    - :math:`a` is the helix angle :math:`\alpha` over 90° [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore at the ribs' root [-].
    ribs : Helix
        The shape of the ribs.

    Returns
    -------
    Array
        The Darcy friction factor, on the bore at the ribs' root [-].

    Notes
    -----
    The range is that of ``bergles_nusselt``. The exponents change sign beyond it, so within :math:`R` we hold Re to
    at most 250 000 and :math:`P` between π/45 and 7. Since :math:`R` falls as about the fourth power of the angle,
    ribs straighter than any tested are given 25°. The flanks' angle of 70° is our assumption.

    Examples
    --------
    For one of Webb's tubes, our separate working of the published equation gives a Fanning factor of 0.01792:

    >>> ribs = Helix(starts=45, relative_height=0.33 / 15.54, angle_degrees=45.0)
    >>> round(float(bergles_friction(27e3, ribs)) / 4, 5)
    0.01792

    References
    ----------
    - Ravigururajan and Bergles (1996), Exp. Thermal Fluid Sci. 13, 55-70. Second-hand.
    """
    reynolds_in_range = np.minimum(reynolds, _BERGLES_REYNOLDS.high)
    pitch = np.clip(ribs.relative_pitch, _MIN_TESTED_PITCH, _BERGLES_PITCH.high)
    a = np.maximum(ribs.angle_degrees, _MIN_TESTED_ANGLE) / 90
    rib_term = (
        29.1
        * reynolds_in_range ** (0.67 - 0.06 * pitch - 0.49 * a)
        * ribs.relative_height ** (1.37 - 0.157 * pitch)
        * pitch ** (-1.66e-6 * reynolds_in_range - 0.33 * a)
        * a ** (4.59 + 4.11e-6 * reynolds_in_range - 0.15 * pitch)
        * (1 + 2.94 * np.sin(FLANK_ANGLE) / 2)
    )
    return np.asarray(4 * _smooth_fanning(reynolds) * (1 + rib_term ** (15 / 16)) ** (16 / 15))


def distance_from_webb_range(reynolds: Array, ribs: Helix) -> Array:
    """Return the logarithm of the largest factor by which a point lies outside Webb's range; zero inside it [-]."""
    values_and_ranges = (
        (reynolds, _WEBB_REYNOLDS),
        (ribs.starts, _WEBB_STARTS),
        (ribs.relative_height, _WEBB_RELATIVE_HEIGHT),
        (ribs.angle_degrees, _WEBB_ANGLE),
    )
    factors = (np.maximum(low / value, value / high) for value, (low, high) in values_and_ranges)
    return np.asarray(np.log(np.maximum(reduce(np.maximum, factors), 1)))


def _blend(webb: Array, bergles: Array, distance: Array, webb_is_cautious: Mask) -> Array:
    """Return Webb's value, moved geometrically towards the other with the ``distance`` from his range [-].

    The blend's width changes only where the two values are equal, so the result has no jump.
    """
    width = np.where(webb_is_cautious, np.log(_BLEND_END_IF_CAUTIOUS), np.log(_BLEND_END_IF_OPTIMISTIC))
    weight = np.minimum(distance / width, 1)
    return np.asarray(webb * (bergles / webb) ** weight)


def ribbed_nusselt(reynolds: Array, prandtl: Array, ribs: Helix) -> Array:
    r"""Return the turbulent Nusselt number in a ribbed bore, from whichever correlation covers the ribs [-].

    .. math::
        \mathit{Nu} = \mathit{Nu}_W \left(\frac{\mathit{Nu}_B}{\mathit{Nu}_W}\right)^w, \qquad
        w = \min\left(\frac{\ln X}{\ln X_1}, 1\right)

    where

    - :math:`\mathit{Nu}_W, \mathit{Nu}_B` are the values of ``webb_nusselt`` and ``bergles_nusselt`` [-];
    - :math:`X` is the largest factor by which Re, the starts, the height or the angle lies outside Webb's range, and
      1 inside it [-];
    - :math:`X_1` is 2 where Webb's value is the lower, and otherwise 1.25 [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore at the ribs' root [-].
    prandtl : Array
        The Prandtl number [-].
    ribs : Helix
        The shape of the ribs.

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the area of a smooth bore at the ribs' root.

    Notes
    -----
    The blend is ours. It gives up Webb's value sooner where that is the more optimistic. ``check_ribs`` warns outside
    both correlations' ranges.

    Examples
    --------
    Inside Webb's range it is his value, for which our separate working gives 409:

    >>> ribs = Helix(starts=45, relative_height=0.33 / 15.54, angle_degrees=45.0)
    >>> round(float(ribbed_nusselt(27e3, 5.5, ribs)))
    409

    References
    ----------
    - Webb, Narayanamurthy and Thors (2000), J. Heat Transfer 122, 134-142. Second-hand.
    - Ravigururajan and Bergles (1996), Exp. Thermal Fluid Sci. 13, 55-70. Second-hand.
    """
    webb = webb_nusselt(reynolds, prandtl, ribs)
    bergles = bergles_nusselt(reynolds, prandtl, ribs)
    return _blend(webb, bergles, distance_from_webb_range(reynolds, ribs), webb_is_cautious=webb < bergles)


def ribbed_friction(reynolds: Array, ribs: Helix) -> Array:
    r"""Return the turbulent Darcy friction factor of a ribbed bore, from whichever correlation covers the ribs [-].

    .. math::
        f = f_W \left(\frac{f_B}{f_W}\right)^w, \qquad w = \min\left(\frac{\ln X}{\ln X_1}, 1\right)

    where

    - :math:`f_W, f_B` are the values of ``webb_friction`` and ``bergles_friction`` [-];
    - :math:`X` is the largest factor by which Re, the starts, the height or the angle lies outside Webb's range, and
      1 inside it [-];
    - :math:`X_1` is 2 where Webb's value is the higher, and otherwise 1.25 [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore at the ribs' root [-].
    ribs : Helix
        The shape of the ribs.

    Returns
    -------
    Array
        The Darcy friction factor, on the bore at the ribs' root [-].

    Notes
    -----
    The blend is ours. It gives up Webb's value sooner where that is the more optimistic. ``check_ribs`` warns outside
    both correlations' ranges.

    Examples
    --------
    Inside Webb's range it is his value, for which our separate working gives a Fanning factor of 0.01321:

    >>> ribs = Helix(starts=45, relative_height=0.33 / 15.54, angle_degrees=45.0)
    >>> round(float(ribbed_friction(27e3, ribs)) / 4, 5)
    0.01321

    References
    ----------
    - Webb, Narayanamurthy and Thors (2000), J. Heat Transfer 122, 134-142. Second-hand.
    - Ravigururajan and Bergles (1996), Exp. Thermal Fluid Sci. 13, 55-70. Second-hand.
    """
    webb = webb_friction(reynolds, ribs)
    bergles = bergles_friction(reynolds, ribs)
    return _blend(webb, bergles, distance_from_webb_range(reynolds, ribs), webb_is_cautious=webb > bergles)


def check_ribs(reynolds: Array, prandtl: Array, ribs: Helix) -> list[Notice]:
    """Return the warnings for ribs, or a coolant's Reynolds or Prandtl number, outside both correlations' ranges."""
    outside_webb = distance_from_webb_range(reynolds, ribs) > 1e-9  # more than rounding
    not_water = _WEBB_PRANDTL.check(prandtl, "Webb's correlation for water in ribbed bores", "rib-range")
    bergles_checks = (
        (_BERGLES_REYNOLDS, np.maximum(reynolds, MIN_REYNOLDS)),  # slower flow has a warning of its own
        (_BERGLES_PRANDTL, prandtl),
        (_BERGLES_HEIGHT, ribs.relative_height),
        (_BERGLES_PITCH, ribs.relative_pitch),
        (_BERGLES_ANGLE, ribs.angle_degrees),
    )
    notices = [not_water.restricted_to(~outside_webb)]
    for valid, value in bergles_checks:
        notices.append(valid.check(value, "Ravigururajan and Bergles", "rib-range").restricted_to(outside_webb))
    return notices
