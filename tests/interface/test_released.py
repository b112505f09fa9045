"""What worked in a release keeps working. Add to released.json and released/; never take from them.

The files in released/ were written by the releases: by `init`, and by pickling specs, results and an error.
"""

import inspect
import json
import pickle
import subprocess
import sys

import pytest
import typer
from helpers import CHILLER, ROOT, cli

import condsize
from condsize.cli.app import app

RELEASED = json.loads((ROOT / "tests" / "released.json").read_text(encoding="utf-8"))
STORED = ROOT / "tests" / "released"


def kinds(value, path=""):
    """The types at each path of a JSON value. A list's items share a path."""
    yield path, type(value).__name__
    if isinstance(value, dict):
        for key, item in value.items():
            yield from kinds(item, f"{path}/{key}")
    elif isinstance(value, list):
        for item in value:
            yield from kinds(item, f"{path}[]")


@pytest.mark.parametrize("name", RELEASED["json"])
def test_each_key_of_a_commands_json_keeps_its_type(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    promise, found = RELEASED["json"][name], {}
    for line, code in promise["runs"].items():
        ran = cli(*line.split(), "--json")
        assert ran.code == code, line
        for path, kind in kinds(ran.json):
            found.setdefault(path, set()).add(kind)
    assert not [path for path in promise["keys"] if path not in found]
    typed = {path: {*was.split("|"), "NoneType"} for path, was in promise["keys"].items() if was != "NoneType"}
    typed = {path: allowed | {"int"} if "float" in allowed else allowed for path, allowed in typed.items()}
    assert not {path: found[path] for path, allowed in typed.items() if found[path] - allowed}


def test_flags():
    commands = typer.main.get_command(app).commands
    for name, flags in RELEASED["flags"].items():
        offered = {flag for option in commands[name].params for flag in (*option.opts, *option.secondary_opts)}
        assert set(flags) <= offered, name


@pytest.mark.parametrize("name", RELEASED["arguments"])
def test_arguments_keep_their_places_and_defaults(name):
    """A star marks a keyword-only argument, which may move."""
    now = [
        "*" * (each.kind == each.KEYWORD_ONLY) + each.name + f"={each.default!r}" * (each.default is not each.empty)
        for each in inspect.signature(getattr(condsize, name)).parameters.values()
    ]
    was = RELEASED["arguments"][name]
    placed = [argument for argument in was if not argument.startswith("*")]
    assert now[: len(placed)] == placed
    assert set(was) <= set(now)
    assert all("=" in argument for argument in set(now) - set(was))


def test_a_sweeps_columns_keep_their_places():
    """New ones go before `warnings`, which stays last."""
    swept, *columns, last = condsize.sweep(CHILLER, {"duty.heat": [4e5, 5e5]})
    assert (swept, last) == ("duty.heat", "warnings")
    assert columns[: len(RELEASED["sweep_columns"])] == RELEASED["sweep_columns"]


@pytest.mark.parametrize("name", ["init-si.toml", "init-us.toml"])
def test_a_stored_spec_opens(name):
    result = condsize.design(STORED / name, {"schema_version": 1})
    assert result.schema_version == 1
    assert result.tube_count > 0
    assert not result.warnings


def test_a_stored_result_opens():
    _, stored = pickle.loads((STORED / "chiller.pickle").read_bytes())
    assert isinstance(stored, condsize.Result)
    assert stored.schema_version == 1
    assert "velocity-low" in [warning["code"] for warning in stored.warnings]
    assert condsize.Result(json.loads(stored.to_json())) == stored == pickle.loads(pickle.dumps(stored))
    assert "<table" in stored._repr_html_()


def test_a_pickled_spec_gives_the_size_that_it_gave():
    """The models for this spec have not changed; 0.1 % leaves room for rebuilt property tables."""
    spec, stored = pickle.loads((STORED / "chiller.pickle").read_bytes())
    again = condsize.design(spec)
    assert again.tube_count == stored.tube_count
    assert again.area_root_m2 == pytest.approx(stored.area_root_m2, rel=1e-3)


@pytest.mark.parametrize(("release", "pickle_count"), [("012f2ae", 1), ("3b70952", 8), ("5e3674d", 16)])
def test_each_kind_of_pickle_of_a_release_opens_in_a_new_process(release, pickle_count):
    """Unpickling is then what first imports the package, by the name of a module that has since moved."""
    code = (
        "import gzip, pickle, sys; found = pickle.loads(gzip.open(sys.argv[1]).read()); import condsize\n"
        "for each in found.values():\n"
        "    assert isinstance(each, (condsize.Spec, condsize.Result, condsize.CondsizeError))\n"
        "    assert not isinstance(each, condsize.CondsizeError) or str(each) == '\\n'.join(each.messages) != ''\n"
        "    assert not isinstance(each, condsize.Spec) or condsize.design(each).tube_count > 0\n"
        "    assert not isinstance(each, condsize.Result) or '<table' in each._repr_html_() and each.to_json()\n"
        "assert condsize.design(found['spec']).tube_count > 0; print(len(found))"
    )
    path = STORED / f"{release}.pickle.gz"
    done = subprocess.run([sys.executable, "-c", code, path], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout.strip()) == (0, str(pickle_count)), done.stderr
