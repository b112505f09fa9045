"""This module fills the datasheet's sections on the hardware: size and type, construction, and vibration."""

from __future__ import annotations

import math

from condsize.geometry.bundle import LAYOUT_ANGLES
from condsize.geometry.standards import tema_type
from condsize.report.blocks import Data
from condsize.report.datasheet.form import Form, Row, Section, Value, side_headings_row, text_rows
from condsize.report.datasheet.thermal import StreamRows
from condsize.report.formatting import joined, round_to_figures
from condsize.report.kinds import view_of
from condsize.report.kinds.view import DatasheetField
from condsize.report.phrases import BAFFLE_NAMES, TUBE_TYPE_NAMES, insert_text, ribs_text
from condsize.report.queries import (
    has_individual_fins,
    has_known_bore,
    has_warning,
    largest_nozzles,
    shell_count,
    unit_and_its_cases,
)
from condsize.spec.quantities import Units
from condsize.spec.units import ATMOSPHERE, INCH

_NOT_GIVEN = "to be specified"
_REAR_HEAD_NAMES = {"fixed": "fixed tubesheets", "u-tube": "U-tubes"}

#: Tubes are ordered to a whole number of these lengths [m], by the reader's system of units.
_ORDER_LENGTH_STEPS = {"si": 0.01, "us": INCH}

#: A length that exceeds a whole number of steps by only this share of a step is not rounded up.
_ROUNDING_TOLERANCE = 1e-6

#: A fin's rated height is given beside its nominal height if it is lower by at least this much [m].
_MIN_FIN_HEIGHT_DIFFERENCE = 5e-6


def nominal_length(result: Data, units: Units) -> float:
    """Return the length to which the tubes are ordered [m].

    This is the stock length if ``select`` chose one. Otherwise it is the cooled length and the tubesheets, rounded up
    to 10 mm or to an inch. A unit without a shell has just its cooled length.
    """
    if not result["shell"]:
        return float(result["tube_length_m"])
    if result.get("overall_length_m"):
        return float(result["overall_length_m"])
    step = _ORDER_LENGTH_STEPS[units.system]
    overall_length = result["tube_length_m"] + (result["shell"]["tubesheet_allowance_m"] or 0)
    return float(step * math.ceil(overall_length / step - _ROUNDING_TOLERANCE))


def size_and_type_section(result: Data, form: Form) -> Section:
    """Return the section of the unit's overall size, its type and its surface."""
    fields: list[DatasheetField]
    if result["shell"]:
        fields = _shell_size_fields(result, form.units)
    else:
        fields = [("Type", view_of(result).type_without_shell(), "")]
    fields.append(("Surface per unit, effective", result["area_outside_m2"], "area"))
    if result["shell"]:
        fields.append(("Surface per shell, effective", result["area_outside_m2"] / shell_count(result), "area"))
    if result["inputs"]["tube"]["type"] != "plain":
        fields.append(("Per unit, at the fin root", result["area_root_m2"], "area"))
    return Section("Size and type", form.fields(fields))


def construction_section(result: Data, form: Form) -> Section:
    """Return the section of the design conditions, connections, tubes, shell and weight, all of one shell."""
    tube = result["inputs"]["tube"]
    rows = _design_condition_rows(result, form)
    if result["shell"]:
        rows += _nozzle_rows(result, form)
        enclosure_fields = _bundle_fields(result) + _baffle_fields(result)
    else:
        enclosure_fields = view_of(result).fields_without_shell()
    rows += form.fields(_tube_fields(result, form.units) + enclosure_fields)
    rows += text_rows("Ribs in the bore", ribs_text(tube["ribs"], form.units))
    rows += text_rows("Insert", insert_text(tube["insert"]))
    rows += text_rows("Weight, estimated", _weight_text(result, form.units))
    return Section("Construction of one shell" if result["shell"] else "Construction", rows)


def vibration_sections(result: Data, form: Form) -> list[Section]:
    """Return a list with the section of the vibration screen, or an empty list if the unit was not screened."""
    screen = result["vibration"]
    if not screen or screen["velocity_ratio"] is None:
        return []
    fields: list[DatasheetField] = [
        ("Screen", "passed" if screen["passes_screen"] else "FAILED", ""),
        ("Longest unsupported span", screen["span_m"], "size"),
        ("Critical velocity", screen["critical_velocity_m_s"], "velocity"),
        ("Crossflow over critical", round(screen["velocity_ratio"], 3), "number"),
        ("Natural frequency", screen["natural_frequency_Hz"], "frequency"),
        ("Shedding frequency", screen["shedding_frequency_Hz"], "frequency"),
        ("Acoustic frequency", screen["acoustic_frequency_Hz"], "frequency"),
        ("Amplitude", screen["amplitude_m"], "size"),
    ]
    return [Section("Vibration", form.fields(fields))]


def _shell_size_fields(result: Data, units: Units) -> list[DatasheetField]:
    shell = result["shell"]
    letters = shell["tema_type"]
    if not letters:
        letters = f"{tema_type(result['inputs']['bundle']['shell_type'], shell['head'])} (assumed)"
    size = None
    if shell["diameter_m"]:
        size = f"{units(shell['diameter_m'], 'size')} × {units(nominal_length(result, units), 'length')}"
    return [
        ("Size", size, ""),
        ("TEMA type", joined(letters, shell["orientation"], view_of(result).tema_type_note()), ""),
        ("Connected in", f"{shell['in_parallel']} parallel, {shell['in_series']} series", ""),
        ("Shells per unit", shell_count(result), "count"),
    ]


def _design_condition_rows(result: Data, form: Form) -> list[Row]:
    """Return the rows of each side's design pressure and temperature, mean metal temperature and passes."""
    given = result["inputs"]["datasheet"]

    def condition(key: str, datum: float = 0.0) -> list[Value]:
        return [given[key] - datum if key in given else _NOT_GIVEN]

    metal_temperatures = (result["shell"] or {}).get("mean_metal_temperatures_K", {})
    return [
        side_headings_row(view_of(result).outside_heading()),
        *form.sides(
            "Design pressure",
            "pressure",
            outside=condition("design_pressure", datum=ATMOSPHERE),
            inside=condition("tube_design_pressure", datum=ATMOSPHERE),
            unit="psig" if form.units.system == "us" else "barg",
        ),
        *form.sides(
            "Design temperature",
            "temperature",
            outside=condition("design_temperature"),
            inside=condition("tube_design_temperature"),
        ),
        *form.sides(
            "Mean metal temperature",
            "temperature",
            outside=[metal_temperatures.get("shell")],
            inside=[metal_temperatures.get("tubes")],
        ),
        *form.sides(
            "Passes per shell" if result["shell"] else "Passes", "count", outside=[1], inside=[result["passes"]]
        ),
    ]


def _nozzle_rows(result: Data, form: Form) -> list[Row]:
    nozzles = largest_nozzles(result)
    inlet, condensate, coolant, vent = (nozzles[name] or {} for name in ("inlet", "condensate", "coolant", "vent"))
    streams = StreamRows(result, form)
    rows = []
    for label, key, kind in (
        ("Connections, bore, in / out", "bore_m", "size"),
        ("Velocity in them", "velocity_m_s", "velocity"),
        ("ρv² in them", "momentum_kg_m_s2", "momentum_flux"),
    ):
        rows += streams.row(label, kind, [inlet.get(key), condensate.get(key)], [coolant.get(key)])
    if inlet.get("count", 1) > 1:
        rows += streams.row("Vapour inlets of that bore", "count", [inlet["count"]])
    return rows + streams.row("Vent connection, bore", "size", [vent.get("bore_m")])


def _tube_fields(result: Data, units: Units) -> list[DatasheetField]:
    tube = result["inputs"]["tube"]
    shell = result["shell"]
    has_u_tubes = shell and shell["head"] == "u-tube"
    fields: list[DatasheetField] = [
        ("Tube holes (two to a U)" if has_u_tubes else "Tubes", result["tube_count"], "count"),
        ("Tube type", joined(TUBE_TYPE_NAMES.get(tube["type"], tube["type"]), tube["catalog"]), ""),
        ("Tube material", tube["material"], ""),
        ("Its conductivity", tube["conductivity_W_mK"], "conductivity"),
    ]
    if has_individual_fins(tube):
        fields.append(("Diameter over fins", tube["outer_diameter_m"], "size"))
        fields.append(("Root diameter", tube["root_diameter_m"], "size"))
    else:
        fields.append(("Outside diameter", tube["outer_diameter_m"], "size"))
    if has_known_bore(tube):
        fields.append(("Bore", tube["inner_diameter_m"], "size"))
        fields.append(("Wall thickness", (tube["root_diameter_m"] - tube["inner_diameter_m"]) / 2, "size"))
    if "fin_pitch_m" in tube:
        fields += _fin_fields(tube, units)
    if shell:
        fields.append(("Length, nominal", nominal_length(result, units), "length"))
    fields.append(("Length, effective", result["tube_length_m"], "length"))
    if result["tube_mass_kg"] is not None:
        fields.append(("Mass of effective tubing", result["tube_mass_kg"] / shell_count(result), "mass"))
    return fields


def _fin_fields(tube: Data, units: Units) -> list[DatasheetField]:
    def pair(first: float, second: float) -> str:
        return f"{units.number(first, 'size')} / {units(second, 'size')}"

    fields: list[DatasheetField] = [("Fin density", 1 / tube["fin_pitch_m"], "fin_density")]
    # A catalogue tube's fins may be rated lower than they are sold, so as to give the maker's listed area.
    nominal_height = (tube["outer_diameter_m"] - tube["root_diameter_m"]) / 2
    if nominal_height - tube["fin_height_m"] >= _MIN_FIN_HEIGHT_DIFFERENCE:
        fields.append(("Fin height, nominal / rated", pair(nominal_height, tube["fin_height_m"]), ""))
    elif has_individual_fins(tube):
        fields.append(("Fin height", tube["fin_height_m"], "size"))
    fields.append(("Fin thickness, tip / base", pair(tube["fin_tip_thickness_m"], tube["fin_base_thickness_m"]), ""))
    return fields


def _bundle_fields(result: Data) -> list[DatasheetField]:
    shell = result["shell"]
    bundle = result["inputs"]["bundle"]
    subcooler = result["inputs"]["subcooler"]
    submerged_tubes = view_of(result).submerged_tube_count() or None
    fields: list[DatasheetField] = [("Plugged tubes", bundle["plugged_tubes"] or None, "count")]
    if subcooler:
        fields.append(("Subcooler tubes", submerged_tubes, "count"))
        fields.append(("Condensate between them", subcooler["velocity_m_s"], "velocity"))
    else:
        fields.append(("Tubes under condensate", submerged_tubes, "count"))
    return [
        *fields,
        ("Pitch", bundle["pitch_m"], "size"),
        ("Layout", f"{LAYOUT_ANGLES[bundle['layout']]}°, {bundle['layout']}", ""),
        ("Shell inside diameter", shell["diameter_m"], "size"),
        ("Outer tube limit", shell["bundle_diameter_m"], "size"),
        ("Rear head", _REAR_HEAD_NAMES.get(shell["head"], f"floating, {shell['head']}"), ""),
        ("Flow", result["inputs"]["condenser"]["flow"], ""),
    ]


def _baffle_fields(result: Data) -> list[DatasheetField]:
    """Return the fields of the baffles and supports, and of the other fittings of the shell."""
    shell = result["shell"]
    if shell["baffle_cut"]:
        baffle_type = BAFFLE_NAMES[shell.get("baffle_type") or "single"]
    elif shell["type"]:
        baffle_type = "none; supports only"
    else:
        baffle_type = "not described"
    fields: list[DatasheetField] = [
        ("Cross baffles", baffle_type, ""),
        ("Number of baffles", shell["baffles"], "count"),
        ("Baffle spacing", shell["baffle_spacing_m"], "size"),
    ]
    if shell["baffles"]:
        fields.append(("Inlet space", shell.get("inlet_spacing_m") or None, "size"))
        fields.append(("Outlet space", shell.get("outlet_spacing_m") or None, "size"))
    needs_expansion_joint = any(has_warning(case, "differential-expansion") for case in unit_and_its_cases(result))
    return [
        *fields,
        ("Baffle cut, of the diameter", shell["baffle_cut"], "fraction"),
        ("Sealing strips, pairs", shell["sealing_strips"], "count"),
        ("Supports, at most apart", shell["support_spacing_m"], "size"),
        ("Detuning plate", "required" if shell.get("detuning_plate") else None, ""),
        ("Expansion joint", "required" if needs_expansion_joint else None, ""),
        ("Impingement protection", view_of(result).impingement_protection(), ""),
    ]


def _weight_text(result: Data, units: Units) -> str:
    """Return the weight of one shell, empty and full, in its heaviest case; or "" if it was not estimated."""
    if not result.get("empty_mass_kg"):
        return ""

    def weight(key: str) -> str:
        mass = max(case[key] for case in unit_and_its_cases(result)) / shell_count(result)
        return f"{round_to_figures(units.convert(mass, 'mass'), 2):,.0f} {units.unit('mass')}"

    return f"{weight('empty_mass_kg')} empty and {weight('flooded_mass_kg')} full of water, with a carbon steel shell"
