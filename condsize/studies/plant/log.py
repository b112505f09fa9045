"""A log beside its spec: what each row measured, and what the unit would do under its conditions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.assemble import read_case
from condsize.case.givens import OUTLET_KEYS, STATE_KEYS
from condsize.case.model import Vapour
from condsize.errors import InputError
from condsize.results.batch import OK
from condsize.results.run import changed_reader, run_in_parts
from condsize.spec.barometer import BAROMETER
from condsize.spec.instruments import FLOWS, LOADS
from condsize.spec.keys import KEYS, SISTERS, TABLE_KEYS
from condsize.spec.keys.fluid import TRAPPED
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec, replaced_by, with_values
from condsize.spec.tables.cases import Cases, duty_keys
from condsize.studies.sweep.plan import CHUNK, NO_READING, UNSTEADY, groups

IDLE, OUTLIER = "idle", "outlier"
TOO_COLD, _INLET = "coolant-above-saturation", "coolant.inlet_temperature"


@dataclass(frozen=True)
class Solution:
    """For each point; NaN where its status is not ok."""

    dew: Array  # the vapour's own
    inlet: Array  # the coolant's
    outlet: Array
    duty: Array
    status: Array
    messages: dict[str, str]


@dataclass(frozen=True)
class Log:
    spec: Spec  # without the condensing state, any trapped gas, and a duty that the rows replace
    cases: Cases
    values: dict[str, Array]  # the conditions
    vapour: Vapour
    measured: Array  # the saturation temperature at the gauge's pressure
    pressure: Array
    trapped: Array  # as the spec or the log has it
    status: Array  # before any fit
    notes: list[str]

    def saturation(self, dew: Array, trapped: Array | float) -> Array:
        """What a gauge would show as the saturation temperature."""
        gas = np.zeros_like(dew) + trapped
        return replace(self.vapour, trapped=gas if gas.any() else None).saturation_temperature(dew)

    @property
    def takes_gas(self) -> bool:
        return self.vapour.fluid.has_pressures and not self.vapour.gassy and TRAPPED not in self.cases.values

    def solve(self, rows: Array, changes: Mapping[str, Array]) -> Solution:
        """Rate for the condensing temperature. `changes` has a value for each of the rows, which may repeat."""
        figures, status, messages = np.full((4, len(rows)), np.nan), np.full(len(rows), OK, object), dict[str, str]()
        values = {key: column[rows] for key, column in self.values.items()} | dict(changes)
        blank = {key: self.cases.blank[key][rows] for key in self.values}
        for points, own in _batches(values, blank, len(rows)):
            for part, solved in run_in_parts(self.spec, "rate", own, len(points), False):
                status[points[part]] = solved.status
                messages = {each.notice.code: each.notice.text(0, SI) for each in solved.failures} | messages
                if solved.outcome:
                    load, places = solved.outcome.load, points[part][solved.outcome.case.points]
                    for row, found in zip(
                        figures, (load.dew, load.coolant_inlet, load.coolant_outlet, load.duty), strict=True
                    ):
                        row[places] = found
        figures[:, status != OK] = np.nan
        return Solution(figures[0], figures[1], figures[2], figures[3], status, messages)


def _batches(values: dict[str, Array], blank: dict[str, Mask], count: int) -> Iterator[tuple[Array, dict[str, Any]]]:
    for chunk in np.array_split(np.arange(count), -(-count // CHUNK)):
        own, empty = ({key: column[chunk] for key, column in part.items()} for part in (values, blank))
        yield from ((chunk[points], changes) for points, changes in groups(own, empty, len(chunk)))


def _conditions(spec: Spec, cases: Cases, notes: list[str]) -> tuple[Spec, dict[str, Array]]:
    """The load is that of the coolant, where its rise is logged and its flow is known; otherwise the duty's."""
    values = {key: column for key, column in cases.values.items() if key not in (*STATE_KEYS, TRAPPED, BAROMETER)}
    if words := [key for key in values if key.startswith("fluid.") and not KEYS[key].numeric]:
        raise InputError(f"The log has a column of {words[0]}, and a calibration is of one fluid. Move it to the spec.")
    idle = [key for key in values if key in TABLE_KEYS and key.startswith("coolant.") and KEYS[key].kind == "pressure"]
    gone: list[str] = [*STATE_KEYS, TRAPPED]
    loads = [key for key in values if key in LOADS or key.startswith("duty.")]
    if not values.keys().isdisjoint(OUTLET_KEYS):
        if not values.keys().isdisjoint(FLOWS) or (not loads and not spec._values.keys().isdisjoint(FLOWS)):
            gone, idle = gone + duty_keys(spec), idle + loads
            notes += [
                f"Each row's duty is that of its coolant, and not the spec's {key}." for key in duty_keys(spec)[:1]
            ]
        elif loads:
            gone += FLOWS
    elif not loads:
        raise InputError(
            "The log does not show the load. Add a column of coolant.outlet_temperature or of duty.heat, or name the "
            "log's own under [log.columns]."
        )
    notes += [f"The log's {', '.join(idle)} is not needed, and is not used."] * bool(idle)
    return with_values(spec, dict.fromkeys(gone)), {key: column for key, column in values.items() if key not in idle}


def _measured(vapour: Vapour, cases: Cases) -> tuple[Array, Array]:
    """The saturation temperature and the pressure. Where both are logged, the pressure is what was read."""
    fluid, none = vapour.fluid, np.full(cases.count, np.nan)
    temperature, pressure = (cases.values.get(key, none) for key in STATE_KEYS)
    if not fluid.has_pressures:
        return temperature, pressure
    low, high = fluid.pressure(np.array(fluid.limits))
    known = (pressure >= low) & (pressure <= high)
    temperature = np.where(
        known, vapour.saturation_temperature(fluid.dew_point_at(np.where(known, pressure, low))), temperature
    )
    return temperature, np.where(known, pressure, fluid.pressure(fluid.dew_point(temperature, vapour.share_of_glide)))


def _lacking(cases: Cases, values: Mapping[str, Array]) -> Mask:
    """Where a row has nothing in a column of conditions, nor in another that says the same."""
    lacking = np.zeros(cases.count, bool)
    for key in (key for key in values if key.startswith(("duty.", "fluid.", "coolant.")) and KEYS[key].numeric):
        same = {key, *SISTERS.get(key, ()), *replaced_by({key: None}, values)} & values.keys()
        lacking |= np.all([cases.blank[name] for name in same], axis=0)
    return lacking


def read_log(spec: Spec, cases: Cases) -> Log:
    if spec._problems:
        raise InputError(spec._problems.values())
    cases = cases.for_spec(spec)
    if cases.values.keys().isdisjoint(STATE_KEYS):
        raise InputError(
            "The log has no fluid.pressure or fluid.saturation_temperature, which is what is fitted. Add that column, "
            'or name it under [log.columns], as in PRC = "fluid.pressure [psig]".'
        )
    notes, trapped = list(cases.notes), cases.values.get(TRAPPED, np.full(cases.count, spec._values.get(TRAPPED, 0.0)))
    spec, values = _conditions(
        with_values(spec, {"fluid.gas.name": None}) if TRAPPED in spec._values else spec, cases, notes
    )
    status = np.full(cases.count, OK, object)
    for code, rows in (
        (UNSTEADY, cases.unsteady),
        (NO_READING, list(cases.unread)),
        (NO_READING, _lacking(cases, values)),
        (IDLE, cases.idle),
    ):
        status[rows] = code
    first = np.flatnonzero(np.isin(status, (OK, UNSTEADY)))[:1].repeat(2)
    if not len(first):
        raise InputError(
            f"No row of the log has readings of a running condenser. {next(iter(cases.unread.values()), '')}".strip()
        )
    _, row = next(
        groups(
            {key: column[first] for key, column in values.items()}, {key: cases.blank[key][first] for key in values}, 2
        )
    )
    reader = changed_reader(spec, row)
    reader.faults_raise = False
    case = read_case(reader, "rate", 2)
    if case.unknown != "temperature":
        raise InputError(
            "The spec fixes the condensing temperature, by the fluid's own curve or by its ends, so the log's "
            "cannot be predicted. Remove fluid.inlet_temperature or fluid.superheat, and fluid.outlet_temperature "
            "or fluid.subcooling."
        )
    measured, pressure = _measured(case.vapour, cases)
    status[np.isnan(measured) & (status != IDLE)] = NO_READING
    status[(measured <= values.get(_INLET, case.cooling.inlet[0])) & np.isin(status, (OK, UNSTEADY))] = TOO_COLD
    if (status == TOO_COLD).sum() > np.isin(status, (OK, UNSTEADY)).sum():
        raise InputError(
            f"In most rows of the log, {case.vapour.fluid.label} would condense below {_INLET}. Check fluid.name, the "
            "columns' units, and whether the pressure is gauge or absolute."
        )
    return Log(spec, cases, values, case.vapour, measured, pressure, np.nan_to_num(trapped), status, notes)
