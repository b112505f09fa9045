"""This module assembles the report of ``design`` and ``rate``, and writes the answer that heads it."""

from __future__ import annotations

from condsize.report.blocks import Answer, Block, Data, Table
from condsize.report.columns import cells, column_for, headings
from condsize.report.formatting import absolute_pressure, percent, round_to_figures
from condsize.report.kinds import view_of
from condsize.report.phrases import size_line
from condsize.report.queries import has_apparent_fouling, service_coefficient, shell_count
from condsize.report.text import alternatives
from condsize.report.text.inputs import inputs_table, property_source_lines
from condsize.report.text.notices import closing_blocks, opening_blocks
from condsize.report.text.outlet import outlet_headlines
from condsize.report.text.performance import hei_table, performance_table, zone_table
from condsize.report.text.resistances import resistance_table, shows_resistances
from condsize.report.text.uncertainty import chance_of_meeting_duty, uncertainty_tables
from condsize.spec.quantities import Units, format_significant

#: A smaller overdesign [-] is printed as 0.0 %, so its equivalent in fouling is not given.
_MIN_PRINTED_OVERDESIGN = 5e-4

#: A larger correction factor F [-] is printed as 1.00, so it needs no column.
_MAX_PRINTED_F_FACTOR = 0.995

#: The values of ``solved_for`` for which the first line of the answer gives the duty.
_SOLVED_FOR_DUTY = ("duty", "exit quality", "outlet")

_OVERALL_METHOD_NAMES = {"hei": "HEI's method", "fixed": "the given U"}


def report(result: Data, units: Units) -> list[Block]:
    """Return the whole text report of a design or a rating, in the reader's units."""
    blocks: list[Block] = [*opening_blocks(result), answer(result, units), inputs_table(result, units)]
    if shows_resistances(result):
        blocks.append(resistance_table(result, units))
    blocks.append(performance_table(result, units))
    blocks += hei_table(result, units)
    if len(result["zones"]) > 1:
        blocks.append(zone_table(result, units))
    blocks += alternatives.other_models(result, units)
    blocks += alternatives.other_coolant_models(result, units)
    blocks += alternatives.other_equilibria(result, units)
    if result["candidates"]:
        blocks.append(_candidate_table(result, units))
    if "uncertainty" in result:
        blocks += uncertainty_tables(result, units)
    return blocks + closing_blocks(result, units, property_source_lines(result["properties"]))


def answer(result: Data, units: Units) -> Answer:
    """Return the box that heads the report: what was solved for, the unit's size, and what it must be read with."""
    lines = apparent_fouling_lines(result, units) or _rating_lines(result, units)
    lines.append(size_line(result, units))
    lines += view_of(result).extra_answer_lines(units)
    lines.append(_area_line(result, units))
    if result["solved_for"] not in _SOLVED_FOR_DUTY:
        lines.append(f"Duty {units(result['duty_W'], 'power')}")
    if result["overdesign"] > 0 and result["solved_for"] != "overdesign":
        lines.append(_overdesign_line(result, units))
    if result["command"] == "rate" and (chance := chance_of_meeting_duty(result)):
        lines.append(f"Chance of meeting the duty: {chance}")
    lines += outlet_headlines(result, units)

    task = "Design" if result["command"] == "design" else "Rating"
    return Answer(f"{task} by {method_name(result)}", lines)


def method_name(result: Data) -> str:
    """Return what the size rests on: the name of the condensation model, "HEI's method" or "the given U"."""
    return _OVERALL_METHOD_NAMES.get(result["overall_model"]) or str(result["condensation_model"])


def apparent_fouling_lines(result: Data, units: Units) -> list[str]:
    """Return the lines that say what a plant's readings show, or an empty list for any other result."""
    if not has_apparent_fouling(result):
        return []
    fouling = result["apparent_fouling_m2K_W"]
    cleanliness = result["cleanliness"]
    measured_u = service_coefficient(result)
    fouling_shown = format_significant(round_to_figures(units.convert(fouling, "fouling"), 2))
    lines = [
        f"Apparent fouling {fouling_shown} {units.unit('fouling')}; cleanliness {percent(cleanliness)}",
        f"U {units.number(measured_u, 'coefficient')} by the readings, "
        f"{units(measured_u / cleanliness, 'coefficient')} clean, on the root area",
    ]
    if fouling < 0:
        lines.append("That is better than clean: the readings or the models are in error.")
    elif result["inputs"]["fluid"].get("trapped_gas_pressure_Pa") is None:
        lines.append("Trapped gas looks the same as fouling; `calibrate` tells them apart.")
    return lines


def _rating_lines(result: Data, units: Units) -> list[str]:
    """Return a list with a line that gives what a rating was solved for, or an empty list for a design."""
    solved_for = result["solved_for"]
    if solved_for in _SOLVED_FOR_DUTY:
        return [_duty_line(result, units)]
    if solved_for == "temperature":
        return [_saturation_line(result, units)]
    if solved_for == "overdesign":
        return [_overdesign_line(result, units)]
    if solved_for == "coolant flow":
        flow = units(result["coolant_flow_kg_s"], "mass_flow")
        return [f"Coolant flow {flow}, leaving at {units(result['coolant_outlet_temperature_K'], 'temperature')}"]
    return []


def _duty_line(result: Data, units: Units) -> str:
    """Return the duty that a rating found, with the outlet condition that goes with it."""
    duty = f"Duty {units(result['duty_W'], 'power')}"
    if result["solved_for"] == "exit quality":
        return f"{duty}; exit quality {result['outlet_quality']:.3f}"
    if coolant_outlet := result["coolant_outlet_temperature_K"]:
        return f"{duty}; coolant leaves at {units(coolant_outlet, 'temperature')}"
    if result["solved_for"] == "duty":
        condensate_flow = result["fluid_flow_kg_s"] - result["vent_vapour_flow_kg_s"]
        return f"{duty}; {units(condensate_flow, 'mass_flow')} of condensate"
    return duty


def _saturation_line(result: Data, units: Units) -> str:
    state = units(result["saturation_temperature_K"], "temperature")
    if pressure := result["saturation_pressure_Pa"]:
        state += f", {absolute_pressure(pressure, units)}"
    if result["inputs"]["fluid"].get("trapped_gas_pressure_Pa"):
        return f"Saturation {state}, with the trapped gas"
    return f"Condenses at {state}"


def _overdesign_line(result: Data, units: Units) -> str:
    """Return the overdesign, and the fouling on the coolant's side that would bring it to zero."""
    line = f"Overdesign {100 * result['overdesign']:+.1f} %"
    fouling_margin = result["fouling_margin_m2K_W"]
    if fouling_margin and abs(result["overdesign"]) >= _MIN_PRINTED_OVERDESIGN:
        line += f", equal to {units(fouling_margin, 'fouling')} of extra coolant fouling"
    return line


def _area_line(result: Data, units: Units) -> str:
    line = f"Area {units(result['area_outside_m2'], 'area')} outside"
    if result["inputs"]["tube"]["type"] != "plain":
        line += f", {units(result['area_root_m2'], 'area')} at the fin root"
    if shell_count(result) > 1:
        line += ", in all"
    if result["shell_diameter_m"]:
        line += f"; shell {units(result['shell_diameter_m'], 'size')} inside"
    return line


def _candidate_table(result: Data, units: Units) -> Table:
    """Return the table of the numbers of passes that a design tried.

    The fluid's pressure drop and the correction factor F have columns only if they tell the candidates apart.
    """
    candidates = result["candidates"]
    columns = [
        column_for("passes"),
        column_for("tube_count"),
        column_for("tube_length_m"),
        column_for("area_root_m2", "Area"),
        column_for("coolant_velocity_m_s"),
        column_for("coolant_pressure_drop_Pa"),
    ]
    if any(candidate["fluid_pressure_drop_Pa"] is not None for candidate in candidates):
        columns.append(column_for("fluid_pressure_drop_Pa"))
    # "Δp" moves down beside its unit, which makes its column narrower.
    header = [text.replace(" Δp\n", "\nΔp ") for text in headings(columns, units)]
    shows_f_factor = any((candidate["correction_factor"] or 1) < _MAX_PRINTED_F_FACTOR for candidate in candidates)
    if shows_f_factor:
        header.append("F")

    rows = []
    for candidate in candidates:
        row = ["–" if text == "n/a" else text for text in cells(candidate, columns, units)]
        if shows_f_factor:
            row.append(f"{candidate['correction_factor']:.2f}" if candidate["correction_factor"] else "–")
        rows.append([*row, candidate["verdict"]])
    title = "Candidates" if result["inputs"]["tube"]["type"] == "plain" else "Candidates (area at the fin root)"
    return Table(title, rows, [*header, "Verdict"], text_columns=[len(header)])
