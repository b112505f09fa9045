"""The command ``inserts``, which ranks the inserts for the coolant's side at one Reynolds and Prandtl number."""

from __future__ import annotations

from dataclasses import dataclass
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

_DEFAULT_REYNOLDS = 1e4
_DEFAULT_PRANDTL = 5.0
_MIN_TURBULENT_REYNOLDS = 4000
_CURVE_POINTS = 25

# The outputs of a condenser that show what an insert does to it.
_EFFECT_COLUMNS = (
    "tube_count",
    "tube_length_m",
    "area_root_m2",
    "duty_W",
    "saturation_temperature_K",
    "overdesign",
    "coolant_pressure_drop_Pa",
)

# The proportions that a spec gives as they are, under [tube.insert].
_SPEC_PROPORTIONS = ("twist_ratio", "pitch_ratio", "clearance_ratio")


@dataclass(frozen=True)
class _Condenser:
    """The condenser in which the inserts are tried.

    Attributes
    ----------
    spec : Spec
        Its spec.
    command : str
        ``"design"`` or ``"rate"``.
    empty : SolvedUnit
        The unit with a smooth bore and no insert.
    ribbed : SolvedUnit or None
        The unit with the ribs of the spec's tube, if that has any.
    smooth_bore : dict
        The changes to the spec that remove those ribs.
    """

    spec: Spec
    command: str
    empty: SolvedUnit
    ribbed: SolvedUnit | None
    smooth_bore: dict[str, Any]

    def with_insert(self, insert: Insert, proportions: dict[str, Array]) -> SolvedUnit | None:
        """Return the unit with this insert in the same arrangement of tubes, or None if it then has no solution."""
        changes = self.smooth_bore | changes_fixing_arrangement(self.empty) | {"tube.insert.type": insert.name}
        changes |= {f"tube.insert.{name}": value for name, value in proportions.items() if name in _SPEC_PROPORTIONS}
        if "thickness_ratio" in proportions:
            bore = self.empty.problem.case.tube.inner_diameter
            changes["tube.insert.thickness"] = proportions["thickness_ratio"] * bore
        try:
            return run_one(self.spec, self.command, changes)[0].unit
        except CondsizeError:
            return None


def rank_inserts(
    spec: Spec | None, reynolds: float | None, prandtl: float | None, proportions: dict[str, float | None]
) -> dict[str, Any]:
    r"""Rank the inserts by their performance factor, which compares heat transfer at equal pumping power.

    .. math::
        \eta = \frac{Nu / Nu_0}{(f / f_0)^{1/3}}

    The empty tube's :math:`Nu_0` is by Dittus-Boelter and its :math:`f_0` by Blasius.

    Parameters
    ----------
    spec : Spec or None
        A condenser, which then fixes the Reynolds and Prandtl numbers and is solved again with each insert.
    reynolds, prandtl : float or None
        Those of the coolant in the empty tube [-], where there is no spec. They default to 10,000 and 5.
    proportions : dict
        Ratios [-] such as ``twist_ratio``. Where one is None, each insert takes its typical value.

    Returns
    -------
    dict
        The result of ``inserts``, in SI.

    Raises
    ------
    InputError
        If an option is wrong, or if no insert could act in this condenser.
    """
    condenser = None
    try:
        given_proportions = _read_proportions(proportions)
        if spec is None:
            reynolds, prandtl = _read_flow_numbers(reynolds, prandtl)
    except Unreadable as error:
        raise InputError(str(error)) from None
    if spec is not None:
        if reynolds is not None or prandtl is not None:
            raise InputError(
                "A spec fixes the Reynolds and Prandtl numbers. Give the spec, or --reynolds and --prandtl."
            )
        condenser = _solve_without_insert(spec)
        reynolds = single_value(condenser.empty.hydraulics.reynolds)
        prandtl = single_value(condenser.empty.hydraulics.prandtl)
    re = np.full(1, reynolds, float)
    pr = np.full(1, prandtl, float)

    rows, refused = [], {}
    for insert in INSERTS.values():
        min_prandtl, max_prandtl = insert.prandtl_range
        if insert.is_for_gas_only and not min_prandtl <= pr[0] <= max_prandtl:
            refused[insert.name] = "It was fitted to exhaust gas, and is offered only at Pr 0.6 to 0.8."
        else:
            rows.append(_describe_insert(insert, given_proportions, re, pr, condenser))

    empty_tube = {"nusselt": single_value(dittus_boelter(re, pr)), "friction": single_value(blasius(re))}
    if condenser:
        empty_tube["effect"] = _effect(condenser.empty)
    ribbed = condenser.ribbed if condenser else None
    message = "The empty tube is taken as turbulent, which below Re 4000 it is not."
    return {
        "command": "inserts",
        "reynolds": single_value(re),
        "prandtl": single_value(pr),
        "inserts": sorted(rows, key=lambda row: -row["performance_factor"]),
        "empty_tube": empty_tube,
        "ribbed_tube": {"effect": _effect(ribbed)} if ribbed else None,
        "assumptions": ["Each insert is put in a smooth bore, in place of the spec's ribs."] if ribbed else [],
        "solved_for": condenser.empty.problem.case.unknown if condenser else None,
        "refused": refused,
        "warnings": list_warnings([Notice("coolant-not-turbulent", re < _MIN_TURBULENT_REYNOLDS, message)]),
    }


def _read_proportions(proportions: dict[str, float | None]) -> dict[str, float]:
    """Return the proportions [-] that are given, or raise ``Unreadable`` for one that is not plausible."""
    given = {}
    for name, value in proportions.items():
        if value is not None:
            lowest = 1e-3 if name == "clearance_ratio" else 0.5
            given[name] = read_option(f"--{name.replace('_', '-')}", value, "number", "3", lowest, 100)
    return given


def _read_flow_numbers(reynolds: float | None, prandtl: float | None) -> tuple[float, float]:
    """Return the Reynolds and Prandtl numbers [-] or their defaults, or raise ``Unreadable`` if not plausible."""
    return (
        read_option("--reynolds", _DEFAULT_REYNOLDS if reynolds is None else reynolds, "number", "10000", 100, 1e7),
        read_option("--prandtl", _DEFAULT_PRANDTL if prandtl is None else prandtl, "number", "5", 0.1, 1e4),
    )


def _solve_without_insert(spec: Spec) -> _Condenser:
    """Solve a spec without any insert of its own and, if its tube has ribs, once more without them."""
    spec_reader = Reader(spec)
    command = default_command(spec_reader)
    no_insert = dict.fromkeys(spec_reader.keys_under("tube.insert"))
    batch, reader = run_one(spec, command, no_insert)
    unit = batch.unit
    assert unit is not None
    if not unit.equipment.hardware.accepts_coolant_inserts:
        raise InputError("condenser.type must be shell-side: these inserts are for coolant inside the tubes.")
    if unit.case.methods.bypasses_films or unit.coolant_side.model_name == "fixed":
        raise InputError(
            "No insert can act while the spec fixes U, the coolant's coefficient or the wall's temperature. "
            "Remove model.overall, model.overall_coefficient, model.coolant_coefficient or tube.wall_temperature."
        )
    if not unit.problem.case.tube.ribs:
        return _Condenser(spec, command, empty=unit, ribbed=None, smooth_bore={})

    smooth_bore = _changes_to_remove_ribs(reader, unit)
    smooth_unit = run_one(spec, command, no_insert | smooth_bore | changes_fixing_arrangement(unit))[0].unit
    assert smooth_unit is not None
    return _Condenser(spec, command, empty=smooth_unit, ribbed=unit, smooth_bore=smooth_bore)


def _changes_to_remove_ribs(reader: Reader, unit: SolvedUnit) -> dict[str, Any]:
    """Return the changes that give a tube a smooth bore. A listed tube is spelled out, or its ribs would come back."""
    tube = unit.case.tube
    keys = [*reader.keys_under("tube"), *reader.keys_under("model")]
    changes: dict[str, Any] = {key: reader.values[key] for key in keys if not key.startswith("tube.insert.")}
    if tube.type != "plain":
        changes["tube.outside_area"] = tube.outside_area
    return changes | dict.fromkeys([*reader.keys_under("tube.ribs"), "tube.catalog", "model.coolant_constant"])


def _describe_insert(
    insert: Insert, given_proportions: dict[str, float], reynolds: Array, prandtl: Array, condenser: _Condenser | None
) -> dict[str, Any]:
    """Return one entry of the result's ``inserts``."""
    proportions = {
        name: np.full(1, given_proportions.get(name, tested.typical), float)
        for name, tested in insert.proportions.items()
    }
    at_operating_point = _performance(insert, proportions, reynolds, prandtl)
    published_factor = insert.published_performance_factor
    tested_reynolds = np.geomspace(*insert.reynolds_range, _CURVE_POINTS)
    row = {
        "name": insert.name,
        "source": insert.source,
        "proportions": {name: single_value(value) for name, value in proportions.items()},
        **{name: single_value(value) for name, value in at_operating_point.items()},
        "stated_performance_factor": single_value(published_factor(reynolds, proportions))
        if published_factor
        else None,
        "curve": {"reynolds": tested_reynolds, **_performance(insert, proportions, tested_reynolds, prandtl)},
        "warnings": list_warnings(insert.check(reynolds, prandtl, proportions)),
    }
    if condenser:
        row["effect"] = _effect(condenser.with_insert(insert, proportions))
    return row


def _performance(insert: Insert, proportions: dict[str, Array], reynolds: Array, prandtl: Array) -> dict[str, Array]:
    """Return an insert's Nusselt number, friction factor and performance factor [-]."""
    nusselt = insert.nusselt(reynolds, prandtl, proportions)
    friction = insert.friction(reynolds, proportions)
    return {
        "nusselt": nusselt,
        "friction": friction,
        "performance_factor": performance_factor(nusselt, friction, reynolds, prandtl),
    }


def _effect(unit: SolvedUnit | None) -> dict[str, Any]:
    """Return the outputs in SI that an insert changes, or None for each if the unit has no solution."""
    if unit is None:
        return dict.fromkeys(_EFFECT_COLUMNS)
    outputs = scalar_outputs(unit)
    return {name: outputs[name] for name in _EFFECT_COLUMNS}
