"""Logs of a chiller whose fouling, gas and noise are known.

The vapour's own temperature comes from `sweep`. The gauge reads CoolProp's pressure for it, plus the gas's (Dalton).
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from CoolProp.CoolProp import PropsSI

import condsize

UNIT = {
    "fluid": {"name": "R134a"},
    "coolant": {"name": "water"},
    "tube": {"library": str(Path(__file__).parents[1] / "examples" / "our-tubes.csv"), "catalog": "ribbed-40"},
    "bundle": {"tubes": 380, "passes": 2, "length": "14 ft", "pitch": "0.875 in"},
}
INLET, OUTLET, FLOW = "coolant.inlet_temperature", "coolant.outlet_temperature", "coolant.flow"
PRESSURE, CLEANLINESS, GAS = "fluid.pressure", "bundle.cleanliness", "fluid.gas.partial_pressure"


@dataclass(frozen=True)
class Noise:
    """Standard deviations: in K, and as shares of the reading."""

    thermometer: float = 0.04
    gauge: float = 0.002
    meter: float = 0.005
    memory: float = 0.0  # the correlation of the gauge's error from one row to the next


NONE = Noise(0, 0, 0)


def true_log(rows, seed=0, truth=None, gas=0.0, loads=(0.3, 1.0), flows=(70, 80), unit=UNIT):
    """Hourly, as columns in SI. `truth` has a value, or one for each row, of the keys that differ from the unit's."""
    rng = np.random.default_rng(seed)
    duty, inlet, flow = 1.8e6 * rng.uniform(*loads, rows), rng.uniform(292, 303, rows), rng.uniform(*flows, rows)
    cases = {"duty.heat": duty, INLET: inlet, FLOW: flow}
    rated = condsize.sweep(unit, cases=cases | {key: np.full(rows, value) for key, value in (truth or {}).items()})
    return {
        "time": np.datetime64("2025-01-01T00:00") + np.arange(rows) * np.timedelta64(1, "h"),
        INLET: inlet,
        OUTLET: rated["coolant_outlet_temperature_K"],
        FLOW: flow,
        PRESSURE: PropsSI("P", "T", rated["saturation_temperature_K"], "Q", 1, unit["fluid"]["name"]) + gas,
    }


def as_read(log, noise, seed=0):
    rng, rows = np.random.default_rng([seed, 1]), len(log[INLET])
    gauge = rng.normal(size=rows)
    for row in range(1, rows if noise.memory else 0):
        gauge[row] = noise.memory * gauge[row - 1] + (1 - noise.memory**2) ** 0.5 * gauge[row]
    return log | {
        INLET: log[INLET] + rng.normal(0, noise.thermometer, rows),
        OUTLET: log[OUTLET] + rng.normal(0, noise.thermometer, rows),
        FLOW: log[FLOW] * (1 + rng.normal(0, noise.meter, rows)),
        PRESSURE: log[PRESSURE] * (1 + noise.gauge * gauge),
    }


def write(log, path):
    """As an American plant's historian would."""
    columns = {
        "Time Stamp": np.datetime_as_string(log["time"]),
        f"{INLET} [degF]": np.round(1.8 * log[INLET] - 459.67, 2),
        f"{OUTLET} [degF]": np.round(1.8 * log[OUTLET] - 459.67, 2),
        f"{FLOW} [lb/h]": np.round(log[FLOW] * 3600 / 0.45359237),
        f"{PRESSURE} [psig]": np.round((log[PRESSURE] - 101325) / 6894.757, 2),
        "Motor amps": np.round(60 * (log[OUTLET] - log[INLET])),
    }
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    path.write_text("\n".join(",".join(map(str, row)) for row in [columns, *rows]) + "\n", encoding="utf-8")
    return path


def misses(seed, rows, noise):
    """Of one random plant's cleanliness and gas, in standard errors."""
    cleanliness, gas = np.random.default_rng([seed, 2]).uniform((0.4, 15e3), (0.9, 60e3))
    log = as_read(true_log(rows, seed, {CLEANLINESS: cleanliness}, gas), noise, seed)
    fitted = condsize.calibrate(UNIT, log, [CLEANLINESS, GAS])["fitted"]
    return [
        (fitted[key]["value"] - value) / fitted[key]["standard_error"]
        for key, value in ((CLEANLINESS, cleanliness), (GAS, gas))
    ]
