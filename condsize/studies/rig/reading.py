"""Reading a rig's spec and its runs file."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from functools import partial

import numpy as np

from condsize.arrays import Array
from condsize.case.coolant.substance import coolant_molar_mass, read_coolant
from condsize.case.fluid.gas import read_trapped_gas
from condsize.case.fluid.state import read_fluid_stream
from condsize.case.fluid.substance import require_film_properties
from condsize.case.known_quantities import SATURATION_KEYS
from condsize.case.methods import read_methods
from condsize.case.model import Methods
from condsize.case.moles import scratch_reader
from condsize.case.reader import Reader
from condsize.case.tube import read_tube
from condsize.equipment.channel import Channel
from condsize.errors import InputError
from condsize.names import nearest_name, quote
from condsize.properties.fluid import Fluid
from condsize.spec.barometer import BAROMETER_KEY, SEA_LEVEL_ASSUMPTION, Gauge
from condsize.spec.key_matching import matching_keys
from condsize.spec.numbers import Unreadable
from condsize.spec.spec import Spec
from condsize.spec.tables.datafile import DataFile, split_heading
from condsize.spec.units import ATMOSPHERE
from condsize.spec.values import normalise_key, read_value
from condsize.studies.rig.runs import Runs, doubtful_runs, impossible_runs, refuse_runs

# Each column is read as the spec key of the same kind.
COLUMNS = {
    "coolant_flow": "coolant.flow",
    "coolant_inlet_temperature": "coolant.inlet_temperature",
    "coolant_outlet_temperature": "coolant.outlet_temperature",
    "saturation_temperature": "fluid.saturation_temperature",
    "saturation_pressure": "fluid.pressure",
    "barometer": BAROMETER_KEY,
}
MOST_RUNS = 200_000
_WALL_WEIGHTS = {"top": 1.0, "side": 2.0, "bottom": 1.0}  # the side stands for both sides
_EXAMPLE = (
    "coolant_flow [kg/h], coolant_inlet_temperature [degC], coolant_outlet_temperature [degC], "
    "saturation_temperature [degC]"
)


def _recognise(heading: str) -> str | None:
    name = re.sub(r"temp(?=_|$)", "temperature", normalise_key(heading).replace(".", "_").removeprefix("fluid_"))
    name = {
        "barometric_pressure": "barometer",
        "atmospheric_pressure": "barometer",
        "pressure": "saturation_pressure",
        "vapour_temperature": "saturation_temperature",
    }.get(name, name.replace("water_", "coolant_"))
    if name in COLUMNS:
        return name
    words = name.split("_")
    if (
        "wall" in words
        and "thickness" not in words
        and len(rest := [word for word in words if word not in ("wall", "temperature", "t")]) < 2
    ):
        return "_".join(["wall_temperature", *rest])
    return None


def _cell(column: str, text: str, decimal: str | None) -> tuple[str, float]:
    key = COLUMNS.get(column, "fluid.saturation_temperature")
    try:
        stored, value = read_value(key, text, floats_are_si=False, decimal=decimal)
    except Unreadable as error:
        why = str(error).removeprefix(f"{key} = ").partition(" Write it")[0]
        fix = (
            f" Put it in the header, as in {column} "
            f"[{'kg/h' if 'flow' in column else 'bar' if 'pressure' in column or key == BAROMETER_KEY else 'degC'}]."
        )
        raise Unreadable(
            why + (fix if "has no unit" in why else "" if ". " in why else " Correct the cell or its header's unit.")
        ) from None
    return stored, value if isinstance(value, float) else float(value)


def read_runs(spec: Spec, path: str | os.PathLike[str]) -> tuple[Runs, Reader]:
    reader = Reader(spec)
    runs, share_of_glide = _read_rig(reader)
    try:
        file = DataFile(path, _recognise, _EXAMPLE, remarks=True, most_rows=MOST_RUNS)
        cells = {c.name: file.read_column(c, partial(_cell, c.name)) for c in file.columns if c.name}
    except InputError as error:
        reader.problems += error.messages
        reader.raise_problems()
        raise
    reader.problems += file.problems
    reader.assumptions += file.notes
    others = [column.heading for column in file.columns if column.heading and not column.name]
    if others:
        reader.assumptions.append(f"Columns not used: {', '.join(quote(heading) for heading in others[:20])}.")
    has_state = {"saturation_temperature", "saturation_pressure"} & set(cells) or not np.isnan(runs.dew).any()
    for name in (*list(COLUMNS)[:3], *["saturation_temperature"] * (not has_state)):
        if name not in cells:
            near = next(
                (text for text in others if matching_keys(normalise_key(split_heading(text)[0])) == [COLUMNS[name]]),
                None,
            )
            reader.problems.append(
                f"{file.name}: has no column {name}. "
                + (f"Is {quote(near)} meant? " if near else "")
                + f"The header needs: {_EXAMPLE}"
            )
    for heading in others:
        if nearest_name(
            heading.partition("[")[0],
            ["wall_temperature", *(f"wall_temperature_{place}" for place in _WALL_WEIGHTS)],
            0.8,
        ):
            reader.problems.append(
                f"{file.name}: {quote(heading)} is not a known column. "
                "Write wall_temperature_top, _side, _bottom, or _1, _2."
            )
    reader.raise_problems()

    values = {name: np.array([cell[1] for cell in column if cell]) for name, column in cells.items()}
    if any(gauge := [bool(cell and isinstance(cell[1], Gauge)) for cell in cells.get("saturation_pressure", ())]):
        barometer = values.get("barometer", reader.absolute_pressure(Gauge(ATMOSPHERE)))
        values["saturation_pressure"] += (barometer - ATMOSPHERE) * np.array(gauge)
        if "barometer" not in values and not reader.has(BAROMETER_KEY):
            reader.assumptions.append(f"The gauge or vacuum saturation_pressure is {SEA_LEVEL_ASSUMPTION}")
    inlet, outlet, fluid = (
        values["coolant_inlet_temperature"],
        values["coolant_outlet_temperature"],
        runs.fluid,
    )
    by_volume = np.array([bool(cell and cell[0] == "coolant.volume_flow") for cell in cells["coolant_flow"]])
    flow = values["coolant_flow"] * np.where(by_volume, runs.channel.coolant.get(inlet, "density")[0], 1)
    if any(by_mole := [bool(cell and cell[0] == "coolant.molar_flow") for cell in cells["coolant_flow"]]):
        flow = flow * np.where(by_mole, coolant_molar_mass(scratch_reader(reader)), 1)
        if np.isnan(flow).any():
            raise InputError(
                f"{file.name}: coolant_flow is in moles, but the molar mass is not known. Give it by mass."
            )
    if "saturation_temperature" in values:
        dew = _less_gas(reader, fluid, fluid.dew_point_from_glide(values["saturation_temperature"], share_of_glide))
    elif "saturation_pressure" in values and fluid.data:
        dew = _less_gas(reader, fluid, fluid.dew_point_at(values["saturation_pressure"]))
    else:
        dew = runs.dew + 0 * inlet
    walls = {
        name.removeprefix("wall_temperature").strip("_"): column
        for name, column in values.items()
        if name.startswith("wall")
    }
    weights = np.array([_WALL_WEIGHTS.get(place, 1.0) for place in walls])
    runs = replace(
        runs,
        rows=np.array([number for number, _ in file.rows]),
        flow=flow,
        inlet=inlet,
        outlet=outlet,
        dew=dew,
        walls=np.array(list(walls.values())).reshape(len(walls), len(inlet)),
        wall_weights=tuple(weights / max(weights.sum(), 1)),
    )
    refuse_runs(runs, impossible_runs(runs), file.name)
    reader.warnings += doubtful_runs(runs, values, set(walls))
    if {"saturation_temperature", "saturation_pressure"} & set(values) and spec._values.keys() & SATURATION_KEYS:
        reader.assumptions.append("The runs give the saturation state, so the one in the rig's spec is not used.")
    return runs, reader


def _less_gas(reader: Reader, fluid: Fluid, dew: Array) -> Array:
    """The vapour's own, if the spec has a trapped gas; NaN where that leaves it no pressure."""
    own = read_trapped_gas(scratch_reader(reader), fluid, dew)[1]
    return dew if own is None else own


def _read_rig(reader: Reader) -> tuple[Runs, float]:
    nothing = np.full(1, np.nan)
    if not reader.has("fluid.saturation_temperature", "fluid.pressure"):
        reader.values["fluid.saturation_temperature"] = np.nan  # the runs give it
    with np.errstate(all="ignore"):
        vapour, coolant, tube = read_fluid_stream(reader), read_coolant(reader), read_tube(reader, typical=False)[0]
    require_film_properties(reader, vapour.fluid, tube.has_low_fins)
    reader.values = {
        key: value for key, value in reader.values.items() if not key.startswith(("model.condens", "model.measured"))
    }
    methods: Methods = read_methods(reader, tube, vapour.fluid, "shell-side", exact=False)
    if reader.text("condenser.type", "shell-side") != "shell-side":
        reader.problems.append("condenser.type must be shell-side: a rig is one tube with the coolant inside it.")
    for name in ("bundle.tubes", "bundle.passes"):
        reader.add_fault(
            "bad-input", reader.number(name, 1) > 1, f"{name} must be 1: a rig is a single tube. Remove it."
        )
    fouling = (
        vapour.fouling * tube.root_area / tube.outside_area
        + reader.number("coolant.fouling", 0) * tube.root_diameter / tube.inner_diameter
    )
    dew = nothing if vapour.dew_point is None else vapour.dew_point
    length = reader.required_number("bundle.length")
    return Runs(
        nothing,
        vapour.fluid,
        Channel(coolant, tube, methods),
        length,
        fouling,
        nothing,
        nothing,
        nothing,
        dew,
        nothing,
        (),
    ), vapour.glide_fraction
