"""The film solutions, reduced to fits in their dimensionless groups.

Each fit gives ln(conductance / S^¼) by a small network with two hidden layers, smooth everywhere.
`scripts/fit_honda_nozu.py` makes the coefficients. A problem outside a fit's domain is solved in full.
"""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from condsize.arrays import Array, Mask
from condsize.correlations.fins.honda_nozu.films import SolvedFilms

HALF_ANGLE_RANGE = (0.0, 0.8)
CORNER_RADIUS_RANGE = (0.025, 0.5)
BARE_FLANK_RANGE = (0.0, 50.0)
MENISCUS_RADIUS_RANGE = (0.02, 40.0)
TENSION_NUMBER_RANGE = (1e4, 1e12)
HALF_GAP_RANGE = (0.02, 200.0)
FLOODED_RADIUS_RANGE = (0.02, 1e4)
MIN_TOUCH_ANGLE = 4e-4
BARE_ROOT_RANGE = (0.0, 1000.0)
ROOT_TENSION_NUMBER_RANGE = (1e3, 1e13)
_BLOCK = 2048  # problems per matrix product, so that the layers stay in the processor's cache


def _inside(value: Array, bounds: tuple[float, float]) -> Mask:
    return (value >= bounds[0]) & (value <= bounds[1] * (1 + 1e-12))


def open_fin_groups(lean: Array, corner: Array, bare: Array, radius: Array, tension: Array) -> tuple[list[Array], Mask]:
    """The fit's inputs, ln S last, and where they are inside its domain."""
    neck = 0.5 * np.sqrt(radius / np.sqrt(np.sqrt(tension)))  # length of the thin film beside the meniscus
    inside = (
        _inside(lean, HALF_ANGLE_RANGE) & _inside(corner, CORNER_RADIUS_RANGE) & _inside(tension, TENSION_NUMBER_RANGE)
    )
    inside = inside & _inside(bare, BARE_FLANK_RANGE) & _inside(radius, MENISCUS_RADIUS_RANGE)
    return [lean, np.log(corner), np.log(bare + neck), np.log(radius), np.log(tension)], inside


def flooded_fin_groups(
    lean: Array, corner: Array, touch: Array, radius: Array, tension: Array
) -> tuple[list[Array], Mask]:
    half_gap = (radius + corner) * np.sin(touch) - corner * np.tan(np.pi / 4 - lean / 2)
    inside = (
        _inside(lean, HALF_ANGLE_RANGE) & _inside(corner, CORNER_RADIUS_RANGE) & _inside(tension, TENSION_NUMBER_RANGE)
    )
    inside = (
        inside & _inside(half_gap, HALF_GAP_RANGE) & _inside(radius, FLOODED_RADIUS_RANGE) & (touch >= MIN_TOUCH_ANGLE)
    )
    inside = inside & (half_gap * np.sqrt(np.sqrt(tension)) >= 1.5)  # the film is thinner than the gap
    gap = np.log(np.maximum(half_gap, HALF_GAP_RANGE[0]))
    return [lean, np.log(corner), touch, gap, np.log(radius), np.log(tension)], inside


def root_groups(bare: Array, tension: Array) -> tuple[list[Array], Mask]:
    neck = 0.5 / np.sqrt(np.sqrt(np.sqrt(tension)))
    return [np.log(bare + neck), np.log(tension)], _inside(bare, BARE_ROOT_RANGE) & _inside(
        tension, ROOT_TENSION_NUMBER_RANGE
    )


def evaluate_network(layers: list[Array], inputs: Array) -> Array:
    """Each layer is a matrix whose first column is the bias; z/√(1 + z²) stands between layers."""
    count = inputs.shape[1]
    outputs, block = np.empty((len(layers[-1]), count)), max(min(count, _BLOCK), 1)
    signals = [np.ones((layer.shape[1], block)) for layer in layers]  # each keeps a first row of ones, for the bias
    for start in range(0, count, block):
        part = inputs[:, start : start + block]
        signals = [signal[:, : part.shape[1]] for signal in signals]
        signals[0][1:] = part
        for layer, signal, following in zip(layers, signals, signals[1:], strict=False):
            z = np.matmul(layer, signal, out=following[1:])
            scale = z * z
            scale += 1
            z /= np.sqrt(scale, out=scale)
        outputs[:, start : start + block] = layers[-1] @ signals[-1]
    return outputs


@cache
def _layers() -> dict[str, list[Array]]:
    stored = json.loads(files("condsize").joinpath("data/honda_nozu_fit.json").read_bytes())
    return {name: [np.array(layer) for layer in fit["layers"]] for name, fit in stored.items()}


@dataclass(frozen=True)
class FittedFilms:
    """Each problem from its fit; outside the fit's domain from `beyond`."""

    beyond: SolvedFilms

    def open_fin(self, lean: Array, corner: Array, bare: Array, radius: Array, tension: Array) -> Array:
        return _fit("open_fin", open_fin_groups, self.beyond.open_fin, lean, corner, bare, radius, tension)

    def flooded_fin(self, lean: Array, corner: Array, touch: Array, radius: Array, tension: Array) -> Array:
        problem = (lean, corner, touch, radius, tension)
        return np.asarray(_fit("flooded_fin", flooded_fin_groups, self.beyond.flooded_fin, *problem)[0])

    def root(self, bare: Array, tension: Array) -> Array:
        return np.asarray(_fit("root", root_groups, self.beyond.root, bare, tension)[0])


def _fit(
    name: str, groups: Callable[..., tuple[list[Array], Mask]], solved: Callable[..., Array], *problem: Array
) -> Array:
    columns, inside = groups(*problem)
    inputs = np.empty((len(columns), *np.shape(inside)))
    for index, column in enumerate(columns):
        inputs[index] = column
    result: Array = evaluate_network(_layers()[name], inputs.reshape(len(columns), -1))
    result = np.exp(result, out=result).reshape(-1, *np.shape(inside))
    result = (result * np.sqrt(np.sqrt(problem[-1]))).reshape(len(result), -1)
    outside = ~inside.ravel() & np.isfinite(result[0])
    if outside.any():
        result[:, outside] = solved(*(a.ravel()[outside] for a in np.broadcast_arrays(*problem)))
    return result.reshape(-1, *np.shape(inside))
