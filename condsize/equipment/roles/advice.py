"""The advisory role of a condenser: the remedies and assumptions that messages give for its kind."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from condsize.case.model import Case, Size
from condsize.equipment.roles.thermal import Thermal
from condsize.streams.heat_balance import HeatBalance


@dataclass(frozen=True)
class Advice(ABC):
    """The words that warnings, errors and reports use for one kind of condenser.

    Attributes
    ----------
    case : Case
        The batch of condensers.
    thermal : Thermal
        The same unit's heat transfer and flow arrangement, on which its assumptions depend.
    """

    case: Case
    thermal: Thermal

    def avoid_temperature_cross(self) -> str:
        """Return a sentence that tells the user how to avoid a temperature cross."""
        return "Use more coolant, or set shell.in_series."

    def reduce_coolant_pressure_drop(self) -> str:
        """Return a sentence that tells the user what to do when the coolant's pressure drop is over its limit."""
        return "Allow more, or use fewer passes or a wider bore."

    @abstractmethod
    def reduce_fluid_pressure_drop(self) -> str:
        """Return the end of a sentence, from a lower-case verb, that says how to reduce the fluid's pressure drop."""

    def reduce_vibration(self) -> str:
        """Return the remedies for tube vibration that the unit does not have yet, as words to follow "Use"."""
        shell = self.case.layout.shell
        if not shell.has_baffles or shell.empty_window_cut is not None:
            return "a closer shell.support_spacing, or a wider bundle.pitch"
        if shell.baffle_type == "single":
            return 'shell.baffle_type = "double" or "no-tubes-in-window", or a wider bundle.pitch'
        return 'shell.baffle_type = "no-tubes-in-window", or a wider bundle.pitch'

    def assumptions(self, balance: HeatBalance, size: Size, fluid_pressure_drop: float) -> list[str]:
        """Return the sentences that state this kind's own assumptions about a single solved unit.

        Parameters
        ----------
        balance : HeatBalance
            The unit's heat balance.
        size : Size
            The unit's size.
        fluid_pressure_drop : float
            The fluid's pressure drop [Pa]. It is negative if the vapour regains more than friction takes.

        Returns
        -------
        list of str
            Whole sentences for the result's list of assumptions; by default there are none.
        """
        return []
