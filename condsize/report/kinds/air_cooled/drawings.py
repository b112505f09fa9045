"""This module draws an air-cooled bank as SVG: a few of its tubes end on, and its face.

Lengths without a unit are in the drawing's units, with y running down the page (see ``condsize.report.drawings.svg``).
"""

from __future__ import annotations

from collections.abc import Sequence

from condsize.report.blocks import Data
from condsize.report.drawings import svg

# Both views
_CENTRE_Y = 125.0
_MAX_BANK_HEIGHT = 180
_CAPTION_Y = 262

# The section
_SECTION_WIDTH = 310
_SECTION_CENTRE_X = 155
_MAX_SECTION_BANK_WIDTH = 250
_MAX_TUBES_DRAWN_PER_ROW = 5
_AIR_ARROW_X = (115.0, 155.0, 195.0)
_AIR_ARROW_TAIL = 26  # below the bank
_AIR_ARROW_TIP = 6
_FIN_FILL = "#eee"
_TUBE_WALL_FILL = "#999"

# The face
_FACE_WIDTH = 440
_FACE_CENTRE_X = 190.0
_FACE_CAPTION_X = 210
_MAX_FACE_LENGTH = 310
_MIN_FACE_SIDE = 8.0  # so that a very long or very wide face is still a rectangle
_MIN_TUBE_LINE_SPACING = 4
_HEADER_WIDTH = 8
_HEADER_FILL = "#ddd"
_LENGTH_ARROW_GAP = 12  # below the face
_LENGTH_LABEL_GAP = 24
_WIDTH_ARROW_GAP = 20  # to the right of the face
_WIDTH_LABEL_GAP = 26


def section_view(result: Data, show: svg.Show) -> str:
    """Return an SVG drawing of a few tubes of each row, end on and to scale. ``show`` writes a quantity."""
    air = result["air"]
    tube = result["inputs"]["tube"]
    pitch = air["pitch_m"]
    row_pitch = air["row_pitch_m"]
    tubes_drawn = max(min(_MAX_TUBES_DRAWN_PER_ROW, int(air["tubes_per_row"])), 1)

    pitches_across = tubes_drawn + 0.5  # Every other row is staggered by half a pitch.
    depth = (air["rows"] - 1) * row_pitch + pitch
    scale = min(_MAX_SECTION_BANK_WIDTH / (pitches_across * pitch), _MAX_BANK_HEIGHT / depth)
    width = scale * pitches_across * pitch
    left = _SECTION_CENTRE_X - width / 2
    top = _CENTRE_Y - scale * depth / 2
    bottom = top + scale * depth

    parts = []
    discs = [(tube["root_diameter_m"], _TUBE_WALL_FILL), (tube["inner_diameter_m"], svg.WHITE)]
    if tube["type"] == "plate-fin":
        parts.append(svg.rectangle(left, top, left + width, bottom, fill=_FIN_FILL, stroke=svg.GREY))
    else:
        discs.insert(0, (tube["outer_diameter_m"], _FIN_FILL))
    for row in range(air["rows"]):
        stagger = row % 2 / 2
        y = top + scale * (pitch / 2 + row * row_pitch)
        for position in range(tubes_drawn):
            x = left + scale * pitch * (position + 0.5 + stagger)
            parts += [
                svg.circle(x, y, scale * diameter / 2, fill=fill, stroke=svg.INK, stroke_width=0.6)
                for diameter, fill in discs
            ]
    parts += [svg.arrow((x, bottom + _AIR_ARROW_TAIL), (x, bottom + _AIR_ARROW_TIP)) for x in _AIR_ARROW_X]

    caption = (
        f"{svg.counted(air['rows'], 'row')} of {air['tubes_per_row']:.4g} tubes; {tubes_drawn} of each are shown",
        f"Pitch {show(pitch, 'size')} across, {show(row_pitch, 'size')} along the air",
        "The air enters below, and the vapour above",
    )
    parts += _caption(_SECTION_CENTRE_X, caption)
    return svg.document(_SECTION_WIDTH, svg.HEIGHT, "Section of the bank", parts)


def face_view(result: Data, show: svg.Show) -> str:
    """Return an SVG drawing of the bank's face with its headers and dimensions. ``show`` writes a quantity."""
    air = result["air"]
    tube_length = result["tube_length_m"]
    scale = min(_MAX_FACE_LENGTH / tube_length, _MAX_BANK_HEIGHT / air["face_width_m"])
    width = max(scale * tube_length, _MIN_FACE_SIDE)
    height = max(scale * air["face_width_m"], _MIN_FACE_SIDE)
    left = _FACE_CENTRE_X - width / 2
    top = _CENTRE_Y - height / 2
    right = left + width
    bottom = top + height

    parts = [svg.rectangle(left, top, right, bottom)]
    tubes_drawn = max(min(int(air["tubes_per_row"]), int(height / _MIN_TUBE_LINE_SPACING)), 1)
    for index in range(tubes_drawn):
        y = top + height * (index + 0.5) / tubes_drawn
        parts.append(svg.line((left, y), (right, y), stroke=svg.GREY, stroke_width=0.5))
    for x in (left - _HEADER_WIDTH, right):
        parts.append(svg.rectangle(x, top, x + _HEADER_WIDTH, bottom, fill=_HEADER_FILL))

    arrow_y = bottom + _LENGTH_ARROW_GAP
    arrow_x = right + _WIDTH_ARROW_GAP
    parts += [svg.arrow((_FACE_CENTRE_X, arrow_y), (x, arrow_y)) for x in (left, right)]
    parts += [svg.arrow((arrow_x, _CENTRE_Y), (arrow_x, y)) for y in (top, bottom)]
    parts.append(svg.text(_FACE_CENTRE_X, bottom + _LENGTH_LABEL_GAP, show(tube_length, "length"), "middle"))
    parts.append(svg.text(right + _WIDTH_LABEL_GAP, _CENTRE_Y, show(air["face_width_m"], "length")))

    caption = (
        f"Face {show(result['face_area_m2'], 'area')}, seen along the air, with its headers",
        f"{svg.counted(result['passes'], 'pass')} of {air['circuits']:.4g} tubes in parallel",
    )
    parts += _caption(_FACE_CAPTION_X, caption)
    return svg.document(_FACE_WIDTH, svg.HEIGHT, "Face of the bank", parts)


def _caption(centre_x: float, lines: Sequence[str]) -> list[str]:
    return [
        svg.text(centre_x, _CAPTION_Y + index * svg.LINE_HEIGHT, line, "middle") for index, line in enumerate(lines)
    ]
