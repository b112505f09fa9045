"""This module shows how a solved unit performs: its coefficients, both streams, its zones, and HEI's estimate."""

from __future__ import annotations

from condsize.fields import fields_of
from condsize.fields.parts import Zone
from condsize.report.blocks import Data, Table
from condsize.report.columns import Column, cells, column_for, heading, headings
from condsize.report.formatting import absolute_pressure, joined, percent, roughly
from condsize.report.kinds import view_of
from condsize.report.kinds.view import LabelledRow
from condsize.report.text.outlet import outlet_rows
from condsize.spec.quantities import Units

#: A larger correction factor F [-] is printed as 1.000, so a pure vapour's report leaves it out.
_MAX_PRINTED_F_FACTOR = 0.9995

_ZONE_COLUMNS = (
    column_for("duty_W"),
    column_for("area_root_m2"),
    Column("h_fluid_W_m2K", "h, root", fields_of(Zone)["h_fluid_W_m2K"].kind),
    column_for("U_W_m2K"),
    column_for("mean_temperature_difference_K"),
)


def performance_table(result: Data, units: Units) -> Table:
    """Return the table of the coefficients, both streams' flows and pressure drops, vibration and weight."""
    rows = [
        *_heat_transfer_rows(result, units),
        *view_of(result).coolant_rows(units),
        ["Fluid Δp", _fluid_pressure_drop_text(result, units)],
        ["Outlet", _outlet_state_text(result, units)],
        *outlet_rows(result, units),
        ["Vapour", _vapour_velocity_text(result, units)],
        *_vibration_rows(result, units),
        *_mass_rows(result, units),
    ]
    return Table("Performance", [[label, text] for label, text in rows if text])


def hei_table(result: Data, units: Units) -> list[Table]:
    """Return a list with a table of HEI's U beside ours, or an empty list for a unit that HEI does not cover."""
    hei = result["hei"]
    if not hei or not hei["U_W_m2K"]:
        return []

    def row(method: str, clean_u: float | None, service_u: float | None, area: float | None) -> list[str]:
        values = ((clean_u, "coefficient"), (service_u, "coefficient"), (area, "area"))
        return [method, *(units.number(value, kind) if value else "" for value, kind in values)]

    rows = [row("HEI", hei["U_clean_W_m2K"], hei["U_W_m2K"], hei["area_m2"])]
    if result["overall_model"] == "hei":
        rows.append(row("our films", hei["own_U_clean_W_m2K"], None, None))
    else:
        method = "our films" if result["overall_model"] == "films" else "as given"
        required_area = result["area_root_m2"] / (1 + result["overdesign"])
        rows.append(row(method, hei["own_U_clean_W_m2K"], result["U_W_m2K"], required_area))
    header = [
        "Method",
        heading("U clean", "coefficient", units),
        heading("U in service", "coefficient", units),
        heading("Area needed", "area", units),
    ]
    note = f"HEI's row is at a cleanliness of {percent(hei['cleanliness'])}, with no margin and no pressure drop."
    return [Table("Beside HEI's method", rows, header, notes=[note])]


def zone_table(result: Data, units: Units) -> Table:
    """Return the table of the duty, area and coefficients of the desuperheating, condensing and subcooling zones."""
    rows = []
    for zone in result["zones"]:
        name = zone["name"].replace("desuperheating", "desuperheat")  # The table then fits 80 columns in US units.
        rows.append([name, *cells(zone, _ZONE_COLUMNS, units)])
    notes = []
    if view_of(result).subcooling_floods_tubes and not result["inputs"]["subcooler"]:
        notes = [
            f"Subcooling floods about {zone['tubes']:.0f} of the tubes."
            for zone in result["zones"]
            if zone["name"] == "subcooling"
        ]
    return Table("Zones", rows, ["Zone", *headings(_ZONE_COLUMNS, units)], notes=notes)


def _heat_transfer_rows(result: Data, units: Units) -> list[LabelledRow]:
    """Return the rows for U, the mean temperature difference, F and the condensing coefficient."""
    view = view_of(result)
    overall = f"mean ΔT {units(result['mean_temperature_difference_K'], 'difference')}"
    if result["U_W_m2K"]:
        overall = f"{units(result['U_W_m2K'], 'coefficient')} on the {view.root_area_name} area; {overall}"
    rows = [["U", overall]]
    if result["from_readings"]:
        overdesign = percent(result["overdesign"], signed=True)
        rows.append(["", f"with the spec's fouling, at which the overdesign is {overdesign}"])

    f_factor = result["correction_factor"]
    if f_factor is not None and (f_factor < _MAX_PRINTED_F_FACTOR or result["curve"]):
        rows.append(["F", f"{f_factor:.3f} of counterflow's mean ΔT on the same curve"])

    h, basis = view.condensing_coefficient
    if h:
        note = "including the gas phase" if result["gas_resistance_share"] else view.condensing_note
        rows.append(["Condensing", joined(f"{units(h, 'coefficient')} on the {basis} area", note)])
    rows.append(["", view.condensing_details()])
    return rows


def _fluid_pressure_drop_text(result: Data, units: Units) -> str:
    """Return the fluid's pressure drop and its effect on the saturation temperature, or "" if it is not known."""
    pressure_drop = result["fluid_pressure_drop_Pa"]
    if pressure_drop is None:
        return ""
    text = roughly(pressure_drop, "pressure_drop", units)
    if allowed := result["inputs"]["fluid"]["max_pressure_drop_Pa"]:
        text += f" ({units.number(allowed, 'pressure_drop')} allowed)"
    if result["saturation_loss_K"] is None:
        return text

    if not result["pressure_drop_charged"]:
        effect = "would fall"
    elif pressure_drop >= 0:
        effect = "falls"
    else:
        effect = "rises"  # A vapour that slows down as it condenses can regain pressure.
    change = roughly(abs(result["saturation_loss_K"]), "difference", units)
    return f"{text}; the saturation temperature {effect} {change}"


def _outlet_state_text(result: Data, units: Units) -> str:
    """Return the fluid's state at the outlet, or "" if it is saturated liquid at the inlet's pressure."""
    subcooling = result["subcooling_K"]
    has_vapour_out = result["vent_flow_kg_s"]
    if not (result["pressure_drop_charged"] or subcooling or result["curve"] or has_vapour_out):
        return ""
    phrases = []
    if not has_vapour_out:  # Otherwise the vapour and the condensate each have a row with their temperature.
        phrases.append(units(result["fluid_outlet_temperature_K"], "temperature"))
    if pressure := result["fluid_outlet_pressure_Pa"]:
        phrases.append(absolute_pressure(pressure, units))
    if subcooling:
        phrases.append(f"subcooled by {roughly(subcooling, 'difference', units, figures=3)}")
    return joined(*phrases)


def _vapour_velocity_text(result: Data, units: Units) -> str:
    velocity = result.get("vapour_velocity_m_s")
    if not velocity:
        return ""
    shear = "shear is credited" if result["vapour_shear"] else "shear is not credited"
    return f"approaches the tubes at {units(velocity, 'velocity')}; {shear}"


def _vibration_rows(result: Data, units: Units) -> list[LabelledRow]:
    screen = result["vibration"]
    if not screen or screen["velocity_ratio"] is None:
        return []
    verdict = "passes" if screen["passes_screen"] else "fails"
    return [
        ["Vibration", f"{verdict} the screen; crossflow velocity is {screen['velocity_ratio']:.2f} of critical"],
        ["", f"span {units(screen['span_m'], 'size')}, natural frequency {screen['natural_frequency_Hz']:.0f} Hz"],
    ]


def _mass_rows(result: Data, units: Units) -> list[LabelledRow]:
    rows = []
    if tube_mass := result["tube_mass_kg"]:
        total_length = units(result["total_length_m"], "length")
        rows.append(["Tubing", f"{total_length} in all, weighing {units(tube_mass, 'mass')}"])
    if result.get("empty_mass_kg"):
        empty = roughly(result["empty_mass_kg"], "mass", units)
        flooded = roughly(result["flooded_mass_kg"], "mass", units)
        rows.append(["Weight", f"about {empty} empty and {flooded} full of water (an estimate)"])
    return rows
