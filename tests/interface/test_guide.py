"""The commands of docs/guide, run as they are printed, in an empty folder."""

import re
import shlex

import pytest
from helpers import ROOT, cli

pytestmark = pytest.mark.slow

GUIDE = ROOT / "docs" / "guide"
SHOWS = {
    "first-hour": ["The same unit by each model", "Overdesign"],
    "chiller": ["ribbed-40", "90 %"],
    "part-load": ["Subcooling", "three quarters"],
    "surface-condenser": ["HEI"],
    "process-overhead": ["Fluid Δp", "water"],
    "vent-condenser": ["Gas effect"],
    "inside-tubes": ["sarma", "quality"],
    "air-cooled": ["each model of the air", "Best unit", "Least fan power"],
    "standard-unit": ["wolverine-", "Overdesign"],
    "retubing": ["hpt-"],
    "optimising-fins": ["regret"],
    "plant-fouling": ["Apparent fouling", "2025-04-07"],
    "calibration": ["trapped gas", "Rating by"],
    "test-rig": ["[model.measured]"],
}


def commands(page):
    blocks = re.findall(r"```sh\n(.*?)```", (GUIDE / f"{page}.md").read_text("utf-8"), re.S)
    return "".join(blocks).splitlines()


@pytest.mark.parametrize("page", sorted({*SHOWS, *(path.stem for path in GUIDE.glob("*.md"))}))
def test_a_page_runs_and_shows_what_it_is_for(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shown = ""
    for line in commands(page):
        # cmd and PowerShell read these otherwise than a POSIX shell does.
        assert not re.search(r"""['\\`$%^&|<>#;]|\S"\S""", line), line
        program, *arguments = shlex.split(line)
        ran = cli(*arguments)
        assert (program, ran.code) == ("condsize", 0), ran.err
        for name in re.findall(r"--(?:report|plot|out|save) (\S+)", line):
            assert (tmp_path / name).stat().st_size > 100
        for solved, points in re.findall(r"(\d+) of (\d+) points solved", ran.out + ran.err):
            assert solved == points
        shown += ran.out
    assert not [text for text in SHOWS[page] if text not in shown]
