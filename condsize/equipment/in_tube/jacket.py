"""Heat transfer and friction in the annular jacket round one tube of a double-pipe condenser."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array, Real
from condsize.correlations.coolant import friction
from condsize.correlations.coolant.convection import DEVELOPED_LAMINAR_NUSSELT, annulus_reynolds
from condsize.equipment.channel import Channel
from condsize.notices import Notice


@dataclass(frozen=True)
class JacketChannel(Channel):
    """The annulus between a plain tube and its jacket. Only its inner wall is heated.

    Attributes
    ----------
    jacket_diameter : Array
        The jacket's inside diameter [m].
    """

    jacket_diameter: Array

    @property
    def hydraulic_diameter(self) -> Array:
        """Return the hydraulic diameter of the annulus [m]: the jacket's bore less the tube's outside diameter."""
        return self.jacket_diameter - self.tube.root_diameter

    @property
    def flow_area(self) -> Array:
        """Return the cross-section of one annulus [m²]."""
        return np.asarray(np.pi / 4 * (self.jacket_diameter**2 - self.tube.root_diameter**2))

    @property
    def wetted_area_ratio(self) -> Array:
        """Return 1, the heated surface that the coolant wets over the tube's root area [-]."""
        return np.ones(1)

    @property
    def insert(self) -> None:
        """Return None: any insert is inside the tube, with the vapour, and not in the coolant's path."""
        return None

    @property
    def _diameter_ratio(self) -> Array:
        """Return the tube's outside diameter over the jacket's bore [-]."""
        return self.tube.root_diameter / self.jacket_diameter

    def _turbulent_nusselt(self, reynolds: Array, prandtl: Array, length_ratio: Array) -> Array:
        """Return the mean turbulent Nusselt number [-] by Gnielinski (2009), with his own factor for the entrance."""
        entrance_factor = 1 + length_ratio ** (-2 / 3) if self.methods.corrects_for_entrance else 1
        return self.methods.coolant_correlation.nusselt(reynolds, prandtl, self._diameter_ratio) * entrance_factor

    @property
    def _developed_laminar_nusselt(self) -> Real:
        """Return the Nusselt number [-] of developed laminar flow at the inner wall, by Gnielinski (recalled)."""
        return DEVELOPED_LAMINAR_NUSSELT + 1.2 * self._diameter_ratio**-0.8

    def _friction_factor(self, reynolds: Array) -> Array:
        """Return Darcy's friction factor of the annulus [-], as that of a pipe at an equivalent Reynolds number."""
        pipe_reynolds = annulus_reynolds(reynolds, self._diameter_ratio)
        return friction.darcy_friction(pipe_reynolds, friction.DRAWN_TUBE_ROUGHNESS / self.hydraulic_diameter)

    def _check_entrance_range(self, reynolds: Array, prandtl: Array, length: Array) -> list[Notice]:
        """Return no warnings, since the entrance factor of an annulus has no range of its own."""
        return []
