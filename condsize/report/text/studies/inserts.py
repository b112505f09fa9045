"""This module writes the report of ``inserts``, which ranks tube inserts against an empty tube."""

from __future__ import annotations

from condsize.report.blocks import Block, Data, Table
from condsize.report.columns import answer_column, table_of
from condsize.report.text.notices import closing_blocks, marked_if_out_of_range, opening_blocks, out_of_range_blocks
from condsize.spec.quantities import Units, format_significant

_LEGEND = (
    "η is the gain in Nu at equal pumping power, over Dittus-Boelter and Blasius; f is Darcy's friction factor. "
    "The last column is the authors' own fit of η."
)


def insert_ranking(result: Data, units: Units) -> list[Block]:
    """Return the text report of ``inserts``, in the reader's units."""
    blocks: list[Block] = [*opening_blocks(result), _ranking_table(result)]
    if result["solved_for"]:
        blocks.append(_condenser_table(result, units))
    blocks += out_of_range_blocks({insert["name"]: insert for insert in result["inserts"]}, units)
    return blocks + closing_blocks(result, units)


def _ranking_table(result: Data) -> Table:
    """Return the table of Nu, f and the performance factor η of the empty tube and of each insert."""

    def nusselt_and_friction(tube: Data) -> list[str]:
        return [format_significant(tube["nusselt"], 3), format_significant(tube["friction"], 3)]

    rows = [["empty tube", "", *nusselt_and_friction(result["empty_tube"]), "1.00", ""]]
    for insert in result["inserts"]:
        ratios = ", ".join(f"{name.partition('_')[0]} {value:g}" for name, value in insert["proportions"].items())
        stated_factor = insert["stated_performance_factor"]
        rows.append(
            [
                marked_if_out_of_range(insert["name"], insert),
                ratios,
                *nusselt_and_friction(insert),
                f"{insert['performance_factor']:.2f}",
                f"{stated_factor:.2f}" if stated_factor else "",
            ]
        )
    return Table(
        f"Inserts at Re {result['reynolds']:,.0f} and Pr {result['prandtl']:.3g}",
        rows,
        header=["Insert", "Ratios", "Nu", "f", "η", "Stated"],
        text_columns=(0, 1),
        notes=[_LEGEND, *(f"{name} is left out. {reason}" for name, reason in result["refused"].items())],
    )


def _condenser_table(result: Data, units: Units) -> Table:
    """Return the table of what each insert does to the spec's own condenser."""
    effects = [{"Insert": "empty tube", **result["empty_tube"]["effect"]}]
    if result["ribbed_tube"]:
        effects.append({"Insert": "the spec's ribs", **result["ribbed_tube"]["effect"]})
    effects += [{"Insert": insert["name"], **insert["effect"]} for insert in result["inserts"]]
    answer = answer_column(result)
    keys = ["Insert", answer.key, "coolant_pressure_drop_Pa"]
    return table_of(f"{answer.label} of this condenser with each", effects, keys, units)
