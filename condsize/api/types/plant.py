"""The keys of `calibrate`."""

from typing import Any, TypedDict

from condsize.api.types.condenser import Declared


class Fitted(TypedDict):
    value: float
    standard_error: float | None  # None where the readings do not fix it


class Diagnosis(TypedDict):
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
