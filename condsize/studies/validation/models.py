"""Set every condensation model against measurements: those that ship with condsize, or a user's own."""

from __future__ import annotations

import os
from importlib.resources import as_file, files
from typing import Any

from condsize.errors import InputError
from condsize.spec.spec import Spec
from condsize.studies.validation.deviations import deviation_statistics, statistics_over_laboratories
from condsize.studies.validation.measurements import predict_points
from condsize.studies.validation.remarks import findings


def validate_models(path: str | os.PathLike[str] | None, spec: Spec | None, exact: bool = False) -> dict[str, Any]:
    """Return each model's deviations from measured points.

    Parameters
    ----------
    path : path or None
        A data file of measurements. With None, those that ship with condsize are used, and the result also has the
        findings on them and the published examples.
    spec : Spec or None
        Whatever the file's columns leave out of the fluid and the tube.
    exact : bool
        Whether the Honda-Nozu film is solved in full.

    Returns
    -------
    dict
        The result of ``validate``, in SI.

    Raises
    ------
    InputError
        If the file is wrong, or there is a spec without a file.
    """
    if path is not None:
        points, notes = predict_points(path, spec or Spec(), exact)
        examples = []
    elif spec is not None:
        raise InputError("A spec fills in what a file of measurements leaves out. Give the file too.")
    else:
        from condsize.studies.validation.worked import worked_examples

        with as_file(files("condsize").joinpath("data/measurements.csv")) as shipped:
            points, notes = predict_points(shipped, Spec(), exact)
        examples = worked_examples(exact)

    by_source = deviation_statistics(points, ("source", "fluid"))
    return {
        "command": "validate",
        "statistics": by_source,
        "overall": deviation_statistics(points, ()),
        "by_laboratory": statistics_over_laboratories(points),
        "findings": findings(points, by_source) if path is None else [],
        "worked_examples": examples,
        "points": points,
        "assumptions": notes,
        "warnings": [],
    }
