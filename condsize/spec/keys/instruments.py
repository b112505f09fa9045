"""This module declares the keys of measurements: the barometer, ``[instruments]``, and the headings of a log."""

from __future__ import annotations

from condsize.spec.barometer import BAROMETER_KEY, MAX_BAROMETER
from condsize.spec.keys.key import Key
from condsize.spec.log_columns import read_log_columns

KEYS: dict[str, Key] = {
    BAROMETER_KEY: Key(
        "pressure",
        "1013 mbar",
        "The atmospheric pressure at the site, from which every gauge or vacuum pressure is measured. The default "
        "is 101.325 kPa, or the standard atmosphere at `coolant.altitude`.",
        low=40e3,
        high=MAX_BAROMETER,
    ),
    "instruments.temperature": Key(
        "difference", "0.1 K", "The uncertainty of each thermometer. The default is 0.1 K.", low=0, high=10
    ),
    "instruments.temperature_rise": Key(
        "difference",
        "0.1 K",
        "The uncertainty of the coolant's temperature rise, where a thermopile measures it directly. By default it "
        "follows from that of two thermometers.",
        low=0,
        high=10,
    ),
    "instruments.coolant_flow": Key(
        "fraction",
        "2 %",
        "The uncertainty of the coolant's flow, as a percentage of the reading or as a flow. The default is 2 %.",
        low=0,
        high=0.5,
    ),
    "instruments.coolant_mass_flow": Key(
        "mass_flow",
        "20 kg/h",
        "The uncertainty of the coolant's flow, as a mass flow. Writing `instruments.coolant_flow` in such a unit "
        "has the same effect.",
    ),
    "instruments.coolant_volume_flow": Key(
        "volume_flow",
        "0.25 l/min",
        "The uncertainty of the coolant's flow, as a volume flow. Writing `instruments.coolant_flow` in such a unit "
        "has the same effect.",
    ),
    "instruments.pressure": Key(
        "fraction",
        "1 %",
        "The uncertainty of a plant's pressure gauge, as a percentage of the absolute pressure or as a pressure. "
        "The default is 1 %.",
        low=0,
        high=0.5,
    ),
    "instruments.pressure_difference": Key(
        "pressure_drop",
        "5 kPa",
        "The uncertainty of a plant's pressure gauge, as a pressure. Writing `instruments.pressure` in such a unit "
        "has the same effect.",
    ),
    "instruments.diameter": Key(
        "size",
        "0.02 mm",
        "The uncertainty of the root diameter and of the bore of a test rig's tube. The default is 0.02 mm.",
        low=0,
        high=0.005,
    ),
    "instruments.length": Key(
        "size",
        "1 mm",
        "The uncertainty of the cooled length of a test rig's tube. The default is 1 mm.",
        low=0,
        high=0.1,
    ),
    "instruments.coolant_coefficient": Key(
        "fraction",
        "10 %",
        "The relative uncertainty of the coolant's coefficient, where `reduce` must calculate it from a "
        "correlation. The default is that correlation's error band.",
        low=0,
        high=1,
    ),
    "log.columns": Key(
        "text",
        '{ TCI = "coolant.inlet_temperature [degF]" }',
        'The meaning of the headings in a plant\'s log. Each heading is mapped to a key with its unit, to "time", or '
        'to "ignore".',
        parser=read_log_columns,
    ),
}

EQUIVALENT_KEYS = {
    "instruments.coolant_flow": ("instruments.coolant_mass_flow", "instruments.coolant_volume_flow"),
    "instruments.pressure": ("instruments.pressure_difference",),
}
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    ("instruments.coolant_flow", "instruments.coolant_mass_flow", "instruments.coolant_volume_flow"),
    ("instruments.pressure", "instruments.pressure_difference"),
)
ONE_PER_BATCH_KEYS = (BAROMETER_KEY,)  # it moves a gauge coolant.pressure, of which a batch has only one
