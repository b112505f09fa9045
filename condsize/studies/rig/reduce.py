r"""The command ``reduce``, which turns each run into its duty, heat flux and condensing coefficient.

The method is that of Kumar (1998), appendices A and B. The duty is the coolant's, and all is on the root area:

.. math::
    q = \frac{\dot m \, \Delta i}{A_r}, \qquad h = \frac{q}{\Delta T}

With thermocouples in the wall, :math:`\Delta T` is the saturation temperature less their weighted mean. Without them,

.. math::
    \Delta T = \Delta T_{lm} - q \, (R + 1 / h_c)

where R is the resistance of the wall and the fouling, and :math:`h_c` comes from the coolant's correlation. The
uncertainty of each result y is the root-sum-square over the measurements :math:`x_i`:

.. math::
    \delta y = \sqrt{\sum_i \left(\frac{\partial y}{\partial x_i} \delta x_i\right)^2}
"""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from condsize.arrays import Array
from condsize.case.reader import Reader
from condsize.correlations.fins.measured import wilson_group
from condsize.correlations.fins.nusselt import nusselt
from condsize.notices import Notice
from condsize.spec.spec import Spec
from condsize.studies.rig.fragment import toml_fragment
from condsize.studies.rig.reading import read_runs
from condsize.studies.rig.runs import Runs, list_run_warnings, refuse_runs

# The reduced quantities by their result keys, each in SI with one value per run.
_Reduction: TypeAlias = dict[str, Array]

# What a fit of q = a ΔT^b needs, and the exponents b that a condensate film can have.
MIN_RUNS_FOR_FIT = 3
MIN_DELTA_T_RATIO = 1.3  # the largest ΔT over the smallest [-]
_PLAUSIBLE_EXPONENTS = (0.2, 1.5)

# The uncertainties that are taken where [instruments] gives none.
_DEFAULT_TEMPERATURE_ERROR = 0.1  # [K]
_DEFAULT_FLOW_ERROR = 0.02  # relative [-]
_DEFAULT_LENGTH_ERROR = 1e-3  # [m]
_DEFAULT_DIAMETER_ERROR = 2e-5  # [m]

_STEP_FRACTION = 1e-3  # of its uncertainty, by which a measurement is moved for a forward difference [-]
_MAX_RELATIVE_UNCERTAINTY = 0.25  # of h, beyond which a run gets a warning [-]
_WALL_VISCOSITY_ITERATIONS = 30  # ample, since the wall's viscosity enters by a small power


def reduce_runs(spec: Spec, path: str | os.PathLike[str]) -> dict[str, Any]:
    """Reduce a rig's runs one by one, and fit a power law to them.

    Parameters
    ----------
    spec : Spec
        The rig, with the uncertainties of its measurements under ``[instruments]``.
    path : path
        A data file with a row for each run.

    Returns
    -------
    dict
        The result of ``reduce``, in SI and on the root area.

    Raises
    ------
    InputError
        If the input is wrong, or a run leaves no temperature difference for the condensate.
    """
    runs, reader = read_runs(spec, path)
    reader.allow_only_one(
        "instruments.coolant_flow", "instruments.coolant_mass_flow", "instruments.coolant_volume_flow"
    )
    reader.raise_problems()
    if not reader.keys_under("instruments"):
        reader.assumptions.append(
            "Without [instruments], the uncertainties are for ±0.1 K, ±2 % in flow, ±0.02 mm and ±1 mm of length."
        )

    with np.errstate(all="ignore"):
        reduced = _reduce(runs)
        message = (
            "the wall and the coolant model leave no resistance for the condensate, so h has no value. "
            "Measure the wall's temperature, or find model.coolant_constant with `condsize wilson`."
        )
        refuse_runs(runs, [Notice("bad-input", reduced["delta_t_K"] <= 0, message)], str(path))
        with_reading_moved = [_reduce(moved) for moved in _move_each_reading(runs, reader)]
        with_constant_moved = [_reduce(moved) for moved in _move_each_constant(runs, reader)]
        fit = _fit_power_law(reduced, with_constant_moved)
    uncertainty = {
        name: np.sqrt(
            _sum_of_squared_effects(values, [moved[name] for moved in with_reading_moved + with_constant_moved])
        )
        for name, values in reduced.items()
    }

    fit_lines, fit_notices = _fit_for_spec(fit, runs, reduced)
    notices = [*reader.warnings, *_run_notices(runs, reduced, uncertainty), *fit_notices]
    return {
        "command": "reduce",
        "method": "wall thermocouples" if runs.has_wall_thermocouples else "overall coefficient",
        "runs": [
            {
                "row": row,
                "coolant_reynolds": runs.reynolds[run],
                **{name: values[run] for name, values in reduced.items()},
                "uncertainty": {name: values[run] for name, values in uncertainty.items()},
            }
            for run, row in enumerate(runs.rows)
        ],
        "fit": fit,
        "toml": toml_fragment(runs, reduced["delta_t_K"], fit_lines),
        "assumptions": reader.assumptions,
        "warnings": list_run_warnings(runs, notices),
    }


def _reduce(runs: Runs) -> _Reduction:
    """Return each run's duty, flux, U, ΔT, h and enhancement over Nusselt's plain tube, in SI on the root area."""
    if runs.has_wall_thermocouples:
        delta_t = runs.saturation_temperature - np.array(runs.wall_weights) @ runs.wall_temperatures
    else:
        delta_t = runs.log_mean_difference - runs.heat_flux * (runs.solid_resistance + _coolant_resistance(runs))
    coefficient = runs.heat_flux / delta_t
    plain_coefficient = nusselt(runs.tube, runs.fluid.film(runs.dew_point, np.abs(delta_t)))
    return {
        "duty_W": runs.duty,
        "heat_flux_W_m2": runs.heat_flux,
        "U_W_m2K": runs.overall_coefficient,
        "delta_t_K": delta_t,
        "h_W_m2K": coefficient,
        "enhancement": coefficient / plain_coefficient,
    }


def _coolant_resistance(runs: Runs) -> Array:
    """Return the coolant film's resistance on the root area [m²K/W], iterating on the viscosity at the wall."""
    convection, bulk_viscosity = runs.channel.convection(runs.coolant_flow, runs.bulk_temperature, runs.length)
    coefficient = convection.coefficient(np.ones(()))
    for _ in range(_WALL_VISCOSITY_ITERATIONS):
        wall_viscosity = runs.coolant_viscosity(above_bulk=runs.heat_flux / coefficient)
        coefficient = convection.coefficient(bulk_viscosity / wall_viscosity)
    return 1 / coefficient


def _step(reader: Reader, instrument: str, default: float = 0) -> Array:
    """Return the small fraction of an instrument's uncertainty by which its measurement is moved, in SI."""
    return _STEP_FRACTION * reader.number(f"instruments.{instrument}", default)


def _move_each_reading(runs: Runs, reader: Reader) -> list[Runs]:
    """Return the runs once for each reading, with that one moved by a step. These errors differ from run to run."""
    flow_step = _step(reader, "coolant_mass_flow") + _step(reader, "coolant_volume_flow") * runs.inlet_density
    if not flow_step.any():
        flow_step = runs.coolant_flow * _step(reader, "coolant_flow", _DEFAULT_FLOW_ERROR)
    moved = [replace(runs, coolant_flow=runs.coolant_flow + flow_step)]

    step = _step(reader, "temperature", _DEFAULT_TEMPERATURE_ERROR)
    inlet, outlet = runs.coolant_inlet, runs.coolant_outlet
    if reader.has("instruments.temperature_rise"):  # the outlet is then the inlet plus a rise that is read directly
        moved.append(replace(runs, coolant_inlet=inlet + step, coolant_outlet=outlet + step))
        moved.append(replace(runs, coolant_outlet=outlet + _step(reader, "temperature_rise")))
    else:
        moved.append(replace(runs, coolant_inlet=inlet + step))
        moved.append(replace(runs, coolant_outlet=outlet + step))
    moved.append(replace(runs, dew_point=runs.dew_point + step))
    for thermocouple in range(len(runs.wall_temperatures)):
        walls = runs.wall_temperatures.copy()
        walls[thermocouple] += step
        moved.append(replace(runs, wall_temperatures=walls))
    return moved


def _move_each_constant(runs: Runs, reader: Reader) -> list[Runs]:
    """Return the runs once for each error that they all share: the length, both diameters and the coolant's model."""
    tube, channel = runs.tube, runs.channel
    diameter_step = _step(reader, "diameter", _DEFAULT_DIAMETER_ERROR)
    coolant_scale = 1 + _step(reader, "coolant_coefficient", channel.error_band)
    channels = [
        replace(channel, tube=replace(tube, root_diameter=tube.root_diameter + diameter_step)),
        replace(channel, tube=replace(tube, inner_diameter=tube.inner_diameter + diameter_step)),
        replace(channel, methods=replace(channel.methods, coolant_scale=coolant_scale)),
    ]
    longer = replace(runs, length=runs.length + _step(reader, "length", _DEFAULT_LENGTH_ERROR))
    return [longer, *(replace(runs, channel=moved) for moved in channels)]


def _sum_of_squared_effects(nominal: Array, moved: list[Array]) -> Array:
    """Return the square of a result's uncertainty, from its values with each measurement moved by a step."""
    return np.asarray(sum(((value - nominal) / _STEP_FRACTION) ** 2 for value in moved))


def _log_line(reduced: _Reduction) -> Array:
    """Return ln a and b of q = a ΔT^b in SI, by least squares in the logarithms."""
    return np.asarray(np.polyfit(np.log(reduced["delta_t_K"]), np.log(reduced["heat_flux_W_m2"]), 1)[::-1])


def _fit_power_law(reduced: _Reduction, with_constant_moved: list[_Reduction]) -> dict[str, Any] | None:
    r"""Return the result's ``fit`` of q = a ΔT^b, or None if the runs are too few or too alike.

    The line is fitted by ordinary least squares in the logarithms. For n runs with the design matrix X and the
    residual variance :math:`s^2`, the 95 % uncertainty of ln a and of b from the scatter is

    .. math::
        t_{0.975, n-2} \sqrt{s^2 \, \mathrm{diag}\,(X^T X)^{-1}}

    It is combined by root-sum-square with the effects of the errors that all the runs share, which make no scatter.
    """
    delta_t = reduced["delta_t_K"]
    if len(delta_t) < MIN_RUNS_FOR_FIT or delta_t.max() < MIN_DELTA_T_RATIO * delta_t.min():
        return None
    from scipy.special import stdtrit

    line = _log_line(reduced)
    design_matrix = np.column_stack([np.ones_like(delta_t), np.log(delta_t)])
    residuals = np.log(reduced["heat_flux_W_m2"]) - design_matrix @ line
    degrees_of_freedom = len(delta_t) - 2
    variance = residuals @ residuals / degrees_of_freedom
    student_t = stdtrit(degrees_of_freedom, 0.975)
    from_scatter = student_t**2 * variance * np.diag(np.linalg.inv(design_matrix.T @ design_matrix))
    from_constants = _sum_of_squared_effects(line, [_log_line(moved) for moved in with_constant_moved])
    log_a_uncertainty, b_uncertainty = np.sqrt(from_scatter + from_constants)
    log_a, b = line
    a = np.exp(log_a)
    return {
        "a_W_m2": a,
        "b": b,
        "uncertainty": {"a_W_m2": a * log_a_uncertainty, "b": b_uncertainty},
        "scatter": np.sqrt(variance),
    }


def _fit_for_spec(fit: dict[str, Any] | None, runs: Runs, reduced: _Reduction) -> tuple[list[str], list[Notice]]:
    """Return the lines of ``[model.measured]``: the power law, or else a constant for Nusselt's power and a warning."""
    min_exponent, max_exponent = _PLAUSIBLE_EXPONENTS
    if fit and min_exponent <= fit["b"] <= max_exponent:
        return [f'coefficient = "{fit["a_W_m2"]:.5g} W/m2K"', f"exponent = {fit['b']:.4f}"], []
    film = runs.fluid.film(runs.dew_point, reduced["delta_t_K"])
    constant = np.mean(reduced["h_W_m2K"] / wilson_group(runs.tube, film))
    if fit:
        reason = "The fitted power is not that of a condensate film."
    else:
        reason = f"A fit of q = a ΔT^b needs {MIN_RUNS_FOR_FIT} runs whose ΔT span a factor of {MIN_DELTA_T_RATIO}."
    notice = Notice("no-fit", True, f"{reason} The lines for a spec assume Nusselt's power of ¾.")
    return [f"constant = {constant:.5g}"], [notice]


def _run_notices(runs: Runs, reduced: _Reduction, uncertainty: _Reduction) -> list[Notice]:
    """Return the warnings for an uncertain h and, where h rests on the coolant's correlation, for its range."""
    relative = uncertainty["h_W_m2K"] / reduced["h_W_m2K"]
    message = "h is uncertain by {share:.0%}."
    notices = [Notice("uncertain-run", relative > _MAX_RELATIVE_UNCERTAINTY, message, {"share": relative})]
    if not runs.has_wall_thermocouples:
        range_notices = runs.channel.check_model_range(runs.reynolds, runs.prandtl, runs.length)
        notices += [notice for notice in range_notices if notice.code != "smooth-friction"]  # no Δp is reported
    return notices
