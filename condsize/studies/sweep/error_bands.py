"""The error of what each row of a log shows, from the accuracy of the instruments."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from condsize.arrays import Array, Mask
from condsize.results.run import reader_with_changes
from condsize.spec.instruments import READING_KEYS, Instruments
from condsize.spec.spec import Spec

# Each column of errors, and the figure that it belongs to.
ERROR_BAND_COLUMNS = {"apparent_fouling_error_m2K_W": "apparent_fouling_m2K_W", "cleanliness_error": "cleanliness"}
_NUDGE = 0.1  # of an instrument's error: small, so that a row near its pinch still solves

Solve = Callable[[dict[str, Array], dict[str, Mask], int], dict[str, Array]]


def bands(
    spec: Spec, values: dict[str, Array], blank: dict[str, Mask], columns: dict[str, Array], solve: Solve
) -> dict[str, Array]:
    """Each reading is moved in turn, and the effects add as squares."""
    rows = np.flatnonzero(np.isfinite(columns["apparent_fouling_m2K_W"]))
    squares = {name: np.full(len(columns["status"]), np.nan) for name in ERROR_BAND_COLUMNS}
    if not len(rows):
        return squares
    values, blank = ({key: column[rows] for key, column in part.items()} for part in (values, blank))
    reader, instruments = reader_with_changes(spec, dict.fromkeys(values, np.nan)), Instruments(spec)
    for square in squares.values():
        square[rows] = 0
    for key in filter(reader.has, READING_KEYS):
        reading = values[key] if key in values else np.full(len(rows), reader.number(key, np.nan))
        moved = {key: reading + _NUDGE * instruments.accuracy_of(key, reading)}
        if key == "coolant.inlet_temperature" and "instruments.temperature_rise" in spec._values:
            moved |= {
                name: values[name] + moved[key] - reading for name in ["coolant.outlet_temperature"] if name in values
            }
        elif key == "coolant.outlet_temperature" and "instruments.temperature_rise" in spec._values:
            moved = {key: reading + _NUDGE * instruments.rise_accuracy}
        found = solve(values | moved, blank, len(rows))
        for name, figure in ERROR_BAND_COLUMNS.items():
            squares[name][rows] += ((found[figure] - columns[figure][rows]) / _NUDGE) ** 2
    return {name: np.sqrt(square) for name, square in squares.items()}
