"""The least cost over a unit cube, for a cost that takes many points at once."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from condsize.arrays import Array

SURVEY = 4096  # points over the whole space, from whose best the search starts
_LEVELS = 1025  # of a survey over one variable


def survey_points(dimensions: int) -> Array:
    """Shares of each variable's range, (variable, point): a grid with its corners, and Sobol points between."""
    if dimensions == 1:
        return np.linspace(0, 1, _LEVELS)[None]
    from scipy.stats import qmc

    levels = max(int(SURVEY ** (1 / dimensions) + 1e-9), 2)
    sobol = qmc.Sobol(dimensions, seed=0).random(SURVEY).T
    if levels**dimensions > 4 * SURVEY:
        return np.asarray(sobol)
    grid = np.stack(np.meshgrid(*[np.linspace(0, 1, levels)] * dimensions)).reshape(dimensions, -1)
    return np.hstack([grid, sobol])


def _zoom(cost_of: Callable[[Array], Array], surveyed: Array, costs: Array) -> Array:
    """One variable is surveyed so finely that a few ever finer looks round its best points finish the search."""
    shares = surveyed[0]
    for width in 1 / (_LEVELS - 1) / 16.0 ** np.arange(3):
        centres = shares[np.argsort(costs, kind="stable")[:3], None]
        more = np.unique((centres + width * np.linspace(-1, 1, 33)).clip(0, 1))
        shares, costs = np.append(shares, more), np.append(costs, cost_of(more[None]))
    return np.full(1, shares[np.argmin(costs)])


def _evolve(cost_of: Callable[[Array], Array], surveyed: Array, costs: Array, tolerance: float) -> Array:
    from scipy.optimize import differential_evolution

    dimensions = len(surveyed)
    ranked = np.argsort(costs, kind="stable")
    # The very best, and a spread of the next best so that other basins get their chance.
    start = np.concatenate(
        [
            ranked[: 16 * dimensions],
            ranked[16 * dimensions : len(ranked) // 4][:: max(len(ranked) // (64 * dimensions), 1)],
        ]
    )
    found = differential_evolution(
        cost_of,
        [(0, 1)] * dimensions,
        init=surveyed[:, start].T,
        vectorized=True,
        updating="deferred",
        polish=False,
        tol=tolerance,
        maxiter=150,
        seed=0,
    )
    return np.asarray(found.x)


def minimise_cost(cost_of: Callable[[Array], Array], surveyed: Array, costs: Array, tolerance: float = 1e-6) -> Array:
    """The best shares, from points already tried. The cost is infinite where a point is not allowed."""
    dimensions = len(surveyed)
    best = _zoom(cost_of, surveyed, costs) if dimensions == 1 else _evolve(cost_of, surveyed, costs, tolerance)
    for variable in range(dimensions):  # the search nears a bound without landing on it
        options = np.repeat(best[:, None], 3, axis=1)
        options[variable, :2] = 0, 1
        cost = cost_of(options)
        best = options[:, int(np.argmin(cost + np.array([0, 0, 1e-7]) * abs(cost[2]))) if np.isfinite(cost[2]) else 2]
    return np.asarray(best)
