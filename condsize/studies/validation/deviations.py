"""What the measured points say of the models: statistics, and the findings in those that ship with condsize."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.fins.spined import spine_factor
from condsize.studies.compare import Specimen


def excess_resistance(specimen: Specimen, delta_t: Array, h: Array) -> Array:
    """The measured 1/h less that of the default theory at the same heat flux, on the root area."""
    tube, flux = specimen.tube, h * delta_t
    model = HORIZONTAL_TUBE_MODELS["honda-nozu" if tube.has_low_fins else "nusselt"]
    with np.errstate(all="ignore"):
        for _ in range(7):  # h goes about as ΔT^-¼, so each pass cuts the error fourfold
            film = specimen.film(delta_t)
            theory = model.coefficient(tube, film) * spine_factor(tube.type, film.surface_tension, delta_t)
            delta_t = flux / theory
    return np.asarray(1 / h - 1 / theory)


def statistics(points: list[dict[str, Any]], by: tuple[str, ...]) -> list[dict[str, Any]]:
    sets: dict[tuple[Any, ...], list[tuple[float, bool]]] = {}
    for point in points:
        for name, model in point["models"].items():
            key = (*(point[field] for field in by), name, model["fitted"])
            sets.setdefault(key, []).append((model["h_W_m2K"] / point["h_W_m2K"] - 1, model["in_range"]))
    table = []
    for key, pairs in sets.items():
        deviation, in_range = np.array(pairs).T
        figures = {
            "points": len(pairs),
            "in_range": int(in_range.sum()),
            "bias": deviation.mean(),
            "mean_absolute_deviation": np.abs(deviation).mean(),
        }
        table.append(
            dict(zip((*by, "model", "fitted"), key, strict=True))
            | figures
            | {"within_20_percent": np.mean(np.abs(deviation) <= 0.2)}
        )
    return table


def by_laboratory(points: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each model on the data it was not fitted to: the mean of each laboratory's means, however many its points."""
    each = [row for row in statistics(points, ("laboratory",)) if not row["fitted"]]
    table = []
    for model in dict.fromkeys(row["model"] for row in each):
        rows = [row for row in each if row["model"] == model]
        table.append(
            {"model": model, "laboratories": len(rows)}
            | {name: sum(row[name] for row in rows) for name in ("points", "in_range")}
            | {
                name: np.mean([row[name] for row in rows])
                for name in ("bias", "mean_absolute_deviation", "within_20_percent")
            }
        )
    return table


def findings(points: list[dict[str, Any]], by_source: list[dict[str, Any]]) -> list[str]:
    bias = {row["model"]: row["bias"] for row in by_source if (row["source"], row["fluid"]) == ("Kumar 1998", "R134a")}

    def excess(tube: str) -> str:
        values = [1e5 * point["excess_resistance_m2K_W"] for point in points if point["tube"] == f"kumar-{tube}"]
        return f"{min(values):.1f} to {max(values):.1f}"

    stated, by_ratio = sorted(point["h_W_m2K"] for point in points if point["source"].startswith("Sukhatme"))
    return [
        "Kumar's R-134a measurements lie well below Honda-Nozu and Rose, which overpredict them by "
        f"{100 * bias['honda-nozu']:.0f} % and {100 * bias['rose']:.0f} %. Those two agree with each other, and with "
        "the other laboratories' refrigerant data. We have tuned nothing.",
        "At equal heat flux each of his R-134a tubes differs from theory by a roughly constant resistance. In "
        f"1e-5 m²K/W, against Honda-Nozu over a 2.5-fold range of flux, it is {excess('cift-4')} at 1560 fpm, "
        f"{excess('cift-5')} at 1875, {excess('cift-3')} at 1250 and {excess('cift-2')} at 934; for his plain tube "
        f"against Nusselt it is {excess('plain-r134a')}.",
        "A hypothesis, which these data cannot test: residual air or oil would look like that. His rig was drawn to "
        "only 600 mmHg of vacuum, and purged anew for each tube (section 4.3.2 of the thesis).",
        "Kumar's points are taken from his fits to his runs, and his correlation was fitted to the same runs: "
        "its agreement with them is no test. They also outnumber all the others, so one table weighs each laboratory "
        "equally.",
        f"Sukhatme's abstract gives both {stated:,.0f} W/m²K and a ratio of 10.3 to a plain tube, which makes "
        f"{by_ratio:,.0f}, or {100 * (by_ratio / stated - 1):.0f} % more. We ship both, as two points.",
    ]
