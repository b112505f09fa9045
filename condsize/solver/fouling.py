"""How much fouling a given unit can bear, and the same unit when it is clean."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array, Mask
from condsize.roots import solve_increasing
from condsize.solver.area_match import match_tolerance
from condsize.solver.problem import SizingProblem
from condsize.solver.solution import Solution

# The largest multiples of the first estimate that the search tries [-].
_MAX_MULTIPLE_WITH_SPARE_AREA = 1e3
_MAX_MULTIPLE_WHEN_TOO_SMALL = 1.5
_JUMP_WIDTH = 1e-6  # the relative width of the bracket at which the search stops, where the area jumps [-]


def _with_coolant_fouling(problem: SizingProblem, fouling: Array) -> SizingProblem:
    """Return the same problem with this fouling resistance on the coolant's own surface [m²K/W]."""
    coolant_stream = replace(problem.case.coolant_stream, fouling=fouling)
    return replace(problem, case=replace(problem.case, coolant_stream=coolant_stream))


def without_fouling(problem: SizingProblem) -> SizingProblem:
    """Return the same problem with no fouling on either side, and with no allowance for cleanliness."""
    case = problem.case
    cleanliness = np.ones(1) if case.methods.uses_hei else None  # HEI's method would take a default for None
    clean_case = replace(
        case,
        layout=replace(case.layout, cleanliness=cleanliness),
        fluid_stream=replace(case.fluid_stream, fouling=np.zeros(1)),
    )
    return _with_coolant_fouling(replace(problem, case=clean_case), np.zeros(1))


def spare_fouling(problem: SizingProblem, solution: Solution, wanted: Mask) -> Array:
    r"""Return the further fouling resistance at which a unit's area is just enough, on the coolant's surface [m²K/W].

    If the films' coefficients did not change, it would be

    .. math::
        \Delta R_f = a\, \frac{A - A_{needed}}{UA}

    with A the unit's root area and :math:`A_{needed}` the area that the duty needs [m²], UA the conductance that the
    duty needs [W/K], and a the coolant's surface over the root area [-]. Fouling does change the wall's temperature, so
    the march is repeated to find the right multiple of this estimate. With a given U, HEI's U or a cleanliness factor,
    the estimate itself is returned.

    Parameters
    ----------
    problem : SizingProblem
        The case with its own fouling.
    solution : Solution
        The march of the unit with that fouling.
    wanted : Mask
        True at the points for which to find the value.

    Returns
    -------
    Array
        The resistance [m²K/W]. It is negative where the unit is too small, and zero where it is not wanted.
    """
    case = problem.case
    area = case.root_area(solution.size)
    wetted_area_ratio = problem.equipment.thermal.coolant_side(solution.size).wetted_area_ratio
    estimate = np.where(wanted, wetted_area_ratio * (area - solution.area) / solution.conductance, 0)
    if case.methods.bypasses_films or case.layout.cleanliness is not None or not estimate.any():
        return estimate

    area_mismatch = np.abs(1 - solution.area / area)
    residual_scale = np.maximum(area_mismatch, 1)
    latest = solution

    def area_error(multiple: Array) -> tuple[Array, None]:
        """Return the scaled relative excess of the area needed [-], signed to rise with the estimate's multiple."""
        nonlocal latest
        fouled = _with_coolant_fouling(problem, case.coolant_stream.fouling + multiple * estimate)
        latest = fouled.solve(solution.size, latest)
        excess = np.nan_to_num(latest.area / area - 1, nan=1)
        return np.where(estimate != 0, np.sign(estimate) * excess / residual_scale, 0), None

    multiple, _ = solve_increasing(
        area_error,
        guess=problem.per_point(1),
        low=0.0,
        high=np.where(estimate > 0, _MAX_MULTIPLE_WITH_SPARE_AREA, _MAX_MULTIPLE_WHEN_TOO_SMALL),
        tolerance=match_tolerance(case),
        slope=area_mismatch / residual_scale,
        width=_JUMP_WIDTH,
    )
    return np.asarray(multiple * estimate)
