"""A process simulator's heat-release table: its rows as checked curves."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from condsize.arrays import Array
from condsize.errors import InputError
from condsize.names import quote
from condsize.spec.barometer import Gauge
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import SI, MissingUnit, WrongDimension, read_quantity
from condsize.spec.tables.curve_basis import CONTRADICTION, ROUNDING, Basis
from condsize.spec.tables.curve_headings import COLUMNS, PROPERTIES, STAND_INS
from condsize.spec.tables.curve_sheet import EXAMPLE, CurveSheet
from condsize.spec.tables.headings import Column

_HEATS = ("heat", "enthalpy", "molar_enthalpy")
_FRACTIONS = ("vapour_fraction", "vapour_plain_fraction", "vapour_mole_fraction")
_IN_EVERY_ROW = {"temperature", "dew_point", "curve_heat", *_HEATS, *_FRACTIONS}
_KEPT = {"row", "temperature", "pressure", "heat", "vapour_fraction", "water", "water_flow", *PROPERTIES}
_BLANK = re.compile(r"(?i)([-–—]+|\*+|n/?a|#n/a|nan|none|null|<empty>|missing)(\s|$)")
SAME_ROW = 2e-3  # of the vapour fraction: a simulator prints a dew or bubble point from both sides


@dataclass(frozen=True)
class CurveFile:
    """Each curve runs from its hot end, with `heat` released since there. The lowest pressure comes first.

    With a column of free water, each has `water`: its mass in a kilogram of the whole stream. Where that column is
    a flow and the table does not show the stream's, they have `water_flow` instead, until `for_flow`.
    """

    curves: list[dict[str, Array]]
    heat_is_per_mass: bool  # whether `heat` is per kilogram
    flow: float | None  # of the whole stream, where the table shows it
    notes: list[str]
    molar_mass: float | None = None  # likewise
    basis_warnings: list[str] = field(default_factory=list)  # of fractions whose basis is neither stated nor shown

    def with_total_flow(self, flow: float | None) -> CurveFile:
        """With its free water as a share of this flow."""
        curves = [dict(curve) for curve in self.curves]
        for curve in curves:
            if "water_flow" in curve:
                if not flow:
                    raise InputError(
                        "fluid.curve has a flow of free water, but not the whole stream's. Give fluid.curve_flow."
                    )
                curve["water"] = curve.pop("water_flow") / flow
            if "water" in curve:
                liquid = 1 - curve["vapour_fraction"]
                if (wrong := curve["water"] > liquid + ROUNDING).any():
                    raise InputError(
                        f"fluid.curve has more free water than liquid in row {int(curve['row'][wrong.argmax()])}. "
                        "Check that column's unit, and the stream's flow; a fraction of water is of the whole stream."
                    )
                curve["water"] = np.clip(curve["water"], 0, liquid)
        return replace(self, curves=curves)


def _cell(name: str, lift: float, text: str, decimal: str | None) -> float | None:
    key = COLUMNS[name]
    if name not in _IN_EVERY_ROW and _BLANK.match(text):
        return None
    try:
        value = read_quantity(text, key.kind, decimal)
    except MissingUnit:
        unit = key.example.partition(" ")[2]
        raise Unreadable(f'{quote(text)} has no unit. Put it in the heading, as in "{name} [{unit}]".') from None
    except Unreadable as error:
        molar = " Export it by mass." if "mol" in text.lower() and isinstance(error, WrongDimension) else ""
        raise Unreadable(f"{quote(text)} {error}{molar}") from None
    value += lift * isinstance(value, Gauge)
    if value == 0 and (name in PROPERTIES or name in STAND_INS or key.kind == "molar_mass"):
        return None  # as simulators write for a phase that is absent
    if not key.low <= value <= key.high:
        fix = "Check its unit."
        if key.kind == "fraction":
            fix = f'For percentages, put [%] in its heading, as in "{name.partition("_")[0]}_fraction [%]".'
        raise Unreadable(f"{quote(text)} reads as {SI(value, key.kind)}, which is not possible. {fix}")
    return value


def _same(name: str, one: Array, other: Array) -> bool:
    """Whether two columns say one thing, as in two units. A heat has any sign and origin."""
    if name in _HEATS:
        one, other = np.abs(one - one[0]), np.abs(other - other[0])
        return bool(np.allclose(one, other, rtol=0, atol=CONTRADICTION * one.max() / 4))
    if name == "temperature":
        return bool(np.allclose(one, other, rtol=0, atol=0.1))
    return bool(np.allclose(one, other, rtol=ROUNDING, atol=0, equal_nan=True))


def _read_columns(file: CurveSheet, lift: float) -> tuple[dict[str, Array], dict[str, Column]]:
    filled = {index for _, cells in file.rows for index, cell in enumerate(cells) if cell is not None}
    named = [(column.name, column) for column in file.columns if column.name and column.index in filled]
    found = {name for name, _ in named}
    _check_columns(file.name, found)
    table, columns = {"row": np.array([number for number, _ in file.rows], float)}, dict[str, Column]()
    # What a better column makes needless is not read, so a fault in it does no harm.
    needless = {"dew_point"} if "curve_heat" not in found else set()
    needless |= {"vapour_mole_fraction"} if "vapour_fraction" in found else set()
    for name, column in named:
        if name in needless:
            continue
        values = np.array(
            file.read_column(column, partial(_cell, name, lift), optional=name not in _IN_EVERY_ROW), float
        )
        if name in table and not file.problems and not _same(name, table[name], values):
            what = name.replace("_plain", "")
            file.problems.append(f"{file.name}: {columns[name].label} and {column.label} are both {what}. Keep one.")
        if name not in table and np.isfinite(values).any():
            table[name], columns[name] = values, column
    file.raise_problems()
    _check_columns(file.name, set(table))
    return table, columns


def read_curves(path: str, lift: float = 0.0) -> CurveFile:
    """`lift` is the site's barometer less one atmosphere, for gauge pressures."""
    file = CurveSheet(path)
    table, columns = _read_columns(file, lift)
    if "dew_point" in table:
        table = _in_equilibrium(table)
    basis = Basis(file.name, table, {name: column.label for name, column in columns.items()})
    basis.settle()
    notes = [*file.notes, *basis.notes]
    used = [column for name, column in columns.items() if name not in basis.unused]
    if ignored := [quote(column.heading, 40) for column in file.columns if column.heading and column not in used]:
        notes.append(f"Columns of fluid.curve that are not used: {', '.join(ignored)}.")
    if by_mass := "enthalpy" in table:
        table["heat"] = table["enthalpy"]
    table = {name: column for name, column in table.items() if name in _KEPT}
    curves = [_checked(file.name, curve) for curve in _parted(table)]
    curves.sort(key=lambda curve: curve.get("pressure", [0])[0])
    read = CurveFile(curves, by_mass, basis.flow, notes, basis.molar_mass, basis.doubts)
    return read.with_total_flow(read.flow) if read.flow or "water" in table else read


def _in_equilibrium(profile: dict[str, Array]) -> dict[str, Array]:
    """A result's profile follows the gas's own temperature. Its curve is its inlet, and then its dew points."""
    table = {name: np.r_[column[0], column] for name, column in profile.items()}
    table["temperature"][1:], table["heat"][1:] = table.pop("dew_point")[1:], table.pop("curve_heat")[1:]
    return table


def _check_columns(name: str, found: set[str]) -> None:
    needed = {
        "temperature": {"temperature"},
        "heat or enthalpy": set(_HEATS),
        "vapour_fraction": {*_FRACTIONS, "vapour_flow", "vapour_moles"},
    }
    if lacking := [what for what, names in needed.items() if not names & found]:
        raise InputError(f"{name}: has no column of {', nor of '.join(lacking)}. Head its columns as in: {EXAMPLE}")


def _parted(table: dict[str, Array]) -> list[dict[str, Array]]:
    """A curve for each pressure; or one curve, if the pressure falls along it."""
    if "pressure" not in table:
        return [table]
    stated = np.isfinite(table["pressure"])  # often only in the first row of each curve
    above = np.maximum.accumulate(np.where(stated, np.arange(len(stated)), stated.argmax()))
    table = table | {"pressure": table["pressure"][above]}
    pressures, fraction = table["pressure"], table["vapour_fraction"]
    steps = np.diff(fraction)
    one_way = (steps <= 0).all() or (steps >= 0).all()
    groups = [pressures == level for level in set(pressures.tolist())]
    whole = all(np.ptp(fraction[group]) > 0.5 * np.ptp(fraction) for group in groups)
    if not whole and (one_way or any(group.sum() < 2 for group in groups)):
        return [table]
    return [{name: column[group] for name, column in table.items()} for group in groups]


def _checked(name: str, curve: dict[str, Array]) -> dict[str, Array]:
    fraction, temperature = curve["vapour_fraction"], curve["temperature"]
    if (fraction[-1], temperature[-1]) > (fraction[0], temperature[0]):
        curve = {key: column[::-1] for key, column in curve.items()}
    heat = curve["heat"] - curve["heat"][0]
    curve = curve | {"heat": heat * (np.sign(np.sign(np.diff(heat)).sum()) or 1)}
    heat, fraction, temperature = (np.diff(curve[key]) for key in ("heat", "vapour_fraction", "temperature"))
    repeated = np.abs(heat) <= 1e-9 * np.ptp(curve["heat"])
    repeated &= (np.abs(fraction) < SAME_ROW) & (np.abs(temperature) < 0.02)
    faults = {
        "the temperature rises as heat is removed": (temperature > 1e-3) & ~repeated,
        "the vapour fraction rises as heat is removed": (fraction > 1e-6) & ~repeated,
        "the heat stands still or turns back": (heat <= 0) & ~repeated,
    }
    for why, where in faults.items():
        if where.any():
            first, second = sorted(curve["row"][where.argmax() :][:2].astype(int))
            raise InputError(
                f"{name}: is not monotone: between rows {first} and {second} {why}. Correct those rows; the heat must "
                "be cumulative, and several curves need a pressure column."
            )
    curve = _merged(curve, repeated)
    if not np.ptp(curve["vapour_fraction"]):
        raise InputError(
            f"{name}: nothing condenses in the curve at row {int(curve['row'].min())}. "
            "It needs two rows or more, over which the vapour fraction falls."
        )
    return curve | {key: np.minimum.accumulate(curve[key]) for key in ("temperature", "vapour_fraction")}


def _merged(curve: dict[str, Array], repeated: Array) -> dict[str, Array]:
    """One row for each run of repeated ones: the first, with its blanks filled, and on a dew or bubble point."""
    curve = {key: column.copy() for key, column in curve.items()}
    for row in np.flatnonzero(repeated)[::-1]:
        for column in curve.values():
            if np.isnan(column[row]):
                column[row] = column[row + 1]
        if curve["vapour_fraction"][row + 1] in (0, 1):
            curve["vapour_fraction"][row] = curve["vapour_fraction"][row + 1]
    return {key: column[np.r_[True, ~repeated]] for key, column in curve.items()}
