"""The result of ``calibrate``, which fits a unit to a plant's log."""

from typing import Any, TypedDict

from condsize.api.types.condenser import Declared


class Fitted(TypedDict):
    """The fitted value of one spec key and its standard error, in that key's SI unit."""

    value: float
    standard_error: float | None  # None where the readings do not fix it


class Diagnosis(TypedDict):
    """Whether a log is better explained by trapped gas or by fouling, with the fits with and without gas."""

    shows: str
    confidence: float | None
    gas_pressure_Pa: float
    gas_pressure_error_Pa: float | None
    instrument_offset_Pa: float
    cleanliness_with_gas: float
    cleanliness_without_gas: float
    rms_with_gas_K: float
    rms_without_gas_K: float


class Reading(TypedDict):
    """One row of the log, with its measured and predicted saturation temperatures."""

    row: int
    label: str | None
    time: str | None
    status: str
    measured_K: float | None
    predicted_K: float | None
    residual_K: float | None
    error_K: float | None
    duty_W: float | None


class CalibrateResult(Declared):
    """The result of ``calibrate``: the spec values with which a unit matches a plant's log.

    Attributes
    ----------
    fitted : dict
        The ``value`` and ``standard_error`` of each fitted key, in SI.
    rms_K : float
        The root-mean-square error in the saturation temperature [K].
    rows_fitted : int
        The number of rows that were fitted.
    independent_rows : float
        The number of independent rows that they are worth, since errors persist from row to row.
    correlation : dict
        The correlation coefficient of each pair of fitted keys [-].
    diagnosis : dict or None
        Whether the log shows gas or fouling. It is None if the keys to fit were given.
    cannot_tell : list of str
        The causes that no log can tell apart from those that were fitted.
    statuses, messages : dict
        The number of rows with each status, and the reason for each status.
    overrides : dict
        The changes, by dotted key, that give the calibrated unit.
    typical_row : dict
        The conditions in one typical row, by dotted key.
    readings : list of dict
        The measured and the predicted temperature in each row.
    """

    fitted: dict[str, Fitted]
    rms_K: float
    rows_fitted: int
    independent_rows: float
    correlation: dict[str, dict[str, float]]
    diagnosis: Diagnosis | None
    cannot_tell: list[str]
    statuses: dict[str, int]
    messages: dict[str, str]
    overrides: dict[str, Any]
    typical_row: dict[str, Any]
    readings: list[Reading]
