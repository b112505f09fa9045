"""The temperatures and the flow of the coolant."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array
from condsize.case.coolant.substance import is_air_cooled, read_coolant
from condsize.case.duty import rounding
from condsize.case.known_quantities import COOLANT_FLOW_KEYS, COOLANT_OUTLET_KEYS, INLET, MOST_ROUNDING
from condsize.case.model import CoolantStream
from condsize.case.reader import Reader
from condsize.properties.coolant import (
    COOLANT_PROPERTIES,
    Coolant,
)
from condsize.spec.keys.coolant import BOILING_COOLANT_KEY

_ENDLESS = 1e9  # kg/s of a coolant that stands in for a wall, and so does not warm


def _check_liquid(reader: Reader, coolant: Coolant, name: str, temperature: Array) -> None:
    low, high = coolant.temperature_range
    given = f"{name} = {{value:temperature}}"
    cold = "is near freezing, and its data end" if coolant.name == "seawater" else "would freeze"
    cold = cold if coolant.is_aqueous else "has no data below this: they end"
    frozen = f"{given} is too cold: the coolant {cold} at {{low:temperature}}. " + (
        "Check the unit, or use a stronger glycol or brine." if coolant.is_aqueous else "Check its unit."
    )
    reader.add_fault("coolant-range", temperature < low, frozen, value=temperature, low=low)
    if high == coolant.boiling_point:
        hot = f"{given} is too hot: the coolant would boil at {{high:temperature}}. Raise coolant.pressure."
        hot += "" if coolant.is_aqueous else f" If it is meant to boil, give {BOILING_COOLANT_KEY}."
    else:
        hot = (
            f"{given} is beyond the coolant's data, which end at {{high:temperature}}. "
            "Give all four [coolant.properties]."
        )
    reader.add_fault("coolant-range", temperature >= high, hot, value=temperature, high=high)


def _wall(reader: Reader, wall: Array, condensing: Array | None) -> CoolantStream:
    keys = [
        *reader.keys_under("coolant"),
        *reader.keys_under("subcooler"),
        *reader.keys_under("tube.insert"),
        *reader.keys_under("tube.ribs"),
    ]
    keys += ["model.overall_coefficient", "model.overall", "model.coolant_coefficient"]
    reader.refuse(
        keys, "has no place beside tube.wall_temperature, which stands in for the coolant. Remove one of the two."
    )
    if condensing is not None:
        message = (
            "tube.wall_temperature = {wall:temperature} is not below the saturation temperature of "
            "{limit:temperature}. Lower it."
        )
        reader.add_fault("coolant-above-saturation", wall >= condensing, message, wall=wall, limit=condensing)
    return _endless("a wall at a given temperature", wall)


def _endless(label: str, wall: Array) -> CoolantStream:
    constants = dict(zip(COOLANT_PROPERTIES, np.array([[1e3], [1e-3], [0.6], [4e3]]), strict=True))
    coolant = Coolant("", label, None, constants, np.nan)
    return CoolantStream(
        coolant, wall, None, np.full(1, _ENDLESS), None, np.zeros(1), np.full(1, np.inf), is_isothermal=True
    )


def _boiling(reader: Reader, boiling: Array, condensing: Array | None) -> CoolantStream:
    """It stays at one temperature, so it needs no properties and no flow."""
    kept = (BOILING_COOLANT_KEY, "coolant.name", "coolant.fouling", "coolant.altitude")
    keys = [key for key in reader.keys_under("coolant") if key not in kept] + reader.keys_under("subcooler")
    keys += [*reader.keys_under("tube.ribs"), *reader.keys_under("tube.insert"), "model.overall"]
    reader.refuse(
        keys, f"has no place beside {BOILING_COOLANT_KEY}, which is for a coolant that boils. Remove one of the two."
    )
    if is_air_cooled(reader):
        reader.problems.append(f"{BOILING_COOLANT_KEY} has no place with air. Give coolant.inlet_temperature.")
    if not reader.has("model.coolant_coefficient", "model.overall_coefficient"):
        reader.report_missing("model.coolant_coefficient", "boiling is not modelled, so its coefficient must be given")
    if condensing is not None:
        message = (
            f"{BOILING_COOLANT_KEY} = {{cold:temperature}} is not below the fluid's {{hot:temperature}}. Lower it."
        )
        reader.add_fault("coolant-above-saturation", boiling >= condensing, message, cold=boiling, hot=condensing)
    reader.assumptions.append("The coolant boils at one temperature all along, with no pressure drop and no dry-out.")
    cooling = _endless(f"boiling {reader.text('coolant.name', 'coolant')}", boiling)
    return replace(cooling, fouling=reader.number("coolant.fouling", 0), is_boiling=True)


def _ends(reader: Reader, coolant: Coolant, duty: Array | None) -> tuple[Array, Array | None]:
    """The inlet, and the outlet where it is given."""
    inlet, outlet, rise = (reader.number(name) for name in (INLET, *COOLANT_OUTLET_KEYS))
    if inlet is None and outlet is not None and rise is not None:
        return outlet - rise, outlet
    if inlet is None and outlet is not None and duty is not None and reader.has(*COOLANT_FLOW_KEYS):
        inlet = outlet
        for _ in range(4):  # a flow by volume is at the inlet
            inlet = coolant.temperature_after_heating(outlet, -duty / np.asarray(_flow(reader, coolant, inlet)))
        reader.assumptions.append("The coolant's inlet follows from its outlet, its flow and the duty.")
        return inlet, None
    others = "or give coolant.temperature_rise, or both duty.heat and coolant.flow" if outlet is not None else ""
    inlet = reader.required_number(INLET, others or "or give coolant.outlet_temperature" * (rise is not None))
    if rise is None:
        return inlet, outlet
    if outlet is not None:
        gap = np.abs(outlet - inlet - rise)
        slack = (
            np.minimum(sum(rounding(reader, name) for name in (INLET, *COOLANT_OUTLET_KEYS)), MOST_ROUNDING * rise)
            + 1e-3
        )
        message = (
            "coolant.temperature_rise and coolant.outlet_temperature disagree by {gap:difference}: the outlet is "
            "{rise:difference} above the inlet. Keep the one that you trust."
        )
        reader.add_fault("givens-disagree", gap > slack, message, gap=gap, rise=outlet - inlet)
    return inlet, inlet + rise if outlet is None else np.maximum(outlet, inlet + rise)


def _flow(reader: Reader, coolant: Coolant, inlet: Array) -> Array | None:
    reader.allow_only_one(*COOLANT_FLOW_KEYS)
    volume = reader.number(COOLANT_FLOW_KEYS[1])
    return reader.number(COOLANT_FLOW_KEYS[0]) if volume is None else volume * coolant.get(inlet, "density")[0]


def read_coolant_stream(reader: Reader, condensing: Array | None, duty: Array | None) -> CoolantStream:
    """`condensing` is the highest temperature at which the fluid condenses, and `duty` the heat, if known."""
    if (wall := reader.number("tube.wall_temperature")) is not None:
        return _wall(reader, wall, condensing)
    if (boiling := reader.number(BOILING_COOLANT_KEY)) is not None:
        return _boiling(reader, boiling, condensing)
    coolant = read_coolant(reader)
    inlet, outlet = _ends(reader, coolant, duty)
    leaving = (
        COOLANT_OUTLET_KEYS[0] if reader.has(COOLANT_OUTLET_KEYS[0]) else f"With {COOLANT_OUTLET_KEYS[1]}, the outlet"
    )
    entering = INLET if reader.has(INLET) else f"The inlet that follows from {COOLANT_OUTLET_KEYS[0]}"
    for name, temperature in ((entering, inlet), (leaving, outlet)):
        if temperature is None:
            continue
        _check_liquid(reader, coolant, name, temperature)
        if condensing is not None:
            message = (
                f"{name} = {{value:temperature}} is at or above the saturation temperature of {{limit:temperature}}. "
                "Lower it, or raise the condensing temperature."
            )
            if name == leaving and reader.has("fluid.inlet_temperature", "fluid.superheat"):
                message += " A separate desuperheating zone, which could heat it further, is not modelled."
            reader.add_fault(
                "coolant-above-saturation", temperature >= condensing, message, value=temperature, limit=condensing
            )
    if outlet is not None:
        message = (
            "coolant.outlet_temperature = {outlet:temperature} is not above the inlet's {inlet:temperature}. Raise it."
        )
        reader.add_fault("coolant-not-heated", outlet <= inlet + 1e-6, message, outlet=outlet, inlet=inlet)
    if (
        not reader.has("coolant.fouling", "fluid.fouling", "bundle.cleanliness", "model.overall_coefficient")
        and reader.text("model.overall") != "hei"
    ):
        reader.assumptions.append("Fouling is zero, since coolant.fouling is not given: these are clean tubes.")
    return CoolantStream(
        coolant,
        inlet,
        outlet,
        _flow(reader, coolant, inlet),
        reader.number("coolant.velocity"),
        reader.number("coolant.fouling", 0),
        reader.number("coolant.max_pressure_drop", np.inf),
    )
