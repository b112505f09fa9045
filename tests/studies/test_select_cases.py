"""`select` for a unit that can be built, in every case. Its reference is `rate`, called case by case."""

import itertools
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import EXAMPLES, FAULTS, cli, codes, refusal

import condsize
from condsize.geometry.tube_count import count_tubes
from condsize.report.drawings.unit import drawings
from condsize.spec.quantities import SI

pytestmark = pytest.mark.slow

INCH, FOOT = 0.0254, 0.3048
PENTANE = {
    "fluid": {
        "name": "n-pentane",
        "flow": "22 kg/s",
        "saturation_temperature": "38 degC",
        "inlet_temperature": "85 degC",
        "max_pressure_drop": "5 kPa",
    },
    "coolant": {
        "inlet_temperature": "22 degC",
        "outlet_temperature": "32 degC",
        "fouling": "treated tower water",
        "max_pressure_drop": "80 kPa",
    },
    "tube": {"outer_diameter": "0.75 in", "wall_thickness": "18 BWG", "material": "stainless-316"},
    "bundle": {"margin": "10 %"},
}
PROPANE = {
    "fluid": {"name": "propane", "flow": "5 kg/s", "saturation_temperature": "45 degC", "max_pressure_drop": "15 kPa"},
    "coolant": {
        "inlet_temperature": "28 degC",
        "flow": "50 kg/s",
        "max_pressure_drop": "70 kPa",
        "fouling": "city water",
    },
    "tube": {"catalog": "wolverine-19-0.750-049", "material": "carbon-steel"},
    "bundle": {"margin": "5 %"},
}
SEASONS = [
    {"case": "design"},
    {"case": "summer", "coolant.inlet_temperature": "32 degC"},
    {
        "case": "winter",
        "fluid.saturation_temperature": "25 degC",
        "coolant.inlet_temperature": "5 degC",
        "fluid.flow": "6 kg/s",
    },
    {"case": "turndown", "fluid.flow": "2 kg/s"},
]
TWO = {"select.show": 2}


def changes(row):
    return {key: value for key, value in row.items() if key != "case"}


def random_duty(seed):
    random = np.random.default_rng(seed)
    name = ("propane", "n-butane", "n-pentane", "ammonia", "steam", "R134a")[seed % 6]
    duty, inlet = 10 ** random.uniform(5.3, 6.6), random.uniform(288, 303)
    condensing = inlet + random.uniform(14, 25) + 40 * (name == "steam")
    spec = {
        "duty": {"heat": duty},
        "fluid": {"name": name, "saturation_temperature": condensing, "max_pressure_drop": random.uniform(3e3, 2e4)},
        "coolant": {"inlet_temperature": inlet, "flow": duty / 4180 / random.uniform(5, 8), "max_pressure_drop": 8e4},
        "tube": PENTANE["tube"] if seed % 2 else PROPANE["tube"],
        "bundle": {"margin": 0.05, "layout": ("triangular", "square", "rotated-square")[seed % 3]},
        "shell": {"head": str(random.choice(["fixed", "u-tube", "split-ring"]))},
        "select": {"show": 3, "shell_types": [["E"], ["J"], ["E", "J", "X"], ["E"]][seed % 4]},
    }
    if seed % 5 == 0:
        spec["fluid"]["gas"] = {"fraction": "0.3 %mol"}
    winter = {"fluid.saturation_temperature": condensing - 12, "coolant.inlet_temperature": inlet - 14}
    return spec, [{"case": "design"}, {"case": "winter"} | winter, {"case": "turndown", "duty.heat": 0.4 * duty}]


def shell_parts(drawing):
    """The stretch along a lying shell of each nozzle's neck, and of each baffle and impingement plate."""
    found = {}
    for path in ElementTree.fromstring(drawing).iter():
        if part := path.get("data-part"):
            across = [float(x) for x in re.findall(r"(-?[\d.]+),", path.get("d"))]
            found.setdefault(part, []).append((min(across), max(across)))
    return found


@pytest.mark.parametrize("seed", range(12))
def test_every_listed_unit_can_be_built_and_meets_every_case(seed):
    spec, cases = random_duty(seed)
    for unit in condsize.select(spec, cases=cases).units:
        shell, spare = unit["shell"], {}
        for row, listed in zip(cases, unit["cases"], strict=True):
            rated = condsize.rate(condsize.load_spec(spec, changes(row)), unit["overrides"])
            assert rated.overdesign >= 0.05
            assert not codes(rated) & FAULTS
            assert (listed["overdesign"], listed["vibration_ratio"]) == pytest.approx(
                (rated.overdesign, rated.vibration_ratio), rel=1e-6
            )
            spare[row["case"]], bores = (
                rated.overdesign,
                {k: n["bore_m"] for k, n in rated.shell["nozzles"].items() if n},
            )
            if shell["type"] != "X":
                assert shell["inlet_spacing_m"] >= 1.1 * bores["inlet"] + 0.1 - 1e-9
                assert shell["outlet_spacing_m"] >= max(bores["condensate"], bores.get("vent", 0)) + 0.1
        assert unit["governing_case"] == min(spare, key=spare.get)
        assert 3 <= unit["tube_length_m"] / unit["shell_diameter_m"] <= 15
        tubesheet, side = drawings(unit, SI)
        parts = shell_parts(side)
        assert "Too full" not in tubesheet
        assert parts["nozzle"]
        assert bool(parts.get("baffle")) == (shell["type"] != "X")
        for (low, high), (baffle, _) in itertools.product(parts["nozzle"] + parts["plate"], parts.get("baffle", ())):
            assert not low - 1 < baffle < high + 1


def test_a_loop_over_rate_finds_nothing_better_for_all_the_cases():
    """The loop builds its own units, with every kind of internals, and judges them by the warnings of `rate` alone."""
    bores, lengths, passes = np.array([21.25, 23.25, 25, 27]) * INCH, [12 * FOOT, 16 * FOOT], [2, 4]
    fixed = {"shell.type": "E", "shell.baffle_spacing": 0.45, "shell.inlet_nozzle": 0.25, "shell.detuning_plate": False}
    search = {
        "select": {"shell_diameters": bores, "lengths": lengths, "passes": passes, "baffle_types": ["single", "double"]}
    }
    found, best = condsize.select(PROPANE, fixed | search, cases=SEASONS), {}
    specs = [condsize.load_spec(PROPANE, fixed | changes(row)) for row in SEASONS]
    for bore, length, count, kind in itertools.product(bores, lengths, passes, ("single", "double")):
        tubes = int(count_tubes(bore, 0.75 * INCH, 0.9375 * INCH, "triangular", count, nozzle=0.25))
        unit = {"shell.baffle_type": kind, "shell.diameter": bore, "bundle.tubes": tubes, "bundle.passes": count}
        unit["bundle.length"] = np.floor(1000 * (length - bore / 7.5)) / 1000
        ratings = (condsize.rate(spec, unit) for spec in specs)
        if all((rated := each).overdesign >= 0.05 and not codes(each) & FAULTS for each in ratings):
            best.setdefault((bore, length, count), (rated.area_outside_m2, kind))
    expected = sorted(best.values())[:5]
    assert [unit["objective"] for unit in found.units] == pytest.approx([area for area, _ in expected], rel=1e-9)
    assert [unit["shell"]["baffle_type"] for unit in found.units] == [kind for _, kind in expected]
    assert "double" in [kind for _, kind in expected]
    assert 2 <= len(best) < 16


def test_other_internals_are_taken_only_where_the_plain_unit_fails():
    assert {unit["shell"]["baffle_type"] for unit in condsize.select(PROPANE, {"shell.type": "J"}).units} == {"single"}
    vacuum = {"fluid.name": "steam", "fluid.flow": "0.7 kg/s", "fluid.max_pressure_drop": None, "shell.type": "E"}
    vacuum |= {"fluid.saturation_temperature": "50 degC", "select.in_parallel": 1, "tube": None} | TWO
    spec = condsize.load_spec(PROPANE | {"tube": PENTANE["tube"]}, {k: v for k, v in vacuum.items() if k != "tube"})
    best = condsize.select(spec).units[0]
    assert best["shell"]["baffle_type"] != "single"
    assert not codes(best) & FAULTS
    try:
        plain = condsize.select(spec, {"select.baffle_types": "single"}).units[0]["area_outside_m2"]
    except condsize.NoSolutionError:
        plain = np.inf
    assert best["area_outside_m2"] < plain


def test_a_detuning_plate_lets_in_a_unit_of_usual_proportions():
    best = condsize.select(PENTANE, TWO).units[0]
    assert (best["shell_diameter_m"], best["overall_length_m"]) == pytest.approx((72 * INCH, 20 * FOOT))
    assert best["shell"]["detuning_plate"]
    assert not codes(best) & FAULTS
    assert "resound" in str(condsize.rate(PENTANE, best["overrides"] | {"shell.detuning_plate": False}).warnings)


def test_our_proportions_give_way_where_nothing_else_fits():
    found = condsize.select(PROPANE, TWO | {"select.lengths": "5 ft", "select.in_parallel": 1})
    assert "proportions" in codes(found)
    assert found.units[0]["tube_length_m"] < 3 * found.units[0]["shell_diameter_m"]


def test_a_wide_range_gets_e_shells_in_series():
    parts = {"hydrogen": "5 kg/h", "propane": "500 kg/h", "n-pentane": "7000 kg/h", "n-heptane": "20000 kg/h"}
    spec = PROPANE | {"fluid": {"composition": parts, "pressure": "3.5 bar abs", "outlet_temperature": "37 degC"}}
    water = {"coolant.flow": None, "coolant.inlet_temperature": "30 degC", "coolant.outlet_temperature": "45 degC"}
    found = condsize.select(spec, water | TWO | {"select.passes": [2, 4], "select.lengths": "16 ft"})
    assert {(unit["shell"]["type"], unit["shell"]["in_series"] > 1) for unit in found.units} == {("E", True)}


def test_a_unit_for_implied_flows_does_not_vibrate_on_a_steady_pump():
    spec = condsize.load_spec(
        PENTANE, {"tube.catalog": "hpt-285049", "tube.outer_diameter": None, "tube.wall_thickness": None}
    )
    cases = {"case": ["design", "summer", "winter"], "coolant.inlet_temperature [degC]": [22, 27, 6]}
    best = condsize.select(spec, TWO, cases=cases).units[0]
    pump = {"coolant.flow": best["coolant_flow_kg_s"], "fluid.saturation_temperature": None}
    for more in ({}, pump):
        rows = condsize.sweep(condsize.load_spec(spec, best["overrides"] | more), cases=cases)
        assert not [found for found in rows["warnings"] if "vibration" in found or "undersized" in found]


def test_a_later_case_may_leave_its_pressure_to_the_unit():
    spec = condsize.load_spec(PROPANE, {"fluid.saturation_temperature": None} | TWO)
    cases = [{"fluid.saturation_temperature": "45 degC"}, {"coolant.inlet_temperature": "36 degC"}]
    free, held = (
        condsize.select(spec, more, cases=cases).units[0]
        for more in ({}, {"select.limits.max_saturation_temperature": "49 degC"})
    )
    assert free["cases"][1]["saturation_temperature_K"] > 322.15 >= held["cases"][1]["saturation_temperature_K"]
    assert free["governing_case"] == "case 1"
    assert "In case 1: fluid.saturation_temperature is missing" in refusal(
        spec, None, lambda s, _: condsize.select(s, cases=cases[::-1])
    )


def test_the_command_shows_each_case_and_saves_a_unit_that_sweeps_back(tmp_path):
    table = tmp_path / "cases.csv"
    table.write_text(
        "case,coolant.inlet_temperature [degC],duty.heat [MW]\ndesign,,\nsummer,31,\nturndown,,1.5\n", encoding="utf-8"
    )
    files = ("--save", tmp_path / "best.toml", "--report", tmp_path / "sheet.html")
    ran = cli("select", EXAMPLES / "selection.toml", "--set=select.tubes=", "--cases", table, *files)
    assert ran.code == 0
    assert "summer governs" in ran.out
    sheet = (tmp_path / "sheet.html").read_text(encoding="utf-8")
    assert "summer (governs)" in sheet
    assert "turndown" in sheet
    swept = cli("sweep", tmp_path / "best.toml", "--cases", table, "--json").json["columns"]
    assert min(swept["overdesign"]) >= 0.1
    assert cli("select", EXAMPLES / "selection.toml", "--cases", table, "--save", table).code == 2


def test_with_no_unit_for_every_case_the_misses_name_the_case_and_the_limit(tmp_path):
    table = tmp_path / "cases.csv"
    table.write_text("case,coolant.inlet_temperature [degC]\ndesign,28\nheatwave,35\n", encoding="utf-8")
    command = ("select", EXAMPLES / "selection.toml", "--cases", table, "--set=bundle.max_shell_diameter=25 in")
    ran = cli(*command, "--units=us")
    assert ran.code == 3
    assert "Nearest misses" in ran.out
    assert "in heatwave, " in ran.err
    reasons = [miss["reasons"][0] for miss in cli(*command, "--json").json["error"]["near_misses"]]
    assert len(reasons) == 5
    assert all(reason["code"] in FAULTS for reason in reasons)


@pytest.mark.parametrize(
    ("cases", "words"),
    [
        ({"bundle.passes": [2, 4]}, "bundle.passes, which belongs to the one unit"),
        ({"case": ["a", "hot"], "coolant.inlet_temperature [degC]": [28, 50]}, "In hot: coolant.inlet_temperature"),
        ({"fluid.flow": np.linspace(1, 5, 51)}, "up to 50 cases"),
        ({"fluid.flow [kg/s]": ["5", "n/a"]}, "Every case needs its values"),
    ],
)
def test_bad_cases_are_named(cases, words):
    assert words in refusal(PROPANE, None, lambda spec, _: condsize.select(spec, cases=cases))


def test_select_can_minimise_the_weight():
    by_area, by_weight = (condsize.select(PROPANE, {"select.minimize": name}).units for name in ("area", "weight"))
    assert by_weight[0]["objective"] == pytest.approx(by_weight[0]["empty_mass_kg"])
    assert by_weight[0]["empty_mass_kg"] <= min(unit["empty_mass_kg"] for unit in by_area + by_weight)


def test_retubing_keeps_the_gauge_unless_asked():
    spec = condsize.load_spec(EXAMPLES / "retubing.toml", {"select.tubes": None})
    kept, thinner = (condsize.select(spec, {"select.thinner_walls": flag}) for flag in (False, True))
    assert min(row["wall_thickness_m"] for row in kept.retubing["tubes"]) >= 0.064 * INCH
    assert "thinner-wall" in codes(thinner) - codes(kept)
    assert thinner.units[0]["gain"] > kept.units[0]["gain"]
    short, whole = (cli("select", EXAMPLES / "retubing.toml", *flag).out for flag in ((), ("--all",)))
    rows = [len(re.findall(r"(?m)^ (wolverine|hpt)-", text)) for text in (short, whole)]
    assert rows[0] == 5 < rows[1]
    assert "--all" in short


def test_retubing_holds_every_case_to_the_limits():
    cases = {"case": ["now", "more water"], "coolant.flow [kg/s]": [50, 66]}
    alone, both = (condsize.select(EXAMPLES / "retubing.toml", cases=table) for table in (None, cases))
    assert both.search["fit"] < alone.search["fit"]
    assert both.near_misses[-1]["reasons"][0]["case"] == "more water"
    assert all(case["coolant_pressure_drop_Pa"] <= 70e3 for unit in both.units for case in unit["cases"])


def test_an_air_cooler_is_sized_for_its_hottest_day_and_shows_its_misses():
    spec, cases = (
        EXAMPLES / "air-cooled-coil.toml",
        {"case": ["mild", "hot"], "coolant.inlet_temperature [degC]": [25, 36]},
    )
    few = {"select.lengths": ["1 m", "1.5 m"], "select.passes": [12, 24], "select.show": 1}
    best = condsize.select(spec, few, cases=cases).units[0]
    hot = condsize.select(spec, few | {"coolant.inlet_temperature": "36 degC"}).units[0]
    assert best["governing_case"] == "hot"
    assert best["overrides"] == hot["overrides"]
    with pytest.raises(condsize.NoSolutionError, match=r"in (hot|mild), fan power") as caught:
        condsize.select(spec, few | {"select.limits.max_fan_power": "1 W"}, cases=cases)
    assert caught.value.near_misses


def test_a_table_of_cases_shows_each_rows_warnings(tmp_path):
    table = tmp_path / "cases.csv"
    table.write_text("case,coolant.flow [kg/s]\nusual,50\nstarved,25\n", encoding="utf-8")
    lines = cli("sweep", EXAMPLES / "retubing.toml", "--cases", table).out.splitlines()
    assert [line.split()[:2].count("starved") for line in lines if "velocity-low" in line] == [1, 0]
