"""How a chosen unit does in each of its cases."""

from __future__ import annotations

from condsize.report.blocks import Data, Table, heading
from condsize.spec.quantities import Units

_FIGURES = {
    "duty_W": ("Duty", "power"),
    "saturation_temperature_K": ("Sat.", "temperature"),
    "coolant_inlet_temperature_K": ("Inlet", "temperature"),
    "coolant_velocity_m_s": ("Speed", "velocity"),
    "coolant_pressure_drop_Pa": ("Δp c", "pressure_drop"),
    "fluid_pressure_drop_Pa": ("Δp f", "pressure_drop"),
    "overdesign": ("Over", "fraction"),
}
_ON_A_SHEET = {
    "duty_W": ("Duty", "power"),
    "saturation_temperature_K": ("Saturation", "temperature"),
    "coolant_inlet_temperature_K": ("Coolant in", "temperature"),
    "overdesign": ("Overdesign", "fraction"),
}


def case_table(unit: Data, u: Units, on_sheet: bool = False) -> list[Table]:
    """Nothing for a single case."""
    if len(cases := unit.get("cases", ())) < 2:
        return []
    figures, screened = _ON_A_SHEET if on_sheet else _FIGURES, cases[0]["vibration_ratio"] is not None
    rows = [
        [
            case["case"] + (" (governs)" if on_sheet else " *") * (case["case"] == unit["governing_case"]),
            *(u.number(case[key], kind) for key, (_, kind) in figures.items()),
            *([f"{case['vibration_ratio']:.2f}"] if screened else []),
        ]
        for case in cases
    ]
    header = ["Case", *(heading(*column, u) for column in figures.values()), *["Vibration\nratio"] * screened]
    note = f"The rest of this sheet is the case {cases[0]['case']}, with the largest nozzles and weights of any."
    legend = "* governs: it leaves the least area to spare. Inlet is the coolant's temperature."
    return [Table("The unit in each case", rows, header, notes=[note if on_sheet else legend])]


def governing_line(unit: Data, u: Units) -> list[str]:
    if len(cases := unit.get("cases", ())) < 2:
        return []
    case = next(case for case in cases if case["case"] == unit["governing_case"])
    spare = f", with {u(case['overdesign'], 'fraction')} to spare" * (case["solved_for"] == "overdesign")
    return [f"It meets all {len(cases)} cases; {case['case']} governs{spare}"]


def governing_overdesign(unit: Data) -> float:
    cases = unit.get("cases", ())
    return float(next((case for case in cases if case["case"] == unit["governing_case"]), unit)["overdesign"])
