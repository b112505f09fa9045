"""Gas that is trapped in a sealed machine, by Dalton's law. The vapour pressures are CoolProp's own; 2e-4 allows for
our tables of them."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from helpers import CHILLER, EXAMPLES, as_built, cli, refusal

import condsize

GAS = "fluid.gas.partial_pressure"
AT_GAUGE = {"fluid.saturation_temperature": None, "fluid.pressure": 1.05e6, GAS: 4e4}
OWN = {"fluid.saturation_temperature": None, "fluid.pressure": 1.01e6}


def test_the_gauge_reads_the_gas_more_at_every_load():
    unit = as_built(condsize.design(CHILLER)) | {"fluid.saturation_temperature": None, "coolant.velocity": None}
    swept = condsize.sweep(condsize.load_spec(CHILLER, unit), {"duty.heat": [2e5, 5e5], GAS: [0.0, 4e4]})
    pressure = swept["saturation_pressure_Pa"].reshape(2, 2)
    assert np.diff(pressure).ravel() == pytest.approx(4e4)
    assert PropsSI("P", "T", swept["saturation_temperature_K"], "Q", 1, "R134a") == pytest.approx(
        pressure.ravel(), 2e-4
    )


@pytest.mark.parametrize("name", ["chiller", "air-cooled-coil", "in-tube-horizontal", "steam-condenser"])
def test_a_design_is_that_of_the_vapours_own_pressure(name):
    spec, free = EXAMPLES / f"{name}.toml", {"fluid.saturation_temperature": None}
    pure = condsize.design(spec)
    gas = 0.04 * pure.saturation_pressure_Pa
    found = condsize.design(spec, free | {"fluid.pressure": pure.saturation_pressure_Pa + gas, GAS: gas})
    assert found.area_root_m2 == pytest.approx(pure.area_root_m2, rel=2e-3)
    assert found.dew_point_K == pytest.approx(pure.dew_point_K, abs=0.01)
    assert found.without_gas["extra_area"] > 0


def test_a_saturation_temperature_is_that_of_the_gauge():
    found = condsize.design(CHILLER, {GAS: "40 kPa"})
    own = PropsSI("P", "T", found.dew_point_K, "Q", 1, "R134a")
    assert own + 4e4 == pytest.approx(PropsSI("P", "T", 313.15, "Q", 1, "R134a"), rel=2e-4)
    assert found.saturation_temperature_K == pytest.approx(313.15, abs=0.01)


@pytest.mark.parametrize(
    "figure",
    [
        lambda changes: condsize.compare(CHILLER, 5.0, changes).h_plain_W_m2K,
        lambda changes: condsize.optimize(CHILLER, changes).best["area_root_m2"],
        lambda changes: condsize.select(CHILLER, changes | {"select.shell_types": ["X"]}).units[0]["overdesign"],
        lambda changes: condsize.design(CHILLER, changes, uncertainty=True).uncertainty["p90"]["area_root_m2"],
    ],
    ids=["compare", "optimize", "select", "uncertainty"],
)
def test_every_study_sees_only_the_vapours_pressure(figure):
    assert figure(AT_GAUGE) == pytest.approx(figure(OWN), rel=1e-3)


def test_a_rigs_runs_are_reduced_at_the_vapours_own_pressure(tmp_path):
    def reduced(pressure, gas):
        head = (
            "coolant_flow [kg/h],coolant_inlet_temperature [C],coolant_outlet_temperature [C],saturation_pressure [kPa]"
        )
        (runs := tmp_path / "runs.csv").write_text(f"{head}\n1250,16.1,17.7,{pressure}\n", encoding="utf-8")
        return condsize.reduce(condsize.load_spec(EXAMPLES / "rig" / "r134a.toml", {GAS: gas}), runs).runs[0]["h_W_m2K"]

    assert reduced(1040, 4e4) == pytest.approx(reduced(1000, None), rel=2e-3)
    with pytest.raises(condsize.InputError):
        reduced(1040, 2e6)


def test_the_report_and_the_datasheet_show_it(tmp_path):
    ran = cli("design", CHILLER, "--set", f"{GAS}=40 kPa", "--report", tmp_path / "sheet.html")
    assert "trapped" in ran.out
    assert "trapped" in (tmp_path / "sheet.html").read_text("utf-8").lower()


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({GAS: "20 bar"}, "next to none"),
        ({GAS: "-1 kPa"}, GAS),
        ({GAS: "5 psig"}, GAS),
        ({"fluid.gas": {"partial_pressure": "5 kPa", "fraction": "1 %mol"}}, "fluid.gas.fraction"),
    ],
)
def test_refusals(change, says):
    assert says in refusal(CHILLER, change)
