"""A ribbed bore at any Reynolds number, by its maker's constants where there are any and else by its shape."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.correlations.coolant.convection import MIN_TURBULENT_REYNOLDS, CoolantModel, sieder_tate
from condsize.correlations.coolant.friction import (
    DRAWN_TUBE_ROUGHNESS,
    ENTRY_LOSS,
    EXIT_LOSS,
    RETURN_LOSS,
    darcy_friction,
)
from condsize.correlations.coolant.ribs import MIN_REYNOLDS, Helix, check_ribs, ribbed_friction, ribbed_nusselt
from condsize.geometry.tube import Ribs
from condsize.notices import Notice, ValidityRange

GEOMETRY_ERROR_BAND, MAKERS_ERROR_BAND = 0.3, 0.1  # our estimates
MAX_SMOOTH_BORE_GAIN = 1.25  # tests of smooth bores give constants up to about this many times the textbook's
_LEAST_OF_SMOOTH = 0.9  # formulas for a smooth bore differ by less than this
_MAKERS_REYNOLDS = ValidityRange("The coolant's Reynolds number", MIN_TURBULENT_REYNOLDS, 1e5, ",.0f")


@dataclass(frozen=True)
class RibbedBore:
    ribs: Ribs
    bore: Array
    helix: Helix | None

    @classmethod
    def from_ribs(cls, ribs: Ribs, bore: Array) -> RibbedBore:
        if ribs.starts is None or ribs.height is None or ribs.helix_angle is None:
            return cls(ribs, bore, None)
        return cls(ribs, bore, Helix(ribs.starts, ribs.height / bore, np.degrees(ribs.helix_angle)))

    @property
    def name(self) -> str:
        return "ribs-webb-bergles" if self.ribs.constant is None else "ribs-sieder-tate"

    @property
    def error_band(self) -> float:
        return GEOMETRY_ERROR_BAND if self.ribs.constant is None else MAKERS_ERROR_BAND

    @property
    def viscosity_exponent(self) -> float:
        return 0.0 if self.ribs.constant is None else 0.14

    def nusselt(self, reynolds: Array, prandtl: Array) -> Array:
        """In turbulent flow. Ribs develop the flow at once, so there is no entrance correction."""
        if self.ribs.constant is not None:
            return sieder_tate(reynolds, prandtl, self.ribs.constant)
        assert self.helix is not None
        return ribbed_nusselt(reynolds, prandtl, self.helix)

    def _smooth(self, reynolds: Array) -> Array:
        return darcy_friction(reynolds, DRAWN_TUBE_ROUGHNESS / self.bore)

    def _friction_ratio(self, reynolds: Array) -> Array:
        """Over a smooth bore. In slower flow than was tested it is held, which overstates laminar friction."""
        a, b = self.ribs.friction_constant, self.ribs.friction_exponent
        if a is not None and b is not None:
            tested = np.maximum(reynolds, MIN_TURBULENT_REYNOLDS)
            return np.asarray(a * tested**-b / self._smooth(tested))
        assert self.helix is not None
        tested = np.maximum(reynolds, MIN_REYNOLDS)
        return np.asarray(np.maximum(ribbed_friction(tested, self.helix) / self._smooth(tested), 1))

    def friction(self, reynolds: Array) -> Array:
        """Darcy's f."""
        return np.asarray(self._smooth(reynolds) * np.maximum(self._friction_ratio(reynolds), _LEAST_OF_SMOOTH))

    def check(self, reynolds: Array, prandtl: Array) -> list[Notice]:
        ribs, notices = self.ribs, []
        if self.helix is not None and (ribs.constant is None or ribs.friction_constant is None):
            notices += check_ribs(reynolds, prandtl, self.helix)
        if ribs.constant is not None or ribs.friction_constant is not None:
            turbulent = np.maximum(reynolds, MIN_TURBULENT_REYNOLDS)
            notices.append(_MAKERS_REYNOLDS.check(turbulent, "makers' usual tests of ribs", "rib-range"))
        if ribs.friction_constant is not None:
            ratio = self._friction_ratio(reynolds)
            message = (
                "tube.ribs.friction_constant gives {ratio:.0%} of a smooth bore's friction, so the pressure drop is "
                "too low. It must be Darcy's: multiply a constant for Fanning's f by 4."
            )
            notices.append(Notice("rib-friction", ratio < _LEAST_OF_SMOOTH, message, {"ratio": ratio}))
        return notices


def check_smooth_friction(model: CoolantModel, constant: Array, reynolds: Array, bore: Array, length: Array) -> Notice:
    """A constant that only ribs can give. In Webb's tubes friction rises about as much as heat transfer does."""
    gain = constant / model.nusselt(np.ones(1), np.ones(1))
    heads = darcy_friction(reynolds, DRAWN_TUBE_ROUGHNESS / bore) * length / bore
    ends = ENTRY_LOSS + EXIT_LOSS + RETURN_LOSS / 2
    message = (
        "model.coolant_constant = {constant:.3g} is {gain:.1f} times a smooth bore's, but the friction is still a "
        "smooth bore's. With such ribs the coolant's pressure drop is about {factor:.1f} times that shown. Under "
        "[tube.ribs] give friction_constant and friction_exponent, or starts, height and helix_angle."
    )
    values = {"constant": constant, "gain": gain, "factor": (gain * heads + ends) / (heads + ends)}
    return Notice("smooth-friction", gain > MAX_SMOOTH_BORE_GAIN, message, values)
