"""How the stream leaves: its vent, its condensate, and what its gas costs."""

from __future__ import annotations

from condsize.report.blocks import ANSWERS, QUANTITIES, Data, joined
from condsize.report.text.inputs import absolute
from condsize.spec.quantities import Units, format_significant

_HEADLINED = {
    "gas-resistance-omitted": "TOO SMALL: the gas phase's resistance is left out; see the warnings",
    "freezing": "The condensate may FREEZE; see the warnings",
}


def gas_in_flow(result: Data) -> float:
    """The part of `fluid_flow_kg_s` that is gas, as it is in a composition or a table."""
    gas = result["inputs"]["fluid"]["gas"]
    return float(gas["flow_kg_s"]) if gas and gas.get("in_flow") else 0.0


def headlines(result: Data, u: Units) -> list[str]:
    """What the size must not be read without."""
    codes, lines = {warning["code"] for warning in result["warnings"]}, []
    leaves = u(result["fluid_outlet_temperature_K"], "temperature")
    if result["solved_for"] == "outlet" and result["vent_flow_kg_s"]:
        lines.append(f"Vent leaves at {leaves} with {u(result['vent_vapour_flow_kg_s'], 'mass_flow')} of vapour")
        lines += ["The usual vent is out of this unit's reach"] * ("undersized" in codes)
    elif result["solved_for"] == "outlet":
        lines.append(f"Condensate leaves at {leaves}, subcooled by {u(result['subcooling_K'], 'difference')}")
    if result.get("vent_chosen"):
        lines += [f"Vent at {leaves} is our choice (fluid.outlet_temperature)", *_other_vent(result, u)]
    return lines + [text for code, text in _HEADLINED.items() if code in codes]


def _other_vent(result: Data, u: Units) -> list[str]:
    if not (other := result["other_vent"]):
        return []
    cost, key = f"{100 * other['extra_area']:+.0f} % of area", ANSWERS[result["solved_for"]]
    if result["command"] == "rate" and key != "overdesign":
        cost = f"{QUANTITIES[key][0].lower()} {u(other[key], QUANTITIES[key][1])}"
    lost = (u.number(each["vent_vapour_flow_kg_s"], "mass_flow") for each in (other, result))
    vent = u(other["fluid_outlet_temperature_K"], "temperature")
    return [f"At {vent}: {cost}; it vents {next(lost)} {u.unit('mass_flow')} of vapour, not {next(lost)}"]


def rows(result: Data, u: Units) -> list[list[str]]:
    """With a vent, both of the streams that leave; and any free water."""
    water = result.get("free_water_flow_kg_s")
    wet = (
        [["Free water", f"{u(water, 'mass_flow')}, from {u(result['water_dew_point_K'], 'temperature')} down"]]
        if water
        else []
    )
    if not result["vent_flow_kg_s"]:
        return [*wet, ["Gas costs", gas_cost(result, u)]]
    dew, mist = result.get("vent_dew_point_K"), result.get("mist_flow_kg_s")
    state = joined(
        u(result["fluid_outlet_temperature_K"], "temperature"),
        dew and dew < result["fluid_outlet_temperature_K"] - 0.05 and f"dew point {u(dew, 'temperature')}",
    )
    liquid = result["fluid_flow_kg_s"] + result["gas_flow_kg_s"] - gas_in_flow(result) - result["vent_flow_kg_s"]
    misty = mist and mist > 1e-3 * liquid and f"of which {u(mist, 'mass_flow')} forms as mist"
    return [
        ["Vent", joined(state, vent(result, u), by="; ")],
        [
            "Condensate",
            joined(
                u(result["condensate_temperature_K"], "temperature"), joined(u(liquid, "mass_flow"), misty), by="; "
            ),
        ],
        *wet,
        ["Gas costs", gas_cost(result, u)],
    ]


def vent(result: Data, u: Units) -> str:
    """What leaves uncondensed, if anything."""
    flow, vapour = result["vent_flow_kg_s"], result["vent_vapour_flow_kg_s"]
    if not flow:
        return ""
    share = f"{format_significant(100 * vapour / (result['fluid_flow_kg_s'] - gas_in_flow(result)), 2)} % of the fluid"
    if not result["gas_flow_kg_s"]:
        return f"{u(flow, 'mass_flow')} of vapour, {share}"
    return f"{u(flow, 'mass_flow')}, with {u(vapour, 'mass_flow')} of vapour ({share})"


def gas_cost(result: Data, u: Units) -> str:
    """Against the same unit with no gas, in whatever was solved for."""
    if not (pure := result["without_gas"]):
        return ""
    if result["solved_for"] == "temperature" and pure["extra_pressure_Pa"] is not None:
        rise = u(pure["extra_pressure_Pa"], "pressure_drop")
        return f"{rise} of condensing pressure: {absolute(pure['saturation_pressure_Pa'], u)} without it"
    for solved, key, kind, noun in (
        (("temperature",), "saturation_temperature_K", "temperature", "condensing temperature"),
        (("duty", "exit quality", "outlet"), "duty_W", "power", "duty"),
        (("coolant flow",), "coolant_flow_kg_s", "mass_flow", "coolant flow"),
    ):
        if result["solved_for"] in solved:
            return f"a {noun} of {u(result[key], kind)}, against {u(pure[key], kind)} without it"
    return joined(pure["extra_area"] is not None and f"{100 * pure['extra_area']:+.1f} % of area, against no gas")
