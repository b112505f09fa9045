"""Trapped gas against fouling. Gas raises the pressure by as much at every load, and fouling by more at a high one."""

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
from condsize.studies.plant.unknowns import CLEANLINESS

SHOWN = 2.0  # deviations, with the instruments' own among them
TELLS = 0.25  # of the pressure that the approach takes: the most standard error at which no gas means anything
GAS, FOULING, NEITHER, UNDECIDED = "gas", "fouling", "neither", "undecided"


def _gauge_error(fit: Fit) -> Array:
    """In K of saturation."""
    log, rows = fit.log, fit.lines.rows
    instruments, pressure = Instruments(log.spec), log.pressure[rows]
    if "fluid.pressure" not in log.cases.values:
        return np.full(len(rows), instruments.temperature_accuracy)
    at = log.vapour.fluid.dew_point_at
    return np.asarray(at(pressure) - at(pressure - instruments.accuracy_of("fluid.pressure", pressure)))


def _offset_errors(fit: Fit) -> Array:
    """The part of a row's error that does not shrink with its load: of the gauge, and of both thermometers."""
    found, instruments = fit.lines.solution, Instruments(fit.log.spec)
    if fit.log.values.keys().isdisjoint(COOLANT_OUTLET_KEYS):
        return np.asarray(np.hypot(_gauge_error(fit), instruments.temperature_accuracy))
    gain = (found.dew - found.inlet) / (found.outlet - found.inlet)
    water = instruments.temperature_accuracy * np.hypot(gain, gain - 1)
    if "instruments.temperature_rise" in fit.log.spec._values or "coolant.temperature_rise" in fit.log.values:
        water = np.hypot(instruments.temperature_accuracy, gain * instruments.rise_accuracy)
    return np.asarray(np.hypot(_gauge_error(fit), water))


def row_errors(fit: Fit) -> Array:
    """Of measured less predicted, in K. A flow moves the approach in proportion, at most."""
    found, log = fit.lines.solution, fit.log
    flows = [key for key in ("coolant.flow", "coolant.volume_flow") if key in log.values]
    share = (
        Instruments(log.spec).accuracy_of(flows[0], flow := log.values[flows[0]][fit.lines.rows]) / flow
        if flows
        else DEFAULT_FLOW_ACCURACY
    )
    return np.asarray(np.hypot(_offset_errors(fit), share * (found.dew - found.outlet)))


def _scales(with_gas: Estimate) -> tuple[float, float, float]:
    """Pa for each K of saturation; the gas that the instruments could pass for; and the gas's deviation with that."""
    fit, pressure = with_gas.fit, with_gas.fit.log.vapour.fluid.pressure
    dew = fit.log.measured[fit.lines.rows][fit.used]
    per_kelvin = float(np.mean(pressure(dew) - pressure(dew - 1)))
    offset = per_kelvin * float(np.mean(_offset_errors(fit)[fit.used]))
    return per_kelvin, offset, math.hypot(with_gas.errors[TRAPPED_GAS_KEY], offset / 2)


def shows_gas(with_gas: Estimate) -> bool:
    return with_gas.fit.values[TRAPPED_GAS_KEY] > SHOWN * _scales(with_gas)[2]


def diagnose(with_gas: Estimate, without: Estimate) -> dict[str, Any]:
    fit, found, (per_kelvin, offset, deviation) = with_gas.fit, with_gas.fit.lines.solution, _scales(with_gas)
    gas, error, dew = (
        fit.values[TRAPPED_GAS_KEY],
        with_gas.errors[TRAPPED_GAS_KEY],
        fit.log.measured[fit.lines.rows][fit.used],
    )
    approach = per_kelvin * float(np.mean(dew - found.outlet[fit.used]))
    lack = 1 - without.fit.values[CLEANLINESS]
    if shows_gas(with_gas):
        shows = GAS
    elif error >= TELLS * approach:
        shows = UNDECIDED
    else:
        shows = NEITHER if lack <= SHOWN * without.errors[CLEANLINESS] else FOULING
    # Against gas: how surely there is too little of it to account for the cleanliness that is lacking.
    deviations = gas / deviation if shows == GAS else max(lack * approach - gas, 0) / deviation
    if shows == FOULING and deviations < SHOWN:
        shows = UNDECIDED
    return {
        "shows": shows,
        "confidence": math.erf(deviations / 2**0.5) if shows in (GAS, FOULING) else None,
        "gas_pressure_Pa": gas,
        "gas_pressure_error_Pa": error,
        "instrument_offset_Pa": offset,
        "cleanliness_with_gas": fit.values[CLEANLINESS],
        "cleanliness_without_gas": without.fit.values[CLEANLINESS],
        "rms_with_gas_K": fit.rms,
        "rms_without_gas_K": without.fit.rms,
    }
