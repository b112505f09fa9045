"""A unit as it would be built: its end spaces, internals, nozzles and proportions, and the checks of its service."""

import itertools

import numpy as np
import pytest
from helpers import CHILLER, EXAMPLES, cli, codes, refusal

import condsize
from condsize.geometry.bundle import LAYOUT_ANGLES, Bundle
from condsize.geometry.tube_count import count_tubes
from condsize.geometry.tubesheet import lay_out_tubesheet

PLAIN = {"outer_diameter": "0.75 in", "wall_thickness": "16 BWG", "material": "carbon-steel"}
BUTANE = {
    "fluid": {"name": "n-butane", "flow": "8 kg/s", "saturation_temperature": "50 degC"},
    "coolant": {"inlet_temperature": "28 degC", "outlet_temperature": "38 degC"},
    "tube": PLAIN,
    "bundle": {"tubes": 700, "passes": 4, "length": "5 m"},
    "shell": {"baffle_spacing": "250 mm"},
}
STEAM = {
    "fluid": {"name": "steam", "flow": "3 kg/s", "pressure": "8 kPa abs"},
    "coolant": {"inlet_temperature": "26 degC", "outlet_temperature": "36 degC"},
    "tube": {"outer_diameter": "1 in", "wall_thickness": "22 BWG", "material": "stainless-304"},
}
POWER = {"fluid.flow": "80 kg/s", "bundle.passes": 2}
EMPTY = {"shell.baffle_type": "no-tubes-in-window"}


def messages(result, code):
    return " ".join(warning["message"] for warning in result["warnings"] if warning["code"] == code)


def test_the_end_spaces_clear_their_nozzles_and_set_the_span():
    unit = condsize.rate(BUTANE)
    shell, nozzles = unit.shell, unit.shell["nozzles"]
    assert shell["inlet_spacing_m"] > 1.1 * nozzles["inlet"]["bore_m"] > shell["baffle_spacing_m"]
    assert shell["outlet_spacing_m"] > nozzles["condensate"]["bore_m"]
    assert shell["inlet_spacing_m"] + shell["outlet_spacing_m"] + (shell["baffles"] - 1) * 0.25 == pytest.approx(5)
    assert unit.vibration["span_m"] == pytest.approx(shell["inlet_spacing_m"] + 0.25)
    tight = condsize.rate(BUTANE, {"shell.inlet_spacing": "250 mm"})
    assert "shell.inlet_spacing" in messages(tight, "nozzle-on-baffle")
    assert "nozzle-on-baffle" not in codes(unit)
    assert tight.fluid_pressure_drop_Pa > unit.fluid_pressure_drop_Pa


def test_given_end_spaces_are_kept_and_must_fit():
    ends = {"shell.inlet_spacing": "700 mm", "shell.outlet_spacing": "400 mm"}
    unit = condsize.rate(BUTANE, ends)
    assert (unit.shell["inlet_spacing_m"], unit.shell["outlet_spacing_m"]) == pytest.approx((0.7, 0.4))
    assert any("243.7 mm apart" in line or "243.8 mm apart" in line for line in unit.assumptions)
    assert "shell.inlet_spacing" in refusal(BUTANE, ends | {"bundle.length": "1 m"}, condsize.rate)
    small = ends | {"bundle.length": None, "fluid.flow": "1 kg/s", "coolant.flow": "100 kg/s"}
    assert "shell.inlet_spacing" in refusal(BUTANE, small, error=condsize.NoSolutionError)


def test_our_own_spacing_keeps_within_temas_span_at_any_length():
    spec = condsize.load_spec(BUTANE, {"shell.baffle_spacing": None, "shell.type": "E"})
    rows = condsize.sweep(spec, {"bundle.length": np.linspace(3, 7, 200)})
    assert not [found for found in rows["warnings"] if "long-span" in found or "nozzle-on" in found]


def test_each_kind_of_baffle_does_what_it_is_for():
    single, double, empty = (condsize.rate(BUTANE, more) for more in ({}, {"shell.baffle_type": "double"}, EMPTY))
    assert double.fluid_pressure_drop_Pa < 0.6 * single.fluid_pressure_drop_Pa
    assert double.vibration_ratio / single.vibration_ratio == pytest.approx(3**-0.5, rel=1e-6)
    assert any("our own" in line for line in double.assumptions)
    assert empty.vibration["span_m"] == empty.shell["inlet_spacing_m"]
    assert empty.shell_diameter_m > single.shell_diameter_m
    assert condsize.rate(BUTANE, EMPTY | {"shell.support_spacing": "200 mm"}).vibration["span_m"] == 0.2
    assert "do not fit" in refusal(BUTANE, EMPTY | {"shell.diameter": "700 mm", "shell.baffle_cut": 0.3}, condsize.rate)


@pytest.mark.parametrize("layout", LAYOUT_ANGLES)
def test_the_shell_for_a_count_holds_it_with_empty_windows_or_a_plate(layout):
    """Against the row-by-row count."""
    tubes, passes = np.array(list(itertools.product(np.geomspace(8, 9000, 30).round(), (1, 2, 4, 6, 8)))).T
    for window, detuned, nozzle in itertools.product((None, 0.15, 0.3), (False, True), (None, 0.01 * np.sqrt(tubes))):
        cut = window and np.full(1, window)
        bore = Bundle(
            tubes, passes, np.full(1, 0.019), np.full(1, 0.024), layout, "fixed", None, nozzle, cut, detuned
        ).shell_diameter
        held = count_tubes(bore, 0.019, 0.024, layout, passes, "fixed", nozzle, window, detuned)
        assert np.all(held >= tubes)
        assert np.all((held < 1.25 * tubes)[tubes > 1500])


def test_no_tube_lies_in_an_empty_window_or_on_the_plate():
    sheet = lay_out_tubesheet(1.0, 0.019, 0.024, "triangular", 2, "fixed", 0.3, None, 0.2, True)
    x, y = np.abs(sheet.centres).min(axis=0)[0], np.abs(sheet.centres).max(axis=0)[1]
    assert x > 0.019
    assert 0.27 < y + 0.0095 <= 0.3
    assert sheet.tube_count == count_tubes(1.0, 0.019, 0.024, "triangular", 2, "fixed", 0.3, 0.2, True)


def test_a_detuning_plate_cures_a_resonance_and_nothing_else():
    spec = condsize.load_spec(
        BUTANE, {"shell.diameter": "800 mm", "bundle.layout": "rotated-square", "bundle.tubes": 600}
    )
    rows, cured = (
        condsize.sweep(condsize.load_spec(spec, {"shell.detuning_plate": plate}), {"fluid.flow": np.linspace(1, 8, 60)})
        for plate in (False, True)
    )
    resounds = np.array(["vibration" in found for found in rows["warnings"]]) & (rows["vibration_ratio"] < 0.4)
    assert resounds.any()
    assert not [found for found in cured["warnings"][resounds] if "vibration" in found]
    assert cured["vibration_ratio"] == pytest.approx(rows["vibration_ratio"], rel=0.05)


def test_advice_against_vibration_names_only_what_the_unit_lacks():
    fast = {"fluid.flow": "14 kg/s", "shell.baffle_spacing": "700 mm", "fluid.saturation_temperature": "42 degC"}
    single, double = (
        messages(condsize.rate(BUTANE, fast | {"shell.baffle_type": kind}), "vibration")
        for kind in ("single", "double")
    )
    assert '"double"' in single
    assert '"double"' not in double
    assert "no-tubes-in-window" in double
    assert "our margin allows 0.8" in single


def test_a_liquid_in_the_shell_has_a_liquids_damping():
    """A vapour's damping would give 1.2. TEMA's for a liquid is three times as great, and the ratio goes as δ^-½."""
    spec = {
        "condenser": {"type": "in-tube-horizontal"},
        "fluid": {"name": "methanol", "pressure": "2 bar abs", "flow": "5000 kg/h"},
        "coolant": {"inlet_temperature": "30 degC", "outlet_temperature": "38 degC"},
        "tube": PLAIN,
        "bundle": {"tubes": 200, "passes": 1},
        "shell": {"baffle_spacing": "500 mm"},
    }
    unit = condsize.design(spec)
    assert 0.6 < unit.vibration_ratio < 0.8
    assert "vibration" not in codes(unit)
    assert "the coolant crosses" in messages(condsize.design(spec, {"shell.baffle_spacing": "900 mm"}), "vibration")
    nozzle = unit.shell["nozzles"]["coolant"]
    assert unit.coolant_pressure_drops_Pa["nozzles"] == pytest.approx(nozzle["momentum_kg_m_s2"])


def test_the_coolants_drop_is_from_flange_to_flange():
    """One and a half velocity heads in the nozzles of each shell."""
    unit = condsize.rate(BUTANE, {"shell.coolant_nozzle": "150 mm", "shell.in_series": 2})
    drops, speed = unit.coolant_pressure_drops_Pa, unit.coolant_flow_kg_s / (995 * np.pi / 4 * 0.15**2)
    assert drops["nozzles"] == pytest.approx(2 * 1.5 * 995 * speed**2 / 2, rel=2e-3)  # water's density, to 0.2 %
    assert sum(drops.values()) == pytest.approx(unit.coolant_pressure_drop_Pa)
    assert condsize.design(EXAMPLES / "in-tube-vertical.toml").coolant_pressure_drops_Pa["nozzles"] == 0
    flows = condsize.sweep(BUTANE, {"coolant.flow": np.linspace(40, 100, 200)})
    assert np.all(np.diff(flows["coolant_pressure_drop_Pa"]) > 0)


def test_a_given_crossflow_area_sets_the_vapours_speed():
    crossflow = {"shell.baffle_spacing": None, "shell.crossflow_area": "2 m2"}
    unit = condsize.rate(BUTANE, crossflow)
    inlet = unit.inputs["fluid"]
    assert unit.shell["type"] == "X"
    assert inlet["inlet_velocity_m_s"] == pytest.approx(8 / (2 * inlet["inlet"]["vapour_density"]))


def test_design_takes_tubes_that_can_be_bought_over_a_little_less_area():
    spec = {
        "fluid": {"name": "n-pentane", "flow": "22 kg/s", "saturation_temperature": "38 degC"},
        "coolant": {"inlet_temperature": "22 degC", "outlet_temperature": "32 degC", "max_pressure_drop": "60 kPa"},
        "tube": PLAIN,
    }
    unit = condsize.design(spec)
    assert unit.tube_length_m <= 6.1
    assert 3 <= unit.tube_length_m / unit.shell_diameter_m <= 15
    assert unit.candidates[0]["area_root_m2"] < unit.area_root_m2
    assert unit.candidates[0]["tube_length_m"] > 15


def test_fixed_tubesheets_are_checked_for_expansion():
    """The shell is at the vapour's temperature, and the tubes' mean lies between their two faces."""
    hot = {"fluid.name": "toluene", "fluid.saturation_temperature": "150 degC"}
    unit = condsize.rate(BUTANE, hot)
    metals, faces = unit.shell["mean_metal_temperatures_K"], unit.temperatures_K
    assert metals["shell"] == pytest.approx(faces["vapour"], abs=1.5)  # they weight the area differently
    assert faces["wall_coolant_side"] - 0.5 < metals["tubes"] < faces["wall_fluid_side"] + 0.5
    assert "differential-expansion" in codes(unit) - codes(condsize.rate(BUTANE, hot | {"shell.head": "u-tube"}))
    assert "differential-expansion" not in codes(condsize.rate(BUTANE))


def test_cooling_water_is_checked_for_scale():
    hot = {"fluid.pressure": "5 bar abs"}
    assert "skin-temperature" in codes(condsize.design(STEAM, hot)) - codes(condsize.design(STEAM))
    closed = {"coolant.inlet_temperature": "70 degC", "coolant.outlet_temperature": "85 degC"}
    assert "skin-temperature" not in codes(condsize.design(STEAM, hot | closed))


def test_heis_least_terminal_difference():
    """Steam at 8 kPa condenses at 41.5 °C."""
    near, far = (condsize.design(STEAM, {"coolant.outlet_temperature": f"{outlet} degC"}) for outlet in (38.8, 38.6))
    assert "terminal-difference" in codes(near) - codes(far)


@pytest.mark.parametrize(
    "unlike",
    [
        {"fluid.pressure": "22 bar abs"},
        {"fluid.gas.flow": "0.2 kg/s"},
        {
            "fluid.pressure": "0.9 bar abs",
            "coolant.inlet_temperature": "60 degC",
            "coolant.outlet_temperature": "95 degC",
        },
    ],
)
def test_hei_appears_only_where_it_applies(unlike):
    unit = condsize.design(STEAM, unlike)
    assert unit.hei is None
    assert "HEI" not in unit._repr_html_()
    assert condsize.design(STEAM).hei


def test_water_above_saturation_is_told_that_no_desuperheating_zone_is_modelled():
    heater = {"fluid.inlet_temperature": "150 degC", "coolant.outlet_temperature": "42 degC"}
    assert "desuperheating zone" in refusal(STEAM, heater)


def test_an_x_shell_is_warned_of_for_a_wide_range():
    mixture = {"flow": "2 kg/s", "pressure": "2 bar abs"}
    wide, narrow = (
        condsize.design(
            STEAM | {"fluid": mixture | {"composition": {"n-pentane": "50 %mol", other: "50 %mol"}}},
            {"shell.type": "X"},
        )
        for other in ("n-octane", "isopentane")
    )
    assert "phases-part" in codes(wide) - codes(narrow)


def test_a_vent_in_two_passes_is_no_colder_than_the_coolants_mean():
    """The limit of a 1-2 shell where the fluid's heat capacity is small. A pool of condensate does not lift it."""
    parts = {"hydrogen": "5 kg/h", "propane": "500 kg/h", "n-pentane": "7000 kg/h", "n-heptane": "20000 kg/h"}
    spec = BUTANE | {"fluid": {"composition": parts, "pressure": "3.5 bar abs"}, "shell": {"baffle_spacing": "600 mm"}}
    water = {"coolant.inlet_temperature": "30 degC", "coolant.outlet_temperature": "45 degC", "bundle.passes": 2}
    rows = condsize.sweep(condsize.load_spec(spec, water), {"fluid.outlet_temperature": ["37 degC", "41 degC"]})
    assert list(rows["status"]) == ["temperature-cross", "ok"]


def test_a_power_plant_gets_its_answer_from_design_and_a_pointer_from_select():
    limited = POWER | {"fluid.max_pressure_drop": "0.3 kPa"}
    unit = condsize.design(STEAM, limited)
    assert unit.area_root_m2 == pytest.approx(condsize.design(STEAM, POWER).area_root_m2, rel=1e-6)
    assert "not checked" in messages(unit, "fluid-pressure-drop")
    with pytest.raises(condsize.NoSolutionError, match="condsize design") as caught:
        condsize.select(STEAM, POWER)
    assert caught.value.tried == 0


def test_an_x_shell_that_no_length_will_serve_is_no_answer():
    solid = POWER | {"shell.type": "X", "fluid.pressure": "6.3 kPa abs", "coolant.outlet_temperature": "33 degC"}
    assert "steam lanes" in refusal(STEAM, solid | {"bundle.tubes": 13000}, error=condsize.NoSolutionError)


def test_a_table_that_a_command_ignores_is_named():
    tables = {"select.show": 3, "uncertainty": {"coolant.inlet_temperature": "1 K"}}
    said = " ".join(condsize.design(CHILLER, tables).assumptions)
    assert "[select] is not used" in said
    assert "[uncertainty] is not used" in said
    assert "[sweep]" not in said
    assert "[sweep] is not used" in cli("optimize", EXAMPLES / "fin-study.toml", "--set", "optimize.vary=").out
