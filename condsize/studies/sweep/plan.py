"""The plan of a sweep: which points it has, in what order, and how a chunk of them is solved."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.assemble import default_command, read_case
from condsize.errors import InputError
from condsize.files import check_not_an_output, read_bytes, reading_from_memory
from condsize.properties.cache import fingerprint
from condsize.results.batch import OK
from condsize.results.run import Changes, reader_with_changes
from condsize.spec.axes import MAX_POINTS, Axis
from condsize.spec.keys import KEYS
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.keys.duty import SATURATION_KEYS
from condsize.spec.spec import Spec, axes_of
from condsize.spec.tables.cases import CaseTable, duty_keys
from condsize.spec.tables.cells import MAX_MEGABYTES
from condsize.studies.sweep.error_bands import ERROR_BAND_COLUMNS, propagate_instrument_errors
from condsize.studies.sweep.points import (
    DESIGN_AND_RATE,
    Tally,
    select_rows,
    solve_points,
    split_into_batches,
    unsolved_columns,
)

CHUNK_SIZE = 8192  # points that are solved and written at a time
EXACT_CHUNK_SIZE = 4  # the same where the Honda-Nozu film is solved in full, which is far slower

NO_READING = "no-reading"  # the status of a log's row that lacks a reading
UNSTEADY = "unsteady"  # the code of a log's row whose readings are still changing

_PROBE_POINTS = 64  # random points whose input is read before a sweep starts
_ALLOCATOR_BLOCK_BYTES = 30_000_000  # see SweepPlan.solve_chunk


@dataclass(frozen=True, eq=False)
class SweepPlan:
    """The grid of a sweep's points, which are numbered from 0.

    The rows of the table of cases vary slowest, and the last axis varies fastest.

    Attributes
    ----------
    spec : Spec
        What the points have in common.
    command : str
        ``"design"``, ``"rate"`` or ``DESIGN_AND_RATE``.
    axes : tuple of Axis
        The keys under ``[sweep]``, with their values.
    cases : CaseTable or None
        The table of cases or the plant's log, if there is one.
    exact : bool
        Whether the Honda-Nozu film is solved in full.
    files : dict of bytes
        The contents of the files that the points name, for workers that cannot open them.
    """

    spec: Spec
    command: str
    axes: tuple[Axis, ...]
    cases: CaseTable | None
    exact: bool
    files: dict[str, bytes] = field(default_factory=dict)

    @property
    def shape(self) -> tuple[int, ...]:
        """Return the number of rows in the table of cases, if there is one, and then the length of each axis."""
        axis_lengths = tuple(len(axis) for axis in self.axes)
        return (self.cases.count, *axis_lengths) if self.cases else axis_lengths

    @property
    def point_count(self) -> int:
        """Return the number of points in the sweep."""
        return math.prod(self.shape)

    @property
    def chunk_size(self) -> int:
        """Return the number of points in each chunk but the last."""
        return EXACT_CHUNK_SIZE if self.exact else CHUNK_SIZE

    @property
    def chunk_count(self) -> int:
        """Return the number of chunks."""
        return math.ceil(self.point_count / self.chunk_size)

    @property
    def notes(self) -> tuple[str, ...]:
        """Return the sentences that say what was left out or guessed in reading the table of cases."""
        return self.cases.notes if self.cases else ()

    @property
    def has_error_bands(self) -> bool:
        """Return whether the cases are a plant's readings, so that each row has an apparent fouling with an error."""
        if not (self.cases and self.command == "rate"):
            return False
        logged_keys = self.cases.values.keys()
        logs_saturation = not logged_keys.isdisjoint(SATURATION_KEYS)
        logs_outlet = not logged_keys.isdisjoint(COOLANT_OUTLET_KEYS)
        if not self.cases.is_log:
            return logs_saturation and logs_outlet
        reader = reader_with_changes(self.spec, dict.fromkeys(logged_keys, np.nan))
        return reader.has(*SATURATION_KEYS) and (logs_saturation or logs_outlet)

    def text_columns(self) -> Iterator[tuple[str, Array]]:
        """Yield the name and the values of each label, column of the cases or axis that holds text."""
        columns = self.cases.labels | self.cases.values if self.cases else {}
        columns |= {axis.key: axis.values for axis in self.axes if axis.values is not None}
        return ((name, column) for name, column in columns.items() if column.dtype.kind in "UO")

    def inputs(self, index: Array) -> tuple[dict[str, Array], dict[str, Mask], dict[str, Array]]:
        """Return the inputs of the points with these numbers.

        Returns
        -------
        values : dict of Array
            The value of each varied key, in SI.
        is_blank : dict of Mask
            Where a row of the cases leaves a key as the spec has it.
        labels : dict of Array
            The columns of the cases that only name a row.
        """
        coordinates = list(np.unravel_index(index, self.shape))
        values, is_blank, labels = {}, {}, {}
        if self.cases:
            rows = coordinates.pop(0)
            values = select_rows(self.cases.values, rows)
            is_blank = select_rows(self.cases.is_blank, rows)
            labels = select_rows(self.cases.labels, rows)
        for axis, steps in zip(self.axes, coordinates, strict=True):
            values[axis.key] = axis.values_at(steps)
        return values, is_blank, labels

    def solve(self, index: Array) -> tuple[dict[str, Array], Tally]:
        """Return the labels, inputs and results (in SI) of the points with these numbers, and how they ended."""
        values, is_blank, labels = self.inputs(index)
        with reading_from_memory(self.files):
            if self.cases and (self.cases.unusable_rows or self.cases.is_log):
                columns, tally = self._solve_log_rows(self.cases, index)
            else:
                columns, tally = self._solve_with_error_bands(values, is_blank, len(index))
        return labels | values | columns, tally

    def solve_chunk(self, number: int) -> tuple[dict[str, Array], Tally]:
        """Return what ``solve`` gives for the points of one chunk. Chunks are numbered from 0."""
        # Once a block this large has been freed, glibc keeps freed memory for reuse. Otherwise it hands each
        # temporary array back to the system, and a sixth of the time goes on page faults.
        np.empty(_ALLOCATOR_BLOCK_BYTES, np.uint8)
        start = number * self.chunk_size
        return self.solve(np.arange(start, min(start + self.chunk_size, self.point_count)))

    def _solve_with_error_bands(
        self, values: dict[str, Array], is_blank: dict[str, Mask], count: int
    ) -> tuple[dict[str, Array], Tally]:
        """Solve some points, and add the columns of errors if the plan has them."""

        def solve_again(values: dict[str, Array], is_blank: dict[str, Mask], count: int) -> dict[str, Array]:
            return solve_points(
                self.spec, self.command, values, is_blank, count, exact=self.exact, with_warnings=False
            )[0]

        columns, tally = solve_points(self.spec, self.command, values, is_blank, count, exact=self.exact)
        if self.has_error_bands:
            warnings = columns.pop("warnings")  # which stays the last column
            columns |= propagate_instrument_errors(self.spec, values, is_blank, columns, solve_again)
            columns["warnings"] = warnings
        return columns, tally

    def _solve_log_rows(self, cases: CaseTable, index: Array) -> tuple[dict[str, Array], Tally]:
        """Solve the points whose row has all its readings, give the others a status, and mark the unsteady ones."""
        rows = index // (self.point_count // cases.count)
        reasons = [cases.unusable_rows.get(row) for row in rows.tolist()]
        is_usable = np.array([reason is None for reason in reasons])
        error_columns = tuple(ERROR_BAND_COLUMNS) if self.has_error_bands else ()
        columns = unsolved_columns(len(index), NO_READING, error_columns)
        tally = Tally()

        if is_usable.any():
            values, is_blank, _ = self.inputs(index[is_usable])
            solved, tally = self._solve_with_error_bands(values, is_blank, int(is_usable.sum()))
            for name, column in columns.items():
                column[is_usable] = solved[name]
        if not is_usable.all():
            tally.statuses[NO_READING] = int((~is_usable).sum())
            tally.messages[NO_READING] = next(filter(None, reasons))
        if cases.unsteady is not None:
            _mark_unsteady(columns, tally, cases.unsteady[rows] & (columns["status"] == OK))
        return columns, tally

    def digest(self) -> str:
        """Return a SHA-256 hash of all that could change a row, by which an interrupted sweep knows its own file."""
        settings = (sorted(self.spec._values.items()), self.command, self.exact, self.chunk_size, code_digest())
        digest = hashlib.sha256(repr(settings).encode())
        for axis in self.axes:
            digest.update(repr(replace(axis, values=None)).encode())
            if axis.values is not None:
                digest.update(axis.values.tobytes())
        if self.cases:
            for table in (self.cases.values, self.cases.is_blank, self.cases.labels):
                for key, column in table.items():
                    digest.update(key.encode() + column.tobytes())
        for contents in self.files.values():
            digest.update(hashlib.sha256(contents).digest())
        return digest.hexdigest()


def _mark_unsteady(columns: dict[str, Array], tally: Tally, is_unsteady: Mask) -> None:
    """Add the warning ``unsteady`` to these rows, and to the tally."""
    if not is_unsteady.any():
        return
    warnings = columns["warnings"]
    warnings[is_unsteady] = [f"{codes};{UNSTEADY}".lstrip(";") for codes in warnings[is_unsteady]]
    tally.warnings[UNSTEADY] = int(is_unsteady.sum())
    tally.messages[UNSTEADY] = "The readings are still changing, so this row is not a steady state."


def code_digest(root: Path = Path(__file__).parents[2]) -> str:
    """Return a SHA-256 hash of the code and data of the package at ``root``, and of the property libraries' versions.

    The examples that a wheel carries under ``data`` are left out and line endings are normalised, so that a wheel and
    a checkout of the same code agree.
    """
    data_folder = root / "data"
    code_files = [path for path in root.rglob("*.py") if data_folder not in path.parents]
    data_files = [path for path in data_folder.iterdir() if path.is_file()]
    digest = hashlib.sha256(fingerprint().encode())
    for path in sorted(code_files + data_files, key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def make_plan(spec: Spec, cases: CaseTable | None = None, command: str | None = None, exact: bool = False) -> SweepPlan:
    """Return the plan of a sweep, after checking that it can be run.

    Parameters
    ----------
    spec : Spec
        The condenser, with any axes under ``[sweep]``.
    cases : CaseTable, optional
        A table of cases or a plant's log.
    command : str, optional
        ``"design"`` or ``"rate"``. By default, a point is rated if it has both a tube count and a length.
    exact : bool
        Whether the Honda-Nozu film is solved in full.

    Returns
    -------
    SweepPlan

    Raises
    ------
    InputError
        If the input is wrong wherever the sweep goes. A point that fails by itself is only a row with a status.
    """
    cases = cases.resolved_for(spec) if cases else None
    axes = tuple(axes_of(spec, "sweep"))
    if cases and cases.rows_fix_the_duty and (unused_keys := duty_keys(spec)):
        note = f"Each row's duty is that of its coolant, so the spec's {' and '.join(unused_keys)} is not used."
        spec = cases.without_spec_duty(spec)
        cases = replace(cases, notes=(*cases.notes, note))

    plan = SweepPlan(
        spec=spec, command=command or _infer_command(spec, axes, cases), axes=axes, cases=cases, exact=exact
    )
    problems = _problems_with_request(plan, command)
    if problems or not plan.shape:
        raise InputError([*spec._problems.values(), *problems])

    plan = replace(plan, files=_read_named_files(plan))
    _check_some_point_is_readable(plan, command)
    return plan


def _infer_command(spec: Spec, axes: tuple[Axis, ...], cases: CaseTable | None) -> str:
    """Return the command that suits every point, or ``DESIGN_AND_RATE`` if the rows of the cases differ."""
    swept: Changes = {axis.key: np.nan for axis in axes}
    row_changes: list[Changes] = [{}]
    if cases:
        size_keys: list[str] = [key for key in ("bundle.tubes", "bundle.length") if key in cases.values]
        values = {key: cases.values[key] for key in size_keys}
        is_blank = {key: cases.is_blank[key] for key in size_keys}
        row_changes = [changes for _, changes in split_into_batches(values, is_blank, cases.count)]
    commands = {default_command(reader_with_changes(spec, {**swept, **changes})) for changes in row_changes}
    return commands.pop() if len(commands) == 1 else DESIGN_AND_RATE


def _problems_with_request(plan: SweepPlan, requested_command: str | None) -> list[str]:
    """Return a message for each thing that is wrong with the axes, the command or the number of points."""
    problems = [
        f"{axis.key} is both swept and a column of the cases. Keep one."
        for axis in plan.axes
        if plan.cases and axis.key in plan.cases.values
    ]
    if not plan.axes and not plan.cases and not plan.spec._problems:
        problems.append(
            'There is nothing to sweep. Under [sweep] write, say, "tube.fin_density" = { from = "800 fpm", to = '
            '"1600 fpm", steps = 21 }'
        )
    if requested_command not in (None, "design", "rate"):
        problems.append('The mode of a sweep is "design" or "rate". Choose one, or leave it out.')
    if plan.point_count > MAX_POINTS:
        problems.append(f"[sweep] has {plan.point_count:.3g} points, over the limit of 1e9. Use fewer steps.")
    return problems


def _read_named_files(plan: SweepPlan) -> dict[str, bytes]:
    """Read each file that a point names, once, so that every point sees the same wherever and whenever it is solved."""
    names = {value for key, value in plan.spec._values.items() if KEYS[key].kind == "file"}
    for key, column in plan.text_columns():
        if key in KEYS and KEYS[key].kind == "file":
            names.update(column.tolist())
    files = {}
    for name in sorted(name for name in names if name and isinstance(name, str)):
        check_not_an_output(name)
        with suppress(InputError):  # the points that need this file will report it
            files[name] = read_bytes(name, MAX_MEGABYTES)
    return files


def _check_some_point_is_readable(plan: SweepPlan, requested_command: str | None) -> None:
    """Read the input of the first point and of some random ones, and raise the first error if every batch has one."""
    random_points = np.random.default_rng(0).integers(plan.point_count, size=_PROBE_POINTS)
    probes = np.unique(np.append(random_points, 0))
    values, is_blank, _ = plan.inputs(probes)

    # An axis that could not be read has been reported already. As NaN, its key is not reported as missing too.
    bad_axes = (name.removeprefix("sweep.") for name in plan.spec._problems if name.startswith("sweep."))
    unreadable = {key: np.nan for key in bad_axes if key in KEYS}

    errors = []
    for points, changes in split_into_batches(values, is_blank, len(probes)):
        # With two values or more in each array, only a fault that owes nothing to the sweep is raised.
        count = len(points) + 1
        widened = {
            key: np.resize(value, count) if isinstance(value, np.ndarray) else value for key, value in changes.items()
        }
        reader = reader_with_changes(plan.spec, {**unreadable, **widened})
        try:
            with reading_from_memory(plan.files):
                read_case(reader, requested_command or default_command(reader), count)
        except InputError as error:
            errors.append(error)
        else:
            return
    raise errors[0]
