"""The datasheet's sections on the metal: size and type, construction, and vibration."""

from __future__ import annotations

import math

from condsize.geometry.bundle import LAYOUT_ANGLES
from condsize.geometry.standards import tema_type
from condsize.report.blocks import Data, joined
from condsize.report.datasheet.form import Field, Form, Row, Section, Value, heads, words
from condsize.report.datasheet.thermal import by_side, side_names
from condsize.report.drawings.unit import flooded_tubes, widest_nozzles
from condsize.report.kinds import view_of
from condsize.report.text.inputs import BAFFLE_NAMES, insert_text, ribs_text, shell_count
from condsize.spec.quantities import Units
from condsize.spec.units import ATMOSPHERE

_OPEN = "to be specified"
_TUBES = {"cift": "integral low fin", "enhanced": "three-dimensional"}
_HEADS = {"fixed": "fixed tubesheets", "u-tube": "U-tubes"}


def nominal_length(result: Data, u: Units) -> float:
    """As the tubes are ordered: a stock length, or the cooled one and the tubesheets, rounded up."""
    if not result["shell"]:
        return float(result["tube_length_m"])
    step = 0.0254 if u.system == "us" else 0.01
    overall = result["tube_length_m"] + (result["shell"]["tubesheet_allowance_m"] or 0)
    return float(result.get("overall_length_m") or step * math.ceil(overall / step - 1e-6))


def _weights(result: Data, form: Form) -> list[Row]:
    if not result.get("empty_mass_kg"):
        return []
    every, u = [result, *result.get("cases", ())], form.u
    empty, flooded = (
        u.convert(max(each[f"{state}_mass_kg"] for each in every) / shell_count(result), "mass")
        for state in ("empty", "flooded")
    )
    about = (f"{float(f'{mass:.2g}'):,.0f} {u.unit('mass')}" for mass in (empty, flooded))
    return words("Weight, estimated", "{} empty and {} full of water, with a carbon steel shell".format(*about))


def size_and_type(result: Data, form: Form) -> Section:
    shell, inputs, u, count = result["shell"], result["inputs"], form.u, shell_count(result)
    fields: list[Field] = [("Type", view_of(result).own_type(), "")]
    if shell:
        letters = shell["tema_type"] or f"{tema_type(inputs['bundle']['shell_type'], shell['head'])} (assumed)"
        bore = shell["diameter_m"]
        fields = [
            ("Size", bore and f"{u(bore, 'size')} × {u(nominal_length(result, u), 'length')}", ""),
            ("TEMA type", joined(letters, shell["orientation"], view_of(result).type_note()), ""),
            ("Connected in", f"{shell['in_parallel']} parallel, {shell['in_series']} series", ""),
            ("Shells per unit", count, "count"),
        ]
    fields += [
        ("Surface per unit, effective", result["area_outside_m2"], "area"),
        ("Surface per shell, effective", result["area_outside_m2"] / count if shell else None, "area"),
        ("Per unit, at the fin root", None if inputs["tube"]["type"] == "plain" else result["area_root_m2"], "area"),
    ]
    return Section("Size and type", form.fields(fields))


def _design_rows(result: Data, form: Form) -> list[Row]:
    def both(name: str, offset: float = 0.0) -> tuple[list[Value], list[Value]]:
        given = result["inputs"]["datasheet"]
        shell, tubes = (given[key] - offset if key in given else _OPEN for key in (name, f"tube_{name}"))
        return [shell], [tubes]

    metals = (result["shell"] or {}).get("mean_metal_temperatures_K", {})
    gauge = "psig" if form.u.system == "us" else "barg"
    return [
        heads(*side_names(result)),
        *form.sides("Design pressure", "pressure", *both("design_pressure", ATMOSPHERE), gauge),
        *form.sides("Design temperature", "temperature", *both("design_temperature")),
        *form.sides("Mean metal temperature", "temperature", [metals.get("shell")], [metals.get("tubes")]),
        *form.sides("Passes per shell" if result["shell"] else "Passes", "count", [1], [result["passes"]]),
    ]


def _nozzle_rows(result: Data, form: Form) -> list[Row]:
    nozzles, rows = {name: nozzle or {} for name, nozzle in widest_nozzles(result).items()}, []
    for label, key, kind in (
        ("Connections, bore, in / out", "bore_m", "size"),
        ("Velocity in them", "velocity_m_s", "velocity"),
        ("ρv² in them", "momentum_kg_m_s2", "momentum_flux"),
    ):
        hot, cold = [nozzles[name].get(key) for name in ("inlet", "condensate")], nozzles["coolant"].get(key)
        rows += by_side(result, form, label, kind, hot, [cold])
    if (count := nozzles["inlet"].get("count", 1)) > 1:
        rows += by_side(result, form, "Vapour inlets of that bore", "count", [count])
    return rows + by_side(result, form, "Vent connection, bore", "size", [nozzles["vent"].get("bore_m")])


def _tube_fields(result: Data, form: Form) -> list[Field]:
    tube, shell, length = result["inputs"]["tube"], result["shell"], result["tube_length_m"]
    plain, u_tubes = tube["type"] in ("plain", "plate-fin"), shell and shell["head"] == "u-tube"
    bored = tube["conductivity_W_mK"] or not tube["wall_temperature_K"]
    fields: list[Field] = [
        ("Tube holes (two to a U)" if u_tubes else "Tubes", result["tube_count"], "count"),
        ("Tube type", joined(_TUBES.get(tube["type"], tube["type"]), tube["catalog"]), ""),
        ("Tube material", tube["material"], ""),
        ("Its conductivity", tube["conductivity_W_mK"], "conductivity"),
        ("Outside diameter" if plain else "Diameter over fins", tube["outer_diameter_m"], "size"),
        ("Root diameter", None if plain else tube["root_diameter_m"], "size"),
        ("Bore", tube["inner_diameter_m"] if bored else None, "size"),
        ("Wall thickness", (tube["root_diameter_m"] - tube["inner_diameter_m"]) / 2 if bored else None, "size"),
    ]
    if "fin_pitch_m" in tube:
        tip, base = (form.u.number(tube[f"fin_{end}_thickness_m"], "size") for end in ("tip", "base"))
        # A listed tube's fins may be rated lower than they are sold, to give the maker's area.
        nominal = (tube["outer_diameter_m"] - tube["root_diameter_m"]) / 2
        sold, rated = (form.u.number(height, "size") for height in (nominal, tube["fin_height_m"]))
        fields += [
            ("Fin density", 1 / tube["fin_pitch_m"], "fin_density"),
            ("Fin height", None if plain else tube["fin_height_m"], "size")
            if nominal - tube["fin_height_m"] < 5e-6
            else ("Fin height, nominal / rated", f"{sold} / {rated} {form.u.unit('size')}", ""),
            ("Fin thickness, tip / base", f"{tip} / {base} {form.u.unit('size')}", ""),
        ]
    mass = result["tube_mass_kg"]
    return [
        *fields,
        ("Length, nominal", nominal_length(result, form.u) if shell else None, "length"),
        ("Length, effective", length, "length"),
        ("Mass of effective tubing", mass and mass / shell_count(result), "mass"),
    ]


def _later_cases_warn(result: Data) -> bool:
    return any(
        each["code"] == "differential-expansion" for case in result.get("cases", ()) for each in case["warnings"]
    )


def _shell_fields(result: Data) -> list[Field]:
    shell, bundle, unit = result["shell"], result["inputs"]["bundle"], result["inputs"]["condenser"]
    if not shell:
        return view_of(result).own_fields()
    plates = "none; supports only" if shell["type"] else "not described"
    plates = BAFFLE_NAMES[shell.get("baffle_type") or "single"] if shell["baffle_cut"] else plates
    joint = "required" if view_of(result).warns("differential-expansion") or _later_cases_warn(result) else None
    subcooler = result["inputs"]["subcooler"]
    return [
        ("Plugged tubes", bundle["plugged_tubes"] or None, "count"),
        ("Subcooler tubes" if subcooler else "Tubes under condensate", flooded_tubes(result) or None, "count"),
        ("Condensate between them", subcooler and subcooler["velocity_m_s"], "velocity"),
        ("Pitch", bundle["pitch_m"], "size"),
        ("Layout", f"{LAYOUT_ANGLES[bundle['layout']]}°, {bundle['layout']}", ""),
        ("Shell inside diameter", shell["diameter_m"], "size"),
        ("Outer tube limit", shell["bundle_diameter_m"], "size"),
        ("Rear head", _HEADS.get(shell["head"], f"floating, {shell['head']}"), ""),
        ("Flow", unit["flow"], ""),
        ("Cross baffles", plates, ""),
        ("Number of baffles", shell["baffles"], "count"),
        ("Baffle spacing", shell["baffle_spacing_m"], "size"),
        ("Inlet space", (shell["baffles"] and shell.get("inlet_spacing_m")) or None, "size"),
        ("Outlet space", (shell["baffles"] and shell.get("outlet_spacing_m")) or None, "size"),
        ("Baffle cut, of the diameter", shell["baffle_cut"], "fraction"),
        ("Sealing strips, pairs", shell["sealing_strips"], "count"),
        ("Supports, at most apart", shell["support_spacing_m"], "size"),
        ("Detuning plate", "required" if shell.get("detuning_plate") else None, ""),
        ("Expansion joint", joint, ""),
        ("Impingement protection", view_of(result).impingement(), ""),
    ]


def construction(result: Data, form: Form) -> Section:
    tube, shell = result["inputs"]["tube"], result["shell"]
    rows = [
        *_design_rows(result, form),
        *(_nozzle_rows(result, form) if shell else []),
        *form.fields(_tube_fields(result, form) + _shell_fields(result)),
        *words("Ribs in the bore", joined(tube["ribs"] and ribs_text(tube["ribs"], form.u))),
        *words("Insert", joined(tube["insert"] and insert_text(tube["insert"]))),
        *_weights(result, form),
    ]
    return Section("Construction of one shell" if shell else "Construction", rows)


def vibration(result: Data, form: Form) -> list[Section]:
    if not (found := result["vibration"]) or found["velocity_ratio"] is None:
        return []
    fields: list[Field] = [
        ("Screen", "passed" if found["passes_screen"] else "FAILED", ""),
        ("Longest unsupported span", found["span_m"], "size"),
        ("Critical velocity", found["critical_velocity_m_s"], "velocity"),
        ("Crossflow over critical", round(found["velocity_ratio"], 3), "number"),
        ("Natural frequency", found["natural_frequency_Hz"], "frequency"),
        ("Shedding frequency", found["shedding_frequency_Hz"], "frequency"),
        ("Acoustic frequency", found["acoustic_frequency_Hz"], "frequency"),
        ("Amplitude", found["amplitude_m"], "size"),
    ]
    return [Section("Vibration", form.fields(fields))]
