"""The stream's states through the wet part of a unit. Edges are (shell, edge, point), and nodes (node, point)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.streams.curve import ZERO, LocalState, liquid_sensible_heat
from condsize.streams.heat_release import HeatRelease, equilibrium_state, with_extra_superheat


def node_means(edges: Array) -> Array:
    """At the nodes, which lie in a row."""
    return edges if edges.ndim < 3 else flatten_shells((edges[:, 1:] + edges[:, :-1]) / 2)


def segment_changes(edges: Array) -> Array:
    return flatten_shells(np.diff(edges, axis=1))


def flatten_shells(values: Array) -> Array:
    return values.reshape(-1, values.shape[-1])


def edges_from_nodes(first: Array, after: Array, shells: int) -> Array:
    """From the value at the inlet and those after each node."""
    row = np.concatenate([np.broadcast_to(first, after[:1].shape), after])
    count = len(after) // shells
    return np.asarray(row[count * np.arange(shells)[:, None] + np.arange(count + 1)])


class CondensingPath:
    """`ends` are the states at the edges, and `heat` the W from the start of the wet part to each."""

    @property
    def edge_states(self) -> LocalState:
        raise NotImplementedError

    @property
    def cumulative_heat(self) -> Array:
        raise NotImplementedError

    @cached_property
    def node_states(self) -> LocalState:
        ends = self.edge_states
        pressure = None if ends.local_pressure is None else node_means(ends.local_pressure)
        return ends.curve.state_at(node_means(ends.vapour_remaining), pressure, node_means(ends.superheat))

    @property
    def edge_temperatures(self) -> Array:
        """The temperature that drives the heat, at the edges."""
        return self.edge_states.temperature

    @property
    def node_temperatures(self) -> Array:
        return self.node_states.temperature


@dataclass(frozen=True)
class IsothermalPath(CondensingPath):
    """Of the `whole` heat, the `superheat` is given up at the dew point, in the first eighth of a shell's segments."""

    release: HeatRelease
    edge_coordinates: Array  # from 0 to 1
    pressure: Array | None
    duty: Array
    desuperheating_duty: Array

    @cached_property
    def _lead(self) -> Array:
        return np.where(self.desuperheating_duty > 0, 0.125 / len(self.edge_coordinates), 0)

    @cached_property
    def _progress(self) -> Array:
        return np.asarray(1 - np.cos(np.pi * np.maximum(self.edge_coordinates - self._lead, 0) / (1 - self._lead))) / 2

    @cached_property
    def edge_states(self) -> LocalState:
        return self.release.saturated_state(self._progress, self.pressure)

    @cached_property
    def cumulative_heat(self) -> Array:
        heat = (self.duty - self.desuperheating_duty) * self._progress
        if self.desuperheating_duty.any():
            heat = heat + self.desuperheating_duty * np.minimum(self.edge_coordinates / np.maximum(self._lead, 1e-9), 1)
        return heat


@dataclass(frozen=True)
class GlidingPath(CondensingPath):
    """Of a stream whose dew point falls. `even` runs from 0 to 1, and the vapour has `excess` K over equilibrium's."""

    release: HeatRelease
    edge_coordinates: Array
    pressure: Array | None
    extra_superheat: Array
    film_starts_thin: bool
    tracks_vapour_temperature: bool
    film_cooling_fraction: Array  # the share of its cooling that the condensate can do on the wet wall
    tail_temperature_credit: (
        Array  # K by which the pool warms the coolant, in cooling the condensate to the vent's temperature
    )

    @cached_property
    def edge_positions(self) -> Array:
        release = self.release
        return release.curve.graded_positions(
            self.edge_coordinates, release.inlet_position, release.outlet_position, self.film_starts_thin
        )

    @cached_property
    def equilibrium_states(self) -> LocalState:
        return equilibrium_state(self.release.curve, self.edge_positions, self.pressure)

    @cached_property
    def edge_states(self) -> LocalState:
        return with_extra_superheat(self.equilibrium_states, self.extra_superheat, self.release.min_vapour_remaining)

    @cached_property
    def wet_bulb_fraction(self) -> Array:
        """The share of a superheat by which it raises the wet-bulb temperature, at the edges."""
        if not (self.tracks_vapour_temperature and self.edge_states.superheat.any()):
            return ZERO
        return (
            self.equilibrium_states.smoothed_slopes.position_per_kelvin
            * self.equilibrium_states.smoothed_slopes.temperature
        )

    @cached_property
    def dew_point_fall(self) -> Array:
        """Of the dew point by each edge, without what the pressure does."""
        falls = self.node_states.slopes.temperature * np.maximum(-segment_changes(self.edge_states.vapour_remaining), 0)
        return edges_from_nodes(ZERO, np.cumsum(falls, axis=0), len(self.edge_coordinates))

    @cached_property
    def edge_temperatures(self) -> Array:
        """The wet-bulb temperature, with what the tail gains by sharing the first pass with the pool."""
        hot = self.edge_states.temperature + self.wet_bulb_fraction * self.edge_states.superheat
        return np.asarray(
            hot + self.tail_temperature_credit * self.dew_point_fall / (self.dew_point_fall[-1, -1] + 1e-300)
        )

    @property
    def node_temperatures(self) -> Array:
        return self.node_states.temperature + node_means(self.wet_bulb_fraction * self.edge_states.superheat)

    @cached_property
    def _on_curve(self) -> Array:
        return self.release.fluid_flow * segment_changes(self.edge_states.heat_released)

    @cached_property
    def condensate_heats(self) -> Array:
        """W at each node, if the condensate kept to the dew point."""
        return np.asarray(np.maximum(self._on_curve, 0) * (1 - self.node_states.slopes.vapour_phase_heat_fraction))

    @cached_property
    def vapour_phase_heats(self) -> Array:
        """W that cross the vapour phase at each node."""
        held = (
            self.release.fluid_flow * segment_changes(self.edge_states.superheat_enthalpy)
            if self.edge_states.superheat.any()
            else 0
        )
        return np.asarray(np.maximum(self._on_curve * self.node_states.slopes.vapour_phase_heat_fraction - held, 0))

    @cached_property
    def condensate_excess_temperature(self) -> Array:
        """K by which the condensate would leave above the dew point, if none of it cooled after it formed."""
        release = self.release
        whole = self.condensate_heats.sum(axis=0) / (release.fluid_flow * (1 + 1e-6 - release.outlet_quality))
        warmth = np.maximum(release.condensate_temperature - release.outlet_dew_point, 1.0)
        return np.asarray(
            np.nan_to_num(
                whole * warmth / liquid_sensible_heat(self.edge_states.fluid, release.outlet_dew_point + warmth, warmth)
            )
        )

    @cached_property
    def applied_cooling_fraction(self) -> Array:
        """Of `formed`, on the wet wall. The condensate need be no colder than the vent."""
        needed = 1 - np.minimum(
            (self.release.vent_temperature - self.release.outlet_dew_point)
            / (self.condensate_excess_temperature + 1e-300),
            1,
        )
        return np.asarray(np.minimum(self.film_cooling_fraction, needed))

    @cached_property
    def wall_heats(self) -> Array:
        return np.asarray(self.vapour_phase_heats + self.applied_cooling_fraction * self.condensate_heats)

    @cached_property
    def cumulative_heat(self) -> Array:
        """Scaled to the heat balance, which has what the nozzle's loss moves too."""
        passed, release = np.cumsum(self.wall_heats, axis=0), self.release
        whole = release.condensing_duty + release.desuperheating_duty
        return edges_from_nodes(
            ZERO, passed * (np.where(whole > 0, whole, np.nan) / passed[-1]), len(self.edge_coordinates)
        )
