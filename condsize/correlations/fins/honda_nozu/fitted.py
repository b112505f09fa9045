"""Fast fits to the solutions of the three film problems, in their dimensionless groups.

Each fit gives ln(conductance / S^¼), where S is the tension number, by a small neural network with two hidden layers
that is smooth everywhere. ``scripts/fit_honda_nozu.py`` makes its coefficients from full solutions. A problem outside
a fit's domain is solved in full. The arguments and their reference lengths are those of ``films.Films``.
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

# The domain of both fits for a fin. Lengths are in tip thicknesses.
HALF_ANGLE_RANGE = (0.0, 0.8)  # [rad]
CORNER_RADIUS_RANGE = (0.025, 0.5)
TENSION_NUMBER_RANGE = (1e4, 1e12)
# The rest of the domain for an unflooded fin.
BARE_FLANK_RANGE = (0.0, 50.0)
MENISCUS_RADIUS_RANGE = (0.02, 40.0)
# The rest of the domain for a flooded fin.
HALF_GAP_RANGE = (0.02, 200.0)
FLOODED_RADIUS_RANGE = (0.02, 1e4)
MIN_TOUCH_ANGLE = 4e-4  # [rad]
_MIN_HALF_GAP_OVER_FILM = 1.5  # where the film's thickness is taken as S^-¼
# The domain for the root. Lengths are in meniscus radii.
BARE_ROOT_RANGE = (0.0, 1000.0)
ROOT_TENSION_NUMBER_RANGE = (1e3, 1e13)

_BLOCK_SIZE = 2048  # problems in one matrix product, so that the layers stay in the processor's cache


def _within(value: Array, bounds: tuple[float, float]) -> Mask:
    """Return where a value lies within its bounds, allowing for rounding at the upper one."""
    return (value >= bounds[0]) & (value <= bounds[1] * (1 + 1e-12))


def _fin_within_domain(half_angle: Array, corner_radius: Array, tension_number: Array) -> Mask:
    """Return where the three groups that both fits for a fin share are within their domain."""
    return (
        _within(half_angle, HALF_ANGLE_RANGE)
        & _within(corner_radius, CORNER_RADIUS_RANGE)
        & _within(tension_number, TENSION_NUMBER_RANGE)
    )


def open_fin_groups(
    half_angle: Array, corner_radius: Array, bare_flank: Array, meniscus_radius: Array, tension_number: Array
) -> tuple[list[Array], Mask]:
    """Return the inputs of the fit for an unflooded fin, with ln S last [-], and where they are within its domain."""
    neck_length = 0.5 * np.sqrt(meniscus_radius / np.sqrt(np.sqrt(tension_number)))  # the thin film by the meniscus
    within = (
        _fin_within_domain(half_angle, corner_radius, tension_number)
        & _within(bare_flank, BARE_FLANK_RANGE)
        & _within(meniscus_radius, MENISCUS_RADIUS_RANGE)
    )
    inputs = [
        half_angle,
        np.log(corner_radius),
        np.log(bare_flank + neck_length),
        np.log(meniscus_radius),
        np.log(tension_number),
    ]
    return inputs, within


def flooded_fin_groups(
    half_angle: Array, corner_radius: Array, touch_angle: Array, meniscus_radius: Array, tension_number: Array
) -> tuple[list[Array], Mask]:
    """Return the inputs of the fit for a flooded fin, with ln S last [-], and where they are within its domain."""
    corner_to_midline = (meniscus_radius + corner_radius) * np.sin(touch_angle)
    half_gap = corner_to_midline - corner_radius * np.tan(np.pi / 4 - half_angle / 2)
    film_is_thinner_than_gap = half_gap * np.sqrt(np.sqrt(tension_number)) >= _MIN_HALF_GAP_OVER_FILM
    within = (
        _fin_within_domain(half_angle, corner_radius, tension_number)
        & _within(half_gap, HALF_GAP_RANGE)
        & _within(meniscus_radius, FLOODED_RADIUS_RANGE)
        & (touch_angle >= MIN_TOUCH_ANGLE)
        & film_is_thinner_than_gap
    )
    log_gap = np.log(np.maximum(half_gap, HALF_GAP_RANGE[0]))
    return [
        half_angle,
        np.log(corner_radius),
        touch_angle,
        log_gap,
        np.log(meniscus_radius),
        np.log(tension_number),
    ], within


def root_groups(bare_width: Array, tension_number: Array) -> tuple[list[Array], Mask]:
    """Return the inputs of the fit for the root, with ln S last [-], and where they are within its domain."""
    neck_length = 0.5 / np.sqrt(np.sqrt(np.sqrt(tension_number)))
    within = _within(bare_width, BARE_ROOT_RANGE) & _within(tension_number, ROOT_TENSION_NUMBER_RANGE)
    return [np.log(bare_width + neck_length), np.log(tension_number)], within


def evaluate_network(layers: list[Array], inputs: Array) -> Array:
    """Return the outputs of a small neural network, which has z/√(1 + z²) between its layers [-].

    Parameters
    ----------
    layers : list of Array
        One matrix for each layer, whose first column is the bias.
    inputs : Array
        The inputs, with the shape (input, problem) [-].

    Returns
    -------
    Array
        The outputs, with the shape (output, problem) [-].
    """
    count = inputs.shape[1]
    outputs = np.empty((len(layers[-1]), count))
    block_size = max(min(count, _BLOCK_SIZE), 1)
    # What enters each layer. The buffers are reused in place, and each keeps a first row of ones for the bias.
    signals = [np.ones((layer.shape[1], block_size)) for layer in layers]
    for start in range(0, count, block_size):
        block = inputs[:, start : start + block_size]
        signals = [signal[:, : block.shape[1]] for signal in signals]
        signals[0][1:] = block
        for layer, signal, next_signal in zip(layers, signals, signals[1:], strict=False):
            z = np.matmul(layer, signal, out=next_signal[1:])
            denominator = z * z
            denominator += 1
            z /= np.sqrt(denominator, out=denominator)
        outputs[:, start : start + block_size] = layers[-1] @ signals[-1]
    return outputs


@cache
def _stored_networks() -> dict[str, list[Array]]:
    """Return the layers of each fit, by its name."""
    stored = json.loads(files("condsize").joinpath("data/honda_nozu_fit.json").read_bytes())
    return {name: [np.array(layer) for layer in fit["layers"]] for name, fit in stored.items()}


@dataclass(frozen=True)
class FittedFilms:
    """The films' conductances from the fits, and from the solver ``beyond`` where a problem is outside their domain."""

    beyond: SolvedFilms

    def open_fin(
        self, half_angle: Array, corner_radius: Array, bare_flank: Array, meniscus_radius: Array, tension_number: Array
    ) -> Array:
        """Return the conductances of the tip and the flank of an unflooded fin, stacked on a new first axis [-]."""
        problem = (half_angle, corner_radius, bare_flank, meniscus_radius, tension_number)
        return _fitted_conductances("open_fin", open_fin_groups, self.beyond.open_fin, problem)

    def flooded_fin(
        self, half_angle: Array, corner_radius: Array, touch_angle: Array, meniscus_radius: Array, tension_number: Array
    ) -> Array:
        """Return the conductance of a flooded fin, on whose corner the meniscus hangs [-]."""
        problem = (half_angle, corner_radius, touch_angle, meniscus_radius, tension_number)
        return np.asarray(_fitted_conductances("flooded_fin", flooded_fin_groups, self.beyond.flooded_fin, problem)[0])

    def root(self, bare_width: Array, tension_number: Array) -> Array:
        """Return the conductance of the flat root, which is bare for this width from the middle of the groove [-]."""
        return np.asarray(_fitted_conductances("root", root_groups, self.beyond.root, (bare_width, tension_number))[0])


def _fitted_conductances(
    name: str,
    groups: Callable[..., tuple[list[Array], Mask]],
    solve_in_full: Callable[..., Array],
    problem: tuple[Array, ...],
) -> Array:
    """Return the conductances that the fit of this name gives, along a new first axis [-].

    ``problem`` holds the arguments of ``groups`` and of ``solve_in_full``, with the tension number last.
    """
    columns, within = groups(*problem)
    shape = np.shape(within)
    inputs = np.empty((len(columns), *shape))
    for index, column in enumerate(columns):
        inputs[index] = column
    logarithms = evaluate_network(_stored_networks()[name], inputs.reshape(len(columns), -1))
    scaled = np.exp(logarithms, out=logarithms).reshape(-1, *shape)
    tension_number = problem[-1]
    conductances: Array = (scaled * np.sqrt(np.sqrt(tension_number))).reshape(len(scaled), -1)

    needs_solving = ~within.ravel() & np.isfinite(conductances[0])  # a point that has already failed stays NaN
    if needs_solving.any():
        arguments = (argument.ravel()[needs_solving] for argument in np.broadcast_arrays(*problem))
        conductances[:, needs_solving] = solve_in_full(*arguments)
    return conductances.reshape(-1, *shape)
