"""The three films of a finned tube: on an unflooded fin, on a flooded fin, and on the root between two fins.

Each is for half a fin pitch. Its conductance is per length of fin and over the liquid's conductivity, and so is
dimensionless. On a fin the reference length is the tip's thickness, and on the root it is the meniscus's radius.
Every length, and the tension number of ``film_equation``, is in terms of that length.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.honda_nozu.film_equation import NODES, FilmProblem, solve_film_equation


class Films(Protocol):
    """A source of the three films' conductances: either full solutions or fits to them."""

    def open_fin(
        self, half_angle: Array, corner_radius: Array, bare_flank: Array, meniscus_radius: Array, tension_number: Array
    ) -> Array:
        """Return the conductances of the tip and the flank of an unflooded fin, stacked on a new first axis [-].

        ``bare_flank`` is the length of flank above the meniscus [-], and ``half_angle`` is the flank's lean [rad].
        """

    def flooded_fin(
        self, half_angle: Array, corner_radius: Array, touch_angle: Array, meniscus_radius: Array, tension_number: Array
    ) -> Array:
        """Return the conductance of a flooded fin, on whose corner the meniscus hangs [-].

        ``touch_angle`` is the angle round the corner, from the vertical, at which the meniscus touches it [rad].
        """

    def root(self, bare_width: Array, tension_number: Array) -> Array:
        """Return the conductance of the flat root, which is bare for this width from the middle of the groove [-]."""


@dataclass(frozen=True)
class SolvedFilms:
    """The films' conductances from the film equation, solved in full on this number of ``nodes``."""

    nodes: int = NODES

    def open_fin(
        self, half_angle: Array, corner_radius: Array, bare_flank: Array, meniscus_radius: Array, tension_number: Array
    ) -> Array:
        """Return the conductances of the tip and the flank of an unflooded fin, stacked on a new first axis [-]."""
        corner_angle, flat_length = _tip_shape(half_angle, corner_radius)
        problem = FilmProblem(
            flat_length=flat_length,
            corner_radius=corner_radius,
            corner_angle=corner_angle,
            touch_position=flat_length + corner_radius * corner_angle + bare_flank,
            meniscus_radius=meniscus_radius,
            tension_number=tension_number,
            is_hanging=False,
        )
        return np.stack(solve_film_equation(problem, self.nodes))

    def flooded_fin(
        self, half_angle: Array, corner_radius: Array, touch_angle: Array, meniscus_radius: Array, tension_number: Array
    ) -> Array:
        """Return the conductance of a flooded fin, on whose corner the meniscus hangs [-]."""
        corner_angle, flat_length = _tip_shape(half_angle, corner_radius)
        problem = FilmProblem(
            flat_length=flat_length,
            corner_radius=corner_radius,
            corner_angle=corner_angle,
            touch_position=flat_length + corner_radius * touch_angle,
            meniscus_radius=meniscus_radius,
            tension_number=tension_number,
            is_hanging=True,
        )
        conductance = np.add(*solve_film_equation(problem, self.nodes))
        if np.isnan(conductance).any():
            # A film about as thick as the gap leaves no room for a free meniscus, so hold that at its static level.
            at_static_level = np.add(*solve_film_equation(replace(problem, is_hanging=False), self.nodes))
            conductance = np.where(np.isnan(conductance), at_static_level, conductance)
        return np.asarray(conductance)

    def root(self, bare_width: Array, tension_number: Array) -> Array:
        """Return the conductance of the flat root, which is bare for this width from the middle of the groove [-]."""
        # A flat wall is a flank that follows no tip and no turn, so the corner's radius has no effect.
        problem = FilmProblem(
            flat_length=np.zeros(()),
            corner_radius=np.ones(()),
            corner_angle=np.zeros(()),
            touch_position=bare_width,
            meniscus_radius=np.ones(()),
            tension_number=tension_number,
            is_hanging=False,
        )
        _, on_wall = solve_film_equation(problem, self.nodes)
        return on_wall


def _tip_shape(half_angle: Array, corner_radius: Array) -> tuple[Array, Array]:
    """Return the angle through which a fin's corner turns [rad], and the flat length of half its tip [-]."""
    corner_angle = np.pi / 2 - half_angle
    return corner_angle, 0.5 - corner_radius * np.tan(corner_angle / 2)
