"""`calibrate`, on logs whose truth is known. benchmarks/calibration.py draws many more."""

import functools
import json

import numpy as np
import pytest
from helpers import EXAMPLES, cli, codes
from made_up_logs import CLEANLINESS, FLOW, GAS, INLET, NONE, OUTLET, PRESSURE, UNIT, Noise, as_read, misses, true_log

import condsize

SPEC, HISTORIAN = EXAMPLES / "plant-calibration.toml", EXAMPLES / "plant-historian.csv"
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::UserWarning")]


@functools.cache
def plant(cleanliness=0.7, gas=0.0, rows=40, noise=NONE, **ranges):
    return as_read(true_log(rows, 0, {CLEANLINESS: cleanliness}, gas, **ranges), noise)


def values(result):
    return {key: found["value"] for key, found in result.fitted.items()}


@pytest.mark.parametrize(
    "truth",
    [
        {CLEANLINESS: 0.25},
        {CLEANLINESS: 0.97},
        {"coolant.fouling": 9e-4},
        {"coolant.fouling": 2e-5},
        {"bundle.plugged_tubes": 90},
        {"bundle.length": 2.5},
        {"model.coolant_constant": 0.04, "coolant.fouling": 1e-4},
    ],
    ids=str,
)
def test_exact_readings_give_back_the_truth(truth):
    """From a start that is far away. 0.5 % allows for the last step, which is along the slopes."""
    found = condsize.calibrate(UNIT, true_log(30, truth=truth, flows=(35, 90)), list(truth))
    assert values(found) == pytest.approx(truth, rel=5e-3)
    assert found.rms_K < 0.02
    assert not found.warnings
    assert found.diagnosis is None


def test_the_truth_lies_within_two_standard_errors_about_95_times_in_100():
    """Of 80 normal errors, fewer than 70 lie within two deviations once in a thousand trials; and their root mean
    square lies outside 0.7 to 1.3 about as seldom. So errors that are too wide fail as well."""
    found = np.array([misses(seed, 27, Noise()) for seed in range(40)])
    assert (np.abs(found) <= 2).sum() >= 70
    assert 0.7 < np.sqrt(np.mean(found**2)) < 1.3


def test_errors_that_persist_from_row_to_row_count_as_fewer_rows():
    """For a first-order process of correlation r, n rows count as n (1 - r) / (1 + r); its estimate is rough."""
    steady, wandering = (
        condsize.calibrate(UNIT, plant(rows=600, noise=Noise(0, 0.003, 0, memory)), CLEANLINESS) for memory in (0, 0.8)
    )
    assert steady.independent_rows > 450
    assert 0.5 < wandering.independent_rows / (600 * 0.2 / 1.8) < 2


@pytest.mark.parametrize(
    ("cleanliness", "gas", "loads", "shows"),
    [
        (0.99, 35e3, (0.3, 1.0), "gas"),
        (0.6, 35e3, (0.3, 1.0), "gas"),
        (0.55, 0, (0.3, 1.0), "fouling"),
        (1.0, 0, (0.3, 1.0), "neither"),
        (0.6, 0, (0.8, 0.8), "undecided"),
    ],
)
def test_the_load_tells_gas_from_fouling(cleanliness, gas, loads, shows):
    log = plant(cleanliness, gas, noise=Noise(), loads=loads)
    if shows == "undecided":  # nor may the water's temperature tell them apart
        log = as_read({key: column[:1].repeat(40) for key, column in plant(cleanliness).items()}, Noise())
    found = condsize.calibrate(UNIT, {key: column for key, column in log.items() if key != "time"})
    assert found.diagnosis["shows"] == shows
    assert (GAS in found.fitted) == (shows == "gas")
    assert (found.diagnosis["confidence"] or 0) > 0.95 or shows in ("neither", "undecided")
    assert "gauge" in found.cannot_tell[0]
    assert "Flooded" in found.cannot_tell[1]


def test_a_log_that_no_unit_could_give_is_not_called_clean():
    """The fluid condenses between the water's two temperatures."""
    log = plant() | {PRESSURE: None, "fluid.saturation_temperature": (plant()[INLET] + plant()[OUTLET]) / 2}
    found = condsize.calibrate(UNIT, {key: column for key, column in log.items() if column is not None})
    assert found.diagnosis["shows"] == "undecided"
    assert "poor-fit" in codes(found)


def test_an_offset_that_the_gauge_may_have_is_not_called_gas():
    log = plant(0.7, 5e3, noise=Noise())
    assert condsize.calibrate(UNIT, log).diagnosis["shows"] != "gas"
    fine = {"instruments.pressure": "0.5 kPa", "instruments.temperature": "0.01 K"}
    assert condsize.calibrate(UNIT, log, overrides=fine).diagnosis["shows"] == "gas"


def test_two_resistances_in_series_cannot_be_told_apart():
    found = condsize.calibrate(UNIT, plant(noise=Noise()), ["coolant.fouling", "fluid.fouling"])
    assert "keys-confounded" in codes(found)
    assert all(
        each["standard_error"] is None or each["standard_error"] > each["value"] for each in found.fitted.values()
    )


def test_a_key_that_does_nothing_is_named():
    found = condsize.calibrate(UNIT, plant(), [CLEANLINESS, "tube.density"])
    assert codes(found) == {"no-effect"}
    assert found.fitted["tube.density"]["standard_error"] is None


def test_a_unit_that_beats_its_clean_model_ends_on_the_bound():
    log = true_log(30, truth={"bundle.length": 9.0})
    found = condsize.calibrate(UNIT, log, CLEANLINESS)
    assert values(found) == {CLEANLINESS: 1}
    assert "fit-on-bound" in codes(found)


def test_a_unit_that_fouls_during_the_log_is_said_to_drift():
    log = as_read(true_log(90, truth={CLEANLINESS: np.linspace(0.9, 0.45, 90)}), Noise())
    assert {"drift", "poor-fit"} <= codes(condsize.calibrate(UNIT, log))
    assert not codes(condsize.calibrate(UNIT, plant(noise=Noise())))


def test_bad_rows_are_marked_and_do_not_move_the_fit():
    log = {key: column.copy() for key, column in plant().items()}
    log[OUTLET][3], log[FLOW][5], log[PRESSURE][7], log[INLET][11] = log[INLET][3] + 0.05, 1.0, np.nan, np.nan
    log[PRESSURE][9] *= 1.2
    found = condsize.calibrate(UNIT, log)
    marked = {row["row"] - 1: row["status"] for row in found.readings if row["status"] != "ok"}
    assert marked == {3: "idle", 5: "idle", 7: "no-reading", 9: "outlier", 11: "no-reading"}
    assert values(found) == pytest.approx({CLEANLINESS: 0.7}, rel=2e-3)
    assert found.rows_fitted == 35


def test_rows_after_a_step_in_the_load_are_not_fitted():
    """Every 10 s, with a gauge that lags by a minute."""
    log = {key: column[:6].repeat(90) for key, column in plant().items()}
    log["time"] = log["time"][0] + np.arange(540) * np.timedelta64(10, "s")
    for row in range(1, 540):
        log[PRESSURE][row] += (log[PRESSURE][row - 1] - log[PRESSURE][row]) * np.exp(-10 / 60)
    found = condsize.calibrate(UNIT, as_read(log, Noise(0.02, 0.001, 0.002)), CLEANLINESS)
    status = np.array([row["status"] for row in found.readings]).reshape(6, 90)
    assert (status[1:, :5] == "unsteady").all()
    assert (status[:, 40:70] == "ok").all()
    assert values(found) == pytest.approx({CLEANLINESS: 0.7}, rel=0.02)


def test_a_long_log_is_fitted_whole_and_not_by_its_sample():
    """The error of a mean falls as the root of the rows; their scatter is known to a few per cent."""
    short, long = (condsize.calibrate(UNIT, plant(rows=n, noise=Noise(0, 0.003, 0)), CLEANLINESS) for n in (300, 1200))
    errors = [each.fitted[CLEANLINESS]["standard_error"] for each in (short, long)]
    assert errors[1] == pytest.approx(errors[0] / 2, rel=0.2)
    assert long.rows_fitted == 1200


def test_a_log_of_the_duty_and_the_saturation_temperature():
    rated = condsize.sweep(
        UNIT | {"coolant": {"name": "water", "flow": 75.0, "inlet_temperature": 300.0}},
        {"duty.heat": np.linspace(6e5, 1.8e6, 8), CLEANLINESS: [0.6]},
    )
    log = {"duty.heat": rated["duty_W"], "fluid.saturation_temperature": rated["saturation_temperature_K"]}
    found = condsize.calibrate(UNIT, log, overrides={FLOW: 75.0, INLET: 300.0})
    assert values(found) == pytest.approx({CLEANLINESS: 0.6}, rel=2e-3)


@pytest.mark.parametrize("name", ["air-cooled-coil", "in-tube-horizontal", "surface-condenser"])
def test_other_kinds_of_condenser(name):
    sized = condsize.design(EXAMPLES / f"{name}.toml")
    free = ("fluid.pressure", "fluid.saturation_temperature", "fluid.flow", "duty", OUTLET, "coolant.temperature_rise")
    clean = ("coolant.velocity", "coolant.face_velocity", "coolant.fouling", "fluid.fouling", "bundle.margin")
    built = {"bundle.tubes": sized.tube_count, "bundle.length": sized.tube_length_m, FLOW: sized.coolant_flow_kg_s}
    spec = condsize.load_spec(EXAMPLES / f"{name}.toml", dict.fromkeys((*free, *clean)) | built)
    rated = condsize.sweep(spec, {"duty.heat": sized.duty_W * np.linspace(0.6, 1, 6), CLEANLINESS: [0.75]})
    log = {"duty.heat": rated["duty_W"], PRESSURE: rated["saturation_pressure_Pa"]}
    assert values(condsize.calibrate(spec, log, CLEANLINESS)) == pytest.approx({CLEANLINESS: 0.75}, rel=5e-3)


@pytest.mark.parametrize("units", ["si", "us"])
def test_the_saved_spec_rates_and_sweeps_to_the_logs_pressures(tmp_path, units):
    saved = tmp_path / "calibrated.toml"
    studies = ("--set", 'uncertainty."coolant.fouling"=20 %', "--set", "coolant.fouling=1e-4 m2K/W")
    ran = cli("calibrate", SPEC, HISTORIAN, "--save", saved, "--units", units, "--json", *studies)
    assert ran.code == 0
    assert ran.json["statuses"] == {"ok": 45, "idle": 2, "no-reading": 1}
    assert condsize.rate(saved).inputs["fluid"]["trapped_gas_pressure_Pa"] == ran.json["overrides"][GAS]
    blind = condsize.load_spec(saved, {"log.columns.CH1.PCOND": "ignore"})
    predicted = condsize.sweep(blind, cases=HISTORIAN)["saturation_temperature_K"]
    for row, swept in zip(ran.json["readings"], predicted, strict=True):
        assert row["status"] != "ok" or row["predicted_K"] == pytest.approx(swept, abs=0.01)


def test_a_spec_that_leaves_its_conditions_to_the_log_is_saved_with_a_typical_row(tmp_path):
    emptied = [word for key in ("duty", INLET, FLOW) for word in ("--set", f"{key}=")]
    assert cli("calibrate", SPEC, HISTORIAN, "--save", tmp_path / "own.toml", *emptied).code == 0
    assert 8e5 < condsize.rate(tmp_path / "own.toml").duty_W < 1.5e6


def test_a_saved_spec_keeps_its_studies(tmp_path):
    spec, saved = tmp_path / "plant.toml", tmp_path / "saved.toml"
    (tmp_path / "our-tubes.csv").write_bytes((EXAMPLES / "our-tubes.csv").read_bytes())
    more = '[sweep]\n"duty.heat" = { from = "1 MW", to = "2 MW", steps = 3, scale = "log" }\n"bundle.passes" = [1, 2]\n'
    more += '[uncertainty]\n"coolant.inlet_temperature" = "0.9 F"\n"coolant.flow" = "5 %"\n'
    spec.write_text(SPEC.read_text("utf-8") + more, encoding="utf-8")
    overrides = cli("calibrate", spec, HISTORIAN, "--save", saved, "--json").json["overrides"]
    own = condsize.load_spec(spec, overrides)
    assert condsize.sweep(saved)["U_W_m2K"] == pytest.approx(condsize.sweep(own)["U_W_m2K"], rel=1e-9)
    bands = [json.dumps(condsize.rate(each, uncertainty=True).uncertainty["bands"]) for each in (saved, own)]
    assert bands[0] == bands[1]


def test_the_report_and_the_figure(tmp_path):
    ran = cli("calibrate", SPEC, HISTORIAN, "--plot", tmp_path / "fit.svg", "--units", "us")
    assert ran.code == 0
    assert "trapped gas" in ran.out
    assert "psi" in ran.out
    assert "CH1.AMPS" in ran.out
    assert "[log] is not used" in cli("rate", SPEC).out
    assert "[log]" not in ran.out
    drawn = (tmp_path / "fit.svg").read_text("utf-8")
    assert "Duty" in drawn
    assert "Date" in drawn
    condsize.calibrate(SPEC, HISTORIAN).save(tmp_path / "fit.png")
    assert (tmp_path / "fit.png").stat().st_size > 1000


@pytest.mark.parametrize(
    ("change", "fit", "says"),
    [
        ({PRESSURE: None}, None, "no fluid.pressure"),
        ({OUTLET: None}, None, "does not show the load"),
        ({}, "bundle.cleanlines", "bundle.cleanliness"),
        ({}, "tube.material", "smoothly"),
        ({}, "bundle.passes", "smoothly"),
        ({}, "coolant.volume_flow", "a reading of the log"),
        ({}, "duty.heat", "follows from"),
        ({}, [], "from 1 to"),
        ({}, 3, "dotted keys"),
        ({PRESSURE: plant()[PRESSURE] / 2}, None, "gauge or absolute"),
        ({OUTLET: plant()[INLET]}, None, "No row"),
        ({key: column[:1] for key, column in plant().items()}, None, "Only 1 of"),
    ],
)
def test_what_cannot_be_fitted_is_refused(change, fit, says):
    with pytest.raises(condsize.InputError, match=says):
        condsize.calibrate(UNIT, {key: column for key, column in (plant() | change).items() if column is not None}, fit)
