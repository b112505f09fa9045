"""A ribbed bore as the coolant meets it: by its maker's constants where there are any, and otherwise by its shape."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.correlations.coolant.convection import (
    MIN_TURBULENT_REYNOLDS,
    SIEDER_TATE_VISCOSITY_EXPONENT,
    CoolantModel,
    sieder_tate,
)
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

# The relative error to be expected in the coefficient [-]. Both are our estimates.
GEOMETRY_ERROR_BAND = 0.3
MAKERS_ERROR_BAND = 0.1

MAX_SMOOTH_BORE_GAIN = 1.25  # tests of smooth bores give constants up to about this many times the textbook's [-]
_MIN_FRICTION_RATIO = 0.9  # of a smooth bore's [-]; the formulas for a smooth bore differ by less than this
_MAKERS_REYNOLDS = ValidityRange("The coolant's Reynolds number", MIN_TURBULENT_REYNOLDS, 1e5, ",.0f")


@dataclass(frozen=True)
class RibbedBore:
    """The heat transfer and friction of a ribbed bore.

    A maker's constants prevail over the shape, for heat transfer and for friction separately.

    Attributes
    ----------
    ribs : Ribs
        The ribs' shape, the maker's constants, or both.
    bore : Array
        The diameter at the ribs' root [m].
    helix : Helix or None
        The shape as the correlations take it, or None if it is not known.
    """

    ribs: Ribs
    bore: Array
    helix: Helix | None

    @classmethod
    def from_ribs(cls, ribs: Ribs, bore: Array) -> RibbedBore:
        """Return the ribbed bore for a tube's ribs and its diameter at their root [m]."""
        if ribs.starts is None or ribs.height is None or ribs.helix_angle is None:
            return cls(ribs, bore, helix=None)
        helix = Helix(
            starts=ribs.starts, relative_height=ribs.height / bore, angle_degrees=np.degrees(ribs.helix_angle)
        )
        return cls(ribs, bore, helix)

    @property
    def name(self) -> str:
        """Return the name of the heat-transfer model, as results give it."""
        return "ribs-webb-bergles" if self.ribs.constant is None else "ribs-sieder-tate"

    @property
    def error_band(self) -> float:
        """Return the relative error to be expected in the coefficient [-]."""
        return GEOMETRY_ERROR_BAND if self.ribs.constant is None else MAKERS_ERROR_BAND

    @property
    def viscosity_exponent(self) -> float:
        """Return the power of the bulk's viscosity over that at the wall, which multiplies the Nusselt number [-]."""
        return 0.0 if self.ribs.constant is None else SIEDER_TATE_VISCOSITY_EXPONENT

    def nusselt(self, reynolds: Array, prandtl: Array) -> Array:
        """Return the turbulent Nusselt number, for a coefficient on the area of a smooth bore at the ribs' root [-].

        Ribs develop the flow at once, so it needs no correction for the entrance.
        """
        if self.ribs.constant is not None:
            return sieder_tate(reynolds, prandtl, self.ribs.constant)
        assert self.helix is not None
        return ribbed_nusselt(reynolds, prandtl, self.helix)

    def friction(self, reynolds: Array) -> Array:
        """Return the Darcy friction factor at any Reynolds number, which is at least 90 % of a smooth bore's [-]."""
        ratio = np.maximum(self._friction_ratio(reynolds), _MIN_FRICTION_RATIO)
        return np.asarray(self._smooth_friction(reynolds) * ratio)

    def _smooth_friction(self, reynolds: Array) -> Array:
        """Return the Darcy friction factor of the same bore without ribs [-]."""
        return darcy_friction(reynolds, DRAWN_TUBE_ROUGHNESS / self.bore)

    def _friction_ratio(self, reynolds: Array) -> Array:
        """Return the friction factor over a smooth bore's [-].

        In slower flow than was tested the ratio is held, which overstates laminar friction.
        """
        constant = self.ribs.friction_constant
        exponent = self.ribs.friction_exponent
        if constant is not None and exponent is not None:
            tested_reynolds = np.maximum(reynolds, MIN_TURBULENT_REYNOLDS)
            return np.asarray(constant * tested_reynolds**-exponent / self._smooth_friction(tested_reynolds))
        assert self.helix is not None
        tested_reynolds = np.maximum(reynolds, MIN_REYNOLDS)
        ratio = ribbed_friction(tested_reynolds, self.helix) / self._smooth_friction(tested_reynolds)
        return np.asarray(np.maximum(ratio, 1))

    def check(self, reynolds: Array, prandtl: Array) -> list[Notice]:
        """Return the warnings for use outside the tested range, and for a friction constant that is too low."""
        has_heat_constant = self.ribs.constant is not None
        has_friction_constant = self.ribs.friction_constant is not None
        notices = []
        if self.helix is not None and not (has_heat_constant and has_friction_constant):
            notices += check_ribs(reynolds, prandtl, self.helix)
        if has_heat_constant or has_friction_constant:
            turbulent_reynolds = np.maximum(reynolds, MIN_TURBULENT_REYNOLDS)  # slower flow has a warning of its own
            notices.append(_MAKERS_REYNOLDS.check(turbulent_reynolds, "makers' usual tests of ribs", "rib-range"))
        if has_friction_constant:
            ratio = self._friction_ratio(reynolds)
            message = (
                "tube.ribs.friction_constant gives {ratio:.0%} of a smooth bore's friction, so the pressure drop "
                "is too low."
            )
            advice = "It must be Darcy's: multiply a constant for Fanning's f by 4."
            notices.append(
                Notice("rib-friction", ratio < _MIN_FRICTION_RATIO, message, {"ratio": ratio}, advice=advice)
            )
        return notices


def check_smooth_friction(model: CoolantModel, constant: Array, reynolds: Array, bore: Array, length: Array) -> Notice:
    """Return the warning for a coolant constant so high that only ribs can give it, in a tube described without ribs.

    The message estimates the true pressure drop by raising the friction as much as the heat transfer, which is about
    what Webb's ribbed tubes do.

    Parameters
    ----------
    model : CoolantModel
        The correlation whose constant was replaced.
    constant : Array
        The constant that the spec gives [-].
    reynolds : Array
        The Reynolds number on the bore [-].
    bore, length : Array
        The tube's bore and the length of one pass [m].

    Returns
    -------
    Notice
        The warning ``smooth-friction``.
    """
    smooth_constant = model.nusselt(np.ones(1), np.ones(1))  # at Re = Pr = 1 only the constant is left
    gain = constant / smooth_constant
    friction_heads = darcy_friction(reynolds, DRAWN_TUBE_ROUGHNESS / bore) * length / bore
    end_heads = ENTRY_LOSS + EXIT_LOSS + RETURN_LOSS / 2  # of one pass in two
    pressure_drop_ratio = (gain * friction_heads + end_heads) / (friction_heads + end_heads)
    message = (
        "model.coolant_constant = {constant:.3g} is {gain:.1f} times a smooth bore's, but the friction is "
        "still a smooth bore's. With such ribs the coolant's pressure drop is about {factor:.1f} times "
        "that shown."
    )
    advice = "Under [tube.ribs] give friction_constant and friction_exponent, or starts, height and helix_angle."
    values = {"constant": constant, "gain": gain, "factor": pressure_drop_ratio}
    return Notice("smooth-friction", gain > MAX_SMOOTH_BORE_GAIN, message, values, advice=advice)
