"""The film in the vapour phase: one size however the gas is entered, against separate integrations and limits."""

import chemicals
import CoolProp.CoolProp as CP
import numpy as np
import pytest
from film_integration import BEHIND, Tube, dittus_boelter
from gas_streams import BORE, drawn, in_one_tube, without_molar_masses
from helpers import codes
from scipy.integrate import simpson

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seed", range(10))
def test_one_stream_has_one_size(seed, tmp_path):
    """The bounds are those promised. A table's rows are joined by straight lines, and its diffusivity is estimated."""
    case = drawn(seed)
    integrated = case.tube.area_to(case.inlet, case.outlet, case.coolant)[0]
    in_tube = case.three_ways(case.in_one_tube, tmp_path / "tube.csv")
    assert all(0.92 < result.area_root_m2 / integrated < 1.2 for result in in_tube)
    for by_gas, composition, table in (in_tube, case.three_ways(case.on_its_side, tmp_path / "side.csv", 50)):
        assert composition.area_root_m2 == pytest.approx(by_gas.area_root_m2, rel=0.05)
        assert table.area_root_m2 == pytest.approx(by_gas.area_root_m2, rel=0.15)
        assert composition.gas_flow_kg_s == pytest.approx(by_gas.gas_flow_kg_s, rel=5e-4)  # air as three gases
        assert table.gas_flow_kg_s == pytest.approx(by_gas.gas_flow_kg_s, rel=0.1)
        assert composition.vent_vapour_flow_kg_s == pytest.approx(by_gas.vent_vapour_flow_kg_s, rel=0.1)


@pytest.mark.parametrize("seed", range(10))
def test_a_table_that_does_not_show_its_gas_is_on_the_safe_side_and_says_so(seed, tmp_path):
    """5 % below for the table's own error."""
    case = drawn(seed)
    known, guessed = without_molar_masses(case, tmp_path / "c.csv", case.in_one_tube)
    assert guessed.area_root_m2 > 0.95 * known.area_root_m2
    assert "gas-unknown" in codes(guessed) - codes(known)


def stream(vapour, share, superheat, outlet):
    tube = Tube(vapour, "Nitrogen", 2e5, share, 0.15, BORE)
    flows, inlet = tube.masses * [tube.inlet, tube.gas], tube.dew(tube.inlet) + superheat
    fluid = {"name": vapour, "pressure": 2e5, "flow": flows[0], "gas": {"name": "nitrogen", "flow": flows[1]}}
    return tube, inlet, fluid | {"inlet_temperature": inlet, "outlet_temperature": outlet}


def test_vapour_condenses_on_a_cold_wall_from_a_gas_that_leaves_above_its_dew_point():
    """5 % against the integration, whose properties are at the gas's own temperature."""
    tube, inlet, fluid = stream("Water", 0.8, 150, 400.0)
    result, (area, left, _) = in_one_tube(fluid, (299.99, 300.01)), tube.area_to(inlet, 400.0, 300.0)
    assert result.fluid_outlet_temperature_K == pytest.approx(400, abs=1e-3)
    assert result.dew_point_K < 355
    assert result.area_root_m2 == pytest.approx(area, rel=0.05)
    condensate = result.fluid_flow_kg_s - result.vent_vapour_flow_kg_s
    assert condensate == pytest.approx((tube.inlet - left) * tube.masses[0], rel=0.05)
    assert result.mist_flow_kg_s == 0


def test_a_wall_above_the_dew_point_is_dry():
    """Then the tube is a gas cooler, which the integration sizes within the 5 % of the last test."""
    tube, inlet, fluid = stream("Water", 0.99, 250, 420.0)
    result = in_one_tube(fluid, (289.99, 290.01))
    assert result.vent_vapour_flow_kg_s == pytest.approx(result.fluid_flow_kg_s, rel=0.01)
    assert result.area_root_m2 == pytest.approx(tube.area_to(inlet, 420.0, 290.0)[0], rel=0.05)


@pytest.mark.parametrize("share", [0.3, 0.9])
def test_the_mist_of_a_heavy_vapour(share):
    """Heat leaves faster than toluene diffuses. The mist is a difference of the two, so 5 % in either is 15 % in it."""
    tube, inlet, fluid = stream("Toluene", share, 0, 320.0)
    result = in_one_tube(fluid, (309.99, 310.01))
    assert result.mist_flow_kg_s == pytest.approx(tube.area_to(inlet, 320.0, 310.0)[2] * tube.masses[0], rel=0.15)
    assert "fog" in codes(result)
    assert result.vent_dew_point_K == pytest.approx(result.fluid_outlet_temperature_K)


@pytest.mark.parametrize(("light", "heavy", "share"), [("Propane", "n-Pentane", 0.4), ("R32", "R134a", 0.5)])
def test_silver_bell_and_ghaly_are_the_floor_without_gas(light, heavy, share):
    """To a tenth of vapour, so that it stays turbulent.

    1.5 % below for the rules that mix the vapour's properties; above, a Lewis number of 1.2 adds up to 12 %.
    """
    names, pressure, flow, coolant = (light, heavy), 12e5, 0.05, (280, 290)
    state = CP.AbstractState("HEOS", "&".join(names))
    state.set_mole_fractions([share, 1 - share])
    masses = [1e3 * CP.PropsSI("M", name) for name in names]
    rows = []
    for molar in np.linspace(1, 0.1, 61):
        state.update(CP.PQ_INPUTS, pressure, molar)
        vapour, shares, hot = state.saturated_vapor_keyed_output, state.mole_fractions_vapor(), state.T()
        quality, heat_capacity = molar * vapour(CP.imolar_mass) / state.molar_mass(), vapour(CP.iCpmass)
        viscosities, conductivities = (
            [
                CP.PropsSI(
                    key, "T|gas", hot, "P", min(pressure, CP.PropsSI("P", "T", min(hot, 365), "Q", 1, name)), name
                )
                for name in names
            ]
            for key in "VL"
        )
        viscosity, conductivity = chemicals.Wilke(shares, viscosities, masses), np.dot(shares, conductivities)
        h = dittus_boelter(flow * quality, BORE, viscosity, conductivity, heat_capacity)
        rows.append((hot, -state.hmass(), quality, quality * heat_capacity / h))
    hot, heat, quality, sensible = np.array(rows).T
    heat -= heat[0]
    resistance = BEHIND - sensible * np.gradient(hot, heat, edge_order=2)
    cold = coolant[1] + (coolant[0] - coolant[1]) * heat / heat[-1]
    area = flow * simpson(resistance / (hot - cold), x=heat)

    composition = {light: f"{100 * share} %mol", heavy: f"{100 - 100 * share} %mol"}
    fluid = {"composition": composition, "pressure": pressure, "flow": flow, "outlet_quality": quality[-1]}
    result = in_one_tube(fluid, coolant, equilibrium="coolprop")
    assert result.gas_resistance_share > 0.3
    assert result.duty_W == pytest.approx(flow * heat[-1], rel=0.002)
    assert 0.985 < result.area_root_m2 / area < 1.12
