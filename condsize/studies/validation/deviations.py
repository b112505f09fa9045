"""Statistics of how far each model lies from measured points."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.fins.spined import spine_factor
from condsize.studies.compare import Specimen

_CLOSE_DEVIATION = 0.2  # within which a point counts towards ``within_20_percent`` [-]
_EQUAL_FLUX_ITERATIONS = 7  # h goes about as ΔT^-¼, so each cuts the error fourfold


def excess_resistance(specimen: Specimen, delta_t: Array, measured_coefficient: Array) -> Array:
    r"""Return the measured resistance of the condensate less that of the default theory, at the same heat flux.

    .. math::
        R = \frac{1}{h_{measured}} - \frac{1}{h_{theory}(q)}, \qquad q = h_{measured} \Delta T

    The theory is Honda-Nozu for a finned tube and Nusselt for a plain one. Its temperature difference at that flux is
    found by successive substitution.

    Parameters
    ----------
    specimen : Specimen
        The tube and the vapour.
    delta_t : Array
        The measured temperature difference from the vapour to the wall [K].
    measured_coefficient : Array
        The measured coefficient on the root area [W/m²K].

    Returns
    -------
    Array
        The excess on the root area [m²K/W].
    """
    tube = specimen.tube
    heat_flux = measured_coefficient * delta_t
    model = HORIZONTAL_TUBE_MODELS["honda-nozu" if tube.has_low_fins else "nusselt"]
    with np.errstate(all="ignore"):
        for _ in range(_EQUAL_FLUX_ITERATIONS):
            film = specimen.film(delta_t)
            coefficient = model.coefficient(tube, film) * spine_factor(tube.type, film.surface_tension, delta_t)
            delta_t = heat_flux / coefficient
    return np.asarray(1 / measured_coefficient - 1 / coefficient)


def deviation_statistics(points: list[dict[str, Any]], group_by: tuple[str, ...]) -> list[dict[str, Any]]:
    r"""Return each model's statistics on each group of points.

    The deviation of a point is :math:`d = h_{model} / h_{measured} - 1`. The ``bias`` is the mean of d, the
    ``mean_absolute_deviation`` is the mean of its size, and ``within_20_percent`` is the fraction of the points at
    which its size is at most 0.2. All three are dimensionless, and count the points outside the model's range too.

    Parameters
    ----------
    points : list of dict
        The points from ``predict_points``.
    group_by : tuple of str
        The keys of a point by which to group, such as ``("source", "fluid")``. The points to which a model was fitted
        always form groups of their own.

    Returns
    -------
    list of dict
        A row for each group and model.
    """
    groups: dict[tuple[Any, ...], list[tuple[float, bool]]] = {}
    for point in points:
        for model, prediction in point["models"].items():
            group = (*(point[key] for key in group_by), model, prediction["fitted"])
            deviation = prediction["h_W_m2K"] / point["h_W_m2K"] - 1
            groups.setdefault(group, []).append((deviation, prediction["in_range"]))

    rows = []
    for group, members in groups.items():
        deviations, in_range = np.array(members).T
        rows.append(
            {
                **dict(zip((*group_by, "model", "fitted"), group, strict=True)),
                "points": len(members),
                "in_range": int(in_range.sum()),
                "bias": deviations.mean(),
                "mean_absolute_deviation": np.abs(deviations).mean(),
                "within_20_percent": np.mean(np.abs(deviations) <= _CLOSE_DEVIATION),
            }
        )
    return rows


def statistics_over_laboratories(points: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return each model's statistics with every laboratory weighted equally, however many its points.

    Each statistic is the mean of the laboratories' own. The points to which a model was fitted are left out.
    """
    rows_by_model: dict[str, list[dict[str, Any]]] = {}
    for row in deviation_statistics(points, ("laboratory",)):
        if not row["fitted"]:
            rows_by_model.setdefault(row["model"], []).append(row)
    counts = ("points", "in_range")
    means = ("bias", "mean_absolute_deviation", "within_20_percent")
    return [
        {
            "model": model,
            "laboratories": len(rows),
            **{key: sum(row[key] for row in rows) for key in counts},
            **{key: np.mean([row[key] for row in rows]) for key in means},
        }
        for model, rows in rows_by_model.items()
    ]
