"""Flows in moles. Molar masses are from the atomic weights, which libraries round differently: hence 1e-4."""

import numpy as np
import pint
import pytest
import synthetic_rig
from helpers import EXAMPLES, refusal
from mixture_inputs import FILM, saved

import condsize

UNITS = pint.UnitRegistry()
C, H, N, OXYGEN = 12.011e-3, 1.008e-3, 14.007e-3, 15.999e-3
PROPANE, BUTANE, PENTANE, WATER = 3 * C + 8 * H, 4 * C + 10 * H, 5 * C + 12 * H, 2 * H + OXYGEN
PURE = {"name": "propane", "saturation_temperature": "50 C"}
TABLE = {"temperature [C]": [70, 60, 50], "heat [kW]": [0, 400, 700], "vapour_fraction": [1, 0.4, 0]}


def near(value):
    return pytest.approx(value, rel=1e-4)


def spec(coolant=None, **fluid):
    return {
        "fluid": fluid,
        "coolant": {"inlet_temperature": "20 C"} | (coolant or {"outlet_temperature": "28 C"}),
        "tube": {"outer_diameter": "19 mm", "inner_diameter": "16 mm", "material": "copper"},
        "bundle": {"tubes": 200, "passes": 2},
    }


@pytest.mark.parametrize(
    ("text", "moles"),
    [
        ("100 kmol/h", "100 kmol/hour"),
        ("200 lbmol/h", "200 mol*lb/g/hour"),
        ("2000 Nm3/h", "2000 atm*m**3/hour/molar_gas_constant/(273.15 K)"),
        ("1500 scfm", "1500 atm*ft**3/min/molar_gas_constant/(519.67 degR)"),
        ("2 MMSCFD", "2e6 atm*ft**3/day/molar_gas_constant/(519.67 degR)"),
    ],
)
def test_a_pure_fluid(text, moles):
    assert condsize.design(spec(**PURE, flow=text)).fluid_flow_kg_s == near(UNITS(moles).m_as("mol/s") * PROPANE)


def test_a_composition_has_its_mean_molar_mass_with_its_gas():
    shares = {"n-butane": "40 %mol", "n-pentane": "58 %mol", "nitrogen": "2 %mol"}
    result = condsize.design(spec(composition=shares, pressure="4 bar", flow="30 mol/s"))
    assert result.fluid_flow_kg_s == near(30 * (0.4 * BUTANE + 0.58 * PENTANE + 0.02 * 2 * N))


def test_a_flow_is_held_to_its_components_flows():
    given = spec(composition={"n-butane": "40 kmol/h", "n-pentane": "60 kmol/h"}, pressure="4 bar", flow="100 kmol/h")
    assert condsize.design(given).fluid_flow_kg_s == near((40 * BUTANE + 60 * PENTANE) / 3.6)
    assert "adds up to" in refusal(given, {"fluid.flow": "120 kmol/h"})


def test_a_fluid_of_ones_own_needs_its_molar_mass():
    given = spec(saturation_temperature="50 C", flow="20 mol/s", properties=FILM | {"latent_heat": "300 kJ/kg"})
    message = refusal(given)
    assert message.startswith("fluid.flow")
    assert "fluid.properties.molar_mass" in message
    assert "\n" not in message
    assert condsize.design(given, {"fluid.properties.molar_mass": "60 g/mol"}).fluid_flow_kg_s == near(1.2)


def test_a_table_shows_its_molar_mass_or_is_given_it(tmp_path):
    bare = spec(curve=saved(TABLE, tmp_path / "bare.csv"), flow="40 mol/s", properties=FILM)
    message = refusal(bare)
    assert "add a column molar_mass" in message
    assert "\n" not in message
    shown = {"fluid.curve": saved(TABLE | {"molar_mass": [50] * 3}, tmp_path / "shown.csv")}
    for changes in (shown, {"fluid.properties.molar_mass": "50 g/mol"}):
        assert condsize.design(bare, changes).fluid_flow_kg_s == near(2)
    whole = condsize.design(bare, shown).duty_W
    # The pressure drop moves the duty by a little.
    assert condsize.design(bare, shown | {"fluid.curve_flow": "80 mol/s"}).duty_W == pytest.approx(whole / 2, rel=0.01)
    for flows in (["20 mol/s", "40 mol/s"], ["1 kg/s", "2 kg/s"]):
        swept = condsize.sweep(condsize.load_spec(bare | {"sweep": {"fluid.flow": flows}}, shown))
        assert np.asarray(swept["duty_W"]) == pytest.approx([whole / 2, whole], rel=0.01)


def test_a_name_does_not_weigh_a_table_that_holds_a_gas(tmp_path):
    path = saved(TABLE | {"vapour_fraction": [1, 0.5, 0.2]}, tmp_path / "gas.csv")
    assert "molar mass is not known" in refusal(spec(curve=path, name="n-pentane", flow="30 mol/s"))


@pytest.mark.parametrize(
    ("coolant", "molar_mass"),
    [
        ({}, WATER),
        ({"name": "MEG", "concentration": "30 %mass"}, 1 / (0.3 / (2 * C + 6 * H + 2 * OXYGEN) + 0.7 / WATER)),
    ],
)
def test_a_coolant(coolant, molar_mass):
    result = condsize.design(spec(coolant | {"flow": "1000 mol/s"}, **PURE, flow="1 kg/s"))
    assert result.coolant_flow_kg_s == near(1000 * molar_mass)


@pytest.mark.parametrize(
    ("coolant", "words"),
    [
        ({"flow": "100 Nm3/h"}, "standard volume of gas"),
        ({"flow": "1000 mol/s", "name": "ethylene glycol", "concentration": "30 %vol"}, "concentration by mass"),
    ],
)
def test_a_coolant_that_cannot_be_weighed(coolant, words):
    assert words in refusal(spec(coolant, **PURE, flow="1 kg/s"))


def test_a_flow_in_moles_replaces_and_is_replaced():
    by_mole, by_mass = spec(**PURE, flow="20 mol/s"), spec(**PURE, flow="1 kg/s")
    assert condsize.design(by_mass, {"fluid.flow": "20 mol/s"}).fluid_flow_kg_s == near(20 * PROPANE)
    assert condsize.design(by_mole, {"fluid.flow": "1 kg/s"}).fluid_flow_kg_s == near(1)
    assert condsize.design(by_mole, {"duty.heat": "100 kW"}).duty_W == near(1e5)
    assert "Keep one" in refusal(spec(**PURE, flow="1 kg/s", molar_flow="20 mol/s"))
    cases = {"fluid.flow": ["20 mol/s", "1 kg/s"], "coolant.flow [kmol/s]": [1, 2]}
    rows = condsize.sweep(by_mass, cases=cases)
    assert np.asarray(rows["fluid_flow_kg_s"]) == near([20 * PROPANE, 1])
    assert np.asarray(rows["coolant_flow_kg_s"]) == near([1e3 * WATER, 2e3 * WATER])


def test_a_tolerance_in_moles_is_the_same_share():
    given = spec(**PURE, flow="20 mol/s")
    share, moles = (
        condsize.design(given | {"uncertainty": {"fluid.flow": size}}, uncertainty=True)["uncertainty"]
        for size in ("10 %", "2 mol/s")
    )
    assert moles["p90"]["area_root_m2"] == near(share["p90"]["area_root_m2"])


def test_a_search_over_moles():
    search = {"minimize": "area", "vary": {"fluid.flow": {"from": "10 mol/s", "to": "20 mol/s"}}}
    best = condsize.optimize(spec(**PURE, flow="1 kg/s") | {"optimize": search})
    assert best.best.fluid_flow_kg_s == pytest.approx(10 * PROPANE, rel=0.01)  # the search's own tolerance


def test_a_rigs_runs_in_moles(tmp_path):
    """As in the rig's own test, 1 % covers the plot's use of one mean state."""
    runs = synthetic_rig.runs(0.031, 3.6) / [1e3 * WATER, 1, 1, 1]
    (path := tmp_path / "runs.csv").write_text(synthetic_rig.as_csv(runs).replace("kg/h", "kmol/h"), encoding="utf-8")
    assert condsize.wilson(EXAMPLES / "rig" / "r134a.toml", path).coolant_constant == pytest.approx(0.031, rel=0.01)
