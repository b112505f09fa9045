r"""The option ``--uncertainty``: the size that a design needs, or what a rating may find, within the likely errors.

The method is quasi-Monte Carlo. Each source of error gets a normal deviate z from a scrambled Sobol sequence, scaled so
that 95 % of its values lie between -1 and 1. A model whose error band is b has its result multiplied by

.. math::
    (1 + b)^z

which is log-normal. An input x with a tolerance t becomes :math:`x + z t`, which is normal. The sources are
independent, and all the samples are solved as one batch.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from condsize.arrays import Array, Mask, single_value
from condsize.case.assemble import read_case
from condsize.case.reader import Reader
from condsize.correlations import hei
from condsize.errors import InputError
from condsize.results.alternatives import changes_fixing_arrangement
from condsize.results.batch import OK, SolvedBatch, solve_batch
from condsize.results.columns import main_columns
from condsize.results.run import reader_with_changes, run_one
from condsize.results.solved_unit import SolvedUnit
from condsize.spec.axes import Tolerance
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS, example_line
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.spec import Spec, tolerances_of

SAMPLE_COUNT = 4096
SEARCHED_SAMPLE_COUNT = 1024  # for a rating in which each sample needs a search of its own

# Error bands that hold 95 % of the outcomes [-]. All are our estimates.
MEASURED_TUBE_BAND = 0.1
GAS_COEFFICIENT_BAND = 0.5
PRESSURE_DROP_BAND = 1.0  # a factor of two
TWO_LIQUIDS_BAND = 0.35  # the least where the condensate may form two liquids: the published data disagree widely

_NORMAL_95 = 1.959964  # the standard deviations within which a normal distribution has 95 % of its values
_MIN_PROBABILITY = 1e-9  # keeps a deviate finite at the ends of the Sobol sequence
_MIN_SAMPLES_PER_SOURCE = 10  # for the fit that shares the variance among the sources

_SIZE_COLUMNS = ("tube_count", "tube_length_m", "total_length_m", "area_root_m2")
_RATING_COLUMNS = (
    "overdesign",
    "saturation_temperature_K",
    "coolant_flow_kg_s",
    "duty_W",
    "saturation_pressure_Pa",
    "coolant_outlet_temperature_K",
)
_PERCENTILES = (10, 50, 90)

# The output that a rating finds, by what it is solved for.
_UNKNOWN_COLUMNS = {
    "overdesign": "overdesign",
    "temperature": "saturation_temperature_K",
    "coolant flow": "coolant_flow_kg_s",
    "duty": "duty_W",
    "exit quality": "duty_W",
    "outlet": "duty_W",
}


class _ModelError(NamedTuple):
    """An uncertain model: the field of ``Methods`` that scales its result, and its 95 % error band [-]."""

    scale_field: str
    band: float


@dataclass(frozen=True)
class _Samples:
    """The solved samples.

    Attributes
    ----------
    columns : dict of Array
        Their sizes and ratings in SI, with NaN where a sample has no solution.
    falls_short : Mask
        Where a sample does not meet a stated duty.
    deviates : dict of Array
        The deviate z [-] of each source of error, by its name.
    bands : dict of float
        The error band [-] of each uncertain model, by its name.
    seed : int
        The seed of the Sobol sequence.
    """

    columns: dict[str, Array]
    falls_short: Mask
    deviates: dict[str, Array]
    bands: dict[str, float]
    seed: int

    @property
    def is_solved(self) -> Mask:
        """Return where a sample has a solution."""
        return np.isfinite(self.columns["duty_W"])

    def summary(self, confidence: float | None, response: Array) -> dict[str, Any]:
        """Return the keys that designs and ratings share. ``drivers`` divides the variance of ``response``."""
        is_solved = self.is_solved
        shares = _variance_shares(np.array(list(self.deviates.values()))[:, is_solved], response[is_solved])
        largest_first = sorted(zip(self.deviates, shares, strict=True), key=lambda driver: -driver[1])
        return {
            "samples": len(response),
            "seed": self.seed,
            "confidence_as_designed": confidence,
            "infeasible_share": 1 - is_solved.mean(),
            "bands": self.bands,
            "drivers": dict(largest_first),
        }


def size_with_confidence(spec: Spec, model: str, seed: int) -> dict[str, Any]:
    """Return the sizes that suffice with 50 and 90 % confidence, and the confidence that the design as it is has.

    Each sample is designed again, with the arrangement and the pump's flow as designed and without the margin. A size
    at a confidence is that of the sample at that rank of root area. A sample with no solution ranks last, since no
    size is enough for it.

    Parameters
    ----------
    spec : Spec
        The design, with any tolerances under ``[uncertainty]``.
    model : str
        The name of the condensation model that the design used.
    seed : int
        The seed of the samples.

    Returns
    -------
    dict
        The result's ``uncertainty``, in SI. Its ``drivers`` are shares of the variance of the area's logarithm.

    Raises
    ------
    InputError
        If the seed is wrong, or a tolerance has no value to vary.
    """
    unit, samples = _solve_samples(spec, "design", model, seed)
    is_solved, areas = samples.is_solved, samples.columns["area_root_m2"]
    by_area = np.argsort(np.where(is_solved, areas, np.inf))
    area_without_margin = single_value(unit.solution.area)

    def size_at(confidence: float) -> dict[str, Any]:
        sample = by_area[int(np.ceil(confidence * SAMPLE_COUNT)) - 1]
        size = {name: samples.columns[name][sample] for name in _SIZE_COLUMNS}
        size["tube_count"] = int(size["tube_count"]) if is_solved[sample] else None
        size["margin"] = areas[sample] / area_without_margin - 1
        return size

    confidence_as_designed = float(np.mean(is_solved & (areas <= single_value(unit.root_area))))
    return samples.summary(confidence_as_designed, np.log(areas)) | {"p50": size_at(0.5), "p90": size_at(0.9)}


def spread_of_rating(spec: Spec, model: str, seed: int) -> dict[str, Any]:
    """Return the chance that a unit meets its duty, and the 10th, 50th and 90th percentiles of what its rating finds.

    The percentiles are of the samples that have a solution. The chance is None if the duty itself is the unknown.

    Parameters
    ----------
    spec : Spec
        The unit, with any tolerances under ``[uncertainty]``.
    model : str
        The name of the condensation model that the rating used.
    seed : int
        The seed of the samples.

    Returns
    -------
    dict
        The result's ``uncertainty``, in SI. Its ``drivers`` are shares of the variance of the rating's unknown.

    Raises
    ------
    InputError
        If the seed is wrong, or a tolerance has no value to vary.
    """
    unit, samples = _solve_samples(spec, "rate", model, seed)
    is_solved, unknown = samples.is_solved, unit.case.unknown
    has_stated_duty = unknown not in ("duty", "outlet")
    chance = float(np.mean(is_solved & ~samples.falls_short)) if has_stated_duty else None

    def percentiles(level: int) -> dict[str, Any]:
        if not is_solved.any():
            return dict.fromkeys(_RATING_COLUMNS)
        return {name: np.percentile(samples.columns[name][is_solved], level) for name in _RATING_COLUMNS}

    summary = samples.summary(chance, samples.columns[_UNKNOWN_COLUMNS[unknown]])
    return summary | {f"p{level}": percentiles(level) for level in _PERCENTILES}


def _solve_samples(spec: Spec, command: str, model: str, seed: int) -> tuple[SolvedUnit, _Samples]:
    """Return the unit as the spec has it, and its samples."""
    if not isinstance(seed, int) or seed < 0:
        raise InputError("The seed must be a whole number, 0 or more.")
    nominal, reader = run_one(spec, command, {})
    unit = nominal.unit
    assert unit is not None
    model_errors = _model_errors(unit, model)
    tolerances = tolerances_of(spec)
    needs_search = not unit.case.is_design and unit.case.unknown != "overdesign"
    count = SEARCHED_SAMPLE_COUNT if needs_search else SAMPLE_COUNT
    deviates = _draw_deviates([*model_errors, *(tolerance.key for tolerance in tolerances)], count, seed)

    changes = _held_values(nominal, reader, tolerances)
    reader.values.setdefault("tube.conductivity", unit.case.tube.conductivity)  # the material's, so that it can vary
    for tolerance in tolerances:
        key = _key_to_vary(tolerance, reader)
        value = reader.number(key, np.nan)
        errors = deviates[tolerance.key] * tolerance.size
        changes[key] = np.clip(
            value + (errors * value if tolerance.relative else errors), KEYS[key].low, KEYS[key].high
        )

    sample_reader = reader_with_changes(spec, changes)
    sample_reader.raises_common_faults = False
    case = read_case(sample_reader, command, count)
    scales: dict[str, Any] = {
        error.scale_field: (1 + error.band) ** deviates[name] for name, error in model_errors.items()
    }
    case = replace(case, methods=replace(case.methods, **scales), redundant_values=())
    columns, falls_short = _sample_outputs(solve_batch(case, sample_reader.faults, []))
    bands = {name: error.band for name, error in model_errors.items()}
    return unit, _Samples(columns=columns, falls_short=falls_short, deviates=deviates, bands=bands, seed=seed)


def _draw_deviates(sources: list[str], count: int, seed: int) -> dict[str, Array]:
    """Return ``count`` normal deviates [-] for each source of error, of which 95 % lie between -1 and 1."""
    from scipy.stats import norm, qmc

    probabilities = qmc.Sobol(len(sources), seed=seed).random(count).clip(_MIN_PROBABILITY, 1 - _MIN_PROBABILITY)
    return dict(zip(sources, norm.ppf(probabilities).T / _NORMAL_95, strict=True))


def _model_errors(unit: SolvedUnit, model: str) -> dict[str, _ModelError]:
    """Return each uncertain model of a unit, by the name that the result gives it.

    The two films are always listed. Their bands are zero where U is given or is HEI's.
    """
    case = unit.case
    uses_films = not case.methods.bypasses_films
    errors = {
        "condensation model": _ModelError("condensing_scale", _condensation_band(unit, model) if uses_films else 0.0),
        "coolant model": _ModelError("coolant_scale", unit.coolant_side.error_band if uses_films else 0.0),
    }
    if uses_films and not case.fluid_stream.is_isothermal:
        errors["gas-phase coefficient"] = _ModelError("gas_scale", GAS_COEFFICIENT_BAND)
    if case.includes_pressure_drop:
        errors["fluid's pressure drop"] = _ModelError("drop_scale", PRESSURE_DROP_BAND)
    if case.methods.uses_hei:
        errors["HEI method"] = _ModelError("hei_scale", hei.ERROR_BAND)
    return errors


def _condensation_band(unit: SolvedUnit, model: str) -> float:
    """Return the 95 % error band [-] of the condensing film's coefficient by the named model."""
    if model == "fixed":
        return 0.0
    band = MEASURED_TUBE_BAND if model == "measured" else unit.equipment.thermal.condensation_error_band(model)
    return max(band, TWO_LIQUIDS_BAND) if unit.case.fluid_stream.fluid.has("water") else band


def _held_values(nominal: SolvedBatch, reader: Reader, tolerances: list[Tolerance]) -> dict[str, Any]:
    """Return the changes that give every sample the nominal arrangement and coolant supply, and no margin."""
    unit = nominal.unit
    assert unit is not None
    changes: dict[str, Any] = changes_fixing_arrangement(unit) | {"bundle.margin": None}
    coolant = (nominal.sizing_problem or unit.problem).case.coolant_stream
    if not coolant.is_isothermal and not reader.has("coolant.inlet_temperature"):
        changes["coolant.inlet_temperature"] = coolant.inlet_temperature

    # A flow that the spec only implies is fixed by the pump once the unit is built, unless the user lets it vary.
    flow_is_implied = (coolant.flow is None or coolant.flow_follows_size) and unit.case.unknown != "coolant flow"
    user_varies_flow = any(tolerance.key in (*COOLANT_OUTLET_KEYS, "coolant.velocity") for tolerance in tolerances)
    if flow_is_implied and not user_varies_flow:
        changes |= {"coolant.flow": unit.heat_balance.coolant_flow, **dict.fromkeys(COOLANT_OUTLET_KEYS)}
        if unit.case.duty is not None and not reader.keys_under("duty"):  # the outlet fixed the duty too
            changes["duty.heat"] = unit.case.duty
    return changes


def _key_to_vary(tolerance: Tolerance, reader: Reader) -> str:
    """Return the spec's key for a tolerance. One in per cent also applies to an equivalent key."""
    equivalents = EQUIVALENT_KEYS.get(tolerance.key, ()) if tolerance.relative else ()
    for key in (tolerance.key, *equivalents):
        if reader.has(key):
            return key
    table = tolerance.key.rpartition(".")[0]
    raise InputError(
        f"[uncertainty] {tolerance.key} has no value in the spec to vary. "
        f"Under [{table}] write, say, {example_line(tolerance.key)}; or remove the tolerance."
    )


def _sample_outputs(batch: SolvedBatch) -> tuple[dict[str, Array], Mask]:
    """Return the sizes and ratings in SI of every sample, and where a sample does not meet a stated duty."""
    count = len(batch.status)
    columns = {name: np.full(count, np.nan) for name in (*_SIZE_COLUMNS, *_RATING_COLUMNS)}
    falls_short = np.ones(count, bool)
    if unit := batch.unit:
        with np.errstate(all="ignore"):
            outputs = main_columns(unit)
        points = unit.case.point_indices
        for name, column in columns.items():
            column[points] = outputs[name]
            column[batch.status != OK] = np.nan
        lacks_area = outputs["overdesign"] < 0
        leaves_vapour = unit.uses_all_area & (unit.case.unknown == "exit quality")
        misses_default_vent = unit.default_vent_overdesign < 0
        falls_short[points] = lacks_area | leaves_vapour | misses_default_vent
    return columns, falls_short


def _variance_shares(deviates: Array, response: Array) -> Array:
    r"""Return each source's share [-] of the variance of a response, from a linear fit by least squares.

    The deviates, of shape (source, sample), are independent and have equal variances. So with slopes :math:`a_i`, the
    share of source i is :math:`a_i^2 / \sum_j a_j^2`. All are zero if too few samples have a solution.
    """
    if len(response) < _MIN_SAMPLES_PER_SOURCE * len(deviates):
        return np.zeros(len(deviates))
    design_matrix = np.vstack([deviates, np.ones(len(response))]).T
    slopes = np.linalg.lstsq(design_matrix, response - response[0])[0][:-1]
    return np.asarray(slopes**2 / max((slopes**2).sum(), 1e-300))
