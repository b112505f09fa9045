"""The error of the fouling that each row of a plant's log shows, from the accuracy of the instruments."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from condsize.arrays import Array, Mask
from condsize.results.run import reader_with_changes
from condsize.spec.instruments import READING_KEYS, Instruments
from condsize.spec.spec import Spec
from condsize.studies.sweep.points import select_rows

# Each column of errors, and the result column that it belongs to.
ERROR_BAND_COLUMNS = {"apparent_fouling_error_m2K_W": "apparent_fouling_m2K_W", "cleanliness_error": "cleanliness"}

# The fraction of its instrument's accuracy by which a reading is moved [-]. It is small so that a row near its pinch
# still has a solution.
_STEP_FRACTION = 0.1

_INLET_KEY = "coolant.inlet_temperature"
_OUTLET_KEY = "coolant.outlet_temperature"

# Takes the values of some points, where they are blank, and their number. Returns their result columns.
PointSolver = Callable[[dict[str, Array], dict[str, Mask], int], dict[str, Array]]


def propagate_instrument_errors(
    spec: Spec, values: dict[str, Array], is_blank: dict[str, Mask], columns: dict[str, Array], solve: PointSolver
) -> dict[str, Array]:
    r"""Return the error of each row's apparent fouling and cleanliness, by root-sum-square.

    .. math::
        \delta y = \sqrt{\sum_i \left(\frac{\partial y}{\partial x_i} \delta x_i\right)^2}

    Each :math:`x_i` is a reading, and :math:`\delta x_i` is its instrument's accuracy. The derivatives are forward
    differences, so the rows are solved once more for every reading.

    Parameters
    ----------
    spec : Spec
        The unit, with the accuracies under ``[instruments]``.
    values, is_blank : dict of Array
        The rows' readings in SI, and where they are blank.
    columns : dict of Array
        The rows' results at those readings.
    solve : callable
        Solves the rows again at other readings.

    Returns
    -------
    dict of Array
        The errors of the apparent fouling [m²K/W] and of the cleanliness [-], on the same basis as those results. They
        are NaN in a row that has no apparent fouling.
    """
    rows = np.flatnonzero(np.isfinite(columns["apparent_fouling_m2K_W"]))
    sums_of_squares = {name: np.full(len(columns["status"]), np.nan) for name in ERROR_BAND_COLUMNS}
    if not len(rows):
        return sums_of_squares
    for total in sums_of_squares.values():
        total[rows] = 0

    values = select_rows(values, rows)
    is_blank = select_rows(is_blank, rows)
    reader = reader_with_changes(spec, dict.fromkeys(values, np.nan))
    instruments = Instruments(spec)
    rise_has_own_instrument = "instruments.temperature_rise" in spec._values

    for key in filter(reader.has, READING_KEYS):
        reading = values[key] if key in values else np.full(len(rows), reader.number(key, np.nan))
        moved = {key: reading + _STEP_FRACTION * instruments.accuracy_of(key, reading)}
        if rise_has_own_instrument:
            # The outlet is then the inlet plus the rise: it shares the inlet's error, and its own is that of the rise.
            if key == _INLET_KEY and _OUTLET_KEY in values:
                moved[_OUTLET_KEY] = values[_OUTLET_KEY] + moved[key] - reading
            elif key == _OUTLET_KEY:
                moved[key] = reading + _STEP_FRACTION * instruments.rise_accuracy
        moved_columns = solve(values | moved, is_blank, len(rows))
        for error_name, result_name in ERROR_BAND_COLUMNS.items():
            effect = (moved_columns[result_name] - columns[result_name][rows]) / _STEP_FRACTION
            sums_of_squares[error_name][rows] += effect**2
    return {name: np.sqrt(total) for name, total in sums_of_squares.items()}
