"""The outputs by which ``select`` judges a unit: those that need no march, and those that do.

Most are result columns. These others serve only the checks and the ranking:

- ``slenderness``: the cooled length over the shell's bore [-].
- ``span``: the unsupported span that the vibration screen examines [m].
- ``vortex_amplitude``: the amplitude from vortex shedding over the tube's diameter, where that screen fails [-].
- ``resonance``: how nearly the shedding matches the shell's acoustic frequency [-].
- ``baffle_spacing_ratio``: the baffle spacing over TEMA's minimum [-].
- ``end_space_ratio``: the end spaces over the length that their nozzles need [-].
- ``estimated_pressure_drop``: the fluid's pressure drop, even where the march leaves it out [Pa].
- ``cautious_area_ratio``: the area over that needed, if the fluid's pressure drop were twice as great [-].
- ``max_area_ratio``: the most that any other baffles could make the area over that needed [-].
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Case, Size
from condsize.geometry import standards
from condsize.properties.film import Film
from condsize.results import supports
from condsize.results.columns import columns_without_fouling
from condsize.results.solved_unit import SolvedUnit
from condsize.results.weight import mass_columns
from condsize.solver.problem import SizingProblem
from condsize.solver.segments import MIN_PRESSURE_RATIO
from condsize.solver.solution import Solution
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance, solve_heat_balance
from condsize.streams.heat_release import IN_EQUILIBRIUM
from condsize.streams.saturation import SaturationLine
from condsize.studies.goal import Goal

# The outputs that follow from a unit's geometry, so that no march changes them.
GEOMETRIC_COLUMNS = (
    "tube_count",
    "passes",
    "tube_length_m",
    "total_length_m",
    "area_root_m2",
    "area_outside_m2",
    "shell_diameter_m",
    "tube_mass_kg",
    "empty_mass_kg",
    "flooded_mass_kg",
    "slenderness",
    "fin_gap_m",
    "fin_thickness_m",
    "span",
    "baffle_spacing_ratio",
)

_DRIEST_VENT_LOG_APPROACH = -20.0  # the ``log_approach_factor`` that stands for the driest vent possible [-]
_MIN_TEMPERATURE_DIFFERENCE = 1e-9  # [K]
_TINY = 1e-300


@dataclass(frozen=True)
class _UnmarchedUnit(SolvedUnit):
    """A unit at an assumed heat balance. It has its geometry and its flows, but no solution of the march."""

    assumed_balance: HeatBalance | None = None

    @cached_property
    def outlet_state(self) -> LocalState:
        return self.heat_balance.outlet_state(None)

    @property
    def size(self) -> Size:
        return self.case.given_size

    @property
    def heat_balance(self) -> HeatBalance:
        return self.assumed_balance or self.problem.heat_balance

    @cached_property
    def film(self) -> Film:
        """Return the condensate's properties for a nominal 1 K across its film."""
        return self.case.fluid_stream.fluid.film(self.heat_balance.dew_point, np.ones(1))


def screening_outputs(goal: Goal, problem: SizingProblem, balance: HeatBalance | None = None) -> dict[str, Array]:
    """Return the outputs that need only the geometry and the flows.

    Parameters
    ----------
    goal : Goal
        Gives the prices for the cost.
    problem : SizingProblem
        A batch of units of given size.
    balance : HeatBalance, optional
        The flows to assume. By default they are the problem's own, with no pressure drop.

    Returns
    -------
    dict of Array
        Each output in SI, over the batch's points.
    """
    unit = _UnmarchedUnit(problem, cast(Solution, None), uses_all_area=np.zeros(1, bool), assumed_balance=balance)
    return _with_cost(goal, problem.case, _geometry_and_flow_outputs(unit))


def rated_outputs(goal: Goal, unit: SolvedUnit) -> dict[str, Array]:
    """Return every output of a batch of rated units that a check or a measure may need, in SI."""
    case = unit.case
    columns = _geometry_and_flow_outputs(unit) | columns_without_fouling(unit)
    columns["estimated_pressure_drop"] = unit.estimated_pressure_drop
    if case.unknown == "exit quality":
        # A tube that is too short is rated with vapour left and no overdesign, so its lack of duty stands for that.
        full_duty = solve_heat_balance(case, unit.heat_balance.dew_point).duty
        columns["overdesign"] = np.where(unit.uses_all_area, unit.heat_balance.duty / full_duty - 1, unit.overdesign)

    # The fluid's pressure drop is uncertain. Doubling it takes half its saturation loss again from the mean difference.
    fraction_lost = np.nan_to_num(unit.saturation_loss / 2 / unit.mean_temperature_difference)
    columns["cautious_area_ratio"] = (1 + columns["overdesign"]) * (1 - fraction_lost)
    columns["max_area_ratio"] = _max_area_ratio(unit)
    if unit.baffle_spaces:
        columns["end_space_ratio"] = supports.end_space_ratio(unit)
    columns |= unit.condensing_side.film_outputs(unit.film.delta_t)
    return _with_cost(goal, case, columns)


def _geometry_and_flow_outputs(unit: SolvedUnit) -> dict[str, Array]:
    """Return the sizes, masses, coolant hydraulics and vibration screen, in SI."""
    case, size, hydraulics = unit.case, unit.size, unit.hydraulics
    tube, shell = case.tube, case.layout.shell
    total_length = size.tube_count * size.tube_length * shell.count
    columns = {
        "tube_count": size.tube_count,
        "passes": size.passes,
        "tube_length_m": size.tube_length,
        "total_length_m": total_length,
        "area_root_m2": unit.root_area,
        "area_outside_m2": unit.root_area * tube.outside_area / tube.root_area,
        "shell_diameter_m": unit.shell_diameter,
        "tube_mass_kg": total_length * tube.metal_volume * case.tube_metal.density,
        "slenderness": size.tube_length / unit.shell_diameter,
        "coolant_velocity_m_s": hydraulics.velocity,
        "coolant_pressure_drop_Pa": hydraulics.pressure_drop,
        "pumping_power_W": hydraulics.pressure_drop * unit.heat_balance.coolant_flow / hydraulics.density,
    }
    columns |= unit.condensing_side.flow_outputs() | mass_columns(unit)
    if vibration := supports.screen_vibration(unit):
        columns |= {
            "span": vibration.span,
            "vibration_ratio": vibration.velocity_ratio,
            "vortex_amplitude": np.where(vibration.fails_vortex_shedding, vibration.amplitude / tube.outer_diameter, 0),
            "resonance": vibration.resonance_ratio,
        }
    if shell.baffle_spacing is not None:
        columns["baffle_spacing_ratio"] = shell.baffle_spacing / standards.min_baffle_spacing(unit.shell_diameter)
    return columns


def _with_cost(goal: Goal, case: Case, columns: dict[str, Array]) -> dict[str, Array]:
    """Return the columns with the derived measures. The cost counts the tubes of every shell, and any pumping."""
    priced_amounts = {
        "tube_count": columns["tube_count"] * case.layout.shell.count,
        "pumping_power_W": np.nan_to_num(columns["pumping_power_W"]),
    }
    return goal.with_derived_measures(columns | priced_amounts, case.tube) | columns


def _max_area_ratio(unit: SolvedUnit) -> Array:
    """Return an upper bound [-] on the area over that needed, for this bundle with any other baffles.

    It counts only the condensing zone, without the resistances that baffles act on, and it gives back the temperature
    difference that the fluid's pressure drop takes.
    """
    solution = unit.solution
    zone, balance = solution.condensing, solution.heat_balance
    if unit.coolant_side.is_inside_tubes:
        sheared_film_resistance = zone.film_resistance * unit.condensing_side.includes_vapour_shear
        shell_resistance = zone.gas_resistance + sheared_film_resistance
    else:
        shell_resistance = zone.coolant_resistance
    cleanliness = 1 if unit.case.layout.cleanliness is None else unit.case.layout.cleanliness
    area_without_shell_resistance = zone.area - (zone.nodes.conductance * shell_resistance).sum(axis=0) / cleanliness

    smallest_difference = (balance.outlet_dew_point - balance.coolant_outlet).clip(_MIN_TEMPERATURE_DIFFERENCE)
    fraction_lost = np.nan_to_num(unit.saturation_loss / smallest_difference).clip(0, 1)
    min_area = area_without_shell_resistance * (1 - fraction_lost) * solution.correction_factor
    return np.asarray(unit.root_area / np.maximum(min_area, _TINY))


def bracketing_balances(problem: SizingProblem) -> list[HeatBalance]:
    """Return heat balances between whose flows those of the rated unit must lie, whatever its march finds.

    The fluid's pressure drop, the state of the vent and a subcooler each move both flows a little, so there is a
    balance for the extreme of each. The first balance has none of them.
    """
    case, nominal = problem.case, problem.heat_balance
    dew_point = nominal.dew_point
    pressures = _bracketing_outlet_pressures(case, dew_point)
    at_each_pressure = [solve_heat_balance(case, dew_point, pressure) for pressure in pressures]
    balances = list(at_each_pressure)
    if case.fluid_stream.uses_default_vent.any():  # the condensate may leave as warm as it forms
        warm_condensate = replace(
            IN_EQUILIBRIUM,
            condensate_excess_temperature=nominal.inlet_dew_point - nominal.outlet_dew_point,
            film_cooling_fraction=np.zeros(1),
        )
        balances += [solve_heat_balance(case, dew_point, pressure, None, warm_condensate) for pressure in pressures]
    if case.tracks_vapour_temperature:  # the vent may leave far drier than saturated
        dry_vent = replace(IN_EQUILIBRIUM, log_approach_factor=np.full(1, _DRIEST_VENT_LOG_APPROACH))
        balances.append(solve_heat_balance(case, dew_point, None, None, dry_vent))
    if case.layout.subcooler:  # the condensate may be cooled to the coolant's inlet
        for pressure, balance in zip(pressures, at_each_pressure, strict=True):
            max_subcooling = np.maximum(balance.condensate_temperature - case.coolant_stream.inlet_temperature, 0)
            balances.append(solve_heat_balance(case, dew_point, pressure, max_subcooling))
    return balances


def _bracketing_outlet_pressures(case: Case, dew_point: Array) -> list[Array | None]:
    """Return None for no pressure drop and, if the drop is included, the outlet [Pa] at half and all of its largest."""
    if not case.includes_pressure_drop:
        return [None]
    stream = case.fluid_stream
    inlet = SaturationLine(stream, dew_point).inlet_pressure
    # The fluid cannot leave saturated at less than the coolant's inlet temperature.
    saturated_at_coolant = SaturationLine(stream, case.coolant_stream.inlet_temperature).known_inlet_pressure
    lowest_possible = np.fmax(saturated_at_coolant, MIN_PRESSURE_RATIO * inlet)
    lowest = np.maximum(inlet - stream.max_pressure_drop, lowest_possible)
    return [None, (inlet + lowest) / 2, lowest]
