"""This module draws the metal of the side view: the shell, heads, tubes, baffles and supports.

Lengths are in the drawings' units, and points are (along, across) as ``side_frame`` defines them.
"""

from __future__ import annotations

import numpy as np

from condsize.report.drawings import svg
from condsize.report.drawings.side_frame import (
    CHANNEL_LENGTH,
    FLANGE_HALF_THICKNESS,
    FLANGE_OVERHANG,
    METAL_COLOUR,
    SHELL_COVER_LENGTH,
    WALL_WIDTH,
    Frame,
    dish_depth,
)

_CHANNEL_COLOUR = "#e3eef7"
_TUBE_COLOUR = "#7fa6c9"

# The outermost tube that is drawn, in shell radii. A pull-through head needs a wider gap at the shell.
_BUNDLE_RADIUS = 0.76
_PULL_THROUGH_BUNDLE_RADIUS = 0.68
_BUNDLE_SHARE_OF_BAFFLE_EDGE = 0.92  # where the windows have no tubes

#: The tubes that are drawn on each side of the axis, as shares of the bundle's radius.
_TUBE_POSITIONS = np.linspace(0.2, 1, 3)
_MAX_U_BEND_DEPTH = 30

# A floating head
_FLAT_COVER_STATION = -CHANNEL_LENGTH - 2 * FLANGE_HALF_THICKNESS
_SHELL_COVER_OVERLAP = 4  # The shell ends this far short of the floating tubesheet.
_SHELL_COVER_DISH_ALLOWANCE = 6
_SPLIT_RING_EXTRA_RADIUS = 5  # Only a split ring needs a cover that is wider than the shell.
_FLOATING_COVER_LENGTH = 4
_FLOATING_COVER_EXTRA_RADIUS = 2

# In shell radii
_IMPINGEMENT_PLATE_HEIGHT = 0.86
_SUPPORT_OVERHANG = 0.03  # beyond the bundle, which keeps a support clear of the impingement plate

_THIN_PLATE_WIDTH = 0.7

#: Baffles that are no further apart than this are drawn thin, so that they stay distinct.
_MAX_CROWDED_SPACING = 6


def body(frame: Frame) -> list[str]:
    """Return the shell with its heads, a few of its tubes, the pass partition and the tubesheets."""
    shape = frame.shape
    parts = _floating_head_shell(frame) if shape.has_floating_head else _bonneted_shell(frame)
    parts += _tubes(frame)
    if shape.passes > 1:
        to_cover = FLANGE_HALF_THICKNESS if shape.has_floating_head else dish_depth(frame.radius)
        parts.append(frame.line((0, 0), (-CHANNEL_LENGTH - to_cover, 0), stroke_width=WALL_WIDTH))
    parts.append(frame.flange(0.0, frame.radius))
    if shape.head == "fixed":
        parts.append(frame.flange(frame.length, frame.radius))
    return parts


def internals(frame: Frame) -> list[str]:
    """Return the impingement plates, the supports and the baffles."""
    stations = frame.stations
    parts = []
    if frame.shape.has_impingement_plate:
        half_width = stations.impingement_plate_half_width
        height = _IMPINGEMENT_PLATE_HEIGHT * frame.radius
        for inlet in stations.inlets:
            ends = (inlet - half_width, height), (inlet + half_width, height)
            parts.append(frame.line(*ends, stroke_width=2, data_part="plate"))

    support_edge = _bundle_radius(frame) / frame.radius + _SUPPORT_OVERHANG
    for station in stations.supports:
        parts.append(_cross_plate(frame, station, (-support_edge, support_edge), _THIN_PLATE_WIDTH, "support"))

    alternate_baffles = _baffle_spans(frame)
    for path in stations.baffles:
        is_crowded = len(path) > 1 and abs(path[1] - path[0]) <= _MAX_CROWDED_SPACING
        width = _THIN_PLATE_WIDTH if is_crowded else WALL_WIDTH
        for index, station in enumerate(path):
            parts += [_cross_plate(frame, station, span, width, "baffle") for span in alternate_baffles[index % 2]]
    return parts


def _bundle_radius(frame: Frame) -> float:
    """Return the distance from the axis to the outermost tube that is drawn."""
    shape = frame.shape
    usual = _PULL_THROUGH_BUNDLE_RADIUS if shape.head == "pull-through" else _BUNDLE_RADIUS
    tube_field_edge = 1 - 2 * (shape.empty_window_cut or 0)
    return frame.radius * min(usual, _BUNDLE_SHARE_OF_BAFFLE_EDGE * tube_field_edge)


def _bonneted_shell(frame: Frame) -> list[str]:
    """Return a shell with a bonnet in front, and with either a rear bonnet or the closed end of a U-tube shell."""
    length = frame.length
    radius = frame.radius
    front_bonnet = frame.dished_cylinder(0, -CHANNEL_LENGTH, radius, _CHANNEL_COLOUR)
    if frame.shape.head == "u-tube":
        return [front_bonnet, frame.dished_cylinder(0, length + CHANNEL_LENGTH, radius, svg.WHITE)]
    rear_bonnet = frame.dished_cylinder(length, length + CHANNEL_LENGTH, radius, _CHANNEL_COLOUR)
    return [front_bonnet, rear_bonnet, frame.box((0, length), (-radius, radius), stroke_width=WALL_WIDTH)]


def _floating_head_shell(frame: Frame) -> list[str]:
    """Return a shell with a flat-covered channel in front, and a floating head inside a shell cover at the rear."""
    length = frame.length
    radius = frame.radius
    bundle_radius = _bundle_radius(frame)
    shell_end = length - _SHELL_COVER_OVERLAP
    cover_end = length + SHELL_COVER_LENGTH - _SHELL_COVER_DISH_ALLOWANCE
    cover_radius = radius + _SPLIT_RING_EXTRA_RADIUS if frame.shape.head == "split-ring" else radius

    channel = [
        frame.box((_FLAT_COVER_STATION, 0), (-radius, radius), fill=_CHANNEL_COLOUR, stroke_width=WALL_WIDTH),
        frame.flange(_FLAT_COVER_STATION, radius),
    ]
    shell_cover = frame.dished_cylinder(shell_end, cover_end, cover_radius, svg.WHITE)
    # The shell has no outline at its rear, where it opens into its cover, and its flange there is only a ring.
    shell = [frame.box((0, shell_end), (-radius, radius), stroke="none")]
    shell += [frame.line((0, wall), (shell_end, wall), stroke_width=WALL_WIDTH) for wall in (-radius, radius)]
    ring_thickness = (shell_end - FLANGE_HALF_THICKNESS, shell_end + FLANGE_HALF_THICKNESS)
    for side in (-1, 1):
        ring_span = (side * radius, side * (cover_radius + FLANGE_OVERHANG))
        shell.append(frame.box(ring_thickness, ring_span, fill=METAL_COLOUR))
    floating_cover_radius = bundle_radius + _FLOATING_COVER_EXTRA_RADIUS
    floating_head = [
        frame.dished_cylinder(length, length + _FLOATING_COVER_LENGTH, floating_cover_radius, _CHANNEL_COLOUR),
        frame.flange(length, bundle_radius),
    ]
    return [*channel, shell_cover, *shell, *floating_head]


def _tubes(frame: Frame) -> list[str]:
    bundle_radius = _bundle_radius(frame)
    parts = []
    for across in _TUBE_POSITIONS * bundle_radius:
        if frame.shape.head == "u-tube":
            bend = frame.half_ellipse(frame.length, across * min(1, _MAX_U_BEND_DEPTH / bundle_radius), across)
            parts.append(svg.line(frame.point(0, across), *bend, frame.point(0, -across), stroke=_TUBE_COLOUR))
        else:
            end = frame.length - FLANGE_HALF_THICKNESS
            parts += [frame.line((0, side * across), (end, side * across), stroke=_TUBE_COLOUR) for side in (-1, 1)]
    return parts


def _baffle_spans(frame: Frame) -> tuple[list[tuple[float, float]], list[tuple[float, float]]]:
    """Return the pieces of the first baffle and of the second, each as a range across the shell in radii.

    The first single segmental baffle is fixed to the inlet's side, so that the flow must cross the bundle to pass it.
    """
    shape = frame.shape
    if shape.baffle_type == "double":
        central_edge, outer_edge = shape.baffle_edges
        return [(1, central_edge), (-1, -central_edge)], [(-outer_edge, outer_edge)]
    (edge,) = shape.baffle_edges
    side = shape.shell_inlet_side
    return [(side, -side * edge)], [(-side, side * edge)]


def _cross_plate(frame: Frame, station: float, span: tuple[float, float], width: float, part: str) -> str:
    """Return a baffle or a support seen edge on. Its ``span`` across the shell is in radii."""
    start, end = span
    return frame.line(
        (station, start * frame.radius), (station, end * frame.radius), stroke_width=width, data_part=part
    )
