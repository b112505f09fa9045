"""Only the files that are named for a kind of condenser may know of that kind.

The kinds are shell-side, in-tube (with reflux) and air-cooled. Shared code gets a kind's part from its layer's table,
and asks that part what to do.
"""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "condsize"
NAMED_FOR_A_KIND = re.compile(r"shell_side|in_tube|air_cooled")

# The values by which a spec, a case or a result tells the kinds apart.
KIND_VALUES = re.compile(
    r"shell-side|in-tube.*|reflux|air-cooled|air|high-fin|plate-fin"
    r"|horizontal shell|(upright|vertical) shell|jacketed tubes|tubes in a shell"
)
# The attributes and variables that answer "which kind is this?".
KIND_FLAGS = re.compile(
    r"_?(is_|has_)?(air|air_cooled|air_cooler|in_tube|in_tubes|reflux|shell_side|coolant_in_shell)"
    r"|vapour_in_tubes|condenses_outside(_tubes)?|is_inside_tubes|jacket_diameter|AIR_TUBE_TYPES"
)

# Each layer's one table from a kind to its part, which has to import the kinds.
TABLES = {
    "fields/kinds.py",
    "spec/kinds.py",
    "spec/keys/kinds.py",
    "case/kinds/__init__.py",
    "equipment/__init__.py",
    "studies/select/kinds.py",
    "report/kinds/__init__.py",
}

# The other files that know of a kind, by the reason for it. Most ask only which stream is inside the tubes. That is a
# fact about any tubular exchanger, which a new kind answers once, so it needs no new branch in these files.
EXCEPTIONS_BY_REASON = {
    "The fluid's properties and the tube's keys that are needed depend on which stream is inside the tubes.": [
        "case/fluid/required_properties.py",
        "case/kinds/base.py",
        "case/tube.py",
        "case/tube_geometry.py",
    ],
    "The wall's outer face, the shell's contents and its design pressure depend on which stream is inside the tubes.": [
        "results/columns.py",
        "results/hardware.py",
        "results/supports.py",
        "results/weight.py",
        "results/zones.py",
        "studies/select/outputs.py",
    ],
    "One drawing serves every shell, and its nozzles go by which stream is inside the tubes.": [
        "report/drawings/shape.py",
        "report/drawings/side.py",
        "report/drawings/side_frame.py",
        "report/drawings/unit.py",
        "report/kinds/view.py",
    ],
    "These commands study condensation on the outside of one tube, and refuse any other spec.": [
        "studies/compare.py",
        "studies/rig/reading.py",
    ],
    "Every result has the key inputs.condenser.jacket_diameter_m, though only an in-tube unit can have a jacket.": [
        "case/model.py",
        "report/figures/tube.py",
        "results/describe.py",
    ],
    "One record describes every tube, and it tells low fins from the fins of air-cooled tubes.": [
        "geometry/tube.py",
        "report/queries.py",
    ],
    "Air is a substance here, with a table of properties, and not a kind of condenser.": ["properties/coolant.py"],
    "It checks an in-tube correlation against a published value, and does not branch.": [
        "studies/validation/worked_parts.py"
    ],
}
EXCEPTIONS = {name for names in EXCEPTIONS_BY_REASON.values() for name in names}


def _imported_modules(node):
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" for alias in node.names]
    return [alias.name for alias in node.names]


def _is_kind_value(node):
    if isinstance(node, ast.Tuple | ast.Set | ast.List):
        return any(_is_kind_value(item) for item in node.elts)
    return isinstance(node, ast.Constant) and bool(KIND_VALUES.fullmatch(str(node.value)))


def _knows_a_kind(node):
    """Return whether this node imports a kind's module, compares with a kind's name, or reads a kind's flag or key."""
    if isinstance(node, ast.Import | ast.ImportFrom):
        return any(NAMED_FOR_A_KIND.search(module) for module in _imported_modules(node))
    if isinstance(node, ast.Compare):
        return any(_is_kind_value(side) for side in (node.left, *node.comparators))
    if isinstance(node, ast.MatchValue):
        return _is_kind_value(node.value)
    if isinstance(node, ast.Subscript):
        return _is_kind_value(node.slice)
    if isinstance(node, ast.Call) and getattr(node.func, "attr", "") in ("get", "startswith", "endswith"):
        return any(_is_kind_value(argument) for argument in node.args[:1])
    if isinstance(node, ast.Attribute):
        return bool(KIND_FLAGS.fullmatch(node.attr))
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        return bool(KIND_FLAGS.fullmatch(node.id))
    return False


def questions_about_the_kind(source):
    """Return each place in this source that knows of a kind, as its line number and its code."""
    return [f"{node.lineno}: {ast.unparse(node)}" for node in ast.walk(ast.parse(source)) if _knows_a_kind(node)]


@cache
def shared_files_that_know_a_kind():
    found = {}
    for path in sorted(PACKAGE.rglob("*.py")):
        name = path.relative_to(PACKAGE).as_posix()
        if not NAMED_FOR_A_KIND.search(name) and (questions := questions_about_the_kind(path.read_text("utf-8"))):
            found[name] = questions
    return found


@pytest.mark.parametrize(
    "source",
    [
        "if layout.air: pass",
        "x = 1 if layout.in_tube else 2",
        "if 'air' in result: pass",
        "rows = result['air']['rows']",
        "if result.get('air'): pass",
        "if condenser_type == 'air-cooled': pass",
        "if tube.type in ('high-fin', 'plate-fin'): pass",
        "if condenser_type.startswith('in-tube'): pass",
        "from condsize.equipment.air_cooled import AirCooled",
        "from condsize.report.kinds import shell_side",
    ],
)
def test_the_guard_sees_each_way_of_asking_for_the_kind(source):
    assert questions_about_the_kind(source)


def test_no_shared_file_asks_for_the_kind():
    found = shared_files_that_know_a_kind()
    assert {name: found[name] for name in found.keys() - TABLES - EXCEPTIONS} == {}


def test_an_excepted_file_never_asks_whether_the_unit_is_air_cooled():
    """Only the files that describe a tube or a coolant may speak of air."""
    found = shared_files_that_know_a_kind()
    may_know_of_air = {"geometry/tube.py", "report/queries.py", "properties/coolant.py"}
    questions = [question for name in EXCEPTIONS - may_know_of_air for question in found[name]]
    assert not [question for question in questions if re.search(r"(?i)(?<![a-z])air|-fin", question)]


def test_each_listed_exception_is_still_needed():
    assert not EXCEPTIONS - shared_files_that_know_a_kind().keys()
