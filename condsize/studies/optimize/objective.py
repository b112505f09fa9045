"""The function that ``optimize`` minimises, evaluated at many points at once.

The search works in a unit cube. A *position* gives each variable as a fraction of its range, from 0 to 1, and an array
of positions has the shape (variable, point). The *cost* of a position is the goal's measure times its sign, so that
less is better. It is not the measure that is named ``cost``.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.tube import read_any_tube
from condsize.errors import CondsizeError
from condsize.results.batch import OK
from condsize.results.run import reader_with_changes, run_one
from condsize.results.single import scalar_outputs
from condsize.spec.axes import Axis
from condsize.spec.keys import KEYS, MEASURES
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec
from condsize.studies.goal import DERIVED_COLUMNS, Goal, split_limit_key
from condsize.studies.sweep.points import select_rows, solve_points, split_into_batches

# The statuses of points that the search's own rules exclude. Each is worded to follow "the limit".
WHOLLY_FLOODED = "of total flooding"
OUTSIDE_MODEL_RANGE = "of the model's range"

MODEL_KEY = "model.condensation"
MIN_OVERDESIGN_KEY = "optimize.limits.min_overdesign"

# The limits that stand outside [optimize.limits], each with the name that it would have there.
SPEC_LIMITS = {
    "coolant.max_pressure_drop": "max_pressure_drop",
    "fluid.max_pressure_drop": "max_fluid_pressure_drop",
    "bundle.max_length": "max_tube_length",
    "bundle.max_shell_diameter": "max_shell_diameter",
}

_CURVE_POINTS = 201  # along the range of one variable
_BOUND_PROBE = 0.004  # the fraction of a variable's range within which a limit counts as reached [-]


def is_fin_key(key: str) -> bool:
    """Return whether a dotted key gives the fins' density, height, thickness or shape."""
    return key.startswith("tube.fin_")


@dataclass(frozen=True)
class Evaluation:
    """The objective at some positions.

    Attributes
    ----------
    positions : Array
        Each variable as a fraction of its range [-], of shape (variable, point).
    values : dict of Array
        Each variable in SI, by dotted key.
    columns : dict of Array
        The result columns in SI. ``status`` names the failure or the limit that excludes a point.
    cost : Array
        The signed measure, in the measure's SI unit. It is infinite at a point that is excluded.
    messages : dict of str
        The first message of each failure and warning, by code.
    """

    positions: Array
    values: dict[str, Array]
    columns: dict[str, Array]
    cost: Array
    messages: dict[str, str]

    @property
    def has_feasible_point(self) -> bool:
        """Return whether some point has a solution that keeps every limit."""
        return bool(np.isfinite(self.cost).any())

    def first_variables(self) -> dict[str, Any]:
        """Return the variables of the first point as Python values in SI, by dotted key."""
        return {
            key: int(column[0]) if KEYS[key].kind == "count" else column[0].item()
            for key, column in self.values.items()
        }

    def first_warning_codes(self) -> list[str]:
        """Return the codes of the first point's warnings."""
        return [code for code in self.columns["warnings"][0].split(";") if code]


@dataclass(frozen=True)
class Bound:
    """What stops a variable from going further.

    Attributes
    ----------
    description : str
        Words that follow "lies on", such as "the upper end of its range".
    is_limit : bool
        Whether it is a limit on a result, which depends on the model, and not an end of the variable's range.
    """

    description: str
    is_limit: bool


@dataclass(frozen=True)
class Objective:
    """An optimisation problem: a spec, the keys to vary in it, and the goal.

    Attributes
    ----------
    spec : Spec
        The condenser.
    command : str
        ``"design"`` or ``"rate"``.
    axes : list of Axis
        The variables, each with a range or a list of values.
    goal : Goal
        The measure and the limits.
    held : dict
        Changes to the spec that apply at every point, in SI.
    assumptions : list of str
        The result's assumptions, to which the search adds.
    spec_model : str
        The spec's own condensation model.
    excludes_flooded : bool
        Whether wholly flooded fins are excluded.
    stays_in_model_range : bool
        Whether points outside the condensation model's range are excluded.
    accepts_low_fins : bool
        Whether the tube's fins, if it has any, are those on which the fluid condenses.
    """

    spec: Spec
    command: str
    axes: list[Axis]
    goal: Goal
    held: dict[str, Any]
    assumptions: list[str]
    spec_model: str
    excludes_flooded: bool
    stays_in_model_range: bool
    accepts_low_fins: bool

    @property
    def varies_low_fins(self) -> bool:
        """Return whether a variable changes the fins on which the fluid condenses."""
        return self.accepts_low_fins and any(is_fin_key(axis.key) for axis in self.axes)

    @property
    def size_column(self) -> str:
        """Return the result column that counts as size on the Pareto front: the tubes' mass or their total length."""
        goal = self.goal
        goes_by_mass = goal.measure == "mass" or (goal.measure == "cost" and goal.prices.per_kg > 0)
        return "tube_mass_kg" if goes_by_mass else "total_length_m"

    @property
    def _search_command(self) -> str:
        """Return the command by which the search solves its points.

        ``rate`` gives a unit that cannot reach the default vent temperature another vent, which hides that it is too
        small. Where the overdesign counts, ``check`` is used instead, because it keeps the vent.
        """
        overdesign_counts = self.goal.measure == "overdesign" or MIN_OVERDESIGN_KEY in self.goal.limits
        return "check" if self.command == "rate" and overdesign_counts else self.command

    def evaluate(self, positions: Array) -> Evaluation:
        """Solve the condenser at these positions, of shape (variable, point), and apply the limits."""
        count = positions.shape[1]
        values = {axis.key: _values_at(axis, fractions) for axis, fractions in zip(self.axes, positions, strict=True)}
        held = {key: np.full(count, value) for key, value in self.held.items()}
        needs_warnings = self.stays_in_model_range or count == 1
        solved, tally = solve_points(
            self.spec, self._search_command, values | held, {}, count, with_warnings=needs_warnings
        )

        columns = self._with_derived_measures(solved, values, count)
        self.mark_broken_limits(columns, columns["status"])
        self._mark_untrusted_fins(columns)
        cost = np.where(columns["status"] == OK, self.goal.sign * columns[self.goal.column], np.inf)
        return Evaluation(
            positions=positions,
            values=values,
            columns=columns,
            cost=np.nan_to_num(cost, nan=np.inf, posinf=np.inf),
            messages=tally.messages,
        )

    def cost_at(self, positions: Array) -> Array:
        """Return the signed measure at these positions, in its SI unit; it is infinite where a point is excluded."""
        return self.evaluate(positions).cost

    def _with_derived_measures(
        self, solved: dict[str, Array], values: dict[str, Array], count: int
    ) -> dict[str, Array]:
        """Return the solver's columns with the cost and the fins' sizes, for which each point's tube is read again."""
        columns = solved | {name: np.full(count, np.nan) for name in DERIVED_COLUMNS}
        for points, changes in split_into_batches(values, {}, count):
            with np.errstate(all="ignore"):
                tube = read_any_tube(reader_with_changes(self.spec, changes))[0]
            measures = self.goal.with_derived_measures(select_rows(solved, points), tube)
            for name in DERIVED_COLUMNS:
                columns[name][points] = measures[name]
        return columns

    def mark_broken_limits(self, columns: Mapping[str, Array], status: Array) -> None:
        """Set the ``status`` of each solved point that breaks a limit to the key of the first one that it breaks."""
        for key, limit in self.goal.limits.items():
            measure, is_upper_limit = split_limit_key(SPEC_LIMITS.get(key, key))
            value = columns[MEASURES[measure].column]
            keeps_limit = value <= limit if is_upper_limit else value >= limit  # false for NaN
            status[(status == OK) & ~keeps_limit] = key

    def _mark_untrusted_fins(self, columns: dict[str, Array]) -> None:
        """Set the status of each point that the search's own rules exclude, because its model cannot be trusted."""
        status = columns["status"]
        if self.excludes_flooded and self.held.get(MODEL_KEY, self.spec_model) != "kumar":
            status[(status == OK) & (columns["flooded_fraction"] >= 1)] = WHOLLY_FLOODED
        if self.stays_in_model_range:
            is_outside = np.array(["model-range" in codes.split(";") for codes in columns["warnings"]])
            status[(status == OK) & is_outside] = OUTSIDE_MODEL_RANGE

    def feasible_measure(self, evaluation: Evaluation) -> Array:
        """Return the measure at each point, unsigned and in its SI unit, with NaN where the point is excluded."""
        return np.where(np.isfinite(evaluation.cost), evaluation.columns[self.goal.column], np.nan)

    def scan(self, position: Array, variable: int) -> Evaluation:
        """Evaluate the variable with this index over its whole range, while the others stay at ``position``."""
        axis = self.axes[variable]
        if axis.values is None:
            fractions = np.union1d(np.linspace(0, 1, _CURVE_POINTS), position[variable])
            if KEYS[axis.key].kind == "count":
                first_of_each_count = np.unique(axis.values_along(fractions), return_index=True)[1]
                fractions = fractions[first_of_each_count]
        else:
            fractions = (np.arange(len(axis)) + 0.5) / len(axis)
        positions = np.repeat(position[:, None], len(fractions), axis=1)
        positions[variable] = fractions
        return self.evaluate(positions)

    def bound_at(self, position: Array, variable: int) -> Bound | None:
        """Return what stops the variable with this index from leaving ``position``, or None if it is free or listed."""
        axis = self.axes[variable]
        if axis.values is not None:
            return None
        if position[variable] in (0, 1):
            is_lower_end = axis.values_along(position[variable]) == min(axis.start, axis.stop)
            return Bound(f"the {'lower' if is_lower_end else 'upper'} end of its range", is_limit=False)
        neighbours = np.repeat(position[:, None], 2, axis=1)
        neighbours[variable] = np.clip(position[variable] + np.array([-_BOUND_PROBE, _BOUND_PROBE]), 0, 1)
        for status in self.evaluate(neighbours).columns["status"]:
            if status != OK:
                return Bound(f"the limit {status}", is_limit=True)
        return None

    def measure_of_spec(self) -> float | None:
        """Return the measure of the spec as it is written, in its SI unit, or None if that has no solution."""
        try:
            unit = run_one(self.spec, self.command, self.held)[0].unit
        except CondsizeError:
            return None
        assert unit is not None
        measures = self.goal.with_derived_measures(scalar_outputs(unit), unit.case.tube)
        return float(single_value(measures[self.goal.column]))

    def explain_infeasibility(self, evaluation: Evaluation) -> list[str]:
        """Return one message for each reason that excluded some of these points, with the commonest first."""
        messages = []
        for status, point_count in Counter(evaluation.columns["status"].tolist()).most_common():
            if status in self.goal.limits:
                limit = SI(self.goal.limits[status], KEYS[status].kind)
                reason = f"{status} = {limit} cannot be met. Relax it, or widen [optimize.vary]."
            else:
                reason = evaluation.messages.get(status, self.goal.no_value_message())
            messages.append(f"At {point_count / len(evaluation.cost):.0%} of the points tried: {reason}")
        return messages


def _values_at(axis: Axis, fractions: Array) -> Array:
    """Return a variable's values at these fractions of its range. Listed values share the range equally."""
    if axis.values is None:
        return axis.values_along(fractions)
    return np.asarray(axis.values[np.minimum(fractions * len(axis), len(axis) - 1).astype(int)])
