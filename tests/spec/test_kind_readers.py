"""The table of kinds in ``condsize.case``, and the help that the table of keys gives."""

import re

import pytest

from condsize.case.kinds import DEFAULT_KIND, KINDS, kind_of
from condsize.case.reader import Reader
from condsize.spec.keys import KEYS
from condsize.spec.spec import read_spec


def test_every_condenser_type_has_a_reader():
    choices = KEYS["condenser.type"].choices
    assert tuple(KINDS) == choices
    assert DEFAULT_KIND.name == choices[0]


@pytest.mark.parametrize("spec", [{}, {"condenser": {"type": "no such kind"}}])
def test_a_spec_that_names_no_readable_kind_gets_the_default(spec):
    assert kind_of(Reader(read_spec(spec))) is DEFAULT_KIND


def test_every_key_has_help_in_sentences_that_need_no_neighbour():
    leans_on_neighbour = re.compile(r"^(The same|Likewise|Of |In place of|Default )|the next three")
    bad = [name for name, key in KEYS.items() if not key.help.endswith(".") or leans_on_neighbour.search(key.help)]
    assert bad == []
