"""The result of `calibrate`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.errors import CondsizeError
from condsize.notices import Notice
from condsize.results.batch import OK
from condsize.results.record import Deferred
from condsize.results.run import list_warnings, run_one
from condsize.spec.keys import KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.spec.spec import Spec, keys_replaced_by, read_spec, with_values
from condsize.spec.tables.cases import CaseTable
from condsize.spec.unused_tables import unused_table_notes
from condsize.studies.plant.diagnosis import diagnose, row_errors, shows_gas
from condsize.studies.plant.fit import Fit, fit
from condsize.studies.plant.log import IDLE, OUTLIER, TOO_COLD, Log, read_log
from condsize.studies.plant.standard_errors import Estimate, estimate
from condsize.studies.plant.unknowns import CLEANLINESS, read_unknowns, unknown
from condsize.studies.sweep.plan import NO_READING, UNSTEADY

ALIKE = 0.99  # the correlation from which two keys are not told apart
DRIFT = 0.3  # K between the first third of the log and the last
_LEAST_FOR_GAS = 4  # rows
_WHY = {
    IDLE: "The coolant's rise or flow is too small for the instruments to tell.",
    UNSTEADY: "The readings are still moving, or the unit has just started or is about to stop.",
    TOO_COLD: "The fluid is no warmer than the coolant that enters.",
    OUTLIER: "The row lies far from what the others show.",
    NO_READING: "A reading is missing, or lies beyond the fluid's tables.",
}
_CANNOT_TELL = {
    TRAPPED_GAS_KEY: "A gauge that reads high looks the same as gas. Check it against the pressure of the machine at rest.",
    "": "Flooded or plugged tubes, and errors in the tubes' data or in the models, look the same as fouling. "
    "Only a change from a log of the clean unit is surely fouling.",
}


def _estimates(log: Log, keys: Sequence[str] | None) -> tuple[Estimate, dict[str, Any] | None]:
    """By default the cleanliness; and the gas as well, if the readings show some."""
    unknowns = read_unknowns(log, [CLEANLINESS] if keys is None else keys)
    if keys is not None or not log.takes_gas or (log.status == OK).sum() < _LEAST_FOR_GAS:
        return estimate(fit(log, unknowns)), None
    both = fit(log, [*unknowns, unknown(log, TRAPPED_GAS_KEY)])
    with_gas = estimate(both)
    gassy = shows_gas(with_gas)
    without = estimate(fit(replace(log, trapped=0 * log.trapped), unknowns, both.sampled() if gassy else both))
    return with_gas if gassy else without, diagnose(with_gas, without)


def _statuses(found: Fit) -> Array:
    status, rows = found.log.status.copy(), found.lines.rows
    status[rows] = np.where((status[rows] == OK) & ~found.used, OUTLIER, status[rows])
    status[rows] = np.where(found.lines.solution.status == OK, status[rows], found.lines.solution.status)
    return status


def _readings(found: Fit, status: Array) -> list[dict[str, Any]]:
    log, count = found.log, len(status)

    def whole(values: Array) -> Array:
        column = np.full(count, np.nan)
        column[found.lines.rows] = values
        return column

    with np.errstate(all="ignore"):
        times = np.full(count, np.nan) if log.cases.times is None else log.cases.times
        stamps = np.datetime_as_string(np.nan_to_num(times).astype("datetime64[s]")).astype(object)
        columns = {
            "row": np.arange(1, count + 1),
            "label": next(iter(log.cases.labels.values()), np.full(count, None)),
            "time": np.where(np.isfinite(times), stamps, np.full(count, None)),
            "status": status,
            "measured_K": log.measured,
            "predicted_K": whole(found.predicted),
            "residual_K": whole(found.residuals),
            "error_K": whole(row_errors(found)),
            "duty_W": whole(found.lines.solution.duty),
        }
    return [
        dict(zip(columns, row, strict=True)) for row in zip(*(each.tolist() for each in columns.values()), strict=True)
    ]


def _drift(found: Fit) -> Notice:
    times, residuals = found.log.cases.times, found.residuals[found.used]
    if times is None or len(residuals) < 6:
        return Notice("drift", False, "")
    first, _, last = np.array_split(residuals[np.argsort(times[found.lines.rows[found.used]], kind="stable")], 3)
    change = last.mean() - first.mean()
    message = (
        f"The unit {'worsens' if change > 0 else 'improves'} by {{change:difference}} from the first third of the "
        "log to the last, so the fitted values are means. Fit a shorter period, or see the trend with `sweep`."
    )
    scatter = np.sqrt(np.mean(np.diff(residuals) ** 2) / len(first))
    return Notice("drift", bool(abs(change) > max(DRIFT, 3 * scatter)), message, {"change": abs(change)})


def _warnings(found: Estimate) -> list[Notice]:
    unknowns, values, notices, confounded = found.fit.unknowns, found.fit.values, [], set[str]()
    for (first, one), (second, other) in combinations(enumerate(unknowns), 2):
        if abs(found.correlation[first, second]) > ALIKE:
            confounded |= {one.key, other.key}
            wider = "loads" if TRAPPED_GAS_KEY in (one.key, other.key) else "flows and loads"
            message = (
                f"The readings cannot tell {one.key} and {other.key} apart: more of one is made up by the other. "
                f"Log a wider range of {wider}, or fit only one."
            )
            notices.append(Notice("keys-confounded", True, message))
    for each in unknowns:
        if np.isinf(found.errors[each.key]) and each.key not in confounded:
            notices.append(Notice("no-effect", True, f"The readings say nothing of {each.key}. Fit another key."))
        elif values[each.key] in (each.low, each.high) and not (each.key == TRAPPED_GAS_KEY and values[each.key] == 0):
            better = " The unit does better than its clean model: check the instruments and the tubes' data."
            message = (
                f"{each.key} is at its bound of {{value:{KEYS[each.key].kind}}}, and the readings may ask for more."
            )
            message += better * (each.key == CLEANLINESS and values[each.key] == each.high)
            notices.append(Notice("fit-on-bound", True, message, {"value": values[each.key]}))
    allowed = float(np.sqrt(np.mean(row_errors(found.fit)[found.fit.used] ** 2)))
    poor = "The fit misses by {rms:difference} rms, where the instruments explain {allowed:difference}. See its plot."
    lost = 1 - found.fit.used.sum() / np.isin(found.fit.log.status, OK).sum()
    few = "{lost:.0%} of the steady rows have no solution or lie far from the rest. Check their units."
    return [
        *notices,
        Notice("poor-fit", found.fit.rms > allowed, poor, {"rms": found.fit.rms, "allowed": allowed}),
        Notice("poor-fit", bool(lost > 0.2), few, {"lost": lost}),
        _drift(found.fit),
    ]


def _overrides(spec: Spec, found: Fit, tried_gas: bool) -> dict[str, Any]:
    """With which `rate` and `sweep` give the calibrated unit. Six figures are more than any log fixes."""
    values = {
        each.key: int(value) if each.whole else float(f"{value:.6g}")
        for each, value in zip(found.unknowns, found.values.values(), strict=True)
    }
    gone = keys_replaced_by(values, spec._values) | (
        {TRAPPED_GAS_KEY, "fluid.gas.name"} if tried_gas and TRAPPED_GAS_KEY not in values else set()
    )
    return dict.fromkeys(key for key in spec._values if key in gone) | values


def calibrated_spec(spec: Spec, overrides: dict[str, Any], typical: dict[str, float]) -> Spec:
    """One that leaves its conditions to the log takes those of a typical row, so that it can be rated."""
    calibrated = read_spec(spec, overrides)
    try:
        run_one(calibrated, "rate", {})
    except CondsizeError:
        return with_values(calibrated, typical)
    return calibrated


def _typical(spec: Spec, found: Fit) -> dict[str, Any]:
    """The conditions of the row of median load, and the removal of what in the spec would contradict them."""
    log, duty = found.log, found.lines.solution.duty[found.used]
    row = found.lines.rows[found.used][np.argsort(duty)[len(duty) // 2]]
    values = {key: column[row].item() for key, column in log.values.items() if not log.cases.is_blank[key][row]}
    return (
        dict.fromkeys(key for key in spec._values if key not in log.spec._values and not key.startswith("fluid.gas."))
        | values
    )


def calibrate_to_log(spec: Spec, cases: CaseTable, keys: Sequence[str] | None) -> dict[str, Any]:
    with np.errstate(all="ignore"):
        log = read_log(read_spec(spec, {"sweep": None}), cases)
        found, diagnosis = _estimates(log, keys)
        status, values = _statuses(found.fit), found.fit.values
        warnings, counts = _warnings(found), Counter(status.tolist())
    overrides = _overrides(spec, found.fit, diagnosis is not None)
    gone = [key for key, value in overrides.items() if value is None]
    messages = _WHY | found.fit.lines.solution.messages
    unread = (text for row, text in log.cases.unusable_rows.items() if status[row] == NO_READING)
    messages[NO_READING] = next(unread, _WHY[NO_READING])
    return {
        "command": "calibrate",
        "fitted": {key: {"value": value, "standard_error": found.errors[key]} for key, value in values.items()},
        "rms_K": found.fit.rms,
        "rows_fitted": counts[OK],
        "independent_rows": found.independent_rows,
        "correlation": {
            key: dict(zip(values, row, strict=True)) for key, row in zip(values, found.correlation, strict=True)
        },
        "diagnosis": diagnosis,
        "cannot_tell": [text for key, text in _CANNOT_TELL.items() if not key or key in values or diagnosis],
        "statuses": dict(counts.most_common()),
        "messages": {code: messages[code] for code in counts if code != OK},
        "overrides": overrides,
        "typical_row": _typical(spec, found.fit),
        "readings": Deferred(partial(_readings, found.fit, status)),
        "assumptions": [
            *log.notes,
            *[f"The fit takes the place of the spec's {' and '.join(gone)}."] * bool(gone),
            "The standard errors are of the scatter. They leave out a steady error of an instrument, or of the models.",
            *unused_table_notes(spec, "calibrate", "log"),
        ],
        "warnings": list_warnings(warnings),
    }
