"""The hardware role of a condenser: its shell, its nozzles, and what may be fitted to its tubes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case
from condsize.equipment.channel import Hydraulics
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.coolant_side import CoolantSide
from condsize.equipment.shell_bundle import BundleInShell, FlowAcrossTubes
from condsize.properties.film import Film
from condsize.properties.phases import Phases


@dataclass(frozen=True)
class Hardware:
    """The hardware of one kind of condenser. The answers given here are those of a horizontal unit with no shell.

    Attributes
    ----------
    case : Case
        The batch of condensers.
    has_shell : bool
        Whether the tubes form a bundle in a shell.
    accepts_low_fins : bool
        Whether the fluid can condense on low fins. If so the fin models apply, ``select`` can retube the unit, and a
        result reports the fins' enhancement.
    accepts_coolant_inserts : bool
        Whether the coolant flows inside the tubes, where a tape or a wire can be inserted.
    """

    has_shell: ClassVar[bool] = False
    accepts_low_fins: ClassVar[bool] = False
    accepts_coolant_inserts: ClassVar[bool] = False

    case: Case

    @property
    def orientation(self) -> str:
        """Return "horizontal" or "vertical", for the axis of the tubes."""
        return "horizontal"

    def inlet_nozzle_bores(self, shell_bores: Array, in_series: int, in_parallel: int) -> tuple[Array | None, Array]:
        """Return the bores [m] of the vapour's inlet nozzles that take room from the tubes, for each size of shell.

        Parameters
        ----------
        shell_bores : Array
            The shells' inside diameters [m].
        in_series, in_parallel : int
            The numbers of shells in series and in parallel.

        Returns
        -------
        single : Array or None
            The bore of each shell's inlet if it has just one [m]. It is None if no vapour enters a shell.
        several : Array
            The bore of each inlet where an X shell needs several [m], and NaN elsewhere.
        """
        return None, shell_bores * np.nan

    def bundle_in_shell(self, side: CondensingSide, coolant: CoolantSide) -> BundleInShell | None:
        """Return the bundle with the path across it, from whichever side is in the shell; None if there is no shell."""
        return None

    def end_nozzle_bores(self, side: CondensingSide, coolant: CoolantSide, outlet: Phases) -> tuple[Array, Array]:
        """Return the bores [m] of the widest nozzles at the inlet end and at the outlet end of a baffled shell.

        Parameters
        ----------
        side : CondensingSide
            The fluid's side of the unit.
        coolant : CoolantSide
            The coolant's side of the unit.
        outlet : Phases
            The state in which the fluid leaves.

        Returns
        -------
        tuple of Array
            The two bores [m], which the end spaces between the tubesheets and the baffles must clear.

        Raises
        ------
        NotImplementedError
            If the unit has no shell.
        """
        raise NotImplementedError

    def flow_across_tubes(self, side: CondensingSide, coolant: Hydraulics, film: Film) -> FlowAcrossTubes | None:
        """Return the flow in the shell that can make the tubes vibrate, or None if there is no shell.

        Parameters
        ----------
        side : CondensingSide
            The fluid's side of the unit.
        coolant : Hydraulics
            The coolant's flow at its mean temperature.
        film : Film
            The properties of the condensate and of its vapour.

        Returns
        -------
        FlowAcrossTubes or None
            What the vibration screen needs to know of the streams outside and inside the tubes.
        """
        return None
