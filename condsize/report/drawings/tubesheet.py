"""This module draws the tubesheet to scale, as it is seen along the shell.

Constants without a unit are in the drawings' units. The layout's own coordinates are in metres from the shell's axis,
with y upwards, and ``scale`` is the number of the drawings' units to a metre.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from condsize.arrays import Array, take_points
from condsize.geometry.bundle import LAYOUT_ANGLES
from condsize.geometry.lattice import MAX_INLET_BORE_RATIO, PLATE_THICKNESS
from condsize.geometry.tubesheet import TubeRuns, Tubesheet, lay_out_tubesheet
from condsize.report.drawings import svg
from condsize.report.drawings.shape import Shape

#: A row of tubes is drawn as one dotted line, with a dot every this many of that line's own units.
DOT_PERIOD = 100
_DOT_LENGTH = 0.25  # Its round caps make so short a dash a disc.

_WIDTH = 290
_CENTRE_X = 145.0
_CENTRE_Y = 126.0
_SHELL_RADIUS = 106.0
_SHELL_WALL = 1.6

_NOZZLE_HEIGHT = 13
_ARROW_ABOVE_NOZZLE = 4
_ARROW_INTO_NOZZLE = 11
_MIN_PLATE_THICKNESS = 2

#: Tubes that are closer together than this are drawn as an area, and not one by one.
_MIN_TUBE_SPACING = 0.9

# The passes' numbers stand on a circle outside the shell.
_PASS_NUMBER_GAP = 11
_PASS_NUMBER_NUDGE = 2
_MIN_PASS_NUMBER_SPACING = 11

_KEY_GAP = 14  # below the shell
_KEY_X = 8
_KEY_DOT_X = 12
_KEY_DOT_RADIUS = 3.5
_KEY_TEXT_AFTER_DOT_X = 20

#: Dark and light colours alternate, so that the passes can be told apart in a grey print.
_PASS_COLOURS = ("#1f5c99", "#e39a3b", "#7fb8dd", "#a8501c")
_SUBCOOLER_COLOUR = "#2fa36b"
_PLUGGED_COLOUR = "#111"

#: The warning for each thing that the layout may have given up to fit the tubes in.
_COMPROMISE_NOTES = {
    "plate": "Too full for the plate's usual room",
    "clearance": "Too full for the usual gap at the shell",
    "windows": "Too full for empty windows",
    "lanes": "Too full for pass lanes",
    "pitch": "These tubes do not fit: they are drawn smaller",
}


class _KeyLine(NamedTuple):
    """A line of the key. It is either written in a colour, or follows a dot of the colour of some tubes."""

    text: str
    colour: str = svg.INK
    has_dot: bool = False


def tubesheet(shape: Shape, show: svg.Show) -> str:
    """Return the tubesheet as SVG, with the tubes coloured by pass, the lanes, the plates and the baffle cuts.

    Parameters
    ----------
    shape : Shape
        The shell to draw.
    show : callable
        ``show(value, kind)`` writes an SI value in the reader's units.

    Returns
    -------
    str
        One ``svg`` element.
    """
    layout = lay_out_tubesheet(
        shape.shell_diameter,
        shape.tube_diameter,
        shape.pitch,
        shape.layout,
        shape.passes,
        shape.head,
        shape.inlet_nozzle if shape.has_impingement_plate else None,
        shape.tubes,
        shape.empty_window_cut,
        shape.has_detuning_plate,
    )
    scale = 2 * _SHELL_RADIUS / shape.shell_diameter
    parts = [_shell(shape, scale)]
    parts += [_tubes(runs, colour, layout.tube_diameter, scale) for runs, colour in _coloured_runs(shape, layout)]
    parts += _lanes_and_plates(shape, layout, scale)
    parts += _pass_numbers(layout, scale)

    key = _key_lines(shape, layout, show)
    key_top = _CENTRE_Y + _SHELL_RADIUS + _KEY_GAP
    for index, line in enumerate(key):
        y = key_top + index * svg.LINE_HEIGHT
        if line.has_dot:
            parts.append(svg.circle(_KEY_DOT_X, y, _KEY_DOT_RADIUS, fill=line.colour))
            parts.append(svg.text(_KEY_TEXT_AFTER_DOT_X, y, line.text))
        else:
            parts.append(svg.text(_KEY_X, y, line.text, fill=line.colour))
    height = max(svg.HEIGHT, key_top + len(key) * svg.LINE_HEIGHT)
    return svg.document(_WIDTH, height, f"Tubesheet: {key[0].text}", parts)


def _coloured_runs(shape: Shape, layout: Tubesheet) -> list[tuple[TubeRuns, str]]:
    """Return the tubes of each pass, the subcooler's and the plugged ones, each group with its colour.

    The subcooler's are the lowest of the first pass. Plugged tubes may be anywhere, and are drawn at the top.
    """
    runs = layout.runs
    first_pass_lowest_first = np.lexsort((runs.y, runs.pass_number))
    subcooler, runs = _split_off(runs, first_pass_lowest_first, shape.subcooler_tubes)
    highest_first = np.argsort(-runs.y, kind="stable")
    plugged, runs = _split_off(runs, highest_first, shape.plugged_tubes)

    groups = []
    for index in range(shape.passes):
        in_this_pass = np.flatnonzero(runs.pass_number == index + 1)
        groups.append((take_points(runs, in_this_pass), _PASS_COLOURS[index % len(_PASS_COLOURS)]))
    return [*groups, (subcooler, _SUBCOOLER_COLOUR), (plugged, _PLUGGED_COLOUR)]


def _split_off(runs: TubeRuns, order: Array, tube_count: int) -> tuple[TubeRuns, TubeRuns]:
    """Return the first ``tube_count`` tubes of the runs, taken in the given order, and then the rest."""
    runs = TubeRuns(**{name: values[order] for name, values in vars(runs).items()})
    tubes_before = runs.tubes.cumsum() - runs.tubes
    taken = np.clip(tube_count - tubes_before, 0, runs.tubes)
    return replace(runs, tubes=taken), replace(runs, x=runs.x + taken * runs.step, tubes=runs.tubes - taken)


def _tubes(runs: TubeRuns, colour: str, tube_diameter: float, scale: float) -> str:
    """Return one path that draws all these tubes, or "" if there are none."""
    has_tubes = runs.tubes > 0
    if not has_tubes.any():
        return ""
    step = abs(runs.step[0])
    counts = runs.tubes[has_tubes]
    heights = runs.y[has_tubes]
    left_ends = np.minimum(runs.x, runs.x + (runs.tubes - 1) * runs.step)[has_tubes]
    if step * scale < _MIN_TUBE_SPACING:
        right_ends = left_ends + (counts - 1) * step
        return _tube_area(left_ends * scale, right_ends * scale, heights * scale, colour)

    # Drawing each run as a dotted line keeps the file small. A line ends half a period after its last dot.
    metres_per_unit = step / DOT_PERIOD
    path = "".join(
        f"M{x / metres_per_unit:.0f} {-y / metres_per_unit:.0f}h{DOT_PERIOD * count - DOT_PERIOD // 2}"
        for x, y, count in zip(left_ends, heights, counts, strict=True)
    )
    return svg.element(
        "path",
        d=path,
        transform=f"translate({_CENTRE_X} {_CENTRE_Y}) scale({metres_per_unit * scale:.6g})",
        fill="none",
        stroke=colour,
        stroke_width=float(tube_diameter / metres_per_unit),
        stroke_linecap="round",
        stroke_dasharray=f"{_DOT_LENGTH} {DOT_PERIOD - _DOT_LENGTH}",
    )


def _tube_area(left_ends: Array, right_ends: Array, heights: Array, colour: str) -> str:
    """Return the filled outline of runs whose tubes are too small to tell apart, given in the drawings' units."""
    levels, level_of_run = np.unique(heights.round(), return_inverse=True)
    left_edge = np.full(levels.size, np.inf)
    right_edge = np.full(levels.size, -np.inf)
    np.minimum.at(left_edge, level_of_run, left_ends)
    np.maximum.at(right_edge, level_of_run, right_ends)
    levels[0] = heights.min()
    levels[-1] = heights.max()
    # The outline runs up the left edge and back down the right.
    x = _CENTRE_X + np.concatenate([left_edge, right_edge[::-1]])
    y = _CENTRE_Y - np.concatenate([levels, levels[::-1]])
    return svg.polygon(*zip(x, y, strict=True), fill=colour, stroke=colour, stroke_width=0.5)


def _shell(shape: Shape, scale: float) -> str:
    """Return the shell's wall, and the vapour's inlet if there is an impingement plate to show under it."""
    mid_wall_radius = _SHELL_RADIUS + _SHELL_WALL / 2
    wall = svg.circle(_CENTRE_X, _CENTRE_Y, mid_wall_radius, fill=svg.WHITE, stroke=svg.INK, stroke_width=_SHELL_WALL)
    if not (shape.inlet_nozzle and shape.has_impingement_plate):
        return wall
    half_width = min(shape.inlet_nozzle, MAX_INLET_BORE_RATIO * shape.shell_diameter) * scale / 2
    top = _CENTRE_Y - _SHELL_RADIUS - _NOZZLE_HEIGHT
    root = _CENTRE_Y - np.sqrt(_SHELL_RADIUS**2 - half_width**2)
    neck = [
        svg.line((x, top), (x, root), stroke_width=_SHELL_WALL)
        for x in (_CENTRE_X - half_width, _CENTRE_X + half_width)
    ]
    arrow = svg.arrow((_CENTRE_X, top - _ARROW_ABOVE_NOZZLE), (_CENTRE_X, top + _ARROW_INTO_NOZZLE))
    return wall + "".join(neck) + arrow


def _chord(height: float, **style: object) -> str:
    """Return a level line from wall to wall, at a height above the axis in the drawings' units."""
    half_length = np.sqrt(max(_SHELL_RADIUS**2 - height**2, 0))
    y = _CENTRE_Y - height
    return svg.line((_CENTRE_X - half_length, y), (_CENTRE_X + half_length, y), **style)


def _lanes_and_plates(shape: Shape, layout: Tubesheet, scale: float) -> list[str]:
    """Return the pass partitions, the edges of the baffles, the detuning plate and the impingement plate."""
    parts = [_chord(lane * scale) for lane in layout.horizontal_lanes]
    if layout.vertical_lane is not None:
        # With an odd number of passes, the first fills the whole width and the partition rises from above it.
        foot = layout.vertical_lane * scale if shape.passes % 2 else -_SHELL_RADIUS
        parts.append(svg.line((_CENTRE_X, _CENTRE_Y - foot), (_CENTRE_X, _CENTRE_Y - _SHELL_RADIUS)))
    if shape.has_windows:
        cuts = [side * _SHELL_RADIUS * edge for edge in shape.baffle_edges for side in (-1, 1)]
        parts += [_chord(cut, stroke_dasharray="6 3", stroke_width=1.1) for cut in cuts]
    if shape.has_detuning_plate:
        bottom = _CENTRE_Y - scale * layout.runs.y.min()
        top = _CENTRE_Y - scale * layout.runs.y.max()
        parts.append(svg.line((_CENTRE_X, bottom), (_CENTRE_X, top), stroke_width=1.8))
    if layout.impingement_plate:
        plate_width, underside_height = layout.impingement_plate
        half_width = plate_width * scale / 2
        thickness = max(PLATE_THICKNESS * scale, _MIN_PLATE_THICKNESS)
        y = _CENTRE_Y - underside_height * scale - thickness / 2
        parts.append(svg.line((_CENTRE_X - half_width, y), (_CENTRE_X + half_width, y), stroke_width=float(thickness)))
    return parts


def _pass_numbers(layout: Tubesheet, scale: float) -> list[str]:
    """Return each pass's number beside the shell, level with its tubes. One that would overlap another is left out."""
    runs = layout.runs
    pass_count = layout.pass_counts.size
    if pass_count <= 1:
        return []
    mean_x = np.bincount(runs.pass_number - 1, runs.tubes * runs.x) / layout.pass_counts
    mean_height = np.bincount(runs.pass_number - 1, runs.tubes * (runs.y * scale)) / layout.pass_counts

    parts = []
    last_height_by_side = {-1: -np.inf, 1: -np.inf}
    for index, height in enumerate(mean_height):
        fills_width = layout.vertical_lane is None or (index == 0 and pass_count % 2 == 1)
        side = 1 if mean_x[index] > 0 and not fills_width else -1
        if height - last_height_by_side[side] >= _MIN_PASS_NUMBER_SPACING:
            last_height_by_side[side] = height
            offset = side * (np.sqrt((_SHELL_RADIUS + _PASS_NUMBER_GAP) ** 2 - height**2) + _PASS_NUMBER_NUDGE)
            parts.append(svg.text(_CENTRE_X + offset, _CENTRE_Y - height, str(index + 1), "middle", font_weight="bold"))
    return parts


def _key_lines(shape: Shape, layout: Tubesheet, show: svg.Show) -> list[_KeyLine]:
    pattern = f"{show(shape.tube_diameter, 'size')} on a {show(shape.pitch, 'size')} pitch"
    lines = [_KeyLine(_tube_count_text(shape, layout)), _KeyLine(f"{pattern} at {LAYOUT_ANGLES[shape.layout]}°")]

    symbols = []
    if layout.impingement_plate:
        symbols.append("Bar: impingement plate")
    if shape.has_windows:
        symbols.append("Dashes: baffle cuts")
    if symbols:
        lines.append(_KeyLine(". ".join(symbols), svg.GREY))
    if shape.has_detuning_plate:
        lines.append(_KeyLine("Vertical bar: detuning plate, for the maker to place", svg.GREY))
    if shape.subcooler_tubes:
        lines.append(_KeyLine(svg.counted(shape.subcooler_tubes, "subcooler tube"), _SUBCOOLER_COLOUR, has_dot=True))
    if shape.plugged_tubes:
        plugged = f"{shape.plugged_tubes:,} plugged, wherever they may really lie"
        lines.append(_KeyLine(plugged, _PLUGGED_COLOUR, has_dot=True))

    if layout.compromises == ("plate",) and not layout.impingement_plate:
        lines.append(_KeyLine("Too full for an impingement plate", svg.ALERT))
    elif layout.compromises:
        lines.append(_KeyLine(_COMPROMISE_NOTES[layout.compromises[-1]], svg.ALERT))
    return lines


def _tube_count_text(shape: Shape, layout: Tubesheet) -> str:
    """Return the number of tubes and how they are shared, such as "333 tubes in 3 passes of 110 to 112"."""
    tubes = svg.counted(shape.tubes, "U-tube leg" if shape.head == "u-tube" else "tube")
    text = f"{tubes} in {svg.counted(shape.passes, 'pass')}"
    if shape.passes == 1:
        return text
    fewest = layout.pass_counts.min()
    most = layout.pass_counts.max()
    return f"{text} of {fewest:,} to {most:,}" if most > fewest else f"{text} of {fewest:,}"
