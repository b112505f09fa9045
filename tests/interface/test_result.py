"""What the API returns: its declared keys against the real ones, and its life as a mapping."""

import copy
import json
import pickle
import shutil
import subprocess
import sys
import threading
import typing
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from pathlib import Path
from types import NoneType, UnionType

import pytest
from helpers import CHILLER, EXAMPLES, ROOT, STEAM, US_CHILLER, cli

import condsize
from condsize.fields.columns import MainColumns
from condsize.fields.condenser import CondenserFields
from condsize.results.record import Deferred

pytestmark = pytest.mark.slow

RIG = EXAMPLES / "rig"
BAFFLED = {"shell.type": "E", "shell.baffle_spacing": "0.5 m"}
BUILT = {"bundle.tubes": 200, "bundle.length": "3 m"}
MIXTURE = {"fluid.name": None, "fluid.composition": {"n-butane": "40 %mol", "n-pentane": "60 %mol"}}
RETUBED = {
    **{"bundle.tubes": 200, "bundle.passes": 2, "bundle.length": "12 ft", "shell.diameter": "17.25 in"},
    **{"duty.heat": None, "select.tubes": ["hpt-*"]},
}
CONDENSERS = {
    "simple": lambda: condsize.design(CHILLER),
    "uncertain": lambda: condsize.design(US_CHILLER, uncertainty=True),
    "steam": lambda: condsize.design(STEAM),
    "gas": lambda: condsize.design(STEAM, {"shell.type": "X", "fluid.gas.fraction": "1 %mass"}),
    "mixture": lambda: condsize.design(CHILLER, MIXTURE | BAFFLED | {"fluid.saturation_temperature": "70 degC"}),
    "vertical": lambda: condsize.design(STEAM, BAFFLED | {"shell.orientation": "vertical"}),
    "ribbed": lambda: condsize.design(EXAMPLES / "chiller-500-ton.toml"),
    "in tube": lambda: condsize.design(EXAMPLES / "in-tube-horizontal.toml"),
    "reflux": lambda: condsize.design(EXAMPLES / "reflux.toml"),
    "air": lambda: condsize.design(EXAMPLES / "air-cooled-bay.toml"),
    "overdesign": lambda: condsize.rate(CHILLER, BUILT | BAFFLED),
    "duty": lambda: condsize.rate(
        CHILLER, BUILT | {"duty.heat": None, "bundle.cleanliness": 0.85, "coolant.fouling": None}
    ),
}
STUDIES = {
    "compare": lambda: condsize.compare(CHILLER),
    "compare plain": lambda: condsize.compare(STEAM),
    "optimize": lambda: condsize.optimize(CHILLER),
    "optimize velocity": lambda: condsize.optimize(
        STEAM, {"bundle.passes": 2, "optimize.vary": {"coolant.velocity": {"from": 1.0, "to": 2.0}}}
    ),
    "select": lambda: condsize.select(CHILLER, {"select.lengths": ["12 ft"], "select.shell_types": ["X"]}),
    "select air": lambda: condsize.select(EXAMPLES / "air-cooled-bay.toml"),
    "retube": lambda: condsize.select(US_CHILLER, RETUBED),
    "inserts": condsize.inserts,
    "inserts ribbed": lambda: condsize.inserts(EXAMPLES / "chiller-500-ton.toml"),
    "validate": condsize.validate,
    "reduce": lambda: condsize.reduce(RIG / "r134a.toml", RIG / "wilson-runs.csv"),
    "calibrate": lambda: condsize.calibrate(EXAMPLES / "plant-calibration.toml", EXAMPLES / "plant-historian.csv"),
    "wilson": lambda: condsize.wilson(RIG / "r134a.toml", RIG / "wilson-runs.csv"),
}
ONLY_SOME = {
    *("bundle_diameter_m", "rows", "vapour_velocity_m_s", "vapour_shear"),
    *("h_condensing_inside_W_m2K", "h_coolant_outside_W_m2K", "film_reynolds", "wallis_number"),
    *("uncertainty", "air"),
}


def declared(kind):
    """Each key's type, and the keys that need not be there."""
    hints = typing.get_type_hints(kind)
    if typing.is_typeddict(kind):
        return hints, kind.__optional_keys__
    views = {name: view.func for name, view in vars(kind).items() if isinstance(view, cached_property)}
    hints |= {name: typing.get_type_hints(view)["return"] for name, view in views.items()}
    if issubclass(kind, CondenserFields):
        return hints, ONLY_SOME | {"wall_thickness_m", "gain", "extra_pumping_power_W", "extra_pressure_drop_Pa"}
    return hints, set(MainColumns.__annotations__)


def misfits(value, kind, path=""):
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if kind is typing.Any:
        return set()
    if origin in (UnionType, typing.Union):
        return set() if value is None and NoneType in arguments else misfits(value, arguments[0], path)
    if origin is list and type(value) is list:
        return set().union(*(misfits(item, arguments[0], f"{path}[]") for item in value))
    if origin is dict and type(value) is dict:
        return set().union(*(misfits(item, arguments[1], f"{path}[]") for item in value.values()))
    if isinstance(value, dict | condsize.Result) and (typing.is_typeddict(kind) or MainColumns in kind.__mro__):
        hints, optional = declared(kind)
        found = {f"{path}.{key} is not declared" for key in value if key not in hints}
        found |= {f"{path}.{key} is missing" for key in hints if key not in value and key not in optional}
        return found.union(*(misfits(value[key], hints[key], f"{path}.{key}") for key in value if key in hints))
    fits = isinstance(value, str) if kind is str else type(value) is kind or (kind, type(value)) == (float, int)
    return set() if fits else {f"{path} is {type(value).__name__}"}


@pytest.mark.parametrize("name", CONDENSERS | STUDIES)
def test_the_declared_keys_and_types_are_the_real_ones(name):
    result = (CONDENSERS | STUDIES)[name]()
    assert isinstance(result, condsize.Result)
    assert type(result) is typing.get_type_hints(getattr(condsize, result.command))["return"]
    assert not sorted(misfits(result, type(result)))
    assert "<table" in result._repr_html_()


def test_the_keys_of_only_some_units_are_real_too():
    assert {key for name in ("uncertain", "reflux", "air") for key in CONDENSERS[name]()} >= ONLY_SOME


def test_with_a_given_wall_only_the_coolants_figures_are_none():
    spec = {
        "fluid": {"name": "R134a", "saturation_temperature": 313.15},
        "tube": {"catalog": "hpt-265035", "material": "copper", "wall_temperature": 308.15},
        "bundle": {"tubes": 1, "length": 1.0},
    }
    found = misfits(condsize.rate(spec), condsize.CondenserResult)
    assert found
    assert not [text for text in found if not ("coolant" in text or "pumping" in text) or "None" not in text]


def test_every_key_is_in_the_manual():
    manual = (ROOT / "docs" / "reference" / "result-keys.md").read_text(encoding="utf-8")
    assert not [key for key in typing.get_type_hints(condsize.CondenserResult) if f"`{key}`" not in manual]


SCRIPT = """
from typing import assert_type

import condsize

r = condsize.design("a.toml")
assert_type(r, condsize.CondenserResult)
assert_type(r.tube_count, int)
assert_type(r.fluid_pressure_drop_Pa, float | None)
assert_type(r.profile["heat_W"], list[float])
assert_type(r.zones[0]["name"], str)
assert_type(condsize.compare("a.toml").models["rose"]["h_W_m2K"], float)
assert_type(condsize.optimize("a.toml").best.tube_length_m, float)
assert_type(condsize.select("a.toml").units[0].area_outside_m2, float)
r.save("a.html", units="us")
r.tube_cuont  # wrong
condsize.rate("a.toml").overdesing  # wrong
condsize.compare("a.toml").modles  # wrong
condsize.optimize("a.toml").best.tube_cuont  # wrong
r.zones[0]["nmae"]  # wrong
r.shell["diameter_m"]  # wrong: it may be None
r.save("a.html", units="metric")  # wrong


def tubes(result: condsize.Result) -> int:
    return result.tube_count


plain: condsize.Result = condsize.compare("a.toml")
print(tubes(r), plain.models, r["anything"], dict(r))
"""


def test_mypy_checks_a_users_script(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    cache = f"--cache-dir={ROOT / '.mypy_cache' / 'user'}"
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", cache, tmp_path / "script.py"]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False).stdout
    refused = {int(line.split("script.py:")[1].split(":")[0]) for line in said.splitlines() if ": error:" in line}
    assert refused == {number for number, line in enumerate(SCRIPT.splitlines(), 1) if "# wrong" in line}, said


def unread(result):
    return {key for key, value in result._data.items() if isinstance(value, Deferred)}


def test_parts_stay_unread_until_they_are_asked_for():
    result = condsize.design(CHILLER)
    before = unread(result)
    assert "other_models" in before
    assert "other_models" in result
    assert "other_models" in dir(result)
    assert repr(result)
    assert unread(copy.copy(result)) == unread(result) == before
    assert result.zones is result["zones"]
    assert unread(result) == before - {"zones"}
    assert "other_models" in unread(condsize.design(CHILLER, uncertainty=True))


def test_an_unread_part_does_not_depend_on_what_becomes_of_the_specs_files(tmp_path):
    spec, library = (shutil.copy(EXAMPLES / name, tmp_path) for name in ("chiller-500-ton.toml", "our-tubes.csv"))
    at_once, later = condsize.design(spec).other_models, condsize.design(spec)
    Path(library).unlink()
    assert later.other_models == at_once
    assert at_once["rose"]["tube_count"] > 0
    with pytest.raises(condsize.InputError, match=r"tube\.library"):
        condsize.design(spec)


@pytest.mark.parametrize("again", [copy.copy, copy.deepcopy, lambda result: pickle.loads(pickle.dumps(result))])
def test_a_copy_is_the_same_mapping(again):
    twin, printed = again(condsize.design(CHILLER)), cli("design", CHILLER, "--json").json
    assert type(twin) is condsize.CondenserResult
    assert twin == printed == twin.to_dict() == json.loads(json.dumps(dict(twin)))
    assert list(twin) == list(printed)
    with pytest.raises(AttributeError, match="tube_cuont"):
        _ = twin.tube_cuont


def test_threads_that_read_one_part_at_once_get_one_value():
    both = threading.Barrier(2, timeout=30)
    result = condsize.Result({"part": Deferred(lambda: [both.wait() * 0])})
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: result.part, range(2))
    assert first is second is result["part"]


def test_an_optimums_best_unit_is_still_a_dict():
    result = STUDIES["optimize velocity"]()
    assert type(result["best"]) is dict
    assert json.loads(json.dumps(result.best)) == result["best"]
    assert result.best.tube_count == result["best"]["tube_count"]
    assert "tube_count" in dir(result.best)
    assert pickle.loads(pickle.dumps(result)).best == pickle.loads(pickle.dumps(result.best)) == result.best


def test_save_writes_by_the_files_ending(tmp_path):
    result = condsize.design(CHILLER)
    result.save(tmp_path / "a.json", units="us")
    assert json.loads((tmp_path / "a.json").read_text(encoding="utf-8")) == result
    result.save(str(tmp_path / "a.html"), units="us")
    assert "°F" in (tmp_path / "a.html").read_text(encoding="utf-8")
    for path, units in ((tmp_path / "b.doc", "si"), (tmp_path / "b.html", "metric")):
        with pytest.raises(condsize.InputError):
            result.save(path, units)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.html", "a.json"]


def test_save_warns_of_what_a_figure_could_not_show(tmp_path):
    (tmp_path / "own.csv").write_text("source,delta_t [K],h [W/m2K]\n冬,5,15000\n", encoding="utf-8")
    result = condsize.validate(tmp_path / "own.csv", CHILLER)
    with pytest.warns(UserWarning, match='font lacks "冬"') as caught:
        result.save(tmp_path / "a.png")
    assert caught[0].filename == __file__
    assert (tmp_path / "a.png").exists()
