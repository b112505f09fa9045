"""This module declares the keys of the duty, and of the state and the flow of the fluid."""

from __future__ import annotations

from condsize.spec.keys.key import Key, temperature_key

SATURATION_TEMPERATURE_KEY = "fluid.saturation_temperature"
PRESSURE_KEY = "fluid.pressure"
SATURATION_KEYS = (SATURATION_TEMPERATURE_KEY, PRESSURE_KEY)  # either one fixes the condensing state

KEYS: dict[str, Key] = {
    "duty.heat": Key(
        "power",
        "500 kW",
        "The heat that the condenser removes, with any desuperheating and subcooling. It may be left out if "
        "`fluid.flow` or other keys fix it, or if `rate` is to find it.",
        low=1,
        high=1e11,
    ),
    "duty.refrigeration_capacity": Key(
        "power",
        "400 kW",
        "The load on the evaporator of a refrigeration machine. It gives the condenser's duty together with "
        "`heat_rejection_ratio`, `compressor_power` or `cop`.",
        low=1,
        high=1e11,
    ),
    "duty.heat_rejection_ratio": Key(
        "number",
        "1.25",
        "The condenser's duty divided by the refrigeration capacity. Give it with `refrigeration_capacity` or "
        "`compressor_power`.",
        low=1.001,
        high=5,
    ),
    "duty.compressor_power": Key(
        "shaft_power",
        "100 kW",
        "The power of the compressor, all of which is taken to reach the condenser as heat. Give it with "
        "`refrigeration_capacity`, `cop` or `heat_rejection_ratio`.",
        low=0.1,
        high=1e10,
    ),
    "duty.cop": Key(
        "number",
        "4",
        "The machine's coefficient of performance: its refrigeration capacity divided by the compressor's power. "
        "Give it with one of those two.",
        low=0.2,
        high=50,
    ),
    "fluid.saturation_temperature": temperature_key(
        "40 degC",
        "The condensing temperature at the inlet. Give this or `fluid.pressure`, unless `rate` is to find them. For "
        "a blend it is the dew point, unless `fluid.saturation_point` says otherwise.",
    ),
    "fluid.pressure": Key(
        "pressure",
        "9.2 barg",
        "The condensing pressure at the inlet, including that of any gas. It is absolute unless it is marked as "
        "gauge or vacuum, as in `barg` or `psig`.",
        low=1,
        high=1e8,
    ),
    "fluid.flow": Key(
        "mass_flow",
        "3 kg/s",
        "The flow of the condensing fluid, by mass, by mole or by standard volume. It fixes the duty, and does not "
        "include the gas of `[fluid.gas]`.",
        low=1e-7,
        high=1e5,
    ),
    "fluid.molar_flow": Key(
        "molar_flow",
        "100 kmol/h",
        "The flow of the condensing fluid, by mole or by standard volume. Writing `fluid.flow` in such a unit has "
        "the same effect.",
        low=1e-6,
        high=1e7,
    ),
    "fluid.inlet_temperature": temperature_key(
        "65 degC", "The temperature at which the vapour enters. By default it enters saturated."
    ),
    "fluid.superheat": Key(
        "difference", "25 K", "How far the entering vapour is above its dew point. The default is 0.", low=0, high=400
    ),
    "fluid.inlet_quality": Key(
        "fraction",
        "0.95",
        "The mass fraction of the entering fluid that is vapour. The default is 1, for a dry inlet.",
        low=1e-3,
        high=1,
    ),
    "fluid.outlet_quality": Key(
        "fraction",
        "0.2",
        "The mass fraction of the fluid that leaves as vapour. The default is 0, for complete condensation, unless "
        "a gas or a heat-release table ends it sooner.",
        low=0,
        high=0.999,
    ),
    "fluid.outlet_temperature": temperature_key(
        "35 degC",
        'The temperature at which the condensate and any vent leave. Write "free" for `rate` to find it. By default '
        "a fluid with no gas leaves as saturated liquid.",
    ),
    "fluid.subcooling": Key(
        "difference",
        "3 K",
        "How far the condensate is to be cooled below its bubble point, which is done in flooded tubes. The default "
        "is 0.",
        low=0,
        high=300,
    ),
    "fluid.fouling": Key(
        "fouling",
        "2e-5 m2K/W",
        "The fouling resistance of the condensing side, on its whole wetted area. The default is 0.",
        low=0,
        high=0.01,
    ),
    "fluid.max_pressure_drop": Key(
        "pressure_drop",
        "15 kPa",
        "The allowable pressure drop of the condensing fluid. `design` keeps within it, and `rate` warns if it is "
        "exceeded. By default there is no limit.",
        low=1,
        high=1e8,
    ),
    "fluid.velocity": Key(
        "velocity",
        "10 m/s",
        "The velocity at which the vapour approaches the first row of a horizontal bundle. Its shear raises the "
        "coefficient of plain tubes, but not of fins. By default it follows from the shell, if that is described.",
        low=0,
        high=300,
    ),
}

EQUIVALENT_KEYS = {"fluid.flow": ("fluid.molar_flow",)}
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    ("duty.heat", "fluid.flow", "fluid.molar_flow", "duty.refrigeration_capacity"),
    ("duty.heat", "fluid.flow", "fluid.molar_flow", "duty.heat_rejection_ratio", "duty.compressor_power", "duty.cop"),
    ("fluid.subcooling", "fluid.outlet_temperature", "subcooler.tubes"),
    ("fluid.outlet_quality", "fluid.outlet_temperature"),
    SATURATION_KEYS,
    ("fluid.inlet_temperature", "fluid.superheat", "fluid.inlet_quality"),
)
