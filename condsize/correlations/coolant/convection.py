"""Forced convection to a liquid in a plain bore or an annulus, from laminar to turbulent flow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Real
from condsize.notices import ValidityRange

MAX_LAMINAR_REYNOLDS = 2300.0
MIN_TURBULENT_REYNOLDS = 1e4
DEVELOPED_LAMINAR_NUSSELT = 3.66  # in a round tube whose wall is at one temperature [-]
SIEDER_TATE_VISCOSITY_EXPONENT = 0.14  # on the bulk's viscosity over that at the wall [-]


def sieder_tate(reynolds: Array, prandtl: Array, constant: Real = 0.027) -> Array:
    r"""Return the Nusselt number of turbulent flow in a tube by Sieder and Tate, before their viscosity correction [-].

    .. math::
        \mathit{Nu} = C \, \mathit{Re}^{0.8} \mathit{Pr}^{1/3}

    where

    - :math:`\mathit{Nu} = h d_i/k` is the Nusselt number on the bore [-];
    - :math:`C` is 0.027 for a smooth bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore [-].
    prandtl : Array
        The Prandtl number [-].
    constant : Real, optional
        The constant C [-], which a maker or a Wilson plot may give for a particular tube.

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area.

    Notes
    -----
    The range is Re 10 000 to 1 000 000 and Pr 0.7 to 16 700. ``Convection.coefficient`` applies the correction
    :math:`(\mu/\mu_w)^{0.14}`, once the wall's temperature is known.

    Examples
    --------
    ``ht.turbulent_Sieder_Tate`` gives 286.92:

    >>> round(float(sieder_tate(1e5, 1.2)), 2)
    286.92

    References
    ----------
    - Sieder and Tate (1936), Ind. Eng. Chem. 28, 1429-1435.
    """
    return np.asarray(constant * reynolds**0.8 * np.cbrt(prandtl))


def dittus_boelter(reynolds: Array, prandtl: Array, constant: Real = 0.023) -> Array:
    r"""Return the Nusselt number of a fluid that is heated in turbulent flow in a tube, by Dittus and Boelter [-].

    .. math::
        \mathit{Nu} = C \, \mathit{Re}^{0.8} \mathit{Pr}^{0.4}

    where

    - :math:`\mathit{Nu} = h d_i/k` is the Nusselt number on the bore [-];
    - :math:`C` is 0.023 for a smooth bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore [-].
    prandtl : Array
        The Prandtl number [-].
    constant : Real, optional
        The constant C [-], which a Wilson plot may give for a particular tube.

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area.

    Notes
    -----
    The range is Re 10 000 to 1 000 000 and Pr 0.6 to 160. There is no correction for the viscosity at the wall.

    Examples
    --------
    ``ht.turbulent_Dittus_Boelter`` gives 247.40:

    >>> round(float(dittus_boelter(1e5, 1.2)), 2)
    247.4

    References
    ----------
    - Dittus and Boelter (1930), University of California Publications in Engineering 2, 443-461.
    """
    return np.asarray(constant * reynolds**0.8 * prandtl**0.4)


def gnielinski(reynolds: Array, prandtl: Array) -> Array:
    r"""Return the Nusselt number of developed turbulent flow in a smooth tube, by Gnielinski [-].

    .. math::
        \mathit{Nu} = \frac{(f/8) (\mathit{Re} - 1000) \mathit{Pr}}{1 + 12.7 \sqrt{f/8} \, (\mathit{Pr}^{2/3} - 1)},
        \qquad
        f = (0.79 \ln \mathit{Re} - 1.64)^{-2}

    where

    - :math:`\mathit{Nu} = h d_i/k` is the Nusselt number on the bore [-];
    - :math:`f` is Petukhov's Darcy friction factor [-];
    - :math:`\mathit{Re}` is the Reynolds number on the bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore [-].
    prandtl : Array
        The Prandtl number [-].

    Returns
    -------
    Array
        The Nusselt number [-], for a coefficient on the inside area.

    Notes
    -----
    We use it over the range Re 10 000 to 5 000 000 and Pr 0.5 to 2000. ``Convection.coefficient`` applies
    :math:`(\mu/\mu_w)^{0.11}`, which we take in place of Gnielinski's ratio of Prandtl numbers.

    Examples
    --------
    With the same friction factor, ``ht.turbulent_Gnielinski`` gives 247.89:

    >>> round(float(gnielinski(1e5, 1.2)), 2)
    247.89

    References
    ----------
    - Gnielinski (1976), Int. Chem. Eng. 16, 359-368.
    """
    f_over_8 = (0.79 * np.log(reynolds) - 1.64) ** -2 / 8
    denominator = 1 + 12.7 * np.sqrt(f_over_8) * (prandtl ** (2 / 3) - 1)
    return np.asarray(f_over_8 * (reynolds - 1000) * prandtl / denominator)


def annulus_reynolds(reynolds: Array, diameter_ratio: Array) -> Array:
    r"""Return the Reynolds number at which a round tube has the friction factor of an annulus [-].

    .. math::
        \mathit{Re}^* = \mathit{Re} \, \frac{(1 + a^2) \ln a + 1 - a^2}{(1 - a)^2 \ln a}

    where

    - :math:`\mathit{Re}^*` is the equivalent Reynolds number [-];
    - :math:`\mathit{Re}` is the Reynolds number on the annulus's hydraulic diameter [-];
    - :math:`a` is the annulus's inner diameter over its outer [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the hydraulic diameter [-].
    diameter_ratio : Array
        The annulus's inner diameter over its outer [-].

    Returns
    -------
    Array
        The equivalent Reynolds number [-].

    Notes
    -----
    The equation holds over the whole range 0 < a < 1.

    Examples
    --------
    The analytic limit for a narrow gap is 64/96 of the Reynolds number, as between parallel plates:

    >>> round(float(annulus_reynolds(3e4, 0.999)))
    20000

    References
    ----------
    - Gnielinski (2009). Second-hand.
    """
    a = diameter_ratio
    log_a = np.log(a)
    return np.asarray(reynolds * ((1 + a**2) * log_a + 1 - a**2) / ((1 - a) ** 2 * log_a))


def gnielinski_annulus(reynolds: Array, prandtl: Array, diameter_ratio: Array) -> Array:
    r"""Return the Nusselt number at the inner wall of an annulus in developed turbulent flow, by Gnielinski [-].

    .. math::
        \mathit{Nu} = 0.75 \, a^{-0.17}
        \frac{(f/8) \, \mathit{Re} \, \mathit{Pr}}{k_1 + 12.7 \sqrt{f/8} \, (\mathit{Pr}^{2/3} - 1)}

        f = (1.8 \log_{10} \mathit{Re}^* - 1.5)^{-2}, \qquad
        k_1 = 1.07 + \frac{900}{\mathit{Re}} - \frac{0.63}{1 + 10 \mathit{Pr}}

    where

    - :math:`\mathit{Nu}, \mathit{Re}` are the Nusselt and Reynolds numbers on the hydraulic diameter [-];
    - :math:`a` is the annulus's inner diameter over its outer [-];
    - :math:`f` is the Darcy friction factor [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`\mathit{Re}^*` is the equivalent Reynolds number, by ``annulus_reynolds`` [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the hydraulic diameter [-].
    prandtl : Array
        The Prandtl number [-].
    diameter_ratio : Array
        The annulus's inner diameter over its outer [-].

    Returns
    -------
    Array
        The Nusselt number on the hydraulic diameter [-], for a coefficient on the area of the inner wall.

    Notes
    -----
    The range is Re 10 000 to 1 000 000 and Pr 0.6 to 1000, with the outer wall insulated. The corrections for the
    entrance and for the viscosity at the wall are not included.

    Examples
    --------
    The limit for a narrow gap is three quarters of ``ht.turbulent_Petukhov_Kirillov_Popov`` at the same friction
    factor, which is 202.4:

    >>> round(float(gnielinski_annulus(5e4, 4.0, 0.9999)), 1)
    202.4

    References
    ----------
    - Gnielinski (2009). Second-hand.
    """
    f_over_8 = (1.8 * np.log10(annulus_reynolds(reynolds, diameter_ratio)) - 1.5) ** -2 / 8
    k_1 = 1.07 + 900 / reynolds - 0.63 / (1 + 10 * prandtl)
    tube_nusselt = f_over_8 * reynolds * prandtl / (k_1 + 12.7 * np.sqrt(f_over_8) * (prandtl ** (2 / 3) - 1))
    return np.asarray(0.75 * diameter_ratio**-0.17 * tube_nusselt)


def al_arabi(reynolds: Array, prandtl: Array, slenderness: Array) -> Array:
    r"""Return the mean turbulent coefficient of a tube with its entrance, over that of developed flow [-].

    .. math::
        \frac{\bar h}{h_\infty} = 1 + S \frac{d_i}{L}, \qquad
        S = \min\left(\frac{L}{d_i}, 50\right)^{0.1} \mathit{Pr}^{-1/6}
        \left(0.68 + \frac{3000}{\mathit{Re}^{0.81}}\right)

    where

    - :math:`\bar h, h_\infty` are the mean and the developed coefficient on the inside area [W/m²K];
    - :math:`L/d_i` is the length of one pass over the bore [-];
    - :math:`\mathit{Re}` is the Reynolds number on the bore [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-].

    Parameters
    ----------
    reynolds : Array
        The Reynolds number on the bore [-].
    prandtl : Array
        The Prandtl number [-].
    slenderness : Array
        The length of one pass over the bore [-].

    Returns
    -------
    Array
        The factor on the developed coefficient [-].

    Notes
    -----
    The range is Re 5000 to 100 000 and Pr 0.7 to 75. Kumar's equations (2.41) and (2.43) print L/d for d/L; we follow
    his (D5), which is right.

    Examples
    --------
    The analytic limit for a long tube is 1. As an illustration, one of 20 diameters gains 9 %:

    >>> al_arabi(2e4, 5.0, np.array([1e6, 20.0])).round(3).tolist()
    [1.0, 1.086]

    References
    ----------
    - Al-Arabi (1982). Second-hand, through Kumar (1998).
    - Kumar (1998), Augmentation of Heat Transfer During Condensation over Finned Tubes, PhD thesis, University of
      Roorkee.
    """
    shape_factor = np.minimum(slenderness, 50) ** 0.1 * prandtl ** (-1 / 6) * (0.68 + 3000 / reynolds**0.81)
    return np.asarray(1 + shape_factor / slenderness)


@dataclass(frozen=True)
class CoolantModel:
    """A correlation for the coolant in turbulent flow, with its source and range.

    Attributes
    ----------
    name : str
        The name by which specs and results know it.
    source : str
        The citation that reports show.
    nusselt : callable
        ``nusselt(reynolds, prandtl)`` gives the Nusselt number [-]. A third argument is the leading constant, or an
        annulus's diameter ratio.
    viscosity_exponent : float
        The power of the bulk's viscosity over that at the wall, by which the Nusselt number is multiplied [-].
    reynolds_range, prandtl_range : ValidityRange
        The ranges outside which it warns [-].
    error_band : float
        The relative error to be expected in the coefficient [-].
    has_constant : bool
        Whether it has a leading constant that ``model.coolant_constant`` can replace.
    """

    shared: ClassVar[bool] = True  # one record serves every point of a batch

    name: str
    source: str
    nusselt: Callable[..., Array]
    viscosity_exponent: float
    reynolds_range: ValidityRange
    prandtl_range: ValidityRange
    error_band: float
    has_constant: bool = True


def _turbulent_up_to(max_reynolds: float) -> ValidityRange:
    return ValidityRange("The coolant's Reynolds number", MIN_TURBULENT_REYNOLDS, max_reynolds, ",.0f")


def _prandtl_range(low: float, high: float) -> ValidityRange:
    return ValidityRange("The coolant's Prandtl number", low, high)


COOLANT_MODELS = {
    model.name: model
    for model in (
        CoolantModel(
            name="sieder-tate",
            source="Sieder and Tate 1936",
            nusselt=sieder_tate,
            viscosity_exponent=SIEDER_TATE_VISCOSITY_EXPONENT,
            reynolds_range=_turbulent_up_to(1e6),
            prandtl_range=_prandtl_range(0.7, 16700),
            error_band=0.2,
        ),
        CoolantModel(
            name="gnielinski",
            source="Gnielinski 1976",
            nusselt=gnielinski,
            viscosity_exponent=0.11,
            reynolds_range=_turbulent_up_to(5e6),
            prandtl_range=_prandtl_range(0.5, 2000),
            error_band=0.1,
            has_constant=False,
        ),
        CoolantModel(
            name="dittus-boelter",
            source="Dittus and Boelter 1930",
            nusselt=dittus_boelter,
            viscosity_exponent=0,
            reynolds_range=_turbulent_up_to(1e6),
            prandtl_range=_prandtl_range(0.6, 160),
            error_band=0.25,
        ),
    )
}
ANNULUS_MODEL = CoolantModel(
    name="gnielinski-annulus",
    source="Gnielinski 2009",
    nusselt=gnielinski_annulus,
    viscosity_exponent=0.11,
    reynolds_range=_turbulent_up_to(1e6),
    prandtl_range=_prandtl_range(0.6, 1000),
    error_band=0.2,
    has_constant=False,
)
AL_ARABI_RANGES = (_turbulent_up_to(1e5), _prandtl_range(0.7, 75))


@dataclass(frozen=True)
class Convection:
    """The coolant's coefficient at one place on its path, with everything fixed but the viscosity at the wall.

    The wall's temperature is found by iteration, so the parts that do not depend on it are worked out once. Each part
    carries its weight in the blend from laminar to turbulent flow. All are on the area basis that the caller chose.

    Attributes
    ----------
    turbulent : Array
        The turbulent part, before the viscosity correction [W/m²K].
    viscosity_exponent : float
        The power of the viscosity ratio in the turbulent part [-].
    developing, developed : Array or None
        The laminar part in developing flow, before the viscosity correction, and in developed flow [W/m²K]. They are
        None if every point of the batch is turbulent.
    """

    turbulent: Array
    viscosity_exponent: float
    developing: Array | None = None
    developed: Array | None = None

    def coefficient(self, viscosity_ratio: Array) -> Array:
        """Return the coefficient, on the parts' area basis, for the bulk's viscosity over the wall's [W/m²K]."""
        h = self.turbulent * np.exp(self.viscosity_exponent * np.log(viscosity_ratio))
        if self.developing is not None and self.developed is not None:
            h = h + np.maximum(self.developed, self.developing * viscosity_ratio**SIEDER_TATE_VISCOSITY_EXPONENT)
        return np.asarray(h)


def blend_flow_regimes(
    turbulent: Callable[[Array], Array],
    exponent: float,
    reynolds: Array,
    prandtl: Array,
    slenderness: Array,
    scale: Array,
    developed: Real = DEVELOPED_LAMINAR_NUSSELT,
) -> Convection:
    r"""Return the coolant's coefficient at any Reynolds number, as a function of the viscosity at the wall [W/m²K].

    .. math::
        \mathit{Nu} = w \, \mathit{Nu}_t \left(\frac{\mu}{\mu_w}\right)^m + (1 - w) \max\left[\mathit{Nu}_\infty, \;
        1.86 \left(\mathit{Re}_l \mathit{Pr} \frac{d}{L}\right)^{1/3} \left(\frac{\mu}{\mu_w}\right)^{0.14}\right]

        w = \frac{\mathit{Re} - 2300}{10\,000 - 2300} \text{, held between 0 and 1}

    where

    - :math:`\mathit{Nu}, \mathit{Re}` are the Nusselt and Reynolds numbers on the hydraulic diameter [-];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`\mathit{Nu}_t` is the turbulent correlation, at a Reynolds number of at least 10 000 [-];
    - :math:`\mathit{Nu}_\infty` is the Nusselt number of developed laminar flow [-];
    - :math:`\mathit{Re}_l` is the Reynolds number held to at most 2300 [-];
    - :math:`\mu/\mu_w` is the bulk's viscosity over that at the wall, and :math:`m` its turbulent exponent [-];
    - :math:`L/d` is the length of one pass over the hydraulic diameter [-].

    Parameters
    ----------
    turbulent : callable
        The turbulent Nusselt number as a function of the Reynolds number [-].
    exponent : float
        The power m of the viscosity ratio in turbulent flow [-].
    reynolds : Array
        The Reynolds number [-].
    prandtl : Array
        The Prandtl number [-].
    slenderness : Array
        The length of one pass over the hydraulic diameter [-].
    scale : Array
        The coefficient for a Nusselt number of 1 [W/m²K]. On the wetted area it is k/d.
    developed : Real, optional
        The Nusselt number of developed laminar flow [-].

    Returns
    -------
    Convection
        The record whose ``coefficient`` method gives the coefficient, on the area basis of ``scale`` [W/m²K].

    Notes
    -----
    The laminar term is Sieder and Tate's. The straight line over the range from Re 2300 to 10 000 is our choice, made
    so that the coefficient has no jump.

    Examples
    --------
    At Re 1000 and a viscosity ratio of 1.3, ``ht.laminar_entry_Seider_Tate`` gives a Nusselt number of 7.109:

    >>> convection = blend_flow_regimes(
    ...     lambda re: sieder_tate(re, 5.0), 0.14, np.array(1000.0), prandtl=5.0, slenderness=100.0, scale=1.0
    ... )
    >>> round(float(convection.coefficient(1.3)), 3)
    7.109

    References
    ----------
    - Sieder and Tate (1936), Ind. Eng. Chem. 28, 1429-1435.
    """
    turbulent_coefficient = scale * turbulent(np.maximum(reynolds, MIN_TURBULENT_REYNOLDS))
    if (reynolds >= MIN_TURBULENT_REYNOLDS).all():
        return Convection(turbulent_coefficient, exponent)
    transition_width = MIN_TURBULENT_REYNOLDS - MAX_LAMINAR_REYNOLDS
    turbulent_weight = np.clip((reynolds - MAX_LAMINAR_REYNOLDS) / transition_width, 0, 1)
    laminar_scale = (1 - turbulent_weight) * scale
    developing = 1.86 * np.cbrt(np.minimum(reynolds, MAX_LAMINAR_REYNOLDS) * prandtl / slenderness)
    return Convection(
        turbulent=turbulent_weight * turbulent_coefficient,
        viscosity_exponent=exponent,
        developing=laminar_scale * developing,
        developed=laminar_scale * developed,
    )
