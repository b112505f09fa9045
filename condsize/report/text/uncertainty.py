"""This module writes what ``--uncertainty`` adds to the report of a design or a rating."""

from __future__ import annotations

from condsize.report.blocks import Data, Table
from condsize.report.columns import answer_column, cells, column_for, headings
from condsize.report.formatting import bar, percent
from condsize.spec.quantities import Units

#: The samples are too few to tell chances apart beyond these [-].
_MIN_PRINTED_CHANCE = 0.01
_MAX_PRINTED_CHANCE = 0.99

#: An output has a column only if its percentiles differ by more than this, relatively and in its SI unit together.
_MIN_SPREAD = 1e-4

_PERCENTILE_LABELS = {"p10": "10 %", "p50": "50 %", "p90": "90 %"}


def chance_of_meeting_duty(result: Data) -> str:
    """Return the share of the samples in which the unit does its duty, such as "62 %".

    The text is empty if the result has no uncertainty study, or if the spec states no duty.
    """
    if "uncertainty" not in result:
        return ""
    chance = result["uncertainty"]["confidence_as_designed"]
    if chance is None:
        return ""
    if chance > _MAX_PRINTED_CHANCE:
        return "over 99 %"
    if chance < _MIN_PRINTED_CHANCE:
        return "under 1 %"
    return percent(chance)


def uncertainty_tables(result: Data, units: Units) -> list[Table]:
    """Return the table of the percentiles, and the table of each uncertain input's share of the variance."""
    percentiles = _size_table if result["command"] == "design" else _rating_table
    drivers = [[name, percent(share), bar(share)] for name, share in result["uncertainty"]["drivers"].items()]
    return [
        percentiles(result, units),
        Table("What drives the spread", drivers, ["Source", "Share of variance", ""], text_columns=(0, 2)),
    ]


def _size_table(result: Data, units: Units) -> Table:
    """Return the sizes that suffice in half and in nine tenths of the samples."""
    study = result["uncertainty"]
    columns = [answer_column(result), column_for("area_root_m2")]
    rows = [
        [_PERCENTILE_LABELS[name], *cells(study[name], columns, units), percent(study[name]["margin"], signed=True)]
        for name in ("p50", "p90")
    ]
    header = ["Confidence", *headings(columns, units), "Margin"]
    return Table("Size with confidence", rows, header, notes=_notes(result))


def _rating_table(result: Data, units: Units) -> Table:
    """Return the percentiles of the quantity that was solved for, and of every other output that varies."""
    study = result["uncertainty"]
    columns = [answer_column(result)]
    for key, low in study["p10"].items():
        varies = low is not None and study["p90"][key] - low > _MIN_SPREAD * abs(low) + _MIN_SPREAD
        if varies and key != columns[0].key:
            columns.append(column_for(key))
    rows = [[label, *cells(study[name], columns, units)] for name, label in _PERCENTILE_LABELS.items()]
    return Table("Spread of the rating", rows, ["Percentile", *headings(columns, units)], notes=_notes(result))


def _notes(result: Data) -> list[str]:
    study = result["uncertainty"]
    samples = f"{study['samples']} samples (seed {study['seed']})"
    if chance := chance_of_meeting_duty(result):
        summary = f"The size above suffices in {chance} of {samples}."
    else:
        summary = f"These are the percentiles of {samples}."
    bands = " and ".join(f"±{percent(band)} for the {name}" for name, band in study["bands"].items())
    notes = [f"{summary} The error bands are {bands}; they do not cover the disagreement between models."]
    if study["infeasible_share"]:
        outcome = "no solution at any size" if result["command"] == "design" else "no solution"
        notes.append(f"{100 * study['infeasible_share']:.1f} % of the samples have {outcome}.")
    return notes
