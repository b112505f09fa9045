"""The one declaration of a result's fields, against real results and the tables that are derived from it."""

import subprocess
import sys

import pytest
from helpers import CHILLER, EXAMPLES, ROOT, STEAM

import condsize
from condsize.fields import COLUMN_FIELDS, COLUMNS, INTEGER_COLUMNS, SWEEP_FIELDS, fields_of, reference
from condsize.fields.air_cooled import AirCooledFields
from condsize.fields.condenser import CondenserFields
from condsize.fields.field import SI_UNITS
from condsize.fields.in_tube import InTubeFields
from condsize.fields.kinds import KindFields
from condsize.fields.shell_side import ShellSideFields
from condsize.spec.quantities import QUANTITY_KINDS, scale_of

FIELDS = fields_of(CondenserFields)
VERTICAL = {"shell.type": "E", "shell.baffle_spacing": "0.5 m", "shell.orientation": "vertical"}
# For each kind of condenser: a spec, its overrides, and the classes that declare its own keys.
KINDS = {
    "horizontal shell": (CHILLER, None, [ShellSideFields]),
    "vertical shell": (STEAM, VERTICAL, [ShellSideFields]),
    "in tube": (EXAMPLES / "in-tube-horizontal.toml", None, [InTubeFields]),
    "reflux": (EXAMPLES / "reflux.toml", None, [InTubeFields]),
    "air-cooled": (EXAMPLES / "air-cooled-bay.toml", None, [InTubeFields, AirCooledFields]),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_result_has_exactly_the_keys_declared_for_its_kind(kind):
    spec, overrides, own_classes = KINDS[kind]
    common = set(FIELDS) - set(fields_of(KindFields)) - {"uncertainty"}
    own = {key for declaring_class in own_classes for key in fields_of(declaring_class)}
    assert set(condsize.design(spec, overrides)) == common | own


def test_the_json_and_a_sweep_have_the_columns_in_the_declared_order():
    assert list(condsize.design(CHILLER))[: len(COLUMNS) + 1] == ["schema_version", *COLUMNS]
    swept = condsize.sweep(CHILLER, {"coolant.velocity": [2.0]})
    assert [name for name in swept if name in FIELDS and name != "warnings"] == list(COLUMNS)
    assert INTEGER_COLUMNS == ("tube_count", "passes")


def test_every_top_level_field_has_a_label_and_a_whole_sentence():
    assert not [key for key, field in (FIELDS | SWEEP_FIELDS).items() if not field.label]
    assert not [key for key, field in (FIELDS | SWEEP_FIELDS).items() if not field.description.endswith(".")]


def test_a_key_ends_with_its_declared_unit():
    as_in_a_key = str.maketrans({"/": "_", "²": "2", "·": "_"})
    sections = [*reference.top_level_sections(), *reference.nested_sections()]
    endings = {"_" + unit.translate(as_in_a_key) for unit in SI_UNITS.values() if unit.strip("-")}
    for row in (row for section in sections for row in section.rows if row.unit):
        written = max((ending for ending in endings if row.key.endswith(ending + "`")), key=len, default=None)
        assert written in (None, "_" + row.unit.translate(as_in_a_key)), row
    assert not [key for key, field in COLUMN_FIELDS.items() if field.unit != "-" and not key.endswith(tuple(endings))]


@pytest.mark.parametrize("kind", [kind for kind, unit in SI_UNITS.items() if unit])
def test_each_kind_is_one_that_a_report_can_convert_from_its_si_unit(kind):
    assert kind in QUANTITY_KINDS
    scale = scale_of(SI_UNITS[kind], kind)
    assert (scale.factor, scale.offset) == (1, 0)


def test_the_reference_lists_every_key_once():
    listed = [row.key.strip("`") for section in reference.top_level_sections() for row in section.rows]
    assert sorted(listed) == sorted(FIELDS | SWEEP_FIELDS)


def test_the_declaration_loads_no_numpy():
    script = "import sys, condsize.fields.reference; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=False).returncode == 0
