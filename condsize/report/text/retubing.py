"""This module writes the report of ``select`` when it looks for a better tube for an existing unit."""

from __future__ import annotations

from condsize.correlations.fins.flooding import HEAVY_FLOODING_FRACTION
from condsize.report.blocks import Answer, Block, Data, Notes, Table
from condsize.report.columns import best_few, cells, column_for, heading, headings
from condsize.report.text.cases import case_table
from condsize.report.text.notices import closing_blocks
from condsize.report.text.rejections import rejection_text
from condsize.spec.quantities import Units

#: A narrow heading for each quantity that a new tube may improve, where the declared label is too wide.
_GAIN_HEADINGS = {
    "saturation_temperature_K": "Sat.\ntemp.",
    "overdesign": "Over-\ndesign",
    "coolant_flow_kg_s": "Coolant\nflow",
}
_COOLANT_COLUMNS = (
    column_for("coolant_velocity_m_s", "Cool.\nvel."),
    column_for("coolant_pressure_drop_Pa", "Cool.\nΔp"),
    column_for("pumping_power_W", "Pump\npower"),
)


def retubing_report(result: Data, units: Units, show_all: bool) -> list[Block]:
    """Return the best tube, what it gains over the present one, and the table of the tubes that fit."""
    study = result["retubing"]
    best = result["units"][0]
    key, label, kind = column_for(study["gain_in"])

    def new_and_present(key: str, kind: str) -> str:
        return f"{units(best[key], kind)}, from {units(study['present'][key], kind)}"

    lines = [
        best["tube"],
        f"{label} {new_and_present(key, kind)} ({_gain_text(best, study, units)})",
        f"Pumping power {new_and_present('pumping_power_W', 'shaft_power')}",
    ]
    return [
        Answer("Best tube", lines),
        *case_table(best, units),
        *tube_comparison(result, units, show_all),
        *closing_blocks(result, units),
    ]


def tube_comparison(result: Data, units: Units, show_all: bool) -> list[Block]:
    """Return the table of the present tube and those that fit its holes, and the reasons against any ruled out."""
    study = result["retubing"]
    tubes, notes_on_rest = best_few(study["tubes"], show_all)
    improved = column_for(study["gain_in"], _GAIN_HEADINGS.get(study["gain_in"], ""))

    def row(name: str, tube: Data, gain: str) -> list[str]:
        wall = units.number(tube["wall_thickness_m"], "size")
        return [name, wall, improved.cell(tube, units), gain, *cells(tube, _COOLANT_COLUMNS, units)]

    rows = [row("present", study["present"], "")]
    rows += [row(_marked_name(tube), tube, _gain_text(tube, study, units)) for tube in tubes]
    header = ["Tube", heading("Wall", "size", units), improved.heading(units), "Change"]
    header += headings(_COOLANT_COLUMNS, units)
    notes = ["The wall's thickness is measured under the fins. Cool. is the coolant."]
    if any(_is_heavily_flooded(tube) for tube in tubes):
        notes.append("~ marks heavily flooded fins, which the models overrate.")

    blocks: list[Block] = [Table("Tubes that fit the holes", rows, header, notes=notes + notes_on_rest)]
    if reasons := [rejection_text(tube, units) for tube in tubes if tube["reasons"]]:
        blocks.append(Notes("Ruled out (marked !)", reasons))
    return blocks


def _is_heavily_flooded(tube: Data) -> bool:
    return bool((tube["flooded_fraction"] or 0) > HEAVY_FLOODING_FRACTION)


def _marked_name(tube: Data) -> str:
    name = str(tube["tube"])
    if tube["reasons"]:
        name += " !"
    if _is_heavily_flooded(tube):
        name += " ~"
    return name


def _gain_text(tube: Data, study: Data, units: Units) -> str:
    """Return the change from the present tube: in degrees, in percentage points of overdesign, or else in per cent."""
    key = study["gain_in"]
    gain = tube.get("gain")
    if gain is None:
        return "n/a"
    if key == "saturation_temperature_K":  # The gain is a fall in the temperature.
        return f"{units.convert(-gain, 'difference'):+.2f} {units.unit('difference')}"
    if key == "overdesign":
        return f"{100 * gain:+.1f} points"
    return f"{100 * (tube[key] / study['present'][key] - 1):+.1f} %"
