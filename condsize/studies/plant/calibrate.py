"""Run a calibration, and put together its result and the spec of the calibrated unit."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.errors import CondsizeError
from condsize.results.batch import OK
from condsize.results.record import Deferred
from condsize.results.run import list_warnings, run_one
from condsize.spec.alternatives import keys_replaced_by
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.spec.spec import Spec, read_spec, with_values
from condsize.spec.tables.cases import CaseTable
from condsize.spec.unused_tables import unused_table_notes
from condsize.studies.plant.diagnosis import diagnose, row_errors, shows_gas
from condsize.studies.plant.fit import Fit, fit_log
from condsize.studies.plant.log import COOLANT_TOO_WARM, IDLE, OUTLIER, Log, read_log
from condsize.studies.plant.standard_errors import Estimate, estimate_errors
from condsize.studies.plant.unknowns import CLEANLINESS_KEY, make_unknown, read_unknowns
from condsize.studies.plant.warnings import calibration_warnings
from condsize.studies.sweep.plan import NO_READING, UNSTEADY

_MIN_ROWS_FOR_GAS = 4  # steady rows, for the gas to be fitted by default

_STATUS_MESSAGES = {
    IDLE: "The coolant's rise or flow is too small for the instruments to tell.",
    UNSTEADY: "The readings are still changing, or the unit has just started or is about to stop.",
    COOLANT_TOO_WARM: "The fluid is no warmer than the coolant that enters.",
    OUTLIER: "The row lies far from what the others show.",
    NO_READING: "A reading is missing, or lies beyond the fluid's tables.",
}
_MISTAKEN_FOR_GAS = (
    "A gauge that reads high looks the same as gas. Check it against the pressure of the machine at rest."
)
_MISTAKEN_FOR_FOULING = (
    "Flooded or plugged tubes, and errors in the tubes' data or in the models, look the same as fouling. "
    "Only a change from a log of the clean unit is surely fouling."
)


def calibrate_to_log(spec: Spec, cases: CaseTable, keys: Sequence[str] | None) -> dict[str, Any]:
    """Fit keys of a spec to a plant's log, by least squares on the condensing temperature.

    Parameters
    ----------
    spec : Spec
        The unit.
    cases : CaseTable
        The log.
    keys : sequence of str or None
        The dotted keys to fit. By default they are the cleanliness and, if the log shows some, the trapped gas.

    Returns
    -------
    dict
        The result of ``calibrate``, in SI.

    Raises
    ------
    InputError
        If the input is wrong, or too few rows can be used.
    NoSolutionError
        If that is because the unit cannot do their duties.
    """
    with np.errstate(all="ignore"):
        log = read_log(read_spec(spec, {"sweep": None}), cases)
        estimate, diagnosis = _fit_and_diagnose(log, keys)
        warnings = calibration_warnings(estimate)
    fit = estimate.fit
    status = _final_status(fit)
    status_counts = Counter(status.tolist())
    gas_was_fitted = diagnosis is not None or TRAPPED_GAS_KEY in fit.values
    overrides = _overrides(spec, fit, gas_was_fitted)
    return {
        "command": "calibrate",
        "fitted": {key: {"value": value, "standard_error": estimate.errors[key]} for key, value in fit.values.items()},
        "rms_K": fit.rms,
        "rows_fitted": status_counts[OK],
        "independent_rows": estimate.independent_rows,
        "correlation": {
            key: dict(zip(fit.values, row, strict=True))
            for key, row in zip(fit.values, estimate.correlation, strict=True)
        },
        "diagnosis": diagnosis,
        "cannot_tell": [_MISTAKEN_FOR_GAS, _MISTAKEN_FOR_FOULING] if gas_was_fitted else [_MISTAKEN_FOR_FOULING],
        "statuses": dict(status_counts.most_common()),
        "messages": _status_messages(fit, status, status_counts),
        "overrides": overrides,
        "typical_row": _typical_row(spec, fit),
        "readings": Deferred(partial(_describe_rows, fit, status)),
        "assumptions": _assumptions(spec, log, overrides),
        "warnings": list_warnings(warnings),
    }


def calibrated_spec(spec: Spec, overrides: dict[str, Any], typical: dict[str, float]) -> Spec:
    """Return the spec of a calibrated unit, in a form that can be rated.

    Parameters
    ----------
    spec : Spec
        The spec that was calibrated.
    overrides : dict
        The result's ``overrides``.
    typical : dict
        The result's ``typical_row``. It is used only if the spec leaves its conditions to the log.
    """
    calibrated = read_spec(spec, overrides)
    try:
        run_one(calibrated, "rate", {})
    except CondsizeError:
        return with_values(calibrated, typical)
    return calibrated


def _fit_and_diagnose(log: Log, keys: Sequence[str] | None) -> tuple[Estimate, dict[str, Any] | None]:
    """Return the fit to report, and the diagnosis of gas against fouling if the keys are the default and allow one."""
    unknowns = read_unknowns(log, [CLEANLINESS_KEY] if keys is None else keys)
    if keys is not None or not log.can_fit_gas or (log.status == OK).sum() < _MIN_ROWS_FOR_GAS:
        return estimate_errors(fit_log(log, unknowns)), None

    fit_with_gas = fit_log(log, [*unknowns, make_unknown(log, TRAPPED_GAS_KEY)])
    with_gas = estimate_errors(fit_with_gas)
    has_gas = shows_gas(with_gas)
    # Where there is gas, the fit without it serves only for comparison, so a sample of the rows is enough.
    earlier = fit_with_gas.on_sample() if has_gas else fit_with_gas
    gas_free_log = replace(log, trapped_gas_pressure=np.zeros_like(log.trapped_gas_pressure))
    without_gas = estimate_errors(fit_log(gas_free_log, unknowns, earlier))
    return (with_gas if has_gas else without_gas), diagnose(with_gas, without_gas)


def _final_status(fit: Fit) -> Array:
    """Return the status of every row of the log, with the outliers and the rows that have no solution marked."""
    status = fit.log.status.copy()
    is_outlier = (status[fit.rows] == OK) & ~fit.is_used
    status[fit.rows[is_outlier]] = OUTLIER
    is_unsolved = ~fit.ratings.is_solved
    status[fit.rows[is_unsolved]] = fit.ratings.status[is_unsolved]
    return status


def _status_messages(fit: Fit, status: Array, codes: Iterable[str]) -> dict[str, str]:
    """Return a message for each of these statuses but ``OK``. That for a missing reading names the first, if it can."""
    messages = _STATUS_MESSAGES | fit.ratings.messages
    missing = (message for row, message in fit.log.cases.unusable_rows.items() if status[row] == NO_READING)
    messages[NO_READING] = next(missing, _STATUS_MESSAGES[NO_READING])
    return {code: messages[code] for code in codes if code != OK}


def _overrides(spec: Spec, fit: Fit, gas_was_fitted: bool) -> dict[str, Any]:
    """Return the changes, in SI, with which ``rate`` and ``sweep`` give the calibrated unit. None removes a key."""
    fitted: dict[str, Any] = {}
    for unknown, value in zip(fit.unknowns, fit.values.values(), strict=True):
        fitted[unknown.key] = int(value) if unknown.is_count else float(f"{value:.6g}")  # no log fixes more digits
    replaced = keys_replaced_by(fitted, spec._values)
    if gas_was_fitted and TRAPPED_GAS_KEY not in fitted:  # the log shows none
        replaced = replaced | {TRAPPED_GAS_KEY, "fluid.gas.name"}
    return {key: None for key in spec._values if key in replaced} | fitted


def _typical_row(spec: Spec, fit: Fit) -> dict[str, Any]:
    """Return the conditions in SI of the row of median duty, with None for each key of the spec that they replace."""
    log = fit.log
    duties = fit.ratings.duty[fit.is_used]
    row = fit.rows[fit.is_used][np.argsort(duties)[len(duties) // 2]]
    conditions = {key: column[row].item() for key, column in log.conditions.items() if not log.cases.is_blank[key][row]}
    replaced = [key for key in spec._values if key not in log.spec._values and not key.startswith("fluid.gas.")]
    return dict.fromkeys(replaced) | conditions


def _assumptions(spec: Spec, log: Log, overrides: dict[str, Any]) -> list[str]:
    assumptions = list(log.notes)
    if removed := [key for key, value in overrides.items() if value is None]:
        assumptions.append(f"The fit takes the place of the spec's {' and '.join(removed)}.")
    assumptions.append(
        "The standard errors come from the scatter. They leave out a steady error of an instrument, or of the models."
    )
    return assumptions + unused_table_notes(spec, "calibrate", "log")


def _describe_rows(fit: Fit, status: Array) -> list[dict[str, Any]]:
    """Return the result's ``readings``: every row of the log, with its prediction where it was rated."""
    log, count = fit.log, len(status)

    def over_whole_log(values: Array) -> Array:
        column = np.full(count, np.nan)
        column[fit.rows] = values
        return column

    with np.errstate(all="ignore"):
        times = np.full(count, np.nan) if log.cases.times is None else log.cases.times
        time_stamps = np.datetime_as_string(np.nan_to_num(times).astype("datetime64[s]")).astype(object)
        columns = {
            "row": np.arange(1, count + 1),
            "label": next(iter(log.cases.labels.values()), np.full(count, None)),
            "time": np.where(np.isfinite(times), time_stamps, np.full(count, None)),
            "status": status,
            "measured_K": log.measured_temperature,
            "predicted_K": over_whole_log(fit.predicted),
            "residual_K": over_whole_log(fit.residuals),
            "error_K": over_whole_log(row_errors(fit)),
            "duty_W": over_whole_log(fit.ratings.duty),
        }
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]
