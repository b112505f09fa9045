"""Least squares on the condensing temperature.

The rows are rated in full on a sample of the log, which finds the keys nearly. The whole log is then rated once, with
its slopes, and the last small step is taken along them. Trapped gas needs no rating: it only adds to the pressure.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from condsize.arrays import Array, Mask
from condsize.errors import InputError, NoSolutionError
from condsize.results.batch import OK
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.stage import report_stage
from condsize.studies.plant.log import Log, Solution
from condsize.studies.plant.unknowns import Unknown
from condsize.studies.sweep.plan import UNSTEADY

SAMPLE = 300  # rows
OUTLYING, LEAST_OUTLIER = 5.0, 0.5  # robust deviations, and K: a row is left out beyond both
_NEAR = 0.02  # of the temperature difference: a step that moves it by more is rated again
_UNSOLVED = 30.0  # K: the miss of a row that has no solution at the keys that are tried
_MOST_STEPS = 30
_ROBUST = 0.5  # K, beyond which a miss counts less in the sample


@dataclass(frozen=True)
class Lines:
    """Some rows, rated at one value of each key but the gas, with their slopes."""

    rows: Array
    solution: Solution
    at: dict[str, float]
    slopes: dict[str, Array]

    @classmethod
    def through(cls, log: Log, rows: Array, unknowns: list[Unknown], values: dict[str, float]) -> Lines:
        pairs = {each.key: each.pair(values[each.key]) for each in unknowns if each.key != TRAPPED_GAS_KEY}
        trials = 1 + len(pairs)
        changes = {
            key: np.where(np.arange(trials) == 1 + place, pair[1], pair[0]).repeat(len(rows))
            for place, (key, pair) in enumerate(pairs.items())
        }
        whole = log.solve(np.tile(rows, trials), changes)
        dews = whole.dew.reshape(trials, -1)
        slopes = {
            key: np.nan_to_num((dew - dews[0]) / (pair[1] - pair[0]))
            for (key, pair), dew in zip(pairs.items(), dews[1:], strict=True)
        }
        first = {name: value[: len(rows)] for name, value in vars(whole).items() if name != "messages"}
        return cls(rows, replace(whole, **first), {key: pair[0] for key, pair in pairs.items()}, slopes)

    def dew(self, values: dict[str, float]) -> Array:
        return np.asarray(
            self.solution.dew + sum(slope * (values[key] - self.at[key]) for key, slope in self.slopes.items())
        )

    def predicted(self, log: Log, values: dict[str, float]) -> Array:
        return log.saturation(self.dew(values), values.get(TRAPPED_GAS_KEY, log.trapped[self.rows]))

    def hold_at(self, values: dict[str, float], used: Mask) -> bool:
        """Whether these values are near enough for the slopes to be trusted."""
        moved, difference = self.dew(values) - self.solution.dew, self.solution.dew - self.solution.outlet
        return bool(np.abs(moved[used]).mean() <= _NEAR * np.abs(difference[used]).mean())


@dataclass(frozen=True)
class Fit:
    log: Log
    unknowns: list[Unknown]
    values: dict[str, float]
    lines: Lines
    used: Mask  # of its rows

    @cached_property
    def predicted(self) -> Array:
        return self.lines.predicted(self.log, self.values)

    @cached_property
    def residuals(self) -> Array:
        """Measured less predicted."""
        return np.asarray(self.log.measured[self.lines.rows] - self.predicted)

    def sampled(self) -> Fit:
        """With no more of its rows than serve for a comparison."""
        lines = Lines.through(self.log, _sample(self.lines.rows[self.used]), self.unknowns, self.values)
        return replace(self, lines=lines, used=lines.solution.status == OK)

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.residuals[self.used] ** 2)))

    @cached_property
    def jacobian(self) -> Array:
        """(used row, key): K of prediction for each of the key's own sizes."""
        return _jacobian(self.log, self.lines, self.unknowns, self.values)[self.used]


def _sample(rows: Array) -> Array:
    return np.sort(np.random.default_rng(0).permutation(rows)[:SAMPLE])


def _jacobian(log: Log, lines: Lines, unknowns: list[Unknown], values: dict[str, float], step: float = 1e-3) -> Array:
    moved = [lines.predicted(log, values | {each.key: values[each.key] + step * each.size}) for each in unknowns]
    return np.asarray((np.array(moved) - lines.predicted(log, values)).T / step)


def _minimise(
    log: Log, unknowns: list[Unknown], start: dict[str, float], lines: Lines, used: Mask, reach: float, robust: bool
) -> dict[str, float]:
    """Along the lines, within a `reach` of the start. The variables are the keys over their sizes."""
    from scipy.optimize import least_squares

    keys, sizes = [each.key for each in unknowns], np.array([each.size for each in unknowns])
    low, high = np.array([each.near(start[each.key], reach) for each in unknowns]).T

    def at(x: Array) -> dict[str, float]:
        return dict(zip(keys, np.clip(x * sizes, low, high).tolist(), strict=True))

    def misses(x: Array) -> Array:
        return np.asarray(np.nan_to_num(lines.predicted(log, at(x)) - log.measured[lines.rows], nan=_UNSOLVED)[used])

    def slopes(x: Array) -> Array:
        return np.asarray(np.nan_to_num(_jacobian(log, lines, unknowns, at(x)))[used])

    options = {"loss": "soft_l1", "f_scale": _ROBUST} if robust else {}
    first = np.clip([start[key] for key in keys], low, high) / sizes
    return at(least_squares(misses, first, slopes, (low / sizes, high / sizes), "dogbox", **options).x)


def _enough(rows: int, unknowns: list[Unknown], solution: Solution | None = None) -> None:
    if rows > len(unknowns):
        return
    why = next(iter(solution.messages.values()), "") if solution else ""
    error = (
        NoSolutionError
        if solution and any(code.endswith(("limit", "pinch", "choked")) for code in solution.messages)
        else InputError
    )
    raise error(
        f"Only {rows} of the log's rows can be used, and a fit of {len(unknowns)} key(s) with its errors needs "
        f"{len(unknowns) + 1}. {why or 'Add steady readings, or fit fewer keys.'}"
    )


def _roughly(log: Log, unknowns: list[Unknown], values: dict[str, float], steady: Array) -> dict[str, float]:
    """On a sample of the steady rows. A step that makes the fit worse is taken again, shorter."""
    rows = _sample(steady)
    lines, reach = Lines.through(log, rows, unknowns, values), 1.0
    used = lines.solution.status == OK
    _enough(int(used.sum()), unknowns, lines.solution)

    def cost(lines: Lines, values: dict[str, float]) -> float:
        misses = np.nan_to_num(lines.predicted(log, values) - log.measured[rows], nan=_UNSOLVED)
        return float(np.hypot(misses[used], _ROBUST).sum())

    for _ in range(_MOST_STEPS):
        solved = lines.solution.status == OK
        tried = _minimise(log, unknowns, values, lines, solved, reach, robust=True)
        if lines.hold_at(tried, solved) and not _cut_short(unknowns, values, tried, reach):
            return tried
        there = Lines.through(log, rows, unknowns, tried)
        if cost(there, tried) <= cost(lines, values):
            lines, values = there, tried
        else:
            reach /= 3
    return values


def _cut_short(unknowns: list[Unknown], start: dict[str, float], end: dict[str, float], reach: float) -> bool:
    """Whether a step ended at its reach, and not at the best fit or at a key's own bound."""
    edges = ((each, set(each.near(start[each.key], reach)) - {each.low, each.high}) for each in unknowns)
    return any(abs(end[each.key] - edge) < 1e-9 * each.size for each, ends in edges for edge in ends)


def _outlying(residuals: Array, used: Mask) -> Mask:
    centre = np.median(residuals[used])
    deviation = 1.4826 * np.median(np.abs(residuals[used] - centre))
    return np.asarray(np.abs(residuals - centre) > max(OUTLYING * deviation, LEAST_OUTLIER))


def fit(log: Log, unknowns: list[Unknown], like: Fit | None = None) -> Fit:
    """`like` is a fit of the same keys and the gas, whose rows are used and whose slopes may serve."""
    rows = like.lines.rows if like else np.flatnonzero(np.isin(log.status, (OK, UNSTEADY)))
    start = {each.key: like.values[each.key] if like else each.start for each in unknowns}
    used = like.used if like else log.status[rows] == OK
    _enough(int(used.sum()), unknowns)
    if like:
        lines = like.lines
        values = _minimise(log, unknowns, start, lines, used, 1.0, robust=False)
        if lines.hold_at(values, used) and not _cut_short(unknowns, start, values, 1.0):
            return Fit(log, unknowns, values, lines, used)
    report_stage("Fitting a sample of the rows")
    values = _roughly(log, unknowns, start, rows[used])
    for round_ in range(8):
        report_stage(f"Rating {len(rows):,} rows")
        lines = Lines.through(log, rows, unknowns, values)
        used = used & (lines.solution.status == OK)
        _enough(int(used.sum()), unknowns, lines.solution)
        if not (round_ or like) and used.sum() >= 10 * len(unknowns):
            used &= ~_outlying(log.measured[rows] - lines.predicted(log, values), used)
        values = _minimise(log, unknowns, values, lines, used, 1.0, robust=False)
        if lines.hold_at(values, used):
            break
    return Fit(log, unknowns, values, lines, used)
