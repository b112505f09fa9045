"""The sizing role of a condenser: which sizes can be built, which are worth trying, and what limits them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import Case, Size
from condsize.geometry.materials import MIN_WATER_VELOCITY
from condsize.streams.heat_balance import HeatBalance

_INITIAL_TUBE_LENGTH = 3.0  # [m] a typical length, from which the march iterates


@dataclass(frozen=True)
class Sizing:
    """The sizes and limits of one kind of condenser, which ``design``, ``select`` and ``optimize`` search within.

    Attributes
    ----------
    case : Case
        The batch of condensers.
    tube_count_sets_coolant_velocity : bool
        Whether the coolant is shared among the tubes, so that more tubes slow it.
    tube_count_sets_fluid_pressure_drop : bool
        Whether the fluid is shared among the tubes, so that more tubes always reduce its pressure drop.
    min_coolant_velocity : float
        The velocity below which the coolant fouls faster than its allowance assumes [m/s].
    usual_tube_length : float
        The length to aim for where neither the spec nor the coolant's velocity fixes the proportions [m].
    allows_shells_in_series : bool
        Whether several units can be put in series to avoid a temperature cross.
    default_objective : str or None
        What ``optimize`` minimises by default, or None for the total length of tube.
    """

    tube_count_sets_coolant_velocity: ClassVar[bool] = True
    tube_count_sets_fluid_pressure_drop: ClassVar[bool] = False
    min_coolant_velocity: ClassVar[float] = MIN_WATER_VELOCITY
    usual_tube_length: ClassVar[float] = 6.1  # 20 ft, the longest stock length
    allows_shells_in_series: ClassVar[bool] = True
    default_objective: ClassVar[str | None] = None

    case: Case

    # Sizes

    def initial_tube_length(self, balance: HeatBalance, tube_count: Array) -> Array | float:
        """Return the first guess at the length [m] that this many tubes need for the heat balance's duty."""
        return _INITIAL_TUBE_LENGTH

    def buildable_tubes_per_pass(self, tubes_per_pass: Array, passes: Array) -> Array:
        """Return the smallest number of tubes in a pass [-] that can be built and is no less than the one given."""
        return tubes_per_pass

    def overrides_to_hold_passes(self, size: Size) -> dict[str, Array]:
        """Return the spec's keys, with their values, that make another design keep the passes of this size."""
        return {"bundle.passes": size.passes}

    @property
    def fin_density_range(self) -> tuple[float, float] | None:
        """Return the lowest and highest fin density [1/m] for ``optimize`` to try, or None to use that of low fins."""
        return None

    def pass_counts_to_try(self, offered: tuple[int, ...]) -> tuple[int, ...]:
        """Return the numbers of tube passes for ``select`` to try; by default, all those that it offers."""
        return offered

    def shell_types_to_try(self, balance: HeatBalance) -> str:
        """Return TEMA's letters for the shells that ``select`` should try, joined in one string such as "EJX"."""
        return "E"

    # Limits

    @property
    def longer_tubes_reduce_pressure_drop(self) -> bool:
        """Return whether longer tubes widen the vapour's path, so that it may need more length than the heat does."""
        return False

    @property
    def is_prone_to_temperature_cross(self) -> bool:
        """Return whether the passes often cause a temperature cross, so that it pays to check before a march."""
        return False

    @property
    def max_wallis_number(self) -> float | None:
        """Return the Wallis number [-] at which rising vapour floods the tubes, or None if the unit cannot flood."""
        return None

    @property
    def inapplicable_limits(self) -> set[str]:
        """Return the spec's keys that limit a quantity which this kind of condenser does not have."""
        return set()

    def phases_must_stay_together(self, balance: HeatBalance) -> Mask:
        """Return a mask of the points whose vapour must be driven along one path, which rules out an X shell."""
        return np.zeros(1, bool)

    def is_power_plant_condenser(self, balance: HeatBalance) -> Mask:
        """Return a mask of the points that are steam condensers too large for any standard shell.

        Such a unit is built with steam lanes, so the pressure drop of a solid bundle does not apply to it.
        """
        return np.zeros(1, bool)
