"""A described shell: what must hold whatever the shell, the passes and the fluid."""

import CoolProp.CoolProp as CP
import numpy as np
import pytest
from helpers import CHILLER, EXAMPLES, STEAM, as_built, codes, refusal
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import condsize
from condsize.solver import march

pytestmark = pytest.mark.slow

FLUIDS = {"Water": (335, 390), "R134a": (305, 330), "n-Pentane": (315, 360), "R407C": (310, 330), "Toluene": (350, 400)}


@st.composite
def shells(draw):
    def between(low, high):
        return draw(st.floats(low, high))

    fluid = draw(st.sampled_from(sorted(FLUIDS)))
    saturation, kind, span = between(*FLUIDS[fluid]), draw(st.sampled_from("EEJX")), between(14, 30)
    tube = draw(st.sampled_from([{"catalog": "hpt-265035"}, {"outer_diameter": 0.019, "wall_thickness": 0.0012}]))
    return {
        "fluid": {
            "name": fluid,
            "saturation_temperature": saturation,
            "superheat": draw(st.sampled_from([0, 0, 25.0])),
            "subcooling": draw(st.sampled_from([0, 0, 2.0])),
        },
        "duty": {"heat": 10 ** between(5, 6.5)},
        "coolant": {
            "inlet_temperature": saturation - span,
            "outlet_temperature": saturation - span * between(0.45, 0.85),
            "fouling": between(0, 3e-4),
        },
        "tube": tube | {"material": "cu-ni-90-10"},
        "bundle": {
            "passes": draw(st.sampled_from([1, 2, 2, 3, 4, 6])),
            "layout": draw(st.sampled_from(["triangular", "square", "rotated-square"])),
        },
        "shell": {
            "type": kind,
            "in_series": draw(st.sampled_from([1, 1, 2])),
            "in_parallel": draw(st.sampled_from([1, 1, 2])),
        }
        | ({} if kind == "X" else {"baffle_spacing": between(0.3, 0.8)}),
    }


def designed(spec):
    try:
        return condsize.design(spec)
    except condsize.NoSolutionError:
        assume(False)


@settings(max_examples=30)
@given(shells())
def test_energy_and_the_outlet(spec):
    """0.2 % against CoolProp's enthalpies at the inlet's pressure and at the outlet's."""
    result, fluid = designed(spec), spec["fluid"]
    name, inlet, outlet = fluid["name"], result.saturation_pressure_Pa, result.fluid_outlet_pressure_Pa
    entering = CP.PropsSI("H", "T|gas", fluid["saturation_temperature"] + fluid["superheat"], "P", inlet, name)
    leaving = CP.PropsSI("H", "T|liquid", result.fluid_outlet_temperature_K, "P", outlet, name)
    assert result.fluid_flow_kg_s * (entering - leaving) == pytest.approx(result.duty_W, rel=0.002)
    bubble = CP.PropsSI("T", "P", outlet, "Q", 0, name)
    assert result.fluid_outlet_temperature_K == pytest.approx(bubble - fluid["subcooling"], abs=0.02)
    assert 0 < result.fluid_pressure_drop_Pa == pytest.approx(inlet - outlet)

    profile = {key: np.array(column, float) for key, column in result.profile.items()}
    assert (profile["fluid_temperature_K"] > profile["coolant_temperature_K"]).all()
    assert (np.diff(profile["pressure_Pa"]) <= 1e-6 * inlet).all()
    assert (np.diff(profile["heat_W"]) > 0).all()
    assert profile["heat_W"][-1] == pytest.approx(result.duty_W) == sum(zone["duty_W"] for zone in result.zones)
    assert profile["area_root_m2"][-1] == pytest.approx(result.area_root_m2)
    assert sum(zone["area_root_m2"] for zone in result.zones) == pytest.approx(result.area_root_m2)
    assert result.U_W_m2K * result.area_root_m2 * result.mean_temperature_difference_K == pytest.approx(result.duty_W)
    assert result.pass_profiles[-1]["temperature_K"][-1] == pytest.approx(result.coolant_outlet_temperature_K)


@settings(max_examples=20)
@given(shells())
def test_a_design_rates_back_in_every_form(spec):
    """The duty and the temperature are not checked where the drop cools the fluid below the coolant's outlet.

    Such a unit is close to choking, and does not always rate back. The next test records one that does not.
    """
    result = designed(spec)
    built, span = as_built(result), result.saturation_temperature_K - spec["coolant"]["inlet_temperature"]
    assert condsize.rate(spec, built).overdesign == pytest.approx(0, abs=1e-3)
    assume(result.saturation_temperature_K - result.saturation_loss_K > result.coolant_outlet_temperature_K)
    assert condsize.rate(spec, built | {"duty.heat": None}).duty_W == pytest.approx(result.duty_W, rel=1e-3)
    found = condsize.rate(spec, built | {"fluid.saturation_temperature": None})
    assert found.saturation_temperature_K == pytest.approx(result.saturation_temperature_K, abs=1e-3 * span)


@pytest.mark.xfail(
    strict=True, raises=AssertionError, reason="Near choking, the march converges at some duties and not at others."
)
def test_a_design_that_loses_a_third_of_its_pressure_rates_back_for_its_duty():
    """The saturation temperature falls by 12 K of the 14 K that there are. The rating finds 967 kW, not 1000."""
    spec = {
        "fluid": {"name": "Toluene", "saturation_temperature": 370.0},
        "duty": {"heat": 1e6},
        "coolant": {"inlet_temperature": 356.0, "outlet_temperature": 359.5, "fouling": 0.0},
        "tube": {"outer_diameter": 0.019, "wall_thickness": 0.0012, "material": "cu-ni-90-10"},
        "bundle": {"passes": 2},
        "shell": {"type": "E", "baffle_spacing": 0.375},
    }
    result = condsize.design(spec)
    assert condsize.rate(spec, as_built(result) | {"duty.heat": None}).duty_W == pytest.approx(result.duty_W, rel=1e-3)


@settings(max_examples=15)
@given(shells(), st.floats(0.5, 4), st.floats(3.7, 5), st.floats(3.3, 4.7), st.floats(0.25, 1), st.booleans())
def test_no_solution_is_true(spec, length, coolant_drop, fluid_drop, bore, described):
    """Against a design of a close grid of counts, in every number of passes, from 0.9 m/s to the target of 2."""
    spec = spec | {"shell": spec["shell"] if described else {}}
    free = condsize.load_spec(spec, {"bundle.passes": None})
    limits = {
        "bundle.max_length": length,
        "coolant.max_pressure_drop": 10**coolant_drop,
        "fluid.max_pressure_drop": 10**fluid_drop if described else None,
        "bundle.max_shell_diameter": bore,
    }
    bores = np.pi / 4 * 0.014**2 * 990 * spec["shell"].get("in_parallel", 1)
    flow = spec["duty"]["heat"] / 4190 / (spec["coolant"]["outlet_temperature"] - spec["coolant"]["inlet_temperature"])
    counts = np.unique(np.geomspace(max(flow / bores / 3, 1), flow / bores / 0.8 + 1, 40).round())
    passes = np.repeat([1, 2, 4, 6, 8], len(counts))
    grid = condsize.sweep(free, cases={"bundle.passes": passes, "bundle.tubes": passes * np.tile(counts, 5)})

    def fits(row):
        drop = row["fluid_pressure_drop_Pa"] <= 10**fluid_drop * (1 + 1e-5) if described else True
        sized = (row["tube_length_m"] <= length * (1 + 1e-5)) & (row["shell_diameter_m"] <= bore)
        return sized & drop & (row["coolant_pressure_drop_Pa"] <= 10**coolant_drop * (1 + 1e-5))

    try:
        assert fits(condsize.design(free, limits))
    except condsize.NoSolutionError as error:
        assert "cannot be met" in str(error)
        assert not (fits(grid) & (grid["coolant_velocity_m_s"] >= 0.91) & (grid["coolant_velocity_m_s"] <= 2)).any()


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_twice_the_nodes_move_no_example(example, monkeypatch):
    """The area needed by the same unit, within the 0.2 % promised."""

    def needed(overrides):
        text = example.read_text(encoding="utf-8")
        rated = "\ntubes =" in text and "\nlength =" in text
        result = (condsize.rate if rated else condsize.design)(example, None if rated else overrides)
        return result, result.area_root_m2 / (1 + result.overdesign) * result.mean_temperature_difference_K**rated

    coarse, area = needed(None)
    monkeypatch.setattr(march, "GRID_REFINEMENT", 2)
    assert needed({"bundle.passes": coarse.passes})[1] == pytest.approx(area, rel=0.002)


def test_a_shell_with_no_drop_needs_the_area_of_the_cheap_case():
    """Dense vapour, wide baffles and a large nozzle. 0.2 % is for solving the wall at one mean of the passes."""
    plain = condsize.design(CHILLER, {"bundle.rows": 8})
    for shell in (
        {"shell.baffle_spacing": "3 m"},
        {"shell.type": "X"},
        {"shell.type": "J", "shell.baffle_spacing": "3 m"},
    ):
        described = condsize.design(CHILLER, shell | {"shell.inlet_nozzle": "0.3 m", "bundle.rows": 8})
        assert described.tube_length_m == pytest.approx(plain.tube_length_m, rel=0.002)
        assert described.pressure_drop_charged
        assert not plain.pressure_drop_charged


def test_a_sweeps_row_is_the_design():
    spec = condsize.load_spec(
        CHILLER,
        {"fluid.name": "R407C", "fluid.saturation_temperature": "46 C", "shell.type": "E", "bundle.passes": None},
    )
    spacings = [0.15, 0.3, 0.6]
    rows = condsize.sweep(spec, {"shell.baffle_spacing": spacings})
    for index, spacing in enumerate(spacings):
        alone = condsize.design(spec, {"shell.baffle_spacing": spacing})
        for key in ("tube_count", "tube_length_m", "fluid_pressure_drop_Pa", "correction_factor"):
            assert rows[key][index] == pytest.approx(alone[key], rel=1e-9)


def test_shells_in_parallel_share_the_flows():
    two = condsize.design(STEAM, {"shell.in_parallel": 2, "shell.baffle_spacing": "0.6 m"})
    half = condsize.design(STEAM, {"fluid.flow": "4 t/h", "shell.baffle_spacing": "0.6 m"})
    assert two.tube_count == half.tube_count
    assert two.tube_length_m == pytest.approx(half.tube_length_m, rel=1e-6)
    assert two.area_root_m2 == pytest.approx(2 * half.area_root_m2)
    assert two.tube_mass_kg == pytest.approx(2 * half.tube_mass_kg)


def test_a_vacuum_never_saturates_below_its_coolant():
    spec = condsize.load_spec(
        STEAM, {"fluid.name": "toluene", "fluid.pressure": "110 mbar", "fluid.flow": "4 t/h", "bundle.max_length": None}
    )
    cool = {"coolant.inlet_temperature": "27 C", "coolant.outlet_temperature": "33 C", "bundle.length": "3.5 m"}
    result = condsize.design(spec, cool | {"shell.baffle_spacing": "0.9 m"})
    assert CP.PropsSI("T", "P", result.fluid_outlet_pressure_Pa, "Q", 0, "Toluene") > 303.15
    assert result.area_root_m2 > 1.1 * condsize.design(spec, cool | {"bundle.passes": result.passes}).area_root_m2
    assert "fluid-pressure-drop" in codes(result)
    tight = cool | {"shell.baffle_spacing": "0.1 m", "bundle.tubes": 200}
    assert "pressure drop is too high" in refusal(spec, tight, condsize.rate, condsize.NoSolutionError)


def test_an_x_shell_under_vacuum_is_made_long_enough_for_its_vapour():
    """The length that the heat needs would choke it. A rating agrees with the design, and a shorter unit fails."""
    vacuum = {"fluid.pressure": "9 kPa", "fluid.flow": "22 t/h", "bundle": None, "coolant.max_pressure_drop": None}
    cold = {"coolant.inlet_temperature": "4 C", "coolant.outlet_temperature": "12 C", "coolant.fouling": 0}
    spec = condsize.load_spec(condsize.load_spec(STEAM, vacuum | cold), {"bundle.tubes": 320, "shell.type": "X"})
    result = condsize.design(spec)
    rated = condsize.rate(spec, {"bundle.length": result.tube_length_m})
    assert 0 < result.overdesign == pytest.approx(rated.overdesign, abs=1e-4)
    shorter = {"bundle.length": 0.98 * result.tube_length_m}
    assert "pressure drop is too high" in refusal(spec, shorter, condsize.rate, condsize.NoSolutionError)


def test_gas_as_a_component_is_sized_near_colburn_and_hougen():
    """Two methods for one stream. Silver-Bell-Ghaly's alone, without our allowance, gives about a third less."""
    unit = {"fluid.pressure": "1.2 bar", "fluid.outlet_temperature": "50 C", "bundle.max_length": None}
    spec = condsize.load_spec(STEAM, unit | {"bundle.tubes": 200, "bundle.passes": 2, "shell.baffle_spacing": "0.2 m"})
    apart = condsize.design(
        spec, {"fluid.name": "toluene", "fluid.flow": 1.0, "fluid.gas": {"name": "N2", "flow": 0.08}}
    )
    flows = {"toluene": "1 kg/s", "nitrogen": "0.08 kg/s"}
    mixed = condsize.design(spec, {"fluid.name": None, "fluid.flow": None, "fluid.composition": flows})
    assert 0.9 * apart.tube_length_m < mixed.tube_length_m < 1.4 * apart.tube_length_m


def test_a_design_that_loses_most_of_its_pressure_rates_back():
    spec = {
        "fluid": {"name": "toluene", "saturation_temperature": 343.7, "superheat": 64.0, "flow": 7.19},
        "coolant": {"inlet_temperature": 305.5, "outlet_temperature": 321.3, "fouling": 1.3e-4},
        "tube": {"catalog": "hpt-265035", "material": "steel"},
        "bundle": {"tubes": 1352, "passes": 8},
        "shell": dict.fromkeys(("baffle_spacing", "inlet_spacing", "outlet_spacing"), 0.68),
    }
    result = condsize.design(spec)
    assert result.fluid_outlet_pressure_Pa < 0.5 * result.saturation_pressure_Pa
    assert condsize.rate(spec, as_built(result)).overdesign == pytest.approx(0, abs=1e-3)


def test_less_pumping_is_no_reason_to_run_the_coolant_slowly_enough_to_foul():
    spec = {
        "fluid": {"name": "toluene", "pressure": "100 mbar", "flow": "5 t/h"},
        "coolant": {"inlet_temperature": "28 C", "outlet_temperature": "35 C", "fouling": 1.8e-4},
        "tube": {"outer_diameter": "3/4 in", "wall_thickness": "16 BWG", "material": "stainless-316"},
        "bundle": {"length": "12 ft", "margin": "10 %"},
        "shell": {"baffle_spacing": "0.9 m"},
    }
    result = condsize.design(spec)
    verdicts = {row["passes"]: row["verdict"] for row in result.candidates}
    assert result.coolant_velocity_m_s >= 0.9
    assert result.passes == 6
    assert verdicts[4] == "coolant too slow"
    assert verdicts[8] == "not worth the pumping"
