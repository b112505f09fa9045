"""The least whole number of tubes that passes, for every point of a batch at once."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array, Mask
from condsize.roots import AREA_TOLERANCE

# For some points and their counts: a factor by which the count must at least grow. It passes at 1 or less, is infinite
# where the unit cannot work, and NaN where the search may give up.
GrowthFactorFunction: TypeAlias = Callable[[Array, Array], Array]
MAX_PASSING_FACTOR = 1 + 2 * AREA_TOLERANCE
LOOK_AHEAD_TRIALS = 64  # trials, on which a step of the march costs little more than on one


class _LookAhead:
    """Asks for the counts that the search is likely to want next along with those that it wants now.

    The search takes the same steps either way, so a point's answer does not depend on how many others there are.
    """

    def __init__(self, excess: GrowthFactorFunction, high: Array) -> None:
        self._excess, self._high, self._known = excess, high, dict[tuple[int, float], float]()

    def __call__(self, points: Array, counts: Array, likely: Callable[[int], Array]) -> Array:
        """`likely(n)` gives about n more counts for each point, as (trial, point)."""
        if (width := LOOK_AHEAD_TRIALS // len(points)) < 4:
            return self._excess(points, counts)
        keys = list(zip(points.tolist(), counts.tolist(), strict=True))
        if (new := np.array([key not in self._known for key in keys])).any():
            trials = np.minimum(np.vstack([counts, likely(width)]), self._high[points])[:, new]
            wanted = zip(np.tile(points[new], len(trials)).tolist(), trials.ravel().tolist(), strict=True)
            asked = [key for key in dict.fromkeys(wanted) if key not in self._known]
            found = self._excess(*map(np.array, zip(*asked, strict=True)))
            self._known.update(zip(asked, found.tolist(), strict=True))
        return np.array([self._known[key] for key in keys])


def _leaps(count: Array, leap: float, width: int) -> Array:
    return np.array(list(accumulate(range(min(width, 12)), lambda at, _: np.ceil(at * leap), initial=count)))


def _halvings(failing: Array, passing: Array, width: int) -> Array:
    """Every count that the next few bisections may try."""
    ends = np.array([failing, passing])
    while 2 * len(ends) - 3 <= width:
        middles = np.ceil(ends[:-1] * (ends[1:] / ends[:-1]) ** 0.5).clip(ends[:-1] + 1, ends[1:] - 1)
        ends = np.sort(np.vstack([ends, np.maximum(middles, ends[:-1])]), axis=0)
    return np.asarray(np.maximum(ends[1:-1], failing + 1))


def _next_counts(count: Array, failing: Array, blind: Mask, leap: float, climbing: bool, width: int) -> Array:
    """Further leaps from a unit that cannot work, or else the counts round this one. A first step falls short."""
    near = np.maximum(count + np.arange(width)[:, None] - (0 if climbing else width // 2), failing + 1)
    return np.where(blind, np.resize(_leaps(count, leap, width), near.shape), near)


def find_min_count(
    excess: GrowthFactorFunction, low: Array, high: Array, smooth: Array, leap: float, first: Array | None = None
) -> tuple[Array, Mask]:
    """The least count from `low` to `high` that passes, or `high`; and where there is one.

    More tubes slow the coolant and so need more area: the counts that pass may lie in several windows. Climbing by the
    excess cannot step over the first. Up to the count `smooth`, where the coolant is still turbulent, there is one
    window, and secant steps are safe. `leap` is the step from a unit that cannot work; `first` the excess at `low`.
    """
    count, failing, active = low.copy(), low - 1, np.arange(len(low))
    ask, before = _LookAhead(excess, high), np.full(len(low), np.inf)
    over = ask(active, count, partial(_leaps, count, leap)) if first is None else first.copy()
    for step in range(200):
        active = active[(over[active] > MAX_PASSING_FACTOR) & (count[active] < high[active])]
        if not len(active):
            break
        here, now = count[active], over[active]
        safe = (
            here * np.where(np.isinf(now), leap, now / MAX_PASSING_FACTOR) * 1.03 ** max(step - 40, 0)
        )  # near a tangent it crawls
        slope = np.log(before[active] / now) / np.log(here / failing[active])
        secant = np.fmin(here * now ** np.fmin(1 / np.maximum(slope, 1e-9), 1e9), 2 * safe)
        failing[active], before[active] = here, now
        bold = np.where(np.isfinite(slope), np.minimum(secant, smooth[active]), 0)
        count[active] = np.clip(np.ceil(np.maximum(safe, bold)), here + 1, high[active])
        likely = partial(_next_counts, count[active], here, np.isinf(now), leap, not np.isfinite(slope).any())
        over[active] = ask(active, count[active], likely)

    found = over <= MAX_PASSING_FACTOR
    for step in range(200):
        if not len(active := np.flatnonzero(found & (count - failing > 1))):
            break
        share = np.log(before[active]) / np.log(before[active] / over[active])
        guided = np.isfinite(share) & (step < 4)
        share = np.where(guided, share, 0.5)
        trial = np.ceil(failing[active] * (count[active] / failing[active]) ** share).clip(
            failing[active] + 1, count[active] - 1
        )
        near = partial(_next_counts, trial, failing[active], ~guided, leap, False)
        result = ask(active, trial, near if guided.all() else partial(_halvings, failing[active], count[active]))
        good = result <= MAX_PASSING_FACTOR
        count[active[good]], over[active[good]] = trial[good], result[good]
        failing[active[~good]], before[active[~good]] = trial[~good], result[~good]
    return count, found


def bisect_integers(passes: Callable[[Array, Array], Mask], failing: Array, passing: Array) -> Array:
    """Bisect between whole numbers that fail and pass. `passes(points, values)` tests only those points."""
    failing, passing = failing.copy(), passing.copy()
    while len(points := np.flatnonzero(passing - failing > 1)):
        middle = (failing[points] + passing[points]) // 2
        good = passes(points, middle)
        passing[points[good]], failing[points[~good]] = middle[good], middle[~good]
    return passing
