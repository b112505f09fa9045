"""This module declares the keys of the table ``[datasheet]``."""

from __future__ import annotations

from condsize.spec.keys.key import Key, temperature_key

KEYS: dict[str, Key] = {
    "datasheet.title": Key("text", "Chiller condenser", "The title that is printed on the datasheet."),
    "datasheet.item": Key("text", "E-101", "The equipment number that is printed on the datasheet."),
    "datasheet.customer": Key("text", "Plant engineering", "The customer's name that is printed on the datasheet."),
    "datasheet.design_pressure": Key(
        "pressure",
        "16 barg",
        "The design pressure of the shell side, which is printed and is used to estimate the weight. By default the "
        "weight assumes a tenth over the working pressure, and at least 5 bar gauge.",
        low=1,
        high=1e8,
    ),
    "datasheet.design_temperature": temperature_key(
        "90 degC", "The design temperature of the shell side. It is only printed."
    ),
    "datasheet.tube_design_pressure": Key(
        "pressure",
        "10 barg",
        "The design pressure of the tube side, which is printed and is used to estimate the weight. By default the "
        "weight assumes a tenth over the working pressure, and at least 5 bar gauge.",
        low=1,
        high=1e8,
    ),
    "datasheet.tube_design_temperature": temperature_key(
        "65 degC", "The design temperature of the tube side. It is only printed."
    ),
    "datasheet.notes": Key("text", "Tubes to ASTM B359.", "Any remarks that are to be printed on the datasheet."),
}
