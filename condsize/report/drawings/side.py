"""This module draws the unit from its side, with its nozzles, its dimensions and a key.

Lengths are in the drawings' units, and points are (along, across) as ``side_frame`` defines them.
"""

from __future__ import annotations

from dataclasses import dataclass

from condsize.geometry.standards import tema_type
from condsize.report.drawings import svg
from condsize.report.drawings.shape import Shape
from condsize.report.drawings.side_body import body, internals
from condsize.report.drawings.side_frame import (
    CHANNEL_LENGTH,
    FLANGE_HALF_THICKNESS,
    METAL_COLOUR,
    SHELL_COVER_LENGTH,
    WALL_WIDTH,
    WIDTH,
    Frame,
)

_FLUID_COLOUR = "#a8501c"
_COOLANT_COLOUR = "#1f5c99"

# A nozzle. The distances of its arrow and its letter are from the end of its neck.
_NECK_LENGTH = 13
_NOZZLE_FLANGE = 2  # both its thickness and its overhang
_ARROW_NEAR = 5
_ARROW_FAR = 18
_ARROWHEAD_LENGTH = 6
_LETTER_DISTANCE = 26
_MAX_CHANNEL_NOZZLE_HALF_WIDTH = CHANNEL_LENGTH / 2 - 4

# The distance of a tube-side nozzle beyond its tubesheet
_CHANNEL_NOZZLE_OFFSET = CHANNEL_LENGTH / 2 + FLANGE_HALF_THICKNESS
_SHELL_COVER_NOZZLE_OFFSET = 22

# The dimension of the length, measured out from the shell's wall
_LENGTH_ARROW_DISTANCE = 52
_EXTENSION_LINE_START = 7
_LENGTH_LABEL_GAP = 9

# The dimension of the bore, measured on from the rear head
_BORE_ARROW_DISTANCE_HORIZONTAL = 24
_BORE_ARROW_DISTANCE_VERTICAL = 16
_SHORT_HEAD_SAVING = 8  # A bonnet is this much shorter than a floating head's cover.
_BORE_EXTENSION_LENGTH = 12
_BORE_LABEL_GAP_HORIZONTAL = 10
_BORE_LABEL_GAP_VERTICAL = 42
_EXTENSION_OVERSHOOT = 3

# The top left corners of the key, on the page. Beside a vertical shell, the notes follow under the nozzles.
_HORIZONTAL_KEY = (8.0, 246.0)
_HORIZONTAL_NOTES = (228.0, 246.0)
_VERTICAL_KEY = (262.0, 90.0)
_KEY_TEXT_INDENT = 13
_LAST_LINE_TRIM = 4  # The drawing ends this far above where a further line of notes would be.


@dataclass(frozen=True)
class _Nozzle:
    """One connection, or several of the same bore and service.

    Attributes
    ----------
    letter, name : str
        Its mark on the drawing, and its service in the key.
    colour : str
        The colour of its stream.
    is_inlet : bool
        Whether its arrow points inwards.
    bore : float or None
        Its real bore [m], if it has been sized.
    position : _Position
        Where it is drawn.
    """

    letter: str
    name: str
    colour: str
    is_inlet: bool
    bore: float | None
    position: _Position


@dataclass(frozen=True)
class _Position:
    """The stations of a nozzle, the side that it is on (1 for the top, -1 for the bottom), and what carries it."""

    stations: list[float]
    side: int
    is_on_shell: bool


def side_view(shape: Shape, show: svg.Show) -> str:
    """Return a schematic side view as SVG. Its proportions are true unless it says "Not to scale".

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
    frame = Frame.for_shape(shape)
    nozzles = _nozzles(frame)
    parts = [_draw_nozzle(frame, nozzle) for nozzle in nozzles]
    parts += body(frame)
    parts += internals(frame)
    parts += _length_dimension(frame, show)
    parts += _bore_dimension(frame, show)

    key_x, key_y = _VERTICAL_KEY if shape.is_vertical else _HORIZONTAL_KEY
    for index, nozzle in enumerate(nozzles):
        y = key_y + index * svg.LINE_HEIGHT
        description = f"{nozzle.name}, {show(nozzle.bore, 'size')} bore" if nozzle.bore else nozzle.name
        parts.append(svg.text(key_x, y, nozzle.letter, font_weight="bold", fill=nozzle.colour))
        parts.append(svg.text(key_x + _KEY_TEXT_INDENT, y, description))

    notes = _notes(shape, show)
    if not frame.is_to_scale:
        notes.append("Not to scale")
    notes_x, notes_y = _HORIZONTAL_NOTES
    if shape.is_vertical:
        notes_x = key_x
        notes_y = key_y + (len(nozzles) + 1) * svg.LINE_HEIGHT
    parts += [svg.text(notes_x, notes_y + index * svg.LINE_HEIGHT, note) for index, note in enumerate(notes)]
    height = max(svg.HEIGHT, notes_y + len(notes) * svg.LINE_HEIGHT - _LAST_LINE_TRIM)
    return svg.document(WIDTH, height, f"Side view: {notes[0]}", parts)


def _nozzles(frame: Frame) -> list[_Nozzle]:
    """Return the nozzles in the order of their letters. The vapour enters from above, and the coolant from below."""
    shape = frame.shape
    stations = frame.stations
    side = shape.shell_inlet_side
    on_shell = (
        (shape.inlet_nozzle, _Position(stations.inlets, side, is_on_shell=True)),
        (shape.outlet_nozzle, _Position(stations.outlets, -side, is_on_shell=True)),
    )
    tube_outlet_bore = shape.tube_outlet_nozzle or shape.tube_inlet_nozzle
    on_heads = (
        (shape.tube_inlet_nozzle, _Position([-_CHANNEL_NOZZLE_OFFSET], -side, is_on_shell=False)),
        (tube_outlet_bore, _Position([_tube_outlet_station(frame)], side, is_on_shell=False)),
    )
    fluid_in, fluid_out = on_heads if shape.vapour_in_tubes else on_shell
    coolant_in, coolant_out = on_shell if shape.vapour_in_tubes else on_heads

    def nozzle(letter: str, name: str, colour: str, site: tuple[float | None, _Position], is_inlet: bool) -> _Nozzle:
        bore, position = site
        return _Nozzle(letter=letter, name=name, colour=colour, is_inlet=is_inlet, bore=bore, position=position)

    nozzles = [
        nozzle("A", "Vapour in", _FLUID_COLOUR, fluid_in, is_inlet=True),
        nozzle("B", "Condensate out", _FLUID_COLOUR, fluid_out, is_inlet=False),
        nozzle("C", "Coolant in", _COOLANT_COLOUR, coolant_in, is_inlet=True),
        nozzle("D", "Coolant out", _COOLANT_COLOUR, coolant_out, is_inlet=False),
    ]
    if shape.vent_nozzle and not shape.vapour_in_tubes:
        # The vapour flows down through an X shell, so the gas gathers at the bottom.
        position = _Position(stations.vents, -1 if shape.shell_type == "X" else 1, is_on_shell=True)
        nozzles.append(nozzle("E", "Vent", _FLUID_COLOUR, (shape.vent_nozzle, position), is_inlet=False))
    return nozzles


def _tube_outlet_station(frame: Frame) -> float:
    if frame.shape.passes % 2 == 0:
        return -_CHANNEL_NOZZLE_OFFSET
    if frame.shape.head == "fixed":
        return frame.length + _CHANNEL_NOZZLE_OFFSET
    return frame.length + _SHELL_COVER_NOZZLE_OFFSET


def _draw_nozzle(frame: Frame, nozzle: _Nozzle) -> str:
    """Return the neck, flange, arrow and letter at each of a nozzle's stations. The body will hide the neck's root."""
    side = nozzle.position.side
    half_width = frame.stations.nozzle_half_width(nozzle.bore)
    if not nozzle.position.is_on_shell:
        half_width = min(half_width, _MAX_CHANNEL_NOZZLE_HALF_WIDTH)

    def beyond_neck(distance: float) -> float:
        return side * (frame.radius + _NECK_LENGTH + distance)

    parts = []
    for station in nozzle.position.stations:
        neck = (station - half_width, station + half_width)
        flange = (neck[0] - _NOZZLE_FLANGE, neck[1] + _NOZZLE_FLANGE)
        near = frame.point(station, beyond_neck(_ARROW_NEAR))
        far = frame.point(station, beyond_neck(_ARROW_FAR))
        tail, tip = (far, near) if nozzle.is_inlet else (near, far)
        letter_point = frame.point(station, beyond_neck(_LETTER_DISTANCE))
        parts += [
            frame.box(neck, (0, beyond_neck(0)), stroke_width=WALL_WIDTH, data_part="nozzle"),
            frame.box(flange, (beyond_neck(0), beyond_neck(_NOZZLE_FLANGE)), fill=METAL_COLOUR),
            svg.arrow(tail, tip, nozzle.colour, _ARROWHEAD_LENGTH),
            svg.text(*letter_point, nozzle.letter, "middle", font_weight="bold", fill=nozzle.colour),
        ]
    return "".join(parts)


def _length_dimension(frame: Frame, show: svg.Show) -> list[str]:
    shape = frame.shape
    across = -frame.radius - _LENGTH_ARROW_DISTANCE
    name = "Straight legs" if shape.head == "u-tube" else "Cooled length"
    parts = [
        _extension_line(frame, (end, -frame.radius - _EXTENSION_LINE_START), (end, across - _EXTENSION_OVERSHOOT))
        for end in (0, frame.length)
    ]
    parts.append(_double_arrow(frame.point(0, across), frame.point(frame.length, across)))
    label_point = frame.point(frame.length / 2, across - _LENGTH_LABEL_GAP)
    parts.append(_label(label_point, f"{name} {show(shape.tube_length, 'length')}", is_turned=shape.is_vertical))
    return parts


def _bore_dimension(frame: Frame, show: svg.Show) -> list[str]:
    shape = frame.shape
    radius = frame.radius
    distance = _BORE_ARROW_DISTANCE_VERTICAL if shape.is_vertical else _BORE_ARROW_DISTANCE_HORIZONTAL
    along = frame.length + SHELL_COVER_LENGTH + distance
    if not shape.has_floating_head:
        along -= _SHORT_HEAD_SAVING
    parts = [
        _extension_line(frame, (along - _BORE_EXTENSION_LENGTH, wall), (along + _EXTENSION_OVERSHOOT, wall))
        for wall in (-radius, radius)
    ]
    parts.append(_double_arrow(frame.point(along, -radius), frame.point(along, radius)))
    if shape.is_vertical:
        label_point = frame.point(along, -radius - _BORE_LABEL_GAP_VERTICAL)
    else:
        label_point = frame.point(along + _BORE_LABEL_GAP_HORIZONTAL, 0)
    parts.append(_label(label_point, f"{show(shape.shell_diameter, 'size')} bore", is_turned=not shape.is_vertical))
    return parts


def _extension_line(frame: Frame, start: tuple[float, float], end: tuple[float, float]) -> str:
    return frame.line(start, end, stroke=svg.GREY, stroke_width=0.4)


def _double_arrow(start: svg.Point, end: svg.Point) -> str:
    middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    return svg.arrow(middle, start, svg.GREY) + svg.arrow(middle, end, svg.GREY)


def _label(point: svg.Point, words: str, is_turned: bool) -> str:
    x, y = point
    if is_turned:
        return svg.text(x, y, words, "middle", transform=f"rotate(-90 {x:.1f} {y:.1f})")
    return svg.text(x, y, words, "middle")


def _notes(shape: Shape, show: svg.Show) -> list[str]:
    """Return the lines that describe the shell, of which the first gives its TEMA type."""
    orientation = "vertical" if shape.is_vertical else "horizontal"
    notes = [f"TEMA {tema_type(shape.shell_type, shape.head)}, {orientation}, {svg.counted(shape.passes, 'tube pass')}"]
    if shape.inlet_count > 1:
        notes.append(f"{shape.inlet_count} vapour inlets")
    if not shape.is_described:
        notes.append("The type is assumed")
    notes += _baffle_notes(shape, show)

    shell_count = shape.in_series * shape.in_parallel
    if shape.in_series > 1 and shape.in_parallel > 1:
        notes.append(f"One of {shell_count}: {shape.in_series} in series × {shape.in_parallel} in parallel")
    elif shell_count > 1:
        notes.append(f"One of {shell_count} shells in {'series' if shape.in_series > 1 else 'parallel'}")
    return notes


def _baffle_notes(shape: Shape, show: svg.Show) -> list[str]:
    if not (shape.baffle_count and shape.baffle_spacing):
        return []
    spacing = show(shape.baffle_spacing, "size")
    if not shape.has_windows:
        return [f"{svg.counted(shape.baffle_count, 'support')} at {spacing}"]
    notes = [f"{svg.counted(shape.baffle_count, 'baffle')} at {spacing}, {show(shape.baffle_cut, 'fraction')} cut"]
    if shape.baffle_type == "double":
        notes.append("Double segmental")
    elif shape.baffle_type == "no-tubes-in-window":
        notes.append("No tubes in the windows")
    if shape.inlet_spacing and shape.outlet_spacing:
        notes.append(f"End spaces: in {show(shape.inlet_spacing, 'size')}, out {show(shape.outlet_spacing, 'size')}")
    return notes
