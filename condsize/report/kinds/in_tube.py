"""Vapour inside the tubes, as the reports show it."""

from __future__ import annotations

from typing import Any, ClassVar

from condsize.report.blocks import joined
from condsize.report.kinds.view import Coefficient, View
from condsize.spec.quantities import format_significant


class InTubeView(View):
    in_the_bore: ClassVar[str] = "vapour"
    root_area: ClassVar[str] = "outside"

    @property
    def _type(self) -> str:
        return str(self.result["inputs"]["condenser"]["type"])

    @property
    def film(self) -> Coefficient:
        return Coefficient(self.result["h_condensing_inside_W_m2K"], "inside")

    @property
    def coolant(self) -> Coefficient:
        return Coefficient(self.result["h_coolant_outside_W_m2K"], "outside")

    def to_film_area(self, h: float) -> float:
        tube = self.result["inputs"]["tube"]
        return float(tube["root_diameter_m"] / tube["inner_diameter_m"] * h)

    def film_details(self) -> str:
        reynolds, wallis = self.result["film_reynolds"], self.result["wallis_number"]
        flow = (
            reynolds and f"film Re {format_significant(reynolds, 3)}",
            wallis and f"Wallis number {wallis:.3f} of 0.725",
        )
        return joined(*flow, by="; ")

    def remedies(self) -> tuple[str, str]:
        taped = self._type == "in-tube-horizontal" and not self.result["inputs"]["tube"]["insert"]
        hot = "a twisted tape" if taped else "more and shorter tubes"
        cold = "closer baffles" if self.result["shell"] else "a narrower jacket"
        return hot * (not (taped and self.fluid_at_limit)), cold * (
            not (self.coolant_at_limit or self.warns("close-baffles"))
        )

    def shell_note(self) -> str:
        return f"coolant in the shell ({self._type})"

    def type_note(self) -> str:
        return "reflux" if self._type == "reflux" else ""

    def nozzles(self, bores: dict[str, float | None]) -> dict[str, Any]:
        return {
            "inlet_nozzle": bores["coolant"],
            "outlet_nozzle": bores["coolant"],
            "tube_nozzle": bores["inlet"],
            "tube_outlet_nozzle": bores["condensate"],
            "vapour_in_tubes": True,
        }
