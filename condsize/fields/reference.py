"""The declared fields, laid out as the tables of the manual's page on results."""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from typing import Any, NamedTuple, get_args, is_typeddict

from condsize.fields.columns import Columns, ErrorColumns
from condsize.fields.condenser import DetailFields, PartFields, WarningsField
from condsize.fields.field import Field, declarations_of
from condsize.fields.kinds import KindFields

_TYPE_NAMES = {int: "integer", float: "number", bool: "boolean", str: "text", type(None): "null"}


class Row(NamedTuple):
    """One key in a table of the manual. Every entry is Markdown, and ``unit`` is empty for what is not a quantity."""

    key: str
    type: str
    unit: str
    description: str


class Section(NamedTuple):
    """One table of the manual, with its heading and the text that introduces it."""

    title: str
    summary: str
    rows: list[Row]


def top_level_sections() -> list[Section]:
    """Return the tables that list every top-level key of a design or rating, and a sweep's two error columns."""
    sections = [_section("Values that are also a sweep's columns", Columns), _section("Further values", DetailFields)]
    for kind_fields in reversed(KindFields.__bases__):
        sections.append(_section(kind_fields.__module__.rpartition(".")[2].replace("_", "-").capitalize(), kind_fields))
    parts = _section("Parts", PartFields)
    sections.append(parts._replace(rows=parts.rows + _rows(WarningsField)))
    sections.append(_section("Errors of a plant's readings", ErrorColumns))
    return sections


def nested_sections() -> list[Section]:
    """Return one table for each dict that is nested in a result, titled with the keys that lead to it."""
    paths: dict[type, list[str]] = {}
    for declaring_class in (PartFields, KindFields):
        for path, part in _nested_parts(declaring_class):
            paths.setdefault(part, []).append(f"`{path}`")
    return [_section(", ".join(own_paths), part) for part, own_paths in paths.items()]


def _nested_parts(declaring_class: type, prefix: str = "") -> Iterator[tuple[str, type]]:
    """Yield the dotted path and the ``TypedDict`` of each part under a class, at any depth."""
    for key, (value_type, _) in declarations_of(declaring_class).items():
        for part in _typed_dicts_in(value_type):
            yield prefix + key, part
            yield from _nested_parts(part, f"{prefix}{key}.")


def _typed_dicts_in(value_type: Any) -> Iterator[type]:
    """Yield each ``TypedDict`` that a type such as ``list[Zone]`` or ``Shell | None`` names."""
    if is_typeddict(value_type):
        yield value_type
    for argument in get_args(value_type):
        yield from _typed_dicts_in(argument)


def _section(title: str, declaring_class: type) -> Section:
    """Return the table of one class, which its docstring introduces."""
    summary = inspect.cleandoc(declaring_class.__doc__ or "").replace("``", "`")
    return Section(title, summary, _rows(declaring_class))


def _rows(declaring_class: type) -> list[Row]:
    """Return a row for each key that a class declares or inherits."""
    declarations: dict[str, tuple[Any, Field]] = declarations_of(declaring_class)
    return [
        Row(f"`{key}`", _type_name(value_type), field.unit, field.description)
        for key, (value_type, field) in declarations.items()
    ]


def _type_name(value_type: Any) -> str:
    """Return a type in JSON's terms, such as "number or null"."""
    if value_type in _TYPE_NAMES:
        return _TYPE_NAMES[value_type]
    container = getattr(value_type, "__origin__", None)
    if container is list:
        return "list"
    if container is dict or is_typeddict(value_type):
        return "object"
    return " or ".join(map(_type_name, get_args(value_type)))
