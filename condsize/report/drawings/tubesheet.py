"""The tubesheet, seen along the shell."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from condsize.arrays import Array, take_points
from condsize.geometry.bundle import LAYOUT_ANGLES
from condsize.geometry.lattice import MAX_INLET_BORE_RATIO, PLATE_THICKNESS
from condsize.geometry.tubesheet import TubeRuns, Tubesheet, lay_out_tubesheet
from condsize.report.drawings import svg
from condsize.report.drawings.shape import Shape

WIDTH = 290
_X, _Y, _RADIUS = 145.0, 126.0, 106.0
_PASS_COLOURS = ("#1f5c99", "#e39a3b", "#7fb8dd", "#a8501c")  # dark and light alternate, for a grey print
_SUBCOOLER, _PLUGGED = "#2fa36b", "#111"
_FINEST = 0.9  # the least spacing at which tubes are drawn one by one
_SQUEEZED = {
    "plate": "Too full for the plate's usual room",
    "clearance": "Too full for the usual gap at the shell",
    "windows": "Too full for empty windows",
    "lanes": "Too full for pass lanes",
    "pitch": "These tubes do not fit: they are drawn smaller",
}


def tubesheet(shape: Shape, show: svg.Show) -> str:
    """The tubes by pass, with the lanes, the plate and the baffle cuts. `show(value, kind)` writes a quantity."""
    nozzle = shape.inlet_nozzle if shape.has_plate else None
    sizes = (shape.shell_diameter, shape.tube_diameter, shape.pitch)
    sheet = lay_out_tubesheet(
        *sizes, shape.layout, shape.passes, shape.head, nozzle, shape.tubes, shape.empty_windows, shape.detuned
    )
    scale = 2 * _RADIUS / shape.shell_diameter
    runs = sheet.runs
    subcooler, runs = _set_apart(runs, np.lexsort((runs.y, runs.pass_number)), shape.subcooler_tubes)
    plugged, runs = _set_apart(runs, np.argsort(-runs.y, kind="stable"), shape.plugged_tubes)
    groups = [
        (take_points(runs, np.flatnonzero(runs.pass_number == n + 1)), _PASS_COLOURS[n % 4])
        for n in range(shape.passes)
    ]

    parts = [_shell(shape, scale)]
    for group, colour in (*groups, (subcooler, _SUBCOOLER), (plugged, _PLUGGED)):
        parts.append(_tubes(group, colour, sheet.tube_diameter, scale))
    parts += _fittings(shape, sheet, scale) + _pass_numbers(sheet, scale)
    notes = _notes(shape, sheet, show)
    top = _Y + _RADIUS + 14
    for place, (mark, words) in enumerate(notes):
        y = top + place * svg.LINE
        if mark in (_SUBCOOLER, _PLUGGED):
            parts.append(svg.element("circle", cx=12, cy=y, r=3.5, fill=mark) + svg.text(20, y, words))
        else:
            parts.append(svg.text(8, y, words, fill=mark or svg.INK))
    return svg.document(WIDTH, max(svg.HEIGHT, top + len(notes) * svg.LINE), f"Tubesheet: {notes[0][1]}", parts)


def _set_apart(runs: TubeRuns, order: Array, tubes: int) -> tuple[TubeRuns, TubeRuns]:
    """The first tubes of the runs in that order, and the rest."""
    runs = TubeRuns(*(values[order] for values in vars(runs).values()))
    taken = np.clip(tubes - (runs.tubes.cumsum() - runs.tubes), 0, runs.tubes)
    return replace(runs, tubes=taken), replace(runs, x=runs.x + taken * runs.step, tubes=runs.tubes - taken)


def _tubes(runs: TubeRuns, colour: str, diameter: float, scale: float) -> str:
    used = runs.tubes > 0
    if not used.any():
        return ""
    step, tubes, y = abs(runs.step[0]), runs.tubes[used], runs.y[used]
    left = np.minimum(runs.x, runs.x + (runs.tubes - 1) * runs.step)[used]
    if step * scale < _FINEST:
        return _area(left * scale, (left + (tubes - 1) * step) * scale, y * scale, colour)
    # A run is one dotted line, in units of a hundredth of a step: each dot, with its round caps, is a tube.
    unit = step / 100
    path = "".join(f"M{a / unit:.0f} {-b / unit:.0f}h{100 * n - 50}" for a, b, n in zip(left, y, tubes, strict=True))
    return svg.element(
        "path",
        d=path,
        transform=f"translate({_X} {_Y}) scale({unit * scale:.6g})",
        fill="none",
        stroke=colour,
        stroke_width=float(diameter / unit),
        stroke_linecap="round",
        stroke_dasharray="0.25 99.75",
    )


def _area(left: Array, right: Array, y: Array, colour: str) -> str:
    """The outline of tubes too small to tell apart."""
    heights, row = np.unique(y.round(), return_inverse=True)
    lefts, rights = np.full(heights.size, np.inf), np.full(heights.size, -np.inf)
    np.minimum.at(lefts, row, left)
    np.maximum.at(rights, row, right)
    heights[0], heights[-1] = y.min(), y.max()
    points = zip(_X + np.r_[lefts, rights[::-1]], _Y - np.r_[heights, heights[::-1]], strict=True)
    return svg.polygon(*points, fill=colour, stroke=colour, stroke_width=0.5)


def _shell(shape: Shape, scale: float) -> str:
    ring = svg.element("circle", cx=_X, cy=_Y, r=_RADIUS + 0.8, fill="#fff", stroke=svg.INK, stroke_width=1.6)
    if not shape.inlet_nozzle or not shape.has_plate:
        return ring
    half, top = min(shape.inlet_nozzle, MAX_INLET_BORE_RATIO * shape.shell_diameter) * scale / 2, _Y - _RADIUS - 13
    mouth = _Y - np.sqrt(_RADIUS**2 - half**2)
    walls = (svg.line((_X + side, top), (_X + side, mouth), stroke_width=1.6) for side in (-half, half))
    return ring + "".join(walls) + svg.arrow((_X, top - 4), (_X, top + 11))


def _fittings(shape: Shape, sheet: Tubesheet, scale: float) -> list[str]:
    def chord(height: float, **style: object) -> str:
        half = np.sqrt(max(_RADIUS**2 - height**2, 0))
        return svg.line((_X - half, _Y - height), (_X + half, _Y - height), **style)

    parts = [chord(lane * scale) for lane in sheet.horizontal_lanes]
    if sheet.vertical_lane is not None:
        foot = sheet.vertical_lane * scale if shape.passes % 2 else -_RADIUS
        parts.append(svg.line((_X, _Y - foot), (_X, _Y - _RADIUS)))
    if shape.has_windows:
        cuts = [side * _RADIUS * edge for edge in shape.baffle_edges for side in (-1, 1)]
        parts += [chord(cut, stroke_dasharray="6 3", stroke_width=1.1) for cut in cuts]
    if shape.detuned:
        low, high = (_Y - scale * height for height in (sheet.runs.y.min(), sheet.runs.y.max()))
        parts.append(svg.line((_X, low), (_X, high), stroke_width=1.8))
    if sheet.impingement_plate:
        half, thick = sheet.impingement_plate[0] * scale / 2, max(PLATE_THICKNESS * scale, 2)
        y = _Y - sheet.impingement_plate[1] * scale - thick / 2
        parts.append(svg.line((_X - half, y), (_X + half, y), stroke_width=float(thick)))
    return parts


def _pass_numbers(sheet: Tubesheet, scale: float) -> list[str]:
    """Beside the shell, level with each pass, wherever there is room."""
    runs, counts, parts = sheet.runs, sheet.pass_counts, []
    x, y = (np.bincount(runs.pass_number - 1, runs.tubes * along) / counts for along in (runs.x, runs.y * scale))
    last = {-1: -np.inf, 1: -np.inf}
    for n in range(counts.size if counts.size > 1 else 0):
        side = 1 if sheet.vertical_lane is not None and x[n] > 0 and n >= counts.size % 2 else -1
        if y[n] - last[side] >= 11:
            last[side] = y[n]
            across = side * (np.sqrt((_RADIUS + 11) ** 2 - y[n] ** 2) + 2)
            parts.append(svg.text(_X + across, _Y - y[n], str(n + 1), "middle", font_weight="bold"))
    return parts


def _notes(shape: Shape, sheet: Tubesheet, show: svg.Show) -> list[tuple[str, str]]:
    """Each line of the key, after the colour of its dot or its words."""
    fewest, most = sheet.pass_counts.min(), sheet.pass_counts.max()
    tubes = svg.counted(shape.tubes, "U-tube leg" if shape.head == "u-tube" else "tube")
    each = "" if shape.passes == 1 else f" of {fewest:,}" + (f" to {most:,}" if most > fewest else "")
    pattern = f"{show(shape.tube_diameter, 'size')} on a {show(shape.pitch, 'size')} pitch"
    notes = [
        ("", f"{tubes} in {svg.counted(shape.passes, 'pass')}{each}"),
        ("", f"{pattern} at {LAYOUT_ANGLES[shape.layout]}°"),
    ]
    marks = ["Bar: impingement plate"] * bool(sheet.impingement_plate) + ["Dashes: baffle cuts"] * shape.has_windows
    if marks:
        notes.append((svg.GREY, ". ".join(marks)))
    if shape.detuned:
        notes.append((svg.GREY, "Upright bar: detuning plate, for the maker to place"))
    if shape.subcooler_tubes:
        notes.append((_SUBCOOLER, svg.counted(shape.subcooler_tubes, "subcooler tube")))
    if shape.plugged_tubes:
        notes.append((_PLUGGED, f"{shape.plugged_tubes:,} plugged, wherever they may really lie"))
    if sheet.compromises == ("plate",) and not sheet.impingement_plate:
        notes.append((svg.ALERT, "Too full for an impingement plate"))
    elif sheet.compromises:
        notes.append((svg.ALERT, _SQUEEZED[sheet.compromises[-1]]))
    return notes
