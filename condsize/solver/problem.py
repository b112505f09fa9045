"""A case with its heat balance, which can be solved at any size. Every design and rating works through it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from condsize.arrays import Array, Mask, repeat_points, take_points
from condsize.case.model import Case, Size
from condsize.equipment import equipment_of
from condsize.equipment.base import Equipment
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.surface import CondensingSurface, make_surface
from condsize.solver.march import March
from condsize.solver.solution import Solution
from condsize.streams.heat_balance import HeatBalance, solve_heat_balance

# The search for tubes that are long enough not to choke the vapour.
_MIN_SEARCH_LENGTH = 0.05  # [m]
_MAX_SEARCH_LENGTH = 40.0  # [m]
_INTERVALS_PER_ROUND = 20
_SEARCH_ROUNDS = 3  # enough to narrow that range to a thousandth of the length
_FRACTIONS_OF_MAX_LENGTH = np.array([[0.99], [0.995], [1.0]])  # of bundle.max_length, which are always tried [-]
_MAX_SUFFICIENT_RATIO = 1 + 1e-5  # the largest required area ratio at which a trial length is enough [-]
_MAX_RATIO_AT_MAX_LENGTH = 1.001  # above this ratio at the longest length, the unit cannot work [-]


class SolutionCache:
    """The lengths that the design of a single point has found, so that the winner need not be marched again."""

    def __init__(self) -> None:
        """Start with no solutions."""
        self._solution_and_index: dict[tuple[float, ...], tuple[Solution, int]] = {}

    def keep(self, tube_counts: Array, passes: Array, solution: Solution) -> None:
        """Store a solution, each of whose points has one of these pairs of a tube count and a number of passes."""
        for index, key in enumerate(np.broadcast(tube_counts, passes)):
            self._solution_and_index[key] = (solution, index)

    def recall(self, tube_counts: Array, passes: Array) -> Solution | None:
        """Return the stored solution for these tube counts and passes, or None unless one march solved them all."""
        entries = [self._solution_and_index.get(key, (None, 0)) for key in np.broadcast(tube_counts, passes)]
        solution = entries[0][0]
        if solution is None or any(other is not solution for other, _ in entries):
            return None
        return take_points(solution, np.array([index for _, index in entries]))


@dataclass(frozen=True)
class SizingProblem:
    """A batch of cases whose dew points and heat balances are known, ready to be solved at any size.

    Attributes
    ----------
    case : Case
        The streams, the tube and the layout.
    heat_balance : HeatBalance
        The balance with no pressure drop. A ``Solution`` has the final one.
    surface : CondensingSurface
        The model of condensation on the tubes, prepared for this dew point.
    cache : SolutionCache or None
        Keeps the results of ``solve_length``. It is valid only while all the points are copies of one.
    """

    case: Case
    heat_balance: HeatBalance
    surface: CondensingSurface
    cache: SolutionCache | None = None

    # Making and changing a problem

    @classmethod
    def at_dew_point(cls, case: Case, dew_point: Array) -> SizingProblem:
        """Return the problem of a case whose fluid has this dew point [K] at the inlet's pressure."""
        return cls(case, solve_heat_balance(case, dew_point), make_surface(case, dew_point))

    def at_points(self, index: Array) -> SizingProblem:
        """Return the problem for the points of these indices, which may repeat.

        Unlike ``take_points``, this also widens a batch of one point to the length of ``index``.
        """
        chosen = take_points(self, index)
        return replace(chosen, case=replace(chosen.case, point_indices=self.case.point_indices[index]))

    def with_case(self, case: Case) -> SizingProblem:
        """Return the problem of a case with another duty, outlet or coolant flow, at the same dew point."""
        return SizingProblem(case, solve_heat_balance(case, self.heat_balance.dew_point), self.surface)

    def with_coolant_for(self, size: Size) -> SizingProblem:
        """Return the problem with the coolant flow that this size takes, if it is the velocity that the spec holds."""
        if not self.case.coolant_stream.flow_follows_size:
            return self
        return self.with_case(self.equipment.thermal.case_with_coolant_flow(size))

    @property
    def equipment(self) -> Equipment:
        """Return the kind of condenser that the case describes."""
        return equipment_of(self.case)

    @property
    def point_count(self) -> int:
        """Return the number of points in the batch."""
        return len(self.case.point_indices)

    def per_point(self, values: Array | float) -> Array:
        """Return a new array of floats that has these values, in their own unit, at every point of the batch."""
        return np.full(self.case.point_indices.shape, values, float)

    # Solving it

    def march(self, size: Size, finds_length: bool = False, warm_start: Solution | None = None) -> March:
        """Return the march for a unit of this size, set up but not yet run.

        With ``finds_length``, the size's length is only a first guess. ``warm_start`` is a similar unit's solution.
        """
        problem = self if finds_length else self.with_coolant_for(size)
        return March(problem.case, problem.heat_balance, problem.surface, size, finds_length, warm_start)

    def solve(self, size: Size, warm_start: Solution | None = None) -> Solution:
        """Return the solution for a unit of a given size.

        Parameters
        ----------
        size : Size
            The tube count, the passes and the length.
        warm_start : Solution, optional
            The solution of a similar unit, from which to start.

        Returns
        -------
        Solution
            Its ``area`` [m²] is the area that the duty needs, which may be more or less than the unit has.
        """
        return self.march(size, warm_start=warm_start).run()

    def solve_length(self, tube_counts: Array, passes: Array) -> Solution:
        """Return the solution with the shortest tubes that do the duty with the spec's margin.

        Parameters
        ----------
        tube_counts : Array
            The tubes in each shell.
        passes : Array
            The number of passes.

        Returns
        -------
        Solution
            Its ``size`` has the length [m]. Where longer tubes ease the pressure drop, they are also long enough for
            the vapour not to choke, and so may have area to spare.
        """
        if self.cache is None:
            return self._find_length(tube_counts, passes)
        solution = self.cache.recall(tube_counts, passes)
        if solution is None:
            solution = self._find_length(tube_counts, passes)
            self.cache.keep(tube_counts, passes, solution)
        return solution

    def _find_length(self, tube_counts: Array, passes: Array) -> Solution:
        """Return the solution with the shortest tubes that do the duty, without looking in the cache."""
        sizing = self.equipment.sizing
        first_guess = self.per_point(sizing.initial_tube_length(self.heat_balance, tube_counts))
        solution = self.march(Size(tube_counts, passes, first_guess), finds_length=True).run()
        if not sizing.longer_tubes_reduce_pressure_drop:
            return solution

        length = solution.size.tube_length.copy()
        choked = np.flatnonzero(solution.failed)
        if len(choked):
            choked_problem, choked_size = take_points((self, solution.size), choked)
            length[choked] = choked_problem._shortest_unchoked_length(choked_size)
        solution = self.solve(replace(solution.size, tube_length=length), solution)

        is_at_max_length = length >= _MAX_SEARCH_LENGTH
        if not is_at_max_length.any():
            return solution
        cannot_work = is_at_max_length & (self.required_area_ratio(solution) > _MAX_RATIO_AT_MAX_LENGTH)
        return replace(solution, area=np.where(cannot_work, np.nan, solution.area))

    def _shortest_unchoked_length(self, size: Size) -> Array:
        """Return the shortest tube length [m] that both passes the vapour and does the duty; 40 m if none does.

        Longer tubes widen the vapour's path in an X shell, so the vapour may need more length than the heat does. Each
        round tries lengths in geometric progression, and keeps the interval below the first that is enough. The lengths
        that ``fits_max_length`` tries are always among them, so that the two agree.
        """
        exponents = np.linspace(0, 1, _INTERVALS_PER_ROUND + 1)[1:-1, None]
        points = np.arange(len(size.tube_length))
        too_short = self.per_point(_MIN_SEARCH_LENGTH)
        long_enough = self.per_point(_MAX_SEARCH_LENGTH)
        for _ in range(_SEARCH_ROUNDS):
            progression = too_short * (long_enough / too_short) ** exponents
            near_limit = np.clip(_FRACTIONS_OF_MAX_LENGTH * self.case.layout.max_tube_length, too_short, long_enough)
            lengths = np.sort(np.vstack([progression, near_limit, long_enough]), axis=0)
            is_enough = self._is_long_enough(size, lengths) & (lengths > too_short)
            first_enough = np.where(is_enough.any(axis=0), is_enough.argmax(axis=0), len(lengths) - 1)
            too_short = np.where(first_enough > 0, lengths[first_enough - 1, points], too_short)
            long_enough = lengths[first_enough, points]
        return long_enough

    def _is_long_enough(self, size: Size, lengths: Array) -> Mask:
        """Return True where the unit does its duty with tubes of these lengths [m], given as (trial, point)."""
        trial_count, point_count = lengths.shape
        points = repeat_points(point_count, trial_count)
        trials = self.at_points(points)
        solution = trials.solve(replace(take_points(size, points), tube_length=lengths.ravel()))
        return np.asarray(trials.required_area_ratio(solution) <= _MAX_SUFFICIENT_RATIO).reshape(lengths.shape)

    def fits_max_length(self, size: Size) -> Mask:
        """Return True where this tube count does the duty with tubes of ``bundle.max_length``, or just under it.

        Near choking, the march converges at one length and not at the next, so three lengths are tried.
        """
        lengths = _FRACTIONS_OF_MAX_LENGTH * self.per_point(self.case.layout.max_tube_length)
        return np.asarray(self._is_long_enough(size, lengths).any(axis=0))

    def has_temperature_cross(self, size: Size) -> Mask:
        """Return True where the temperatures cross with these passes, so that no area could do the duty."""
        return np.isnan(self.march(size).ideal_correction_factor())

    # What follows from a size or a solution

    def required_area_ratio(self, solution: Solution) -> Array:
        """Return the area that the duty needs, with the spec's margin, over the area that the unit has [-].

        The unit is large enough where this is at most 1. It is infinite where the unit cannot work.
        """
        ratio = solution.area * (1 + self.case.layout.area_margin) / self.case.root_area(solution.size)
        return np.where(np.isnan(ratio), np.inf, ratio)

    def coolant_hydraulics(self, size: Size, balance: HeatBalance | None = None) -> Hydraulics:
        """Return the coolant's velocity [m/s], Reynolds number and pressure drops [Pa] at its mean temperature.

        The flow and the temperatures are those of ``balance``, or by default those of the problem at this size.
        """
        if balance is None:
            balance = self.with_coolant_for(size).heat_balance
        mean_temperature = (balance.coolant_inlet + balance.coolant_outlet) / 2
        return self.equipment.thermal.coolant_side(size).hydraulics(balance.coolant_flow, mean_temperature)

    @property
    def velocity_in_one_tube(self) -> Array:
        """Return the velocity [m/s] that the coolant would have at its mean temperature if a pass had one open tube."""
        case, balance = self.case, self.heat_balance
        mean_temperature = (balance.coolant_inlet + balance.coolant_outlet) / 2
        (density,) = case.coolant_stream.coolant.get(mean_temperature, "density")
        return np.asarray(balance.coolant_flow / (density * case.coolant_flow_area * case.layout.shell.in_parallel))

    def fluid_pressure_drop(self, solution: Solution, side: CondensingSide | None = None) -> Array:
        """Return the pressure that the condensing fluid loses from the inlet to the outlet [Pa].

        Where its path is not described, this is the estimate of the condensing side, or NaN if that has none. ``side``
        may be given to save building it again.
        """
        if solution.pressure_losses is not None:
            return np.asarray(solution.pressure_losses[-1, -1])
        if side is None:
            side = self.equipment.thermal.condensing_side(self.heat_balance, solution.size)
        return side.estimate_pressure_drop()

    def shell_diameter(self, size: Size, given: bool = True) -> Array:
        """Return the inside diameter of the shell for this size [m], or NaN if the unit has no shell.

        It is the spec's diameter if there is one. With ``given=False`` it is always the diameter that the tubes need.
        """
        case = self.case
        if not given:
            free_shell = replace(case.layout.shell, diameter=None)
            case = replace(case, layout=replace(case.layout, shell=free_shell))
        equipment = equipment_of(case)
        in_shell = equipment.hardware.bundle_in_shell(
            equipment.thermal.condensing_side(self.heat_balance, size), equipment.thermal.coolant_side(size)
        )
        return np.full(1, np.nan) if in_shell is None else in_shell.bundle.shell_diameter
