"""Pressure parts and weight."""

import numpy as np
import pytest
from helpers import CHILLER, EXAMPLES

import condsize
from condsize.geometry import weight


def test_hedhs_shell_and_tubesheet():
    """HEDH 4.3.6: 635 mm at 2 MPa needs 6.31 + 3 mm, under TEMA's 9.5; the tubesheet 43.6 mm. To the printed digits."""
    assert weight.shell_wall_thickness(2e6, 0.635) == pytest.approx(9.31e-3, abs=5e-6)
    assert weight.min_wall_thickness(0.635) == 9.5e-3
    assert weight.tubesheet_thickness(2e6, 0.635 + weight.GASKET_ALLOWANCE, 0.62, 0.2, False) == pytest.approx(
        43.6e-3, abs=5e-5
    )


def test_shear_governs_a_tubesheet_from_temas_threshold():
    """P/S = 1.6 (1 - d/p)² is TEMA's rounded figure for where shear may matter, and is on the early side."""
    threshold = 1.6 * 0.2**2 * weight.ALLOWABLE_STRESS
    bending = 0.5 * np.sqrt(np.array([1, 2]) * threshold / weight.ALLOWABLE_STRESS)
    found = weight.tubesheet_thickness(np.array([1, 2]) * threshold, 1.0, 1.0, 0.2, False)
    assert found[0] == pytest.approx(bending[0])
    assert found[1] > bending[1]


def test_the_weight_holds_its_parts_and_its_water():
    """Bounds by hand: at least the tubes and a bare cylinder, and water for the cylinder with no more than its ends."""
    unit = condsize.design(CHILLER, {"shell.type": "E"})
    bore, length = unit.shell_diameter_m, unit.tube_length_m
    bare = unit.tube_mass_kg + 7850 * np.pi * bore * 9.5e-3 * length
    assert bare < unit.empty_mass_kg < 2 * bare
    water, section = unit.flooded_mass_kg - unit.empty_mass_kg, 1000 * np.pi / 4 * bore**2
    assert 0.85 * section * length < water < section * (length + 1.5 * bore)


def test_pressure_and_shells_add_weight():
    built = {"bundle.tubes": 92, "bundle.length": "3 m", "coolant.velocity": None}
    one, strong, two = (
        condsize.rate(CHILLER, built | more).empty_mass_kg
        for more in ({}, {"datasheet.design_pressure": "100 barg"}, {"shell.in_parallel": 2})
    )
    assert strong > 1.3 * one
    assert two == pytest.approx(2 * one)
    assert condsize.design(EXAMPLES / "air-cooled-coil.toml").empty_mass_kg is None
