"""Names of chemicals and gases, and which properties are asked for."""

import subprocess
import sys

import numpy as np
import pytest
from helpers import CHILLER, codes, refusal

import condsize
from condsize.case.fluid.gas import read_gas
from condsize.case.reader import Reader
from condsize.properties import cache
from condsize.properties.fluid import Fluid
from condsize.properties.naming import resolve_fluid, suggest_fluid
from condsize.spec.spec import read_spec

pytestmark = pytest.mark.slow

NAMES = {
    **dict.fromkeys(("n-propanol", "Propan-1-ol", "n-propyl alcohol", "71-23-8", "CAS 71-23-8"), "1-propanol"),
    **dict.fromkeys(("IPA", "2-Propanol", "iso-propanol"), "isopropanol"),
    **{"MEK": "2-butanone", "CH2Cl2": "dichloromethane", "R-30": "dichloromethane", "propanal": "propionaldehyde"},
    **{"7732-18-5": "Water", "methyl alcohol": "Methanol", "1,1-dichloroethane": "1,1-dichloroethane"},
    **{"carbon tet": "carbon tetrachloride", "dioxane": "1,4-dioxane", "alcohol, propyl": "1-propanol"},
    **{"normal butanol": "1-butanol", "policosanol": None, "tin tetrabutanolate": None, "dichlorobenzene": None},
    **{"C3": "n-Propane", "C3=": "Propylene", "i-C4": "IsoButane", "nC5": "n-Pentane", "C4": None},
    # To thermo these are ethanol, isopropanol, o-xylene, isopropanol again, and carbon.
    **dict.fromkeys(("CCO", "aluminium isopropoxide", "xylene", "C3H8O", "6")),
    **dict.fromkeys(("R134", "HFC-143", "naphtha", "solvent A", "TEA")),
}
HINTS = {"tolune": "Toluene", "isopropanl": "isopropanol", "propanl": None, "ethanl": None, "n-propanole-x": None}
SIX = {
    "liquid_density": "800 kg/m3",
    "vapour_density": "3.8 kg/m3",
    "liquid_viscosity": "0.62 mPa s",
    "liquid_conductivity": "0.16 W/mK",
    "liquid_heat_capacity": "3.1 kJ/kgK",
    "latent_heat": "660 kJ/kg",
}
PLAIN = {"outer_diameter": "19.05 mm", "wall_thickness": "16 BWG", "material": "steel"}


def spec(name, properties=None, tube=PLAIN, **fluid):
    state = {} if "pressure" in fluid else {"saturation_temperature": "118 C"}
    return {
        "fluid": {"name": name, "flow": "2 kg/s", "properties": properties or {}} | state | fluid,
        "coolant": {"inlet_temperature": "30 C", "outlet_temperature": "45 C"},
        "tube": tube,
        "bundle": {"passes": 2},
    }


@pytest.fixture(scope="module", autouse=True)
def _looked_up_in_one_process():
    cache.preload([f"fluid:name/{name}" for name in (*NAMES, *HINTS, "R143", "r143", "isopropanol", "trichloroethane")])


@pytest.mark.parametrize("typed", NAMES)
def test_a_name_leads_to_its_own_substance_or_to_none(typed):
    assert resolve_fluid(typed) == NAMES[typed]


@pytest.mark.parametrize("typed", HINTS)
def test_a_slip_is_hinted_only_if_one_substance_is_near(typed):
    assert suggest_fluid(typed) == (f'Did you mean "{HINTS[typed]}"? ' if HINTS[typed] else "")


def test_a_solvent_is_sized_and_its_sources_are_named():
    """Isopropanol boils at 355.4 K."""
    result = condsize.design(spec("IPA", pressure="1 atm"))
    assert result.saturation_temperature_K == pytest.approx(355.4, abs=0.2)
    assert all("thermo" in entry["source"] for entry in result.properties["fluid"].values())
    assert any("67-63-0" in line for line in result.assumptions)
    assert "estimated-property" not in codes(result)


def test_a_name_that_leaves_the_isomer_open_is_refused_with_their_numbers():
    message = refusal(spec("trichloroethane"))
    assert "71-55-6" in message
    assert "79-00-5" in message


def test_a_rare_synonym_is_refused_and_no_other_substance_is_named():
    """Policosanol is a wax of C24 to C34 alcohols, which PubChem lists under 1-propanol."""
    mixed = spec("overhead", pressure="1 atm", composition={"policosanol": "50 %mol", "ethanol": "50 %mol"})
    for message in (refusal(spec("policosanol")), refusal(mixed)):
        assert "CAS number" in message
        assert "propanol" not in message


def test_a_repeated_run_starts_no_builder():
    condsize.design(spec("IPA"))
    script = (
        "import subprocess, sys, condsize; subprocess.run = None;"
        f"condsize.design({spec('IPA')!r}); assert not {{'thermo', 'chemicals', 'CoolProp'}} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("name", ["solvent A", "n-propanol"])
def test_a_plain_tube_needs_no_surface_tension_and_the_name_stays_a_label(name):
    without, whole = (condsize.design(spec(name, SIX | more)) for more in ({}, {"surface_tension": "20 mN/m"}))
    assert without.tube_length_m == whole.tube_length_m
    assert without.saturation_pressure_Pa is None
    assert without.properties["fluid"].get("surface_tension", {}).get("source") is None


def test_fins_need_it():
    fins = {"catalog": "hpt-265035", "material": "copper"}
    assert "surface_tension" in refusal(spec("solvent A", SIX, fins))


def test_a_fixed_coefficient_needs_only_the_latent_heat():
    fixed = {"model.condensing_coefficient": "1500 W/m2K"}
    bare = spec("solvent A", {"latent_heat": SIX["latent_heat"]})
    assert condsize.design(bare, fixed).tube_length_m == pytest.approx(
        condsize.design(spec("solvent A", SIX), fixed).tube_length_m
    )
    assert "liquid_heat_capacity" in refusal(bare, fixed | {"fluid.subcooling": "5 K"})


def gas(**keys):
    reader = Reader(read_spec(CHILLER, {f"fluid.gas.{key}": value for key, value in keys.items()}))
    return read_gas(reader), " ".join(reader.problems)


@pytest.mark.parametrize(
    ("name", "molar_mass", "expected"),
    [
        ("air", 28.97, [184.6e-7, 26.3e-3, 1007]),
        ("7727-37-9", 28.01, [178.2e-7, 25.9e-3, 1041]),
        ("CO2", 44.01, [149e-7, 16.55e-3, 851]),
        ("CO", 28.01, [175e-7, 25.0e-3, 1043]),
        ("hydrogen", 2.016, [89.6e-7, 183e-3, 14310]),
    ],
)
def test_gases(name, molar_mass, expected):
    """At 300 K, recalled from Incropera and DeWitt's table A.4, whose older data are good to about 2 %."""
    found, problems = gas(name=name, fraction="2 %mol")
    assert not problems
    assert found.molar_mass == pytest.approx(molar_mass / 1000, rel=1e-3)
    assert found.get(np.array(300.0), "viscosity", "conductivity", "heat_capacity") == pytest.approx(
        expected, rel=0.025
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"name": "steam", "flow": "7 kg/h"}, "may condense"),
        ({"name": "solvent A", "flow": "7 kg/h"}, "is not known"),
        ({"name": "air"}, "fluid.gas.fraction is missing"),
        ({"fraction": "2 %"}, "by mole or by mass"),
    ],
)
def test_bad_gases(keys, words):
    assert words in gas(**keys)[1]


def test_no_gas_and_the_default():
    assert gas()[0] is None
    assert gas(flow="7 kg/h")[0].name == "air"


@pytest.mark.parametrize(
    ("name", "volume"),
    [
        ("Water", 13.1),
        ("Toluene", 7 * 15.9 + 8 * 2.31 - 18.3),
        ("phenol", 6 * 15.9 + 6 * 2.31 + 6.11 - 18.3),
        ("R1233zd(E)", 3 * 15.9 + 2 * 2.31 + 3 * 14.7 + 21.0),
    ],
)
def test_fullers_volumes(name, volume):
    assert Fluid.named(name).diffusion_volume == pytest.approx(volume)


def test_an_unknown_volume_can_be_given():
    siloxane = Fluid.named("MM")
    assert not siloxane.has("diffusion_volume")
    assert np.isnan(siloxane.diffusion_volume)
    assert Fluid.named("MM", {"diffusion_volume": np.array([190.0])}).diffusion_volume == 190


@pytest.mark.parametrize(("flow", "kg_h"), [("1 scfm", 2.075), ("1 Nm3/h", 1.292), ("0.1 kmol/h", 2.896)])
def test_a_leak_of_air_by_standard_volume(flow, kg_h):
    """Air is 28.96 kg/kmol, and a kmol is 22.414 m³ at 0 °C or 836.6 ft³ at 60 °F."""
    found = condsize.design(CHILLER, {"fluid.gas.flow": flow})
    assert found.gas_flow_kg_s * 3600 == pytest.approx(kg_h, rel=2e-3)
