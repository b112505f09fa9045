"""A composition's equilibrium: against measurements, one model against another, and the choice between them."""

from itertools import combinations

import numpy as np
import pytest
import traces
from published_equilibria import SYSTEMS

import condsize
from condsize.properties.build.activity import Unifac
from condsize.properties.build.choice import disagreement, models_for
from condsize.properties.build.components import CompositionRefusedError, components_of
from condsize.properties.build.flash import Isobar
from condsize.properties.build.pairs import interaction_parameter
from condsize.properties.naming import resolve_fluid

pytestmark = pytest.mark.slow

UNIT = {
    "duty": {"heat": "1 MW"},
    "coolant": {"inlet_temperature": "25 C", "outlet_temperature": "35 C"},
    "tube": {"outer_diameter": "19 mm", "inner_diameter": "16 mm", "material": "copper"},
    "bundle": {"tubes": 200, "passes": 2},
}
# Where we miss 2 K, with the miss in K. Propane with dodecane, at 1.13 of propane's critical temperature, is 13 K off.
MISSED = {
    ("ethane", "n-decane"): 6.8,
    ("propane", "n-decane"): 2.7,
    ("propane", "n-undecane"): 6.9,
    ("n-heptane", "n-nonane"): 2.6,
    ("carbon dioxide", "n-butane"): 4.0,
}
UNFLASHED = ("propane", "n-dodecane")


def parts_of(*names):
    return components_of([(resolve_fluid(name), 1 / len(names)) for name in names], False)[0]


def chosen(names, moles):
    return next(models_for(parts_of(*names), np.array(moles)))


def ends(model, share, pressure):
    """The dew point, and the bubble point on demand."""
    isobar = Isobar(model, np.array([share, 1 - share]), pressure)
    isobar.prepare()
    dew = isobar.dew_state()
    return dew.temperature, lambda: isobar.end_state(dew, 173).temperature


def errors(pair, points):
    model = chosen(pair, [0.5, 0.5])
    for temperature, pressure, x, y in points:
        yield ends(model, x, pressure)[1]() - temperature
        if y is not None:
            yield ends(model, y, pressure)[0] - temperature


def design(composition, pressure="1 atm", **more):
    shares = {name: f"{share} %mol" for name, share in composition.items()}
    return condsize.design(UNIT | {"fluid": {"composition": shares, "pressure": pressure}} | more)


@pytest.mark.parametrize("pair", [pair for pair in SYSTEMS if pair != UNFLASHED], ids=" with ".join)
def test_dew_and_bubble_points_against_measurements(pair):
    """2 K is about 5 % of a usual mean temperature difference. A known miss is held to what the manual reports."""
    worst = max(map(abs, errors(pair, SYSTEMS[pair]["points"])))
    assert worst == pytest.approx(MISSED[pair], abs=0.1) if pair in MISSED else worst < 2


def test_the_worst_known_miss_is_as_the_manual_reports():
    assert list(errors(UNFLASHED, SYSTEMS[UNFLASHED]["points"][:2])) == pytest.approx([12.8, 11.1], abs=0.1)


@pytest.mark.parametrize(
    "pair", list(combinations(("n-pentane", "n-hexane", "benzene", "n-heptane", "toluene", "n-nonane"), 2)), ids=str
)
def test_the_chosen_model_of_two_hydrocarbons_agrees_with_a_third(pair):
    """UNIFAC has no part in the choice between CoolProp and Peng-Robinson. 2 K, as against the measurements."""
    ours, third = chosen(pair, [0.3, 0.7]), Unifac(parts_of(*pair))
    (dew, bubble), (their_dew, their_bubble) = ends(ours, 0.3, 101325), ends(third, 0.3, 101325)
    assert (dew, bubble()) == pytest.approx((their_dew, their_bubble()), abs=2)


def test_coolprop_is_kept_only_for_pairs_that_a_second_model_bears_out():
    assert disagreement(*parts_of("n-pentane", "n-nonane")) > 20
    assert chosen(("n-pentane", "n-nonane"), [0.3, 0.7]).name == "peng-robinson"
    assert chosen(("n-butane", "n-pentane"), [0.4, 0.6]).name == "coolprop"
    assert chosen(("R32", "R125"), [0.7, 0.3]).name == "coolprop"


def test_a_halocarbon_with_much_hydrocarbon_needs_a_fitted_pair():
    """CoolProp has a pair for R134a with propane, and none with octane. Peng-Robinson may stand in for neither."""
    assert chosen(("R134a", "propane"), [0.5, 0.5]).name == "coolprop"
    with pytest.raises(CompositionRefusedError):
        chosen(("R134a", "n-octane"), [0.5, 0.5])


@pytest.mark.parametrize(
    ("pair", "low", "high"),
    [
        (("hydrogen sulfide", "n-butane"), 0.04, 0.10),
        (("carbon dioxide", "n-octane"), 0.09, 0.15),
        (("nitrogen", "n-octane"), 0.05, 0.25),
    ],
)
def test_a_pair_that_the_table_lacks_or_misprints_is_predicted(pair, low, high):
    """The ranges are those of the fitted neighbours in Knapp and others, DECHEMA VI (1982), recalled."""
    assert low < interaction_parameter(*parts_of(*pair), 320.0) < high


def test_a_pair_with_no_parameter_is_warned_of():
    result = design({"R134a": 50, "R245fa": 50}, "9 bar", model={"equilibrium": "peng-robinson"})
    (message,) = [w["message"] for w in result.warnings if w["code"] == "estimated-equilibrium"]
    assert "no interaction parameter" in message
    assert "R245fa" in message


def test_the_result_names_its_model_and_the_spec_overrides_it():
    """Raoult's law puts the bubble point at 74.5 °C and UNIFAC at 76.9; CoolProp's pair is far off."""
    wide = {"n-pentane": 30, "n-nonane": 70}
    usual, asked = design(wide), design(wide, model={"equilibrium": "coolprop"})
    assert (usual.equilibrium_model, asked.equilibrium_model) == ("peng-robinson", "coolprop")
    assert usual.bubble_point_K - 273.15 == pytest.approx(76.9, abs=1)
    assert asked.bubble_point_K > usual.bubble_point_K + 20
    with pytest.raises(condsize.InputError, match=r"NRTL has no parameters.*Remove that key"):
        design(wide, model={"equilibrium": "nrtl"})


def test_two_models_that_differ_enough_are_both_sized():
    solvent, warm = {"acetone": 5, "water": 95}, {"inlet_temperature": "66 C", "outlet_temperature": "74 C"}
    close = design(solvent, coolant=warm)
    assert "equilibrium-uncertain" in [w["code"] for w in close.warnings]
    other = design(solvent, coolant=warm, model={"equilibrium": "unifac"})
    assert close.other_equilibria["unifac"]["area_root_m2"] == pytest.approx(other.area_root_m2, rel=1e-3)
    assert not design({"n-butane": 40, "n-pentane": 60}, "4 bar").other_equilibria


def test_methanol_with_water_boils_where_perry_has_it():
    """87.7 °C for 10 %mol at 1 atm (Perry's Handbook, recalled), to the scatter of such data."""
    assert design({"methanol": 10, "water": 90}).bubble_point_K - 273.15 == pytest.approx(87.7, abs=0.5)


def test_a_sour_mixture_keeps_its_model_when_a_trace_is_added():
    sour = {"hydrogen sulfide": 10, "n-butane": 90}
    plain, traced = design(sour, "10 bar"), design(sour | {"n-butane": 89.9, "propylene": 0.1}, "10 bar")
    assert traced.area_root_m2 == pytest.approx(plain.area_root_m2, rel=0.005)


@pytest.mark.parametrize("seed", range(5))
def test_a_trace_moves_no_area_unless_its_effect_is_real(seed):
    *_, change, real = traces.moved(seed)
    assert abs(change) < 0.03 or (real and change > 0)
