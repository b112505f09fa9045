"""The result of a march: the zones of one size of unit, and the area that they need."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.model import Size
from condsize.solver.segments import SegmentEdges
from condsize.solver.wall import SolvedWall
from condsize.streams.heat_balance import HeatBalance


@dataclass(frozen=True)
class Solution:
    """A unit of one size, solved for one heat balance. The area that it needs may differ from the area that it has.

    Attributes
    ----------
    size : Size
        The tube count, the passes and the length.
    heat_balance : HeatBalance
        The final balance, which allows for the pressure drop, the vent and any subcooler.
    desuperheating : SolvedWall or None
        The zone in which the wall is dry, if there is one.
    condensing : SolvedWall
        The zone in which the wall is wet.
    subcooling : SolvedWall or None
        The zone that the condensate floods, if there is one.
    dry_wall_duty : Array
        The heat of the desuperheating zone [W]. The rest of the superheat is lost in the condensing zone.
    edges : SegmentEdges or None
        The stream at the edges of the condensing zone's segments, if it is cut into segments.
    pressure_losses : Array or None
        The pressure lost between the inlet and each edge, as (shell, edge, point) [Pa], if the fluid's path is known.
    correction_factor : Array
        F, the UA that counterflow would need over the UA that this arrangement needs [-].
    area : Array
        The root area that the duty needs in all the shells, without any margin [m²]. It is NaN where the unit cannot
        work.
    mist_flow : Array
        The vapour that condenses as mist in the bulk [kg/s].
    state : Array or None
        The march's converged state, from which a similar unit may start. It is NaN where the march failed, and None if
        there was no iteration.
    """

    size: Size
    heat_balance: HeatBalance
    desuperheating: SolvedWall | None
    condensing: SolvedWall
    subcooling: SolvedWall | None
    dry_wall_duty: Array
    edges: SegmentEdges | None
    pressure_losses: Array | None
    correction_factor: Array
    area: Array
    mist_flow: Array
    state: Array | None = None

    @property
    def failed(self) -> Mask:
        """Return True at the points where the unit cannot work, so that no area was found."""
        return ~np.isfinite(self.area)

    @property
    def zones(self) -> list[SolvedWall]:
        """Return the solved walls of the zones that the unit has, in the order in which the fluid meets them."""
        return [zone for zone in (self.desuperheating, self.condensing, self.subcooling) if zone is not None]

    @property
    def conductance(self) -> Array:
        """Return the UA that the duty needs, summed over all the zones [W/K]."""
        return np.asarray(sum(zone.nodes.conductance.sum(axis=0) for zone in self.zones))
