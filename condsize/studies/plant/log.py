"""A log beside its spec: what each row measured, and what the unit would do under its conditions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.assemble import read_case
from condsize.case.known_quantities import COOLANT_OUTLET_KEYS, SATURATION_KEYS
from condsize.case.model import FluidStream
from condsize.errors import InputError
from condsize.results.batch import OK
from condsize.results.run import reader_with_changes, run_in_parts
from condsize.spec.barometer import BAROMETER_KEY
from condsize.spec.instruments import COOLANT_FLOW_KEYS, LOAD_KEYS
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS, ONE_PER_BATCH_KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec, keys_replaced_by, with_values
from condsize.spec.tables.cases import CaseTable, duty_keys
from condsize.studies.sweep.plan import CHUNK_SIZE, NO_READING, UNSTEADY
from condsize.studies.sweep.points import split_into_batches as groups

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
    cases: CaseTable
    values: dict[str, Array]  # the conditions
    vapour: FluidStream
    measured: Array  # the saturation temperature at the gauge's pressure
    pressure: Array
    trapped: Array  # as the spec or the log has it
    status: Array  # before any fit
    notes: list[str]

    def saturation(self, dew: Array, trapped: Array | float) -> Array:
        """What a gauge would show as the saturation temperature."""
        gas = np.zeros_like(dew) + trapped
        return replace(self.vapour, trapped_gas_pressure=gas if gas.any() else None).saturation_temperature(dew)

    @property
    def takes_gas(self) -> bool:
        return (
            self.vapour.fluid.has_vapour_pressure
            and not self.vapour.has_noncondensable_gas
            and TRAPPED_GAS_KEY not in self.cases.values
        )

    def solve(self, rows: Array, changes: Mapping[str, Array]) -> Solution:
        """Rate for the condensing temperature. `changes` has a value for each of the rows, which may repeat."""
        figures, status, messages = np.full((4, len(rows)), np.nan), np.full(len(rows), OK, object), dict[str, str]()
        values = {key: column[rows] for key, column in self.values.items()} | dict(changes)
        blank = {key: self.cases.is_blank[key][rows] for key in self.values}
        for points, own in _batches(values, blank, len(rows)):
            for part, solved in run_in_parts(self.spec, "rate", own, len(points), False):
                status[points[part]] = solved.status
                messages = {each.notice.code: each.notice.text(0, SI) for each in solved.failures} | messages
                if solved.unit:
                    load, places = solved.unit.heat_balance, points[part][solved.unit.case.point_indices]
                    for row, found in zip(
                        figures, (load.dew_point, load.coolant_inlet, load.coolant_outlet, load.duty), strict=True
                    ):
                        row[places] = found
        figures[:, status != OK] = np.nan
        return Solution(figures[0], figures[1], figures[2], figures[3], status, messages)


def _batches(values: dict[str, Array], blank: dict[str, Mask], count: int) -> Iterator[tuple[Array, dict[str, Any]]]:
    for chunk in np.array_split(np.arange(count), -(-count // CHUNK_SIZE)):
        own, empty = ({key: column[chunk] for key, column in part.items()} for part in (values, blank))
        yield from ((chunk[points], changes) for points, changes in groups(own, empty, len(chunk)))


def _conditions(spec: Spec, cases: CaseTable, notes: list[str]) -> tuple[Spec, dict[str, Array]]:
    """The load is that of the coolant, where its rise is logged and its flow is known; otherwise the duty's."""
    values = {
        key: column
        for key, column in cases.values.items()
        if key not in (*SATURATION_KEYS, TRAPPED_GAS_KEY, BAROMETER_KEY)
    }
    if words := [key for key in values if key.startswith("fluid.") and not KEYS[key].is_numeric]:
        raise InputError(f"The log has a column of {words[0]}, and a calibration is of one fluid. Move it to the spec.")
    idle = [
        key
        for key in values
        if key in ONE_PER_BATCH_KEYS and key.startswith("coolant.") and KEYS[key].kind == "pressure"
    ]
    gone: list[str] = [*SATURATION_KEYS, TRAPPED_GAS_KEY]
    loads = [key for key in values if key in LOAD_KEYS or key.startswith("duty.")]
    if not values.keys().isdisjoint(COOLANT_OUTLET_KEYS):
        if not values.keys().isdisjoint(COOLANT_FLOW_KEYS) or (
            not loads and not spec._values.keys().isdisjoint(COOLANT_FLOW_KEYS)
        ):
            gone, idle = gone + duty_keys(spec), idle + loads
            notes += [
                f"Each row's duty is that of its coolant, and not the spec's {key}." for key in duty_keys(spec)[:1]
            ]
        elif loads:
            gone += COOLANT_FLOW_KEYS
    elif not loads:
        raise InputError(
            "The log does not show the load. Add a column of coolant.outlet_temperature or of duty.heat, or name the "
            "log's own under [log.columns]."
        )
    notes += [f"The log's {', '.join(idle)} is not needed, and is not used."] * bool(idle)
    return with_values(spec, dict.fromkeys(gone)), {key: column for key, column in values.items() if key not in idle}


def _measured(vapour: FluidStream, cases: CaseTable) -> tuple[Array, Array]:
    """The saturation temperature and the pressure. Where both are logged, the pressure is what was read."""
    fluid, none = vapour.fluid, np.full(cases.count, np.nan)
    temperature, pressure = (cases.values.get(key, none) for key in SATURATION_KEYS)
    if not fluid.has_vapour_pressure:
        return temperature, pressure
    low, high = fluid.pressure(np.array(fluid.dew_point_range))
    known = (pressure >= low) & (pressure <= high)
    temperature = np.where(
        known, vapour.saturation_temperature(fluid.dew_point_at(np.where(known, pressure, low))), temperature
    )
    return temperature, np.where(
        known, pressure, fluid.pressure(fluid.dew_point_from_glide(temperature, vapour.glide_fraction))
    )


def _lacking(cases: CaseTable, values: Mapping[str, Array]) -> Mask:
    """Where a row has nothing in a column of conditions, nor in another that says the same."""
    lacking = np.zeros(cases.count, bool)
    for key in (key for key in values if key.startswith(("duty.", "fluid.", "coolant.")) and KEYS[key].is_numeric):
        same = {key, *EQUIVALENT_KEYS.get(key, ()), *keys_replaced_by({key: None}, values)} & values.keys()
        lacking |= np.all([cases.is_blank[name] for name in same], axis=0)
    return lacking


def read_log(spec: Spec, cases: CaseTable) -> Log:
    if spec._problems:
        raise InputError(spec._problems.values())
    cases = cases.resolved_for(spec)
    if cases.values.keys().isdisjoint(SATURATION_KEYS):
        raise InputError(
            "The log has no fluid.pressure or fluid.saturation_temperature, which is what is fitted. Add that column, "
            'or name it under [log.columns], as in PRC = "fluid.pressure [psig]".'
        )
    notes, trapped = (
        list(cases.notes),
        cases.values.get(TRAPPED_GAS_KEY, np.full(cases.count, spec._values.get(TRAPPED_GAS_KEY, 0.0))),
    )
    spec, values = _conditions(
        with_values(spec, {"fluid.gas.name": None}) if TRAPPED_GAS_KEY in spec._values else spec, cases, notes
    )
    status = np.full(cases.count, OK, object)
    for code, rows in (
        (UNSTEADY, cases.unsteady),
        (NO_READING, list(cases.unusable_rows)),
        (NO_READING, _lacking(cases, values)),
        (IDLE, cases.idle),
    ):
        status[rows] = code
    first = np.flatnonzero(np.isin(status, (OK, UNSTEADY)))[:1].repeat(2)
    if not len(first):
        raise InputError(
            f"No row of the log has readings of a running condenser. {next(iter(cases.unusable_rows.values()), '')}".strip()
        )
    _, row = next(
        groups(
            {key: column[first] for key, column in values.items()},
            {key: cases.is_blank[key][first] for key in values},
            2,
        )
    )
    reader = reader_with_changes(spec, row)
    reader.raises_common_faults = False
    case = read_case(reader, "rate", 2)
    if case.unknown != "temperature":
        raise InputError(
            "The spec fixes the condensing temperature, by the fluid's own curve or by its ends, so the log's "
            "cannot be predicted. Remove fluid.inlet_temperature or fluid.superheat, and fluid.outlet_temperature "
            "or fluid.subcooling."
        )
    measured, pressure = _measured(case.fluid_stream, cases)
    status[np.isnan(measured) & (status != IDLE)] = NO_READING
    status[
        (measured <= values.get(_INLET, case.coolant_stream.inlet_temperature[0])) & np.isin(status, (OK, UNSTEADY))
    ] = TOO_COLD
    if (status == TOO_COLD).sum() > np.isin(status, (OK, UNSTEADY)).sum():
        raise InputError(
            f"In most rows of the log, {case.fluid_stream.fluid.label} would condense below {_INLET}. Check fluid.name, the "
            "columns' units, and whether the pressure is gauge or absolute."
        )
    return Log(spec, cases, values, case.fluid_stream, measured, pressure, np.nan_to_num(trapped), status, notes)
