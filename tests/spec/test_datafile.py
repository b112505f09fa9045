"""Data files are read as they are shown, and refused past their limits."""

import subprocess
import sys
import zipfile

import openpyxl
import pytest
from helpers import CHILLER, COMMAND, ROOT

from condsize import InputError
from condsize.spec.tables.case_columns import read_cases

HEAT = "duty.heat [kW]"


@pytest.fixture
def text(tmp_path):
    def read(content):
        (tmp_path / "cases.csv").write_text(content, encoding="utf-8")
        return read_cases(tmp_path / "cases.csv")

    return read


def book(*rows):
    made = openpyxl.Workbook()
    for row in rows:
        made.active.append(row)
    return made


def saved(made, folder, old=None, new=None):
    """With one replacement in the first sheet's XML, for what other programs write and openpyxl does not."""
    made.save(folder / "first.xlsx")
    with zipfile.ZipFile(folder / "first.xlsx") as source, zipfile.ZipFile(folder / "cases.xlsx", "w", 8) as target:
        for name in source.namelist():
            data = source.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
            if old and name.endswith("sheet1.xml"):
                assert old in data
                data = data.replace(old, new)
            target.writestr(name, data)
    return folder / "cases.xlsx"


def kilowatts(cases):
    return list(cases.values["duty.heat"] / 1e3)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("case", "1.1 summer"),
        ("case", "2.5"),
        ("note", "0.5 bar low"),
        ("date", "18.12.2026"),
        ("coolant.name", "30.5% MEG"),
    ],
)
def test_words_are_no_evidence_of_the_decimal_mark(text, heading, cell):
    with pytest.raises(InputError, match=r"ambiguous.*Write 1\.25 or 1250"):
        text(f"{heading};{HEAT}\n{cell};1.250\n")


def test_numbers_are_evidence_of_it(text):
    assert kilowatts(text(f"{HEAT};coolant.velocity [m/s]\n1.250;1,5\n")) == [1250]
    assert kilowatts(text(f"{HEAT};coolant.velocity [m/s]\n1.250;1.5\n")) == [1.25]
    with pytest.raises(InputError, match="ambiguous"):
        text("case;duty.heat\na;1.250 kW\n")
    assert "could be a decimal mark or group" in text(f"case\t{HEAT}\na\t1.250\n").notes[0]


def test_a_row_with_data_is_no_comment(text):
    cases = text(f"case,{HEAT}\n#1,400\n#A,450\n# 3,500\n# revised, see the letter\n# old one,300\n")
    assert kilowatts(cases) == [400, 450, 500, 300]
    assert list(cases.labels["case"]) == ["#1", "#A", "# 3", "# old one"]
    assert len(cases.notes) == 1
    assert "row 5" in cases.notes[0]
    assert list(text("case,fluid.name\n# A,R22\n").values["fluid.name"]) == ["R22"]
    assert "row 3" in text(f"{HEAT}\n400\n# 500\n").notes[0]


def test_labels_come_whole_or_with_a_word(text):
    long, joined = "x" * 500, "👩\u200d🔧 می\u200cرود"
    cases = text(f'case,{HEAT}\n{long},1\n{joined},2\n"two\nlines",3\n')
    assert list(cases.labels["case"]) == [long, joined, "two lines"]
    assert len(cases.notes) == 1
    assert "row 4" in cases.notes[0]


@pytest.mark.parametrize("stored", [b"<v/>", b"", b"<v>0</v>"])
def test_a_formula_without_its_value_is_named(tmp_path, stored):
    """XlsxWriter stores a nought, and asks for the workbook to be calculated when it is opened."""
    with pytest.raises(InputError, match=r"row 3, column A.*no stored value"):
        read_cases(saved(book([HEAT], [100], ["=A2*2"]), tmp_path, b"<v/>", stored))


def test_a_formula_with_its_value_is_read(tmp_path):
    assert kilowatts(read_cases(saved(book([HEAT], [100], ["=A2*2"]), tmp_path, b"<v/>", b"<v>200</v>"))) == [100, 200]


def test_a_merged_value_fills_its_range(tmp_path):
    header = ["fluid.name", HEAT, "fluid.fouling [m2K/W]", "coolant.fouling [m2K/W]"]
    made = book(["Title"], header, ["R22", 1, 1e-4], [None, 2], ["R32", 3, 0, 0])
    for span in ("A1:D1", "A3:A4", "C3:D4"):
        made.active.merge_cells(span)
    cases = read_cases(saved(made, tmp_path))
    assert list(cases.values["fluid.name"]) == ["R22", "R22", "R32"]
    assert list(cases.values["coolant.fouling"]) == [1e-4, 1e-4, 0]


@pytest.mark.parametrize(
    ("heading", "stored", "shown_as", "value"),
    [
        ("bundle.margin", 1, '0.0" %"', 0.01),
        ("bundle.margin", 1, r"0.0\%", 0.01),
        ("bundle.margin [%]", 12, r"0\ \%", 0.12),
        ("bundle.margin [%]", 0.12, "0.0%;[Red]-0.0%", 0.12),
        ("coolant.concentration [%mass]", 0.3, "0 %", 0.3),
        ("duty.heat", 2, '0.0 "MW"', 2e6),
        (HEAT, 2000, '0.0,"MW"', 2e6),
        (HEAT, 2000, "#,##0.00_);[Red](#,##0.00)", 2e6),
        (HEAT, 2000, "0.00E+00", 2e6),
    ],
)
def test_a_number_is_read_as_its_format_shows_it(tmp_path, heading, stored, shown_as, value):
    made = book([heading], [stored])
    made.active["A2"].number_format = shown_as
    assert read_cases(saved(made, tmp_path)).values[heading.split()[0]] == pytest.approx([value])


def test_a_hidden_sheet_is_not_read(tmp_path):
    made = book(["case", HEAT], ["old", 111])
    old, new = made.active, made.create_sheet("new")
    old.sheet_state, made.active = "hidden", 1
    with pytest.raises(InputError, match="hidden sheet"):
        read_cases(saved(made, tmp_path))
    for row in ([HEAT], [222], [333]):
        new.append(row)
    new.row_dimensions[3].hidden = True
    cases = read_cases(saved(made, tmp_path))
    assert kilowatts(cases) == [222, 333]
    assert '"new"' in cases.notes[0]
    assert "1 hidden" in cases.notes[1]


def capped(*arguments):
    """Under 1.5 GB and 60 s of processor: caps that stop a runaway, and are no measure of speed."""
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1500 << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], preexec_fn=cap, capture_output=True, text=True, cwd=ROOT, check=False
    )
    assert done.returncode == 2, done.stderr[-2000:]
    return " ".join(done.stderr.split())


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux resource limits")
def test_files_past_the_limits_are_refused_under_a_cap(tmp_path):
    rig, runs = tmp_path / "rig.toml", tmp_path / "runs.csv"
    rig.write_text('fluid.name = "R134a"\ntube.catalog = "kumar-cift-4"\nbundle.length = "0.4 m"')
    header = (
        "coolant_flow [kg/h],coolant_inlet_temperature [C],coolant_outlet_temperature [C],saturation_temperature [C]"
    )
    runs.write_text(header + "\n1500.25,20.125,21.375,39.5" * 3_200_000)
    assert "200,000 rows" in capped("reduce", rig, runs)
    runs.unlink()
    tall = saved(
        book([HEAT], [1]), tmp_path, b"</sheetData>", b"<row><c><v>1</v></c></row>" * 3_000_000 + b"</sheetData>"
    )
    assert "1,048,576 rows" in capped("sweep", CHILLER, "--cases", tall)
