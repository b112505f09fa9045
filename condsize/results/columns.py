"""The figures of a solved batch, under their JSON names."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.correlations.fins.nusselt import nusselt
from condsize.results.outcome import COLUMNS, Outcome
from condsize.results.supports import vibration
from condsize.results.weight import masses
from condsize.solver.rating import clean_job, spare_fouling

_MISSING = np.full(1, np.nan)


def main_columns(outcome: Outcome) -> dict[str, Array]:
    """Those that the march has all but found already."""
    case, load, size, flow = outcome.case, outcome.load, outcome.size, outcome.hydraulics
    tube, vapour = case.tube, case.vapour
    total_length = size.tubes * size.length * case.layout.shell.count
    cooled = np.nan if case.cooling.wall_only else 1
    pressure, vented = outcome.saturation.known_pressure, load.vent_flow > 1e-9 * load.flow
    vented |= vapour.inert is not None
    complete = vapour.inert is None and (vapour.fluid.narrow or vapour.fluid.quality(load.dew, np.ones(1)) < 1e-6)
    vapour_left = load.outlet_quality if vapour.straight else outcome.outlet.vapour_left
    water = vapour.fluid.free_water(outcome.outlet.dew, 1 - load.end) if vapour.fluid.has("water") else np.zeros(1)
    lacking = outcome.usual_overdesign if case.unknown == "overdesign" else _MISSING
    return {
        "tube_count": size.tubes,
        "passes": outcome.equipment.passes_of(size).round(),
        "tube_length_m": size.length,
        "total_length_m": total_length,
        "duty_W": load.duty if case.duty is None else case.duty,
        "area_root_m2": outcome.area,
        "area_outside_m2": outcome.area * tube.outside_area / tube.root_area,
        "overdesign": np.where(lacking > -1, lacking, outcome.overdesign),
        "saturation_temperature_K": vapour.saturation_temperature(load.dew),
        "saturation_pressure_Pa": vapour.with_trapped(pressure),
        "fluid_flow_kg_s": load.fluid_flow,
        "outlet_quality": load.outlet_quality,
        "wall_temperature_K": case.cooling.inlet
        if case.cooling.bare_wall
        else outcome.temperatures[2 if outcome.coolant.wets_bore else 3],
        "coolant_outlet_temperature_K": load.coolant_outlet * cooled,
        "coolant_flow_kg_s": load.coolant_flow * cooled,
        "coolant_velocity_m_s": flow.velocity,
        "coolant_pressure_drop_Pa": flow.pressure_drop,
        "h_condensing_W_m2K": 1 / outcome.resistances["condensing"],
        "h_coolant_W_m2K": (np.nan if case.cooling.bare_wall else 1)
        * tube.root_diameter
        / tube.inner_diameter
        / outcome.resistances["coolant"],
        "U_W_m2K": outcome.overall,
        "mean_temperature_difference_K": outcome.mean_difference,
        "tube_mass_kg": total_length * tube.metal_volume * case.metal.density,
        "pumping_power_W": flow.pressure_drop * load.coolant_flow / flow.density,
        "correction_factor": outcome.path.correction_factor,
        "fluid_outlet_temperature_K": np.where(vented, load.vent, load.liquid_outlet),
        "subcooling_K": load.subcooling,
        "dew_point_K": load.wet_start if vapour.inert else load.dew,
        "bubble_point_K": np.where(complete, load.dew - load.glide, np.nan),
        "vent_flow_kg_s": load.vent_flow,
        "vent_vapour_flow_kg_s": load.fluid_flow * vapour_left,
        "gas_flow_kg_s": load.gas_flow,
        "condensate_temperature_K": load.liquid_outlet,
        "vent_dew_point_K": np.where(vented, load.wet_end, np.nan),
        "mist_flow_kg_s": outcome.path.mist,
        "water_dew_point_K": np.where(water > 0, vapour.fluid.water_dew_point(load.dew), np.nan),
        "free_water_flow_kg_s": load.fluid_flow * water,
        **outcome.coolant.columns(load.coolant_flow, flow),
    }


def plain_columns(outcome: Outcome) -> dict[str, Array]:
    """All that take no further march."""
    case, surface, film, screen = outcome.case, outcome.job.surface, outcome.film, vibration(outcome)
    finless, pressure = not outcome.equipment.takes_fins, case.vapour.with_trapped(outcome.saturation.known_pressure)
    return main_columns(outcome) | {
        "flooded_fraction": _MISSING if finless else surface.flooded_fraction(film),
        "enhancement": _MISSING if finless else surface.h(film.delta_t, outcome.to_coolant) / nusselt(case.tube, film),
        "shell_diameter_m": outcome.shell_diameter,
        "fluid_pressure_drop_Pa": outcome.fluid_pressure_drop,
        "fluid_outlet_pressure_Pa": pressure - outcome.estimated_drop if case.charges_pressure else pressure,
        "vibration_ratio": screen.velocity_ratio if screen else _MISSING,
        **masses(outcome),
    }


def _fouling_columns(outcome: Outcome) -> dict[str, Array]:
    case, job, path = outcome.case, outcome.job, outcome.path
    implied = case.unknown == "overdesign" and case.methods.overall_coefficient is None and not case.cooling.bare_wall
    held = np.isnan(outcome.usual_overdesign)  # the outlet is the spec's, or the usual vent
    wanted = ~path.failed & ((outcome.overdesign > 0) | implied) & held & (not case.cooling.bare_wall)
    spare = spare_fouling(job, path, wanted)
    apparent, cleanliness = _MISSING, _MISSING if case.layout.cleanliness is None else case.layout.cleanliness
    if implied and held.any():
        clean = clean_job(job)
        clean_path = clean.path(path.size, path)
        cleanliness, apparent = clean_path.area / outcome.area, case.cooling.fouling + spare
        if case.methods.hei or case.layout.cleanliness is not None:
            apparent = spare_fouling(clean, clean_path, ~path.failed)
        apparent, cleanliness = np.where(held, apparent, np.nan), np.where(held, cleanliness, np.nan)
    return {
        "fouling_margin_m2K_W": np.where(outcome.overdesign > 0, spare, 0),
        "apparent_fouling_m2K_W": apparent,
        "cleanliness": cleanliness,
    }


def all_columns(outcome: Outcome) -> dict[str, Array]:
    with np.errstate(all="ignore"):
        found = plain_columns(outcome) | _fouling_columns(outcome)
    return {name: found[name] for name in COLUMNS}
