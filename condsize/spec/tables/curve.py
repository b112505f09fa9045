"""This module reads a process simulator's heat-release table as condensing curves, and checks them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from condsize.arrays import Array, Mask
from condsize.errors import InputError
from condsize.names import quote
from condsize.spec.barometer import Gauge
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import SI, MissingUnit, WrongDimension, read_quantity
from condsize.spec.tables.curve_basis import MAX_DISAGREEMENT, ROUNDING_TOLERANCE, Columns, MassBasisConverter
from condsize.spec.tables.curve_headings import COLUMNS, PROPERTIES, SUBSTITUTE_PROPERTIES
from condsize.spec.tables.curve_sheet import EXAMPLE_HEADER, CurveSheet
from condsize.spec.tables.headings import Column

_HEAT_COLUMNS = ("heat", "enthalpy", "molar_enthalpy")
_VAPOUR_FRACTION_COLUMNS = ("vapour_fraction", "vapour_plain_fraction", "vapour_mole_fraction")
_NEEDED_IN_EVERY_ROW = {"temperature", "dew_point", "curve_heat", *_HEAT_COLUMNS, *_VAPOUR_FRACTION_COLUMNS}
_COLUMNS_OF_A_CURVE = {"row", "temperature", "pressure", "heat", "vapour_fraction", "water", "water_flow", *PROPERTIES}
# What a simulator prints where a value does not apply, with the column's unit after it: "---", "N/A", "<empty> cP".
_NO_VALUE = re.compile(r"(?i)([-–—]+|\*+|n/?a|#n/a|nan|none|null|<empty>|missing)(\s|$)")

# Two columns of one quantity are the same if they agree within these.
_SAME_COLUMN_TEMPERATURE = 0.1  # K
_SAME_COLUMN_HEAT = MAX_DISAGREEMENT / 4  # as a fraction of the whole heat
# A simulator prints a dew or bubble point twice, once from each side. Two rows are one if they agree within these.
_SAME_ROW_HEAT = 1e-9  # as a fraction of the whole heat
_SAME_ROW_VAPOUR_FRACTION = 2e-3
_SAME_ROW_TEMPERATURE = 0.02  # K
# A smaller rise from one row to the next is put down to the simulator's own tolerances.
_MAX_TEMPERATURE_RISE = 1e-3  # K
_MAX_VAPOUR_FRACTION_RISE = 1e-6


@dataclass(frozen=True)
class CurveFile:
    """This record holds the condensing curves of a heat-release table.

    Attributes
    ----------
    curves : list of dict
        One curve for each pressure, with the lowest first. A curve has an array for each column, in SI,
        which runs from its hot end:

        - ``row``, the number of the row in the file;
        - ``temperature`` [K], and ``pressure`` [Pa] if the table has it;
        - ``heat``, released since the hot end [W, or J/kg if ``heat_is_per_mass``];
        - ``vapour_fraction``, by mass [-];
        - any of ``curve_headings.PROPERTIES``, with NaN where the table has no value;
        - ``water``, the mass of free water in a kilogram of the whole stream [-], if the table has it.
          Until the stream's flow is known it may be ``water_flow`` [kg/s] instead; see ``with_total_flow``.
    heat_is_per_mass : bool
        Whether the heat is that of a kilogram of the stream.
    flow : float or None
        The mass flow of the whole stream [kg/s], if the table shows it.
    notes : list of str
        What was left out of the table, converted or assumed.
    molar_mass : float or None
        The molar mass of the whole stream [kg/mol], if the table shows it.
    basis_warnings : list of str
        A warning for each fraction that was taken to be by mass, although nothing shows that it is.
    """

    curves: list[Columns]
    heat_is_per_mass: bool
    flow: float | None
    notes: list[str]
    molar_mass: float | None = None
    basis_warnings: list[str] = field(default_factory=list)

    def with_total_flow(self, flow: float | None) -> CurveFile:
        """Return the curves with any free water as a checked fraction of the stream, whose flow is ``flow`` [kg/s].

        Raises
        ------
        InputError
            If the flow is needed and is None, or a row has more free water than liquid.
        """
        return replace(self, curves=[_with_water_fraction(curve, flow) for curve in self.curves])


def _with_water_fraction(curve: Columns, flow: float | None) -> Columns:
    curve = dict(curve)
    if "water_flow" in curve:
        if not flow:
            raise InputError("fluid.curve has a flow of free water, but not the whole stream's. Give fluid.curve_flow.")
        curve["water"] = curve.pop("water_flow") / flow
    if "water" in curve:
        liquid_fraction = 1 - curve["vapour_fraction"]
        is_too_much = curve["water"] > liquid_fraction + ROUNDING_TOLERANCE
        if is_too_much.any():
            raise InputError(
                f"fluid.curve has more free water than liquid in row {int(curve['row'][is_too_much.argmax()])}. "
                "Check that column's unit, and the stream's flow; a fraction of water is of the whole stream."
            )
        curve["water"] = np.clip(curve["water"], 0, liquid_fraction)
    return curve


def read_curves(path: str, barometer_offset: float = 0.0) -> CurveFile:
    """Return the condensing curves in a heat-release table.

    Parameters
    ----------
    path : str
        The file: a simulator's export, or the profile of one of our own results.
    barometer_offset : float
        The site's barometer minus one standard atmosphere [Pa], which is added to gauge pressures.

    Raises
    ------
    InputError
        If the table cannot be read, lacks a column that a curve needs, or contradicts itself.
    """
    file = CurveSheet(path)
    table, sources = _read_columns(file, barometer_offset)
    if "dew_point" in table:
        table = _equilibrium_curve_of_profile(table)
    converter = MassBasisConverter(file.name, table, labels={name: column.label for name, column in sources.items()})
    converter.convert()

    notes = [*file.notes, *converter.notes]
    used = [column for name, column in sources.items() if name not in converter.unused]
    if unused := [quote(column.heading, 40) for column in file.columns if column.heading and column not in used]:
        notes.append(f"Columns of fluid.curve that are not used: {', '.join(unused)}.")

    heat_is_per_mass = "enthalpy" in table
    if heat_is_per_mass:
        table["heat"] = table["enthalpy"]
    table = {name: values for name, values in table.items() if name in _COLUMNS_OF_A_CURVE}
    curves = [_checked_curve(file.name, curve) for curve in _split_by_pressure(table)]
    if "pressure" in table:
        curves.sort(key=lambda curve: curve["pressure"][0])
    curve_file = CurveFile(
        curves=curves,
        heat_is_per_mass=heat_is_per_mass,
        flow=converter.flow,
        notes=notes,
        molar_mass=converter.molar_mass,
        basis_warnings=converter.warnings,
    )
    return curve_file.with_total_flow(converter.flow) if converter.flow or "water" in table else curve_file


def _read_columns(file: CurveSheet, barometer_offset: float) -> tuple[Columns, dict[str, Column]]:
    """Return the values of each known column in SI, and the column of the file from which each came."""
    filled_indices = {index for _, cells in file.rows for index, cell in enumerate(cells) if cell is not None}
    known_columns = [(column.name, column) for column in file.columns if column.name and column.index in filled_indices]
    names = {name for name, _ in known_columns}
    _check_has_needed_columns(file.name, names)
    # A column that is of no use is not read, so that a fault in it does no harm.
    needless = set()
    if "curve_heat" not in names:
        needless.add("dew_point")
    if "vapour_fraction" in names:
        needless.add("vapour_mole_fraction")

    table = {"row": np.array([number for number, _ in file.rows], float)}
    sources: dict[str, Column] = {}
    for name, column in known_columns:
        if name in needless:
            continue
        read_cell = partial(_read_cell, name, barometer_offset)
        values = np.array(file.read_column(column, read_cell, optional=name not in _NEEDED_IN_EVERY_ROW), float)
        if name in table and not file.problems and not _are_same_column(name, table[name], values):
            quantity = name.replace("_plain", "")
            file.problems.append(
                f"{file.name}: {sources[name].label} and {column.label} are both {quantity}. Keep one."
            )
        if name not in table and np.isfinite(values).any():
            table[name] = values
            sources[name] = column
    file.raise_problems()
    _check_has_needed_columns(file.name, set(table))  # again, since a column may have had only marks for "no value"
    return table, sources


def _check_has_needed_columns(file_name: str, names: set[str]) -> None:
    needed = {
        "temperature": {"temperature"},
        "heat or enthalpy": set(_HEAT_COLUMNS),
        "vapour_fraction": {*_VAPOUR_FRACTION_COLUMNS, "vapour_flow", "vapour_moles"},
    }
    if missing := [description for description, alternatives in needed.items() if not alternatives & names]:
        raise InputError(
            f"{file_name}: has no column of {', nor of '.join(missing)}. Head its columns as in: {EXAMPLE_HEADER}"
        )


def _read_cell(name: str, barometer_offset: float, text: str, decimal: str | None) -> float | None:
    """Return the SI value of a cell in the column ``name``, or None if it says that there is no value."""
    definition = COLUMNS[name]
    if name not in _NEEDED_IN_EVERY_ROW and _NO_VALUE.match(text):
        return None
    try:
        value = read_quantity(text, definition.kind, decimal)
    except MissingUnit:
        unit = definition.example.partition(" ")[2]
        raise MissingUnit(f"{quote(text)} has no unit.", f'Put it in the heading, as in "{name} [{unit}]".') from None
    except Unreadable as error:
        is_by_mole = isinstance(error, WrongDimension) and "mol" in text.lower()
        raise Unreadable(f"{quote(text)} {error.reason}", "Export it by mass." if is_by_mole else error.fix) from None
    if isinstance(value, Gauge):
        value += barometer_offset
    if value == 0 and (name in PROPERTIES or name in SUBSTITUTE_PROPERTIES or definition.kind == "molar_mass"):
        return None  # simulators print 0 for the property of a phase that is absent
    if not definition.low <= value <= definition.high:
        fix = "Check its unit."
        if definition.kind == "fraction":
            fix = f'For percentages, put [%] in its heading, as in "{name.partition("_")[0]}_fraction [%]".'
        raise Unreadable(f"{quote(text)} reads as {SI(value, definition.kind)}, which is not possible.", fix)
    return value


def _are_same_column(name: str, one: Array, other: Array) -> bool:
    """Return whether two columns say the same thing, as they do in two units. A heat may have any sign and origin."""
    if name in _HEAT_COLUMNS:
        one_released = np.abs(one - one[0])
        other_released = np.abs(other - other[0])
        return bool(np.allclose(one_released, other_released, rtol=0, atol=_SAME_COLUMN_HEAT * one_released.max()))
    if name == "temperature":
        return bool(np.allclose(one, other, rtol=0, atol=_SAME_COLUMN_TEMPERATURE))
    return bool(np.allclose(one, other, rtol=ROUNDING_TOLERANCE, atol=0, equal_nan=True))


def _equilibrium_curve_of_profile(profile: Columns) -> Columns:
    """Return the curve in the profile of one of our results: its inlet, and then each row at its dew point.

    The profile's own temperature and heat follow the gas, which need not be at equilibrium.
    """
    table = {name: np.r_[values[0], values] for name, values in profile.items()}
    table["temperature"][1:] = table.pop("dew_point")[1:]
    table["heat"][1:] = table.pop("curve_heat")[1:]
    return table


def _split_by_pressure(table: Columns) -> list[Columns]:
    """Return a curve for each pressure in the table, or just one if the pressure falls along a single curve."""
    if "pressure" not in table:
        return [table]
    pressure = _filled_down(table["pressure"])  # it is often given only in the first row of each curve
    table = table | {"pressure": pressure}
    vapour_fraction = table["vapour_fraction"]
    groups = [pressure == level for level in set(pressure.tolist())]

    each_group_is_a_curve = all(np.ptp(vapour_fraction[rows]) > 0.5 * np.ptp(vapour_fraction) for rows in groups)
    steps = np.diff(vapour_fraction)
    runs_one_way = (steps <= 0).all() or (steps >= 0).all()
    has_lone_row = any(rows.sum() < 2 for rows in groups)
    if not each_group_is_a_curve and (runs_one_way or has_lone_row):
        return [table]
    return [{name: values[rows] for name, values in table.items()} for rows in groups]


def _filled_down(values: Array) -> Array:
    """Return a column with each NaN replaced by the value above it, or by the first value if there is none above."""
    is_stated = np.isfinite(values)
    last_stated_row = np.maximum.accumulate(np.where(is_stated, np.arange(len(values)), is_stated.argmax()))
    return np.asarray(values[last_stated_row])


def _checked_curve(file_name: str, curve: Columns) -> Columns:
    """Return a curve from its hot end and without repeated rows, or raise if it is not that of a condensing stream."""
    curve = _from_hot_end(curve)
    repeats_last_row = _repeated_rows(curve)
    _check_is_monotone(file_name, curve, repeats_last_row)
    curve = _without_repeated_rows(curve, repeats_last_row)
    if not np.ptp(curve["vapour_fraction"]):
        raise InputError(
            f"{file_name}: nothing condenses in the curve at row {int(curve['row'].min())}. "
            "It needs two rows or more, over which the vapour fraction falls."
        )
    # This removes the small rises that were tolerated.
    return curve | {name: np.minimum.accumulate(curve[name]) for name in ("temperature", "vapour_fraction")}


def _from_hot_end(curve: Columns) -> Columns:
    """Return a curve with its hot end first, and its heat as that released since there, whatever its sign was."""
    vapour_fraction = curve["vapour_fraction"]
    temperature = curve["temperature"]
    if (vapour_fraction[-1], temperature[-1]) > (vapour_fraction[0], temperature[0]):
        curve = {name: values[::-1] for name, values in curve.items()}
    heat = curve["heat"] - curve["heat"][0]
    mostly_falls = np.sign(np.diff(heat)).sum() < 0
    return curve | {"heat": -heat if mostly_falls else heat}


def _repeated_rows(curve: Columns) -> Mask:
    """Return, for each row after the first, whether it repeats the row before it."""
    return np.asarray(
        (np.abs(np.diff(curve["heat"])) <= _SAME_ROW_HEAT * np.ptp(curve["heat"]))
        & (np.abs(np.diff(curve["vapour_fraction"])) < _SAME_ROW_VAPOUR_FRACTION)
        & (np.abs(np.diff(curve["temperature"])) < _SAME_ROW_TEMPERATURE)
    )


def _check_is_monotone(file_name: str, curve: Columns, repeats_last_row: Mask) -> None:
    faults = {
        "the temperature rises as heat is removed": np.diff(curve["temperature"]) > _MAX_TEMPERATURE_RISE,
        "the vapour fraction rises as heat is removed": np.diff(curve["vapour_fraction"]) > _MAX_VAPOUR_FRACTION_RISE,
        "the heat stands still or turns back": np.diff(curve["heat"]) <= 0,
    }
    for fault, is_faulty in faults.items():
        faulty_steps = np.flatnonzero(is_faulty & ~repeats_last_row)
        if len(faulty_steps):
            step = faulty_steps[0]
            first_row, second_row = sorted(curve["row"][step : step + 2].astype(int))
            raise InputError(
                f"{file_name}: is not monotone: between rows {first_row} and {second_row} {fault}. Correct those rows; "
                "the heat must be cumulative, and several curves need a pressure column."
            )


def _without_repeated_rows(curve: Columns, repeats_last_row: Mask) -> Columns:
    """Return a curve with only the first of each run of repeated rows, with its blanks filled from the others."""
    curve = {name: values.copy() for name, values in curve.items()}
    for row in np.flatnonzero(repeats_last_row)[::-1]:
        for values in curve.values():
            if np.isnan(values[row]):
                values[row] = values[row + 1]
        if curve["vapour_fraction"][row + 1] in (0, 1):  # the row that is kept must lie on the bubble or dew point
            curve["vapour_fraction"][row] = curve["vapour_fraction"][row + 1]
    is_kept = np.r_[True, ~repeats_last_row]
    return {name: values[is_kept] for name, values in curve.items()}
