"""The warnings of a calibration: keys that the log does not fix, a poor fit, and a unit that changes with time."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from condsize.notices import Notice
from condsize.results.batch import OK
from condsize.spec.keys import KEYS
from condsize.studies.plant.diagnosis import row_errors
from condsize.studies.plant.fit import Fit
from condsize.studies.plant.standard_errors import Estimate
from condsize.studies.plant.unknowns import CLEANLINESS_KEY, Unknown

MAX_CORRELATION = 0.99  # beyond which the readings do not tell two keys apart [-]
MAX_LOST_FRACTION = 0.2  # of the steady rows, that may be left out of the fit without a warning [-]

# A drift is reported if the mean residual changes by more than both of these, from the first third to the last.
MIN_DRIFT = 0.3  # [K]
_DRIFT_DEVIATIONS = 3  # standard errors [-]
_MIN_ROWS_FOR_DRIFT = 6


def calibration_warnings(estimate: Estimate) -> list[Notice]:
    """Return the notices of a calibration, of which only those that apply are shown."""
    return [*_key_notices(estimate), *_poor_fit_notices(estimate.fit), *_drift_notices(estimate.fit)]


def _key_notices(estimate: Estimate) -> list[Notice]:
    """Return a warning for each pair of keys that are confounded, and each key that has no effect or is on a bound."""
    unknowns = estimate.fit.unknowns
    notices = []
    confounded: set[str] = set()
    for (row, first), (column, second) in combinations(enumerate(unknowns), 2):
        if abs(estimate.correlation[row, column]) > MAX_CORRELATION:
            confounded |= {first.key, second.key}
            notices.append(_confounded_notice(first, second))

    for unknown in unknowns:
        value = estimate.fit.values[unknown.key]
        finds_no_gas = unknown.is_gas and value == 0
        if np.isinf(estimate.errors[unknown.key]) and unknown.key not in confounded:
            notices.append(Notice("no-effect", True, f"The readings say nothing of {unknown.key}. Fit another key."))
        elif value in (unknown.low, unknown.high) and not finds_no_gas:
            notices.append(_on_bound_notice(unknown, value))
    return notices


def _confounded_notice(first: Unknown, second: Unknown) -> Notice:
    conditions = "loads" if first.is_gas or second.is_gas else "flows and loads"
    message = (
        f"The readings cannot tell {first.key} and {second.key} apart: more of one is made up by the other. "
        f"Log a wider range of {conditions}, or fit only one."
    )
    return Notice("keys-confounded", True, message)


def _on_bound_notice(unknown: Unknown, value: float) -> Notice:
    kind = KEYS[unknown.key].kind
    message = f"{unknown.key} is at its bound of {{value:{kind}}}, and the best fit may lie beyond it."
    if unknown.key == CLEANLINESS_KEY and value == unknown.high:
        message += " The unit does better than its clean model: check the instruments and the tubes' data."
    return Notice("fit-on-bound", True, message, {"value": value})


def _poor_fit_notices(fit: Fit) -> list[Notice]:
    """Return the warnings for residuals that the instruments cannot explain, and for many rows left out."""
    instrument_rms = float(np.sqrt(np.mean(row_errors(fit)[fit.is_used] ** 2)))
    large_residuals = (
        "The fit misses by {rms:difference} rms, where the instruments explain {allowed:difference}. See its plot."
    )
    lost_fraction = 1 - fit.is_used.sum() / (fit.log.status == OK).sum()
    rows_lost = "{lost:.0%} of the steady rows have no solution or lie far from the rest. Check their units."
    return [
        Notice("poor-fit", fit.rms > instrument_rms, large_residuals, {"rms": fit.rms, "allowed": instrument_rms}),
        Notice("poor-fit", bool(lost_fraction > MAX_LOST_FRACTION), rows_lost, {"lost": lost_fraction}),
    ]


def _drift_notices(fit: Fit) -> list[Notice]:
    """Return the warning for a change in the mean residual from the first third of the log's time to the last.

    The standard error of that change is estimated from the differences between successive rows of the log, which a
    slow drift hardly affects.
    """
    residuals = fit.residuals[fit.is_used]
    if fit.log.cases.times is None or len(residuals) < _MIN_ROWS_FOR_DRIFT:
        return []
    first_third, _, last_third = np.array_split(fit.residuals_in_time_order(), 3)
    change = last_third.mean() - first_third.mean()
    standard_error = np.sqrt(np.mean(np.diff(residuals) ** 2) / len(first_third))
    drifts = bool(abs(change) > max(MIN_DRIFT, _DRIFT_DEVIATIONS * standard_error))
    message = (
        f"The unit {'worsens' if change > 0 else 'improves'} by {{change:difference}} from the first third of the "
        "log to the last, so the fitted values are means. Fit a shorter period, or see the trend with `sweep`."
    )
    return [Notice("drift", drifts, message, {"change": abs(change)})]
