"""This module traces one condensing curve at constant pressure, by flashes that each start from their neighbours.

The libraries give only the fugacities. Their own flashes start afresh each time, take a hundred times as long, and do
not look for a second liquid.

The symbols are the usual ones: z, x and y are the mole fractions of the feed, the liquid and the vapour, and K = y/x
is a component's equilibrium ratio.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from chemicals import flash_inner_loop
from scipy.optimize import brentq

from condsize.arrays import Array
from condsize.properties.build.components import Component
from condsize.properties.build.equilibria import FLASH_ERRORS, EquilibriumModel, Phase

DEW_POINT, BUBBLE_POINT = 1.0, 0.0  # the vapour fraction at each [-]
TINY = 1e-300  # keeps a logarithm or a quotient finite

# The first guess, by Raoult's law.
_PERMANENT_GAS_VAPOUR_PRESSURE = 3e7  # [Pa] stands in for its Henry's constant
_MIN_VAPOUR_PRESSURE = 1e-100  # [Pa]
_TEMPERATURE_BRACKET = (60, 1500)  # [K]
_MIN_BUBBLE_POINT_SLOPE = 1000  # [K] the least Wilson slope of a first bubble, which may be mostly permanent gas

# The iteration of one flash.
_TOLERANCE = 2e-6  # [-] of ln K
_ROUGH_TOLERANCE = 1e-2  # [-] of ln K, for a flash that is only a step on the way to another
_MAX_ITERATIONS = 120
_MAX_TEMPERATURE_STEP = 0.03  # [-] as a fraction of 1/T
_ACCELERATION_PERIOD = 6  # iterations from one acceleration to the next
_MAX_EIGENVALUE = 0.97  # [-] nearer to 1, an acceleration would leap too far

# The steps from the dew point to the end of the curve.
_VAPOUR_FRACTION_STEPS = (0.75, 0.5, 0.25, 0.1, 0.03, BUBBLE_POINT)  # [-]
_TEMPERATURE_STEP_COUNT = 5

# The halving of a curve into nearly straight intervals.
_MIN_HALVINGS, _MAX_HALVINGS = 3, 14
_MAX_CHORD_ERROR = 0.003  # [-] the distance of an interval's middle from its chord, as a share of the whole curve
_MIN_TEMPERATURE_SPAN = 0.5  # [K] the scale of temperature for a curve that has almost no glide
_MIN_HALVED_TEMPERATURE_STEP = 1  # [K] a smaller interval is halved by vapour fraction
_MAX_TEMPERATURE_RISE = 2e-3  # [K] from one state to the next, which is put down to the flashes' tolerance
# An interval is too long if the vapour fraction falls over it by more than this factor, beyond this margin [-].
_MAX_VAPOUR_RATIO, _VAPOUR_MARGIN = 3, 3e-4

# The test for a second liquid.
_STABILITY_ITERATIONS = 30
_UNSTABLE_DISTANCE = -1e-5  # [-] a tangent-plane distance below this proves a second liquid
_SAME_LIQUID_DIFFERENCE = 0.02  # [-] a trial whose mole fractions come this near to the liquid's is that liquid
_STATIONARY_CHANGE = 1e-4  # [-] a trial whose mole fractions change by less has converged


@dataclass(frozen=True)
class State:
    """One equilibrium state on a condensing curve.

    Attributes
    ----------
    temperature : float
        [K]
    vapour_fraction : float
        The moles of vapour for each mole of feed [-].
    log_k : Array
        ln K of each component [-].
    x, y : Array
        The mole fractions of the liquid and of the vapour [-].
    free_water : float
        The moles of liquid water, as a phase of its own, for each mole of feed [-].
    only_water_condenses : bool
        Whether water is so far the only liquid. If so, ``x`` is that of the first drop of the other, yet to appear.
    """

    temperature: float
    vapour_fraction: float
    log_k: Array
    x: Array
    y: Array
    free_water: float = 0.0
    only_water_condenses: bool = False


def wilson_slope(component: Component) -> float:
    r"""Return the slope [K] of a component's -ln K against 1/T, by Wilson's estimate; zero for a permanent gas.

    .. math::
        \ln K = \ln \frac{p_c}{p} + 5.373 \, (1 + \omega) \left(1 - \frac{T_c}{T}\right)

    The critical point is at :math:`T_c` [K] and :math:`p_c` [Pa], and ω is the acentric factor [-]. The slope only
    steers the iterations, so the converged state does not depend on its accuracy.
    """
    if component.is_permanent_gas:
        return 0
    return 5.373 * (1 + component.acentric_factor) * component.critical_temperature


class Isobar:
    """The equilibrium states of one feed at one pressure.

    To trace the curve, call ``prepare``, ``dew_state``, ``end_state`` and ``sections``, in that order. Every method
    raises one of ``FLASH_ERRORS`` if a flash fails.

    Parameters
    ----------
    model : EquilibriumModel
        The model of the phases.
    feed : Array
        The mole fractions z of the whole stream [-].
    pressure : float
        [Pa]
    """

    def __init__(self, model: EquilibriumModel, feed: Array, pressure: float) -> None:
        self.model = model
        self.feed = feed
        self.pressure = pressure
        self._wilson_slopes = np.array([wilson_slope(component) for component in model.components])

    def prepare(self) -> float:
        """Make the model ready for this curve, and return the dew point by Raoult's law [K]."""
        dew_point, _ = self._raoult_estimate(DEW_POINT)
        try:
            bubble_point, _ = self._raoult_estimate(BUBBLE_POINT)
        except ValueError:  # with enough permanent gas there is none
            bubble_point = 0.0
        self.model.prepare(bubble_point, dew_point, self.pressure)
        return dew_point

    def flash(
        self, temperature: float, log_k: Array, vapour_fraction: float | None, tolerance: float = _TOLERANCE
    ) -> State:
        r"""Return the equilibrium state at a given vapour fraction, or at a given temperature.

        The state satisfies the equality of fugacities and Rachford and Rice's balance,

        .. math::
            K_i = \frac{\varphi_i^l(T, p, x)}{\varphi_i^v(T, p, y)}, \qquad
            \sum_i \frac{z_i (K_i - 1)}{1 - \beta + \beta K_i} = 0

        where φ are the fugacity coefficients [-] and β is the vapour fraction [-]. It is found by successive
        substitution, with Crowe and Nishio's acceleration by the dominant eigenvalue.

        Parameters
        ----------
        temperature : float
            A first guess [K]; or the temperature itself, if ``vapour_fraction`` is None.
        log_k : Array
            A first guess of each ln K [-].
        vapour_fraction : float or None
            β [-], or None to find it at the given temperature.
        tolerance : float
            The largest change of any ln K in the last iteration [-].

        Returns
        -------
        State

        Raises
        ------
        ValueError
            If the iteration does not converge.
        """
        previous_change = np.zeros(len(log_k))
        for iteration in range(_MAX_ITERATIONS):
            k = np.exp(log_k)
            beta = self._solve_vapour_fraction(k) if vapour_fraction is None else vapour_fraction
            liquid = self.feed / (1 - beta + beta * k)
            x = liquid / liquid.sum()
            y = k * liquid / (k @ liquid)
            log_phi_liquid = self.model.log_fugacity_coefficients(Phase.LIQUID, temperature, self.pressure, x)
            log_phi_vapour = self.model.log_fugacity_coefficients(Phase.VAPOUR, temperature, self.pressure, y)
            new_log_k = log_phi_liquid - log_phi_vapour

            step = 0.0 if vapour_fraction is None else self._inverse_temperature_step(new_log_k, beta, temperature)
            new_log_k = new_log_k - self._wilson_slopes * step
            temperature = 1 / (1 / temperature + step)

            change = new_log_k - log_k
            if not np.isfinite(change).all():
                break
            if max(np.abs(change).max(), abs(step) * self._wilson_slopes.max()) < tolerance:
                return State(temperature=temperature, vapour_fraction=beta, log_k=new_log_k, x=x, y=y)
            log_k = new_log_k + _acceleration(iteration, change, previous_change)
            previous_change = change
        raise ValueError("the flash does not converge")

    def dew_state(self, previous: State | None = None, pressure_ratio: float = 1.0) -> State:
        """Return the state at the dew point.

        If the dew state at a lower pressure is known, pass it as ``previous`` for a first guess, with this pressure
        over that one as ``pressure_ratio`` [-].
        """
        if previous:
            with suppress(*FLASH_ERRORS):
                return self.flash(*self.guess_from(previous, pressure_ratio), DEW_POINT)
        return self.flash(*self._raoult_estimate(DEW_POINT), DEW_POINT)

    def guess_from(self, previous: State, pressure_ratio: float) -> tuple[float, Array]:
        """Return guesses of the temperature [K] and each ln K [-], from a state at a pressure lower by this ratio."""
        if previous.vapour_fraction:
            mean_slope = previous.x @ self._wilson_slopes
        else:
            mean_slope = max(previous.y @ self._wilson_slopes, _MIN_BUBBLE_POINT_SLOPE)
        step = -np.log(pressure_ratio) / mean_slope  # of 1/T
        temperature = 1 / (1 / previous.temperature + step)
        return temperature, previous.log_k - np.log(pressure_ratio) - self._wilson_slopes * step

    def end_state(self, dew: State, min_temperature: float) -> State:
        """Return the bubble point's state, or that at ``min_temperature`` [K] if vapour is still left there.

        It is reached in steps from the dew point: of vapour fraction while those succeed, and then of temperature.
        """
        state = dew
        for vapour_fraction in _VAPOUR_FRACTION_STEPS:
            is_last = vapour_fraction == BUBBLE_POINT
            try:
                following = self.flash(
                    state.temperature, state.log_k, vapour_fraction, _TOLERANCE if is_last else _ROUGH_TOLERANCE
                )
            except FLASH_ERRORS:
                break
            if following.temperature < min_temperature:
                break
            if is_last:
                return following
            state = following

        for temperature in np.linspace(state.temperature, min_temperature, _TEMPERATURE_STEP_COUNT + 1)[1:]:
            step = 1 / temperature - 1 / state.temperature
            state = self.flash(temperature, state.log_k - self._wilson_slopes * step, None, _ROUGH_TOLERANCE)
        state = self.flash(min_temperature, state.log_k, None)
        return state if state.vapour_fraction else self.flash(min_temperature, state.log_k, BUBBLE_POINT)

    def sections(self, dew: State, end: State) -> list[list[State]]:
        """Return the states of each smooth section of the curve, from hot to cold. With one liquid there is one."""
        return [self._trace(dew, end)]

    def state_between(self, hot: State, cold: State, by_temperature: bool) -> State:
        """Return the state halfway between two others, either in temperature or in vapour fraction."""
        vapour_fraction = None if by_temperature else (hot.vapour_fraction + cold.vapour_fraction) / 2
        return self.flash((hot.temperature + cold.temperature) / 2, (hot.log_k + cold.log_k) / 2, vapour_fraction)

    def has_second_liquid(self, state: State) -> bool:
        r"""Return whether the liquid of a state would split into two, by Michelsen's tangent-plane test.

        The liquid x is unstable if any trial liquid w, of mole fractions [-], has a negative distance

        .. math::
            \sum_i w_i \left[\ln w_i + \ln \varphi_i(w) - \ln x_i - \ln \varphi_i(x)\right]

        where φ are the fugacity coefficients [-]. One trial starts from each component, nearly pure.
        """
        log_phi = self.model.log_fugacity_coefficients(Phase.LIQUID, state.temperature, self.pressure, state.x)
        tangent_plane = np.log(np.maximum(state.x, TINY)) + log_phi
        for component, pure in zip(self.model.components, np.eye(len(state.x)), strict=True):
            if not component.is_permanent_gas:
                with suppress(*FLASH_ERRORS):
                    if self._falls_below_plane(0.999 * pure + 0.001 * state.x, tangent_plane, state):
                        return True
        return False

    def _falls_below_plane(self, trial: Array, tangent_plane: Array, state: State) -> bool:
        """Return whether successive substitution leads this trial liquid to a negative tangent-plane distance."""
        for _ in range(_STABILITY_ITERATIONS):
            log_phi = self.model.log_fugacity_coefficients(Phase.LIQUID, state.temperature, self.pressure, trial)
            if trial @ (np.log(np.maximum(trial, TINY)) + log_phi - tangent_plane) < _UNSTABLE_DISTANCE:
                return True
            previous = trial
            log_amounts = tangent_plane - log_phi
            trial = np.exp(log_amounts - np.logaddexp.reduce(log_amounts))
            is_same_liquid = np.abs(trial - state.x).max() < _SAME_LIQUID_DIFFERENCE
            if is_same_liquid or np.abs(trial - previous).max() < _STATIONARY_CHANGE:
                break
        return False

    def _raoult_estimate(self, vapour_fraction: float) -> tuple[float, Array]:
        """Return the temperature [K] and each ln K [-] by Raoult's law, at the ``DEW_POINT`` or ``BUBBLE_POINT``."""
        power = -1 if vapour_fraction == DEW_POINT else 1  # Σ z/K = 1 at the dew point, and Σ zK = 1 at the other

        def log_k(temperature: float) -> Array:
            vapour_pressures = [
                _PERMANENT_GAS_VAPOUR_PRESSURE if component.is_permanent_gas else component.vapour_pressure(temperature)
                for component in self.model.components
            ]
            return np.asarray(np.log(np.maximum(vapour_pressures, _MIN_VAPOUR_PRESSURE) / self.pressure))

        temperature = brentq(lambda t: np.log(self.feed @ np.exp(power * log_k(t))), *_TEMPERATURE_BRACKET, xtol=1e-4)
        return temperature, log_k(temperature)

    def _solve_vapour_fraction(self, k: Array) -> float:
        """Return the vapour fraction [-] that satisfies Rachford and Rice's balance; 0 or 1 for a single phase."""
        if self.feed @ k <= 1:
            return BUBBLE_POINT
        if self.feed @ (1 / k) <= 1:
            return DEW_POINT
        return float(flash_inner_loop(self.feed.tolist(), k.tolist())[0])

    def _inverse_temperature_step(self, log_k: Array, vapour_fraction: float, temperature: float) -> float:
        """Return Newton's step in 1/T [1/K] towards Rachford and Rice's balance, written as ln(Σy / Σx) = 0."""
        k = np.exp(log_k)
        denominator = 1 - vapour_fraction + vapour_fraction * k
        x = self.feed / denominator
        sensitivity = (-self._wilson_slopes * k * x / denominator).sum()
        slope = (1 - vapour_fraction) * sensitivity / (k @ x) + vapour_fraction * sensitivity / x.sum()
        limit = _MAX_TEMPERATURE_STEP / temperature
        return float(np.clip(-np.log((k @ x) / x.sum()) / slope, -limit, limit))

    def _is_too_long(self, hot: State, cold: State) -> bool:
        """Return whether an interval must be halved however straight it seems, as where a trace of gas bends it."""
        if not cold.vapour_fraction:
            return False
        return hot.vapour_fraction > _MAX_VAPOUR_RATIO * cold.vapour_fraction + _VAPOUR_MARGIN

    def _trace(self, first: State, last: State) -> list[State]:
        """Return the states from the first to the last, by halving the curve until each interval is nearly straight."""
        temperature_span = max(first.temperature - last.temperature, _MIN_TEMPERATURE_SPAN)
        spans = np.array([temperature_span, first.vapour_fraction - last.vapour_fraction])

        def scaled(state: State) -> Array:
            return np.asarray(np.array([state.temperature, state.vapour_fraction]) / spans)

        def states_inside(hot: State, cold: State, halvings: int) -> list[State]:
            chord = scaled(hot) - scaled(cold)
            is_steep = chord[0] > 2 * chord[1] and hot.temperature - cold.temperature > _MIN_HALVED_TEMPERATURE_STEP
            middle = self.state_between(hot, cold, by_temperature=is_steep)
            to_middle = scaled(middle) - scaled(cold)
            chord_error = abs(chord[0] * to_middle[1] - chord[1] * to_middle[0]) / np.hypot(*chord)
            is_straight = halvings >= _MIN_HALVINGS and chord_error < _MAX_CHORD_ERROR
            if halvings >= _MAX_HALVINGS or (is_straight and not self._is_too_long(hot, cold)):
                return [middle]
            return [*states_inside(hot, middle, halvings + 1), middle, *states_inside(middle, cold, halvings + 1)]

        states = [first, *states_inside(first, last, 1), last]
        for hot, cold in pairwise(states):
            if cold.temperature > hot.temperature + _MAX_TEMPERATURE_RISE or cold.vapour_fraction > hot.vapour_fraction:
                raise ValueError("the curve is not monotone")
        return states


def _acceleration(iteration: int, change: Array, previous_change: Array) -> Array | float:
    """Return what Crowe and Nishio's method adds to each ln K [-]: the sum of all its changes still to come.

    Those are taken to shrink by a constant ratio, the dominant eigenvalue. It is applied at the end of every period
    but the first, and is zero otherwise.
    """
    ends_period = (iteration + 1) % _ACCELERATION_PERIOD == 0
    if not ends_period or iteration < _ACCELERATION_PERIOD:
        return 0.0
    eigenvalue = float(change @ previous_change / (previous_change @ previous_change))
    return change * eigenvalue / (1 - eigenvalue) if abs(eigenvalue) < _MAX_EIGENVALUE else 0.0
