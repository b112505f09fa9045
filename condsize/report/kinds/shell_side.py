"""Vapour in a shell, as the reports show it."""

from __future__ import annotations

from typing import Any, ClassVar

from condsize.report.blocks import joined, percent
from condsize.report.kinds.view import Coefficient, View


class ShellSideView(View):
    in_the_bore: ClassVar[str] = "coolant"
    root_area: ClassVar[str] = "root"
    film_note: ClassVar[str] = "bundle mean"

    @property
    def film(self) -> Coefficient:
        return Coefficient(self.result["h_condensing_W_m2K"], "root")

    @property
    def film_on_sheet(self) -> Coefficient:
        h = self.film.value
        return Coefficient(h and h / self.result["inputs"]["tube"]["area_ratio"], "outside")

    @property
    def coolant(self) -> Coefficient:
        return Coefficient(self.result["h_coolant_W_m2K"], "inside")

    def film_details(self) -> str:
        result, tube = self.result, self.result["inputs"]["tube"]
        if tube["type"] == "plain" or not result["enhancement"]:
            return ""
        flooded = "fin_pitch_m" in tube and f"{percent(result['flooded_fraction'])} flooded"
        return joined(f"enhancement {result['enhancement']:.2f} over a plain tube", flooded, by="; ")

    def remedies(self) -> tuple[str, str]:
        result, tube = self.result, self.result["inputs"]["tube"]
        hot = (
            "fins"
            if tube["type"] == "plain"
            else "wider gaps between the fins"
            if self.warns("heavy-flooding")
            else "better fins"
        )
        if result["shell"]["orientation"] == "vertical":
            hot = "a horizontal shell"
        if self.coolant_at_limit:
            return hot, ""
        if tube["ribs"] or tube["insert"] or result["inputs"]["model"]["coolant_constant"]:
            return hot, "more velocity"
        return hot, "a ribbed bore, an insert or more velocity"

    def shear_note(self) -> str:
        return f"vapour shear {'' if self.result['vapour_shear'] else 'not '}credited"

    def impingement(self) -> str:
        return "plate" if self.result["shell"]["type"] else "not allowed for"

    @property
    def floods_whole_tubes(self) -> bool:
        return True

    def nozzles(self, bores: dict[str, float | None]) -> dict[str, Any]:
        return {
            "inlet_nozzle": bores["inlet"],
            "outlet_nozzle": bores["condensate"],
            "tube_nozzle": bores["coolant"],
        }
