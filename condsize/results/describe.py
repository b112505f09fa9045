"""The inputs of one result as they were understood, and its properties."""

from __future__ import annotations

from pathlib import PurePath
from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import TubeMetal
from condsize.equipment.channel import describe_ribs
from condsize.geometry.tube import Tube
from condsize.properties.coolant import COOLANT_PROPERTIES
from condsize.properties.film import Film
from condsize.properties.fluid import FILM_PROPERTIES, Fluid
from condsize.properties.mixture import Mixture
from condsize.results.ends import coolant_ends, fluid_ends
from condsize.results.solved_unit import SolvedUnit
from condsize.spec.keys import KEYS

# Keys whose values a result's figures and `inputs` already show, in whatever form they were given.
_DESCRIBED = {
    "duty": "heat",
    "fluid": "name saturation_temperature pressure flow inlet_temperature superheat inlet_quality "
    "outlet_quality outlet_temperature subcooling fouling max_pressure_drop dew_point bubble_point",
    "fluid.gas": "name flow partial_pressure",
    "coolant": "name concentration volume_concentration inlet_temperature outlet_temperature temperature_rise flow "
    "volume_flow velocity pressure fouling max_pressure_drop face_velocity fan_efficiency saturation_temperature",
    "tube": "type catalog root_diameter outer_diameter inner_diameter wall_thickness fin_height fin_density fin_pitch "
    "fin_thickness fin_conductivity fin_tip_thickness fin_base_thickness material conductivity wall_temperature",
    "tube.ribs": "starts height helix_angle constant friction_constant friction_exponent",
    "tube.insert": "type twist_ratio pitch_ratio clearance_ratio",
    "bundle": "tubes passes circuits row_pitch length layout pitch baffle_spacing shell_diameter plugged_tubes "
    "cleanliness",
    "shell": "type orientation diameter baffle_spacing baffle_cut head in_series in_parallel support_spacing "
    "baffle_type inlet_spacing outlet_spacing detuning_plate",
    "subcooler": "tubes velocity",
    "condenser": "type jacket_diameter flow",
}
_NOT_OPTIONS = ("schema_version", "datasheet.", "optimize.", "select.", "rig.", "instruments.", "log.")


def describe_options(values: dict[str, Any]) -> dict[str, Any]:
    """Every other key that has a value, so that a report can show all that moved the answer. Files go by name."""
    found = {}
    for name, key in KEYS.items():
        table, _, last = name.rpartition(".")
        if name not in values or name.startswith(_NOT_OPTIONS) or last in _DESCRIBED.get(table, "").split():
            continue
        value = values[name]
        if key.kind == "file":
            value = PurePath(value).name
        found[name] = single_value(value) if isinstance(value, np.ndarray) else value
    return found


def describe_tube(tube: Tube, metal: TubeMetal) -> dict[str, Any]:
    sizes = {
        "root_diameter_m": tube.root_diameter,
        "outer_diameter_m": tube.outer_diameter,
        "inner_diameter_m": tube.inner_diameter,
    }
    if tube.has_fins:
        sizes |= {
            "fin_height_m": tube.fin_height,
            "fin_pitch_m": tube.fin_pitch,
            "fin_tip_thickness_m": tube.tip_thickness,
            "fin_base_thickness_m": tube.base_thickness,
            "fin_corner_radius_m": tube.corner_radius,
        }
    sizes |= {"conductivity_W_mK": tube.conductivity, "area_ratio": tube.outside_area / tube.root_area}
    return {"type": tube.type, "material": metal.material.name if metal.material else None} | {
        k: single_value(v) for k, v in sizes.items()
    }


def describe_film_properties(fluid: Fluid, film: Film) -> dict[str, dict[str, Any]]:
    values = (
        film.density,
        film.vapour_density,
        film.viscosity,
        film.conductivity,
        film.heat_capacity,
        film.surface_tension,
        film.latent_heat,
    )
    return {
        key: {"value": single_value(value), "source": fluid.source(key)}
        for key, value in zip(FILM_PROPERTIES, values, strict=True)
    }


def describe_properties(outcome: SolvedUnit) -> dict[str, Any]:
    case, load = outcome.case, outcome.heat_balance
    fluid, coolant = case.fluid_stream.fluid, case.coolant_stream.coolant
    extra: dict[str, Array] = {"vapour_viscosity": fluid.get(load.dew_point, "vapour_viscosity")[0]}
    if load.superheat.any() or not case.fluid_stream.is_isothermal:
        extra["vapour_heat_capacity"] = fluid.vapour_heat_capacity(load.dew_point, load.superheat)
        extra["vapour_conductivity"] = fluid.get(load.dew_point, "vapour_conductivity")[0]
    if load.subcooling_duty.any() and case.methods.subcooling_coefficient is None:
        extra["liquid_expansion"] = fluid.get(load.condensate_temperature - load.subcooling / 2, "liquid_expansion")[0]
    mean = coolant.get((load.coolant_inlet + load.coolant_outlet) / 2, *COOLANT_PROPERTIES)
    gas = case.fluid_stream.added_gas and case.fluid_stream.added_gas.properties
    names = ("viscosity", "conductivity", "heat_capacity")
    inert = (
        {"gas": {k: {"value": single_value(gas.get(load.outlet_dew_point, k)[0]), "source": gas.source} for k in names}}
        if gas
        else {}
    )
    cold = {
        k: {"value": single_value(v), "source": coolant.source(k)}
        for k, v in zip(COOLANT_PROPERTIES, mean, strict=True)
    }
    return {
        "fluid": describe_film_properties(fluid, outcome.film)
        | {k: {"value": single_value(v), "source": fluid.source(k)} for k, v in extra.items() if fluid.source(k)},
        "coolant": {} if case.coolant_stream.is_isothermal else cold,
    } | inert


def _gas(outcome: SolvedUnit) -> dict[str, Any] | None:
    """`in_flow` says whether `fluid_flow_kg_s` counts it."""
    vapour, flow = outcome.case.fluid_stream, single_value(outcome.heat_balance.gas_flow)
    molar_mass: float | None
    if vapour.added_gas:
        name, molar_mass = vapour.added_gas.properties.name, vapour.added_gas.properties.molar_mass
    elif vapour.has_noncondensable_gas and isinstance(vapour.fluid, Mixture):
        facts = vapour.fluid.curves.facts
        name, molar_mass = " + ".join(facts.get("gas_names", ["unnamed gas"])).lower(), facts.get("gas_molar_mass")
    else:
        return None
    return {"name": name, "flow_kg_s": flow, "molar_mass_kg_mol": molar_mass, "in_flow": not vapour.added_gas}


def describe_inputs(outcome: SolvedUnit, values: dict[str, Any]) -> dict[str, Any]:
    case, load = outcome.case, outcome.heat_balance
    vapour, layout, methods = case.fluid_stream, case.layout, case.methods
    jacketed, subcooler = not outcome.equipment.has_shell, layout.subcooler
    insert = methods.insert and {"type": methods.insert.name} | {
        k: single_value(v) for k, v in methods.insert_proportions.items()
    }
    return {
        "fluid": {
            "name": vapour.fluid.label,
            "saturation_point": vapour.saturation_point if vapour.fluid.is_blend else None,
            "dew_temperature_K": single_value(load.dew_point),
            "bubble_temperature_K": single_value(load.dew_point - load.glide),
            "inlet_temperature_K": single_value(load.inlet_dew_point + load.superheat),
            "outlet_temperature_K": single_value(load.liquid_outlet_temperature),
            "free_outlet": vapour.has_free_outlet,
            "superheat_K": single_value(load.superheat),
            "inlet_quality": single_value(vapour.inlet_quality),
            "subcooling_K": single_value(load.subcooling),
            "fouling_m2K_W": single_value(vapour.fouling),
            "max_pressure_drop_Pa": single_value(vapour.max_pressure_drop),
            "velocity_m_s": single_value(vapour.approach_velocity),
            "gas": _gas(outcome),
            "trapped_gas_pressure_Pa": single_value(vapour.trapped_gas_pressure),
            **fluid_ends(outcome),
        },
        "coolant": {
            "name": case.coolant_stream.coolant.label,
            "boiling": case.coolant_stream.is_boiling,
            "inlet_temperature_K": single_value(load.coolant_inlet),
            "volume_flow_m3_s": None
            if case.coolant_stream.is_isothermal
            else single_value(load.coolant_flow / case.coolant_stream.coolant.get(load.coolant_inlet, "density")[0]),
            "pressure_Pa": case.coolant_stream.coolant.pressure,
            "fouling_m2K_W": single_value(case.coolant_stream.fouling),
            "max_pressure_drop_Pa": single_value(case.coolant_stream.max_pressure_drop),
            **coolant_ends(outcome),
        },
        "tube": describe_tube(case.tube, case.tube_metal)
        | {
            "catalog": values.get("tube.catalog"),
            "insert": insert,
            "ribs": describe_ribs(case.tube),
            "wall_temperature_K": values.get("tube.wall_temperature"),
        },
        "bundle": {
            "layout": None if jacketed else layout.tube_pattern,
            "pitch_m": None if jacketed else single_value(layout.pitch),
            "shell_type": None if jacketed else outcome.equipment.equivalent_shell_type,
            "baffle_spacing_m": None if jacketed else single_value(layout.shell.baffle_spacing),
            "max_shell_diameter_m": single_value(layout.shell.max_diameter),
            "plugged_tubes": int(single_value(layout.plugged_tubes)),
            "cleanliness": single_value(layout.cleanliness),
            "max_length_m": single_value(layout.max_tube_length),
            "margin": single_value(layout.area_margin),
        },
        "subcooler": subcooler
        and {"tubes": int(single_value(subcooler.tube_count)), "velocity_m_s": single_value(subcooler.velocity)},
        "model": {
            "row_exponent": None
            if outcome.condensing_side.film_grows_along_tube
            else single_value(outcome.problem.surface.row_exponent),
            "entrance_correction": methods.corrects_for_entrance,
            "coolant_constant": single_value(methods.coolant_constant),
            "condensing_coefficient_W_m2K": single_value(methods.condensing_coefficient),
            "subcooling_coefficient_W_m2K": single_value(methods.subcooling_coefficient),
            "coolant_coefficient_W_m2K": single_value(methods.coolant_coefficient),
            "overall_coefficient_W_m2K": single_value(methods.overall_coefficient),
            "measured": {
                name.rpartition(".")[2]: value for name, value in values.items() if name.startswith("model.measured.")
            }
            if methods.measured_tube
            else None,
            "exact": methods.uses_exact_film,
        },
        "duty": {name.partition(".")[2]: values[name] for name in KEYS if name.startswith("duty.") and name in values},
        "condenser": {
            "type": layout.condenser_type,
            "jacket_diameter_m": single_value(layout.jacket_diameter),
            "flow": outcome.equipment.flow_direction,
        },
        "options": describe_options(values),
        "datasheet": {
            name.partition(".")[2]: values[name] for name in KEYS if name.startswith("datasheet.") and name in values
        },
    }
