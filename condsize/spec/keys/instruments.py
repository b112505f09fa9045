"""The barometer, the [instruments] of a test rig or a plant, and the headings of a plant's log."""

from __future__ import annotations

from condsize.spec.barometer import BAROMETER_KEY, MAX_BAROMETER
from condsize.spec.keys.key import Key
from condsize.spec.log_columns import read_log_columns

KEYS: dict[str, Key] = {
    BAROMETER_KEY: Key(
        "pressure",
        "1013 mbar",
        "At the site, for every gauge or vacuum pressure. Default 101.325 kPa.",
        40e3,
        MAX_BAROMETER,
    ),
    "instruments.temperature": Key("difference", "0.1 K", "Uncertainty of each thermometer. Default 0.1 K.", 0, 10),
    "instruments.temperature_rise": Key(
        "difference", "0.1 K", "Of the coolant's rise, where a thermopile measures it.", 0, 10
    ),
    "instruments.coolant_flow": Key("fraction", "2 %", "A percentage or a flow. Default 2 %.", 0, 0.5),
    "instruments.coolant_mass_flow": Key("mass_flow", "20 kg/h", "The same as `coolant_flow` in a unit of mass."),
    "instruments.coolant_volume_flow": Key(
        "volume_flow", "0.25 l/min", "The same as `coolant_flow` in a unit of volume."
    ),
    "instruments.pressure": Key(
        "fraction", "1 %", "Of a plant's gauge: a share of the absolute pressure, or a pressure. Default 1 %.", 0, 0.5
    ),
    "instruments.pressure_difference": Key("pressure_drop", "5 kPa", "The same as `pressure` in a unit of pressure."),
    "instruments.diameter": Key("size", "0.02 mm", "Default 0.02 mm.", 0, 0.005),
    "instruments.length": Key("size", "1 mm", "Default 1 mm.", 0, 0.1),
    "instruments.coolant_coefficient": Key(
        "fraction", "10 %", "Of the coolant's h, where `reduce` must compute it. Default: the model's band.", 0, 1
    ),
    "log.columns": Key(
        "text",
        '{ TCI = "coolant.inlet_temperature [degF]" }',
        'For each of a log\'s own headings, a key and its unit; or "time", or "ignore".',
        parser=read_log_columns,
    ),
}

ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    ("instruments.coolant_flow", "instruments.coolant_mass_flow", "instruments.coolant_volume_flow"),
    ("instruments.pressure", "instruments.pressure_difference"),
)
EQUIVALENT_KEYS = {
    "instruments.coolant_flow": ("instruments.coolant_mass_flow", "instruments.coolant_volume_flow"),
    "instruments.pressure": ("instruments.pressure_difference",),
}
ONE_PER_BATCH_KEYS = (BAROMETER_KEY,)  # since it moves a gauge coolant.pressure, which is one
