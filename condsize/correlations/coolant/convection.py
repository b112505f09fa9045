"""Heat transfer to a liquid in a plain bore or an annulus."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Real
from condsize.notices import ValidityRange

MAX_LAMINAR_REYNOLDS, MIN_TURBULENT_REYNOLDS = 2300.0, 1e4


def sieder_tate(reynolds: Array, prandtl: Array, constant: Real = 0.027) -> Array:
    """Nu = C_i Re^0.8 Pr^⅓, before the wall-viscosity term (Sieder and Tate 1936).

    >>> round(float(sieder_tate(np.array(1e5), np.array(8.0))))
    540
    """
    return np.asarray(constant * reynolds**0.8 * np.cbrt(prandtl))


def dittus_boelter(reynolds: Array, prandtl: Array, constant: Real = 0.023) -> Array:
    """Nu = 0.023 Re^0.8 Pr^0.4, for a liquid that is being heated."""
    return np.asarray(constant * reynolds**0.8 * prandtl**0.4)


def gnielinski(reynolds: Array, prandtl: Array) -> Array:
    """Gnielinski 1976, with Petukhov's friction factor."""
    eighth = (0.79 * np.log(reynolds) - 1.64) ** -2 / 8
    return np.asarray(eighth * (reynolds - 1000) * prandtl / (1 + 12.7 * np.sqrt(eighth) * (prandtl ** (2 / 3) - 1)))


def annulus_reynolds(reynolds: Array, ratio: Array) -> Array:
    """The Re at which a round pipe has the friction factor of an annulus of this diameter ratio."""
    log = np.log(ratio)
    return np.asarray(reynolds * ((1 + ratio**2) * log + 1 - ratio**2) / ((1 - ratio) ** 2 * log))


def gnielinski_annulus(reynolds: Array, prandtl: Array, ratio: Array) -> Array:
    """Nu on the hydraulic diameter at the inner wall, in developed turbulent flow (Gnielinski 2009)."""
    eighth = (1.8 * np.log10(annulus_reynolds(reynolds, ratio)) - 1.5) ** -2 / 8
    k_1 = 1.07 + 900 / reynolds - 0.63 / (1 + 10 * prandtl)
    pipe = eighth * reynolds * prandtl / (k_1 + 12.7 * np.sqrt(eighth) * (prandtl ** (2 / 3) - 1))
    return np.asarray(0.75 * ratio**-0.17 * pipe)


def al_arabi(reynolds: Array, prandtl: Array, slenderness: Array) -> Array:
    """Mean over developed coefficient, 1 + SF d/L, for a pass of `slenderness` L/d (Al-Arabi 1982).

    Kumar's (2.41) and (2.43) print L/d for d/L; his (D5) is right.
    """
    shape = np.minimum(slenderness, 50) ** 0.1 * prandtl ** (-1 / 6) * (0.68 + 3000 / reynolds**0.81)
    return np.asarray(1 + shape / slenderness)


@dataclass(frozen=True)
class CoolantModel:
    """A turbulent correlation for the coolant. Its Nu is multiplied by (μ/μ_w)^viscosity_exponent."""

    shared: ClassVar[bool] = True

    name: str
    source: str
    nusselt: Callable[..., Array]
    viscosity_exponent: float
    reynolds_range: ValidityRange
    prandtl_range: ValidityRange
    error_band: float
    has_constant: bool = True


def _ranges(most_reynolds: float, least_prandtl: float, most_prandtl: float) -> tuple[ValidityRange, ValidityRange]:
    return (
        ValidityRange("The coolant's Reynolds number", MIN_TURBULENT_REYNOLDS, most_reynolds, ",.0f"),
        ValidityRange("The coolant's Prandtl number", least_prandtl, most_prandtl),
    )


COOLANT_MODELS = {
    c.name: c
    for c in (
        CoolantModel("sieder-tate", "Sieder and Tate 1936", sieder_tate, 0.14, *_ranges(1e6, 0.7, 16700), 0.2),
        CoolantModel("gnielinski", "Gnielinski 1976", gnielinski, 0.11, *_ranges(5e6, 0.5, 2000), 0.1, False),
        CoolantModel("dittus-boelter", "Dittus and Boelter 1930", dittus_boelter, 0, *_ranges(1e6, 0.6, 160), 0.25),
    )
}
ANNULUS_MODEL = CoolantModel(
    "gnielinski-annulus", "Gnielinski 2009", gnielinski_annulus, 0.11, *_ranges(1e6, 0.6, 1000), 0.2, False
)
AL_ARABI_RANGES = _ranges(1e5, 0.7, 75)


@dataclass(frozen=True)
class Convection:
    """h at a place on the coolant's path, with everything fixed but the viscosity at the wall."""

    turbulent: Array
    viscosity_exponent: float
    developing: Array | None = None  # the laminar parts; None where no point of the batch needs them
    developed: Array | None = None

    def coefficient(self, viscosity_ratio: Array) -> Array:
        """For μ/μ_w."""
        h = self.turbulent * np.exp(self.viscosity_exponent * np.log(viscosity_ratio))
        if self.developing is not None and self.developed is not None:
            h = h + np.maximum(self.developed, self.developing * viscosity_ratio**0.14)
        return np.asarray(h)


def blend_flow_regimes(
    turbulent: Callable[[Array], Array],
    exponent: float,
    reynolds: Array,
    prandtl: Array,
    slenderness: Array,
    scale: Array,
    developed: Real = 3.66,
) -> Convection:
    """Join a turbulent Nu(Re) to the laminar one by a straight line from Re 2300 to 10 000.

    Laminar: the larger of `developed` and 1.86 (Re Pr d/L)^⅓ (μ/μ_w)^0.14. `scale` turns Nu into h.
    """
    upper = scale * turbulent(np.maximum(reynolds, MIN_TURBULENT_REYNOLDS))
    if (reynolds >= MIN_TURBULENT_REYNOLDS).all():
        return Convection(upper, exponent)
    weight = np.clip((reynolds - MAX_LAMINAR_REYNOLDS) / (MIN_TURBULENT_REYNOLDS - MAX_LAMINAR_REYNOLDS), 0, 1)
    lower = (1 - weight) * scale
    developing = 1.86 * np.cbrt(np.minimum(reynolds, MAX_LAMINAR_REYNOLDS) * prandtl / slenderness)
    return Convection(weight * upper, exponent, lower * developing, lower * developed)
