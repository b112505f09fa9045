"""The figures on which a unit is judged: those that need no march, and those that do."""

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
from condsize.solver.march import Solution
from condsize.solver.problem import SizingProblem
from condsize.solver.segments import MIN_PRESSURE_RATIO
from condsize.streams.curve import LocalState
from condsize.streams.heat_balance import HeatBalance, solve_heat_balance
from condsize.streams.heat_release import IN_EQUILIBRIUM
from condsize.streams.saturation import SaturationLine
from condsize.studies.select.problem import SelectionProblem

# Those that no march moves.
SIZES = (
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
    "baffle_room",
)


@dataclass(frozen=True)
class Unmarched(SolvedUnit):
    """A unit at a load that is taken as known. It has no path, but has its flows and its geometry."""

    guess: HeatBalance | None = None

    @classmethod
    def of(cls, job: SizingProblem, load: HeatBalance | None = None) -> Unmarched:
        return cls(job, cast(Solution, None), np.zeros(1, bool), guess=load)

    @cached_property
    def outlet_state(self) -> LocalState:
        return self.heat_balance.outlet_state(None)

    @property
    def size(self) -> Size:
        return self.case.given_size

    @property
    def heat_balance(self) -> HeatBalance:
        return self.guess or self.problem.heat_balance

    @cached_property
    def film(self) -> Film:
        return self.case.fluid_stream.fluid.film(self.heat_balance.dew_point, np.ones(1))


def _mechanical(outcome: SolvedUnit) -> dict[str, Array]:
    """The figures that need the flows but not the march."""
    case, size, flow = outcome.case, outcome.size, outcome.hydraulics
    tube, shell = case.tube, case.layout.shell
    total_length = size.tube_count * size.tube_length * shell.count
    columns = {
        "tube_count": size.tube_count,
        "passes": size.passes,
        "tube_length_m": size.tube_length,
        "total_length_m": total_length,
        "area_root_m2": outcome.root_area,
        "area_outside_m2": outcome.root_area * tube.outside_area / tube.root_area,
        "shell_diameter_m": outcome.shell_diameter,
        "tube_mass_kg": total_length * tube.metal_volume * case.tube_metal.density,
        "slenderness": size.tube_length / outcome.shell_diameter,
        "coolant_velocity_m_s": flow.velocity,
        "coolant_pressure_drop_Pa": flow.pressure_drop,
        "pumping_power_W": flow.pressure_drop * outcome.heat_balance.coolant_flow / flow.density,
    }
    columns |= outcome.condensing_side.flow_outputs() | mass_columns(outcome)
    if found := supports.screen_vibration(outcome):
        columns |= {
            "span": found.span,
            "vibration_ratio": found.velocity_ratio,
            "vortex_amplitude": np.where(found.fails_vortex_shedding, found.amplitude / tube.outer_diameter, 0),
            "resonance": found.resonance_ratio,
        }
    if shell.baffle_spacing is not None:
        columns["baffle_room"] = shell.baffle_spacing / standards.min_baffle_spacing(outcome.shell_diameter)
    return columns


def _priced(enquiry: SelectionProblem, case: Case, columns: dict[str, Array]) -> dict[str, Array]:
    every_shell = {"tube_count": columns["tube_count"] * case.layout.shell.count}
    pumping = {"pumping_power_W": np.nan_to_num(columns["pumping_power_W"])}
    return enquiry.objective.measures(columns | every_shell | pumping, case.tube) | columns


def unmarched_figures(
    enquiry: SelectionProblem, job: SizingProblem, load: HeatBalance | None = None
) -> dict[str, Array]:
    return _priced(enquiry, job.case, _mechanical(Unmarched.of(job, load)))


def _ceiling(outcome: SolvedUnit) -> Array:
    """The most that other baffles could raise the area over that needed: to where nothing that they act on resists."""
    path, wet = outcome.solution, outcome.solution.condensing
    eased = (
        wet.gas_resistance + wet.film_resistance * outcome.condensing_side.includes_vapour_shear
        if outcome.coolant_side.is_inside_tubes
        else wet.coolant_resistance
    )
    cleanliness = 1 if outcome.case.layout.cleanliness is None else outcome.case.layout.cleanliness
    least = wet.area - (wet.nodes.conductance * eased).sum(axis=0) / cleanliness
    lost = np.nan_to_num(
        outcome.saturation_loss / (path.heat_balance.outlet_dew_point - path.heat_balance.coolant_outlet).clip(1e-9)
    )
    return np.asarray(outcome.root_area / np.maximum(least * (1 - lost.clip(0, 1)) * path.correction_factor, 1e-300))


def figures_of(enquiry: SelectionProblem, outcome: SolvedUnit) -> dict[str, Array]:
    """Every figure that a check or a measure may need."""
    case, side = outcome.case, outcome.condensing_side
    columns = _mechanical(outcome) | columns_without_fouling(outcome) | {"fluid_drop": outcome.estimated_pressure_drop}
    if case.unknown == "exit quality":  # a tube that is too short is rated with vapour left, and no overdesign
        wanted = solve_heat_balance(case, outcome.heat_balance.dew_point).duty
        columns["overdesign"] = np.where(
            outcome.uses_all_area, outcome.heat_balance.duty / wanted - 1, outcome.overdesign
        )
    # The area over that needed, were the fluid's uncertain pressure drop twice as great.
    lost = np.nan_to_num(outcome.saturation_loss / 2 / outcome.mean_temperature_difference)
    columns["reserve"] = (1 + columns["overdesign"]) * (1 - lost)
    columns["ceiling"] = _ceiling(outcome)
    if outcome.baffle_spaces:
        columns["end_room"] = supports.end_space_ratio(outcome)
    columns |= side.film_outputs(outcome.film.delta_t)
    return _priced(enquiry, case, columns)


def load_bracket(job: SizingProblem) -> list[HeatBalance]:
    """Between which the real one lies: the fluid's pressure drop and a subcooler move both flows."""
    case, load = job.case, job.heat_balance
    pressures: list[Array | None] = [None]
    if case.includes_pressure_drop:
        inlet = SaturationLine(case.fluid_stream, load.dew_point).inlet_pressure
        # Nor can the fluid leave saturated at less than the coolant's inlet.
        coldest = np.fmax(
            SaturationLine(case.fluid_stream, case.coolant_stream.inlet_temperature).known_inlet_pressure,
            MIN_PRESSURE_RATIO * inlet,
        )
        lowest = np.maximum(inlet - case.fluid_stream.max_pressure_drop, coldest)
        pressures += [(inlet + lowest) / 2, lowest]
    loads = [solve_heat_balance(case, load.dew_point, pressure) for pressure in pressures]
    if case.fluid_stream.uses_default_vent.any():  # the condensate may leave as warm as it forms
        warm = replace(
            IN_EQUILIBRIUM,
            condensate_excess_temperature=load.inlet_dew_point - load.outlet_dew_point,
            film_cooling_fraction=np.zeros(1),
        )
        loads += [solve_heat_balance(case, load.dew_point, pressure, None, warm) for pressure in pressures]
    if case.tracks_vapour_temperature:  # and the vent may leave far drier than saturated
        dry = replace(IN_EQUILIBRIUM, log_approach_factor=np.full(1, -20.0))
        loads.append(solve_heat_balance(case, load.dew_point, None, None, dry))
    if case.layout.subcooler:
        loads += [
            solve_heat_balance(
                case,
                load.dew_point,
                pressure,
                np.maximum(each.condensate_temperature - case.coolant_stream.inlet_temperature, 0),
            )
            for pressure, each in zip(pressures, tuple(loads), strict=False)
        ]
    return loads
