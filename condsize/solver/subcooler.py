"""A subcooler of fixed tubes in the first pass, in parallel with the rest of it (Wolverine Data Book II, 3.3.5)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case, Size
from condsize.equipment.arrangement import log_mean
from condsize.roots import solve_increasing
from condsize.streams.heat_balance import HeatBalance


@dataclass(frozen=True)
class SubcoolerTubes:
    """`load` has a guess at the subcooling, from which the properties and the mean difference come."""

    case: Case
    heat_balance: HeatBalance
    size: Size

    @property
    def area_fraction(self) -> Array:
        assert self.case.layout.subcooler
        return self.case.layout.subcooler.tube_count / self.case.open_tube_count(self.size)

    @property
    def flow_fraction(self) -> Array:
        return self.area_fraction * self.size.passes

    @property
    def _span(self) -> Array:
        return self.heat_balance.condensate_temperature - self.heat_balance.coolant_inlet

    @property
    def coolant_outlet(self) -> Array:
        """Of these tubes alone."""
        return (
            self.heat_balance.coolant_inlet
            + (self.heat_balance.coolant_after_subcooling - self.heat_balance.coolant_inlet) / self.flow_fraction
        )

    @property
    def mean_temperature_difference(self) -> Array:
        load, least = self.heat_balance, 1e-6 * self._span
        ends = (load.condensate_temperature - self.coolant_outlet, load.liquid_outlet_temperature - load.coolant_inlet)
        return log_mean(*(np.maximum(end, least) for end in ends))

    def achieved_subcooling(self, resistance: Array) -> Array:
        """What these tubes achieve in counterflow at this 1/U."""
        load, cooling = self.heat_balance, self.case.coolant_stream
        (heat_capacity,) = self.case.fluid_stream.fluid.get(
            load.condensate_temperature - load.subcooling / 2, "liquid_heat_capacity"
        )
        liquid = load.fluid_flow * np.maximum(1 - load.outlet_quality, 1e-9) * heat_capacity
        coolant = (
            self.flow_fraction * load.coolant_flow * cooling.coolant.get(cooling.inlet_temperature, "heat_capacity")[0]
        )
        units = self.area_fraction * self.case.root_area(self.size) / (resistance * liquid)
        spread = units * (liquid / coolant - 1) + 1e-300
        return np.asarray(self._span / (1 + spread / -np.expm1(-spread) / units))

    def bypass_factor(self) -> Array:
        """The UA that condensing needs, over that if all the coolant had passed these tubes first.

        Their coolant condenses nothing in the first pass, and mixes in the return. NaN where that leaves too little.
        """
        load, share, passes = self.heat_balance, self.flow_fraction, self.size.passes
        first, last = load.inlet_dew_point - load.coolant_inlet, load.inlet_dew_point - load.coolant_outlet
        unused = np.maximum(share * first - (load.coolant_after_subcooling - load.coolant_inlet), 0)
        in_series = np.log((load.inlet_dew_point - load.coolant_after_subcooling) / last)

        def surplus(factor: Array) -> tuple[Array, Array]:
            units = factor * in_series / (passes - share)
            miss = (units * (passes - 1) - np.log(((1 - share) * first * np.exp(-units) + unused) / last)) / in_series
            return miss, np.where(np.abs(miss) < 1e-6, factor, np.nan)

        return solve_increasing(surplus, np.ones(1), 0.2, 30.0, 1e-9)[1]
