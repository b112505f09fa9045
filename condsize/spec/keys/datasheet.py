"""The [datasheet] table."""

from __future__ import annotations

from condsize.spec.keys.key import Key, temperature

KEYS: dict[str, Key] = {
    "datasheet.title": Key("text", "Chiller condenser", "Shown on the datasheet."),
    "datasheet.item": Key("text", "E-101", "Equipment number."),
    "datasheet.customer": Key("text", "Plant engineering", "Shown on the datasheet."),
    "datasheet.design_pressure": Key("pressure", "16 barg", "Of the shell; it also sets the weight.", 1, 1e8),
    "datasheet.design_temperature": temperature("90 degC", "Of the shell; only printed."),
    "datasheet.tube_design_pressure": Key("pressure", "10 barg", "Likewise, of the tubes.", 1, 1e8),
    "datasheet.tube_design_temperature": temperature("65 degC", "Only printed."),
    "datasheet.notes": Key("text", "Tubes to ASTM B359.", "Shown on the datasheet."),
}
