"""The coolant that the fluid meets along its curve, for each arrangement of passes.

A shell's curve is given at the edges of its segments, in the fluid's order: `hot` is the fluid's temperature, and
`heat` the share of the shell's heat passed so far. Each function gives every segment's mean temperature difference, or
NaN where no area is enough. The fluid is mixed across its path, which for an X shell is the safe side.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.roots import solve_increasing


def log_mean(first: Array, last: Array) -> Array:
    """NaN unless both are positive."""
    spread = np.log(last) - np.log(first)
    return np.asarray(first * _growth(spread))


def _growth(x: Array) -> Array:
    """(eˣ - 1)/x."""
    x = x + 1e-300
    return np.asarray(np.expm1(x) / x)


@dataclass(frozen=True)
class ShellTemperatures:
    heat_fraction: Array
    fluid_temperature: Array
    coolant_inlet: Array  # the coolant's temperatures
    coolant_outlet: Array

    @cached_property
    def coolant_rise(self) -> Array:
        return np.asarray(np.maximum(self.coolant_outlet - self.coolant_inlet, 1e-13))

    @cached_property
    def segment_coolant_rises(self) -> Array:
        """The coolant's rise for each segment's heat."""
        return np.asarray(self.coolant_rise * np.maximum(np.diff(self.heat_fraction, axis=0), 1e-14))

    def counterflow(self) -> Array:
        difference = self.fluid_temperature - self.coolant_outlet + self.heat_fraction * self.coolant_rise
        return log_mean(difference[:-1], difference[1:])

    def parallel_flow(self) -> Array:
        difference = self.fluid_temperature - self.coolant_inlet - self.heat_fraction * self.coolant_rise
        return log_mean(difference[:-1], difference[1:])

    def two_passes(self) -> Array:
        """Emerson's march in an E shell, with the fluid entering at the channel: the worse end for a cold tail.

        With s = UA/C, half the difference between the passes obeys D' = -θ/2, and θ' = kθ - D/2, where k is the
        curve's slope. On a straight segment both are sums of two exponentials, so the step is exact.
        """
        falls = np.diff(self.fluid_temperature, axis=0)
        slopes = falls / self.segment_coolant_rises
        fast = (slopes - np.hypot(slopes, 1)) / 2
        slow, halves = -0.25 / fast, self.segment_coolant_rises / 2
        spreads = np.cumsum(halves[::-1], axis=0)[::-1]
        difference = self.fluid_temperature[0] - (self.coolant_inlet + self.coolant_outlet) / 2
        means = []
        for fall, down, up, half, spread in zip(falls, fast, slow, halves, spreads, strict=True):
            decaying = (up * spread + difference / 2) / (up - down)
            growing, units = spread - decaying, half * 0
            for _ in range(3):  # Newton's method on a logarithm that is all but straight
                grown = growing * np.expm1(up * units)
                lost = half + grown
                miss = np.log1p(-lost / decaying) - down * units
                units = units + miss / (up * (growing + grown) / (decaying - lost) + down)
            warmed = growing * np.expm1(up * units) / up + decaying * np.expm1(down * units) / down
            difference = difference + fall - warmed / 2
            difference = np.where((difference > 0) & (units > 0) & (np.abs(miss) < 0.05), difference, np.nan)
            means.append(2 * half / units + 0 * difference)
        return np.array(means)

    def many_passes(self, passes: Array, divided: bool) -> Array:
        """Four or more passes in an E shell, or any number in a J shell (`divided`).

        There the mean of the passes is nearly the same all along the fluid's path. We take it as one temperature, at
        the level that gives the closed form on a straight curve. Of two answers, the search finds the lesser area.
        """
        mean = ((self.fluid_temperature[1:] + self.fluid_temperature[:-1]) * self.segment_coolant_rises).sum(axis=0) / (
            2 * self.segment_coolant_rises.sum(axis=0)
        )
        ratio = (
            np.maximum(
                np.minimum(
                    self.fluid_temperature[0] - self.fluid_temperature[-1], 2 * (self.fluid_temperature[0] - mean)
                ),
                0,
            )
            / self.coolant_rise
        )
        above = self.fluid_temperature - self.fluid_temperature.min(axis=0)
        gap = self.fluid_temperature.min(axis=0) - self.coolant_inlet

        def excess(depth: Array) -> tuple[Array, Array]:
            """Of the level over the closed form's, where it has closed all but exp(-depth) of the gap."""
            edges = above + gap * np.exp(-depth)
            means = log_mean(edges[:-1], edges[1:])
            units = np.maximum((self.segment_coolant_rises / means).sum(axis=0), 1e-3)
            level = _inverse_effectiveness(units, ratio, passes, divided) - 1 / (units * _growth(-units * ratio))
            return -gap * np.expm1(-depth) / self.coolant_rise - level, means

        depth = np.zeros_like(gap)
        miss, means = excess(depth)
        step = np.clip(-miss * self.coolant_rise / gap, -1, 1)
        for _ in range(40):
            going = np.abs(miss) > 1e-8
            if not going.any():
                break
            step = np.where(going, step, 0)
            new, means = excess(depth := depth + step)
            slope = (new - miss) / step
            miss = np.where(going & ~(slope > 0) & (np.abs(new) > 1e-8), np.nan, new)  # past the top: there is no root
            step = np.minimum(-miss / slope, 1 + depth)
        return np.where(np.abs(miss) < 1e-6, means, np.nan)

    def crossflow(self, passes: Array, resistance: Array) -> Array:
        """An X shell, with its passes of equal area one below another, and the first where the fluid leaves.

        Each row warms its own coolant, which mixes between the passes. `resistance` is each segment's 1/U.
        """
        steps, hot, counter = self.segment_coolant_rises[::-1], self.fluid_temperature[::-1], self.counterflow()
        relative = ((self.segment_coolant_rises / counter * resistance).sum(axis=0) / passes / resistance)[::-1]
        slopes, ends = np.diff(hot, axis=0) / steps, np.cumsum(steps, axis=0)

        def spare(log_scale: Array) -> tuple[Array, Array]:
            """Of the passes, when each has this multiple of the area that counterflow needs."""
            units = relative * np.exp(log_scale)
            reach, done, used = -np.expm1(-units), np.zeros_like(log_scale), np.zeros_like(steps)
            for number in range(1, int(np.nan_to_num(passes).max()) + 1):
                left = np.clip(ends - done, 0, steps)
                far = hot[1:] - self.coolant_inlet - done
                near = far - slopes * left
                shares = np.where(left > 0, left / (reach * log_mean(near, far)), 0)
                room = np.clip(1 - np.cumsum(shares, axis=0) + shares, 0, shares)
                taken = np.where(number < passes, room, np.where(number == passes, shares, 0))
                done = done + (near * reach * taken * _growth(slopes * reach * taken)).sum(axis=0)
                used = used + taken
            miss = np.log(passes / used.sum(axis=0))
            return miss, np.where(np.abs(miss) < 1e-6, steps / (units * used), np.nan)

        means = solve_increasing(spare, np.zeros(ends.shape[1:]), -1.0, 8.0, 1e-9, 0.7)[1]
        return np.asarray(np.where(np.isinf(means), counter[::-1], means)[::-1])

    def mean_differences(self, shell: str, passes: Array, resistance: Array) -> Array:
        """An odd number of passes above one is taken as the next even number, which is the safe side."""
        if shell == "X":
            return self.crossflow(passes, resistance)
        if shell == "J":
            return self.many_passes(passes, True)
        found = self.counterflow()
        if (passes == 2).any():
            found = np.where(passes == 2, self.two_passes(), found)
        return (
            np.where(passes > 2, self.many_passes(np.maximum(passes, 2), False), found) if (passes > 2).any() else found
        )


def _inverse_effectiveness(units: Array, ratio: Array, passes: Array, divided: bool) -> Array:
    """1/P of the coolant at its NTU, for a fluid that falls by `ratio` times the coolant's rise.

    These are the forms of Shah and Sekulić (2003, table 3.6), turned to the coolant's side so that they hold for a pure
    vapour. Their term for the passes, given for two and four, is here for any even number.
    """
    even = 2 * np.ceil(passes / 2)
    head = 0.5 + 0.5 / np.tanh(units / 2) - 1 / (even * np.tanh(units / even))
    if not divided:
        root = np.hypot(ratio / 2, 1 / even)
        return np.asarray(head + ratio / 2 + root / np.tanh(units * root))
    root = np.hypot(ratio, 1 / even)
    decay, rest = np.exp(-units * root), -np.expm1(-units * root)
    split = (ratio * np.exp(-units * (root - ratio) / 2) + root * decay / rest) / (
        (root - ratio) * decay + root + ratio
    )
    left = (
        (2 * ratio + np.exp(-units * (ratio + 0.5)))
        / (2 * ratio + 1)
        / (1 + units / 2 * _growth(units * (0.5 - ratio)))
    )
    return np.asarray(np.where(passes > 1, ratio + head + root * ((1 + decay) / rest - 2 * split), 1 / (1 - left)))


def two_pass_correction_factor(hot: tuple[Array, Array], coolant: tuple[Array, Array]) -> Array:
    """Bowman's F for a straight curve between these ends, each stream's in its own order. NaN at a cross."""
    first, last = hot[0] - coolant[1], hot[1] - coolant[0]
    spread = np.maximum(np.hypot(hot[0] - hot[1], coolant[1] - coolant[0]), 1e-12)
    return np.asarray(spread / (2 * np.arctanh(spread / (first + last)) * log_mean(first, last)))
