"""How a solved unit performs: its coefficients, both streams, its zones, and HEI's view of it."""

from __future__ import annotations

from condsize.report.blocks import Data, Table, heading, joined, percent
from condsize.report.kinds import view_of
from condsize.report.text import outlet
from condsize.report.text.inputs import absolute, has_coolant
from condsize.spec.quantities import Units, format_significant


def required_coefficient(result: Data) -> float:
    """The U on the root area at which all the surface does just the duty: TEMA's service U."""
    return float(result["duty_W"] / result["area_root_m2"] / result["mean_temperature_difference_K"])


def _rough(value: float, kind: str, u: Units, digits: int = 2) -> str:
    return f"{format_significant(float(f'{u.convert(value, kind):.{digits}g}'), digits)} {u.unit(kind)}"


def _heat_rows(result: Data, u: Units) -> list[list[str]]:
    def h(value: float | None, basis: str) -> str:
        return joined(value and f"{u(value, 'coefficient')} on the {basis} area")

    view, factor = view_of(result), result["correction_factor"]
    mean = f"mean ΔT {u(result['mean_temperature_difference_K'], 'difference')}"
    rows = [["U", joined(h(result["U_W_m2K"], view.root_area), mean, by="; ")]]
    if result["from_readings"]:
        rows.append(["", f"with the spec's fouling, at which the overdesign is {percent(result['overdesign'], True)}"])
    if factor is not None and (factor < 0.9995 or result["curve"]):
        rows.append(["F", f"{factor:.3f} of counterflow's mean ΔT on the same curve"])
    film, gas = h(*view.film), result["gas_resistance_share"] and "with the gas phase"
    return [*rows, ["Condensing", film and joined(film, gas or view.film_note)], ["", view.film_details()]]


def _coolant_rows(result: Data, u: Units) -> list[list[str]]:
    h, basis = view_of(result).coolant
    drop, velocity = result["coolant_pressure_drop_Pa"], result["coolant_velocity_m_s"]
    film = h and f"{u(h, 'coefficient')} on the {basis} area ({result['coolant_model']})"
    flow = joined(velocity and u(velocity, "velocity"), (re := result["coolant_reynolds"]) and f"Re {re:,.0f}")
    pumping = result["pumping_power_W"] and f"pumping {u(result['pumping_power_W'], 'shaft_power')}"
    parts = joined(
        *(
            part and f"{name} {format_significant(u.convert(part, 'pressure_drop'), 3)}"
            for name, part in result["coolant_pressure_drops_Pa"].items()
        )
    )
    allowed = result["inputs"]["coolant"]["max_pressure_drop_Pa"]
    return [
        ["Coolant", joined(film)],
        ["" if film else "Coolant", joined(flow, pumping, by="; ")],
        ["Coolant Δp", joined(drop and f"{u(drop, 'pressure_drop')}{_of(allowed, u)}: {parts}")],
    ]


def _of(allowed: float | None, u: Units) -> str:
    return f" ({u.number(allowed, 'pressure_drop')} allowed)" if allowed else ""


def _fluid_rows(result: Data, u: Units) -> list[list[str]]:
    drop, loss, rows = result["fluid_pressure_drop_Pa"], result["saturation_loss_K"], []
    charged, fluid = result["pressure_drop_charged"], result["inputs"]["fluid"]
    if drop is not None:
        effect = loss is not None and (
            f"which {'would cost' if not charged else 'costs' if drop >= 0 else 'regains'} "
            f"{_rough(abs(loss), 'difference', u)} of saturation"
        )
        rows.append(
            ["Fluid Δp", joined(_rough(drop, "pressure_drop", u) + _of(fluid["max_pressure_drop_Pa"], u), effect)]
        )
    if charged or result["subcooling_K"] or result["curve"] or result["vent_flow_kg_s"]:
        pressure, subcooling = result["fluid_outlet_pressure_Pa"], result["subcooling_K"]
        state = joined(
            not result["vent_flow_kg_s"] and u(result["fluid_outlet_temperature_K"], "temperature"),
            pressure and absolute(pressure, u),
            subcooling and f"subcooled by {_rough(subcooling, 'difference', u, 3)}",
        )
        rows.append(["Outlet", state])
    rows += outlet.rows(result, u)
    if velocity := result.get("vapour_velocity_m_s"):
        shear = f"shear is {'' if result['vapour_shear'] else 'not '}credited"
        rows.append(["Vapour", f"approaches at {u(velocity, 'velocity')}; {shear}"])
    return rows


def _metal_rows(result: Data, u: Units) -> list[list[str]]:
    rows = []
    if (screen := result["vibration"]) and screen["velocity_ratio"] is not None:
        verdict = "passes" if screen["passes_screen"] else "fails"
        rows += [
            ["Vibration", f"{verdict} the screen; crossflow is {screen['velocity_ratio']:.2f} of critical"],
            ["", f"span {u(screen['span_m'], 'size')}, natural frequency {screen['natural_frequency_Hz']:.0f} Hz"],
        ]
    if result["tube_mass_kg"]:
        rows.append(["Tube metal", f"{u(result['tube_mass_kg'], 'mass')} in {u(result['total_length_m'], 'length')}"])
    if result.get("empty_mass_kg"):
        empty, flooded = (_rough(result[f"{state}_mass_kg"], "mass", u) for state in ("empty", "flooded"))
        rows.append(["Weight", f"about {empty} empty and {flooded} full of water (an estimate)"])
    return rows


def performance(result: Data, u: Units) -> Table:
    coolant = view_of(result).own_coolant_rows(u) or (_coolant_rows(result, u) if has_coolant(result) else [])
    rows = [*_heat_rows(result, u), *coolant, *_fluid_rows(result, u), *_metal_rows(result, u)]
    return Table("Performance", [row for row in rows if row[1]])


def hei(result: Data, u: Units) -> list[Table]:
    """Nothing for a unit that HEI's method does not cover."""
    if not (found := result["hei"]) or not found["U_W_m2K"]:
        return []
    rows = [["HEI", found["U_clean_W_m2K"], found["U_W_m2K"], found["area_m2"]]]
    if result["overall_model"] == "hei":
        rows.append(["our films", found["own_U_clean_W_m2K"], None, None])
    else:
        name = "our films" if result["overall_model"] == "films" else "as given"
        needed = result["area_root_m2"] / (1 + result["overdesign"])
        rows.append([name, found["own_U_clean_W_m2K"], result["U_W_m2K"], needed])
    columns = (("U clean", "coefficient"), ("U in service", "coefficient"), ("Area needed", "area"))
    cells = [
        [name, *(u.number(value, kind) if value else "" for value, (_, kind) in zip(values, columns, strict=True))]
        for name, *values in rows
    ]
    note = f"HEI's is at a cleanliness of {percent(found['cleanliness'])}, with no margin and no pressure drop."
    return [Table("Beside HEI's method", cells, ["Method", *(heading(*c, u) for c in columns)], notes=[note])]


def zones(result: Data, u: Units) -> Table:
    columns = {
        "duty_W": ("Duty", "power"),
        "area_root_m2": ("Root area", "area"),
        "h_fluid_W_m2K": ("h, root", "coefficient"),
    }
    columns |= {
        "U_W_m2K": ("U, root", "coefficient"),
        "mean_temperature_difference_K": ("Mean ΔT", "difference"),
    }
    rows = [
        [
            zone["name"].replace("desuperheating", "superheat"),
            *(u.number(zone[key], kind) for key, (_, kind) in columns.items()),
        ]
        for zone in result["zones"]
    ]
    notes = [
        f"Subcooling floods about {zone['tubes']:.0f} of the tubes."
        for zone in result["zones"]
        if zone["name"] == "subcooling" and not result["inputs"]["subcooler"] and view_of(result).floods_whole_tubes
    ]
    return Table("Zones", rows, ["Zone", *(heading(*column, u) for column in columns.values())], notes=notes)
