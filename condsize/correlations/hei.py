"""The Heat Exchange Institute's overall coefficient for steam surface condensers, read second-hand."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.geometry.materials import Material
from condsize.geometry.tube import Tube
from condsize.notices import Notice, ValidityRange

_FOOT, _US_COEFFICIENT = 0.3048, 5.678263
_INLETS = (np.array([30, 40, 50, 60, 65, 70, 75, 80, 90, 100, 110, 120]) + 459.67) / 1.8
_INLET_FACTORS = (0.650, 0.743, 0.834, 0.923, 0.968, 1.000, 1.025, 1.045, 1.075, 1.100, 1.123, 1.143)
ERROR_BAND = 0.1  # our estimate
MAX_PRESSURE, MAX_INLET_TEMPERATURE = 1.02e5, _INLETS[-1]
MAX_GAS_FRACTION = 0.003  # of the steam by mass; our bound, at several times what HEI sizes its vents for
MIN_TERMINAL_DIFFERENCE = 2.8  # K, from the steam to the coolant's outlet (recalled)


def clean_coefficient(tube: Tube, velocity: Array, inlet_temperature: Array) -> Array:
    """U = C √V F_w F_m on the outside area. F_m is our fit to HEI's table of metals and gauges, within 2.3 %.

    >>> tube = Tube.plain(0.022225, 0.019736, 111)  # 7/8 in, 18 BWG admiralty, at 7.5 ft/s and 70 °F
    >>> round(float(clean_coefficient(tube, np.array(2.286), np.array(294.26))) / 5.678)
    722
    """
    inches = tube.root_diameter / 0.0254
    constant = 267 - 4 * np.maximum(np.ceil((inches - 0.76) / 0.25), 0)
    speed = velocity / _FOOT
    fast = np.interp(speed, (8, 10, 12, 20), (1, 0.985, 0.968, 0.9))
    metal = 1 / (0.945 + 4750 * (tube.root_diameter - tube.inner_diameter) / 2 / tube.conductivity)
    water = np.interp(inlet_temperature, _INLETS, _INLET_FACTORS)
    return np.asarray(_US_COEFFICIENT * constant * np.sqrt(speed) * fast * water * metal)


def default_cleanliness(material: Material | None) -> float:
    """0.90 for titanium and stainless steel; 0.85 for copper alloys, and for any other metal."""
    return 0.9 if material and material.name.startswith(("titanium", "stainless")) else 0.85


def check_range(tube: Tube, velocity: Array, inlet_temperature: Array, pressure: Array) -> list[Notice]:
    spans = (
        (ValidityRange("The coolant's velocity", 3 * _FOOT, 12 * _FOOT, "velocity"), velocity),
        (ValidityRange("The coolant's inlet", _INLETS[0], _INLETS[-1], "temperature"), inlet_temperature),
        (ValidityRange("The tube's diameter", 0.0158, 0.0509, "size"), tube.root_diameter),
        (ValidityRange("The steam's pressure", 1e3, MAX_PRESSURE, "pressure"), pressure),
    )
    return [span.check(value, "HEI's method", "model-range") for span, value in spans]
