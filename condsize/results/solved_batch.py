"""What became of every point of a batch: its status, and the solved condensers of the points that have one."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np

from condsize.arrays import Array, take_points
from condsize.case.model import Case
from condsize.errors import CondsizeError, InputError, NoSolutionError
from condsize.fields import COLUMNS
from condsize.notices import Notice, where_any_applies
from condsize.results.columns import all_columns
from condsize.results.solved_unit import SolvedUnit
from condsize.results.warnings.unit import unit_warnings
from condsize.solver.problem import SizingProblem
from condsize.spec.quantities import SI

T = TypeVar("T")

#: The status of a point that was solved.
OK = "ok"

#: A point's warnings are held as one bit for each code. From this many codes up, an int64 has too few bits.
_INT64_BITS = 63


@dataclass(frozen=True)
class Failure:
    """One reason for which some points were set aside.

    Attributes
    ----------
    notice : Notice
        The reason, with the values of the first point to which it applied.
    is_bad_input : bool
        True if the spec is at fault, and False if it is valid but no condenser satisfies it.
    """

    notice: Notice
    is_bad_input: bool


class NoPointsLeft(Exception):
    """Raised when the last point of a batch is set aside, to end its solution. ``solve_batch`` catches it."""


@dataclass
class SolvedBatch:
    """The status of every point of a batch, with the ``SolvedUnit`` of the points that reached the solver.

    Points that fail an early check are dropped, so ``unit`` may have fewer points than ``status`` has. Their places in
    the batch are ``unit.case.point_indices``. Some of them may have failed later, so look at ``status`` too.

    Attributes
    ----------
    status : Array
        For each point of the whole batch, ``OK`` or the code of its first failure.
    failures : list of Failure
        Each reason for which points were set aside, in the order in which they were found.
    unit : SolvedUnit or None
        The condensers at the points that were not dropped, or None if all were.
    setup_warnings : tuple of Notice
        The warnings that were found while the case was read, over the points of ``unit``.
    sizing_problem : SizingProblem or None
        For a design, the problem as the search saw it, before the chosen size fixed the coolant's flow.
    """

    status: Array
    failures: list[Failure] = field(default_factory=list)
    unit: SolvedUnit | None = None
    setup_warnings: tuple[Notice, ...] = ()
    sizing_problem: SizingProblem | None = None

    @cached_property
    def warnings(self) -> list[Notice]:
        """Return the warnings that apply to at least one point. Their masks run over the points of ``unit``."""
        with np.errstate(all="ignore"):
            of_unit = unit_warnings(self.unit) if self.unit else []
        return [notice for notice in (*self.setup_warnings, *of_unit) if np.any(notice.where)]

    @cached_property
    def outputs(self) -> dict[str, Array]:
        """Return every column by its result key, in SI, over the points of ``unit``."""
        return self._compute_outputs()

    def _compute_outputs(self) -> dict[str, Array]:
        """Return every column by its result key, in SI, worked out from ``unit``."""
        assert self.unit is not None
        return all_columns(self.unit)

    def error(self) -> CondsizeError | None:
        """Return the error to raise for a batch of one point that failed, or None if it was solved."""
        if not self.failures:
            return None
        error_class = InputError if self.failures[0].is_bad_input else NoSolutionError
        return error_class(failure.notice.text(0, SI) for failure in self.failures)

    def record_failures(self, case: Case, faults: list[Notice], is_bad_input: bool = False) -> None:
        """Give each point that had not yet failed the status of the first fault that applies to it.

        Parameters
        ----------
        case : Case
            The points over which the faults' masks run.
        faults : list of Notice
            The possible failures, the most important first. Each that applies is added to ``failures``.
        is_bad_input : bool, default False
            Whether these faults are mistakes in the spec.
        """
        was_ok = self.status[case.point_indices] == OK
        for fault in reversed(faults):  # so that the first is written last
            if len(affected := np.flatnonzero(was_ok & fault.where)):
                self.status[case.point_indices[affected]] = fault.code
        for fault in faults:
            if len(affected := np.flatnonzero(was_ok & fault.where)):
                self.failures.append(Failure(take_points(fault, affected[:1]), is_bad_input))

    def drop_failed_points(
        self, case: Case, faults: list[Notice], companions: T, is_bad_input: bool = False
    ) -> tuple[Case, T]:
        """Record the faults, and return the case and its companions without the points to which they apply.

        Parameters
        ----------
        case : Case
            The points that are still being solved.
        faults : list of Notice
            The possible failures, the most important first.
        companions : record, tuple or dict
            Anything else that runs over the same points, and must stay in step with the case.
        is_bad_input : bool, default False
            Whether these faults are mistakes in the spec.

        Returns
        -------
        case : Case
            The remaining points of the case.
        companions : record, tuple or dict
            The same points of the companions.

        Raises
        ------
        NoPointsLeft
            If every point has failed.
        """
        is_faulty = where_any_applies(faults)
        if not is_faulty.any():
            return case, companions
        self.record_failures(case, faults, is_bad_input)
        if is_faulty.all():
            raise NoPointsLeft
        return take_points((case, companions), np.flatnonzero(~is_faulty))

    def columns(self) -> dict[str, Array]:
        """Return every column by its result key, in SI, over the whole batch, with NaN where a point failed."""
        table = np.full((len(COLUMNS), len(self.status)), np.nan)
        if self.unit:
            points = self.unit.case.point_indices
            places = points if len(points) < len(self.status) else slice(None)  # a slice is quicker to fill
            for column, name in zip(table, COLUMNS, strict=True):
                column[places] = self.outputs[name]
            table[:, self.status != OK] = np.nan
        return dict(zip(COLUMNS, table, strict=True))

    def warning_codes(self) -> Array:
        """Return one string for each point of the whole batch: its warnings' codes, joined by semicolons.

        A point that failed has an empty string.
        """
        codes = sorted({notice.code for notice in self.warnings})

        # Each point gets one bit for each code, so that a string is joined only once for each set of codes.
        bits = np.zeros(len(self.status), np.int64 if len(codes) < _INT64_BITS else object)
        if self.unit:
            points = self.unit.case.point_indices
            for notice in self.warnings:
                bits[points] |= np.asarray(notice.where).astype(bits.dtype) << codes.index(notice.code)
        code_sets, set_of_point = np.unique(np.where(self.status == OK, bits, 0), return_inverse=True)
        texts = [";".join(code for bit, code in enumerate(codes) if code_set >> bit & 1) for code_set in code_sets]
        return np.array(texts, dtype=object)[set_of_point]
