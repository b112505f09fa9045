"""A table of cases or a plant's log, once it is read: a row for each point, and a column for each key that it gives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from condsize.arrays import Array, Mask
from condsize.errors import InputError
from condsize.spec.barometer import BAROMETER_KEY, BAROMETER_VARIED_APART, SEA_LEVEL_ASSUMPTION, Gauge, barometer_offset
from condsize.spec.instruments import COOLANT_FLOW_KEYS, LOAD_KEYS, READING_KEYS, Instruments
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.spec import Spec, axes_of, keys_replaced_by, locate_near_spec, with_values
from condsize.spec.tables.readings import KeyedValue, is_measured
from condsize.spec.tables.steady_state import idle_rows, rise_of, unsteady_rows


@dataclass(frozen=True, eq=False)
class CaseTable:
    count: int
    values: dict[str, Array]
    is_blank: dict[str, Mask]  # where a row leaves the key as the spec has it
    labels: dict[str, Array]
    notes: tuple[str, ...] = ()  # what of the file was left out or guessed
    is_gauge: dict[str, Mask] = field(default_factory=dict)  # where a pressure still waits for its barometer
    unusable_rows: dict[int, str] = field(default_factory=dict)  # the rows that lack a reading, each with its message
    is_log: bool = False
    times: Array | None = None  # of a log: seconds since 1970, or NaN
    idle: Mask | None = None  # of a log, once it has its spec; these rows are unread too
    unsteady: Mask | None = None

    def add_column(self, cells: list[KeyedValue | None]) -> None:
        """A column. Its cells may belong to two keys, as flows by mass and by volume do."""
        for key in dict.fromkeys(cell[0] for cell in cells if cell):
            if key in self.values:
                raise InputError(f"Two columns of the cases give {key}. Keep one.")
            filler = np.nan if KEYS[key].is_numeric else False if KEYS[key].kind == "flag" else ""
            self.is_blank[key] = np.array([not (cell and cell[0] == key) for cell in cells])
            self.values[key] = np.array([cell[1] if cell and cell[0] == key else filler for cell in cells])
            if KEYS[key].kind == "pressure" and any(
                gauge := [bool(cell and isinstance(cell[1], Gauge)) for cell in cells]
            ):
                self.is_gauge[key] = np.array(gauge)

    def resolved_for(self, spec: Spec) -> CaseTable:
        """With each gauge or vacuum pressure made absolute: by its row's barometer, or else by the spec's."""
        swept = {axis.key: axis for axis in axes_of(spec, "sweep")}
        apart = [key for key, axis in swept.items() if axis.gauge and BAROMETER_KEY in self.values]
        if apart := [*apart, *(self.is_gauge if BAROMETER_KEY in swept else ())]:
            raise InputError(f"{key} {BAROMETER_VARIED_APART}" for key in apart)
        lift = np.full(self.count, barometer_offset(spec._values))
        notes = self.notes
        if BAROMETER_KEY in self.values:
            lift = np.where(self.is_blank[BAROMETER_KEY], lift, barometer_offset(self.values))
        elif BAROMETER_KEY not in spec._values and "fluid.pressure" in self.is_gauge:
            notes += (f"The gauge or vacuum fluid.pressure of the cases is {SEA_LEVEL_ASSUMPTION}",)
        lifted = {key: self.values[key] + lift * where for key, where in self.is_gauge.items()}
        lifted |= {
            k: locate_each_path(v, partial(locate_near_spec, spec))
            for k, v in self.values.items()
            if KEYS[k].kind == "file"
        }
        cases = replace(self, values=self.values | lifted, notes=notes, is_gauge={})
        return cases._as_log(spec) if self.is_log else cases

    @property
    def rows_fix_the_duty(self) -> bool:
        """Whether its rows have the coolant's flow and its rise, and nothing else that gives a load."""
        given = self.values.keys()
        both = all(
            any(key in given and (self.is_log or not self.is_blank[key].any()) for key in keys)
            for keys in (COOLANT_FLOW_KEYS[:3], COOLANT_OUTLET_KEYS)
        )
        return both and not any(key in LOAD_KEYS or key.startswith("duty.") for key in given)

    def without_spec_duty(self, spec: Spec) -> Spec:
        """The spec without its own duty, where each row has another."""
        return with_values(spec, dict.fromkeys(duty_keys(spec))) if self.rows_fix_the_duty else spec

    def _as_log(self, spec: Spec) -> CaseTable:
        """An empty cell is a reading that was lost, for which the spec's own must not stand."""
        unread, replaced = dict[int, str](), set[str]()
        for key in filter(is_measured, self.values):
            same = {key, *keys_replaced_by({key: None}, spec._values), *EQUIVALENT_KEYS.get(key, ())}
            replaced |= same
            if key != BAROMETER_KEY and same & set(spec._values):
                empty = np.all([self.is_blank[name] for name in same & set(self.values)], axis=0)
                unread |= {row: f"{key} is empty in case {row + 1}." for row in np.flatnonzero(empty).tolist()}
        rise = rise_of(self.values, float(spec._values.get("coolant.inlet_temperature", np.nan)))
        idle = np.zeros(self.count, bool) if rise is None else idle_rows(self.values, rise, Instruments(spec))
        still = "In case {} the condenser is idle: the instruments cannot tell so small a rise or flow of the coolant."
        unread |= {row: still.format(row + 1) for row in np.flatnonzero(idle).tolist()}
        kept = [key for key in READING_KEYS if key in self.without_spec_duty(spec)._values and key not in replaced]
        said = [f"The log has no column of {', '.join(kept)}, so the spec's holds in every row."] * bool(
            kept and rise is not None
        )
        unsteady = unsteady_rows(self.values, rise, idle, self.times)
        return replace(
            self, unusable_rows=unread | self.unusable_rows, idle=idle, unsteady=unsteady, notes=(*self.notes, *said)
        )


def duty_keys(spec: Spec) -> list[str]:
    return [key for key in spec._values if key in LOAD_KEYS or key.startswith("duty.")]


def locate_each_path(paths: Array, find: Callable[[str], str]) -> Array:
    found = {path: path and find(path) for path in set(paths.tolist())}
    return np.array([found[path] for path in paths.tolist()])
