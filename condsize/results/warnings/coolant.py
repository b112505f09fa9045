"""The warnings about the coolant: its speed, its boiling point, and a length that leaves it laminar."""

from __future__ import annotations

import numpy as np

from condsize.arrays import take
from condsize.correlations.coolant.convection import TURBULENT
from condsize.notices import Notice
from condsize.results.outcome import Outcome
from condsize.results.warnings.service import scale
from condsize.solver.candidates import turbulent_count


def warnings(outcome: Outcome) -> list[Notice]:
    return [] if outcome.case.cooling.wall_only else _limits(outcome) + _laminar_cliff(outcome)


def _laminar_cliff(outcome: Outcome) -> list[Notice]:
    """Where a given length is a little too short for a turbulent coolant, and so takes many times the tubes."""
    case, job, size = outcome.case, outcome.job, outcome.size
    slow = job.full(outcome.hydraulics.reynolds) < TURBULENT
    if case.unknown != "count" or not slow.any():
        return []
    tubes, length = np.maximum(turbulent_count(job, size.passes), 1) * size.passes, job.full(np.nan)
    if len(points := np.flatnonzero(slow & (size.tubes > 2 * tubes))):
        some, some_tubes, passes = take((job, tubes, size.passes), points)
        length[points] = some.length_for(some_tubes, passes).size.length
    message = (
        "bundle.length is too short for a turbulent coolant: at Re {reynolds:,.0f} it takes {many:.0f} tubes, where "
        "{tubes:.0f} would do at a length of {length:length}. Use longer tubes or more passes, or leave "
        "bundle.passes out."
    )
    values = {"reynolds": outcome.hydraulics.reynolds, "many": size.tubes, "tubes": tubes, "length": length * 1.001}
    return [Notice("laminar-cliff", length * tubes < size.length * size.tubes / 1.3, message, values)]


def _limits(outcome: Outcome) -> list[Notice]:
    case, velocity = outcome.case, outcome.hydraulics.velocity
    coolant, material, target = case.cooling.coolant, case.metal.material, case.cooling.velocity
    load, path = outcome.load, outcome.path
    first = (
        np.where(path.dry_heat > 0, path.dry.shares[0] * (load.wet_start + load.superheat - load.coolant_outlet), 0)
        if path.dry
        else 0
    )
    wall = load.coolant_outlet + np.maximum(first, path.wet.shares[0] * (load.wet_start - load.coolant_outlet))
    if not case.layout.counterflow:
        wall = (path.wet.nodes.hot - (1 - path.wet.shares) * path.wet.nodes.difference).max(axis=0)
    notices = [
        scale(outcome, wall),
        Notice(
            "wall-boiling",
            wall > coolant.boiling_point,
            "The wall reaches {wall:temperature} on the coolant's side, above its boiling point of "
            "{boiling:temperature}. "
            "Boiling is not modelled; raise coolant.pressure or the velocity.",
            {"wall": wall, "boiling": coolant.boiling_point},
        ),
        Notice(
            "property-range",
            wall > (coolant.data.table.high + 1 if coolant.data else np.inf),
            "The wall is warmer than the coolant's data reach, so the wall-viscosity term uses their last value.",
        ),
        Notice(
            "velocity-low",
            velocity < outcome.equipment.least_velocity * (1 - 1e-9),
            "The coolant runs at {velocity:velocity}. Below {limit:velocity} tubes foul quickly.",
            {"velocity": velocity, "limit": outcome.equipment.least_velocity},
        ),
    ]
    if material and coolant.liquid:
        sea = coolant.name in ("seawater", "calcium chloride", "sodium chloride")
        limit = material.seawater_limit if sea else material.fresh_water_limit
        liquid = "salt water" if sea else "water" if coolant.aqueous else "a liquid"
        message = "The coolant runs at {velocity:velocity}. "
        message += f"Above {{limit:velocity}}, {liquid} erodes {material.name}."
        notices.append(
            Notice(
                "velocity-high",
                velocity > limit * (1 + 1e-9),
                message,
                {"velocity": velocity, "limit": limit},
            )
        )
    if target is not None:
        message = (
            "The coolant runs at {velocity:velocity}, not the {target:velocity} of coolant.velocity, since the "
            "tubes and flow fix it."
        )
        notices.append(
            Notice(
                "velocity-above-target",
                velocity > 1.1 * target,
                message,
                {"velocity": velocity, "target": target},
            )
        )
    return notices
