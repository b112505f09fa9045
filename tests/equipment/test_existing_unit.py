"""A unit as it stands: plugged tubes, cleanliness, its head and layout, and a subcooler."""

import math

import CoolProp.CoolProp as CP
import ht
import pytest
from helpers import EXAMPLES, codes, refusal
from scipy.optimize import brentq

import condsize

OUTER, BORE = 0.019, 0.0166
UNIT = {
    "duty.heat": "600 kW",
    "fluid.name": "R134a",
    "fluid.saturation_temperature": "42 C",
    "coolant.inlet_temperature": "28 C",
    "coolant.flow": "30 kg/s",
    "tube.outer_diameter": OUTER,
    "tube.inner_diameter": BORE,
    "tube.material": "copper",
    "bundle.tubes": 160,
    "bundle.passes": 2,
    "bundle.length": 5.0,
}
NO_STATE = {"fluid.saturation_temperature": None}


def rate(*changes):
    return condsize.rate(UNIT, {key: value for change in changes for key, value in change.items()})


def test_plugged_tubes_carry_no_water_and_no_heat_but_keep_their_place():
    rows = {"bundle.rows": 8}
    whole, plugged, fewer = (rate(rows, each) for each in ({}, {"bundle.plugged_tubes": 20}, {"bundle.tubes": 140}))
    for key in ("overdesign", "area_root_m2", "coolant_velocity_m_s", "coolant_pressure_drop_Pa"):
        assert plugged[key] == pytest.approx(fewer[key], rel=1e-6), key
    assert plugged.coolant_velocity_m_s == pytest.approx(whole.coolant_velocity_m_s * 160 / 140)
    assert (plugged.tube_count, plugged["shell_diameter_m"]) == (160, whole["shell_diameter_m"])
    assert "none open" in refusal(UNIT, {"bundle.plugged_tubes": 160}, condsize.rate)


def test_a_design_allows_for_tubes_to_be_plugged():
    free = {"bundle.tubes": None, "bundle.rows": 8}
    assert (
        condsize.design(UNIT, free | {"bundle.plugged_tubes": 10}).tube_count
        == condsize.design(UNIT, free).tube_count + 10
    )


@pytest.mark.parametrize("written", ["80 %", 0.8])
def test_cleanliness_is_u_over_the_clean_u(written):
    result = rate({"bundle.cleanliness": written})
    assert result.U_W_m2K == pytest.approx(0.8 * result["U_clean_W_m2K"])
    films = {"model.condensing_coefficient": 2000.0, "model.coolant_coefficient": 7000.0}  # which no flux moves
    clean, dirty = rate(films), rate(films, {"bundle.cleanliness": written})
    assert 1 + dirty.overdesign == pytest.approx(0.8 * (1 + clean.overdesign))
    assert "Keep one" in refusal(UNIT | {"bundle.cleanliness": written, "coolant.fouling": 1e-4}, None, condsize.rate)


def test_a_floating_head_widens_the_shell_and_lets_vapour_by():
    """Sinnott's chart has about 55 mm round such a bundle for a split ring, and 90 mm for a pull-through head."""
    baffled = {"shell.baffle_spacing": "400 mm", "fluid.name": "R407C", "fluid.saturation_temperature": "48 C"}
    fixed, ring, pulled = (rate(baffled, {"shell.head": head}) for head in ("fixed", "split-ring", "pull-through"))
    for result, gap in ((fixed, 0.013), (ring, 0.055), (pulled, 0.09)):
        assert result["shell_diameter_m"] - result["bundle_diameter_m"] == pytest.approx(gap, abs=0.003)
    assert pulled["fluid_pressure_drop_Pa"] < ring["fluid_pressure_drop_Pa"] < fixed["fluid_pressure_drop_Pa"]
    assert pulled["gas_resistance_share"] > fixed["gas_resistance_share"]
    sealed = rate(baffled, {"shell.head": "pull-through", "shell.sealing_strips": 3})
    assert sealed["gas_resistance_share"] < pulled["gas_resistance_share"]


def test_a_rotated_square_takes_a_squares_room_and_gives_a_wider_path():
    baffled = {"shell.baffle_spacing": "400 mm", "bundle.tubes": 600}
    triangular, square, rotated = (
        rate(baffled, {"bundle.layout": name}) for name in ("triangular", "square", "rotated-square")
    )
    assert rotated["shell_diameter_m"] == pytest.approx(square["shell_diameter_m"], rel=0.03)
    assert rotated["shell_diameter_m"] > 1.04 * triangular["shell_diameter_m"]
    assert rotated["fluid_pressure_drop_Pa"] < triangular["fluid_pressure_drop_Pa"]


def test_u_tubes_take_even_passes():
    u_tubes = {"shell.head": "u-tube"}
    assert rate(u_tubes, {"bundle.passes": None}).passes == 2
    assert "even" in refusal(UNIT, u_tubes | {"bundle.passes": 3}, condsize.rate)
    free = dict.fromkeys(("bundle.tubes", "bundle.passes", "bundle.length")) | {"fluid.saturation_temperature": "60 C"}
    free |= {"bundle.max_length": "8 m"}
    assert condsize.design(UNIT, free).passes == 1
    result = condsize.design(UNIT, free | u_tubes)
    assert result.passes == 2
    assert result.tube_count % 2 == 0


def test_a_given_shell_is_kept_if_the_tubes_fit():
    for key in ("shell.diameter", "bundle.shell_diameter"):
        assert rate({key: "17.25 in"})["shell_diameter_m"] == pytest.approx(0.43815)
        assert "do not fit" in refusal(UNIT, {key: "10 in"}, condsize.rate)


@pytest.mark.parametrize(("passes", "own"), [(1, 20), (2, 12), (2, 40), (4, 10)])
def test_a_subcooler_against_effectiveness_and_ntu(passes, own):
    """Each stream is followed by itself, with fixed coefficients and CoolProp's enthalpies. The subcooler is in
    counterflow and in parallel with the rest of the first pass. 0.03 K covers the heat capacities' variation."""
    fixed = {"model.condensing_coefficient": 2500.0, "model.subcooling_coefficient": 900.0}
    fixed |= {"model.coolant_coefficient": 7000.0, "tube.conductivity": 390.0, "bundle.passes": passes}
    result = rate(NO_STATE, fixed, {"subcooler.tubes": own})

    behind = OUTER * math.log(OUTER / BORE) / (2 * 390) + OUTER / BORE / 7000
    wet, flooded = (math.pi * OUTER * 5 / (1 / h + behind) for h in (2500, 900))  # UA of one tube
    water, inlet, each = 30 * CP.PropsSI("C", "T", 303.5, "P", 3e5, "Water"), 301.15, 160 / passes

    def heats(dew):
        vapour, liquid = (CP.PropsSI("H", "T", dew, "Q", quality, "R134a") for quality in (1, 0))
        pressure, subcooling = CP.PropsSI("P", "T", dew, "Q", 0, "R134a"), 3.0
        for _ in range(8):
            sensible = liquid - CP.PropsSI("H", "T", dew - subcooling, "P", pressure, "R134a")
            flow = 600e3 / (vapour - liquid + sensible)
            least, most = sorted((flow * sensible / subcooling, water * own / each))
            cooled = ht.effectiveness_from_NTU(flooded * own / least, least / most) * least * (dew - inlet)
            subcooling *= cooled / (flow * sensible)
        units = wet * each / water
        first = cooled + water * (1 - own / each) * (dew - inlet) * -math.expm1(-units)
        return first + (water * (dew - inlet) - first) * -math.expm1(-units * (passes - 1)), subcooling

    dew = brentq(lambda dew: heats(dew)[0] - 600e3, 305, 330)
    assert result.saturation_temperature_K == pytest.approx(dew, abs=0.03)
    assert result["subcooling_K"] == pytest.approx(heats(dew)[1], abs=0.03)


def test_a_subcoolers_tubes_must_leave_some_of_the_first_pass():
    assert "first pass" in refusal(UNIT, {"subcooler.tubes": 80}, condsize.rate)
    assert "is a result" in refusal(UNIT | {"subcooler.tubes": 8, "fluid.subcooling": "3 K"}, None, condsize.rate)


def test_at_part_load_a_subcooler_floods_no_more_tubes():
    """A subcooling that is held must back condensate up over the bundle, and so raises the condensing temperature."""
    spec = EXAMPLES / "chiller-part-load.toml"
    table = condsize.sweep(spec, cases=EXAMPLES / "chiller-part-load.csv")
    approach, subcooling = (
        table["saturation_temperature_K"] - table["coolant_outlet_temperature_K"],
        table["subcooling_K"],
    )
    assert list(table["status"]) == ["ok"] * 4
    for column in (approach, subcooling):
        assert (column[1:] < column[:-1]).all()
        assert column[-1] > 0
    assert approach[-1] < 0.3 * approach[0]  # a quarter of the load

    low = {"duty.heat": table["duty_W"][-1], "coolant.inlet_temperature": "65 F"}
    held = condsize.rate(spec, low | {"subcooler": None, "fluid.subcooling": subcooling[0]})
    assert held.saturation_temperature_K > table["saturation_temperature_K"][-1] + 3
    assert "subcooling-area" in codes(held)
