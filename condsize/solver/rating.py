"""Rating: the duty, condensing temperature, exit quality or coolant flow at which a given unit's area is just used."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from condsize.arrays import Array, Mask, take_points
from condsize.case.model import Case, Size
from condsize.equipment.surface import make_surface
from condsize.roots import AREA_TOLERANCE, solve_increasing
from condsize.solver.march import Solution, march_iterates, uses_segments
from condsize.solver.problem import SizingProblem
from condsize.streams.heat_balance import pinch_duty, solve_heat_balance

MAX_TRANSFER_UNITS = 20.0  # beyond this the coolant is within 2e-9 of its limit
AREA_MATCH_TOLERANCE = 1e-3  # an area that is further than this from the area needed was not matched
_APPROACHES = (4.0, 10.0, 25.0, 60.0, 150.0, np.inf)  # K above the coolant's inlet, tried in turn
_FINE_APPROACHES = (1e-3, 1.0, 2.0, 3.5, 6.0, 10.0, 16.0, 25.0, 40.0, 60.0, 100.0, 150.0, np.inf)


def _tolerance(case: Case) -> float:
    """A march that iterates has noise of its own."""
    return AREA_TOLERANCE * (10 if march_iterates(case) else 1)


def match_area(
    case: Case,
    size: Size,
    job_for: Callable[[Array], SizingProblem],
    miss: Callable[[Array], Array],
    start: tuple[Array, ...],
) -> tuple[SizingProblem, Solution]:
    """Where `miss`, a rising function of the area needed over the area there is, is nought.

    `start` is a guess, the bounds and a slope. A root on the edge of what can work gives the side that works.
    """
    last: Solution | None = None
    working = np.full(case.point_indices.shape, np.nan)

    def residual(x: Array) -> tuple[Array, tuple[SizingProblem, Solution]]:
        nonlocal last, working
        job = job_for(x)
        near, last = last, job.solve(size, last)
        if near and near.state is not None and last.state is not None:  # start again from the last that worked
            last = replace(last, state=np.where(last.failed, near.state, last.state))
        working = np.where(last.failed, working, x)
        return miss(job.required_area_ratio(last)), (job, last)

    guess, low, high, slope = start
    width = 1e-6 if _bends(case) else 1e-8 if uses_segments(case) else 1e-14
    x, (job, path) = solve_increasing(residual, guess, low, high, _tolerance(case), slope, width)
    if (
        np.abs(job.required_area_ratio(path) - 1) > AREA_MATCH_TOLERANCE
    ).any():  # afresh, so that a rating at this point finds the same
        job = job_for(np.where(path.failed & np.isfinite(working), working, x))
        path = job.solve(size)
        if path.state is not None and last and last.state is not None and path.failed.any():
            path = job.solve(size, replace(path, state=np.where(path.failed, last.state, path.state)))
    return job, path


def log_area_ratio(shortfall: Array) -> Array:
    return np.asarray(np.log(np.minimum(shortfall, 20)))


def _by_units(
    job: SizingProblem, size: Size, case_for: Callable[[Array], Case], most_units: Array | float
) -> tuple[SizingProblem, Solution]:
    """Solve for the share 1 - exp(-N) of some limit, since the area is nearly proportional to N."""
    least = 1e-18 if job.case.coolant_stream.is_isothermal else 1e-9
    start = (
        job.per_point(np.log(1e-9) if job.case.coolant_stream.is_isothermal else 0),
        job.per_point(np.log(least)),
        job.per_point(np.log(most_units)),
        np.ones(1),
    )
    return match_area(job.case, size, lambda x: job.with_case(case_for(-np.expm1(-np.exp(x)))), log_area_ratio, start)


def rate_area(job: SizingProblem, size: Size) -> Solution:
    """Close to choking, the pressures are found more surely from those of a design of the same tubes.

    A search among units does without that: a unit so near choking is not one to recommend.
    """
    path = job.solve(size)
    if not (job.case.includes_pressure_drop and job.case.may_find_outlet and path.failed.any()):
        return path
    assert path.state is not None
    lost, state = np.flatnonzero(path.failed), path.state.copy()
    some, some_size = take_points((job, size), lost)
    state[:, lost] = some.solve_length(some_size.tube_count, some_size.passes).state
    return job.solve(size, replace(path, state=state)) if np.isfinite(state[:, lost]).any() else path


def _first_short(job: SizingProblem, size: Size) -> Array:
    """The least of some lower duties that the unit cannot do, or infinity. A rating must hold up to its duty."""
    assert job.case.duty is not None
    duties = np.geomspace(0.5, 0.97, 14)[:, None] * job.per_point(job.case.duty)
    some = job.at_points(rows := np.tile(np.arange(duties.shape[1]), len(duties)))
    some = some.with_case(replace(some.case, duty=duties.ravel()))
    short = some.required_area_ratio(path := some.solve(take_points(size, rows))) > 1
    return np.asarray(np.where((short & ~path.failed).reshape(duties.shape), duties, np.inf).min(axis=0))


def rate_duty(case: Case, dew: Array, size: Size) -> tuple[SizingProblem, Solution]:
    cooling = case.coolant_stream
    if cooling.flow is not None:
        limit = pinch_duty(case, dew)
        job = SizingProblem.at_dew_point(replace(case, duty=limit / 2), dew)
        found = _by_units(job, size, lambda share: replace(case, duty=limit * share), MAX_TRANSFER_UNITS)
        if job.equipment.may_have_several_duties and ((short := _first_short(found[0], size) / limit) < 1).any():
            units = np.where(short < 1, -np.log1p(-short), MAX_TRANSFER_UNITS)
            return _by_units(job, size, lambda share: replace(case, duty=limit * share), units)
        return found
    # The outlet is held, so the flow goes with the duty: from a brisk one, down to where the area suffices.
    assert cooling.outlet_temperature is not None
    unit = SizingProblem.at_dew_point(replace(case, duty=np.ones(1)), dew)
    brisk = unit.per_point(np.log(3 / unit.coolant_hydraulics(size).velocity))
    start = (brisk, brisk - 6, brisk + np.log(5), np.full(1, 0.6))
    return match_area(case, size, lambda x: unit.with_case(replace(case, duty=np.exp(x))), log_area_ratio, start)


def rate_coolant_flow(case: Case, dew: Array, size: Size) -> tuple[SizingProblem, Solution]:
    def case_for(share: Array) -> Case:
        return replace(
            case,
            coolant_stream=replace(
                case.coolant_stream,
                outlet_temperature=case.coolant_stream.inlet_temperature
                + share * (dew - case.coolant_stream.inlet_temperature),
            ),
        )

    job = SizingProblem.at_dew_point(case_for(np.full(1, 0.5)), dew)
    # Faster than 15 m/s is no answer.
    least = np.minimum(job.coolant_hydraulics(size).velocity / 30, 0.5)
    start = (job.per_point(0), job.per_point(np.log(least)), job.per_point(np.log(MAX_TRANSFER_UNITS)), np.full(1, 0.6))
    return match_area(case, size, lambda x: job.with_case(case_for(-np.expm1(-np.exp(x)))), log_area_ratio, start)


def rate_exit_quality(case: Case, dew: Array, size: Size) -> tuple[SizingProblem, Solution, Mask]:
    """Condense as much of the flow as the tube can. The mask marks where that is all that was asked."""
    whole = solve_heat_balance(case, dew)
    inlet, limit = case.fluid_stream.inlet_quality, pinch_duty(case, dew, whole) / whole.duty

    def case_for(share: Array) -> Case:
        left = np.where(share * limit > 1 - 1e-12, 0, 1 - share * limit)
        quality = np.where(
            left > 0, whole.outlet_quality + left * (inlet - whole.outlet_quality), case.fluid_stream.outlet_quality
        )
        return replace(case, fluid_stream=replace(case.fluid_stream, outlet_quality=quality))

    units = np.minimum(-np.log1p(-np.minimum(1 / limit, 1)), MAX_TRANSFER_UNITS)
    job, path = _by_units(SizingProblem(case, whole, make_surface(case, dew)), size, case_for, units)
    return replace(job, case=case), path, job.case.fluid_stream.outlet_quality == case.fluid_stream.outlet_quality


def _surplus(shortfall: Array) -> Array:
    return np.asarray(1 / shortfall - 1)


def highest_dew_point(case: Case) -> Array:
    """Where the fluid's data end, or the entering vapour would no longer be superheated."""
    inlet = None if case.fluid_stream.added_gas else case.fluid_stream.inlet_temperature
    vapour = case.fluid_stream
    if not case.layout.can_subcool and vapour.outlet_temperature is not None and not vapour.fluid.has_negligible_glide:
        whole = vapour.fluid.dew_point_from_glide(
            vapour.outlet_temperature, 1.0
        )  # beyond it the tube would have to subcool
        inlet = whole if inlet is None else np.minimum(inlet, whole)
    return np.asarray(
        np.minimum(case.fluid_stream.fluid.dew_point_range[1], np.inf if inlet is None else inlet)
        + np.zeros(case.point_indices.shape)
    )


def lowest_dew_point(case: Case) -> Array:
    outlet = case.fluid_stream.outlet_temperature
    low = np.maximum(
        case.coolant_stream.inlet_temperature if outlet is None else outlet, case.fluid_stream.fluid.dew_point_range[0]
    )
    return np.asarray(low + np.zeros(case.point_indices.shape))


def _bends(case: Case) -> bool:
    """Whether the area needed may rise with the pressure as well as fall."""
    return case.fluid_stream.outlet_temperature is not None or case.fluid_stream.has_noncondensable_gas


def bracket_temperature(case: Case, size: Size, above: Array | float = 0.0) -> tuple[Array, Array, Array, Array]:
    """The lowest dew points between which the area comes to match, a guess, and +1 or -1 as it rises or falls there.

    The upper is NaN if it never does. Near the critical point the coefficient collapses, so the search climbs from
    below. With the outlet's temperature held, a higher pressure also takes more heat from the fluid, and the area may
    cease to suffice. Such a place is the answer only if there is no other.
    """
    top, start = highest_dew_point(case), np.maximum(lowest_dew_point(case), above)
    bends = _bends(case)
    low, high, guess, sense = start.copy(), np.full_like(top, np.nan), start.copy(), np.ones_like(top)
    nearest, best = np.ones_like(top), np.full_like(top, -np.inf)  # the approach that lacked least, and its surplus

    def climb(active: Array, approaches: Array) -> Array:
        """Through (step, point) approaches. Returns the points at which the area never came to suffice."""
        last, below = start.copy(), np.full_like(top, np.nan if bends else -1)
        for approach in approaches:
            # Halve what is left rather than leap to the critical point, and try that only last.
            trial = np.minimum(start + approach, np.where(np.isfinite(approach), (top + last) / 2, top))[active]
            some, some_size = take_points((case, size), active)
            job = SizingProblem.at_dew_point(some, trial)
            surplus = np.where(
                job.heat_balance.condensing_duty > 0, _surplus(job.required_area_ratio(job.solve(some_size))), 1
            )
            rises = (surplus >= 0) & (below[active] < 0)
            crosses = rises | ((surplus < 0) & (below[active] >= 0) & np.isnan(high[active]))
            met, share = active[crosses], (below[active] / (below[active] - surplus))[crosses]
            low[met], high[met], sense[met] = last[met], trial[crosses], np.where(rises[crosses], 1, -1)
            guess[met] = low[met] + (high[met] - low[met]) * share
            closer = (surplus < 0) & (surplus > np.maximum(best[active], below[active]))
            nearest[active[closer]], best[active[closer]] = (trial - start[active])[closer], surplus[closer]
            last[active], below[active] = trial, surplus
            # A vent that is left to itself carries off the vapour at a low pressure. A later answer is the safer.
            leaks = (job.heat_balance.outlet_quality > 0.05) & (case.fluid_stream.outlet_temperature is None) & bends
            if not len(active := active[~rises | leaks]):
                break
        return active

    left = climb(np.arange(len(top)), np.array(_FINE_APPROACHES if bends else _APPROACHES)[:, None])
    if bends and len(
        left := left[(best[left] > -0.3) & (np.isnan(high[left]) | (sense[left] < 0))]
    ):  # it may suffice only in a narrow window
        climb(left, np.geomspace(0.6, 1.7, 16)[:, None] * nearest)
    return low, high, guess, sense


def rate_temperature(case: Case, size: Size, bracket: tuple[Array, ...]) -> tuple[SizingProblem, Solution]:
    def within(low: Array, high: Array, guess: Array, sense: Array) -> tuple[SizingProblem, Solution]:
        start = (guess, low, high, 1.3 / np.maximum(guess - case.coolant_stream.inlet_temperature, 1e-3))
        return match_area(
            case, size, lambda dew: SizingProblem.at_dew_point(case, dew), lambda short: sense * _surplus(short), start
        )

    job, path = within(*bracket)
    if not _bends(case) or not (edge := np.abs(job.required_area_ratio(path) - 1) > AREA_MATCH_TOLERANCE).any():
        return job, path
    # That was only the edge of where the unit works at all. A true match may lie higher.
    higher = bracket_temperature(case, size, bracket[1])
    edge &= np.isfinite(higher[1])
    return within(*(np.where(edge, *pair) for pair in zip(higher, bracket, strict=True))) if edge.any() else (job, path)


def _fouled(job: SizingProblem, fouling: Array) -> SizingProblem:
    return replace(job, case=replace(job.case, coolant_stream=replace(job.case.coolant_stream, fouling=fouling)))


def spare_fouling(job: SizingProblem, path: Solution, wanted: Mask) -> Array:
    """The further fouling on the coolant's surface at which the area just suffices; negative where it is short."""
    case, area = job.case, job.case.root_area(path.size)
    wetted = job.equipment.coolant_side(path.size).wetted_area_ratio
    scale = np.where(wanted, wetted * (area - path.area) / path.conductance, 0)
    if case.methods.bypasses_films or case.layout.cleanliness is not None or not scale.any():
        return scale
    last, spare = path, 1 - path.area / area

    def excess(multiple: Array) -> tuple[Array, None]:
        nonlocal last
        last = _fouled(job, case.coolant_stream.fouling + multiple * scale).solve(path.size, last)
        return np.where(
            scale != 0, np.sign(scale) * np.nan_to_num(last.area / area - 1, nan=1) / np.maximum(np.abs(spare), 1), 0
        ), None

    slope = np.abs(spare) / np.maximum(np.abs(spare), 1)
    return np.asarray(
        solve_increasing(excess, job.per_point(1), 0.0, np.where(scale > 0, 1e3, 1.5), _tolerance(case), slope, 1e-6)[0]
        * scale
    )


def without_fouling(job: SizingProblem) -> SizingProblem:
    """With no fouling on either side."""
    case, none = job.case, np.zeros(1)
    layout = replace(case.layout, cleanliness=np.ones(1) if case.methods.uses_hei else None)
    return _fouled(
        replace(job, case=replace(case, layout=layout, fluid_stream=replace(case.fluid_stream, fouling=none))), none
    )
