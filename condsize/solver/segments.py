"""The condensing zone cut into segments: their temperature differences, their conductances and their pressures.

Segments are needed where the condensing curve bends, the pressure falls, or the arrangement of the passes matters.
Values at the edges are (shell, edge, point), and values at the nodes are (node, point), both in the fluid's order.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import TINY, Array
from condsize.equipment.arrangement import ShellTemperatures
from condsize.equipment.condensing_side import CondensingSide
from condsize.equipment.roles.thermal import Thermal
from condsize.solver.wall import WallNodes
from condsize.streams.condensing_path import CondensingPath, flatten_shells, node_means

# The lowest pressure of a unit that works, over the inlet's [-]. No method here holds for a flow that loses more.
MIN_PRESSURE_RATIO = 0.25


def even_edge_coordinates(shell_ends: Array, segments_per_shell: int) -> Array:
    """Return the coordinates [-] of the edges of equal segments in each shell, as (shell, edge, point).

    ``shell_ends`` is (shell + 1, point). It holds 0, the coordinates at which one shell meets the next, and 1.
    """
    shell_widths = np.diff(shell_ends, axis=0)
    fractions_of_shell = np.linspace(0, 1, segments_per_shell + 1)
    return np.asarray(shell_ends[:-1, None] + shell_widths[:, None] * fractions_of_shell[:, None])


@dataclass(frozen=True)
class SegmentEdges:
    """The stream at the edges of the segments. Every array has the full shape (shell, edge, point).

    Attributes
    ----------
    cumulative_heat : Array
        The heat released since the start of the condensing zone [W].
    fluid_temperature : Array
        The fluid's temperature that drives the heat to the coolant [K].
    vapour_remaining : Array
        The place on the condensing curve [-].
    pressure : Array
        The stream's total pressure [Pa].
    superheat : Array
        How far the vapour phase is above its local dew point [K].
    """

    cumulative_heat: Array
    fluid_temperature: Array
    vapour_remaining: Array
    pressure: Array
    superheat: Array


@dataclass(frozen=True)
class Segments:
    """The segments of the condensing zone, at one step of the march.

    Attributes
    ----------
    thermal : Thermal
        Gives the arrangement of the passes.
    side : CondensingSide
        Gives the size and the heat balance.
    edge_coordinates : Array
        Values from 0 at the inlet to 1 at the outlet, evenly spaced within each shell [-].
    path : CondensingPath
        The stream's states at those edges.
    duty : Array
        The heat of the whole zone [W].
    coolant_temperatures : tuple of Array
        The temperatures at which the coolant enters and leaves the zone [K].
    """

    thermal: Thermal
    side: CondensingSide
    edge_coordinates: Array
    path: CondensingPath
    duty: Array
    coolant_temperatures: tuple[Array, Array]

    @property
    def shell_count(self) -> int:
        """Return the number of shells in series."""
        return len(self.edge_coordinates)

    @property
    def segments_per_shell(self) -> int:
        """Return the number of segments in each shell."""
        return int(self.edge_coordinates.shape[1]) - 1

    @cached_property
    def edges(self) -> SegmentEdges:
        """Return the stream's heat, temperature, place on the curve, pressure and superheat at every segment edge."""
        states = self.path.edge_states
        heat, temperature, vapour_remaining, pressure, superheat = np.broadcast_arrays(
            self.path.cumulative_heat,
            self.path.edge_temperatures,
            states.vapour_remaining,
            states.pressure,
            states.superheat,
        )
        return SegmentEdges(
            cumulative_heat=heat,
            fluid_temperature=temperature,
            vapour_remaining=vapour_remaining,
            pressure=pressure,
            superheat=superheat,
        )

    @cached_property
    def shell_temperatures(self) -> ShellTemperatures:
        """Return the fluid's temperatures along each shell, and the coolant's at each shell's inlet and outlet [K].

        The coolant passes through the shells in the opposite order to the fluid. The result's arrays have the edges as
        their first axis, and the shells as their second.
        """
        heat = self.edges.cumulative_heat.swapaxes(0, 1)
        heat_before_shell, heat_after_shell = heat[0], heat[-1]
        entering, leaving = self.coolant_temperatures
        return ShellTemperatures(
            heat_fraction=(heat - heat_before_shell) / (heat_after_shell - heat_before_shell),
            fluid_temperature=self.edges.fluid_temperature.swapaxes(0, 1),
            coolant_inlet=leaving + (entering - leaving) * heat_after_shell / self.duty,
            coolant_outlet=leaving + (entering - leaving) * heat_before_shell / self.duty,
        )

    def _conductances(self, mean_differences: Array) -> Array:
        """Return each segment's UA [W/K] as (node, point), from its mean difference [K] as (segment, shell, point)."""
        heats = np.maximum(np.diff(self.edges.cumulative_heat, axis=1), 0)
        return flatten_shells(heats / mean_differences.swapaxes(0, 1))

    def counterflow_conductances(self) -> Array:
        """Return the UA that each segment would need in pure counterflow, as (node, point) [W/K]."""
        return self._conductances(self.shell_temperatures.counterflow())

    def wall_nodes(self, overall_resistance: Array | None = None) -> WallNodes:
        r"""Return a node for each segment, with its UA and the temperature difference at which its wall is solved.

        With several passes, the fluid meets a range of coolant temperatures at one place. The UA follows from their
        log-mean difference, and the wall is solved at their geometric mean difference:

        .. math::
            (UA)_i = \frac{Q_i}{\theta_{m,i}}, \qquad \theta_i = \theta_{m,i} \frac{a}{\sinh a}

        :math:`Q_i` is the segment's heat [W], :math:`\theta_{m,i}` its mean temperature difference in this arrangement
        of passes [K], and a is half the range of ln θ that the fluid meets at one place [-]. With this choice, a pure
        vapour needs the same area as it does when it is integrated along the coolant's own path.

        Parameters
        ----------
        overall_resistance : Array, optional
            An estimate of 1/U on the root area, as (node, point) [m²K/W]. Only crossflow depends on it, and only on its
            variation. By default it is uniform.

        Returns
        -------
        WallNodes
            Their conductances are NaN where no area is enough.
        """
        balance, size = self.side.heat_balance, self.side.size
        if overall_resistance is None:
            overall_resistance = np.ones((self.shell_count * self.segments_per_shell, 1))
        by_segment_and_shell = overall_resistance.reshape(self.shell_count, self.segments_per_shell, -1).swapaxes(0, 1)
        means = self.thermal.mean_temperature_differences(self.shell_temperatures, balance, size, by_segment_and_shell)

        entering, leaving = self.coolant_temperatures
        warmest = balance.max_wet_wall_temperature
        half_range_in_shell = np.log((warmest - entering) / (warmest - leaving)) / (2 * self.shell_count) + TINY
        half_range = self.thermal.local_log_difference_range(half_range_in_shell, size)
        difference = flatten_shells(means.swapaxes(0, 1)) * (half_range / np.sinh(half_range))
        return WallNodes(
            cumulative_heat=node_means(self.edges.cumulative_heat),
            fluid_temperature=self.path.node_temperatures + 0 * difference,  # with the difference's shape and NaNs
            temperature_difference=difference,
            conductance=self._conductances(means),
        )

    def equal_area_boundaries(self, node_areas: Array) -> Array:
        """Return the edge coordinates [-] at which the shells in series should meet, for each to need the same area.

        ``node_areas`` is each segment's area [m²], or anything in proportion to it. The result is (shell - 1, point).
        """
        widths = flatten_shells(np.diff(self.edge_coordinates, axis=1))
        area_before_boundary = np.arange(1, self.shell_count)[:, None, None] / self.shell_count * node_areas.sum(axis=0)
        area_before_segment = np.cumsum(node_areas, axis=0) - node_areas
        fraction_before_boundary = np.clip(
            (area_before_boundary - area_before_segment) / np.maximum(node_areas, TINY), 0, 1
        )
        return np.asarray((widths * fraction_before_boundary).sum(axis=1))

    def friction_losses(self, side: CondensingSide, node_areas: Array) -> Array:
        r"""Return the pressure that friction takes in each segment, as (node, point) [Pa].

        .. math::
            \Delta p_i = \Delta p_{shell,i}\, n\, \frac{A_i}{\sum A}

        :math:`\Delta p_{shell,i}` is the loss of a whole shell with the stream in the segment's state [Pa], n is the
        number of shells in series, and :math:`A_i` is the segment's area [m²]. So the segments fill the real tubes in
        proportion to the areas that they need, whether or not the unit has area to spare.

        Parameters
        ----------
        side : CondensingSide
            The side at the tube length for which the friction is wanted.
        node_areas : Array
            The root area that each segment needs [m²].

        Returns
        -------
        Array
            The losses [Pa], multiplied by the case's ``drop_scale``.
        """
        shells_per_area = self.shell_count * side.case.methods.drop_scale / node_areas.sum(axis=0)
        return np.asarray(side.friction_pressure_drop(self.path.node_states) * node_areas * shells_per_area)

    def pressure_losses(self, side: CondensingSide, friction_losses: Array) -> Array:
        r"""Return the pressure lost between the unit's inlet and each edge, as (shell, edge, point) [Pa].

        The losses of both nozzles of a shell are placed at its inlet. If the pressure drop is only reported, the losses
        are added up. If it is included, p² is summed instead, because a gas's pressure gradient is proportional to 1/p:

        .. math::
            p_k^2 = p_0^2 - \sum_{nozzles} \Delta p_n \max(2 p_0 - \Delta p_n,\ p_0)
            - \sum_{i \le k} \Delta p_i (p_{i-1} + p_i)

        :math:`p_0` is the inlet's pressure, :math:`\Delta p_n` the loss of a shell's nozzles, and :math:`\Delta p_i` a
        segment's friction. The pressures :math:`p_i` on the right are those of the march's current state. All are in
        [Pa]. In both cases, any pressure that is recovered as the vapour slows is then taken off the loss.

        Parameters
        ----------
        side : CondensingSide
            Gives the nozzles' loss and the recovery.
        friction_losses : Array
            The friction in each segment, as (node, point) [Pa].

        Returns
        -------
        Array
            The cumulative losses [Pa].
        """
        states = self.path.edge_states
        shape = (self.shell_count, self.segments_per_shell + 1, friction_losses.shape[-1])
        increments = np.zeros(shape)
        increments[:, 0] = side.nozzle_pressure_drop
        increments[:, 1:] = friction_losses.reshape(self.shell_count, self.segments_per_shell, -1)

        pressure = states.local_pressure
        if pressure is None:
            losses = np.cumsum(flatten_shells(increments), axis=0)
        else:
            inlet = states.curve.saturation.inlet_pressure
            increments[:, 0] *= np.maximum(2 * inlet - side.nozzle_pressure_drop, inlet)
            increments[:, 1:] *= pressure[:, 1:] + pressure[:, :-1]
            # The floor keeps the root real, and is low enough for the unit to be reported as choked.
            lowest_pressure = MIN_PRESSURE_RATIO * inlet / 2
            squares = np.maximum(inlet**2 - np.cumsum(flatten_shells(increments), axis=0), lowest_pressure**2)
            losses = inlet - np.sqrt(squares)
        return np.asarray(losses.reshape(shape) - side.pressure_recovery(states))
