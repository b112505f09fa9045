"""These functions describe a unit's hardware in the words that the text reports and the datasheet share."""

from __future__ import annotations

from condsize.report.blocks import Data
from condsize.report.formatting import joined, plural
from condsize.report.queries import shell_count
from condsize.spec.quantities import Units

#: The trade's name for each value of ``shell.baffle_type``.
BAFFLE_NAMES = {
    "single": "single segmental",
    "double": "double segmental",
    "no-tubes-in-window": "no tubes in the window",
}

#: The trade's name for each value of ``tube.type`` that does not explain itself.
TUBE_TYPE_NAMES = {"cift": "integral low fin", "enhanced": "three-dimensional"}


def size_line(result: Data, units: Units, length: float | None = None) -> str:
    """Return the unit's size, such as "92 tubes × 2.74 m, 2 passes". A ``length`` [m] replaces the cooled length."""
    tube_length = units(length or result["tube_length_m"], "length")
    line = f"{plural(result['tube_count'], 'tube')} × {tube_length}, {plural(result['passes'], 'pass')}"
    if shell_count(result) > 1:
        line += f", in each shell of {_shell_arrangement(result['shell'])}"
    return line


def _shell_arrangement(shell: Data) -> str:
    """Return how several shells are connected, such as "2 in series × 3 in parallel"."""
    counts = {"in series": shell["in_series"], "in parallel": shell["in_parallel"]}
    return " × ".join(f"{count} {connection}" for connection, count in counts.items() if count > 1)


def special_baffles_text(shell: Data) -> str:
    """Return the name of the shell's baffles, or "" if it has none or they are the usual single segmental ones."""
    baffle_type = shell.get("baffle_type")
    return BAFFLE_NAMES.get(baffle_type, "") if baffle_type and baffle_type != "single" else ""


def end_spaces_text(shell: Data, units: Units) -> str:
    """Return the baffle spaces at the shell's inlet and outlet, or "" for a shell without baffles."""
    if not (shell.get("inlet_spacing_m") and shell["baffles"]):
        return ""
    inlet = units(shell["inlet_spacing_m"], "size")
    outlet = units(shell["outlet_spacing_m"], "size")
    return f"end spaces {inlet} (inlet) and {outlet} (outlet)"


def ribs_text(ribs: Data | None, units: Units) -> str:
    """Return what the spec gave of the ribs in the bore, or "" for a smooth bore."""
    if not ribs:
        return ""
    phrases = []
    if ribs["starts"]:
        phrases.append(plural(ribs["starts"], "start"))
    if ribs["height_m"]:
        phrases.append(f"{units(ribs['height_m'], 'size')} high")
    if ribs["helix_angle_rad"]:
        phrases.append(f"at {units(ribs['helix_angle_rad'], 'angle')}")
    if ribs["constant"]:
        phrases.append(f"Sieder-Tate constant {ribs['constant']:.4g}")
    if ribs["friction_constant"]:
        phrases.append(f"f = {ribs['friction_constant']:.4g} Re^-{ribs['friction_exponent'] or 0:.4g}")
    return joined(*phrases)


def insert_text(insert: Data | None) -> str:
    """Return the type and proportions of the insert, such as "twisted-tape, twist ratio 4", or "" without one."""
    if not insert:
        return ""
    proportions = [f"{name.replace('_', ' ')} {value:.3g}" for name, value in insert.items() if name != "type"]
    return joined(insert["type"], *proportions)


def composition_text(inline_table: str) -> str:
    """Return a composition, which a result stores as an inline TOML table, without its braces and quotes."""
    return inline_table.strip("{ }").replace('" = "', " ").replace('"', "")


def fouling_substitute_text(result: Data, units: Units) -> str:
    """Return what allows for fouling in place of resistances (a cleanliness or a given U), or "" if nothing does."""
    if result["overall_model"] == "fixed":
        return "included in the given U"
    if result["overall_model"] == "hei":
        cleanliness = result["hei"]["cleanliness"]
    else:
        cleanliness = result["inputs"]["bundle"]["cleanliness"]
    return f"cleanliness {units(cleanliness, 'fraction')}" if cleanliness else ""
