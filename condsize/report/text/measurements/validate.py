"""This module makes the tables of ``validate``, for the terminal, for ``--report`` and for the manual.

The discussion of the results is written in the manual's page, docs/methods/validation.md. Only that page's tables are
generated, by ``validation_parts``.
"""

from __future__ import annotations

from itertools import groupby

from condsize.report.blocks import Block, Data, Notes, Table
from condsize.report.formatting import percent
from condsize.report.render import markdown
from condsize.spec.quantities import SI, Units

#: The models of the summary table.
_PRINCIPAL_MODELS = ("honda-nozu", "rose", "kumar")

_STATISTICS_HEADINGS = ("In range", "Bias", "MAD", "±20 %")
_STATISTICS_LEGEND = (
    "Bias is the mean of predicted/measured - 1, and MAD is the mean of its absolute value. ±20 % is the share of the "
    "points that are predicted within 20 %."
)
_WORKED_EXAMPLES_NOTE = (
    "What each case assumes, and why it differs, is in its `note` in the JSON and in docs/methods/validation.md."
)


def validation(result: Data, units: Units) -> list[Block]:
    """Return the text report of ``validate``, for the shipped measurements or for the user's own."""
    blocks: list[Block] = []
    if result["findings"]:  # Only the shipped measurements have them.
        blocks += [_summary_table(result), Notes("Read this first", result["findings"])]
    tables = [
        _table_by_source(result, fitted=False, notes=[_STATISTICS_LEGEND]),
        _table_by_source(result, fitted=True, notes=[]),
        _table_of_all_sources(result),
    ]
    blocks += [table for table in tables if table.rows]
    if any(row["laboratories"] > 1 for row in result["by_laboratory"]):
        blocks.append(_table_by_laboratory(result))
    if assumed := _assumed_by_source(result):
        blocks.append(Notes("What is assumed in the data", [f"{source}: {text}." for source, text in assumed.items()]))
    if result["assumptions"]:
        blocks.append(Notes("How the file was read", result["assumptions"]))
    if result["worked_examples"]:
        blocks.append(_worked_example_table(result, units, notes=[_WORKED_EXAMPLES_NOTE]))
    return blocks


def validation_page(result: Data, units: Units) -> str:
    """Return the report of ``validate`` as the Markdown that ``--report`` saves."""
    return "# Validation\n\nAll coefficients are on the root area.\n\n" + markdown.page(validation(result, units))


def validation_parts(result: Data) -> dict[str, str]:
    """Return the generated tables of the manual.

    Parameters
    ----------
    result : Data
        The result of ``validate`` for the shipped measurements.

    Returns
    -------
    dict
        Each table as Markdown in SI units, by the NAME of its ``<!-- begin NAME -->`` marker.
    """
    assumed = [[source, markdown.escape(text)] for source, text in _assumed_by_source(result).items()]
    case_notes = dict.fromkeys((row["source"], markdown.escape(row["note"])) for row in result["worked_examples"])
    tables = {
        "accuracy": _summary_table(result),
        "validation_unfitted": _table_by_source(result, fitted=False, notes=[]),
        "validation_fitted": _table_by_source(result, fitted=True, notes=[]),
        "validation_all_sources": _table_of_all_sources(result),
        "validation_laboratories": _table_by_laboratory(result),
        "validation_assumed": Table("", assumed, ["Source", "Assumed"], text_columns=(0, 1)),
        "validation_worked": _worked_example_table(result, SI, notes=[]),
        "validation_worked_notes": Table("", list(case_notes), ["Source", "Notes"], text_columns=(0, 1)),
    }
    return {name: markdown.table(table) for name, table in tables.items()}


def _summary_table(result: Data) -> Table:
    """Return the bias of the principal models for each source and fluid, on circular fins only."""
    statistics: dict[tuple[str, str], dict[str, Data]] = {}
    for row in result["statistics"]:
        if row["model"] in _PRINCIPAL_MODELS and "spined" not in row["source"]:
            statistics.setdefault((row["source"], row["fluid"]), {})[row["model"]] = row

    def bias(row: Data) -> str:
        text = percent(row["bias"], signed=True)
        return f"{text} *" if row["fitted"] else text

    rows = []
    for (source, fluid), by_model in statistics.items():
        point_count = by_model[_PRINCIPAL_MODELS[0]]["points"]
        rows.append([f"{source}, {fluid}", str(point_count), *(bias(by_model[name]) for name in _PRINCIPAL_MODELS)])
    return Table(
        "Bias of h on circular fins",
        rows,
        header=["Measured by", "Points", *_PRINCIPAL_MODELS],
        notes=["A star marks data to which the model was fitted."],
    )


def _statistics_cells(row: Data) -> list[str]:
    return [
        f"{row['in_range']}/{row['points']}",
        percent(row["bias"], signed=True),
        percent(row["mean_absolute_deviation"]),
        percent(row["within_20_percent"]),
    ]


def _table_by_source(result: Data, fitted: bool, notes: list[str]) -> Table:
    """Return each model's statistics for each source and fluid that it was, or was not, fitted to."""
    statistics = [row for row in result["statistics"] if row["fitted"] == fitted]
    rows = []
    for (source, fluid), group in groupby(statistics, lambda row: (row["source"], row["fluid"])):
        for index, row in enumerate(group):
            rows.append([f"{source}, {fluid}" if index == 0 else "", row["model"], *_statistics_cells(row)])
    title = "Data that the model was fitted to" if fitted else "Data that the model was not fitted to"
    return Table(title, rows, ["Source, fluid", "Model", *_STATISTICS_HEADINGS], text_columns=(0, 1), notes=notes)


def _table_of_all_sources(result: Data) -> Table:
    rows = [[row["model"], *_statistics_cells(row)] for row in result["overall"] if not row["fitted"]]
    return Table("All sources together, without fitted data", rows, ["Model", *_STATISTICS_HEADINGS])


def _table_by_laboratory(result: Data) -> Table:
    rows = [[row["model"], str(row["laboratories"]), *_statistics_cells(row)] for row in result["by_laboratory"]]
    laboratories = ", ".join(dict.fromkeys(point["laboratory"] for point in result["points"]))
    return Table(
        "Each laboratory weighed equally, without fitted data",
        rows,
        header=["Model", "Laboratories", *_STATISTICS_HEADINGS],
        notes=[f"Each figure is the mean of the laboratories' own. They are: {laboratories}."],
    )


def _assumed_by_source(result: Data) -> dict[str, str]:
    """Return what had to be assumed to use each source's points, for the sources that needed anything."""
    return {point["source"]: point["assumed"] for point in result["points"] if point["assumed"]}


def _worked_example_table(result: Data, units: Units, notes: list[str]) -> Table:
    rows = []
    for source, group in groupby(result["worked_examples"], lambda row: row["source"]):
        for index, row in enumerate(group):
            rows.append(
                [
                    source if index == 0 else "",
                    row["quantity"],
                    _published_text(row, units),
                    units.number(row["computed"], row["kind"]),
                    _deviation_text(row),
                ]
            )
    header = ["Source", "Quantity", "Published", "Ours", "Off by"]
    return Table("Worked examples and whole runs", rows, header, text_columns=(0, 1), notes=notes)


def _published_text(row: Data, units: Units) -> str:
    """Return the published value or range, with its unit at the end."""
    *lower_values, last_value = row["published"]
    return " to ".join([*(units.number(value, row["kind"]) for value in lower_values), units(last_value, row["kind"])])


def _deviation_text(row: Data) -> str:
    is_range = len(row["published"]) > 1
    if is_range and not row["deviation"]:
        return "within"
    deviation_percent = round(100 * row["deviation"], 1) + 0  # Adding zero turns -0.0 into 0.0.
    return f"{deviation_percent:+.1f} %"
