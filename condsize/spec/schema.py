"""This module makes the JSON Schema of a spec from the table of keys, so that editors can complete and check one."""

from __future__ import annotations

from typing import Any, TypeAlias

from condsize.geometry.catalog import catalog
from condsize.geometry.materials import FOULING_SERVICES
from condsize.spec.keys import KEYS, VARIABLE_TABLES
from condsize.spec.quantities import UNITLESS_KINDS

Schema: TypeAlias = dict[str, Any]


def json_schema() -> Schema:
    """Return the JSON Schema (draft 7) of a spec. It offers only the proper spellings; the reader accepts more."""
    root = _empty_table()
    for key in KEYS:
        *table_names, name = key.split(".")
        table = root
        for table_name in table_names:
            table = table["properties"].setdefault(table_name, _empty_table())
        table["properties"][name] = _value_schema(key)

    tables = root["properties"]
    tables["sweep"] = _study_table("axis", "For each key, a list or { from, to, steps }.")
    tables["optimize"]["properties"]["vary"] = _study_table("axis", "For each key, a list or { from, to }.")
    tables["uncertainty"] = _study_table("tolerance", 'For each key, a 95 % half-width such as "0.5 K" or "10 %".')
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "condsize spec",
        **root,
        "definitions": _study_definitions(),
    }


def _empty_table() -> Schema:
    return {"type": "object", "properties": {}, "additionalProperties": False}


def _value_schema(key: str) -> Schema:
    definition = KEYS[key]
    schema: Schema = {"description": definition.help} if definition.help else {}
    if definition.choices:
        return schema | {"enum": list(definition.choices)}
    if definition.kind == "flag":
        return schema | {"type": "boolean"}
    if definition.kind in ("count", "number"):
        return schema | {"type": "integer" if definition.kind == "count" else "number", "minimum": definition.low}
    if definition.example.startswith("{"):
        return schema | {"type": ["object", "string"], "additionalProperties": {"type": "string"}}
    if definition.example.startswith("["):
        return schema | {"type": ["array", "string", "number"]}
    json_type = ["string", "number"] if definition.kind in UNITLESS_KINDS else "string"
    return schema | {"type": json_type, "examples": _examples(key)}


def _examples(key: str) -> list[str]:
    if key == "tube.catalog":
        return list(catalog())
    if key == "coolant.fouling":
        return [KEYS[key].example, *FOULING_SERVICES]
    return [KEYS[key].example]


def _study_table(definition: str, description: str) -> Schema:
    """Return the schema of a table that gives an "axis" or a "tolerance" to any of the keys that can be varied."""
    keys = [key for key in KEYS if key.partition(".")[0] in VARIABLE_TABLES]
    return {
        "type": "object",
        "description": description,
        "properties": {key: {"$ref": f"#/definitions/{definition}"} for key in keys},
    }


def _study_definitions() -> Schema:
    quantity = {"type": ["string", "number"]}
    range_entries = {
        "from": quantity,
        "to": quantity,
        "steps": {"type": "integer", "minimum": 1},
        "scale": {"enum": ["linear", "log"]},
    }
    as_list = {"type": "array", "minItems": 1}
    as_range = _empty_table() | {"properties": range_entries, "required": ["from", "to"]}
    return {"axis": {"anyOf": [as_list, as_range]}, "tolerance": quantity}
