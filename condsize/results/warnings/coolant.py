"""The warnings about the coolant: its velocity, the temperature of the surface that it wets, and laminar flow."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array, Real, take_points
from condsize.correlations.coolant.convection import MIN_TURBULENT_REYNOLDS
from condsize.notices import Notice
from condsize.results.solved_unit import SolvedUnit
from condsize.results.warnings.service import scaling_warning
from condsize.solver.candidates import max_turbulent_count

_VELOCITY_TOLERANCE = 1e-9  # the fraction by which a velocity may pass its limit, since a search ends right at it
_NOTABLY_FASTER = 1.1  # times coolant.velocity: above this the user is told that the target was passed
_DATA_MARGIN = 1.0  # K by which the wall may be warmer than the end of the coolant's data without a warning
_SALT_WATERS = ("seawater", "calcium chloride", "sodium chloride")

# A laminar design is pointed out if it has over twice the tubes of a turbulent one, and over 1.3 times the tubing.
_NOTABLE_COUNT_RATIO = 2
_NOTABLE_TUBING_RATIO = 1.3
_LENGTH_ALLOWANCE = 1.001  # on the length that is suggested, so that it still suffices once it is rounded for printing


def coolant_warnings(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings about the coolant's side.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    list of Notice
        Each marks the points to which it applies. There are none for a boiling coolant or a given wall temperature.
    """
    if unit.case.coolant_stream.is_isothermal:
        return []
    return [*_hot_surface(unit), _too_slow(unit), *_erosion(unit), *_above_target(unit), *_laminar_cliff(unit)]


def _hottest_coolant_surface(unit: SolvedUnit) -> Array:
    """Return the highest temperature of the surface that the coolant wets [K].

    In counterflow that is where the entering vapour meets the leaving coolant. In parallel flow every node is tried.
    """
    balance, solution = unit.heat_balance, unit.solution
    wet_wall = solution.condensing
    if not unit.case.layout.is_counterflow:
        fall_to_surface = (1 - wet_wall.coolant_film_fraction) * wet_wall.nodes.temperature_difference
        return np.asarray((wet_wall.nodes.fluid_temperature - fall_to_surface).max(axis=0))

    # The rise across the coolant's film, at the first node of each wall.
    under_wet_wall = wet_wall.coolant_film_fraction[0] * (balance.inlet_dew_point - balance.coolant_outlet)
    under_dry_wall: Real = 0
    if dry_wall := solution.desuperheating:
        inlet_difference = balance.inlet_dew_point + balance.superheat - balance.coolant_outlet
        under_dry_wall = np.where(solution.dry_wall_duty > 0, dry_wall.coolant_film_fraction[0] * inlet_difference, 0)
    return np.asarray(balance.coolant_outlet + np.maximum(under_dry_wall, under_wet_wall))


def _hot_surface(unit: SolvedUnit) -> list[Notice]:
    """Return the warnings that the surface is hot enough to scale, to boil the coolant, or to leave its data."""
    coolant = unit.case.coolant_stream.coolant
    surface = _hottest_coolant_surface(unit)
    end_of_data = coolant.data.table.high + _DATA_MARGIN if coolant.data else np.inf
    return [
        scaling_warning(unit, surface),
        Notice(
            "wall-boiling",
            surface > coolant.boiling_point,
            "The wall reaches {wall:temperature} on the coolant's side, above its boiling point of "
            "{boiling:temperature}. Boiling is not modelled.",
            {"wall": surface, "boiling": coolant.boiling_point},
            advice="Raise coolant.pressure or the velocity.",
        ),
        Notice(
            "property-range",
            surface > end_of_data,
            "The wall is warmer than the coolant's data reach, so the viscosity at the wall is taken as their last "
            "value.",
        ),
    ]


def _too_slow(unit: SolvedUnit) -> Notice:
    """Return the warning of the points at which the coolant is slow enough to foul the tubes."""
    velocity, limit = unit.hydraulics.velocity, unit.equipment.sizing.min_coolant_velocity
    return Notice(
        "velocity-low",
        velocity < limit * (1 - _VELOCITY_TOLERANCE),
        "The coolant runs at {velocity:velocity}. Below {limit:velocity} tubes foul quickly.",
        {"velocity": velocity, "limit": limit},
    )


def _erosion(unit: SolvedUnit) -> list[Notice]:
    """Return the warning of the points at which a liquid coolant is fast enough to erode a named tube metal."""
    coolant, material = unit.case.coolant_stream.coolant, unit.case.tube_metal.material
    if not (material and coolant.is_liquid):
        return []
    if coolant.name in _SALT_WATERS:
        liquid, limit = "salt water", material.seawater_limit
    else:
        liquid = "water" if coolant.is_aqueous else "a liquid"
        limit = material.fresh_water_limit
    velocity = unit.hydraulics.velocity
    message = f"The coolant runs at {{velocity:velocity}}. Above {{limit:velocity}}, {liquid} erodes {material.name}."
    is_too_fast = velocity > limit * (1 + _VELOCITY_TOLERANCE)
    return [Notice("velocity-high", is_too_fast, message, {"velocity": velocity, "limit": limit})]


def _above_target(unit: SolvedUnit) -> list[Notice]:
    """Return the warning of the points at which the coolant is well above ``coolant.velocity``, if that is given."""
    velocity, target = unit.hydraulics.velocity, unit.case.coolant_stream.velocity
    if target is None:
        return []
    message = (
        "The coolant runs at {velocity:velocity}, not at the target of {target:velocity}, since the "
        "tubes and flow fix it."
    )
    values = {"velocity": velocity, "target": target}
    return [Notice("velocity-above-target", velocity > _NOTABLY_FASTER * target, message, values)]


def _laminar_cliff(unit: SolvedUnit) -> list[Notice]:
    """Return the warning of the designs whose given length is a little too short for a turbulent coolant.

    Each tube that such a design adds slows the coolant and lowers its coefficient, so it ends with many times the tubes
    that a slightly longer unit would need.
    """
    problem, size = unit.problem, unit.size
    is_not_turbulent = problem.per_point(unit.hydraulics.reynolds) < MIN_TURBULENT_REYNOLDS
    if unit.case.unknown != "count" or not is_not_turbulent.any():
        return []

    # The most tubes in which the coolant would be turbulent, and the length that they would need.
    turbulent_count = np.maximum(max_turbulent_count(problem, size.passes), 1) * size.passes
    turbulent_length = problem.per_point(np.nan)
    points = np.flatnonzero(is_not_turbulent & (size.tube_count > _NOTABLE_COUNT_RATIO * turbulent_count))
    if len(points):
        subproblem, tube_count, passes = take_points((problem, turbulent_count, size.passes), points)
        turbulent_length[points] = subproblem.solve_length(tube_count, passes).size.tube_length

    message = (
        "bundle.length is too short for a turbulent coolant: at Re {reynolds:,.0f} it takes {count:.0f} "
        "tubes, where {fewer:.0f} would do at a length of {length:length}."
    )
    advice = "Use longer tubes or more passes, or leave bundle.passes out."
    values = {
        "reynolds": unit.hydraulics.reynolds,
        "count": size.tube_count,
        "fewer": turbulent_count,
        "length": turbulent_length * _LENGTH_ALLOWANCE,
    }
    saves_tubing = turbulent_length * turbulent_count < size.tube_length * size.tube_count / _NOTABLE_TUBING_RATIO
    return [Notice("laminar-cliff", saves_tubing, message, values, advice=advice)]
