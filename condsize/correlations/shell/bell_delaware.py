"""The ideal tube bank of the Bell-Delaware method, in Taborek's form, and a bundle that is crossed only once.

``baffles.py`` adds the method's corrections for baffles, leakage and bypassing.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array, Real
from condsize.geometry.bundle import Bundle
from condsize.geometry.tube import Tube
from condsize.notices import ValidityRange

CUT_RANGE = ValidityRange("The baffle cut", 0.15, 0.45, ".0%")
REYNOLDS_RANGE = ValidityRange("The Reynolds number across the bundle", 100, 1e6, ",.0f")
LOW_FIN_FRICTION_RATIO = 1.4  # the friction factor of low fins over that of plain tubes [-] (Wolverine Data Book III)

_SQUARE_SIDE_PER_DIAMETER = 0.886  # the side of a square of the same area as a circle, √π/2 [-]
# Grant and Chisholm's constant for spray flow across tubes, and their power of Re in the friction factor [-].
_SPRAY_CONSTANT = 0.75
_CROSSFLOW_EXPONENT = 0.46
# The pitch along the flow, and the pitch that sets the gaps across it, each over the tube pitch [-].
_ROW_PITCH_RATIOS = {"triangular": 0.866, "rotated-square": 0.707, "square": 1.0}
_GAP_PITCH_RATIOS = {"triangular": 1.0, "rotated-square": 0.707, "square": 1.0}


class _BankFit(NamedTuple):
    """Taborek's fit to the Colburn or friction factor of one layout, in the symbols of ``ideal_bank_colburn``."""

    a_3: float
    a_4: float
    power_laws: tuple[tuple[float, float], ...]  # a_1 and a_2, for Re below 10, 100, 1000 and 10 000, and above


_COLBURN_FITS = {
    "triangular": _BankFit(
        1.450, 0.519, ((1.400, -0.667), (1.360, -0.657), (0.593, -0.477), (0.321, -0.388), (0.321, -0.388))
    ),
    "rotated-square": _BankFit(
        1.930, 0.500, ((1.550, -0.667), (1.498, -0.656), (0.730, -0.500), (0.370, -0.396), (0.370, -0.396))
    ),
    "square": _BankFit(
        1.187, 0.370, ((0.970, -0.667), (0.900, -0.631), (0.408, -0.460), (0.107, -0.266), (0.370, -0.395))
    ),
}
_FRICTION_FITS = {
    "triangular": _BankFit(
        7.00, 0.500, ((48.0, -1.0), (45.1, -0.973), (4.570, -0.476), (0.486, -0.152), (0.372, -0.123))
    ),
    "rotated-square": _BankFit(
        6.59, 0.520, ((32.0, -1.0), (26.2, -0.913), (3.500, -0.476), (0.333, -0.136), (0.303, -0.126))
    ),
    "square": _BankFit(6.30, 0.378, ((35.0, -1.0), (32.1, -0.963), (6.090, -0.602), (0.0815, 0.022), (0.391, -0.148))),
}


@cache
def _knots(fit: _BankFit) -> tuple[Array, Array]:
    """Return ln Re at the ends of a fit's ranges, and the logarithm of its power law there [-].

    Where two ranges meet we take the mean of their values, so that nothing jumps. The last range keeps its slope.
    """
    log_reynolds = np.log(10.0) * np.array([-12, 1, 2, 3, 4, 12])
    constants, exponents = np.array(fit.power_laws).T
    starts = np.log(constants) + exponents * log_reynolds[:-1]
    ends = np.log(constants) + exponents * log_reynolds[1:]
    joints = (starts[1:] + ends[:-1]) / 2
    last = ends[-1:] + (ends[-2] - starts[-1]) / 2
    return log_reynolds, np.concatenate([starts[:1], joints, last])


def _evaluate(fit: _BankFit, reynolds: Array, pitch_ratio: Array) -> Array:
    """Return the Colburn or friction factor that a fit gives [-]."""
    log_reynolds = np.log(np.maximum(reynolds, 1e-12))
    log_pitch_factor = fit.a_3 / (1 + 0.14 * np.exp(fit.a_4 * log_reynolds)) * np.log(1.33 / pitch_ratio)
    return np.asarray(np.exp(np.interp(log_reynolds, *_knots(fit)) + log_pitch_factor))


def ideal_bank_colburn(layout: str, reynolds: Array, pitch_ratio: Array) -> Array:
    r"""Return the Colburn factor of an ideal bank of plain tubes in crossflow [-].

    .. math::
        j = \frac{h \, \mathit{Pr}^{2/3}}{c_p G} = a_1 \left(\frac{1.33}{p_t/d}\right)^a \mathit{Re}^{a_2}, \qquad
        a = \frac{a_3}{1 + 0.14 \, \mathit{Re}^{a_4}}

    where

    - :math:`j` is the Colburn factor [-];
    - :math:`h` is the coefficient on the outside area [W/m²K];
    - :math:`\mathit{Pr}` is the Prandtl number [-];
    - :math:`c_p` is the heat capacity [J/kgK];
    - :math:`G` is the mass flux between the tubes [kg/m²s];
    - :math:`\mathit{Re}` is the Reynolds number on that flux and the tube's diameter [-];
    - :math:`p_t/d` is the tube pitch over the tube's diameter [-];
    - :math:`a_1, \ldots, a_4` are Taborek's constants for the layout [-], of which the first two change at Re 10,
      100, 1000 and 10 000.

    Parameters
    ----------
    layout : str
        "triangular", "square" or "rotated-square".
    reynolds : Array
        The Reynolds number on the tube's diameter and the mass flux between the tubes [-].
    pitch_ratio : Array
        The tube pitch over the tube's diameter [-].

    Returns
    -------
    Array
        The Colburn factor [-], for a coefficient on the outside area.

    Notes
    -----
    The range that is checked is Re 100 to 1 000 000; the constants below Re 100 are recalled. Taborek's power laws do
    not quite meet, so we take their mean at each joint and interpolate the logarithm between the joints.

    Examples
    --------
    Zukauskas's independent fit, as ``ht.Nu_Zukauskas_Bejan`` has it, gives 0.0090 for this bank:

    >>> round(float(ideal_bank_colburn("triangular", 1e4, 1.25)), 4)
    0.0091

    References
    ----------
    - Taborek's form of the Bell-Delaware method. Second-hand.
    """
    return _evaluate(_COLBURN_FITS[layout], reynolds, pitch_ratio)


def ideal_bank_friction(layout: str, reynolds: Array, pitch_ratio: Array) -> Array:
    r"""Return the friction factor of an ideal bank of plain tubes in crossflow [-].

    .. math::
        f = \frac{\rho \, \Delta p}{2 n G^2} = b_1 \left(\frac{1.33}{p_t/d}\right)^b \mathit{Re}^{b_2}, \qquad
        b = \frac{b_3}{1 + 0.14 \, \mathit{Re}^{b_4}}

    where

    - :math:`f` is the friction factor [-];
    - :math:`\Delta p` is the pressure drop across :math:`n` rows [Pa];
    - :math:`\rho` is the density [kg/m³];
    - :math:`G` is the mass flux between the tubes [kg/m²s];
    - :math:`\mathit{Re}` is the Reynolds number on that flux and the tube's diameter [-];
    - :math:`p_t/d` is the tube pitch over the tube's diameter [-];
    - :math:`b_1, \ldots, b_4` are Taborek's constants for the layout [-], of which the first two change at Re 10,
      100, 1000 and 10 000.

    Parameters
    ----------
    layout : str
        "triangular", "square" or "rotated-square".
    reynolds : Array
        The Reynolds number on the tube's diameter and the mass flux between the tubes [-].
    pitch_ratio : Array
        The tube pitch over the tube's diameter [-].

    Returns
    -------
    Array
        The friction factor [-].

    Notes
    -----
    The range, and our joining of the power laws, are as in ``ideal_bank_colburn``.

    Examples
    --------
    Zukauskas's independent charts, as ``ht.dP_Zukauskas`` has them, give 0.130 for this bank:

    >>> round(float(ideal_bank_friction("triangular", 1e4, 1.25)), 3)
    0.123

    References
    ----------
    - Taborek's form of the Bell-Delaware method. Second-hand.
    """
    return _evaluate(_FRICTION_FITS[layout], reynolds, pitch_ratio)


def grant_chisholm(quality: Array, constant: Real, exponent: float) -> Array:
    r"""Return where a two-phase pressure drop lies between that of all liquid, 0, and that of all vapour, 1 [-].

    .. math::
        \frac{\Delta p - \Delta p_l}{\Delta p_v - \Delta p_l} = B \, [x (1 - x)]^{1 - n/2} + x^{2 - n}

    where

    - :math:`\Delta p, \Delta p_l, \Delta p_v` are the pressure drops of the two-phase flow, and of the whole flow as
      liquid and as vapour [Pa];
    - :math:`x` is the quality [-];
    - :math:`B` is a constant for the flow pattern [-];
    - :math:`n` is the power by which the friction factor falls with the Reynolds number [-].

    Parameters
    ----------
    quality : Array
        The vapour's fraction of the flow [-].
    constant : Real
        The constant B [-].
    exponent : float
        The power n [-].

    Returns
    -------
    Array
        The fraction on the left of the equation [-].

    Notes
    -----
    The equation spans qualities from 0 to 1. We have no other range from the source.

    Examples
    --------
    The analytic limits are 0 and 1. The middle value is an illustration, for spray flow across tubes.

    >>> grant_chisholm(np.array([0.0, 0.5, 1.0]), 0.75, 0.46).round(3).tolist()
    [0.0, 0.602, 1.0]

    References
    ----------
    - Grant and Chisholm's equation for two-phase flow across a bundle.
    """
    return np.asarray(constant * (quality * (1 - quality)) ** (1 - exponent / 2) + quality ** (2 - exponent))


@dataclass(frozen=True)
class TubeBank:
    r"""A bundle that the flow crosses once with no leakage, as in an X shell; and the base of the baffled bundles.

    .. math::
        h = J \, j \, c_p G \, \mathit{Pr}^{-2/3}, \qquad
        \Delta p = (2 f N + K_w) \frac{G^2}{\rho}, \qquad
        G = \frac{\dot m}{S_m}

    where

    - :math:`h` is the coefficient of one phase on the whole outside area [W/m²K];
    - :math:`\Delta p` is its pressure drop [Pa];
    - :math:`j, f` are ``ideal_bank_colburn`` and ``ideal_bank_friction``, at the effective diameter [-];
    - :math:`J` is ``heat_transfer_factor``, which is 1 without baffles [-];
    - :math:`N` is ``rows_crossed`` [-];
    - :math:`K_w` is ``window_loss_coefficient``, which is 0 without baffles [-];
    - :math:`\dot m` is the flow [kg/s];
    - :math:`S_m` is ``crossflow_area`` [m²];
    - :math:`c_p` is the heat capacity [J/kgK];
    - :math:`\rho` is the density [kg/m³];
    - :math:`\mathit{Pr}` is the Prandtl number [-].

    For low fins, :math:`f` is multiplied by 1.4, and :math:`j` by :math:`0.58 + 0.42 \ln(\mathit{Re}/20)/\ln 50` with
    the Reynolds number held between 20 and 1000.

    Attributes
    ----------
    bundle : Bundle
        The bundle and its shell.
    tube : Tube
        The tube, whose fins block part of the gap.
    span : Array
        The length of tube over which the flow crosses [m].
    area : Array or None
        The flow area between the tubes, if it is given [m²]. With a larger area, as lanes give, the same tubes lie in
        fewer rows.

    Notes
    -----
    The range is Re 100 to 1 000 000. Taking the round bundle as the square of equal area is our rule.

    Examples
    --------
    As an illustration, the coefficient and the pressure drops of 2 kg/s of a vapour across 300 tubes:

    >>> tubes, passes = np.array([300.0]), np.array([2.0])
    >>> bundle = Bundle(tubes, passes, 0.01905, 0.0254, "square", given_shell_diameter=np.array([0.59]))
    >>> bank = TubeBank(bundle, Tube.plain(0.01905, 0.016), span=3.0)
    >>> bank.coefficient(2.0, viscosity=1e-5, conductivity=0.02, heat_capacity=2000.0).round(1).tolist()
    [101.4]
    >>> np.add(*bank.pressure_drops(2.0, density=5.0, viscosity=1e-5)).round(1).tolist()
    [22.6]

    References
    ----------
    - Taborek's form of the Bell-Delaware method. Second-hand.
    - Wolverine Data Book III. Second-hand.
    """

    bundle: Bundle
    tube: Tube
    span: Array
    area: Array | None = field(default=None, kw_only=True)

    @cached_property
    def effective_diameter(self) -> Array:
        """Return the diameter of a plain tube that blocks as much of the flow as this tube does [m]."""
        tube = self.tube
        if not tube.has_low_fins:
            return tube.outer_diameter
        return np.asarray(tube.root_diameter + 2 * tube.fin_height * tube.mean_fin_thickness / tube.fin_pitch)

    @property
    def open_fraction(self) -> Array:
        """Return the gaps between the tubes as a fraction of the bundle's width [-]."""
        gap = self.bundle.pitch - self.effective_diameter
        return np.asarray(gap / (_GAP_PITCH_RATIOS[self.bundle.layout] * self.bundle.pitch))

    @property
    def row_pitch(self) -> Array:
        """Return the distance between rows along the flow [m]."""
        return _ROW_PITCH_RATIOS[self.bundle.layout] * self.bundle.pitch

    @cached_property
    def _area_without_lanes(self) -> Array:
        """Return the flow area between the tubes of the equivalent square bundle [m²]."""
        return self.span * _SQUARE_SIDE_PER_DIAMETER * self.bundle.diameter * self.open_fraction

    @cached_property
    def crossflow_area(self) -> Array:
        """Return the flow area between the tubes, Bell-Delaware's S_m [m²]."""
        return self._area_without_lanes if self.area is None else self.area

    @cached_property
    def approach_area(self) -> Array:
        """Return the flow area ahead of the tubes, over the shell's whole width and widened as any lanes are [m²]."""
        widening = 1 if self.area is None else self.area / self._area_without_lanes
        return self.bundle.shell_diameter * self.span * widening

    @cached_property
    def rows_crossed(self) -> Array:
        """Return the number of rows of an ideal bank that has the crossflow pressure drop of the whole path [-]."""
        rows = _SQUARE_SIDE_PER_DIAMETER * self.bundle.diameter / self.row_pitch
        return rows * (self._area_without_lanes / self.crossflow_area)

    @cached_property
    def window_loss_coefficient(self) -> Real:
        """Return the pressure drop of all the baffle windows over G²/ρ, for the crossflow mass flux G [-]."""
        return 0.0

    @cached_property
    def heat_transfer_factor(self) -> Real:
        """Return the coefficient over that of the ideal bank [-]."""
        return 1.0

    @cached_property
    def crossflow_fraction(self) -> Real:
        """Return the fraction of the flow that crosses the tubes, rather than leaking or bypassing them [-]."""
        return 1.0

    def reynolds(self, flow: Array, viscosity: Array) -> Array:
        """Return the Reynolds number on the effective diameter [-], for a flow [kg/s] of this viscosity [Pa s]."""
        return flow * (self.effective_diameter / self.crossflow_area) / viscosity

    def coefficient(self, flow: Array, viscosity: Array, conductivity: Array, heat_capacity: Array) -> Array:
        """Return the coefficient of one phase on the whole outside area, before any fin efficiency [W/m²K].

        Parameters
        ----------
        flow : Array
            The flow along this path [kg/s].
        viscosity, conductivity, heat_capacity : Array
            The properties of that phase [Pa s], [W/mK] and [J/kgK].

        Returns
        -------
        Array
            The coefficient on the whole outside area [W/m²K].
        """
        reynolds = self.reynolds(flow, viscosity)
        colburn = ideal_bank_colburn(self.bundle.layout, reynolds, self.bundle.pitch / self.effective_diameter)
        if self.tube.has_low_fins:  # slow flow does not reach between the fins
            colburn = colburn * (0.58 + 0.42 * np.log(np.clip(reynolds, 20, 1000) / 20) / np.log(50))
        prandtl = viscosity * heat_capacity / conductivity
        factor_per_area = self.heat_transfer_factor / self.crossflow_area
        return np.asarray(colburn * heat_capacity * flow * factor_per_area * prandtl ** (-2 / 3))

    def pressure_drops(self, flow: Array, density: Array, viscosity: Array) -> tuple[Array, Array]:
        """Return the pressure drops of one phase over the whole path, in crossflow and in the windows [Pa].

        Parameters
        ----------
        flow : Array
            The flow along this path [kg/s].
        density, viscosity : Array
            The properties of that phase [kg/m³] and [Pa s].

        Returns
        -------
        crossflow, windows : Array
            The two parts of the pressure drop, without the nozzles [Pa].
        """
        pitch_ratio = self.bundle.pitch / self.effective_diameter
        friction = ideal_bank_friction(self.bundle.layout, self.reynolds(flow, viscosity), pitch_ratio)
        fin_factor = LOW_FIN_FRICTION_RATIO if self.tube.has_low_fins else 1
        momentum_flux = (flow / self.crossflow_area) ** 2 / density
        crossflow = friction * momentum_flux * (2 * fin_factor * self.rows_crossed)
        return crossflow, momentum_flux * self.window_loss_coefficient

    def two_phase_pressure_drop(
        self, flow: Array, quality: Array, liquid: tuple[Array, Array], vapour: tuple[Array, Array]
    ) -> Array:
        r"""Return the pressure drop that the whole path would have at one quality, by ``grant_chisholm`` [Pa].

        Crossflow takes :math:`B = 0.75` and :math:`n = 0.46`, for spray, which gives more drop than stratified flow.
        The windows take :math:`B = 2/(1 + \sqrt{\rho_l/\rho_v})` and :math:`n = 0`.

        Parameters
        ----------
        flow : Array
            The flow of both phases along this path [kg/s].
        quality : Array
            The vapour's fraction of that flow [-].
        liquid, vapour : tuple of Array
            The density [kg/m³] and viscosity [Pa s] of each phase.

        Returns
        -------
        Array
            The pressure drop in crossflow and in the windows together [Pa].
        """
        liquid_crossflow, liquid_windows = self.pressure_drops(flow, *liquid)
        vapour_crossflow, vapour_windows = self.pressure_drops(flow, *vapour)
        density_ratio = liquid[0] / vapour[0]
        crossflow_weight = grant_chisholm(quality, _SPRAY_CONSTANT, _CROSSFLOW_EXPONENT)
        window_weight = grant_chisholm(quality, 2 / (1 + np.sqrt(density_ratio)), 0)
        crossflow = liquid_crossflow + (vapour_crossflow - liquid_crossflow) * crossflow_weight
        return np.asarray(crossflow + liquid_windows + (vapour_windows - liquid_windows) * window_weight)
