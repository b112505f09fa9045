"""Duties at which a simple sizing goes wrong: crosses, vacuum, shear, narrow windows, and unusual layouts."""

import math

import CoolProp.CoolProp as CP
import ht
import pytest
from helpers import CHILLER, codes, refusal

import condsize

PLAIN = {"tube.outer_diameter": "3/4 in", "tube.wall_thickness": "18 BWG", "tube.material": "admiralty"}
TURBINE = PLAIN | {
    "tube.outer_diameter": "1 in",
    "fluid.name": "steam",
    "fluid.flow": "200 t/h",
    "fluid.pressure": "6.5 kPa",
    "fluid.inlet_quality": 0.9,
    "coolant.inlet_temperature": "27 C",
    "coolant.outlet_temperature": "34 C",
    "coolant.velocity": "1.9 m/s",
}
SOLVENT = PLAIN | {
    "fluid.name": "ethanol",
    "fluid.flow": "3 kg/s",
    "fluid.pressure": "1.1 bar",
    "coolant.inlet_temperature": "28 C",
    "coolant.outlet_temperature": "42 C",
}


def no_solution(spec, overrides=None):
    return refusal(spec, overrides, error=condsize.NoSolutionError)


def saturation(fluid, pressure):
    return CP.PropsSI("T", "P", pressure, "Q", 0, fluid)


def built(result):
    return {"bundle.tubes": result.tube_count, "bundle.passes": result.passes, "bundle.length": result.tube_length_m}


def test_a_blend_that_crosses_its_coolant_pays_for_two_passes():
    """Bowman's F is for a straight curve, and R-407C's is nearly so."""
    blend = PLAIN | {"duty.heat": "900 kW", "fluid.name": "R407C", "fluid.saturation_temperature": "48 C"}
    blend |= {"coolant.inlet_temperature": "30 C", "coolant.outlet_temperature": "44.5 C", "bundle.passes": 2}
    result = condsize.design(blend)
    factor = ht.F_LMTD_Fakheri(321.15, result["bubble_point_K"], 303.15, 317.65, 1)
    assert result["correction_factor"] == pytest.approx(factor, rel=0.03)
    assert factor < 0.7
    assert "low-correction-factor" in codes(result)

    crossed = {"coolant.outlet_temperature": "46.5 C"}
    assert "2 shells in series would do" in no_solution(blend, crossed)
    assert condsize.design(blend, crossed | {"shell.in_series": 2})["correction_factor"] > 0.7


def test_free_passes_find_what_given_passes_find():
    baffled = PLAIN | {"fluid.name": "steam", "fluid.pressure": "1.2 bar", "fluid.flow": "10 t/h"}
    baffled |= {
        "coolant.inlet_temperature": "25 C",
        "coolant.outlet_temperature": "42 C",
        "shell.baffle_spacing": "300 mm",
    }
    given = [condsize.design(baffled, {"bundle.passes": passes}).area_root_m2 for passes in (2, 4)]
    free = condsize.design(baffled)
    assert free.area_root_m2 <= 1.1 * min(given)
    assert condsize.rate(baffled, built(free)).overdesign == pytest.approx(0, abs=1e-3)


def test_a_vacuum_keeps_its_outlet_above_the_coolant_and_spares_the_pump():
    column = PLAIN | {"fluid.name": "toluene", "fluid.pressure": "110 mbar", "fluid.flow": "5500 kg/h"}
    column |= {"coolant.inlet_temperature": "29 C", "coolant.outlet_temperature": "36 C", "coolant.fouling": 1.8e-4}
    column |= {"bundle.length": "12 ft", "shell.baffle_spacing": "800 mm"}
    result = condsize.design(column)
    outlet = saturation("Toluene", result["fluid_outlet_pressure_Pa"])
    assert result["fluid_outlet_temperature_K"] == pytest.approx(outlet, abs=0.05)
    assert outlet > 302.15
    assert result["saturation_loss_K"] == pytest.approx(saturation("Toluene", 11e3) - outlet, abs=0.05)
    assert result["saturation_loss_K"] > 3  # where Clapeyron's straight line would be out by a tenth
    assert result.area_root_m2 > 1.1 * condsize.design(column, {"shell.baffle_spacing": None}).area_root_m2
    assert result.coolant_pressure_drop_Pa < 100e3


def test_a_power_condenser_is_long_and_shows_no_impossible_drop():
    result = condsize.design(TURBINE)
    assert result.passes <= 2
    assert result.tube_length_m > result["shell_diameter_m"]
    assert result["fluid_pressure_drop_Pa"] is None
    assert result["saturation_loss_K"] is None
    assert any("lanes" in warning["message"] for warning in result["warnings"])


def test_the_inlets_velocity_is_not_credited_to_every_row():
    """Shekriladze and Gomelauri's gain at the inlet's velocity, with CoolProp's film, bounds the mean from above."""
    still, blown = (condsize.design(TURBINE, {"bundle.passes": 2, "fluid.velocity": speed}) for speed in (None, 45.0))
    dew, delta_t = saturation("Water", 6500), blown["film_delta_t_K"]
    viscosity, conductivity = (CP.PropsSI(name, "T", dew, "Q", 0, "Water") for name in "VL")
    group = 9.81 * 0.0254 * viscosity * 2.41e6 / (45**2 * conductivity * delta_t)
    at_inlet = 0.644 * (1 + (1 + 1.69 * group) ** 0.5) ** 0.5 / (0.728 * group**0.25)
    gain = blown.h_condensing_W_m2K / still.h_condensing_W_m2K * (delta_t / still["film_delta_t_K"]) ** 0.25
    assert 1 < gain < 0.85 * at_inlet
    assert ("above-hei" in codes(blown)) == (blown["U_clean_W_m2K"] > blown["hei"]["U_clean_W_m2K"])
    assert "above-hei" in codes(blown)


def test_flooded_fins_drain_as_plain_tubes_do():
    finned = {key: value for key, value in TURBINE.items() if not key.startswith("tube.")}
    finned |= {"tube.catalog": "hpt-367035", "tube.material": "titanium", "bundle.passes": 2}
    result = condsize.design(finned)
    assert result["flooded_fraction"] > 0.9
    assert "heavy-flooding" in codes(result)
    free, plain = (condsize.design(finned, {"model.row_exponent": n}).total_length_m for n in (0.06, 1 / 6))
    assert result.total_length_m > free + 0.8 * (plain - free) > 1.05 * free


def test_a_blend_at_a_low_load_rates_the_same_at_the_temperature_found():
    idle = {"fluid.name": "R407C", "tube.catalog": "kumar-cift-4", "coolant.inlet_temperature": "21 C"}
    idle |= {"coolant.flow": "2.5 kg/s", "bundle.tubes": 28, "bundle.passes": 4, "bundle.length": "4 m"}
    for duty in (1.5e3, 40e3):
        first = condsize.rate(idle, {"duty.heat": duty})
        again = condsize.rate(idle, {"duty.heat": duty, "fluid.saturation_temperature": first.saturation_temperature_K})
        assert again.overdesign == pytest.approx(first.overdesign, rel=1e-3, abs=1e-3)
        assert first["bubble_point_K"] > 294.15


def test_fewer_passes_slowed_a_little_beat_more_passes():
    spec = PLAIN | {"tube.material": "stainless-316", "fluid.name": "n-pentane", "fluid.flow": "18 kg/s"}
    spec |= {
        "fluid.saturation_temperature": "40 C",
        "coolant.inlet_temperature": "24 C",
        "coolant.temperature_rise": "10 K",
    }
    spec |= {"coolant.fouling": 1.8e-4, "coolant.velocity": "2 m/s"}
    four, six = (condsize.design(spec, {"bundle.passes": passes}) for passes in (4, 6))
    result = condsize.design(spec, {"bundle.max_length": 0.93 * four.tube_length_m})
    assert result.passes == 4
    assert result.area_root_m2 < six.area_root_m2
    assert result.coolant_pressure_drop_Pa < six.coolant_pressure_drop_Pa


def test_a_narrow_window_between_two_limits_is_found():
    """A unit that is known to work sets the limits, with 1 % to spare in each."""
    brine = {"duty.heat": "3 MW", "fluid.name": "propane", "fluid.saturation_temperature": "7 C"}
    brine |= {
        "coolant.name": "45 wt% ethylene glycol",
        "coolant.inlet_temperature": "-2 C",
        "coolant.temperature_rise": "3 K",
    }
    brine |= {"tube.catalog": "kumar-cift-4", "tube.material": "stainless-304", "coolant.velocity": "2.5 m/s"}
    known = condsize.design(brine, {"bundle.tubes": 7200, "bundle.passes": 8})
    length, drop = 1.01 * known.tube_length_m, 1.01 * known.coolant_pressure_drop_Pa
    result = condsize.design(brine, {"bundle.max_length": length, "coolant.max_pressure_drop": drop})
    assert result.tube_length_m <= length
    assert result.coolant_pressure_drop_Pa <= drop


def test_the_laminar_cliff_names_its_way_out():
    def at(length, **more):
        return condsize.design(CHILLER, {"coolant.velocity": None, "bundle.length": length, **more})

    above, below = at(1.27), at(1.26)
    assert below.tube_count > 5 * above.tube_count
    assert "laminar-cliff" not in codes(above)
    (message,) = (warning["message"] for warning in below["warnings"] if warning["code"] == "laminar-cliff")
    assert "longer tubes or more passes" in message
    assert at(1.26, **{"bundle.passes": None}).tube_count < above.tube_count


def test_uncertainty_holds_a_flow_that_followed_from_the_velocity():
    """With U fixed and the flow held, the area goes as -ln(1 - rise/approach), up to a whole tube in each pass."""
    spec = SOLVENT | {"coolant.velocity": "2 m/s", "bundle.length": "4 m", "bundle.passes": 2}
    spec |= {"model.overall_coefficient": 1000.0, "uncertainty.coolant.inlet_temperature": "9 K"}
    result = condsize.design(spec, {"coolant.outlet_temperature": None}, uncertainty=True)
    rise, approach = result.coolant_outlet_temperature_K - 301.15, result.saturation_temperature_K - 301.15
    expected = math.log(1 - rise / (approach - 9 * 1.2816 / 1.96)) / math.log(1 - rise / approach) - 1
    assert result["uncertainty"]["p90"]["margin"] == pytest.approx(expected, abs=2.5 / result.tube_count)


def test_a_limit_on_the_fluids_drop():
    spec = SOLVENT | {"shell.baffle_spacing": "400 mm", "bundle.passes": 4}
    free = condsize.design(spec)
    limit = {"fluid.max_pressure_drop": 0.7 * free["fluid_pressure_drop_Pa"]}
    held = condsize.design(spec, limit)
    assert 0.9 < held["fluid_pressure_drop_Pa"] / limit["fluid.max_pressure_drop"] <= 1
    assert "max-fluid-pressure-drop" in codes(condsize.rate(spec, built(free) | limit))
    assert "fluid.max_pressure_drop cannot be met" in no_solution(spec, {"fluid.max_pressure_drop": "0.1 kPa"})
    assert (
        condsize.design(SOLVENT, {"fluid.max_pressure_drop": "5 psi"}).tube_count == condsize.design(SOLVENT).tube_count
    )


def test_a_limit_on_the_shell():
    free = condsize.design(SOLVENT)
    limit = 0.9 * free["shell_diameter_m"]
    for key in ("bundle.max_shell_diameter", "shell.diameter", "bundle.shell_diameter"):
        assert condsize.design(SOLVENT, {key: limit})["shell_diameter_m"] <= limit
        assert "diameter cannot be met" in no_solution(SOLVENT, {key: "150 mm"})
    assert "max-shell-diameter" in codes(condsize.rate(SOLVENT, built(free) | {"bundle.max_shell_diameter": limit}))
    (warning,) = condsize.design(SOLVENT, {"optimize.limits.max_shell_diameter": limit})["warnings"]
    assert warning["code"] == "unused-key"
    assert "bundle.max_shell_diameter" in warning["message"]


def test_coolant_across_a_baffled_shell_against_kern():
    """Kern's j factor and his drop are older fits than Bell-Delaware's, and agree with it to about a quarter."""
    spec = PLAIN | {"condenser.type": "in-tube-vertical", "fluid.name": "n-pentane", "fluid.flow": "4 kg/s"}
    spec |= {"fluid.saturation_temperature": "75 C", "coolant.inlet_temperature": "28 C", "coolant.flow": "17 kg/s"}
    spec |= {"bundle.tubes": 200, "bundle.length": "4.5 m", "bundle.pitch": "1 in", "bundle.layout": "square"}
    result = condsize.rate(spec, {"shell.baffle_spacing": "170 mm"})
    mean, shell = (301.15 + result.coolant_outlet_temperature_K) / 2, result["shell_diameter_m"]
    density, viscosity, conductivity, prandtl = (
        CP.PropsSI(name, "T", mean, "P", 3e5, "Water") for name in ("D", "V", "L", "Prandtl")
    )
    diameter = 4 * 0.0254**2 / (math.pi * 0.01905) - 0.01905
    reynolds = 17 / (shell * 0.17 * 0.25) * diameter / viscosity
    h = 0.36 * reynolds**0.55 * prandtl ** (1 / 3) * conductivity / diameter
    assert result["h_coolant_outside_W_m2K"] == pytest.approx(h, rel=0.25)
    drop = ht.dP_Kern(17, density, viscosity, shell, 0.17, 0.0254, 0.01905, 25)
    assert 1 / 1.5 < result.coolant_pressure_drop_Pa / drop < 1.5


def test_vapour_outside_vertical_tubes_is_nusselts_film():
    """h = 1.47 (k³ρ²g/μ²)^⅓ Re^-⅓ at one ΔT; ours varies along the tube, and the film's properties with it."""
    spec = PLAIN | {"fluid.name": "steam", "fluid.pressure": "1 atm", "fluid.flow": "0.4 kg/s", "bundle.passes": 1}
    spec |= {"coolant.inlet_temperature": "70 C", "coolant.outlet_temperature": "73 C", "coolant.velocity": "1.1 m/s"}
    spec |= {"model.condensation": "nusselt-vertical"}
    assert 'orientation = "vertical"' in refusal(spec)
    result = condsize.design(spec, {"shell.orientation": "vertical"})
    film = 373.12 - result["film_delta_t_K"] / 2
    density, viscosity, conductivity = (CP.PropsSI(name, "T", film, "Q", 0, "Water") for name in "DVL")
    reynolds = 4 * 0.4 / (result.tube_count * math.pi * 0.01905 * viscosity)
    h = 1.47 * conductivity * (density**2 * 9.81 / (viscosity**2 * reynolds)) ** (1 / 3)
    assert result.h_condensing_W_m2K == pytest.approx(h, rel=0.04)
    assert result.coolant_velocity_m_s == pytest.approx(1.1, rel=0.01)


def test_a_crossflow_shell_under_vacuum_is_fed_by_inlets_that_are_wide_enough():
    spec = TURBINE | {"fluid.flow": "20 t/h", "fluid.pressure": "10 kPa", "bundle.passes": 2, "bundle.pitch": "36 mm"}
    lanes, solid = condsize.design(spec), condsize.design(spec, {"shell.type": "X"})
    assert solid["shell"]["nozzle_loss_Pa"] < 0.025 * 10e3 < solid["fluid_pressure_drop_Pa"]
    assert lanes.area_root_m2 < solid.area_root_m2 < 1.5 * lanes.area_root_m2
