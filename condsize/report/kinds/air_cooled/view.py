"""This module gives the rows and fields in which an air-cooled unit's reports differ from an in-tube unit's."""

from __future__ import annotations

from typing import ClassVar, Literal

from condsize.report.blocks import Data
from condsize.report.formatting import percent, plural
from condsize.report.kinds.air_cooled.drawings import face_view, section_view
from condsize.report.kinds.air_cooled.phrases import air_pressure_drop_text, bank_line
from condsize.report.kinds.air_cooled.selection import AirCooledSelectionView
from condsize.report.kinds.in_tube import InTubeView
from condsize.report.kinds.selection import SelectionView
from condsize.report.kinds.view import (
    Coefficient,
    DatasheetField,
    LabelledRow,
    ListedModel,
    ModelColumns,
    ModelGroup,
    Remedies,
)
from condsize.spec.quantities import Units

_MM_PER_M = 1e3


class AirCooledView(InTubeView):
    """The view of a bank of finned tubes, with the vapour inside them and air blown across them."""

    root_area_name: ClassVar[str] = "bare tube's"
    coolant_phase: ClassVar[Literal["liquid", "gas"]] = "gas"
    selection: ClassVar[SelectionView] = AirCooledSelectionView()

    @property
    def coolant_coefficient(self) -> Coefficient:
        """Return the air's coefficient on the area of the bare tube [W/m²K], with the fins' effect included."""
        return Coefficient(self.result["h_coolant_outside_W_m2K"], "bare tube")

    def remedies(self) -> Remedies:
        """Return what would raise the coefficient in the bores, and that of the air."""
        return Remedies(
            condensing="" if self.fluid_is_at_limit else "more passes or fewer circuits",
            coolant="" if self.coolant_is_at_limit else "more fins or a higher air velocity",
        )

    def extra_answer_lines(self, units: Units) -> list[str]:
        """Return a line with the rows, the face and the fan."""
        return [bank_line(self.result, units)]

    def hardware_rows(self, units: Units) -> list[LabelledRow]:
        """Return the rows of the table of inputs that describe the bank and the air's pressure."""
        air = self.result["air"]
        bank = (
            f"{plural(air['rows'], 'row')} of {air['tubes_per_row']:.4g} tubes, {air['circuits']:.4g} in parallel, "
            f"pitch {units(air['pitch_m'], 'size')} across the air and {units(air['row_pitch_m'], 'size')} along it"
        )
        pressure = self.result["inputs"]["coolant"]["pressure_Pa"]
        return [["Bank", bank], ["Air", f"at {units(pressure, 'pressure')}"]]

    def coolant_rows(self, units: Units) -> list[LabelledRow]:
        """Return the performance table's rows for the air's coefficient, flow and pressure drop, and for the fan."""
        result = self.result
        air = result["air"]
        rows = []
        if h_bare := self.coolant_coefficient.value:
            rows.append(["Air", f"{units(h_bare, 'coefficient')} on the bare tube ({result['coolant_model']})"])
        if air["fin_efficiency"]:
            h_finned = units(air["h_outside_W_m2K"], "coefficient")
            rows.append(["", f"{h_finned} on the whole area; fin efficiency {percent(air['fin_efficiency'])}"])
        face_velocity = units(result["coolant_velocity_m_s"], "velocity")
        rows.append(["", f"{face_velocity} at the face, Re {result['coolant_reynolds']:,.0f}"])

        pressure_drop = air_pressure_drop_text(result["coolant_pressure_drop_Pa"], units)
        if allowed := result["inputs"]["coolant"]["max_pressure_drop_Pa"]:
            pressure_drop += f", {air_pressure_drop_text(allowed, units)} allowed"
        fan = f"{units(result['fan_power_W'], 'shaft_power')} at an efficiency of {percent(air['fan_efficiency'])}"
        return [*rows, ["Air Δp", pressure_drop], ["Fan", fan]]

    def coolant_model_comparison(self, units: Units) -> tuple[str, ModelColumns]:
        """Return the title of the table of the air's models, and its columns for h on the bare tube and for Δp."""
        tube = self.result["inputs"]["tube"]
        inside_per_bare_area = tube["inner_diameter_m"] / tube["root_diameter_m"]

        def coefficient(by_model: Data) -> str:
            return units.number(inside_per_bare_area * by_model["h_coolant_W_m2K"], "coefficient")

        def pressure_drop(by_model: Data) -> str:
            return air_pressure_drop_text(by_model["coolant_pressure_drop_Pa"], units)

        columns: ModelColumns = {f"h, bare, {units.unit('coefficient')}": coefficient, "Δp": pressure_drop}
        return "The same unit by each model of the air", columns

    def outside_heading(self) -> str:
        """Return the datasheet's heading for the air's side."""
        return "Air side"

    def type_without_shell(self) -> str:
        """Return the datasheet's name for the unit."""
        return "air-cooled, forced draught"

    def fields_without_shell(self) -> list[DatasheetField]:
        """Return the datasheet's fields for the bank and its fans."""
        air = self.result["air"]
        return [
            ("Fin conductivity", air["fin_conductivity_W_mK"], "conductivity"),
            ("Rows", air["rows"], "count"),
            ("Tubes in a row", round(air["tubes_per_row"], 2), "number"),
            ("Circuits", round(air["circuits"], 2), "number"),
            ("Pitch across the air", air["pitch_m"], "size"),
            ("Pitch along the air", air["row_pitch_m"], "size"),
            ("Face width", air["face_width_m"], "length"),
            ("Face area", self.result["face_area_m2"], "area"),
            ("Fan power, absorbed", self.result["fan_power_W"], "shaft_power"),
            ("Fan efficiency", air["fan_efficiency"], "fraction"),
        ]

    def drawings_without_shell(self, units: Units) -> list[str]:
        """Return SVG drawings of a section of the bank and of its face."""
        return [section_view(self.result, units), face_view(self.result, units)]

    @staticmethod
    def special_coolant_models() -> ModelGroup:
        """Return the models of air across a bank of finned tubes."""
        from condsize.correlations.air_cooled import AIR_MODELS

        models = []
        for model in AIR_MODELS.values():
            min_reynolds, max_reynolds = model.reynolds_range
            min_rows, max_rows = model.rows_range
            min_pitch, max_pitch = model.fin_pitch_range
            validity = (
                f"Re {min_reynolds:,.0f} to {max_reynolds:,.0f}; {min_rows} to {max_rows} rows; "
                f"fins {_MM_PER_M * min_pitch:.2g} to {_MM_PER_M * max_pitch:.2g} mm apart"
            )
            models.append(
                ListedModel(
                    name=model.name,
                    use=model.tube_type,
                    source=model.source,
                    validity=validity,
                    error_band=model.error_band,
                    error_basis="our estimate",
                )
            )
        return ModelGroup("Air, for model.coolant", models)
