r"""The command ``wilson``, which finds both film coefficients from overall measurements at several coolant flows.

Wilson's classic plot takes the condensing coefficient :math:`h_o` as constant. Briggs and Young's modification lets it
follow :math:`h_o = C_o G` (Kumar (1998), appendix D):

.. math::
    \frac{1}{U} - R &= \frac{1}{C_i} \frac{1}{F} + \frac{1}{h_o} \\
    \left(\frac{1}{U} - R\right) G &= \frac{1}{C_i} \frac{G}{F} + \frac{1}{C_o}

All is on the root area. R is the resistance of the wall and the fouling, F is the coolant's correlation without its
constant :math:`C_i`, and G is Nusselt's group (``wilson_group``). Each equation is a straight line, which is fitted by
least squares.

F and G depend on the wall's temperatures, so the line is fitted again until it stops moving. We take the film's
:math:`\Delta T` from :math:`q = C_o G \Delta T`, where the thesis subtracts the other temperature drops. That is the
same at the solution, and stays positive on the way there.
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
from condsize.studies.rig.runs import Runs, list_run_warnings

METHODS = ("modified", "classic")
MIN_RUNS = 4
MIN_FLOW_RATIO = 1.5  # the largest coolant flow over the smallest [-]
MAX_JACKKNIFE_GROUPS = 40  # of runs, each of which is left out in turn

_MAX_ITERATIONS = 300
_TOLERANCE = 1e-10  # on the relative change of the film's ΔT [-]
_MIN_DIFFERENCE_FRACTION = 1e-3  # of the mean temperature difference, that each film is given while iterating [-]
_WIDE_INTERVAL = 0.15  # the fraction by which a constant's upper end may exceed it without a warning [-]
_MAX_CLASSIC_FLUX_RANGE = 0.1  # the fraction by which the flux may vary in a classic plot without a warning [-]

_WIDEN_ADVICE = "Add runs over a wider range of coolant flow, with a larger temperature rise."


@dataclass(frozen=True)
class WilsonLine:
    """A fitted Wilson plot.

    Attributes
    ----------
    slopes, intercepts : Array
        Those of the fit to all the runs, and then of each fit that leaves out one group. A slope is dimensionless. So
        is an intercept of the modified plot; that of the classic plot is in m²K/W.
    x, y : Array
        The coordinates of each run: dimensionless in the modified plot, and in m²K/W in the classic one.
    delta_t : Array
        The temperature difference across the condensate in each run [K].
    coolant_coefficient, condensing_coefficient : Array
        The film coefficients of each run, both on the root area [W/m²K].
    """

    slopes: Array
    intercepts: Array
    x: Array
    y: Array
    delta_t: Array
    coolant_coefficient: Array
    condensing_coefficient: Array


def wilson_plot(spec: Spec, path: str | os.PathLike[str], method: str = "modified") -> dict[str, Any]:
    """Find the constants of both films by a Wilson plot, with 95 % intervals by the jackknife.

    Parameters
    ----------
    spec : Spec
        The rig.
    path : path
        A data file with a row for each run.
    method : str
        ``"modified"`` or ``"classic"``. The constants by both are given under ``methods``.

    Returns
    -------
    dict
        The result of ``wilson``, in SI.

    Raises
    ------
    InputError
        If the input is wrong, or the runs are too few or too alike.
    NoSolutionError
        If the runs scatter so much that a constant's interval has no upper end.
    """
    if method not in METHODS:
        raise InputError('The method of a Wilson plot is "modified" or "classic". Choose one.')
    runs, reader = read_runs(spec, path)
    reader.problems += _problems_with_runs(runs, path)
    reader.raise_problems()

    with np.errstate(all="ignore"):
        lines = {name: _fit_line(runs, is_modified=name == "modified") for name in METHODS}
        by_method = {name: _constants(runs, line, is_modified=name == "modified") for name, line in lines.items()}
    line, constants = lines[method], by_method[method]
    notices = [*reader.warnings, *_check_intervals(constants), *_assumption_notices(runs, method)]

    methods = runs.channel.methods
    coolant_lines = [
        f'coolant = "{methods.coolant_correlation.name}"',
        f"coolant_constant = {constants['coolant_constant']:.5g}",
        f"entrance_correction = {str(methods.corrects_for_entrance).lower()}",
    ]
    fit_lines = [f"constant = {constants['condensing_constant']:.5g}"]
    return {
        "command": "wilson",
        "method": method,
        **constants,
        "slope": line.slopes[0],
        "intercept": line.intercepts[0],
        "methods": by_method,
        "runs": _describe_runs(runs, line),
        "toml": toml_fragment(runs, line.delta_t, fit_lines, coolant_lines),
        "assumptions": reader.assumptions,
        "warnings": list_run_warnings(runs, notices),
    }


def _problems_with_runs(runs: Runs, path: str | os.PathLike[str]) -> list[str]:
    """Return a message for each reason that no Wilson plot can be made of these runs."""
    problems = []
    flow_ratio = runs.coolant_flow.max() / runs.coolant_flow.min()
    if len(runs) < MIN_RUNS:
        problems.append(
            f"{path}: has too few runs for a Wilson plot: {len(runs)}, against at least {MIN_RUNS}. "
            "Ten or more are better."
        )
    elif flow_ratio < MIN_FLOW_RATIO:
        problems.append(
            f"{path}: the range of coolant_flow is too narrow: "
            f"a factor of {flow_ratio:.2f}, against at least {MIN_FLOW_RATIO}. Three or more is better."
        )
    methods = runs.channel.methods
    if not methods.coolant_correlation.has_constant or methods.insert:
        problems.append(
            "A Wilson plot finds the constant of sieder-tate or dittus-boelter. Remove model.coolant and [tube.insert]."
        )
    return problems


def _jackknife_weights(run_count: int) -> Array:
    """Return the weights [-] of the runs in each fit, of shape (fit, run). Each row sums to 1.

    The first fit has all the runs. Each of the others leaves out one group, to which the runs are dealt in turn.
    """
    group_count = min(run_count, MAX_JACKKNIFE_GROUPS)
    group_of_run = np.arange(run_count) % group_count
    group_left_out = np.arange(-1, group_count)[:, None]
    weights = (group_of_run != group_left_out).astype(float)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _least_squares_lines(x: Array, y: Array, weights: Array) -> tuple[Array, Array]:
    """Return the slope and the intercept of each fit, of shape (fit, 1), from arrays of shape (fit, run)."""

    def mean(values: Array) -> Array:
        return np.asarray((weights * values).sum(axis=1, keepdims=True))

    mean_x, mean_y = mean(x), mean(y)
    slope = mean((x - mean_x) * (y - mean_y)) / mean((x - mean_x) ** 2)
    return slope, mean_y - slope * mean_x


def _coolant_group_at_bulk(runs: Runs) -> Array:
    """Return F on the root area [W/m²K], before its correction for the viscosity at the wall."""
    channel = runs.channel
    conductivity = channel.coolant.get(runs.bulk_temperature, "conductivity")[0]
    nusselt_without_constant = channel.methods.coolant_correlation.nusselt(runs.reynolds, runs.prandtl, 1.0)
    group = nusselt_without_constant * conductivity / runs.tube.root_diameter
    if channel.methods.corrects_for_entrance:
        group = group * al_arabi(runs.reynolds, runs.prandtl, runs.length / channel.hydraulic_diameter)
    return np.asarray(group)


def _fit_line(runs: Runs, is_modified: bool) -> WilsonLine:
    """Fit the plot by successive substitution of the two films' temperature differences.

    The fit to all the runs and those of the jackknife are iterated together, as the rows of (fit, run) arrays.
    """
    weights = _jackknife_weights(len(runs))
    group_at_bulk = _coolant_group_at_bulk(runs)
    bulk_viscosity = runs.coolant_viscosity()
    viscosity_exponent = runs.channel.methods.coolant_correlation.viscosity_exponent
    both_films_resistance = runs.log_mean_difference / runs.heat_flux - runs.solid_resistance

    def difference_across(resistance: Array) -> Array:
        """Return a film's ΔT [K], within bounds: a line that is not yet physical must still let the iteration go on."""
        whole = runs.log_mean_difference
        return np.asarray(np.clip(runs.heat_flux * resistance, _MIN_DIFFERENCE_FRACTION * whole, whole))

    half_each = np.tile(runs.heat_flux * both_films_resistance / 2, (len(weights), 1))
    condensate_difference = coolant_difference = half_each
    for _ in range(_MAX_ITERATIONS):
        wall_viscosity = runs.coolant_viscosity(above_bulk=coolant_difference)
        f = group_at_bulk * (bulk_viscosity / wall_viscosity) ** viscosity_exponent
        if is_modified:
            g = wilson_group(runs.tube, runs.fluid.film(runs.dew_point, condensate_difference))
        else:
            g = np.ones(weights.shape)
        x = g / f
        y = g * both_films_resistance
        slope, intercept = _least_squares_lines(x, y, weights)

        previous = condensate_difference
        condensate_difference = difference_across(intercept / g)
        coolant_difference = difference_across(slope / f)
        if np.abs(condensate_difference / previous - 1).max() < _TOLERANCE:
            break
    return WilsonLine(
        slopes=slope[:, 0],
        intercepts=intercept[:, 0],
        x=x[0],
        y=y[0],
        delta_t=condensate_difference[0],
        coolant_coefficient=(f / slope)[0],
        condensing_coefficient=(g / intercept)[0],
    )


def _reciprocal_with_interval(estimates: Array) -> tuple[float, list[float]]:
    r"""Return the reciprocal of a slope or an intercept and its 95 % interval, or NaN if that has no upper end.

    The first estimate is from all the runs, and each of the n others leaves out a group. By the jackknife, which
    allows for unequal scatter and for the iteration, the half-width before the reciprocal is taken is

    .. math::
        t_{0.975, n-2} \sqrt{\frac{n - 1}{n} \sum_i (\theta_i - \bar\theta)^2}
    """
    from scipy.special import stdtrit

    estimate, partial_estimates = estimates[0], estimates[1:]
    count = len(partial_estimates)
    half_width = stdtrit(count - 2, 0.975) * np.sqrt((count - 1) * partial_estimates.var())
    if not estimate > half_width:
        return np.nan, [np.nan, np.nan]
    return 1 / estimate, [1 / (estimate + half_width), 1 / (estimate - half_width)]


def _constants(runs: Runs, line: WilsonLine, is_modified: bool) -> dict[str, Any]:
    """Return C_i and C_o [-] with their intervals, and the mean condensing coefficient on the root area [W/m²K].

    The classic plot finds h_o, so its C_o is that over the runs' mean G.
    """
    coolant_constant, coolant_interval = _reciprocal_with_interval(line.slopes)
    condensing, condensing_interval = _reciprocal_with_interval(line.intercepts)
    divisor = 1.0
    if not is_modified:
        divisor = float(wilson_group(runs.tube, runs.fluid.film(runs.dew_point, line.delta_t)).mean())
    return {
        "coolant_constant": coolant_constant,
        "coolant_constant_interval": coolant_interval,
        "condensing_constant": condensing / divisor,
        "condensing_constant_interval": [end / divisor for end in condensing_interval],
        "h_condensing_W_m2K": line.condensing_coefficient.mean() if np.isfinite(condensing) else None,
    }


def _check_intervals(constants: dict[str, Any]) -> list[Notice]:
    """Return a warning for each constant whose interval is wide, or raise if one has no upper end."""
    notices = []
    for key in ("coolant_constant", "condensing_constant"):
        label = key.replace("_", " ")
        if np.isnan(constants[key]):
            raise NoSolutionError(
                f"The runs scatter so much that they do not fix the {label}: its 95 % interval has no upper end. "
                f"{_WIDEN_ADVICE}"
            )
        upper_margin = constants[f"{key}_interval"][1] / constants[key] - 1
        message = f"The {label} may be {upper_margin:.0%} higher. {_WIDEN_ADVICE}"
        notices.append(Notice("wide-interval", upper_margin > _WIDE_INTERVAL, message))
    return notices


def _assumption_notices(runs: Runs, method: str) -> list[Notice]:
    """Return the warnings for runs that break the plot's assumptions: turbulent coolant and, if classic, a steady h."""
    not_turbulent = "Re is {re:,.0f}; below 10,000 the coolant may not follow Re^0.8."
    flux_range = runs.heat_flux.max() / runs.heat_flux.min() - 1
    flux_varies = (
        f"The classic plot takes h as constant, but the heat flux varies by {flux_range:.0%}. Use the modified plot."
    )
    return [
        Notice("coolant-not-turbulent", runs.reynolds < MIN_TURBULENT_REYNOLDS, not_turbulent, {"re": runs.reynolds}),
        Notice("classic-assumption", method == "classic" and flux_range > _MAX_CLASSIC_FLUX_RANGE, flux_varies),
    ]


def _describe_runs(runs: Runs, line: WilsonLine) -> list[dict[str, Any]]:
    """Return the result's ``runs``. The coolant's coefficient is on its own wetted area, and the rest on the root's."""
    residuals = line.y - line.slopes[0] * line.x - line.intercepts[0]
    columns = {
        "row": runs.rows,
        "coolant_reynolds": runs.reynolds,
        "heat_flux_W_m2": runs.heat_flux,
        "U_W_m2K": runs.overall_coefficient,
        "delta_t_K": line.delta_t,
        "h_condensing_W_m2K": line.condensing_coefficient,
        "h_coolant_W_m2K": line.coolant_coefficient / runs.channel.wetted_area_ratio,
        "x": line.x,
        "y": line.y,
        "residual": residuals / line.y,
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
