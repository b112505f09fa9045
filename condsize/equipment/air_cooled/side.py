"""Vapour that condenses inside the tubes of an air cooler, whose zones lie side by side across the face."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.kinds.air_cooled import air_cooler_of
from condsize.equipment.feedback import FeedbackState
from condsize.equipment.in_tube.side import InTubeSide
from condsize.notices import Notice

# The names of the two variables that an air cooler adds to those which the march iterates.
TOTAL_AREA_ROW = "area"
CONDENSING_FRACTION_ROW = "wet_share"
LOG_AREA_SCALE = 10  # [-] the march holds ln(area) divided by this, to match the sensitivity of its other variables

_MIN_CONDENSING_FRACTION = 1e-3  # [-] of the face, which keeps the iteration from dividing by zero
_NEGLIGIBLE_AREA = 1e-9  # [m²] stands for the total area until the march has found one
_SPENT_AIR_EFFECTIVENESS = 0.8  # [-] above this, a unit that has no solution is said to have too little air


@dataclass(frozen=True)
class AirCooledTubeSide(InTubeSide):
    """The inside of horizontal tubes that air crosses.

    The air does not pass from one zone to the next. Each zone has the fresh air of its own part of the face::

        fluid -> | desuperheating |      condensing      | subcooling | ->
                        ^               ^     ^     ^          ^
                                      fresh air

    A zone's air therefore depends on its share of the area, which the march finds by iteration.

    Attributes
    ----------
    condensing_fraction : Array
        The condensing zone's fraction of the face, and so of the air [-].
    total_area : Array
        The root area that all the zones together need [m²].
    """

    condensing_fraction: Array = field(default_factory=lambda: np.ones(1))
    total_area: Array = field(default_factory=lambda: np.full(1, _NEGLIGIBLE_AREA))

    @property
    def passes(self) -> Array:
        """Return the number of tubes [-] that the fluid runs through in turn, in one circuit."""
        return air_cooler_of(self.case).passes_of(self.size)

    @property
    def has_headers(self) -> Mask:
        """Return a mask of the points with headers between passes. A bay has them, and a coil has return bends."""
        return np.asarray((self.passes > 1) & (self.case.tube.type == "high-fin"))

    @property
    def is_horizontal(self) -> bool:
        """Return True, since the tubes of an air cooler are horizontal."""
        return True

    def with_feedback(self, state: FeedbackState) -> Self:
        """Return this side with the march's latest total area and the condensing zone's fraction of the face."""
        if CONDENSING_FRACTION_ROW not in state:
            return self
        return replace(
            self,
            condensing_fraction=state[CONDENSING_FRACTION_ROW][0].clip(_MIN_CONDENSING_FRACTION, 1),
            total_area=np.exp(LOG_AREA_SCALE * state[TOTAL_AREA_ROW][0]),
        )

    def next_feedback(self, condensing_area: Array, total_area: Array) -> FeedbackState:
        """Return, by name, the next scaled total area and the condensing zone's next fraction of the face [-].

        The condensing zone's area [m²] and its present fraction imply a total. The other zones take their areas out
        of that, and the rest is the new fraction, which may at most halve in one step.
        """
        implied_total = condensing_area / self.condensing_fraction
        next_fraction = 1 - (total_area - condensing_area) / implied_total
        return {
            TOTAL_AREA_ROW: np.log(implied_total) / LOG_AREA_SCALE,
            CONDENSING_FRACTION_ROW: np.maximum(next_fraction, self.condensing_fraction / 2),
        }

    def desuperheating_coefficient(self) -> Array:
        """Return the coefficient of superheated vapour in the bore, on the root area [W/m²K]."""
        balance = self.heat_balance
        phases = balance.curve.saturated_inlet.phases
        heat_capacity = self.case.fluid_stream.fluid.vapour_heat_capacity(balance.dew_point, balance.superheat)
        return self.single_phase_coefficient(phases.vapour_viscosity, phases.vapour_conductivity, heat_capacity)

    def desuperheating_zone(self, dry_wall_duty: Array) -> tuple[Array, tuple[Array, Array]]:
        """Return the whole desuperheating duty [W], and the air's inlet temperature [K] for both ends of the zone.

        All the superheat is taken off by a dry wall. A wet wall would pass more heat, so this is on the safe side.
        """
        balance = self.heat_balance
        return balance.desuperheating_duty, (balance.coolant_inlet, balance.coolant_inlet)

    def coolant_across_condensing_zone(self, dry_wall_duty: Array) -> tuple[Array, Array]:
        """Return the temperatures [K] at which the condensing zone's own part of the air enters and leaves."""
        balance = self.heat_balance
        duty_fraction = 1 - (dry_wall_duty + balance.subcooling_duty) / balance.duty
        air_rise = balance.coolant_rise * duty_fraction / self.condensing_fraction
        return balance.coolant_inlet, balance.coolant_inlet + air_rise

    def coolant_across_subcooling_zone(self) -> tuple[Array, Array]:
        """Return the air's inlet temperature [K] twice, since both ends of the subcooling zone meet fresh air."""
        return self.heat_balance.coolant_inlet, self.heat_balance.coolant_inlet

    def single_phase_conductance_factor(self, resistance: Array) -> Array:
        r"""Return the factor [-] on the UA of a single-phase zone that allows for the air's warming across the rows.

        .. math::
            \frac{NTU}{1 - e^{-NTU}}, \qquad NTU = \frac{U A}{C_{air}}

        Here 1/U is the zone's ``resistance`` on the root area [m²K/W]. The area :math:`A` and the air's capacity rate
        :math:`C_{air}` are those of the whole unit, since every zone has the same ratio of the two.
        """
        ntu = self.total_area * self.heat_balance.coolant_rise / (self.heat_balance.duty * resistance)
        return np.asarray(ntu / -np.expm1(-ntu))

    def failure_reasons(self, has_cross: Mask) -> list[Notice]:
        """Return a notice for the points that have too little air for the duty."""
        balance = self.heat_balance
        effectiveness = balance.coolant_rise / (balance.outlet_dew_point - balance.coolant_inlet)
        # Where the air is all but spent, the other zones leave too little of it for the condensing zone.
        has_too_little_air = has_cross | (effectiveness > _SPENT_AIR_EFFECTIVENESS)
        message = (
            "There is too little air: {flow:mass_flow} would have to leave at {air:temperature}, which crossflow "
            "cannot reach with this fluid. Raise coolant.face_velocity or the air's flow, widen the face, or raise "
            "the condensing temperature."
        )
        values = {"flow": balance.coolant_flow, "air": balance.coolant_outlet}
        return [Notice("pinch", has_too_little_air, message, values)]
