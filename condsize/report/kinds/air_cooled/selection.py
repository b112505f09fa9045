"""This module tabulates the air-cooled banks that ``select`` tried."""

from __future__ import annotations

from typing import ClassVar

from condsize.report.blocks import Answer, Block, Data, Table
from condsize.report.columns import cells, column_for, headings, measure_key, objective_column
from condsize.report.kinds.air_cooled.phrases import bank_line
from condsize.report.kinds.selection import NEAR_MISS_MARKS, SelectionView, ranking_title
from condsize.report.phrases import size_line
from condsize.report.text.cases import case_table, governing_case_lines
from condsize.spec.quantities import Units

_COUNT_HEADINGS = ("", "Rows", "Tubes", "Passes")
_COLUMNS = (
    column_for("tube_length_m"),
    column_for("face_area_m2", "Face\narea"),
    column_for("area_outside_m2", "Outside\narea"),
    column_for("overdesign", "Over-\ndesign"),
    column_for("fan_power_W", "Fan\npower"),
    column_for("fluid_pressure_drop_Pa", "Fluid\nΔp"),
)


class AirCooledSelectionView(SelectionView):
    """The tables of a search among arrangements of rows, passes and tube lengths."""

    identifying_key: ClassVar[str] = "bundle.rows"

    def ranking(self, result: Data, units: Units) -> list[Block]:
        """Return the best bank, how it does in each case, and the ranked banks."""
        best = result["units"][0]
        lines = [
            size_line(best, units),
            bank_line(best, units),
            f"Duty {units(best['duty_W'], 'power')}, with {units(best['overdesign'], 'fraction')} overdesign",
            *governing_case_lines(best, units),
        ]
        return [Answer("Best unit", lines), *case_table(best, units), _ranked_table(result, units)]

    def near_miss_table(self, title: str, result: Data, units: Units) -> Table:
        """Return the table of the banks that nearly passed, with the columns that their summaries hold."""
        near_misses = result["near_misses"]
        columns = [column for column in _COLUMNS if column.key in near_misses[0]]
        rows = []
        for mark, candidate in zip(NEAR_MISS_MARKS, near_misses, strict=False):
            counts = [str(int(candidate["overrides"][key])) for key in ("bundle.rows", "bundle.tubes", "bundle.passes")]
            rows.append([mark, *counts, *cells(candidate, columns, units)])
        return Table(title, rows, [*_COUNT_HEADINGS, *headings(columns, units)])


def _ranked_table(result: Data, units: Units) -> Table:
    """Return the table of the listed banks. The objective comes last, unless another column shows it."""
    measure = result["objective"]["name"]
    columns = list(_COLUMNS)
    if measure_key(measure) not in ("tube_count", *(column.key for column in columns)):
        columns.append(objective_column(measure))

    rows = []
    for rank, bank in enumerate(result["units"], 1):
        counts = (rank, bank["air"]["rows"], bank["tube_count"], bank["passes"])
        rows.append([*map(str, counts), *cells(bank, columns, units)])
    note = f"{result['tried']} arrangements were tried, each with the fewest tubes that do the duty."
    header = [*_COUNT_HEADINGS, *headings(columns, units)]
    return Table(ranking_title(result["objective"]), rows, header, notes=[note])
