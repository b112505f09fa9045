"""Describe the inputs of one result as they were understood, and the physical properties that it used."""

from __future__ import annotations

from pathlib import PurePath
from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.model import Methods, TubeMetal
from condsize.equipment.channel import describe_ribs
from condsize.geometry.tube import Tube
from condsize.properties.coolant import COOLANT_PROPERTIES
from condsize.properties.film import FILM_PROPERTIES, Film
from condsize.properties.fluid import Fluid
from condsize.properties.mixture import Mixture
from condsize.results.ends import coolant_ends, fluid_ends
from condsize.results.solved_unit import SolvedUnit
from condsize.spec.keys import KEYS

#: By table, the spec keys whose values a result already shows, in whatever form they were given.
_SHOWN_ELSEWHERE = {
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

#: The beginnings of the spec keys that belong to the datasheet or to other commands.
_NOT_OPTIONS = ("schema_version", "datasheet.", "optimize.", "select.", "rig.", "instruments.", "log.")


def describe_inputs(unit: SolvedUnit, values: dict[str, Any]) -> dict[str, Any]:
    """Return the ``inputs`` of a result: what the spec was understood to say, with the defaults filled in.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.
    values : dict
        The spec's values as they were read, in SI, by dotted key.

    Returns
    -------
    dict
        The keys of ``fields.parts.Inputs``. Each holds a dict of values in SI, whose keys end with their units.
    """
    layout = unit.case.layout
    return {
        "fluid": _describe_fluid(unit),
        "coolant": _describe_coolant(unit),
        "tube": {
            **describe_tube(unit.case.tube, unit.case.tube_metal),
            "catalog": values.get("tube.catalog"),
            "insert": _describe_insert(unit.case.methods),
            "ribs": describe_ribs(unit.case.tube),
            "wall_temperature_K": values.get("tube.wall_temperature"),
        },
        "bundle": _describe_bundle(unit),
        "subcooler": _describe_subcooler(unit),
        "model": _describe_model(unit, values),
        "duty": _values_under("duty", values),
        "condenser": {
            "type": layout.condenser_type,
            "jacket_diameter_m": single_value(layout.jacket_diameter),
            "flow": unit.equipment.thermal.flow_direction,
        },
        "options": describe_options(values),
        "datasheet": _values_under("datasheet", values),
    }


def describe_options(values: dict[str, Any]) -> dict[str, Any]:
    """Return the spec's values that no other part of a result shows, so that a report can list all that mattered.

    Parameters
    ----------
    values : dict
        The spec's values as they were read, in SI, by dotted key.

    Returns
    -------
    dict
        Those values in SI, by dotted key, in the order of the table of keys. A file is given by its name alone.
    """
    options = {}
    for name, key in KEYS.items():
        table, _, short_name = name.rpartition(".")
        if name not in values or name.startswith(_NOT_OPTIONS) or short_name in _SHOWN_ELSEWHERE.get(table, "").split():
            continue
        value = values[name]
        if key.kind == "file":
            value = PurePath(value).name
        options[name] = single_value(value) if isinstance(value, np.ndarray) else value
    return options


def describe_tube(tube: Tube, metal: TubeMetal) -> dict[str, Any]:
    """Return a tube's type, material and dimensions as keys of a result's ``inputs.tube``.

    Parameters
    ----------
    tube : Tube
        The tube, of one point.
    metal : TubeMetal
        What it is made of.

    Returns
    -------
    dict
        Its diameters and any fin's dimensions [m], its conductivity [W/mK], and ``area_ratio``, the outside area over
        the root area [-].
    """
    numbers = {
        "root_diameter_m": tube.root_diameter,
        "outer_diameter_m": tube.outer_diameter,
        "inner_diameter_m": tube.inner_diameter,
    }
    if tube.has_fins:
        numbers |= {
            "fin_height_m": tube.fin_height,
            "fin_pitch_m": tube.fin_pitch,
            "fin_tip_thickness_m": tube.tip_thickness,
            "fin_base_thickness_m": tube.base_thickness,
            "fin_corner_radius_m": tube.corner_radius,
        }
    numbers |= {"conductivity_W_mK": tube.conductivity, "area_ratio": tube.outside_area / tube.root_area}
    return {
        "type": tube.type,
        "material": metal.material.name if metal.material else None,
        **{key: single_value(number) for key, number in numbers.items()},
    }


def describe_properties(unit: SolvedUnit) -> dict[str, Any]:
    """Return the ``properties`` of a result: each physical property that was used, with its source.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    dict
        For the ``fluid``, the ``coolant`` and any added ``gas``, each property's ``value`` in SI and its ``source``.
    """
    stream = unit.case.fluid_stream
    properties = {
        "fluid": describe_film_properties(stream.fluid, unit.film) | _further_fluid_properties(unit),
        "coolant": _coolant_properties(unit),
    }
    if stream.added_gas:
        gas = stream.added_gas.properties
        properties["gas"] = {
            name: _with_source(gas.get(unit.heat_balance.outlet_dew_point, name)[0], gas.source)
            for name in ("viscosity", "conductivity", "heat_capacity")
        }
    return properties


def describe_film_properties(fluid: Fluid, film: Film) -> dict[str, dict[str, Any]]:
    """Return the properties that a condensation model needs, as keys of a result's ``properties.fluid``.

    Parameters
    ----------
    fluid : Fluid
        The fluid, which knows where each property comes from.
    film : Film
        The condensate's film, of one point.

    Returns
    -------
    dict
        For each name in ``FILM_PROPERTIES``, the ``value`` in SI and its ``source``.
    """
    values = (
        film.density,
        film.vapour_density,
        film.viscosity,
        film.conductivity,
        film.heat_capacity,
        film.surface_tension,
        film.latent_heat,
    )
    return {name: _with_source(value, fluid.source(name)) for name, value in zip(FILM_PROPERTIES, values, strict=True)}


def _with_source(value: Array, source: str | None) -> dict[str, Any]:
    """Return one property as a result holds it: its ``value`` as a Python number, in SI, and its ``source``."""
    return {"value": single_value(value), "source": source}


def _further_fluid_properties(unit: SolvedUnit) -> dict[str, dict[str, Any]]:
    """Return the value in SI and the source of each known property of the vapour or the subcooled liquid in use."""
    case, balance = unit.case, unit.heat_balance
    fluid = case.fluid_stream.fluid
    values = {"vapour_viscosity": fluid.get(balance.dew_point, "vapour_viscosity")[0]}
    if balance.superheat.any() or not case.fluid_stream.is_isothermal:
        values["vapour_heat_capacity"] = fluid.vapour_heat_capacity(balance.dew_point, balance.superheat)
        values["vapour_conductivity"] = fluid.get(balance.dew_point, "vapour_conductivity")[0]
    if balance.subcooling_duty.any() and case.methods.subcooling_coefficient is None:
        mean_liquid_temperature = balance.condensate_temperature - balance.subcooling / 2
        values["liquid_expansion"] = fluid.get(mean_liquid_temperature, "liquid_expansion")[0]
    return {name: _with_source(value, fluid.source(name)) for name, value in values.items() if fluid.source(name)}


def _coolant_properties(unit: SolvedUnit) -> dict[str, dict[str, Any]]:
    """Return the value in SI and the source of each property of a flowing coolant, at its mean temperature."""
    stream, balance = unit.case.coolant_stream, unit.heat_balance
    if stream.is_isothermal:
        return {}
    values = stream.coolant.get((balance.coolant_inlet + balance.coolant_outlet) / 2, *COOLANT_PROPERTIES)
    return {
        name: _with_source(value, stream.coolant.source(name))
        for name, value in zip(COOLANT_PROPERTIES, values, strict=True)
    }


def _describe_fluid(unit: SolvedUnit) -> dict[str, Any]:
    """Return a result's ``inputs.fluid``: the fluid's name, its states at both ends, and any gas, in SI."""
    stream, balance = unit.case.fluid_stream, unit.heat_balance
    return {
        "name": stream.fluid.label,
        "saturation_point": stream.saturation_point if stream.fluid.is_blend else None,
        "dew_temperature_K": single_value(balance.dew_point),
        "bubble_temperature_K": single_value(balance.dew_point - balance.glide),
        "inlet_temperature_K": single_value(balance.inlet_dew_point + balance.superheat),
        "outlet_temperature_K": single_value(balance.liquid_outlet_temperature),
        "free_outlet": stream.has_free_outlet,
        "superheat_K": single_value(balance.superheat),
        "inlet_quality": single_value(stream.inlet_quality),
        "subcooling_K": single_value(balance.subcooling),
        "fouling_m2K_W": single_value(stream.fouling),
        "max_pressure_drop_Pa": single_value(stream.max_pressure_drop),
        "velocity_m_s": single_value(stream.approach_velocity),
        "gas": _describe_gas(unit),
        "trapped_gas_pressure_Pa": single_value(stream.trapped_gas_pressure),
        **fluid_ends(unit),
    }


def _describe_gas(unit: SolvedUnit) -> dict[str, Any] | None:
    """Return the flowing gas's name, flow [kg/s] and molar mass [kg/mol] by result key, or None if there is none.

    The key ``in_flow`` says whether ``fluid_flow_kg_s`` counts the gas.
    """
    stream = unit.case.fluid_stream
    molar_mass: float | None
    if stream.added_gas:
        name = stream.added_gas.properties.name
        molar_mass = stream.added_gas.properties.molar_mass
    elif stream.has_noncondensable_gas and isinstance(stream.fluid, Mixture):
        facts = stream.fluid.curves.facts
        name = " + ".join(facts.get("gas_names", ["unnamed gas"])).lower()
        molar_mass = facts.get("gas_molar_mass")
    else:
        return None
    return {
        "name": name,
        "flow_kg_s": single_value(unit.heat_balance.gas_flow),
        "molar_mass_kg_mol": molar_mass,
        "in_flow": not stream.added_gas,
    }


def _describe_coolant(unit: SolvedUnit) -> dict[str, Any]:
    """Return a result's ``inputs.coolant``: the coolant's name, its inlet, its fouling and its limit, in SI."""
    stream, balance = unit.case.coolant_stream, unit.heat_balance
    volume_flow = None
    if not stream.is_isothermal:
        (inlet_density,) = stream.coolant.get(balance.coolant_inlet, "density")
        volume_flow = single_value(balance.coolant_flow / inlet_density)
    return {
        "name": stream.coolant.label,
        "boiling": stream.is_boiling,
        "inlet_temperature_K": single_value(balance.coolant_inlet),
        "volume_flow_m3_s": volume_flow,
        "pressure_Pa": stream.coolant.pressure,
        "fouling_m2K_W": single_value(stream.fouling),
        "max_pressure_drop_Pa": single_value(stream.max_pressure_drop),
        **coolant_ends(unit),
    }


def _describe_insert(methods: Methods) -> dict[str, Any] | None:
    """Return the type of the insert in the tubes and its proportions [-] by name, or None if there is none."""
    if methods.insert is None:
        return None
    proportions = {name: single_value(ratio) for name, ratio in methods.insert_proportions.items()}
    return {"type": methods.insert.name, **proportions}


def _describe_bundle(unit: SolvedUnit) -> dict[str, Any]:
    """Return a result's ``inputs.bundle``: the tubes' layout, the margin and the limits on the size, in SI."""
    layout = unit.case.layout
    in_shell = {
        "layout": layout.tube_pattern,
        "pitch_m": single_value(layout.pitch),
        "shell_type": unit.equipment.thermal.equivalent_shell_type,
        "baffle_spacing_m": single_value(layout.shell.baffle_spacing),
    }
    return {
        **(in_shell if unit.equipment.hardware.has_shell else dict.fromkeys(in_shell)),
        "max_shell_diameter_m": single_value(layout.shell.max_diameter),
        "plugged_tubes": int(single_value(layout.plugged_tubes)),
        "cleanliness": single_value(layout.cleanliness),
        "max_length_m": single_value(layout.max_tube_length),
        "margin": single_value(layout.area_margin),
    }


def _describe_subcooler(unit: SolvedUnit) -> dict[str, Any] | None:
    """Return the subcooler's tube count [-] and given velocity [m/s] by result key, or None if there is none."""
    subcooler = unit.case.layout.subcooler
    if subcooler is None:
        return None
    return {"tubes": int(single_value(subcooler.tube_count)), "velocity_m_s": single_value(subcooler.velocity)}


def _describe_model(unit: SolvedUnit, values: dict[str, Any]) -> dict[str, Any]:
    """Return a result's ``inputs.model``: the models' settings, and any coefficients that the spec gives, in SI."""
    methods = unit.case.methods
    has_row_effect = not unit.condensing_side.film_grows_along_tube
    measured = {name.rpartition(".")[2]: value for name, value in values.items() if name.startswith("model.measured.")}
    return {
        "row_exponent": single_value(unit.problem.surface.row_exponent) if has_row_effect else None,
        "entrance_correction": methods.corrects_for_entrance,
        "coolant_constant": single_value(methods.coolant_constant),
        "condensing_coefficient_W_m2K": single_value(methods.condensing_coefficient),
        "subcooling_coefficient_W_m2K": single_value(methods.subcooling_coefficient),
        "coolant_coefficient_W_m2K": single_value(methods.coolant_coefficient),
        "overall_coefficient_W_m2K": single_value(methods.overall_coefficient),
        "measured": measured if methods.measured_tube else None,
        "exact": methods.uses_exact_film,
    }


def _values_under(table: str, values: dict[str, Any]) -> dict[str, Any]:
    """Return the spec's values in one of its tables, in SI, by their keys without the table's name."""
    prefix = table + "."
    return {name.removeprefix(prefix): values[name] for name in KEYS if name.startswith(prefix) and name in values}
