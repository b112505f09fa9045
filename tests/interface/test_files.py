"""Files that must not be lost, files that another program holds, and what Windows needs."""

import ast
import re
import shutil
from pathlib import Path

import pytest
from helpers import CHILLER, EXAMPLES, ROOT, cli

from condsize import files


@pytest.mark.parametrize(
    ("more", "arguments"),
    [
        ('[sweep]\n"tube.library" = ["our-tubes.csv", "other.csv"]\n', ["sweep", "--out", "other.csv"]),
        ("", ["sweep", "--set", "tube.library=other.csv", "--cases", "plant-log.csv", "--out", "our-tubes.csv"]),
        ("", ["calibrate", "plant-log.csv", "--save", "plant-log.csv"]),
        ("", ["calibrate", "plant-log.csv", "--save", "plant.toml"]),
        ('[sweep]\n"tube.library" = ["other.csv"]\n', ["calibrate", "plant-log.csv", "--save", "other.csv"]),
    ],
)
def test_no_output_replaces_a_file_that_the_spec_names(tmp_path, monkeypatch, more, arguments):
    monkeypatch.chdir(tmp_path)
    cli("init", "plant.toml", "--like", "plant-fouling")
    shutil.copy("our-tubes.csv", "other.csv")
    Path("plant.toml").write_text((EXAMPLES / "plant-fouling.toml").read_text("utf-8") + more, encoding="utf-8")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    ran = cli(arguments[0], "plant.toml", *arguments[1:])
    assert ran.code == 2
    assert arguments[-2] in ran.err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.fixture
def lock(monkeypatch):
    """Makes one of Path's methods fail on a file as it does on Windows, a number of times."""
    monkeypatch.setattr(files.time, "sleep", lambda _: None)

    def hold(method, path, times):
        real, left = getattr(Path, method), iter(range(times))

        def held(self, *arguments, **options):
            if path in (self, *arguments) and next(left, None) is not None:
                raise PermissionError(13, "Permission denied")
            return real(self, *arguments, **options)

        monkeypatch.setattr(Path, method, held)

    return hold


def test_a_passing_lock_is_tried_again(tmp_path, lock):
    lock("replace", sheet := tmp_path / "sheet.html", 3)
    lock("open", spec := Path(shutil.copy(CHILLER, tmp_path)), 3)
    assert cli("design", spec, "--report", sheet).code == 0
    assert sheet.exists()


@pytest.mark.parametrize("command", ["design --report", "sweep --set sweep.bundle.passes=[1,2] --out"])
def test_a_workbook_that_is_open_in_excel_is_said_to_be_and_is_kept(tmp_path, lock, command):
    (book := tmp_path / "book.xlsx").write_bytes(b"mine")
    (tmp_path / "~$book.xlsx").touch()
    lock("replace", book, 100)
    verb, *options = command.split()
    ran = cli(verb, CHILLER, *options, book)
    assert ran.code == 2
    assert "is open in Excel" in ran.err
    assert book.read_bytes() == b"mine"


def test_every_text_file_is_opened_with_its_encoding():
    """Windows would otherwise take its code page."""

    def lacks_one(call):
        name, words = getattr(call.func, "attr", getattr(call.func, "id", "")), {each.arg for each in call.keywords}
        texts = [node.value for node in ast.walk(call) if isinstance(node, ast.Constant) and type(node.value) is str]
        owner = getattr(getattr(call.func, "value", None), "id", "")
        if name == "open":
            opens_text = owner not in ("os", "Image", "archive") and not any(
                re.fullmatch(r"[rwax]\+?b\+?", t) for t in texts
            )
        else:
            method = isinstance(call.func, ast.Attribute) and len(call.args) <= (name == "write_text")
            opens_text = (
                "text" in words if name in ("run", "Popen") else name.endswith(("read_text", "write_text")) and method
            )
        return opens_text and "encoding" not in words

    assert lacks_one(ast.parse("path.read_text()").body[0].value)
    sources = [
        path for folder in ("condsize", "scripts", "examples", "benchmarks") for path in (ROOT / folder).rglob("*.py")
    ]
    calls = ((path, node) for path in sources for node in ast.walk(ast.parse(path.read_bytes())))
    assert not [f"{path}:{node.lineno}" for path, node in calls if isinstance(node, ast.Call) and lacks_one(node)]


def test_the_manuals_commands_mean_the_same_in_cmd_and_powershell():
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md"), *EXAMPLES.rglob("*.toml")]
    lines = [
        line
        for page in pages
        for line in re.findall(r"(?m)(?:^#? *|`)((?:condsize|pip) [^`\n]*)", page.read_text("utf-8"))
    ]
    assert len(lines) > 100
    assert not [line for line in lines if re.search(r"""['\\$^&;]|\S"\S|%\w+%|^[^"]*[{(]|  #""", line)]
