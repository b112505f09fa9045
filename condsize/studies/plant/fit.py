r"""Fit keys of a spec to a plant's log, by least squares on the condensing temperature.

The fit minimises :math:`\sum_i (T_i - \hat T_i(p))^2` over the steady rows i and within the keys' bounds. T is the
saturation temperature that the gauge shows, and :math:`\hat T` is that of a rating with the keys' values p.

Ratings are slow, so the method is Gauss-Newton with a trust region. The rows are rated once at p and once more for each
key, which makes each row's dew point linear in p. That linear problem is solved, and the rows are rated again only if
the step was long. Trapped gas needs no rating, since it only adds to the pressure.

This is done first on a sample of the log, with a robust loss, which finds the keys nearly. The whole log is then rated,
its outliers are left out, and the last small step is taken.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from condsize.arrays import Array, Mask
from condsize.errors import InputError, NoSolutionError
from condsize.results.batch import OK
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.stage import report_stage
from condsize.studies.plant.log import Log, RowRatings, is_running
from condsize.studies.plant.unknowns import Unknown

# A value in SI for each fitted key.
KeyValues: TypeAlias = dict[str, float]

SAMPLE_ROWS = 300

# A row is an outlier if its residual lies beyond both of these from the median.
OUTLIER_DEVIATIONS = 5.0  # robust standard deviations [-]
MIN_OUTLIER_RESIDUAL = 0.5  # [K]
_MIN_ROWS_PER_KEY_FOR_OUTLIERS = 10
_MAD_TO_DEVIATION = 1.4826  # a normal distribution's standard deviation over its median absolute deviation [-]

_LINEAR_FRACTION = 0.02  # of the mean approach, by which a step may move the dew points without a new rating [-]
_UNSOLVED_RESIDUAL = 30.0  # counted for a row that has no solution at the values that are tried [K]
_ROBUST_SCALE = 0.5  # the residual beyond which a row of the sample counts less [K]
_JACOBIAN_STEP = 1e-3  # the fraction of its scale by which a key is moved within a linearisation [-]
_FULL_STEP = 1.0  # the step limit of a trust region that has not been shrunk [-]
_STEP_SHRINKAGE = 3  # by which that limit is divided after a step that makes the fit worse [-]
_MAX_SAMPLE_STEPS = 30
_MAX_WHOLE_LOG_STEPS = 8

# The endings of the codes of failures that valid readings can have, because the unit cannot do their duty.
_NO_SOLUTION_ENDINGS = ("limit", "pinch", "choked")


@dataclass(frozen=True)
class Linearisation:
    """Some rows of a log, rated at one value of each key but the gas, with the slopes of their dew points.

    Attributes
    ----------
    rows : Array
        The indices of the rows in the log.
    ratings : RowRatings
        Their ratings.
    base_values : dict of float
        The keys' values in those ratings, in SI.
    slopes : dict of Array
        The derivative of each row's dew point by each key [K per SI unit of the key].
    """

    rows: Array
    ratings: RowRatings
    base_values: KeyValues
    slopes: dict[str, Array]

    def dew_point(self, values: KeyValues) -> Array:
        """Return each row's dew point [K] at these values of the keys, extrapolated along the slopes."""
        change = sum(slope * (values[key] - self.base_values[key]) for key, slope in self.slopes.items())
        return np.asarray(self.ratings.dew_point + change)

    def predict(self, log: Log, values: KeyValues) -> Array:
        """Return the saturation temperature [K] that the gauge should show in each row, at these values."""
        gas_pressure = values.get(TRAPPED_GAS_KEY, log.trapped_gas_pressure[self.rows])
        return log.gauge_temperature(self.dew_point(values), gas_pressure)

    def misfit(self, log: Log, values: KeyValues) -> Array:
        """Return each row's predicted less measured temperature [K], with a large value where it has no solution."""
        misfit = self.predict(log, values) - log.measured_temperature[self.rows]
        return np.asarray(np.nan_to_num(misfit, nan=_UNSOLVED_RESIDUAL))

    def jacobian(self, log: Log, unknowns: list[Unknown], values: KeyValues) -> Array:
        """Return the change in each prediction [K] for a change of one scale in each key, of shape (row, key)."""
        moved = [
            self.predict(log, values | {unknown.key: values[unknown.key] + _JACOBIAN_STEP * unknown.scale})
            for unknown in unknowns
        ]
        return np.asarray((np.array(moved) - self.predict(log, values)).T / _JACOBIAN_STEP)

    def holds_at(self, values: KeyValues, is_used: Mask) -> bool:
        """Return whether these values are near enough to the rated ones for the slopes to be trusted in these rows."""
        change = self.dew_point(values) - self.ratings.dew_point
        return bool(np.abs(change[is_used]).mean() <= _LINEAR_FRACTION * np.abs(self.ratings.approach[is_used]).mean())


def linearise(log: Log, rows: Array, unknowns: list[Unknown], values: KeyValues) -> Linearisation:
    """Rate these rows at these values and once more with each key moved, all as one batch."""
    secants = {unknown.key: unknown.secant_points(values[unknown.key]) for unknown in unknowns if not unknown.is_gas}
    copy_count = 1 + len(secants)  # of the rows: the first is at the base values, and each other moves one key
    changes = {
        key: np.where(np.arange(copy_count) == copy, moved, base).repeat(len(rows))
        for copy, (key, (base, moved)) in enumerate(secants.items(), start=1)
    }
    ratings = log.rate(np.tile(rows, copy_count), changes)
    base_dew_point, *moved_dew_points = ratings.dew_point.reshape(copy_count, -1)
    slopes = {
        key: np.nan_to_num((dew_point - base_dew_point) / (moved - base))
        for (key, (base, moved)), dew_point in zip(secants.items(), moved_dew_points, strict=True)
    }
    base_values = {key: base for key, (base, _) in secants.items()}
    return Linearisation(rows=rows, ratings=ratings.first(len(rows)), base_values=base_values, slopes=slopes)


@dataclass(frozen=True)
class Fit:
    """Keys that have been fitted to a log.

    Attributes
    ----------
    log : Log
        The log.
    unknowns : list of Unknown
        The keys.
    values : dict of float
        Their fitted values, in SI.
    linearisation : Linearisation
        The last rating of the rows. The arrays of this class run over its rows.
    is_used : Mask
        Which of those rows entered the fit.
    """

    log: Log
    unknowns: list[Unknown]
    values: KeyValues
    linearisation: Linearisation
    is_used: Mask

    @property
    def rows(self) -> Array:
        """Return the indices in the log of the rows that were rated."""
        return self.linearisation.rows

    @property
    def ratings(self) -> RowRatings:
        """Return the last ratings of those rows."""
        return self.linearisation.ratings

    @cached_property
    def predicted(self) -> Array:
        """Return the saturation temperature [K] that the gauge should show in each rated row."""
        return self.linearisation.predict(self.log, self.values)

    @cached_property
    def residuals(self) -> Array:
        """Return the measured less the predicted temperature [K] in each rated row."""
        return np.asarray(self.log.measured_temperature[self.rows] - self.predicted)

    @property
    def rms(self) -> float:
        """Return the root-mean-square residual [K] of the rows that were used."""
        return float(np.sqrt(np.mean(self.residuals[self.is_used] ** 2)))

    @cached_property
    def jacobian(self) -> Array:
        """Return the change in prediction [K] for a change of one scale in each key, of shape (used row, key)."""
        return self.linearisation.jacobian(self.log, self.unknowns, self.values)[self.is_used]

    def residuals_in_time_order(self) -> Array:
        """Return the residuals [K] of the used rows by time, or in the log's order if it has no times."""
        residuals = self.residuals[self.is_used]
        times = self.log.cases.times
        if times is None:
            return np.asarray(residuals)
        return np.asarray(residuals[np.argsort(times[self.rows[self.is_used]], kind="stable")])

    def on_sample(self) -> Fit:
        """Return this fit with only a sample of its rows, which is enough for a comparison with another."""
        linearisation = linearise(self.log, _sample_of(self.rows[self.is_used]), self.unknowns, self.values)
        return replace(self, linearisation=linearisation, is_used=linearisation.ratings.is_solved)


def fit_log(log: Log, unknowns: list[Unknown], earlier: Fit | None = None) -> Fit:
    """Fit these keys to a log, by the method that the module describes.

    Parameters
    ----------
    log : Log
        The log. Its unsteady rows are rated, but not fitted.
    unknowns : list of Unknown
        The keys.
    earlier : Fit, optional
        A fit of the same keys and the gas. This one then has the same rows, and starts from its values and slopes.

    Returns
    -------
    Fit

    Raises
    ------
    InputError, NoSolutionError
        If no more rows can be used than there are keys.
    """
    if earlier:
        rows, is_used = earlier.rows, earlier.is_used
        start = {unknown.key: earlier.values[unknown.key] for unknown in unknowns}
    else:
        rows = np.flatnonzero(is_running(log.status))
        is_used = log.status[rows] == OK
        start = {unknown.key: unknown.start for unknown in unknowns}
    _require_enough_rows(is_used, unknowns)

    if earlier:
        linearisation = earlier.linearisation
        values = _solve_linearised(log, unknowns, start, linearisation, is_used)
        if linearisation.holds_at(values, is_used) and not _ends_on_trust_region(unknowns, start, values, _FULL_STEP):
            return Fit(log, unknowns, values, linearisation, is_used)

    report_stage("Fitting a sample of the rows")
    values = _fit_sample(log, unknowns, start, _sample_of(rows[is_used]))
    for step in range(_MAX_WHOLE_LOG_STEPS):
        report_stage(f"Rating {len(rows):,} rows")
        linearisation = linearise(log, rows, unknowns, values)
        is_used = is_used & linearisation.ratings.is_solved
        _require_enough_rows(is_used, unknowns, linearisation.ratings.messages)
        if step == 0 and not earlier and is_used.sum() >= _MIN_ROWS_PER_KEY_FOR_OUTLIERS * len(unknowns):
            residuals = log.measured_temperature[rows] - linearisation.predict(log, values)
            is_used &= ~_is_outlier(residuals, is_used)
        values = _solve_linearised(log, unknowns, values, linearisation, is_used)
        if linearisation.holds_at(values, is_used):
            break
    return Fit(log, unknowns, values, linearisation, is_used)


def _sample_of(rows: Array) -> Array:
    """Return at most ``SAMPLE_ROWS`` of these rows, chosen at random with a fixed seed, in their own order."""
    return np.sort(np.random.default_rng(0).permutation(rows)[:SAMPLE_ROWS])


def _fit_sample(log: Log, unknowns: list[Unknown], values: KeyValues, rows: Array) -> KeyValues:
    """Return the keys' values from a robust fit to these rows. A step that makes it worse is taken again, shorter."""
    linearisation = linearise(log, rows, unknowns, values)
    is_solved_at_start = linearisation.ratings.is_solved
    _require_enough_rows(is_solved_at_start, unknowns, linearisation.ratings.messages)

    def robust_cost(linearisation: Linearisation, values: KeyValues) -> float:
        return float(np.hypot(linearisation.misfit(log, values)[is_solved_at_start], _ROBUST_SCALE).sum())

    step_limit = _FULL_STEP
    for _ in range(_MAX_SAMPLE_STEPS):
        is_solved = linearisation.ratings.is_solved
        trial = _solve_linearised(log, unknowns, values, linearisation, is_solved, step_limit, is_robust=True)
        if linearisation.holds_at(trial, is_solved) and not _ends_on_trust_region(unknowns, values, trial, step_limit):
            return trial
        at_trial = linearise(log, rows, unknowns, trial)
        if robust_cost(at_trial, trial) <= robust_cost(linearisation, values):
            linearisation, values = at_trial, trial
        else:
            step_limit /= _STEP_SHRINKAGE
    return values


def _solve_linearised(
    log: Log,
    unknowns: list[Unknown],
    start: KeyValues,
    linearisation: Linearisation,
    is_used: Mask,
    step_limit: float = _FULL_STEP,
    is_robust: bool = False,
) -> KeyValues:
    r"""Return the values that fit the linearised rows best, within the trust region round ``start``.

    The solver is scipy's dogbox method for bounded least squares, on the values over their scales. The robust loss is
    soft L1, which minimises :math:`\sum_i \sqrt{r_i^2 + c^2}` with c = ``_ROBUST_SCALE``.
    """
    from scipy.optimize import least_squares

    keys = [unknown.key for unknown in unknowns]
    scales = np.array([unknown.scale for unknown in unknowns])
    low, high = np.array([unknown.trust_region(start[unknown.key], step_limit) for unknown in unknowns]).T

    def values_at(scaled: Array) -> KeyValues:
        return dict(zip(keys, np.clip(scaled * scales, low, high).tolist(), strict=True))

    def misfit(scaled: Array) -> Array:
        return np.asarray(linearisation.misfit(log, values_at(scaled))[is_used])

    def jacobian(scaled: Array) -> Array:
        return np.asarray(np.nan_to_num(linearisation.jacobian(log, unknowns, values_at(scaled)))[is_used])

    loss = {"loss": "soft_l1", "f_scale": _ROBUST_SCALE} if is_robust else {}
    scaled_start = np.clip([start[key] for key in keys], low, high) / scales
    result = least_squares(misfit, scaled_start, jacobian, (low / scales, high / scales), "dogbox", **loss)
    return values_at(result.x)


def _ends_on_trust_region(unknowns: list[Unknown], start: KeyValues, end: KeyValues, step_limit: float) -> bool:
    """Return whether a step was cut short by its trust region, and did not end at the best fit or a key's own bound."""
    for unknown in unknowns:
        for edge in unknown.trust_region(start[unknown.key], step_limit):
            if edge not in (unknown.low, unknown.high) and abs(end[unknown.key] - edge) < 1e-9 * unknown.scale:
                return True
    return False


def _is_outlier(residuals: Array, is_used: Mask) -> Mask:
    """Return where a residual [K] lies far from the median of the used rows, by their median absolute deviation."""
    median = np.median(residuals[is_used])
    deviation = _MAD_TO_DEVIATION * np.median(np.abs(residuals[is_used] - median))
    return np.asarray(np.abs(residuals - median) > max(OUTLIER_DEVIATIONS * deviation, MIN_OUTLIER_RESIDUAL))


def _require_enough_rows(is_used: Mask, unknowns: list[Unknown], failures: dict[str, str] | None = None) -> None:
    """Raise unless there are more rows than keys. ``failures`` has the messages of the unsolved rows, by code."""
    row_count, key_count = int(is_used.sum()), len(unknowns)
    if row_count > key_count:
        return
    failures = failures or {}
    advice = next(iter(failures.values()), "Add steady readings, or fit fewer keys.")
    keys = "1 key with its error" if key_count == 1 else f"{key_count} keys with their errors"
    message = f"Only {row_count} of the log's rows can be used, and a fit of {keys} needs {key_count + 1}. {advice}"
    if any(code.endswith(_NO_SOLUTION_ENDINGS) for code in failures):
        raise NoSolutionError(message)
    raise InputError(message)
