"""The [coolant] table."""

from __future__ import annotations

from condsize.spec.keys.key import Key, temperature

COOLANT_OUTLET_KEYS = ("coolant.outlet_temperature", "coolant.temperature_rise")

KEYS: dict[str, Key] = {
    "coolant.name": Key(
        "text",
        "water",
        "Default water; or air, or any liquid of `condsize list fluids`. With all four properties given, only a label.",
    ),
    "coolant.concentration": Key(
        "fraction", "30 %mass", 'Of a solution: "30 %mass" or "30 %vol". Seawater defaults to "35 g/kg".', 0, 1
    ),
    "coolant.volume_concentration": Key("fraction", "30 %", 'The same as a concentration in "%vol".', 0, 1),
    "coolant.inlet_temperature": temperature("30 degC", "Required, unless it follows from the outlet."),
    "coolant.outlet_temperature": temperature("35 degC", "Fixes the flow."),
    "coolant.temperature_rise": Key("difference", "5 K", "In place of the outlet.", 1e-4, 500),
    "coolant.flow": Key("mass_flow", "24 kg/s", "By mass, by mole, or by volume at the inlet.", 1e-6, 1e7),
    "coolant.volume_flow": Key("volume_flow", "380 gpm", "The same as a flow in a unit of volume.", 1e-9, 1e4),
    "coolant.molar_flow": Key("molar_flow", "4800 kmol/h", "The same as a flow by mole.", 1e-5, 1e9),
    "coolant.velocity": Key(
        "velocity",
        "2 m/s",
        "Target for a free tube count (default 2 m/s). With a count or a length, it fixes a flow that nothing "
        "else does.",
        0.01,
        15,
    ),
    "coolant.face_velocity": Key("velocity", "3 m/s", "Of air at the inlet. It fixes the flow.", 0.1, 15),
    "coolant.altitude": Key("length", "1500 m", "Of the site, for the air's pressure. Default 0.", -500, 6000),
    "coolant.fan_efficiency": Key("fraction", "65 %", "Default 65 %.", 0.05, 1),
    "coolant.saturation_temperature": temperature(
        "-13 degC", "Of a coolant that boils; give `model.coolant_coefficient`."
    ),
    "coolant.pressure": Key("pressure", "3 bara", "Default 3 bar absolute. Sets the boiling point.", 1e3, 3e7),
    "coolant.fouling": Key(
        "fouling", "4.4e-5 m2K/W", "On the coolant's surface, or a named service. Default 0.", 0, 0.01
    ),
    "coolant.max_pressure_drop": Key("pressure_drop", "70 kPa", "A limit for `design`; a warning in `rate`.", 1, 1e8),
    "coolant.properties.density": Key(
        "density", "995 kg/m3", "Each of these replaces the tabulated property by a constant.", 0.1, 2e4
    ),
    "coolant.properties.viscosity": Key(
        "viscosity", "0.76 mPa s", "A constant one makes the wall-viscosity term 1.", 1e-5, 10
    ),
    "coolant.properties.conductivity": Key("conductivity", "0.62 W/mK", "At the mean temperature.", 0.01, 100),
    "coolant.properties.heat_capacity": Key("heat_capacity", "4.18 kJ/kgK", "At the mean temperature.", 100, 1e5),
}

ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    (
        "coolant.outlet_temperature",
        "coolant.temperature_rise",
        "coolant.flow",
        "coolant.volume_flow",
        "coolant.molar_flow",
        "coolant.face_velocity",
    ),
    ("coolant.concentration", "coolant.volume_concentration"),
)
EQUIVALENT_KEYS = {"coolant.flow": ("coolant.volume_flow", "coolant.molar_flow")}
BOILING_COOLANT_KEY = "coolant.saturation_temperature"
ONE_PER_BATCH_KEYS = ("coolant.pressure", "coolant.altitude", "coolant.concentration", "coolant.volume_concentration")
