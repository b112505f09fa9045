"""The stream's outlet: stated, chosen by us, or found by a rating; and freezing there."""

import CoolProp.CoolProp as CP
import numpy as np
import pytest
from gas_streams import SIDES
from helpers import CHILLER, EXAMPLES, as_built, cli, codes, refusal
from mixture_inputs import COMPOSITION, FILM, saved

import condsize
from condsize.report.text import condenser
from condsize.spec.quantities import Units

VENT = EXAMPLES / "vent-condenser.toml"
FREE = {"fluid.outlet_temperature": "free"}
USUAL = {"fluid.outlet_temperature": None, "bundle.margin": None}
UNIT = {
    "coolant": {"inlet_temperature": "28 C", "outlet_temperature": "38 C"},
    "tube": {"outer_diameter": "0.75 in", "wall_thickness": "14 BWG", "material": "carbon-steel"},
    "bundle": {"tubes": 200, "passes": 2},
}
TOLUENE = UNIT | {"fluid": {"name": "toluene", "flow": "5000 kg/h", "pressure": "1.5 bar abs"}}


def built(result, share=1.0):
    return as_built(result) | {"coolant.outlet_temperature": None, "bundle.length": share * result.tube_length_m}


def headline(result):
    return " ".join(condenser.answer(result, Units("si")).lines)


@pytest.mark.parametrize("gas", ["0.1 kg/h", "30 kg/h", "1000 kg/h"])
def test_a_stated_outlet_holds_for_the_vent_and_the_condensate(gas):
    """The duty is CoolProp's enthalpy in less enthalpy out, within the 0.2 % promised."""
    changes = {"fluid.outlet_temperature": "45 C", "fluid.gas.name": "nitrogen", "fluid.gas.flow": gas}
    result = condsize.design(TOLUENE, changes)
    assert [result.fluid_outlet_temperature_K, result.condensate_temperature_K] == pytest.approx([318.15] * 2, abs=1e-3)
    top, left = result.dew_point_K, result.vent_vapour_flow_kg_s
    entering, vapour, liquid = (
        CP.PropsSI("H", "T", t, "Q", q, "Toluene") for t, q in ((top, 1), (318.15, 1), (318.15, 0))
    )
    gases = -np.diff(CP.PropsSI("H", "T", [top, 318.15], "P", 1e3, "Nitrogen"))[0] * result.gas_flow_kg_s
    duty = result.fluid_flow_kg_s * (entering - liquid) - left * (vapour - liquid) + gases
    assert result.duty_W == pytest.approx(duty, rel=0.002)


STREAMS = {
    "vapour left": {"fluid.outlet_quality": 0.3},
    "subcooled": {"fluid.subcooling": 20},
    "trace": {"fluid.gas.fraction": 1e-5, "fluid.outlet_temperature": 330, "fluid.superheat": 30},
    "gas": {"fluid.gas.fraction": 0.1, "fluid.outlet_temperature": 330},
    "hot gas": {"fluid.gas.fraction": 0.6, "fluid.inlet_temperature": 500, "fluid.outlet_temperature": 420},
    "mixture": {
        "fluid.name": None,
        "fluid.composition": COMPOSITION,
        "fluid.pressure": 6e5,
        "fluid.outlet_quality": 0.2,
    },
    "cold mixture": {
        "fluid.name": None,
        "fluid.composition": COMPOSITION,
        "fluid.pressure": 6e5,
        "fluid.subcooling": 8,
    },
}


@pytest.mark.parametrize(
    ("stream", "side"),
    [
        (name, side)
        for name in STREAMS
        for side in ("E", "in-tube-vertical")
        if side == "E" or "fluid.subcooling" not in STREAMS[name]
    ],
)
def test_a_free_outlet_finds_what_the_unit_was_designed_for(stream, side):
    spec = condsize.load_spec(TOLUENE, SIDES[side] | STREAMS[stream])
    made = condsize.design(spec)
    found = condsize.rate(spec, built(made) | FREE | {"fluid.subcooling": None, "fluid.outlet_quality": None})
    assert (found.solved_for, found.overdesign) == ("outlet", 0)
    assert found.duty_W == pytest.approx(made.duty_W, rel=1e-3)
    for key in ("fluid_outlet_temperature_K", "condensate_temperature_K"):
        assert found[key] == pytest.approx(made[key], abs=0.05)
    assert found.vent_flow_kg_s == pytest.approx(made.vent_flow_kg_s, rel=5e-3)


def test_a_longer_unit_takes_more_heat_through_the_bubble_point():
    made = condsize.design(TOLUENE)
    lengths = made.tube_length_m * np.linspace(0.5, 2, 13)
    swept = condsize.sweep(condsize.load_spec(TOLUENE, built(made) | FREE), {"bundle.length": lengths})
    assert (np.diff(swept["duty_W"]) > 0).all()
    assert swept["outlet_quality"][0] > 0.3
    assert swept["subcooling_K"][0] == 0
    assert swept["subcooling_K"][-1] > 10


def test_a_unit_short_of_the_usual_vent_is_rated_as_it_is_and_keeps_its_overdesign():
    spec = condsize.load_spec(VENT, USUAL)
    made = condsize.design(spec)
    short = condsize.rate(spec, built(made, 0.5))
    assert short.solved_for == "outlet"
    assert short.overdesign < -0.4
    assert "undersized" in codes(short)
    assert short.fluid_outlet_temperature_K > made.fluid_outlet_temperature_K + 2
    assert short.vent_vapour_flow_kg_s > made.vent_vapour_flow_kg_s
    assert "too small to cool its vent" in headline(short)
    lengths = made.tube_length_m * np.array([0.5, 0.99, 1.2])
    swept = condsize.sweep(condsize.load_spec(spec, built(made)), {"bundle.length": lengths})
    assert swept["duty_W"][::2] == pytest.approx([short.duty_W, made.duty_W], rel=2e-3)
    assert 0.99 < swept["duty_W"][1] / made.duty_W < 1
    assert list(swept["overdesign"] > 0) == [False, False, True]


def test_a_vent_that_we_choose_is_in_the_headline_with_the_cost_of_another():
    spec = condsize.load_spec(VENT, USUAL)
    made = condsize.design(spec)
    other = made.other_vent
    held = {"bundle.tubes": made.tube_count, "fluid.outlet_temperature": other["fluid_outlet_temperature_K"]}
    assert (
        0
        < other["extra_area"]
        == pytest.approx(condsize.design(spec, held).area_root_m2 / made.area_root_m2 - 1, rel=1e-3)
    )
    assert "is our choice" in headline(made)
    assert f"{100 * other['extra_area']:+.0f} % of area" in headline(made)
    stated = condsize.design(VENT)
    assert stated.other_vent is None
    assert "our choice" not in headline(stated)


def test_a_composition_with_gas_gets_the_usual_vent_too():
    by_gas = condsize.design(TOLUENE, {"fluid.gas.name": "nitrogen", "fluid.gas.flow": "300 kg/h"})
    flows = {"toluene": "5000 kg/h", "nitrogen": "300 kg/h"}
    composed = condsize.design(TOLUENE, {"fluid.name": None, "fluid.flow": None, "fluid.composition": flows})
    assert composed.vent_chosen
    assert composed.area_root_m2 == pytest.approx(by_gas.area_root_m2, rel=0.05)
    assert composed.fluid_outlet_temperature_K == pytest.approx(by_gas.fluid_outlet_temperature_K, abs=0.5)


def test_a_gas_dissolves_where_the_spec_asks_for_no_vent():
    """CoolProp's own flash gives the bubble point."""
    fluid = {"composition": {"propane": "99.5 %mol", "nitrogen": "0.5 %mol"}, "pressure": "22 bar", "flow": "2 kg/s"}
    result = condsize.design(UNIT | {"fluid": fluid | {"outlet_quality": 0}})
    bubble = CP.PropsSI("T", "P", 22e5, "Q", 0, "Propane[0.995]&Nitrogen[0.005]")
    assert result.vent_flow_kg_s == 0
    assert result.bubble_point_K == pytest.approx(bubble, abs=0.1)


@pytest.mark.parametrize(
    ("command", "changes", "words"),
    [
        (condsize.design, {}, "for rating a unit that exists"),
        (condsize.rate, {"bundle.tubes": 92, "bundle.length": 3.0}, "the duty is a result"),
    ],
)
def test_a_free_outlet_is_refused_where_it_cannot_be_found(command, changes, words):
    assert words in refusal(CHILLER, FREE | changes, command)


def test_free_is_no_value_among_others():
    assert "under [fluid]" in refusal(VENT, {"fluid.outlet_temperature": ["free", "20 C"]}, condsize.sweep)


COLD = {"name": "35 wt% ethylene glycol", "inlet_temperature": "-10 C", "outlet_temperature": "-5 C"}
BENZENE = {"pressure": "1.05 bar abs", "flow": "250 kg/h", "outlet_temperature": "0 C"}
OWN = {"saturation_temperature": "0 C", "flow": "250 kg/h", "properties": FILM | {"latent_heat": "400 kJ/kg"}}


@pytest.mark.parametrize(
    ("fluid", "freezes"),
    [
        (BENZENE | {"name": "benzene", "gas": {"flow": "80 kg/h"}}, True),
        (BENZENE | {"name": "benzene"}, True),
        (BENZENE | {"composition": {"benzene": "60 %mol", "nitrogen": "40 %mol"}}, True),
        (BENZENE | {"name": "toluene", "gas": {"flow": "80 kg/h"}}, False),
        (OWN, True),
        (OWN | {"properties": OWN["properties"] | {"freezing_point": "-40 C"}}, False),
    ],
)
def test_a_wall_below_the_freezing_point_is_warned_of(fluid, freezes):
    """Benzene freezes at 5.5 °C and toluene at -95 °C. Where the point is not known, a wall below 0 °C is enough."""
    result = condsize.design(UNIT | {"fluid": fluid, "coolant": COLD, "bundle": {"tubes": 20, "passes": 2}})
    assert ("freezing" in codes(result)) == ("FREEZE" in headline(result)) == freezes


def test_a_table_is_asked_at_once_for_what_its_gas_phase_needs(tmp_path):
    columns = {"temperature [C]": [150, 96, 53], "heat [kW]": [0, 510, 960], "vapour_fraction": [1, 0.42, 0.03]}
    spec = UNIT | {"fluid": {"curve": saved(columns, tmp_path / "c.csv"), "flow": "6200 kg/h"}}
    assert all(key in refusal(spec) for key in ("liquid_density", "vapour_heat_capacity", "vapour_conductivity"))
    assert "TOO SMALL" in headline(condsize.design(spec, {"fluid.properties": FILM}))


def test_a_table_may_name_its_gas_but_not_add_any(tmp_path):
    result = condsize.design(VENT)
    columns = {name: column for name, column in result.curve.items() if name != "lewis_number"}
    flow = result.fluid_flow_kg_s + result.gas_flow_kg_s
    table = {"fluid.curve": saved(columns, tmp_path / "c.csv"), "fluid.flow": flow, "fluid.name": None}
    assert "the name may stay" in refusal(VENT, table)
    named = condsize.design(VENT, table | {"fluid.gas.flow": None})
    assert named.area_root_m2 == pytest.approx(result.area_root_m2, rel=0.15)
    assert named.inputs["fluid"]["gas"]["name"] == "nitrogen"


def test_the_report_and_the_datasheet_show_the_vent_and_the_condensate(tmp_path):
    ran = cli("design", VENT, "--report", tmp_path / "sheet.html")
    assert ran.code == 0
    assert "Vent " in ran.out
    assert "Condensate " in ran.out
    sheet = (tmp_path / "sheet.html").read_text(encoding="utf-8")
    assert "Condensate" in sheet
    assert "dew point" in sheet
