"""The wet part of the unit in segments, for a curve that bends, a pressure that falls, or passes that matter.

Arrays run over (shell, edge or segment, point), in the fluid's order.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.equipment.arrangement import ShellTemperatures
from condsize.equipment.base import Equipment
from condsize.equipment.condensing_side import CondensingSide
from condsize.solver.wall import WallNodes
from condsize.streams.condensing_path import CondensingPath, flatten_shells, node_means

MIN_PRESSURE_RATIO = 0.25  # of the inlet's: no method here holds for a flow that loses more


def even_edge_coordinates(bounds: Array, count: int) -> Array:
    """The edges of `count` segments in each shell, from 0 to 1. `bounds` are where each shell begins, and the end."""
    return np.asarray(bounds[:-1, None] + np.diff(bounds, axis=0)[:, None] * np.linspace(0, 1, count + 1)[:, None])


@dataclass(frozen=True)
class SegmentEdges:
    """Where the segments meet."""

    cumulative_heat: Array  # W from the start of the wet part
    fluid_temperature: Array
    vapour_remaining: Array
    pressure: Array
    superheat: Array


@dataclass(frozen=True)
class Segments:
    equipment: Equipment
    side: CondensingSide
    edge_coordinates: Array  # the edges, from 0 to 1
    path: CondensingPath
    duty: Array  # W, in all
    coolant_temperatures: tuple[Array, Array]  # where it enters and leaves this part

    @cached_property
    def edges(self) -> SegmentEdges:
        course, ends = self.path, self.path.edge_states
        return SegmentEdges(
            *np.broadcast_arrays(
                course.cumulative_heat, course.edge_temperatures, ends.vapour_remaining, ends.pressure, ends.superheat
            )
        )

    @property
    def segments_per_shell(self) -> int:
        """In each shell."""
        return int(self.edge_coordinates.shape[1]) - 1

    @cached_property
    def exchange(self) -> ShellTemperatures:
        """The coolant runs through the shells against the fluid."""
        heat, hot = self.edges.cumulative_heat.swapaxes(0, 1), self.edges.fluid_temperature.swapaxes(0, 1)
        inlet, outlet = (
            self.coolant_temperatures[1]
            + (self.coolant_temperatures[0] - self.coolant_temperatures[1]) * heat[end] / self.duty
            for end in (-1, 0)
        )
        return ShellTemperatures((heat - heat[0]) / (heat[-1] - heat[0]), hot, inlet, outlet)

    def conductances(self, differences: Array) -> Array:
        """From what an `Exchange` gives."""
        return flatten_shells(np.maximum(np.diff(self.edges.cumulative_heat, axis=1), 0) / differences.swapaxes(0, 1))

    def wall_nodes(self, resistance: Array) -> WallNodes:
        """`resistance` is a guess at each node's 1/U.

        Where the fluid meets several temperatures of the coolant at once, the wall is solved at their geometric mean
        difference. With that, a pure vapour needs the same area as it does along the coolant's own path.
        """
        shells = len(self.edge_coordinates)
        each = resistance.reshape(shells, self.segments_per_shell, -1).swapaxes(0, 1)
        means = self.equipment.mean_temperature_differences(self.exchange, self.side.heat_balance, self.side.size, each)
        top = self.side.heat_balance.max_wet_wall_temperature
        spread = (
            np.log((top - self.coolant_temperatures[0]) / (top - self.coolant_temperatures[1])) / (2 * shells) + 1e-300
        )
        spread = self.equipment.local_log_difference_range(spread, self.side.size)
        difference = flatten_shells(means.swapaxes(0, 1)) * (spread / np.sinh(spread))
        return WallNodes(
            node_means(self.edges.cumulative_heat),
            self.path.node_temperatures + 0 * difference,
            difference,
            self.conductances(means),
        )

    def equal_area_boundaries(self, areas: Array) -> Array:
        """The inner bounds at which the shells would have equal areas."""
        shells, widths = len(self.edge_coordinates), flatten_shells(np.diff(self.edge_coordinates, axis=1))
        targets = np.arange(1, shells)[:, None, None] / shells * areas.sum(axis=0)
        before = np.cumsum(areas, axis=0) - areas
        return np.asarray((widths * np.clip((targets - before) / np.maximum(areas, 1e-300), 0, 1)).sum(axis=1))

    def friction_losses(self, side: CondensingSide, areas: Array) -> Array:
        """In each segment, with the segments spread over the tubes as their areas are."""
        scale = len(self.edge_coordinates) * side.case.methods.drop_scale / areas.sum(axis=0)
        return np.asarray(side.friction_pressure_drop(self.path.node_states) * areas * scale)

    def pressure_losses(self, side: CondensingSide, drops: Array) -> Array:
        """The pressure lost by each edge, given the `friction`.

        Both nozzles of a shell are charged at its inlet. A gas's gradient goes as 1/p, so p² is what is summed.
        """
        ends, shells = self.path.edge_states, len(self.edge_coordinates)
        inlet, pressure = ends.curve.saturation.inlet_pressure, ends.local_pressure
        steps = np.zeros((shells, self.segments_per_shell + 1, drops.shape[-1]))
        steps[:, 0] = side.nozzle_pressure_drop
        steps[:, 1:] = drops.reshape(shells, self.segments_per_shell, -1)
        if pressure is None:
            return np.asarray(
                np.cumsum(flatten_shells(steps), axis=0).reshape(steps.shape) - side.pressure_recovery(ends)
            )
        steps[:, 1:] *= pressure[:, 1:] + pressure[:, :-1]
        steps[:, 0] *= np.maximum(2 * inlet - side.nozzle_pressure_drop, inlet)
        squares = np.maximum(inlet**2 - np.cumsum(flatten_shells(steps), axis=0), (MIN_PRESSURE_RATIO * inlet / 2) ** 2)
        return np.asarray(inlet - np.sqrt(squares).reshape(steps.shape) - side.pressure_recovery(ends))
