"""The search for the smallest whole number of tubes that is enough, for every point of a batch at once.

The search judges a count by its *growth factor* [-]: a factor by which the count must at least grow. A count passes if
that is 1 or less. It is infinite where the unit cannot work at all, and NaN where the search should give up.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array, Mask
from condsize.roots import AREA_TOLERANCE

# Takes the indices of some points, which may repeat, and a count for each. Returns their growth factors.
GrowthFactorFunction: TypeAlias = Callable[[Array, Array], Array]
# Takes a number of trials, and returns about that many likely counts for each point, as (trial, point).
_LikelyCounts: TypeAlias = Callable[[int], Array]

MAX_PASSING_FACTOR = 1 + 2 * AREA_TOLERANCE  # the largest growth factor that passes, allowing for the march's error [-]
LOOK_AHEAD_TRIALS = 64  # a step of the march costs little more for this many points than for one

_MIN_TRIALS_PER_POINT = 4  # with room for fewer than this, looking ahead does not pay
_MAX_BLIND_STEPS_AHEAD = 12
_MAX_STEPS = 200  # of each stage of the search

# Where the area needed almost touches the area there is, the growth factor stays just over 1 and the climb crawls. So
# after some steps, each step is lengthened by a further factor.
_STEPS_BEFORE_HURRYING = 40
_HURRY_FACTOR = 1.03
_MAX_SECANT_OVERSHOOT = 2  # a secant step goes to at most this multiple of the fixed-point step's count [-]
_MIN_SECANT_SLOPE = 1e-9  # this and its inverse keep the secant step finite [-]
_MAX_SECANT_EXPONENT = 1e9
_INTERPOLATED_STEPS = 4  # of the narrowing, after which it only bisects


def find_min_count(
    growth_factor: GrowthFactorFunction,
    low: Array,
    high: Array,
    max_smooth_count: Array,
    blind_step: float,
    factor_at_low: Array | None = None,
) -> tuple[Array, Mask]:
    """Return the smallest count from ``low`` to ``high`` that passes, and a mask of the points that have one.

    More tubes slow the coolant, and so need more area. The counts that pass may therefore lie in several separate
    ranges, and a plain bisection could miss the first. The search has two stages:

    1. It climbs from ``low``. The *fixed-point step* multiplies the count by its growth factor, which cannot step over
       the first range. Up to ``max_smooth_count`` there is only one range, so a longer *secant step* is taken there, in
       the logarithms of the count and the factor.
    2. Once a count passes, it narrows the gap to the last that failed, by interpolation and then by bisection.

    Parameters
    ----------
    growth_factor : callable
        Takes the indices of some points and a count for each, and returns their growth factors [-].
    low, high : Array
        The smallest and the largest count to consider, for each point.
    max_smooth_count : Array
        The count up to which the growth factor falls steadily, as it does while the coolant is turbulent.
    blind_step : float
        The factor by which the count is raised from a unit that cannot work [-].
    factor_at_low : Array, optional
        The growth factor at ``low``, if it is known already [-].

    Returns
    -------
    count : Array
        The smallest count that passes. Where none does it is ``high``, or the count at which the search gave up.
    found : Mask
        True where that count passes.
    """
    search = _CountSearch(_LookAhead(growth_factor, high), low, blind_step, factor_at_low)
    search.climb(high, max_smooth_count)
    found = search.factor <= MAX_PASSING_FACTOR
    search.narrow(found)
    return search.count, found


class _CountSearch:
    """The progress of ``find_min_count``, with one value for each point.

    Attributes
    ----------
    count, factor : Array
        The best count so far, and its growth factor [-].
    failing_count, failing_factor : Array
        The largest smaller count that is known to fail, and its growth factor [-].
    """

    def __init__(self, evaluate: _LookAhead, low: Array, blind_step: float, factor_at_low: Array | None) -> None:
        """Start at the count ``low``, and find its growth factor unless that is given."""
        self._evaluate = evaluate
        self._blind_step = blind_step
        self.count = low.copy()
        self.failing_count = low - 1
        self.failing_factor = np.full(len(low), np.inf)
        if factor_at_low is None:
            self.factor = evaluate(np.arange(len(low)), self.count, partial(_blind_steps, self.count, blind_step))
        else:
            self.factor = factor_at_low.copy()

    def climb(self, high: Array, max_smooth_count: Array) -> None:
        """Raise each point's count until it passes, reaches ``high``, or has a growth factor of NaN."""
        active = np.arange(len(self.count))
        for step in range(_MAX_STEPS):
            active = active[(self.factor[active] > MAX_PASSING_FACTOR) & (self.count[active] < high[active])]
            if not len(active):
                return
            count, factor = self.count[active], self.factor[active]
            cannot_work = np.isinf(factor)

            hurry = _HURRY_FACTOR ** max(step - _STEPS_BEFORE_HURRYING, 0)
            fixed_point_step = count * np.where(cannot_work, self._blind_step, factor / MAX_PASSING_FACTOR) * hurry

            slope = np.log(self.failing_factor[active] / factor) / np.log(count / self.failing_count[active])
            has_slope = np.isfinite(slope)
            exponent = np.fmin(1 / np.maximum(slope, _MIN_SECANT_SLOPE), _MAX_SECANT_EXPONENT)
            secant_step = np.fmin(count * factor**exponent, _MAX_SECANT_OVERSHOOT * fixed_point_step)
            secant_step = np.where(has_slope, np.minimum(secant_step, max_smooth_count[active]), 0)

            trial = np.clip(np.ceil(np.maximum(fixed_point_step, secant_step)), count + 1, high[active])
            self.failing_count[active] = count
            self.failing_factor[active] = factor
            self.count[active] = trial
            falls_short = not has_slope.any()  # as a fixed-point step alone does
            likely = partial(_counts_near, trial, count, cannot_work, self._blind_step, falls_short)
            self.factor[active] = self._evaluate(active, trial, likely)

    def narrow(self, found: Mask) -> None:
        """Lower each count that was ``found`` to pass, until the count just below it is known to fail."""
        for step in range(_MAX_STEPS):
            active = np.flatnonzero(found & (self.count - self.failing_count > 1))
            if not len(active):
                return
            failing, passing = self.failing_count[active], self.count[active]
            failing_factor = self.failing_factor[active]

            fraction = np.log(failing_factor) / np.log(failing_factor / self.factor[active])
            interpolates = np.isfinite(fraction) & (step < _INTERPOLATED_STEPS)
            fraction = np.where(interpolates, fraction, 0.5)
            trial = np.ceil(failing * (passing / failing) ** fraction).clip(failing + 1, passing - 1)

            likely: _LikelyCounts
            if interpolates.all():
                likely = partial(_counts_near, trial, failing, ~interpolates, self._blind_step, False)
            else:
                likely = partial(_bisection_counts, failing, passing)
            factor = self._evaluate(active, trial, likely)

            passes = factor <= MAX_PASSING_FACTOR
            self.count[active[passes]] = trial[passes]
            self.factor[active[passes]] = factor[passes]
            self.failing_count[active[~passes]] = trial[~passes]
            self.failing_factor[active[~passes]] = factor[~passes]


class _LookAhead:
    """An evaluator of growth factors that also evaluates, and keeps, the counts that are likely to be wanted next.

    The search takes the same steps either way, so a point's answer does not depend on how many other points there are.
    """

    def __init__(self, growth_factor: GrowthFactorFunction, high: Array) -> None:
        """Wrap a function of growth factors. No count above a point's ``high`` will be evaluated."""
        self._growth_factor = growth_factor
        self._high = high
        self._known: dict[tuple[int, float], float] = {}  # by point and count

    def __call__(self, points: Array, counts: Array, likely_counts: _LikelyCounts) -> Array:
        """Return the growth factors [-] of the points of these indices, at these counts.

        If the batch has room, ``likely_counts`` is asked for further counts to evaluate along with any that is new.
        """
        trials_per_point = LOOK_AHEAD_TRIALS // len(points)
        if trials_per_point < _MIN_TRIALS_PER_POINT:
            return self._growth_factor(points, counts)

        wanted = list(zip(points.tolist(), counts.tolist(), strict=True))
        is_new = np.array([key not in self._known for key in wanted])
        if is_new.any():
            trials = np.minimum(np.vstack([counts, likely_counts(trials_per_point)]), self._high[points])
            self._evaluate_unknown(points[is_new], trials[:, is_new])
        return np.array([self._known[key] for key in wanted])

    def _evaluate_unknown(self, points: Array, trials: Array) -> None:
        """Evaluate in one batch, and keep, each of these counts of (trial, point) that is not known yet."""
        pairs = zip(np.tile(points, len(trials)).tolist(), trials.ravel().tolist(), strict=True)
        unknown = [pair for pair in dict.fromkeys(pairs) if pair not in self._known]
        unknown_points, unknown_counts = zip(*unknown, strict=True)
        factors = self._growth_factor(np.array(unknown_points), np.array(unknown_counts))
        self._known.update(zip(unknown, factors.tolist(), strict=True))


def _blind_steps(count: Array, blind_step: float, trial_count: int) -> Array:
    """Return this count and those that follow it while the unit cannot work, as (trial, point)."""
    counts = [count]
    for _ in range(min(trial_count, _MAX_BLIND_STEPS_AHEAD)):
        counts.append(np.ceil(counts[-1] * blind_step))
    return np.array(counts)


def _counts_near(
    count: Array, failing_count: Array, cannot_work: Mask, blind_step: float, only_above: bool, trial_count: int
) -> Array:
    """Return the counts that are likely to be wanted after this one, as (trial, point).

    They are the whole numbers round it, or from it upwards if ``only_above``, and all exceed ``failing_count``. Where
    the unit cannot work, they are further blind steps.
    """
    count_below = 0 if only_above else trial_count // 2
    neighbours = np.maximum(count + np.arange(trial_count)[:, None] - count_below, failing_count + 1)
    return np.where(cannot_work, np.resize(_blind_steps(count, blind_step, trial_count), neighbours.shape), neighbours)


def _bisection_counts(failing: Array, passing: Array, trial_count: int) -> Array:
    """Return every count that the next few geometric bisections between two counts may try, as (trial, point)."""
    counts = np.array([failing, passing])
    while 2 * len(counts) - 3 <= trial_count:  # the number of inner counts after one more round
        lower, upper = counts[:-1], counts[1:]
        middles = np.ceil(lower * (upper / lower) ** 0.5).clip(lower + 1, upper - 1)
        counts = np.sort(np.vstack([counts, np.maximum(middles, lower)]), axis=0)
    return np.asarray(np.maximum(counts[1:-1], failing + 1))


def bisect_integers(test: Callable[[Array, Array], Mask], failing: Array, passing: Array) -> Array:
    """Return, for each point, the smallest whole number that passes a test which all larger numbers pass too.

    Parameters
    ----------
    test : callable
        Takes the indices of some points and a number for each, and returns True where that number passes.
    failing, passing : Array
        Numbers that are taken to fail and to pass. Neither is tested.

    Returns
    -------
    Array
        A number above ``failing``, and at most ``passing``.
    """
    failing, passing = failing.copy(), passing.copy()
    while len(points := np.flatnonzero(passing - failing > 1)):
        middle = (failing[points] + passing[points]) // 2
        passes = test(points, middle)
        passing[points[passes]] = middle[passes]
        failing[points[~passes]] = middle[~passes]
    return passing
