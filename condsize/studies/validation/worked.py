"""Solve the published worked examples and measured runs of ``data/worked_examples.toml``, as a user would."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator, Mapping
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import numpy as np

from condsize.results.single import solve_single
from condsize.spec.quantities import read_quantity
from condsize.spec.spec import Spec, read_spec
from condsize.studies.compare import compare_models
from condsize.studies.optimize.optimum import optimise
from condsize.studies.validation.worked_parts import Comparison, gas_film_at_inlet, part_comparisons

_DATA_FOLDER = Path(__file__).parents[2] / "data"
_ZERO_CELSIUS = 273.15  # [K]
_FLOW_RATIO = 1.5  # between the two flows of which ``h_ratio`` compares the coefficients [-]


def published_cases() -> list[dict[str, Any]]:
    """Return the cases of ``data/worked_examples.toml``, whose heading describes their keys."""
    return list(tomllib.loads((_DATA_FOLDER / "worked_examples.toml").read_text(encoding="utf-8"))["case"])


def case_spec(case: Mapping[str, Any], changes: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """Return the spec of a published case as nested tables.

    Parameters
    ----------
    case : mapping
        One of ``published_cases``.
    changes : mapping, optional
        Tables to merge into the spec's. A table that is false is left out.
    """
    spec = dict(case["spec"])
    for name, table in (changes or {}).items():
        original = spec.pop(name, {})
        if table:
            spec[name] = original | table
    if "curve" in spec["fluid"]:
        spec["fluid"] = spec["fluid"] | {"curve": str(_DATA_FOLDER / spec["fluid"]["curve"])}
    return spec


def worked_examples(exact: bool = False) -> list[dict[str, Any]]:
    """Return the result's ``worked_examples``: each published value in SI beside ours, with the relative deviation.

    With ``exact``, the Honda-Nozu film is solved in full.
    """
    comparisons = [comparison for case in published_cases() for comparison in _compare_case(case, exact)]
    return [_describe(comparison) for comparison in (*comparisons, *part_comparisons())]


def _compare_case(case: Mapping[str, Any], exact: bool) -> Iterator[Comparison]:
    """Yield each published value of a case beside ours. A value that has changes of its own is solved separately."""
    base_spec = read_spec(case_spec(case))
    base_result = _solve(case, base_spec, exact)
    for quantity, key, kind, published, *changes in case["expect"]:
        spec, result = base_spec, base_result
        if changes:
            spec = read_spec(case_spec(case, *changes))
            result = _solve(case, spec, exact)
        yield Comparison(
            source=case["source"],
            note=case["note"],
            quantity=quantity,
            kind=kind,
            published=published,
            computed=_look_up(key, spec, result),
        )


def _solve(case: Mapping[str, Any], spec: Spec, exact: bool) -> Mapping[str, Any]:
    if case["command"] == "compare":
        return compare_models(spec, case["delta_t"], exact)
    if case["command"] == "optimize":
        return optimise(spec)
    return solve_single(spec, case["command"], exact)


def _look_up(key: str, spec: Spec, result: Mapping[str, Any]) -> Any:
    """Return a dotted key of the result in SI, or one of the few quantities that books give and results do not."""
    if key == "area_needed_m2":
        return result["area_outside_m2"] / (1 + result["overdesign"])
    if key == "condensate_kg_s":
        return result["fluid_flow_kg_s"] - result["vent_vapour_flow_kg_s"]
    if key == "h_ratio":
        at_lower_flow = solve_single(spec, "rate", False, {"fluid.flow": result["fluid_flow_kg_s"] / _FLOW_RATIO})
        return result["h_condensing_W_m2K"] / at_lower_flow["h_condensing_W_m2K"]
    if key.startswith("inlet."):
        return gas_film_at_inlet(spec)[key.removeprefix("inlet.")]
    return reduce(getitem, key.split("."), result)


def _describe(comparison: Comparison) -> dict[str, Any]:
    """Return one entry of ``worked_examples``.

    Against a published range, the deviation is from its nearer end, and is zero inside it. That of a temperature is
    relative to its value in °C.
    """
    ends = comparison.published if isinstance(comparison.published, list) else [comparison.published]
    published = [read_quantity(end, comparison.kind) if isinstance(end, str) else end for end in ends]
    nearest = np.clip(comparison.computed, published[0], published[-1])
    scale = nearest - _ZERO_CELSIUS if comparison.kind == "temperature" else nearest
    return {
        "source": comparison.source,
        "quantity": comparison.quantity,
        "kind": comparison.kind,
        "published": published,
        "computed": comparison.computed,
        "deviation": (comparison.computed - nearest) / scale,
        "note": comparison.note,
    }
