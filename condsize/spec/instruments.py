"""This module says how accurately a plant's instruments read, by the spec's ``[instruments]`` or by our defaults."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.arrays import Array
from condsize.spec.spec import Spec

DEFAULT_TEMPERATURE_ACCURACY = 0.1  # K
DEFAULT_FLOW_ACCURACY = 0.02  # as a fraction of the reading
DEFAULT_PRESSURE_ACCURACY = 0.01  # as a fraction of the absolute pressure
_WATER_DENSITY = 1000.0  # kg/m³, for a meter whose accuracy is by volume and whose reading is by mass, or the reverse

# The keys that give the coolant's whole flow, and all those that show how much of it flows.
COOLANT_RATE_KEYS = ("coolant.flow", "coolant.volume_flow", "coolant.molar_flow")
COOLANT_FLOW_KEYS = (*COOLANT_RATE_KEYS, "coolant.velocity", "coolant.face_velocity")
# The keys that show the load on the condenser.
LOAD_KEYS = ("duty.heat", "duty.refrigeration_capacity", "fluid.flow", "fluid.molar_flow")
_TEMPERATURE_KEYS = ("coolant.inlet_temperature", "coolant.outlet_temperature", "fluid.saturation_temperature")
# The keys of all the readings whose accuracy is known.
READING_KEYS = (*_TEMPERATURE_KEYS, "coolant.temperature_rise", "fluid.pressure", *COOLANT_FLOW_KEYS, *LOAD_KEYS)


@dataclass(frozen=True)
class Instruments:
    """This class gives the accuracies of a plant's instruments. Each is a half-width that holds 95 % of the errors.

    Attributes
    ----------
    spec : Spec
        The spec, which may have an ``[instruments]`` table.
    """

    spec: Spec

    def _stated(self, name: str, default: float = np.nan) -> float:
        return float(self.spec._values.get(f"instruments.{name}", default))

    @property
    def temperature_accuracy(self) -> float:
        """Return the accuracy of one thermometer [K]."""
        return self._stated("temperature", DEFAULT_TEMPERATURE_ACCURACY)

    @property
    def rise_accuracy(self) -> float:
        """Return the accuracy of the coolant's temperature rise [K], by default that of two thermometers."""
        return self._stated("temperature_rise", 2**0.5 * self.temperature_accuracy)

    def accuracy_of(self, key: str, reading: Array) -> Array:
        """Return the accuracy of each of some readings, in their own SI unit.

        Parameters
        ----------
        key : str
            One of ``READING_KEYS``. A load is taken to have the relative accuracy of the coolant's flow.
        reading : array
            The readings, in SI.
        """
        if key in _TEMPERATURE_KEYS:
            return np.full_like(reading, self.temperature_accuracy)
        if key == "coolant.temperature_rise":
            return np.full_like(reading, self.rise_accuracy)
        if key == "fluid.pressure":
            absolute = self._stated("pressure_difference")
            relative = self._stated("pressure", DEFAULT_PRESSURE_ACCURACY)
        else:
            absolute = self._absolute_flow_accuracy(key)
            relative = self._stated("coolant_flow", DEFAULT_FLOW_ACCURACY)
        return relative * reading if np.isnan(absolute) else np.full_like(reading, absolute)

    def _absolute_flow_accuracy(self, key: str) -> float:
        """Return the flow meter's accuracy in the unit of a key [kg/s or m³/s], or NaN if it has none in that form."""
        by_mass = np.fmax(self._stated("coolant_mass_flow"), _WATER_DENSITY * self._stated("coolant_volume_flow"))
        conversion = {"coolant.flow": 1, "coolant.volume_flow": 1 / _WATER_DENSITY}.get(key, np.nan)
        return float(by_mass * conversion)
