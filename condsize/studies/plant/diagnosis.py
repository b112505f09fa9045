r"""Tell trapped gas from fouling in a plant's log.

Gas raises the condensing pressure by as much at every load, and fouling by more at a high one. So the log is fitted
with the cleanliness alone, and with the gas as well. A steady offset of the instruments looks like gas, so the gas's
standard deviation combines its standard error :math:`\sigma` with the offset :math:`p_0` that they could have, which is
taken as two deviations:

.. math::
    \sigma_{gas} = \sqrt{\sigma^2 + (p_0 / 2)^2}

The method and its thresholds are ours.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.spec.instruments import DEFAULT_FLOW_ACCURACY, Instruments
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.studies.plant.fit import Fit
from condsize.studies.plant.standard_errors import Estimate
from condsize.studies.plant.unknowns import CLEANLINESS_KEY

SIGNIFICANT_DEVIATIONS = 2.0  # from which the log is said to show an effect [-]

# The absence of gas means something only if its standard error is under this fraction of the pressure that
# corresponds to the approach [-].
MAX_GAS_ERROR_FRACTION = 0.25

# What a log can show.
GAS = "gas"
FOULING = "fouling"
NEITHER = "neither"
UNDECIDED = "undecided"


def row_errors(fit: Fit) -> Array:
    """Return the error [K] that the instruments could cause in each rated row's residual, by root-sum-square.

    An error in the coolant's flow moves the approach in proportion, at most.
    """
    log = fit.log
    flow_key = next((key for key in ("coolant.flow", "coolant.volume_flow") if key in log.conditions), None)
    relative_flow_error: Array | float = DEFAULT_FLOW_ACCURACY
    if flow_key:
        flow = log.conditions[flow_key][fit.rows]
        relative_flow_error = Instruments(log.spec).accuracy_of(flow_key, flow) / flow
    return np.asarray(np.hypot(_offset_errors(fit), relative_flow_error * fit.ratings.approach))


def _offset_errors(fit: Fit) -> Array:
    """Return the part of each row's error [K] that does not shrink with its load: the gauge's and the thermometers'.

    Where the coolant's rise gives the load, the predicted dew point is ``inlet + gain * rise``, so the thermometers'
    errors are magnified by the gain.
    """
    log, ratings = fit.log, fit.ratings
    instruments = Instruments(log.spec)
    thermometer_error: Array | float = instruments.temperature_accuracy
    if not log.conditions.keys().isdisjoint(COOLANT_OUTLET_KEYS):
        gain = (ratings.dew_point - ratings.coolant_inlet) / (ratings.coolant_outlet - ratings.coolant_inlet)
        if "instruments.temperature_rise" in log.spec._values or "coolant.temperature_rise" in log.conditions:
            thermometer_error = np.hypot(instruments.temperature_accuracy, gain * instruments.rise_accuracy)
        else:
            thermometer_error = instruments.temperature_accuracy * np.hypot(gain, gain - 1)
    return np.asarray(np.hypot(_gauge_errors(fit, instruments), thermometer_error))


def _gauge_errors(fit: Fit, instruments: Instruments) -> Array:
    """Return the error [K] of each row's measured saturation temperature, whether a gauge or a thermometer read it."""
    log = fit.log
    if "fluid.pressure" not in log.cases.values:
        return np.full(len(fit.rows), instruments.temperature_accuracy)
    fluid = log.fluid_stream.fluid
    pressure = log.measured_pressure[fit.rows]
    lowest_pressure = pressure - instruments.accuracy_of("fluid.pressure", pressure)
    return np.asarray(fluid.dew_point_at(pressure) - fluid.dew_point_at(lowest_pressure))


def _used_temperatures(fit: Fit) -> Array:
    """Return the measured saturation temperature [K] of each row that was used."""
    return np.asarray(fit.log.measured_temperature[fit.rows][fit.is_used])


def _saturation_slope(fit: Fit) -> float:
    """Return the mean slope of the vapour-pressure curve over the used rows [Pa/K], as a difference over 1 K."""
    fluid, temperature = fit.log.fluid_stream.fluid, _used_temperatures(fit)
    return float(np.mean(fluid.pressure(temperature) - fluid.pressure(temperature - 1)))


def _instrument_offset(fit: Fit) -> float:
    """Return the pressure of gas [Pa] that a steady error of the instruments could pass for."""
    return _saturation_slope(fit) * float(np.mean(_offset_errors(fit)[fit.is_used]))


def _gas_deviation(with_gas: Estimate) -> float:
    """Return the standard deviation [Pa] of the fitted gas, with the instruments' offset in it."""
    return math.hypot(with_gas.errors[TRAPPED_GAS_KEY], _instrument_offset(with_gas.fit) / 2)


def shows_gas(with_gas: Estimate) -> bool:
    """Return whether a fit that includes trapped gas finds significantly more than none."""
    return with_gas.fit.values[TRAPPED_GAS_KEY] > SIGNIFICANT_DEVIATIONS * _gas_deviation(with_gas)


def diagnose(with_gas: Estimate, without_gas: Estimate) -> dict[str, Any]:
    r"""Return the result's ``diagnosis``: whether the log shows gas, fouling or neither, or cannot decide.

    It shows fouling if the cleanliness is significantly under 1, and the gas is significantly less than would explain
    that. For a finding of z standard deviations, the confidence is :math:`\mathrm{erf}(z / \sqrt 2)`.

    Parameters
    ----------
    with_gas : Estimate
        The fit of the cleanliness and the trapped gas.
    without_gas : Estimate
        The fit of the cleanliness alone.
    """
    fit = with_gas.fit
    gas_pressure = fit.values[TRAPPED_GAS_KEY]
    gas_error = with_gas.errors[TRAPPED_GAS_KEY]
    mean_approach = float(np.mean(_used_temperatures(fit) - fit.ratings.coolant_outlet[fit.is_used]))
    approach_pressure = _saturation_slope(fit) * mean_approach
    lost_cleanliness = 1 - without_gas.fit.values[CLEANLINESS_KEY]
    gas_to_explain_loss = lost_cleanliness * approach_pressure
    deviations_short_of_that = max(gas_to_explain_loss - gas_pressure, 0) / _gas_deviation(with_gas)

    confidence = None
    if shows_gas(with_gas):
        finding = GAS
        confidence = _normal_confidence(gas_pressure / _gas_deviation(with_gas))
    elif gas_error >= MAX_GAS_ERROR_FRACTION * approach_pressure:
        finding = UNDECIDED
    elif lost_cleanliness <= SIGNIFICANT_DEVIATIONS * without_gas.errors[CLEANLINESS_KEY]:
        finding = NEITHER
    elif deviations_short_of_that < SIGNIFICANT_DEVIATIONS:
        finding = UNDECIDED
    else:
        finding = FOULING
        confidence = _normal_confidence(deviations_short_of_that)
    return {
        "shows": finding,
        "confidence": confidence,
        "gas_pressure_Pa": gas_pressure,
        "gas_pressure_error_Pa": gas_error,
        "instrument_offset_Pa": _instrument_offset(fit),
        "cleanliness_with_gas": fit.values[CLEANLINESS_KEY],
        "cleanliness_without_gas": without_gas.fit.values[CLEANLINESS_KEY],
        "rms_with_gas_K": fit.rms,
        "rms_without_gas_K": without_gas.fit.rms,
    }


def _normal_confidence(deviations: float) -> float:
    """Return the probability [-] that a normal variable lies within this many standard deviations of its mean."""
    return math.erf(deviations / 2**0.5)
