r"""Work out the coolant's temperature along each pass of one solved unit, for a figure.

The march needs only the passes' combined effect. Their separate temperatures are reconstructed here from the solved
profile, by following the coolant through each pass in small steps of area:

.. math::
    T_{c,\text{next}} = T_f + (T_c - T_f) \exp\left(-\frac{U \, \Delta A}{\dot m c_p}\right)

Here :math:`T_f` is the fluid's temperature in the step, and :math:`\Delta A` is this pass's share of its area.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from condsize.arrays import Array, single_value
from condsize.results.profile import describe_profile
from condsize.results.solved_unit import SolvedUnit

_PLACES_PER_PASS = 25
_NEGLIGIBLE_DUTY_FRACTION = 1e-9


class _FluidPath(NamedTuple):
    """What the coolant meets at places along the fluid's path.

    Attributes
    ----------
    area : Array
        The root area from the fluid's inlet [m²].
    heat : Array
        The heat that the fluid has given up [W].
    driving_temperature : Array
        The temperature on the fluid's side from which U is measured [K].
    overall_coefficient : Array
        U, on the root area [W/m²K].
    """

    area: Array
    heat: Array
    driving_temperature: Array
    overall_coefficient: Array


class _Pass(NamedTuple):
    """The coolant in one pass, at places in the order in which it flows.

    Attributes
    ----------
    area : Array
        Each place, as the root area from the fluid's inlet [m²].
    temperature : Array
        The coolant's temperature there [K].
    """

    area: Array
    temperature: Array


def describe_pass_profiles(unit: SolvedUnit) -> list[dict[str, Any]]:
    """Return the ``pass_profiles`` of a result: the coolant's temperature along each pass of each shell.

    The two halves of a J shell lie over each other, and the passes of an X shell lie one after another.

    Parameters
    ----------
    unit : SolvedUnit
        The solved unit, of one point.

    Returns
    -------
    list of dict
        The keys of ``fields.parts.PassProfile``, in SI, in the order in which the coolant flows. Any flooded tubes come
        first, as pass 0. The list is empty for a boiling coolant or a given wall temperature.
    """
    if unit.case.coolant_stream.is_isothermal:
        return []
    balance, path = unit.heat_balance, _fluid_path(unit)
    shell_count = unit.case.layout.shell.in_series
    duty_above_liquid = single_value(balance.duty - balance.subcooling_duty)
    area_above_liquid = float(np.interp(duty_above_liquid, path.heat, path.area))

    profiles = []
    if duty_above_liquid < path.heat[-1] * (1 - _NEGLIGIBLE_DUTY_FRACTION):
        flooded_tubes = _Pass(
            area=np.array([path.area[-1], area_above_liquid]),
            temperature=np.array([single_value(balance.coolant_inlet), single_value(balance.coolant_after_subcooling)]),
        )
        profiles.append(_describe_pass(shell_count, 0, flooded_tubes))

    for shell in range(shell_count, 0, -1):  # the coolant meets the shells in the reverse of the fluid's order
        places = area_above_liquid * (shell - 1 + np.linspace(0, 1, _PLACES_PER_PASS)) / shell_count
        passes = _passes_of_shell(unit, path, places)
        profiles += [_describe_pass(shell, number, coolant) for number, coolant in enumerate(passes, 1)]
    return profiles


def _describe_pass(shell: int, number: int, coolant: _Pass) -> dict[str, Any]:
    """Return one pass by result key: its shell and number, its places [m²] and the coolant's temperatures [K]."""
    return {"shell": shell, "pass": number, "area_root_m2": coolant.area, "temperature_K": coolant.temperature}


def _fluid_path(unit: SolvedUnit) -> _FluidPath:
    """Return the area [m²], heat [W], driving temperature [K] and U [W/m²K] along the unit's profile."""
    profile, balance = describe_profile(unit), unit.heat_balance
    heat = profile["heat_W"]
    if unit.case.fluid_stream.is_isothermal:  # superheated vapour drives the heat from its dew point
        is_superheated = heat <= single_value(balance.desuperheating_duty)
        driving = np.where(is_superheated, single_value(balance.inlet_dew_point), profile["fluid_temperature_K"])
    else:  # the nodes hold the wet-bulb temperature, to which U refers
        nodes = unit.solution.condensing.nodes
        driving = np.interp(heat, nodes.cumulative_heat[:, 0], nodes.fluid_temperature[:, 0])
    return _FluidPath(
        area=profile["area_root_m2"], heat=heat, driving_temperature=driving, overall_coefficient=profile["U_W_m2K"]
    )


def _passes_of_shell(unit: SolvedUnit, path: _FluidPath, places: Array) -> list[_Pass]:
    """Return the coolant's temperatures [K] in each pass of the shell that spans these places [m²], in flow order."""
    balance, thermal = unit.heat_balance, unit.equipment.thermal
    pass_count = int(single_value(thermal.coolant_passes(unit.size)))

    # Equal parts of the shell, from the fluid's outlet back to its inlet, and the coolant's temperature between them.
    boundaries = places[-1] + (places[0] - places[-1]) * np.arange(pass_count + 1) / pass_count
    if unit.case.layout.is_counterflow:
        at_boundaries = balance.coolant_temperature_at(np.interp(boundaries, path.area, path.heat))
    else:
        at_boundaries = np.array([single_value(balance.coolant_inlet), single_value(balance.coolant_outlet)])
    inlet, outlet = at_boundaries[0], at_boundaries[-1]

    if thermal.equivalent_shell_type == "X":
        passes = [_Pass(boundaries[i : i + 2], at_boundaries[i : i + 2]) for i in range(pass_count)]
    else:
        passes = []
        temperature = float(inlet)
        for number in range(1, pass_count + 1):
            route = _route_of_pass(unit, places, passes_after=pass_count - number)
            passes.append(_Pass(route, _warm_along(unit, path, route, temperature, pass_count)))
            temperature = passes[-1].temperature[-1]

    # The steps are approximate, so scale every rise until the last pass ends at the shell's real outlet temperature.
    scale = (outlet - inlet) / (passes[-1].temperature[-1] - inlet)
    return [_Pass(each.area, inlet + scale * (each.temperature - inlet)) for each in passes]


def _route_of_pass(unit: SolvedUnit, places: Array, passes_after: int) -> Array:
    """Return the places along a shell [m²] in the order in which the coolant of one pass meets them.

    ``passes_after`` is the number of passes that follow this one in the shell.
    """
    if unit.equipment.thermal.equivalent_shell_type == "J":  # in along one half, and out along the other
        return np.concatenate([places[:0:-1], places])
    runs_against_fluid = unit.case.layout.is_counterflow and passes_after % 2 == 0  # as the last pass does
    return places[::-1] if runs_against_fluid else places


def _warm_along(unit: SolvedUnit, path: _FluidPath, route: Array, inlet: float, pass_count: int) -> Array:
    """Return the coolant's temperature [K] at each place of one pass's route [m²], which it enters at ``inlet`` [K]."""
    balance = unit.heat_balance
    rise_per_watt = single_value(balance.coolant_rise / balance.duty)
    conductances = np.abs(np.diff(route)) * np.interp(route[1:], path.area, path.overall_coefficient)
    halves = 2 if unit.equipment.thermal.equivalent_shell_type == "J" else 1
    marched_over_required = single_value(unit.solution.area / unit.required_area)
    transfer_units = conductances * rise_per_watt * marched_over_required / (pass_count * halves)

    fluid_temperatures = np.interp((route[1:] + route[:-1]) / 2, path.area, path.driving_temperature)
    temperatures = [inlet]
    for fluid, ntu in zip(fluid_temperatures, transfer_units, strict=True):
        temperatures.append(fluid + (temperatures[-1] - fluid) * np.exp(-ntu))
    return np.array(temperatures)
