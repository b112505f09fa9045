"""Trials as the points of a batch: each finds what it would find alone, in few steps."""

import numpy as np
import pytest
from helpers import EXAMPLES, ROOT
from searches import steps

import condsize
from condsize.case.assemble import read_case
from condsize.results.run import reader_with_changes
from condsize.results.single import rate_together
from condsize.solver import count_search
from condsize.solver.problem import SizingProblem


@pytest.mark.parametrize("works_from", [1, 900])
def test_looking_ahead_finds_the_least_count_in_fewer_calls(works_from, monkeypatch):
    """The area falls as the 0.7th power of the count, and nothing works below a count. The answer is arithmetic."""
    needed, calls = np.array([137.2, 811.9, 5000.5]), []

    def excess(points, trial):
        calls.append(len(points))
        return np.where(trial < works_from, np.inf, (needed[points] / trial) ** 0.7)

    def search():
        calls.clear()
        with np.errstate(all="ignore"):
            found, works = count_search.find_min_count(
                excess, np.full(3, 100.0), np.full(3, 1e5), np.full(3, 1e5), 1.15
            )
        assert works.all()
        assert found.tolist() == np.maximum(np.ceil(needed), works_from).tolist()
        return len(calls)

    ahead = search()
    monkeypatch.setattr(count_search, "LOOK_AHEAD_TRIALS", 0)
    assert ahead < search()


def test_ratings_in_one_batch_are_those_of_rate():
    """Within the tolerance to which a rating matches its area."""
    changes = [
        {"tube.catalog": name, "tube.outer_diameter": None, "tube.wall_thickness": None}
        for name in ("wolverine-19-0.750-049", "wolverine-19-0.750-065")
    ]
    specs = [condsize.load_spec(EXAMPLES / "retubing.toml", each) for each in (*changes, {}, {"bundle.tubes": 380})]
    for spec, found in zip(specs, rate_together(specs), strict=True):
        alone = condsize.rate(spec)
        # of [select]
        assert list(found) == list(alone)
        assert found["assumptions"] == alone.assumptions[:-1]
        assert [w["code"] for w in found["warnings"]] == [w["code"] for w in alone.warnings]
        assert found["saturation_temperature_K"] == pytest.approx(alone.saturation_temperature_K, abs=1e-3)
        for name, other in alone.other_models.items():
            assert found["other_models"][name]["h_condensing_W_m2K"] == pytest.approx(other["h_condensing_W_m2K"], 1e-4)


def test_retubing_marches_its_tubes_together():
    with steps() as log:
        tried = condsize.select(EXAMPLES / "retubing.toml").tried
    assert max(points for points, _ in log) == tried
    assert len(log) < 12 * tried


@pytest.mark.parametrize("kind", ["E", "J"])
def test_no_unit_that_one_step_calls_hopeless_does_its_duty(kind):
    random = np.random.default_rng(0)
    sizes = {
        "bundle.tubes": 2.0 * random.integers(150, 4000, 150),
        "bundle.length": random.uniform(0.7, 6, 150),
        "shell.in_parallel": 1.0 * random.integers(1, 9, 150),
    }
    spec = condsize.load_spec(ROOT / "benchmarks" / "select-gas.toml", {"shell.type": kind, "bundle.passes": 2})
    with np.errstate(all="ignore"):
        case = read_case(reader_with_changes(spec, sizes), "check", 150)
        job = SizingProblem.at_dew_point(case, case.fluid_stream.dew_point)
        hopeless, suffices = (
            job.march(case.given_size).is_certain_to_choke(),
            job.required_area_ratio(job.solve(case.given_size)) <= 1,
        )
    assert hopeless.any()
    assert suffices.any()
    assert not (hopeless & suffices).any()
