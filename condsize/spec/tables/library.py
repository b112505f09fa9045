"""This module reads a company's own list of tubes, which has a row for each tube and a column for each key.

A mistake in the header refuses the file. A mistake in a row spoils only that row's tube.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import TypeAlias

from condsize.errors import InputError
from condsize.files import file_version
from condsize.geometry.catalog import CatalogTube
from condsize.names import did_you_mean, fold_name, nearest_name, quote
from condsize.spec.keys import KEYS
from condsize.spec.keys.model import TESTED_COEFFICIENT_KEYS
from condsize.spec.keys.tube import FITTED_FIN_KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.tables.case_file import unused_column_notes
from condsize.spec.tables.datafile import DataFile
from condsize.spec.tables.headings import Column, split_heading
from condsize.spec.values import Value, normalise_key, read_value

_Cell: TypeAlias = Value | Unreadable | None  # a value in SI, the error of a bad cell, or None for an empty one

_EXAMPLE_HEADER = "name, outer_diameter [mm], root_diameter [mm], inner_diameter [mm], measured.coefficient [W/m2K]"
# A library may give the keys that start with one of the first of these, unless they start with one of the second.
_INCLUDED_KEYS = (
    "tube.",
    "model.measured.",
    "model.condensing_coefficient",
    "model.coolant_constant",
    "model.row_exponent",
)
_EXCLUDED_KEYS = ("tube.catalog", "tube.library", "tube.wall_temperature", "tube.insert.", *FITTED_FIN_KEYS)
_LIBRARY_KEYS = [key for key in KEYS if key.startswith(_INCLUDED_KEYS) and not key.startswith(_EXCLUDED_KEYS)]
_REMARK_HEADINGS = ("note", "notes", "remark", "remarks", "comment", "comments", "description")
# The headings that a maker's list may have for each column.
_HEADING_SYNONYMS = {
    "name": ("name", "tube", "tube name", "catalog", "tube catalog", "part", "part number"),
    "source": ("source", "maker", "manufacturer", "supplier"),
    "tube.outer_diameter": ("od", "outside diameter"),
    "tube.inner_diameter": ("id", "inside diameter", "bore"),
    "tube.wall_thickness": ("wall",),
    "tube.material": ("metal", "alloy"),
    "tube.outside_area": ("area", "listed area", "outer area"),
    "tube.ribs.starts": ("starts",),
    "tube.ribs.helix_angle": ("helix angle",),
    "tube.ribs.friction_constant": ("friction constant",),
    "tube.ribs.friction_exponent": ("friction exponent",),
}
# The name of the column for each folded heading. A key may be headed without its table, and with "rib" for "ribs".
_NAME_OF_HEADING = {
    **{fold_name(heading): name for name, headings in _HEADING_SYNONYMS.items() for heading in headings},
    **{heading: heading for heading in _REMARK_HEADINGS},
    **{
        fold_name(spelling): key
        for key in _LIBRARY_KEYS
        for heading in (key, key.partition(".")[2])
        for spelling in (heading, heading.replace("ribs", "rib"))
    },
}
# The folded headings that are a fin density and its unit at once, such as "Fins per inch" and "fins/m".
_FIN_DENSITY_UNITS = {
    **dict.fromkeys(("finsperinch", "finperinch", "finsin", "finsinch", "finsperin", "fpi"), "fpi"),
    **dict.fromkeys(("finspermetre", "finspermeter", "finsm", "finsperm", "fpm"), "fpm"),
}
# A word that marks an unknown heading as one that matters, as in "Fin thk" or "Root dia".
_GEOMETRY_WORD = re.compile(
    r"(?i)(?<![a-z])(fins?|ribs?|root|bore|diam\w*|dia|thick\w*|pitch|conductivity|coefficient)(?![a-z])"
)
_COMMERCIAL_WORD = re.compile(r"(?i)price|cost|weight|mass|stock|toleran")  # as in "Finning cost" or "Bore tolerance"
_NO_VALUE = re.compile(r"(?i)[-–—−]+|n/?a|none")  # "--", "N/A"
_UNIT_ENDING = re.compile(r"(.*?)_(mm|in|m|deg|m2_per_m|ft2_per_ft|w_m2k)")  # "root_diameter_mm"

_MIN_KEY_SIMILARITY = 0.8  # from 0 to 1, above which an unknown heading counts as a misspelt key
_MIN_HINT_SIMILARITY = 0.7  # above which a key is then offered for it
_MAX_BAD_ROWS_REPORTED = 10
_SIZE_TOLERANCE = 0.02  # relative, between two ways of giving one size
_MAX_PLAIN_AREA_RATIO = 1.05  # a tube whose listed area is more than this times that of its envelope is not plain
_FIN_SHAPE = ("fin_tip_thickness", "fin_base_thickness", "fin_corner_radius")


@dataclass(frozen=True)
class TubeLibrary:
    """This record holds the tubes of a library file.

    Attributes
    ----------
    tubes : tuple of CatalogTube
        The tube of each good row.
    notes : tuple of str
        What was left out of the file, or had to be guessed.
    unusable_rows : dict
        The message for each bad row, by the name of its tube.
    """

    tubes: tuple[CatalogTube, ...]
    notes: tuple[str, ...]
    unusable_rows: dict[str, str]


def read_library(path: str) -> TubeLibrary:
    """Return the tubes in a library file. A study sets up many cases, so a file is read again only if it has changed.

    Raises
    ------
    InputError
        If the file or its header cannot be read, or it has no good row.
    """
    return _read_library(path, file_version(path))


@lru_cache(maxsize=8)
def _read_library(path: str, version: object) -> TubeLibrary:
    """Return the tubes in a library file. ``version`` serves only as a part of the cache's key."""
    file = DataFile(
        path,
        lambda heading: _name_and_unit(heading)[0],
        _EXAMPLE_HEADER,
        labels=("name", "source", *_REMARK_HEADINGS),
        mapped=_as_fin_density,
        repeats=_REMARK_HEADINGS,
    )
    columns = _read_columns(file)
    tubes: dict[str, CatalogTube] = {}
    unusable_rows: dict[str, str] = {}
    names_seen: set[str] = set()
    for index, (row_number, _) in enumerate(file.rows):
        cells = {column_name: column[index] for column_name, column in columns.items()}
        name = str(cells["name"] or f"row {row_number}")
        comparable_name = " ".join(name.casefold().split())
        try:
            row = _filled_cells(cells)
            if comparable_name in names_seen:
                tubes.pop(comparable_name, None)  # it cannot be told which of the two is meant
                raise Unreadable(f"has the name of an earlier row, {quote(name)}.", "Rename one.")
            tubes[comparable_name] = _tube_of_row(row, Path(path).name)
        except Unreadable as error:
            unusable_rows[name] = f"{file.name}: row {row_number} {error}"
        names_seen.add(comparable_name)

    messages = list(unusable_rows.values())
    if not tubes:
        raise InputError(messages[:_MAX_BAD_ROWS_REPORTED])
    if messages:
        others = f" So are {len(messages) - 1} more rows." if len(messages) > 1 else ""
        file.notes.append(f"{messages[0]} That row is passed over.{others}")
    return TubeLibrary(tubes=tuple(tubes.values()), notes=tuple(file.notes), unusable_rows=unusable_rows)


def _as_fin_density(heading: str) -> tuple[str, str] | None:
    unit = _FIN_DENSITY_UNITS.get(fold_name(heading))
    return ("tube.fin_density", unit) if unit else None


def _name_and_unit(heading: str) -> tuple[str | None, str]:
    """Return the name of the column that a heading means, or None, and any unit that is joined to its end."""
    name = normalise_key(heading)
    if fold_name(name) not in _NAME_OF_HEADING and (with_ending := _UNIT_ENDING.fullmatch(name)):
        stem, ending = with_ending.groups()
        return _NAME_OF_HEADING.get(fold_name(stem)), ending.replace("_per_", "/").replace("w_m2k", "W/m2K")
    return _NAME_OF_HEADING.get(fold_name(name)), ""


def _looks_like_a_key(heading: str) -> bool:
    name, _ = split_heading(heading)
    if _COMMERCIAL_WORD.search(name):
        return False
    return bool(nearest_name(name, _NAME_OF_HEADING, _MIN_KEY_SIMILARITY) or _GEOMETRY_WORD.search(name))


def _read_columns(file: DataFile) -> dict[str, list[_Cell]]:
    """Return the cells of each column that is a key, the name or the source."""
    columns: dict[str, list[_Cell]] = {}
    unused_headings = []
    for column in file.columns:
        if column.name in KEYS:
            columns[column.name] = _read_key_column(file, column, column.name)
        elif column.name in ("name", "source"):
            columns[column.name] = [
                text if text and not _NO_VALUE.fullmatch(text) else None for text in file.texts(column)
            ]
        elif column.name is None and _looks_like_a_key(column.heading):
            name, _ = split_heading(column.heading)
            known_headings = (key.partition(".")[2] for key in _LIBRARY_KEYS)
            fix = did_you_mean(name, known_headings, 'If it is only a remark, head it "note".', _MIN_HINT_SIMILARITY)
            file.problems.append(f"{file.name}: {column.label} is not a key of a tube. {fix}")
        elif column.name is None and (column.heading or any(file.texts(column))):
            unused_headings.append(column.heading or column.label)
    if "name" not in columns:
        file.problems.append(f'{file.name}: has no column headed "name". Add one, to name each tube.')
    file.raise_problems()
    file.notes += unused_column_notes(file.name, unused_headings)
    return columns


def _read_key_column(file: DataFile, column: Column, key: str) -> list[_Cell]:
    """Return the cells of a key's column. The error of a bad cell stands in its place, to spoil only its row."""
    unit = column.unit or _name_and_unit(column.heading)[1]

    def read_cell(text: str, decimal: str | None) -> _Cell:
        if _NO_VALUE.fullmatch(text.removesuffix(unit).strip()):
            return None
        try:
            return _read_strictly(key, text, decimal)
        except Unreadable as error:
            return Unreadable(f"has a bad cell in {column.label}: {error}")

    return file.read_column(replace(column, unit=unit), read_cell, optional=True, strict=partial(_read_strictly, key))


def _read_strictly(key: str, text: str, decimal: str | None) -> Value:
    _, value = read_value(key, text, floats_are_si=False, decimal=decimal)
    return value


def _filled_cells(cells: dict[str, _Cell]) -> dict[str, Value]:
    """Return the cells of a row that are not empty, or raise the error of its first bad one."""
    row = {}
    for name, cell in cells.items():
        if isinstance(cell, Unreadable):
            raise Unreadable(cell.reason)  # a new error, since equal cells of other rows share this one
        if cell is not None:
            row[name] = cell
    return row


def _tube_of_row(row: dict[str, Value], file_name: str) -> CatalogTube:
    """Return the tube that a row describes, or raise ``Unreadable``. What it uses is taken out of ``row``."""
    name = str(row.pop("name", ""))
    if not fold_name(name):
        raise Unreadable("has no name.", "Give it one.")
    maker = row.pop("source", None)
    material = str(row.pop("tube.material", "")) or None
    sizes = _take_sizes(row)
    was_tested = any(key in row for key in TESTED_COEFFICIENT_KEYS)
    tube_type = str(row.pop("tube.type", _likely_type(sizes, was_tested)))
    return CatalogTube(
        name=name,
        type=tube_type,
        sizes=_catalog_sizes(sizes, tube_type),
        material=material,
        listed_area=None if tube_type == "plain" else sizes.outside_area,
        source=f"{maker}, from {file_name}" if maker else file_name,
        more=row,
    )


@dataclass(frozen=True)
class _Sizes:
    """This record holds the sizes that a row gives or implies [m], with None for any that it does not."""

    outer_diameter: float | None
    root_diameter: float | None
    inner_diameter: float | None
    wall_thickness: float | None
    fin_height: float | None
    fin_pitch: float | None
    fin_shape: dict[str, float]  # those of _FIN_SHAPE that it has
    outside_area: float | None  # the maker's, in m² per metre of tube


def _take_sizes(row: dict[str, Value]) -> _Sizes:
    """Return the sizes in a row, with those that follow from them filled in, and take them out of it."""

    def take(name: str) -> float | None:
        value = row.pop(f"tube.{name}", None)
        return None if value is None else float(value)

    fin_density = take("fin_density")
    fin_pitch = _agreed_size(take("fin_pitch"), 1 / fin_density if fin_density else None, "fin_pitch and fin_density")
    root_diameter = take("root_diameter")
    outer_diameter = take("outer_diameter")
    fin_height = take("fin_height")
    if root_diameter and outer_diameter:
        fin_height = _agreed_size((outer_diameter - root_diameter) / 2, fin_height, "fin_height and the two diameters")
    elif root_diameter and fin_height:
        outer_diameter = root_diameter + 2 * fin_height
    elif outer_diameter and fin_height:
        root_diameter = outer_diameter - 2 * fin_height
    return _Sizes(
        outer_diameter=outer_diameter or root_diameter,
        root_diameter=root_diameter,
        inner_diameter=take("inner_diameter"),
        wall_thickness=take("wall_thickness"),
        fin_height=fin_height,
        fin_pitch=fin_pitch,
        fin_shape={name: size for name in _FIN_SHAPE if (size := take(name))},
        outside_area=take("outside_area"),
    )


def _agreed_size(preferred: float | None, other: float | None, description: str) -> float | None:
    """Return one size [m] that a row may give in two ways, or raise ``Unreadable`` if they disagree."""
    if preferred is None:
        return other
    if other is not None and abs(preferred - other) > _SIZE_TOLERANCE * abs(preferred):
        raise Unreadable(f"gives {description}, which disagree.", "Keep one.")
    return preferred


def _likely_type(sizes: _Sizes, was_tested: bool) -> str:
    """Return the value of ``tube.type`` for a row that gives none. ``was_tested`` says that it has a coefficient."""
    if "fin_tip_thickness" in sizes.fin_shape:
        return "cift"
    if sizes.fin_pitch or sizes.fin_height or sizes.fin_shape:
        return "enhanced" if was_tested else "cift"
    area = sizes.outside_area
    if area and sizes.outer_diameter and area > _MAX_PLAIN_AREA_RATIO * math.pi * sizes.outer_diameter:
        return "enhanced"
    return "plain"


def _catalog_sizes(sizes: _Sizes, tube_type: str) -> dict[str, float]:
    """Return the sizes that a catalogue holds for this type of tube [m], or raise ``Unreadable`` if they cannot be."""
    outer_diameter = sizes.outer_diameter
    if outer_diameter is None:
        raise Unreadable("has no outer_diameter.", "Add it.")
    root_diameter = sizes.root_diameter or outer_diameter
    bore = _bore(sizes, tube_type)
    if not 0 < bore < root_diameter <= outer_diameter:
        raise Unreadable(
            "has diameters out of order: the bore is the least, then the root, then the outer.", "Check them."
        )
    if tube_type == "plain":
        return {"outer_diameter": outer_diameter, "inner_diameter": bore}
    if tube_type == "enhanced":
        return {"outer_diameter": outer_diameter, "inner_diameter": bore, "root_diameter": root_diameter}

    if not (sizes.root_diameter and sizes.fin_height and sizes.fin_pitch and "fin_tip_thickness" in sizes.fin_shape):
        raise Unreadable(
            "describes its fins only in part.",
            "Give fin_density, fin_tip_thickness, and root_diameter or fin_height; or give measured.coefficient.",
        )
    tip_thickness = sizes.fin_shape["fin_tip_thickness"]
    if not tip_thickness <= sizes.fin_shape.get("fin_base_thickness", tip_thickness) < sizes.fin_pitch:
        raise Unreadable("has fins that overlap, or are thinner at the base than at the tip.", "Check them.")
    return {
        "root_diameter": root_diameter,
        "inner_diameter": bore,
        "fin_height": sizes.fin_height,
        "fin_pitch": sizes.fin_pitch,
        **sizes.fin_shape,
    }


def _bore(sizes: _Sizes, tube_type: str) -> float:
    """Return the inner diameter [m], as it is given or from the wall, which is measured under any fins."""
    wall_outer_diameter = sizes.root_diameter
    if not wall_outer_diameter and tube_type == "plain":
        wall_outer_diameter = sizes.outer_diameter
    from_wall = None
    if wall_outer_diameter and sizes.wall_thickness:
        from_wall = wall_outer_diameter - 2 * sizes.wall_thickness
    bore = _agreed_size(sizes.inner_diameter, from_wall, "inner_diameter and wall_thickness")
    if bore is None:
        raise Unreadable("has no bore.", "Add inner_diameter, or wall_thickness with root_diameter.")
    return bore
