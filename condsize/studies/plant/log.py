"""A plant's log beside its spec: what each row measured, and what the unit would do under that row's conditions."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from condsize.arrays import Array, Mask
from condsize.case.assemble import read_case
from condsize.case.model import Case, FluidStream
from condsize.errors import InputError
from condsize.results.batch import OK
from condsize.results.run import reader_with_changes, run_in_parts
from condsize.spec.alternatives import keys_replaced_by
from condsize.spec.barometer import BAROMETER_KEY
from condsize.spec.instruments import COOLANT_FLOW_KEYS, LOAD_KEYS
from condsize.spec.keys import EQUIVALENT_KEYS, KEYS, ONE_PER_BATCH_KEYS
from condsize.spec.keys.coolant import COOLANT_OUTLET_KEYS
from condsize.spec.keys.duty import SATURATION_KEYS
from condsize.spec.keys.fluid import TRAPPED_GAS_KEY
from condsize.spec.quantities import SI
from condsize.spec.spec import Spec, with_values
from condsize.spec.tables.cases import CaseTable, duty_keys
from condsize.studies.sweep.plan import CHUNK_SIZE, NO_READING, UNSTEADY
from condsize.studies.sweep.points import select_rows, split_into_batches

# The statuses of a log's rows, besides those that a sweep has.
IDLE = "idle"
OUTLIER = "outlier"
COOLANT_TOO_WARM = "coolant-above-saturation"

_INLET_KEY = "coolant.inlet_temperature"


@dataclass(frozen=True)
class RowRatings:
    """The ratings of some rows of a log. Every number is NaN where a row's status is not ``OK``.

    Attributes
    ----------
    dew_point : Array
        The dew point at which the unit does the row's duty [K]. It is the vapour's own, without any trapped gas.
    coolant_inlet, coolant_outlet : Array
        The coolant's temperatures [K].
    duty : Array
        The heat rejected [W].
    status : Array
        ``OK``, or the code of the reason that a row has no solution.
    messages : dict of str
        The first message for each such code.
    """

    dew_point: Array
    coolant_inlet: Array
    coolant_outlet: Array
    duty: Array
    status: Array
    messages: dict[str, str]

    @property
    def is_solved(self) -> Mask:
        """Return where a row has a solution."""
        return np.asarray(self.status == OK)

    @property
    def approach(self) -> Array:
        """Return the dew point less the coolant's outlet temperature [K]."""
        return np.asarray(self.dew_point - self.coolant_outlet)

    def first(self, count: int) -> RowRatings:
        """Return the first ``count`` ratings, with all the messages."""
        return RowRatings(
            dew_point=self.dew_point[:count],
            coolant_inlet=self.coolant_inlet[:count],
            coolant_outlet=self.coolant_outlet[:count],
            duty=self.duty[:count],
            status=self.status[:count],
            messages=self.messages,
        )


@dataclass(frozen=True)
class Log:
    """A plant's log, ready to be fitted. Each array has one value per row.

    Attributes
    ----------
    spec : Spec
        The unit, without its condensing state, any trapped gas, and any duty that the rows replace.
    cases : CaseTable
        The log as it was read.
    conditions : dict of Array
        The columns that are inputs to a rating, in SI, by dotted key.
    fluid_stream : FluidStream
        The fluid.
    measured_temperature : Array
        The saturation temperature at the pressure that the gauge read [K]. This is what the fit predicts.
    measured_pressure : Array
        That absolute pressure [Pa].
    trapped_gas_pressure : Array
        The partial pressure of trapped gas, as the spec or the log gives it [Pa].
    status : Array
        Each row's status before any fit.
    notes : list of str
        What was assumed or left out in reading the log.
    """

    spec: Spec
    cases: CaseTable
    conditions: dict[str, Array]
    fluid_stream: FluidStream
    measured_temperature: Array
    measured_pressure: Array
    trapped_gas_pressure: Array
    status: Array
    notes: list[str]

    @property
    def can_fit_gas(self) -> bool:
        """Return whether trapped gas can be fitted: the fluid has a pressure curve, and nothing else gives a gas."""
        stream = self.fluid_stream
        has_other_gas = stream.has_noncondensable_gas or TRAPPED_GAS_KEY in self.cases.values
        return stream.fluid.has_vapour_pressure and not has_other_gas

    def gauge_temperature(self, dew_point: Array, gas_pressure: Array | float) -> Array:
        """Return the saturation temperature [K] that a gauge shows for a vapour's dew point [K] and a gas [Pa]."""
        gas = np.zeros_like(dew_point) + gas_pressure
        stream = replace(self.fluid_stream, trapped_gas_pressure=gas if gas.any() else None)
        return stream.saturation_temperature(dew_point)

    def rate(self, rows: Array, changes: Mapping[str, Array]) -> RowRatings:
        """Rate the unit for its condensing temperature, under the conditions of some rows.

        Parameters
        ----------
        rows : Array
            The indices of the rows. A row may come more than once.
        changes : mapping
            Values in SI for keys of the spec, each with one value for every entry of ``rows``.
        """
        values = select_rows(self.conditions, rows) | dict(changes)
        is_blank = {key: self.cases.is_blank[key][rows] for key in self.conditions}
        numbers = np.full((4, len(rows)), np.nan)
        dew_point, coolant_inlet, coolant_outlet, duty = numbers
        status = np.full(len(rows), OK, object)
        messages: dict[str, str] = {}
        for points, batch_changes in _chunked_batches(values, is_blank, len(rows)):
            for part, batch in run_in_parts(self.spec, "rate", batch_changes, len(points), False):
                status[points[part]] = batch.status
                messages = {failure.notice.code: failure.notice.text(0, SI) for failure in batch.failures} | messages
                if batch.unit:
                    solved = points[part][batch.unit.case.point_indices]
                    balance = batch.unit.heat_balance
                    dew_point[solved] = balance.dew_point
                    coolant_inlet[solved] = balance.coolant_inlet
                    coolant_outlet[solved] = balance.coolant_outlet
                    duty[solved] = balance.duty
        numbers[:, status != OK] = np.nan
        return RowRatings(
            dew_point=dew_point,
            coolant_inlet=coolant_inlet,
            coolant_outlet=coolant_outlet,
            duty=duty,
            status=status,
            messages=messages,
        )


def is_running(status: Array) -> Mask:
    """Return where a row has the readings of a running condenser, whether or not they are steady."""
    return np.isin(status, (OK, UNSTEADY))


def _chunked_batches(
    values: dict[str, Array], is_blank: dict[str, Mask], count: int
) -> Iterator[tuple[Array, dict[str, Any]]]:
    """Yield what ``split_into_batches`` does, in batches of at most a sweep's chunk."""
    for chunk in np.array_split(np.arange(count), math.ceil(count / CHUNK_SIZE)):
        for points, changes in split_into_batches(select_rows(values, chunk), select_rows(is_blank, chunk), len(chunk)):
            yield chunk[points], changes


def read_log(spec: Spec, cases: CaseTable) -> Log:
    """Pair a plant's log with the spec of its condenser.

    Parameters
    ----------
    spec : Spec
        The unit.
    cases : CaseTable
        The log. It needs the condensing pressure or temperature, and something that shows the load.

    Returns
    -------
    Log

    Raises
    ------
    InputError
        If the spec is wrong, or the log cannot be fitted with it.
    """
    if spec._problems:
        raise InputError(spec._problems.values())
    cases = cases.resolved_for(spec)
    if cases.values.keys().isdisjoint(SATURATION_KEYS):
        raise InputError(
            "The log has no fluid.pressure or fluid.saturation_temperature, which is what is fitted. Add that column, "
            'or name it under [log.columns], as in PRC = "fluid.pressure [psig]".'
        )
    gas_pressure = cases.values.get(TRAPPED_GAS_KEY, np.full(cases.count, spec._values.get(TRAPPED_GAS_KEY, 0.0)))
    if TRAPPED_GAS_KEY in spec._values:
        spec = with_values(spec, {"fluid.gas.name": None})
    notes = list(cases.notes)
    spec, conditions = _split_conditions(spec, cases, notes)

    status = _initial_status(cases, conditions)
    case = _read_first_running_row(spec, cases, conditions, status)
    temperature, pressure = _measured_state(case.fluid_stream, cases)
    status[np.isnan(temperature) & (status != IDLE)] = NO_READING
    coolant_inlet = conditions.get(_INLET_KEY, case.coolant_stream.inlet_temperature[0])
    status[(temperature <= coolant_inlet) & is_running(status)] = COOLANT_TOO_WARM
    if (status == COOLANT_TOO_WARM).sum() > is_running(status).sum():
        raise InputError(
            f"In most rows of the log, {case.fluid_stream.fluid.label} would condense below {_INLET_KEY}. Check "
            "fluid.name, the columns' units, and whether the pressure is gauge or absolute."
        )
    return Log(
        spec=spec,
        cases=cases,
        conditions=conditions,
        fluid_stream=case.fluid_stream,
        measured_temperature=temperature,
        measured_pressure=pressure,
        trapped_gas_pressure=np.nan_to_num(gas_pressure),
        status=status,
        notes=notes,
    )


def _split_conditions(spec: Spec, cases: CaseTable, notes: list[str]) -> tuple[Spec, dict[str, Array]]:
    """Return the spec without what the log replaces, and the log's columns that are inputs to a rating.

    The load is the coolant's where its outlet is logged and its flow is known. Otherwise it is a logged duty.
    """
    measured_keys = (*SATURATION_KEYS, TRAPPED_GAS_KEY, BAROMETER_KEY)
    columns = {key: column for key, column in cases.values.items() if key not in measured_keys}
    for key in columns:
        if key.startswith("fluid.") and not KEYS[key].is_numeric:
            raise InputError(f"The log has a column of {key}, and a calibration is of one fluid. Move it to the spec.")

    load_columns = [key for key in columns if key in LOAD_KEYS or key.startswith("duty.")]
    logs_outlet = not columns.keys().isdisjoint(COOLANT_OUTLET_KEYS)
    if not logs_outlet and not load_columns:
        raise InputError(
            "The log does not show the load. Add a column of coolant.outlet_temperature or of duty.heat, or name the "
            "log's own under [log.columns]."
        )
    logs_flow = not columns.keys().isdisjoint(COOLANT_FLOW_KEYS)
    spec_has_flow = not spec._values.keys().isdisjoint(COOLANT_FLOW_KEYS)

    removed_keys: list[str] = [*SATURATION_KEYS, TRAPPED_GAS_KEY]
    # Each value of the coolant's pressure would need a property table of its own, and it barely matters.
    unused_columns = [
        key
        for key in columns
        if key in ONE_PER_BATCH_KEYS and key.startswith("coolant.") and KEYS[key].kind == "pressure"
    ]
    if logs_outlet and (logs_flow or (spec_has_flow and not load_columns)):
        spec_duty_keys = duty_keys(spec)
        removed_keys += spec_duty_keys
        unused_columns += load_columns
        if spec_duty_keys:
            notes.append(f"Each row's duty is that of its coolant, and not the spec's {spec_duty_keys[0]}.")
    elif logs_outlet and load_columns:  # which together fix the flow
        removed_keys += COOLANT_FLOW_KEYS
    if unused_columns:
        notes.append(f"The log's {', '.join(unused_columns)} is not needed, and is not used.")
    conditions = {key: column for key, column in columns.items() if key not in unused_columns}
    return with_values(spec, dict.fromkeys(removed_keys)), conditions


def _initial_status(cases: CaseTable, conditions: Mapping[str, Array]) -> Array:
    """Return each row's status from its conditions alone. Of several that apply, the last one here is kept."""
    status = np.full(cases.count, OK, object)
    status[cases.unsteady] = UNSTEADY
    status[list(cases.unusable_rows)] = NO_READING
    status[_lacks_a_condition(cases, conditions)] = NO_READING
    status[cases.idle] = IDLE
    return status


def _lacks_a_condition(cases: CaseTable, conditions: Mapping[str, Array]) -> Mask:
    """Return where a row has nothing in a column of conditions, nor in another column that says the same."""
    lacks = np.zeros(cases.count, bool)
    for key in conditions:
        if key.startswith(("duty.", "fluid.", "coolant.")) and KEYS[key].is_numeric:
            same_quantity = {key, *EQUIVALENT_KEYS.get(key, ()), *keys_replaced_by({key: None}, conditions)}
            lacks |= np.all([cases.is_blank[name] for name in same_quantity & conditions.keys()], axis=0)
    return lacks


def _read_first_running_row(spec: Spec, cases: CaseTable, conditions: dict[str, Array], status: Array) -> Case:
    """Return the case of the first running row, or raise if there is none or its temperature is not the unknown."""
    running = np.flatnonzero(is_running(status))
    if not len(running):
        reason = next(iter(cases.unusable_rows.values()), "")
        raise InputError(f"No row of the log has readings of a running condenser. {reason}".strip())
    first_row_twice = running[:1].repeat(2)
    is_blank = {key: cases.is_blank[key][first_row_twice] for key in conditions}
    _, changes = next(split_into_batches(select_rows(conditions, first_row_twice), is_blank, 2))
    reader = reader_with_changes(spec, changes)
    reader.raises_common_faults = False  # a fault of this one row does not stop the calibration
    case = read_case(reader, "rate", 2)
    if case.unknown != "temperature":
        raise InputError(
            "The spec fixes the condensing temperature, by the fluid's own curve or by its ends, so the log's "
            "cannot be predicted. Remove fluid.inlet_temperature or fluid.superheat, and fluid.outlet_temperature "
            "or fluid.subcooling."
        )
    return case


def _measured_state(stream: FluidStream, cases: CaseTable) -> tuple[Array, Array]:
    """Return each row's saturation temperature [K] and pressure [Pa]. Where both are logged, the pressure is used."""
    fluid = stream.fluid
    not_logged = np.full(cases.count, np.nan)
    temperature = cases.values.get("fluid.saturation_temperature", not_logged)
    pressure = cases.values.get("fluid.pressure", not_logged)
    if not fluid.has_vapour_pressure:
        return temperature, pressure
    lowest, highest = fluid.pressure(np.array(fluid.dew_point_range))
    has_pressure = (pressure >= lowest) & (pressure <= highest)
    dew_point = fluid.dew_point_at(np.where(has_pressure, pressure, lowest))
    temperature = np.where(has_pressure, stream.saturation_temperature(dew_point), temperature)
    pressure_of_temperature = fluid.pressure(fluid.dew_point_from_glide(temperature, stream.glide_fraction))
    return temperature, np.where(has_pressure, pressure, pressure_of_temperature)
