"""Where the nozzles and the baffles of a side view lie along its shell, so that none runs into another."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from condsize.report.drawings.shape import Shape

MOST_INLETS = 6  # that are drawn
_CLOSEST = 3.0  # baffles that are drawn
_FLANGE = 7.0  # the room that a nozzle leaves on each side


@dataclass(frozen=True)
class Stations:
    """In the drawing's units, from the front tubesheet."""

    shape: Shape
    length: float
    radius: float
    inlet_in_front: bool

    def half_width(self, bore: float | None) -> float:
        """Of a nozzle on the shell."""
        shape = self.shape
        most = min(
            0.6 * self.radius,
            self.length / max(14 if shape.shell_type == "J" else 8, 3 * min(shape.inlets, MOST_INLETS)),
        )
        return float(np.clip(self.radius * (bore / shape.shell_diameter if bore else 0.2), 2.5, most))

    @property
    def plate_half_width(self) -> float:
        return 1.1 * self.half_width(self.shape.inlet_nozzle)

    @cached_property
    def _needed(self) -> tuple[float, float]:
        """By the inlet with its plate, and by the wider of the outlets."""
        outlet = max(
            map(self.half_width, (self.shape.outlet_nozzle, self.shape.vent_nozzle or self.shape.outlet_nozzle))
        )
        return 2 * (self.plate_half_width + _FLANGE), 2 * (outlet + _FLANGE)

    def _from_inlet(self, places: list[float]) -> list[float]:
        return places if self.inlet_in_front else [self.length - place for place in places]

    @property
    def inlets(self) -> list[float]:
        count = min(self.shape.inlets, MOST_INLETS)
        if self.shape.shell_type == "E":
            return self._from_inlet([self._needed[0] / 2])
        return [self.length * (n + 0.5) / count for n in range(count)]

    @property
    def outlets(self) -> list[float]:
        inset = self._needed[1] / 2
        ends = self._from_inlet([self.length - inset, inset])
        return {"J": ends, "X": [self.length / 2]}.get(self.shape.shell_type, ends[:1])

    @property
    def vents(self) -> list[float]:
        return self._from_inlet([self._needed[1] / 2]) if self.shape.shell_type == "X" else self.outlets

    def _along(self, count: int, path: float, first: float, last: float) -> list[float]:
        """Evenly between two end spaces. Where they would run together, fewer are drawn."""
        if count == 1 or path - first - last < _CLOSEST:
            return [first + (path - first - last) / 2][:count]
        return list(np.linspace(first, path - last, min(count, int((path - first - last) / _CLOSEST) + 1)))

    @cached_property
    def baffles(self) -> list[list[float]]:
        """Those of each path, from its inlet on. An end space is drawn longer than it is if its nozzle needs that."""
        shape, halves = self.shape, 2 if self.shape.shell_type == "J" else 1
        if not (shape.has_windows and shape.baffle_spacing):
            return []
        count, scale = shape.baffle_count // halves, self.length / shape.tube_length
        even = (shape.tube_length / halves - (count - 1) * shape.baffle_spacing) / 2
        first = max(scale * (shape.inlet_spacing or halves * even), self._needed[0]) / halves
        last = max(scale * (shape.outlet_spacing or even), self._needed[1])
        if (over := first + last - self.length / halves) > 0:
            spare = first - self._needed[0] / halves
            first, last = first - min(over, spare), last - max(over - spare, 0)
        places = self._along(count, self.length / halves, first, last)
        if halves == 1:
            return [self._from_inlet(places)]
        return [[self.length / 2 + side * place for place in places] for side in (-1, 1)]

    @property
    def supports(self) -> list[float]:
        """Plates that hold the tubes and do not steer the flow."""
        shape, scale = self.shape, self.length / self.shape.tube_length
        if shape.shell_type == "X":
            end = self.length / (shape.baffle_count + 1)
            return self._along(shape.baffle_count, self.length, end, end)
        middle = [self.length / 2] * (shape.shell_type == "J" and shape.baffle_count > 0)
        if not shape.support_spacing or scale * shape.support_spacing < 2 * _CLOSEST:
            return middle
        edges = sorted([0, self.length, *middle, *(place for path in self.baffles for place in path)])
        parts = [(a, b, int(np.ceil((b - a) / (scale * shape.support_spacing) - 0.02))) for a, b in pairwise(edges)]
        return middle + [a + (b - a) * n / count for a, b, count in parts for n in range(1, count)]
