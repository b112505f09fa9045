r"""This module flashes a mixture beside what does not dissolve in it: an inert gas, and free water.

The stream has up to three parts. The *gas* is ideal and stays in the vapour. The *water* is either vapour or a pure
liquid of its own. The *solution* is all the other components, which dissolve in each other. By Dalton's law the
solution is flashed alone at its partial pressure,

.. math::
    p_s = p \, (1 - y_w) \, \frac{r z_s}{r z_s + z_g}, \qquad
    y_w = \min\left[\frac{z_w}{z_w + r z_s + z_g},\; \frac{p_w^{sat}(T)}{p}\right]

Here p is the total pressure [Pa]; :math:`z_g`, :math:`z_w` and :math:`z_s` are the three parts' mole fractions in the
feed [-]; r is the share of the solution that is still vapour, called ``uncondensed`` [-]; :math:`y_w` is the mole
fraction of steam in the vapour [-]; and :math:`p_w^{sat}` is water's vapour pressure [Pa].

So gas and water need no interaction parameters, and never change the choice of model. This is the free-water flash. It
holds where neither dissolves appreciably. thermo's three-phase flash is not used, because it can return a false state
with no error.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.constants import R
from scipy.optimize import brentq

from condsize.arrays import Array, Mask
from condsize.properties.build.components import Component
from condsize.properties.build.equilibria import EquilibriumModel, Helmholtz, Phase, PhaseProperties
from condsize.properties.build.flash import DEW_POINT, TINY, Isobar, State

_WATER_TEMPERATURE_BRACKET = (150, 900)  # [K]
_MIN_FREE_WATER = 1e-13  # [-] by mole of the feed. Less is only rounding
_NEGLIGIBLE_FRACTION = 1e-9  # [-]

# The flash with both liquids.
_TWO_LIQUID_ITERATIONS = 40
_TWO_LIQUID_TOLERANCE = 2e-5  # [K]
_BOILING_MARGIN = 0.01  # [K] the first guess is at least this far below water's boiling point

# The search for the end of the curve.
_CONDENSING_STEP = 2.5  # [-] each step divides the uncondensed share by this
_LAST_STEP_UNCONDENSED = 1e-3  # [-] with no gas, the step from a share this small goes straight to the bubble point
_END_ITERATIONS = 60
_END_TOLERANCE = 1e-3  # [K]
_SECANT_STEP_RANGE = (0.1, 0.9)  # [-] of the bracket

# The search for the point where water appears, in the logarithm of the uncondensed share [-].
_BRACKET_MARGIN = 1e-3
_BRACKET_STEP = 0.5

_GEOMETRIC_HALVING_RATIO = 4  # [-] an interval over which the uncondensed share falls more is halved in its logarithm
_MIN_RESOLVED_STEAM = 1e-4  # [-] of the feed's water. The curve is not refined for less steam than this


class DaltonModel(EquilibriumModel):
    """A model of the solution, extended to the whole stream by Dalton's law. It is flashed by ``DaltonIsobar``.

    Attributes
    ----------
    solution_model : EquilibriumModel
        The model of the components that are neither gas nor free water.
    is_gas, is_water, is_solution : Mask
        Which of all the components belong to each part.
    water_model : Helmholtz or None
        The model of pure water, if there is free water.
    """

    def __init__(
        self, solution_model: EquilibriumModel, components: list[Component], is_gas: Mask, is_water: Mask
    ) -> None:
        super().__init__(components)
        self.solution_model = solution_model
        self.is_gas = is_gas
        self.is_water = is_water
        self.is_solution = ~is_gas & ~is_water
        self.water_model = Helmholtz([components[int(is_water.argmax())]]) if is_water.any() else None

        self.name = solution_model.name
        self.source = solution_model.source
        self.reliability_note = solution_model.reliability_note
        self.has_accurate_liquid = solution_model.has_accurate_liquid
        self.max_pressure = solution_model.max_pressure

    def prepare(self, bubble_point: float, dew_point: float, pressure: float) -> None:
        """Make the solution's model ready for a curve between these temperatures [K] at this pressure [Pa]."""
        self.solution_model.prepare(bubble_point, dew_point, pressure)

    def phase_properties(self, phase: Phase, temperature: float, pressure: float, fractions: Array) -> PhaseProperties:
        """Return a phase's residual enthalpy [J/mol] and density [mol/m³].

        The liquid is the solution, without the free water. In the vapour each part is at its own partial pressure.
        """
        if phase is Phase.LIQUID:
            return self.solution_model.phase_properties(phase, temperature, pressure, fractions[self.is_solution])
        enthalpy = 0.0
        density = pressure * float(fractions[self.is_gas].sum()) / (R * temperature)
        for model, is_member in ((self.solution_model, self.is_solution), (self.water_model, self.is_water)):
            share = float(fractions[is_member].sum())
            if model and share:
                part = model.phase_properties(phase, temperature, pressure * share, fractions[is_member] / share)
                enthalpy += share * part.residual_enthalpy
                density += part.molar_density
        return PhaseProperties(enthalpy, density)


def solution_components(model: EquilibriumModel) -> list[Component]:
    """Return the components of any model that dissolve in each other: all but an inert gas and free water."""
    return model.solution_model.components if isinstance(model, DaltonModel) else model.components


class DaltonIsobar(Isobar):
    """The equilibrium states of one feed at one pressure, where it has an inert gas, free water, or both.

    In its states, ``x`` and ``log_k`` are those of the solution's liquid, or of its first drop. ``x`` and ``y`` have
    an entry for every component, and ``log_k`` only for the solution's.
    """

    model: DaltonModel

    def __init__(self, model: DaltonModel, feed: Array, pressure: float) -> None:
        super().__init__(model, feed, pressure)
        # The mole fraction of each part in the feed [-].
        self._gas = float(feed[model.is_gas].sum())
        self._water = float(feed[model.is_water].sum())
        self._solution = float(feed[model.is_solution].sum())

    def prepare(self) -> float:
        """Make the model ready for this curve, and return about the dew point [K] of whichever liquid comes first."""
        dew_point = self._solution_isobar(self.pressure * self._solution).prepare()
        return max(dew_point, self._water_dew_point(self._water)) if self._water else dew_point

    def dew_state(self, previous: State | None = None, pressure_ratio: float = 1.0) -> State:
        """Return the state at which the first liquid appears, whether that is the solution or water.

        ``previous`` and ``pressure_ratio`` [-] give a first guess as for any isobar, but only if there is no water.
        """
        solution = self._solution_isobar(self.pressure * self._solution)
        guess = None
        if previous and not self._water:
            guess = self._saturated_solution(previous.temperature, previous)
        # This is where the solution would begin to condense if all the water stayed vapour.
        self._first_drop = self._whole_stream(solution.dew_state(guess, pressure_ratio), self._water)
        if self._water <= self._saturated_steam_fraction(self._first_drop.temperature):
            return self._first_drop
        return self._state_with_only_water(self._water, self._first_drop)

    def end_state(self, dew: State, min_temperature: float) -> State:
        """Return the state at which all has condensed, or that at ``min_temperature`` [K] if vapour is left there."""
        state = self._state_with_two_liquids(1, self._first_drop) if dew.only_water_condenses else dew
        if state.temperature <= min_temperature:
            return self._state_with_only_water(self._saturated_steam_fraction(min_temperature), state)

        warmer = state
        while state.temperature > min_temperature:
            uncondensed = self._uncondensed(state)
            if not uncondensed:
                return state
            is_last_step = not self._gas and uncondensed <= _LAST_STEP_UNCONDENSED
            warmer = state
            state = self._state_at(0 if is_last_step else uncondensed / _CONDENSING_STEP, state)
        if not self._uncondensed(state):  # the search below needs its logarithm
            state = self._state_at(_NEGLIGIBLE_FRACTION, state)
        return self._state_at_temperature(min_temperature, warmer, state)

    def sections(self, dew: State, end: State) -> list[list[State]]:
        """Return the states of each smooth section of the curve, from hot to cold.

        With water there are two, which meet where the second liquid appears. A section of no length is one state.
        """
        corners = [dew, self._second_dew_state(dew, end), end] if self._water else [dew, end]
        return [
            self._trace(hot, cold) if hot.vapour_fraction > cold.vapour_fraction + _NEGLIGIBLE_FRACTION else [hot]
            for hot, cold in pairwise(corners)
        ]

    def state_between(self, hot: State, cold: State, by_temperature: bool) -> State:
        """Return a state about halfway between two others, in the amount condensed. ``by_temperature`` is ignored."""
        if hot.only_water_condenses:
            first, last = self._steam_fraction(hot), self._steam_fraction(cold)
            steam_per_other_vapour = np.sqrt(first / (1 - first) * last / (1 - last))  # the geometric mean
            return self._state_with_only_water(steam_per_other_vapour / (1 + steam_per_other_vapour), hot)
        first, last = self._uncondensed(hot), self._uncondensed(cold)
        is_wide = first > _GEOMETRIC_HALVING_RATIO * last > 0
        return self._state_at((first * last) ** 0.5 if is_wide else (first + last) / 2, hot)

    def has_second_liquid(self, state: State) -> bool:
        """Return whether the solution's liquid would itself split into two. The free water does not count."""
        if state.only_water_condenses:
            return False
        is_solution = self.model.is_solution
        alone = replace(state, x=state.x[is_solution], y=state.y[is_solution])
        return self._solution_isobar(self.pressure * float(alone.y.sum())).has_second_liquid(alone)

    def _is_too_long(self, hot: State, cold: State) -> bool:
        """Return whether more than half of the solution's vapour, or of the steam, condenses over an interval."""
        hot_steam = hot.vapour_fraction * self._steam_fraction(hot)
        cold_steam = cold.vapour_fraction * self._steam_fraction(cold)
        solution_halves = self._uncondensed(hot) > 2 * self._uncondensed(cold) > 0
        steam_halves = hot_steam > 2 * cold_steam and cold_steam > _MIN_RESOLVED_STEAM * self._water
        return bool(solution_halves or steam_halves)

    # The water.

    def _steam_fraction(self, state: State) -> float:
        """Return the mole fraction of steam in a state's vapour [-]."""
        return float(state.y[self.model.is_water].sum())

    def _saturated_steam_fraction(self, temperature: float) -> float:
        """Return the mole fraction of steam [-] in a vapour over liquid water at this temperature [K]; 0 if dry."""
        water_model = self.model.water_model
        return water_model.components[0].vapour_pressure(temperature) / self.pressure if water_model else 0.0

    def _uncondensed_steam_fraction(self, uncondensed: float) -> float:
        """Return the mole fraction of steam in the vapour [-], if none of the water has condensed."""
        return self._water / (self._water + uncondensed * self._solution + self._gas) if self._water else 0.0

    def _water_dew_point(self, steam_fraction: float) -> float:
        """Return the temperature [K] at which a vapour with this mole fraction of steam is saturated with water."""

        def log_saturation(temperature: float) -> float:
            return float(np.log(self._saturated_steam_fraction(temperature) / steam_fraction))

        return float(brentq(log_saturation, *_WATER_TEMPERATURE_BRACKET, xtol=1e-7))

    @cached_property
    def _water_boiling_point(self) -> float:
        """Return a temperature [K] just under that at which water alone boils at the total pressure."""
        return self._water_dew_point(1 - _NEGLIGIBLE_FRACTION)

    # The solution.

    def _uncondensed(self, state: State) -> float:
        """Return the share of the solution's moles that is vapour in a state of the whole stream [-]."""
        return min(state.vapour_fraction * float(state.y[self.model.is_solution].sum()) / self._solution, 1)

    def _dry_solution_fraction(self, uncondensed: float) -> float:
        """Return the solution's mole fraction in the vapour, with the steam left out [-]."""
        return uncondensed * self._solution / (uncondensed * self._solution + self._gas) if self._gas else 1.0

    def _solution_isobar(self, partial_pressure: float) -> Isobar:
        """Return the isobar of the solution alone, at its partial pressure [Pa]."""
        return Isobar(self.model.solution_model, self.feed[self.model.is_solution] / self._solution, partial_pressure)

    def _saturated_solution(self, temperature: float, liquid_from: State) -> State:
        """Return a state of the solution alone as all vapour, with the liquid of a state of the whole stream."""
        is_solution = self.model.is_solution
        return State(
            temperature=temperature,
            vapour_fraction=DEW_POINT,
            log_k=liquid_from.log_k,
            x=liquid_from.x[is_solution],
            y=self.feed[is_solution] / self._solution,
        )

    # States of the whole stream. Each is found from a `nearby` state, which gives the first guess.

    def _whole_stream(self, solution: State, steam_fraction: float) -> State:
        """Return the whole stream's state, from the solution's own and the mole fraction of steam in the vapour."""
        model = self.model
        dry_solution_fraction = self._dry_solution_fraction(solution.vapour_fraction)
        x = np.zeros(len(self.feed))
        x[model.is_solution] = solution.x
        dry_vapour = np.where(model.is_gas, self.feed, 0) / max(self._gas, TINY) * (1 - dry_solution_fraction)
        dry_vapour[model.is_solution] = solution.y * dry_solution_fraction

        vapour_fraction = (solution.vapour_fraction * self._solution + self._gas) / (1 - steam_fraction)
        free_water = self._water - vapour_fraction * steam_fraction
        return State(
            temperature=solution.temperature,
            vapour_fraction=vapour_fraction,
            log_k=solution.log_k,
            x=x,
            y=np.where(model.is_water, steam_fraction, dry_vapour * (1 - steam_fraction)),
            free_water=free_water if free_water > _MIN_FREE_WATER else 0.0,
        )

    def _flash_solution(self, uncondensed: float, steam_fraction: float, nearby: State) -> State:
        """Return the whole stream's state, by flashing the solution at the pressure that steam and gas leave to it."""
        partial_pressure = self.pressure * (1 - steam_fraction) * self._dry_solution_fraction(uncondensed)
        solution = self._solution_isobar(partial_pressure)
        nearby_partial_pressure = self.pressure * nearby.y[self.model.is_solution].sum()
        guess = solution.guess_from(
            self._saturated_solution(nearby.temperature, nearby), partial_pressure / nearby_partial_pressure
        )
        return self._whole_stream(solution.flash(*guess, uncondensed), steam_fraction)

    def _state_at(self, uncondensed: float, nearby: State) -> State:
        """Return the state at this uncondensed share of the solution [-], with liquid water if there must be some."""
        steam_fraction = self._uncondensed_steam_fraction(uncondensed)
        if not nearby.free_water and steam_fraction < 1:
            state = self._flash_solution(uncondensed, steam_fraction, nearby)
            if steam_fraction <= self._saturated_steam_fraction(state.temperature):
                return state
        return self._state_with_two_liquids(uncondensed, nearby)

    def _state_with_two_liquids(self, uncondensed: float, nearby: State) -> State:
        """Return the state with both liquids, at this uncondensed share of the solution [-].

        The secant method finds the temperature at which the partial pressures add up to the total.
        """
        highest = self._water_boiling_point
        guess = min(nearby.temperature, highest - _BOILING_MARGIN)
        previous_guess = previous_error = 0.0
        for iteration in range(_TWO_LIQUID_ITERATIONS):
            steam_fraction = self._saturated_steam_fraction(guess)
            nearby = self._flash_solution(uncondensed, steam_fraction, nearby)
            error = nearby.temperature - guess
            if abs(error) < _TWO_LIQUID_TOLERANCE:
                return nearby
            # The first slope takes both vapour pressures to rise alike with temperature.
            slope = (error - previous_error) / (guess - previous_guess) if iteration else -1 / (1 - steam_fraction)
            previous_guess, previous_error = guess, error
            guess = min(guess - error / min(slope, -1), (guess + highest) / 2)
        raise ValueError("the free-water flash does not converge")

    def _state_with_only_water(self, steam_fraction: float, first_drop: State) -> State:
        """Return the state in which water alone has condensed, down to this mole fraction of steam [-]."""
        solution = self._saturated_solution(self._water_dew_point(steam_fraction), first_drop)
        return replace(self._whole_stream(solution, steam_fraction), only_water_condenses=True)

    def _state_at_temperature(self, temperature: float, warmer: State, colder: State) -> State:
        """Return the state at a temperature [K] between two states', by the secant in ln(uncondensed) against 1/T."""
        for _ in range(_END_ITERATIONS):
            if abs(colder.temperature - temperature) < _END_TOLERANCE:
                return colder
            step = (1 / temperature - 1 / colder.temperature) / (1 / warmer.temperature - 1 / colder.temperature)
            ratio = self._uncondensed(warmer) / self._uncondensed(colder)
            trial = self._state_at(self._uncondensed(colder) * ratio ** np.clip(step, *_SECANT_STEP_RANGE), warmer)
            if trial.temperature > temperature + _END_TOLERANCE:
                warmer = trial
            else:
                colder = trial
        raise ValueError("the curve does not reach its end")

    def _second_dew_state(self, dew: State, end: State) -> State:
        """Return the state at which the second liquid appears, or the end of the curve if it never does."""
        if dew.only_water_condenses:
            return end if end.only_water_condenses else self._state_with_two_liquids(1, self._first_drop)
        if not end.free_water:
            return end

        def state_without_liquid_water(log_uncondensed: float) -> State:
            uncondensed = np.exp(log_uncondensed)
            return self._flash_solution(uncondensed, self._uncondensed_steam_fraction(uncondensed), dew)

        def supersaturation(log_uncondensed: float) -> float:
            saturated = self._saturated_steam_fraction(state_without_liquid_water(log_uncondensed).temperature)
            return self._uncondensed_steam_fraction(np.exp(log_uncondensed)) - saturated

        # Where water appears the vapour has at least as much steam as at the end, which bounds the uncondensed share.
        final_steam_fraction = self._saturated_steam_fraction(end.temperature)
        high = 0.0
        if final_steam_fraction < 1:
            max_solution_vapour = self._water / final_steam_fraction - self._water - self._gas
            high = min(np.log(max(max_solution_vapour / self._solution, TINY)) + _BRACKET_MARGIN, 0.0)
        low = high
        while supersaturation(low) < 0:
            high, low = low, low - _BRACKET_STEP
        return state_without_liquid_water(brentq(supersaturation, low, high, xtol=1e-8) if low < high else low)


def make_isobar(model: EquilibriumModel, feed: Array, pressure: float) -> Isobar:
    """Return the class of isobar that suits the model, for a feed of these mole fractions [-] at a pressure [Pa]."""
    return DaltonIsobar(model, feed, pressure) if isinstance(model, DaltonModel) else Isobar(model, feed, pressure)
