"""This module places the nozzles, baffles and supports of a side view along its shell, so that none overlap.

A *station* is a distance from the front tubesheet, in the drawings' units.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from condsize.report.drawings.shape import Shape

_MAX_INLETS_DRAWN = 6
_MIN_PLATE_SPACING = 3.0

#: The room that a nozzle's flange needs on each side of it.
_FLANGE_ROOM = 7.0

_MIN_NOZZLE_HALF_WIDTH = 2.5
_MAX_NOZZLE_BORE_RATIO = 0.6  # to the shell's bore
_UNSIZED_NOZZLE_BORE_RATIO = 0.2

# A nozzle's half-width is at most the shell's length over these. A J shell has three nozzles to fit along it.
_LENGTH_PER_HALF_WIDTH = 8
_J_SHELL_LENGTH_PER_HALF_WIDTH = 14
_LENGTH_PER_HALF_WIDTH_PER_INLET = 3

#: The width of the impingement plate over the bore of the inlet nozzle.
_IMPINGEMENT_PLATE_WIDTH_RATIO = 1.1

#: A span that exceeds a whole number of support spacings by only this share of one gets no further support.
_SPAN_TOLERANCE = 0.02


@dataclass(frozen=True)
class Stations:
    """The stations of everything that is fixed to the shell.

    Attributes
    ----------
    shape : Shape
        The shell.
    length, radius : float
        Its length between the tubesheets and its radius, as they are drawn.
    inlet_is_in_front : bool
        Whether an E shell's inlet is at the front tubesheet, and not at the rear one.
    """

    shape: Shape
    length: float
    radius: float
    inlet_is_in_front: bool

    def nozzle_half_width(self, bore: float | None) -> float:
        """Return half the drawn width of a nozzle on the shell, whose bore [m] is None if it has not been sized."""
        shape = self.shape
        length_per_half_width = max(
            _J_SHELL_LENGTH_PER_HALF_WIDTH if shape.shell_type == "J" else _LENGTH_PER_HALF_WIDTH,
            _LENGTH_PER_HALF_WIDTH_PER_INLET * self._inlets_drawn,
        )
        max_half_width = min(_MAX_NOZZLE_BORE_RATIO * self.radius, self.length / length_per_half_width)
        bore_ratio = bore / shape.shell_diameter if bore else _UNSIZED_NOZZLE_BORE_RATIO
        return float(np.clip(self.radius * bore_ratio, _MIN_NOZZLE_HALF_WIDTH, max_half_width))

    @property
    def impingement_plate_half_width(self) -> float:
        """Return half the drawn width of the plate under an inlet."""
        return _IMPINGEMENT_PLATE_WIDTH_RATIO * self.nozzle_half_width(self.shape.inlet_nozzle)

    @property
    def inlets(self) -> list[float]:
        """Return the stations of the shell's inlets: at one end of an E shell, and spread evenly along any other."""
        if self.shape.shell_type == "E":
            return self._from_inlet_end([self._inlet_room / 2])
        return [self.length * (index + 0.5) / self._inlets_drawn for index in range(self._inlets_drawn)]

    @property
    def outlets(self) -> list[float]:
        """Return the stations of the shell's outlets: an E shell's far end, a J shell's ends, an X shell's middle."""
        if self.shape.shell_type == "X":
            return [self.length / 2]
        inset = self._outlet_room / 2
        far_end, near_end = self._from_inlet_end([self.length - inset, inset])
        return [far_end, near_end] if self.shape.shell_type == "J" else [far_end]

    @property
    def vents(self) -> list[float]:
        """Return the stations of the vents: opposite the outlets, or at one end of an X shell."""
        if self.shape.shell_type == "X":
            return self._from_inlet_end([self._outlet_room / 2])
        return self.outlets

    @cached_property
    def baffles(self) -> list[list[float]]:
        """Return the stations of the baffles of each flow path, in order from the inlet. A J shell has two paths."""
        shape = self.shape
        if not (shape.has_windows and shape.baffle_spacing):
            return []
        path_count = 2 if shape.shell_type == "J" else 1
        baffles_per_path = shape.baffle_count // path_count
        inlet_space, outlet_space = self._end_spaces(path_count, baffles_per_path, shape.baffle_spacing)
        distances = self._spread(baffles_per_path, self.length / path_count, inlet_space, outlet_space)
        if path_count == 1:
            return [self._from_inlet_end(distances)]
        return [[self.length / 2 + direction * distance for distance in distances] for direction in (-1, 1)]

    @property
    def supports(self) -> list[float]:
        """Return the stations of the plates that hold the tubes without steering the flow."""
        shape = self.shape
        if shape.shell_type == "X":
            end_space = self.length / (shape.baffle_count + 1)
            return self._spread(shape.baffle_count, self.length, end_space, end_space)

        has_central_plate = shape.shell_type == "J" and shape.baffle_count > 0
        stations = [self.length / 2] if has_central_plate else []
        max_span = self._scale * (shape.support_spacing or 0)
        if max_span < 2 * _MIN_PLATE_SPACING:
            return stations
        held_at = sorted([0, self.length, *stations, *(station for path in self.baffles for station in path)])
        for start, end in pairwise(held_at):
            span_count = int(np.ceil((end - start) / max_span - _SPAN_TOLERANCE))
            stations += [start + (end - start) * index / span_count for index in range(1, span_count)]
        return stations

    @property
    def _scale(self) -> float:
        """Return the drawing's units per metre, along the shell."""
        return self.length / self.shape.tube_length

    @property
    def _inlets_drawn(self) -> int:
        return min(self.shape.inlet_count, _MAX_INLETS_DRAWN)

    @property
    def _inlet_room(self) -> float:
        """Return the length of shell that the inlet and its plate need."""
        return 2 * (self.impingement_plate_half_width + _FLANGE_ROOM)

    @property
    def _outlet_room(self) -> float:
        """Return the length of shell that the wider of the outlet and the vent needs."""
        shape = self.shape
        outlet = self.nozzle_half_width(shape.outlet_nozzle)
        vent = self.nozzle_half_width(shape.vent_nozzle or shape.outlet_nozzle)
        return 2 * (max(outlet, vent) + _FLANGE_ROOM)

    def _from_inlet_end(self, distances: list[float]) -> list[float]:
        """Return the stations that lie at these distances from the inlet's end of the shell."""
        return distances if self.inlet_is_in_front else [self.length - distance for distance in distances]

    def _end_spaces(self, path_count: int, baffles_per_path: int, baffle_spacing: float) -> tuple[float, float]:
        """Return the drawn lengths of one path's inlet and outlet spaces. A J shell's paths share the inlet's.

        A space is drawn longer than it is if its nozzle needs the room. If the two then overlap, the inlet's space
        gives up what its nozzle does not need, and the outlet's gives up the rest.
        """
        shape = self.shape
        default_space = (shape.tube_length / path_count - (baffles_per_path - 1) * baffle_spacing) / 2
        whole_inlet_space = self._scale * (shape.inlet_spacing or path_count * default_space)
        inlet_space = max(whole_inlet_space, self._inlet_room) / path_count
        outlet_space = max(self._scale * (shape.outlet_spacing or default_space), self._outlet_room)

        overlap = inlet_space + outlet_space - self.length / path_count
        if overlap > 0:
            spare_at_inlet = inlet_space - self._inlet_room / path_count
            inlet_space -= min(overlap, spare_at_inlet)
            outlet_space -= max(overlap - spare_at_inlet, 0)
        return inlet_space, outlet_space

    @staticmethod
    def _spread(count: int, path_length: float, first_space: float, last_space: float) -> list[float]:
        """Return the distances of plates spread evenly between two end spaces. Fewer are drawn if they would merge."""
        between = path_length - first_space - last_space
        if count == 1 or between < _MIN_PLATE_SPACING:
            return [first_space + between / 2] if count else []
        count_drawn = min(count, int(between / _MIN_PLATE_SPACING) + 1)
        return list(np.linspace(first_space, path_length - last_space, count_drawn))
