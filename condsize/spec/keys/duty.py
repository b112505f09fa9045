"""The duty, and the state and flow of the fluid."""

from __future__ import annotations

from condsize.spec.keys.key import Key, temperature

KEYS: dict[str, Key] = {
    "duty.heat": Key("power", "500 kW", "Heat removed, in all zones together.", 1, 1e11),
    "duty.refrigeration_capacity": Key(
        "power", "400 kW", "The evaporator's load; with one of the next three.", 1, 1e11
    ),
    "duty.heat_rejection_ratio": Key("number", "1.25", "The condenser's duty over the capacity.", 1.001, 5),
    "duty.compressor_power": Key("shaft_power", "100 kW", "All of it is taken to reach the condenser.", 0.1, 1e10),
    "duty.cop": Key("number", "4", "The capacity over the compressor's power.", 0.2, 50),
    "fluid.saturation_temperature": temperature("40 degC", "Condensing temperature."),
    "fluid.pressure": Key(
        "pressure", "9.2 barg", "Condensing pressure. Absolute unless marked gauge or vacuum.", 1, 1e8
    ),
    "fluid.flow": Key(
        "mass_flow", "3 kg/s", "Of the condensing fluid, by mass or by mole; in place of the duty.", 1e-7, 1e5
    ),
    "fluid.molar_flow": Key("molar_flow", "100 kmol/h", "The same as a flow by mole or by standard volume.", 1e-6, 1e7),
    "fluid.inlet_temperature": temperature("65 degC", "Of superheated vapour."),
    "fluid.superheat": Key("difference", "25 K", "Above the dew point.", 0, 400),
    "fluid.inlet_quality": Key("fraction", "0.95", "Vapour's share by mass of a wet inlet.", 1e-3, 1),
    "fluid.outlet_quality": Key("fraction", "0.2", "Vapour left at the outlet, by mass. Default 0.", 0, 0.999),
    "fluid.outlet_temperature": temperature(
        "35 degC", 'Of the condensate and of any vent. With "free", `rate` finds it.'
    ),
    "fluid.subcooling": Key("difference", "3 K", "Below the bubble point, in flooded tubes.", 0, 300),
    "fluid.fouling": Key(
        "fouling", "2e-5 m2K/W", "On the whole wetted area of the condensing side. Default 0.", 0, 0.01
    ),
    "fluid.max_pressure_drop": Key("pressure_drop", "15 kPa", "A limit for `design`; a warning in `rate`.", 1, 1e8),
    "fluid.velocity": Key(
        "velocity", "10 m/s", "At which the vapour approaches the first row, for shear on plain tubes.", 0, 300
    ),
}

EQUIVALENT_KEYS = {"fluid.flow": ("fluid.molar_flow",)}
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    ("duty.heat", "fluid.flow", "fluid.molar_flow", "duty.refrigeration_capacity"),
    ("duty.heat", "fluid.flow", "fluid.molar_flow", "duty.heat_rejection_ratio", "duty.compressor_power", "duty.cop"),
    ("fluid.subcooling", "fluid.outlet_temperature", "subcooler.tubes"),
    ("fluid.outlet_quality", "fluid.outlet_temperature"),
    ("fluid.saturation_temperature", "fluid.pressure"),
    ("fluid.inlet_temperature", "fluid.superheat", "fluid.inlet_quality"),
)
