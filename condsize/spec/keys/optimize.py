"""The [optimize] table."""

from __future__ import annotations

from condsize.spec.keys.key import Key, choice

# Results that [optimize] can minimise, maximise or limit: name, then JSON key, kind and example.
MEASURES = {
    "total_length": ("total_length_m", "length", "500 m"),
    "tube_length": ("tube_length_m", "length", "4 m"),
    "tube_count": ("tube_count", "count", "200"),
    "area_root": ("area_root_m2", "area", "30 m2"),
    "area_outside": ("area_outside_m2", "area", "90 m2"),
    "mass": ("tube_mass_kg", "mass", "400 kg"),
    "empty_mass": ("empty_mass_kg", "mass", "2000 kg"),
    "flooded_mass": ("flooded_mass_kg", "mass", "3000 kg"),
    "shell_diameter": ("shell_diameter_m", "size", "500 mm"),
    "pumping_power": ("pumping_power_W", "shaft_power", "2 kW"),
    "pressure_drop": ("coolant_pressure_drop_Pa", "pressure_drop", "60 kPa"),
    "fluid_pressure_drop": ("fluid_pressure_drop_Pa", "pressure_drop", "15 kPa"),
    "correction_factor": ("correction_factor", "number", "0.8"),
    "velocity": ("coolant_velocity_m_s", "velocity", "2 m/s"),
    "duty": ("duty_W", "power", "500 kW"),
    "saturation_temperature": ("saturation_temperature_K", "temperature", "40 degC"),
    "overdesign": ("overdesign", "fraction", "10 %"),
    "u": ("U_W_m2K", "coefficient", "4000 W/m2K"),
    "h_condensing": ("h_condensing_W_m2K", "coefficient", "9000 W/m2K"),
    "flooded_fraction": ("flooded_fraction", "fraction", "30 %"),
    "fin_gap": ("fin_gap_m", "size", "0.25 mm"),
    "fin_thickness": ("fin_thickness_m", "size", "0.2 mm"),
    "fan_power": ("fan_power_W", "shaft_power", "15 kW"),
    "face_area": ("face_area_m2", "area", "20 m2"),
    "cost": ("cost", "number", "20000"),
}

KEYS: dict[str, Key] = {
    "optimize.minimize": choice(MEASURES, "Default in a design: `total_length`."),
    "optimize.maximize": choice(MEASURES, "In place of `minimize`."),
    "optimize.prices.per_kg": Key("number", "14", "Of tube metal, in any one currency."),
    "optimize.prices.per_metre": Key("number", "3", "Of tube, on top of its metal."),
    "optimize.prices.per_tube": Key("number", "8", "For drilling and joining."),
    "optimize.prices.per_kwh": Key("number", "0.15", "Of the pump's electricity."),
    "optimize.prices.hours": Key("number", "40000", "Of running over which electricity is counted."),
    "optimize.prices.pump_efficiency": Key("fraction", "70 %", "Default 70 %.", 0.05, 1),
    **{
        f"optimize.limits.{side}_{name}": Key(kind, example, "", -1 if name == "overdesign" else 0)
        for name, (_, kind, example) in MEASURES.items()
        for side in ("min", "max")
    },
}

ALTERNATIVE_KEYS: tuple[tuple[str, ...], ...] = (("optimize.minimize", "optimize.maximize"),)
