"""How well a plant's instruments read, by the spec's [instruments] or by our defaults."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.spec.spec import Spec

DEFAULT_TEMPERATURE_ACCURACY, DEFAULT_FLOW_ACCURACY, DEFAULT_PRESSURE_ACCURACY = (
    0.1,
    0.02,
    0.01,
)  # K, and shares of the reading
_WATER = 1000.0  # kg/m³, for a meter whose accuracy is by volume and whose reading is by mass, or the other way
COOLANT_FLOW_KEYS = (
    "coolant.flow",
    "coolant.volume_flow",
    "coolant.molar_flow",
    "coolant.velocity",
    "coolant.face_velocity",
)
LOAD_KEYS = ("duty.heat", "duty.refrigeration_capacity", "fluid.flow", "fluid.molar_flow")
_TEMPERATURES = ("coolant.inlet_temperature", "coolant.outlet_temperature", "fluid.saturation_temperature")
READING_KEYS = (*_TEMPERATURES, "coolant.temperature_rise", "fluid.pressure", *COOLANT_FLOW_KEYS, *LOAD_KEYS)


@dataclass(frozen=True)
class Instruments:
    """Each accuracy is taken to hold 95 % of the errors."""

    spec: Spec

    def _given(self, name: str, default: float = np.nan) -> float:
        return float(self.spec._values.get(f"instruments.{name}", default))

    @property
    def temperature_accuracy(self) -> float:
        return self._given("temperature", DEFAULT_TEMPERATURE_ACCURACY)

    @property
    def rise_accuracy(self) -> float:
        return self._given("temperature_rise", 2**0.5 * self.temperature_accuracy)

    def accuracy_of(self, key: str, reading: Array) -> Array:
        """Of a reading under one of the keys of `READ`. A load is as good as a flow."""
        if key in _TEMPERATURES or key == "coolant.temperature_rise":
            return np.full_like(reading, self.temperature_accuracy if key in _TEMPERATURES else self.rise_accuracy)
        if key == "fluid.pressure":
            absolute, share = self._given("pressure_difference"), self._given("pressure", DEFAULT_PRESSURE_ACCURACY)
        else:
            by_mass = np.fmax(self._given("coolant_mass_flow"), _WATER * self._given("coolant_volume_flow"))
            absolute = by_mass * {"coolant.flow": 1, "coolant.volume_flow": 1 / _WATER}.get(key, np.nan)
            share = self._given("coolant_flow", DEFAULT_FLOW_ACCURACY)
        return share * reading if np.isnan(absolute) else np.full_like(reading, absolute)
