"""Read a file of measured condensing coefficients, and predict each point by every model."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.reader import Reader
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.fins.model import out_of_range
from condsize.names import quote
from condsize.results.run import reader_with_changes
from condsize.spec.hints import unknown_key_message
from condsize.spec.keys import KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import SI, MissingUnit, read_quantity
from condsize.spec.spec import Spec
from condsize.spec.tables.case_file import read_key_columns
from condsize.spec.tables.datafile import DataFile
from condsize.spec.tables.readings import LABEL_HEADINGS
from condsize.spec.values import normalise_key
from condsize.studies.compare import Specimen, read_specimen
from condsize.studies.sweep.points import split_into_batches
from condsize.studies.validation.deviations import excess_resistance

# The kind of quantity of each measured column, and its plausible range in SI.
_MEASURED_COLUMNS = {
    "delta_t": ("difference", 0.01, 500),
    "heat_flux": ("heat_flux", 1, 1e8),
    "h": ("coefficient", 10, 1e7),
    "enhancement": ("number", 0.05, 100),
}
_TEXT_COLUMNS = ("source", "laboratory", "fitted_by", "assumed", "enhancement_over", *LABEL_HEADINGS)
_SPEC_TABLES = ("fluid.", "tube.")  # whose keys a file may have as columns, with or without the table's name

_SHORT_HEADINGS = {
    **{
        key.partition(".")[2]: key
        for key in KEYS
        if key.count(".") == 1 and key.startswith(_SPEC_TABLES) and key != "fluid.name"
    },
    "fluid": "fluid.name",
    "tube": "tube.catalog",
    "dt": "delta_t",
    "δt": "delta_t",
    "q": "heat_flux",
    "h_condensing": "h",
}

# The fraction by which h times delta_t may differ from a row's heat flux [-], as it can with a delta_t of two digits.
_ROUNDING_TOLERANCE = 0.05
_MAX_ROWS_REPORTED = 10  # for each kind of problem
_EXAMPLE_HEADER = "fluid, saturation_temperature [degC], tube.catalog, delta_t [K], h [W/m2K]"


@dataclass(frozen=True)
class _Measurements:
    """The measured columns of a file, each with one value per row.

    Attributes
    ----------
    file : DataFile
        The file.
    delta_t : Array
        The temperature difference from the vapour to the wall [K].
    coefficient : Array
        The condensing coefficient on the root area [W/m²K]. It is NaN where a row gives an enhancement instead.
    enhancement : Array
        The coefficient over that of a plain tube [-], or NaN.
    texts : dict of list
        The columns of text, which are empty where the file has none.
    """

    file: DataFile
    delta_t: Array
    coefficient: Array
    enhancement: Array
    texts: dict[str, list[str]]


def predict_points(
    path: str | os.PathLike[str], spec: Spec, exact: bool = False
) -> tuple[list[dict[str, Any]], list[str]]:
    """Return each measured point of a file, with every model's prediction of it.

    Parameters
    ----------
    path : path
        A data file with a row for each point.
    spec : Spec
        Whatever the file's columns leave out of the fluid and the tube.
    exact : bool
        Whether the Honda-Nozu film is solved in full.

    Returns
    -------
    points : list of dict
        The result's ``points``, in the file's order. Coefficients are on the root area [W/m²K].
    notes : list of str
        What was left out or guessed in reading the file.

    Raises
    ------
    InputError
        If the file is wrong, or a row does not describe its tube and fluid.
    """
    file = DataFile(path, _column_name, _EXAMPLE_HEADER, labels=("laboratory", "fitted_by"))
    numbers, texts = _read_columns(file)
    values, is_blank = read_key_columns(file, spec)
    file.raise_problems()
    measurements = _complete_rows(file, numbers, texts)

    points: dict[int, dict[str, Any]] = {}
    for rows, changes in split_into_batches(values, is_blank, len(file.rows)):
        reader = reader_with_changes(spec, changes)
        specimen = read_specimen(reader)
        _raise_problems_of_rows(file, rows, reader)
        described = _predict_rows(measurements, rows, specimen, reader.text("tube.catalog") or None, exact)
        points.update(zip(rows.tolist(), described, strict=True))
    return [points[row] for row in sorted(points)], file.notes


def _column_name(heading: str) -> str | None:
    """Return the name of the column that a heading means, or None if it is not known."""
    name = normalise_key(heading)
    name = _SHORT_HEADINGS.get(name, name)
    is_spec_key = name in KEYS and name.startswith(_SPEC_TABLES)
    return name if is_spec_key or name in _MEASURED_COLUMNS or name in _TEXT_COLUMNS else None


def _read_cell(column: str, text: str, decimal: str | None) -> float:
    """Return a cell of a measured column in SI."""
    kind, low, high = _MEASURED_COLUMNS[column]
    try:
        value = read_quantity(text, kind, decimal)
    except MissingUnit:
        raise Unreadable(f"{quote(text)} has no unit.", f"Put it in the header, as in: {_EXAMPLE_HEADER}") from None
    except Unreadable as error:
        raise Unreadable(f"{quote(text)} {error.reason}", error.fix) from None
    if not low <= value <= high:
        raise Unreadable(f"{quote(text)} is not plausible.", "Check the number and its unit.")
    return value


def _read_columns(file: DataFile) -> tuple[dict[str, Array], dict[str, list[str]]]:
    """Return the measured columns in SI, with NaN for an empty cell, and the columns of text."""
    count = len(file.rows)
    numbers = {name: np.full(count, np.nan) for name in _MEASURED_COLUMNS}
    texts = {name: [""] * count for name in _TEXT_COLUMNS}
    for column in file.columns:
        if column.name in _MEASURED_COLUMNS:
            cells = file.read_column(column, partial(_read_cell, column.name), optional=True)
            numbers[column.name] = np.array(cells, float)
        elif column.name in _TEXT_COLUMNS:
            texts[column.name] = file.texts(column)
        elif column.name is None and column.heading:
            hint = unknown_key_message(normalise_key(column.heading.partition("[")[0]))
            file.problems.append(f'{file.name}: {column.label}: {hint} Head a column of remarks "note".')
    return numbers, texts


def _row_label(file: DataFile, row: int) -> str:
    """Return the file's name and the number that it gives to the row at this index, to begin a message."""
    return f"{file.name}: row {file.rows[row][0]}"


def _complete_rows(file: DataFile, numbers: dict[str, Array], texts: dict[str, list[str]]) -> _Measurements:
    """Work out delta_t or h from q = h ΔT where a row lacks one, and raise for rows that lack more or disagree."""
    heat_flux = numbers["heat_flux"]
    delta_t = np.where(np.isnan(numbers["delta_t"]), heat_flux / numbers["h"], numbers["delta_t"])
    coefficient = np.where(np.isnan(numbers["h"]), heat_flux / delta_t, numbers["h"])

    is_incomplete = np.isnan(delta_t) | (np.isnan(coefficient) & np.isnan(numbers["enhancement"]))
    for row in np.flatnonzero(is_incomplete)[:_MAX_ROWS_REPORTED].tolist():
        file.problems.append(
            f"{_row_label(file, row)} needs two of delta_t, heat_flux and h, or delta_t and enhancement. Add them."
        )
    implied_flux = numbers["h"] * numbers["delta_t"]
    disagrees = np.abs(implied_flux / heat_flux - 1) > _ROUNDING_TOLERANCE
    for row in np.flatnonzero(disagrees)[:_MAX_ROWS_REPORTED].tolist():
        file.problems.append(
            f"{_row_label(file, row)}: h times delta_t is {SI(implied_flux[row], 'heat_flux')}, "
            f"but heat_flux is {SI(heat_flux[row], 'heat_flux')}. Put both on the root area, or leave one out."
        )
    for row, reference in enumerate(texts["enhancement_over"]):
        if reference not in ("", "nusselt", "nusselt-kumar"):
            file.problems.append(
                f"{_row_label(file, row)}: enhancement_over = {quote(reference)} is not known. "
                "Use nusselt or nusselt-kumar."
            )
    file.raise_problems()
    return _Measurements(
        file=file, delta_t=delta_t, coefficient=coefficient, enhancement=numbers["enhancement"], texts=texts
    )


def _raise_problems_of_rows(file: DataFile, rows: Array, reader: Reader) -> None:
    """Raise for whatever the reader found wrong with the tube and fluid of these rows, naming the first that has it."""
    for fault in reader.faults:
        first = int(np.argmax(fault.where))
        file.problems.append(f"{_row_label(file, rows[first])}: {fault.text(first, SI)}")
    file.problems += [f"{_row_label(file, rows[0])}: {problem}" for problem in reader.problems]
    file.raise_problems()


def _measured_coefficients(measurements: _Measurements, rows: Array, specimen: Specimen) -> Array:
    """Return the coefficient on the root area [W/m²K] of these rows, as given or from their enhancement."""
    film = specimen.film(measurements.delta_t[rows])
    is_over_kumar = np.array(measurements.texts["enhancement_over"])[rows] == "nusselt-kumar"
    plain_coefficient = np.where(
        is_over_kumar,
        HORIZONTAL_TUBE_MODELS["nusselt-kumar"].coefficient(specimen.tube, film),
        HORIZONTAL_TUBE_MODELS["nusselt"].coefficient(specimen.tube, film),
    )
    given = measurements.coefficient[rows]
    return np.where(np.isnan(given), measurements.enhancement[rows] * plain_coefficient, given)


def _predict_rows(
    measurements: _Measurements, rows: Array, specimen: Specimen, tube_name: str | None, exact: bool
) -> list[dict[str, Any]]:
    """Return the entries of ``points`` for rows that are the points of one specimen."""
    file, texts = measurements.file, measurements.texts
    delta_t = measurements.delta_t[rows]
    measured = _measured_coefficients(measurements, rows, specimen)
    excess = excess_resistance(specimen, delta_t, measured)
    coefficients: dict[str, Array] = {}
    is_out_of_range: dict[str, Mask] = {}
    for model, prediction in specimen.predictions(delta_t, exact).items():
        coefficients[model] = np.broadcast_to(prediction.coefficient, rows.shape)
        is_out_of_range[model] = np.broadcast_to(out_of_range(prediction.notices), rows.shape)

    points = []
    for point, row in enumerate(rows.tolist()):
        source = texts["source"][row] or Path(file.name).name
        predicted = {model: values[point] for model, values in coefficients.items()}
        fitted_by = texts["fitted_by"][row].replace(";", " ").split()
        models = {
            model: {
                "h_W_m2K": coefficient,
                "in_range": not is_out_of_range[model][point],
                "fitted": _was_fitted(model, fitted_by, predicted),
            }
            for model, coefficient in predicted.items()
        }
        points.append(
            {
                "row": file.rows[row][0],
                "source": source,
                "laboratory": texts["laboratory"][row] or source,
                "tube": tube_name,
                "fluid": specimen.fluid.label,
                "assumed": texts["assumed"][row],
                "delta_t_K": delta_t[point],
                "h_W_m2K": measured[point],
                "excess_resistance_m2K_W": excess[point],
                "models": models,
            }
        )
    return points


def _was_fitted(model: str, fitted_by: list[str], predicted: dict[str, float]) -> bool:
    """Return whether a model was fitted to a point. ``lowest`` was if the model whose value it took was."""
    if "all" in fitted_by:
        return True
    if model == "lowest":
        return any(predicted.get(other) == predicted[model] for other in fitted_by)
    return model in fitted_by
