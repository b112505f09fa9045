"""Read a test rig's spec and its file of runs."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array
from condsize.case.coolant.substance import coolant_molar_mass, read_coolant
from condsize.case.fluid.gas import read_trapped_gas
from condsize.case.fluid.required_properties import require_film_properties
from condsize.case.fluid.state import read_fluid_stream
from condsize.case.kinds import kind_of
from condsize.case.methods import read_methods
from condsize.case.model import FluidStream
from condsize.case.reader import Reader, scratch_reader
from condsize.case.tube import read_tube
from condsize.equipment.channel import Channel
from condsize.errors import InputError
from condsize.names import nearest_name, quote
from condsize.spec.barometer import BAROMETER_KEY, SEA_LEVEL_ASSUMPTION, Gauge
from condsize.spec.key_matching import matching_keys
from condsize.spec.keys.duty import SATURATION_KEYS
from condsize.spec.numbers import Unreadable
from condsize.spec.quantities import MissingUnit
from condsize.spec.spec import Spec
from condsize.spec.tables.datafile import DataFile
from condsize.spec.tables.headings import split_heading
from condsize.spec.units import ATMOSPHERE
from condsize.spec.values import RefusedValue, normalise_key, read_value
from condsize.studies.rig.runs import Runs, doubtful_runs, impossible_runs, refuse_runs

MAX_RUNS = 200_000

# The spec key whose units and bounds each column takes. A wall temperature takes those of the saturation temperature.
COLUMN_KEYS = {
    "coolant_flow": "coolant.flow",
    "coolant_inlet_temperature": "coolant.inlet_temperature",
    "coolant_outlet_temperature": "coolant.outlet_temperature",
    "saturation_temperature": "fluid.saturation_temperature",
    "saturation_pressure": "fluid.pressure",
    "barometer": BAROMETER_KEY,
}
_REQUIRED_COLUMNS = ("coolant_flow", "coolant_inlet_temperature", "coolant_outlet_temperature")
_SATURATION_COLUMNS = ("saturation_temperature", "saturation_pressure")
_WALL_COLUMN = "wall_temperature"

_SYNONYMS = {
    "barometric_pressure": "barometer",
    "atmospheric_pressure": "barometer",
    "pressure": "saturation_pressure",
    "vapour_temperature": "saturation_temperature",
}

# The weight of a thermocouple in the wall's mean temperature [-]. That at the side stands for both sides.
_WALL_WEIGHTS = {"top": 1.0, "side": 2.0, "bottom": 1.0}
_MISSPELLING_SIMILARITY = 0.8  # from which an unknown heading is taken for a misspelt wall temperature [-]
_MAX_UNUSED_LISTED = 20  # headings

_EXAMPLE_UNITS = {"coolant_flow": "kg/h", "saturation_pressure": "bar", "barometer": "bar"}  # the others are in degC
_EXAMPLE_HEADER = (
    "coolant_flow [kg/h], coolant_inlet_temperature [degC], coolant_outlet_temperature [degC], "
    "saturation_temperature [degC]"
)


class _Cell(NamedTuple):
    """A reading in SI, and the spec key that its unit belongs to. The key tells a flow by volume from one by mass."""

    key: str
    value: float


@dataclass(frozen=True)
class _Rig:
    """What the rig's spec gives: the vapour, the bore, the length [m] and the fouling on the root area [m²K/W]."""

    stream: FluidStream
    channel: Channel
    length: Array
    fouling: Array

    @property
    def dew_point(self) -> Array:
        """Return the spec's dew point [K], or NaN if it leaves that to the runs."""
        return np.full(1, np.nan) if self.stream.dew_point is None else self.stream.dew_point


def read_runs(spec: Spec, path: str | os.PathLike[str]) -> tuple[Runs, Reader]:
    """Read a rig and its runs.

    Parameters
    ----------
    spec : Spec
        The rig: its fluid, coolant, tube and length.
    path : path
        A data file with a row for each run.

    Returns
    -------
    runs : Runs
        The readings in SI.
    reader : Reader
        The spec's reader, with the assumptions and warnings so far.

    Raises
    ------
    InputError
        For all that is wrong with the spec and the file together, or for runs that are impossible.
    """
    reader = Reader(spec)
    rig = _read_rig(reader)
    file, cells = _read_file(path, reader, spec_has_saturation=not np.isnan(rig.dew_point).any())
    readings = {name: np.array([cell.value for cell in column]) for name, column in cells.items()}
    if "saturation_pressure" in cells:
        readings["saturation_pressure"] = _absolute_pressure(cells["saturation_pressure"], readings, reader)

    inlet = readings["coolant_inlet_temperature"]
    walls = {
        name.removeprefix(_WALL_COLUMN).strip("_"): values
        for name, values in readings.items()
        if name.startswith(_WALL_COLUMN)
    }
    weights = np.array([_WALL_WEIGHTS.get(position, 1.0) for position in walls])
    runs = Runs(
        rows=np.array([number for number, _ in file.rows]),
        fluid=rig.stream.fluid,
        channel=rig.channel,
        length=rig.length,
        fouling=rig.fouling,
        coolant_flow=_mass_flow(cells["coolant_flow"], inlet, rig, reader, file.name),
        coolant_inlet=inlet,
        coolant_outlet=readings["coolant_outlet_temperature"],
        dew_point=_dew_point(readings, rig, reader) + np.zeros_like(inlet),
        wall_temperatures=np.array(list(walls.values())).reshape(len(walls), len(inlet)),
        wall_weights=tuple(weights / max(weights.sum(), 1)),
    )
    refuse_runs(runs, impossible_runs(runs), file.name)
    reader.warnings += doubtful_runs(runs, readings.get("saturation_pressure"), walls.keys())
    if readings.keys() & _SATURATION_COLUMNS and spec._values.keys() & SATURATION_KEYS:
        reader.assumptions.append("The runs give the saturation state, so the one in the rig's spec is not used.")
    return runs, reader


def _read_rig(reader: Reader) -> _Rig:
    """Read the rig's spec. Whatever is wrong with it is left in the reader."""
    if not reader.has(*SATURATION_KEYS):
        reader.values["fluid.saturation_temperature"] = np.nan  # so that it is not missing: the runs may give it
    with np.errstate(all="ignore"):
        stream = read_fluid_stream(reader)
        coolant = read_coolant(reader)
        tube = read_tube(reader, typical=False)[0]
    require_film_properties(reader, stream.fluid, tube.has_low_fins)
    # The condensing coefficient is what the rig measures, so any model of it in the spec is ignored.
    reader.values = {
        key: value for key, value in reader.values.items() if not key.startswith(("model.condens", "model.measured"))
    }
    methods = read_methods(reader, tube, stream.fluid)
    if not kind_of(reader).condenses_outside_tubes:
        reader.problems.append("condenser.type must be shell-side: a rig is one tube with the coolant inside it.")
    for key in ("bundle.tubes", "bundle.passes"):
        message = f"{key} must be 1: a rig is a single tube. Remove it."
        reader.add_fault("bad-input", reader.number(key, 1) > 1, message)

    outside_fouling = stream.fouling * tube.root_area / tube.outside_area
    inside_fouling = reader.number("coolant.fouling", 0) * tube.root_diameter / tube.inner_diameter
    return _Rig(
        stream=stream,
        channel=Channel(coolant, tube, methods),
        length=reader.required_number("bundle.length"),
        fouling=outside_fouling + inside_fouling,
    )


def _read_file(
    path: str | os.PathLike[str], reader: Reader, spec_has_saturation: bool
) -> tuple[DataFile, dict[str, list[_Cell]]]:
    """Return the file and the cells of each known column, or raise its problems together with those of the spec."""
    try:
        file = DataFile(path, _column_name, _EXAMPLE_HEADER, remarks=True, max_rows=MAX_RUNS)
        cells = {
            column.name: file.read_column(column, partial(_read_cell, column.name))
            for column in file.columns
            if column.name
        }
    except InputError as error:
        reader.problems += error.messages
        reader.raise_problems()
        raise
    reader.problems += file.problems
    reader.assumptions += file.notes

    unknown_headings = [column.heading for column in file.columns if column.heading and not column.name]
    if unknown_headings:
        listed = ", ".join(quote(heading) for heading in unknown_headings[:_MAX_UNUSED_LISTED])
        reader.assumptions.append(f"Columns not used: {listed}.")
    required = list(_REQUIRED_COLUMNS)
    if not spec_has_saturation and cells.keys().isdisjoint(_SATURATION_COLUMNS):
        required.append("saturation_temperature")
    reader.problems += [_missing_column(file.name, name, unknown_headings) for name in required if name not in cells]
    reader.problems += _misspelt_wall_columns(file.name, unknown_headings)
    reader.raise_problems()
    return file, {name: [cell for cell in column if cell] for name, column in cells.items()}


def _column_name(heading: str) -> str | None:
    """Return the name of the column that a heading means, or None if it is not one of a rig's."""
    name = normalise_key(heading).replace(".", "_").removeprefix("fluid_")
    name = re.sub(r"temp(?=_|$)", "temperature", name)
    name = _SYNONYMS.get(name, name.replace("water_", "coolant_"))
    if name in COLUMN_KEYS:
        return name
    words = name.split("_")
    position = [word for word in words if word not in ("wall", "temperature", "t")]
    if "wall" in words and "thickness" not in words and len(position) <= 1:
        return "_".join([_WALL_COLUMN, *position])
    return None


def _read_cell(column: str, text: str, decimal: str | None) -> _Cell:
    """Read one cell as the spec key of its column. The advice of an error is for a file, and not for a spec."""
    key = COLUMN_KEYS.get(column, "fluid.saturation_temperature")
    try:
        stored_key, value = read_value(key, text, floats_are_si=False, decimal=decimal)
    except RefusedValue as error:
        if isinstance(error.cause, MissingUnit):
            fix = f"Put it in the header, as in {column} [{_EXAMPLE_UNITS.get(column, 'degC')}]."
        else:
            fix = error.fix or "Correct the cell or its header's unit."
        raise Unreadable(f"{quote(text)} {error.reason}", fix) from None
    return _Cell(stored_key, value if isinstance(value, float) else float(value))  # a Gauge must keep its class


def _missing_column(file_name: str, name: str, unknown_headings: list[str]) -> str:
    """Return the message for a missing column, which suggests any unknown heading that could mean it."""
    message = f"{file_name}: has no column {name}."
    for heading in unknown_headings:
        if matching_keys(normalise_key(split_heading(heading)[0])) == [COLUMN_KEYS[name]]:
            message += f" Is {quote(heading)} meant?"
            break
    return f"{message} The header needs: {_EXAMPLE_HEADER}"


def _misspelt_wall_columns(file_name: str, unknown_headings: list[str]) -> list[str]:
    """Return a message for each heading that is nearly a wall temperature. To ignore one would change the method."""
    wall_columns = [_WALL_COLUMN, *(f"{_WALL_COLUMN}_{position}" for position in _WALL_WEIGHTS)]
    return [
        f"{file_name}: {quote(heading)} is not a known column. Write wall_temperature_top, _side, _bottom, or _1, _2."
        for heading in unknown_headings
        if nearest_name(heading.partition("[")[0], wall_columns, _MISSPELLING_SIMILARITY)
    ]


def _absolute_pressure(cells: list[_Cell], readings: dict[str, Array], reader: Reader) -> Array:
    """Return each run's absolute pressure [Pa]. A gauge reading takes its run's barometer, or else the spec's."""
    pressure = readings["saturation_pressure"]  # in which a gauge reading has one standard atmosphere added
    is_gauge = np.array([isinstance(cell.value, Gauge) for cell in cells])
    if not is_gauge.any():
        return pressure
    if "barometer" not in readings and not reader.has(BAROMETER_KEY):
        reader.assumptions.append(f"The gauge or vacuum saturation_pressure is {SEA_LEVEL_ASSUMPTION}")
    barometer = readings.get("barometer", reader.absolute_pressure(Gauge(ATMOSPHERE)))
    return np.where(is_gauge, pressure + (barometer - ATMOSPHERE), pressure)


def _mass_flow(cells: list[_Cell], inlet_temperature: Array, rig: _Rig, reader: Reader, file_name: str) -> Array:
    """Return each run's coolant flow [kg/s], from a cell by mass, by volume at the inlet or in moles."""
    flow = np.array([cell.value for cell in cells])
    keys = np.array([cell.key for cell in cells])
    inlet_density = rig.channel.coolant.get(inlet_temperature, "density")[0]
    flow = np.where(keys == "coolant.volume_flow", flow * inlet_density, flow)
    is_molar = keys == "coolant.molar_flow"
    if is_molar.any():
        flow = np.where(is_molar, flow * coolant_molar_mass(scratch_reader(reader)), flow)
        if np.isnan(flow).any():
            raise InputError(
                f"{file_name}: coolant_flow is in moles, but the molar mass is not known. Give it by mass."
            )
    return flow


def _dew_point(readings: dict[str, Array], rig: _Rig, reader: Reader) -> Array:
    """Return the vapour's dew point [K]: from the runs' temperature, or else their pressure, or else the spec.

    If the spec has a trapped gas, its pressure is taken from that of the runs. The dew point is NaN where that leaves
    the vapour none.
    """
    fluid = rig.stream.fluid
    if "saturation_temperature" in readings:
        apparent = fluid.dew_point_from_glide(readings["saturation_temperature"], rig.stream.glide_fraction)
    elif "saturation_pressure" in readings and fluid.data:
        apparent = fluid.dew_point_at(readings["saturation_pressure"])
    else:
        return rig.dew_point
    without_gas = read_trapped_gas(scratch_reader(reader), fluid, apparent)[1]
    return apparent if without_gas is None else without_gas
