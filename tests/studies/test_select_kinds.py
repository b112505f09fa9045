"""The table from a kind of condenser to its selector."""

from condsize.case.kinds import KINDS
from condsize.studies.select.kinds import SELECTORS


def test_every_kind_of_condenser_has_a_selector():
    assert SELECTORS.keys() == KINDS.keys()
