"""A name means one substance. The CAS numbers and formulas are recalled from the CRC Handbook."""

import pytest
from chemicals.elements import periodic_table
from helpers import CHILLER, refusal

from condsize.properties import cache
from condsize.properties.build.nomenclature import atoms_of, name_fits_formula
from condsize.properties.build.spelling import suggest_spelling
from condsize.properties.build.synonyms import find_chemical
from condsize.properties.naming import listed_fluid

pytestmark = pytest.mark.slow

OWN = {
    **{"isopropyl alcohol": "67-63-0", "MIBK": "108-10-1", "methylene chloride": "75-09-2", "chcl3": "67-66-3"},
    **{"isopropylbenzene": "98-82-8", "styrene monomer": "100-42-5", "glacial acetic acid": "64-19-7"},
    **{"monoethylene glycol": "107-21-1", "ethylene glycol monobutyl ether": "111-76-2", "CH3CN": "75-05-8"},
    **{"N-methylpyrrolidone": "872-50-4", "butyl cellosolve": "111-76-2", "ethyl ether": "60-29-7"},
    **{"butyl acetate": "123-86-4", "m-ethylaniline": "587-02-0", "perchloroethylene": "127-18-4"},
    **{"propylene glycol methyl ether acetate": "108-65-6", "C6H5OH": "108-95-2", "C6H5CH3": "108-88-3"},
}
NOT_OWN = ["sulfur atom", "brimstone", "alkane", "ether", "aldehyde", "glycol ether", "acetate", "Dowtherm SR 1"]
NOT_OWN += ["dichloroethylene", "picoline", "methylnaphthalene", "macrogol", "CH3ONO", "CH3NC"]


@pytest.mark.parametrize("name", OWN)
def test_an_engineers_name_is_taken(name):
    assert find_chemical(name).entry.cas == OWN[name]


@pytest.mark.parametrize("name", NOT_OWN)
def test_a_class_a_mixture_or_a_slip_in_the_lists_is_refused(name):
    entry, why_not = find_chemical(name)
    assert entry is None
    assert why_not


def test_an_elements_name_leads_to_no_compound():
    found = {element.symbol: find_chemical(element.name).entry for element in periodic_table}
    assert found["Br"].formula == "Br2"
    assert [symbol for symbol, entry in found.items() if entry and set(atoms_of(entry.formula)) != {symbol}] == []


def test_a_refused_name_is_no_hint():
    assert suggest_spelling("sulfer", {}) is None


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("dichloroethylene", "C2H2Cl2", "C2H4Cl2"),
        ("ethylene chloride", "C2H4Cl2", "C2H4Br2"),
        ("acetic acid, isobutyl ester", "C6H12O2", "C5H10O2"),
        ("triethylene glycol", "C6H14O4", "C2H6O2"),
        ("dibutyl phthalate", "C16H22O4", "C16H28O4"),
    ],
)
def test_the_parts_of_a_name_add_up(name, right, wrong):
    assert name_fits_formula(name, right, {})
    assert not name_fits_formula(name, wrong, {})


def test_coolprops_aliases_hold_no_formula_with_isomers():
    assert listed_fluid("C2H6O") is None
    assert listed_fluid("C3H8") == "n-Propane"
    assert listed_fluid("H2") == "Hydrogen"


def test_the_rule_holds_wherever_a_substance_is_named():
    cache.preload([f"fluid:name/{name}" for name in ("sulfur", "ether", "C2H6O")])
    for name, number in (("sulphur", "7704-34-9"), ("ether", "60-29-7"), ("C2H6O", "115-10-6")):
        assert number in refusal(CHILLER, {"fluid.name": name})
    mixed = {"fluid.name": None, "fluid.composition": {"sulfur": "50 %mol", "propane": "50 %mol"}}
    assert "7704-34-9" in refusal(CHILLER, mixed)
    assert "fluid.gas.name" in refusal(CHILLER, {"fluid.gas.name": "sulfur", "fluid.gas.fraction": "1 %mol"})
