"""Any sufficient set of givens states the same unit; too many must agree, and too few name the choices."""

import csv
import itertools
import math
import re

import CoolProp.CoolProp as CP
import pytest
from helpers import EXAMPLES, cli, codes, refusal
from hypothesis import given, settings
from hypothesis import strategies as st

import condsize

BORE = 0.0166
TUBE = {"tube.outer_diameter": 0.019, "tube.inner_diameter": BORE, "tube.material": "copper"}
BASE = TUBE | {
    "duty.heat": "240 kW",
    "fluid.name": "R134a",
    "fluid.saturation_temperature": "42 C",
    "coolant.inlet_temperature": "27 C",
    "coolant.outlet_temperature": "33 C",
    "bundle.passes": 2,
}
BUILT = {"bundle.tubes": 46, "bundle.length": "5 m"}
NO_DUTY, NO_OUTLET, NO_STATE = (
    {key: None} for key in ("duty.heat", "coolant.outlet_temperature", "fluid.saturation_temperature")
)


def spec(*changes):
    merged = BASE.copy()
    for change in changes:
        merged |= change
    return {key: value for key, value in merged.items() if value is not None}


def water(name, temperature):
    return CP.PropsSI(name, "T", temperature, "P", 3e5, "Water")


@st.composite
def units(draw):
    """What stays as it is, and the givens of a first design."""

    def between(low, high):
        return draw(st.floats(low, high))

    fluid, saturation = draw(st.sampled_from([("R134a", 315), ("Water", 375), ("Ammonia", 310), ("R407C", 325)]))
    saturation, span = saturation + between(-5, 5), between(18, 28)
    fins = {"tube.fin_height": 0.001, "tube.fin_density": 750.0, "tube.fin_tip_thickness": 3e-4}
    fixed = TUBE | {"fluid.name": fluid, "coolant.fouling": between(0, 2e-4)}
    fixed["bundle.passes"] = draw(st.sampled_from([1, 2, 4]))
    fixed |= draw(st.sampled_from([{}, {}, fins, {"model.overall_coefficient": 900.0}, {"shell.in_parallel": 2}]))
    return fixed, {
        "duty.heat": 10 ** between(5.3, 6.3),
        "fluid.saturation_temperature": saturation,
        "fluid.superheat": draw(st.sampled_from([0.0, 20.0])),
        "fluid.subcooling": draw(st.sampled_from([0.0, 3.0])),
        "coolant.inlet_temperature": saturation - span,
        "coolant.outlet_temperature": saturation - span * between(0.6, 0.8),
    }


def restatements(fixed, first, unit):
    """For the duty, the fluid's state and the coolant: each way of giving it."""
    duty, dew, flow = unit.duty_W, unit.saturation_temperature_K, unit.coolant_flow_kg_s
    inlet, outlet = first["coolant.inlet_temperature"], first["coolant.outlet_temperature"]
    volume = flow / water("D", inlet)
    bores = unit.tube_count / unit.passes * fixed.get("shell.in_parallel", 1) * math.pi / 4 * BORE**2
    capacity, power = {"duty.refrigeration_capacity": 0.8 * duty}, {"duty.compressor_power": 0.2 * duty}
    cop, ratio = {"duty.cop": 4.0}, {"duty.heat_rejection_ratio": 1.25}
    heat, vapour = {"duty.heat": duty}, {"fluid.flow": unit.fluid_flow_kg_s}
    duties = [heat, vapour, capacity | power, capacity | cop, capacity | ratio, power | cop, power | ratio]
    duties.append(heat | vapour | capacity | power | cop)

    steps = {key: first[key] for key in ("fluid.superheat", "fluid.subcooling")}
    hot = {"fluid.inlet_temperature": dew + steps["fluid.superheat"]}
    ends = hot | {"fluid.outlet_temperature": unit["fluid_outlet_temperature_K"] - 1e-9}
    temperature, pressure = {"fluid.saturation_temperature": dew}, {"fluid.pressure": unit.saturation_pressure_Pa}
    states = [
        temperature | steps,
        pressure | steps,
        pressure | ends,
        hot | steps,
        temperature | pressure | steps | ends,
    ]

    cold, warm = {"coolant.inlet_temperature": inlet}, {"coolant.outlet_temperature": outlet}
    rise = {"coolant.temperature_rise": outlet - inlet}
    flows = [{"coolant.flow": flow}, {"coolant.volume_flow": volume}, {"coolant.velocity": volume / bores}]
    temperatures = [cold | warm, cold | rise, warm | rise, cold | warm | rise]
    return duties, states, [cold | each for each in flows], temperatures, steps, cold


def spread(shift, *ways):
    """Enough combinations to hold every way of each list once, paired anew by `shift`."""
    for index in range(max(map(len, ways))):
        chosen = (options[(index + shift * place) % len(options)] for place, options in enumerate(ways))
        yield {key: value for part in chosen for key, value in part.items()}


@settings(max_examples=6)
@given(units(), st.integers(0, 20))
def test_a_solved_unit_comes_back_from_each_sufficient_set(drawn, shift):
    """Within the 0.1 % to which a design rates back; a velocity comes from CoolProp's density, not from our table."""
    fixed, first = drawn
    unit = condsize.design(fixed | first)
    duties, states, flows, temperatures, steps, cold = restatements(fixed, first, unit)
    tubes, length = {"bundle.tubes": unit.tube_count}, {"bundle.length": unit.tube_length_m * (1 + 2e-4)}
    both = [flow | warm for flow, warm in itertools.product(flows, temperatures[:2])]
    either, built = flows + temperatures, [tubes | length]
    questions = [
        ("length", condsize.design, [tubes], duties, states, either),
        ("length", condsize.design, [tubes], states, both),
        ("count", condsize.design, [length], duties[:3], states[:3], flows),
        ("overdesign", condsize.rate, built, duties, states, either),
        ("overdesign", condsize.rate, built, states, both),
        ("duty", condsize.rate, built, states[:3], flows + temperatures[:1]),
        ("temperature", condsize.rate, built, [steps], duties[:3], either[1:4]),
        ("temperature", condsize.rate, built, [steps], both[:2]),
        ("coolant flow", condsize.rate, built, duties[:2], states[:2], [cold]),
    ]
    for unknown, command, *ways in questions:
        for givens in spread(shift, *ways):
            again = command(fixed | givens)
            assert (again["solved_for"], again.tube_count) == (unknown, unit.tube_count), givens
            for key in ("tube_length_m", "duty_W", "fluid_flow_kg_s"):
                assert again[key] == pytest.approx(unit[key], rel=1e-3), (key, givens)
            for key in ("saturation_temperature_K", "coolant_outlet_temperature_K", "fluid_outlet_temperature_K"):
                assert again[key] == pytest.approx(unit[key], abs=0.02), (key, givens)
            assert abs(again.overdesign) < 1e-3
            assert "givens-differ" not in codes(again)


def test_a_machine_rejects_its_capacity_and_its_work():
    for other, duty in (({"duty.heat_rejection_ratio": 1.3}, 260e3), ({"duty.cop": 5}, 240e3)):
        assert condsize.design(spec(NO_DUTY, {"duty.refrigeration_capacity": "200 kW"}, other)).duty_W == pytest.approx(
            duty
        )
    us = {"duty.refrigeration_capacity": "60 tons", "duty.compressor_power": "50 hp"}
    assert condsize.design(spec(NO_DUTY, us)).duty_W == pytest.approx(60 * 3516.85 + 50 * 745.7, rel=1e-5)


def test_the_inlet_follows_from_the_outlet_the_flow_and_the_duty():
    unit = condsize.design(BASE)
    again = condsize.design(spec({"coolant.inlet_temperature": None, "coolant.flow": unit.coolant_flow_kg_s}))
    assert again.tube_length_m == pytest.approx(unit.tube_length_m, rel=1e-5)


@pytest.mark.parametrize(
    "more",
    [
        {"fluid.pressure": "10.7 bar"},  # CoolProp: 10.72
        {"fluid.pressure": "141 psig"},
        {"fluid.flow": "1.49 kg/s"},  # 240/160.9
        {"coolant.flow": "9.6 kg/s", "coolant.temperature_rise": "10.8 F"},
        {"coolant.flow": "152 gpm"},
        {"duty.refrigeration_capacity": "55 tons", "duty.cop": 4.1},
        {"fluid.inlet_temperature": "107.5 F", "fluid.outlet_temperature": "108 F"},
    ],
    ids=str,
)
def test_givens_that_agree_within_their_rounding(more):
    result = condsize.design(spec(more))
    assert result.duty_W == 240e3
    assert not result["warnings"]
    assert result.area_root_m2 == pytest.approx(condsize.design(BASE).area_root_m2, rel=0.01)


def test_a_coarse_pressure_is_accepted_on_the_safe_side_and_says_so():
    for pressure, dew in (("11 bar", 315.15), ("1.1 MPa", 315.15)):  # which is 42.97 C
        result = condsize.design(spec({"fluid.pressure": pressure}))
        assert result.saturation_temperature_K == pytest.approx(dew)
        assert codes(result) == {"givens-differ"}
    lower = condsize.design(spec({"fluid.pressure": "11 bar", "fluid.saturation_temperature": "44 C"}))
    assert lower.saturation_pressure_Pa == pytest.approx(11e5)


def test_saturated_steam_as_a_table_rounds_it():
    steam = spec(NO_STATE, {"fluid.name": "steam", "fluid.pressure": "2 bar"})  # 120.21 C
    assert condsize.design(steam, {"fluid.inlet_temperature": "120 C"}).saturation_temperature_K == 393.15
    assert "below the dew point" in refusal(steam, {"fluid.inlet_temperature": "119 C"})


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"fluid.pressure": "10.7 barg"}, "disagree by 3.3"),  # CoolProp: 45.36 C
        ({"fluid.pressure": "1 MPa"}, "disagree by 2.6"),  # a single figure is a nominal one
        ({"fluid.flow": "1.64 kg/s"}, r"disagree by (9\.9|10\.0)%"),
        ({"coolant.flow": "11.5 kg/s"}, r"disagree by 20\.2%"),
        ({"coolant.temperature_rise": "7 K"}, "disagree by 1 K"),
        ({"fluid.outlet_temperature": "38 C", "fluid.subcooling": "2 K"}, "disagree by 2 K"),
        ({"duty.refrigeration_capacity": "200 kW", "duty.compressor_power": "52 kW"}, r"disagree by 5\.0%"),
        ({"duty.compressor_power": "40 kW", "duty.cop": 4}, r"disagree by 16\.7%"),
        ({"duty.refrigeration_capacity": "250 kW"}, "is not below duty.heat"),
        ({"fluid.outlet_temperature": "38 C", "fluid.outlet_quality": 0.2}, "give fluid.subcooling"),
    ],
    ids=str,
)
def test_givens_that_disagree_say_by_how_much(more, words):
    for command, size in ((condsize.design, {}), (condsize.rate, BUILT)):
        assert re.search(words, refusal(spec(more, size), command=command))


@pytest.mark.parametrize(
    ("command", "changes", "choices"),
    [
        ("design", NO_DUTY, "duty.heat fluid.flow refrigeration_capacity coolant.flow"),
        ("design", NO_OUTLET, "outlet_temperature temperature_rise coolant.flow coolant.velocity"),
        ("design", NO_OUTLET | {"coolant.velocity": "2 m/s"}, "bundle.tubes bundle.length"),
        ("design", NO_STATE, "saturation_temperature fluid.pressure"),
        ("design", {"coolant.inlet_temperature": None}, "inlet_temperature temperature_rise"),
        ("design", NO_DUTY | {"duty.refrigeration_capacity": "200 kW"}, "heat_rejection_ratio cop compressor_power"),
        ("rate", NO_DUTY | NO_STATE, "saturation_temperature duty.heat"),
        ("rate", NO_DUTY | NO_OUTLET, "coolant.flow coolant.velocity duty.heat"),
        ("rate", NO_DUTY | {"duty.compressor_power": "40 kW"}, "refrigeration_capacity cop"),
        ("rate", NO_DUTY | {"duty.cop": 4}, "refrigeration_capacity compressor_power"),
    ],
)
def test_too_few_givens_name_the_choices(command, changes, choices):
    with pytest.raises(condsize.InputError) as caught:
        getattr(condsize, command)(spec(changes, BUILT if command == "rate" else {}))
    (message,) = caught.value.messages
    assert all(choice in message for choice in choices.split())


@pytest.mark.parametrize(
    "whole",
    [
        spec({"fluid.pressure": "10.7 bar", "fluid.flow": "1.49 kg/s", "coolant.flow": "9.6 kg/s"}),
        spec(
            NO_DUTY,
            NO_OUTLET,
            {"duty.compressor_power": "48 kW", "duty.cop": 4, "coolant.velocity": "2 m/s", "bundle.length": "5 m"},
        ),
        spec(NO_STATE, {"fluid.outlet_temperature": "38 C", "fluid.subcooling": "4 K"}),
        spec({"coolant.inlet_temperature": None, "coolant.temperature_rise": "6 K"}),
    ],
)
def test_one_unreadable_value_is_one_message(whole):
    condsize.design(whole)
    for key in whole:
        with pytest.raises(condsize.InputError) as caught:
            condsize.design(whole | {key: "see overleaf"})
        assert len(caught.value.messages) == 1
        assert key in caught.value.messages[0]


def test_an_override_replaces_the_other_way_of_saying_it():
    machine = spec(NO_DUTY, {"duty.refrigeration_capacity": "200 kW", "duty.compressor_power": "50 kW"})
    for override, duty in (({"duty.cop": 5}, 240e3), ({"duty.heat": "99 kW"}, 99e3)):
        result = condsize.design(machine, override)
        assert result.duty_W == pytest.approx(duty)
        assert not result["warnings"]
    assert condsize.design(BASE, {"coolant.temperature_rise": "4 K"}).coolant_outlet_temperature_K == pytest.approx(
        304.15
    )


def test_rounded_cells_agree_and_a_wrong_one_fails_alone():
    cases = {"duty.heat": ["240 kW"] * 3, "coolant.flow": ["9.5 kg/s", "9.6 kg/s", "11 kg/s"]}
    cases["coolant.outlet_temperature"] = ["33 C"] * 3
    assert list(condsize.sweep(BASE, cases=cases)["status"]) == ["ok", "ok", "givens-disagree"]


def test_a_velocity_and_a_length_take_the_least_count():
    held = spec(NO_OUTLET, {"coolant.velocity": "1.7 m/s", "bundle.length": "4 m"})
    result = condsize.design(held)
    flow = water("D", 300.15) * 1.7 * result.tube_count / 2 * math.pi / 4 * BORE**2
    assert result.coolant_flow_kg_s == pytest.approx(flow, rel=1e-4)
    assert result.overdesign >= 0 > condsize.rate(held, {"bundle.tubes": result.tube_count - 2}).overdesign


def test_a_known_u_is_the_textbooks_formula():
    known = spec({"tube.material": None, "model.overall_coefficient": "850 W/m2K"})
    result = condsize.design(known, uncertainty=True)
    assert result.area_outside_m2 == pytest.approx(240e3 / (850 * 6 / math.log(15 / 9)), rel=1e-4)
    assert result["uncertainty"]["p90"]["margin"] == pytest.approx(0, abs=1e-6)  # no model is left to be wrong

    rated = condsize.rate(known, BUILT | NO_DUTY | {"coolant.flow": "10 kg/s"})
    capacity = 10 * water("C", 303.0)
    effectiveness = 1 - math.exp(-850 * 46 * 5 * math.pi * 0.019 / capacity)
    assert rated.duty_W == pytest.approx(effectiveness * capacity * 15, rel=2e-4)
    assert "unused-key" in codes(condsize.design(known, {"model.coolant_coefficient": "5000 W/m2K"}))


def test_known_coefficients_add_in_series():
    films = {"model.coolant_coefficient": 6000.0, "model.condensing_coefficient": 1800.0, "tube.conductivity": 50.0}
    result, ratio = condsize.design(spec(films, {"tube.material": None, "coolant.fouling": 1e-4})), 0.019 / BORE
    resistance = 1 / 1800 + 0.019 * math.log(ratio) / (2 * 50) + ratio * (1e-4 + 1 / 6000)
    assert result.U_W_m2K == pytest.approx(1 / resistance, rel=1e-6)


WALL = {"fluid.name": "steam", "fluid.saturation_temperature": 333.15, "tube.outer_diameter": 0.02}
WALL |= {"tube.wall_temperature": 313.15, "bundle.length": 1.5}


@pytest.mark.parametrize("rows", [1, 8])
def test_a_known_wall_is_nusselts_problem(rows):
    """With Rohsenow's latent heat and CoolProp's film. The 2 % covers 0.725 or 0.729, and where the film is taken."""
    density, viscosity, conductivity, heat = (CP.PropsSI(name, "T", 323.15, "Q", 0, "Water") for name in "DVLC")
    latent = CP.PropsSI("H", "T", 333.15, "Q", 1, "Water") - CP.PropsSI("H", "T", 333.15, "Q", 0, "Water")
    latent += 0.68 * heat * 20
    h = 0.729 * (9.81 * density**2 * conductivity**3 * latent / (viscosity * 20 * rows * 0.02)) ** 0.25
    bundle = {"bundle.tubes": rows**2, "bundle.rows": rows, "model.row_exponent": 0.25} if rows > 1 else {}
    rated = condsize.rate(WALL | bundle)
    assert rated.fluid_flow_kg_s == pytest.approx(h * rows**2 * math.pi * 0.02 * 1.5 * 20 / latent, rel=0.02)
    assert rated.coolant_flow_kg_s is None

    back = bundle | {"fluid.flow": rated.fluid_flow_kg_s}
    assert condsize.design(WALL, back | {"bundle.length": None}).tube_length_m == pytest.approx(1.5, rel=1e-3)
    assert condsize.rate(WALL, back | NO_STATE).saturation_temperature_K == pytest.approx(333.15, abs=0.02)


@pytest.mark.parametrize("key", ["coolant.inlet_temperature", "fluid.outlet_temperature"])
def test_a_wall_leaves_no_room_for(key):
    assert "tube.wall_temperature" in refusal(WALL, {key: "50 C"}, condsize.rate)


def test_a_vents_temperature_is_not_the_condensates():
    gassy = spec({"fluid.name": "steam", "fluid.saturation_temperature": "100 C", "fluid.gas.fraction": "1 %mol"})
    result = condsize.design(gassy | {"fluid.outlet_temperature": "70 C", "fluid.subcooling": "8 K"})
    assert (result["fluid_outlet_temperature_K"], result["subcooling_K"]) == pytest.approx((343.15, 8))


@pytest.mark.parametrize("fouling", [0.0, 3e-4])
def test_readings_give_back_the_fouling_that_made_them(fouling):
    plant = spec(BUILT, NO_STATE, NO_OUTLET, {"coolant.flow": "10 kg/s"})
    made = condsize.rate(plant, {"coolant.fouling": fouling})
    readings = {
        "fluid.pressure": made.saturation_pressure_Pa,
        "coolant.outlet_temperature": made.coolant_outlet_temperature_K,
    }
    for allowance in ({}, {"coolant.fouling": 1e-4}, {"bundle.cleanliness": 0.85}):
        found = condsize.rate(spec(plant, NO_DUTY, NO_STATE, readings, allowance))
        assert found["from_readings"]
        assert found["apparent_fouling_m2K_W"] == pytest.approx(fouling, abs=1e-6)
        # U_clean keeps the fouled film, while a clean unit has a greater flux and so a thicker one.
        assert found["cleanliness"] == pytest.approx(
            made.U_W_m2K / made["U_clean_W_m2K"], rel=0.12 if fouling else 1e-3
        )


def test_a_log_is_headed_by_its_fouling(tmp_path):
    command = ("sweep", EXAMPLES / "plant-fouling.toml", "--cases", EXAMPLES / "plant-log.csv")
    ran = cli(*command)
    assert re.search("fouling +± +Cleanliness", ran.out)
    assert "Overdesign" not in ran.out
    assert cli(*command, "--out", tmp_path / "trend.csv").code == 0
    rows = list(csv.DictReader((tmp_path / "trend.csv").read_text(encoding="utf-8-sig").splitlines()))
    fouling = [float(row["apparent_fouling_m2K_W"]) for row in rows]
    # it was cleaned before the last
    assert fouling[:-1] == sorted(fouling[:-1])
    assert fouling[-1] < fouling[1]


def test_uncertainty_holds_the_pumps_flow():
    """With U fixed and the flow held, the area goes as -ln(1 - rise/approach); 90 % is at 1.2816 deviations."""
    known = {"model.overall_coefficient": 850.0, "uncertainty.coolant.inlet_temperature": "3 K"}
    expected = math.log(1 - 6 / (15 - 3 * 1.2816 / 1.96)) / math.log(1 - 6 / 15) - 1
    for form in ({}, NO_OUTLET | {"coolant.temperature_rise": "6 K"}, NO_DUTY | {"coolant.flow": "9.57 kg/s"}):
        margin = condsize.design(spec(known, form), uncertainty=True)["uncertainty"]["p90"]["margin"]
        assert margin == pytest.approx(expected, rel=0.01)


def test_a_swept_velocity_acts_or_says_that_it_cannot():
    vary = {"coolant.velocity": [1.5, 2.5]}
    acting, idle = (condsize.sweep(spec(BUILT, outlet), vary) for outlet in (NO_OUTLET, {}))
    assert acting["coolant_velocity_m_s"] == pytest.approx([1.5, 2.5], rel=2e-3)
    assert all("unused-key" in warnings for warnings in idle["warnings"])


def test_an_outlet_joins_a_plants_flow_and_does_not_replace_it():
    plant = spec(BUILT, NO_DUTY, NO_OUTLET, {"coolant.flow": "10 kg/s"})
    result = condsize.rate(plant, {"coolant.outlet_temperature": "31 C"})
    assert result["from_readings"]
    assert result.coolant_flow_kg_s == pytest.approx(10)


def test_an_override_keeps_what_it_does_not_restate():
    machine = spec(NO_DUTY, {"duty.compressor_power": "48 kW", "duty.cop": 4})
    for override, duty in (({"duty.cop": 5}, 288e3), ({"duty.compressor_power": "40 kW"}, 200e3)):
        assert condsize.design(machine, override).duty_W == pytest.approx(duty)
    vent = spec({"fluid.gas.fraction": "1 %mol", "fluid.outlet_temperature": "36 C"})
    assert condsize.design(vent, {"fluid.subcooling": "1 K"})["fluid_outlet_temperature_K"] == pytest.approx(309.15)


def test_the_flows_of_a_composition_are_held_to_the_other_givens():
    stream = spec(NO_DUTY, NO_STATE, {"fluid.name": None, "fluid.pressure": "4 bar"})
    stream |= {"fluid.composition": {"n-butane": "1 kg/s", "n-pentane": "2 kg/s"}}
    unit = condsize.design(stream)
    for key, value in (("coolant.flow", unit.coolant_flow_kg_s), ("duty.heat", unit.duty_W)):
        assert condsize.design(stream | {key: value}).fluid_flow_kg_s == pytest.approx(3)
        assert "disagree by" in refusal(stream | {key: value / 2})
