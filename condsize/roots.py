"""Root finding for every point of a batch at once. A point's answer does not depend on the other points."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from condsize.arrays import Array, Real

T = TypeVar("T")

# The relative error [-] allowed wherever the area needed is matched to the area of a unit.
AREA_TOLERANCE = 1e-6
# The error allowed in a wall's temperature, as a fraction of the overall temperature difference [-]. It moves the
# area by about a quarter as much.
WALL_TOLERANCE = 2e-7

_MAX_STEPS = 200
_MIN_MAGNITUDE = 1e-3  # added to |x|, so that a bracket round zero can reach its relative width too


def solve_increasing(
    function: Callable[[Array], tuple[Array, T]],
    guess: Array,
    low: Real,
    high: Real,
    tolerance: Real,
    slope: Real | Callable[[T], Array] = 1.0,
    width: float = 1e-14,
) -> tuple[Array, T]:
    """Return the x at which an increasing function passes through zero, and the function's other output there.

    The search takes secant steps inside a bracket that only shrinks, so it cannot diverge. A step is replaced by a
    bisection if it would land on an end of the bracket that has been tried already, if it is NaN, or if the step
    before it failed to halve the residual.

    Parameters
    ----------
    function : callable
        Takes x and returns the residual and any other output. It is always called with all the points.
    guess : Array
        The first x to try.
    low, high : Array or float
        The bounds on x. If the root lies beyond a bound, that bound is returned.
    tolerance : Array or float
        The largest absolute residual that counts as zero.
    slope : Array, float or callable, optional
        An estimate of d(residual)/dx for the first step. A callable is given the other output at the guess.
    width : float, optional
        The relative width of the bracket [-] at which the search stops, where the function jumps across zero.

    Returns
    -------
    x : Array
        The root, in the unit of ``guess``. A point whose residual is NaN stays at the x that gave it.
    output
        The second value that ``function`` returned at ``x``.
    """
    x = np.minimum(np.maximum(guess, low), high)
    residual, output = function(x)
    gradient = slope(output) if callable(slope) else slope
    x = x + np.zeros(residual.shape, x.dtype)  # so that every point has an x of its own
    low_was_tried = high_was_tried = is_stalled = np.zeros(residual.shape, bool)

    for step in range(_MAX_STEPS):
        active = np.abs(residual) > tolerance
        if not active.any():
            break

        is_below_root = residual < 0
        low = np.where(is_below_root, x, low)
        high = np.where(is_below_root, high, x)
        low_was_tried = low_was_tried | is_below_root
        high_was_tried = high_was_tried | ~is_below_root
        active &= high - low > width * (_MIN_MAGNITUDE + np.abs(x))
        if not active.any():
            break

        trial = np.minimum(np.maximum(x - residual / gradient, low), high)
        repeats_an_end = (low_was_tried & (trial == low)) | (high_was_tried & (trial == high))
        must_bisect = is_stalled | repeats_an_end | np.isnan(trial)
        trial = np.where(must_bisect, (low + high) / 2, trial)
        trial = np.where(active, trial, x)
        trial_residual, output = function(trial)
        if not (np.abs(trial_residual) > tolerance).any():
            return trial, output

        secant = (trial_residual - residual) / (trial - x)
        gradient = np.where((secant > 0) & (secant < np.inf), secant, gradient)
        # The first two steps may be slow without penalty, since they start from an estimated slope.
        is_stalled = (np.abs(trial_residual) > 0.5 * np.abs(residual)) & ~must_bisect & (step > 1)
        x, residual = trial, trial_residual
    return x, output
