"""A mixture by its heat-release table, and what the table fixes of the duty."""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise

import numpy as np

from condsize.arrays import Array
from condsize.case.fluid.composition import DUTIES, composed, rated_from_readings
from condsize.case.fluid.gas import read_gas
from condsize.case.fluid.table_moles import weigh_flows
from condsize.case.reader import FREE_OUTLET_KEY, Reader
from condsize.errors import InputError
from condsize.files import file_version
from condsize.names import quote
from condsize.notices import Notice
from condsize.properties.fluid import FILM_PROPERTIES, Fluid
from condsize.properties.mixture import Mixture
from condsize.properties.naming import resolve_fluid
from condsize.properties.tabulated import ZonedCurve, tabulate
from condsize.spec.barometer import Gauge
from condsize.spec.keys import KEYS
from condsize.spec.quantities import SI
from condsize.spec.tables.curve import CurveFile, read_curves

KEY, STATE = "fluid.curve", "fluid.saturation_temperature"


@lru_cache(maxsize=16)
def _file(path: str, version: object, lift: float) -> CurveFile:
    try:
        return read_curves(path, lift)
    except InputError as error:
        raise InputError(f"{KEY}: {message}" for message in error.messages) from None


def read_tabulated(reader: Reader, overrides: dict[str, Array]) -> Fluid:
    path = reader.text(KEY)
    file = _file(path, file_version(path), reader.absolute_pressure(Gauge(0)))
    reader.assumptions += file.notes
    reader.warnings += [Notice("curve-basis", True, doubt) for doubt in file.basis_warnings]
    known, flow = _known(reader, file, overrides)
    weigh_flows(reader, file, known)
    # The spec's own values, so that one table serves all the points of a study.
    stated = {name: value for name, value in reader.spec_values.items() if isinstance(value, float) and value == value}
    constants = {name.rpartition(".")[2]: v for name, v in stated.items() if name.startswith("fluid.properties.")}
    own_flow = file.flow or flow
    if not file.heat_is_per_mass:
        own_flow = _reference_flow(reader, file, stated.get("fluid.flow") or flow, constants, known)
    if "water_flow" in file.curves[0]:
        of_table = float(reader.number("fluid.curve_flow", 0)[0]) or own_flow or stated.get("fluid.flow")
        file = file.with_total_flow(of_table)
    per = 1.0 if file.heat_is_per_mass or not own_flow else own_flow
    stretches = [ZonedCurve.from_columns(curve | {"heat": curve["heat"] / per}) for curve in file.curves]
    _check(reader, stretches, known, file.heat_is_per_mass)
    if own_flow and not reader.has(*DUTIES, "fluid.curve_flow") and not rated_from_readings(reader):
        reader.values["fluid.flow"] = own_flow
        reader.assumptions.append(f"The duty is that of {KEY}, for a flow of {SI(own_flow, 'mass_flow')}.")
    curves = tabulate(stretches, known, constants, read_gas(reader))
    fluid = Mixture(reader.text("fluid.name", "mixture"), None, overrides, curves=curves)
    if not reader.has("model.overall_coefficient"):
        _say_what_is_left(reader, fluid, stretches[-1])
    if len(stretches) == 1:
        _settle_single(reader, stretches[0])
    _settle_ends(reader, stretches, fluid)
    return fluid


def _say_what_is_left(reader: Reader, fluid: Mixture, stretch: ZonedCurve) -> None:
    if not (stretch.outlet_quality and fluid.gas_mass_fraction):
        return
    reader.assumptions.append(
        f"The wall is colder than the end of {KEY}, so the curve is continued as that of one vapour in a gas. "
        f"That gas is {100 * fluid.gas_mass_fraction:.3g} % of the stream by mass."
    )
    message = (
        f"{KEY} ends with vapour, and does not show what is left. That is taken as a gas in which it diffuses "
        "slowly, so the size may be well too large. Give fluid.gas.name, or columns of pressure and vapour_density."
    )
    reader.warnings.append(Notice("gas-unknown", bool(fluid.curves.facts.get("gas_guessed")), message))


def _known(reader: Reader, file: CurveFile, overrides: dict[str, Array]) -> tuple[Fluid | None, float | None]:
    """The fluid that lends the table the properties it lacks, and the sum of its components' flows."""
    known, flow = None, None
    needed = (set(FILM_PROPERTIES) - {"latent_heat"}) - set(overrides) - set(file.curves[0])
    if reader.has("fluid.composition"):
        known, flow = composed(reader, {})
    elif needed and (given := reader.text("fluid.name")) and (name := resolve_fluid(given)):
        try:
            known = Fluid.named(name)
        except LookupError as error:
            raise InputError(
                f"fluid.name = {quote(given)} cannot be computed ({error}). Give its properties."
            ) from None
    if known:
        reader.assumptions.append(f"Properties that {KEY} lacks are those of {known.label}.")
    return known, flow


def _reference_flow(
    reader: Reader, file: CurveFile, stated: float | None, constants: dict[str, float], known: Fluid | None
) -> float:
    """The flow to which a column of heat belongs."""
    given = reader.number("fluid.curve_flow")
    flow = float(given[0]) if given is not None else file.flow or stated
    if flow:
        reader.assumptions.append(f"The heat in {KEY} is that of {SI(flow, 'mass_flow')} (fluid.curve_flow).")
        return flow
    stretch = ZonedCurve.from_columns(file.curves[-1])
    if "latent_heat" in constants:
        return stretch.heat / (constants["latent_heat"] * (1 - stretch.outlet_quality))
    if known:
        return stretch.heat / _expected_heat(stretch, known)
    if (latent := stretch.local("latent_heat", np.linspace(0, 1, 9))) is not None:
        return stretch.heat / (float(latent.mean()) * (1 - stretch.outlet_quality))
    raise InputError(
        f"{KEY} has the heat of a stream whose flow is not known. "
        "Give fluid.flow, or fluid.curve_flow beside another duty, or a column of enthalpy."
    )


def _expected_heat(stretch: ZonedCurve, known: Fluid) -> float:
    dew = np.clip(np.full(1, stretch.dew), *known.dew_point_range)
    share = known.heat_released_fraction(
        dew, np.minimum(known.progress_at_quality(dew, np.full(1, stretch.outlet_quality)), 1)
    )
    return float((known.get(dew, "latent_heat")[0] * share)[0])


def _check(reader: Reader, stretches: list[ZonedCurve], known: Fluid | None, by_mass: bool) -> None:
    for lower, higher in pairwise(stretches):
        if higher.dew <= lower.dew:
            pressures = " to ".join(SI(stretch.pressure, "pressure") for stretch in (lower, higher))
            raise InputError(f"{KEY} is not monotone: its dew point does not rise from {pressures}. Check its rows.")
    stretch, key = stretches[-1], KEYS["fluid.properties.latent_heat"]
    heat = stretch.heat / (1 - stretch.outlet_quality)
    what = f"{KEY} releases {SI(heat, 'latent_heat')} of condensate"
    fix = "Check the unit of its enthalpy." if by_mass else "Check the unit of its heat, and fluid.curve_flow."
    if heat < key.low or stretch.heat > key.high:
        raise InputError(f"{what}, which is not possible. {fix}")
    if known and not known.dew_point_range[0] <= stretches[0].dew <= stretch.dew <= known.dew_point_range[1]:
        raise InputError(
            f"{KEY} has a dew point of {SI(stretch.dew, 'temperature')}, at which {known.label} does not condense. "
            "Give the table's properties as columns or under [fluid.properties]."
        )
    if known and not 0.8 < (ratio := stretch.heat / _expected_heat(stretch, known)) < 1.25:
        reader.warnings.append(Notice("curve-heat", True, f"{what}, {ratio:.2g} times that of {known.label}. {fix}"))


def settle_dew_point(reader: Reader, dew: Array, source: str) -> None:
    """A single curve fixes the condensing temperature, unless the spec moves it."""
    stated = reader.number(STATE)
    if stated is None:
        reader.values[STATE] = dew
        reader.warn_unused(["fluid.saturation_point"], f"where {source} gives the dew point")
        reader.values.pop("fluid.saturation_point", None)
        return
    message = (
        f"{STATE} = {{stated:temperature}} moves the whole curve, whose dew point by {source} is {{dew:temperature}}."
    )
    moved = (np.abs(stated - dew) > 0.05) | (reader.text("fluid.saturation_point", "dew") != "dew")
    reader.warnings.append(Notice("curve-shifted", moved, message, {"stated": stated, "dew": dew}))


def _settle_single(reader: Reader, stretch: ZonedCurve) -> None:
    own, pressure = stretch.pressure, reader.number("fluid.pressure")
    if pressure is not None and not reader.has(STATE):
        message = (
            f"fluid.pressure = {{pressure:pressure}}, but {KEY} is for {{own:pressure}}. "
            "Remove it, or give the table curves at pressures on both sides of it."
        )
        reader.add_fault("fluid-range", np.abs(pressure / own - 1) > 0.02, message, pressure=pressure, own=own)
        if np.isnan(own):
            message = f"{KEY} has one curve, so fluid.pressure does not move it. Give it a pressure column."
            reader.warnings.append(Notice("unused-key", pressure != reader.spec_values.get("fluid.pressure"), message))
    elif pressure is None and np.isfinite(own) and not reader.has(STATE):
        reader.values["fluid.pressure"] = own
    settle_dew_point(reader, np.full(1, stretch.dew), KEY)
    if np.ptp(stretch.condensing_rows.get("pressure", 0)):
        reader.assumptions.append(f"The pressure falls along {KEY}: that drop gives way to the one that is computed.")


def _settle_ends(reader: Reader, stretches: list[ZonedCurve], fluid: Mixture) -> None:
    """The stream enters and leaves as the table's first and last rows do, unless the spec says otherwise."""
    pressure, dew = reader.number("fluid.pressure"), reader.number(STATE, stretches[-1].dew)
    if pressure is not None and fluid.has_vapour_pressure:
        dew = fluid.dew_point_at(pressure)

    def here(name: str) -> Array:
        return np.asarray(np.interp(dew, [s.dew for s in stretches], [getattr(s, name) for s in stretches]))

    def settle(name: str, end: str, state: str) -> None:
        reader.values[f"fluid.{name}"] = here(name)
        reader.implied_keys.add(f"fluid.{name}")
        reader.assumptions.append(f"The fluid {end} {state}, as in {KEY} (fluid.{name}).")

    wet, first = any(stretch.inlet_quality < 1 for stretch in stretches), here("inlet_quality")
    if not reader.has("fluid.inlet_temperature", "fluid.superheat", "fluid.inlet_quality"):
        if wet:
            settle("inlet_quality", "enters", "wet")
        elif any(stretch.superheat for stretch in stretches):
            settle("superheat", "enters", "superheated")
    elif wet:
        message = f"{KEY} starts at a vapour fraction of {{first:.3g}}, below the inlet's. Extend it to the dew point."
        reader.add_fault("fluid-range", reader.number("fluid.inlet_quality", 1) > first + 1e-3, message, first=first)
    if wet:
        reader.assumptions.append(f"{KEY} starts below its dew point, which is extrapolated from its first rows.")
    if (asked := reader.number("fluid.outlet_quality")) is not None:
        message = (
            f"fluid.outlet_quality = {{asked:.3g}}, but {KEY} ends with a vapour fraction of {{last:.3g}}. "
            "Raise it, or give a longer curve."
        )
        last = here("outlet_quality")
        reader.add_fault("fluid-range", asked < last - 1e-3, message, asked=asked, last=last)
    if not reader.has(FREE_OUTLET_KEY, "fluid.outlet_temperature", "fluid.outlet_quality", "fluid.subcooling"):
        if any(stretch.outlet_quality for stretch in stretches):
            settle("outlet_quality", "leaves", "with vapour")
        elif any(stretch.subcooling for stretch in stretches):
            settle("subcooling", "leaves", "subcooled")
