"""Least squares on the condensing temperature.

The rows are rated in full on a sample of the log, which finds the keys nearly. The whole log is then rated once, with
its slopes, and the last small step is taken along them. Trapped gas needs no rating: it only adds to the pressure.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from condsize.arrays import Array, Mask
from condsize.errors import InputError, NoSolutionError
from condsize.results.batch import OK
from condsize.spec.keys.fluid import TRAPPED
from condsize.stage import stage
from condsize.studies.plant.log import Log, Solution
from condsize.studies.plant.unknowns import Unknown

SAMPLE = 300  # rows
OUTLYING, LEAST_OUTLIER = 5.0, 0.5  # robust deviations, and K: a row is left out beyond both
_NEAR = 0.02  # of the temperature difference: a step that moves it by more is rated again
_UNSOLVED = 30.0  # K: the miss of a row that has no solution at the keys that are tried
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
        pairs = {each.key: each.pair(values[each.key]) for each in unknowns if each.key != TRAPPED}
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
        return log.saturation(self.dew(values), values.get(TRAPPED, log.trapped[self.rows]))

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

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.residuals[self.used] ** 2)))

    @cached_property
    def jacobian(self) -> Array:
        """(used row, key): K of prediction for each of the key's own sizes."""
        return _jacobian(self.log, self.lines, self.unknowns, self.values)[self.used]


def _jacobian(log: Log, lines: Lines, unknowns: list[Unknown], values: dict[str, float], step: float = 1e-3) -> Array:
    moved = [lines.predicted(log, values | {each.key: values[each.key] + step * each.size}) for each in unknowns]
    return np.asarray((np.array(moved) - lines.predicted(log, values)).T / step)


def _minimise(
    log: Log,
    unknowns: list[Unknown],
    start: dict[str, float],
    lines_at: Callable[[tuple[float, ...]], Lines],
    used: Mask,
    robust: bool,
) -> dict[str, float]:
    """The variables are the keys over their sizes."""
    from scipy.optimize import least_squares

    keys = [each.key for each in unknowns]
    sizes, low, high = np.array([(each.size, each.low, each.high) for each in unknowns]).T

    def misses(x: Array) -> Array:
        lines = lines_at(tuple(x * sizes))
        predicted = lines.predicted(log, dict(zip(keys, x * sizes, strict=True)))
        return np.asarray(np.nan_to_num(predicted - log.measured[lines.rows], nan=_UNSOLVED)[used])

    def slopes(x: Array) -> Array:
        values = dict(zip(keys, x * sizes, strict=True))
        return np.asarray(np.nan_to_num(_jacobian(log, lines_at(tuple(x * sizes)), unknowns, values))[used])

    options = {"loss": "soft_l1", "f_scale": _ROBUST, "ftol": 1e-5, "max_nfev": 40} if robust else {}
    first = np.clip([start[key] for key in keys], low, high) / sizes
    found = least_squares(misses, first, slopes, (low / sizes, high / sizes), "dogbox", **options)
    return dict(zip(keys, np.clip(found.x * sizes, low, high).tolist(), strict=True))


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


def _roughly(log: Log, unknowns: list[Unknown], start: dict[str, float], steady: Array) -> dict[str, float]:
    """On a sample of the steady rows. One that the unit cannot do at the start is left out of it."""
    rows = np.sort(np.random.default_rng(0).permutation(steady)[:SAMPLE])

    @lru_cache(2)
    def lines_at(values: tuple[float, ...]) -> Lines:
        return Lines.through(
            log, rows, unknowns, {each.key: value for each, value in zip(unknowns, values, strict=True)}
        )

    first = lines_at(tuple(start[each.key] for each in unknowns)).solution
    _enough(int((first.status == OK).sum()), unknowns, first)
    return _minimise(log, unknowns, start, lines_at, first.status == OK, robust=True)


def _outlying(residuals: Array, used: Mask) -> Mask:
    centre = np.median(residuals[used])
    deviation = 1.4826 * np.median(np.abs(residuals[used] - centre))
    return np.asarray(np.abs(residuals - centre) > max(OUTLYING * deviation, LEAST_OUTLIER))


def fit(log: Log, unknowns: list[Unknown], like: Fit | None = None) -> Fit:
    """`like` is a fit of the same keys and the gas, whose rows are used and whose slopes may serve."""
    rows, start = np.flatnonzero(np.isin(log.status, (OK, "unsteady"))), {each.key: each.start for each in unknowns}
    used = like.used if like else log.status[rows] == OK
    _enough(int(used.sum()), unknowns)
    if like:
        lines = like.lines
        values = _minimise(log, unknowns, like.values, lambda _: lines, used, robust=False)
        if lines.hold_at(values, used):
            return Fit(log, unknowns, values, lines, used)
    stage("Fitting a sample of the rows")
    values = _roughly(log, unknowns, start | (like.values if like else {}), rows[used])
    for round_ in range(8):
        stage(f"Rating {len(rows):,} rows")
        lines = Lines.through(log, rows, unknowns, values)
        used = used & (lines.solution.status == OK)
        _enough(int(used.sum()), unknowns, lines.solution)
        if not (round_ or like) and used.sum() >= 10 * len(unknowns):
            used &= ~_outlying(log.measured[rows] - lines.predicted(log, values), used)
        values = _minimise(log, unknowns, values, lambda _, lines=lines: lines, used, robust=False)  # type: ignore[misc]
        if lines.hold_at(values, used):
            break
    return Fit(log, unknowns, values, lines, used)
