"""The size that a design needs, or what a rating may find, within the errors of its models and its inputs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.assemble import read_case
from condsize.case.known_quantities import COOLANT_OUTLET_KEYS
from condsize.case.reader import Reader
from condsize.correlations import hei
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.errors import InputError
from condsize.results.alternatives import changes_fixing_arrangement
from condsize.results.batch import OK, SolvedBatch, solve_batch
from condsize.results.columns import main_columns
from condsize.results.run import reader_with_changes, run_one
from condsize.results.solved_unit import SolvedUnit
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS, example_line
from condsize.spec.spec import Spec, tolerances_of

SAMPLES, SOLVED_SAMPLES = 4096, 1024  # the second where each needs a search for its load
MEASURED_BAND, GAS_BAND, DROP_BAND = 0.1, 0.5, 1.0  # our estimates; the last is a factor of two
TWO_LIQUIDS_BAND = 0.35  # ours too: the published data disagree widely
_Z95 = 1.959964
_SIZES = ("tube_count", "tube_length_m", "total_length_m", "area_root_m2")


# The figure that a rating finds, by what it was solved for.
_FOUND = {
    "overdesign": "overdesign",
    "temperature": "saturation_temperature_K",
    "coolant flow": "coolant_flow_kg_s",
    **dict.fromkeys(("duty", "exit quality", "outlet"), "duty_W"),
}
_RATED = (*dict.fromkeys(_FOUND.values()), "saturation_pressure_Pa", "coolant_outlet_temperature_K")
_PERCENTILES = (10, 50, 90)


@dataclass(frozen=True)
class _Samples:
    columns: dict[str, Array]  # NaN where a sample has no solution
    draws: dict[str, Array]  # by the name of what is uncertain
    bands: dict[str, float]
    seed: int

    @property
    def good(self) -> Array:
        return np.isfinite(self.columns["duty_W"])

    def summary(self, confidence: float | None, found: Array) -> dict[str, Any]:
        """`found` is the figure whose spread the drivers share."""
        shares = _shares(np.array(list(self.draws.values()))[:, self.good], found[self.good])
        return {
            "samples": len(found),
            "seed": self.seed,
            "confidence_as_designed": confidence,
            "infeasible_share": 1 - self.good.mean(),
            "bands": self.bands,
            "drivers": dict(sorted(zip(self.draws, shares, strict=True), key=lambda item: -item[1])),
        }


def _bands(outcome: SolvedUnit, model: str) -> dict[str, tuple[str, float]]:
    """By name, each uncertain model's factor in `Methods` and its band."""
    methods = outcome.case.methods
    bands = {
        name: model.error_band for models in (HORIZONTAL_TUBE_MODELS, IN_TUBE_MODELS) for name, model in models.items()
    }
    band = (bands | {"measured": MEASURED_BAND, "fixed": 0.0})[model]
    band = max(band, TWO_LIQUIDS_BAND) if band and outcome.case.fluid_stream.fluid.has("water") else band
    rows = (
        ("condensation model", "condensing_scale", band * (not methods.bypasses_films), True),
        ("coolant model", "coolant_scale", outcome.coolant_side.error_band * (not methods.bypasses_films), True),
        (
            "gas-phase coefficient",
            "gas_scale",
            GAS_BAND,
            not outcome.case.fluid_stream.is_isothermal and not methods.bypasses_films,
        ),
        ("fluid's pressure drop", "drop_scale", DROP_BAND, outcome.case.includes_pressure_drop),
        ("HEI method", "hei_scale", hei.ERROR_BAND, methods.uses_hei),
    )
    return {name: (scale, band) for name, scale, band, counts in rows if counts}


def _held(spec: Spec, solved: SolvedBatch, reader: Reader) -> dict[str, Any]:
    """The arrangement without its margin, and the pump's flow."""
    outcome, tolerances = solved.unit, tolerances_of(spec)
    assert outcome is not None
    changes: dict[str, Any] = changes_fixing_arrangement(outcome) | {"bundle.margin": None}
    cooling, varied = (
        (solved.sizing_problem or outcome.problem).case.coolant_stream,
        {tolerance.key for tolerance in tolerances},
    )
    if not cooling.is_isothermal and not reader.has("coolant.inlet_temperature"):
        changes["coolant.inlet_temperature"] = cooling.inlet_temperature
    implied = (cooling.flow is None or cooling.flow_follows_size) and outcome.case.unknown != "coolant flow"
    if implied and not varied & {*COOLANT_OUTLET_KEYS, "coolant.velocity"}:
        changes |= {"coolant.flow": outcome.heat_balance.coolant_flow, **dict.fromkeys(COOLANT_OUTLET_KEYS)}
        if outcome.case.duty is not None and not reader.keys_under("duty"):  # the outlet fixed the duty too
            changes["duty.heat"] = outcome.case.duty
    return changes


def _sample(spec: Spec, command: str, model: str, seed: int) -> tuple[SolvedUnit, _Samples]:
    """Scrambled Sobol samples: log-normal for the models, normal for the inputs. Each band or tolerance holds 95 %."""
    from scipy.stats import norm, qmc

    if not isinstance(seed, int) or seed < 0:
        raise InputError("The seed must be a whole number, 0 or more.")
    solved, reader = run_one(spec, command, {})
    outcome = solved.unit
    assert outcome is not None
    bands, tolerances, changes = _bands(outcome, model), tolerances_of(spec), _held(spec, solved, reader)
    count = SAMPLES if outcome.case.is_design or outcome.case.unknown == "overdesign" else SOLVED_SAMPLES
    draws = norm.ppf(qmc.Sobol(len(bands) + len(tolerances), seed=seed).random(count).clip(1e-9, 1 - 1e-9)).T / _Z95
    reader.values.setdefault("tube.conductivity", outcome.case.tube.conductivity)  # the material's
    for tolerance, draw in zip(tolerances, draws[len(bands) :], strict=True):
        key = next(
            (k for k in (tolerance.key, *EQUIVALENT_KEYS.get(tolerance.key, ()) * tolerance.relative) if reader.has(k)),
            None,
        )
        if key is None:
            raise InputError(
                f"[uncertainty] {tolerance.key} has no value in the spec to vary. "
                f"Under [{tolerance.key.rpartition('.')[0]}] write, say, {example_line(tolerance.key)}; "
                "or remove the tolerance."
            )
        value = reader.number(key, np.nan)
        changes[key] = np.clip(
            value + draw * tolerance.size * (value if tolerance.relative else 1),
            KEYS[key].low,
            KEYS[key].high,
        )

    sampler = reader_with_changes(spec, changes)
    sampler.raises_common_faults = False
    case = read_case(sampler, command, count)
    factors: dict[str, Any] = {
        scale: (1 + band) ** draw for (scale, band), draw in zip(bands.values(), draws, strict=False)
    }
    batch = solve_batch(
        replace(case, methods=replace(case.methods, **factors), redundant_values=()), sampler.faults, []
    )
    columns = {name: np.full(count, np.nan) for name in (*_SIZES, *_RATED)}
    if batch.unit:
        with np.errstate(all="ignore"):
            found = main_columns(batch.unit)
        for name, column in columns.items():
            column[batch.unit.case.point_indices] = found[name]
            column[batch.status != OK] = np.nan
        columns["short"] = np.ones(count, bool)
        columns["short"][batch.unit.case.point_indices] = _falls_short(batch.unit, found["overdesign"])
    names = [*bands, *(tolerance.key for tolerance in tolerances)]
    spreads = {name: band for name, (_, band) in bands.items()}
    return outcome, _Samples(columns, dict(zip(names, draws, strict=True)), spreads, seed)


def _falls_short(outcome: SolvedUnit, overdesign: Array) -> Array:
    """Of a stated duty: for want of area, with vapour left in the tubes, or with the usual vent out of reach."""
    unfinished = outcome.uses_all_area & (outcome.case.unknown == "exit quality")
    return np.asarray((overdesign < 0) | unfinished | (outcome.default_vent_overdesign < 0))


def spread_of_rating(spec: Spec, model: str, seed: int) -> dict[str, Any]:
    """The chance that the unit meets its duty, where the spec states one, and percentiles of what `rate` finds."""
    outcome, samples = _sample(spec, "rate", model, seed)
    columns, good, unknown = samples.columns, samples.good, outcome.case.unknown
    stated = unknown not in ("duty", "outlet")
    chance = float(np.mean(good & ~columns.get("short", ~good))) if stated else None
    levels = {
        f"p{level}": {name: np.percentile(columns[name][good], level) if good.any() else None for name in _RATED}
        for level in _PERCENTILES
    }
    return samples.summary(chance, columns[_FOUND[unknown]]) | levels


def size_with_confidence(spec: Spec, model: str, seed: int) -> dict[str, Any]:
    """The arrangement and the pump's flow stay as designed, without the margin."""
    outcome, samples = _sample(spec, "design", model, seed)
    columns, good = samples.columns, samples.good

    # A sample with no solution is one that no size can satisfy.
    order = np.argsort(np.where(good, columns["area_root_m2"], np.inf))
    bare = single_value(outcome.solution.area)

    def level(confidence: float) -> dict[str, Any]:
        sample = order[int(np.ceil(confidence * SAMPLES)) - 1]
        sizes = {name: columns[name][sample] for name in _SIZES}
        return sizes | {
            "tube_count": int(sizes["tube_count"]) if good[sample] else None,
            "margin": sizes["area_root_m2"] / bare - 1,
        }

    confidence = float(np.mean(good & (columns["area_root_m2"] <= single_value(outcome.root_area))))
    return samples.summary(confidence, np.log(columns["area_root_m2"])) | {"p50": level(0.5), "p90": level(0.9)}


def _shares(draws: Array, found: Array) -> Array:
    """Each draw's share of a figure's variance, from a linear fit."""
    if len(found) < 10 * len(draws):
        return np.zeros(len(draws))
    slopes = np.linalg.lstsq(np.vstack([draws, np.ones(len(found))]).T, found - found[0])[0][:-1]
    return np.asarray(slopes**2 / max((slopes**2).sum(), 1e-300))
