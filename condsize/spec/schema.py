"""The JSON Schema of a spec, for completion in editors."""

from __future__ import annotations

from typing import Any

from condsize.geometry.catalog import catalog
from condsize.geometry.materials import FOULING_SERVICES
from condsize.spec.keys import KEYS, VARIABLE_TABLES, Key
from condsize.spec.quantities import UNITLESS_KINDS


def _table() -> dict[str, Any]:
    return {"type": "object", "properties": {}, "additionalProperties": False}


def _value(name: str, key: Key) -> dict[str, Any]:
    schema: dict[str, Any] = {"description": key.help} if key.help else {}
    if key.choices:
        return schema | {"enum": list(key.choices)}
    if key.kind == "flag":
        return schema | {"type": "boolean"}
    if key.kind in ("count", "number"):
        return schema | {"type": "integer" if key.kind == "count" else "number", "minimum": key.low}
    if key.example.startswith("{"):
        return schema | {"type": ["object", "string"], "additionalProperties": {"type": "string"}}
    if key.example.startswith("["):
        return schema | {"type": ["array", "string", "number"]}
    examples = {"tube.catalog": list(catalog()), "coolant.fouling": [key.example, *FOULING_SERVICES]}.get(
        name, [key.example]
    )
    return schema | {
        "type": ["string", "number"] if key.kind in UNITLESS_KINDS else "string",
        "examples": examples,
    }


def json_schema() -> dict[str, Any]:
    """It offers the proper spellings; the reader accepts more."""
    root = _table()
    for name, key in KEYS.items():
        *tables, leaf = name.split(".")
        table = root
        for part in tables:
            table = table["properties"].setdefault(part, _table())
        table["properties"][leaf] = _value(name, key)

    def by_key(definition: str, description: str) -> dict[str, Any]:
        keys = [name for name in KEYS if name.partition(".")[0] in VARIABLE_TABLES]
        return {
            "type": "object",
            "description": description,
            "properties": {name: {"$ref": f"#/definitions/{definition}"} for name in keys},
        }

    end = {"type": ["string", "number"]}
    ends = {
        "from": end,
        "to": end,
        "steps": {"type": "integer", "minimum": 1},
        "scale": {"enum": ["linear", "log"]},
    }
    axis = {
        "anyOf": [
            {"type": "array", "minItems": 1},
            _table() | {"properties": ends, "required": ["from", "to"]},
        ]
    }
    root["properties"]["sweep"] = by_key("axis", "For each key, a list or { from, to, steps }.")
    root["properties"]["optimize"]["properties"]["vary"] = by_key("axis", "For each key, a list or { from, to }.")
    root["properties"]["uncertainty"] = by_key(
        "tolerance", 'For each key, a 95 % half-width such as "0.5 K" or "10 %".'
    )
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "condsize spec",
        **root,
        "definitions": {"axis": axis, "tolerance": end},
    }
