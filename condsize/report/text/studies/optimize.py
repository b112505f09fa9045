"""This module writes the report of ``optimize``.

When fins are varied, the optimum is found by several condensation models. The *regret* of a design is the most that
it falls short of a model's own optimum, by any of those models. The design with the least regret is recommended.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.report.blocks import Answer, Block, Data, Table
from condsize.report.columns import (
    best_few,
    cell,
    cells,
    column_for,
    heading,
    headings,
    kind_of,
    objective_column,
    spread_indices,
    table_of,
)
from condsize.report.formatting import bar, percent
from condsize.report.phrases import size_line
from condsize.report.text.alternatives import other_models
from condsize.report.text.notices import closing_blocks, opening_blocks
from condsize.spec.quantities import Units

_MAX_CURVE_ROWS = 11
_MAX_PARETO_ROWS = 10
_CURVE_BAR_WIDTH = 24  # characters


def optimum(result: Data, units: Units, everything: bool = False) -> list[Block]:
    """Return the text report of ``optimize``. With ``everything``, it lists all the catalogue's tubes that it tried."""
    blocks = opening_blocks(result)
    if result["robust"]:
        blocks.append(_recommendation(result, units))
    blocks.append(_optimum_by_spec_model(result, units))
    if result["by_model"]:
        blocks.append(_optimum_by_each_model(result, units))
    if len(result["curves"]) == 1:
        (key,) = result["curves"]
        blocks.append(_curve_table(result, key, units))
    if len(result["pareto"]) > 1:
        blocks.append(_pareto_table(result["pareto"], units))
    if result["catalog"]:
        blocks.append(_catalogue_table(result, units, everything))
    blocks += other_models(result["best"], units)
    return blocks + closing_blocks(result, units, result["best"]["assumptions"])


def _setting_text(key: str, value: Any, units: Units) -> str:
    """Return a variable as it would be set in a spec, such as "tube.fin_height = 0.5 mm"."""
    kind = kind_of(key)
    return f"{key} = {cell(value, kind, units) if kind == 'text' else units(value, kind)}"


def _regret_text(regret: float | None) -> str:
    return "ruled out" if regret is None else f"{100 * regret:.1f} %"


def _recommendation(result: Data, units: Units) -> Answer:
    """Return the box that gives the design with the least regret."""
    robust = result["robust"]
    objective = objective_column(result["objective"]["name"])
    lines = []
    for key, value in robust["variables"].items():
        line = _setting_text(key, value, units)
        if key in robust["on_bound"]:
            line += f"  (on {robust['on_bound'][key]})"
        lines.append(line)

    regret = _regret_text(robust["regret"])
    values = robust["objective_by_model"].values()
    lowest = units.number(min(values), objective.kind)
    lines += [
        f"Regret {regret}: this design is within {regret} of every model's own optimum",
        f"{objective.label} {lowest} to {units(max(values), objective.kind)}, depending on the model",
        f"Gap at the fin root {units(robust['fin_gap_m'], 'size')}; {percent(robust['flooded_fraction'])} flooded",
    ]
    return Answer("Recommended: the least regret across the models", lines)


def _optimum_by_spec_model(result: Data, units: Units) -> Answer:
    """Return the box that gives the optimum by the spec's own condensation model."""
    goal = result["objective"]
    objective = objective_column(goal["name"])
    best = result["best"]
    lines = []
    for key, value in result["variables"].items():
        line = _setting_text(key, value, units)
        near_best = result["near_best"].get(key)
        if near_best and near_best[0] != near_best[1]:
            low, high = (units.number(end, kind_of(key)) for end in near_best)
            line += f"  (within 1 %: {low} to {high})"
        lines.append(line)

    value_line = f"{objective.label} {units(goal['value'], objective.kind)}"
    if goal["spec_value"] is not None:
        value_line += f", against {units(goal['spec_value'], objective.kind)} as the spec stands"
    lines += [value_line, size_line(best, units)]

    if result["fin_gap_m"]:
        gap_line = f"Gap at the fin root {units(result['fin_gap_m'], 'size')}"
        if best["flooded_fraction"] is not None:
            gap_line += f"; {percent(best['flooded_fraction'])} flooded"
        lines.append(gap_line)
    direction = "Least" if goal["sense"] == "minimize" else "Greatest"
    return Answer(f"{direction} {goal['name'].replace('_', ' ')} by {best['condensation_model']}", lines)


def _optimum_by_each_model(result: Data, units: Units) -> Table:
    objective = objective_column(result["objective"]["name"])
    # A variable is headed by the last word of its key, so "tube.fin_height" by "Height".
    variables = [
        column_for(key, key.rpartition(".")[2].removeprefix("fin_").capitalize()) for key in result["variables"]
    ]
    rows = [
        [model, *cells(own["variables"], variables, units), objective.cell(own, units), _regret_text(own["regret"])]
        for model, own in result["by_model"].items()
    ]
    header = ["Model", *headings(variables, units), objective.heading(units), "Regret"]
    notes = ["A design's regret is the most that it falls short of a model's optimum, by any of these models."]
    if result["robust"] and result["robust"]["regret_by_model"]:
        regrets = [
            f"{_regret_text(regret)} by {model}" for model, regret in result["robust"]["regret_by_model"].items()
        ]
        notes.append(f"The recommended design loses {', '.join(regrets)}.")
    return Table("Each model's own optimum", rows, header, notes=notes)


def _curve_table(result: Data, key: str, units: Units) -> Table:
    """Return the objective over the range of the only variable, with a bar for each value."""
    curve = result["curves"][key]
    objective = objective_column(result["objective"]["name"])
    values = np.array(curve["objective"], float)
    best_index = int(np.nanargmin(values if result["objective"]["sense"] == "minimize" else -values))
    largest = np.nanmax(np.abs(values)) or 1
    has_fins = result["best"]["flooded_fraction"] is not None

    rows = []
    for index in spread_indices(len(values), _MAX_CURVE_ROWS, keep=best_index):
        row = [
            cell(curve["values"][index], kind_of(key), units),
            units.number(curve["objective"][index], objective.kind),
        ]
        if has_fins:
            row.append(percent(curve["flooded_fraction"][index]))
        value_bar = bar(np.nan_to_num(abs(values[index]) / largest), _CURVE_BAR_WIDTH)
        row.append(f"{value_bar} best" if index == best_index else value_bar)
        rows.append(row)

    header = [heading(key, kind_of(key), units), objective.heading(units)]
    if has_fins:
        header.append("Flooded")
    return Table(f"{objective.label} against {key}", rows, [*header, ""], text_columns=(len(header),))


def _pareto_table(front: list[Data], units: Units) -> Table:
    points = [front[index] for index in spread_indices(len(front), _MAX_PARETO_ROWS)]
    keys = [key for key in front[0] if key != "variables"]
    return table_of("Pareto front: size against pumping power", points, keys, units)


def _catalogue_table(result: Data, units: Units, show_all: bool) -> Table:
    """Return the ranking of the catalogue's tubes of about the spec's diameter."""
    objective = objective_column(result["objective"]["name"])
    tubes, notes_on_rest = best_few(result["catalog"], show_all)
    rows = [
        [
            tube["name"],
            units.number(1 / tube["fin_pitch_m"], "fin_density") if tube["fin_pitch_m"] else "",
            units.number(tube["inner_diameter_m"], "size"),
            objective.cell(tube, units),
            percent(tube["flooded_fraction"]),
            _remark_on_tube(tube),
        ]
        for tube in tubes
    ]
    header = [
        "Tube",
        heading("Fins", "fin_density", units),
        heading("Bore", "size", units),
        objective.heading(units),
        "Flooded",
        "",
    ]

    notes = [
        "Each is tried as it is listed, without the spec's own ribs or measured constants, and in the spec's metal "
        "unless your library names one. A thin wall ranks well: check that it holds your pressure."
    ]
    if any((tube["flooded_fraction"] or 0) >= 1 for tube in tubes):
        notes.append("The models overrate wholly flooded tubes, so those are ranked last.")
    if first_failed := next((tube for tube in tubes if "message" in tube), None):
        notes.append(f"{first_failed['name']}: {first_failed['message']}")

    diameters = [tube["outer_diameter_m"] for tube in tubes]
    smallest = units(min(diameters), "size")
    largest = units(max(diameters), "size")
    size = smallest if smallest == largest else f"{smallest} to {largest}"
    title = f"Catalogue tubes of {size}, best first"
    return Table(title, rows, header, text_columns=(0, 5), notes=notes + notes_on_rest)


def _remark_on_tube(tube: Data) -> str:
    """Return what speaks against a catalogue tube, or "" if nothing does."""
    if tube["objective"] is None:
        return "no solution"
    remarks = []
    if tube["status"] != "ok":  # The status is then the key of the limit that the tube breaks.
        remarks.append(f"breaks {tube['status'].rpartition('.')[2]}")
    if tube["flooded"]:
        remarks.append("wholly flooded" if tube["flooded_fraction"] >= 1 else "flooded")
    elif any(code.endswith("-range") for code in tube["warnings"]):
        remarks.append("out of range")
    return ", ".join(remarks)
