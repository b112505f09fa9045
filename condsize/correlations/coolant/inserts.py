"""Swirl inserts on the coolant side. Re and Nu are on the empty bore, and f is Darcy's.

Equation numbers are those of G. Gürlek and N. Özbalta's review of modified twisted tapes.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import ClassVar, TypeAlias

import numpy as np

from condsize.arrays import Array
from condsize.correlations.coolant.convection import dittus_boelter
from condsize.correlations.coolant.friction import blasius
from condsize.notices import Notice, ValidityRange

Shape: TypeAlias = Mapping[str, Array]  # the insert's proportions, by name


@dataclass(frozen=True)
class Proportion:
    """One ratio that describes an insert, with its tested span and the value at which inserts are compared."""

    low: float
    high: float
    typical: float


@dataclass(frozen=True)
class Insert:
    shared: ClassVar[bool] = True

    name: str
    source: str
    nusselt: Callable[[Array, Array, Shape], Array]
    friction: Callable[[Array, Shape], Array]
    reynolds_range: tuple[float, float]
    proportions: dict[str, Proportion]
    prandtl_range: tuple[float, float] = (0.6, 0.8)  # most were tested in air, with an assumed power of Pr
    viscosity_exponent: float = 0.0
    published_performance_factor: Callable[[Array, Shape], Array] | None = None  # the authors' own fit of η
    is_for_gas_only: bool = field(default=False, kw_only=True)

    def check(self, reynolds: Array, prandtl: Array, shape: Shape) -> list[Notice]:
        spans = [
            (ValidityRange("The Reynolds number", *self.reynolds_range, ",.0f"), reynolds),
            (ValidityRange("The Prandtl number", *self.prandtl_range), prandtl),
            *(
                (ValidityRange(f"The {k.replace('_', ' ')}", p.low, p.high), shape[k])
                for k, p in self.proportions.items()
            ),
        ]
        return [span.check(value, self.name, "insert-range") for span, value in spans]


def performance_factor(nusselt: Array, friction: Array, reynolds: Array, prandtl: Array) -> Array:
    """Eq. (7), at equal pumping power, over an empty tube by Dittus-Boelter and Blasius."""
    return np.asarray(nusselt / dittus_boelter(reynolds, prandtl) / np.cbrt(friction / blasius(reynolds)))


def _blockage(shape: Shape) -> tuple[Array, Array]:
    thickness = shape["thickness_ratio"]
    return np.pi / (np.pi - 4 * thickness), (np.pi + 2 - 2 * thickness) / (np.pi - 4 * thickness)


def _tape_nusselt(reynolds: Array, prandtl: Array, shape: Shape) -> Array:
    area, wetted = _blockage(shape)
    return np.asarray(dittus_boelter(reynolds, prandtl) * (1 + 0.769 / shape["twist_ratio"]) * area**0.8 * wetted**0.2)


def _tape_friction(reynolds: Array, shape: Shape) -> Array:
    area, wetted = _blockage(shape)
    fanning = 0.0791 * reynolds**-0.25 * area**1.75 * wetted**1.25 * (1 + 2.752 / shape["twist_ratio"] ** 1.29)
    return np.asarray(4 * fanning)


def _power(constant: float, reynolds_power: float, **powers: float) -> Callable[[Array, Shape], Array]:
    def law(reynolds: Array, shape: Shape) -> Array:
        result = constant * reynolds**reynolds_power
        for name, power in powers.items():
            result = result * shape[name] ** power
        return np.asarray(result)

    return law


def _heat(
    constant: float, reynolds_power: float, prandtl_power: float, **powers: float
) -> Callable[[Array, Array, Shape], Array]:
    law = _power(constant, reynolds_power, **powers)
    return lambda reynolds, prandtl, shape: law(reynolds, shape) * prandtl**prandtl_power


# (24) to (27), one fit for each pitch ratio. Between them we interpolate the logarithm.
_WINGLET_PITCH = (2.88, 3.33, 4.44, 5.55)
_WINGLET_NUSSELT = (
    (0.6437, 0.4983, -0.07477),
    (0.6769, 0.4916, -0.01616),
    (0.7351, 0.4842, 0.05629),
    (0.449, 0.5261, -0.04494),
)
_WINGLET_FRICTION = ((14.02, -0.3916), (5.414, -0.3057), (11.62, -0.4222), (431.1, -0.8296))


def _winglet(fits: tuple[tuple[float, ...], ...], shape: Shape, *groups: Array) -> Array:
    constant, *powers = zip(*fits, strict=True)
    log = np.interp(shape["pitch_ratio"], _WINGLET_PITCH, np.log(constant))
    for power, group in zip(powers, groups, strict=True):
        log = log + np.interp(shape["pitch_ratio"], _WINGLET_PITCH, power) * np.log(group)
    return np.asarray(np.exp(log))


_TWIN = {"twist_ratio": Proportion(2.5, 4, 3)}
_WATER = (3.0, 8.0)

INSERTS = {
    insert.name: insert
    for insert in (
        Insert(
            "twisted-tape",
            "Manglik and Bergles 1993",
            _tape_nusselt,
            _tape_friction,
            (1e4, 2e5),
            {"twist_ratio": Proportion(1.5, 20, 3), "thickness_ratio": Proportion(0, 0.1, 0.03)},
            (0.7, 100),
            viscosity_exponent=0.18,
        ),
        Insert(  # (8) to (10); (10) prints -0.091 for +0.091
            "helical-tape",
            "Eiamsa-ard et al. 2012",
            _heat(0.053, 0.796, 0.4, twist_ratio=-0.127, pitch_ratio=-0.188),
            _power(12.653, -0.295, twist_ratio=-0.652, pitch_ratio=-1.513),
            (6000, 20000),
            {"twist_ratio": Proportion(2, 3, 3), "pitch_ratio": Proportion(1, 2, 2)},
            published_performance_factor=_power(3.377, -0.148, twist_ratio=0.091, pitch_ratio=0.317),
        ),
        Insert(  # (11) to (13); (12) prints -1..01
            "twin-counter-tapes",
            "Eiamsa-ard et al. 2010",
            _heat(0.473, 0.66, 0.4, twist_ratio=-0.9),
            _power(72.29, -0.53, twist_ratio=-1.01),
            (3700, 21000),
            _TWIN,
            _WATER,
            published_performance_factor=_power(2.8, -0.016, twist_ratio=-0.624),
        ),
        Insert(  # (14) to (16)
            "twin-co-tapes",
            "Eiamsa-ard et al. 2010",
            _heat(0.264, 0.66, 0.4, twist_ratio=-0.61),
            _power(41.7, -0.52, twist_ratio=-0.84),
            (3700, 21000),
            _TWIN,
            _WATER,
            published_performance_factor=_power(1.82, -0.0186, twist_ratio=-0.38),
        ),
        Insert(  # (17), (18)
            "coiled-wire",
            "Gunes et al. 2010",
            _heat(0.077156, 0.716692, 0.4, pitch_ratio=-0.253417, clearance_ratio=-0.124382),
            _power(3.970492, -0.367485, pitch_ratio=-0.31182, clearance_ratio=-0.157719),
            (4105, 26400),
            {"pitch_ratio": Proportion(1, 3, 3), "clearance_ratio": Proportion(0.0178, 0.0357, 0.0178)},
        ),
        Insert(  # (19), (20); singular at zero clearance. (21) misses its authors' 1.756 and is left out.
            "clearance-tape",
            "Bas and Ozceyhan 2012",
            _heat(0.406903, 0.586556, 0.38, twist_ratio=-0.443989, clearance_ratio=-0.055072),
            _power(6.544291, -0.452085, twist_ratio=-0.730772, clearance_ratio=-0.1579),
            (5132, 24989),
            {"twist_ratio": Proportion(2, 4, 3), "clearance_ratio": Proportion(0.0178, 0.0357, 0.0178)},
        ),
        Insert(  # (22), (23); (22) prints -0.346, which makes the tube worse than a plain one
            "ribbed-twin-tapes",
            "Promvonge et al. 2012",
            _heat(0.238, 0.627, 0.3, twist_ratio=0.346),
            _power(31.675, -0.4, twist_ratio=-0.458),
            (6000, 60000),
            {"twist_ratio": Proportion(2.17, 8, 3)},
            _WATER,
        ),
        Insert(
            "v-winglet-tape",
            "Gürlek 2012",
            lambda reynolds, prandtl, shape: _winglet(_WINGLET_NUSSELT, shape, reynolds, prandtl),
            lambda reynolds, shape: _winglet(_WINGLET_FRICTION, shape, reynolds),
            (7000, 15000),
            {"pitch_ratio": Proportion(2.88, 5.55, 2.88)},
            is_for_gas_only=True,
        ),
    )
}
