"""Calibrate to one test of a measured chiller, and predict the others.

    python benchmarks/measured_chiller.py SPEC FIRST.csv OTHER.csv ...

The readings carry no licence, so they are not shipped: docs/methods/calibration.md says where they are published.
"""

import sys
from pathlib import Path

import numpy as np
from CoolProp.CoolProp import PropsSI

import condsize
from condsize.spec.tables.case_columns import read_cases


def main(spec, first, *others):
    calibrated = condsize.load_spec(spec, condsize.calibrate(spec, first).overrides)
    for path in (first, *others):
        own, readings = condsize.calibrate(spec, path), read_cases(path).resolved_for(calibrated).values
        measured = PropsSI("T", "P", readings.pop("fluid.pressure"), "Q", 1, "R134a")
        miss = measured - condsize.sweep(calibrated, cases=readings)["saturation_temperature_K"]
        found = own.diagnosis
        print(
            f"{Path(path).stem}: over the prediction by {miss.mean():+.2f} K, {np.sqrt(np.mean(miss**2)):.2f} K rms. "
            f"Cleanliness alone {found['cleanliness_without_gas']:.1%} ({found['rms_without_gas_K']:.2f} K); with "
            f"{found['gas_pressure_Pa'] / 1e3:.1f} ± {found['gas_pressure_error_Pa'] / 1e3:.1f} kPa of gas, "
            f"{found['cleanliness_with_gas']:.1%} ({found['rms_with_gas_K']:.2f} K). Shows {found['shows']}."
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
