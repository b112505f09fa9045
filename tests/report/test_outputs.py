"""What is written arrives whole, over no input, and as the user worded it."""

import csv
import io
import os
import subprocess
import sys

import pandas as pd
import pytest
from helpers import CHILLER, COMMAND, cli, process
from markdown_it import MarkdownIt
from matplotlib.figure import Figure
from matplotlib.text import Text
from rich.console import Console

from condsize.report.blocks import Notes, Table, Verbatim
from condsize.report.render import markdown, terminal

pytestmark = pytest.mark.slow

posix = pytest.mark.skipif(sys.platform == "win32", reason="POSIX limits, links and descriptors")
SWEEP = ["sweep", CHILLER, "--workers", 1, "--set", 'sweep.duty.heat={from="100 kW", to="900 kW", steps=300}']
CASES = "case,duty.heat [kW]\nNord,500\nSüd,300\n"


def with_room_for(size):
    """A disk that fills: a write across the limit is short, and the next one fails."""
    import resource

    assert cli("design", CHILLER).code == 0  # so that the property tables are on disk
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@posix
@pytest.mark.parametrize(
    ("arguments", "unbuffered"),
    [([*SWEEP, "--out", "-"], "1"), ([*SWEEP, "--out", "-"], ""), (["design", CHILLER, "--json"], "1"), (["-h"], "")],
)
def test_standard_output_on_a_full_disk(tmp_path, arguments, unbuffered):
    with (tmp_path / "out").open("wb") as out:
        done = subprocess.run(
            [*COMMAND, *map(str, arguments)],
            stdout=out,
            stderr=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
            preexec_fn=with_room_for(200),
        )
    assert done.returncode == 2
    assert done.stderr.startswith("Error: Standard output: cannot be written")
    assert len(done.stderr.splitlines()) == 1


@posix
def test_a_pipe_that_does_not_block_gets_every_row_and_a_closed_one_ends_quietly():
    command = [*COMMAND, *map(str, SWEEP), "--out", "-"]
    options = {"env": os.environ | {"PYTHONUNBUFFERED": "1"}, "preexec_fn": lambda: os.set_blocking(1, False)}
    assert len(process(*SWEEP, "--out", "-", **options).out.splitlines()) == 301
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as running:
        running.stdout.close()
        assert (running.stderr.read(), running.wait()) == (b"", 141)


@posix
@pytest.mark.parametrize(
    ("arguments", "name", "room"),
    [
        (["design", CHILLER, "--plot"], "a.pdf", 3000),
        (["design", CHILLER, "--report"], "a.html", 3000),
        (["design", CHILLER, "--report"], "a.xlsx", 3000),
        ([*SWEEP, "--out"], "a.csv", 3000),
        ([*SWEEP, "--out"], "a.xlsx", 200_000),  # room for the rows, but not for the sheet's XML
        ([*SWEEP[:-1], 'sweep.duty.heat=["1 MW"]', "--out"], "a.parquet", 9000),  # likewise, not for its footer
        (["init", "--force"], "a.toml", 100),
    ],
)
def test_a_file_on_a_full_disk(tmp_path, arguments, name, room):
    (out := tmp_path / name).write_text("earlier")
    ran = process(*arguments, out, preexec_fn=with_room_for(room))
    assert ran.code == 2, ran.err
    assert "Make room" in ran.err, ran.err
    assert len(ran.err.splitlines()) == 1, ran.err
    assert out.read_text() == "earlier"
    assert not list(tmp_path.glob(".*"))


@posix
@pytest.mark.parametrize("how", ["redirected", "piped", "spec", "symlink", "hard link", "working file"])
def test_no_input_is_overwritten(tmp_path, how):
    source, other = tmp_path / ("c.csv.partial" if how == "working file" else "c.csv"), tmp_path / "link.csv"
    source.write_bytes(before := CHILLER.read_bytes() if how == "spec" else CASES.encode())
    out = ["--out", tmp_path / "c.csv"]
    with source.open("rb") as file:
        if how == "redirected":
            ran = process("sweep", CHILLER, "--cases", "-", *out, stdin=file)
        elif how == "piped":
            ran = process("sweep", CHILLER, "--cases", "-", *out, input=CASES)
        elif how == "spec":
            ran = process("sweep", "-", *SWEEP[2:], *out, stdin=file)
        else:
            (other.hardlink_to if how == "hard link" else other.symlink_to)(source)
            ran = cli("sweep", CHILLER, "--cases", other, *out)
    assert ran.code == 2
    assert "would overwrite" in ran.err
    assert source.read_bytes() == before


def test_csv_stays_plain_for_scripts_and_is_marked_for_excel_on_request(tmp_path):
    cases, out = tmp_path / "cases.csv", tmp_path / "out.csv"
    cases.write_text(CASES, encoding="utf-8")
    assert "--bom" in cli("sweep", CHILLER, "--cases", cases, "--out", out).out
    plain = out.read_bytes()
    assert [row["case"] for row in csv.DictReader(io.StringIO(plain.decode()))] == ["Nord", "Süd"]
    assert "--bom" not in cli("sweep", CHILLER, "--cases", cases, "--out", out, "--bom").out
    assert out.read_bytes() == b"\xef\xbb\xbf" + plain
    assert pd.read_csv(out).case[1] == "Süd"
    assert "--bom" not in cli(*SWEEP, "--out", out).out
    assert cli(*SWEEP, "--out", tmp_path / "out.jsonl", "--bom").code == cli(*SWEEP, "--bom").code == 2


@pytest.mark.parametrize(
    "text",
    [
        "<img src=x> *a* __b__ `c` ~~d~~ [e](f) ![g](h) &amp; a|b \\| \\",
        "# one\n\n- two\n---",
        "1. first",
        "- x",
        "---",
        "> q #",
        "_lead snake_case trail_",
    ],
)
def test_markdown_shows_any_text_as_written(text):
    """Judged by markdown-it-py, a CommonMark parser, with GitHub's tables and strikethrough."""
    page = markdown.page([Table(text, [[text]], ["head"], notes=[text]), Notes("n", [text]), Verbatim("v", "```\n")])
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(page)
    found = []
    for parts in (token.children for token in tokens if token.type == "inline"):
        assert all(part.type == "text" or part.content == "<br>" for part in parts)
        found.append("".join(part.content if part.type == "text" else "\n" for part in parts))
    assert found == [text, "head", text, text, "n", text, "v"]
    assert tokens[-1].content == "```\n"


def test_the_terminal_keeps_line_breaks_joiners_and_whole_numbers():
    console, joined = Console(file=io.StringIO(), width=30), "می\u200cشود"
    wide = Table("t", [["x", *["123456.7"] * 5]], ["label", *["heading"] * 5])
    for part in terminal.renderables([Notes("n", [f"one\ntwo {joined}"]), wide], 30):
        console.print(part, crop=False)
    lines = [line.strip(" -") for line in console.file.getvalue().splitlines()]
    assert lines[1:3] == ["one", f"two {joined}"]
    assert lines[-1].count("123456.7") == 5


@pytest.fixture
def drawn(monkeypatch):
    """The texts of the figures that are saved."""
    texts, save = [], Figure.savefig

    def spy(figure, *arguments, **options):
        save(figure, *arguments, **options)
        texts.extend(text.get_text() for text in figure.findobj(Text))

    monkeypatch.setattr(Figure, "savefig", spy)
    return texts


def test_labels_reach_a_figure_unchanged_or_it_says_why(tmp_path, drawn):
    cases, long = tmp_path / "cases.csv", "summer peak with the second tower out of service"
    plot = ["--cases", cases, "--plot", tmp_path / "a.svg"]
    cases.write_text(f"case,duty.heat [kW]\n_base,500\n{long},300\n冬,200\n", encoding="utf-8")
    ran = cli("sweep", CHILLER, *plot, "--set", 'sweep.tube.fin_density={from="800 fpm", to="900 fpm", steps=4}')
    assert {"_base", long} <= set(drawn)
    assert 'font lacks "冬"' in ran.err
    cases.write_text(f"case,duty.heat [kW]\n_base,500\n{long * 2},300\n")
    assert cli("sweep", CHILLER, *plot).code == 0
    assert "case, by number (a label has over 80 characters)" in drawn


def test_a_users_matplotlib_settings_change_nothing(tmp_path):
    settings = "text.usetex: True\naxes.formatter.use_mathtext: True\nsavefig.bbox: tight\nfont.family: Nonesuch\n"
    (tmp_path / "matplotlibrc").write_text(settings)
    environment = os.environ | {"MATPLOTLIBRC": str(tmp_path), "MPLBACKEND": "nonesuch"}
    theirs, ours = tmp_path / "theirs.png", tmp_path / "ours.png"
    assert process("design", CHILLER, "--plot", theirs, env=environment).err == f"Wrote {theirs}\n"
    assert cli("design", CHILLER, "--plot", ours).code == 0
    assert theirs.read_bytes() == ours.read_bytes()
