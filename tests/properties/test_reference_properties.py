"""The tables against sources other than their own."""

import subprocess
import sys

import CoolProp.CoolProp as CP
import numpy as np
import pytest
import thermo
from chemsep import chemsep
from helpers import CHILLER, cli, codes, refusal

import condsize
from condsize.properties import cache
from condsize.properties.build.transport import TRANSPORT
from condsize.properties.film import FILM_PROPERTIES
from condsize.properties.fluid import Fluid
from condsize.properties.naming import INCOMPLETE_FLUIDS, UNMIXABLE_BLENDS, fluid_names

pytestmark = pytest.mark.slow

OWN_CORRELATIONS = ("R404A", "R407C", "R410A", "R507A")
SOLVENTS = {
    **{"isopropanol": 355.4, "1-propanol": 370.4, "1-butanol": 390.9, "ethyl acetate": 350.2, "2-butanone": 352.7},
    **{"acetic acid": 391.1, "dichloromethane": 313.0, "chloroform": 334.3, "acetonitrile": 354.8, "phenol": 455.0},
    **{"aniline": 457.3, "pyridine": 388.4, "styrene": 418.4, "butyl acetate": 399.2, "ethylene glycol": 470.4},
    **{"1,4-dioxane": 374.4, "tert-butyl methyl ether": 328.3},
}  # with their normal boiling points in K, recalled from the CRC Handbook


def tables(names):
    cache.preload([f"fluid:{name}" for name in names])
    return [Fluid.named(name) for name in names]


@pytest.fixture(scope="module")
def pure():
    return tables(cache.load("names").facts["pure"])


def at(fluid, reduced):
    return max(reduced * fluid.data.facts["critical_temperature"], fluid.dew_point_range[0] + 1)


@pytest.mark.parametrize(
    ("key", "newer"),
    [("liquid_viscosity", {"Ethylene", "R161"}), ("liquid_conductivity", set()), ("surface_tension", set())],
)
def test_every_fluid_against_refprop(pure, key, newer):
    """thermo's fits to REFPROP 10. 6 % is about twice what such fits claim; `newer` are CoolProp's later ones."""
    apart, compared = set(), 0
    for fluid in pure:
        model = getattr(thermo, TRANSPORT[key][2])(CASRN=fluid.data.facts["cas"])
        if "REFPROP_FIT" in model.all_methods and not fluid.name.startswith(("Ortho", "Para")):
            compared += 1
            for t in (at(fluid, 0.7), at(fluid, 0.85)):
                if abs(fluid.get(t, key)[0] / model.calculate(t, "REFPROP_FIT") - 1) > 0.06:
                    apart.add(fluid.name)
    assert apart == newer
    assert compared > 115


@pytest.mark.parametrize(
    ("key", "tolerance", "apart"),
    [
        ("pressure", 0.05, {"Cyclopentane"}),
        ("liquid_density", 0.02, set()),
        ("latent_heat", 0.04, set()),
        ("liquid_heat_capacity", 0.11, set()),
        ("liquid_viscosity", 0.2, {"SulfurHexafluoride"}),
        ("liquid_conductivity", 0.2, {"SulfurHexafluoride", "Neon", "R40"}),
        ("surface_tension", 0.2, set()),
    ],
)
def test_every_fluid_against_chemsep(pure, key, tolerance, apart):
    """Older and rougher fits than ours, but independent of both our sources: the tolerances are their scatter."""
    ratios = {
        fluid.name: fluid.get(at(fluid, 0.7), key)[0] / theirs
        for fluid in pure
        if not fluid.name.startswith(("Ortho", "Para"))
        and (theirs := chemsep(fluid.data.facts["cas"], key, at(fluid, 0.7)))
    }
    assert {name for name, ratio in ratios.items() if abs(ratio - 1) > tolerance} == apart
    assert len(ratios) >= 40
    assert np.median(np.abs(np.array(list(ratios.values())) - 1)) < 0.03


@pytest.mark.parametrize(("name", "viscosity"), [("R22", 138.7e-6), ("n-Pentane", 192.9e-6), ("Cyclopentane", 358e-6)])
def test_viscosities_that_coolprop_has_too_low(name, viscosity):
    """REFPROP at 40 °C, to the figures printed."""
    fluid = Fluid.named(name)
    assert fluid.get(313.15, "liquid_viscosity")[0] == pytest.approx(viscosity, rel=0.002)
    assert "REFPROP" in fluid.source("liquid_viscosity")


def test_solvents_against_chemsep():
    """At 10 K below the boiling point. 10 % is the usual spread between compilations of transport properties."""
    tolerances = {"pressure": 0.04, "liquid_density": 0.01, "latent_heat": 0.03}
    apart = set()
    for fluid in tables(list(SOLVENTS)):
        boiling = SOLVENTS[fluid.name]
        assert fluid.dew_point_at(101325.0) == pytest.approx(boiling, abs=0.5), fluid.name
        for key in ("pressure", *FILM_PROPERTIES[:1], *FILM_PROPERTIES[2:]):
            theirs = chemsep(fluid.data.facts["cas"], key, boiling - 10)
            if theirs and abs(fluid.get(boiling - 10, key)[0] / theirs - 1) > tolerances.get(key, 0.1):
                apart.add((fluid.name, key))
    assert apart == {("styrene", "surface_tension")}


def test_a_solvents_vapour():
    """The VDI Heat Atlas's saturation table for isopropanol; 6 % for Peng-Robinson on an alcohol."""
    fluid = Fluid.named("isopropanol")
    assert fluid.get(np.array([355.65, 373.0]), "vapour_density")[0] == pytest.approx([2.06, 4.15], rel=0.06)
    assert fluid.vapour_heat_capacity(np.array(355.65), np.array(0.0)) == pytest.approx(1630, rel=0.07)


def test_acetic_acids_vapour_is_mostly_dimers():
    """Its density at the boiling point is 3.1 kg/m³ (recalled), where single molecules would give 1.87."""
    assert Fluid.named("acetic acid").get(391.1, "vapour_density")[0] == pytest.approx(3.1, rel=0.05)
    result = condsize.design(CHILLER, {"fluid.name": "acetic acid", "fluid.saturation_temperature": "100 C"})
    assert "associating-vapour" in codes(result)


@pytest.mark.parametrize(
    ("key", "most"), [("liquid_viscosity", 0.06), ("liquid_conductivity", 0.05), ("surface_tension", 0.025)]
)
def test_the_mixing_rules_on_blends_with_their_own_correlations(key, most):
    """From 0 °C to 0.95 T_c. The bounds are the errors that the manual reports."""
    for mixed, name in zip(tables([f"{name}.mix" for name in OWN_CORRELATIONS]), OWN_CORRELATIONS, strict=True):
        t = np.linspace(273.15, 0.95 * CP.PropsSI("Tcrit", name), 9)
        error = mixed.get(t, key)[0] / CP.PropsSI(TRANSPORT[key][1], "T", t, "Q", 0, name) - 1
        assert np.abs(error).max() < most, (name, error)


def test_a_blend_has_its_vapours_properties():
    """R410A's own correlations at 40 °C; 12 % is the error that the manual reports."""
    mixed, own = tables(["R410A.mix", "R410A"])
    for key in ("vapour_viscosity", "vapour_conductivity"):
        assert mixed.get(313.15, key)[0] == pytest.approx(own.get(313.15, key)[0], rel=0.12)
    dew, none = np.array(313.15), np.array(0.0)
    assert mixed.vapour_heat_capacity(dew, none) == pytest.approx(own.vapour_heat_capacity(dew, none), rel=0.02)


def test_the_mixing_rule_warns_where_it_is_unchecked():
    def warned(name, temperature):
        overrides = {"fluid.name": name, "fluid.saturation_temperature": temperature}
        return "mixing-rule" in codes(condsize.design(CHILLER, overrides))

    assert warned("R454B", "65 C")
    assert not warned("R454B", "45 C")
    assert warned("R455A", "55 C")


def test_a_blends_critical_point_is_the_mixtures_own():
    """R508B's is 11.2 °C by REFPROP, and 23.8 °C by Kay's rule."""
    assert Fluid.named("R508B.mix").data.facts["critical_temperature"] == pytest.approx(284.35, abs=0.3)
    assert "(11.3" in refusal(CHILLER, {"fluid.name": "R508B"})


@pytest.mark.parametrize(("name", "bubble", "dew"), [("R401A", -32.9, -26.8), ("R438A", -42.3, -36.1)])
def test_blends_with_estimated_pairs(name, bubble, dew):
    """At 1 atm in °C, recalled from ASHRAE's tables; editions differ by half a kelvin."""
    fluid = Fluid.named(f"{name}.mix")
    found = fluid.dew_point_at(101325.0)
    assert [found - fluid.glide(found) - 273.15, found - 273.15] == pytest.approx([bubble, dew], abs=0.5)
    result = condsize.design(CHILLER, {"fluid.name": name, "fluid.saturation_temperature": "50 C"})
    assert "estimated-property" in codes(result)


def test_the_list_offers_only_what_computes():
    """In another process, since the estimated pairs stay in CoolProp."""
    blends = {name for name in fluid_names().values() if name.endswith(".mix")}
    script = (
        "import sys; from condsize.properties.build.blends import blend_state\n"
        "for name in sys.argv[1:]:\n try: blend_state(name)\n except ValueError: print(name)"
    )
    printed = subprocess.run([sys.executable, "-c", script, *blends], capture_output=True, text=True, check=True).stdout
    failing = blends.intersection(printed.split())
    listed = cli("list", "fluids", "--json").json
    assert failing == set(UNMIXABLE_BLENDS)
    assert "R438A" in listed["blends"]
    assert not {*listed["fluids"], *(f"{name}.mix" for name in listed["blends"])} & {
        *UNMIXABLE_BLENDS,
        *INCOMPLETE_FLUIDS,
    }
    assert "R218" in refusal(CHILLER, {"fluid.name": "R403B"})


def test_an_implausible_estimate_is_refused():
    overrides = {"fluid.name": "R1132(E)"}
    message = refusal(CHILLER, overrides)
    assert "fluid.properties.liquid_conductivity" in message
    assert "implausible" in message
    result = condsize.design(CHILLER, overrides | {"fluid.properties.liquid_conductivity": "0.085 W/mK"})
    assert result.properties["fluid"]["liquid_conductivity"]["source"] == "the spec"
