"""These helpers give the columns of a report's tables their labels, units and cells.

The label and the kind of quantity of a result's key come from its declaration in ``condsize.fields``, and the kind of
a spec's key from the table of keys. A *kind* of quantity, such as "length" or "pressure_drop", chooses the unit in
which a value is shown. Whatever is not a quantity has the kind "text".
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from condsize.fields import SWEEP_FIELDS
from condsize.report.blocks import Data, Table
from condsize.spec.keys import KEYS, MEASURES
from condsize.spec.quantities import Units

T = TypeVar("T")

#: The number of entries of a ranked list that a report shows without ``--all``.
RANKED_ROWS_SHOWN = 5

#: The key of the result that holds the answer, for each value of ``solved_for``.
ANSWER_KEYS = {
    "length": "tube_length_m",
    "count and length": "tube_length_m",
    "count": "tube_count",
    "duty": "duty_W",
    "exit quality": "duty_W",
    "outlet": "duty_W",
    "temperature": "saturation_temperature_K",
    "overdesign": "overdesign",
    "coolant flow": "coolant_flow_kg_s",
}


class Column(NamedTuple):
    """A column of a table.

    Attributes
    ----------
    key : str
        The key under which each record holds the column's value, in SI units.
    label : str
        The heading without its unit. It may have several lines.
    kind : str
        The kind of quantity, or "text".
    """

    key: str
    label: str
    kind: str

    def heading(self, units: Units) -> str:
        """Return the label, with the reader's unit on a line below it."""
        return heading(self.label, self.kind, units)

    def cell(self, record: Data, units: Units) -> str:
        """Return the record's value in the reader's units, without the unit."""
        return cell(record[self.key], self.kind, units)


def kind_of(key: str) -> str:
    """Return the kind of quantity of a result's column or a spec's key, or "text" if it is neither or no number."""
    if key in SWEEP_FIELDS:
        return SWEEP_FIELDS[key].kind
    if key in KEYS and KEYS[key].is_numeric:
        return KEYS[key].kind
    return "text"


def column_for(key: str, label: str = "") -> Column:
    """Return the column that shows a key of a result or of a spec.

    Parameters
    ----------
    key : str
        A result's key, such as "duty_W", or a spec's, such as "bundle.passes".
    label : str, optional
        A heading for a narrow table. By default a result's key has its declared label, and any other key is its own.

    Returns
    -------
    Column
        The column, with the declared kind of quantity.
    """
    declared_label = SWEEP_FIELDS[key].label if key in SWEEP_FIELDS else key
    return Column(key, label or declared_label, kind_of(key))


def answer_column(result: Data) -> Column:
    """Return the column of the quantity that a design or a rating was solved for."""
    return column_for(ANSWER_KEYS[result["solved_for"]])


def measure_key(measure: str) -> str:
    """Return the result's key that holds a measure of ``optimize`` or ``select``, such as "mass"."""
    return MEASURES[measure][0]


def objective_column(measure: str) -> Column:
    """Return the column of the objective of ``optimize`` or ``select``, labelled with the measure's name in words."""
    label = "U" if measure == "u" else measure.replace("_", " ").capitalize()
    return Column("objective", label, MEASURES[measure][1])


def heading(label: str, kind: str, units: Units) -> str:
    """Return a label with the reader's unit for that kind of quantity on a line below it, if there is a unit."""
    if kind == "text" or not units.unit(kind):
        return label
    return f"{label}\n{units.unit(kind)}"


def cell(value: Any, kind: str, units: Units) -> str:
    """Return an SI value as a number in the reader's units. Text is kept, and a boolean is written as in TOML."""
    if kind != "text":
        return units.number(value, kind)
    if isinstance(value, bool):
        return str(value).lower()
    return str(value)


def headings(columns: Iterable[Column], units: Units) -> list[str]:
    """Return the heading of each column, with the reader's unit."""
    return [column.heading(units) for column in columns]


def cells(record: Data, columns: Iterable[Column], units: Units) -> list[str]:
    """Return the record's cell in each column, in the reader's units."""
    return [column.cell(record, units) for column in columns]


def table_of(
    title: str, records: Sequence[Data], keys: Sequence[str], units: Units, notes: Sequence[str] = ()
) -> Table:
    """Return a table with a row for each record and a column for each key, under the keys' declared labels."""
    columns = [column_for(key) for key in keys]
    return Table(
        title,
        rows=[cells(record, columns, units) for record in records],
        header=headings(columns, units),
        text_columns=[index for index, column in enumerate(columns) if column.kind == "text"],
        notes=notes,
    )


def best_few(ranked: Sequence[T], show_all: bool) -> tuple[Sequence[T], list[str]]:
    """Return the entries of a ranked list that are shown, and a list with a note if any were left out."""
    if show_all or len(ranked) <= RANKED_ROWS_SHOWN:
        return ranked, []
    note = f"These are the best {RANKED_ROWS_SHOWN} of {len(ranked)}; --all shows them all."
    return ranked[:RANKED_ROWS_SHOWN], [note]


def spread_indices(count: int, max_count: int, keep: int | None = None) -> list[int]:
    """Return up to ``max_count`` indices spread evenly over ``range(count)``, in order, and ``keep`` as well."""
    indices = set(np.linspace(0, count - 1, min(count, max_count)).round().astype(int).tolist())
    if keep is not None:
        indices.add(keep)
    return sorted(indices)
