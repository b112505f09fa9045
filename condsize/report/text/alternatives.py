"""One unit by other models, beside its own result. A model outside its range is counted and not shown."""

from __future__ import annotations

from collections.abc import Callable

from condsize.report.blocks import ANSWERS, QUANTITIES, Data, Table, heading, percent, plural
from condsize.report.kinds import view_of
from condsize.report.kinds.air_cooled import air_drop
from condsize.spec.quantities import Units


def _table(
    title: str,
    result: Data,
    own: str,
    others: Data,
    columns: dict[str, Callable[[Data], str]],
    u: Units,
    note: str = "",
) -> list[Table]:
    """`columns` come before the answer and its change."""
    key = ANSWERS[result["solved_for"]]
    label, kind = QUANTITIES[key]
    inside = {
        name: found
        for name, found in others.items()
        if not any(each["code"].endswith("model-range") for each in found["warnings"])
    }
    if not inside:
        return []

    def change(found: Data) -> str:
        if found[key] is None:
            return "no solution"
        relative = result[key] and found is not result and kind not in ("temperature", "fraction")
        return percent(found[key] / result[key] - 1, True) if relative else ""

    answer = heading(label, kind, u).replace("\n", ", ")
    columns = columns | {answer: lambda found: u.number(found[key], kind)}
    columns |= {"Change": change} if any(map(change, inside.values())) else {}
    rows = [[name, *(cell(found) for cell in columns.values())] for name, found in {own: result, **inside}.items()]
    left = len(others) - len(inside)
    notes = [f"The JSON also has {plural(left, 'model')} for which this unit is out of range."] * bool(left)
    return [Table(title, rows, ["Model", *columns], notes=notes + [note] * bool(note and "kumar" in inside))]


def other_models(result: Data, u: Units) -> list[Table]:
    view = view_of(result)

    def film(found: Data) -> str:
        return u.number((h := found["h_condensing_W_m2K"]) and view.to_film_area(h), "coefficient")

    note = "Kumar's R-134a data lie well below other laboratories'; see `condsize validate`."
    columns = {f"h, {view.film.area}, {u.unit('coefficient')}": film}
    models = result["condensation_model"], result["other_models"]
    return _table(
        "The same unit by each model",
        result,
        *models,
        dict(columns),
        u,
        note * (result["inputs"]["fluid"]["name"] == "R134a"),
    )


def other_coolant_models(result: Data, u: Units) -> list[Table]:
    tube = result["inputs"]["tube"]
    to_bare = tube["inner_diameter_m"] / tube["root_diameter_m"]
    columns: dict[str, Callable[[Data], str]] = {
        f"h, bare, {u.unit('coefficient')}": lambda found: u.number(to_bare * found["h_coolant_W_m2K"], "coefficient"),
        "Δp": lambda found: air_drop(found["coolant_pressure_drop_Pa"], u),
    }
    models = result["coolant_model"], result.get("other_coolant_models", {})
    return _table("The same unit by each model of the air", result, *models, columns, u)


def other_equilibria(result: Data, u: Units) -> list[Table]:
    columns: dict[str, Callable[[Data], str]] = {
        f"Duty, {u.unit('power')}": lambda found: u.number(found["duty_W"], "power")
    }
    others = {name: found | {"warnings": []} for name, found in result.get("other_equilibria", {}).items()}
    return _table(
        "The same unit by each model of the equilibrium",
        result,
        result.get("equilibrium_model", ""),
        others,
        columns,
        u,
    )
