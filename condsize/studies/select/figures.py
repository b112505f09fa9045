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
from condsize.results.columns import plain_columns
from condsize.results.outcome import Outcome
from condsize.results.weight import masses
from condsize.solver.job import Job
from condsize.solver.march import Path
from condsize.solver.segments import LEAST_PRESSURE
from condsize.streams.curve import Place
from condsize.streams.load import Load, heat_balance
from condsize.streams.release import IN_EQUILIBRIUM
from condsize.streams.saturation import Saturation
from condsize.studies.select.enquiry import Enquiry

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
class Unmarched(Outcome):
    """A unit at a load that is taken as known. It has no path, but has its flows and its geometry."""

    guess: Load | None = None

    @classmethod
    def of(cls, job: Job, load: Load | None = None) -> Unmarched:
        return cls(job, cast(Path, None), np.zeros(1, bool), guess=load)

    @cached_property
    def outlet(self) -> Place:
        return self.load.outlet(None)

    @property
    def size(self) -> Size:
        return self.case.given_size

    @property
    def load(self) -> Load:
        return self.guess or self.job.load

    @cached_property
    def film(self) -> Film:
        return self.case.vapour.fluid.film(self.load.dew, np.ones(1))


def _mechanical(outcome: Outcome) -> dict[str, Array]:
    """The figures that need the flows but not the march."""
    case, size, flow = outcome.case, outcome.size, outcome.hydraulics
    tube, shell = case.tube, case.layout.shell
    total_length = size.tubes * size.length * shell.count
    columns = {
        "tube_count": size.tubes,
        "passes": size.passes,
        "tube_length_m": size.length,
        "total_length_m": total_length,
        "area_root_m2": outcome.area,
        "area_outside_m2": outcome.area * tube.outside_area / tube.root_area,
        "shell_diameter_m": outcome.shell_diameter,
        "tube_mass_kg": total_length * tube.metal_volume * case.metal.density,
        "slenderness": size.length / outcome.shell_diameter,
        "coolant_velocity_m_s": flow.velocity,
        "coolant_pressure_drop_Pa": flow.pressure_drop,
        "pumping_power_W": flow.pressure_drop * outcome.load.coolant_flow / flow.density,
    }
    columns |= outcome.side.flow_figures() | masses(outcome)
    if found := supports.vibration(outcome):
        columns |= {
            "span": found.span,
            "vibration_ratio": found.velocity_ratio,
            "vortex_amplitude": np.where(found.vortex, found.amplitude / tube.outer_diameter, 0),
            "resonance": found.resonance,
        }
    if shell.baffle_spacing is not None:
        columns["baffle_room"] = shell.baffle_spacing / standards.least_baffle_spacing(outcome.shell_diameter)
    return columns


def _priced(enquiry: Enquiry, case: Case, columns: dict[str, Array]) -> dict[str, Array]:
    every_shell = {"tube_count": columns["tube_count"] * case.layout.shell.count}
    pumping = {"pumping_power_W": np.nan_to_num(columns["pumping_power_W"])}
    return enquiry.objective.measures(columns | every_shell | pumping, case.tube) | columns


def unmarched_figures(enquiry: Enquiry, job: Job, load: Load | None = None) -> dict[str, Array]:
    return _priced(enquiry, job.case, _mechanical(Unmarched.of(job, load)))


def _ceiling(outcome: Outcome) -> Array:
    """The most that other baffles could raise the area over that needed: to where nothing that they act on resists."""
    path, wet = outcome.path, outcome.path.wet
    eased = wet.gas + wet.film * outcome.side.credits_shear if outcome.coolant.wets_bore else wet.coolant
    cleanliness = 1 if outcome.case.layout.cleanliness is None else outcome.case.layout.cleanliness
    least = wet.area - (wet.nodes.conductance * eased).sum(axis=0) / cleanliness
    lost = np.nan_to_num(outcome.saturation_loss / (path.load.wet_end - path.load.coolant_outlet).clip(1e-9))
    return np.asarray(outcome.area / np.maximum(least * (1 - lost.clip(0, 1)) * path.correction_factor, 1e-300))


def figures_of(enquiry: Enquiry, outcome: Outcome) -> dict[str, Array]:
    """Every figure that a check or a measure may need."""
    case, side = outcome.case, outcome.side
    columns = _mechanical(outcome) | plain_columns(outcome) | {"fluid_drop": outcome.estimated_drop}
    if case.unknown == "exit quality":  # a tube that is too short is rated with vapour left, and no overdesign
        wanted = heat_balance(case, outcome.load.dew).duty
        columns["overdesign"] = np.where(outcome.filled, outcome.load.duty / wanted - 1, outcome.overdesign)
    # The area over that needed, were the fluid's uncertain pressure drop twice as great.
    lost = np.nan_to_num(outcome.saturation_loss / 2 / outcome.mean_difference)
    columns["reserve"] = (1 + columns["overdesign"]) * (1 - lost)
    columns["ceiling"] = _ceiling(outcome)
    if outcome.spaces:
        columns["end_room"] = supports.end_room(outcome)
    columns |= side.film_figures(outcome.film.delta_t)
    return _priced(enquiry, case, columns)


def load_bracket(job: Job) -> list[Load]:
    """Between which the real one lies: the fluid's pressure drop and a subcooler move both flows."""
    case, load = job.case, job.load
    pressures: list[Array | None] = [None]
    if case.charges_pressure:
        inlet = Saturation(case.vapour, load.dew).pressure
        # Nor can the fluid leave saturated at less than the coolant's inlet.
        coldest = np.fmax(Saturation(case.vapour, case.cooling.inlet).known_pressure, LEAST_PRESSURE * inlet)
        lowest = np.maximum(inlet - case.vapour.max_pressure_drop, coldest)
        pressures += [(inlet + lowest) / 2, lowest]
    loads = [heat_balance(case, load.dew, pressure) for pressure in pressures]
    if case.vapour.usual_vent.any():  # the condensate may leave as warm as it forms
        warm = replace(IN_EQUILIBRIUM, formed=load.wet_start - load.wet_end, running=np.zeros(1))
        loads += [heat_balance(case, load.dew, pressure, None, warm) for pressure in pressures]
    if case.two_temperatures:  # and the vent may leave far drier than saturated
        dry = replace(IN_EQUILIBRIUM, depth=np.full(1, -20.0))
        loads.append(heat_balance(case, load.dew, None, None, dry))
    if case.layout.subcooler:
        loads += [
            heat_balance(case, load.dew, pressure, np.maximum(each.condensate - case.cooling.inlet, 0))
            for pressure, each in zip(pressures, tuple(loads), strict=False)
        ]
    return loads
