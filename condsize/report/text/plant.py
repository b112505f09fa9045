"""This module writes the report of ``calibrate``, which fits a spec to a plant's log."""

from __future__ import annotations

import math

from condsize.notices import in_other_units
from condsize.report.blocks import Answer, Block, Data, Notes, Table
from condsize.report.columns import kind_of
from condsize.report.formatting import percent, plural, round_to_figures
from condsize.report.text.notices import closing_blocks
from condsize.spec.quantities import Units, format_significant

#: The sentence for each diagnosis. The confidence goes in the braces.
_VERDICTS = {
    "gas": "The readings show trapped gas ({} sure). Purge before you clean.",
    "fouling": "The loss of performance acts like fouling, and is not gas ({} sure).",
    "neither": "The readings show neither fouling nor gas.",
    "undecided": "These readings cannot tell gas from fouling.",
}

#: A higher confidence [-] is given only as "over 99.9 %".
_MAX_PRINTED_CONFIDENCE = 0.999

#: However small its standard error, a value is rounded as if the error were at least this share of it [-].
_MIN_RELATIVE_ERROR = 1e-5
_MAX_FIGURES = 7

#: This keeps the logarithm finite when a value and its error are both zero.
_TINY = 1e-300


def calibration(result: Data, units: Units) -> list[Block]:
    """Return the text report of ``calibrate``, in the reader's units."""
    diagnosis = result["diagnosis"]
    row_count = sum(result["statuses"].values())
    rms_error = _two_figures(result["rms_K"], "difference", units)
    lines = _fitted_lines(result, units)
    lines.append(
        f"It fits the saturation temperature to {rms_error} rms, on {result['rows_fitted']:,} of {row_count:,} rows"
    )
    if diagnosis:
        lines.append(_verdict(diagnosis))

    blocks: list[Block] = [Answer("Calibrated; ± is one standard error", lines)]
    if diagnosis:
        blocks.append(_diagnosis_table(diagnosis, units))
    if result["messages"]:
        reasons = [
            f"{result['statuses'][status]:,} × {status}: {in_other_units(message, units)}"
            for status, message in result["messages"].items()
        ]
        blocks.append(Notes("Rows that are not fitted", reasons))
    blocks.append(Notes("What a log cannot tell", result["cannot_tell"]))
    return blocks + closing_blocks(result, units)


def saved_heading(result: Data, units: Units) -> str:
    """Return the comment that heads a calibrated spec: how well it fits, and each fitted value with its error."""
    rows = plural(result["rows_fitted"], "row")
    summary = f"Calibrated by `condsize calibrate` to {rows}, within {units(result['rms_K'], 'difference')} rms."
    return "\n".join([summary, *_fitted_lines(result, units)])


def _fitted_lines(result: Data, units: Units) -> list[str]:
    return [
        f"{key} = {_value_with_error(fit['value'], fit['standard_error'], kind_of(key), units)}"
        for key, fit in result["fitted"].items()
    ]


def _value_with_error(value: float, error: float | None, kind: str, units: Units) -> str:
    """Return "value ± error unit" in the reader's units, with both rounded at the error's second figure."""
    if error is None:
        return f"{units(value, kind)}, which the readings do not determine"
    value_shown = units.convert(value, kind)
    error_shown = units.convert(value + error, kind) - value_shown  # The difference cancels a temperature's offset.
    resolution = max(error_shown, _MIN_RELATIVE_ERROR * abs(value_shown), _TINY)
    decimals = 1 - math.floor(math.log10(resolution))
    value_text = format_significant(round(value_shown, decimals), _MAX_FIGURES)
    error_text = format_significant(round_to_figures(error_shown, 2))
    return f"{value_text} ± {error_text} {units.unit(kind)}".strip()


def _two_figures(value: float, kind: str, units: Units) -> str:
    return f"{format_significant(units.convert(value, kind), 2)} {units.unit(kind)}"


def _verdict(diagnosis: Data) -> str:
    confidence = diagnosis["confidence"] or 0
    confidence_text = "over 99.9 %" if confidence > _MAX_PRINTED_CONFIDENCE else f"{100 * confidence:.1f} %"
    return _VERDICTS[diagnosis["shows"]].format(confidence_text)


def _diagnosis_table(diagnosis: Data, units: Units) -> Table:
    """Return the table that compares a fit of fouling alone with a fit of fouling and trapped gas."""
    if gas_error := diagnosis["gas_pressure_error_Pa"]:
        gas_pressure = _value_with_error(diagnosis["gas_pressure_Pa"], gas_error, "pressure_drop", units)
    else:
        gas_pressure = "not determined"
    rms_without_gas = units.number(diagnosis["rms_without_gas_K"], "difference")
    rms_with_gas = units.number(diagnosis["rms_with_gas_K"], "difference")
    rows = [
        ["fouling alone", percent(diagnosis["cleanliness_without_gas"]), "", rms_without_gas],
        ["fouling and gas", percent(diagnosis["cleanliness_with_gas"]), gas_pressure, rms_with_gas],
    ]

    instrument_offset = _two_figures(diagnosis["instrument_offset_Pa"], "pressure_drop", units)
    notes = [
        "Gas raises the condensing pressure by the same amount at every load, while fouling raises it more at a high "
        f"load. The instruments' errors alone could look like {instrument_offset} of gas."
    ]
    if diagnosis["shows"] == "undecided":
        notes.append("To decide, log a wider range of loads, or give your own accuracy under [instruments].")
    header = ["Fit", "Cleanliness", "Gas pressure", f"rms error, {units.unit('difference')}"]
    return Table("Gas against fouling", rows, header, notes=notes)
