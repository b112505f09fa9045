"""Every correlation documents its equation, its symbols, its range, an example and its source.

The rule for what counts as a correlation:

1. Every public function that a module of ``condsize.correlations`` defines is one, unless ``NOT_CORRELATIONS`` lists
   it with a reason. So a new function is held to the standard until someone says why it should not be.
2. Whatever a table of models evaluates is one. It cannot be excused, private or anonymous.
3. A class is one if it evaluates equations of its own: the tube banks and the fit to a measured tube.

The examples themselves run as doctests.
"""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

from condsize import correlations
from condsize.correlations.air_cooled import AIR_MODELS
from condsize.correlations.coolant.convection import ANNULUS_MODEL, COOLANT_MODELS
from condsize.correlations.coolant.inserts import INSERTS
from condsize.correlations.fins import HORIZONTAL_TUBE_MODELS
from condsize.correlations.fins.measured import MeasuredTube
from condsize.correlations.in_tube.models import IN_TUBE_MODELS
from condsize.correlations.shell.baffles import BAFFLE_TYPES
from condsize.correlations.shell.bell_delaware import TubeBank

NOT_CORRELATIONS = {
    "checks a range": {
        "coolant.ribbed_bore.check_smooth_friction",
        "coolant.ribs.check_ribs",
        "coolant.ribs.distance_from_webb_range",
        "fins.flooding.check_flooding",
        "fins.model.low_fin_checks",
        "fins.model.out_of_range",
        "fins.spined.check_spines",
        "hei.check_range",
    },
    "looks up a default or a list of models": {
        "air_cooled.air_models_for",
        "hei.default_cleanliness",
        "in_tube.models.in_tube_models_for",
    },
    "is geometry or a definition, with nothing empirical in it": {
        "fins.areas.area_ratios",
        "fins.areas.mean_fin_length",
        "fins.honda_nozu.nominal_coolant_conductance",
        "fins.nusselt.shear_group",
    },
    "restates a documented correlation in other terms": {
        "air_cooled.coefficient_on_bare_area",
        "fins.areas.uniform_fin_efficiency",
        "fins.beatty_katz.coefficient_and_effective_area",
        "fins.flooding.flooded_fraction",
    },
    "is part of the numerical solution of honda_nozu": {
        "fins.honda_nozu.film_equation.solve_film_equation",
        "fins.honda_nozu.fitted.evaluate_network",
        "fins.honda_nozu.fitted.flooded_fin_groups",
        "fins.honda_nozu.fitted.open_fin_groups",
        "fins.honda_nozu.fitted.root_groups",
    },
}
EXCUSED = set().union(*NOT_CORRELATIONS.values())
UNIT = re.compile(r"\[[^\]]+\]")
# An example names where its value comes from, or admits that it has no check value.
ORIGIN = re.compile(r"illustration|analytic|publish|independent|separate|tables|``(ht|fluids)\b")


def short_name(thing):
    return f"{thing.__module__}.{thing.__qualname__}".removeprefix("condsize.correlations.")


def public_functions():
    for found in pkgutil.walk_packages(correlations.__path__, "condsize.correlations."):
        for name, function in inspect.getmembers(importlib.import_module(found.name), inspect.isfunction):
            if function.__module__ == found.name and not name.startswith("_"):
                yield function


def registered_functions():
    for model in (*HORIZONTAL_TUBE_MODELS.values(), *IN_TUBE_MODELS.values()):
        yield model.coefficient
    for model in (*COOLANT_MODELS.values(), ANNULUS_MODEL):
        yield model.nusselt
    for model in AIR_MODELS.values():
        yield from (model.nusselt, model.loss_coefficient)
    for insert in INSERTS.values():
        yield from filter(None, (insert.nusselt, insert.friction, insert.published_performance_factor))


FUNCTIONS = {short_name(function): function for function in public_functions() if short_name(function) not in EXCUSED}
CLASSES = {short_name(each): each for each in (TubeBank, *BAFFLE_TYPES.values(), MeasuredTube)}
CORRELATIONS = FUNCTIONS | CLASSES


def sections(thing):
    """Return the text of each numpydoc section, in order. What comes before the first is under the key ""."""
    opening, *rest = re.split(r"(?m)^(\w+)\n-{3,}\n", inspect.cleandoc(thing.__doc__ or ""))
    return {"": opening} | dict(zip(rest[::2], rest[1::2], strict=True))


def without_maths(text):
    """Return the text without its inline equations, whose brackets are not units."""
    return re.sub(r":math:`[^`]*`", "", text)


def test_each_excuse_names_a_function_that_exists():
    assert not EXCUSED - {short_name(function) for function in public_functions()}


def test_whatever_a_model_evaluates_counts_as_a_correlation():
    assert not {short_name(function) for function in registered_functions()} - set(FUNCTIONS)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_each_parameter_and_the_unit_of_its_result(name):
    found = sections(FUNCTIONS[name])
    assert list(found) == ["", "Parameters", "Returns", "Notes", "Examples", "References"]
    summary = found[""].splitlines()[0]
    assert summary.startswith("Return ")
    assert UNIT.search(summary)
    documented = ", ".join(re.findall(r"(?m)^(\S.*?) : ", found["Parameters"]))
    assert documented == ", ".join(inspect.signature(FUNCTIONS[name]).parameters)
    if "W/m²K" in found["Returns"]:
        assert "area" in found["Returns"], "a coefficient must state its area basis"


@pytest.mark.parametrize("name", CORRELATIONS)
def test_a_correlation_gives_its_equation_and_a_unit_for_each_symbol(name):
    opening = sections(CORRELATIONS[name])[""]
    assert ".. math::" in opening
    symbols = re.findall(r"(?m)^- :math:.*(?:\n  .*)*", opening)
    assert symbols
    assert not [symbol for symbol in symbols if not UNIT.search(without_maths(symbol))]


@pytest.mark.parametrize("name", CORRELATIONS)
def test_a_correlation_gives_its_range_an_example_and_its_source(name):
    found = sections(CORRELATIONS[name])
    assert "range" in found["Notes"], "state the range, or say that there is none"
    assert any(example.want for example in doctest.DocTestParser().get_examples(found["Examples"]))
    assert ORIGIN.search(found["Examples"]), "name the check value's origin, or call the example an illustration"
    assert found["References"].strip()
