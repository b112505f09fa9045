"""Heat transfer and friction in a helically ribbed bore. Re and Nu are on the bore at the ribs' root, h on π d L.

R. L. Webb, R. Narayanamurthy and P. Thors, J. Heat Transfer 122 (2000) 134-142; T. S. Ravigururajan and
A. E. Bergles, Exp. Thermal Fluid Sci. 13 (1996) 55-70. Both are read second-hand. How they are joined, and what is
done beyond their ranges, is ours.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

import numpy as np

from condsize.arrays import Array
from condsize.notices import Notice, ValidityRange

# Reynolds number, starts, height over bore, helix angle in degrees
_WEBB_RANGE = ((15e3, 80e3), (18, 45), (0.021, 0.036), (25, 45))
# Beyond its range Webb's value gives way to the other within these factors: soon where it is the more hopeful.
_HOPEFUL_REACH, _CAUTIOUS_REACH = 1.25, 2.0
_REYNOLDS = ValidityRange("The coolant's Reynolds number", 5e3, 2.5e5, ",.0f")
_PRANDTL = ValidityRange("The coolant's Prandtl number", 0.66, 37.6)
_HEIGHT = ValidityRange("The ribs' height over the bore", 0.01, 0.2)
_PITCH = ValidityRange("The ribs' axial pitch over the bore", 0.1, 7)
_ANGLE = ValidityRange("The ribs' helix angle in degrees", 27, 90)
_WATER = ValidityRange("The coolant's Prandtl number", 2, 12)  # our span for "water"
_CLOSEST = np.pi / 45  # the least pitch over bore that Webb tested
FLANK_ANGLE = np.radians(70)
MIN_REYNOLDS = _REYNOLDS.low


@dataclass(frozen=True)
class Helix:
    starts: Array
    relative_height: Array  # over the bore
    angle_degrees: Array  # degrees from the axis

    @property
    def relative_pitch(self) -> Array:
        """Along the axis, over the bore."""
        return np.asarray(np.pi / (self.starts * np.tan(np.radians(self.angle_degrees))))


def webb_nusselt(reynolds: Array, prandtl: Array, ribs: Helix) -> Array:
    """j = 0.00933 Re^-0.181 N^0.285 (e/d)^0.323 α^0.505."""
    shape = ribs.starts**0.285 * ribs.relative_height**0.323 * ribs.angle_degrees**0.505
    return np.asarray(0.00933 * reynolds**0.819 * np.cbrt(prandtl) * shape)


def webb_friction(reynolds: Array, ribs: Helix) -> Array:
    """Darcy's f, from Fanning's 0.108 Re^-0.283 N^0.221 (e/d)^0.785 α^0.78."""
    return np.asarray(
        4 * 0.108 * reynolds**-0.283 * ribs.starts**0.221 * ribs.relative_height**0.785 * ribs.angle_degrees**0.78
    )


def _smooth_fanning(reynolds: Array) -> Array:
    return np.asarray((1.58 * np.log(reynolds) - 3.28) ** -2)


def _smooth_nusselt(reynolds: Array, prandtl: Array) -> Array:
    half = _smooth_fanning(reynolds) / 2
    return np.asarray(half * reynolds * prandtl / (1 + 12.7 * np.sqrt(half) * (prandtl ** (2 / 3) - 1)))


def bergles_nusselt(reynolds: Array, prandtl: Array, ribs: Helix) -> Array:
    """Ravigururajan and Bergles, with the lower of the two powers of Pr that are in print.

    Ribs lower or straighter than any tested earn their gain only in proportion; higher or closer ones earn no more.
    """
    height, pitch = np.minimum(ribs.relative_height, _HEIGHT.high), np.maximum(ribs.relative_pitch, _CLOSEST)
    rough = 2.64 * reynolds**0.036 * height**0.212 * pitch**-0.21 * (ribs.angle_degrees / 90) ** 0.29 * prandtl**-0.024
    earned = np.minimum(height / _HEIGHT.low, 1) * np.minimum(ribs.angle_degrees / _WEBB_RANGE[3][0], 1)
    return np.asarray(_smooth_nusselt(reynolds, prandtl) * (1 + earned * ((1 + rough**7) ** (1 / 7) - 1)))


def bergles_friction(reynolds: Array, ribs: Helix) -> Array:
    """Darcy's f by Ravigururajan and Bergles, for sharp ribs.

    Its powers change sign beyond its range, so there the ratio to a smooth bore is held at the range's edge. Ribs
    straighter than any tested, for which it falls as the fourth power of the angle, are given the least angle.
    """
    held, pitch = np.minimum(reynolds, _REYNOLDS.high), np.clip(ribs.relative_pitch, _CLOSEST, _PITCH.high)
    angle = np.maximum(ribs.angle_degrees, _WEBB_RANGE[3][0]) / 90
    rough = (
        29.1
        * held ** (0.67 - 0.06 * pitch - 0.49 * angle)
        * ribs.relative_height ** (1.37 - 0.157 * pitch)
        * pitch ** (-1.66e-6 * held - 0.33 * angle)
        * angle ** (4.59 + 4.11e-6 * held - 0.15 * pitch)
        * (1 + 2.94 * np.sin(FLANK_ANGLE) / 2)
    )
    return np.asarray(4 * _smooth_fanning(reynolds) * (1 + rough ** (15 / 16)) ** (16 / 15))


def distance_from_webb_range(reynolds: Array, ribs: Helix) -> Array:
    """The logarithm of the largest factor by which a point lies outside Webb's range; zero inside it."""
    values = (reynolds, ribs.starts, ribs.relative_height, ribs.angle_degrees)
    factors = (np.maximum(low / x, x / high) for x, (low, high) in zip(values, _WEBB_RANGE, strict=True))
    return np.asarray(np.log(np.maximum(reduce(np.maximum, factors), 1)))


def _join(webb: Array, bergles: Array, beyond: Array, cautious: Array) -> Array:
    """The reach switches only where the two agree, so there is no jump."""
    share = np.minimum(beyond / np.where(cautious, np.log(_CAUTIOUS_REACH), np.log(_HOPEFUL_REACH)), 1)
    return np.asarray(webb * (bergles / webb) ** share)


def ribbed_nusselt(reynolds: Array, prandtl: Array, ribs: Helix) -> Array:
    """Turbulent Nu: Webb's within his range, and Ravigururajan and Bergles's far from it."""
    webb, bergles = webb_nusselt(reynolds, prandtl, ribs), bergles_nusselt(reynolds, prandtl, ribs)
    return _join(webb, bergles, distance_from_webb_range(reynolds, ribs), webb < bergles)


def ribbed_friction(reynolds: Array, ribs: Helix) -> Array:
    """Darcy's f in turbulent flow, joined likewise."""
    webb, bergles = webb_friction(reynolds, ribs), bergles_friction(reynolds, ribs)
    return _join(webb, bergles, distance_from_webb_range(reynolds, ribs), webb > bergles)


def check_ribs(reynolds: Array, prandtl: Array, ribs: Helix) -> list[Notice]:
    outside = distance_from_webb_range(reynolds, ribs) > 1e-9
    spans = (
        (_REYNOLDS, np.maximum(reynolds, MIN_REYNOLDS)),  # slower flow has a warning of its own
        (_PRANDTL, prandtl),
        (_HEIGHT, ribs.relative_height),
        (_PITCH, ribs.relative_pitch),
        (_ANGLE, ribs.angle_degrees),
    )
    return [
        _WATER.check(prandtl, "Webb's correlation for water in ribbed bores", "rib-range").restricted_to(~outside),
        *(span.check(value, "Ravigururajan and Bergles", "rib-range").restricted_to(outside) for span, value in spans),
    ]
