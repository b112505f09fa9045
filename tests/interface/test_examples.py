"""`condsize init --like`, and the examples that it copies."""

import re
import shutil
import tomllib

import pytest
from helpers import EXAMPLES, ROOT, cli

from condsize.spec import examples
from condsize.studies.sweep.plan import code_digest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def names(folder):
    return {path.name for path in folder.iterdir()}


@pytest.mark.parametrize("source", sorted(EXAMPLES.rglob("*.toml")), ids=lambda path: path.stem)
def test_a_copy_is_the_same_spec_and_has_every_file_that_it_names(source, tmp_path):
    name = source.stem if source.parent == EXAMPLES else f"{source.parent.name}-{source.stem}"
    (tmp_path / "job").mkdir()
    assert cli("init", "job/my.toml", "--like", name).code == 0
    text = (tmp_path / "job" / "my.toml").read_text("utf-8")
    assert tomllib.loads(text) == tomllib.loads(source.read_text("utf-8"))
    assert "examples/" not in text
    assert set(re.findall(r"condsize \w+ (\S+\.toml)", text)) == {"my.toml"}
    assert names(tmp_path / "job") == {"my.toml", *re.findall(r"(?<!--out )(?<![\w-])[\w-]+\.csv", text)}


def test_nothing_is_written_if_a_data_file_would_be_lost(tmp_path):
    log = tmp_path / "plant-log.csv"
    log.write_text("mine")
    ran = cli("init", "my.toml", "--like", "plant-fouling")
    assert (ran.code, names(tmp_path), log.read_text()) == (2, {log.name}, "mine")
    assert log.name in ran.err
    assert "--force" in ran.err
    assert cli("init", "my.toml", "--like", "plant-fouling", "--force").code == 0
    assert log.read_bytes() == (EXAMPLES / log.name).read_bytes()


def test_two_examples_share_a_data_file_but_not_a_name():
    assert cli("init", "a.toml", "--like", "plant-fouling").code == 0
    assert cli("init", "b.toml", "--like", "chiller-500-ton").code == 0
    assert cli("init", "b.toml", "--like", "chiller").code == 2


def test_a_dash_prints_the_spec_and_names_its_data(tmp_path):
    ran = cli("init", "-", "--like", "examples/plant-fouling.toml")
    assert tomllib.loads(ran.out)["tube"]["library"] == "our-tubes.csv"
    assert "plant-log.csv" in ran.err
    assert not names(tmp_path)


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["my.toml", "--like", "debutanizer"], '"debutaniser"'),
        (["my.toml", "--like", ""], "list examples"),
        (["my.toml", "--like", "chiller", "--units", "si"], "its own units"),
        (["our-tubes.csv", "--like", "plant-fouling", "--force"], "data files"),
        (["missing/my.toml", "--like", "plant-fouling"], "cannot be written"),
    ],
)
def test_a_refusal_gives_a_fix_and_writes_nothing(arguments, says, tmp_path):
    ran = cli("init", *arguments)
    assert (ran.code, names(tmp_path)) == (2, set())
    assert says in ran.err


def test_a_wheel_can_resume_a_checkouts_sweep_and_work_in_its_cluster(tmp_path):
    package = shutil.copytree(ROOT / "condsize", tmp_path / "condsize", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(EXAMPLES, package / examples.IN_WHEEL.relative_to(ROOT / "condsize"))
    assert code_digest(package) == code_digest()
    (package / "data" / "tubes.csv").write_bytes(b"")
    assert code_digest(package) != code_digest()


def test_a_wheel_holds_the_examples_where_they_are_looked_for(tmp_path, monkeypatch):
    build = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["hatch"]["build"]
    assert ROOT / build["targets"]["wheel"]["force-include"]["examples"] == examples.IN_WHEEL
    assert "sdist" not in build["targets"], "by default the sdist has every tracked file; keep examples/ in it"
    installed = shutil.copytree(EXAMPLES, tmp_path / "installed")
    (installed / "new.toml").write_text("# A new one.\n# More.\n")
    monkeypatch.setattr(examples, "IN_WHEEL", installed)
    assert {"name": "new", "summary": "A new one.", "files": []} in cli("list", "examples", "--json").json["examples"]
    assert "A new one." in cli("list", "examples").out
