"""This module copies our own SVG drawings on to matplotlib's axes, for the files that cannot hold SVG.

It is not a general reader of SVG. It knows only the elements that ``condsize.report.drawings`` writes.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

import numpy as np

from condsize.report.drawings import svg
from condsize.report.drawings.tubesheet import DOT_PERIOD

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NUMBER = re.compile(r"-?[\d.]+(?:e[-+]?\d+)?")
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}

#: matplotlib's font is wider than the drawings', so it is made smaller by this factor.
_FONT_SCALE = 0.86


def size_of(drawing: str) -> tuple[float, float]:
    """Return the width and the height of an SVG drawing, in the drawings' units."""
    _, _, width, height = _numbers_in(ElementTree.fromstring(drawing).attrib["viewBox"])
    return width, height


def trace(ax: Axes, drawing: str, points_per_unit: float) -> None:
    """Copy an SVG drawing on to the axes.

    Parameters
    ----------
    ax : Axes
        The axes, which lose their frame and take the drawing's coordinates.
    drawing : str
        One of our own drawings.
    points_per_unit : float
        About how large one of the drawing's units will print, in points. It sets the size of lines and letters.
    """
    from matplotlib.patches import Circle, Polygon

    for layer, element in enumerate(ElementTree.fromstring(drawing)):
        tag = element.tag.rpartition("}")[2]  # without its namespace
        attributes = element.attrib
        style: dict[str, Any] = {
            "facecolor": attributes.get("fill", svg.INK),
            "edgecolor": attributes.get("stroke", "none"),
            "linewidth": float(attributes.get("stroke-width", 1)) * points_per_unit,
            "linestyle": "--" if "stroke-dasharray" in attributes else "-",
            "zorder": layer,
        }
        if tag == "circle":
            centre = (float(attributes["cx"]), float(attributes["cy"]))
            ax.add_patch(Circle(centre, float(attributes["r"]), **style))
        elif tag == "path" and "transform" in attributes:  # Only a tubesheet's rows of tubes are transformed.
            _trace_tubes(ax, attributes, layer)
        elif tag == "path":
            points = np.reshape(_numbers_in(attributes["d"]), (-1, 2))
            ax.add_patch(Polygon(points, closed=attributes["d"].endswith("Z"), **style))
        elif tag == "text":
            _trace_text(ax, element, layer, points_per_unit)
    width, height = size_of(drawing)
    ax.set(xlim=(0, width), ylim=(height, 0), aspect="equal")
    ax.set_axis_off()


def _numbers_in(text: str) -> list[float]:
    return [float(number) for number in _NUMBER.findall(text)]


def _trace_tubes(ax: Axes, attributes: dict[str, str], layer: int) -> None:
    """Draw a disc for each dot of a tubesheet's dotted lines."""
    from matplotlib.collections import EllipseCollection

    *origin, scale = _numbers_in(attributes["transform"])
    runs = np.reshape(_numbers_in(attributes["d"]), (-1, 3))
    dots = np.array([(x + offset, y) for x, y, length in runs for offset in range(0, int(length), DOT_PERIOD)])
    diameter = float(attributes["stroke-width"]) * scale
    ax.add_collection(
        EllipseCollection(
            widths=diameter,
            heights=diameter,
            angles=0,
            units="xy",
            offsets=origin + scale * dots,
            offset_transform=ax.transData,
            facecolors=attributes["stroke"],
            linewidths=0,
            zorder=layer,
        )
    )


def _trace_text(ax: Axes, element: ElementTree.Element, layer: int, points_per_unit: float) -> None:
    attributes = element.attrib
    ax.text(
        float(attributes["x"]),
        float(attributes["y"]) - svg.BASELINE_OFFSET,
        element.text or "",
        ha=_ALIGNMENTS[attributes["text-anchor"]],
        va="center",
        rotation=90 if "transform" in attributes else 0,  # The only transform of a text is a quarter turn.
        color=attributes.get("fill", svg.INK),
        fontsize=float(attributes.get("font-size", svg.FONT_SIZE)) * points_per_unit * _FONT_SCALE,
        fontweight=attributes.get("font-weight", "normal"),
        zorder=layer,
        in_layout=False,
    )
