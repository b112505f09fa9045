"""Rating for the outlet: how far a unit as it is takes a given flow."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array, Mask, take_points
from condsize.case.model import Size
from condsize.solver.march import Solution
from condsize.solver.problem import SizingProblem
from condsize.solver.rating import log_area_ratio, match_area

# ln N, for outlets that go all but exp(-N) of the way to the coolant's inlet. A trace of gas needs a high N.
_RUNGS = np.log(np.geomspace(0.004, 36, 12))
_MOST_TRIALS = 1200  # in one march


def _taken_to(job: SizingProblem, rung: Array) -> SizingProblem:
    """The way runs through any superheat, along the curve, and on to subcooling where a pool can form."""
    case, load = job.case, job.heat_balance
    vapour, curve, layout = case.fluid_stream, load.curve, case.layout
    floor = curve.remaining_at_temperature(
        case.coolant_stream.inlet_temperature, None, vapour.has_noncondensable_gas and not layout.condensate_separates
    )
    end, start = (
        curve.state_at(floor),
        curve.saturated_inlet.vapour_remaining if vapour.is_isothermal else load.inlet_position,
    )
    closed = end.quality <= 1e-9
    pools = closed & (vapour.has_free_outlet and layout.can_subcool and not layout.subcooler)
    span = np.where(pools, np.maximum(end.temperature - case.coolant_stream.inlet_temperature, 0), 0)
    beyond = np.nan_to_num(span * vapour.fluid.get(end.temperature, "liquid_heat_capacity")[0] / end.heat_released)
    rest = np.where(closed & ~pools & (rung > np.log(25)), 0, np.exp(-np.exp(rung)) * (start - floor + beyond))
    reach = floor + np.maximum(rest - beyond, 0)
    if vapour.has_free_outlet:
        subcooling = np.where(rest < beyond, span * (1 - rest / beyond), 0)
        vapour = replace(vapour, subcooling=subcooling, uses_default_vent=np.zeros(1, bool))
    vapour = replace(vapour, outlet_quality=reach) if vapour.is_isothermal else replace(vapour, trial_outlet=reach)
    return job.with_case(replace(case, fluid_stream=vapour))


def rate_outlet(job: SizingProblem, size: Size) -> tuple[SizingProblem, Solution]:
    """The furthest outlet that the area suffices for. Less condensing may choke, so every rung is tried first."""
    count, columns = len(job.case.point_indices), np.arange(len(job.case.point_indices))
    misses = []
    for rungs in np.array_split(_RUNGS, min(-(-count * len(_RUNGS) // _MOST_TRIALS), len(_RUNGS))):
        rows = np.tile(columns, len(rungs))
        some, some_size = _taken_to(job.at_points(rows), np.repeat(rungs, count)), take_points(size, rows)
        misses.append(log_area_ratio(some.required_area_ratio(some.solve(some_size))).reshape(len(rungs), count))
    miss = np.concatenate(misses)
    low = np.where((miss <= 0).any(axis=0), len(_RUNGS) - 1 - np.argmax(miss[::-1] <= 0, axis=0), 0)
    high = np.minimum(low + 1, len(_RUNGS) - 1)
    under, rise = miss[low, columns], np.maximum(miss[high, columns] - miss[low, columns], 1e-9)
    width = _RUNGS[1] - _RUNGS[0]
    start = (_RUNGS[low] - width * under / rise, _RUNGS[low], _RUNGS[high], rise / width)
    return match_area(job.case, size, lambda rung: _taken_to(job, rung), log_area_ratio, start)


def rate_outlet_where_vent_missed(job: SizingProblem, path: Solution, short: Mask) -> tuple[SizingProblem, Solution]:
    """The same rating, with the outlet found at the points that are `short` of the usual vent."""
    points = np.flatnonzero(short)
    some, found = rate_outlet(*take_points((job, path.size), points))
    if short.all():
        return some, found
    assert path.state is not None and found.state is not None
    reach, state = job.per_point(np.nan), path.state.copy()
    reach[points], state[:, points] = some.case.fluid_stream.trial_outlet, found.state
    job = job.with_case(replace(job.case, fluid_stream=replace(job.case.fluid_stream, trial_outlet=reach)))
    return job, job.solve(path.size, replace(path, state=state))
