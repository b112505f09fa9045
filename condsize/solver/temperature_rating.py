"""Rating for the condensing temperature: the dew point at which a given unit just does its duty.

More than one dew point may match. Near the critical point the coefficient collapses, and with a gas or a stated outlet
temperature a higher pressure also takes more heat from the fluid. So ``bracket_temperature`` first climbs from below to
find the right interval, and ``rate_temperature`` then solves within it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from condsize.arrays import Array, take_points
from condsize.case.model import Case, Size
from condsize.solver.area_match import AREA_MATCH_TOLERANCE, SearchRange, area_may_rise_with_pressure, match_area
from condsize.solver.problem import SizingProblem
from condsize.solver.solution import Solution

# The heights above the lowest possible dew point that are tried in turn [K]. Infinity stands for the highest possible.
# The finer list is for a case whose area may rise with the pressure.
_RISES = (4.0, 10.0, 25.0, 60.0, 150.0, np.inf)
_FINE_RISES = (1e-3, 1.0, 2.0, 3.5, 6.0, 10.0, 16.0, 25.0, 40.0, 60.0, 100.0, 150.0, np.inf)

# If the area never sufficed but its surplus came above this [-], it may suffice in a narrow range that was missed.
_NEAR_MISS_SURPLUS = -0.3
_NEAR_MISS_MULTIPLES = np.geomspace(0.6, 1.7, 16)[:, None]  # of the rise that came nearest, which are then tried [-]

_MAX_VENTED_QUALITY = 0.05  # a match at which a vent carries off more of the fluid than this is kept in reserve [-]
_BUBBLE_POINT = 1.0  # as a fraction of the glide below the dew point [-]

_SURPLUS_SLOPE = 1.3  # about the rise in the area's surplus per relative rise in the temperature difference [-]
_MIN_TEMPERATURE_DIFFERENCE = 1e-3  # keeps that slope finite [K]


class DewPointBracket(NamedTuple):
    """An interval of dew points within which a unit's area matches the area needed.

    Attributes
    ----------
    low, high : Array
        The ends of the interval [K]. The upper is NaN where the area never matches.
    guess : Array
        The dew point at which a straight line between the ends has the match [K].
    direction : Array
        +1 where the area becomes enough as the dew point rises, and -1 where it ceases to be.
    """

    low: Array
    high: Array
    guess: Array
    direction: Array


def highest_dew_point(case: Case) -> Array:
    """Return the highest dew point that a rating may find, for each point [K].

    It is where the fluid's data end, or where the entering vapour would no longer be superheated. In a unit that cannot
    subcool, it is also where a mixture's bubble point would pass the stated outlet temperature.
    """
    stream = case.fluid_stream
    highest = np.full(case.point_indices.shape, stream.fluid.dew_point_range[1], float)
    if stream.added_gas is None and stream.inlet_temperature is not None:
        highest = np.minimum(highest, stream.inlet_temperature)
    if not case.layout.can_subcool and stream.outlet_temperature is not None and not stream.fluid.has_negligible_glide:
        highest = np.minimum(highest, stream.fluid.dew_point_from_glide(stream.outlet_temperature, _BUBBLE_POINT))
    return highest


def lowest_dew_point(case: Case) -> Array:
    """Return the lowest dew point that a rating may find, for each point [K].

    It is the fluid's stated outlet temperature, or else the coolant's inlet temperature, within the fluid's data.
    """
    stream = case.fluid_stream
    coldest = case.coolant_stream.inlet_temperature if stream.outlet_temperature is None else stream.outlet_temperature
    return np.full(case.point_indices.shape, np.maximum(coldest, stream.fluid.dew_point_range[0]), float)


def _area_surplus(required_area_ratio: Array) -> Array:
    """Return the unit's area over the area needed, less 1 [-]. It is -1 where the unit cannot work."""
    return np.asarray(1 / required_area_ratio - 1)


def bracket_temperature(case: Case, size: Size, above: Array | float = 0.0) -> DewPointBracket:
    """Return the lowest interval of dew points [K] within which a unit's area comes to be enough for its duty.

    An interval in which the area ceases to be enough is returned only if there is no other. So is one in which a vent
    with no stated temperature carries off much of the vapour, as it does at a low pressure.

    Parameters
    ----------
    case : Case
        A rating whose condensing temperature is unknown.
    size : Size
        The unit.
    above : Array or float, optional
        A dew point below which the search does not look [K].

    Returns
    -------
    DewPointBracket
        Its ``high`` is NaN at the points where no dew point matches.
    """
    search = _BracketSearch(case, size, np.maximum(lowest_dew_point(case), above))
    every_point = np.arange(len(case.point_indices))
    if not area_may_rise_with_pressure(case):
        search.climb(every_point, np.array(_RISES)[:, None])
        return search.bracket

    unsettled = search.climb(every_point, np.array(_FINE_RISES)[:, None])
    came_near = search.nearest_surplus[unsettled] > _NEAR_MISS_SURPLUS
    lacks_rising_match = np.isnan(search.bracket.high[unsettled]) | (search.bracket.direction[unsettled] < 0)
    near_misses = unsettled[came_near & lacks_rising_match]
    if len(near_misses):
        search.climb(near_misses, _NEAR_MISS_MULTIPLES * search.nearest_rise)
    return search.bracket


class _BracketSearch:
    """The progress of ``bracket_temperature``, with one value for each point.

    Attributes
    ----------
    bracket : DewPointBracket
        The best interval so far. Its arrays are changed in place.
    nearest_rise, nearest_surplus : Array
        Of the trials that lacked area while the surplus was rising, the one that lacked least: its height above the
        lowest dew point [K], and its surplus of area [-].
    """

    def __init__(self, case: Case, size: Size, lowest: Array) -> None:
        """Start with no interval found, from this ``lowest`` dew point [K]."""
        self._case = case
        self._size = size
        self._lowest = lowest
        self._highest = highest_dew_point(case)
        self.bracket = DewPointBracket(
            low=lowest.copy(), high=np.full_like(lowest, np.nan), guess=lowest.copy(), direction=np.ones_like(lowest)
        )
        self.nearest_rise = np.ones_like(lowest)
        self.nearest_surplus = np.full_like(lowest, -np.inf)

    def climb(self, active: Array, rises: Array) -> Array:
        """Try the dew points at these ``rises`` [K], as (step, point), and return the indices of unsettled points.

        ``active`` holds the indices of the points to try. A point is settled once its area comes to be enough without
        its vent losing much vapour.
        """
        may_fall = area_may_rise_with_pressure(self._case)
        vent_may_lose_vapour = may_fall and self._case.fluid_stream.outlet_temperature is None
        previous = self._lowest.copy()
        # Unless the area may rise with the pressure, the unit is known to be too small at the lowest dew point.
        previous_surplus = np.full_like(previous, np.nan if may_fall else -1)

        for rise in rises:
            # A step goes at most halfway to the highest dew point, which may be the critical point and is tried last.
            ceiling = np.where(np.isfinite(rise), (self._highest + previous) / 2, self._highest)
            trial = np.minimum(self._lowest + rise, ceiling)[active]
            surplus, outlet_quality = self._surplus_and_quality(active, trial)

            self._record_crossings(active, previous[active], previous_surplus[active], trial, surplus)
            self._record_near_misses(active, previous_surplus[active], trial, surplus)
            is_settled = (surplus >= 0) & (previous_surplus[active] < 0)
            if vent_may_lose_vapour:
                is_settled &= ~(outlet_quality > _MAX_VENTED_QUALITY)
            previous[active] = trial
            previous_surplus[active] = surplus
            active = active[~is_settled]
            if not len(active):
                break
        return active

    def _surplus_and_quality(self, points: Array, dew_point: Array) -> tuple[Array, Array]:
        """Return the surplus of area [-] and the outlet quality [-] of these points at these dew points [K].

        The surplus is 1 where there is nothing to condense.
        """
        case, size = take_points((self._case, self._size), points)
        problem = SizingProblem.at_dew_point(case, dew_point)
        surplus = _area_surplus(problem.required_area_ratio(problem.solve(size)))
        balance = problem.heat_balance
        return np.where(balance.condensing_duty > 0, surplus, 1), balance.outlet_quality

    def _record_crossings(
        self, points: Array, previous: Array, previous_surplus: Array, trial: Array, surplus: Array
    ) -> None:
        """Store the interval between two dew points [K] as the bracket of the points whose surplus changes sign in it.

        A fall through zero is stored only at a point that has no bracket yet.
        """
        bracket = self.bracket
        rises = (surplus >= 0) & (previous_surplus < 0)
        falls = (surplus < 0) & (previous_surplus >= 0) & np.isnan(bracket.high[points])
        crosses = rises | falls
        fraction_to_match = previous_surplus / (previous_surplus - surplus)
        crossing_points = points[crosses]
        bracket.low[crossing_points] = previous[crosses]
        bracket.high[crossing_points] = trial[crosses]
        bracket.guess[crossing_points] = (previous + (trial - previous) * fraction_to_match)[crosses]
        bracket.direction[crossing_points] = np.where(rises[crosses], 1, -1)

    def _record_near_misses(self, points: Array, previous_surplus: Array, trial: Array, surplus: Array) -> None:
        """Store this trial dew point [K] as the nearest miss of those points that lack less area at it than before."""
        is_nearer = (surplus < 0) & (surplus > np.maximum(self.nearest_surplus[points], previous_surplus))
        self.nearest_rise[points[is_nearer]] = (trial - self._lowest[points])[is_nearer]
        self.nearest_surplus[points[is_nearer]] = surplus[is_nearer]


def rate_temperature(case: Case, size: Size, bracket: DewPointBracket) -> tuple[SizingProblem, Solution]:
    """Return the problem and the solution at the dew point with which a given unit just does its duty.

    Parameters
    ----------
    case : Case
        A rating whose condensing temperature is unknown.
    size : Size
        The unit.
    bracket : DewPointBracket
        The interval from ``bracket_temperature``, which must have been found at every point.

    Returns
    -------
    problem : SizingProblem
        Its heat balance has the dew point that was found [K].
    solution : Solution
        The march at that dew point. A unit so large that the streams' temperatures meet has area to spare.
    """
    problem, solution = _match_within(case, size, bracket)
    if not area_may_rise_with_pressure(case):
        return problem, solution
    is_unmatched = np.abs(problem.required_area_ratio(solution) - 1) > AREA_MATCH_TOLERANCE
    if not is_unmatched.any():
        return problem, solution

    # The bracket held only the edge of where the unit works at all. A true match may lie higher.
    higher = bracket_temperature(case, size, above=bracket.high)
    moves_higher = is_unmatched & np.isfinite(higher.high)
    if not moves_higher.any():
        return problem, solution
    merged = (np.where(moves_higher, new, old) for new, old in zip(higher, bracket, strict=True))
    return _match_within(case, size, DewPointBracket(*merged))


def _match_within(case: Case, size: Size, bracket: DewPointBracket) -> tuple[SizingProblem, Solution]:
    """Return the problem and the solution at the dew point within this bracket that exactly uses the unit's area."""
    difference = np.maximum(bracket.guess - case.coolant_stream.inlet_temperature, _MIN_TEMPERATURE_DIFFERENCE)
    return match_area(
        case,
        size,
        problem_at=lambda dew_point: SizingProblem.at_dew_point(case, dew_point),
        residual_of_ratio=lambda ratio: bracket.direction * _area_surplus(ratio),
        search_range=SearchRange(bracket.guess, bracket.low, bracket.high, slope=_SURPLUS_SLOPE / difference),
    )
