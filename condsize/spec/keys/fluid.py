"""What the fluid is."""

from __future__ import annotations

from condsize.spec.keys.key import Key, choice

TRAPPED_GAS_KEY = "fluid.gas.partial_pressure"

KEYS: dict[str, Key] = {
    "fluid.name": Key(
        "text",
        "R134a",
        "A name, synonym or CAS number; see `condsize list fluids`. With the film's properties given, only a label.",
    ),
    "fluid.saturation_point": choice(
        ("dew", "bubble", "mean"), "For a blend, which point the saturation temperature is. Default dew."
    ),
    "fluid.properties.liquid_density": Key(
        "density", "1150 kg/m3", "Each of these replaces the tabulated property by a constant.", 20, 2e4
    ),
    "fluid.properties.vapour_density": Key("density", "50 kg/m3", "At saturation.", 1e-6, 2e3),
    "fluid.properties.liquid_viscosity": Key("viscosity", "0.16 mPa s", "Of the film.", 1e-6, 10),
    "fluid.properties.liquid_conductivity": Key("conductivity", "0.075 W/mK", "Of the film.", 5e-3, 100),
    "fluid.properties.liquid_heat_capacity": Key("heat_capacity", "1.5 kJ/kgK", "Of the film.", 100, 1e5),
    "fluid.properties.surface_tension": Key("surface_tension", "6.1 mN/m", "At saturation.", 1e-5, 0.6),
    "fluid.properties.latent_heat": Key("latent_heat", "163 kJ/kg", "The last of the seven film properties.", 3e3, 2e7),
    "fluid.properties.vapour_heat_capacity": Key("heat_capacity", "1.1 kJ/kgK", "Needed for superheat.", 100, 1e5),
    "fluid.properties.vapour_conductivity": Key("conductivity", "0.015 W/mK", "Needed for superheat.", 1e-3, 1),
    "fluid.properties.vapour_viscosity": Key(
        "viscosity", "0.012 mPa s", "Default 0.012 mPa s where no table has it.", 1e-7, 1e-3
    ),
    "fluid.properties.liquid_expansion": Key(
        "expansion", "0.0036 1/K", "Volumetric; needed for subcooling.", 1e-6, 0.2
    ),
    "fluid.properties.critical_pressure": Key("pressure", "40.6 bar", "Needed by `shah`.", 1e5, 1e9),
    "fluid.properties.molar_mass": Key(
        "molar_mass", "102 kg/kmol", "Needed with [fluid.gas], or a flow in moles.", 1e-3, 2
    ),
    "fluid.properties.diffusion_volume": Key("number", "95.2", "Fuller's; needed with [fluid.gas].", 1, 3000),
    "fluid.properties.freezing_point": Key("temperature", "5.5 degC", "Of the condensate, for a warning.", 1, 1500),
    "fluid.gas.name": Key(
        "text", "nitrogen", "A gas, by name, formula or CAS number. Default air. Beside fluid.curve, the table's gas."
    ),
    "fluid.gas.flow": Key(
        "mass_flow", "7 kg/h", "Of the gas, on top of fluid.flow: by mass, by mole or as scfm or Nm3/h.", 0, 1e5
    ),
    "fluid.gas.molar_flow": Key("molar_flow", "3 scfm", "The same as a flow by mole or by standard volume.", 0, 1e6),
    "fluid.gas.fraction": Key(
        "fraction", "2 %mol", 'The gas\'s share of the whole inlet: "2 %mol", "500 ppmv" or "1 %mass".', 0, 0.999
    ),
    "fluid.gas.mass_fraction": Key("fraction", "1 %", 'The same as a fraction in "%mass".', 0, 0.999),
    TRAPPED_GAS_KEY: Key(
        "pressure_drop",
        "30 kPa",
        "Of gas that is trapped in a sealed machine, and does not flow. It adds to the pressure.",
        0,
        1e7,
    ),
}

EQUIVALENT_KEYS = {"fluid.gas.flow": ("fluid.gas.molar_flow",)}
GAS_AMOUNTS = ("fluid.gas.flow", "fluid.gas.molar_flow", "fluid.gas.fraction", "fluid.gas.mass_fraction")
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = ((*GAS_AMOUNTS, TRAPPED_GAS_KEY),)
