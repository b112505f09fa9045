"""The swirl inserts that can be fitted on the coolant's side, each with its correlations, source and range."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.correlations.coolant import insert_correlations as fits
from condsize.correlations.coolant.convection import dittus_boelter
from condsize.correlations.coolant.friction import blasius
from condsize.correlations.coolant.insert_correlations import Shape
from condsize.notices import Notice, ValidityRange

# The Prandtl numbers of the test fluids [-]. Most inserts were tested in air, with an assumed power of Pr.
_AIR_PRANDTL_RANGE = (0.6, 0.8)
_WATER_PRANDTL_RANGE = (3.0, 8.0)


@dataclass(frozen=True)
class Proportion:
    """One of the ratios that describe an insert, such as its twist ratio.

    Attributes
    ----------
    low, high : float
        The least and greatest values that were tested [-].
    typical : float
        The value at which inserts are compared, unless the user gives another [-].
    """

    low: float
    high: float
    typical: float


@dataclass(frozen=True)
class Insert:
    """One type of insert, with its correlations and their range.

    Attributes
    ----------
    name : str
        The value of ``tube.insert.type`` that chooses it.
    source : str
        The citation that reports show.
    nusselt : callable
        ``nusselt(reynolds, prandtl, shape)`` gives the Nusselt number on the empty bore [-].
    friction : callable
        ``friction(reynolds, shape)`` gives the Darcy friction factor on the empty bore [-].
    reynolds_range, prandtl_range : tuple of float
        The least and greatest Reynolds and Prandtl numbers that were tested [-].
    proportions : dict of str to Proportion
        The ratios that ``shape`` must hold, by name.
    viscosity_exponent : float
        The power of the bulk's viscosity over that at the wall, by which the Nusselt number is multiplied [-].
    published_performance_factor : callable or None
        The authors' own fit to the performance factor [-], as a function of ``reynolds`` and ``shape``.
    is_for_gas_only : bool
        Whether it must be refused for a liquid.
    """

    shared: ClassVar[bool] = True  # one record serves every point of a batch

    name: str
    source: str
    nusselt: Callable[[Array, Array, Shape], Array]
    friction: Callable[[Array, Shape], Array]
    reynolds_range: tuple[float, float]
    proportions: dict[str, Proportion]
    prandtl_range: tuple[float, float] = _AIR_PRANDTL_RANGE
    viscosity_exponent: float = 0.0
    published_performance_factor: Callable[[Array, Shape], Array] | None = None
    is_for_gas_only: bool = field(default=False, kw_only=True)

    def check(self, reynolds: Array, prandtl: Array, shape: Shape) -> list[Notice]:
        """Return the warnings for a Reynolds number, Prandtl number or proportion outside the tested range."""
        checks = [
            (ValidityRange("The Reynolds number", *self.reynolds_range, ",.0f"), reynolds),
            (ValidityRange("The Prandtl number", *self.prandtl_range), prandtl),
        ]
        for name, tested in self.proportions.items():
            checks.append((ValidityRange(f"The {name.replace('_', ' ')}", tested.low, tested.high), shape[name]))
        return [valid.check(value, self.name, "insert-range") for valid, value in checks]


def performance_factor(nusselt: Array, friction: Array, reynolds: Array, prandtl: Array) -> Array:
    r"""Return the heat transfer with an insert over that of an empty tube at equal pumping power [-].

    .. math::
        \eta = \frac{\mathit{Nu}/\mathit{Nu}_0}{(f/f_0)^{1/3}}

    where

    - :math:`\eta` is the performance factor [-];
    - :math:`\mathit{Nu}, f` are the Nusselt number and Darcy friction factor with the insert [-];
    - :math:`\mathit{Nu}_0, f_0` are those of the empty tube at the same Reynolds number, by ``dittus_boelter`` and
      ``blasius`` [-].

    Parameters
    ----------
    nusselt : Array
        The Nusselt number with the insert, on the empty bore [-].
    friction : Array
        The Darcy friction factor with the insert, on the empty bore [-].
    reynolds : Array
        The Reynolds number on the empty bore [-].
    prandtl : Array
        The Prandtl number [-].

    Returns
    -------
    Array
        The performance factor [-]. Above 1, the insert repays its friction.

    Notes
    -----
    This is equation (7) of Gürlek and Özbalta. It is a definition, whose range is that of its terms. We compare every
    insert with the same empty tube, where each author used their own, so the result can differ from a published
    factor.

    Examples
    --------
    The analytic value for twice the heat transfer at eight times the friction is 1:

    >>> round(float(performance_factor(2 * dittus_boelter(1e4, 5.0), 8 * blasius(1e4), 1e4, 5.0)), 6)
    1.0

    References
    ----------
    - Gürlek and Özbalta, "Investigation of heat transfer augmentation in a tube with different modified twisted tape
      inserts under the same conditions".
    """
    return np.asarray(nusselt / dittus_boelter(reynolds, prandtl) / np.cbrt(friction / blasius(reynolds)))


_TWIN_TAPE_PROPORTIONS = {"twist_ratio": Proportion(2.5, 4, typical=3)}
_CLEARANCE = Proportion(0.0178, 0.0357, typical=0.0178)

INSERTS = {
    insert.name: insert
    for insert in (
        Insert(
            name="twisted-tape",
            source="Manglik and Bergles 1993",
            nusselt=fits.twisted_tape_nusselt,
            friction=fits.twisted_tape_friction,
            reynolds_range=(1e4, 2e5),
            proportions={
                "twist_ratio": Proportion(1.5, 20, typical=3),
                "thickness_ratio": Proportion(0, 0.1, typical=0.03),
            },
            prandtl_range=(0.7, 100),
            viscosity_exponent=0.18,
        ),
        Insert(
            name="helical-tape",
            source="Eiamsa-ard et al. 2012",
            nusselt=fits.helical_tape_nusselt,
            friction=fits.helical_tape_friction,
            reynolds_range=(6000, 20000),
            proportions={"twist_ratio": Proportion(2, 3, typical=3), "pitch_ratio": Proportion(1, 2, typical=2)},
            published_performance_factor=fits.helical_tape_performance,
        ),
        Insert(
            name="twin-counter-tapes",
            source="Eiamsa-ard et al. 2010",
            nusselt=fits.counter_tapes_nusselt,
            friction=fits.counter_tapes_friction,
            reynolds_range=(3700, 21000),
            proportions=_TWIN_TAPE_PROPORTIONS,
            prandtl_range=_WATER_PRANDTL_RANGE,
            published_performance_factor=fits.counter_tapes_performance,
        ),
        Insert(
            name="twin-co-tapes",
            source="Eiamsa-ard et al. 2010",
            nusselt=fits.co_tapes_nusselt,
            friction=fits.co_tapes_friction,
            reynolds_range=(3700, 21000),
            proportions=_TWIN_TAPE_PROPORTIONS,
            prandtl_range=_WATER_PRANDTL_RANGE,
            published_performance_factor=fits.co_tapes_performance,
        ),
        Insert(
            name="coiled-wire",
            source="Gunes et al. 2010",
            nusselt=fits.coiled_wire_nusselt,
            friction=fits.coiled_wire_friction,
            reynolds_range=(4105, 26400),
            proportions={"pitch_ratio": Proportion(1, 3, typical=3), "clearance_ratio": _CLEARANCE},
        ),
        # The review's equation (21) for this tape's performance factor is left out: it misses its own stated value.
        Insert(
            name="clearance-tape",
            source="Bas and Ozceyhan 2012",
            nusselt=fits.clearance_tape_nusselt,
            friction=fits.clearance_tape_friction,
            reynolds_range=(5132, 24989),
            proportions={"twist_ratio": Proportion(2, 4, typical=3), "clearance_ratio": _CLEARANCE},
        ),
        Insert(
            name="ribbed-twin-tapes",
            source="Promvonge et al. 2012",
            nusselt=fits.ribbed_twin_tapes_nusselt,
            friction=fits.ribbed_twin_tapes_friction,
            reynolds_range=(6000, 60000),
            proportions={"twist_ratio": Proportion(2.17, 8, typical=3)},
            prandtl_range=_WATER_PRANDTL_RANGE,
        ),
        Insert(
            name="v-winglet-tape",
            source="Gürlek 2012",
            nusselt=fits.winglet_tape_nusselt,
            friction=fits.winglet_tape_friction,
            reynolds_range=(7000, 15000),
            proportions={"pitch_ratio": Proportion(2.88, 5.55, typical=2.88)},
            is_for_gas_only=True,
        ),
    )
}
