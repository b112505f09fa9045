"""The reports of `compare`, `optimize` and `inserts`."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.notices import in_other_units
from condsize.report.blocks import (
    ANSWERS,
    QUANTITIES,
    Answer,
    Block,
    Data,
    Notes,
    Table,
    bar,
    best_few,
    cell,
    closing,
    heading,
    label_and_kind,
    opening,
    percent,
    table_of,
)
from condsize.report.text import alternatives, condenser
from condsize.report.text.inputs import property_table, tube_rows
from condsize.spec.keys import MEASURES
from condsize.spec.quantities import Units, format_significant


def _out_of_range(entries: dict[str, Data], u: Units) -> list[Block]:
    lines = []
    for name, entry in entries.items():
        for warning in entry["warnings"] if name != "lowest" else ():
            text = in_other_units(warning["message"], u)
            lines.append(text if name in text else f"{name}: {text}")
    return [Notes("Out of range (marked !)", lines, warning=True)] if lines else []


def comparison(result: Data, u: Units) -> list[Block]:
    rows = [
        [
            name + " !" * bool(model["warnings"]),
            u.number(model["h_W_m2K"], "coefficient"),
            u.number(model["heat_flux_W_m2"], "heat_flux"),
            f"{model['enhancement']:.2f}",
            f"{model['enhancement_equal_flux']:.2f}",
        ]
        for name, model in result["models"].items()
    ]
    header = [
        "Model",
        heading("h, root", "coefficient", u),
        heading("Flux, root", "heat_flux", u),
        "Enhancement\nequal ΔT",
        "\nequal flux",
    ]
    state = f"{result['inputs']['fluid']['name']} at {u(result['saturation_temperature_K'], 'temperature')}"
    tube = result["inputs"]["tube"]
    given = tube_rows(tube, u)
    if "fin_pitch_m" in tube:
        given.append(
            [
                "",
                f"{tube['area_ratio']:.2f} times the root area; {percent(result['flooded_fraction'])} flooded",
            ]
        )
    note = (
        f"Enhancement is over Nusselt's plain tube of the root diameter, {u(result['h_plain_W_m2K'], 'coefficient')}."
    )
    return [
        *opening(result),
        Table(
            f"One tube in {state}, wall {u(result['delta_t_K'], 'difference')} colder",
            rows,
            header,
            notes=[note],
        ),
        Table("Inputs as understood", given),
        property_table(result["properties"], u),
        *_out_of_range(result["models"], u),
        *closing(result, u),
    ]


def thinned(count: int, most: int, keep: int | None = None) -> list[int]:
    """At most about `most` evenly spread indices."""
    return sorted(
        {
            *np.linspace(0, count - 1, min(count, most)).round().astype(int).tolist(),
            *([] if keep is None else [keep]),
        }
    )


def _curve(result: Data, key: str, u: Units) -> Table:
    curve, goal = result["curves"][key], result["objective"]
    kind, goal_kind = label_and_kind(key)[1], MEASURES[goal["name"]][1]
    values = np.array(curve["objective"], float)
    best = int(np.nanargmin(values if goal["sense"] == "minimize" else -values))
    top = np.nanmax(np.abs(values)) or 1
    rows = [
        [
            cell(curve["values"][i], kind, u),
            u.number(curve["objective"][i], goal_kind),
            percent(curve["flooded_fraction"][i]),
            bar(np.nan_to_num(abs(values[i]) / top), 24) + " best" * (i == best),
        ]
        for i in thinned(len(values), 11, best)
    ]
    header = [heading(key, kind, u), heading(goal["name"], goal_kind, u), "Flooded", ""]
    if result["best"]["flooded_fraction"] is None:
        for row in (header, *rows):
            del row[2]
    return Table(f"Over {key}", rows, header, (len(header) - 1,))


def _setting(key: str, value: Any, u: Units) -> str:
    kind = label_and_kind(key)[1]
    return f"{key} = {cell(value, kind, u) if kind == 'text' else u(value, kind)}"


def _regret(share: float | None) -> str:
    return "ruled out" if share is None else f"{100 * share:.1f} %"


def _recommendation(result: Data, u: Units) -> Answer:
    robust, goal = result["robust"], result["objective"]["name"]
    values, kind = robust["objective_by_model"].values(), MEASURES[goal][1]
    lines = [
        _setting(key, value, u) + (f"  (on {robust['on_bound'][key]})" if key in robust["on_bound"] else "")
        for key, value in robust["variables"].items()
    ]
    lines += [
        f"Regret {_regret(robust['regret'])}: whichever model is right, no more is lost against its best",
        f"{goal} {u.number(min(values), kind)} to {u(max(values), kind)}, by the model",
        f"Gap at the fin root {u(robust['fin_gap_m'], 'size')}; {percent(robust['flooded_fraction'])} flooded",
    ]
    return Answer("Recommended: the least regret across the models", lines)


def _by_model(result: Data, u: Units) -> Table:
    goal, kinds = result["objective"]["name"], {key: label_and_kind(key)[1] for key in result["variables"]}
    there = result["robust"]["regret_by_model"] if result["robust"] else {}
    rows = [
        [
            name,
            *(cell(own["variables"][key], kind, u) for key, kind in kinds.items()),
            u.number(own["objective"], MEASURES[goal][1]),
            _regret(own["regret"]),
        ]
        for name, own in result["by_model"].items()
    ]
    header = [
        "Model",
        *(heading(key.rpartition(".")[2].removeprefix("fin_"), kind, u) for key, kind in kinds.items()),
        heading(goal, MEASURES[goal][1], u),
        "Regret",
    ]
    notes = ["The regret of a choice is the most that any of these models says it loses against that model's best."]
    if there:
        notes.append("The recommended one loses " + ", ".join(f"{_regret(v)} by {k}" for k, v in there.items()) + ".")
    return Table("Each model's own optimum", rows, header, notes=notes)


def _remark(tube: Data) -> str:
    if tube["objective"] is None:
        return "no solution"
    remarks = [] if tube["status"] == "ok" else ["breaks " + tube["status"].rpartition(".")[2]]
    if tube["flooded"]:
        remarks.append("wholly flooded" if tube["flooded_fraction"] >= 1 else "flooded")
    elif any(code.endswith("-range") for code in tube["warnings"]):
        remarks.append("out of range")
    return ", ".join(remarks)


def _listed_tubes(result: Data, u: Units, everything: bool) -> Table:
    goal, (tubes, more) = result["objective"]["name"], best_few(result["catalog"], everything)
    rows = [
        [
            tube["name"],
            u.number(1 / tube["fin_pitch_m"], "fin_density") if tube["fin_pitch_m"] else "",
            u.number(tube["inner_diameter_m"], "size"),
            u.number(tube["objective"], MEASURES[goal][1]),
            percent(tube["flooded_fraction"]),
            _remark(tube),
        ]
        for tube in tubes
    ]
    header = ["Tube", heading("Fins", "fin_density", u), heading("Bore", "size", u)]
    header += [heading(goal, MEASURES[goal][1], u), "Flooded", ""]
    notes = [
        "Each is tried as it is listed, without the spec's own ribs or measured constants, and in the spec's metal "
        "unless your library names one. A thin wall ranks well: check that it holds your pressure."
    ]
    if any((tube["flooded_fraction"] or 0) >= 1 for tube in tubes):
        notes.append("The models overrate wholly flooded tubes, so those are ranked last.")
    notes += [f"{tube['name']}: {tube['message']}" for tube in tubes if "message" in tube][:1]
    diameters = sorted(tube["outer_diameter_m"] for tube in tubes)
    size = " to ".join(dict.fromkeys(u(diameters[end], "size") for end in (0, -1)))
    return Table(f"Catalogue tubes of {size}, best first", rows, header, (0, 5), notes + more)


def optimum(result: Data, u: Units, everything: bool = False) -> list[Block]:
    goal, best = result["objective"], result["best"]
    goal_kind = MEASURES[goal["name"]][1]
    lines = []
    for key, value in result["variables"].items():
        kind = label_and_kind(key)[1]
        line = _setting(key, value, u)
        if (near := result["near_best"].get(key)) and near[0] != near[1]:
            line += f"  (within 1 %: {u.number(near[0], kind)} to {u.number(near[1], kind)})"
        lines.append(line)
    against = "" if goal["spec_value"] is None else f", against {u(goal['spec_value'], goal_kind)} as the spec stands"
    lines += [f"{goal['name']} {u(goal['value'], goal_kind)}{against}", condenser.size_line(best, u)]
    if result["fin_gap_m"]:
        flooded = "" if best["flooded_fraction"] is None else f"; {percent(best['flooded_fraction'])} flooded"
        lines.append(f"Gap at the fin root {u(result['fin_gap_m'], 'size')}{flooded}")
    blocks: list[Block] = [
        Answer(
            f"{'Least' if goal['sense'] == 'minimize' else 'Greatest'} {goal['name']} by {best['condensation_model']}",
            lines,
        )
    ]
    if result["robust"]:
        blocks.insert(0, _recommendation(result, u))
    if result["by_model"]:
        blocks.append(_by_model(result, u))
    if len(result["curves"]) == 1:
        blocks.append(_curve(result, next(iter(result["curves"])), u))
    if len(front := result["pareto"]) > 1:
        names = [name for name in front[0] if name != "variables"]
        blocks.append(
            table_of(
                "Pareto front: size against pumping power",
                [front[i] for i in thinned(len(front), 10)],
                names,
                u,
            )
        )
    if result["catalog"]:
        blocks.append(_listed_tubes(result, u, everything))
    blocks += alternatives.other_models(best, u)
    return opening(result) + blocks + closing(result, u, best["assumptions"])


def insert_ranking(result: Data, u: Units) -> list[Block]:
    empty, inserts = result["empty_tube"], result["inserts"]
    rows = [
        [
            "empty tube",
            "",
            format_significant(empty["nusselt"], 3),
            format_significant(empty["friction"], 3),
            "1.00",
            "",
        ]
    ]
    for insert in inserts:
        stated = insert["stated_performance_factor"]
        shape = ", ".join(f"{name.partition('_')[0]} {value:g}" for name, value in insert["proportions"].items())
        numbers = [
            format_significant(insert["nusselt"], 3),
            format_significant(insert["friction"], 3),
            f"{insert['performance_factor']:.2f}",
            f"{stated:.2f}" if stated else "",
        ]
        rows.append([insert["name"] + " !" * bool(insert["warnings"]), shape, *numbers])
    notes = [
        "η is the gain in Nu at equal pumping power, over Dittus-Boelter and Blasius; f is Darcy's. "
        "The last column is the authors' own fit of η."
    ]
    notes += [f"{name} is left out. {why}" for name, why in result["refused"].items()]
    title = f"Inserts at Re {result['reynolds']:,.0f} and Pr {result['prandtl']:.3g}"
    blocks: list[Block] = [Table(title, rows, ["Insert", "Ratios", "Nu", "f", "η", "Stated"], (0, 1), notes)]
    if result["solved_for"]:
        effects = [
            {"Insert": "empty tube", **empty["effect"]},
            *([{"Insert": "the spec's ribs", **result["ribbed_tube"]["effect"]}] if result["ribbed_tube"] else []),
            *({"Insert": insert["name"], **insert["effect"]} for insert in inserts),
        ]
        key = ANSWERS[result["solved_for"]]
        blocks.append(
            table_of(
                f"{QUANTITIES[key][0]} of this condenser with each",
                effects,
                ["Insert", key, "coolant_pressure_drop_Pa"],
                u,
            )
        )
    blocks += _out_of_range({insert["name"]: insert for insert in inserts}, u)
    return opening(result) + blocks + closing(result, u)
