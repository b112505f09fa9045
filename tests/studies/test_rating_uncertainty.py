"""`rate --uncertainty`."""

import pytest
from helpers import CHILLER, EXAMPLES, as_built, cli
from scipy.stats import norm

import condsize

GIVEN_U = {"model.overall_coefficient": "900 W/m2K"}


def built(overrides):
    return overrides | as_built(condsize.design(CHILLER, overrides)) | {"coolant.velocity": None}


def test_the_chance_and_the_spread_of_one_normal_input():
    """The area needed goes as 1/U, so both are the normal distribution's; Sobol's 4096 points give it to 0.1 %."""
    unit = built(GIVEN_U | {"bundle.margin": "10 %"})
    found = condsize.rate(
        CHILLER, unit | {"uncertainty": {"model.overall_coefficient": "20 %"}}, uncertainty=True
    ).uncertainty
    deviation = 0.2 / 1.959964
    assert found["confidence_as_designed"] == pytest.approx(norm.sf((1 / 1.1 - 1) / deviation), abs=1e-3)
    for level in (10, 50, 90):
        assert found[f"p{level}"]["overdesign"] == pytest.approx(
            1.1 * (1 + deviation * norm.ppf(level / 100)) - 1, abs=1e-3
        )


def test_a_rating_and_a_design_of_one_unit_have_the_same_chance():
    margin = {"bundle.margin": "5 %"}
    designed, rated = (
        condsize.design(CHILLER, margin, uncertainty=True),
        condsize.rate(CHILLER, built(margin), uncertainty=True),
    )
    chances = [each.uncertainty["confidence_as_designed"] for each in (designed, rated)]
    assert 0.55 < chances[0] < 0.95
    assert chances[1] == pytest.approx(chances[0], abs=0.01)


@pytest.mark.parametrize(
    ("open_keys", "column", "chance"),
    [
        (["fluid.saturation_temperature"], "saturation_temperature_K", 1),
        (["duty.heat"], "duty_W", None),
        (["coolant.flow", "coolant.outlet_temperature"], "coolant_flow_kg_s", 1),
    ],
)
def test_the_spread_is_of_what_the_rating_finds(open_keys, column, chance):
    unit = built({}) | dict.fromkeys(open_keys)
    rated = condsize.rate(CHILLER, unit, uncertainty=True, seed=3)
    low, middle, high = (rated.uncertainty[level][column] for level in ("p10", "p50", "p90"))
    assert low < rated[column] < high
    assert abs(middle - rated[column]) < 0.05 * (high - low)
    assert rated.uncertainty["confidence_as_designed"] == chance


def test_vapour_left_in_a_tube_is_a_duty_missed():
    spec = EXAMPLES / "in-tube-vertical.toml"
    unit = as_built(condsize.design(spec))
    assert condsize.rate(spec, unit, uncertainty=True).uncertainty["confidence_as_designed"] == pytest.approx(
        0.5, abs=0.05
    )


def test_the_report_gives_the_chance_first():
    shown = cli("rate", EXAMPLES / "retubing.toml", "--uncertainty", "--set=fluid.saturation_temperature=44 degC").out
    assert shown.index("Chance of meeting the duty") < shown.index("Inputs") < shown.index("Spread of the rating")
