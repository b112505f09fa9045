"""This module declares the keys that say what the fluid is: its name, its properties and any gas with it."""

from __future__ import annotations

from condsize.spec.keys.key import Key, choice_key

TRAPPED_GAS_KEY = "fluid.gas.partial_pressure"
# The ways of saying how much gas flows with the fluid.
GAS_AMOUNT_KEYS = ("fluid.gas.flow", "fluid.gas.molar_flow", "fluid.gas.fraction", "fluid.gas.mass_fraction")

KEYS: dict[str, Key] = {
    "fluid.name": Key(
        "text",
        "R134a",
        "The condensing fluid, by name, synonym or CAS number; see `condsize list fluids`. It is only a label if "
        "the spec gives a composition, or all the properties of the condensate film.",
    ),
    "fluid.saturation_point": choice_key(
        ("dew", "bubble", "mean"),
        "The point of a blend's glide that is called its saturation temperature, in the spec and in the results. "
        "The default is `dew`.",
    ),
    "fluid.properties.liquid_density": Key(
        "density",
        "1150 kg/m3",
        "A constant density of the condensate, in place of the tabulated one.",
        low=20,
        high=2e4,
    ),
    "fluid.properties.vapour_density": Key(
        "density",
        "50 kg/m3",
        "A constant density of the saturated vapour, in place of the tabulated one.",
        low=1e-6,
        high=2e3,
    ),
    "fluid.properties.liquid_viscosity": Key(
        "viscosity",
        "0.16 mPa s",
        "A constant dynamic viscosity of the condensate film, in place of the tabulated one.",
        low=1e-6,
        high=10,
    ),
    "fluid.properties.liquid_conductivity": Key(
        "conductivity",
        "0.075 W/mK",
        "A constant thermal conductivity of the condensate film, in place of the tabulated one.",
        low=5e-3,
        high=100,
    ),
    "fluid.properties.liquid_heat_capacity": Key(
        "heat_capacity",
        "1.5 kJ/kgK",
        "A constant specific heat capacity of the condensate, in place of the tabulated one.",
        low=100,
        high=1e5,
    ),
    "fluid.properties.surface_tension": Key(
        "surface_tension",
        "6.1 mN/m",
        "A constant surface tension of the condensate, in place of the tabulated one. It is needed for condensation "
        "on fins.",
        low=1e-5,
        high=0.6,
    ),
    "fluid.properties.latent_heat": Key(
        "latent_heat",
        "163 kJ/kg",
        "A constant latent heat of condensation, in place of the tabulated one. With the two densities, the "
        "liquid's viscosity, conductivity and heat capacity, and the surface tension, it makes the seven properties "
        "that describe a fluid of your own.",
        low=3e3,
        high=2e7,
    ),
    "fluid.properties.vapour_heat_capacity": Key(
        "heat_capacity",
        "1.1 kJ/kgK",
        "A constant specific heat capacity of the vapour, in place of the tabulated one. It is needed with "
        "superheat or a gas.",
        low=100,
        high=1e5,
    ),
    "fluid.properties.vapour_conductivity": Key(
        "conductivity",
        "0.015 W/mK",
        "A constant thermal conductivity of the vapour, in place of the tabulated one. It is needed for "
        "desuperheating on a dry wall, and with a gas.",
        low=1e-3,
        high=1,
    ),
    "fluid.properties.vapour_viscosity": Key(
        "viscosity",
        "0.012 mPa s",
        "A constant dynamic viscosity of the vapour, in place of the tabulated one. It is needed for flow inside a "
        "tube. In a shell the default is 0.012 mPa s if no table has it.",
        low=1e-7,
        high=1e-3,
    ),
    "fluid.properties.liquid_expansion": Key(
        "expansion",
        "0.0036 1/K",
        "A constant coefficient of volumetric expansion of the condensate, in place of the tabulated one. It is "
        "needed for subcooling by free convection.",
        low=1e-6,
        high=0.2,
    ),
    "fluid.properties.critical_pressure": Key(
        "pressure",
        "40.6 bar",
        "The fluid's critical pressure, in place of the tabulated one. Shah's correlations need it.",
        low=1e5,
        high=1e9,
    ),
    "fluid.properties.molar_mass": Key(
        "molar_mass",
        "102 kg/kmol",
        "The fluid's molar mass, in place of the tabulated one. It is needed with `[fluid.gas]`, and for a flow in "
        "moles.",
        low=1e-3,
        high=2,
    ),
    "fluid.properties.diffusion_volume": Key(
        "number",
        "95.2",
        "The fluid's diffusion volume in Fuller's method, in place of the tabulated one. It is needed with "
        "`[fluid.gas]`.",
        low=1,
        high=3000,
    ),
    "fluid.properties.freezing_point": Key(
        "temperature",
        "5.5 degC",
        "The freezing point of the condensate, in place of the tabulated one. It is used only to warn of a wall "
        "that is colder.",
        low=1,
        high=1500,
    ),
    "fluid.gas.name": Key(
        "text",
        "nitrogen",
        "The non-condensable gas, by name, formula or CAS number. The default is air. Beside `fluid.curve` it names "
        "the gas that the table already holds.",
    ),
    "fluid.gas.flow": Key(
        "mass_flow",
        "7 kg/h",
        "The flow of non-condensable gas, in addition to `fluid.flow`. Give it by mass, by mole, or by standard "
        "volume as in scfm or Nm3/h.",
        low=0,
        high=1e5,
    ),
    "fluid.gas.molar_flow": Key(
        "molar_flow",
        "3 scfm",
        "The flow of non-condensable gas, by mole or by standard volume. Writing `fluid.gas.flow` in such a unit "
        "has the same effect.",
        low=0,
        high=1e6,
    ),
    "fluid.gas.fraction": Key(
        "fraction",
        "2 %mol",
        'The fraction of the whole entering stream that is non-condensable gas. It must state its basis, as in "2 '
        '%mol", "500 ppmv" or "1 %mass".',
        low=0,
        high=0.999,
    ),
    "fluid.gas.mass_fraction": Key(
        "fraction",
        "1 %",
        "The mass fraction of the whole entering stream that is non-condensable gas. Writing `fluid.gas.fraction` "
        'in "%mass" has the same effect.',
        low=0,
        high=0.999,
    ),
    TRAPPED_GAS_KEY: Key(
        "pressure_drop",
        "30 kPa",
        "The partial pressure of a gas that is trapped in a sealed machine and does not flow. It is a part of "
        "`fluid.pressure`, so the vapour condenses at a lower temperature than the gauge implies.",
        low=0,
        high=1e7,
    ),
}

EQUIVALENT_KEYS = {"fluid.gas.flow": ("fluid.gas.molar_flow",)}
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = ((*GAS_AMOUNT_KEYS, TRAPPED_GAS_KEY),)
