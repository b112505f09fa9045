"""The report of `calibrate`."""

from __future__ import annotations

import math

from condsize.notices import in_other_units
from condsize.report.blocks import Answer, Block, Data, Notes, Table, closing, label_and_kind, percent, plural
from condsize.spec.quantities import Units, format_significant

_VERDICTS = {
    "gas": "The readings show trapped gas ({} sure). Purge before you clean.",
    "fouling": "What the unit lacks acts like fouling, and is not gas ({} sure).",
    "neither": "The readings show neither fouling nor gas.",
    "undecided": "These readings cannot tell gas from fouling.",
}


def _with_error(value: float, error: float | None, kind: str, u: Units) -> str:
    """Both to the second figure of the error."""
    if error is None:
        return f"{u(value, kind)}, which the readings do not fix"
    shown, spread = u.convert(value, kind), u.convert(value + error, kind) - u.convert(value, kind)
    digits = 1 - math.floor(math.log10(max(spread, 1e-5 * abs(shown), 1e-300)))
    return f"{format_significant(round(shown, digits), 7)} ± {format_significant(float(f'{spread:.2g}'))} {u.unit(kind)}".strip()


def _roughly(value: float, kind: str, u: Units) -> str:
    return f"{format_significant(u.convert(value, kind), 2)} {u.unit(kind)}"


def _fitted(result: Data, u: Units) -> list[str]:
    return [
        f"{key} = {_with_error(found['value'], found['standard_error'], label_and_kind(key)[1], u)}"
        for key, found in result["fitted"].items()
    ]


def saved_heading(result: Data, u: Units) -> str:
    rows, rms = plural(result["rows_fitted"], "row"), u(result["rms_K"], "difference")
    return "\n".join([f"Calibrated by `condsize calibrate` to {rows}, within {rms} rms.", *_fitted(result, u)])


def _verdict(found: Data) -> str:
    confidence = found["confidence"] or 0
    return _VERDICTS[found["shows"]].format("over 99.9 %" if confidence > 0.999 else f"{100 * confidence:.1f} %")


def _diagnosis(found: Data, u: Units) -> Table:
    gas = _with_error(found["gas_pressure_Pa"], found["gas_pressure_error_Pa"], "pressure_drop", u)
    rows = [
        [
            "fouling alone",
            percent(found["cleanliness_without_gas"]),
            "",
            u.number(found["rms_without_gas_K"], "difference"),
        ],
        [
            "with gas",
            percent(found["cleanliness_with_gas"]),
            gas if found["gas_pressure_error_Pa"] else "not fixed",
            u.number(found["rms_with_gas_K"], "difference"),
        ],
    ]
    notes = [
        "Gas raises the pressure by as much at every load, and fouling by more at a high one. The instruments alone "
        f"could pass for {_roughly(found['instrument_offset_Pa'], 'pressure_drop', u)} of gas."
    ]
    notes += ["To decide, log a wider range of loads, or give your own accuracy under [instruments]."] * (
        found["shows"] == "undecided"
    )
    return Table(
        "Gas against fouling", rows, ["Fit", "Cleanliness", "Gas", f"rms, {u.unit('difference')}"], notes=notes
    )


def calibration(result: Data, u: Units) -> list[Block]:
    found, total = result["diagnosis"], sum(result["statuses"].values())
    within = f"Within {_roughly(result['rms_K'], 'difference', u)} rms, on {result['rows_fitted']:,} of {total:,} rows"
    left_out = [
        f"{result['statuses'][code]:,} × {code}: {in_other_units(text, u)}" for code, text in result["messages"].items()
    ]
    return [
        Answer(
            "Calibrated; ± is one standard error", [*_fitted(result, u), within, *([_verdict(found)] if found else [])]
        ),
        *([_diagnosis(found, u)] if found else []),
        *[Notes("Rows that are not fitted", left_out)] * bool(left_out),
        Notes("What a log cannot tell", result["cannot_tell"]),
        *closing(result, u),
    ]
