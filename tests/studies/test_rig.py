import tomllib

import numpy as np
import openpyxl
import pytest
import synthetic_rig
from helpers import CHILLER, EXAMPLES, codes
from synthetic_rig import HEADER, as_csv

import condsize

RIG = EXAMPLES / "rig" / "r134a.toml"
PLAIN = f"{HEADER}\n700,15.8,18.0,39.7\n1250.5,16.1,17.7,39.6\n"


@pytest.fixture(scope="module")
def runs():
    return synthetic_rig.runs(0.031, 3.6)


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "runs.csv"
        path.write_bytes(text.encode(encoding))
        return path

    return save


def test_wilson_recovers_known_constants(runs, saved):
    """The runs are marched independently; 1 % covers the plot's use of one mean state."""
    result = condsize.wilson(RIG, saved(as_csv(runs)))
    assert (result.coolant_constant, result.condensing_constant) == pytest.approx((0.031, 3.6), rel=0.01)
    assert max(abs(run["residual"]) for run in result.runs) < 1e-3


@pytest.mark.parametrize(("flow_noise", "temperature_noise"), [(0.005, 0.0), (0.002, 0.005)])
def test_the_intervals_cover_about_95_percent(runs, saved, flow_noise, temperature_noise):
    """In 300 trials the share has a standard error of 1.3 points; the jackknife errs a little on the safe side."""
    random, rig, covered = np.random.default_rng(1915), condsize.load_spec(RIG), []
    for _ in range(300):
        noisy = runs + random.normal(size=runs.shape) * np.column_stack(
            [flow_noise * runs[:, 0], np.full((len(runs), 3), temperature_noise)]
        )
        result = condsize.wilson(rig, saved(as_csv(noisy)))
        covered.append(
            [
                low <= true <= high
                for true, (low, high) in (
                    (0.031, result.coolant_constant_interval),
                    (3.6, result.condensing_constant_interval),
                )
            ]
        )
    assert np.mean(covered, axis=0) == pytest.approx([0.95, 0.95], abs=0.04)


def test_the_classic_plot_is_right_at_a_constant_coefficient(saved):
    """Rated by the solver with a fixed h, which is Wilson's own assumption."""
    given = {
        "fluid.saturation_temperature": 312.85,
        "coolant.inlet_temperature": 290.0,
        "bundle.tubes": 1,
        "model.condensing_coefficient": 9000.0,
    }
    flows = np.linspace(0.2, 0.8, 6)
    outlets = condsize.sweep(condsize.load_spec(RIG, given), {"coolant.flow": flows})["coolant_outlet_temperature_K"]
    result = condsize.wilson(
        RIG,
        saved(as_csv([(3600 * f, 16.85, t - 273.15, 39.7) for f, t in zip(flows, outlets, strict=True)])),
        method="classic",
    )
    assert (result.coolant_constant, result.h_condensing_W_m2K) == pytest.approx((0.027, 9000), rel=0.003)


def test_poor_runs_get_a_message_not_a_fit(runs, saved):
    with pytest.raises(condsize.InputError, match="too few runs"):
        condsize.wilson(RIG, saved(as_csv(runs[::5])))
    with pytest.raises(condsize.InputError, match="too narrow"):
        condsize.wilson(RIG, saved(as_csv(np.vstack([runs[:3], runs[:3]]))))
    scattered = runs[:5] + np.outer([0.5, -0.5, 0.6, -0.6, 0.5], [0, 0, 1, 0])
    with pytest.raises(condsize.NoSolutionError, match="do not fix"):
        condsize.wilson(RIG, saved(as_csv(scattered)))


@pytest.mark.parametrize("command", [condsize.wilson, condsize.reduce])
def test_the_fragment_rates_the_runs_back_and_sizes_a_condenser(runs, saved, command):
    """0.3 %: one mean state in the reduction, and a power law in place of the properties' own change."""
    rig = condsize.load_spec(RIG, {"model.coolant_constant": 0.031})
    fragment = tomllib.loads(command(rig, saved(as_csv(runs))).toml)
    flow, inlet, outlet, saturation = runs[5]
    run = {
        "bundle.tubes": 1,
        "coolant.flow": flow / 3600,
        "coolant.inlet_temperature": inlet + 273.15,
        "fluid.saturation_temperature": saturation + 273.15,
    }
    rated = condsize.rate(condsize.load_spec(rig, fragment), run)
    assert rated.coolant_outlet_temperature_K - 273.15 - inlet == pytest.approx(outlet - inlet, rel=0.003)
    assert "model-range" not in codes(rated)
    designed = condsize.design(CHILLER, fragment)
    # its ΔT is below the tests'
    assert designed.condensation_model == "measured"
    assert "model-range" in codes(designed)


def test_reduce_fits_a_known_power_law(saved):
    """Kumar's fit for cift-4, q = 11.67 ΔT^0.86 kW/m², with c_p 4186 J/kgK; 0.1 % for that c_p."""
    rows = [
        f"700,16,{16 + 11670 * dt**0.86 * np.pi * 0.02308 * 0.417 / (700 / 3600 * 4186):.6f},39.7,{39.7 - dt}"
        for dt in (3, 4.5, 6, 8)
    ]
    fit = condsize.reduce(RIG, saved("\n".join([HEADER + ",wall_temperature [degC]", *rows]))).fit
    assert (fit["a_W_m2"], fit["b"]) == pytest.approx((11670, 0.86), rel=1e-3)


def duties(path):
    return [
        run["duty_W"] for run in condsize.reduce(condsize.load_spec(RIG, {"model.coolant_constant": 0.04}), path).runs
    ]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (PLAIN.replace(",", ";").replace(".", ",").replace("degC", "°C"), "cp1252"),
        ("sep=;\n" + PLAIN.replace(",", ";").replace(".", ",").replace("1250", "1.250"), "utf-8-sig"),
        ("Rig 2, March\n,,,\n" + PLAIN.replace("\n7", "\n\n,,,\n7") + "Average,1,2,3\n", "utf-8"),
        (
            PLAIN.replace("1250.5", '"1,250.5"')
            .replace("[", "(")
            .replace("]", ")")
            .replace("_", " ")
            .title()
            .replace("Kg/H", "kg/h"),
            "utf-8",
        ),
        (
            "coolant_flow,coolant_inlet_temperature,coolant_outlet_temperature,saturation_temperature\nkg/h,°C,°C,°C\n"
            + PLAIN.partition("\n")[2],
            "utf-8",
        ),
        (PLAIN.replace("700,15.8", "0.7 t/h,60.44 F"), "utf-8"),
        (PLAIN.replace("700", "７００"), "utf-8"),
    ],
    ids=range(8),
)
def test_runs_as_spreadsheets_save_them(saved, text, encoding):
    assert duties(saved(text, encoding)) == pytest.approx(duties(saved(PLAIN)), rel=1e-9)


def test_runs_in_xlsx(saved, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the rig"])
    sheet = book.create_sheet("runs")
    for row in (
        ["March"],
        [],
        ["run", *HEADER.split(",")],
        [1, 700, 15.8, 18, 39.7],
        [],
        [2, 1250.5, "16,1", 17.7, 39.6],
    ):
        sheet.append(row)
    book.save(tmp_path / "runs.xlsx")
    assert duties(tmp_path / "runs.xlsx") == pytest.approx(duties(saved(PLAIN)), rel=1e-9)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN.replace("16.1", "n/a"), "row 3, column B"),
        (PLAIN.replace("17.7", ""), "row 3, column C .* is empty"),
        (PLAIN.replace("15.8", "15,8"), "row 2 has 5 cells"),
        (PLAIN.replace(" [kg/h]", ""), "no unit"),
        (PLAIN.replace("17.7", "15"), "row 3: coolant_outlet_temperature"),
        (HEADER.replace(",", ";") + "\n1.250;16;18;40\n", "ambiguous"),
        (PLAIN.replace("saturation_temp", "saturaton_temp"), "no column saturation_temperature. Is"),
        (HEADER, "no rows"),
        ("PK\x03\x04 broken", "xlsx"),
    ],
    ids=range(9),
)
def test_a_bad_cell_is_named(saved, text, words):
    with pytest.raises(condsize.InputError, match=words):
        duties(saved(text))


def test_validate_on_ones_own_measurements(saved):
    """Rows made from `compare`: one as it is, and one 25 % higher, so the deviations are 0 and -20 %."""
    h = condsize.compare(CHILLER, 5.0).models["rose"]["h_W_m2K"]
    result = condsize.validate(saved(f"delta_t [K],h [W/m2K],heat_flux [W/m2]\n5,{h},\n5,,{1.25 * 5 * h}\n"), CHILLER)
    (rose,) = (row for row in result.statistics if row["model"] == "rose")
    assert (rose["points"], rose["bias"], rose["mean_absolute_deviation"]) == pytest.approx((2, -0.1, 0.1))
    with pytest.raises(condsize.InputError, match=r"row 2: fluid\.name is missing"):
        condsize.validate(saved("delta_t [K],h [W/m2K]\n5,9000\n"))


def test_validate_names_a_row_that_contradicts_itself_or_is_left_out(saved):
    header = "source,delta_t [K],h [kW/m2K],heat_flux [kW/m2]\n"
    with pytest.raises(condsize.InputError, match=r"row 3: h times delta_t"):
        condsize.validate(saved(header + "a,5,9,45.1\na,5,9,15\n"), CHILLER)
    result = condsize.validate(saved(header + "a,5,9,45.1\nAverage,5,9,45.1\n"), CHILLER)
    assert len(result.points) == 1
    assert "row 3" in result.assumptions[0]


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER},wall_temperature [degC],saturation_pressure [barg]\n700,15.8,18,39.7,33,5\n",
        f"{HEADER},wall_temperature [degC]\n700,15.8,18,39.7,33\n".replace("kg/h", "l/min"),
        f"{HEADER},wall_temperature_top [degC]\n700,15.8,18,39.7,33\nTested on 3 March\n",
    ],
    ids=["pressure", "flow", "wall"],
)
def test_doubtful_runs_warn(saved, text):
    assert "doubtful-run" in codes(condsize.reduce(RIG, saved(text)))
