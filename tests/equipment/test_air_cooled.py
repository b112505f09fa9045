import CoolProp.CoolProp as CP
import numpy as np
import pytest
from helpers import EXAMPLES, cli, codes, refusal
from scipy.optimize import brentq

import condsize

pytestmark = pytest.mark.slow

BAY, COIL = EXAMPLES / "air-cooled-bay.toml", EXAMPLES / "air-cooled-coil.toml"
HEWITT = {
    "condenser": {"type": "air-cooled"},
    "fluid": {
        "name": "n-pentane",
        "saturation_temperature": "62 C",
        "flow": 1.0,
        "inlet_quality": 0.85,
        "outlet_quality": 0.05,
    },
    "coolant": {"inlet_temperature": "15 C"},
    "tube": {
        "type": "high-fin",
        "root_diameter": "25.4 mm",
        "outer_diameter": "57.2 mm",
        "inner_diameter": "18.6 mm",
        "conductivity": 60.0,
        "fin_pitch": "2.309 mm",
        "fin_thickness": "0.406 mm",
        "fin_conductivity": 205.0,
    },
    "bundle": {"tubes": 80, "rows": 4, "passes": 1, "pitch": "60.33 mm", "row_pitch": "52.07 mm"},
    "model": {"condensation": "ananiev"},
}
WIDE = {"fluid.name": None, "fluid.saturation_temperature": None, "fluid.max_pressure_drop": None}
WIDE |= {"fluid.composition": {"n-butane": "40 %mol", "n-pentane": "60 %mol"}, "fluid.pressure": "6 bar abs"}
seeded = pytest.mark.parametrize("seed", range(12))


def drawn(seed):
    rng = np.random.default_rng(seed)
    rows = int(rng.choice([2, 3, 4, 6]))
    changes = {
        "fluid.name": str(rng.choice(["R134a", "Ammonia", "n-Propane"])),
        "fluid.saturation_temperature": rng.uniform(322, 335),
        "fluid.inlet_temperature": None,
        "fluid.superheat": float(rng.choice([0, 20])),
        "fluid.subcooling": float(rng.choice([0, 3])),
        "coolant.inlet_temperature": rng.uniform(293, 308),
        "coolant.face_velocity": rng.uniform(1.5, 4),
        "bundle.rows": rows,
    }
    if seed % 2:
        return COIL, changes | {"bundle.tubes": 24 * rows, "bundle.circuits": 6, "duty.heat": 14e3}
    changes |= {"bundle.tubes": 40 * rows, "bundle.passes": int(rng.choice([1, rows])), "fluid.flow": None}
    free = dict.fromkeys(("bundle.margin", "bundle.max_length", "fluid.max_pressure_drop", "coolant.altitude"))
    return BAY, changes | free | {"duty.heat": rng.uniform(3e5, 8e5)}


@pytest.mark.parametrize(("air", "length"), [({"face_velocity": 5.0}, 2.26), ({"outlet_temperature": "40 C"}, 3.10)])
def test_hewitts_bay(air, length):
    """Hewitt, Shires and Bott, Ex. 19.2, with one of its two conditions on the air. 5 % for the properties."""
    assert condsize.design(HEWITT, {"coolant": air}).tube_length_m == pytest.approx(length, rel=0.05)


def test_achps_coil():
    """ACHP condenses in 0.582 of this coil, with 76.2 m² of fins at 61.8 W/m²K and an efficiency of 0.835.

    It makes the fins a row deeper and a pitch taller than the tubes. The true coil has 54 m² and must need more. With
    ACHP's air side, 15 % is for the models inside and for the pressure drop, which we charge.
    """
    changes = {"duty.heat": None, "fluid.flow": 0.07, "fluid.inlet_temperature": "65 C", "fluid.subcooling": None}
    changes |= {"coolant.face_velocity": 1.7 / (32 * 0.0254), "tube.wall_thickness": 0.3048e-3}
    spec = condsize.load_spec(COIL, changes | {"tube.fin_thickness": 0.11e-3, "tube.fin_conductivity": 237.0})
    true = condsize.design(spec)
    h = 76.2 * 61.8 * 0.835 / (true.area_outside_m2 / true.tube_length_m)
    alike = condsize.design(spec, {"model.coolant_coefficient": h, "tube.fin_conductivity": 1e8})
    wet = [next(z for z in each.zones if z["name"] == "condensing")["area_root_m2"] for each in (true, alike)]
    assert wet[0] > wet[1] == pytest.approx(0.582 * 96 * np.pi * 9.525e-3, rel=0.15)


FIXED = {"model.condensation": None, "model.overall_coefficient": 400.0, "fluid.max_pressure_drop": None}


@pytest.mark.parametrize("passes", [1, 2, 4])
@pytest.mark.parametrize("outlet", [300.0, 315.0, 328.0])
def test_one_temperature_has_the_closed_form_whatever_the_passes(passes, outlet):
    """ε = 1 - exp(-NTU). A small flow keeps the pressure drop from moving it by the 0.5 % allowed."""
    changes = {"coolant.outlet_temperature": outlet, "bundle.passes": passes, "fluid.flow": 0.1}
    result = condsize.design(HEWITT, FIXED | changes)
    units = result.U_W_m2K * result.area_root_m2 * (outlet - 288.15) / result.duty_W
    assert units == pytest.approx(-np.log(1 - (outlet - 288.15) / 47), rel=0.005)


@pytest.mark.parametrize("passes", [1, 2, 4])
def test_a_falling_temperature_has_the_closed_form_of_crossflow(passes, tmp_path):
    """Each pass has the fluid mixed and the air unmixed, and the passes are in counterflow (Kays and London)."""
    table = tmp_path / "line.csv"
    rows = (f"{360 - 40 * share},{300 * share},{1 - 0.9 * share}" for share in np.linspace(0, 1, 11))
    table.write_text("temperature [K],heat [kJ/kg],vapour mass fraction\n" + "\n".join(rows), encoding="utf-8")
    fluid = {"curve": str(table), "pressure": "20 bar abs", "flow": 0.1, "properties": PROPERTIES}
    result = condsize.design(
        HEWITT | {"fluid": fluid}, FIXED | {"coolant.outlet_temperature": 318.15, "bundle.passes": passes}
    )
    ratio = 30 / 40

    def effectiveness(units):
        one = 1 - np.exp(np.expm1(-units / passes * ratio) / ratio)
        growth = ((1 - ratio * one) / (1 - one)) ** passes
        return (growth - 1) / (growth - ratio)

    expected = brentq(lambda units: effectiveness(units) - 40 / (360 - 288.15), 0.01, 20)
    assert result.U_W_m2K * result.area_root_m2 * 40 / result.duty_W == pytest.approx(expected, rel=0.005)


PROPERTIES = {"liquid_density": 600.0, "vapour_density": 40.0, "liquid_viscosity": 2e-4, "vapour_viscosity": 1e-5}
PROPERTIES |= {"liquid_conductivity": 0.1, "vapour_conductivity": 0.02, "surface_tension": 0.01}
PROPERTIES |= {"liquid_heat_capacity": 2500.0, "vapour_heat_capacity": 2000.0}


@seeded
def test_energy_balances_and_a_design_rates_back(seed):
    """0.2 % against CoolProp's enthalpies of both streams."""
    example, given = drawn(seed)
    result = condsize.design(spec := condsize.load_spec(example, given))
    ends = (given["coolant.inlet_temperature"], result.coolant_outlet_temperature_K)
    air = [CP.PropsSI("H", "T", end, "P", 101325, "Air") for end in ends]
    assert result.coolant_flow_kg_s * (air[1] - air[0]) == pytest.approx(result.duty_W, rel=0.002)
    name, hot = given["fluid.name"], result.saturation_temperature_K + given["fluid.superheat"]
    entering = CP.PropsSI("H", "T|gas", hot, "P", result.saturation_pressure_Pa, name)
    leaving = CP.PropsSI("H", "T|liquid", result.fluid_outlet_temperature_K, "P", result.fluid_outlet_pressure_Pa, name)
    assert result.fluid_flow_kg_s * (entering - leaving) == pytest.approx(result.duty_W, rel=0.002)

    built = {"bundle.length": result.tube_length_m}
    assert condsize.rate(spec, built).overdesign == pytest.approx(0, abs=1e-3)
    assert condsize.rate(spec, built | {"duty.heat": None}).duty_W == pytest.approx(result.duty_W, rel=1e-3)
    found = condsize.rate(spec, built | {"fluid.saturation_temperature": None})
    assert found.saturation_temperature_K == pytest.approx(result.saturation_temperature_K, abs=0.03)


@seeded
def test_more_air_never_needs_more_tube(seed):
    rows = condsize.sweep(condsize.load_spec(*drawn(seed)), {"coolant.face_velocity": np.linspace(0.8, 7, 40)})
    assert (rows["status"] == "ok").all()
    assert (np.diff(rows["tube_length_m"]) < 0).all()


@pytest.mark.parametrize("seed", [0, 1, 4, 5])
def test_no_jump_from_gravity_to_shear_or_from_laminar_to_turbulent(seed):
    """The duty rises by 1 % a step, twentyfold in all."""
    example, given = drawn(seed)
    rows = condsize.sweep(
        condsize.load_spec(example, given), {"duty.heat": given["duty.heat"] * np.geomspace(0.06, 1.2, 300)}
    )
    assert np.abs(np.diff(np.log(rows["tube_length_m"]))).max() < 0.025


@pytest.mark.parametrize(
    "changes", [{}, WIDE, {"fluid.gas.fraction": "2 %mol"}, {"bundle.length": "6 m", "bundle.max_length": None}]
)
def test_a_free_size_is_whole_rows_and_rates_back_with_its_margin(changes):
    result = condsize.design(BAY, changes)
    assert result.tube_count % 4 == 0
    assert result.tube_length_m <= 9
    rated = condsize.rate(BAY, changes | {"bundle.tubes": result.tube_count, "bundle.length": result.tube_length_m})
    assert 0.099 < rated.overdesign < 0.125


def test_a_unit_that_suffices_at_several_duties_is_rated_at_the_least():
    """Shah's middle regime makes this one suffice again at a third more than its duty."""
    spec = condsize.load_spec(*drawn(4))
    design = condsize.design(spec)
    built = {"bundle.length": design.tube_length_m}
    spare = [condsize.rate(spec, built | {"duty.heat": k * design.duty_W}).overdesign for k in (1.1, 1.3)]
    assert spare[0] < 0 < spare[1]
    assert condsize.rate(spec, built | {"duty.heat": None}).duty_W == pytest.approx(design.duty_W, rel=1e-3)
    assert any("turndown" in text for text in design.assumptions)


def test_altitude_thins_the_air():
    """79.5 kPa at 2000 m in the standard atmosphere."""
    low, high = (condsize.design(COIL, {"coolant.altitude": height}) for height in (0.0, 2000.0))
    fluxes = [each.coolant_flow_kg_s / each.face_area_m2 for each in (low, high)]
    assert fluxes[1] / fluxes[0] == pytest.approx(79495 / 101325, rel=2e-3)
    assert high.tube_length_m > low.tube_length_m


def test_too_little_air_exits_3_and_says_so():
    ran = cli("design", COIL, "--set", "coolant.face_velocity=", "--set", "coolant.flow=0.8 kg/s")
    assert ran.code == 3
    assert "flow is too low: 0.8 kg/s" in ran.err


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tube.type": "louvred"}, "coolant_coefficient"),
        ({"bundle.pitch": "9 mm"}, "Widen"),
        ({"coolant.velocity": 2.0}, "face_velocity"),
        ({"model.coolant": "esdu"}, "wang"),
        ({"condenser.type": None}, "air-cooled"),
    ],
)
def test_a_bad_unit_is_refused_with_a_fix(changes, words):
    assert words in refusal(COIL, changes)


def test_a_makers_coefficient_replaces_the_model_and_a_model_warns_outside_its_range():
    plain = condsize.design(COIL)
    same = condsize.design(COIL, {"model.coolant_coefficient": plain.air["h_outside_W_m2K"]})
    assert same.tube_length_m == pytest.approx(plain.tube_length_m, rel=2e-3)
    assert "coolant-model-range" in codes(condsize.design(COIL, {"bundle.rows": 8})) - codes(plain)


def test_select_lists_units_that_rate_back_and_none_with_a_tube_row_to_spare():
    units = condsize.select(BAY, {"bundle.rows": None, "bundle.passes": None})["units"]
    for unit in units[:3]:
        assert condsize.rate(BAY, unit["overrides"]).overdesign >= 0.1
    best = units[0]
    fewer = best["overrides"] | {"bundle.tubes": best["tube_count"] - best["air"]["rows"]}
    rated = condsize.rate(BAY, fewer)
    assert rated.overdesign < 0.1 or rated.fluid_pressure_drop_Pa > 25e3


def test_the_fin_density_of_least_fan_power_is_that_of_a_sweep():
    built = {"bundle.tubes": 492, "bundle.length": "9 m", "coolant.face_velocity": None, "bundle.margin": None}
    found = condsize.optimize(BAY, built | {"optimize.vary": {"tube.fin_density": {"from": 160.0, "to": 1100.0}}})
    swept = condsize.sweep(condsize.load_spec(BAY, built), {"tube.fin_density": np.linspace(160, 1100, 60)})
    assert found["best"]["fan_power_W"] <= 1.001 * np.nanmin(swept["fan_power_W"])
    assert not found["on_bound"]
