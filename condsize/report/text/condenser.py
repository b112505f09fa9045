"""The report of a design or a rating."""

from __future__ import annotations

from condsize.report.blocks import (
    Answer,
    Block,
    Data,
    Table,
    closing,
    joined,
    opening,
    percent,
    plural,
    table_of,
)
from condsize.report.kinds import view_of
from condsize.report.text import alternatives, outlet
from condsize.report.text.inputs import absolute, inputs_table, property_sources, shell_count, shells_text
from condsize.report.text.ladder import ladder as ladder
from condsize.report.text.ladder import resistances
from condsize.report.text.performance import hei, performance, required_coefficient, zones
from condsize.report.text.uncertainty import chance, uncertainty
from condsize.spec.quantities import Units, format_significant


def size_line(result: Data, u: Units, length: float | None = None) -> str:
    """With the cooled length, unless another is given."""
    line = (
        f"{plural(result['tube_count'], 'tube')} × {u(length or result['tube_length_m'], 'length')}, "
        f"{plural(result['passes'], 'pass')}"
    )
    return line + (f", in each shell of {shells_text(result['shell'])}" if shell_count(result) > 1 else "")


def readings_lines(result: Data, u: Units) -> list[str]:
    """What a plant's readings say of the unit; nothing for any other rating."""
    fouling, cleanliness = result["apparent_fouling_m2K_W"], result["cleanliness"]
    if not result["from_readings"] or fouling is None or not cleanliness:
        return []
    measured, rounded = required_coefficient(result), float(f"{u.convert(fouling, 'fouling'):.2g}")
    lines = [
        f"Apparent fouling {format_significant(rounded)} {u.unit('fouling')}; cleanliness {percent(cleanliness)}",
        f"U {u.number(measured, 'coefficient')} by the readings, {u(measured / cleanliness, 'coefficient')} clean, "
        "on the root area",
    ]
    if fouling < 0:
        return [*lines, "That is better than clean: the readings or the models are off."]
    known = result["inputs"]["fluid"].get("trapped_gas_pressure_Pa") is not None
    return lines + ["Trapped gas looks the same; `calibrate` tells them apart."] * (not known)


def finding(result: Data, u: Units) -> list[str]:
    """What a rating was solved for; nothing for a design."""
    duty, pressure = f"Duty {u(result['duty_W'], 'power')}", result["saturation_pressure_Pa"]
    leaves = u(result["coolant_outlet_temperature_K"], "temperature")
    state = joined(u(result["saturation_temperature_K"], "temperature"), pressure and absolute(pressure, u))
    trapped = result["inputs"]["fluid"].get("trapped_gas_pressure_Pa")
    found = {
        "duty": f"{duty}; coolant leaves at {leaves}"
        if result["coolant_outlet_temperature_K"]
        else f"{duty}; {u(result['fluid_flow_kg_s'] - result['vent_vapour_flow_kg_s'], 'mass_flow')} of condensate",
        "exit quality": f"{duty}; exit quality {result['outlet_quality']:.3f}",
        "outlet": f"{duty}; coolant leaves at {leaves}" if result["coolant_outlet_temperature_K"] else duty,
        "temperature": f"Saturation {state}, with the trapped gas" if trapped else f"Condenses at {state}",
        "overdesign": _spare(result, u),
        "coolant flow": f"Coolant flow {u(result['coolant_flow_kg_s'], 'mass_flow')}, leaving at {leaves}",
    }.get(result["solved_for"])
    return readings_lines(result, u) or [*filter(None, [found])]


def _spare(result: Data, u: Units) -> str:
    margin = result["fouling_margin_m2K_W"]
    return joined(
        f"Overdesign {100 * result['overdesign']:+.1f} %",
        margin and abs(result["overdesign"]) >= 5e-4 and f"used up by {u(margin, 'fouling')} more coolant fouling",
    )


def method(result: Data) -> str:
    """What the size rests on."""
    overall = {"hei": "HEI's method", "fixed": "the given U"}.get(result["overall_model"])
    return overall or str(result["condensation_model"])


def answer(result: Data, u: Units) -> Answer:
    area = f"Area {u(result['area_outside_m2'], 'area')} outside"
    if result["inputs"]["tube"]["type"] != "plain":
        area += f", {u(result['area_root_m2'], 'area')} at the fin root"
    area += ", in all" * (shell_count(result) > 1)
    if result["shell_diameter_m"]:
        area += f"; shell {u(result['shell_diameter_m'], 'size')} inside"
    lines = [*finding(result, u), size_line(result, u), *view_of(result).own_lines(u), area]
    if result["solved_for"] not in ("duty", "exit quality", "outlet"):
        lines.append(f"Duty {u(result['duty_W'], 'power')}")
    if result["overdesign"] > 0 and result["solved_for"] != "overdesign":
        lines.append(_spare(result, u))
    if "uncertainty" in result and result["command"] == "rate" and chance(result):
        lines.append(f"Chance of meeting the duty: {chance(result)}")
    lines += outlet.headlines(result, u)
    return Answer(f"{'Design' if result['command'] == 'design' else 'Rating'} by {method(result)}", lines)


def candidates(result: Data, u: Units) -> Table:
    """F and the fluid's drop are shown where they tell the candidates apart."""
    rows = result["candidates"]
    names = ["passes", "tube_count", "tube_length_m", "area_root_m2", "coolant_velocity_m_s"]
    names.append("coolant_pressure_drop_Pa")
    names += ["fluid_pressure_drop_Pa"] * any(row["fluid_pressure_drop_Pa"] is not None for row in rows)
    table = table_of("Candidates", rows, names, u)
    header = [text.replace(" Δp\n", "\nΔp ").replace("Root area", "Area") for text in table.header]
    cells = [list(row) for row in table.rows]
    if any((row["correction_factor"] or 1) < 0.995 for row in rows):
        header.append("F")
        for line, row in zip(cells, rows, strict=True):
            line.append(f"{row['correction_factor']:.2f}" if row["correction_factor"] else "n/a")
    cells = [
        [*(text.replace("n/a", "–") for text in line), row["verdict"]] for line, row in zip(cells, rows, strict=True)
    ]
    title = "Candidates" + " (area at the fin root)" * (result["inputs"]["tube"]["type"] != "plain")
    return Table(title, cells, [*header, "Verdict"], [len(header)])


def report(result: Data, u: Units) -> list[Block]:
    blocks: list[Block] = [*opening(result), answer(result, u), inputs_table(result, u)]
    if len(resistances(result)) > 1 and not readings_lines(result, u):
        blocks.append(ladder(result, u))
    blocks += [performance(result, u), *hei(result, u)]
    if len(result["zones"]) > 1:
        blocks.append(zones(result, u))
    for tables in (alternatives.other_models, alternatives.other_coolant_models, alternatives.other_equilibria):
        blocks += tables(result, u)
    if result["candidates"]:
        blocks.append(candidates(result, u))
    if "uncertainty" in result:
        blocks += uncertainty(result, u)
    return blocks + closing(result, u, property_sources(result["properties"]))
