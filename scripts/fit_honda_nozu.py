"""Regenerate condsize/data/honda_nozu_fit.json from full film solutions: python scripts/fit_honda_nozu.py

Seeded Sobol samples, a little denser at the edges of each domain, are solved in full and fitted by
Levenberg-Marquardt. One sample in eight is held out, and the errors stored with each fit are on those.
Name fits on the command line to remake only those.
"""

from __future__ import annotations

import json
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.stats import qmc

from condsize.arrays import Array
from condsize.correlations.fins.honda_nozu import fitted
from condsize.correlations.fins.honda_nozu.films import SolvedFilms

TARGET = Path(__file__).parents[1] / "condsize" / "data" / "honda_nozu_fit.json"
FITS = {"open_fin": (2**14, 16), "flooded_fin": (2**14, 16), "root": (2**10, 4)}  # samples, layer width
STEPS = 400


def spread(u: Array, bounds: tuple[float, float], offset: float = 0.0) -> Array:
    low, high = bounds[0] + offset, bounds[1] + offset
    return low * (high / low) ** u - offset


def sample(name: str, count: int) -> list[Array]:
    u = qmc.Sobol(5, seed=1987).random(count).T
    u = (u + (1 - np.cos(np.pi * u)) / 2) / 2
    if name == "root":
        return [spread(u[0], fitted.BARE_ROOT_RANGE, 0.003), spread(u[1], fitted.ROOT_TENSION_NUMBER_RANGE)]
    lean, corner, tension = (
        u[0] * fitted.HALF_ANGLE_RANGE[1],
        spread(u[1], fitted.CORNER_RADIUS_RANGE),
        spread(u[4], fitted.TENSION_NUMBER_RANGE),
    )
    if name == "open_fin":
        return [
            lean,
            corner,
            spread(u[2], fitted.BARE_FLANK_RANGE, 0.02),
            spread(u[3], fitted.MENISCUS_RADIUS_RANGE),
            tension,
        ]
    turn = np.pi / 2 - lean
    touch = turn * (fitted.MIN_TOUCH_ANGLE / turn) ** (u[2] ** 2)
    radius = (spread(u[3], fitted.HALF_GAP_RANGE) + corner * np.tan(turn / 2)) / np.sin(touch) - corner
    return [lean, corner, touch, radius, tension]


def jacobian(layers: list[Array], inputs: Array) -> Array:
    """Derivatives of every output at every sample by every coefficient: (coefficient, output × sample)."""
    signals, slopes = [inputs], []
    for layer in layers[:-1]:
        z = layer[:, 1:] @ signals[-1] + layer[:, :1]
        signals.append(z / np.sqrt(1 + z * z))
        slopes.append((1 + z * z) ** -1.5)
    count, columns = inputs.shape[1], []
    for seed in np.eye(len(layers[-1])):
        back, rows = np.repeat(seed[:, None], count, axis=1), []
        for index in reversed(range(len(layers))):
            rows.insert(0, (back[:, None] * np.vstack([np.ones(count), signals[index]])).reshape(-1, count))
            if index:
                back = (layers[index][:, 1:].T @ back) * slopes[index - 1]
        columns.append(np.vstack(rows))
    return np.hstack(columns)


def train(inputs: Array, targets: Array, width: int) -> list[Array]:
    middle, half = (inputs.max(axis=1) + inputs.min(axis=1)) / 2, np.ptp(inputs, axis=1) / 2
    scaled = (inputs - middle[:, None]) / half[:, None]
    random = np.random.default_rng(1987)
    sizes = [len(inputs), width, width, len(targets)]
    layers = [random.normal(size=(o, i + 1)) / np.sqrt(i + 1) for i, o in pairwise(sizes)]
    damping = 1.0
    for _ in range(STEPS):
        residual = (fitted.evaluate_network(layers, scaled) - targets).ravel()
        slopes = jacobian(layers, scaled)
        normal, gradient = slopes @ slopes.T, slopes @ residual
        while damping < 1e6:
            step = np.linalg.solve(normal + damping * np.eye(len(normal)), -gradient)
            parts = np.split(step, np.cumsum([layer.size for layer in layers])[:-1])
            trial = [layer + part.reshape(layer.shape) for layer, part in zip(layers, parts, strict=True)]
            if ((fitted.evaluate_network(trial, scaled) - targets) ** 2).sum() < residual @ residual:
                layers, damping = trial, damping / 3
                break
            damping *= 4
    layers[0][:, 1:] /= half  # fold the scaling into the first layer
    layers[0][:, 0] -= layers[0][:, 1:] @ middle
    return layers


def fit(name: str) -> dict[str, object]:
    count, width = FITS[name]
    problem = sample(name, count)
    with np.errstate(invalid="ignore"):
        groups, inside = getattr(fitted, f"{name}_groups")(*problem)
    inputs = np.array(groups)[:, inside]
    solved = np.atleast_2d(getattr(SolvedFilms(), name)(*(a[inside] for a in problem)))
    if np.isnan(solved).any():
        raise ArithmeticError(f"{name}: a sample inside the domain did not converge")
    targets = np.log(solved) - inputs[-1] / 4
    held_out = np.random.default_rng(0).random(inputs.shape[1]) < 1 / 8
    layers = train(inputs[:, ~held_out], targets[:, ~held_out], width)
    error = np.abs(fitted.evaluate_network(layers, inputs[:, held_out]) - targets[:, held_out])
    errors = dict(
        zip(
            ("median", "99th percentile", "largest"),
            np.percentile(error, [50, 99, 100]).round(4),
            strict=True,
        )
    )
    print(name, {key: float(value) for key, value in errors.items()})
    return {"held_out_error": errors, "layers": [layer.round(8).tolist() for layer in layers]}


if __name__ == "__main__":
    names = sys.argv[1:] or list(FITS)
    stored = json.loads(TARGET.read_text("utf-8")) if sys.argv[1:] else {}
    with ProcessPoolExecutor() as pool:
        stored.update(zip(names, pool.map(fit, names), strict=True))
    TARGET.write_text(json.dumps(stored) + "\n", encoding="utf-8")
