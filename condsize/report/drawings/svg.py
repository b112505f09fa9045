"""This module writes the few SVG elements that the drawings need.

Coordinates are in *the drawings' units*, one of which prints at about a quarter of a millimetre. x runs to the right
and y down the page. A function's keyword arguments become the element's attributes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from html import escape
from typing import TypeAlias

from condsize.report.formatting import plural_noun

Point: TypeAlias = tuple[float, float]

#: A function that writes an SI value, of a given kind of quantity, in the reader's units. A ``Units`` is one.
Show: TypeAlias = Callable[[float, str], str]

INK = "#111"
GREY = "#555"
WHITE = "#fff"
ALERT = "#b3261e"

#: The height of a drawing of the unit, unless its key needs more.
HEIGHT = 310
FONT_SIZE = 11
LINE_HEIGHT = 13.5

#: The distance from the middle of a line of text down to its baseline.
BASELINE_OFFSET = 3.8

#: Half the width of an arrow's head, as a share of the head's length.
_ARROWHEAD_SPREAD = 0.4
_MIN_ARROW_LENGTH = 1e-9


def element(name: str, content: str = "", /, **attributes: object) -> str:
    """Return an element with markup as its content. Underscores in the attributes' names become hyphens."""
    opening = f"<{name}"
    for key, value in attributes.items():
        written = f"{value:.6g}" if isinstance(value, float) else value
        opening += f' {key.replace("_", "-")}="{written}"'
    return f"{opening}>{content}</{name}>" if content else f"{opening}/>"


def _path_data(points: Iterable[Point]) -> str:
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def line(*points: Point, **style: object) -> str:
    """Return an open line through the points."""
    return element("path", d=_path_data(points), **{"stroke": INK, "fill": "none"} | style)


def polygon(*points: Point, **style: object) -> str:
    """Return a closed shape through the points, filled with white unless the style says otherwise."""
    return element("path", d=_path_data(points) + "Z", **{"stroke": INK, "fill": WHITE} | style)


def rectangle(left: float, top: float, right: float, bottom: float, **style: object) -> str:
    """Return the polygon with these four edges."""
    return polygon((left, top), (right, top), (right, bottom), (left, bottom), **style)


def circle(x: float, y: float, radius: float, **style: object) -> str:
    """Return a circle about the point (x, y)."""
    return element("circle", cx=x, cy=y, r=radius, **style)


def text(x: float, y: float, words: str, anchor: str = "start", /, **style: object) -> str:
    """Return a line of plain text centred on the height y. The ``anchor`` puts its start, middle or end at x."""
    return element("text", escape(words), x=round(x, 1), y=round(y + BASELINE_OFFSET, 1), text_anchor=anchor, **style)


def arrow(tail: Point, tip: Point, colour: str = INK, head_length: float = 5.0) -> str:
    """Return a horizontal or vertical arrow from the tail to the tip."""
    x, y = tip
    length = max(abs(x - tail[0]) + abs(y - tail[1]), _MIN_ARROW_LENGTH)
    dx = (x - tail[0]) * head_length / length
    dy = (y - tail[1]) * head_length / length
    first_barb = (x - dx + dy * _ARROWHEAD_SPREAD, y - dy - dx * _ARROWHEAD_SPREAD)
    second_barb = (x - dx - dy * _ARROWHEAD_SPREAD, y - dy + dx * _ARROWHEAD_SPREAD)
    shaft = line(tail, tip, stroke=colour, stroke_width=0.8)
    return shaft + polygon(tip, first_barb, second_barb, fill=colour, stroke="none")


def counted(count: int, noun: str) -> str:
    """Return a count with its noun and with commas between thousands, such as "1,200 tubes"."""
    return f"{count:,} {plural_noun(count, noun)}"


def document(width: int, height: float, title: str, parts: Iterable[str]) -> str:
    """Return a whole drawing. It has no ids and no style sheet, so that several can stand in one page."""
    return element(
        "svg",
        element("title", escape(title)) + "".join(parts),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width} {height:g}",
        role="img",
        font_family="Helvetica Neue, Arial, Liberation Sans, sans-serif",
        font_size=FONT_SIZE,
        fill=INK,
    )
