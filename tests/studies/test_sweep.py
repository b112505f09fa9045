import json
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import CHILLER, COMMAND, cli, process

import condsize
from condsize.fields import COLUMNS, SWEEP_FIELDS
from condsize.report.sweep.file import write_sweep
from condsize.report.sweep.summary import answers
from condsize.spec.spec import read_spec
from condsize.spec.tables.case_columns import read_cases
from condsize.studies.sweep import plan as plan_module
from condsize.studies.sweep import workers
from condsize.studies.sweep.plan import make_plan

pytestmark = pytest.mark.slow

GRID = {"fluid.name": ["R134a", "R22"], "tube.fin_density": {"from": "800 fpm", "to": "2000 fpm", "steps": 7}}
SETTINGS = [
    "--set",
    'sweep.fluid.name=["R134a", "R22"]',
    "--set",
    'sweep.tube.fin_density={from="800 fpm", to="2000 fpm", steps=7}',
]


def many(steps):
    return ["--set", f'sweep.duty.heat={{from="100 kW", to="900 kW", steps={steps}}}']


@pytest.mark.parametrize(
    ("overrides", "vary"),
    [
        ({}, GRID | {"fluid.saturation_temperature": ["34 C", "45 C"]}),
        (
            {"bundle.passes": None, "bundle.max_length": 3.0},
            {"duty.heat": [2e4, 3e6], "coolant.max_pressure_drop": [1e3, 15e3, 9e4], "fluid.superheat": [0.0, 30.0]},
        ),
        (
            {"bundle.passes": None},
            {"bundle.length": [1.0, 5.0], "model.condensation": ["lowest", "owen"], "coolant.flow": [3.0, 30.0]},
        ),
        (
            {"bundle.tubes": 90, "fluid.saturation_temperature": None},
            {"bundle.length": [0.05, 2.0, 9.0], "tube.material": ["copper", "titanium"]},
        ),
        (
            {"bundle.tubes": 90, "duty.heat": None, "coolant.flow": 20.0},
            {"bundle.length": [1.0, 4.0], "fluid.subcooling": [0.0, 3.0, 20.0]},
        ),
    ],
)
def test_a_row_equals_the_single_run_of_that_point(overrides, vary):
    """One kernel, so only the last bits may differ; a zone of no duty shifts the iteration within its tolerance."""
    spec = condsize.load_spec(CHILLER, overrides)
    table = pd.DataFrame(condsize.sweep(spec, vary))
    assert (table.status == "ok").any()
    command = condsize.rate if "bundle.tubes" in overrides else condsize.design
    tolerance = 1e-5 if {"fluid.superheat", "fluid.subcooling"} & set(vary) else 1e-10
    for row in table.to_dict("records"):
        point = {key: row[key] for key in vary}
        if row["status"] == "ok":
            single = command(spec, point)
            assert [row[name] for name in COLUMNS] == pytest.approx(
                [np.nan if single[name] is None else single[name] for name in COLUMNS],
                rel=tolerance,
                abs=1e-12,
                nan_ok=True,
            )
            assert set(filter(None, row["warnings"].split(";"))) == {w["code"] for w in single.warnings}
        else:
            assert np.isnan(row["tube_length_m"])
            with pytest.raises(condsize.CondsizeError):
                command(spec, point)


def test_the_last_key_varies_fastest_and_bad_points_are_rows():
    columns = condsize.sweep(CHILLER, {"bundle.passes": [1, 2], "tube.fin_density": np.array([1000, 2500, np.nan])})
    assert columns["bundle.passes"].tolist() == [1, 1, 1, 2, 2, 2]
    assert columns["status"].tolist() == ["ok", "fins-overlap", "out-of-range"] * 2
    assert condsize.sweep(CHILLER, {"fluid.name": ["R134a", "nothing"]})["status"].tolist() == ["ok", "bad-input"]


@pytest.mark.parametrize("suffix", ["csv", "jsonl", "parquet", "xlsx"])
def test_formats_hold_the_same_rows(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(plan_module, "CHUNK_SIZE", 4)
    out = tmp_path / f"out.{suffix}"
    assert cli("sweep", CHILLER, *SETTINGS, "--out", out, "--workers", 1).code == 0
    read = {
        "csv": pd.read_csv,
        "jsonl": lambda p: pd.DataFrame(map(json.loads, p.read_text().splitlines())),
        "parquet": pd.read_parquet,
        "xlsx": partial(pd.read_excel, engine="openpyxl"),
    }
    found, expected = read[suffix](out), pd.DataFrame(condsize.sweep(CHILLER, GRID))
    assert list(found) == list(expected)
    assert found.status.tolist() == expected.status.tolist()
    np.testing.assert_allclose(found[list(COLUMNS)].astype(float), expected[list(COLUMNS)], rtol=1e-12)
    assert list(tmp_path.iterdir()) == [out]


def test_cases_from_a_spreadsheet(tmp_path):
    cases = tmp_path / "cases.csv"
    cases.write_text(
        "Loads\n\ncase;duty.heat [TR];coolant.flow;tube.material\n=1+1;120,5;380 gpm;\nwinter;90;;Titanium\n",
        encoding="utf-16",
    )
    columns = condsize.sweep(CHILLER, cases=cases)
    singles = [
        condsize.design(CHILLER, o)
        for o in (
            {"duty.heat": "120.5 TR", "coolant.flow": "380 gpm"},
            {"duty.heat": "90 TR", "tube.material": "titanium"},
        )
    ]
    assert columns["tube_length_m"] == pytest.approx([single.tube_length_m for single in singles], rel=1e-10)
    for suffix in ("csv", "xlsx"):
        assert cli("sweep", CHILLER, "--cases", cases, "--out", tmp_path / f"out.{suffix}").code == 0
    assert (tmp_path / "out.csv").read_text().splitlines()[1].startswith("'=1+1,")
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_cases_from_a_data_frame():
    frame = pd.DataFrame({"duty.heat": [2e5, 4e5], "fluid.name": ["R22", "R134a"]})
    assert condsize.sweep(CHILLER, cases=frame)["tube_length_m"][0] == pytest.approx(
        condsize.design(CHILLER, frame.iloc[0].to_dict()).tube_length_m
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "nothing to sweep"),
        ([*many(10**6), "--set", 'sweep.tube.fin_height={from="1 mm", to="2 mm", steps=9999}'], "limit of 1e9"),
        ([*many(2_000_000), "--out", "big.xlsx"], "do not fit"),
        ([*many(3), "--out", "out.txt"], "names no format"),
        ([*many(3), "--set", "tube.inner_diameter=30 mm"], "tube.inner_diameter"),
        (["--set", "sweep.tube.fin_densty=[1]"], "Did you mean tube.fin_density"),
        (["--set", 'sweep.duty.heat={from="1 kW", to="2 kW"}'], "steps"),
    ],
)
def test_refusals(tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    ran = cli("sweep", CHILLER, *arguments)
    assert ran.code == 2
    assert words in ran.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("meanwhile", ["nothing", "torn tail", "damage", "another spec"])
@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_resuming(tmp_path, monkeypatch, suffix, meanwhile):
    monkeypatch.setattr(plan_module, "CHUNK_SIZE", 4)
    plan = make_plan(read_spec(CHILLER, {"sweep": GRID}))
    out, whole, partial = (tmp_path / name for name in (f"out.{suffix}", f"whole.{suffix}", f"out.{suffix}.partial"))
    out.write_text("an earlier result")

    def stop(done):
        if done >= 8:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_sweep(plan, out, 1, None, stop)
    assert out.read_text() == "an earlier result"
    data = partial.read_bytes()
    partial.write_bytes(
        {"torn tail": data + b"half a row", "damage": data[:-9] + b"x" + data[-8:]}.get(meanwhile, data)
    )
    if meanwhile == "another spec":
        plan = make_plan(read_spec(CHILLER, {"sweep": GRID, "duty.heat": 1e5}))
    tally, resumed = write_sweep(plan, out, 1, None, int)
    assert resumed == (8 if meanwhile in ("nothing", "torn tail") else 0)
    assert tally == write_sweep(plan, whole, 1, None, int)[0]
    assert out.read_bytes() == whole.read_bytes()


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")
@pytest.mark.parametrize("name", ["SIGKILL", "SIGINT"])
def test_a_killed_parallel_sweep_resumes(tmp_path, name):
    out, arguments = tmp_path / "out.csv", ["sweep", str(CHILLER), *many(400_000), "--workers", "2", "--out"]
    running = subprocess.Popen(
        [*COMMAND, *arguments, str(out)],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while not (tmp_path / "out.csv.partial.json").exists():
        assert running.poll() is None
        time.sleep(0.005)
    running.send_signal(signal.SIGSTOP)
    assert "another sweep" in cli(*arguments, out).err
    running.send_signal(getattr(signal, name))
    running.send_signal(signal.SIGCONT)
    assert b"Traceback" not in running.communicate()[1]
    assert not out.exists()
    assert process(*arguments, out, "--json").json["resumed"] > 0
    duty = pd.read_csv(out, usecols=["duty_W"]).duty_W
    np.testing.assert_allclose(duty, np.linspace(1e5, 9e5, 400_000), rtol=1e-12)


def loopback_cluster(count, **options):
    from distributed import LocalCluster

    addresses = dict.fromkeys(("dashboard_address", "worker_dashboard_address"), "127.0.0.1:0")
    return LocalCluster(n_workers=count, threads_per_worker=1, host="127.0.0.1", **addresses, **options)


def test_a_sweep_ends_when_the_last_worker_dies_and_can_be_resumed(tmp_path, monkeypatch):
    monkeypatch.setattr(plan_module, "CHUNK_SIZE", 4)
    monkeypatch.setattr(workers, "WORKER_WAIT_SECONDS", 0.5)
    plan, out = make_plan(read_spec(CHILLER, {"sweep": GRID})), tmp_path / "out.csv"
    with loopback_cluster(1, processes=False, protocol="tcp") as cluster:

        def lose_the_worker(done):
            if done == 4:
                cluster.sync(cluster.workers[0].close)

        with pytest.raises(condsize.CondsizeError, match="last worker is gone"):
            write_sweep(plan, out, 1, cluster.scheduler_address, lose_the_worker)
    assert write_sweep(plan, out, 1, None, int)[1] >= 4
    assert len(pd.read_csv(out)) == 14


def test_on_a_dask_cluster(tmp_path):
    local, remote = tmp_path / "local.csv", tmp_path / "remote.csv"
    assert cli("sweep", CHILLER, *many(30_000), "--out", local, "--workers", 1).code == 0
    with loopback_cluster(2) as cluster:
        ran = process("sweep", CHILLER, *many(30_000), "--out", remote, "--scheduler", cluster.scheduler_address)
        assert ran.code == 0, ran.err
        assert cluster.scheduler.n_tasks >= 4
        assert (
            condsize.sweep(CHILLER, GRID, scheduler=cluster.scheduler_address)["status"].tolist()
            == condsize.sweep(CHILLER, GRID)["status"].tolist()
        )
    assert remote.read_bytes() == local.read_bytes()


def test_a_scheduler_address_that_is_no_address():
    ran = cli("sweep", CHILLER, *many(3), "--scheduler", "nonsense://127.0.0.1")
    assert ran.code == 2
    assert "--scheduler" in ran.err


def test_csv_on_standard_output():
    ran = process("sweep", CHILLER, *SETTINGS, "--out", "-")
    assert len(ran.out.splitlines()) == 15
    assert "12 of 14 points" in ran.err
    assert ran.out.splitlines()[1].split(",")[3:5] == ["92", "2"]


@pytest.mark.parametrize(
    "cases",
    [
        [{"duty.heat": "200 kW"}, {"tube.material": "titanium"}],
        {"duty.heat [kW]": [200, None], "tube.material": ["", "titanium"]},
        pd.DataFrame({"duty.heat": [2e5, np.nan], "tube.material": [None, "titanium"], "case": ["a", None]}),
        pd.DataFrame({"duty.heat (kW)": [200, None], "tube.material": [None, "titanium"]}).convert_dtypes(),
        pd.DataFrame({"duty.heat": [2e5, None], "tube.material": [None, "titanium"]}).convert_dtypes(),
    ],
)
def test_a_blank_in_python_leaves_the_value_of_the_spec(cases):
    singles = [condsize.design(CHILLER, o) for o in ({"duty.heat": 2e5}, {"tube.material": "titanium"})]
    found = condsize.sweep(CHILLER, cases=cases)["tube_length_m"]
    assert found == pytest.approx([single.tube_length_m for single in singles], rel=1e-10)


@pytest.mark.parametrize(
    "cases",
    [5, [], [1, 2], {}, {"duty.heat": []}, {"duty.heat": [1e5], "case": ["a", "b"]}, {"duty.heat [m]": [1]}],
)
def test_cases_that_are_no_table(cases):
    with pytest.raises(condsize.InputError):
        condsize.sweep(CHILLER, cases=cases)


def test_cases_to_design_and_to_rate_in_one_file(tmp_path):
    cases, plot = tmp_path / "cases.csv", tmp_path / "cases.svg"
    cases.write_text("case,bundle.tubes,bundle.length [m]\nnew,,\naverage,90,3\nretubed,90,\nTotal,180,3\n")
    result = cli("sweep", CHILLER, "--cases", cases, "--json", "--plot", plot).json
    assert result["columns"]["case"] == ["new", "average", "retubed"]
    assert result["statuses"] == {"ok": 3}
    rated = condsize.rate(CHILLER, {"bundle.tubes": 90, "bundle.length": 3.0})
    assert result["columns"]["overdesign"] == pytest.approx([0, rated.overdesign, 0])
    assert "retubed" in plot.read_text(encoding="utf-8")
    assert "Total" in cli("sweep", CHILLER, "--cases", cases).out
    with pytest.warns(UserWarning, match="row 5"):
        condsize.sweep(CHILLER, cases=cases)


@pytest.mark.parametrize("setting", ["tube.fin_density=900 fpm", "tube.fin_pitch=1 mm"])
def test_setting_a_swept_key_is_refused_with_a_fix_that_works(tmp_path, setting):
    spec = tmp_path / "spec.toml"
    spec.write_text(CHILLER.read_text() + '[sweep]\n"tube.fin_density" = ["1000 fpm"]\n"bundle.passes" = [1, 2]\n')
    ran = cli("sweep", spec, "--set", setting)
    assert ran.code == 2
    assert "sweep.tube.fin_density=" in ran.err
    assert cli("sweep", spec, "--set", setting, "--set", "sweep.tube.fin_density=").code == 0


def test_an_unreadable_axis_is_not_also_missing():
    spec = condsize.load_spec(CHILLER, {"coolant.name": "ethylene glycol"})
    with pytest.raises(condsize.InputError, match="mixes") as caught:
        condsize.sweep(spec, {"coolant.concentration": ["20 %mass", "30 %vol"], "bundle.passes": [1, 2]})
    assert "missing" not in str(caught.value)


@pytest.mark.parametrize(("encoding", "guessed"), [("cp1251", True), ("utf-8", False), ("utf-16", False)])
def test_a_guessed_code_page_is_said(tmp_path, encoding, guessed):
    cases = tmp_path / "cases.csv"
    cases.write_text("case,duty.heat [kW]\nлето,500\n", encoding=encoding)
    assert bool(cli("sweep", CHILLER, "--cases", cases, "--json").json["assumptions"]) == guessed


def test_a_range_under_a_heading_with_a_unit_is_not_taken_as_si():
    with pytest.raises(condsize.InputError, match="from and to"):
        condsize.sweep(CHILLER, cases={"duty.heat [kW]": {"from": 100, "to": 200, "steps": 2}})


def test_a_script_with_no_main_guard_and_large_arrays_is_told_so(tmp_path):
    (script := tmp_path / "study.py").write_text(
        "import threading, numpy, condsize\n"
        "threading.Thread(target=threading.Event().wait, daemon=True).start()  # so that workers are spawned\n"
        f"condsize.sweep({str(CHILLER)!r}, {{'duty.heat': numpy.linspace(1e5, 9e5, 100_000)}}, workers=2)\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode == 1
    assert "__main__" in done.stderr.splitlines()[-1]
    assert done.stderr.count("Traceback") == 1


def test_spawned_workers_give_the_same_rows(monkeypatch):
    monkeypatch.setattr(threading, "active_count", lambda: 2)
    vary = {"duty.heat": np.linspace(1e5, 9e5, 20_000)}
    spawned, here = condsize.sweep(CHILLER, vary, workers=2), condsize.sweep(CHILLER, vary)
    assert np.array_equal(spawned["tube_length_m"], here["tube_length_m"])


def test_messages_follow_the_units_even_from_before_an_interruption(tmp_path, monkeypatch):
    monkeypatch.setattr(plan_module, "CHUNK_SIZE", 2)
    vary = {"sweep.coolant.velocity": ["5 m/s", "2 m/s"], "sweep.coolant.outlet_temperature": ["35 C", "110 F"]}
    arguments = ["sweep", CHILLER, *(f"--set={key}={json.dumps(value)}" for key, value in vary.items()), "--units=us"]

    def stop(done):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_sweep(make_plan(read_spec(CHILLER, vary)), tmp_path / "out.csv", 1, None, stop)
    resumed = cli(*arguments, "--out", tmp_path / "out.csv").out
    assert "Resumed after 2" in resumed
    for out in (cli(*arguments).out, resumed):
        assert "ft/s" in out.partition("Warnings")[2]
        assert "104" in out
        assert "m/s" not in out
        assert "°C" not in out
    assert "m/s" in cli(*arguments, "--json").json["warnings"][0]["message"]


BUILT = ["bundle.tubes=90", "bundle.length=3 m"]


@pytest.mark.parametrize(
    ("settings", "shown", "hidden"),
    [
        ([], ["Tubes", "Length"], ["Passes", "Duty"]),
        (["bundle.passes=", "bundle.max_length=3 m"], ["Tubes", "Passes", "Length"], ["Duty"]),
        (BUILT, ["Overdesign"], ["Saturation", "Length"]),
        ([*BUILT, "fluid.saturation_temperature="], ["Saturation", "Pressure"], ["Overdesign"]),
        ([*BUILT, "duty.heat=", "coolant.flow=20 kg/s"], ["Duty", "Coolant out"], ["Overdesign", "Saturation"]),
    ],
)
def test_the_table_shows_what_was_solved_for(settings, shown, hidden):
    out = cli("sweep", CHILLER, '--set=sweep.tube.fin_density=["900 fpm"]', *(f"--set={s}" for s in settings)).out
    assert all(word in out for word in shown), out
    assert not any(word in out for word in hidden), out


def test_a_log_of_plant_readings_shows_its_fouling():
    spec = read_spec(CHILLER, {"duty.heat": None, "bundle.tubes": 90, "bundle.length": 3.0})
    plan = make_plan(spec, read_cases({"coolant.flow": [20.0, 21.0], "coolant.outlet_temperature": [306.0, 307.0]}))
    columns = {"duty_W": np.ones(2), "overdesign": np.ones(2), "apparent_fouling_m2K_W": np.ones(2)}
    tally = plan_module.Tally(unknowns={"overdesign": 2})
    assert answers(plan, columns | {"cleanliness": np.ones(2)}, tally) == [
        "apparent_fouling_m2K_W",
        "cleanliness",
        "duty_W",
    ]
    assert answers(plan, columns | {"duty.heat": np.ones(2)}, tally)[0] == "overdesign"


def test_us_columns_on_request(tmp_path):
    """The factors are those of NIST SP 811, to its seven figures."""
    vary = {"duty.heat": [2e5, 5e5], "bundle.passes": [2]}
    si, us = condsize.sweep(CHILLER, vary), condsize.sweep(CHILLER, vary, units="us")
    assert set(COLUMNS) <= set(SWEEP_FIELDS)
    assert len(us) == len(si)
    assert all(name.isascii() for name in us)
    for ours, theirs, factor in [
        ("duty.heat [MBH]", "duty.heat", 293.0711),
        ("tube_length_ft", "tube_length_m", 0.3048),
        ("U_Btu_h_ft2_F", "U_W_m2K", 5.678263),
        ("coolant_pressure_drop_psi", "coolant_pressure_drop_Pa", 6894.757),
        ("mean_temperature_difference_F", "mean_temperature_difference_K", 5 / 9),
        ("fouling_margin_h_ft2_F_Btu", "fouling_margin_m2K_W", 0.1761102),
        ("flooded_fraction", "flooded_fraction", 1),
    ]:
        assert us[ours] * factor == pytest.approx(si[theirs], rel=1e-6)
    assert us["saturation_temperature_F"] == pytest.approx([104, 104])
    out = tmp_path / "out.csv"
    command = ["sweep", CHILLER, '--set=sweep.duty.heat=["200 kW", "500 kW"]', "--set=sweep.bundle.passes=[2]"]
    assert "--out-units" in cli(*command, "--out", out, "--units", "us").out
    assert list(pd.read_csv(out)) == list(si)
    assert cli(*command, "--out", out, "--out-units", "us").code == 0
    assert pd.read_csv(out).tube_length_ft.tolist() == pytest.approx(us["tube_length_ft"])
    with pytest.raises(condsize.InputError, match='"si" or "us"'):
        condsize.sweep(CHILLER, vary, units="imperial")


def test_progress_only_when_asked(capsys, monkeypatch):
    monkeypatch.setattr(plan_module, "CHUNK_SIZE", 7)
    condsize.sweep(CHILLER, GRID)
    assert capsys.readouterr() == ("", "")
    condsize.sweep(CHILLER, GRID, progress=True)
    out, err = capsys.readouterr()
    assert not out
    assert [line.split()[1] for line in err.splitlines()] == ["0", "7", "14"]


def test_a_gauge_column_of_cases_uses_the_specs_barometer():
    spec = read_spec(CHILLER, {"fluid.barometer": "80 kPa"})
    assert condsize.sweep(spec, cases={"fluid.pressure": ["9 barg"]})["saturation_pressure_Pa"] == pytest.approx(980e3)


OUR_TUBES = "name,outer_diameter [mm],inner_diameter [mm]\nours,19,{bore}\n"


@pytest.fixture
def library_spec(tmp_path):
    (tmp_path / "tubes.csv").write_text(OUR_TUBES.format(bore=16))
    head = CHILLER.read_text().partition("[tube]")[0]
    tube = '[tube]\ncatalog = "ours"\nlibrary = "tubes.csv"\nmaterial = "copper"\n[bundle]\npasses = 2\n'
    (spec := tmp_path / "spec.toml").write_text(head + tube + '[sweep]\n"duty.heat" = ["1 MW", "2 MW", "3 MW"]\n')
    return spec


def test_workers_need_not_have_the_files_that_a_spec_names(library_spec, monkeypatch):
    monkeypatch.setattr(threading, "active_count", lambda: 2)  # spawned workers inherit nothing
    plan, expected = make_plan(read_spec(library_spec)), condsize.sweep(library_spec)["tube_length_m"]
    library_spec.with_name("tubes.csv").write_text(OUR_TUBES.format(bore=15))
    assert make_plan(read_spec(library_spec)).digest() != plan.digest()  # so that no sweep resumes over a change
    library_spec.with_name("tubes.csv").unlink()
    [(spawned, _)] = workers._run_on_cores(plan.solve_chunk, range(1), 1)
    with loopback_cluster(1) as cluster:
        [(remote, _)] = workers.run_chunks(plan.solve_chunk, range(1), 1, cluster.scheduler_address)
    assert spawned["tube_length_m"].tolist() == remote["tube_length_m"].tolist() == expected.tolist()


def test_a_file_that_the_spec_names_is_not_overwritten(library_spec):
    library = library_spec.with_name("tubes.csv")
    ran = cli("sweep", library_spec, "--out", library)
    assert ran.code == 2
    assert "would overwrite" in ran.err
    assert library.read_text() == OUR_TUBES.format(bore=16)


def test_a_table_too_wide_for_the_terminal_comes_in_two_parts_with_no_word_broken(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    vary = {"coolant.inlet_temperature": "29 C", "coolant.outlet_temperature": "34 C", "duty.heat": "1 MW"}
    vary |= {"fluid.saturation_temperature": "41 C", "coolant.velocity": "2 m/s"}
    out = cli(
        "sweep", CHILLER, *(f'--set=sweep.{key}=["{value}"]' for key, value in vary.items()), "--y=enhancement"
    ).out
    points, _, solved = out.partition("\nSweep\n")
    assert points.count("temperature") == 3
    assert "Enhancement" in solved
    assert max(map(len, out.splitlines())) <= 80


def test_points_that_share_a_tube_share_its_film_and_nothing_else():
    """The film is worked out for 4 tubes, not for 120 points."""
    vary = {"coolant.fouling": np.linspace(0, 2e-4, 30), "tube.fin_density": [900.0, 1200.0, 1500.0, 1800.0]}
    rows = condsize.sweep(CHILLER, vary)
    for index in (0, 3, 61, 118):
        alone = condsize.design(CHILLER, {key: float(rows[key][index]) for key in vary})
        assert rows["tube_length_m"][index] == pytest.approx(alone.tube_length_m, rel=1e-10)


def test_a_heavy_batch_is_solved_in_parts_with_the_same_rows(monkeypatch):
    from condsize.results import run

    vary = {"coolant.inlet_temperature": [300.0, 302.0, 320.0, 304.0, 301.0], "bundle.max_length": [0.2, 5.0]}
    whole = pd.DataFrame(condsize.sweep(CHILLER, vary))
    monkeypatch.setattr(run, "max_batch_points", lambda _: 3)
    assert whole.status.nunique() == 3
    pd.testing.assert_frame_equal(pd.DataFrame(condsize.sweep(CHILLER, vary)), whole, rtol=1e-10)
