"""Design: the length for a tube count, the count for a length, or both; and the choice of the number of passes.

Where the passes are free, every option is sized as a ``Candidate`` and given a rank. The best rank wins, and a score
decides within it. The options of all the points form one batch, whose *rows* hold every point for the first option,
then every point for the second, and so on.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from condsize.arrays import Array, Mask, put_points, repeat_points, take_points
from condsize.case.model import Case, Size
from condsize.geometry.materials import MIN_WATER_VELOCITY
from condsize.geometry.standards import disproportion_factor, is_wider_than_long
from condsize.solver.candidates import (
    Candidate,
    add_tubes_to_meet_limits,
    count_for_velocity,
    fluid_pressure_drop_matters,
    has_sizing_limits,
    size_for_length,
    size_for_velocity,
    size_within_max_length,
)
from condsize.solver.march import march_iterates, segment_count, uses_segments
from condsize.solver.problem import SizingProblem, SolutionCache
from condsize.solver.solution import Solution
from condsize.streams.saturation import SaturationLine

PASS_OPTIONS = (1, 2, 4, 6, 8)
PREFERRED_LENGTH = 6.1  # a stock tube of 20 ft, which guides the choice of passes if the length has no limit [m]
MIN_F_FACTOR = 0.8  # a unit whose correction factor F is lower than this is a poor one [-]
STAGNANT_VELOCITY = MIN_WATER_VELOCITY / 3  # a coolant slower than this all but stands still [m/s]

# The weights in a candidate's cost, beside ln(area) [-].
PUMPING_WEIGHT = 0.06  # of ln(coolant's pressure drop): three times the drop must save 6.4 % of the area
_PASSES_WEIGHT = 0.01  # of each doubling of the passes
_FLUID_PRESSURE_WEIGHT = 0.5  # of the fraction of its pressure that the fluid loses, since that drop is uncertain

# A unit whose coolant was slowed to meet a limit may replace one at the target velocity in spite of more area, if:
MAX_SLOWED_AREA_RATIO = 1.1  # its area is at most this multiple of the other's [-],
MIN_PRESSURE_DROP_SAVING = 2.5  # and its coolant's pressure drop is smaller by at least this factor [-].

# The ranks of candidates, from the best to the worst.
RANK_PREFERRED = 0
RANK_UNUSUAL = 1  # it is out of the usual proportions; or, with a given length, its coolant is slow enough to foul
RANK_POOR = 2  # it has a low F, a squat shell, no room for its baffles, or a stagnant coolant
RANK_INFEASIBLE = 3  # it breaks a limit, or cannot work
_RANK_HIDES_A_CROSS = 4  # it avoids a temperature cross only with a stagnant coolant

_MAX_NODES_IN_BATCH = 131_072  # nodes times points, for which a march takes about 100 MB
_WORST_SCORE = 1e300  # stands for a score that is NaN or infinite


@dataclass(frozen=True)
class SizeChoice:
    """The size that a design chose.

    Attributes
    ----------
    solution : Solution
        The march at the chosen size, which is its ``size``.
    tubes_added : Mask
        True where the unit has more tubes than it otherwise would, in order to meet a limit.
    candidates : list of (Candidate, Array)
        The unit and its rank for each number of passes. The list is empty unless the batch has one point, the passes
        were free, and every option was sized in full.
    """

    solution: Solution
    tubes_added: Mask = field(default_factory=lambda: np.zeros(1, bool))
    candidates: list[tuple[Candidate, Array]] = field(default_factory=list)


def max_batch_points(case: Case) -> int:
    """Return the most points that one batch of this case should have, for its march to take about 100 MB."""
    node_count = segment_count(case) * case.layout.shell.in_series if uses_segments(case) else 1
    option_count = len(PASS_OPTIONS) if case.layout.passes is None else 1
    return max(_MAX_NODES_IN_BATCH // (node_count * option_count), 1)


def choose_size(problem: SizingProblem, every_candidate: bool = False) -> SizeChoice:
    """Return the size that a design chooses, with its solution.

    Whichever of the tube count, the length and the passes the spec leaves out are found.

    Parameters
    ----------
    problem : SizingProblem
        The design.
    every_candidate : bool, optional
        Whether to size every number of passes in full, even one that cannot be chosen, so that it can be reported.

    Returns
    -------
    SizeChoice
        Where no size meets the limits, it has the one that comes nearest.
    """
    layout = problem.case.layout
    if problem.point_count == 1 and march_iterates(problem.case):
        problem = replace(problem, cache=SolutionCache())

    if layout.tube_count is not None:
        assert layout.passes is not None
        return SizeChoice(problem.solve_length(problem.per_point(layout.tube_count), problem.per_point(layout.passes)))
    if layout.passes is not None:
        return _size_with_given_passes(problem, problem.per_point(layout.passes))
    return _size_with_free_passes(problem, every_candidate)


def _size_with_given_passes(problem: SizingProblem, passes: Array) -> SizeChoice:
    """Return the chosen size for these passes: the tube count, and the length too if the spec gives none."""
    case = problem.case
    if case.layout.tube_length is not None:
        candidate, solution = size_for_length(problem, passes)
        return SizeChoice(solution, candidate.tubes_added)
    if not problem.equipment.sizing.tube_count_sets_coolant_velocity or case.coolant_stream.is_isothermal:
        return SizeChoice(size_within_max_length(problem, passes))
    if not has_sizing_limits(problem):
        return SizeChoice(problem.solve_length(count_for_velocity(problem, passes) * passes, passes))

    candidate, solution = size_for_velocity(problem, passes)
    over_limit = np.flatnonzero(~candidate.meets_limits)
    if len(over_limit):
        failing_problem, failing_candidate = take_points((problem, candidate), over_limit)
        larger = add_tubes_to_meet_limits(failing_problem, failing_candidate, np.full(len(over_limit), np.inf))
        candidate = put_points(candidate, over_limit, larger)
    # A point's solution must be found in the same way, whether or not another point of the batch had tubes added.
    if len(over_limit) or not march_iterates(case):
        solution = _solve_chosen(problem, candidate)
    return SizeChoice(solution, candidate.tubes_added)


def _size_with_free_passes(problem: SizingProblem, every_candidate: bool) -> SizeChoice:
    """Return the chosen size among all the numbers of passes that the shell's head allows."""
    layout = problem.case.layout
    point_count = problem.point_count
    pass_options = [passes for passes in PASS_OPTIONS if passes > 1 or layout.shell.rear_head != "u-tube"]
    options = problem.at_points(repeat_points(point_count, len(pass_options)))
    passes = np.repeat(np.array(pass_options, float), point_count)

    sizes_every_option = every_candidate or layout.tube_length is not None or fluid_pressure_drop_matters(problem)
    if layout.tube_length is None:
        candidates, ranks, best_rows = _choose_with_free_length(options, passes, point_count, sizes_every_option)
    else:
        candidates, ranks, best_rows = _choose_with_given_length(options, passes, point_count)

    chosen = take_points(candidates, best_rows)
    listed = []
    if sizes_every_option and point_count == 1:
        listed = [take_points((candidates, ranks), np.array([row])) for row in range(len(pass_options))]
    return SizeChoice(_solve_chosen(problem, chosen), chosen.tubes_added, listed)


def _solve_chosen(problem: SizingProblem, chosen: Candidate) -> Solution:
    """Return the solution at the chosen size. A march that iterates finds a free length afresh, as the search did."""
    if problem.case.layout.tube_length is None and march_iterates(problem.case):
        return problem.solve_length(chosen.size.tube_count, chosen.size.passes)
    return problem.solve(chosen.size)


# Ranks and scores


def _disproportion(problem: SizingProblem, size: Size) -> Array:
    """Return the factor [-] by which a unit is longer than stock tubes, or out of the usual proportions of a shell.

    Up to 1 the unit is a usual one. The factor is 0 where the spec limits the length, since that limit replaces both.
    """
    over_stock_length = size.tube_length / PREFERRED_LENGTH
    out_of_proportion = disproportion_factor(size.tube_length, problem.shell_diameter(size))
    return np.where(np.isinf(problem.case.layout.max_tube_length), np.fmax(over_stock_length, out_of_proportion), 0)


def _rank(problem: SizingProblem, candidate: Candidate) -> Array:
    """Return each candidate's rank, a whole number from ``RANK_PREFERRED`` to ``RANK_INFEASIBLE``; lower is better."""
    layout, size = problem.case.layout, candidate.size
    low_f_factor = candidate.correction_factor < MIN_F_FACTOR
    wider_than_long = is_wider_than_long(size.tube_length, problem.shell_diameter(size))
    no_room_for_end_spaces = size.tube_length < layout.shell.given_end_length
    poor = low_f_factor | wider_than_long | no_room_for_end_spaces

    if layout.tube_length is None:
        unusual = _disproportion(problem, size) > 1
        if layout.shell.baffle_spacing is not None:
            no_room_for_a_baffle = size.tube_length < 2 * layout.shell.baffle_spacing
            poor = poor | no_room_for_a_baffle
    else:
        unusual = candidate.velocity < MIN_WATER_VELOCITY
        if uses_segments(problem.case):
            poor = poor | (candidate.velocity < STAGNANT_VELOCITY)

    return np.select(
        [~candidate.meets_limits, poor, unusual],
        [RANK_INFEASIBLE, RANK_POOR, RANK_UNUSUAL],
        default=RANK_PREFERRED,
    )


def _cost(problem: SizingProblem, candidate: Candidate) -> Array:
    r"""Return each candidate's cost [-], by which the lowest is chosen among those of one rank.

    .. math::
        \ln A + 0.06 \ln \Delta p_c + 0.01 \log_2 n + 0.5\, \Delta p_f / p

    A is the root area [m²], :math:`\Delta p_c` is the coolant's pressure drop [Pa], and n is the number of passes. The
    fluid loses :math:`\Delta p_f` of its inlet pressure p [Pa]. The weights are ours.
    """
    case = problem.case
    cost = np.log(case.root_area(candidate.size))
    cost = cost + PUMPING_WEIGHT * np.nan_to_num(np.log(candidate.coolant_pressure_drop))
    cost = cost + _PASSES_WEIGHT * np.log2(candidate.size.passes)
    if fluid_pressure_drop_matters(problem):
        inlet_pressure = SaturationLine(case.fluid_stream, problem.heat_balance.dew_point).inlet_pressure
        cost = cost + _FLUID_PRESSURE_WEIGHT * (candidate.fluid_pressure_drop / inlet_pressure)
    return np.asarray(cost)


def _best_rows(ranks: Array, scores: Array, point_count: int) -> Array:
    """Return, for each point, the index of the row that has the lowest score among those of its best rank."""
    ranks = ranks.reshape(-1, point_count)
    scores = np.nan_to_num(scores, nan=_WORST_SCORE, posinf=_WORST_SCORE).reshape(-1, point_count)
    best_option = np.argmin(np.where(ranks == ranks.min(axis=0), scores, np.inf), axis=0)
    return np.asarray(best_option * point_count + np.arange(point_count))


# The choice among numbers of passes


def _choose_with_given_length(
    options: SizingProblem, passes: Array, point_count: int
) -> tuple[Candidate, Array, Array]:
    """Return the candidate and the rank in every row, and the row that each point chooses, for a given tube length.

    The lowest cost of the best rank wins. If no candidate meets the limits, the one that comes nearest is chosen.
    """
    candidates, _ = size_for_length(options, passes)
    ranks = _rank(options, candidates)
    scores = np.where(ranks == RANK_INFEASIBLE, candidates.growth_factor, _cost(options, candidates))

    if uses_segments(options.case):
        # A coolant that all but stands still is no real way round a temperature cross, so the cross is reported.
        cannot_work = np.isinf(candidates.growth_factor).reshape(-1, point_count)
        point_has_cross = np.tile(cannot_work.any(axis=0), len(cannot_work))
        hides_a_cross = candidates.meets_limits & (candidates.velocity < STAGNANT_VELOCITY) & point_has_cross
        ranks = np.where(hides_a_cross, _RANK_HIDES_A_CROSS, ranks)
    return candidates, ranks, _best_rows(ranks, scores, point_count)


def _choose_with_free_length(
    options: SizingProblem, passes: Array, point_count: int, sizes_every_option: bool
) -> tuple[Candidate, Array, Array]:
    """Return the candidate and the rank in every row, and the row that each point chooses, for a free tube length.

    1. Each option is sized at the target velocity. Within the best rank, the *leader* is the one with the fewest
       passes, or with the lowest cost if the fluid's pressure drop matters. Of unusual units it is the least unusual.
    2. Options that break a limit have tubes added, which slows their coolant.
    3. A slowed option replaces the leader if it ranks or scores better. Against a preferred leader it must also have at
       most 10 % more area. Unless the fluid's pressure drop matters, it must then have fewer passes too, and either no
       more area or a much smaller coolant pressure drop.
    """
    drop_matters = fluid_pressure_drop_matters(options)
    option_count = len(passes) // point_count

    # Find the leader.
    if sizes_every_option or point_count == 1:
        candidates, _ = size_for_velocity(options, passes)
        ranks = _rank(options, candidates)
    else:
        candidates, ranks = _size_until_preferred(options, passes, point_count)
    costs = _cost(options, candidates)
    scores = costs if drop_matters else passes
    scores = np.where(ranks == RANK_UNUSUAL, _disproportion(options, candidates.size), scores)
    leader = np.tile(_best_rows(ranks, scores, point_count), option_count)  # in each row, the row of its point's leader

    # Add tubes to the options that break a limit and could still win.
    leader_is_preferred = ranks[leader] == RANK_PREFERRED
    may_challenge = drop_matters | ~leader_is_preferred | (passes < passes[leader])
    leader_area = options.case.root_area(candidates.size)[leader]
    max_area = np.where(leader_is_preferred, MAX_SLOWED_AREA_RATIO * leader_area, np.inf)
    rows = np.flatnonzero((ranks == RANK_INFEASIBLE) & (may_challenge | sizes_every_option))
    if len(rows):
        over_limit = take_points(options, rows)
        give_up_area = np.full(len(rows), np.inf) if sizes_every_option else max_area[rows]
        slowed = add_tubes_to_meet_limits(over_limit, take_points(candidates, rows), give_up_area)
        candidates = put_points(candidates, rows, slowed)
        ranks[rows] = _rank(over_limit, slowed)
        costs[rows] = _cost(over_limit, slowed)

    # Choose between the leader and the slowed options that are worth having.
    area = options.case.root_area(candidates.size)
    coolant_drop = candidates.coolant_pressure_drop
    saves_enough = (area <= area[leader]) | (coolant_drop * MIN_PRESSURE_DROP_SAVING <= coolant_drop[leader])
    is_worthwhile = np.isinf(max_area) | ((saves_enough | drop_matters) & (area <= max_area))
    is_leader = np.arange(len(passes)) == leader
    contends = is_leader | (candidates.tubes_added & may_challenge & is_worthwhile)
    final_ranks = np.where(contends, ranks, RANK_INFEASIBLE)
    final_scores = np.select(
        [final_ranks == RANK_INFEASIBLE, final_ranks == RANK_UNUSUAL],
        [candidates.growth_factor, _disproportion(options, candidates.size)],
        default=costs,
    )
    return candidates, ranks, _best_rows(final_ranks, final_scores, point_count)


def _size_until_preferred(options: SizingProblem, passes: Array, point_count: int) -> tuple[Candidate, Array]:
    """Return the candidate at the target velocity and the rank in every row, trying the fewest passes first.

    A preferred unit cannot be beaten by one with more passes, so a point stops at its first. Its later rows keep a copy
    of its first candidate, ranked as infeasible.
    """
    option_count = len(passes) // point_count
    rows = np.arange(point_count)
    first_problem, first_passes = take_points((options, passes), rows)
    first, _ = size_for_velocity(first_problem, first_passes)
    candidates = take_points(first, repeat_points(point_count, option_count))
    ranks = np.full(len(passes), RANK_INFEASIBLE)
    ranks[rows] = _rank(first_problem, first)

    for _ in range(1, option_count):
        rows = rows[ranks[rows] != RANK_PREFERRED] + point_count  # the next option of each point that goes on
        if not len(rows):
            break
        problem, row_passes = take_points((options, passes), rows)
        candidate = size_for_velocity(problem, row_passes)[0]
        candidates = put_points(candidates, rows, candidate)
        ranks[rows] = _rank(problem, candidate)
    return candidates, ranks
