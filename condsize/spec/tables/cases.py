"""This module defines a table of cases or a plant's log once it is read, and joins it to its spec."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from condsize.arrays import Array, Mask
from condsize.errors import InputError
from condsize.spec.alternatives import keys_replaced_by
from condsize.spec.barometer import BAROMETER_KEY, BAROMETER_VARIED_APART, SEA_LEVEL_ASSUMPTION, Gauge, barometer_offset
from condsize.spec.instruments import COOLANT_RATE_KEYS, LOAD_KEYS, READING_KEYS, Instruments
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.spec import Spec, axes_of, locate_near_spec, with_values
from condsize.spec.tables.readings import KeyedValue, is_measured
from condsize.spec.tables.steady_state import coolant_rise, idle_rows, unsteady_rows
from condsize.spec.values import Value


@dataclass(frozen=True, eq=False)
class CaseTable:
    """A table of cases has a row for each point, and a column for each key that it gives.

    A log is such a table whose rows are the readings of a plant. Every array has one element for each row.

    Attributes
    ----------
    count : int
        The number of rows.
    values : dict of arrays
        The column of each key, in SI if it is numeric.
    is_blank : dict of masks
        For each key, the rows that give it no value, and so leave it as the spec has it.
    labels : dict of arrays
        The columns of text that only name or describe the rows, such as "case" and "time".
    notes : tuple of str
        What was left out of the file, or had to be guessed.
    is_gauge : dict of masks
        For each pressure, the rows that have it as gauge or vacuum. ``resolved_for`` makes those absolute.
    unusable_rows : dict
        The message for each row that lacks a reading or is idle, by its index.
    is_log : bool
        Whether the table is a log.
    times : array or None
        The time of each row of a log [s since 1970], with NaN where it has none.
    idle, unsteady : mask or None
        The rows of a log in which the condenser is idle, and is not in a steady state. ``resolved_for`` finds them.
    """

    count: int
    values: dict[str, Array]
    is_blank: dict[str, Mask]
    labels: dict[str, Array]
    notes: tuple[str, ...] = ()
    is_gauge: dict[str, Mask] = field(default_factory=dict)
    unusable_rows: dict[int, str] = field(default_factory=dict)
    is_log: bool = False
    times: Array | None = None
    idle: Mask | None = None
    unsteady: Mask | None = None

    def add_column(self, cells: list[KeyedValue | None]) -> None:
        """Add a column to a table that is being read, with None for each empty cell.

        Its cells may belong to several keys, as flows by mass and by volume do. Each key then gets a column.

        Raises
        ------
        InputError
            If the table already has one of those keys.
        """
        for key in dict.fromkeys(cell[0] for cell in cells if cell):
            if key in self.values:
                raise InputError(f"Two columns of the cases give {key}. Keep one.")
            values = [cell[1] if cell and cell[0] == key else None for cell in cells]
            filler = _blank_value(key)
            self.is_blank[key] = np.array([value is None for value in values])
            self.values[key] = np.array([filler if value is None else value for value in values])
            if KEYS[key].kind == "pressure":
                is_gauge = [isinstance(value, Gauge) for value in values]
                if any(is_gauge):
                    self.is_gauge[key] = np.array(is_gauge)

    def resolved_for(self, spec: Spec) -> CaseTable:
        """Return the table with all that depends on its spec worked out.

        Gauge and vacuum pressures are made absolute, by the row's own barometer or else by the spec's.
        Files are looked for beside the spec. In a log, the idle, unsteady and incomplete rows are found.

        Raises
        ------
        InputError
            If a gauge pressure is varied by the table and the barometer by the spec's sweep, or the reverse.
        """
        self._check_barometer_is_not_varied_apart(spec)
        offset = np.full(self.count, barometer_offset(spec._values))
        notes = self.notes
        if BAROMETER_KEY in self.values:
            offset = np.where(self.is_blank[BAROMETER_KEY], offset, barometer_offset(self.values))
        elif BAROMETER_KEY not in spec._values and "fluid.pressure" in self.is_gauge:
            notes += (f"The gauge or vacuum fluid.pressure of the cases is {SEA_LEVEL_ASSUMPTION}",)
        pressures = {key: self.values[key] + offset * is_gauge for key, is_gauge in self.is_gauge.items()}
        paths = {
            key: locate_each_path(column, partial(locate_near_spec, spec))
            for key, column in self.values.items()
            if KEYS[key].kind == "file"
        }
        cases = replace(self, values=self.values | pressures | paths, notes=notes, is_gauge={})
        return cases._with_log_checks(spec) if self.is_log else cases

    def _check_barometer_is_not_varied_apart(self, spec: Spec) -> None:
        swept_axes = axes_of(spec, "sweep")
        gauge_keys = []
        if BAROMETER_KEY in self.values:
            gauge_keys += [axis.key for axis in swept_axes if axis.gauge]
        if any(axis.key == BAROMETER_KEY for axis in swept_axes):
            gauge_keys += list(self.is_gauge)
        if gauge_keys:
            raise InputError(f"{key} {BAROMETER_VARIED_APART}" for key in gauge_keys)

    @property
    def rows_fix_the_duty(self) -> bool:
        """Return whether the rows give the coolant's flow and its outlet or rise, and no other measure of the load."""
        has_flow = any(map(self._gives_in_every_row, COOLANT_RATE_KEYS))
        has_outlet = any(map(self._gives_in_every_row, COOLANT_OUTLET_KEYS))
        return has_flow and has_outlet and not any(map(_is_duty_key, self.values))

    def _gives_in_every_row(self, key: str) -> bool:
        # A blank in a log makes its row unusable, so it does not count.
        return key in self.values and (self.is_log or not self.is_blank[key].any())

    def without_spec_duty(self, spec: Spec) -> Spec:
        """Return the spec without its own duty if the rows fix the duty, and otherwise the spec as it is."""
        return with_values(spec, dict.fromkeys(duty_keys(spec))) if self.rows_fix_the_duty else spec

    def _with_log_checks(self, spec: Spec) -> CaseTable:
        """Return a log with its incomplete, idle and unsteady rows marked."""
        rise = coolant_rise(self.values, float(spec._values.get("coolant.inlet_temperature", np.nan)))
        is_idle = np.zeros(self.count, bool) if rise is None else idle_rows(self.values, rise, Instruments(spec))
        idle_messages = {
            row: f"In case {row + 1} the condenser is idle: the coolant's temperature rise or flow is too small "
            "for the instruments to measure."
            for row in np.flatnonzero(is_idle).tolist()
        }
        notes = self.notes
        if rise is not None and (unlogged_keys := self._readings_left_to_spec(spec)):
            notes += (
                f"The log has no column of {', '.join(unlogged_keys)}, so the spec's value is used in every row.",
            )
        return replace(
            self,
            unusable_rows=self._rows_with_lost_readings(spec) | idle_messages | self.unusable_rows,
            idle=is_idle,
            unsteady=unsteady_rows(self.values, rise, is_idle, self.times),
            notes=notes,
        )

    def _rows_with_lost_readings(self, spec: Spec) -> dict[int, str]:
        """Return the message for each row with an empty cell for which the spec's value would wrongly stand."""
        messages: dict[int, str] = {}
        for key in filter(is_measured, self.values):
            same_reading = _keys_for_same_reading(key, spec)
            if key != BAROMETER_KEY and same_reading & set(spec._values):
                is_lost = np.all([self.is_blank[other] for other in same_reading & set(self.values)], axis=0)
                messages |= {row: f"{key} is empty in case {row + 1}." for row in np.flatnonzero(is_lost).tolist()}
        return messages

    def _readings_left_to_spec(self, spec: Spec) -> list[str]:
        """Return the keys of the readings that the spec gives and no column of the log replaces."""
        logged = {other for key in filter(is_measured, self.values) for other in _keys_for_same_reading(key, spec)}
        spec_values = self.without_spec_duty(spec)._values
        return [key for key in READING_KEYS if key in spec_values and key not in logged]


def _blank_value(key: str) -> Value:
    """Return what fills the blank rows of a key's column, which is of the column's own type."""
    if KEYS[key].is_numeric:
        return np.nan
    return False if KEYS[key].kind == "flag" else ""


def _keys_for_same_reading(key: str, spec: Spec) -> set[str]:
    return {key, *keys_replaced_by({key: None}, spec._values), *EQUIVALENT_KEYS.get(key, ())}


def _is_duty_key(key: str) -> bool:
    return key in LOAD_KEYS or key.startswith("duty.")


def duty_keys(spec: Spec) -> list[str]:
    """Return the keys by which a spec gives its duty: those under ``[duty]``, and the fluid's flow."""
    return list(filter(_is_duty_key, spec._values))


def locate_each_path(paths: Array, locate: Callable[[str], str]) -> Array:
    """Return a column of paths with ``locate`` applied to each. Blank cells stay blank."""
    located = {path: locate(path) if path else "" for path in set(paths.tolist())}
    return np.array([located[path] for path in paths.tolist()])
