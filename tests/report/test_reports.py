"""The terminal's report, the figure and the datasheet, for every kind of unit."""

import io
import json
import re
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from html import unescape

import numpy as np
import openpyxl
import pytest
from CoolProp.CoolProp import PropsSI
from helpers import CHILLER, EXAMPLES, cli
from kinds import BAFFLED, BASE, GAS, KINDS, solved

import condsize
from condsize.cli.output import print_blocks
from condsize.report.charts import charts
from condsize.report.datasheet import datasheet
from condsize.report.render import markdown
from condsize.report.save import html, save
from condsize.report.text import condenser
from condsize.results.describe import describe_options
from condsize.spec.keys import KEYS
from condsize.spec.quantities import SI, Units

pytestmark = pytest.mark.slow

US = Units("us")
NOT_A_VALUE = re.compile(r"\b(nan|None|inf|n/a|True|False)\b")


def printed(result, u=SI):
    with redirect_stdout(io.StringIO()) as out:
        print_blocks(condenser.report(result, u))
    return out.getvalue()


def words(page):
    """Of a page, without its figures, with a bar between cells."""
    page = re.sub(r"(?s)<(style|svg).*?</\1>", "", page)
    return " ".join(unescape(re.sub(r"<[^>]*>", "", re.sub(r"</t[dh]>|</li>|</p>", "|", page))).split())


def flat(text):
    return " ".join(text.split())


def rows_of(path):
    return [[cell for cell in row if cell.value is not None] for row in openpyxl.load_workbook(path).active]


@pytest.fixture
def no_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_reported_whole_and_its_sheet_warns_without_keys_or_hints(kind, tmp_path, no_matplotlib):
    result = solved(kind)
    for u in (SI, US):
        text, page = printed(result, u), datasheet(result, u)
        assert max(map(len, text.splitlines())) <= 80
        for shown in (text, page, markdown.page(condenser.report(result, u)), html(result)):
            assert not NOT_A_VALUE.search(shown)
    (note,) = save(result, tmp_path / "a.xlsx")
    assert "matplotlib" in note
    cells = [str(cell.value) for row in rows_of(tmp_path / "a.xlsx") for cell in row]
    assert not NOT_A_VALUE.search(" ".join(cells))
    sheet = words(datasheet(result, SI))
    assert not re.search(
        r"\b(fluid|coolant|tube|bundle|shell|model|duty)\.[a-z]|`|--[a-z]|Assumed|by each model", sheet
    )
    for warning in result["warnings"]:
        assert flat(warning["message"]).replace(" ", "") in printed(result).replace("\n", "").replace(" ", "")
        if warning["code"] not in ("typical-tube", "unused-key"):
            opening = " ".join(re.sub(r"^\w+\.\S+ =?", "", warning["message"]).split()[:4])  # a key is reworded
            assert opening in sheet
            assert any(opening in cell for cell in cells)


@pytest.mark.parametrize("kind", ["everything", "gas", "enhanced", "wall", "given U", "jacket", "in tubes, in a shell"])
def test_figures(kind, tmp_path):
    assert save(solved(kind), tmp_path / "a.svg", "us") == []
    drawn = (tmp_path / "a.svg").read_text()
    assert "Temperatures" in drawn
    assert ("Condensing curve" in drawn) == (kind in ("everything", "gas"))
    assert ("Tube layout" in drawn) == (kind != "jacket")


@pytest.mark.parametrize(
    ("kind", "said"),
    [
        ("shells", ["in each shell of 2 in series × 2 in parallel", "of counterflow's mean ΔT", "gas phase"]),
        ("gas", ["Vent", "Gas effect +", "(10 allowed)", "Vibration fails", "Outlet"]),
        ("gas, rated", ["of condensing pressure"]),
        ("subcooler", ["Subcooler 8 tubes", "subcooled by"]),
        ("steam", ["Beside HEI's method"]),
        ("typical", ["a ribbed bore, an insert or more velocity"]),
        ("hei", ["Design by HEI's method", "cleanliness 85 %"]),
        ("ribs", ["Ribs 38 starts"]),
        ("wall", ["of condensate", "held at 50 °C"]),
        ("coolant flow", ["│ Coolant flow"]),
        ("mixture", ["Δp kPa Δp kPa F Verdict", "n-butane 40 %mol"]),
    ],
)
def test_the_terminal_says_what_the_kind_needs(kind, said):
    text = flat(printed(solved(kind)))
    assert [part for part in said if part not in text] == []


def test_a_typical_tube_comes_first_and_readings_lead_with_the_fouling():
    assert printed(solved("typical")).startswith("A typical tube is assumed")
    assert "<b>A typical tube is assumed" in datasheet(solved("typical"), SI).partition("</header>")[0]
    result = solved("readings")
    found = re.search(r"Apparent fouling (\S+) m²K/W; cleanliness (\d+) %", printed(result).splitlines()[1])
    assert float(found[1]) == pytest.approx(result["apparent_fouling_m2K_W"], rel=0.05)  # two figures
    assert int(found[2]) == round(100 * result["cleanliness"])
    assert printed(solved("overdesign")).splitlines()[1].startswith("│ Overdesign")


def test_the_charts_follow_each_pass_from_the_inlet_to_the_outlet():
    result = solved("gas")
    temperatures, pressure, curve, shares = charts(result, US)
    first, second = (line for line in temperatures.lines if line.tag)
    assert [first.y[0], first.y[-1], second.y[-1]] == pytest.approx([68, second.y[0], 86])
    assert np.ptp(pressure.lines[0].y) == pytest.approx(result["fluid_pressure_drop_Pa"] / 6894.757)
    assert curve.lines[0].x[-1] == pytest.approx(result["duty_W"] / 293.0711)
    assert shares.lines[1].y[0] < 100 * result["gas_resistance_share"] < shares.lines[1].y[-1]


def test_the_workbook_holds_numbers_beside_their_units_and_they_balance(tmp_path):
    result = solved("chiller")
    path = tmp_path / "a.xlsx"
    assert save(result, path, "us") == []
    cells = {cell.value: [c.value for c in row[at + 1 :]] for row in rows_of(path) for at, cell in enumerate(row)}
    assert cells["Temperature"] == ["°F", *map(pytest.approx, (140, 98.6, 86, 95))]
    duty, difference, service, area = (
        cells[label][1]
        for label in (
            "Heat exchanged",
            "MTD, corrected",
            "U service (required), outside",
            "Surface per unit, effective",
        )
    )
    assert service * area * difference == pytest.approx(1000 * duty)
    # CoolProp's saturated liquid and water; 0.2 % allows for our tables.
    densities = [
        PropsSI("D", "T", 310.15, "Q", 0, "R134a"),
        *(PropsSI("D", "T", t, "P", 3e5, "Water") for t in (303.15, 308.15)),
    ]
    assert cells["Density, liquid"][2:] == pytest.approx(np.array(densities) / 16.018463, rel=2e-3)
    sheet = openpyxl.load_workbook(path).active
    assert len(sheet._images) == 2
    assert sheet.page_setup.fitToHeight == 2
    assert sheet.print_area


def test_the_fluid_stands_on_its_own_side():
    assert "|steam|water|" in words(datasheet(solved("vertical"), SI))
    assert "|water|steam|" in words(datasheet(solved("in tubes, in a shell"), SI))
    assert "TEMA type|AES, horizontal" in words(datasheet(solved("mixture"), SI))


def test_a_users_text_is_neither_markup_nor_a_formula(tmp_path, no_matplotlib):
    own = {"title": "=1+1", "item": "<b>&", "notes": "=SUM(A1:A2)\n#N/A\n<i>third</i>"}
    result = condsize.design(CHILLER, {f"datasheet.{name}": text for name, text in own.items()})
    page = datasheet(result, SI)
    assert "Item: &lt;b&gt;&amp;" in page
    assert "=SUM(A1:A2)<br>#N/A<br>&lt;i&gt;third" in page
    save(result, tmp_path / "a.xlsx")
    types = {cell.value: cell.data_type for row in rows_of(tmp_path / "a.xlsx") for cell in row}
    assert [types[text] for text in ("=1+1", "=SUM(A1:A2)", "#N/A")] == ["s"] * 3


RIBS = {"tube.ribs.constant": 0.05, "tube.ribs.friction_constant": 0.7, "tube.ribs.friction_exponent": 0.25}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"model.coolant_constant": 0.0613}, ["constant 0.0613"]),
        ({"model.row_exponent": 0.123, "bundle.rows": 7}, ["row exponent 0.123 over 7 rows"]),
        ({"model.entrance_correction": False, "model.coolant": "gnielinski"}, ["gnielinski, no entrance correction"]),
        (RIBS, ["constant 0.05, f = 0.7 Re^-0.25"]),
        (
            {"tube.ribs.starts": 34, "tube.ribs.height": "0.41 mm", "tube.ribs.helix_angle": "33 deg"},
            ["34 starts, 0.41 mm high, at 33 deg"],
        ),
        (
            {"model.condensing_coefficient": 7123.0, "model.coolant_coefficient": 6543.0},
            ["condensing coefficient 7123 W/m²K", "coolant coefficient 6543 W/m²K"],
        ),
        ({"model.overall_coefficient": 2345.0, "coolant.fouling": None}, ["overall coefficient 2345 W/m²K"]),
        (
            {"model.subcooling_coefficient": 456.0, "fluid.subcooling": 2.0},
            ["coefficient 456 W/m²K", "Subcooling|K|2|"],
        ),
        ({"model.overall": "hei"}, ["Sized by HEI's method", "m²K/W|0|0.0001|", "cleanliness"]),
        ({"bundle.cleanliness": 0.83, "coolant.fouling": None}, ["cleanliness 83 %"]),
        (
            {"bundle.plugged_tubes": 7, "bundle.tubes": 160, "bundle.margin": 0.13},
            ["Plugged tubes||7|", "Overdesign|%|13|"],
        ),
        (
            {"fluid.properties.liquid_viscosity": 5.67e-4, "coolant.properties.density": 1023.0},
            ["liquid viscosity 0.567 mPa·s", "coolant density 1023 kg/m³"],
        ),
        (
            {"shell.sealing_strips": 3, "shell.baffle_cut": 0.31, "shell.inlet_nozzle": 0.222},
            ["pairs||3|", "|%|31|", "|222|"],
        ),
        (
            {"subcooler.tubes": 9, "subcooler.velocity": 0.27, "bundle.tubes": 160},
            ["Subcooler tubes||9|", "|m/s|0.27|"],
        ),
        ({"tube.insert.type": "twisted-tape", "tube.insert.twist_ratio": 4.3}, ["twisted-tape, twist ratio 4.3"]),
        (GAS | {"fluid.gas.name": "nitrogen"}, ["with nitrogen"]),
        (
            {
                "shell.baffle_type": "double",
                "shell.inlet_spacing": 0.777,
                "bundle.length": 4.0,
                "shell.detuning_plate": True,
            },
            ["double segmental", "Inlet space|mm|777|", "Detuning plate|required"],
        ),
    ],
    ids=lambda value: next(iter(value)) if isinstance(value, dict) else "",
)
def test_what_moved_the_answer_is_on_the_sheet(changes, said):
    sheet = words(datasheet(condsize.design(BASE, BAFFLED | changes), SI))
    assert [part for part in said if part not in sheet] == []


def test_every_key_of_the_model_is_among_the_options_and_exact_is_said():
    names = [name for name in KEYS if name.startswith(("model.", "fluid.properties.", "coolant.properties."))]
    assert set(names) <= set(describe_options(dict.fromkeys(KEYS, "x")))
    assert "--exact" in printed(condsize.design(CHILLER, exact=True))


@pytest.mark.parametrize("name", ["a.txt", "a", "a.html"])
def test_saving_refuses_what_a_result_does_not_have(name, tmp_path):
    result = condsize.compare(CHILLER)
    with pytest.raises(condsize.InputError, match=r"\.png"):
        save(result, tmp_path / name)
    assert not list(tmp_path.iterdir())
    assert "Enhancement" in html(result)


def test_a_result_of_the_first_release_is_shown_and_saved_as_far_as_it_can_be(tmp_path):
    old = condsize.Result({key: value for key, value in solved("chiller").items() if key not in ("profile", "shell")})
    assert "tube_count" in html(old)
    assert save(old, tmp_path / "a.json") == []
    assert json.loads((tmp_path / "a.json").read_text())["tube_count"] == old["tube_count"]
    with pytest.raises(condsize.InputError, match="Solve its spec again"):
        save(old, tmp_path / "a.html")


def test_the_command_line_needs_no_matplotlib_for_a_datasheet(tmp_path, no_matplotlib):
    assert cli("design", EXAMPLES / "reflux.toml", "--report", tmp_path / "a.HTML").code == 0
    assert "<svg" in (tmp_path / "a.HTML").read_text(encoding="utf-8")
    refused = cli("design", CHILLER, "--report", tmp_path / "a.pdf")
    assert refused.code == 2
    assert ".html or .xlsx" in refused.err


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_fullest_sheet_prints_on_two_pages_of_us_letter(tmp_path):
    save(solved("everything"), page := tmp_path / "a.html", "us")
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", f"--user-data-dir={tmp_path}"]
    subprocess.run(["chromium", *flags, f"--print-to-pdf={tmp_path}/a.pdf", page], capture_output=True, check=True)
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "a.pdf").read_bytes())) == 2


def test_a_listed_tubes_fins_add_up_on_the_sheet_in_its_own_units():
    """Wolverine's ¾ in tube has a root of ⅝ in, so it is sold with fins of 1/16 in."""
    result = condsize.design(EXAMPLES / "us-chiller.toml", {"tube.catalog": "wolverine-19-0.750-049"})
    sheet = words(datasheet(result, US))
    assert "Fin height, nominal / rated|0.0625 / 0.04871 in" in sheet
    assert "not the nominal 0.0625 in" in flat(printed(result, US))


def test_the_sheet_gives_the_length_to_order_and_the_condensates_temperature():
    result = solved("gas")
    sheet, nominal = words(datasheet(result, SI)), result["tube_length_m"] + result["shell"]["tubesheet_allowance_m"]
    assert nominal <= float(re.search(r"Size\|[\d.]+ mm × ([\d.]+) m", sheet)[1]) < nominal + 0.01
    assert f"|{SI.number(result['condensate_temperature_K'], 'temperature')}|20|30|" in sheet


def test_a_model_outside_its_range_is_in_the_json_alone():
    result = solved("in tubes, in a shell")
    table = printed(result).partition("The same unit by each model")[2].partition("Assumed")[0]
    outside = {name: bool(found["warnings"]) for name, found in result["other_models"].items()}
    assert set(outside.values()) == {True, False}
    assert all(bool(re.search(rf"(?m)^ {name} ", table)) != left for name, left in outside.items())


def test_advice_does_not_ask_for_speed_from_a_stream_at_its_limit():
    free, held = (
        flat(printed(condsize.design(CHILLER, {"coolant.max_pressure_drop": most}))) for most in (None, "20 kPa")
    )
    assert "more velocity" in free
    assert "The coolant side controls. " in held


def test_no_empty_column_and_no_fouling_for_a_margin_of_nought():
    unit = condsize.design(CHILLER)
    text = printed(condsize.rate(CHILLER, {"bundle.tubes": 92, "bundle.length": 1.0002 * unit.tube_length_m}))
    assert "Overdesign +0.0 %" in text
    assert "extra coolant fouling" not in text
    assert "Change" not in text
    assert "Change" in printed(unit)
