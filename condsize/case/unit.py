"""The bundle and the condenser's type."""

from __future__ import annotations

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Layout, ShellLayout, Subcooler
from condsize.case.reader import Reader
from condsize.case.shell import (
    BAFFLE_DETAIL_KEYS,
    BAFFLE_SPACING_KEYS,
    END_SPACING_KEYS,
    SHELL_DIAMETER_KEYS,
    read_shell,
)
from condsize.geometry.bundle import MIN_PITCH_RATIO
from condsize.geometry.tube import Tube
from condsize.spec.keys.coolant import BOILING_COOLANT_KEY

_VAPOUR_IN_SHELL = [
    "bundle.rows",
    "fluid.velocity",
    "model.row_exponent",
    "shell.orientation",
    "shell.inlet_nozzle",
    "shell.detuning_plate",
    "shell.crossflow_area",
]
_ANY_SHELL = [
    *BAFFLE_SPACING_KEYS,
    *SHELL_DIAMETER_KEYS,
    "bundle.layout",
    "bundle.pitch",
    "bundle.max_shell_diameter",
    "shell.type",
    *BAFFLE_DETAIL_KEYS,
    "shell.head",
    "shell.support_spacing",
    "shell.coolant_nozzle",
]


def _subcooler(reader: Reader, shell: ShellLayout) -> Subcooler | None:
    if not reader.keys_under("subcooler"):
        return None
    reader.refuse(
        ["fluid.subcooling", *["fluid.outlet_temperature"] * (not reader.has_flowing_gas)],
        "is a result where there is a [subcooler]. Remove one of the two.",
    )
    if shell.is_vertical or shell.in_series > 1:
        reader.problems.append(
            "A [subcooler] is modelled only in a single horizontal shell. Give fluid.subcooling instead."
        )
    return Subcooler(reader.required_number("subcooler.tubes"), reader.number("subcooler.velocity"))


def read_layout(reader: Reader, tube: Tube) -> Layout:
    condenser = reader.text("condenser.type", "shell-side")
    tubes, passes, jacket = reader.number("bundle.tubes"), reader.number("bundle.passes"), None
    in_tube = condenser != "shell-side"
    jacketed = in_tube and (
        reader.has("condenser.jacket_diameter")
        or not reader.has("shell.type", "shell.baffle_type", *BAFFLE_SPACING_KEYS)
    )
    shell = read_shell(reader, in_tube, jacketed)
    if in_tube:
        jacket = _check_in_tube(reader, tube, condenser, jacketed)
        passes = reader.number("bundle.passes", 2 if shell.rear_head == "u-tube" and not jacketed else 1)
        if tubes is None and not reader.has("bundle.length", BOILING_COOLANT_KEY) and jacketed:
            tubes = passes
    else:
        if not reader.is_unreadable("condenser.type"):
            reader.refuse(
                ["condenser.jacket_diameter", "condenser.flow"],
                "is for in-tube condensers. Set condenser.type, or remove it.",
            )
        if passes is None and (tubes is not None or reader.has("tube.wall_temperature", BOILING_COOLANT_KEY)):
            passes = np.full(1, 2.0 if shell.rear_head == "u-tube" else 1.0)
            if not reader.has("tube.wall_temperature"):
                number = "are two passes" if shell.rear_head == "u-tube" else "is one pass"
                reader.assumptions.append(f"There {number}, since bundle.passes is not given.")
        if shell.is_vertical:
            reader.warn_unused(["bundle.rows", "fluid.velocity", "model.row_exponent"], "on vertical tubes")
            if tube.type != "plain":
                reader.problems.append(
                    'Fins are not modelled with shell.orientation = "vertical", where they hold the condensate. '
                    "Use a plain tube."
                )
    pitch = reader.number("bundle.pitch", MIN_PITCH_RATIO * tube.outer_diameter)
    message = "bundle.pitch = {pitch:size} leaves no gap between tubes of {outer:size}. Use about 1.25 diameters."
    reader.add_fault("tubes-touch", pitch < 1.01 * tube.outer_diameter, message, pitch=pitch, outer=tube.outer_diameter)
    for fouling in ("coolant.fouling", "fluid.fouling"):
        reader.allow_only_one(fouling, "bundle.cleanliness")
    layout = Layout(
        condenser,
        tubes,
        passes,
        reader.number("bundle.length"),
        reader.number("bundle.max_length", np.inf),
        reader.text("bundle.layout", "triangular"),
        pitch,
        reader.number("bundle.rows"),
        reader.number("bundle.margin", 0),
        jacket,
        reader.text("condenser.flow", "counter") == "counter",
        shell,
        reader.number("bundle.plugged_tubes", 0),
        reader.number("bundle.cleanliness"),
        None if in_tube else _subcooler(reader, shell),
    )
    _check_counts(reader, layout, tube, jacketed)
    return layout


def _check_counts(reader: Reader, layout: Layout, tube: Tube, jacketed: bool) -> None:
    tubes, passes, shell = layout.tube_count, layout.passes, layout.shell
    if layout.tube_length is not None and reader.has(*END_SPACING_KEYS):
        message = (
            f"The end spaces of {' and '.join(filter(reader.has, END_SPACING_KEYS))} take {{ends:length}}, and the tubes are "
            "{length:length} long. Shorten them."
        )
        reader.add_fault(
            "bad-input",
            shell.given_end_length > layout.tube_length * (1 + 1e-6),
            message,
            ends=shell.given_end_length,
            length=layout.tube_length,
        )
    if passes is not None and shell.rear_head == "u-tube" and not jacketed:
        reader.add_fault(
            "bad-input", passes % 2 == 1, 'shell.head = "u-tube" needs an even bundle.passes. Change one of the two.'
        )
    if tubes is None or passes is None:
        return
    message = (
        "bundle.tubes = {tubes:.0f} is fewer than bundle.passes = {passes:.0f}. It counts all passes together; raise "
        "it."
    )
    reader.add_fault("too-few-tubes", tubes < passes, message, tubes=tubes, passes=passes)
    each = (tubes - layout.plugged_tubes) / passes
    message = "bundle.plugged_tubes = {plugged:.0f} leaves a pass of the {tubes:.0f} tubes with none open. Lower it."
    reader.add_fault(
        "too-few-tubes", (each < 1) & (tubes >= passes), message, tubes=tubes, plugged=layout.plugged_tubes
    )
    if layout.subcooler:
        message = (
            "subcooler.tubes = {own:.0f} must be fewer than the {each:.0f} of the first pass. Lower it, or raise "
            "bundle.tubes."
        )
        reader.add_fault(
            "too-few-tubes", layout.subcooler.tube_count >= each, message, own=layout.subcooler.tube_count, each=each
        )
    if shell.diameter is not None and not jacketed:
        bundle = layout.bundle(tube, tubes, passes)
        message = (
            "bundle.tubes = {tubes:.0f} on a pitch of {pitch:size} do not fit in shell.diameter = {shell:size}: their "
            "bundle is about {needed:size} across. Check the three, and shell.head."
        )
        values = {"tubes": tubes, "pitch": layout.pitch, "shell": shell.diameter, "needed": bundle.required_diameter}
        reader.add_fault("tubes-do-not-fit", bundle.is_overfull, message, **values)


def _check_in_tube(reader: Reader, tube: Tube, condenser: str, jacketed: bool) -> Array | None:
    """The jacket's bore, if there is one."""
    jacket, where = None, f'condenser.type = "{condenser}"'
    if jacketed and not reader.has("tube.wall_temperature", BOILING_COOLANT_KEY):
        jacket = reader.required_number(
            "condenser.jacket_diameter", "or, for coolant across a shell, give shell.baffle_spacing"
        )
        message = (
            "condenser.jacket_diameter = {jacket:size} leaves no room round a tube of {outer:size}. Give the "
            "jacket's bore."
        )
        reader.add_fault(
            "bad-jacket", jacket < 1.02 * tube.outer_diameter, message, jacket=jacket, outer=tube.outer_diameter
        )
    if tube.type != "plain":
        reader.problems.append(
            f'tube.type = "{tube.type}" is not modelled in the coolant of {where}. Use a plain tube.'
        )
    if condenser != "in-tube-horizontal":
        message = f"bundle.passes must be 1 for {where}, since the condensate cannot climb. Remove it."
        reader.add_fault("bad-input", reader.number("bundle.passes", 1) > 1, message)
    if condenser == "reflux":
        message = f"fluid.subcooling is not possible for {where}, whose condensate meets the vapour. Remove it."
        reader.add_fault("bad-input", reader.number("fluid.subcooling", 0) > 0, message)
    reader.refuse(reader.keys_under("subcooler"), f"is not modelled for {where}. Give fluid.subcooling.")
    if condenser != "in-tube-horizontal" and reader.text("tube.insert.type", "none") != "none":
        reader.problems.append(f"tube.insert is not modelled for {where}. Remove it.")
    if condenser == "reflux":
        reader.add_fault(
            "bad-input",
            reader.number("fluid.inlet_quality", 1) < 1,
            f"fluid.inlet_quality must be 1 for {where}. Remove it.",
        )
        reader.warn_unused(["fluid.max_pressure_drop"], "in a reflux tube, for which there is no model of the drop")
    reader.warn_unused(_VAPOUR_IN_SHELL + _ANY_SHELL * jacketed, "in an in-tube condenser")
    return jacket
