from itertools import pairwise

import CoolProp.CoolProp as CP
import numpy as np
import pytest
from helpers import CHILLER, STEAM, US_CHILLER, as_built, codes, refusal
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

import condsize
from condsize.roots import solve_increasing

FLUIDS = {
    "Water": (310, 400),
    "R134a": (295, 335),
    "Ammonia": (295, 330),
    "R1233zd(E)": (300, 360),
    "n-Propane": (295, 335),
}


@st.composite
def condensers(draw):
    def between(low, high):
        return draw(st.floats(low, high))

    fluid = draw(st.sampled_from(sorted(FLUIDS)))
    saturation, tip = between(*FLUIDS[fluid]), between(0.1e-3, 1e-3)
    inlet = saturation - between(4, 18)
    tube = {
        "root_diameter": between(0.012, 0.03),
        "wall_thickness": between(0.5e-3, 2e-3),
        "conductivity": between(15, 400),
    }
    model = "nusselt"
    if draw(st.booleans()) or draw(st.booleans()):
        base = tip + between(0, 0.4e-3)
        tube |= {
            "fin_height": between(0.4e-3, 2e-3),
            "fin_tip_thickness": tip,
            "fin_base_thickness": base,
            "fin_pitch": base + between(0.2e-3, 3e-3),
        }
        model = draw(st.sampled_from(["honda-nozu", "honda-nozu", "kumar", "rose", "beatty-katz", "owen", "lowest"]))
    return {
        "duty": {"heat": 10 ** between(3.5, 7)},
        "fluid": {
            "name": fluid,
            "saturation_temperature": saturation,
            "superheat": draw(st.sampled_from([0, 0, 5.0, 120.0])),
            "subcooling": draw(st.sampled_from([0, 0, 2.0])),
        },
        "coolant": {
            "inlet_temperature": inlet,
            "outlet_temperature": inlet + between(0.1, 0.85) * (saturation - inlet),
            "velocity": between(0.2, 3),
            "fouling": between(0, 4e-4),
        },
        "tube": tube,
        "model": {
            "condensation": model,
            "coolant": draw(st.sampled_from(["sieder-tate", "gnielinski", "dittus-boelter"])),
        },
    }


@given(condensers())
def test_balances(spec):
    """Both streams' enthalpies straight from CoolProp: 0.1 % for the tables, with superheat on a coarser one."""
    result, fluid = condsize.design(spec), spec["fluid"]
    warmed = CP.PropsSI(
        "H", "T", [spec["coolant"]["inlet_temperature"], result.coolant_outlet_temperature_K], "P", 3e5, "Water"
    )
    assert result.coolant_flow_kg_s * np.diff(warmed)[0] == pytest.approx(result.duty_W, rel=1e-4)
    saturation = fluid["saturation_temperature"]
    pressure = CP.PropsSI("P", "T", saturation, "Q", 1, fluid["name"])
    entering = CP.PropsSI("H", "T|gas", saturation + fluid["superheat"], "P", pressure, fluid["name"])
    leaving = CP.PropsSI("H", "T|liquid", saturation - fluid["subcooling"], "P", pressure, fluid["name"])
    assert result.fluid_flow_kg_s * (entering - leaving) == pytest.approx(result.duty_W, rel=1e-3)

    assert result.U_W_m2K * result.area_root_m2 * result.mean_temperature_difference_K == pytest.approx(
        result.duty_W, rel=1e-9
    )
    assert sum(zone["duty_W"] for zone in result.zones) == pytest.approx(result.duty_W, rel=1e-9)
    assert sum(zone["area_root_m2"] for zone in result.zones) == pytest.approx(result.area_root_m2, rel=1e-5)
    temperatures = list(result.temperatures_K.values())
    assert all(hot >= cold for hot, cold in pairwise(temperatures))
    assert spec["coolant"]["inlet_temperature"] < temperatures[-1] < result.wall_temperature_K < saturation


@given(condensers())
def test_a_design_rates_back_in_every_form(spec):
    """0.1 % is the promise; the solver's own tolerance is a thousand times finer."""
    result = condsize.design(spec)
    built = as_built(result)
    assert condsize.rate(spec, built | {"duty.heat": None}).duty_W == pytest.approx(result.duty_W, rel=1e-3)
    assert condsize.rate(spec, built).overdesign == pytest.approx(0, abs=1e-3)
    found = condsize.rate(spec, built | {"fluid.saturation_temperature": None})
    assert found.saturation_temperature_K == pytest.approx(result.saturation_temperature_K, abs=1e-3)


@given(condensers(), st.floats(1e-6, 5e-4), st.sampled_from(["coolant", "fluid"]))
def test_more_fouling_never_shortens_the_tubes(spec, extra, side):
    clean = condsize.design(spec)
    fouled = condsize.design(
        spec, {"bundle.passes": clean.passes, f"{side}.fouling": spec[side].get("fouling", 0) + extra}
    )
    assert fouled.tube_count == clean.tube_count
    assert fouled.tube_length_m > clean.tube_length_m


def test_length_against_an_independent_march():
    """Nusselt and Sieder-Tate with Al-Arabi, written out on CoolProp and integrated by scipy.

    The tolerance is 0.1 % for three Gauss points.
    """
    outer, bore, flow, saturation, fouling = 0.02, 0.017, 0.3, 373.15, 1e-4
    result = condsize.design(
        {
            "fluid": {"name": "steam", "saturation_temperature": saturation},
            "coolant": {"inlet_temperature": 293.15, "outlet_temperature": 353.15, "flow": flow, "fouling": fouling},
            "tube": {"outer_diameter": outer, "inner_diameter": bore, "conductivity": 100.0},
            "bundle": {"tubes": 1},
        }
    )
    solid = outer * np.log(outer / bore) / 200 + fouling * outer / bore
    latent = np.diff(CP.PropsSI("H", "T", saturation, "Q", [0, 1], "Water"))[0]
    vapour = CP.PropsSI("D", "T", saturation, "Q", 1, "Water")

    def flux(delta_t):
        rho, mu, k, cp = (CP.PropsSI(name, "T", saturation - delta_t / 2, "Q", 0, "Water") for name in "DVLC")
        return (
            0.728
            * (k**3 * rho * (rho - vapour) * 9.80665 * (latent + 0.68 * cp * delta_t) / (mu * outer)) ** 0.25
            * delta_t**0.75
        )

    def metres_per_kelvin(bulk):
        mu, k, cp = (CP.PropsSI(name, "T", bulk, "P", 3e5, "Water") for name in "VLC")
        re, pr = 4 * flow / (np.pi * bore * mu), mu * cp / k
        entrance = 1 + 50**0.1 * pr ** (-1 / 6) * (0.68 + 3000 / re**0.81) * bore / result.tube_length_m

        def mismatch(delta_t):
            wall = max(saturation - delta_t - flux(delta_t) * solid, bulk)
            h = (
                0.027
                * k
                / bore
                * re**0.8
                * pr ** (1 / 3)
                * (mu / CP.PropsSI("V", "T", wall, "P", 3e5, "Water")) ** 0.14
                * entrance
            )
            return flux(delta_t) * outer - h * bore * (wall - bulk)

        return flow * cp / (np.pi * outer * flux(brentq(mismatch, 1e-3, saturation - bulk)))

    assert result.tube_length_m == pytest.approx(quad(metres_per_kelvin, 293.15, 353.15, epsrel=1e-5)[0], rel=1e-3)


@pytest.mark.parametrize("model", ["honda-nozu", "kumar", "rose", "webb-rudy-kedzierski"])
@pytest.mark.parametrize(
    "overrides", [{}, {"fluid.name": "steam", "fluid.saturation_temperature": "110 C", "tube.fin_pitch": "2.5 mm"}]
)
def test_the_solvers_curve_follows_the_model(model, overrides):
    """Against `compare`, which evaluates the model itself.

    The tolerance is 2 %: Honda-Nozu there has another coolant behind the wall.
    """
    result = condsize.design(CHILLER, overrides | {"model.condensation": model})
    direct = condsize.compare(CHILLER, result.film_delta_t_K, overrides).models[model]["enhancement"]
    assert result.enhancement == pytest.approx(direct, rel=0.02 if model == "honda-nozu" else 0.003)


def test_the_exact_path_agrees_with_the_fast_one():
    fast, exact = condsize.design(CHILLER), condsize.design(CHILLER, exact=True)
    assert exact.h_condensing_W_m2K != fast.h_condensing_W_m2K
    assert exact.h_condensing_W_m2K == pytest.approx(fast.h_condensing_W_m2K, rel=0.03)


@pytest.mark.parametrize("coolant", [{}, {"coolant.name": "MPG-40%"}])
@pytest.mark.parametrize("length", [1.0, 2.5, 6.0])
def test_the_count_for_a_length_is_the_least(coolant, length):
    """Against a rating of every smaller count. The glycol runs through transition, where there are several answers."""
    found = condsize.design(CHILLER, coolant | {"bundle.length": length})
    counts = np.arange(2, found.tube_count + 1, 2)
    overdesign = condsize.sweep(
        condsize.load_spec(CHILLER, coolant | {"bundle.length": length}), {"bundle.tubes": counts}
    )["overdesign"]
    assert (overdesign[:-1] < 0).all()
    assert overdesign[-1] == pytest.approx(found.overdesign, abs=1e-5)
    assert found.overdesign >= 0


def test_margin_and_the_fouling_that_uses_it_up():
    result = condsize.design(CHILLER, {"bundle.margin": "15 %"})
    rated = condsize.rate(CHILLER, as_built(result))
    assert rated.overdesign == pytest.approx(0.15, abs=1e-5)
    assert rated.U_W_m2K * rated.area_root_m2 * rated.mean_temperature_difference_K == pytest.approx(
        1.15 * 500e3, rel=1e-5
    )
    assert condsize.rate(
        CHILLER, as_built(result) | {"coolant.fouling": 4.4e-5 + rated.fouling_margin_m2K_W}
    ).overdesign == pytest.approx(0, abs=1e-5)


def test_free_passes_take_the_fewest_that_fit():
    result = condsize.design(CHILLER, {"bundle.passes": None, "bundle.max_length": "2 m"})
    assert result.passes == 4
    assert result.tube_length_m < 2
    assert [c["verdict"] == "chosen" for c in result.candidates] == [False, False, True, False, False]


@pytest.mark.parametrize(
    ("limit", "value", "key"),
    [("bundle.max_length", 2.2, "tube_length_m"), ("coolant.max_pressure_drop", 12e3, "coolant_pressure_drop_Pa")],
)
def test_a_limit_adds_just_enough_tubes(limit, value, key):
    result = condsize.design(CHILLER, {limit: value})
    assert result[key] <= value < condsize.design(CHILLER, {"bundle.tubes": result.tube_count - 2})[key]


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"bundle.max_length": "0.3 m"}, "bundle.max_length cannot be met"),
        ({"coolant.max_pressure_drop": "0.5 kPa"}, "coolant.max_pressure_drop cannot be met"),
        ({"coolant.max_pressure_drop": "0.5 kPa", "bundle.length": "3 m"}, "coolant.max_pressure_drop cannot be met"),
        ({"coolant.flow": "5 kg/s"}, "coolant flow is too low"),
        ({"fluid.subcooling": "12 K"}, "coolant.inlet_temperature is too high"),
        (
            {"fluid.name": "R407C", "coolant.inlet_temperature": "35.5 C", "coolant.outlet_temperature": "37 C"},
            "where the glide ends",
        ),
        ({"fluid.name": "steam", "model.condensation": "rudy-webb"}, "The tubes would be too long"),
    ],
)
def test_an_impossible_duty_names_its_limit(overrides, words):
    assert words in refusal(CHILLER, overrides, error=condsize.NoSolutionError)


def test_rating_at_the_extremes():
    unit = {"bundle.tubes": 92, "coolant.flow": "24 kg/s"}
    huge = condsize.rate(CHILLER, unit | {"bundle.length": "200 m", "duty.heat": None})
    assert huge.coolant_outlet_temperature_K == pytest.approx(313.15, abs=1e-6)
    assert huge.U_W_m2K * huge.area_root_m2 * huge.mean_temperature_difference_K == pytest.approx(huge.duty_W)
    pinched = condsize.rate(CHILLER, unit | {"bundle.length": "200 m", "fluid.saturation_temperature": None})
    assert pinched.saturation_temperature_K == pytest.approx(pinched.coolant_outlet_temperature_K, abs=1e-6)
    tiny = unit | {"bundle.length": "0.1 m"}
    assert "No condensing temperature up to" in refusal(
        CHILLER, tiny | {"fluid.saturation_temperature": None}, condsize.rate, condsize.NoSolutionError
    )
    assert "undersized" in codes(condsize.rate(CHILLER, tiny))


@pytest.mark.parametrize(
    ("key", "values"),
    [
        ("fluid.superheat", np.linspace(0, 400, 801)),
        ("fluid.subcooling", np.linspace(0, 3, 301)),
        ("fluid.inlet_quality", np.linspace(1, 0.5, 101)),
    ],
)
def test_nothing_jumps_at_a_zones_boundary(key, values):
    """From exactly saturated, and through the onset of a dry wall: no step is over 1 %, nor far from its neighbour."""
    spec = condsize.load_spec(CHILLER, {"fluid.velocity": "2 m/s"})
    length = condsize.sweep(spec, {key: values})["tube_length_m"]
    assert length[0] == pytest.approx(condsize.design(spec).tube_length_m, rel=1e-5)
    assert np.abs(np.diff(np.log(length))).max() < 0.01
    assert np.abs(np.diff(np.log(length), 2)).max() < 1e-3


def test_the_wall_is_dry_only_above_saturation():
    zones = condsize.design(
        CHILLER, {"fluid.velocity": "2 m/s", "fluid.superheat": "120 K", "fluid.subcooling": "2 K"}
    ).zones
    assert [zone["name"] for zone in zones] == [
        "desuperheating, dry wall",
        "desuperheating, wet wall",
        "condensing",
        "subcooling",
    ]
    assert (
        min(zones[0]["wall_profile"]["temperature_K"][1:-1]) > 313.15 > max(zones[1]["wall_profile"]["temperature_K"])
    )
    assert len(condsize.design(CHILLER, {"fluid.superheat": "10 K"}).zones) == 2


def test_a_glide_enters_the_profile():
    """Counterflow LMTD on CoolProp's dew and bubble points."""
    result = condsize.design(CHILLER, {"fluid.name": "R407C", "fluid.pressure": "18 bara", "bundle.passes": 1})
    bubble, dew = CP.PropsSI("T", "P", 18e5, "Q", [0, 1], "R407C")
    ends = np.array([dew - 308.15, bubble - 303.15])
    assert result.mean_temperature_difference_K == pytest.approx(
        -np.diff(ends)[0] / np.log(ends[0] / ends[1]), rel=1e-3
    )
    assert result.saturation_temperature_K == pytest.approx(dew, abs=0.01)
    assert "glide" in codes(result)
    by_bubble = condsize.design(
        CHILLER, {"fluid.name": "R407C", "fluid.saturation_point": "bubble", "fluid.saturation_temperature": bubble}
    )
    assert by_bubble.saturation_pressure_Pa == pytest.approx(18e5, rel=1e-3)


def test_shear_is_credited_on_plain_tubes_only():
    assert (
        condsize.design(STEAM, {"fluid.velocity": "40 m/s"}).h_condensing_W_m2K
        > 1.3 * condsize.design(STEAM).h_condensing_W_m2K
    )
    finned = condsize.design(CHILLER, {"fluid.velocity": "5 m/s"})
    assert finned.tube_length_m == condsize.design(CHILLER).tube_length_m
    assert any("shear" in line for line in finned.assumptions)


def test_a_solid_bundles_drop_against_ht():
    """Half of ht's dP_Kern, whose chart differs from our power law by up to 15 %; the loss against CoolProp's curve."""
    import ht

    result = condsize.design(STEAM, {"bundle.layout": "square", "bundle.passes": 4})
    rho, mu = (CP.PropsSI(name, "P", 101325, "Q", 1, "Water") for name in "DV")
    whole = ht.dP_Kern(8 / 3.6, rho, mu, result.shell_diameter_m, result.tube_length_m, 1.25 * 0.01905, 0.01905, 0)
    assert result.fluid_pressure_drop_Pa == pytest.approx(whole / 2, rel=0.15)
    ends = CP.PropsSI("T", "P", [101325 - result.fluid_pressure_drop_Pa, 101325], "Q", 1, "Water")
    assert result.saturation_loss_K == pytest.approx(np.diff(ends)[0], rel=1e-3)


@pytest.mark.parametrize(
    ("overrides", "code"),
    [
        ({"coolant.velocity": "4.5 m/s"}, "velocity-high"),
        ({"coolant.velocity": "0.5 m/s"}, "velocity-low"),
        ({"coolant.name": "seawater"}, "velocity-high"),
        ({"coolant.velocity": "0.3 m/s"}, "coolant-not-turbulent"),
        ({"fluid.name": "ammonia"}, "material"),
        ({"fluid.name": "steam", "fluid.saturation_temperature": "240 C"}, "wall-boiling"),
        ({"fluid.subcooling": "9 K"}, "subcooling-area"),
        ({"bundle.tubes": 40}, "velocity-above-target"),
    ],
)
def test_warnings(overrides, code):
    assert code in codes(condsize.design(CHILLER, overrides)) - codes(condsize.design(CHILLER))


def test_uncertainty_of_one_normal_input():
    """Length is linear in fouling, so with the models' errors dwarfed its 90 % point is at 1.2816 σ.

    The tolerance is 0.3 % for the coolant's band.
    """
    given = {"model.condensing_coefficient": 1e5, "coolant.fouling": 4e-3, "uncertainty.coolant.fouling": "50 %"}
    found = condsize.design(CHILLER, given, uncertainty=True).uncertainty
    at_90 = condsize.design(CHILLER, given | {"coolant.fouling": 4e-3 * (1 + 0.5 * 1.2816 / 1.96)})
    assert found["p90"]["tube_length_m"] == pytest.approx(at_90.tube_length_m, rel=0.003)
    assert found["drivers"]["coolant.fouling"] > 0.99


def test_a_tolerance_on_the_conductivity_of_a_named_metal():
    given = {"tube.material": "titanium", "uncertainty.tube.conductivity": "20 %"}
    named = condsize.design(CHILLER, given, uncertainty=True)
    stated = given | {"tube.conductivity": named.inputs["tube"]["conductivity_W_mK"]}
    assert named.uncertainty["drivers"]["tube.conductivity"] > 0.1
    assert named.uncertainty["p90"] == condsize.design(CHILLER, stated, uncertainty=True).uncertainty["p90"]


def test_uncertainty_is_seeded():
    first, again, other = (condsize.design(US_CHILLER, uncertainty=True, seed=seed).uncertainty for seed in (1, 1, 2))
    assert first == again
    assert first["p90"] != other["p90"]
    assert (
        first["p50"]["tube_length_m"]
        < first["p90"]["tube_length_m"]
        == pytest.approx(other["p90"]["tube_length_m"], rel=0.01)
    )


@pytest.mark.parametrize("function", [np.cbrt, np.arctan, np.sign, lambda x: np.expm1(20 * x), lambda x: x**9])
def test_the_root_finder_cannot_diverge(function):
    """Shapes on which Newton's and the secant method diverge or crawl."""
    roots = np.linspace(-3, 3, 13) + 0.123
    with np.errstate(all="ignore"):
        found, _ = solve_increasing(lambda x: (function(x - roots), None), np.full(13, 8.0), -10.0, 10.0, 1e-60)
    assert found == pytest.approx(roots, abs=1e-6)


def test_a_length_limit_with_a_coolant_near_transition():
    """Against a design of every count: the shortest tubes come well before the least velocity."""
    spec = condsize.load_spec(CHILLER, {"coolant.name": "MPG-50%", "coolant.velocity": "3 m/s"})
    grid = condsize.sweep(spec, {"bundle.tubes": np.arange(70, 230, 2)})
    limit = 1.02 * grid["tube_length_m"].min()
    assert grid["tube_length_m"][-1] > limit
    assert (
        condsize.design(spec, {"bundle.max_length": limit}).tube_count
        == grid["tube_count"][grid["tube_length_m"] <= limit][0]
    )


def test_a_given_length_with_free_passes_keeps_to_the_velocity():
    """Against a rating of every count in every number of passes."""
    spec = condsize.load_spec(CHILLER, {"bundle.passes": None, "bundle.length": "3 m"})
    grid = condsize.sweep(spec, {"bundle.passes": [1, 2, 4], "bundle.tubes": np.arange(4, 300)})
    good = (grid["overdesign"] >= 0) & (grid["coolant_velocity_m_s"] <= 2) & (grid["tube_count"] % grid["passes"] == 0)
    assert condsize.design(spec).tube_count == grid["tube_count"][good].min()


def test_baffles_that_choke_a_vacuum_have_no_solution():
    choked = {"fluid.pressure": "26 inHg vacuum", "bundle.baffle_spacing": "300 mm", "bundle.max_length": None}
    assert "pressure drop is too high" in refusal(STEAM, choked, error=condsize.NoSolutionError)


def test_fin_keys_leave_a_plain_tube_alone():
    result = condsize.design(STEAM, {"tube.fin_height": "1 mm"})
    assert result.tube_length_m == condsize.design(STEAM).tube_length_m
    assert "unused-key" in codes(result)
