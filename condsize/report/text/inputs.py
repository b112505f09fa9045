"""This module repeats the inputs as they were understood, and says where each property came from."""

from __future__ import annotations

from typing import Any

from condsize.report.blocks import Data, Table
from condsize.report.columns import kind_of
from condsize.report.formatting import absolute_pressure, joined
from condsize.report.kinds import view_of
from condsize.report.kinds.view import LabelledRow
from condsize.report.phrases import (
    TUBE_TYPE_NAMES,
    composition_text,
    fouling_substitute_text,
    insert_text,
    ribs_text,
)
from condsize.report.queries import has_fixed_wall_temperature, has_individual_fins, has_known_bore
from condsize.spec.keys import KEYS
from condsize.spec.quantities import Units


def inputs_table(result: Data, units: Units) -> Table:
    """Return the table of the inputs of a design or a rating: both streams, the tube, the hardware and the options."""
    tube = result["inputs"]["tube"]
    rows = [
        *_fluid_rows(result, units),
        *_coolant_rows(result, units),
        *tube_rows(tube, units),
        ["Insert", insert_text(tube["insert"])],
        *view_of(result).hardware_rows(units),
        ["Options", _options_text(result, units)],
    ]
    return Table("Inputs as understood", [[label, text] for label, text in rows if text])


def tube_rows(tube: Data, units: Units) -> list[LabelledRow]:
    """Return the rows that describe a tube: its type, metal and diameters, and any fins and ribs."""
    conductivity = tube["conductivity_W_mK"]
    description = joined(
        tube.get("catalog"),
        TUBE_TYPE_NAMES.get(tube["type"], tube["type"]),
        tube["material"],
        units(conductivity, "conductivity") if conductivity else "",
    )
    diameters = _diameters_text(tube, units)
    if tube["type"] == "plain":
        rows = [["Tube", f"{description}; {diameters}"]]
    else:
        rows = [["Tube", description], ["", diameters]]
    if "fin_pitch_m" in tube:
        rows.append(["Fins", _fins_text(tube, units)])
    if tube.get("ribs"):
        rows.append(["Ribs", ribs_text(tube["ribs"], units)])
    return rows


def property_source_lines(properties: Data) -> list[str]:
    """Return a sentence for each stream that names its main source of properties, and then any other sources."""
    lines = []
    for stream, entries in properties.items():
        names_by_source: dict[str, list[str]] = {}
        for name, entry in entries.items():
            if entry["source"] and entry["value"] is not None:
                names_by_source.setdefault(entry["source"], []).append(name.replace("_", " "))
        if not names_by_source:
            continue
        main_source, *other_sources = sorted(names_by_source, key=lambda source: -len(names_by_source[source]))
        clauses = [f"{stream.capitalize()} properties: {main_source}"]
        clauses += [f"{', '.join(names_by_source[source])}: {source}" for source in other_sources]
        lines.append("; ".join(clauses) + ".")
    return lines


def property_table(properties: Data, units: Units) -> Table:
    """Return a table of every known property of the streams, with its value and its source."""
    rows = []
    for stream, entries in properties.items():
        prefix = "coolant " if stream == "coolant" else ""
        # A gas's properties have the same names, and so the same kinds of quantity, as the coolant's.
        spec_table = "coolant" if stream == "gas" else stream
        for name, entry in entries.items():
            if entry["value"] is not None:
                kind = KEYS[f"{spec_table}.properties.{name}"].kind
                rows.append([prefix + name.replace("_", " "), units(entry["value"], kind), entry["source"]])
    return Table("Properties", rows, ["Property", "Value", "Source"], text_columns=(0, 2))


def _diameters_text(tube: Data, units: Units) -> str:
    outer = units(tube["outer_diameter_m"], "size")
    if has_individual_fins(tube):
        text = f"{outer} over fins, {units(tube['root_diameter_m'], 'size')} root"
    else:
        text = f"{outer} outside"
    if has_known_bore(tube):
        text += f", {units(tube['inner_diameter_m'], 'size')} bore"
    return text


def _fins_text(tube: Data, units: Units) -> str:
    phrases = [units(1 / tube["fin_pitch_m"], "fin_density")]
    if has_individual_fins(tube):
        phrases.append(f"{units(tube['fin_height_m'], 'size')} high")
    tip = units.number(tube["fin_tip_thickness_m"], "size")
    base = units.number(tube["fin_base_thickness_m"], "size")
    thickness = tip if tip == base else f"{tip} to {base}"
    phrases.append(f"{thickness} {units.unit('size')} thick")
    return joined(*phrases)


def _fluid_rows(result: Data, units: Units) -> list[LabelledRow]:
    pressure = result["saturation_pressure_Pa"]
    summary = joined(
        result["inputs"]["fluid"]["name"],
        units(result["fluid_flow_kg_s"], "mass_flow"),
        _condensing_range_text(result, units),
        absolute_pressure(pressure, units) if pressure else "",
    )
    return [["Fluid", summary], ["", _end_states_text(result, units)], ["Gas", _gas_text(result, units)]]


def _condensing_range_text(result: Data, units: Units) -> str:
    """Return a pure vapour's condensing temperature, or the dew and bubble points of any other stream."""
    fluid = result["inputs"]["fluid"]
    dew_point = f"dew point {units(result['dew_point_K'], 'temperature')}"
    if fluid.get("trapped_gas_pressure_Pa"):
        return dew_point
    if result["curve"] or fluid["gas"]:
        bubble_point = result["bubble_point_K"]
        return f"{dew_point}, bubble point {units(bubble_point, 'temperature')}" if bubble_point else dew_point
    text = f"condensing at {units(result['saturation_temperature_K'], 'temperature')}"
    if fluid["saturation_point"]:
        text += f" ({fluid['saturation_point']})"
    return text


def _end_states_text(result: Data, units: Units) -> str:
    """Return how the fluid enters and leaves, or "" for saturated vapour in and saturated liquid out."""
    fluid = result["inputs"]["fluid"]
    phrases = []
    if fluid["superheat_K"]:
        phrases.append(f"enters at {units(fluid['inlet_temperature_K'], 'temperature')}")
    if fluid["inlet_quality"] < 1:
        phrases.append(f"enters at quality {fluid['inlet_quality']:.3g}")
    if result["outlet_quality"] and not fluid["gas"]:
        phrases.append(f"leaves at quality {result['outlet_quality']:.3g}")
    if fluid["subcooling_K"]:
        phrases.append(f"leaves at {units(fluid['outlet_temperature_K'], 'temperature')}")
    return joined(*phrases)


def _gas_text(result: Data, units: Units) -> str:
    """Return the non-condensable gas that flows with the fluid or is trapped in the shell, or "" without any."""
    fluid = result["inputs"]["fluid"]
    phrases = []
    if gas := fluid["gas"]:
        phrases += [gas["name"], units(gas["flow_kg_s"], "mass_flow")]
        if gas.get("in_flow"):
            phrases.append("included in the fluid's flow")
    if partial_pressure := fluid.get("trapped_gas_pressure_Pa"):
        phrases.append(f"trapped, with a partial pressure of {units(partial_pressure, 'pressure_drop')}")
    return joined(*phrases)


def _coolant_rows(result: Data, units: Units) -> list[LabelledRow]:
    """Return the rows for the coolant, or for a wall at a given temperature, and for the fouling."""
    coolant = result["inputs"]["coolant"]
    inlet = coolant["inlet_temperature_K"]
    if has_fixed_wall_temperature(result):
        fluid_fouling = result["inputs"]["fluid"]["fouling_m2K_W"]
        return [
            ["Wall", f"held at {units(inlet, 'temperature')}"],
            ["Fouling", f"fluid side {units(fluid_fouling, 'fouling')}" if fluid_fouling else ""],
        ]
    if outlet := result["coolant_outlet_temperature_K"]:
        flow = units(result["coolant_flow_kg_s"], "mass_flow")
        state = f"{flow}, {units.number(inlet, 'temperature')} to {units(outlet, 'temperature')}"
    else:
        state = f"at {units(inlet, 'temperature')}"
    return [["Coolant", f"{coolant['name']}, {state}"], ["Fouling", _fouling_text(result, units)]]


def _fouling_text(result: Data, units: Units) -> str:
    """Return both fouling resistances, and anything that stands in for them. Zeros are left out if something does."""
    coolant_side = result["inputs"]["coolant"]["fouling_m2K_W"]
    fluid_side = result["inputs"]["fluid"]["fouling_m2K_W"]
    substitute = fouling_substitute_text(result, units)
    if substitute and not (coolant_side or fluid_side):
        return substitute
    resistances = f"coolant side {units(coolant_side, 'fouling')}, fluid side {units.number(fluid_side, 'fouling')}"
    return joined(resistances, substitute, by="; ")


def _options_text(result: Data, units: Units) -> str:
    """Return the keys of the spec that no other row shows, and ``--exact`` if it was used."""
    inputs = result["inputs"]
    options = [f"{key} = {_option_value(key, value, units)}" for key, value in inputs["options"].items()]
    if inputs["model"]["exact"]:
        options.append("--exact")
    return "; ".join(options)


def _option_value(key: str, value: Any, units: Units) -> str:
    """Return the value of a spec's key in the reader's units."""
    kind = kind_of(key)
    if isinstance(value, bool):
        return str(value).lower()
    if key == "fluid.composition":
        return composition_text(value)
    if kind == "text" or isinstance(value, str):
        return str(value)
    if kind == "pressure":
        return absolute_pressure(value, units)
    if key == "fluid.gas.fraction":
        return f"{units(value, kind)} by mole"
    return units(value, kind)
