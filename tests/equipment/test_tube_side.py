"""Shear, passes and subcooling inside the tubes, and coolants other than water."""

import CoolProp.CoolProp as CP
import numpy as np
import pytest
from helpers import as_built, codes, refusal

import condsize
from condsize.correlations.in_tube.coefficients import shah_2009
from condsize.correlations.in_tube.flow import TubeFlow
from condsize.properties.fluid import Fluid

TUBE = {"outer_diameter": "3/4 in", "wall_thickness": "16 BWG", "material": "stainless-316"}
SHELL = {
    "condenser": {"type": "in-tube-horizontal"},
    "fluid": {"name": "n-pentane", "saturation_temperature": "70 C", "flow": "2 kg/s"},
    "coolant": {"inlet_temperature": "25 C", "outlet_temperature": "35 C"},
    "tube": TUBE,
    "bundle": {"tubes": 120},
    "shell": {"type": "E", "baffle_spacing": "200 mm"},
}


def steam(flux, downflow=True):
    hot, film = CP.PropsSI("T", "P", 1e6, "Q", 0, "Water"), Fluid.named("Water").film
    viscosity = CP.PropsSI("V", "P", 1e6, "Q", 1, "Water")
    return TubeFlow(film(hot, 1e-6), flux * np.pi * 1e-4, 0.5, 0.02, viscosity, 1e6, 220.64e5, None, downflow)


def test_shahs_check_values():
    """Another program's, for steam at 1 MPa in each regime. 0.1 % for our tables."""
    assert shah_2009(steam(np.array([4.0, 20.0, 100.0]))) == pytest.approx([9608.4, 8811.2, 11568.2], rel=1e-3)


@pytest.mark.parametrize("downflow", [True, False])
def test_shahs_regimes_join(downflow):
    assert np.abs(np.diff(np.log(shah_2009(steam(np.geomspace(1, 500, 4000), downflow))))).max() < 0.01


@pytest.mark.parametrize("head", ["fixed", "u-tube"])
@pytest.mark.parametrize("passes", [2, 4])
@pytest.mark.parametrize("subcooling", [0.0, 8.0])
def test_passes_and_subcooling_balance_and_rate_back(head, passes, subcooling):
    """0.2 % against CoolProp's enthalpies."""
    spec = condsize.load_spec(SHELL, {"shell.head": head, "bundle.passes": passes, "fluid.subcooling": subcooling})
    result = condsize.design(spec)
    entering = CP.PropsSI("H", "T", 343.15, "Q", 1, "n-Pentane")
    state = ("T|liquid", result.fluid_outlet_temperature_K, "P", result.fluid_outlet_pressure_Pa)
    assert 2 * (entering - CP.PropsSI("H", *state, "n-Pentane")) == pytest.approx(result.duty_W, rel=0.002)
    assert condsize.rate(spec, {"bundle.length": result.tube_length_m}).overdesign == pytest.approx(0, abs=1e-3)


def test_a_u_tube_is_one_tube_of_twice_the_length():
    fixed = {"model.coolant_coefficient": 5000.0}
    bent = condsize.design(SHELL, fixed | {"shell.head": "u-tube", "bundle.passes": 2})
    straight = condsize.design(SHELL, fixed | {"bundle.tubes": 60, "bundle.passes": 1, "condenser.flow": "parallel"})
    assert 2 * bent.tube_length_m == pytest.approx(straight.tube_length_m, rel=0.01)  # the bend's drop


def test_a_u_tube_has_no_header_for_being_swept_beside_four_passes():
    spec = condsize.load_spec(SHELL, {"shell.head": "u-tube"})
    alone = [condsize.design(spec, {"bundle.passes": passes}).tube_length_m for passes in (2, 4)]
    assert condsize.sweep(spec, {"bundle.passes": [2, 4]})["tube_length_m"] == pytest.approx(alone)


def test_a_flooded_length_subcools_as_far_as_it_was_sized_to():
    built = as_built(condsize.design(SHELL, {"fluid.subcooling": 8.0}))
    rated = condsize.rate(SHELL, built | {"coolant.outlet_temperature": None, "fluid.outlet_temperature": "free"})
    assert rated.subcooling_K == pytest.approx(8, abs=0.05)


def test_a_free_count_keeps_within_the_length():
    result = condsize.design(SHELL, {"bundle.tubes": None, "bundle.max_length": "5 m"})
    fewer = condsize.design(SHELL, {"bundle.tubes": result.tube_count - result.passes})
    assert result.tube_length_m <= 5 < fewer.tube_length_m


@pytest.mark.parametrize(("name", "peer"), [("ethanol", "Ethanol"), ("toluene", "Toluene"), ("heavy water", "D2O")])
def test_any_liquid_cools(name, peer):
    """0.3 % against CoolProp's enthalpies, for one heat capacity over 50 K."""
    coolant = {"name": name, "flow": 11.0, "inlet_temperature": 298.0, "outlet_temperature": 348.0, "pressure": 1e5}
    result = condsize.design({"fluid": {"name": "steam", "pressure": "1.7 bar abs"}, "coolant": coolant, "tube": TUBE})
    cold, warm = (CP.PropsSI("H", "T", each, "Q", 0, peer) for each in (298, 348))
    assert result.duty_W == pytest.approx(11 * (warm - cold), rel=0.003)
    assert "wall-boiling" in codes(result) or name != "ethanol"


def test_a_boiling_coolant_needs_its_coefficient_and_keeps_one_temperature():
    spec = {
        "duty": {"heat": 140e3},
        "fluid": {"name": "CO2", "saturation_temperature": "-8 C"},
        "coolant": {"name": "ammonia", "saturation_temperature": "-13 C"},
        "tube": TUBE,
        "bundle": {"tubes": 200},
    }
    assert "model.coolant_coefficient is missing" in refusal(spec)
    result = condsize.design(spec, {"model.coolant_coefficient": 3000.0})
    assert result.mean_temperature_difference_K == pytest.approx(5)
    assert result.resistances_m2K_W["coolant"] == pytest.approx(0.75 / 0.62 / 3000)


def test_a_vertical_condenser_is_not_offered_a_horizontal_one():
    assert 'shell.orientation = "vertical"' in refusal(SHELL, {"condenser.type": "vertical"})
