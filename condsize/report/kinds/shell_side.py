"""This module shows a condenser whose vapour is in the shell, outside the tubes."""

from __future__ import annotations

from typing import ClassVar

from condsize.report.formatting import percent
from condsize.report.kinds.view import Coefficient, ListedModel, ModelGroup, Remedies, View
from condsize.report.queries import has_warning


class ShellSideView(View):
    """The view of a horizontal or vertical shell-side condenser."""

    vapour_in_tubes: ClassVar[bool] = False
    root_area_name: ClassVar[str] = "root"
    condensing_note: ClassVar[str] = "mean of the bundle"
    subcooling_floods_tubes: ClassVar[bool] = True

    @property
    def condensing_coefficient(self) -> Coefficient:
        """Return the condensing side's coefficient on the root area [W/m²K]."""
        return Coefficient(self.result["h_condensing_W_m2K"], "root")

    @property
    def datasheet_condensing_coefficient(self) -> Coefficient:
        """Return the condensing side's coefficient on the whole outside area, fins included [W/m²K]."""
        h_root = self.condensing_coefficient.value
        if h_root is None:
            return Coefficient(None, "outside")
        return Coefficient(h_root / self.result["inputs"]["tube"]["area_ratio"], "outside")

    @property
    def coolant_coefficient(self) -> Coefficient:
        """Return the coolant's coefficient on the inside area [W/m²K]."""
        return Coefficient(self.result["h_coolant_W_m2K"], "inside")

    def condensing_details(self) -> str:
        """Return the enhancement and the flooding of the fins, or "" for a plain tube."""
        tube = self.result["inputs"]["tube"]
        enhancement = self.result["enhancement"]
        if tube["type"] == "plain" or not enhancement:
            return ""
        details = f"enhancement {enhancement:.2f} over a plain tube"
        if "fin_pitch_m" in tube:
            details += f"; fins {percent(self.result['flooded_fraction'])} flooded"
        return details

    def remedies(self) -> Remedies:
        """Return what would raise the coefficient outside the tubes, and that in their bores."""
        return Remedies(condensing=self._condensing_remedy(), coolant=self._coolant_remedy())

    def _condensing_remedy(self) -> str:
        if self.is_vertical:
            return "a horizontal shell"
        if self.result["inputs"]["tube"]["type"] == "plain":
            return "fins"
        if has_warning(self.result, "heavy-flooding"):
            return "wider gaps between the fins"
        return "better fins"

    def _coolant_remedy(self) -> str:
        if self.coolant_is_at_limit:
            return ""
        inputs = self.result["inputs"]
        bore_is_enhanced = inputs["tube"]["ribs"] or inputs["tube"]["insert"] or inputs["model"]["coolant_constant"]
        return "more velocity" if bore_is_enhanced else "a ribbed bore, an insert or more velocity"

    def shear_note(self) -> str:
        """Return whether credit is taken for vapour shear, in words."""
        return "vapour shear credited" if self.result["vapour_shear"] else "vapour shear not credited"

    def impingement_protection(self) -> str:
        """Return "plate" if the spec describes the shell, whose bore then has room for one."""
        return "plate" if self.result["shell"]["type"] else "not allowed for"

    def submerged_tube_count(self) -> int:
        """Return the tubes of one shell under the condensate: a subcooler's, or those that the subcooling needs."""
        if self.result["inputs"]["subcooler"] or self.is_vertical:  # A vertical shell floods the foot of every tube.
            return super().submerged_tube_count()
        return sum(max(round(zone["tubes"]), 1) for zone in self.result["zones"] if zone["name"] == "subcooling")

    @staticmethod
    def condensation_models() -> ModelGroup:
        """Return the models of condensation on a horizontal tube."""
        from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS

        models = [
            ListedModel(
                name=model.name,
                use="fins" if model.is_for_fins else "plain",
                source=model.source,
                validity=model.validity,
                error_band=model.error_band,
                error_basis=model.error_basis,
            )
            for model in HORIZONTAL_TUBE_MODELS.values()
        ]
        note = (
            "`lowest` takes the lowest of honda-nozu, kumar and rose that is in range; "
            "`measured` takes [model.measured]."
        )
        return ModelGroup("Shell side, for model.condensation", models, (note,))
