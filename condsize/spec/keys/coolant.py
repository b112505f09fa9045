"""This module declares the keys of the table ``[coolant]``."""

from __future__ import annotations

from condsize.spec.keys.key import Key, temperature_key

COOLANT_INLET_KEY = "coolant.inlet_temperature"
COOLANT_OUTLET_KEY = "coolant.outlet_temperature"
COOLANT_RISE_KEY = "coolant.temperature_rise"
COOLANT_OUTLET_KEYS = (COOLANT_OUTLET_KEY, COOLANT_RISE_KEY)  # either one fixes the outlet
COOLANT_FLOW_KEYS = ("coolant.flow", "coolant.volume_flow")  # a molar flow is converted to the first before it is used
BOILING_COOLANT_KEY = "coolant.saturation_temperature"

KEYS: dict[str, Key] = {
    "coolant.name": Key(
        "text",
        "water",
        "The coolant: water, one of its solutions, or any liquid of `condsize list fluids`. The default is water, "
        "or air in an air-cooled unit. For a liquid with all four `[coolant.properties]` it is only a label.",
    ),
    "coolant.concentration": Key(
        "fraction",
        "30 %mass",
        'The concentration of a glycol, a brine or seawater. It must state its basis, as in "30 %mass" or "30 '
        '%vol". The default for seawater is "35 g/kg".',
        low=0,
        high=1,
    ),
    "coolant.volume_concentration": Key(
        "fraction",
        "30 %",
        'The concentration of a glycol by volume. Writing `coolant.concentration` in "%vol" has the same effect.',
        low=0,
        high=1,
    ),
    "coolant.inlet_temperature": temperature_key(
        "30 degC",
        "The temperature at which the coolant enters. It is required, unless it follows from the outlet temperature "
        "with the rise, or with the flow and the duty.",
    ),
    "coolant.outlet_temperature": temperature_key(
        "35 degC",
        "The temperature at which the coolant leaves. With the duty it fixes the coolant's flow, and with that flow "
        "it fixes the duty.",
    ),
    "coolant.temperature_rise": Key(
        "difference",
        "5 K",
        "How much warmer the coolant leaves than it enters. It may be given in place of either of those temperatures.",
        low=1e-4,
        high=500,
    ),
    "coolant.flow": Key(
        "mass_flow",
        "24 kg/s",
        "The flow of coolant through the whole unit: by mass, by mole, or by volume at the inlet temperature.",
        low=1e-6,
        high=1e7,
    ),
    "coolant.volume_flow": Key(
        "volume_flow",
        "380 gpm",
        "The flow of coolant by volume, at the inlet temperature. Writing `coolant.flow` in such a unit has the "
        "same effect.",
        low=1e-9,
        high=1e4,
    ),
    "coolant.molar_flow": Key(
        "molar_flow",
        "4800 kmol/h",
        "The flow of coolant by mole. Writing `coolant.flow` in such a unit has the same effect.",
        low=1e-5,
        high=1e9,
    ),
    "coolant.velocity": Key(
        "velocity",
        "2 m/s",
        "The velocity of a liquid coolant in the tubes or their jackets. Where `design` chooses the tube count it "
        "is the target, and the default is 2 m/s. With `bundle.tubes` or `bundle.length` it fixes the coolant's "
        "flow, if nothing else does.",
        low=0.01,
        high=15,
    ),
    "coolant.face_velocity": Key(
        "velocity",
        "3 m/s",
        "The velocity of the entering air over the face of an air-cooled unit, which fixes its flow. If nothing "
        "else fixes that flow, the default is 2.5 m/s with plate fins, and from 4.6 m/s for 3 rows of high fins "
        "down to 2.5 m/s for 8.",
        low=0.1,
        high=15,
    ),
    "coolant.altitude": Key(
        "length",
        "1500 m",
        "The site's height above sea level. It sets the pressure of the cooling air, and the barometer for gauge "
        "pressures unless `fluid.barometer` is given. The default is 0.",
        low=-500,
        high=6000,
    ),
    "coolant.fan_efficiency": Key(
        "fraction",
        "65 %",
        "The efficiency of the fans of an air-cooled unit, from which their power is calculated. The default is 65 %.",
        low=0.05,
        high=1,
    ),
    "coolant.saturation_temperature": temperature_key(
        "-13 degC",
        "The temperature of a coolant that boils, in place of its inlet temperature and flow. Boiling is not "
        "modelled, so give `model.coolant_coefficient` or `model.overall_coefficient` too.",
    ),
    "coolant.pressure": Key(
        "pressure",
        "3 bara",
        "The coolant's pressure, which sets a liquid's boiling point and the density of air. The default is 3 bar "
        "absolute for a liquid, and the site's barometer for air.",
        low=1e3,
        high=3e7,
    ),
    "coolant.fouling": Key(
        "fouling",
        "4.4e-5 m2K/W",
        "The fouling resistance on the surface that the coolant wets, or the name of a service from `condsize list "
        "fouling`. The default is 0.",
        low=0,
        high=0.01,
    ),
    "coolant.max_pressure_drop": Key(
        "pressure_drop",
        "70 kPa",
        "The allowable pressure drop of the coolant. `design` keeps within it, and `rate` warns if it is exceeded. "
        "By default there is no limit.",
        low=1,
        high=1e8,
    ),
    "coolant.properties.density": Key(
        "density",
        "995 kg/m3",
        "A constant density of the coolant, in place of the tabulated one. Give its value at the mean temperature.",
        low=0.1,
        high=2e4,
    ),
    "coolant.properties.viscosity": Key(
        "viscosity",
        "0.76 mPa s",
        "A constant dynamic viscosity of the coolant, in place of the tabulated one. The correction for the "
        "viscosity at the wall is then 1.",
        low=1e-5,
        high=10,
    ),
    "coolant.properties.conductivity": Key(
        "conductivity",
        "0.62 W/mK",
        "A constant thermal conductivity of the coolant, in place of the tabulated one. Give its value at the mean "
        "temperature.",
        low=0.01,
        high=100,
    ),
    "coolant.properties.heat_capacity": Key(
        "heat_capacity",
        "4.18 kJ/kgK",
        "A constant specific heat capacity of the coolant, in place of the tabulated one. Give its value at the "
        "mean temperature.",
        low=100,
        high=1e5,
    ),
}

EQUIVALENT_KEYS = {"coolant.flow": ("coolant.volume_flow", "coolant.molar_flow")}
ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (
    (*COOLANT_OUTLET_KEYS, *COOLANT_FLOW_KEYS, "coolant.molar_flow", "coolant.face_velocity"),
    ("coolant.concentration", "coolant.volume_concentration"),
)
ONE_PER_BATCH_KEYS = ("coolant.pressure", "coolant.altitude", "coolant.concentration", "coolant.volume_concentration")
