"""Each kind of condenser has a view, and a report uses that kind's own words."""

import pytest
from helpers import EXAMPLES
from kinds import solved

import condsize
from condsize.report.datasheet.wording import without_advice
from condsize.report.kinds import VIEWS, selection_view_of
from condsize.report.text import condenser
from condsize.spec.keys import KEYS
from condsize.spec.quantities import SI


def test_every_type_of_condenser_has_a_view():
    assert set(VIEWS) == set(KEYS["condenser.type"].choices)


@pytest.mark.parametrize(("key", "kind"), [("shell.type", "shell-side"), ("bundle.rows", "air-cooled")])
def test_a_near_miss_is_tabulated_by_the_sizes_that_its_search_set(key, kind):
    assert selection_view_of({"overrides": {key: 1, "bundle.tubes": 10}}) is VIEWS[kind].selection


def test_a_coil_that_does_not_condense_everything_has_no_vent():
    design = solved("air, coil")
    changes = {
        "bundle.length": 0.7 * design.tube_length_m,
        "duty.heat": None,
        "fluid.flow": design.fluid_flow_kg_s,
        "fluid.subcooling": None,
        "fluid.outlet_temperature": "free",
    }
    result = condsize.rate(EXAMPLES / "air-cooled-coil.toml", changes)
    assert result.solved_for == "outlet"
    assert f"with a quality of {result.outlet_quality:.2g}" in " ".join(condenser.answer(result, SI).lines)
    assert "Vent" not in str(condenser.report(result, SI))


def test_the_datasheet_keeps_a_warnings_facts_and_drops_its_advice():
    message = "The tubes exceed bundle.max_length = 3 m. They may sag; use more tubes. Raise bundle.passes."
    assert without_advice(message) == "The tubes exceed the bundle greatest length of 3 m. They may sag."


@pytest.mark.parametrize("value", ["60 °C", "140 °F", "7 K", "500 kW"])
def test_advice_is_found_after_a_unit_that_ends_in_a_capital(value):
    assert without_advice(f"It is above {value}. Use softened water.") == f"It is above {value}."
