"""Read the remarks on the measurements and examples that ship with condsize, and fill in their numbers."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

_EXCESS_UNITS_PER_SI = 1e5  # the findings give excess resistances in 1e-5 m²K/W


@cache
def _remarks() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("remarks.toml").read_text(encoding="utf-8"))


def note_on(example: str) -> str:
    """Return the note on one of the examples of ``worked_parts``, by its key under ``[notes]``."""
    return str(_remarks()["notes"][example])


def findings(points: list[dict[str, Any]], by_source: list[dict[str, Any]]) -> list[str]:
    """Return the result's ``findings`` on the measurements that ship with condsize.

    Parameters
    ----------
    points : list of dict
        Those measurements, as ``predict_points`` gives them.
    by_source : list of dict
        Their statistics by source and fluid.
    """
    kumar_rows = [row for row in by_source if (row["source"], row["fluid"]) == ("Kumar 1998", "R134a")]
    excesses_by_tube: dict[str, list[float]] = {}
    for point in points:
        excesses_by_tube.setdefault(point["tube"], []).append(_EXCESS_UNITS_PER_SI * point["excess_resistance_m2K_W"])
    stated, by_ratio = sorted(point["h_W_m2K"] for point in points if point["source"].startswith("Sukhatme"))
    fields = {
        "bias_percent": {row["model"]: 100 * row["bias"] for row in kumar_rows},
        "excess": {tube: f"{min(values):.1f} to {max(values):.1f}" for tube, values in excesses_by_tube.items()},
        "sukhatme_stated": stated,
        "sukhatme_by_ratio": by_ratio,
        "sukhatme_percent": 100 * (by_ratio / stated - 1),
    }
    return [template.format(**fields) for template in _remarks()["findings"]]
