"""`select`. Its reference is `rate`, called unit by unit."""

import itertools
import json
import pickle
import shutil

import numpy as np
import pytest
from helpers import CHILLER, EXAMPLES, FAULTS, ROOT, cli, codes, refusal

import condsize
from condsize.geometry import standards
from condsize.geometry.tube_count import count_tubes
from condsize.geometry.tubesheet import lay_out_tubesheet
from condsize.spec.spec import read_spec
from condsize.studies.select.checks import checks_for
from condsize.studies.select.family import PLAIN_INTERNALS
from condsize.studies.select.shell_and_tube.grid import ShellGrid
from condsize.studies.select.shell_and_tube.reading import read_selection_problem
from condsize.studies.select.trial import Trial

pytestmark = pytest.mark.slow

INCH, FOOT = 0.0254, 0.3048
BOOK, RETUBING = ROOT / "benchmarks" / "select.toml", EXAMPLES / "retubing.toml"
PROPANE = {
    "fluid": {"name": "propane", "flow": "5 kg/s", "saturation_temperature": "45 degC", "max_pressure_drop": "8 kPa"},
    "coolant": {
        "inlet_temperature": "28 degC",
        "outlet_temperature": "36 degC",
        "fouling": "treated tower water",
        "max_pressure_drop": "60 kPa",
    },
    "tube": {"catalog": "wolverine-19-0.750-049", "material": "carbon-steel"},
    "bundle": {"margin": "10 %"},
}
STEAM = {
    "fluid": {"name": "steam", "flow": "2 kg/s", "pressure": "0.3 bar"},
    "coolant": {"inlet_temperature": "25 degC", "outlet_temperature": "37 degC"},
    "tube": {"outer_diameter": "0.75 in", "wall_thickness": "18 BWG", "material": "admiralty"},
}
ONE = {"select.show": 1}


def no_fit(spec, overrides):
    with pytest.raises(condsize.NoSolutionError) as caught:
        condsize.select(spec, overrides)
    return caught.value


def assert_sound(spec, overrides, unit, margin):
    again = condsize.rate(condsize.load_spec(spec, overrides), unit["overrides"]).to_dict()
    nearly = json.loads(json.dumps(again), parse_float=lambda text: pytest.approx(float(text), rel=1e-9))
    nearly["assumptions"] = [line for line in nearly["assumptions"] if not line.startswith("[")]
    assert {key: unit[key] for key in again} == nearly  # a batch sums in another order
    assert unit["overdesign"] >= margin
    assert not codes(unit) & FAULTS


@pytest.fixture(scope="module")
def book():
    return condsize.select(BOOK)


def test_the_best_for_wolverines_duty_is_no_larger_than_the_books(book):
    """Wolverine Engineering Data Book II, 3.4.2: 5741 ft² with 11 % to spare and 4.2 psi."""
    assert book["units"][0]["area_outside_m2"] <= 5741 * FOOT**2
    counts = book["search"]
    assert book["tried"] == counts["marched"] + counts["screened_out"] + counts["outranked"] >= 5000
    areas = [unit["area_outside_m2"] for unit in book["units"]]
    assert areas == sorted(areas)
    assert len(set(areas)) == 5
    for unit in book["units"]:
        assert_sound(BOOK, None, unit, 0.11)


def test_units_are_standard_and_full(book):
    for unit in book["units"]:
        bore, length = unit["shell_diameter_m"], unit["overall_length_m"]
        assert np.isclose(standards.SHELL_BORES, bore).any()
        assert np.isclose(standards.STOCK_LENGTHS, length).any()
        assert length - unit["tube_length_m"] == pytest.approx(2 * bore / 15, abs=1e-3)
        nozzle = unit["shell"]["nozzles"]["inlet"]["bore_m"]
        shell = unit["shell"]
        empty = shell["baffle_cut"] if shell["baffle_type"] == "no-tubes-in-window" else None
        inside = {"window": empty, "detuned": shell["detuning_plate"]}
        drawn = lay_out_tubesheet(
            bore, 0.75 * INCH, 0.9375 * INCH, "triangular", unit["passes"], "fixed", nozzle, None, **inside
        )
        assert drawn.runs.tubes.sum() == unit["tube_count"]


def test_a_near_miss_is_smaller_than_the_best_and_fails_as_it_says(book):
    assert len(book["near_misses"]) == 5
    for miss in book["near_misses"]:
        rated = condsize.rate(BOOK, miss["overrides"])
        assert miss["overdesign"] == pytest.approx(rated.overdesign, abs=1e-9)
        assert rated.area_outside_m2 < book["units"][0]["area_outside_m2"]
        failed = codes(rated) & FAULTS | ({"undersized"} if rated.overdesign < 0.11 else set())
        assert {reason["code"] for reason in miss["reasons"]} == failed != set()


@pytest.mark.parametrize("measure", ["area", "cost"])
def test_a_loop_over_rate_finds_nothing_better(measure):
    """The loop builds its own units, and judges them by the warnings of `rate` alone.

    Its end spaces are left to the march, whose continuous count of baffles moves the duty by a part in 10⁴.
    """
    bores, lengths, passes = np.array([17.25, 19.25, 21.25, 23.25, 25, 27]) * INCH, [12 * FOOT, 16 * FOOT], [2, 4]
    fixed = {"shell.baffle_spacing": 0.4, "shell.inlet_nozzle": 0.2, "coolant.max_pressure_drop": 45e3}
    search = {"shell_diameters": bores, "lengths": lengths, "passes": passes, "shell_types": ["E", "J"]}
    fixed |= {"shell.baffle_type": "single", "shell.detuning_plate": False}
    prices = {"per_kg": 5, "per_tube": 10, "per_kwh": 0.15, "hours": 60000}
    found = condsize.select(PROPANE, fixed | {"select": search | {"minimize": measure, "prices": prices}})
    best = {}
    for bore, length, count, kind in itertools.product(bores, lengths, passes, "EJ"):
        tubes = int(count_tubes(bore, 0.75 * INCH, 0.9375 * INCH, "triangular", count, nozzle=0.2))
        unit = {"shell.type": kind, "shell.diameter": bore, "bundle.tubes": tubes, "bundle.passes": count}
        rated = condsize.rate(PROPANE, fixed | unit | {"bundle.length": np.floor(1000 * (length - bore / 7.5)) / 1000})
        if rated.overdesign >= 0.1 and not codes(rated) & FAULTS:
            cost = 5 * rated.tube_mass_kg + 10 * tubes + 9 * rated.pumping_power_W / 0.7
            value = rated.area_outside_m2 if measure == "area" else cost
            best[bore, length, count] = min(value, best.get((bore, length, count), np.inf))
    assert found["tried"] == 48
    assert 2 <= len(best) < 24
    assert [unit["objective"] for unit in found["units"]] == pytest.approx(sorted(best.values())[:5], rel=2e-4)


KINDS = {
    "no limit on the drop": (PROPANE, {"fluid.max_pressure_drop": None}),
    "duty given": (STEAM, {"fluid.flow": None, "duty.heat": "4 MW"}),
    "coolant's flow given": (PROPANE, {"coolant.flow": "45 kg/s"}),
    "velocity fixes the flow": (PROPANE, {"coolant.outlet_temperature": None, "coolant.velocity": "2 m/s"}),
    "gas": (STEAM, {"fluid.gas.flow": "10 kg/h"}),
    "part condensed": (STEAM, {"fluid.gas.flow": "0.3 kg/s", "fluid.outlet_temperature": "55 degC"}),
    "subcooler": (PROPANE, {"subcooler.tubes": 20}),
    "cross": (BOOK, {"coolant.outlet_temperature": "137 F", "fluid.max_pressure_drop": None}),
    "ribs, from a library": (EXAMPLES / "chiller-500-ton.toml", {"bundle.length": None}),
    "upright": (STEAM, {"shell.orientation": "vertical", "fluid.pressure": "2 bar"}),
    "in the tubes": (STEAM, {"condenser.type": "in-tube-vertical", "fluid.pressure": "2 bar"}),
    "U-tubes": (PROPANE, {"shell.head": "u-tube", "bundle.layout": "square"}),
}


@pytest.mark.parametrize("kind", KINDS)
def test_the_screen_rules_out_nothing_that_a_march_would_keep(kind):
    spec, overrides = KINDS[kind]
    with np.errstate(all="ignore"):
        enquiry, screened = read_selection_problem(read_spec(spec, overrides)), 0
        grid = ShellGrid([enquiry], enquiry.tubes[0], 1, 1)
        for family in grid.families(grid.full_shells(PLAIN_INTERNALS)):
            trial = Trial(enquiry, family, checks_for(enquiry, enquiry.case))
            trial.screen(np.arange(len(family)))
            out = np.flatnonzero(trial.violation > 0)
            closest = out[np.argsort(trial.violation[out] % 3, kind="stable")[:40]]  # a cross counts as close
            before = trial.excess[:, closest]
            trial.rate(closest)
            assert not (trial.is_rated & (trial.violation == 0)).any()
            assert not (before > np.maximum(trial.excess[:, closest], 0) + 1e-9).any()
            screened += len(closest)
    assert screened >= 40


@pytest.mark.parametrize("kind", list(KINDS)[1:])
def test_each_kind_of_duty_gets_a_unit(kind):
    spec, overrides = KINDS[kind]
    few = {"select.lengths": ["12 ft", "20 ft"]} | ONE
    assert_sound(spec, overrides | few, condsize.select(spec, overrides | few)["units"][0], 0)


def test_what_the_spec_fixes_is_kept():
    fixed = {"bundle.passes": 4, "shell.type": "J", "shell.baffle_spacing": "350 mm", "bundle.length": "3 m"}
    for unit in condsize.select(PROPANE, fixed | {"select.show": 2})["units"]:
        assert (unit["passes"], unit["shell"]["type"], unit["tube_length_m"]) == (4, "J", 3)
        assert unit["shell"]["baffle_spacing_m"] == pytest.approx(0.35)
        assert unit["overall_length_m"] is None
    limits = {"bundle.shell_diameter": "800 mm", "bundle.max_length": "4 m", "select.limits.max_velocity": "1.6 m/s"}
    best = condsize.select(PROPANE, limits | ONE)["units"][0]
    assert best["shell_diameter_m"] == 0.8
    assert best["tube_length_m"] <= 4
    assert best["coolant_velocity_m_s"] <= 1.6


def test_figures_of_another_bundle_are_not_carried_over():
    found = condsize.select(PROPANE, ONE | {"bundle.rows": 2, "bundle.tubes": 50})
    assert found["units"][0]["rows"] > 5
    assert found["units"][0]["tube_count"] > 50
    assert "unused-key" in codes(found)


def test_a_duty_too_large_for_one_shell_gets_several_with_several_inlets():
    large = {"fluid.flow": "130 kg/s", "fluid.pressure": "0.15 bar", "select.passes": 2, "shell.type": "X"}
    large |= {"select.lengths": "20 ft", "select.limits.min_slenderness": 3} | ONE
    best = condsize.select(STEAM, large)["units"][0]
    shell = best["shell"]
    assert shell["in_parallel"] > 1
    assert shell["nozzles"]["inlet"]["count"] > 1
    nozzle = shell["nozzles"]["inlet"]["bore_m"]
    assert best["tube_count"] == count_tubes(
        shell["diameter_m"], 0.75 * INCH, 0.9375 * INCH, "triangular", 2, nozzle=nozzle
    )
    assert_sound(STEAM, large, best, 0)
    no_fit(STEAM, large | {"shell.in_parallel": shell["in_parallel"] - 1})


def test_a_temperature_cross_gets_shells_in_series():
    cross = {"coolant.outlet_temperature": "142 F", "select.passes": [4, 6], "select.shell_types": "J"} | ONE
    cross |= {"coolant.max_pressure_drop": None, "fluid.max_pressure_drop": None, "fluid.flow": "30000 lb/h"}
    best = condsize.select(BOOK, cross)["units"][0]
    assert best["shell"]["in_series"] > 1
    assert best["correction_factor"] >= 0.8
    assert "temperature cross" in str(no_fit(BOOK, cross | {"shell.in_series": 1, "shell.in_parallel": 1}))


def test_tubes_are_tried_as_sold_and_ranked_together():
    names = ["wolverine-19-0.750-049", "wolverine-19-1.000-049"]
    asked = {"select.minimize": "mass", "select.passes": 2, "shell.type": "X"} | ONE
    each = [condsize.select(PROPANE, asked | {"tube.catalog": name})["units"][0]["tube_mass_kg"] for name in names]
    best = condsize.select(PROPANE, asked | {"select.tubes": "wolverine-19-?.??0-049"})
    assert best["units"][0]["tube_mass_kg"] == min(each)
    tight = condsize.select(PROPANE, asked | {"select.tubes": names, "bundle.pitch": "1 in"})
    assert list(tight["tubes_left_out"]) == names[1:]
    assert "tube-left-out" in codes(tight)


def test_with_no_fit_the_nearest_misses_are_shown(tmp_path):
    command = ("select", CHILLER, "--set", "bundle.max_shell_diameter=10 in", "--save", tmp_path / "best.toml")
    ran = cli(*command, "--units", "us")
    assert ran.code == 3
    assert "Nearest misses" in ran.out
    assert " in with " in ran.err
    assert not list(tmp_path.iterdir())
    error = cli(*command, "--json").json["error"]
    assert error["code"] == "no-solution"
    assert error["tried"] > 1000
    assert len(error["near_misses"]) == 5
    assert all(miss["reasons"] for miss in error["near_misses"])
    raised = pickle.loads(pickle.dumps(no_fit(CHILLER, {"bundle.max_shell_diameter": "10 in"})))
    assert raised.near_misses == error["near_misses"]


def test_a_limit_on_the_area_is_one_on_the_outside():
    assert (
        90 <= condsize.select(CHILLER, {"select.limits.min_area": "90 m2"} | ONE)["units"][0]["area_outside_m2"] < 110
    )


def test_what_no_unit_can_mend_is_said_at_once():
    assert "coolant flow is too low" in str(no_fit(PROPANE, {"coolant.flow": "5 kg/s"}))
    assert "No unit can be built" in str(no_fit(PROPANE, {"shell.head": "u-tube", "select.passes": 1}))


def test_the_saved_spec_rates_the_same_from_another_folder(tmp_path, monkeypatch):
    (tmp_path / "out").mkdir()
    shutil.copy(EXAMPLES / "our-tubes.csv", tmp_path)
    shutil.copy(EXAMPLES / "chiller-500-ton.toml", tmp_path / "spec.toml")
    monkeypatch.chdir(tmp_path)
    settings = ["bundle.length=", "fluid.saturation_temperature=", "fluid.pressure=117 psig", "coolant.flow=1500 gpm"]
    settings += ["select.tubes=ribbed-40, chiller-3d", "select.show=1", 'datasheet.notes="a \\"b\\"\\nc é"']
    options = [word for setting in settings for word in ("--set", setting)]
    best = cli("select", "spec.toml", *options, "--save", "out/best.toml", "--json").json["units"][0]
    monkeypatch.chdir(ROOT)
    rated = cli("rate", tmp_path / "out" / "best.toml", "--json").json
    numbers = {key: value for key, value in rated.items() if isinstance(value, float)}
    assert numbers == pytest.approx({key: best[key] for key in numbers}, rel=1e-9)
    assert rated["inputs"]["datasheet"] == best["inputs"]["datasheet"]
    assert "../our-tubes.csv" in (tmp_path / "out" / "best.toml").read_text()


def test_outputs_are_guarded_and_the_datasheet_is_the_best_units(tmp_path):
    spec = shutil.copy(BOOK, tmp_path / "spec.toml")
    for target in (spec, tmp_path, tmp_path / "no" / "best.toml"):
        assert cli("select", spec, "--save", target).code == 2
    assert spec.read_bytes() == BOOK.read_bytes()
    ran = cli(
        "select", spec, "--set=select.show=1", "--json", "--report", tmp_path / "a.html", "--save", tmp_path / "b"
    )
    best = ran.json["units"][0]
    assert best["shell"]["tema_type"] in (tmp_path / "a.html").read_text()
    assert condsize.rate(tmp_path / "b").overdesign == pytest.approx(best["overdesign"], rel=1e-9)
    assert cli("select", CHILLER, "--set=select.show=1", "--set=bundle.rows=3", "--strict").code == 4


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"select.lengths": ["12"]}, "has no unit"),
        ({"select.lengths": []}, "select.lengths"),
        ({"select.passes": [2, 2.5]}, "whole number"),
        ({"select.passes": {"from": 1, "to": 4}}, "not a list"),
        ({"select.shell_types": ["E", "K"]}, "Choose from E, J, X"),
        ({"select.tubes": "wolverine-99*"}, "select.tubes: No tube's name matches"),
        ({"select.minimize": "cost"}, "[select.prices]"),
        ({"select.limits.min_velocity": "3 m/s", "select.limits.max_velocity": "2 m/s"}, "is above"),
        ({"select.tubes": "wolverine-19-0.750-*", "model.overall_coefficient": 800.0}, "cannot be compared"),
        ({"fluid.saturation_temperature": None}, "fluid.saturation_temperature is missing"),
        ({"condenser.type": "reflux", "condenser.jacket_diameter": "30 mm"}, "chooses shells"),
    ],
)
def test_bad_input_names_its_key(overrides, words):
    assert words in refusal(PROPANE, overrides, condsize.select)


@pytest.mark.parametrize(
    ("overrides", "column", "sense"),
    [
        ({}, "saturation_temperature_K", -1),
        ({"duty.heat": None, "fluid.saturation_temperature": "42 degC"}, "duty_W", 1),
        ({"fluid.saturation_temperature": "42 degC"}, "overdesign", 1),
    ],
)
def test_retubing_sets_each_tube_beside_the_present_one(overrides, column, sense):
    spec = condsize.load_spec(RETUBING, overrides | {"bundle.plugged_tubes": 10})
    names = ["wolverine-19-0.750-049", "hpt-365065", "wolverine-19-0.750-083", "wolverine-19-1.000-049"]
    found = condsize.select(spec, {"select.tubes": names, "coolant.max_pressure_drop": "55 kPa"})
    present = condsize.rate(spec)
    assert found["retubing"]["gain_in"] == column
    assert found["retubing"]["present"][column] == present[column]
    assert [unit["tube"] for unit in found["units"]] == [names[1], names[0]]
    for unit in found["units"]:
        rated = condsize.rate(spec, unit["overrides"])
        assert unit["gain"] == pytest.approx(sense * (rated[column] - present[column]))
        assert unit["gain"] > 0
        assert unit["extra_pumping_power_W"] == pytest.approx(rated.pumping_power_W - present.pumping_power_W)
        assert (rated.tube_count, rated.tube_length_m) == (present.tube_count, present.tube_length_m)
        assert unit["overrides"]["bundle.plugged_tubes"] is None
    [miss] = found["near_misses"]
    assert miss["tube"] == names[2]
    assert "max-pressure-drop" in {reason["code"] for reason in miss["reasons"]}
    assert list(found["tubes_left_out"]) == names[3:]


def test_retubing_tries_every_finned_tube_of_the_holes_size():
    found = condsize.select(
        RETUBING, {"select.tubes": None, "select.thinner_walls": True, "fluid.saturation_temperature": "42 degC"} | ONE
    )
    names = {row["tube"] for row in found["retubing"]["tubes"]}
    listed = {tube.name: tube for tube in condsize.geometry.catalog.catalog().values() if tube.finned}
    assert names >= {name for name, tube in listed.items() if abs(tube.outer_diameter - 0.75 * INCH) < 1e-6}
    assert max(listed[name].outer_diameter for name in names) < 0.755 * INCH
    assert "thinner-wall" in codes(found)


def test_retubing_that_cannot_do_the_duty_still_shows_the_gains():
    ran = cli("select", RETUBING, "--set", "fluid.saturation_temperature=35 degC")
    assert ran.code == 3
    assert "Tubes that fit the holes" in ran.out
    assert "overdesign" in ran.err


def test_a_wholly_flooded_tube_does_not_win_a_retubing():
    unit = {"bundle.tubes": 300, "bundle.length": "3 m", "bundle.passes": 2, "fluid.flow": None, "coolant.flow": 45.0}
    found = condsize.select(STEAM, unit | {"select.tubes": ["hpt-365049", "wolverine-19-0.750-049"]})
    assert [unit["tube"] for unit in found["units"]] == ["wolverine-19-0.750-049"]
    assert found["near_misses"][0]["reasons"][0]["code"] == "heavy-flooding"


def test_optimize_keeps_to_the_fluids_drop_in_a_rating():
    unit = {"bundle.tubes": 400, "bundle.length": "5 m", "bundle.passes": 2, "fluid.max_pressure_drop": "20 kPa"}
    asked = {"vary": {"shell.baffle_spacing": ["150 mm", "300 mm", "600 mm"]}, "maximize": "fluid_pressure_drop"}
    best = condsize.optimize(PROPANE, unit | {"optimize": asked})["best"]
    assert best["fluid_pressure_drop_Pa"] <= 20e3
    assert condsize.rate(PROPANE, unit | {"shell.baffle_spacing": "150 mm"}).fluid_pressure_drop_Pa > 20e3


def test_of_equal_units_one_that_a_doubled_drop_would_leave_too_small_comes_last():
    """The E shell of this size has 1 % to spare, but loses over a quarter of the steam's pressure."""
    spec = {
        "fluid": {"name": "steam", "flow": "3 t/h", "pressure": "1.5 bar abs"},
        "coolant": {"inlet_temperature": "60 degC", "outlet_temperature": "90 degC"},
        "tube": {"outer_diameter": "0.75 in", "wall_thickness": "16 BWG", "material": "stainless-316"},
        "shell": {"head": "u-tube", "baffle_type": "single"},
        "select": {"show": 1, "shell_diameters": ["13.25 in"], "lengths": ["12 ft"], "passes": [2]},
    }
    best, in_e = (condsize.select(spec, more)["units"][0] for more in ({}, {"select.shell_types": "E"}))
    assert best["area_outside_m2"] == in_e["area_outside_m2"]
    assert "fluid-pressure-drop" in codes(in_e) - codes(best)


def test_baffles_are_not_crowded_for_a_trifle():
    """Closer baffles help a blend's gas phase a little, and each one has to be bought."""
    blend = {"fluid.name": "R410A", "fluid.flow": "0.25 kg/s", "fluid.max_pressure_drop": None, **ONE}
    best = condsize.select(PROPANE, blend | {"select.shell_types": "E"})["units"][0]
    assert best["shell"]["baffles"] <= 5
    closer = condsize.rate(PROPANE, blend | best["overrides"] | {"shell.baffle_spacing": 0.06})
    assert (1 + closer.overdesign) / (1 + best["overdesign"]) < 1.02
