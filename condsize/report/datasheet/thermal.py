"""The datasheet's sections on both streams and the heat that passes between them."""

from __future__ import annotations

from collections.abc import Sequence

from condsize.report.blocks import Data, joined, percent
from condsize.report.datasheet.form import Cell, Field, Form, Row, Section, Value, heads, words
from condsize.report.kinds import view_of
from condsize.report.text import ladder
from condsize.report.text.condenser import readings_lines
from condsize.report.text.inputs import allowance, composition_text, has_coolant
from condsize.report.text.outlet import gas_in_flow
from condsize.report.text.performance import required_coefficient
from condsize.report.text.uncertainty import chance

_PROPERTIES = {
    "density": "Density",
    "viscosity": "Viscosity",
    "heat_capacity": "Specific heat",
    "conductivity": "Conductivity",
}


def side_names(result: Data) -> tuple[str, str]:
    return "Shell side" if result["shell"] else view_of(result).outside_without_shell, "Tube side"


def by_side(
    result: Data,
    form: Form,
    label: str,
    kind: str,
    hot: Sequence[Value],
    cold: Sequence[Value] = (None,),
    unit: str = "",
) -> list[Row]:
    """A row of the fluid's and the coolant's values, the shell's side first."""
    return form.sides(label, kind, *view_of(result).outside_first(hot, cold), unit)


def streams(result: Data, form: Form) -> Section:
    def row(label: str, kind: str, hot: Sequence[Value], cold: Sequence[Value] = (None,)) -> list[Row]:
        return by_side(result, form, label, kind, hot, cold if has_coolant(result) or not kind else [None])

    def ends(stream: Data, name: str) -> list[Value]:
        return [stream[end].get(name) for end in ("inlet", "outlet")]

    fluid, coolant = result["inputs"]["fluid"], result["inputs"]["coolant"]
    flow, gas, cooling = result["fluid_flow_kg_s"], fluid["gas"], result["coolant_flow_kg_s"]
    vapour = [flow * fluid["inlet_quality"] - gas_in_flow(result), result["vent_vapour_flow_kg_s"]]
    flow, gases = flow - gas_in_flow(result), [result["gas_flow_kg_s"], result["vent_flow_kg_s"] - vapour[1]]
    vented, water = result["vent_flow_kg_s"] > 0, result.get("free_water_flow_kg_s")
    film = {name: entry["value"] for name, entry in result["properties"]["fluid"].items()}
    warmed = [coolant["inlet_temperature_K"], result["coolant_outlet_temperature_K"]]
    drop, fouled = result["fluid_pressure_drop_Pa"], allowance(result, form.u)
    condensing = flow - vapour[1] > 1e-9 * flow
    leaving = result.get("condensate_temperature_K") if vented and condensing else result["fluid_outlet_temperature_K"]
    air = view_of(result).coolant_is_gas
    rows = [
        heads(*side_names(result), "Fluid allocation"),
        *row(
            "Fluid name",
            "",
            [joined(fluid["name"], gas and not gas.get("in_flow") and gas["name"], by=", with ")],
            [coolant["name"]],
        ),
        *row("Fluid quantity, total", "mass_flow", [flow + result["gas_flow_kg_s"]], [cooling]),
        *row("By volume, at the inlet", "volume_flow", [None], [coolant["volume_flow_m3_s"]]),
        [Cell("", "label", 2), Cell("In", "head"), Cell("Out", "head"), Cell("In", "head", 2), Cell("Out", "head")],
        *row("Vapour", "mass_flow", vapour),
        *row(
            "Liquid",
            "mass_flow",
            [max(flow + gases[0] - sum(end), 0) for end in zip(vapour, gases, strict=True)],
            [None] if air else [cooling] * 2,
        ),
        *(row("of which free water", "mass_flow", [None, water]) if water else []),
        *row("Non-condensable", "mass_flow", gases if gas else [0, 0], [cooling] * 2 if air else [None]),
        *(
            row("Mist, counted as liquid", "mass_flow", [None, mist])
            if (mist := result.get("mist_flow_kg_s")) and gas
            else []
        ),
        *row(
            "Temperature; out, of the liquid" if vented and condensing else "Temperature",
            "temperature",
            [fluid["inlet_temperature_K"], leaving],
            warmed,
        ),
        *(row("Vent's temperature", "temperature", [None, result["fluid_outlet_temperature_K"]]) if vented else []),
        *(row("Vent's dew point", "temperature", [None, result.get("vent_dew_point_K")]) if vented and gas else []),
        *row(
            "Pressure, absolute",
            "pressure",
            [result["saturation_pressure_Pa"], result["fluid_outlet_pressure_Pa"]],
            [coolant["pressure_Pa"], None],
        ),
    ]
    rows += row("Of it, trapped gas", "pressure_drop", [fluid.get("trapped_gas_pressure_Pa")])
    for name, label in _PROPERTIES.items():
        rows += row(f"{label}, liquid", name, ends(fluid, f"liquid_{name}"), [None] if air else ends(coolant, name))
    for name, label in _PROPERTIES.items():
        rows += row(f"{label}, vapour", name, ends(fluid, f"vapour_{name}"), ends(coolant, name) if air else [None])
    rows += [
        *row("Molar mass, fluid / gas", "molar_mass", [fluid["molar_mass_kg_mol"], gas and gas["molar_mass_kg_mol"]]),
        *row("Dew / bubble point", "temperature", [result["dew_point_K"], result["bubble_point_K"]]),
        *(row("Water's dew point", "temperature", [result["water_dew_point_K"]]) if water else []),
        *row("Latent heat", "latent_heat", [film["latent_heat"]]),
        *row("Surface tension", "surface_tension", [film["surface_tension"]]),
        *row("Velocity", "velocity", [fluid["inlet_velocity_m_s"]], [result["coolant_velocity_m_s"]]),
        *row(
            "Pressure drop, allowed / calc.",
            "pressure_drop",
            [
                fluid["max_pressure_drop_Pa"],
                "needs lanes" if drop is None and view_of(result).warns("fluid-pressure-drop") else drop,
            ],
            [coolant["max_pressure_drop_Pa"], result["coolant_pressure_drop_Pa"]],
        ),
    ]
    if not fouled or fluid["fouling_m2K_W"] or coolant["fouling_m2K_W"]:
        rows += row("Fouling resistance", "fouling", [fluid["fouling_m2K_W"]], [coolant["fouling_m2K_W"]])
    composition = result["inputs"]["options"].get("fluid.composition")
    rows += words("Fouling", fouled) + words("Composition", composition and composition_text(composition))
    return Section("Performance of one unit", rows)


def heat_transfer(result: Data, form: Form) -> Section:
    """Every U is on the whole outside area, as TEMA has it."""
    ratio, view, hei = result["inputs"]["tube"]["area_ratio"], view_of(result), result["hei"] or {}

    def outside(value: float | None) -> float | None:
        return value and value / ratio

    hot, cold = view.film_on_sheet, view.coolant
    rated = bool(readings_lines(result, form.u))
    service = required_coefficient(result)
    clean = service / result["cleanliness"] if rated else result["U_clean_W_m2K"]
    films = result["overall_model"] == "films"
    fields: list[Field] = [
        ("Heat exchanged", result["duty_W"], "power"),
        ("MTD, corrected", result["mean_temperature_difference_K"], "difference"),
        ("Correction factor F", result["correction_factor"], "number"),
        ("Apparent fouling", result["apparent_fouling_m2K_W"] if rated else None, "fouling"),
        ("Cleanliness, by the readings", result["cleanliness"] if rated else None, "fraction"),
        ("Overdesign, at stated fouling" if rated else "Overdesign", result["overdesign"], "fraction"),
        ("Chance of meeting the duty", chance(result) if "uncertainty" in result else None, ""),
        ("Subcooling", result["subcooling_K"] or None, "difference"),
        ("Mean wall temperature", result["wall_temperature_K"], "temperature"),
        ("Gas phase's share of 1/U", result["gas_resistance_share"] or None, "fraction"),
        ("U service (required), outside", outside(service), "coefficient"),
        ("U fouled, outside", None if rated else result["U_outside_W_m2K"], "coefficient"),
        ("U clean, outside", outside(clean) if rated or films else None, "coefficient"),
        ("U fouled, on the root area", result["U_W_m2K"] if ratio > 1.001 and not rated else None, "coefficient"),
        ("U clean by HEI, outside", hei.get("U_clean_W_m2K"), "coefficient"),
        (f"h condensing, {hot.area}", hot.value, "coefficient"),
        (f"h coolant, {cold.area}", cold.value, "coefficient"),
    ]
    parts = ladder.resistances(result)
    shares = (f"{ladder.label(name, result)} {percent(part / sum(parts.values()))}" for name, part in parts.items())
    rows = form.fields(fields) + words(
        "Shares of 1/U", "; ".join(shares) if len(parts) > 1 and films and not rated else ""
    )
    return Section("Heat transfer", rows)
