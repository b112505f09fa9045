"""The [shell] table."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.model import ShellLayout
from condsize.case.reader import Reader

BAFFLE_SPACING_KEYS = ("shell.baffle_spacing", "bundle.baffle_spacing")
SHELL_DIAMETER_KEYS = ("shell.diameter", "bundle.shell_diameter")
END_SPACING_KEYS = ("shell.inlet_spacing", "shell.outlet_spacing")
BAFFLE_DETAIL_KEYS = ("shell.baffle_type", "shell.baffle_cut", "shell.sealing_strips", *END_SPACING_KEYS)
NO_TUBES_IN_WINDOW = "no-tubes-in-window"


def _either(reader: Reader, names: tuple[str, str]) -> Array | None:
    reader.allow_only_one(*names)
    return reader.number(names[0] if reader.has(names[0]) else names[1])


def default_baffle_cut(baffle_type: str) -> float:
    """An empty window can be smaller, and costs fewer tubes if it is (recalled)."""
    return 0.15 if baffle_type == NO_TUBES_IN_WINDOW else 0.25


def _type(reader: Reader, in_tube: bool, vertical: bool) -> str | None:
    usual = (
        "E"
        if in_tube or reader.has(*BAFFLE_SPACING_KEYS, *BAFFLE_DETAIL_KEYS)
        else "X" * reader.has("shell.crossflow_area")
    )
    kind = reader.text("shell.type", usual) or None
    if kind in ("J", "X") and (vertical or in_tube):
        where = "with the vapour inside the tubes" if in_tube else "upright"
        reader.problems.append(f'shell.type = "{kind}" is not modelled {where}. Use "E".')
    if kind and not reader.has("shell.type"):
        reader.assumptions.append(f"The shell is a TEMA {kind}, since shell.type is not given.")
    return kind


def read_shell(reader: Reader, in_tube: bool, jacketed: bool) -> ShellLayout:
    spacing, supports = _either(reader, BAFFLE_SPACING_KEYS), reader.number("shell.support_spacing")
    vertical = not in_tube and reader.text("shell.orientation") == "vertical"
    kind = None if jacketed else _type(reader, in_tube, vertical)
    baffle_type, said = reader.text("shell.baffle_type", "single"), reader.assumptions
    detuned = reader.values.get("shell.detuning_plate") is True and not in_tube
    if kind == "X":
        reader.warn_unused(list(BAFFLE_DETAIL_KEYS), "in an X shell, which has no baffles")
        if spacing is not None:
            said.append("An X shell has no baffles: their spacing is taken as that of its supports.")
        spacing, supports = None, spacing if supports is None else supports
    elif kind:
        reader.warn_unused(["shell.crossflow_area"], "between baffles, whose spacing fixes it")
        if baffle_type != NO_TUBES_IN_WINDOW:
            reader.warn_unused(["shell.support_spacing"], "where baffles hold the tubes")
            supports = None
        if baffle_type == "double":
            said.append("Double segmental baffles are rated by our own extension of Bell-Delaware, which is untested.")
        if spacing is None:
            said.append(
                "The baffles are a shell's diameter apart, or closer if TEMA's longest span needs it, "
                "since shell.baffle_spacing is not given."
            )
    elif not in_tube:
        reader.warn_unused(["shell.inlet_nozzle"], "without shell.type or shell.baffle_spacing")
    if detuned:
        said.append("The detuning plate is taken to cure any acoustic resonance. Its maker must place it for that.")
    return ShellLayout(
        kind,
        vertical,
        _either(reader, SHELL_DIAMETER_KEYS),
        reader.number("bundle.max_shell_diameter", np.inf),
        spacing,
        reader.number("shell.baffle_cut", default_baffle_cut(baffle_type)),
        reader.number("shell.sealing_strips", 0),
        reader.text("shell.head", "fixed"),
        int(np.nan_to_num(reader.number("shell.in_series", 1)[0], nan=1)),
        reader.number("shell.in_parallel", 1),
        reader.number("shell.inlet_nozzle"),
        supports,
        baffle_type,
        reader.number(END_SPACING_KEYS[0]),
        reader.number(END_SPACING_KEYS[1]),
        detuned,
        reader.number("shell.crossflow_area") if kind == "X" else None,
        reader.number("shell.coolant_nozzle"),
        (reader.number("datasheet.design_pressure"), reader.number("datasheet.tube_design_pressure")),
    )
