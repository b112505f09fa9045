"""How well a plant's instruments read, by the spec's [instruments] or by our defaults."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.spec.spec import Spec

THERMOMETER, FLOW_METER, GAUGE = 0.1, 0.02, 0.01  # K, and shares of the reading
_WATER = 1000.0  # kg/m³, for a meter whose accuracy is by volume and whose reading is by mass, or the other way
FLOWS = ("coolant.flow", "coolant.volume_flow", "coolant.molar_flow", "coolant.velocity", "coolant.face_velocity")
LOADS = ("duty.heat", "duty.refrigeration_capacity", "fluid.flow", "fluid.molar_flow")
_TEMPERATURES = ("coolant.inlet_temperature", "coolant.outlet_temperature", "fluid.saturation_temperature")
READ = (*_TEMPERATURES, "coolant.temperature_rise", "fluid.pressure", *FLOWS, *LOADS)


@dataclass(frozen=True)
class Instruments:
    """Each accuracy is taken to hold 95 % of the errors."""

    spec: Spec

    def _given(self, name: str, default: float = np.nan) -> float:
        return float(self.spec._values.get(f"instruments.{name}", default))

    @property
    def temperature(self) -> float:
        return self._given("temperature", THERMOMETER)

    @property
    def rise(self) -> float:
        return self._given("temperature_rise", 2**0.5 * self.temperature)

    def error(self, key: str, reading: Array) -> Array:
        """Of a reading under one of the keys of `READ`. A load is as good as a flow."""
        if key in _TEMPERATURES or key == "coolant.temperature_rise":
            return np.full_like(reading, self.temperature if key in _TEMPERATURES else self.rise)
        if key == "fluid.pressure":
            absolute, share = self._given("pressure_difference"), self._given("pressure", GAUGE)
        else:
            by_mass = np.fmax(self._given("coolant_mass_flow"), _WATER * self._given("coolant_volume_flow"))
            absolute = by_mass * {"coolant.flow": 1, "coolant.volume_flow": 1 / _WATER}.get(key, np.nan)
            share = self._given("coolant_flow", FLOW_METER)
        return share * reading if np.isnan(absolute) else np.full_like(reading, absolute)
