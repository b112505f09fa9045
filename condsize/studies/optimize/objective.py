"""What [optimize] asks for: the variables, the measure to improve and the limits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.assemble import default_command, read_any_tube, read_case
from condsize.case.model import Case
from condsize.case.reader import Reader
from condsize.equipment import equipment_of
from condsize.errors import CondsizeError, InputError
from condsize.geometry.tube import Tube
from condsize.results.batch import OK
from condsize.results.run import reader_with_changes, run_one
from condsize.results.single import scalar_outputs
from condsize.results.solved_unit import SolvedUnit
from condsize.spec.axes import Axis
from condsize.spec.keys import KEYS, MEASURES, ONE_PER_BATCH_KEYS
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec, axes_of
from condsize.studies.optimize.fin_limits import closest_fins
from condsize.studies.sweep.plan import groups, solve_points

ROOT_GAPS = (0.05e-3, 8e-3)  # m: the widest span of a search over fin density that has no range of its own
WHOLLY_FLOODED, OUT_OF_RANGE = "of total flooding", "of the model's range"
CURVE = 201
_PRICES = ("per_kg", "per_metre", "per_tube", "per_kwh", "hours")
_SPEC_LIMITS = {
    "coolant.max_pressure_drop": "max_pressure_drop",
    "fluid.max_pressure_drop": "max_fluid_pressure_drop",
    "bundle.max_length": "max_tube_length",
    "bundle.max_shell_diameter": "max_shell_diameter",
}
_ENOUGH = "optimize.limits.min_overdesign"
_MOST_FLOODED = "optimize.limits.max_flooded_fraction"
_RATING_GOALS = {
    "duty": ("duty", -1),
    "exit quality": ("duty", -1),
    "outlet": ("duty", -1),
    "temperature": ("saturation_temperature", 1),
    "overdesign": ("overdesign", -1),
    "coolant flow": ("pumping_power", 1),
}


@dataclass(frozen=True)
class Trials:
    shares: Array  # (variable, point), each from 0 to 1
    values: dict[str, Array]
    columns: dict[str, Array]
    cost: Array  # to be minimised; infinite where there is no solution or a limit is broken
    messages: dict[str, str]

    def variables(self) -> dict[str, Any]:
        """Of the first point."""
        return {k: int(v[0]) if KEYS[k].kind == "count" else v[0].item() for k, v in self.values.items()}

    def codes(self) -> list[str]:
        """Of the warnings of a single point."""
        return [code for code in self.columns["warnings"][0].split(";") if code]


@dataclass(frozen=True)
class Objective:
    spec: Spec
    command: str
    axes: list[Axis]
    name: str
    sign: int
    limits: dict[str, float]  # by key
    prices: dict[str, float]
    held: dict[str, Any]
    assumptions: list[str]
    model: str  # of condensation
    avoids_flooding: bool
    keeps_in_range: bool
    low_fins: bool = True  # the fins, if any, are those on which the fluid condenses

    @property
    def varies_fins(self) -> bool:
        return self.low_fins and any(axis.key.startswith("tube.fin_") for axis in self.axes)

    @property
    def column(self) -> str:
        return MEASURES[self.name][0]

    @property
    def size_column(self) -> str:
        """What counts as size on the Pareto front."""
        by_mass = self.name == "mass" or (self.name == "cost" and self.prices["per_kg"] > 0)
        return "tube_mass_kg" if by_mass else "total_length_m"

    def measures(self, columns: Mapping[str, Any], tube: Tube) -> dict[str, Any]:
        """The columns, with the measures that the solver does not give."""
        price = self.prices
        metal = price["per_kg"] * columns["tube_mass_kg"] if price["per_kg"] else 0
        fan = columns.get("fan_power_W", np.nan)
        power = np.where(np.isnan(fan), columns["pumping_power_W"] / price["pump_efficiency"], fan)
        energy = price["per_kwh"] * price["hours"] * power / 1000
        cost = (
            metal + price["per_metre"] * columns["total_length_m"] + price["per_tube"] * columns["tube_count"] + energy
        )
        gap, thickness = (tube.root_gap, tube.tip_thickness) if tube.has_fins else (np.nan, np.nan)
        return {**columns, "cost": cost, "fin_gap_m": gap + 0 * cost, "fin_thickness_m": thickness + 0 * cost}

    @property
    def priced(self) -> bool:
        return any(value for key, value in self.prices.items() if key != "pump_efficiency")

    @property
    def trial_command(self) -> str:
        """Where the overdesign counts, a unit that cannot reach the usual vent must not be rated for another."""
        return (
            "check"
            if self.command == "rate" and (self.name == "overdesign" or _ENOUGH in self.limits)
            else self.command
        )

    def evaluate(self, shares: Array) -> Trials:
        count = shares.shape[1]
        values = {
            axis.key: axis.values_along(share)
            if axis.values is None
            else axis.values[np.minimum(share * len(axis), len(axis) - 1).astype(int)]
            for axis, share in zip(self.axes, shares, strict=True)
        }
        held = {key: np.full(count, value) for key, value in self.held.items()}
        warn = self.keeps_in_range or count == 1
        solved, tally = solve_points(self.spec, self.trial_command, values | held, {}, count, False, warn)
        columns = solved | {name: np.full(count, np.nan) for name in ("cost", "fin_gap_m", "fin_thickness_m")}
        for points, changes in groups(values, {}, count):
            with np.errstate(all="ignore"):
                tube = read_any_tube(reader_with_changes(self.spec, changes))[0]
            for name, column in self.measures({name: column[points] for name, column in solved.items()}, tube).items():
                columns[name][points] = column
        status = self.limited(columns, columns["status"])
        if self.avoids_flooding and self.held.get("model.condensation", self.model) != "kumar":
            status[(status == OK) & (columns["flooded_fraction"] >= 1)] = WHOLLY_FLOODED
        if self.keeps_in_range:
            outside = np.array(["model-range" in codes.split(";") for codes in columns["warnings"]])
            status[(status == OK) & outside] = OUT_OF_RANGE
        cost = np.where(status == OK, self.sign * columns[self.column], np.inf)
        return Trials(shares, values, columns, np.nan_to_num(cost, nan=np.inf, posinf=np.inf), tally.messages)

    def limited(self, columns: Mapping[str, Array], status: Array) -> Array:
        """`status`, with the key of the first limit that each solved point breaks."""
        for key, limit in self.limits.items():
            side, _, name = _SPEC_LIMITS.get(key, key.rpartition(".")[2]).partition("_")
            value = columns[MEASURES[name][0]]
            status[(status == OK) & ~(value >= limit if side == "min" else value <= limit)] = key
        return status

    def allowed(self, trials: Trials) -> Array:
        """The measure, with NaN where a point is ruled out."""
        return np.where(np.isfinite(trials.cost), trials.columns[self.column], np.nan)

    def cut(self, best: Array, variable: int) -> Trials:
        """One variable over its range, with the others at their best."""
        axis = self.axes[variable]
        if axis.values is None:
            along = np.union1d(np.linspace(0, 1, CURVE), best[variable])
            if KEYS[axis.key].kind == "count":
                along = along[np.unique(axis.values_along(along), return_index=True)[1]]
        else:
            along = (np.arange(len(axis)) + 0.5) / len(axis)
        shares = np.repeat(best[:, None], len(along), axis=1)
        shares[variable] = along
        return self.evaluate(shares)

    def bound(self, best: Array, variable: int) -> str | None:
        """What stops this variable from going further, if anything."""
        axis = self.axes[variable]
        if axis.values is not None:
            return None
        if best[variable] in (0, 1):
            lower = axis.values_along(best[variable]) == min(axis.start, axis.stop)
            return f"the {'lower' if lower else 'upper'} end of its range"
        beside = np.repeat(best[:, None], 2, axis=1)
        beside[variable] = np.clip(best[variable] + np.array([-0.004, 0.004]), 0, 1)
        blocked = [status for status in self.evaluate(beside).columns["status"] if status != OK]
        return f"the limit {blocked[0]}" if blocked else None

    def of(self, outcome: SolvedUnit | None) -> float:
        assert outcome is not None
        return float(single_value(self.measures(scalar_outputs(outcome), outcome.case.tube)[self.column]))

    def of_spec(self) -> float | None:
        """The measure for the spec as it is written."""
        try:
            outcome = run_one(self.spec, self.command, self.held)[0].unit
        except CondsizeError:
            return None
        return self.of(outcome)

    def why_not(self, trials: Trials) -> list[str]:
        messages = []
        for status, times in Counter(trials.columns["status"].tolist()).most_common():
            if status in self.limits:
                why = (
                    f"{status} = {SI(self.limits[status], KEYS[status].kind)} binds. "
                    "Relax it, or widen [optimize.vary]."
                )
            else:
                why = trials.messages.get(
                    status, f"{self.name} has no value for this condenser. Choose another measure."
                )
            messages.append(f"At {times / len(trials.cost):.0%} of the points tried: {why}")
        return messages


def _default_axis(reader: Reader, assumptions: list[str], lifted: bool) -> list[Axis]:
    with np.errstate(all="ignore"):
        tube = read_any_tube(reader)[0]
    if tube.has_fins and not tube.has_low_fins:
        low, high = equipment_of(read_case(reader, default_command(reader), 1)).fin_density_range or (np.nan, np.nan)
        assumptions.append("The fin density is varied over the range of the air's correlation.")
        return [Axis("tube.fin_density", None, low, min(high, 0.8 / single_value(tube.base_thickness)))]
    if not tube.has_low_fins:
        what = "A plain tube has" if tube.type == "plain" else "An enhanced tube has"
        if not reader.is_unreadable("tube.type"):
            reader.problems.append(
                f"{what} no fin density to optimise. Give it fins, or say what to vary under [optimize.vary]."
            )
        return []
    base, own = single_value(tube.base_thickness), single_value(tube.fin_pitch)
    if lifted or reader.problems:
        gap = min(ROOT_GAPS[0], own - base) if own > base else ROOT_GAPS[0]
        least, why = base + gap, f"over root gaps of {SI(gap, 'size')} to 8 mm, within [optimize.limits]."
    else:
        sold, made = closest_fins(reader)
        least, why = sold.least_pitch(tube), f"from a root gap of 8 mm to the closest fins that makers list: {sold}."
        if own < least and made.allows(tube):
            least, why = own, why + " The spec's own are a little closer, but such have been made, so they are let in."
    typical = any(notice.code == "typical-tube" for notice in reader.warnings)
    shape = "with the typical fin of each density" if typical else "at this fin's height and thickness"
    assumptions.append(f"The fin density is varied {shape}, {why}")
    low, high = (np.clip(1 / pitch, 40, 1e4) for pitch in (base + ROOT_GAPS[1], least))
    return [Axis("tube.fin_density", None, float(low), float(high))]


def read_objective(spec: Spec) -> Objective:
    reader, assumptions = Reader(spec), list[str]()
    axes = axes_of(spec, "optimize.vary")
    by_default = not axes and not any(name.startswith("optimize.vary") for name in spec._problems)
    # A user's own bound on the gap replaces ours, and so does leave to flood the tube.
    lifted = reader.has("optimize.limits.min_fin_gap") or single_value(reader.number(_MOST_FLOODED, 0)) >= 1
    if by_default:
        axes = _default_axis(reader, assumptions, lifted)
    reader.allow_only_one("optimize.minimize", "optimize.maximize")
    reader.problems += [
        f"[optimize.vary] {a.key} selects a property table, so it cannot be a range. List its values."
        for a in axes
        if a.key in ONE_PER_BATCH_KEYS and a.values is None
    ]
    ends = {
        a.key: a.values_at(np.zeros(1, int))[0].item()
        if a.values is not None and (not KEYS[a.key].is_numeric or a.key in ONE_PER_BATCH_KEYS)
        else np.resize(a.values if a.values is not None else [a.start, a.stop], 2)
        for a in axes
    }
    probe = reader_with_changes(spec, ends)
    probe.problems += reader.problems
    command = default_command(probe)
    case = read_case(probe, command, 2)

    if case.methods.overall_coefficient is not None and any(axis.key.startswith("tube.fin_") for axis in axes):
        raise InputError(
            "With model.overall_coefficient, more fins are more area for nothing. Remove it to compare fins."
        )
    name, sign = ("total_length", 1) if case.is_design else _RATING_GOALS[case.unknown]
    if (goal := equipment_of(case).default_objective) and name in ("total_length", "pumping_power"):
        name = goal
    if reader.has("optimize.minimize", "optimize.maximize"):
        name, sign = (
            reader.text("optimize.minimize") or reader.text("optimize.maximize"),
            1 if reader.has("optimize.minimize") else -1,
        )
    limits = {key: single_value(reader.number(key, np.nan)) for key in reader.keys_under("optimize.limits")}
    prices = {key: single_value(reader.number(f"optimize.prices.{key}", 0)) for key in _PRICES}
    prices["pump_efficiency"] = single_value(reader.number("optimize.prices.pump_efficiency", 0.7))
    _check_prices(case, prices, {name, *(key.rpartition(".")[2][4:] for key in limits)})
    if not case.is_design:
        # A design meets these by itself. A rating only warns of them, so the search would cross them freely.
        idle = {axis.key for axis in axes} | equipment_of(case).inapplicable_limits
        limits |= {
            key: single_value(reader.number(key, np.nan)) for key in _SPEC_LIMITS if reader.has(key) and key not in idle
        }
        if case.unknown == "overdesign" and (name, sign) != ("overdesign", -1) and _ENOUGH not in limits:
            limits[_ENOUGH] = 0.0
            assumptions.append(f"Units too small for the duty are left out; {_ENOUGH} sets another floor.")

    held = {}
    if name == "tube_length" and case.layout.passes is None:
        # Otherwise a worse fin would win, by tipping the design into more and shorter passes.
        outcome = run_one(spec, command, {})[0].unit
        assert outcome is not None
        held["bundle.passes"] = single_value(outcome.size.passes)
        assumptions.append(f"The passes are held at {held['bundle.passes']:.0f}, as the spec designs.")
    # As a flooded tube's gaps close the theories rate it ever higher, while a real one tends to a plain tube.
    model = case.methods.condensation_model
    low_fins = equipment_of(case).accepts_low_fins
    theory = low_fins and model not in ("fixed", "measured")
    avoid = theory and any(a.key.startswith("tube.fin_") for a in axes) and _MOST_FLOODED not in limits
    in_range = theory and by_default and not lifted
    return Objective(
        spec, command, axes, name, sign, limits, prices, held, assumptions, model, avoid, in_range, low_fins
    )


def _check_prices(case: Case, prices: dict[str, float], used: set[str]) -> None:
    problems = []
    if "cost" in used and not any(prices[key] for key in _PRICES[:4]):
        problems.append(
            "The cost needs prices. Under [optimize.prices] give per_kg, per_metre, per_tube, or per_kwh with hours."
        )
    if bool(prices["per_kwh"]) != bool(prices["hours"]):
        problems.append("optimize.prices.per_kwh and optimize.prices.hours go together. Give both or neither.")
    if ("mass" in used or prices["per_kg"]) and np.isnan(case.tube_metal.density).any():
        problems.append("The tubes' mass needs tube.material or tube.density. Add one.")
    if problems:
        raise InputError(problems)
