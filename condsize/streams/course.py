"""The stream's states through the wet part of a unit. Edges are (shell, edge, point), and nodes (node, point)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from condsize.arrays import Array
from condsize.streams.curve import NONE, Place, liquid_heat
from condsize.streams.release import Release, departed, equivalent


def middle(edges: Array) -> Array:
    """At the nodes, which lie in a row."""
    return edges if edges.ndim < 3 else in_a_row((edges[:, 1:] + edges[:, :-1]) / 2)


def steps(edges: Array) -> Array:
    return in_a_row(np.diff(edges, axis=1))


def in_a_row(values: Array) -> Array:
    return values.reshape(-1, values.shape[-1])


def at_edges(first: Array, after: Array, shells: int) -> Array:
    """From the value at the inlet and those after each node."""
    row = np.concatenate([np.broadcast_to(first, after[:1].shape), after])
    count = len(after) // shells
    return np.asarray(row[count * np.arange(shells)[:, None] + np.arange(count + 1)])


class Course:
    """`ends` are the states at the edges, and `heat` the W from the start of the wet part to each."""

    @property
    def ends(self) -> Place:
        raise NotImplementedError

    @property
    def heat(self) -> Array:
        raise NotImplementedError

    @cached_property
    def nodes(self) -> Place:
        ends = self.ends
        pressure = None if ends.local_pressure is None else middle(ends.local_pressure)
        return ends.curve.place(middle(ends.left), pressure, middle(ends.superheat))

    @property
    def hot(self) -> Array:
        """The temperature that drives the heat, at the edges."""
        return self.ends.temperature

    @property
    def hot_nodes(self) -> Array:
        return self.nodes.temperature


@dataclass(frozen=True)
class PureCourse(Course):
    """Of the `whole` heat, the `superheat` is given up at the dew point, in the first eighth of a shell's segments."""

    release: Release
    even: Array  # from 0 to 1
    pressure: Array | None
    whole: Array
    superheat: Array

    @cached_property
    def _lead(self) -> Array:
        return np.where(self.superheat > 0, 0.125 / len(self.even), 0)

    @cached_property
    def _progress(self) -> Array:
        return np.asarray(1 - np.cos(np.pi * np.maximum(self.even - self._lead, 0) / (1 - self._lead))) / 2

    @cached_property
    def ends(self) -> Place:
        return self.release.place(self._progress, self.pressure)

    @cached_property
    def heat(self) -> Array:
        heat = (self.whole - self.superheat) * self._progress
        if self.superheat.any():
            heat = heat + self.superheat * np.minimum(self.even / np.maximum(self._lead, 1e-9), 1)
        return heat


@dataclass(frozen=True)
class CurveCourse(Course):
    """Of a stream whose dew point falls. `even` runs from 0 to 1, and the vapour has `excess` K over equilibrium's."""

    release: Release
    even: Array
    pressure: Array | None
    excess: Array
    thin_start: bool
    two_temperatures: bool
    running: Array  # the share of its cooling that the condensate can do on the wet wall
    coolant_gain: Array  # K by which the pool warms the coolant, in cooling the condensate to the vent's temperature

    @cached_property
    def reach(self) -> Array:
        release = self.release
        return release.curve.graded(self.even, release.start, release.reach, self.thin_start)

    @cached_property
    def equilibrium(self) -> Place:
        return equivalent(self.release.curve, self.reach, self.pressure)

    @cached_property
    def ends(self) -> Place:
        return departed(self.equilibrium, self.excess, self.release.floor)

    @cached_property
    def sensible_share(self) -> Array:
        """The share of a superheat by which it raises the wet-bulb temperature, at the edges."""
        if not (self.two_temperatures and self.ends.superheat.any()):
            return NONE
        return self.equilibrium.mean_rates.left_per_kelvin * self.equilibrium.mean_rates.temperature

    @cached_property
    def fall(self) -> Array:
        """Of the dew point by each edge, without what the pressure does."""
        falls = self.nodes.rates.temperature * np.maximum(-steps(self.ends.left), 0)
        return at_edges(NONE, np.cumsum(falls, axis=0), len(self.even))

    @cached_property
    def hot(self) -> Array:
        """The wet-bulb temperature, with what the tail gains by sharing the first pass with the pool."""
        hot = self.ends.temperature + self.sensible_share * self.ends.superheat
        return np.asarray(hot + self.coolant_gain * self.fall / (self.fall[-1, -1] + 1e-300))

    @property
    def hot_nodes(self) -> Array:
        return self.nodes.temperature + middle(self.sensible_share * self.ends.superheat)

    @cached_property
    def _on_curve(self) -> Array:
        return self.release.fluid_flow * steps(self.ends.heat)

    @cached_property
    def liquid_heats(self) -> Array:
        """W at each node, if the condensate kept to the dew point."""
        return np.asarray(np.maximum(self._on_curve, 0) * (1 - self.nodes.rates.vapour_share))

    @cached_property
    def vapour_heats(self) -> Array:
        """W that cross the vapour phase at each node."""
        held = self.release.fluid_flow * steps(self.ends.held) if self.ends.superheat.any() else 0
        return np.asarray(np.maximum(self._on_curve * self.nodes.rates.vapour_share - held, 0))

    @cached_property
    def formed(self) -> Array:
        """K by which the condensate would leave above the dew point, if none of it cooled after it formed."""
        release = self.release
        whole = self.liquid_heats.sum(axis=0) / (release.fluid_flow * (1 + 1e-6 - release.outlet_quality))
        warmth = np.maximum(release.condensate - release.wet_end, 1.0)
        return np.asarray(
            np.nan_to_num(whole * warmth / liquid_heat(self.ends.fluid, release.wet_end + warmth, warmth))
        )

    @cached_property
    def cooled_share(self) -> Array:
        """Of `formed`, on the wet wall. The condensate need be no colder than the vent."""
        needed = 1 - np.minimum((self.release.vent - self.release.wet_end) / (self.formed + 1e-300), 1)
        return np.asarray(np.minimum(self.running, needed))

    @cached_property
    def wall_heats(self) -> Array:
        return np.asarray(self.vapour_heats + self.cooled_share * self.liquid_heats)

    @cached_property
    def heat(self) -> Array:
        """Scaled to the heat balance, which has what the nozzle's loss moves too."""
        passed, release = np.cumsum(self.wall_heats, axis=0), self.release
        whole = release.latent_heat + release.superheat_heat
        return at_edges(NONE, passed * (np.where(whole > 0, whole, np.nan) / passed[-1]), len(self.even))
