import os
import shutil
import subprocess
import sys
from pathlib import Path

import CoolProp.CoolProp as CP
import numpy as np
import pytest
from helpers import CHILLER, COMMAND, ROOT, codes, process, refusal

import condsize
from condsize.properties import cache
from condsize.properties.film import FILM_PROPERTIES
from condsize.properties.fluid import Fluid
from condsize.properties.naming import INCOMPLETE_FLUIDS, resolve_fluid

pytestmark = pytest.mark.slow

TUBE = {"catalog": "hpt-265035", "material": "copper"}


@pytest.mark.parametrize("name", ["Water", "R134a", "Ammonia", "R410A"])
def test_tables_against_coolprop(name):
    """Direct calls between the tables' own samples; 0.05 % is far inside the equations' own error."""
    fluid = Fluid.named(name)
    temperature = np.random.default_rng(0).uniform(0.6, 0.97, 25) * fluid.data.facts["critical_temperature"]
    outputs = {
        "pressure": "P1",
        "liquid_density": "D0",
        "vapour_density": "D1",
        "liquid_viscosity": "V0",
        "liquid_conductivity": "L0",
        "liquid_heat_capacity": "C0",
        "surface_tension": "I0",
    }
    for key, (output, quality) in outputs.items():
        assert fluid.get(temperature, key)[0] == pytest.approx(
            CP.PropsSI(output, "T", temperature, "Q", int(quality), name), rel=5e-4
        ), key


@pytest.mark.parametrize(
    ("coolant", "theirs"),
    [
        ({"pressure": "40 bar"}, ("Water", 40e5)),
        ({"name": "seawater"}, ("INCOMP::MITSW[0.035]", 3e5)),
        ({"name": "ethylene glycol", "concentration": "33.3 %mass"}, ("INCOMP::MEG[0.333]", 3e5)),
        ({"name": "ethylene glycol", "concentration": "33.3 %vol"}, ("INCOMP::AEG[0.333]", 3e5)),
        ({"name": "Propylene Glycol 25% by volume"}, ("INCOMP::APG[0.25]", 3e5)),
        ({"name": "calcium chloride", "concentration": "20 wt%"}, ("INCOMP::MCA[0.2]", 3e5)),
    ],
)
def test_coolants_against_coolprop(coolant, theirs):
    """0.1 % for the interpolation between rows."""
    found = condsize.design(CHILLER, {"coolant": coolant}).properties["coolant"]
    expected = [CP.PropsSI(output, "T", 305.65, "P", theirs[1], theirs[0]) for output in "DVLC"]
    assert [entry["value"] for entry in found.values()] == pytest.approx(expected, rel=1e-3)


def test_gaps_are_filled_from_thermo_and_say_so():
    """thermo's own figures at 40 °C, to the three printed."""
    assert Fluid.named("R1233zd(E)").get(313.15, "surface_tension")[0] == pytest.approx(12.6e-3, rel=0.005)
    assert Fluid.named("R113").get(313.15, "liquid_viscosity", "liquid_conductivity") == pytest.approx(
        [0.547e-3, 0.0691], rel=0.005
    )
    sources = condsize.design(CHILLER, {"fluid.name": "R1233zd(E)"}).properties["fluid"]
    assert "thermo" in sources["surface_tension"]["source"]
    assert "CoolProp" in sources["latent_heat"]["source"]


def test_a_blend_lies_between_its_components():
    blend, parts = Fluid.named("R513A.mix"), [Fluid.named(name) for name in ("R1234yf", "R134a")]
    for key in ("surface_tension", "liquid_viscosity", "liquid_conductivity"):
        low, high = (part.get(313.15, key)[0] for part in parts)
        assert low < blend.get(313.15, key)[0] < high
        assert "weighted" in blend.source(key)


@pytest.mark.parametrize(
    ("typed", "proper"),
    [
        ("R-134a", "R134a"),
        ("HFC-134a", "R134a"),
        ("steam", "Water"),
        ("R717", "Ammonia"),
        ("r1233zd(e)", "R1233zd(E)"),
        ("R1234ze", "R1234ze(E)"),
        ("R1234ze(Z)", "R1234ze(Z)"),
        ("R513A", "R513A.mix"),
        ("R410A", "R410A"),
        ("R290", "n-Propane"),
    ],
)
def test_names(typed, proper):
    assert resolve_fluid(typed) == proper


def test_an_assumed_isomer_is_reported():
    assert (
        "R1234ze is taken as the isomer R1234ze(E)." in condsize.design(CHILLER, {"fluid.name": "R1234ze"}).assumptions
    )


def test_every_pure_fluid_and_the_count_in_the_manual():
    pure = cache.load("names").facts["pure"]
    cache.preload([f"fluid:{name}" for name in pure])
    working, estimated = 0, 0
    for name in pure:
        saturation = 0.7 * CP.PropsSI("Tcrit", name)
        try:
            result = condsize.compare(
                {"fluid": {"name": name, "saturation_temperature": saturation}, "tube": TUBE}, min(5, 0.02 * saturation)
            )
        except condsize.InputError as error:
            assert "fluid.properties" in str(error), name
            assert name in INCOMPLETE_FLUIDS or saturation < CP.PropsSI("Ttriple", name)
        else:
            assert 1 < result.models["honda-nozu"]["enhancement"] < 20, name
            working, estimated = working + 1, estimated + ("estimated-property" in codes(result))
    page = " ".join((ROOT / "docs" / "reference" / "fluids.md").read_text(encoding="utf-8").split())
    assert f"{working} of CoolProp's {len(pure)} pure fluids" in page
    assert f"{estimated} of those" in page


def test_a_fluid_and_a_coolant_of_ones_own():
    """Given R-134a's and water's mean properties as constants, only their change along the path is lost: under 3 %."""
    real = condsize.design(CHILLER)
    own = {f"fluid.properties.{key}": real.properties["fluid"][key]["value"] for key in FILM_PROPERTIES}
    own |= {f"coolant.properties.{key}": entry["value"] for key, entry in real.properties["coolant"].items()}
    own |= {"fluid.name": "Secret 7", "coolant.name": "oil"}
    result = condsize.design(CHILLER, own)
    assert result.tube_length_m == pytest.approx(real.tube_length_m, rel=0.03)
    assert result.saturation_pressure_Pa is None
    assert "fluid.properties.vapour_heat_capacity" in refusal(CHILLER, own | {"fluid.superheat": 10.0})
    assert "surface_tension" in refusal(CHILLER, own | {"fluid.properties.surface_tension": None})


def test_the_cache_never_changes_a_result(tmp_path):
    folder = tmp_path / "cache"
    environment = os.environ | {"CONDSIZE_CACHE": str(folder)}
    command = [*COMMAND, "design", str(CHILLER), "--json"]
    expected = process("design", CHILLER, "--json").out
    racing = [subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    assert [each.communicate()[0] for each in racing] == [expected] * 2

    coolant, fluid, names = sorted(folder.iterdir())
    data = bytearray(fluid.read_bytes())
    data[len(data) // 2] ^= 1
    fluid.write_bytes(data)
    shutil.copy(names, coolant)  # sound, but another table
    names.write_bytes(b"")
    again = process("design", CHILLER, "--json", env=environment)
    assert (again.out, again.err) == (expected, "")
    assert fluid.read_bytes() != data

    assert (
        process("design", CHILLER, "--json", env=os.environ | {"CONDSIZE_CACHE": str(Path(fluid) / "under-a-file")}).out
        == expected
    )


def test_a_table_of_another_version_is_not_used(monkeypatch):
    packed = cache.pack({"names": cache.load("names")})
    monkeypatch.setattr(cache, "fingerprint", lambda: "a later CoolProp")
    with pytest.raises(ValueError, match="stale"):
        cache.unpack(packed, ["names"])


def test_a_programs_own_coolprop_is_left_alone(tmp_path):
    script = (
        "import os, sys, condsize; before = dict(os.environ); assert 'numpy' not in sys.modules;"
        f"condsize.design({str(CHILLER)!r}); assert dict(os.environ) == before and 'CoolProp' not in sys.modules"
    )
    done = subprocess.run(
        [sys.executable, "-c", script],
        env=os.environ | {"CONDSIZE_CACHE": str(tmp_path)},
        capture_output=True,
        check=False,
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")


def test_requests_that_look_alike_have_files_of_their_own():
    requests = ["fluid:name/1,2-x", "fluid:name/1-2,x", "fluid:name/NO", "fluid:name/No", "m" * 900, "m" * 901]
    names = [cache._path(request).name for request in requests]
    assert len({name.lower() for name in names}) == len(requests)
    assert max(map(len, names)) < 100


def test_a_path_object_in_sys_path(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    assert "R134a" in cache.unpack(cache._build(["names"]), ["names"])["names"].facts["pure"]
