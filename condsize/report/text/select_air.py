"""The report of `select` with air."""

from __future__ import annotations

from collections.abc import Sequence

from condsize.report.blocks import Answer, Block, Data, Table, heading
from condsize.report.kinds import view_of
from condsize.report.text.cases import case_table, governing_line
from condsize.report.text.condenser import size_line
from condsize.spec.keys import MEASURES
from condsize.spec.quantities import Units

_FIGURES = {
    "tube_length_m": ("Length", "length"),
    "face_area_m2": ("Face", "area"),
    "area_outside_m2": ("Area", "area"),
    "overdesign": ("Over", "fraction"),
    "fan_power_W": ("Fan", "shaft_power"),
    "fluid_pressure_drop_Pa": ("Fluid Δp", "pressure_drop"),
}


def air_coolers(result: Data, u: Units) -> list[Block]:
    units, goal = result["units"], result["objective"]
    best, name = units[0], goal["name"].replace("_", " ")
    column, kind, _ = MEASURES[goal["name"]]
    figures: dict[str, tuple[str, str]] = _FIGURES | (
        {} if column in (*_FIGURES, "tube_count") else {"objective": (name.capitalize(), kind)}
    )
    rows = [
        [
            str(place),
            *(str(count) for count in (unit["air"]["rows"], unit["tube_count"], unit["passes"])),
            *(u.number(unit[key], each) for key, (_, each) in figures.items()),
        ]
        for place, unit in enumerate(units, 1)
    ]
    header = ["", "Rows", "Tubes", "Passes", *(heading(label, each, u) for label, each in figures.values())]
    note = f"{result['tried']} arrangements tried, each with the fewest tubes that do the duty. Over is the overdesign."
    spare = f"{u(best['duty_W'], 'power')}, with {u(best['overdesign'], 'fraction')} to spare"
    title = f"Best by {'least' if goal['sense'] == 'minimize' else 'most'} {name.replace('area outside', 'area')}"
    return [
        Answer("Best unit", [size_line(best, u), *view_of(best).own_lines(u), spare, *governing_line(best, u)]),
        *case_table(best, u),
        Table(title, rows, header, notes=[note]),
    ]


def air_misses(title: str, units: Sequence[Data], marks: str, u: Units) -> Table:
    figures = {key: column for key, column in _FIGURES.items() if key in units[0]}
    rows = [
        [
            mark,
            *(str(int(unit["overrides"][f"bundle.{name}"])) for name in ("rows", "tubes", "passes")),
            *(u.number(unit[key], kind) for key, (_, kind) in figures.items()),
        ]
        for mark, unit in zip(marks, units, strict=False)
    ]
    return Table(title, rows, ["", "Rows", "Tubes", "Passes", *(heading(*column, u) for column in figures.values())])
