"""This module reads a mixture that is given by its heat-release table, the file that ``fluid.curve`` names.

The table has one curve for each of its pressures. This module puts their heat on the basis of one kilogram and makes a
``Mixture`` of them. ``table_state`` then takes the stream's state at the inlet and the outlet from the table.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise

import numpy as np

from condsize.arrays import Array
from condsize.case.fluid.composition import LOAD_KEYS, duty_comes_from_readings, fluid_from_composition
from condsize.case.fluid.gas import read_gas
from condsize.case.fluid.table_moles import convert_table_flows_to_mass
from condsize.case.fluid.table_state import adopt_state_of_table
from condsize.case.reader import Reader
from condsize.errors import InputError
from condsize.files import file_version
from condsize.names import quote
from condsize.notices import Notice
from condsize.properties.film import FILM_PROPERTIES
from condsize.properties.fluid import Fluid
from condsize.properties.mixture import Mixture
from condsize.properties.naming import resolve_fluid
from condsize.properties.tabulated import tabulate
from condsize.properties.zoned_curve import ZonedCurve
from condsize.spec.barometer import Gauge
from condsize.spec.keys import KEYS
from condsize.spec.keys.mixture import CURVE_KEY
from condsize.spec.quantities import SI
from condsize.spec.tables.curve import CurveFile, read_curves

# The table's heat of condensation over that of the fluid which it is said to be. Outside this range there is a warning.
PLAUSIBLE_HEAT_RATIOS = (0.8, 1.25)
_LATENT_HEAT_SAMPLES = 9  # evenly spaced along the curve, for the mean of a column of latent heat


def read_tabulated_mixture(reader: Reader, overrides: dict[str, Array]) -> Fluid:
    """Return the mixture that the heat-release table describes.

    Parameters
    ----------
    reader : Reader
        The spec's values. The table's flow, dew point, inlet and outlet are added wherever the spec has none.
    overrides : dict of str to Array
        The constant properties of ``[fluid.properties]``, in SI units.

    Returns
    -------
    Fluid
        The mixture, with its heat release for each kilogram.

    Raises
    ------
    InputError
        If the file cannot be read, or its curves are not possible.
    """
    path = reader.text(CURVE_KEY)
    file = _read_file(path, file_version(path), reader.absolute_pressure(Gauge(0)))
    reader.assumptions += file.notes
    reader.warnings += [Notice("curve-basis", True, message) for message in file.basis_warnings]
    backing_fluid, composition_flow = _read_backing_fluid(reader, file, overrides)
    convert_table_flows_to_mass(reader, file, backing_fluid)

    # These are the spec's own values, and not a study's, so that all the points of a study share one table.
    spec_numbers = {
        key: value for key, value in reader.spec_values.items() if isinstance(value, float) and not np.isnan(value)
    }
    spec_flow = spec_numbers.get("fluid.flow")
    constants = {
        key.rpartition(".")[2]: value for key, value in spec_numbers.items() if key.startswith("fluid.properties.")
    }

    if file.heat_is_per_mass:
        table_flow = file.flow or composition_flow
    else:
        table_flow = _flow_of_heat_column(reader, file, spec_flow or composition_flow, constants, backing_fluid)
    if "water_flow" in file.curves[0]:
        given_table_flow = float(reader.number("fluid.curve_flow", 0)[0])
        file = file.with_total_flow(given_table_flow or table_flow or spec_flow)
    heat_divisor = table_flow if table_flow and not file.heat_is_per_mass else 1.0
    curves = [ZonedCurve.from_columns(columns | {"heat": columns["heat"] / heat_divisor}) for columns in file.curves]
    _check_dew_points_rise(curves)
    _check_heat_is_plausible(reader, curves, backing_fluid, file.heat_is_per_mass)

    if table_flow and not reader.has(*LOAD_KEYS, "fluid.curve_flow") and not duty_comes_from_readings(reader):
        reader.values["fluid.flow"] = table_flow
        reader.assumptions.append(f"The duty is that of {CURVE_KEY}, for a flow of {SI(table_flow, 'mass_flow')}.")

    tables = tabulate(curves, backing_fluid, constants, read_gas(reader))
    mixture = Mixture(reader.text("fluid.name", "mixture"), None, overrides, curves=tables)
    if not reader.has("model.overall_coefficient"):
        _note_remaining_gas(reader, mixture, curves[-1])
    adopt_state_of_table(reader, curves, mixture)
    return mixture


@lru_cache(maxsize=16)
def _read_file(path: str, version: object, barometer_offset: float) -> CurveFile:
    """Return the table in a file, with the barometer's offset [Pa] added to its gauge pressures.

    ``version`` is only a key of the cache, so that a file which has changed is read again.
    """
    try:
        return read_curves(path, barometer_offset)
    except InputError as error:
        raise InputError(f"{CURVE_KEY}: {message}" for message in error.messages) from None


def _read_backing_fluid(
    reader: Reader, file: CurveFile, overrides: dict[str, Array]
) -> tuple[Fluid | None, float | None]:
    """Return the fluid that supplies the properties which the table lacks, and the sum of its components' flows [kg/s].

    It is the spec's composition, or else the fluid that the spec names. Either value may be None.
    """
    fluid, flow = None, None
    lacking = set(FILM_PROPERTIES) - {"latent_heat"} - set(overrides) - set(file.curves[0])
    written = reader.text("fluid.name")
    if reader.has("fluid.composition"):
        fluid, flow = fluid_from_composition(reader, {})
    elif lacking and written and (name := resolve_fluid(written)):
        try:
            fluid = Fluid.named(name)
        except LookupError as error:
            message = f"fluid.name = {quote(written)} cannot be computed ({error}). Give its properties."
            raise InputError(message) from None
    if fluid:
        reader.assumptions.append(f"Properties that {CURVE_KEY} lacks are those of {fluid.label}.")
    return fluid, flow


def _flow_of_heat_column(
    reader: Reader, file: CurveFile, spec_flow: float | None, constants: dict[str, float], backing_fluid: Fluid | None
) -> float:
    """Return the mass flow [kg/s] to which a column of heats belongs: a given flow, or else heat over latent heat."""
    given = reader.number("fluid.curve_flow")
    flow = float(given[0]) if given is not None else file.flow or spec_flow
    if flow:
        reader.assumptions.append(f"The heat in {CURVE_KEY} is that of {SI(flow, 'mass_flow')} (fluid.curve_flow).")
        return flow

    curve = ZonedCurve.from_columns(file.curves[-1])  # whose heat is still in W
    condensed_fraction = 1 - curve.outlet_quality
    if "latent_heat" in constants:
        return curve.heat / (constants["latent_heat"] * condensed_fraction)
    if backing_fluid:
        return curve.heat / _expected_heat(curve, backing_fluid)
    if (latent_heats := curve.column_at("latent_heat", np.linspace(0, 1, _LATENT_HEAT_SAMPLES))) is not None:
        return curve.heat / (float(latent_heats.mean()) * condensed_fraction)
    raise InputError(
        f"{CURVE_KEY} has the heat of a stream whose flow is not known. "
        "Give fluid.flow, or fluid.curve_flow beside another duty, or a column of enthalpy."
    )


def _expected_heat(curve: ZonedCurve, fluid: Fluid) -> float:
    """Return the heat [J/kg] that this fluid gives up from the curve's dew point down to the curve's outlet quality."""
    dew_point = np.clip(np.full(1, curve.dew_point), *fluid.dew_point_range)
    progress = np.minimum(fluid.progress_at_quality(dew_point, np.full(1, curve.outlet_quality)), 1)
    latent_heat = fluid.get(dew_point, "latent_heat")[0]
    return float((latent_heat * fluid.heat_released_fraction(dew_point, progress))[0])


def _check_dew_points_rise(curves: list[ZonedCurve]) -> None:
    """Raise ``InputError`` unless each curve's dew point is above that of the curve at the next lower pressure."""
    for lower, higher in pairwise(curves):
        if higher.dew_point <= lower.dew_point:
            pressures = f"{SI(lower.pressure, 'pressure')} to {SI(higher.pressure, 'pressure')}"
            raise InputError(
                f"{CURVE_KEY} is not monotone: its dew point does not rise from {pressures}. Check its rows."
            )


def _check_heat_is_plausible(
    reader: Reader, curves: list[ZonedCurve], backing_fluid: Fluid | None, heat_is_per_mass: bool
) -> None:
    """Raise ``InputError`` for a heat that no fluid has, and warn of one far from that of the named fluid."""
    curve = curves[-1]
    heat_per_condensate = curve.heat / (1 - curve.outlet_quality)
    finding = f"{CURVE_KEY} releases {SI(heat_per_condensate, 'latent_heat')} of condensate"
    if heat_is_per_mass:
        remedy = "Check the unit of its enthalpy."
    else:
        remedy = "Check the unit of its heat, and fluid.curve_flow."
    bounds = KEYS["fluid.properties.latent_heat"]
    if heat_per_condensate < bounds.low or curve.heat > bounds.high:
        raise InputError(f"{finding}, which is not possible. {remedy}")
    if not backing_fluid:
        return

    min_dew_point, max_dew_point = backing_fluid.dew_point_range
    if not min_dew_point <= curves[0].dew_point <= curve.dew_point <= max_dew_point:
        raise InputError(
            f"{CURVE_KEY} has a dew point of {SI(curve.dew_point, 'temperature')}, "
            f"at which {backing_fluid.label} does not "
            "condense. Give the table's properties as columns or under [fluid.properties]."
        )
    ratio = curve.heat / _expected_heat(curve, backing_fluid)
    min_ratio, max_ratio = PLAUSIBLE_HEAT_RATIOS
    if not min_ratio < ratio < max_ratio:
        message = f"{finding}, {ratio:.2g} times that of {backing_fluid.label}."
        reader.warnings.append(Notice("curve-heat", True, message, advice=remedy))


def _note_remaining_gas(reader: Reader, mixture: Mixture, curve: ZonedCurve) -> None:
    """Record how a table that ends with vapour is continued, and warn if the gas in that vapour had to be guessed."""
    if not (curve.outlet_quality and mixture.gas_mass_fraction):
        return
    reader.assumptions.append(
        f"The wall is colder than the end of {CURVE_KEY}, so the curve is continued as that of one vapour in a gas. "
        f"That gas is {100 * mixture.gas_mass_fraction:.3g} % of the stream by mass."
    )
    message = (
        f"{CURVE_KEY} ends with vapour, and does not show what is left. That is taken as a gas in which the "
        "vapour diffuses slowly, so the size may be much too large."
    )
    advice = "Give fluid.gas.name, or columns of pressure and vapour_density."
    reader.warnings.append(Notice("gas-unknown", bool(mixture.curves.facts.get("gas_guessed")), message, advice=advice))
