"""Published worked examples and whole measured runs, solved as a user would."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import numpy as np

from condsize.correlations.coolant.inserts import INSERTS, performance_factor
from condsize.correlations.fins.beatty_katz import coefficient_and_effective_area
from condsize.correlations.in_tube.coefficients import tape_gain
from condsize.geometry.tube import Tube
from condsize.properties.fluid import Fluid
from condsize.results.single import solve_single
from condsize.spec.quantities import read_quantity
from condsize.spec.spec import Spec, read_spec
from condsize.studies.compare import compare_models
from condsize.studies.optimize.optimum import optimise
from condsize.studies.validation.worked_parts import gas_at_inlet, parts

_DATA = Path(__file__).parents[2] / "data"


def published_cases() -> list[dict[str, Any]]:
    return list(tomllib.loads((_DATA / "worked_examples.toml").read_text(encoding="utf-8"))["case"])


def _row(source: str, note: str, quantity: str, kind: str, published: list[float], computed: float) -> dict[str, Any]:
    """Against a range, the deviation is from its nearer end, and zero inside it."""
    nearest = np.clip(computed, published[0], published[-1])
    scale = nearest - 273.15 if kind == "temperature" else nearest
    return {
        "source": source,
        "quantity": quantity,
        "kind": kind,
        "published": published,
        "computed": computed,
        "deviation": (computed - nearest) / scale,
        "note": note,
    }


def case_spec(case: Mapping[str, Any], changes: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """With each changed table merged in, or left out where it is false."""
    spec = dict(case["spec"])
    for name, table in (changes or {}).items():
        old = spec.pop(name, {})
        if table:
            spec[name] = old | table
    if "curve" in spec["fluid"]:
        spec["fluid"] = spec["fluid"] | {"curve": str(_DATA / spec["fluid"]["curve"])}
    return spec


def _solved(case: Mapping[str, Any], spec: Spec, exact: bool) -> Mapping[str, Any]:
    if case["command"] == "compare":
        return compare_models(spec, case["delta_t"], exact)
    return optimise(spec) if case["command"] == "optimize" else solve_single(spec, case["command"], exact)


def _figure(key: str, spec: Spec, result: Mapping[str, Any]) -> Any:
    """A key of the result, or one of the few figures that books give and results do not."""
    if key == "area_needed_m2":
        return result["area_outside_m2"] / (1 + result["overdesign"])
    if key == "condensate_kg_s":
        return result["fluid_flow_kg_s"] - result["vent_vapour_flow_kg_s"]
    if key == "h_ratio":  # over that with two thirds of the flow
        less = solve_single(spec, "rate", changes={"fluid.flow": result["fluid_flow_kg_s"] / 1.5})
        return result["h_condensing_W_m2K"] / less["h_condensing_W_m2K"]
    if key.startswith("inlet."):
        return gas_at_inlet(spec)[key.partition(".")[2]]
    return reduce(getitem, key.split("."), result)


def worked_examples(exact: bool = False) -> list[dict[str, Any]]:
    rows = []
    for case in published_cases():
        spec = read_spec(case_spec(case))
        result = _solved(case, spec, exact)
        for quantity, key, kind, stated, *changes in case["expect"]:
            published = [read_quantity(text, kind) for text in ([stated] if isinstance(stated, str) else stated)]
            own = read_spec(case_spec(case, *changes)) if changes else spec
            computed = _figure(key, own, _solved(case, own, exact) if changes else result)
            rows.append(_row(case["source"], case["note"], quantity, kind, published, computed))
    for source, note, figures in parts():
        for quantity, kind, stated, computed in figures:
            rows.append(_row(source, note, quantity, kind, [read_quantity(stated, kind)], computed))
    return rows + _single_equations()


def _single_equations() -> list[dict[str, Any]]:
    film = Fluid.named("Water").film(373.15, 50.0)
    film = replace(film, latent_heat=film.latent_heat + 0.68 * film.heat_capacity * film.delta_t)
    heat, area = coefficient_and_effective_area(
        Tube.with_fins(0.05, 0.045, 0.035, 0.005, 0.003, conductivity=200), film, tips=False
    )
    note = "Beatty-Katz on the effective area, as EES has it: 0.68 c_p ΔT added, tips left out."
    rows = [
        _row("EES library, finned tube", note, "h", "coefficient", [7102], float(heat / area)),
        _row(
            "Sarma et al., eq. (9)",
            "A tape of H/D 2 at Re_L 800.",
            "tape gain",
            "number",
            [1.642],
            float(tape_gain(np.array(800.0), np.array(2.0))),
        ),
    ]
    stated = (
        ("helical-tape", 6000.0, {"twist_ratio": 3.0, "pitch_ratio": 2.0}, 1.29),
        ("twin-counter-tapes", 3700.0, {"twist_ratio": 2.5}, 1.39),
    )
    for name, reynolds, proportions, factor in stated:
        insert, re, pr = INSERTS[name], np.array(reynolds), np.array(sum(INSERTS[name].prandtl_range) / 2)
        shape = {key: np.array(value) for key, value in proportions.items()}
        assert insert.published_performance_factor
        note = (
            f"{name}: the authors' own fit of η; "
            "and η from their Nu and f over Dittus-Boelter and Blasius, not their own empty tube."
        )
        derived = performance_factor(insert.nusselt(re, pr, shape), insert.friction(re, shape), re, pr)
        rows.append(
            _row(
                insert.source,
                note,
                "η, their fit",
                "number",
                [factor],
                float(insert.published_performance_factor(re, shape)),
            )
        )
        rows.append(_row(insert.source, note, "η, Nu and f", "number", [factor], float(derived)))
    return rows
