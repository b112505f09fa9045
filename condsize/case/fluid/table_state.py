"""This module takes the stream's dew point, inlet and outlet from its heat-release table, where the spec gives none."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.reader import FREE_OUTLET_KEY, Reader
from condsize.notices import Notice
from condsize.properties.mixture import Mixture
from condsize.properties.zoned_curve import ZonedCurve
from condsize.spec.keys.duty import PRESSURE_KEY, SATURATION_TEMPERATURE_KEY
from condsize.spec.keys.mixture import CURVE_KEY

PRESSURE_TOLERANCE = 0.02  # the fraction by which fluid.pressure may differ from that of a table's only curve
QUALITY_TOLERANCE = 1e-3  # by which a given quality may lie beyond an end of the table
NOTABLE_SHIFT = 0.05  # K by which a spec may move a curve without a warning


def adopt_state_of_table(reader: Reader, curves: list[ZonedCurve], mixture: Mixture) -> None:
    """Add the table's state to the reader's values, and check the spec's own state against the table.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    curves : list of ZonedCurve
        The table's curves, from the lowest pressure up.
    mixture : Mixture
        The fluid that was made of them.
    """
    if len(curves) == 1:
        _adopt_state_of_single_curve(reader, curves[0])

    pressure = reader.number(PRESSURE_KEY)
    if pressure is not None and mixture.has_vapour_pressure:
        dew_point = mixture.dew_point_at(pressure)
    else:
        dew_point = reader.number(SATURATION_TEMPERATURE_KEY, curves[-1].dew_point)
    _adopt_inlet(reader, curves, dew_point)
    _adopt_outlet(reader, curves, dew_point)


def adopt_dew_point(reader: Reader, dew_point: Array, source_key: str) -> None:
    """Take the dew point [K] of a mixture's only curve as the saturation temperature, unless the spec gives one.

    A given saturation temperature shifts the whole curve, with a warning that names ``source_key`` as its source.
    """
    given = reader.number(SATURATION_TEMPERATURE_KEY)
    if given is None:
        reader.values[SATURATION_TEMPERATURE_KEY] = dew_point
        reader.warn_unused(["fluid.saturation_point"], f"where {source_key} gives the dew point")
        reader.values.pop("fluid.saturation_point", None)
        return
    names_other_point = reader.text("fluid.saturation_point", "dew") != "dew"
    is_shifted = (np.abs(given - dew_point) > NOTABLE_SHIFT) | names_other_point
    message = (
        f"{SATURATION_TEMPERATURE_KEY} = {{given:temperature}} moves the whole curve, whose dew point by {source_key} "
        "is {dew:temperature}."
    )
    reader.warnings.append(Notice("curve-shifted", is_shifted, message, {"given": given, "dew": dew_point}))


def _adopt_state_of_single_curve(reader: Reader, curve: ZonedCurve) -> None:
    """Take the pressure and the dew point from a table that has only one curve, and so holds at only one pressure."""
    if not reader.has(SATURATION_TEMPERATURE_KEY):
        if (pressure := reader.number(PRESSURE_KEY)) is not None:
            _check_pressure_of_single_curve(reader, pressure, curve.pressure)
        elif np.isfinite(curve.pressure):
            reader.values[PRESSURE_KEY] = curve.pressure
    adopt_dew_point(reader, np.full(1, curve.dew_point), CURVE_KEY)
    if np.ptp(curve.condensing_rows.get("pressure", 0)):
        reader.assumptions.append(
            f"The pressure falls along {CURVE_KEY}: that drop gives way to the one that is computed."
        )


def _check_pressure_of_single_curve(reader: Reader, pressure: Array, table_pressure: float) -> None:
    """Record a fault where the pressure [Pa] is not the curve's own. If that is NaN, warn a study that varies it."""
    reader.add_fault(
        "fluid-range",
        np.abs(pressure / table_pressure - 1) > PRESSURE_TOLERANCE,
        f"fluid.pressure = {{pressure:pressure}}, but {CURVE_KEY} is for {{table:pressure}}. "
        "Remove it, or give the table curves at pressures on both sides of it.",
        pressure=pressure,
        table=table_pressure,
    )
    if np.isnan(table_pressure):
        message = f"{CURVE_KEY} has one curve, so fluid.pressure does not move it. Give it a pressure column."
        reader.warnings.append(Notice("unused-key", pressure != reader.spec_values.get(PRESSURE_KEY), message))


def _between_curves(curves: list[ZonedCurve], values: list[float], dew_point: Array) -> Array:
    """Return a quantity that has one value for each curve, interpolated to this dew point [K], in its own unit."""
    return np.asarray(np.interp(dew_point, [curve.dew_point for curve in curves], values))


def _adopt(reader: Reader, key: str, value: Array, in_words: str) -> None:
    """Add a value from the table to the reader's, and say so. ``in_words`` is a phrase such as "enters wet"."""
    reader.values[key] = value
    reader.implied_keys.add(key)
    reader.assumptions.append(f"The fluid {in_words}, as in {CURVE_KEY} ({key}).")


def _adopt_inlet(reader: Reader, curves: list[ZonedCurve], dew_point: Array) -> None:
    """Let the stream enter as the table's first row does, unless the spec gives its inlet."""
    inlet_is_given = reader.has("fluid.inlet_temperature", "fluid.superheat", "fluid.inlet_quality")
    qualities = [curve.inlet_quality for curve in curves]
    if all(quality >= 1 for quality in qualities):
        superheats = [curve.superheat for curve in curves]
        if any(superheats) and not inlet_is_given:
            _adopt(reader, "fluid.superheat", _between_curves(curves, superheats, dew_point), "enters superheated")
        return

    first_quality = _between_curves(curves, qualities, dew_point)
    if inlet_is_given:
        reader.add_fault(
            "fluid-range",
            reader.number("fluid.inlet_quality", 1) > first_quality + QUALITY_TOLERANCE,
            f"{CURVE_KEY} starts at a vapour fraction of {{first:.3g}}, below the inlet's. Extend it to the dew point.",
            first=first_quality,
        )
    else:
        _adopt(reader, "fluid.inlet_quality", first_quality, "enters wet")
    reader.assumptions.append(f"{CURVE_KEY} starts below its dew point, which is extrapolated from its first rows.")


def _adopt_outlet(reader: Reader, curves: list[ZonedCurve], dew_point: Array) -> None:
    """Let the stream leave as the table's last row does, unless the spec gives its outlet or asks for it."""
    qualities = [curve.outlet_quality for curve in curves]
    if (given_quality := reader.number("fluid.outlet_quality")) is not None:
        last_quality = _between_curves(curves, qualities, dew_point)
        reader.add_fault(
            "fluid-range",
            given_quality < last_quality - QUALITY_TOLERANCE,
            f"fluid.outlet_quality = {{given:.3g}}, but {CURVE_KEY} ends with a vapour fraction of {{last:.3g}}. "
            "Raise it, or give a longer curve.",
            given=given_quality,
            last=last_quality,
        )
    if reader.has(FREE_OUTLET_KEY, "fluid.outlet_temperature", "fluid.outlet_quality", "fluid.subcooling"):
        return
    if any(qualities):
        _adopt(reader, "fluid.outlet_quality", _between_curves(curves, qualities, dew_point), "leaves with vapour")
    elif any(subcoolings := [curve.subcooling for curve in curves]):
        _adopt(reader, "fluid.subcooling", _between_curves(curves, subcoolings, dew_point), "leaves subcooled")
