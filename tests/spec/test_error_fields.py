"""Errors carry what a caller needs as fields, so that no code has to read their wording."""

import copy
import pickle

import pytest

from condsize.errors import InputError, NoSolutionError
from condsize.spec.numbers import Unreadable
from condsize.spec.preferred_units import PreferredUnits
from condsize.spec.quantities import MissingUnit, WrongDimension
from condsize.spec.tables.case_columns import read_cases
from condsize.spec.values import OutOfRange, RefusedValue, read_value


def refusal(key, written):
    with pytest.raises(RefusedValue) as caught:
        read_value(key, written, floats_are_si=False)
    return caught.value


@pytest.mark.parametrize(
    ("key", "written", "cause", "reason", "fix"),
    [
        ("duty.heat", 500, MissingUnit, "has no unit.", ""),
        ("duty.heat", "500", MissingUnit, "has no unit.", ""),
        ("duty.heat", "500 kg", WrongDimension, "is not a heat rate.", ""),
        ("fluid.flow", "5 m", WrongDimension, "is not a mass flow or a molar flow.", ""),
        ("bundle.tubes", 10.5, Unreadable, "is not a whole number.", ""),
        ("duty.heat", "1/0 kW", Unreadable, "divides by zero.", "Write a decimal number."),
    ],
)
def test_a_refused_value_has_its_parts_as_fields(key, written, cause, reason, fix):
    error = refusal(key, written)
    assert error.key == key
    assert error.written == written
    assert type(error.cause) is cause
    assert error.reason == reason
    assert error.fix == fix


def test_a_value_out_of_range_is_told_by_its_cause():
    error = refusal("duty.heat", "-5 kW")
    assert isinstance(error.cause, OutOfRange)
    assert str(error) == f'duty.heat = "-5 kW" {error.reason} {error.fix}'


def test_an_example_stands_in_for_a_missing_fix_and_is_in_the_preferred_units():
    error = refusal("coolant.inlet_temperature", "3 kg")
    assert str(error).endswith('degC"')
    assert error.message(PreferredUnits(systems=("us",))).endswith(' F"')


def test_what_a_user_writes_is_not_mistaken_for_the_wording_of_an_error(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text("duty.heat [kW]\nit has no unit. See the data sheet\n")
    with pytest.raises(InputError, match="does not start with a number"):
        read_cases(path)


def test_a_bad_entry_of_a_list_gives_its_reason_to_the_list():
    error = refusal("select.lengths", ["3 m", "4 kg"])
    assert error.key == "select.lengths"
    assert error.reason == 'has an entry that cannot be used: "4 kg" is not a length.'


def test_a_cell_without_a_unit_is_asked_for_one_in_its_heading(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text("duty.heat\n500\n")
    with pytest.raises(InputError, match=r"in the heading, as in duty.heat \[kW\] or \[TR\]"):
        read_cases(path)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda error: pickle.loads(pickle.dumps(error))])
def test_the_fields_survive_pickling(duplicate):
    refused = duplicate(refusal("duty.heat", 500))
    assert (refused.key, refused.written, type(refused.cause)) == ("duty.heat", 500, MissingUnit)
    assert str(refused) == str(refusal("duty.heat", 500))

    error = duplicate(InputError(["One.", "Two.", "One."], key="tube.library"))
    assert error.messages == ["One.", "Two."]
    assert error.key == "tube.library"


def test_an_error_pickled_without_a_key_has_none():
    error = NoSolutionError("Nothing fits.")
    del error.key  # as in the releases before it had one
    assert pickle.loads(pickle.dumps(error)).key is None
