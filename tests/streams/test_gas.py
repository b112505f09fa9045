"""A vapour with a gas, and a mixture that partly condenses: what must hold on every side and in every study."""

import CoolProp.CoolProp as CP
import numpy as np
import pytest
from gas_streams import SIDES
from helpers import EXAMPLES, as_built, cli, codes

import condsize
from condsize.solver import march

pytestmark = pytest.mark.slow

VENT = EXAMPLES / "vent-condenser.toml"
FLUIDS = {"Water": (375, 420), "Methanol": (350, 380), "R134a": (320, 335), "n-Pentane": (335, 360)}


def unit(name="Methanol", dew=350.0, side="undescribed", changes=None):
    """Some 400 kW."""
    flow = 4e5 / (CP.PropsSI("H", "T", dew, "Q", 1, name) - CP.PropsSI("H", "T", dew, "Q", 0, name))
    spec = {
        "fluid": {"name": name, "pressure": CP.PropsSI("P", "T", dew, "Q", 1, name), "flow": flow},
        "coolant": {"inlet_temperature": dew - 40, "outlet_temperature": dew - 34},
        "tube": {"outer_diameter": 0.019, "wall_thickness": 0.0012, "material": "cu-ni-90-10"},
        "bundle": {"tubes": 120, "passes": 2},
    }
    return condsize.load_spec(spec, SIDES[side] | (changes or {}))


def drawn(seed):
    """Each side in turn, with a random vapour, its dew point, and the overrides that add a gas."""
    random = np.random.default_rng(seed)
    name = str(random.choice(sorted(FLUIDS)))
    dew = random.uniform(*FLUIDS[name])
    gas = {
        "fluid.gas.name": str(random.choice(["Air", "Nitrogen"])),
        "fluid.gas.fraction": 10 ** random.uniform(-3.5, -0.9),
        "fluid.outlet_temperature": dew - random.uniform(15, 25) if seed // len(SIDES) % 2 else None,
    }
    return name, dew, list(SIDES)[seed % len(SIDES)], gas


seeded = pytest.mark.parametrize("seed", range(2 * len(SIDES)))


@pytest.mark.parametrize("superheat", [0, 40])
@pytest.mark.parametrize(
    ("side", "vent"), [(side, vent) for side in SIDES for vent in (None, 325.0) if not (vent and "in-tube" in side)]
)
def test_as_the_gas_vanishes_the_result_is_the_pure_vapours(side, vent, superheat):
    """Within 0.4 %, since the two take different nodes. A pure vapour is not subcooled inside a tube.

    In a horizontal tube h follows the quality, along which a pure vapour's superheat is spread evenly: 2 % for that.
    """
    spec = unit(side=side, changes={"fluid.outlet_temperature": vent, "fluid.superheat": superheat})
    pure = condsize.design(spec)
    traces = condsize.sweep(spec, cases={"fluid.gas.fraction": np.geomspace(1e-9, 1e-4, 11)})
    extra = traces["tube_length_m"] / pure.tube_length_m - 1
    assert abs(extra[0]) < (0.02 if superheat and side == "in-tube-horizontal" else 0.004)
    assert (np.diff(extra) > -1e-5).all()
    assert (np.diff(extra) < 0.08).all()
    assert traces["duty_W"][0] == pytest.approx(pure.duty_W, rel=1e-4)
    assert traces["duty_W"] == pytest.approx(pure.duty_W, rel=0.01)


@seeded
def test_more_gas_never_shortens_the_tubes_to_the_usual_vent(seed):
    """Up to a thousandth by mole. Beyond that the gas speeds the flow, and carries off more of the vapour."""
    name, dew, side, gas = drawn(seed)
    spec = unit(name, dew, side, gas | {"fluid.outlet_temperature": None})
    lengths = condsize.sweep(spec, cases={"fluid.gas.fraction": np.geomspace(1e-6, 1e-3, 12)})["tube_length_m"]
    assert (np.diff(lengths) > 0).all()


@seeded
def test_mass_and_energy_of_each_component(seed):
    """Dalton's law at both ends, and CoolProp's enthalpies within the 0.2 % promised."""
    name, dew, side, overrides = drawn(seed)
    result = condsize.design(unit(name, dew, side, overrides))
    gas, share = overrides["fluid.gas.name"], overrides["fluid.gas.fraction"]
    moles = result.gas_flow_kg_s / CP.PropsSI("M", gas)
    entering, left = (flow / CP.PropsSI("M", name) for flow in (result.fluid_flow_kg_s, result.vent_vapour_flow_kg_s))
    assert moles / (moles + entering) == pytest.approx(share, rel=1e-4)
    assert result.vent_flow_kg_s == pytest.approx(result.gas_flow_kg_s + result.vent_vapour_flow_kg_s)

    def enthalpy(vapour, temperature, dew, pressure):
        partial = CP.PropsSI("P", "T", dew, "Q", 1, name)
        assert partial == pytest.approx(pressure * vapour / (vapour + moles), rel=1e-3)
        of_gas = CP.PropsSI("Hmolar", "T", temperature, "P", 1e3, gas)
        return vapour * CP.PropsSI("Hmolar", "T|gas", temperature, "P", partial, name) + moles * of_gas

    inlet = enthalpy(entering, result.dew_point_K, result.dew_point_K, result.saturation_pressure_Pa)
    vent = enthalpy(left, result.fluid_outlet_temperature_K, result.vent_dew_point_K, result.fluid_outlet_pressure_Pa)
    liquid = (entering - left) * CP.PropsSI("Hmolar", "T", result.condensate_temperature_K, "Q", 0, name)
    assert result.duty_W == pytest.approx(inlet - vent - liquid, rel=0.002)
    assert result.vent_dew_point_K <= result.condensate_temperature_K <= result.dew_point_K
    if stated := overrides["fluid.outlet_temperature"]:
        assert [result.fluid_outlet_temperature_K, result.condensate_temperature_K] == pytest.approx(
            [stated] * 2, abs=2e-3
        )
    ends = [dew - 40, dew - 34]
    warmed = np.diff(CP.PropsSI("H", "T", ends, "P", 8e5, "Water"))[0]
    assert result.duty_W == pytest.approx(result.coolant_flow_kg_s * warmed, rel=0.002)


def rates_back(spec, result, rest=None, pressure=True):
    built = as_built(result) | {"coolant.outlet_temperature": None} | (rest or {})
    assert condsize.rate(spec, built).overdesign == pytest.approx(0, abs=1e-3)
    assert condsize.rate(spec, built | {"fluid.flow": None}).duty_W == pytest.approx(result.duty_W, rel=1e-3)
    if pressure:
        found = condsize.rate(spec, built | {"fluid.pressure": None})
        assert found.dew_point_K == pytest.approx(result.dew_point_K, abs=0.04)  # 0.1 % of the temperature difference


@seeded
def test_a_design_with_gas_rates_back_in_every_form(seed):
    """A tube or a stated vent can have two pressures (docs/methods/gas.md). Either must use all the area."""
    name, dew, side, gas = drawn(seed)
    spec = unit(name, dew, side, gas)
    result = condsize.design(spec)
    rates_back(spec, result, pressure="in-tube" not in side and not gas["fluid.outlet_temperature"])
    built = as_built(result) | {"coolant.outlet_temperature": None}
    try:
        found = condsize.rate(spec, built | {"fluid.pressure": None})
    except condsize.NoSolutionError:  # right only where the two meet, so that no pressure lacks area
        pressures = result.saturation_pressure_Pa * np.array([0.8, 0.9, 0.97, 1.03, 1.1, 1.5])
        assert all(condsize.rate(spec, built | {"fluid.pressure": each}).overdesign > 0 for each in pressures)
        return
    again = condsize.rate(spec, built | {"fluid.pressure": found.saturation_pressure_Pa})
    assert again.overdesign == pytest.approx(0, abs=1e-3)
    assert again.duty_W == pytest.approx(found.duty_W, rel=1e-3)


@seeded
def test_twice_the_nodes_move_the_area_by_little(seed):
    spec = unit(*drawn(seed))
    coarse = condsize.design(spec)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(march, "GRID_REFINEMENT", 2)
        assert condsize.design(spec).area_root_m2 == pytest.approx(coarse.area_root_m2, rel=0.002)


def test_gas_as_a_flow_and_as_either_fraction_agree():
    spec = unit(side="E", changes={"fluid.flow": 0.36, "fluid.gas.name": "nitrogen"})
    by_mole = 100 * (0.04 / 28.0135) / (0.04 / 28.0135 + 0.36 / 32.0422)
    amounts = ({"fluid.gas.flow": "144 kg/h"}, *({"fluid.gas.fraction": y} for y in ("10 %mass", f"{by_mole} %mol")))
    first, *others = (condsize.design(spec, amount).tube_length_m for amount in amounts)
    assert others == pytest.approx([first, first], rel=1e-4)


def test_a_sweeps_row_with_gas_is_the_design():
    flows = [0.002, 0.02, 0.06]
    swept = condsize.sweep(VENT, cases={"fluid.gas.flow": flows})
    for row, flow in enumerate(flows):
        single = condsize.design(VENT, {"fluid.gas.flow": flow})
        for key in ("tube_length_m", "vent_vapour_flow_kg_s"):
            assert swept[key][row] == pytest.approx(single[key], rel=1e-4)


def test_the_best_fins_with_gas_beat_their_neighbours():
    fins = {"tube.outer_diameter": None, "tube.root_diameter": 0.016, "tube.fin_height": 0.0014}
    fins |= {"tube.fin_tip_thickness": 3e-4, "tube.fin_density": 1000, "fluid.gas.fraction": 0.01}
    spec = unit("n-Pentane", 340.0, "undescribed", fins)
    best = condsize.optimize(spec, {"optimize.vary": {"tube.fin_density": {"from": 1000, "to": 2200}}})
    density = 1 / (best.fin_gap_m + 3e-4)
    lengths = condsize.sweep(spec, cases={"tube.fin_density": density * np.array([0.9, 1, 1.1])})["tube_length_m"]
    assert lengths.argmin() == 1


def test_the_uncertainty_holds_the_gas_phase():
    """Where the gas is most of the resistance, its band leads, and the median is the design without its margin."""
    result = cli("design", VENT, "--uncertainty", "--json").json
    found = result["uncertainty"]
    assert max(found["drivers"], key=found["drivers"].get) == "gas-phase coefficient"
    assert found["p50"]["area_root_m2"] == pytest.approx(result["area_root_m2"] / 1.2, rel=0.03)
    assert found["p90"]["area_root_m2"] > 1.1 * found["p50"]["area_root_m2"]
    assert not found["infeasible_share"]


def test_the_cost_of_the_gas_is_against_the_pure_design():
    spec = unit(side="X")
    result = condsize.design(spec, {"fluid.gas.fraction": "2 %mol"})
    extra = result.area_root_m2 / condsize.design(spec).area_root_m2 - 1
    assert 0 < result.without_gas["extra_area"] == pytest.approx(extra, rel=1e-3)
    assert "gas-path" not in codes(result)
    assert "gas-path" in codes(condsize.design(unit(), {"fluid.gas.fraction": "2 %mol"}))


@pytest.mark.parametrize(("side", "quality"), [("undescribed", 0.1), ("E", 0.5), ("X", 0.7), ("in-tube-vertical", 0.3)])
def test_a_partial_condenser_by_its_temperature_and_by_its_quality(side, quality):
    composition = {"n-butane": "40 %mol", "n-pentane": "60 %mol"}
    spec = unit("n-Pentane", 370.0, side, {"fluid.name": None, "fluid.composition": composition})
    by_quality = condsize.design(spec, {"fluid.outlet_quality": quality})
    assert by_quality.vent_flow_kg_s == pytest.approx(quality * by_quality.fluid_flow_kg_s, rel=1e-3)
    outlet = {"fluid.outlet_temperature": by_quality.fluid_outlet_temperature_K}
    by_temperature = condsize.design(spec, outlet)
    for key in ("duty_W", "tube_length_m", "vent_flow_kg_s"):
        assert by_temperature[key] == pytest.approx(by_quality[key], rel=1e-3)
    rates_back(spec, by_quality, {"fluid.outlet_quality": quality})
    # With little vapour left, a higher pressure that condenses and subcools all of it is the rating's answer.
    rates_back(spec, by_temperature, outlet, pressure=quality > 0.2)
