"""The thermal role of a condenser: its two sides, their models, and how the streams flow past each other."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case, Size
from condsize.equipment.arrangement import ShellTemperatures
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.feedback import FeedbackVariable
from condsize.streams.heat_balance import HeatBalance

_NEGLIGIBLE_RANGE = 1e-300  # [-] stands for zero, so that the caller's x / sinh(x) is 1 and not NaN


@dataclass(frozen=True)
class Thermal(ABC):
    """The heat transfer and the flow arrangement of one kind of condenser.

    Attributes
    ----------
    case : Case
        The batch of condensers.
    segments_per_shell : int
        The number of segments that the march needs in each shell. A film that grows along the tube needs more.
    """

    segments_per_shell: ClassVar[int] = 16

    case: Case

    # The two sides and their models

    @abstractmethod
    def condensing_side(self, balance: HeatBalance, size: Size) -> CondensingSide:
        """Return the model of the side on which the fluid condenses, for this heat balance and size."""

    @abstractmethod
    def coolant_side(self, size: Size) -> CoolantSide:
        """Return the model of the fouling, the wall and the coolant, for a unit of this size."""

    @abstractmethod
    def condensation_models(self) -> list[str]:
        """Return the names of the condensation models that a result compares with the one in use."""

    @abstractmethod
    def condensation_error_band(self, model: str) -> float:
        """Return the relative error [-] within which the named condensation model holds about 95 % of the data."""

    def coolant_models(self) -> list[str]:
        """Return the names of the coolant's correlations that a result compares; by default there are none."""
        return []

    def case_with_coolant_flow(self, size: Size) -> Case:
        """Return the case with the coolant's mass flow fixed at what a unit of this size takes.

        Parameters
        ----------
        size : Size
            The unit that is being tried.

        Returns
        -------
        Case
            A copy if the spec holds the coolant's velocity, so that its flow follows the size. Otherwise it is the
            same object as ``self.case``.
        """
        case = self.case
        if not case.coolant_stream.flow_follows_size:
            return case
        flow = self._coolant_flow_at_held_velocity(size)
        return replace(case, coolant_stream=replace(case.coolant_stream, flow=flow, flow_follows_size=False))

    def _coolant_flow_at_held_velocity(self, size: Size) -> Array:
        """Return the coolant's mass flow through the whole unit [kg/s] at the velocity that the spec gives."""
        velocity = self.case.coolant_stream.velocity
        assert velocity is not None
        return self.case.coolant_flow_at(velocity, size.tube_count, size.passes)

    def feedback_variables(self, size: Size) -> list[FeedbackVariable]:
        """Return the variables that this kind adds to those which the march iterates; by default there are none.

        The kind's condensing side reads them in ``with_feedback`` and renews them in ``next_feedback``.
        """
        return []

    @property
    def needs_segments(self) -> bool:
        """Return whether the march must use segments even for a fluid that condenses at one temperature.

        By default it must where the fluid's path is known, since the pressure is then followed along it.
        """
        return self.case.fluid_path_is_known

    @property
    def may_have_several_duties(self) -> bool:
        """Return whether more flow can need less area, so that one unit just suffices at several duties."""
        return False

    # How the streams flow past each other

    def tube_passes(self, size: Size) -> Array:
        """Return the number of passes [-] that the stream inside the tubes makes in each shell."""
        return size.passes

    def coolant_passes(self, size: Size) -> Array:
        """Return the number of times [-] that the coolant passes the fluid in each shell."""
        return size.passes

    @property
    def equivalent_shell_type(self) -> str:
        """Return TEMA's letter ("E", "J" or "X") for the shell whose mean temperature difference the unit has."""
        return self.case.layout.shell.tema_type or "E"

    @property
    def is_crossflow(self) -> bool:
        """Return whether the streams are in crossflow, as in an X shell.

        Each row then warms its own coolant, so the temperature differences depend on the local overall coefficient.
        """
        return self.equivalent_shell_type == "X"

    @property
    def flow_direction(self) -> str | None:
        """Return the coolant's direction relative to the fluid, or None if the shell and its passes decide that."""
        return None

    @property
    def vapour_path_is_undescribed(self) -> bool:
        """Return whether the spec could describe the vapour's path through the shell, and does not."""
        return False

    def mean_temperature_differences(
        self, temperatures: ShellTemperatures, balance: HeatBalance, size: Size, resistance: Array
    ) -> Array:
        """Return the mean temperature difference between the fluid and the coolant in each segment [K].

        Parameters
        ----------
        temperatures : ShellTemperatures
            The fluid's curve and the coolant's terminal temperatures in each shell.
        balance : HeatBalance
            The heat balance of the whole unit.
        size : Size
            The unit, for its passes.
        resistance : Array
            An estimate of each segment's 1/U on the root area [m²K/W]. Only crossflow uses it.

        Returns
        -------
        Array
            The differences [K], of shape (segment, shell, point). NaN marks a temperature cross.
        """
        if not self.case.layout.is_counterflow:
            return temperatures.parallel_flow()
        return temperatures.mean_differences(self.equivalent_shell_type, self.coolant_passes(size), resistance)

    def local_log_difference_range(self, shell_range: Array, size: Size) -> Array:
        """Return the range of ln ΔT [-] that the fluid meets at one place on its path.

        With several passes the fluid touches cold and warm coolant at once. The march uses this range to solve the
        wall at the geometric mean of those temperature differences ΔT.

        Parameters
        ----------
        shell_range : Array
            The range of ln ΔT over the coolant's whole path through one shell [-]. The result is proportional to it,
            so half the range gives half the result.
        size : Size
            The unit, for its passes.

        Returns
        -------
        Array
            One pass's share of ``shell_range`` in crossflow, all of it in a J shell or with several passes, and
            next to nothing with a single pass [-].
        """
        passes = self.coolant_passes(size)
        if self.is_crossflow:
            return shell_range / passes
        return np.where(self._meets_both_ends_of_coolant(passes), shell_range, _NEGLIGIBLE_RANGE)

    def subcooling_bypass_fraction(self, size: Size) -> Array:
        """Return the fraction [-] of the coolant's rise in the pool of condensate that the last vapour does not feel.

        The march puts the pool ahead of the condensing zone on the coolant's path. In a real bundle the last of the
        vapour lies beside the pool and gets fresh coolant too, so its temperature difference is credited with this
        fraction of the rise. The fraction is 1 with one pass, and in crossflow. It is ½ where the vapour meets the
        first pass and the last at once, because the last has taken up all of the pool's heat.
        """
        if self.is_crossflow:
            return np.ones(np.shape(self.coolant_passes(size)))
        return np.where(self._meets_both_ends_of_coolant(self.coolant_passes(size)), 0.5, 1.0)

    def _meets_both_ends_of_coolant(self, passes: Array) -> Array:
        """Return a mask of the points at which the fluid meets entering and leaving coolant at the same place."""
        return np.asarray((passes > 1) | (self.equivalent_shell_type == "J"))
