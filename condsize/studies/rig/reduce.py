"""Runs to duty, flux and h, with uncertainties by root-sum-square (Kumar 1998, appendices A and B)."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.case.reader import Reader
from condsize.correlations.fins.measured import wilson_group
from condsize.correlations.fins.nusselt import nusselt
from condsize.notices import Notice
from condsize.spec.spec import Spec
from condsize.studies.rig.fragment import toml_fragment
from condsize.studies.rig.reading import read_runs
from condsize.studies.rig.runs import Runs, refuse_runs, run_warnings

LEAST_RUNS, LEAST_SPAN = 3, 1.3  # for a fit: runs, and the largest ΔT over the smallest
_STEP = 1e-3  # of each uncertainty, for the derivative


def _coolant_resistance(runs: Runs) -> Array:
    convection, viscosity = runs.channel.convection(runs.flow, runs.bulk, runs.length)
    h = convection.coefficient(np.ones(()))
    for _ in range(30):  # the wall's viscosity enters by a small power
        h = convection.coefficient(viscosity / runs.channel.coolant.get(runs.bulk + runs.flux / h, "viscosity")[0])
    return 1 / h


def _reduce(runs: Runs) -> dict[str, Array]:
    if len(runs.walls):
        delta_t = runs.saturation - np.array(runs.wall_weights) @ runs.walls
    else:
        delta_t = runs.mean_difference - runs.flux * (runs.solid + _coolant_resistance(runs))
    h = runs.flux / delta_t
    return {
        "duty_W": runs.duty,
        "heat_flux_W_m2": runs.flux,
        "U_W_m2K": runs.flux / runs.mean_difference,
        "delta_t_K": delta_t,
        "h_W_m2K": h,
        "enhancement": h / nusselt(runs.tube, runs.fluid.film(runs.dew, np.abs(delta_t))),
    }


def _nudged(runs: Runs, reader: Reader) -> Iterator[tuple[Runs, bool]]:
    """The runs with one measurement moved by a little of its uncertainty; and whether all runs share that error."""

    def step(name: str, default: float) -> Array:
        return _STEP * reader.number(f"instruments.{name}", default)

    thermometer, tube, channel = step("temperature", 0.1), runs.tube, runs.channel
    flow = step("coolant_mass_flow", 0) + step("coolant_volume_flow", 0) * channel.coolant.get(runs.inlet, "density")[0]
    yield (
        replace(runs, flow=runs.flow + (flow if flow.any() else runs.flow * step("coolant_flow", 0.02))),
        False,
    )
    if reader.has("instruments.temperature_rise"):
        yield replace(runs, inlet=runs.inlet + thermometer, outlet=runs.outlet + thermometer), False
        yield replace(runs, outlet=runs.outlet + step("temperature_rise", 0)), False
    else:
        yield replace(runs, inlet=runs.inlet + thermometer), False
        yield replace(runs, outlet=runs.outlet + thermometer), False
    yield replace(runs, dew=runs.dew + thermometer), False
    for which in np.eye(len(runs.walls)):
        yield replace(runs, walls=runs.walls + thermometer * which[:, None]), False
    yield replace(runs, length=runs.length + step("length", 1e-3)), True
    for name in ("root_diameter", "inner_diameter"):
        changed: dict[str, Any] = {name: getattr(tube, name) + step("diameter", 2e-5)}
        yield replace(runs, channel=replace(channel, tube=replace(tube, **changed))), True
    scale = 1 + step("coolant_coefficient", channel.error_band)
    yield replace(runs, channel=replace(channel, methods=replace(channel.methods, coolant_scale=scale))), True


def _fit(found: dict[str, Array]) -> Array:
    """ln a and b of q = a ΔT^b, by least squares in the logarithms."""
    return np.asarray(np.polyfit(np.log(found["delta_t_K"]), np.log(found["heat_flux_W_m2"]), 1)[::-1])


def _fit_with_uncertainty(found: dict[str, Array], shared: list[dict[str, Array]]) -> dict[str, Any]:
    """95 % from the scatter about the line, combined with the errors that all the runs share."""
    from scipy.special import stdtrit

    fit, x = _fit(found), np.log(found["delta_t_K"])
    design = np.column_stack([np.ones_like(x), x])
    residual = np.log(found["heat_flux_W_m2"]) - design @ fit
    variance = residual @ residual / (len(x) - 2)
    scatter = stdtrit(len(x) - 2, 0.975) ** 2 * variance * np.diag(np.linalg.inv(design.T @ design))
    spread = np.sqrt(scatter + sum(((_fit(moved) - fit) / _STEP) ** 2 for moved in shared))
    a = np.exp(fit[0])
    return {
        "a_W_m2": a,
        "b": fit[1],
        "uncertainty": {"a_W_m2": a * spread[0], "b": spread[1]},
        "scatter": np.sqrt(variance),
    }


def reduce_runs(spec: Spec, path: str | os.PathLike[str]) -> dict[str, Any]:
    runs, reader = read_runs(spec, path)
    reader.allow_only_one(
        "instruments.coolant_flow", "instruments.coolant_mass_flow", "instruments.coolant_volume_flow"
    )
    reader.raise_problems()
    with np.errstate(all="ignore"):
        found = _reduce(runs)
        message = (
            "the wall and the coolant model leave no resistance for the condensate, so h has no value. "
            "Measure the wall's temperature, or find model.coolant_constant with `condsize wilson`."
        )
        refuse_runs(runs, [Notice("bad-input", found["delta_t_K"] <= 0, message)], str(path))
        moved = [(_reduce(nudged), shared) for nudged, shared in _nudged(runs, reader)]
    spread = {
        name: np.sqrt(sum(((each[name] - value) / _STEP) ** 2 for each, _ in moved)) for name, value in found.items()
    }

    delta_t, relative = found["delta_t_K"], spread["h_W_m2K"] / found["h_W_m2K"]
    notices = [
        *reader.warnings,
        Notice("uncertain-run", relative > 0.25, "h is uncertain by {share:.0%}.", {"share": relative}),
    ]
    if not len(runs.walls):
        checks = runs.channel.check_model_range(runs.reynolds, runs.prandtl, runs.length)
        notices += [notice for notice in checks if notice.code != "smooth-friction"]  # a rig shows no pressure drop
    fit = None
    if len(delta_t) >= LEAST_RUNS and delta_t.max() >= LEAST_SPAN * delta_t.min():
        with np.errstate(all="ignore"):
            fit = _fit_with_uncertainty(found, [each for each, shared in moved if shared])
    if fit and 0.2 <= fit["b"] <= 1.5:
        lines = [f'coefficient = "{fit["a_W_m2"]:.5g} W/m2K"', f"exponent = {fit['b']:.4f}"]
    else:
        lines = [
            f"constant = {np.mean(found['h_W_m2K'] / wilson_group(runs.tube, runs.fluid.film(runs.dew, delta_t))):.5g}"
        ]
        why = (
            "The fitted power is not that of a condensate film"
            if fit
            else "A fit of q = a ΔT^b needs 3 runs whose ΔT span a factor of 1.3"
        )
        notices.append(Notice("no-fit", True, f"{why}. The fragment assumes Nusselt's power of ¾."))
    if not reader.keys_under("instruments"):
        reader.assumptions.append(
            "Without [instruments], the uncertainties are for ±0.1 K, ±2 % in flow, ±0.02 mm and ±1 mm of length."
        )
    return {
        "command": "reduce",
        "method": "wall thermocouples" if len(runs.walls) else "overall coefficient",
        "runs": [
            {"row": row, "coolant_reynolds": runs.reynolds[i]}
            | {k: v[i] for k, v in found.items()}
            | {"uncertainty": {k: v[i] for k, v in spread.items()}}
            for i, row in enumerate(runs.rows)
        ],
        "fit": fit,
        "toml": toml_fragment(runs, delta_t, lines),
        "assumptions": reader.assumptions,
        "warnings": run_warnings(runs, notices),
    }
