"""Metals by the names that drawings and orders give them."""

import pytest

from condsize.geometry.materials import DEFAULT_MODULUS, MATERIALS
from condsize.spec.numbers import Unreadable
from condsize.spec.words import read_word

NAMES = {
    "copper-c12200": "UNS C12200|C122|copper 122|SB-359 C12200|Cu-DHP|phosphorus deoxidized copper",
    "admiralty": "ASTM B111 C44300|inhibited admiralty|CDA 443",
    "aluminium-brass": "SB-111 C68700|CuZn20Al2",
    "aluminium-bronze": "aluminum bronze|C60800",
    "cu-ni-90-10": "CDA 706|90-10 CuNi|CuNi10Fe1Mn",
    "carbon-steel": "SA-179|ASTM A214|low carbon steel",
    "stainless-304": "A249 TP304|1.4301|S30403",
    "stainless-316": "SA-213 TP316L|SS 316L|316Ti",
    "stainless-439": "TP439|A268 TP439",
    "duplex-2205": "2205 duplex|UNS S31803|SA-789 S32205",
    "duplex-2507": "super duplex|SAF 2507",
    "al-6xn": "AL6XN|N08367",
    "monel-400": "Monel|SB-163 N04400",
    "hastelloy-c276": "Hastelloy C-276|C276",
    "titanium": "Ti Gr 2|B338 Gr 2|SB-338 Grade 2|Grade 2 titanium",
    "titanium-grade-12": "B338 Gr 12|Ti grade 12",
    "titanium-grade-5": "Ti-6Al-4V",
}


@pytest.mark.parametrize("metal", NAMES)
def test_trade_and_uns_names(metal):
    assert {read_word("tube.material", name) for name in NAMES[metal].split("|")} == {metal}


def test_every_alias_leads_to_its_own_metal():
    for metal in MATERIALS.values():
        assert {read_word("tube.material", name) for name in (metal.name, *metal.aliases)} == {metal.name}


@pytest.mark.parametrize(
    "name",
    [
        *("B111", "A213", "brass", "cupronickel", "Inconel"),  # each is several metals
        *("70/30 brass", "30/70 CuNi", "Monel K-500", "Inconel 718", "lean duplex", "nickel aluminium bronze"),
        *("stainless 200", "stainless 400", "stainless 444", "alloy 188", "alloy 230", "aluminium 6061"),
    ],
)
def test_a_metal_that_we_lack_is_not_taken_for_another(name):
    with pytest.raises(Unreadable):
        read_word("tube.material", name)


def test_an_unnamed_metal_is_no_stiffer_than_any_but_aluminium():
    assert [metal.name for metal in MATERIALS.values() if metal.modulus < DEFAULT_MODULUS] == ["aluminium"]
