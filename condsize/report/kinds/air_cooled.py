"""An air-cooled unit, as the reports show it."""

from __future__ import annotations

from typing import Any, ClassVar

from condsize.report.blocks import joined, percent, plural
from condsize.report.drawings.air_bank import bank_drawings
from condsize.report.kinds.in_tube import InTubeView
from condsize.report.kinds.view import Coefficient
from condsize.spec.quantities import Units, format_significant


def air_drop(drop: float, u: Units) -> str:
    """In the units of the fan trade."""
    return f"{format_significant(drop / 249.089, 3)} inH2O" if u.system == "us" else f"{format_significant(drop, 3)} Pa"


class AirCooledView(InTubeView):
    root_area: ClassVar[str] = "bare tube's"
    outside_without_shell: ClassVar[str] = "Air side"
    coolant_is_gas: ClassVar[bool] = True

    @property
    def coolant(self) -> Coefficient:
        return Coefficient(self.result["h_coolant_outside_W_m2K"], "bare tube")

    def remedies(self) -> tuple[str, str]:
        return "more passes or fewer circuits" * (not self.fluid_at_limit), "more fins or a faster air" * (
            not self.coolant_at_limit
        )

    def own_lines(self, u: Units) -> list[str]:
        result, air = self.result, self.result["air"]
        return [
            f"{plural(air['rows'], 'row')}; face {u(air['face_width_m'], 'length')} wide, "
            f"{u(result['face_area_m2'], 'area')}; fan {u(result['fan_power_W'], 'shaft_power')}"
        ]

    def own_rows(self, u: Units) -> list[list[str]]:
        air = self.result["air"]
        bank = joined(
            f"{plural(air['rows'], 'row')} of {air['tubes_per_row']:.4g}",
            f"{air['circuits']:.4g} in parallel",
            f"pitch {u(air['pitch_m'], 'size')} across the air and {u(air['row_pitch_m'], 'size')} along it",
        )
        return [["Bank", bank], ["Air", f"at {u(self.result['inputs']['coolant']['pressure_Pa'], 'pressure')}"]]

    def own_coolant_rows(self, u: Units) -> list[list[str]]:
        result, air, h = self.result, self.result["air"], self.coolant.value
        allowed = result["inputs"]["coolant"]["max_pressure_drop_Pa"]
        efficiency = air["fin_efficiency"]
        whole = (
            efficiency
            and f"{u(air['h_outside_W_m2K'], 'coefficient')} on the whole area; fins {percent(efficiency)} efficient"
        )
        return [
            ["Air", joined(h and f"{u(h, 'coefficient')} on the bare tube ({result['coolant_model']})")],
            ["", joined(whole)],
            ["", f"{u(result['coolant_velocity_m_s'], 'velocity')} at the face, Re {result['coolant_reynolds']:,.0f}"],
            [
                "Air Δp",
                joined(air_drop(result["coolant_pressure_drop_Pa"], u), allowed and f"{air_drop(allowed, u)} allowed"),
            ],
            ["Fan", f"{u(result['fan_power_W'], 'shaft_power')} at {percent(air['fan_efficiency'])}"],
        ]

    def own_type(self) -> str:
        return "air-cooled, forced draught"

    def own_fields(self) -> list[tuple[str, Any, str]]:
        result, air = self.result, self.result["air"]
        return [
            ("Fin conductivity", air["fin_conductivity_W_mK"], "conductivity"),
            ("Rows", air["rows"], "count"),
            ("Tubes in a row", round(air["tubes_per_row"], 2), "number"),
            ("Circuits", round(air["circuits"], 2), "number"),
            ("Pitch across the air", air["pitch_m"], "size"),
            ("Pitch along the air", air["row_pitch_m"], "size"),
            ("Face width", air["face_width_m"], "length"),
            ("Face area", result["face_area_m2"], "area"),
            ("Fan power, absorbed", result["fan_power_W"], "shaft_power"),
            ("Fan efficiency", air["fan_efficiency"], "fraction"),
        ]

    def own_drawings(self, u: Units) -> list[str]:
        return bank_drawings(self.result, u)
