"""This module lists what the trade calls the things that a spec holds, and advice on things that it does not hold.

These tables serve only the hints for an unknown key. A spec is never read through them.
"""

from __future__ import annotations

# Each word of our keys, and the other words for it. So "t_entering" has the same words as "inlet_temperature".
WORD_SYNONYMS = {
    "temperature": "temp t tmp temperatures",
    "inlet": "in entering entry supply incoming initial",
    "outlet": "out leaving exit return outgoing final",
    "saturation": "sat saturated",
    "condensing": "condensation cond",
    "pressure": "p press pres",
    "flow": "flowrate throughput mdot",
    "diameter": "dia diam d",
    "outer": "outside external o",
    "inner": "inside internal i",
    "max": "maximum allowable allowed permissible limit permitted",
    "min": "minimum",
    "drop": "loss",
    "velocity": "speed vel",
    "count": "number no num n qty quantity nr",
    "passes": "pass",
    "rows": "row",
    "tube": "tubes tubing",
    "fin": "fins",
    "ribs": "rib ridge ridges ribbing",
    "baffle": "baffles",
    "shell": "shells",
    "nozzle": "nozzles",
    "thickness": "thk",
    "conductivity": "k lambda",
    "viscosity": "mu",
    "density": "rho",
    "coefficient": "htc coeff h alpha",
    "material": "metal alloy metallurgy moc",
    "fouling": "dirt scaling rf rd",
    "gas": "gases noncondensable noncondensables noncondensible noncondensibles incondensable incondensables inert "
    "inerts ncg air nitrogen hydrogen helium argon oxygen co2 n2",
    "fraction": "percent percentage pct content share frac",
    "mol": "mole molar",
    "subcooling": "subcool undercooling",
    "superheat": "superheating",
    "refrigeration": "evaporator chiller evaporating",
    "barometer": "barometric atmospheric atmosphere",
    "coolant": "water cw brine glycol seawater cold",
    "fluid": "refrigerant steam process hot",
}
# Single words that stand for several, such as "od" in "tube.od".
ABBREVIATIONS = {
    "od": "outer diameter",
    "id": "inner diameter",
    "dp": "pressure drop",
    "dt": "delta temperature",
    "tsat": "saturation temperature",
    "psat": "saturation pressure",
    "tcond": "condensing temperature",
    "sct": "saturation temperature",
    "tin": "inlet temperature",
    "tout": "outlet temperature",
    "ewt": "coolant inlet temperature",
    "lwt": "coolant outlet temperature",
    "cp": "heat capacity",
    "mw": "mol mass",
    "massflow": "mass flow",
    "backpressure": "back pressure",
    "dewpoint": "dew point",
    "tubeside": "tube side",
    "shellside": "shell side",
}
# Words that add nothing to a name, such as "rate" in "flow_rate".
FILLER_WORDS = {
    "of",
    "the",
    "rate",
    "thermal",
    "transfer",
    "factor",
    "resistance",
    "value",
    "properties",
    "dynamic",
    "side",
    "condenser",
    "required",
    "operating",
    "specific",
    "allowance",
    "effective",
    "nominal",
}

# Other names for each key, between commas. If a name holds a subject, such as "tube" or "coolant", the user's name must
# hold it too: "tube size" matches "tube.size" but not "size". Any other matches under any table, as "heat load" does.
KEY_SYNONYMS = {
    "duty.heat": "duty, load, heat load, heat duty, q, heat rejection, heat rejected, total heat rejection, thr, "
    "heat removed, heat flow, condensing load, condensing duty, duty power, total heat",
    "duty.refrigeration_capacity": "cooling capacity, refrigeration, refrigeration load, refrigeration duty, "
    "cooling load, tonnage, refrigeration effect",
    "duty.heat_rejection_ratio": "hrr, hrf, rejection ratio, duty ratio",
    "duty.compressor_power": "compressor, compressor work, compressor input, compressor input power, "
    "input power, duty power",
    "duty.cop": "coefficient performance",
    "fluid.name": "fluid, vapour, fluid type, fluid medium, substance, chemical, working fluid, condensing fluid",
    "fluid.saturation_temperature": "condensing temperature, saturation, saturation condensing temperature, "
    "temperature, boiling point, vapour temperature",
    "fluid.pressure": "condensing pressure, saturation pressure, inlet pressure, back pressure, discharge pressure, "
    "exhaust pressure, head pressure, vapour pressure, absolute pressure",
    "fluid.flow": "mass flow, vapour flow, inlet flow, vapour mass flow, fluid load, condensate flow, exhaust flow",
    "fluid.inlet_temperature": "discharge temperature, vapour inlet temperature, temperature, vapour temperature, "
    "superheat temperature, superheated temperature",
    "fluid.outlet_temperature": "condensate temperature, liquid temperature, condensate outlet temperature, "
    "liquid outlet temperature, hotwell temperature, vent temperature, subcooled temperature",
    "fluid.superheat": "inlet superheat, discharge superheat, degrees superheat",
    "fluid.subcooling": "outlet subcooling, liquid subcooling, condensate depression, degrees subcooling",
    "fluid.inlet_quality": "quality, dryness, dryness fraction, inlet dryness, inlet vapour fraction, vapour quality",
    "fluid.outlet_quality": "outlet vapour fraction, outlet dryness",
    "fluid.fouling": "fouling coefficient, condensing fouling, vapour fouling",
    "fluid.velocity": "vapour velocity, approach velocity",
    "fluid.max_pressure_drop": "pressure drop, vapour pressure drop, max vapour pressure drop",
    "fluid.barometer": "barometer pressure, ambient pressure, site pressure",
    "fluid.dew_point": "dew temperature, dew point temperature",
    "fluid.bubble_point": "bubble temperature, bubble point temperature",
    "fluid.curve": "condensing curve, heat curve, heat release curve, cooling curve",
    "fluid.composition": "components, mixture",
    "fluid.gas.name": "gas, gas type",
    "fluid.gas.flow": "gas, gas leakage, gas inlet leakage, gas inleakage, gas leak, gas mass flow, gas load",
    "fluid.gas.fraction": "gas, gas concentration, gas mol fraction, gas volume fraction",
    "fluid.properties.liquid_density": "density, condensate density",
    "fluid.properties.vapour_density": "density",
    "fluid.properties.liquid_viscosity": "viscosity, condensate viscosity",
    "fluid.properties.vapour_viscosity": "viscosity",
    "fluid.properties.liquid_conductivity": "conductivity, condensate conductivity",
    "fluid.properties.vapour_conductivity": "conductivity",
    "fluid.properties.liquid_heat_capacity": "heat capacity, liquid heat",
    "fluid.properties.vapour_heat_capacity": "heat capacity, vapour heat",
    "fluid.properties.latent_heat": "hfg, heat vaporisation, heat vaporization, enthalpy vaporization, "
    "enthalpy vaporisation, heat condensing",
    "fluid.properties.surface_tension": "sigma",
    "fluid.properties.molar_mass": "molecular weight, molecular mass, mol weight",
    "coolant.name": "coolant, coolant type, coolant medium, cooling medium, coolant source",
    "coolant.concentration": "coolant, coolant fraction, salinity, strength",
    "coolant.inlet_temperature": "coolant temperature, coolant inlet",
    "coolant.outlet_temperature": "coolant outlet, max outlet temperature",
    "coolant.temperature_rise": "rise, coolant range, coolant delta temperature, coolant temperature difference, "
    "coolant temperature range, temperature increase, max temperature rise",
    "coolant.flow": "mass flow, volume flow, volumetric flow, circulation",
    "coolant.velocity": "max velocity, design velocity, target velocity",
    "coolant.pressure": "inlet pressure",
    "coolant.fouling": "fouling coefficient",
    "coolant.max_pressure_drop": "pressure drop, head drop, max head drop",
    "coolant.properties.heat_capacity": "coolant heat",
    "tube.catalog": "tube, tube name, tube model, part count, catalog count",
    "tube.outer_diameter": "tube diameter, tube size, diameter over fin, fin diameter, fin tip diameter, tip diameter",
    "tube.inner_diameter": "bore, tube diameter",
    "tube.root_diameter": "fin root diameter, base diameter, root",
    "tube.wall_thickness": "wall, tube thickness, gauge, gage, bwg, wall gauge",
    "tube.fin_density": "fin, fin count, fin frequency",
    "tube.fin_pitch": "tube pitch",
    "tube.fin_tip_thickness": "fin thickness, tip thickness, mean fin thickness, fin width",
    "tube.fin_base_thickness": "fin root thickness, base thickness",
    "tube.material": "wall material",
    "tube.conductivity": "wall conductivity, material conductivity",
    "tube.wall_temperature": "surface temperature, tube temperature, material temperature",
    "tube.ribs.starts": "ribs count, starts, starts count",
    "tube.ribs.helix_angle": "ribs angle, helix angle",
    "tube.ribs.constant": "stc, sieder tate constant",
    "bundle.tubes": "tube, tube count, bundle count, total tube",
    "bundle.passes": "passes count",
    "bundle.length": "heated length, cooled length, finned length",
    "bundle.layout": "pattern, arrangement, layout angle, pitch type, pitch pattern, layout pattern",
    "bundle.pitch": "tube spacing",
    "bundle.rows": "rows count, vertical rows, tube per column",
    "bundle.margin": "overdesign, over design, excess area, oversurface, safety margin, design margin, area margin",
    "bundle.cleanliness": "cf",
    "bundle.plugged_tubes": "blocked, plugged count",
    "bundle.max_shell_diameter": "shell max diameter, shell max inner diameter",
    "shell.type": "tema, tema type",
    "shell.diameter": "shell inner diameter, shell bore, shell size",
    "shell.baffle_spacing": "baffle pitch, shell spacing, central baffle spacing, baffle distance",
    "shell.baffle_cut": "cut",
    "shell.head": "rear head, head type, rear head type",
    "shell.sealing_strips": "sealing strip pairs, seal strips",
    "shell.in_series": "series",
    "shell.in_parallel": "parallel",
    "shell.inlet_nozzle": "inlet nozzle diameter, nozzle diameter, inlet nozzle size, shell nozzle",
    "shell.support_spacing": "support plate spacing, span",
    "model.overall_coefficient": "u, overall u, service u, design u, overall heat coefficient, u overall, assumed u",
    "model.coolant_coefficient": "coolant heat coefficient, coolant film coefficient",
    "model.condensing_coefficient": "condensing heat coefficient, condensing film coefficient, fluid coefficient, "
    "fluid heat coefficient, fluid film coefficient",
    "model.condensation": "correlation, method, condensing correlation",
    "condenser.flow": "flow direction, flow arrangement",
    "datasheet.item": "tag, item count",
    "datasheet.customer": "client",
    "datasheet.title": "project, service",
    "datasheet.notes": "note, remarks, comment, comments",
}

_WHAT_IS_MODELLED = "condsize sizes shell-and-tube, double-pipe and dry air-cooled condensers."
# The advice for a name that means no key. Each pattern is sought in the name's words, which are in lower case with
# spaces between them, and the first that is found decides. The comment above it gives names that it matches.
ADVICE_WITHOUT_A_KEY = {
    # coolant.wet_bulb
    r"\b(wet ?bulb|evaporative)\b": f"Evaporative condensers are not modelled: {_WHAT_IS_MODELLED}",
    # condenser.fan_count, coolant.air_flow
    r"\b(fans?|air cool\w*|air velocity|dry ?bulb|ambient temp\w*)\b|coolant air": (
        'For air, write condenser.type = "air-cooled", and under [coolant] its inlet_temperature and face_velocity. '
        "The fan's power is a result."
    ),
    # condenser.chevron_angle, condenser.plate_count
    r"\b(chevron|plates|plate (count|area|gap)|number of plates)\b": (
        f"Plate condensers are not modelled: {_WHAT_IS_MODELLED}"
    ),
    # shell.corrosion_allowance, shell.material
    r"\b(corrosion|tube ?sheets?|gaskets?|insulation|impingement|flanges?|stress|tie rods?)\b"
    r"|\b(shell|baffles?|channel) (material|(wall )?thickness|od|out(er|side) dia\w*)": (
        "The mechanical design is not modelled. Remove it, or keep it as a text in datasheet.notes."
    ),
    # fluid.oil_fraction
    r"\b(oil|dropwise|immiscible|fog|reaction)\b": (
        "That is not modelled, and the size makes no allowance for it. "
        "Remove it, and allow for it in fluid.fouling or bundle.margin."
    ),
    # site.elevation
    r"\b(altitude|elevation)\b": "Give the site's height as coolant.altitude, or its air pressure as fluid.barometer.",
    # condenser.approach, duty.lmtd
    r"\b(approach|ttd|itd|lmtd|mtd|terminal|pinch|effectiveness|ntu)\b": (
        "That is a result. It follows from fluid.saturation_temperature and the coolant's temperatures."
    ),
    # bundle.diameter
    r"\b(bundle (outer )?dia\w*|otl)\b": (
        "The bundle's diameter follows from its tubes. Give the shell's bore as shell.diameter."
    ),
    # shell.passes
    r"\bshell (side )?pass(es)?\b": (
        "A shell has one pass. For more, give equal shells as shell.in_series; bundle.tubes is then the count in each."
    ),
    # duty.eer, duty.kw_per_ton
    r"\b(eer|k?w per (ton|tr))\b": "Give duty.cop: an EER in Btu/Wh over 3.412, or 3.517 over the kW per ton.",
    # coolant.specific_gravity
    r"\b(specific gravity|sg)\b": "Give a density with its unit, under [fluid.properties] or [coolant.properties].",
    # shell.length
    r"\bshell length\b": "The shell's length is not an input. Give the length of the tubes as bundle.length.",
    # bundle.tubes_per_pass
    r"\bper pass\b": "bundle.tubes counts all passes together: multiply by the passes.",
    # bundle.pitch_ratio, but not that of a tube's insert
    r"(?<!insert )\bpitch ratio\b": "bundle.pitch is a length: multiply by the tube's outside diameter.",
    # tube.fin_spacing
    r"\bfin (spacing|gap)\b": "Give tube.fin_pitch, from centre to centre: the gap plus the thickness of one fin.",
    # fluid.moisture
    r"\b(moisture|wetness)\b": "Give fluid.inlet_quality, the vapour's share, which is one minus the moisture.",
    # fluid.vacuum
    r"\bvacuum\b": 'Give it as fluid.pressure, with "vacuum" after its unit, and the site\'s fluid.barometer.',
    # duty.capacity, duty.tons
    r"\b(capacity|tons)$": (
        "Give duty.heat for the heat that the condenser rejects, or duty.refrigeration_capacity "
        "for what the evaporator takes up, which is less."
    ),
    # bundle.area
    r"\barea\b": "The area is a result. To rate a given condenser, give bundle.tubes and bundle.length.",
}
