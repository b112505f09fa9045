import numpy as np
import pandas as pd
import pytest
from helpers import CHILLER, EXAMPLES, STEAM, cli, codes, refusal

import condsize
from condsize.geometry.catalog import catalog
from condsize.studies.validation.worked import published_cases

pytestmark = pytest.mark.slow

STUDY = EXAMPLES / "fin-study.toml"
STEAM_RIG = next(case["spec"] for case in published_cases() if "Wanniarachchi" in case["source"])


@pytest.mark.parametrize("model", ["honda-nozu", "rose"])
def test_never_worse_than_a_dense_grid(model):
    """Within the solver's tolerance of 1e-6, twice over."""
    spec = condsize.load_spec(STUDY, {"optimize": None, "model.condensation": model})
    found = condsize.optimize(spec)
    grid = condsize.sweep(
        spec, {"tube.fin_density": np.linspace(130, found.curves["tube.fin_density"]["values"][-1], 5000)}
    )
    assert found.best["total_length_m"] <= np.nanmin(grid["total_length_m"]) * (1 + 2e-6)
    near = grid["tube.fin_density"][grid["total_length_m"] <= 1.01 * found.best["total_length_m"]]
    assert found.near_best["tube.fin_density"] == pytest.approx(
        [near.min(), near.max()], abs=17
    )  # one step of its curve


def test_steam_has_its_best_gap_where_it_was_measured():
    """Wanniarachchi et al. 1986; on every fin that is not wholly flooded the optimiser beats the grid."""
    found = condsize.optimize(STEAM_RIG)
    grid = condsize.sweep(STEAM_RIG, {"tube.fin_pitch": np.linspace(1.05e-3, 9e-3, 3000)})
    assert 1e-3 < found.fin_gap_m < 2e-3
    assert found.best["duty_W"] >= grid["duty_W"][grid["flooded_fraction"] < 1].max() * (1 - 2e-6)
    assert any("Wholly flooded" in line for line in found.assumptions)
    admitted = condsize.optimize(STEAM_RIG, {"optimize.limits.max_flooded_fraction": "100 %"})
    assert admitted.best["duty_W"] >= grid["duty_W"].max() * (1 - 2e-6)
    assert "model-range" in codes(admitted)


@pytest.fixture(scope="module")
def study():
    return condsize.optimize(STUDY)


def test_cost_in_four_variables_against_a_grid(study):
    found = study
    vary = {
        "tube.fin_density": np.linspace(600, 2200, 17),
        "tube.fin_height": np.linspace(0.5e-3, 1.5e-3, 11),
        "coolant.velocity": np.linspace(1, 3, 61),
        "bundle.passes": [1, 2, 4],
    }
    grid = pd.DataFrame(condsize.sweep(STUDY, vary)).query("tube_length_m <= 5")
    cost = 18 * grid.tube_mass_kg + 6 * grid.tube_count + 0.12 * 30000 * grid.pumping_power_W / 700
    assert found.objective["value"] <= cost.min()
    assert found.objective["value"] == pytest.approx(cost.min(), rel=0.01)
    front = pd.DataFrame(found.pareto)
    assert len(front) > 10
    assert front[found.pareto_size].is_monotonic_increasing
    assert front.pumping_power_W.is_monotonic_decreasing
    assert front.tube_length_m.max() <= 5


def test_a_limit_is_met_and_named():
    found = condsize.optimize(CHILLER, {"optimize.limits.min_fin_gap": "0.2 mm"})
    assert 0.2e-3 <= found.fin_gap_m < 0.201e-3
    assert "min_fin_gap" in found.on_bound["tube.fin_density"]
    assert "min_fin_thickness = 0.5 mm cannot be met" in refusal(
        CHILLER, {"optimize.limits.min_fin_thickness": "0.5 mm"}, condsize.optimize, condsize.NoSolutionError
    )


def test_kumar_has_no_optimum():
    assert {"no-true-optimum", "optimum-on-bound"} <= codes(condsize.optimize(CHILLER, {"model.condensation": "kumar"}))


def test_a_list_of_choices():
    found = condsize.optimize(CHILLER, {"optimize.vary.tube.material": ["titanium", "copper", "admiralty"]})
    assert found.variables == {"tube.material": "copper"}


@pytest.mark.parametrize(
    ("spec", "overrides", "words"),
    [(STEAM, {}, "plain tube"), (CHILLER, {"optimize.minimize": "cost"}, "needs prices")],
)
def test_refusals(spec, overrides, words):
    assert words in refusal(spec, overrides, condsize.optimize)


def test_a_rating_is_optimised_for_its_condensing_temperature():
    unit = {"bundle.tubes": 90, "bundle.length": 3.0, "fluid.saturation_temperature": None}
    found = condsize.optimize(CHILLER, unit | {"optimize.limits.max_coolant_pressure_drop": "1 bar"})
    edge = condsize.rate(CHILLER, unit | {"tube.fin_density": found.near_best["tube.fin_density"][0]})
    assert 1 < (edge.saturation_temperature_K - 303.15) / (found.objective["value"] - 303.15) <= 1.01


def test_the_lightest_rated_unit_still_meets_its_duty():
    """It is the length that `design` finds, within the search's tolerance."""
    unit = {"bundle.tubes": 90, "bundle.length": 3.0, "optimize.minimize": "mass"}
    unit["optimize.vary.bundle.length"] = {"from": 0.5, "to": 6.0}
    needed = condsize.design(CHILLER, {"bundle.tubes": 90}).tube_length_m
    assert condsize.optimize(CHILLER, unit).best["tube_length_m"] == pytest.approx(needed, rel=1e-3)
    short = condsize.optimize(CHILLER, unit | {"optimize.limits.min_overdesign": "-10 %"})
    assert short.best["overdesign"] == pytest.approx(-0.1, abs=1e-3)


@pytest.mark.parametrize(
    ("key", "column", "limit"),
    [("bundle.max_length", "tube_length_m", 4.0), ("coolant.max_pressure_drop", "coolant_pressure_drop_Pa", 3e4)],
)
def test_a_rating_keeps_to_the_limits_of_its_spec(key, column, limit):
    unit = {"bundle.tubes": 90, "bundle.length": 3.0, "optimize.vary.bundle.length": {"from": 0.5, "to": 9.0}}
    found = condsize.optimize(CHILLER, unit | {key: limit})
    assert 0.999 * limit < found.best[column] <= limit
    assert key in found.on_bound["bundle.length"]


def test_a_variable_without_effect_is_named(study):
    found = condsize.optimize(CHILLER, {"bundle.tubes": 90, "bundle.length": 4.0, "optimize.minimize": "tube_count"})
    assert "no-effect" in codes(found)
    assert not found.on_bound
    assert "no-effect" not in codes(study)


def test_the_regret_is_what_each_model_says_and_no_grid_point_has_less(study):
    """The costs are worked again from plain sweeps. The search's tolerance is 1e-4."""

    def costs(model, vary):
        grid = condsize.sweep(condsize.load_spec(STUDY, {"model.condensation": model, "sweep": None}), vary)
        cost = 18 * grid["tube_mass_kg"] + 6 * grid["tube_count"] + 0.12 * 30000 * grid["pumping_power_W"] / 700
        return np.where(grid["tube_length_m"] <= 5, cost, np.inf)

    def at(model, variables):
        return costs(model, {key: [value] for key, value in variables.items()})[0]

    least = {model: at(model, own["variables"]) for model, own in study.by_model.items()}
    assert set(least) == {"honda-nozu", "rose", "webb-rudy-kedzierski"}
    regret = max(at(model, study.robust["variables"]) / cost - 1 for model, cost in least.items())
    assert study.robust["regret_percent"] == pytest.approx(100 * regret, abs=1e-3)
    assert all(regret < own["regret"] for own in study.by_model.values())
    vary = {"tube.fin_density": np.linspace(600, 2200, 33), "tube.fin_height": np.linspace(5e-4, 1e-3, 6)}
    vary |= {"coolant.velocity": np.linspace(1, 1.6, 7), "bundle.passes": [1]}
    regrets = np.array([costs(model, vary) / cost - 1 for model, cost in least.items()])
    assert regrets.min() > -1e-4
    assert regrets.max(axis=0).min() > regret - 1e-4


def test_by_default_only_fins_that_are_made_are_searched():
    """Every model would go on past 70 fpi on these thin fins; the densest tube that a maker lists has 43."""
    tube = {
        "outer_diameter": "0.75 in",
        "fin_height": "0.037 in",
        "fin_density": "40 fpi",
        "wall_thickness": "0.025 in",
    }
    tube |= {"fin_tip_thickness": "0.006 in", "fin_base_thickness": "0.012 in", "material": "copper"}
    spec = condsize.load_spec(CHILLER, {"tube": None} | {f"tube.{key}": value for key, value in tube.items()})
    found = condsize.optimize(spec)
    for choice in (found, found.robust, *found.by_model.values()):
        assert choice["variables"]["tube.fin_density"] * 0.0254 == pytest.approx(43, abs=0.01)
    assert "43 fpi" in found.assumptions[0]
    assert not codes(found) & {"model-range", "fins-not-made"}
    wide = condsize.optimize(spec, {"optimize.vary.tube.fin_density": {"from": "20 fpi", "to": "60 fpi"}})
    assert wide.variables["tube.fin_density"] * 0.0254 > 50
    assert "fins-not-made" in codes(wide)


def test_every_tube_that_fits_is_ranked_and_the_flooded_are_marked():
    tube = {"tube": None, "tube.catalog": "wolverine-19-0.625-035", "tube.material": "copper"}
    ranked = condsize.optimize(STEAM, tube | {"optimize.vary.coolant.velocity": [2.0]}).catalog
    assert {row["name"] for row in ranked} == {n for n, t in catalog().items() if abs(t.outer_diameter - 0.0159) < 1e-4}
    assert all(row["flooded"] for row in ranked)
    order = [(row["flooded_fraction"] >= 1, row["objective"]) for row in ranked]
    assert order == sorted(order)
    assert order[-1][0]
    assert not order[0][0]
    alone = condsize.design(STEAM, tube | {"tube.catalog": ranked[0]["name"], "coolant.velocity": 2.0})
    assert ranked[0]["objective"] == pytest.approx(alone.total_length_m)


def test_library_tubes_are_ranked_with_their_own_ribs(tmp_path):
    big, plot = EXAMPLES / "chiller-500-ton.toml", tmp_path / "optimum.svg"
    ran = cli("optimize", big, "--json", "--plot", plot)
    by_name = {row["name"]: row["objective"] for row in ran.json["catalog"]}
    assert list(by_name)[:2] == ["ribbed-40", "chiller-3d"]
    assert "least regret" in cli("optimize", CHILLER).out
    assert by_name["chiller-3d"] == pytest.approx(condsize.design(big, {"tube.catalog": "chiller-3d"}).total_length_m)
    assert "webb-rudy-kedzierski" in plot.read_text(encoding="utf-8")
    assert "enhanced tube has no fin density" in refusal(big, {"tube.catalog": "chiller-3d"}, condsize.optimize)


@pytest.mark.parametrize("least", [0, 0.123456, 0.7, 1])
def test_one_variable_is_searched_in_a_few_batches(least):
    """A kink with a wall of forbidden points beside it, and a second basin that is a little worse."""
    from condsize.studies.optimize.search import minimise_cost, survey_points

    calls = []

    def cost(shares):
        calls.append(x := shares[0])
        return np.where((x > least) & (x < least + 0.05), np.inf, 1 + np.minimum(abs(x - least), 0.01 + abs(x - 0.4)))

    points = survey_points(1)
    assert minimise_cost(cost, points, cost(points))[0] == pytest.approx(least, abs=1e-6)
    assert len(calls) <= 5
