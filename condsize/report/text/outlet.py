"""This module says how the fluid leaves: its vent, its condensate, and what its non-condensable gas costs.

A result calls any vapour that leaves uncondensed the vent. A report does so only if there is a non-condensable gas to
be vented. Without one, the vapour simply leaves with the condensate, as it does from a refrigerant's coil.
"""

from __future__ import annotations

from condsize.report.blocks import Data
from condsize.report.columns import answer_column
from condsize.report.formatting import absolute_pressure, joined
from condsize.report.kinds.view import LabelledRow
from condsize.report.queries import gas_within_fluid_flow, has_warning
from condsize.spec.quantities import Units, format_significant

#: The warnings that are too serious to be left to the end of the report, by code.
_HEADLINE_WARNINGS = {
    "gas-resistance-omitted": "TOO SMALL: the gas phase's resistance is left out; see the warnings",
    "freezing": "The condensate may FREEZE; see the warnings",
}

#: The vent's dew point is given only if the vent is superheated by more than this [K].
_MIN_VENT_SUPERHEAT = 0.05

#: Mist is mentioned only if it is more than this share of the condensate [-].
_MIN_MIST_SHARE = 1e-3

#: The words for the quantity that the gas changes, by what a rating was solved for.
_CHANGED_BY_GAS = {
    "temperature": "condensing temperature",
    "duty": "duty",
    "exit quality": "duty",
    "outlet": "duty",
    "coolant flow": "coolant flow",
}


def outlet_headlines(result: Data, units: Units) -> list[str]:
    """Return the lines about the outlet that belong in the answer, because the size would mislead without them."""
    lines = []
    if result["solved_for"] == "outlet":
        lines += _rated_outlet_lines(result, units)
    if result.get("vent_chosen"):
        temperature = units(result["fluid_outlet_temperature_K"], "temperature")
        lines.append(f"The vent at {temperature} is our choice; fluid.outlet_temperature sets it")
        if result["other_vent"]:
            lines.append(_other_vent_line(result, units))
    return lines + [line for code, line in _HEADLINE_WARNINGS.items() if has_warning(result, code)]


def outlet_rows(result: Data, units: Units) -> list[LabelledRow]:
    """Return the rows of the table of performance for the vapour and liquid that leave, and for the gas's effect."""
    rows = []
    if result["vent_flow_kg_s"]:
        rows.append(["Vent" if result["gas_flow_kg_s"] else "Vapour out", _vent_text(result, units)])
        rows.append(["Condensate", _condensate_text(result, units)])
    if free_water := result.get("free_water_flow_kg_s"):
        water_dew_point = units(result["water_dew_point_K"], "temperature")
        rows.append(["Free water", f"{units(free_water, 'mass_flow')}, which condenses below {water_dew_point}"])
    rows.append(["Gas effect", _gas_effect_text(result, units)])
    return rows


def _rated_outlet_lines(result: Data, units: Units) -> list[str]:
    """Return the outlet state that a rating found."""
    temperature = units(result["fluid_outlet_temperature_K"], "temperature")
    if not result["vent_flow_kg_s"]:
        return [f"The condensate leaves at {temperature}, subcooled by {units(result['subcooling_K'], 'difference')}"]
    if not result["gas_flow_kg_s"]:
        quality = format_significant(result["outlet_quality"], 2)
        return [f"The fluid leaves at {temperature} with a quality of {quality}"]
    lines = [f"The vent leaves at {temperature} with {units(result['vent_vapour_flow_kg_s'], 'mass_flow')} of vapour"]
    if has_warning(result, "undersized"):
        lines.append("This unit is too small to cool its vent to the usual temperature")
    return lines


def _other_vent_line(result: Data, units: Units) -> str:
    """Return what another vent temperature would cost, and how much vapour it would lose."""
    other = result["other_vent"]
    answer = answer_column(result)
    if result["command"] == "rate" and answer.key != "overdesign":
        cost = f"{answer.label.lower()} {units(other[answer.key], answer.kind)}"
    else:
        cost = f"{100 * other['extra_area']:+.0f} % of area"
    temperature = units(other["fluid_outlet_temperature_K"], "temperature")
    other_loss = units(other["vent_vapour_flow_kg_s"], "mass_flow")
    own_loss = units.number(result["vent_vapour_flow_kg_s"], "mass_flow")
    return f"At {temperature}: {cost}; it vents {other_loss} of vapour, not {own_loss}"


def _vent_text(result: Data, units: Units) -> str:
    """Return the temperature and the flow of what leaves uncondensed."""
    temperature = result["fluid_outlet_temperature_K"]
    state = units(temperature, "temperature")
    dew_point = result.get("vent_dew_point_K")
    if dew_point and dew_point < temperature - _MIN_VENT_SUPERHEAT:
        state += f", dew point {units(dew_point, 'temperature')}"

    total_flow = units(result["vent_flow_kg_s"], "mass_flow")
    vapour_flow = result["vent_vapour_flow_kg_s"]
    condensable_flow = result["fluid_flow_kg_s"] - gas_within_fluid_flow(result)
    share = f"{format_significant(100 * vapour_flow / condensable_flow, 2)} % of the fluid"
    if not result["gas_flow_kg_s"]:
        return f"{state}; {total_flow}, {share}"
    return f"{state}; {total_flow}, with {units(vapour_flow, 'mass_flow')} of vapour ({share})"


def _condensate_text(result: Data, units: Units) -> str:
    """Return the temperature and the flow of the condensate, and how much of it is mist."""
    total_inflow = result["fluid_flow_kg_s"] + result["gas_flow_kg_s"] - gas_within_fluid_flow(result)
    liquid_flow = total_inflow - result["vent_flow_kg_s"]
    flow = units(liquid_flow, "mass_flow")
    mist_flow = result.get("mist_flow_kg_s")
    if mist_flow and mist_flow > _MIN_MIST_SHARE * liquid_flow:
        flow += f", of which {units(mist_flow, 'mass_flow')} forms as mist"
    return joined(units(result["condensate_temperature_K"], "temperature"), flow, by="; ")


def _gas_effect_text(result: Data, units: Units) -> str:
    """Return how the gas changes the quantity that was solved for, or "" if there is no comparison without it."""
    without_gas = result["without_gas"]
    if not without_gas:
        return ""
    solved_for = result["solved_for"]
    if solved_for == "temperature" and without_gas["extra_pressure_Pa"] is not None:
        rise = units(without_gas["extra_pressure_Pa"], "pressure_drop")
        pressure = absolute_pressure(without_gas["saturation_pressure_Pa"], units)
        return f"adds {rise} of condensing pressure, which is {pressure} without it"
    if solved_for in _CHANGED_BY_GAS:
        key, _, kind = answer_column(result)
        with_gas = units(result[key], kind)
        return f"a {_CHANGED_BY_GAS[solved_for]} of {with_gas}, against {units(without_gas[key], kind)} without it"
    if without_gas["extra_area"] is None:
        return ""
    return f"{100 * without_gas['extra_area']:+.1f} % of area, compared with no gas"
