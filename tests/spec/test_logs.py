"""A plant's log as a table of cases: rows without a reading fail by themselves."""

from pathlib import Path

import numpy as np
import pytest
from helpers import CHILLER, EXAMPLES, cli

import condsize
from condsize.spec.tables.times import read_times

pytestmark = pytest.mark.slow

PLANT = EXAMPLES / "plant-fouling.toml"
HEAD = "date,fluid.pressure [psig],coolant.inlet_temperature [F],coolant.outlet_temperature [F],coolant.flow [gpm]\n"
FIRST, LAST = "2025-04-07,84.6,72.4,78.1,1205\n", "2025-09-01,102.1,80.2,87.9,1205\n"
FOULING, INLET = "apparent_fouling_m2K_W", "coolant.inlet_temperature"


def read(tmp_path, text, *more):
    (log := tmp_path / "log.csv").write_text(text, encoding="utf-8")
    return cli("sweep", PLANT, "--cases", log, "--json", *more)


def trend(tmp_path, *rows, more=()):
    return read(tmp_path, HEAD + "".join(rows), *more)


@pytest.mark.parametrize(
    "cells",
    [f"95.1,76.9,83.8,{flow}" for flow in ("0", "0.0", "-0.4", "#N/A", "Bad", "--", "I/O Timeout", "NaN", "", "—")]
    + ["-9999,76.9,83.8,1200", "95.1,#DIV/0!,83.8,1200", "--,--,--,--", "N/A,N/A,N/A,N/A", ",,,"],
)
@pytest.mark.parametrize("place", [0, 1])
def test_a_row_without_a_reading_fails_and_leaves_the_others_alone(tmp_path, cells, place):
    whole = trend(tmp_path, FIRST, LAST).json["columns"][FOULING]
    rows = [FIRST, LAST]
    rows.insert(place, f"2025-05-05,{cells}\n")
    ran = trend(tmp_path, *rows)
    whole.insert(place, None)
    assert ran.code == 0
    assert ran.json["columns"][FOULING] == whole
    assert ran.json["columns"]["status"][place] == "no-reading"
    assert ran.json["statuses"] == {"ok": 2, "no-reading": 1}


def test_the_cell_is_named_and_strict_fails(tmp_path):
    ran = trend(tmp_path, FIRST, "2025-05-05,95.1,76.9,83.8,Bad\n", more=["--strict"])
    assert ran.code
    assert "row 3, column E" in ran.json["messages"]["no-reading"]


@pytest.mark.parametrize("flow", ["12O5", "1200 kW", "1e12", "Arc Off-line", "9999", "32767"])
def test_any_word_or_sentinel_costs_one_row_of_a_log(tmp_path, flow):
    ran = trend(tmp_path, FIRST, f"2025-05-05,95.1,76.9,83.8,{flow}\n", LAST)
    assert ran.json["columns"]["status"] == ["ok", "no-reading", "ok"]
    assert flow in ran.json["messages"]["no-reading"]


def test_a_slip_in_a_table_of_cases_is_refused():
    with pytest.raises(condsize.InputError, match="12O5"):
        condsize.sweep(CHILLER, cases={"duty.heat [kW]": [400, "12O5"]})


def test_a_wrong_unit_is_not_taken_for_lost_readings(tmp_path):
    ran = read(tmp_path, (HEAD + FIRST + LAST).replace("[F]", "[K]"))
    assert ran.json["statuses"] == {"coolant-range": 2}
    ran = read(tmp_path, (HEAD + FIRST + LAST).replace("[psig]", "[GPa]"))
    assert ran.code == 2
    assert "fluid.pressure" in ran.json["error"]["message"]


def test_an_empty_column_does_not_fall_back_on_the_spec(tmp_path):
    ran = trend(tmp_path, FIRST.replace("1205", ""), LAST.replace("1205", ""))
    assert ran.code == 2
    assert "no reading at all" in ran.json["error"]["message"]


def test_a_column_that_is_missing_is_said_to_come_from_the_spec():
    with pytest.warns(UserWarning, match="no column of coolant.volume_flow"):
        log = {"date": ["2025-04-07"], "fluid.pressure": [9e5], "coolant.temperature_rise": [4.0]}
        condsize.sweep(condsize.load_spec(PLANT, {"coolant.inlet_temperature": None}), cases=log | {INLET: [300.0]})


def test_a_rise_that_the_thermometers_cannot_tell_is_idle(tmp_path):
    rows = FIRST, "2025-05-05,76,72.0,72.5,1200\n"
    assert "idle" in trend(tmp_path, *rows).json["messages"]["no-reading"]
    assert trend(tmp_path, *rows, more=["--set", "instruments.temperature=0.01 K"]).json["statuses"] == {"ok": 2}


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (HEAD + FIRST + LAST + "Average,93,76,83,1205\nMax,102.1,80.2,87.9,1205\n", "Average"),
        (HEAD + FIRST + "Mittelwert,93,76,83,1205\n" + LAST, "Mittelwert"),
        ((HEAD + FIRST + LAST).replace("\n", ",312\n").replace(",312", ",Motor amps", 1), "Motor amps"),
        *((HEAD.replace("date", name) + FIRST + LAST, "") for name in ("Time Stamp", "Datum/Zeit", "When")),
    ],
)
def test_what_is_no_reading_is_left_out_and_listed(tmp_path, text, says):
    ran = read(tmp_path, text)
    assert ran.json["columns"][FOULING] == trend(tmp_path, FIRST, LAST).json["columns"][FOULING]
    assert says in ran.out + ran.err


@pytest.mark.parametrize("heading", ["coolant.flwo [gpm]", "colant.flow [gpm]", "outlet_temperature [F]"])
def test_a_misspelt_key_is_refused_unless_it_is_waved_through(tmp_path, heading):
    text = HEAD.replace("coolant.flow [gpm]", heading) + FIRST
    assert read(tmp_path, text).code == 2
    assert read(tmp_path, text, "--set", f'log.columns={{"{heading}" = "ignore"}}').code == 0


MAP = 'log.columns={P="fluid.pressure [psig]", A.IN="coolant.inlet_temperature [F]", "T out"="%s", Q="coolant.flow"}'
OWN = "When,P,A.IN,T  OUT,Q [gpm]\n" + FIRST + LAST


def test_a_logs_own_headings(tmp_path):
    ran = read(tmp_path, OWN, "--set", MAP % "coolant.outlet_temperature [degF]")
    assert ran.json["columns"][FOULING] == trend(tmp_path, FIRST, LAST).json["columns"][FOULING]


@pytest.mark.parametrize(
    ("text", "meaning", "says"),
    [
        (OWN, "coolant.outlet_temperature", "no unit"),
        (OWN, "coolant.outlet_temperature [gpm]", "no unit of"),
        (OWN, "coolant.outlet_temprature [F]", "coolant.outlet_temperature"),
        (OWN, "coolant.inlet_temperature [F]", "coolant.inlet_temperature"),
        (OWN.replace("T  OUT", "T outl"), "coolant.outlet_temperature [F]", "T outl"),
        (OWN.replace("T  OUT", "T out [degC]"), "coolant.outlet_temperature [F]", "degC"),
    ],
)
def test_a_map_that_does_not_fit_its_log(tmp_path, text, meaning, says):
    ran = read(tmp_path, text, "--set", MAP % meaning)
    assert ran.code == 2
    assert says in ran.json["error"]["message"]


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_older_and_open_workbooks(tmp_path, ending):
    """They are the example's log, as LibreOffice saved it."""
    book = Path(__file__).with_name("files") / f"plant-log.{ending}"
    found, expected = (cli("sweep", PLANT, "--cases", log, "--json") for log in (book, EXAMPLES / "plant-log.csv"))
    assert found.json["columns"] == expected.json["columns"]
    (cut := tmp_path / book.name).write_bytes(book.read_bytes()[:2000])
    assert cli("sweep", PLANT, "--cases", cut).code == 2


@pytest.mark.parametrize(
    "texts",
    [
        ["2025-04-07 13:00", "2025-04-17T01:30:00"],
        ["4/7/2025 1:00 PM", "4/17/2025 1:30 AM"],
        ["07.04.2025 13:00", "17.04.2025 01:30"],
        ["07-Apr-25 13:00:00", "Thu, April 17th 2025 01:30"],
        ["2025-04-07T15:00+02:00", "2025-04-17T01:30Z"],
        ["45754.5416667", "45764.0625"],
        ["1744030800", "1744853400"],
    ],
)
def test_times_however_they_are_written(texts):
    expected = np.array(["2025-04-07T13:00", "2025-04-17T01:30"], "datetime64[s]").astype(float)
    assert read_times(texts)[0].tolist() == expected.tolist()


def test_a_rows_band_is_twice_the_scatter_that_its_instruments_would_give():
    """Against 2000 random readings, whose deviation is known to 2 %; a fouling is not quite linear in them."""
    row = {"fluid.pressure": 9.4e5, INLET: 302.65, "coolant.outlet_temperature": 307.7, "coolant.flow": 74.0}
    errors, rng = (9.4e3, 0.1, 0.1, 1.48), np.random.default_rng(0)
    noisy = {key: rng.normal(row[key], error / 2, 2000) for key, error in zip(row, errors, strict=True)}
    one, many = (condsize.sweep(PLANT, cases=cases) for cases in ([row], noisy))
    assert one["apparent_fouling_error_m2K_W"] == pytest.approx(2 * many[FOULING].std(), rel=0.06)
    assert one["cleanliness_error"] == pytest.approx(2 * many["cleanliness"].std(), rel=0.06)


def test_the_trend_is_drawn_against_the_date(tmp_path):
    assert trend(tmp_path, FIRST, LAST, more=["--plot", tmp_path / "trend.svg"]).code == 0
    assert all(word in (tmp_path / "trend.svg").read_text("utf-8") for word in ("Date", "Jul", "instruments"))


def test_a_column_with_no_reading_at_all_is_refused(tmp_path):
    assert trend(tmp_path, "2025-05-05,95.1,76.9,83.8,0\n", "2025-05-06,95.1,76.9,83.8,Bad\n").code == 2


def test_columns_in_python_with_an_axis():
    found = condsize.sweep(CHILLER, {"bundle.passes": [1, 2]}, cases={"duty.heat [kW]": [400, "Bad", 0, None]})
    assert found["status"].tolist() == ["ok"] * 2 + ["no-reading"] * 4 + ["ok"] * 2
    assert found["duty_W"] == pytest.approx(np.repeat([4e5, np.nan, np.nan, 5e5], 2), nan_ok=True)


def test_a_file_is_found_beside_the_spec_or_the_table_that_names_it(tmp_path, monkeypatch):
    job, tables = tmp_path / "job", tmp_path / "tables"
    for folder, name in ((job, "a.csv"), (tables, "b.csv")):
        folder.mkdir()
        (folder / name).write_bytes((EXAMPLES / "our-tubes.csv").read_bytes())
    (job / "plant.toml").write_text(PLANT.read_text() + '[sweep]\n"tube.library" = ["a.csv"]\n')
    (tables / "cases.csv").write_text("tube.library\nb.csv\n")
    monkeypatch.chdir(tmp_path)
    assert condsize.sweep("job/plant.toml")["status"].tolist() == ["ok"]
    assert condsize.sweep(PLANT, cases="tables/cases.csv")["status"].tolist() == ["ok"]
    (tables / "cases.csv").write_text("tube.library\nour-tubes.csv\n")
    assert condsize.sweep(PLANT, cases="tables/cases.csv")["status"].tolist() == ["ok"]
    assert condsize.sweep(PLANT, {"tube.library": ["our-tubes.csv", "job/a.csv"]})["status"].tolist() == ["ok"] * 2
    assert cli("rate", PLANT, "--set", "tube.library=our-tubes.csv").code == 0
