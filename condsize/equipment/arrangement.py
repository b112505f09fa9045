"""The mean temperature difference along a condensing curve, for each arrangement of the coolant's passes.

The curve in one shell is given at the edges of its segments, in the fluid's order. Each method gives the mean
temperature difference of every segment, such that the segment needs UA = Q/ΔT, or NaN where no area is enough. The
fluid is taken as mixed across its path, which for an X shell is on the safe side.

Heat is measured here by how far it warms the coolant, in kelvins. NTU is UA over the coolant's capacity rate.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.roots import solve_increasing

# These floors keep the equations finite for a coolant that does not warm, and for a segment that passes no heat.
_MIN_COOLANT_RISE = 1e-13  # [K]
_MIN_HEAT_FRACTION = 1e-14  # [-]
_MIN_NTU = 1e-3  # [-]
_MIN_COMBINED_CHANGE = 1e-12  # [K]
_TINY = 1e-300  # [-] added to a zero that would be divided by itself

_NEWTON_STEPS = 3  # for a segment's NTU in two passes, where the equation is all but linear
_MAX_NEWTON_RESIDUAL = 0.05  # [-] before the last of those steps; more means that there is no root
_MAX_SECANT_STEPS = 40  # for the coolant's level in many passes
_LEVEL_TOLERANCE = 1e-8  # [-] of the coolant's rise, at which that search stops
_MAX_RESIDUAL = 1e-6  # [-] with more than this, a search is taken to have found no root

# The search for the area in crossflow, as the logarithm of its ratio to the area in counterflow [-].
_MIN_LOG_AREA_RATIO, _MAX_LOG_AREA_RATIO = -1.0, 8.0
_LOG_AREA_TOLERANCE = 1e-9
_FIRST_SLOPE = 0.7  # a guess at the slope of its residual


def log_mean(first: Array, last: Array) -> Array:
    """Return the logarithmic mean of two temperature differences [K], which is NaN unless both are positive.

    >>> round(float(log_mean(np.array(20.0), np.array(10.0))), 3)
    14.427
    """
    return np.asarray(first * _mean_exponential(np.log(last) - np.log(first)))


def _mean_exponential(x: Array) -> Array:
    """Return (eˣ - 1)/x [-], the mean of the exponential function from 0 to x, which is 1 at x = 0."""
    x = x + _TINY
    return np.asarray(np.expm1(x) / x)


def two_pass_correction_factor(fluid: tuple[Array, Array], coolant: tuple[Array, Array]) -> Array:
    r"""Return Bowman's correction factor F [-] on the LMTD of an E shell with two passes, for a straight curve.

    .. math::
        F = \frac{S}{2\, \Delta T_{lm} \operatorname{artanh}[S/(\Delta T_1 + \Delta T_2)]}, \qquad
        S = \sqrt{(T_{in} - T_{out})^2 + (t_{out} - t_{in})^2}

    where :math:`\Delta T_1` and :math:`\Delta T_2` are the terminal differences in counterflow [K].

    Parameters
    ----------
    fluid : tuple of Array
        The fluid's inlet and outlet temperatures T [K].
    coolant : tuple of Array
        The coolant's inlet and outlet temperatures t [K].

    Returns
    -------
    Array
        F [-], or NaN at a temperature cross.
    """
    fluid_inlet, fluid_outlet = fluid
    coolant_inlet, coolant_outlet = coolant
    at_warm_end = fluid_inlet - coolant_outlet
    at_cold_end = fluid_outlet - coolant_inlet
    s = np.maximum(np.hypot(fluid_inlet - fluid_outlet, coolant_outlet - coolant_inlet), _MIN_COMBINED_CHANGE)
    return np.asarray(s / (2 * np.arctanh(s / (at_warm_end + at_cold_end)) * log_mean(at_warm_end, at_cold_end)))


@dataclass(frozen=True)
class ShellTemperatures:
    """The fluid's curve and the coolant's terminal temperatures in a shell.

    The first axis of the curve runs over the edges of the segments. Any further axes, such as (shell, point), are
    those of the coolant's temperatures.

    Attributes
    ----------
    heat_fraction : Array
        The fraction of the shell's heat that the fluid has given up by each edge, from 0 to 1 [-].
    fluid_temperature : Array
        The fluid's temperature at each edge [K].
    coolant_inlet, coolant_outlet : Array
        The temperatures at which the coolant enters and leaves the shell [K].
    """

    heat_fraction: Array
    fluid_temperature: Array
    coolant_inlet: Array
    coolant_outlet: Array

    @cached_property
    def coolant_rise(self) -> Array:
        """Return the rise in the coolant's temperature through the shell [K], raised to a tiny value if it is zero."""
        return np.asarray(np.maximum(self.coolant_outlet - self.coolant_inlet, _MIN_COOLANT_RISE))

    @cached_property
    def segment_coolant_rises(self) -> Array:
        """Return the rise in the coolant's temperature [K] that the heat of each segment causes."""
        return np.asarray(self.coolant_rise * np.maximum(np.diff(self.heat_fraction, axis=0), _MIN_HEAT_FRACTION))

    def mean_differences(self, shell_type: str, passes: Array, resistance: Array) -> Array:
        """Return each segment's mean temperature difference [K] in a shell of this type with these tube passes.

        Parameters
        ----------
        shell_type : str
            TEMA's letter: "E", "J" or "X".
        passes : Array
            The coolant's passes. In an E or J shell an odd number above one is taken as the next even number, which
            is on the safe side.
        resistance : Array
            Each segment's 1/U [m²K/W], which only an X shell uses.

        Returns
        -------
        Array
            The differences [K], with the segments along the first axis. NaN marks a temperature cross.
        """
        if shell_type == "X":
            return self.crossflow(passes, resistance)
        if shell_type == "J":
            return self.many_passes(passes, is_divided_flow=True)
        differences = self.counterflow()
        if (passes == 2).any():
            differences = np.where(passes == 2, self.two_passes(), differences)
        if (passes > 2).any():
            in_many = self.many_passes(np.maximum(passes, 2), is_divided_flow=False)
            differences = np.where(passes > 2, in_many, differences)
        return differences

    def counterflow(self) -> Array:
        """Return each segment's log-mean temperature difference in counterflow [K], or NaN at a cross."""
        at_edges = self.fluid_temperature - self.coolant_outlet + self.heat_fraction * self.coolant_rise
        return log_mean(at_edges[:-1], at_edges[1:])

    def parallel_flow(self) -> Array:
        """Return each segment's log-mean temperature difference in parallel flow [K], or NaN at a cross."""
        at_edges = self.fluid_temperature - self.coolant_inlet - self.heat_fraction * self.coolant_rise
        return log_mean(at_edges[:-1], at_edges[1:])

    def two_passes(self) -> Array:
        r"""Return each segment's mean temperature difference [K] in an E shell with two passes, or NaN at a cross.

        This is Emerson's march (read second-hand). The fluid enters at the channel, which is the worse end for a cold
        tail. Let :math:`\theta` be the fluid's temperature less the mean of the two passes, :math:`D` half the
        difference between the passes, and :math:`s` the NTU so far. Then

        .. math::
            \frac{dD}{ds} = -\frac{\theta}{2}, \qquad \frac{d\theta}{ds} = k \theta - \frac{D}{2}

        where :math:`k` is the change in the fluid's temperature for each kelvin of the coolant's rise. On a straight
        segment :math:`D` is the sum of a decaying and a growing exponential, so each step is exact:

        .. math::
            D = A e^{\lambda_- s} + B e^{\lambda_+ s}, \qquad \lambda_\pm = \frac{k \pm \sqrt{k^2 + 1}}{2}
        """
        fluid_changes = np.diff(self.fluid_temperature, axis=0)
        slopes = fluid_changes / self.segment_coolant_rises
        decay_rates = (slopes - np.hypot(slopes, 1)) / 2
        growth_rates = -0.25 / decay_rates  # the product of the two rates is -¼
        d_falls = self.segment_coolant_rises / 2
        d_starts = np.cumsum(d_falls[::-1], axis=0)[::-1]  # D is 0 at the far end, where the passes join

        theta = self.fluid_temperature[0] - (self.coolant_inlet + self.coolant_outlet) / 2
        differences = []
        segments = zip(fluid_changes, decay_rates, growth_rates, d_falls, d_starts, strict=True)
        for fluid_change, decay_rate, growth_rate, d_fall, d_start in segments:
            decaying = (growth_rate * d_start + theta / 2) / (growth_rate - decay_rate)  # A
            growing = d_start - decaying  # B
            ntu, residual = _two_pass_segment_ntu(decaying, decay_rate, growing, growth_rate, d_fall)
            d_integral = (
                growing * np.expm1(growth_rate * ntu) / growth_rate + decaying * np.expm1(decay_rate * ntu) / decay_rate
            )
            theta = theta + fluid_change - d_integral / 2
            is_solved = (theta > 0) & (ntu > 0) & (np.abs(residual) < _MAX_NEWTON_RESIDUAL)
            theta = np.where(is_solved, theta, np.nan)
            differences.append(2 * d_fall / ntu + 0 * theta)  # the last term passes on a NaN
        return np.array(differences)

    def many_passes(self, passes: Array, is_divided_flow: bool) -> Array:
        r"""Return each segment's mean temperature difference [K] with four or more passes, or in a J shell.

        In those shells the coolant's temperature, averaged over the passes, is nearly the same all along the fluid's
        path. Our method takes it as one temperature :math:`t`. That is chosen so that the method gives the closed-form
        effectiveness when the fluid's temperature falls linearly with the heat:

        .. math::
            \frac{t - t_{in}}{t_{out} - t_{in}} = \frac{1}{P(NTU, R)} - \frac{R}{1 - e^{-R\,NTU}}

        Here :math:`P` is the coolant's effectiveness, :math:`R` the fluid's fall over the coolant's rise, and NTU is
        found by integrating along the real curve, with the coolant at :math:`t`. If two values of :math:`t` fit, the
        search finds the one with less area.

        Parameters
        ----------
        passes : Array
            The coolant's passes.
        is_divided_flow : bool
            Whether the shell is a J, and not an E.

        Returns
        -------
        Array
            The differences [K], with the segments along the first axis. NaN marks a temperature cross.
        """
        capacity_ratio = self._equivalent_capacity_ratio()
        coldest = self.fluid_temperature.min(axis=0)
        above_coldest = self.fluid_temperature - coldest
        gap = coldest - self.coolant_inlet

        def level_error(closeness: Array) -> tuple[Array, Array]:
            """Return the error in a trial coolant temperature t, and each segment's fluid temperature less t [K].

            The error is the left side of the equation above less its right side [-].
            t lies ``gap * exp(-closeness)`` below the coldest fluid, so that it can never reach it.
            """
            at_edges = above_coldest + gap * np.exp(-closeness)
            differences = log_mean(at_edges[:-1], at_edges[1:])
            ntu = np.maximum((self.segment_coolant_rises / differences).sum(axis=0), _MIN_NTU)
            fluid_inlet_over_level = 1 / (ntu * _mean_exponential(-ntu * capacity_ratio))
            closed_form = _inverse_effectiveness(ntu, capacity_ratio, passes, is_divided_flow) - fluid_inlet_over_level
            trial = -gap * np.expm1(-closeness) / self.coolant_rise
            return trial - closed_form, differences

        # Secant steps up from the coolant's inlet temperature.
        closeness = np.zeros_like(gap)
        error, differences = level_error(closeness)
        step = np.clip(-error * self.coolant_rise / gap, -1, 1)
        for _ in range(_MAX_SECANT_STEPS):
            active = np.abs(error) > _LEVEL_TOLERANCE
            if not active.any():
                break
            step = np.where(active, step, 0)
            closeness = closeness + step
            new_error, differences = level_error(closeness)
            slope = (new_error - error) / step
            passed_peak_without_root = active & ~(slope > 0) & (np.abs(new_error) > _LEVEL_TOLERANCE)
            error = np.where(passed_peak_without_root, np.nan, new_error)
            step = np.minimum(-error / slope, 1 + closeness)
        return np.where(np.abs(error) < _MAX_RESIDUAL, differences, np.nan)

    def mean_fluid_temperature(self) -> Array:
        """Return the fluid's mean temperature in the shell [K], weighted by the heat of each segment."""
        edges = self.fluid_temperature
        weights = self.segment_coolant_rises
        return np.asarray(((edges[1:] + edges[:-1]) * weights).sum(axis=0) / (2 * weights.sum(axis=0)))

    def _equivalent_capacity_ratio(self) -> Array:
        """Return R [-], the fall in temperature of a straight curve that stands for this one, over the coolant's rise.

        That curve starts where this one does and has the same mean temperature, but it falls no further.
        """
        inlet = self.fluid_temperature[0]
        fall = np.minimum(inlet - self.fluid_temperature[-1], 2 * (inlet - self.mean_fluid_temperature()))
        return np.asarray(np.maximum(fall, 0) / self.coolant_rise)

    def crossflow(self, passes: Array, resistance: Array) -> Array:
        """Return each segment's mean temperature difference [K] in crossflow, as in an X shell.

        The passes have equal areas and lie one behind another, with the first where the fluid leaves. Each row warms
        its own coolant, which mixes between passes. The search is for the area at which the segments just fill the
        passes.

        Parameters
        ----------
        passes : Array
            The coolant's passes.
        resistance : Array
            Each segment's 1/U [m²K/W]. Only their ratios matter.

        Returns
        -------
        Array
            The differences [K], with the segments along the first axis. NaN marks a temperature cross.
        """
        in_counterflow = self.counterflow()
        counterflow_area = (self.segment_coolant_rises / in_counterflow * resistance).sum(axis=0)  # per W/K of coolant

        # From here on the segments are in the coolant's order, which starts where the fluid leaves.
        counterflow_pass_ntu = (counterflow_area / passes / resistance)[::-1]  # of a whole pass at each segment's U
        heats = self.segment_coolant_rises[::-1]
        fluid_temperature = self.fluid_temperature[::-1]
        slopes = np.diff(fluid_temperature, axis=0) / heats
        cumulative_heats = np.cumsum(heats, axis=0)

        def spare_area(log_area_ratio: Array) -> tuple[Array, Array]:
            """Return ln(area there is / area used) [-] and the segments' differences [K], at a trial area."""
            pass_ntu = counterflow_pass_ntu * np.exp(log_area_ratio)
            effectiveness = -np.expm1(-pass_ntu)
            heat_so_far = np.zeros_like(log_area_ratio)  # which is also the coolant's rise before this pass
            passes_used = np.zeros_like(heats)
            for number in range(1, int(np.nan_to_num(passes).max()) + 1):
                remaining = np.clip(cumulative_heats - heat_so_far, 0, heats)
                at_warm_end = fluid_temperature[1:] - self.coolant_inlet - heat_so_far
                at_cold_end = at_warm_end - slopes * remaining

                # The fraction of this pass that each segment needs, and that it gets. The last pass takes all the rest.
                needed = np.where(remaining > 0, remaining / (effectiveness * log_mean(at_cold_end, at_warm_end)), 0)
                fitting = np.clip(1 - np.cumsum(needed, axis=0) + needed, 0, needed)
                taken = np.where(number < passes, fitting, np.where(number == passes, needed, 0))

                passed = at_cold_end * effectiveness * taken * _mean_exponential(slopes * effectiveness * taken)
                heat_so_far = heat_so_far + passed.sum(axis=0)
                passes_used = passes_used + taken
            residual = np.log(passes / passes_used.sum(axis=0))
            return residual, np.where(np.abs(residual) < _MAX_RESIDUAL, heats / (pass_ntu * passes_used), np.nan)

        start = np.zeros(cumulative_heats.shape[1:])
        _, differences = solve_increasing(
            spare_area, start, _MIN_LOG_AREA_RATIO, _MAX_LOG_AREA_RATIO, _LOG_AREA_TOLERANCE, _FIRST_SLOPE
        )
        took_no_area = np.isinf(differences)
        return np.asarray(np.where(took_no_area, in_counterflow[::-1], differences)[::-1])


def _two_pass_segment_ntu(
    decaying: Array, decay_rate: Array, growing: Array, growth_rate: Array, d_fall: Array
) -> tuple[Array, Array]:
    """Return the NTU [-] over which D of ``two_passes`` falls by ``d_fall`` [K], and the last residual [-].

    ``decaying`` and ``growing`` are the amplitudes of its two exponentials [K]. Newton's method is applied to the
    logarithm of the decaying one, which is all but linear in the NTU.
    """
    ntu = d_fall * 0
    for _ in range(_NEWTON_STEPS):
        gained = growing * np.expm1(growth_rate * ntu)
        to_lose = d_fall + gained
        residual = np.log1p(-to_lose / decaying) - decay_rate * ntu
        ntu = ntu + residual / (growth_rate * (growing + gained) / (decaying - to_lose) + decay_rate)
    return ntu, residual


def _inverse_effectiveness(ntu: Array, capacity_ratio: Array, passes: Array, is_divided_flow: bool) -> Array:
    r"""Return 1/P [-], the inverse of the coolant's effectiveness in an E or a J shell, on a straight curve.

    These are the forms of Shah and Sekulić (2003, table 3.6), turned to the coolant's side so that they hold for a
    pure vapour. Their term for the passes, which they give for two and four, is used here for any even number n:

    .. math::
        H = \frac12 + \frac12 \coth\frac{N}{2} - \frac1n \coth\frac{N}{n}

    An E shell has

    .. math::
        \frac1P = H + \frac{R}{2} + \lambda \coth(N \lambda), \qquad \lambda = \sqrt{R^2/4 + 1/n^2}

    and a J shell with several passes has

    .. math::
        \frac1P = R + H + \lambda \left[\frac{1 + E}{1 - E}
        - 2\, \frac{R e^{-N (\lambda - R)/2} + \lambda E/(1 - E)}{(\lambda - R) E + \lambda + R}\right], \qquad
        \lambda = \sqrt{R^2 + 1/n^2}, \quad E = e^{-N \lambda}

    Here N is the coolant's ``ntu``, and R is the ``capacity_ratio``, the fluid's fall over the coolant's rise.
    """
    ratio = capacity_ratio
    even_passes = 2 * np.ceil(passes / 2)
    pass_term = 0.5 + 0.5 / np.tanh(ntu / 2) - 1 / (even_passes * np.tanh(ntu / even_passes))
    if not is_divided_flow:
        root = np.hypot(ratio / 2, 1 / even_passes)
        return np.asarray(pass_term + ratio / 2 + root / np.tanh(ntu * root))

    root = np.hypot(ratio, 1 / even_passes)
    decay = np.exp(-ntu * root)
    one_less_decay = -np.expm1(-ntu * root)
    numerator = ratio * np.exp(-ntu * (root - ratio) / 2) + root * decay / one_less_decay
    division_term = numerator / ((root - ratio) * decay + root + ratio)
    several_passes = ratio + pass_term + root * ((1 + decay) / one_less_decay - 2 * division_term)
    return np.where(passes > 1, several_passes, 1 / _one_pass_divided_flow_effectiveness(ntu, ratio))


def _one_pass_divided_flow_effectiveness(ntu: Array, capacity_ratio: Array) -> Array:
    """Return the coolant's effectiveness P [-] in a J shell with one tube pass, after Shah and Sekulić (2003).

    The coolant runs against one half of the fluid and with the other. Each half leaves it a fraction of its
    temperature difference from the entering fluid.
    """
    ratio = capacity_ratio
    left_by_parallel_half = (2 * ratio + np.exp(-ntu * (ratio + 0.5))) / (2 * ratio + 1)
    left_by_both = left_by_parallel_half / (1 + ntu / 2 * _mean_exponential(ntu * (0.5 - ratio)))
    return np.asarray(1 - left_by_both)
