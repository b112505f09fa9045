"""This module fills the datasheet's sections on both streams and on the heat that passes between them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from condsize.report.blocks import Data
from condsize.report.datasheet.form import Form, Row, Section, Value, in_and_out_row, side_headings_row, text_rows
from condsize.report.formatting import percent
from condsize.report.kinds import view_of
from condsize.report.kinds.view import DatasheetField
from condsize.report.phrases import composition_text, fouling_substitute_text
from condsize.report.queries import (
    gas_within_fluid_flow,
    has_apparent_fouling,
    has_coolant_flow,
    has_warning,
    service_coefficient,
)
from condsize.report.text.resistances import resistance_label, series_resistances, shows_resistances
from condsize.report.text.uncertainty import chance_of_meeting_duty

#: The label of each property, by its name in a result, which is also its kind of quantity.
_PROPERTY_LABELS = {
    "density": "Density",
    "viscosity": "Viscosity",
    "heat_capacity": "Specific heat",
    "conductivity": "Conductivity",
}

#: If a smaller share of the fluid condenses [-], there is no condensate whose temperature could be given.
_MIN_CONDENSED_SHARE = 1e-9

#: A tube whose outside area over its root area [-] is below this is plain, so its two values of U are the same.
_MIN_FINNED_AREA_RATIO = 1.001

_NO_VALUE: Sequence[Value] = (None,)


@dataclass(frozen=True)
class StreamRows:
    """A maker of rows that put the fluid's and the coolant's values each on its own side of the tubes."""

    result: Data
    form: Form

    def row(self, label: str, kind: str, fluid: Sequence[Value], coolant: Sequence[Value] = _NO_VALUE) -> list[Row]:
        """Return a list with a row of one or two SI values for each stream, or an empty list if none is known."""
        return self.form.sides(label, kind, *view_of(self.result).outside_first(fluid, coolant))


@dataclass(frozen=True)
class _Performance(StreamRows):
    """A maker of the rows of the section "Performance of one unit"."""

    def row(self, label: str, kind: str, fluid: Sequence[Value], coolant: Sequence[Value] = _NO_VALUE) -> list[Row]:
        """Return the row as ``StreamRows`` does, but with no quantities for a coolant that does not flow."""
        if kind and not has_coolant_flow(self.result):
            coolant = _NO_VALUE
        return super().row(label, kind, fluid, coolant)

    @property
    def _fluid(self) -> Data:
        fluid: Data = self.result["inputs"]["fluid"]
        return fluid

    @property
    def _coolant(self) -> Data:
        coolant: Data = self.result["inputs"]["coolant"]
        return coolant

    @property
    def _condensable_flow(self) -> float:
        """Return the fluid's flow without any non-condensable gas [kg/s]."""
        return float(self.result["fluid_flow_kg_s"] - gas_within_fluid_flow(self.result))

    def _coolant_as(self, phase: str, values: Sequence[Value]) -> Sequence[Value]:
        """Return the coolant's values for a row of the given phase, which are blank if it has the other phase."""
        return values if view_of(self.result).coolant_phase == phase else _NO_VALUE

    def allocation_rows(self) -> list[Row]:
        """Return the rows that name each stream and give its total flow."""
        result = self.result
        gas = self._fluid["gas"]
        name = self._fluid["name"]
        if gas and not gas.get("in_flow"):
            name += f", with {gas['name']}"
        total_flow = self._condensable_flow + result["gas_flow_kg_s"]
        return [
            side_headings_row(view_of(result).outside_heading(), "Fluid allocation"),
            *self.row("Fluid name", "", [name], [self._coolant["name"]]),
            *self.row("Fluid quantity, total", "mass_flow", [total_flow], [result["coolant_flow_kg_s"]]),
            *self.row("By volume, at the inlet", "volume_flow", _NO_VALUE, [self._coolant["volume_flow_m3_s"]]),
        ]

    def phase_flow_rows(self) -> list[Row]:
        """Return the rows of the flows of vapour, liquid and gas, at the inlet and at the outlet."""
        result = self.result
        has_gas = bool(self._fluid["gas"])
        vapour_in = result["fluid_flow_kg_s"] * self._fluid["inlet_quality"] - gas_within_fluid_flow(result)
        vapour_out = result["vent_vapour_flow_kg_s"]
        gas_in = result["gas_flow_kg_s"]
        gas_out = result["vent_flow_kg_s"] - vapour_out
        total_flow = self._condensable_flow + gas_in
        liquid_in = max(total_flow - (vapour_in + gas_in), 0)
        liquid_out = max(total_flow - (vapour_out + gas_out), 0)
        coolant_flows = [result["coolant_flow_kg_s"]] * 2

        rows = self.row("Vapour", "mass_flow", [vapour_in, vapour_out])
        rows += self.row("Liquid", "mass_flow", [liquid_in, liquid_out], self._coolant_as("liquid", coolant_flows))
        if free_water := result.get("free_water_flow_kg_s"):
            rows += self.row("of which free water", "mass_flow", [None, free_water])
        gas_flows = [gas_in, gas_out] if has_gas else [0, 0]
        rows += self.row("Non-condensable", "mass_flow", gas_flows, self._coolant_as("gas", coolant_flows))
        if has_gas and result.get("mist_flow_kg_s"):
            rows += self.row("Mist, counted as liquid", "mass_flow", [None, result["mist_flow_kg_s"]])
        return rows

    def temperature_rows(self) -> list[Row]:
        """Return the rows of the temperatures in and out. Any vapour that leaves has rows of its own."""
        result = self.result
        has_vapour_out = result["vent_flow_kg_s"] > 0
        condensed_flow = self._condensable_flow - result["vent_vapour_flow_kg_s"]
        if has_vapour_out and condensed_flow > _MIN_CONDENSED_SHARE * self._condensable_flow:
            label = "Temperature; out, of the liquid"
            outlet_temperature = result.get("condensate_temperature_K")
        else:
            label = "Temperature"
            outlet_temperature = result["fluid_outlet_temperature_K"]
        rows = self.row(
            label,
            "temperature",
            [self._fluid["inlet_temperature_K"], outlet_temperature],
            [self._coolant["inlet_temperature_K"], result["coolant_outlet_temperature_K"]],
        )
        if not has_vapour_out:
            return rows
        vapour_temperatures = [None, result["fluid_outlet_temperature_K"]]
        if not self._fluid["gas"]:
            return rows + self.row("Temperature of the vapour", "temperature", vapour_temperatures)
        rows += self.row("Vent's temperature", "temperature", vapour_temperatures)
        return rows + self.row("Vent's dew point", "temperature", [None, result.get("vent_dew_point_K")])

    def pressure_rows(self) -> list[Row]:
        """Return the rows of the pressures in and out, and of any trapped gas's part of them."""
        fluid_pressures = [self.result["saturation_pressure_Pa"], self.result["fluid_outlet_pressure_Pa"]]
        return [
            *self.row("Pressure, absolute", "pressure", fluid_pressures, [self._coolant["pressure_Pa"], None]),
            *self.row("Of it, trapped gas", "pressure_drop", [self._fluid.get("trapped_gas_pressure_Pa")]),
        ]

    def property_rows(self) -> list[Row]:
        """Return the rows of both streams' physical properties."""
        result = self.result

        def at_both_ends(stream: Data, name: str) -> list[Value]:
            return [stream["inlet"].get(name), stream["outlet"].get(name)]

        rows = []
        for fluid_phase, coolant_phase in (("liquid", "liquid"), ("vapour", "gas")):
            for name, label in _PROPERTY_LABELS.items():
                fluid = at_both_ends(self._fluid, f"{fluid_phase}_{name}")
                coolant = self._coolant_as(coolant_phase, at_both_ends(self._coolant, name))
                rows += self.row(f"{label}, {fluid_phase}", name, fluid, coolant)

        gas = self._fluid["gas"]
        molar_masses = [self._fluid["molar_mass_kg_mol"], gas["molar_mass_kg_mol"] if gas else None]
        rows += self.row("Molar mass, fluid / gas", "molar_mass", molar_masses)
        rows += self.row("Dew / bubble point", "temperature", [result["dew_point_K"], result["bubble_point_K"]])
        if result.get("free_water_flow_kg_s"):
            rows += self.row("Water's dew point", "temperature", [result["water_dew_point_K"]])
        film = result["properties"]["fluid"]
        rows += self.row("Latent heat", "latent_heat", [film["latent_heat"]["value"]])
        rows += self.row("Surface tension", "surface_tension", [film["surface_tension"]["value"]])
        return rows

    def hydraulic_rows(self) -> list[Row]:
        """Return the rows of the velocities and of the pressure drops, allowed and calculated."""
        result = self.result
        fluid_pressure_drop = "needs lanes" if needs_vapour_lanes(result) else result["fluid_pressure_drop_Pa"]
        return [
            *self.row("Velocity", "velocity", [self._fluid["inlet_velocity_m_s"]], [result["coolant_velocity_m_s"]]),
            *self.row(
                "Pressure drop, allowed / calc.",
                "pressure_drop",
                [self._fluid["max_pressure_drop_Pa"], fluid_pressure_drop],
                [self._coolant["max_pressure_drop_Pa"], result["coolant_pressure_drop_Pa"]],
            ),
        ]

    def fouling_rows(self) -> list[Row]:
        """Return the rows of the fouling resistances and of what stands in for them. Zeros give way to the latter."""
        substitute = fouling_substitute_text(self.result, self.form.units)
        fluid_side = self._fluid["fouling_m2K_W"]
        coolant_side = self._coolant["fouling_m2K_W"]
        rows = []
        if fluid_side or coolant_side or not substitute:
            rows += self.row("Fouling resistance", "fouling", [fluid_side], [coolant_side])
        return rows + text_rows("Fouling", substitute)


def needs_vapour_lanes(result: Data) -> bool:
    """Return whether the fluid's pressure drop is not given because a bundle without lanes would lose too much."""
    return result["fluid_pressure_drop_Pa"] is None and has_warning(result, "fluid-pressure-drop")


def performance_section(result: Data, form: Form) -> Section:
    """Return the section of both streams' flows, states, properties, pressure drops and fouling."""
    performance = _Performance(result, form)
    rows = [
        *performance.allocation_rows(),
        in_and_out_row(),
        *performance.phase_flow_rows(),
        *performance.temperature_rows(),
        *performance.pressure_rows(),
        *performance.property_rows(),
        *performance.hydraulic_rows(),
        *performance.fouling_rows(),
    ]
    if composition := result["inputs"]["options"].get("fluid.composition"):
        rows += text_rows("Composition", composition_text(composition))
    return Section("Performance of one unit", rows)


def heat_transfer_section(result: Data, form: Form) -> Section:
    """Return the section of the duty, the mean temperature difference and the coefficients."""
    rows = form.fields(_duty_fields(result) + _coefficient_fields(result))
    if shows_resistances(result) and result["overall_model"] == "films":
        resistances = series_resistances(result)
        total = sum(resistances.values())
        shares = [f"{resistance_label(name, result)} {percent(part / total)}" for name, part in resistances.items()]
        rows += text_rows("Shares of 1/U", "; ".join(shares))
    return Section("Heat transfer", rows)


def _duty_fields(result: Data) -> list[DatasheetField]:
    fields: list[DatasheetField] = [
        ("Heat exchanged", result["duty_W"], "power"),
        ("MTD, corrected", result["mean_temperature_difference_K"], "difference"),
        ("Correction factor F", result["correction_factor"], "number"),
    ]
    if has_apparent_fouling(result):
        fields += [
            ("Apparent fouling", result["apparent_fouling_m2K_W"], "fouling"),
            ("Cleanliness, by the readings", result["cleanliness"], "fraction"),
            ("Overdesign, at stated fouling", result["overdesign"], "fraction"),
        ]
    else:
        fields.append(("Overdesign", result["overdesign"], "fraction"))
    return [
        *fields,
        ("Chance of meeting the duty", chance_of_meeting_duty(result), ""),
        ("Subcooling", result["subcooling_K"] or None, "difference"),
        ("Mean wall temperature", result["wall_temperature_K"], "temperature"),
        ("Gas phase's share of 1/U", result["gas_resistance_share"] or None, "fraction"),
    ]


def _coefficient_fields(result: Data) -> list[DatasheetField]:
    """Return the fields of U and of both films. U is on the whole outside area, as TEMA has it, unless labelled."""
    area_ratio = result["inputs"]["tube"]["area_ratio"]

    def on_outside_area(label: str, u_root: float | None) -> DatasheetField:
        return label, None if u_root is None else u_root / area_ratio, "coefficient"

    service_u = service_coefficient(result)
    fields = [on_outside_area("U service (required), outside", service_u)]
    if has_apparent_fouling(
        result
    ):  # The service U is then the measured one, and the spec's fouling is beside the point.
        fields.append(on_outside_area("U clean, outside", service_u / result["cleanliness"]))
    else:
        fields.append(("U fouled, outside", result["U_outside_W_m2K"], "coefficient"))
        if result["overall_model"] == "films":
            fields.append(on_outside_area("U clean, outside", result["U_clean_W_m2K"]))
        if area_ratio > _MIN_FINNED_AREA_RATIO:
            fields.append(("U fouled, on the root area", result["U_W_m2K"], "coefficient"))
    if result["hei"]:
        fields.append(("U clean by HEI, outside", result["hei"].get("U_clean_W_m2K"), "coefficient"))

    view = view_of(result)
    condensing = view.datasheet_condensing_coefficient
    coolant = view.coolant_coefficient
    return [
        *fields,
        (f"h condensing, {condensing.basis}", condensing.value, "coefficient"),
        (f"h coolant, {coolant.basis}", coolant.value, "coefficient"),
    ]
