"""The weight of a solved unit's shells."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.geometry import standards
from condsize.geometry.weight import Vessel
from condsize.results.solved_unit import SolvedUnit
from condsize.results.supports import DEFAULT_METAL_DENSITY, longest_unsupported_span
from condsize.spec.units import ATMOSPHERE

OVER_WORKING, LEAST_PRESSURE = 1.1, 5e5  # a design pressure that is not given, and its least in Pa gauge: our rule


def design_pressures(outcome: SolvedUnit) -> list[Array]:
    """Gauge, of the shell and of the tubes."""
    working = [
        outcome.case.fluid_stream.total_pressure(outcome.saturation.inlet_pressure),
        np.full(1, outcome.case.coolant_stream.coolant.pressure, float),
    ]
    return [
        np.fmax(OVER_WORKING * (own - ATMOSPHERE), LEAST_PRESSURE) if given is None else np.abs(given - ATMOSPHERE)
        for own, given in zip(
            working if outcome.coolant_side.is_inside_tubes else working[::-1],
            outcome.case.layout.shell.design_pressures,
            strict=True,
        )
    ]


def _plates(outcome: SolvedUnit) -> Array:
    """Their thickness in all, as whole discs. A shell that is not described has supports at TEMA's longest span."""
    case, length, shell = outcome.case, outcome.size.tube_length, outcome.case.layout.shell
    if (span := longest_unsupported_span(outcome)) is None:
        span = standards.max_unsupported_span(case.tube.root_diameter, case.tube_metal.material)
    count = np.maximum(length / span - 1, 0)
    if spaces := outcome.baffle_spaces:
        count = np.maximum(count, spaces.baffle_count * shell.flow_paths) * (1 - shell.baffle_cut)
    return np.asarray(count * standards.baffle_thickness(outcome.shell_diameter, span))


def mass_columns(outcome: SolvedUnit) -> dict[str, Array]:
    """Of all the shells. NaN for a unit that has none."""
    case, found = outcome.case, (np.full(1, np.nan),) * 2
    if outcome.in_shell:
        volume, (in_shell, in_tubes) = case.tube.metal_volume, design_pressures(outcome)
        mass = volume * np.nan_to_num(case.tube_metal.density, nan=DEFAULT_METAL_DENSITY)
        sizes = outcome.size.tube_length, in_shell, in_tubes, mass, volume, _plates(outcome)
        found = Vessel(outcome.in_shell.bundle, *sizes).masses()
    return {"empty_mass_kg": found[0] * case.layout.shell.count, "flooded_mass_kg": found[1] * case.layout.shell.count}
