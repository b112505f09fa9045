"""The report of `select`."""

from __future__ import annotations

from collections.abc import Sequence

from condsize.correlations.fins.flooding import HEAVY_FLOODING_FRACTION
from condsize.notices import in_other_units
from condsize.report.blocks import QUANTITIES, Answer, Block, Data, Notes, Table, best_few, closing, heading, joined
from condsize.report.kinds import view_of
from condsize.report.text.cases import case_table, governing_line, governing_overdesign
from condsize.report.text.inputs import BAFFLE_NAMES, end_spaces
from condsize.report.text.select_air import air_coolers, air_misses
from condsize.spec.keys import MEASURES
from condsize.spec.quantities import Units

_FIGURES = (
    ("area_outside_m2", "Area"),
    ("overdesign", "Over"),
    ("coolant_velocity_m_s", "Speed"),
    ("coolant_pressure_drop_Pa", "Δp c"),
    ("fluid_pressure_drop_Pa", "Δp f"),
)
_LEGEND = (
    "Length is cooled; spacing is that of the baffles, or of an X shell's supports. Area is outside, Over the "
    "overdesign, and Speed the coolant's. Δp c is the coolant's drop and Δp f the fluid's."
)
_MARKS = {"double": "d", "no-tubes-in-window": "n"}
_FOUND = {"duty_W": "Duty", "saturation_temperature_K": "Sat.", "overdesign": "Over", "coolant_flow_kg_s": "Flow"}


def _shell(unit: Data, u: Units) -> str:
    """As in "2p×3s E 787.4"."""
    sizes = unit["overrides"]
    several = [f"{n}{way[0]}" for way in ("parallel", "series") if (n := sizes.get(f"shell.in_{way}", 1)) > 1]
    return f"{'×'.join(several)} {sizes['shell.type']} {u.number(sizes['shell.diameter'], 'size')}".lstrip()


def _spacing(unit: Data) -> float:
    return float(unit["overrides"].get("shell.baffle_spacing") or unit["overrides"]["shell.support_spacing"])


def _internals(unit: Data) -> str:
    sizes = unit["overrides"]
    return _MARKS.get(sizes.get("shell.baffle_type"), "") + "p" * bool(sizes.get("shell.detuning_plate"))


def _table(title: str, units: Sequence[Data], marks: str, goal: str | None, u: Units, notes: Sequence[str]) -> Table:
    figures = [(key, label, QUANTITIES[key][1]) for key, label in _FIGURES]
    if goal and MEASURES[goal][0] not in (*dict(_FIGURES), "shell_diameter_m", "tube_count", "tube_length_m"):
        figures.insert(0, ("objective", goal.replace("_", " ").capitalize(), MEASURES[goal][1]))
    rows = [
        [
            marks[place] if marks else str(place + 1),
            _shell(unit, u),
            f"{unit['overrides']['bundle.tubes']}/{unit['overrides']['bundle.passes']}",
            u.number(unit["overrides"]["bundle.length"], "length"),
            u.number(_spacing(unit), "size") + _internals(unit),
            *(u.number(unit[key], kind) for key, _, kind in figures),
        ]
        for place, unit in enumerate(
            {**unit, "overdesign": governing_overdesign(unit)} if "cases" in unit else unit for unit in units
        )
    ]
    header = ["", heading("Shell", "size", u), "Tubes/\npasses", heading("Length", "length", u)]
    header += [heading("Spacing", "size", u), *(heading(label, kind, u) for _, label, kind in figures)]
    if any("×" in row[1] or row[1][0].isdigit() for row in rows):
        notes = [*notes, "2p is two shells in parallel, and 2s two in series. Tubes are those of one shell."]
    if any(map(_internals, units)):
        notes = [*notes, "d is double segmental, n has no tubes in the window, and p has a detuning plate."]
    return Table(title, rows, header, (0, 1), notes)


def _why(unit: Data, u: Units) -> str:
    worst, more = unit["reasons"][:2], len(unit["reasons"]) - 2
    return "; ".join([*(in_other_units(reason["message"], u) for reason in worst), *[f"and {more} more"] * (more > 0)])


def _tube(unit: Data) -> str:
    return f"{unit['tube']}: " if "tube.catalog" in unit["overrides"] else ""


def misses(result: Data, u: Units, everything: bool = False) -> list[Block]:
    """Also of a search that found nothing."""
    if result.get("retubing"):
        return _tubes(result, u, everything)
    if not (units := result["near_misses"]):
        return []
    marks, goal = "abcdefghij", result["objective"]["name"] if "objective" in result else None
    why = [f"{mark}: {_tube(unit)}{_why(unit, u)}" for mark, unit in zip(marks, units, strict=False)]
    title = "Near misses that would have been better" if "units" in result else "Nearest misses"
    if "shell.type" not in units[0]["overrides"]:
        return [air_misses(title, units, marks, u), Notes("Why they lost", why)]
    return [_table(title, units, marks, goal, u, [] if "units" in result else [_LEGEND]), Notes("Why they lost", why)]


def _answer(best: Data, u: Units) -> Answer:
    shell, overall = best["shell"], best["overall_length_m"]
    several = [f"{n} in {way}" for way in ("parallel", "series") if (n := shell[f"in_{way}"]) > 1]
    held = "supports" if shell["type"] == "X" else f"{shell['baffles']} baffles"
    inlet = shell["nozzles"]["inlet"]
    inlets = f"{inlet['count']} inlets" if inlet.get("count", 1) > 1 else "inlet"
    lengths = u(best["tube_length_m"], "length") + " cooled" + f" ({u(overall, 'length')} overall)" * bool(overall)
    inside = joined(
        shell.get("baffle_type") != "single" and BAFFLE_NAMES.get(shell.get("baffle_type")),
        shell["baffles"] and shell["support_spacing_m"] and f"supports within {u(shell['support_spacing_m'], 'size')}",
        end_spaces(shell, u),
        shell.get("detuning_plate") and "detuning plate",
        by="; ",
    )
    governing = governing_line(best, u)
    return Answer(
        "Best unit",
        [
            f"{shell['tema_type']} shell of {u(shell['diameter_m'], 'size')}" + "".join(f", {n}" for n in several),
            f"{best['tube_count']} tubes{' of ' + best['tube'] if best['tube'] else ''} × {lengths}, "
            f"{best['passes']} pass{'es' * (best['passes'] > 1)}",
            f"{held.capitalize()} {u(_spacing(best), 'size')} apart; {inlets} of {u(inlet.get('bore_m'), 'size')}",
            *([inside[0].upper() + inside[1:]] if inside else []),
            f"{u(best['area_outside_m2'], 'area')} outside for {u(best['duty_W'], 'power')}"
            + f", with {u(best['overdesign'], 'fraction')} to spare" * (not governing),
            *governing,
        ],
    )


def _gain(unit: Data, study: Data, u: Units) -> str:
    """The change, as the engineer would quote it."""
    column, gain = study["gain_in"], unit.get("gain")
    if gain is None:
        return "n/a"
    if column == "saturation_temperature_K":
        return f"{u.convert(-gain, 'difference'):+.2f} {u.unit('difference')}"
    if column == "overdesign":
        return f"{100 * gain:+.1f} points"
    return f"{100 * (unit[column] / study['present'][column] - 1):+.1f} %"


def _tubes(result: Data, u: Units, everything: bool) -> list[Block]:
    study = result["retubing"]
    tubes, more = best_few(study["tubes"], everything)
    others = [unit for unit in tubes if unit["reasons"]]
    found, pumping = study["gain_in"], ("coolant_velocity_m_s", "coolant_pressure_drop_Pa", "pumping_power_W")
    rows = []
    for unit in (study["present"], *tubes):
        present, flooded = unit is study["present"], (unit["flooded_fraction"] or 0) > HEAVY_FLOODING_FRACTION
        rows.append(
            [
                "present" if present else unit["tube"] + " !" * bool(unit["reasons"]) + " ~" * flooded,
                u.number(unit["wall_thickness_m"], "size"),
                u.number(unit[found], QUANTITIES[found][1]),
                "" if present else _gain(unit, study, u),
                *(u.number(unit[key], QUANTITIES[key][1]) for key in pumping),
            ]
        )
    header = ["Tube", heading("Wall", "size", u), heading(_FOUND[found], QUANTITIES[found][1], u), "Change"]
    header += [
        heading(label, QUANTITIES[key][1], u) for label, key in zip(("Speed", "Δp", "Pump"), pumping, strict=True)
    ]
    notes = ["The wall is that under the fins. Speed, Δp and pumping power are the coolant's."]
    notes += ["~ is heavily flooded, which the models overrate."] * any(row[0].endswith("~") for row in rows)
    blocks: list[Block] = [Table("Tubes that fit the holes", rows, header, notes=notes + more)]
    return blocks + [Notes("Ruled out (marked !)", [_tube(unit) + _why(unit, u) for unit in others])] * bool(others)


def _retubing(result: Data, u: Units, everything: bool) -> list[Block]:
    study, best = result["retubing"], result["units"][0]
    present, (label, kind) = study["present"], QUANTITIES[study["gain_in"]]

    def change(key: str, kind: str) -> str:
        return f"{u(best[key], kind)}, from {u(present[key], kind)}"

    lines = [
        best["tube"],
        f"{label} {change(study['gain_in'], kind)} ({_gain(best, study, u)})",
        f"Pumping {change('pumping_power_W', 'shaft_power')}",
    ]
    return [Answer("Best tube", lines), *case_table(best, u), *_tubes(result, u, everything), *closing(result, u)]


def selection(result: Data, u: Units, everything: bool = False) -> list[Block]:
    if result["retubing"]:
        return _retubing(result, u, everything)
    if view_of(result["units"][0]).coolant_is_gas:
        return [*air_coolers(result, u), *misses(result, u), *closing(result, u)]
    units, goal, counts = result["units"], result["objective"], result["search"]
    tubes = [f"{place}: {unit['tube']}" for place, unit in enumerate(units, 1) if _tube(unit)]
    tally = (
        f"{result['tried']} units tried: {counts['screened_out']} failed the screen, {counts['marched']} were rated "
        f"in full, and {counts['outranked']} could not have been listed."
    )
    least = " Over is that of the governing case, and the rest are of the first." * (len(units[0].get("cases", ())) > 1)
    title = f"Best by {'least' if goal['sense'] == 'minimize' else 'most'} {goal['name'].replace('_', ' ')}"
    return [
        _answer(units[0], u),
        *case_table(units[0], u),
        _table(title.replace("area outside", "area"), units, "", goal["name"], u, [_LEGEND + least, tally]),
        *[Notes("Their tubes", tubes)] * (len({unit["tube"] for unit in units}) > 1),
        *misses(result, u),
        *closing(result, u),
    ]
