"""Ribbed bores, listed tubes, a company's library, and the typical tube."""

import itertools
import math

import numpy as np
import pytest
from helpers import CHILLER, EXAMPLES, STEAM, cli, codes, refusal

import condsize
from condsize.case.reader import Reader
from condsize.case.tube import read_tube
from condsize.case.tube_list import available_tubes
from condsize.correlations.coolant import ribs
from condsize.correlations.coolant.ribbed_bore import RibbedBore
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.geometry.catalog import catalog
from condsize.geometry.tube import Ribs, Tube
from condsize.spec.spec import read_spec
from condsize.studies.compare import read_specimen

BIG, LIBRARY = EXAMPLES / "chiller-500-ton.toml", EXAMPLES / "our-tubes.csv"
SHAPE = {"tube.ribs.starts": 30, "tube.ribs.height": "0.5 mm", "tube.ribs.helix_angle": "35 deg"}
MAKERS = {"tube.ribs.constant": 0.06, "tube.ribs.friction_constant": 0.8, "tube.ribs.friction_exponent": 0.27}
UNIT = {"bundle.tubes": 90, "bundle.length": 3.0}
NO_TUBE = {
    "fluid": {"name": "steam", "flow": "3900 kg/h", "pressure": "1 atm"},
    "coolant": {"inlet_temperature": "40 C", "outlet_temperature": "55 C"},
}


def darcy(result):
    density = result.properties["coolant"]["density"]["value"]
    heads = result.coolant_pressure_drops_Pa["friction"] / (density * result.coolant_velocity_m_s**2 / 2)
    return heads * result.inputs["tube"]["inner_diameter_m"] / (result.tube_length_m * result.passes)


@pytest.mark.parametrize(
    ("starts", "height", "angle", "expected"),
    [(45, 0.33, 45, (409, 0.01321, 420, 0.01792)), (18, 0.55, 25, (276, 0.01019, 279, 0.00934))],
)
def test_the_rib_correlations_on_two_of_webbs_tubes(starts, height, angle, expected):
    """Nu and Fanning's f, worked separately from the published equations, to the digits given."""
    helix, re, pr = ribs.Helix(*map(np.array, (starts, height / 15.54, angle))), np.array(27e3), np.array(5.5)
    webb = ribs.ribbed_nusselt(re, pr, helix), ribs.ribbed_friction(re, helix) / 4
    other = ribs.bergles_nusselt(re, pr, helix), ribs.bergles_friction(re, helix) / 4
    assert (*webb, *other) == pytest.approx(expected, rel=2e-3)


def test_ribs_have_no_jump_and_a_faster_flow_always_costs_more():
    re = np.geomspace(100, 1e6, 2000)
    for starts, height, angle in itertools.product((1, 10, 18, 45, 70), (0.004, 0.021, 0.036, 0.1), (8, 25, 45, 90)):
        bore = RibbedBore.from_ribs(Ribs(*map(np.array, (starts, height, math.radians(angle)))), np.array(1.0))
        heat, drop = (np.diff(np.log(y)) for y in (bore.nusselt(re[re > 1e4], 5.5), bore.friction(re) * re**2))
        # Re steps by 0.0046
        assert heat.min() > 0
        assert heat.max() < 0.015
        assert drop.min() > 0
        assert drop.max() < 0.05
    helix = ribs.Helix(np.array(30.0), np.array(0.03), np.linspace(5, 90, 5000))
    for values in (ribs.ribbed_nusselt(np.array(3e4), 5.5, helix), ribs.ribbed_friction(np.array(3e4), helix)):
        assert np.abs(np.diff(np.log(values))).max() < 0.005


def test_just_outside_webbs_range_the_cautious_value_prevails():
    helix, re, pr = ribs.Helix(np.array(14.0), np.array(0.03), np.array(40.0)), np.array(3e4), np.array(5.5)
    heat = sorted([ribs.webb_nusselt(re, pr, helix), ribs.bergles_nusselt(re, pr, helix)])
    friction = sorted([ribs.webb_friction(re, helix), ribs.bergles_friction(re, helix)])
    assert ribs.ribbed_nusselt(re, pr, helix) < np.mean(heat)
    assert ribs.ribbed_friction(re, helix) > np.mean(friction)


def test_a_rating_has_webbs_heat_transfer_and_friction():
    """To 1 %, since the coefficient is a mean along the tube and the groups are at the mean temperature."""
    found = condsize.rate(CHILLER, UNIT | SHAPE)
    re, pr, height = found.coolant_reynolds, found.coolant_prandtl, 0.5 / 18.42
    nusselt = found.h_coolant_W_m2K * 0.01842 / found.properties["coolant"]["conductivity"]["value"]
    j = 0.00933 * re**-0.181 * 30**0.285 * height**0.323 * 35**0.505
    assert nusselt == pytest.approx(j * re * pr ** (1 / 3), rel=0.01)
    assert darcy(found) == pytest.approx(4 * 0.108 * re**-0.283 * 30**0.221 * height**0.785 * 35**0.78, rel=1e-3)
    assert "rib-range" not in codes(found)
    assert "rib-range" in codes(condsize.rate(CHILLER, UNIT | SHAPE | {"tube.ribs.height": "0.1 mm"}))


def test_a_makers_constants():
    found = condsize.rate(CHILLER, UNIT | MAKERS)
    bare = condsize.rate(CHILLER, UNIT | {"model.coolant_constant": 0.06, "model.entrance_correction": False})
    assert found.h_coolant_W_m2K == pytest.approx(bare.h_coolant_W_m2K, rel=1e-6)
    assert darcy(found) == pytest.approx(0.8 * found.coolant_reynolds**-0.27, rel=1e-3)
    assert "rib-friction" in codes(condsize.rate(CHILLER, UNIT | MAKERS | {"tube.ribs.friction_constant": 0.2}))


def test_ribs_earn_nothing_in_laminar_flow():
    slow = UNIT | {"duty.heat": "20 kW"}
    smooth, ribbed = condsize.rate(CHILLER, slow), condsize.rate(CHILLER, slow | SHAPE)
    assert ribbed.coolant_reynolds < 2300
    assert ribbed.h_coolant_W_m2K == pytest.approx(smooth.h_coolant_W_m2K)
    assert ribbed.coolant_pressure_drop_Pa > smooth.coolant_pressure_drop_Pa


def test_a_raised_constant_with_smooth_friction_warns_by_how_much():
    """Against the drop with ribs of about that constant, within the 15 % by which Webb's two ratios differ."""
    raised = UNIT | {"model.coolant_constant": 0.06}
    bare, ribbed = condsize.rate(CHILLER, raised), condsize.rate(CHILLER, raised | SHAPE)
    (message,) = (w["message"] for w in bare.warnings if w["code"] == "smooth-friction")
    factor = float(message.partition("is about ")[2].split()[0])
    assert factor == pytest.approx(ribbed.coolant_pressure_drop_Pa / bare.coolant_pressure_drop_Pa, rel=0.15)
    assert ribbed.h_coolant_W_m2K == pytest.approx(bare.h_coolant_W_m2K)
    assert "smooth-friction" not in codes(ribbed)
    assert "smooth-friction" not in codes(condsize.rate(CHILLER, UNIT | {"model.coolant_constant": 0.031}))


@pytest.mark.parametrize(
    ("spec", "overrides", "words"),
    [
        (CHILLER, SHAPE | {"tube.insert.type": "twisted-tape", "tube.insert.twist_ratio": 3}, "Keep one"),
        (EXAMPLES / "in-tube-horizontal.toml", SHAPE, "only with the coolant in the bore"),
        (CHILLER, {"tube.ribs.starts": 30}, "tube.ribs.helix_angle is missing"),
        (CHILLER, {"tube.ribs.constant": 0.06}, "tube.ribs.friction_constant is missing"),
        (CHILLER, MAKERS | {"model.coolant_constant": 0.05}, "Keep one"),
        (CHILLER, SHAPE | {"tube.ribs.height": "6 mm"}, "quarter of the bore"),
    ],
)
def test_ribs_that_are_refused(spec, overrides, words):
    assert words in refusal(spec, overrides)


def test_inserts_take_the_place_of_a_listed_tubes_ribs():
    found = condsize.inserts(BIG)
    ribbed, empty = (found[name]["effect"]["tube_count"] for name in ("ribbed_tube", "empty_tube"))
    assert ribbed == condsize.design(BIG).tube_count < empty
    assert all(insert["effect"]["tube_count"] for insert in found.inserts)


def test_every_listed_tube_has_its_makers_area_and_diameters():
    for entry in (entry for entry in catalog().values() if entry.listed_area):
        tube = read_tube(Reader(read_spec({"tube": {"catalog": entry.name, "material": "copper"}})))[0]
        sizes = (tube.root_diameter, tube.inner_diameter, tube.fin_height, tube.fin_pitch, tube.tip_thickness)
        assert Tube.with_fins(*sizes).outside_area == pytest.approx(entry.listed_area, rel=1e-9)
        assert tube.outer_diameter == pytest.approx(entry.outer_diameter)


def test_the_models_see_the_fins_that_have_the_listed_area():
    state = {"fluid": {"name": "R134a", "saturation_temperature": 313.0}}
    listed = read_specimen(Reader(read_spec(state, {"tube.catalog": "wolverine-19-0.750-065"})))
    assert listed.tube.tip_diameter < listed.tube.outer_diameter
    tube, film = listed.tube, listed.film(np.full(1, 5.0))
    same = Tube.with_fins(tube.root_diameter, tube.inner_diameter, tube.fin_height, tube.fin_pitch, tube.tip_thickness)
    copper = {"tube.catalog": "wolverine-19-0.750-065", "tube.material": "copper"}
    found = condsize.compare(read_spec(state, copper), delta_t=5.0).models
    for name in ("honda-nozu", "rose", "kumar", "beatty-katz"):
        assert found[name]["h_W_m2K"] == pytest.approx(HORIZONTAL_TUBE_MODELS[name].coefficient(same, film))


def test_a_listed_tube_changes_smoothly_with_its_fin_density():
    listed = {"tube": None, "tube.catalog": "wolverine-st-19-0.750-035", "tube.material": "copper"}
    found = condsize.design(CHILLER, listed)
    assert found.area_outside_m2 / found.total_length_m == pytest.approx(0.503 * 0.3048, rel=1e-4)
    beside = condsize.design(CHILLER, listed | {"tube.fin_density": "19.001 fpi"})
    assert beside.area_outside_m2 == pytest.approx(found.area_outside_m2, rel=1e-3)


def library(tmp_path, text, name="a"):
    (path := tmp_path / "tubes.csv").write_text(text, encoding="utf-8")
    return {"tube": None, "tube.library": path, "tube.catalog": name, "tube.material": "copper"}


@pytest.mark.parametrize(
    "text",
    [
        "name,root_diameter_mm,outer_diameter_mm,inner_diameter_mm,fin_pitch_mm,fin_tip_thickness_mm,rib_starts,"
        "rib_height_mm,helix_angle_deg\na,17,19,15.6,0.8,0.2,30,0.5,35",
        "Our tubes\n\nPart;OD (mm);Fin height (mm);Wall (mm);Fin density (fpm);tube.fin_tip_thickness (mm);"
        "ribs.starts;ribs.height (mm);ribs.helix_angle (deg)\nA;19;1;0,7;1250;0,2;30;0,5;35",
    ],
)
def test_a_library_tube_is_the_tube_spelled_out(tmp_path, text):
    sizes = {"root_diameter": 0.017, "inner_diameter": 0.0156, "fin_height": 1e-3, "fin_pitch": 8e-4}
    spelled = {f"tube.{k}": v for k, v in (sizes | {"fin_tip_thickness": 2e-4, "material": "copper"}).items()}
    expected, found = (condsize.design(CHILLER, o) for o in ({"tube": None} | spelled | SHAPE, library(tmp_path, text)))
    for key in ("total_length_m", "coolant_pressure_drop_Pa"):
        assert found[key] == pytest.approx(expected[key], rel=1e-6)


def test_a_tube_known_only_by_diameters_area_and_test(tmp_path):
    text = "name,od [mm],bore [mm],area [m2/m],measured coefficient [kW/m2K],measured exponent\na,19,16,0.2,20,1"
    chosen = library(tmp_path, text)
    found = condsize.design(CHILLER, chosen | {"model.row_exponent": 0, "model.condensation": "rose"})
    assert found.h_condensing_W_m2K == pytest.approx(20e3)
    assert found.condensation_model == "measured"
    assert found.area_outside_m2 == pytest.approx(0.2 * found.total_length_m)
    assert condsize.compare(read_spec(CHILLER, chosen), delta_t=2.0).models["measured"]["h_W_m2K"] == 20e3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,od [mm],bore [mm]\nb,19,16", "The library has b"),
        ("name,od [mm],bore [mm]\na,19,16\nA,19,17", "row 3 has the name of an earlier row"),
        ("name,od [mm],bore\na,19,16", "has no unit"),
        ("name,od [mm],bore [mm],fin_hieght [mm]\na,19,16,1", 'Did you mean "fin_height"'),
        ("name,od [mm],bore [mm],fin_density [fpi]\na,19,16,40", "only in part"),
        ("name,od [mm],bore [mm]\na,16,19", "out of order"),
        ("name,od [mm],bore [mm],wall [mm]\na,19,16,1", "disagree"),
        ("od [mm],bore [mm]\n19,16", 'no column headed "name"'),
        (
            "name,od [mm],bore [mm],fin_height [mm],fin_pitch [mm],fin_tip_thickness [mm],area [m2/m]\n"
            "a,19,15,1,0.7,0.2,0.06",
            "not the nominal one",
        ),
    ],
)
def test_a_bad_library(tmp_path, text, words):
    assert words in refusal(CHILLER, library(tmp_path, text))


def test_tubes_by_pattern():
    reader = Reader(read_spec(BIG))
    names = [tube.name for tube in available_tubes(reader, ["Chiller 3D", "HPT-43*", "*-3d"])]
    assert names == ["chiller-3d", "hpt-435023"]
    assert len(available_tubes(reader)) == len(catalog()) + 3
    with pytest.raises(condsize.InputError, match="No tube's name matches"):
        available_tubes(reader, ["hpt-99*"])


def bore(changes):
    return condsize.design(CHILLER, changes).inputs["tube"]["inner_diameter_m"]


def test_names_that_differ_in_punctuation_are_two_tubes(tmp_path):
    text = "name,od [mm],bore [mm]\nLF-C,19,16\nLF-C+,19,15\nT 1-2,19,14\nT 12,19,13\nT1.2,19,12"
    names = ("LF-C", "lf c", "LF-C+", "T1-2", "T-12", "t 1.2")
    assert [1000 * bore(library(tmp_path, text, name)) for name in names] == pytest.approx([16, 16, 15, 14, 13, 12])
    assert bore(library(tmp_path, "name,od [mm],bore [mm]\nLF C (3/4),19,16", "lf-c-3-4")) == pytest.approx(0.016)
    assert "could be" in refusal(CHILLER, library(tmp_path, text, "T 1/2"))
    assert "is not known" in refusal(CHILLER, library(tmp_path, "name,od [mm],bore [mm]\nLF-C,19,16", "LF-C+"))


def test_a_library_as_a_firm_keeps_it(tmp_path):
    text = (
        "Name,Metal,OD (mm),ID (mm),Fins per inch,Price [USD/m],Weight [kg/m],Stock\n"
        "a,copper,19,16,-,3.1,0.4,yes\nb,Zirconium 702,19,16,n/a,-,-,no\nc,copper,19,21,–,,,\n"
    )
    said = " ".join(condsize.design(CHILLER, library(tmp_path, text)).assumptions)
    assert all(word in said for word in ("Price", "Weight", "Stock", "Zirconium"))
    assert "row 3" in refusal(CHILLER, library(tmp_path, text, "b"))
    assert "row 4" in refusal(CHILLER, library(tmp_path, text, "c"))


def test_fins_per_inch_are_a_density(tmp_path):
    text = "Name,OD (in),Root Diameter (in),ID (in),Fins per inch,Fin tip thickness (in)\na,0.75,0.64,0.584,26,0.012"
    assert condsize.design(CHILLER, library(tmp_path, text)).inputs["tube"]["fin_pitch_m"] == pytest.approx(0.0254 / 26)


def test_library_tubes_are_swept():
    swept = condsize.sweep(BIG)
    alone = [condsize.design(BIG, {"tube.catalog": str(name)}).tube_count for name in swept["tube.catalog"]]
    assert list(swept["tube_count"]) == alone
    assert len(set(alone)) == 3


@pytest.mark.parametrize(
    "command", [("design",), ("design", "--uncertainty"), ("compare", "--delta-t", "2 K"), ("inserts",)]
)
def test_an_enhanced_tube_in_each_command(command):
    assert cli(*command, BIG, "--set", "tube.catalog=chiller-3d").code == 0


def test_no_tube_means_a_stated_typical_one():
    found = condsize.design(NO_TUBE)
    tube = {"tube.outer_diameter": "3/4 in", "tube.wall_thickness": "18 BWG", "tube.material": "copper"}
    assert found.total_length_m == pytest.approx(condsize.design(NO_TUBE, tube).total_length_m)
    assert "typical tube" in found.assumptions[0]
    assert found.warnings[0]["code"] == "typical-tube"
    ammonia = condsize.design(CHILLER, {"tube": None, "fluid.name": "R717"})
    assert ammonia.inputs["tube"]["material"] == "carbon-steel"
    assert "tube.inner_diameter is missing" in refusal(NO_TUBE, {"tube.outer_diameter": "1 in"})


def test_a_fin_density_alone_takes_the_makers_fins():
    found = condsize.design(CHILLER, {"tube": None, "tube.fin_density": "26 fpi"})
    assert found.area_outside_m2 / found.total_length_m == pytest.approx(0.182, rel=0.02)  # as HPT lists it
    assert "typical tube" in found.assumptions[0]
    assert "typical-tube" in codes(found)
    columns = condsize.sweep(read_spec(CHILLER, {"tube": None}), {"tube.fin_density": [26 / 0.0254, 2500]})
    assert columns["total_length_m"][0] == pytest.approx(found.total_length_m)
    assert set(columns["status"]) == {"ok"}


def test_heavy_flooding_warns_inside_the_models_range():
    fins = {"tube": None, "tube.catalog": "wolverine-19-0.750-035", "tube.material": "copper"}
    found = condsize.design(STEAM, fins)
    assert 0.5 < found.flooded_fraction < 0.9
    assert codes(found) & {"heavy-flooding", "model-range"} == {"heavy-flooding"}
    assert "heavy-flooding" not in codes(condsize.design(CHILLER))


def test_what_is_not_needed_is_not_asked_for():
    def problems(tube, **tables):
        reader = Reader(read_spec({"tube": {"outer_diameter": "25 mm"} | tube, **tables}))
        read_tube(reader)
        return [problem.split()[0] for problem in reader.problems]

    wall, fins = (
        {"wall_temperature": "25 C"},
        {"fin_height": "1 mm", "fin_pitch": "1 mm", "fin_tip_thickness": "0.3 mm"},
    )
    assert problems({}) == ["tube.material", "tube.inner_diameter"]
    assert problems(wall) == []
    assert problems(wall | fins) == ["tube.material"]  # fins conduct
    assert problems(wall, condenser={"type": "in-tube-vertical"}) == ["tube.inner_diameter"]


def test_a_rig_tests_a_library_tube_afresh():
    """The Wilson plot takes nothing from the row's ribs and coefficient: it finds what it does for the bare sizes."""
    rig, runs = EXAMPLES / "rig" / "r134a.toml", EXAMPLES / "rig" / "wilson-runs.csv"
    sizes = {"tube.root_diameter": "23.08 mm", "tube.outer_diameter": "24.68 mm", "tube.inner_diameter": "18.42 mm"}
    listed = read_spec(rig, sizes | {"tube.library": LIBRARY, "tube.catalog": "chiller-3d", "tube.material": "copper"})
    found, expected = condsize.wilson(listed, runs), condsize.wilson(rig, runs)
    assert found.coolant_constant == pytest.approx(expected.coolant_constant)
