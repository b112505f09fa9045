import os
import re
import shlex
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
import tomli
from helpers import CHILLER, EXAMPLES, ROOT, US_CHILLER, cli, codes, process

pytestmark = pytest.mark.slow

RIG = (EXAMPLES / "rig" / "r134a.toml", EXAMPLES / "rig" / "wilson-runs.csv")
SPECS = sorted(EXAMPLES.glob("*.toml"))
COMMANDS = [
    ("design", US_CHILLER, "--uncertainty"),
    ("rate", EXAMPLES / "in-tube-vertical.toml", "--set", "bundle.length=1 m"),
    ("compare", CHILLER, "--delta-t", "6.4 K"),
    ("optimize", CHILLER),
    ("optimize", EXAMPLES / "fin-study.toml"),
    (
        "sweep",
        CHILLER,
        "--set",
        'sweep.tube.fin_height=["0.5 mm", "1 mm"]',
        "--set",
        'sweep.model.condensation=["rose", "kumar"]',
    ),
    ("inserts", CHILLER),
    ("inserts", "--pr", "0.7"),
    ("reduce", *RIG, "--set", "model.coolant_constant=0.031"),
    ("wilson", *RIG),
    ("validate",),
]


@pytest.mark.parametrize("path", SPECS, ids=lambda path: path.stem)
def test_each_example_sizes_without_a_warning(path, tmp_path):
    """Bar those of steam lanes, of two liquids, and of the hot wall of a laboratory's steam tube."""
    bundle = tomli.loads(path.read_text(encoding="utf-8")).get("bundle", {})
    command = "rate" if "tubes" in bundle and "length" in bundle else "design"
    ran = cli(command, path, "--report", tmp_path / "sheet.html")
    assert ran.code == 0, ran.out + ran.err
    assert re.search(r"\d+ tubes? × [\d.]+ m, \d+ pass", ran.out.partition("╰")[0])
    expected = {"surface-condenser": {"fluid-pressure-drop"}, "wet-overhead": {"two-liquids", "subcooling-area"}}
    expected |= dict.fromkeys(("in-tube-horizontal", "in-tube-vertical", "steam-rig"), frozenset({"skin-temperature"}))
    assert codes(cli(command, path, "--json").json) <= expected.get(path.stem, set())
    assert max(map(len, ran.out.splitlines())) <= 80


@pytest.mark.parametrize("path", sorted(EXAMPLES.rglob("*.toml")), ids=lambda path: path.stem)
def test_the_commands_in_each_examples_comments_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = re.findall(r"condsize (\w+ examples/.*)", path.read_text())
    assert lines
    for line in lines:
        assert cli(*(ROOT / word if word.startswith("examples/") else word for word in shlex.split(line))).code == 0, (
            line
        )


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_tables_json_and_figures(command, tmp_path):
    figure = tmp_path / "figure.svg"
    ran = cli(*command, "--units", "us", "--plot", figure)
    assert ran.code == 0
    assert ran.err == f"Wrote {figure}\n"
    assert max(map(len, ran.out.splitlines())) <= 80
    assert "…" not in ran.out
    assert ElementTree.parse(figure).getroot().tag.endswith("svg")
    assert cli(*command, "--json", "--units", "us").json == cli(*command, "--json").json


@pytest.mark.parametrize("what", ["fluids", "tubes", "materials", "models", "inserts", "fouling", "gauges"])
def test_lists(what):
    first = cli("list", what, "--json").json[what][0]
    assert (first if isinstance(first, str) else first["name"])[:9] in cli("list", what).out


@pytest.mark.parametrize(
    ("arguments", "code", "name"),
    [
        (["design", CHILLER, "--set", "duty.heat=500"], 2, "bad-input"),
        (["design", CHILLER, "--set", "nonsense"], 2, "bad-input"),
        (["design", "no-such-file.toml"], 2, "bad-input"),
        (["design", CHILLER, "--no-such-option"], 2, "bad-input"),
        (["design"], 2, "bad-input"),
        (["design", CHILLER, "--plot", "no/such/folder/a.png"], 2, "bad-input"),
        (["sweep", CHILLER, "--out", CHILLER], 2, "bad-input"),
        (["compare", CHILLER, "--delta-t", "6"], 2, "bad-input"),
        (["design", CHILLER, "--set", "bundle.max_length=0.2 m"], 3, "no-solution"),
    ],
)
def test_failures(arguments, code, name):
    plain, as_json = cli(*arguments), cli(*arguments, "--json")
    assert (plain.code, plain.out) == (code, "")
    assert plain.err
    assert as_json.code == code
    assert as_json.json["error"]["code"] == name
    assert as_json.json["error"]["message"] in plain.err


def test_strict_fails_on_a_warning_and_still_prints():
    ran = cli("design", CHILLER, "--set", "coolant.velocity=5 m/s", "--strict", "--json")
    assert ran.code == 4
    assert ran.json["warnings"][0]["code"] == "velocity-high"


def test_warnings_and_errors_follow_the_units():
    assert "ft/s, copper" not in (out := cli("design", CHILLER, "--set", "coolant.velocity=5 m/s", "--units", "us").out)
    assert "Above 12.14 ft/s" in out
    assert "104 °F" in cli("design", CHILLER, "--set", "coolant.outlet_temperature=110 F", "--units", "us").err


def test_standard_input_and_a_legacy_terminal():
    ran = process("design", "-", input=CHILLER.read_text(), env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (ran.code, ran.err) == (0, "")
    assert "92 tubes" in ran.out


def test_help_loads_nothing_heavy():
    script = (
        "import sys; from condsize.cli import run; run(['design', '--help']); "
        "assert not {'numpy', 'scipy', 'CoolProp'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=False).returncode == 0


def test_a_missing_extra_is_named(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    ran = cli("design", CHILLER, "--plot", tmp_path / "a.png")
    assert ran.code == 2
    assert ".[plot]" in ran.err


class Tags(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_data(self, data):
        self.text += data


def test_a_users_text_stays_text_and_the_datasheet_stands_alone(tmp_path):
    text, sheet = "<script>[/bold]$x^{0}$", tmp_path / "sheet.html"
    own = [
        'coolant.properties={density="1000 kg/m3", viscosity="1 cP", conductivity="0.6 W/mK", '
        'heat_capacity="4 kJ/kgK"}',
        f"coolant.name={text}",
        f"datasheet.title={text}",
    ]
    ran = cli("design", CHILLER, *(word for setting in own for word in ("--set", setting)), "--report", sheet)
    assert ran.code == 0
    assert text in ran.out
    page = Tags(sheet.read_text(encoding="utf-8"))
    assert "script" not in page.tags
    assert "svg" in page.tags
    assert page.text.count(text) == 3
    assert all(link.startswith("#") for link in page.links)
