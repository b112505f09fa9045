"""This module reads and checks the parts of ``[bundle]`` that several kinds of condenser share."""

from __future__ import annotations

from typing import TypeVar

import numpy as np

from condsize.arrays import Array
from condsize.case.model import Layout, ShellLayout
from condsize.case.reader import Reader
from condsize.case.shell import END_SPACING_KEYS
from condsize.geometry.bundle import MIN_PITCH_RATIO
from condsize.geometry.tube import Tube

TOUCHING_PITCH_RATIO = 1.01  # the pitch over the tube's outside diameter, below which the tubes count as touching
_LENGTH_TOLERANCE = 1e-6  # relative, so that end spaces may fill the tubes' length exactly

LayoutT = TypeVar("LayoutT", bound=Layout)


def read_bundle_layout(
    reader: Reader, layout_class: type[LayoutT], condenser_type: str, tube: Tube, shell: ShellLayout
) -> LayoutT:
    """Return the layout that ``[bundle]`` describes, before the kind of condenser adds its own defaults and parts.

    Parameters
    ----------
    reader : Reader
        The spec's values.
    layout_class : type
        The kind's subclass of ``Layout``.
    condenser_type : str
        The spec's ``condenser.type``.
    tube : Tube
        The tube, whose outside diameter [m] sets the default pitch.
    shell : ShellLayout
        The shells and their internals.

    Returns
    -------
    Layout
        An instance of ``layout_class``. Its tube count, passes and length are None unless the spec gives them.
    """
    pitch = reader.number("bundle.pitch", MIN_PITCH_RATIO * tube.outer_diameter)
    reader.add_fault(
        "tubes-touch",
        pitch < TOUCHING_PITCH_RATIO * tube.outer_diameter,
        "bundle.pitch = {pitch:size} leaves no gap between tubes of {outer:size}. Use about 1.25 diameters.",
        pitch=pitch,
        outer=tube.outer_diameter,
    )
    return layout_class(
        condenser_type=condenser_type,
        tube_count=reader.number("bundle.tubes"),
        passes=reader.number("bundle.passes"),
        tube_length=reader.number("bundle.length"),
        max_tube_length=reader.number("bundle.max_length", np.inf),
        tube_pattern=reader.text("bundle.layout", "triangular"),
        pitch=pitch,
        tubes_per_column=reader.number("bundle.rows"),
        area_margin=reader.number("bundle.margin", 0),
        is_counterflow=reader.text("condenser.flow", "counter") == "counter",
        shell=shell,
        plugged_tubes=reader.number("bundle.plugged_tubes", 0),
        cleanliness=read_cleanliness(reader),
    )


def read_cleanliness(reader: Reader) -> Array | None:
    """Return the cleanliness factor [-], or None if it is not given. It may not stand beside a fouling resistance."""
    for fouling_key in ("coolant.fouling", "fluid.fouling"):
        reader.allow_only_one(fouling_key, "bundle.cleanliness")
    return reader.number("bundle.cleanliness")


def check_bundle(reader: Reader, layout: Layout, tube: Tube, *, has_shell: bool) -> None:
    """Record a fault wherever the given length, passes and numbers of tubes cannot be built together.

    Parameters
    ----------
    reader : Reader
        Where the faults are recorded.
    layout : Layout
        The layout, with the kind's defaults.
    tube : Tube
        The tube.
    has_shell : bool
        Whether the tubes lie in a shell, so that its rear head and its diameter constrain them.
    """
    _check_end_spaces(reader, layout)
    tube_count, passes = layout.tube_count, layout.passes
    if has_shell and passes is not None and layout.shell.rear_head == "u-tube":
        message = 'shell.head = "u-tube" needs an even bundle.passes. Change one of the two.'
        reader.add_fault("bad-input", passes % 2 == 1, message)
    if tube_count is None or passes is None:
        return
    _check_tubes_per_pass(reader, layout, tube_count, passes)
    if has_shell and layout.shell.diameter is not None:
        bundle = layout.bundle(tube, tube_count, passes)
        reader.add_fault(
            "tubes-do-not-fit",
            bundle.is_overfull,
            "bundle.tubes = {tubes:.0f} on a pitch of {pitch:size} do not fit in shell.diameter = {shell:size}: their "
            "bundle is about {needed:size} across. Check the three, and shell.head.",
            tubes=tube_count,
            pitch=layout.pitch,
            shell=layout.shell.diameter,
            needed=bundle.required_diameter,
        )


def _check_end_spaces(reader: Reader, layout: Layout) -> None:
    """Record a fault where the given end baffle spaces are longer than the tubes."""
    if layout.tube_length is None or not reader.has(*END_SPACING_KEYS):
        return
    given_keys = " and ".join(filter(reader.has, END_SPACING_KEYS))
    end_length = layout.shell.given_end_length
    reader.add_fault(
        "bad-input",
        end_length > layout.tube_length * (1 + _LENGTH_TOLERANCE),
        f"The end spaces of {given_keys} take {{ends:length}}, and the tubes are {{length:length}} long. Shorten them.",
        ends=end_length,
        length=layout.tube_length,
    )


def _check_tubes_per_pass(reader: Reader, layout: Layout, tube_count: Array, passes: Array) -> None:
    """Record a fault where a pass would have no open tube, or the subcooler would take all of the first pass."""
    reader.add_fault(
        "too-few-tubes",
        tube_count < passes,
        "bundle.tubes = {tubes:.0f} is fewer than bundle.passes = {passes:.0f}. It counts all passes together; "
        "raise it.",
        tubes=tube_count,
        passes=passes,
    )
    open_per_pass = (tube_count - layout.plugged_tubes) / passes
    reader.add_fault(
        "too-few-tubes",
        (open_per_pass < 1) & (tube_count >= passes),
        "bundle.plugged_tubes = {plugged:.0f} leaves a pass of the {tubes:.0f} tubes with none open. Lower it.",
        tubes=tube_count,
        plugged=layout.plugged_tubes,
    )
    if layout.subcooler:
        reader.add_fault(
            "too-few-tubes",
            layout.subcooler.tube_count >= open_per_pass,
            "subcooler.tubes = {subcooling:.0f} must be fewer than the {first_pass:.0f} of the first pass. Lower it, "
            "or raise bundle.tubes.",
            subcooling=layout.subcooler.tube_count,
            first_pass=open_per_pass,
        )
