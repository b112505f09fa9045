import json
import subprocess
import sys
import tomllib
from importlib.util import find_spec

import jsonschema
import pytest
from fluids.piping import wire_schedules
from helpers import CHILLER, EXAMPLES, ROOT, cli, codes, refusal

import condsize
from condsize.case.coolant.substance import read_coolant
from condsize.case.reader import Reader
from condsize.spec.keys import KEYS, example_line
from condsize.spec.spec import axes_of, read_spec
from condsize.spec.tables.case_columns import read_cases
from condsize.spec.values import SWG, read_value

TEXT = CHILLER.read_text().replace("degC", "°C")


def length(source, overrides=None):
    return condsize.design(source, overrides).tube_length_m


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding, newline):
    path = tmp_path / "spec.toml"
    path.write_bytes(TEXT.replace("\n", newline).encode(encoding))
    assert length(path) == length(CHILLER)


def test_spellings_of_keys_and_names():
    spec = tomllib.loads(
        TEXT.replace("[tube]", "[Tube]")
        .replace("fin_height", "Fin-Height")
        .replace("R134a", "r-134A")
        .replace("cift", "CIFT")
    )
    assert length(spec) == length(CHILLER)
    assert (
        length(CHILLER, {"fluid.properties.vapor_density": 60.0})
        == length(CHILLER, {"fluid.properties.vapour_density": 60.0})
        != length(CHILLER)
    )
    assert condsize.optimize(CHILLER, {"optimise.minimise": "mass"}).objective["name"] == "mass"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"tube.fin_pitch": "0.625 mm"}, {"tube.fin_density": 1600.0}),
        ({"tube.outer_diameter": "24.68 mm"}, {}),
        ({"tube.wall_thickness": "18 BWG"}, {"tube.inner_diameter": 0.02308 - 2 * 0.049 * 0.0254}),
        ({"coolant.fouling": "Treated tower water"}, {"coolant.fouling": 1.76e-4}),
        ({"tube.material": "90/10 Cu-Ni"}, {"tube.conductivity": "44.9 W/mK"}),
        ({"coolant.name": "MEG-30%"}, {"coolant.name": "ethylene glycol", "coolant.concentration": "30 %mass"}),
        ({"tube": None, "tube.catalog": "kumar-cift-4", "tube.fin_density": "1560 fpm"}, {}),
        ({"fluid.inlet_temperature": "60 C"}, {"fluid.superheat": "20 K"}),
    ],
)
def test_two_ways_to_say_one_thing(one, other):
    assert length(CHILLER, one) == pytest.approx(length(CHILLER, other), rel=1e-9)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"tube.fin_hieght": "1 mm"}, "Did you mean tube.fin_height?"),
        ({"tube.passes": 2}, "Did you mean bundle.passes?"),
        ({"fluid.name": "R134x"}, 'Did you mean "R134a"?'),
        ({"tube.inner_diameter": "24 mm"}, "tube.inner_diameter = 24 mm is wider"),
        ({"tube.fin_density": "2000 fpm"}, "fins overlap"),
        ({"coolant.outlet_temperature": "40 C"}, "at or above the saturation"),
        ({"fluid.saturation_temperature": "110 C"}, "critical point"),
        ({"fluid.pressure": "50 bar"}, "critical point"),
        ({"coolant.inlet_temperature": "-5 C"}, "freeze"),
        ({"coolant.pressure": "0.05 bar"}, "boil"),
        ({"coolant.name": "propylene glycol"}, "coolant.concentration is missing"),
        ({"fluid.inlet_temperature": "35 C"}, "below the dew point"),
        ({"duty.heat": None}, "duty.heat is missing"),
        ({"duty.heat": 5e5, "fluid.flow": 3.0}, "disagree by"),
        ({"coolant.flow": 24.0, "coolant.outlet_temperature": 310.0}, "disagree by"),
        ({"bundle.tubes": 90, "bundle.length": 3.0}, "condsize rate"),
        ({"model.condensation": "nusselt"}, "not for fins"),
        ({"fluid": "R134a"}, "must be a table"),
        ({"schema_version": 2}, "schema_version"),
    ],
)
def test_refusals(overrides, words):
    assert words in refusal(CHILLER, overrides)


def test_all_mistakes_are_reported_together_and_once(tmp_path):
    path = tmp_path / "spec.toml"
    mistakes = {
        '"500 kW"': "500",
        "fin_height": "fin_hight",
        '"18.42 mm"': '"28 mm"',
        '"35 °C"': '"45 °C"',
        "copper": "coper",
    }
    text = TEXT
    for right, wrong in mistakes.items():
        text = text.replace(right, wrong)
    path.write_text(text, encoding="utf-8")
    for command in (condsize.design, condsize.load_spec):
        with pytest.raises(condsize.InputError) as caught:
            command(path)
        keys = {message.split()[0] for message in caught.value.messages}
        assert keys == {
            "duty.heat",
            "tube.fin_hight",
            "tube.inner_diameter",
            "coolant.outlet_temperature",
            "tube.material",
        }
        assert len(caught.value.messages) == 5


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#" * 1_000_001, "1 MB"),
        ("a = " + "[" * 5000 + "]" * 5000, "32 deep"),
        ("a." * 100_000 + "b = 1", "32 deep"),
        ("[duty]\nheat = 500 kW", 'heat = "500 kW"'),
        ("[duty]\nheat = “500 kW”", "curly"),
        ("a = " + "9" * 5000, "not valid TOML"),
        ("\x00\x01\x02" * 3, "not text"),
    ],
    ids=range(7),
)
def test_files_that_are_refused(tmp_path, text, words):
    path = tmp_path / "spec.toml"
    path.write_text(text, encoding="utf-8")
    assert words in refusal(path)


def test_a_pressure_without_a_basis_is_noted():
    noted = [
        any("absolute" in line for line in condsize.design(CHILLER, {"fluid.pressure": p}).assumptions)
        for p in ("10.2 bar", "10.2 bara", "9.2 barg")
    ]
    assert noted == [True, False, False]


@pytest.mark.parametrize("name", KEYS)
def test_each_keys_example_is_accepted(name):
    (raw,) = tomllib.loads(example_line(name)).values()
    assert read_value(name, raw, floats_are_si=False)[0] == name


@pytest.mark.parametrize("units", ["si", "us"])
def test_init_writes_a_spec_that_runs_with_each_option(tmp_path, units):
    path = tmp_path / "new.toml"
    assert cli("init", path, "--units", units).code == 0
    assert cli("design", path, "--strict").code == 0
    assert cli("init", path).code == 2
    path.write_text(
        "\n".join(
            line.removeprefix("# ") if " = " in line or line.startswith("# [") else line
            for line in path.read_text().splitlines()
        )
    )
    assert set(condsize.sweep(path)["status"]) == {"ok"}


def test_the_schema_takes_the_examples_and_no_typo():
    schema = cli("schema").json
    jsonschema.Draft7Validator.check_schema(schema)
    for path in EXAMPLES.glob("*.toml"):
        spec = tomllib.loads(path.read_text())
        jsonschema.validate(spec, schema)
    assert not jsonschema.Draft7Validator(schema).is_valid({"tube": {"fin_hight": "1 mm"}})


def test_the_released_surface_is_all_still_there():
    """Programs depend on these names. Add to tests/released.json; never take from it."""
    released = json.loads((ROOT / "tests" / "released.json").read_text())
    assert set(released["api"]) <= set(condsize.__all__)
    assert all(hasattr(condsize, name) for name in condsize.__all__)
    assert set(released["spec_keys"]) <= set(KEYS)
    assert set(released["design_keys"]) <= set(condsize.design(CHILLER))


def test_an_override_keeps_the_flow_and_outlet_that_fix_the_duty():
    spec = condsize.load_spec(CHILLER, {"duty.heat": None, "coolant": {"flow": 20.0, "outlet_temperature": 308.15}})
    duty = condsize.design(spec).duty_W
    assert condsize.design(spec, {"coolant.flow": 40.0}).duty_W == pytest.approx(2 * duty)
    assert condsize.design(spec, {"coolant.outlet_temperature": 305.65}).duty_W == pytest.approx(duty / 2, rel=1e-3)


def test_a_catalogue_tube_that_is_wholly_overridden_warns():
    assert [w["code"] for w in condsize.design(CHILLER, {"tube.catalog": "hpt-265035"}).warnings] == ["unused-key"]


def test_a_text_in_a_guessed_code_page_warns(tmp_path):
    spec = tmp_path / "spec.toml"
    text = CHILLER.read_text() + '[datasheet]\ntitle = "Конденсатор"\n'
    spec.write_text(text, encoding="cp1251")
    assert "code-page" in codes(condsize.design(spec, {"bundle.passes": 4}))
    assert "code-page" not in codes(condsize.design(spec, {"datasheet.title": "Condenser"}))
    spec.write_text(text, encoding="utf-8")
    assert "code-page" not in codes(condsize.design(spec))
    spec.write_text(CHILLER.read_text().replace("degC", "°C"), encoding="cp1252")
    assert "code-page" not in codes(condsize.design(spec))


@pytest.mark.parametrize(
    ("name", "text", "stored", "value"),
    [
        ("coolant.fouling", "6000 W/m2K", "coolant.fouling", 1 / 6000),
        ("fluid.fouling", "2000 Btu/h ft2 F", "fluid.fouling", 0.0005 * 0.1761102),
        ("coolant.fouling", "Town's water", "coolant.fouling", 1.76e-4),
        ("tube.wall_thickness", "No. 18 B.W.G.", "tube.wall_thickness", 0.049 * 0.0254),
        ("tube.wall_thickness", "18 gauge", "tube.wall_thickness", 0.049 * 0.0254),
        ("tube.wall_thickness", "18 SWG", "tube.wall_thickness", 0.048 * 0.0254),
        ("tube.outer_diameter", "3/4-in. O.D.", "tube.outer_diameter", 0.01905),
        ("fluid.gas.fraction", "2 mol%", "fluid.gas.fraction", 0.02),
        ("fluid.gas.fraction", "500 ppm(v)", "fluid.gas.fraction", 5e-4),
        ("fluid.gas.fraction", "1 % by weight", "fluid.gas.mass_fraction", 0.01),
        ("tube.material", "Type 316L stainless steel", "tube.material", "stainless-316"),
        ("tube.material", "UNS C70600", "tube.material", "cu-ni-90-10"),
        ("tube.material", "CuNi 70-30", "tube.material", "cu-ni-70-30"),
        ("tube.material", "Ti Gr. 2", "tube.material", "titanium"),
        ("tube.material", "ASME SA-179", "tube.material", "carbon-steel"),
        ("datasheet.notes", "One.\r\n\r\nTwo.\n", "datasheet.notes", "One.\n\nTwo."),
        ("datasheet.title", "می\u200cخواهم", "datasheet.title", "می\u200cخواهم"),
    ],
)
def test_values_as_handbooks_print_them(name, text, stored, value):
    assert read_value(name, text, floats_are_si=False) == (
        stored,
        value if isinstance(value, str) else pytest.approx(value),
    )


def test_the_standard_wire_gauge_against_fluids():
    gauges, inches = wire_schedules["BSWG"][:2]
    assert {gauge: inch for gauge, inch in zip(gauges, inches, strict=True) if gauge in SWG} == SWG


@pytest.mark.parametrize(
    ("label", "names"),
    [
        ("water", ["River water", "cooling-tower water", "tap water", "demineralized water", "CW"]),
        ("seawater, 3.5 % by mass", ["sea water", "salt water", "seawater 35 g/kg", "35,0 ppt seawater"]),
        (
            "ethylene glycol, 30 % by mass",
            [
                *("30 wt% ethylene glycol", "ethylene glycol (30 % by weight)", "30% w/w aqueous EG", "MEG-30%"),
                *("INCOMP::MEG[0.3]", "30 percent ethylene glycol by mass", "water + 30 mass% monoethylene glycol"),
                *("30 wt.% ethylene glycol / 70 wt.% water", "Ethylene glycol, 30 %mass, in water"),
            ],
        ),
        (
            "propylene glycol, 30 % by volume",
            ["30% propylene glycol", "PG 30 vol%", "30% (v/v) propylene glycol solution"],
        ),
        ("calcium chloride, 25 % by mass", ["25% CaCl2 brine", "CaCl2 25%", "calcium chloride brine, 25 per cent"]),
    ],
)
def test_coolants_by_their_everyday_names(label, names):
    for name in names:
        reader = Reader(read_spec({"coolant.name": name}))
        assert (read_coolant(reader).label, reader.problems) == (label, []), name
        assert any("by volume" in line for line in reader.assumptions) == (name == "30% propylene glycol")


@pytest.mark.parametrize("name", ["diethylene glycol 30%", "potassium chloride", "30% glycol", "brine"])
def test_no_other_coolant_is_taken_or_offered(name):
    message = refusal(CHILLER, {"coolant.name": name})
    assert "coolant.name" in message
    assert "Did you mean" not in message


def test_an_unknown_key_can_be_removed(tmp_path):
    path = tmp_path / "spec.toml"
    path.write_text(CHILLER.read_text() + 'tubs = 90\n[extras]\ncolour = "blue"\n')
    assert (
        cli("design", path, "--set", "bundle.tubs=", "--set", "extras=", "--json").json
        == cli("design", CHILLER, "--json").json
    )
    assert cli("design", path, "--set", "bundle.tubs=").code == 2
    assert "coolant.fouling?" in cli("design", CHILLER, "--set", "coolant.foulng=").err


@pytest.mark.parametrize(
    ("name", "text", "warns"),
    [
        ("fluid.flow", "45.000 kg/h", True),
        ("duty.heat", "1.163 kW", True),
        ("bundle.tubes", "1.000", True),
        ("sweep.duty.heat", ["900 kW", "1.200 kW"], True),
        ("fluid.flow", "45.0 kg/h", False),
        ("fluid.flow", "2.778 kg/s", False),
        ("fluid.flow", "45.000 lb/h", False),
        ("bundle.length", "3.048 m", False),
        ("tube.outer_diameter", "19.050 mm", False),
    ],
)
def test_a_point_that_could_group_thousands_warns(name, text, warns):
    assert [notice.code for notice in Reader(read_spec({name: text})).warnings] == ["ambiguous-number"] * warns


def test_an_inline_table_may_span_lines(tmp_path):
    path = tmp_path / "spec.toml"
    path.write_text(CHILLER.read_text() + '[sweep]\n"duty.heat" = {\n from = "1 MW",\n to = "2 MW",\n steps = 2,\n}\n')
    assert list(condsize.sweep(path)["duty_W"]) == pytest.approx([1e6, 2e6])


def test_one_component_can_be_overridden():
    spec = read_spec({"fluid": {"composition": {"propane": "1 kg/s", "n-butane": "2 kg/s"}}})
    whole = read_spec({"fluid": {"composition": {"propane": "1 kg/s", "n-butane": "3 kg/s"}}})
    assert read_spec(spec, {"fluid.composition.n-butane": "3 kg/s"})._values == whole._values != spec._values


def test_other_numbers_may_settle_the_point():
    def warns(text, beside):
        return bool(Reader(read_spec({"tube.outer_diameter": beside}, {"duty.heat": text})).warnings)

    assert not warns("9.325 kW", "19.05 mm")
    assert warns("9.325 kW", "19,05 mm")
    assert warns("9.300 kW", "19.05 mm")


def test_a_file_in_a_study_is_found_beside_what_names_it(tmp_path):
    (tmp_path / "spec.toml").write_text('sweep."fluid.curve" = ["a.csv"]')
    (tmp_path / "cases.csv").write_text("case,fluid.curve\n1,a.csv\n2,\n")
    (tmp_path / "a.csv").touch()  # a table's file is otherwise looked for beside the spec
    assert list(axes_of(read_spec(tmp_path / "spec.toml"), "sweep")[0].values) == [str(tmp_path / "a.csv")]
    assert list(read_cases(tmp_path / "cases.csv").values["fluid.curve"]) == [str(tmp_path / "a.csv"), ""]


def test_a_file_that_is_rewritten_is_read_afresh_and_overrides_leave_no_trace(tmp_path):
    path = tmp_path / "spec.toml"
    for kilowatts in (500, 400, 500):
        path.write_text(CHILLER.read_text().replace("500 kW", f"{kilowatts} kW"))
        condsize.design(path, {"duty.heat": 1e5})
        assert condsize.design(path).duty_W == pytest.approx(kilowatts * 1e3)


def test_a_plain_design_loads_no_reader_of_other_files():
    unused = [f"condsize.spec.tables.{name}" for name in ("datafile", "finder", "workbook", "curve_sheet")]
    unused.append("condsize.case.fluid.composition")
    assert all(map(find_spec, unused))  # or else the check below could not fail
    script = f"import sys, condsize; condsize.design({str(CHILLER)!r}); assert not set({unused}) & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
