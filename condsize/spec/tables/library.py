"""A company's own list of tubes: a row for each, and a column for each key that describes it."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import cast

from condsize.errors import InputError
from condsize.files import file_version
from condsize.geometry.catalog import CatalogTube
from condsize.names import did_you_mean, fold_name, nearest_name, quote
from condsize.spec.keys import KEYS
from condsize.spec.keys.model import TESTED_COEFFICIENT_KEYS as TESTED_COEFFICIENT_KEYS
from condsize.spec.keys.tube import AIR_FIN_KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.tables.case_file import unused_column_notes
from condsize.spec.tables.datafile import DataFile
from condsize.spec.tables.headings import split_heading
from condsize.spec.values import Value, normalise_key, read_value

_EXAMPLE = "name, outer_diameter [mm], root_diameter [mm], inner_diameter [mm], measured.coefficient [W/m2K]"
_MODEL_KEYS = ("model.measured.", "model.condensing_coefficient", "model.coolant_constant", "model.row_exponent")
_NOT_OF_A_TUBE = ("tube.catalog", "tube.library", "tube.wall_temperature", "tube.insert.", *AIR_FIN_KEYS)
_KEYS = [key for key in KEYS if key.startswith(("tube.", *_MODEL_KEYS)) and not key.startswith(_NOT_OF_A_TUBE)]
_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments", "description")
_SYNONYMS = {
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
_HEADINGS = {
    **{fold_name(name): key for key, names in _SYNONYMS.items() for name in names},
    **{name: name for name in _REMARKS},
    **{
        fold_name(spelling): key
        for key in _KEYS
        for name in (key, key.partition(".")[2])
        for spelling in (name, name.replace("ribs", "rib"))
    },
}
_DENSITIES = {
    **dict.fromkeys(("finsperinch", "finperinch", "finsin", "finsinch", "finsperin", "fpi"), "fpi"),
    **dict.fromkeys(("finspermetre", "finspermeter", "finsm", "finsperm", "fpm"), "fpm"),
}
_OF_GEOMETRY = re.compile(
    r"(?i)(?<![a-z])(fins?|ribs?|root|bore|diam\w*|dia|thick\w*|pitch|conductivity|coefficient)(?![a-z])"
)
_OF_TRADE = re.compile(r"(?i)price|cost|weight|mass|stock|toleran")
_DASH = re.compile(r"(?i)[-–—−]+|n/?a|none")
_UNIT_ENDING = re.compile(r"(.*?)_(mm|in|m|deg|m2_per_m|ft2_per_ft|w_m2k)")  # as in root_diameter_mm


@dataclass(frozen=True)
class TubeLibrary:
    tubes: tuple[CatalogTube, ...]
    notes: tuple[str, ...]  # what of the file was left out or guessed
    unusable_rows: dict[str, str]  # by a bad row's name, what is wrong with it


class _BadRow(Exception):
    pass


def read_library(path: str) -> TubeLibrary:
    """Raises InputError. A study sets up many cases, so the file is read again only when it has changed."""
    return _read(path, file_version(path))


def _density(heading: str) -> tuple[str, str] | None:
    """A heading that is its own unit."""
    return ("tube.fin_density", _DENSITIES[fold_name(heading)]) if fold_name(heading) in _DENSITIES else None


def _looks_like_a_key(heading: str) -> bool:
    name = split_heading(heading)[0]
    return not _OF_TRADE.search(name) and bool(nearest_name(name, _HEADINGS, 0.8) or _OF_GEOMETRY.search(name))


def _meaning(heading: str) -> tuple[str | None, str]:
    """The key that a heading names, and any unit on its end."""
    name = normalise_key(heading)
    if fold_name(name) not in _HEADINGS and (match := _UNIT_ENDING.fullmatch(name)):
        return _HEADINGS.get(fold_name(match[1])), match[2].replace("_per_", "/").replace("w_m2k", "W/m2K")
    return _HEADINGS.get(fold_name(name)), ""


def _cell(name: str, text: str, decimal: str | None) -> Value:
    return read_value(name, text, floats_are_si=False, decimal=decimal)[1]


def _cell_or_fault(name: str, unit: str, text: str, decimal: str | None) -> Value | _BadRow | None:
    """A dash is an empty cell, and one that cannot be read spoils only its row."""
    if _DASH.fullmatch(text.removesuffix(unit).strip()):
        return None
    try:
        return _cell(name, text, decimal)
    except Unreadable as error:
        return _BadRow(str(error))


def _columns(file: DataFile) -> dict[str, list[Value | _BadRow | None]]:
    columns: dict[str, list[Value | _BadRow | None]] = {}
    unused = []
    for column in file.columns:
        if column.name in KEYS:
            own = replace(column, unit=column.unit or _meaning(column.heading)[1])
            cells = file.read_column(
                own, partial(_cell_or_fault, column.name, own.unit), True, partial(_cell, column.name)
            )
            columns[column.name] = [
                _BadRow(f"{column.label}: {cell}") if isinstance(cell, _BadRow) else cell for cell in cells
            ]
        elif column.name in ("name", "source"):
            columns[column.name] = [None if not text or _DASH.fullmatch(text) else text for text in file.texts(column)]
        elif column.name is None and _looks_like_a_key(column.heading):
            known = (key.partition(".")[2] for key in _KEYS)
            fix = did_you_mean(split_heading(column.heading)[0], known, 'If it is no size, head it "note".', 0.7)
            file.problems.append(f"{file.name}: {column.label} is not a key of a tube. {fix}")
        elif column.name is None and (column.heading or any(file.texts(column))):
            unused.append(column.heading or column.label)
    if "name" not in columns:
        file.problems.append(f'{file.name}: has no column headed "name". Add one, to name each tube.')
    file.raise_problems()
    file.notes += unused_column_notes(file.name, unused)
    return columns


@lru_cache(maxsize=8)
def _read(path: str, version: object) -> TubeLibrary:
    labels = ("name", "source", *_REMARKS)
    file = DataFile(
        path, lambda heading: _meaning(heading)[0], _EXAMPLE, labels=labels, mapped=_density, repeats=_REMARKS
    )
    columns, tubes, unusable, seen = _columns(file), dict[str, CatalogTube](), dict[str, str](), set[str]()
    for index, (number, _) in enumerate(file.rows):
        row = {key: value for key, values in columns.items() if (value := values[index]) is not None}
        name = str(row.get("name", f"row {number}"))
        same = " ".join(name.casefold().split())
        try:
            if fault := next((cell for cell in row.values() if isinstance(cell, _BadRow)), None):
                raise _BadRow(f"has a bad cell in {fault}")
            if same in seen:
                tubes.pop(same, None)
                raise _BadRow(f"has the name of an earlier row, {quote(name)}. Rename one.")
            tubes[same] = _tube(cast("dict[str, Value]", row), Path(path).name)
        except _BadRow as error:
            unusable[name] = f"{file.name}: row {number} {error}"
        seen.add(same)
    if not tubes:
        raise InputError(list(unusable.values())[:10])
    if unusable:
        more = f" So are {len(unusable) - 1} more rows." * (len(unusable) > 1)
        file.notes.append(f"{next(iter(unusable.values()))} That row is passed over.{more}")
    return TubeLibrary(tuple(tubes.values()), tuple(file.notes), unusable)


def _agreed(values: list[float | None], what: str) -> float | None:
    """One size that a row may give in two ways."""
    given = [value for value in values if value is not None]
    if given and max(given) - min(given) > 0.02 * abs(given[0]):
        raise _BadRow(f"gives {what}, which disagree. Keep one.")
    return given[0] if given else None


def _tube(row: dict[str, Value], file_name: str) -> CatalogTube:
    def size(name: str) -> float | None:
        value = row.pop(f"tube.{name}", None)
        return None if value is None else float(value)

    name, maker = str(row.pop("name", "")), row.pop("source", None)
    if not fold_name(name):
        raise _BadRow("has no name. Give it one.")
    root, outer, height, wall = map(size, ("root_diameter", "outer_diameter", "fin_height", "wall_thickness"))
    density, area, stated_bore = size("fin_density"), size("outside_area"), size("inner_diameter")
    pitch = _agreed([size("fin_pitch"), density and 1 / density], "fin_pitch and fin_density")
    fins = {
        key: value for key in ("fin_tip_thickness", "fin_base_thickness", "fin_corner_radius") if (value := size(key))
    }
    if root and outer:
        height = _agreed([(outer - root) / 2, height], "fin_height and the two diameters")
    elif height:
        root, outer = (root, root + 2 * height) if root else (outer and outer - 2 * height, outer)
    outer = outer or root
    tested = any(key in row for key in TESTED_COEFFICIENT_KEYS)
    if "fin_tip_thickness" in fins:
        likely = "cift"
    elif pitch or height or fins:
        likely = "enhanced" if tested else "cift"
    else:
        likely = "enhanced" if area and outer and area > 1.05 * math.pi * outer else "plain"
    kind = str(row.pop("tube.type", likely))
    if outer is None:
        raise _BadRow("has no outer_diameter. Add it.")
    under = root or (outer if kind == "plain" else None)  # the diameter from which the wall is measured
    bore = _agreed([stated_bore, under and wall and under - 2 * wall], "inner_diameter and wall_thickness")
    if bore is None:
        raise _BadRow("has no bore. Add inner_diameter, or wall_thickness with root_diameter.")
    if not 0 < bore < (root or outer) <= outer:
        raise _BadRow("has diameters out of order: the bore is the least, then the root, then the outer. Check them.")

    sizes = {"outer_diameter": outer, "inner_diameter": bore}
    if kind == "enhanced":
        sizes["root_diameter"] = root or outer
    elif kind != "plain":
        if not (root and height and pitch and "fin_tip_thickness" in fins):
            raise _BadRow(
                "describes its fins only in part. Give fin_density, fin_tip_thickness, and root_diameter or "
                "fin_height; or give measured.coefficient."
            )
        if not fins["fin_tip_thickness"] <= fins.get("fin_base_thickness", fins["fin_tip_thickness"]) < pitch:
            raise _BadRow("has fins that overlap, or are thinner at the base than at the tip. Check them.")
        sizes = {"root_diameter": root, "inner_diameter": bore, "fin_height": height, "fin_pitch": pitch} | fins
    material = str(row.pop("tube.material", "")) or None
    source = f"{maker}, from {file_name}" if maker else file_name
    return CatalogTube(name, kind, sizes, material, None if kind == "plain" else area, source, row)
