"""The points of a sweep, and the solution of any run of them."""

from __future__ import annotations

import hashlib
import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.assemble import default_command, read_case
from condsize.case.known_quantities import COOLANT_OUTLET_KEYS, SATURATION_KEYS
from condsize.errors import InputError
from condsize.files import check_not_an_output, read_bytes, reading_from_memory
from condsize.properties.cache import fingerprint
from condsize.results.run import Changes, reader_with_changes, run_in_parts
from condsize.results.solved_unit import COLUMNS
from condsize.spec.axes import MAX_POINTS, Axis
from condsize.spec.keys import KEYS, ONE_PER_BATCH_KEYS
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec, axes_of
from condsize.spec.tables.cases import CaseTable, duty_keys
from condsize.spec.tables.cells import MAX_MEGABYTES
from condsize.spec.values import Value
from condsize.studies.sweep.error_bands import ERROR_BAND_COLUMNS, bands

CHUNK_SIZE, EXACT_CHUNK = 8192, 4
NO_READING, UNSTEADY = "no-reading", "unsteady"
MIXED = "design and rate"  # cases of which only some give both the tubes and their length


@dataclass
class Tally:
    """How the points ended, with the first message of each kind."""

    statuses: Counter[str] = field(default_factory=Counter)
    warnings: Counter[str] = field(default_factory=Counter)
    messages: dict[str, str] = field(default_factory=dict)
    unknowns: Counter[str] = field(default_factory=Counter)  # what the points were solved for

    def add(self, other: Tally) -> None:
        self.statuses.update(other.statuses)
        self.warnings.update(other.warnings)
        self.unknowns.update(other.unknowns)
        self.messages = other.messages | self.messages


def groups(
    values: dict[str, Array], blank: dict[str, Mask], count: int
) -> Iterator[tuple[Array, dict[str, Value | Array]]]:
    """Split points into batches that agree on every key that is not an array in the solver."""
    single = [key for key in values if not KEYS[key].is_numeric or key in ONE_PER_BATCH_KEYS]
    marks = [np.unique(values[key], return_inverse=True)[1] for key in single] + list(blank.values())
    batches = [np.arange(count)]
    if marks:
        order = np.lexsort(marks)
        batches = np.split(order, np.flatnonzero(np.diff(np.array(marks)[:, order]).any(axis=0)) + 1)
    for points in batches:
        given = {key: column[points] for key, column in values.items() if not (key in blank and blank[key][points[0]])}
        yield (
            points,
            {key: column[0].item() if key in single else _shared(column) for key, column in given.items()},
        )


def _shared(column: Array) -> Array:
    """A value that all the points share is worked out once."""
    return column[:1] if (column == column[0]).all() else column


def _failed(count: int, status: str, more: tuple[str, ...] = ()) -> dict[str, Array]:
    results = {name: np.full(count, np.nan) for name in (*COLUMNS, *more)}
    return {"status": np.full(count, status, object), **results, "warnings": np.full(count, "", object)}


def solve_points(
    spec: Spec,
    command: str,
    values: dict[str, Array],
    blank: dict[str, Mask],
    count: int,
    exact: bool,
    warn: bool = True,
) -> tuple[dict[str, Array], Tally]:
    """The result columns of any points, with `status` and, if asked to `warn`, `warnings`."""
    columns, tally = _failed(count, ""), Tally()
    for points, changes in groups(values, blank, count):
        chosen = default_command(reader_with_changes(spec, changes)) if command == MIXED else command
        try:
            for part, solved in run_in_parts(spec, chosen, changes, len(points), exact):
                found = {"status": solved.status, **solved.columns()}
                found |= {"warnings": solved.warning_codes()} if warn else {}
                for name, column in found.items():
                    columns[name][points[part] if len(part) < count else slice(None)] = column
                if solved.unit:
                    tally.unknowns[solved.unit.case.unknown] += len(solved.unit.case.point_indices)
                for notice in (*(failure.notice for failure in solved.failures), *(solved.warnings if warn else ())):
                    if notice.code not in tally.messages:
                        tally.messages[notice.code] = notice.text(int(np.argmax(notice.where)), SI)
        except InputError as error:
            columns["status"][points] = error.code
            tally.messages.setdefault(error.code, error.messages[0])
    tally.statuses.update(columns["status"].tolist())
    for codes, times in Counter(columns["warnings"].tolist()).items():
        tally.warnings.update(dict.fromkeys(filter(None, codes.split(";")), times))
    return columns, tally


@dataclass(frozen=True, eq=False)
class SweepPlan:
    """A grid of the cases (slowest) and the axes, the last varying fastest."""

    spec: Spec
    command: str
    axes: tuple[Axis, ...]
    cases: CaseTable | None
    exact: bool
    files: dict[str, bytes] = field(default_factory=dict)  # those that the points name, for workers that lack them

    @property
    def shape(self) -> tuple[int, ...]:
        return (*([self.cases.count] if self.cases else []), *map(len, self.axes))

    @property
    def point_count(self) -> int:
        return math.prod(self.shape)

    @property
    def chunk_size(self) -> int:
        return EXACT_CHUNK if self.exact else CHUNK_SIZE

    @property
    def notes(self) -> tuple[str, ...]:
        return self.cases.notes if self.cases else ()

    def text_columns(self) -> Iterator[tuple[str, Array]]:
        """Each column of labels or of a key that is no number, by its name."""
        columns = self.cases.labels | self.cases.values if self.cases else {}
        columns |= {axis.key: axis.values for axis in self.axes if axis.values is not None}
        return ((name, column) for name, column in columns.items() if column.dtype.kind in "UO")

    def inputs(self, index: Array) -> tuple[dict[str, Array], dict[str, Mask], dict[str, Array]]:
        """At these points: the values, where they are blank, and the labels."""
        places = list(np.unravel_index(index, self.shape))
        values, blank, labels = {}, {}, {}
        if self.cases:
            rows = places.pop(0)
            values, blank, labels = (
                {k: a[rows] for k, a in part.items()}
                for part in (self.cases.values, self.cases.is_blank, self.cases.labels)
            )
        return (
            values | {axis.key: axis.values_at(place) for axis, place in zip(self.axes, places, strict=True)},
            blank,
            labels,
        )

    @property
    def has_error_bands(self) -> bool:
        """Whether it is a table of readings, whose rows have error bands."""
        if not (self.cases and self.command == "rate"):
            return False
        given = reader_with_changes(self.spec, dict.fromkeys(self.cases.values, np.nan))
        read = [not self.cases.values.keys().isdisjoint(keys) for keys in (SATURATION_KEYS, COOLANT_OUTLET_KEYS)]
        return given.has(*SATURATION_KEYS) and (any(read) if self.cases.is_log else all(read))

    def _solve(self, values: dict[str, Array], blank: dict[str, Mask], count: int) -> tuple[dict[str, Array], Tally]:
        columns, tally = solve_points(self.spec, self.command, values, blank, count, self.exact)
        if self.has_error_bands:

            def again(values: dict[str, Array], blank: dict[str, Mask], count: int) -> dict[str, Array]:
                return solve_points(self.spec, self.command, values, blank, count, self.exact, warn=False)[0]

            warnings = columns.pop("warnings")
            columns |= bands(self.spec, values, blank, columns, again) | {"warnings": warnings}
        return columns, tally

    def solve(self, index: Array) -> tuple[dict[str, Array], Tally]:
        values, blank, labels = self.inputs(index)
        with reading_from_memory(self.files):
            if self.cases and (self.cases.unusable_rows or self.cases.is_log):
                columns, tally = self._with_gaps(self.cases, index)
            else:
                columns, tally = self._solve(values, blank, len(index))
        return labels | values | columns, tally

    def _with_gaps(self, cases: CaseTable, index: Array) -> tuple[dict[str, Array], Tally]:
        """Rows that lack a reading are not solved, and unsteady ones are marked."""
        rows = index // (self.point_count // cases.count)
        messages = [cases.unusable_rows.get(row) for row in rows.tolist()]
        unread = np.array([message is not None for message in messages])
        columns, tally = _failed(len(index), NO_READING, tuple(ERROR_BAND_COLUMNS) * self.has_error_bands), Tally()
        if not unread.all():
            solved, tally = self._solve(*self.inputs(index[~unread])[:2], int((~unread).sum()))
            for name, column in columns.items():
                column[~unread] = solved[name]
        if unread.any():
            tally.statuses[NO_READING], tally.messages[NO_READING] = int(unread.sum()), next(filter(None, messages))
        if cases.unsteady is not None and (moving := cases.unsteady[rows] & (columns["status"] == "ok")).any():
            columns["warnings"][moving] = [f"{codes};{UNSTEADY}".lstrip(";") for codes in columns["warnings"][moving]]
            tally.warnings[UNSTEADY] = int(moving.sum())
            tally.messages[UNSTEADY] = "The readings are still moving, so this row is no steady state."
        return columns, tally

    def solve_chunk(self, number: int) -> tuple[dict[str, Array], Tally]:
        # Once a block this large has been freed, glibc keeps freed memory for reuse. Otherwise it hands each
        # temporary array back to the system, and a sixth of the time goes on page faults.
        np.empty(30_000_000, np.uint8)
        return self.solve(np.arange(number * self.chunk_size, min((number + 1) * self.chunk_size, self.point_count)))

    @property
    def chunk_count(self) -> int:
        return -(-self.point_count // self.chunk_size)

    def digest(self) -> str:
        """Changes with anything that could change a row."""
        digest = hashlib.sha256(
            repr((sorted(self.spec._values.items()), self.command, self.exact, self.chunk_size, code_digest())).encode()
        )
        for axis in self.axes:
            digest.update(
                repr(replace(axis, values=None)).encode() + (b"" if axis.values is None else axis.values.tobytes())
            )
        for part in (self.cases.values, self.cases.is_blank, self.cases.labels) if self.cases else ():
            for key, column in part.items():
                digest.update(key.encode() + column.tobytes())
        for data in self.files.values():
            digest.update(hashlib.sha256(data).digest())
        return digest.hexdigest()


def code_digest(root: Path = Path(__file__).parents[2]) -> str:
    """Of this package's code and data, and of the property libraries. A wheel's examples are no part of either."""
    data, digest = root / "data", hashlib.sha256(fingerprint().encode())
    code = (path for path in root.rglob("*.py") if data not in path.parents)
    for path in sorted((*code, *filter(Path.is_file, data.iterdir())), key=lambda path: path.as_posix()):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _command(spec: Spec, axes: tuple[Axis, ...], cases: CaseTable | None) -> str:
    swept: Changes = {axis.key: np.nan for axis in axes}
    rows: list[Changes] = [{}]
    if cases:
        keys: list[str] = [key for key in ("bundle.tubes", "bundle.length") if key in cases.values]
        values, blank = ({key: part[key] for key in keys} for part in (cases.values, cases.is_blank))
        rows = [changes for _, changes in groups(values, blank, cases.count)]
    found = {default_command(reader_with_changes(spec, {**swept, **row})) for row in rows}
    return found.pop() if len(found) == 1 else MIXED


def _named_files(plan: SweepPlan) -> dict[str, bytes]:
    """Read once, so that every point sees the same, wherever and whenever it is solved."""
    names = {value for key, value in plan.spec._values.items() if KEYS[key].kind == "file"}
    for key, column in plan.text_columns():
        if key in KEYS and KEYS[key].kind == "file":
            names.update(column.tolist())
    files = {}
    for name in sorted(name for name in names if name and isinstance(name, str)):
        check_not_an_output(name)
        with suppress(InputError):  # the points that need it will say so
            files[name] = read_bytes(name, MAX_MEGABYTES)
    return files


def make_plan(spec: Spec, cases: CaseTable | None = None, command: str | None = None, exact: bool = False) -> SweepPlan:
    """Raises if the spec is wrong wherever the sweep goes; a point that fails by itself is only a row."""
    cases = cases.resolved_for(spec) if cases else None
    axes = tuple(axes_of(spec, "sweep"))
    if cases and cases.rows_fix_the_duty and (own := duty_keys(spec)):
        said = f"Each row's duty is that of its coolant, so the spec's {' and '.join(own)} is not used."
        spec, cases = cases.without_spec_duty(spec), replace(cases, notes=(*cases.notes, said))
    problems = [
        f"{axis.key} is both swept and a column of the cases. Keep one."
        for axis in axes
        if cases and axis.key in cases.values
    ]
    if not axes and not cases and not spec._problems:
        problems.append(
            'There is nothing to sweep. Under [sweep] write, say, "tube.fin_density" = { from = "800 fpm", to = '
            '"1600 fpm", steps = 21 }'
        )
    if command not in (None, "design", "rate"):
        problems.append('The mode of a sweep is "design" or "rate". Choose one, or leave it out.')
    plan = SweepPlan(spec, command or _command(spec, axes, cases), axes, cases, exact)
    if plan.point_count > MAX_POINTS:
        problems.append(f"[sweep] has {plan.point_count:.3g} points, over the limit of 1e9. Use fewer steps.")
    if problems or not plan.shape:
        raise InputError([*spec._problems.values(), *problems])

    plan = replace(plan, files=_named_files(plan))
    probes = np.unique(np.append(np.random.default_rng(0).integers(plan.point_count, size=64), 0))
    errors = []
    meant = (name.removeprefix("sweep.") for name in spec._problems if name.startswith("sweep."))
    unreadable = {key: np.nan for key in meant if key in KEYS}  # and so not missing as well
    for points, changes in groups(*plan.inputs(probes)[:2], len(probes)):
        # With two values or more in each array, only a fault that owes nothing to the sweep is raised.
        count = len(points) + 1
        reader = reader_with_changes(
            spec, unreadable | {k: np.resize(v, count) if isinstance(v, np.ndarray) else v for k, v in changes.items()}
        )
        try:
            with reading_from_memory(plan.files):
                read_case(reader, command or default_command(reader), count)
        except InputError as error:
            errors.append(error)
        else:
            return plan
    raise errors[0]
