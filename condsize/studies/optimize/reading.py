"""Read ``[optimize]`` from a spec: the variables, the measure to improve and the limits, each with its default."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from condsize.arrays import single_value
from condsize.case.assemble import default_command, read_case
from condsize.case.model import Case
from condsize.case.reader import Reader
from condsize.case.tube import read_any_tube
from condsize.equipment import equipment_of
from condsize.errors import InputError
from condsize.geometry.tube import Tube
from condsize.results.run import reader_with_changes, run_one
from condsize.spec.axes import Axis
from condsize.spec.keys import KEYS, ONE_PER_BATCH_KEYS
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec, axes_of
from condsize.studies.goal import MAXIMISE, MINIMISE, RATING_GOALS, Goal, check_prices, read_limits, read_prices
from condsize.studies.optimize.fin_limits import find_fin_limits
from condsize.studies.optimize.objective import MIN_OVERDESIGN_KEY, SPEC_LIMITS, Objective, is_fin_key

# The widest range of a search over the density of low fins that is given none of its own.
MIN_ROOT_GAP = 0.05e-3  # [m]
MAX_ROOT_GAP = 8e-3  # [m]
_FIN_DENSITY_BOUNDS = (40, 1e4)  # [fins/m]

_MAX_THICKNESS_OVER_PITCH = 0.8  # of fins on the coolant's side [-]
_FIN_DENSITY_KEY = "tube.fin_density"
_MAX_FLOODED_KEY = "optimize.limits.max_flooded_fraction"


def read_objective(spec: Spec) -> Objective:
    """Return the optimisation problem that a spec states.

    Parameters
    ----------
    spec : Spec
        The condenser. Without ``[optimize.vary]``, its fin density is varied.

    Returns
    -------
    Objective

    Raises
    ------
    InputError
        If the spec is wrong, or has nothing that can be varied.
    """
    reader = Reader(spec)
    assumptions: list[str] = []
    axes = axes_of(spec, "optimize.vary")
    uses_default_axis = not axes and not any(name.startswith("optimize.vary") for name in spec._problems)
    # The user's own limit on the gap replaces the default bounds on the fins. So does allowing a wholly flooded tube.
    allows_total_flooding = single_value(reader.number(_MAX_FLOODED_KEY, 0)) >= 1
    user_bounds_fins = reader.has("optimize.limits.min_fin_gap") or allows_total_flooding
    if uses_default_axis:
        axes = _default_axes(reader, assumptions, user_bounds_fins)

    command, case = _read_case_at_both_ends(spec, reader, axes)
    varies_fins = any(is_fin_key(axis.key) for axis in axes)
    if case.methods.overall_coefficient is not None and varies_fins:
        raise InputError(
            "With model.overall_coefficient fixed, more fins would add area at no cost. Remove it to compare fins."
        )

    goal = _read_goal(reader, case)
    if not case.is_design:
        goal = _with_rating_limits(goal, reader, case, axes, assumptions)
    held = _held_passes(spec, command, case, goal, assumptions)

    # As the gaps of a flooded tube close, the theories rate it ever higher, while a real one tends to a plain tube.
    model = case.methods.condensation_model
    accepts_low_fins = equipment_of(case).hardware.accepts_low_fins
    uses_fin_theory = accepts_low_fins and model not in ("fixed", "measured")
    return Objective(
        spec=spec,
        command=command,
        axes=axes,
        goal=goal,
        held=held,
        assumptions=assumptions,
        spec_model=model,
        excludes_flooded=uses_fin_theory and varies_fins and _MAX_FLOODED_KEY not in goal.limits,
        stays_in_model_range=uses_fin_theory and uses_default_axis and not user_bounds_fins,
        accepts_low_fins=accepts_low_fins,
    )


def _default_axes(reader: Reader, assumptions: list[str], user_bounds_fins: bool) -> list[Axis]:
    """Return the fin density as the only variable, or no variable and a problem if the tube has no fins."""
    with np.errstate(all="ignore"):
        tube = read_any_tube(reader)[0]
    if tube.has_low_fins:
        return [_low_fin_axis(reader, tube, assumptions, user_bounds_fins)]
    if tube.has_fins:
        return [_coolant_side_fin_axis(reader, tube, assumptions)]
    if not reader.is_unreadable("tube.type"):
        subject = "A plain tube" if tube.type == "plain" else "An enhanced tube"
        reader.problems.append(
            f"{subject} has no fin density to optimise. Give it fins, or say what to vary under [optimize.vary]."
        )
    return []


def _coolant_side_fin_axis(reader: Reader, tube: Tube, assumptions: list[str]) -> Axis:
    """Return the range of fin densities [fins/m] that the equipment's correlation covers, for fins in the coolant."""
    equipment = equipment_of(read_case(reader, default_command(reader), 1))
    lowest, highest = equipment.sizing.fin_density_range or (np.nan, np.nan)
    densest_with_gap = _MAX_THICKNESS_OVER_PITCH / single_value(tube.base_thickness)
    assumptions.append("The fin density is varied over the range of the air's correlation.")
    return Axis(_FIN_DENSITY_KEY, start=lowest, stop=min(highest, densest_with_gap))


def _low_fin_axis(reader: Reader, tube: Tube, assumptions: list[str], user_bounds_fins: bool) -> Axis:
    """Return the range of fin densities [fins/m] from ``MAX_ROOT_GAP`` to the closest low fins that are allowed."""
    thickness = single_value(tube.base_thickness)
    spec_pitch = single_value(tube.fin_pitch)
    if user_bounds_fins or reader.problems:
        min_gap = min(MIN_ROOT_GAP, spec_pitch - thickness) if spec_pitch > thickness else MIN_ROOT_GAP
        min_pitch = thickness + min_gap
        extent = f"over root gaps of {SI(min_gap, 'size')} to 8 mm, within [optimize.limits]."
    else:
        sold, made = find_fin_limits(reader)
        min_pitch = sold.min_pitch_for(tube)
        extent = f"from a root gap of 8 mm to the closest fins that makers list: {sold}."
        if spec_pitch < min_pitch and made.allows(tube):
            min_pitch = spec_pitch
            extent += " The spec's own fins are a little closer, and are allowed because such fins have been made."

    has_typical_fins = any(notice.code == "typical-tube" for notice in reader.warnings)
    shape = "with the typical fin of each density" if has_typical_fins else "at this fin's height and thickness"
    assumptions.append(f"The fin density is varied {shape}, {extent}")
    lowest = np.clip(1 / (thickness + MAX_ROOT_GAP), *_FIN_DENSITY_BOUNDS)
    highest = np.clip(1 / min_pitch, *_FIN_DENSITY_BOUNDS)
    return Axis(_FIN_DENSITY_KEY, start=float(lowest), stop=float(highest))


def _read_case_at_both_ends(spec: Spec, reader: Reader, axes: list[Axis]) -> tuple[str, Case]:
    """Return the command and a case of two points, or raise for all that is wrong whatever the variables' values."""
    reader.allow_only_one("optimize.minimize", "optimize.maximize")
    reader.problems += [
        f"[optimize.vary] {axis.key} selects a property table, so it cannot be a range. List its values."
        for axis in axes
        if axis.key in ONE_PER_BATCH_KEYS and axis.values is None
    ]
    probe = reader_with_changes(spec, {axis.key: _probe_values(axis) for axis in axes})
    probe.problems += reader.problems
    command = default_command(probe)
    return command, read_case(probe, command, 2)


def _probe_values(axis: Axis) -> Any:
    """Return the two ends of a range, the first two values of a list, or the first alone if it cannot be an array."""
    if axis.values is None:
        return np.array([axis.start, axis.stop])
    if not KEYS[axis.key].is_numeric or axis.key in ONE_PER_BATCH_KEYS:
        return axis.values[0].item()
    return np.resize(axis.values, 2)


def _read_goal(reader: Reader, case: Case) -> Goal:
    """Return the measure that the spec names or else the default one, with the limits and prices of ``[optimize]``."""
    measure, sign = ("total_length", MINIMISE) if case.is_design else RATING_GOALS[case.unknown]
    equipment_default = equipment_of(case).sizing.default_objective
    if equipment_default and measure in ("total_length", "pumping_power"):
        measure = equipment_default
    if reader.has("optimize.minimize"):
        measure, sign = reader.text("optimize.minimize"), MINIMISE
    elif reader.has("optimize.maximize"):
        measure, sign = reader.text("optimize.maximize"), MAXIMISE
    goal = Goal(measure, sign, limits=read_limits(reader, "optimize"), prices=read_prices(reader, "optimize"))
    check_prices(goal, case, "optimize")
    return goal


def _with_rating_limits(goal: Goal, reader: Reader, case: Case, axes: list[Axis], assumptions: list[str]) -> Goal:
    """Return the goal with the limits that a design meets by itself: the spec's own, and enough area for the duty.

    A rating only warns of these, so the search would otherwise cross them freely.
    """
    ignored_keys = {axis.key for axis in axes} | equipment_of(case).sizing.inapplicable_limits
    limits = dict(goal.limits)
    for key in SPEC_LIMITS:
        if reader.has(key) and key not in ignored_keys:
            limits[key] = single_value(reader.number(key))
    maximises_overdesign = (goal.measure, goal.sign) == ("overdesign", MAXIMISE)
    if case.unknown == "overdesign" and not maximises_overdesign and MIN_OVERDESIGN_KEY not in limits:
        limits[MIN_OVERDESIGN_KEY] = 0.0
        assumptions.append(f"Units too small for the duty are left out; {MIN_OVERDESIGN_KEY} sets another minimum.")
    return replace(goal, limits=limits)


def _held_passes(spec: Spec, command: str, case: Case, goal: Goal, assumptions: list[str]) -> dict[str, Any]:
    """Return the change that fixes the passes where the measure is the length of one tube, and otherwise none.

    If the passes were free, a worse fin would win by tipping the design into more and shorter passes.
    """
    if goal.measure != "tube_length" or case.layout.passes is not None:
        return {}
    unit = run_one(spec, command, {})[0].unit
    assert unit is not None
    passes = single_value(unit.size.passes)
    assumptions.append(f"The passes are held at {passes:.0f}, the number in the spec's own design.")
    return {"bundle.passes": passes}
