"""The path between baffles: Bell-Delaware's corrections for single segmental baffles, and two variants of them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Real
from condsize.correlations.shell.bell_delaware import TubeBank

# TEMA's diametral clearance of a tube in its baffle hole [m] steps down at an unsupported span of 914 mm.
# We make the step a ramp over the last 50 mm, so that nothing jumps.
_CLEARANCE_RAMP_SPANS = (0.864, 0.914)
_TUBE_HOLE_CLEARANCES = (0.8e-3, 0.4e-3)


@dataclass(frozen=True)
class BaffledBank(TubeBank):
    r"""A bundle with single segmental baffles and TEMA's clearances, by the Bell-Delaware method.

    It supplies these three terms to the equations of ``TubeBank``:

    .. math::
        J = J_c J_l J_b J_s, \qquad K_w = N_b (1 + 0.3 N_w) \frac{S_m}{S_w} R_l

        N = R_b \left[(N_b - 1) N_c R_l + (N_c + N_w) (L_i^{-1.8} + L_o^{-1.8})\right]

        J_c = 0.55 + 0.72 (1 - 2 F_w), \qquad J_s = \frac{N_b - 1 + L_i^{0.4} + L_o^{0.4}}{N_b - 1 + L_i + L_o}

        J_l = 0.44 (1 - r_s) + [1 - 0.44 (1 - r_s)] \, e^{-2.2 r_l}, \qquad
        R_l = \exp\left[-1.33 (1 + r_s) \, r_l^{0.65 - 0.15 r_s}\right]

        J_b = e^{-1.25 b}, \qquad
        R_b = e^{-3.7 b}, \qquad
        b = \frac{S_b}{S_m} \max\left[1 - \left(\frac{2 N_s}{N_c}\right)^{1/3}, 0\right]

    where

    - :math:`J_c, J_l, J_b, J_s` are the factors on heat transfer for the cut, leakage, bypassing and the end spaces
      [-];
    - :math:`R_l, R_b` are the factors on the pressure drop for leakage and bypassing [-];
    - :math:`N_b, N_s` are the numbers of baffles and of pairs of sealing strips [-];
    - :math:`N_c, N_w` are the numbers of rows crossed between the baffles' tips and in one window [-];
    - :math:`L_i, L_o` are the inlet and outlet spaces over a central space [-];
    - :math:`S_m, S_w, S_b` are the flow areas across the bundle, through a window and round the bundle [m²];
    - :math:`F_w` is the fraction of the tubes that lie in one window [-];
    - :math:`r_s` is the leakage area between a baffle and the shell, over that area and the one round the tubes
      together [-];
    - :math:`r_l` is those two leakage areas together over :math:`S_m` [-].

    Attributes
    ----------
    span : Array
        The central baffle spacing [m].
    length : Array
        The length of tube along this path [m].
    cut : Array
        The height of a window over the shell's bore [-].
    sealing_strips : Array
        The number of pairs of sealing strips [-].
    inlet_space, outlet_space : Array
        The lengths of the two end spaces [m].
    stream_count : int
        The number of parallel streams into which this type of baffle divides the flow.
    relative_width : float
        The width of all those streams together, over the bundle's diameter [-].
    spaces_per_span : int
        The number of baffle spaces in a tube's longest unsupported span.

    Notes
    -----
    The range is cuts of 15 to 45 % and Re 100 to 1 000 000; the constants are those of turbulent flow. So that the
    results are smooth in the length, we do not round the number of baffles, and we count only part of the outlet
    space where the tubes are too short for both end spaces.

    Examples
    --------
    With 16 baffles 0.1 m apart and end spaces of 0.15 m, ``ht.unequal_baffle_spacing_Bell`` gives 0.9640 for
    :math:`J_s`. The whole factor :math:`J` is an illustration.

    >>> from condsize.geometry.bundle import Bundle
    >>> from condsize.geometry.tube import Tube
    >>> tube, tubes, passes = Tube.plain(0.01905, 0.016), np.array([300.0]), np.array([2.0])
    >>> bundle = Bundle(tubes, passes, 0.01905, 0.0254, "square", given_shell_diameter=np.array([0.59]))
    >>> bank = BaffledBank(
    ...     bundle, tube, span=0.1, length=1.8, cut=0.25, sealing_strips=0, inlet_space=0.15, outlet_space=0.15
    ... )
    >>> round(float(bank.end_space_factor), 4)
    0.964
    >>> bank.heat_transfer_factor.round(3).tolist()
    [0.377]

    References
    ----------
    - Taborek's form of the Bell-Delaware method. Second-hand.
    """

    stream_count: ClassVar[int] = 1
    relative_width: ClassVar[float] = 1.0
    spaces_per_span: ClassVar[int] = 2  # a tube in a window rests on every other baffle

    length: Array
    cut: Array
    sealing_strips: Array
    inlet_space: Array
    outlet_space: Array

    @cached_property
    def _central_spaces(self) -> Array:
        """Return the number of central baffle spaces, not rounded [-]."""
        return np.asarray(np.maximum(self.length - self.inlet_space - self.outlet_space, 0) / self.span)

    @cached_property
    def _outlet_fraction(self) -> Array:
        """Return the fraction of the outlet space that fits, which is under 1 only on very short tubes [-]."""
        return np.asarray(np.clip((self.length - self.inlet_space) / self.outlet_space, 0, 1))

    def _sum_over_spaces(self, power: float) -> Array:
        """Return the sum, over all the baffle spaces, of their length over a central space's to this power [-]."""
        inlet = (self.inlet_space / self.span) ** power
        outlet = (self.outlet_space / self.span) ** power
        return np.asarray(self._central_spaces + inlet + self._outlet_fraction * outlet)

    @property
    def baffle_count(self) -> Array:
        """Return the number of baffles, not rounded [-]."""
        return np.asarray(self._central_spaces + self._outlet_fraction)

    @cached_property
    def end_space_factor(self) -> Array:
        """Return J_s, the factor on heat transfer for end spaces that differ from the central ones [-]."""
        return np.asarray(self._sum_over_spaces(0.4) * self.span / self.length)

    @property
    def equivalent_crossings(self) -> Array:
        """Return the number of central spaces that would lose as much pressure as all the spaces do [-]."""
        return self._sum_over_spaces(-1.8)

    @cached_property
    def approach_area(self) -> Array:
        """Return the flow area of a central space as it would be without tubes [m²]."""
        return self.bundle.shell_diameter * self.span * self.relative_width

    @cached_property
    def _centre_circle(self) -> Array:
        """Return the diameter of the circle through the centres of the outermost tubes, kept above zero [m]."""
        return np.asarray(np.maximum(self.bundle.diameter - self.bundle.tube_diameter, 1e-9))

    @cached_property
    def _window_angle(self) -> Array:
        """Return the angle that the baffle's cut subtends at the shell's axis [rad]."""
        return np.asarray(2 * np.arccos(1 - 2 * self.cut))

    @cached_property
    def window_tube_fraction(self) -> Array:
        """Return F_w, the fraction of the tubes that lie in one window [-]."""
        angle = 2 * np.arccos(np.minimum(self.bundle.shell_diameter * (1 - 2 * self.cut) / self._centre_circle, 1))
        return np.asarray((angle - np.sin(angle)) / (2 * np.pi))

    @cached_property
    def _bypass_area(self) -> Array:
        """Return S_b, the flow area between the bundle and the shell in a central space [m²]."""
        return np.asarray(self.relative_width * self.span * (self.bundle.shell_diameter - self.bundle.diameter))

    @cached_property
    def crossflow_area(self) -> Array:
        """Return S_m, the flow area between and round the tubes in a central space [m²]."""
        between_tubes = self.relative_width * self.span * self._centre_circle * self.open_fraction
        return np.asarray(self._bypass_area + between_tubes)

    @cached_property
    def window_area(self) -> Array:
        """Return S_w, the flow area of one window, less its tubes [m²]."""
        bundle = self.bundle
        segment = bundle.shell_diameter**2 * (self._window_angle - np.sin(self._window_angle)) / 8
        tubes = bundle.tubes * self.window_tube_fraction * np.pi / 4 * bundle.tube_diameter**2
        return np.asarray(segment - tubes)

    @cached_property
    def _leakage_ratios(self) -> tuple[Array, Array]:
        """Return r_s, the shell's share of a baffle's leakage area, and r_l, that whole area over S_m [-]."""
        bundle = self.bundle
        shell_clearance = 3.1e-3 + 0.004 * bundle.shell_diameter  # diametral [m]
        at_shell = bundle.shell_diameter * shell_clearance * (2 * np.pi - self._window_angle) / 4
        hole_clearance = np.interp(self.spaces_per_span * self.span, _CLEARANCE_RAMP_SPANS, _TUBE_HOLE_CLEARANCES)
        round_one_tube = np.pi / 4 * hole_clearance * (2 * bundle.tube_diameter + hole_clearance)
        at_tubes = round_one_tube * bundle.tubes * (1 - self.window_tube_fraction)
        return at_shell / (at_shell + at_tubes), (at_shell + at_tubes) / self.crossflow_area

    @cached_property
    def _crossflow_rows(self) -> Array:
        """Return N_c, the number of rows that one stream crosses between the baffles' tips [-]."""
        return np.asarray(self.bundle.shell_diameter * (1 - 2 * self.cut) / (self.stream_count * self.row_pitch))

    @cached_property
    def _window_rows(self) -> Array:
        """Return N_w, the effective number of rows that one stream crosses in a window [-]."""
        shell_diameter = self.bundle.shell_diameter
        tubed_depth = np.maximum(self.cut * shell_diameter - (shell_diameter - self._centre_circle) / 2, 0)
        return np.asarray(0.8 * tubed_depth / (self.stream_count * self.row_pitch))

    @cached_property
    def _unsealed_bypass(self) -> Array:
        """Return b, the bypass area's share of S_m, reduced for the sealing strips [-]."""
        unsealed = np.maximum(1 - np.cbrt(2 * self.sealing_strips / (self.stream_count * self._crossflow_rows)), 0)
        return np.asarray(self._bypass_area / self.crossflow_area * unsealed)

    @cached_property
    def leakage_factor(self) -> Array:
        """Return R_l, the factor on the pressure drop for leakage through the baffles [-]."""
        r_s, r_l = self._leakage_ratios
        return np.asarray(np.exp(-1.33 * (1 + r_s) * r_l ** (0.65 - 0.15 * r_s)))

    @cached_property
    def bypass_factor(self) -> Array:
        """Return R_b, the factor on the pressure drop for flow that bypasses the bundle [-]."""
        return np.asarray(np.exp(-3.7 * self._unsealed_bypass))

    @cached_property
    def rows_crossed(self) -> Array:
        """Return the number of rows of an ideal bank that has the crossflow pressure drop of all the spaces [-]."""
        inlet = (self.span / self.inlet_space) ** 1.8
        outlet = (self.span / self.outlet_space) ** 1.8
        central = self._central_spaces * self._crossflow_rows * self.leakage_factor
        ends = (inlet + self._outlet_fraction * outlet) * self._crossflow_rows + (inlet + outlet) * self._window_rows
        return np.asarray((central + ends) * self.bypass_factor)

    @cached_property
    def window_loss_coefficient(self) -> Real:
        """Return the pressure drop of all the baffle windows over G²/ρ, for the crossflow mass flux G [-]."""
        without_leakage = self.baffle_count * (1 + 0.3 * self._window_rows) * self.crossflow_area / self.window_area
        return without_leakage * self.leakage_factor

    @property
    def cut_factor(self) -> Real:
        """Return J_c, the factor on heat transfer for the tubes that lie in the windows [-]."""
        return np.asarray(0.55 + 0.72 * (1 - 2 * self.window_tube_fraction))

    @cached_property
    def heat_transfer_factor(self) -> Real:
        """Return the coefficient over that of the ideal bank, which is J_c J_l J_b J_s [-]."""
        r_s, r_l = self._leakage_ratios
        j_l_limit = 0.44 * (1 - r_s)
        j_l = j_l_limit + (1 - j_l_limit) * np.exp(-2.2 * r_l)
        j_b = np.exp(-1.25 * self._unsealed_bypass)
        return np.asarray(self.cut_factor * j_l * j_b * self.end_space_factor)

    @cached_property
    def crossflow_fraction(self) -> Real:
        """Return the mean velocity across the tubes, over that of the whole flow in a central space [-].

        We read R_l R_b as the square of the fraction that crosses the tubes. A long end space slows the flow further,
        and the mean is taken along the tubes.
        """
        central_over_mean_space = (1 + self.baffle_count) * self.span / self.length
        return np.asarray(np.sqrt(self.leakage_factor * self.bypass_factor) * central_over_mean_space)


@dataclass(frozen=True)
class NoTubesInWindow(BaffledBank):
    r"""A bundle with segmental baffles whose windows are empty, so that every baffle holds every tube.

    The equations and attributes are those of ``BaffledBank``, with

    .. math::
        J_c = 1, \qquad F_w = 0, \qquad N_w = 0

    where

    - :math:`J_c` is the factor on heat transfer for the cut [-];
    - :math:`F_w` is the fraction of the tubes that lie in one window [-];
    - :math:`N_w` is the number of rows crossed in one window [-].

    Notes
    -----
    The range is that of ``BaffledBank``. A window loses only the pressure of turning the flow. This treatment is
    recalled.

    Examples
    --------
    The analytic area of an empty window with a cut of 25 % is that of a segment of 120°, 0.0534 m²:

    >>> from condsize.geometry.bundle import Bundle
    >>> from condsize.geometry.tube import Tube
    >>> tube, tubes, passes = Tube.plain(0.01905, 0.016), np.array([300.0]), np.array([2.0])
    >>> bundle = Bundle(tubes, passes, 0.01905, 0.0254, "square", given_shell_diameter=np.array([0.59]))
    >>> bank = NoTubesInWindow(
    ...     bundle, tube, span=0.3, length=3.6, cut=0.25, sealing_strips=0, inlet_space=0.3, outlet_space=0.3
    ... )
    >>> bank.window_area.round(4).tolist()
    [0.0534]

    References
    ----------
    - Taborek's form of the Bell-Delaware method. Second-hand.
    """

    spaces_per_span: ClassVar[int] = 1

    @cached_property
    def window_tube_fraction(self) -> Array:
        """Return the fraction of the tubes that lie in one window, which is zero [-]."""
        return np.zeros(1)

    @cached_property
    def _window_rows(self) -> Array:
        """Return the number of rows crossed in a window, which is zero [-]."""
        return np.zeros(1)

    @property
    def cut_factor(self) -> Real:
        """Return J_c, the factor on heat transfer for the cut, which is 1 with every tube in crossflow [-]."""
        return 1.0


@dataclass(frozen=True)
class DoubleSegmental(BaffledBank):
    r"""A bundle with double segmental baffles, taken as two mirrored streams that each cross half the rows.

    The equations and attributes are those of ``BaffledBank``, with

    .. math::
        S_m = \sqrt{3} \, S_{m,1}, \qquad
        N_c = \frac{N_{c,1}}{2}, \qquad
        N_w = \frac{N_{w,1}}{2}, \qquad
        J = J_c J_l J_b J_s \left(\frac{\sqrt{3}}{2}\right)^{0.6}

    where

    - :math:`S_m` is the crossflow area of both streams together [m²];
    - :math:`N_c, N_w` are the numbers of rows that one stream crosses between the baffles' tips and in a window [-];
    - :math:`S_{m,1}, N_{c,1}, N_{w,1}` are the same for single segmental baffles of the same cut, in [m²] and [-];
    - :math:`J` is the coefficient over that of the ideal bank, and the other :math:`J` are its factors in
      ``BaffledBank`` [-].

    Notes
    -----
    The streams cross a quarter of the bore from the axis, where the bundle is √3/2 as wide. That speeds them up for
    the pressure drop and for vibration, and the last factor keeps it from being credited to heat transfer. The
    openings of one baffle have the area of a single window of this cut. The method has no tested range.

    Examples
    --------
    As an illustration, the crossflow pressure drop over that with single segmental baffles. Half the rows at half the
    velocity would give an eighth.

    >>> from condsize.geometry.bundle import Bundle
    >>> from condsize.geometry.tube import Tube
    >>> tube, tubes, passes = Tube.plain(0.01905, 0.016), np.array([300.0]), np.array([2.0])
    >>> bundle = Bundle(tubes, passes, 0.01905, 0.0254, "square", given_shell_diameter=np.array([0.59]))
    >>> sizes = dict(span=0.3, length=3.6, cut=0.25, sealing_strips=0, inlet_space=0.3, outlet_space=0.3)
    >>> double, _ = DoubleSegmental(bundle, tube, **sizes).pressure_drops(2.0, density=5.0, viscosity=1e-5)
    >>> single, _ = BaffledBank(bundle, tube, **sizes).pressure_drops(2.0, density=5.0, viscosity=1e-5)
    >>> (double / single).round(2).tolist()
    [0.21]

    References
    ----------
    - The method is ours, for want of an open one.
    """

    stream_count: ClassVar[int] = 2
    relative_width: ClassVar[float] = 3**0.5

    @cached_property
    def heat_transfer_factor(self) -> Real:
        """Return the coefficient over that of the ideal bank, with no credit for the narrower crossing [-]."""
        return np.asarray(super().heat_transfer_factor * (self.relative_width / self.stream_count) ** 0.6)


# The class for each value of ``shell.baffle_type``.
BAFFLE_TYPES: dict[str, type[BaffledBank]] = {
    "single": BaffledBank,
    "double": DoubleSegmental,
    "no-tubes-in-window": NoTubesInWindow,
}
