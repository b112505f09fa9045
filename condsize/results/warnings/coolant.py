"""The warnings about the coolant: its speed, its boiling point, and a length that leaves it laminar."""

from __future__ import annotations

import numpy as np

from condsize.arrays import take_points
from condsize.correlations.coolant.convection import MIN_TURBULENT_REYNOLDS
from condsize.notices import Notice
from condsize.results.solved_unit import SolvedUnit
from condsize.results.warnings.service import scaling_warning
from condsize.solver.candidates import max_turbulent_count


def coolant_warnings(outcome: SolvedUnit) -> list[Notice]:
    return [] if outcome.case.coolant_stream.is_isothermal else _limits(outcome) + _laminar_cliff(outcome)


def _laminar_cliff(outcome: SolvedUnit) -> list[Notice]:
    """Where a given length is a little too short for a turbulent coolant, and so takes many times the tubes."""
    case, job, size = outcome.case, outcome.problem, outcome.size
    slow = job.per_point(outcome.hydraulics.reynolds) < MIN_TURBULENT_REYNOLDS
    if case.unknown != "count" or not slow.any():
        return []
    tubes, length = np.maximum(max_turbulent_count(job, size.passes), 1) * size.passes, job.per_point(np.nan)
    if len(points := np.flatnonzero(slow & (size.tube_count > 2 * tubes))):
        some, some_tubes, passes = take_points((job, tubes, size.passes), points)
        length[points] = some.solve_length(some_tubes, passes).size.tube_length
    message = (
        "bundle.length is too short for a turbulent coolant: at Re {reynolds:,.0f} it takes {many:.0f} tubes, where "
        "{tubes:.0f} would do at a length of {length:length}. Use longer tubes or more passes, or leave "
        "bundle.passes out."
    )
    values = {
        "reynolds": outcome.hydraulics.reynolds,
        "many": size.tube_count,
        "tubes": tubes,
        "length": length * 1.001,
    }
    return [Notice("laminar-cliff", length * tubes < size.tube_length * size.tube_count / 1.3, message, values)]


def _limits(outcome: SolvedUnit) -> list[Notice]:
    case, velocity = outcome.case, outcome.hydraulics.velocity
    coolant, material, target = case.coolant_stream.coolant, case.tube_metal.material, case.coolant_stream.velocity
    load, path = outcome.heat_balance, outcome.solution
    first = (
        np.where(
            path.dry_wall_duty > 0,
            path.desuperheating.coolant_film_fraction[0]
            * (load.inlet_dew_point + load.superheat - load.coolant_outlet),
            0,
        )
        if path.desuperheating
        else 0
    )
    wall = load.coolant_outlet + np.maximum(
        first, path.condensing.coolant_film_fraction[0] * (load.inlet_dew_point - load.coolant_outlet)
    )
    if not case.layout.is_counterflow:
        wall = (
            path.condensing.nodes.fluid_temperature
            - (1 - path.condensing.coolant_film_fraction) * path.condensing.nodes.temperature_difference
        ).max(axis=0)
    notices = [
        scaling_warning(outcome, wall),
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
            velocity < outcome.equipment.min_coolant_velocity * (1 - 1e-9),
            "The coolant runs at {velocity:velocity}. Below {limit:velocity} tubes foul quickly.",
            {"velocity": velocity, "limit": outcome.equipment.min_coolant_velocity},
        ),
    ]
    if material and coolant.is_liquid:
        sea = coolant.name in ("seawater", "calcium chloride", "sodium chloride")
        limit = material.seawater_limit if sea else material.fresh_water_limit
        liquid = "salt water" if sea else "water" if coolant.is_aqueous else "a liquid"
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
