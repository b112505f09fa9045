"""Estimate the weight of a solved unit's shells, empty and flooded."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.geometry import standards
from condsize.geometry.weight import Vessel
from condsize.results.solved_unit import SolvedUnit
from condsize.results.supports import longest_unsupported_span, tube_mass_per_length
from condsize.spec.units import ATMOSPHERE

# Our own rule for a design pressure that the spec does not give.
DESIGN_OVER_WORKING_PRESSURE = 1.1  # the ratio of the gauge pressures [-]
MIN_DESIGN_PRESSURE = 5e5  # Pa, gauge


def mass_columns(unit: SolvedUnit) -> dict[str, Array]:
    """Return the estimated mass of all the unit's shells [kg], by result key.

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    dict of Array
        The ``empty_mass_kg``, and the ``flooded_mass_kg`` with both sides full of water. They are NaN if the unit has
        no shell.
    """
    if unit.in_shell:
        shell_pressure, tube_pressure = design_pressures(unit)
        vessel = Vessel(
            bundle=unit.in_shell.bundle,
            length=unit.size.tube_length,
            shell_pressure=shell_pressure,
            tube_pressure=tube_pressure,
            tube_mass_per_length=tube_mass_per_length(unit.case),
            tube_metal_volume_per_length=unit.case.tube.metal_volume,
            total_baffle_thickness=_total_baffle_thickness(unit),
        )
        empty, flooded = vessel.masses()
    else:
        empty = flooded = np.full(1, np.nan)
    shell_count = unit.case.layout.shell.count
    return {"empty_mass_kg": empty * shell_count, "flooded_mass_kg": flooded * shell_count}


def design_pressures(unit: SolvedUnit) -> tuple[Array, Array]:
    """Return the design pressures of the shell side and of the tube side [Pa, gauge].

    Parameters
    ----------
    unit : SolvedUnit
        The solved points.

    Returns
    -------
    shell, tubes : Array
        The spec's design pressure if it gives one, in which a vacuum counts as an internal pressure of the same size.
        Otherwise a tenth over the working pressure, and at least 5 bar gauge.
    """
    case = unit.case
    fluid_pressure = case.fluid_stream.total_pressure(unit.saturation.inlet_pressure)
    coolant_pressure = np.full(1, case.coolant_stream.coolant.pressure, float)
    given_for_shell, given_for_tubes = case.layout.shell.design_pressures
    if unit.coolant_side.is_inside_tubes:
        return _design_pressure(fluid_pressure, given_for_shell), _design_pressure(coolant_pressure, given_for_tubes)
    return _design_pressure(coolant_pressure, given_for_shell), _design_pressure(fluid_pressure, given_for_tubes)


def _design_pressure(working: Array, given: Array | None) -> Array:
    """Return one side's design pressure [Pa, gauge], from its working pressure or a given one [Pa, absolute]."""
    if given is not None:
        return np.asarray(np.abs(given - ATMOSPHERE))
    return np.asarray(np.fmax(DESIGN_OVER_WORKING_PRESSURE * (working - ATMOSPHERE), MIN_DESIGN_PRESSURE))


def _total_baffle_thickness(unit: SolvedUnit) -> Array:
    """Return the thickness of all the baffles and supports of one shell together, counted as whole discs [m].

    A shell with neither is taken to have supports at the longest span that TEMA allows.
    """
    case, shell = unit.case, unit.case.layout.shell
    span = longest_unsupported_span(unit)
    if span is None:
        span = standards.max_unsupported_span(case.tube.root_diameter, case.tube_metal.material)
    disc_count = np.maximum(unit.size.tube_length / span - 1, 0)
    if spaces := unit.baffle_spaces:
        disc_count = np.maximum(disc_count, spaces.baffle_count * shell.flow_paths) * (1 - shell.baffle_cut)
    return np.asarray(disc_count * standards.baffle_thickness(unit.shell_diameter, span))
