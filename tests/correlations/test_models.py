from dataclasses import replace

import ht
import numpy as np
import pytest
from fluids.friction import Churchill_1977
from helpers import CHILLER, codes, thesis_tube
from scipy.integrate import quad

import condsize
from condsize.correlations.coolant import convection
from condsize.correlations.coolant.friction import darcy_friction
from condsize.correlations.coolant.inserts import INSERTS
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.fins.areas import fin_efficiency
from condsize.correlations.fins.flooding import flooded_fraction
from condsize.correlations.fins.honda_nozu import FAST
from condsize.correlations.fins.honda_nozu.zones import zone_coefficients
from condsize.correlations.fins.nusselt import shear_factor
from condsize.correlations.fins.rose import rose, rose_isothermal, xi
from condsize.correlations.shell import single_phase as shell
from condsize.geometry.bundle import Bundle
from condsize.geometry.tube import Tube
from condsize.properties.fluid import Fluid

FINNED = [name for name, model in HORIZONTAL_TUBE_MODELS.items() if model.is_for_fins]


def film():
    return Fluid.named("R134a").film(312.4, 6.4)


@pytest.mark.parametrize("name", FINNED)
def test_titanium_is_below_copper_wherever_fin_conduction_is_modelled(name):
    copper, titanium = (HORIZONTAL_TUBE_MODELS[name].coefficient(thesis_tube("cift-4", k), film()) for k in (390, 21.6))
    assert titanium == copper if name == "kumar" else titanium < 0.9 * copper


def test_no_flooding_as_surface_tension_vanishes():
    """The flooded share goes as √σ, and Owen's model then is Beatty and Katz's."""
    tube, slack = thesis_tube("cift-4"), replace(film(), surface_tension=np.array(1e-12))
    assert flooded_fraction(tube, slack) < 1e-5
    assert HORIZONTAL_TUBE_MODELS["owen"].coefficient(tube, slack) == pytest.approx(
        HORIZONTAL_TUBE_MODELS["beatty-katz"].coefficient(tube, slack), rel=1e-5
    )
    shares = [
        1 - zone_coefficients(tube, replace(film(), surface_tension=np.array(s)), FAST).flooding_angle / np.pi
        for s in (4e-3, 1e-3)
    ]
    assert shares[1] == pytest.approx(shares[0] / 2, rel=0.01)


def test_rose_with_perfect_fins_is_isothermal():
    tube = thesis_tube("cift-4", 1e9)
    assert rose(tube, film()) == pytest.approx(rose_isothermal(tube, film()), rel=1e-6)


@pytest.mark.parametrize("angle", [0.5, 1.5, 2.5, 3.1])
def test_rose_xi_against_its_integral(angle):
    """Nusselt's mean over an arc, by quadrature; Rose's polynomial is stated to be within 0.5 % of it."""
    integral = quad(lambda x: np.sin(x) ** (1 / 3), 0, angle)[0]
    mean = 4 / 3 / 2**0.25 * integral**0.75 / angle
    assert xi(angle) ** 0.75 == pytest.approx(mean, rel=0.005)


def test_fin_efficiency_against_the_textbook_fin():
    """Incropera's Table 3.4, convecting tip: the same closed form, so rounding only."""
    tube, h = Tube.with_fins(0.02, 0.017, 2e-3, 1e-3, 0.3e-3, conductivity=20), 9000.0
    m = np.sqrt(2 * h / (20 * 0.3e-3))
    ratio, ml = h / (m * 20), m * 2e-3
    heat = 20 * 0.15e-3 * m * (np.tanh(ml) + ratio) / (1 + ratio * np.tanh(ml))
    assert fin_efficiency(tube, np.array(h * 2e-3), h * 0.15e-3) == pytest.approx(heat / (h * 2.15e-3), rel=1e-12)


@pytest.mark.parametrize("group", [0.01, 0.3, 3, 100])
def test_shear_against_shekriladze(group):
    """Shekriladze and Gomelauri's Nu Re^-½ = 0.644 (1 + (1 + 1.69 F)^½)^½ is known to lie within 3 % of Rose's."""
    assert shear_factor(group) * 0.728 * group**0.25 == pytest.approx(
        0.644 * np.sqrt(1 + np.sqrt(1 + 1.69 * group)), rel=0.03
    )


@pytest.mark.parametrize(("re", "pr"), [(1.2e4, 7.0), (2e5, 2.0)])
def test_single_phase_correlations_against_ht_and_fluids(re, pr):
    """The same published equations, so rounding only."""
    petukhov = (0.79 * np.log(re) - 1.64) ** -2
    assert convection.sieder_tate(re, pr) == pytest.approx(ht.turbulent_Sieder_Tate(re, pr))
    assert convection.dittus_boelter(re, pr) == pytest.approx(ht.turbulent_Dittus_Boelter(re, pr))
    assert convection.gnielinski(re, pr) == pytest.approx(ht.turbulent_Gnielinski(re, pr, petukhov))
    assert darcy_friction(re, 1e-4) == pytest.approx(Churchill_1977(re, 1e-4))
    assert shell.churchill_chu(re * 100 * pr, pr) == pytest.approx(
        ht.Nu_horizontal_cylinder_Churchill_Chu(pr, re * 100)
    )


def test_kern_friction_against_his_chart():
    """ht digitised the chart; a power law follows its wave within 15 %."""
    for reynolds in (2e3, 2e4, 2e5):
        assert shell.kern_friction(reynolds) == pytest.approx(ht.conv_tube_bank.Kern_f_Re(reynolds), rel=0.15)


def test_no_jump_from_laminar_to_turbulent():
    """ht's Sieder-Tate entry-length form below Re 2300; steps of 0.1 % in Re move h by under 1 %."""
    re = np.geomspace(100, 3e4, 6000)
    h = convection.blend_flow_regimes(lambda r: convection.sieder_tate(r, 5.0), 0.14, re, 5.0, 100.0, 1.0).coefficient(
        1.3
    )
    assert np.diff(np.log(h)).min() >= 0
    assert np.diff(np.log(h)).max() < 0.01
    assert h[2000] == pytest.approx(ht.laminar_entry_Seider_Tate(re[2000], 5.0, 100, 1, 1.3, 1.0))
    assert h[0] == 3.66


def test_a_straight_tape_of_no_thickness_makes_two_half_pipes():
    """The analytic limit: Dittus-Boelter and Blasius on the hydraulic diameter π/(π + 2)."""
    tape, shape, ratio = INSERTS["twisted-tape"], {"twist_ratio": 1e9, "thickness_ratio": 0.0}, np.pi / (np.pi + 2)
    assert tape.nusselt(3e4, 5.0, shape) == pytest.approx(ht.turbulent_Dittus_Boelter(3e4 * ratio, 5.0) / ratio)
    assert tape.friction(3e4, shape) == pytest.approx(0.3164 * (3e4 * ratio) ** -0.25 / ratio)


@pytest.mark.parametrize("name", [name for name, insert in INSERTS.items() if not insert.is_for_gas_only])
def test_each_insert_shortens_the_tubes_and_costs_pressure(name):
    shape = {
        f"tube.insert.{k}": span.typical for k, span in INSERTS[name].proportions.items() if k != "thickness_ratio"
    }
    bare, fitted = condsize.design(CHILLER), condsize.design(CHILLER, {"tube.insert.type": name, **shape})
    assert fitted.tube_length_m < bare.tube_length_m
    assert fitted.coolant_pressure_drop_Pa > bare.coolant_pressure_drop_Pa
    assert ("insert-range" in codes(fitted)) == (name not in ("twisted-tape", "ribbed-twin-tapes"))


def test_the_winglet_tape_is_for_gas_only():
    with pytest.raises(condsize.InputError, match="exhaust gas"):
        condsize.design(CHILLER, {"tube.insert.type": "v-winglet-tape", "tube.insert.pitch_ratio": 3})
    assert "v-winglet-tape" in condsize.inserts(prandtl=5).refused
    (winglet,) = (
        row for row in condsize.inserts(reynolds=7000, prandtl=0.7).inserts if row["name"] == "v-winglet-tape"
    )
    assert winglet["nusselt"] == pytest.approx(0.6437 * 7000**0.4983 * 0.7**-0.07477)  # the review's eq. (24)


@pytest.mark.parametrize(
    ("kind", "steam", "r134a"),
    [("sift", 1.28, 1.55 * 6**-0.16), ("pcift-upper", 1.05, 1.014), ("pcift-lower", 1.19, 1.11)],
)
def test_spined_tubes_take_kumars_factors(kind, steam, r134a):
    for fluid, factor in (("steam", steam), ("R134a", r134a)):
        plain, spined = (
            condsize.compare(CHILLER, 6.0, {"fluid.name": fluid, "tube.type": t, "tube.fin_pitch": "2 mm"}).models
            for t in ("cift", kind)
        )
        assert [spined[name]["h_W_m2K"] / plain[name]["h_W_m2K"] for name in FINNED] == pytest.approx(
            [factor] * len(FINNED)
        )
    assert "spine-range" in codes(condsize.design(CHILLER, {"tube.type": kind, "fluid.name": "R22"}))


def test_lowest_passes_over_a_model_that_is_out_of_range():
    assert condsize.design(CHILLER, {"model.condensation": "lowest"}).condensation_model == "kumar"
    beyond = condsize.design(CHILLER, {"model.condensation": "lowest", "fluid.name": "R22"})
    assert beyond.condensation_model != "kumar"
    assert not beyond.warnings


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"model.condensation": "kumar", "tube.material": "titanium"}, "fitted to copper"),
        ({"model.condensation": "kumar", "fluid.name": "steam"}, "flooded"),
        ({"fluid.name": "steam"}, "wholly flooded"),
        ({"tube.fin_height": "4 mm"}, "fin height"),
    ],
)
def test_outside_its_range_a_model_warns(overrides, words):
    assert any(
        words in w["message"] and w["code"] == "model-range" for w in condsize.design(CHILLER, overrides).warnings
    )


@pytest.mark.parametrize(("layout", "angle"), [("triangular", 30), ("square", 90)])
@pytest.mark.parametrize("passes", [1, 2, 4, 6, 8])
def test_the_bundle_holds_its_tubes(layout, angle, passes):
    """Against Phadke's exact count, from ht. It is never short, and wastes under 5 % and four pitches."""
    counts = np.unique(np.geomspace(4 * passes, 20000, 120).astype(int))
    for tubes, diameter in zip(counts, Bundle(counts, np.array([passes]), 0.019, 0.024, layout).diameter, strict=True):
        tight = max(0.95 * diameter - 4 * 0.024, 0.02)
        assert (
            ht.Ntubes_Phadkeb(tight, 0.019, 0.024, passes, angle)
            < tubes
            <= ht.Ntubes_Phadkeb(diameter, 0.019, 0.024, passes, angle)
        )


def test_each_laboratory_weighs_the_same(tmp_path):
    """Three points on the model and one at half of it: the mean error is a quarter, and a half by laboratory."""
    h = condsize.compare(CHILLER, delta_t=5.0).models["rose"]["h_W_m2K"]
    rows = [
        f"{source},{lab},5,{value}" for source, lab, value in (*[("a", "x", h)] * 2, ("b", "x", h), ("c", "", h / 2))
    ]
    (path := tmp_path / "points.csv").write_text("\n".join(["source,laboratory,delta_t [K],h [W/m2K]", *rows]))
    found = condsize.validate(path, CHILLER)
    biases = [row["bias"] for table in (found.overall, found.by_laboratory) for row in table if row["model"] == "rose"]
    assert biases == pytest.approx([0.25, 0.5])


def test_the_excess_resistance_is_at_equal_heat_flux(tmp_path):
    """A point made by putting 5e-5 m²K/W in series with the theory gives that back."""
    h = condsize.compare(CHILLER, delta_t=4.0).models["honda-nozu"]["h_W_m2K"]
    (path := tmp_path / "points.csv").write_text(f"heat_flux [W/m2],h [W/m2K]\n{4 * h},{1 / (1 / h + 5e-5)}")
    assert condsize.validate(path, CHILLER).points[0]["excess_resistance_m2K_W"] == pytest.approx(5e-5, rel=1e-3)
