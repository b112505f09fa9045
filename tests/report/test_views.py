"""Each kind of condenser has a view, and a report uses that kind's own words."""

import pickle

import pytest
from helpers import EXAMPLES
from kinds import solved

import condsize
from condsize.notices import Notice, prefix_message
from condsize.report.datasheet.wording import warning_lines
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


def on_the_sheet(message):
    (line,) = warning_lines({"warnings": [{"code": "max-length", "message": message}]}, SI)
    return line


def test_the_datasheet_keeps_a_warnings_statement_and_drops_its_advice():
    statement = "The tubes exceed bundle.max_length = {limit:length}. They may sag."
    message = Notice("max-length", True, statement, {"limit": 3.0}, advice="More tubes would help.").text(0, SI)
    assert message == "The tubes exceed bundle.max_length = 3 m. They may sag. More tubes would help."
    expected = "The tubes exceed the bundle maximum length of 3 m. They may sag."
    assert on_the_sheet(message) == expected
    assert on_the_sheet(pickle.loads(pickle.dumps(message))) == expected
    assert on_the_sheet(prefix_message("Winter: ", message)) == "Winter: " + expected


def test_advice_is_dropped_from_a_warning_that_has_no_values():
    message = Notice("material", True, "It {corrodes}.", advice="Choose steel.").text(0, SI)
    assert message == "It {corrodes}. Choose steel."
    assert on_the_sheet(message) == "It {corrodes}."


def test_a_warning_that_was_stored_as_plain_text_is_shown_whole():
    assert on_the_sheet("It is above 60 °C. Use softened water.") == "It is above 60 °C. Use softened water."
