"""Both film coefficients from overall measurements: Wilson's plot, and Briggs and Young's modification.

    classic     1/U - R = (1/C_i) (1/F) + 1/h_o
    modified    (1/U - R) G = (1/C_i) (G/F) + 1/C_o

F is the coolant's correlation without its constant, on the root area, and h_o = C_o G (Kumar 1998,
appendix D). Both depend on wall temperatures, so the line is drawn again until it stops moving. We take
the film's ΔT from q = C_o G ΔT, where the thesis subtracts the other drops: it is the same at the
solution, and stays positive on the way there.
"""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.correlations.coolant.convection import MIN_TURBULENT_REYNOLDS, al_arabi
from condsize.correlations.fins.measured import wilson_group
from condsize.errors import InputError, NoSolutionError
from condsize.notices import Notice
from condsize.spec.spec import Spec
from condsize.studies.rig.fragment import toml_fragment
from condsize.studies.rig.reading import read_runs
from condsize.studies.rig.runs import Runs, run_warnings

LEAST_RUNS, LEAST_FLOW_RATIO = 4, 1.5
MOST_GROUPS = 40  # of runs, left out in turn
_WIDEN = "Add runs over a wider range of coolant flow, with a larger temperature rise."


@dataclass(frozen=True)
class Line:
    """Row 0 is the fit to all the runs; each further row leaves some out."""

    slope: Array
    intercept: Array
    x: Array
    y: Array
    delta_t: Array
    h_coolant: Array  # root area
    h_condensing: Array


def _draw(runs: Runs, modified: bool) -> Line:
    count, methods, channel = len(runs.rows), runs.channel.methods, runs.channel
    groups = min(count, MOST_GROUPS)
    weights = (np.arange(count) % groups != np.arange(-1, groups)[:, None]).astype(float)
    weights /= weights.sum(axis=1, keepdims=True)
    viscosity, conductivity = channel.coolant.get(runs.bulk, "viscosity", "conductivity")
    base = (
        methods.coolant_correlation.nusselt(runs.reynolds, runs.prandtl, 1.0) * conductivity / runs.tube.root_diameter
    )
    if methods.corrects_for_entrance:
        base = base * al_arabi(runs.reynolds, runs.prandtl, runs.length / channel.hydraulic_diameter)
    both = runs.mean_difference / runs.flux - runs.solid

    def mean(values: Array) -> Array:
        return np.asarray((weights * values).sum(axis=1, keepdims=True))

    delta_t = rise = runs.flux * both / 2 + 0 * weights
    for _ in range(300):
        f = (
            base
            * (viscosity / channel.coolant.get(runs.bulk + rise, "viscosity")[0])
            ** methods.coolant_correlation.viscosity_exponent
        )
        g = wilson_group(runs.tube, runs.fluid.film(runs.dew, delta_t)) if modified else np.ones(1)
        x, y = g / f, g * both + 0 * f
        slope = mean((x - mean(x)) * (y - mean(y))) / mean((x - mean(x)) ** 2)
        intercept = mean(y) - slope * mean(x)
        # A line that is not yet physical must still give temperatures from which to go on.
        previous, floor = delta_t, 1e-3 * runs.mean_difference
        delta_t, rise = (np.clip(runs.flux * r, floor, runs.mean_difference) for r in (intercept / g, slope / f))
        if np.abs(delta_t / previous - 1).max() < 1e-10:
            break
    return Line(slope[:, 0], intercept[:, 0], x[0], y[0], delta_t[0], (f / slope)[0], (g / intercept + 0 * f)[0])


def _reciprocal(values: Array) -> tuple[float, list[float]]:
    """1/value with its 95 % interval, by the jackknife: it allows for unequal scatter, and for the iteration."""
    from scipy.special import stdtrit

    groups = len(values) - 1
    half = stdtrit(groups - 2, 0.975) * np.sqrt((groups - 1) * values[1:].var())
    if not values[0] > half:
        return np.nan, [np.nan, np.nan]
    return 1 / values[0], [1 / (values[0] + half), 1 / (values[0] - half)]


def _constants(runs: Runs, line: Line, modified: bool) -> dict[str, Any]:
    coolant, coolant_interval = _reciprocal(line.slope)
    outer, outer_interval = _reciprocal(line.intercept)
    scale = 1.0 if modified else float(wilson_group(runs.tube, runs.fluid.film(runs.dew, line.delta_t)).mean())
    return {
        "coolant_constant": coolant,
        "coolant_constant_interval": coolant_interval,
        "condensing_constant": outer / scale,
        "condensing_constant_interval": [end / scale for end in outer_interval],
        "h_condensing_W_m2K": line.h_condensing.mean() if np.isfinite(outer) else None,
    }


def wilson_plot(spec: Spec, path: str | os.PathLike[str], method: str = "modified") -> dict[str, Any]:
    if method not in ("modified", "classic"):
        raise InputError('The method of a Wilson plot is "modified" or "classic". Choose one.')
    runs, reader = read_runs(spec, path)
    methods, ratio = runs.channel.methods, runs.flow.max() / runs.flow.min()
    if len(runs.rows) < LEAST_RUNS:
        reader.problems.append(
            f"{path}: has too few runs for a Wilson plot: {len(runs.rows)}, against at least {LEAST_RUNS}. "
            "Ten or more are better."
        )
    elif ratio < LEAST_FLOW_RATIO:
        reader.problems.append(
            f"{path}: the range of coolant_flow is too narrow: "
            f"a factor of {ratio:.2f}, against at least {LEAST_FLOW_RATIO}. Three or more is better."
        )
    if not methods.coolant_correlation.has_constant or methods.insert:
        reader.problems.append(
            "A Wilson plot finds the constant of sieder-tate or dittus-boelter. Remove model.coolant and [tube.insert]."
        )
    reader.raise_problems()

    with np.errstate(all="ignore"):
        lines = {name: _draw(runs, name == "modified") for name in ("modified", "classic")}
        both = {name: _constants(runs, line, name == "modified") for name, line in lines.items()}
    line, found = lines[method], both[method]
    notices = [*reader.warnings]
    for name in ("coolant_constant", "condensing_constant"):
        if np.isnan(found[name]):
            raise NoSolutionError(
                "The scatter of the runs binds: "
                f"they do not fix the {name.replace('_', ' ')}, whose 95 % interval has no upper end. {_WIDEN}"
            )
        width = found[f"{name}_interval"][1] / found[name] - 1
        notices.append(
            Notice(
                "wide-interval",
                width > 0.15,
                f"The {name.replace('_', ' ')} may be {width:.0%} higher. {_WIDEN}",
            )
        )
    drift = runs.flux.max() / runs.flux.min() - 1
    notices += [
        Notice(
            "coolant-not-turbulent",
            runs.reynolds < MIN_TURBULENT_REYNOLDS,
            "Re is {re:,.0f}; below 10,000 the coolant may not follow Re^0.8.",
            {"re": runs.reynolds},
        ),
        Notice(
            "classic-assumption",
            method == "classic" and drift > 0.1,
            f"The classic plot takes h as constant, but the heat flux varies by {drift:.0%}. Use the modified plot.",
        ),
    ]
    residual = line.y - line.slope[0] * line.x - line.intercept[0]
    coolant = [f'coolant = "{methods.coolant_correlation.name}"', f"coolant_constant = {found['coolant_constant']:.5g}"]
    coolant.append(f"entrance_correction = {str(methods.corrects_for_entrance).lower()}")
    columns = {
        "row": runs.rows,
        "coolant_reynolds": runs.reynolds,
        "heat_flux_W_m2": runs.flux,
        "U_W_m2K": runs.flux / runs.mean_difference,
        "delta_t_K": line.delta_t,
        "h_condensing_W_m2K": line.h_condensing,
        "h_coolant_W_m2K": line.h_coolant / runs.channel.wetted_area_ratio,
        "x": line.x,
        "y": line.y,
        "residual": residual / line.y,
    }
    return {
        "command": "wilson",
        "method": method,
        **found,
        "slope": line.slope[0],
        "intercept": line.intercept[0],
        "methods": both,
        "runs": [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)],
        "toml": toml_fragment(runs, line.delta_t, [f"constant = {found['condensing_constant']:.5g}"], coolant),
        "assumptions": reader.assumptions,
        "warnings": run_warnings(runs, notices),
    }
