"""Global minimisation over a unit cube, for a cost function that takes many points at once.

The cost may be discontinuous, and is infinite where a point is not allowed, so no derivatives are used. The caller
first evaluates a survey of the whole cube, and the search then refines its best points. Every random choice is seeded.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from condsize.arrays import Array

# Takes positions of shape (variable, point), and returns the cost of each point.
CostFunction = Callable[[Array], Array]

SURVEY_POINTS = 4096  # Sobol points in a survey of several variables; its grid has about as many again
_LINE_POINTS = 1025  # in a survey of one variable

_REFINEMENTS = 3  # rounds of the search over one variable
_REFINEMENT_FACTOR = 16  # by which each round divides the spacing
_REFINED_POINTS = 3  # the best points, round each of which a finer grid is laid

_POPULATION_PER_VARIABLE = 16  # in each of the two halves of the first generation
_MAX_GENERATIONS = 150

_END_PREFERENCE = 1e-7  # the relative cost by which an end of a range may be worse, and still be taken [-]


def survey_points(dimensions: int) -> Array:
    """Return positions [-] that cover the unit cube, of shape (variable, point).

    One variable gets an even grid. Several get a grid that includes the corners, and scrambled Sobol points between.
    The grid is left out if its corners alone would be too many.
    """
    if dimensions == 1:
        return np.linspace(0, 1, _LINE_POINTS)[None]
    from scipy.stats import qmc

    sobol = qmc.Sobol(dimensions, seed=0).random(SURVEY_POINTS).T
    levels = max(int(SURVEY_POINTS ** (1 / dimensions) + 1e-9), 2)  # a whole root must not be rounded down
    if levels**dimensions > 4 * SURVEY_POINTS:
        return np.asarray(sobol)
    grid = np.stack(np.meshgrid(*[np.linspace(0, 1, levels)] * dimensions)).reshape(dimensions, -1)
    return np.hstack([grid, sobol])


def minimise_cost(cost_of: CostFunction, surveyed: Array, costs: Array, tolerance: float = 1e-6) -> Array:
    """Return the position of least cost, starting from a survey.

    One variable is refined on successively finer grids, and several by differential evolution.

    Parameters
    ----------
    cost_of : callable
        The cost function.
    surveyed : Array
        The positions that have been tried [-], of shape (variable, point).
    costs : Array
        Their costs, of which at least one must be finite.
    tolerance : float
        The relative spread of the population's costs at which differential evolution stops [-].

    Returns
    -------
    Array
        The fraction of each variable's range [-], of shape (variable,).
    """
    if len(surveyed) == 1:
        best = _refine_grid(cost_of, surveyed[0], costs)
    else:
        best = _evolve(cost_of, surveyed, costs, tolerance)
    return _snap_to_ends(cost_of, best)


def _refine_grid(cost_of: CostFunction, fractions: Array, costs: Array) -> Array:
    """Return the best position of one variable, by laying ever finer grids round the best points so far."""
    offsets = np.linspace(-1, 1, 2 * _REFINEMENT_FACTOR + 1)
    survey_spacing = 1 / (_LINE_POINTS - 1)
    for refinement in range(_REFINEMENTS):
        half_width = survey_spacing / _REFINEMENT_FACTOR**refinement
        centres = fractions[np.argsort(costs, kind="stable")[:_REFINED_POINTS], None]
        new_fractions = np.unique((centres + half_width * offsets).clip(0, 1))
        fractions = np.append(fractions, new_fractions)
        costs = np.append(costs, cost_of(new_fractions[None]))
    return np.full(1, fractions[np.argmin(costs)])


def _evolve(cost_of: CostFunction, surveyed: Array, costs: Array, tolerance: float) -> Array:
    """Return the best position that scipy's differential evolution finds.

    The first generation is the survey's very best points, and about as many again from the rest of its best quarter,
    so that other basins have their chance.
    """
    from scipy.optimize import differential_evolution

    dimensions = len(surveyed)
    ranked = np.argsort(costs, kind="stable")
    leader_count = _POPULATION_PER_VARIABLE * dimensions
    quarter = len(ranked) // 4
    stride = max(quarter // leader_count, 1)
    first_generation = np.concatenate([ranked[:leader_count], ranked[leader_count:quarter:stride]])
    result = differential_evolution(
        cost_of,
        [(0, 1)] * dimensions,
        init=surveyed[:, first_generation].T,
        vectorized=True,
        updating="deferred",
        polish=False,
        tol=tolerance,
        maxiter=_MAX_GENERATIONS,
        seed=0,
    )
    return np.asarray(result.x)


def _snap_to_ends(cost_of: CostFunction, best: Array) -> Array:
    """Move each variable in turn to an end of its range if that is no worse, since a search only approaches one."""
    unmoved = 2  # the place of the present position, after those of the two ends
    for variable in range(len(best)):
        options = np.repeat(best[:, None], 3, axis=1)
        options[variable, :unmoved] = 0, 1
        costs = cost_of(options)
        if np.isfinite(costs[unmoved]):
            handicaps = np.array([0, 0, _END_PREFERENCE]) * abs(costs[unmoved])
            best = options[:, int(np.argmin(costs + handicaps))]
    return best
