"""The coolant-side inserts, ranked at one Reynolds and Prandtl number."""

from __future__ import annotations

from typing import Any

import numpy as np

from condsize.arrays import Array, single_value
from condsize.case.assemble import default_command
from condsize.case.reader import Reader
from condsize.correlations.coolant.convection import dittus_boelter
from condsize.correlations.coolant.friction import blasius
from condsize.correlations.coolant.inserts import INSERTS, Insert, performance_factor
from condsize.errors import CondsizeError, InputError
from condsize.notices import Notice
from condsize.results.alternatives import changes_fixing_arrangement
from condsize.results.run import list_warnings, run_one
from condsize.results.single import scalar_outputs
from condsize.results.solved_unit import SolvedUnit
from condsize.spec.numbers import Unreadable
from condsize.spec.spec import Spec
from condsize.spec.values import read_option

_EFFECTS = (
    "tube_count",
    "tube_length_m",
    "area_root_m2",
    "duty_W",
    "saturation_temperature_K",
    "overdesign",
    "coolant_pressure_drop_Pa",
)
_GIVEN = ("twist_ratio", "pitch_ratio", "clearance_ratio")


def _groups(insert: Insert, shape: dict[str, Array], reynolds: Array, prandtl: Array) -> dict[str, Array]:
    nusselt, friction = insert.nusselt(reynolds, prandtl, shape), insert.friction(reynolds, shape)
    return {
        "nusselt": nusselt,
        "friction": friction,
        "performance_factor": performance_factor(nusselt, friction, reynolds, prandtl),
    }


def _effect(outcome: SolvedUnit | None) -> dict[str, Any]:
    return {name: scalar_outputs(outcome)[name] if outcome else None for name in _EFFECTS}


def rank_inserts(
    spec: Spec | None, reynolds: float | None, prandtl: float | None, proportions: dict[str, float | None]
) -> dict[str, Any]:
    """Each insert at its typical proportions, or at those given. With a spec, also what it does to that condenser."""
    bare, ribbed, command, given, smooth = None, None, "", {}, dict[str, Any]()
    try:
        for name, value in proportions.items():
            if value is not None:
                given[name] = read_option(
                    f"--{name.replace('_', '-')}", value, "number", "3", 1e-3 if "clear" in name else 0.5, 100
                )
        if spec is None:
            reynolds = read_option("--reynolds", 1e4 if reynolds is None else reynolds, "number", "10000", 100, 1e7)
            prandtl = read_option("--prandtl", 5.0 if prandtl is None else prandtl, "number", "5", 0.1, 1e4)
    except Unreadable as error:
        raise InputError(str(error)) from None
    if spec is not None:
        if reynolds is not None or prandtl is not None:
            raise InputError(
                "A spec fixes the Reynolds and Prandtl numbers. Give the spec, or --reynolds and --prandtl."
            )
        command = default_command(Reader(spec))
        emptied = dict.fromkeys(Reader(spec).keys_under("tube.insert"))
        solved, reader = run_one(spec, command, emptied)
        bare = solved.unit
        assert bare is not None
        if not bare.equipment.accepts_coolant_inserts:
            raise InputError("condenser.type must be shell-side: these inserts are for coolant inside the tubes.")
        if bare.case.methods.bypasses_films or bare.coolant_side.model_name == "fixed":
            raise InputError(
                "No insert can act while the spec fixes U, the coolant's coefficient or the wall's temperature. "
                "Remove model.overall, model.overall_coefficient, model.coolant_coefficient or tube.wall_temperature."
            )
        if bare.problem.case.tube.ribs:
            ribbed, smooth = bare, _without_ribs(reader, bare)
            bare = run_one(spec, command, emptied | smooth | changes_fixing_arrangement(ribbed))[0].unit
            assert bare is not None
        reynolds, prandtl = single_value(bare.hydraulics.reynolds), single_value(bare.hydraulics.prandtl)
    re, pr = np.full(1, reynolds, float), np.full(1, prandtl, float)

    rows, refused = [], {}
    for insert in INSERTS.values():
        if insert.is_for_gas_only and not insert.prandtl_range[0] <= pr[0] <= insert.prandtl_range[1]:
            refused[insert.name] = "It was fitted to exhaust gas, and is offered only at Pr 0.6 to 0.8."
            continue
        shape = {name: np.full(1, given.get(name, span.typical), float) for name, span in insert.proportions.items()}
        span = np.geomspace(*insert.reynolds_range, 25)
        row: dict[str, Any] = {
            "name": insert.name,
            "source": insert.source,
            "proportions": {name: single_value(value) for name, value in shape.items()},
        }
        row |= {name: single_value(value) for name, value in _groups(insert, shape, re, pr).items()}
        row["stated_performance_factor"] = (
            single_value(insert.published_performance_factor(re, shape))
            if insert.published_performance_factor
            else None
        )
        row["curve"] = {"reynolds": span, **_groups(insert, shape, span, pr)}
        row["warnings"] = list_warnings(insert.check(re, pr, shape))
        if spec and bare:
            row["effect"] = _effect(_fitted(spec, command, bare, smooth, insert, shape))
        rows.append(row)
    return {
        "command": "inserts",
        "reynolds": single_value(re),
        "prandtl": single_value(pr),
        "inserts": sorted(rows, key=lambda row: -row["performance_factor"]),
        "empty_tube": {"nusselt": single_value(dittus_boelter(re, pr)), "friction": single_value(blasius(re))}
        | ({"effect": _effect(bare)} if bare else {}),
        "ribbed_tube": {"effect": _effect(ribbed)} if ribbed else None,
        "assumptions": ["Each insert is put in a smooth bore, in place of the spec's ribs."] * bool(ribbed),
        "solved_for": bare.problem.case.unknown if bare else None,
        "refused": refused,
        "warnings": list_warnings(
            [
                Notice(
                    "coolant-not-turbulent",
                    re < 4000,
                    "The empty tube is taken as turbulent, which below Re 4000 it is not.",
                )
            ]
        ),
    }


def _without_ribs(reader: Reader, outcome: SolvedUnit) -> dict[str, Any]:
    """Changes that give the same tube a smooth bore. A listed tube is spelled out, or it would bring its ribs back."""
    tube = outcome.case.tube
    keys = [
        key for key in (*reader.keys_under("tube"), *reader.keys_under("model")) if not key.startswith("tube.insert.")
    ]
    changes: dict[str, Any] = {key: reader.values[key] for key in keys}
    if tube.type != "plain":
        changes["tube.outside_area"] = tube.outside_area
    return changes | dict.fromkeys([*reader.keys_under("tube.ribs"), "tube.catalog", "model.coolant_constant"])


def _fitted(
    spec: Spec, command: str, bare: SolvedUnit, smooth: dict[str, Any], insert: Insert, shape: dict[str, Array]
) -> SolvedUnit | None:
    changes = (
        smooth
        | changes_fixing_arrangement(bare)
        | {"tube.insert.type": insert.name}
        | {f"tube.insert.{k}": v for k, v in shape.items() if k in _GIVEN}
    )
    if "thickness_ratio" in shape:
        changes["tube.insert.thickness"] = shape["thickness_ratio"] * bare.problem.case.tube.inner_diameter
    try:
        return run_one(spec, command, changes)[0].unit
    except CondsizeError:
        return None
