"""A subcooler: a fixed number of flooded tubes in the first pass, in parallel with the rest of that pass.

Their coolant mixes with the rest in the return header (Wolverine Data Book II, section 3.3.5).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import TINY, Array
from condsize.case.model import Case, Size
from condsize.equipment.arrangement import log_mean
from condsize.roots import solve_increasing
from condsize.streams.heat_balance import HeatBalance

_MIN_END_DIFFERENCE_FRACTION = 1e-6  # of the largest temperature difference, so that the log mean exists [-]
_MIN_LIQUID_FRACTION = 1e-9  # keeps the transfer units finite where nothing condenses [-]

_BYPASS_FACTOR_RANGE = (0.2, 30.0)  # within which the bypass factor is sought [-]
_BYPASS_TOLERANCE = 1e-9  # the relative error in the transfer units at which that search stops [-]
_MAX_BYPASS_ERROR = 1e-6  # a search that ends with a larger error has found no factor [-]


@dataclass(frozen=True)
class SubcoolerTubes:
    """The tubes of a subcooler, in a unit of one size.

    Attributes
    ----------
    case : Case
        It must have a subcooler.
    heat_balance : HeatBalance
        The balance at an estimate of the subcooling, which gives the properties and the temperatures.
    size : Size
        The whole unit.
    """

    case: Case
    heat_balance: HeatBalance
    size: Size

    @property
    def area_fraction(self) -> Array:
        """Return the subcooler's fraction of the unit's open tubes, and so of its area [-]."""
        assert self.case.layout.subcooler
        return self.case.layout.subcooler.tube_count / self.case.open_tube_count(self.size)

    @property
    def flow_fraction(self) -> Array:
        """Return the fraction of the coolant that flows through the subcooler's tubes [-]."""
        return self.area_fraction * self.size.passes

    @property
    def _inlet_difference(self) -> Array:
        """Return the temperature of the entering condensate less that of the entering coolant [K]."""
        return self.heat_balance.condensate_temperature - self.heat_balance.coolant_inlet

    @property
    def coolant_outlet(self) -> Array:
        """Return the temperature of the coolant that leaves the subcooler's tubes, before it mixes [K]."""
        balance = self.heat_balance
        return balance.coolant_inlet + (balance.coolant_after_subcooling - balance.coolant_inlet) / self.flow_fraction

    @property
    def mean_temperature_difference(self) -> Array:
        """Return the subcooler's log-mean temperature difference in counterflow [K]."""
        balance = self.heat_balance
        smallest = _MIN_END_DIFFERENCE_FRACTION * self._inlet_difference
        warm_end = np.maximum(balance.condensate_temperature - self.coolant_outlet, smallest)
        cold_end = np.maximum(balance.liquid_outlet_temperature - balance.coolant_inlet, smallest)
        return log_mean(warm_end, cold_end)

    def achieved_subcooling(self, overall_resistance: Array) -> Array:
        r"""Return the subcooling [K] that the subcooler's tubes achieve, by the ε-NTU method for counterflow.

        .. math::
            \Delta T_{sub} = \frac{T_l - T_{c,in}}{1 + \dfrac{z}{N (1 - e^{-z})}}, \qquad
            N = \frac{U A}{C_l}, \qquad z = N \left(\frac{C_l}{C_c} - 1\right)

        :math:`T_l` and :math:`T_{c,in}` are the inlet temperatures of the condensate and the coolant [K], and
        :math:`C_l` and :math:`C_c` are their heat capacity rates in the subcooler [W/K]. A is the root area that these
        tubes have [m²], and ``overall_resistance`` is 1/U on it [m²K/W].
        """
        balance = self.heat_balance
        coolant_stream = self.case.coolant_stream
        mean_liquid_temperature = balance.condensate_temperature - balance.subcooling / 2
        (liquid_heat_capacity,) = self.case.fluid_stream.fluid.get(mean_liquid_temperature, "liquid_heat_capacity")
        (coolant_heat_capacity,) = coolant_stream.coolant.get(coolant_stream.inlet_temperature, "heat_capacity")
        liquid_flow = balance.fluid_flow * np.maximum(1 - balance.outlet_quality, _MIN_LIQUID_FRACTION)
        liquid_rate = liquid_flow * liquid_heat_capacity
        coolant_rate = self.flow_fraction * balance.coolant_flow * coolant_heat_capacity

        area = self.area_fraction * self.case.root_area(self.size)
        transfer_units = area / (overall_resistance * liquid_rate)
        z = transfer_units * (liquid_rate / coolant_rate - 1) + TINY
        return np.asarray(self._inlet_difference / (1 + z / -np.expm1(-z) / transfer_units))

    def bypass_factor(self) -> Array:
        r"""Return the factor [-] on the condensing zone's UA for the coolant that bypasses it in the first pass.

        The march assumes that all the coolant passes through the subcooler and then through the whole condensing zone.
        In fact the subcooler's coolant condenses nothing in the first pass. The transfer units of one full pass, N [-],
        are therefore found from

        .. math::
            \theta_{out} = \left[(1 - \phi)\, \theta_{in} e^{-N} + \max(\phi\, \theta_{in} - \Delta T_c,\ 0)\right]
            e^{-N (n - 1)}

        and the factor is :math:`N (n - \phi) / \ln[(\theta_{in} - \Delta T_c)/\theta_{out}]`. θ is the dew point less
        the coolant's temperature at the inlet or the outlet [K], φ is the ``flow_fraction`` [-], n is the number of
        passes, and :math:`\Delta T_c` is the rise that the subcooling duty gives all the coolant [K]. The factor is NaN
        where the coolant that does not bypass is too little for the duty.
        """
        balance = self.heat_balance
        bypass_fraction, passes = self.flow_fraction, self.size.passes
        inlet_difference = balance.inlet_dew_point - balance.coolant_inlet
        outlet_difference = balance.inlet_dew_point - balance.coolant_outlet
        subcooling_rise = balance.coolant_after_subcooling - balance.coolant_inlet
        bypassed_difference = np.maximum(bypass_fraction * inlet_difference - subcooling_rise, 0)
        units_without_bypass = np.log((balance.inlet_dew_point - balance.coolant_after_subcooling) / outlet_difference)

        def spare_transfer_units(factor: Array) -> tuple[Array, Array]:
            """Return the later passes' relative surplus of transfer units [-], and the factor where that is zero."""
            units_per_pass = factor * units_without_bypass / (passes - bypass_fraction)
            after_first_pass = (1 - bypass_fraction) * inlet_difference * np.exp(-units_per_pass) + bypassed_difference
            units_still_needed = np.log(after_first_pass / outlet_difference)
            surplus = (units_per_pass * (passes - 1) - units_still_needed) / units_without_bypass
            return surplus, np.where(np.abs(surplus) < _MAX_BYPASS_ERROR, factor, np.nan)

        return solve_increasing(spare_transfer_units, np.ones(1), *_BYPASS_FACTOR_RANGE, _BYPASS_TOLERANCE)[1]
