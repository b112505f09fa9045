"""Gauge and vacuum pressures under a barometer. Each expected value is a subtraction done by hand."""

import pytest
from helpers import CHILLER, STEAM, refusal

import condsize
from condsize.case.reader import Reader
from condsize.spec.spec import read_spec
from condsize.studies.rig.reading import read_runs

MM_HG = 133.322387415


def pressure(spec, overrides=None):
    return Reader(read_spec(spec, overrides)).number("fluid.pressure")[0]


def test_a_vacuum_is_taken_from_the_barometer():
    """IAPWS-IF97 has 26.5 °C at 26 mmHg."""
    given = {"fluid.pressure": "73.6 cmHg vacuum", "fluid.barometer": "76.2 cmHg"}
    cold = {"coolant.inlet_temperature": "15 C", "coolant.outlet_temperature": "22 C"}
    result = condsize.design(STEAM, given | cold)
    assert pressure(STEAM, given) == pytest.approx(26 * MM_HG)
    assert result.saturation_temperature_K == pytest.approx(299.66, abs=0.03)
    assert not any("sea-level" in line for line in result.assumptions)


def test_either_may_be_overridden_later():
    spec = read_spec({"fluid": {"pressure": "2 barg", "barometer": "900 mbar"}})
    assert pressure(spec) == pytest.approx(2.9e5)
    assert pressure(spec, {"fluid.barometer": "800 mbar"}) == pytest.approx(2.8e5)
    assert pressure(spec, {"fluid.barometer": None}) == pytest.approx(3.01325e5)
    assert pressure(spec, {"fluid.pressure": "1 barg"}) == pytest.approx(1.9e5)
    assert pressure(spec, {"fluid.pressure": "1 bar"}) == pressure(spec, {"fluid.pressure": 1e5}) == 1e5


def test_a_vacuum_needs_a_barometer_above_it():
    assert pressure({"fluid": {"pressure": "762 mmHg vac", "barometer": "775 mmHg"}}) == pytest.approx(13 * MM_HG)
    assert "barometer" in refusal(STEAM, {"fluid.pressure": "762 mmHg vac"})
    assert "barometer" in refusal(STEAM, {"fluid.pressure": "700 mmHg vac", "fluid.barometer": "650 mmHg"})


def test_sea_level_is_stated():
    stated = [
        any("sea-level" in line for line in condsize.design(CHILLER, {"fluid.pressure": text}).assumptions)
        for text in ("9.2 barg", "10.2 bara")
    ]
    assert stated == [True, False]


def _dew_points(*bars):
    return pytest.approx([condsize.design(CHILLER, {"fluid.pressure": 1e5 * p}).saturation_temperature_K for p in bars])


@pytest.mark.parametrize(
    ("sweep", "bars"),
    [
        ({"fluid.pressure": ["10 barg", "10 bara"]}, (10.8, 10)),
        ({"fluid.pressure": {"from": "10 barg", "to": "11 barg", "steps": 3}}, (10.8, 11.3, 11.8)),
        ({"fluid.barometer": ["700 mbar", "1000 mbar"]}, (10.2, 10.5)),
    ],
)
def test_sweeps(sweep, bars):
    spec = condsize.load_spec(CHILLER, {"fluid.pressure": "9.5 barg", "fluid.barometer": "0.8 bar", "sweep": sweep})
    assert list(condsize.sweep(spec)["saturation_temperature_K"]) == _dew_points(*bars)


def test_cases_take_their_own_barometer_or_the_specs(tmp_path):
    path = tmp_path / "log.csv"
    path.write_text("fluid.pressure [barg],fluid.barometer [mbar]\n10,900\n10,\n10 bara,900\n,700\n10 bar,900\n")
    spec = condsize.load_spec(CHILLER, {"fluid.pressure": "9.5 barg", "fluid.barometer": "0.8 bar"})
    assert list(condsize.sweep(spec, cases=path)["saturation_temperature_K"]) == _dew_points(10.9, 10.8, 10, 10.2, 10.9)
    listed = condsize.sweep(spec, cases={"fluid.pressure [barg]": [10, 11]})
    assert list(listed["fluid.pressure"]) == pytest.approx([10.8e5, 11.8e5])


@pytest.mark.parametrize(("column", "overrides"), [(True, {}), (False, {"fluid.barometer": "800 mbar"})])
def test_runs(tmp_path, column, overrides):
    """Steam at 0.2 bar gauge under 800 mbar is at 1 bar, and condenses at 99.61 °C (IAPWS-IF97)."""
    rig = {"fluid.name": "water", "tube.catalog": "kumar-cift-4", "bundle.length": "0.4 m"}
    header = "coolant_flow [kg/h],water_inlet_temp [C],water_outlet_temp [C],pressure [barg]"
    (tmp_path / "runs.csv").write_text(f"{header}{',barometer [hPa]' * column}\n1500,20,27,0.2{',800' * column}\n")
    assert read_runs(read_spec(rig | overrides), tmp_path / "runs.csv")[0].dew_point == pytest.approx(372.76, abs=0.02)


def test_two_axes_that_need_each_other_are_refused():
    sweep = {"fluid.pressure": ["10 barg"], "fluid.barometer": ["700 mbar"]}
    assert "columns of one table" in refusal(CHILLER, {"sweep": sweep}, condsize.load_spec)


@pytest.mark.parametrize(
    ("name", "text", "half"),
    [
        ("duty.heat", "500 kW", 500),
        ("duty.heat", "1.50 MW", 5000),
        ("duty.heat", "4.7e5 W", 5000),
        ("duty.heat", "1.250,5 kW", 50),
        ("fluid.flow", "60,000 lb/h", 0.5 * 0.45359237 / 3600),
        ("fluid.saturation_temperature", "104 F", 0.5 / 1.8),
        ("fluid.saturation_temperature", "40,25 C", 0.005),
        ("fluid.pressure", "700 mmHg vacuum", 0.5 * MM_HG),
        ("fluid.inlet_quality", "100 %", 0.005),
        ("fluid.inlet_quality", 0.95, 0.005),
        ("tube.outer_diameter", "3/4 in", 0),
        ("tube.wall_thickness", "18 BWG", 0),
        ("bundle.tubes", 100, 0),
        ("duty.heat", 5e5, 0),
    ],
)
def test_rounding(name, text, half):
    assert Reader(read_spec({name: text})).written_rounding(name) == pytest.approx(half, rel=1e-4)


def test_a_bare_number_keeps_its_last_nought(tmp_path):
    (tmp_path / "a.toml").write_text("[fluid]\ninlet_quality = 0.900")
    assert Reader(read_spec(tmp_path / "a.toml")).written_rounding("fluid.inlet_quality") == pytest.approx(5e-4)
