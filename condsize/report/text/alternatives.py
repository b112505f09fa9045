"""This module compares a unit's result with what other models give for the same unit.

A model that is outside its range for the unit is named in a note, and its numbers are left to the JSON.
"""

from __future__ import annotations

from collections.abc import Mapping

from condsize.report.blocks import Data, Table
from condsize.report.columns import Column, answer_column
from condsize.report.formatting import joined, percent
from condsize.report.kinds import view_of
from condsize.report.kinds.view import ModelColumns
from condsize.spec.quantities import Units

_KUMAR_NOTE = "Kumar's R-134a data lie well below other laboratories'; see `condsize validate`."


def other_models(result: Data, units: Units) -> list[Table]:
    """Return a list with the table of the unit by each condensation model, or an empty list if no other applies."""
    view = view_of(result)

    def coefficient(by_model: Data) -> str:
        h_root = by_model["h_condensing_W_m2K"]
        return units.number(None if h_root is None else view.to_condensing_basis(h_root), "coefficient")

    others = result["other_models"]
    notes = []
    if result["inputs"]["fluid"]["name"] == "R134a" and "kumar" in _models_in_range(others):
        notes.append(_KUMAR_NOTE)
    return _comparison(
        "The same unit by each model",
        result,
        own_model=result["condensation_model"],
        others=others,
        columns={f"h, {view.condensing_coefficient.basis}, {units.unit('coefficient')}": coefficient},
        units=units,
        notes=notes,
    )


def other_coolant_models(result: Data, units: Units) -> list[Table]:
    """Return a list with the table of the unit by each model of the coolant, or an empty list if there is one model."""
    title, columns = view_of(result).coolant_model_comparison(units)
    others = result.get("other_coolant_models", {})
    return _comparison(title, result, own_model=result["coolant_model"], others=others, columns=columns, units=units)


def other_equilibria(result: Data, units: Units) -> list[Table]:
    """Return a list with the table of the unit by each model of a mixture's equilibrium, or an empty list."""

    def duty(by_model: Data) -> str:
        return units.number(by_model["duty_W"], "power")

    # An equilibrium model has no range, so none is left out.
    others = {name: by_model | {"warnings": []} for name, by_model in result.get("other_equilibria", {}).items()}
    return _comparison(
        "The same unit by each model of the equilibrium",
        result,
        own_model=result.get("equilibrium_model", ""),
        others=others,
        columns={f"Duty, {units.unit('power')}": duty},
        units=units,
    )


def _models_in_range(by_model: Mapping[str, Data]) -> dict[str, Data]:
    return {
        name: result
        for name, result in by_model.items()
        if not any(warning["code"].endswith("model-range") for warning in result["warnings"])
    }


def _comparison(
    title: str,
    result: Data,
    *,
    own_model: str,
    others: Mapping[str, Data],
    columns: ModelColumns,
    units: Units,
    notes: list[str] | None = None,
) -> list[Table]:
    """Return a list with a table of the unit's own model and the others in range, or an empty list if none is.

    The given columns are followed by the quantity that was solved for, and by its change from the unit's own.
    """
    in_range = _models_in_range(others)
    if not in_range:
        return []
    answer = answer_column(result)

    def change(by_model: Data) -> str:
        return _relative_change(by_model, result, answer)

    columns = dict(columns)
    columns[answer.heading(units).replace("\n", ", ")] = lambda by_model: answer.cell(by_model, units)
    if any(change(by_model) for by_model in in_range.values()):
        columns["Change"] = change
    rows = [
        [name, *(cell(by_model) for cell in columns.values())]
        for name, by_model in {own_model: result, **in_range}.items()
    ]

    notes = list(notes or [])
    if out_of_range := [name for name in others if name not in in_range]:
        notes.insert(0, f"This unit is outside the range of {joined(*out_of_range)}.")
    return [Table(title, rows, ["Model", *columns], notes=notes)]


def _relative_change(by_model: Data, own: Data, answer: Column) -> str:
    """Return by what percentage a model's answer differs from the unit's own, or "" if that would mean nothing."""
    if by_model[answer.key] is None:
        return "no solution"
    if by_model is own or not own[answer.key] or answer.kind in ("temperature", "fraction"):
        return ""
    return percent(by_model[answer.key] / own[answer.key] - 1, signed=True)
