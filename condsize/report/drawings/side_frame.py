"""This module sets out the side view: how large the shell is drawn, and where its points fall on the page.

A point of the unit is given by ``along``, its distance from the front tubesheet, and ``across``, its distance from the
axis, which is positive upwards when the shell lies down. Both are in the drawings' units.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from condsize.report.drawings import svg
from condsize.report.drawings.shape import Shape
from condsize.report.drawings.stations import Stations

WIDTH = 460

METAL_COLOUR = "#8a949e"

#: The stroke width of a part that holds pressure.
WALL_WIDTH = 1.3

#: The lengths of the cylinder of a channel or bonnet, and of a floating head's shell cover with its dish.
CHANNEL_LENGTH = 22.0
SHELL_COVER_LENGTH = 36.0

FLANGE_HALF_THICKNESS = 2

#: How far a flange stands out from the cylinder that it ends.
FLANGE_OVERHANG = 4

_MAX_DISH_DEPTH = 16
_ARC_POINTS = 17

# The middle of the shell on the page, which leaves room for the key below a horizontal one or beside a vertical one
_HORIZONTAL_CENTRE = (216.0, 108.0)
_VERTICAL_CENTRE = (130, svg.HEIGHT / 2)

# The greatest (length, diameter) that is drawn, and the least
_MAX_HORIZONTAL_SIZE = (290.0, 104.0)
_MAX_VERTICAL_SIZE = (190.0, 84.0)
_MIN_LENGTH = 110
_MIN_DIAMETER = 40

#: The drawing is marked "Not to scale" if its length over its diameter is wrong by more than this share.
_MAX_DISTORTION = 0.02


@dataclass(frozen=True)
class Frame:
    """The shell as it is drawn.

    Attributes
    ----------
    shape : Shape
        The real shell.
    length, radius : float
        Its drawn length between the tubesheets, and its drawn radius.
    front_is_on_top : bool
        Whether a vertical shell has its front head at the top.
    stations : Stations
        Where its nozzles and plates lie along it.
    """

    shape: Shape
    length: float
    radius: float
    front_is_on_top: bool
    stations: Stations

    @classmethod
    def for_shape(cls, shape: Shape) -> Frame:
        """Return the largest frame that fits the page, in true proportion unless the shell is very long or short."""
        max_length, max_diameter = _MAX_VERTICAL_SIZE if shape.is_vertical else _MAX_HORIZONTAL_SIZE
        slenderness = shape.tube_length / shape.shell_diameter
        diameter = float(np.clip(max_length / slenderness, _MIN_DIAMETER, max_diameter))
        length = float(np.clip(diameter * slenderness, _MIN_LENGTH, max_length))

        has_even_passes = shape.passes % 2 == 0
        front_is_on_top = shape.vapour_in_tubes or shape.head != "fixed" or has_even_passes
        # A vapour in the shell enters at the end where the coolant leaves, as the solver takes it, or at the top.
        inlet_is_in_front = not shape.vapour_in_tubes and (has_even_passes or (shape.is_vertical and front_is_on_top))
        stations = Stations(shape, length, diameter / 2, inlet_is_in_front)
        return cls(shape=shape, length=length, radius=diameter / 2, front_is_on_top=front_is_on_top, stations=stations)

    @property
    def is_to_scale(self) -> bool:
        """Return whether the shell's length and diameter are drawn in their true proportion."""
        slenderness = self.shape.tube_length / self.shape.shell_diameter
        return abs(self.length / (2 * self.radius) / slenderness - 1) <= _MAX_DISTORTION

    def point(self, along: float, across: float) -> svg.Point:
        """Return the place on the page of a point of the unit."""
        from_middle = along - self.length / 2
        if not self.shape.is_vertical:
            centre_x, centre_y = _HORIZONTAL_CENTRE
            return centre_x + from_middle, centre_y - across
        centre_x, centre_y = _VERTICAL_CENTRE
        return centre_x - across, centre_y + (from_middle if self.front_is_on_top else -from_middle)

    def line(self, start: tuple[float, float], end: tuple[float, float], **style: object) -> str:
        """Return a straight line between two points (along, across)."""
        return svg.line(self.point(*start), self.point(*end), **style)

    def box(self, along: tuple[float, float], across: tuple[float, float], **style: object) -> str:
        """Return the rectangle that spans a range along the shell and a range across it."""
        (start, end), (low, high) = along, across
        corners = [(start, low), (end, low), (end, high), (start, high)]
        return svg.polygon(*(self.point(*corner) for corner in corners), **style)

    def half_ellipse(self, along: float, depth: float, radius: float) -> list[svg.Point]:
        """Return the points of an arc that spans a radius either side of the axis, and bulges ``depth`` along it."""
        angles = np.linspace(0, np.pi, _ARC_POINTS)
        return [self.point(along + depth * np.sin(angle), radius * np.cos(angle)) for angle in angles]

    def dished_cylinder(self, open_end: float, closed_end: float, radius: float, fill: str) -> str:
        """Return a cylinder on the axis, with a dish beyond its closed end."""
        dish = self.half_ellipse(closed_end, np.sign(closed_end - open_end) * dish_depth(radius), radius)
        outline = [self.point(open_end, radius), *dish, self.point(open_end, -radius)]
        return svg.polygon(*outline, fill=fill, stroke_width=WALL_WIDTH)

    def flange(self, along: float, cylinder_radius: float) -> str:
        """Return a flange or a tubesheet that ends a cylinder of the given radius."""
        radius = cylinder_radius + FLANGE_OVERHANG
        thickness = (along - FLANGE_HALF_THICKNESS, along + FLANGE_HALF_THICKNESS)
        return self.box(thickness, (-radius, radius), fill=METAL_COLOUR, stroke_width=0.8)


def dish_depth(radius: float) -> float:
    """Return the drawn depth of a dished end: that of a 2:1 ellipsoid, up to a limit."""
    return min(radius / 2, _MAX_DISH_DEPTH)
