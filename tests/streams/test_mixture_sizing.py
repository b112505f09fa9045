"""Condensers for mixtures, through the public functions."""

import pytest
import random_mixtures
from helpers import EXAMPLES, as_built, cli, codes, process, refusal
from hypothesis import given, settings
from hypothesis import strategies as st
from mixture_inputs import COMPOSITION, FILM, saved

import condsize

pytestmark = pytest.mark.slow

CONSTANTS = FILM | {"latent_heat": "349.5 kJ/kg"}
VAPOUR = {"vapour_viscosity": "0.008 cP", "vapour_conductivity": "0.02 W/mK", "vapour_heat_capacity": "1.9 kJ/kgK"}


def spec(shell="E", **fluid):
    return {
        "fluid": {"flow": "5 kg/s"} | fluid,
        "coolant": {"inlet_temperature": "25 C", "outlet_temperature": "35 C"},
        "tube": {"catalog": "wolverine-19-0.750-065", "material": "carbon steel"},
        "bundle": {"tubes": 300, "passes": 2},
        **({"shell": {"type": shell, "baffle_spacing": "500 mm"}} if shell else {}),
    }


def length(source, overrides=None):
    return condsize.design(source, overrides).tube_length_m


def test_one_component_is_the_pure_fluid():
    pure = length(spec(name="n-pentane", pressure="3 bar"))
    assert length(spec(composition={"pentane": "100 %mass", "butane": 0}, pressure="3 bar")) == pure


@settings(max_examples=8)
@given(st.floats(2, 15), st.sampled_from([None, "E"]), st.sampled_from([0, 20]))
def test_a_mixture_tends_to_its_one_component(bar, shell, superheat):
    """0.3 % covers the tables' interpolation, and the finer march that a mixture gets."""
    state = {"pressure": f"{bar} bar", "superheat": f"{superheat} K"}
    nearly = {"n-Pentane": "99.999 %mol", "n-butane": "0.001 %mol"}
    pure = length(spec(shell, name="n-pentane", **state))
    assert length(spec(shell, composition=nearly, **state)) == pytest.approx(pure, rel=3e-3)


@settings(max_examples=6)
@given(st.floats(3, 15), st.sampled_from([None, "E"]), st.sampled_from([0, 0.3]))
def test_a_composition_and_its_exported_table_give_the_same_size(tmp_path_factory, bar, shell, left):
    """A table alone has only its three bubble points to tell how the liquid changes across the film."""
    state = {"pressure": f"{bar} bar", "outlet_quality": left}
    result = condsize.design(spec(shell, composition=COMPOSITION, **state))
    path = saved(result["curve"], tmp_path_factory.mktemp("curve") / "curve.csv")
    again = condsize.design(spec(shell, curve=path, **state))
    assert again.duty_W == pytest.approx(result.duty_W, rel=2e-3)
    assert again.tube_length_m == pytest.approx(result.tube_length_m, rel=0.01)
    assert length(spec(shell, curve=path, composition=COMPOSITION, **state)) == pytest.approx(
        result.tube_length_m, rel=2e-3
    )


@pytest.mark.parametrize("ends", [{}, {"superheat": "15 K", "subcooling": "4 K"}, {"outlet_temperature": "61 C"}])
def test_a_saved_profile_is_a_table_too(tmp_path, ends):
    """Its pressure drop is taken out and found again by Clapeyron's equation, which is good to 1.5 % of the size."""
    result = condsize.design(spec(composition=COMPOSITION, pressure="3.5 bar", **ends))
    again = condsize.design(spec(curve=saved(result["profile"], tmp_path / "profile.csv"), composition=COMPOSITION))
    assert again.duty_W == pytest.approx(result.duty_W, rel=5e-3)
    assert again.tube_length_m == pytest.approx(result.tube_length_m, rel=0.015)


def test_end_points_are_a_table_of_two_rows(tmp_path):
    columns = {"temperature [C]": [60, 45], "enthalpy [kJ/kg]": [596.5, 247], "vapour_fraction": [1, 0]}
    properties = CONSTANTS | VAPOUR
    ends = condsize.design(spec(dew_point="60 C", bubble_point="45 C", properties=properties))
    assert length(spec(curve=saved(columns, tmp_path / "c.csv"), properties=properties)) == pytest.approx(
        ends.tube_length_m, rel=1e-6
    )
    bare = condsize.design(spec(dew_point="60 C", bubble_point="45 C", properties=CONSTANTS))
    assert "gas-resistance-omitted" in codes(bare) - codes(ends)
    assert bare.tube_length_m < ends.tube_length_m


@pytest.fixture(params=["composition", "several curves", "one curve", "end points"])
def source(request, tmp_path):
    """A spec, and a key that moves its condensing temperature."""
    flashed = spec(composition=COMPOSITION, pressure="4 bar")
    pressures = {"fluid.pressure": ["3.6 bar", "4 bar"]}
    if request.param == "composition":
        return flashed, pressures
    if request.param == "end points":
        ends = spec(dew_point="60 C", bubble_point="45 C", properties=CONSTANTS | VAPOUR)
        return ends, {"fluid.dew_point": ["58 C", "66 C"], "fluid.bubble_point": ["45 C", "50 C"]}
    columns = condsize.design(flashed)["curve"]
    if request.param == "several curves":
        return spec(curve=saved(columns, tmp_path / "c.csv"), pressure="4 bar"), pressures
    first = {name: column[: len(column) // 3] for name, column in columns.items()}
    return spec(curve=saved(first, tmp_path / "c.csv")), {"fluid.flow": ["4 kg/s", "6 kg/s"]}


def test_each_source_is_rated_swept_and_optimised(source):
    base, vary = source
    made = condsize.design(base)
    built = as_built(made)
    assert condsize.rate(base, built).overdesign == pytest.approx(0, abs=1e-3)
    assert condsize.rate(base, built | {"fluid.flow": None}).duty_W == pytest.approx(made.duty_W, rel=1e-3)
    if "pressure" in base["fluid"]:
        found = condsize.rate(base, built | {"fluid.pressure": None})
        assert found["dew_point_K"] == pytest.approx(made["dew_point_K"], abs=0.03)
    swept = condsize.sweep(base, vary)
    for row in (0, -1):
        alone = length(base, {key: values[row] for key, values in vary.items()})
        assert swept["tube_length_m"][row] == pytest.approx(alone, rel=1e-6)
    study = {"optimize": {"minimize": "area_root", "vary": {"bundle.tubes": [200, 300]}}}
    assert condsize.optimize(base | study)["variables"]["bundle.tubes"] == 200  # the faster coolant


def test_a_sweep_of_the_flow_scales_a_table_of_heat(tmp_path):
    columns = {"temperature [C]": [60, 45], "heat [kW]": [0, 1500], "vapour_fraction": [1, 0]}
    base = spec(None, curve=saved(columns, tmp_path / "c.csv"), properties=CONSTANTS)
    assert list(condsize.sweep(base, {"fluid.flow": ["5 kg/s", "10 kg/s"]})["duty_W"]) == pytest.approx([1.5e6, 3e6])
    free = as_built(condsize.design(base)) | {"fluid.flow": None, "fluid.curve_flow": "5 kg/s"}
    assert condsize.rate(base, free).duty_W == pytest.approx(1.5e6, rel=1e-3)
    assert condsize.rate(base, free | {"bundle.length": free["bundle.length"] / 2}).duty_W < 1e6


def test_a_table_that_stops_early_sizes_for_no_more_than_it_shows(tmp_path):
    columns = {"temperature [C]": [70, 50], "heat [kW]": [0, 1200], "vapour_fraction": [1, 0.2]}
    base = spec(None, curve=saved(columns, tmp_path / "c.csv"), properties=CONSTANTS)
    made = condsize.design(base)
    assert (made.duty_W, made["vent_flow_kg_s"]) == pytest.approx((1.2e6, 1))
    assert "ends with" in refusal(base, {"fluid.outlet_quality": 0})


def test_a_mixtures_own_flow_is_not_overruled_by_the_coolant(tmp_path):
    columns = {"temperature [C]": [70, 50], "heat [kW]": [0, 1000], "vapour flow [kg/s]": [3, 0]}
    flows = spec(None, composition={"n-butane": "2 kg/s", "n-pentane": "3 kg/s"}, pressure="4 bar", flow=None)
    for base in (flows, spec(None, curve=saved(columns, tmp_path / "c.csv"), properties=CONSTANTS, flow=None)):
        both = base | {"coolant": base["coolant"] | {"flow": "10 kg/s"}}
        assert "coolant.flow" in refusal(both)
    duty = condsize.design(flows).duty_W
    assert condsize.design(flows, {"duty.heat": duty}).duty_W == pytest.approx(duty)
    assert "duty.heat" in refusal(flows, {"duty.heat": duty / 2})
    assert list(condsize.sweep(flows, {"duty.heat": [1e6, 2e6]})["duty_W"]) == pytest.approx([1e6, 2e6])


def test_a_sweep_marks_the_points_that_have_no_curve():
    swept = condsize.sweep(spec(composition=COMPOSITION), {"fluid.pressure": ["4 bar", "45 bar"]})
    assert list(swept["status"]) == ["ok", "supercritical"]


def test_components_are_set_one_by_one_or_all_together():
    example = EXAMPLES / "debutaniser.toml"
    rest = [f"--set=fluid.composition.{name}=" for name in ("ethane", "propane", "isobutane", "isopentane")]
    flows = ["--set=fluid.composition.n-butane=40 kmol/h", "--set=fluid.composition.n-pentane=60 kmol/h"]
    common = ["--json", "--set=fluid.pressure=3.5 bar", "--set=fluid.inlet_temperature="]
    singly = cli("design", example, *common, *rest, *flows)
    whole = cli("design", example, *common, '--set=fluid.composition={n-butane="40 kmol/h", n-pentane="60 kmol/h"}')
    assert singly.json["duty_W"] == whole.json["duty_W"]
    assert whole.json["fluid_flow_kg_s"] == pytest.approx((40 * 58.122 + 60 * 72.149) / 3600, rel=1e-4)


def test_a_repeated_run_loads_no_flash_library(monkeypatch):
    condsize.design(EXAMPLES / "debutaniser.toml")
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    ran = process("design", EXAMPLES / "debutaniser.toml", "--json")
    loaded = {line.rpartition("|")[2].strip() for line in ran.err.splitlines()}
    assert ran.code == 0
    assert "numpy" in loaded
    assert not loaded & {"CoolProp", "thermo", "scipy"}


def test_random_mixtures_give_a_result_or_a_clear_refusal():
    """From the components whose tables the other tests build; the benchmark has many more."""
    few = {"few": "ethane propane n-butane n-pentane toluene ethanol"}
    found = [random_mixtures.outcome(each)[0] for _, each in random_mixtures.random_specs(3, families=few)]
    assert "result" in found
