"""The scripts in examples/, run as a user runs them."""

import runpy

import matplotlib
import matplotlib.pyplot as plt
import pytest
from CoolProp.CoolProp import PropsSI
from helpers import EXAMPLES

import condsize

pytestmark = pytest.mark.slow


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    matplotlib.use("agg")
    yield lambda name: runpy.run_path(str(EXAMPLES / name), run_name="__main__")
    plt.close("all")


def test_the_fin_study_finds_optima_that_design_confirms(run, tmp_path):
    script = run("fin_study.py")
    best, grid = script["best"], script["grid"]
    assert len(best) == 6
    assert (tmp_path / "fin-study.png").read_bytes().startswith(b"\x89PNG")
    assert best["tube.fin_density"].between(*grid["tube.fin_density"][[0, -1]], inclusive="neither").all()
    for row in best.to_dict("records"):
        alone = condsize.design(script["SPEC"], {key: row[key] for key in grid})
        assert alone.total_length_m == pytest.approx(row["total_length_m"], rel=1e-4)


def test_the_chiller_cycle_balances_at_each_load(run, tmp_path):
    """0.1 % against CoolProp itself, which is many times the error of our tables."""
    script = run("tespy_chiller.py")
    table, flow = script["table"], script["sized"].coolant_flow_kg_s
    assert list(table.index) == [100, 75, 50, 25]
    assert (tmp_path / "part-load.png").read_bytes().startswith(b"\x89PNG")
    assert table.pressure_kPa.is_monotonic_decreasing
    assert (table.condensing_C > table.water_out_C).all()
    for load, row in table.iterrows():
        cold, warm = PropsSI("H", "T", [row.water_in_C + 273.15, row.water_out_C + 273.15], "P", 3e5, "water")
        assert flow * (warm - cold) == pytest.approx(load / 100 * script["CAPACITY"] * (1 + 1 / row.COP), rel=1e-3)
        saturated = PropsSI("P", "T", row.condensing_C + 273.15, "Q", 1, "R134a")
        assert 1000 * row.pressure_kPa == pytest.approx(saturated, rel=1e-3)
