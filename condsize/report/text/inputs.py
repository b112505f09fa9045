"""The inputs as they were understood, and where each property came from, for any report."""

from __future__ import annotations

from typing import Any

from condsize.report.blocks import Data, Table, joined, label_and_kind, plural
from condsize.report.kinds import view_of
from condsize.spec.keys import KEYS
from condsize.spec.quantities import Units

BAFFLE_NAMES = {
    "single": "single segmental",
    "double": "double segmental",
    "no-tubes-in-window": "no tubes in the window",
}


def end_spaces(shell: Data, u: Units) -> str:
    if not (shell.get("inlet_spacing_m") and shell["baffles"]):
        return ""
    return f"end spaces {u(shell['inlet_spacing_m'], 'size')} in and {u(shell['outlet_spacing_m'], 'size')} out"


def has_coolant(result: Data) -> bool:
    """A wall at a given temperature has none."""
    return result["coolant_flow_kg_s"] is not None


def shell_count(result: Data) -> int:
    return int(result["shell"]["in_series"] * result["shell"]["in_parallel"]) if result["shell"] else 1


def absolute(pressure: float, u: Units) -> str:
    return u(pressure, "pressure") + ("" if u.system == "us" else " abs")


def shells_text(shell: Data) -> str:
    """As in "2 in series × 3 in parallel"; empty for one shell."""
    return joined(
        *(shell[way] > 1 and f"{shell[way]} {way.replace('_', ' ')}" for way in ("in_series", "in_parallel")), by=" × "
    )


def ribs_text(ribs: Data, u: Units) -> str:
    return joined(
        ribs["starts"] and plural(ribs["starts"], "start"),
        ribs["height_m"] and f"{u(ribs['height_m'], 'size')} high",
        ribs["helix_angle_rad"] and f"at {u(ribs['helix_angle_rad'], 'angle')}",
        ribs["constant"] and f"Sieder-Tate constant {ribs['constant']:.4g}",
        ribs["friction_constant"] and f"f = {ribs['friction_constant']:.4g} Re^-{ribs['friction_exponent'] or 0:.4g}",
    )


def insert_text(insert: Data) -> str:
    shape = (f"{name.replace('_', ' ')} {value:.3g}" for name, value in insert.items() if name != "type")
    return joined(insert["type"], *shape)


def tube_rows(tube: Data, u: Units) -> list[list[str]]:
    conductivity = tube["conductivity_W_mK"]
    kind = joined(tube.get("catalog"), tube["type"], tube["material"], conductivity and u(conductivity, "conductivity"))
    outer, root = (u(tube[key], "size") for key in ("outer_diameter_m", "root_diameter_m"))
    bore = conductivity or not tube.get("wall_temperature_K")
    sizes = joined(
        f"{outer} outside" if tube["type"] in ("plain", "plate-fin") else f"{outer} over fins, {root} root",
        bore and f"{u(tube['inner_diameter_m'], 'size')} bore",
    )
    rows = [["Tube", f"{kind}; {sizes}"]] if tube["type"] == "plain" else [["Tube", kind], ["", sizes]]
    if "fin_pitch_m" in tube:
        ends = dict.fromkeys(u.number(tube[f"fin_{end}_thickness_m"], "size") for end in ("tip", "base"))
        density, height = u(1 / tube["fin_pitch_m"], "fin_density"), u(tube["fin_height_m"], "size")
        rows.append(
            [
                "Fins",
                joined(
                    density,
                    tube["type"] != "plate-fin" and f"{height} high",
                    f"{' to '.join(ends)} {u.unit('size')} thick",
                ),
            ]
        )
    return rows + ([["Ribs", ribs_text(tube["ribs"], u)]] if tube.get("ribs") else [])


def composition_text(stored: str) -> str:
    return stored.strip("{ }").replace('" = "', " ").replace('"', "")


def setting(key: str, value: Any, u: Units) -> str:
    """A key of the spec with its value, in the units on show."""
    kind = label_and_kind(key)[1]
    if isinstance(value, bool):
        return f"{key} = {str(value).lower()}"
    if key == "fluid.composition":
        value = composition_text(value)
    if kind == "text" or isinstance(value, str):
        return f"{key} = {value}"
    basis = " by mole" * (key == "fluid.gas.fraction")
    return f"{key} = {absolute(value, u) if kind == 'pressure' else u(value, kind)}{basis}"


def options(result: Data, u: Units) -> list[str]:
    """All else that the spec gave, and the choice of `--exact`."""
    given = [setting(key, value, u) for key, value in result["inputs"]["options"].items()]
    return given + ["--exact"] * result["inputs"]["model"]["exact"]


def _fluid_rows(result: Data, u: Units) -> list[list[str]]:
    fluid, pressure = result["inputs"]["fluid"], result["saturation_pressure_Pa"]
    dew, bubble, gas = result["dew_point_K"], result["bubble_point_K"], fluid["gas"]
    if result["curve"] or gas:
        state = joined(f"dew point {u(dew, 'temperature')}", bubble and f"bubble point {u(bubble, 'temperature')}")
    else:
        state = f"condensing at {u(result['saturation_temperature_K'], 'temperature')}"
        state += f" ({fluid['saturation_point']})" if fluid["saturation_point"] else ""
    ends = joined(
        fluid["superheat_K"] and f"enters at {u(fluid['inlet_temperature_K'], 'temperature')}",
        fluid["inlet_quality"] < 1 and f"enters at quality {fluid['inlet_quality']:.3g}",
        result["outlet_quality"] and not gas and f"leaves at quality {result['outlet_quality']:.3g}",
        fluid["subcooling_K"] and f"leaves at {u(fluid['outlet_temperature_K'], 'temperature')}",
    )
    flow, trapped = u(result["fluid_flow_kg_s"], "mass_flow"), fluid.get("trapped_gas_pressure_Pa")
    state = f"dew point {u(dew, 'temperature')}" if trapped else state
    return [
        ["Fluid", joined(fluid["name"], flow, state, pressure and absolute(pressure, u))],
        ["", ends],
        [
            "Gas",
            joined(
                gas and f"{gas['name']}, {u(gas['flow_kg_s'], 'mass_flow')}",
                gas and gas.get("in_flow") and "within that flow",
                trapped and f"trapped, with {u(trapped, 'pressure_drop')} of that pressure",
            ),
        ],
    ]


def _coolant_rows(result: Data, u: Units) -> list[list[str]]:
    fluid, coolant = result["inputs"]["fluid"], result["inputs"]["coolant"]
    inlet, outlet = coolant["inlet_temperature_K"], result["coolant_outlet_temperature_K"]
    if not has_coolant(result) and not coolant.get("boiling"):
        fouling = fluid["fouling_m2K_W"] and f"fluid side {u(fluid['fouling_m2K_W'], 'fouling')}"
        return [["Wall", f"held at {u(inlet, 'temperature')}"], ["Fouling", joined(fouling)]]
    rise = f"{u.number(inlet, 'temperature')} to {u(outlet, 'temperature')}"
    fouling = (
        f"coolant side {u(coolant['fouling_m2K_W'], 'fouling')}, fluid side "
        f"{u.number(fluid['fouling_m2K_W'], 'fouling')}"
    )
    state = f"{u(result['coolant_flow_kg_s'], 'mass_flow')}, {rise}" if outlet else f"at {u(inlet, 'temperature')}"
    stated, instead = coolant["fouling_m2K_W"] or fluid["fouling_m2K_W"], allowance(result, u)
    return [
        ["Coolant", f"{coolant['name']}, {state}"],
        ["Fouling", joined((stated or not instead) and fouling, instead, by="; ")],
    ]


def allowance(result: Data, u: Units) -> str:
    """What stands in place of fouling resistances, if anything."""
    cleanliness = result["inputs"]["bundle"]["cleanliness"]
    if result["overall_model"] == "hei":
        cleanliness = result["hei"]["cleanliness"]
    if result["overall_model"] == "fixed":
        return "included in the given U"
    return joined(cleanliness and f"cleanliness {u(cleanliness, 'fraction')}")


def _unit_rows(result: Data, u: Units) -> list[list[str]]:
    bundle, condenser, subcooler = (result["inputs"][name] for name in ("bundle", "condenser", "subcooler"))
    if own := view_of(result).own_rows(u):
        return own
    if not (shell := result["shell"]):
        jacket = condenser["jacket_diameter_m"]
        return [["Jacket", joined(jacket and u(jacket, "size"), f"{condenser['flow']} flow; {condenser['type']}")]]
    upright = shell["orientation"] == "vertical"
    tubes = joined(
        f"{bundle['layout']}, {u(bundle['pitch_m'], 'size')} pitch",
        result.get("rows") and not upright and f"{result['rows']:.3g} rows deep",
        bundle["plugged_tubes"] and f"{bundle['plugged_tubes']} plugged",
    )
    plates = joined(
        shell["tema_type"] and f"TEMA {shell['tema_type']}",
        upright and "vertical",
        view_of(result).shell_note(),
        shell["baffle_cut"]
        and f"baffles at {u(shell['baffle_spacing_m'], 'size')}, cut {u(shell['baffle_cut'], 'fraction')}",
        shell.get("baffle_type") != "single" and BAFFLE_NAMES.get(shell.get("baffle_type")),
        shell["support_spacing_m"] and f"supports at {u(shell['support_spacing_m'], 'size')}",
    )
    ends = joined(end_spaces(shell, u), shell.get("detuning_plate") and "detuning plate", by="; ")
    flooded = subcooler and joined(
        plural(subcooler["tubes"], "tube"),
        f"condensate at {u(subcooler['velocity_m_s'], 'velocity')}" if subcooler["velocity_m_s"] else "free convection",
    )
    return [["Bundle", tubes], ["Shell", plates], ["", ends], ["Subcooler", joined(flooded)]]


def inputs_table(result: Data, u: Units) -> Table:
    tube = result["inputs"]["tube"]
    rows = [
        *_fluid_rows(result, u),
        *_coolant_rows(result, u),
        *tube_rows(tube, u),
        ["Insert", joined(tube["insert"] and insert_text(tube["insert"]))],
        *_unit_rows(result, u),
        ["Also", "; ".join(options(result, u))],
    ]
    return Table("Inputs as understood", [row for row in rows if row[1]])


def property_sources(properties: Data) -> list[str]:
    lines = []
    for side, listed in properties.items():
        by_source: dict[str, list[str]] = {}
        for name, entry in listed.items():
            if entry["source"] and entry["value"] is not None:
                by_source.setdefault(entry["source"], []).append(name.replace("_", " "))
        if not by_source:
            continue
        main, *others = sorted(by_source, key=lambda source: -len(by_source[source]))
        lines.append(
            "; ".join(
                [
                    f"{side.capitalize()} properties: {main}",
                    *(f"{', '.join(by_source[s])}: {s}" for s in others),
                ]
            )
            + "."
        )
    return lines


def property_table(properties: Data, u: Units) -> Table:
    rows = []
    for side, listed in properties.items():
        for name, entry in listed.items():
            if entry["value"] is None:
                continue
            label = f"{'coolant ' * (side == 'coolant')}{name.replace('_', ' ')}"
            rows.append(
                [
                    label,
                    u(entry["value"], KEYS[f"{'coolant' if side == 'gas' else side}.properties.{name}"].kind),
                    entry["source"],
                ]
            )
    return Table("Properties", rows, ["Property", "Value", "Source"], (0, 2))
