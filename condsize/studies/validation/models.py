"""Every model against measurements: those that ship with condsize, or a user's own."""

from __future__ import annotations

import os
from functools import partial
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.fins.model import out_of_range
from condsize.errors import InputError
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
from condsize.studies.compare import read_specimen
from condsize.studies.sweep.points import split_into_batches as groups
from condsize.studies.validation.deviations import by_laboratory, excess_resistance, findings, statistics

_MEASURED = {
    "delta_t": ("difference", 0.01, 500),
    "heat_flux": ("heat_flux", 1, 1e8),
    "h": ("coefficient", 10, 1e7),
    "enhancement": ("number", 0.05, 100),
}
_TEXTS = ("source", "laboratory", "fitted_by", "assumed", "enhancement_over", *LABEL_HEADINGS)
_SHORT = {
    key.partition(".")[2]: key
    for key in KEYS
    if key.count(".") == 1 and key.startswith(("fluid.", "tube.")) and key != "fluid.name"
}
_SHORT |= {
    "fluid": "fluid.name",
    "tube": "tube.catalog",
    "dt": "delta_t",
    "δt": "delta_t",
    "q": "heat_flux",
    "h_condensing": "h",
}
_ROUNDING = 0.05  # by which three figures of one row may disagree, as a delta_t of two digits can
_EXAMPLE = "fluid, saturation_temperature [degC], tube.catalog, delta_t [K], h [W/m2K]"


def _recognise(heading: str) -> str | None:
    name = normalise_key(heading)
    name = _SHORT.get(name, name)
    return (
        name if name in _MEASURED or name in _TEXTS or (name in KEYS and name.startswith(("fluid.", "tube."))) else None
    )


def _cell(name: str, text: str, decimal: str | None) -> float:
    kind, low, high = _MEASURED[name]
    try:
        value = read_quantity(text, kind, decimal)
    except MissingUnit:
        raise Unreadable(f"{quote(text)} has no unit. Put it in the header, as in: {_EXAMPLE}") from None
    except Unreadable as error:
        raise Unreadable(f"{quote(text)} {error}") from None
    if not low <= value <= high:
        raise Unreadable(f"{quote(text)} is not plausible. Check the number and its unit.")
    return value


def _read(path: str | os.PathLike[str]) -> tuple[DataFile, dict[str, Array], dict[str, list[str]]]:
    file = DataFile(path, _recognise, _EXAMPLE, labels=("laboratory", "fitted_by"))
    count = len(file.rows)
    measured = {name: np.full(count, np.nan) for name in _MEASURED}
    texts = {name: [""] * count for name in _TEXTS}
    for column in file.columns:
        if column.name in _MEASURED:
            measured[column.name] = np.array(
                file.read_column(column, partial(_cell, column.name), optional=True), float
            )
        elif column.name in _TEXTS:
            texts[column.name] = file.texts(column)
        elif column.name is None and column.heading:
            file.problems.append(
                f"{file.name}: {column.label}: {unknown_key_message(normalise_key(column.heading.partition('[')[0]))} Head a "
                'column of remarks "note".'
            )
    return file, measured, texts


def predict_points(
    path: str | os.PathLike[str], spec: Spec, exact: bool = False
) -> tuple[list[dict[str, Any]], list[str]]:
    """Each row's measured h and each model's, and what was left out. `spec` holds what the file's columns leave out."""
    file, measured, texts = _read(path)
    values, blank = read_key_columns(file, spec)
    file.raise_problems()
    delta_t = np.where(np.isnan(measured["delta_t"]), measured["heat_flux"] / measured["h"], measured["delta_t"])
    h = np.where(np.isnan(measured["h"]), measured["heat_flux"] / delta_t, measured["h"])
    for index in np.flatnonzero(np.isnan(delta_t) | np.isnan(np.fmax(h, measured["enhancement"])))[:10]:
        file.problems.append(
            f"{file.name}: row {file.rows[index][0]} needs two of delta_t, heat_flux and h, or delta_t and "
            "enhancement. Add them."
        )
    implied = measured["h"] * measured["delta_t"]
    for index in np.flatnonzero(np.abs(implied / measured["heat_flux"] - 1) > _ROUNDING)[:10]:
        file.problems.append(
            f"{file.name}: row {file.rows[index][0]}: h times delta_t is {SI(implied[index], 'heat_flux')}, "
            f"but heat_flux is {SI(measured['heat_flux'][index], 'heat_flux')}. "
            "Put both on the root area, or leave one out."
        )
    for (number, _), over in zip(file.rows, texts["enhancement_over"], strict=True):
        if over not in ("", "nusselt", "nusselt-kumar"):
            file.problems.append(
                f"{file.name}: row {number}: enhancement_over = {quote(over)} is not known. "
                "Use nusselt or nusselt-kumar."
            )
    file.raise_problems()

    points: dict[int, dict[str, Any]] = {}
    for rows, changes in groups(values, blank, len(file.rows)):
        reader = reader_with_changes(spec, changes)
        specimen = read_specimen(reader)
        for fault in reader.faults:
            index = int(np.argmax(fault.where))
            file.problems.append(f"{file.name}: row {file.rows[rows[index]][0]}: {fault.text(index, SI)}")
        file.problems += [f"{file.name}: row {file.rows[rows[0]][0]}: {problem}" for problem in reader.problems]
        file.raise_problems()
        film, zero = specimen.film(delta_t[rows]), np.zeros(len(rows))
        plain = {
            name: HORIZONTAL_TUBE_MODELS[name].coefficient(specimen.tube, film) for name in ("nusselt", "nusselt-kumar")
        }
        found = {
            name: (h_model + zero, out_of_range(notices) + zero)
            for name, (h_model, notices) in specimen.by_model(delta_t[rows], exact).items()
        }
        base = np.where(
            np.array(texts["enhancement_over"])[rows] == "nusselt-kumar", plain["nusselt-kumar"], plain["nusselt"]
        )
        observed = np.where(np.isnan(h[rows]), measured["enhancement"][rows] * base, h[rows])
        excess = excess_resistance(specimen, delta_t[rows], observed)
        for place, row in enumerate(rows.tolist()):
            source = texts["source"][row] or Path(file.name).name
            fitted = texts["fitted_by"][row].replace(";", " ").split()
            points[row] = {
                "row": file.rows[row][0],
                "source": source,
                "laboratory": texts["laboratory"][row] or source,
                "tube": reader.text("tube.catalog") or None,
                "fluid": specimen.fluid.label,
                "assumed": texts["assumed"][row],
                "delta_t_K": delta_t[row],
                "h_W_m2K": observed[place],
                "excess_resistance_m2K_W": excess[place],
                "models": {
                    name: {
                        "h_W_m2K": h_model[place],
                        "in_range": not out[place],
                        "fitted": _fitted(name, fitted, h_model[place], found, place),
                    }
                    for name, (h_model, out) in found.items()
                },
            }
    return [points[row] for row in sorted(points)], file.notes


def _fitted(name: str, fitted: list[str], h: float, found: dict[str, tuple[Array, Array]], place: int) -> bool:
    if name == "lowest":  # it inherits from the model that it took
        return "all" in fitted or any(other in found and found[other][0][place] == h for other in fitted)
    return name in fitted or "all" in fitted


def validate_models(path: str | os.PathLike[str] | None, spec: Spec | None, exact: bool = False) -> dict[str, Any]:
    if path is None:
        if spec is not None:
            raise InputError("A spec fills in what a file of measurements leaves out. Give the file too.")
        from condsize.studies.validation.worked import worked_examples

        with as_file(files("condsize").joinpath("data/measurements.csv")) as shipped:
            (points, notes), worked = predict_points(shipped, Spec(), exact), worked_examples(exact)
    else:
        (points, notes), worked = predict_points(path, spec or Spec(), exact), []
    by_source = statistics(points, ("source", "fluid"))
    return {
        "command": "validate",
        "statistics": by_source,
        "overall": statistics(points, ()),
        "by_laboratory": by_laboratory(points),
        "findings": findings(points, by_source) if path is None else [],
        "worked_examples": worked,
        "points": points,
        "assumptions": notes,
        "warnings": [],
    }
