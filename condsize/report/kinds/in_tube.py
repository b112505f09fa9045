"""This module shows a condenser whose vapour is inside the tubes, with the coolant in jackets or in a shell."""

from __future__ import annotations

from typing import ClassVar

from condsize.correlations.in_tube.two_phase import WALLIS_LIMIT
from condsize.report.formatting import joined
from condsize.report.kinds.view import (
    Coefficient,
    DatasheetField,
    LabelledRow,
    ListedModel,
    ModelGroup,
    Remedies,
    View,
)
from condsize.report.queries import has_warning
from condsize.spec.quantities import Units, format_significant


class InTubeView(View):
    """The view of a horizontal, vertical or reflux in-tube condenser."""

    vapour_in_tubes: ClassVar[bool] = True
    root_area_name: ClassVar[str] = "outside"

    @property
    def _condenser_type(self) -> str:
        return str(self.result["inputs"]["condenser"]["type"])

    @property
    def condensing_coefficient(self) -> Coefficient:
        """Return the condensing side's coefficient on the inside area [W/m²K]."""
        return Coefficient(self.result["h_condensing_inside_W_m2K"], "inside")

    @property
    def coolant_coefficient(self) -> Coefficient:
        """Return the coolant's coefficient on the tube's outside area [W/m²K]."""
        return Coefficient(self.result["h_coolant_outside_W_m2K"], "outside")

    def to_condensing_basis(self, h_root: float) -> float:
        """Return a coefficient on the root area [W/m²K] referred to the inside area."""
        tube = self.result["inputs"]["tube"]
        return float(tube["root_diameter_m"] / tube["inner_diameter_m"] * h_root)

    def condensing_details(self) -> str:
        """Return the film's Reynolds number and, for a reflux tube, how near it is to flooding."""
        phrases = []
        if reynolds := self.result["film_reynolds"]:
            phrases.append(f"film Re {format_significant(reynolds, 3)}")
        if wallis_number := self.result["wallis_number"]:
            phrases.append(f"Wallis number {wallis_number:.3f} (it floods at {WALLIS_LIMIT})")
        return joined(*phrases, by="; ")

    def remedies(self) -> Remedies:
        """Return what would raise the coefficient in the bores, and that in the jackets or the shell."""
        return Remedies(condensing=self._condensing_remedy(), coolant=self._coolant_remedy())

    def _condensing_remedy(self) -> str:
        can_take_tape = self._condenser_type == "in-tube-horizontal" and not self.result["inputs"]["tube"]["insert"]
        if not can_take_tape:
            return "more and shorter tubes"
        return "" if self.fluid_is_at_limit else "a twisted tape"

    def _coolant_remedy(self) -> str:
        if self.coolant_is_at_limit or has_warning(self.result, "close-baffles"):
            return ""
        return "closer baffles" if self.result["shell"] else "a narrower jacket"

    def hardware_rows(self, units: Units) -> list[LabelledRow]:
        """Return the rows of the table of inputs that describe the shell, or the jackets if there is none."""
        if self.result["shell"]:
            return super().hardware_rows(units)
        bore = units(self.jacket_diameter, "size") if self.jacket_diameter else ""
        flow_direction = self.result["inputs"]["condenser"]["flow"]
        return [["Jacket", joined(bore, f"{flow_direction} flow; {self._condenser_type}")]]

    def shell_note(self) -> str:
        """Return the remark that the shell holds the coolant."""
        return f"coolant in the shell ({self._condenser_type})"

    def outside_heading(self) -> str:
        """Return the datasheet's heading for the coolant's side."""
        return "Shell side" if self.result["shell"] else "Jacket"

    def tema_type_note(self) -> str:
        """Return "reflux" for a reflux condenser, which TEMA's letters do not tell from any other."""
        return "reflux" if self._condenser_type == "reflux" else ""

    @property
    def jacket_diameter(self) -> float | None:
        """Return the bore of the jacket around each tube [m], or None if the tubes have no jackets."""
        diameter: float | None = self.result["inputs"]["condenser"]["jacket_diameter_m"]
        return diameter

    def type_without_shell(self) -> str:
        """Return the datasheet's name for a unit of jacketed tubes."""
        return f"{self._condenser_type}, in jackets"

    def fields_without_shell(self) -> list[DatasheetField]:
        """Return the datasheet's fields for the jackets."""
        return [
            ("Jacket bore", self.jacket_diameter, "size"),
            ("Flow", self.result["inputs"]["condenser"]["flow"], ""),
        ]

    @staticmethod
    def condensation_models() -> ModelGroup:
        """Return the models of condensation inside a tube."""
        from condsize.correlations.in_tube.models import IN_TUBE_MODELS

        models = [
            ListedModel(
                name=model.name,
                use=model.condenser,
                source=model.source,
                validity=model.validity,
                error_band=model.error_band,
                error_basis="the authors'" if model.name == "sarma" else "our estimate",
            )
            for model in IN_TUBE_MODELS.values()
        ]
        return ModelGroup("In the tube, for model.condensation", models)
