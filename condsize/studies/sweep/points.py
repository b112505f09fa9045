"""Solve any set of points that differ in some keys of one spec, and count how they ended."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.assemble import default_command
from condsize.errors import InputError
from condsize.fields import COLUMNS
from condsize.results.batch import SolvedBatch
from condsize.results.run import reader_with_changes, run_in_parts
from condsize.spec.keys import KEYS, ONE_PER_BATCH_KEYS
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec
from condsize.spec.values import Value

# The command for a table of cases in which only some rows give both the tube count and the length.
DESIGN_AND_RATE = "design and rate"


@dataclass
class Tally:
    """A count of how the points of a study ended.

    Attributes
    ----------
    statuses : Counter
        The number of points with each status.
    warnings : Counter
        The number of points with each warning code.
    messages : dict
        The first message that was met for each status or warning code.
    unknowns : Counter
        The number of points that were solved for each unknown, such as the duty.
    """

    statuses: Counter[str] = field(default_factory=Counter)
    warnings: Counter[str] = field(default_factory=Counter)
    messages: dict[str, str] = field(default_factory=dict)
    unknowns: Counter[str] = field(default_factory=Counter)

    def add(self, other: Tally) -> None:
        """Add the counts of a later set of points to this tally, and keep the earlier message of each code."""
        self.statuses.update(other.statuses)
        self.warnings.update(other.warnings)
        self.unknowns.update(other.unknowns)
        self.messages = other.messages | self.messages


def select_rows(columns: dict[str, Array], rows: Array) -> dict[str, Array]:
    """Return the given rows of every column."""
    return {key: column[rows] for key, column in columns.items()}


def split_into_batches(
    values: dict[str, Array], is_blank: dict[str, Mask], count: int
) -> Iterator[tuple[Array, dict[str, Value | Array]]]:
    """Split points into batches that the solver can take in one call.

    The points of a batch agree on every key that the solver cannot hold as an array (a word, or a number that selects
    a property table), and leave the same keys blank.

    Parameters
    ----------
    values : dict of Array
        The value of each varied key at every point, in SI, by dotted key.
    is_blank : dict of Mask
        The points at which a key keeps the spec's value. A key that is never blank may be left out.
    count : int
        The number of points.

    Yields
    ------
    points : Array
        The indices of the batch's points.
    changes : dict
        The changes to the spec that describe those points.
    """
    scalar_keys = [key for key in values if not KEYS[key].is_numeric or key in ONE_PER_BATCH_KEYS]
    sort_keys = [np.unique(values[key], return_inverse=True)[1] for key in scalar_keys] + list(is_blank.values())
    batches = [np.arange(count)]
    if sort_keys:
        order = np.lexsort(sort_keys)
        differs_from_previous = np.diff(np.array(sort_keys)[:, order]).any(axis=0)
        batches = np.split(order, np.flatnonzero(differs_from_previous) + 1)

    for points in batches:
        changes: dict[str, Value | Array] = {}
        for key, column in values.items():
            if key in is_blank and is_blank[key][points[0]]:
                continue
            changes[key] = column[points[0]].item() if key in scalar_keys else _collapse_if_constant(column[points])
        yield points, changes


def _collapse_if_constant(column: Array) -> Array:
    """Return a column of equal values as an array of length 1, so that the solver works on that value once."""
    return column[:1] if (column == column[0]).all() else column


def unsolved_columns(count: int, status: str, extra_names: tuple[str, ...] = ()) -> dict[str, Array]:
    """Return the result columns of ``count`` points that have this status, NaN for every number and no warnings."""
    numbers = {name: np.full(count, np.nan) for name in (*COLUMNS, *extra_names)}
    return {"status": np.full(count, status, object), **numbers, "warnings": np.full(count, "", object)}


def solve_points(
    spec: Spec,
    command: str,
    values: dict[str, Array],
    is_blank: dict[str, Mask],
    count: int,
    *,
    exact: bool = False,
    with_warnings: bool = True,
) -> tuple[dict[str, Array], Tally]:
    """Design or rate a set of points, and return their result columns.

    A point that has bad input or no solution raises nothing. It gets a status, and NaN for every number.

    Parameters
    ----------
    spec : Spec
        What the points have in common.
    command : str
        ``"design"``, ``"rate"``, or ``DESIGN_AND_RATE`` to choose for each point from the keys that it has.
    values, is_blank, count
        The points, as ``split_into_batches`` takes them.
    exact : bool
        Whether the Honda-Nozu film is solved in full, and not taken from its fit.
    with_warnings : bool
        Whether to work out the warnings, which takes time. If not, their column is empty.

    Returns
    -------
    columns : dict of Array
        ``status``, each numeric column in SI, and ``warnings`` (codes joined by semicolons), each of length ``count``.
    tally : Tally
        How the points ended.
    """
    columns = unsolved_columns(count, status="")
    tally = Tally()
    for points, changes in split_into_batches(values, is_blank, count):
        batch_command = command
        if command == DESIGN_AND_RATE:
            batch_command = default_command(reader_with_changes(spec, changes))
        try:
            for part, batch in run_in_parts(spec, batch_command, changes, len(points), exact):
                rows = points[part] if len(part) < count else slice(None)
                _store_batch(columns, rows, batch, with_warnings)
                _tally_batch(tally, batch, with_warnings)
        except InputError as error:
            columns["status"][points] = error.code
            tally.messages.setdefault(error.code, error.messages[0])

    tally.statuses.update(columns["status"].tolist())
    for joined_codes, point_count in Counter(columns["warnings"].tolist()).items():
        codes = filter(None, joined_codes.split(";"))
        tally.warnings.update(dict.fromkeys(codes, point_count))
    return columns, tally


def _store_batch(columns: dict[str, Array], rows: Array | slice, batch: SolvedBatch, with_warnings: bool) -> None:
    """Write a batch's results into these rows of the columns."""
    columns["status"][rows] = batch.status
    for name, column in batch.columns().items():
        columns[name][rows] = column
    if with_warnings:
        columns["warnings"][rows] = batch.warning_codes()


def _tally_batch(tally: Tally, batch: SolvedBatch, with_warnings: bool) -> None:
    """Count what a batch was solved for, and word each of its notices whose code has no message yet."""
    if batch.unit:
        tally.unknowns[batch.unit.case.unknown] += len(batch.unit.case.point_indices)
    notices = [failure.notice for failure in batch.failures]
    if with_warnings:
        notices += batch.warnings
    for notice in notices:
        if notice.code not in tally.messages:
            first_point = int(np.argmax(notice.where))
            tally.messages[notice.code] = notice.text(first_point, SI)
